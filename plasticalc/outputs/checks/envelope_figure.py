"""The envelopes of a checked structure, with the moments that its working uses."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from plasticalc.frames.model.structure import Structure
from plasticalc.frames.statics.segments import Diagrams
from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.tolerances import NEGLIGIBLE, SAME_PLACE, TRACE_OF_FORCE
from plasticalc.outputs.checks.check_working import Checked
from plasticalc.outputs.drawing.diagrams import Plotter
from plasticalc.outputs.drawing.frame import FrameView
from plasticalc.outputs.drawing.sheet import ALERT, FigureSheet, Panel, with_unit
from plasticalc.results.base import drawing_of, system_of
from plasticalc.results.check import FrameCheck, StructureLine
from plasticalc.units import System
from plasticalc.wording import figure

_STATIONS = 41
_FINE_STATIONS = 401
_MOST_STOPS = 200  # in a member; a train makes more, and even stations then show enough
_SAME_MOMENT = 0.01
_WORTH_A_LABEL = 0.15  # of the greatest value
_SLIGHT_BENDING = 0.05  # M / Mp, over N / Np
_TITLES = {
    "m": ("Envelope of moment, on the tension side", "moment"),
    "v": ("Envelope of shear", "force"),
    "n": ("Envelope of axial force, tension positive", "force"),
}


class CheckedMoment(NamedTuple):
    """The working with this `number` uses a moment that acts at this point."""

    number: str
    member: int
    at: float
    moment: float


def _stations(
    stages: Sequence[Diagrams], member: int, start: float, end: float, count: int
) -> Floats:
    """Return even stations, and one on each side of every point where a force may jump."""
    stops = np.unique(np.concatenate([stage.cuts.stops[member] for stage in stages]))
    beside = np.add.outer(stops, np.array([-1, 1]) * SAME_PLACE * (end - start)).ravel()
    inner = beside[(beside > start) & (beside < end)] if len(stops) <= _MOST_STOPS else []
    return np.union1d(np.linspace(start, end, count), inner)


def _values(stages: Sequence[Diagrams], force: str, member: int, at: Floats) -> Floats:
    return np.array([stage.along(getattr(stage, force), member, at) for stage in stages])


class _Envelope(NamedTuple):
    """A member's forces lie between these bounds, which always include zero."""

    at: Floats
    low: Floats
    high: Floats


def _bands(view: FrameView, stages: Sequence[Diagrams], force: str) -> Iterator[_Envelope]:
    for member, length in enumerate(view.statics.lengths):
        at = _stations(stages, member, 0.0, length, _STATIONS)
        values = _values(stages, force, member, at)
        yield _Envelope(at, values.min(axis=0, initial=0.0), values.max(axis=0, initial=0.0))


def _draw_envelope(
    view: FrameView, panel: Panel, bands: Sequence[_Envelope], force: str, system: System
) -> Plotter:
    title, quantity = _TITLES[force]
    peak = max(max(-band.low.min(), band.high.max()) for band in bands)
    plotter = Plotter(view, panel, peak, -1.0 if force == "m" else 1.0)
    view.members(panel.as_drawing(with_unit(title, system.symbols[quantity]), 0.1), thin=0.8)
    plotter.shade(
        [
            np.vstack([plotter.offset(k, at, high), plotter.offset(k, at, low)[::-1]])[
                [*range(2 * len(at)), 0]
            ]
            for k, (at, low, high) in enumerate(bands)
        ]
    )
    if not view.labelled:
        panel.footnote(f"Greatest: {system.text(quantity, peak)}", ALERT)
    return plotter


