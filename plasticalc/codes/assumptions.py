"""What a check takes for granted where its input is silent, and how strictly that is treated."""

from collections.abc import Iterable
from enum import StrEnum
from typing import NamedTuple

SAMPLED = (
    "The loads have too many arrangements to check them all. The governing member, and any member "
    "near its limit, is checked in its own worst one. The others' utilisations may be 0.02 low."
)


class Assumption(StrEnum):
    RESTRAINT = "restraint"
    JOINT = "joint"
    LOAD_HEIGHT = "load-height"
    NET_SECTION = "net-section"
    BEARING = "bearing"
    PANEL = "panel"
    SELF_WEIGHT = "self-weight"
    SHEAR_STRAIN = "shear-strain"
    LENGTH = "length"
    MOMENT_SHAPE = "moment-shape"
    SECOND_ORDER = "second-order"
    UNFACTORED = "unfactored"


class Scrutiny(NamedTuple):
    """`doubted` are tried the other way. If it `is_strict`, a pass may rely on none of them."""

    is_strict: bool = False
    doubted: frozenset[Assumption] = frozenset(Assumption)

    def accepting(self, assumed: Iterable[Assumption]) -> "Scrutiny":
        return self._replace(doubted=self.doubted.difference(assumed))

    @property
    def avoided(self) -> frozenset[Assumption]:
        """Return the assumptions that a design must do without."""
        return self.doubted if self.is_strict else frozenset()


class Premise(NamedTuple):
    """This is a sentence on what a check takes for granted. Pages show those that apply."""

    text: str
    applies: bool = True
