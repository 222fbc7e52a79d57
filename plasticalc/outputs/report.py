"""The calculation report: the terminal's own blocks and the figures, as one HTML file."""

from collections.abc import Iterator, Sequence
from dataclasses import astuple
from datetime import date
from itertools import chain
from pathlib import Path
from typing import Any

from jinja2 import Environment, StrictUndefined
from markupsafe import Markup

from plasticalc import __version__
from plasticalc.frames.model.loads import (
    Action,
    Imposed,
    Pattern,
    SelfWeight,
    Train,
    all_present,
)
from plasticalc.frames.model.structure import Structure
from plasticalc.outputs.blocks import (
    FULL_HINT,
    REPORT,
    UNDERSTOOD,
    Block,
    Heading,
    Line,
    Presenter,
    Table,
    TableRow,
    heading,
    labelled,
    largest,
    messages,
    printable,
)
from plasticalc.outputs.check_figure import design_sheet, structure_sheet
from plasticalc.outputs.check_page import member_working, structure_working
from plasticalc.outputs.check_tables import (
    frame_blocks,
    governed_members,
    member_table,
    overall_words,
    restraint_lines,
    structures_in,
    use_text,
    verdict_line,
)
from plasticalc.outputs.collapse_figure import case_sheet, forces_sheet
from plasticalc.outputs.collapse_page import proof_blocks
from plasticalc.outputs.design_page import design_blocks
from plasticalc.outputs.formulas import typeset
from plasticalc.outputs.gallery import Drawing, drawings, render
from plasticalc.outputs.structure_tables import frame_tables, loads_table, seismic_blocks
from plasticalc.progress import tracked
from plasticalc.results.base import (
    Brief,
    Drawn,
    Failure,
    Result,
    brief_of,
    drawing_of,
    has_drawing,
    system_of,
)
from plasticalc.results.check import CheckResult, FrameCheck, MemberCheck, worst_of_each_kind
from plasticalc.results.design import DesignResult
from plasticalc.results.restating import loaded_frame
from plasticalc.sections.materials import GRAVITY
from plasticalc.units import NONE, System
from plasticalc.wording import counted, figure, listing

ReportPart = Block | Drawing
_MOST_DRAWN = 4  # combinations that govern
_CASES_IN_A_FIGURE, _MOST_CASES_DRAWN = 2, 12
_SECTION_BASIS = (
    "The steel is elastic, then perfectly plastic, alike in tension and compression.",
    "Plane sections stay plane. Residual stress and local buckling are not included.",
    "x is horizontal and y vertical; positions are from the bottom left of the bounding box.",
    "Ze is the elastic modulus (S in US practice) and Zp the plastic modulus (Z).",
)
_FRAME_BASIS = (
    "Hinges are perfectly plastic points with enough rotation capacity. Displacements are small, "
    "except in an analysis that is called second-order.",
    "x points right and y up; couples and rotations are anticlockwise. Gravity loads are negative.",
    "A bending moment is positive with tension on the right, walking from a member's first node to "
    "its second: sagging, in a member drawn left to right. Shear is its rate of change.",
    "Axial force is positive in tension. Reactions act on the structure.",
    "The lower bound comes from forces in equilibrium that nowhere pass the yield limit, and the "
    "upper bound from virtual work on the mechanism. Where they meet, the factor is exact.",
)
_LIST_BASIS = ("Moment is positive sagging, and axial force is positive in tension.",)


def _rows(structure: Structure, action: Action, system: System) -> Iterator[TableRow]:
    notes = ["constant"] if action.constant and not isinstance(action, Imposed) else []
    if isinstance(action, SelfWeight):
        times = action.gravity / (1.0 if system is NONE else GRAVITY)
        yield ["all", "", "self-weight", figure(times), "times", ", ".join(notes)]
    elif isinstance(action, Train):
        track = listing(structure.members[member].name for member, _ in action.track)
        for force, offset in zip(action.forces, action.offsets, strict=True):
            sizes = (
                figure(system.out("length", offset), 6),
                "fy",
                figure(system.out("force", force), 6),
            )
            yield [track, *sizes, system.symbols["force"], ", ".join([*notes, "moving axle"])]
    else:
        if isinstance(action, Pattern):
            notes.append("either way" if action.least else "present or absent")
        frame = loaded_frame(structure, action.loads if isinstance(action, Pattern) else [action])
        for *cells, noted in loads_table(frame, system).rows:
            yield [*cells, ", ".join(dict.fromkeys(filter(None, [*noted.split(", "), *notes])))]


def case_tables(brief: Brief, structure: Structure, system: System) -> Iterator[Table]:
    """Yield a table of each load case as it was given, before any factor."""
    header = ["On", labelled("At", system.symbols["length"]), "Load", "Size", "", ""]
    for name, actions in brief.cases.items():
        rows = [row for action in actions for row in _rows(structure, action, system)]
        yield Table(
            f"{UNDERSTOOD}: {f'load case {name}' if name else 'loads'}", "<><><<", header, rows
        )


