"""Says why nothing passes: the check that is missed, and the constraint that keeps it from being met."""

import math
from collections.abc import Sequence

from services.brief.design import DesignOptions, JointDesign
from services.design.concrete.groups import ConcreteGroup
from services.design.concrete.sizes import is_resizable
from services.design.goals import FIXED_SIZE_KEYS, SIZE_CAP_KEYS
from services.design.timber.groups import TimberGroup
from services.model.checks import Check
from services.model.text import Text
from services.verification.concrete import topics


def obstacle(missed: Sequence[Check], target: float, constraint: Text) -> Text | None:
    """Strength comes before detailing, whose rules tend to give way when a section is overfilled."""
    if not missed:
        return None
    check = min(missed, key=lambda check: check.topic.detailing)
    title, name, value = check.topic.title, check.topic.id, check.utilisation
    if not math.isfinite(value):
        return Text("{check} ({id}) cannot be met. {constraint}", check=title, id=name, constraint=constraint)
    limit = 1.0 if check.topic.detailing else target
    return Text(
        "{check} ({id}) stays at {value:.2f}, above {limit:.2f}. {constraint}",
        check=title,
        id=name,
        value=round(max(value, limit + 0.01), 2),  # a narrow miss must not read as the limit itself
        limit=limit,
        constraint=constraint,
    )


def timber_constraint(group: TimberGroup) -> Text:
    keys = _size_keys(group.goal)
    if not group.sizes:
        return Text("The catalogue has no section with {keys}.", keys=keys)
    if keys:
        return Text("No section of the catalogue with {keys} passes and suits the joints.", keys=keys)
    b, h = group.sizes[-1].b, group.sizes[-1].h
    return Text("No section of the catalogue, which ends at {b:g} × {h:g} mm, passes and suits the joints.", b=b, h=h)


def concrete_constraint(group: ConcreteGroup, missed: Sequence[Check]) -> Text:
    missed_topics, keys = {check.topic for check in missed}, _size_keys(group.goal)
    if missed_topics == {topics.COVER} and group.given_bars.cover_mm:
        return Text("The brief fixes cover_mm at {cover:g}.", cover=group.given_bars.cover_mm)
    if missed_topics <= {topics.END_ANCHORAGE, topics.SUPPORT_TIE, topics.SUPPORT_STEEL}:
        return Text("The support is too narrow for the bars; widen it, or allow thinner bars.")
    if missed_topics == {topics.SHEAR} and group.plan.kind.role == "rib":
        return Text("A rib has no stirrups; give it a `widened_web` there, or a larger section.")
    bars = Text(
        "No bars of {thinnest:g} to {thickest:g} mm pass", thinnest=group.diameters[0], thickest=group.diameters[-1]
    )
    if not is_resizable(group):
        return Text("{bars} in this section, whose shape the design cannot change.", bars=bars)
    if keys:
        return Text("{bars} in a section with {keys}.", bars=bars, keys=keys)
    if group.goal.grow or group.goal.free_depth:
        return Text("{bars}, although the section has grown as far as one design lets it.", bars=bars)
    return Text("{bars} in this section, which may not grow; set `grow` under design.members.", bars=bars)


def joint_constraint(rule: JointDesign, *, has_fasteners: bool) -> Text:
    if rule.vary == "none":
        return Text("The brief locks the joint.")
    if not has_fasteners:
        return Text("The design changes only fasteners, and no allowed section helps; enlarge the joint.")
    if rule.vary == "diameter":
        return Text("No diameter of fasteners passes and fits the spacing rules in this layout.")
    return Text("No number or diameter of fasteners passes and fits the spacing rules in these members.")


def _size_keys(goal: DesignOptions) -> str:
    given = ((key, getattr(goal, key)) for key in (*FIXED_SIZE_KEYS, *SIZE_CAP_KEYS))
    return ", ".join(f"{key} {value:g}" for key, value in given if value)
