"""Sparse linear elastic analysis, for loads, settlements, temperature and plastic deformations.

Forces and displacements are solved together. That keeps equilibrium exact to round-off and lets
members that do not stretch stand beside ones that do.
"""

import copy
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from plasticalc.errors import InputError
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.statics.equilibrium import AXIAL, END, START, row_and_kind
from plasticalc.frames.statics.spans import ForceField, LoadEffect, Spans, SpansLayout
from plasticalc.numerics import cubics
from plasticalc.numerics.arrays import Flags, Floats
from plasticalc.numerics.cubics import gauss
from plasticalc.numerics.stability import block_entries
from plasticalc.numerics.tolerances import ROUND_OFF
from plasticalc.wording import listing

# Axial flexibility of a member without `ea`, against the least bending flexibility. It settles how
# such members share a force. Where one can yield it is larger, to keep the rates well conditioned.
_RIGID, _RIGID_PLASTIC = 1e-11, 1e-8
RULE = gauss(6)  # exact on a prismatic segment, and good to 1e-9 on one whose section varies
_SHEARS = np.array([-1.0, 1.0])  # of a unit moment at each end, times the length
_FORCED_STRETCH = 1e-3  # of a settlement; a rigid member cannot stretch this much


class Response(NamedTuple):
    basic: Floats
    moves: Floats  # of the nodes, along their own axes


class MissingStiffnessError(InputError):
    """An elastic analysis was asked of members with no `ei`."""


def require_stiffness(structure: Structure, needed: Flags) -> None:
    """Refuse, by name, any of these members that has no `ei`."""
    pairs = zip(structure.members, needed.tolist(), strict=True)
    lacking = [member.name for member, need in pairs if need and not member.capacity.ei]
    if lacking:
        raise MissingStiffnessError(
            f"no bending stiffness is known for {'members' if lacking[1:] else 'member'} "
            f"{listing(lacking)}: add ei, or use a section whose material has e"
        )


