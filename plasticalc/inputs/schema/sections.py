"""The keys of a material and of a section."""

import re
from collections.abc import Collection
from typing import Annotated, Literal, NamedTuple, Protocol

from pydantic import Discriminator, Tag, WithJsonSchema

from plasticalc.errors import BadValueError
from plasticalc.inputs import limits
from plasticalc.inputs.schema.fields import (
    Angle,
    Flag,
    ForceLimit,
    Length,
    Mass,
    MomentLimit,
    Name,
    Names,
    PositiveFactor,
    Reading,
    Rigidity,
    Size,
    kept,
    listed,
    number,
    word,
    words,
)
from plasticalc.inputs.schema.spec import Spec, mapping_of
from plasticalc.inputs.text.located import Map, Text, Value, map_at, text_at
from plasticalc.inputs.text.values import (
    Context,
    GradeName,
    Material,
    is_share,
    quantity,
    read_grade,
    read_material_word,
    read_modulus,
    read_yield_stress,
    scalar,
    share,
)
from plasticalc.sections.materials import GRADES
from plasticalc.sections.section import NetArea


class ShapeKeys(NamedTuple):
    needed: tuple[str, ...]
    optional: tuple[str, ...] = ()
    otherwise: tuple[str, ...] = ()  # another set of the keys that are needed

    def as_given(self, keys: Collection[str]) -> "ShapeKeys":
        """Return the way of giving the shape that these keys follow."""
        is_other = any(key in keys and key not in self.needed for key in self.otherwise)
        return ShapeKeys(self.otherwise, self.optional) if is_other else self


SHAPE_KEYS = {
    "rectangle": ShapeKeys(("b", "d")),
    "diamond": ShapeKeys(("b", "d")),
    "triangle": ShapeKeys(("b", "d")),
    "circle": ShapeKeys(("d",), otherwise=("r",)),
    "tube": ShapeKeys(("d", "t"), otherwise=("r", "r_inner")),
    "box": ShapeKeys(("d", "b"), ("t", "tw", "tf", "r")),
    "i": ShapeKeys(("d", "b", "tw", "tf"), ("r", "b_bottom", "tf_bottom")),
    "channel": ShapeKeys(("d", "b", "tw", "tf"), ("r",), otherwise=("d", "b", "t")),
    "cross": ShapeKeys(("d", "b", "t")),
    "tee": ShapeKeys(("d", "b", "tw", "tf"), ("r",)),
    "angle": ShapeKeys(("d", "b", "t"), ("r", "r_toe")),
    "double-angle": ShapeKeys(("d", "b", "t"), ("r", "r_toe", "gap")),
    "polygon": ShapeKeys(("points",), ("holes",)),
    "dxf": ShapeKeys(("file",), ("layer", "units")),
    "built-up": ShapeKeys(("parts",)),
}
SHAPE_SYNONYMS = {
    **dict.fromkeys(("rect", "rectangular", "plate", "flat"), "rectangle"),
    **dict.fromkeys(("round", "circular"), "circle"),
    **dict.fromkeys(("chs", "pipe"), "tube"),
    **dict.fromkeys(("rhs", "shs"), "box"),
    **dict.fromkeys(("h", "i-section", "i-beam", "wide-flange"), "i"),
    **dict.fromkeys(("c", "u"), "channel"),
    **dict.fromkeys(("builtup", "compound"), "built-up"),
    **{"t": "tee", "t-section": "tee", "l": "angle", "rhombus": "diamond", "2l": "double-angle"},
    "cruciform": "cross",
}
IDEAL_SYNONYMS = {"m_p": "mp", "mpl": "mp", "n_p": "np", "npl": "np", "m_y": "my"}

YieldStress = Annotated[float, number("stress", "positive", read_yield_stress)]
_GRADE_SCHEMA = {"anyOf": [{"enum": list(GRADES)}, {"type": "string"}]}


