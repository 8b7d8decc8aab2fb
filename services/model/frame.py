"""The frame: nodes, members and how they are joined. Coordinates are world axes, Z up."""

import math
from dataclasses import dataclass
from enum import StrEnum
from typing import TypeAlias

from services.model.elements import Element, Skipped
from services.model.loads import Combination, LoadCase
from services.model.reinforcement import Reinforcement
from services.model.sections import Section
from services.model.text import Text
from services.model.vectors import Vector

# Three translations (N/mm), then three rotations (Nmm/rad): 0 is free and infinity is rigid.
Stiffness: TypeAlias = tuple[float, float, float, float, float, float]

FREE: Stiffness = (0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
RIGID: Stiffness = (math.inf, math.inf, math.inf, math.inf, math.inf, math.inf)
BALL: Stiffness = (math.inf, math.inf, math.inf, 0.0, 0.0, 0.0)
HINGE: Stiffness = (math.inf, math.inf, math.inf, math.inf, 0.0, 0.0)  # in member axes: holds the twist


@dataclass(frozen=True, kw_only=True, slots=True)
class Node:
    position: Vector
    support: Stiffness = FREE
    support_axes: tuple[Vector, Vector, Vector] | None = None  # unit x, y, z; None: world axes
    name: str = ""
    global_id: str = ""
    inferred: bool = False  # the support follows from geometry, not from the file or the brief


@dataclass(frozen=True, kw_only=True, slots=True)
class Link:
    """Ties a point of a member's axis to a node.

    A rigid arm runs from the node to that point, and `stiffness`, in member axes, acts between arm and member.
    The member stays continuous through a link inside its length.
    """

    node: int
    position: float  # from the member's start
    stiffness: Stiffness = RIGID
    slips: bool = False  # the springs are a timber joint's K_ser, and change with the limit state
    inferred: bool = False


@dataclass(frozen=True, kw_only=True, slots=True)
class Member(Element):
    """A straight prismatic member: one row of the results. An end without a link is free."""

    start: Vector  # on the centroidal axis
    end: Vector
    z_axis: Vector  # unit, square to the axis; y = z × x
    section: Section
    links: tuple[Link, ...] = ()
    tension_only: bool = False
    reinforcement: Reinforcement | None = None  # as found in the file
    unfit: Text | None = None  # why no check applies, as to a tapered member: it only carries stiffness and load
    section_missing: bool = False  # the file gives none, and `section` is a stand-in until the brief does
    is_cut_in_span: bool = False  # its body has a notch or hole that `section` does not show

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)


class SurfaceKind(StrEnum):
    SLAB = "slab"
    ROOF = "roof"
    WALL = "wall"
    FOOTING = "footing"


@dataclass(frozen=True, kw_only=True, slots=True)
class Surface(Element):
    """A plane slab, roof slope or wall, by its mid-plane. It carries and passes on load, and is not verified."""

    kind: SurfaceKind
    outline: tuple[Vector, ...]
    holes: tuple[tuple[Vector, ...], ...] = ()
    thickness: float = 0.0
    physical: bool = False  # taken from a building element, not from an analysis view
    load_bearing: bool = True
    supported_edges: tuple[tuple[Vector, Vector], ...] = ()  # held by the file's supports; equal ends: at a point
    declared_bearing: bool = False  # the file or the brief says in so many words that it is load-bearing


@dataclass(frozen=True, kw_only=True)
class Frame:
    """All that is analysed. It may hold several unconnected structures.

    Links and loads refer to nodes, members and surfaces by their index here.
    """

    nodes: tuple[Node, ...] = ()
    members: tuple[Member, ...] = ()
    surfaces: tuple[Surface, ...] = ()
    cases: tuple[LoadCase, ...] = ()
    combinations: tuple[Combination, ...] = ()  # the file's own
    diaphragms: tuple[tuple[int, ...], ...] = ()  # sets of nodes that move as one rigid body in plan
    skipped: tuple[Skipped, ...] = ()
