"""The figures of `check` and `design`: the frame as built, and how hard each member works."""

from collections.abc import Container, Sequence
from typing import Any

import numpy as np
from matplotlib.patches import Patch

from plasticalc.checking.lateral.out_of_plane import BuckledShape
from plasticalc.codes.checks import status_of
from plasticalc.frames.model.loads import LoadedFrame
from plasticalc.frames.model.structure import Structure
from plasticalc.numerics.tolerances import ADEQUATE
from plasticalc.outputs.document.blocks import heading
from plasticalc.outputs.drawing.dimensions import draw_dimensions
from plasticalc.outputs.drawing.frame import FrameView, draw_deflected_shape
from plasticalc.outputs.drawing.sheet import (
    ALERT,
    FAINT,
    INK,
    LOAD,
    TINT,
    FigureSheet,
    Panel,
    caption,
    with_unit,
)
from plasticalc.results.base import drawing_of, system_of
from plasticalc.results.check import FrameCheck, MemberCheck, verdicts_of
from plasticalc.results.design import DesignResult
from plasticalc.sections.section import section_name
from plasticalc.units import System

_GREYS = 0.9  # the darkness of a member that is fully used; one that fails is black
_BEYOND_THE_ENDS = 0.03  # of a buckled length, so that the restraints at its ends are seen
_RESTRAINT_MARK = 0.14  # how far it is from its member, as a share of the unit of the drawing
_MOST_BARS = 40
_BUCKLED_HEIGHT, _DEFLECTED_HEIGHT = 2.4, 2.6  # inches
_STATES = {"ok": "adequate", "incomplete": "not fully checked", "fail": "fails"}
_LOOKS = {
    "adequate": {"facecolor": TINT, "edgecolor": LOAD, "hatch": ""},
    "not fully checked": {"facecolor": "white", "edgecolor": INK, "hatch": "////"},
    "fails": {"facecolor": ALERT, "edgecolor": ALERT, "hatch": ""},
}


def _restraints(view: FrameView, panel: Panel) -> None:
    """Draw a mark on the side of each flange that is held."""
    points, lines, stays = [], [], []
    for index, member in enumerate(view.structure.members):
        for held, side in zip(member.restraints or (), (1, -1), strict=False):
            aside = side * _RESTRAINT_MARK * view.unit * view.normals[index]
            points += [view.point(index, at) + aside for at in held.points]
            if held.continuous:
                lines.append(view.chords[index] + aside)
        if member.restraints:
            top, bottom = member.restraints[:2]
            stays += [view.point(index, at) for at in top.points if at in bottom.points]
    if points:
        name = "Flange held, as by a purlin or a rail"
        panel.axes.plot(*np.transpose(points), "x", color=LOAD, ms=4, label=name)
    if stays:
        look: dict[str, Any] = {"mfc": "none", "mec": ALERT, "ms": 13}
        panel.axes.plot(*np.transpose(stays), "o", label="Both held, as by a stay", **look)
    if lines:
        panel.lines(lines, LOAD, 1.4, linestyles=":", label="Flange held all along")
    if points or lines:
        panel.axes.legend(loc="upper center", bbox_to_anchor=(0.5, 0.02), ncols=3, frameon=False)


def _label_members(
    view: FrameView, panel: Panel, texts: Sequence[str], clearance: float, bold: Container[int] = ()
) -> None:
    """Write along each member, on its outer side, and this far from its axis."""
    for index, text in enumerate(texts):
        if text and (view.labelled or index in bold):
            middle = view.point(index, view.statics.length[index] / 2)
            normal = view.normals[index] * (
                1 if view.normals[index] @ view.outward(middle) >= 0 else -1
            )
            weight = "bold" if index in bold else "normal"
            clear = middle + normal * clearance
            panel.inscribe(
                view.chords[index], clear, text, normal, fontsize=view.font, fontweight=weight
            )


