"""The pages of `design`."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from plasticalc.notices import ON_PAPER, ON_SCREEN, Style
from plasticalc.outputs.analysis.collapse_page import proof_blocks
from plasticalc.outputs.analysis.structure_tables import seismic_blocks
from plasticalc.outputs.checks.analysis_words import yield_words
from plasticalc.outputs.checks.check_page import (
    basis_notes,
    closing_lines,
    governing_cell,
    governing_in_code_axes,
    premise_lines,
)
from plasticalc.outputs.checks.check_page import page as check_page
from plasticalc.outputs.checks.check_tables import (
    frame_blocks,
    gap_lines,
    kinds_relied_on,
    member_table,
    status_cell,
    use_text,
    verdict_lines,
    verdict_word,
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
    TableRow,
    amount,
    heading,
    labelled,
)
from plasticalc.results.base import Failure, drawing_of
from plasticalc.results.check import CheckResult, FrameCheck, applicable_assumptions
from plasticalc.results.design import DesignResult, MemberDesign, has_timed_out, reason_for
from plasticalc.wording import figure, listing

_SLIGHT_BENDING = 0.01  # of Zp; a group that needs less is not sized by bending
_FEW_MEMBERS = 6  # a longer list shows the nearest section only where none is adequate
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


def _row(outcome: CheckResult | Failure, governing: Callable[[CheckResult], str]) -> TableRow:
    if not isinstance(outcome, MemberDesign):
        word = "ERROR" if isinstance(outcome, Failure) else verdict_word(outcome.status)
        return [outcome.name or outcome.source, *["-"] * 5, word]
    return [
        outcome.name,
        outcome.family,
        outcome.section or "none",
        figure(outcome.mass),
        governing(outcome),
        use_text(outcome.utilisation),
        status_cell(outcome),
    ]


def summary(
    outcomes: Sequence[Any],
    governing: Callable[[CheckResult], str] = governing_cell,
    style: Style = ON_SCREEN,
) -> Iterator[Block]:
    """Yield the summary of the members of a list, if there are any."""
    listed = [outcome for outcome in outcomes if isinstance(outcome, CheckResult | Failure)]
    if not (members := [outcome for outcome in listed if isinstance(outcome, MemberDesign)]):
        return
    mass = labelled("Mass", members[0].units["mass"])
    header = ["Member", "Family", "Section", mass, "Governs", "Ratio", "Status"]
    yield Table(
        f"Lightest sections to {members[0].code}",
        "<<<><><",
        header,
        [_row(outcome, governing) for outcome in listed],
    )
    rows = [
        [member.name, nearest.section, figure(nearest.mass), reason_for(nearest, style)]
        for member in members
        for nearest in member.rejected[:1]
        if len(members) <= _FEW_MEMBERS or not member.section
    ]
    if rows:
        yield Table("Nearest rejected", "<<><", ["Member", "Section", mass, "Reason"], rows)
    yield from closing_lines(listed, with_remedies=False)


def _choices(result: DesignResult) -> Table:
    units = result.units
    header = [
        "Group",
        "Section",
        labelled("fy", units["stress"]),
        labelled("Zp needed", units["modulus"]),
        labelled("Zp", units["modulus"]),
        labelled("Mp", units["moment"]),
        labelled("Design M", units["moment"]),
        labelled("Mass", units["mass"]),
    ]
    rows = []
    for name, choice in result.choices.items():
        needed = choice.required_zp
        if needed and choice.zp and needed < _SLIGHT_BENDING * choice.zp:
            needed = None
        design_moment = choice.design_moment if result.code else None
        values = choice.fy, needed or None, choice.zp, choice.mp, design_moment, choice.mass
        rows.append([name, choice.section or "-", *(figure(value, 5) for value in values)])
    blank = [
        title.partition("\n")[0]
        for title, *cells in zip(header, *rows, strict=True)
        if set(cells) == {"-"}
    ]
    return Table("Choices", "<<>>>>>>", header, rows).without(*blank)


def headline(result: DesignResult) -> Line:
    """Return what was chosen, and whether it is known to be the lightest."""
    names = listing(dict.fromkeys(choice.section or "" for choice in result.choices.values()), 4)
    is_proved = result.gap == 0
    found = f"{'Lightest' if is_proved else 'Adequate'} design: {names}"
    if names == "ideal":
        found = f"{'Least' if is_proved else 'Adequate'} plastic moments"
    mass = f", {amount(result.mass, result.units['total_mass'], 5)} in all" if result.mass else ""
    late = "; the time limit cut the search short" if has_timed_out(result) else ""
    return Line(f"{found}{mass}{late}", "lead")


def stay_lines(result: DesignResult) -> Iterator[Line]:
    """Yield the stays that were placed, and what one more would save."""
    units = result.units
    for line, places in (result.stays or {}).items():
        where = (
            f"at {listing(map(figure, places), 100)} {units['length']}"
            if places
            else "are not needed"
        )
        yield Line(f"Stays {'up the roof' if line == 'purlins' else 'up the columns'} {where}.")
    for saving in result.one_more_stay:
        stays = sorted(
            f"{stay.member} at {amount(stay.at, units['length'], 3)}" for stay in saving.stays
        )
        yield Line(
            f"With one more stay on {listing(stays)}, the group {saving.group} could be "
            f"{saving.section}, which saves {amount(saving.mass, units['total_mass'], 3)}."
        )


def _beside_elastic(result: DesignResult) -> Iterator[Block]:
    if (elastic := result.elastic) is None:
        return
    if not elastic.saving:
        yield Line("No hinge forms under the design loads, so the elastic design is the same.")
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
    yield Line("In the elastic design, no hinge forms under the design loads.", "note")


def _rejected(
    result: DesignResult, most: int | None = None, style: Style = ON_SCREEN
) -> list[Block]:
    rows = [
        [name, rejected.section, figure(rejected.mass), reason_for(rejected, style)]
        for name, choice in result.choices.items()
        for rejected in choice.rejected[:most]
    ]
    header = ["Group", "Section", labelled("Mass", result.units["mass"]), "Reason"]
    return [Table("Nearest rejected", "<<><", header, rows)] if rows else []


def _gap_words(result: DesignResult, full: bool) -> Iterator[Line]:
    if result.gap == 0:
        return
    text = "This design is not proved to be the lightest."
    if full and result.gap:
        text += f" None can be lighter by more than {max(result.gap, 0.001):.1%}."
    yield Line(text)


def reasons(result: DesignResult, full: bool, style: Style = ON_SCREEN) -> Iterator[Block]:
    """Yield the choices, with why a lighter section or an elastic design would not do as well."""
    yield (choices := _choices(result))
    if any(title.startswith("Zp needed") for title in choices.header):
        yield Line("Zp needed is for bending alone, with the other groups as chosen.", "note")
    yield from _rejected(result, None if full else 1, style)
    yield from _gap_words(result, full)
    yield from _beside_elastic(result)


def collapse_lines(result: DesignResult) -> Iterator[Line]:
    """Yield the collapse of a design that is not checked to a code."""
    under = f" under {result.combination}" if result.combination else ""
    factor = figure(result.load_factor, 6)
    yield Line(f"Collapse load factor {factor}{under}: {result.mechanism} mechanism.")
    yield Line("The strengths are unfactored, and nothing is checked for buckling: see --code.")


def _hierarchy_lines(result: DesignResult) -> Iterator[Line]:
    if result.preselected_mechanism_governs:
        yield Line("The preselected mechanism governs, at plain strength and at overstrength.")


def _one_screen(result: DesignResult, checks: Sequence[FrameCheck]) -> Iterator[Block]:
    choices = _choices(result)
    if result.code:
        # With several groups, buckling and the neighbours decide far more than the Zp needed does.
        choices = choices.without("Mp", *(["Zp needed"] if len(result.choices) > 1 else []))
    yield choices
    yield from member_table(checks) if checks else ()
    yield from () if result.code else _rejected(result, 1)
    yield from gap_lines(checks)
    yield from remedy_lines(checks)
    yield from stay_lines(result)
    if yielding := yield_words(checks):
        yield Line(yielding)
    if result.elastic and result.elastic.saving:
        yield Line(f"Plastic design saves {result.elastic.saving:.1%} of the steel.")
    yield from _hierarchy_lines(result)
    if result.seismic:
        shear = amount(result.seismic.base_shear, result.units["force"], 5)
        yield Line(f"The base shear for the target drift is {shear}.")
    yield from _gap_words(result, full=False)
    yield from basis_notes(checks, full=False) if result.code else ()
    yield Line("--full shows the rejected sections, the proof and every check.", "note")


def proof_of(result: DesignResult, depth: int) -> Iterator[Block]:
    """Yield the proof of the collapse factor, with any seismic forces."""
    design = drawing_of(result)
    yield from _hierarchy_lines(result)
    yield from proof_blocks(design.proof, depth)
    if not design.proof.seismic:
        yield from seismic_blocks(result.seismic, result.units, full=True)


def _in_full(result: DesignResult, checks: Sequence[FrameCheck]) -> Iterator[Block]:
    yield from reasons(result, full=True)
    yield from stay_lines(result)
    yield from member_table(checks, full=True) if checks else ()
    yield from remedy_lines(checks, full=True)
    yield Heading(f"Collapse at a load factor of {figure(result.load_factor, 6)}")
    yield from proof_of(result, FULL)
    for check in checks:
        yield Heading(f"Checks: {check.name}")
        yield from frame_blocks(check)
    yield Line("")
    yield from premise_lines(applicable_assumptions(checks))


def page(result: DesignResult | CheckResult, depth: int) -> Iterator[Block]:
    """Yield the page for one model, or with `--full` for one member of a list."""
    if isinstance(result, CheckResult):
        yield from check_page(result, depth if depth >= FULL else BRIEF)
        return
    yield heading(result.source, result.title)
    if result.load_factor is None:
        in_time = "The time limit ran out before any adequate section was found"
        yield Line(in_time if has_timed_out(result) else "No section is adequate", "lead")
        yield from _rejected(result, style=ON_PAPER if depth == REPORT else ON_SCREEN)
        return
    checks = drawing_of(result).checks
    yield headline(result)
    yield from () if result.code else collapse_lines(result)
    yield from verdict_lines(checks) if checks else ()
    yield from (_in_full if depth >= FULL else _one_screen)(result, checks)


_LATER["relies_on"] = kinds_relied_on
PRESENTER = Presenter(
    "design",
    page,
    COLUMNS,
    summary,
    later_columns=_LATER,
    has_brief_pages=True,
    summary_on_paper=partial(summary, governing=governing_in_code_axes, style=ON_PAPER),
)
