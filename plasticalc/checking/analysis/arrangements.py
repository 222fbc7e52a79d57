"""Stage 1: the arrangements of a combination's loads, for strength and for service alike."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from plasticalc.checking.analysis.tried import Tried, worst_reports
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
    from plasticalc.checking.analysis.coverage import Coverage, Neighbour

CaseT = TypeVar("CaseT", bound=Tried)
Wanted = Mapping[Arrangement, Collection[int]]  # the only members to check in each, or none for all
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
    def is_sampled(self) -> bool:
        """Return whether some force may be left a little short of its worst."""
        return self.coverage is not None and not self.coverage.is_whole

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


def for_all(arrangements: Iterable[Arrangement]) -> Wanted:
    """Return these arrangements, each to be checked for the whole frame."""
    return dict.fromkeys(arrangements, ())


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
    in_full = set(wanted)
    given: set[Neighbour] = set()
    tried: list[CaseT] = []
    reports: Sequence[MemberReport] = ()
    while True:
        known = len(tried)
        for loads in arrangements.loaded(wanted):
            for case in evaluate(loads):
                tried.append(case)
                yield case
        if coverage is None or not (wanted and tried):
            return
        reports = worst_reports(tried[known:], reports)
        if wanted := for_all(coverage.closer(reports, in_full, only_failures)):
            in_full.update(wanted)
            continue
        more = [
            each
            for each in coverage.neighbours(reports, tried, only_failures)
            if each.arrangement not in in_full and each not in given
        ]
        given.update(more)
        wanted = _by_arrangement(more)


def _by_arrangement(neighbours: Iterable["Neighbour"]) -> Wanted:
    members: dict[Arrangement, set[int]] = {}
    for arrangement, member in neighbours:
        members.setdefault(arrangement, set()).add(member)
    return members
