"""The Italian provinces with their snow zone (NTC 3.4.2) and wind zone (NTC Tab. 3.3.I)."""

import difflib
import re
import unicodedata
from typing import NamedTuple

from services.model.errors import InputError

WESTERN_SARDINIA = 6  # the line between zones 5 and 6 cuts through provinces; 6 is the more severe


class Province(NamedTuple):
    code: str
    name: str
    snow_zone: str
    wind_zone: int


_BY_ZONES = {
    ("I_alpine", 1): "AO Aosta, BL Belluno, BG Bergamo, BI Biella, BZ Bolzano, BS Brescia, CO Como, CN Cuneo, "
    "LC Lecco, PN Pordenone, SO Sondrio, TO Torino, TN Trento, UD Udine, VB Verbano-Cusio-Ossola, VC Vercelli, "
    "VI Vicenza",
    ("I_mediterranean", 1): "AL Alessandria, AT Asti, CR Cremona, LO Lodi, MI Milano, MB Monza e della Brianza, "
    "NO Novara, PV Pavia, TV Treviso, VA Varese",
    ("I_mediterranean", 2): "BO Bologna, FC Forlì-Cesena, MO Modena, PR Parma, PC Piacenza, RA Ravenna, "
    "RE Reggio Emilia, RN Rimini",
    ("I_mediterranean", 3): "AN Ancona, PU Pesaro e Urbino",
    ("II", 1): "GO Gorizia, MN Mantova, PD Padova, RO Rovigo, VE Venezia, VR Verona",
    ("II", 2): "FE Ferrara",
    ("II", 3): "AR Arezzo, AP Ascoli Piceno, AV Avellino, BA Bari, BT Barletta-Andria-Trani, BN Benevento, "
    "CB Campobasso, CH Chieti, FM Fermo, FI Firenze, FG Foggia, FR Frosinone, IS Isernia, AQ L'Aquila, LU Lucca, "
    "MC Macerata, MS Massa-Carrara, PG Perugia, PE Pescara, PT Pistoia, PO Prato, RI Rieti, TE Teramo",
    ("II", 7): "GE Genova, IM Imperia, SP La Spezia, SV Savona",
    ("II", 8): "TS Trieste",
    ("III", 3): "BR Brindisi, CE Caserta, CZ Catanzaro, CS Cosenza, KR Crotone, GR Grosseto, LT Latina, LE Lecce, "
    "LI Livorno, MT Matera, NA Napoli, PI Pisa, PZ Potenza, RM Roma, SA Salerno, SI Siena, TA Taranto, TR Terni, "
    "VV Vibo Valentia, VT Viterbo",
    ("III", 4): "AG Agrigento, CL Caltanissetta, CT Catania, EN Enna, ME Messina, PA Palermo, RG Ragusa, "
    "RC Reggio Calabria, SR Siracusa, TP Trapani",
    ("III", WESTERN_SARDINIA): "CA Cagliari, CI Carbonia-Iglesias, VS Medio Campidano, NU Nuoro, OG Ogliastra, "
    "OT Olbia-Tempio, OR Oristano, SS Sassari, SU Sud Sardegna",
}
_ZONE_III_IN_2008 = ("AV", "BN", "FR", "AQ", "RI")
_OTHER_NAMES = {
    "Valle d'Aosta": "AO", "Bozen": "BZ", "Alto Adige": "BZ", "Südtirol": "BZ", "Bolzano/Bozen": "BZ", "Monza": "MB",
    "Verbania": "VB", "Aquila": "AQ", "Rome": "RM", "Milan": "MI", "Turin": "TO", "Naples": "NA", "Florence": "FI",
    "Venice": "VE", "Genoa": "GE", "Padua": "PD", "Mantua": "MN",
}  # fmt: skip
_FILLERS = {"provincia", "province", "of", "di", "e", "della", "nell"}

PROVINCES = {
    entry[:2]: Province(entry[:2], entry[3:], snow_zone, wind_zone)
    for (snow_zone, wind_zone), entries in _BY_ZONES.items()
    for entry in entries.split(", ")
}


def province_named(text: str, code: str) -> Province:
    """By name or two-letter code, whatever the letter case, accents and hyphens."""
    province = _BY_SPELLING.get(_spelling(text))
    if province is None:
        close = dict.fromkeys(
            _BY_SPELLING[key] for key in difflib.get_close_matches(_spelling(text[:60]), _BY_SPELLING, n=3)
        )
        examples = " or ".join(f"{near.name} ({near.code})" for near in close or [PROVINCES["BL"]])
        raise InputError(
            f"The province {text[:60]!r} is unknown; give its name or two-letter code, such as {examples}, "
            "or give site.snow_zone and site.wind_zone instead."
        )
    return province._replace(snow_zone="III") if code == "ntc2008" and province.code in _ZONE_III_IN_2008 else province


def _spelling(text: str) -> str:
    unaccented = "".join(char for char in unicodedata.normalize("NFD", text) if not unicodedata.combining(char))
    return "".join(word for word in re.findall(r"\w+", unaccented.casefold()) if word not in _FILLERS)


_BY_SPELLING = {
    **{_spelling(name): province for province in PROVINCES.values() for name in (province.code, province.name)},
    **{_spelling(name): PROVINCES[code] for name, code in _OTHER_NAMES.items()},
}
