"""Strength classes of solid timber (EN 338) and glulam (EN 14080), and those of the editions before them."""

from dataclasses import dataclass
from enum import StrEnum

from services.model.units import GRAVITY


class Product(StrEnum):
    SOFTWOOD = "softwood"
    HARDWOOD = "hardwood"
    GLULAM = "glulam"


@dataclass(frozen=True, kw_only=True)
class TimberGrade:
    """Characteristic strengths and moduli in MPa, densities in kg/m³."""

    name: str
    standard: str
    product: Product
    f_m_k: float
    f_t_0_k: float
    f_c_0_k: float
    f_c_90_k: float
    f_v_k: float
    e_0_mean: float
    e_0_05: float
    g_mean: float
    rho_k: float
    rho_mean: float

    @property
    def unit_weight(self) -> float:
        """In N/mm³, at the mean density."""
        return self.rho_mean * (GRAVITY / 1e12)

    @property
    def g_05(self) -> float:
        """The tables give none for solid timber, so the shear modulus is taken to scatter as E does."""
        return self.g_mean * self.e_0_05 / self.e_0_mean


def _grades(
    standard: str,
    product: Product,
    columns: tuple[str, ...],
    rows: dict[str, tuple[float, ...]],
    **shared: float,
) -> list[TimberGrade]:
    """One grade per row. The bending strength is the number in the class name."""
    return [
        TimberGrade(
            name=name,
            standard=standard,
            product=product,
            f_m_k=float(name.lstrip("CDGL")[:2]),
            **{key: float(value) for key, value in zip(columns, row, strict=True)},
            **shared,
        )
        for name, row in rows.items()
    ]


_COLUMNS = ("f_t_0_k", "f_c_0_k", "f_c_90_k", "f_v_k", "e_0_mean", "e_0_05", "g_mean", "rho_k", "rho_mean")
_SOFTWOOD: dict[str, tuple[float, ...]] = {
    "C14": (7.2, 16, 2, 3, 7000, 4700, 440, 290, 350),
    "C16": (8.5, 17, 2.2, 3.2, 8000, 5400, 500, 310, 370),
    "C18": (10, 18, 2.2, 3.4, 9000, 6000, 560, 320, 380),
    "C20": (11.5, 19, 2.3, 3.6, 9500, 6400, 590, 330, 400),
    "C22": (13, 20, 2.4, 3.8, 10000, 6700, 630, 340, 410),
    "C24": (14.5, 21, 2.5, 4, 11000, 7400, 690, 350, 420),
    "C27": (16.5, 22, 2.5, 4, 11500, 7700, 720, 360, 430),
    "C30": (19, 24, 2.7, 4, 12000, 8000, 750, 380, 460),
    "C35": (22.5, 25, 2.7, 4, 13000, 8700, 810, 390, 470),
    "C40": (26, 27, 2.8, 4, 14000, 9400, 880, 400, 480),
    "C45": (30, 29, 2.9, 4, 15000, 10100, 940, 410, 490),
    "C50": (33.5, 30, 3, 4, 16000, 10700, 1000, 430, 520),
}
_HARDWOOD: dict[str, tuple[float, ...]] = {
    "D18": (11, 18, 4.8, 3.5, 9500, 8000, 590, 475, 570),
    "D24": (14, 21, 4.9, 3.7, 10000, 8400, 630, 485, 580),
    "D27": (16, 22, 5.1, 3.8, 10500, 8800, 660, 510, 610),
    "D30": (18, 24, 5.3, 3.9, 11000, 9200, 690, 530, 640),
    "D35": (21, 25, 5.4, 4.1, 12000, 10100, 750, 540, 650),
    "D40": (24, 27, 5.5, 4.2, 13000, 10900, 810, 550, 660),
    "D45": (27, 29, 5.8, 4.4, 13500, 11300, 840, 580, 700),
    "D50": (30, 30, 6.2, 4.5, 14000, 11800, 880, 620, 740),
    "D55": (33, 32, 6.6, 4.7, 15500, 13000, 970, 660, 790),
    "D60": (36, 33, 10.5, 4.8, 17000, 14300, 1060, 700, 840),
    "D65": (39, 35, 11.3, 5, 18500, 15500, 1160, 750, 900),
    "D70": (42, 36, 12, 5, 20000, 16800, 1250, 800, 960),
}
_SOFTWOOD_2003: dict[str, tuple[float, ...]] = {
    "C24 EN338:2003": (14, 21, 2.5, 2.5, 11000, 7400, 690, 350, 420),
}

_GLULAM_COLUMNS = ("f_t_0_k", "f_c_0_k", "e_0_mean", "e_0_05", "rho_k", "rho_mean")
_GLULAM: dict[str, tuple[float, ...]] = {
    "GL20h": (16, 20, 8400, 7000, 340, 370),
    "GL22h": (17.6, 22, 10500, 8800, 370, 410),
    "GL24h": (19.2, 24, 11500, 9600, 385, 420),
    "GL26h": (20.8, 26, 12100, 10100, 405, 445),
    "GL28h": (22.3, 28, 12600, 10500, 425, 460),
    "GL30h": (24, 30, 13600, 11300, 430, 480),
    "GL32h": (25.6, 32, 14200, 11800, 440, 490),
    "GL20c": (15, 18.5, 10400, 8600, 355, 390),
    "GL22c": (16, 20, 10400, 8600, 355, 390),
    "GL24c": (17, 21.5, 11000, 9100, 365, 400),
    "GL26c": (19, 23.5, 12000, 10000, 385, 420),
    "GL28c": (19.5, 24, 12500, 10400, 390, 420),
    "GL30c": (19.5, 24.5, 13000, 10800, 390, 430),
    "GL32c": (19.5, 24.5, 13500, 11200, 400, 440),
}

# EN 1194 has no mean density: it is taken as 1.1·ρ_k, to the nearest 10 kg/m³.
_GLULAM_1999: dict[str, tuple[float, ...]] = {
    "GL24h EN1194": (16.5, 24, 2.7, 2.7, 11600, 9400, 720, 380, 420),
    "GL28h EN1194": (19.5, 26.5, 3.0, 3.2, 12600, 10200, 780, 410, 450),
    "GL32h EN1194": (22.5, 29, 3.3, 3.8, 13700, 11100, 850, 430, 470),
    "GL36h EN1194": (26, 31, 3.6, 4.3, 14700, 11900, 910, 450, 500),
    "GL24c EN1194": (14, 21, 2.4, 2.2, 11600, 9400, 590, 350, 390),
    "GL28c EN1194": (16.5, 24, 2.7, 2.7, 12600, 10200, 720, 380, 420),
    "GL32c EN1194": (19.5, 26.5, 3.0, 3.2, 13700, 11100, 780, 410, 450),
    "GL36c EN1194": (22.5, 29, 3.3, 3.8, 14700, 11900, 850, 430, 470),
}

TIMBER_GRADES: dict[str, TimberGrade] = {
    grade.name: grade
    for grade in (
        *_grades("EN 338:2016", Product.SOFTWOOD, _COLUMNS, _SOFTWOOD),
        *_grades("EN 338:2016", Product.HARDWOOD, _COLUMNS, _HARDWOOD),
        *_grades("EN 14080:2013", Product.GLULAM, _GLULAM_COLUMNS, _GLULAM, f_c_90_k=2.5, f_v_k=3.5, g_mean=650.0),
        *_grades("EN 338:2003", Product.SOFTWOOD, _COLUMNS, _SOFTWOOD_2003),
        *_grades("EN 1194:1999", Product.GLULAM, _COLUMNS, _GLULAM_1999),
    )
}
