"""The independent mechanisms that a hand calculation would try, each at its own best factor."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain
from typing import NamedTuple

import numpy as np

from plasticalc.frames.limit.collapse import Collapse
from plasticalc.frames.limit.yield_condition import YieldCondition
from plasticalc.frames.model.structure import MemberEnd
from plasticalc.frames.model.topology import Chain
from plasticalc.frames.statics.equilibrium import RZ, X, Y, end_moment, freedom
from plasticalc.frames.statics.motion import Flow, Motion
from plasticalc.frames.statics.runs import Skeleton
from plasticalc.frames.statics.spans import Spans
from plasticalc.numerics import cubics
from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.echelon import Echelon, SparseRow
from plasticalc.numerics.tolerances import NEGLIGIBLE, ROUND_OFF
from plasticalc.sections.outline import direction
from plasticalc.wording import listing

Moves = dict[int, tuple[float, float, float]]  # of the nodes that move
_SAME_FACTOR = 10 * NEGLIGIBLE
_NO_WORK = 0.1 * NEGLIGIBLE  # of the work that the loads could do


class Candidate(NamedTuple):
    """`load_factor` is infinite if the scaled loads do no work in it."""

    name: str
    kind: str
    load_factor: float
    moves: Moves
    flows: Sequence[Flow]
    governing: bool = False
    is_independent: bool = True
    parts: Sequence[str] = ()  # the names of the mechanisms that it combines
    cancels: Sequence[Flow] = ()  # their hinges that it closes

    def motion(self, spans: Spans) -> Motion:
        displacements = np.zeros(spans.statics.held.shape)
        for node, move in self.moves.items():
            displacements[node] = move
        return Motion(spans, displacements, self.flows)


def moves_of(displacements: Floats) -> Moves:
    """Return the movements of the nodes that move."""
    moving = np.flatnonzero(displacements.any(axis=1))
    return dict(zip(moving.tolist(), map(tuple, displacements[moving].tolist()), strict=True))


def end_strength(strength: YieldCondition, end: MemberEnd) -> float:
    """Return the moment at which a member's end, or its connection, gives way."""
    return float(strength.upper.flat[end_moment(*end)])


def weak_support(strength: YieldCondition, node: int) -> int | None:
    """Return the number of a support's moment, if it gives way before the one member
    that it holds.
    """
    statics = strength.spans.statics
    ends = statics.rigid_ends[node]
    for number, link in statics.link_forces.items() if len(ends) == 1 else ():
        if link.node == node and link.strength < end_strength(strength, ends[0]):
            return number
    return None


class _RunEnd(NamedTuple):
    """This gives way at one end of a run."""

    resistance: float = 0.0
    turns: bool = False  # the joint turns with the run
    hinge: int | None = None  # the number of the moment that yields
    sense: float = 0.0  # its rotation, for a unit anticlockwise turn of the run


def _end(strength: YieldCondition, node: int, member: int) -> _RunEnd:
    statics = strength.spans.statics
    ends = statics.rigid_ends[node]
    near = next((end for end in ends if end[0] == member), None)
    if near is None:
        return _RunEnd()
    if statics.free[node, RZ] and len(ends) == 1:
        return _RunEnd(turns=True)
    if (support := weak_support(strength, node)) is not None:
        return _RunEnd(strength.joints[support].high, True, support, sense=1 - 2 * near[1])
    hinge = near
    if statics.free[node, RZ] and len(ends) == 2:
        hinge = min(ends, key=lambda end: (end_strength(strength, end), end != near))
    turns, side = hinge != near, 2 * hinge[1] - 1
    return _RunEnd(
        end_strength(strength, hinge), turns, end_moment(*hinge), side if turns else -side
    )


