"""Outlines from a DXF drawing's model space, with notes on all that was assumed or left out."""

import logging
import math
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ezdxf import units
from ezdxf.filemanagement import readfile

from plasticalc.errors import BadValueError
from plasticalc.inputs import limits
from plasticalc.inputs.sections.dxf_entities import (
    CURVE_TOLERANCE,
    DrawnPath,
    Joiner,
    Viewer,
    chain_of,
    fault,
    without_doubles,
)
from plasticalc.inputs.text.numbers import unit_size
from plasticalc.sections.outline import Outline, bounds, cleaned
from plasticalc.sections.validity import nested_outlines
from plasticalc.units import FOOT, INCH, NONE, System
from plasticalc.wording import listing, suggestion

_EXACT, _HAIRLINE = 1e-6, 5e-5  # of the drawing's size; ends this close are joined
_UNITS = {  # by $INSUNITS
    1: ("inches", INCH),
    2: ("feet", FOOT),
    4: ("millimetres", 1.0),
    5: ("centimetres", 10.0),
    6: ("metres", 1e3),
    9: ("mils", 0.0254),
    10: ("yards", 914.4),
    13: ("microns", 1e-3),
    14: ("decimetres", 100.0),
}


class _Drawing(NamedTuple):
    chains: list[DrawnPath]
    viewer: Viewer
    unit_code: int
    has_curves: bool


def _read(path: Path, layer: str) -> _Drawing:
    logging.getLogger("ezdxf").setLevel(logging.ERROR)
    try:
        if path.stat().st_size > limits.FILE_BYTES or not path.is_file():
            raise fault(
                f"{path.name} is not a file within the limit of {limits.FILE_BYTES >> 20} MB"
            )
        drawing = readfile(path)
        seen = (viewer := Viewer(drawing, layer)).outlines()
        return _Drawing(
            chains=list(map(chain_of, seen)),
            viewer=viewer,
            unit_code=drawing.header.get("$INSUNITS", 0) if drawing.dxfversion > "AC1009" else 0,
            has_curves=any(item.entity.dxftype() in ("SPLINE", "ELLIPSE") for item in seen),
        )
    except BadValueError:
        raise
    except FileNotFoundError:
        raise fault(f"there is no file {path}") from None
    except Exception as failure:  # ezdxf reports a damaged file by many kinds of exception
        raise fault(f"{path.name} cannot be read as DXF: {failure}") from None


def _scale(name: str, code: int, system: System, unit: str | None, notes: list[str]) -> float:
    default = system.scales.get("size", 1.0)
    if unit and system is NONE:
        raise BadValueError("`units: none` converts nothing", "units")
    if unit or system is NONE:
        return unit_size(unit, "size") if unit else default
    if not code:
        notes.append(f"{name} states no units, so {system.symbols['size']} is assumed")
        return default
    if code not in _UNITS:
        raise fault(f"{name} is drawn in {units.unit_name(code)}; give --drawing-units mm, m or in")
    word, scale = _UNITS[code]
    if scale != default:
        notes.append(
            f"{name} says that it is drawn in {word}, and is scaled so; --drawing-units "
            "overrides that"
        )
    return scale


def _closed(drawing: _Drawing, size: float) -> tuple[list[DrawnPath], bool]:
    """Return the loops, and whether a hairline gap had to be closed."""
    chains = without_doubles(drawing.chains, _EXACT * size)
    viewer = drawing.viewer
    for gap in (_EXACT * size, _HAIRLINE * size):
        loose = [
            chain
            for chain in chains
            if not chain.closed
            and any(math.dist(chain.vertices[0][:2], v[:2]) > gap for v in chain.vertices)
        ]
        joiner = Joiner(loose, gap)
        is_wide = gap > _EXACT * size
        try:
            joined = list(joiner.loops())
        except BadValueError:
            if is_wide:
                raise
        else:
            if is_wide or len(joiner.strays) < 3:  # or else they may be the sides of a hole
                break
    loops = [*(chain for chain in chains if chain.closed), *joined]
    distinct = without_doubles(loops, _EXACT * size)
    for _ in range(len(drawing.chains) - len(chains) + len(loops) - len(distinct)):
        viewer.leave_out("what is drawn twice", "entities")
    for _ in joiner.strays:
        viewer.leave_out("what joins nothing", "LINE")
    return distinct, is_wide and bool(joined)


def _notes(name: str, drawing: _Drawing, loops: Sequence[DrawnPath]) -> Iterator[str]:
    for reason, counts in drawing.viewer.left_out.items():
        kinds = listing(f"{count} {kind}" for kind, count in counts.items())
        yield f"{name}: {reason} was left out of the outline: {kinds}"
    if len(layers := dict.fromkeys(loop.layer for loop in loops)) > 1:
        yield (
            f"{name} has loops on the layers {listing(layers)}, and all are taken as steel or "
            "holes; if one is a border or another view, name the section's layer with --layer"
        )
    if drawing.has_curves:
        yield f"{name}: splines and ellipses are followed to {CURVE_TOLERANCE:g} of their size"


def read_outlines(
    path: Path, system: System, layer: str = "", unit: str | None = None
) -> tuple[list[Outline], list[str]]:
    """Return the parts in millimetres, and the notes. `unit` overrides the drawing's own."""
    drawing, notes = _read(path, layer), list[str]()
    if not drawing.chains:
        hint = f" on layer {layer}{suggestion(layer, drawing.viewer.layers)}" if layer else ""
        raise fault(f"{path.name} has no outline{hint}")
    if sum(len(chain.vertices) for chain in drawing.chains) > limits.OUTLINE_POINTS:
        raise fault(f"there are more than the limit of {limits.OUTLINE_POINTS:,} points")
    scale = _scale(path.name, drawing.unit_code, system, unit, notes)
    box = bounds(tuple((x, y, 0.0) for x, y, _ in chain.vertices) for chain in drawing.chains)
    several = dict.fromkeys(chain.layer for chain in drawing.chains)
    try:
        closed, has_gaps = _closed(drawing, size := max(box.width, box.depth) or 1.0)
        if not closed:
            raise fault(f"{path.name} has no outline that encloses an area")
        loops = [
            cleaned([(x * scale, y * scale, b) for x, y, b in chain.vertices]) for chain in closed
        ]
        outlines = nested_outlines(loops, [chain.name for chain in closed])
    except BadValueError as error:
        hint = ""
        if len(several) > 1:
            hint = f"; it is drawn on the layers {listing(several)}, and --layer reads one alone"
        raise fault(f"{error}{hint}") from None
    if has_gaps:
        notes.append(
            f"{path.name}: gaps of up to {system.text('size', 2 * _HAIRLINE * size * scale)} "
            "were closed"
        )
    return outlines, [*_notes(path.name, drawing, closed), *notes]
