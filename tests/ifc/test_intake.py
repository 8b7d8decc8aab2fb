"""A file in each form in which it may be saved, and files that are damaged or no IFC at all."""

import codecs
import contextlib
import io
import random
import re
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ifc_adapters.intake import open_model
from services.model.errors import InputError
from services.model.limits import Limits
from tests.ifc.models import SCHEMAS, beam, blocks, everything, frame_of, opened, read, said

NAME = "Träger più €1"
RAW = beam("NAME").text().replace("'NAME'", f"'{NAME}'")


def zipped(members, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def outside_strings(change, text):
    return "'".join(part if place % 2 else change(part) for place, part in enumerate(text.split("'")))


FORMS = {
    "utf-8": RAW.encode(),
    "utf-8 with a mark": RAW.encode("utf-8-sig"),
    "utf-16": RAW.encode("utf-16"),
    "utf-16 big-endian": codecs.BOM_UTF16_BE + RAW.encode("utf-16-be"),
    "utf-16 without a mark": RAW.encode("utf-16-le"),
    "utf-32": RAW.encode("utf-32"),
    "windows-1252": RAW.encode("cp1252"),
    "crlf": RAW.replace("\n", "\r\n"),
    "cr": RAW.replace("\n", "\r"),
    "one line": RAW.replace("\n", ""),
    "lower case": outside_strings(str.lower, RAW),
    "lower-case enumerations": re.sub(r"\.[A-Z_]+\.", lambda found: found[0].lower(), RAW),
    "spaces": outside_strings(lambda part: part.replace(",", " ,\t").replace("=", " = "), RAW),
    "no-break spaces": outside_strings(lambda part: part.replace(",", ",\u00a0"), RAW),
    "comments": "\n /* Größe */\n" + RAW.replace("DATA;", "DATA; /* it's #1=X; */"),
    "padding at the end": RAW + "\n\n\x1a\0\0",
    "zip": zipped({"a/Model.IFC": RAW.encode("utf-16"), "__MACOSX/a/._Model.IFC": "x", "notes.txt": "x"}),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_saved_form_gives_the_same_model(form):
    building = read(FORMS[form])
    assert building.analysis_view == frame_of(RAW)
    assert building.analysis_view.members[0].name == NAME
    assert not blocks(building)


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        (r"C:\temp\new", r"C:\temp\new"),
        ("ends with \\", "ends with \\"),
        (r"a\\b", r"a\b"),
        (r"\X2\00E4\X0\ \X\E4 \S\d ä", "ä ä ä ä"),
        (r"\S\' l''unità; /* #1=x */", "§ l'unità; /* #1=x */"),
        ("梁 🏠", "梁 🏠"),
    ],
)
def test_strings_survive(written, meant):
    assert frame_of(RAW.replace(NAME, written)).members[0].name == meant


@given(st.text(st.characters(exclude_categories=["Cs"], exclude_characters="\0"), max_size=12))
def test_any_name_comes_back(name):
    assert frame_of(beam(f"<{name}>")).members[0].name == f"<{name}>"


@pytest.mark.parametrize("stated", ["IFC4X3", "IFC4X3_ADD1", "IFC4X3_TC1", "IFC4X3_RC4", "IFC4X1"])
def test_variants_of_ifc4x3_are_relabelled_with_a_warning(stated):
    building = read(beam(schema="IFC4X3").text().replace("IFC4X3_ADD2", stated))
    assert building.source.schema == "IFC4X3_ADD2"
    assert f"labelled {stated} " in said(building)


