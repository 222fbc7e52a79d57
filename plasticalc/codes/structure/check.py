"""A structure under one combination."""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property, lru_cache

import numpy as np

from plasticalc.codes.assumptions import SAMPLED, Premise
from plasticalc.codes.base import Code
from plasticalc.codes.checks import (
    Check,
    Kind,
    MemberReport,
    NotCoveredError,
    Resistance,
    compare,
    deciding,
    merged,
    worst_of,
)
from plasticalc.codes.members.member_check import MemberClasses, member_classes
from plasticalc.codes.shapes.description import girder_of
from plasticalc.codes.structure.arrangements import Arrangements
from plasticalc.codes.structure.cases import DesignCase, cases_of
from plasticalc.codes.structure.design_state import FormedHinge, ultimate_factor
from plasticalc.codes.structure.hinges import (
    HingeSpacing,
    class_of,
    design_capacity,
    greatest_spacing,
    load_states,
    with_partners,
)
from plasticalc.codes.structure.member_checks import SECTION_STRENGTHS, StructureMember
from plasticalc.codes.structure.out_of_plane import BuckledShape
from plasticalc.codes.structure.premises import ANALYSED, structure_premises
from plasticalc.codes.structure.suggested_restraints import SuggestedRestraint
from plasticalc.codes.structure.webs import panel_checks
from plasticalc.codes.terms import given
from plasticalc.errors import NeverCollapsesError, NoAnswerError
from plasticalc.frames.limit.collapse import Collapse, LimitSolution, find_limit
from plasticalc.frames.model.loads import Action, growing, patterns_of, trains_of, varies
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.statics.equilibrium import X, YieldPlace
from plasticalc.frames.varying.governing import Governing, governing_limit
from plasticalc.numerics.highs import SolverError
from plasticalc.wording import Remark

_TOPPLED = 1e-6  # stands for a critical factor of 0, so that the utilisation is still a number
_JUST_SHORT = 0.999  # for a frame that fails only with its constant loads going on first
_LEAST_UPLIFT = 1e-3  # of the greatest reaction


def factor_check(kind: Kind, name: str, symbol: str, factor: float, clause: str) -> Check:
    """Return the check of a factor on the design loads against 1."""
    limit = Resistance(given(symbol, max(factor, _TOPPLED)), clause)
    return compare(kind, name, given("λ_design", 1.0), limit)


def weakest(cases: Sequence[DesignCase]) -> Structure:
    """Return the structure with each member's least design strength in any of the cases."""
    choices = zip(*(case.settled.factored.members for case in cases), strict=True)
    least = (min((m.capacity for m in choice), key=lambda c: (c.mp, c.np)) for choice in choices)
    return cases[0].settled.factored.with_capacities(least)


@lru_cache(maxsize=2)  # under loads that vary, a check asks before its cases and after them
def collapse_of(factored: Structure, actions: tuple[Action, ...]) -> Governing:
    """Return the collapse under all the loads, or under the constant ones alone if that
    is worse.
    """
    every, *constant_only = load_states(actions)
    found = [governing_limit(factored, every, axial=True)]
    for state in constant_only:
        with suppress(NeverCollapsesError):
            found.append(governing_limit(factored, state, axial=True)._replace(arrangement=None))
    return min(found, key=lambda governing: governing.load_factor)


def _readiness(case: DesignCase, limit: LimitSolution) -> tuple[float, float]:
    """Return a key that is lowest for the case that is likeliest to fail first."""
    push = float(limit.spans.statics.to_global(limit.spans.scaled.nodal)[:, X].sum())
    return round(1 / (1 / limit.load_factor + 1 / case.stability.critical), 6), -abs(push)


def ultimate_of(cases: Sequence[DesignCase], collapse: Governing) -> float | None:
    """Return the peak of the deformed frame, in the case that is worst. None if it
    cannot be found.
    """
    if any(case.stability.not_checked for case in cases):
        return None
    critical = min(cases, key=lambda case: case.stability.critical)
    if math.isinf(critical.stability.critical):
        return collapse.load_factor
    if not critical.stability.critical:
        return 0.0

    likely = {critical.arrangement, collapse.arrangement}
    among = [c for c in cases if not c.stands] or [c for c in cases if c.arrangement in likely]
    limits = (
        find_limit(case.settled.factored, load_states(case.actions)[0], axial=True)
        for case in among
    )
    worst, limit = min(zip(among, limits, strict=True), key=lambda pair: _readiness(*pair))
    assert worst.rules
    rules = worst.rules if worst.settled.is_second_order else worst.rules._replace(bow=0.0)
    try:
        found = ultimate_factor(limit, worst.actions, rules, worst.stability.critical)
    except NoAnswerError:
        return None
    return min(found, collapse.load_factor)


