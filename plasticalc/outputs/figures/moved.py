"""A frame drawn in a deflected shape."""

import math
from collections.abc import Sequence

import numpy as np

from plasticalc.api.results.frames import HingeMark
from plasticalc.api.results.state import StateDrawing
from plasticalc.numerics.cubics import Floats
from plasticalc.numerics.tolerances import ROUND_OFF
from plasticalc.outputs.blocks import amount
from plasticalc.outputs.figures.frame import FrameView
from plasticalc.outputs.figures.sheet import ALERT, FAINT, INK, LOAD, Panel
from plasticalc.units import System
from plasticalc.wording import figure


def draw_moved(
    view: FrameView,
    panel: Panel,
    members: Sequence[Floats],
    node_moves: Floats,
    marks: Sequence[HingeMark],
    scale: float,
    small: bool = False,
    others: Sequence[HingeMark] = (),
) -> None:
    """The frame faintly, and again with its movements multiplied by `scale`.

    `others` are hinges that have formed but do not turn, and are drawn hollow.
    """
    shapes = [view.point(k, rows[:, 0]) + scale * rows[:, 1:] for k, rows in enumerate(members)]
    view.members(panel, FAINT, 0.4, bodies=not small)
    view.supports(panel, 6 if small else 11, FAINT if small else INK, scale * node_moves)
    panel.lines(shapes, INK, view.weight * (0.7 if small else 1), capstyle="round")

    def point_of(mark: HingeMark) -> Floats:
        stations = members[mark.member][:, 0]
        at = view.shown_at(mark)
        return np.array([np.interp(at, stations, own) for own in shapes[mark.member].T])

    points = list(map(point_of, marks))
    view.hinges(panel, marks, points, small)
    if others:
        view.hinges(panel, others, list(map(point_of, others)), small, hollow=True)
        panel.footnote("Hollow hinges formed on the way, but are not in the mechanism", ALERT)
    stretched = {
        mark.member: point for mark, point in zip(marks, points, strict=True) if mark.axial
    }
    if stretched:
        dashes = (0, (1, 0.6))
        panel.lines(
            [shapes[k] for k in stretched], ALERT, 2.2 * view.weight, linestyles=dashes, zorder=4
        )
    for member, point in stretched.items() if view.labelled and not small else ():
        panel.label(point, "yields axially", -view.normals[member], color=ALERT)


def draw_deflected_shape(
    view: FrameView, panel: Panel, drawing: StateDrawing, name: str, system: System
) -> None:
    """With its hinges and yielded zones, and its greatest movement."""
    sizes = [np.hypot(*rows[:, 1:].T) for rows in drawing.shapes]
    member = int(np.argmax([own.max() for own in sizes]))
    at, *move = drawing.shapes[member][sizes[member].argmax()].tolist()
    if (farthest := math.hypot(*move)) <= ROUND_OFF * view.statics.span:
        view.members(panel.as_drawing("Nothing moves"))
        return
    scale = float(f"{0.6 * view.unit / farthest:.1g}")
    panel.as_drawing(f"{name} (× {figure(scale)}{', yield in red' * bool(drawing.zones)})")
    draw_moved(view, panel, drawing.shapes, drawing.node_moves, drawing.marks, scale)
    stretches = []
    for own, start, end in drawing.zones:
        along = np.linspace(start, end, 12)
        stations, *moves = drawing.shapes[own].T
        shifts = np.column_stack([np.interp(along, stations, axis) for axis in moves])
        stretches.append(view.point(own, along) + scale * shifts)
    if stretches:
        panel.lines(stretches, ALERT, 1.8 * view.weight, zorder=4)
    text = amount(system.out("length", farthest), system.symbols["length"])
    panel.label(view.point(member, at) + scale * np.array(move), text, move, color=LOAD)
