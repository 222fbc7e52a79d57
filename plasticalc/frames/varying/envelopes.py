"""The greatest and least elastic forces, reactions and movements, over every arrangement."""

import copy
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from plasticalc.frames.elastic.deflection import Deflection
from plasticalc.frames.elastic.response import ElasticFrame
from plasticalc.frames.model.loads import Action, Arrangement, all_present
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.statics.equilibrium import statics_of
from plasticalc.frames.statics.spans import ForceField, LoadEffect, Spans
from plasticalc.frames.varying.domain import LoadDomain, WorstEffects
from plasticalc.frames.varying.peaks import find_peaks
from plasticalc.frames.varying.probes import Probes, Reader, at_sections, of_readings
from plasticalc.numerics.arrays import Floats, Ints

DRAWN = np.linspace(0, 1, 41)
STATIONS = 16  # steps along a member. Under a train, each is a piece of the influence line
SHARES = np.linspace(0, 1, STATIONS + 1)
Gauges = Callable[
    [ForceField, Floats, Sequence[Deflection]], Floats
]  # given the nodes' movements too


class MemberExtremes(NamedTuple):
    """Each member has this greatest value, under this arrangement."""

    values: Floats
    arrangements: list[Arrangement]


class EnvelopeBand(NamedTuple):
    """This is an envelope for drawing: by segment and station, the least and the greatest value."""

    member: Ints
    at: Floats
    low: Floats
    high: Floats


def peaks_by_member(
    domain: LoadDomain,
    factor: float,
    n: Floats | float = 0.0,
    v: Floats | float = 0.0,
    m: Floats | float = 0.0,
) -> Probes:
    """Return where a weighted sum of the forces is greatest. A weight may be one for
    each member.
    """
    spans = domain.spans
    weights = [np.full(spans.statics.count, weight)[spans.member] for weight in (n, v, m)]

    def probes(rows: Ints, t: Floats) -> Probes:
        return at_sections(spans, rows, t, *(weight[rows] for weight in weights))

    peaks = find_peaks(
        lambda rows, t: domain.worst(probes(rows, t), factor).total(factor),
        domain.scan_steps,
        lambda tops: spans.greatest(tops)[spans.member],
    )
    member = spans.member[peaks.row]
    order = np.lexsort((-peaks.height, member))
    best = order[np.searchsorted(member[order], np.arange(spans.statics.count))]
    return probes(peaks.row[best], peaks.t[best])


def greatest_by_member(domain: LoadDomain, factor: float, **weights: float) -> MemberExtremes:
    """Return the greatest of a weighted sum of the forces in each member."""
    worst = domain.worst(peaks_by_member(domain, factor, **weights), factor)
    values = worst.total(factor)
    return MemberExtremes(values, [worst.arrangement(k) for k in range(len(values))])


def band(
    domains: Sequence[LoadDomain], factor: float, force: str, shift: ForceField | None = None
) -> EnvelopeBand:
    """Return the envelope of the force `n`, `v` or `m`, with any residual field added."""
    spans = domains[0].spans
    rows = np.repeat(np.arange(len(spans.member)), len(DRAWN))
    t = np.tile(DRAWN, len(spans.member))
    sides = []
    for sign in (-1.0, 1.0):
        probes = at_sections(spans, rows, t, **{force: sign})
        greatest = np.max(
            [domain.worst(probes, factor).total(factor) for domain in domains], axis=0
        )
        locked = probes.read(shift.basic.ravel()) if shift else 0.0
        sides.append((sign * (greatest + locked)).reshape(-1, len(DRAWN)))
    return EnvelopeBand(spans.member, spans.start[:, None] + np.outer(spans.size, DRAWN), *sides)


def gauged_domain(structure: Structure, actions: Sequence[Action], gauges: Gauges) -> LoadDomain:
    """Its readings are the basic forces, followed by those of the gauges."""

    def analyser(spans: Spans) -> Reader:
        elastic, statics = ElasticFrame(spans), spans.statics

        def read(effect: LoadEffect) -> Floats:
            alone = copy.copy(spans)
            alone.effects = [effect]
            basic, local = elastic.respond(effect)
            field = ForceField(alone, basic, [1.0])
            moves = statics.to_global(local)
            shapes = [Deflection(elastic, field, moves, k) for k in range(statics.count)]
            return np.concatenate([basic.ravel(), gauges(field, moves, shapes)])

        return read

    return LoadDomain(
        Spans(statics_of(structure), all_present(actions)), actions, analyser, STATIONS
    )


def gauge_extremes(domain: LoadDomain, factor: float) -> tuple[WorstEffects, WorstEffects]:
    """Return each gauge's least reading, with its sign turned, and its greatest."""
    columns = np.arange(domain.spans.statics.carried.size, domain.reading_count)
    low, high = (domain.worst(of_readings(columns, sign), factor) for sign in (-1.0, 1.0))
    return low, high


class Ranges(NamedTuple):
    """Each has a leading axis for the least and the greatest."""

    reactions: Floats
    displacements: Floats
    deflections: Floats  # of each member from its chord


class Envelopes(NamedTuple):
    """`forces` has each member's least and greatest `m`, `v` and `n`. The `worst` arrangement
    passes the plastic strength by a share `excess`.
    """

    forces: dict[str, Floats]
    ranges: Ranges
    bands: dict[str, EnvelopeBand]
    worst: Arrangement
    excess: float
    is_exact: bool = True


def _summit(heights: Floats) -> float:
    """Return the summit of a quartic through the highest of some even values and its neighbours."""
    best = int(heights.argmax())
    if not 0 < best < len(heights) - 1:
        return float(heights[best])
    near = min(max(best - 2, 0), len(heights) - 5) + np.arange(5)
    curve = np.polyfit(near - best, heights[near], 4)
    return float(np.polyval(curve, np.linspace(-1, 1, 201)).max())


def movement_ranges(structure: Structure, actions: Sequence[Action], factor: float) -> Ranges:
    """Return the ranges of the reactions and movements at a load factor."""
    lengths = structure.lengths()
    nodes = 3 * len(structure.nodes)

    def gauges(field: ForceField, moves: Floats, shapes: Sequence[Deflection]) -> Floats:
        bows = [shape.from_chord(SHARES * L)[1] for shape, L in zip(shapes, lengths, strict=True)]
        return np.concatenate([field.reactions.ravel(), moves.ravel(), *bows])

    extremes = gauge_extremes(gauged_domain(structure, actions, gauges), factor)
    reactions, moves, bows = np.split(
        np.array([h.total(factor) for h in extremes]), [nodes, 2 * nodes], axis=1
    )
    summits = np.array([list(map(_summit, side.reshape(len(lengths), -1))) for side in bows])
    signs = np.array([[-1.0], [1.0]])
    return Ranges(
        (signs * reactions).reshape(2, -1, 3), (signs * moves).reshape(2, -1, 3), signs * summits
    )
