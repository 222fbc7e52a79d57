"""The pages of `check`."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from plasticalc.api.results.base import Failure
from plasticalc.api.results.check import (
    CheckResult,
    FrameCheck,
    MemberCheck,
)
from plasticalc.codes.records import Kind
from plasticalc.outputs.blocks import Block, Heading, Line, Table, amount, heading
from plasticalc.outputs.pages.check_lines import (
    kinds_relied_on,
    line_table,
    overall_words,
    short_name,
    status_cell,
    use_text,
    verdict_line,
    worst_line,
)
from plasticalc.outputs.pages.frame_check import (
    frame_blocks,
    member_table,
    mend_lines,
    structures_in,
)
from plasticalc.outputs.presenter import BRIEF, FULL, Presenter
from plasticalc.wording import counted, figure

_TALLIED = {"ok": "ok", "fail": "failed", "incomplete": "incomplete", "error": "in error"}


def _member_facts(result: MemberCheck) -> Iterator[str]:
    bracing, text = result._bracing, result._system.text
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
    """Of one member, or of one combination on a structure."""
    if depth == BRIEF:
        return
    verdict = verdict_line(result)
    verdict += f", governed by {result.governs}" if result.governs else ""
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
        yield from mend_lines(results)


def _summary_table(
    outcomes: Sequence[CheckResult | Failure], names: Sequence[str], worst: CheckResult
) -> Table:
    is_list = any(isinstance(outcome, MemberCheck) for outcome in outcomes)
    columns: dict[str, Callable[[Any], str]] = {}
    if is_list:
        columns["Section"] = lambda r: getattr(r, "section", "-")
        columns["Class"] = lambda r: getattr(r, "class_", None) or "-"
    if any(getattr(outcome, "axial_sense", None) for outcome in outcomes):
        columns["N"] = lambda r: (getattr(r, "axial_sense", None) or " ")[0].upper()
    if any(getattr(outcome, "case", None) for outcome in outcomes):
        columns["Case"] = lambda r: getattr(r, "case", None) or ""
        columns["At"] = lambda r: getattr(r, "station", None) or ""
    columns |= {
        "Governs": lambda r: short_name(worst_line(r)),
        "Ratio": lambda r: use_text(r.utilisation),
    }
    rows = [
        [name, *["-"] * len(columns), "ERROR", ""]
        if isinstance(own, Failure)
        else [
            name,
            *(cell(own) for cell in columns.values()),
            status_cell(own),
            "worst" * (own is worst),
        ]
        for name, own in zip(names, outcomes, strict=True)
    ]
    header = ["Member" if is_list else "Combination", *columns, "Status", ""]
    return Table(f"Checks to {worst.code}", "<" * len(columns) + "><<", header, rows)


def _names(outcomes: Sequence[CheckResult | Failure]) -> list[str]:
    if len({outcome.source for outcome in outcomes}) > 1:
        return [f"{own.source}: {own.name or ''}" for own in outcomes]
    return [own.name or own.source for own in outcomes]


def closing_lines(outcomes: Sequence[CheckResult | Failure], is_list: bool) -> Iterator[Block]:
    """What was not checked, the tally, and the assumptions."""
    named = zip(_names(outcomes), outcomes, strict=True)
    results = [(name, own) for name, own in named if not isinstance(own, Failure)]
    gaps = [[name, "; ".join(own.not_checked)] for name, own in results if own.not_checked]
    if gaps and (is_list or len(outcomes) > PRESENTER.most_in_detail):
        yield Table("Not checked", "<<", ["Member", "What applies but is not covered"], gaps)
    relied = [
        [name, reliance._proviso, use_text(reliance.utilisation)]
        for name, own in results
        for reliance in own.relies_on
    ]
    if relied and (is_list or len(outcomes) > PRESENTER.most_in_detail):
        header = ["Member" if is_list else "Combination", "It is assumed that", "Ratio without"]
        yield Table("What these verdicts rely on", "<<>", header, relied)
    tally = Counter("error" if isinstance(own, Failure) else own.status for own in outcomes)
    counts = ", ".join(f"{tally[key]:,} {word}" for key, word in _TALLIED.items() if tally[key])
    name, worst = max(results, key=lambda pair: pair[1].utilisation or 0.0)
    yield Line("")
    total = counted(len(outcomes), "member" if is_list else "combination")
    yield Line(f"{total}: {counts}. Worst: {name} at {use_text(worst.utilisation)}.", "lead")
    for assumption in dict.fromkeys(line for _, own in results for line in own.assumptions):
        yield Line(assumption, "note")


def summary(outcomes: Sequence[CheckResult | Failure]) -> Iterator[Block]:
    """Of a list or a batch."""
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
