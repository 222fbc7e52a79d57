"""A state of the chain, read back as the forces and movements of the frame's own members."""

from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from plasticalc.frames.elastic.buckling_mesh import straight_members
from plasticalc.frames.paths.history import Zone
from plasticalc.frames.paths.newton.cells import STRETCH, TURN
from plasticalc.frames.paths.newton.laws import FibreLaw
from plasticalc.frames.paths.newton.mesh import SETTLED
from plasticalc.frames.paths.newton.newton import ChainState
from plasticalc.frames.paths.newton.yield_zones import ElasticBand, YieldMap
from plasticalc.frames.statics.equilibrium import X, Y
from plasticalc.frames.statics.segments import Diagrams, Segments
from plasticalc.frames.statics.spans import ForceField
from plasticalc.numerics.arrays import Floats


def _parabolas(values: Floats) -> Floats:
    """Return the parabola through each panel's three stations, as a cubic."""
    if len(values) > 1:
        near, middle, far = (values[:-1:2], values[1::2], values[2::2])
    else:
        near, middle, far = [values] * 3
    bend = 2 * (near - 2 * middle + far)
    return np.column_stack([near, far - near - bend, bend, 0 * bend])


def point_moves(state: ChainState) -> Floats:
    """Return the movement of every point of the mesh, along x and y."""
    every = state.chain.all_moves(state.moves, state.factors)
    return np.asarray(state.chain.mesh.moves @ every).reshape(-1, 2)


class ChainReading:
    """Forces are along and across the deformed member; movements are from the unloaded frame."""

    def __init__(self, state: ChainState) -> None:
        self.state, self._mesh = state, state.chain.mesh
        self._statics = self._mesh.spans.statics
        self.pieces: list[list[int]] = [[] for _ in range(self._statics.count)]
        for number, piece in enumerate(self._mesh.pieces):
            self.pieces[piece.member].append(number)

    @cached_property
    def _panels(self) -> Segments:
        rows = self._mesh.pieces
        return Segments(
            [
                sorted({0.0, length, *(at for k in own for at in rows[k].at[2::2].tolist())})
                for own, length in zip(self.pieces, self._statics.lengths, strict=True)
            ]
        )

    @cached_property
    def diagrams(self) -> Diagrams:
        """Return the free diagrams, with a parabola in each panel for the rest of the forces.

        A parabola through the whole moment would lose the shear of a load between two stations.
        """
        mesh, spans = self._mesh, self._mesh.spans
        no_end_forces = np.zeros((self._statics.count, 3))
        simple = ForceField(spans, no_end_forces, self.state.factors[:SETTLED].tolist())
        bends = ~straight_members(spans)[spans.member, None]  # a tie has only one station
        free_n, free_m = bends * simple.n, bends * simple.m
        rest = self.state.resistance.forces - mesh.at_stations(free_n, free_m)
        cuts = spans.also_cut_at(self._panels.stops)

        def whole(free: Floats, kind: int) -> Floats:
            parabolas = np.vstack([_parabolas(rest[cells, kind]) for cells in mesh.piece_cells])
            return spans.recut(free, cuts) + self._panels.recut(parabolas, cuts)

        return Diagrams(cuts, whole(free_n, STRETCH), whole(free_m, TURN))

    @property
    def reactions(self) -> Floats:
        state = self.state
        return state.chain.reactions(state.shape, state.resistance.forces, state.factors)

    @property
    def displacements(self) -> Floats:
        """Return the displacements of the nodes, along x and y."""
        every = self.state.chain.all_moves(self.state.moves, self.state.factors)
        return self._statics.to_global(every[: self._statics.held.size].reshape(-1, 3))

    @cached_property
    def _moves(self) -> Floats:
        return point_moves(self.state)

    def shape(self, member: int) -> Floats:
        """Return rows of a distance along it, and the movement there."""
        mesh, (cos, sin) = self._mesh, self._statics.directions[member]
        rows: list[Floats] = []
        for number in self.pieces[member]:
            at, moves = mesh.pieces[number].at, self._moves[mesh.piece_points[number]]
            if len(at) == 1:
                return np.column_stack([(0.0, 2 * at[0]), moves])
            # A panel's elastic curvature is spread along it, where the chain has it in a kink.
            middles = mesh.piece_cells[number][1::2]
            kinks = (
                self.state.resistance.forces[middles, TURN]
                / self.state.laws.stiffness[middles, TURN]
            )
            kinks += self.state.factors[SETTLED] * self.state.chain.stress_free[middles, TURN]
            moves[1::2] += np.outer(kinks * (at[2::2] - at[1::2]) / 8, (-sin, cos))
            rows.append(np.column_stack([at, moves])[bool(rows) :])
        return np.vstack(rows)

    def greatest_deflection(self, member: int) -> tuple[float, float]:
        """Return where it moves farthest from its chord, and how far to the left."""
        shape = self.shape(member)
        direction = np.array(self._statics.directions[member])
        at, drifts = shape[:, 0], shape[:, 1:] - shape[0, 1:]
        drifts -= np.outer(at / at[-1], drifts[-1])
        chord = at[-1] * direction + self.state.chain.second_order * (shape[-1, 1:] - shape[0, 1:])
        across = drifts @ (-chord[Y], chord[X]) / np.hypot(*chord)
        best = int(np.abs(across).argmax())
        cells = [cell for number in self.pieces[member] for cell in self._mesh.piece_cells[number]]
        if 0 < best < len(at) - 1 and not self.state.resistance.memory.plastic[cells[1:-1]].any():
            bend, slope, height = np.polyfit(
                at[best - 1 : best + 2] - at[best], across[best - 1 : best + 2], 2
            )
            if bend * height < 0:
                return float(at[best] - slope / bend / 2), float(height - slope**2 / bend / 4)
        return float(at[best]), float(across[best])


