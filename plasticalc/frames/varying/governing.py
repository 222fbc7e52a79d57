"""The collapse of a combination, whether its loads vary or not."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

from plasticalc.errors import NeverCollapsesError, NoAnswerError
from plasticalc.frames.limit.collapse import LimitSolution, find_limit
from plasticalc.frames.model.loads import (
    Action,
    Arrangement,
    Imposed,
    arranged,
    growing,
    varies,
)
from plasticalc.frames.model.structure import Structure
from plasticalc.numerics.highs import SolverError
from plasticalc.numerics.tolerances import TRACE_OF_FORCE

_PROVED = 1 - TRACE_OF_FORCE


class Governing(NamedTuple):
    """This is the worst arrangement found. No arrangement collapses below `bound`."""

    limit: LimitSolution
    actions: Sequence[Action]
    arrangement: Arrangement | None
    bound: float

    @classmethod
    def of(cls, limit: LimitSolution, actions: Sequence[Action]) -> "Governing":
        """Return the collapse under loads that do not vary."""
        return cls(limit, actions, None, limit.lower_bound)

    @property
    def is_proved(self) -> bool:
        return self.bound >= _PROVED * self.limit.lower_bound

    @property
    def load_factor(self) -> float:
        """Return the collapse factor, or the safe bound if the arrangement is not
        proved the worst.
        """
        return float(self.limit.load_factor if self.is_proved else self.bound)


def _check_constant_loads(structure: Structure, actions: Sequence[Action], axial: bool) -> None:
    constant = [a for a in actions if a.constant and not isinstance(a, Imposed)]
    if varies(constant):
        with suppress(NeverCollapsesError):
            alone = governing_limit(structure, growing(constant), axial)
            if alone.load_factor <= 1:
                raise NoAnswerError(
                    f"the constant loads alone {'' if alone.is_proved else 'may '}collapse the "
                    f"structure, at {alone.load_factor:.6g} times their value"
                )


def governing_limit(
    structure: Structure, actions: Sequence[Action], axial: bool = False
) -> Governing:
    """Return the collapse under the worst arrangement of the loads."""
    if not varies(actions):
        return Governing.of(find_limit(structure, actions, axial), actions)
    from plasticalc.frames.varying.search import ArrangementSearch  # it brings in SciPy

    _check_constant_loads(structure, actions, axial)
    search = ArrangementSearch(structure, actions, axial)
    search.run()
    if search.limit is None:
        raise NeverCollapsesError("the structure can never collapse, in any arrangement")
    if search.bound <= 0:
        raise SolverError("no factor could be proved safe for every arrangement of the loads")
    loads = arranged(structure, actions, search.arrangement)
    bound = min(search.bound, search.limit.lower_bound)
    return Governing(search.limit, loads, search.arrangement, bound)


def lowest_first(
    structure: Structure, combinations: Iterable[Sequence[Action]], axial: bool = False
) -> dict[int, Governing]:
    """Return the collapse under each combination that has one, by its index. One must have."""
    found = {}
    endless = None
    for number, actions in enumerate(combinations):
        try:
            found[number] = governing_limit(structure, actions, axial)
        except NeverCollapsesError as error:
            endless = error
    if endless and not found:
        raise endless
    return dict(sorted(found.items(), key=lambda pair: pair[1].load_factor))
