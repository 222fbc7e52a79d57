"""Geometry that is valid but probably not what was meant."""

import math
from collections.abc import Iterable, Iterator

from plasticalc.frames.model.loads import Action, NodeLoad, PointLoad
from plasticalc.frames.model.structure import Structure, typical
from plasticalc.wording import listing

_NEAR = 1e-4  # of a typical member's length
_MOST_OF_A_KIND = 5
_OFF_GRID = 0.37  # of a cell, so that round coordinates do not fall on the cells' edges


class _Grid:
    """This holds nodes by square cell, so that neighbours are found without comparing
    every pair.
    """

    def __init__(self, structure: Structure) -> None:
        lengths = structure.lengths()
        self.cell = sum(lengths) / len(lengths)
        self.reach = _NEAR * typical(lengths)
        self._cells: dict[tuple[int, int], list[int]] = {}
        for index, (_, x, y) in enumerate(structure.nodes):
            for cell in self._touched(x, y, x, y):
                self._cells.setdefault(cell, []).append(index)

    def _touched(self, x0: float, y0: float, x1: float, y1: float) -> list[tuple[int, int]]:
        columns, rows = (
            range(
                math.floor((min(a, b) - self.reach) / self.cell + _OFF_GRID),
                math.floor((max(a, b) + self.reach) / self.cell + _OFF_GRID) + 1,
            )
            for a, b in ((x0, x1), (y0, y1))
        )
        return [(column, row) for column in columns for row in rows]

    def along(self, x: float, y: float, dx: float, dy: float) -> set[int]:
        steps = math.ceil(math.hypot(dx, dy) / (2 * self.cell))
        dx, dy = dx / steps, dy / steps
        return {
            node
            for k in range(steps)
            for cell in self._touched(x + k * dx, y + k * dy, x + (k + 1) * dx, y + (k + 1) * dy)
            for node in self._cells.get(cell, ())
        }


def _near_misses(structure: Structure) -> tuple[list[str], list[str]]:
    grid, nodes = _Grid(structure), structure.nodes
    twins: dict[tuple[int, ...], str] = {}
    riders = []
    for index, member in enumerate(structure.members):
        _, x, y = nodes[member.start]
        dx, dy = structure.chord(index)
        length = math.hypot(dx, dy)
        for node in sorted(grid.along(x, y, dx, dy) - {member.start, member.end}):
            name, px, py = nodes[node]
            along = ((px - x) * dx + (py - y) * dy) / length
            if abs((py - y) * dx - (px - x) * dy) > grid.reach * length:
                continue
            if grid.reach < along < length - grid.reach:
                riders.append(f"node {name} lies on member {member.name} but is not joined to it")
            elif -grid.reach <= along <= length + grid.reach:
                pair = tuple(sorted((node, member.start if along < length / 2 else member.end)))
                names = listing(nodes[k].name for k in pair)
                twins[pair] = f"nodes {names} coincide but are separate nodes"
    return list(twins.values()), riders


def _duplicates(structure: Structure) -> Iterator[str]:
    first: dict[frozenset[int], str] = {}
    for member in structure.members:
        other = first.setdefault(frozenset((member.start, member.end)), member.name)
        if other != member.name:
            yield f"members {other} and {member.name} join the same nodes: a duplicate? Both count"


def _loose_parts(structure: Structure) -> Iterator[str]:
    leader = list(range(len(structure.nodes)))

    def find(node: int) -> int:
        while leader[node] != node:
            leader[node] = leader[leader[node]]
            node = leader[node]
        return node

    for member in structure.members:
        leader[find(member.end)] = find(member.start)
    parts: dict[int, list[str]] = {}
    for index, node in enumerate(structure.nodes):
        parts.setdefault(find(index), []).append(node.name)
    for names in sorted(parts.values(), key=len, reverse=True)[1:]:
        if len(names) == 1:
            yield f"node {names[0]} is unconnected: no member uses it"
        else:
            yield f"nodes {listing(names)} form a part unconnected to the rest"


def _few(warnings: Iterable[str]) -> list[str]:
    found = list(dict.fromkeys(warnings))
    if len(found) > _MOST_OF_A_KIND:
        found[_MOST_OF_A_KIND - 1 :] = [
            f"{found[_MOST_OF_A_KIND - 1]} (and {len(found) - _MOST_OF_A_KIND} more like it)"
        ]
    return found


def geometry_warnings(structure: Structure) -> list[str]:
    """Return warnings of nodes that nearly meet, members drawn twice, and parts that
    touch nothing.
    """
    kinds = *_near_misses(structure), _duplicates(structure), _loose_parts(structure)
    return [warning for kind in kinds for warning in _few(kind)]


def _into_support(structure: Structure, load: NodeLoad | PointLoad) -> Iterator[str]:
    node = load.node if isinstance(load, NodeLoad) else structure.node_at(load.member, load.at)
    if node is None or node not in structure.supports:
        return
    support = structure.supports[node]
    parts = (*support.along_axes(load.fx, load.fy), load.mz)
    is_rigid = [math.isinf(k) for k in (support.kx, support.ky, min(support.krz, support.mp))]
    taken = [support.holds[axis] and is_rigid[axis] for axis, part in enumerate(parts) if part]
    if any(taken):
        yield (
            f"{'a' if all(taken) else 'part of a'} load at node {structure.nodes[node].name} "
            "goes straight into its support"
        )


def load_warnings(structure: Structure, actions: Iterable[Action]) -> list[str]:
    """Return warnings of loads that no member carries."""
    loads = (action for action in actions if isinstance(action, NodeLoad | PointLoad))
    return _few(warning for load in loads for warning in _into_support(structure, load))


def skew_warnings(structure: Structure) -> Iterator[str]:
    """Yield a warning of members that would bend out of the frame's plane."""
    skewed = [
        member.name
        for member in structure.members
        if (section := member.capacity.section) and not all(member.released) and section.skewed
    ]
    if skewed:
        yield (
            f"the section of {listing(skewed)} has skewed principal axes: its Mp holds only if "
            "it is restrained to bend in the plane of the frame"
        )
