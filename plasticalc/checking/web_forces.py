"""The concentrated forces on a structure's webs: wherever the shear in a member steps.

A step comes from a point load, a support, another member that ends there, or a short line load.
"""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import combinations, product
from typing import NamedTuple

from plasticalc.checking.analysis.design_state import DesignState
from plasticalc.checking.lateral.out_of_plane import LateralAnalysis
from plasticalc.frames.elastic.lateral_elements import height_as_drawn
from plasticalc.frames.elastic.lateral_seats import face_toward
from plasticalc.frames.elastic.lateral_supports import is_at_an_angle
from plasticalc.frames.model.loads import LineLoad, NodeLoad, PointLoad, node_under
from plasticalc.frames.model.members import STIFFENED, Bearing
from plasticalc.frames.model.structure import MemberEnd
from plasticalc.frames.model.topology import Chain, is_column, steepness
from plasticalc.frames.statics.segments import force_on_node
from plasticalc.numerics.tolerances import NEGLIGIBLE, SAME_PLACE
from plasticalc.sections.thin_walled import Height

# A load that is longer than so many depths fails the web in shear before it does in bearing.
_SHORT = 4.0


class Push(NamedTuple):
    """What bears at one place, in global axes.

    Attributes:
        face: The flange that it is on, in the loaded member's own axes, if that is known.
    """

    fx: float
    fy: float
    bearing: Bearing
    is_reaction: bool = False
    face: Height | None = None


class LoadedWeb(NamedTuple):
    """A force across a member.

    Attributes:
        upward: The force toward the section's top.
        is_through: Whether an opposite force bears on the other flange.
        spread: The length of a line load, or that between the outer loads of a close group.
    """

    member: int
    at: float
    upward: float
    push: Push
    is_through: bool = False
    node: int | None = None
    spread: float = 0.0

    @property
    def pulls(self) -> bool:
        """Return whether it is known to pull its flange away from the web."""
        face = self.push.face
        if not face:
            return False
        is_on_top = face == "top" if isinstance(face, str) else face > 0
        return (self.upward > 0) == is_on_top


def _together(pushes: Sequence[Push]) -> Push:
    stated = [push.bearing for push in pushes if push.bearing is not None]
    bearing = STIFFENED if STIFFENED in stated else min(stated, default=None)
    faces = {push.face for push in pushes}
    fx, fy = sum(push.fx for push in pushes), sum(push.fy for push in pushes)
    return Push(fx, fy, bearing, face=faces.pop() if len(faces) == 1 else None)


