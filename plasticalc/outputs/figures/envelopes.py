"""Envelopes drawn on the frame, and the figure of `shakedown`."""

from itertools import product
from typing import TYPE_CHECKING

import numpy as np

from plasticalc.api.results.base import drawing_of
from plasticalc.api.results.shakedown import ShakedownResult
from plasticalc.outputs.figures.collapse import draw_mechanism
from plasticalc.outputs.figures.diagrams import Plotter, draw_limits, draw_moments
from plasticalc.outputs.figures.frame import FrameView
from plasticalc.outputs.figures.loading import draw_loading
from plasticalc.outputs.figures.sheet import Panel, Sheet, caption, with_unit
from plasticalc.units import System
from plasticalc.wording import figure

if TYPE_CHECKING:  # it brings in SciPy
    from plasticalc.frames.varying.envelopes import Band

_FORCES = {
    "m": ("Envelope of moments, on the tension side", "moment", -1.0),
    "v": ("Envelope of shear", "force", 1.0),
    "n": ("Envelope of axial force, tension positive", "force", 1.0),
}


def draw_band(
    view: FrameView, panel: Panel, band: "Band", force: str, system: System, title: str = ""
) -> None:
    """With a `title`, it is drawn between each member's Mp either way."""
    name, quantity, sense = _FORCES[force]
    panel.as_drawing(with_unit(title or name, system.symbols[quantity]), 0.1)
    view.members(panel, thin=0.8)
    if not (peak := max(np.abs(band.low).max(), np.abs(band.high).max())):
        return
    plotter = Plotter(view, panel, float(peak), sense)
    shapes = []
    for member in range(len(view.chords)):
        at, low, high = (own[band.member == member].ravel() for own in band[1:])
        shapes.append(
            np.vstack([plotter.offset(member, at, low), plotter.offset(member, at, high)[::-1]])
        )
        for values, k in ((low, low.argmin()), (high, high.argmax())) if view.labelled else ():
            size = system.out(quantity, values[k])
            plotter.label(member, at[k], values[k], figure(abs(size) if force == "m" else size))
    plotter.shade(shapes)
    if title:
        draw_limits(plotter, list(product(range(len(view.chords)), (1.0, -1.0))))


def sheet(result: ShakedownResult) -> Sheet:
    """The loads, the cycle, the residual moments, and the envelope that they shift."""
    drawing, system = drawing_of(result), result._system
    view = FrameView(drawing.frame.structure)
    title = caption(result.title or result.source, 60)
    page = Sheet(f"{title}: shakedown at {figure(result.shakedown_factor, 6)}", view.rows(4))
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
