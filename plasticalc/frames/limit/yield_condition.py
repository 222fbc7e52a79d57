"""The yield condition: where a field of forces comes nearest to it, and what a flow dissipates."""

import heapq
import math
from collections.abc import Callable
from functools import cache, partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from plasticalc.frames.model.members import Capacity
from plasticalc.frames.statics.equilibrium import (
    AXIAL,
    END,
    START,
    YieldPlace,
    joints_of,
    row_and_kind,
)
from plasticalc.frames.statics.motion import Flow
from plasticalc.frames.statics.spans import ForceField, Spans
from plasticalc.numerics import cubics
from plasticalc.numerics.arrays import Flags, Floats
from plasticalc.numerics.highs import SolverError
from plasticalc.numerics.tolerances import AT_YIELD, ROUND_OFF
from plasticalc.sections.interaction import Surface, utilisation

_TO_BEZIER = np.array([[1, 1, 1, 1], [0, 1 / 3, 2 / 3, 1], [0, 0, 1 / 3, 1], [0, 0, 0, 1]])
_CLOSE_ENOUGH = 10 * ROUND_OFF  # between the ceiling and the best point found
_SHARE_OF_EXCESS = 0.01  # a peak well over the limit need not be found exactly
_PASSES = 3  # each one squares the error in a peak's height
_NM = tuple[float, float]
_BENDING, _AXIAL = 0, 1
_SIGNS = np.array([1.0, -1.0])


class _Piece(NamedTuple):
    """This is a stretch of a Bézier curve. The one with the highest ceiling sorts first."""

    minus_ceiling: float
    low: float
    high: float
    control: list[_NM]
    uses: list[float]


def _halves(control: list[_NM]) -> tuple[list[_NM], list[_NM]]:
    """Return the two halves of a Bézier curve, by de Casteljau's construction."""
    left, right = [control[0]], [control[-1]]
    while len(control) > 1:
        control = [((n0 + n1) / 2, (m0 + m1) / 2) for (n0, m0), (n1, m1) in pairwise(control)]
        left.append(control[0])
        right.insert(0, control[-1])
    return left, right


def uniform_peak(surface: Surface, n: Floats, m: Floats, enough: float) -> tuple[float, float]:
    """Return where utilisation peaks along a uniform segment, and a true ceiling on it.

    Utilisation is convex and the curve of (N, M) lies within its control points, so they bound it.
    The search stops once the ceiling is below `enough`.
    """
    control = list(zip((n @ _TO_BEZIER).tolist(), (m @ _TO_BEZIER).tolist(), strict=True))
    uses = [utilisation(surface, *point) for point in control]
    best, where = max((uses[0], 0.0), (uses[-1], 1.0))
    pieces = [_Piece(-max(uses), 0.0, 1.0, control, uses)]
    while True:
        ceiling = -pieces[0].minus_ceiling
        if ceiling <= max(enough, best + max(_CLOSE_ENOUGH, _SHARE_OF_EXCESS * (best - 1))):
            break
        piece = heapq.heappop(pieces)
        left, right = _halves(piece.control)
        near = [piece.uses[0], *(utilisation(surface, *point) for point in left[1:])]
        far = [near[-1], *(utilisation(surface, *point) for point in right[1:-1]), piece.uses[-1]]
        middle = (piece.low + piece.high) / 2
        best, where = max((best, where), (near[-1], middle))
        heapq.heappush(pieces, _Piece(-max(near), piece.low, middle, left, near))
        heapq.heappush(pieces, _Piece(-max(far), middle, piece.high, right, far))
    normal = surface.tangent(float(cubics.value(n, where)), float(cubics.value(m, where)))
    return float(cubics.highest(normal.n * n + normal.m * m)[0]), max(best, ceiling)


def varying_peak(surface_at: Callable[[float], Surface], n: Floats, m: Floats, t: float) -> float:
    """Return the peak of utilisation that lies uphill from `t`, where the section varies.

    For one direction of flow, both the forces' work and the section's resistance are cubics.
    """
    for _ in range(_PASSES):
        normal = surface_at(t).tangent(float(cubics.value(n, t)), float(cubics.value(m, t)))
        resisted = [surface_at(node).dissipation(*normal) for node in cubics.NODES.tolist()]
        work = normal.n * n + normal.m * m
        t = float(cubics.greatest_ratio(work, cubics.through(np.array(resisted)))[0])
    return t