class ElasticFrame:
    """This holds the frame's stiffness, factorised once."""

    def __init__(self, spans: Spans) -> None:
        self.spans = spans
        statics, properties = spans.statics, spans.properties
        require_stiffness(statics.structure, ~spans.bars)
        # At each segment's Gauss points: the curvature and the strain of a unit force.
        self.bending_flexibility = 1 / cubics.value(properties.ei[:, None], RULE.points)
        self.axial_flexibility = 1 / cubics.value(properties.ea[:, None], RULE.points)
        self.shear_flexibility = np.outer(properties.shear_flexibility, np.ones(len(RULE.points)))
        far = spans.offset[:, None] + spans.stride[:, None] * RULE.points
        self._shares = np.stack([1 - far, far])  # of the two end moments

        bending = self._along_members(self.bending_flexibility)
        stretching = self._along_members(self.axial_flexibility) / statics.span**2
        known = bending[bending > 0] if bending.any() else stretching[stretching > 0]
        self._unit = float(np.median(known)) if len(known) else 1.0  # rotation per moment
        self.typical_stiffness = statics.basic_levers**-2 / self._unit
        self.inextensible: Flags = stretching == 0
        members = statics.structure.members
        yields = any(
            m.capacity.ea is None and (m.capacity.np < np.inf or m.tension_only) for m in members
        )
        self._rigid = (_RIGID_PLASTIC if yields else _RIGID) * known.min(initial=self._unit)
        self._unit_strain = self.axial_flexibility.copy()
        self._unit_strain[self.inextensible[spans.member]] = self._rigid * statics.span

        flexibility = self._flexibility()
        self.root = _cholesky(flexibility)  # each row's flexibility is root.T @ root
        self._carried = np.flatnonzero(statics.carried)
        self._matrix = self._saddle(flexibility)
        self._factors = splu(self._matrix) if self._matrix.shape[0] else None

    @staticmethod
    def of(spans: Spans) -> "ElasticFrame":
        """Return the same, with the factors of any recent frame that has this layout."""
        require_stiffness(spans.statics.structure, ~spans.bars)
        frame = copy.copy(_factorised(spans.layout))
        frame.spans = spans
        return frame

    def fields(self) -> list[ForceField]:
        """Return the forces under any constant loads, and then under all the loads."""
        spans = self.spans
        basic = self.respond(spans.scaled).basic
        if spans.constant.is_empty and not spans.constant.is_imposed:
            return [ForceField(spans, basic, (1.0, 1.0))]
        constant = self.respond(spans.constant).basic
        return [
            ForceField(spans, constant, (1.0,)),
            ForceField(spans, constant + basic, (1.0, 1.0)),
        ]

    def _along_members(self, values: Floats) -> Floats:
        """Return the integral along each member of values at the Gauss points."""
        spans = self.spans
        return np.add.reduceat(values @ RULE.weights * spans.size, spans.first[:-1], axis=-1)

    def _flexibility(self) -> Floats:
        statics = self.spans.statics
        blocks = np.zeros((len(statics.carried), 3, 3))
        pairs = self._shares[:, None] * self._shares * self.bending_flexibility
        blocks[: statics.count, START:, START:] = np.moveaxis(self._along_members(pairs), -1, 0)
        in_shear = self._along_members(self.shear_flexibility) / statics.length**2
        blocks[: statics.count, START:, START:] += in_shear[:, None, None] * np.outer(
            _SHEARS, _SHEARS
        )
        blocks[: statics.count, AXIAL, AXIAL] = self._along_members(self._unit_strain)
        for index, member in enumerate(statics.structure.members):
            for kind, connection in enumerate(member.connections, START):
                blocks[index, kind, kind] += 1 / connection.k
        for number, link in statics.link_forces.items():
            row, kind = row_and_kind(number)
            blocks[row, kind, kind] = 1 / link.stiffness
        return blocks

    def _saddle(self, flexibility: Floats) -> sparse.csc_array:
        """Return the matrix of compatibility and equilibrium, in the forces and the movements."""
        statics = self.spans.statics
        count, size = len(self._carried), len(self._carried) + len(statics.solved)
        forces, moves = np.full(statics.carried.size, -1), np.full(statics.held.size, -1)
        forces[self._carried], moves[statics.solved] = np.arange(count), np.arange(count, size)
        of_force = np.repeat(forces, 6)
        of_move = moves[np.repeat(statics.dofs, 3, axis=0).ravel()]
        near, far = block_entries(forces.reshape(-1, 3))
        rows = np.concatenate([near, of_force, of_move])
        columns = np.concatenate([far, of_move, of_force])
        blocks = flexibility / np.outer(statics.basic_levers, statics.basic_levers) / self._unit
        geometry = statics.scaled_coefficients.ravel()
        entries = np.concatenate([-blocks.ravel(), geometry, geometry])
        kept = (rows >= 0) & (columns >= 0) & (entries != 0)
        return sparse.csc_array((entries[kept], (rows[kept], columns[kept])), (size, size))

    def _free_deformations(self, effect: LoadEffect) -> Floats:
        """Return what the loads do to the members as simple spans."""
        statics = self.spans.statics
        n, m = (cubics.value(forces[:, None], RULE.points) for forces in (effect.n, effect.m))
        totals = np.zeros(statics.carried.shape)
        totals[: statics.count, AXIAL] = self._along_members(n * self._unit_strain)
        totals[: statics.count, START:] = self._along_members(
            self._shares * m * self.bending_flexibility
        ).T
        if statics.structure.shear_deformation:
            shears = cubics.derivative(effect.m) / self.spans.size[:, None]
            slip = self._along_members(
                cubics.value(shears[:, None], RULE.points) * self.shear_flexibility
            )
            totals[: statics.count, START:] += np.outer(slip / statics.length, _SHEARS)
        return totals

    def _thermal_deformations(self, effect: LoadEffect) -> Floats:
        count = self.spans.statics.count
        strain, curvature = (
            cubics.value(x[:, None], RULE.points) for x in (effect.strain, effect.curvature)
        )
        totals = np.zeros(self.spans.statics.carried.shape)
        totals[:count, AXIAL] = self._along_members(strain)
        totals[:count, START:] = self._along_members(self._shares * curvature).T
        return totals

    def solve(self, nodal: Floats, imposed: Floats) -> Response:
        """Return the response to node loads, and to basic deformations that carry no stress."""
        statics = self.spans.statics
        right = np.concatenate(
            [
                (imposed / statics.basic_levers).ravel()[self._carried] / self._unit,
                (nodal * statics.levers).ravel()[statics.solved],
            ]
        )
        basic, moves = np.zeros(imposed.size), np.zeros(nodal.size)
        if self._factors is not None:
            answer = self._factors.solve(right)
            answer += self._factors.solve(right - self._matrix @ answer)
            basic[self._carried] = answer[: len(self._carried)]
            moves[statics.solved] = answer[len(self._carried) :] * self._unit
        return Response(
            basic.reshape(-1, 3) / statics.basic_levers, moves.reshape(-1, 3) * statics.levers
        )

    def _imposed(self, effect: LoadEffect) -> Response:
        """The nodes are moved with their supports, and the misfit of the members is then let go."""
        statics, settlement = self.spans.statics, effect.settlement
        thermal = self._thermal_deformations(effect)
        misfit = statics.deformations(settlement) - thermal
        misfit[statics.count :] = 0.0  # a spring moves with its support
        basic, moves = self.solve(self.spans.nothing.nodal, -misfit)
        stretch = (
            np.abs(basic[: statics.count, AXIAL]) * self._rigid * statics.span * statics.length
        )
        reach = np.abs(settlement * (1.0, 1.0, statics.span)).max()
        reach += np.abs(thermal / statics.basic_levers).max() * statics.span
        if (forced := self.inextensible & (stretch > _FORCED_STRETCH * reach)).any():
            names = listing(statics.structure.members[k].name for k in np.flatnonzero(forced))
            cause = "temperature" if thermal.any() else "settlement"
            raise InputError(f"the {cause} must change the length of {names}: add ea")
        # Round-off from a movement that strains nothing must not lift a support or slacken a bar.
        locked = np.abs(misfit * self.typical_stiffness * statics.basic_levers).max()
        basic[np.abs(basic * statics.basic_levers) < ROUND_OFF * locked] = 0.0
        return Response(basic, moves + settlement)

    def respond(self, effect: LoadEffect) -> Response:
        """Return the response to one set of loads and settlements."""
        loaded = self.solve(effect.nodal, self._free_deformations(effect))
        if not effect.is_imposed:
            return loaded
        settled = self._imposed(effect)
        return Response(loaded.basic + settled.basic, loaded.moves + settled.moves)


@lru_cache(maxsize=8)
def _factorised(layout: SpansLayout) -> ElasticFrame:
    return ElasticFrame(layout.spans)


def _cholesky(blocks: Floats) -> Floats:
    """Return the Cholesky factor of each row's flexibility. Unlike NumPy's, it allows the zeros of
    bars and rigid links.
    """
    root = np.zeros_like(blocks)
    root[:, AXIAL, AXIAL] = np.sqrt(blocks[:, AXIAL, AXIAL])
    root[:, START, START] = near = np.sqrt(blocks[:, START, START])
    root[:, START, END] = shared = blocks[:, START, END] / np.where(near > 0, near, 1.0)
    root[:, END, END] = np.sqrt(np.maximum(blocks[:, END, END] - shared**2, 0.0))
    return root
