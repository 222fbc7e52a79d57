"""The force that each cell gives for its deformation: with plastic hinges, or with fibres.

Forces are shares n and m of Np and Mp. Between its knots a curve is a parabola, as that of any
stack of rectangles truly is.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple, Protocol

import numpy as np

from plasticalc.errors import InputError
from plasticalc.frames.model.members import Capacity
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.paths.newton.cells import STRETCH, ChainCell
from plasticalc.frames.statics.equilibrium import YieldPlace
from plasticalc.numerics.arrays import Flags, Floats, Ints
from plasticalc.numerics.tolerances import ROUND_OFF, TRACE_OF_FORCE
from plasticalc.sections.fibres import Fibre, fibres_of, residual_share
from plasticalc.sections.interaction import Knot, Surface
from plasticalc.wording import listing

_NEWTON_STEPS = 6
_MOST_CURVES = 2048
_APART = 4.0  # the curves' ranges of n, laid end to end for one search
_SAMPLES = 400  # heights at which the elastic core is looked for


class SectionResponse(NamedTuple):
    """Some cells respond so. `use` is on the forces that they would have if they stayed elastic."""

    forces: Floats
    tangents: Floats
    use: Floats
    memory: Floats  # what the law must be told at the next step


class SectionLaw(Protocol):
    """A section law serves the stations in which axial force and moment yield together."""

    rows: Ints
    virgin: Floats

    def answer(self, deformations: Floats, memory: Floats) -> SectionResponse:
        """Return the response at the end of a step that began with this memory."""


class Memory(NamedTuple):
    plastic: Floats  # each cell's deformations
    sections: Floats


class CellResponse(NamedTuple):
    """All the cells of a chain respond so."""

    forces: Floats
    tangents: Floats
    use: Floats
    is_slack: Flags
    memory: Memory


class CellLaws:
    """Outside the section law, each of a cell's two forces has its own limit."""

    def __init__(self, cells: Sequence[ChainCell], sections: SectionLaw) -> None:
        self.sections = sections
        self.stiffness = np.array([cell.stiffness for cell in cells])
        self.elastic = self.stiffness[:, :, None] * np.eye(2)
        # A joint may be all but rigid, so it is damped only as a station is.
        is_station = np.array([[bool(cell.length)] for cell in cells])
        typical = np.median(self.stiffness[is_station[:, 0]], axis=0)
        damped = np.where(is_station, self.stiffness, np.minimum(self.stiffness, typical))
        self.damping = damped[:, :, None] * np.eye(2)
        self.strength = np.array([cell.strength for cell in cells])
        self._is_tie = np.array([cell.place is YieldPlace.SLACK for cell in cells])
        self.virgin = Memory(np.zeros_like(self.stiffness), sections.virgin)

    def resistance(self, deformations: Floats, memory: Memory) -> CellResponse:
        trial = self.stiffness * (deformations - memory.plastic)
        is_slack = self._is_tie & (trial[:, STRETCH] < 0)
        trial[is_slack] = 0.0
        shares = np.abs(trial) / self.strength
        forces = np.minimum(np.maximum(trial, -self.strength), self.strength)
        tangents = self.elastic * (shares <= 1)[:, :, None]
        tangents[is_slack] = 0.0
        use = np.maximum(shares[:, 0], shares[:, 1])
        rows = self.sections.rows
        sections = memory.sections
        if len(rows):
            answer = self.sections.answer(deformations[rows], sections)
            forces[rows], tangents[rows], use[rows], sections = answer
        plastic = memory.plastic + (use > 1)[:, None] * (trial - forces) / self.stiffness
        return CellResponse(forces, tangents, use, is_slack, Memory(plastic, sections))


@lru_cache(maxsize=_MOST_CURVES)
def _parabolas(surface: Surface, squash: float, mp: float) -> list[Knot]:
    """Return the knots, with one added in each interval so that two parabolas meet its ends and
    slopes.
    """
    knots = [Knot(n / squash, m / mp, fall * squash / mp) for n, m, fall in surface.knots()]
    found = knots[:1]
    for near, far in pairwise(knots):
        if far.n - near.n > TRACE_OF_FORCE and far.fall - near.fall > TRACE_OF_FORCE:
            fall = min(max((near.m - far.m) / (far.n - near.n), near.fall), far.fall)
            run = (far.n - near.n) * (far.fall - fall) / (far.fall - near.fall)
            found.append(Knot(near.n + run, near.m - run * (near.fall + fall) / 2, fall))
        found.append(far._replace(n=max(far.n, found[-1].n)))
    return found


class _Arc(NamedTuple):
    """An arc runs from one knot to the next, as t runs from 0 to 1. At a corner it has no run."""

    n: Floats
    m: Floats
    fall: Floats
    run: Floats
    bend: Floats

    def at(self, t: Floats) -> tuple[Floats, Floats, Floats]:
        fall = self.fall + t * self.bend
        return self.n + t * self.run, self.m - t * self.run * (self.fall + fall) / 2, fall


