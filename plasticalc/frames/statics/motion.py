"""Mechanisms: node movements with plastic flows, motions that need no hinge, and hinge places."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from plasticalc.errors import NoAnswerError
from plasticalc.frames.model.loads import LineLoad, Load, NodeLoad, components
from plasticalc.frames.model.structure import MemberEnd
from plasticalc.frames.statics.equilibrium import RZ, Statics, X, Y
from plasticalc.frames.statics.spans import ForceField, LoadEffect, Spans
from plasticalc.numerics import cubics
from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.tolerances import NEGLIGIBLE, NO_MOVEMENT
from plasticalc.wording import listing

_GAUSS_PAIR = (0.5 - 12**-0.5, 0.5 + 12**-0.5)  # exact for a linear load on a straight movement
_UNDRIVEN = 0.1 * NEGLIGIBLE  # of the work that the loads could do
_MOST_NAMED = 5


class Flow(NamedTuple):
    """This is a plastic deformation at a point of a segment. Rotation has the sign of the moment.

    If a joint gives way there, and not the section, `joint` is the number of its basic force.
    """

    segment: int
    t: float
    extension: float
    rotation: float
    joint: int | None = None

    def times(self, k: float) -> "Flow":
        return Flow(self.segment, self.t, k * self.extension, k * self.rotation, self.joint)

    def shares(self, spans: Spans) -> Iterable[tuple[int, float]]:
        """Return what it adds to each basic deformation, by number."""
        if self.joint is not None:
            return [(self.joint, self.extension + self.rotation)]
        return spans.basic_shares(self.segment, self.t, self.extension, self.rotation)


def deformations_of(spans: Spans, flows: Iterable[Flow]) -> Floats:
    """Return the basic deformations that the flows add up to."""
    total = [0.0] * spans.statics.carried.size
    for flow in flows:
        for basic, amount in flow.shares(spans):
            total[basic] += amount
    return np.array(total).reshape(-1, 3)


class Movement(NamedTuple):
    """A point of a member moves so, in the member's own axes."""

    along: float
    across: float
    turn: float


class Motion:
    """`displacements` are global. Members stay straight between their flows."""

    def __init__(self, spans: Spans, displacements: Floats, flows: Sequence[Flow]) -> None:
        self.spans = spans
        self.displacements = displacements
        self.flows = flows
        self._by_member: dict[int, list[Flow]] = {}
        for flow in flows:
            # Neither a joint's rotation nor a support's lifting deforms the member.
            if flow.joint is None or (
                flow.extension and flow.joint not in spans.statics.link_forces
            ):
                self._by_member.setdefault(int(spans.member[flow.segment]), []).append(flow)
        statics = spans.statics
        x, y = displacements[statics.ends, X], displacements[statics.ends, Y]
        cos, sin = statics.cos[:, None], statics.sin[:, None]
        self._along = (x * cos + y * sin)[:, 0].tolist()
        self._across = (y * cos - x * sin).tolist()

    def times(self, k: float) -> "Motion":
        return Motion(self.spans, k * self.displacements, [flow.times(k) for flow in self.flows])

    def kinks(self, member: int) -> list[float]:
        """Return where along a member it flows, in order."""
        return sorted(self.spans.position(f.segment, f.t) for f in self._by_member.get(member, ()))

    def local(self, member: int, at: float) -> Movement:
        """Return the movement at a distance along a member, in its own axes."""
        length, (near, far) = self.spans.statics.lengths[member], self._across[member]
        turn = (far - near) / length
        along, across = self._along[member], near + turn * at
        for flow in self._by_member.get(member, ()):
            kink = self.spans.position(flow.segment, flow.t)
            if kink < at or (kink == at and flow.t == 1):
                along += flow.extension
                across -= flow.rotation * kink * (length - at) / length
                turn += flow.rotation * kink / length
            else:
                across -= flow.rotation * at * (length - kink) / length
                turn -= flow.rotation * (length - kink) / length
        return Movement(along, across, turn)

    def at(self, member: int, at: float) -> tuple[float, float]:
        """Return the movement along x and y, at a distance along a member."""
        along, across, _ = self.local(member, at)
        cos, sin = self.spans.statics.directions[member]
        return along * cos - across * sin, along * sin + across * cos

    def _line_work(self, load: LineLoad) -> float:
        cos, sin = self.spans.statics.directions[load.member]
        inside = [at for at in self.kinks(load.member) if load.start < at < load.end]
        total = 0.0
        for start, end in pairwise([load.start, *inside, load.end]):
            for share in _GAUSS_PAIR:
                at = start + share * (end - start)
                p, q = load.local(at, cos, sin)
                moved = self.local(load.member, at)
                total += (p * moved.along + q * moved.across) * (end - start) / 2
        return total

    def work(self, load: Load) -> float:
        """Return a load's work from geometry alone, which checks the free moment diagrams."""
        if isinstance(load, LineLoad):
            return self._line_work(load)
        if isinstance(load, NodeLoad):
            x, y, turn = self.displacements[load.node].tolist()
        else:
            x, y = self.at(load.member, load.at)
            turn = self.local(load.member, load.at).turn
        return float(load.fx * x + load.fy * y + load.mz * turn)

    def work_by_component(self, load: Load) -> Iterator[tuple[str, float, float]]:
        """Yield the key, the total size and the work of each component of a load."""
        for key, values in components(load).items():
            only: dict[str, Any] = {key: values if isinstance(load, LineLoad) else values[0]}
            if isinstance(load, LineLoad):
                cos, sin = self.spans.statics.directions[load.member]
                slant = {"wx": sin, "wy": cos}.get(key, 1.0) if load.projected else 1.0
                size = sum(values) / 2 * (load.end - load.start) * abs(slant)
                yield key, size, self.work(load.bare()._replace(**only))
            else:
                yield key, values[0], self.work(load.times(0.0)._replace(**only))


