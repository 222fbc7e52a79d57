"""The keys of a load."""

from collections.abc import Sequence
from typing import Annotated

from plasticalc.inputs.schema.fields import (
    Flag,
    Force,
    Length,
    Moment,
    Name,
    Names,
    Numbers,
    Position,
    Reading,
    alone_or_listed,
    as_list,
    entries,
    number,
)
from plasticalc.inputs.schema.restraints import LoadHeight
from plasticalc.inputs.schema.spec import Spec
from plasticalc.inputs.schema.supports import WrittenBearing
from plasticalc.inputs.text.located import Seq, Value
from plasticalc.inputs.text.values import Context, quantity, read_flag, scalar


def _both_ends(value: Value, context: Context, key: str) -> Sequence[Value]:
    found = entries(value, context, key, numbers=True)
    return as_list(value, "[at start, at end]", (1, 2)) if isinstance(value, Seq) else found


def _weight_factor(value: Value, context: Context, key: str) -> float:
    if scalar(value)[0].isalpha():
        return float(read_flag(value, context, key))
    return quantity("number", "positive")(value, context, key)


_Intensity = Annotated[
    list[Annotated[float, number("line_load")]],
    Reading(_both_ends, lambda own: alone_or_listed(own | {"minItems": 1, "maxItems": 2})),
]


class LoadSpec(Spec):
    """A node load, a point or line load on members, self-weight, or a support's settlement."""

    synonyms = {
        **dict.fromkeys(("members", "group"), "member"),
        **dict.fromkeys(("nodes", "joint"), "node"),
        **dict.fromkeys(("moment", "couple"), "mz"),
        **{"position": "at", "load_case": "case", "selfweight": "self_weight"},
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
    self_weight: Annotated[float, Reading(_weight_factor, {"type": ["boolean", "number"]})] = 0.0
    dx: Position = 0.0
    dy: Position = 0.0
    rz: Annotated[float, number("rotation")] = 0.0
    constant: Flag = False
    case: Name | None = None
    name: Name | None = None
    pattern: Flag = False
    reversible: Flag = False
    moving: Names = []
    spacing: Numbers[Length] = []
