"""The buckling modes in which joints move, with the members kept from bowing between them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse.linalg import splu

from plasticalc.frames.elastic.buckling_mesh import Matrix, Mesh
from plasticalc.frames.model.loads import NodeLoad
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.statics.runs import Run
from plasticalc.numerics.cubics import Floats
from plasticalc.numerics.tolerances import STILL


class LeaningMode(NamedTuple):
    """`thrusts` are each run's compression times its length, and `turns` are anticlockwise.

    `loads` do to the straight frame what the axial forces would do to one of this shape.
    """

    factor: float
    runs: Sequence[Run]
    thrusts: Floats
    turns: Floats
    loads: list[NodeLoad]


def _equivalent_loads(
    structure: Structure, runs: Sequence[Run], couples: Floats, constant: bool
) -> Iterator[NodeLoad]:
    """Yield the forces that put a couple on the ends of each run."""
    forces = np.zeros((len(structure.nodes), 2))
    for run, couple in zip(runs, couples, strict=True):
        near, far = run.ends
        dx, dy = np.subtract(structure.nodes[far].xy, structure.nodes[near].xy)
        across = couple * np.array([-dy, dx]) / (dx**2 + dy**2)
        forces[far] += across
        forces[near] -= across
    forces[np.abs(forces) < STILL * np.abs(forces).max()] = 0.0
    for node in np.flatnonzero(forces.any(axis=1)).tolist():
        fx, fy = forces[node].tolist()
        yield NodeLoad(node, fx, fy, constant=constant)


def leaning_modes(
    structure: Structure,
    mesh: Mesh,
    runs: Sequence[Run],
    forces: tuple[Floats, Floats],
    below: float,
) -> list[LeaningMode]:
    """Return those below a factor, lowest first. `forces` are axial: constant, then scaled."""
    constant, scaled = (-mesh.run_totals(n, runs) for n in forces)
    thrusts = constant + scaled
    turning = mesh.run_turns(runs)
    flexibility = turning @ splu(Matrix(mesh.stiffness)).solve(turning.T.toarray())
    sizes, axes = np.linalg.eigh(flexibility)
    root = axes * np.sqrt(np.maximum(sizes, 0.0))
    reciprocals, shapes = np.linalg.eigh(root.T * thrusts @ root)
    modes = []
    for reciprocal, shape in zip(reciprocals[::-1].tolist(), shapes.T[::-1], strict=True):
        if reciprocal * below > 1:
            turns = root @ shape
            turns /= np.abs(turns).max()
            loads = [
                *_equivalent_loads(structure, runs, constant * turns, constant=True),
                *_equivalent_loads(structure, runs, scaled * turns, constant=False),
            ]
            modes.append(LeaningMode(1 / reciprocal, runs, thrusts, turns, loads))
    return modes
