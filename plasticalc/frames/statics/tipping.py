"""The ways in which a structure can tip off its supports as a rigid body."""

from itertools import product

import numpy as np

from plasticalc.frames.model.structure import Structure
from plasticalc.frames.statics.equilibrium import AXIAL, Statics, Y, statics_of
from plasticalc.frames.statics.motion import free_motions
from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.tolerances import NO_MOVEMENT


def _rank(rows: Floats) -> int:
    return int(np.linalg.matrix_rank(rows, NO_MOVEMENT)) if rows.size else 0


def _edges(gaps: Floats) -> list[Floats]:
    """Return the edges of the cone in which no gap is negative, by the double description method.

    `gaps` has independent columns.
    """
    size = gaps.shape[1]
    used: list[int] = []
    for row in range(len(gaps)):
        if _rank(gaps[[*used, row]]) > len(used):
            used.append(row)
    edges = list(np.linalg.inv(gaps[used]).T)
    for row in sorted(set(range(len(gaps))) - set(used)):
        edges = [edge / np.abs(edge).max() for edge in edges]
        gap, known = gaps[row], gaps[used]
        opening = [edge for edge in edges if gap @ edge > NO_MOVEMENT]
        closing = [edge for edge in edges if gap @ edge < -NO_MOVEMENT]
        edges = [edge for edge in edges if gap @ edge >= -NO_MOVEMENT]
        for one, other in product(opening, closing):
            is_shut = np.abs(known @ one) + np.abs(known @ other) <= NO_MOVEMENT
            if _rank(known[is_shut]) == size - 2:
                edges.append((gap @ one) * other - (gap @ other) * one)
        used.append(row)
    return edges


def tipping_motions(structure: Structure) -> list[Floats]:
    """Return the nodes' movements along x and y in each way, with the greatest lift equal to 1.

    Nothing deforms, though a tension-only bar may go slack. Any other way is a sum of these.
    """
    lifting = [node for node, support in structure.supports.items() if support.compression_only]
    bars = [k for k, member in enumerate(structure.members) if member.tension_only]
    motions = free_motions(Statics(structure.lifted_off(lifting), bars)) if lifting else []
    if not motions:
        return []
    statics = statics_of(structure)
    basis = np.array([motion / np.abs(motion / statics.levers).max() for motion in motions])
    lifts = basis[:, lifting, Y]
    shortenings = np.array([-statics.deformations(motion)[bars, AXIAL] for motion in basis])
    gaps = np.hstack([lifts, shortenings]).T / statics.span
    axes = np.linalg.svd(gaps)[2][: _rank(gaps)].T  # the other motions open no gap
    found = []
    for edge in _edges(gaps @ axes) if axes.size else ():
        shares = axes @ edge / np.abs(edge).max()
        if (lift := (shares @ lifts).max()) > NO_MOVEMENT * statics.span:
            found.append(statics.to_global(np.tensordot(shares / lift, basis, 1)))
    return found
