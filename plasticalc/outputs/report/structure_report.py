"""The report on one structure that has been checked or designed, in the order it is read.

By default it has what a checking engineer needs, however many combinations there are. With `full`
it has every check of every combination too.
"""

import sys
from collections.abc import Iterable, Iterator, Sequence

from plasticalc.codes.checks import Kind
from plasticalc.frames.model.loads import all_present, loaded_frame
from plasticalc.frames.model.structure import Structure
from plasticalc.notices import ON_PAPER, Uplift
from plasticalc.numerics.tolerances import ADEQUATE
from plasticalc.outputs.analysis.collapse_figure import case_sheet, forces_sheet, mechanism_sheet
from plasticalc.outputs.analysis.load_tables import (
    brief_table,
    case_table,
    factor_cells,
    factor_table,
    written_case_table,
)
from plasticalc.outputs.analysis.structure_tables import frame_tables, section_table, seismic_blocks
from plasticalc.outputs.checks import design_page, reaction_tables
from plasticalc.outputs.checks.analysis_words import analysis_lines, analysis_summary
from plasticalc.outputs.checks.check_figure import deflected_sheet, design_sheet, structure_sheet
from plasticalc.outputs.checks.check_notation import notation_of
from plasticalc.outputs.checks.check_tables import (
    MemberGroup,
    check_name,
    frame_blocks,
    gap_lines,
    member_groups,
    member_table,
    place_of,
    status_cell,
    use_text,
    verdict_line,
    verdict_lines,
    worst_line,
    worst_result,
)
from plasticalc.outputs.checks.check_working import (
    Checked,
    check_working,
    checks_of,
    trial_working,
    worst_of_each_kind,
    worth_writing_out,
)
from plasticalc.outputs.checks.connection_tables import connection_blocks
from plasticalc.outputs.checks.envelope_figure import checked_moment, envelope_sheet, forces_carried
from plasticalc.outputs.checks.remedies import remedy_lines
from plasticalc.outputs.document.blocks import (
    REPORT,
    Block,
    Heading,
    Line,
    Table,
    TableRow,
)
from plasticalc.outputs.messages import warnings
from plasticalc.outputs.report.gallery import Drawing, drawings
from plasticalc.results.base import JobDetails, drawing_of, job_of, system_of
from plasticalc.results.check import (
    FrameCheck,
    ServiceCheck,
    StructureCheck,
    joint_reliances,
    proviso_of,
    verdicts_of,
)
from plasticalc.results.design import DesignResult
from plasticalc.results.frames import CaseReactions
from plasticalc.units import System
from plasticalc.wording import counted, figure, listing, sentence

ReportPart = Block | Drawing
_CASES_IN_A_FIGURE = 2
_MOST_CASES_DRAWN = 8
_MOST_COMBINATIONS = 24  # the worst are listed
_MOST_GROUPS = 10  # that have their working written out
_SLIGHT = 0.1  # a check below this share of its group's utilisation is only counted
_IN_FULL = ON_PAPER._replace(most_names=sys.maxsize, follows_the_verdict=True)
_CONDITION = "* This condition is met, and is not part of the utilisation."
_FIRST_ORDER = (
    "* The code allows first-order analysis of this combination, so its peak need only pass 1."
)
_SCOPE = "Connections, foundations, torsion, fatigue and fire are outside the scope of this report."


def _front(results: Sequence[FrameCheck], lost: Sequence[str], full: bool) -> Iterator[Block]:
    """Yield the verdict, what it relies on, each member, and all that is left out."""
    yield from verdict_lines(results, lost, in_code_axes=True)
    for relied_on in joint_reliances(results):
        yield Line(sentence(proviso_of(relied_on).text(_IN_FULL)))
    yield from member_table(results, in_code_axes=True)
    yield from (line._replace(style="lead") for line in gap_lines(results))
    yield from remedy_lines(results, full)
    yield Line(_SCOPE, "note")


def _structure(
    details: JobDetails | None, structure: Structure, system: System, elevation: Drawing
) -> Iterator[ReportPart]:
    yield Heading("The structure")
    if details and details.brief.entries:
        yield brief_table(details)
    yield elevation
    yield from section_table(structure, system)
    yield from frame_tables(structure, system)


