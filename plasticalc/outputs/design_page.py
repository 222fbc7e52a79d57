"""The pages of `design`."""

from collections.abc import Iterator, Sequence
from typing import Any

from plasticalc.outputs.blocks import (
    BRIEF,
    FULL,
    Block,
    Heading,
    Line,
    Presenter,
    Table,
    TableRow,
    amount,
    heading,
    labelled,
    shortened,
)
from plasticalc.outputs.check_page import closing_lines
from plasticalc.outputs.check_page import page as check_page
from plasticalc.outputs.check_tables import (
    frame_blocks,
    kinds_relied_on,
    member_table,
    short_name,
    status_cell,
    use_text,
    verdict_word,
    verdict_words,
    worst_line,
)
from plasticalc.outputs.collapse_page import proof_blocks
from plasticalc.outputs.sketches import frame_sketch
from plasticalc.outputs.structure_tables import seismic_blocks
from plasticalc.results.base import Failure, drawing_of
from plasticalc.results.check import CheckResult
from plasticalc.results.design import DesignResult, MemberDesign
from plasticalc.wording import figure, listing

COLUMNS: dict[str, Any] = {
    "choices": lambda r: tuple(
        f"{n}: {c.mp if c.section == 'ideal' else c.section}"
        for n, c in (r.choices if isinstance(r, DesignResult) else {}).items()
    )
}
COLUMNS |= {
    key: key for key in ("mass", "load_factor", "combination", "mechanism", "gap", "not_checked")
}
_LATER: dict[str, Any] = {key: key for key in ("name", "section", "utilisation", "governs")}


def _row(outcome: CheckResult | Failure) -> TableRow:
    if not isinstance(outcome, MemberDesign):
        word = "ERROR" if isinstance(outcome, Failure) else verdict_word(outcome.status)
        return [outcome.name or outcome.source, *["-"] * 5, word]
    return [
        outcome.name,
        outcome.family,
        outcome.section or "none",
        figure(outcome.mass),
        short_name(worst_line(outcome)),
        use_text(outcome.utilisation),
        status_cell(outcome),
    ]


def summary(outcomes: Sequence[Any]) -> Iterator[Block]:
    """Yield the summary of the members of a list, if there are any."""
    listed = [outcome for outcome in outcomes if isinstance(outcome, CheckResult | Failure)]
    if not (members := [outcome for outcome in listed if isinstance(outcome, MemberDesign)]):
        return
    mass = labelled("Mass", members[0].units["mass"])
    header = ["Member", "Family", "Section", mass, "Governs", "Ratio", "Status"]
    yield Table(
        f"Lightest sections to {members[0].code}", "<<<><><", header, list(map(_row, listed))
    )
    rows = [
        [member.name, nearest.section, figure(nearest.mass), nearest.reason]
        for member in members
        for nearest in member.rejected[:1]
    ]
    if rows:
        yield Table("Nearest rejected", "<<><", ["Member", "Section", mass, "Reason"], rows)
    yield from closing_lines(listed, is_list=True)


def _choices(result: DesignResult) -> Table:
    units, choices = result.units, result.choices
    columns = [
        ("fy", "fy", "stress"),
        ("Zp needed", "required_zp", "modulus"),
        ("Zp", "zp", "modulus"),
        ("Mp", "mp", "moment"),
        *([("Design M", "design_moment", "moment")] if result.code else []),
        ("Mass", "mass", "mass"),
    ]
    columns = [c for c in columns if any(getattr(choice, c[1]) for choice in choices.values())]
    header = [
        "Group",
        "Section",
        *(labelled(title, units[quantity]) for title, _, quantity in columns),
    ]
    rows = [
        [
            name,
            choice.section or "-",
            *(figure(getattr(choice, key), 5, choice.zp or 0) for _, key, _ in columns),
        ]
        for name, choice in choices.items()
    ]
    return Table("Choices", "<<" + ">" * len(columns), header, rows)


def _headline(result: DesignResult) -> Iterator[Block]:
    names = listing(dict.fromkeys(choice.section or "" for choice in result.choices.values()), 4)
    is_proved = result.gap == 0
    found = f"{'Lightest' if is_proved else 'Adequate'} design: {names}"
    if names == "ideal":
        found = f"{'Least' if is_proved else 'Adequate'} plastic moments"
    mass = f", {amount(result.mass, result.units['total_mass'], 5)} in all" if result.mass else ""
    gap = f"; at most {max(result.gap, 0.001):.1%} could be saved" if result.gap else ""
    yield Line(f"{found}{mass}{gap if result.gap is not None else '; not proved lightest'}", "lead")
    yield Line(
        f"Design strengths to {result.code}."
        if result.code
        else "Strengths are unfactored: --code applies a code."
    )
    yield _choices(result)
    if any(choice.zp for choice in result.choices.values()):
        yield Line("Zp needed is for bending alone, with the other groups as chosen.", "note")


