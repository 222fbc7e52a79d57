"""Elastic buckling in the frame's plane: critical factors and modes.

A factor is where the tangent stiffness stops being positive definite. It is found by bisection,
so no lower mode can be missed. It is infinite where nothing is in compression.
"""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from scipy.sparse.linalg import splu

from plasticalc.errors import NoAnswerError
from plasticalc.frames.elastic.buckling_mesh import (
    AxialForces,
    BucklingMesh,
    ColumnMatrix,
    straight_members,
)
from plasticalc.frames.elastic.response import ElasticFrame, require_stiffness
from plasticalc.frames.model.loads import NodeLoad
from plasticalc.frames.model.topology import Chain
from plasticalc.frames.statics.equilibrium import X, Y
from plasticalc.frames.statics.motion import free_motions
from plasticalc.frames.statics.runs import Skeleton
from plasticalc.frames.statics.spans import CONSTANT, SCALED, ForceField, Spans, SpansLayout
from plasticalc.numerics import cubics
from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.highs import SolverError
from plasticalc.numerics.symmetric import SparsePencil
from plasticalc.numerics.tolerances import NEGLIGIBLE, TRACE_OF_FORCE

_ELEMENT_WAVE = 0.3  # kL of an element; the factor's error is about its fourth power over 720
_MOST_ELEMENTS = 96
_MOST_PASSES = 30
_ROUGHLY, _CLOSELY = 0.02, 1e-7
_BUCKLED_AT_REST = "the constant loads alone buckle the structure"
_FOR_SWAY = 1e3 * _CLOSELY  # the sway factor is only compared with a limit


class SwayMode(NamedTuple):
    """`thrusts` are each run's compression times its length, and `turns` are anticlockwise.

    `loads` do to the straight frame what the axial forces would do to one of this shape.
    """

    factor: float
    runs: Sequence[Chain]
    thrusts: Floats
    turns: Floats
    loads: list[NodeLoad]


def _equivalent_loads(
    spans: Spans, runs: Sequence[Chain], couples: Floats, constant: bool
) -> Iterator[NodeLoad]:
    """Yield the forces that put a couple on the ends of each run, and of each leaning column."""
    structure, leaning = spans.statics.structure, spans.leaning
    forces = np.zeros((len(structure.nodes), 2))
    for run, couple in zip(runs, couples, strict=False):
        near, far = run.ends
        dx, dy = np.subtract(structure.nodes[far].xy, structure.nodes[near].xy)
        across = couple * np.array([-dy, dx]) / (dx**2 + dy**2)
        forces[far] += across
        forces[near] -= across
    forces[:, X] -= couples[len(runs) :] / leaning.heights @ leaning.sways
    forces[np.abs(forces) < TRACE_OF_FORCE * np.abs(forces).max()] = 0.0
    for node in np.flatnonzero(forces.any(axis=1)).tolist():
        fx, fy = forces[node].tolist()
        yield NodeLoad(node, fx, fy, constant=constant)


def sway_modes(
    spans: Spans,
    mesh: BucklingMesh,
    runs: Sequence[Chain],
    forces: tuple[AxialForces, AxialForces],
    below: float,
) -> list[SwayMode]:
    """Return those below a factor, lowest first. `forces` are axial: constant, then scaled."""
    constant, scaled = (-mesh.run_totals(n, runs) for n in forces)
    thrusts = constant + scaled
    turning = mesh.run_turns(runs)
    flexibility = turning @ splu(ColumnMatrix(mesh.stiffness)).solve(turning.T.toarray())
    sizes, axes = np.linalg.eigh(flexibility)
    root = axes * np.sqrt(np.maximum(sizes, 0.0))
    reciprocals, shapes = np.linalg.eigh(root.T * thrusts @ root)
    modes = []
    for reciprocal, shape in zip(reciprocals[::-1].tolist(), shapes.T[::-1], strict=True):
        if reciprocal * below > 1:
            turns = root @ shape
            turns /= np.abs(turns).max()
            loads = [
                *_equivalent_loads(spans, runs, constant * turns, constant=True),
                *_equivalent_loads(spans, runs, scaled * turns, constant=False),
            ]
            modes.append(
                SwayMode(1 / reciprocal, runs, thrusts[: len(runs)], turns[: len(runs)], loads)
            )
    return modes


@lru_cache(maxsize=16)
def _shared_mesh(layout: SpansLayout, counts: tuple[int, ...], force: float) -> BucklingMesh:
    return BucklingMesh(ElasticFrame.of(layout.spans), np.array(counts), force)


