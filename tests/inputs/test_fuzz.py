"""Damaged input is read or refused in one sentence. PORTANTE_FUZZ_ROUNDS makes the run longer."""

import io
import os
import random
import zipfile

import pytest

from services.brief.force_table import read_force_table
from services.brief.reader import read_brief
from services.brief.writer import brief_yaml
from services.model.errors import InputError
from tests.inputs import test_force_table, test_reader

ROUNDS = int(os.environ.get("PORTANTE_FUZZ_ROUNDS", "1000"))
SPLINTERS = [
    *(bytes([byte]) for byte in b"{}[]:,;-?*&!|>'\"#%@\\\t\r\n\x00\xff .0159e"),
    *(text.encode() for text in ("<<: ", "&a ", "*a", "---\n", "null", "1e999", "9" * 400, "“", "”", "²", "٣")),
    *(rb"\ud800", rb"\U7fffffff", rb"\0", b"\xef\xbb\xbf", b": {", b"\n  - ", b"%YAML 9.9\n", b"!!int ", b"!<%ff> "),
]


def damaged(data, chance):
    data = bytearray(data)
    for _ in range(chance.randint(1, 3)):
        at, source = chance.randrange(len(data) + 1), chance.randrange(len(data) + 1)
        patch = chance.choice([b"", chance.choice(SPLINTERS), chance.choice(SPLINTERS), data[source : source + 20]])
        data[at : at + chance.choice([0, 0, 1, 3, 12])] = patch
    return bytes(data)


def with_damaged_part(data, chance):
    with zipfile.ZipFile(io.BytesIO(data)) as whole, zipfile.ZipFile(buffer := io.BytesIO(), "w") as copy:
        chosen = chance.choice([name for name in whole.namelist() if name.startswith("xl/")])
        for name in whole.namelist():
            copy.writestr(name, damaged(whole.read(name), chance) if name == chosen else whole.read(name))
    return buffer.getvalue()


def outcome(read, data):
    try:
        return read(data)
    except InputError as error:
        assert str(error).isprintable() and str(error).endswith(".") and len(str(error)) < 700, data
        return None


def test_a_damaged_brief_is_refused_or_survives_being_written():
    chance, samples = random.Random(1), list(test_reader.FORMS.values())
    briefs = [outcome(read_brief, damaged(chance.choice(samples), chance)) for _ in range(ROUNDS)]
    assert any(briefs) and not all(briefs)
    for brief in filter(None, briefs):
        assert read_brief(brief_yaml(brief).encode()) == brief


@pytest.mark.parametrize("is_workbook", [False, True])
def test_a_damaged_force_table_is_read_or_refused(is_workbook):
    chance = random.Random(2)
    samples = [data for data in test_force_table.FORMS.values() if data.startswith(b"PK") == is_workbook]
    damage, rounds = (with_damaged_part, ROUNDS // 25) if is_workbook else (damaged, ROUNDS)
    tables = [outcome(read_force_table, damage(chance.choice(samples), chance)) for _ in range(rounds)]
    assert any(tables) and not all(tables)
