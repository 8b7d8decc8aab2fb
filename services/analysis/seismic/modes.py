"""Modal response spectrum analysis, NTC 7.3.3.1 and EN 1998-1 4.3.3.3."""

import numpy as np
from scipy.sparse.linalg import LinearOperator, eigsh

from services.actions.spectrum import SeismicAction, Spectrum
from services.analysis.seismic.shaking import Oscillator, Shaking, along_own_axis, peak
from services.brief.seismic import Seismic
from services.codes.profile import Profile
from services.model.arrays import Floats
from services.model.checks import Worksheet
from services.model.results import Derivation
from services.model.text import Text
from services.model.units import GRAVITY

_DENSE = 400  # masses
_FIRST_MODES, _MOST_MODES = 12, 96
_ALL_THE_MASS = 0.999
_RIGID_PERIOD = 0.02
_LISTED_SHARE = 0.05


def modal_forces(oscillator: Oscillator, action: SeismicAction, seismic: Seismic, profile: Profile) -> Shaking:
    """The mass that the modes miss acts as one more, rigid mode in each direction, so none is lost."""
    root = np.sqrt(oscillator.weights).ravel()
    rigid = along_own_axis(np.sqrt(oscillator.weights)).reshape(-1, 2)
    total = np.maximum(oscillator.weights.sum(axis=0), 1e-30)
    periods, shapes = _enough_modes(oscillator, rigid / np.sqrt(total), seismic.modes, profile.seismic.modal_mass_share)
    participation = rigid.T @ shapes  # [2, modes]
    patterns = root[:, None] * np.hstack([shapes, rigid - shapes @ participation.T])

    def factors(spectrum: Spectrum) -> Floats:
        return np.hstack([participation * spectrum(periods), spectrum.peak_up_to(periods[-1]) * np.eye(2)])

    correlation = np.eye(len(periods) + 2)
    correlation[:-2, :-2] = cqc(periods, seismic.damping_percent / 100)
    patterns = patterns.reshape(len(oscillator.points), 2, -1)
    shear = peak(patterns.sum(axis=0)[:, :, None], factors(action.design), correlation)[:, 0]
    shares = participation**2 / total[:, None]
    return Shaking(
        patterns=patterns,
        design=factors(action.design),
        damage=factors(action.damage) if action.damage else None,
        correlation=correlation,
        periods=periods[shares.argmax(axis=1)],
        derivation=Derivation(
            id="seismic.modes",
            title=Text("Modal response spectrum analysis"),
            clause="EN 1998-1 4.3.3.3" if profile.name == "eurocode" else "NTC 7.3.3.1",
            steps=_explained(oscillator.weights.sum(axis=0), periods, shares, shear).steps(),
        ),
    )


def cqc(periods: Floats, damping: float) -> Floats:
    """Correlation of modes with equal damping, NTC [7.3.5b]."""
    beta = periods[None, :] / periods[:, None]
    return 8 * damping**2 * beta**1.5 / ((1 + beta) * ((1 - beta) ** 2 + 4 * damping**2 * beta))


def _enough_modes(oscillator: Oscillator, rigid: Floats, asked: int | None, share: float) -> tuple[Floats, Floats]:
    """Periods from the longest, and orthonormal shapes of √W·φ."""
    count = asked or (_MOST_MODES if len(rigid) <= _DENSE else _FIRST_MODES)
    while True:
        periods, shapes = _modes(oscillator, min(count, int(np.count_nonzero(oscillator.weights))))
        missing = ((rigid**2).sum(axis=0)[:, None] - np.cumsum((rigid.T @ shapes) ** 2, axis=1)).max(axis=0)
        if asked:
            return periods, shapes
        if missing[-1] <= 1 - share or periods[-1] < _RIGID_PERIOD or count >= _MOST_MODES:
            needed = 1 + int(np.count_nonzero((missing > 1 - _ALL_THE_MASS) & (periods > _RIGID_PERIOD)))
            return periods[:needed], shapes[:, :needed]
        count *= 2


def _modes(oscillator: Oscillator, count: int) -> tuple[Floats, Floats]:
    """The eigenvalues of √W·F·√W, with F the flexibility at the masses, are g/ω²."""
    root = np.sqrt(oscillator.weights).reshape(-1, 1)
    size = len(root)
    if size <= max(_DENSE, count + 1):
        values, shapes = np.linalg.eigh(root * oscillator.sway(np.diag(root[:, 0])))
    else:
        flexibility = LinearOperator(
            (size, size), lambda v: root * oscillator.sway(root * v.reshape(-1, 1)), dtype=float
        )
        values, shapes = eigsh(flexibility, count, which="LA", v0=np.random.default_rng(0).random(size), tol=1e-8)
    periods = 2 * np.pi * np.sqrt(np.maximum(values[::-1][:count], 1e-12) / GRAVITY)
    return periods, shapes[:, ::-1][:, :count]


def _explained(weights: Floats, periods: Floats, shares: Floats, shear: Floats) -> Worksheet:
    sheet = Worksheet()
    shaken = [(direction, axis) for direction, axis in enumerate("xy") if weights[direction]]
    for direction, axis in shaken:
        sheet.given(f"W_{axis}", weights[direction], "kN")
    for mode in np.flatnonzero((shares.max(axis=0) > _LISTED_SHARE) | (np.arange(len(periods)) < 3)):
        sheet.given(f"T_{mode + 1}", periods[mode], "s")
        for direction, axis in shaken:
            sheet.given(f"m_{axis},{mode + 1}", round(shares[direction, mode], 4), "%")
    sheet.given("n", float(len(periods)))
    for direction, axis in shaken:
        sheet.given(f"Σm_{axis}", shares[direction].sum(), "%")
        sheet.step(f"F_h,{axis}", "√(ΣΣ ρ_ij·F_i·F_j)", shear[direction], "kN")
    return sheet
