"""What a check takes for granted where its input is silent, and how strictly that is treated."""

from collections.abc import Iterable
from enum import StrEnum
from typing import NamedTuple

SAMPLED = (
    "The loads have too many arrangements to check them all. The governing member, and any member "
    "near its limit, is checked in the worst one found. The others' utilisations may be low."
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


# What the user vouches for by naming a kind under `assume`.
STATEMENTS = {
    Assumption.RESTRAINT: "a member with no restraints is fully braced",
    Assumption.JOINT: "the joints are held out of the plane",
    Assumption.LOAD_HEIGHT: "a load with no height acts at the shear centre",
    Assumption.NET_SECTION: "a tie with no net area has its whole area",
    Assumption.BEARING: "webs are stiffened wherever no bearing is given",
    Assumption.PANEL: "the web panels of the joints are strong enough",
    Assumption.SELF_WEIGHT: "the loads include the self-weight",
    Assumption.SHEAR_STRAIN: "shear strain adds nothing to deflection or sway",
    Assumption.LENGTH: "each length that is not given follows from those that are",
    Assumption.MOMENT_SHAPE: "a single cm suits every moment diagram of a member",
    Assumption.SECOND_ORDER: "the moments include second-order effects",
    Assumption.UNFACTORED: "the load cases are design loads",
}


class Scrutiny(NamedTuple):
    """`doubted` are tried the other way. If it `is_strict`, a pass may rely on none of them.

    `accepted` are those that the user has vouched for.
    """

    is_strict: bool = False
    doubted: frozenset[Assumption] = frozenset(Assumption)
    accepted: tuple[Assumption, ...] = ()

    def accepting(self, assumed: Iterable[Assumption]) -> "Scrutiny":
        accepted = (*self.accepted, *assumed)
        return self._replace(doubted=self.doubted.difference(accepted), accepted=accepted)

    @property
    def avoided(self) -> frozenset[Assumption]:
        """Return the assumptions that a design must do without."""
        return self.doubted if self.is_strict else frozenset()


class Premise(NamedTuple):
    """This is a sentence on what a check takes for granted. Pages show those that apply."""

    text: str
    applies: bool = True
