"""Provinces, and what a site must give. The zones are those of NTC 3.4.2."""

import pytest

from services.codes.provinces import PROVINCES, province_named
from services.model.errors import InputError
from tests.loads.sites import MILAN, weather


@pytest.mark.parametrize(
    ("text", "code"),
    [("NO", "NO"), ("no", "NO"), ("forli cesena", "FC"), ("L’AQUILA", "AQ"), ("Reggio nell'Emilia", "RE"),
     ("Monza Brianza", "MB"), ("Provincia di Bolzano", "BZ"), ("Pesaro-Urbino", "PU"), (" Roma ", "RM")],
)  # fmt: skip
def test_spellings_of_provinces(text, code):
    assert province_named(text, "ntc2018").code == code


def test_all_provinces_are_there_and_five_changed_zone():
    assert len(PROVINCES) == 107 + 4  # with the four Sardinian ones that the code still lists
    assert all(province_named(one.name, "ntc2018") == one for one in PROVINCES.values())
    moved = {code for code, one in PROVINCES.items() if province_named(code, "ntc2008") != one}
    assert moved == {"AV", "BN", "FR", "AQ", "RI"}


@pytest.mark.parametrize(
    ("action", "site", "code", "message"),
    [
        ("snow", {"province": "Beluno"}, "ntc2018", r"'Beluno' is unknown.*Belluno \(BL\).*snow_zone"),
        ("snow", {"province": "BL", "altitude_m": 1800}, "ntc2018", "above 1500 m.*ground_snow_kN_m2"),
        ("wind", {"province": "BL", "altitude_m": 1800}, "ntc2008", "above 1500 m.*wind_speed_m_s"),
        ("snow", {"province": "BL"}, "ntc2018", "give site.altitude_m"),
        ("wind", None, "ntc2018", "give site.province"),
        ("snow", MILAN, "eurocode", "give site.ground_snow_kN_m2"),
        ("wind", MILAN, "eurocode", "give site.wind_speed_m_s"),
    ],
)
def test_a_site_that_gives_no_value_says_what_to_give(action, site, code, message):
    with pytest.raises(InputError, match=message):
        weather(action, site=site, code=code)