class _Beam:
    """This is one run as a single span. Moments are sagging as seen walking along the run."""

    def __init__(self, strength: YieldCondition, run: Chain) -> None:
        self.run, self.strength = run, strength
        spans, statics = strength.spans, strength.spans.statics
        self.ends = [_end(strength, run.nodes[k], run.members[k]) for k in (0, -1)]
        self.stations = np.array(run.stations)
        rows = [
            (piece, segment)
            for piece, member in enumerate(run.members)
            for segment in spans.segments(member)
            if math.isfinite(strength.most_moment[segment, 0])
        ]
        self.piece, self.segment = np.array(rows, dtype=int).reshape(-1, 2).T
        forward = statics.ends[spans.member[self.segment], 0] == np.array(run.nodes)[self.piece]
        self.sense = np.where(forward, 1.0, -1.0)
        self.origin = self.stations[self.piece + ~forward] + self.sense * spans.start[self.segment]
        self.stride = self.sense * spans.size[self.segment]

    @property
    def can_form(self) -> bool:
        return len(self.segment) > 0 and all(math.isfinite(end.resistance) for end in self.ends)

    def _line(self, at_origin: Floats | float, gradient: Floats | float) -> Floats:
        line = np.zeros((len(self.segment), 4))
        line[:, 0], line[:, 1] = at_origin + gradient * self.origin, gradient * self.stride
        return line

    def resistance(self) -> Floats:
        """Return the plastic work for a unit hinge rotation at each point."""
        near, far = (end.resistance for end in self.ends)
        at_ends = self._line(near, (far - near) / self.run.length)
        return np.asarray(at_ends + self.strength.most_moment[self.segment])

    def free_moment(self, nodal: Floats, m: Floats) -> Floats:
        """Return the work of the loads for a unit hinge rotation at each point."""
        run = self.run
        fx, fy, couple = nodal[list(run.nodes)].T
        cos, sin = run.direction
        force = fy * cos - fx * sin
        force[[0, -1]] = 0.0
        couple[[0, -1]] *= [end.turns for end in self.ends]
        gradient = np.cumsum(force)
        height = -np.cumsum(force * self.stations + couple)
        closing = gradient[-1] + height[-1] / run.length
        line = self._line(height[self.piece], gradient[self.piece] - closing)
        return line + self.sense[:, None] * m[self.segment]

    def candidate(self, row: int, t: float, sign: float, factor: float) -> Candidate:
        """Return the mechanism with its span hinge at t on a segment, sagging if `sign` is
        positive.
        """
        run, structure = self.run, self.strength.spans.statics.structure
        share = float(self.origin[row] + t * self.stride[row]) / run.length
        slopes = -sign * (1 - share), sign * share
        flows = [Flow(int(self.segment[row]), t, 0.0, sign * float(self.sense[row]))]
        moves: Moves = {}
        for k, node in enumerate(run.nodes[1:-1], 1):
            is_beyond = bool(k > self.piece[row])
            slope = slopes[is_beyond]
            across = slope * float(self.stations[k] - run.length * is_beyond)
            cos, sin = run.direction
            moves[node] = (-across * sin, across * cos, slope)
        for end, node, slope in zip(self.ends, run.ends, slopes, strict=True):
            if end.turns:
                moves[node] = (0.0, 0.0, slope)
            if end.hinge is not None and slope:
                flows.append(self.strength.end_flow(end.hinge, slope * end.sense))
        name = structure.members[run.members[0]].name
        if len(run.members) > 1:
            name = "-".join(structure.nodes[node].name for node in run.ends)
        return Candidate(f"beam {name}", "beam", factor, moves, flows)

    def lowest(self, shares: Floats, spots: Floats) -> Candidate | None:
        """Return the lowest mechanism. The shares are of sagging on each segment, then hogging."""
        best, count = int(np.argmax(shares)), len(self.segment)
        if shares[best] <= 0:
            return None
        sign = -1.0 if best >= count else 1.0
        return self.candidate(best % count, float(spots[best]), sign, 1 / float(shares[best]))

    def at_other_steps(
        self, shares: Floats, spots: Floats, lowest: Candidate
    ) -> Iterator[Candidate]:
        """Yield the lowest mechanism with its span hinge in each of the beam's other strengths."""
        spans = self.strength.spans
        strengths = np.tile(self.strength.most_moment[self.segment, 0], 2)
        members = [spans.statics.structure.members[k] for k in self.run.members]
        if not all(member.is_uniform for member in members):
            return
        for mp in set(strengths.tolist()) - {
            float(self.strength.most_moment[lowest.flows[0].segment, 0])
        }:
            if other := self.lowest(np.where(strengths == mp, shares, 0.0), spots):
                member = spans.statics.structure.members[spans.member[other.flows[0].segment]]
                name = f"{other.name}, hinge in {member.name}"
                yield other._replace(name=name, is_independent=False)


def _beams(strength: YieldCondition, skeleton: Skeleton) -> Iterator[_Beam]:
    is_bent = strength.spans.any_of(strength.spans.bent)
    for run in skeleton.runs:
        is_loaded = len(run.members) > 1 or is_bent[run.members[0]]
        if is_loaded and not any(map(skeleton.is_tip, run.ends)):
            beam = _Beam(strength, run)
            if beam.can_form:
                yield beam


