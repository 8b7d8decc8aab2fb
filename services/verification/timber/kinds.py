"""Section, grade and settings of timber members, as arrays. Members that share them are worked out once."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from services.brief.members import MemberOptions, MemberSettings
from services.codes.timber import TimberParameters
from services.codes.timber_grades import TIMBER_GRADES
from services.model.arrays import Floats, Ints
from services.timber.strength import Timber
from services.verification.context import Context


@dataclass(frozen=True)
class Rows:
    """The members of one batch. Arrays are [members, 1, 1]; a setting that is not given is NaN."""

    timber: Timber
    settings: Sequence[MemberSettings]  # the distinct ones
    which: Ints

    def option(self, read: Callable[[MemberOptions], float | None]) -> Floats:
        return self._spread([read(each.options) for each in self.settings])

    def parameter(self, read: Callable[[TimberParameters], float]) -> Floats:
        return self._spread([read(each.profile.timber) for each in self.settings])

    def k_mod(self, duration: Ints) -> Floats:
        table = [each.profile.timber.modification_factors(each.options.service_class) for each in self.settings]
        factors: Floats = np.array(table)[self.which[:, None, None], duration]
        return factors

    def _spread(self, values: list[Any]) -> Floats:
        return np.array(values, dtype=float)[self.which, None, None]


class Kinds:
    def __init__(self, context: Context, members: Sequence[int]) -> None:
        self._kind_of = np.zeros(len(context.frame.members), dtype=int)
        self._timbers: list[Timber] = []
        self._settings: list[MemberSettings] = []
        numbers: dict[tuple[object, ...], int] = {}
        for index in members:
            member, settings = context.frame.members[index], context.settings[index]
            section, grade = member.section, member.material.grade or ""
            key = (section.shape, section.b, section.h, section.pieces, grade, settings)
            if key not in numbers:
                numbers[key] = len(numbers)
                self._timbers.append(Timber.of(section, TIMBER_GRADES[grade], settings.profile.timber))
                self._settings.append(settings)
            self._kind_of[index] = numbers[key]

    def of(self, members: Ints) -> Rows:
        kinds, which = np.unique(self._kind_of[members], return_inverse=True)
        timber = Timber.stacked([self._timbers[kind] for kind in kinds], which)
        return Rows(timber, [self._settings[kind] for kind in kinds], which)
