"""What the search among arrangements asks for, and is told of each case that has been checked."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Protocol

from plasticalc.codes.checks import MemberReport, SectionClass, merged
from plasticalc.frames.model.loads import Arrangement

Wanted = Mapping[Arrangement, Collection[int]]  # the only members to check in each, or none for all


def for_all(arrangements: Iterable[Arrangement]) -> Wanted:
    """Return these arrangements, each to be checked for the whole frame."""
    return dict.fromkeys(arrangements, ())


@dataclass
class Given:
    """The arrangements that have been checked: `in_full`, or `in_part` for some members."""

    in_full: set[Arrangement] = field(default_factory=set)
    in_part: dict[Arrangement, set[int]] = field(default_factory=dict)

    def add(self, wanted: Wanted) -> None:
        for arrangement, members in wanted.items():
            if members:
                self.in_part.setdefault(arrangement, set()).update(members)
            else:
                self.in_full.add(arrangement)

    def has(self, arrangement: Arrangement, member: int) -> bool:
        return arrangement in self.in_full or member in self.in_part.get(arrangement, ())


class Tried(Protocol):
    """One case, with each member's class, and the checks of those that it was tried for."""

    @property
    def arrangement(self) -> Arrangement | None: ...

    @property
    def classes(self) -> Sequence[SectionClass]: ...

    @property
    def reports(self) -> Mapping[int, MemberReport]: ...

    @property
    def falls(self) -> bool:
        """Return whether the deformed frame fails to reach its loads."""


def _labelled(report: MemberReport, arrangement: Arrangement | None) -> MemberReport:
    if arrangement is None:
        return report
    return replace(report, checks=[c._replace(arrangement=arrangement) for c in report.checks])


def worst_reports(
    cases: Sequence[Tried], earlier: Sequence[MemberReport] = ()
) -> list[MemberReport]:
    """Return each member's worst checks here or in its `earlier` report, with the arrangement."""
    found = [[report] for report in earlier] or [[] for _ in cases[0].classes]
    for case in cases:
        for member, report in case.reports.items():
            found[member].append(_labelled(report, case.arrangement))
    return list(map(merged, found))
