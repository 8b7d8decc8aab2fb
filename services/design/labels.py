"""Short labels for members, sections, bars and fasteners. They are symbols, and read the same in every language."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from services.brief.connections import ConnectionType
from services.model.frame import Member
from services.model.reinforcement import Bar, StirrupZone
from services.model.sections import Shape
from services.verification.concrete.plans import STEEP

_MOST_NAMES = 4
_UNNAMED_SHAPES = (Shape.RECTANGLE, Shape.CIRCLE, Shape.POLYGON, Shape.HOLLOW)


def names_of(members: Sequence[Member]) -> str:
    counts = Counter(member.name or member.global_id for member in members)
    names = [name if count == 1 else f"{count} × {name}" for name, count in counts.items()]
    return ", ".join(names) if len(names) <= _MOST_NAMES else f"{names[0]}, {names[1]} … {names[-1]} ({len(members)})"


def section_label(shape: Shape, *, b: float, h: float, pieces: int) -> str:
    size = f"Ø{round(h)}" if shape is Shape.CIRCLE else f"{round(b)} × {round(h)}"
    if shape not in _UNNAMED_SHAPES:
        size = f"{shape} {size}"
    return size if pieces == 1 else f"{pieces} × ({size})"


def bars_label(reinforced: Iterable[tuple[Member, Sequence[Bar]]]) -> str:
    """The most that one section holds: of a beam at the top (↑) and at the bottom (↓)."""
    most: dict[str, list[float]] = {}
    for member, bars in reinforced:
        for face, diameters in _diameters_by_face(member, bars):
            most[face] = max(most.get(face, []), diameters, key=lambda sizes: sum(size**2 for size in sizes))
    return " ".join(face + _counts_label(diameters) for face, diameters in most.items() if diameters)


def stirrups_label(zones: Sequence[StirrupZone]) -> str:
    if not zones:
        return ""
    spacings = dict.fromkeys(f"{extreme(zone.spacing for zone in zones):.0f}" for extreme in (min, max))
    legs = max(zone.legs for zone in zones)
    return f"{legs if legs > 2 else ''}Ø{max(zone.diameter for zone in zones):g}/{'–'.join(spacings)}"


def fasteners_label(joint: ConnectionType) -> str:
    parts = []
    if group := joint.fasteners:
        rows = f" ({len(group.grid.rows)} × {max(group.grid.rows)})" if group.grid else ""
        radii = f" (r {', '.join(f'{circle.radius_mm:g}' for circle in group.circles)})" if group.circles else ""
        parts.append(f"{group.number} Ø{group.diameter_mm:g}{rows}{radii}")
    if screws := joint.screws:
        parts.append(f"{screws.count} Ø{screws.diameter_mm:g} × {screws.length_mm:g}")
    return " + ".join(parts) or "–"


def _diameters_by_face(member: Member, bars: Sequence[Bar]) -> Iterator[tuple[str, list[float]]]:
    """Of the sections through the middle of each bar."""
    is_steep = abs(member.end[2] - member.start[2]) > STEEP * member.length
    upward = 1 if member.z_axis[2] >= 0 else -1
    for at in {min(max((bar.start + bar.end) / 2, 0.0), member.length) for bar in bars}:
        placed = {(bar.y, bar.z): bar.diameter for bar in bars if bar.start <= at <= bar.end}  # a lap counts once
        if is_steep:
            yield "", list(placed.values())
        else:
            yield "↑", [diameter for (_, z), diameter in placed.items() if z * upward > 0]
            yield "↓", [diameter for (_, z), diameter in placed.items() if z * upward <= 0]


def _counts_label(diameters: Sequence[float]) -> str:
    return "+".join(f"{count}Ø{diameter:g}" for diameter, count in Counter(sorted(diameters, reverse=True)).items())
