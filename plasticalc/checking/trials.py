"""Stage 6: what the pass of a structure relies on.

One trial has everything that the model leaves unsaid at its worst. If that passes, nothing is
relied on. Otherwise, further trials find which assumptions decide it, alone or together.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import combinations
from typing import NamedTuple

from plasticalc.checking.analysis.tried import worst_reports
from plasticalc.checking.cases import CheckedCase
from plasticalc.checking.cautions import lifted_supports
from plasticalc.checking.findings import Findings, find_until_failure, find_with_more_load
from plasticalc.checking.panels import worst_panels
from plasticalc.checking.rechecking import recheck_cases
from plasticalc.checking.run import CheckRun
from plasticalc.checking.unsaid import assumed_of_the_frame, structure_without, unsaid_loads
from plasticalc.checking.webs import unstiffened_webs
from plasticalc.codes.assumptions import Assumption, deciding_sets
from plasticalc.codes.base import Code
from plasticalc.codes.checks import Check, MemberReport, worst_of
from plasticalc.codes.members.net_section import rupture_if_holed
from plasticalc.codes.members.reliance import Reliance
from plasticalc.errors import PlasticalcError
from plasticalc.frames.elastic.lateral_supports import unsaid_holds

Kinds = frozenset[Assumption]
_FALLS_OVER = 100.0  # a ratio above this is that of a mechanism, and means nothing
_IN_THE_PLANE = (Assumption.SELF_WEIGHT, Assumption.GUIDE)  # these change the forces
_CAN_TOPPLE = {Assumption.JOINT, Assumption.GUIDE}
_OF_DETAILS = (Assumption.NET_SECTION, Assumption.BEARING, Assumption.PANEL)


class _Failure(NamedTuple):
    """What fails in a trial. It has no checks if something could no longer be checked.

    Attributes:
        nodes: Where a detail fails.
    """

    checks: Sequence[Check] = ()
    members: Sequence[str] = ()
    nodes: Sequence[int] = ()


def _names(checks: Iterable[Check]) -> list[str]:
    return list(dict.fromkeys(check.member for check in checks if check.member))


def _members_failing(findings: Findings, reports: Mapping[int, MemberReport]) -> _Failure | None:
    checks, names = [], []
    for index, after in reports.items():
        member, before = findings.structure.members[index], findings.members[index]
        if after.worst and after.fails:
            checks.append(after.worst)
        if after.fails or set(after.not_checked) - set(before.not_checked):
            names.append(member.name)
    return _Failure(checks, names) if names else None


class _TriedFrame:
    """The frame in one trial. Its cases are checked only as far as they are asked for."""

    def __init__(
        self, findings: Findings, cases: Iterable[CheckedCase], known: _Failure | None = None
    ) -> None:
        """`known` is a failure that its members' reports may not show."""
        self._findings, self._waiting, self._known = findings, iter(cases), known
        self._failed = known is not None
        self.cases: list[CheckedCase] = []

    def _go_on(self, least: int) -> None:
        """Check cases until one has failed, and at least so many have been checked."""
        while not (self._failed and len(self.cases) >= least):
            if (case := next(self._waiting, None)) is None:
                return
            self.cases.append(case)
            self._failed |= _members_failing(self._findings, case.reports) is not None

    def failure(self, in_full: bool) -> _Failure | None:
        """Return what fails in the first case that does, and `in_full` in the typical ones too."""
        findings = self._findings
        typical = {findings.worst_case.arrangement, *findings.plan.arrangements.typical}
        self._go_on(sum(case.arrangement in typical for case in findings.cases) if in_full else 1)
        if self._known or not self._failed:
            return self._known
        return _members_failing(findings, dict(enumerate(worst_reports(self.cases))))


def _net_sections(code: Code, cases: Sequence[CheckedCase]) -> Iterator[tuple[int | None, Check]]:
    for index, member in enumerate(cases[0].lateral.structure.members):
        tension = max(case.forces.demands.greatest(index).tension for case in cases)
        section = member.capacity.section
        if section and (check := rupture_if_holed(code, section, tension)):
            yield None, check._replace(member=member.name)


def _bearings(code: Code, cases: Sequence[CheckedCase]) -> Iterator[tuple[int | None, Check]]:
    for case in cases:
        yield from unstiffened_webs(code, case.lateral, case.analysis)


_DETAILS: dict[
    Assumption, Callable[[Code, Sequence[CheckedCase]], Iterable[tuple[int | None, Check]]]
] = {
    Assumption.NET_SECTION: _net_sections,
    Assumption.BEARING: _bearings,
    Assumption.PANEL: worst_panels,
}


