"""The keys of the `beam` and `frame` shorthands."""

import math
import re
from typing import Annotated

from plasticalc.errors import BadValueError
from plasticalc.inputs import limits
from plasticalc.inputs.schema.fields import (
    Distance,
    Flag,
    ForceLimit,
    Length,
    Many,
    Mass,
    MomentLimit,
    Numbers,
    Reading,
    Rigidity,
    alone_or_listed,
    entries,
    listed,
    number,
)
from plasticalc.inputs.schema.loads import WrittenSupport
from plasticalc.inputs.schema.members import (
    MEMBER_SYNONYMS,
    BendingAxis,
    Cb,
    Connections,
    GroupSpec,
    Haunches,
    PurlinsSpec,
    Release,
    RestraintsSpec,
    TeeSpec,
)
from plasticalc.inputs.schema.sections import Reference, WrittenMaterial, WrittenNetArea
from plasticalc.inputs.schema.spec import Spec
from plasticalc.inputs.text.expression import NAME
from plasticalc.inputs.text.located import Text, Value, text_at
from plasticalc.inputs.text.numbers import kinds_of, written
from plasticalc.inputs.text.values import Context, canonical, quantity, scalar, share

_REPEATED = re.compile(r"(\d{1,9}) ?[x×X*@] ?(?!10 ?\^)(.+)")
_REPEATED_BY_NAME = re.compile(r"(\w+|\(.+?\)) [xX×@] (.+)")


def _is_plain(text: str) -> bool:
    try:
        unit = written(text)[1]
    except BadValueError:
        return False
    return not unit or bool(kinds_of(unit))


def _times_repeats(entry: Text, found: re.Match[str], context: Context, key: str) -> bool:
    """Return whether × repeats a value, as in `n × L`, or multiplies it, as in `L × 2`."""
    repeats = NAME.fullmatch(found[2]) is not None
    several, product = f"{found[1]} x {found[2]}", f"{found[1]} * {found[2]}"
    if repeats:
        doubt = f"{entry} is several values; write {product} for one, or {several} to be plain"
    else:
        doubt = f"{entry} is one value; write {several} for several, or {product} to be plain"
    context.problems.warn(entry, f"{key}: {doubt}")
    return repeats


def _repeats(entry: Value, context: Context, key: str) -> list[Value]:
    """Return the entries that one stands for. A star repeats only a plain number."""
    if not isinstance(entry, Text):
        return [entry]
    if found := _REPEATED.fullmatch(entry):
        count, first_name = float(found[1]), NAME.search(entry)
        if context.names and "*" in entry[: found.start(2)] and not _is_plain(found[2]):
            several = f"{found[1]} x {found[2]}"
            doubt = f"{entry} is one value; put it in brackets, or write {several} for several"
            context.problems.warn(entry, f"{key}: {doubt}")
            return [entry]
        is_name = (
            first_name and first_name.start() < found.start(2) and context.uses_names(first_name[0])
        )
        if is_name and not re.match(r"\d+ [xX] [\w(]", entry):
            return [entry]
    elif (found := _REPEATED_BY_NAME.fullmatch(entry)) and context.uses_names(found[1]):
        if entry[found.end(1) + 1] == "×" and not _times_repeats(entry, found, context, key):
            return [entry]
        count = quantity("number")(text_at(found[1], entry.line, entry.column), context, key)
    else:
        return [entry]
    if not (0 < count <= limits.MEMBERS and count.is_integer()):
        raise BadValueError(f"the count must be from 1 to the limit of {limits.MEMBERS:,}")
    return [text_at(found[2], entry.line, entry.column)] * int(count)


def spelt_out(value: Value, context: Context, key: str) -> list[Value]:
    """Return a list of numbers, in which several equal ones may be written `20 x 3.5`."""
    if isinstance(value, Text) and (pair := re.fullmatch(r"(\d+),(\d{1,2})", value)):
        doubt = f"the comma in {value} is a decimal mark; for two, write [{pair[1]}, {pair[2]}]"
        context.problems.warn(value, f"{key}: {doubt}")
    lengths: list[Value] = []
    for entry in entries(value, context, key, numbers=True):
        lengths += _repeats(entry, context, key)
        if len(lengths) > limits.MEMBERS:
            raise BadValueError(f"there are more than the limit of {limits.MEMBERS:,} members")
    return lengths