class PlaneBuckling:
    """`constant` and `scaled` are the elastic axial forces of the two sets of loads."""

    def __init__(self, spans: Spans) -> None:
        self._spans, self._elastic = spans, ElasticFrame.of(spans)
        self.constant, self.scaled = self._axial_forces(CONSTANT), self._axial_forces(SCALED)
        members = spans.statics.structure.members
        compressed = spans.any_of(self.constant.compressed | self.scaled.compressed)
        struts = compressed & [not member.tension_only for member in members]
        require_stiffness(spans.statics.structure, struts)
        self._ei = -spans.greatest(cubics.highest(-spans.properties.ei)[1])  # each one's least
        self._ei[straight_members(spans)] = np.inf
        # A load across a member needs no station, so each position of an axle shares one mesh.
        jumps = (places[spans.has_axial_load].tobytes() for places in (spans.member, spans.start))
        self._layout = SpansLayout((spans.statics, *jumps, spans.leaning.sways.tobytes()), spans)

    def _axial_forces(self, effect: int) -> AxialForces:
        spans = self._spans
        basic = self._elastic.respond(spans.effects[effect]).basic
        field = ForceField(spans, basic, np.eye(len(spans.effects))[effect].tolist())
        n = np.where(np.abs(field.n) > NEGLIGIBLE * field.force_size, field.n, 0.0)
        return AxialForces(n, spans.leaning.thrusts[effect])

    def _topples(self, forces: AxialForces) -> bool:
        """Return whether the forces would drive a motion that nothing resists, once it
        had begun.
        """
        spans, statics = self._spans, self._spans.statics
        if not (motions := free_motions(statics)):
            return False
        moves = np.array([statics.to_global(motion) for motion in motions])
        drift = moves[:, statics.ends[:, 1]] - moves[:, statics.ends[:, 0]]
        turns = (drift[..., Y] * statics.cos - drift[..., X] * statics.sin) / statics.length
        totals = np.add.reduceat(forces.n @ (1 / np.arange(1, 5)) * spans.size, spans.first[:-1])
        leaning = spans.leaning
        turns = np.hstack([turns, moves[..., X] @ leaning.sways.T / leaning.heights])
        totals = np.append(totals, -forces.leaning * leaning.heights)
        least = np.linalg.eigvalsh((turns * totals) @ turns.T)[0]
        return bool(least < -NEGLIGIBLE * np.abs(totals).max())

    def _mesh(self, forces: AxialForces, is_fine: bool, step: int = 1) -> BucklingMesh:
        """Return a mesh whose counts are multiples of `step`. More loads share a longer step."""
        spans = self._spans
        force = spans.greatest(np.abs(cubics.largest(forces.n)[1]))
        waves = spans.statics.length * np.sqrt(force / self._ei) / _ELEMENT_WAVE
        counts = (
            np.clip(step * np.ceil(waves / step), 2, _MOST_ELEMENTS).astype(int) if is_fine else 4
        )
        # A member that its force hardly bends stays whole: short stiff elements only cost digits.
        counts = np.where(waves > 0.1, counts, 1)
        greatest = float(max([force.max(), *forces.leaning]))
        size = greatest and 4.0 ** math.ceil(math.log(greatest, 4))  # only its order matters
        return _shared_mesh(self._layout, tuple(counts.tolist()), size).loaded_as(spans)

    def _first_guess(self, growing: AxialForces) -> float:
        euler = float((self._ei / self._spans.statics.length**2).min() / growing.greatest)
        return euler if math.isfinite(euler) else 1.0

    def critical_factor(self, growing: AxialForces, fixed: AxialForces | None = None) -> float:
        """Return the critical factor on the `growing` axial forces, beside any `fixed` ones."""
        fixed = growing * 0.0 if fixed is None else fixed
        is_compressed = growing.can_buckle
        if not (is_compressed or fixed.can_buckle):
            return math.inf
        if self._topples(fixed):
            raise NoAnswerError(_BUCKLED_AT_REST)
        if self._topples(fixed + growing):
            return 0.0
        # Coarse passes until the factor settles, then one on a mesh that suits the forces.
        factor, settled = (self._first_guess(growing), False) if is_compressed else (0.0, True)
        for _ in range(_MOST_PASSES):
            mesh = self._mesh(fixed + growing * factor, settled)
            pencil = mesh.pencil(growing, fixed)
            if not pencil.is_stable(0.0):
                if fixed.any():
                    raise NoAnswerError(_BUCKLED_AT_REST)
                break
            if settled:
                return pencil.critical_factor(factor, 1.03, _CLOSELY) if factor else math.inf
            found = pencil.critical_factor(factor, 4.0, _ROUGHLY)
            settled = math.isinf(found) or 0.1 < found / factor < 10
            factor = found if found < math.inf else factor
        raise SolverError("the stiffnesses differ too much for the critical factor to be found")

    def is_stable(self, forces: AxialForces) -> bool:
        """Return whether the critical factor on these axial forces is above 1."""
        if not forces.can_buckle:
            return True
        if self._topples(forces):
            return False
        mesh = self._mesh(forces, is_fine=True, step=6)
        return mesh.pencil(forces).is_stable(1.0)

    @cached_property
    def _runs(self) -> list[Chain]:
        skeleton = Skeleton(self._spans.statics).between_joints()
        return [piece for run in skeleton.runs for piece in skeleton.unbroken(run)]

    def _in_sway(self, forces: AxialForces, guess: float) -> SparsePencil:
        """Return the stiffness with members kept from bowing between joints, which leaves sway."""
        mesh = self._mesh(forces * guess, is_fine=False)
        return SparsePencil.of(mesh.stiffness, mesh.sway_stiffness(forces, self._runs))

    def sway_factor(self, forces: AxialForces, guess: float) -> float:
        """Return the critical factor in sway."""
        return self._in_sway(forces, guess).critical_factor(guess, 4.0, _FOR_SWAY)

    def can_sway(self, forces: AxialForces, guess: float) -> bool:
        """Return whether that factor is finite."""
        return forces.can_buckle and not self._in_sway(forces, guess).is_stable(guess / NEGLIGIBLE)

    def sway_modes(self, load_factor: float, guess: float, below: float) -> list[SwayMode]:
        """Return the modes of that kind whose factors, on all the loads, are below a limit."""
        forces = self.constant, self.scaled * load_factor
        mesh = self._mesh((forces[0] + forces[1]) * guess, is_fine=False)
        return sway_modes(self._spans, mesh, self._runs, forces, below)
