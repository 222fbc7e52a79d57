"""The loads on a drawing of a frame."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.patheffects import withStroke

from plasticalc.frames.model.loads import (
    Imposed,
    LineLoad,
    LoadedFrame,
    NodeLoad,
    PointLoad,
    Temperature,
    components,
)
from plasticalc.frames.statics.equilibrium import X, Y
from plasticalc.numerics.arrays import Floats
from plasticalc.outputs.document.blocks import amount, spread
from plasticalc.outputs.drawing.dimensions import draw_dimensions, draw_strengths
from plasticalc.outputs.drawing.frame import FrameView
from plasticalc.outputs.drawing.sheet import LOAD, TINT, Panel
from plasticalc.results.legend import legend_in
from plasticalc.results.symbolic import total
from plasticalc.units import System
from plasticalc.wording import figure

AXES = {"wx": np.array([1.0, 0.0]), "wy": np.array([0.0, 1.0])}
MOST_BANDS = 120  # beyond this, only their range is given
_MOST_WORDED = 8  # more would crowd one another's labels
_MOST_LABELLED = 24  # point loads


class _Intensity(NamedTuple):
    """This is one component of the line loads in one place."""

    place: LineLoad
    key: str
    w: Floats  # at its start and its end
    sizes: tuple[float, ...]  # the same, in symbols if the loads are


def _joined(pieces: Iterable[LineLoad]) -> list[LineLoad]:
    """The pieces of a haunched member's self-weight are drawn as one load, at their mean."""
    loads: list[LineLoad] = []
    for piece in pieces:
        last = loads[-1] if loads else None
        if (
            last
            and piece.is_weight
            and last.is_weight
            and (last.member, last.end) == (piece.member, piece.start)
        ):
            weight = sum(sum(load.wy) / 2 * (load.end - load.start) for load in (last, piece))
            w = weight / (piece.end - last.start)
            loads[-1] = last._replace(end=piece.end, wy=(w, w))
        else:
            loads.append(piece)
    return loads


def merged(loads: Sequence[LineLoad]) -> list[_Intensity]:
    """Return each component by itself, with those that lie exactly over each other added up."""
    found: dict[tuple[LineLoad, str], list[tuple[float, float]]] = {}
    for load in _joined(loads):
        place = load.bare()._replace(is_weight=False)
        for key in ("wx", "wy", "wn"):
            found.setdefault((place, key), []).append(getattr(load, key))
    totals = {where: tuple(map(total, zip(*ends, strict=True))) for where, ends in found.items()}
    return [_Intensity(*where, np.array(w), w) for where, w in totals.items() if any(w)]


class _LoadBand(NamedTuple):
    """This is a line load as it is drawn: between a `base` beside the member, and a `rim`."""

    load: _Intensity
    base: Floats
    rim: Floats
    way: Floats  # of a positive load
    back: Floats  # from the base to the rim
    depth: float
    is_lengthwise: bool


def _bands(
    view: FrameView, parts: Sequence[_Intensity], stacks: dict[tuple[int, bool], float]
) -> Iterator[_LoadBand]:
    """Yield the bands, which stack outward from their member. `stacks` keeps each side's height."""
    greatest = max((np.abs(part.w).max() for part in parts), default=1.0)
    for part in parts:
        place, key, w, _ = part
        size = np.abs(w).max()
        normal = view.normals[place.member]
        way = AXES.get(key, normal)
        sense = np.sign(w[np.abs(w).argmax()])
        is_lengthwise = abs(way @ normal) < 0.3
        back = normal if is_lengthwise else -way * sense
        if (key == "wn" or (key == "wy" and view.height)) and back[Y] < 0 and not is_lengthwise:
            back = -back  # suction is drawn outside, pulling
        side = place.member, bool(back @ normal > 0)
        depth = view.unit * (0.25 if is_lengthwise else 0.3 + 0.4 * size / greatest)
        clear = stacks.get(side, 0.0) + 0.06 * view.unit
        stacks[side] = clear + depth + 0.06 * view.unit
        base = view.point(place.member, np.array([place.start, place.end])) + back * clear
        rim = base + np.outer(np.ones(2) if is_lengthwise else w * sense / size, back) * depth
        yield _LoadBand(part, base, rim, way, back, depth, is_lengthwise)


