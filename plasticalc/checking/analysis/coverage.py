"""Which arrangements to check, where there are too many to check them all.

The first bring every force near to its worst. But buckling also depends on the shape of the moment
diagram, and strength on the section's class, so they can be worst where no force is. A check that
is near its limit is therefore made again with each pattern switched, and each train moved.
Those arrangements are tried for its member alone.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from plasticalc.checking.analysis.tried import Given, Tried, Wanted, for_all
from plasticalc.checking.shortcuts import Shortcuts
from plasticalc.codes.checks import Kind, MemberReport
from plasticalc.frames.model.loads import Action, Arrangement, patterns_of, trains_of
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.varying.axle_positions import shifted_from, stepped_along
from plasticalc.frames.varying.worst_forces import Strengths, WorstForces, plastic_strengths
from plasticalc.numerics.arrays import Floats

_AT_ITS_WORST = 1e-5  # of a capacity; a smaller shortfall is round-off
_BY_SHAPE = {Kind.LATERAL_TORSIONAL_BUCKLING, Kind.MEMBER_INTERACTION, Kind.TORSIONAL_BUCKLING}
_CLOSELY = 0.01  # the governing check is taken this near to its worst


class CheckToRefine(NamedTuple):
    """A member's check, which may be worse in a neighbouring arrangement.

    Attributes:
        arrangement: The one in which it is worst so far.
        spare: A rise that would not matter.
        is_anywhere: Whether its worst can be far from the peak of any force.
    """

    member: int
    arrangement: Arrangement
    spare: float
    is_anywhere: bool


class Neighbour(NamedTuple):
    """An arrangement in which to check one member."""

    arrangement: Arrangement
    member: int


def _governing(reports: Sequence[MemberReport]) -> Iterator[CheckToRefine]:
    """Yield the governing check, if it is of buckling."""
    greatest = max(report.utilisation for report in reports)
    for member, report in enumerate(reports):
        for check in report.checks:
            assert check.arrangement
            if check.kind in _BY_SHAPE and check.utilisation == greatest:
                yield CheckToRefine(member, check.arrangement, _CLOSELY, is_anywhere=True)


def _near_their_limits(
    reports: Sequence[MemberReport], shortcuts: Shortcuts
) -> Iterator[CheckToRefine]:
    """Yield each check that could overturn a pass."""
    for member, report in enumerate(reports):
        for check in report.checks:
            assert check.arrangement
            use, is_by_shape = check.utilisation, check.kind in _BY_SHAPE
            least = (
                shortcuts.refine_buckling_above if is_by_shape else shortcuts.refine_forces_above
            )
            if use > least:
                yield CheckToRefine(member, check.arrangement, 1 - use, is_by_shape)


def _of_two_classes(
    reports: Sequence[MemberReport], tried: Sequence[Tried], shortcuts: Shortcuts
) -> Iterator[CheckToRefine]:
    """Yield the worst arrangement in the worst class, for each member whose class varies.

    Its strength drops where its compression changes its class, and no force need peak there.
    """
    for member, classes in enumerate(zip(*(each.classes for each in tried), strict=True)):
        if len(set(classes)) > 1 and reports[member].utilisation > shortcuts.refine_class_above:
            uses = (each.reports.get(member, MemberReport()).utilisation for each in tried)
            (_, use), worst = max(
                zip(zip(classes, uses, strict=True), tried, strict=True), key=lambda pair: pair[0]
            )
            assert worst.arrangement
            yield CheckToRefine(member, worst.arrangement, 1 - use, is_anywhere=True)


class Coverage:
    """The forces' worst arrangements, and what each leaves of every other force.

    Attributes:
        is_whole: Whether they are so few that all of them come `first`.
    """

    def __init__(
        self, structure: Structure, actions: Sequence[Action], shortcuts: Shortcuts
    ) -> None:
        self._structure, self._shortcuts = structure, shortcuts
        self._patterns, self._trains = patterns_of(actions), trains_of(actions)
        self._plastic = plastic_strengths(structure, shortcuts.shear_strength)
        self._targets = WorstForces(structure, actions)
        self._heaviest, peaks = self._targets.heaviest(), self._targets.arrangements
        self.is_whole = len(peaks) <= shortcuts.most_peaks_checked
        self.first = [*self._heaviest, *peaks] if self.is_whole else self.typical

    @cached_property
    def _shortfalls(self) -> Floats:
        return self._targets.shortfalls()

    @cached_property
    def typical(self) -> list[Arrangement]:
        """Return the heaviest, and a few that bring every force near to its worst."""
        near = np.full(len(self._structure.members), self._shortcuts.near_the_worst)
        few = self._within(near, self._plastic, Given()) or self._targets.arrangements[:1]
        return [*self._heaviest, *few]

    def _within(self, allowed: Floats, strengths: Strengths, given: Given) -> Wanted:
        """Return a few more arrangements, to bring each force within its member's allowance."""
        arrangements, members = self._targets.arrangements, self._targets.member
        most = (allowed[members] + _AT_ITS_WORST) * self._targets.sizes(strengths)
        meets = self._shortfalls <= most
        is_short = ~meets[[each in given.in_full for each in arrangements]].any(axis=0)
        for arrangement, is_met in zip(arrangements, meets, strict=True):
            if checked := given.in_part.get(arrangement):
                is_short &= ~(is_met & np.isin(members, list(checked)))
        found, counts = {}, meets[:, is_short].sum(axis=1)
        while counts.any():
            best = int(counts.argmax())
            is_met = is_short & meets[best]
            found[arrangements[best]] = set(members[is_met].tolist())
            counts -= meets[:, is_met].sum(axis=1)
            is_short &= ~is_met
        return found

    def _least_strengths(self, reports: Sequence[MemberReport]) -> Strengths:
        checked = Strengths(
            axial=np.array([report.axial_capacity or np.inf for report in reports]),
            shear=np.array([report.shear_capacity or np.inf for report in reports]),
            moment=np.array([report.moment_capacities.get("x") or np.inf for report in reports]),
        )
        return Strengths(*np.minimum(self._plastic, checked))

    def more(
        self,
        reports: Sequence[MemberReport],
        tried: Sequence[Tried],
        given: Given,
        only_failures: bool,
    ) -> Wanted:
        """Return what to check next, after these checks. The first few are for the whole frame."""
        if heaviest := [each for each in self._heaviest if each not in given.in_full]:
            return for_all(heaviest)  # the frame fell before they were reached
        has_fallen = any(each.falls for each in tried)
        is_short = has_fallen or not self.is_whole
        if is_short and (closer := self._closer(reports, given, only_failures)):
            are_few = len(given.in_full) + len(closer) <= self._shortcuts.most_peaks_checked
            return for_all(closer) if are_few else closer
        if has_fallen:  # no member's ratio then means much
            return {}
        members: dict[Arrangement, set[int]] = {}
        for arrangement, member in self._neighbours(reports, tried, only_failures):
            if not given.has(arrangement, member):
                members.setdefault(arrangement, set()).add(member)
        return members

    def _closer(self, reports: Sequence[MemberReport], given: Given, only_failures: bool) -> Wanted:
        """Return the arrangements that the forces still need, after these checks.

        If all pass, none is left short by as much as it has to spare. The worst member is taken to
        its very worst, unless `only_failures` matter.
        """
        uses = np.array([report.utilisation for report in reports])
        near = self._shortcuts.near_the_worst
        allowed = np.full(len(uses), near)
        if uses.max() <= 1:
            allowed = np.clip((1 - uses) / self._shortcuts.shortfalls_added, 0.0, near)
        if not only_failures:
            allowed[uses.argmax()] = 0.0
        return self._within(allowed, self._least_strengths(reports), given)

    def _neighbours(
        self, reports: Sequence[MemberReport], tried: Sequence[Tried], only_failures: bool
    ) -> list[Neighbour]:
        """Return those that differ by one load from the worst so far of each check to refine."""
        checks = [] if only_failures else list(_governing(reports))
        if not any(report.fails for report in reports):
            checks += _near_their_limits(reports, self._shortcuts)
            checks += _of_two_classes(reports, tried, self._shortcuts)
        return [
            *(Neighbour(check.arrangement, check.member) for check in checks),
            *self._switched(checks, self._least_strengths(reports)),
            *self._moved(checks),
        ]

    def _switched(
        self, checks: Iterable[CheckToRefine], strengths: Strengths
    ) -> Iterator[Neighbour]:
        """Yield each check's arrangement with one pattern switched, for each pattern that matters.

        The weakest patterns are left alone, as long as all of them together could not use up what
        the check has to spare.
        """
        ranges = np.array([1 - pattern.least for pattern in self._patterns])
        effects = np.abs(self._targets.by_patterns())
        swings = ranges[:, None] * effects / self._targets.sizes(strengths)
        for member, arrangement, spare, _ in checks:
            on_member = swings[:, self._targets.member == member].max(axis=1, initial=0.0)
            weakest_first = on_member.argsort()
            together = self._shortcuts.shortfalls_added * on_member[weakest_first].cumsum()
            for k in weakest_first[together > spare]:
                shares = list(arrangement.shares)
                shares[k] = self._patterns[k].least if shares[k] == 1 else 1.0
                yield Neighbour(arrangement._replace(shares=tuple(shares)), member)

    def _moved(self, checks: Iterable[CheckToRefine]) -> Iterator[Neighbour]:
        """Yield each check's arrangement with one train in another position.

        A check of forces alone is worst near a force's peak, so the train is only shifted for it.
        """
        for check, (k, train) in product(checks, enumerate(self._trains)):
            positions = list(check.arrangement.positions)
            least_shift = check.spare / self._shortcuts.steepest_influence
            tried = shifted_from(positions[k], self._structure.length(check.member), least_shift)
            if check.is_anywhere:
                tried += stepped_along(self._structure, train, check.member)
            for position in tried:
                positions[k] = position
                yield Neighbour(
                    check.arrangement._replace(positions=tuple(positions)), check.member
                )