def draw_framework(view: FrameView, panel: Panel, system: System) -> None:
    """Draw the frame with its dimensions, sections, haunches, joints and restraints."""
    draw_dimensions(view, panel, LoadedFrame(view.structure, (), ()), system)
    view.members(panel.as_drawing("Sections and restraints"), bodies=True)
    view.supports(panel)
    view.joints(panel)
    view.node_names(panel)
    _restraints(view, panel)
    sections = (member.capacity.section for member in view.structure.members)
    names = [caption(section_name(section, system), 22) for section in sections]
    is_restrained = any(member.restraints for member in view.structure.members)
    _label_members(
        view, panel, names, _RESTRAINT_MARK * view.unit * (1.3 if is_restrained else 0.3)
    )


def draw_utilisation(
    view: FrameView, panel: Panel, uses: Sequence[float], incomplete: Container[int]
) -> None:
    """Draw each member darker and wider as it is more used. Failure is told by its form, not by
    colour.
    """
    view.supports(panel.as_drawing("Utilisation: demand over capacity"))
    failing = [k for k, use in enumerate(uses) if use > ADEQUATE]
    for index, use in enumerate(np.minimum(uses, 1.0).tolist()):
        width = view.weight * (1.2 + 2.8 * use)
        chord = view.chords[[index]]
        panel.lines(chord, INK, width + 0.6 * view.weight, capstyle="butt")
        panel.lines(
            chord, ALERT if index in failing else str(1 - _GREYS * use**2), width, capstyle="butt"
        )
    panel.lines(view.chords[failing], "white", 1.6 * view.weight, linestyles=(0, (0.6, 0.9)))
    texts = [
        f"{max(use, 1.01):.2f} FAILS"
        if use > ADEQUATE
        else f"{use:.2f}" + (" ?" if k in incomplete else "")
        for k, use in enumerate(uses)
    ]
    bold = {*sorted(failing, key=lambda k: -uses[k])[:20], int(np.argmax(uses))}
    _label_members(view, panel, texts, _RESTRAINT_MARK * view.unit / 2, bold)
    notes = ["Darker is more used", *(["striped fails"] if failing else [])]
    if any(k in incomplete for k in range(len(uses))):
        notes.append("? is not fully checked")
    panel.footnote("; ".join(notes), INK)


def draw_buckled_shape(
    panel: Panel, structure: Structure, shape: BuckledShape, system: System
) -> None:
    """Draw how far each flange moves out of the plane, along the length that buckles."""
    name = caption(structure.members[shape.member].name)
    title = f"{name} buckles out of the plane: elastic critical factor {shape.factor:.3g}"
    across = with_unit(f"Distance from the start of {name}", system.symbols["length"])
    axes = panel.as_chart(title, across, "Sideways movement").axes
    movements = np.array([shape.top, shape.bottom])
    movements /= movements.flat[np.abs(movements).argmax()]
    unit = system.out("length", 1.0)
    margin = _BEYOND_THE_ENDS * np.ptp(shape.at)
    low, high = shape.at[0] - margin, shape.at[-1] + margin
    flanges = (
        ("Top", movements[0], shape.top_restraints, ALERT, "-", "x"),
        ("Bottom", movements[1], shape.bottom_restraints, LOAD, "--", "+"),
    )
    axes.axhline(0.0, color=FAINT, linewidth=0.8)
    for flange, movement, restraints, colour, line, mark in flanges:
        axes.plot(unit * shape.at, movement, line, color=colour, label=f"{flange} flange")
        if held := [unit * at for at in restraints if low <= at <= high]:
            axes.plot(held, np.zeros(len(held)), mark, color=colour, ms=7, label=f"{flange} held")
    axes.set(yticks=[], xlim=(unit * low, unit * high))
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)


