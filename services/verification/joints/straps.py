"""Steel straps in tension."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from services.brief.connections import Strap
from services.codes.timber import TimberParameters
from services.model.arrays import Floats
from services.model.checks import Cases, Topic, Verdicts, Worksheet
from services.model.text import Text
from services.timber.straps import rupture_capacity, yield_capacity
from services.verification.joints.loading import Loading

_CLAUSE = "NTC 4.2.4.1.2; EN 1993-1-1 6.2.3"
GROSS = Topic("connection.strap_gross", Text("Strap: yielding of the gross section"), _CLAUSE, "kN")
NET = Topic("connection.strap_net", Text("Strap: rupture at the holes"), _CLAUSE, "kN")


def strap_checks(strap: Strap, code: TimberParameters, tension: Floats, cases: Cases) -> Iterator[Verdicts]:
    gross, net = Worksheet(), Worksheet()
    for sheet in (gross, net):
        sheet.given("N_Ed", tension, "kN")
    yield gross.govern(
        GROSS, demand=tension, resistance=yield_capacity(gross, strap, gamma_m0=code.gamma_m0), cases=cases
    )
    yield net.govern(NET, demand=tension, resistance=rupture_capacity(net, strap, gamma_m2=code.gamma_m2), cases=cases)


def pull_only(load: Loading, outward: Floats) -> Loading:
    """A strap lies on the deck, which carries its weight: its anchor takes the tension alone, as a force along +x."""
    force = np.zeros_like(load.force)
    pull = load.force[0] * outward
    force[0] = np.where(outward == 0, np.abs(load.force[0]), np.maximum(pull, 0))
    return replace(load, force=force, moment=np.zeros_like(load.moment))


def brittleness(strap: Strap, code: TimberParameters) -> Text | None:
    yielding = yield_capacity(Worksheet(), strap, gamma_m0=code.gamma_m0)
    rupture = rupture_capacity(Worksheet(), strap, gamma_m2=code.gamma_m2)
    if yielding <= rupture:
        return None
    return Text(
        "The strap is not ductile: it breaks at the holes at {rupture:.1f} kN, before it yields at {yielding:.1f} kN.",
        rupture=rupture / 1000,
        yielding=yielding / 1000,
    )