def _label_extremes(
    plotter: Plotter,
    bands: Sequence[_Envelope],
    force: str,
    system: System,
    marked: Sequence[CheckedMoment],
) -> None:
    """Label each member's greatest value of each sign. A crowded frame gets only the greater."""
    view = plotter.view
    for member, (at, low, high) in enumerate(bands) if view.labelled else ():
        extremes = []
        for values in (low, high):
            is_peak = np.abs(values) >= np.abs(values).max() * (1 - TRACE_OF_FORCE)
            k = np.flatnonzero(is_peak)[is_peak.sum() // 2]
            extremes.append((float(at[k]), float(values[k])))
        extremes.sort(key=lambda point: -abs(point[1]))
        for distance, value in extremes[: 1 if view.is_crowded else 2]:
            size = system.out(_TITLES[force][1], abs(value) if force == "m" else value)
            is_marked = any(
                mark.member == member and abs(mark.moment - value) < _SAME_MOMENT * abs(value)
                for mark in marked
            )
            if not is_marked and abs(value) > _WORTH_A_LABEL * plotter.peak:
                plotter.label(member, distance, value, figure(size, 3 if view.is_crowded else 4))


def _checked_range(
    structure: Structure, member: int, line: StructureLine, scale: float
) -> tuple[float, float]:
    """Return the part of a member that a check is of."""
    if line.start is None or line.end is None:
        return structure.plain_length(member)
    offset = structure.members[member].offset
    return line.start * scale - offset, line.end * scale - offset


def checked_moment(number: str, checked: Checked) -> CheckedMoment | None:
    """Return where the moment in a check's working acts, if it has one."""
    line, result = checked
    size = next((step.value for step in line.working if step.symbol == "M_x"), 0.0)
    if not (size and isinstance(result, FrameCheck) and isinstance(line, StructureLine)):
        return None
    drawing, scales = drawing_of(result), system_of(result).scales
    structure = drawing.frame.structure
    member = [member.name for member in structure.members].index(str(line.member))
    start, end = _checked_range(structure, member, line, scales["length"])
    corners = [at for at in structure.plain_length(member) if start < at < end]
    at = np.union1d(
        _stations(drawing.stages or [drawing.diagrams], member, start, end, _FINE_STATIONS), corners
    )
    moments = _values(drawing.stages or [drawing.diagrams], "m", member, at)
    misses = np.abs(np.abs(moments) / (size * scales["moment"]) - 1)
    stage, k = np.unravel_index(misses.argmin(), misses.shape)
    if misses[stage, k] > _SAME_MOMENT:
        return None
    moment = np.copysign(size * scales["moment"], moments[stage, k])
    return CheckedMoment(number, member, float(at[k]), float(moment))


def _mark(plotter: Plotter, moments: Sequence[CheckedMoment], system: System) -> None:
    view, panel = plotter.view, plotter.panel
    numbers: dict[tuple[int, str], list[CheckedMoment]] = {}
    for found in (found for found in moments if abs(found.moment) > _SAME_MOMENT * plotter.peak):
        size = figure(abs(system.out("moment", found.moment)))
        numbers.setdefault((found.member, size), []).append(found)
    for (member, size), alike in numbers.items():
        at, moment = alike[0].at, alike[0].moment
        foot, tip = plotter.offset(member, np.array([at, at]), np.array([0.0, moment]))
        panel.lines([(foot, tip)], ALERT, 1.2, zorder=4)
        panel.axes.update_datalim([tip + (tip - foot) / np.hypot(*(tip - foot)) * view.unit / 2])
        panel.dot(tip, ALERT)
        text = f"{size} [{', '.join(found.number for found in alike)}]"
        panel.label(tip, text, tip - foot, color=ALERT, fontweight="bold", fontsize=view.font)
    if numbers:
        panel.footnote("Marked moments are those of the working [with its number]", ALERT)


def forces_carried(results: Sequence[FrameCheck]) -> str:
    """Return which of m, v and n are worth drawing. The bending of a truss is not."""
    structure = drawing_of(results[0]).frame.structure
    stages = [stage for result in results for stage in drawing_of(result).stages]
    moments = np.max([np.abs(stage.peaks(stage.m)[1]) for stage in stages], axis=0)
    forces = np.max([np.abs(stage.peaks(stage.n)[1]) for stage in stages], axis=0)
    bending = (moments / [member.capacity.mp or np.inf for member in structure.members]).max()
    axial = (forces / [member.capacity.np for member in structure.members]).max()
    is_bent = moments.max() > NEGLIGIBLE * forces.max() * max(structure.lengths())
    if not is_bent or bending < _SLIGHT_BENDING * axial:
        return "n"
    return (
        "mvn" if forces.max() * max(structure.lengths()) > TRACE_OF_FORCE * moments.max() else "mv"
    )


def envelope_sheet(
    results: Sequence[FrameCheck], moments: Sequence[CheckedMoment], forces: str
) -> FigureSheet:
    """Return the envelopes of some of the `forces` m, v and n, over every combination."""
    system = system_of(results[0])
    view = FrameView(drawing_of(results[0]).frame.structure)
    stages = [stage for result in results for stage in drawing_of(result).stages]
    page = FigureSheet(
        "", view.rows(len(forces), is_small=len(forces) > 1 and view.is_legible_at_half_width)
    )
    for force, panel in zip(forces, page.panels, strict=False):
        bands = list(_bands(view, stages, force))
        plotter = _draw_envelope(view, panel, bands, force, system)
        marked = moments if force == "m" else ()
        _mark(plotter, marked, system)
        _label_extremes(plotter, bands, force, system, marked)
    page.aligned = len(forces)
    return page