def _loads(
    details: JobDetails, structure: Structure, system: System, full: bool
) -> Iterator[ReportPart]:
    yield Heading("Loads")
    yield written_case_table(details)
    yield case_table(details, structure, system)
    frames = [
        (name, loaded_frame(structure, all_present(case))) for name, case in details.cases.items()
    ]
    frames = [(name, frame) for name, frame in frames if frame.loads or frame.imposed]
    drawn = frames[: None if full else _MOST_CASES_DRAWN]
    for first in range(0, len(drawn), _CASES_IN_A_FIGURE):
        yield Drawing("", [dict(drawn[first : first + _CASES_IN_A_FIGURE]), system], case_sheet)
    if rest := [name for name, _ in frames[len(drawn) :]]:
        yield Line(f"Not drawn: {listing(rest, 30)}. --full draws every case.", "note")


def _class_row(group: MemberGroup, results: Sequence[FrameCheck]) -> TableRow:
    """Return a group's worst classes, in any of its members under any combination."""
    classes = [verdicts_of(result)[name].classes for result in results for name in group.names]
    bent = [found for found in classes if found.in_bending]
    worst = max(
        bent or classes,
        key=lambda found: (found.rank, found.plate.utilisation if found.plate else 0.0),
    )
    squashed = max(classes, key=lambda found: found.in_compression is not None).in_compression
    plate = worst.plate
    cells = (
        [plate.name, figure(plate.demand), figure(plate.capacity), plate.clause] if plate else []
    )
    return [group.title, worst.in_bending or "-", squashed or "-", *(cells or ["-"] * 4)]


def _class_table(results: Sequence[FrameCheck]) -> Iterator[Block]:
    rows = [_class_row(group, results) for group in member_groups(results)]
    header = [
        "Section",
        "Class in\nbending",
        "Class as\na strut",
        "Decided by",
        "Ratio",
        "Limit",
        "Clause",
    ]
    table = Table("Classes of the sections", "<<<<>><", header, rows)
    note = "The class in bending allows for the member's greatest compression."
    if any(row[2] != "-" for row in rows):
        yield table
        yield Line(f"{note} The class as a strut applies where there is no moment.", "note")
    else:
        yield table.without("Class as")


def _combination_table(
    details: JobDetails | None, checks: Sequence[StructureCheck], full: bool
) -> Iterator[Block]:
    """Yield each combination's factors and results, or only the worst if there are very many."""
    ranked = sorted(checks, key=lambda check: -(check.utilisation or 0.0))
    governing = [group.worst.result for group in member_groups(checks)]
    listed = {check.name for check in (*governing, *ranked[: None if full else _MOST_COMBINATIONS])}
    details = details if checks[0].combination else None
    cases = [name for name in details.cases if name] if details else []
    rows = [
        [
            check.name,
            *(factor_cells(details, check.combination) if details else ()),
            check.analysis.method.partition("-")[0],
            figure(check.critical_factor, 3),
            figure(check.load_factor),
            use_text(check.utilisation),
            status_cell(check),
        ]
        for check in checks
        if check.name in listed
    ]
    header = ["Combination", *cases, "Order of\nanalysis", "Critical\nfactor", "Collapse\nfactor"]
    header += "Utilisation", "Status"
    title = "Combinations: the factor on each case, and the results" if cases else "Results"
    yield Table(title, "<" + ">" * len(cases) + "<>>><", header, rows)
    if rest := [check for check in ranked if check.name not in listed]:
        yield Line(
            f"These are the worst of {len(checks):,} combinations. In the other {len(rest):,}, the "
            f"utilisation is at most {use_text(rest[0].utilisation)}; --full lists them all.",
            "note",
        )


def _analysis(
    details: JobDetails | None,
    checks: Sequence[StructureCheck],
    worked: Sequence[Checked],
    full: bool,
) -> Iterator[ReportPart]:
    yield Heading("Analysis")
    yield from analysis_summary(checks)
    yield from _combination_table(details, checks, full)
    found = (checked_moment(str(number), checked) for number, checked in enumerate(worked, 1))
    moments = list(filter(None, found))
    forces = forces_carried(checks)
    for drawn in filter(None, (forces[0], forces[1:])):  # the first has a figure to itself
        yield Drawing("", [checks, moments, drawn], envelope_sheet)
    weakest = min(checks, key=lambda check: check.load_factor)
    yield Heading(f"The lowest collapse factor: {weakest.name}", level=2)
    yield Line(" ".join(line.text for line in analysis_lines(weakest)))
    yield Drawing("", [weakest, "m" in forces], mechanism_sheet)


