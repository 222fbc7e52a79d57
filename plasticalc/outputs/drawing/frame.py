"""The parts of any drawing of a frame: members, supports, hinges and deflected shapes."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from plasticalc.frames.model.members import Connection, Support
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.statics.equilibrium import Statics, X, statics_of
from plasticalc.frames.statics.runs import Skeleton
from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.tolerances import ROUND_OFF
from plasticalc.outputs.document.blocks import amount
from plasticalc.outputs.drawing.sheet import (
    ALERT,
    FAINT,
    FONT,
    INK,
    LOAD,
    STEEL,
    WIDTH,
    Panel,
    caption,
    even_rows,
)
from plasticalc.results.frames import HingeMark
from plasticalc.results.legend import InSymbols
from plasticalc.results.state import StateDrawing
from plasticalc.units import System
from plasticalc.wording import figure

Stroke = list[tuple[float, float]]
_TRIANGLE = [(0.0, 0.0), (-0.6, -1.0), (0.6, -1.0), (0.0, 0.0)]
_CROWDED, _LABELLED = 16, 60  # members; beyond these, there are few labels, and then none
_SQUAT, _FEW_MEMBERS = 0.4, 6  # a frame lower than this share of its width has less room for labels
_TAPER_POINTS = 9
NUMBERED = 60  # hinges


def _ground(y: float) -> list[Stroke]:
    return [
        [(-1, y), (1, y)],
        *([(x, y), (x - 0.35, y - 0.4)] for x in (-0.7, -0.3, 0.1, 0.5, 0.9)),
    ]


def _coil(top: float) -> Stroke:
    """Return a spring, hanging down from a height."""
    return [(0, top), *((0.45 * (-1) ** k, top - 0.2 - 0.18 * k) for k in range(5)), (0, top - 1.1)]


def _strokes(support: Support) -> list[Stroke]:
    is_pinned = support.x and support.y
    body: list[Stroke] = [[(-0.8, 0), (0.8, 0)]] if support.rz else [_TRIANGLE]
    ground = (0.0 if support.rz else -1.0) - (0.0 if is_pinned else 0.35)
    if any(map(math.isfinite, support.springs)):
        return [*body, _coil(ground), *_ground(ground - 1.1)]
    return [*body, *_ground(ground)]


def support_symbol(support: Support, degrees: float) -> Path:
    """Return a support's symbol, standing under its node and then turned anticlockwise."""
    symbol = Path.make_compound_path(*(Path(stroke) for stroke in _strokes(support)))
    return symbol.transformed(Affine2D().rotate_deg(degrees))


