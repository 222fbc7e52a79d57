"""Stages 1 to 4 together: each case of a combination, analysed and with its members checked."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from plasticalc.checking.analysis.arrangements import (
    ArrangedLoads,
    Arrangements,
    arrange,
    worst_cases,
)
from plasticalc.checking.analysis.collapse import DesignCollapse, collapse_of, in_bending_alone
from plasticalc.checking.analysis.design_cases import DesignCase, FrameStability, is_plain_beam
from plasticalc.checking.analysis.design_state import FormedHinge
from plasticalc.checking.analysis.forces import CaseAnalysis, analyse, as_fallen
from plasticalc.checking.analysis.tried import worst_reports
from plasticalc.checking.lateral.out_of_plane import LateralAnalysis
from plasticalc.checking.lateral.setting import MemberSetting
from plasticalc.checking.members import check_frame_member
from plasticalc.checking.run import CheckRun
from plasticalc.checking.sections.demands import CaseForces
from plasticalc.checking.sections.hinges import class_of
from plasticalc.checking.sections.in_plane import in_plane_supports
from plasticalc.checking.webs import with_web_checks
from plasticalc.codes.base import Code
from plasticalc.codes.checks import MemberReport, SectionClass
from plasticalc.errors import NeverCollapsesError
from plasticalc.frames.model.loads import Action, Arrangement, varies
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.statics.equilibrium import YieldPlace
from plasticalc.frames.statics.segments import Diagrams
from plasticalc.frames.statics.spans import spans_of
from plasticalc.numerics.arrays import Floats
from plasticalc.progress import tracked

_HINGE_PLACES = 20  # along a member; hinges of different cases that share one are listed once


@dataclass(frozen=True)
class CheckedCase:
    """One arrangement with one imperfection, and a report for each member that it was tried for.

    Attributes:
        siblings: The arrangement with each imperfection, whether that was checked or not.
    """

    loads: DesignCase
    siblings: Sequence[DesignCase]
    analysis: CaseAnalysis
    lateral: LateralAnalysis
    reports: Mapping[int, MemberReport]

    @property
    def arrangement(self) -> Arrangement | None:
        return self.loads.arrangement

    @property
    def forces(self) -> CaseForces:
        return self.analysis.forces

    @property
    def diagrams(self) -> Diagrams:
        """Return the forces at the design loads."""
        return self.analysis.state.stages[-1]

    @cached_property
    def classes(self) -> list[SectionClass]:
        return [strength.section_class for strength in self.analysis.strengths]

    @property
    def not_checked(self) -> tuple[str, ...]:
        return *self.loads.stability.not_checked, *self.analysis.not_checked

    @property
    def falls(self) -> bool:
        return not self.analysis.stands or self.loads.stability.critical < 1

    @property
    def fails(self) -> bool:
        return self.falls or any(report.fails for report in self.reports.values())

    @property
    def utilisation(self) -> float:
        return max(report.utilisation for report in self.reports.values())


class CasePlan(NamedTuple):
    """The arrangements to check.

    Attributes:
        collapse: Under loads that vary, the collapse in bending alone. Its arrangement is one.
    """

    arrangements: Arrangements
    collapse: DesignCollapse | None


@dataclass(frozen=True)
class CheckedCases:
    """The cases of one combination that have been checked.

    Attributes:
        members: Each member's worst checks in any of them.
    """

    plan: CasePlan
    cases: Sequence[CheckedCase]
    members: Sequence[MemberReport]

    @property
    def structure(self) -> Structure:
        return self.plan.arrangements.structure

    @property
    def actions(self) -> Sequence[Action]:
        return self.plan.arrangements.actions

    @property
    def is_second_order(self) -> bool:
        return any(case.forces.is_second_order for case in self.cases)

    @cached_property
    def worst_case(self) -> CheckedCase:
        return max(self.cases, key=lambda case: case.utilisation)

    def cases_of(self, member: int) -> list[CheckedCase]:
        """Return those in which a member was checked, the worst for it first."""
        among = (case for case in self.cases if member in case.reports)
        return sorted(among, key=lambda case: -case.reports[member].utilisation)

    @cached_property
    def hinges(self) -> list[FormedHinge]:
        """Return each hinge that the design loads form in any case, once."""
        found: dict[tuple[int, int, YieldPlace], FormedHinge] = {}
        formed = (hinge for case in self.cases for hinge in case.analysis.state.hinges)
        for hinge in sorted(formed, key=lambda hinge: hinge.load_factor):
            near = round(_HINGE_PLACES * hinge.at / self.structure.length(hinge.member))
            found.setdefault((hinge.member, near, hinge.place), hinge)
        return list(found.values())

    @property
    def hinge_faults(self) -> dict[int, str]:
        """Return why each member that may not hinge in some case may not."""
        return {
            index: strength.hinge_fault
            for case in self.cases
            for index, strength in enumerate(case.analysis.strengths)
            if strength.hinge_fault
        }


def plan_cases(run: CheckRun, structure: Structure, actions: Sequence[Action]) -> CasePlan:
    """Return the arrangements to check first."""
    collapse = None
    if varies(actions):
        collapse = collapse_of(in_bending_alone(run.code, structure), actions)
        if screen := run.one_screen:  # axial force and shear can only add to this ratio
            screen.frame_ratio = max(screen.frame_ratio, 1 / collapse.governing.limit.load_factor)
    return CasePlan(arrange(structure, actions, run.shortcuts), collapse)


def design_cases(
    run: CheckRun, structure: Structure, arranged: ArrangedLoads, least: FrameStability
) -> list[DesignCase]:
    """Return one arrangement with each of the code's imperfections in turn.

    `least` has the lowest critical factors of the arrangements before it.
    """
    spans = spans_of(structure, arranged.loads)
    in_plane = in_plane_supports(spans.statics, arranged.loads)
    loads = arranged.loads
    perfect = DesignCase(arranged.arrangement, loads, loads, in_plane, arranged.is_for_all)
    if is_plain_beam(spans):
        return [perfect]
    from plasticalc.checking.analysis.imperfections import with_imperfections  # with SciPy

    return with_imperfections(run, spans, perfect, least)


def _enough(run: CheckRun, structure: Structure, analysis: CaseAnalysis, member: int) -> float:
    """A search among arrangements follows a member whose compression changes its class."""
    if run.is_search:
        unloaded = class_of(run.code, structure.members[member].capacity, 0.0)
        if analysis.strengths[member].section_class > unloaded:
            return 0.0
    return run.enough(member)


def check_members(
    run: CheckRun, lateral: LateralAnalysis, analysis: CaseAnalysis, only: Collection[int]
) -> dict[int, MemberReport]:
    """Return a report for each member, or for `only` these and any other that hinges."""
    reports, every = {}, range(len(analysis.strengths))
    for member in sorted({*(only or every), *analysis.forces.hinges}):
        enough = _enough(run, lateral.structure, analysis, member)
        reports[member] = check_frame_member(run.code, lateral, analysis.forces, member, enough)
        if run.one_screen:
            run.one_screen.note(member, reports[member])
    return with_web_checks(run.code, lateral, analysis, reports)


def _could_fail(run: CheckRun, slight: Floats, cases: Sequence[CheckedCase]) -> bool:
    """Return whether a mode that adds these shares of their strengths could fail any member."""

    def is_near(case: CheckedCase, member: int, ratio: float) -> bool:
        in_section = case.forces.demands.greatest(member).combined
        by_buckling = max(ratio / in_section, 1.0) if in_section else 1.0
        return bool(ratio + run.shortcuts.shortfalls_added * by_buckling * slight[member] > 1)

    for case in cases:
        for member, report in case.reports.items():
            ratio = report.utilisation
            if report.ceiling > ratio and is_near(case, member, report.ceiling):
                in_full = check_frame_member(run.code, case.lateral, case.forces, member)
                ratio = max(ratio, in_full.utilisation)
            if not report.fails and is_near(case, member, ratio):
                return True
    return False


class CaseChecker:
    """The arrangements of one combination. Each is analysed once, whichever members ask for it."""

    def __init__(
        self, run: CheckRun, structure: Structure, known: Iterable[CheckedCase] = ()
    ) -> None:
        """The `known` cases keep their forces."""
        self._run, self._structure = run, structure
        self._known: dict[Arrangement | None, list[CheckedCase]] = {}
        self._least, self._has_fallen = FrameStability(), False
        for case in known:
            self._note(case)

    def _note(self, case: CheckedCase) -> None:
        self._known.setdefault(case.arrangement, []).append(case)
        self._least = self._least.least_with(case.loads.stability)
        self._has_fallen |= case.falls

    def check(self, arranged: ArrangedLoads) -> Iterator[CheckedCase]:
        """Yield the cases of one arrangement."""
        run, structure = self._run, self._structure
        known = self._known.get(arranged.arrangement, [])
        if known := [case for case in known if case.loads.is_for_all or not arranged.is_for_all]:
            siblings = known[0].siblings
        else:
            siblings = design_cases(run, structure, arranged, self._least)
        lateral, cases = run.lateral(structure, arranged.loads), list[CheckedCase]()
        # The frame fails, and a search goes on only for its members. Their forces are first-order.
        analysed = as_fallen if self._has_fallen and run.is_search else analyse
        for loads in tracked(siblings):
            if loads.slight is not None and not _could_fail(run, loads.slight, cases):
                continue
            try:
                analysis = next((case.analysis for case in known if case.loads is loads), None)
                analysis = analysis or analysed(run, structure, loads)
            except NeverCollapsesError:  # here, the loads go straight to the supports
                if arranged.arrangement is None:
                    raise
                continue
            reports = check_members(run, lateral, analysis, arranged.only)
            cases.append(CheckedCase(loads, siblings, analysis, lateral, reports))
            self._note(cases[-1])
            yield cases[-1]


def check_cases(
    run: CheckRun, plan: CasePlan, known: Sequence[CheckedCase] = ()
) -> Iterator[CheckedCase]:
    """Yield the cases one at a time, so that a caller can stop at the first that fails."""
    collapsing = plan.collapse.governing.arrangement if plan.collapse else None
    if plan.arrangements.coverage:
        run = run.among_arrangements()
    checker = CaseChecker(run, plan.arrangements.structure, known)
    also = [collapsing] if collapsing else []
    return worst_cases(plan.arrangements, checker.check, also, run.only_failures)


def gathered(plan: CasePlan, found: Iterable[CheckedCase]) -> CheckedCases:
    """Return the cases together, with each member's worst checks."""
    cases = list(found)
    if not cases:
        raise NeverCollapsesError("the structure can never collapse, in any arrangement")
    return CheckedCases(plan, cases, worst_reports(cases))


def failing_members(code: Code, checked: CheckedCases) -> list[MemberSetting]:
    """Return each member with a section that fails, the worst first, in its own worst case."""
    found = []
    for index, report in enumerate(checked.members):
        if report.fails and checked.structure.members[index].capacity.section:
            case = checked.cases_of(index)[0]
            found.append(MemberSetting(code, case.lateral, case.forces, index))
    return sorted(found, key=lambda setting: -checked.members[setting.number].utilisation)
