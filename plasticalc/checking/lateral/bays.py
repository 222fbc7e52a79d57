"""The bays of a frame: the lengths of each flange between its restraints, and what buckles with
them.

None of this depends on the loads, so all the combinations of a structure share it.
"""

import math
from collections.abc import Iterable, Iterator
from functools import cache, cached_property, lru_cache, partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from plasticalc.checking.lateral.least_factors import LeastCriticalLoads
from plasticalc.checking.sections.haunches import section_steps, varying_lengths
from plasticalc.codes.checks import NotCoveredError
from plasticalc.codes.shapes.description import thin_walled
from plasticalc.frames.elastic.lateral_buckling import Assembly, LateralFrame, Subframe
from plasticalc.frames.elastic.lateral_elements import MemberPiece, WallsAlong
from plasticalc.frames.elastic.lateral_supports import IN_LINE, is_at_an_angle, spanning_members
from plasticalc.frames.model.members import Restraints
from plasticalc.frames.model.structure import MemberEnd, Structure
from plasticalc.frames.model.topology import Chain, chains
from plasticalc.frames.statics.segments import Diagrams, Segments
from plasticalc.numerics import cubics

SIDES = (1.0, -1.0)
_MOST_ASSEMBLIES = 2048  # that are kept, at about 50 kB each
_MOST_LAYOUTS = 8  # a structure, its trials, and the last few that a design has tried
_STRAIGHT = 1e-3  # radians; so slight a kink comes from rounding the coordinates
SHORTEST_PIECE = 2e-5  # of a line; a shorter length would be lost in round-off


class Bay(NamedTuple):
    """A length of the flange that moments of the sign `side` compress, along a line."""

    line: Chain
    side: float
    start: float
    end: float

    @property
    def length(self) -> float:
        return self.end - self.start


def _sections(structure: Structure, member: int) -> WallsAlong | None:
    if structure.members[member].capacity.section is None:
        return None
    steps = section_steps(structure, member)
    constants = [walls for _, section in steps if (walls := thin_walled(section))]
    if len(constants) < len(steps):
        return None
    kinks = [at for ends in varying_lengths(structure, member) for at in ends]
    return WallsAlong([at for at, _ in steps], constants, kinks)


