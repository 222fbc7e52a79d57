"""A second limit analysis that shares no statics with the product.

Members are cut into short pieces with their loads lumped at the cuts, and SciPy solves the
program. It is exact for point loads, and a little high where a hinge lies between two cuts.
"""

import math
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from plasticalc.frames.model.loads import LineLoad, NodeLoad, PointLoad


def intensity(load, at, cos, sin):
    t = (at - load.start) / (load.end - load.start)
    wx, wy, wn = (a + t * (b - a) for a, b in (load.wx, load.wy, load.wn))
    if load.projected:
        wx, wy = wx * abs(sin), wy * abs(cos)
    return np.array([wx - wn * sin, wy + wn * cos, 0.0])


class Mesh:
    """Unknown 0 is the load factor; each piece adds its tension and its two end couples."""

    def __init__(self, structure, loads, pieces, surface):
        self.structure, self.pieces, self.surface = structure, pieces, surface
        self.count = len(structure.nodes)
        self.forces = [
            (load.node, np.array([load.fx, load.fy, load.mz]), load.constant)
            for load in loads
            if type(load) is NodeLoad
        ]
        self.entries, self.bounds, self.limits = [], [(0, None)], []
        on_members = [load for load in loads if type(load) in (PointLoad, LineLoad)]
        for index in range(len(structure.members)):
            self.add_member(index, [load for load in on_members if load.member == index])

    def add_member(self, index, loads):
        member, length = self.structure.members[index], self.structure.length(index)
        cos, sin = np.divide(self.structure.chord(index), length)
        points = [load for load in loads if type(load) is PointLoad]
        lines = [load for load in loads if type(load) is LineLoad]
        marks = [load.at for load in points] + [x for w in lines for x in (w.start, w.end)]
        marks += np.linspace(0, length, self.pieces + 1 if loads else 2).tolist()
        cuts = sorted({round(at, 9) for at in marks})
        nodes = [member.start, *range(self.count, self.count + len(cuts) - 2), member.end]
        self.count += len(cuts) - 2
        for load in points:
            force = np.array([load.fx, load.fy, load.mz])
            self.forces.append((nodes[cuts.index(round(load.at, 9))], force, load.constant))
        for (a, b), (s0, s1) in zip(pairwise(nodes), pairwise(cuts), strict=True):
            h = s1 - s0
            for load in lines:
                if load.start < (s0 + s1) / 2 < load.end:
                    w0, w1 = (intensity(load, at, cos, sin) for at in (s0, s1))
                    self.forces.append((a, (2 * w0 + w1) * h / 6, load.constant))
                    self.forces.append((b, (w0 + 2 * w1) * h / 6, load.constant))
            self.add_piece(member, (a, b), h, cos, sin)

    def add_piece(self, member, ends, h, cos, sin):
        n, (a, b) = len(self.bounds), ends
        for node, sign in ((a, -1), (b, 1)):
            self.entries += [(3 * node, n, sign * cos), (3 * node + 1, n, sign * sin)]
            for column in (n + 1, n + 2):  # anticlockwise end couples
                self.entries.append((3 * node, column, sign * sin / h))
                self.entries.append((3 * node + 1, column, -sign * cos / h))
        self.entries += [(3 * a + 2, n + 1, 1.0), (3 * b + 2, n + 2, 1.0)]
        mp, squash = member.capacity.mp, member.capacity.np
        self.bounds.append((0 if member.tension_only else -squash, squash))
        for end, node in enumerate(ends):
            most = mp
            if node == member.nodes[end]:
                most = 0 if member.released[end] else min(mp, member.connections[end].mp)
            self.bounds.append((-most, most))
        for p, q in self.surface if self.surface and math.isfinite(mp) else ():
            self.limits += [
                ((n, column), (i * p / squash, j * q / mp))
                for column in (n + 1, n + 2)
                for i in (1, -1)
                for j in (1, -1)
            ]

    def add_reactions(self):
        for node, support in self.structure.supports.items():
            for k, most in enumerate((math.inf, math.inf, support.mp)):
                if support.holds[k]:
                    self.entries.append((3 * node + k, len(self.bounds), 1.0))
                    self.bounds.append((-most, 0 if k == 1 and support.compression_only else most))


def meshed_factor(structure, loads, pieces=60, surface=None):
    """`surface` gives half-planes (a, b) with a |N| / Np + b |M| / Mp <= 1."""
    mesh = Mesh(structure, loads, pieces, surface)
    mesh.add_reactions()
    fixed = np.zeros(3 * mesh.count)
    for node, force, constant in mesh.forces:
        if constant:
            fixed[3 * node : 3 * node + 3] += force
        else:
            mesh.entries += [(3 * node + k, 0, -force[k]) for k in range(3)]
    rows, columns, values = zip(*mesh.entries, strict=True)
    unknowns = len(mesh.bounds)
    equilibrium = sparse.csr_array((values, (rows, columns)), (3 * mesh.count, unknowns))
    inequalities = {}
    if mesh.limits:
        where, what = (np.ravel(part) for part in zip(*mesh.limits, strict=True))
        matrix = sparse.csr_array(
            (what, (np.arange(len(what)) // 2, where)), (len(mesh.limits), unknowns)
        )
        inequalities = {"A_ub": matrix, "b_ub": np.ones(len(mesh.limits))}
    cost = -np.eye(1, unknowns)[0]
    return -linprog(cost, A_eq=equilibrium, b_eq=fixed, bounds=mesh.bounds, **inequalities).fun
