"""The elastic critical factors of each bay of a frame, for buckling out of its plane.

A bay is analysed with forks at its ends, as the codes take it,
and with everything that is really within it. A restraint of one flange is not
always as good as a fork, so the whole system between held nodes is analysed too. If that buckles
before any bay does, every bay's factor is lowered in proportion. No factor is then above the true
one for the bay that governs, and none jumps when a restraint moves.

A bay with a free end cannot be cut out. Nor can one that goes round a corner, if forks would leave
it weaker than the whole system is. Each of those has the system's factor.
"""

import math
from collections.abc import Sequence
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from plasticalc.checking.lateral.bays import SIDES, Bay
from plasticalc.checking.lateral.solver import (
    MOST_FACTOR,
    BucklingForces,
    BucklingProblem,
    LateralSolver,
)
from plasticalc.codes.shared_rules import LIGHT_COMPRESSION
from plasticalc.frames.elastic.lateral_buckling import Subframe
from plasticalc.frames.elastic.lateral_elements import load_marks, raised_loads
from plasticalc.frames.elastic.lateral_seats import arriving_loads
from plasticalc.frames.model.loads import Action, LineLoad, PointLoad
from plasticalc.frames.statics.segments import Diagrams
from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.tolerances import TRACE_OF_FORCE


class BayLoading(NamedTuple):
    """The forces at one stage of the loading.

    Attributes:
        is_final: Whether these are the design loads. Before them, a load's height counts only
            where it lowers the factor.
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


class LateralAnalysis:
    """A structure under one arrangement of its loads. Nothing is analysed until it is asked for."""

    def __init__(self, solver: LateralSolver, actions: Sequence[Action]) -> None:
        self.solver, self.actions = solver, actions
        self.structure, self.layout = solver.structure, solver.layout
        self.frame, self.lines = self.layout.frame, self.layout.lines
        self.raised = raised_loads(self.structure, actions)
        self._marks = load_marks(actions)
        self._arriving = cache(partial(arriving_loads, self.lines, self.frame.seats, actions))
        self._least, self.least_factor = cache(self._lower_bound), cache(self._least_factor)
        self.factor, self._shortfall = cache(self._factor), cache(self._system_shortfall)
        self._least_system, self._best_system = (
            cache(self._system_bound),
            cache(self._better_system),
        )

    def __reduce__(self) -> tuple[type["LateralAnalysis"], tuple[object, ...]]:
        return LateralAnalysis, (self.solver, self.actions)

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

    def _raised_in(self, part: Subframe, loading: BayLoading) -> tuple[PointLoad | LineLoad, ...]:
        if not part.has_raised_loads:
            return ()
        members = [piece.member for piece in part.pieces]
        return (
            *(load for member in members for load in self.raised.get(member, ())),
            *(load for load in self._arriving(loading.diagrams) if load.member in members),
        )

    def _lower_bound(self, part: Subframe, forces: BucklingForces, loading: BayLoading) -> float:
        """Return a lower bound on a part's factor, or 0 if none is known."""
        if (least := self.layout.least_loads(part)) is None:
            return 0.0
        reciprocal = 0.0
        if BucklingForces.AXIAL in forces:
            reciprocal += least.of_compression(loading.diagrams)
        if BucklingForces.MOMENT in forces:
            reciprocal += least.of_moment(loading.diagrams)
            reciprocal += least.of_heights(self._raised_in(part, loading))
        return 1 / max(reciprocal, 1 / MOST_FACTOR)

    def _problem(
        self, part: Subframe, forces: BucklingForces, loading: BayLoading, idle: frozenset[int]
    ) -> BucklingProblem:
        marks = tuple(
            (member, at)
            for member, start, end in part.pieces
            for at in self._marks.get(member, ())
            if start < at < end
        )
        raised = self._raised_in(part, loading) if BucklingForces.MOMENT in forces else ()
        part = part._replace(has_raised_loads=True, marks=marks)
        return BucklingProblem(part, forces, loading.diagrams, idle, raised, loading.is_final)

    def _solved(
        self, part: Subframe, forces: BucklingForces, loading: BayLoading, idle: frozenset[int]
    ) -> float:
        return self.solver.factor(self._problem(part, forces, loading, idle))

    def _better_system(
        self, member: int, forces: BucklingForces, loading: BayLoading
    ) -> tuple[float, Subframe]:
        group = self.layout.group_of(member)
        found = [
            (self._solved(part, forces, loading, self._idle(group, part, loading.diagrams)), part)
            for part in self.layout.systems(group)
        ]
        return max(found, key=lambda pair: pair[0])

    def system_factor(self, member: int, forces: BucklingForces, loading: BayLoading) -> float:
        """Return the factor of all that buckles together with a member.

        Round a corner, shear becomes axial force, so neither kind of force is in equilibrium alone.
        A factor on one that is below the factor on both is no real mode, and is raised to that.
        """
        factor, part = self._best_system(member, forces, loading)
        if forces is not BucklingForces.BOTH and self.layout.has_corner(part):
            return max(factor, self._best_system(member, BucklingForces.BOTH, loading)[0])
        return factor

    def _is_driven(self, bay: Bay, forces: BucklingForces, diagrams: Diagrams) -> bool:
        """Return whether the forces compress a bay's flange anywhere."""
        if BucklingForces.AXIAL in forces and self.solver.peak_compression(bay, diagrams) > 0:
            return True
        shares = self.solver.profile(bay.line, diagrams).between(bay.start, bay.end).m
        return BucklingForces.MOMENT in forces and bool((bay.side * shares).max() > TRACE_OF_FORCE)

    def _alone(self, bay: Bay, forces: BucklingForces, loading: BayLoading) -> float:
        return self._solved(self.layout.part_of(bay), forces, loading, frozenset())

    def _is_tipped_by_a_post(self, bay: Bay, diagrams: Diagrams) -> bool:
        """Return whether another member's compression enters a bay round a corner."""
        part = self.layout.part_of(bay)
        posts = [piece for piece in part.pieces if piece.member not in bay.line.members]
        if not (posts and self.layout.has_corner(part)):
            return False
        own = self.solver.peak_compression(bay, diagrams)
        return any(diagrams.highest(diagrams.n, *post, -1) > own for post in posts)

    def needs_its_system(self, bay: Bay, forces: BucklingForces, loading: BayLoading) -> bool:
        """Return whether a bay cannot be cut out of the frame."""
        if self.layout.hangs(bay):
            return True
        turns = self.layout.turns(self.layout.part_of(bay))
        if not (turns or self._is_tipped_by_a_post(bay, loading.diagrams)):
            return False
        system = self.system_factor(bay.line.placed[0].member, forces, loading)
        return self._alone(bay, forces, loading) < system

    def _system_shortfall(
        self, group: frozenset[int], forces: BucklingForces, loading: BayLoading
    ) -> float:
        """Return the system's factor as a share of its weakest bay's, or 1 if it is no lower."""
        lines = {id(line): line for line in map(self.lines.line_of, sorted(group))}.values()
        bays = (bay for line in lines for side in SIDES for bay in self.layout.bays(line, side))
        bounds = {bay: self._least(self.layout.part_of(bay), forces, loading) for bay in bays}
        system, weakest = self.system_factor(min(group), forces, loading), math.inf
        for bay in sorted(bounds, key=bounds.__getitem__):
            if weakest <= max(system, bounds[bay]):
                break
            is_driven = self._is_driven(bay, forces, loading.diagrams)
            if is_driven and not self.needs_its_system(bay, forces, loading):
                weakest = min(weakest, self._alone(bay, forces, loading))
        return min(system / (1.0 if math.isinf(weakest) else weakest), 1.0)

    def _factor(self, bay: Bay, forces: BucklingForces, loading: BayLoading) -> float:
        """Return the factor on these forces at which a bay buckles."""
        member = bay.line.placed[0].member
        system = self.system_factor(member, forces, loading)
        if self.needs_its_system(bay, forces, loading):
            return system
        alone = self._alone(bay, forces, loading)
        lowered = alone * self._shortfall(self.layout.group_of(member), forces, loading)
        return max(lowered, min(alone, system))

    def _system_bound(self, member: int, forces: BucklingForces, loading: BayLoading) -> float:
        """Return a lower bound on a system's factor on one kind of force, by one solve at most."""
        part, *others = self.layout.systems(self.layout.group_of(member))
        if others:
            return self.system_factor(member, forces, loading)
        if self.layout.has_corner(part):
            on_both = self._best_system(member, BucklingForces.BOTH, loading)[0]
            if forces is BucklingForces.MOMENT:
                return on_both
            return max(on_both, self.solver.least_axial_factor(part, loading.diagrams))
        if forces is BucklingForces.MOMENT:
            return self.system_factor(member, forces, loading)
        return self.solver.least_axial_factor(part, loading.diagrams)

    def _least_factor(self, bay: Bay, forces: BucklingForces, loading: BayLoading) -> float:
        """Return a lower bound on a bay's factor, or 0 if none is known."""
        part, group = self.layout.part_of(bay), self.layout.group_of(bay.line.placed[0].member)
        if self.layout.hangs(bay) or self.layout.turns(part):  # never weaker than its system
            return self._least_system(min(group), forces, loading)
        least = self._least(part, forces, loading)
        if not least or self.layout.systems(group) == [part]:
            return least
        return min(least, self._least_system(min(group), forces, loading))

    def is_known_to_stand(self, member: int, loading: BayLoading) -> bool:
        """Return whether the factors on each kind of force show that both are withstood."""
        group = self.layout.group_of(member)
        part, *others = self.layout.systems(group)
        if others or self.layout.has_corner(part):
            return False
        if self._least(part, BucklingForces.BOTH, loading) > 1:
            return True
        kinds = BucklingForces.AXIAL, BucklingForces.MOMENT
        return sum(1 / self._least_system(min(group), forces, loading) for forces in kinds) < 1

    def least_window_factor(self, window: Bay, loading: BayLoading) -> float:
        """Return a lower bound on the factor of any length between forks, or 0."""
        part = self.layout.part(window.line, window.start, window.end, (True, True))
        return self._least(part, BucklingForces.MOMENT, loading)

    def window_factor(self, window: Bay, loading: BayLoading) -> float:
        """Return the factor on the moments in any length of a line, if it were between forks.

        Like a bay, one that goes round a corner is never weaker than its system.
        """
        part = self.layout.part(window.line, window.start, window.end, (True, True))
        bare = part._replace(is_restrained=False)
        factor = self._solved(bare, BucklingForces.MOMENT, loading, frozenset())
        if not self.layout.turns(part):
            return factor
        member = window.line.placed[0].member
        return max(factor, self.system_factor(member, BucklingForces.MOMENT, loading))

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
            not self.needs_its_system(bay, BucklingForces.BOTH, loading)
            and self._shortfall(self.layout.group_of(member), BucklingForces.BOTH, loading) == 1
        ):
            part, idle = self.layout.part_of(bay), frozenset()
            factor = self._solved(part, BucklingForces.BOTH, loading, idle)
        problem = self._problem(part, BucklingForces.BOTH, loading, idle)
        geometric = self.solver.geometric(problem)
        movements = self.layout.assembly(problem.part).buckled_shape(geometric)
        seen_from, rows = self.lines.placed(member), []
        for placed in bay.line.placed:
            if placed.member in movements:
                at, *flanges = movements[placed.member]
                along = seen_from.sense * (placed.origin + placed.sense * at - seen_from.origin)
                rows.append([along, *flanges[:: int(placed.sense * seen_from.sense)]])
        table = np.hstack(rows)
        at, top, bottom = table[:, table[0].argsort()]
        held = (self.layout.held_points(bay.line, side * seen_from.sense) for side in SIDES)
        on_top, underneath = ([*map(seen_from.on_member, points)] for points in held)
        return BuckledShape(member, at, top, bottom, on_top, underneath, factor)
