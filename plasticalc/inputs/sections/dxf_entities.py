"""The visible entities of a DXF drawing, joined into closed chains of vertices."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise, product
from typing import Any, NamedTuple

from ezdxf.entities.arc import Arc
from ezdxf.entities.line import Line
from ezdxf.entities.lwpolyline import LWPolyline
from ezdxf.entities.polyline import Polyline
from ezdxf.math import Vec3

from plasticalc.errors import BadValueError
from plasticalc.inputs import limits
from plasticalc.inputs.text.numbers import LARGEST
from plasticalc.numerics.tolerances import ROUND_OFF, SLIVER
from plasticalc.sections.outline import Vertex, reverse

_ANNOTATIONS = {"TEXT", "MTEXT", "DIMENSION", "ARC_DIMENSION", "LEADER", "MULTILEADER", "POINT"}
_ANNOTATIONS |= {"ATTDEF", "ATTRIB", "TOLERANCE", "XLINE", "RAY", "VIEWPORT"}
_CENTRE_LINES = r"(?i)cent(er|re)|dashdot|phantom|mitte|iso(04|08|10)"
CURVE_TOLERANCE = 1e-6  # of a curve's own size
_FLAT = 1e-6  # of an entity's size
_MESHES, _IN_SPACE, _FRAME_POINT = 16 | 64, 8, 16  # flags of a polyline, and of its vertices
_MOST_COMPARED = 1000  # lines, for one that lies along another


def fault(message: str) -> BadValueError:
    """Return an error that blames the file."""
    return BadValueError(message, "file")


class Seen(NamedTuple):
    """`layer` is the one that it shows on, which in a block may be that of the insert."""

    entity: Any
    layer: str


class Viewer:
    """This finds what a drawing shows. A layer that is asked for by name is read even if it is
    hidden.
    """

    def __init__(self, drawing: Any, wanted: str) -> None:
        self._drawing, self._wanted = drawing, wanted.lower()
        self._layers = {layer.dxf.name.lower(): layer for layer in drawing.layers}
        self._count = 0
        self.left_out: dict[str, Counter[str]] = {}  # by the reason
        self.layers: dict[str, None] = {}

    def leave_out(self, reason: str, what: str) -> None:
        self.left_out.setdefault(reason, Counter())[what] += 1

    def _is_hidden(self, name: str, when_off: bool) -> bool:
        layer = self._layers.get(name.lower())
        is_dark = layer is not None and (layer.is_frozen() or (when_off and layer.is_off()))
        return name.lower() != self._wanted and (is_dark or name.lower() == "defpoints")

    def _is_centre_line(self, entity: Any, name: str) -> bool:
        style = entity.dxf.get("linetype", "BYLAYER")
        layer = self._layers.get(name.lower())
        if style.upper() == "BYLAYER" and layer is not None:
            style = layer.dxf.linetype
        return name.lower() != self._wanted and re.search(_CENTRE_LINES, style) is not None

    def _block(self, insert: Any, layer: str, depth: int) -> Iterator[Seen]:
        if depth > limits.NESTING:
            raise fault("its blocks are nested too deep, or contain themselves")
        if insert.block() is None or insert.block().block.is_xref:
            raise fault(f"the block {insert.dxf.name} is not in the file; bind it first")

        def skipped(entity: Any, reason: str) -> None:
            if entity.dxftype() not in _ANNOTATIONS:
                raise fault(f"a {entity.dxftype()} in the block {insert.dxf.name} cannot be placed")

        for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
            yield from self._among(
                copy.virtual_entities(skipped_entity_callback=skipped), layer, depth
            )

    def _among(self, entities: Iterable[Any], outer: str, depth: int) -> Iterator[Seen]:
        for entity in entities:
            kind = entity.dxftype()
            drawn_on = entity.dxf.get("layer", "0")
            layer = outer if drawn_on == "0" else drawn_on
            self._count += 1
            self.layers[layer] = None
            if self._count > limits.OUTLINE_POINTS:
                raise fault(f"there are more than the limit of {limits.OUTLINE_POINTS:,} entities")
            # Turning an insert's layer off leaves what is on other layers in its block showing.
            if entity.dxf.get("invisible") or self._is_hidden(layer, when_off=kind != "INSERT"):
                if self._wanted in ("", layer.lower()):
                    self.leave_out("what is hidden", f"on layer {layer}")
            elif kind == "INSERT":
                yield from self._block(entity, layer, depth + 1)
            elif self._wanted not in ("", layer.lower()):
                continue
            elif kind in _ANNOTATIONS:
                self.leave_out("annotation", kind)
            elif self._is_centre_line(entity, layer):
                self.leave_out("what is drawn as a centre line", kind)
            else:
                yield Seen(entity, layer)

    def outlines(self) -> list[Seen]:
        """Hatches are annotation, unless there is nothing else that could enclose steel."""
        seen = list(self._among(self._drawing.modelspace(), "0", 0))
        hatches = [item for item in seen if item.entity.dxftype() == "HATCH"]
        others = [item for item in seen if item.entity.dxftype() != "HATCH"]
        if len(others) < 3 and all(item.entity.dxftype() == "LINE" for item in others):
            return others + [
                Seen(edge, layer) for hatch, layer in hatches for edge in _boundary(hatch)
            ]
        for _ in hatches:
            self.leave_out("annotation", "HATCH")
        return others


def flattened(curve: Any) -> list[Vec3]:
    """Return points along a spline or an ellipse, within `CURVE_TOLERANCE` of it."""
    rough = list(
        curve.approximate(16) if hasattr(curve, "approximate") else curve.vertices(curve.params(17))
    )
    size = max(point.distance(rough[0]) for point in rough)
    if not 0 < size < LARGEST:
        raise fault("a spline or an ellipse has no usable coordinates")
    return list(curve.flattening(CURVE_TOLERANCE * size, segments=16))


def _boundary(hatch: Any) -> Iterator[Any]:
    """Yield a hatch's boundary as ordinary entities. Islands that it leaves round text are not
    holes.
    """
    plane = {"extrusion": hatch.dxf.extrusion}
    to_world = hatch.ocs().to_wcs
    for path in (path for path in hatch.paths if not path.path_type_flags & 8):
        if not hasattr(path, "edges"):
            outline = LWPolyline.new(dxfattribs=plane | {"flags": 1})
            outline.set_points(path.vertices, "xyb")
            yield outline
        for edge in getattr(path, "edges", ()):
            if edge.type.name == "LINE":
                ends = {"start": to_world(Vec3(edge.start)), "end": to_world(Vec3(edge.end))}
                yield Line.new(dxfattribs=ends)
            elif edge.type.name == "ARC":
                keys = ("center", "radius", "start_angle", "end_angle")
                yield Arc.new(dxfattribs=plane | {key: getattr(edge, key) for key in keys})
            else:
                curve = Polyline.new(dxfattribs={"flags": 8})
                curve.append_vertices(map(to_world, flattened(edge.construction_tool())))
                yield curve


class DrawnPath(NamedTuple):
    vertices: list[Vertex]
    closed: bool
    name: str
    layer: str

    @property
    def is_one_line(self) -> bool:
        return len(self.vertices) == 2 and not self.closed and not self.vertices[0][2]


def _in_space(entity: Any) -> list[Any] | None:
    """Return the points of an entity that has no plane of its own."""
    kind = entity.dxftype()
    if kind == "LINE":
        return [entity.dxf.start, entity.dxf.end]
    if kind in ("SPLINE", "ELLIPSE"):
        return flattened(entity.construction_tool())
    if kind == "POLYLINE" and entity.dxf.flags & _IN_SPACE:
        return [v.dxf.location for v in entity.vertices if not v.dxf.flags & _FRAME_POINT]
    return None


def _in_own_plane(entity: Any, layer: str) -> tuple[list[Vertex], bool]:
    kind, data = entity.dxftype(), entity.dxf
    if kind == "LWPOLYLINE" and not entity.has_width:
        return list(entity.get_points("xyb")), entity.closed
    if kind == "POLYLINE" and not data.flags & _MESHES and not entity.has_width:
        shown = (v.dxf for v in entity.vertices if not v.dxf.flags & _FRAME_POINT)
        return [(*v.location.vec2, v.bulge) for v in shown], entity.is_closed
    if kind not in ("ARC", "CIRCLE"):
        detail = " with width or a mesh" if "POLYLINE" in kind else ""
        raise fault(
            f"the entity {kind}{detail} on layer {layer} is not supported; redraw or explode it as "
            "lines, arcs, splines and polylines"
        )
    start, sweep = 0.0, 360.0
    if kind == "ARC":
        start = data.start_angle
        sweep = (data.end_angle - data.start_angle) % 360 or 360.0
    x = data.center.x
    y = data.center.y
    bulge = math.tan(math.radians(sweep) / 8)
    angles = [math.radians(start + sweep * k / 2) for k in range(3)]
    points = [(x + data.radius * math.cos(a), y + data.radius * math.sin(a), bulge) for a in angles]
    return (points[:2], True) if sweep == 360 else (points, False)


def chain_of(seen: Seen) -> DrawnPath:
    """Return an entity's vertices in the x-y plane."""
    (entity, layer), kind = seen, seen.entity.dxftype()
    if (points := _in_space(entity)) is not None:
        vertices = [(p.x, p.y, 0.0) for p in points]
        closed = kind == "POLYLINE" and entity.is_closed
        size = max((p.distance(points[0]) for p in points), default=0.0)
        is_flat = all(abs(p.z - points[0].z) <= _FLAT * size for p in points)
    else:
        vertices, closed = _in_own_plane(entity, layer)
        normal = entity.dxf.extrusion.normalize()
        is_flat = abs(normal.z) > 1 - ROUND_OFF
        if normal.z < 0:  # what CAD programs make of a mirrored entity
            vertices = [(-x, y, -bulge) for x, y, bulge in vertices]
    if not is_flat:
        raise fault(f"a {kind} on layer {layer} does not lie in the x-y plane")
    vertices = [(float(x), float(y), float(bulge)) for x, y, bulge in vertices]
    if not vertices or not all(abs(number) < LARGEST for vertex in vertices for number in vertex):
        raise fault(f"a {kind} on layer {layer} has no usable coordinates")
    return DrawnPath(
        vertices, closed, f"the {kind} at ({vertices[0][0]:g}, {vertices[0][1]:g})", layer
    )


