"""A structure under one combination."""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import numpy as np

from plasticalc.codes.code import Code
from plasticalc.codes.description import girder_of
from plasticalc.codes.records import Check, Kind, NotCoveredError
from plasticalc.codes.report import MemberReport, deciding, merged
from plasticalc.codes.structure.arrangements import SAMPLED, Arrangements
from plasticalc.codes.structure.cases import Case, cases_of
from plasticalc.codes.structure.design_state import FormedHinge
from plasticalc.codes.structure.design_strength import design_capacity, rank_of
from plasticalc.codes.structure.frame_checks import (
    collapse_of,
    factor_check,
    needs_shakedown,
    shakedown_check,
    ultimate_check,
    ultimate_of,
    weakest,
)
from plasticalc.codes.structure.hinges import Restraint, greatest_spacing, with_partners
from plasticalc.codes.structure.member_checks import SECTION_STRENGTHS, StructureMember
from plasticalc.codes.structure.mends import Mend
from plasticalc.codes.structure.out_of_plane import BuckledShape
from plasticalc.codes.structure.panels import panel_checks
from plasticalc.errors import NeverCollapsesError
from plasticalc.frames.limit.collapse import Collapse
from plasticalc.frames.model.arrangements import varies
from plasticalc.frames.model.loads import Action
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.statics.joints import Place
from plasticalc.frames.varying.governing import Governing
from plasticalc.wording import listing

_LEAST_UPLIFT = 1e-3  # of the greatest reaction
ASSUMPTIONS = (
    "Members are checked on their forces at the design loads, the constant loads going on first. "
    "For the collapse, critical and ultimate factors, all the loads are factored together.",
    "Supports are held sideways and against twist. So are joints, unless held lists the nodes, and "
    "hinges, unless restraints are given. With no restraints or unbraced_length, a member is fully "
    "braced up to 5% of its squash load in compression; above that, and in any pin-ended bar, it "
    "has no restraint along it.",
    "Joints are full strength unless given as connections. Webs are stiffened at point loads and "
    "supports unless a bearing is given.",
)


