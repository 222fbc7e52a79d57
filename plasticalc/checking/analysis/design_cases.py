"""Stage 2 gives these: one arrangement with one of the code's imperfections."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from plasticalc.checking.sections.in_plane import InPlaneSupport
from plasticalc.codes.base import CodeImperfections
from plasticalc.frames.model.loads import Action, Arrangement
from plasticalc.frames.statics.equilibrium import X
from plasticalc.frames.statics.spans import Spans
from plasticalc.numerics.arrays import Floats


class FrameStability(NamedTuple):
    """Critical factors on all the loads, or on the constant ones if that is lower.

    Each may be only a lower bound, where that changes nothing and would not be shown.

    Attributes:
        is_ample: Whether the factor in sway is such a bound, and only enough for an elastic frame.
        is_bound: Whether the critical factor is.
        modes: How many buckling modes are applied as imperfections.
        slight_modes: How many more are applied only if they could fail a member.
    """

    critical: float = math.inf
    in_sway: float = math.inf
    is_ample: bool = False
    is_bound: bool = False
    not_checked: tuple[str, ...] = ()
    modes: int = 0
    slight_modes: int = 0

    def least_with(self, other: "FrameStability") -> "FrameStability":
        """Return the lower of each factor."""
        return FrameStability(min(self.critical, other.critical), min(self.in_sway, other.in_sway))


@dataclass(frozen=True)
class DesignCase:
    """One set of loads to analyse.

    Attributes:
        actions: The loads, with those that stand for an imperfection.
        perfect: The loads without those.
        is_for_all: Whether it is for the whole frame. If not, a search has already checked the
            frame in others, and tries this one for some of its members.
        rules: The code's imperfections. None where stability needs no analysis, or can have none.
        slight: For a mode that adds little to the other imperfections, the share of each member's
            strength that it adds. The case is checked only if that could fail a member.
    """

    arrangement: Arrangement | None
    actions: Sequence[Action]
    perfect: Sequence[Action]
    in_plane: Mapping[int, InPlaneSupport]
    is_for_all: bool = True
    rules: CodeImperfections | None = None
    stability: FrameStability = FrameStability()
    slight: Floats | None = None


def is_plain_beam(spans: Spans) -> bool:
    """Return whether it is a level beam with no axial force, which needs no stability work."""
    is_level = not spans.statics.sin.any() and not spans.has_axial_load.any()
    is_pushed = any(
        effect.nodal[:, X].any() or effect.settlement[:, X].any() or effect.strain.any()
        for effect in spans.effects
    )
    is_on_a_slope = any(support.angle for support in spans.statics.structure.supports.values())
    return is_level and not is_pushed and not is_on_a_slope