def _is_condition(checked: Checked) -> bool:
    return not any(checked.line is check for check in checked.result.checks)


def _is_spare_peak(checked: Checked) -> bool:
    """Return whether it is an ultimate load that the verdict takes no ratio from."""
    return checked.line.kind == Kind.ULTIMATE and _is_condition(checked)


def _check_row(checked: Checked) -> TableRow:
    line, result = checked
    mark = " *" if _is_condition(checked) else ""
    return [
        check_name(line, notation_of(result, line.member)) + mark,
        place_of(line),
        result.name,
        line.clause,
        figure(line.demand),
        figure(line.capacity),
        line.unit,
        "met" if _is_spare_peak(checked) else use_text(line.utilisation),
    ]


def _checks_table(title: str, ranked: Sequence[Checked], least: float) -> Iterator[Block]:
    """Yield the worst check of each kind. Those below `least` are only counted."""
    listed = [checked for checked in ranked if checked.line.utilisation >= least]
    rows = list(map(_check_row, listed))
    header = ["Check", "Where", "Combination", "Clause", "Demand", "Capacity", "", "Ratio"]
    table = Table(title, "<<<<>><>", header, rows)
    if rows:
        yield table if any(row[1] for row in rows) else table.without("Where")
    notes = []
    if conditions := list(filter(_is_condition, listed)):
        notes.append(_FIRST_ORDER if all(map(_is_spare_peak, conditions)) else _CONDITION)
    if rest := ranked[len(rows) :]:
        highest = use_text(rest[0].line.utilisation)
        notes.append(f"Not listed: {counted(len(rest), 'other check')}, at {highest} or less.")
    yield Line(" ".join(notes), "note")


def _conditions(names: Sequence[str | None], results: Sequence[FrameCheck]) -> list[Checked]:
    """Return the conditions that are met. Any that is not is among the checks."""
    return [
        Checked(line, result)
        for result in results
        for line in result.conditions
        if line.member in names and line.kind != Kind.CLASS and line.utilisation <= ADEQUATE
    ]


def _ranked(checks: Iterable[Checked], conditions: Iterable[Checked]) -> list[Checked]:
    """Return the worst of each kind. A condition never hides a check of the same kind."""
    worst = [*worst_of_each_kind(list(checks)), *worst_of_each_kind(list(conditions))]
    return sorted(worst, key=lambda checked: -checked.line.utilisation)


def _member_checks(
    results: Sequence[FrameCheck], worked: Sequence[Sequence[Checked]], full: bool
) -> Iterator[ReportPart]:
    yield Heading("Checks of the members")
    yield from _class_table(results)
    whole = [Checked(line, r) for r in results for line in r.checks if not line.member]
    yield from _checks_table(
        "The frame as a whole", _ranked(whole, _conditions([None], results)), 0.0
    )
    numbers = iter(range(1, 1 + sum(map(len, worked))))
    for group, written in zip(member_groups(results, full), worked, strict=True):
        ranked = _ranked(checks_of(group, results), _conditions(group.names, results))
        least = 0.0 if full else _SLIGHT * min(group.worst.verdict.utilisation, 1.0)
        yield Heading(group.title, level=2)
        yield from _checks_table("The worst check of each kind", ranked, least)
        for working in map(check_working, written):
            yield working._replace(title=f"[{next(numbers)}] {working.title}")
    yield from trial_working(results)


def _worked(results: Sequence[FrameCheck], full: bool) -> list[list[Checked]]:
    """Return, for each group, the checks that are written out. The least used groups have none."""
    groups = member_groups(results, full)
    uses = sorted((group.worst.verdict.utilisation for group in groups), reverse=True)
    least = 0.0 if full else min(uses[:_MOST_GROUPS])
    return [
        worth_writing_out(checks_of(group, results), full)
        if group.worst.verdict.utilisation >= least
        else []
        for group in groups
    ]