def _edge_set(chain: DrawnPath, gap: float) -> frozenset[tuple[int, ...]]:
    """Return a key for a chain's edges that is the same whichever way it is run."""
    found = set()
    for (x0, y0, bulge), (x1, y1, _) in pairwise(
        [*chain.vertices, *chain.vertices[: chain.closed]]
    ):
        near, far = (round(x0 / gap), round(y0 / gap)), (round(x1 / gap), round(y1 / gap))
        bend = round(bulge / SLIVER)
        found |= {min((*near, *far, bend), (*far, *near, -bend))} if near != far else set()
    return frozenset(found)


def _lies_along(line: DrawnPath, other: DrawnPath, gap: float) -> bool:
    start, end = (vertex[:2] for vertex in other.vertices)
    length = math.dist(start, end)
    detours = (math.dist(start, v[:2]) + math.dist(v[:2], end) - length for v in line.vertices)
    is_shorter = math.dist(*(vertex[:2] for vertex in line.vertices)) < length - gap
    return is_shorter and all(
        detour * length <= 2 * gap**2 + ROUND_OFF * length**2 for detour in detours
    )


def without_doubles(chains: Sequence[DrawnPath], gap: float) -> list[DrawnPath]:
    """Return each chain once, without any line that lies along a longer one."""
    kept = list({_edge_set(chain, gap): chain for chain in chains}.values())
    lines = [chain for chain in kept if chain.is_one_line]
    if len(lines) > _MOST_COMPARED:
        return kept
    return [c for c in kept if not (c.is_one_line and any(_lies_along(c, o, gap) for o in lines))]


