"""Numbers as people write them, with or without a unit."""

import math
import re
import unicodedata
from contextlib import suppress
from functools import cache

from plasticalc.errors import BadValueError
from plasticalc.units import FOOT, INCH, KIP, KSI, NONE, POUND, POUND_FORCE, SI, System
from plasticalc.wording import quoted

LARGEST, SMALLEST = 1e30, 1e-30

_LENGTHS = {"mm": 1.0, "cm": 10.0, "dm": 100.0, "m": 1e3, "in": INCH, "ft": FOOT}
_FORCES = {"n": 1.0, "dan": 10.0, "kn": 1e3, "mn": 1e6, "kip": KIP, "k": KIP}
_FORCES |= {"lb": POUND_FORCE, "lbf": POUND_FORCE, "kgf": 9.80665, "tf": 9806.65}
_FORCES |= {"tonf": 9806.65, "mton": 9806.65}  # the metric tonne-force of analysis programs
_NAMED_STRESSES = {"pa": 1e-6, "kpa": 1e-3, "mpa": 1.0, "gpa": 1e3}
_NAMED_STRESSES |= {"ksi": KSI, "psi": POUND_FORCE / INCH**2}
_NAMED_STRESSES |= {"ksf": KIP / FOOT**2, "psf": POUND_FORCE / FOOT**2}
_WORDS = {
    "millimet(?:re|er)s?": "mm",
    "centimet(?:re|er)s?": "cm",
    "met(?:re|er)s?": "m",
    "inch(?:es)?|''|\"": "in",
    "feet|foot|'": "ft",
    "kips": "kip",
    "lbs": "lb",
    "degrees?|°|º": "deg",
}
_KINDS = {"size": "length", "line_load": "line load", "ei": "bending stiffness"}
_KINDS |= {"mass": "mass per length", "inertia": "second moment of area", "number": "plain number"}
_TYPED = str.maketrans("−–—‐‑﹣－’‘′”“″²³⁴⁶", "-------'''\"\"\"2346")
_TYPED |= {0xFF01 + k: 0x21 + k for k in range(94)}  # full-width forms
_PLAIN = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_MIXED = r"[0-9]+[ -]+[0-9]+ ?/ ?[0-9]+(?![0-9.])|[0-9.]+ ?/ ?[0-9.]+"
_FEET_AND_INCHES = rf"(?i)([0-9]+) ?(?:'|ft) ?-? ?({_MIXED}|[0-9.]+) ?(?:\"|''|in)"
_VULGAR = re.compile("[¼-¾⅐-⅞]")
_DIGITS = r"[0-9.,]+(?:[ '][0-9]{3}(?![0-9])[0-9.,]*)*"
_NUMBER_AND_UNIT = rf"({_MIXED}|{_DIGITS})(?:(?:[eE]| ?[x×*] ?10 ?\^ ?)([+-]?[0-9]{{1,4}}))? *(.*)"


@cache
def _spellings() -> dict[str, dict[str, float]]:
    """Return the units of each kind of quantity, in lower case and with no sign of
    multiplication.
    """
    pairs = [(f, a, length, b) for f, a in _FORCES.items() for length, b in _LENGTHS.items()]
    moments = {f + length: a * b for f, a, length, b in pairs}
    moments |= {length + f: a * b for f, a, length, b in pairs if length in ("in", "ft")}
    powers = {"area": 2, "modulus": 3, "inertia": 4, "warping": 6}
    return {
        "length": _LENGTHS,
        "force": _FORCES,
        "moment": moments,
        "stress": _NAMED_STRESSES | {f"{f}/{length}2": a / b**2 for f, a, length, b in pairs},
        "line_load": {f"{f}/{length}": a / b for f, a, length, b in pairs}
        | {"klf": KIP / FOOT, "plf": POUND_FORCE / FOOT},
        "ei": {f"{f}{length}2": a * b * b for f, a, length, b in pairs},
        "mass": {"kg/m": 1e-3, "lb/ft": POUND / FOOT, "plf": POUND / FOOT},
        "angle": {"deg": 1.0, "rad": math.degrees(1)},
        "rotation": {"deg": math.radians(1), "rad": 1.0, "mrad": 1e-3},
        **{
            kind: {f"{length}{n}": size**n for length, size in _LENGTHS.items()}
            for kind, n in powers.items()
        },
    }


def _with_article(quantity: str) -> str:
    kind = _KINDS.get(quantity, quantity)
    return f"{'an' if kind[0] == 'a' else 'a'} {kind}"


