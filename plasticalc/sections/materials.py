"""Steel grades and their strengths, in MPa and mm."""

import math
from typing import NamedTuple

from plasticalc.errors import BadValueError
from plasticalc.numerics.tolerances import ROUND_OFF, SLIVER
from plasticalc.units import INCH, KSI

SHEAR_MODULUS_RATIO = 2.6  # E / G
DENSITY = 7850e-9  # kg/mm³
GRAVITY = 9.80665  # N/kg

Steps = tuple[tuple[float, float], ...]  # (greatest thickness, stress)


class Quality(NamedTuple):
    """This holds what a named steel's toughness depends on. `subgrade` is JR, J2, NL and so on, or
    blank.
    """

    grade: str
    subgrade: str
    thickness: float


class Steel(NamedTuple):
    """This is the material of one part. Any value may be unknown. `grade` is what gave `fy`, if
    any.
    """

    fy: float | None = None
    e: float | None = None
    grade: str | None = None
    quality: Quality | None = None
    fu: float | None = None
    cold_formed_fu: float | None = None  # in a hollow section, where the grade has less


class Grade(NamedTuple):
    steps: Steps
    e: float | None = None
    product_steps: Steps = ()  # those of the product standard, where a code's table differs
    round_tube: float | None = None  # the yield stress of one, where that is lower


def _product(*stresses: float) -> Steps:
    """Return the steps of yield stress of EN 10025-2 and -3."""
    return tuple(zip((16, 40, 63, 80, 100, 150, 200, 250), stresses, strict=False))


def _european(thin: float, thick: float, product: Steps) -> Grade:
    """Return a grade of EN 1993-1-1 Table 3.1, to 40 and 80 mm. Beyond that, the product standard
    applies.
    """
    beyond = (step for step in product if step[0] > 80)
    return Grade(((40, thin), (80, thick), *beyond), 210_000.0, product)


def _indian(thin: float, middling: float, thick: float) -> Grade:
    """Return a grade of IS 2062 and IS 800:2007 Table 1: below 20 mm, from 20 to 40 mm,
    and above.
    """
    return Grade(((20 - SLIVER, thin), (40, middling), (math.inf, thick)))


def _astm(ksi: float, plate_inches: float = math.inf, round_ksi: float = 0.0) -> Grade:
    """Return a grade as the AISC Manual, 15th edition, lists it in Tables 2-4 and 2-5."""
    return Grade(((plate_inches * INCH, ksi * KSI),), round_tube=round_ksi * KSI or None)


# The non-alloy S460 of EN 10025-2:2019 is not in Table 3.1, and is weaker in thick plates.
_NON_ALLOY_S460 = Grade(_product(460, 440, 420, 400, 390, 390), 210_000.0)

GRADES = {
    "S235": _european(235, 215, _product(235, 225, 215, 215, 215, 195, 185, 175)),
    "S275": _european(275, 255, _product(275, 265, 255, 245, 235, 225, 215, 205)),
    "S355": _european(355, 335, _product(355, 345, 335, 325, 315, 295, 285, 275)),
    "S420": _european(420, 390, _product(420, 400, 390, 370, 360, 340, 330, 320)),
    "S450": _european(440, 410, _product(450, 430, 410, 390, 380, 380)),
    "S460": _european(460, 430, _product(460, 440, 430, 410, 400, 380, 370)),
    **dict.fromkeys(("S460JR", "S460J0", "S460J2", "S460K2"), _NON_ALLOY_S460),
    "A36": Grade(((8 * INCH, 36 * KSI), (math.inf, 32 * KSI))),
    "A992": _astm(50),
    "A572-42": _astm(42, plate_inches=6),
    "A572-50": _astm(50, plate_inches=4),
    "A572-55": _astm(55, plate_inches=2),
    "A572-60": _astm(60, plate_inches=1.25),
    "A572-65": _astm(65, plate_inches=1.25),
    **{f"A913-{ksi}": _astm(ksi) for ksi in (50, 60, 65, 70)},
    "A500-B": _astm(46, round_ksi=42),
    "A500-C": _astm(50, round_ksi=46),
    "A53-B": _astm(35),
    "A1085": _astm(50),
    "E165": _indian(165, 165, 165),
    "E250": _indian(250, 240, 230),
    "E275": _indian(275, 265, 255),
    "E300": _indian(300, 290, 280),
    "E350": _indian(350, 330, 320),
    "E410": _indian(410, 390, 380),
    "E450": _indian(450, 430, 420),
    "E550": _indian(550, 530, 520),
    "E600": _indian(600, 580, 570),
    "E650": _indian(650, 630, 620),
}