def _bay_size(statics: Statics, area: float) -> float:
    """The room beside a typical member, however finely the members are divided."""
    runs = np.sort([run.length for run in Skeleton(statics).runs])
    median = runs[np.searchsorted(np.cumsum(runs), runs.sum() / 2)]
    return float(
        max(
            median if len(runs) < 9 else min(median, 1.5 * runs[len(runs) // 4]),
            1.5 * area / runs.sum(),
        )
    )


class FrameView:
    """`unit` is the length on the frame by which symbols and diagrams are sized."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.statics = statics = statics_of(structure)
        self.chords = statics.xy[statics.ends]
        self.width, self.height = np.ptp(self.chords.reshape(-1, 2), axis=0).tolist()
        self.centre = self.chords.reshape(-1, 2).mean(axis=0)
        self.labelled = len(self.chords) <= _LABELLED
        self.is_crowded = len(self.chords) > _CROWDED
        extent = max(self.width, self.height)
        room = _bay_size(statics, self.width * self.height)
        self.unit = min(0.1 * extent, (0.3 if len(self.chords) > 8 else 0.5) * room)
        self.normals = np.column_stack([-statics.sin, statics.cos])

    @property
    def font(self) -> float:
        return FONT - 1.5 if self.is_crowded else FONT

    @property
    def weight(self) -> float:
        """Return the width of a member's line, in points."""
        if not self.is_crowded:
            return 1.8
        return 1.2 if len(self.chords) < 500 else 0.3

    @property
    def is_squat(self) -> bool:
        return bool(self.height < _SQUAT * self.width)

    @property
    def is_legible_at_half_width(self) -> bool:
        return len(self.chords) <= (_FEW_MEMBERS if self.is_squat else _CROWDED)

    def rows(self, count: int, is_small: bool = False) -> list[tuple[float, list[float]]]:
        """Return a layout for this many drawings of the frame, to suit its proportions.

        `is_small` puts two side by side.
        """
        shape = (self.height + 3 * self.unit) / (self.width + 3 * self.unit)
        if is_small:
            return even_rows(count, 2, min(max(WIDTH / 2 * shape + 0.4, 1.7), 3.6))
        across = 1
        if shape >= 0.6:
            across = min(count, 3 if shape > 1.1 else 2)
        tallest = 3.1
        if self.labelled and self.is_crowded:  # its labels need more room
            across, tallest = max(across - 1, 1), 4.6
        if across > 1:
            tallest = 8.0
        return even_rows(count, across, min(max(WIDTH / across * shape, 2.2), tallest))

    def point(self, member: int, at: float | Floats) -> Floats:
        """Return the point at one distance along a member, or the points at several."""
        start, end = self.chords[member]
        share = np.asarray(at) / self.statics.length[member]
        return np.asarray(start + np.multiply.outer(share, end - start))

    def outward(self, point: Floats) -> Floats:
        """Return the way in which a label stays clear of the frame."""
        return np.asarray(point - self.centre) if self.height else np.array([0.0, 1.0])

    def faces(self, index: int, at: Floats) -> Floats:
        """Return the heights of a member's bottom and top from its axis, to scale."""
        member = self.structure.members[index]
        taper = self.structure.taper(index)
        if taper is None:
            depth = member.capacity.section.box.depth if member.capacity.section else 0.0
            return np.outer((-0.5, 0.5), np.full(len(at), depth))
        return np.array([taper.faces_at(distance) for distance in at.tolist()]).T

    def _bodies(self) -> list[Floats]:
        """Return the outlines of the members whose depth varies."""
        bodies = []
        for member in range(len(self.chords)):
            if taper := self.structure.taper(member):
                at = np.union1d(
                    taper.corners, np.linspace(0, self.statics.length[member], _TAPER_POINTS)
                )
                axis = self.point(member, at)
                normal = self.normals[member]
                bottom, top = (axis + np.outer(face, normal) for face in self.faces(member, at))
                bodies.append(np.vstack([bottom, top[::-1], bottom[:1]]))
        return bodies

    def members(
        self, panel: Panel, color: str = INK, thin: float = 1.0, bodies: bool = False
    ) -> None:
        """Draw the members as lines. With `bodies`, haunched and tapered ones also show their true
        depth.
        """
        if bodies and (outlines := self._bodies()):
            panel.axes.add_collection(PolyCollection(outlines, facecolors=STEEL, zorder=1))
            panel.lines(outlines, color, 0.3 * self.weight)
        panel.lines(self.chords, color, self.weight * thin, capstyle="round")

    def _support_angle(self, node: int, support: Support) -> float:
        members, ends = np.nonzero(self.statics.ends == node)
        if support.rz and support.x == support.y and len(members):  # a wall faces its members
            dx, dy = (self.chords[members, 1 - ends] - self.statics.xy[node]).sum(axis=0)
            if dy >= abs(dx) / 2:
                return 0.0
            return 180.0 if abs(dy) > abs(dx) else -90.0 * float(np.sign(dx))
        if support.x and not support.y:
            return support.angle + (90.0 if self.statics.xy[node, X] >= self.centre[X] else -90.0)
        return support.angle

    def supports(
        self, panel: Panel, size: float = 11, color: str = INK, shifts: Floats | None = None
    ) -> None:
        """Draw the supports. `shifts` moves each with its node."""
        size *= 1 if len(self.structure.supports) < 8 else 0.4
        for node, support in self.structure.supports.items():
            foot = self.statics.xy[node] + (0 if shifts is None else shifts[node])
            panel.symbol(
                foot, support_symbol(support, self._support_angle(node, support)), size, color
            )
            panel.axes.update_datalim([foot - (0, 0.25 * self.unit)])

    def joints(self, panel: Panel) -> None:
        """Draw a ring for each release, and a square for each connection."""
        look: dict[str, Any] = {
            "ms": 2.5 * self.weight,
            "mfc": "white",
            "mec": INK,
            "mew": 0.8,
            "zorder": 4,
        }
        for index, member in enumerate(self.structure.members):
            length = self.statics.length[index]
            for end in (0, 1):
                if member.released[end] or member.connections[end] != Connection():
                    at = abs(end * length - min(0.2 * self.unit, 0.1 * length))
                    panel.axes.plot(
                        *self.point(index, at), "o" if member.released[end] else "s", **look
                    )

    def shown_at(self, mark: HingeMark) -> float:
        """A hinge at a crowded joint is drawn a little way along the member that it is in."""
        node = self.structure.node_at(mark.member, mark.at)
        length = self.statics.lengths[mark.member]
        if mark.axial:
            return length / 2
        if node is not None and mark.kind != "support" and len(self.statics.rigid_ends[node]) > 2:
            return abs(mark.at - min(0.35 * self.unit, 0.12 * length))
        return mark.at

    def hinges(
        self,
        panel: Panel,
        marks: Sequence[HingeMark],
        points: Sequence[Floats],
        small: bool = False,
        hollow: bool = False,
    ) -> None:
        """Draw each hinge, round in a section and square in a joint, with any number
        that it has.
        """
        size = (4.0 if self.labelled else 3.2) * self.weight * (0.7 if small else 1)
        look: dict[str, Any] = {"mfc": ALERT, "mec": "white", "mew": size / 9, "zorder": 5}
        if hollow:
            look |= {"mfc": "white", "mec": ALERT, "mew": size / 5}
        for in_section, marker in ((True, "o"), (False, "s")):
            pairs = zip(marks, points, strict=True)
            alike = [
                point
                for mark, point in pairs
                if not mark.axial and (mark.kind == "section") == in_section
            ]
            panel.axes.plot(*np.reshape(alike, (-1, 2)).T, marker, ms=size, **look)
        ring = {
            "boxstyle": "circle,pad=0.18",
            "facecolor": "white",
            "edgecolor": ALERT,
            "linewidth": 0.7,
        }
        for mark, point in zip(marks, points, strict=True) if len(marks) <= NUMBERED else ():
            if mark.number:
                panel.label(
                    point,
                    str(mark.number),
                    self.outward(point),
                    color=ALERT,
                    bbox=ring,
                    fontsize=self.font,
                )

    def node_names(self, panel: Panel, drop: float = 0.0) -> None:
        for node in np.unique(self.statics.ends).tolist() if self.labelled else ():
            point = self.statics.xy[node] - (0, drop)
            toward = self.outward(point) if self.height else (0, -1)
            panel.label(
                point,
                caption(self.structure.nodes[node].name, 12),
                toward,
                fontweight="bold",
                fontsize=self.font,
            )


def draw_moved(
    view: FrameView,
    panel: Panel,
    members: Sequence[Floats],
    node_moves: Floats,
    marks: Sequence[HingeMark],
    scale: float,
    small: bool = False,
    others: Sequence[HingeMark] = (),
    turns: Sequence[str] = (),
) -> None:
    """Draw the frame faintly, and again with its movements multiplied by `scale`.

    `others` are hinges that have formed but do not turn, and are drawn hollow. `turns` labels
    the marks.
    """
    shapes = [view.point(k, rows[:, 0]) + scale * rows[:, 1:] for k, rows in enumerate(members)]
    view.members(panel, FAINT, 0.4, bodies=not small)
    view.supports(panel, 6 if small else 11, FAINT if small else INK, scale * node_moves)
    panel.lines(shapes, INK, view.weight * (0.7 if small else 1), capstyle="round")

    def point_of(mark: HingeMark) -> Floats:
        stations = members[mark.member][:, 0]
        at = view.shown_at(mark)
        return np.array([np.interp(at, stations, column) for column in shapes[mark.member].T])

    points = list(map(point_of, marks))
    view.hinges(panel, marks, points, small)
    for point, turn in zip(points, turns, strict=False):
        panel.label(point, turn, view.outward(point), color=ALERT, fontsize=view.font)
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
    view: FrameView,
    panel: Panel,
    drawing: StateDrawing,
    name: str,
    system: System,
    unit: str = "length",
) -> None:
    """Draw the deflected frame, with its hinges, its yielded zones and its greatest movement."""
    sizes = [np.hypot(*rows[:, 1:].T) for rows in drawing.shapes]
    member = int(np.argmax([size.max() for size in sizes]))
    at, *move = drawing.shapes[member][sizes[member].argmax()].tolist()
    if (farthest := math.hypot(*move)) <= ROUND_OFF * view.statics.span:
        view.members(panel.as_drawing("Nothing moves"))
        return
    scale = float(f"{0.6 * view.unit / farthest:.1g}")
    key = ", yield in red" if drawing.zones else ""
    # The table then has the movement's size, which is no multiple of L.
    is_in_symbols = isinstance(system, InSymbols)
    panel.as_drawing(name if is_in_symbols else f"{name} (× {figure(scale)}{key})")
    draw_moved(view, panel, drawing.shapes, drawing.node_moves, drawing.marks, scale)
    stretches = []
    for yielded, start, end in drawing.zones:
        along = np.linspace(start, end, 12)
        stations, *moves = drawing.shapes[yielded].T
        shifts = np.column_stack([np.interp(along, stations, axis) for axis in moves])
        stretches.append(view.point(yielded, along) + scale * shifts)
    if stretches:
        panel.lines(stretches, ALERT, 1.8 * view.weight, zorder=4)
    text = amount(system.out(unit, farthest), system.symbols[unit])
    if not is_in_symbols:
        panel.label(view.point(member, at) + scale * np.array(move), text, move, color=LOAD)
