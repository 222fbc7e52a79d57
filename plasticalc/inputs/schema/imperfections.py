"""The keys of `imperfections`."""

import re
from typing import Annotated, Literal, NamedTuple

from plasticalc.errors import BadValueError
from plasticalc.inputs.schema.fields import Reading, number
from plasticalc.inputs.schema.spec import Spec
from plasticalc.inputs.text.located import Value, text_at
from plasticalc.inputs.text.values import Context, Least, Read, canonical, quantity, scalar

_MOST_CROOKED = 0.1  # anything more is a slip, such as 200 for 1/200


def _ratio(least: Least) -> Read[float]:
    def read(value: Value, context: Context, key: str) -> float:
        if abs(share := quantity("number", least)(value, context, key)) > _MOST_CROOKED:
            raise BadValueError(f"expected a small share such as 1/200, but it is {value}")
        return share

    return read


class Sway(NamedTuple):
    share: float
    is_either_way: bool = False


def _sway(value: Value, context: Context, key: str) -> Sway:
    text = scalar(value, "a share such as 1/200")
    if either := re.fullmatch(r"(?:±|\+/?-)\s*(.+)", text):
        share = _ratio("zero")(text_at(either[1], text.line, text.column), context, key)
        return Sway(share, is_either_way=True)
    return Sway(_ratio("any")(value, context, key))


def _residual_stress(value: Value, context: Context, key: str) -> float | str:
    if canonical(scalar(value, "a share of fy, or eccs")) == "eccs":
        return "eccs"
    try:
        share = quantity("number", "zero")(value, context, key)
    except BadValueError:
        share = 1.0
    if share >= 1:
        raise BadValueError(f"expected eccs, or a share of fy from 0 to below 1, but it is {value}")
    return share


class ImperfectionsSpec(Spec):
    """For the second-order analyses: a lean to the right, a bow, and residual stress."""

    synonyms = dict.fromkeys(("residual", "residual_stresses"), "residual_stress")

    sway: Annotated[Sway, Reading(_sway, {"type": ["number", "string"]})] = Sway(0.0)
    bow: Annotated[float, number("number", "zero", _ratio("zero"))] = 0.0
    residual_stress: Annotated[
        float | Literal["eccs"], Reading(_residual_stress, {"type": ["number", "string"]})
    ] = 0.0
