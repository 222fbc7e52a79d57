"""The keys of a support."""

from typing import Annotated

from pydantic import WithJsonSchema

from plasticalc.errors import BadValueError
from plasticalc.frames.model.supports import FIXED, FREE, PINNED, ROLLER, STIFFENED, Support
from plasticalc.inputs.schema.fields import (
    Angle,
    MomentLimit,
    Reading,
    RotationalSpring,
    Spring,
    kept,
    number,
    word_schema,
)
from plasticalc.inputs.schema.spec import Spec, mapping_of
from plasticalc.inputs.text.located import Map, Seq, Value
from plasticalc.inputs.text.values import Context, keyword, quantity, scalar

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


_read_stiffened = keyword(
    {"stiffened": STIFFENED}, {"stiffener": "stiffened", "stiffeners": "stiffened"}
)


def _bearing(value: Value, context: Context, key: str) -> float:
    if scalar(value, "a size, or stiffened")[:1].isalpha():
        return _read_stiffened(value, context, key)
    return quantity("size", "zero")(value, context, key)


WrittenBearing = Annotated[float, number("size", "zero", _bearing)]


class SupportSpec(Spec):
    """A support turned anticlockwise by `angle`. Springs soften what it holds."""

    type: Annotated[Support, kept(_read_type), WithJsonSchema(_TYPE_SCHEMA)]
    angle: Angle = 0.0
    kx: Spring | None = None
    ky: Spring | None = None
    krz: RotationalSpring | None = None
    mp: MomentLimit | None = None
    bearing: WrittenBearing | None = None

    def support(self) -> Support:
        """A spring on a freedom that is not held is refused: it would turn a pin into a fixing."""
        for key, held in _SOFTENED.items():
            if key in self.source and not getattr(self.type, held):
                mend = f"use a type that holds {held}"
                if held == "rz":
                    mend = f"write {{type: fixed, {key}: ...}}, or nominal-pin for a nominal pin"
                raise BadValueError(
                    f"{key} acts on {held}, which this type leaves free; {mend}", key
                )
        given = {key: getattr(self, key) for key in _SOFTENED if key in self.source}
        return self.type._replace(angle=self.angle, bearing=self.bearing, **given)


def _support_mapping(value: Value, context: Context, key: str) -> Map:
    if isinstance(value, Map):
        return value
    _read_type(value, context, key)  # so that a fault is named by the key that was typed
    return mapping_of("type", value)


WrittenSupport = Annotated[
    SupportSpec, Reading(_support_mapping, lambda own: {"anyOf": [_TYPE_SCHEMA, own]})
]
