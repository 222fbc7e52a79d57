"""What a report holds, in order: blocks, and figures that are still to be drawn."""

from collections.abc import Iterator, Sequence
from typing import Any

from plasticalc.api.frame_report import loaded_frame
from plasticalc.api.results.base import Brief, Failure, drawing_of
from plasticalc.api.results.check import FrameCheck, MemberCheck, worst_of_each_kind
from plasticalc.api.results.design import DesignResult
from plasticalc.frames.model.arrangements import all_present
from plasticalc.frames.model.structure import Structure
from plasticalc.outputs.blocks import FULL_HINT, Block, Heading, Line, Table, heading
from plasticalc.outputs.figures.calculation import case_sheet, forces_sheet
from plasticalc.outputs.figures.gallery import Drawing, drawings
from plasticalc.outputs.figures.utilisation import design_sheet, structure_sheet
from plasticalc.outputs.pages.check_lines import overall_words, use_text, verdict_line
from plasticalc.outputs.pages.collapse import proof_blocks
from plasticalc.outputs.pages.design import design_blocks
from plasticalc.outputs.pages.frame_check import (
    frame_blocks,
    governed_members,
    member_table,
    mend_lines,
    structures_in,
)
from plasticalc.outputs.pages.seismic import seismic_blocks
from plasticalc.outputs.pages.structure import frame_tables
from plasticalc.outputs.pages.working import member_working, structure_working
from plasticalc.outputs.presenter import REPORT, UNDERSTOOD, Presenter
from plasticalc.outputs.report_loads import case_tables, combination_table, reaction_table
from plasticalc.units import System
from plasticalc.wording import counted

Part = Block | Drawing
_MOST_DRAWN = 4  # combinations that govern
_CASES_IN_A_FIGURE, _MOST_CASES_DRAWN = 2, 12


def _verdict(results: Sequence[FrameCheck]) -> Line:
    worst = max(results, key=lambda own: own.utilisation or 0.0)
    text = (
        f"utilisation {use_text(worst.utilisation)}, governed by {worst.governs} under {worst.name}"
    )
    return Line(
        f"{overall_words(results)}: {text if worst.governs else 'no limit is given'}", "lead"
    )


def _first_page(results: Sequence[FrameCheck], errors: int) -> Iterator[Part]:
    """The verdict, each member, and all that is left out."""
    if errors:
        yield Line(
            f"INCOMPLETE: {counted(errors, 'combination')} had no result. Of the rest:", "lead"
        )
    yield _verdict(results)
    yield from member_table(results)
    yield from mend_lines(results)
    relied = worst_of_each_kind(results)
    yield from (Line(f"{own.text[0].upper()}{own.text[1:]}.") for own in relied)
    gaps = dict.fromkeys(gap for own in results for gap in own.not_checked)
    yield from (Line(f"Not checked: {gap}.", "lead") for gap in gaps)
    yield Line("Outside the scope: connections, foundations, torsion, fatigue and fire.")


def _model_sheet(brief: Brief | None, structure: Structure, system: System) -> Iterator[Part]:
    yield from frame_tables(structure, system)
    if brief is None:
        return
    yield Heading("Loads")
    yield from case_tables(brief, structure, system)
    frames = [
        (name, loaded_frame(structure, all_present(own))) for name, own in brief.cases.items()
    ]
    frames = [(name, frame) for name, frame in frames if frame.loads or frame.settlements]
    for first in range(0, min(len(frames), _MOST_CASES_DRAWN), _CASES_IN_A_FIGURE):
        yield Drawing("", [dict(frames[first : first + _CASES_IN_A_FIGURE]), system], case_sheet)
    yield from combination_table(brief)


def _on_paper(block: Block) -> Block:
    """A reader of the report has no flags to give."""
    if isinstance(block, Line):
        return block._replace(text=block.text.replace(FULL_HINT, " are left out."))
    return block


