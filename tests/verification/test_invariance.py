"""The verdict does not depend on where a model lies or how it is drawn."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from services.brief.schema import Brief
from services.model.building import Building
from services.model.elements import Material
from services.model.frame import Link, Node
from services.model.loads import LineLoad, NodeLoad
from services.verification.verify import verify
from tests.analysis.models import random_frame, with_case

SEEDS = range(3)


def frame_of(seed):
    return random_frame(seed, Material(name="GL24h")).frame()


def utilisations(frame):
    result = verify(Building(analysis_view=frame), Brief(loads_complete=True))
    for case in result.load_cases:
        assert case.reaction_total == approx(-np.array(case.applied), abs=1e-3)
    found = {}
    for member in result.members:
        for check in member.checks:
            key = member.member.name, check.topic.id
            found[key] = max(check.utilisation, found.get(key, 0))
    assert found
    return found


def moved(frame, rotation, shift):
    def turn(vector):
        return tuple((rotation @ vector).tolist())

    def place(point):
        return tuple((rotation @ point + shift).tolist())

    axes = tuple(map(turn, np.eye(3)))
    loads = [
        replace(load, force=turn(load.force), moment=turn(load.moment))
        if isinstance(load, NodeLoad)
        else replace(load, at_start=turn(load.at_start), at_end=turn(load.at_end))
        for load in frame.cases[0].loads
    ]
    return replace(
        with_case(frame, loads=tuple(loads)),
        nodes=tuple(replace(node, position=place(node.position), support_axes=axes) for node in frame.nodes),
        members=tuple(replace(m, start=place(m.start), end=place(m.end), z_axis=turn(m.z_axis)) for m in frame.members),
    )


def reversed_member(member):
    links = tuple(replace(link, position=member.length - link.position) for link in reversed(member.links))
    return replace(member, start=member.end, end=member.start, links=links)


def split(frame, index, share):
    member, node, added = frame.members[index], len(frame.nodes), len(frame.members)
    middle = tuple((np.multiply(member.start, 1 - share) + np.multiply(member.end, share)).tolist())
    near, far = share * member.length, (1 - share) * member.length
    first = replace(member, end=middle, links=(member.links[0], Link(node=node, position=near)))
    links = (Link(node=node, position=0), replace(member.links[1], position=far))
    second = replace(member, global_id=f"{member.global_id}'", start=middle, links=links)
    loads = []
    for load in frame.cases[0].loads:
        cut = isinstance(load, LineLoad) and load.member == index
        loads += [replace(load, end=near), replace(load, member=added, end=far)] if cut else [load]
    members = (*frame.members[:index], first, *frame.members[index + 1 :], second)
    return replace(with_case(frame, loads=tuple(loads)), nodes=(*frame.nodes, Node(position=middle)), members=members)


@pytest.mark.parametrize("seed", SEEDS)
def test_moving_and_turning_the_model(seed):
    angle = np.random.default_rng(seed).uniform(0, 2 * np.pi)
    rotation = np.array([[np.cos(angle), -np.sin(angle), 0], [np.sin(angle), np.cos(angle), 0], [0, 0, 1]])
    frame = frame_of(seed)
    assert utilisations(moved(frame, rotation, (1e8, -3e7, 5e4))) == approx(utilisations(frame), rel=1e-4, abs=1e-6)


@pytest.mark.parametrize("seed", SEEDS)
def test_reversing_members(seed):
    frame, flips = frame_of(seed), np.random.default_rng(seed).random(16) < 0.5
    members = tuple(reversed_member(m) if flip else m for m, flip in zip(frame.members, flips, strict=True))
    assert utilisations(replace(frame, members=members)) == approx(utilisations(frame), rel=1e-4, abs=1e-6)


@pytest.mark.parametrize("seed", SEEDS)
def test_splitting_members(seed):
    frame = frame_of(seed)
    assert utilisations(split(split(frame, 2 * seed, 0.37), 2 * seed + 1, 0.55)) == approx(
        utilisations(frame), rel=2e-3, abs=1e-5
    )
