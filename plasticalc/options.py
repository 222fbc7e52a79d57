"""The options of each command, declared once for the command line and the Python function.

A field is a keyword of the function. It is also a flag of the command, with hyphens for its
underscores.
"""

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import wraps
from typing import Any, Concatenate, NamedTuple, ParamSpec, TypeVar

from plasticalc.errors import InputError
from plasticalc.memory import collecting_seldom
from plasticalc.units import SYSTEMS, System
from plasticalc.wording import quoted, suggestion

CODE_NAMES = ("aisc360", "aisc360-22", "en1993", "is800")
_AXIAL = "Lower Mp by each section's N-M curve."
_PLASTIC_ZONE = "Yield that spreads through the steel, on the deformed frame."
_CODE = "The design code. aisc360 is of 2016; aisc360-22 is of 2022."
_FIND = "The value of a parameter, or the factor on a case, that only just passes."
_CODE_VALUE = "aisc360|en1993|is800"
_STRICT = "Pass nothing that relies on an unstated assumption."
_ASSUME = "Accept one kind of assumption; repeatable."

Value = float | str | None  # a number, or text with a unit
Keywords = ParamSpec("Keywords")
SourceT = TypeVar("SourceT")
OptionsT = TypeVar("OptionsT")
ResultT = TypeVar("ResultT")


class FlagSpec(NamedTuple):
    """A flag says how an option is typed. `value` names its value in the help."""

    help: str
    value: str
    choices: Sequence[str]
    name: str  # where it is not the field's own
    only_for: str  # the design code that it belongs to


def option(
    help: str,
    value: str = "",
    default: Any = None,
    *,
    choices: Sequence[str] = (),
    name: str = "",
    only_for: str = "",
) -> Any:
    """Declare an option. With no `value` and no `choices`, it is a switch that is off."""
    flag = FlagSpec(help, value or "|".join(choices), choices, name, only_for)
    return field(default=default if flag.value else False, metadata={"flag": flag})


@dataclass(kw_only=True)
class Options:
    """Every set of options checks its choices, and takes one text for a list of one."""

    def __post_init__(self) -> None:
        for declared in fields(self):
            given, choices = getattr(self, declared.name), declared.metadata["flag"].choices
            if choices and given is not None:
                if (word := str(given).lower()) not in choices:
                    hint = suggestion(word, choices)
                    raise InputError(f"{declared.name}: {quoted(str(given))} is not known{hint}")
                setattr(self, declared.name, word)
            elif declared.default == () and isinstance(given, str):
                setattr(self, declared.name, [given])


@dataclass(kw_only=True)
class UnitOptions(Options):
    units: str | None = option(
        "Units of the output and of bare numbers in options.", choices=("si", "us")
    )

    @property
    def system(self) -> System | None:
        return SYSTEMS[self.units] if self.units else None


@dataclass(kw_only=True)
class CatalogOptions(UnitOptions):
    min_zp: str | None = option("The least plastic modulus about x.", "ZP")
    max_depth: str | None = option("The greatest depth.", "D")
    sort: str | None = option(
        "The order, smallest first.", choices=("mass", "depth", "zp", "i", "area", "name")
    )


@dataclass(kw_only=True)
class SectionOptions(UnitOptions):
    fy: float | str | None = option("The yield stress.", "STRESS")
    material: str | None = option("A grade, such as S355 or A992.", "GRADE")
    moment: float | str | None = option("The elastic core at a moment, such as 90 or 0.8Mp.", "M")
    core: float | str | None = option("The moment that leaves this elastic core.", "DEPTH")
    unload: bool = option("The residual stresses after --moment or --core.")
    axial: float | str | None = option("Mp under this force; tension is positive.", "N")
    curvature: bool = option("The moment-curvature curve.")
    interaction: bool = option("The exact N-M curve.")
    working: bool = option("The hand calculation of Zp, I and Ze.")
    layer: str | None = option("Read only this layer of a drawing.", "NAME")
    drawing_units: str | None = option("In place of a drawing's own unit.", "UNIT")


@dataclass(kw_only=True)
class ModelOptions(UnitOptions):
    combination: str | None = option(
        "Only this combination; for an export, a sum of cases too.", "NAME"
    )


