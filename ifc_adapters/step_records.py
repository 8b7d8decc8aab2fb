"""Writes entities as STEP text (ISO 10303-21), an order of magnitude faster than creating them in IfcOpenShell."""

import base64
import hashlib
import math
import re
import string
from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any, NamedTuple

import ifcopenshell

_NOT_PRINTABLE_ASCII = re.compile(r"[^ -~]+")
_BASE64_TO_IFC = bytes.maketrans(
    (string.ascii_uppercase + string.ascii_lowercase + string.digits + "+/").encode(),
    (string.digits + string.ascii_uppercase + string.ascii_lowercase + "_$").encode(),
)


class Token(str):
    """Text that is STEP already: a reference or a typed value."""

    __slots__ = ()


def reference(number: int) -> Token:
    return Token(f"#{number}")


def typed(ifc_type: str, value: Any) -> Token:
    return Token(f"{ifc_type.upper()}({spelled(value)})")


def stable_guid(key: str) -> str:
    """A GlobalId that is the same whenever the key is."""
    digest = hashlib.blake2b(key.encode(errors="replace"), digest_size=16).digest()
    return base64.b64encode(b"\0\0" + digest)[2:].translate(_BASE64_TO_IFC).decode()


def escaped(letters: str) -> str:
    """Any characters as the ASCII directives that STEP has for them."""
    if all(ord(letter) <= 0xFFFF for letter in letters):
        return "\\X2\\" + letters.encode("utf-16-be", "replace").hex().upper() + "\\X0\\"
    return "\\X4\\" + letters.encode("utf-32-be", "replace").hex().upper() + "\\X0\\"


@lru_cache(maxsize=1024)
def quoted(text: str) -> str:
    doubled = text.replace("\\", "\\\\").replace("'", "''")
    return f"'{_NOT_PRINTABLE_ASCII.sub(lambda found: escaped(found[0]), doubled)}'"


def _real(value: float) -> str:
    if not math.isfinite(value):
        raise ValueError(f"STEP has no spelling for {value}")
    text = repr(value)
    return text if "e" not in text else f"{value:.16E}"


def _aggregate(values: Any) -> str:
    return f"({','.join(map(spelled, values))})"


# By exact type: a NumPy scalar is refused, as it must not be taken for another type.
_SPELLINGS: dict[type, Callable[[Any], str]] = {
    Token: str,
    str: quoted,
    float: _real,
    int: str,
    bool: lambda truth: ".T." if truth else ".F.",
    tuple: _aggregate,
    list: _aggregate,
    type(None): lambda _: "$",
}


def spelled(value: Any) -> str:
    return _SPELLINGS[type(value)](value)


class _EntityLayout(NamedTuple):
    keyword: str
    places: dict[str, int]
    blanks: tuple[str, ...]
    enumerations: frozenset[str]


@cache
def _layout(schema: str, ifc_class: str) -> _EntityLayout:
    entity = ifcopenshell.schema_by_name(schema).declaration_by_name(ifc_class)
    attributes = entity.all_attributes()
    declared = {each.name(): each.type_of_attribute().as_named_type() for each in attributes}
    return _EntityLayout(
        ifc_class.upper(),
        {name: place for place, name in enumerate(declared)},
        tuple("*" if derived else "$" for derived in entity.derived()),
        frozenset(name for name, kind in declared.items() if kind and kind.declared_type().as_enumeration_type()),
    )


class Records:
    """New entities of one schema, numbered from `first_id`."""

    def __init__(self, schema: str, first_id: int = 1) -> None:
        self.schema = schema
        self._first_id = first_id
        self._lines: list[str] = []

    def add(self, ifc_class: str, **attributes: Any) -> Token:
        """Takes None for an attribute that only other schemas have."""
        keyword, places, blanks, enumerations = _layout(self.schema, ifc_class)
        fields = list(blanks)
        for name, value in attributes.items():
            if value is not None:
                fields[places[name]] = f".{value}." if name in enumerations else _SPELLINGS[type(value)](value)
        return Token(self.append(f"{keyword}({','.join(fields)})"))

    def append(self, record: str) -> str:
        """Numbers a record that is spelled already, and returns the reference to it."""
        number = f"#{self._first_id + len(self._lines)}"
        self._lines.append(f"{number}={record};\n")
        return number

    def add_owner_history(self, application: str) -> Token:
        maker = self.add("IfcOrganization", Name="Portante")
        person = self.add("IfcPerson", FamilyName="")
        names = {"ApplicationFullName": application, "ApplicationIdentifier": application}
        return self.add(
            "IfcOwnerHistory",
            OwningUser=self.add("IfcPersonAndOrganization", ThePerson=person, TheOrganization=maker),
            OwningApplication=self.add("IfcApplication", ApplicationDeveloper=maker, Version="1", **names),
            ChangeAction="NOCHANGE",
            CreationDate=0,
        )

    def attribute_names(self, ifc_class: str) -> list[str]:
        return list(_layout(self.schema, ifc_class).places)

    def text(self) -> str:
        return "".join(self._lines)
