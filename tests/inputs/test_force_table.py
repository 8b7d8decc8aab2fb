"""Force tables as people and spreadsheets save them."""

import codecs
import datetime
import io

import pytest
import xlsxwriter

from services.brief.force_table import read_force_table
from services.brief.forces import ForceRow
from services.model.errors import InputError
from services.model.limits import Limits
from services.model.loads import Duration
from tests.inputs.workbooks import workbook

CLEAN = """\
member,position_m,combination,limit_state,duration,N_kN,Vz_kN,My_kNm
Trave è,0,SLU 1,ultimate,medium,-1250.5,12.5,0
101,2.25,SLV,seismic,instantaneous,3,0,14.125
"""
ROWS = (
    ForceRow(member="Trave è", position_m=0, combination="SLU 1", duration="medium", N_kN=-1250.5, Vz_kN=12.5),
    ForceRow(
        member="101",
        position_m=2.25,
        combination="SLV",
        limit_state="seismic",
        duration="instantaneous",
        N_kN=3,
        My_kNm=14.125,
    ),
)
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")
ITALIAN = """\
Sollecitazioni di progetto;;;;;;;
Commessa 12, rev. 3

N°;Asta;Ascissa;Combinazione;Stato limite;Durata;N Ed;Tz;My,Ed;Note
;;[cm];;;;[daN];[kN];[kN·m];
;;;;;;;;;
1;Trave è;0;SLU 1;SLU;Media durata;-125.050,0;12,5;-;vedi tav. 3
2;101;225;SLV;SLV;Istantanea;300;;14,125;
Fine della tabella
"""
CELLS = [
    ["Member", "x (m)", "Combination", "Limit state", "Load duration", "N [kN]", "Vz [kN]", "My [kNm]"],
    ["Trave è", 0, "SLU 1", "ULS", "Medium-term", -1250.5, "12,5", None],
    [101, 2.25, "SLV", "seismic", "instantaneous", 3, 0, 14.125],
]


def with_formula(*result):
    with xlsxwriter.Workbook(buffer := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["member", "N_kN", "My_kNm"])
        sheet.write_row(1, 0, ["B1", 4])
        sheet.write_formula(1, 2, "=B2*2", None, *result)
    return buffer.getvalue()


def refusal(data, **limits):
    with pytest.raises(InputError) as caught:
        read_force_table(data.encode() if isinstance(data, str) else data, "forces.csv", Limits(**limits))
    return caught.value


FORMS = {
    "clean": CLEAN.encode(),
    "bom and crlf": codecs.BOM_UTF8 + CLEAN.replace("\n", "\r\n").encode(),
    "unicode text of Excel": CLEAN.replace(",", "\t").encode("utf-16"),
    "windows-1252": SEMICOLONS.encode("cp1252"),
    "sep line": f"sep=;\n{SEMICOLONS}".encode(),
    "spaces and case": CLEAN.replace(",", " , ").replace("member", "MEMBER").replace("My_kNm", "my_knm").encode(),
    "all quoted": "\n".join('"' + line.replace(",", '","') + '"' for line in CLEAN.splitlines()).encode(),
    "typeset numbers": SEMICOLONS.replace("-1250", "−1\u202f250").encode(),
    "header on each page": CLEAN.replace("\n101", f"\n\n{CLEAN.splitlines()[0]}\n101").encode(),
    "total": f"{CLEAN}Total,2.25,,,,-1247.5,12.5,14.125".encode(),
    "italian": ITALIAN.encode(),
    "workbook": workbook(CELLS),
    "workbook with title and margin": workbook([["Read me"]], [["Forces"], [], *([None, *row] for row in CELLS)]),
    "a sheet per member": workbook(CELLS[:2], CELLS[::2], CELLS, hidden=[2]),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_usual_form_gives_the_same_rows(form):
    rows = read_force_table(FORMS[form])
    assert [row.model_dump() for row in rows] == [pytest.approx(row.model_dump()) for row in ROWS]


@pytest.mark.parametrize(
    ("header", "key", "expected"),
    [
        ("N [N]", "N_kN", 0.002),
        ("N_MN", "N_kN", 2000),
        ("Vy (kgf)", "Vy_kN", 0.0196133),
        ("Mt [daN m]", "T_kNm", 0.02),
        ("M_y,Ed kNcm", "My_kNm", 0.02),
        ("Mz / Nmm", "Mz_kNm", 2e-6),
        ("M / MNm", "My_kNm", 2000),
    ],
)
def test_units_are_converted(header, key, expected):
    (row,) = read_force_table(f"member;{header}\nB1;2".encode())
    assert getattr(row, key) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("member,N_kN\nB,1.234", 1.234),
        ("member;N_kN\nB;1,234\nB;0,5", 1.234),
        ("member;N_kN\nB;1.234\nB;0.500", 1.234),
        ("member;N_kN\nB;1.234\nB;2.345,6", 1234),
        ('member,N_kN\nB,"1,234"\nB,"2,345.6"', 1234),
    ],
)
def test_the_other_numbers_settle_a_doubtful_one(table, expected):
    assert read_force_table(table.encode())[0].N_kN == expected