def ultimate_check(code: Code, cases: Sequence[DesignCase], ultimate: float | None) -> Check | None:
    """Return the check of the ultimate load. Whatever the peak, every case must stand."""
    if not all(case.stands for case in cases):
        ultimate = min(_JUST_SHORT if ultimate is None else ultimate, _JUST_SHORT)
    if ultimate is None or not any(math.isfinite(case.stability.critical) for case in cases):
        return None
    return factor_check(Kind.ULTIMATE, "ultimate load", "λ_u", ultimate, code.stability_clause)


def needs_shakedown(actions: Sequence[Action], cases: Sequence[DesignCase]) -> bool:
    """Return whether a hinge forms under loads that move or reverse."""
    repeats = trains_of(actions) or any(pattern.least < 0 for pattern in patterns_of(actions))
    return bool(repeats) and any(case.settled.state.hinges for case in cases)


def shakedown_check(
    code: Code, nominal: Structure, factored: Structure, actions: Sequence[Action], collapse: float
) -> Check:
    """Return the check of shakedown on design strengths, with all the loads factored together."""
    from plasticalc.frames.varying.shakedown import find_shakedown

    if nominal.has_one_way_parts:
        raise NotCoveredError("shakedown, in a frame with tension-only bars or supports that lift")
    structure = factored.with_capacities(
        member.capacity._replace(my=plain.capacity.my and plain.capacity.my * code.bending_factor)
        for member, plain in zip(factored.members, nominal.members, strict=True)
    )
    try:
        factor = find_shakedown(structure, [growing(actions)], collapse, axial=True).lower_bound
    except SolverError as error:
        raise NotCoveredError(f"shakedown: {error}") from None
    return factor_check(Kind.SHAKEDOWN, "shakedown", "λ_s", factor, code.analysis_clause)


