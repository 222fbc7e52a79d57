"""A train's crossing, by influence lines.

Between the positions at which an axle passes a node or the point looked at, any reading is a cubic
in the train's position. Its greatest value is therefore found exactly.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from plasticalc.frames.model.loads import PointLoad, Train, both_ways, track_stations
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.statics.equilibrium import Statics
from plasticalc.frames.statics.motion import check_free_motions
from plasticalc.frames.statics.spans import Spans
from plasticalc.frames.varying.probes import Analyser, Probes
from plasticalc.numerics import cubics
from plasticalc.numerics.arrays import Flags, Floats, Ints
from plasticalc.numerics.cubics import gauss
from plasticalc.numerics.tolerances import NEGLIGIBLE

_RULE = gauss(5)  # its points are inside a piece, since an influence line can jump at a node
# The nearest cubic to five samples, and what it leaves of them.
_FROM_SAMPLES = np.linalg.pinv(np.vander(_RULE.points, 4, increasing=True)).T
_LEFT_OVER = np.eye(5) - _FROM_SAMPLES @ np.vander(_RULE.points, 4, increasing=True).T
# Along a taper an elastic line is only nearly a cubic, so its pieces are halved until it is one.
_FIT = 1e-8  # of a reading's greatest size
_MOST_HALVINGS = 6
_AT_ONCE = 400_000  # probes times steps


class TrainEffect(NamedTuple):
    """A train has this effect on each probe, when it stands at this position."""

    value: Floats
    lead: Floats
    within: Floats


class _Pieces(NamedTuple):
    """These are the pieces of a track, in order. `start` and `end` are along the member, in the
    order of travel.
    """

    member: Ints
    start: Floats
    end: Floats


def _first_pieces(structure: Structure, train: Train, least: int) -> _Pieces:
    rows = []
    for member, is_forward in train.track:
        length = structure.length(member)
        stops = np.linspace(0, length, least + 1)
        if taper := structure.taper(member):
            stops = _distinct(np.append(stops, taper.corners), length)
        rows += [(member, *ends) for ends in pairwise(stops if is_forward else stops[::-1])]
    members, starts, ends = map(np.array, zip(*rows, strict=True))
    return _Pieces(members, starts, ends)


def _halved(pieces: _Pieces, which: Flags) -> tuple[_Pieces, Ints]:
    """Return the pieces with some cut in two, and the number of the piece that each came from."""
    parents = np.repeat(np.arange(len(which)), 1 + which)
    start, end = pieces.start[parents], pieces.end[parents]
    firsts = np.flatnonzero(np.diff(parents) == 0)
    end[firsts] = start[firsts + 1] = (start[firsts] + end[firsts]) / 2
    return _Pieces(pieces.member[parents], start, end), parents


def _distinct(values: Floats, size: float) -> Floats:
    values = np.sort(values)
    return values[np.diff(values, prepend=-np.inf) > NEGLIGIBLE * size]


def _sampled(statics: Statics, pieces: _Pieces, analyser: Analyser) -> Floats:
    """Return the readings under an upward unit load, by piece, reading and sample."""
    loads = [
        PointLoad(member, start + t * (end - start), fy=1.0)
        for member, start, end in zip(*(column.tolist() for column in pieces), strict=True)
        for t in _RULE.points.tolist()
    ]
    spans = Spans(statics, loads)
    read = analyser(spans)
    effects = [spans.effect_of_some([load]) for load in loads]
    check_free_motions(spans, effects)
    heights = np.array(list(map(read, effects))).reshape(len(pieces.member), len(_RULE.points), -1)
    return heights.transpose(0, 2, 1)


def _influence_lines(
    statics: Statics, train: Train, analyser: Analyser, least: int
) -> tuple[_Pieces, Floats]:
    """Return the pieces of a track, and the cubic for an upward unit load by piece and reading."""
    pieces = _first_pieces(statics.structure, train, least)
    samples = _sampled(statics, pieces, analyser)
    is_prismatic = np.array([member.is_prismatic for member in statics.structure.members])
    sizes = np.abs(samples).max(axis=(0, 2))
    # A basic force that the load hardly causes is judged against the load itself.
    of_load = np.resize(statics.span / statics.basic_levers, statics.carried.size)
    sizes[: len(of_load)] = np.maximum(sizes[: len(of_load)], of_load)
    for _ in range(_MOST_HALVINGS):
        is_rough = (np.abs(samples @ _LEFT_OVER).max(axis=2) > _FIT * sizes).any(axis=1)
        if not (is_rough := is_rough & ~is_prismatic[pieces.member]).any():
            break
        pieces, parents = _halved(pieces, is_rough)
        samples, is_new = samples[parents], is_rough[parents]
        samples[is_new] = _sampled(statics, _Pieces(*(c[is_new] for c in pieces)), analyser)
    return pieces, samples @ _FROM_SAMPLES


class Crossing:
    """`marks` are the positions at which some axle enters a piece. A step lies between two."""

    def __init__(self, spans: Spans, train: Train, analyser: Analyser, pieces: int = 1) -> None:
        """Each member is cut into at least so many `pieces`."""
        self._spans, structure = spans, spans.statics.structure
        track, lines = _influence_lines(spans.statics, train, analyser, pieces)
        sizes = np.abs(track.end - track.start)
        edges = np.r_[0.0, np.cumsum(sizes)]
        self._forces, self._offsets = np.array(both_ways(structure, train)).T
        # The first step has the whole train off the track.
        marks = np.r_[-sizes[0], np.add.outer(edges, self._offsets).ravel()]
        self.marks = _distinct(marks, edges[-1])
        self._sizes = np.diff(self.marks)
        middles = self.marks[:-1] + self._sizes / 2
        self._lines = np.zeros((lines.shape[1], len(middles), 4))  # by reading and step
        # By axle and step: its member, where on it the step starts, and how far the step moves it.
        self._member = np.full((len(self._forces), len(middles)), -1)
        self._start, self._travel = np.zeros((2, *self._member.shape))
        for axle, offset in enumerate(self._offsets):
            piece = np.searchsorted(edges, middles - offset) - 1
            steps = np.flatnonzero((piece >= 0) & (piece < len(sizes)))
            piece = piece[steps]
            low, high = (
                (self.marks[steps + k] - offset - edges[piece]) / sizes[piece] for k in (0, 1)
            )
            part = cubics.part(lines[piece], low[:, None], high[:, None])
            self._lines[:, steps] += self._forces[axle] * part.transpose(1, 0, 2)
            reach = (track.end - track.start)[piece]
            self._member[axle, steps] = track.member[piece]
            self._start[axle, steps] = track.start[piece] + low * reach
            self._travel[axle, steps] = (high - low) * reach
        # A point of a member is at origin + sense * distance along the track.
        self._origin, self._sense = np.zeros((2, spans.statics.count))
        stations = track_stations(structure, train)
        for leg, (member, is_forward) in enumerate(train.track):
            self._origin[member] = stations[leg if is_forward else leg + 1]
            self._sense[member] = 1.0 if is_forward else -1.0

    @property
    def whole(self) -> tuple[float, float]:
        """Return the train's first position and its last."""
        return float(self.marks[0]), float(self.marks[-1])

    def _add_free_diagrams(
        self, lines: Floats, probes: Probes, steps: Ints, middle: Floats
    ) -> None:
        """Add the free diagrams of the axles on each probe's own member. They are straight lines in
        a step.
        """
        spans, statics = self._spans, self._spans.statics
        member = spans.member[probes.segment]
        x = spans.start[probes.segment] + probes.t * spans.size[probes.segment]
        length, cos = statics.length[member], statics.cos[member]
        behind = -cos * (probes.m * (length - x) - probes.v) / length
        ahead = -cos * (probes.m * x + probes.v) / length
        for axle, force in enumerate(self._forces):
            row, column = np.nonzero(self._member[axle][steps] == member[:, None])
            start, travel = (
                table[axle][steps[row, column]] for table in (self._start, self._travel)
            )
            is_behind = start + travel * middle[row, column] < x[row]
            along = -probes.n[row] * statics.sin[member[row]]
            first = np.where(
                is_behind, behind[row] * start + along, ahead[row] * (length[row] - start)
            )
            lines[row, column, 0] += force * first
            lines[row, column, 1] += force * travel * np.where(is_behind, behind[row], -ahead[row])

    def _greatest(
        self, probes: Probes, scale: float, within: tuple[float, float], tilt: Floats
    ) -> TrainEffect:
        spans, (first, last) = self._spans, within
        member = spans.member[probes.segment]
        x = spans.start[probes.segment] + probes.t * spans.size[probes.segment]
        passing = np.add.outer(self._origin[member] + self._sense[member] * x, self._offsets)
        common = np.r_[first, self.marks[(self.marks > first) & (self.marks < last)], last]
        edges = np.sort(np.hstack([np.tile(common, (len(x), 1)), passing.clip(first, last)]))
        middles = (edges[:, :-1] + edges[:, 1:]) / 2
        steps = (np.searchsorted(self.marks, middles) - 1).clip(0, len(self._sizes) - 1)
        origin, size = self.marks[steps], self._sizes[steps]
        low = (edges[:, :-1] - origin) / size
        high = (edges[:, 1:] - origin) / size
        lines = np.einsum("pk,pksc->psc", probes.weights, self._lines[probes.columns])
        lines = lines[np.arange(len(x))[:, None], steps]
        self._add_free_diagrams(lines, probes, steps, (low + high) / 2)
        aim = scale * lines
        aim[..., 0] += tilt[:, None] * (origin - first) / (last - first)
        aim[..., 1] += tilt[:, None] * size / (last - first)
        spots = np.stack([low, high, cubics.crest(aim).clip(low, high)], axis=-1)
        heights = cubics.value(aim[:, :, None], spots)
        heights[high - low <= 0] = -np.inf
        best = np.arange(len(x)), *np.divmod(heights.reshape(len(x), -1).argmax(axis=1), 3)
        step, t = best[:2], spots[best]
        lead = origin[step] + t * size[step]
        return TrainEffect(cubics.value(lines[step], t), lead, origin[step] + size[step] / 2)

    def greatest(
        self, probes: Probes, scale: float, within: tuple[float, float], tilt: Floats
    ) -> TrainEffect:
        """Return where `scale` times its effect is greatest, with `tilt` rising from 0 over the
        range.
        """
        size = max(_AT_ONCE // len(self.marks), 1)
        parts = (slice(k, k + size) for k in range(0, len(tilt), size))
        found = [self._greatest(probes.some(part), scale, within, tilt[part]) for part in parts]
        return TrainEffect._make(map(np.concatenate, zip(*found, strict=True)))
