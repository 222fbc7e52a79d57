"""A figure made of rows of panels, with labels that keep clear of one another and of the lines."""

import math
import textwrap
from collections.abc import Iterable, Sequence
from functools import partial
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.markers import MarkerStyle
from matplotlib.path import Path
from matplotlib.transforms import Bbox
from numpy.typing import ArrayLike

from plasticalc.errors import InputError
from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.tolerances import NEGLIGIBLE
from plasticalc.outputs.document.blocks import printable
from plasticalc.wording import quoted

# Each differs from the others in lightness or in line style too, so greyscale loses nothing.
INK, FAINT, LOAD, ALERT = "#1a1a1a", "#a8a8a8", "#1f5fa8", "#b3261e"
STEEL, TINT = "#e4e4e4", "#c9dcf0"
WIDTH, FONT = 9.0, 8.5
_BORDER = (0.6, 0.3)  # inches kept free round a frame, for its labels and supports
_BARE_BORDER = (0.12, 0.12)
_GAPS = (3, 9, 17, 28)  # points between a label and what it names
_TITLE_WIDTH = 90  # characters
LONGEST_TITLE = 270
_DOT = 4  # points
_MOST_OF_A_LINE = 0.8  # that a label beside it may take up
_DIRECTIONS = [np.array((np.cos(a), np.sin(a))) for a in np.arange(8) * np.pi / 4]


def caption(text: str, most: int = 24) -> str:
    """Return a user's text on one line of at most so many characters."""
    text = printable(text).replace("\n", " ")
    return text if len(text) <= most else f"{text[: most - 1]}…"


def with_unit(title: str, unit: str) -> str:
    """Return a title, or the label of an axis."""
    return f"{title} ({unit})" if unit else title


def even_rows(count: int, across: int, height: float) -> list[tuple[float, list[float]]]:
    """Return the rows of a sheet that holds `count` panels of one size, `across` in a row."""
    return [(height, [1.0] * across)] * math.ceil(count / across)


class _Label(NamedTuple):
    point: Floats
    text: str
    toward: Floats
    style: dict[str, Any]


class _Inscription(NamedTuple):
    """This is a label that runs beside a line, which has these two `ends`."""

    ends: Floats
    label: _Label


