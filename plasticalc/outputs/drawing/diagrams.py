"""Diagrams of moment, shear and axial force, drawn on the frame."""

import math
from collections.abc import Container, Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from plasticalc.frames.statics.segments import Diagrams, Segments
from plasticalc.numerics import cubics
from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.tolerances import NEGLIGIBLE, TRACE_OF_FORCE
from plasticalc.outputs.document.blocks import amount
from plasticalc.outputs.drawing.frame import FrameView
from plasticalc.outputs.drawing.sheet import ALERT, FONT, INK, LOAD, Panel, with_unit
from plasticalc.results.frames import HingeMark
from plasticalc.results.legend import InSymbols
from plasticalc.results.symbolic import NO_PRODUCT
from plasticalc.units import System
from plasticalc.wording import figure

_LIMIT_POINTS = 25
_AT_LIMIT = 1 - TRACE_OF_FORCE
_MOST_KEY_POINTS = 12  # of one member; beyond this, only its ends and its extremes are labelled


def _key_points(diagrams: Diagrams, diagram: Floats, member: int) -> list[tuple[float, float]]:
    points = list(_breaks(diagrams, diagram, member))
    if len(points) <= _MOST_KEY_POINTS:
        return points
    return [
        points[0],
        *(pick(points, key=lambda point: point[1]) for pick in (min, max)),
        points[-1],
    ]


def _breaks(diagrams: Diagrams, diagram: Floats, member: int) -> Iterator[tuple[float, float]]:
    """Yield the ends, peaks, kinks and jumps along a member: each distance, with its value."""
    cuts = diagrams.cuts
    rows = diagrams.cuts.segments(member)
    slopes = cubics.derivative(diagram[rows]) / cuts.size[rows, None]
    steep = np.abs(slopes).max()
    jumps = (
        np.abs(diagram[rows][1:, 0] - diagram[rows][:-1].sum(axis=1))
        > TRACE_OF_FORCE * np.abs(diagram[rows]).max()
    )
    breaks = [
        True,
        *(jumps | (np.abs(slopes[1:, 0] - slopes[:-1].sum(axis=1)) > 0.05 * steep)),
        True,
    ]
    for k, segment in enumerate(rows):
        ends = [t for t in (0, 1) if breaks[k + t]]
        for t in (*map(float, ends), *cubics.turning_points(diagram[segment])):
            yield cuts.position(segment, t), float(cubics.value(diagram[segment], t))


def _peak(diagram: Floats) -> float:
    return float(np.abs(cubics.largest(diagram)[1]).max())


class Plotter:
    """This draws one diagram, with its positive side to the left of each member if `sense` is 1."""

    def __init__(self, view: FrameView, panel: Panel, peak: float, sense: float) -> None:
        self.view, self.panel, self.peak = view, panel, peak
        self.scale = sense * (1.0 if view.labelled else 0.9) * view.unit / (peak or 1.0)
        self._written: set[tuple[object, ...]] = set()

    def offset(self, member: int, at: Floats, values: Floats) -> Floats:
        return np.asarray(
            self.view.point(member, at) + self.scale * np.outer(values, self.view.normals[member])
        )

    def fill(self, cuts: Segments, diagram: Floats, weights: Sequence[float]) -> None:
        """Shade a diagram, with each member's values multiplied by its weight."""
        view = self.view
        t = np.linspace(0, 1, 25 if len(diagram) < 500 else 5)
        shapes = []
        for member, weight in enumerate(weights):
            rows = list(cuts.segments(member))
            at = (cuts.start[rows, None] + t * cuts.size[rows, None]).ravel()
            curve = self.offset(member, at, weight * cubics.value(diagram[rows, None], t).ravel())
            shapes.append(np.vstack([view.chords[member, 0], curve, view.chords[member, 1]]))
        self.shade(shapes)

    def shade(self, shapes: Sequence[Floats]) -> None:
        self.panel.areas(shapes)
        self.panel.lines(shapes, LOAD, self.view.weight / 2)

    def label(self, member: int, at: float, value: float, text: str, is_mp: bool = False) -> None:
        """Label a value once for each place, unless it is small. A plastic moment stands out."""
        base = self.view.point(member, at)
        key = (*np.round(base / self.view.unit * 20).astype(int).tolist(), text)
        if abs(value) > 0.03 * self.peak and key not in self._written and NO_PRODUCT not in text:
            self._written.add(key)
            side = self.scale * value * self.view.normals[member]
            style: dict[str, Any] = {"color": ALERT, "fontweight": "bold"} if is_mp else {}
            if self.view.is_crowded:
                style |= {"fontsize": FONT - 1.5}
            prefix = "Mp = " if is_mp and not self.view.is_crowded and "Mp" not in text else ""
            self.panel.label(base + side, prefix + text, side, **style)


def _limit_lines(plotter: Plotter, sides: Iterable[tuple[int, float]], name: str) -> list[Floats]:
    """Return Mp or My, on the sides where the moment comes near to it."""
    structure, lines = plotter.view.structure, []
    for member, sign in sides:
        taper, top = structure.taper(member), structure.haunch_underside(member)
        at = np.union1d(
            np.linspace(0, top, _LIMIT_POINTS if taper else 2), taper.corners if taper else ()
        )
        capacities = (structure.capacity_at(member, place) for place in at.tolist())
        limits = np.array([(c.mp if name == "mp" else c.my) or np.inf for c in capacities])
        if (shown := limits < 1.6 * plotter.peak).any():
            lines.append(plotter.offset(member, at, np.where(shown, sign * limits, np.nan)))
    return lines


