"""What the parser had to drop from a file, and whether a verdict can stand without it."""

import re
from collections.abc import Sequence

from ifc_adapters.entities import IfcFile
from ifc_adapters.step_text import records
from services.model.notes import Notes
from services.model.text import Text

# Keywords of the entities that loads, restraints, members, their places and the units are made of.
_BEARING = re.compile(
    r"IFC(STRUCTURAL|BOUNDARY(NODE|EDGE|FACE)|RELCONNECTS(STRUCTURAL|WITHECC)|RELASSIGNSTOGROUP|UNITASSIGNMENT"
    r"|(BEAM|COLUMN|MEMBER|SLAB|WALL)(STANDARDCASE)?$|LOCALPLACEMENT|AXIS2PLACEMENT)"
)
_BEARING_ENUMERATIONS = re.compile(r"'Ifc(GlobalOrLocalEnum|ProjectedOrTrueLengthEnum|SIPrefix|SIUnitName|UnitEnum)'")
_DANGLING = re.compile(
    r"Instance reference #(?P<lost>\d+) used by instance #(?P<user>\d+) at attribute index (?P<place>\d+)"
)
_ATTRIBUTE_COUNT = re.compile(
    r"Expected (?P<expected>\d+) attribute values, found (?P<found>\d+) for instance #(?P<id>\d+)"
)
_RECORD_START = re.compile(r"#\d+\s*=")
_OWNER_HISTORY = 1  # the place of this attribute in every IfcRoot
_SHOWN = 5  # ids in a message


def report_damage(file: IfcFile, text: str, messages: Sequence[str], notes: Notes) -> int:
    """Notes the damage. Returns the highest id that the text uses, in a record or in a reference to a lost one."""
    loaded = set(file.entity_names())
    lost, repeated = _lost_records(text, loaded)
    grave = repeated | {number for number, keyword in lost.items() if _BEARING.match(keyword)}
    grave |= {number for message in messages if (number := _bearing_entity_harmed(file, message))}
    if grave:
        listed = ", ".join(f"#{number}" for number in sorted(grave)[:_SHOWN])
        notes.block_structure(
            Text(
                "The file is damaged at {entities}, so loads or members may be lost: export it again.", entities=listed
            )
        )
    if literal := next(filter(_BEARING_ENUMERATIONS.search, messages), None):
        notes.block_structure(
            Text("The file states a unit or a load's direction wrongly ({message}): export it again.", message=literal)
        )
    if lost:
        notes.warn(Text("{count} entities do not belong to the file's schema and are not read.", count=len(lost)))
    if messages:
        notes.warn(
            Text(
                "The IFC parser reports {count} faults; the first: {message}", count=len(messages), message=messages[0]
            )
        )
    dangling = (int(match["lost"]) for message in messages if (match := _DANGLING.match(message)))
    return max((0, *loaded, *lost, *dangling))


def _lost_records(text: str, loaded: set[int]) -> tuple[dict[int, str], set[int]]:
    """The keywords of the records that were not loaded, by id, and the ids that occur twice."""
    lost: dict[int, str] = {}
    repeated: set[int] = set()
    # Counting is far quicker than reading the records, and settles nearly every file.
    if len(loaded) != text.count("=") and len(loaded) != len(_RECORD_START.findall(text)):
        seen: set[int] = set()
        for record in records(text):
            number = int(record["id"])
            (repeated if number in seen else seen).add(number)
            if number not in loaded:
                lost[number] = record["keyword"].upper()
    return lost, repeated


def _bearing_entity_harmed(file: IfcFile, message: str) -> int | None:
    """The id of an entity that lost a reference, or has attributes to spare, as decimal commas give it."""
    if dangling := _DANGLING.match(message):
        number, is_harmless_in_a_root = int(dangling["user"]), int(dangling["place"]) == _OWNER_HISTORY
    elif (counted := _ATTRIBUTE_COUNT.match(message)) and int(counted["found"]) >= int(counted["expected"]):
        number, is_harmless_in_a_root = int(counted["id"]), True
    else:
        return None
    try:
        entity = file.by_id(number)
    except RuntimeError:
        return None
    if is_harmless_in_a_root and entity.is_a("IfcRoot"):
        return None
    return number if _BEARING.match(entity.is_a().upper()) else None
