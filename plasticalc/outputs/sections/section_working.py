"""The hand calculation of a section's properties, in numbers or in symbols."""

from collections.abc import Iterator, Sequence

from plasticalc.outputs.document.blocks import Block, Line, Table, amount, labelled
from plasticalc.results.section import HandPiece, PrintedFormulas, SectionResult
from plasticalc.wording import figure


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


def derivation(formulas: PrintedFormulas) -> Iterator[Block]:
    """Yield the same steps in symbols."""
    found = formulas.answers
    header = ["Piece", "Area", "Lever arm", "Area × arm"]
    yield Table("Hand calculation about x", "<<<<", header, formulas.pieces)
    yield Line(f"The equal-area axis is {found['pna']} up.")
    yield Line(f"Zp = sum of area × arm = {found['zp']}", "lead")
    yield Line(f"The centroid is {found['centroid']} up, and about it I = {found['i']}.")
    yield Line(f"The farthest fibre is c = {found['reach']} from the centroid.")
    for step, key in (("Ze = I / c", "ze"), ("Shape factor = Zp / Ze", "shape_factor")):
        is_spelt_out = not found[key].startswith(step.partition("= ")[2])
        yield Line(f"{step} = {found[key]}" if is_spelt_out else step, "lead")
