"""Whether one design is adequate, and if not, what that says about the others."""

import math
import time
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import cached_property, partial
from typing import NamedTuple

from plasticalc.codes.assumptions import Assumption
from plasticalc.codes.base import Code
from plasticalc.codes.checks import Check, Kind, NotCoveredError
from plasticalc.codes.shapes.description import girders_of
from plasticalc.codes.structure.cases import DesignCase
from plasticalc.codes.structure.check import StructureReport, check_structure
from plasticalc.codes.structure.trials import reliances
from plasticalc.errors import NeverCollapsesError, NoAnswerError
from plasticalc.frames.limit.collapse import Collapse, explain, find_limit
from plasticalc.frames.model.loads import Action
from plasticalc.frames.model.structure import MemberEnd, Structure
from plasticalc.frames.statics.equilibrium import YieldPlace
from plasticalc.frames.statics.motion import Motion
from plasticalc.frames.varying.governing import governing_limit
from plasticalc.numerics.tolerances import ADEQUATE
from plasticalc.sections.section import Section
from plasticalc.sizing.problem import Choice, DesignProblem, Flows, Linear, Yielding

_MOST_TAKEN_UP = 2  # of the combinations that were set aside, when a design fails under them
_MARGIN = 1e-5  # a rival mechanism must be above the chosen one, not level with it
_STIFFNESS = {Kind.DEFLECTION, Kind.SWAY, Kind.FRAME_BUCKLING, Kind.ULTIMATE}


class Fault(NamedTuple):
    """This is an elastic member that yields, and the cut that would keep it elastic."""

    member: int
    cut: Linear


def _bases(structure: Structure, elastic: frozenset[int]) -> dict[int, MemberEnd]:
    """Return each fixed support under one elastic member, and that member's end."""
    ends = structure.rigid_ends()
    return {
        node: ends[node][0]
        for node, support in structure.supports.items()
        if support.rz and len(ends[node]) == 1 and ends[node][0][0] in elastic
    }


def stray_hinges(collapse: Collapse, elastic: frozenset[int]) -> list[int]:
    """Return the elastic members that yield other than at a fixed base."""
    structure = collapse.limit.structure
    bases = _bases(structure, elastic)
    return [
        hinge.member
        for hinge in collapse.hinges
        if hinge.member in elastic
        and hinge.place is YieldPlace.SECTION
        and not (hinge.rotation and structure.node_at(hinge.member, hinge.at) in bases)
    ]


def _preselected(
    structure: Structure, actions: Sequence[Action], elastic: frozenset[int], axial: bool
) -> tuple[Motion, Flows]:
    """Return the mechanism when elastic members cannot yield. Each base yields in its member's
    stead.
    """
    supports, stand_ins = dict(structure.supports), {}
    for node, (member, end) in _bases(structure, elastic).items():
        at = end * structure.length(member)
        if (mp := structure.capacity_at(member, at).mp) < supports[node].mp:
            supports[node], stand_ins[node] = supports[node]._replace(mp=mp), (member, at)
    kept = structure.never_yielding(elastic)
    try:
        motion = find_limit(kept._replace(supports=supports), actions, axial).motion
    except NoAnswerError as fault:
        raise NoAnswerError(f"with the elastic members kept elastic, {fault}") from None
    links = motion.spans.statics.link_forces
    at_bases = {
        f: links[f.joint].node
        for f in motion.flows
        if f.joint in links and links[f.joint].node in stand_ins
    }
    others = Flows.of(
        Motion(motion.spans, motion.displacements, [f for f in motion.flows if f not in at_bases])
    )
    in_members = [Yielding(*stand_ins[node], 0.0, flow.rotation) for flow, node in at_bases.items()]
    return motion, others._replace(sections=[*others.sections, *in_members])


def _factor(
    problem: DesignProblem,
    choice: Choice,
    mechanism: tuple[Motion, Flows],
    actions: Sequence[Action],
    overstrong: bool,
) -> Linear:
    """Return the mechanism's load factor, with the weight of the scaled self-weight
    held as it is.
    """
    motion, flows = mechanism
    constant = problem.work(motion, [action for action in actions if action.constant])
    scaled = problem.work(motion, [action for action in actions if not action.constant])
    net = problem.dissipation(flows, overstrong).plus(constant, -1.0)
    return net.over(scaled.at(problem.vector(choice)))


