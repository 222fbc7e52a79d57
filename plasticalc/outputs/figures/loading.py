"""The structure with its supports and loads."""

from collections.abc import Sequence

import numpy as np

from plasticalc.api.load_listing import components
from plasticalc.api.results.frames import LoadedFrame
from plasticalc.frames.model.loads import LineLoad, NodeLoad, PointLoad, Settlement
from plasticalc.frames.statics.numbering import X
from plasticalc.numerics.cubics import Floats
from plasticalc.outputs.blocks import amount, spread
from plasticalc.outputs.figures.frame import FrameView
from plasticalc.outputs.figures.line_loads import AXES, MOST_BANDS, draw_line_loads, merged
from plasticalc.outputs.figures.sheet import LOAD, Panel
from plasticalc.units import System
from plasticalc.wording import figure

_MOST_LABELLED = 24  # point loads


def _force(view: FrameView, panel: Panel, point: Floats, push: Floats, text: str) -> None:
    """Pushing from outside the frame, or pulling where that side is taken."""
    pulls = (
        bool(push[X]) and view.height > 0 and np.sign(push) @ view.outward(point) > 0.3 * view.width
    )
    far = point + push if pulls else point - push
    panel.arrow(*((point, far) if pulls else (far, point)), width=view.weight * 0.75)
    if text:
        panel.label(far, text, far - point, color=LOAD)


def _couple(view: FrameView, panel: Panel, point: Floats, size: float, text: str) -> None:
    angles = np.linspace(-0.6, 3.9, 24)[:: 1 if size > 0 else -1]
    arc = point + 0.45 * view.unit * np.column_stack([np.cos(angles), np.sin(angles)])
    panel.lines([arc[:-1]], LOAD, 1.2)
    panel.arrow(arc[-3], arc[-1])
    panel.label(point - (0, 0.4 * view.unit), text, (0.5, -1), color=LOAD)


def _point_loads(
    view: FrameView,
    panel: Panel,
    loads: Sequence[NodeLoad | PointLoad],
    stack: float,
    system: System,
) -> None:
    totals: dict[tuple[float, float, bool], Floats] = {}
    for load in loads:
        x, y = (
            view.statics.xy[load.node]
            if isinstance(load, NodeLoad)
            else view.point(load.member, load.at)
        )
        totals[x, y, load.constant] = totals.get((x, y, load.constant), 0.0) + np.array(
            [load.fx, load.fy, load.mz]
        )
    reach = max(0.7 * view.unit + max(stack, 0.4 * view.unit), 0.05 * max(view.width, view.height))
    is_labelled = view.labelled and len(totals) <= _MOST_LABELLED

    def text(quantity: str, size: float, constant: bool) -> str:
        return (
            amount(abs(system.out(quantity, size)), system.symbols[quantity])
            + " constant" * constant
        )

    if len(totals) > MOST_BANDS:
        tips = np.array(list(totals))[:, :2]
        sizes = np.array(list(totals.values()))
        pushes = sizes[:, :2] / (np.hypot(*sizes[:, :2].T).max() or 1.0)
        panel.arrows(tips - reach * pushes, tips)
        panel.axes.plot(*tips[sizes[:, 2] != 0].T, "o", color=LOAD, mfc="none", ms=4)  # couples
        return
    for (x, y, constant), (*forces, couple) in totals.items():
        point = np.array([x, y])
        for force, way in zip(forces, AXES.values(), strict=True):
            if force:
                _force(
                    view,
                    panel,
                    point,
                    way * np.sign(force) * reach,
                    text("force", force, constant) * is_labelled,
                )
        if couple:
            _couple(view, panel, point, couple, text("moment", couple, constant))


def _settlements(
    view: FrameView, panel: Panel, settlements: Sequence[Settlement], system: System
) -> None:
    for own in settlements if view.labelled else ():
        sizes = (
            f"{key} = {system.text('length', size) if key != 'rz' else figure(size) + ' rad'}"
            for key, (size,) in components(own).items()
        )
        panel.label(view.statics.xy[own.node], ", ".join(sizes), (1, -1), color=LOAD)


def _ranges(
    lines: Sequence[LineLoad], points: Sequence[NodeLoad | PointLoad], system: System
) -> str:
    """The sizes of the loads, for a frame too large to label each."""
    said = []
    for name, kind, values in (
        ("Line loads", "line_load", [v for part in merged(lines) for v in part.w]),
        ("Forces", "force", [f for load in points for f in (load.fx, load.fy)]),
    ):
        if sizes := [abs(system.out(kind, value)) for value in values if value]:
            said.append(f"{name}: {spread((min(sizes), max(sizes)))} {system.symbols[kind]}")
    return "\n".join(said)


def draw_loading(view: FrameView, panel: Panel, frame: LoadedFrame, system: System) -> None:
    """With the loads as given, at a factor of 1."""
    size = " × ".join(
        figure(system.out("length", side)) for side in (view.width, view.height) if side
    )
    panel.as_drawing(f"Structure and loads ({size} {system.symbols['length']}".rstrip() + ")")
    view.members(panel, bodies=True)
    view.supports(panel)
    view.joints(panel)
    view.node_names(panel)
    lines = [load for load in frame.loads if isinstance(load, LineLoad)]
    points = [load for load in frame.loads if not isinstance(load, LineLoad)]
    if not view.labelled or len(lines) > MOST_BANDS or (len(points) > _MOST_LABELLED and not lines):
        panel.footnote(_ranges(lines, points, system), LOAD)
    _point_loads(view, panel, points, draw_line_loads(view, panel, lines, system), system)
    _settlements(view, panel, frame.settlements, system)
