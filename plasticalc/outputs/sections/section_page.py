"""The pages of `section`, with its hand calculation."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import Any

from plasticalc.outputs.document.blocks import (
    BRIEF,
    REPORT,
    UNDERSTOOD,
    Block,
    Heading,
    Line,
    Presenter,
    Table,
    amount,
    input_table,
    labelled,
    largest,
)
from plasticalc.outputs.sections.section_working import derivation, hand_calculation
from plasticalc.results.base import Failure, drawing_of, system_of
from plasticalc.results.section import SectionFormulas, SectionResult, pieces, printed
from plasticalc.sections.section import dimensions
from plasticalc.wording import figure, like_figures, listing

_ROWS = (
    ("Second moment of area", "I", "i", "inertia"),
    ("Elastic section modulus (US: S)", "Ze", "ze", "modulus"),
    ("Plastic section modulus (US: Z)", "Zp", "zp", "modulus"),
    ("Plastic neutral axis", "PNA", "pna", "size"),
    ("First-yield moment", "My", "my", "moment"),
    ("Plastic moment", "Mp", "mp", "moment"),
    ("Shape factor", "Mp/My", "shape_factor", ""),
)
_PUBLISHED = "Area, I, Ze and Zp are the published values; positions are from the outline"
COLUMNS: dict[str, Any] = {key: key for key in ("name", "fy", "area", "mass")}
COLUMNS |= {f"centroid_{axis}": f"centroid.{axis}" for axis in "xy"}
COLUMNS |= {f"{axis}_{row[2]}": f"{axis}.{row[2]}" for axis in "xy" for row in _ROWS}
COLUMNS |= {"principal_angle": "principal.angle", "published": "published"}
COLUMNS |= {
    f"{axis}_{key}": f"principal.{axis}.{key}"
    for axis in ("major", "minor")
    for key in ("i", "ze", "zp")
}
COLUMNS |= {"elastic_core": "core.elastic_core"}
COLUMNS |= {f"core_{key}": f"core.{key}" for key in ("bottom", "top", "curvature")}
COLUMNS |= {
    "yield_curvature": "yield_curvature",
    "curvature": lambda r: tuple(f"({p.curvature} {p.moment})" for p in r.curvature or ()),
    "interaction": lambda r: tuple(f"({p.n} {p.m})" for p in r.interaction or ()),
}


def _steel(result: SectionResult) -> str:
    if not result.yield_stresses:
        return "No yield stress is given, so no moments: add --fy or --material"
    stresses = listing(figure(fy, 5) for fy in result.yield_stresses)
    return f"fy = {stresses} {result.units['stress']}".rstrip() + (
        f" ({result.grade})" if result.grade else ""
    )


def _properties(result: SectionResult) -> Iterator[Block]:
    units, section = result.units, drawing_of(result)
    facts = [f"Area {amount(result.area, units['area'], 5)}"]
    if result.mass:
        facts.append(f"mass {amount(result.mass, units['mass'])}")
    if result.np:
        facts.append(f"squash load {amount(result.np, units['force'])}")
    yield Line(f"{_steel(result)}.")
    yield Line(f"{', '.join(facts)}.")
    centroid = (
        f"x = {figure(result.centroid.x, 5)}, y = {amount(result.centroid.y, units['size'], 5)}"
    )
    yield Line(f"Centroid at {centroid}.")
    axes = {"About x": result.x, "About y": result.y}
    if section.skewed:
        axes |= {"Major": result.principal.major, "Minor": result.principal.minor}
    rows = [
        [
            words,
            symbol,
            *like_figures([getattr(a, key) for a in axes.values()]),
            units.get(unit, ""),
        ]
        for words, symbol, key, unit in _ROWS
        if getattr(result.x, key) is not None
    ]
    yield Table("Properties", f"<<{'>' * len(axes)}<", ["", "", *axes, ""], rows)
    yield Line("Positions are from the bottom left of the bounding box.", "note")
    if section.skewed:
        yield Line(
            f"The major axis is {result.principal.angle:.2f} degrees anticlockwise from x.", "note"
        )
        yield Line("The x and y values hold only if the member is restrained to bend so.", "note")
    if result.published:
        also = ", as are the principal values" if section.skewed else ""
        yield Line(f"{_PUBLISHED}{also}.", "note")
    if len(result.yield_stresses) > 1:
        yield Line("I, Ze and Zp are geometric; the rest follow the materials.", "note")


def _formulas(result: SectionResult, formulas: SectionFormulas, depth: int) -> Iterator[Block]:
    book = printed(formulas)
    yield Heading(result.name)
    for words, symbol, key, _ in (("Area", "A", "area", ""), *_ROWS):
        if key in book.answers:
            is_a_number = key == "shape_factor" and not set(formulas.values) & set(
                re.findall(r"\w+", formulas.shape_factor)
            )
            value = f" = {figure(result.x.shape_factor)}" if is_a_number else ""
            name = words.partition(" (")[0]
            yield Line(f"{name:<24}{symbol:>6} = {book.answers[key]}{value}")
    if formulas.moment:
        yield Line(
            f"With an elastic core of {book.given['core']}, M = {book.answers['moment']}", "lead"
        )
    for condition in formulas.conditions:
        yield Line(f"These hold while {condition}.")
    yield Line("These are about x, in any consistent units; heights are from the bottom.", "note")
    if result.working or depth == REPORT:
        yield from derivation(book)


def _residual(result: SectionResult) -> Iterator[Block]:
    if (left := result.residual) is None:
        return
    units = result.units
    rows = [[figure(point.y), figure(point.stress)] for point in reversed(left.points)]
    header = [labelled("Height", units["size"]), labelled("Stress", units["stress"])]
    yield Table("Residual stresses after unloading (tension positive)", ">>", header, rows)
    if left.curvature is not None:
        yield Line(f"Residual curvature {amount(left.curvature, units['curvature'])}.")
    if left.yields_again:
        yield Line("Some fibres yield as the moment comes off, which is allowed for.", "note")


def _under_axial(result: SectionResult) -> Iterator[Block]:
    sagging, hogging = result.reduced_mp, result.reduced_mp_hogging
    if sagging is None or hogging is None or not result.x.mp:
        return
    moment = result.units["moment"]
    text = f"{amount(sagging, moment, 5)} ({sagging / result.x.mp:.3f} Mp)"
    is_alike = math.isclose(sagging, hogging, rel_tol=1e-6)
    if not is_alike:
        text += f" sagging, and {amount(hogging, moment, 5)} hogging"
    yield Line("")
    yield Line(f"Mp under {amount(result.axial, result.units['force'], 5)}: {text}", "lead")
    if not is_alike:
        yield Line("Tension is positive, and moments are about the plastic centroid.", "note")


def _curves(result: SectionResult) -> Iterator[Block]:
    units, mp = result.units, result.x.mp or 1.0
    if core := result.core:
        heights = f"from {figure(core.bottom)} to {amount(core.top, units['size'])}"
        yield Line("")
        yield Line(
            f"Elastic core at {amount(core.moment, units['moment'], 6)}: "
            f"{amount(core.elastic_core, units['size'])} deep, {heights}",
            "lead",
        )
        if core.curvature is not None:
            yield Line(f"Curvature {amount(core.curvature, units['curvature'])}.")
    yield from _residual(result)
    yield from _under_axial(result)
    if result.curvature and (first := result.yield_curvature):
        header = [
            labelled("Curvature", units["curvature"]),
            "Over yield",
            labelled("Moment", units["moment"]),
            "M/Mp",
        ]
        rows = [
            [figure(v) for v in (p.curvature, p.curvature / first, p.moment, p.moment / mp)]
            for p in result.curvature
        ]
        yield Table(
            f"Moment and curvature about x (yield curvature {amount(first, units['curvature'])})",
            ">>>>",
            header,
            rows,
        )
    if points := result.interaction:
        half = len(points) // 2
        size = largest(p.m for p in points)
        header = [
            labelled("Axial force", units["force"]),
            "N/Np",
            *(labelled(s, units["moment"]) for s in ("Sagging", "Hogging")),
        ]
        rows = [
            [
                figure(up.n),
                figure(up.n / points[half].n),
                *(figure(p.m, beside=size) for p in (up, down)),
            ]
            for up, down in zip(points[: half + 1 : 2], points[: half - 1 : -2], strict=True)
        ]
        yield Table(
            "Plastic moment about x with axial force (tension positive)", ">>>>", header, rows
        )
        yield Line("Moments are about the plastic centroid.", "note")


def _input(result: SectionResult) -> Iterator[Block]:
    section, system = drawing_of(result), system_of(result)
    if form := section.form:
        turned = ", on its side" if section.sideways else ""
        yield Line(f"{UNDERSTOOD}: {dimensions(form, system)}{turned}.")
        return
    rows = []
    for number, (x, y) in enumerate(zip(section.x.layers, section.y.layers, strict=True), 1):
        sizes = {
            "left": y.profile.bottom,
            "right": y.profile.top,
            "bottom": x.profile.bottom,
            "top": x.profile.top,
        }
        cells = [system.text("size", round(size, 9)) for size in sizes.values()]
        steel = section.parts[number - 1].steel
        rows.append(
            [
                str(number),
                *cells,
                system.text("area", x.profile.whole[0]),
                system.text("stress", steel.fy) if steel.fy else "-",
            ]
        )
    yield input_table(
        "parts",
        "<>>>>>>",
        ["Part", "Left", "Right", "Bottom", "Top", "Area", "fy"],
        rows,
    )


def page(result: SectionResult, depth: int) -> Iterator[Block]:
    """Yield the page for one section, at the depth asked for."""
    if result.symbolic:
        yield from _formulas(result, result.symbolic, depth)
        return
    extras = result.core, result.curvature, result.interaction, result.working, result.axial
    if depth > BRIEF or any(extra is not None for extra in extras):
        yield Heading(result.name)
    if depth == REPORT:
        yield from _input(result)
    if depth > BRIEF:
        yield from _properties(result)
    yield from _curves(result)
    if found := result.working or (
        depth == REPORT and pieces(drawing_of(result).x, system_of(result))
    ):
        yield from hand_calculation(result, found)


def summary(outcomes: Sequence[SectionResult | Failure]) -> Iterator[Block]:
    """Yield a row for each section, when there are several."""
    results = [o for o in outcomes if not isinstance(o, Failure) and not o.symbolic]
    if len(outcomes) < 2:
        return
    for name in dict.fromkeys(system_of(result).name for result in results):
        alike = [result for result in results if system_of(result).name == name]
        shown = [row for row in _ROWS if any(getattr(r.x, row[2]) is not None for r in alike)]
        units = alike[0].units
        header = ["Section", "", labelled("Area", units["area"])]
        header += [labelled(symbol, units.get(unit, "")) for _, symbol, _, unit in shown]
        rows = [
            [*first, *(figure(getattr(axis, key)) for _, _, key, _ in shown)]
            for r in alike
            for first, axis in (((r.name, "x", figure(r.area)), r.x), (("", "y", ""), r.y))
        ]
        yield Table("Sections, about x and y", "<<" + ">" * (len(header) - 2), header, rows)
    if results:
        yield Line(
            "Ze is the elastic section modulus (US: S) and Zp the plastic one (US: Z).", "note"
        )
        yield Line("PNA is the plastic neutral axis; Mp/My is the shape factor.", "note")
        yield Line("--full adds the centroids and principal axes.", "note")
    notes: dict[str, list[str]] = {}
    for result in results:
        for note in (_steel(result), *(["Published properties"] if result.published else [])):
            notes.setdefault(note, []).append(result.name)
    for note, names in notes.items():
        yield Line(
            f"{note}{f': {listing(names, 20)}' if len(names) < len(results) else ''}.", "note"
        )


_LATER: dict[str, Any] = {"core_moment": "core.moment"}
_LATER |= {f"residual_{key}": f"residual.{key}" for key in ("top", "bottom", "curvature")}
_LATER |= {key: key for key in ("reduced_mp", "reduced_mp_hogging")}
_LATER |= {
    f"formula_{key}": f"symbolic.{key}" for key in ("area", *(row[2] for row in _ROWS), "moment")
}
_LATER["values"] = lambda r: tuple(
    f"{k}={v}" for k, v in (r.symbolic.values if r.symbolic else {}).items()
)
PRESENTER = Presenter("section", page, COLUMNS, summary, most_in_detail=1, later_columns=_LATER)