def _stronger(structure: Structure, times: Mapping[int, float]) -> Structure:
    return structure.with_capacities(
        member.capacity.stronger(times.get(index, 1.0))
        for index, member in enumerate(structure.members)
    )


def hierarchy_faults(problem: DesignProblem, choice: Choice) -> Iterator[Fault]:
    """Yield a fault for each combination whose mechanism is not the chosen one.

    It must hold both at overstrength and at plain strength.
    """
    assert problem.hierarchy
    elastic, overstrengths = problem.hierarchy
    # Where an elastic member ties with its neighbour, the hinge must show in the elastic one.
    plain = _stronger(problem.factored(choice), dict.fromkeys(elastic, 1 - _MARGIN / 10))
    strong = _stronger(plain, overstrengths)
    for combination in problem.combinations:
        for structure in (strong, plain) if overstrengths else (plain,):
            limit, actions, _, _ = governing_limit(structure, combination, problem.axial)
            if strays := stray_hinges(rival := explain(limit), elastic):
                mechanisms = (
                    (rival.motion, Flows.of(rival.motion)),
                    _preselected(structure, actions, elastic, problem.axial),
                )
                of_rival, of_chosen = (
                    _factor(problem, choice, mechanism, actions, structure is strong)
                    for mechanism in mechanisms
                )
                yield Fault(strays[0], of_rival.plus(of_chosen, -1 - _MARGIN))
                break


class Verdict(NamedTuple):
    """`reason` is empty for an adequate design."""

    reason: str = ""
    cuts: tuple[Linear, ...] = ()
    factor: float = 1.0  # roughly, the share of the loads that it could carry
    blamed: frozenset[int] = frozenset()  # members, for a fault that is not collapse
    is_flexible: bool = False  # it needs stiffness, and not strength
    reports: Sequence[StructureReport] = ()  # as far as the combinations were checked

    @property
    def cases(self) -> list[DesignCase]:
        return [case for report in self.reports for case in report.cases]

    @property
    def utilisation(self) -> float:
        checks = (check for report in self.reports for check in report.deciding)
        return max((check.utilisation for check in checks), default=math.inf)

    @property
    def hinged(self) -> frozenset[int]:
        """Return the members that yield by the design loads."""
        return frozenset(h.member for case in self.cases for h in case.settled.state.hinges)


def collapse_verdict(
    problem: DesignProblem, choice: Choice, actions: Sequence[Action] | None = None
) -> Verdict | None:
    """Return the verdict on a design that collapses, to first order, or None if it does not."""
    failing = [
        governing
        for governing in problem.limits(choice, actions)
        if governing.load_factor * ADEQUATE < 1
    ]
    if not failing:
        return None
    worst = min(failing, key=lambda governing: governing.load_factor)
    # A bound that is not proved rules out this design, but says nothing of the others.
    proved = [governing for governing in failing if governing.limit.load_factor * ADEQUATE < 1]
    cuts = tuple(problem.reserve(governing.limit.motion, governing.actions) for governing in proved)
    reason = (
        f"{'collapses' if proved else 'may collapse'} at a load factor of {worst.load_factor:.4g}"
    )
    everyone = frozenset(() if cuts else range(len(problem.structure.members)))
    return Verdict(reason, cuts, worst.load_factor, everyone)


def _hierarchy_verdict(problem: DesignProblem, choice: Choice) -> Verdict | None:
    if not (problem.hierarchy and (faults := list(hierarchy_faults(problem, choice)))):
        return None
    return Verdict(
        reason=f"the elastic member {problem.structure.members[faults[0].member].name} would yield",
        cuts=tuple(fault.cut for fault in faults),
        blamed=frozenset(fault.member for fault in faults),
    )


def _failure(structure: Structure, checks: Sequence[Check], under: str = "") -> Verdict | None:
    if not (failing := [check for check in checks if check.fails]):
        return None
    worst = max(failing, key=lambda check: check.utilisation)
    names = {check.member for check in failing if check.kind is not Kind.SWAY} - {None}
    members = [k for k, member in enumerate(structure.members) if member.name in names or not names]
    where = f" in {worst.member}" if worst.member else ""
    return Verdict(
        reason=(
            f"{worst.name}{where} is at {max(worst.utilisation, 1.001):.4g} "
            f"({under or worst.clause})"
        ),
        factor=1 / worst.utilisation if worst.kind in _STIFFNESS else 1.0,
        blamed=frozenset(members),
        is_flexible=worst.kind in _STIFFNESS,
    )


