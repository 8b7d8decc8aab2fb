"""Briefs as people write and save them."""

import codecs
import json

import pytest
import yaml

from services.brief.reader import brief_problems, read_brief
from services.brief.schema import Brief
from services.brief.writer import brief_yaml
from services.model.errors import InputError
from services.model.limits import Limits

CLEAN = """\
project: {name: "Ca’ Nicolò, 2"}
code: ntc2008
braced: [x]
materials:
  Legno però: GL24h
site: {province: BL, altitude_m: 800}
area_loads:
  - {select: {name: "Joist*"}, action: permanent_non_structural, kN_m2: 1.5}
members:
  - select: {name: "*beam"}
    grade: C25/30
    self_weight: false
"""
DATA = yaml.safe_load(CLEAN)
FORMS = {
    "bom and crlf": codecs.BOM_UTF8 + CLEAN.replace("\n", "\r\n").encode(),
    "classic mac": CLEAN.replace("\n", "\r").encode(),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "windows-1252": CLEAN.encode("cp1252"),
    "edited in two encodings": CLEAN.encode().replace("però".encode(), "però".encode("cp1252")),
    "with its code fence": f"```yaml\n{CLEAN}```\n".encode(),
    "decomposed accents": CLEAN.replace("ò", "o\u0300").encode(),
    "tabs": CLEAN.replace("\n  ", "\n\t").replace(": ", ":\t").encode(),
    "a tab per level": CLEAN.replace("  ", "\t").encode(),
    "pasted from a page": CLEAN.replace(" ", "\xa0").replace("code", "\u200bcode").encode(),
    "word processor": CLEAN.replace(' "', " “").replace('"', "”").replace("- ", "– ").encode(),
    "case and spaces": CLEAN.replace("code: ntc2008", "Code : NTC 2008")
    .replace("kN_m2", "kn_m2")
    .replace("permanent_non_structural", "Permanent non-structural")
    .replace("GL24h", "gl 24 H")
    .replace("C25/30", "c25 / 30")
    .replace("self_weight: false", "Self weight: No")
    .replace("[x]", "X")
    .encode(),
    "document markers": f"---\n{CLEAN}...\n---\n".encode(),
    "empty sections": f"{CLEAN}parameters:\nline_loads:\n  # - none yet\n".encode(),
    "a list of one without its dash": CLEAN.replace("  - select", "    select").encode(),
    "json": json.dumps(DATA).encode(),
    "compact json": json.dumps(DATA, separators=(",", ":")).encode(),
    "json with tabs and a comment": ("// brief\n" + json.dumps(DATA, indent="\t")).encode("utf-16"),
    "json with a schema": json.dumps({"$schema": "brief.schema.json", **DATA}).encode(),
}


def read(text, **options):
    return read_brief(text.encode(), **options)


def refusal(text, **options):
    with pytest.raises(InputError) as caught:
        read(text, **options)
    return caught.value


@pytest.mark.parametrize("form", FORMS)
def test_every_usual_form_gives_the_same_brief(form):
    assert read_brief(FORMS[form]) == Brief.model_validate(DATA)


@pytest.mark.parametrize("text", ["", "\n", "# nothing yet\n", "{}", "---\n"])
def test_an_empty_brief_is_valid(text):
    assert read(text) == Brief()


@pytest.mark.parametrize("name", ["NO", "on", "101", "010", "1.10", "1e3", "12:30", "2024-05-01", "0x1F", "1,5"])
def test_a_name_stays_as_written(name):
    assert read(f"members:\n  - select:\n      name: {name}").members[0].select.name == name


@pytest.mark.parametrize(("text", "number"), [("1e3", 1000), ("010", 10), (".5", 0.5), ("−2.5", -2.5), ('"7"', 7)])
def test_numbers_are_decimal(text, number):
    assert read(f"forces: [{{member: B, N_kN: {text}}}]").forces[0].N_kN == number


def test_no_is_novara():
    assert read("site: {province: NO}").site.province == "NO"


def test_json_escapes_beyond_the_basic_plane():
    assert read(json.dumps({"project": {"name": "🏠 \\ud83c"}})).project.name == "🏠 \\ud83c"


