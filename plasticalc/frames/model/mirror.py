"""The mirror image of a set of loads, on a structure that is symmetric from left to right."""

import math

from plasticalc.errors import BadValueError
from plasticalc.frames.model.loads import (
    Action,
    Leaning,
    LineLoad,
    Load,
    NodeLoad,
    Pattern,
    PointLoad,
    Settlement,
    Temperature,
    Train,
)
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.model.topology import is_column
from plasticalc.sections.thin_walled import Height

_ROUNDED = 1e-4  # of the width; typed coordinates are rounded


class Mirror:
    """The twin of each node and member. A structure with none for some is refused."""

    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        xs = [node.x for node in structure.nodes]
        self._width, self._twice_the_middle = max(xs) - min(xs), max(xs) + min(xs)
        self._nodes = list(map(self._twin_node, range(len(xs))))
        self._members = list(map(self._twin_member, range(len(structure.members))))

    def _twin_node(self, number: int) -> int:
        nodes, supports = self._structure.nodes, self._structure.supports
        image = self._twice_the_middle - nodes[number].x, nodes[number].y
        twin = min(range(len(nodes)), key=lambda k: math.dist(nodes[k].xy, image))
        is_there = math.dist(nodes[twin].xy, image) <= _ROUNDED * self._width
        if not is_there or (number in supports) != (twin in supports):
            raise BadValueError(
                f"the frame is not symmetric: node {nodes[number].name} has no twin"
            )
        return twin

    def _twin_member(self, number: int) -> tuple[int, bool]:
        """Return the twin, and whether it starts at the image of this member's start."""
        member = self._structure.members[number]
        start, end = (self._nodes[node] for node in member.nodes)
        for twin, other in enumerate(self._structure.members):
            if set(other.nodes) == {start, end}:
                return twin, other.start == start
        raise BadValueError(f"the frame is not symmetric: member {member.name} has no twin")

    def _along(self, member: int, at: float) -> float:
        twin, is_forward = self._members[member]
        share = at / self._structure.length(member)
        return (share if is_forward else 1 - share) * self._structure.length(twin)

    def _height(self, member: int, height: Height | None) -> Height | None:
        """An upright member's top is on its left, which a mirror turns into its right."""
        dx, _ = chord = self._structure.chord(member)
        if not (height and is_column(chord) and not dx and self._members[member][1]):
            return height
        if isinstance(height, str):
            return "top" if height == "bottom" else "bottom" if height == "top" else height
        return -height

    def _load(self, load: Load) -> Load:
        if isinstance(load, NodeLoad):
            return load._replace(node=self._nodes[load.node], fx=-load.fx, mz=-load.mz)
        twin, is_forward = self._members[load.member]
        height = self._height(load.member, load.height)
        if isinstance(load, PointLoad):
            at = self._along(load.member, load.at)
            return load._replace(member=twin, at=at, fx=-load.fx, mz=-load.mz, height=height)
        start, end = sorted(self._along(load.member, at) for at in (load.start, load.end))
        near, far = (0, 1) if is_forward else (1, 0)
        left = -1.0 if is_forward else 1.0
        return load._replace(
            member=twin,
            start=start,
            end=end,
            wx=(-load.wx[near], -load.wx[far]),
            wy=(load.wy[near], load.wy[far]),
            wn=(left * load.wn[near], left * load.wn[far]),
            height=height,
        )

    def image(self, action: Action) -> Action:
        """Return an action as it is in the mirror."""
        if isinstance(action, NodeLoad | PointLoad | LineLoad):
            return self._load(action)
        if isinstance(action, Pattern):
            place = f"the image of {action.place}"
            return action._replace(loads=tuple(map(self._load, action.loads)), place=place)
        if isinstance(action, Train):
            twins = ((self._members[member], way) for member, way in action.track)
            return action._replace(track=tuple((k, way == same) for (k, same), way in twins))
        if isinstance(action, Settlement):
            return action._replace(node=self._nodes[action.node], dx=-action.dx, rz=-action.rz)
        if isinstance(action, Temperature):
            twin, is_forward = self._members[action.member]
            top, bottom = (action.bottom, action.top) if is_forward else (action.top, action.bottom)
            return action._replace(member=twin, top=top, bottom=bottom)
        if isinstance(action, Leaning):
            return action._replace(node=self._nodes[action.node])
        return action
