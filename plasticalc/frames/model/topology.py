"""What a chain and a column are. Every part of the program takes those meanings from here."""

import math
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from plasticalc.frames.model.structure import MemberEnd, Structure

# Given the end by which a chain leaves a member, a rule returns the end by which it enters the
# next one, or None where it stops.
Onward = Callable[[MemberEnd], MemberEnd | None]
# The least sine of an upright chain's slope. A leg that stands on a support may slope more.
_UPRIGHT, _UPRIGHT_LEG = 0.9, 0.7


class PlacedMember(NamedTuple):
    """A member's place on a chain.

    Attributes:
        origin: The distance along the chain at which the member starts.
        sense: 1 if it runs the same way as the chain, and otherwise -1.
    """

    member: int
    origin: float
    sense: float

    def on_line(self, at: float) -> float:
        return self.origin + self.sense * at

    def on_member(self, along: float) -> float:
        return self.sense * (along - self.origin)


class Chain(NamedTuple):
    """Members end to end, in order.

    Attributes:
        stations: The distance along the chain of each of its nodes.
        chord: The vector from its first node to its last.
    """

    placed: tuple[PlacedMember, ...]
    nodes: tuple[int, ...]
    stations: tuple[float, ...]
    chord: tuple[float, float]

    @classmethod
    def leaving_by(cls, structure: Structure, exits: Iterable[MemberEnd]) -> "Chain":
        """Return the chain that leaves each member in turn by one of these ends."""
        placed: list[PlacedMember] = []
        nodes: list[int] = []
        stations = [0.0]
        for member, end in exits:
            if not nodes:
                nodes.append(node_at_end(structure, (member, 1 - end)))
            nodes.append(node_at_end(structure, (member, end)))
            stations.append(stations[-1] + structure.length(member))
            if end:
                placed.append(PlacedMember(member, stations[-2], 1.0))
            else:
                placed.append(PlacedMember(member, stations[-1], -1.0))
        first, last = structure.nodes[nodes[0]], structure.nodes[nodes[-1]]
        chord = last.x - first.x, last.y - first.y
        return cls(tuple(placed), tuple(nodes), tuple(stations), chord)

    @property
    def members(self) -> list[int]:
        return [placed.member for placed in self.placed]

    @property
    def length(self) -> float:
        return self.stations[-1]

    @property
    def ends(self) -> tuple[int, int]:
        return self.nodes[0], self.nodes[-1]

    @property
    def direction(self) -> tuple[float, float]:
        """Return the cosine and the sine of its chord's slope."""
        dx, dy = self.chord
        size = math.hypot(dx, dy)
        return dx / size, dy / size

    @property
    def exits(self) -> list[MemberEnd]:
        """Return the end by which it leaves each member."""
        return [(placed.member, int(placed.sense > 0)) for placed in self.placed]

    def reversed(self, structure: Structure) -> "Chain":
        return Chain.leaving_by(structure, [(k, 1 - end) for k, end in self.exits[::-1]])

    def seen_from(self, member: int) -> list[PlacedMember]:
        """Return every member of the chain, by distances along this one."""
        _, origin, sense = self.placed[self.members.index(member)]
        return [PlacedMember(k, sense * (at - origin), sense * way) for k, at, way in self.placed]


def node_at_end(structure: Structure, end: MemberEnd) -> int:
    """Return the node at a member's end."""
    return structure.members[end[0]].nodes[end[1]]


def ends_at_nodes(structure: Structure) -> list[list[MemberEnd]]:
    """Return the member ends that meet at each node."""
    found: list[list[MemberEnd]] = [[] for _ in structure.nodes]
    for index, member in enumerate(structure.members):
        for end, node in enumerate(member.nodes):
            found[node].append((index, end))
    return found


def kink(structure: Structure, one: MemberEnd, other: MemberEnd) -> float:
    """Return the angle through which a path turns from one member into the other."""
    (x0, y0), (x1, y1) = structure.chord(one[0]), structure.chord(other[0])
    angle = abs(math.atan2(x0 * y1 - y0 * x1, x0 * x1 + y0 * y1))
    return math.pi - angle if one[1] == other[1] else angle


def _walk(leaving: MemberEnd, onward: Onward, passed: set[int]) -> Iterator[MemberEnd]:
    """Yield the end by which a chain leaves each later member. It stops short of a ring."""
    while (entry := onward(leaving)) is not None and entry[0] not in passed:
        passed.add(entry[0])
        leaving = entry[0], 1 - entry[1]
        yield leaving


def chains(structure: Structure, onward: Onward, among: Iterable[int] | None = None) -> list[Chain]:
    """Return the chains that a rule makes of these members, or else of them all."""
    found = []
    seen: set[int] = set()
    for member in range(len(structure.members)) if among is None else among:
        if member in seen:
            continue
        passed = {member}
        before = [(k, 1 - end) for k, end in _walk((member, 0), onward, passed)]
        after = list(_walk((member, 1), onward, passed))
        found.append(Chain.leaving_by(structure, [*before[::-1], (member, 1), *after]))
        seen |= passed
    return found


def is_column(chord: tuple[float, float]) -> bool:
    """Return whether a member or a chain with this chord is nearer to upright than to level."""
    dx, dy = chord
    return abs(dy) > abs(dx)


def is_upright(structure: Structure, chain: Chain) -> bool:
    """Return whether a straight chain is steep enough for its turning to be called a sway.

    This names mechanisms, and those names are released. No check may depend on it.
    """
    supports = (structure.supports.get(node) for node in chain.ends)
    is_leg = any(support and any(support.holds) for support in supports)
    return abs(chain.direction[1]) > (_UPRIGHT_LEG if is_leg else _UPRIGHT)


def whole_members(structure: Structure) -> list[Chain]:
    """Return each of the model's members. One that others end on is a chain of its parts."""
    parts: dict[str, list[MemberEnd]] = {}
    for index, member in enumerate(structure.members):
        parts.setdefault(member.whole_name, []).append((index, 1))
    return [Chain.leaving_by(structure, exits) for exits in parts.values()]


def steepness(structure: Structure, member: int) -> float:
    """Return the sine of a member's slope, from 0 if it is level to 1 if it is plumb."""
    return abs(structure.chord(member)[1]) / structure.length(member)