def _arrow_count(view: FrameView, band: _LoadBand) -> int:
    return int(np.clip((band.load.place.end - band.load.place.start) / view.unit * 1.6, 2, 14))


def _arrows(view: FrameView, band: _LoadBand) -> Iterator[tuple[Floats, Floats]]:
    """Yield each arrow's tail and tip."""
    for t in np.linspace(0, 1, _arrow_count(view, band) + 1):
        foot, head, w = (
            ends[0] + t * (ends[1] - ends[0]) for ends in (band.base, band.rim, band.load.w)
        )
        push = band.way * np.sign(w)
        if band.is_lengthwise and 0 < t < 1:
            middle = (foot + head) / 2
            reach = push * band.depth * 0.8
            yield middle - reach, middle + reach
        elif not band.is_lengthwise and np.hypot(*(head - foot)) > 0.12 * view.unit:
            yield (head, foot) if (foot - head) @ push > 0 else (foot, head)


def _band_text(load: _Intensity, system: System) -> str:
    sizes = spread(abs(system.out("line_load", v)) for v in load.sizes)
    text = f"{sizes} {system.symbols['line_load']}".rstrip()
    return (
        text
        + (" projected" if load.place.projected and load.key != "wn" else "")
        + (" constant" if load.place.constant else "")
    )


