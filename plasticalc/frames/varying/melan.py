"""Melan's theorem as a linear program: one self-stress that keeps every arrangement safe.

Rows are added where the envelope peaks, as in the program for collapse.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache, partial
from itertools import compress, pairwise
from typing import NamedTuple

import numpy as np

from plasticalc.frames.limit.collapse import reference_moments
from plasticalc.frames.limit.force_program import ForceProgram, unlimited
from plasticalc.frames.limit.proof import check_equilibrium
from plasticalc.frames.limit.yield_condition import YieldCondition
from plasticalc.frames.model.loads import Arrangement
from plasticalc.frames.model.members import Capacity
from plasticalc.frames.statics.equilibrium import YieldPlace
from plasticalc.frames.statics.motion import Flow
from plasticalc.frames.statics.spans import ForceField
from plasticalc.frames.varying.domain import LoadDomain, LoadRanges, WorstEffects
from plasticalc.frames.varying.peaks import EXACTLY, ROUGHLY, find_peaks
from plasticalc.frames.varying.probes import Probes, at_sections
from plasticalc.numerics import cubics
from plasticalc.numerics.arrays import Floats, Ints
from plasticalc.numerics.highs import SolverError
from plasticalc.numerics.tolerances import ROUND_OFF, SLIVER, TRACE_OF_FORCE
from plasticalc.sections.interaction import Polygon

MARGIN = 2e-9  # kept inside every limit, so that what the solver leaves over is still within it
_DIAMOND = [(1.0, 1.0), (-1.0, 1.0)]
_MOST_ROUNDS = 200
_MOST_IN_A_SEGMENT = 6  # new rows in one round
_ROOMY = 0.98  # a new row is set this far in, and let out only if it turns out to govern
_IDLE_DUAL = 10 * ROUND_OFF


def _faces(capacity: Capacity) -> list[tuple[float, float]]:
    """Return weights on N / Np and M / Mp, of chords within the sagging half of its N-M curve."""
    assert capacity.surface
    points = [(knot.n / capacity.np, knot.m / capacity.mp) for knot in capacity.surface.knots()]
    faces = []
    for (n0, m0), (n1, m1) in pairwise(points):
        if abs(area := n1 * m0 - n0 * m1) > SLIVER:
            faces.append(((m0 - m1) / area, (n1 - n0) / area))
    return faces


class YieldFaces:
    """This holds a row for each face of each segment, and then two for each joint, or one for a
    tie.

    A row is met while its probe is at most its `room`. Where a curve is replaced by its chords, the
    table is safe but not exact.
    """

    def __init__(self, strength: YieldCondition, force: float) -> None:
        """`force` is a typical one, by which a tie's compression is judged."""
        self.strength, self.spans = strength, (spans := strength.spans)
        self._faces_of = cache(_faces)
        rows = [
            (segment, sign * n, sign * m, -1, 0.0, 1.0)
            for segment in range(len(spans.member))
            for n, m in self._of_segment(segment)
            for sign in (1.0, -1.0)
        ]
        for number, joint in strength.joints.items():
            segment = spans.end_point(joint.member, joint.end)[0]
            if joint.place is YieldPlace.SLACK:
                rows.append((segment, 0.0, 0.0, number, -1 / force, MARGIN))
            else:
                rows += [(segment, 0.0, 0.0, number, sign / joint.high, 1.0) for sign in (1, -1)]
        table = np.array(rows).reshape(-1, 6).T
        self.segment, self.joint = table[0].astype(int), table[3].astype(int)
        self._n, self._m, self._on_joint, self.room = table[[1, 2, 4, 5]]

    def _of_segment(self, segment: int) -> list[tuple[float, float]]:
        spans, properties = self.spans, self.spans.properties
        member = spans.member[segment]
        capacity = spans.statics.structure.members[member].capacity
        if self.strength.coupled[member] and not properties.cannot_yield[segment]:
            # An exact curve changes its form along a taper, but always holds the straight line.
            keeps_form = isinstance(capacity.surface, Polygon)
            is_prismatic = spans.statics.structure.members[member].is_prismatic
            return self._faces_of(capacity) if keeps_form or is_prismatic else _DIAMOND
        apart = ((0.0, 1.0), properties.mp), ((1.0, 0.0), properties.np)
        return [face for face, limit in apart if limit[segment, 0] < np.inf]

    @property
    def is_exact(self) -> bool:
        members = compress(self.spans.statics.structure.members, self.strength.coupled)
        return all(isinstance(member.capacity.surface, Polygon) for member in members)

    def scan_steps(self, domain: LoadDomain) -> Ints:
        """Return the steps in which each row is scanned for its peaks."""
        return np.where(self.joint < 0, domain.scan_steps[self.segment], 1)

    def probes(self, rows: Ints, t: Floats) -> Probes:
        properties, segment = self.spans.properties, self.segment[rows]
        n = self._n[rows] / cubics.value(properties.np[segment], t)
        m = self._m[rows] / cubics.value(properties.mp[segment], t)
        probes = at_sections(self.spans, segment, t, n=n, m=m)
        is_joint = self.joint[rows] >= 0
        probes.columns[is_joint, 0] = self.joint[rows][is_joint]
        probes.weights[is_joint, 0] = self._on_joint[rows][is_joint]
        return probes

    def flow(self, row: int, t: float) -> Flow:
        """Return the plastic deformation that is normal to a face."""
        if self.joint[row] >= 0:
            return self.strength.end_flow(int(self.joint[row]), float(self._on_joint[row]))
        probe = self.probes(np.array([row]), np.array([t]))
        return Flow(int(self.segment[row]), t, float(probe.n[0]), float(probe.m[0]))


