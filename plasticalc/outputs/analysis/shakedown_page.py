"""The pages of `shakedown`."""

from collections.abc import Iterator, Sequence
from typing import Any

from plasticalc.outputs.analysis.frame_tables import combinations_table
from plasticalc.outputs.analysis.load_tables import case_table, factor_table
from plasticalc.outputs.analysis.structure_tables import frame_tables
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
    largest,
    shortened,
    symbolic_lines,
)
from plasticalc.outputs.document.sketches import frame_sketch
from plasticalc.results.base import Failure, drawing_of, job_of, system_of
from plasticalc.results.collapse import CycleStep, ShakedownResult
from plasticalc.results.symbolic import restated
from plasticalc.wording import figure

_MODES = {
    "incremental": "incremental collapse, in which each cycle adds to a mechanism",
    "alternating": "alternating plasticity, in which a section yields back and forth",
}


def _under(step: CycleStep) -> str:
    arrangement = step.arrangement.name if step.arrangement.loads else ""
    return ": ".join(filter(None, (step.combination, arrangement)))


def _cycle(result: ShakedownResult) -> Table:
    rows = [
        [
            step.member,
            (step.node or figure(step.at, 5))
            + (f" ({step.kind})" if step.kind != "section" else ""),
            figure(step.rotation or step.extension),
            _under(step),
        ]
        for step in result.hinges
    ]
    header = ["Member", labelled("At", result.units["length"]), "Relative\nrotation", "Under"]
    return Table("What yields in each cycle above that factor", "<>><", header, rows)


def _residual(result: ShakedownResult) -> Table:
    members = drawing_of(result).frame.structure.members
    units = result.units
    moment = largest(system_of(result).maybe("moment", m.capacity.mp) for m in members)
    force = largest(residual.n for residual in result.residual.values()) + moment
    rows = [
        [
            name,
            *(figure(m, beside=100 * moment) for m in (residual.start, residual.end)),
            figure(residual.n, beside=force),
        ]
        for name, residual in result.residual.items()
    ]
    header = ["Member", *(labelled(end, units["moment"]) for end in ("Start", "End"))]
    header.append(labelled("Axial", units["force"]))
    return Table("Residual forces that keep every arrangement safe", "<>>>", header, rows)


def page(result: ShakedownResult, depth: int) -> Iterator[Block]:
    """Yield the page for one model."""
    if depth == BRIEF:
        return
    drawing = drawing_of(result)
    yield heading(result.source, result.title)
    yield Line(
        f"Shakedown factor {factor_text(result.shakedown_factor, system_of(result))}", "lead"
    )
    yield from symbolic_lines(result.symbolic, "At the limit of shakedown,")
    yield Line(f"Above it comes {_MODES[result.mode]}.")
    yield Line(
        f"First hinge at {figure(result.first_hinge_factor, 6)}; collapse under the worst single "
        f"arrangement at {figure(result.collapse_factor, 6)}."
    )
    if depth == REPORT and (details := job_of(result)):
        yield from frame_tables(drawing.frame.structure, system_of(result))
        yield case_table(details, drawing.frame.structure, system_of(result))
        yield from factor_table(details, drawing.combinations)
    yield from frame_sketch(drawing.frame, drawing.mechanism.marks)
    yield Line(
        f"Proof: lower bound {figure(result.lower_bound, 6)} (residual moments), upper bound "
        f"{figure(result.upper_bound, 6)} (cycle)."
    )
    yield from shortened(_cycle(result), depth >= FULL)
    yield from shortened(_residual(result), depth >= FULL)
    yield Line("")
    yield Line("The analysis is first order, and axial force does not lower Mp.")


def summary(outcomes: Sequence[ShakedownResult | Failure]) -> Iterator[Block]:
    """Return the summary of a batch."""
    return combinations_table(
        list(map(restated, outcomes)),
        ">><>",
        ["First hinge", "Shakedown", "Mode", "Collapse"],
        lambda r: [
            *(figure(r.first_hinge_factor, 6), figure(r.shakedown_factor, 6)),
            *(r.mode, figure(r.collapse_factor, 6)),
        ],
    )


_KEYS = ("shakedown_factor", "lower_bound", "upper_bound", "mode")
COLUMNS: dict[str, Any] = {key: key for key in (*_KEYS, "collapse_factor", "first_hinge_factor")}
COLUMNS["hinges"] = lambda r: tuple(f"{h.member} {h.at}" for h in r.hinges)
PRESENTER = Presenter(
    "shakedown", in_symbols(page), COLUMNS, summary, later_columns=SYMBOLIC_COLUMNS
)
