import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from services.model.errors import InputError
from services.reports.diff import compare, read_revision


def revision(*members, connections=()):
    def entry(name, status, utilisation):
        return {"name": name, "status": status, "utilisation": utilisation}

    document = {
        "schema_version": 1,
        "status": "fail",
        "members": [{"global_id": f"id of {member[0]}", **entry(*member)} for member in members],
        "connections": [entry(*connection) for connection in connections],
    }
    return read_revision(json.dumps(document).encode(), "result.json")


def names_by_kind(changes):
    return {kind: [row.name for row in rows] for kind, rows in changes if kind != "unchanged" and rows}


@pytest.mark.parametrize(
    ("old", "new", "kind"),
    [
        (("pass", 0.9), ("fail", 1.1), "newly_failing"),
        (("pass", 0.999), ("fail", 1.001), "newly_failing"),
        (("incomplete", None), ("fail", 1.1), "newly_failing"),
        (("fail", 1.1), ("pass", 0.9), "newly_passing"),
        (("fail", 1.1), ("incomplete", None), "newly_incomplete"),
        (("pass", 0.5), ("incomplete", 0.5), "newly_incomplete"),
        (("pass", 0.5), ("pass", 0.51), "changed"),
        (("incomplete", None), ("incomplete", 0.0), "changed"),
        (("pass", 0.5), ("pass", 0.504), None),
    ],
)
def test_kind_of_change(old, new, kind):
    diff = compare(revision(("B", *old), connections=[("J", *old)]), revision(("B", *new), connections=[("J", *new)]))
    assert names_by_kind(diff.members) == ({kind: ["B"]} if kind else {})
    assert names_by_kind(diff.connections) == ({kind: ["J"]} if kind else {})


def test_members_are_matched_by_id_and_the_largest_change_comes_first():
    old = revision(("gone", "pass", 0.2), ("slight", "pass", 0.5), ("large", "pass", 0.9))
    new = revision(("large", "pass", 0.3), ("slight", "pass", 0.6), ("new", "fail", 2))
    new.members[0].name = "renamed"
    assert names_by_kind(compare(old, new).members) == {
        "added": ["new"],
        "removed": ["gone"],
        "changed": ["renamed", "slight"],
    }


members = st.lists(
    st.tuples(st.sampled_from("ABC"), st.sampled_from(["pass", "fail", "incomplete"]), st.none() | st.floats(0, 3))
)


@given(members, members)
def test_every_member_is_accounted_for_even_with_repeated_ids(old, new):
    changes = compare(revision(*old), revision(*new)).members
    total = sum(map(len, names_by_kind(changes).values())) + changes.unchanged
    assert (total - len(changes.added), total - len(changes.removed)) == (len(old), len(new))


@pytest.mark.parametrize("data", [b"", b"[]", b"\xff", b'{"schema_version": 2, "status": "pass", "members": []}'])
def test_other_files_are_refused(data):
    with pytest.raises(InputError, match="not a result of Portante"):
        read_revision(data, "old.json")
