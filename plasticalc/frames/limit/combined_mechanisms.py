"""The method of combining mechanisms: two are added in the proportion that closes a hinge, and each
joint then turns so that the least work is done in the hinges around it.
"""

import math
from collections.abc import Hashable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from plasticalc.frames.limit.hand_mechanisms import Candidate, end_strength, moves_of
from plasticalc.frames.limit.yield_condition import YieldCondition
from plasticalc.frames.statics.equilibrium import RZ, end_moment
from plasticalc.frames.statics.motion import Flow, HingePlaces, Motion, deformations_of
from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.tolerances import NEGLIGIBLE

MOST_COMBINED = 16  # of the independent mechanisms, the lowest first
_KEPT = 3  # of the combinations of each size, the lowest first
_SAME_FACTOR = 10 * NEGLIGIBLE


class _MechanismShape(NamedTuple):
    """The hinges at the members' ends follow from these."""

    moves: Floats
    span_hinges: Sequence[Flow]

    def plus(self, other: "_MechanismShape", share: float) -> "_MechanismShape":
        added = [flow.times(share) for flow in other.span_hinges]
        return _MechanismShape(self.moves + share * other.moves, [*self.span_hinges, *added])


class _MechanismCombiner:
    def __init__(self, strength: YieldCondition) -> None:
        self._strength, self._spans = strength, strength.spans
        self._statics, self._places = strength.spans.statics, HingePlaces(strength.spans)

    def _shape(self, mechanism: Candidate) -> _MechanismShape:
        within = [f for f in mechanism.flows if not self._places.member_end(f.segment, f.t)]
        return _MechanismShape(mechanism.motion(self._spans).displacements, within)

    def _end_strains(self, shape: _MechanismShape) -> Floats:
        strains = self._statics.deformations(self._statics.to_local(shape.moves))
        strains -= deformations_of(self._spans, shape.span_hinges)
        return np.asarray(strains * self._statics.carried)

    def _end_turns(self, shape: _MechanismShape) -> list[list[float]]:
        """Return, for each node, how far each member's end turns there, and then any support."""
        strains = self._end_strains(shape).flat
        turns = []
        for node, ends in enumerate(self._statics.rigid_ends):
            joint = shape.moves[node, RZ]
            turns.append([joint - (2 * end - 1) * strains[end_moment(k, end)] for k, end in ends])
            if not self._statics.free[node, RZ]:
                turns[-1].append(joint)
        return turns

    def _closing_shares(self, first: _MechanismShape, second: _MechanismShape) -> list[float]:
        """Return each share of the second that closes a hinge of the first."""
        shares: dict[float, float] = {}
        for ours, theirs in zip(self._end_turns(first), self._end_turns(second), strict=True):
            for i, j in combinations(range(len(ours)), 2):
                opening, closing = ours[i] - ours[j], theirs[j] - theirs[i]
                sizes = max(map(abs, ours)), max(map(abs, theirs))
                if opening * closing > NEGLIGIBLE * sizes[0] * sizes[1]:
                    shares.setdefault(round(math.log(opening / closing), 8), opening / closing)
        return list(shares.values())

    def _with_joints_turned(self, shape: _MechanismShape) -> _MechanismShape:
        moves = shape.moves.copy()
        for node, turns in enumerate(self._end_turns(shape)):
            if turns and self._statics.free[node, RZ]:
                ends = self._statics.rigid_ends[node]
                strengths = np.nan_to_num(
                    [end_strength(self._strength, end) for end in ends], posinf=1e100
                )
                work = np.abs(np.subtract.outer(turns, turns)) @ strengths
                moves[node, RZ] = turns[int(np.argmin(work))]
        return shape._replace(moves=moves)

    def _candidate(self, shape: _MechanismShape) -> Candidate:
        strength, spans, statics = self._strength, self._spans, self._statics
        strains = self._end_strains(shape)
        sizes = np.abs(strains / statics.basic_levers)
        yielding = np.flatnonzero(sizes > NEGLIGIBLE * sizes.max()).tolist()
        flows = [strength.end_flow(k, float(strains.flat[k])) for k in yielding]
        flows += shape.span_hinges
        motion = Motion(spans, shape.moves, flows)
        scaled = sum(motion.work(load) for load in spans.loads if not load.constant)
        constant = sum(motion.work(load) for load in spans.loads if load.constant)
        resisted = sum(map(strength.dissipation, flows)) - constant
        factor = resisted / scaled if scaled > 0 else math.inf
        return Candidate("", "combined", factor, moves_of(shape.moves), flows)

    def place(self, flow: Flow) -> Hashable:
        """Return a key that is the same for a hinge on either side of a joint of two members, and
        for a span hinge wherever it lies in its member.
        """
        if not (end := self._places.member_end(flow.segment, flow.t)):
            return int(self._spans.member[flow.segment])
        return min(end, self._places.partners.get(end, end))

    def sum_of(self, first: Candidate, second: Candidate) -> Candidate | None:
        """Return the lowest combination of two mechanisms that cancels a hinge, if one does."""
        shapes = self._shape(first), self._shape(second)
        sums = (shapes[0].plus(shapes[1], share) for share in self._closing_shares(*shapes))
        found = [self._candidate(self._with_joints_turned(shape)) for shape in sums]
        if not found or math.isinf((best := min(found, key=_factor)).load_factor):
            return None
        left = set(map(self.place, best.flows))
        before = {self.place(flow): flow for flow in (*first.cancels, *second.flows, *first.flows)}
        cancels = [flow for place, flow in before.items() if place not in left]
        parts = (*(first.parts or [first.name]), second.name)
        if len(cancels) <= len(first.cancels):
            return None
        return best._replace(name=" + ".join(parts), parts=parts, cancels=cancels)

    def combinations(self, independent: Sequence[Candidate]) -> Iterator[Candidate]:
        """Start from each sway and gable, and add one more mechanism at a time."""
        latest = [mechanism for mechanism in independent if mechanism.kind != "beam"]
        while latest:
            sums = (
                self.sum_of(first, second)
                for first in latest
                for second in independent
                if second.name not in (first.parts or [first.name])
            )
            distinct: dict[frozenset[str], Candidate] = {}
            for found in sorted(filter(None, sums), key=_factor):
                distinct.setdefault(frozenset(found.parts), found)
            latest = list(distinct.values())[:_KEPT]
            yield from latest


def _factor(mechanism: Candidate) -> float:
    return mechanism.load_factor


def with_combinations(strength: YieldCondition, listed: Sequence[Candidate]) -> list[Candidate]:
    """Return the mechanisms and their combinations, lowest factor first.

    A combination keeps each span hinge where its beam mechanism has it. The one that has the
    governing hinges gives way to the exact mechanism, in which a span hinge may have moved.
    """
    combiner, found = _MechanismCombiner(strength), list(listed)
    exact = found[0]
    usable = (
        m for m in listed if m.is_independent and m.kind != "joint" and m.load_factor < math.inf
    )
    for combined in combiner.combinations(list(usable)[:MOST_COMBINED]):
        is_tied = math.isclose(combined.load_factor, exact.load_factor, rel_tol=_SAME_FACTOR)
        is_alike = set(map(combiner.place, combined.flows)) == set(map(combiner.place, exact.flows))
        if is_alike and not (exact.is_independent or found[0].parts):
            found[0] = exact._replace(parts=combined.parts, cancels=combined.cancels)
        elif is_tied:
            found.append(combined._replace(load_factor=exact.load_factor, governing=True))
        else:
            found.append(combined)
    return sorted(found, key=_factor)