REFUSED = {
    "is empty": b" \n",
    "not an IFC file": b"%PDF-1.7\n\xff\xfe",
    "is XML": '<?xml version="1.0"?><ifcXML/>',
    "is cut short": RAW[: len(RAW) // 2],
    "does not end with": RAW[: RAW.rindex("ENDSEC")],
    "'IFC2X2' is not supported": RAW.replace("'IFC4'", "'IFC2X2'"),
    "names no schema": RAW.replace("FILE_SCHEMA", "FILE_X"),
    "near line 8": RAW.replace("#1=", "#99999999999=", 1),
    "holds 0 .ifc files": zipped({"a.txt": "x"}),
    "holds 2 .ifc files": zipped({"a.ifc": RAW, "b.ifc": RAW}),
    "damaged or encrypted": zipped({"a.ifc": RAW})[:-30],
    "unusual way": zipped({"a.ifc": RAW}, zipfile.ZIP_BZIP2),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_unusable_files_get_one_sentence(cause):
    with pytest.raises(InputError, match=cause) as refusal:
        opened(REFUSED[cause])
    assert "\n" not in str(refusal.value)


def test_a_missing_file_is_refused(tmp_path):
    with pytest.raises(InputError, match="cannot be read"):
        open_model(tmp_path / "absent.ifc", limits=Limits())


def test_a_huge_file_is_refused_unread(tmp_path):
    path = tmp_path / "huge.ifc"
    with path.open("wb") as stream:
        stream.truncate(Limits().model_bytes + 1)
    with pytest.raises(InputError, match="larger than 500 MB"):
        open_model(path, limits=Limits())


@pytest.mark.parametrize(
    ("limits", "cause"),
    [
        (Limits(unzipped_bytes=1000), "unzips to more"),
        (Limits(members=3), "limit of 3 members"),
        (Limits(load_cases=2), "3 load cases"),
        (Limits(combinations=0), "1 combinations"),
    ],
)
def test_limits(limits, cause):
    with pytest.raises(InputError, match=cause):
        read(zipped({"a.ifc": everything().text()}), limits)


DAMAGE = {
    "a lost load": lambda text: re.sub(r".*IFCSTRUCTURALLINEARACTION.*\n", "", text),
    "a lost condition": lambda text: re.sub(r".*IFCBOUNDARYNODECONDITION.*\n", "", text, count=1),
    "an unknown class of load": lambda text: text.replace("LINEARACTION", "LINEARACTIONX"),
    "a repeated id": lambda text: text.replace("ENDSEC;\nEND", "#2=IFCDIRECTION((0.,1.,0.));\nENDSEC;\nEND"),
    "a decimal comma": lambda text: text.replace("0.0,0.0,-2.0", "0,0,0,0,-2,0"),
    "an unknown prefix": lambda text: text.replace(".KILO.,.NEWTON.", ".KILLO.,.NEWTON."),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_damage_to_the_structure_blocks_a_pass(damage):
    assert "export it again" in blocks(read(DAMAGE[damage](RAW)))


def test_an_unknown_entity_that_bears_nothing_is_only_a_warning():
    building = read(RAW.replace("ENDSEC;\nEND", "#9000=IFCGADGET(1);\nENDSEC;\nEND"))
    assert "1 entities do not belong" in said(building)
    assert not blocks(building)


def mutated(text, chance):
    """The text with a few of its tokens or bytes changed. Also serves longer runs with other seeds."""
    tokens = re.findall(r"#\d+|'[^']*'|[\w.+-]+|.|\n", text)
    odd = ["$", "*", "()", "0.", "-1.", "1.E300", "1.E-300", "7", "'x'", ".T.", "((1.))", "'", "\\", ";", "/*", "é", ""]
    references = [token for token in tokens if token.startswith("#")]
    for _ in range(chance.choice([1, 2, 5])):
        place = chance.randrange(len(tokens))
        while tokens[place] in ",()=;\n" and chance.random() < 0.98:
            place = chance.randrange(len(tokens))
        tokens[place] = chance.choice(chance.choice([odd, odd[:11], references, tokens]))
    return "".join(tokens)


@pytest.mark.parametrize("schema", SCHEMAS)
def test_a_mutated_file_is_read_or_refused(schema):
    chance, text, readable = random.Random(schema), everything(schema=schema).text(), 0
    for _ in range(60):
        with contextlib.suppress(InputError):
            model = mutated(text, chance)
            frame = frame_of(model)
            accounted = {each.global_id for each in (*frame.members, *(each.element for each in frame.skipped))}
            assert len(accounted) >= len(opened(model).file.by_type("IfcStructuralCurveMember"))
            readable += 1
    assert readable > 20
