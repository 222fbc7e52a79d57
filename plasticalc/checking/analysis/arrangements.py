"""Stage 1: the arrangements of a combination's loads, for strength and for service alike."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from plasticalc.checking.analysis.tried import Given, Tried, Wanted, for_all, worst_reports
from plasticalc.checking.shortcuts import Shortcuts
from plasticalc.codes.checks import MemberReport
from plasticalc.frames.model.loads import (
    Action,
    Arrangement,
    arranged,
    every_arrangement,
    patterns_of,
    trains_of,
    varies,
)
from plasticalc.frames.model.structure import Structure
from plasticalc.numerics.tolerances import SAME_PLACE
from plasticalc.progress import tracked

if TYPE_CHECKING:  # the module itself needs SciPy
    from plasticalc.checking.analysis.coverage import Coverage

CaseT = TypeVar("CaseT", bound=Tried)
_INSIDE = SAME_PLACE  # of a member; an axle that is right on a support would show no shear


class ArrangedLoads(NamedTuple):
    """Loads that do not vary. `arrangement` is None if they never did.

    Attributes:
        only: The members that they are tried for, unless they are for the whole frame.
    """

    arrangement: Arrangement | None
    loads: Sequence[Action]
    only: Collection[int] = ()

    @property
    def is_for_all(self) -> bool:
        return not self.only


@dataclass(frozen=True)
class Arrangements:
    """The arrangements to check first.

    Attributes:
        coverage: What finds more, unless the first are all that there are.
    """

    structure: Structure
    actions: Sequence[Action]
    first: Sequence[Arrangement] = ()
    coverage: "Coverage | None" = None

    @property
    def typical(self) -> Sequence[Arrangement]:
        """Return a few that bring every force near to its worst."""
        return self.coverage.typical if self.coverage else self.first

    def loaded(self, wanted: Wanted) -> Iterator[ArrangedLoads]:
        """Yield each of these with its loads, unless it has none."""
        if not varies(self.actions):
            yield ArrangedLoads(None, self.actions)
            return
        for arrangement in tracked(list(wanted)):
            if loads := arranged(self.structure, self.actions, arrangement, _INSIDE):
                yield ArrangedLoads(arrangement, loads, wanted[arrangement])


def arrange(structure: Structure, actions: Sequence[Action], shortcuts: Shortcuts) -> Arrangements:
    """Return every arrangement if they are few, or else those that bring each force to a peak."""
    if not varies(actions):
        return Arrangements(structure, actions)
    if len(patterns_of(actions)) <= shortcuts.most_patterns_enumerated and not trains_of(actions):
        return Arrangements(structure, actions, every_arrangement(actions))
    from plasticalc.checking.analysis.coverage import Coverage

    coverage = Coverage(structure, actions, shortcuts)
    return Arrangements(structure, actions, coverage.first, coverage)


def worst_cases(
    arrangements: Arrangements,
    evaluate: Callable[[ArrangedLoads], Iterable[CaseT]],
    also: Iterable[Arrangement] = (),
    only_failures: bool = False,
) -> Iterator[CaseT]:
    """Yield the cases of the first arrangements, and of more while a check could yet be worse.

    `also` are those that the caller knows to matter. With `only_failures`, a check is followed only
    while it could fail.
    """
    coverage = arrangements.coverage
    wanted = for_all([*also, *arrangements.first])
    given = Given()
    tried: list[CaseT] = []
    reports: Sequence[MemberReport] = ()
    while True:
        known = len(tried)
        given.add(wanted)
        for loads in arrangements.loaded(wanted):
            for case in evaluate(loads):
                tried.append(case)
                yield case
            if coverage and not reports and any(case.falls for case in tried):
                # The frame fails, so its members need no more than a few of the rest.
                given = Given({case.arrangement for case in tried if case.arrangement})
                break
        if coverage is None or not (wanted and tried):
            return
        reports = worst_reports(tried[known:], reports)
        wanted = coverage.more(reports, tried, given, only_failures)
