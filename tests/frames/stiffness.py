"""A second elastic analysis: the direct stiffness method on a mesh, in dense matrices."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.linalg import eigh

from plasticalc.frames.model.loads import LineLoad, NodeLoad, PointLoad, Settlement, Temperature
from tests.frames.reference import intensity

BENDING = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
LEANING = np.array([[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]]) / 30
SHEARING = np.outer([0, 1, 0, -1], [0, 1, 0, -1])
ACROSS, ALONG = np.ix_([1, 2, 4, 5], [1, 2, 4, 5]), np.ix_([0, 3], [0, 3])


class Piece(NamedTuple):
    member: int
    start: float
    end: float
    freedoms: list
    turn: np.ndarray
    elastic: np.ndarray
    geometric: np.ndarray  # for a unit tension
    loads: np.ndarray


class Frame:
    """Every load acts at once. Each member needs an `ea`."""

    def __init__(self, structure, loads, pieces=16):
        self.structure, self.count = structure, 3 * len(structure.nodes)
        self.pieces, self.springs, self.points = [], [], []
        for index in range(len(structure.members)):
            own = [w for w in loads if type(w) in (PointLoad, LineLoad) and w.member == index]
            warmed = [t.top for t in loads if type(t) is Temperature and t.member == index]
            self.add_member(index, own, pieces, 12e-6 * sum(warmed))
        self.forces, self.given = np.zeros(self.count), np.zeros(self.count)
        for load in loads:
            if type(load) is NodeLoad:
                self.forces[3 * load.node :][:3] += load.fx, load.fy, load.mz
            elif type(load) is Settlement:
                self.given[3 * load.node :][:3] += load.dx, load.dy, load.rz
        for freedoms, load in self.points:
            self.forces[freedoms] += load.fx, load.fy, load.mz
        for piece in self.pieces:
            self.forces[piece.freedoms] += piece.turn.T @ piece.loads
        self.assemble()

    def new_freedoms(self, count):
        self.count += count
        return list(range(self.count - count, self.count))

    def member_end(self, member, end):
        x, y, rz = range(3 * member.nodes[end], 3 * member.nodes[end] + 3)
        stiffness = 0 if member.released[end] else member.connections[end].k
        if math.isinf(stiffness):
            return [x, y, rz]
        self.springs.append(([rz, *self.new_freedoms(1)], stiffness))
        return [x, y, self.count - 1]

    def add_member(self, index, loads, pieces, expansion):
        member, length = self.structure.members[index], self.structure.length(index)
        cos, sin = np.divide(self.structure.chord(index), length)
        points = [load for load in loads if type(load) is PointLoad]
        lines = [load for load in loads if type(load) is LineLoad]
        marks = [0, length, *(p.at for p in points), *(x for w in lines for x in (w.start, w.end))]
        even = np.linspace(0, length, pieces + 1 if member.capacity.ei else 2)
        marks += [x for x in even if min(abs(x - mark) for mark in marks) > 0.2 * length / pieces]
        cuts = sorted({round(x, 8) for x in marks})
        joints = [self.member_end(member, 0), *(self.new_freedoms(3) for _ in cuts[2:])]
        joints.append(self.member_end(member, 1))
        self.points += [(joints[cuts.index(round(p.at, 8))], p) for p in points]
        turn = np.kron(np.eye(2), [[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])
        for (a, b), (s0, s1) in zip(pairwise(joints), pairwise(cuts), strict=True):
            h, elastic, geometric = s1 - s0, np.zeros((6, 6)), np.zeros((6, 6))
            scale = np.outer([1, h, 1, h], [1, h, 1, h])
            ei, ga = (
                member.capacity.ei or 0,
                self.structure.shear_deformation and member.capacity.ga,
            )
            phi = 12 * ei / (ga * h**2) if ga else 0
            elastic[ACROSS] = ei / h**3 * (BENDING + phi * SHEARING) / (1 + phi) * scale
            elastic[ALONG] = member.capacity.ea / h * np.array([[1, -1], [-1, 1]])
            geometric[ACROSS] = LEANING * scale / h
            if phi or not ei:
                geometric[ACROSS] = np.outer([1, 0, -1, 0], [1, 0, -1, 0]) / h
            on_it = [w for w in lines if w.start < (s0 + s1) / 2 < w.end]
            (p0, q0, _), (p1, q1, _) = (
                turn[:3, :3] @ sum((intensity(w, at, cos, sin) for w in on_it), np.zeros(3))
                for at in (s0, s1)
            )
            even, odd, push = (
                (q0 + q1) / 24,
                (q0 - q1) / 120 / (1 + phi),
                member.capacity.ea * expansion / h,
            )
            near = (2 * p0 + p1) / 6 - push, (2 * q0 + q1) / 6 + 2 * odd, h * (odd + even)
            far = (p0 + 2 * p1) / 6 + push, (q0 + 2 * q1) / 6 - 2 * odd, h * (odd - even)
            fixed = h * np.array([*near, *far])
            self.pieces.append(Piece(index, s0, s1, a + b, turn, elastic, geometric, fixed))

    def assemble(self):
        self.stiffness = self.total(piece.elastic for piece in self.pieces)
        for pair, k in self.springs:
            self.stiffness[np.ix_(pair, pair)] += k * np.array([[1, -1], [-1, 1]])
        held = ~self.stiffness.any(axis=0)
        for node, support in self.structure.supports.items():
            for k, (holds, spring) in enumerate(zip(support.holds, support.springs, strict=True)):
                freedom = 3 * node + k
                held[freedom] = held[freedom] or (holds and math.isinf(spring))
                if holds and math.isfinite(spring):
                    self.stiffness[freedom, freedom] += spring
                    self.forces[freedom] += spring * self.given[freedom]
                    self.given[freedom] = 0
        self.free = ~held
        self.given[self.free] = 0

    def total(self, matrices):
        found = np.zeros((self.count, self.count))
        for piece, matrix in zip(self.pieces, matrices, strict=True):
            found[np.ix_(piece.freedoms, piece.freedoms)] += piece.turn.T @ matrix @ piece.turn
        return found

    def solve(self, second_order=False):
        """The displacements, and each piece's N, V and M at its two ends."""
        tensions = np.zeros(len(self.pieces))
        for _ in range(30 if second_order else 1):
            leaning = [n * piece.geometric for n, piece in zip(tensions, self.pieces, strict=True)]
            matrix, moves = self.stiffness + self.total(leaning), self.given.copy()
            right = (self.forces - matrix @ moves)[self.free]
            moves[self.free] = np.linalg.solve(matrix[np.ix_(self.free, self.free)], right)
            ends = np.array(
                [
                    (piece.elastic + more) @ piece.turn @ moves[piece.freedoms] - piece.loads
                    for piece, more in zip(self.pieces, leaning, strict=True)
                ]
            )
            tensions = (ends[:, 3] - ends[:, 0]) / 2
        return moves, ends.reshape(-1, 2, 3) * [[-1, 1, -1], [1, -1, 1]]

    def along(self, forces, member):
        """N, V and M, each from the member's start to its end."""
        return forces[[piece.member == member for piece in self.pieces]].reshape(-1, 3).T

    def critical_factor(self):
        tensions = self.solve()[1][:, :, 0].mean(axis=1)
        leaning = self.total(n * p.geometric for n, p in zip(tensions, self.pieces, strict=True))
        free = np.ix_(self.free, self.free)
        return 1 / eigh(-leaning[free], self.stiffness[free], eigvals_only=True)[-1]
