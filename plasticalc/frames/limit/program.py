"""The lower-bound theorem as a linear program, with rows added where the forces peak."""

from collections import Counter
from collections.abc import Container, Hashable, Sequence
from typing import NamedTuple

import numpy as np

from plasticalc.frames.limit.force_program import ForceProgram
from plasticalc.frames.limit.yield_condition import Cut, YieldCondition
from plasticalc.frames.statics.motion import Motion, deformations_of
from plasticalc.frames.statics.spans import ForceField
from plasticalc.numerics import cubics
from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.echelon import SparseRow
from plasticalc.numerics.highs import SolverError
from plasticalc.numerics.tolerances import AGREEMENT, AT_YIELD, ROUND_OFF

_EXCESS = 3e-10  # of a capacity; a little above the least that HiGHS accepts
_MOST_ROUNDS = 300
_LEAST_APPROACH = 4  # rounds; the first few can leave the factor unmoved
_ENDLESS = 1e11  # a scaled factor this large comes from round-off in the loads' directions
_ROOM = 1.05
_PRESOLVED_ABOVE = 500  # members
_HANDED_OVER_ABOVE = 40  # cuts; for fewer, the pivots cost less than a new basis
_MOST_SHARPENED = 20  # rows; moving many at once throws the warm start away
_SAME_PEAK = 1e-3  # of a segment; a row this near to a peak stands for it
_IDLE_DUAL = 0.1 * ROUND_OFF
_IDLE_FLOW = 10 * ROUND_OFF
_MINIMUM_FORCE_OPTIMALITY = 1e-6  # any safe field will do, so its size need not be least


class Duals(NamedTuple):
    nodal: Floats
    cuts: dict[int, float]  # those that bind, by their numbers


def _opening_cuts(strength: YieldCondition) -> list[Cut]:
    """Return enough cuts to bound every diagram, so that an unbounded program means no collapse."""
    spans = strength.spans
    is_cubic = np.any([effect.m[:, 3] != 0 for effect in spans.effects], axis=0).tolist()
    is_cut = (np.diff(spans.first) > 1)[spans.member]
    cuts = []
    for segment in np.flatnonzero(spans.bent | spans.has_axial_load | is_cut).tolist():
        member = int(spans.member[segment])
        moment, squash = strength.most_moment[segment], spans.properties.np[segment]
        spots = [0.5] if spans.curved[segment] else []
        if is_cubic[segment]:
            spots = [1 / 3, 2 / 3]
        if (member, spans.start[segment]) in spans.couples:
            spots.append(0.0)
        if segment != spans.segments(member)[-1] or (member, spans.end[segment]) in spans.couples:
            spots.append(1.0)
        # The cubic of an N-M curve's greatest moment is only a guide, so leave the curve some room.
        room = _ROOM if strength.coupled[member] and spans.properties.varies[segment] else 1.0
        if moment[0] < np.inf:
            cuts += [Cut(segment, t, 0.0, 1 / room / float(cubics.value(moment, t))) for t in spots]
        if spans.has_axial_load[segment] and squash[0] < np.inf:
            cuts += [Cut(segment, t, 1 / float(cubics.value(squash, t)), 0.0) for t in (0, 0.5, 1)]
    return cuts


def _site(cut: Cut) -> Hashable:
    return cut.segment, cut.t if cut.t in (0, 1) else 0.5, bool(cut.m)


