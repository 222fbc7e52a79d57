"""The figure of `section`."""

from typing import NamedTuple

import numpy as np
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from plasticalc.numerics.tolerances import NEGLIGIBLE, ROUND_OFF
from plasticalc.outputs.document.blocks import amount
from plasticalc.outputs.drawing.sheet import (
    ALERT,
    FAINT,
    INK,
    LOAD,
    LONGEST_TITLE,
    STEEL,
    TINT,
    FigureSheet,
    Panel,
    caption,
    with_unit,
)
from plasticalc.results.base import drawing_of, system_of
from plasticalc.results.section import SectionResult, printed
from plasticalc.sections.bending import Bending, Core, elastic_core
from plasticalc.sections.outline import direction, facets
from plasticalc.sections.section import plate_sizes
from plasticalc.wording import figure

_MOST_STRESSES = 8  # that are labelled
_HATCHES = ("", "////", "\\\\\\\\", "....", "xxxx")


def _dimensions(panel: Panel, result: SectionResult) -> None:
    section, system = drawing_of(result), system_of(result)
    width, depth = section.box.width, section.box.depth
    gap = 0.1 * max(width, depth)

    def size(value: float) -> str:
        return figure(system.out("size", value))

    panel.lines([[(x, -0.3 * gap), (x, -1.2 * gap)] for x in (0, width)], INK, 0.4)
    panel.lines([[(-0.3 * gap, y), (-1.2 * gap, y)] for y in (0, depth)], INK, 0.4)
    panel.arrow((0, -gap), (width, -gap), INK, both=True, width=0.6)
    panel.arrow((-gap, 0), (-gap, depth), INK, both=True, width=0.6)
    across, down = size(width), size(depth)
    form = section.form
    plates = {k: size(value) for k, value in plate_sizes(form).items()} if form and form.tw else {}
    if result.symbolic:
        book = printed(result.symbolic)
        across, down = book.answers["width"], book.answers["depth"]
        plates = {k: text for k, text in book.given.items() if k[0] == "t" or k == "r_inner"}
    panel.label((width / 2, -gap), across, (0, -1))
    panel.label((-gap, depth / 2), down, (-1, 0))
    if plates:
        text = ", ".join(key if key == text else f"{key} = {text}" for key, text in plates.items())
        panel.label((width / 2, depth + 0.2 * gap), text)


def _outline(panel: Panel, result: SectionResult) -> tuple[float, float]:
    """Return the range of heights shown, which the stress blocks share."""
    section, system = drawing_of(result), system_of(result)
    width, depth, x = section.box.width, section.box.depth, section.x
    gap = 0.1 * max(width, depth)
    panel.as_drawing(with_unit("Section", system.symbols["size"]))
    steels = list(dict.fromkeys(part.steel.fy for part in section.parts))
    for outline, steel in section.local_parts:
        loops = [facets(loop, 2e-3 * gap) for loop in outline]
        path = Path.make_compound_path(*(Path([*loop, loop[0]], closed=True) for loop in loops))
        hatch = _HATCHES[steels.index(steel.fy) % len(_HATCHES)]
        patch = PathPatch(path, facecolor=STEEL, edgecolor=INK, linewidth=0.9, hatch=hatch)
        name = f"fy = {system.text('stress', steel.fy or 0)}"
        if len(steels) > 1 and name not in panel.axes.get_legend_handles_labels()[1]:
            patch.set_label(name)
        panel.axes.add_patch(patch)
    _dimensions(panel, result)
    for height, color, dashes, name in (
        (x.elastic_axis, LOAD, "-.", "Elastic"),
        (x.pna, ALERT, "--", "Plastic"),
    ):
        text = f"{name} neutral axis"
        if not result.symbolic:
            text += f", {figure(system.out('size', height))}"
        panel.lines(
            [[(-0.5 * gap, height), (width + gap, height)]],
            color,
            1.0,
            linestyles=dashes,
            label=text,
        )
    centre = np.array([section.y.centroid, x.centroid])
    panel.axes.plot(*centre, "o", ms=5, mfc="white", mec=INK, zorder=5, label="Centroid")
    if section.skewed:
        rays = [2.5 * gap * np.array(direction(section.principal_angle + turn)) for turn in (0, 90)]
        panel.lines(
            [[centre - ray, centre + ray] for ray in rays],
            INK,
            0.7,
            linestyles=":",
            label="Principal axes",
        )
    panel.axes.legend(loc="upper center", bbox_to_anchor=(0.5, 0.02), frameon=False, ncols=2)
    return -2.2 * gap, depth + 1.4 * gap


