"""A frame cut into cubic elements, for its elastic and geometric stiffness."""

import copy
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse

from plasticalc.frames.elastic.response import ElasticFrame
from plasticalc.frames.model.members import FREE
from plasticalc.frames.model.topology import Chain
from plasticalc.frames.statics.equilibrium import AXIAL, RZ, Statics, X, Y, basic_force, freedom
from plasticalc.frames.statics.spans import Spans
from plasticalc.numerics import cubics
from plasticalc.numerics.arrays import Flags, Floats, Ints
from plasticalc.numerics.cubics import gauss
from plasticalc.numerics.echelon import Echelon, SparseRow
from plasticalc.numerics.stability import block_entries
from plasticalc.numerics.symmetric import SparsePencil, SymmetricPattern
from plasticalc.numerics.tolerances import NEGLIGIBLE, ROUND_OFF

ColumnMatrix = sparse.csc_array
_AS_GOOD_AS_RIGID = 1e6
_SHORTEST = 1 / 200  # of a member; shorter elements only cost digits
_LEAST_IN_A_TAPER = 8  # elements between two changes of taper
_RULE = gauss(4)
Entries = list[tuple[int, int, float]]
FreedomSum = list[tuple[int, float]]


def _shear_strains(t: Floats, h: Floats, share: Floats) -> Floats:
    """Return the shear strain of the four shape functions, for w and rotation at each end.

    Shear takes this `share` of the chord's turn beyond the mean of the ends', as in Timoshenko's
    beam.
    """
    even = share * np.ones_like(t)
    return np.stack([-even / h, -even / 2, even / h, -even / 2], axis=-1)


def _slopes(t: Floats, h: Floats, share: Floats) -> Floats:
    bump = 6 * t * (t - 1) / h
    slopes = np.stack([bump, 1 + t * (3 * t - 4), -bump, t * (3 * t - 2)], axis=-1)
    if share.any():
        slopes += (1 + bump * h)[..., None] * _shear_strains(t, h, share)
    return slopes


def _curvatures(t: Floats, h: Floats, share: Floats) -> Floats:
    bump = (12 * t - 6) / h**2
    curvatures = np.stack([bump, (6 * t - 4) / h, -bump, (6 * t - 2) / h], axis=-1)
    if share.any():
        curvatures += (bump * h)[..., None] * _shear_strains(t, h, share)
    return curvatures


def sparse_matrix(entries: Entries, rows: int, columns: int) -> sparse.csr_array:
    """Return the matrix with these entries, each a row, a column and a value."""
    row, column, entry = np.array(entries, dtype=float).reshape(-1, 3).T
    matrix = sparse.csr_array(
        (entry, (row.astype(np.int32), column.astype(np.int32))), (rows, columns)
    )
    matrix.eliminate_zeros()
    return matrix


def _matrix(entries: Entries, rows: int, columns: int) -> ColumnMatrix:
    return ColumnMatrix(sparse_matrix(entries, rows, columns))


class MeshFreedoms:
    """A mesh numbers the nodes' freedoms first, along their supports' axes, and then its own."""

    def __init__(self, statics: Statics) -> None:
        self._structure = statics.structure
        self.levers: list[float] = np.tile(statics.levers, len(statics.xy)).tolist()

    def add(self, lever: float = 1.0) -> int:
        """Return a new freedom. Its `lever` turns its force into a moment."""
        self.levers.append(lever)
        return len(self.levers) - 1

    def movement(self, node: int, x: float, y: float) -> FreedomSum:
        """Return a node's movement in the direction (x, y), in terms of its freedoms."""
        shares = self._structure.supports.get(node, FREE).along_axes(x, y)
        return [(freedom(node, X), shares[X]), (freedom(node, Y), shares[Y])]

    def end_rotation(self, member: int, end: int, has_spring: bool) -> tuple[int, FreedomSum]:
        """Return the freedom that a member's end turns with, and the turn of any spring there."""
        joined = self._structure.members[member]
        with_node = freedom(joined.nodes[end], RZ)
        if joined.released[end]:
            return self.add(), []
        if not has_spring:
            return with_node, []
        rotation, sign = self.add(), 1.0 - 2 * end
        return rotation, [(rotation, sign), (with_node, -sign)]