class OutOfTimeError(Exception):
    """The time limit has passed."""


class Clock:
    """A limit of 0 asks for the first adequate design, however long that takes."""

    def __init__(self, limit: float = math.inf) -> None:
        self.limit = limit
        self._end = self.deadline = time.monotonic() + limit  # `deadline` ends the lightening

    def keep_back(self, share: float) -> None:
        """Keep a share of the time for confirming the design."""
        self.deadline = self._end - share * self.limit

    @property
    def is_late(self) -> bool:
        return time.monotonic() > self.deadline

    @property
    def must_stop(self) -> bool:
        return bool(self.limit) and time.monotonic() > self._end

    def check(self) -> None:
        if self.must_stop:
            raise OutOfTimeError


class Judge:
    """This remembers its verdicts, and tries first the combination that last failed."""

    def __init__(
        self,
        problem: DesignProblem,
        avoided: Collection[Assumption] = (),
        clock: Clock | None = None,
    ) -> None:
        """A design that relies on one of the `avoided` assumptions is not adequate."""
        self._problem, self._avoided = problem, avoided
        self.clock = clock or Clock()
        self.verdicts: dict[Choice, Verdict] = {}
        self.confirmed: dict[Choice, Verdict] = {}  # adequate under every combination
        self.latest: Choice | None = None  # the last design that it was asked about

    def _service_verdict(self, choice: Choice) -> Verdict | None:
        for entry in self._problem.service:
            from plasticalc.codes.structure.serviceability import (
                check_service,
                shear_reliance,
            )  # with SciPy

            report = check_service(built := self._problem.built(choice), entry)
            if verdict := _failure(built, [*report.checks, *report.conditions], entry.name):
                return verdict
            is_avoided = Assumption.SHEAR_STRAIN in self._avoided
            if is_avoided and (found := shear_reliance(built, entry, report)) and found.check:
                return _failure(built, [found.check], f"{entry.name}, with shear strain")
        return None

    @cached_property
    def _unavoidable_gaps(self) -> set[str]:
        """Return what is not checked even in the strongest design."""
        problem, code = self._problem, self._problem.code
        assert code
        built = problem.built(strongest(problem, allowed_options(problem)))
        reports = (
            check_structure(code, built, combination, quickly=True)
            for combination in problem.every_combination
        )
        return {gap for report in reports for gap in report.gap_reasons}

    def _reliance_verdict(self, report: StructureReport) -> Verdict | None:
        """One with no ratio is left to the result to name, since no steel would cure it."""
        for reliance in reliances(report, self._avoided):
            if reliance.check:
                named = enumerate(report.structure.members)
                blamed = (k for k, m in named if m.name in reliance.members or not reliance.members)
                return Verdict(reliance.failure, blamed=frozenset(blamed))
        return None

    def of(self, problem: DesignProblem) -> "Judge":
        """Return a judge of another problem, with the same rules and the same clock."""
        return Judge(problem, self._avoided, self.clock)

    def _under(self, choice: Choice, actions: Sequence[Action]) -> Verdict:
        """Return the verdict of the code under one combination."""
        self.clock.check()
        problem, built = self._problem, self._problem.built(choice)
        assert problem.code
        try:
            report = check_structure(problem.code, built, actions, quickly=True)
        except NeverCollapsesError:
            return Verdict()
        except NoAnswerError as error:
            everyone = frozenset(range(len(built.members)))
            return collapse_verdict(problem, choice, actions) or Verdict(
                str(error), blamed=everyone
            )
        verdict = _failure(built, report.deciding) or self._gap_verdict(report)
        if verdict := verdict or self._reliance_verdict(report):
            verdict = collapse_verdict(problem, choice, actions) or verdict
        return (verdict or Verdict())._replace(reports=[report])

    def _gap_verdict(self, report: StructureReport) -> Verdict | None:
        if not (report.gap_reasons and (gaps := report.gap_reasons - self._unavoidable_gaps)):
            return None
        members = [k for k, member in enumerate(report.members) if gaps & {*member.not_checked}]
        blamed = frozenset(members or range(len(report.members)))
        return Verdict(f"not checked: {min(gaps)}", blamed=blamed)

    def _code_verdict(self, choice: Choice) -> Verdict:
        suspects, reports = self._problem.combinations, list[StructureReport]()
        for number, actions in enumerate(suspects):
            verdict = self._under(choice, actions)
            reports += verdict.reports
            if verdict.reason:
                suspects.insert(0, suspects.pop(number))
                return verdict._replace(reports=reports)
        return Verdict(reports=reports)

    def confirm(self, choice: Choice, elastic: bool = False) -> bool:
        """Return whether an adequate design is so under the combinations that were set aside too.

        If it is not, the worst of those join the search, and every earlier pass is forgotten.
        """
        problem = self._problem
        if (known := self.confirmed.get(choice)) and not (elastic and known.hinged):
            return True
        verdicts = [(self._under(choice, actions), actions) for actions in problem.set_aside]
        faults = [pair for pair in verdicts if pair[0].reason or (elastic and pair[0].hinged)]
        if not any(verdict.reason for verdict, _ in verdicts):
            reports = [report for verdict, _ in verdicts for report in verdict.reports]
            self.confirmed[choice] = Verdict(reports=[*self.verdicts[choice].reports, *reports])
        if not faults:
            return True
        faults.sort(key=lambda pair: -pair[0].utilisation)
        problem.combinations[:0] = [actions for _, actions in faults[:_MOST_TAKEN_UP]]
        self.verdicts = {c: verdict for c, verdict in self.verdicts.items() if verdict.reason}
        self.verdicts |= self.confirmed
        if faults[0][0].reason:
            self.verdicts[choice] = faults[0][0]
        return False

    def passes_but_for_the_code(self, choice: Choice) -> bool:
        """Return whether a design meets all that a check to the code would not look at."""
        problem = self._problem
        collapses = not problem.code and collapse_verdict(problem, choice)
        return not (collapses or _hierarchy_verdict(problem, choice))

    def _verdict(self, choice: Choice, is_bold: bool) -> Verdict:
        problem = self._problem
        code = None if problem.ideal else problem.code
        tests: list[Callable[[Choice], Verdict | None]] = [partial(_hierarchy_verdict, problem)]
        if is_bold or problem.is_determinate or problem.hierarchy or not code:
            tests.insert(0, partial(collapse_verdict, problem))
        tests += [] if problem.ideal else [self._service_verdict]
        if code:
            tests.append(self._code_verdict)
        return next(filter(None, (test(choice) for test in tests)), Verdict())

    def __call__(self, choice: Choice, is_bold: bool = False) -> Verdict:
        """A design that `is_bold` is likely to collapse, which is then tested first."""
        if choice not in self.verdicts:
            self.latest = choice
            self.clock.check()
            self.verdicts[choice] = self._verdict(choice, is_bold)
        return self.verdicts[choice]

    def lightest(self, elastic: bool = False) -> Choice | None:
        """Return the lightest of the adequate designs so far."""
        found = (
            c
            for c, verdict in self.verdicts.items()
            if not (verdict.reason or (elastic and verdict.hinged))
        )
        return min(found, key=lambda choice: (self._problem.cost(choice), choice), default=None)


def _uncovered(code: Code, section: Section) -> str:
    try:
        girders = girders_of(section)
    except NotCoveredError:
        return ""  # the whole family is alike in that
    try:
        for g in girders:
            code.moment(g, code.section_class(g, 0.0))
    except NotCoveredError as gap:
        return f"{gap} is not covered ({code.class_clause})"

    return ""


def unfit_reason(problem: DesignProblem, number: int, option: int) -> str:
    """Return why an option is passed over before any analysis: it could not be fully checked."""
    code, group = problem.code, problem.groups[number]

    sections = {capacity.section for capacity in group.options[option].capacities}
    reasons = (_uncovered(code, section) for section in sections if code and section)
    return next(filter(None, reasons), "")


def allowed_options(problem: DesignProblem) -> list[list[int]]:
    """Return each group's options that the code can check."""
    return [
        [k for k in range(len(group.options)) if not unfit_reason(problem, number, k)]
        for number, group in enumerate(problem.groups)
    ]


def strongest(problem: DesignProblem, allowed: Sequence[Sequence[int]]) -> Choice:
    """Return the design with the greatest Mp in each group."""
    return tuple(
        group.strongest(options) for group, options in zip(problem.groups, allowed, strict=True)
    )