def _checked_sheets(results: Sequence[FrameCheck]) -> Iterator[list[Part]]:
    members = sorted(governed_members(results), key=lambda own: -own.verdict.utilisation)
    governing = [
        *(own.name for own in results if own.governing),
        *(own.result.name for own in members),
    ]
    drawn = list(dict.fromkeys(governing))[:_MOST_DRAWN]
    for result in results:
        figures = [Drawing("", [result], forces_sheet)] * (result.name in drawn)
        blocks = frame_blocks(result, full=result.name in drawn and len(result.checks) < 200)
        opening = Heading(f"Combination: {result.name}"), Line(verdict_line(result), "lead")
        yield [*opening, *figures, *map(_on_paper, blocks)]
    yield [Heading("Reactions for the foundations"), *reaction_table(results)]
    yield list(structure_working(results))


def _design_sheets(result: DesignResult) -> tuple[list[Part], list[list[Part]]]:
    design = drawing_of(result)
    structure = drawing_of(design.proof).frame.structure
    system = result._system
    first: list[Part] = [
        heading(result.source, result.title),
        *design_blocks(result, with_members=False),
    ]
    first += _first_page(design.checks, 0) if design.checks else ()
    model: list[Part] = [Heading("The structure"), Drawing("", [result], design_sheet)]
    proof = [*drawings("collapse", [design.proof]), *proof_blocks(design.proof, REPORT)]
    if not design.proof.seismic:
        proof += seismic_blocks(result.seismic, result.units, full=True)
    sheets = [
        [*model, *_model_sheet(result._brief, structure, system)],
        [Heading("Proof of the collapse factor"), *proof],
    ]
    return first, [*sheets, *(_checked_sheets(design.checks) if design.checks else ())]


def _plain_sheet(
    presenter: Presenter, outcome: Any, figure: Drawing | None, among: int
) -> list[Part]:
    parts: list[Part] = list(presenter.page(outcome, REPORT))
    if isinstance(outcome, MemberCheck):
        parts += member_working(outcome, among)
    if figure:  # after the input as understood, or else after the opening lines
        inputs = [
            k
            for k, b in enumerate(parts)
            if isinstance(b, Table) and b.title.startswith(UNDERSTOOD)
        ]
        opening = next(
            (k for k, b in enumerate(parts) if k and not isinstance(b, Line)), len(parts)
        )
        parts.insert(inputs[-1] + 1 if inputs else opening, figure)
    return parts


def report_parts(
    presenter: Presenter, outcomes: Sequence[Any]
) -> tuple[list[Part], list[list[Part]]]:
    """What comes before the warnings and assumptions, and the sheets that come after."""
    first: list[Part] = []
    sheets: list[list[Part]] = []
    for results in structures_in(outcomes):
        own = results[0]
        structure = drawing_of(results[0]).frame.structure
        errors = sum(isinstance(o, Failure) and o.source == own.source for o in outcomes)
        first += [heading(own.source, own.title), *_first_page(results, errors)]
        model: list[Part] = [Heading("The structure"), Drawing("", results, structure_sheet)]
        sheets += [
            [*model, *_model_sheet(own._brief, structure, own._system)],
            *_checked_sheets(results),
        ]
    designs = [own for own in outcomes if isinstance(own, DesignResult) and own._drawing]
    for more, own_sheets in map(_design_sheets, designs):
        first += more
        sheets += own_sheets
    others = [
        o for o in outcomes if not isinstance(o, FrameCheck) and all(o is not d for d in designs)
    ]
    figures = {id(own.results[0]): own for own in drawings(presenter.name, others)}
    if not all(isinstance(own, Failure) for own in others) and (
        summary := list(presenter.summary(others))
    ):
        first += [Heading("Summary"), *summary]
        sheets.append([figures.pop(key) for key in list(figures) if len(figures[key].results) > 1])
    for outcome in others:
        if not isinstance(outcome, Failure):
            sheets.append(_plain_sheet(presenter, outcome, figures.get(id(outcome)), len(others)))
    return first, [sheet for sheet in sheets if sheet]