class Panel:
    def __init__(self, axes: Axes) -> None:
        self.axes = axes
        self._labels: list[_Label] = []
        self._inscriptions: list[_Inscription] = []
        self._paths: list[Floats] = []
        self._symbols: list[tuple[Floats, Floats]] = []
        self._areas: list[Floats] = []

    @property
    def labelled(self) -> bool:
        return bool(self._labels or self._inscriptions)

    def titled(self, title: str) -> "Panel":
        self.axes.set_title(title, fontsize=FONT + 1)
        return self

    def as_drawing(self, title: str, margin: float = 0.14) -> "Panel":
        self.axes.set_aspect("equal", adjustable="datalim")
        self.axes.set_axis_off()
        self.axes.margins(margin)
        return self.titled(title)

    def as_chart(self, title: str, x: str, y: str) -> "Panel":
        self.axes.set(xlabel=x, ylabel=y)
        self.axes.spines[["top", "right"]].set_visible(False)
        self.axes.grid(color="#ececec")
        self.axes.set_axisbelow(True)
        return self.titled(title)

    def lines(
        self, paths: Iterable[ArrayLike], color: str = INK, width: float = 1.0, **style: Any
    ) -> None:
        arrays = [np.asarray(path, dtype=float) for path in paths]
        self._paths += arrays
        self.axes.add_collection(LineCollection(arrays, colors=color, linewidths=width, **style))
        self.axes.autoscale_view()

    def areas(self, outlines: Sequence[Floats]) -> None:
        """Shade some areas. Labels keep out of them, lest one be read as the area's own value."""
        self._areas += outlines
        self.axes.add_collection(PolyCollection(outlines, facecolors=TINT, alpha=0.8, zorder=0))

    def dot(self, point: Floats, color: str) -> None:
        self._symbols.append((point, _DOT * np.array([*_DIRECTIONS, _DIRECTIONS[0]])))
        self.axes.plot(*point, "o", color=color, ms=_DOT, zorder=5)

    def arrow(
        self,
        tail: ArrayLike,
        tip: ArrayLike,
        color: str = LOAD,
        both: bool = False,
        width: float = 1.2,
    ) -> None:
        path = np.array([tail, tip], dtype=float)
        self._paths.append(path)
        self.axes.update_datalim(path)
        look = {"arrowstyle": "<|-|>" if both else "-|>", "color": color, "lw": width}
        look |= {"shrinkA": 0, "shrinkB": 0, "mutation_scale": 4 + 5 * width}
        self.axes.annotate(
            "", tuple(path[1]), tuple(path[0]), arrowprops=look, annotation_clip=False
        ).set_in_layout(False)
        self.axes.autoscale_view()

    def arrows(self, tails: Floats, tips: Floats) -> None:
        """Draw many small, light arrows at once."""
        look: dict[str, Any] = {
            "angles": "xy",
            "scale_units": "xy",
            "scale": 1,
            "units": "dots",
            "width": 1.1,
        }
        self.axes.quiver(
            *tails.T, *(tips - tails).T, color=LOAD, headwidth=4.5, headlength=6, **look
        )
        self.axes.update_datalim(np.vstack([tails, tips]))
        self.axes.autoscale_view()

    def symbol(self, point: Floats, glyph: Path, size: float, color: str) -> None:
        """Draw strokes of a fixed size on the page: `size` points to each unit of the glyph."""
        corners = size * np.asarray(glyph.vertices)
        self._symbols.append((point, corners))
        look: dict[str, Any] = {"mfc": "none", "mec": color, "mew": 0.8, "clip_on": False}
        self.axes.plot(*point, marker=MarkerStyle(glyph), ms=2 * np.abs(corners).max(), **look)

    def footnote(self, text: str, color: str) -> None:
        self.axes.text(
            0.5, 0, text, color=color, ha="center", va="top", transform=self.axes.transAxes
        )

    def label(self, point: ArrayLike, text: str, toward: ArrayLike = (0, 1), **style: Any) -> None:
        """Add a label, to be placed later beside `point` and as nearly `toward` as
        there is room.
        """
        aim = np.asarray(toward, dtype=float)
        self._labels.append(
            _Label(np.asarray(point, dtype=float), text, aim / (np.hypot(*aim) or 1), style)
        )

    def inscribe(
        self, ends: Floats, point: Floats, text: str, toward: Floats, **style: Any
    ) -> None:
        """Add a label just beyond `point`. It runs parallel to a line that is long enough."""
        self._inscriptions.append(_Inscription(ends, _Label(point, text, toward, style)))

    def _place_inscriptions(self) -> None:
        on_page, scale = self.axes.transData, self.axes.figure.dpi / 72
        for ends, label in self._inscriptions:
            run = np.diff(on_page.transform(ends), axis=0)[0]
            note = self.axes.annotate(
                label.text,
                tuple(label.point),
                (0, 0),
                textcoords="offset points",
                annotation_clip=False,
                ha="center",
                va="center",
                **label.style,
            )
            width, height = note.get_window_extent().size
            if width > _MOST_OF_A_LINE * np.hypot(*run):
                note.remove()
                self._labels.append(label)
                continue
            offset = label.toward * (height / 2 + _GAPS[0] * scale)
            degrees = np.degrees(np.arctan2(run[1], run[0]))
            note.set(rotation=90 - (90 - degrees) % 180, position=tuple(offset / scale))
            note.set_in_layout(False)
            centre = on_page.transform(label.point) + offset
            reach = run / np.hypot(*run) * width / 2
            across = label.toward * height / 2
            for line in (centre - across, centre, centre + across):
                self._paths.append(on_page.inverted().transform([line - reach, line + reach]))

    def _obstacles(self) -> Floats:
        points = [np.zeros((0, 2))]
        on_page = self.axes.transData.transform
        scale = self.axes.figure.dpi / 72
        known = (path[np.isfinite(path).all(axis=1)] for path in self._paths)
        paths = [on_page(path) for path in known if len(path)] if len(self._paths) < 3000 else []
        for shown in paths + [on_page(point) + scale * corners for point, corners in self._symbols]:
            run = np.r_[0, np.cumsum(np.hypot(*np.diff(shown, axis=0).T))]
            even = np.linspace(0, run[-1], int(min(run[-1] / 3, 600)) + 2)
            points.append(np.column_stack([np.interp(even, run, shown[:, k]) for k in (0, 1)]))
        return np.concatenate(points)

    def _best_offset(
        self, label: _Label, half: Floats, obstacles: Floats, shaded: Path, taken: Floats
    ) -> tuple[float, Floats]:
        """Return the gap and the offset on the page that cross fewest lines and other labels."""
        scale = self.axes.figure.dpi / 72
        frame = self.axes.get_window_extent()
        anchor = self.axes.transData.transform(label.point)
        near = obstacles[(np.abs(obstacles - anchor) < 2 * half + 32 * scale).all(axis=1)]
        trials = []
        for gap, way in product(_GAPS, (label.toward, *_DIRECTIONS)):
            offset = way * (gap * scale + (half / np.maximum(np.abs(way), NEGLIGIBLE)).min())
            centre = anchor + offset
            crossings = (np.abs(near - centre) < half).all(axis=1).sum()
            overlaps = (np.abs(taken[:, :2] - centre) < taken[:, 2:] + half).all(axis=1).sum()
            outside = np.maximum(frame.min - (centre - half), centre + half - frame.max)
            cost = gap / 4 + 2 * (1 - way @ label.toward) + 1.5 * crossings + 60 * overlaps
            cost += 6 * shaded.contains_point(tuple(centre))
            trials.append((cost + 2 * np.maximum(outside, 0).sum(), gap, *offset))
        _, best_gap, *best = min(trials)
        return best_gap, np.array(best)

    def place_labels(self) -> None:
        """Place every label. Call this once the axes have their final size."""
        self._place_inscriptions()
        if not self._labels:
            return
        scale = self.axes.figure.dpi / 72
        obstacles = self._obstacles()
        outlines = (Path(self.axes.transData.transform(area)) for area in self._areas)
        shaded = Path.make_compound_path(*outlines)
        taken = np.zeros((0, 4))  # the centre and the half size of each label so far
        annotate = partial(self.axes.annotate, textcoords="offset points", annotation_clip=False)
        for label in self._labels:
            point = tuple(label.point)
            note = annotate(label.text, point, (0, 0), ha="center", va="center", **label.style)
            note.set_in_layout(False)
            margin = (3.5 if "bbox" in label.style else 1.5) * scale
            half = np.array(note.get_window_extent().size) / 2 + margin
            gap, offset = self._best_offset(label, half, obstacles, shaded, taken)
            if gap > _GAPS[1]:  # too far to be read as beside its point
                leader = {
                    "arrowstyle": "-",
                    "lw": 0.5,
                    "color": FAINT,
                    "shrinkA": half.min() / scale,
                    "shrinkB": 1,
                }
                annotate(
                    "", point, tuple(offset / scale), arrowprops=leader, zorder=1
                ).set_in_layout(False)
            note.set_position(tuple(offset / scale))
            taken = np.vstack(
                [taken, (*(self.axes.transData.transform(label.point) + offset), *half)]
            )


