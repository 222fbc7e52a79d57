"""The keys at the top of a model file, and the JSON Schema that follows from them."""

import re
from collections.abc import Container, Iterable, Sequence
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import Discriminator, Tag, WithJsonSchema
from pydantic.json_schema import GenerateJsonSchema, models_json_schema

from plasticalc.codes.assumptions import Assumption
from plasticalc.codes.combinations import STANDARDS, CaseKind, Psi
from plasticalc.errors import BadValueError
from plasticalc.inputs import limits
from plasticalc.inputs.schema.fields import (
    NAME_SCHEMA,
    Factor,
    Flag,
    ForceLimit,
    Length,
    Many,
    Name,
    Named,
    Names,
    Position,
    Reading,
    Schema,
    alone_or_listed,
    as_list,
    entries,
    entries_or_none,
    kept,
    number,
    word,
    word_schema,
    words,
)
from plasticalc.inputs.schema.layouts import BeamSpec, FrameSpec, spelt_out
from plasticalc.inputs.schema.loads import LoadSpec, WrittenSupport
from plasticalc.inputs.schema.members import CheckSpec, MemberSpec
from plasticalc.inputs.schema.sections import Reference, WrittenMaterial, YieldStress
from plasticalc.inputs.schema.spec import KeyPath, Spec, mapping_of
from plasticalc.inputs.text.located import Map, Seq, Text, Value, map_at, text_at
from plasticalc.inputs.text.values import (
    Context,
    Least,
    Read,
    canonical,
    is_share,
    quantity,
    read_units,
    scalar,
    share,
)
from plasticalc.options import CODE_NAMES
from plasticalc.units import SYSTEMS, System
from plasticalc.wording import quoted

_LAX_LIMIT = 0.0101  # as a share; a bare limit above 1/100 was probably meant in metres
_LARGEST_SHARE = 0.2  # anything more is a slip, such as 360 for 1/360
_MOST_CROOKED = 0.1  # anything more is a slip, such as 200 for 1/200
# A fault in one entry of these leaves the others to be read.
_COLLECTIONS = (
    "sections",
    "nodes",
    "supports",
    "members",
    "loads",
    "combinations",
    "serviceability",
)
_ROWS_SCHEMA = {"type": "array", "items": {"type": "object"}}
_NameList = Annotated[list[Name], Reading(entries_or_none, alone_or_listed)]
_Assumed = Annotated[
    list[Annotated[Assumption, word({kind.value: kind for kind in Assumption})]],
    Reading(entries_or_none, alone_or_listed),
]
_Units = Annotated[System, kept(read_units), WithJsonSchema(word_schema(SYSTEMS))]
# Rows are read one by one later, so that a bad one does not stop the rest.
_Rows = Annotated[
    Seq, kept(lambda value, *_: as_list(value, "a list of members")), WithJsonSchema(_ROWS_SCHEMA)
]


# A sum stays text until the load cases are known, since their names say where its terms end.
Sum = Annotated[
    Annotated[Name, Tag("<name>")] | Annotated[Named[Factor], Tag("<mapping>")],
    Discriminator(lambda value: "<mapping>" if isinstance(value, Map) else "<name>"),
]


def _with_plain_keys(entries: Map) -> Map:
    """Return the combinations with a standard's own keys in lower case."""
    is_named = (
        canonical(k) == "standard" and isinstance(v, Text) and standard_named(v)
        for k, v in entries.items()
    )
    if not any(is_named):
        return entries
    plain = map_at(entries.line, entries.column)
    for key, value in entries.items():
        is_own = isinstance(key, Text) and canonical(key) in ("standard", "annex", "equation")
        name = (
            text_at(canonical(key), value.line, value.column)
            if is_own and key not in ("standard", "annex", "equation")
            else key
        )
        if name in plain:
            raise BadValueError(f"{quoted(key)} gives {name} a second time")
        plain[name] = value
    return plain


