"""Gravity columns that lean on a frame, storey by storey."""

from collections.abc import Container, Sequence
from typing import NamedTuple

import numpy as np

from plasticalc.frames.model.loads import Leaning
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.model.topology import is_column
from plasticalc.numerics.arrays import Floats


class LeaningColumns(NamedTuple):
    """One pin-ended column for each storey. Its thrust P pushes the storey on by P Δ / h.

    Attributes:
        sways: Each storey's sway, from the nodes' movements along x.
        thrusts: Under the constant loads, and under the scaled ones.
    """

    sways: Floats
    heights: Floats
    thrusts: Floats

    @property
    def softening(self) -> Floats:
        """Return P / h, for the constant loads and for the scaled ones."""
        return np.asarray(self.thrusts / self.heights)


def ground_level(structure: Structure) -> float:
    """Return the level that the leaning columns stand on, which is that of the lowest support."""
    return min((structure.nodes[node].y for node in structure.supports), default=0.0)


def _floor_below(structure: Structure, node: int, leant_on: Container[int]) -> int | None:
    """Return the next node down that the column is tied to: one leant on, or a floor's joint."""
    nodes, top = structure.nodes, structure.nodes[node]
    beams = (m for k, m in enumerate(structure.members) if not is_column(structure.chord(k)))
    floors = {k for beam in beams for k in beam.nodes if nodes[k].x == top.x}
    ties = (k for k in range(len(nodes)) if k in floors or k in leant_on)
    below = [k for k in ties if ground_level(structure) < nodes[k].y < top.y]
    return max(below, key=lambda k: (nodes[k].y, -abs(nodes[k].x - top.x)), default=None)


def leaning_columns(structure: Structure, loads: Sequence[Leaning]) -> LeaningColumns:
    """Return the columns that take these weights to the ground."""
    feet: dict[int, int | None] = {}
    thrusts: dict[int, Floats] = {}
    leant_on = {load.node for load in loads}
    for load in loads:
        node: int | None = load.node
        while node is not None:
            if node not in feet:
                feet[node], thrusts[node] = _floor_below(structure, node, leant_on), np.zeros(2)
            thrusts[node][0 if load.constant else 1] += load.weight
            node = feet[node]
    sways, heights = np.zeros((len(feet), len(structure.nodes))), np.zeros(len(feet))
    for storey, (head, foot) in enumerate(feet.items()):
        level = ground_level(structure) if foot is None else structure.nodes[foot].y
        sways[storey, head], heights[storey] = 1.0, structure.nodes[head].y - level
        if foot is not None:
            sways[storey, foot] = -1.0
    return LeaningColumns(sways, heights, np.reshape(list(thrusts.values()), (-1, 2)).T)