class FigureSheet:
    """This is a page of panels, under a title."""

    def __init__(self, title: str, rows: Sequence[tuple[float, Sequence[float]]]) -> None:
        """Lay out the rows. Each is a height in inches, with the relative widths of its panels."""
        heights = [height for height, _ in rows]
        lines = textwrap.wrap(printable(title), _TITLE_WIDTH)
        size = WIDTH, sum(heights) + (0.25 + 0.2 * len(lines) if title else 0.1)
        self.figure = Figure(figsize=size, layout="constrained")
        FigureCanvasAgg(self.figure)  # or each measurement of a label would make a new renderer
        self.figure.get_layout_engine().set(w_pad=0.1, h_pad=0.06)  # type: ignore[union-attr, call-arg]
        if title:
            self.figure.suptitle("\n".join(lines), fontsize=FONT + 2.5, fontweight="bold")
        grid = self.figure.add_gridspec(len(rows), 1, height_ratios=heights)
        self.aligned = 0  # how many of the first panels show one frame
        self.panels: list[Panel] = []
        for number, (_, widths) in enumerate(rows):
            row = self.figure.add_subfigure(grid[number])
            self.panels += map(
                Panel, row.subplots(1, len(widths), width_ratios=widths, squeeze=False)[0]
            )

    def _align(self) -> None:
        """Draw the aligned panels to one scale, as large as the tightest of them allows."""
        axes = [panel.axes for panel in self.panels[: self.aligned]]
        extent = Bbox.union([ax.dataLim for ax in axes])
        rooms = [ax.get_window_extent().size for ax in axes]
        labelled = any(panel.labelled for panel in self.panels[: self.aligned])
        border = 2 * np.array(_BORDER if labelled else _BARE_BORDER) * self.figure.dpi
        scale = min(
            ((room - border) / (extent.width or 1e-30, ax.dataLim.height or 1e-30)).min()
            for ax, room in zip(axes, rooms, strict=True)
        )
        for ax, (width, height) in zip(axes, rooms, strict=True):
            x = extent.intervalx.mean()
            y = ax.dataLim.intervaly.mean()
            ax.set_aspect("auto")
            ax.set_xlim(x - width / scale / 2, x + width / scale / 2)
            ax.set_ylim(y - height / scale / 2, y + height / scale / 2)

    def only(self, wanted: str) -> Bbox:
        """Hide all but the panel with this number or this word in its title, and return its box.

        Call this on a finished sheet.
        """
        panels = [panel.axes for panel in self.panels if panel.axes.has_data()]
        titles = [axes.get_title().partition("\n")[0] for axes in panels]
        word = "1" if wanted.lower() == "question" else wanted.lower()
        found = [k for k, title in enumerate(titles) if word == str(k + 1)]
        found = found or [k for k, title in enumerate(titles) if word in title.lower()]
        if not found:
            choices = "; ".join(f"{k}: {title}" for k, title in enumerate(titles, 1))
            raise InputError(f"--panel: no panel is {quoted(wanted)}. They are {choices}")
        kept = panels[found[0]]
        for artist in (*self.figure.texts, *(p.axes for p in self.panels if p.axes is not kept)):
            artist.set_visible(False)
        for part in self.figure.subfigs:
            part.set_frameon(False)
        boxes = [kept.get_tightbbox(), *(note.get_window_extent() for note in kept.texts)]
        whole = Bbox.union([box for box in boxes if box])
        return whole.transformed(self.figure.dpi_scale_trans.inverted()).padded(0.15)

    def finished(self) -> Figure:
        for panel in self.panels:
            if not panel.axes.has_data():  # a spare place in the last row
                panel.axes.set_axis_off()
        self.figure.draw_without_rendering()
        self.figure.set_layout_engine("none")
        if self.aligned:
            self._align()
        for panel in self.panels:
            panel.place_labels()
        return self.figure
