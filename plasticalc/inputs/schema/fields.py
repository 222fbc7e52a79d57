"""Field types. Each turns located text into a typed value, and states its JSON Schema."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import partial
from typing import Annotated, Any, TypeVar

from pydantic import (
    BeforeValidator,
    GetCoreSchemaHandler,
    GetJsonSchemaHandler,
    PlainValidator,
    ValidationInfo,
    WithJsonSchema,
)

from plasticalc.errors import BadValueError
from plasticalc.inputs import limits
from plasticalc.inputs.text.located import Map, Seq, Text, Value, text_at
from plasticalc.inputs.text.values import Context, Least, Read, keyword, quantity, read_flag, scalar

Schema = dict[str, Any]
T = TypeVar("T")


def _validator(read: Read[object]) -> Callable[[Any, ValidationInfo], object]:
    def validate(value: Value, info: ValidationInfo) -> object:
        assert isinstance(info.context, Context)
        try:
            return read(value, info.context, (info.field_name or "").rstrip("_"))
        except BadValueError as fault:
            raise ValueError(str(fault)) from None

    return validate


class Reading:
    """This annotation runs `read` before pydantic's own validation of the annotated type.

    `schema` is what may be typed: a whole JSON Schema, or a function of the type's own.
    """

    def __init__(self, read: Read[object], schema: Schema | Callable[[Schema], Schema]) -> None:
        self._before = BeforeValidator(_validator(read))
        self._schema = schema

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> Any:
        return self._before.__get_pydantic_core_schema__(source, handler)

    def __get_pydantic_json_schema__(self, core: Any, handler: GetJsonSchemaHandler) -> Schema:
        return self._schema(handler(core)) if callable(self._schema) else dict(self._schema)


def kept(read: Read[object]) -> PlainValidator:
    """Return an annotation for a value that keeps its place in the file, and is validated no
    further.
    """
    return PlainValidator(_validator(read))


def number(kind: str, least: Least = "any", read: Read[float] | None = None) -> Reading:
    """Return the annotation for a quantity of one kind."""
    bound = {"any": {}, "zero": {"minimum": 0}, "positive": {"exclusiveMinimum": 0}}[least]
    return Reading(read or quantity(kind, least), {"type": ["number", "string"], **bound})


def word_schema(words: Iterable[str]) -> Schema:
    """Editors offer these words, but other spellings are read too."""
    return {"anyOf": [{"enum": list(words)}, {"type": ["string", "boolean"]}]}


def word(meanings: Mapping[str, object], synonyms: Mapping[str, str] | None = None) -> Reading:
    """Return the annotation for one of a few words, each of which stands for a value."""
    return Reading(keyword(meanings, synonyms), word_schema(meanings))


def words(*choices: str) -> Reading:
    """Return the annotation for one of a few words, which is kept as it is."""
    return word({choice: choice for choice in choices})


def as_list(value: Value, shape: str = "a list", counts: Collection[int] = ()) -> Seq:
    """Return the value, if it is a list of a length that is allowed."""
    if not isinstance(value, Seq) or (counts and len(value) not in counts):
        hint = "; a decimal comma splits a number in two" if getattr(value, "tight", 0) else ""
        raise BadValueError(f"expected {shape}{hint}")
    return value


def listed(shape: str = "a list", counts: Collection[int] = ()) -> Reading:
    """Return the annotation for a list, with a clear error for a value that is not one."""
    return Reading(lambda value, *_: as_list(value, shape, counts), dict)


def _doubt_comma(value: Seq, context: Context, key: str) -> None:
    left, right = value[0], value[1]
    if re.match(r"\D?[1-9]\d?,\d{3}(?![\d.])", f"{left},{right}"):
        raise BadValueError(
            f"{left},{right} is ambiguous: write {left}.{right} or {left}{right} for one "
            "number, or put a space after the comma for two"
        )
    context.problems.warn(
        value,
        f"{key}: the comma in {left},{right} separates two values; for one number "
        f"write {left}.{right}",
    )


def entries(value: Value, context: Context, key: str, numbers: bool = False) -> Sequence[Value]:
    """Return the entries of a list, or else the one value."""
    if not isinstance(value, Seq):
        return [value]
    if not value:
        raise BadValueError("the list is empty")
    if numbers and value.tight and len(value) % 2 == 0:
        _doubt_comma(value, context, key)
    return value


def entries_or_none(
    value: Value, context: Context, key: str, numbers: bool = False
) -> Sequence[Value]:
    """Return the same, from a list that may be empty."""
    is_empty = isinstance(value, Seq) and not value
    return [] if is_empty else entries(value, context, key, numbers)


def alone_or_listed(schema: Schema) -> Schema:
    """Return the schema of a list or one of its items, given the schema of the list."""
    return {"anyOf": [schema["items"], schema]}


ONE_OR_MANY = Reading(entries, alone_or_listed)
NUMBERS = Reading(partial(entries, numbers=True), alone_or_listed)


def _names(value: Value, context: Context, key: str) -> Map:
    if not isinstance(value, Map):
        raise BadValueError("expected a mapping of names, each followed by a colon")
    if len(value) > 2 * limits.MEMBERS:
        raise BadValueError(f"there are more entries than the limit of {2 * limits.MEMBERS:,}")
    return value


def _per_radian(value: Value, context: Context, key: str) -> float:
    text = scalar(value, "a number")
    found = re.fullmatch(r"(?is)(.*?)\s*(?:/\s*(m?)rad(?:ian)?)?", text)
    assert found
    moment = text_at(found[1], text.line, text.column)
    return quantity("moment", "positive")(moment, context, key) * (1e3 if found[2] else 1.0)


NAME_SCHEMA = {"type": ["string", "number", "boolean"]}
Name = Annotated[Text, kept(lambda value, *_: scalar(value, "a name")), WithJsonSchema(NAME_SCHEMA)]
Names = Annotated[list[Name], ONE_OR_MANY]
_Key = Annotated[Text, kept(lambda value, *_: value), WithJsonSchema({"type": "string"})]
Named = Annotated[dict[_Key, T], Reading(_names, dict)]
Many = Annotated[list[T], ONE_OR_MANY]
Numbers = Annotated[list[T], NUMBERS]
Flag = Annotated[bool, Reading(read_flag, word_schema(("true", "false")))]

Factor = Annotated[float, number("number")]
PositiveFactor = Annotated[float, number("number", "positive")]
Angle = Annotated[float, number("angle")]
Position = Annotated[float, number("length")]
Distance = Annotated[float, number("length", "zero")]
Length = Annotated[float, number("length", "positive")]
Size = Annotated[float, number("size", "positive")]
Force = Annotated[float, number("force")]
Moment = Annotated[float, number("moment")]
ForceLimit = Annotated[float, number("force", "positive")]
MomentLimit = Annotated[float, number("moment", "positive")]
Rigidity = Annotated[float, number("ei", "positive")]
Mass = Annotated[float, number("mass", "zero")]
Spring = Annotated[float, number("line_load", "positive")]
RotationalSpring = Annotated[float, number("moment", "positive", _per_radian)]
