"""Where each member's flanges are held, with those that an `unbraced_length` stands for."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from plasticalc.frames.elastic.lateral_supports import SAME_LENGTH, MemberLines, is_at_an_angle
from plasticalc.frames.model.members import FlangeRestraints, Restraints
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.model.topology import Chain
from plasticalc.numerics.tolerances import SAME_PLACE

_MOST_SPACINGS = 200  # along a line; restraints that are closer count as continuous


def _stretches(structure: Structure, line: Chain) -> Iterator[range]:
    """Yield the places in a line of each run of members with one spacing and no corner."""
    first = 0
    for place, (leaving, (member, far)) in enumerate(pairwise(line.exits), 1):
        spacings = {structure.members[k].unbraced_length for k in (leaving[0], member)}
        if len(spacings) > 1 or is_at_an_angle(structure, leaving, (member, 1 - far)):
            yield range(first, place)
            first = place
    yield range(first, len(line.placed))


def _runs_straight_on(structure: Structure, line: Chain, place: int) -> bool:
    """Return whether the line passes one of its nodes with no corner, where nothing frees it."""
    if not 0 < place < len(line.placed) or line.nodes[place] in structure.unheld:
        return False
    leaving, (member, far) = line.exits[place - 1 : place + 1]
    return not is_at_an_angle(structure, leaving, (member, 1 - far))


def _spaced(structure: Structure, line: Chain, stretch: range, spacing: float) -> list[float]:
    """Return evenly spaced places along a stretch. It is held where the spacing changes, too."""
    start, end = line.stations[stretch.start], line.stations[stretch.stop]
    count = math.ceil((end - start) / spacing * (1 - SAME_LENGTH))
    places: list[float] = np.linspace(start, end, count + 1)[1:-1].tolist()
    if spacing <= (end - start) * (1 + SAME_LENGTH):
        ends = (stretch.start, stretch.stop)
        places += (line.stations[k] for k in ends if _runs_straight_on(structure, line, k))
    return places


def _by_unbraced_length(structure: Structure, line: Chain) -> Iterator[tuple[int, Restraints]]:
    for stretch in _stretches(structure, line):
        spacing = structure.members[line.members[stretch.start]].unbraced_length
        if spacing is None:
            continue
        extent = line.stations[stretch.stop] - line.stations[stretch.start]
        is_continuous = spacing * _MOST_SPACINGS < extent
        places = [] if is_continuous else _spaced(structure, line, stretch, spacing)
        for placed in line.placed[stretch.start : stretch.stop]:
            length = structure.length(placed.member)
            tolerance = SAME_PLACE * length
            points = (placed.on_member(place) for place in places)
            within = (at for at in points if -tolerance <= at <= length + tolerance)
            held = FlangeRestraints(
                tuple(min(max(at, 0.0), length) for at in within), is_continuous
            )
            yield placed.member, Restraints(held, held)


def restraints_of(lines: MemberLines) -> list[Restraints]:
    """Return where each member's flanges are known to be held."""
    structure = lines.structure
    spaced: dict[int, Restraints] = {}
    for index, member in enumerate(structure.members):
        if member.unbraced_length is not None and index not in spaced:
            spaced.update(_by_unbraced_length(structure, lines.line_of(index)))
    return [
        member.restraints or spaced.get(index, Restraints())
        for index, member in enumerate(structure.members)
    ]