def beam_mechanisms(
    strength: YieldCondition, skeleton: Skeleton, with_steps: bool = False
) -> Iterator[Candidate]:
    """Yield the beam mechanisms in which the scaled loads do work.

    `with_steps` adds the lowest in each other member of a beam whose strength changes.
    """
    spans, statics = strength.spans, skeleton.statics
    scaled, constant = (statics.to_global(x.nodal) for x in (spans.scaled, spans.constant))
    beams = list(_beams(strength, skeleton))
    resisted = []
    driven = []
    if not beams:
        return
    for beam in beams:  # all at once: sagging on each segment, then hogging
        resistance = beam.resistance()
        work = beam.free_moment(scaled, spans.scaled.m)
        fixed = beam.free_moment(constant, spans.constant.m)
        resisted += [resistance - fixed, resistance + fixed]
        driven += [work, -work]
    loads = np.concatenate(driven)
    spots, shares = cubics.greatest_ratio(loads, np.concatenate(resisted))
    floor = np.maximum(np.abs(loads).sum(axis=1), np.abs(spans.scaled.nodal * statics.levers).max())
    shares[cubics.value(loads, spots) <= ROUND_OFF * floor] = 0.0
    done = 0
    for beam in beams:
        count = len(beam.segment)
        own = slice(done, done + 2 * count)
        done += 2 * count
        if lowest := beam.lowest(shares[own], spots[own]):
            yield lowest
            if with_steps:
                yield from beam.at_other_steps(shares[own], spots[own], lowest)


class _Linkage:
    """This is the skeleton with pins for joints. Its unknowns are node movements and the runs'
    turns.
    """

    def __init__(self, strength: YieldCondition, skeleton: Skeleton) -> None:
        self.strength, self.skeleton = strength, skeleton
        self.statics = statics = skeleton.statics
        self.first = statics.held.size
        self.rows: list[SparseRow] = []
        self.runs: dict[int, Chain] = {}  # by the unknown that is their turn
        for unknown, run in enumerate(skeleton.runs, self.first):
            if self._is_brace(run):
                continue
            self.runs[unknown] = run
            start, end = run.ends
            reach = run.length / statics.span
            cos, sin = run.direction
            for axis, lever in ((X, reach * sin), (Y, -reach * cos)):
                self.rows.append(
                    {freedom(end, axis): 1.0, freedom(start, axis): -1.0, unknown: lever}
                )
        for node, support in statics.structure.supports.items():
            cos, sin = direction(support.angle)
            for held, (x, y) in ((support.x, (cos, sin)), (support.y, (-sin, cos))):
                if held:
                    self.rows.append({freedom(node, X): x, freedom(node, Y): y})
        self.movements = [freedom(node, axis) for node in skeleton.runs_at for axis in (X, Y)]

    def _is_brace(self, run: Chain) -> bool:
        """Return whether a run is a bar between framed joints, which yields to let its
        storey sway.
        """
        statics, (member, *more) = self.statics, run.members
        is_framed = all(statics.rigid_ends[k] or self.skeleton.supported[k] for k in run.ends)
        can_yield = math.isfinite(statics.structure.members[member].capacity.np)
        return is_framed and not more and bool(self.strength.spans.bars[member]) and can_yield

    def basis(self, still: set[int], keep: set[int]) -> Iterable[SparseRow]:
        """Return the independent motions in which the `still` runs do not turn."""
        unknowns = [*self.movements, *(unknown for unknown in self.runs if unknown not in still)]
        return Echelon(self.rows, unknowns, keep).basis().values()

    def turning(self, vector: SparseRow) -> list[int]:
        return sorted(unknown for unknown in vector if unknown >= self.first)

    def foot(self, unknown: int) -> tuple[float, float]:
        """The y and x of a run's lowest node."""
        nodes = self.statics.structure.nodes
        return min((nodes[node].y, nodes[node].x) for node in self.runs[unknown].nodes)

    def _joint_turn(self, node: int, turns: Floats) -> float:
        ends = self.statics.rigid_ends[node]
        of_members = [float(turns[member]) for member, _ in ends]
        if not self.statics.free[node, RZ]:
            return of_members[0] if weak_support(self.strength, node) is not None else 0.0
        if len(ends) <= 2:  # the joint goes with the stronger, so the weaker hinges
            return of_members[ends.index(max(ends, key=partial(end_strength, self.strength)))]
        return min(of_members, key=abs) if min(of_members) * max(of_members) > 0 else 0.0

    def _displacements(self, vector: SparseRow) -> Floats:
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

    def candidate(self, name: str, kind: str, vector: SparseRow) -> Candidate | None:
        """Return the motion taken the way in which the loads do work; None if nothing
        yields in it.
        """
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
        factor = float(resisted / scaled) if scaled > _NO_WORK * most_work else math.inf
        return Candidate(name, kind, factor, moves_of(moves), flows)


