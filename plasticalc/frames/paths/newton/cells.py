"""The parts of a chain that deform: its stations, connections and support springs."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from plasticalc.errors import InputError
from plasticalc.frames.model.loads import PointLoad, resolved
from plasticalc.frames.model.members import Capacity
from plasticalc.frames.model.structure import MemberEnd
from plasticalc.frames.statics.equilibrium import AXIAL, YieldPlace, basic_force, row_and_kind
from plasticalc.frames.statics.spans import Spans
from plasticalc.numerics import cubics
from plasticalc.numerics.arrays import Floats, Ints
from plasticalc.numerics.echelon import Echelon
from plasticalc.numerics.tolerances import SLIVER
from plasticalc.wording import listing

_CLOSEST = 1e-3  # of a member; shorter links only cost digits
_CLOSEST_HINT = 0.25  # of a link
_IN_A_TAPER = 3  # times as many links
STRETCH, TURN = 0, 1  # a cell's two deformations; its two forces are N and M
RIGID = 1e6  # times a member's own bending stiffness
_FIRM = 1e3  # times its axial stiffness, for the ground under a support that lifts off
_SLIDING = 1e-8  # of that


class Spacing(NamedTuple):
    links: Floats  # about how many each member has
    hints: Mapping[int, Sequence[float]]  # where hinges are expected
    grading: float = 0.0  # up to 1: how far stations crowd toward those, and toward the ends


class StationRow(NamedTuple):
    """This is a length of a member over which neither its forces nor its strength jump."""

    member: int
    at: Floats
    weights: Floats  # Simpson's, which make the elastic flexibility exact
    segment: Ints  # of the spans, for each station
    t: Floats


def _spaced(marks: list[float], more: Iterable[float], gap: float) -> list[float]:
    found = list(marks)
    for at in more:
        if all(abs(at - mark) > gap for mark in found):
            found.append(at)
    return sorted(found)


def piece_at(spans: Spans, member: int, at: Floats, weights: Floats) -> StationRow:
    """Return a row of stations, with each one's place in the spans."""
    stops = spans.stops[member]
    first = np.searchsorted(stops, at[0], "right") - 1
    inner = np.clip(np.searchsorted(stops, at) - 1, first, len(stops) - 2)
    segment = spans.first[member] + inner
    return StationRow(
        member, at, weights, segment, (at - spans.start[segment]) / spans.size[segment]
    )


def _simpson(
    spans: Spans, member: int, marks: list[float], link: float, grading: float
) -> StationRow:
    at, weights = [marks[0]], [0.0]
    for start, end in pairwise(marks):
        varies = spans.properties.varies[spans.locate(member, (start + end) / 2)[0]]
        share = (end - start) / spans.statics.lengths[member]
        crowding = min(_IN_A_TAPER, share**-0.5) if varies else 1
        panels = max(math.ceil(crowding * (end - start) / link / 2 - SLIVER), 1)
        even = np.linspace(0, 1, panels + 1)[1:-1]
        inner = start + (end - start) * (even - grading * np.sin(2 * np.pi * even) / (2 * np.pi))
        for near, far in pairwise([start, *inner.tolist(), end]):
            sixth = (far - near) / 6
            at += [(near + far) / 2, far]
            weights[-1] += sixth
            weights += [4 * sixth, sixth]
    return piece_at(spans, member, np.array(at), np.array(weights))


def pieces_of(
    spans: Spans, member: int, spacing: Spacing, points: Sequence[PointLoad]
) -> Iterator[StationRow]:
    """Yield a member's rows of stations, with a station under each point load."""
    links = spacing.links[member]
    hints = spacing.hints.get(member, ())
    structure, stops = spans.statics.structure, spans.stops[member]
    length, direction = stops[-1], spans.statics.directions[member]
    jumps = [load.at for load in points if load.mz or resolved(load, *direction)[0]]
    underside = structure.haunch_underside(member)
    jumps.append(min(stops, key=lambda stop: abs(stop - underside)))
    breaks = _spaced([0.0, length], jumps, _CLOSEST * length)
    taper = structure.taper(member)
    corners = [load.at for load in points] + (taper.corners if taper else [])
    marks = _spaced(breaks, corners, _CLOSEST * length)
    marks = _spaced(marks, hints, max(_CLOSEST, _CLOSEST_HINT / links) * length)
    for start, end in pairwise(breaks):
        yield _simpson(
            spans,
            member,
            [at for at in marks if start <= at <= end],
            length / links,
            spacing.grading,
        )


