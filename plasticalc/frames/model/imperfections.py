"""How a real frame departs from its drawing."""

from typing import Literal, NamedTuple


class Imperfections(NamedTuple):
    """`sway` leans the frame to the right. `bow` is a share of a member's length."""

    sway: float = 0.0
    bow: float = 0.0
    residual_stress: float | Literal["eccs"] = 0.0  # a share of fy
    sways_either_way: bool = False


PERFECT = Imperfections()
