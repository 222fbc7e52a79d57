"""The dimensions of a frame, and the strengths of its members."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from plasticalc.frames.model.loads import LoadedFrame
from plasticalc.frames.statics.equilibrium import X, Y
from plasticalc.outputs.document.blocks import amount
from plasticalc.outputs.drawing.frame import FrameView
from plasticalc.outputs.drawing.sheet import INK, Panel, caption
from plasticalc.results.legend import legend_in, stations_of
from plasticalc.units import System

_MOST_GAPS = 10  # in one chain of dimensions
_GREY = "#555555"


def _chain(
    view: FrameView, panel: Panel, axis: int, stations: Sequence[float], texts: Sequence[str]
) -> None:
    """Draw a chain of dimensions, under the frame for x and to its right for y."""
    corners = view.chords.reshape(-1, 2)
    along, out = np.eye(2)[axis], np.array([0.0, -1.0]) if axis == X else np.array([1.0, 0.0])
    origin = out * ((corners @ out).max() + (0.75 if axis == X else 1.3) * view.unit)
    points = [origin + along * station for station in stations]
    tick = 0.12 * view.unit * out
    panel.lines([[points[0], points[-1]], *([p - tick, p + tick] for p in points)], _GREY, 0.5)
    for (near, far), text in zip(pairwise(points), texts, strict=True):
        panel.label((near + far) / 2, text, out, color=_GREY, fontsize=view.font)


def draw_dimensions(view: FrameView, panel: Panel, frame: LoadedFrame, system: System) -> None:
    """Draw the distances between the nodes and the point loads, where there are few."""
    legend = legend_in(frame, system)
    for axis, gaps in ((X, legend.across), (Y, legend.up)):
        if 0 < len(gaps) <= _MOST_GAPS:
            texts = [amount(system.out("length", gap), system.symbols["length"]) for gap in gaps]
            _chain(view, panel, axis, stations_of(frame, axis), texts)


def draw_strengths(view: FrameView, panel: Panel, frame: LoadedFrame, system: System) -> None:
    """Write each member's section beside it, or its Mp if it has no name."""
    strengths = legend_in(frame, system).strengths
    for index, (member, mp) in enumerate(zip(frame.structure.members, strengths, strict=True)):
        section = member.capacity.section
        text = amount(system.out("moment", mp), system.symbols["moment"])
        if section and section.published:
            text = caption(section.published.designation)
        elif not math.isfinite(mp) or all(member.released):
            continue
        elif "Mp" not in text:
            text = f"Mp = {text}"
        point, normal = view.point(index, 0.3 * view.statics.length[index]), view.normals[index]
        is_outward = normal @ view.outward(point) > 0 if abs(normal[Y]) < 0.5 else normal[Y] > 0
        inward = -normal if is_outward else normal
        panel.label(point, text, inward, color=INK, style="italic", fontsize=view.font)
