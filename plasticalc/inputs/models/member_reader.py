"""A member's joints, haunches and restraints, with the purlins and rails of its frame."""

import math
from collections.abc import Iterable, Sequence
from itertools import combinations, product
from typing import NamedTuple

from plasticalc.errors import BadValueError
from plasticalc.frames.model.members import (
    Capacity,
    Connection,
    FlangeRestraints,
    Haunch,
    Member,
    Restraints,
)
from plasticalc.frames.model.stays import OpenStays, Stay, StayPlace
from plasticalc.inputs import limits
from plasticalc.inputs.models.capacity_reader import STAND_IN, CapacityReader, require_i_section
from plasticalc.inputs.models.layout import Draft, MemberPart
from plasticalc.inputs.models.load_reader import OVERSHOOT
from plasticalc.inputs.schema.members import HeldSpec, MemberProperties, PurlinsSpec
from plasticalc.inputs.text.values import Context
from plasticalc.sections.built_up import tapered
from plasticalc.units import System

_ENDS = ("start", "end")


def _points(spacing: float | None, at: Sequence[float], length: float, key: str) -> list[float]:
    if spacing and length / spacing > limits.RESTRAINTS:
        raise BadValueError(f"this spacing makes over {limits.RESTRAINTS:,} restraints", key)
    if len(at) > limits.RESTRAINTS:
        raise BadValueError(
            f"there are more than the limit of {limits.RESTRAINTS:,} restraints", key
        )
    count = math.ceil(length / spacing * (1 - OVERSHOOT)) if spacing else 0
    return [*(k * (spacing or 0.0) for k in range(1, count)), *at]


def _refuse_beyond(places: Iterable[float], length: float, key: str, system: System) -> None:
    if (farthest := max(places, default=0.0)) > length * (1 + OVERSHOOT):
        at, most = (system.text("length", distance) for distance in (farthest, length))
        raise BadValueError(f"a restraint at {at} is beyond the end, which is at {most}", key)


def _held(spec: HeldSpec | None, length: float, system: System) -> FlangeRestraints:
    if spec is None:
        return FlangeRestraints()
    _refuse_beyond(spec.at_, length, "restraints", system)
    points = _points(spec.spacing, spec.at_, length, "restraints")
    return FlangeRestraints(tuple(min(at, length) for at in points), spec.continuous)


def read_restraints(draft: Draft, length: float, system: System) -> Restraints | None:
    """Return a member's restraints, with those that its frame's purlins or rails add."""
    properties, found = draft.properties, draft.restraints
    if spec := properties.restraints:
        top, bottom, both = (
            _held(held_spec, length, system) for held_spec in (spec.top, spec.bottom, spec.both)
        )
        found = found or Restraints()
        found = Restraints(found.top.plus(top).plus(both), found.bottom.plus(bottom).plus(both))
    if found is not None and properties.unbraced_length is not None:
        raise BadValueError("its restraints replace unbraced_length; give one", "unbraced_length")
    if found is not None and properties.cb not in (None, "auto"):
        raise BadValueError("with restraints, cb follows from each segment's moments", "cb")
    return found


class Clad(NamedTuple):
    """This is a member with purlins or rails. It meets their line up to `reach` from each origin,
    in the direction given with that origin.
    """

    member: int
    length: float
    origins: Sequence[tuple[float, float]]
    reach: float
    outside_is_top: bool

    def places(self, distances: Sequence[float]) -> tuple[float, ...]:
        """Return where along the member these distances along the line fall."""
        pairs = product(self.origins, distances)
        places = {start + way * at for (start, way), at in pairs if at <= self.reach}
        tolerance = 2 * OVERSHOOT * self.length
        within = (place for place in places if -tolerance <= place <= self.length + tolerance)
        return tuple(sorted({min(max(place, 0.0), self.length) for place in within}))

    def stay_at(self, at: float) -> StayPlace:
        return StayPlace(self.member, at, -1.0 if self.outside_is_top else 1.0)


class Cladding:
    """This places purlins or rails by their distances along a line that is `length` long."""

    def __init__(self, spec: PurlinsSpec, length: float, key: str, system: System) -> None:
        self._key, self._inner = key, sorted(spec.stays or ())
        _refuse_beyond([*spec.at_, *self._inner], length, key, system)
        # A spacing that divides the slope puts a purlin on the ridge.
        reach = length * (1 + 2 * OVERSHOOT)
        self._outer = sorted({*_points(spec.spacing, spec.at_, reach, key), *self._inner})

    def on(self, clad: Clad) -> Restraints:
        """Return the restraints on one member."""
        outer, inner = (FlangeRestraints(clad.places(line)) for line in (self._outer, self._inner))
        return Restraints(outer, inner) if clad.outside_is_top else Restraints(inner, outer)

    def with_open_stays(self, others: OpenStays, members: Sequence[Clad]) -> OpenStays:
        """Return the places left to `design`, with one more at each of these purlins or rails."""
        stays = list(others.at_cladding)
        for distance in self._outer:
            if places := [clad.stay_at(at) for clad in members for at in clad.places([distance])]:
                stays.append(Stay(self._key, distance, tuple(places)))
        feet = (clad.stay_at(-clad.origins[0][0]) for clad in members if self._key == "rails")
        return OpenStays(tuple(stays), (*others.columns, *feet), (*others.lines, self._key))


