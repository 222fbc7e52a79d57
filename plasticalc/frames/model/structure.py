"""A plane frame, in any consistent units."""

import math
from collections.abc import Container, Iterable, Mapping, Sequence
from typing import NamedTuple

from plasticalc.frames.model.members import Capacity, Member, Support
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
    """A plane frame. Its members and supports refer to nodes by their numbers.

    Attributes:
        held: The nodes, besides the supports, that are held out of the plane. None where the
            model does not say.
        unstated: The nodes added to a `frame`, of which `held` says nothing.
        left_out: The supports and a `frame`'s joints that `held` leaves out while it lists others.
        unheld: The nodes that only the members' own restraints hold, whatever else would.
    """

    nodes: tuple[Node, ...]
    members: tuple[Member, ...]
    supports: Mapping[int, Support]
    held: frozenset[int] | None = None
    unstated: frozenset[int] = frozenset()
    shear_deformation: bool = False
    left_out: frozenset[int] = frozenset()
    unheld: frozenset[int] = frozenset()

    def __hash__(self) -> int:
        """Let analyses of the same structure share their work. No structure is ever changed."""
        return hash((self.nodes, self.members))

    @property
    def has_one_way_parts(self) -> bool:
        """Return whether a bar can go slack or a support lift off, so that loads do not add."""
        lifts = any(support.compression_only for support in self.supports.values())
        return lifts or any(member.tension_only for member in self.members)

    def acting_both_ways(self) -> "Structure":
        """Return the structure with ties that can push and supports that can pull."""
        return self._replace(
            members=tuple(member._replace(tension_only=False) for member in self.members),
            supports={
                k: held._replace(compression_only=False) for k, held in self.supports.items()
            },
        )

    def lifted_off(self, nodes: Iterable[int]) -> "Structure":
        """Return the structure with these supports out of contact."""
        lifted = {k: self.supports[k]._replace(y=False, compression_only=False) for k in nodes}
        return self._replace(supports={**self.supports, **lifted}) if lifted else self

    def shear_flexibility(self, index: int, at: float) -> float:
        """Return 1 / GA at a point, or 0 where shear strain is left out. A web that deepens gains
        in proportion.
        """
        member = self.members[index]
        if not (self.shear_deformation and (stiffness := member.capacity.shear_stiffness)):
            return 0.0
        if (taper := self.taper(index)) and member.capacity.section:
            bottom, top = taper.faces_at(at)
            stiffness *= (top - bottom) / member.capacity.section.box.depth
        return 1 / stiffness

    def chord(self, index: int) -> tuple[float, float]:
        """Return the vector from a member's start to its end."""
        member = self.members[index]
        start, end = self.nodes[member.start], self.nodes[member.end]
        return end.x - start.x, end.y - start.y

    def length(self, member: int) -> float:
        return math.hypot(*self.chord(member))

    def lengths(self) -> list[float]:
        return [self.length(member) for member in range(len(self.members))]

    def rigid_ends(self) -> list[list[MemberEnd]]:
        """Return the member ends that are joined to each node without a release."""
        found: list[list[MemberEnd]] = [[] for _ in self.nodes]
        for index, member in enumerate(self.members):
            for end, node in enumerate(member.nodes):
                if not member.released[end]:
                    found[node].append((index, end))
        return found

    def point(self, member: int, at: float) -> tuple[float, float]:
        """Return the coordinates of a point at a distance along a member."""
        start = self.nodes[self.members[member].start]
        dx, dy = self.chord(member)
        share = at / math.hypot(dx, dy)
        return start.x + share * dx, start.y + share * dy

    def node_at(self, member: int, at: float) -> int | None:
        """Return the node at a distance along a member, if there is one."""
        if at <= 0:
            return self.members[member].start
        if at >= self.length(member) * (1 - ROUND_OFF):
            return self.members[member].end
        return None

    def taper(self, index: int) -> Taper | None:
        """Return how a member's section varies. It is None if it does not, or is still to be
        chosen.
        """
        member = self.members[index]
        if member.is_prismatic or member.capacity.section is None:
            return None
        return taper_of(
            member.capacity.section, member.section_end, member.haunches, self.length(index)
        )

    def haunch_underside(self, column: int) -> float:
        """Return how far up a column can yield: to the underside of any eaves haunch that it
        carries.
        """
        member = self.members[column]
        drops = [0.0]
        for index in member.under_haunches:
            rafter = self.members[index]
            if section := rafter.capacity.section:
                haunch = next(h for h in rafter.haunches if rafter.nodes[h.end] == member.end)
                cos_pitch = abs(self.chord(index)[0]) / self.length(index)
                drops.append((section.box.depth / 2 + haunch.depth(section)) / cos_pitch)
        return self.length(column) - max(drops)

    def plain_length(self, index: int) -> tuple[float, float]:
        """Return the length over which a member has its own section and can yield. A taper has
        none.
        """
        member = self.members[index]
        start = 0.0
        end = self.haunch_underside(index)
        for haunch in member.haunches:
            if haunch.end:
                end = min(end, self.length(index) - haunch.length)
            else:
                start = haunch.length
        return (start, start) if member.section_end else (start, end)

    def never_yielding(self, members: Container[int] | None = None) -> "Structure":
        """Return the structure with these members, or else all of them, elastic under any force."""
        return self.with_capacities(
            member.capacity.never_yielding() if members is None or k in members else member.capacity
            for k, member in enumerate(self.members)
        )

    def capacity_at(self, index: int, at: float) -> Capacity:
        """Return the cross-section at a distance along a member."""
        member, taper = self.members[index], self.taper(index)
        capacity = taper.capacity_at(member.capacity, at) if taper else member.capacity
        if member.under_haunches and at > self.haunch_underside(index) * (1 + NEGLIGIBLE):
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
    """Return the median."""
    return sorted(lengths)[len(lengths) // 2]
