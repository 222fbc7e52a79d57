"""The words and tables that `check` and `design` share."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from plasticalc.codes.checks import Kind, status_of, worst_status
from plasticalc.numerics.tolerances import ADEQUATE
from plasticalc.outputs.blocks import (
    Block,
    Line,
    Table,
    amount,
    labelled,
    shortened,
    spread,
    yield_stress_lines,
)
from plasticalc.outputs.frame_tables import arrangement_lines
from plasticalc.results.check import (
    CheckLine,
    CheckResult,
    FormedHingeResult,
    FrameAnalysis,
    FrameCheck,
    MemberVerdict,
    ReliedOn,
    StructureCheck,
    StructureLine,
    SuggestedRestraintResult,
    proviso_of,
    verdicts_of,
    worst_of_each_kind,
)
from plasticalc.results.design import DesignResult
from plasticalc.wording import counted, figure, listing

_WORDS = {"ok": "ok", "fail": "FAIL", "incomplete": "INCOMPLETE"}
_SHORT_NAMES: dict[str, str] = {
    Kind.LATERAL_TORSIONAL_BUCKLING: "buckling",
    Kind.SECTION_INTERACTION: "axial+bending",
    Kind.MEMBER_INTERACTION: "beam-column",
    Kind.BENDING_WITH_SHEAR: "bending+shear",
    Kind.BENDING_Y_WITH_SHEAR: "bending y+shear",
    Kind.BENDING_Y: "bending y",
    Kind.SHEAR_Y: "shear y",
    Kind.BUCKLING_X: "column x",
    Kind.BUCKLING_Y: "column y",
    Kind.BUCKLING_V: "column v",
    Kind.ONE_LEG: "one-leg strut",
    Kind.TOUGHNESS: "fracture",
    Kind.TORSIONAL_BUCKLING: "column torsion",
    Kind.TENSION: "tension",
    Kind.COMPRESSION: "compression",
    Kind.WEB_BEARING: "web bearing",
    Kind.WEB_BUCKLING: "web buckling",
    Kind.HINGE_STIFFENERS: "stiffeners",
    Kind.HAUNCH: "haunch",
    Kind.HINGE_RESTRAINT: "hinge restraint",
    Kind.SERVICE_HINGE: "service hinge",
}
SHORT_LIST = 20  # rows
ONE_BY_ONE = 24  # members; beyond this, those with one section share a line
_SLENDER = "A plate beyond its limit is slender, and the strengths above allow for that."


def verdict_word(status: str) -> str:
    """Return a status as it is printed: in capitals unless all is well."""
    return _WORDS[status]


def verdict_words(status: str, relies_on: Sequence[ReliedOn]) -> str:
    """Return the verdict, with what it relies on."""
    if status == "fail" or not relies_on:
        return verdict_word(status)
    *first, last = (proviso_of(relied_on) for relied_on in relies_on)
    provisos = "".join(f"{proviso}, " for proviso in first) + ("and that " if first else "") + last
    if status == "ok":
        return f"ok, provided that {provisos}"
    return f"{verdict_word(status)}, and it is assumed that {provisos}"


def verdict_line(result: CheckResult) -> str:
    """Return the same for one result, with its utilisation."""
    words = verdict_words(result.status, result.relies_on)
    return f"{words}: utilisation {use_text(result.utilisation)}"


def overall_words(results: Sequence[CheckResult]) -> str:
    """Return the same for all the combinations on a structure."""
    return verdict_words(
        worst_status({result.status for result in results}), worst_of_each_kind(results)
    )


def status_cell(result: CheckResult) -> str:
    """Return the verdict for a row of a table, whose provisos follow in another."""
    if result.status == "ok" and result.relies_on:
        return "ok, if"
    return verdict_word(result.status)


def kinds_relied_on(result: CheckResult | DesignResult) -> tuple[str, ...]:
    """Return the kinds of assumption that a result relies on, for a cell of a table."""
    return tuple(relied_on.kind for relied_on in result.relies_on)


def use_text(value: float | None) -> str:
    """A failure never rounds down to 1.000."""
    if value is None:
        return "-"
    if value >= 1e4:
        return figure(value)
    return f"{max(value, 1.001) if value > ADEQUATE else value:.3f}"


def worst_line(result: CheckResult) -> CheckLine | None:
    """Return the check that governs."""
    return max(result.checks, key=lambda line: line.utilisation, default=None)


def short_name(line: CheckLine | None) -> str:
    """Return a check's name in a few letters."""
    return _SHORT_NAMES.get(line.kind, line.name) if line else "-"