def combination_table(brief: Brief) -> Iterator[Table]:
    """Yield each case's factor in each combination, and in each set of service loads."""
    cases = [name for name in brief.cases if name]
    rows = [
        [name, *(figure(factors[case], 6) if case in factors else "" for case in cases)]
        for name, factors in brief.factors.items()
    ]
    if rows:
        yield Table(
            "Combinations: the factor on each case", "<" + ">" * len(cases), ["", *cases], rows
        )


def reaction_table(results: Sequence[FrameCheck]) -> Iterator[Block]:
    """Yield the table of reactions, for the foundations."""
    units = results[0].units
    force = largest(
        v for result in results for r in result.reactions.values() for v in (r.fx, r.fy)
    )
    rows = [
        [
            node,
            result.name,
            *(figure(v, beside=100 * force) for v in astuple(result.reactions[node])),
        ]
        for node in results[0].reactions
        for result in results
    ]
    header = [
        labelled(name, units[q]) for name, q in (("Fx", "force"), ("Fy", "force"), ("Mz", "moment"))
    ]
    yield Table("Reactions on the structure", "<<>>>", ["Node", "Combination", *header], rows)
    yield Line(
        "Each is of the case in which a member is worst, with its notional loads. Where "
        "loads vary, `plasticalc state` gives the range of each reaction.",
        "note",
    )


def _verdict(results: Sequence[FrameCheck]) -> Line:
    worst = max(results, key=lambda check: check.utilisation or 0.0)
    text = (
        f"utilisation {use_text(worst.utilisation)}, governed by {worst.governs} under {worst.name}"
    )
    return Line(
        f"{overall_words(results)}: {text if worst.governs else 'no limit is given'}", "lead"
    )


def _first_page(results: Sequence[FrameCheck], errors: int) -> Iterator[ReportPart]:
    """Yield the verdict, each member, and all that is left out."""
    if errors:
        yield Line(
            f"INCOMPLETE: {counted(errors, 'combination')} had no result. Of the rest:", "lead"
        )
    yield _verdict(results)
    yield from member_table(results)
    yield from restraint_lines(results)
    relied = worst_of_each_kind(results)
    yield from (Line(f"{relied_on.text[0].upper()}{relied_on.text[1:]}.") for relied_on in relied)
    gaps = dict.fromkeys(gap for result in results for gap in result.not_checked)
    yield from (Line(f"Not checked: {gap}.", "lead") for gap in gaps)
    yield Line("Outside the scope: connections, foundations, torsion, fatigue and fire.")


def _model_sheet(brief: Brief | None, structure: Structure, system: System) -> Iterator[ReportPart]:
    yield from frame_tables(structure, system)
    if brief is None:
        return
    yield Heading("Loads")
    yield from case_tables(brief, structure, system)
    frames = [
        (name, loaded_frame(structure, all_present(case))) for name, case in brief.cases.items()
    ]
    frames = [(name, frame) for name, frame in frames if frame.loads or frame.imposed]
    for first in range(0, min(len(frames), _MOST_CASES_DRAWN), _CASES_IN_A_FIGURE):
        yield Drawing("", [dict(frames[first : first + _CASES_IN_A_FIGURE]), system], case_sheet)
    yield from combination_table(brief)


def _on_paper(block: Block) -> Block:
    """A reader of the report has no flags to give."""
    if isinstance(block, Line):
        return block._replace(text=block.text.replace(FULL_HINT, " are left out."))
    return block


def _checked_sheets(results: Sequence[FrameCheck]) -> Iterator[list[ReportPart]]:
    members = sorted(governed_members(results), key=lambda governed: -governed.verdict.utilisation)
    governing = [
        *(result.name for result in results if result.governing),
        *(member.result.name for member in members),
    ]
    drawn = list(dict.fromkeys(governing))[:_MOST_DRAWN]
    for result in results:
        figures = [Drawing("", [result], forces_sheet)] if result.name in drawn else []
        blocks = frame_blocks(result, full=result.name in drawn and len(result.checks) < 200)
        opening = Heading(f"Combination: {result.name}"), Line(verdict_line(result), "lead")
        yield [*opening, *figures, *map(_on_paper, blocks)]
    yield [Heading("Reactions for the foundations"), *reaction_table(results)]
    yield list(structure_working(results))


def _design_sheets(result: DesignResult) -> tuple[list[ReportPart], list[list[ReportPart]]]:
    design = drawing_of(result)
    structure = drawing_of(design.proof).frame.structure
    system = system_of(result)
    first: list[ReportPart] = [
        heading(result.source, result.title),
        *design_blocks(result, with_members=False),
    ]
    if design.checks:
        first += _first_page(design.checks, 0)
    model: list[ReportPart] = [Heading("The structure"), Drawing("", [result], design_sheet)]
    proof = [*drawings("collapse", [design.proof]), *proof_blocks(design.proof, REPORT)]
    if not design.proof.seismic:
        proof += seismic_blocks(result.seismic, result.units, full=True)
    sheets = [
        [*model, *_model_sheet(brief_of(result), structure, system)],
        [Heading("Proof of the collapse factor"), *proof],
    ]
    return first, [*sheets, *(_checked_sheets(design.checks) if design.checks else ())]