class EnvelopePeak(NamedTuple):
    """This is a face of `YieldFaces` at a point, under the arrangement that is worst for it."""

    domain: int
    row: int
    t: float
    excess: float
    constant: float
    scaled: float
    arrangement: Arrangement


class MelanProgram:
    """Maximise the load factor, up to `most`; or with `least_residual`, hold it there.

    With a `freedom`, the loads are kept to that part of their one domain. The self-stress may then
    change in step with each train's position, which is safe against collapse but not shakedown.
    """

    def __init__(
        self,
        limits: YieldFaces,
        domains: Sequence[LoadDomain],
        most: float,
        allowed: LoadRanges | None = None,
        least_residual: bool = False,
    ) -> None:
        self._limits, self._domains, self._most, self._allowed = limits, domains, most, allowed
        statics = limits.spans.statics
        self._reference = reference_moments(limits.strength)[0]
        self._units = np.tile(self._reference / statics.basic_levers, len(statics.carried))
        self._blocks = 1 + len(allowed.ranges if allowed else ())
        free = np.tile(unlimited(statics), self._blocks)
        if least_residual:
            self._forces = ForceProgram(statics, (-free, free), (1.0, 1.0), 0.0, keeps_small=True)
        else:
            self._forces = ForceProgram(statics, (-free, free), (0.0, 1.0))
        self._program = self._forces.highs
        balance = [
            self._forces.row({first + basic: entry for basic, entry in row.items()})
            for first in range(0, self._forces.count, len(self._units))
            for row in statics.equilibrium.values()
        ]
        self._program.add_rows([0.0] * len(balance), [0.0] * len(balance), balance)
        self._first_cut = len(balance)
        self.cuts: list[EnvelopePeak] = []
        self._roomy: set[int] = set()
        self.factor = most
        self.stresses = np.zeros((self._blocks, len(self._units)))  # the residual, then its changes

    def _progress(self, leads: Iterable[Floats | float]) -> list[Floats | float]:
        """Return how far through its range each train is."""
        ranges = self._allowed.ranges if self._allowed else ()
        return [(lead - a) / (b - a) for lead, (a, b) in zip(leads, ranges, strict=False)]

    def _limit(self, cut: EnvelopePeak, share: float = 1.0) -> float:
        return float(share * (self._limits.room[cut.row] - MARGIN) - cut.constant)

    def add(self, cuts: Sequence[EnvelopePeak]) -> None:
        """Add a row for each peak."""
        probes = self._limits.probes(np.array([c.row for c in cuts]), np.array([c.t for c in cuts]))
        weights = probes.weights * self._units[probes.columns]
        rows = []
        for cut, columns, of_cut in zip(
            cuts, probes.columns.tolist(), weights.tolist(), strict=True
        ):
            leads = (position.lead for position in cut.arrangement.positions)
            forces = {
                block * len(self._units) + column: float(share * weight)
                for block, share in enumerate([1.0, *self._progress(leads)])
                for column, weight in zip(columns, of_cut, strict=True)
                if weight
            }
            rows.append(self._forces.row(forces, cut.scaled * self._most))
        self._program.add_rows([-np.inf] * len(cuts), [self._limit(c, _ROOMY) for c in cuts], rows)
        self._roomy.update(range(len(self.cuts), len(self.cuts) + len(cuts)))
        self.cuts += cuts

    def _worst(self, domain: LoadDomain, rows: Ints, t: Floats) -> tuple[Floats, WorstEffects]:
        """Return the amount by which each row passes its limit, with the effects that cause it."""
        probes = self._limits.probes(rows, t)
        locked = probes.read(self.stresses)
        worst = domain.worst(
            probes, self.factor, self._allowed, locked[1:] if self._allowed else None
        )
        shares = self._progress(train.lead for train in worst.trains)
        changes = sum(share * change for share, change in zip(shares, locked[1:], strict=True))
        return worst.total(self.factor) + locked[0] + changes - self._limits.room[rows], worst

    def _excess(self, domain: LoadDomain, rows: Ints, t: Floats) -> Floats:
        return self._worst(domain, rows, t)[0]

    def survey(self, above: float = 0.0, rounds: int = EXACTLY) -> list[EnvelopePeak]:
        """Return the peaks of the present solution whose excess is above this, the worst first."""
        found = []
        for number, domain in enumerate(self._domains if len(self._limits.room) else ()):
            steps = self._limits.scan_steps(domain)
            peaks = find_peaks(partial(self._excess, domain), steps, lambda _: above, rounds)
            order = np.argsort(-peaks.height)[: np.count_nonzero(peaks.height > above)]
            counts: Counter[int] = Counter()
            kept = []
            for peak, segment in zip(order, self._limits.segment[peaks.row[order]], strict=True):
                counts[segment] += 1
                if counts[segment] <= _MOST_IN_A_SEGMENT:
                    kept.append(peak)
            if kept:
                excess, worst = self._worst(domain, rows := peaks.row[kept], t := peaks.t[kept])
                columns = (c.tolist() for c in (rows, t, excess, worst.constant, worst.scaled))
                found += [
                    EnvelopePeak(number, row, at, over, constant, scaled, worst.arrangement(k))
                    for k, (row, at, over, constant, scaled) in enumerate(
                        zip(*columns, strict=True)
                    )
                ]
        return sorted(found, key=lambda peak: -peak.excess)

    def multipliers(self) -> dict[int, float]:
        """Return the multipliers of the cuts that govern, by their numbers."""
        duals = -self._program.duals[self._first_cut :]
        least = _IDLE_DUAL * np.abs(duals).max(initial=0.0)
        return {int(cut): float(duals[cut]) for cut in np.flatnonzero(duals > least)}

    def displacements(self) -> Floats:
        """Return the node movements of the dual, which the flows of the governing cuts
        add up to.
        """
        statics = self._limits.spans.statics
        scaled = self._forces.node_movements(self._program.duals, self._reference)
        return statics.to_global(scaled * statics.levers)

    def _solve_once(self) -> bool:
        while True:
            is_solved = self._program.solve() == "optimal"
            cramped = self._roomy.intersection(self.multipliers()) if is_solved else self._roomy
            if not cramped:
                break
            for cut in cramped:
                self._program.bound_row(self._first_cut + cut, -np.inf, self._limit(self.cuts[cut]))
            self._roomy = self._roomy - cramped
        if is_solved:
            forces, factor = self._forces.solution()
            self.factor = factor * self._most
            self.stresses = forces.reshape(self._blocks, -1) * self._units
        return is_solved

    def solve(self) -> bool:
        """Return whether any factor is safe. If so, `stresses` have been shown to keep `factor`
        safe.
        """
        rounds = ROUGHLY
        for _ in range(_MOST_ROUNDS):
            peaks = self.survey(rounds=rounds)
            if not peaks and rounds == EXACTLY:
                for stress in self.stresses:
                    check_equilibrium(
                        ForceField(self._limits.spans, stress.reshape(-1, 3)), self._reference
                    )
                return True
            if not peaks or peaks[0].excess < TRACE_OF_FORCE:
                rounds = EXACTLY
            if peaks:
                self.add(peaks)
                if not self._solve_once():
                    return False
        raise SolverError("the search for a safe residual field did not converge")
