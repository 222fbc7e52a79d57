"""A frame as chains of links: its freedoms, its loads, and its geometry as it moves."""

import copy
import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee

from plasticalc.frames.elastic.buckling_mesh import (
    Entries,
    MeshFreedoms,
    sparse_matrix,
    straight_members,
)
from plasticalc.frames.model.loads import PointLoad
from plasticalc.frames.model.members import Member
from plasticalc.frames.paths.newton.cells import (
    STRETCH,
    TURN,
    ChainCell,
    Inextensible,
    Spacing,
    StationRow,
    lifting_cell,
    piece_at,
    pieces_of,
    spring_cell,
    station_cells,
)
from plasticalc.frames.paths.newton.rates import MeshRates, times
from plasticalc.frames.statics.equilibrium import RZ, SupportLink, X, Y, YieldPlace, freedom
from plasticalc.frames.statics.spans import LoadEffect, Spans
from plasticalc.numerics import cubics
from plasticalc.numerics.arrays import Floats, Ints

RowMatrix = sparse.csr_array
SETTLED = 2  # after the factors on the constant and the scaled loads, the share of the settlements


class ChainMesh:
    """Points, links and cells each have two rows: x and y, or a stretch and a turn.

    The freedoms are the nodes', along their supports' axes, and then the chains' own.
    """

    def __init__(self, spans: Spans, spacing: Spacing, rigid: Inextensible) -> None:
        self.spans, self._statics, self._rigid = spans, spans.statics, rigid
        statics, members = spans.statics, spans.statics.structure.members
        self.cells: list[ChainCell] = []
        self.pieces: list[StationRow] = []
        self.piece_cells: list[range] = []
        self.piece_points: list[list[int]] = []
        self._xy: list[Sequence[float]] = statics.xy.tolist()
        self._ends: list[tuple[int, int]] = []
        self._freedoms = MeshFreedoms(statics)
        self._moves: Entries = []
        self._by_links: Entries = []
        self._by_freedoms: Entries = []
        self.shear_freedoms: list[int] = []
        self._add_nodes()
        points: dict[int, list[PointLoad]] = {}
        for load in spans.loads:
            if isinstance(load, PointLoad):
                points.setdefault(load.member, []).append(load)
        for k, is_straight in enumerate(straight_members(spans).tolist()):
            if is_straight:
                self._add_bar(k)
            else:
                pieces = pieces_of(spans, k, spacing, points.get(k, ()))
                self._add_member(k, list(pieces))
        for link in statics.links:
            self._add_support(link)

        count, rows = len(self._freedoms.levers), 2 * len(self.cells)
        self.xy, self.ends = np.array(self._xy), np.array(self._ends)
        self.link_members = np.concatenate(
            [
                np.full(len(chain) - 1, piece.member)
                for piece, chain in zip(self.pieces, self.piece_points, strict=True)
            ]
        )
        self._stations = np.concatenate([np.array(cells) for cells in self.piece_cells])
        self._segments = np.concatenate([piece.segment for piece in self.pieces])
        self._places = np.concatenate([piece.t for piece in self.pieces])
        self.levers = np.array(self._freedoms.levers)  # these turn forces into moments
        self.moves = sparse_matrix(self._moves, self.xy.size, count)  # of the points
        near, far = (2 * self.ends.T[..., None] + (0, 1)).reshape(2, -1)
        self.drifts = RowMatrix(self.moves[far] - self.moves[near])  # of each link's far end
        self.by_links = sparse_matrix(self._by_links, rows, self.ends.size)
        self.by_freedoms = sparse_matrix(self._by_freedoms, rows, count)
        # With each chain's own freedoms first, elimination fills in only between the nodes.
        self.free = np.r_[statics.held.size : count, self._node_order(members)]
        self.is_support = np.array([cell.node is not None for cell in self.cells])
        self.to_links = RowMatrix(self.by_links.T)
        self.rates = MeshRates(
            RowMatrix(self.drifts[:, self.free]),
            self.by_links,
            RowMatrix(self.by_freedoms[:, self.free]),
            RowMatrix(spans.leaning.sways @ self.moves[: 2 * len(statics.xy) : 2][:, self.free]),
        )
        self.free_levers = self.levers[self.free]

    def loaded_as(self, spans: Spans) -> "ChainMesh":
        """Return this mesh under other loads, which have the same layout."""
        other = copy.copy(self)
        other.spans = spans
        return other

    def _node_order(self, members: Sequence[Member]) -> Ints:
        statics, count = self._statics, len(self._statics.xy)
        joined = sparse_matrix([(m.start, m.end, 1.0) for m in members], count, count)
        rank = np.argsort(reverse_cuthill_mckee(joined, symmetric_mode=False))
        return statics.solved[np.argsort(rank[statics.solved // 3], kind="stable")]

    def _add_nodes(self) -> None:
        for node in range(len(self._xy)):
            for axis, unit in ((X, (1.0, 0.0)), (Y, (0.0, 1.0))):
                self._moves += [
                    (2 * node + axis, *term) for term in self._freedoms.movement(node, *unit)
                ]

    def _add_point(self, member: int, at: float) -> int:
        point = len(self._xy)
        self._xy.append(self._statics.structure.point(member, at))
        self._moves += [
            (2 * point + k, self._freedoms.add(self._statics.span), 1.0) for k in (X, Y)
        ]
        return point

    def _add_cells(self, piece: StationRow, points: list[int], cells: Iterable[ChainCell]) -> range:
        first = len(self.cells)
        self.cells += cells
        self._ends += pairwise(points)
        self.pieces.append(piece)
        self.piece_points.append(points)
        self.piece_cells.append(range(first, len(self.cells)))
        return self.piece_cells[-1]

    def _add_bar(self, member: int) -> None:
        length = np.array([self._statics.lengths[member]])
        piece = piece_at(self.spans, member, length / 2, length)
        link = len(self._ends)
        nodes = self._statics.ends[member].tolist()
        (cell,) = self._add_cells(
            piece, nodes, station_cells(self.spans, piece, self._rigid, bends=False)
        )
        self._by_links.append((2 * cell + STRETCH, 2 * link + STRETCH, 1.0))

    def _end_rotation(self, member: int, end: int) -> int:
        """Return the freedom that a member's end turns with, and add any connection's cell."""
        mp, k = self._statics.structure.members[member].connections[end]
        rotation, spring = self._freedoms.end_rotation(member, end, math.isfinite(min(mp, k)))
        if spring:
            self._by_freedoms += [(2 * len(self.cells) + TURN, *term) for term in spring]
            self.cells.append(spring_cell(self.spans, (member, end), YieldPlace.CONNECTION, k, mp))
        return rotation

    def _add_member(self, member: int, pieces: Sequence[StationRow]) -> None:
        start, end = self._statics.structure.members[member].nodes
        before = self._end_rotation(member, 0)
        for piece in pieces:
            is_last = piece is pieces[-1]
            inner = piece.at[1 : -1 if is_last else None].tolist()
            points = [start, *(self._add_point(member, at) for at in inner)]
            if is_last:
                points.append(end)
            after = self._end_rotation(member, 1) if is_last else self._freedoms.add()
            first_link = len(self._ends)
            cells = self._add_cells(
                piece, points, station_cells(self.spans, piece, self._rigid, bends=True)
            )
            self._join(cells, first_link, before, after)
            self._add_shear(piece, cells)
            start, before = points[-1], after

    def _join(self, cells: range, first_link: int, before: int, after: int) -> None:
        """A station turns between the links beside it, and takes the stretch of one of them.

        There is one station more than links, so the middle one shares its neighbour's.
        """
        middle = len(cells) // 2
        for k in range(len(cells) - 1):
            link = 2 * (first_link + k)
            self._by_links += [
                (2 * cells[k] + TURN, link + TURN, 1.0),
                (2 * cells[k + 1] + TURN, link + TURN, -1.0),
                (2 * cells[k + (k >= middle)] + STRETCH, link + STRETCH, 1.0),
            ]
        shared = self._freedoms.add(self._statics.span)
        self._by_freedoms += [
            (2 * cells[0] + TURN, before, -1.0),
            (2 * cells[-1] + TURN, after, 1.0),
            (2 * cells[middle] + STRETCH, shared, 1.0),
            (2 * cells[middle - 1] + STRETCH, shared, -1.0),
        ]

    def _add_shear(self, piece: StationRow, cells: range) -> None:
        """Give each link a shear strain, which is a part of its turn that bends no station."""
        structure, member = self._statics.structure, piece.member
        for k, (near, far) in enumerate(
            pairwise(piece.at.tolist() if structure.shear_deformation else ())
        ):
            if flexibility := structure.shear_flexibility(member, (near + far) / 2):
                self.shear_freedoms.append(strain := self._freedoms.add())
                self._by_freedoms += [
                    (2 * cells[k] + TURN, strain, -1.0),
                    (2 * cells[k + 1] + TURN, strain, 1.0),
                    (2 * len(self.cells) + TURN, strain, 1.0),
                ]
                stiffness = (far - near) / flexibility
                self.cells.append(
                    ChainCell(member, near, YieldPlace.SECTION, (stiffness, stiffness))
                )

    def _add_support(self, link: SupportLink) -> None:
        statics = self._statics
        joined = statics.rigid_ends[link.node] or np.argwhere(statics.ends == link.node).tolist()
        member, end = joined[0] if joined else (0, 0)
        row = 2 * len(self.cells) + (TURN if link.axis == RZ else STRETCH)
        if link.lifts:
            cell, sense = lifting_cell(self.spans, (member, end), link.stiffness, self._rigid), -1.0
        else:
            cell = spring_cell(
                self.spans, (member, end), YieldPlace.SUPPORT, link.stiffness, link.strength
            )
            sense = 1.0 - 2 * end
        self.cells.append(cell._replace(node=link.node))
        self._by_freedoms.append((row, freedom(link.node, link.axis), sense))

    def at_stations(self, axial: Floats, bending: Floats) -> Floats:
        """Return the values of two diagrams of the spans, for each cell."""
        values = np.zeros((len(self.cells), 2))
        for kind, diagram in ((STRETCH, axial), (TURN, bending)):
            values[self._stations, kind] = cubics.value(diagram[self._segments], self._places)
        return values

    def thermal_deformations(self, effect: LoadEffect) -> Floats:
        """Return the stretch and the turn of each cell that carry no stress."""
        lengths = np.array([[cell.length] for cell in self.cells])
        return np.asarray(self.at_stations(effect.strain, effect.curvature) * lengths)

    def free_forces(self, effect: LoadEffect) -> Floats:
        """Return the forces in the stations, with each member taken as simply supported."""
        return self.at_stations(effect.n, effect.m)

    def on_nodes(self, values: Floats) -> Floats:
        """Return the nodes' values as a vector over all the freedoms."""
        return np.pad(values.ravel(), (0, len(self.levers) - values.size))


class ChainShape(NamedTuple):
    """This is one position of the chain."""

    links: Floats  # each link's stretch and turn
    deformations: Floats  # each cell's
    lengths: Floats
    axes: Floats  # from the drift of each link's far end to the rates of its stretch and turn


def _axes(chords: Floats, lengths: Floats) -> Floats:
    axes = np.empty((len(lengths), 2, 2))
    axes[:, STRETCH] = along = chords / lengths[:, None]
    axes[:, TURN, X] = -along[:, Y] / lengths
    axes[:, TURN, Y] = along[:, X] / lengths
    return axes


class LinkChain:
    """`offsets` move the mesh's points to where an imperfect frame has them."""

    def __init__(self, mesh: ChainMesh, offsets: Floats, second_order: bool) -> None:
        self.mesh, self.second_order = mesh, second_order
        # On fixed geometry no turn is too large, and collapse may be reached only in the limit.
        self.leeway = 1.0 if second_order else 2000.0
        self._chords = self._chords_of(mesh.xy + offsets)
        self._lengths = np.hypot(*self._chords.T)

        drawn = self._chords_of(mesh.xy)
        drawn_axes = _axes(drawn, np.hypot(*drawn.T))
        # The loads on the points are those that give each station its free forces.
        self._all_loads = np.array(
            [
                mesh.on_nodes(effect.nodal) + self._resisted(drawn_axes, mesh.free_forces(effect))
                for effect in mesh.spans.effects
            ]
        )
        self._all_loads[:, mesh.shear_freedoms] = 0.0
        self.loads = self._all_loads[:, mesh.free]
        leaning = mesh.spans.leaning
        self.softening = leaning.softening * second_order
        self._leans = leaning.sways @ offsets[: leaning.sways.shape[1], X]
        self._settlement = mesh.on_nodes(mesh.spans.constant.settlement)
        # A support's spring moves with it, and so is no more strained than a warmed member is.
        self.stress_free = (mesh.by_freedoms @ self._settlement).reshape(-1, 2)
        self.stress_free[~mesh.is_support] = 0.0
        if mesh.spans.constant.is_imposed:
            self.stress_free += mesh.thermal_deformations(mesh.spans.constant)

    def _chords_of(self, xy: Floats) -> Floats:
        return np.asarray(xy[self.mesh.ends[:, 1]] - xy[self.mesh.ends[:, 0]])

    def loads_at(self, moves: Floats) -> Floats:
        """Return the loads, with the push of any leaning columns once the frame has moved so."""
        if not self.softening.any():
            return self.loads
        sways = self.mesh.rates.sways
        pushes = self.softening * (self._leans + sways.changes(moves)[:, 0])
        return np.asarray(self.loads + [sways.resisted(p[:, None], len(moves)) for p in pushes])

    def link_forces(self, forces: Floats) -> Floats:
        """Return each link's tension and couple, from the forces in the cells."""
        return np.asarray(self.mesh.to_links @ forces.ravel()).reshape(-1, 2)

    def _resisted(self, axes: Floats, forces: Floats) -> Floats:
        """Return the force at every freedom that these forces in the cells resist."""
        mesh = self.mesh
        at_far_ends = times(axes.transpose(0, 2, 1), self.link_forces(forces))
        return np.asarray(at_far_ends.ravel() @ mesh.drifts + forces.ravel() @ mesh.by_freedoms)

    @cached_property
    def _fixed_axes(self) -> Floats:
        return _axes(self._chords, self._lengths)

    def all_moves(self, moves: Floats, factors: Floats) -> Floats:
        """Return the movement of every freedom, from those of the free ones."""
        found = factors[SETTLED] * self._settlement
        found[self.mesh.free] = moves
        return np.asarray(found)

    def shape(self, moves: Floats, factors: Floats) -> ChainShape:
        mesh = self.mesh
        every = self.all_moves(moves, factors)
        drifts = (mesh.drifts @ every).reshape(-1, 2)
        if self.second_order:
            chords = self._chords + drifts
            x0, y0 = self._chords.T
            dx, dy = drifts.T
            lengths = np.hypot(*chords.T)
            along = x0 * dx + y0 * dy
            links = np.empty_like(drifts)
            links[:, STRETCH] = (2 * along + dx * dx + dy * dy) / (lengths + self._lengths)
            links[:, TURN] = np.arctan2(x0 * dy - y0 * dx, self._lengths**2 + along)
            axes = _axes(chords, lengths)
        else:
            lengths, axes = self._lengths, self._fixed_axes
            links = times(axes, drifts)
        deformations = (mesh.by_links @ links.ravel() + mesh.by_freedoms @ every).reshape(-1, 2)
        return ChainShape(links, deformations - factors[SETTLED] * self.stress_free, lengths, axes)

    def geometric_stiffness(self, shape: ChainShape, forces: Floats) -> Floats:
        """Return each link's geometric stiffness, against its stretch and its turn."""
        blocks = np.zeros((len(shape.lengths), 2, 2))
        if self.second_order:
            tension, couple = self.link_forces(forces).T
            blocks[:, STRETCH, TURN] = blocks[:, TURN, STRETCH] = -couple / shape.lengths
            blocks[:, TURN, TURN] = tension * shape.lengths
        return blocks

    def reactions(self, shape: ChainShape, forces: Floats, factors: Floats) -> Floats:
        """Return the reactions along x and y, at every node."""
        statics = self.mesh.spans.statics
        in_members = forces * ~self.mesh.is_support[:, None]
        total = self._resisted(shape.axes, in_members) - factors[:SETTLED] @ self._all_loads
        return statics.to_global(total[: statics.held.size].reshape(-1, 3) * statics.held)