def free_motions(statics: Statics) -> list[Floats]:
    """Return independent ways for the nodes to move, along their own axes, with nothing
    deforming.
    """
    return [statics.displacements_of(row) for row in statics.rigid_motions.basis().values()]


def _described(statics: Statics, local: Floats) -> str:
    moves = np.abs(statics.to_global(local) / statics.levers)
    moving = moves > NO_MOVEMENT * moves.max()
    in_x, in_y, _ = moving.any(axis=0)
    nodes = np.flatnonzero(moving[:, :2].any(axis=1) if in_x or in_y else moving[:, 2])
    names = listing(statics.structure.nodes[node].name for node in nodes)
    subject = f"node {names} is" if len(nodes) == 1 else f"nodes {names} are"
    if not (in_x or in_y):
        return f"{subject} free to rotate"
    axes = [axis for axis, is_free in (("x", in_x), ("y", in_y)) if is_free]
    return f"{subject} free to move in {listing(axes)}"


def check_free_motions(spans: Spans, effects: Iterable[LoadEffect] | None = None) -> list[str]:
    """Return warnings for the motions that no load drives, and raise an error if one is driven."""
    statics = spans.statics
    motions = free_motions(statics)
    loose = ~statics.free & ~statics.held
    if not (motions or loose.any()):
        return []
    for effect in spans.effects if effects is None else effects:
        size = np.abs(effect.nodal * statics.levers).max()
        driven = [
            motion
            for motion in motions
            if abs((effect.nodal * motion).sum())
            > _UNDRIVEN * size * np.abs(motion / statics.levers).max()
        ]
        if (stray := np.argwhere(loose & (effect.nodal != 0))).size:
            driven.append(np.zeros_like(effect.nodal))
            driven[-1][tuple(stray[0])] = 1.0
        if driven:
            raise NoAnswerError(
                f"the structure is unstable: {_described(statics, driven[0])} before any hinge "
                "forms; add a support or remove a release"
            )
    return [
        f"{_described(statics, motion)}; no load drives this, so the result stands only while "
        "none does"
        for motion in motions[:_MOST_NAMED]
    ]


class SegmentPoint(NamedTuple):
    segment: int
    t: float


class HingePlaces:
    """A stop belongs to two segments, and a plain joint to two members."""

    def __init__(self, spans: Spans) -> None:
        self.spans = spans
        statics = spans.statics
        twisted = np.any([effect.nodal[:, RZ] != 0 for effect in spans.effects], axis=0)
        plain = (statics.free[:, RZ] & ~twisted).tolist()
        # Where just two members meet, both ends carry one moment and share one hinge.
        self.partners: dict[MemberEnd, MemberEnd] = {}
        for node, ends in enumerate(statics.rigid_ends):
            if len(ends) == 2 and plain[node]:
                self.partners |= {ends[0]: ends[1], ends[1]: ends[0]}
        mp = spans.properties.mp
        self._mp: list[list[float]] = np.column_stack([mp[:, 0], mp.sum(axis=1)]).tolist()

    def member_end(self, segment: int, t: float) -> MemberEnd | None:
        """Return the end of a member that this point is, if it is one."""
        member = int(self.spans.member[segment])
        segments = self.spans.segments(member)
        if (segment, t) in ((segments[0], 0), (segments[-1], 1)):
            return (member, int(t))
        return None

    def mp(self, segment: int, t: float) -> float:
        """Mp at either end of a segment."""
        return self._mp[segment][int(t)]

    def is_weaker(self, one: SegmentPoint, other: SegmentPoint) -> bool:
        """Return whether one end of a segment is weaker than another, beyond the fit of a taper."""
        return self.mp(*one) < self.mp(*other) * (1 - NEGLIGIBLE)

    def owner(self, segment: int, t: float) -> tuple[SegmentPoint, float]:
        """Return the one point that stands for this one, and the sign between their moments."""
        spans, here = self.spans, SegmentPoint(segment, t)
        if end := self.member_end(segment, t):
            partner = self.partners.get(end, end)
            there = SegmentPoint(*spans.end_point(*partner))
            if self.is_weaker(there, here) or (partner < end and not self.is_weaker(here, there)):
                return there, 1.0 if partner[1] != end[1] else -1.0
        elif t == 0 and (spans.member[segment], spans.start[segment]) not in spans.couples:
            before = SegmentPoint(segment - 1, 1.0)
            return (here if self.is_weaker(here, before) else before), 1.0
        return here, 1.0

    def key(self, field: ForceField, segment: int, t: float, closeness: float) -> Hashable:
        """Return a key that is equal for the points of one hinge. A crest level with an end of its
        segment is that end.
        """
        if not 0 < t < 1:
            return self.owner(segment, t)[0]
        ends = (0.0, 1.0) if t < 0.5 else (1.0, 0.0)
        spots = np.array([t, *ends, *((end + t) / 2 for end in ends)])
        moments = cubics.value(field.m[segment], spots)
        if self.spans.properties.varies[segment]:
            moments /= cubics.value(self.spans.properties.mp[segment], spots)
        level = np.abs(moments[1:] - moments[0]) <= closeness * abs(moments[0])
        for end, is_level in zip(ends, level.reshape(2, 2).all(axis=0), strict=True):
            if is_level:
                return self.owner(segment, end)[0]
        return segment, "sagging" if moments[0] > 0 else "hogging"
