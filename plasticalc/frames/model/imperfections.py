"""The initial sway and bow that a model asks for."""

from typing import Literal, NamedTuple

IMPERFECTIONS_LEFT_OUT = (
    "imperfections are left out: they apply with --second-order and --plastic-zone"
)


class Imperfections(NamedTuple):
    """`sway` tilts the frame to the right. `bow` is a share of a member's length."""

    sway: float = 0.0
    bow: float = 0.0
    residual_stress: float | Literal["eccs"] = 0.0  # a share of fy
    sways_either_way: bool = False
