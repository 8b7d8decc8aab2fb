"""The book of load cases: the file's, as the brief classifies them, and those that the brief's loads open."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import count

from services.actions.natures import unlabelled_joining_any, with_nature
from services.actions.surfaces.load_paths import Patch
from services.actions.variants import Variant
from services.brief.loads import CaseRule, LoadEntry
from services.brief.schema import Brief
from services.brief.selection import ElementIndex, Selector, closest, folded
from services.model.elements import Element
from services.model.errors import InputError
from services.model.frame import Frame
from services.model.loads import Action, Combination, Load, LoadCase
from services.model.notes import Notes
from services.model.text import Text


@dataclass(eq=False)
class Draft:
    """A load case that is still being filled."""

    case: LoadCase
    rule: CaseRule = field(default_factory=CaseRule)
    loads: list[Load] = field(default_factory=list)
    patches: list[Patch] = field(default_factory=list)  # loads on surfaces, still to be followed down
    from_file: bool = False


class CaseBook:
    def __init__(self, frame: Frame, brief: Brief, notes: Notes) -> None:
        self._brief, self._notes = brief, notes
        entries = (*brief.area_loads, *brief.line_loads, *brief.point_loads)
        self._case_names = _case_names([case.name for case in frame.cases], entries)
        names = list(dict.fromkeys(self._case_names.values()))
        self._rules = _rules_by_name(names, brief)
        self._reserved = {folded(name) for name in names}
        self._ignored = [name for name, rule in self._rules.items() if rule.action == "ignore"]
        self.drafts = [self._draft_of_file(case) for case in frame.cases if case.name not in self._ignored]
        self._named = {draft.case.name: draft for draft in self.drafts}
        self._generated: dict[tuple[object, ...], Draft] = {}
        for note in (note for draft in self.drafts for note in draft.case.lost):
            notes.block_structure(note.text, note.global_ids)
        for name in self._ignored:
            notes.assume(Text("The load case “{name}” is ignored, as the brief says.", name=name))

    def rule_of(self, entry: LoadEntry, where: str) -> CaseRule:
        """What an entry's load is: its own keys, completed by those of the case that it names."""
        name = self._name_of(entry)
        rule = self._rules[name] if name else CaseRule()
        if rule.action == "ignore":
            return rule
        if name and (draft := self._named.get(name)):
            is_known = draft.case.action is not Action.UNKNOWN
            of_the_case = {
                "action": draft.case.action.value if is_known else None,
                "category": draft.case.category or None,
            }
            rule = draft.rule.model_copy(update=of_the_case)
        given = {key: value for key in ("action", "category", "psi", "duration") if (value := getattr(entry, key))}
        for key, value in given.items():
            if getattr(rule, key) not in (None, value):
                raise InputError(
                    f"{where} in the brief gives another {key} than the load case {entry.case!r} has; "
                    "make them agree, or name another case."
                )
        rule = rule.model_copy(update=given)
        if rule.action is None:
            raise InputError(f"{where} in the brief has no action, nor has its case {entry.case!r}; give one.")
        if _has_stray_category(rule) and not entry.category:
            text = Text("The load case “{name}” is not imposed, so its category sets no factors.", name=str(name))
            self._notes.warn(text)
        return rule

    def draft_for(self, entry: LoadEntry, rule: CaseRule, variant: Variant | None = None) -> Draft:
        name = self._name_of(entry)
        if name and variant is None:
            return self._named_draft(name, rule)
        return self._generated_draft(name, rule, variant)

    def open(self, title: Text, action: Action) -> Draft:
        """A new case of Portante's own, under a name that no other has."""
        titles = (title if n == 1 else Text("{title} ({number})", title=title, number=n) for n in count(1))
        title = next(title for title in titles if folded(str(title)) not in self._reserved)
        self._reserved.add(folded(str(title)))
        self.drafts.append(Draft(LoadCase(name=str(title), title=title, action=action)))
        return self.drafts[-1]

    def cases(self) -> tuple[LoadCase, ...]:
        kept = [draft for draft in self.drafts if draft.loads or draft.from_file]
        self._note_simultaneity([draft for draft in kept if draft.loads])
        cases = [
            with_nature(replace(draft.case, loads=tuple(draft.loads)), draft.rule, self._brief, self._notes)
            for draft in kept
        ]
        return unlabelled_joining_any(cases)

    def without_ignored(self, combinations: Iterable[Combination]) -> tuple[Combination, ...]:
        trimmed = (
            replace(combination, factors=tuple(term for term in combination.factors if term[0] not in self._ignored))
            for combination in combinations
        )
        return tuple(combination for combination in trimmed if combination.factors)

    def _name_of(self, entry: LoadEntry) -> str | None:
        return self._case_names[entry.case] if entry.case else None

    def _draft_of_file(self, case: LoadCase) -> Draft:
        rule = self._rules[case.name]
        if _has_stray_category(rule):
            raise InputError(f"The load case {case.name!r} in the brief has a category but is not imposed; drop one.")
        return Draft(_with_action_of(case, rule), rule, list(case.loads), from_file=True)

    def _named_draft(self, name: str, rule: CaseRule) -> Draft:
        if name not in self._named:
            self.drafts.append(self._named.setdefault(name, Draft(LoadCase(name=name))))
        draft = self._named[name]
        draft.case, draft.rule = _with_action_of(draft.case, rule), rule
        return draft

    def _generated_draft(self, name: str | None, rule: CaseRule, variant: Variant | None) -> Draft:
        key = (name, rule.action, rule.category, rule.psi, rule.duration, variant)
        if key not in self._generated:
            title = name or _default_title(rule)
            if variant:
                title = Text("{title}, {variant}", title=title, variant=variant.label)
                rule = rule.model_copy(update={"alternative": variant.alternative})
            assert isinstance(title, Text)  # a named case without a variant is not generated
            draft = self._generated[key] = self.open(title, Action.UNKNOWN)
            draft.case, draft.rule = _with_action_of(draft.case, rule), rule
        return self._generated[key]

    def _note_simultaneity(self, loaded: list[Draft]) -> None:
        """Neither a file nor a name says which cases act at the same time."""
        named = [draft for draft in loaded if not (draft.case.title or draft.rule.group)]
        actions = [draft.case.action for draft in named if not draft.rule.alternative]
        if any(draft.case.title and draft.case.action is Action.WIND and draft.rule.alternative for draft in loaded):
            for case in (draft.case for draft in named if draft.case.action is Action.WIND):
                text = Text(
                    "The wind case “{name}” never acts together with the wind from the site; "
                    "if it should, give it a `group` of its own under `load_cases`.",
                    name=case.name,
                )
                self._notes.assume(text)
        if actions.count(Action.WIND) > 1:
            text = Text("Wind cases exclude each other; in load_cases, give the same alternative to those that add.")
            self._notes.assume(text)
        if actions.count(Action.SNOW) > 1:
            text = Text("Snow cases may act together; in load_cases, give each its own alternative if they do not.")
            self._notes.assume(text)


