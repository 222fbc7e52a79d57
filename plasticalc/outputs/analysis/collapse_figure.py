"""The figures of `collapse`: mechanism, moments and load path."""

import textwrap
from collections.abc import Mapping, Sequence

import numpy as np

from plasticalc.frames.model.loads import LoadedFrame
from plasticalc.frames.statics.segments import Diagrams
from plasticalc.numerics.arrays import Floats
from plasticalc.outputs.document.blocks import heading
from plasticalc.outputs.drawing.diagrams import draw_forces, draw_moments
from plasticalc.outputs.drawing.frame import NUMBERED, FrameView, draw_deflected_shape, draw_moved
from plasticalc.outputs.drawing.loads import draw_loading
from plasticalc.outputs.drawing.sheet import (
    ALERT,
    FAINT,
    FONT,
    INK,
    LOAD,
    LONGEST_TITLE,
    WIDTH,
    FigureSheet,
    Panel,
    caption,
    even_rows,
)
from plasticalc.results.base import drawing_of, lettering_of, system_of
from plasticalc.results.check import FrameCheck
from plasticalc.results.collapse import CollapseResult, EventResult, MechanismShape
from plasticalc.results.frames import HingeMark
from plasticalc.results.state import StateDrawing
from plasticalc.results.symbolic import Multiple, target_of
from plasticalc.units import System
from plasticalc.wording import figure

_MOST_EVENTS_LABELLED = 12
_RIVALS_OF_A_LARGE_FRAME = 4


def _as_chart(panel: Panel, result: CollapseResult, member: str, at: float) -> None:
    unit = result.units["length"]
    gauge = f"{caption(member)} at {figure(at)}"
    if unit:
        gauge += f" ({unit})"
    panel.as_chart("Load and deflection", f"Deflection of {gauge}", "Load factor")


def _mark(panel: Panel, events: Sequence[EventResult]) -> None:
    groups: dict[tuple[float, float], list[str]] = {}
    for event in events:
        point = float(np.hypot(event.deflection_x, event.deflection_y)), event.load_factor
        point = next((known for known in groups if np.allclose(known, point, 1e-4, 0)), point)
        label = f"{event.hinge} unloads" if event.event == "unloads" else str(event.hinge)
        groups.setdefault(point, []).append(label)
    size = 5 if len(groups) < 20 else 2.5
    panel.axes.plot(*np.array(list(groups)).T, "o", ms=size, mfc=ALERT, mec=ALERT, clip_on=False)
    for k, (point, names) in enumerate(groups.items()):
        if len(groups) <= _MOST_EVENTS_LABELLED or k in (0, len(groups) - 1):
            panel.label(point, f"{caption(', '.join(names))}: {figure(point[1])}", (0.7, -1))


def draw_sequence(panel: Panel, result: CollapseResult) -> None:
    """Draw the load against the deflection, up to first-order collapse and along its plateau."""
    assert result.history
    _as_chart(panel, result, result.history.deflection_member, result.history.deflection_at)
    curve = np.array(drawing_of(result).curve) / (system_of(result).scales["length"], 1.0)
    end = 1.15 * curve[:, 0].max() or 1.0
    panel.lines([curve], LOAD, 1.6)
    panel.lines([[curve[-1], (end, curve[-1, 1])]], LOAD, 1.2, linestyles="--")
    if result.sequence:  # a structure can overturn with no hinge
        _mark(panel, result.sequence)
    panel.axes.set(xlim=(0, end), ylim=(0, 1.12 * result.load_factor))


