"""Which figures a batch has, and their bytes."""

import io
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import matplotlib

from plasticalc.outputs import variation_figure
from plasticalc.outputs.analysis import collapse_figure, state_figure, yield_region_figure
from plasticalc.outputs.checks import check_figure
from plasticalc.outputs.drawing.sheet import FONT, FigureSheet
from plasticalc.outputs.sections import section_figure
from plasticalc.outputs.variation import by_source, varied_points
from plasticalc.results.base import combination_of, has_drawing
from plasticalc.results.check import MemberCheck
from plasticalc.results.symbolic import restated

_SHEETS: dict[str, Callable[..., FigureSheet]] = {
    "section": section_figure.sheet,
    "collapse": collapse_figure.sheet,
    "state": state_figure.state_sheet,
    "shakedown": state_figure.shakedown_sheet,
    "yield-region": yield_region_figure.sheet,
    "check": check_figure.structure_sheet,
    "design": check_figure.design_sheet,
}


class Drawing(NamedTuple):
    name: str
    results: Sequence[Any]
    draw: Callable[..., FigureSheet]


def drawings(command: str, outcomes: Sequence[Any]) -> list[Drawing]:
    """Return a drawing for each result that has something to show. A member list shares one."""
    if varied := by_source(outcomes):
        draw = partial(variation_figure.sheet, command)
        answered = (o for o in varied.values() if any(p.measure for p in varied_points(command, o)))
        return [Drawing("", found, draw) for found in answered]
    found = []
    lists: dict[str, list[MemberCheck]] = {}
    for outcome in outcomes:
        if isinstance(outcome, MemberCheck):
            lists.setdefault(outcome.source, []).append(outcome)
        elif has_drawing(outcome):
            name = outcome.name if command == "section" else combination_of(outcome)
            found.append(
                Drawing(name if name and command != "design" else "", [outcome], _SHEETS[command])
            )
    return [Drawing("", members, check_figure.list_sheet) for members in lists.values()] + found


def render(drawing: Drawing, kind: str, inline: bool = False, panel: str | None = None) -> bytes:
    """Return a drawing, or one panel of it, as png, svg or pdf.

    An `inline` svg keeps its text as text.
    """
    settings: Any = {
        "font.size": FONT,
        "text.parse_math": False,  # a name with dollar signs is still a name
        "text.usetex": False,
        "svg.fonttype": "none" if inline else "path",
        "svg.hashsalt": "plasticalc",
        "hatch.linewidth": 0.5,
    }
    metadata = dict.fromkeys(("Date", "Creator", "Format", "Type")) if kind == "svg" else None
    with matplotlib.rc_context(), warnings.catch_warnings():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(settings)
        warnings.simplefilter("ignore")  # a glyph that the font lacks is drawn as a box
        buffer = io.BytesIO()
        sheet = drawing.draw(*map(restated, drawing.results))
        figure = sheet.finished()
        box = sheet.only(panel) if panel else None
        figure.savefig(buffer, format=kind, dpi=150, metadata=metadata, bbox_inches=box)
    return buffer.getvalue()
