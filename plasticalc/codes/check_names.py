"""The names of the checks that are about one axis, and the words for a check that fails."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from plasticalc.codes.checks import Kind
from plasticalc.notices import ON_SCREEN, Notice, Style


class AxisName(NamedTuple):
    """A check's name, with {} for the model's `axis` that it is about."""

    words: str
    axis: str

    @property
    def plain(self) -> str:
        return self.words.format(self.axis)


AXIS_NAMES: dict[str, AxisName] = {
    Kind.BUCKLING_X: AxisName("buckling about {}", "x"),
    Kind.BUCKLING_Y: AxisName("buckling about {}", "y"),
    Kind.BENDING_Y: AxisName("bending about {}", "y"),
    Kind.SHEAR_Y: AxisName("shear with bending about {}", "y"),
    Kind.BENDING_Y_WITH_SHEAR: AxisName("bending about {} with shear", "y"),
}


def with_its_name(kind: Kind) -> tuple[Kind, str]:
    """Return a kind of check that is about one axis, with its name."""
    return kind, AXIS_NAMES[kind].plain


def with_axis_as(spellings: Mapping[str, str], kind: str, name: str) -> str:
    """Return a check's name, with any axis in it spelt another way."""
    known = AXIS_NAMES.get(kind)
    return known.words.format(spellings[known.axis]) if known and name == known.plain else name


_MODEL_AXES = {axis: f"the model's {axis} axis" for axis in "xy"}


@dataclass(frozen=True)
class Overload(Notice):
    """A check that fails, as a reason.

    Attributes:
        basis: Its clause, or the loads that it fails under.
        opening: What was tried, if it fails only in a trial.
    """

    kind: Kind
    name: str
    utilisation: float
    member: str | None = None
    basis: str = ""
    opening: str = ""

    def text(self, style: Style = ON_SCREEN) -> str:
        words = self.name
        if style.names_the_axes:
            words = with_axis_as(_MODEL_AXES, self.kind, words)
        if self.opening:
            words = f"{self.opening}, {words}"
        if self.member:
            words += f" in {self.member}"
        words += f" is at {max(self.utilisation, 1.001):.4g}"  # a failure never rounds down to 1
        return f"{words} ({self.basis})" if self.basis else words