def _connections(properties: MemberProperties) -> tuple[Connection, Connection]:
    found: dict[int, Connection] = {}
    for spec in properties.connection:
        if not (spec.mp or spec.k):
            raise BadValueError(
                "a connection needs its strength mp, its stiffness k, or both", "connection"
            )
        for end in (end for end in (0, 1) if spec.at_[end]):
            if end in found:
                raise BadValueError(f"its {_ENDS[end]} has two connections", "connection")
            if properties.released[end]:
                raise BadValueError(
                    f"its {_ENDS[end]} is released, so it cannot have a connection", "connection"
                )
            found[end] = Connection(mp=spec.mp or math.inf, k=spec.k or math.inf)
    return found.get(0, Connection()), found.get(1, Connection())


def _haunches(
    draft: Draft, length: float, capacities: CapacityReader, context: Context
) -> tuple[Haunch, ...]:
    haunches, properties = [], draft.properties
    for spec in properties.haunch:
        cut_from, reach = None, spec.length.on(draft.span or length)
        if spec.section:
            cut_from = capacities.further_section(spec.section, properties, "haunch")
            require_i_section(cut_from)
        haunches += [
            Haunch(end, min(reach, length), spec.depth, spec.side == "top", cut_from)
            for end in (0, 1)
            if spec.at_[end]
        ]
        if reach > length * (1 + OVERSHOOT):
            most = context.system.text("length", length)
            raise BadValueError(f"its haunch is longer than the member, which is {most}", "haunch")
    for one, other in combinations(haunches, 2):
        if one.end == other.end:
            raise BadValueError(f"its {_ENDS[one.end]} has two haunches", "haunch")
        if one.length + other.length > length * (1 + OVERSHOOT):
            raise BadValueError("its two haunches overlap", "haunch")
    return tuple(haunches)


def _doubt_depths(draft: Draft, capacity: Capacity, context: Context) -> None:
    """Warn of a depth typed in metres or feet, which makes a haunch that does nothing."""
    for spec in draft.properties.haunch if capacity.section else ():
        assert capacity.section
        if spec.depth and not 0.05 < spec.depth / capacity.section.box.depth < 5:
            depth = context.system.text("size", spec.depth)
            context.problems.warn(
                spec.source, f"the haunch adds a depth of {depth}; check its unit"
            )


def _restraints_within(held: FlangeRestraints, part: MemberPart) -> FlangeRestraints:
    tolerance, length = OVERSHOOT * part.whole_length, part.end - part.start
    within = (
        at - part.start
        for at in held.points
        if part.start - tolerance <= at <= part.end + tolerance
    )
    return held._replace(points=tuple(min(max(at, 0.0), length) for at in within))


def _part_of(whole: Member, part: MemberPart) -> Member:
    """Return one length of a member, with what the whole has along that length."""
    has_end = part.number == 1, part.is_last
    if whole.tension_only:
        raise BadValueError("no member can end part of the way along a tension-only bar")
    haunches = tuple(haunch for haunch in whole.haunches if has_end[haunch.end])
    if any(haunch.length > (part.end - part.start) * (1 + OVERSHOOT) for haunch in haunches):
        raise BadValueError("another member ends within its haunch, which is not covered")
    member = whole._replace(
        name=f"{whole.name}/{part.number}",
        part_of=whole.name,
        offset=part.start,
        released=(whole.released[0] and has_end[0], whole.released[1] and has_end[1]),
        connections=(
            whole.connections[0] if has_end[0] else Connection(),
            whole.connections[1] if has_end[1] else Connection(),
        ),
        haunches=tuple(h._replace(length=min(h.length, part.end - part.start)) for h in haunches),
    )
    if whole.restraints:
        member = member._replace(
            restraints=Restraints(*(_restraints_within(held, part) for held in whole.restraints))
        )
    if whole.section_end:
        section = whole.capacity.section
        if section is None or whole.capacity != Capacity.of_section(section)._replace(
            surface=whole.capacity.surface
        ):
            raise BadValueError(
                "another member can end on a taper only if its sections alone describe it"
            )
        first, last = (
            tapered(section, whole.section_end, at / part.whole_length)
            for at in (part.start, part.end)
        )
        member = member._replace(capacity=Capacity.of_section(first), section_end=last)
    return member


def read_member(
    index: int, draft: Draft, length: float, capacities: CapacityReader, context: Context
) -> Member:
    """Return one member of the structure. A fault raises `AlreadyReportedError`."""
    properties = draft.properties
    capacity = capacities.capacity(index, draft)
    with context.problems.located(draft.source, f"member {draft.name}"):
        if properties.tension_only and not all(properties.released):
            raise BadValueError("a tension-only bar is pin-ended: leave out release", "release")
        if properties.tension_only and (properties.haunch or properties.section_end):
            raise BadValueError(
                "a tension-only bar cannot have a haunch or a taper", "tension_only"
            )
        if properties.haunch and capacity is not STAND_IN:
            require_i_section(capacity.section)
        _doubt_depths(draft, capacity, context)
        length = draft.part.whole_length if draft.part else length
        member = Member(
            name=draft.name,
            start=draft.start,
            end=draft.end,
            capacity=capacity,
            released=properties.released,
            unbraced_length=properties.unbraced_length,
            cb=None if properties.cb == "auto" else properties.cb or 1.0,
            restraints=read_restraints(draft, length, context.system),
            connections=_connections(properties),
            tension_only=properties.tension_only,
            section_end=capacities.section_end(properties),
            haunches=_haunches(draft, length, capacities, context),
            under_haunches=draft.under_haunches,
            deck_twist=(properties.restraints and properties.restraints.twist) or 0.0,
            bearing=properties.bearing,
        )
        return _part_of(member, draft.part) if draft.part else member
