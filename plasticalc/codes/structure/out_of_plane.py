"""The elastic critical factors of each bay of a frame, for buckling out of its plane.

A bay is analysed with forks at its ends, as the codes take it,
and with everything that is really within it. A restraint of one flange is not
always as good as a fork, so the whole system between held nodes is analysed too. If that buckles
before any bay does, every bay's factor is lowered in proportion. No factor is then above the true
one for the bay that governs, and none jumps when a restraint moves.
"""

from collections.abc import Sequence
from enum import Flag, auto
from functools import cache
from typing import NamedTuple

import numpy as np

from plasticalc.codes.checks import NotCoveredError
from plasticalc.codes.shared_rules import LIGHT_COMPRESSION
from plasticalc.codes.structure.bays import HAIR, SIDES, Bay, layout_of
from plasticalc.codes.structure.moment_gradient import MomentProfile
from plasticalc.frames.elastic.lateral_buckling import Subframe
from plasticalc.frames.elastic.lateral_elements import load_marks, raised_loads
from plasticalc.frames.elastic.lateral_supports import MemberLine
from plasticalc.frames.model.loads import Action, LineLoad, PointLoad
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.statics.segments import Diagrams
from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.tolerances import STILL

# A mechanism, and a length that cannot buckle, get these so that every ratio is still a number.
LEAST_FACTOR, _MOST_FACTOR = 1e-6, 1e9


class BucklingForces(Flag):
    """This says which of the forces in the plane drive the buckling."""

    MOMENT = auto()
    AXIAL = auto()
    BOTH = MOMENT | AXIAL


class BayLoading(NamedTuple):
    """Before the design loads are reached, a load's height counts only where it lowers
    the factor.
    """

    diagrams: Diagrams
    is_final: bool = True


class BuckledShape(NamedTuple):
    """Each flange moves this far sideways, along a member and on beyond its ends."""

    member: int
    at: Floats
    top: Floats
    bottom: Floats
    top_restraints: Sequence[float]
    bottom_restraints: Sequence[float]
    factor: float


class _BucklingProblem(NamedTuple):
    """This is all that one critical factor depends on. The `idle` members carry nothing."""

    part: Subframe
    forces: BucklingForces
    diagrams: Diagrams
    idle: frozenset[int]
    raised: tuple[PointLoad | LineLoad, ...]
    may_help: bool  # whether those loads' heights may raise the factor


