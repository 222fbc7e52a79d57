"""What the search among arrangements is told of each case that has been checked."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Protocol

from plasticalc.codes.checks import MemberReport, SectionClass, merged
from plasticalc.frames.model.loads import Arrangement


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
