"""The figure of `collapse`."""

from collections.abc import Sequence

import numpy as np

from plasticalc.api.results.base import drawing_of
from plasticalc.api.results.collapse import CollapseResult, MechanismShape
from plasticalc.api.results.frames import HingeMark
from plasticalc.api.results.state import StateDrawing
from plasticalc.frames.statics.segments import Diagrams
from plasticalc.numerics.cubics import Floats
from plasticalc.outputs.blocks import heading
from plasticalc.outputs.figures.diagrams import draw_moments
from plasticalc.outputs.figures.frame import NUMBERED, FrameView
from plasticalc.outputs.figures.load_path import draw_path, draw_sequence
from plasticalc.outputs.figures.loading import draw_loading
from plasticalc.outputs.figures.moved import draw_deflected_shape, draw_moved
from plasticalc.outputs.figures.sheet import (
    FONT,
    WIDTH,
    Panel,
    Sheet,
    caption,
)
from plasticalc.wording import figure

_RIVALS_OF_A_LARGE_FRAME = 4


def _bent_members(view: FrameView, shape: MechanismShape) -> list[Floats]:
    """For each member, rows of a distance and its movement."""
    members = []
    for index, (near, far) in enumerate(shape.node_moves[view.statics.ends]):
        inner = shape.bends.get(index, np.zeros((0, 3)))
        members.append(np.vstack([(0.0, *near), inner, (view.statics.length[index], *far)]))
    return members


def draw_mechanism(
    view: FrameView,
    panel: Panel,
    shape: MechanismShape,
    small: bool = False,
    others: Sequence[HingeMark] = (),
) -> None:
    """With its movements scaled to suit the frame."""
    members = _bent_members(view, shape)
    farthest = max(np.hypot(*rows[:, 1:].T).max() for rows in members)
    reach = 0.09 * max(view.width, view.height)
    turn = shape.greatest_rotation
    scale = min(reach / farthest if farthest else np.inf, 0.55 / turn if turn else np.inf)
    draw_moved(view, panel, members, shape.node_moves, shape.marks, scale, small, others)


def _ultimate_sheet(result: CollapseResult, peak: StateDrawing) -> Sheet:
    view = FrameView(peak.frame.structure)
    system = result._system
    main = view.rows(3)
    chart = [] if sum(len(widths) for _, widths in main) > 3 else [(2.8, [1.0])]
    title = caption(heading(result.title or result.source, result.combination).text, 60)
    page = Sheet(f"{title}: ultimate factor {figure(result.ultimate_factor)}", [*main, *chart])
    loading, shape, moments, path, *_ = page.panels
    draw_loading(view, loading, peak.frame, system)
    draw_deflected_shape(view, shape, peak, "At the peak", system)
    draw_moments(view, moments, peak.diagrams, system)
    draw_path(path, result)
    page.aligned = 3
    return page


def _assumed_sheet(result: CollapseResult, shape: MechanismShape, diagrams: Diagrams) -> Sheet:
    drawing, system = drawing_of(result), result._system
    view = FrameView(drawing.frame.structure)
    title = caption(result.title or result.source, 60)
    page = Sheet(f"{title}: assumed mechanism, and the true one", view.rows(4))
    cases = ("Assumed", shape, diagrams), ("True", drawing.mechanism, drawing.diagrams)
    for (name, own, moments), left, right in zip(
        cases, page.panels[::2], page.panels[1::2], strict=False
    ):
        draw_mechanism(view, left.as_drawing(f"{name}: factor {figure(own.load_factor)}"), own)
        draw_moments(view, right, moments, system, own.marks)
    page.aligned = 4
    return page


def _rival_rows(view: FrameView, count: int) -> Sequence[tuple[float, list[float]]]:
    across = min(count, 2 if view.height < 0.2 * view.width else 4) if count > 1 else 2
    shape = (view.height + 2 * view.unit) / (view.width + 2 * view.unit)
    height = min(max(WIDTH / across * shape, 1.2), 2.8)
    return [(height + 0.2, [1.0] * across)] * -(-count // across)


def sheet(result: CollapseResult) -> Sheet:
    """The loads, the mechanism and the moments; then the path and the rivals, if asked for."""
    drawing, system = drawing_of(result), result._system
    if drawing.peak:
        return _ultimate_sheet(result, drawing.peak)
    if drawing.assumed:
        return _assumed_sheet(result, *drawing.assumed)
    view = FrameView(drawing.frame.structure)
    marks = drawing.mechanism.marks
    rivals = drawing.rivals if view.labelled else drawing.rivals[:_RIVALS_OF_A_LARGE_FRAME]
    main = view.rows(3)
    has_spare_panel = sum(len(widths) for _, widths in main) > 3
    if has_spare_panel and not drawing.curve:
        main[-1] = (main[-1][0], [1.0])
    chart = [(2.8, [1.0])] if drawing.curve and not has_spare_panel else []
    title = caption(heading(result.title or result.source, result.combination).text, 60)
    page = Sheet(
        f"{title}: collapse at {figure(result.load_factor, 6)}",
        [*main, *chart, *_rival_rows(view, len(rivals))],
    )
    panels = iter(page.panels)
    draw_loading(view, next(panels), drawing.frame, system)
    order = ", hinges in order" if drawing.curve and len(marks) <= NUMBERED else ""
    panel = next(panels).as_drawing(f"{result.mechanism.kind.capitalize()} mechanism{order}")
    draw_mechanism(view, panel, drawing.mechanism, others=drawing.unloaded)
    draw_moments(view, next(panels), drawing.diagrams, system, marks)
    page.aligned = 3
    if drawing.curve:
        draw_sequence(next(panels), result)
    for rival, panel in zip(rivals, panels, strict=False):
        name = f"{caption(rival.name)}: {figure(rival.load_factor)}"
        weight = "bold" if rival.governing else "normal"
        panel.as_drawing("", 0.12).axes.set_title(name, fontsize=FONT, fontweight=weight)
        draw_mechanism(view, panel, rival, small=True)
    return page