class LateralAnalysis:
    """This is a structure under one arrangement of its loads. Nothing is analysed until it is asked
    for.
    """

    def __init__(self, structure: Structure, actions: Sequence[Action]) -> None:
        self.structure, self.actions = structure, actions
        self.layout = layout_of(structure)
        self.frame, self.lines = self.layout.frame, self.layout.lines
        self.raised = raised_loads(structure, actions)
        self._marks = load_marks(actions)
        self.profile, self.peak_compression = cache(self._profile), cache(self._peak_compression)
        self.factor, self._shortfall = cache(self._factor), cache(self._system_shortfall)
        self.gradient_factors = cache(self._gradient_factors)
        self._factors: dict[_BucklingProblem, float] = {}

    def with_heights(self, actions: Sequence[Action]) -> "LateralAnalysis":
        """Return the same loads at other heights. What that leaves alone is not solved again."""
        other = LateralAnalysis(self.structure, actions)
        other._factors, other.profile = self._factors, self.profile
        other.peak_compression, other.gradient_factors = (
            self.peak_compression,
            self.gradient_factors,
        )
        return other

    def _profile(self, line: MemberLine, diagrams: Diagrams) -> MomentProfile:
        """Return the moments along a line, each as a share of the plastic moment there."""
        return MomentProfile.of_shares(self.structure, diagrams, line.members)

    def _peak_compression(self, bay: Bay, diagrams: Diagrams) -> float:
        """Return the greatest compression in a bay."""
        pieces = self.layout.pieces(bay)
        return max((diagrams.highest(diagrams.n, *piece, -1) for piece in pieces), default=0.0)

    def _gradient_factors(self, bay: Bay, diagrams: Diagrams, by_aisc: bool) -> tuple[float, float]:
        """Return Cb or C1, and CmLT, from the shape of a bay's moment diagram."""
        part = self.profile(bay.line, diagrams).between(bay.start, bay.end)
        is_greatest = (bay.side * part.m).max() >= np.abs(part.m).max() > 0
        return part.cb(bay.side, by_aisc), part.cm() if is_greatest else 1.0

    def _idle(self, group: frozenset[int], part: Subframe, diagrams: Diagrams) -> frozenset[int]:
        """Return the neighbours that are assumed to be braced: they have stiffness, but no load."""
        idle = set()
        for piece in part.pieces:
            member = self.structure.members[piece.member]
            if piece.member not in group and member.is_silent_on_restraint:
                compression = diagrams.highest(diagrams.n, *piece, -1)
                if compression <= LIGHT_COMPRESSION * member.capacity.np:
                    idle.add(piece.member)
        return frozenset(idle)

    def _problem(
        self, part: Subframe, forces: BucklingForces, loading: BayLoading, idle: frozenset[int]
    ) -> _BucklingProblem:
        marks = tuple(
            (member, at)
            for member, start, end in part.pieces
            for at in self._marks.get(member, ())
            if start < at < end
        )
        raised: tuple[PointLoad | LineLoad, ...] = ()
        if part.has_raised_loads and BucklingForces.MOMENT in forces:
            raised = tuple(
                load for piece in part.pieces for load in self.raised.get(piece.member, ())
            )
        part = part._replace(has_raised_loads=True, marks=marks)
        return _BucklingProblem(part, forces, loading.diagrams, idle, raised, loading.is_final)

    def _geometric(self, problem: _BucklingProblem) -> Floats:
        part, forces, diagrams, idle, raised, may_help = problem
        lengths = [self.structure.length(piece.member) for piece in part.pieces]
        if not all(self.frame.sections(piece.member) for piece in part.pieces):
            raise NotCoveredError("buckling out of the plane, with a member of no standard shape")
        if min(lengths) < HAIR * max(lengths):
            raise NotCoveredError("buckling out of the plane, with a member that is very short")
        assembly, matrices = self.layout.assembly(part), []
        if BucklingForces.AXIAL in forces:
            matrices.append(assembly.under_axial_force(diagrams, idle))
        if BucklingForces.MOMENT in forces:
            matrices.append(assembly.under_moment(diagrams, idle))
        if raised:
            matrices.append(assembly.under_raised_loads(raised, may_help, idle))
        return np.asarray(sum(matrices[1:], matrices[0]))

    def _solved(
        self, part: Subframe, forces: BucklingForces, loading: BayLoading, idle: frozenset[int]
    ) -> float:
        if (problem := self._problem(part, forces, loading, idle)) not in self._factors:
            geometric = self._geometric(problem)
            factor = self.layout.assembly(problem.part).pencil.critical_factor(geometric)
            self._factors[problem] = min(max(factor, LEAST_FACTOR), _MOST_FACTOR)
        return self._factors[problem]

    def _best_system(
        self, member: int, forces: BucklingForces, loading: BayLoading
    ) -> tuple[float, Subframe]:
        group = self.layout.group_of(member)
        found = [
            (self._solved(part, forces, loading, self._idle(group, part, loading.diagrams)), part)
            for part in self.layout.systems(group)
        ]
        return max(found, key=lambda pair: pair[0])

    def system_factor(self, member: int, forces: BucklingForces, loading: BayLoading) -> float:
        """Return the factor of all that buckles together with a member."""
        return self._best_system(member, forces, loading)[0]

    def _is_driven(self, bay: Bay, forces: BucklingForces, diagrams: Diagrams) -> bool:
        """Return whether the forces compress a bay's flange anywhere."""
        if BucklingForces.AXIAL in forces and self.peak_compression(bay, diagrams) > 0:
            return True
        shares = self.profile(bay.line, diagrams).between(bay.start, bay.end).m
        return BucklingForces.MOMENT in forces and bool((bay.side * shares).max() > STILL)

    def _system_shortfall(
        self, group: frozenset[int], forces: BucklingForces, loading: BayLoading
    ) -> float:
        """Return the system's factor as a share of its weakest bay's, or 1 if it is no lower."""
        lines = {id(line): line for line in map(self.lines.line_of, sorted(group))}.values()
        bays = (bay for line in lines for side in SIDES for bay in self.layout.bays(line, side))
        factors = [
            self._solved(self.layout.part_of(bay), forces, loading, frozenset())
            for bay in bays
            if self._is_driven(bay, forces, loading.diagrams) and not self.layout.hangs(bay)
        ]
        return min(self.system_factor(min(group), forces, loading) / min(factors, default=1.0), 1.0)

    def _factor(self, bay: Bay, forces: BucklingForces, loading: BayLoading) -> float:
        """Return the factor on these forces at which a bay buckles."""
        member = bay.line.members[0].member
        if self.layout.hangs(bay):
            return self.system_factor(member, forces, loading)
        alone = self._solved(self.layout.part_of(bay), forces, loading, frozenset())
        return alone * self._shortfall(self.layout.group_of(member), forces, loading)

    def window_factor(self, window: Bay, loading: BayLoading) -> float:
        """Return the factor on the moments in any length of a line, if it were between forks."""
        part = self.layout.part(window.line, window.start, window.end, (True, True))
        return self._solved(
            part._replace(is_restrained=False), BucklingForces.MOMENT, loading, frozenset()
        )

    def plain_factor(self, bay: Bay, loading: BayLoading) -> float:
        """Return the factor on a bay's moments, with no restraint in it and no load's height."""
        part = self.layout.part(bay.line, bay.start, bay.end, (True, True))
        plain = part._replace(is_restrained=False, has_raised_loads=False)
        return self._solved(plain, BucklingForces.MOMENT, loading, frozenset())

    def buckled_shape(self, bay: Bay, member: int, loading: BayLoading) -> BuckledShape:
        """Return the shape under all the forces: the bay's, or the system's if that is lower."""
        factor, part = self._best_system(member, BucklingForces.BOTH, loading)
        idle = self._idle(self.layout.group_of(member), part, loading.diagrams)
        if (
            not self.layout.hangs(bay)
            and self._shortfall(self.layout.group_of(member), BucklingForces.BOTH, loading) == 1
        ):
            part, idle = self.layout.part_of(bay), frozenset()
            factor = self._solved(part, BucklingForces.BOTH, loading, idle)
        problem = self._problem(part, BucklingForces.BOTH, loading, idle)
        geometric = self._geometric(problem)
        movements = self.layout.assembly(problem.part).buckled_shape(geometric)
        seen_from, rows = self.lines.placed(member), []
        for placed in bay.line.members:
            if placed.member in movements:
                at, *flanges = movements[placed.member]
                along = seen_from.sense * (placed.origin + placed.sense * at - seen_from.origin)
                rows.append([along, *flanges[:: int(placed.sense * seen_from.sense)]])
        table = np.hstack(rows)
        at, top, bottom = table[:, table[0].argsort()]
        held = (self.layout.held_points(bay.line, side * seen_from.sense) for side in SIDES)
        on_top, underneath = ([*map(seen_from.on_member, points)] for points in held)
        return BuckledShape(member, at, top, bottom, on_top, underneath, factor)
