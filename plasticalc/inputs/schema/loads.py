"""The keys of a support and of a load."""

import re
from collections.abc import Sequence
from typing import Annotated

from pydantic import WithJsonSchema

from plasticalc.errors import BadValueError
from plasticalc.frames.model.members import FIXED, FREE, PINNED, ROLLER, Support
from plasticalc.inputs.schema.fields import (
    Angle,
    Flag,
    Force,
    Length,
    Moment,
    MomentLimit,
    Name,
    Names,
    Numbers,
    Position,
    Reading,
    RotationalSpring,
    Spring,
    alone_or_listed,
    as_list,
    entries,
    kept,
    number,
    word_schema,
)
from plasticalc.inputs.schema.members import LoadHeight, WrittenBearing
from plasticalc.inputs.schema.spec import Spec, mapping_of
from plasticalc.inputs.text.located import Map, Seq, Value, text_at
from plasticalc.inputs.text.values import Context, keyword, quantity, read_flag, scalar
from plasticalc.numerics.tolerances import ROUND_OFF
from plasticalc.units import US

_GREATEST_RISE = 100.0  # °C; EN 1993-1-2 lowers E above that temperature
_TYPES = {
    "fixed": FIXED,
    "pinned": PINNED,
    "nominal-pin": PINNED._replace(nominal_pin=True),
    "roller": ROLLER,
    "free": FREE,
}
_read_word = keyword(
    _TYPES,
    {
        **dict.fromkeys(("encastre", "encastré", "clamped", "built-in", "fix"), "fixed"),
        **dict.fromkeys(("pin", "hinge", "hinged"), "pinned"),
        **dict.fromkeys(("nominally-pinned", "nominal-pinned"), "nominal-pin"),
        **{"rollers": "roller", "none": "free"},
    },
)
_FREEDOMS = {name: name for name in ("x", "y", "rz")}
_read_freedom = keyword(_FREEDOMS, {"ux": "x", "uy": "y", "mz": "rz", "rotation": "rz"})
_TYPE_SCHEMA = {"anyOf": [word_schema(_TYPES), {"type": "array", "items": word_schema(_FREEDOMS)}]}
_SOFTENED = {"kx": "x", "ky": "y", "krz": "rz", "mp": "rz"}


def _read_type(value: Value, context: Context, key: str) -> Support:
    if not isinstance(value, Seq):
        return _read_word(value, context, key)
    held = [_read_freedom(entry, context, key) for entry in value]
    return Support(x="x" in held, y="y" in held, rz="rz" in held)


class SupportSpec(Spec):
    """A support turned anticlockwise by `angle`. Springs soften what it holds."""

    type: Annotated[Support, kept(_read_type), WithJsonSchema(_TYPE_SCHEMA)]
    angle: Angle = 0.0
    kx: Spring | None = None
    ky: Spring | None = None
    krz: RotationalSpring | None = None
    mp: MomentLimit | None = None
    bearing: WrittenBearing | None = None
    compression_only: Flag = False
    height: LoadHeight | None = None

    def support(self) -> Support:
        """Return the support. A spring on a freedom that is not held is refused, since it would
        turn a pin into a fixing.
        """
        for key, held in _SOFTENED.items():
            if key in self.source and not getattr(self.type, held):
                remedy = f"use a type that holds {held}"
                if held == "rz":
                    remedy = f"write {{type: fixed, {key}: ...}}, or nominal-pin for a nominal pin"
                raise BadValueError(
                    f"{key} acts on {held}, which this type leaves free; {remedy}", key
                )
        if self.compression_only and not self.type.y:
            raise BadValueError(
                "compression_only acts on y, which this type leaves free; angle turns a support",
                "compression_only",
            )
        given = {key: getattr(self, key) for key in _SOFTENED if key in self.source}
        return self.type._replace(
            angle=self.angle,
            bearing=self.bearing,
            compression_only=self.compression_only,
            height=self.height,
            **given,
        )


def _support_mapping(value: Value, context: Context, key: str) -> Map:
    if isinstance(value, Map):
        return value
    _read_type(value, context, key)  # so that a fault is named by the key that was typed
    return mapping_of("type", value)


WrittenSupport = Annotated[
    SupportSpec, Reading(_support_mapping, lambda schema: {"anyOf": [_TYPE_SCHEMA, schema]})
]


def _both_ends(value: Value, context: Context, key: str) -> Sequence[Value]:
    found = entries(value, context, key, numbers=True)
    return as_list(value, "[at start, at end]", (1, 2)) if isinstance(value, Seq) else found


