"""A loaded frame: the free diagrams of its spans, and fields of internal force."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from plasticalc.frames.model.loads import (
    Action,
    Imposed,
    LineLoad,
    Load,
    NodeLoad,
    PointLoad,
    Settlement,
    imposed_of,
    leaning_of,
    loads_of,
    resolved,
)
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.statics.equilibrium import AXIAL, Statics, basic_force, statics_of
from plasticalc.frames.statics.leaning import leaning_columns
from plasticalc.frames.statics.segments import (
    Diagrams,
    Segments,
    properties_of,
    section_changes,
)
from plasticalc.numerics import cubics
from plasticalc.numerics.arrays import Flags, Floats

_STEPS = 10**10  # positions closer than one step along a member are one position
CONSTANT, SCALED = 0, 1  # the first two load effects


class FreeDiagram(NamedTuple):
    """These are a simple span's diagrams, with no axial force at its start. `m` and `n` hold a
    cubic for each segment.
    """

    m: list[list[float]]
    n: list[list[float]]
    near: float  # the load handed to the start, across the member
    far: float  # and to the end
    along: float  # the load handed to the end, along the member


class Stops:
    """This gathers the points at which members are cut, merging those that all but coincide."""

    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        self._lengths = structure.lengths()
        self._inner: list[dict[int, float]] = [{} for _ in structure.members]

    def add(self, member: int, at: float) -> float:
        """Cut a member, and return the position that stands for this one."""
        length = self._lengths[member]
        if 0 < (step := round(at / length * _STEPS)) < _STEPS:
            return self._inner[member].setdefault(step, at)
        return length if step > 0 else 0.0

    def by_member(self) -> list[list[float]]:
        """Return each member's ends and cuts, in order."""
        pairs = zip(self._inner, self._lengths, strict=True)
        return [[0.0, *sorted(inner.values()), length] for inner, length in pairs]

    def _point(self, load: PointLoad) -> Iterator[Load]:
        at = self.add(load.member, load.at)
        if 0 < at < self._lengths[load.member]:
            yield load._replace(at=at)
            return
        member, couple = self._structure.members[load.member], load.mz
        if couple and member.released[at > 0]:  # it cannot pass the pin
            yield load._replace(at=at, fx=0.0, fy=0.0)
            couple = 0.0
        yield NodeLoad(member.nodes[at > 0], load.fx, load.fy, couple, load.constant)

    def tidied(self, loads: Iterable[Load]) -> list[Load]:
        """Return the loads moved on to stops, with those at the ends of members put on
        the nodes.
        """
        tidy: list[Load] = []
        for load in loads:
            if isinstance(load, PointLoad):
                tidy += self._point(load)
                continue
            if isinstance(load, LineLoad):
                start, end = self.add(load.member, load.start), self.add(load.member, load.end)
                if end > start and (start, end) != (load.start, load.end):
                    load = load._replace(start=start, end=end)
            tidy.append(load)
        return tidy


def by_member(loads: Iterable[Load]) -> dict[int, list[PointLoad | LineLoad]]:
    """Return the loads that act on members."""
    found: dict[int, list[PointLoad | LineLoad]] = {}
    for load in loads:
        if not isinstance(load, NodeLoad):
            found.setdefault(load.member, []).append(load)
    return found


def free_diagram(
    stops: Sequence[float], loads: Iterable[PointLoad | LineLoad], cos: float, sin: float
) -> FreeDiagram:
    """Integrate the loads from a free start, then add the shear that frees the end of moment."""
    points: dict[float, list[PointLoad]] = {}
    lines = []
    for load in loads:
        if isinstance(load, PointLoad):
            points.setdefault(load.at, []).append(load)
        else:
            lines.append(load)
    n = v = m = 0.0
    moments, forces = [], []
    for start, end in pairwise(stops):
        for point in points.get(start, ()):
            along, across = resolved(point, cos, sin)
            n, v, m = n - along, v + across, m - point.mz
        # p acts along the member and q across it, at the segment's two ends.
        p0 = p1 = q0 = q1 = 0.0
        for line in lines:
            if line.start <= start and end <= line.end:
                (a, b), (c, d) = line.local(start, cos, sin), line.local(end, cos, sin)
                p0, q0, p1, q1 = p0 + a, q0 + b, p1 + c, q1 + d
        h = end - start
        moments.append([m, v * h, q0 * h * h / 2, (q1 - q0) * h * h / 6])
        forces.append([n, -p0 * h, (p0 - p1) * h / 2, 0.0])
        n = sum(forces[-1])
        v = v + (q0 + q1) * h / 2
        m = sum(moments[-1])
    m -= sum(point.mz for point in points.get(stops[-1], ()))
    shear = -m / stops[-1]
    for cubic, (start, end) in zip(moments, pairwise(stops), strict=True):
        cubic[0] += shear * start
        cubic[1] += shear * (end - start)
    return FreeDiagram(m=moments, n=forces, near=-shear, far=v + shear, along=-n)