class Joiner:
    """This joins open chains whose ends are within about `gap`."""

    def __init__(self, chains: Sequence[DrawnPath], gap: float) -> None:
        self._chains, self._gap = chains, gap
        self._ends: dict[tuple[int, int], list[tuple[int, int]]] = {}
        for (index, chain), end in product(enumerate(chains), (0, -1)):
            x, y, _ = chain.vertices[end]
            self._ends.setdefault((round(x / gap), round(y / gap)), []).append((index, end))
        # A straight line that meets nothing, such as a centre line, cannot be part of an outline.
        self.strays = {
            index
            for index, chain in enumerate(chains)
            if chain.is_one_line and not (self._meeting(index, 0) or self._meeting(index, -1))
        }

    def _meeting(self, index: int, end: int) -> list[tuple[int, int]]:
        x, y = (
            round(coordinate / self._gap) for coordinate in self._chains[index].vertices[end][:2]
        )
        cells = product((x - 1, x, x + 1), (y - 1, y, y + 1))
        return [
            other for cell in cells for other in self._ends.get(cell, ()) if other != (index, end)
        ]

    def _onward(self, index: int, end: int) -> tuple[int, int]:
        if len(others := self._meeting(index, end)) != 1:
            x, y, _ = self._chains[index].vertices[end]
            raise fault(f"the outline {'branches' if others else 'is open'} at ({x:g}, {y:g})")
        return others[0]

    def loops(self) -> Iterator[DrawnPath]:
        used = set(self.strays)
        for first, chain in enumerate(self._chains):
            index, entry, loop = first, 0, []
            while index not in used:
                used.add(index)
                vertices = self._chains[index].vertices
                if entry:
                    turned = reverse(tuple(vertices))
                    vertices = [*turned[1:], turned[0]]
                loop += vertices[:-1]
                index, entry = self._onward(index, -1 - entry)
            if loop:
                yield chain._replace(vertices=loop, closed=True)