def _combination_mapping(value: Value, context: Context, key: str) -> Map:
    """Return a standard's name, or a list of sums, as a mapping. A sum is then its own name."""
    if isinstance(value, Map | Seq) and len(value) > limits.COMBINATIONS:
        raise BadValueError(f"there are more than the limit of {limits.COMBINATIONS:,}")
    if isinstance(value, Map):
        return _with_plain_keys(value)
    named = map_at(value.line, value.column)
    for entry in entries(value, context, key):
        text = scalar(entry, "a standard such as en1990, or a sum such as 1.2D + 1.6L")
        is_standard = standard_named(text) or not isinstance(value, Seq)
        name = text_at("standard", text.line, text.column) if is_standard else text
        if name in named:
            raise BadValueError(f"{quoted(name)} is given twice")
        named[name] = text
    return named


def standard_named(typed: str) -> str | None:
    """Return the loading standard that a text names, however it is spaced."""
    word = re.sub(r"[\s_-]|:.*", "", typed.lower())
    return next((name for name in STANDARDS if name.replace("-", "") == word), None)


_Combinations = Annotated[
    Named[Sum],
    Reading(
        _combination_mapping, lambda schema: {"anyOf": [schema, {"type": ["string", "array"]}]}
    ),
]
_KINDS = {kind.value: kind for kind in CaseKind}
_KIND_SYNONYMS = {
    "permanent": "dead",
    "imposed": "live",
    "roof-live": "roof",
    "earthquake": "seismic",
}


def _psi(value: Value, context: Context, key: str) -> Psi:
    typed = as_list(value, "three factors, such as [0.7, 0.5, 0.3]", (3,))
    factors = Psi(*(quantity("number", "zero")(entry, context, key) for entry in typed))
    if max(factors) > 1:
        raise BadValueError("each factor is from 0 to 1")
    return factors


class CaseSpec(Spec):
    """The kind of a load case, with its own ψ0, ψ1 and ψ2 under EN 1990, or SDS under ASCE 7."""

    example = "{kind: live, psi: [1, 0.9, 0.8]}"
    synonyms = {"type": "kind", "ψ": "psi"}

    kind: Annotated[CaseKind, word(_KINDS, _KIND_SYNONYMS)]
    psi: Annotated[Psi, kept(_psi), WithJsonSchema({"type": "array"})] | None = None
    sds: Annotated[float, number("number", "zero")] | None = None
    mirror: Name | None = None


class CodeSpec(Spec):
    """The model's design code, with any of its options."""

    example = "en1993, or {name: en1993, annex: uk}"
    synonyms = {"factor": "factors"}

    name: Annotated[str, words(*CODE_NAMES)]
    annex: Annotated[str, words("uk")] | None = None
    ltb: Annotated[str, words("general", "rolled")] | None = None
    asd: Flag = False
    temperature: Annotated[float, number("number")] | None = None
    factors: Named[Factor] = {}


def _code_mapping(value: Value, context: Context, key: str) -> Map:
    return value if isinstance(value, Map) else mapping_of("name", value)


_Code = Annotated[
    CodeSpec, Reading(_code_mapping, lambda schema: {"anyOf": [word_schema(CODE_NAMES), schema]})
]


def _case_mapping(value: Value, context: Context, key: str) -> Map:
    return value if isinstance(value, Map) else mapping_of("kind", value)


_Case = Annotated[
    CaseSpec, Reading(_case_mapping, lambda schema: {"anyOf": [word_schema(_KINDS), schema]})
]


class Bound(NamedTuple):
    value: float
    is_distance: bool


def _small_share(value: Value, context: Context, key: str) -> float:
    if (part := share("positive")(value, context, key)) > _LARGEST_SHARE:
        raise BadValueError(f"expected a small share such as 1/200, but it is {value}")
    return part


def _bound(value: Value, context: Context, key: str) -> Bound:
    text = scalar(value, "a limit such as 1/360 or 20 mm")
    is_of_span = re.match(r"(?i)(?:l|h|span|height)\s*/", text) or is_share(text, context)
    if not is_of_span and context.has_unit(text):
        return Bound(quantity("size", "positive")(text, context, key), True)
    part = _small_share(text, context, key)
    if re.fullmatch(r"[\d.,]+", text) and part >= _LAX_LIMIT:
        doubt = f"{key}: {text} is read as a share, 1/{1 / part:.3g}; a distance needs its unit"
        context.problems.warn(text, doubt)
    return Bound(part, False)


