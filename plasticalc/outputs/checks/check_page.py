"""The pages of `check`: one screen by default, and every check with `--full`."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

from plasticalc.codes.assumptions import Premise
from plasticalc.codes.checks import Kind, worst_status
from plasticalc.outputs.checks.analysis_words import analysis_summary
from plasticalc.outputs.checks.check_notation import notation_of
from plasticalc.outputs.checks.check_tables import (
    accepted_lines,
    check_name,
    frame_blocks,
    gap_lines,
    kinds_relied_on,
    line_table,
    member_table,
    name_cell,
    status_cell,
    structures_in,
    use_text,
    verdict_line,
    verdict_lines,
    verdict_word,
    worst_line,
    worst_result,
)
from plasticalc.outputs.checks.remedies import remedy_lines
from plasticalc.outputs.document.blocks import (
    BRIEF,
    FULL,
    REPORT,
    Block,
    Heading,
    Line,
    Presenter,
    Table,
    amount,
    heading,
)
from plasticalc.outputs.document.notation import Notation
from plasticalc.results.base import Failure, system_of
from plasticalc.results.check import (
    CheckResult,
    FrameCheck,
    MemberCheck,
    applicable_assumptions,
    joint_reliances,
    lengths_of,
    needs_of,
    proviso_of,
)
from plasticalc.sections.catalog import spelling
from plasticalc.wording import counted, figure

CheckOutcome = CheckResult | Failure
_TALLIED = {"ok": "ok", "fail": "failed", "incomplete": "incomplete", "error": "in error"}
_FIRST = (
    "utilisation",
    "governs",
    "moment_capacity",
    "shear_capacity",
    "load_factor",
    "not_checked",
)
_LATER = (
    "axial_capacity",
    "axial_sense",
    "moment_capacity_y",
    "critical_factor",
    "case",
    "station",
    "ultimate_factor",
)
_RESISTANCES = {
    "moment": ("Moment about x", "moment"),
    "moment_y": ("Moment about y", "moment"),
    "shear": ("Shear", "force"),
    "compression": ("Compression", "force"),
    "tension": ("Tension", "force"),
}
_MOST_STRUCTURES = 3  # a longer batch has one row for each


def _member_facts(result: MemberCheck, axes: Sequence[str]) -> Iterator[str]:
    bracing, text = lengths_of(result), system_of(result).text
    if result.fy:
        yield f"fy = {amount(result.fy, result.units['stress'])}"
    for c in result.conditions:
        if c.kind == Kind.CLASS:
            ratio, limit = figure(c.demand, 3), figure(c.capacity, 3)
            yield f"class {result.class_} ({c.name} {ratio}, limit {limit}, {c.clause})"
        elif c.kind == Kind.CONNECTORS:
            yield f"connectors at most {amount(c.demand, c.unit, 3)} apart"
    if result.case:
        yield f"worst in case {result.case} at {result.station}"
    if bracing.unbraced_length:
        yield f"unbraced length {text('length', bracing.unbraced_length)}, cb = {bracing.cb:g}"
    if result.axial_sense:
        yield f"in {result.axial_sense}"
    if result.axial_sense == "compression" and (bracing.length_x or bracing.length_y):
        x, y = text("length", bracing.length_x), text("length", bracing.length_y)
        yield f"buckling lengths {x} about {axes[0]} and {y} about {axes[1]}"


def _resistance_table(result: MemberCheck) -> Table:
    rows = []
    for key, (title, kind) in _RESISTANCES.items():
        value = getattr(result.resistances, key)
        rows.append([title, figure(value), result.units[kind], needs_of(result).get(key, "")])
    header = ["Alone", "Resistance", "", ""]
    return Table(f"Design resistances to {result.code}", "<><<", header, rows)


def _member_page(result: MemberCheck, notation: Notation | None) -> Iterator[Block]:
    axes = [f"{axis}-{axis}" for axis in (notation.x, notation.y)] if notation else "xy"
    named = dict.fromkeys((result.name, result.section or "no section is adequate"))
    is_its_section = spelling(result.name) == spelling(result.section or "")
    yield Heading(result.name if is_its_section else ": ".join(named), level=2)
    if result.resistances:
        yield Line(f"{'; '.join(_member_facts(result, axes))}.")
        yield _resistance_table(result)
        return
    yield Line(verdict_line(result, notation), "lead")
    yield Line(f"{'; '.join(_member_facts(result, axes))}.")
    yield from line_table("Strength", result.checks, ("Demand", "Capacity"), lambda _: notation)
    yield from gap_lines([result])


def page(result: CheckResult, depth: int) -> Iterator[Block]:
    """Yield the page for one member, or with `--full` for one combination on a structure."""
    if isinstance(result, FrameCheck) and depth >= FULL:
        yield heading(result.source, result.title, result.combination)
        yield Line(verdict_line(result), "lead")
        yield from frame_blocks(result)
    elif isinstance(result, MemberCheck) and depth > BRIEF:
        yield from _member_page(result, notation_of(result) if depth == REPORT else None)


def lost_combinations(outcomes: Sequence[object], source: str) -> list[str]:
    """Return the names of those of a structure's combinations that had no result."""
    failures = (outcome for outcome in outcomes if isinstance(outcome, Failure))
    return [failure.name or source for failure in failures if failure.source == source]


