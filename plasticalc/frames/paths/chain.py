"""The geometry of a mesh as it moves: exact for any rotation, or else held fixed."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from plasticalc.frames.paths.mesh import ChainMesh, RowMatrix
from plasticalc.numerics.arrays import Floats

SETTLED = 2  # after the factors on the constant and the scaled loads, the share of the settlements


def paired(blocks: Floats) -> RowMatrix:
    """Return the matrix with these 2 by 2 blocks on its diagonal."""
    size = 2 * len(blocks)
    columns = np.arange(size, dtype=np.int32).reshape(-1, 2).repeat(2, axis=0).ravel()
    starts = np.arange(0, 2 * size + 1, 2, dtype=np.int32)
    return RowMatrix((blocks.ravel(), columns, starts), (size, size))


class ChainShape(NamedTuple):
    """This is one position of the chain."""

    links: Floats  # each link's stretch and turn
    deformations: Floats  # each cell's
    lengths: Floats
    axes: RowMatrix  # from the drift of each link's far end to the rates of its stretch and turn


def _axes(chords: Floats, lengths: Floats) -> RowMatrix:
    cos, sin = chords.T / lengths
    return paired(np.column_stack([cos, sin, -sin / lengths, cos / lengths]))


class LinkChain:
    """`offsets` move the mesh's points to where an imperfect frame has them."""

    def __init__(self, mesh: ChainMesh, offsets: Floats, second_order: bool) -> None:
        self.mesh, self.second_order = mesh, second_order
        # On fixed geometry no turn is too large, and collapse may be reached only in the limit.
        self.leeway = 1.0 if second_order else 2000.0
        self._chords = self._chords_of(mesh.xy + offsets)
        self._lengths = np.hypot(*self._chords.T)
        self.drifts = RowMatrix(mesh.drifts[:, mesh.free])
        self.by_freedoms = RowMatrix(mesh.by_freedoms[:, mesh.free])
        self.to_links = RowMatrix(mesh.by_links.T)
        drawn = self._chords_of(mesh.xy)
        drawn_axes = _axes(drawn, np.hypot(*drawn.T))
        # The loads on the points are those that give each station its free forces.
        self._all_loads = np.array(
            [
                mesh.on_nodes(effect.nodal) + self._resisted(drawn_axes, mesh.free_forces(effect))
                for effect in mesh.spans.effects
            ]
        )
        self.loads = self._all_loads[:, mesh.free]
        self._settlement = mesh.on_nodes(mesh.spans.constant.settlement)
        self._sprung = (mesh.by_freedoms @ self._settlement).reshape(-1, 2)
        self._sprung[~mesh.is_support] = 0.0

    def _chords_of(self, xy: Floats) -> Floats:
        return np.asarray(xy[self.mesh.ends[:, 1]] - xy[self.mesh.ends[:, 0]])

    def _resisted(self, axes: RowMatrix, forces: Floats) -> Floats:
        """Return the force at every freedom that these forces in the cells resist."""
        mesh, flat = self.mesh, forces.ravel()
        by_links = mesh.drifts.T @ (axes.T @ (self.to_links @ flat))
        return np.asarray(by_links + mesh.by_freedoms.T @ flat)

    @cached_property
    def _fixed_axes(self) -> RowMatrix:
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
            stretch = (2 * along + dx * dx + dy * dy) / (lengths + self._lengths)
            turn = np.arctan2(x0 * dy - y0 * dx, self._lengths**2 + along)
            links = np.column_stack([stretch, turn])
            axes = _axes(chords, lengths)
        else:
            lengths, axes = self._lengths, self._fixed_axes
            links = (axes @ drifts.ravel()).reshape(-1, 2)
        deformations = (mesh.by_links @ links.ravel() + mesh.by_freedoms @ every).reshape(-1, 2)
        return ChainShape(links, deformations - factors[SETTLED] * self._sprung, lengths, axes)

    def geometric_stiffness(self, shape: ChainShape, forces: Floats) -> RowMatrix:
        """Return the geometric stiffness against the links' stretches and turns."""
        tension, couple = (self.to_links @ forces.ravel()).reshape(-1, 2).T * self.second_order
        shear = -couple / shape.lengths
        return paired(np.column_stack([0 * shear, shear, shear, tension * shape.lengths]))

    def reactions(self, shape: ChainShape, forces: Floats, factors: Floats) -> Floats:
        """Return the reactions along x and y, at every node."""
        statics = self.mesh.spans.statics
        in_members = forces * ~self.mesh.is_support[:, None]
        total = self._resisted(shape.axes, in_members) - factors[:SETTLED] @ self._all_loads
        return statics.to_global(total[: statics.held.size].reshape(-1, 3) * statics.held)