def _serviceability(
    details: JobDetails | None, service: Sequence[ServiceCheck]
) -> Iterator[ReportPart]:
    yield Heading("Serviceability")
    if details:
        for table in factor_table(details, [run.name for run in service]):
            yield table._replace(title="Service loads: the factor on each case")
    lines = ([Checked(line, run) for line in run.checks] for run in service)
    ranked = [checked for checks in lines for checked in worst_of_each_kind(checks)]
    yield from _checks_table("The worst check of each kind, under each set of loads", ranked, 0.0)
    if not any(checked.line.kind == Kind.SERVICE_HINGE for checked in ranked):
        yield Line("No hinge forms under the service loads.", "note")
    yield Drawing("", [worst_result(service)], deflected_sheet)


def _reactions(
    structure: Structure,
    cases: Sequence[CaseReactions],
    results: Sequence[FrameCheck],
    system: System,
    full: bool,
) -> Iterator[Block]:
    yield Heading("Reactions for the foundations")
    yield Line("Reactions act on the structure. A negative Fy is an uplift that must be resisted.")
    for told in warnings(results):
        if isinstance(told.notice, Uplift):
            yield Line(sentence(told.notice.text(ON_PAPER)))
    yield from reaction_tables.case_blocks(cases, system.symbols, not structure.has_one_way_parts)
    yield from reaction_tables.combination_blocks(results, full) if results else ()


def _each_combination(results: Sequence[FrameCheck]) -> Iterator[ReportPart]:
    yield Heading("Every check of every combination")
    for result in results:
        yield Heading(result.name, level=2)
        worst = worst_line(result)
        yield Line(
            verdict_line(result, notation_of(result, worst.member if worst else None)), "lead"
        )
        if isinstance(result, StructureCheck):
            yield Drawing("", [result, True], mechanism_sheet)
            yield Drawing("", [result], forces_sheet)
        yield from frame_blocks(result, in_code_axes=True)


def _checks(
    details: JobDetails | None, results: Sequence[FrameCheck], full: bool
) -> Iterator[ReportPart]:
    checks = [result for result in results if isinstance(result, StructureCheck)]
    if checks:
        worked = _worked(checks, full)
        yield from _analysis(details, checks, [c for group in worked for c in group], full)
        yield from _member_checks(checks, worked, full)
    if service := [result for result in results if isinstance(result, ServiceCheck)]:
        yield from _serviceability(details, service)
    if checks:
        yield Heading("Forces for the connections")
        yield from connection_blocks(checks, full)


def check_report(
    results: Sequence[FrameCheck], lost: Sequence[str], full: bool
) -> tuple[list[Block], list[ReportPart]]:
    """Return what goes on the first page, and the rest. `lost` combinations had no result."""
    drawing, system = drawing_of(results[0]), system_of(results[0])
    structure, details = drawing.frame.structure, job_of(results[0])
    body = list(_structure(details, structure, system, Drawing("", results, structure_sheet)))
    body += _loads(details, structure, system, full) if details else ()
    body += _checks(details, results, full)
    body += _reactions(structure, drawing.case_reactions, results, system, full)
    body += _each_combination(results) if full else ()
    return list(_front(results, lost, full)), body


def design_report(result: DesignResult, full: bool) -> tuple[list[Block], list[ReportPart]]:
    """Return the same for a design. With no code to check it to, its collapse is its proof."""
    design, system, details = drawing_of(result), system_of(result), job_of(result)
    structure, results = design.structure, design.checks
    front: list[Block] = [design_page.headline(result)]
    front += () if result.code else design_page.collapse_lines(result)
    front += design_page.stay_lines(result)
    front += _front(results, (), full) if results else ()
    body = list(_structure(details, structure, system, Drawing("", [result], design_sheet)))
    if details:
        body += _loads(details, structure, system, full)
        strength = [name for name in details.factors if all(name != run.name for run in results)]
        body += () if result.code else factor_table(details, strength)
    body += [Heading("Choice of the sections"), *design_page.reasons(result, full, ON_PAPER)]
    if full or not result.code:
        body += [Heading("Proof of the collapse factor"), *drawings("collapse", [design.proof])]
        body += design_page.proof_of(result, REPORT)
    else:
        body += seismic_blocks(result.seismic, result.units, full=True)
    body += _checks(details, results, full)
    body += _reactions(structure, design.case_reactions, results, system, full)
    body += _each_combination(results) if full and results else ()
    return front, body
