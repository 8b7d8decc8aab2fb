"""Sites, and models under their snow or wind."""

from tests.loads.loading import Structure, load

MILAN = {"province": "MI", "altitude_m": 120, "exposure_category": "III"}
ABROAD = {"ground_snow_kN_m2": 1.0, "wind_speed_m_s": 25, "terrain_category": "II", "altitude_m": 100}


def weather(action, model=None, site=MILAN, code="ntc2018", parts=(), **entry):
    model = model or Structure().joists([0, 1000], z=3000)
    return load(model, parts, code=code, site=site, self_weight=False, area_loads=[{"action": action} | entry])
