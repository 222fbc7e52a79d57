"""Where along the members steel has yielded, and how deep."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from plasticalc.errors import NoAnswerError
from plasticalc.frames.limit.collapse import Collapse, LimitSolution
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.model.taper import FIT
from plasticalc.frames.paths.history import Zone
from plasticalc.frames.statics.segments import Diagrams
from plasticalc.frames.statics.spans import ForceField
from plasticalc.numerics import cubics
from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.highs import SolverError
from plasticalc.numerics.roots import find_root
from plasticalc.numerics.tolerances import AGREEMENT, NEGLIGIBLE, ROUND_OFF, SAME_PLACE
from plasticalc.sections.bending import Core, elastic_core

_AT_COLLAPSE = 0.1 * NEGLIGIBLE  # a factor this near to that of collapse is taken as it


def _on_the_path(limit: LimitSolution, factor: float) -> ForceField:
    # These bring in SciPy, which a statically determinate answer does without.
    from plasticalc.frames.elastic.response import ElasticFrame
    from plasticalc.frames.paths.events.event_to_event import EventPath
    from plasticalc.frames.paths.history import TRAVELLING_AGREEMENT

    path = EventPath(ElasticFrame(limit.spans))
    path.load(factor)
    if (field := path.field).factor < factor * (1 - TRAVELLING_AGREEMENT):
        raise SolverError(
            f"the hinge sequence ends at {field.factor:.8g}, short of collapse at "
            f"{limit.load_factor:.8g}"
        )
    return field


def field_under(collapse: Collapse, factor: float | None) -> ForceField:
    """Return the forces at a factor, or at collapse. Stiffness is used only where statics fails."""
    limit = collapse.limit
    spans, most = limit.spans, limit.load_factor
    if factor is not None and factor > most * (1 + AGREEMENT):
        raise NoAnswerError(f"the load factor {factor:g} is above collapse, which is at {most:.8g}")
    if factor is not None and factor < most * (1 - _AT_COLLAPSE):
        if spans.statics.indeterminacy:
            return _on_the_path(limit, factor)
        resting = limit.resting or ForceField(spans, 0 * limit.field.basic, (1.0, 0.0))
        return resting.toward(limit.field, factor / limit.field.factor)
    if collapse.extent != "partial":
        return limit.field
    # What collapse fixes is known exactly; only the rest is taken from the path.
    basic = limit.field.basic.copy()
    rest = sorted(collapse.undetermined)
    basic.flat[rest] = _on_the_path(limit, most).basic.flat[rest]
    return ForceField(spans, basic, (1.0, most))


def with_relative_stiffness(structure: Structure) -> Structure:
    """Forces depend only on ratios of stiffness, so one unknown modulus for all is no obstacle."""
    capacities = [member.capacity for member in structure.members]
    springs = [k for support in structure.supports.values() for k in support.springs]
    springs += [joint.k for member in structure.members for joint in member.connections]
    is_unknown = all(c.section and c.ei is None and c.ea is None for c in capacities)
    if not is_unknown or any(map(math.isfinite, springs)):
        return structure
    return structure.with_capacities(
        c._replace(ei=c.section.x.ei, ea=c.section.x.ea) for c in capacities if c.section
    )


def _positive_parts(cubic: Floats, least: float) -> Iterator[tuple[float, float]]:
    """Yield the stretches of t on which a cubic is above 0, if it there passes `least`."""

    def height(t: float) -> float:
        return float(cubics.value(cubic, t))

    for low, high in pairwise(sorted({0.0, 1.0, *cubics.turning_points(cubic)})):
        if max(height(low), height(high)) > least:
            start = low if height(low) >= 0 else find_root(height, low, high)
            end = high if height(high) >= 0 else find_root(height, low, high)
            yield start, end


def yield_zones(field: ForceField) -> list[Zone]:
    """Return the yielded zones, in order along each member."""
    spans, properties = field.spans, field.spans.properties
    pieces = []
    for my, sign in product((properties.my_top, properties.my_bottom), (1.0, -1.0)):
        known = np.flatnonzero(np.isfinite(my[:, 0]))
        excess = (sign * field.m[known] - my[known]) / my[known, :1]
        for row in np.flatnonzero(cubics.highest(excess)[1] > ROUND_OFF).tolist():
            segment = int(known[row])
            for low, high in _positive_parts(excess[row], ROUND_OFF):
                ends = spans.position(segment, low), spans.position(segment, high)
                pieces.append(Zone(int(spans.member[segment]), *ends))
    zones: list[Zone] = []
    for piece in sorted(pieces):
        last = zones[-1] if zones else None
        if last and last.member == piece.member and piece.start - last.end <= ROUND_OFF * piece.end:
            zones[-1] = last._replace(end=max(last.end, piece.end))
        else:
            zones.append(piece)
    return zones


def nearest_to_yield(field: ForceField) -> tuple[int, float]:
    """Return the member and distance at which |M| / My is greatest."""
    spans, properties = field.spans, field.spans.properties
    t = cubics.largest(field.m)[0]
    my = np.minimum(cubics.value(properties.my_top, t), cubics.value(properties.my_bottom, t))
    segment = int(np.argmax(np.abs(cubics.value(field.m, t)) / my))
    return int(spans.member[segment]), spans.position(segment, float(t[segment]))


class ElasticBand(NamedTuple):
    """The steel is still elastic between these heights above the bottom of a section."""

    bottom: float
    top: float


class YieldMap:
    """This holds the zones of a diagram of moments."""

    def __init__(self, structure: Structure, diagrams: Diagrams, zones: Sequence[Zone]) -> None:
        self.structure, self.diagrams, self.zones = structure, diagrams, zones

    def core(self, member: int, at: float) -> ElasticBand | None:
        """Return the band that is still elastic, if the section has a shape."""
        core = self._bending_core(member, at)
        return ElasticBand(core.bottom, core.top) if core else None

    def _bending_core(self, member: int, at: float) -> Core | None:
        capacity = self.structure.capacity_at(member, at)
        if capacity.section is None:
            return None
        x = capacity.section.x
        size = abs(self.diagrams.moment(member, at))
        if math.isinf(capacity.mp) or capacity.my is None:
            return elastic_core(x, 0.0)
        if size > capacity.my:  # a varying section's own range of moment stands for its outline's
            share = (size - capacity.my) / (capacity.mp - capacity.my)
            # The core goes as the root of Mp - M, so a hinge's round-off would show as a real core.
            is_hinge = size >= capacity.mp * (1 - (NEGLIGIBLE if x.mp == capacity.mp else 2 * FIT))
            return elastic_core(x, x.mp if is_hinge else x.my + share * (x.mp - x.my))
        return elastic_core(x, size * x.my / capacity.my)

    def core_shares(self, member: int, at: float) -> tuple[float, float]:
        """Return the core's bottom and top, as shares of the depth. With no shape, it
        has no depth.
        """
        core = self.core(member, at)
        section = self.structure.capacity_at(member, at).section
        if core is None or section is None:
            return 0.5, 0.5
        return core.bottom / section.box.depth, core.top / section.box.depth

    def points_in(self, zone: Zone, steps: int) -> list[float]:
        """Return even steps along a zone, and the peaks of moment within it."""
        cuts = self.diagrams.cuts
        tolerance = SAME_PLACE * (zone.end - zone.start)
        peaks = []
        for segment in cuts.segments(zone.member):
            t = float(cubics.largest(self.diagrams.m[segment])[0])
            at = cuts.position(segment, t)
            if zone.start + tolerance < at < zone.end - tolerance and self._is_peak(
                zone.member, at, tolerance
            ):
                peaks.append(at)
        even = np.linspace(zone.start, zone.end, steps + 1).tolist()
        return sorted({*peaks, *(at for at in even if all(abs(at - p) > tolerance for p in peaks))})

    def _is_peak(self, member: int, at: float, tolerance: float) -> bool:
        before, here, after = (
            abs(self.diagrams.moment(member, at + k * tolerance)) for k in (-1, 0, 1)
        )
        return here >= max(before, after) * (1 - ROUND_OFF)