class StructureReport:
    """The worst of each check over every case, and then the checks of the whole frame."""

    def __init__(
        self, code: Code, structure: Structure, actions: Sequence[Action], cases: Sequence[Case]
    ) -> None:
        self.code, self.structure, self.actions, self.cases = code, structure, actions, cases
        self.members = [
            merged([_labelled(case.reports[k], case) for case in cases])
            for k in range(len(structure.members))
        ]
        self.critical_factor = min(case.stability.critical for case in cases)
        self.is_sampled = False  # whether its cases are a selection from very many
        self.ultimate_factor: float | None = None
        self.frame_checks: list[Check] = []
        self.frame_conditions: list[Check] = []
        self._gaps = [gap for case in cases for gap in case.not_checked]

    @cached_property
    def collapse(self) -> Governing:
        return collapse_of(weakest(self.cases), self.actions)

    @cached_property
    def panels(self) -> list[tuple[int, Check]]:
        """The worst check of each web panel, by node. No verdict counts one that fails."""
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
        pulls = {node: -float(reactions[:, node, 1].min()) for node in self.structure.supports}
        return {self.structure.nodes[k].name: pull for k, pull in pulls.items() if pull > least}

    def check_frame(self, with_ultimate: bool) -> None:
        """Without the ultimate factor, it is still shown whether each case stands."""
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
            (self.frame_checks if self.is_second_order else self.frame_conditions).append(ultimate)

    @property
    def is_second_order(self) -> bool:
        return any(case.settled.is_second_order for case in self.cases)

    @property
    def checks(self) -> list[Check]:
        return [*self.frame_checks, *(check for own in self.members for check in own.checks)]

    @property
    def conditions(self) -> list[Check]:
        return [
            *self.frame_conditions,
            *(check for own in self.members for check in own.conditions),
        ]

    @property
    def deciding(self) -> list[Check]:
        return deciding(self.checks, self.conditions)

    @property
    def worst_case(self) -> Case:
        return max(self.cases, key=lambda case: max(own.utilisation for own in case.reports))

    @property
    def hinges(self) -> list[FormedHinge]:
        """Formed by the design loads in any case, each once."""
        found: dict[tuple[int, int, Place], FormedHinge] = {}
        formed = (hinge for case in self.cases for hinge in case.settled.state.hinges)
        for hinge in sorted(formed, key=lambda own: own.load_factor):
            near = round(20 * hinge.at / self.structure.length(hinge.member))
            found.setdefault((hinge.member, near, hinge.place), hinge)
        return list(found.values())

    def _by_reason(self, reasons: Iterable[Iterable[str]]) -> list[str]:
        """Each reason once, followed by the members that have it."""
        names: dict[str, dict[str, None]] = {}
        for member, own in zip(self.structure.members, reasons, strict=True):
            for reason in own:
                names.setdefault(reason, {})[member.name] = None
        return [f"{reason}: {listing(members)}" for reason, members in names.items()]

    @property
    def gap_reasons(self) -> set[str]:
        """What was not checked, without the members."""
        return {*self._gaps, *(gap for own in self.members for gap in own.not_checked)}

    @property
    def not_checked(self) -> list[str]:
        return [
            *dict.fromkeys(self._gaps),
            *self._by_reason(own.not_checked for own in self.members),
        ]

    @property
    def assumptions(self) -> list[str]:
        own = (line for report in self.members for line in report.assumptions)
        sampled = [SAMPLED] * self.is_sampled
        return [*dict.fromkeys(own), *ASSUMPTIONS, *sampled]

    def warnings(self) -> Iterator[str]:
        members = self.structure.members
        yield from self.collapse.limit.warnings
        yield from self._by_reason(own.warnings for own in self.members)
        braced = {
            k
            for c in self.cases
            for k, own in enumerate(c.settled.members)
            if own.is_assumed_braced
        }
        if braced:
            yield (
                f"{listing(members[k].name for k in sorted(braced))} taken as fully braced out of "
                "the plane, since no unbraced_length is given and the compression is within 5% of "
                "the squash load"
            )
        faults = {k: fault for case in self.cases for k, fault in case.settled.hinge_faults.items()}
        for index, fault in faults.items():
            if any(
                c.fails and c.kind in {*SECTION_STRENGTHS, Kind.HAUNCH}
                for c in self.members[index].checks
            ):
                yield f"{members[index].name} is checked as elastic, and may not hinge: {fault}"
        if joints := {
            members[h.member].name: None for h in self.hinges if h.place is not Place.SECTION
        }:
            yield (
                f"a connection or support of {listing(joints)} yields under the design loads, and "
                "must be detailed to rotate"
            )

    def governing_check(self, index: int) -> Check | None:
        """Of one member. If it has hinged, the frame's strength stands for that of its section."""
        own = self.members[index]
        checks = deciding(own.checks, own.conditions)
        if any(index in case.settled.hinges for case in self.cases):
            checks += [
                check for check in self.frame_checks if check.kind is not Kind.FRAME_BUCKLING
            ]
        return max(checks, key=lambda check: check.utilisation, default=None)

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

    def mends(self) -> list[Mend]:
        """Return the restraints that would make the failing members pass."""
        mends: list[Mend] = []
        for member in self._failing():
            mends += member.mends(mends)
        return mends

    def buckled_shape(self) -> BuckledShape | None:
        """Return that of the worst member that fails by buckling out of the plane."""
        return next(filter(None, (member.buckled_shape() for member in self._failing())), None)

    def mechanism_restraints(self, collapse: Collapse) -> Iterator[Restraint]:
        """The spacing that each hinge of the collapse mechanism would need."""
        field, factored = collapse.limit.field, collapse.limit.structure
        hinges = (h for h in collapse.hinges if h.rotation and h.place is Place.SECTION)
        places = (place for h in hinges for place in with_partners(factored, field, h.member, h.at))
        for index, at in dict.fromkeys(places):
            compression = max(
                case.settled.members[index].setting.compression for case in self.cases
            )
            with suppress(NotCoveredError):
                if section := factored.members[index].capacity.section:
                    g = girder_of(section, field.moment(index, at) >= 0)
                    yield greatest_spacing(self.code, g, compression, field, index, at)


def _labelled(report: MemberReport, case: Case) -> MemberReport:
    if case.arrangement is None:
        return report
    return replace(report, checks=[c._replace(arrangement=case.arrangement) for c in report.checks])


def _first_to_collapse(code: Code, structure: Structure, actions: Sequence[Action]) -> Governing:
    capacities = (
        design_capacity(code, m.capacity, rank_of(code, m.capacity, 0)) for m in structure.members
    )
    return collapse_of(structure.with_capacities(capacities), actions)


def check_structure(
    code: Code, structure: Structure, actions: Sequence[Action], quickly: bool = False
) -> StructureReport:
    """`quickly` finds only the verdict: it stops at the first case that fails."""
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
