"""Modal response spectrum analysis, NTC 7.3.3.1 and EN 1998-1 4.3.3.3.

Shapes are those of √W·φ, with a row for each point and direction. They are orthonormal, so the participation of a
mode is a plain dot product.
"""

import numpy as np
from scipy.sparse.linalg import LinearOperator, eigsh

from services.actions.spectrum import SeismicAction, Spectrum
from services.analysis.seismic.inertia import InertiaForces, along_own_axis, shear_of
from services.analysis.seismic.oscillator import Oscillator
from services.brief.seismic import Seismic
from services.codes.profile import Profile
from services.model.arrays import Floats
from services.model.checks import Step
from services.model.results import Derivation
from services.model.text import Text
from services.model.units import GRAVITY
from services.model.worksheet import Worksheet

_MOST_DENSE_ROWS = 400  # up to here, finding all modes at once is quicker than iterating for some
_FIRST_MODES, _MOST_MODES = 12, 96
_NEGLIGIBLE_MASS = 0.001
_RIGID_PERIOD = 0.02  # s
_ALWAYS_LISTED, _LISTED_MASS = 3, 0.05  # the first modes, and those with more than that share of the mass


def modal_forces(oscillator: Oscillator, action: SeismicAction, seismic: Seismic, profile: Profile) -> InertiaForces:
    """The mass that the modes miss acts as one more, rigid mode in each direction, so none is lost."""
    root = np.sqrt(oscillator.weights)
    rigid = along_own_axis(root).reshape(-1, 2)  # the whole structure moved along X, and along Y
    weight = oscillator.weights.sum(axis=0)
    divisor = np.maximum(weight, 1e-30)
    if seismic.modes:
        periods, shapes = _modes(oscillator, seismic.modes)
    else:
        periods, shapes = _enough_modes(oscillator, rigid / np.sqrt(divisor), profile.seismic.modal_mass_share)
    participation = rigid.T @ shapes  # [2 directions, modes]
    mass_shares = participation**2 / divisor[:, None]
    missed = rigid - shapes @ participation.T
    patterns = (root.reshape(-1, 1) * np.hstack([shapes, missed])).reshape(len(oscillator.points), 2, -1)
    correlation = np.eye(len(periods) + 2)
    correlation[:-2, :-2] = _cqc(periods, damping=seismic.damping_percent / 100)

    def factors_under(spectrum: Spectrum) -> Floats:
        return np.hstack([participation * spectrum(periods), spectrum.peak_up_to(periods[-1]) * np.eye(2)])

    design = factors_under(action.design)
    return InertiaForces(
        patterns=patterns,
        design=design,
        damage=factors_under(action.damage) if action.damage else None,
        correlation=correlation,
        periods=periods[mass_shares.argmax(axis=1)],
        derivation=Derivation(
            id="seismic.modes",
            title=Text("Modal response spectrum analysis"),
            clause="EN 1998-1 4.3.3.3" if profile.name == "eurocode" else "NTC 7.3.3.1",
            steps=_steps(periods, mass_shares, weight=weight, base_shear=shear_of(patterns, design, correlation)),
        ),
    )


def _cqc(periods: Floats, *, damping: float) -> Floats:
    """Correlation of modes with equal damping, NTC [7.3.5b]."""
    beta = periods[None, :] / periods[:, None]
    return 8 * damping**2 * beta**1.5 / ((1 + beta) * ((1 - beta) ** 2 + 4 * damping**2 * beta))


def _enough_modes(oscillator: Oscillator, rigid: Floats, mass_share: float) -> tuple[Floats, Floats]:
    """Seeks more until they hold that share of the mass, then drops the last ones that add nothing.

    `rigid` [rows, 2 directions] has columns of unit length, or of none where nothing is shaken.
    """
    count = _MOST_MODES if len(rigid) <= _MOST_DENSE_ROWS else _FIRST_MODES
    while True:
        periods, shapes = _modes(oscillator, count)
        reached = np.cumsum((rigid.T @ shapes) ** 2, axis=1)
        missing = ((rigid**2).sum(axis=0)[:, None] - reached).max(axis=0)  # after each mode, in the worse direction
        if missing[-1] <= 1 - mass_share or periods[-1] < _RIGID_PERIOD or count >= _MOST_MODES:
            needed = 1 + int(np.count_nonzero((missing > _NEGLIGIBLE_MASS) & (periods > _RIGID_PERIOD)))
            return periods[:needed], shapes[:, :needed]
        count *= 2


def _modes(oscillator: Oscillator, count: int) -> tuple[Floats, Floats]:
    """Periods from the longest, and shapes. With F the flexibility, the eigenvalues of √W·F·√W are g/ω²."""
    root = np.sqrt(oscillator.weights).reshape(-1, 1)
    size, count = len(root), min(count, int(np.count_nonzero(root)))
    if size <= max(_MOST_DENSE_ROWS, count + 1):
        values, shapes = np.linalg.eigh(root * oscillator.sway(np.diag(root[:, 0])))
    else:
        flexibility = LinearOperator(
            (size, size), lambda shape: root * oscillator.sway(root * shape.reshape(-1, 1)), dtype=float
        )
        values, shapes = eigsh(flexibility, count, which="LA", v0=np.random.default_rng(0).random(size), tol=1e-8)
    periods = 2 * np.pi * np.sqrt(np.maximum(values[::-1][:count], 1e-12) / GRAVITY)
    return periods, shapes[:, ::-1][:, :count]


def _steps(periods: Floats, mass_shares: Floats, *, weight: Floats, base_shear: Floats) -> tuple[Step, ...]:
    sheet = Worksheet()
    shaken = [(direction, axis) for direction, axis in enumerate("xy") if weight[direction]]
    for direction, axis in shaken:
        sheet.given(f"W_{axis}", weight[direction], "kN")
    for mode in np.flatnonzero((mass_shares.max(axis=0) > _LISTED_MASS) | (np.arange(len(periods)) < _ALWAYS_LISTED)):
        sheet.given(f"T_{mode + 1}", periods[mode], "s")
        for direction, axis in shaken:
            sheet.given(f"m_{axis},{mode + 1}", round(mass_shares[direction, mode], 4), "%")
    sheet.given("n", float(len(periods)))
    for direction, axis in shaken:
        sheet.given(f"Σm_{axis}", mass_shares[direction].sum(), "%")
        sheet.step(f"F_h,{axis}", "√(ΣΣ ρ_ij·F_i·F_j)", base_shear[direction], "kN")
    return sheet.steps()