class LimitProgram:
    """Maximise the factor on the loads over all safe fields of force.

    Every number is divided by the moment `reference`, so the units cannot matter. With
    `constant_only` the factor is on the constant loads, up to 2. With `minimum_force` the program
    also keeps the forces small, to pick a natural field where collapse leaves a choice.
    """

    def __init__(
        self,
        strength: YieldCondition,
        reference: float,
        constant_only: bool = False,
        minimum_force: bool = False,
    ) -> None:
        self.strength = strength
        self.spans = spans = strength.spans
        statics = spans.statics
        self._constant_only = constant_only
        self._fixed = spans.nothing if constant_only else spans.constant
        self._growing = spans.constant if constant_only else spans.scaled
        self._unit_factor = reference / (self._growing.size or reference)
        self._reference = reference
        self._unit = np.minimum(strength.upper, reference / statics.basic_levers)
        self._units: list[float] = self._unit.ravel().tolist()

        self.cuts: list[Cut] = []
        self._known: set[Cut] = set()

        lower, upper = (
            np.where(statics.carried, bounds / self._unit, 0.0).ravel()
            for bounds in (strength.lower, strength.upper)
        )
        most = 2 / self._unit_factor if constant_only else np.inf
        options: dict[str, float | str] = {
            "presolve": "on" if statics.count > _PRESOLVED_ABOVE else "off"
        }
        if minimum_force:
            options = {"dual_feasibility_tolerance": _MINIMUM_FORCE_OPTIMALITY}
        self._forces = ForceProgram(
            statics, (lower, upper), (0.0, most), -1.0, minimum_force, **options
        )
        self._program = self._forces.highs
        self._add_equilibrium()
        self.add(_opening_cuts(strength), both_signs=True)

    def _row(self, forces: SparseRow, load: float) -> SparseRow:
        return self._forces.row(forces, load * self._unit_factor)

    def _add_equilibrium(self) -> None:
        statics = self.spans.statics
        scales = (self._unit * statics.basic_levers / self._reference).ravel().tolist()
        fixed, growing = (
            (effect.nodal * statics.levers / self._reference).ravel()[statics.solved]
            for effect in (self._fixed, self._growing)
        )
        rows = [
            self._row({basic: entry * scales[basic] for basic, entry in row.items()}, -load)
            for row, load in zip(statics.equilibrium.values(), growing.tolist(), strict=True)
        ]
        self._program.add_rows(fixed, fixed, rows)

    def add(self, cuts: Sequence[Cut], both_signs: bool = False) -> None:
        """Add a row for each cut."""
        if not cuts:
            return
        segments, t, n, m = map(np.array, zip(*cuts, strict=True))
        fixed, growing = (
            n * cubics.value(effect.n[segments], t) + m * cubics.value(effect.m[segments], t)
            for effect in (self._fixed, self._growing)
        )
        rows = []
        for cut, load in zip(cuts, growing.tolist(), strict=True):
            shares = self.spans.basic_shares(cut.segment, cut.t, cut.n, cut.m)
            rows.append(self._row({k: share * self._units[k] for k, share in shares}, load))
        lower = -1 - fixed if both_signs else np.full(len(cuts), -np.inf)
        self._program.add_rows(lower, 1 - fixed, rows)
        self.cuts += cuts
        self._known.update(cuts)

    def _succeed(self, cuts: Sequence[Cut]) -> None:
        """Add cuts, and let each take the place in the basis of the one that it refines.

        The simplex method would make the same exchanges, but at the cost of a pivot for each.
        """
        split = len(self.spans.statics.solved)
        binding: dict[Hashable, list[int]] = {}
        for row in self._program.binding_rows():
            if row >= split:
                binding.setdefault(_site(self.cuts[row - split]), []).append(row)
        successors = {
            rivals[0]: row
            for row, cut in enumerate(cuts, self._program.rows)
            if len(rivals := binding.get(_site(cut), [])) == 1
        }
        self.add(cuts)
        if successors:
            self._program.hand_over(successors)

    def _solve_once(self) -> ForceField | None:
        outcome = self._program.solve()
        if outcome == "unbounded":
            return None
        if outcome != "optimal":
            raise SolverError("the solver found no field of forces in equilibrium")
        forces, factor = self._forces.solution()
        if factor > _ENDLESS:
            return None
        factor *= self._unit_factor
        factors = (factor, 0.0) if self._constant_only else (1.0, factor)
        return ForceField(self.spans, forces.reshape(-1, 3) * self._unit, factors)

    def _new_cuts(self, field: ForceField) -> list[Cut]:
        cuts = self.strength.survey(field, 1 + _EXCESS).cuts
        return [cut for cut in cuts if cut not in self._known]

    def approach(self) -> None:
        """Come near to collapse with small forces, and from then on seek only the factor.

        With nothing to hold them, the unfixed forces of a large frame would leap from one corner
        outside their N-M curves to another, for hundreds of rounds.
        """
        before = np.inf
        for count in range(_MOST_ROUNDS):
            if (field := self._solve_once()) is None or not (cuts := self._new_cuts(field)):
                break
            self.add(cuts)
            factor = field.constant if self._constant_only else field.factor
            if count >= _LEAST_APPROACH and before - factor < AGREEMENT * factor:
                break
            before = factor
        self._forces.seek_only_the_factor()

    def solve(self, roomy: Container[int] = ()) -> ForceField | None:
        """Return the field at collapse, or None if the loads can grow for ever.

        Rows in the `roomy` members are set a little inside the limit, which settles them sooner.
        """
        for _ in range(_MOST_ROUNDS):
            if (field := self._solve_once()) is None:
                return None
            if not (cuts := self._new_cuts(field)):
                break
            cuts = [
                cut._replace(n=cut.n * _ROOM, m=cut.m * _ROOM)
                if self.spans.member[cut.segment] in roomy
                else cut
                for cut in cuts
            ]
            # A tangent to an N-M curve often binds beside its forerunner, not in its place.
            if len(cuts) > _HANDED_OVER_ABOVE and not self.strength.coupled.any():
                self._succeed(cuts)
            else:
                self.add(cuts)
        return field

    def duals(self) -> Duals:
        """Return the duals of the last solve."""
        duals = self._program.duals
        split = len(self.spans.statics.solved)
        noise = _IDLE_DUAL * np.abs(duals).max(initial=0.0)
        on_cuts = enumerate(duals[split:].tolist())
        return Duals(duals[:split], {cut: -dual for cut, dual in on_cuts if abs(dual) > noise})

    def mechanism(self, duals: Duals) -> Motion:
        """Return the flows at the cuts, with those at member ends that compatibility then calls
        for.
        """
        statics = self.spans.statics
        scaled = self._forces.node_movements(duals.nodal, self._reference)
        flows = [self.cuts[number].flow.times(size) for number, size in duals.cuts.items()]
        local = scaled * statics.levers
        inner = deformations_of(self.spans, flows)
        rest = (statics.deformations(local) - inner) * statics.carried
        noise = _IDLE_FLOW * max(np.abs(scaled).max(), np.abs(inner / statics.basic_levers).max())
        for number in np.flatnonzero(np.abs(rest / statics.basic_levers) > noise).tolist():
            flows.append(self.strength.end_flow(number, float(rest.flat[number])))
        return Motion(self.spans, statics.to_global(local), flows)

    def sharpened(self, field: ForceField, duals: Duals) -> ForceField | None:
        """Solve again with each lone span row moved onto its peak; None if that is no better.

        A peak within tolerance can still lie 1e-5 of the span from its row, and the mechanism's
        rotations would carry that error.
        """
        active = Counter(self.cuts[row].segment for row in duals.cuts if 0 < self.cuts[row].t < 1)
        # Two active rows straddle a hinge whose position the mechanism itself fixes.
        peaks = {
            cut.segment: cut
            for cut in self.strength.survey(field, AT_YIELD).cuts
            if 0 < cut.t < 1 and active[cut.segment] < 2
        }
        gaps = {
            row: abs(cut.t - peaks[cut.segment].t)
            for row, cut in enumerate(self.cuts)
            if cut.segment in peaks and 0 < cut.t < 1
        }
        near = [row for row, gap in gaps.items() if gap < _SAME_PEAK]
        moved = {self.cuts[row].segment for row in near}
        moved -= {self.cuts[row].segment for row in near if gaps[row] <= ROUND_OFF}
        if not 0 < len(moved) <= _MOST_SHARPENED:
            return None
        for row in near:
            if self.cuts[row].segment in moved:
                self._program.bound_row(len(self.spans.statics.solved) + row, -np.inf, np.inf)
        self.add([peaks[segment] for segment in sorted(moved)])
        better = self._solve_once()
        if better is None or self.strength.survey(better, 1 + _EXCESS).cuts:
            return None
        return better