def draw_limits(
    plotter: Plotter, sides: Sequence[tuple[int, float]], with_my: bool = False
) -> None:
    """Draw Mp as broken lines, on these sides of these members."""
    panel = plotter.panel
    for name, color, dashes in (("mp", ALERT, "--"), ("my", INK, ":"))[: 1 + with_my]:
        if lines := _limit_lines(plotter, sides, name):
            panel.lines(lines, color, 0.7, linestyles=dashes, label=name.capitalize())
    if panel.axes.get_legend_handles_labels()[0]:
        panel.axes.legend(loc="upper center", bbox_to_anchor=(0.5, 0.02), ncols=2, frameon=False)


def _label_moments(
    plotter: Plotter,
    diagrams: Diagrams,
    marks: Sequence[HingeMark],
    system: System,
    unfixed: Container[int],
) -> set[tuple[int, float]]:
    """Return each member and sign that carries much."""
    structure = plotter.view.structure
    points = [(m.member, m.at, diagrams.moment(m.member, m.at)) for m in marks if not m.axial]
    # Weaker members first, so that a joint's label is the one at Mp.
    for member in sorted(
        range(len(structure.members)), key=lambda k: structure.members[k].capacity.mp
    ):
        key_points = _key_points(diagrams, diagrams.m, member)
        if plotter.view.is_crowded:  # only each member's greatest, if that is large
            key_points = [p for p in key_points if abs(p[1]) >= 0.25 * plotter.peak]
            key_points = sorted(key_points, key=lambda point: -abs(point[1]))[:1]
        points += [(member, at, moment) for at, moment in key_points]
    digits = 3 if plotter.view.is_crowded else 4
    hinges = sum(not mark.axial for mark in marks)
    for number, (member, at, moment) in enumerate(points):
        share = abs(moment) / structure.capacity_at(member, at).mp
        if member in unfixed and number >= hinges:  # the solver merely left it there
            continue
        is_mp = _AT_LIMIT <= share <= 1 / _AT_LIMIT
        size = (
            system.legend.strengths[member] if is_mp and isinstance(system, InSymbols) else moment
        )
        plotter.label(member, at, moment, figure(abs(system.out("moment", size)), digits), is_mp)
    return {
        (k, math.copysign(1.0, moment))
        for k, _, moment in points
        if abs(moment) > 0.3 * plotter.peak
    }


def draw_moments(
    view: FrameView,
    panel: Panel,
    diagrams: Diagrams,
    system: System,
    marks: Sequence[HingeMark] = (),
    with_my: bool = False,
    title: str = "Moments on the tension side",
    unfixed: Container[int] = (),
) -> None:
    """Draw the moments on the tension side, with each member's limits as broken lines.

    In the `unfixed` members, whose moments collapse does not fix, only hinges are labelled.
    """
    members = view.structure.members
    plotter = Plotter(view, panel, _peak(diagrams.m), -1.0)
    panel.as_drawing(with_unit(title, system.symbols["moment"]), 0.1)
    view.members(panel, thin=0.8)
    if plotter.peak <= NEGLIGIBLE * np.abs(diagrams.n).max() * view.statics.span:
        panel.titled("No member bends")
        return
    if not view.labelled:  # light beams would vanish beside heavy columns
        plotter.fill(
            diagrams.cuts, diagrams.m, [plotter.peak / member.capacity.mp for member in members]
        )
        panel.titled("M / Mp on the tension side")
        return
    plotter.fill(diagrams.cuts, diagrams.m, [1.0] * len(members))
    sides = sorted(_label_moments(plotter, diagrams, marks, system, unfixed))
    draw_limits(plotter, () if view.is_crowded else sides, with_my)


def draw_forces(
    view: FrameView, panel: Panel, diagrams: Diagrams, system: System, axial: bool
) -> None:
    """Draw the axial force or the shear, with signed values."""
    if axial:
        title, diagram = ("Axial force, tension positive", diagrams.n)
    else:
        title, diagram = ("Shear", diagrams.v)
    plotter = Plotter(view, panel, _peak(diagram), 1.0)
    panel.as_drawing(with_unit(title, system.symbols["force"]), 0.1)
    view.members(panel, thin=0.8)
    if plotter.peak <= NEGLIGIBLE * max(np.abs(diagrams.n).max(), np.abs(diagrams.v).max()):
        panel.titled("No axial force" if axial else "No shear")
        return
    plotter.fill(diagrams.cuts, diagram, [1.0] * len(view.chords))
    if not view.labelled:
        panel.footnote(
            f"Greatest: {amount(system.out('force', plotter.peak), system.symbols['force'])}", LOAD
        )
        return
    for member, length in enumerate(view.statics.lengths):
        points = list(_key_points(diagrams, diagram, member))
        if np.ptp([value for _, value in points]) <= TRACE_OF_FORCE * plotter.peak:
            points = [(length / 2, points[0][1])]
        if view.is_crowded:
            points = [max(points, key=lambda point: abs(point[1]))]
        for at, value in points:
            plotter.label(
                member, at, value, figure(system.out("force", value), 4 - view.is_crowded)
            )