@pytest.mark.parametrize("psi", ["[1, 0, 0]", "[1,0,0]", "[1.0,0.0, 0.0]"])
def test_a_list_that_cannot_hold_decimal_commas_needs_no_spaces(psi):
    assert read(f"load_cases: {{Q: {{psi: {psi}}}}}").load_cases["Q"].psi == (1, 0, 0)


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("code: ntc2018\nmembrs: []", 2, "nearest valid key is 'members'"),
        ("line_loads:\n  - action: snow\n    kN_n: 2", 3, "nearest valid key is 'kN_m'"),
        ('{\n"members": [\n{"grde": "C24"}]}', 3, "nearest valid key is 'grade'"),
        ("members:\n  - select: {name:B1}", 2, "space after the colon"),
        ("members:\n  - span_m: 1,5", 2, "decimal comma"),
        ("members:\n  - {span_m: 1,5}", 2, "decimal comma"),
        ('{"members": [{"span_m": 1,5}]}', 1, "decimal comma"),
        ("load_cases: {Q: {psi: [0,7, 0,5, 0,3]}}", 1, "decimal comma"),
        ("load_cases: {Q: {psi: [0,1, 0]}}", 1, "decimal comma"),
        ("area_loads: [{action: wind, c_pe: [0,2]}]", 1, "decimal comma"),
        ("site:\n  altitude_m: 1.200", 2, "ambiguous"),
        ("code: ntc2018\nbraced: true\nCODE: eurocode", 3, "twice (also on line 1)"),
        ('{"materials": {"Solid": "C24",\n"solid": "C30"}}', 2, "twice"),
        ("members:\n  - section:\n      b_mm: 0.12\n      h_mm: 200", 3, "check that it is in mm"),
        ("area_loads: [{action: snow, kN_m2: 1500}]", 1, "check that it is in kN/m2"),
        ("members:\n  - span_m: 450 cm", 2, "without the unit"),
        ("members:\n  - span_m: true", 2, "must be a number"),
        ("members:\n  - span_m: .nan", 2, "must be a number"),
        ("members:\n  - span_m: 1e999", 2, "must be a number"),
        ("members:\n  - select: {name: }", 2, "has no value"),
        ("members:\n  - select:\n    grade: C24", 2, "has no value"),
        ("members:\n  - select: {name: *beam}", 2, "in quotes"),
        ("members:\n  - {}\n  - section: {b_mm: 100}", 3, "in members[1].section, give b_mm and h_mm"),
        ("members:\n  - grade: GL24", 2, "GL24h"),
        ("materials:\n  Wood: C24\n  Concrete: C30", 3, "C30/37"),
        ("line_loads:\n  - {action: snow}", 2, "lacks the key 'kN_m'"),
        ("connections:\n  - {type: seat, select: {}}", 2, "not in connection_types"),
        ("braced: [x, z]", 1, "must be x or y"),
        ("code: ec5", 1, "ntc2018, ntc2008 or eurocode"),
        ("- code", 1, "must be a mapping"),
        ('project: {name: "open}\ncode: eurocode\n', 1, "close the quote"),
        ("site: {province: BL\ncode: eurocode\n", 1, "close each {"),
        ("code: eurocode\n---\nbraced: true", 3, "second document"),
        ("code: !!python/name:os.getcwd", 1, "not supported"),
        ("members: &a [*a]", 1, "no finished anchor"),
        ("members:\n  - parameters:\n\tk_cr: 1", 3, "how wide a tab is"),
        ("code: eurocode\n\x01", 2, "control character"),
        ("ISO-10303-21;", 1, "is an IFC file"),
    ],
)
def test_a_fault_is_one_sentence_with_its_line(text, line, words):
    error = refusal(text)
    assert words in str(error)
    assert error.line == line
    assert "\n" not in str(error)


@pytest.mark.parametrize(
    ("name", "code_page"), [("Строение", "cp1251"), ("木造住宅", "cp932"), ("木结构住宅", "gbk"), ("목조주택", "cp949")]
)
def test_another_code_page_is_not_taken_for_the_western_one(name, code_page):
    with pytest.raises(InputError, match="UTF-8"):
        read_brief(f"project: {{name: {name}}}".encode(code_page))


def test_western_accents_amid_typeset_punctuation_are_no_other_code_page():
    assert read_brief("project: {name: Casa “è…” Größe}".encode("cp1252")).project.name == "Casa “è…” Größe"


def test_a_long_brief_is_refused():
    assert "limit of 10 bytes" in str(refusal("code: eurocode", limits=Limits(brief_bytes=10)))


def test_all_problems_are_listed_in_order():
    problems = brief_problems(
        b"service_class: 4\nbraed: true\nmaterials: {a: C99}\nline_loads: [{action: snow, kN: 1}]"
    )
    assert [problem.line for problem in problems] == [1, 2, 3, 4]
    assert brief_problems(CLEAN.encode()) == []


def test_aliases_and_merge_keys():
    brief = read("members:\n  - &joist {grade: C24, span_m: 4}\n  - {span_m: 5, <<: *joist}")
    assert [(rule.grade, rule.span_m) for rule in brief.members] == [("C24", 4), ("C24", 5)]


def test_the_brief_outranks_the_one_authored_in_the_model():
    beneath = {
        "code": "eurocode",
        "Service_Class": 2,
        "braced": ["x"],
        "site": {"province": "BL", "altitude_m": 100},
        "members": [{"grade": "gl24h"}],
    }
    brief = read("code: ntc2008\nbraced: [y]\nsite: {altitude_m: 800}\nmembers: [{grade: C24}]", beneath=beneath)
    assert (brief.code, brief.service_class, brief.braced) == ("ntc2008", 2, ["y"])
    assert (brief.site.province, brief.site.altitude_m) == ("BL", 800)
    assert [rule.grade for rule in brief.members] == ["GL24h", "C24"]


def test_a_joint_that_the_brief_restates_does_not_keep_the_models_dowels_too():
    def knee(count, radius):
        dowels = {
            "kind": "dowel",
            "diameter_mm": 12,
            "f_u_MPa": 360,
            "circles": [{"count": count, "radius_mm": radius}],
        }
        return {"connection_types": {"Knee": {"fasteners": dowels}}, "forces": [{"member": "B", "N_kN": count}]}

    brief = read(json.dumps(knee(6, 60)), beneath=knee(10, 96))
    assert [circle.count for circle in brief.connection_types["Knee"].fasteners.circles] == [6]
    assert [row.N_kN for row in brief.forces] == [10, 6]


@pytest.mark.parametrize("rule", [{"grade": "C99"}, {"span_m": 4000}, {"spam": 1}])
def test_a_fault_in_the_model_is_not_blamed_on_the_brief(rule):
    error = refusal("members: [{grade: C24}]", beneath={"members": [rule]})
    assert "Portante_Input" in str(error)
    assert error.line is None


def test_a_written_brief_reads_back_the_same_and_is_plain_yaml():
    brief = read(CLEAN + "forces: [{member: 'no', N_kN: 1e-7}, {member: '1e3', My_kNm: -2}]")
    text = brief_yaml(brief)
    assert read(text) == brief == Brief.model_validate(yaml.safe_load(text))
    assert '  - {select: {name: "Joist*"}, action: permanent_non_structural, kN_m2: 1.5}\n' in text
    assert "service_class" not in text