class StructureReport:
    """The worst of each check over every case, and then the checks of the whole frame."""

    def __init__(
        self,
        code: Code,
        structure: Structure,
        actions: Sequence[Action],
        cases: Sequence[DesignCase],
    ) -> None:
        self.code, self.structure, self.actions, self.cases = code, structure, actions, cases
        self.members = [
            merged([case.labelled(k) for case in cases]) for k in range(len(structure.members))
        ]
        self.critical_factor = min(case.stability.critical for case in cases)
        self.is_sampled = False  # whether its cases are a selection from very many
        self.ultimate_factor: float | None = None
        self.frame_checks: list[Check] = []
        self.frame_conditions: list[Check] = []
        self._gaps = [gap for case in cases for gap in case.not_checked]

    @cached_property
    def collapse(self) -> Governing:
        return collapse_of(weakest(self.cases), tuple(self.actions))

    @cached_property
    def panels(self) -> list[tuple[int, Check]]:
        """Return the worst check of each web panel, by node. No verdict counts one that fails."""
        every = (
            pair
            for case in self.cases
            for pair in panel_checks(self.code, self.structure, case.settled.state.stages[-1])
        )
        return list(dict(sorted(every, key=lambda pair: pair[1].utilisation)).items())

    def uplifts(self) -> dict[str, float]:
        """Return the greatest force with which each support must hold the structure down."""
        reactions = np.array([case.settled.state.reactions[:, :2] for case in self.cases])
        least = _LEAST_UPLIFT * np.abs(reactions).max()
        anchored = (k for k, held in self.structure.supports.items() if not held.compression_only)
        pulls = {node: -float(reactions[:, node, 1].min()) for node in anchored}
        return {self.structure.nodes[k].name: pull for k, pull in pulls.items() if pull > least}

    def _unloaded_supports(self) -> list[str]:
        """Return the supports that can lift off, and carry nothing in some case."""
        reactions = np.array([case.settled.state.reactions[:, :2] for case in self.cases])
        least = _LEAST_UPLIFT * np.abs(reactions).max()
        return [
            self.structure.nodes[node].name
            for node, held in self.structure.supports.items()
            if held.compression_only
            and min(held.along_axes(*pair)[1] for pair in reactions[:, node]) <= least
        ]

    def check_frame(self, with_ultimate: bool) -> None:
        """Check the frame as a whole. Each case must stand, even if no ultimate factor is found."""
        code, factor = self.code, self.collapse.load_factor
        check = factor_check(Kind.COLLAPSE, "collapse", "λ_p", factor, code.analysis_clause)
        self.frame_checks.append(check._replace(arrangement=self.collapse.arrangement))
        self.check_stability(with_ultimate)
        if needs_shakedown(self.actions, self.cases) and factor >= 1:
            with MemberReport(not_checked=self._gaps).unless_uncovered():
                factored, most = self.collapse.limit.structure, self.collapse.limit.load_factor
                self.frame_checks.append(
                    shakedown_check(code, self.structure, factored, self.actions, most)
                )

    def check_stability(self, with_ultimate: bool) -> None:
        code = self.code
        if math.isfinite(critical := self.critical_factor):
            self.frame_checks.append(
                factor_check(
                    Kind.FRAME_BUCKLING, "frame buckling", "α_cr", critical, code.stability_clause
                )
            )
        self.ultimate_factor = ultimate_of(self.cases, self.collapse) if with_ultimate else None
        if ultimate := ultimate_check(code, self.cases, self.ultimate_factor):
            # Where the code is content with first order, it is only a condition to be met.
            checks = self.frame_checks if self.is_second_order else self.frame_conditions
            checks.append(ultimate)

    @property
    def is_second_order(self) -> bool:
        return any(case.settled.is_second_order for case in self.cases)

    @property
    def checks(self) -> list[Check]:
        return [*self.frame_checks, *(check for member in self.members for check in member.checks)]

    @property
    def conditions(self) -> list[Check]:
        return [
            *self.frame_conditions,
            *(check for member in self.members for check in member.conditions),
        ]

    @property
    def deciding(self) -> list[Check]:
        return deciding(self.checks, self.conditions)

    @property
    def worst_case(self) -> DesignCase:
        return max(self.cases, key=lambda case: max(report.utilisation for report in case.reports))

    @property
    def hinges(self) -> list[FormedHinge]:
        """Return each hinge that the design loads form in any case, once."""
        found: dict[tuple[int, int, YieldPlace], FormedHinge] = {}
        formed = (hinge for case in self.cases for hinge in case.settled.state.hinges)
        for hinge in sorted(formed, key=lambda hinge: hinge.load_factor):
            near = round(20 * hinge.at / self.structure.length(hinge.member))
            found.setdefault((hinge.member, near, hinge.place), hinge)
        return list(found.values())

    def _by_reason(self, reasons: Iterable[Iterable[str]]) -> list[Remark]:
        """Return each reason once, followed by the members that have it."""
        names: dict[str, dict[str, None]] = {}
        for member, of_member in zip(self.structure.members, reasons, strict=True):
            for reason in of_member:
                names.setdefault(reason, {})[member.name] = None
        return [Remark(f"{reason}: ", tuple(members)) for reason, members in names.items()]

    @property
    def gap_reasons(self) -> set[str]:
        """Return what was not checked, without the members."""
        return {*self._gaps, *(gap for member in self.members for gap in member.not_checked)}

    @property
    def not_checked(self) -> list[str]:
        return [
            *dict.fromkeys(self._gaps),
            *map(str, self._by_reason(member.not_checked for member in self.members)),
        ]

    def premises(self) -> list[Premise]:
        """Return what the check takes for granted."""
        of_members = dict.fromkeys(line for report in self.members for line in report.assumptions)
        hinged = {hinge.member for hinge in self.hinges}
        return [
            *self.code.premises(self.checks),
            *map(Premise, of_members),
            Premise(ANALYSED, applies=any(check.basis for check in self.checks)),
            *structure_premises(self.structure, self.actions, hinged),
            *([Premise(SAMPLED)] if self.is_sampled else []),
        ]

    def warnings(self) -> Iterator[Remark]:
        members = self.structure.members
        yield from map(Remark, self.collapse.limit.warnings)
        if lifted := self._unloaded_supports():
            yield Remark(
                "the support at ",
                tuple(lifted),
                " lifts off, but is still taken to hold the frame sideways and against twist, so "
                "it needs a guide",
            )
        yield from self._by_reason(member.warnings for member in self.members)
        checked = (member for case in self.cases for member in case.settled.members)
        braced = {member.setting.number for member in checked if member.is_assumed_braced}
        if braced:
            yield Remark(
                "",
                tuple(members[k].name for k in sorted(braced)),
                ": taken as fully braced out of the plane, since no restraints are given and the "
                "compression is below 5% of the squash load",
            )
        faults = {k: fault for case in self.cases for k, fault in case.settled.hinge_faults.items()}
        for index, fault in faults.items():
            failing = {check.kind for check in self.members[index].checks if check.fails}
            if failing & {*SECTION_STRENGTHS, Kind.HAUNCH}:
                name = members[index].name
                yield Remark(f"{name} is checked as elastic, and may not hinge: {fault}")
        at_joints = (hinge for hinge in self.hinges if hinge.place is not YieldPlace.SECTION)
        if joints := dict.fromkeys(members[hinge.member].name for hinge in at_joints):
            yield Remark(
                "a connection or support of ",
                tuple(joints),
                " yields under the design loads, and must be detailed to rotate",
            )

    def classes(self, index: int) -> MemberClasses:
        """Return a member's class under its greatest forces."""
        forces = [case.settled.demands.greatest(index) for case in self.cases]
        sagging, hogging = max(f.sagging for f in forces), max(f.hogging for f in forces)
        return member_classes(
            self.code,
            self.structure.members[index].capacity.section,
            moments=(sagging, -hogging),
            compression=max(f.compression for f in forces),
        )

    def governing_check(self, index: int) -> Check | None:
        """Return one member's worst check. If it has hinged, the frame's strength stands for its
        own.
        """
        report = self.members[index]
        checks = deciding(report.checks, report.conditions)
        if any(index in case.settled.hinges for case in self.cases):
            checks += [
                check for check in self.frame_checks if check.kind is not Kind.FRAME_BUCKLING
            ]
        return worst_of(checks)

    def member_use(self, index: int) -> float:
        if check := self.governing_check(index):
            return check.utilisation
        return max(case.settled.demands.greatest(index).combined for case in self.cases)

    def _failing(self) -> list[StructureMember]:
        """Return each member that fails, the worst first, in the case in which it is worst."""
        found = []
        for index, report in enumerate(self.members):
            if report.fails:
                uses = [case.reports[index].utilisation for case in self.cases]
                found.append(self.cases[uses.index(max(uses))].settled.members[index])
        return sorted(found, key=lambda member: -self.members[member.setting.number].utilisation)

    def suggested_restraints(self) -> list[SuggestedRestraint]:
        """Return the restraints that would make the failing members pass."""
        suggested: list[SuggestedRestraint] = []
        for member in self._failing():
            suggested += member.suggested_restraints(suggested)
        return suggested

    def buckled_shape(self) -> BuckledShape | None:
        """Return that of the worst member that fails by buckling out of the plane."""
        return next(filter(None, (member.buckled_shape() for member in self._failing())), None)

    def mechanism_restraints(self, collapse: Collapse) -> Iterator[HingeSpacing]:
        """Yield the spacing that each hinge of the collapse mechanism would need."""
        field, factored = collapse.limit.field, collapse.limit.structure
        hinges = (h for h in collapse.hinges if h.rotation and h.place is YieldPlace.SECTION)
        places = (place for h in hinges for place in with_partners(factored, field, h.member, h.at))
        for index, at in dict.fromkeys(places):
            compression = max(
                case.settled.members[index].setting.compression for case in self.cases
            )
            with suppress(NotCoveredError):
                if section := factored.members[index].capacity.section:
                    g = girder_of(section, field.moment(index, at) >= 0)
                    yield greatest_spacing(self.code, g, compression, field, index, at)


