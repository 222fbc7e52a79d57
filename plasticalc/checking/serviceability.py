"""Deflection and sway under service loads, by first-order elastic analysis."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from plasticalc.checking.analysis.arrangements import (
    ArrangedLoads,
    arrange,
    worst_cases,
)
from plasticalc.checking.analysis.tried import worst_reports
from plasticalc.checking.assessment import MemberAssessment
from plasticalc.checking.service_limits import (
    Allowance,
    ServiceEntry,
    ServiceSpan,
    Storey,
    limited_spans,
)
from plasticalc.checking.shortcuts import Shortcuts
from plasticalc.codes.assumptions import Assumption, AssumptionPolicy, Premise
from plasticalc.codes.checks import (
    PLASTIC,
    Check,
    Kind,
    MemberReport,
    Resistance,
    SectionClass,
    Status,
    compare,
    deciding,
    unity,
    worst_of,
    worst_of_each,
)
from plasticalc.codes.members.member_check import MemberClasses
from plasticalc.codes.members.reliance import Reliance
from plasticalc.codes.terms import given
from plasticalc.frames.elastic.deflection import Deflection
from plasticalc.frames.limit.yield_condition import YieldCondition
from plasticalc.frames.model.loads import Action, Arrangement, varies
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.model.topology import PlacedMember
from plasticalc.frames.paths.events.sequence import FirstOrderState, elastic_state
from plasticalc.frames.stability import with_pin_stiffness
from plasticalc.frames.statics.equilibrium import RZ, X, Y
from plasticalc.frames.statics.spans import ForceField
from plasticalc.frames.varying.envelopes import SHARES, STATIONS, gauge_extremes, gauged_domain
from plasticalc.numerics.arrays import Floats

NOMINAL_PIN = 0.2  # of its column's 4EI/L
_ZOOMS = 4


class ServiceReport(NamedTuple):
    """The checks of one entry. `state` and `actions` are those of its worst arrangement."""

    structure: Structure
    entry: ServiceEntry
    checks: list[Check]
    conditions: list[Check]
    state: FirstOrderState
    actions: Sequence[Action]
    reliances: Sequence[Reliance] = ()

    @property
    def deciding(self) -> list[Check]:
        return deciding(self.checks, self.conditions)

    def status(self, policy: AssumptionPolicy) -> Status:
        return policy.status(worst_of(self.deciding), (), self.reliances)

    @property
    def members(self) -> list[MemberAssessment]:
        """Return each member's worst check."""
        by_use = sorted(self.deciding, key=lambda check: check.utilisation)
        worst = {check.member: check for check in by_use}
        checks = (worst.get(member.name) for member in self.structure.members)
        return [MemberAssessment(c, c.utilisation if c else 0.0, MemberClasses()) for c in checks]

    @property
    def premises(self) -> list[Premise]:
        """Return what the check of serviceability takes for granted."""
        return [
            Premise("Service loads are analysed elastically, to first order."),
            Premise(
                "Under service loads, a nominal pin has 20% of its column's stiffness.",
                applies=any(support.nominal_pin for support in self.structure.supports.values()),
            ),
            Premise(
                "Deflection is measured from the line between a span's supports or a roof's eaves, "
                "or from a cantilever's root.",
                applies=any(check.kind is Kind.DEFLECTION for check in self.checks),
            ),
        ]


def _across(
    structure: Structure,
    span: ServiceSpan,
    part: PlacedMember,
    at: Floats,
    moves: Floats,
    shape: Deflection,
) -> Floats:
    """Return how far points of a span move off its line."""
    chord = np.array(span.chain.chord)
    normal = np.array([-chord[Y], chord[X]]) / np.hypot(*chord)
    near, far = (float(moves[node, :RZ] @ normal) for node in span.chain.ends)
    start = np.array(structure.point(part.member, 0.0)) - structure.nodes[span.chain.ends[0]].xy
    points = start + np.outer(at / structure.length(part.member), structure.chord(part.member))
    share = 0.0 if span.is_cantilever else points @ chord / (chord @ chord)
    return np.asarray(shape.at(at) @ normal - near - share * (far - near))


def _deflection(structure: Structure, span: ServiceSpan, state: FirstOrderState) -> float:
    """Return the greatest deflection of a span."""
    found = []
    for part in span.chain.placed:
        low, high = 0.0, structure.length(part.member)
        for _ in range(_ZOOMS):
            at = np.linspace(low, high, 2 * STATIONS + 1)
            shape = state.deflections[part.member]
            sizes = np.abs(_across(structure, span, part, at, state.displacements, shape))
            best = int(sizes.argmax())
            low = at[max(best - 1, 0)]
            high = at[min(best + 1, len(at) - 1)]
        found.append(float(sizes[best]))
    return max(found)


def _sway(storey: Storey, moves: Floats) -> float:
    return float(sum(weight * moves[node, X] for node, weight in storey.weights.items()))


def _allowed(limit: Allowance, symbol: str, size: float) -> Resistance:
    if limit.is_distance:
        return Resistance(given("limit", limit.value, "size"), "as given")
    ratio = float(f"{1 / limit.value:.10g}")
    return Resistance(
        (given(symbol, size, "length") / ratio).named("limit", "size"), f"{symbol}/{ratio:.4g}"
    )


class _ServiceCase(NamedTuple):
    """One arrangement. `reports` tell whether each member hinges, and `limits` how far it moves."""

    arrangement: Arrangement | None
    classes: Sequence[SectionClass]
    reports: Mapping[int, MemberReport]
    limits: Sequence[Check]
    state: FirstOrderState
    actions: Sequence[Action]
    falls: bool = False


