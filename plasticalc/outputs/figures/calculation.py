"""The figures that only a structure's report has."""

from collections.abc import Mapping

from plasticalc.api.results.base import drawing_of
from plasticalc.api.results.check import FrameCheck
from plasticalc.api.results.frames import LoadedFrame
from plasticalc.outputs.figures.collapse import draw_mechanism
from plasticalc.outputs.figures.diagrams import draw_forces, draw_moments
from plasticalc.outputs.figures.frame import FrameView
from plasticalc.outputs.figures.loading import draw_loading
from plasticalc.outputs.figures.sheet import Sheet, caption
from plasticalc.units import System
from plasticalc.wording import figure


def case_sheet(cases: Mapping[str, LoadedFrame], system: System) -> Sheet:
    """The loads of a few cases, unfactored."""
    view = FrameView(next(iter(cases.values())).structure)
    page = Sheet("", view.rows(len(cases)))
    for (name, frame), panel in zip(cases.items(), page.panels, strict=False):
        draw_loading(view, panel, frame, system)
        panel.titled(f"Load case {caption(name)}" if name else "Loads")
    page.aligned = len(cases)
    return page


def forces_sheet(result: FrameCheck) -> Sheet:
    """The collapse mechanism, and the three diagrams at the design loads."""
    drawing, system = drawing_of(result), result._system
    view = FrameView(drawing.frame.structure)
    count = 3 + bool(drawing.mechanism)
    page = Sheet("", view.rows(count))
    panels = iter(page.panels)
    if shape := drawing.mechanism:
        name = (
            f"{shape.name.capitalize()} mechanism, at {figure(shape.load_factor)} times these loads"
        )
        draw_mechanism(view, next(panels).as_drawing(name), shape)
    draw_moments(view, next(panels), drawing.diagrams, system, drawing.marks)
    draw_forces(view, next(panels), drawing.diagrams, system, axial=False)
    draw_forces(view, next(panels), drawing.diagrams, system, axial=True)
    page.aligned = count
    return page