class BayLayout:
    """A structure's bays and systems. Each is worked out when it is first asked for."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.frame = LateralFrame(structure, cache(partial(_sections, structure)))
        self.lines = self.frame.lines
        self.bays, self.held_points = cache(self._bays), cache(self._held_points)
        self.part, self.part_of = cache(self._bay_part), cache(self._part_of)
        self._hangs, self.systems = cache(self._is_mechanism), cache(self._system_parts)
        self.assembly = lru_cache(_MOST_ASSEMBLIES)(self._assembly)
        self.turns, self.is_simple_span = cache(self._turns), cache(self._is_simple_span)
        self.least_loads, self.squashed_factor = cache(self._least_loads), cache(self._squashed)
        self.has_corner = cache(self._has_corner)
        self._spanning = spanning_members(structure)
        self._groups: dict[int, frozenset[int]] = {}

    def __reduce__(self) -> tuple[type["BayLayout"], tuple[Structure]]:
        """Another process works out again what it needs."""
        return BayLayout, (self.structure,)

    @cached_property
    def webs(self) -> list[Chain]:
        """Return the chains along which a web runs on, in line and with no pin."""
        lines = self.lines
        return chains(
            self.structure, lambda end: lines.partners[end] if lines.is_continuous(end) else None
        )

    def _held_points(self, line: Chain, side: float) -> list[float]:
        """Return where a flange is held, with the ends of any continuous restraint."""
        ends = zip((line.nodes[0], line.nodes[-1]), (0.0, line.length), strict=True)
        points = [at for node, at in ends if node in self.lines.held]
        for placed in line.placed:
            held = self.frame.restraints[placed.member].against(side * placed.sense)
            places = (0.0, self.structure.length(placed.member)) if held.continuous else held.points
            points += map(placed.on_line, places)
        return sorted(points)

    def is_held(self, line: Chain, side: float, at: float, reach: float = 0.0) -> bool:
        """Return whether a flange is held within `reach` of a point."""
        return self.gap(line, side, at) <= reach + SHORTEST_PIECE * line.length

    def gap(self, line: Chain, side: float, at: float) -> float:
        """Return the distance from a point to the nearest restraint of a flange."""
        if not any(bay.start <= at <= bay.end for bay in self.bays(line, side)):
            return 0.0
        return min((abs(point - at) for point in self.held_points(line, side)), default=line.length)

    def _bays(self, line: Chain, side: float) -> list[Bay]:
        """Return the bays of one flange. Where it is held all along, it has none."""
        sheeted = [
            ends
            for placed, ends in zip(line.placed, pairwise(line.stations), strict=True)
            if self.frame.restraints[placed.member].against(side * placed.sense).continuous
        ]
        return [
            Bay(line, side, start, end)
            for start, end in pairwise([0.0, *self.held_points(line, side), line.length])
            if end - start > SHORTEST_PIECE * line.length
            and not any(low < (start + end) / 2 < high for low, high in sheeted)
        ]

    def pieces(self, bay: Bay) -> Iterator[MemberPiece]:
        tolerance = SHORTEST_PIECE * bay.line.length
        for placed, (low, high) in zip(bay.line.placed, pairwise(bay.line.stations), strict=True):
            if bay.start < high - tolerance and bay.end > low + tolerance:
                length = self.structure.length(placed.member)
                start, end = sorted(map(placed.on_member, (bay.start, bay.end)))
                start = start if start > tolerance else 0.0
                yield MemberPiece(placed.member, start, end if end < length - tolerance else length)

    def _is_left_out(self, member: int) -> bool:
        """A pin-ended bar of no known shape is given no credit."""
        return all(self.structure.members[member].released) and not self.frame.sections(member)

    def _reached(self, nodes: Iterable[int], barred: Chain | None = None) -> set[int]:
        """Return the members that join these nodes, without passing a held node or a line."""
        stops = self.lines.held.union(barred.nodes if barred else ())
        waiting = [node for node in nodes if node not in self.lines.held]
        seen, members = set(waiting), set()
        while waiting:
            for member, end in self.lines.ends_at[waiting.pop()]:
                if self.lines.line_of(member) is barred or self._is_left_out(member):
                    continue
                members.add(member)
                node = self.lines.node_of((member, 1 - end))
                if node not in seen and node not in stops:
                    seen.add(node)
                    waiting.append(node)
        return members

    def _whole(self, members: Iterable[int]) -> tuple[MemberPiece, ...]:
        return tuple(MemberPiece(k, 0.0, self.structure.length(k)) for k in sorted(members))

    def _bay_part(
        self, line: Chain, start: float, end: float, is_cut: tuple[bool, bool]
    ) -> Subframe:
        """Return a length of a line, with whatever is joined to it. `is_cut` is for each end."""
        tolerance = SHORTEST_PIECE * line.length
        low = start + tolerance if is_cut[0] else -math.inf
        high = end - tolerance if is_cut[1] else math.inf
        inner = {n for n, at in zip(line.nodes, line.stations, strict=True) if low < at < high}
        pieces = [
            *self.pieces(Bay(line, 1.0, start, end)),
            *self._whole(self._reached(inner, line)),
        ]
        forks = frozenset(line.nodes) - inner - self.lines.held
        return Subframe(tuple(sorted(pieces)), forks)

    def _part_of(self, bay: Bay) -> Subframe:
        start, end = (self.is_held(bay.line, bay.side, at) for at in (bay.start, bay.end))
        return self.part(bay.line, bay.start, bay.end, (start, end))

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
        is_one_line &= self._spread(members) <= IN_LINE
        is_unbroken = len(nodes) == 2 * len({*nodes}) and not any(is_free for _, is_free in nodes)
        if is_one_line and is_unbroken and len({*nodes}) < len(members):  # a span between forks
            return False
        return self.frame.is_mechanism(part)

    def _least_loads(self, part: Subframe) -> LeastCriticalLoads | None:
        """Return what a part can at least carry, if it is one length between forks."""
        piece, *others = part.pieces
        nodes = {self.structure.node_at(piece.member, at) for at in (piece.start, piece.end)}
        along = self.frame.sections(piece.member)
        if others or not along or not nodes <= {None, *self.lines.held, *part.forks}:
            return None
        return LeastCriticalLoads.of(piece, along)

    def _assembly(self, part: Subframe) -> Assembly:
        lengths = [self.structure.length(piece.member) for piece in part.pieces]
        if not all(self.frame.sections(piece.member) for piece in part.pieces):
            raise NotCoveredError("buckling out of the plane, with a member of no standard shape")
        if min(lengths) < SHORTEST_PIECE * max(lengths):
            raise NotCoveredError("buckling out of the plane, with a member that is very short")
        return Assembly(self.frame, part)

    @cached_property
    def _squash_loads(self) -> Diagrams:
        n = cubics.constant(-np.array([member.capacity.np for member in self.structure.members]))
        return Diagrams(Segments([(0.0, length) for length in self.structure.lengths()]), n, 0 * n)

    def _squashed(self, part: Subframe) -> float:
        """Return a part's critical factor with every member at its squash load."""
        assembly = self.assembly(part)
        geometric = assembly.under_axial_force(self._squash_loads, frozenset())
        return assembly.pencil.critical_factor(geometric)

    def _spread(self, members: Iterable[int]) -> float:
        """Return the greatest angle between the lines of any two of these members."""
        cos, sin = np.array([self.frame.direction(member) for member in members]).T
        return math.asin(min(np.abs(np.outer(cos, sin) - np.outer(sin, cos)).max(), 1.0))

    def _has_corner(self, part: Subframe) -> bool:
        """Return whether any two of a part's members meet at an angle."""
        return self._spread(piece.member for piece in part.pieces) > IN_LINE

    def _turns(self, part: Subframe) -> bool:
        """Return whether a line, or a path between supports, goes round a corner within a part.

        A post or a bracket that only stands on a straight member does not.
        """
        members = [piece.member for piece in part.pieces]
        by_line: dict[int, list[int]] = {}
        for member in members:
            by_line.setdefault(self.lines.line_of(member).members[0], []).append(member)
        paths = [[k for k in members if k in self._spanning], *by_line.values()]
        return any(len(path) > 1 and self._spread(path) > IN_LINE for path in paths)

    def _is_simple_span(self, line: Chain) -> bool:
        """Return whether a line is a uniform, straight span between forks, with nothing on it.

        That is what the codes' own formulas are for.
        """
        members = [self.structure.members[k] for k in line.members]
        kinds = {(member.capacity.section, member.unbraced_length) for member in members}
        is_uniform = len(kinds) == 1 and all(member.is_prismatic for member in members)
        group, inner = self.group_of(line.members[0]), set(line.nodes[1:-1])
        return (
            is_uniform
            and group == set(line.members)
            and self.lines.held.issuperset(line.ends)
            and inner.isdisjoint(self.structure.supports)
            and all(map(self.lines.is_continuous, line.exits[:-1]))
            and self._spread(group) < _STRAIGHT
            and self.systems(group) == [Subframe(self._whole(group))]
        )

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

    def _rooted(self, part: Subframe) -> Subframe:
        ends = ((piece.member, end) for piece in part.pieces for end in (0, 1))
        held = (end for end in ends if self.lines.node_of(end) in self.lines.held)
        return part._replace(roots=tuple((end, self._root_stiffness(end)) for end in held))

    def _system_parts(self, group: frozenset[int]) -> list[Subframe]:
        """Return a group with the neighbours that it needs, or that need it.

        A frame that goes round a corner has its real supports. A cantilever stands by its root or
        by its restraints: each is tried, and the better counts.
        """
        members = self._standing(group)
        for neighbour in self._neighbours(group):
            if self._hangs(Subframe(self._whole(neighbour))):
                members |= self._standing(neighbour)
        part = Subframe(self._whole(members))
        if not (self._hangs(part) or self.turns(part)):
            return [part]
        rooted = self._rooted(part)
        if self.has_corner(part):
            return [rooted]
        rooted = rooted._replace(is_restrained=False)
        has_restraints = any(
            self.frame.restraints[k] != Restraints() or self.structure.members[k].deck_twist
            for k in members
        )
        return [part, rooted] if has_restraints else [rooted]


class BayLayouts:
    """The layouts of the last few structures that a run has met."""

    def __init__(self) -> None:
        self.of = lru_cache(_MOST_LAYOUTS)(BayLayout)

    def __reduce__(self) -> tuple[type["BayLayouts"], tuple[()]]:
        return BayLayouts, ()
