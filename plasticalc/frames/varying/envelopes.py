"""The greatest and least elastic forces, reactions and movements, over every arrangement."""

import copy
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from plasticalc.frames.elastic.deflection import Deflection
from plasticalc.frames.elastic.response import Elastic
from plasticalc.frames.model.loads import Action, Arrangement, all_present
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.statics.equilibrium import Statics
from plasticalc.frames.statics.spans import Effect, Field, Spans
from plasticalc.frames.varying.domain import Domain, Harm
from plasticalc.frames.varying.peaks import find_peaks
from plasticalc.frames.varying.probes import Probes, Reader, at_sections, of_readings
from plasticalc.numerics.cubics import Floats, Ints

_DRAWN = np.linspace(0, 1, 41)
STATIONS = 16  # steps along a member. Under a train, each is a piece of the influence line
SHARES = np.linspace(0, 1, STATIONS + 1)
Gauges = Callable[[Field, Floats, Sequence[Deflection]], Floats]  # given the nodes' movements too


class Extremes(NamedTuple):
    """For each member: the greatest value, and the arrangement that causes it."""

    values: Floats
    arrangements: list[Arrangement]


class Band(NamedTuple):
    """An envelope for drawing: by segment and station, the least and the greatest value."""

    member: Ints
    at: Floats
    low: Floats
    high: Floats


def peaks_by_member(
    domain: Domain,
    factor: float,
    n: Floats | float = 0.0,
    v: Floats | float = 0.0,
    m: Floats | float = 0.0,
) -> Probes:
    """Where a weighted sum of the forces is greatest. A weight may be one for each member."""
    spans = domain.spans
    weights = [np.full(spans.statics.count, weight)[spans.member] for weight in (n, v, m)]

    def probes(rows: Ints, t: Floats) -> Probes:
        return at_sections(spans, rows, t, *(weight[rows] for weight in weights))

    peaks = find_peaks(
        lambda rows, t: domain.harm(probes(rows, t), factor).total(factor),
        domain.curved,
        lambda tops: spans.greatest(tops)[spans.member],
    )
    member = spans.member[peaks.row]
    order = np.lexsort((-peaks.height, member))
    best = order[np.searchsorted(member[order], np.arange(spans.statics.count))]
    return probes(peaks.row[best], peaks.t[best])


def greatest_by_member(domain: Domain, factor: float, **weights: float) -> Extremes:
    """At those places."""
    worst = domain.harm(peaks_by_member(domain, factor, **weights), factor)
    values = worst.total(factor)
    return Extremes(values, [worst.arrangement(k) for k in range(len(values))])


def band(domains: Sequence[Domain], factor: float, force: str, shift: Field | None = None) -> Band:
    """Of the force `n`, `v` or `m` over all the domains, with any residual field added."""
    spans = domains[0].spans
    rows = np.repeat(np.arange(len(spans.member)), len(_DRAWN))
    t = np.tile(_DRAWN, len(spans.member))
    sides = []
    for sign in (-1.0, 1.0):
        probes = at_sections(spans, rows, t, **{force: sign})
        greatest = np.max([domain.harm(probes, factor).total(factor) for domain in domains], axis=0)
        locked = probes.read(shift.basic.ravel()) if shift else 0.0
        sides.append((sign * (greatest + locked)).reshape(-1, len(_DRAWN)))
    return Band(spans.member, spans.start[:, None] + np.outer(spans.size, _DRAWN), *sides)


def gauged_domain(structure: Structure, actions: Sequence[Action], gauges: Gauges) -> Domain:
    """Its readings are the basic forces, followed by those of the gauges."""

    def analyser(spans: Spans) -> Reader:
        elastic, statics = Elastic(spans), spans.statics

        def read(effect: Effect) -> Floats:
            alone = copy.copy(spans)
            alone.effects = [effect]
            basic, local = elastic.respond(effect)
            field = Field(alone, basic, [1.0])
            moves = statics.to_global(local)
            shapes = [Deflection(elastic, field, moves, k) for k in range(statics.count)]
            return np.concatenate([basic.ravel(), gauges(field, moves, shapes)])

        return read

    return Domain(Spans(Statics(structure), all_present(actions)), actions, analyser, STATIONS)


def gauge_harms(domain: Domain, factor: float) -> tuple[Harm, Harm]:
    """For each gauge's least reading, with its sign turned, and for its greatest."""
    columns = np.arange(domain.spans.statics.carried.size, domain.reading_count)
    low, high = (domain.harm(of_readings(columns, sign), factor) for sign in (-1.0, 1.0))
    return low, high


class Ranges(NamedTuple):
    """Each has a leading axis for the least and the greatest."""

    reactions: Floats
    displacements: Floats
    deflections: Floats  # of each member from its chord


def _summit(heights: Floats) -> float:
    """Of the quartic through the highest of some evenly spaced values and its neighbours."""
    best = int(heights.argmax())
    if not 0 < best < len(heights) - 1:
        return float(heights[best])
    near = min(max(best - 2, 0), len(heights) - 5) + np.arange(5)
    curve = np.polyfit(near - best, heights[near], 4)
    return float(np.polyval(curve, np.linspace(-1, 1, 201)).max())


def movement_ranges(structure: Structure, actions: Sequence[Action], factor: float) -> Ranges:
    """At a load factor."""
    lengths = structure.lengths()
    nodes = 3 * len(structure.nodes)

    def gauges(field: Field, moves: Floats, shapes: Sequence[Deflection]) -> Floats:
        bows = [shape.from_chord(SHARES * L)[1] for shape, L in zip(shapes, lengths, strict=True)]
        return np.concatenate([field.reactions.ravel(), moves.ravel(), *bows])

    harms = gauge_harms(gauged_domain(structure, actions, gauges), factor)
    reactions, moves, bows = np.split(
        np.array([h.total(factor) for h in harms]), [nodes, 2 * nodes], axis=1
    )
    summits = np.array([list(map(_summit, side.reshape(len(lengths), -1))) for side in bows])
    signs = np.array([[-1.0], [1.0]])
    return Ranges(
        (signs * reactions).reshape(2, -1, 3), (signs * moves).reshape(2, -1, 3), signs * summits
    )
