"""What the analysis needs of each member: its sections, its restraints and its raised loads."""

import math
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from plasticalc.frames.lateral.lines import SAME_LENGTH, Line, Lines
from plasticalc.frames.model.loads import Action, LineLoad, PointLoad
from plasticalc.frames.model.members import Held, Restraints
from plasticalc.frames.model.structure import Structure
from plasticalc.numerics.cubics import Floats
from plasticalc.numerics.tolerances import STILL
from plasticalc.sections.thin_walled import Height, ThinWalled

_UPRIGHT = 0.01  # a member whose slope has a smaller cosine has no upper side
_MOST_SPACINGS = 200  # along a line; restraints that are closer count as continuous
_ECW = ThinWalled._fields.index("ecw")


class Sections(NamedTuple):
    """The sections along a member, which vary linearly from one of the `stations` to the next."""

    stations: Sequence[float]
    constants: Sequence[ThinWalled]
    kinks: Sequence[float] = ()  # where a haunch ends

    def at(self, places: Floats) -> Floats:
        """Return a row for each field of `ThinWalled`."""
        table = np.array(self.constants).T
        if len(self.stations) == 1:
            return np.repeat(table, len(places), axis=1)
        table[_ECW] **= 0.5  # it goes with the square of the depth
        rows = np.array([np.interp(places, self.stations, row) for row in table])
        rows[_ECW] **= 2
        return rows

    def one_at(self, place: float) -> ThinWalled:
        return ThinWalled(*self.at(np.array([place]))[:, 0].tolist())


def _spaced_restraints(structure: Structure, line: Line) -> dict[int, Restraints]:
    """Return the restraints that `unbraced_length` stands for: evenly spaced, on both flanges."""
    found = {}
    for spacing, group in groupby(
        line.members, key=lambda placed: structure.members[placed.member].unbraced_length
    ):
        if spacing is None:
            continue
        members = list(group)
        start = line.stations[line.members.index(members[0])]
        end = line.stations[line.members.index(members[-1]) + 1]
        is_continuous = spacing * _MOST_SPACINGS < end - start
        count = 1 if is_continuous else math.ceil((end - start) / spacing * (1 - SAME_LENGTH))
        places = np.linspace(start, end, count + 1)[1:-1].tolist()
        for placed in members:
            length = structure.length(placed.member)
            points = (placed.on_member(place) for place in places)
            within = (at for at in points if -STILL * length <= at <= (1 + STILL) * length)
            held = Held(tuple(min(max(at, 0.0), length) for at in within), is_continuous)
            found[placed.member] = Restraints(held, held)
    return found


def restraints_of(lines: Lines) -> list[Restraints]:
    """Return where each member's flanges are known to be held."""
    structure = lines.structure
    spaced: dict[int, Restraints] = {}
    for index, member in enumerate(structure.members):
        if member.unbraced_length is not None and index not in spaced:
            spaced |= _spaced_restraints(structure, lines.line_of(index))
    return [
        member.restraints or spaced.get(index, Restraints())
        for index, member in enumerate(structure.members)
    ]


def _as_drawn(structure: Structure, member: int, height: Height) -> Height:
    """Return a height toward the section's top, which is underneath if it is drawn leftward."""
    if structure.chord(member)[0] >= -_UPRIGHT * structure.length(member):
        return height
    if isinstance(height, str):
        return "bottom" if height == "top" else "top"
    return -height


def raised_loads(
    structure: Structure, actions: Iterable[Action]
) -> dict[int, list[PointLoad | LineLoad]]:
    """Return each member's loads that are off its shear centre, with heights in its own axes."""
    found: dict[int, list[PointLoad | LineLoad]] = {}
    for load in actions:
        if isinstance(load, PointLoad | LineLoad) and load.height:
            height = _as_drawn(structure, load.member, load.height)
            found.setdefault(load.member, []).append(load._replace(height=height))
    return found
