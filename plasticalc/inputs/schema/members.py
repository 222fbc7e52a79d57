"""The keys of a member, in a structure and in a list, and of its restraints."""

import re
from collections.abc import Sequence
from functools import partial
from typing import Annotated, Literal, NamedTuple

from pydantic import WithJsonSchema

from plasticalc.frames.model.members import STIFFENED
from plasticalc.inputs.schema.fields import (
    NAME_SCHEMA,
    Distance,
    Flag,
    Force,
    ForceLimit,
    Length,
    Mass,
    Moment,
    MomentLimit,
    Name,
    PositiveFactor,
    Reading,
    Rigidity,
    RotationalSpring,
    Schema,
    Size,
    alone_or_listed,
    entries,
    entries_or_none,
    kept,
    number,
    word,
    words,
)
from plasticalc.inputs.schema.sections import (
    IDEAL_SYNONYMS,
    DetailingSpec,
    Reference,
    SectionSpec,
    WrittenMaterial,
    WrittenNetArea,
    YieldStress,
)
from plasticalc.inputs.schema.spec import Spec, mapping_of
from plasticalc.inputs.text.located import Map, Text, Value, map_at, text_at
from plasticalc.inputs.text.numbers import unit_size
from plasticalc.inputs.text.values import (
    Context,
    canonical,
    is_share,
    keyword,
    quantity,
    scalar,
    share,
)
from plasticalc.sections.thin_walled import Height

Places = Annotated[list[Distance], Reading(partial(entries_or_none, numbers=True), alone_or_listed)]
_read_face = keyword(
    {"top": "top", "bottom": "bottom", "centre": 0.0},
    {
        **dict.fromkeys(("center", "shear-centre", "shear-center"), "centre"),
        **{"top-flange": "top", "bottom-flange": "bottom"},
    },
)
_BOTH_ENDS = {"start": (True, False), "end": (False, True), "both": (True, True)}
_END_SYNONYMS = {"from": "start", "to": "end", "ends": "both", "both-ends": "both"}
Ends = Annotated[tuple[bool, bool], word(_BOTH_ENDS, _END_SYNONYMS)]
Release = Annotated[tuple[bool, bool], word(_BOTH_ENDS | {"none": (False, False)}, _END_SYNONYMS)]
BendingAxis = Annotated[
    Literal["major", "minor", "x", "y"],
    word({a: a for a in ("major", "minor", "x", "y")}, {"strong": "major", "weak": "minor"}),
]
MEMBER_SYNONYMS = IDEAL_SYNONYMS | {
    **{"releases": "release", "lb": "unbraced_length", "c1": "cb", "grade": "material"},
    **{"profile": "section", "sections": "section", "end_section": "section_end"},
    **{"haunches": "haunch", "connections": "connection", "restraint": "restraints"},
}


class _Spaced(Spec):
    spacing: Length | None = None
    at_: Places = []


class HeldSpec(_Spaced):
    """One flange: at these distances, at a spacing from the member's start, or all along."""

    continuous: Flag = False


def _held_mapping(value: Value, context: Context, key: str) -> Map:
    if isinstance(value, Map):
        return value
    word = canonical(value) if isinstance(value, Text) else ""
    if word in ("continuous", "full", "none"):
        return mapping_of("continuous", text_at(str(word != "none"), value.line, value.column))
    return mapping_of("at", value)


def _held_schema(schema: Schema) -> Schema:
    return {"anyOf": [schema, {"type": ["array", "number", "string"]}]}


_Held = Annotated[HeldSpec, Reading(_held_mapping, _held_schema)]


def _deck_twist(value: Value, context: Context, key: str) -> float:
    """Return a moment for each radian and each unit of length, which is a force."""
    text = scalar(value, "a stiffness such as 10")
    found = re.fullmatch(r"(.*?)\s*(?:/\s*rad\s*)?(?:/|per )\s*(mm|m|in|ft)\s*(?:/\s*rad)?", text)
    if found is None:
        return quantity("force", "positive")(text, context, key)
    moment = quantity("moment", "positive")(text_at(found[1], text.line, text.column), context, key)
    return moment / unit_size(found[2], "length")