def _plain_sheet(
    presenter: Presenter, outcome: Any, figure: Drawing | None, among: int
) -> list[ReportPart]:
    parts: list[ReportPart] = list(presenter.page(outcome, REPORT))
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
) -> tuple[list[ReportPart], list[list[ReportPart]]]:
    """Return what comes before the warnings and assumptions, and the sheets that come after."""
    first: list[ReportPart] = []
    sheets: list[list[ReportPart]] = []
    for results in structures_in(outcomes):
        check = results[0]
        structure = drawing_of(results[0]).frame.structure
        errors = sum(isinstance(o, Failure) and o.source == check.source for o in outcomes)
        first += [heading(check.source, check.title), *_first_page(results, errors)]
        model: list[ReportPart] = [Heading("The structure"), Drawing("", results, structure_sheet)]
        sheets += [
            [*model, *_model_sheet(brief_of(check), structure, system_of(check))],
            *_checked_sheets(results),
        ]
    designs = [
        outcome
        for outcome in outcomes
        if isinstance(outcome, DesignResult) and has_drawing(outcome)
    ]
    for more, design_sheets in map(_design_sheets, designs):
        first += more
        sheets += design_sheets
    others = [
        o for o in outcomes if not isinstance(o, FrameCheck) and all(o is not d for d in designs)
    ]
    figures = {id(drawing.results[0]): drawing for drawing in drawings(presenter.name, others)}
    if not all(isinstance(other, Failure) for other in others) and (
        summary := list(presenter.summary(others))
    ):
        first += [Heading("Summary"), *summary]
        sheets.append([figures.pop(key) for key in list(figures) if len(figures[key].results) > 1])
    for outcome in others:
        if not isinstance(outcome, Failure):
            sheets.append(_plain_sheet(presenter, outcome, figures.get(id(outcome)), len(others)))
    return first, [sheet for sheet in sheets if sheet]


def _inline_svg(drawing: Drawing, number: int) -> Markup:
    svg = render(drawing, "svg", inline=True).decode()
    # Identifiers must differ between the figures of one page. Users' quotes are never in a tag.
    tags = svg[svg.index("<svg") :].split("<")
    for k, piece in enumerate(tags):
        tag, mark, text = piece.partition(">")
        for lead in (' id="', 'href="#', "url(#"):
            tag = tag.replace(lead, f"{lead}f{number}-")
        tags[k] = tag + mark + text
    return Markup("<".join(tags))


def _rendered(sheets: Sequence[Sequence[ReportPart]]) -> list[list[tuple[str, object]]]:
    """Return each part with its kind, for the template."""
    figures = [part for sheet in sheets for part in sheet if isinstance(part, Drawing)]
    drawn = {
        id(drawing): _inline_svg(drawing, number) for number, drawing in enumerate(tracked(figures))
    }
    return [
        [(type(part).__name__, drawn.get(id(part), part)) for part in sheet] for sheet in sheets
    ]


def _assumptions(outcomes: Sequence[Any], first: Sequence[ReportPart]) -> list[str]:
    """Return the assumptions of every check, unless a summary has just given them."""
    designs = (
        drawing_of(o).checks for o in outcomes if isinstance(o, DesignResult) and has_drawing(o)
    )
    checks = (check for check in chain(outcomes, *designs) if isinstance(check, CheckResult))
    lines = (line for check in checks for line in check.assumptions)
    said = {part.text for part in first if isinstance(part, Line)}
    return [line for line in dict.fromkeys(lines) if line not in said]


def report_html(presenter: Presenter, outcomes: Sequence[Any]) -> str:
    """Return the calculation report as one self-contained page."""
    environment = Environment(
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    template = environment.from_string((Path(__file__).parent / "report.html").read_text("utf-8"))
    basis: Sequence[str] = _SECTION_BASIS
    if presenter.name != "section":
        framed = any(isinstance(outcome, Drawn) for outcome in outcomes)
        basis = _FRAME_BASIS if framed else _LIST_BASIS
    results = (outcome for outcome in outcomes if isinstance(outcome, Result))
    briefs = list(filter(None, map(brief_of, results)))
    titles = dict.fromkeys(brief.title for brief in briefs)
    first, sheets = report_parts(presenter, outcomes)
    front, *rest = _rendered([first, *sheets])
    said = messages(outcomes)
    return template.render(
        title=" | ".join(filter(None, titles)) or "Calculation report",
        command=presenter.name,
        version=__version__,
        today=date.today().isoformat(),
        sources=list(dict.fromkeys(outcome.source for outcome in outcomes)),
        errors=[line for line, kind in said.items() if kind == "error"],
        warnings=[line for line, kind in said.items() if kind == "warning"],
        job=list(dict.fromkeys(entry for brief in briefs for entry in brief.job.items())),
        basis=[*_assumptions(outcomes, first), *basis],
        front=front,
        sheets=rest,
        typeset=typeset,
    )
