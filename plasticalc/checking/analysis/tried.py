"""What the search among arrangements is told of each case that has been checked."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Protocol

from plasticalc.codes.checks import MemberReport, SectionClass, merged
from plasticalc.frames.model.loads import Arrangement


class Tried(Protocol):
    """One case, with each member's class and checks."""

    @property
    def arrangement(self) -> Arrangement | None: ...

    @property
    def classes(self) -> Sequence[SectionClass]: ...

    @property
    def reports(self) -> Sequence[MemberReport]: ...


def worst_reports(cases: Sequence[Tried]) -> list[MemberReport]:
    """Return each member's worst checks in any of the cases, each with its arrangement."""

    def labelled(report: MemberReport, arrangement: Arrangement | None) -> MemberReport:
        if arrangement is None:
            return report
        return replace(report, checks=[c._replace(arrangement=arrangement) for c in report.checks])

    return [
        merged(labelled(case.reports[member], case.arrangement) for case in cases)
        for member in range(len(cases[0].reports))
    ]
