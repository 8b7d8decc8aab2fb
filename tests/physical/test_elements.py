"""No beam, column or member vanishes, or takes what is another's."""

import pytest

from examples.authoring import Rectangle
from services.model.errors import InputError
from services.model.limits import Limits
from tests.framing.houses import beam, house, joist_between_walls
from tests.ifc.models import as_file, read, rooted
from tests.physical.solids import BOX, BOX_FACES, Sample


def _zero_length(sample):
    sample.body.Items[0].Depth = 0.0


def _placement_cycle(sample):
    sample.element.ObjectPlacement.PlacementRelTo = sample.element.ObjectPlacement


def _mapping_cycle(sample):
    item = sample.mapped(sample.plain_beam())
    item.MappingSource.MappedRepresentation.Items = [item]
    sample.shaped(item)


def _boolean_cycle(sample):
    item = sample.clipped(sample.plain_beam(), (0, 0, 0), (1, 0, 0))
    item.FirstOperand = item
    sample.shaped(item)


def _no_profile(sample):
    sample.file.remove(sample.body.Items[0].SweptArea)


def _open_mesh(sample):
    sample.shaped(sample.polygonal(BOX, BOX_FACES[:3]))


@pytest.mark.parametrize(
    ("damage", "reason"),
    [
        (_zero_length, "no length"),
        (_placement_cycle, "placement refers to itself"),
        (_mapping_cycle, "geometry refers to itself"),
        (_boolean_cycle, "geometry refers to itself"),
        (_no_profile, "malformed"),
        (_open_mesh, "not closed"),
    ],
)
def test_a_broken_element_is_skipped_with_its_reason(damage, reason):
    sample = Sample()
    damage(sample)
    (skipped,) = sample.physical().skipped
    assert skipped.blocks and reason in str(skipped.reason)


def test_a_beam_without_material_borrows_none_from_its_neighbours():
    model = joist_between_walls()
    beam(model, "Bare", (0, 1), (4, 1), on=3, material=None)
    assert [piece.material.name for piece in read(model).physical.pieces] == ["C24", ""]


def test_elements_with_the_same_global_id_are_both_read():
    model = joist_between_walls()
    beam(model, "Other", (0, 1), (4, 1), on=3)
    file = as_file(model)
    first, second = file.by_type("IfcBeam")
    second.GlobalId = first.GlobalId
    assert len({piece.global_id for piece in read(file).physical.pieces}) == 2


@pytest.mark.parametrize(
    ("stated", "bears"), [(None, True), (True, True), (False, False), ("FALSE", False), ("", True)]
)
def test_only_an_explicit_false_is_not_load_bearing(stated, bears):
    sample = Sample(properties={} if stated is None else {"Pset_BeamCommon": {"LoadBearing": stated}})
    assert sample.piece().load_bearing is bears


def test_the_parts_of_a_beam_without_a_body_stand_for_it():
    sample = Sample()
    whole = rooted(sample.file, "IfcBeam")
    rooted(sample.file, "IfcRelAggregates", RelatingObject=whole, RelatedObjects=[sample.element])
    assert (sample.piece().element_ids[1], sample.physical().skipped) == (whole.GlobalId, ())


def test_too_many_members_are_refused():
    model = house()
    for y in range(3):
        model.member("Beam", (0, y, 0), (4, y, 0), Rectangle(100, 200), "C24")
    with pytest.raises(InputError, match="limit of 2 members"):
        read(model, Limits(members=2))