@dataclass(kw_only=True)
class AnalysisOptions(ModelOptions):
    axial: bool = option(_AXIAL)
    second_order: bool = option("Hinges on N-M curves, on the deformed frame.")
    plastic_zone: bool = option(_PLASTIC_ZONE)

    @property
    def is_second_order(self) -> bool:
        return self.second_order or self.plastic_zone


@dataclass(kw_only=True)
class CollapseOptions(AnalysisOptions):
    mechanisms: bool = option("List rival mechanisms and show the virtual work.")
    hinge: Sequence[str] = option(
        "A hinge of a mechanism to try: NODE or MEMBER:DISTANCE.", "PLACE", ()
    )
    sequence: bool = option("The order of hinges, with rotations and deflections.")
    stability: bool = option("The elastic critical and Merchant-Rankine factors.")
    find: str | None = option(_FIND, "NAME")
    load_factor: float | str | None = option("The factor that --find or a symbol aims for.", "F")


@dataclass(kw_only=True)
class BeamOptions(Options):
    section: Sequence[str] = option(
        "A designation or a one-line shape; or one for each span.", "SECTION", ()
    )
    material: str | None = option("A grade, such as S355 or A992.", "GRADE")
    fy: str | None = option("The yield stress.", "STRESS")
    mp: Sequence[str] = option(
        "The plastic moment, in place of a section; or one for each span.", "M", ()
    )
    udl: Sequence[str] = option("A uniform load on every span; repeatable.", "W", ())
    point: Sequence[str] = option("A load at a distance from the left end; repeatable.", "P@X", ())
    fixed: str | None = option("The ends that are built in.", choices=("left", "right", "both"))
    cantilever: bool = option("The right end is free; with --fixed right, the left end.")
    dead: Sequence[str] = option("With --code, a uniform dead load; repeatable.", "W", ())
    live: Sequence[str] = option("With --code, a uniform live load; repeatable.", "W", ())
    unbraced_length: str | None = option("With --code; 0 is fully braced.", "LENGTH")
    model: bool = option("Print the beam as a model file, and do not solve it.")


@dataclass(kw_only=True)
class StateOptions(AnalysisOptions):
    load_factor: float | str = option("The load factor; by default 1.", "F", 1.0)
    unload: bool = option("Unload again, to give the residual forces and permanent set.")


@dataclass(kw_only=True)
class YieldRegionOptions(ModelOptions):
    load_factor: float | str | None = option("The load factor; by default, collapse.", "F")
    at: Sequence[float | str] = option("A station to report; repeatable.", "[MEMBER:]DISTANCE", ())
    plastic_zone: bool = option(_PLASTIC_ZONE)


@dataclass(kw_only=True)
class CodeOptions(Options):
    """A design code is given these, and refuses any that is `only_for` another."""

    annex: str | None = option("A national annex to EN 1993.", choices=("uk",), only_for="en1993")
    ltb: str | None = option(
        "EN 1993's lateral-torsional buckling curves.",
        choices=("general", "rolled"),
        only_for="en1993",
    )
    asd: bool = option("AISC's allowable strength, for member lists.", only_for="aisc360")
    temperature: float | None = option(
        "Check brittle fracture to EN 1993-1-10.", "°C", only_for="en1993"
    )
    factors: Mapping[str, float] | None = option(
        "Override a code's factor, as in gamma_m0=1.05.", "NAME=VALUE", name="factor"
    )

    def given(self) -> dict[str, FlagSpec]:
        """Return the flag of each of these options that is not at its default, by its field."""
        return {
            declared.name: declared.metadata["flag"]
            for declared in fields(CodeOptions)
            if getattr(self, declared.name) not in (None, {})
            and getattr(self, declared.name) is not False
        }


@dataclass(kw_only=True)
class VerdictOptions(ModelOptions):
    """`check` and `design` share these."""

    strict: bool = option(_STRICT)
    assume: Sequence[str] = option(_ASSUME, "KIND", ())
    material: str | None = option("For rows that give none.", "GRADE")
    section: str | None = option("For rows that give none.", "SECTION")
    length: str | None = option("The buckling length of rows that give none.", "LENGTH|full")
    unbraced_length: str | None = option("For rows that give none.", "LENGTH|full")
    compression: str | None = option(
        "The sign of compression in a list.", choices=("positive", "negative")
    )
    columns: Mapping[str, str] | None = option(
        "What a list's column holds, or ignore; repeatable.", "HEADER=KEY", name="column"
    )


