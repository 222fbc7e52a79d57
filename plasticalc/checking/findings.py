"""All the checks of one combination. A design's search needs no more than this."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

from plasticalc.checking.analysis.arrangements import arrange
from plasticalc.checking.analysis.collapse import carries_more
from plasticalc.checking.cases import CasePlan, CheckedCases, check_cases, gathered, plan_cases
from plasticalc.checking.run import CheckRun
from plasticalc.checking.whole_frame import (
    FrameChecks,
    check_frame,
    check_stability_alone,
    find_collapse,
)
from plasticalc.codes.checks import Check, deciding
from plasticalc.frames.model.loads import Action
from plasticalc.frames.model.structure import Structure


@dataclass(frozen=True)
class Findings(CheckedCases):
    """The checked cases, with the checks of the whole frame."""

    frame: FrameChecks

    @classmethod
    def of(cls, checked: CheckedCases, frame: FrameChecks) -> "Findings":
        shared = {field.name: getattr(checked, field.name) for field in fields(CheckedCases)}
        return cls(**shared, frame=frame)

    @property
    def checks(self) -> list[Check]:
        return [*self.frame.checks, *(check for member in self.members for check in member.checks)]

    @property
    def conditions(self) -> list[Check]:
        of_members = (check for member in self.members for check in member.conditions)
        return [*self.frame.conditions, *of_members]

    @property
    def deciding(self) -> list[Check]:
        return deciding(self.checks, self.conditions)

    @property
    def fails(self) -> bool:
        return any(check.fails for check in self.deciding)

    @property
    def gaps(self) -> set[str]:
        """Return what was not checked, without naming any member."""
        of_members = (gap for member in self.members for gap in member.not_checked)
        return {*self.frame.not_checked, *of_members}


def _is_elastic(checked: CheckedCases) -> bool:
    """Return whether each case is within every member's strength."""
    has_gaps = any(case.not_checked for case in checked.cases)
    has_gaps |= any(member.not_checked for member in checked.members)
    return not (checked.hinges or checked.hinge_faults or has_gaps)


def _until_failure(run: CheckRun, plan: CasePlan) -> Findings:
    cases = []
    for case in check_cases(run, plan):
        cases.append(case)
        if case.fails:
            break
    checked = gathered(plan, cases)
    # By the static theorem an elastic frame cannot collapse, unless in some other arrangement.
    if cases[-1].fails or (_is_elastic(checked) and plan.collapse is None):
        return Findings.of(checked, check_stability_alone(run.code, checked))
    return Findings.of(checked, check_frame(run.code, checked, find_collapse(checked)))


def find_until_failure(run: CheckRun, structure: Structure, actions: Sequence[Action]) -> Findings:
    """Return just enough findings to tell whether a structure passes."""
    return _until_failure(run, plan_cases(run, structure, actions))


def find_with_more_load(run: CheckRun, before: Findings, added: Sequence[Action]) -> Findings:
    """Return the same with loads added, and with no search for a collapse that is ruled out."""
    structure, actions = before.structure, [*before.actions, *added]
    collapse = before.plan.collapse
    if collapse is None or not carries_more(collapse, added):
        return find_until_failure(run, structure, actions)
    arrangements = arrange(structure, actions, run.shortcuts)
    first = [*filter(None, [collapse.governing.arrangement]), *arrangements.first]
    return _until_failure(run, CasePlan(replace(arrangements, first=first), None))
