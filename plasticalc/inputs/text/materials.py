"""Grades and stresses as they are written."""

import re
from functools import lru_cache
from typing import NamedTuple

from plasticalc.errors import BadValueError
from plasticalc.inputs.text.located import Value
from plasticalc.inputs.text.values import Context, Read, quantity, scalar
from plasticalc.sections.materials import GRADES
from plasticalc.units import KSI, NONE
from plasticalc.wording import listing, quoted

_USUAL_YIELD, _USUAL_MODULUS = (150, 1400), (60_000, 250_000)  # MPa


_OTHER_NAMES = {
    **{"FE290": "E165", "FE410": "E250", "FE440": "E300", "FE490": "E350", "FE540": "E410"},
    **{"FE570": "E450", "FE590": "E450"},
    **{"A53": "A53-B", "A1085A": "A1085", "A99250": "A992", "A3636": "A36"},
}
_BY_WORD = {name.replace("-", ""): name for name in GRADES} | _OTHER_NAMES


class GradeName(NamedTuple):
    grade: str  # as in the table
    subgrade: str = ""


class Material(NamedTuple):
    grade: str | None = None
    fy: float | None = None
    e: float | None = None
    subgrade: str = ""
    fu: float | None = None


def _grade_word(typed: str) -> str:
    return re.sub(r"[\s_.,-]|ASTM|GRADE|GR|FY|IS ?2062", "", typed.upper())


@lru_cache(maxsize=256)
def _grade_named(typed: str) -> GradeName | None:
    word = _grade_word(typed)
    if found := re.fullmatch(r"(S\d{3})(J[R02]|K2|[NM]L?)?H?(?:\+(?:N|M|AR))?", word):
        subgrade = found[2] or ""
        grade = _BY_WORD.get(found[1] + subgrade) or _BY_WORD.get(found[1])
        return GradeName(grade, subgrade) if grade else None
    word = re.sub(r"^(E\d{3}|FE\d{3})W?(?:[A-E]|BR|B0)?(?:\(FE\d{3}W?\)[A-E]?)?$", r"\1", word)
    return GradeName(_BY_WORD[word]) if word in _BY_WORD else None


def read_grade(value: Value, context: Context, key: str) -> GradeName:
    """A grade of the table, whatever its delivery condition."""
    if (name := _grade_named(scalar(value))) is None:
        if grades := [own for own in GRADES if own.startswith(f"{_grade_word(str(value))}-")]:
            raise BadValueError(f"{value} has several grades; use {listing(grades, last='or')}")
        families = dict.fromkeys(re.split("[-JK]", own)[0] for own in GRADES)
        known = listing(families, 30, "or")
        raise BadValueError(f"{quoted(str(value))} is not a known grade; use {known}, or give fy")
    if context.system is NONE:
        raise BadValueError("a grade's strength has units; with `units: none` give fy")
    return name


def _stress(usual: tuple[float, float]) -> Read[float]:
    plain = quantity("stress", "positive")

    def read(value: Value, context: Context, key: str) -> float:
        stress = plain(value, context, key)
        if context.system is not NONE and not usual[0] <= stress <= usual[1]:
            context.problems.warn(
                value,
                f"{key} of {stress:.6g} MPa ({stress / KSI:.4g} ksi) is unusual for steel; "
                "check its unit",
            )
        return stress

    return read


read_yield_stress, read_modulus = _stress(_USUAL_YIELD), _stress(_USUAL_MODULUS)


def read_material_word(value: Value, context: Context, key: str) -> Material:
    """A grade, or a yield stress by itself."""
    if scalar(value, "a grade or {fy, e}")[0].isdigit():
        return Material(fy=read_yield_stress(value, context, "fy"))
    return Material(**read_grade(value, context, key)._asdict())
