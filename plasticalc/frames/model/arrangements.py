"""One way in which the loads that vary can stand on a structure."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

from plasticalc.frames.model.loads import Action, LineLoad, Load, Pattern, PointLoad, Train
from plasticalc.frames.model.structure import Structure


class Position(NamedTuple):
    """How far along its track a train's first axle is.

    `within` is a position nearby at which no axle is on a node. It says which member each is on.
    """

    lead: float
    within: float


class Arrangement(NamedTuple):
    """A share for each pattern and a position for each train, in the order of the actions."""

    shares: tuple[float, ...]
    positions: tuple[Position, ...]


def patterns_of(actions: Iterable[Action]) -> list[Pattern]:
    """The loads that come and go, or reverse."""
    return [action for action in actions if isinstance(action, Pattern)]


def trains_of(actions: Iterable[Action]) -> list[Train]:
    """The loads that move."""
    return [action for action in actions if isinstance(action, Train)]


def steady(actions: Iterable[Action]) -> list[Action]:
    """Those that are the same in every arrangement."""
    return [action for action in actions if not isinstance(action, Pattern | Train)]


def varies(actions: Iterable[Action]) -> bool:
    """Whether there is more than one arrangement."""
    return any(isinstance(action, Pattern | Train) for action in actions)


def all_present(actions: Sequence[Action]) -> list[Action]:
    """With every pattern as it was given, and no train."""
    patterns = patterns_of(actions)
    return [*steady(actions), *(load for own in patterns for load in pattern_loads(own, 1.0))]


def member_loads(structure: Structure, actions: Sequence[Action]) -> list[PointLoad | LineLoad]:
    """All that may act along a member, with an axle at the middle of each that a train crosses."""
    loads = [load for load in all_present(actions) if isinstance(load, PointLoad | LineLoad)]
    crossed = (member for train in trains_of(actions) for member, _ in train.track)
    return loads + [PointLoad(k, structure.length(k) / 2, fy=-1.0) for k in crossed]


def pattern_loads(pattern: Pattern, share: float) -> list[Load]:
    """None, if it is absent."""
    loads = pattern.loads if share else ()
    return [load.times(share)._replace(constant=pattern.constant) for load in loads]


def track_stations(structure: Structure, train: Train) -> list[float]:
    """The distance along the track of each of its nodes."""
    return list(accumulate((structure.length(member) for member, _ in train.track), initial=0.0))


def both_ways(structure: Structure, train: Train) -> list[tuple[float, float]]:
    """Each axle's force and offset, followed by the same train turned round.

    The gap between the two is longer than the track, so one crossing holds every arrangement.
    """
    axles = list(zip(train.forces, train.offsets, strict=True))
    turned = [(force, train.offsets[-1] - offset) for force, offset in reversed(axles)]
    if turned == axles:
        return axles
    behind = train.offsets[-1] + 1.25 * track_stations(structure, train)[-1]
    return axles + [(force, behind + offset) for force, offset in turned]


def axle_loads(
    structure: Structure, train: Train, position: Position, inside: float = 0.0
) -> list[PointLoad]:
    """Of the axles that are on the track. Each stays this share of a member `inside` its ends."""
    stations, loads = track_stations(structure, train), []
    for force, offset in both_ways(structure, train):
        leg = bisect_right(stations, position.within - offset) - 1
        if force and 0 <= leg < len(train.track):
            member, is_forward = train.track[leg]
            length = structure.length(member)
            along = position.lead - offset - stations[leg]
            along = min(max(along, inside * length), (1 - inside) * length)
            at = along if is_forward else length - along
            axle = PointLoad(member, at, fy=force, constant=train.constant, height=train.height)
            loads.append(axle._replace(bearing=train.bearing))
    return loads


def arranged(
    structure: Structure, actions: Sequence[Action], arrangement: Arrangement, inside: float = 0.0
) -> list[Action]:
    """The actions in one arrangement, ready for any analysis."""
    found = steady(actions)
    for pattern, share in zip(patterns_of(actions), arrangement.shares, strict=True):
        found += pattern_loads(pattern, share)
    for train, position in zip(trains_of(actions), arrangement.positions, strict=True):
        found += axle_loads(structure, train, position, inside)
    return found