def _section_or_none(value: Value, context: Context, key: str) -> Value | None:
    return None if isinstance(value, Text) and canonical(value) == "none" else value


_Lengths = Annotated[list[Length], Reading(spelt_out, alone_or_listed)]
_Supports = Annotated[list[WrittenSupport], listed("a list with one support for each node")]


class BeamSpec(Spec):
    """A continuous beam. Each member key is one value, or a list with one for each span."""

    synonyms = MEMBER_SYNONYMS | {"span": "spans", "length": "spans", "support": "supports"}

    example = "{spans: [6, 8], section: IPE 300}"

    spans: _Lengths
    supports: _Supports | None = None
    section: Many[Reference] = []
    mp: Numbers[MomentLimit] = []
    np: Numbers[ForceLimit] = []
    my: Numbers[MomentLimit] = []
    ei: Numbers[Rigidity] = []
    ea: Numbers[ForceLimit] = []
    ga: Numbers[ForceLimit] = []
    mass: Numbers[Mass] = []
    material: Many[WrittenMaterial] = []
    axis: Many[BendingAxis] = []
    release: Many[Release] = []
    unbraced_length: Numbers[Distance] = []
    cb: Numbers[Cb] = []
    restraints: Many[RestraintsSpec] = []
    section_end: Many[Annotated[Reference | None, Reading(_section_or_none, dict)]] = []
    haunch: Many[Haunches] = []
    connection: Many[Connections] = []
    tension_only: Many[Flag] = []
    net_area: Many[WrittenNetArea] = []


def _pitch(value: Value, context: Context, key: str) -> float:
    degrees = quantity("angle", "positive")(value, context, key)
    if re.fullmatch(r"[\d.]+\s*/\s*[\d.]+", scalar(value)):
        doubt = (
            f"pitch: {value} is {degrees:.3g} degrees; for a rise over a run, write slope: {value}"
        )
        context.problems.warn(value, doubt)
    return degrees


def _slope(value: Value, context: Context, key: str) -> float:
    text = scalar(value)
    read = quantity("number", "positive") if context.uses_names(text) else share("positive")
    slope = read(value, context, key)
    if slope > 1 and re.fullmatch(r"[\d.,]+", text):
        degrees = math.degrees(math.atan(slope))
        doubt = f"slope: {text} is a rise over a run, or {degrees:.0f} degrees"
        context.problems.warn(value, f"{doubt}; did you mean slope: {text}% or pitch: {text}?")
    return slope


class RoofSpec(Spec):
    """A ridge over the middle of each bay: its rise, its pitch in degrees, or its rise over run."""

    example = "{pitch: 6}, {slope: 4/12} or {rise: 1.5}"

    rise: Length | None = None
    pitch: Annotated[float, number("angle", "positive", _pitch)] | None = None
    slope: Annotated[float, number("number", "positive", _slope)] | None = None


class FrameSpec(Spec):
    """A regular frame. `columns` and `beams` are one entry, or one for each storey."""

    synonyms = {
        **{"stories": "storeys", "spans": "bays", "base": "bases", "supports": "bases"},
        **{one: f"{one}s" for one in ("bay", "storey", "column", "beam", "rafter")},
        **{"eave_haunch": "eaves_haunch", "ridge_haunch": "apex_haunch"},
        **dict.fromkeys(("inner_column", "internal_columns", "interior_columns"), "inner_columns"),
    }

    example = "{bays: [2 x 6], storeys: [4], bases: fixed, columns: HEB 200, beams: IPE 300}"

    bays: _Lengths
    storeys: _Lengths
    bases: Many[WrittenSupport]
    columns: Many[GroupSpec]
    inner_columns: Many[GroupSpec] = []
    beams: Many[GroupSpec] = []
    rafters: GroupSpec | None = None
    roof: RoofSpec | None = None
    unbraced_length: Distance | None = None
    eaves_haunch: TeeSpec | None = None
    apex_haunch: TeeSpec | None = None
    purlins: PurlinsSpec | None = None
    rails: PurlinsSpec | None = None
