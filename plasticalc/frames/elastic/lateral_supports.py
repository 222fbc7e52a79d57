"""Which nodes of a frame are held out of its plane, and the lines of members between them."""

import math
from itertools import combinations

from plasticalc.frames.model.structure import MemberEnd, Structure
from plasticalc.frames.model.topology import (
    Chain,
    PlacedMember,
    chains,
    ends_at_nodes,
    kink,
    node_at_end,
    whole_members,
)

IN_LINE = math.radians(15.5)  # members that meet at more than this make a joint
GENTLE_KINK = math.radians(45.5)  # up to this, flanges run on through a node that is not held
SAME_LENGTH = 0.01  # a typed length within this share of another is meant to be that length
_GROUND = -1


def is_at_an_angle(structure: Structure, one: MemberEnd, other: MemberEnd) -> bool:
    """Return whether two members make a joint, as against lying nearly in one line."""
    return IN_LINE < kink(structure, one, other) < math.pi - IN_LINE


def _supported(structure: Structure) -> set[int]:
    return {node for node, support in structure.supports.items() if support.x or support.y}


def spanning_members(structure: Structure) -> set[int]:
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
    """Return the joints that the model is silent on.

    At a joint, members that lead to supports meet at an angle.
    """
    if structure.held is not None and not structure.unstated:
        return set()
    spanning = spanning_members(structure)
    joints = set()
    for node, ends in enumerate(ends_at_nodes(structure)):
        pairs = combinations([end for end in ends if end[0] in spanning], 2)
        if any(is_at_an_angle(structure, *pair) for pair in pairs):
            joints.add(node)
    return joints if structure.held is None else joints & structure.unstated


def _held_by_length(structure: Structure) -> set[int]:
    """Return the nodes that an `unbraced_length` says are held.

    One that is no longer than its member holds the member's joints and supports. One that is
    shorter holds a free end too.
    """
    held, ends_at, supported = set(), ends_at_nodes(structure), _supported(structure)
    for whole in whole_members(structure):
        spacing = structure.members[whole.members[0]].unbraced_length
        if spacing is None or spacing > (1 + SAME_LENGTH) * whole.length:
            continue
        for end in ((whole.members[0], 0), (whole.members[-1], 1)):
            node = node_at_end(structure, end)
            is_joint = any(is_at_an_angle(structure, end, other) for other in ends_at[node])
            is_tip_held = len(ends_at[node]) == 1 and spacing < (1 - SAME_LENGTH) * whole.length
            if is_joint or is_tip_held or node in supported:
                held.add(node)
    return held


def held_nodes(structure: Structure) -> frozenset[int]:
    """Return the nodes that are held sideways and against twist."""
    held = _supported(structure)
    held.update(structure.held or (), assumed_joints(structure), _held_by_length(structure))
    return frozenset(held - structure.unheld)


def unsaid_holds(structure: Structure) -> frozenset[int]:
    """Return the nodes that are taken to be held, though nothing in the model says so.

    A support that holds rotation but carries no weight is most often a plane of symmetry.
    """
    supports = structure.supports.items()
    cuts = {node for node, support in supports if support.x and support.rz and not support.y}
    assumed = (assumed_joints(structure) - _supported(structure)) | cuts
    assumed = (assumed - (structure.held or frozenset())) | structure.left_out
    return frozenset(assumed - _held_by_length(structure) - structure.unheld)


class MemberLines:
    """A frame as lines: chains of members with no held node within them.

    Attributes:
        partners: Each member end, with the one that carries on from it.
    """

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.held = held_nodes(structure)
        self.ends_at = ends_at_nodes(structure)
        self.partners: dict[MemberEnd, MemberEnd] = {}
        for node in range(len(structure.nodes)):
            self._pair_ends(node)
        self._lines: dict[int, Chain] = {}
        self._placed: dict[int, PlacedMember] = {}
        for line in chains(structure, self._onward):
            for placed in line.placed:
                self._lines[placed.member], self._placed[placed.member] = line, placed

    def line_of(self, member: int) -> Chain:
        return self._lines[member]

    def placed(self, member: int) -> PlacedMember:
        return self._placed[member]

    def node_of(self, end: MemberEnd) -> int:
        return node_at_end(self.structure, end)

    def is_continuous(self, end: MemberEnd) -> bool:
        """Return whether a member runs on past this end into another, in line and rigidly."""
        other = self.partners.get(end)
        if other is None or kink(self.structure, end, other) > IN_LINE:
            return False
        return not any(self.structure.members[k].released[side] for k, side in (end, other))

    def is_tip(self, node: int) -> bool:
        """Return whether a node is the end of a cantilever, held sideways or not."""
        is_supported = node in _supported(self.structure) and node not in self.structure.unheld
        return len(self.ends_at[node]) == 1 and not is_supported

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

    def _onward(self, leaving: MemberEnd) -> MemberEnd | None:
        return None if self.node_of(leaving) in self.held else self.partners.get(leaving)
