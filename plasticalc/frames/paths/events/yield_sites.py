"""Every place where a frame could yield, as arrays: one row for each place and limit."""

import math
from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from plasticalc.frames.model.members import Capacity
from plasticalc.frames.statics.equilibrium import (
    AXIAL,
    END,
    START,
    JointLimit,
    YieldPlace,
    joints_of,
)
from plasticalc.frames.statics.motion import HingePlaces, SegmentPoint
from plasticalc.frames.statics.spans import Spans
from plasticalc.numerics import cubics
from plasticalc.numerics.arrays import Flags, Floats, Ints
from plasticalc.sections.interaction import Polygon

_LEVEL = 1e-5  # a crest this close in height to the end of its segment is the same hinge


class _YieldSite(NamedTuple):
    """This is a limit on `n N + m M`, at a point of a segment or at its crest; or a joint's limit.

    `n` and `m` are weights on the shares N / Np and M / Mp. For a joint they give the sign.
    """

    segment: int
    t: float | None
    n: float
    m: float
    joint: int | None = None


_Found = dict[
    _YieldSite, tuple[_YieldSite | None, _YieldSite | None]
]  # for a crest, the sites it can run into
_NO_ENDS = (None, None)


def _limits(capacity: Capacity, coupled: bool) -> list[tuple[float, float]]:
    """Return the sides of a section's yield surface, as weights on N / Np and M / Mp."""
    apart = {(0.0, 1.0): capacity.mp, (1.0, 0.0): capacity.np}
    sides = [side for side, strength in apart.items() if math.isfinite(strength)]
    if coupled and capacity.surface:
        assert isinstance(capacity.surface, Polygon), "the path follows straight sides"
        sides = [
            (a * capacity.np, b * capacity.mp if a else 1.0) for a, b in capacity.surface.sides
        ]
    return list(dict.fromkeys((i * n, j * m) for n, m in sides for j in (1, -1) for i in (1, -1)))


class _Finder:
    def __init__(self, spans: Spans, axial: bool) -> None:
        self._spans, self._places = spans, HingePlaces(spans)
        self.found: _Found = {}
        members = spans.statics.structure.members
        for index, member in enumerate(members):
            limits = _limits(member.capacity, axial and not spans.bars[index])
            for segment in spans.segments(index):
                for n, m in () if spans.properties.cannot_yield[segment] else limits:
                    self._add(segment, n, m)
        for number, joint in joints_of(spans.statics).items():
            point = spans.end_point(joint.member, joint.end)
            is_slack = joint.place is YieldPlace.SLACK
            if (
                is_slack
                or joint.place is YieldPlace.SUPPORT
                or joint.high < self._places.mp(*point)
            ):
                for sign in (1.0, -1.0):
                    weights = (sign, 0.0) if is_slack else (0.0, sign)
                    self.found[_YieldSite(*point, *weights, joint=number)] = _NO_ENDS

    def _end(self, segment: int, t: float, n: float, m: float) -> _YieldSite | None:
        """Add the site at one end of a segment, and return it if a crest can run into it."""
        spans = self._spans
        places = self._places
        here = SegmentPoint(segment, t)
        end = places.member_end(segment, t)
        member = spans.member[segment]
        is_pinned = end is not None and spans.statics.released[end]
        if not n and is_pinned and (member, spans.position(segment, t)) not in spans.couples:
            return None
        # Pure bending is one hinge on both sides of a stop or joint. Axial force may differ.
        owner, sense = (here, 1.0) if n else places.owner(segment, t)
        site = _YieldSite(owner.segment, owner.t, n, m * sense)
        self.found[site] = _NO_ENDS
        return None if places.is_weaker(owner, here) else site

    def _add(self, segment: int, n: float, m: float) -> None:
        spans = self._spans
        member = int(spans.member[segment])
        varies = spans.properties.varies[segment]
        is_level = not (spans.has_axial_load[spans.segments(member)].any() or varies)
        if not m and is_level and spans.statics.structure.members[member].is_uniform:
            if segment == spans.first[member]:
                self.found[_YieldSite(segment, 0.5, n, m)] = _NO_ENDS
            return
        ends = self._end(segment, 0.0, n, m), self._end(segment, 1.0, n, m)
        if varies or (m and spans.curved[segment]) or (n and spans.has_axial_load[segment]):
            self.found[_YieldSite(segment, None, n, m)] = ends


