"""Single values, read from located text. Options on the command line need no more than this."""

import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from types import MappingProxyType
from typing import Literal, NamedTuple, TypeVar

from plasticalc.errors import BadValueError, InputError
from plasticalc.inputs.text.arithmetic import Names, UnknownNameError
from plasticalc.inputs.text.expression import NotArithmeticError
from plasticalc.inputs.text.files import plain_spaces
from plasticalc.inputs.text.located import Problems, Seq, Source, Text, Value, text_at
from plasticalc.inputs.text.numbers import kinds_of, read_quantity
from plasticalc.sections.materials import GRADES, SteelRules
from plasticalc.units import KSI, NONE, SYSTEMS, System
from plasticalc.wording import listing, quoted, suggestion

Least = Literal["any", "zero", "positive"]
T = TypeVar("T")
_USUAL_YIELD, _USUAL_MODULUS = (150, 1400), (60_000, 250_000)  # MPa
_LONGEST_LIKELY_SYMBOL = 3  # letters; a longer unknown word is taken for a slip
_OTHER_NAMES = {
    **{"FE290": "E165", "FE410": "E250", "FE440": "E300", "FE490": "E350", "FE540": "E410"},
    **{"FE570": "E450", "FE590": "E450"},
    **{"A53": "A53-B", "A1085A": "A1085", "A99250": "A992", "A3636": "A36"},
}
_BY_WORD = {name.replace("-", ""): name for name in GRADES} | _OTHER_NAMES

_SPACED_HYPHEN = r"-?\d+(?: +- *|- +)\d+ ?/ ?\d+\D*|-?\d+ ?ft +- +[\d./ ]+in"
_OF_THE_WHOLE = r"(?i)^(?P<sign>[-+]?)(?:l|h|span|height)\s*/"


class Context(NamedTuple):
    """This holds what reading a value depends on, and where its warnings go."""

    problems: Problems
    system: System
    column_units: Mapping[str, str] = MappingProxyType({})
    steel_rules: SteelRules = SteelRules()
    names: Names | None = None  # only a model has arithmetic

    def uses_names(self, text: str) -> bool:
        """Return whether a text contains a parameter or a symbol."""
        return bool(self.names and self.names.used_in(text))

    def is_word(self, text: str) -> bool:
        """Return whether a text is a word, for a key that takes a word or a number."""
        return text[:1].isalpha() and not self.uses_names(text)

    def has_unit(self, text: str) -> bool:
        """Return whether a number has a unit, for a key whose meaning depends on that."""
        if self.names and self.uses_names(text):
            return any(self.names.evaluate(text).dimension)
        return re.search(r"""[^\W\deE]|["']""", text) is not None


Read = Callable[[Value, Context, str], T]  # the last argument is the value's key


@lru_cache(maxsize=256)
def canonical(word: str) -> str:
    """Return a word in lower case, with one underscore for each run of spaces and hyphens."""
    return re.sub(r"[\s_-]+", "_", word.strip().lower())


def scalar(value: Value, wanted: str = "a single value") -> Text:
    """Return the value, if it is text that is not blank."""
    if not isinstance(value, Text):
        found = "a list" if isinstance(value, Seq) else "a mapping"
        raise BadValueError(f"expected {wanted}, not {found}")
    if not value.strip():
        raise BadValueError("the value is missing")
    return value


def is_likely_symbol(name: str) -> bool:
    """Return whether a name that was never declared could be a symbol, and not a slip."""
    stem = re.split(r"[_\d]", name)[0]
    return len(stem) <= _LONGEST_LIKELY_SYMBOL and stem.lower() not in ("nan", "inf", "no", "off")


def _worked_out(text: Text, kind: str, names: Names, as_number: BadValueError) -> float:
    """Return the value of arithmetic, or raise the fault that says more."""
    try:
        return names.quantity(text, kind)
    except UnknownNameError as fault:
        if names.texts and (names.used_in(text) or not text.lstrip("-")[:1].isdigit()):
            raise BadValueError(str(fault)) from None
        if len(fault.key or "") > _LONGEST_LIKELY_SYMBOL or kinds_of(fault.key or ""):
            raise as_number from None
        hint = f"to use {fault.key} as a name, list it under symbols or parameters"
        raise BadValueError(f"{as_number}; {hint}") from None
    except BadValueError as fault:
        is_sum = not isinstance(fault, NotArithmeticError) and re.search(r"[*+(^]|\w\s+-", text)
        raise (fault if is_sum or names.used_in(text) else as_number) from None


