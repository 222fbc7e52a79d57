"""A member's joints, haunches and restraints, with the purlins and rails of its frame."""

import math
from collections.abc import Iterable, Sequence
from itertools import combinations, product

from plasticalc.errors import BadValueError
from plasticalc.frames.model.members import (
    Capacity,
    Connection,
    FlangeRestraints,
    Haunch,
    Member,
    Restraints,
)
from plasticalc.inputs.models.capacity_reader import STAND_IN, CapacityReader, require_i_section
from plasticalc.inputs.models.layout import Draft
from plasticalc.inputs.models.load_reader import OVERSHOOT
from plasticalc.inputs.schema.members import HeldSpec, MemberProperties, PurlinsSpec
from plasticalc.inputs.text.values import Context
from plasticalc.units import System

_MOST_RESTRAINTS = 1000  # along one member
_ENDS = ("start", "end")


def _points(spacing: float | None, at: Sequence[float], length: float, key: str) -> list[float]:
    if spacing and length / spacing > _MOST_RESTRAINTS:
        raise BadValueError(f"this spacing makes over {_MOST_RESTRAINTS:,} restraints", key)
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


class Cladding:
    """This places purlins or rails by their distances along a line that is `length` long."""

    def __init__(self, spec: PurlinsSpec, length: float, key: str, system: System) -> None:
        _refuse_beyond([*spec.at_, *spec.stays], length, key, system)
        # A spacing that divides the slope puts a purlin on the ridge.
        reach = length * (1 + 2 * OVERSHOOT)
        self._outer = sorted({*_points(spec.spacing, spec.at_, reach, key), *spec.stays})
        self._inner = sorted(spec.stays)

    def on(
        self,
        length: float,
        origins: Sequence[tuple[float, float]],
        reach: float,
        outside_is_top: bool,
    ) -> Restraints:
        """Return the restraints on one member. It meets the line up to `reach` from each origin, in
        the direction given with that origin.
        """

        def held(distances: Sequence[float]) -> FlangeRestraints:
            places = {
                start + way * at for (start, way), at in product(origins, distances) if at <= reach
            }
            hair = 2 * OVERSHOOT * length
            within = (place for place in places if -hair <= place <= length + hair)
            return FlangeRestraints(
                tuple(sorted({min(max(place, 0.0), length) for place in within}))
            )

        outer = held(self._outer)
        inner = held(self._inner)
        return Restraints(outer, inner) if outside_is_top else Restraints(inner, outer)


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
    properties: MemberProperties, length: float, capacities: CapacityReader, context: Context
) -> tuple[Haunch, ...]:
    haunches = []
    for spec in properties.haunch:
        cut_from = None
        if spec.section:
            cut_from = capacities.further_section(spec.section, properties, "haunch")
            require_i_section(cut_from)
        haunches += [
            Haunch(end, min(spec.length, length), spec.depth, spec.side == "top", cut_from)
            for end in (0, 1)
            if spec.at_[end]
        ]
        if spec.length > length * (1 + OVERSHOOT):
            reach = context.system.text("length", length)
            raise BadValueError(f"its haunch is longer than the member, which is {reach}", "haunch")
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
        if not 0.05 < spec.depth / capacity.section.box.depth < 5:
            depth = context.system.text("size", spec.depth)
            context.problems.warn(
                spec.source, f"the haunch adds a depth of {depth}; check its unit"
            )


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
        return Member(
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
            haunches=_haunches(properties, length, capacities, context),
            under_haunches=draft.under_haunches,
        )
