"""Equilibrium and compatibility of a frame. A node's freedoms follow the axes of its support.

A member has three basic forces: its axial force at the start, and its two end moments. Their work
partners are its extension and its two end rotations from the chord. A support's spring, or its
limited moment, is a link: a further row after the members', which uses one of the three.
"""

import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from enum import StrEnum
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from plasticalc.frames.model.structure import MemberEnd, Structure, typical
from plasticalc.numerics.arrays import Floats, Ints
from plasticalc.numerics.echelon import Echelon, SparseRow
from plasticalc.numerics.tolerances import ROUND_OFF
from plasticalc.sections.outline import direction

AXIAL, START, END = 0, 1, 2
X, Y, RZ = 0, 1, 2
_NO_ENTRY = 0.1 * ROUND_OFF  # what the cosine of a right angle comes to


def basic_force(row: int, kind: int) -> int:
    """Return the number of a member's or a link's basic force."""
    return 3 * row + kind


def end_moment(member: int, end: int) -> int:
    """The number of the moment at a member's start (0) or end (1)."""
    return basic_force(member, START + end)


def row_and_kind(number: int) -> tuple[int, int]:
    """Return the member or link that a basic force belongs to, and which of its three it is."""
    return divmod(number, 3)


def freedom(node: int, axis: int) -> int:
    """Return the number of a node's movement along one of its axes."""
    return 3 * node + axis


def node_of(number: int) -> int:
    """Return the node that a freedom belongs to."""
    return number // 3


class SupportLink(NamedTuple):
    """This is a held freedom that can move, by its spring, by yielding or by lifting off. Its
    force is a basic force.
    """

    node: int
    axis: int
    stiffness: float
    strength: float
    lifts: bool = False  # its force is then the reaction, which cannot be negative, as a tie's


def _links(
    structure: Structure, rigid_ends: Sequence[Sequence[MemberEnd]]
) -> Iterator[SupportLink]:
    for node, support in structure.supports.items():
        for axis, stiffness in enumerate(support.springs):
            strength = support.mp if axis == RZ else math.inf
            lifts = support.compression_only and axis == Y
            can_move = lifts or math.isfinite(min(stiffness, strength))
            if support.holds[axis] and can_move and (axis != RZ or rigid_ends[node]):
                yield SupportLink(node, axis, stiffness, strength, lifts)


class SlackParts(NamedTuple):
    """These tension-only bars are slack, and the supports at these nodes have lifted off."""

    bars: tuple[int, ...] = ()
    supports: tuple[int, ...] = ()


