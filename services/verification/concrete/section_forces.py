"""Design forces as the concrete checks take them: on the four `axes`, with compression positive."""

from functools import cached_property

import numpy as np

from services.analysis.forces import Forces
from services.concrete.section import Sense
from services.model.arrays import Floats, Mask

_NOISE = 1e-7  # of the squash load: smaller forces are round-off


class SectionForces:
    """A moment is positive in its own sense, so `m` holds each moment once with either sign."""

    def __init__(self, source: Forces, *, up: Sense, concrete_area: Floats, f_cd: float) -> None:
        self.source, self._up = source, up
        self._least_force = _NOISE * f_cd * concrete_area
        self._least_moment = self._least_force * np.sqrt(concrete_area)
        self.n = _without_noise(-source.n[:, None], self._least_force)
        self.m = self._in_senses(source.m_y, source.m_z, self._least_moment)
        self.x, self.seismic = source.x[:, None], source.seismic[:, None]

    @cached_property
    def v(self) -> Floats:
        """The slope of each `m` along the member."""
        return self._in_senses(self.source.v_z, self.source.v_y, self._least_force)

    @cached_property
    def t(self) -> Floats:
        return _without_noise(np.abs(self.source.t[:, None]), self._least_moment)

    @cached_property
    def side_m(self) -> Floats:
        """M_z of the section as each sense sees it."""
        return self.m[:, [2, 3, 1, 0]]

    @property
    def superposed(self) -> Mask:
        """The combinations that are sums of the model's own loads: not modal ones, nor those of another program."""
        return np.asarray(~np.isnan(self.source.factors[:, None, :, :1]))

    def _in_senses(self, about_y: Floats, about_z: Floats, noise: Floats) -> Floats:
        vertical = _without_noise(self._up.along(about_z, about_y), noise[:, 0])
        lateral = _without_noise(self._up.across(about_z, about_y), noise[:, 0])
        return np.stack([vertical, 0 - vertical, lateral, 0 - lateral], axis=1)  # 0 − keeps a zero from taking a sign


def _without_noise(values: Floats, noise: Floats) -> Floats:
    return np.where(np.abs(values) <= noise, 0.0, values)
