"""An ETABS building whose loads all lie on slabs and stairs, from file to reactions."""

import math

import numpy as np
import pytest
from pytest import approx

from services.brief.schema import Brief
from services.model.loads import SurfaceLoad
from services.verification.verify import verify
from tests.support.buildings import building_in

# Four landings of 1 m², and two flights 1 m wide.
STAIRS = 4 * 1.0 + 2 * math.hypot(2, 1.5)


@pytest.fixture(scope="module")
def twins(corpus):
    buildings = [building_in(corpus / "analysis" / f"etabs-building-{schema}.ifc") for schema in ("ifc4", "ifc2x3")]
    return [(building, verify(building, Brief(self_weight=False))) for building in buildings]


def base_reactions(result):
    """In kN, by load case and support."""
    return {
        (case.case.name, reaction.position): np.array(reaction.force) / 1e3
        for case in result.load_cases
        for reaction in case.reactions
        if case.case.loads
    }


def test_all_surface_loads_reach_the_column_bases(twins):
    building, result = twins[0]
    assert sum(isinstance(one, SurfaceLoad) for case in building.analysis_view.cases for one in case.loads) == 14
    reactions = base_reactions(result)
    assert len({position for _, position in reactions}) == 8
    assert all(position[2] == 0 for _, position in reactions)
    assert sum(reactions.values()) == approx([0, 0, 3 * 64 + 1.5 * 48 + (2 + 1.5) * STAIRS], abs=1e-3)


def test_the_twin_in_the_older_schema_gives_the_same_reactions(twins):
    new, old = (base_reactions(result) for _, result in twins)
    assert new.keys() == old.keys()
    assert np.array([old[key] for key in new]) == approx(np.array(list(new.values())), rel=0.005, abs=0.01)