class Statics:
    """This holds the geometry that ties basic forces to node forces. `slack` bars carry nothing."""

    def __init__(self, structure: Structure, slack: Collection[int] = ()) -> None:
        self.structure = structure
        members = structure.members
        self.count = len(members)
        self.xy = np.array([node.xy for node in structure.nodes], dtype=float)
        self.ends = np.array([member.nodes for member in members])
        self.released = np.array([member.released for member in members])
        self.lengths = structure.lengths()
        chords = np.array([structure.chord(k) for k in range(self.count)])
        self.length = np.array(self.lengths)
        self.cos, self.sin = chords.T / self.length
        self.directions: list[tuple[float, float]] = list(
            zip(self.cos.tolist(), self.sin.tolist(), strict=True)
        )
        self.span = typical(self.lengths)
        # Multiplying by these turns forces into moments, and dividing turns movements into angles.
        self.levers = np.array([self.span, self.span, 1.0])
        self.basic_levers = np.array([self.span, 1.0, 1.0])

        self._axes = np.full((len(self.xy), 2), (1.0, 0.0))
        self._skewed = any(support.angle for support in structure.supports.values())
        self.held = np.zeros((len(self.xy), 3), dtype=bool)
        for node, support in structure.supports.items():
            self.held[node] = support.holds
            self._axes[node] = direction(support.angle)
        self.rigid_ends = structure.rigid_ends()
        # A node with no members, or the rotation of one where all are pinned, is not a freedom.
        joined = np.zeros_like(self.held)
        joined[self.ends, :RZ] = True
        joined[:, RZ] = [bool(ends) for ends in self.rigid_ends]
        self.free = joined & ~self.held

        self.links = list(_links(structure, self.rigid_ends))
        self.movable = self.free.copy()
        self.carried = np.zeros((self.count + len(self.links), 3), dtype=bool)
        self.carried[: self.count, AXIAL] = [k not in slack for k in range(self.count)]
        self.carried[: self.count, START:] = ~self.released
        for number, link in self.link_forces.items():
            self.movable[link.node, link.axis] = self.carried.flat[number] = True
        row_nodes = [*self.ends.tolist(), *([link.node, link.node] for link in self.links)]
        self.dofs = np.arange(self.held.size).reshape(-1, 3)[row_nodes].reshape(-1, 6)
        self.coefficients = self._end_forces()

    @cached_property
    def link_forces(self) -> dict[int, SupportLink]:
        """The links, by the numbers of their basic forces."""
        return {
            basic_force(row, END if link.axis == RZ else AXIAL): link
            for row, link in enumerate(self.links, self.count)
        }

    def one_way_parts(self, numbers: Iterable[int]) -> "SlackParts":
        """Return the bars and the supports that these basic forces belong to."""
        rows = [row_and_kind(number)[0] for number in numbers]
        return SlackParts(
            bars=tuple(sorted(row for row in rows if row < self.count)),
            supports=tuple(
                sorted(self.links[row - self.count].node for row in rows if row >= self.count)
            ),
        )

    def _end_forces(self) -> Floats:
        """Return the six end forces that each unit basic force calls for, row by row."""
        c, s = self._axes[self.ends].T
        c0, c1 = self.cos * c + self.sin * s
        s0, s1 = self.sin * c - self.cos * s
        x0, y0, x1, y1 = np.array([-s0, c0, -s1, c1]) / self.length  # of a unit couple's shears
        zero, one = np.zeros(self.count), np.ones(self.count)
        forces = np.zeros((len(self.carried), 3, 6))
        forces[: self.count] = np.transpose(
            [
                [-c0, -s0, zero, c1, s1, zero],
                [-x0, -y0, -one, x1, y1, zero],
                [x0, y0, zero, -x1, -y1, one],
            ],
            (2, 0, 1),
        )
        for number, link in self.link_forces.items():
            # A support's moment takes the sign of the bending in the first member that it holds.
            holds_an_end = link.axis == RZ and self.rigid_ends[link.node][0][1]
            forces[(*row_and_kind(number), link.axis)] = -1.0 if holds_an_end or link.lifts else 1.0
        return forces * self.carried[:, :, None]

    def _turned(self, vectors: Floats, sense: float) -> Floats:
        if not self._skewed:
            return vectors
        c, s = self._axes[:, 0], sense * self._axes[:, 1]
        x, y, rz = vectors.T
        return np.column_stack([c * x - s * y, s * x + c * y, rz])

    def to_global(self, vectors: Floats) -> Floats:
        """Turn one vector for each node from its support's axes to x and y."""
        return self._turned(vectors, 1.0)

    def to_local(self, vectors: Floats) -> Floats:
        """Turn one vector for each node from x and y to its support's axes."""
        return self._turned(vectors, -1.0)

    def nodal_forces(self, basic: Floats) -> Floats:
        """Return what each node must exert on the rows given: the members, and any links after
        them.
        """
        forces = np.einsum("mk,mkd->md", basic, self.coefficients[: len(basic)])
        totals = np.bincount(self.dofs[: len(basic)].ravel(), forces.ravel(), self.held.size)
        return totals.astype(np.float64).reshape(-1, 3)

    def deformations(self, displacements: Floats) -> Floats:
        """Return the basic deformations that local node movements cause."""
        moves = displacements.ravel()[self.dofs]
        return np.asarray(np.einsum("mkd,md->mk", self.coefficients, moves))

    @cached_property
    def scaled_coefficients(self) -> Floats:
        """Return `coefficients` without dimensions."""
        return np.asarray(self.coefficients * np.tile(self.levers, 2) / self.basic_levers[:, None])

    @cached_property
    def compatibility(self) -> dict[int, SparseRow]:
        """Return each basic deformation in terms of the freedoms, without dimensions."""
        matrix = self.scaled_coefficients.reshape(-1, 6)
        numbers, places = np.nonzero(np.abs(matrix) > _NO_ENTRY)
        dofs = np.repeat(self.dofs, 3, axis=0)[numbers, places]
        rows: dict[int, SparseRow] = {}
        entries = matrix[numbers, places].tolist()
        for number, dof, entry in zip(numbers.tolist(), dofs.tolist(), entries, strict=True):
            rows.setdefault(number, {})[dof] = entry
        return rows

    @cached_property
    def equilibrium(self) -> dict[int, SparseRow]:
        """Return the force at each `solved` freedom in terms of the basic forces, without
        dimensions.
        """
        rows: dict[int, SparseRow] = {dof: {} for dof in self.solved.tolist()}
        for basic, row in self.compatibility.items():
            for dof, entry in row.items():
                if dof in rows:
                    rows[dof][basic] = entry
        return rows

    def _anchored(self) -> set[int]:
        """Return the nodes that rigid joints tie to a fixed support: usually all, and quick to
        find.
        """
        reached = [node for node, held in self.structure.supports.items() if all(held.holds)]
        anchored = set(reached)
        for node in reached:
            for index, end in self.rigid_ends[node]:
                member = self.structure.members[index]
                far = member.nodes[1 - end]
                if far not in anchored and not member.released[1 - end]:
                    anchored.add(far)
                    reached.append(far)
        return anchored

    @cached_property
    def rigid_motions(self) -> Echelon:
        """Return the ways to move with no member or spring deforming."""
        anchored = self._anchored()
        loose = [dof for dof in np.flatnonzero(self.free).tolist() if node_of(dof) not in anchored]
        return Echelon(self.compatibility.values() if loose else (), loose)

    @cached_property
    def solved(self) -> Ints:
        """Return the freedoms that remain once every rigid motion is pinned down."""
        movable = self.movable.flatten()
        movable[self.rigid_motions.free] = False
        return np.flatnonzero(movable)

    @property
    def indeterminacy(self) -> int:
        return int(self.carried.sum()) - len(self.solved)

    def displacements_of(self, scaled: SparseRow) -> Floats:
        """Return node displacements from a solution of the `compatibility` rows."""
        flat = np.zeros(self.held.size)
        for dof, amount in scaled.items():
            if dof < len(flat):
                flat[dof] = amount
        return np.asarray(flat.reshape(-1, 3) * self.levers)