def _sways(linkage: _Linkage, sways: list[SparseRow], tips: set[int]) -> Iterator[Candidate | None]:
    nodes, storey = linkage.statics.structure.nodes, 0
    for vector in sorted(sways, key=lambda v: min(map(linkage.foot, linkage.turning(v)))):
        turning = linkage.turning(vector)
        run = linkage.runs[turning[0]]
        ends = "-".join(nodes[node].name for node in run.ends)
        if tips.issuperset(turning):
            yield linkage.candidate(
                f"cantilever {ends}", "sway" if linkage.skeleton.is_upright(run) else "beam", vector
            )
        elif any(linkage.skeleton.is_upright(linkage.runs[unknown]) for unknown in turning):
            storey += 1
            yield linkage.candidate(f"sway of storey {storey}", "sway", vector)
        else:
            yield linkage.candidate(f"panel {ends}", "beam", vector)


def _gables(linkage: _Linkage, sways: list[SparseRow], rafters: set[int]) -> Iterable[Candidate]:
    """Return the gables, with each sway's leftmost or rightmost column upright,
    whichever is lower.
    """
    nodes, runs = linkage.statics.structure.nodes, linkage.runs
    gables: dict[tuple[int, ...], Candidate] = {}
    for pick in (min, max) if rafters else ():
        upright = {
            pick(
                [k for k in turning if linkage.skeleton.is_upright(runs[k])] or turning,
                key=lambda k: linkage.foot(k)[::-1],
            )
            for turning in map(linkage.turning, sways)
        }
        for vector in linkage.basis(upright, rafters):
            roof = tuple(unknown for unknown in linkage.turning(vector) if unknown in rafters)
            ridges = sorted({n for k in roof for n in runs[k].nodes} & linkage.skeleton.ridges)
            name = f"gable at {listing((nodes[ridge].name for ridge in ridges), 4)}"
            found = linkage.candidate(name, "gable", vector) if roof else None
            if found and (roof not in gables or found.load_factor < gables[roof].load_factor):
                gables[roof] = found
    return gables.values()


def panel_mechanisms(strength: YieldCondition, skeleton: Skeleton) -> list[Candidate]:
    """Return the sway mechanisms, with the roofs held rigid, and then the gables."""
    linkage = _Linkage(strength, skeleton)
    runs = linkage.runs.items()
    tips = {unknown for unknown, run in runs if any(map(skeleton.is_tip, run.ends))}
    columns = {unknown for unknown, run in runs if skeleton.is_upright(run)}
    rafters = {unknown for unknown, run in runs if skeleton.is_rafter(run)}
    sways = [vector for vector in linkage.basis(rafters, columns | tips) if linkage.turning(vector)]
    return [*filter(None, _sways(linkage, sways, tips)), *_gables(linkage, sways, rafters)]


def _joint_mechanisms(strength: YieldCondition) -> Iterator[Candidate]:
    spans, statics = strength.spans, strength.spans.statics
    for node, ends in enumerate(statics.rigid_ends):
        scaled, constant = spans.scaled.nodal[node, RZ], spans.constant.nodal[node, RZ]
        if statics.free[node, RZ] and (len(ends) > 2 or scaled):
            sense = math.copysign(1.0, scaled)
            resisted = sum(end_strength(strength, end) for end in ends) - sense * constant
            flows = [
                strength.end_flow(end_moment(k, end), sense * (2 * end - 1)) for k, end in ends
            ]
            factor = float(resisted / abs(scaled)) if scaled else math.inf
            name = f"joint {statics.structure.nodes[node].name}"
            yield Candidate(name, "joint", factor, {node: (0.0, 0.0, sense)}, flows)


def candidates(collapse: Collapse) -> list[Candidate]:
    """Return the independent mechanisms and the governing one, lowest factor first."""
    strength = collapse.limit.strength
    skeleton = collapse.skeleton
    factor = collapse.limit.load_factor
    found = [
        candidate._replace(load_factor=factor, governing=True)
        if abs(candidate.load_factor - factor) <= _SAME_FACTOR * factor
        else candidate
        for candidate in chain(
            beam_mechanisms(strength, skeleton, with_steps=True),
            panel_mechanisms(strength, skeleton),
            _joint_mechanisms(strength),
        )
    ]
    if not any(c.governing and c.kind == collapse.kind for c in found):
        name = "combined" if collapse.kind == "combined" else f"{collapse.kind}, as it governs"
        moves = moves_of(collapse.motion.displacements)
        exact = Candidate(name, collapse.kind, factor, moves, collapse.motion.flows, True)
        found.insert(0, exact._replace(is_independent=False))
    return sorted(found, key=lambda candidate: candidate.load_factor)