class WebForces:
    """The concentrated forces of one case, at its design loads."""

    def __init__(self, lateral: LateralAnalysis, state: DesignState) -> None:
        self._lateral, self._structure, self._lines = lateral, lateral.structure, lateral.lines
        self._diagrams, self._reactions = state.stages[-1], state.reactions

    def _upward(self, member: int, push: Push) -> float:
        cos, sin = self._lateral.frame.direction(member)
        return push.fy * cos - push.fx * sin

    def _depth(self, member: int) -> float:
        section = self._structure.members[member].capacity.section
        return section.box.depth if section else 0.0

    def _of_a_load(self, load: NodeLoad | PointLoad) -> Push:
        face = None
        if isinstance(load, PointLoad) and load.height:
            face = height_as_drawn(self._structure, load.member, load.height)
        return Push(load.fx, load.fy, load.bearing, face=face)

    def _is_connection(self, node: int) -> bool:
        """Return whether forces enter at a joint, a built-in end or a column's end."""
        ends, support = self._lines.ends_at[node], self._structure.supports.get(node)
        if len(ends) != 1:
            return any(is_at_an_angle(self._structure, *pair) for pair in combinations(ends, 2))
        return is_column(self._structure.chord(ends[0][0])) or bool(support and support.rz)

    def _hosts(self, node: int) -> list[MemberEnd]:
        """Return the ends of the member that the others bear on at a node, if there is one.

        It is the steepest that runs through, or else a flatter one that all the others are pinned
        to. A column that runs through takes its beams' forces by their connections.
        """
        structure, ends = self._structure, self._lines.ends_at[node]
        through = [end for end in ends if self._lines.is_continuous(end)]
        if through:
            host = max(through, key=lambda end: steepness(structure, end[0]))
            hosts = [host, self._lines.partners[host]]
        else:
            hosts = [end for end in ends if not structure.members[end[0]].released[end[1]]]
            hosts = hosts if len(hosts) == 1 else []
        others = [end for end in ends if end not in hosts]
        slope = max((steepness(structure, end[0]) for end in hosts), default=1.0)
        return hosts if any(steepness(structure, end[0]) > slope for end in others) else []

    def _from_members(self, node: int, hosts: Sequence[MemberEnd]) -> list[Push]:
        """Return the force on each face from the members that end there."""
        by_face: dict[Height, list[Push]] = {}
        for end in self._lines.ends_at[node]:
            if end not in hosts:
                fx, fy = force_on_node(self._structure, self._diagrams, end).tolist()
                face = face_toward(self._structure, hosts[0][0], end)
                bearing = self._structure.members[end[0]].bearing
                by_face.setdefault(face, []).append(Push(fx, fy, bearing, face=face))
        return list(map(_together, by_face.values()))

    def _at_node(self, node: int, loads: Sequence[Push]) -> Iterator[LoadedWeb]:
        pushes = [_together(loads)] if loads else []
        if support := self._structure.supports.get(node):
            fx, fy, _ = self._reactions[node].tolist()
            pushes.append(Push(fx, fy, support.bearing, is_reaction=True))
        ends = self._lines.ends_at[node]
        if hosts := self._hosts(node):
            ends, pushes = hosts, [*pushes, *self._from_members(node, hosts)]
        if any(push.bearing == STIFFENED for push in pushes):
            return
        is_connection = not hosts and self._is_connection(node)
        for push, end in product(pushes, ends):
            if not (is_connection and push.bearing is None):
                yield self._on_an_end(end, push, pushes, is_alone=len(ends) == 1)

    def _on_an_end(
        self, end: MemberEnd, push: Push, pushes: Sequence[Push], is_alone: bool
    ) -> LoadedWeb:
        member, side = end
        upward = self._upward(member, push)
        if push.is_reaction and not is_alone and not self._lines.is_continuous(end):
            upward = self._diagrams.at(*self._diagrams.cuts.end_point(member, side)).v
        is_through = any(self._upward(member, other) * upward < 0 for other in pushes)
        at = side * self._structure.length(member)
        return LoadedWeb(member, at, upward, push, is_through, self._lines.node_of(end))

    def _seated_ends(self) -> Iterator[LoadedWeb]:
        """Yield the shear at each end of a beam that has its own bearing on a steeper member."""
        structure = self._structure
        for index, member in enumerate(structure.members):
            if member.bearing in (None, STIFFENED):
                continue
            for side, node in enumerate(member.nodes):
                others = (steepness(structure, k) for k, _ in self._lines.ends_at[node])
                if max(others) > steepness(structure, index) and not self._hosts(node):
                    fx, fy = (-force_on_node(structure, self._diagrams, (index, side))).tolist()
                    push = Push(fx, fy, member.bearing, is_reaction=True)
                    yield self._on_an_end((index, side), push, [push], is_alone=True)

    def _of_point_loads(self) -> Iterator[LoadedWeb]:
        structure = self._structure
        in_spans: dict[tuple[int, int], list[PointLoad]] = {}
        at_nodes: dict[int, list[Push]] = {}
        for load in self._lateral.actions:
            if not isinstance(load, NodeLoad | PointLoad):
                continue
            if (node := node_under(structure, load)) is not None:
                at_nodes.setdefault(node, []).append(self._of_a_load(load))
            elif isinstance(load, PointLoad):
                place = round(load.at / (SAME_PLACE * structure.length(load.member)))
                in_spans.setdefault((load.member, place), []).append(load)
        for (member, _), loads in in_spans.items():
            push = _together(list(map(self._of_a_load, loads)))
            if push.bearing != STIFFENED:
                yield LoadedWeb(member, loads[0].at, self._upward(member, push), push)
        for node, ends in enumerate(self._lines.ends_at):
            if node in at_nodes or node in structure.supports or len(ends) > 1:
                yield from self._at_node(node, at_nodes.get(node, ()))

    def _of_line_loads(self) -> Iterator[LoadedWeb]:
        """Yield each short line load, over the most heavily loaded depth of its length."""
        for load in self._lateral.actions:
            if not isinstance(load, LineLoad) or load.bearing == STIFFENED:
                continue
            depth, length = self._depth(load.member), load.end - load.start
            if length > _SHORT * depth:
                continue
            cos, sin = self._lateral.frame.direction(load.member)
            spread = min(length, depth)
            middles = load.start + spread / 2, load.end - spread / 2
            at = max(middles, key=lambda place: abs(load.local(place, cos, sin)[1]))
            upward = load.local(at, cos, sin)[1] * spread
            push = Push(-upward * sin, upward * cos, None)
            yield LoadedWeb(load.member, at, upward, push, spread=spread)

    def _close_groups(self, sites: Sequence[LoadedWeb]) -> Iterator[LoadedWeb]:
        """Yield the total of each run of loads that lies within a depth, across nodes too."""
        loads = [site for site in sites if not site.push.is_reaction]
        if len(loads) < 2:
            return
        for chain in self._lateral.layout.webs:
            placed = {each.member: each for each in chain.placed}
            # A load at a node is on the member each side of it, but counts once.
            places = {
                (site.node, site.push) if site.node is not None else id(site): (
                    placed[site.member].on_line(site.at),
                    site,
                )
                for site in loads
                if site.member in placed
            }
            in_order = sorted(places.values(), key=lambda pair: pair[0])
            for first, (start, site) in enumerate(in_order):
                reach = start + self._depth(site.member)
                beyond = bisect_right(in_order, reach, key=lambda pair: pair[0])
                for stop in range(first + 2, beyond + 1):
                    yield self._group(chain, in_order[first:stop])

    def _group(self, chain: Chain, loads: Sequence[tuple[float, LoadedWeb]]) -> LoadedWeb:
        (start, first), (end, last) = loads[0], loads[-1]
        start, end = start - first.spread / 2, end + last.spread / 2
        middle = (start + end) / 2
        placed = chain.placed[min(bisect_right(chain.stations, middle), len(chain.placed)) - 1]
        total = _together([site.push for _, site in loads])
        upward = self._upward(placed.member, total)
        at = min(max(placed.on_member(middle), 0.0), self._structure.length(placed.member))
        return LoadedWeb(placed.member, at, upward, total, spread=end - start)

    def every(self) -> Iterator[LoadedWeb]:
        """Yield each force that is more than round-off."""
        sites = [*self._of_point_loads(), *self._seated_ends(), *self._of_line_loads()]
        for site in (*sites, *self._close_groups(sites)):
            squash = self._structure.members[site.member].capacity.np
            if math.isfinite(squash) and abs(site.upward) > NEGLIGIBLE * squash:
                yield site
