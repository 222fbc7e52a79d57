"""The figures of `state` and `shakedown`."""

from itertools import product
from typing import TYPE_CHECKING

import numpy as np

from plasticalc.outputs.analysis.collapse_figure import draw_mechanism
from plasticalc.outputs.document.blocks import heading
from plasticalc.outputs.drawing.diagrams import Plotter, draw_forces, draw_limits, draw_moments
from plasticalc.outputs.drawing.frame import FrameView, draw_deflected_shape
from plasticalc.outputs.drawing.loads import draw_loading
from plasticalc.outputs.drawing.sheet import LONGEST_TITLE, FigureSheet, Panel, caption, with_unit
from plasticalc.results.base import drawing_of, lettering_of
from plasticalc.results.collapse import ShakedownResult
from plasticalc.results.state import StateResult
from plasticalc.units import System
from plasticalc.wording import figure

if TYPE_CHECKING:
    from plasticalc.frames.varying.envelopes import EnvelopeBand

_FORCES = {
    "m": ("Envelope of moments, on the tension side", "moment", -1.0),
    "v": ("Envelope of shear", "force", 1.0),
    "n": ("Envelope of axial force, tension positive", "force", 1.0),
}


def draw_band(
    view: FrameView, panel: Panel, band: "EnvelopeBand", force: str, system: System, title: str = ""
) -> None:
    """Draw an envelope. With a `title`, it is drawn between each member's Mp either way."""
    name, quantity, sense = _FORCES[force]
    panel.as_drawing(with_unit(title or name, system.symbols[quantity]), 0.1)
    view.members(panel, thin=0.8)
    if not (peak := max(np.abs(band.low).max(), np.abs(band.high).max())):
        return
    plotter = Plotter(view, panel, float(peak), sense)
    shapes = []
    for member in range(len(view.chords)):
        at, low, high = (
            table[band.member == member].ravel() for table in (band.at, band.low, band.high)
        )
        shapes.append(
            np.vstack([plotter.offset(member, at, low), plotter.offset(member, at, high)[::-1]])
        )
        for values, k in ((low, low.argmin()), (high, high.argmax())) if view.labelled else ():
            size = system.out(quantity, values[k])
            plotter.label(member, at[k], values[k], figure(abs(size) if force == "m" else size))
    plotter.shade(shapes)
    if title:
        draw_limits(plotter, list(product(range(len(view.chords)), (1.0, -1.0))))


def shakedown_sheet(result: ShakedownResult) -> FigureSheet:
    """Return the loads, the cycle, the residual moments, and the envelope that they shift."""
    drawing, system = drawing_of(result), lettering_of(result)
    view = FrameView(drawing.frame.structure)
    title = caption(result.title or result.source, LONGEST_TITLE)
    page = FigureSheet(f"{title}: shakedown at {figure(result.shakedown_factor, 6)}", view.rows(4))
    loading, cycle, residual, shifted, *_ = page.panels
    draw_loading(view, loading, drawing.frame, system)
    loading.titled("The arrangement that collapses first")
    name = "Incremental collapse" if result.mode == "incremental" else "Alternating plasticity"
    draw_mechanism(view, cycle.as_drawing(name), drawing.mechanism)
    draw_moments(view, residual, drawing.residual, system)
    residual.titled(with_unit("Residual moments", system.symbols["moment"]))
    draw_band(view, shifted, drawing.moments, "m", system, "Elastic envelope plus residual moments")
    page.aligned = 4
    return page


def state_sheet(result: StateResult) -> FigureSheet:
    """Return the loads, the deflected shape, and the three diagrams."""
    drawing, system = drawing_of(result), lettering_of(result)
    view = FrameView(drawing.frame.structure)
    title = caption(heading(result.title or result.source, result.combination).text, LONGEST_TITLE)
    when = "unloaded from" if result.unloaded else "at"
    page = FigureSheet(f"{title}: {when} load factor {figure(result.load_factor, 6)}", view.rows(5))
    loading, shape, moments, shears, axial, *_ = page.panels
    draw_loading(view, loading, drawing.frame, system)
    name = "Permanent set" if result.unloaded else "Deflected shape"
    draw_deflected_shape(view, shape, drawing, name, system)
    if drawing.bands:
        loading.titled("The arrangement nearest to yield")
        for panel, force in ((moments, "m"), (shears, "v"), (axial, "n")):
            draw_band(view, panel, drawing.bands[force], force, system)
    else:
        draw_moments(view, moments, drawing.diagrams, system, drawing.marks)
        draw_forces(view, shears, drawing.diagrams, system, axial=False)
        draw_forces(view, axial, drawing.diagrams, system, axial=True)
    page.aligned = 5
    return page
