"""The figures of `check` and `design`: utilisation by member."""

from collections.abc import Container, Sequence

from matplotlib.patches import Patch

from plasticalc.api.results.base import drawing_of
from plasticalc.api.results.check import FrameCheck, MemberCheck
from plasticalc.api.results.design import DesignResult
from plasticalc.codes.structure.out_of_plane import BuckledShape
from plasticalc.frames.model.structure import Structure
from plasticalc.numerics.tolerances import ADEQUATE
from plasticalc.outputs.blocks import heading
from plasticalc.outputs.figures.frame import FrameView
from plasticalc.outputs.figures.framework import (
    draw_buckled_shape,
    draw_framework,
    draw_utilisation,
)
from plasticalc.outputs.figures.sheet import ALERT, INK, LOAD, TINT, Sheet, caption
from plasticalc.units import System

_MOST_BARS = 40
_BUCKLED_HEIGHT = 2.4  # inches
_LOOKS = {
    "adequate": {"facecolor": TINT, "edgecolor": LOAD, "hatch": ""},
    "not fully checked": {"facecolor": "white", "edgecolor": INK, "hatch": "////"},
    "fails": {"facecolor": ALERT, "edgecolor": ALERT, "hatch": ""},
}


def _bars(title: str, uses: Sequence[tuple[str, float]], incomplete: Container[int]) -> Sheet:
    rows = list(range(len(uses)))
    subtitle = "Utilisation by member"
    if len(rows) > _MOST_BARS:
        rows = sorted(rows, key=lambda k: -uses[k][1])[:_MOST_BARS]
        subtitle = f"Utilisation: the highest {_MOST_BARS} of {len(uses):,} members"
    page = Sheet(title, [(1.3 + 0.24 * len(rows), [1.0])])
    axes = page.panels[0].as_chart(subtitle, "Demand / capacity", "").axes
    end = min(max(1.0, *(uses[k][1] for k in rows)), 3.0)
    states = []
    for place, k in enumerate(rows):
        use = uses[k][1]
        states.append(
            "fails" if use > ADEQUATE else "not fully checked" if k in incomplete else "adequate"
        )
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


def list_sheet(*members: MemberCheck) -> Sheet:
    """A bar for each member of a list."""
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
) -> Sheet:
    """The frame with its sections, again with its utilisation, and any member that buckles."""
    view = FrameView(structure)
    rows = list(view.rows(2))
    if buckled:
        rows.append((_BUCKLED_HEIGHT, [1.0]))
    page = Sheet(title, rows)
    if buckled:
        draw_buckled_shape(page.panels[2], structure, buckled, system)
    draw_framework(view, page.panels[0], system)
    draw_utilisation(view, page.panels[1], uses, incomplete)
    page.aligned = 2
    return page


def _incomplete(results: Sequence[FrameCheck]) -> set[int]:
    """Every member, if what was left out concerns the whole frame."""
    named = {
        k for r in results for k, own in enumerate(r._verdicts.values()) if not own.is_complete
    }
    return named or {k for r in results if r.not_checked for k in range(len(r.members))}


def structure_sheet(*results: FrameCheck) -> Sheet:
    """Of one combination, or of the worst of several."""
    first = results[0]
    name = heading(first.title or first.source, None if results[1:] else first.combination).text
    uses = [max(result.members[member] for result in results) for member in first.members]
    structure = drawing_of(first).frame.structure
    shapes = (shape for result in results if (shape := drawing_of(result).buckled))
    buckled = min(shapes, key=lambda shape: shape.factor, default=None)
    title = f"{caption(name, 60)}: {first.code}"
    return frame_sheet(title, structure, uses, _incomplete(results), first._system, buckled)


def design_sheet(result: DesignResult) -> Sheet:
    """Over all its combinations."""
    detail = drawing_of(result)
    title = f"{caption(result.title or result.source, 60)}: {result.code or 'unfactored strengths'}"
    structure = drawing_of(detail.proof).frame.structure
    uses = list(detail.member_use.values())
    return frame_sheet(title, structure, uses, _incomplete(detail.checks), result._system)