class RestraintsSpec(Spec):
    """Where each flange is held sideways, and the stiffness of a deck against twist."""

    example = "{top: {spacing: 1.5}, both: [3, 6]}"

    top: _Held | None = None
    bottom: _Held | None = None
    both: _Held | None = None
    twist: Annotated[float, number("force", "positive", _deck_twist)] | None = None


def _unless_auto(value: Value, context: Context, key: str) -> Value | None:
    return None if isinstance(value, Text) and canonical(value) == "auto" else value


def _stays_schema(schema: Schema) -> Schema:
    return {"anyOf": [schema, {"const": "auto"}]}


class PurlinsSpec(_Spaced):
    """Purlins or rails hold the outer flange, and stays hold both."""

    example = "{spacing: 1.7, stays: [1.7, 3.4]}"
    synonyms = {"stay": "stays"}

    stays: Annotated[Places | None, Reading(_unless_auto, _stays_schema)] = []  # None for auto


def _cb(value: Value, context: Context, key: str) -> float | str:
    is_auto = canonical(scalar(value, "a number, or auto")) == "auto"
    return "auto" if is_auto else quantity("number", "positive")(value, context, key)


Cb = Annotated[float | Literal["auto"], Reading(_cb, {"type": ["number", "string"]})]


def _height(value: Value, context: Context, key: str) -> object:
    if context.is_word(scalar(value, "top, bottom, centre or a size")):
        return _read_face(value, context, key)
    return quantity("size", "any")(value, context, key)


LoadHeight = Annotated[Height, Reading(_height, {"type": ["number", "string"]})]


_read_stiffened = keyword(
    {"stiffened": STIFFENED}, {"stiffener": "stiffened", "stiffeners": "stiffened"}
)


def _bearing(value: Value, context: Context, key: str) -> float:
    if context.is_word(scalar(value, "a size, or stiffened")):
        return _read_stiffened(value, context, key)
    return quantity("size", "zero")(value, context, key)


WrittenBearing = Annotated[float, number("size", "zero", _bearing)]


class HaunchLength(NamedTuple):
    value: float
    is_share: bool  # of the span

    def on(self, span: float) -> float:
        return self.value * span if self.is_share else self.value


def _haunch_length(value: Value, context: Context, key: str) -> HaunchLength:
    text = scalar(value, "a length, or a share of the span such as 10%")
    if not is_share(text, context):
        return HaunchLength(quantity("length", "positive")(value, context, key), False)
    return HaunchLength(share("positive")(value, context, key), True)


class TeeSpec(Spec):
    """A tee, cut from the member's own section or from `section`, that adds `depth` at the end."""

    example = "{length: 3, depth: 420}"

    length: Annotated[
        HaunchLength, kept(_haunch_length), WithJsonSchema({"type": ["number", "string"]})
    ]
    depth: Size | None = None
    section: Reference | None = None


class HaunchSpec(TeeSpec):
    """A haunch at one end of a member, or at both. It is on the bottom unless `side` says."""

    example = "{at: start, length: 3, depth: 420}"

    at_: Ends
    side: Annotated[Literal["bottom", "top"], words("bottom", "top")] = "bottom"


class ConnectionSpec(Spec):
    """A joint of limited strength, or of stiffness `k` per radian, or both."""

    example = "{at: both, mp: 130, k: 40000}"

    at_: Ends
    mp: MomentLimit | None = None
    k: RotationalSpring | None = None


def _none_or_entries(value: Value, context: Context, key: str) -> Sequence[Value]:
    is_none = isinstance(value, Text) and canonical(value) == "none"
    return [] if is_none else entries(value, context, key)


_AT_ENDS = Reading(
    _none_or_entries, lambda schema: {"anyOf": [schema["items"], schema, {"const": "none"}]}
)
Haunches = Annotated[list[HaunchSpec], _AT_ENDS]
Connections = Annotated[list[ConnectionSpec], _AT_ENDS]


