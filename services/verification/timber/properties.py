"""Section, grade and settings of timber members, as arrays. Members that share them are worked out once."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from services.brief.members import MemberOptions, MemberSettings
from services.codes.timber import TimberParameters
from services.codes.timber_grades import TIMBER_GRADES
from services.model.arrays import Floats, Ints
from services.timber.properties import TimberProperties
from services.verification.context import Context


@dataclass(frozen=True)
class BatchProperties:
    """Arrays are [members, 1, 1]; a setting that is not given is NaN."""

    timber: TimberProperties
    settings: Sequence[MemberSettings]  # by kind of member
    kind_of: Ints

    def option(self, read: Callable[[MemberOptions], float | None]) -> Floats:
        return self._by_member([read(kind.options) for kind in self.settings])

    def parameter(self, read: Callable[[TimberParameters], float]) -> Floats:
        return self._by_member([read(kind.profile.timber) for kind in self.settings])

    @property
    def k_mod(self) -> Floats:
        """[members, classes of duration]"""
        by_kind = [kind.profile.timber.modification_factors(kind.options.service_class) for kind in self.settings]
        return np.array(by_kind)[self.kind_of]

    def _by_member(self, by_kind: list[Any]) -> Floats:
        return np.array(by_kind, dtype=float)[self.kind_of, None, None]


class MemberKinds:
    """Members are of one kind if they have the same section, grade and settings."""

    def __init__(self, context: Context, members: Sequence[int]) -> None:
        self._kind_of = np.zeros(len(context.frame.members), dtype=int)
        self._timbers: list[TimberProperties] = []
        self._settings: list[MemberSettings] = []
        numbers: dict[tuple[object, ...], int] = {}
        for index in members:
            member, settings = context.frame.members[index], context.settings[index]
            section, grade = member.section, member.material.grade or ""
            key = (section.shape, section.b, section.h, section.pieces, grade, settings)
            if key not in numbers:
                numbers[key] = len(numbers)
                self._timbers.append(TimberProperties.of(section, TIMBER_GRADES[grade], settings.profile.timber))
                self._settings.append(settings)
            self._kind_of[index] = numbers[key]

    def properties(self, members: Ints) -> BatchProperties:
        kinds, kind_of = np.unique(self._kind_of[members], return_inverse=True)
        timber = TimberProperties.stacked([self._timbers[kind] for kind in kinds], kind_of)
        return BatchProperties(timber, [self._settings[kind] for kind in kinds], kind_of)