def _bars(title: str, uses: Sequence[tuple[str, float]], incomplete: Container[int]) -> FigureSheet:
    rows = list(range(len(uses)))
    subtitle = "Utilisation by member"
    if len(rows) > _MOST_BARS:
        rows = sorted(rows, key=lambda k: -uses[k][1])[:_MOST_BARS]
        subtitle = f"Utilisation: the highest {_MOST_BARS} of {len(uses):,} members"
    page = FigureSheet(title, [(1.3 + 0.24 * len(rows), [1.0])])
    axes = page.panels[0].as_chart(subtitle, "Demand / capacity", "").axes
    end = min(max(1.0, *(uses[k][1] for k in rows)), 3.0)
    states = []
    for place, k in enumerate(rows):
        use = uses[k][1]
        states.append(_STATES[status_of(use, is_complete=k not in incomplete)])
        axes.barh(place, min(use, end), 0.68, linewidth=0.7, **_LOOKS[states[-1]])  # type: ignore[arg-type]
        at = min(use, end) if not 1 - 0.08 * end < use < 1 else 1.0  # clear of the limit's line
        axes.annotate(f"{use:.3f}", (at, place), (4, 0), textcoords="offset points", va="center")
    axes.axvline(1.0, color=INK, linewidth=1.0, linestyle="--")
    axes.set_yticks(range(len(rows)), [caption(uses[k][0], 36) for k in rows])
    axes.set(xlim=(0, 1.12 * end), ylim=(len(rows) - 0.4, -0.6))
    axes.grid(False, axis="y")
    keys = [Patch(label=state, **look) for state, look in _LOOKS.items() if state in states]  # type: ignore[arg-type]
    axes.legend(handles=keys, loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    return page


def list_sheet(*members: MemberCheck) -> FigureSheet:
    """Return a bar for each member of a list."""
    uses = [
        (f"{caption(m.name, 16)}  {caption(m.section or 'none', 18)}", m.utilisation or 0.0)
        for m in members
    ]
    incomplete = {k for k, member in enumerate(members) if member.not_checked}
    return _bars(f"{caption(members[0].source, 60)}: {members[0].code}", uses, incomplete)


def frame_sheet(
    title: str,
    structure: Structure,
    uses: Sequence[float],
    incomplete: Container[int],
    system: System,
    buckled: BuckledShape | None = None,
) -> FigureSheet:
    """Return the frame with its sections, again with its utilisation, and any member
    that buckles.
    """
    view = FrameView(structure)
    rows = list(view.rows(2))
    if buckled:
        rows.append((_BUCKLED_HEIGHT, [1.0]))
    page = FigureSheet(title, rows)
    if buckled:
        draw_buckled_shape(page.panels[2], structure, buckled, system)
    draw_framework(view, page.panels[0], system)
    draw_utilisation(view, page.panels[1], uses, incomplete)
    page.aligned = 2
    return page


def _incomplete(results: Sequence[FrameCheck]) -> set[int]:
    """Return the members that were not fully checked: all of them, if the gap is in the whole
    frame.
    """
    named = {
        k
        for r in results
        for k, verdict in enumerate(verdicts_of(r).values())
        if not verdict.is_complete
    }
    return named or {k for r in results if r.not_checked for k in range(len(verdicts_of(r)))}


def structure_sheet(*results: FrameCheck) -> FigureSheet:
    """Return the figure for one combination, or for the worst of several."""
    first = results[0]
    name = heading(first.title or first.source, None if results[1:] else first.combination).text
    uses = [max(result.members[member] for result in results) for member in verdicts_of(first)]
    structure = drawing_of(first).frame.structure
    shapes = (shape for result in results if (shape := drawing_of(result).buckled))
    buckled = min(shapes, key=lambda shape: shape.factor, default=None)
    title = f"{caption(name, 60)}: {first.code}"
    return frame_sheet(title, structure, uses, _incomplete(results), system_of(first), buckled)


def deflected_sheet(result: FrameCheck) -> FigureSheet:
    """Return the deflected shape under one set of service loads."""
    state = drawing_of(result).deflected
    assert state
    view = FrameView(state.frame.structure)
    page = FigureSheet("", [(min(view.rows(1)[0][0], _DEFLECTED_HEIGHT), [1.0])])
    name = f"Deflected shape under {caption(result.name)}"
    draw_deflected_shape(view, page.panels[0], state, name, system_of(result), "size")
    page.aligned = 1
    return page


def design_sheet(result: DesignResult) -> FigureSheet:
    """Return the figure of a design, over all its combinations."""
    detail = drawing_of(result)
    title = f"{caption(result.title or result.source, 60)}: {result.code or 'unfactored strengths'}"
    uses = list(detail.member_use.values())
    return frame_sheet(title, detail.structure, uses, _incomplete(detail.checks), system_of(result))
