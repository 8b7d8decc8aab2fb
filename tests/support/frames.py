"""Builds frames for tests without an IFC file. Lengths are in mm and forces in N."""

import math
from dataclasses import replace

import numpy as np

from services.brief.schema import Brief
from services.model.building import Building
from services.model.elements import Material
from services.model.frame import RIGID, Frame, Link, Member, Node
from services.model.loads import Action, LineLoad, LoadCase, NodeLoad, PointLoad
from services.model.sections import rectangle
from services.verification.verify import verify

INF = math.inf
PIN = (INF, INF, INF, INF, 0.0, 0.0)  # for a beam along X: holds the twist
ROLLER = (0.0, INF, INF, INF, 0.0, 0.0)


class FrameBuilder:
    """Members that share a point share a node."""

    def __init__(self):
        self.nodes, self.members, self.cases = [], [], {}
        self._at = {}

    def node(self, point):
        key = tuple(round(float(value), 6) for value in point)
        if key not in self._at:
            self._at[key] = len(self.nodes)
            self.nodes.append(Node(position=tuple(map(float, point)), name=f"N{len(self.nodes)}"))
        return self._at[key]

    def support(self, point, stiffness=RIGID, axes=None):
        index = self.node(point)
        self.nodes[index] = replace(self.nodes[index], support=stiffness, support_axes=axes)

    def member(
        self, name, start, end, section=None, material="GL24h", *, ends=(RIGID, RIGID), through=(), z_axis=None, **more
    ):
        """`through` lists points inside its length at which it is tied to a node. An end of None has no link."""
        axis = np.subtract(end, start, dtype=float)
        length = float(np.linalg.norm(axis))
        axis /= length
        up = np.array(z_axis if z_axis is not None else (1, 0, 0) if abs(axis[2]) > 0.999 else (0, 0, 1), float)
        up -= up @ axis * axis
        places = [(start, 0.0, ends[0]), *((p, math.dist(start, p), RIGID) for p in through), (end, length, ends[1])]
        self.members.append(
            Member(
                global_id=name,
                element_ids=(name,),
                name=name,
                material=material if isinstance(material, Material) else Material(name=material),
                start=tuple(map(float, start)),
                end=tuple(map(float, end)),
                z_axis=tuple((up / np.linalg.norm(up)).tolist()),
                section=section or rectangle(160, 320),
                links=tuple(Link(node=self.node(p), position=x, stiffness=k) for p, x, k in places if k is not None),
                **more,
            )
        )
        return len(self.members) - 1

    def case(self, name, action=Action.PERMANENT, **more):
        self.cases[name] = LoadCase(name=name, action=action, **more)

    def add(self, case, load):
        if case not in self.cases:
            self.case(case)
        self.cases[case] = replace(self.cases[case], loads=(*self.cases[case].loads, load))

    def uniform(self, case, member, load):
        """`load` is a vector, or a downward intensity."""
        vector, length = _downward(load), self.members[member].length
        self.add(case, LineLoad(member=member, start=0.0, end=length, at_start=vector, at_end=vector))

    def point(self, case, member, position, force):
        self.add(case, PointLoad(member=member, position=position, force=_downward(force)))

    def nodal(self, case, point, force, moment=(0.0, 0.0, 0.0)):
        self.add(case, NodeLoad(node=self.node(point), force=_downward(force), moment=moment))

    def frame(self, **more):
        return Frame(nodes=tuple(self.nodes), members=tuple(self.members), cases=tuple(self.cases.values()), **more)

    def verify(self, **brief):
        return verify(Building(analysis_view=self.frame()), Brief.model_validate(brief))


def simple_beam(span, section=None, material="GL24h"):
    """A builder that holds member 0, named B, on a pin and a roller along X."""
    builder = FrameBuilder()
    builder.member("B", (0, 0, 0), (span, 0, 0), section, material)
    builder.support((0, 0, 0), PIN)
    builder.support((span, 0, 0), ROLLER)
    return builder


def member_named(result, name):
    return next(found for found in result.members if found.member.name == name)


def check_of(owner, check_id):
    """The check with that id, of a member's or a connection's result."""
    return next(check for check in owner.checks if check.topic.id == check_id)


def step_of(source, symbol):
    """The last value recorded under that symbol, in a check or a derivation."""
    steps = source.explain() if hasattr(source, "explain") else source.steps
    return [step.value for step in steps if step.symbol == symbol][-1]


def recorded(sheet):
    """The last value of each symbol on a worksheet."""
    return {step.symbol: step.value for step in sheet.steps()}


def _downward(load):
    return tuple(map(float, load)) if np.ndim(load) else (0.0, 0.0, -float(load))
