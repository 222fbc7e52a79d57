"""How many of a frame's redundants bend nothing."""

import numpy as np

from plasticalc.frames.model.structure import Structure
from plasticalc.sections.outline import direction


def axial_redundants(structure: Structure) -> int:
    """Return the number of independent sets of axial forces that balance with no load."""
    pulls = np.zeros((len(structure.nodes), 2, len(structure.members)))
    for index, member in enumerate(structure.members):
        along = np.array(structure.chord(index)) / structure.length(index)
        pulls[member.start, :, index], pulls[member.end, :, index] = along, -along
    for node, support in structure.supports.items():
        cos, sin = direction(support.angle)
        free_axes = np.array([(cos, sin), (-sin, cos)]) * np.array(
            [[not support.x], [not support.y]]
        )
        pulls[node] = free_axes @ pulls[node]
    rank = np.linalg.matrix_rank(pulls.reshape(-1, len(structure.members)), tol=1e-9)
    return len(structure.members) - int(rank)
