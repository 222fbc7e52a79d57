"""The frame as it is to be built, and how hard each member works."""

from collections.abc import Container, Sequence

import numpy as np

from plasticalc.api.shape_names import section_name
from plasticalc.codes.structure.out_of_plane import BuckledShape
from plasticalc.frames.model.structure import Structure
from plasticalc.numerics.tolerances import ADEQUATE
from plasticalc.outputs.figures.frame import FrameView
from plasticalc.outputs.figures.sheet import ALERT, FAINT, INK, LOAD, Panel, caption, with_unit
from plasticalc.units import System

_GREYS = 0.9  # the darkness of a member that is fully used; one that fails is black
_BEYOND_THE_ENDS = 0.03  # of a buckled length, so that the restraints at its ends are seen


def _restraints(view: FrameView, panel: Panel) -> None:
    """A mark on the side of each flange that is held."""
    points, lines = [], []
    for index, member in enumerate(view.structure.members):
        for held, side in zip(member.restraints or (), (1, -1), strict=False):
            aside = side * 0.14 * view.unit * view.normals[index]
            points += [view.point(index, at) + aside for at in held.points]
            lines += [view.chords[index] + aside] if held.continuous else []
    if points:
        panel.axes.plot(*np.transpose(points), "x", color=LOAD, ms=4, label="Flange held sideways")
    if lines:
        panel.lines(lines, LOAD, 1.4, linestyles=":", label="Flange held all along")
    if points or lines:
        panel.axes.legend(loc="upper center", bbox_to_anchor=(0.5, 0.02), ncols=2, frameon=False)


def _label_members(
    view: FrameView, panel: Panel, texts: Sequence[str], bold: Container[int] = ()
) -> None:
    for index, text in enumerate(texts):
        if text and (view.labelled or index in bold):
            middle = view.point(index, view.statics.length[index] / 2)
            normal = view.normals[index] * (
                1 if view.normals[index] @ view.outward(middle) >= 0 else -1
            )
            weight = "bold" if index in bold else "normal"
            panel.label(middle, text, normal, fontsize=view.font, fontweight=weight)


def draw_framework(view: FrameView, panel: Panel, system: System) -> None:
    """With its sections, haunches, joints and restraints."""
    view.members(panel.as_drawing("Sections and restraints"), bodies=True)
    view.supports(panel)
    view.joints(panel)
    view.node_names(panel)
    _restraints(view, panel)
    sections = (member.capacity.section for member in view.structure.members)
    _label_members(view, panel, [caption(section_name(own, system), 22) for own in sections])


def draw_utilisation(
    view: FrameView, panel: Panel, uses: Sequence[float], incomplete: Container[int]
) -> None:
    """Darker and wider as a member is more used. Failure is told by its form, not by colour."""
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
        f"{max(use, 1.01):.2f} FAILS" if use > ADEQUATE else f"{use:.2f}" + " ?" * (k in incomplete)
        for k, use in enumerate(uses)
    ]
    _label_members(
        view, panel, texts, {*sorted(failing, key=lambda k: -uses[k])[:20], int(np.argmax(uses))}
    )
    notes = ["Darker is more used", *["striped fails"] * bool(failing)]
    notes += ["? is not fully checked"] * any(k in incomplete for k in range(len(uses)))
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