class _Trials:
    """The trials of one combination. Each is made once."""

    def __init__(self, run: CheckRun, findings: Findings) -> None:
        self._run, self._findings = run.for_failures(), findings
        self._structure = findings.structure
        self._forces = cache(self._with_other_forces)
        self._frame, self._detail = cache(self._tried_frame), cache(self._tried_detail)

    def _with_other_forces(self, kinds: Kinds) -> Findings | None:
        """Return the findings without the assumptions that change the forces, if there are any."""
        findings, run = self._findings, self._run
        if not kinds:
            return findings
        added = unsaid_loads(run.code, kinds)
        try:
            if Assumption.GUIDE not in kinds:
                return find_with_more_load(run, findings, added)
            structure = structure_without(findings, kinds)
            return find_until_failure(run, structure, [*findings.actions, *added])
        except PlasticalcError:
            return None

    def _tried_frame(self, kinds: Kinds) -> _TriedFrame:
        findings, out_of_plane = self._findings, kinds.difference(_IN_THE_PLANE)
        again = self._forces(kinds.intersection(_IN_THE_PLANE))
        if again is None:
            return _TriedFrame(findings, (), _Failure())
        if failing := [check for check in again.deciding if check.fails]:
            return _TriedFrame(findings, again.cases, _Failure(failing, _names(failing)))
        if set(again.frame.not_checked) - set(findings.frame.not_checked):
            return _TriedFrame(findings, again.cases, _Failure())
        if not out_of_plane:
            return _TriedFrame(findings, again.cases)
        run = replace(self._run, loads_on_top=Assumption.LOAD_HEIGHT in kinds)
        structure = structure_without(again, out_of_plane)
        return _TriedFrame(findings, recheck_cases(run, again, structure))

    def _tried_detail(self, kind: Assumption, of_the_frame: Kinds) -> _Failure | None:
        frame = self._frame(of_the_frame)
        frame.failure(in_full=True)
        tried = _DETAILS[kind](self._run.code, frame.cases)
        failing = [(node, check) for node, check in tried if check.fails]
        if not failing:
            return None
        nodes, checks = zip(*failing, strict=True)
        return _Failure(checks, _names(checks), sorted({k for k in nodes if k is not None}))

    def _under_one_loading(self, kinds: Kinds, in_full: bool) -> _Failure | None:
        of_the_frame = kinds.difference(_OF_DETAILS)
        if (failure := self._frame(of_the_frame).failure(in_full)) is not None:
            return failure
        for kind in _OF_DETAILS:
            # Restraint changes only whether a web can sway.
            relevant = of_the_frame
            if kind is not Assumption.BEARING:
                relevant = of_the_frame.intersection(_IN_THE_PLANE)
            if kind in kinds and (failure := self._detail(kind, relevant)) is not None:
                return failure
        return None

    def failure(self, kinds: Kinds, in_full: bool) -> _Failure | None:
        """Return what fails without these assumptions, if anything does.

        Self-weight can help, as against uplift. So each change of the forces is tried both ways.
        """
        changes = [kind for kind in _IN_THE_PLANE if kind in kinds]
        for count in range(len(changes) + 1):
            for some in combinations(changes, count):
                failure = self._under_one_loading(kinds.difference(changes).union(some), in_full)
                if failure is not None:
                    return failure
        return None

    def _silent_members(self, failing: Sequence[str]) -> list[str]:
        """Return those with no restraints among the members that fail, or else among them all."""
        silent = [m.name for m in self._structure.members if m.is_silent_on_restraint]
        return [name for name in silent if name in failing] or silent

    def reliance(self, kind: Assumption, kinds: Kinds) -> Reliance:
        """Return the reliance on one of a set of assumptions that it fails without."""
        failure = self.failure(kinds, in_full=True)
        assert failure is not None
        members, nodes, check = failure.members, failure.nodes, worst_of(failure.checks)
        if kind is Assumption.RESTRAINT:
            members = self._silent_members(members)
        elif kind is Assumption.JOINT:
            nodes = sorted(unsaid_holds(self._structure))
        elif kind is Assumption.GUIDE:
            nodes = lifted_supports(self._findings)
        if check and check.utilisation > _FALLS_OVER and kinds & _CAN_TOPPLE:
            check = None
        names = [self._structure.nodes[node].name for node in nodes]
        others = [other for other in Assumption if other in kinds and other is not kind]
        return Reliance(kind, members, check, names, together=others)


def try_assumptions(
    run: CheckRun, findings: Findings, to_test: Collection[Assumption]
) -> list[Reliance]:
    """Return each assumption without which the structure would fail. One that fails has none."""
    if not to_test or findings.fails:
        return []
    trials = _Trials(run, findings)

    def fails(kinds: Kinds) -> bool:
        return trials.failure(kinds, in_full=False) is not None

    # A detail is quick to try, and most often decides alone. The rest may then need one trial.
    details = [kind for kind in _OF_DETAILS if kind in to_test]
    alone = [kind for kind in details if fails(frozenset({kind}))]
    rest = [kind for kind in (*assumed_of_the_frame(findings), *details) if kind in to_test]
    sets = [frozenset({kind}) for kind in alone]
    sets += deciding_sets([kind for kind in rest if kind not in alone], fails)
    set_of = {kind: kinds for kinds in sets for kind in kinds}
    return [trials.reliance(kind, set_of[kind]) for kind in Assumption if kind in set_of]