def _listed_cases(value: Value, context: Context, key: str) -> Value:
    """A list of cases is their sum."""
    if isinstance(value, Seq) and value:
        return text_at(" + ".join(scalar(case) for case in value), value.line, value.column)
    return value


def _cases_schema(schema: Schema) -> Schema:
    return {"anyOf": [schema, {"type": "array"}]}


def _measured_in(unit: str) -> Read[float]:
    def read(value: Value, context: Context, key: str) -> float:
        text = scalar(value, "a number")
        bare = text if context.uses_names(text) else re.sub(rf"(?<=[\d.])\s*(?:{unit})$", "", text)
        return quantity("number", "positive")(text_at(bare, text.line, text.column), context, key)

    return read


_Bound = Annotated[Bound, kept(_bound), WithJsonSchema({"type": ["number", "string"]})]
_Drift = Annotated[float, number("number", "positive", _small_share)]


class ServiceSpec(Spec):
    """Limits on movement. A bare one is a share of the span or of the storey's height."""

    example = "{cases: {Q: 1}, deflection: 1/360}"
    synonyms = {"case": "cases", "member": "members", "drift": "sway"}

    cases: Annotated[Sum, Reading(_listed_cases, _cases_schema)]
    deflection: _Bound | None = None
    sway: _Bound | None = None
    members: Names = []


class SeismicSpec(Spec):
    """Lateral forces for a target drift. `weights` run from level 1 up, and `sa` is in g."""

    weights: Annotated[list[ForceLimit], Reading(spelt_out, alone_or_listed)]
    period: Annotated[float, number("number", "positive", _measured_in("s|secs?|seconds?"))]
    sa: Annotated[float, number("number", "positive", _measured_in("g"))]
    target_drift: _Drift
    yield_drift: _Drift


def _free_text(value: Value, context: Context, key: str) -> str:
    return "" if value == "" else str(scalar(value, "text"))


FreeText = Annotated[str, Reading(_free_text, NAME_SCHEMA)]


def _ratio(least: Least) -> Read[float]:
    def read(value: Value, context: Context, key: str) -> float:
        if abs(part := share(least)(value, context, key)) > _MOST_CROOKED:
            raise BadValueError(f"expected a small share such as 1/200, but it is {value}")
        return part

    return read


class Sway(NamedTuple):
    share: float
    is_either_way: bool = False


def _sway(value: Value, context: Context, key: str) -> Sway:
    text = scalar(value, "a share such as 1/200")
    if either := re.fullmatch(r"(?:±|\+/?-)\s*(.+)", text):
        size = _ratio("zero")(text_at(either[1], text.line, text.column), context, key)
        return Sway(size, is_either_way=True)
    return Sway(_ratio("any")(value, context, key))


def _residual_stress(value: Value, context: Context, key: str) -> float | str:
    if canonical(scalar(value, "a share of fy, or eccs")) == "eccs":
        return "eccs"
    try:
        part = share("zero")(value, context, key)
    except BadValueError:
        part = 1.0
    if part >= 1:
        raise BadValueError(f"expected eccs, or a share of fy from 0 to below 1, but it is {value}")
    return part


class ImperfectionsSpec(Spec):
    """The second-order analyses start from a sway to the right, a bow and residual stress."""

    synonyms = dict.fromkeys(("residual", "residual_stresses"), "residual_stress")

    sway: Annotated[Sway, Reading(_sway, {"type": ["number", "string"]})] = Sway(0.0)
    bow: Annotated[float, number("number", "zero", _ratio("zero"))] = 0.0
    residual_stress: Annotated[
        float | Literal["eccs"], Reading(_residual_stress, {"type": ["number", "string"]})
    ] = 0.0


def _coordinates(value: Value, context: Context, key: str) -> Sequence[Value]:
    if isinstance(value, Map) and sorted(map(canonical, value)) == ["x", "y"]:
        return [value[typed] for typed in sorted(value, key=canonical)]
    return as_list(value, "coordinates such as [6, 4] or {x: 6, y: 4}", (2,))


_Node = Annotated[
    tuple[Position, Position],
    Reading(_coordinates, lambda schema: {"anyOf": [schema, {"type": "object"}]}),
]


