"""The codes by name, and which of them judges a section's slenderness when none is asked for."""

import math
from importlib import import_module

from plasticalc.codes.base import Code
from plasticalc.codes.checks import COMPACT, NotCoveredError
from plasticalc.codes.shapes.description import girders_of
from plasticalc.options import CodeOptions
from plasticalc.sections.section import Section

CODES = {"aisc360": "Aisc360", "aisc360-22": "Aisc360Of2022", "en1993": "En1993", "is800": "Is800"}
_AISC_FAMILIES = {"W", "M", "S", "HP", "C", "MC", "HSS", "Pipe"}


def code_named(name: str, options: CodeOptions | None = None) -> Code:
    """Return one of `CODES`, with its options. No other code is imported."""
    package = name.partition("-")[0]
    kind: type[Code] = getattr(import_module(f"plasticalc.codes.{package}.code"), CODES[name])
    return kind(options or CodeOptions())


def _loose_outstand(section: Section) -> str | None:
    """Return the fault of any outstand beyond class 2, in a shape that no code here classes."""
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
    """Return why local buckling would stop the section short of Mp about x, if it would."""
    rows = (piece.published for piece in (section, *section.pieces))
    family = next((row.family for row in rows if row), "")
    is_american = family in _AISC_FAMILIES or (us_practice and not family)
    try:
        girders = girders_of(section)
    except NotCoveredError:
        return _loose_outstand(section)
    if is_american:
        code = code_named("aisc360")
    else:
        code = code_named("is800" if family.startswith("IS") else "en1993")
    plates = [plate for g in girders for plate in code.plates(g, 0.0)]
    worst = max(plates, key=lambda plate: plate.section_class, default=None)
    if worst is None or worst.section_class <= COMPACT:
        return None
    name = code.class_names[worst.section_class]
    if name.isdigit():
        name = f"class {name}"
    return (
        f"its {worst.name} is {name} by {code.title} "
        f"{code.class_clause} (ratio {worst.ratio.value:.3g}, "
        f"limit {worst.limits[-2].value:.3g})"
    )
