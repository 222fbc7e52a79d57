"""The positions in which to try a train, for a check whose worst no influence line gives."""

import math

from plasticalc.frames.model.loads import Train, TrainPosition, both_ways, track_stations
from plasticalc.frames.model.structure import Structure

_FEWEST_STEPS = 10  # along a member
_FINER = (1, 4, 16, 64)  # the parts of a step by which the worst position is then shifted


def _step(length: float) -> float:
    """Return a power of two, so that members of different lengths share their positions."""
    return math.ldexp(1.0, math.floor(math.log2(length / _FEWEST_STEPS)))


def _legs_at(structure: Structure, train: Train, member: int) -> list[int]:
    """Return the leg of the track that is this member, or else those that meet it."""
    crossed = [k for k, _ in train.track]
    if member in crossed:
        return [crossed.index(member)]
    ends = set(structure.members[member].nodes)
    return [leg for leg, k in enumerate(crossed) if ends & set(structure.members[k].nodes)]


def stepped_along(structure: Structure, train: Train, member: int) -> list[TrainPosition]:
    """Return the positions that step each axle along a member."""
    stations, leads = track_stations(structure, train), []
    for leg in _legs_at(structure, train, member):
        start, end = stations[leg], stations[leg + 1]
        step = _step(end - start)
        for _, offset in both_ways(structure, train):
            first, last = math.ceil((start + offset) / step), math.floor((end + offset) / step)
            leads += [k * step for k in range(first, last + 1)]
    return [TrainPosition(lead, lead) for lead in leads]


def shifted_from(worst: TrainPosition, length: float, least: float) -> list[TrainPosition]:
    """Return the positions beside the `worst` so far for a member of this length.

    Each shift is more than the share `least` of that length.
    """
    leads = []
    for shift in (_step(length) / parts for parts in _FINER):
        if shift / length > least:
            nearest = round(worst.lead / shift)
            leads += [(nearest - 1) * shift, (nearest + 1) * shift]
    return [TrainPosition(lead, lead) for lead in leads]