class ChainCell(NamedTuple):
    """A spring uses one of its two deformations, and has a nominal stiffness in the other."""

    member: int
    at: float
    place: YieldPlace
    stiffness: tuple[float, float]
    strength: tuple[float, float] = (math.inf, math.inf)
    length: float = 0.0  # that a station stands for
    capacity: Capacity | None = None  # of a station that bends
    node: int | None = None  # of a support


class Inextensible(NamedTuple):
    """The members that have no `ea` are treated so."""

    ea: float
    sliding: frozenset[int]  # members whose ends slide, as a beam's do


def _locked_members(spans: Spans) -> list[int]:
    """Return the members without `ea` that could not shorten along their chords, and so not bow."""
    statics = spans.statics
    rigid = [
        basic_force(k, AXIAL)
        for k, member in enumerate(statics.structure.members)
        if member.capacity.ea is None and not member.tension_only
    ]
    return [row_and_kind(force)[0] for force in Echelon(statics.equilibrium.values(), rigid).free]


def inextensible(spans: Spans, forces: Floats, second_order: bool) -> Inextensible:
    """Return how members without `ea` are treated. One held at both ends slides, unless it has a
    force.
    """
    statics = spans.statics
    members = statics.structure.members
    sizes = [
        m.capacity.ei / statics.lengths[k] ** 2 for k, m in enumerate(members) if m.capacity.ei
    ]
    typical = float(np.median(sizes)) if sizes else float(forces.max()) or 1.0
    locked = _locked_members(spans) if second_order else []
    if loaded := [members[k].name for k in locked if forces[k]]:
        raise InputError(
            f"add ea to {listing(loaded)} and the members in line or braced with it: on the "
            "deformed frame, their axial forces depend on how they stretch"
        )
    return Inextensible(RIGID * typical, frozenset(locked))


def station_cells(
    spans: Spans, piece: StationRow, rigid: Inextensible, bends: bool
) -> list[ChainCell]:
    """Return a cell for each station of a row."""
    properties, member = spans.properties, spans.statics.structure.members[piece.member]
    ea, ei, squash, mp = (
        cubics.value(values[piece.segment], piece.t)
        for values in (properties.ea, properties.ei, properties.np, properties.mp)
    )
    ea = np.where(np.isfinite(ea), ea, rigid.ea)
    if piece.member in rigid.sliding and (piece.at[0] == 0 or not bends):
        ea[0] *= _SLIDING
    if not bends:
        ei, mp = ea * piece.weights**2, np.full(1, math.inf)
    capacities: Sequence[Capacity | None] = [member.capacity if bends else None] * len(piece.at)
    if not member.is_uniform:
        capacities = list(map(properties.capacity, piece.segment.tolist(), piece.t.tolist()))
    place = YieldPlace.SLACK if member.tension_only else YieldPlace.SECTION
    stiffnesses = zip((ea / piece.weights).tolist(), (ei / piece.weights).tolist(), strict=True)
    strengths = zip(squash.tolist(), mp.tolist(), strict=True)
    rows = zip(piece.at.tolist(), stiffnesses, strengths, piece.weights.tolist(), strict=True)
    return [
        ChainCell(piece.member, at, place, stiffness, strength, length, capacity)
        for (at, stiffness, strength, length), capacity in zip(rows, capacities, strict=True)
    ]


def spring_cell(
    spans: Spans, end: MemberEnd, place: YieldPlace, stiffness: float, mp: float
) -> ChainCell:
    """Return the cell of a connection or a support, which is drawn at one end of a member."""
    member, length = end[0], spans.statics.lengths[end[0]]
    if math.isinf(stiffness):
        stiffness = RIGID * float(spans.properties.ei[spans.end_point(*end)[0], 0]) / length
    return ChainCell(member, end[1] * length, place, (stiffness, stiffness), (math.inf, mp))


def lifting_cell(spans: Spans, end: MemberEnd, stiffness: float, rigid: Inextensible) -> ChainCell:
    """Return the cell of a support that lifts off, which goes slack as a tie does."""
    member, length = end[0], spans.statics.lengths[end[0]]
    if math.isinf(stiffness):
        ea = float(spans.properties.ea[spans.end_point(*end)[0], 0])
        stiffness = min(_FIRM * ea, rigid.ea) / length
    return ChainCell(member, end[1] * length, YieldPlace.SLACK, (stiffness, stiffness))