def _lettered(view: FrameView, panel: Panel, bands: Sequence[_LoadBand], system: System) -> None:
    """There is no room beside an inner band, so each gets a letter that is explained below."""
    letters: dict[str, str] = {}
    # A pale edge keeps a letter legible, and it lies under the members so that it hides none.
    look: dict[str, Any] = {
        "path_effects": [withStroke(linewidth=2, foreground="white")],
        "zorder": 1.5,
    }
    for band in bands:
        letter = letters.setdefault(
            _band_text(band.load, system), chr(ord("a") + len(letters) % 26)
        )
        count = _arrow_count(view, band)
        start, end = (band.base + band.rim) / 2
        x, y = start + (0.5 + 0.5 * (count % 2 == 0) / count) * (end - start)  # between two arrows
        panel.axes.text(x, y, letter, color=LOAD, style="italic", ha="center", va="center", **look)
    entries = "; ".join(
        f"{letter}: {text}".replace(" ", "\u00a0") for text, letter in letters.items()
    )
    panel.footnote(textwrap.fill(entries, 110 // len(view.rows(3)[0][1])), LOAD)


def draw_line_loads(
    view: FrameView, panel: Panel, loads: Sequence[LineLoad], system: System
) -> float:
    """Return the height of the tallest stack."""
    stacks: dict[tuple[int, bool], float] = {}
    bands = list(_bands(view, merged(loads), stacks))
    is_stacked = len({band.load.place.member for band in bands}) < len(bands)
    if view.labelled and (arrows := [arrow for band in bands for arrow in _arrows(view, band)]):
        panel.arrows(*np.array(arrows).transpose(1, 0, 2))
    if not view.labelled or len(bands) > MOST_BANDS:
        pass  # the footnote gives their range
    elif is_stacked or view.is_crowded or len(bands) > _MOST_WORDED:
        _lettered(view, panel, bands, system)
    else:
        for band in bands:
            panel.label(band.rim.mean(axis=0), _band_text(band.load, system), band.back, color=LOAD)
    outlines = [[band.base[0], *band.rim, band.base[1]] for band in bands]
    panel.axes.add_collection(PolyCollection(outlines, facecolors=TINT, alpha=0.5, zorder=0))
    panel.lines(outlines, LOAD, view.weight / 3)
    return max(stacks.values(), default=0.0)


def _force(view: FrameView, panel: Panel, point: Floats, push: Floats, text: str) -> None:
    """Draw a force that pushes from outside the frame, or pulls where that side is taken."""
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
    totals: dict[tuple[float, float, bool], list[float]] = {}
    for load in loads:
        if isinstance(load, NodeLoad):
            x, y = view.statics.xy[load.node]
        else:
            x, y = view.point(load.member, load.at)
        so_far = totals.get((x, y, load.constant), [0.0] * 3)
        added = zip(so_far, (load.fx, load.fy, load.mz), strict=True)
        totals[x, y, load.constant] = list(map(total, added))
    reach = max(0.7 * view.unit + max(stack, 0.4 * view.unit), 0.05 * max(view.width, view.height))
    is_labelled = view.labelled and len(totals) <= _MOST_LABELLED

    def text(quantity: str, size: float, constant: bool) -> str:
        return amount(abs(system.out(quantity, size)), system.symbols[quantity]) + (
            " constant" if constant else ""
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
                    text("force", force, constant) if is_labelled else "",
                )
        if couple:
            _couple(view, panel, point, couple, text("moment", couple, constant))


def _imposed(view: FrameView, panel: Panel, imposed: Sequence[Imposed], system: System) -> None:
    for action in imposed if view.labelled else ():
        if isinstance(action, Temperature):
            top, bottom = (system.text("temperature", rise) for rise in (action.top, action.bottom))
            text = f"ΔT = {top}" if top == bottom else f"ΔT = {top} on top,\n{bottom} below"
            middle = view.statics.xy[view.statics.ends[action.member]].mean(axis=0)
            panel.label(middle, text, (0, -1), color=LOAD)
            continue
        sizes = (
            f"{key} = {system.text('length', size) if key != 'rz' else figure(size) + ' rad'}"
            for key, (size,) in components(action).items()
        )
        panel.label(view.statics.xy[action.node], ", ".join(sizes), (1, -1), color=LOAD)


def _ranges(
    lines: Sequence[LineLoad], points: Sequence[NodeLoad | PointLoad], system: System
) -> str:
    """Return the sizes of the loads, for a frame too large to label each."""
    said = []
    for name, kind, values in (
        ("Line loads", "line_load", [v for part in merged(lines) for v in part.w]),
        ("Forces", "force", [f for load in points for f in (load.fx, load.fy)]),
    ):
        if sizes := [abs(system.out(kind, value)) for value in values if value]:
            said.append(f"{name}: {spread((min(sizes), max(sizes)))} {system.symbols[kind]}")
    return "\n".join(said)


def draw_loading(
    view: FrameView, panel: Panel, frame: LoadedFrame, system: System, with_names: bool = True
) -> None:
    """Draw the frame with its loads as given, at a factor of 1."""
    size = " × ".join(
        figure(system.out("length", side)) for side in (view.width, view.height) if side
    )
    is_dimensioned = with_names and not view.is_crowded
    extent = f" ({size} {system.symbols['length']}".rstrip() + ")"
    panel.as_drawing("Structure and loads" + ("" if is_dimensioned else extent))
    view.members(panel, bodies=True)
    view.supports(panel)
    view.joints(panel)
    if with_names:
        view.node_names(panel)
    loads = legend_in(frame, system).loads
    lines = [load for load in loads if isinstance(load, LineLoad)]
    points = [load for load in loads if not isinstance(load, LineLoad)]
    if not view.labelled or len(lines) > MOST_BANDS or (len(points) > _MOST_LABELLED and not lines):
        panel.footnote(_ranges(lines, points, system), LOAD)
    _point_loads(view, panel, points, draw_line_loads(view, panel, lines, system), system)
    _imposed(view, panel, frame.imposed, system)
    if is_dimensioned:
        draw_dimensions(view, panel, frame, system)
        draw_strengths(view, panel, frame, system)
