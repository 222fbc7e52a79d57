"""Where a frame's stays may go, when they are left to `design`."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from plasticalc.frames.model.structure import Structure

_BESIDE = 100.0  # mm; a rail this near to a haunch's underside serves as its stay
_ROUNDED = 10.0  # mm, down from the underside


class StayPlace(NamedTuple):
    """`inner` is the sign of the moment that compresses the inner flange there."""

    member: int
    at: float
    inner: float


class Stay(NamedTuple):
    """This is one entry under `stays`, which holds every member on its line at that distance."""

    line: str  # purlins or rails
    distance: float
    places: tuple[StayPlace, ...]


class OpenStays(NamedTuple):
    """These are where stays may go. `columns` have rails, and may have a stay under a haunch."""

    at_cladding: tuple[Stay, ...] = ()
    columns: tuple[StayPlace, ...] = ()  # `at` is the height of the foot of each
    lines: tuple[str, ...] = ()

    def moved(self, parts_of: Callable[[int], Sequence[tuple[int, float, float]]]) -> "OpenStays":
        """Return the same places, once the members have been cut into parts."""

        def on_part(place: StayPlace) -> StayPlace:
            member, start, _ = next(part for part in parts_of(place.member) if place.at <= part[2])
            return StayPlace(member, place.at - start, place.inner)

        stays = (
            stay._replace(places=tuple(map(on_part, stay.places))) for stay in self.at_cladding
        )
        columns = (
            StayPlace(member, foot + start, inner)
            for column, foot, inner in self.columns
            for member, start, _ in parts_of(column)
        )
        return OpenStays(tuple(stays), tuple(columns), self.lines)

    def every(self, structure: Structure) -> list[Stay]:
        """Return all the stays that this design could have."""
        under: dict[float, list[StayPlace]] = {}
        for column, foot, _ in self.columns:
            if structure.members[column].under_haunches:
                height = (foot + structure.haunch_underside(column)) // _ROUNDED * _ROUNDED
                under[height] = []
        rails = [stay.distance for stay in self.at_cladding if stay.line == "rails"]
        for height, places in under.items():
            for column, foot, inner in self.columns:
                if 0 <= height - foot <= structure.length(column):
                    places.append(StayPlace(column, height - foot, inner))
        added = (
            Stay("rails", height, tuple(places))
            for height, places in under.items()
            if places and all(abs(height - rail) > _BESIDE for rail in rails)
        )
        return [*self.at_cladding, *added]


def with_stays(structure: Structure, stays: Iterable[Stay]) -> Structure:
    """Return a structure with both flanges held at these stays."""
    places = (place for stay in stays for place in stay.places)
    members = list(structure.members)
    for member, at, _ in places:
        members[member] = members[member].held_at(at)
    return structure._replace(members=tuple(members))