def draw_path(panel: Panel, result: CollapseResult) -> None:
    """Draw the load path over the ultimate load, under the first-order factor."""
    assert result.ultimate and result.path and result.ultimate_factor is not None
    _as_chart(panel, result, result.ultimate.deflection_member, result.ultimate.deflection_at)
    curve = np.array([(point.deflection, point.load_factor) for point in result.path])
    end = 1.1 * curve[:, 0].max() or 1.0
    top = result.ultimate_factor
    panel.lines([curve], LOAD, 1.6)
    peak = curve[curve[:, 1].argmax()]
    panel.axes.plot(*peak, "D", ms=5, mfc=INK, mec=INK, zorder=5)
    panel.label(peak, f"ultimate {figure(top)}", (0, 1), fontweight="bold")
    if result.load_factor < 2 * top:
        top = result.load_factor
        panel.lines([[(0, top), (end, top)]], FAINT, 1.2, linestyles="--")
        panel.label((0.02 * end, top), f"first order {figure(top)}", (1, 1))
    if result.sequence:
        _mark(panel, result.sequence)
    panel.axes.set(xlim=(0, end), ylim=(0, 1.15 * top or 1.0))


def _bent_members(view: FrameView, shape: MechanismShape) -> list[Floats]:
    """Return for each member, rows of a distance and its movement."""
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
    turns: Sequence[str] = (),
) -> None:
    """Draw a mechanism, with its movements scaled to suit the frame."""
    members = _bent_members(view, shape)
    farthest = max(np.hypot(*rows[:, 1:].T).max() for rows in members)
    reach = 0.09 * max(view.width, view.height)
    turn = shape.greatest_rotation
    scale = min(reach / farthest if farthest else np.inf, 0.55 / turn if turn else np.inf)
    draw_moved(view, panel, members, shape.node_moves, shape.marks, scale, small, others, turns)


def _turns(result: CollapseResult) -> list[str]:
    """Return each hinge's rotation as a multiple of the least, if those are plain numbers."""
    rotations = [hinge.rotation for hinge in result.mechanism.hinges]
    is_plain = all(getattr(rotation, "powers", {}) == {} for rotation in rotations)
    is_single = result.mechanism.tied == 1 and not result.mechanism.yielded_members
    if not (is_plain and is_single and 0 < len(rotations) <= _MOST_EVENTS_LABELLED):
        return []
    least = min(map(abs, rotations))
    return [Multiple.of(abs(rotation) / least, {"θ": 1}).written(3) for rotation in rotations]


def _answer(result: CollapseResult) -> str:
    symbolic = result.symbolic
    if symbolic is None:
        return f"collapse at {figure(result.load_factor, 6)}"
    if symbolic.required:
        return f"{symbolic.text} for a load factor of {figure(target_of(symbolic))}"
    return f"collapse at {symbolic.text}"


def _ultimate_sheet(result: CollapseResult, peak: StateDrawing) -> FigureSheet:
    view = FrameView(peak.frame.structure)
    system = system_of(result)
    main = view.rows(3)
    chart = [] if sum(len(widths) for _, widths in main) > 3 else [(2.8, [1.0])]
    title = caption(heading(result.title or result.source, result.combination).text, LONGEST_TITLE)
    page = FigureSheet(
        f"{title}: ultimate factor {figure(result.ultimate_factor)}", [*main, *chart]
    )
    loading, shape, moments, path, *_ = page.panels
    draw_loading(view, loading, peak.frame, system)
    draw_deflected_shape(view, shape, peak, "At the peak", system)
    draw_moments(view, moments, peak.diagrams, system)
    draw_path(path, result)
    page.aligned = 3
    return page


def _assumed_sheet(
    result: CollapseResult, shape: MechanismShape, diagrams: Diagrams
) -> FigureSheet:
    drawing, system = drawing_of(result), lettering_of(result)
    view = FrameView(drawing.frame.structure)
    title = caption(result.title or result.source, LONGEST_TITLE)
    page = FigureSheet(f"{title}: assumed mechanism, and the true one", view.rows(4))
    assert result.assumed
    cases = (
        (f"Assumed: factor {figure(result.assumed.load_factor)}", shape, diagrams),
        (f"True: factor {figure(result.load_factor)}", drawing.mechanism, drawing.diagrams),
    )
    for (name, mechanism, moments), left, right in zip(
        cases, page.panels[::2], page.panels[1::2], strict=False
    ):
        draw_mechanism(
            view,
            left.as_drawing(name),
            mechanism,
        )
        draw_moments(view, right, moments, system, mechanism.marks)
    page.aligned = 4
    return page