_STRAIN_AXIS = -2.3  # beside stresses that run from -1 to 1


class _Band(NamedTuple):
    fy: float
    e: float
    bottom: float
    top: float


def _strain(panel: Panel, x: Bending, core: Core) -> None:
    """Draw the strains to the left of the stresses. At Mp it has no limit, so only its shape can be
    shown.
    """
    ends = np.array([0, x.top])
    farthest = max(core.neutral_axis, x.top - core.neutral_axis)
    size = min(0.35 / core.reach, 1.0) if core.reach else 1.0
    strains = _STRAIN_AXIS + size * (core.neutral_axis - ends) / farthest
    shape = np.column_stack([np.r_[_STRAIN_AXIS, strains, _STRAIN_AXIS], np.repeat(ends, 2)])
    panel.axes.fill(*shape.T, color=STEEL, linewidth=0)
    panel.lines([shape, shape[[0, -1]]], INK, 0.8)
    times = f"{figure(1 / core.reach, 3)} εy" if core.reach else "no limit"
    panel.label((_STRAIN_AXIS, 0), f"strain\n{times}", (0, -1), fontsize=7)


def _stress_block(panel: Panel, result: SectionResult, moment: float, title: str) -> None:
    x, system = drawing_of(result).x, system_of(result)
    core = elastic_core(x, moment)
    _strain(panel, x, core)
    greatest = max(layer.fy for layer in x.layers)
    bands: list[_Band] = []
    for fy, e, bottom, top in sorted((fy, e, p.bottom, p.top) for p, fy, e in x.layers):
        last = bands[-1] if bands else None
        if last and (last.fy, last.e) == (fy, e) and bottom <= last.top + NEGLIGIBLE * x.top:
            bands[-1] = last._replace(top=max(last.top, top))  # parts of one steel share one block
        else:
            bands.append(_Band(fy, e, bottom, top))
    for fy, e, bottom, top in bands:
        half = fy / e * core.reach / x.outline_yield_curvature + ROUND_OFF * x.top
        heights = np.clip(
            [0, core.neutral_axis - half, core.neutral_axis + half, x.top],
            bottom,
            top,
        )
        stress = fy * np.clip((core.neutral_axis - heights) / half, -1, 1) / greatest
        shape = np.column_stack([np.r_[0, stress, 0], np.r_[heights[0], heights, heights[-1]]])
        panel.axes.fill(*shape.T, color=TINT, linewidth=0)
        panel.lines([shape], LOAD, 1.0)
    panel.lines([[(0, 0), (0, x.top)]], INK, 0.8)
    panel.lines(
        [[(_STRAIN_AXIS - 1, core.neutral_axis), (1.2, core.neutral_axis)]],
        FAINT,
        0.7,
        linestyles="--",
    )
    panel.label((-1, x.top), "compression", (0, 1), fontsize=7)
    panel.label((0.3, 0), "stress\nup to fy", (0, -1), fontsize=7)
    if x.has_strength and not result.symbolic:
        value = amount(system.out("moment", moment), system.symbols["moment"])
    else:
        value = f"{moment / x.mp:.2f} Mp"
    panel.titled(f"{title}\n{value}")
    panel.axes.set_axis_off()
    panel.axes.set_xlim(_STRAIN_AXIS - 1.2, 1.3)


