"""The critical factor of part of a frame, for buckling out of its plane."""

from enum import Flag, auto
from functools import cache
from typing import NamedTuple

import numpy as np

from plasticalc.checking.lateral.bays import Bay, BayLayout
from plasticalc.checking.lateral.moment_gradient import MomentProfile
from plasticalc.frames.elastic.lateral_buckling import Subframe
from plasticalc.frames.model.loads import LineLoad, PointLoad
from plasticalc.frames.model.topology import Chain
from plasticalc.frames.statics.segments import Diagrams
from plasticalc.numerics.arrays import Floats

# A mechanism, and a length that cannot buckle, get these so that every ratio is still a number.
LEAST_FACTOR, MOST_FACTOR = 1e-6, 1e9
_ON_ANY_MESH = 0.99  # of a factor; a node under each point load can lower it a little


class BucklingForces(Flag):
    """Which of the forces in the plane drive the buckling."""

    MOMENT = auto()
    AXIAL = auto()
    BOTH = MOMENT | AXIAL


class BucklingProblem(NamedTuple):
    """All that one critical factor depends on.

    Attributes:
        idle: The members that carry nothing.
        raised: The loads that are off the shear centre.
        may_help: Whether those loads' heights may raise the factor.
    """

    part: Subframe
    forces: BucklingForces
    diagrams: Diagrams
    idle: frozenset[int]
    raised: tuple[PointLoad | LineLoad, ...]
    may_help: bool


class LateralSolver:
    """The solver for one layout. It works out each thing once, when that is first asked for."""

    def __init__(self, layout: BayLayout) -> None:
        self.layout, self.frame, self.structure = layout, layout.frame, layout.structure
        self.profile = cache(self._profile)
        self.peak_compression = cache(self._peak_compression)
        self.gradient_factors = cache(self._gradient_factors)
        self.factor = cache(self._factor)

    def __reduce__(self) -> tuple[type["LateralSolver"], tuple[BayLayout]]:
        return LateralSolver, (self.layout,)

    def _profile(self, line: Chain, diagrams: Diagrams) -> MomentProfile:
        """Return the moments along a line, each as a share of the plastic moment there."""
        return MomentProfile.of_shares(self.structure, diagrams, line.placed)

    def _peak_compression(self, bay: Bay, diagrams: Diagrams) -> float:
        """Return the greatest compression in a bay."""
        pieces = self.layout.pieces(bay)
        return max((diagrams.highest(diagrams.n, *piece, -1) for piece in pieces), default=0.0)

    def _gradient_factors(self, bay: Bay, diagrams: Diagrams, by_aisc: bool) -> tuple[float, float]:
        """Return Cb or C1, and CmLT, from the shape of a bay's moment diagram."""
        part = self.profile(bay.line, diagrams).between(bay.start, bay.end)
        is_greatest = (bay.side * part.m).max() >= np.abs(part.m).max() > 0
        return part.cb(bay.side, by_aisc), part.cm() if is_greatest else 1.0

    def least_axial_factor(self, part: Subframe, diagrams: Diagrams) -> float:
        """Return a lower bound on the factor on the axial forces. Uniform compression is worst."""
        members = self.structure.members
        share = max(
            diagrams.highest(diagrams.n, *piece, -1) / members[piece.member].capacity.np
            for piece in part.pieces
        )
        least = _ON_ANY_MESH * self.layout.squashed_factor(part) / max(share, 1 / MOST_FACTOR)
        return min(max(least, LEAST_FACTOR), MOST_FACTOR)

    def geometric(self, problem: BucklingProblem) -> Floats:
        part, forces, diagrams, idle, raised, may_help = problem
        assembly, matrices = self.layout.assembly(part), []
        if BucklingForces.AXIAL in forces:
            matrices.append(assembly.under_axial_force(diagrams, idle))
        if BucklingForces.MOMENT in forces:
            matrices.append(assembly.under_moment(diagrams, idle))
        if raised:
            matrices.append(assembly.under_raised_loads(raised, may_help, idle))
        return np.asarray(sum(matrices[1:], matrices[0]))

    def _factor(self, problem: BucklingProblem) -> float:
        geometric = self.geometric(problem)
        factor = self.layout.assembly(problem.part).pencil.critical_factor(geometric)
        return min(max(factor, LEAST_FACTOR), MOST_FACTOR)
