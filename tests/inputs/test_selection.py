"""Selectors against the standard library's globs."""

from fnmatch import fnmatchcase

from hypothesis import given
from hypothesis import strategies as st

from services.brief.selection import Catalogue, Selector
from services.model.elements import Element


def catalogue_of(*names):
    return Catalogue([Element(global_id=str(number), name=name) for number, name in enumerate(names)])


@given(st.lists(st.text("ab-", max_size=4), max_size=30), st.text("ab-*?", max_size=4))
def test_wildcards_match_as_file_names_do(names, pattern):
    expected = [number for number, name in enumerate(names) if fnmatchcase(name, pattern)]
    assert catalogue_of(*names).matching(Selector(name=pattern)) == expected


def test_letter_case_spaces_and_the_spelling_of_accents_do_not_matter_and_brackets_are_plain():
    catalogue = catalogue_of("Tra\u0308ger  [1]", "Träger 1")
    assert catalogue.matching(Selector(name=" TRÄGER [*")) == [0]
