"""The pages of `check`, with the working of the governing checks."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from plasticalc.codes.checks import Kind
from plasticalc.numerics.tolerances import ADEQUATE
from plasticalc.outputs.blocks import (
    BRIEF,
    FULL,
    Block,
    Heading,
    Line,
    Presenter,
    Table,
    Working,
    amount,
    heading,
)
from plasticalc.outputs.check_tables import (
    ONE_BY_ONE,
    frame_blocks,
    full_name,
    governed_members,
    kinds_relied_on,
    line_table,
    member_table,
    overall_words,
    restraint_lines,
    short_name,
    status_cell,
    structures_in,
    use_text,
    verdict_line,
    worst_line,
    worst_of_each_section,
)
from plasticalc.outputs.formulas import DIGITS
from plasticalc.results.base import Failure, system_of
from plasticalc.results.check import (
    CheckLine,
    CheckResult,
    FrameCheck,
    MemberCheck,
    StructureLine,
    lengths_of,
    proviso_of,
    worst_of_each_kind,
)
from plasticalc.wording import counted, figure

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
_SHOWN = 2  # checks for each member
_LONG_LIST = 50


def _member_facts(result: MemberCheck) -> Iterator[str]:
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
        yield f"buckling lengths {x} about x and {y} about y"


def page(result: CheckResult, depth: int) -> Iterator[Block]:
    """Yield the page for one member, or for one combination on a structure."""
    if depth == BRIEF:
        return
    verdict = verdict_line(result)
    if result.governs:
        verdict += f", governed by {result.governs}"
    if isinstance(result, FrameCheck):
        yield heading(result.source, result.title, result.combination)
        yield Line(verdict, "lead")
        yield from frame_blocks(result, depth >= FULL)
    elif isinstance(result, MemberCheck):
        yield Heading(f"{result.name}: {result.section or 'no section is adequate'}")
        yield Line(verdict, "lead")
        yield Line(f"{'; '.join(_member_facts(result))}.")
        yield from line_table("Strength", result.checks, ("Demand", "Capacity"), True)


def opening(outcomes: Sequence[CheckResult | Failure], depth: int) -> Iterator[Block]:
    """A structure's results lead with its members."""
    structures = structures_in(outcomes)
    for results in (
        structures if len(structures) <= PRESENTER.most_in_detail or depth >= FULL else ()
    ):
        yield heading(results[0].source, results[0].title)
        if any(result.relies_on for result in results):
            yield Line(overall_words(results), "lead")
        yield from member_table(results, depth >= FULL)
        yield from restraint_lines(results)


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
    }


def _summary_table(
    outcomes: Sequence[CheckResult | Failure], names: Sequence[str], worst: CheckResult
) -> Table:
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
    rows = []
    for name, outcome in zip(names, outcomes, strict=True):
        if isinstance(outcome, Failure):
            rows.append([name, *["-"] * (len(shown) + 2), "ERROR", ""])
            continue
        cells = _member_cells(outcome)
        verdict = (
            short_name(worst_line(outcome)),
            use_text(outcome.utilisation),
            status_cell(outcome),
        )
        rows.append(
            [name, *(cells[key] for key in shown), *verdict, "worst" if outcome is worst else ""]
        )
    header = ["Member" if members else "Combination", *shown, "Governs", "Ratio", "Status", ""]
    return Table(title, "<" * (len(shown) + 2) + "><<", header, rows)


def _names(outcomes: Sequence[CheckResult | Failure]) -> list[str]:
    if len({outcome.source for outcome in outcomes}) > 1:
        return [f"{outcome.source}: {outcome.name or ''}" for outcome in outcomes]
    return [outcome.name or outcome.source for outcome in outcomes]


def closing_lines(outcomes: Sequence[CheckResult | Failure], is_list: bool) -> Iterator[Block]:
    """Yield what was not checked, the tally, and the assumptions."""
    named = zip(_names(outcomes), outcomes, strict=True)
    results = [(name, result) for name, result in named if not isinstance(result, Failure)]
    gaps = [[name, "; ".join(result.not_checked)] for name, result in results if result.not_checked]
    if gaps and (is_list or len(outcomes) > PRESENTER.most_in_detail):
        yield Table("Not checked", "<<", ["Member", "What applies but is not covered"], gaps)
    relied = [
        [name, proviso_of(reliance), use_text(reliance.utilisation)]
        for name, result in results
        for reliance in result.relies_on
    ]
    if relied and (is_list or len(outcomes) > PRESENTER.most_in_detail):
        header = ["Member" if is_list else "Combination", "It is assumed that", "Ratio without"]
        yield Table("What these verdicts rely on", "<<>", header, relied)
    tally = Counter(
        "error" if isinstance(outcome, Failure) else outcome.status for outcome in outcomes
    )
    counts = ", ".join(f"{tally[key]:,} {word}" for key, word in _TALLIED.items() if tally[key])
    name, worst = max(results, key=lambda pair: pair[1].utilisation or 0.0)
    yield Line("")
    total = counted(len(outcomes), "member" if is_list else "combination")
    yield Line(f"{total}: {counts}. Worst: {name} at {use_text(worst.utilisation)}.", "lead")
    for assumption in dict.fromkeys(line for _, result in results for line in result.assumptions):
        yield Line(assumption, "note")


