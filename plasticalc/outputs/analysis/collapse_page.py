"""The pages of `collapse`."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from plasticalc.frames.statics.redundancy import axial_redundants
from plasticalc.outputs.analysis import analysis_tables
from plasticalc.outputs.analysis.collapse_working import (
    assumed_blocks,
    governing_work,
    rival_work,
    rivals_table,
)
from plasticalc.outputs.analysis.frame_tables import (
    NO_ROTATION,
    arrangement_lines,
    combinations_table,
    force_size,
    force_tables,
    hinge_table,
)
from plasticalc.outputs.analysis.structure_tables import (
    member_notes,
    seismic_blocks,
    structure_tables,
)
from plasticalc.outputs.document.blocks import (
    BRIEF,
    FULL,
    REPORT,
    SYMBOLIC_COLUMNS,
    Block,
    Line,
    Presenter,
    Table,
    factor_text,
    heading,
    in_symbols,
    labelled,
    shortened,
    spread,
    symbolic_lines,
    yield_stress_lines,
)
from plasticalc.outputs.document.sketches import frame_sketch
from plasticalc.results.applied_loads import QUANTITIES
from plasticalc.results.base import Failure, drawing_of, system_of
from plasticalc.results.collapse import CollapseResult
from plasticalc.results.symbolic import Formula, restated
from plasticalc.wording import counted, figure, listing

_MOST_BY_HAND = 40  # members


def _indeterminacy(result: CollapseResult) -> str:
    """The rule of n + 1 hinges counts only the redundants that bend something."""
    structure, whole = drawing_of(result).frame.structure, result.indeterminacy
    is_by_hand = len(structure.members) <= _MOST_BY_HAND and result.mechanism.hinges
    if is_by_hand and (axial := axial_redundants(structure)):
        return f"{whole:,}, with {whole - axial:,} in bending"
    return f"{whole:,}"


def _verdict(result: CollapseResult) -> Iterator[Block]:
    mechanism = result.mechanism
    parts = [counted(len(mechanism.hinges), "hinge")] if mechanism.hinges else []
    if mechanism.yielded_members:
        parts.append(f"{counted(len(mechanism.yielded_members), 'member')} yielding axially")
    if mechanism.lifted_supports:
        parts.append(f"{counted(len(mechanism.lifted_supports), 'support')} lifting off")
    yield Line(
        f"{mechanism.extent.capitalize()} collapse with {listing(parts)}; degree of "
        f"indeterminacy {_indeterminacy(result)}."
    )
    if mechanism.tied > 1:
        yield Line(f"{mechanism.tied:,} mechanisms share this factor; the hinges of all are shown.")
    if isinstance(result.load_factor, Formula):
        return
    yield Line(
        f"Proof: lower bound {figure(result.lower_bound, 6)} (moments), upper bound "
        f"{figure(result.upper_bound, 6)} (mechanism)."
    )


def _loads(result: CollapseResult) -> Table:
    rows = [
        [
            load.member or f"node {load.node}",
            spread(load.at),
            load.component + (" projected" if load.projected else ""),
            ", ".join(map(figure, load.given))
            if load.component == "temperature"
            else spread(load.given, 5),
            "constant" if load.constant else spread(load.at_collapse, 5),
            result.units.get(QUANTITIES[load.component], "rad"),
        ]
        for load in result.loads
    ]
    header = ["On", labelled("At", result.units["length"]), "Load", "Given", "At collapse", ""]
    return Table("Collapse loads", "<><>><", header, rows)


def _hinges(result: CollapseResult, full: bool) -> Iterator[Block]:
    units, force = result.units, force_size(result.members)
    columns: dict[str, Callable[[Any], str]] = {"Relative\nrotation": lambda h: figure(h.rotation)}
    if result.axial:
        columns[labelled("Axial", units["force"])] = lambda h: figure(h.axial, beside=force)
    if result.history:
        columns["Plastic\nrad"] = lambda h: figure(h.plastic_rotation, beside=NO_ROTATION)
    yield from shortened(hinge_table(result.mechanism.hinges, units, columns), full)
    header = [
        "Member",
        labelled("Force", units["force"]),
        labelled("Relative extension", units["length"]),
    ]
    if result.history:
        header.append(labelled("Plastic extension", units["length"]))
    rows = [
        [bar.member, *map(figure, (bar.force, bar.extension, bar.plastic_extension))][: len(header)]
        for bar in result.mechanism.yielded_members
    ]
    yield from shortened(
        Table("Members yielding axially", "<" + ">" * (len(header) - 1), header, rows), full
    )


def _basis(result: CollapseResult) -> Iterator[Block]:
    members = (result.ultimate or result).members.values()
    stresses = {fy: None for m in members for fy in m.yield_stresses}
    yield from yield_stress_lines(stresses, result.units["stress"])
    yield from member_notes(
        drawing_of(result).frame.structure,
        result.mechanism.slack_members,
        result.mechanism.lifted_supports,
    )
    if result.ultimate:
        yield from analysis_tables.method_lines(
            result.ultimate.method, result.ultimate.imperfections
        )
    elif result.axial:
        yield Line("Axial force lowers Mp by each section's N-M curve.")
    if result.axial:
        ideal = [m for m in members if m.mp and not m.yield_stresses]
        if any(m.np for m in ideal):
            yield Line("An ideal section follows the straight line |M|/Mp + |N|/Np <= 1.")
        if not all(m.np for m in ideal):
            yield Line("An ideal section with no np keeps its whole Mp.")
    if result.rankine_factor is None:
        yield Line("The analysis is first order and assumes members that do not buckle.")


def proof_blocks(result: CollapseResult, depth: int) -> Iterator[Block]:
    """Yield everything under the headline."""
    full, drawing = depth >= FULL, drawing_of(result)
    yield from frame_sketch(drawing.frame, drawing.mechanism.marks)
    yield from _verdict(result)
    if isinstance(result.load_factor, Formula):  # few forces or rotations are then single products
        yield hinge_table(result.mechanism.hinges, result.units, {})
        yield from rivals_table(result, full)
        return
    yield from analysis_tables.stability(result)
    yield from shortened(_loads(result), full)
    yield from _hinges(result, full)
    hinged = {hinge.member for hinge in result.mechanism.hinges}
    yield from force_tables(result.members, result.reactions, result.units, full, hinged)
    yield from rivals_table(result, full)
    if work := result.virtual_work or (drawing.virtual_work if depth == REPORT else None):
        yield from governing_work(result, work, full)
    yield from analysis_tables.sequence(result, full)
    yield from seismic_blocks(result.seismic, result.units, full)
    yield from rival_work(result) if full else ()


def page(result: CollapseResult, depth: int) -> Iterator[Block]:
    """Yield the page for one combination."""
    if depth == BRIEF:
        return
    yield heading(result.source, result.title, result.combination)
    if math.isinf(result.load_factor) and not result.ultimate:
        yield Line("No collapse load factor: the factored loads drive no mechanism", "lead")
        yield from analysis_tables.stability(result)
        return
    if result.assumed:
        yield from assumed_blocks(result, result.assumed, depth >= FULL)
    factor = factor_text(result.load_factor, system_of(result))
    kind = result.mechanism.kind
    first_order = Line(f"Collapse load factor {factor}: {kind} mechanism", "lead")
    answer = symbolic_lines(result.symbolic, "At collapse,")
    if result.symbolic and result.symbolic.required:
        yield from (
            *answer,
            Line(f"{kind.capitalize()} mechanism; all that follows is at this value."),
        )
    else:
        yield analysis_tables.headline(result) if result.ultimate else first_order
        yield from answer
    yield from arrangement_lines(result.arrangement)
    if depth == REPORT:
        yield from structure_tables(
            drawing_of(result).frame, system_of(result), bool(result.arrangement)
        )
    if not result.ultimate:
        yield from proof_blocks(result, depth)
    else:
        yield from analysis_tables.blocks(result, depth >= FULL)
        if result.members and (result.candidates or depth >= FULL):
            yield from (Line(""), Line("By first-order analysis:"), first_order)
            yield from proof_blocks(result, depth)
    yield Line("")
    yield from _basis(result)


def _answer(result: CollapseResult) -> str:
    if result.symbolic and result.symbolic.required:
        return f"needs {result.symbolic.text}"
    return figure(restated(result).load_factor, 6)


def summary(outcomes: Sequence[CollapseResult | Failure]) -> Iterator[Block]:
    """Return the summary of a batch."""
    if any(isinstance(outcome, CollapseResult) and outcome.ultimate for outcome in outcomes):
        return combinations_table(
            outcomes,
            "><>",
            ["Ultimate", "Failure", "First order"],
            lambda r: [
                figure(r.ultimate_factor, 5),
                r.ultimate.failure if r.ultimate else "none",
                figure(r.load_factor, 5),
            ],
        )
    return combinations_table(
        outcomes,
        "><<",
        ["Load factor", "Mechanism", "Extent"],
        lambda r: [_answer(r), r.mechanism.kind, r.mechanism.extent],
    )


COLUMNS: dict[str, Any] = {
    **{
        key: key
        for key in ("combination", "governing", "load_factor", "lower_bound", "upper_bound")
    },
    "mechanism": "mechanism.kind",
    "extent": "mechanism.extent",
    "indeterminacy": "indeterminacy",
    "first_yield": "history.first_yield",
    "first_hinge": "history.first_hinge",
    "critical_factor": "critical_factor",
    "rankine_factor": "rankine_factor",
    "hinges": lambda r: tuple(f"{h.member} {h.at}" for h in r.mechanism.hinges),
    "candidates": lambda r: tuple(f"{c.name} {c.load_factor}" for c in r.candidates or ()),
    "sequence": lambda r: tuple(
        f"{e.member} {e.at} {e.event} {e.load_factor}" for e in r.sequence or ()
    ),
}
LATER_COLUMNS = {
    "ultimate_factor": "ultimate_factor",
    "failure": "ultimate.failure",
    "error_estimate": "ultimate.error_estimate",
    "arrangement": "arrangement.name",
    "assumed_factor": "assumed.load_factor",
    "assumed_lower_bound": "assumed.lower_bound",
    "base_shear": "seismic.base_shear",
    **SYMBOLIC_COLUMNS,
}
PRESENTER = Presenter("collapse", in_symbols(page), COLUMNS, summary, later_columns=LATER_COLUMNS)
