"""What is to be seen in a drawing's model space, with its blocks opened up."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from ezdxf.entities.arc import Arc
from ezdxf.entities.line import Line
from ezdxf.entities.lwpolyline import LWPolyline
from ezdxf.entities.polyline import Polyline
from ezdxf.math import Vec3

from plasticalc.errors import BadValueError
from plasticalc.inputs import limits
from plasticalc.inputs.text.numbers import LARGEST

_ANNOTATIONS = {"TEXT", "MTEXT", "DIMENSION", "ARC_DIMENSION", "LEADER", "MULTILEADER", "POINT"}
_ANNOTATIONS |= {"ATTDEF", "ATTRIB", "TOLERANCE", "XLINE", "RAY", "VIEWPORT"}
_CENTRE_LINES = r"(?i)cent(er|re)|dashdot|phantom|mitte|iso(04|08|10)"
CURVE_TOLERANCE = 1e-6  # of a curve's own size


def fault(message: str) -> BadValueError:
    """With the file to blame."""
    return BadValueError(message, "file")


class Seen(NamedTuple):
    """`layer` is the one that it shows on, which in a block may be that of the insert."""

    entity: Any
    layer: str


class Viewer:
    """A layer that is asked for by name is read even if it is hidden."""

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
            own = entity.dxf.get("layer", "0")
            layer = outer if own == "0" else own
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
        hatches = [own for own in seen if own.entity.dxftype() == "HATCH"]
        others = [own for own in seen if own.entity.dxftype() != "HATCH"]
        if len(others) < 3 and all(own.entity.dxftype() == "LINE" for own in others):
            return others + [
                Seen(edge, layer) for hatch, layer in hatches for edge in _boundary(hatch)
            ]
        for _ in hatches:
            self.leave_out("annotation", "HATCH")
        return others


def flattened(curve: Any) -> list[Vec3]:
    """Points along a spline or an ellipse, within `CURVE_TOLERANCE` of it."""
    rough = list(
        curve.approximate(16) if hasattr(curve, "approximate") else curve.vertices(curve.params(17))
    )
    size = max(point.distance(rough[0]) for point in rough)
    if not 0 < size < LARGEST:
        raise fault("a spline or an ellipse has no usable coordinates")
    return list(curve.flattening(CURVE_TOLERANCE * size, segments=16))


def _boundary(hatch: Any) -> Iterator[Any]:
    """As ordinary entities. Islands that it leaves round text are no holes."""
    plane = {"extrusion": hatch.dxf.extrusion}
    to_world = hatch.ocs().to_wcs
    for path in (own for own in hatch.paths if not own.path_type_flags & 8):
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
