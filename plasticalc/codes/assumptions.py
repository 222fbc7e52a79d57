"""What a check takes for granted where its input is silent, and how strictly that is treated."""

from collections.abc import Callable, Iterable, Sequence, Sized
from enum import StrEnum
from itertools import combinations
from typing import NamedTuple, TypeVar

from plasticalc.codes.checks import Check, Status, status_of

K = TypeVar("K")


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
    GUIDE = "guide"
    SIGN = "sign"
    UNITS = "units"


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
    Assumption.GUIDE: "a support that lifts off has a guide",
    Assumption.SIGN: "a positive axial force is tension",
    Assumption.UNITS: "a list with no units is in SI",
}


class AssumptionPolicy(NamedTuple):
    """How a check treats what its input leaves unsaid.

    Attributes:
        is_strict: Whether a pass may rely on none of those that are tested.
        to_test: The assumptions that are tried the other way.
        accepted: Those that the user has vouched for.
    """

    is_strict: bool = False
    to_test: frozenset[Assumption] = frozenset(Assumption)
    accepted: tuple[Assumption, ...] = ()

    def accepting(self, assumed: Iterable[Assumption]) -> "AssumptionPolicy":
        accepted = (*self.accepted, *assumed)
        return self._replace(to_test=self.to_test.difference(accepted), accepted=accepted)

    def status(self, worst: Check | None, not_checked: Sized, reliances: Sized) -> Status:
        """Return the verdict on a member or a structure."""
        is_incomplete = len(not_checked) or (self.is_strict and len(reliances))
        return status_of(worst.utilisation if worst else None, is_complete=not is_incomplete)

    @property
    def avoided(self) -> frozenset[Assumption]:
        """Return the assumptions that a design must do without."""
        return self.to_test if self.is_strict else frozenset()


class Premise(NamedTuple):
    """A sentence on what a check takes for granted. Pages show those that apply.

    Attributes:
        is_essential: Whether even the shortest page shows it.
        in_symbols: The same with the code's own symbols, where it has any.
    """

    text: str
    applies: bool = True
    is_essential: bool = False
    in_symbols: str = ""


SAMPLED = Premise(
    "The loads have too many arrangements to check them all. The governing member, and any member "
    "near its limit, is checked in the worst one found. The others' utilisations may be low.",
    is_essential=True,
)


def deciding_sets(kinds: Sequence[K], fails: Callable[[frozenset[K]], bool]) -> list[frozenset[K]]:
    """Return the sets of assumptions that decide a pass, given whether it fails without a set.

    One trial does without them all. If that fails, each that fails it alone is a set, and then
    come the smallest sets among those that are left.
    """
    found: list[frozenset[K]] = []
    rest, size = list(kinds), 1
    while rest and fails(frozenset(rest)):
        for some in map(frozenset, combinations(rest, size)):
            if some.issubset(rest) and fails(some):
                found.append(some)
                rest = [kind for kind in rest if kind not in some]
        size += 1
    return found
