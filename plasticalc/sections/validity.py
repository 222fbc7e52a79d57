"""Questions of topology, put to shapely: crossing, nesting, overlap and plate thickness."""

import math
from collections.abc import Iterable, Sequence

import shapely

from plasticalc.errors import BadValueError
from plasticalc.sections.outline import Loop, Outline, bounds, facets, outline_of
from plasticalc.sections.section import Section

# Each is a share of the size of the drawing.
_SAG = 2e-7  # of a facet from its arc
_TOUCHING = 1e-10  # straight edges this near are one
_ROUGHLY = 1e-4  # for a thickness, which only picks a yield stress


class _Sheet:
    """This holds loops as shapely polygons near the origin, and the distance that counts as
    touching.
    """

    def __init__(self, loops: Sequence[Loop]) -> None:
        self._box = box = bounds(loops)
        self.size = max(box.width, box.depth)
        self._sag = _SAG * self.size
        curved = any(vertex[2] for loop in loops for vertex in loop)
        self.tolerance = (2 * self._sag if curved else _TOUCHING * self.size) + 4 * math.ulp(
            max(map(abs, box))
        )

    def polygon(self, outline: Iterable[Loop]) -> shapely.Polygon:
        outer, *holes = (
            [(x - self._box.left, y - self._box.bottom) for x, y in facets(loop, self._sag)]
            for loop in outline
        )
        return shapely.Polygon(outer, holes)

    def solid(self, shape: shapely.Geometry) -> bool:
        return bool(shapely.area(shape) > 0) and not shapely.buffer(shape, -self.tolerance).is_empty

    def simple(self, loop: Loop, name: str, key: str) -> shapely.Polygon:
        polygon = self.polygon([loop])
        if polygon.convex_hull.area <= self.tolerance * polygon.length / 4:
            raise BadValueError(f"{name} encloses no area: its points lie on one line", key)
        if not polygon.is_valid:
            raise BadValueError(f"{name} crosses or touches itself; list its points in order", key)
        return polygon

    def meeting(self, polygons: Sequence[shapely.Geometry]) -> list[tuple[int, int]]:
        """Return the pairs that share more than a hair's breadth."""
        near = shapely.STRtree(polygons).query(polygons, predicate="intersects").T.tolist()
        return [
            (a, b)
            for a, b in sorted(near)
            if a < b and self.solid(shapely.intersection(polygons[a], polygons[b]))
        ]


def _require_corners(loop: Loop, name: str, key: str) -> None:
    if len(loop) < 3 and not any(vertex[2] for vertex in loop):
        raise BadValueError(f"{name} needs at least three different points", key)


def checked_outline(outer: Loop, holes: Sequence[Loop]) -> Outline:
    """Return the outline, once its loops are known to be simple and its holes inside it."""
    _require_corners(outer, "the outline", "points")
    for number, hole in enumerate(holes, 1):
        _require_corners(hole, f"hole {number}", "holes")
    sheet = _Sheet([outer, *holes])
    shell = sheet.simple(outer, "the outline", "points")
    shapely.prepare(shell)
    voids = [sheet.simple(hole, f"hole {k}", "holes") for k, hole in enumerate(holes, 1)]
    for number, void in enumerate(voids, 1):
        if not shell.covers(void) and sheet.solid(void.difference(shell)):
            raise BadValueError(f"hole {number} is not inside the outline", "holes")
    if voids:
        for a, b in sheet.meeting(voids):
            raise BadValueError(f"holes {a + 1} and {b + 1} overlap", "holes")
        if not sheet.polygon([outer, *holes]).is_valid:
            raise BadValueError("a hole shares an edge with the outline or another hole", "holes")
    return outline_of(outer, holes)


def nested_outlines(loops: Sequence[Loop], names: Sequence[str]) -> list[Outline]:
    """Return loose loops sorted into parts: a loop within one other is a hole, within two an
    island.
    """
    for loop, name in zip(loops, names, strict=True):
        _require_corners(loop, name, "file")
    sheet = _Sheet(loops)
    polygons = [sheet.simple(loop, name, "file") for loop, name in zip(loops, names, strict=True)]
    around: list[list[int]] = [[] for _ in loops]
    for pair in sheet.meeting(polygons):
        inner, outer = sorted(pair, key=lambda k: polygons[k].area)
        if sheet.solid(polygons[inner].difference(polygons[outer])):
            raise BadValueError(f"{names[inner]} and {names[outer]} overlap", "file")
        if not sheet.solid(polygons[outer].difference(polygons[inner])):
            raise BadValueError(f"{names[inner]} is drawn twice", "file")
        around[inner].append(outer)
    holes: dict[int, list[Loop]] = {k: [] for k in range(len(loops)) if len(around[k]) % 2 == 0}
    for k, outers in enumerate(around):
        if k not in holes:
            holes[max(outers, key=lambda outer: len(around[outer]))].append(loops[k])
    return [outline_of(loops[k], inside) for k, inside in holes.items()]


def overlapping(sections: Sequence[Section]) -> list[tuple[int, int]]:
    """Return the pairs of sections that share some area."""
    owners = [k for k, section in enumerate(sections) for _ in section.parts]
    outlines = [part.outline for section in sections for part in section.parts]
    sheet = _Sheet([outline[0] for outline in outlines])
    pairs = sheet.meeting([shapely.make_valid(sheet.polygon(outline)) for outline in outlines])
    return sorted({(owners[a], owners[b]) for a, b in pairs if owners[a] != owners[b]})


def thickness(outline: Outline) -> float:
    """Return the largest circle that fits: never less than the thickest plate, to four figures."""
    sheet = _Sheet(outline)
    radius = shapely.maximum_inscribed_circle(sheet.polygon(outline), _ROUGHLY * sheet.size)
    return 2 * float(radius.length)
