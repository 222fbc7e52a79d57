"""Sections made of several parts: placing them, plated I sections, tapers and haunches."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from plasticalc.errors import BadValueError
from plasticalc.numerics.tolerances import NEGLIGIBLE
from plasticalc.sections.outline import Edge, Outline, bounds, rising_edges, rotated
from plasticalc.sections.section import Part, Section, standard_section

SIDES = {"right": (1, 0, 0), "top": (0, 1, -90), "left": (-1, 0, 180), "bottom": (0, -1, 90)}
_TOUCHING = 1e-3  # of the depth; typed positions are rounded
_DIMENSIONS = ("d", "b", "tw", "tf", "r", "r2", "b_bottom", "tf_bottom", "slope", "gap")


def centred(section: Section, x: float, y: float) -> Section:
    """Return the section with the centre of its box at (x, y)."""
    now_x, now_y = section.box.centre
    return section.moved(x - now_x, y - now_y)


def _parallel_heights(a: Edge, b: Edge) -> Iterator[float]:
    """Yield heights at which two edges run parallel, where an arc may touch between its ends."""
    if a.arc and b.arc:
        ra, rb = a.side * a.arc.radius, b.side * b.arc.radius
        if ra != rb:
            yield (a.arc.y * rb - b.arc.y * ra) / (rb - ra)
    for curved, line in ((a, b), (b, a)):
        if curved.arc and not line.arc:
            dx, dy = line.x_high - line.x_low, line.high - line.low
            yield curved.arc.y - curved.side * curved.arc.radius * dx / math.hypot(dx, dy)


def _facing(sections: Sequence[Section], turn: float, sense: int) -> list[Edge]:
    loops = [rotated(part.outline[:1], turn)[0] for s in sections for part in s.parts]
    return [edge for edge in rising_edges(loops) if edge.sense == sense]


def placed(section: Section, side: str, others: Sequence[Section]) -> Section:
    """Return `section`, centred on the first of `others` and slid in from `side`."""
    section = centred(section, *others[0].box.centre)
    dx, dy, turn = SIDES[side]
    tolerance = NEGLIGIBLE * max(section.box.width, section.box.depth)
    # Turned so that the part comes in from the right, then swept from the bottom up.
    live: dict[int, list[Edge]] = {1: [], -1: []}
    shift = -math.inf
    for edge in sorted(
        _facing(others, turn, 1) + _facing([section], turn, -1), key=lambda e: e.low
    ):
        live[-edge.sense] = [e for e in live[-edge.sense] if e.high > edge.low + tolerance]
        for other in live[-edge.sense] if edge.high > edge.low + tolerance else ():
            low, high = edge.low, min(edge.high, other.high)
            for y in (low, high, *_parallel_heights(edge, other)):
                if low <= y <= high:
                    shift = max(shift, edge.sense * (edge.x_at(y) - other.x_at(y)))
        live[edge.sense].append(edge)
    if shift == -math.inf:
        raise BadValueError(
            f"sliding in from the {side}, it touches no other part; use at", "place"
        )
    return section.moved(dx * shift, dy * shift)


class Cover(NamedTuple):
    """This is a plate on a flange, or the web of a channel whose flanges turn back as lips."""

    piece: Section
    width: float
    thickness: float
    lip: float = 0.0  # beyond the plate
    lip_thickness: float = 0.0


class Plating(NamedTuple):
    """This is an I section with cover plates. Each flange's covers run outward from it."""

    core: Section
    top: tuple[Cover, ...]
    bottom: tuple[Cover, ...]


def _cover(piece: Section, face: float, outward: float, tolerance: float) -> Cover | None:
    """`face` is the height of the surface that it must lie on."""
    form, box = piece.form, piece.box
    outer = box.top if outward > 0 else box.bottom
    if form and form.shape == "rectangle" and box.width > box.depth:
        cover = Cover(piece, box.width, box.depth)
    elif form and form.shape == "channel" and piece.sideways:
        has_web_outside = (piece.x.centroid - (piece.x.top + piece.x.bottom) / 2) * outward > 0
        if not has_web_outside:
            return None
        cover = Cover(piece, form.d, form.tw, form.b - form.tw, form.tf)
    else:
        return None
    return cover if abs(outer - outward * cover.thickness - face) <= tolerance else None


def _stack(pieces: Iterable[Section], core: Section, outward: float) -> tuple[Cover, ...] | None:
    face = core.box.top if outward > 0 else core.box.bottom
    tolerance = _TOUCHING * core.box.depth
    covers: list[Cover] = []
    for piece in sorted(pieces, key=lambda section: outward * section.box.centre[1]):
        cover = _cover(piece, face, outward, tolerance)
        if cover is None or abs(piece.box.centre[0] - core.box.centre[0]) > tolerance:
            return None
        covers.append(cover)
        face += outward * cover.thickness
    return tuple(covers)


@lru_cache(maxsize=256)
def plating_of(section: Section) -> Plating | None:
    """Return a plated I section as it was drawn, before any turns, or None for any other built-up
    section.
    """
    cores = [p for p in section.pieces if p.form and p.form.shape == "i" and not p.sideways]
    if len(cores) != 1:
        return None
    core, middle = cores[0], cores[0].box.centre[1]
    others = [piece for piece in section.pieces if piece is not core]
    top = _stack((p for p in others if p.box.centre[1] > middle), core, 1.0)
    bottom = _stack((p for p in others if p.box.centre[1] <= middle), core, -1.0)
    if top is None or bottom is None or sum(bool(cover.lip) for cover in top + bottom) > 1:
        return None
    return Plating(core, top, bottom)


def can_taper(start: Section, end: Section) -> bool:
    """Return whether the two are one standard shape, turned the same way."""
    first, last = start.drawn_form, end.drawn_form
    return bool(first and last and first.shape == last.shape and start.turns == end.turns)


def tapered(start: Section, end: Section, share: float) -> Section:
    """Return the section with each dimension this share of the way from `start` to `end`, in the
    steel of `start`.
    """
    first, last = start.drawn_form, end.drawn_form
    assert first and last
    sizes = {
        key: (1 - share) * getattr(first, key) + share * getattr(last, key) for key in _DIMENSIONS
    }
    form = first._replace(**sizes, rolled=first.rolled or last.rolled)
    section = standard_section(form, start.parts[0].steel).turned_like(start)
    return replace(section, detailing=start.detailing)


def _plate(middle: float, width: float, one_face: float, other_face: float) -> Outline:
    left, right = middle - width / 2, middle + width / 2
    low, high = sorted((one_face, other_face))
    return (((left, low, 0.0), (right, low, 0.0), (right, high, 0.0), (left, high, 0.0)),)


def with_tee(parts: Sequence[Part], cut: Section, added: float, on_top: bool) -> list[Part]:
    """Return the parts, with a tee from the bottom of `cut` welded on. It adds `added` to the
    depth.

    A tee shallower than its flange is all flange. Its fillets are left out.
    """
    form, steel = cut.form, cut.parts[0].steel
    assert form
    width, thickness = (form.b, form.tf) if on_top else (form.b_bottom, form.tf_bottom)
    box = bounds(part.outline[0] for part in parts)
    middle = box.centre[0]
    weld, outward = (box.top, 1.0) if on_top else (box.bottom, -1.0)
    root = weld + outward * max(added - thickness, 0.0)
    face = weld + outward * added
    plates = [_plate(middle, form.tw, weld, root)] if root != weld else []
    if face != root:
        plates.append(_plate(middle, width, root, face))
    return [*parts, *(Part(plate, steel) for plate in plates)]