def block_stray_category(entry: LoadEntry, where: str, loaded_ids: list[str], notes: Notes) -> None:
    """A category marks a load as imposed, so the factors of another kind of case may be too low for it."""
    if loaded_ids:
        text = Text(
            "The load `{entry}` has a category, but its case “{name}” is not imposed; "
            "drop the category, or name another case.",
            entry=where,
            name=str(entry.case),
        )
        notes.block_structure(text, loaded_ids)


def _has_stray_category(rule: CaseRule) -> bool:
    return bool(rule.category) and rule.action not in (None, "imposed")


def _case_names(of_the_file: list[str], entries: Iterable[LoadEntry]) -> dict[str, str]:
    """The case that each spelling means: the file's of exactly that name, else the first that is spelt like it."""
    names = {name: name for name in of_the_file}
    first_spellings = {folded(name): name for name in reversed(of_the_file)}
    for spelling in (entry.case for entry in entries if entry.case):
        names.setdefault(spelling, first_spellings.setdefault(folded(spelling), spelling))
    return names


def _with_action_of(case: LoadCase, rule: CaseRule) -> LoadCase:
    action = Action(rule.action) if rule.action else Action.IMPOSED if rule.category else case.action
    return replace(case, action=action, category=(rule.category or case.category) if action is Action.IMPOSED else "")


def _default_title(rule: CaseRule) -> Text:
    if rule.category:
        return Text("Imposed {category}", category=rule.category)
    return {
        "permanent": Text("Permanent"),
        "permanent_non_structural": Text("Non-structural permanent"),
        "imposed": Text("Imposed"),
        "snow": Text("Snow"),
        "wind": Text("Wind"),
    }[str(rule.action)]


def _rules_by_name(names: list[str], brief: Brief) -> dict[str, CaseRule]:
    """Merges the entries of `load_cases` that match each name, the later over the earlier."""
    catalogue = ElementIndex([Element(global_id=name, name=name) for name in names])
    rules = dict.fromkeys(names, CaseRule())
    for pattern, rule in brief.load_cases.items():
        matching = [pattern] if pattern in rules else [names[i] for i in catalogue.matching(Selector(name=pattern))]
        if not matching:
            close = ", ".join(map(repr, closest(pattern, names)))
            advice = f"the closest names are {close}" if names else "it has none, so remove the entry"
            raise InputError(f"load_cases in the brief names {pattern!r}, which is no case of the model; {advice}.")
        for name in matching:
            rules[name] = rules[name].model_copy(update={key: value for key, value in rule if value is not None})
    return rules
