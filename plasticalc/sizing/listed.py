"""The lightest section of a family, for one member of a list."""

import math
from collections.abc import Sequence
from functools import cache, partial
from typing import NamedTuple

from plasticalc.codes.base import Code
from plasticalc.codes.check_names import Overload
from plasticalc.codes.members.list_trials import ListTrials
from plasticalc.codes.members.listed import (
    NO_LENGTH,
    GivenLengths,
    ListedForces,
    ListedReport,
    check_listed,
    envelope,
)
from plasticalc.notices import Notice, Remark
from plasticalc.numerics.tolerances import ADEQUATE
from plasticalc.sections.section import Section, is_within

_MOST_REJECTED = 3


class RejectedSection(NamedTuple):
    section: Section
    reason: Notice


class Sizing(NamedTuple):
    """With nothing adequate, `section` is the one that came nearest."""

    section: Section
    found: ListedReport
    is_adequate: bool
    rejected: list[RejectedSection]


class _Search:
    def __init__(
        self,
        code: Code,
        forces: ListedForces,
        lengths: GivenLengths,
        max_depth: float | None,
        trials: ListTrials,
    ) -> None:
        self._max_depth, self._trials = max_depth, trials
        self._greatest = envelope([point.demand for point in forces.points])
        self.checked = cache(partial(check_listed, code, forces=forces, given=lengths))

    def plastic_use(self, section: Section) -> float:
        """No code allows more than the plastic strengths, whatever else it leaves unchecked."""
        x, y = section.x, section.y
        return max(
            max(d.moment / x.mp, d.moment_y / y.mp, abs(d.axial) / x.np) for d in self._greatest
        )

    def is_adequate(self, section: Section) -> bool:
        is_possible = self.plastic_use(section) <= ADEQUATE and is_within(section, self._max_depth)
        return is_possible and not (self.checked(section).report.fails or self._relies(section))

    def _relies(self, section: Section) -> Notice | None:
        """Return how it would fail without an assumption that is to be avoided, if it would."""
        reliances = self._trials.reliances(section, self.checked(section))
        return next(filter(None, (reliance.proviso.overload for reliance in reliances)), None)

    def rejection(self, section: Section) -> RejectedSection:
        report = self.checked(section).report
        reason: Notice
        if (worst := report.worst) and worst.fails:
            reason = Overload(worst.kind, worst.name, worst.utilisation, basis=worst.clause)
        elif not is_within(section, self._max_depth):
            reason = Remark("it is deeper than max_depth")
        elif self.plastic_use(section) > ADEQUATE:
            reason = Remark("the demand is beyond its plastic strength")
        else:
            reason = self._relies(section) or Remark(f"not checked: {report.not_checked[0]}")
        return RejectedSection(section, reason)


def lightest_member(
    code: Code,
    family: Sequence[Section],
    forces: ListedForces,
    lengths: GivenLengths,
    max_depth: float | None,
    trials: ListTrials,
) -> Sizing:
    """`family` runs lightest first. A section that cannot be fully checked is a last resort."""
    search = _Search(code, forces, lengths, max_depth, trials)
    best = None
    fewest = math.inf
    for section in filter(search.is_adequate, family):
        # A heavier section must not win only because its compression falls below 5%.
        gaps = len(set(search.checked(section).report.not_checked) - {NO_LENGTH})
        if gaps < fewest:
            best, fewest = section, gaps
        if not gaps:
            break
    if best is None:
        shallow = [section for section in family if is_within(section, max_depth)] or family[:1]
        nearest = min(shallow, key=search.plastic_use)
        return Sizing(nearest, search.checked(nearest), False, [search.rejection(nearest)])
    lighter = family[: family.index(best)][-_MOST_REJECTED:]
    return Sizing(best, search.checked(best), True, list(map(search.rejection, lighter[::-1])))
