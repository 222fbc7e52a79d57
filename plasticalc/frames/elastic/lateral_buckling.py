"""Part of a frame, assembled from thin-walled elements, and its critical factors."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import count
from typing import NamedTuple

import numpy as np

from plasticalc.frames.elastic.lateral_elements import (
    Elements,
    MemberPiece,
    WallsAlong,
    nodes_along,
)
from plasticalc.frames.elastic.lateral_restraints import restraints_of
from plasticalc.frames.elastic.lateral_seats import seats_of
from plasticalc.frames.elastic.lateral_supports import GENTLE_KINK, MemberLines
from plasticalc.frames.model.loads import LineLoad, PointLoad
from plasticalc.frames.model.structure import MemberEnd, Structure
from plasticalc.frames.model.topology import kink
from plasticalc.frames.statics.segments import Diagrams
from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.stability import Pencil
from plasticalc.sections.thin_walled import ThinWalled

_ELEMENTS = 12  # along a line, at the least
_HELD = -1
# A node's freedoms: sideways, slope, twist, warping, and the slope of a released end.
_V, _SLOPE, _TWIST, _WARPING, _RELEASED = range(5)
_PLAIN = np.eye(4, 5)
# Of G J / L. It is too weak to count, but it keeps twist from leaking away at a slight kink.
_RELEASE_SPRING = 1e-3
# A frame of unit stiffness and extent has 12 as a cantilever, and next to nothing as a mechanism.
_LEAST_STANDING = 0.3


class Subframe(NamedTuple):
    """This is pieces of members. An end within a member, or at one of the `forks`, is a fork.

    A fork is held sideways and against twist, and is free to warp and to turn on plan. `roots`
    gives the stiffness against turning on plan of those that are not free to.
    """

    pieces: tuple[MemberPiece, ...]
    forks: frozenset[int] = frozenset()
    roots: tuple[tuple[MemberEnd, float], ...] = ()
    is_restrained: bool = True  # whether the restraints of its flanges are counted
    has_raised_loads: bool = True  # whether the heights of its loads are
    marks: tuple[tuple[int, float], ...] = ()  # a member and a distance, where a load needs a node


class LateralFrame:
    """This is a frame with its restraints. `sections` gives None for a member with no
    known shape.
    """

    def __init__(self, structure: Structure, sections: Callable[[int], WallsAlong | None]) -> None:
        self.structure, self.sections = structure, sections
        self.lines = MemberLines(structure)
        self.restraints = restraints_of(self.lines)
        self.seats = seats_of(self.lines)

    def direction(self, member: int) -> tuple[float, float]:
        (dx, dy), length = self.structure.chord(member), self.structure.length(member)
        return dx / length, dy / length

    def meshed(self, part: Subframe) -> Iterator[Elements]:
        pieces = part.pieces
        totals: dict[int, float] = {}  # of each line, by its first member
        firsts = [self.lines.line_of(piece.member).placed[0].member for piece in pieces]
        for first, piece in zip(firsts, pieces, strict=True):
            totals[first] = totals.get(first, 0.0) + piece.end - piece.start
        for first, piece in zip(firsts, pieces, strict=True):
            sections, restraints = self.sections(piece.member), self.restraints[piece.member]
            assert sections
            marks = [*restraints.top.points, *restraints.bottom.points, *sections.kinks]
            marks += [at for member, at in part.marks if member == piece.member]
            size, radius = totals[first] / _ELEMENTS, sections.constants[0].radius
            yield Elements(piece, nodes_along(piece, marks, size, radius), sections)

    def is_mechanism(self, part: Subframe) -> bool:
        """Return whether its forks alone would let it move as a rigid body, as at a free end."""
        unit = WallsAlong([0.0], [ThinWalled(1.0, 1.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, -1.0)])
        coarse = [Elements(piece, np.array(piece[1:]), unit) for piece in part.pieces]
        assembly = Assembly(self, part._replace(is_restrained=False), coarse)
        points = [
            self.structure.point(piece.member, at) for piece in part.pieces for at in piece[1:]
        ]
        extent = math.hypot(*np.ptp(points, axis=0))
        inertia = assembly.joined(-elements.inertia() / extent**4 for elements in coarse)
        return assembly.pencil.critical_factor(inertia) < _LEAST_STANDING


class _PieceEnd(NamedTuple):
    """This is the end of a piece that is at a node."""

    member_end: MemberEnd
    station: int  # among the ends of all the elements
    element: int


class Assembly:
    """This is a part, with its elements joined. Matrices are in blocks of 10 by 10, for each
    element.
    """

    def __init__(
        self, frame: LateralFrame, part: Subframe, meshes: Iterable[Elements] = ()
    ) -> None:
        self._frame, self._part = frame, part
        self.meshes = list(meshes or frame.meshed(part))
        counts = np.array([len(elements) for elements in self.meshes])
        self._first_elements = (np.cumsum(counts) - counts).tolist()
        stations = int(counts.sum()) + len(counts)
        self._numbers = np.arange(5 * stations).reshape(-1, 5)
        self._numbers[:, _RELEASED] = _HELD
        self._turns = np.tile(_PLAIN, (stations, 1, 1))
        self._spare = count(5 * stations)
        self._joints: list[list[_PieceEnd]] = []
        self._end_springs: list[tuple[_PieceEnd, Floats]] = []
        self._join_ends()
        starts = np.arange(counts.sum()) + np.repeat(np.arange(len(counts)), counts)
        numbers = np.hstack([self._numbers[starts], self._numbers[starts + 1]])
        used = np.unique(np.append(numbers, _HELD))
        self._freedoms = np.searchsorted(used, numbers) - 1
        self._rotations = np.zeros((len(starts), 8, 10))
        self._rotations[:, :4, :5] = self._turns[starts]
        self._rotations[:, 4:, 5:] = self._turns[starts + 1]

    def _join_ends(self) -> None:
        frame, at_nodes = self._frame, dict[int, list[_PieceEnd]]()
        for number, elements in enumerate(self.meshes):
            piece, first = elements.piece, self._first_elements[number]
            last = first + len(elements) - 1
            start = _PieceEnd((piece.member, 0), first + number, first)
            finish = _PieceEnd((piece.member, 1), last + number + 1, last)
            for at, end in ((piece.start, start), (piece.end, finish)):
                node = frame.structure.node_at(piece.member, at)
                if node is None or node in self._part.forks:
                    self._numbers[end.station, [_V, _TWIST]] = _HELD
                else:
                    at_nodes.setdefault(node, []).append(end)
        for node, meeting in at_nodes.items():
            if node in frame.lines.held:
                self._hold(meeting)
            else:
                self._connect(meeting)
            self._share_warping(meeting)

    def _is_released(self, end: _PieceEnd) -> bool:
        member, side = end.member_end
        return self._frame.structure.members[member].released[side]

    def _continuing(self, meeting: Sequence[_PieceEnd]) -> Iterator[tuple[_PieceEnd, _PieceEnd]]:
        """Yield the pairs of ends whose flanges run on through the node."""
        rigid = {end.member_end: end for end in meeting if not self._is_released(end)}
        for member_end, end in rigid.items():
            partner = self._frame.lines.partners.get(member_end)
            if partner is None or partner not in rigid or partner < member_end:
                continue
            if kink(self._frame.structure, member_end, partner) <= GENTLE_KINK:
                yield end, rigid[partner]

    def _share_warping(self, meeting: Sequence[_PieceEnd]) -> None:
        for one, other in self._continuing(meeting):
            self._numbers[other.station, _WARPING] = self._numbers[one.station, _WARPING]

    def _hold(self, meeting: Sequence[_PieceEnd]) -> None:
        roots = dict(self._part.roots)
        for end in meeting:
            self._numbers[end.station, [_V, _TWIST]] = _HELD
            stiffness = roots.get(end.member_end, 0.0)
            if math.isinf(stiffness):
                self._numbers[end.station, _SLOPE] = _HELD
            elif stiffness:
                self._end_springs.append((end, math.sqrt(stiffness) * _PLAIN[_SLOPE]))
        for one, other in self._continuing(meeting):
            self._numbers[other.station, _SLOPE] = self._numbers[one.station, _SLOPE]
            if one.member_end[1] == other.member_end[1]:  # they are drawn opposite ways
                self._turns[other.station, _SLOPE] *= -1

    def _connect(self, meeting: Sequence[_PieceEnd]) -> None:
        """Join ends at a node that is free. Its rotations are taken in the first member's axes."""
        shared = [_V, _SLOPE, _TWIST]
        cos0, sin0 = self._frame.direction(meeting[0].member_end[0])
        for end in meeting:
            member = end.member_end[0]
            cos1, sin1 = self._frame.direction(member)
            cos, sin = cos0 * cos1 + sin0 * sin1, cos0 * sin1 - sin0 * cos1
            self._numbers[end.station, shared] = self._numbers[meeting[0].station, shared]
            turn = self._turns[end.station]
            turn[_SLOPE, [_SLOPE, _TWIST]] = cos, sin
            turn[_TWIST, [_SLOPE, _TWIST]] = -sin, cos
            if self._is_released(end):
                self._numbers[end.station, _RELEASED] = next(self._spare)
                turn[_SLOPE, _RELEASED] = 1.0
                spring = (
                    _RELEASE_SPRING
                    * self._mesh_of(member).least_gj
                    / self._frame.structure.length(member)
                )
                self._end_springs.append((end, math.sqrt(spring) * np.eye(5)[_RELEASED]))
        self._seat_posts(meeting)
        if len(meeting) > 1:
            self._joints.append(list(meeting))

    def _mesh_of(self, member: int) -> Elements:
        return next(mesh for mesh in self.meshes if mesh.piece.member == member)

    def _seat_posts(self, meeting: Sequence[_PieceEnd]) -> None:
        """Make the end of each pinned post move with the flange that it stands on."""
        stations = {end.member_end: end.station for end in meeting}
        for end in meeting:
            seat = self._frame.seats.get(end.member_end)
            if seat and seat.host in stations:
                member, side = seat.host
                at = side * self._frame.structure.length(member)
                height = self._mesh_of(member).height_at(seat.face, at)
                self._turns[end.station, _V] += height * self._turns[stations[seat.host], _TWIST]

    def joined(self, blocks: Iterable[Floats]) -> Floats:
        """Return the pieces' matrices in the freedoms of the nodes."""
        local = np.concatenate(list(blocks))
        return np.asarray(np.swapaxes(self._rotations, 1, 2) @ local @ self._rotations)

    @staticmethod
    def _add_at(blocks: Floats, end: _PieceEnd, matrix: Floats) -> None:
        rows = slice(5, 10) if end.member_end[1] else slice(0, 5)
        blocks[end.element, rows, rows] += matrix

    @cached_property
    def pencil(self) -> Pencil:
        local = [elements.elastic() for elements in self.meshes]
        if self._part.is_restrained:
            for blocks, elements in zip(local, self.meshes, strict=True):
                member = elements.piece.member
                deck_twist = self._frame.structure.members[member].deck_twist
                blocks += elements.springs(self._frame.restraints[member], deck_twist)
        stiffness = self.joined(local)
        for end, stretch in self._end_springs:
            self._add_at(stiffness, end, np.outer(stretch, stretch))
        return Pencil(stiffness, self._freedoms)

    def _loaded(self, matrix: Callable[[Elements], Floats], idle: frozenset[int]) -> Floats:
        return self.joined(
            elements.zeros() if elements.piece.member in idle else matrix(elements)
            for elements in self.meshes
        )

    def under_axial_force(self, diagrams: Diagrams, idle: frozenset[int]) -> Floats:
        """Return the geometric stiffness. The `idle` members carry nothing."""
        return self._loaded(lambda elements: elements.under_axial_force(diagrams), idle)

    def under_moment(self, diagrams: Diagrams, idle: frozenset[int]) -> Floats:
        """Return the same for the moments, with every load at the shear centre."""
        blocks = self._loaded(lambda elements: elements.under_moment(diagrams), idle)
        for meeting in self._joints:
            self._add_joint_moments(blocks, meeting, diagrams, idle)
        return blocks

    def _add_joint_moments(
        self, blocks: Floats, meeting: Sequence[_PieceEnd], diagrams: Diagrams, idle: frozenset[int]
    ) -> None:
        """Keep a joint at an angle in equilibrium as it turns (Argyris and others, 1979).

        Each end adds -½ M φ v′ to the energy. A couple on the node turns with the member that
        takes most of it, so that the terms cancel where the members are in line.
        """
        moments = []
        for member, side in (end.member_end for end in meeting):
            if member in idle:
                moment = 0.0
            else:
                moment = diagrams.at(*diagrams.cuts.end_point(member, side)).m
            moments.append(moment if side else -moment)
        moments[int(np.abs(moments).argmax())] -= sum(moments)
        for end, moment in zip(meeting, moments, strict=True):
            product = np.outer(*self._turns[end.station, [_SLOPE, _TWIST]])
            self._add_at(blocks, end, -moment * (product + product.T) / 2)

    def under_raised_loads(
        self, raised: Sequence[PointLoad | LineLoad], may_help: bool, idle: frozenset[int]
    ) -> Floats:
        """Return what the loads' heights add. Unless they `may_help`, only a loss is counted."""

        def tipping(elements: Elements) -> Floats:
            member = elements.piece.member
            loads = [load for load in raised if load.member == member]
            total = elements.zeros()
            for blocks in elements.under_raised_loads(loads, *self._frame.direction(member)):
                is_harmful = np.trace(blocks, axis1=1, axis2=2) < 0
                total += blocks if may_help else blocks * is_harmful[:, None, None]
            return total

        return self._loaded(tipping, idle)

    def buckled_shape(self, geometric: Floats) -> Mapping[int, tuple[Floats, Floats, Floats]]:
        """Return points along each member, and how far its top and its bottom move there."""
        nodal = self.pencil.mode(geometric)[self._freedoms]
        local = np.einsum("elf,ef->el", self._rotations, nodal)
        return {
            elements.piece.member: elements.flange_movements(local[first : first + len(elements)])
            for elements, first in zip(self.meshes, self._first_elements, strict=True)
        }