def premise_lines(premises: Iterable[Premise]) -> Iterator[Line]:
    """Yield the small print on what a check takes for granted."""
    return (Line(premise.text, "premise") for premise in premises)


def basis_notes(results: Sequence[FrameCheck], full: bool) -> Iterator[Line]:
    """Yield the code's factors, and with `full` every assumption that applies."""
    premises = applicable_assumptions(results)
    essential = [premise for premise in premises if premise.is_essential]
    return premise_lines(premises if full else essential or premises[:1])


def _overview(results: Sequence[FrameCheck], lost: Sequence[str], full: bool) -> Iterator[Block]:
    yield heading(results[0].source, results[0].title)
    yield from verdict_lines(results, lost)
    yield from member_table(results, full)
    if full and len(results) > 1:
        yield _summary_table(results, [result.name for result in results], "Combination")
    yield from gap_lines(results)
    yield from remedy_lines(results, full)
    yield Line("")
    yield from analysis_summary(results)
    yield from basis_notes(results, full)
    if not full:
        yield Line("--full shows every check and assumption.", "note")


def _batch_table(
    structures: Sequence[Sequence[FrameCheck]], outcomes: Sequence[CheckOutcome]
) -> Table:
    by_source = {results[0].source: results for results in structures}
    rows = []
    for source in dict.fromkeys(outcome.source for outcome in outcomes):
        is_lost = bool(lost_combinations(outcomes, source))
        if results := by_source.get(source):
            worst = worst_result(results)
            is_reliant = any(result.relies_on for result in results)
            status = verdict_word(worst_status({result.status for result in results}), is_reliant)
            cells = name_cell(worst_line(worst)), worst.name, use_text(worst.utilisation)
            rows.append([source, *cells, "ERROR" if is_lost else status])
        elif is_lost:
            rows.append([source, "-", "-", "-", "ERROR"])
    header = ["Model", "Governs", "Combination", "Ratio", "Status"]
    return Table(f"Structures, checked to {structures[0][0].code}", "<<<><", header, rows)


def opening(outcomes: Sequence[CheckOutcome], depth: int) -> Iterator[Block]:
    """Yield a screen for each structure, or a row for each in a long batch."""
    structures = structures_in(outcomes)
    if len(structures) > _MOST_STRUCTURES and depth < FULL:
        yield _batch_table(structures, outcomes)
        yield Line(
            "The warnings say what each `ok, if` relies on; --full shows every check.", "note"
        )
        return
    for results in structures:
        yield from _overview(results, lost_combinations(outcomes, results[0].source), depth >= FULL)


def _member_cells(result: CheckResult) -> dict[str, str]:
    """Return the cells that only a member of a list fills, by their headers."""
    if not isinstance(result, MemberCheck):
        return {"Section": "-", "Class": "-", "N": " ", "Case": "", "At": ""}
    return {
        "Section": result.section or "-",
        "Class": result.class_ or "-",
        "N": (result.axial_sense or " ")[0].upper(),
        "Case": result.case or "",
        "At": result.station or "",
    } | {f"{header} ": cell for header, cell in (result.kept or {}).items()}


def governing_cell(result: CheckResult) -> str:
    """Return the name of the governing check, as a terminal has it."""
    return name_cell(worst_line(result))


def governing_in_code_axes(result: CheckResult) -> str:
    """Return the name of a listed member's governing check, as a report has it."""
    return check_name(line, notation_of(result)) if (line := worst_line(result)) else "-"