class _Entry:
    """The spans and columns that one entry of `serviceability` limits."""

    def __init__(self, structure: Structure, entry: ServiceEntry, until_failure: bool) -> None:
        self.structure = with_pin_stiffness(structure, NOMINAL_PIN)
        self._entry, self._until_failure = entry, until_failure
        self.spans, self.storeys = limited_spans(structure, entry)

    def _gauges(self, _: ForceField, moves: Floats, shapes: Sequence[Deflection]) -> Floats:
        structure = self.structure
        bows = [
            _across(
                structure,
                span,
                part,
                SHARES * structure.length(part.member),
                moves,
                shapes[part.member],
            )
            for span in self.spans
            for part in span.chain.placed
        ]
        return np.concatenate([*bows, [_sway(storey, moves) for storey in self.storeys]])

    def moving_most(self) -> Iterator[Arrangement]:
        """Yield the arrangements in which each span and each column moves most."""
        actions = self._entry.actions
        if not (varies(actions) and (self.spans or self.storeys)):
            return
        domain = gauged_domain(self.structure.acting_both_ways(), actions, self._gauges)
        counts = [len(span.chain.placed) * len(SHARES) for span in self.spans]
        counts += [1] * len(self.storeys)
        for worst in gauge_extremes(domain, 1.0):
            for start, end in pairwise(accumulate(counts, initial=0)):
                yield worst.arrangement(start + int(worst.total(1.0)[start:end].argmax()))

    def checks(self, state: FirstOrderState) -> Iterator[Check]:
        structure = self.structure
        deflection, sway = self._entry.deflection, self._entry.sway
        for span in self.spans:
            assert deflection
            size = span.share * _deflection(structure, span, state)
            limit = _allowed(deflection, "L", float(np.hypot(*span.chain.chord)))
            check = compare(Kind.DEFLECTION, "deflection", given("δ", size, "size"), limit)
            yield from (
                check._replace(member=structure.members[k].name) for k in span.chain.members
            )
        for storey in self.storeys:
            assert sway
            limit = _allowed(sway, "h", storey.height)
            check = compare(
                Kind.SWAY,
                "sway",
                given("Δ", abs(_sway(storey, state.displacements)), "size"),
                limit,
            )
            yield from (check._replace(member=structure.members[k].name) for k in storey.members)

    def hinge_conditions(self, state: FirstOrderState) -> Iterator[Check]:
        """Yield the elastic forces against each member's nominal N-M curve and its joints'
        strengths.
        """
        uses = YieldCondition(state.diagrams.spans, axial=True).member_uses(state.diagrams)
        for member, use in zip(self.structure.members, uses.tolist(), strict=True):
            check = unity(
                Kind.SERVICE_HINGE, "hinge under service loads", given("M_over_Mp", use), "elastic"
            )
            yield check._replace(member=member.name)

    def checked(self, arranged: ArrangedLoads) -> Iterator[_ServiceCase]:
        state = elastic_state(self.structure, arranged.loads)
        limits = [check._replace(arrangement=arranged.arrangement) for check in self.checks(state)]
        reports = {k: MemberReport() for k in range(len(self.structure.members))}
        if not (self._until_failure and any(check.fails for check in limits)):
            reports = {k: MemberReport([c]) for k, c in enumerate(self.hinge_conditions(state))}
        classes = [PLASTIC] * len(reports)
        yield _ServiceCase(arranged.arrangement, classes, reports, limits, state, arranged.loads)


def _check_movements(
    structure: Structure, entry: ServiceEntry, shortcuts: Shortcuts, until_failure: bool = False
) -> ServiceReport:
    limited = _Entry(structure, entry, until_failure)
    arrangements = arrange(limited.structure, entry.actions, shortcuts)
    also = [*arrangements.first, *limited.moving_most()]
    cases = list(worst_cases(arrangements, limited.checked, also))
    worst = max(cases, key=lambda case: max((c.utilisation for c in case.limits), default=0.0))
    return ServiceReport(
        structure=structure,
        entry=entry,
        checks=worst_of_each(check for case in cases for check in case.limits),
        conditions=[check for report in worst_reports(cases) for check in report.checks],
        state=worst.state,
        actions=worst.actions,
    )


def _try_shear_strain(
    structure: Structure, entry: ServiceEntry, shortcuts: Shortcuts
) -> Iterator[Reliance]:
    """Yield what fails once shear strain is included, if it was left out."""
    has_stiffness = any(member.capacity.shear_stiffness for member in structure.members)
    if structure.shear_deformation or not has_stiffness:
        return
    sheared = _check_movements(structure._replace(shear_deformation=True), entry, shortcuts)
    if failing := [check for check in sheared.deciding if check.fails]:
        names = list(dict.fromkeys(check.member for check in failing if check.member))
        yield Reliance(Assumption.SHEAR_STRAIN, names, worst_of(failing))


def check_service(
    structure: Structure,
    entry: ServiceEntry,
    to_test: Collection[Assumption],
    shortcuts: Shortcuts,
    until_failure: bool = False,
) -> ServiceReport:
    """Check deflection and sway, in the worst arrangement for each span and column.

    With `until_failure`, a frame that moves too far is not also checked for hinges.
    """
    report = _check_movements(structure, entry, shortcuts, until_failure)
    if Assumption.SHEAR_STRAIN in to_test and not any(check.fails for check in report.deciding):
        return report._replace(reliances=list(_try_shear_strain(structure, entry, shortcuts)))
    return report