class Cut(NamedTuple):
    """This is the limit `n N + m M <= 1` at a point of a segment."""

    segment: int
    t: float
    n: float
    m: float

    @property
    def flow(self) -> Flow:
        """Return the deformation that is normal to it."""
        return Flow(self.segment, self.t, extension=self.n, rotation=self.m)


class Survey(NamedTuple):
    ceilings: Floats  # on each segment's utilisation
    cuts: list[Cut]


class _Peaks(NamedTuple):
    """Each array is by segment, then bending or axial force, then two ends and two crests."""

    t: Floats
    use: Floats  # signed; 0 where there is no crest
    strength: Floats


class YieldCondition:
    """With `axial`, N and M share each member's surface; without it they are limited apart."""

    def __init__(self, spans: Spans, axial: bool) -> None:
        self.spans = spans
        statics, properties = spans.statics, spans.properties
        members = statics.structure.members
        has_surface = np.array([member.capacity.surface is not None for member in members])
        self.coupled: Flags = has_surface & ~spans.bars & axial
        self._coupled = self.coupled[spans.member] & ~properties.cannot_yield
        self._limits = np.stack([properties.mp, properties.np], axis=1)
        self._surveyed: tuple[ForceField, _Peaks] | None = None

        # Some axial force raises the moment that an unsymmetrical section can carry.
        self.most_moment = properties.mp.copy()
        most = cache(lambda surface: surface.dissipation(0.0, 1.0))
        for segment in np.flatnonzero(self._coupled).tolist():
            if properties.varies[segment]:
                heights = [most(self.surface(segment, t)) for t in cubics.NODES.tolist()]
                self.most_moment[segment] = cubics.through(np.array(heights))
            else:
                self.most_moment[segment, 0] = most(self.surface(segment, 0.0))

        # The bounds on each basic force, from the section there and then from any weaker joint.
        self.upper = np.full(statics.carried.shape, np.inf)
        firsts, lasts = spans.first[:-1], spans.first[1:] - 1
        self.upper[: statics.count, AXIAL] = properties.np[firsts, 0]
        self.upper[: statics.count, START] = self.most_moment[firsts, 0]
        self.upper[: statics.count, END] = self.most_moment[lasts].sum(axis=1)
        self.lower = -self.upper
        self.joints = {
            number: joint
            for number, joint in joints_of(statics).items()
            if joint.low > self.lower.flat[number]
        }
        for number, joint in self.joints.items():
            self.lower.flat[number] = joint.low
            self.upper.flat[number] = min(joint.high, self.upper.flat[number])

    def surface(self, segment: int, t: float) -> Surface:
        """Return the N-M curve at a point of a coupled member."""
        surface = self.spans.properties.capacity(segment, t).surface
        assert surface is not None
        return surface

    def end_flow(self, number: int, amount: float) -> Flow:
        """Return a basic deformation as a flow, in the joint or the section, whichever
        is weaker.
        """
        member, kind = row_and_kind(number)
        joint = self.joints.get(number)
        if joint and math.isfinite(joint.work(amount)):
            point = self.spans.end_point(joint.member, joint.end)
            weaker = number
        elif member < self.spans.statics.count:
            point = self.spans.end_point(member, int(kind == END))
            weaker = None
        else:
            raise SolverError("the solver's mechanism moves a support that cannot yield")
        return Flow(*point, amount * (kind == AXIAL), amount * (kind != AXIAL), weaker)

    def dissipation(self, flow: Flow) -> float:
        """Return the plastic work of a flow."""
        if flow.joint is not None:
            return self.joints[flow.joint].work(flow.extension + flow.rotation)
        properties = self.spans.properties
        coupled = bool(self._coupled[flow.segment])
        if properties.varies[flow.segment] and not coupled:  # from the cubics, as the cuts are
            mp, squash = cubics.value(self._limits[flow.segment], flow.t).tolist()
            capacity = Capacity(mp, squash)
        else:
            capacity = properties.capacity(flow.segment, flow.t)
        return capacity.dissipation(flow.extension, flow.rotation, coupled)

    def _peaks(self, field: ForceField) -> _Peaks:
        if self._surveyed and self._surveyed[0] is field:  # the final field is asked about often
            return self._surveyed[1]
        properties = self.spans.properties
        t = np.zeros((len(field.m), 2, 4))
        t[..., 1] = 1.0
        for kind, forces in ((_BENDING, field.m), (_AXIAL, field.n)):
            both = _SIGNS[:, None, None] * forces
            t[:, kind, 2:] = properties.greatest_share(both, self._limits[:, kind])[0].T
        strength = cubics.value(self._limits[:, :, None], t)
        use = cubics.value(np.stack([field.m, field.n], axis=1)[:, :, None], t) / strength
        crests = t[..., 2:]
        use[..., 2:] *= (crests > 0) & (crests < 1) & (use[..., 2:] * _SIGNS > 0)
        self._surveyed = field, _Peaks(t, use, strength)
        return self._surveyed[1]

    def survey(self, field: ForceField, above: float = math.inf) -> Survey:
        """Return the sections' utilisation, with cuts at the peaks that pass `above`."""
        peaks = self._peaks(field)
        greatest = np.abs(peaks.use).max(axis=2)
        # Every convex surface holds the diamond through its four axis points.
        ceilings = np.where(self._coupled, greatest.sum(axis=1), greatest.max(axis=1))
        over = np.nonzero((np.abs(peaks.use) > above) & ~self._coupled[:, None, None])
        weights = np.sign(peaks.use[over]) / peaks.strength[over]
        on_n = np.where(over[1] == _AXIAL, weights, 0.0)
        columns = over[0], peaks.t[over], on_n, weights - on_n
        cuts = list(map(Cut, *(column.tolist() for column in columns)))
        for segment in np.flatnonzero(self._coupled & (ceilings > min(above, 1.0))).tolist():
            crests = [t for t in peaks.t[segment, _BENDING, 2:].tolist() if 0 < t < 1]
            ceilings[segment], found = self._on_curve(field, segment, crests, above)
            cuts += found
        return Survey(ceilings, sorted(cuts, key=lambda cut: cut.segment))

    def _on_curve(
        self, field: ForceField, segment: int, crests: list[float], above: float
    ) -> tuple[float, list[Cut]]:
        n, m = field.n[segment], field.m[segment]
        ceiling = 0.0
        if self.spans.properties.varies[segment]:
            surface_at = partial(self.surface, segment)
            crests = [varying_peak(surface_at, n, m, t) for t in crests or (0.5,)]
        elif n[1:].any() and (self.spans.curved[segment] or n[2]):
            peak, ceiling = uniform_peak(self.surface(segment, 0.0), n, m, min(above, 1.0))
            crests = [peak]
        cuts, properties = [], self.spans.properties
        for t in sorted({0.0, 1.0, *crests}):
            forces = field.at(segment, t)
            if not properties.varies[segment]:
                mp, squash = self._limits[segment, :, 0].tolist()
                if abs(forces.n) / squash + abs(forces.m) / mp <= min(ceiling, above):
                    continue  # even the diamond shows that this point is not the worst
            normal = self.surface(segment, t).tangent(forces.n, forces.m)
            use = normal.n * forces.n + normal.m * forces.m
            ceiling = max(ceiling, use)
            if use > above:
                cuts.append(Cut(segment, t, normal.n, normal.m))
        return ceiling, cuts

    def joint_uses(self, field: ForceField) -> Floats:
        """Return the utilisation of each joint. A tension-only bar's is 1 when it
        carries nothing.
        """
        forces = field.basic.flat
        return np.array(
            [
                1 - forces[number] / (field.force_size or 1.0)
                if joint.place is YieldPlace.SLACK
                else abs(forces[number]) / joint.high
                for number, joint in self.joints.items()
            ]
        )

    def member_uses(self, field: ForceField) -> Floats:
        """Return the greatest utilisation of each member's sections and joints."""
        uses = self.spans.greatest(self.survey(field).ceilings)
        for joint, use in zip(self.joints.values(), self.joint_uses(field), strict=True):
            if joint.place is not YieldPlace.SLACK:
                uses[joint.member] = max(uses[joint.member], use)
        return uses

    def at_yield(self, field: ForceField) -> list[Flow]:
        """Return a flow for each section and joint that has reached its limit."""
        flows = [cut.flow for cut in self.survey(field, AT_YIELD).cuts]
        for (number, joint), use in zip(self.joints.items(), self.joint_uses(field), strict=True):
            if use > AT_YIELD:
                if joint.place is YieldPlace.SLACK:
                    sign = -1.0
                else:
                    sign = np.sign(field.basic.flat[number])
                flows.append(self.end_flow(number, float(sign)))
        return flows