class LoadEffect(NamedTuple):
    """A load effect is that of loads on simply supported members, with no axial force
    at the start.
    """

    nodal: Floats  # node loads, with what the members hand to their ends
    m: Floats  # a cubic for each segment
    n: Floats
    size: float  # of the loads, as a moment
    settlement: Floats  # of each node's support, along its axes
    strain: Floats  # from temperature: a cubic for each segment
    curvature: Floats

    @property
    def is_imposed(self) -> bool:
        """Return whether it has a settlement or a temperature."""
        return bool(self.settlement.any() or self.strain.any() or self.curvature.any())

    @property
    def is_empty(self) -> bool:
        """Return whether it has no force."""
        return not (self.size or self.nodal.any())


@dataclass(frozen=True)
class SpansLayout:
    """A frame with the places of its loads. Equal layouts can share a stiffness or a mesh."""

    key: Hashable
    spans: "Spans" = field(compare=False)


class Spans(Segments):
    """A field of force may carry any multiple of each of the `effects`."""

    def __init__(self, statics: Statics, actions: Iterable[Action]) -> None:
        structure, actions = statics.structure, list(actions)
        self._stops = stops = Stops(structure)
        self.statics = statics
        self.leaning = leaning_columns(structure, leaning_of(actions))
        self.loads = stops.tidied(loads_of(structure, actions))
        for member in range(statics.count):
            for at in section_changes(structure, member):
                stops.add(member, at)
        super().__init__(stops.by_member())
        self.properties = properties_of(structure, tuple(map(tuple, self.stops)))
        # The share of the far end's moment at t is offset + t * stride.
        self.offset = self.start / statics.length[self.member]
        self.stride = self.size / statics.length[self.member]
        self._places: list[tuple[int, float, float]] = list(
            zip(self.member.tolist(), self.offset.tolist(), self.stride.tolist(), strict=True)
        )
        self.constant = self.effect_of([x for x in self.loads if x.constant], imposed_of(actions))
        self.scaled = self.effect_of([load for load in self.loads if not load.constant])
        self.nothing = self.effect_of([])
        self.effects = [self.constant, self.scaled]
        m = sum(np.abs(effect.m) for effect in self.effects) + self.nothing.m
        n = sum(np.abs(effect.n) for effect in self.effects) + self.nothing.n
        self.curved: Flags = m[:, 2:].sum(axis=1) > 0
        self.bent: Flags = m.sum(axis=1) > 0
        self.has_axial_load: Flags = n.sum(axis=1) > 0
        self.couples = {(p.member, p.at) for p in self.loads if isinstance(p, PointLoad) and p.mz}
        self.bars: Flags = statics.released.all(axis=1) & ~self.any_of(self.bent)

    @cached_property
    def layout(self) -> SpansLayout:
        directions = self.statics.directions
        points = {
            (load.member, load.at, bool(load.mz or resolved(load, *directions[load.member])[0]))
            for load in self.loads
            if isinstance(load, PointLoad)
        }
        places = tuple(map(tuple, self.stops)), frozenset(points), self.leaning.sways.tobytes()
        return SpansLayout((self.statics, places, self.has_axial_load.tobytes()), self)

    def effect_of(self, loads: Sequence[Load], imposed: Iterable[Imposed] = ()) -> LoadEffect:
        """Return the effect of any of these spans' own loads."""
        statics = self.statics
        m, n, strain, curvature = np.zeros((4, len(self.member), 4))
        nodal, moves = np.zeros((2, *statics.held.shape))
        for action in imposed:
            if isinstance(action, Settlement):
                moves[action.node] += action.dx, action.dy, action.rz
                continue
            for segment in self.segments(action.member):
                places = (self.position(segment, t) for t in cubics.NODES.tolist())
                found = np.array([action.free_strains(statics.structure, at) for at in places]).T
                strain[segment] += cubics.through(found[0])
                curvature[segment] += cubics.through(found[1])
        for load in loads:
            if isinstance(load, NodeLoad):
                nodal[load.node] += load.fx, load.fy, load.mz
        for member, on_member in by_member(loads).items():
            cos, sin = statics.directions[member]
            free = free_diagram(self.stops[member], on_member, cos, sin)
            rows = self.segments(member)
            m[rows.start : rows.stop], n[rows.start : rows.stop] = free.m, free.n
            start, end = statics.structure.members[member].nodes
            nodal[start] += -free.near * sin, free.near * cos, 0.0
            nodal[end] += free.along * cos - free.far * sin, free.along * sin + free.far * cos, 0.0
        nodal = statics.to_local(nodal)
        on_nodes = np.abs(nodal * statics.levers).ravel()[statics.solved].max(initial=0.0)
        size = max(on_nodes, np.abs(m).max(), np.abs(n).max() * statics.span)
        settlement = statics.to_local(moves) * statics.held
        return LoadEffect(nodal, m, n, float(size), settlement, strain, curvature)

    def effect_of_some(self, actions: Sequence[Action]) -> LoadEffect:
        """Return the effect of any of the actions that these spans were cut for."""
        loads = self._stops.tidied(loads_of(self.statics.structure, actions))
        return self.effect_of(loads, imposed_of(actions))

    def basic_shares(
        self, segment: int, t: float, axial: float, bending: float
    ) -> Iterable[tuple[int, float]]:
        """Return how a weight on N and one on M at a point fall on the basic forces, by their
        numbers.
        """
        member, offset, stride = self._places[segment]
        far = offset + t * stride
        return enumerate((axial, bending * (1 - far), bending * far), basic_force(member, AXIAL))


