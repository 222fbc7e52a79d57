"""Deflection and sway under service loads, by first-order elastic analysis."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from plasticalc.codes.assumptions import Assumption, Premise
from plasticalc.codes.checks import Check, Kind, Resistance, compare, unity, worst_of, worst_of_each
from plasticalc.codes.members.reliance import Reliance
from plasticalc.codes.structure.arrangements import Arrangements
from plasticalc.codes.structure.service_limits import (
    Allowance,
    ServiceEntry,
    ServiceSpan,
    SpanMember,
    limited_spans,
)
from plasticalc.codes.terms import given
from plasticalc.frames.elastic.deflection import Deflection
from plasticalc.frames.limit.yield_condition import YieldCondition
from plasticalc.frames.model.loads import Action, Arrangement, arranged, varies
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.paths.sequence import FirstOrderState, elastic_state
from plasticalc.frames.stability import with_pin_stiffness
from plasticalc.frames.statics.equilibrium import RZ, X, Y
from plasticalc.frames.statics.spans import ForceField
from plasticalc.frames.varying.envelopes import SHARES, STATIONS, gauge_extremes, gauged_domain
from plasticalc.numerics.arrays import Floats
from plasticalc.progress import tracked

NOMINAL_PIN = 0.2  # of its column's 4EI/L
_ZOOMS = 4


class ServiceReport(NamedTuple):
    """`state` and `actions` are those of the arrangement with the greatest utilisation."""

    checks: list[Check]
    conditions: list[Check]
    state: FirstOrderState
    actions: Sequence[Action]


def service_premises(structure: Structure, report: ServiceReport) -> list[Premise]:
    """Return what the check of serviceability takes for granted."""
    return [
        Premise("Service loads are analysed elastically, to first order."),
        Premise(
            "Under service loads, a nominal pin has 20% of its column's stiffness.",
            applies=any(support.nominal_pin for support in structure.supports.values()),
        ),
        Premise(
            "Deflection is measured from the line between a span's supports or a roof's eaves, or "
            "from a cantilever's root.",
            applies=any(check.kind is Kind.DEFLECTION for check in report.checks),
        ),
    ]


def _across(
    structure: Structure,
    span: ServiceSpan,
    part: SpanMember,
    at: Floats,
    moves: Floats,
    shape: Deflection,
) -> Floats:
    """Return how far points of a span move off its line."""
    chord = span.chord(structure)
    normal = np.array([-chord[Y], chord[X]]) / np.hypot(*chord)
    near, far = (float(moves[node, :RZ] @ normal) for node in span.ends)
    start = np.array(structure.point(part.member, 0.0)) - structure.nodes[span.ends[0]].xy
    points = start + np.outer(at / structure.length(part.member), structure.chord(part.member))
    share = 0.0 if span.is_cantilever else points @ chord / (chord @ chord)
    return np.asarray(shape.at(at) @ normal - near - share * (far - near))


def _deflection(structure: Structure, span: ServiceSpan, state: FirstOrderState) -> float:
    """Return the greatest deflection of a span."""
    found = []
    for part in span.parts:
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


def _sway(column: ServiceSpan, moves: Floats) -> float:
    return float(moves[column.ends[1], X] - moves[column.ends[0], X])


def _allowed(limit: Allowance, symbol: str, size: float) -> Resistance:
    if limit.is_distance:
        return Resistance(given("limit", limit.value, "size"), "as given")
    ratio = float(f"{1 / limit.value:.10g}")
    return Resistance(
        (given(symbol, size, "length") / ratio).named("limit", "size"), f"{symbol}/{ratio:.4g}"
    )


class _Entry:
    def __init__(self, structure: Structure, entry: ServiceEntry) -> None:
        self._structure = with_pin_stiffness(structure, NOMINAL_PIN)
        self._entry = entry
        self.spans, self.columns = limited_spans(structure, entry)

    def _gauges(self, _: ForceField, moves: Floats, shapes: Sequence[Deflection]) -> Floats:
        structure = self._structure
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
            for part in span.parts
        ]
        return np.concatenate([*bows, [_sway(column, moves) for column in self.columns]])

    def _moving_most(self) -> dict[Arrangement | None, Sequence[Action]]:
        """Return the arrangements in which each span and each column moves most."""
        structure, actions = self._structure, self._entry.actions
        found: dict[Arrangement | None, Sequence[Action]] = {}
        if varies(actions) and (self.spans or self.columns):
            domain = gauged_domain(structure.acting_both_ways(), actions, self._gauges)
            counts = [len(span.parts) * len(SHARES) for span in self.spans] + [1] * len(
                self.columns
            )
            for worst in gauge_extremes(domain, 1.0):
                for start, end in pairwise(accumulate(counts, initial=0)):
                    arrangement = worst.arrangement(
                        start + int(worst.total(1.0)[start:end].argmax())
                    )
                    found[arrangement] = arranged(structure, actions, arrangement)
        return found

    def checks(self, state: FirstOrderState) -> Iterator[Check]:
        structure = self._structure
        deflection, sway = self._entry.deflection, self._entry.sway
        for span in self.spans:
            assert deflection
            size = _deflection(structure, span, state)
            limit = _allowed(deflection, "L", float(np.hypot(*span.chord(structure))))
            check = compare(Kind.DEFLECTION, "deflection", given("δ", size, "size"), limit)
            yield from (check._replace(member=structure.members[k].name) for k in span.members)
        for column in self.columns:
            assert sway
            limit = _allowed(sway, "h", abs(float(column.chord(structure)[Y])))
            check = compare(
                Kind.SWAY,
                "sway",
                given("Δ", abs(_sway(column, state.displacements)), "size"),
                limit,
            )
            yield from (check._replace(member=structure.members[k].name) for k in column.members)

    def hinge_conditions(self, state: FirstOrderState) -> Iterator[Check]:
        """Yield the elastic forces against each member's nominal N-M curve and its joints'
        strengths.
        """
        uses = YieldCondition(state.diagrams.spans, axial=True).member_uses(state.diagrams)
        for member, use in zip(self._structure.members, uses.tolist(), strict=True):
            check = unity(
                Kind.SERVICE_HINGE, "hinge under service loads", given("M_over_Mp", use), "elastic"
            )
            yield check._replace(member=member.name)

    def report(self) -> ServiceReport:
        checks: list[Check] = []
        conditions: list[Check] = []
        worst: tuple[float, FirstOrderState, Sequence[Action]] | None = None
        for_forces = Arrangements(self._structure, self._entry.actions)
        wanted = list((dict(for_forces.first()) | self._moving_most()).items())
        while wanted:
            for arrangement, actions in tracked(wanted):
                state = elastic_state(self._structure, actions)
                limits = [check._replace(arrangement=arrangement) for check in self.checks(state)]
                hinges = (c._replace(arrangement=arrangement) for c in self.hinge_conditions(state))
                checks = worst_of_each([*checks, *limits])
                conditions = worst_of_each([*conditions, *hinges])
                use = max((check.utilisation for check in limits), default=0.0)
                if not worst or use > worst[0]:
                    worst = use, state, actions
            wanted = for_forces.closer(np.array([check.utilisation for check in conditions]))
        assert worst
        return ServiceReport(checks, conditions, *worst[1:])


def check_service(structure: Structure, entry: ServiceEntry) -> ServiceReport:
    """Check deflection and sway, in the worst arrangement for each span and column."""
    return _Entry(structure, entry).report()


def shear_reliance(
    structure: Structure, entry: ServiceEntry, report: ServiceReport
) -> Reliance | None:
    """Return what fails once shear strain is included, in a structure that passes without it."""
    has_stiffness = any(member.capacity.shear_stiffness for member in structure.members)
    is_passed = not any(check.fails for check in [*report.checks, *report.conditions])
    if structure.shear_deformation or not (has_stiffness and is_passed):
        return None
    sheared = check_service(structure._replace(shear_deformation=True), entry)
    if not (failing := [check for check in [*sheared.checks, *sheared.conditions] if check.fails]):
        return None
    names = list(dict.fromkeys(check.member for check in failing if check.member))
    return Reliance(Assumption.SHEAR_STRAIN, names, worst_of(failing))
