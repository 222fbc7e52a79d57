"""Single values, read from located text. Options on the command line need no more than this."""

import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from types import MappingProxyType
from typing import Literal, NamedTuple, TypeVar

from plasticalc.errors import BadValueError, InputError
from plasticalc.inputs.text.files import plain_spaces
from plasticalc.inputs.text.located import Problems, Seq, Source, Text, Value, text_at
from plasticalc.inputs.text.numbers import read_quantity
from plasticalc.sections.materials import SteelRules
from plasticalc.units import SYSTEMS, System
from plasticalc.wording import quoted, suggestion

Least = Literal["any", "zero", "positive"]
T = TypeVar("T")


class Context(NamedTuple):
    """What reading a value depends on, and where its warnings go."""

    problems: Problems
    system: System
    column_units: Mapping[str, str] = MappingProxyType({})
    steel_rules: SteelRules = SteelRules()


Read = Callable[[Value, Context, str], T]  # the last argument is the value's key


@lru_cache(maxsize=256)
def canonical(word: str) -> str:
    """In lower case, with one underscore for each run of spaces and hyphens."""
    return re.sub(r"[\s_-]+", "_", word.strip().lower())


def scalar(value: Value, wanted: str = "a single value") -> Text:
    """The value, if it is text that is not blank."""
    if not isinstance(value, Text):
        found = "a list" if isinstance(value, Seq) else "a mapping"
        raise BadValueError(f"expected {wanted}, not {found}")
    if not value.strip():
        raise BadValueError("the value is missing")
    return value


def quantity(kind: str, least: Least = "any") -> Read[float]:
    """Reads a number, with or without a unit, into N and mm."""

    def read(value: Value, context: Context, key: str) -> float:
        unit = context.column_units.get(key, "")
        number = read_quantity(scalar(value, "a number"), kind, context.system, unit)
        if least != "any" and (number < 0 or (number == 0 and least == "positive")):
            rule = "be greater than zero" if least == "positive" else "not be negative"
            raise BadValueError(f"must {rule}, but it is {value}")
        return number

    return read


def keyword(meanings: Mapping[str, T], synonyms: Mapping[str, str] | None = None) -> Read[T]:
    """Reads one of a few words, in any case."""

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


def read_option(read: Read[T], key: str, typed: float | str, system: System) -> tuple[T, list[str]]:
    """The value of an option, and its warnings."""
    problems = Problems(Source("option"))
    try:
        value = read(text_at(plain_spaces(str(typed)).strip()), Context(problems, system), key)
    except BadValueError as fault:
        raise InputError(f"{key}: {fault}") from None
    return value, problems.take_warnings()


def quantity_option(
    key: str, typed: float | str, kind: str, system: System, least: Least = "any"
) -> float:
    """The value of a numeric option, in N and mm."""
    return read_option(quantity(kind, least), key, typed, system)[0]
