"""Stage 1: the arrangements of a combination's loads, for strength and for service alike."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from plasticalc.checking.analysis.tried import Tried, worst_reports
from plasticalc.checking.shortcuts import Shortcuts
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
    """Loads that do not vary. `arrangement` is None if they never did."""

    arrangement: Arrangement | None
    loads: Sequence[Action]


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

    def loaded(self, wanted: Iterable[Arrangement]) -> list[ArrangedLoads]:
        """Return each of these with its loads, unless it has none."""
        if not varies(self.actions):
            return [ArrangedLoads(None, self.actions)]
        found = (
            ArrangedLoads(each, arranged(self.structure, self.actions, each, _INSIDE))
            for each in wanted
        )
        return [each for each in found if each.loads]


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
) -> Iterator[CaseT]:
    """Yield the cases of the first arrangements, and of more while a check could yet be worse.

    `also` are those that the caller knows to matter.
    """
    coverage = arrangements.coverage
    wanted = list(dict.fromkeys([*also, *arrangements.first]))
    given: set[Arrangement] = set()
    tried: list[CaseT] = []
    while True:
        given.update(wanted)
        for loads in tracked(arrangements.loaded(wanted)):
            for case in evaluate(loads):
                tried.append(case)
                yield case
        if coverage is None or not tried:
            return
        reports = worst_reports(tried)
        more = coverage.closer(reports, given) or coverage.neighbours(reports, tried)
        wanted = [each for each in dict.fromkeys(more) if each not in given]
        if not wanted:
            return