def _first_to_collapse(code: Code, structure: Structure, actions: Sequence[Action]) -> Governing:
    capacities = (
        design_capacity(code, m.capacity, class_of(code, m.capacity, 0), 0.0)
        for m in structure.members
    )
    return collapse_of(structure.with_capacities(capacities), tuple(actions))


def check_structure(
    code: Code, structure: Structure, actions: Sequence[Action], quickly: bool = False
) -> StructureReport:
    """Check a structure under one combination. `quickly` stops at the first case that fails."""
    also = _first_to_collapse(code, structure, actions).arrangement if varies(actions) else None
    cases = []
    arrangements = Arrangements(structure, actions)
    for case in cases_of(code, structure, arrangements, also):
        cases.append(case)
        if quickly and case.fails:
            break
    if not cases:
        raise NeverCollapsesError("the structure can never collapse, in any arrangement")
    report = StructureReport(code, structure, actions, cases)
    report.is_sampled = not arrangements.is_whole
    is_elastic = not (
        report.hinges or report.gap_reasons or any(c.settled.hinge_faults for c in cases)
    )
    if quickly and (cases[-1].fails or (is_elastic and not varies(actions))):
        report.check_stability(with_ultimate=False)  # the collapse factor cannot change the verdict
    else:
        report.check_frame(with_ultimate=not quickly)
    return report


def completed(quick: StructureReport) -> StructureReport:
    """Return the whole check of a structure that has passed `quickly`, from the same cases."""
    report = StructureReport(quick.code, quick.structure, quick.actions, quick.cases)
    report.is_sampled = quick.is_sampled
    report.check_frame(with_ultimate=True)
    return report
