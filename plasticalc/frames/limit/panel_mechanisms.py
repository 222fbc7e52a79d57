"""Sway and gable mechanisms, found from the frame with pins for its joints."""

import math
from collections.abc import Iterable, Iterator
from functools import partial

import numpy as np

from plasticalc.frames.limit.candidate import Candidate, end_strength, moves_of, weak_support
from plasticalc.frames.limit.strength import Strength
from plasticalc.frames.statics.numbering import RZ, X, Y, freedom
from plasticalc.frames.statics.runs import Run, Skeleton
from plasticalc.numerics.cubics import Floats
from plasticalc.numerics.echelon import Echelon, Row
from plasticalc.numerics.tolerances import NEGLIGIBLE
from plasticalc.sections.outline import direction
from plasticalc.wording import listing


class _Linkage:
    """The skeleton with pins for joints. Its unknowns are node movements and the runs' turns."""

    def __init__(self, strength: Strength, skeleton: Skeleton) -> None:
        self.strength, self.skeleton = strength, skeleton
        self.statics = statics = skeleton.statics
        self.first = statics.held.size
        self.rows: list[Row] = []
        self.runs: dict[int, Run] = {}  # by the unknown that is their turn
        for unknown, run in enumerate(skeleton.runs, self.first):
            if self._is_brace(run):
                continue
            self.runs[unknown] = run
            start, end = run.ends
            reach = run.length / statics.span
            for axis, lever in ((X, reach * run.sin), (Y, -reach * run.cos)):
                self.rows.append(
                    {freedom(end, axis): 1.0, freedom(start, axis): -1.0, unknown: lever}
                )
        for node, support in statics.structure.supports.items():
            cos, sin = direction(support.angle)
            for held, (x, y) in ((support.x, (cos, sin)), (support.y, (-sin, cos))):
                if held:
                    self.rows.append({freedom(node, X): x, freedom(node, Y): y})
        self.movements = [freedom(node, axis) for node in skeleton.runs_at for axis in (X, Y)]

    def _is_brace(self, run: Run) -> bool:
        """A bar between framed joints, which yields to let its storey sway."""
        statics, (member, *more) = self.statics, run.members
        is_framed = all(statics.rigid_ends[k] or self.skeleton.supported[k] for k in run.ends)
        can_yield = math.isfinite(statics.structure.members[member].capacity.np)
        return is_framed and not more and bool(self.strength.spans.bars[member]) and can_yield

    def basis(self, still: set[int], keep: set[int]) -> Iterable[Row]:
        """The independent motions in which the `still` runs do not turn."""
        unknowns = [*self.movements, *(unknown for unknown in self.runs if unknown not in still)]
        return Echelon(self.rows, unknowns, keep).basis().values()

    def turning(self, vector: Row) -> list[int]:
        return sorted(unknown for unknown in vector if unknown >= self.first)

    def foot(self, unknown: int) -> tuple[float, float]:
        """The y and x of a run's lowest node."""
        nodes = self.statics.structure.nodes
        return min((nodes[node].y, nodes[node].x) for node in self.runs[unknown].nodes)

    def _joint_turn(self, node: int, turns: Floats) -> float:
        ends = self.statics.rigid_ends[node]
        own = [float(turns[member]) for member, _ in ends]
        if not self.statics.free[node, RZ]:
            return own[0] if weak_support(self.strength, node) is not None else 0.0
        if len(ends) <= 2:  # the joint goes with the stronger, so the weaker hinges
            return own[ends.index(max(ends, key=partial(end_strength, self.strength)))]
        return min(own, key=abs) if min(own) * max(own) > 0 else 0.0

    def _displacements(self, vector: Row) -> Floats:
        statics = self.statics
        moves = statics.displacements_of(vector)
        for run in self.skeleton.runs:
            if len(run.members) > 1:
                shares = np.cumsum(statics.length[list(run.members[:-1])])[:, None] / run.length
                start, end = moves[list(run.ends)]
                moves[list(run.nodes[1:-1])] = start + shares * (end - start)
        drift = moves[statics.ends[:, 1]] - moves[statics.ends[:, 0]]
        turns = (drift[:, Y] * statics.cos - drift[:, X] * statics.sin) / statics.length
        moves[:, RZ] = [self._joint_turn(node, turns) for node in range(len(moves))]
        return moves

    def candidate(self, name: str, kind: str, vector: Row) -> Candidate | None:
        """The motion taken the way in which the loads do work; None if nothing yields in it."""
        strength, statics, spans = self.strength, self.statics, self.strength.spans
        moves = self._displacements(vector)
        local = statics.to_local(moves)
        size = np.abs(local / statics.levers).max()
        scaled = float((spans.scaled.nodal * local).sum())
        if scaled < 0:
            moves, local, scaled = -moves, -local, -scaled
        strains = statics.deformations(local)
        yielding = np.flatnonzero(np.abs(strains / statics.basic_levers) > NEGLIGIBLE * size)
        flows = [strength.end_flow(k, float(strains.flat[k])) for k in yielding.tolist()]
        if not flows:
            return None
        resisted = sum(map(strength.dissipation, flows)) - (spans.constant.nodal * local).sum()
        most_work = size * np.abs(spans.scaled.nodal * statics.levers).max()
        factor = float(resisted / scaled) if scaled > 0.1 * NEGLIGIBLE * most_work else math.inf
        return Candidate(name, kind, factor, moves_of(moves), flows)