class MaterialSpec(Spec):
    """A grade, a yield stress, or both; `fu` is the tensile strength and `e` Young's modulus."""

    synonyms = {"f_y": "fy", "yield": "fy", "yield_stress": "fy", "modulus": "e", "name": "grade"}

    fy: YieldStress | None = None
    fu: YieldStress | None = None
    e: Annotated[float, number("stress", "positive", read_modulus)] | None = None
    grade: Annotated[GradeName, Reading(read_grade, _GRADE_SCHEMA)] | None = None

    @property
    def material(self) -> Material:
        named = self.grade._asdict() if self.grade else {}
        return Material(fy=self.fy, fu=self.fu, e=self.e, **named)


def _material_mapping(value: Value, context: Context, key: str) -> Map:
    if isinstance(value, Map):
        return value
    return mapping_of("grade" if read_material_word(value, context, key).grade else "fy", value)


WrittenMaterial = Annotated[
    MaterialSpec,
    Reading(
        _material_mapping, lambda schema: {"anyOf": [_GRADE_SCHEMA, {"type": "number"}, schema]}
    ),
]


class _WithSteel(Protocol):
    """A model, a section and a row of a list may each name a steel."""

    material: MaterialSpec | None
    fy: float | None
    fu: float | None


def material_of_entry(entry: _WithSteel, inherited: Material) -> Material:
    """Return an entry's steel, from its `material`, `fy` and `fu`, with what it inherits for those
    that it lacks.
    """
    material = entry.material.material if entry.material else inherited
    if entry.fy:  # an inherited fu is that of another steel
        material = material._replace(fy=entry.fy, fu=material.fu if entry.material else None)
    return material._replace(fu=entry.fu) if entry.fu else material


def _net_area(value: Value, context: Context, key: str) -> NetArea:
    text = scalar(value, "a share such as 0.8, or an area with its unit")
    unit = context.column_units.get(key, "")
    if unit != "%" and not is_share(text, context) and (unit or context.has_unit(text)):
        return NetArea(area=quantity("area", "positive")(value, context, key))
    part = share()(text, context, "") / (100 if unit == "%" and not text.endswith("%") else 1)
    if not 0 < part <= 1:
        example = context.system.symbols["area"]
        raise BadValueError(
            f"a share is above 0 and at most 1; an area needs its unit, such as {example}"
        )
    return NetArea(part)


WrittenNetArea = Annotated[NetArea, kept(_net_area), WithJsonSchema({"type": ["number", "string"]})]
_Point = Annotated[
    tuple[Annotated[float, number("size")], Annotated[float, number("size")]],
    listed("a point [x, y]", (2,)),
]
_Points = Annotated[list[_Point], listed()]
_Radius = Annotated[float, number("size", "zero")]


_FINISHES = {
    **dict.fromkeys(("hot-finished", "hot-rolled", "hf"), "hot"),
    **dict.fromkeys(("cold-formed", "cf"), "cold"),
}


class DetailingSpec(Spec):
    """What a section and a row of a list may both say about how a member is made."""

    finish: Annotated[str, word({"hot": "hot", "cold": "cold"}, _FINISHES)] | None = None
    stiffener_spacing: Length | None = None
    tension_field: Flag = False
    connector_spacing: Length | None = None
    attachment: Annotated[str, words("long-leg", "short-leg", "concentric")] | None = None
    net_area: WrittenNetArea | None = None
    max_depth: Size | None = None


