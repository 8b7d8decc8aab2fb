"""The part of result.json that fits on a terminal."""

from collections import Counter
from typing import Any

_ROWS = 20
_SENTENCES = 8
_URGENCY = {"fail": 0, "incomplete": 1, "pass": 2}
_COUNTED = ("members", "connections", "skipped", "assumptions", "warnings", "not_verified")
_COLUMNS = ("name", "global_id", "grade", "section", "status", "utilisation", "governing")


def abridged(document: dict[str, Any]) -> dict[str, Any]:
    """The verdict and scope, the worst members and joints, and the commonest reasons for not passing."""
    reasons = Counter(reason for member in document["members"] for reason in member["reasons"])
    reasons.update(element["reason"] for element in document["skipped"] if element["blocks_pass"])
    return {
        **{key: document[key] for key in ("status", "code", "summary")},
        "members": _worst_rows(document["members"]),
        "connections": _worst_rows(document["connections"]),
        "reasons": reasons.most_common(_SENTENCES),
        "not_verified": [note["message"] for note in document["not_verified"][:_SENTENCES]],
        "counts": {"reasons": len(reasons), **{key: len(document[key]) for key in _COUNTED}},
    }


def _worst_rows(rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
    ranked = sorted(rows, key=lambda row: (_URGENCY[row["status"]], -(row["utilisation"] or 0.0)))
    return [{key: row.get(key) for key in _COLUMNS} for row in ranked[:_ROWS]]
