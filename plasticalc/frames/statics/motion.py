"""A mechanism: node movements with plastic flows, and the work that loads do on it."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from plasticalc.frames.model.loads import LineLoad, Load, NodeLoad
from plasticalc.frames.statics.numbering import X, Y
from plasticalc.frames.statics.spans import Spans
from plasticalc.numerics.cubics import Floats

_GAUSS_PAIR = (0.5 - 12**-0.5, 0.5 + 12**-0.5)  # exact for a linear load on a straight movement


class Flow(NamedTuple):
    """A plastic deformation at a point of a segment. Rotation has the sign of the moment.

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
        """What it adds to each basic deformation, by number."""
        if self.joint is not None:
            return [(self.joint, self.extension + self.rotation)]
        return spans.basic_shares(self.segment, self.t, self.extension, self.rotation)


def deformations_of(spans: Spans, flows: Iterable[Flow]) -> Floats:
    """The basic deformations that the flows add up to."""
    total = [0.0] * spans.statics.carried.size
    for flow in flows:
        for basic, amount in flow.shares(spans):
            total[basic] += amount
    return np.array(total).reshape(-1, 3)


class Movement(NamedTuple):
    """Of a point of a member."""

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
            if flow.joint is None or flow.extension:  # a joint's rotation does not bend its member
                self._by_member.setdefault(int(spans.member[flow.segment]), []).append(flow)
        statics = spans.statics
        x, y = displacements[statics.ends, X], displacements[statics.ends, Y]
        cos, sin = statics.cos[:, None], statics.sin[:, None]
        self._along = (x * cos + y * sin)[:, 0].tolist()
        self._across = (y * cos - x * sin).tolist()

    def times(self, k: float) -> "Motion":
        return Motion(self.spans, k * self.displacements, [flow.times(k) for flow in self.flows])

    def kinks(self, member: int) -> list[float]:
        """Where along a member it flows, in order."""
        return sorted(self.spans.position(f.segment, f.t) for f in self._by_member.get(member, ()))

    def local(self, member: int, at: float) -> Movement:
        """At a distance along a member, in its own axes."""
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
        """The movement along x and y, at a distance along a member."""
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
        """From geometry alone, so that it checks the free moment diagrams instead of using them."""
        if isinstance(load, LineLoad):
            return self._line_work(load)
        if isinstance(load, NodeLoad):
            x, y, turn = self.displacements[load.node].tolist()
        else:
            x, y = self.at(load.member, load.at)
            turn = self.local(load.member, load.at).turn
        return float(load.fx * x + load.fy * y + load.mz * turn)
