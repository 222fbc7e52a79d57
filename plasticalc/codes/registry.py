"""The codes by name, and which of them judges a section's slenderness when none is asked for."""

import math
from collections.abc import Mapping
from importlib import import_module

from plasticalc.codes.base import Code, CodeOptions
from plasticalc.codes.checks import NotCoveredError
from plasticalc.codes.shapes.description import girders_of
from plasticalc.errors import InputError
from plasticalc.sections.section import Section
from plasticalc.wording import quoted, suggestion

CODES = {"aisc360": "Aisc360", "aisc360-22": "Aisc360Of2022", "en1993": "En1993", "is800": "Is800"}
_AISC_FAMILIES = {"W", "M", "S", "HP", "C", "MC", "HSS", "Pipe"}


_OPTION_WORDS = {"annex": ("uk",), "ltb": ("general", "rolled")}
_NO_OPTIONS = CodeOptions()


def code_named(
    name: str, factors: Mapping[str, float] | None = None, options: CodeOptions = _NO_OPTIONS
) -> Code:
    """With any of its factors overridden. Only the one code is imported."""
    if (key := name.lower()) not in CODES:
        raise InputError(f"code: {quoted(name)} is not known{suggestion(name, CODES)}")
    for option, known in _OPTION_WORDS.items():
        if (word := getattr(options, option)) is not None and word not in known:
            raise InputError(f"{option}: {quoted(word)} is not known{suggestion(word, known)}")
    if options.temperature is not None and not -273 < options.temperature < 100:
        raise InputError(f"temperature: {options.temperature:g} is no reference temperature in °C")
    package = key.partition("-")[0]
    kind: type[Code] = getattr(import_module(f"plasticalc.codes.{package}.code"), CODES[key])
    return kind(factors, options)


def code_if_named(
    name: str | None, factors: Mapping[str, float] | None, options: CodeOptions
) -> Code | None:
    """For `design`, which can do without one."""
    if name is None and factors:
        raise InputError("--factor needs --code; without a code, strengths are unfactored")
    if name is None and options != _NO_OPTIONS:
        raise InputError("--annex, --ltb, --asd and --temperature need --code")
    return None if name is None else code_named(name, factors, options)


def _loose_outstand(section: Section) -> str | None:
    """For what the codes here do not classify: any outstand beyond EN 1993-1-1's class 2."""
    f = section.form
    if f is None or not f.tf:
        return None
    ratios = [
        ((f.b - f.tw) / (2 if f.shape == "tee" else 1) - f.r) / f.tf,
        (f.d - f.tf - f.r) / f.tw,
    ]
    limit = 10 * math.sqrt(235 / section.x.layers[0].fy)
    if max(ratios) <= limit:
        return None
    return f"an outstand has c/t = {max(ratios):.3g}, above {limit:.3g} (EN 1993-1-1 Table 5.2)"


def slenderness_fault(section: Section, us_practice: bool) -> str | None:
    """Why local buckling would stop the section short of Mp about x, if it would."""
    rows = (section.published for section in (section, *section.pieces))
    family = next((row.family for row in rows if row), "")
    is_american = family in _AISC_FAMILIES or (us_practice and not family)
    try:
        girders = girders_of(section)
    except NotCoveredError:
        return _loose_outstand(section)
    code = code_named("aisc360" if is_american else "is800" if family[:2] == "IS" else "en1993")
    plates = [plate for g in girders for plate in code.plates(g, 0.0)]
    worst = max(plates, key=lambda plate: plate.rank, default=None)
    if worst is None or worst.rank < code.plastic_ranks:
        return None
    name = code.classes[worst.rank]
    return (
        f"its {worst.name} is {'class ' * name.isdigit()}{name} by {code.title} "
        f"{code.class_clause} (ratio {worst.ratio.value:.3g}, "
        f"limit {worst.limits[code.plastic_ranks - 1].value:.3g})"
    )