class MemberProperties(Spec):
    """What a member is made of, and how it is joined and restrained."""

    synonyms = MEMBER_SYNONYMS

    section: Reference | None = None
    mp: MomentLimit | None = None
    np: ForceLimit | None = None
    my: MomentLimit | None = None
    ei: Rigidity | None = None
    ea: ForceLimit | None = None
    ga: ForceLimit | None = None
    mass: Mass | None = None
    material: WrittenMaterial | None = None
    axis: BendingAxis | None = None
    release: Release | None = None
    unbraced_length: Distance | None = None
    cb: Cb | None = None
    restraints: RestraintsSpec | None = None
    section_end: Reference | None = None
    haunch: Haunches = []
    connection: Connections = []
    tension_only: Flag = False
    net_area: WrittenNetArea | None = None
    bearing: WrittenBearing | None = None

    @property
    def released(self) -> tuple[bool, bool]:
        """A tension-only bar is pin-ended."""
        return self.release or (self.tension_only, self.tension_only)


class _Nodes(Spec):
    # A member of a `frame` already has its nodes.
    from_: Name | None = None
    to: Name | None = None


class MemberSpec(MemberProperties, _Nodes):
    """A member between two nodes, with a section or with ideal capacities."""

    example = "{from: A, to: B, section: IPE 300}"
    synonyms = MEMBER_SYNONYMS | {"start": "from", "end": "to"}


def _group_mapping(value: Value, context: Context, key: str) -> Map:
    """Return the keys of a frame's group. They are a section alone, or member keys beside either
    `section` or a section's own keys.
    """
    if not isinstance(value, Map):
        return mapping_of("section", scalar(value, "a name"))
    section_keys, member_keys = SectionSpec.known_keys(), MemberProperties.known_keys()
    of_member = {typed: MemberProperties.proper_key(typed) for typed in value}
    of_section = [typed for typed in value if SectionSpec.proper_key(typed) in section_keys]
    if "section" in of_member.values() and all(of_member[k] in member_keys for k in of_section):
        return value
    group, section = map_at(value.line, value.column), map_at(value.line, value.column)
    for typed, entry in value.items():
        is_members = typed not in of_section and of_member[typed] in member_keys
        (group if is_members else section)[typed] = entry
    group["section"] = section
    return group


def _group_schema(schema: Schema) -> Schema:
    return {"anyOf": [NAME_SCHEMA, schema, {"type": "object"}]}


GroupSpec = Annotated[MemberProperties, Reading(_group_mapping, _group_schema)]


class CheckSpec(DetailingSpec):
    """One member of a list, with its factored demands. Axial force is positive in tension."""

    synonyms = {
        **dict.fromkeys(("member", "mark", "id", "label", "member_name", "member_id"), "name"),
        **dict.fromkeys(("profile", "shape", "size", "designation"), "section"),
        **dict.fromkeys(("grade", "steel", "steel_grade"), "material"),
        **dict.fromkeys(("f_y", "yield_stress", "yield_strength"), "fy"),
        **dict.fromkeys(("m", "med", "m_ed", "mu", "m_u", "bending_moment"), "moment"),
        **dict.fromkeys(("v", "ved", "v_ed", "vu", "v_u", "shear_force"), "shear"),
        **dict.fromkeys(("n", "ned", "n_ed", "axial_force", "axial_load"), "axial"),
        **dict.fromkeys(("lb", "l_b", "unbracedlength", "unbraced"), "unbraced_length"),
        **dict.fromkeys(("c1", "c_b", "c_1"), "cb"),
        **dict.fromkeys(("buckling_length", "effective_length", "lcr", "l_cr", "kl"), "length"),
        **dict.fromkeys(("f_u", "tensile_strength"), "fu"),
        "c_m": "cm",
    }

    name: Name | None = None
    section: Reference
    material: WrittenMaterial | None = None
    fy: YieldStress | None = None
    fu: YieldStress | None = None
    moment: Moment | None = None
    shear: Force | None = None
    axial: Force | None = None
    unbraced_length: Distance | None = None
    cb: PositiveFactor = 1.0
    length: Distance | None = None
    length_x: Distance | None = None
    length_y: Distance | None = None
    moment_y: Moment | None = None
    shear_y: Force | None = None
    cm: PositiveFactor | None = None
    load_height: LoadHeight | None = None
    length_z: Distance | None = None
    cm_y: PositiveFactor | None = None
    cm_lt: PositiveFactor | None = None