def full_name(line: CheckLine) -> str:
    """Return a check's name with its member, and where along that it is."""
    is_axial = line.kind in (Kind.TENSION, Kind.COMPRESSION)
    name = f"axial {line.kind}" if is_axial else line.name
    place = line.member or ""
    if isinstance(line, StructureLine) and line.start is not None:
        place += f" at {spread((line.start, line.end), 3)}"
    return f"{name}, {place}" if place else name


def line_table(
    title: str,
    lines: Sequence[CheckLine],
    words: tuple[str, str],
    full: bool,
    most: int = SHORT_LIST,
) -> list[Block]:
    """A structure's are sorted, the worst first."""
    if any(line.member for line in lines):
        lines = sorted(lines, key=lambda line: -line.utilisation)
    rows = [
        [
            full_name(c),
            c.clause,
            figure(c.demand),
            figure(c.capacity),
            c.unit,
            use_text(c.utilisation),
        ]
        for c in lines
    ]
    return shortened(
        Table(title, "<<>><>", ["Check", "Clause", *words, "", "Ratio"], rows), full, most
    )


class Governed(NamedTuple):
    """This is a member's verdict, in the combination where it is worst."""

    member: str
    verdict: MemberVerdict
    result: FrameCheck


def governed_members(results: Sequence[FrameCheck]) -> list[Governed]:
    """Return each member of one structure, in the combination where it is worst."""
    found = []
    for name in verdicts_of(results[0]):
        worst = max(results, key=lambda result: verdicts_of(result)[name].utilisation)
        is_complete = all(verdicts_of(result)[name].is_complete for result in results)
        found.append(
            Governed(name, verdicts_of(worst)[name]._replace(is_complete=is_complete), worst)
        )
    return found


def worst_of_each_section(members: Sequence[Governed]) -> list[tuple[Governed, int]]:
    """Return the worst member of each section, with how many members have that section."""
    alike: dict[str, list[Governed]] = {}
    for member in members:
        alike.setdefault(member.verdict.section, []).append(member)
    return [
        (max(group, key=lambda g: g.verdict.utilisation), len(group)) for group in alike.values()
    ]


def _status(use: float, is_complete: bool) -> str:
    return verdict_word(status_of(use, is_complete))


def member_table(results: Sequence[FrameCheck], full: bool = False) -> Iterator[Block]:
    """Yield one line for each member or group, and one for the frame as a whole."""
    members = governed_members(results)
    shown = [(member, 1) for member in members]
    if len(members) > ONE_BY_ONE and not full:
        shown = worst_of_each_section(members)
    rows = [
        [
            name + (f" (worst of {count})" if count > 1 else ""),
            verdict.section,
            short_name(verdict.check),
            result.name,
            use_text(verdict.utilisation),
            _status(verdict.utilisation, verdict.is_complete),
        ]
        for (name, verdict, result), count in shown
    ]
    if whole := [(line, result) for result in results for line in result.checks if not line.member]:
        line, result = max(whole, key=lambda pair: pair[0].utilisation)
        is_complete = not any(result.not_checked for result in results)
        cells = (
            line.name,
            result.name,
            use_text(line.utilisation),
            _status(line.utilisation, is_complete),
        )
        rows.append(["Whole frame", "", *cells])
    header = ["Member", "Section", "Governs", "Combination", "Ratio", "Status"]
    yield Table(f"Members, checked to {results[0].code}", "<<<<><", header, rows)


def _restraint_words(restraint: SuggestedRestraintResult, unit: str) -> str:
    flange = "both flanges" if restraint.flange == "both" else f"its {restraint.flange} flange"
    if restraint.spacing:
        spacing = amount(restraint.spacing, unit, 3)
        return f"{restraint.member} would pass with {flange} held every {spacing}."
    places = listing(figure(at, 3) for at in restraint.at)
    return (
        f"To mend a segment of {restraint.member}, hold {flange} at {places} {unit} from its start."
    )