class SectionSpec(DetailingSpec):
    """A shape, a catalogue designation, ideal capacities, or a choice left to `design`."""

    synonyms = IDEAL_SYNONYMS | {
        **dict.fromkeys(("h", "depth", "height", "diameter", "dia", "od"), "d"),
        **dict.fromkeys(("bf", "b_f", "width", "breadth", "b_top"), "b"),
        **dict.fromkeys(("t_f", "tf_top", "flange_thickness"), "tf"),
        **dict.fromkeys(("t_w", "web_thickness"), "tw"),
        **dict.fromkeys(("radius", "r1", "root_radius"), "r"),
        **dict.fromkeys(("catalogue", "designation", "section"), "catalog"),
        **dict.fromkeys(("bf_bottom", "b_bot"), "b_bottom"),
        **{"thickness": "t", "type": "shape", "r2": "r_toe", "tf_bot": "tf_bottom"},
        **{"vertices": "points", "rotation": "rotate", "grade": "material", "steel": "material"},
    }

    shape: Annotated[str, word({shape: shape for shape in SHAPE_KEYS}, SHAPE_SYNONYMS)] | None = (
        None
    )
    catalog: Name | None = None
    fillets: Flag = True
    d: Size | None = None
    b: Size | None = None
    t: Size | None = None
    tw: Size | None = None
    tf: Size | None = None
    b_bottom: Size | None = None
    tf_bottom: Size | None = None
    r: _Radius = 0.0
    r_inner: _Radius = 0.0
    r_toe: _Radius = 0.0
    gap: _Radius = 0.0
    points: _Points = []
    holes: Annotated[list[_Points], listed()] = []
    file: Name | None = None
    layer: Name | None = None
    units: Name | None = None
    parts: Annotated[list["Reference"], listed()] = []
    material: WrittenMaterial | None = None
    fy: YieldStress | None = None
    fu: YieldStress | None = None
    rotate: Angle = 0.0
    mirror: Annotated[Literal["x", "y"], words("x", "y")] | None = None
    at_: _Point | None = None
    place: Annotated[str, words("top", "bottom", "left", "right")] | None = None
    mp: MomentLimit | None = None
    np: ForceLimit | None = None
    my: MomentLimit | None = None
    ei: Rigidity | None = None
    ea: ForceLimit | None = None
    ga: ForceLimit | None = None
    mass: Mass | None = None
    choose: Names = []
    elastic: Flag = False
    overstrength: PositiveFactor = 1.0

    @property
    def has_shape(self) -> bool:
        return bool(self.shape or self.catalog)

    @property
    def has_material(self) -> bool:
        return bool(self.material or self.fy)


# A name under `sections`, a designation or a one-line shape; or a mapping.
Reference = Annotated[
    Annotated[Name, Tag("<name>")] | Annotated[SectionSpec, Tag("<mapping>")],
    Discriminator(lambda value: "<mapping>" if isinstance(value, Map) else "<name>"),
]


def one_line_mapping(text: Text) -> Map:
    """Return `tee d=100 b=150` or `IPE 300 rotate=90`, as the mapping that it stands for."""

    def piece(start: int, end: int) -> Text:
        raw = text[start:end]
        column = text.column + start + len(raw) - len(raw.lstrip())
        return text_at(raw.strip().rstrip(",;:").strip(), text.line, column)

    if len(text) > limits.ONE_LINE_SECTION:
        raise BadValueError(
            f"a section written on one line is limited to {limits.ONE_LINE_SECTION:,} characters"
        )
    keys = list(re.finditer(r"(?<![\w.])([A-Za-z]\w*)\s*=", text))
    mapping = map_at(text.line, text.column)
    if head := piece(0, keys[0].start() if keys else len(text)):
        first = re.sub(r"[\s_]+", "-", head.lower())
        is_sized = any(key[1].lower() in ("d", "b", "h") for key in keys) and first.isalpha()
        is_shape = first in SHAPE_KEYS or first in SHAPE_SYNONYMS or is_sized
        mapping["shape" if is_shape else "catalog"] = head
    for key, following in zip(keys, [*keys[1:], None], strict=False):
        if key[1] in mapping:
            raise BadValueError(f"{key[1]} is given twice")
        value = piece(key.end(), following.start() if following else len(text))
        mapping[piece(*key.span(1))] = value
    return mapping