def summary(outcomes: Sequence[CheckResult | Failure]) -> Iterator[Block]:
    """Yield the summary of a list or a batch."""
    results = [outcome for outcome in outcomes if not isinstance(outcome, Failure)]
    if not results:
        return
    worst = max(results, key=lambda result: result.utilisation or 0.0)
    is_list = any(isinstance(result, MemberCheck) for result in results)
    if is_list or len(outcomes) > 1:
        yield (table := _summary_table(outcomes, _names(outcomes), worst))
        if "N" in table.header:
            yield Line("N: the axial force was taken as tension (T) or compression (C).", "note")
    yield from closing_lines(outcomes, is_list)


PRESENTER = Presenter(
    "check",
    page,
    {"name": "name", "section": "section", "fy": "fy", "class": "class_"}
    | {key: key for key in _FIRST},
    summary,
    most_in_detail=6,
    opening=opening,
    later_columns={key: key for key in _LATER} | {"relies_on": kinds_relied_on},
)


def check_working(line: CheckLine, under: str = "") -> Working:
    """Return a check's working, with its clause and its result against the limit."""
    title = f"{full_name(line)} ({line.clause})"
    arrangement = line.arrangement if isinstance(line, StructureLine) else None
    situation = ": ".join(filter(None, (under, arrangement)))
    demand, limit = (amount(value, line.unit, DIGITS) for value in (line.demand, line.capacity))
    verdict = "above 1: FAIL" if line.utilisation > ADEQUATE else "at most 1: ok"
    return Working(
        title[0].upper() + title[1:] + (f", under {situation}" if situation else ""),
        line.working,
        f"{demand} / {limit} = {use_text(line.utilisation)}, {verdict}",
    )


def _governing(lines: Iterable[tuple[CheckLine, str]], count: int) -> Iterator[Working]:
    """Yield the worst few kinds of check, and every kind that fails."""
    worst: dict[str, tuple[CheckLine, str]] = {}
    for line, under in sorted(lines, key=lambda pair: -pair[0].utilisation):
        worst.setdefault(line.kind, (line, under))
    for place, (line, under) in enumerate(worst.values()):
        if (place < count and line.demand) or line.utilisation > ADEQUATE:
            yield check_working(line, under)


def _trial_working(results: Sequence[CheckResult]) -> Iterator[Block]:
    """Yield the check that would fail without each assumption."""
    for reliance in worst_of_each_kind(results):
        if reliance.check:
            yield Heading(f"Unless {proviso_of(reliance)}")
            yield check_working(reliance.check)


def member_working(result: MemberCheck, among: int = 1) -> Iterator[Block]:
    """Yield the working for one row of a list that has so many rows."""
    yield from _governing(
        ((line, "") for line in result.checks), _SHOWN if among <= _LONG_LIST else 1
    )
    yield from _trial_working([result] if among <= _LONG_LIST else [])


def structure_working(results: Sequence[FrameCheck], full: bool = False) -> Iterator[Block]:
    """Yield each member's working. A large frame shows failures and the worst of each section."""
    members = governed_members(results)
    if len(members) > ONE_BY_ONE and not full:
        worst = {governed.member for governed, _ in worst_of_each_section(members)}
        members = [m for m in members if m.member in worst or m.verdict.utilisation > ADEQUATE]
    lines: dict[str | None, list[tuple[CheckLine, str]]] = {}
    for result in results:
        for line in result.checks:
            lines.setdefault(line.member, []).append((line, result.name))
    for name, verdict, _ in members:
        if name in lines:
            yield Heading(f"{name}: {verdict.section}")
            yield from _governing(lines[name], _SHOWN)
    yield from _trial_working(results)


def working_blocks(outcomes: Sequence[object], depth: int) -> Iterator[Block]:
    """Yield what `--working` adds to the page."""
    for results in structures_in(outcomes):
        yield from structure_working(results, depth >= FULL)
    for outcome in outcomes:
        if isinstance(outcome, MemberCheck):
            yield Heading(f"{outcome.name}: {outcome.section}")
            yield from member_working(outcome, len(outcomes))
