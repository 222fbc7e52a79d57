"""The forces that reach a member off its shear centre: from a pinned post, or from a support.

They matter only at a node that is free to twist.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

import numpy as np

from plasticalc.frames.elastic.lateral_elements import height_as_drawn
from plasticalc.frames.elastic.lateral_supports import MemberLines, is_at_an_angle
from plasticalc.frames.model.loads import Action, NodeLoad, PointLoad, node_under, resolved
from plasticalc.frames.model.structure import MemberEnd, Structure
from plasticalc.frames.model.topology import steepness
from plasticalc.frames.statics.segments import Diagrams, force_on_node
from plasticalc.numerics.arrays import Floats


class Seat(NamedTuple):
    """The member end at a node that something stands on, with the face that it stands on."""

    host: MemberEnd
    face: Literal["top", "bottom"]


def face_toward(structure: Structure, host: int, other: MemberEnd) -> Literal["top", "bottom"]:
    """Return the face of a member, in its own axes, that another member leaves a node from."""
    (x0, y0), (x1, y1) = structure.chord(host), structure.chord(other[0])
    turn = (x0 * y1 - y0 * x1) * (-1 if other[1] else 1)
    return "top" if turn > 0 else "bottom"


def _flattest(structure: Structure, ends: Iterable[MemberEnd]) -> MemberEnd | None:
    return min(ends, key=lambda end: steepness(structure, end[0]), default=None)


def seats_of(lines: MemberLines) -> dict[MemberEnd, Seat]:
    """Return each pinned end that stands on a flatter member, or under one, at a free node."""
    structure, found = lines.structure, {}
    for node, ends in enumerate(lines.ends_at):
        pinned = [end for end in ends if structure.members[end[0]].released[end[1]]]
        host = _flattest(structure, (end for end in ends if end not in pinned))
        if node in lines.held or host is None:
            continue
        for end in pinned:
            is_steeper = steepness(structure, end[0]) > steepness(structure, host[0])
            if is_steeper and is_at_an_angle(structure, host, end):
                found[end] = Seat(host, face_toward(structure, host[0], end))
    return found


def _at_end(structure: Structure, end: MemberEnd, force: Floats) -> tuple[PointLoad, float]:
    """Return a force as a load at a member's end, and its part toward the member's top."""
    member, side = end
    length = structure.length(member)
    load = PointLoad(member, side * length, *force.tolist())
    cos, sin = (size / length for size in structure.chord(member))
    return load, resolved(load, cos, sin)[1]


def _from_posts(
    structure: Structure, seats: Mapping[MemberEnd, Seat], diagrams: Diagrams
) -> Iterator[PointLoad]:
    """Yield the force on each seat that presses on it. One that hangs from it gets no credit."""
    totals: dict[Seat, Floats] = {}
    for end, seat in seats.items():
        totals[seat] = totals.get(seat, np.zeros(2)) + force_on_node(structure, diagrams, end)
    for (host, face), force in totals.items():
        load, upward = _at_end(structure, host, force)
        if (upward < 0) == (face == "top"):
            yield load._replace(height=face)


def _applied_at(structure: Structure, node: int, actions: Iterable[Action]) -> Floats:
    total = np.zeros(2)
    for load in actions:
        if isinstance(load, NodeLoad | PointLoad) and node_under(structure, load) == node:
            total += load.fx, load.fy
    return total


def _from_supports(
    lines: MemberLines, actions: Sequence[Action], diagrams: Diagrams
) -> Iterator[PointLoad]:
    """Yield the reaction of each support that is not held."""
    structure = lines.structure
    for node in sorted(structure.unheld & structure.supports.keys()):
        ends = lines.ends_at[node]
        host = _flattest(structure, ends)
        if host is None:
            continue
        on_node = sum(force_on_node(structure, diagrams, end) for end in ends)
        load, upward = _at_end(structure, host, -on_node - _applied_at(structure, node, actions))
        height = structure.supports[node].height
        if height is None:
            yield load._replace(height="bottom" if upward > 0 else "top")
        elif height:
            yield load._replace(height=height_as_drawn(structure, load.member, height))


def arriving_loads(
    lines: MemberLines,
    seats: Mapping[MemberEnd, Seat],
    actions: Sequence[Action],
    diagrams: Diagrams,
) -> list[PointLoad]:
    """Return those forces as loads at the ends of members, with heights in their own axes."""
    return [
        *_from_posts(lines.structure, seats, diagrams),
        *_from_supports(lines, actions, diagrams),
    ]
