"""Steel straps in tension."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from services.brief.connections import Strap
from services.codes.timber import TimberParameters
from services.model.arrays import Floats
from services.model.checks import Check, Verdicts
from services.model.grouping import grouped_by
from services.model.text import Text
from services.model.units import KN
from services.model.worksheet import Cases, Worksheet
from services.timber.straps import rupture_capacity, yield_capacity
from services.verification.context import Context, Findings
from services.verification.joints import topics
from services.verification.joints.detail import X
from services.verification.joints.forces import JointForces
from services.verification.joints.joint import Joint
from services.verification.timber.verdicts import checks_by_member


def verify_straps(context: Context, joints: Sequence[Joint]) -> dict[int, Findings]:
    """Of the members that a joint type makes into straps, along their whole length."""
    effects = context.effects
    details = {member: joint.detail for joint in joints if joint.detail.spec.strap for member in joint.own.members}
    analysed = [member for member in details if effects.analysed[member]]
    checks: dict[int, tuple[Check, ...]] = {}
    for members in grouped_by(analysed, lambda member: (details[member].type_name, details[member].code)).values():
        detail = details[members[0]]
        assert detail.spec.strap
        for batch in effects.batches(members):
            forces = effects.forces(batch)
            by_topic = strap_checks(detail.spec.strap, detail.code, np.maximum(forces.n, 0), forces)
            checks |= checks_by_member(batch.members, by_topic)
    return {member: Findings(checks=checks[member]) for member in checks}


def strap_checks(strap: Strap, code: TimberParameters, tension: Floats, cases: Cases) -> Iterator[Verdicts]:
    gross, net = Worksheet(), Worksheet()
    for sheet in (gross, net):
        sheet.given("N_Ed", tension, "kN")
    yield gross.govern(
        topics.STRAP_GROSS, demand=tension, resistance=yield_capacity(gross, strap, gamma_m0=code.gamma_m0), cases=cases
    )
    yield net.govern(
        topics.STRAP_NET, demand=tension, resistance=rupture_capacity(net, strap, gamma_m2=code.gamma_m2), cases=cases
    )


def pull_only(load: JointForces, outward: Floats) -> JointForces:
    """A strap lies on the deck, which carries its weight: its anchor takes the tension alone, as a force along +x."""
    force = np.zeros_like(load.force)
    pull = load.force[X] * outward
    force[X] = np.where(outward == 0, np.abs(load.force[X]), np.maximum(pull, 0))
    return replace(load, force=force, moment=np.zeros_like(load.moment))


def brittleness(strap: Strap, code: TimberParameters) -> Text | None:
    yielding = yield_capacity(Worksheet(), strap, gamma_m0=code.gamma_m0)
    rupture = rupture_capacity(Worksheet(), strap, gamma_m2=code.gamma_m2)
    if yielding <= rupture:
        return None
    return Text(
        "The strap is not ductile: it breaks at the holes at {rupture:.1f} kN, before it yields at {yielding:.1f} kN.",
        rupture=rupture / KN,
        yielding=yielding / KN,
    )