def _sways(linkage: _Linkage, sways: list[Row], tips: set[int]) -> Iterator[Candidate | None]:
    nodes, storey = linkage.statics.structure.nodes, 0
    for vector in sorted(sways, key=lambda v: min(map(linkage.foot, linkage.turning(v)))):
        turning = linkage.turning(vector)
        run = linkage.runs[turning[0]]
        ends = "-".join(nodes[node].name for node in run.ends)
        if tips.issuperset(turning):
            yield linkage.candidate(f"cantilever {ends}", "sway" if run.column else "beam", vector)
        elif any(linkage.runs[unknown].column for unknown in turning):
            storey += 1
            yield linkage.candidate(f"sway of storey {storey}", "sway", vector)
        else:
            yield linkage.candidate(f"panel {ends}", "beam", vector)


def _gables(linkage: _Linkage, sways: list[Row], rafters: set[int]) -> Iterable[Candidate]:
    """With the leftmost column of each sway held upright, or the rightmost: whichever is lower."""
    nodes, runs = linkage.statics.structure.nodes, linkage.runs
    gables: dict[tuple[int, ...], Candidate] = {}
    for pick in (min, max) if rafters else ():
        upright = {
            pick([k for k in own if runs[k].column] or own, key=lambda k: linkage.foot(k)[::-1])
            for own in map(linkage.turning, sways)
        }
        for vector in linkage.basis(upright, rafters):
            roof = tuple(unknown for unknown in linkage.turning(vector) if unknown in rafters)
            ridges = sorted({n for k in roof for n in runs[k].nodes} & linkage.skeleton.ridges)
            name = f"gable at {listing((nodes[ridge].name for ridge in ridges), 4)}"
            found = linkage.candidate(name, "gable", vector) if roof else None
            if found and (roof not in gables or found.load_factor < gables[roof].load_factor):
                gables[roof] = found
    return gables.values()


def panel_mechanisms(strength: Strength, skeleton: Skeleton) -> list[Candidate]:
    """Sways with the roofs held rigid; then gables."""
    linkage = _Linkage(strength, skeleton)
    runs = linkage.runs.items()
    tips = {unknown for unknown, run in runs if any(map(skeleton.is_tip, run.ends))}
    columns = {unknown for unknown, run in runs if run.column}
    rafters = {unknown for unknown, run in runs if skeleton.is_rafter(run)}
    sways = [vector for vector in linkage.basis(rafters, columns | tips) if linkage.turning(vector)]
    return [*filter(None, _sways(linkage, sways, tips)), *_gables(linkage, sways, rafters)]