class ChainDeflection(NamedTuple):
    """One member of a chain has moved so."""

    reading: ChainReading
    member: int

    def points(self) -> Floats:
        return self.reading.shape(self.member)

    def greatest(self) -> tuple[float, float]:
        return self.reading.greatest_deflection(self.member)


def _zones(member: int, at: Floats, shares: Floats) -> list[Zone]:
    """Return the zones in which the shares of the yield strain are above 1."""
    zones: list[Zone] = []
    for (near, first), (far, second) in pairwise(zip(at.tolist(), shares.tolist(), strict=True)):
        if max(first, second) > 1:
            crossing = near + (far - near) * (1 - first) / ((second - first) or 1.0)
            start, end = near if first > 1 else crossing, far if second > 1 else crossing
            if zones and start <= zones[-1].end:
                start = zones.pop().start
            zones.append(Zone(member, start, end))
    return zones


class SpreadMap(YieldMap):
    """Cores are found at the stations, and taken as straight between them."""

    def __init__(self, state: ChainState) -> None:
        mesh = state.chain.mesh
        law = state.laws.sections
        reading = ChainReading(state)
        assert isinstance(law, FibreLaw)
        structure, deformations = mesh.spans.statics.structure, state.deformations[law.rows]
        shares = np.abs(state.deformations * state.laws.stiffness / state.laws.strength)[:, STRETCH]
        shares[law.rows] = law.strain_shares(deformations)
        shares[state.resistance.is_slack] = 0.0
        self._shares, self._law, self._strains = shares, law, deformations / law.lengths
        self._stations: list[tuple[list[int], Floats]] = []  # each member's cells, and their places
        zones = []
        for member, numbers in enumerate(reading.pieces):
            cells = [cell for number in numbers for cell in mesh.piece_cells[number]]
            at = np.concatenate([mesh.pieces[number].at for number in numbers])
            if len(cells) == 1:
                cells, at = cells * 2, at * (0.0, 2.0)
            self._stations.append((cells, at))
            zones += _zones(member, at, shares[cells])
        self.nearest_to_yield = mesh.cells[int(shares.argmax())]
        super().__init__(structure, reading.diagrams, zones)

    @cached_property
    def _cores(self) -> Floats:
        """Return the bottom and the top of each cell's core, as shares of its depth."""
        law = self._law
        cores = np.where(self._shares[:, None] > 1, 0.5, (0.0, 1.0))
        for k in np.flatnonzero(self._shares[law.rows] > 1).tolist():
            cores[law.rows[k]] = law.sections[k].core(self._strains[k])
        return cores

    def core(self, member: int, at: float) -> ElasticBand | None:
        section = self.structure.capacity_at(member, at).section
        if section is None:
            return None
        cells, stations = self._stations[member]
        faces = self._cores[cells].T
        return ElasticBand(
            *(float(np.interp(at, stations, face)) * section.box.depth for face in faces)
        )