def _weight_factor(value: Value, context: Context, key: str) -> float:
    if context.is_word(scalar(value)):
        return float(read_flag(value, context, key))
    return quantity("number", "positive")(value, context, key)


class Pressure(float):
    """This is a load on an area, which a spacing turns into a line load."""


def _intensity(value: Value, context: Context, key: str) -> float:
    try:
        return quantity("line_load")(value, context, key)
    except BadValueError as fault:
        try:
            return Pressure(quantity("stress")(value, context, key))
        except BadValueError:
            raise fault from None


_Intensity = Annotated[
    list[Annotated[float, kept(_intensity), WithJsonSchema({"type": ["number", "string"]})]],
    Reading(_both_ends, lambda schema: alone_or_listed(schema | {"minItems": 1, "maxItems": 2})),
]


def _rise(value: Value, context: Context, key: str) -> float:
    """Return a change of temperature in °C."""
    text = scalar(value, "a change of temperature")
    scale = context.system.scales["temperature"]
    if (
        found := re.fullmatch(r"(.*[\d.)])\s*(?:°|º|deg\.?\s*)?\s*([CFK]?)", text)
    ) and not context.uses_names(found[2]):
        scale = {"": scale, "F": US.scales["temperature"]}.get(found[2], 1.0)
        text = text_at(found[1], text.line, text.column)
    rise = quantity("number")(text, context, key) * scale
    if abs(rise) > _GREATEST_RISE * (1 + ROUND_OFF):
        raise BadValueError(
            f"a change of {value} is beyond 100 °C (180 °F), where steel begins to weaken or turn "
            "brittle; this is for ordinary temperatures, and not for fire"
        )
    return rise


class TemperatureSpec(Spec):
    """The rise in temperature of each face, which varies linearly between them."""

    example = "30, or {top: 20, bottom: 5}"

    top: Annotated[float, number("number", read=_rise)]
    bottom: Annotated[float, number("number", read=_rise)]


def _temperature_mapping(value: Value, context: Context, key: str) -> Map:
    if isinstance(value, Map):
        return value
    _rise(value, context, key)  # so that a fault is named by the key that was typed
    faces = mapping_of("top", value)
    faces["bottom"] = value
    return faces


_Temperature = Annotated[
    TemperatureSpec,
    Reading(
        _temperature_mapping, lambda schema: {"anyOf": [schema, {"type": ["number", "string"]}]}
    ),
]


class LoadSpec(Spec):
    """A node load, a point or line load on members, self-weight, settlement or temperature."""

    synonyms = {
        **dict.fromkeys(("members", "group"), "member"),
        **dict.fromkeys(("nodes", "joint"), "node"),
        **dict.fromkeys(("moment", "couple"), "mz"),
        **{"position": "at", "load_case": "case", "cases": "case", "selfweight": "self_weight"},
        **{"from": "start", "to": "end", "qx": "wx", "qy": "wy", "px": "fx", "py": "fy"},
        **{"patterned": "pattern", "spacings": "spacing", "title": "name", "label": "name"},
        "load_height": "height",
    }

    example = "{member: AB, wy: -10} or {node: B, fx: 25}"
    hints = {
        **dict.fromkeys(
            ("udl", "w", "q", "line_load", "uniform"), "write wy, negative downward, as in wy: -10"
        ),
        **dict.fromkeys(
            ("p", "f", "force", "point_load"), "write fy, negative downward, as in fy: -50"
        ),
    }

    member: Names = []
    node: Names = []
    at_: Position | None = None
    fx: Force = 0.0
    fy: Numbers[Force] = [0.0]  # several, for the axles of a moving load
    mz: Moment = 0.0
    wx: _Intensity = [0.0]
    wy: _Intensity = [0.0]
    wn: _Intensity = [0.0]
    start: Position | None = None
    end: Position | None = None
    projected: Flag = False
    height: LoadHeight | None = None
    bearing: WrittenBearing | None = None
    self_weight: Annotated[
        float, Reading(_weight_factor, {"type": ["boolean", "number", "string"]})
    ] = 0.0
    dx: Position = 0.0
    dy: Position = 0.0
    rz: Annotated[float, number("rotation")] = 0.0
    temperature: _Temperature | None = None
    leaning: Flag = False
    constant: Flag = False
    case: Names = []
    name: Name | None = None
    pattern: Flag = False
    reversible: Flag = False
    moving: Names = []
    spacing: Numbers[Length] = []
