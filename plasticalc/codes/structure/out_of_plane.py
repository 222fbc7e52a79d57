"""The elastic critical factors of each bay of a frame, for buckling out of its plane.

A bay is a length of one flange between its restraints. It is analysed with forks at its ends, as
the codes take it, and with everything that is really within it. A restraint of one flange is not
always as good as a fork, so the whole system between held nodes is analysed too. If that buckles
before any bay does, every bay's factor is lowered in proportion. No factor is then above the true
one for the bay that governs, and none jumps when a restraint moves.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from enum import Flag, auto
from functools import cache, partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from plasticalc.codes.checks import NotCoveredError
from plasticalc.codes.shapes.description import thin_walled
from plasticalc.codes.shared_rules import LIGHT_COMPRESSION
from plasticalc.codes.structure.haunches import section_steps, varying_lengths
from plasticalc.codes.structure.moment_gradient import MomentProfile
from plasticalc.frames.elastic.lateral_buckling import Assembly, LateralFrame, Subframe
from plasticalc.frames.elastic.lateral_elements import MemberPiece, WallsAlong
from plasticalc.frames.elastic.lateral_supports import MemberLine, is_at_an_angle
from plasticalc.frames.model.loads import Action
from plasticalc.frames.model.members import Restraints
from plasticalc.frames.model.structure import MemberEnd, Structure
from plasticalc.frames.statics.segments import Diagrams
from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.tolerances import STILL

SIDES = (1.0, -1.0)
_HAIR = 2e-5  # of a line; a shorter length would be lost in round-off
# A mechanism, and a length that cannot buckle, get these so that every ratio is still a number.
LEAST_FACTOR, _MOST_FACTOR = 1e-6, 1e9


class BucklingForces(Flag):
    """This says which of the forces in the plane drive the buckling."""

    MOMENT = auto()
    AXIAL = auto()
    BOTH = MOMENT | AXIAL


class BayLoading(NamedTuple):
    """Before the design loads are reached, a load's height counts only where it does harm."""

    diagrams: Diagrams
    is_final: bool = True


class Bay(NamedTuple):
    """This is a length of the flange that moments of the sign `side` compress, along a line."""

    line: MemberLine
    side: float
    start: float
    end: float

    @property
    def length(self) -> float:
        return self.end - self.start


class BuckledShape(NamedTuple):
    """Each flange moves this far sideways, along a member and on beyond its ends."""

    member: int
    at: Floats
    top: Floats
    bottom: Floats
    top_restraints: Sequence[float]
    bottom_restraints: Sequence[float]
    factor: float


def _sections(structure: Structure, member: int) -> WallsAlong | None:
    if structure.members[member].capacity.section is None:
        return None
    steps = section_steps(structure, member)
    constants = [walls for _, section in steps if (walls := thin_walled(section))]
    if len(constants) < len(steps):
        return None
    kinks = [at for ends in varying_lengths(structure, member) for at in ends]
    return WallsAlong([at for at, _ in steps], constants, kinks)