@pytest.mark.parametrize(
    ("table", "line", "words"),
    [
        ("member;N_kN\nB;1.234", 2, "ambiguous"),
        ("member;N_kN\nB;0,5\nB;1.234", 3, "ambiguous"),
        ('member,N_kN\nB,"1,234"', 2, "ambiguous"),
        ("member,N_kN,My_kNm\nB,1,5,20", 2, "decimal commas"),
        ("member,N_kN,My_kNm,note\nB,1,5,20,", 2, "decimal commas"),
        ("member,N_kN,M3 [kNm]\nB,1,5", 2, "'M3 [kNm]' holds numbers but is unknown"),
        ("member,N,My\nB,1,5", 1, "needs a unit"),
        ("member,T [kN]\nB,1", 1, "needs a unit such as kNm"),
        ("member,N_kN\n,N\nB,1", 1, "another unit"),
        ("member,My [kNm/m]\nB,1", 1, "per unit of width"),
        ("member,My_kNm/m\nB,1", 1, "per unit of width"),
        ("member,My\n,daN·m / m\nB,1", 1, "per unit of width"),
        ("member,N_kN,M3\nB,1,5.5 kNm", 2, "'M3' holds numbers but is unknown"),
        ("member,My_kNm,M [kNm]\nB,1,2", 1, "both give My_kNm"),
        ("member,N_kN,My_kNm\nB,1,2\nB,1", 3, "fewer cells"),
        ("member,N_kN,My_kNm\nB,1,2\nB;1;2", 3, "fewer cells"),
        ("member,N_kN,My_kNm\n,1,2", 2, "no member"),
        ("member,N_kN\nB,#REF!", 2, "not a number"),
        ("member,N_kN\nB,nan", 2, "not a number"),
        ("member,N_kN\nB,1e999", 2, "out of range"),
        ("member,position_m,N_kN\nB,2250,1", 2, "check the column's unit"),
        ("member,limit_state,N_kN\nB,SLE,1", 2, "characteristic"),
        ('member,N_kN\n"B,1\nC,2', 2, "stray quote"),
        ("member,N_kN\n", None, "no rows"),
        ("B1,0,12.5\n", None, "no header"),
        ("", None, "no header"),
    ],
)
def test_a_doubtful_table_is_refused_with_its_line(table, line, words):
    error = refusal(table)
    assert words in str(error)
    assert error.line == line


def test_a_last_combination_named_total_is_no_row_of_sums():
    table = "combination,member,My_kNm\nSLU 1,B,10\nTotale,B,90\n"
    assert [row.My_kNm for row in read_force_table(table.encode())] == [10, 90]
    assert [row.My_kNm for row in read_force_table(f"{table}Totale,,100".encode())] == [10, 90]


def test_a_force_beyond_the_last_column_that_is_read_is_not_lost():
    rows = [["member", "N_kN", *[None] * 62, "My_kNm"], ["B1", 4, *[None] * 62, 90]]
    assert "more than 64 columns" in str(refusal(workbook(rows)))


def test_a_formula_gives_its_stored_result():
    assert read_force_table(with_formula(8))[0].My_kNm == 8


@pytest.mark.parametrize("data", [with_formula(), workbook([["member", "N_kN", "My_kNm"], ["B1", 4, "=B2*2"]])])
def test_a_formula_that_was_never_computed_is_not_zero(data):
    assert "save the workbook" in str(refusal(data))


@pytest.mark.parametrize("cell", [datetime.date(2020, 5, 1), True])
def test_a_date_or_a_truth_value_is_no_force(cell):
    assert "Row 2 of sheet 'S0'" in str(refusal(workbook([["member", "N_kN"], ["B1", cell]])))


@pytest.mark.parametrize("head", [[["Stab", "N [kN]"]], [["Stab", "N"], [None, "kN"]]], ids=["unit beside", "below"])
def test_a_sheet_of_numbers_without_a_usable_header_is_not_passed_over(head):
    assert "'S1'" in str(refusal(workbook(CELLS, [*head, ["B2", 7]])))


@pytest.mark.parametrize("count", [11, 200])
def test_rows_are_limited(count):
    assert "more than 10 rows" in str(refusal("member,N_kN\n" + "B,1\n" * count, force_rows=10))
    assert "more than 10 rows" in str(refusal(workbook([["member", "N_kN"]] + [["B", 1]] * count), force_rows=10))


def test_other_files_are_named_for_what_they_are():
    assert "damaged" in str(refusal(workbook(CELLS)[:-100]))
    assert "old or encrypted Office document" in str(refusal(b"\xd0\xcf\x11\xe0" + bytes(100)))


def test_a_row_converts_to_internal_units_and_takes_the_safe_duration():
    row = ForceRow(member="B", N_kN=1, Vy_kN=2, Vz_kN=3, T_kNm=4, My_kNm=5, Mz_kNm=6)
    assert row.components() == (1e3, 2e3, 3e3, 4e6, 5e6, 6e6)
    assert row.load_duration() is Duration.PERMANENT
    assert ForceRow(member="B", limit_state="seismic").load_duration() is Duration.INSTANTANEOUS