class HingeLaw:
    """Its memory is each station's plastic stretch and turn."""

    def __init__(self, cells: Sequence[ChainCell]) -> None:
        curves: dict[Surface, int] = {}
        tables: list[list[Knot]] = []
        rows, numbers = [], []
        for row, cell in enumerate(cells):
            surface = cell.capacity and cell.capacity.surface
            if cell.capacity and surface and math.isfinite(sum(cell.strength)):
                if surface not in curves:
                    curves[surface] = len(tables)
                    tables.append(_parabolas(surface, cell.capacity.np, cell.capacity.mp))
                rows.append(row)
                numbers.append(curves[surface])
        self.rows, self._curve = np.array(rows, dtype=int), np.array(numbers, dtype=int)
        self._stiffness = np.array([cells[row].stiffness for row in rows]).reshape(-1, 2)
        self._strength = np.array([cells[row].strength for row in rows]).reshape(-1, 2)
        self.virgin = np.zeros_like(self._stiffness)
        self._width = width = max(map(len, tables), default=0) + 1
        padded = [table + table[-1:] * (width - len(table)) for table in tables]
        self._knots = np.array(padded).reshape(-1, width, 3).transpose(2, 0, 1).copy()
        self._keys = (self._knots[0] + _APART * np.arange(len(tables))[:, None]).ravel()

    def _arcs(self, numbers: Ints) -> _Arc:
        flat = self._knots.reshape(3, -1)
        n, m, fall = flat[:, numbers]
        next_n, _, next_fall = flat[:, numbers + 1]
        return _Arc(n, m, fall, next_n - n, next_fall - fall)

    def _use(self, n: Floats, m: Floats) -> Floats:
        within = np.clip(n, ROUND_OFF - 1, 1 - ROUND_OFF)
        arcs = self._arcs(np.searchsorted(self._keys, within + _APART * self._curve) - 1)
        room = arcs.at((within - arcs.n) / np.maximum(arcs.run, ROUND_OFF))[1]
        return np.asarray(np.maximum(m - room, np.abs(n) - 1) + 1)

    def _nearest(self, rows: Ints, n: Floats, m: Floats) -> tuple[Floats, Floats]:
        """Return the points of the curves nearest in energy to these, and the tangent
        stiffnesses.
        """
        axial, bending = (self._strength[rows] ** 2 / self._stiffness[rows]).T  # flexibilities
        knot_n, knot_m, knot_fall = self._knots[:, self._curve[rows]]
        beyond = np.maximum(m[:, None] - knot_m, 0.0) * bending[:, None]
        passed = ((n[:, None] - knot_n) * axial[:, None] > knot_fall * beyond).sum(axis=1)
        is_apex = (passed == 0) | (passed == self._width)
        arcs = self._arcs(self._curve[rows] * self._width + np.clip(passed - 1, 0, self._width - 2))
        t = np.full(len(rows), 0.5)
        for _ in range(_NEWTON_STEPS):
            on_n, on_m, fall = arcs.at(t)
            flow = (m - on_m) * bending
            slope = arcs.run * (axial + fall**2 * bending) + np.maximum(flow, 0.0) * arcs.bend
            slope = np.maximum(slope, ROUND_OFF**2 * axial)
            before, t = (
                t,
                np.minimum(np.maximum(t + ((n - on_n) * axial - fall * flow) / slope, 0), 1),
            )
            if np.abs(t - before).max() < ROUND_OFF:
                break
        on_n, on_m, fall = arcs.at(np.where(passed == 0, 0.0, t))
        along = np.column_stack([np.ones(len(rows)), -fall])
        stiffness = np.where(is_apex, 0.0, arcs.run / slope)
        tangents = stiffness[:, None, None] * along[:, :, None] * along[:, None, :]
        return np.column_stack([on_n, on_m]), tangents

    def answer(self, deformations: Floats, memory: Floats) -> SectionResponse:
        trial = self._stiffness * (deformations - memory)
        forces = trial.copy()
        tangents = self._stiffness[:, :, None] * np.eye(2)
        # Reversing every stress reverses both forces, so hogging is read off the sagging half.
        scales = self._strength * np.where(trial[:, 1:] < 0, -1.0, 1.0)
        n, m = (trial / scales).T
        use = self._use(n, m)
        if len(rows := np.flatnonzero(use > 1)):
            shares, stiffness = self._nearest(rows, n[rows], m[rows])
            forces[rows] = shares * scales[rows]
            tangents[rows] = stiffness * scales[rows, :, None] * scales[rows, None, :]
        return SectionResponse(forces, tangents, use, memory + (trial - forces) / self._stiffness)


def require_shapes(structure: Structure) -> None:
    """Refuse, by name, the members that cannot be cut into fibres."""
    members = structure.members
    if ideal := [member.name for member in members if member.capacity.section is None]:
        raise InputError(
            f"--plastic-zone needs a section with a shape, and {listing(ideal)} "
            f"{'has' if len(ideal) == 1 else 'have'} an ideal one; --second-order takes those"
        )
    overridden = [
        member.name
        for member in members
        if (capacity := member.capacity).section
        and (capacity.ei, capacity.ea) != (capacity.section.x.ei, capacity.section.x.ea)
    ]
    if overridden:
        raise InputError(
            f"--plastic-zone takes stiffness from the shape and its material: remove ei and ea "
            f"from {listing(overridden)}, or give the material e"
        )