def _number(text: Text, kind: str, context: Context, key: str) -> float:
    """Return a plain number's value. Only a text that is no plain number is arithmetic."""
    try:
        number = read_quantity(text, kind, context.system, context.column_units.get(key, ""))
    except BadValueError as fault:
        if context.names is None:
            raise
        return _worked_out(text, kind, context.names, fault)
    if context.names and (clashes := context.names.used_in(text)):
        doubt = (
            f"{text} is a plain number, in which {clashes[0]} is not your name; use * to multiply"
        )
        context.problems.warn(text, f"{key}: {doubt}")
    elif context.names and re.fullmatch(_SPACED_HYPHEN, text):
        doubt = (
            f"{text} is a whole number plus a fraction, or feet plus inches, and not their "
            "difference; to subtract, put the second in brackets"
        )
        context.problems.warn(text, f"{key}: {doubt}")
    return number


def quantity(kind: str, least: Least = "any") -> Read[float]:
    """Return a reader of a number, with or without a unit, that gives N and mm."""

    def read(value: Value, context: Context, key: str) -> float:
        number = _number(scalar(value, "a number"), kind, context, key)
        if least != "any" and (number < 0 or (number == 0 and least == "positive")):
            rule = "be greater than zero" if least == "positive" else "not be negative"
            raise BadValueError(f"must {rule}, but it is {value}")
        return number

    return read


def share(least: Least = "any") -> Read[float]:
    """Return a reader of a share, as `0.005`, `1/200`, `0.5%`, `1:200`, `1 in 200` or `L/200`."""

    def read(value: Value, context: Context, key: str) -> float:
        typed = scalar(value, "a share such as 1/200 or 2%")
        text = re.sub(r"(?<=\d)\s*(?::|\bin\b)\s*(?=[\d.])", "/", typed)
        text = re.sub(_OF_THE_WHOLE, r"\g<sign>1/", text)
        number = text_at(text.rstrip("% "), typed.line, typed.column)
        return quantity("number", least)(number, context, key) / (100 if text.endswith("%") else 1)

    return read


def is_share(text: str, context: Context) -> bool:
    """Return whether a value that could be a size is written as a share of something."""
    is_of_the_whole = re.match(_OF_THE_WHOLE, text) and not context.uses_names(text)
    return bool(is_of_the_whole or re.fullmatch(r".*%|[\d.]+\s*:\s*[\d.]+|1 in \d+", text))


def keyword(meanings: Mapping[str, T], synonyms: Mapping[str, str] | None = None) -> Read[T]:
    """Return a reader of one of a few words, in any case."""

    def read(value: Value, context: Context, key: str) -> T:
        word = canonical(scalar(value, "a word")).replace("_", "-")
        word = (synonyms or {}).get(word, word)
        if word not in meanings:
            raise BadValueError(f"{quoted(str(value))} is not known{suggestion(word, meanings)}")
        return meanings[word]

    return read


read_flag = keyword(
    {"true": True, "false": False}, {"yes": "true", "on": "true", "no": "false", "off": "false"}
)
read_units = keyword(SYSTEMS, {"metric": "si", "imperial": "us", "us-customary": "us"})


def read_option(
    read: Read[T], key: str, typed: float | str, system: System, names: Names | None = None
) -> tuple[T, list[str]]:
    """Return the value of an option, and its warnings."""
    problems = Problems(Source("option"))
    try:
        value = read(
            text_at(plain_spaces(str(typed)).strip()), Context(problems, system, names=names), key
        )
    except BadValueError as fault:
        raise InputError(f"{key}: {fault}") from None
    return value, problems.take_warnings()


def quantity_option(
    key: str,
    typed: float | str,
    kind: str,
    system: System,
    least: Least = "any",
    names: Names | None = None,
) -> float:
    """Return the value of a numeric option, in N and mm."""
    return read_option(quantity(kind, least), key, typed, system, names)[0]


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
    """Return a grade of the table, whatever its delivery condition."""
    if (name := _grade_named(scalar(value))) is None:
        if grades := [grade for grade in GRADES if grade.startswith(f"{_grade_word(str(value))}-")]:
            raise BadValueError(f"{value} has several grades; use {listing(grades, last='or')}")
        families = dict.fromkeys(re.split("[-JK]", grade)[0] for grade in GRADES)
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


def is_grade(name: str) -> bool:
    """Return whether it names a grade of steel that is known."""
    return bool(_grade_named(name))


def read_material_word(value: Value, context: Context, key: str) -> Material:
    """Return a grade, or a yield stress by itself."""
    text = scalar(value, "a grade or {fy, e}")
    if text[0].isdigit() or (context.uses_names(text) and not _grade_named(text)):
        return Material(fy=read_yield_stress(value, context, "fy"))
    return Material(**read_grade(value, context, key)._asdict())