@lru_cache(maxsize=8)
def _recent_spans(statics: Statics, actions: tuple[Action, ...], _: tuple[type, ...]) -> Spans:
    return Spans(statics, actions)


def spans_of(structure: Structure, actions: Sequence[Action]) -> Spans:
    """Return spans that several analyses may share, so none may add to their effects."""
    kinds = tuple(map(type, actions))  # as tuples, two kinds of action can be equal
    return _recent_spans(statics_of(structure), tuple(actions), kinds)


class ForceField(Diagrams):
    """`factors` multiply the spans' load effects. With none, it is a residual field."""

    def __init__(self, spans: Spans, basic: Floats, factors: Sequence[float] = ()) -> None:
        self.spans, self.basic = spans, basic
        self.factors = (*map(float, factors), *[0.0] * (len(spans.effects) - len(factors)))
        n, m = self._total(lambda effect: effect.n), self._total(lambda effect: effect.m)
        axial, near, far = basic[spans.member].T
        n[:, 0] += axial
        m[:, 0] += near + (far - near) * spans.offset
        m[:, 1] += (far - near) * spans.stride
        super().__init__(spans, n, m)

    def _total(self, part: Callable[[LoadEffect], Floats]) -> Floats:
        terms = zip(self.factors, self.spans.effects, strict=True)
        return np.asarray(sum(factor * part(effect) for factor, effect in terms))

    @property
    def factor(self) -> float:
        """Return the factor on the scaled loads."""
        return self.factors[SCALED]

    @property
    def constant(self) -> float:
        """The share of the constant loads."""
        return self.factors[CONSTANT]

    def times(self, k: float) -> "ForceField":
        return ForceField(self.spans, k * self.basic, [k * factor for factor in self.factors])

    def toward(self, other: "ForceField", share: float) -> "ForceField":
        """This share of the way to another field."""
        factors = [a + share * (b - a) for a, b in zip(self.factors, other.factors, strict=True)]
        return ForceField(self.spans, self.basic + share * (other.basic - self.basic), factors)

    @cached_property
    def applied(self) -> Floats:
        """Return the loads on the nodes."""
        return self._total(lambda effect: effect.nodal)

    @cached_property
    def thermal_strains(self) -> tuple[Floats, Floats]:
        """Return the strain and the curvature that carry no stress."""
        return self._total(lambda effect: effect.strain), self._total(
            lambda effect: effect.curvature
        )

    @cached_property
    def unbalanced(self) -> Floats:
        """Return what rigid supports must supply at each node. Equilibrium needs 0 at every
        freedom.
        """
        return self.spans.statics.nodal_forces(self.basic) - self.applied

    @property
    def reactions(self) -> Floats:
        """Return the reactions along x and y, at every node."""
        statics = self.spans.statics
        forces = statics.nodal_forces(self.basic[: statics.count]) - self.applied
        return statics.to_global(forces * statics.held)

    @property
    def linear_use(self) -> float:
        """Return a bound on N / Np + M / Mp anywhere. No N-M curve lies within that line."""
        properties = self.spans.properties
        on_m = properties.greatest_share(np.array([self.m, -self.m]), properties.mp)[1]
        on_n = properties.greatest_share(np.array([self.n, -self.n]), properties.np)[1]
        return float((on_m.max(axis=0) + on_n.max(axis=0)).max())

    @property
    def force_size(self) -> float:
        """Return what round-off in a force is judged by."""
        bending = np.abs(self.m).max() / self.spans.statics.span
        return float(max(np.abs(self.n).max(), np.abs(self.v).max(), bending))