class _Section:
    """This holds fibres stretched so that they have the station's own Np, Mp and EI, as a table
    gives them.
    """

    def __init__(self, capacity: Capacity, fibres: Sequence[Fibre]) -> None:
        assert capacity.section and capacity.ei
        bending = capacity.section.x
        fibre = Fibre(*np.array(fibres).T)
        self.area = np.array(fibre.area) * capacity.np / bending.outline_np
        reach = capacity.mp / bending.outline_mp * bending.outline_np / capacity.np
        heights = np.array([fibre.y, fibre.bottom, fibre.top])
        self.levers = (bending.plastic_centroid - heights) * reach
        self.fy, e = np.array(fibre.fy), np.array(fibre.e)
        axial = self.area * e
        inertia = axial @ self.levers[0] ** 2 - (axial @ self.levers[0]) ** 2 / axial.sum()
        self.e = e * capacity.ei / inertia
        self.residual = self.fy * fibre.residual
        self.heights = heights - bending.bottom

    def stresses(self, strain: Floats, levers: Floats) -> Floats:
        """Return the stresses as shares of fy, if the fibres stayed elastic."""
        return np.asarray(
            np.abs(self.e * (strain[0] + strain[1] * levers) + self.residual) / self.fy
        )

    def core(self, strain: Floats) -> tuple[float, float]:
        """Return the deepest band that is within its yield strain, as shares of the depth."""
        _, bottom, top = self.heights
        y = np.linspace(0, top.max(), _SAMPLES + 1)[:, None]
        share = (y - bottom) / (top - bottom)
        levers = self.levers[1] + share * (self.levers[2] - self.levers[1])
        is_inside = (share > -TRACE_OF_FORCE) & (share < 1 + TRACE_OF_FORCE)
        use = np.where(is_inside, self.stresses(strain, levers), 0.0).max(axis=1)
        edges = np.flatnonzero(np.diff(use <= 1, prepend=False, append=False)).reshape(-1, 2)
        if not len(edges):
            return (int(use.argmin()) / _SAMPLES,) * 2
        first, after = edges[np.diff(edges).argmax()]
        return first / _SAMPLES, (after - 1) / _SAMPLES


class FibreLaw:
    """Its memory is the stress that each fibre would have at no strain."""

    def __init__(
        self,
        structure: Structure,
        cells: Sequence[ChainCell],
        slices: int,
        residual: float | Literal["eccs"],
    ) -> None:
        known: dict[Capacity, _Section] = {}
        rows, self.sections = [], []
        for row, cell in enumerate(cells):
            capacity, plain = cell.capacity, structure.members[cell.member].capacity.section
            if capacity and capacity.section and plain and math.isfinite(capacity.mp):
                if capacity not in known:
                    fibres = fibres_of(capacity.section, slices, residual_share(plain, residual))
                    known[capacity] = _Section(capacity, fibres)
                rows.append(row)
                self.sections.append(known[capacity])
        self.rows = np.array(rows, dtype=int)
        self.lengths = np.array([cells[row].length for row in rows])[:, None]
        width = max((len(section.area) for section in known.values()), default=0)
        tables = {}
        for section in known.values():
            values = [section.area, section.levers[0], section.e, section.fy, section.residual]
            tables[section] = np.pad(values, ((0, 0), (0, width - len(section.area))), "edge")
            tables[section][0, len(section.area) :] = 0.0
        stacked = np.array([tables[section] for section in self.sections]).reshape(-1, 5, width)
        area, lever, e, self._fy, self.virgin = stacked.transpose(1, 0, 2).copy()
        self._straining = np.stack([e, e * lever], axis=1) / self.lengths[:, :, None]
        self._resisting = np.stack([area, area * lever], axis=2)
        pairs = self._resisting[..., None] * self._straining.transpose(0, 2, 1)[:, :, None]
        self._stiffening = pairs.reshape(len(rows), width, 4)

    def answer(self, deformations: Floats, memory: Floats) -> SectionResponse:
        elastic = (deformations[:, None] @ self._straining)[:, 0]
        trial = elastic + memory
        shares = np.abs(trial) / self._fy
        stresses = trial / np.maximum(shares, 1.0)
        forces = (stresses[:, None] @ self._resisting)[:, 0]
        tangents = ((shares <= 1)[:, None].astype(float) @ self._stiffening).reshape(-1, 2, 2)
        return SectionResponse(forces, tangents, shares.max(axis=1), stresses - elastic)

    def strain_shares(self, deformations: Floats) -> Floats:
        """Return the greatest strain in each station, out to its faces, as a share of that at
        yield.
        """
        strains = zip(self.sections, deformations / self.lengths, strict=True)
        return np.array(
            [section.stresses(strain, section.levers[1:]).max() for section, strain in strains]
        )
