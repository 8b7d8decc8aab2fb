import math
import re
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from services.model.checks import Status
from services.model.figures import Chart, Dimension, Disc, Outline, Series, Sketch
from services.model.text import Text
from services.reports.figures import model
from services.reports.figures.canvas import BLUE
from services.reports.figures.diagrams import draw_member_envelopes
from services.reports.figures.frame import FrameFigures
from services.reports.figures.model import draw_model
from services.reports.sheets import draw_figure
from services.reports.translation import Translator
from tests.reports.results import beams
from tests.support.frames import simple_beam

ITALIAN = Translator("it")


def elements(picture, tag):
    return ElementTree.fromstring(picture.svg).findall(f"{{*}}{tag}")


def labels(picture):
    return ["".join(text.itertext()) for text in elements(picture, "text")]


def points(path):
    return [tuple(map(float, pair)) for pair in re.findall(r"[ML](\S+) ([^MLZ]+)", path.get("d"))]


def test_a_simple_beams_figures_show_the_closed_form_values_and_sag_downwards():
    figures = FrameFigures(beams(["B"]), ITALIAN)
    assert [labels(picture) for picture in figures.load_pictures(most=8)] == [["1,00 kN/m"], ["2,00 kN/m"]]
    shear, moment, deformed = figures.force_pictures()  # q_d = 1.3·2 + 1.5·1 on 4 m; there is no axial force to draw
    assert (labels(shear), labels(moment)) == (["+8,20", "−8,20"], ["+8,20"])
    band = next(path for path in elements(moment, "path") if path.get("fill") == BLUE)
    assert min(y for _, y in points(band)) == 0 < max(y for _, y in points(band))
    load, stiffness = 2 + 0.3 * 1, 11500 * 120 * 240**3 / 12
    sag = 5 * load * 4000**4 / (384 * stiffness) + 1.2 * load * 4000**2 / (8 * 650 * 120 * 240)
    assert labels(deformed) == [f"{sag:.2f} mm".replace(".", ",")]


def test_an_elevation_shows_the_moment_in_its_plane_however_the_section_is_turned():
    builder = simple_beam(4000)
    builder.members[0] = replace(builder.members[0], z_axis=(0.0, 1.0, 0.0))
    builder.uniform("G", 0, 2.0)
    _, moment, _ = FrameFigures(builder.verify(self_weight=False), ITALIAN).force_pictures()
    band = next(path for path in elements(moment, "path") if path.get("fill-opacity"))
    assert [label[1:] for label in labels(moment)] == ["5,20"]  # 1.3·2·4²/8
    assert min(y for _, y in points(band)) == 0 < max(y for _, y in points(band))


def test_a_members_envelopes_name_each_force_with_its_unit():
    picture = draw_member_envelopes(beams(["B"]).members[0], ITALIAN)
    assert [label.replace("\u00a0", " ") for label in labels(picture) if "[" in label] == ["Vz [kN]", "My [kNm]"]


def test_a_failing_member_is_marked_by_more_than_colour():
    result = beams(["B"], load=lambda number: 40)
    picture = draw_model(result, result.members, ITALIAN)
    assert any(label.startswith("✗") for label in labels(picture))
    assert any(path.get("stroke-dasharray") for path in elements(picture, "path"))


def test_where_not_all_members_fit_the_failing_ones_are_drawn_first(monkeypatch):
    monkeypatch.setattr(model, "_MAX_LINES", 1)
    result = beams(["Incomplete", "Failing"], load=lambda number: 40)
    result = replace(result, members=(replace(result.members[0], status=Status.INCOMPLETE), result.members[1]))
    fills = [path.get("fill") for path in elements(draw_model(result, [], ITALIAN), "path")]
    red, green, blue = bytes.fromhex(fills[0][1:])
    assert red > 2 * max(green, blue)


def test_a_large_model_shows_each_load_where_it_acts():
    result = beams([f"B{number}" for number in range(50)], load=lambda number: 3.0 * (number == 17))
    permanent = FrameFigures(result, ITALIAN).load_pictures(most=8)[1]
    assert (labels(permanent), dict(permanent.caption.values)["member"]) == (["3,00 kN/m"], "B17")


@pytest.mark.parametrize("values", [[], [(0, 0)], [(1, math.inf), (2, math.nan)], [(0, -1e9), (1e-9, 1e9)]])
def test_a_chart_of_odd_values_is_still_well_formed(values):
    series = Series(label=Text("Shear"), points=values), Series(label=Text("Shear"), points=values, markers=True)
    picture = draw_figure(Chart(title=Text("Shear"), x_label="T [s]", y_label="S_d [g]", series=series), ITALIAN)
    assert "T\u00a0[s]" in labels(picture)
    assert not re.search(r"nan|inf", picture.svg)


def test_a_sketch_is_to_scale_with_its_second_axis_up():
    outline = Outline(points=[(0, 0), (300, 0), (300, 500), (0, 500)], role="concrete")
    items = outline, Disc(centre=(50, 50), diameter=20), Dimension(start=(0, 0), end=(0, 500), offset=60)
    picture = draw_figure(Sketch(title=Text("Section"), items=items), ITALIAN)
    _, (width, _), (_, top), _ = points(elements(picture, "path")[0])
    (bar,) = elements(picture, "circle")
    assert -top / width == pytest.approx(500 / 300, rel=0.01)
    assert (float(bar.get("cy")), float(bar.get("r"))) == pytest.approx((top / 10, width / 30), rel=0.02)
    assert labels(picture) == ["500"]
