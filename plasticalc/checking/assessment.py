"""The outcome of the check of one combination, with nothing left to work out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from plasticalc.checking.advice import Advice
from plasticalc.checking.cautions import by_reason
from plasticalc.checking.findings import Findings
from plasticalc.checking.sections.demands import ForceExtremes
from plasticalc.codes.assumptions import AssumptionPolicy, Premise
from plasticalc.codes.base import Code
from plasticalc.codes.checks import Check, Kind, Status, deciding, worst_of
from plasticalc.codes.members.member_check import MemberClasses, member_classes
from plasticalc.codes.members.reliance import Reliance
from plasticalc.frames.limit.collapse import Collapse
from plasticalc.frames.varying.governing import Governing
from plasticalc.notices import Notice


class MemberAssessment(NamedTuple):
    """One member's verdict.

    Attributes:
        check: Its worst check. If it has hinged, the frame's strength stands for its own.
        classes: Its classes under its greatest forces.
    """

    check: Check | None
    utilisation: float
    classes: MemberClasses
    is_complete: bool = True


@dataclass(frozen=True)
class Assessment:
    """The findings, what they rely on, and the advice.

    Attributes:
        collapse: The collapse on design strengths, and `mechanism` its mechanism. They are
            None if one screen would not show them.
        panels: The worst check of each web panel that passes. One that fails is relied on.
        uplifts: The force with which each support must hold the structure down, by node.
        equilibrium_uplifts: The same, with the dead load factored for static equilibrium.
    """

    findings: Findings
    collapse: Governing | None
    mechanism: Collapse | None
    members: Sequence[MemberAssessment]
    panels: Sequence[Check]
    reliances: Sequence[Reliance]
    premises: Sequence[Premise]
    notices: Sequence[Notice]
    uplifts: Mapping[int, float]
    equilibrium_uplifts: Mapping[int, float]
    advice: Advice

    @property
    def not_checked(self) -> list[str]:
        """Return what was not checked, with the members that it concerns."""
        findings = self.findings
        of_members = by_reason(findings.structure, (m.not_checked for m in findings.members))
        return [*dict.fromkeys(findings.frame.not_checked), *(gap.text() for gap in of_members)]

    def status(self, policy: AssumptionPolicy) -> Status:
        worst = worst_of(self.findings.deciding)
        return policy.status(worst, self.not_checked, self.reliances)


def assess_member(code: Code, findings: Findings, index: int) -> MemberAssessment:
    """Return the verdict on one member, over all the cases."""
    report = findings.members[index]
    checks = deciding(report.checks, report.conditions)
    if any(index in case.forces.hinges for case in findings.cases):
        checks += (c for c in findings.frame.checks if c.kind is not Kind.FRAME_BUCKLING)
    check = worst_of(checks)
    if report.ceiling > (check.utilisation if check else 0.0):  # so it will not be shown
        use = check.utilisation if check else 0.0
        return MemberAssessment(check, use, MemberClasses(), is_complete=not report.not_checked)
    extremes = [case.forces.demands.greatest(index) for case in findings.cases]
    greatest = ForceExtremes(*map(max, zip(*extremes, strict=True)))
    classes = member_classes(
        code,
        findings.structure.members[index].capacity.section,
        moments=(greatest.sagging, -greatest.hogging),
        compression=greatest.compression,
    )
    use = check.utilisation if check else greatest.combined
    return MemberAssessment(check, use, classes, is_complete=not report.not_checked)
