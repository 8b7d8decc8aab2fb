"""Keeps rafters from pushing on walls, without leaving anything free to slide away."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

import numpy as np

from services.framing.arrangement import GROUND, Arrangement
from services.framing.bodies import PARALLEL, Bodies
from services.framing.contacts import CROSSWISE, Contact, ContactKind, spliced_members
from services.framing.joints import Joint
from services.model.graphs import connected_parts
from services.model.text import Text

_UNROLLED = 0.999  # cosine between a purlin's depth and the vertical
_FRAMING = (ContactKind.IN_PLANE, ContactKind.APEX, ContactKind.SPLICE, ContactKind.STACK)

NO_THRUST = Text("Walls take no thrust: these members slide on them, unless `supports` says `thrust: true`.")


def mark_thrusting_seats(arrangement: Arrangement, thrusting_panels: Collection[int]) -> None:
    """The ground and footings take thrust, and so do the walls that the brief names."""
    firm = {GROUND, *thrusting_panels, *np.flatnonzero(arrangement.panels.is_footing).tolist()}
    arrangement.seats = [seat._replace(takes_thrust=True) if seat.panel in firm else seat for seat in arrangement.seats]


def sliding_contacts(arrangement: Arrangement) -> set[Contact]:
    """A rafter that spans on its own is pinned at its lowest support, and puts only vertical load on its purlins."""
    bodies, seats = arrangement.bodies, arrangement.seats_by_member()
    if not bodies.sloping.any():
        return set()
    spanning, sliding = _spanning_members(arrangement), set[Contact]()
    for member, contacts in arrangement.contacts_by_member().items():
        role = arrangement.roles[member]
        if not bodies.sloping[member] or role.is_cast or role.is_given or role.thrusts or role.has_stated_support:
            continue
        rests = sorted(
            (contact for contact in contacts if contact.carried.member == member),
            key=lambda contact: contact.carried.at,
        )
        is_framed = any(contact.kind in _FRAMING for contact in contacts)
        if is_framed or not all(
            contact.carrier.member in spanning and _can_slide(bodies, contact) for contact in rests
        ):
            continue
        if member in seats:
            sliding.update(() if any(seat.takes_thrust for seat in seats[member]) else rests)
        elif all(len(seats.get(contact.carrier.member, ())) >= 2 for contact in rests):
            sliding.update(rests[1:])
    text = Text("These rafters are pinned at their lowest support, and put only vertical load on purlins and ridges.")
    arrangement.assume(text, (contact.carried.member for contact in sliding))
    return sliding


def _spanning_members(arrangement: Arrangement) -> set[int]:
    """The members that have supports of their own, unlike a ridge board that hangs between rafters."""
    bearings, seats = arrangement.bearings_by_member(), arrangement.seats_by_member()
    spliced = spliced_members(arrangement.contacts)
    return {
        member
        for member, role in enumerate(arrangement.roles)
        if role.is_given
        or role.has_stated_support
        or len(bearings.get(member, ())) + len(seats.get(member, ())) + (member in spliced) >= 2
    }


def _can_slide(bodies: Bodies, contact: Contact) -> bool:
    """A link is released in the purlin's own axes, so its width must run level and along the rafter."""
    y, z = bodies.across[contact.carrier.member]
    is_square = abs(y @ bodies.heading[contact.carried.member]) > PARALLEL
    return contact.kind in CROSSWISE and bool(z[2] > _UNROLLED and is_square)


def sliding_seats(arrangement: Arrangement, joints: Sequence[Joint], stayed: Iterable[int]) -> set[int]:
    """The joints whose seat lets its member slide lengthwise: in each plane frame all but the lowest on a wall."""
    bodies, spanning = arrangement.bodies, _spanning_members(arrangement)
    seated = [(number, seat) for number, joint in enumerate(joints) if (seat := joint.seat)]
    if all(bodies.plumb[seat.touch.member] for _, seat in seated):
        return set()
    plane = plane_frames(bodies, (list(joint.touches()) for joint in joints if not joint.slides))
    # A purlin or a stayed post to which a sloping member is tied holds its plane frame already.
    held = {
        plane[contact.carried.member]
        for joint in joints
        for contact in joint.contacts
        if contact.kind in CROSSWISE and not joint.slides and bodies.sloping[contact.carried.member]
        if contact.carrier.member in spanning
    }
    held |= {plane[member] for number in stayed for member in joints[number].touches() if bodies.sloping[member]}
    thrusting = {plane[member] for member, role in enumerate(arrangement.roles) if role.thrusts}
    sliding = set()
    level = {number: round(bodies.point(seat.touch.member, seat.touch.at)[2]) for number, seat in seated}
    for number, seat in sorted(seated, key=lambda numbered: level[numbered[0]]):
        member = seat.touch.member
        if bodies.plumb[member] or seat.takes_thrust or plane[member] in thrusting:
            continue
        if plane[member] in held:
            sliding.add(number)
        held.add(plane[member])
    sloping = {plane[member] for member in np.flatnonzero(bodies.sloping).tolist()}
    members = (seat.touch.member for number, seat in seated if number in sliding)
    arrangement.assume(NO_THRUST, (member for member in members if plane[member] in sloping))
    return sliding


def plane_frames(bodies: Bodies, meetings: Iterable[Sequence[int]]) -> list[int]:
    """Numbers the sets of members that are joined within one vertical plane, directly or through a post."""
    plumb, headings = bodies.plumb.tolist(), bodies.heading[:, :2].tolist()
    groups, at_post = [], defaultdict[int, list[int]](list)
    for members in meetings:
        groups.append([member for member in members if not plumb[member]])
        for post in (member for member in members if plumb[member]):
            at_post[post] += groups[-1]
    pairs = []
    for group in (*groups, *at_post.values()):
        leaders: list[int] = []
        for member in group:
            x, y = headings[member]
            alike = (other for other in leaders if abs(headings[other][0] * x + headings[other][1] * y) > PARALLEL)
            if (leader := next(alike, None)) is None:
                leaders.append(member)
            else:
                pairs.append((leader, member))
    labels: list[int] = connected_parts(bodies.count, np.array(pairs, dtype=int)).tolist()
    return labels


def stayed_posts(arrangement: Arrangement, joints: Sequence[Joint]) -> dict[int, set[int]]:
    """The heads of the posts under a purlin or a ridge, each with the rafters that tie it to a wall."""
    bodies, roles, seats = arrangement.bodies, arrangement.roles, arrangement.seats_by_member()
    anchored = {member for member in seats if bodies.sloping[member] and not roles[member].thrusts}
    rafters = defaultdict(set)
    for contact in arrangement.contacts:
        if contact.kind is ContactKind.BEARING and contact.carried.member in anchored:
            rafters[contact.carrier.member].add(contact.carried.member)
    stayed = {}
    for number, joint in enumerate(joints if rafters else ()):
        post, members = joint.anchor.member, joint.touches().keys()
        is_loose = bodies.plumb[post] and not (joint.seats or roles[post].is_given or roles[post].is_cast)
        if is_loose and (purlins := members & rafters.keys()):
            stayed[number] = (members & anchored).union(*(rafters[purlin] for purlin in purlins))
    text = Text("Rafters that rest on a wall hold the heads of these posts across the roof, with 1 kN/mm each.")
    arrangement.assume(text, (joints[number].anchor.member for number in stayed))
    return stayed
