"""A member's joints and haunches."""

import math
from itertools import combinations

from plasticalc.errors import BadValueError
from plasticalc.frames.model.capacity import Capacity
from plasticalc.frames.model.members import Connection, Haunch, Member
from plasticalc.inputs.models.capacity_reader import STAND_IN, CapacityReader, require_i_section
from plasticalc.inputs.models.layout import Draft
from plasticalc.inputs.models.load_reader import OVERSHOOT
from plasticalc.inputs.models.restraint_reader import read_restraints
from plasticalc.inputs.schema.members import MemberProperties
from plasticalc.inputs.text.values import Context

_ENDS = ("start", "end")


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
