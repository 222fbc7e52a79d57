"""The keys that say where flanges are held sideways, and at what height loads act."""

from functools import partial
from typing import Annotated, Literal

from plasticalc.inputs.schema.fields import (
    Distance,
    Flag,
    Length,
    Reading,
    Schema,
    alone_or_listed,
    entries_or_none,
)
from plasticalc.inputs.schema.spec import Spec, mapping_of
from plasticalc.inputs.text.located import Map, Text, Value, text_at
from plasticalc.inputs.text.values import Context, canonical, keyword, quantity, scalar
from plasticalc.sections.thin_walled import Height

Places = Annotated[list[Distance], Reading(partial(entries_or_none, numbers=True), alone_or_listed)]


class _Spaced(Spec):
    spacing: Length | None = None
    at_: Places = []


class HeldSpec(_Spaced):
    """One flange: at these distances, at a spacing from the member's start, or all along."""

    continuous: Flag = False


def _held_mapping(value: Value, context: Context, key: str) -> Map:
    if isinstance(value, Map):
        return value
    word = canonical(value) if isinstance(value, Text) else ""
    if word in ("continuous", "none"):
        return mapping_of("continuous", text_at(str(word != "none"), value.line, value.column))
    return mapping_of("at", value)


def _held_schema(schema: Schema) -> Schema:
    return {"anyOf": [schema, {"type": ["array", "number", "string"]}]}


_Held = Annotated[HeldSpec, Reading(_held_mapping, _held_schema)]


class RestraintsSpec(Spec):
    """Where each flange is held sideways. One that is not listed is held at joints and supports."""

    example = "{top: {spacing: 1.5}, both: [3, 6]}"

    top: _Held | None = None
    bottom: _Held | None = None
    both: _Held | None = None


class PurlinsSpec(_Spaced):
    """Purlins or rails hold the outer flange, and stays hold both."""

    example = "{spacing: 1.7, stays: [1.7, 3.4]}"
    synonyms = {"stay": "stays"}

    stays: Places = []


def _cb(value: Value, context: Context, key: str) -> float | str:
    is_auto = canonical(scalar(value, "a number, or auto")) == "auto"
    return "auto" if is_auto else quantity("number", "positive")(value, context, key)


Cb = Annotated[float | Literal["auto"], Reading(_cb, {"type": ["number", "string"]})]

_read_face = keyword(
    {"top": "top", "bottom": "bottom", "centre": 0.0},
    {
        **dict.fromkeys(("center", "shear-centre", "shear-center"), "centre"),
        **{"top-flange": "top", "bottom-flange": "bottom"},
    },
)


def _height(value: Value, context: Context, key: str) -> object:
    if scalar(value, "top, bottom, centre or a size")[:1].isalpha():
        return _read_face(value, context, key)
    return quantity("size", "any")(value, context, key)


LoadHeight = Annotated[Height, Reading(_height, {"type": ["number", "string"]})]