class LateralAnalysis:
    """This is a structure under one arrangement of its loads. Nothing is analysed until it is asked
    for.
    """

    def __init__(self, structure: Structure, actions: Sequence[Action]) -> None:
        self.structure, self.actions = structure, actions
        self.frame = LateralFrame(structure, actions, cache(partial(_sections, structure)))
        self.lines = self.frame.lines
        self.bays, self.profile = cache(self._bays), cache(self._profile)
        self._part, self._assembly = cache(self._bay_part), cache(partial(Assembly, self.frame))
        self._hangs, self._system = cache(self._is_mechanism), cache(self._system_parts)
        self._solved, self._shortfall = cache(self._solve), cache(self._system_shortfall)
        self._groups: dict[int, frozenset[int]] = {}

    def held_points(self, line: MemberLine, side: float) -> list[float]:
        """Return where a flange is held, with the ends of any continuous restraint."""
        ends = zip((line.nodes[0], line.nodes[-1]), (0.0, line.length), strict=True)
        points = [at for node, at in ends if node in self.lines.held]
        for placed in line.members:
            held = self.frame.restraints[placed.member].against(side * placed.sense)
            places = (0.0, self.structure.length(placed.member)) if held.continuous else held.points
            points += map(placed.on_line, places)
        return sorted(points)

    def is_held(self, line: MemberLine, side: float, at: float, reach: float = 0.0) -> bool:
        """Return whether a flange is held within `reach` of a point."""
        return self.gap(line, side, at) <= reach + _HAIR * line.length

    def gap(self, line: MemberLine, side: float, at: float) -> float:
        """Return the distance from a point to the nearest restraint of a flange."""
        if not any(bay.start <= at <= bay.end for bay in self.bays(line, side)):
            return 0.0
        return min((abs(point - at) for point in self.held_points(line, side)), default=line.length)

    def _bays(self, line: MemberLine, side: float) -> list[Bay]:
        """Return the bays of one flange. Where it is held all along, it has none."""
        sheeted = [
            ends
            for placed, ends in zip(line.members, pairwise(line.stations), strict=True)
            if self.frame.restraints[placed.member].against(side * placed.sense).continuous
        ]
        return [
            Bay(line, side, start, end)
            for start, end in pairwise([0.0, *self.held_points(line, side), line.length])
            if end - start > _HAIR * line.length
            and not any(low < (start + end) / 2 < high for low, high in sheeted)
        ]

    def _profile(self, line: MemberLine, diagrams: Diagrams) -> MomentProfile:
        """Return the moments along a line, each as a share of the plastic moment there."""
        return MomentProfile.of_shares(self.structure, diagrams, line.members)

    def peak_compression(self, bay: Bay, diagrams: Diagrams) -> float:
        """Return the greatest in a bay."""
        pieces = self.pieces(bay)
        return max((diagrams.highest(-diagrams.n, *piece) for piece in pieces), default=0.0)

    def pieces(self, bay: Bay) -> Iterator[MemberPiece]:
        hair = _HAIR * bay.line.length
        for placed, (low, high) in zip(bay.line.members, pairwise(bay.line.stations), strict=True):
            if bay.start < high - hair and bay.end > low + hair:
                length = self.structure.length(placed.member)
                start, end = sorted(map(placed.on_member, (bay.start, bay.end)))
                start = start if start > hair else 0.0
                yield MemberPiece(placed.member, start, end if end < length - hair else length)

    def _is_left_out(self, member: int) -> bool:
        """A pin-ended bar of no known shape is given no credit."""
        return all(self.structure.members[member].released) and not self.frame.sections(member)

    def _reached(self, nodes: Iterable[int], barred: MemberLine | None = None) -> set[int]:
        """Return the members that join these nodes, without passing a held node or a line."""
        stops = self.lines.held.union(barred.nodes if barred else ())
        waiting = [node for node in nodes if node not in self.lines.held]
        seen, members = set(waiting), set()
        while waiting:
            for member, end in self.lines.ends_at[waiting.pop()]:
                if self.lines.line_of(member) is barred or self._is_left_out(member):
                    continue
                members.add(member)
                if (
                    node := self.lines.node_of((member, 1 - end))
                ) not in seen and node not in stops:
                    seen.add(node)
                    waiting.append(node)
        return members

    def _whole(self, members: Iterable[int]) -> tuple[MemberPiece, ...]:
        return tuple(MemberPiece(k, 0.0, self.structure.length(k)) for k in sorted(members))

    def _bay_part(
        self, line: MemberLine, start: float, end: float, is_cut: tuple[bool, bool]
    ) -> Subframe:
        """Return a length of a line, with whatever is joined to it. `is_cut` is for each end."""
        hair = _HAIR * line.length
        low = start + hair if is_cut[0] else -math.inf
        high = end - hair if is_cut[1] else math.inf
        inner = {n for n, at in zip(line.nodes, line.stations, strict=True) if low < at < high}
        pieces = [
            *self.pieces(Bay(line, 1.0, start, end)),
            *self._whole(self._reached(inner, line)),
        ]
        forks = frozenset(line.nodes) - inner - self.lines.held
        return Subframe(tuple(sorted(pieces)), forks)

    def part_of(self, bay: Bay) -> Subframe:
        start, end = (self.is_held(bay.line, bay.side, at) for at in (bay.start, bay.end))
        return self._part(bay.line, bay.start, bay.end, (start, end))

    def _is_mechanism(self, part: Subframe) -> bool:
        members = [piece.member for piece in part.pieces]
        fixed = self.lines.held | part.forks
        nodes = [
            (node, self.structure.members[k].released[end])
            for k, *places in part.pieces
            for end, at in enumerate(places)
            if (node := self.structure.node_at(k, at)) is not None and node not in fixed
        ]
        is_one_line = len({id(self.lines.line_of(k)) for k in members}) == 1
        is_unbroken = len(nodes) == 2 * len({*nodes}) and not any(is_free for _, is_free in nodes)
        if is_one_line and is_unbroken and len({*nodes}) < len(members):  # a span between forks
            return False
        return self.frame.is_mechanism(part)

    def hangs(self, bay: Bay) -> bool:
        """Return whether a bay has a free end, or needs its neighbours for some other reason."""
        return self._hangs(self.part_of(bay))

    def group_of(self, member: int) -> frozenset[int]:
        """Return the members that are joined to this one without a held node between."""
        if member not in self._groups:
            group = frozenset({member, *self._reached(self.structure.members[member].nodes)})
            self._groups |= dict.fromkeys(group, group)
        return self._groups[member]

    def _neighbours(self, members: frozenset[int]) -> set[frozenset[int]]:
        """Return the groups that carry on in line from these members, over a held node."""
        found = set()
        for end in ((member, end) for member in members for end in (0, 1)):
            partner = self.lines.partners.get(end)
            if partner and partner[0] not in members and self._is_rigid(end, partner):
                found.add(self.group_of(partner[0]))
        return found

    def _is_rigid(self, *ends: MemberEnd) -> bool:
        return not any(self.structure.members[member].released[end] for member, end in ends)

    def _standing(self, members: frozenset[int]) -> frozenset[int]:
        """Return these members, with as many neighbours as it takes to stand, if any do."""
        while self._hangs(Subframe(self._whole(members))) and (more := self._neighbours(members)):
            members = members.union(*more)
        return members

    def _root_stiffness(self, end: MemberEnd) -> float:
        """Return what stops a member turning on plan at a held node, where it is otherwise free."""
        node = self.lines.node_of(end)
        others = (other for other in self.lines.ends_at[node] if self._is_rigid(end, other))
        if any(is_at_an_angle(self.structure, end, other) for other in others):
            return math.inf  # it would have to twist the other member, which is held
        support = self.structure.supports.get(node)
        return support.krz if support and support.rz and self._is_rigid(end) else 0.0

    def _system_parts(self, group: frozenset[int]) -> list[Subframe]:
        """Return a group with the neighbours that it needs, or that need it.

        A cantilever stands by its root or by its restraints. Each is tried, and the better counts.
        """
        members = self._standing(group)
        for neighbour in self._neighbours(group):
            if self._hangs(Subframe(self._whole(neighbour))):
                members |= self._standing(neighbour)
        part = Subframe(self._whole(members))
        if not self._hangs(part):
            return [part]
        ends = ((member, end) for member in sorted(members) for end in (0, 1))
        held = (end for end in ends if self.lines.node_of(end) in self.lines.held)
        roots = tuple((end, self._root_stiffness(end)) for end in held)
        rooted = part._replace(roots=roots, is_restrained=False)
        has_restraints = any(self.frame.restraints[k] != Restraints() for k in members)
        return [part, rooted] if has_restraints else [rooted]

    def _idle(self, group: frozenset[int], part: Subframe, diagrams: Diagrams) -> frozenset[int]:
        """Return the neighbours that are assumed to be braced: they have stiffness, but no load."""
        idle = set()
        for piece in part.pieces:
            member = self.structure.members[piece.member]
            if piece.member not in group and member.is_silent_on_restraint:
                compression = diagrams.highest(-diagrams.n, *piece)
                if compression <= LIGHT_COMPRESSION * member.capacity.np:
                    idle.add(piece.member)
        return frozenset(idle)

    def _geometric(
        self, part: Subframe, forces: BucklingForces, loading: BayLoading, idle: frozenset[int]
    ) -> Floats:
        lengths = [self.structure.length(piece.member) for piece in part.pieces]
        if not all(self.frame.sections(piece.member) for piece in part.pieces):
            raise NotCoveredError("buckling out of the plane, with a member of no standard shape")
        if min(lengths) < _HAIR * max(lengths):
            raise NotCoveredError("buckling out of the plane, with a member that is very short")
        assembly, matrices = self._assembly(part), []
        if BucklingForces.AXIAL in forces:
            matrices.append(assembly.under_axial_force(loading.diagrams, idle))
        if BucklingForces.MOMENT in forces:
            matrices.append(assembly.under_moment(loading.diagrams, idle))
            if part.has_raised_loads and self.is_raised(part):
                matrices.append(assembly.under_raised_loads(loading.is_final, idle))
        return np.asarray(sum(matrices))

    def is_raised(self, part: Subframe) -> bool:
        """Return whether any load on a part is off the shear centre."""
        return any(piece.member in self.frame.raised for piece in part.pieces)

    def _solve(
        self, part: Subframe, forces: BucklingForces, loading: BayLoading, idle: frozenset[int]
    ) -> float:
        geometric = self._geometric(part, forces, loading, idle)
        factor = self._assembly(part).pencil.critical_factor(geometric)
        return min(max(factor, LEAST_FACTOR), _MOST_FACTOR)

    def _best_system(
        self, member: int, forces: BucklingForces, loading: BayLoading
    ) -> tuple[float, Subframe]:
        group = self.group_of(member)
        found = [
            (self._solved(part, forces, loading, self._idle(group, part, loading.diagrams)), part)
            for part in self._system(group)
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
        bays = (bay for line in lines for side in SIDES for bay in self.bays(line, side))
        factors = [
            self._solved(self.part_of(bay), forces, loading, frozenset())
            for bay in bays
            if self._is_driven(bay, forces, loading.diagrams) and not self.hangs(bay)
        ]
        return min(self.system_factor(min(group), forces, loading) / min(factors, default=1.0), 1.0)

    def factor(self, bay: Bay, forces: BucklingForces, loading: BayLoading) -> float:
        """Return the factor on these forces at which a bay buckles."""
        member = bay.line.members[0].member
        if self.hangs(bay):
            return self.system_factor(member, forces, loading)
        alone = self._solved(self.part_of(bay), forces, loading, frozenset())
        return alone * self._shortfall(self.group_of(member), forces, loading)

    def window_factor(self, window: Bay, loading: BayLoading) -> float:
        """Return the factor on the moments in any length of a line, if it were between forks."""
        part = self._part(window.line, window.start, window.end, (True, True))
        return self._solved(
            part._replace(is_restrained=False), BucklingForces.MOMENT, loading, frozenset()
        )

    def plain_factor(self, bay: Bay, loading: BayLoading) -> float:
        """Return the factor on a bay's moments, with no restraint in it and no load's height."""
        part = self._part(bay.line, bay.start, bay.end, (True, True))
        plain = part._replace(is_restrained=False, has_raised_loads=False)
        return self._solved(plain, BucklingForces.MOMENT, loading, frozenset())

    def buckled_shape(self, bay: Bay, member: int, loading: BayLoading) -> BuckledShape:
        """Return the shape under all the forces: the bay's, or the system's if that is lower."""
        factor, part = self._best_system(member, BucklingForces.BOTH, loading)
        idle = self._idle(self.group_of(member), part, loading.diagrams)
        if (
            not self.hangs(bay)
            and self._shortfall(self.group_of(member), BucklingForces.BOTH, loading) == 1
        ):
            part, idle = self.part_of(bay), frozenset()
            factor = self._solved(part, BucklingForces.BOTH, loading, idle)
        geometric = self._geometric(part, BucklingForces.BOTH, loading, idle)
        movements = self._assembly(part).buckled_shape(geometric)
        seen_from, rows = self.lines.placed(member), []
        for placed in bay.line.members:
            if placed.member in movements:
                at, *flanges = movements[placed.member]
                along = seen_from.sense * (placed.origin + placed.sense * at - seen_from.origin)
                rows.append([along, *flanges[:: int(placed.sense * seen_from.sense)]])
        table = np.hstack(rows)
        at, top, bottom = table[:, table[0].argsort()]
        held = (self.held_points(bay.line, side * seen_from.sense) for side in SIDES)
        on_top, underneath = ([*map(seen_from.on_member, points)] for points in held)
        return BuckledShape(member, at, top, bottom, on_top, underneath, factor)