def _rival_rows(view: FrameView, count: int) -> Sequence[tuple[float, list[float]]]:
    across = min(count, 2 if view.height < 0.2 * view.width else 4) if count > 1 else 2
    shape = (view.height + 2 * view.unit) / (view.width + 2 * view.unit)
    height = min(max(WIDTH / across * shape, 1.2), 2.8)
    return even_rows(count, across, height + 0.2)


def sheet(result: CollapseResult) -> FigureSheet:
    """Return the loads, the mechanism and the moments; then the path and the rivals, if
    asked for.
    """
    drawing, system = drawing_of(result), lettering_of(result)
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
    title = caption(heading(result.title or result.source, result.combination).text, LONGEST_TITLE)
    page = FigureSheet(
        f"{title}: {_answer(result)}",
        [*main, *chart, *_rival_rows(view, len(rivals))],
    )
    panels = iter(page.panels)
    draw_loading(view, next(panels), drawing.frame, system)
    order = ", hinges in order" if drawing.curve and 0 < len(marks) <= NUMBERED else ""
    panel = next(panels).as_drawing(f"{result.mechanism.kind.capitalize()} mechanism{order}")
    draw_mechanism(view, panel, drawing.mechanism, others=drawing.unloaded, turns=_turns(result))
    loose = {name for name, forces in result.members.items() if set(forces.not_unique) - {"n"}}
    unfixed = {k for k, member in enumerate(view.structure.members) if member.name in loose}
    title = f"{'One safe set of moments,' if unfixed else 'Moments'} on the tension side"
    draw_moments(view, next(panels), drawing.diagrams, system, marks, title=title, unfixed=unfixed)
    page.aligned = 3
    if drawing.curve:
        draw_sequence(next(panels), result)
    for rival, listed, panel in zip(rivals, result.candidates or (), panels, strict=False):
        name = textwrap.fill(f"{caption(rival.name, 90)}: {figure(listed.load_factor)}", 30)
        weight = "bold" if rival.governing else "normal"
        panel.as_drawing("", 0.12).axes.set_title(name, fontsize=FONT, fontweight=weight)
        draw_mechanism(view, panel, rival, small=True)
    return page


def case_sheet(cases: Mapping[str, LoadedFrame], system: System) -> FigureSheet:
    """Return the loads of a few cases, unfactored."""
    view = FrameView(next(iter(cases.values())).structure)
    page = FigureSheet(
        "", view.rows(len(cases), is_small=view.is_legible_at_half_width or not view.is_squat)
    )
    for (name, frame), panel in zip(cases.items(), page.panels, strict=False):
        draw_loading(view, panel, frame, system, with_names=False)
        panel.titled(f"Load case {caption(name)}" if name else "Loads")
    page.aligned = len(cases)
    return page


def mechanism_sheet(result: FrameCheck, with_moments: bool) -> FigureSheet:
    """Return a combination's collapse mechanism, beside its moments at the design loads."""
    drawing, system = drawing_of(result), system_of(result)
    view, shape = FrameView(drawing.frame.structure), drawing.mechanism
    assert shape
    count = 2 if with_moments else 1
    page = FigureSheet(
        "", view.rows(count, is_small=with_moments and view.is_legible_at_half_width)
    )
    name = f"{shape.name.capitalize()} mechanism, at {figure(shape.load_factor)} times these loads"
    draw_mechanism(view, page.panels[0].as_drawing(name), shape)
    if with_moments:
        title = "Moments at the design loads"
        draw_moments(view, page.panels[1], drawing.diagrams, system, drawing.marks, title=title)
    page.aligned = count
    return page


def forces_sheet(result: FrameCheck) -> FigureSheet:
    """Return one combination's shear and axial force at the design loads."""
    drawing, system = drawing_of(result), system_of(result)
    view = FrameView(drawing.frame.structure)
    page = FigureSheet("", view.rows(2, is_small=view.is_legible_at_half_width))
    draw_forces(view, page.panels[0], drawing.diagrams, system, axial=False)
    draw_forces(view, page.panels[1], drawing.diagrams, system, axial=True)
    page.aligned = 2
    return page