def _summary_table(
    outcomes: Sequence[CheckOutcome],
    names: Sequence[str],
    noun: str,
    governing: Callable[[CheckResult], str] = governing_cell,
) -> Table:
    worst = worst_result([outcome for outcome in outcomes if not isinstance(outcome, Failure)])
    members = [outcome for outcome in outcomes if isinstance(outcome, MemberCheck)]
    shown = ["Section", "Class"] if members else []
    if any(member.axial_sense for member in members):
        shown.append("N")
    title, cases = f"Checks to {worst.code}", {member.case for member in members}
    if len(cases) == 1 and " " in (case := cases.pop() or ""):  # a sum is too wide for a column
        title += f", under {case}"
        shown.append("At")
    elif any(member.case for member in members):
        shown += "Case", "At"
    shown += dict.fromkeys(f"{header} " for member in members for header in member.kept or ())
    rows = []
    for name, outcome in zip(names, outcomes, strict=True):
        if isinstance(outcome, Failure):
            rows.append([name, *["-"] * (len(shown) + 2), "ERROR", ""])
            continue
        cells = _member_cells(outcome)
        verdict = governing(outcome), use_text(outcome.utilisation), status_cell(outcome)
        rows.append(
            [
                name,
                *(cells.get(key, "") for key in shown),
                *verdict,
                "worst" if outcome is worst else "",
            ]
        )
    header = [noun, *shown, "Governs", "Ratio", "Status", ""]
    return Table(title, "<" * (len(shown) + 2) + "><<", header, rows)


def _names(outcomes: Sequence[CheckOutcome]) -> list[str]:
    if len({outcome.source for outcome in outcomes}) > 1:
        return [f"{outcome.source}: {outcome.name or ''}" for outcome in outcomes]
    return [outcome.name or outcome.source for outcome in outcomes]


def closing_lines(outcomes: Sequence[CheckOutcome], with_remedies: bool = True) -> Iterator[Block]:
    """Yield what a list leaves unchecked and relies on, its tally, and the remedies."""
    named = zip(_names(outcomes), outcomes, strict=True)
    names = {id(result): name for name, result in named}
    results = [outcome for outcome in outcomes if not isinstance(outcome, Failure)]
    gaps: dict[str, list[str]] = {}
    for result in results:
        for gap in result.not_checked:
            gaps.setdefault(gap, []).append(names[id(result)])
    if gaps:
        rows = [[", ".join(members), gap] for gap, members in gaps.items()]
        yield Table("Not checked", "<<", ["Members", "What applies but is not covered"], rows)
    if relied := [
        [proviso_of(r).condition(), use_text(r.utilisation)] for r in joint_reliances(results)
    ]:
        header = ["It is assumed that", "Ratio without"]
        yield Table("What these verdicts rely on", "<>", header, relied)
    tally = Counter(
        "error" if isinstance(outcome, Failure) else outcome.status for outcome in outcomes
    )
    counts = ", ".join(f"{tally[key]:,} {word}" for key, word in _TALLIED.items() if tally[key])
    worst = worst_result(results)
    yield Line("")
    if worst.source != "member":
        yield Line(
            f"{counted(len(outcomes), 'member')}: {counts}. "
            f"Worst: {names[id(worst)]} at {use_text(worst.utilisation)}.",
            "lead",
        )
    yield from accepted_lines(results)
    yield from remedy_lines(results) if with_remedies else ()
    yield from premise_lines(applicable_assumptions(results))


def summary(
    outcomes: Sequence[CheckOutcome], governing: Callable[[CheckResult], str] = governing_cell
) -> Iterator[Block]:
    """Yield the summary of the members of a list, if there are any."""
    listed = [outcome for outcome in outcomes if not isinstance(outcome, FrameCheck)]
    if all(isinstance(outcome, Failure) for outcome in listed):
        return
    if isinstance(listed[0], MemberCheck) and listed[0].resistances:
        yield from premise_lines(applicable_assumptions([listed[0]])[:1])
        return
    if len(outcomes) > 1 or not isinstance(listed[0], MemberCheck) or listed[0].kept:
        yield (table := _summary_table(listed, _names(listed), "Member", governing))
        if "N" in table.header:
            yield Line("N: the axial force was taken as tension (T) or compression (C).", "note")
    yield from closing_lines(listed)


PRESENTER = Presenter(
    "check",
    page,
    {"name": "name", "section": "section", "fy": "fy", "class": "class_"}
    | {key: key for key in _FIRST},
    summary,
    most_in_detail=1,
    opening=opening,
    summary_on_paper=partial(summary, governing=governing_in_code_axes),
    later_columns={key: key for key in _LATER} | {"relies_on": kinds_relied_on},
)
