import openpyxl
import pytest

from services.reports.printing import printable
from services.reports.result_json import result_document
from services.reports.spreadsheet import write_xlsx
from tests.reports.results import HOSTILE_NAMES, beams, example, hostile, with_check, with_failing_joint, with_proposal


def workbook(result, lang, folder):
    write_xlsx(result, lang, folder / "results.xlsx")
    return openpyxl.load_workbook(folder / "results.xlsx")


def records(sheet):
    heading, *rows = sheet.values
    return [dict(zip(heading, row, strict=True)) for row in rows]


def test_every_check_and_reaction_is_the_number_in_result_json(tmp_path):
    result = example("timber-mezzanine")
    document, book = result_document(result), workbook(result, "en", tmp_path)
    checks = [check for part in document["members"] + document["connections"] for check in part["checks"]]
    rows = records(book["Checks"])
    assert [row["Check id"] for row in rows] == [check["id"] for check in checks]
    for column, key in (("Demand", "demand"), ("Resistance", "resistance"), ("Utilisation", "utilisation")):
        assert [row[column] for row in rows] == pytest.approx([check[key] for check in checks])
    forces = [support["force_kN"][2] for case in document["load_cases"] for support in case["supports"]]
    assert [row["R_z [kN]"] for row in records(book["Reactions"])] == pytest.approx(forces)


def test_the_summary_counts_the_joints_and_says_what_the_verdict_rests_on(tmp_path):
    result = with_proposal(with_failing_joint(beams(["B"], parameters={"gamma_g1": 1.0}), utilisation=1.47))
    book = workbook(result, "en", tmp_path)
    summary = list(book["Summary"].values)
    assert ("Highest utilisation", 1.47) in summary
    assert ("Notes", "The verdict is on the design proposal, not on the model as it was sent.") in summary
    assert list(book["Replaced values"].values)[1] == ("gamma_g1", 1.3, 1)


def test_a_failure_never_shows_as_one(tmp_path):
    sheet = workbook(with_check(beams(["B"]), demand=1.004, resistance=1.0), "en", tmp_path)["Members"]
    (cell,) = (cell for cell in sheet[2] if cell.value == 1.004)
    assert cell.number_format == "0.000"


def test_users_text_is_never_a_formula(tmp_path):
    book = workbook(hostile(), "en", tmp_path)
    assert [row["Name"] for row in records(book["Members"])] == list(map(printable, HOSTILE_NAMES))
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)


def test_the_italian_workbook_gives_reasons_and_the_proposal(tmp_path):
    book = workbook(with_proposal(beams(["B"], load=lambda number: 40)), "it", tmp_path)
    (member,) = records(book["Aste"])
    assert member["Esito"] == "Non verificato"
    assert "Flessione" in member["Motivo"] and "Taglio" in member["Motivo"]
    assert [row["Massa [kg]"] for row in records(book["Distinta delle armature"])] == [13.4, 13.4]
