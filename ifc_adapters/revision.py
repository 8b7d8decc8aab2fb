"""A copy of an opened model with entities added and removed. It is made on the text, so all else stays as it was."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any, TypeAlias

from ifc_adapters.catalogue import identified
from ifc_adapters.entities import Entity, entities_in, instances, is_entity, optional, rows
from ifc_adapters.intake import OpenedModel
from ifc_adapters.step_records import Records, Token, quoted, reference, spelled, stable_guid
from ifc_adapters.step_text import closed, records_numbered, with_attribute

Properties: TypeAlias = Mapping[str, Token | None]  # by name, each a `typed` value


class Revision:
    def __init__(self, opened: OpenedModel) -> None:
        self.file = opened.file
        self.records = Records(opened.file.schema_identifier, opened.last_id + 1)
        self._text = opened.text
        self._removed: set[int] = set()
        self._changed: dict[int, tuple[int, str]] = {}

    @cached_property
    def entities(self) -> dict[str, Entity]:
        """By the ids that the results use."""
        return identified(self.file)

    def add_rooted(self, ifc_class: str, key: str, **attributes: Any) -> Token:
        """An entity with a GlobalId, which follows from its class and `key`, and so is the same in every run."""
        global_id = stable_guid(f"{ifc_class}/{key}")
        return self.records.add(ifc_class, GlobalId=global_id, OwnerHistory=self._owner_history, **attributes)

    def add_property_set(self, owner: Token, key: str, name: str, properties: Properties) -> None:
        """`key` tells the owner from all others. These records are the same in every schema, and there are many."""
        append, history = self.records.append, spelled(self._owner_history)
        values = [f"IFCPROPERTYSINGLEVALUE({quoted(title)},$,{value or '$'},$)" for title, value in properties.items()]
        listed = ",".join(map(append, values))
        definition = append(f"IFCPROPERTYSET('{stable_guid(f'{name}/{key}')}',{history},{quoted(name)},$,({listed}))")
        append(f"IFCRELDEFINESBYPROPERTIES('{stable_guid(f'{name} of/{key}')}',{history},$,$,({owner}),{definition})")

    def remove_property_sets(self, names: Collection[str]) -> None:
        sets = {entity.id(): entity for entity, name in rows(self.file, "IfcPropertySet", "Name") if name in names}
        if not sets:
            return
        uses: Counter[int] = Counter()
        for relation, definition in rows(self.file, "IfcRelDefinesByProperties", "RelatingPropertyDefinition"):
            if is_entity(definition) and definition.id() in sets:
                self._removed.add(relation.id())
                uses[definition.id()] += 1
        unused = [each for number, each in sets.items() if self.file.get_total_inverses(each) == uses[number]]
        self.remove(unused)
        self.remove_unshared(each for entity in unused for each in entities_in(optional(entity, "HasProperties")))

    def remove(self, entities: Iterable[Entity]) -> None:
        """The caller sees to it that nothing that stays refers to them."""
        self._removed.update(entity.id() for entity in entities)

    def remove_unshared(self, entities: Iterable[Entity]) -> None:
        """Of what removed entities refer to, that which nothing else does."""
        for entity in entities:
            if self.file.get_total_inverses(entity) == 1 or all(map(self.is_removed, self.file.get_inverse(entity))):
                self._removed.add(entity.id())

    def is_removed(self, entity: Entity) -> bool:
        return entity.id() in self._removed

    def set_attribute(self, entity: Entity, name: str, value: Any) -> None:
        """At most one for each entity: a second call replaces the first."""
        self._changed[entity.id()] = (entity.get_argument_index(name), spelled(value))

    def write(self, path: Path) -> None:
        with path.open("w", encoding="ascii", newline="") as stream:
            stream.writelines(self._kept_text())
            stream.write(closed(self.records.text()))

    def _kept_text(self) -> list[str]:
        text, parts, position = self._text, [], 0
        for record in records_numbered(text, self._removed | self._changed.keys()):
            number, (start, end) = int(record["id"]), record.span("record")
            if number in self._removed:
                parts.append(text[position:start].rstrip())
            else:
                parts += [text[position:start], with_attribute(record["record"], *self._changed[number])]
            position = end
        return [*parts, text[position:]]

    @cached_property
    def _owner_history(self) -> Token | None:
        """Only IFC2X3 demands one."""
        if self.file.schema != "IFC2X3":
            return None
        if existing := instances(self.file, "IfcOwnerHistory"):
            return reference(existing[0].id())
        return self.records.add_owner_history("Portante")
