"""The pages of `section`, with its hand calculation."""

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
from plasticalc.results.base import Failure, drawing_of, system_of
from plasticalc.results.section import HandPiece, SectionResult, pieces
from plasticalc.sections.section import dimensions
from plasticalc.wording import figure, listing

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


def _piece_name(piece: HandPiece, found: Sequence[HandPiece]) -> str:
    in_parts = any(other.part > 1 for other in found)
    return ("above" if piece.lever_arm > 0 else "below") + (
        f", part {piece.part}" if in_parts else ""
    )


def _plastic(result: SectionResult, found: Sequence[HandPiece]) -> Iterator[Block]:
    units = result.units
    mixed = len(result.yield_stresses) > 1
    rows = [
        [
            _piece_name(p, found),
            f"{figure(p.width, 5) if p.width else 'varying'} × {figure(p.top - p.bottom, 5)}",
            *(
                figure(v, 5)
                for v in (
                    p.area,
                    abs(p.lever_arm),
                    p.area * abs(p.lever_arm),
                    *([p.fy] if mixed else []),
                )
            ),
        ]
        for p in found
    ]
    header = ["Piece", labelled("Width × depth", units["size"]), labelled("Area", units["area"])]
    header += [labelled("Lever arm", units["size"]), labelled("Area × arm", units["modulus"])]
    if mixed:
        header.append(labelled("fy", units["stress"]))
    area = sum(p.area for p in found)
    height = amount(result.x.pna, units["size"], 5)
    yield Table(
        f"Hand calculation about x for {result.name}", "<" + ">" * (len(header) - 1), header, rows
    )
    if mixed:
        yield Line(f"The yield forces above and below are equal about an axis {height} up.")
        yield Line(
            f"Mp = sum of fy × area × arm = {amount(result.x.mp, units['moment'], 5)}", "lead"
        )
        return
    y1, y2 = (sum(p.area * max(s * p.lever_arm, 0) for p in found) / (area / 2) for s in (1, -1))
    half = amount(area / 2, units["area"], 5)
    total = amount(area * (y1 + y2) / 2, units["modulus"], 5)
    yield Line(f"The equal-area axis is {height} up, with A/2 = {half} on each side.")
    yield Line(
        f"The halves' centroids are y1 = {figure(y1, 5)} above it and y2 = "
        f"{amount(y2, units['size'], 5)} below."
    )
    yield Line(
        f"Zp = A(y1 + y2)/2 = {figure(area, 5)} × ({figure(y1, 5)} + {figure(y2, 5)})/2 = {total}",
        "lead",
    )


def _elastic(result: SectionResult, found: Sequence[HandPiece]) -> Iterator[Block]:
    units = result.units
    area = sum(piece.area for piece in found)
    heights = [(result.x.pna or 0.0) + piece.lever_arm for piece in found]
    first = sum(piece.area * y for piece, y in zip(found, heights, strict=True))
    centroid = first / area
    about_themselves = sum(piece.own_i for piece in found)
    shifts = [piece.area * (y - centroid) ** 2 for piece, y in zip(found, heights, strict=True)]
    rows = [
        [
            _piece_name(p, found),
            *(figure(v, 5) for v in (p.area, y, p.area * y)),
            *(figure(v, 5, about_themselves) for v in (p.own_i, shift)),
        ]
        for p, y, shift in zip(found, heights, shifts, strict=True)
    ]
    columns = {
        "Area A": "area",
        "Height y": "size",
        "A y": "modulus",
        "Own I": "inertia",
        "A (y - yc)²": "inertia",
    }
    yield Table(
        "The same pieces, while elastic",
        "<>>>>>",
        ["Piece", *(labelled(k, units[q]) for k, q in columns.items())],
        rows,
    )
    inertia = about_themselves + sum(shifts)
    reach = max(centroid, result.depth - centroid)
    ze = inertia / reach
    zp = sum(piece.area * abs(piece.lever_arm) for piece in found)
    yield Line(
        f"The centroid is at yc = sum of A y / A = {figure(first, 5)} / {figure(area, 5)} = "
        f"{amount(centroid, units['size'], 5)}."
    )
    yield Line(
        f"By parallel axes, I = {figure(about_themselves, 5)} + {figure(sum(shifts), 5)} = "
        f"{amount(inertia, units['inertia'], 5)}."
    )
    yield Line(f"The farthest fibre is c = {amount(reach, units['size'], 5)} from the centroid.")
    yield Line(
        f"Ze = I / c = {figure(inertia, 5)} / {figure(reach, 5)} = "
        f"{amount(ze, units['modulus'], 5)}",
        "lead",
    )
    if result.yield_stresses[1:]:
        name, above, below = ("Mp / My", result.x.mp, result.x.my)
    else:
        name, above, below = ("Zp / Ze", zp, ze)
    assert above and below
    yield Line(
        f"Shape factor = {name} = {figure(above, 5)} / {figure(below, 5)} = "
        f"{figure(above / below)}",
        "lead",
    )


def hand_calculation(result: SectionResult, found: Sequence[HandPiece]) -> Iterator[Block]:
    """Yield Zp, and then the centroid, I, Ze and the shape factor."""
    yield from _plastic(result, found)
    yield from _elastic(result, found)
    if result.published:
        zp, ze = figure(result.x.zp, 5), figure(result.x.ze, 5)
        yield Line(f"This is from the outline; the published Zp is {zp} and Ze {ze}.", "note")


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
            *(figure(getattr(a, key), 5 if unit else 4) for a in axes.values()),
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
    if depth > BRIEF or result.core or result.curvature or result.interaction or result.working:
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
    results = [outcome for outcome in outcomes if not isinstance(outcome, Failure)]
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


PRESENTER = Presenter("section", page, COLUMNS, summary, most_in_detail=1)