@cache
def unit_size(unit: str, quantity: str) -> float:
    """Return the size of a unit in N, mm and kg."""
    key = unit.translate(_TYPED).lower()
    for pattern, short in _WORDS.items():
        key = re.sub(pattern, short, key)
    key = re.sub(r"[\s.*·⋅∙•×^_-]", "", key) if not re.search(r"-\s*\d", key) else ""
    if "mN" in unit:  # neither a millinewton nor a slip for MN can be assumed
        key = ""
    spellings = _spellings()
    if size := spellings.get("length" if quantity == "size" else quantity, {}).get(key):
        return size
    wanted = _with_article(quantity)
    for kind, known in spellings.items():
        if key in known:
            raise BadValueError(f"{unit} is a unit of {_KINDS.get(kind, kind)}; {wanted} is needed")
    example = f", such as {SI.symbols[quantity]}" if quantity in SI.symbols else ""
    raise BadValueError(f"{quoted(unit)} is not a unit known for {wanted}{example}")


def kinds_of(unit: str) -> list[str]:
    """Return the quantities that it is a unit of."""
    found = []
    for kind in _spellings():
        with suppress(BadValueError):
            unit_size(unit, kind)
            found.append(kind)
    return found


def is_us_unit(unit: str) -> bool:
    """Return whether it is made of inches, feet, pounds or kips."""
    return re.search(r"""(?i)kip|lb|ft|feet|foot|in\b|inch|[kp]si|['"]|^k$""", unit) is not None


def _digits(text: str) -> str:
    """Return the digits with a point for a decimal mark and no thousands marks."""
    if "," in text and re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", text):
        raise BadValueError(
            f"{text} is ambiguous: the comma could be a decimal mark or a thousands mark; "
            f"write {text.replace(',', '.')} or {text.replace(',', '')}"
        )
    if found := re.fullmatch(r"([0-9]*)[.,]?([0-9]*)", text):
        return f"{found[1]}.{found[2]}"
    if found := re.fullmatch(
        r"([1-9][0-9]{0,2}([ ',.])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)[.,]([0-9]*))?", text
    ):
        return f"{found[1].replace(found[2], '')}.{found[3] or ''}"
    raise ValueError


def _magnitude(text: str, exponent: str | None = None) -> float:
    if "/" not in text:
        return float(f"{_digits(text)}e{exponent or 0}")
    above, below = text.split("/")
    *whole, top = above.replace("-", " ").split()
    if exponent or (whole and float(top) >= float(below)):
        raise ValueError
    return sum(map(float, whole)) + float(top) / float(below)


def _spelt_fraction(found: re.Match[str]) -> str:
    gap = " " if found.string[: found.start()][-1:].isdigit() else ""
    return gap + unicodedata.normalize("NFKD", found[0]).replace("⁄", "/")


def plain_marks(typed: str) -> str:
    """Return a number with pasted dashes, quotes and fractions as a keyboard has them."""
    return _VULGAR.sub(_spelt_fraction, typed.strip()).translate(_TYPED)


def written(typed: str) -> tuple[float, str]:
    """Return a plain number, and whatever follows it as its unit."""
    text = plain_marks(typed)
    sign = -1.0 if text.startswith("-") else 1.0
    text = text[1:].lstrip() if text[:1] in "+-" else text
    try:
        if len(text) > 200:
            raise ValueError
        if found := re.fullmatch(_FEET_AND_INCHES, text):
            return sign * (12 * float(found[1]) + _magnitude(found[2])), "in"
        if (found := re.fullmatch(_NUMBER_AND_UNIT, text)) and not re.match(r"\W*\d", found[3]):
            return sign * _magnitude(found[1], found[2]), found[3]
    except (ValueError, ZeroDivisionError):
        pass
    finite = " finite" if re.fullmatch(r"(?i)\.?(nan|inf|infinity|∞)", text) else ""
    raise BadValueError(f"{quoted(typed)} is not a{finite} number")


def read_quantity(text: str, quantity: str, system: System, bare_unit: str = "") -> float:
    """Return the value in N, mm and kg. A number with no unit is in `bare_unit`, or else the
    system's.
    """
    value, unit = (float(text), "") if _PLAIN.fullmatch(text) else written(text)
    if value and not SMALLEST <= abs(value) <= LARGEST:
        raise BadValueError(f"{quoted(text)} is out of range: sizes run from 1e-30 to 1e30")
    if not (unit := unit or bare_unit):
        return value * system.scales.get(quantity, 1.0)
    if system is NONE and quantity not in ("angle", "rotation"):
        raise BadValueError(f"{quoted(text)} has a unit, but `units: none` converts nothing")
    if system is SI and unit in "kK":
        raise BadValueError(f"{quoted(text)} could mean kips or thousands; write kip or kN")
    return value * unit_size(unit, quantity)


def is_plain_number(text: str) -> bool:
    """Return whether a text is one number, with a known unit or with none."""
    with suppress(BadValueError):
        unit = written(text)[1]
        return not unit or bool(kinds_of(unit))
    return False