# Every analysis of every combination asks for these.
statics_of = lru_cache(maxsize=16)(Statics)


class YieldPlace(StrEnum):
    """This says what gives way at a hinge."""

    SECTION = "section"
    CONNECTION = "connection"
    SUPPORT = "support"
    SLACK = "slack"  # a tension-only bar that shortens freely, or a support that lifts off


class JointLimit(NamedTuple):
    """A basic force must lie between `low` and `high`. It is drawn at one end of `member`."""

    place: YieldPlace
    member: int
    end: int
    low: float
    high: float

    def work(self, amount: float) -> float:
        """Return the work dissipated as the joint gives way by this rotation or extension."""
        return amount * (self.high if amount > 0 else self.low) if amount else 0.0


def joints_of(statics: Statics) -> dict[int, JointLimit]:
    """Return the limits that connections, supports and ties set, by the number of the
    basic force.
    """
    joints = {}
    for index, member in enumerate(statics.structure.members):
        if member.tension_only:
            joints[basic_force(index, AXIAL)] = JointLimit(
                YieldPlace.SLACK, index, 0, 0.0, math.inf
            )
        for end, (mp, _) in enumerate(member.connections):
            if math.isfinite(mp):
                joints[end_moment(index, end)] = JointLimit(
                    YieldPlace.CONNECTION, index, end, -mp, mp
                )
    for number, link in statics.link_forces.items():
        if math.isfinite(mp := link.strength):
            index, end = statics.rigid_ends[link.node][0]
            joints[number] = JointLimit(YieldPlace.SUPPORT, index, end, -mp, mp)
        elif link.lifts and link.node in statics.ends:
            index, end = np.argwhere(statics.ends == link.node)[0].tolist()
            joints[number] = JointLimit(YieldPlace.SLACK, index, end, 0.0, math.inf)
    return joints
