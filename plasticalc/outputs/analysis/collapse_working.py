"""Mechanisms as a textbook works them: the rivals, the work equation, and one that is assumed."""

import re
from collections.abc import Iterator
from functools import partial

from plasticalc.numerics.tolerances import AGREEMENT
from plasticalc.outputs.analysis.frame_tables import forces_table
from plasticalc.outputs.document.blocks import (
    Block,
    Heading,
    Line,
    Table,
    factor_text,
    labelled,
    shortened,
)
from plasticalc.outputs.document.sketches import frame_sketch
from plasticalc.results.base import drawing_of, system_of
from plasticalc.results.collapse import AssumedResult, CandidateResult, CollapseResult, VirtualWork
from plasticalc.results.symbolic import scaled, total
from plasticalc.wording import counted, figure, listing

_LOWEST_FEW = 12


def virtual_work(result: CollapseResult, work: VirtualWork, full: bool) -> Iterator[Block]:
    """Yield the equation of one mechanism."""
    for title, columns, kinds in (
        ("Virtual work of the loads", ("Load", "Size", "Displacement"), ("scaled", "constant")),
        ("Virtual work in the hinges", ("Place", "Resistance", "Rotation"), ("plastic",)),
    ):
        rows = [
            [
                term.name + (" (constant)" if term.kind == "constant" else ""),
                *(figure(term.size, 5), "×", figure(term.movement, 5), "=", figure(term.work, 6)),
            ]
            for term in work.terms
            if term.kind in kinds
        ]
        header = [*columns[:2], "", columns[2], "", labelled("Work", result.units["moment"])]
        yield from shortened(Table(title, "<>>>>>", header, rows), full)
    growing, constant, plastic = (
        total(term.work for term in work.terms if term.kind == kind)
        for kind in ("scaled", "constant", "plastic")
    )
    fixed = f" {'+' if constant > 0 else '-'} {figure(constant, 6).lstrip('-')}" if constant else ""
    factor = scaled(total([plastic, scaled(constant, -1.0)]), growing, -1)
    yield Line(
        f"factor × {figure(growing, 6)}{fixed} = {figure(plastic, 6)}, so the factor is "
        f"{factor_text(factor, system_of(result))}",
        "lead",
    )
    if any(term.name.startswith("w") for term in work.terms):
        yield Line("A line load is shown by its total and its mean displacement.", "note")


def governing_work(result: CollapseResult, work: VirtualWork, full: bool) -> Iterator[Block]:
    """Yield the work equation, with the check that makes its factor exact."""
    yield from virtual_work(result, work, full)
    limit = "its N-M curve" if result.axial else "Mp"
    yield Line(
        f"Check: no moment exceeds {limit}; the greatest utilisation is "
        f"{work.greatest_utilisation:.6f}."
    )


def _hinges_text(rival: CandidateResult, most: int) -> str:
    cancelled = f"; cancels {listing(rival.cancels, most)}" if rival.cancels else ""
    return listing(rival.hinges, most) + cancelled


def rivals_table(result: CollapseResult, full: bool) -> Iterator[Block]:
    """Yield the table of rival mechanisms that `--mechanisms` adds."""
    if result.candidates is None:
        return
    system = system_of(result)
    in_fractions = any(
        re.search(r"\(\d+/", factor_text(c.load_factor, system)) for c in result.candidates
    )
    symbolic = result.symbolic
    symbol = symbolic.text.partition(" ")[0] if symbolic and symbolic.required else ""
    rows = [
        [
            " + ".join(c.combines or [c.name]) + (" (governs)" if c.governing else ""),
            factor_text(c.load_factor, system, in_fractions),
            *([figure(c.required, 6)] if symbol else []),
            _hinges_text(c, 200 if full else 8),
        ]
        for c in result.candidates
    ]
    title = f"Mechanisms, lowest first ({len(rows):,} in all)"
    header = ["Mechanism", "Factor", *([f"Needs {symbol}"] if symbol else []), "Hinges"]
    table = Table(title, f"<{'>' * (len(header) - 2)}<", header, rows)
    yield from shortened(table, full, _LOWEST_FEW)
    if idle := result.unloaded_mechanisms:
        yield Line(
            f"The loads do no work in {counted(len(idle), 'other')}: {listing(idle, 6)}.", "note"
        )
    has_line_loads = any(load.component.startswith("w") for load in result.loads)
    if has_line_loads and any(c.combines and not c.governing for c in result.candidates):
        yield Line("A rival combination keeps each span hinge where its beam has it.", "note")
    if result.axial:
        yield Line("Only the governing factor allows for axial force.", "note")
    if not all(member.is_uniform for member in drawing_of(result).frame.structure.members):
        yield Line("The others hinge at the joints; hinges beside a haunch could be lower.", "note")
    if not full and any(not candidate.governing for candidate in result.candidates):
        yield Line("--full adds the virtual work of each rival.", "note")


def rival_work(result: CollapseResult) -> Iterator[Block]:
    """Yield the work equation of each mechanism that does not govern."""
    for rival in result.candidates or ():
        if rival.virtual_work and not rival.governing:
            yield Heading(f"Rival mechanism: {rival.name}")
            yield from virtual_work(result, rival.virtual_work, full=True)


def _lower_bound(result: CollapseResult, assumed: AssumedResult) -> Iterator[Block]:
    use = assumed.virtual_work.greatest_utilisation
    units = result.units
    text = partial(factor_text, system=system_of(result))
    if use is None:
        yield Line("No forces fit this mechanism, since a tie would have to push: no lower bound.")
        return
    rows = [
        [e.member, figure(e.at, 5), figure(e.moment, 5), figure(e.share, 5)]
        for e in assumed.excesses
    ]
    header = [
        "Member",
        labelled("At", units["length"]),
        labelled("Moment", units["moment"]),
        "Over Mp",
    ]
    yield from shortened(Table("Where the moment exceeds Mp", "<>>>", header, rows), full=False)
    if use <= 1 + AGREEMENT:
        yield Line("No moment exceeds Mp, so this mechanism is the true one.", "lead")
        return
    if any(load.constant for load in result.loads):
        yield Line(
            "These moments are scaled back to Mp, with the constant loads at their full value."
        )
    else:
        yield Line(f"Dividing the loads and the moments by {text(use)} brings them all within Mp.")
    yield Line(
        f"So the collapse factor is between {text(assumed.lower_bound)} and "
        f"{text(assumed.load_factor)}.",
        "lead",
    )


def assumed_blocks(result: CollapseResult, assumed: AssumedResult, full: bool) -> Iterator[Block]:
    """Yield what `--hinge` adds to the page."""
    drawing = drawing_of(result)
    yield Line(
        f"Assumed mechanism: upper bound {factor_text(assumed.load_factor, system_of(result))}",
        "lead",
    )
    if drawing.assumed:
        yield from frame_sketch(drawing.frame, drawing.assumed[0].marks)
    yield from virtual_work(result, assumed.virtual_work, full)
    if assumed.members:
        table = forces_table(assumed.members, result.units)._replace(
            title="Moments at that factor, by statics"
        )
        yield from shortened(table, full)
    yield from _lower_bound(result, assumed)
    yield Line("")