class ModelSpec(Spec):
    """A plasticalc model file."""

    synonyms = {
        **{"unit": "units", "steel": "material", "joints": "nodes", "catalogues": "catalogs"},
        **{"grade": "material", "service": "serviceability"},
        **{one: f"{one}s" for one in ("load", "support", "combination", "imperfection")},
        **{"symbol": "symbols", "parameter": "parameters", "load_cases": "cases"},
    }

    title: FreeText = ""
    job: Named[FreeText] = {}
    code: _Code | None = None
    units: _Units | None = None
    symbols: _NameList = []
    parameters: Named[Name] = {}
    material: WrittenMaterial | None = None
    fy: YieldStress | None = None
    fu: YieldStress | None = None
    catalogs: Names = []
    sections: Named[Reference] = {}
    nodes: Named[_Node] = {}
    supports: Named[WrittenSupport] = {}
    members: Named[MemberSpec] = {}
    shear_deformation: Flag = False
    held: _NameList | None = None
    unheld: _NameList = []
    beam: BeamSpec | None = None
    frame: FrameSpec | None = None
    loads: Many[LoadSpec] = []
    spacing: Length | None = None
    cases: Named[_Case] = {}
    combinations: _Combinations = {}
    serviceability: Named[ServiceSpec] = {}
    seismic: SeismicSpec | None = None
    imperfections: ImperfectionsSpec | None = None
    assume: _Assumed = []
    checks: _Rows | None = None


class Faults:
    """These are the parts of a model that were left out for being wrong. Each has had its own
    message.
    """

    def __init__(self, paths: Iterable[KeyPath] = ()) -> None:
        self.keys: set[str] = set()
        self._entries: dict[str, set[int | str]] = {}
        for key, *within in paths:
            if key in _COLLECTIONS and within:
                self._entries.setdefault(str(key), set()).add(within[0])
            else:
                self.keys.add(str(key))

    def entries(self, key: str) -> set[int | str]:
        """Return the names, or the positions in a list, of a key's faulty entries."""
        return self._entries.get(key, set())

    def touch(self, key: str) -> bool:
        return key in self.keys or key in self._entries


def _sound_entries(value: Value, faulty: Container[int | str]) -> Value | None:
    if isinstance(value, Map) and 0 not in faulty:
        mapping = map_at(value.line, value.column)
        mapping.update({name: entry for name, entry in value.items() if name not in faulty})
        return mapping
    if not isinstance(value, Seq):
        return None
    items = Seq(entry for index, entry in enumerate(value) if index not in faulty)
    items.line, items.column, items.tight = value.line, value.column, False
    return items or None


def read_model(root: Map, context: Context) -> tuple[ModelSpec, Faults]:
    """Return the model with its faults noted and left out, so that the rest can still
    be looked at.
    """
    if not isinstance(found := ModelSpec.attempt(root, context), list):
        return found, Faults()
    faults = Faults(found)
    sound = map_at(root.line, root.column)
    for typed, value in root.items():
        key = ModelSpec.proper_key(typed)
        if key in ModelSpec.known_keys() and key not in faults.keys and key not in sound:
            rest = _sound_entries(value, faults.entries(key)) if faults.entries(key) else value
            if rest is not None:
                sound[key] = rest
    return ModelSpec.read(sound, context), faults


class _ForEditors(GenerateJsonSchema):
    """This schema leaves out the titles of fields, and their defaults, which are in N and mm."""

    def field_title_should_be_set(self, schema: object) -> bool:
        return False

    def default_schema(self, schema: Any) -> Schema:
        return self.generate_inner(schema["schema"])


def model_schema() -> Schema:
    """Return the JSON Schema for editors, which then complete keys and mark those that are
    misspelt.
    """
    _, found = models_json_schema(
        [(ModelSpec, "validation"), (CheckSpec, "validation")], schema_generator=_ForEditors
    )
    definitions = found["$defs"]
    model = definitions.pop("ModelSpec")
    model["properties"]["checks"] = {"type": "array", "items": {"$ref": "#/$defs/CheckSpec"}}
    return {"$schema": _ForEditors.schema_dialect, **model, "title": "plasticalc model"} | {
        "$defs": definitions
    }
