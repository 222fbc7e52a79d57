"""The figure of `state`."""

from plasticalc.api.results.base import drawing_of
from plasticalc.api.results.state import StateResult
from plasticalc.outputs.blocks import heading
from plasticalc.outputs.figures.diagrams import draw_forces, draw_moments
from plasticalc.outputs.figures.envelopes import draw_band
from plasticalc.outputs.figures.frame import FrameView
from plasticalc.outputs.figures.loading import draw_loading
from plasticalc.outputs.figures.moved import draw_deflected_shape
from plasticalc.outputs.figures.sheet import Sheet, caption
from plasticalc.wording import figure


def sheet(result: StateResult) -> Sheet:
    """The loads, the deflected shape, and the three diagrams."""
    drawing, system = drawing_of(result), result._system
    view = FrameView(drawing.frame.structure)
    title = caption(heading(result.title or result.source, result.combination).text, 60)
    when = "unloaded from" if result.unloaded else "at"
    page = Sheet(f"{title}: {when} load factor {figure(result.load_factor, 6)}", view.rows(5))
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
