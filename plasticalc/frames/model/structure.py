"""A plane frame, in any consistent units."""

import math
from collections.abc import Container, Iterable, Mapping, Sequence
from typing import NamedTuple

from plasticalc.frames.model.capacity import Capacity
from plasticalc.frames.model.members import Member, Support
from plasticalc.frames.model.taper import Taper, taper_of
from plasticalc.numerics.tolerances import NEGLIGIBLE, ROUND_OFF

MemberEnd = tuple[int, int]  # a member, and 0 for its start or 1 for its end


class Node(NamedTuple):
    name: str
    x: float
    y: float

    @property
    def xy(self) -> tuple[float, float]:
        return self.x, self.y


class Structure(NamedTuple):
    """Members and supports refer to nodes by their numbers.

    `held` are the nodes, besides the supports, that are held out of the plane. It is None where the
    model does not say.
    """

    nodes: tuple[Node, ...]
    members: tuple[Member, ...]
    supports: Mapping[int, Support]
    held: frozenset[int] | None = None

    def chord(self, member: int) -> tuple[float, float]:
        """From the member's start to its end."""
        own = self.members[member]
        start, end = self.nodes[own.start], self.nodes[own.end]
        return end.x - start.x, end.y - start.y

    def is_steep(self, member: int) -> bool:
        """Whether the member is nearer to upright than to level, as a column is."""
        dx, dy = self.chord(member)
        return abs(dy) > abs(dx)

    def length(self, member: int) -> float:
        return math.hypot(*self.chord(member))

    def lengths(self) -> list[float]:
        return [self.length(member) for member in range(len(self.members))]

    def rigid_ends(self) -> list[list[MemberEnd]]:
        """At each node, the member ends that are joined to it without a release."""
        found: list[list[MemberEnd]] = [[] for _ in self.nodes]
        for index, member in enumerate(self.members):
            for end, node in enumerate(member.nodes):
                if not member.released[end]:
                    found[node].append((index, end))
        return found

    def point(self, member: int, at: float) -> tuple[float, float]:
        """The coordinates of a point at a distance along a member."""
        start = self.nodes[self.members[member].start]
        dx, dy = self.chord(member)
        share = at / math.hypot(dx, dy)
        return start.x + share * dx, start.y + share * dy

    def node_at(self, member: int, at: float) -> int | None:
        """The node at a distance along a member, if there is one."""
        if at <= 0:
            return self.members[member].start
        return self.members[member].end if at >= self.length(member) * (1 - ROUND_OFF) else None

    def taper(self, member: int) -> Taper | None:
        """None for a prismatic member, and for one whose section is still to be chosen."""
        own = self.members[member]
        if own.is_prismatic or own.capacity.section is None:
            return None
        return taper_of(own.capacity.section, own.section_end, own.haunches, self.length(member))

    def haunch_underside(self, column: int) -> float:
        """How far up a column can yield: to the underside of any eaves haunch that it carries."""
        member = self.members[column]
        drops = [0.0]
        for index in member.under_haunches:
            rafter = self.members[index]
            if section := rafter.capacity.section:
                haunch = next(h for h in rafter.haunches if rafter.nodes[h.end] == member.end)
                cos_pitch = abs(self.chord(index)[0]) / self.length(index)
                drops.append((section.box.depth / 2 + haunch.depth) / cos_pitch)
        return self.length(column) - max(drops)

    def plain_length(self, member: int) -> tuple[float, float]:
        """From where to where it has its own section and can yield. It is empty in a taper."""
        own = self.members[member]
        start = 0.0
        end = self.haunch_underside(member)
        for haunch in own.haunches:
            if haunch.end:
                end = min(end, self.length(member) - haunch.length)
            else:
                start = haunch.length
        return (start, start) if own.section_end else (start, end)

    def never_yielding(self, members: Container[int] | None = None) -> "Structure":
        """With these members, or else all of them, elastic under any force."""
        return self.with_capacities(
            member.capacity.never_yielding() if members is None or k in members else member.capacity
            for k, member in enumerate(self.members)
        )

    def capacity_at(self, member: int, at: float) -> Capacity:
        """The cross-section at a distance along a member."""
        own, taper = self.members[member], self.taper(member)
        capacity = taper.capacity_at(own.capacity, at) if taper else own.capacity
        if own.under_haunches and at > self.haunch_underside(member) * (1 + NEGLIGIBLE):
            return capacity.never_yielding()
        return capacity

    def volume_ratio(self, member: int) -> float:
        """The member's mass, over what it would be without its haunches or taper."""
        if (taper := self.taper(member)) is None:
            return 1.0
        total = sum((end - start) * sum(ratios) / 2 for start, end, ratios in taper.masses)
        return total / self.length(member)

    def with_capacities(self, capacities: Iterable[Capacity]) -> "Structure":
        pairs = zip(self.members, capacities, strict=True)
        return self._replace(members=tuple(m._replace(capacity=c) for m, c in pairs))


def typical(lengths: Sequence[float]) -> float:
    """The median."""
    return sorted(lengths)[len(lengths) // 2]