def _curvature(panel: Panel, result: SectionResult) -> None:
    assert result.curvature and result.yield_curvature and result.x.mp and result.x.my
    units, end = result.units, 10 * result.yield_curvature
    panel.as_chart(
        "Moment and curvature",
        with_unit("Curvature", units["curvature"]),
        with_unit("Moment", units["moment"]),
    )
    panel.lines(
        [[(p.curvature, p.moment) for p in result.curvature if p.curvature <= 1.01 * end]],
        LOAD,
        1.6,
    )
    panel.lines([[(0, result.x.mp), (end, result.x.mp)]], ALERT, 0.8, linestyles="--")
    panel.axes.plot(result.yield_curvature, result.x.my, "o", color=INK, ms=4)
    panel.label((result.yield_curvature, result.x.my), f"My = {figure(result.x.my)}", (1, -0.6))
    panel.label((0.8 * end, result.x.mp), f"Mp = {figure(result.x.mp)}", color=ALERT)
    panel.axes.set(xlim=(0, end), ylim=(0, 1.15 * result.x.mp))


def _residual(panel: Panel, result: SectionResult) -> None:
    assert result.residual
    units, points = result.units, result.residual.points
    panel.as_chart(
        "Residual stresses",
        with_unit("Stress, tension positive", units["stress"]),
        with_unit("Height", units["size"]),
    )
    rows = np.array([(point.stress, point.y) for point in points])
    for steel in np.split(rows, np.flatnonzero(np.diff(rows[:, 1]) < 0) + 1):
        shape = np.vstack([(0, steel[0, 1]), steel, (0, steel[-1, 1])])
        panel.axes.fill(*shape.T, color=TINT, linewidth=0)
        panel.lines([shape], LOAD, 1.4)
    for point in points if len(points) <= _MOST_STRESSES else ():
        panel.label((point.stress, point.y), figure(point.stress), (point.stress or 1, 0))
    panel.axes.axvline(0, color=INK, linewidth=0.8)
    panel.axes.margins(0.25, 0.08)


def _interaction(panel: Panel, result: SectionResult) -> None:
    units = result.units
    panel.as_chart(
        "Axial force and moment",
        with_unit("Axial force, tension positive", units["force"]),
        with_unit("Moment", units["moment"]),
    )
    curve = np.array([(p.n, p.m) for p in result.interaction or ()])
    panel.axes.fill(*curve.T, color=TINT, alpha=0.6, linewidth=0)
    panel.lines([curve], LOAD, 1.6)
    panel.axes.axhline(0, color=FAINT, linewidth=0.7)
    panel.axes.axvline(0, color=FAINT, linewidth=0.7)


def sheet(result: SectionResult) -> FigureSheet:
    """Return the section, its stresses, and the charts that were asked for."""
    charts = [
        draw
        for draw, wanted in (
            (_residual, result.residual),
            (_curvature, result.curvature),
            (_interaction, result.interaction),
        )
        if wanted
    ]
    steel = ", ".join(figure(fy) for fy in result.yield_stresses if not result.symbolic)
    title = caption(result.name, LONGEST_TITLE) + (
        f", fy = {steel} {result.units['stress']}" if steel else ""
    )
    page = FigureSheet(
        title, [(4.2, [2.2, 1, 1, 1]), *([(3.0, [1.0] * len(charts))] if charts else [])]
    )
    drawing, *blocks = page.panels[:4]
    low, high = _outline(drawing, result)
    x, system = drawing_of(result).x, system_of(result)
    partial = abs(result.core.moment) * system.scales.get("moment", 1.0) if result.core else 0.0
    partial = partial if x.my < partial < x.mp else x.my + 0.75 * (x.mp - x.my)
    stages = (x.my, "First yield"), (partial, "Partial yield"), (x.mp, "Fully plastic")
    for panel, (moment, name) in zip(blocks, stages, strict=True):
        _stress_block(panel, result, moment, name)
    for draw, panel in zip(charts, page.panels[4:], strict=True):
        draw(panel, result)
    drawing.axes.update_datalim([(low, low), (drawing_of(result).box.width, high)])
    drawing.axes.margins(0.04)
    page.figure.draw_without_rendering()
    for panel in blocks:
        panel.axes.set_ylim(drawing.axes.get_ylim())
    return page