def restraint_lines(results: Sequence[FrameCheck]) -> Iterator[Line]:
    """Yield the restraints that would make each member pass, in its worst combination."""
    for name, _, result in governed_members(results):
        for restraint in result.mends if isinstance(result, StructureCheck) else ():
            if restraint.member in (name, name.rpartition("/")[0]):
                yield Line(_restraint_words(restraint, result.units["length"]))


def _hinge_words(hinge: FormedHingeResult) -> str:
    if hinge.kind == "axial":
        return f"{hinge.member} axially"
    return f"{hinge.member} at {figure(hinge.at)}" + (
        f" ({hinge.kind})" if hinge.kind != "section" else ""
    )


def analysis_words(analysis: FrameAnalysis) -> str:
    """Return what was applied."""
    applied = [f"a lean of 1/{figure(1 / analysis.lean, 3)} each way"] if analysis.lean else []
    if analysis.modes:
        applied.append(f"the shape of {counted(analysis.modes, 'buckling mode')} each way")
    if analysis.bow:
        applied.append(f"a bow of 1/{figure(1 / analysis.bow, 3)}")
    if analysis.stiffness != 1:
        applied.append(f"{analysis.stiffness:g} of the stiffness")
    with_what = f", with {listing(applied)} ({analysis.clause})" if applied else ""
    return f"{analysis.method.capitalize()} analysis{with_what}."


def _facts(result: StructureCheck, full: bool) -> Iterator[Block]:
    yield Line(analysis_words(result.analysis))
    if (result.ultimate_factor or 1) < 1:
        yield Line("The deformed frame falls short of these loads, so the forces are first-order.")
    factor = figure(result.load_factor, 6)
    yield Line(f"Collapse factor on design strengths {factor}: {result.mechanism} mechanism.")
    yield from arrangement_lines(result.arrangement)
    if result.critical_factor is not None:
        if result.ultimate_factor:
            peak = f"; second-order peak {figure(result.ultimate_factor)}"
        else:
            peak = ""
        yield Line(f"Elastic critical factor {figure(result.critical_factor)}{peak}.")
    if result.hinges:
        places = listing(map(_hinge_words, result.hinges), 200 if full else 8)
        yield Line(f"Yielded by the design loads: {places}.")
    else:
        yield Line("No hinge has turned by the design loads.")
    yield from yield_stress_lines(result.yield_stresses, result.units["stress"])


def _mechanism_restraints(result: StructureCheck, full: bool) -> list[Block]:
    length = result.units["length"]
    rows = [
        [r.member, figure(r.at), figure(r.spacing) if r.spacing else "any", r.clause]
        for r in result.restraints
    ]
    header = [
        "Member",
        labelled("Hinge at", length),
        labelled("Next restraint within", length),
        "Clause",
    ]
    title = "Restraint that the collapse mechanism would need, for information"
    return shortened(Table(title, "<>><", header, rows), full, SHORT_LIST)


def frame_blocks(result: FrameCheck, full: bool) -> Iterator[Block]:
    """Yield everything under the verdict on one combination or set of service loads."""
    if isinstance(result, StructureCheck):
        yield from _facts(result, full)
        yield from line_table("Strength", result.checks, ("Demand", "Capacity"), full)
        yield from line_table("Conditions", result.conditions, ("Value", "Limit"), full)
        if any(
            condition.kind == Kind.CLASS and condition.utilisation > 1
            for condition in result.conditions
        ):
            yield Line(_SLENDER, "note")
        yield from _mechanism_restraints(result, full)
    else:
        yield from line_table("Serviceability", result.checks, ("Value", "Limit"), full)
        if not any(line.kind == Kind.SERVICE_HINGE for line in result.checks):
            yield Line("No hinge forms under these loads.")
    if isinstance(worst := worst_line(result), StructureLine) and worst.arrangement:
        yield Line(f"The governing check is worst with {worst.arrangement}.")
    for gap in result.not_checked:
        yield Line(f"Not checked: {gap}.")


def structures_in(outcomes: Iterable[object]) -> list[list[FrameCheck]]:
    """Return the results of each structure."""
    found: dict[str, list[FrameCheck]] = {}
    for outcome in outcomes:
        if isinstance(outcome, FrameCheck):
            found.setdefault(outcome.source, []).append(outcome)
    return list(found.values())