class YieldSites:
    """A site's utilisation is a cubic along its segment; a fixed site's is constant.

    With `axial`, sections yield on the sides of their N-M polygons.
    """

    def __init__(self, spans: Spans, axial: bool = False) -> None:
        self.spans = spans
        found = _Finder(spans, axial).found
        numbers = {site: number for number, site in enumerate(found)}
        self.count = len(found)
        ends = [[numbers[end] if end else -1 for end in ends] for ends in found.values()]
        self.ends = np.array(ends, dtype=int).reshape(-1, 2)
        self.segment = segment = np.array([site.segment for site in found], dtype=int)
        self.member = spans.member[segment]
        self.is_crest = np.array([site.t is None for site in found], dtype=bool)
        self._t = np.array([site.t or 0.0 for site in found])
        self.joint = np.array([-1 if s.joint is None else s.joint for s in found], dtype=int)
        joints = joints_of(spans.statics)
        self.places = [
            YieldPlace.SECTION if s.joint is None else joints[s.joint].place for s in found
        ]
        self.is_slack = np.array([place is YieldPlace.SLACK for place in self.places], dtype=bool)

        # The deformations for a unit multiplier, which are also the utilisations of unit forces.
        self.extension, self.rotation, room = self._normals(list(found), joints)
        self.axial: Flags = self.rotation == 0
        self._rest = self._frozen(cubics.constant(np.ones(self.count)) - room)
        in_section = (self.joint < 0)[:, None]
        self._loads = np.array(
            [
                in_section
                * self._frozen(
                    self.extension[:, None] * effect.n[segment]
                    + self.rotation[:, None] * effect.m[segment]
                )
                for effect in spans.effects
            ]
        )
        self.columns, self._weights, self._gradients = self._dependence()

    def _normals(
        self, sites: Sequence[_YieldSite], joints: Mapping[int, JointLimit]
    ) -> tuple[Floats, Floats, Floats]:
        """Return weights on N and on M, and the cubic that their sum may not pass."""
        spans, properties = self.spans, self.spans.properties
        mp, squash = properties.mp[self.segment], properties.np[self.segment]
        n, m = np.array([(site.n, site.m) for site in sites]).reshape(-1, 2).T
        extension, rotation = n / squash[:, 0], m / mp[:, 0]
        room = cubics.constant(np.ones(self.count))
        varies = properties.varies[self.segment] & (self.joint < 0)
        strength = np.where(m[:, None] != 0, mp, squash)[varies]
        room[varies] = strength / strength[:, :1]
        coupled = varies & (n != 0) & (m != 0)
        # One slope for a segment: the steepest, which is safe.
        extension[coupled] = n[coupled] * cubics.greatest_ratio(room[coupled], squash[coupled])[1]
        force = max(effect.size for effect in spans.effects) / spans.statics.span or 1.0
        for row, site in enumerate(sites):
            if site.joint is not None and self.is_slack[row]:
                extension[row], room[row] = site.n / force, 0.0
            elif site.joint is not None:
                rotation[row] = site.m / joints[site.joint].high
        return extension, rotation, room

    def _frozen(self, diagrams: Floats) -> Floats:
        """Return the diagrams, whole for a crest, and held at its own value for a fixed site."""
        held = cubics.constant(cubics.value(diagrams, self._t))
        return np.where(self.is_crest[:, None], diagrams, held)

    def _dependence(self) -> tuple[Ints, Floats, Floats]:
        """Return the basic forces that each site depends on, with weights that are linear in t."""
        spans, segment, rotation = self.spans, self.segment, self.rotation
        far = spans.offset[segment] + self._t * spans.stride[segment]
        stride = spans.stride[segment] * self.is_crest * rotation
        columns = np.arange(spans.statics.carried.size).reshape(-1, 3)[self.member]
        weights = np.column_stack([self.extension, rotation * (1 - far), rotation * far])
        gradients = np.column_stack([0 * stride, -stride, stride])
        single = self.axial | (self.joint >= 0)
        columns[single] = np.where(self.joint >= 0, self.joint, columns[:, AXIAL])[single, None]
        weights[single] = np.outer((self.extension + rotation)[single], (0.0, 0.0, 1.0))
        # Each basic force that a site names costs a solve, so leave out N where it plays no part.
        unused = weights[:, AXIAL] == 0
        columns[unused, AXIAL] = columns[unused, END]
        kept = slice(START if unused.all() else AXIAL, None)
        return columns[:, kept].copy(), weights[:, kept].copy(), gradients[:, kept].copy()

    def changes(self, basic: Floats, factors: Floats, rows: Ints | slice = slice(None)) -> Floats:
        """Return what flat basic forces, and these factors on the load effects, add to
        utilisation.
        """
        loads = self._loads if isinstance(rows, slice) else self._loads.take(rows, axis=1)
        total: Floats = (factors @ loads.reshape(len(factors), -1)).reshape(-1, 4)
        forces = basic[self.columns[rows]]
        total[:, 0] += np.einsum("ij,ij->i", self._weights[rows], forces)
        total[:, 1] += np.einsum("ij,ij->i", self._gradients[rows], forces)
        return total

    def diagrams(self, basic: Floats, factors: Floats, rows: Ints | slice = slice(None)) -> Floats:
        """Return the sites' utilisation, which is 1 at yield."""
        return np.asarray(self._rest[rows] + self.changes(basic, factors, rows))

    def weights(self, rows: Ints, t: Floats) -> Floats:
        """Return the basic deformations for a unit multiplier."""
        return np.asarray(self._weights[rows] + t[:, None] * self._gradients[rows])

    def positions(self, rows: Ints, t: Floats) -> Floats:
        """Return distances along the members, with crests at `t`."""
        t = np.where(self.is_crest[rows], t, self._t[rows])
        segment = self.segment[rows]
        inside = self.spans.start[segment] + t * self.spans.size[segment]
        return np.asarray(np.where(t == 1, self.spans.end[segment], inside))

    def aliases(self, rows: Ints, diagrams: Floats) -> list[Hashable]:
        """Return keys that are equal for the sites of one hinge, such as a crest level
        with an end.
        """
        t = cubics.crest(diagrams)
        side = (t > 0.5).astype(int)
        floor = np.minimum(
            cubics.value(diagrams, 1.0 * side), cubics.value(diagrams, (side + t) / 2)
        )
        neighbour = self.ends[rows, side]
        owner = np.where((neighbour >= 0) & (floor >= 1 - _LEVEL), neighbour, rows)
        place = np.where(self.is_crest[owner], -1.0, self._t[owner])
        sense = (
            np.sign(self.rotation[owner]) + 2 * np.sign(self.extension[owner]) * self.axial[owner]
        )
        columns = self.segment[owner], place, sense, self.joint[owner]
        return list(zip(*(column.tolist() for column in columns), strict=True))