def yield_stress(name: str, thickness: float, rolled: bool, by_product: bool = False) -> float:
    """Return a grade's yield stress, for its thickest plate. `by_product` takes the product
    standard's steps.
    """
    grade = GRADES[name]
    steps = (grade.product_steps if by_product else ()) or grade.steps
    if rolled and name.startswith("A"):  # ASTM's thickness limits are for plates and bars
        return steps[0][1]
    for limit, stress in steps:
        if thickness <= limit * (1 + ROUND_OFF):
            return float(stress)
    raise BadValueError(
        f"{name} has no listed yield stress for steel {thickness:.4g} mm thick "
        f"(its table ends at {steps[-1][0]:.4g} mm); give fy instead",
        "material",
    )


# EN 1993-1-1 Table 3.1, to 40 and to 80 mm; then the product standard's, which the UK annex takes.
# Fine-grain steels are listed by their delivery condition, N or M, where they are weaker.
_EUROPEAN_FU = {
    "S235": (360, 360, 360),
    "S275": (430, 410, 410),
    "S275N": (390, 370, 370),
    "S275M": (370, 360, 370),
    "S355": (490, 470, 470),
    "S355M": (470, 450, 470),
    "S420": (520, 500, 520),
    "S450": (550, 550, 550),
    "S460": (540, 530, 540),
}
# The same table, for cold-formed hollow sections to EN 10219.
_COLD_FORMED_FU = {"S275N": 370, "S275M": 360, "S355N": 470, "S420M": 500, "S460M": 530}
_ASTM_FU = {  # in ksi
    **{"A36": 58, "A992": 65, "A500-B": 58, "A500-C": 62, "A53-B": 60, "A1085": 65},
    **{"A572-42": 60, "A572-50": 65, "A572-55": 70, "A572-60": 75, "A572-65": 80},
    **{"A913-50": 65, "A913-60": 75, "A913-65": 80, "A913-70": 90},
}
_INDIAN_FU = {
    **{"E165": 290, "E250": 410, "E275": 430, "E300": 440, "E350": 490},
    **{"E410": 540, "E450": 570, "E550": 650, "E600": 730, "E650": 780},
}


def tensile_strength(quality: Quality, by_product: bool = False) -> float | None:
    """Return a grade's fu. It is None for a European steel thicker than Table 3.1 goes."""
    name = quality.grade
    if name in _ASTM_FU:
        return _ASTM_FU[name] * KSI
    if name in _INDIAN_FU:
        return float(_INDIAN_FU[name])
    if quality.thickness > 80 * (1 + ROUND_OFF):
        return None
    thin, thick, product = _EUROPEAN_FU.get(name + quality.subgrade[:1]) or _EUROPEAN_FU[name[:4]]
    listed = thin if quality.thickness <= 40 * (1 + ROUND_OFF) else thick
    return float(min(listed, product) if by_product else listed)


def cold_formed_strength(quality: Quality) -> float | None:
    """Return a grade's fu in a cold-formed hollow section, where that is listed apart."""
    return _COLD_FORMED_FU.get(quality.grade[:4] + quality.subgrade[:1])


class SteelRules(NamedTuple):
    """This holds what a design code says of a steel, where that differs from the grade's table."""

    by_product: bool = False  # grades take the strengths of their product standards
    has_own_modulus: bool = False  # E is 200 GPa, or 29,000 ksi, whatever the grade