def _stays(result: DesignResult) -> Iterator[Line]:
    units = result.units
    for line, places in (result.stays or {}).items():
        where = (
            f"at {listing(map(figure, places), 100)} {units['length']}"
            if places
            else "are not needed"
        )
        yield Line(
            f"Stays {'up the roof' if line == 'purlins' else 'up the columns'} {where}.", "lead"
        )
    for saving in result.one_more_stay:
        stays = (f"{stay.member} at {amount(stay.at, units['length'], 3)}" for stay in saving.stays)
        yield Line(
            f"One more stay, on {listing(stays)}, would let {saving.group} be {saving.section} and "
            f"save {amount(saving.mass, units['total_mass'], 3)}."
        )


def _beside_elastic(result: DesignResult) -> Iterator[Block]:
    if (elastic := result.elastic) is None:
        return
    if not elastic.saving:
        yield Line("No hinge forms by the design loads, so the elastic design is the same.")
        return
    rows = [
        [name, choice.section or "", elastic.sections[name]]
        for name, choice in result.choices.items()
    ]
    rows += [
        [f"Mass, {result.units['total_mass']}", figure(result.mass, 5), figure(elastic.mass, 5)],
        ["Collapse factor", figure(result.load_factor), figure(elastic.load_factor)],
        ["Mechanism", result.mechanism or "", elastic.mechanism],
    ]
    title = f"Plastic design saves {elastic.saving:.1%} of the steel"
    yield Table(title, "<<<", ["", "Plastic", "Elastic"], rows)
    yield Line("In the elastic design, no hinge forms by the design loads.", "note")


def _rejected(result: DesignResult) -> list[Block]:
    rows = [
        [name, rejected.section, figure(rejected.mass), rejected.reason]
        for name, choice in result.choices.items()
        for rejected in choice.rejected
    ]
    header = ["Group", "Section", labelled("Mass", result.units["mass"]), "Reason"]
    return shortened(Table("Nearest rejected", "<<><", header, rows), full=True)


def _verdict(result: DesignResult) -> Iterator[Block]:
    under = f" under {result.combination}" if result.combination else ""
    yield Line(
        f"Collapse load factor {figure(result.load_factor, 6)}{under}: "
        f"{result.mechanism} mechanism",
        "lead",
    )
    if result.preselected_mechanism_governs:
        yield Line("The preselected mechanism governs, at plain strength and at overstrength.")
    if result.relies_on and result.status != "fail":
        yield Line(f"{verdict_words(result.status, result.relies_on)}.", "lead")
    elif result.status != "ok":
        yield Line(
            "FAIL: a check is not met." if result.status == "fail" else "INCOMPLETE:", "lead"
        )
    for gap in result.not_checked:
        yield Line(f"Not checked: {gap}.")


def _proof(result: DesignResult, depth: int) -> Iterator[Block]:
    design = drawing_of(result)
    collapse = drawing_of(design.proof)
    if depth >= FULL:
        yield from proof_blocks(design.proof, depth)
    else:
        yield Line(
            f"Proof: lower bound {figure(result.lower_bound, 9)}, "
            f"upper bound {figure(result.upper_bound, 9)}."
        )
        yield from frame_sketch(collapse.frame.structure, collapse.mechanism.marks)
    worst = max(design.checks, key=lambda check: check.utilisation or 0.0, default=None)
    for check in design.checks:
        if depth >= FULL or check is worst:
            yield Heading(f"Checks: {check.name}")
            yield from frame_blocks(check, depth >= FULL)
    if depth < FULL or not design.proof.seismic:
        yield from seismic_blocks(result.seismic, result.units, depth >= FULL)
    yield Line("")
    for assumption in dict.fromkeys(line for check in design.checks for line in check.assumptions):
        yield Line(assumption, "note")


def design_blocks(result: DesignResult, with_members: bool = True) -> Iterator[Block]:
    """Yield what was chosen, and why."""
    yield from _headline(result)
    yield Line("")
    yield from _stays(result)
    if with_members and (checks := drawing_of(result).checks):
        yield from member_table(checks)
    yield from _rejected(result)
    yield from _beside_elastic(result)
    yield from _verdict(result)


def page(result: DesignResult | CheckResult, depth: int) -> Iterator[Block]:
    """Yield the page for one model, or for one member of a list."""
    if isinstance(result, CheckResult):
        yield from check_page(result, depth if depth >= FULL else BRIEF)
        return
    yield heading(result.source, result.title)
    if result.load_factor is None:
        yield Line("No section is adequate", "lead")
        yield from _rejected(result)
        return
    yield from design_blocks(result)
    if depth > BRIEF:
        yield from _proof(result, depth)


_LATER["relies_on"] = kinds_relied_on
PRESENTER = Presenter("design", page, COLUMNS, summary, later_columns=_LATER, has_brief_pages=True)
