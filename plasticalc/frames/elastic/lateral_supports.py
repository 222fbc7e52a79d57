"""Which nodes of a frame are held out of its plane, and the lines of members between them."""

import math
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from plasticalc.frames.model.structure import MemberEnd, Structure

IN_LINE = math.radians(15.5)  # members that meet at more than this make a joint
GENTLE_KINK = math.radians(45.5)  # up to this, flanges run on through a node that is not held
SAME_LENGTH = 0.01  # a typed length within this share of another is meant to be that length
_GROUND = -1


class PlacedMember(NamedTuple):
    """A member starts this far along its line, and runs the same way if `sense` is 1."""

    member: int
    origin: float
    sense: float

    def on_line(self, at: float) -> float:
        return self.origin + self.sense * at

    def on_member(self, along: float) -> float:
        return self.sense * (along - self.origin)


class MemberLine(NamedTuple):
    """A line is made of members end to end, with no held node between them. `stations` are those of
    its nodes.
    """

    members: tuple[PlacedMember, ...]
    nodes: tuple[int, ...]
    stations: tuple[float, ...]

    @property
    def length(self) -> float:
        return self.stations[-1]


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


def is_at_an_angle(structure: Structure, one: MemberEnd, other: MemberEnd) -> bool:
    """Return whether two members make a joint, as against lying nearly in one line."""
    return IN_LINE < kink(structure, one, other) < math.pi - IN_LINE


def _supported(structure: Structure) -> set[int]:
    return {node for node, support in structure.supports.items() if support.x or support.y}


def _spanning_members(structure: Structure) -> set[int]:
    """Return the members that lie on a path from one support to another.

    With every support joined to the ground, they are those in a loop with the ground. A
    depth-first search finds the rest, which hang from one node (Hopcroft and Tarjan, 1973).
    """
    links: dict[int, list[tuple[int, int]]] = {_GROUND: []}
    edges = [member.nodes for member in structure.members]
    edges += [(_GROUND, node) for node in _supported(structure)]
    for edge, (one, other) in enumerate(edges):
        links.setdefault(one, []).append((other, edge))
        links.setdefault(other, []).append((one, edge))
    order, lowest = {_GROUND: 0}, {_GROUND: 0}
    parents: dict[int, int] = {}
    path = [(_GROUND, -1, iter(links[_GROUND]))]
    while path:
        node, entry, onward = path[-1]
        for other, edge in onward:
            if other not in order:
                order[other] = lowest[other] = len(order)
                parents[other] = node
                path.append((other, edge, iter(links[other])))
                break
            if edge != entry:
                lowest[node] = min(lowest[node], order[other])
        else:
            path.pop()
            if path:
                lowest[parents[node]] = min(lowest[parents[node]], lowest[node])
    spanning = {_GROUND}
    for node, parent in parents.items():
        if parent == _GROUND or (parent in spanning and lowest[node] < order[parent]):
            spanning.add(node)
    return {k for k, member in enumerate(structure.members) if spanning.issuperset(member.nodes)}


def assumed_joints(structure: Structure) -> set[int]:
    """Return the nodes where members that lead to supports meet at an angle, of those that
    the model is silent on.
    """
    if structure.held is not None and not structure.unstated:
        return set()
    spanning = _spanning_members(structure)
    joints = set()
    for node, ends in enumerate(ends_at_nodes(structure)):
        pairs = combinations([end for end in ends if end[0] in spanning], 2)
        if any(is_at_an_angle(structure, *pair) for pair in pairs):
            joints.add(node)
    return joints if structure.held is None else joints & structure.unstated


def _is_tip_held(structure: Structure, end: MemberEnd) -> bool:
    """An `unbraced_length` shorter than the member says that its free end is held."""
    spacing = structure.members[end[0]].unbraced_length
    return spacing is not None and spacing < (1 - SAME_LENGTH) * structure.length(end[0])


def held_nodes(structure: Structure) -> frozenset[int]:
    """Return the nodes that are held sideways and against twist."""
    held = _supported(structure)
    held.update(structure.held or (), assumed_joints(structure))
    for node, ends in enumerate(ends_at_nodes(structure)):
        if len(ends) == 1 and _is_tip_held(structure, ends[0]):
            held.add(node)
    return frozenset(held)


class MemberLines:
    """This is a frame as lines of members. `partners` pairs the ends that carry on from
    each other.
    """

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.held = held_nodes(structure)
        self.ends_at = ends_at_nodes(structure)
        self.partners: dict[MemberEnd, MemberEnd] = {}
        for node in range(len(structure.nodes)):
            self._pair_ends(node)
        self._lines: dict[int, MemberLine] = {}
        self._placed: dict[int, PlacedMember] = {}
        for member in range(len(structure.members)):
            if member not in self._lines:
                line = self._line_through(member)
                for placed in line.members:
                    self._lines[placed.member], self._placed[placed.member] = line, placed

    def line_of(self, member: int) -> MemberLine:
        return self._lines[member]

    def placed(self, member: int) -> PlacedMember:
        return self._placed[member]

    def node_of(self, end: MemberEnd) -> int:
        return self.structure.members[end[0]].nodes[end[1]]

    def is_continuous(self, end: MemberEnd) -> bool:
        """Return whether a member runs on past this end into another, in line and rigidly."""
        other = self.partners.get(end)
        if other is None or kink(self.structure, end, other) > IN_LINE:
            return False
        return not any(self.structure.members[k].released[side] for k, side in (end, other))

    def is_tip(self, node: int) -> bool:
        """Return whether a node is the end of a cantilever, held sideways or not."""
        return len(self.ends_at[node]) == 1 and node not in _supported(self.structure)

    def _pair_ends(self, node: int) -> None:
        """Pair the straightest first."""
        ends = self.ends_at[node]
        sharpest = math.pi if len(ends) == 2 else GENTLE_KINK
        if node in self.held:
            sharpest = IN_LINE
        kinks = sorted((kink(self.structure, *pair), pair) for pair in combinations(ends, 2))
        for angle, (one, other) in kinks:
            if angle <= sharpest and one not in self.partners and other not in self.partners:
                self.partners[one], self.partners[other] = other, one

    def _onward(self, leaving: MemberEnd) -> Iterator[MemberEnd]:
        """Yield the end by which a line leaves each member, from this one on."""
        first = leaving[0]
        yield leaving
        while self.node_of(leaving) not in self.held and leaving in self.partners:
            member, entry = self.partners[leaving]
            if member == first:  # a ring
                return
            leaving = member, 1 - entry
            yield leaving

    def _line_through(self, member: int) -> MemberLine:
        *_, (first, entry) = self._onward((member, 0))
        members, nodes, stations = [], [self.node_of((first, entry))], [0.0]
        for index, end in self._onward((first, 1 - entry)):
            stations.append(stations[-1] + self.structure.length(index))
            nodes.append(self.node_of((index, end)))
            if end:
                members.append(PlacedMember(index, stations[-2], 1.0))
            else:
                members.append(PlacedMember(index, stations[-1], -1.0))
        return MemberLine(tuple(members), tuple(nodes), tuple(stations))
