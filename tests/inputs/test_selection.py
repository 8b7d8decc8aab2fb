"""What a selector picks. Wildcards are held against the standard library's."""

from fnmatch import fnmatchcase

import pytest
from hypothesis import given
from hypothesis import strategies as st

from services.brief.selection import ElementIndex, Selector
from services.model.elements import Element


def catalogue_of(*names):
    return ElementIndex([Element(global_id=str(number), name=name) for number, name in enumerate(names)])


@given(st.lists(st.text("ab-", max_size=4), max_size=30), st.text("ab-*?", max_size=4))
def test_wildcards_match_as_file_names_do(names, pattern):
    expected = [number for number, name in enumerate(names) if fnmatchcase(name, pattern)]
    assert catalogue_of(*names).matching(Selector(name=pattern)) == expected


def test_letter_case_spaces_and_the_spelling_of_accents_do_not_matter_and_brackets_are_plain():
    catalogue = catalogue_of("Tra\u0308ger  [1]", "Träger 1")
    assert catalogue.matching(Selector(name=" TRÄGER [*")) == [0]


@pytest.mark.parametrize(
    ("asked", "selected"),
    [("IfcBeam", [0, 1]), ("IfcBeamStandardCase", [1]), ("IfcWall", [2, 3]), ("IfcStructuralCurveMember", [4])],
)
def test_a_class_selects_its_subtypes_too(asked, selected):
    """Exporters mix them in one file, by how simple each element's shape is."""
    classes = "IfcBeam IfcBeamStandardCase IfcWallStandardCase IfcWallElementedCase IfcStructuralCurveMemberVarying"
    catalogue = ElementIndex([Element(global_id=name, ifc_class=name) for name in classes.split()])
    assert catalogue.matching(Selector(ifc_class=asked)) == selected