@dataclass(kw_only=True)
class CheckOptions(CodeOptions, VerdictOptions):
    code: str | None = option(_CODE, _CODE_VALUE, choices=CODE_NAMES)
    find: str | None = option(_FIND, "NAME")
    keep: Sequence[str] = option(
        "Copy a list's own column to the output; repeatable.", "HEADER", ()
    )


@dataclass(kw_only=True)
class OneOffOptions(CodeOptions):
    """`member` and `beam` are checked with these."""

    code: str | None = option(_CODE, _CODE_VALUE, choices=CODE_NAMES)
    strict: bool = option(_STRICT)
    assume: Sequence[str] = option(_ASSUME, "KIND", ())


@dataclass(kw_only=True)
class RowOptions(Options):
    """The columns of a member list, with `compression` and `tension` in place of `axial`."""

    material: str | None = option("A grade, such as S355 or A992.", "GRADE")
    fy: Value = option("The yield stress.", "STRESS")
    fu: Value = option("The tensile strength.", "STRESS")
    moment: Value = option("The factored moment about x.", "M")
    shear: Value = option("The shear that goes with that.", "V")
    compression: Value = option("The factored compression.", "N")
    tension: Value = option("The factored tension.", "N")
    moment_y: Value = option("The factored moment about y.", "M")
    shear_y: Value = option("The shear that goes with that.", "V")
    unbraced_length: Value = option("Between lateral restraints; 0 is fully braced.", "LENGTH")
    length: Value = option("The buckling length about both axes.", "LENGTH")
    length_x: Value = option("The buckling length about x.", "LENGTH")
    length_y: Value = option("The buckling length about y.", "LENGTH")
    length_z: Value = option("The length for torsional buckling.", "LENGTH")
    cb: Value = option("The moment gradient factor, Cb or C1.", "FACTOR")
    cm: Value = option("The equivalent uniform moment factor.", "FACTOR")
    cm_y: Value = option("The same, for the moment about y.", "FACTOR")
    cm_lt: Value = option("The same, between lateral restraints.", "FACTOR")
    load_height: Value = option("Where the load acts.", "top|centre|bottom")
    net_area: Value = option("What holes leave: a share, or an area.", "AREA")
    finish: str | None = option("Of a hollow section.", "hot|cold")
    stiffener_spacing: Value = option("Between a web's stiffeners.", "LENGTH")
    tension_field: bool = option("The web is an interior panel.")
    connector_spacing: Value = option("Along a double angle.", "LENGTH")
    attachment: str | None = option("Of an angle: long-leg, short-leg or concentric.", "LEG")
    max_depth: Value = option("For a family.", "D")


@dataclass(kw_only=True)
class MemberOptions(RowOptions, OneOffOptions, UnitOptions):
    pass


@dataclass(kw_only=True)
class DesignOptions(CodeOptions, VerdictOptions):
    code: str | None = option(_CODE, _CODE_VALUE, choices=CODE_NAMES)
    axial: bool = option(_AXIAL)
    time_limit: float = option(
        "The most time for one structure; 0 takes the first adequate design.", "SECONDS", 60.0
    )


def with_keywords(
    options: Callable[Keywords, OptionsT],
) -> Callable[
    [Callable[[SourceT, OptionsT], ResultT]], Callable[Concatenate[SourceT, Keywords], ResultT]
]:
    """Return a decorator that gives a function of `options` a keyword for each of them."""

    def decorate(function: Callable[[SourceT, OptionsT], ResultT]) -> Any:
        signature = inspect.signature(function)
        source = next(iter(signature.parameters.values()))

        @wraps(function)
        def public(*arguments: Any, **keywords: Any) -> ResultT:
            given = shown.bind(*arguments, **keywords).arguments
            with collecting_seldom():
                return function(given.pop(source.name), options(**given))  # type: ignore[call-arg]

        shown = signature.replace(
            parameters=[source, *inspect.signature(options).parameters.values()]
        )
        vars(public)["__signature__"] = shown
        return public

    return decorate