def _stations(spans: Spans, member: int, count: int) -> Floats:
    """Return even elements between the points where the axial force jumps or the taper changes."""
    length = spans.statics.lengths[member]
    taper = spans.statics.structure.taper(member)
    breaks = [spans.start[s] for s in spans.segments(member) if spans.has_axial_load[s]]
    marks = [0.0]
    for at in sorted([*(breaks if count > 1 else ()), *(taper.corners if taper else ())]):
        if min(at - marks[-1], length - at) > _SHORTEST * length:
            marks.append(at)
    pieces = []
    for start, end in pairwise([*marks, length]):
        share = (end - start) / length
        least = min(_LEAST_IN_A_TAPER, int(share / _SHORTEST)) if taper else 1
        elements = max(math.ceil(count * share - NEGLIGIBLE), least)
        pieces.append(np.linspace(start, end, elements, endpoint=False))
    return np.concatenate([*pieces, [length]])


@dataclass(frozen=True)
class AxialForces:
    """The axial force in each segment, and the thrust in each leaning column."""

    n: Floats
    leaning: Floats

    def __add__(self, other: "AxialForces") -> "AxialForces":
        return AxialForces(self.n + other.n, self.leaning + other.leaning)

    def __mul__(self, factor: float) -> "AxialForces":
        return AxialForces(factor * self.n, factor * self.leaning)

    def any(self) -> bool:
        return bool(self.n.any() or self.leaning.any())

    @property
    def greatest(self) -> float:
        return float(max(np.abs(self.n).max(), np.abs(self.leaning).max(initial=0.0)))

    @property
    def compressed(self) -> Flags:
        """Return which segments have any compression."""
        return cubics.highest(-self.n)[1] > 0

    @property
    def can_buckle(self) -> bool:
        return bool(self.compressed.any() or (self.leaning > 0).any())


class _Unknowns:
    """This holds each station's movement across its member and its rotation, in terms of the
    unknowns.

    The unknowns are the nodes' freedoms, and then the stations' own.
    """

    def __init__(self, spans: Spans, sizes: Sequence[int], straight: Flags) -> None:
        self._statics = statics = spans.statics
        self.freedoms = MeshFreedoms(statics)
        self.rows: list[FreedomSum] = []
        self.springs: list[tuple[float, FreedomSum]] = []  # a stiffness, and its deformation
        for member, size in enumerate(sizes):
            self._add_end(member, 0, bool(straight[member]))
            self.rows += [[(self.freedoms.add(), 1.0)] for _ in range(2 * (size - 2))]
            self._add_end(member, 1, bool(straight[member]))
        for link in statics.links:
            if math.isfinite(link.stiffness):
                self.springs.append((link.stiffness, [(freedom(link.node, link.axis), 1.0)]))

    def across(self, member: int, end: int) -> FreedomSum:
        """Return the movement of a member's end, to its left."""
        statics = self._statics
        node = int(statics.ends[member, end])
        cos, sin = statics.directions[member]
        return self.freedoms.movement(node, -sin, cos)

    def _add_end(self, member: int, end: int, is_straight: bool) -> None:
        if is_straight:  # it turns with its chord
            length = self._statics.lengths[member]
            turn = [
                (k, (2 * s - 1) * v / length) for s in (0, 1) for k, v in self.across(member, s)
            ]
        else:
            stiffness = self._statics.structure.members[member].connections[end].k
            rotation, spring = self.freedoms.end_rotation(member, end, math.isfinite(stiffness))
            turn = [(rotation, 1.0)]
            if spring:
                self.springs.append((stiffness, spring))
        self.rows += [self.across(member, end), turn]


class _Products(NamedTuple):
    """Where weighted products of two movements fall in a matrix of the unknowns."""

    rows: Ints
    columns: Ints
    shares: Floats
    pair: Ints

    @classmethod
    def of(cls, movements: ColumnMatrix, first: Ints, second: Ints) -> "_Products":
        """Each row of `movements` is in terms of the unknowns. A pair has a row from each list."""
        by_rows = sparse.csr_array(movements)
        left = by_rows[first].tocoo()
        right = by_rows[second[left.row]].tocoo()
        rows, columns, pair = (
            numbers.astype(np.int64)
            for numbers in (left.col[right.row], right.col, left.row[right.row])
        )
        return cls(rows, columns, left.data[right.row] * right.data, pair)

    @classmethod
    def of_squares(cls, movements: ColumnMatrix) -> "_Products":
        return cls.of(movements, np.arange(movements.shape[0]), np.arange(movements.shape[0]))

    def entries(self, weights: Floats) -> Floats:
        return np.asarray(self.shares * weights[self.pair])


class BucklingMesh:
    """`counts` gives the number of elements in each member."""

    def __init__(self, elastic: ElasticFrame, counts: Ints, force: float) -> None:
        """Stiffness far beyond what `force` could bend or stretch is capped, to keep its digits."""
        self._spans = spans = elastic.spans
        statics = spans.statics
        stiffest = _AS_GOOD_AS_RIGID * force
        stations = [_stations(spans, k, count) for k, count in enumerate(counts.tolist())]
        sizes = [len(station) for station in stations]
        self._member = np.repeat(np.arange(statics.count), np.subtract(sizes, 1))
        self._start = np.concatenate([station[:-1] for station in stations])
        self._h = np.concatenate([np.diff(station) for station in stations])
        # Consecutive stations of a member share an element.
        dofs = 2 * (np.arange(len(self._h)) + self._member)[:, None] + np.arange(4)

        straight = straight_members(spans)
        self._unknowns = unknowns = _Unknowns(spans, sizes, straight)
        flexibility = elastic.root[: statics.count, AXIAL, AXIAL] ** 2
        rigid = elastic.inextensible | (statics.length / flexibility > 100 * stiffest)
        extensions = [
            statics.compatibility.get(basic_force(k, AXIAL), {}) for k in range(len(rigid))
        ]
        self._reduction = self._free_unknowns([extensions[k] for k in np.flatnonzero(rigid)])

        ei = spans.properties.ei.copy()
        ei[straight[spans.member]] = 0.0
        most = (stiffest * statics.length * statics.length.max())[spans.member]
        ei *= np.minimum(most / np.maximum(ei[:, 0], ROUND_OFF * most), 1.0)[:, None]
        springs = unknowns.springs + [
            (1 / flexibility[k], list(extensions[k].items())) for k in np.flatnonzero(~rigid)
        ]
        self._shear_shares = self._shares_of_shear(ei)
        self._of_elements = _Products.of(self._in_unknowns(unknowns.rows), *block_entries(dofs))
        self._of_leaning = _Products.of_squares(self.run_turns(()))
        of_springs = _Products.of_squares(self._in_unknowns([terms for _, terms in springs]))
        parts = self._of_elements, self._of_leaning, of_springs
        self._pattern = SymmetricPattern(
            np.concatenate([part.rows for part in parts]),
            np.concatenate([part.columns for part in parts]),
            self._reduction.shape[1],
        )
        bending = self._integrated(ei, _curvatures)
        if self._shear_shares.any():
            flexible = spans.properties.shear_flexibility
            ga = np.divide(1.0, flexible, out=0 * flexible, where=flexible > 0)
            bending += self._integrated(cubics.constant(ga), _shear_strains)
        stiffnesses = np.array([stiffness for stiffness, _ in springs])
        self._elastic = np.concatenate(
            [bending, 0 * self._of_leaning.shares, of_springs.entries(stiffnesses)]
        )

    def loaded_as(self, spans: Spans) -> "BucklingMesh":
        """Return this mesh under other loads, whose axial forces jump in the same places."""
        other = copy.copy(self)
        other._spans = spans
        return other

    def _shares_of_shear(self, ei: Floats) -> Floats:
        """Return φ / (1 + φ) for each element, where φ is 12 EI / (GA h²)."""
        spans = self._spans
        if not spans.statics.structure.shear_deformation:
            return 0 * self._h
        middles = zip(self._member.tolist(), (self._start + self._h / 2).tolist(), strict=True)
        segment, t = map(np.array, zip(*(spans.locate(*middle) for middle in middles), strict=True))
        phi = (
            12
            * cubics.value(ei[segment], t)
            * spans.properties.shear_flexibility[segment]
            / self._h**2
        )
        return np.asarray(phi / (1 + phi))

    def _free_unknowns(self, constraints: list[SparseRow]) -> ColumnMatrix:
        """Return the matrix from the unknowns that supports and rigid members leave, to
        them all.
        """
        statics = self._spans.statics
        locked = {freedom(k.node, k.axis) for k in statics.links if math.isinf(k.stiffness)}
        movable = [dof for dof in statics.solved.tolist() if dof not in locked]
        basis = Echelon(constraints, movable).basis().values()
        shares = [(dof, k, v) for k, vector in enumerate(basis) for dof, v in vector.items()]
        inner = range(statics.held.size, len(self._unknowns.freedoms.levers))
        shares += [(dof, k, 1.0) for k, dof in enumerate(inner, len(basis))]
        return _matrix(shares, len(self._unknowns.freedoms.levers), len(basis) + len(inner))

    def _in_unknowns(self, rows: Sequence[FreedomSum]) -> ColumnMatrix:
        entries = [(row, k, share) for row, terms in enumerate(rows) for k, share in terms]
        reduced: ColumnMatrix = (
            _matrix(entries, len(rows), len(self._unknowns.freedoms.levers)) @ self._reduction
        )
        return reduced

    def _integrated(
        self, weight: Floats, shapes: Callable[[Floats, Floats, Floats], Floats]
    ) -> Floats:
        """Return the entries of the integral of a cubic `weight` times pairs of `shapes`."""
        spans = self._spans
        counts = np.diff(spans.first)[self._member]
        firsts = np.cumsum(counts) - counts
        element = np.repeat(np.arange(len(counts)), counts)
        segment = spans.first[self._member[element]] + np.arange(len(element)) - firsts[element]
        start, h = self._start[element], self._h[element]
        low = np.maximum(start, spans.start[segment])
        reach = np.maximum(np.minimum(start + h, spans.end[segment]) - low, 0.0)
        s = low + _RULE.points[:, None] * reach
        heights = cubics.value(weight[segment], (s - spans.start[segment]) / spans.size[segment])
        values = shapes((s - start) / h, h, self._shear_shares[element]).transpose(1, 0, 2)
        weights = (heights * _RULE.weights[:, None] * reach).T[..., None]
        blocks = np.swapaxes(weights * values, 1, 2) @ values
        return self._of_elements.entries(np.add.reduceat(blocks, firsts).ravel())

    @property
    def stiffness(self) -> ColumnMatrix:
        """Return the elastic stiffness."""
        return self._pattern.matrix(self._elastic)

    def _geometric(self, forces: AxialForces) -> Floats:
        """Return the entries of the stiffness that axial forces add."""
        leaning = self._of_leaning.entries(-forces.leaning * self._spans.leaning.heights)
        entries = np.zeros(len(self._elastic))
        loaded = np.append(self._integrated(forces.n, _slopes), leaning)
        entries[: len(loaded)] = loaded
        return entries

    def pencil(self, growing: AxialForces, fixed: AxialForces | None = None) -> SparsePencil:
        """Return the stiffness under any `fixed` axial forces, with what the `growing` ones add."""
        base = self._elastic + self._geometric(fixed) if fixed and fixed.any() else self._elastic
        return SparsePencil(self._pattern, base, self._geometric(growing))

    def run_totals(self, forces: AxialForces, runs: Iterable[Chain]) -> Floats:
        """Return the integral of the axial force along each run, and then each leaning column."""
        spans = self._spans
        along = cubics.value(forces.n[:, None], _RULE.points) @ _RULE.weights * spans.size
        totals = np.add.reduceat(along, spans.first[:-1])
        of_runs = [totals[list(run.members)].sum() for run in runs]
        return np.append(of_runs, -forces.leaning * spans.leaning.heights)

    def run_turns(self, runs: Iterable[Chain]) -> ColumnMatrix:
        """Return the matrix that gives the turn of each of those from the unknowns."""
        turns = []
        for run in runs:
            turn: FreedomSum = []
            for member in run.members:
                for end in (0, 1):
                    # Whichever way a member runs, this adds its own turn times its length.
                    share = (2 * end - 1) / run.length
                    turn += [(k, share * v) for k, v in self._unknowns.across(member, end)]
            turns.append(turn)
        leaning, movement = self._spans.leaning, self._unknowns.freedoms.movement
        for sway in -leaning.sways / leaning.heights[:, None]:
            nodes = np.flatnonzero(sway).tolist()
            turns.append([term for node in nodes for term in movement(node, sway[node], 0.0)])
        return self._in_unknowns(turns)

    def sway_stiffness(self, forces: AxialForces, runs: Sequence[Chain]) -> ColumnMatrix:
        """Return the part of the geometric stiffness that comes from the runs' sway alone."""
        turns = self.run_turns(runs)
        return ColumnMatrix(turns.T @ sparse.diags_array(self.run_totals(forces, runs)) @ turns)


def straight_members(spans: Spans) -> Flags:
    """Return the ties, which have no bending stiffness of their own to buckle against."""
    members = spans.statics.structure.members
    return np.array([member.tension_only or not member.capacity.ei for member in members])
