"""The words and tables that `check` and `design` share."""

import sys
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from plasticalc.codes.assumptions import STATEMENTS
from plasticalc.codes.checks import Kind, status_of, worst_status
from plasticalc.notices import ON_PAPER, ON_SCREEN, Style
from plasticalc.numerics.tolerances import ADEQUATE
from plasticalc.outputs.checks.analysis_words import analysis_lines
from plasticalc.outputs.checks.check_notation import notation_of
from plasticalc.outputs.document.blocks import (
    Block,
    Line,
    Phrase,
    Table,
    labelled,
    spread,
    yield_stress_lines,
)
from plasticalc.outputs.document.notation import Notation
from plasticalc.results.check import (
    CheckLine,
    CheckResult,
    FrameCheck,
    MemberVerdict,
    ReliedOn,
    StructureCheck,
    StructureLine,
    accepted_assumptions,
    joint_reliances,
    proviso_of,
    verdicts_of,
)
from plasticalc.wording import ONE_BY_ONE, figure, listing

if TYPE_CHECKING:  # a check starts sooner without it
    from plasticalc.results.design import DesignResult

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
AnyCheck = TypeVar("AnyCheck", bound=CheckResult)
_EVERY_NAME = ON_PAPER._replace(most_names=sys.maxsize)
_SLENDER = "A plate beyond its limit is slender, and the strengths above allow for that."


def verdict_word(status: str, is_reliant: bool = False) -> str:
    """Return a status as it is printed: in capitals unless all is well."""
    return "ok, if" if status == "ok" and is_reliant else _WORDS[status]


def _joined_clauses(clauses: Iterable[str]) -> str:
    """Return clauses as they follow the word "that"."""
    *first, last = clauses
    return f"{', '.join(first)}, and that {last}" if first else last


def verdict_words(status: str, relies_on: Sequence[ReliedOn], style: Style = ON_SCREEN) -> str:
    """Return the verdict, with what it relies on."""
    if status == "fail" or not relies_on:
        return verdict_word(status)
    choices: dict[Hashable, list[str]] = {}  # of which any one is enough
    for each in relies_on:
        key = frozenset({each.kind, *each.together}) if each.together else id(each)
        choices.setdefault(key, []).append(proviso_of(each).condition(style))
    provisos = _joined_clauses(" or ".join(conditions) for conditions in choices.values())
    if status == "ok":
        return f"ok, provided that {provisos}"
    return f"{verdict_word(status)}, and it is assumed that {provisos}"


def verdict_line(result: CheckResult, notation: Notation | None = None) -> str:
    """Return the same for one result, with its utilisation and the check that governs."""
    words = verdict_words(result.status, result.relies_on)
    words += f": utilisation {use_text(result.utilisation)}"
    if worst := worst_line(result):
        words += f", governed by {notation.name(worst) if notation else worst.name}"
    return words


def worst_result(results: Iterable[AnyCheck]) -> AnyCheck:
    """Return the result with the greatest utilisation."""
    return max(results, key=lambda result: result.utilisation or 0.0)


def governing_words(results: Sequence[FrameCheck], in_code_axes: bool = False) -> str:
    """Return the sentence that gives a structure's utilisation, and what governs it."""
    worst = worst_result(results)
    if (line := worst_line(worst)) is None:
        return "No limit is given."
    name = notation_of(worst, line.member).name(line) if in_code_axes else line.name
    place = f" in {line.member}" if line.member else ""
    under = f" under {worst.combination}" if worst.combination else ""
    return f"Utilisation {use_text(worst.utilisation)}, governed by {name}{place}{under}."


def verdict_lines(
    results: Sequence[FrameCheck], lost: Sequence[str] = (), in_code_axes: bool = False
) -> Iterator[Line]:
    """Yield the verdict on a structure. `lost` are its combinations that had no result."""
    statuses = {result.status for result in results} | ({"incomplete"} if lost else set())
    status, relies_on = worst_status(statuses), joint_reliances(results)
    words = verdict_words(status, relies_on, _EVERY_NAME if in_code_axes else ON_SCREEN)
    governing = governing_words(results, in_code_axes)
    if status == "fail" or not relies_on:
        yield Line(f"{words}: {governing[0].lower()}{governing[1:]}", "lead")
    else:
        yield from (Line(f"{words}.", "lead"), Line(governing))
    if lost:
        yield Line(f"There is no result for {listing(lost)}: see the errors.", "lead")
    yield from accepted_lines(results)


def accepted_lines(results: Iterable[CheckResult]) -> Iterator[Line]:
    """Yield what `assume` has accepted, since whoever signs the verdict must know of it."""
    if statements := [STATEMENTS[kind] for kind in accepted_assumptions(results)]:
        yield Line(f"The input says to assume that {_joined_clauses(statements)}.")


def gap_lines(results: Iterable[CheckResult]) -> Iterator[Line]:
    """Yield a line for each thing that applies, but was not checked."""
    for gap in dict.fromkeys(gap for result in results for gap in result.not_checked):
        yield Line(f"Not checked: {gap}.")


def status_cell(result: CheckResult) -> str:
    """Return the verdict for a row of a table, whose provisos follow in another."""
    return verdict_word(result.status, bool(result.relies_on))


def kinds_relied_on(result: "CheckResult | DesignResult") -> tuple[str, ...]:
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


def name_cell(line: CheckLine | None) -> str:
    """Return a check's name, which a narrow table may shorten."""
    if line and line.kind in _SHORT_NAMES:
        return Phrase(check_name(line), _SHORT_NAMES[line.kind])
    return line.name if line else "-"


def check_name(line: CheckLine, notation: Notation | None = None) -> str:
    """Return a check's name. With a `notation`, any axis in it is the code's."""
    if line.kind in (Kind.TENSION, Kind.COMPRESSION):
        return f"axial {line.kind}"
    return notation.name(line) if notation else line.name


def place_of(line: CheckLine) -> str:
    """Return a check's member, and where along that it is."""
    if isinstance(line, StructureLine) and line.start is not None:
        return (
            f"{line.member} at {spread((round(at or 0.0, 2) for at in (line.start, line.end)), 3)}"
        )
    return line.member or ""


def full_name(line: CheckLine, notation: Notation | None = None) -> str:
    """Return a check's name with its place."""
    return ", ".join(filter(None, (check_name(line, notation), place_of(line))))


def line_table(
    title: str,
    lines: Sequence[CheckLine],
    words: tuple[str, str],
    notation_for: Callable[[CheckLine], Notation | None],
) -> list[Block]:
    """Return a table of checks, if there are any. A structure's are sorted, the worst first."""
    if any(line.member for line in lines):
        lines = sorted(lines, key=lambda line: -line.utilisation)
    rows = [
        [
            full_name(c, notation_for(c)),
            c.clause,
            figure(c.demand),
            figure(c.capacity),
            c.unit,
            use_text(c.utilisation),
        ]
        for c in lines
    ]
    return [Table(title, "<<>><>", ["Check", "Clause", *words, "", "Ratio"], rows)] if rows else []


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


class MemberGroup(NamedTuple):
    """Like members have one section, and are all columns or all not. `worst` governs."""

    worst: Governed
    names: Sequence[str]

    @property
    def title(self) -> str:
        return f"{self.worst.verdict.section}: {listing(self.names, 6)}"


def member_groups(results: Sequence[FrameCheck], one_by_one: bool = False) -> list[MemberGroup]:
    """Return the groups of like members, or else each member as a group of its own."""
    alike: dict[object, list[Governed]] = {}
    for governed in governed_members(results):
        key = governed.member if one_by_one else governed.verdict.group
        alike.setdefault(key, []).append(governed)
    groups = []
    for members in alike.values():
        worst = max(members, key=lambda governed: governed.verdict.utilisation)
        is_complete = all(governed.verdict.is_complete for governed in members)
        worst = worst._replace(verdict=worst.verdict._replace(is_complete=is_complete))
        groups.append(MemberGroup(worst, [governed.member for governed in members]))
    return groups


def _status(use: float, is_complete: bool, is_reliant: bool = False) -> str:
    return verdict_word(status_of(use, is_complete), is_reliant)


def member_table(
    results: Sequence[FrameCheck], full: bool = False, in_code_axes: bool = False
) -> Iterator[Block]:
    """Yield one row for each member or group, and one for the frame as a whole."""
    reliant = {name for relied_on in joint_reliances(results) for name in relied_on.members}
    rows = []
    for group in member_groups(results, full or len(verdicts_of(results[0])) <= ONE_BY_ONE):
        name, verdict, result = group.worst
        governs = name_cell(verdict.check)
        if in_code_axes and verdict.check:
            governs = check_name(verdict.check, notation_of(result, name))
        rows.append(
            [
                name + (f" (worst of {len(group.names)})" if len(group.names) > 1 else ""),
                verdict.section,
                governs,
                result.name,
                use_text(verdict.utilisation),
                _status(
                    verdict.utilisation, verdict.is_complete, not reliant.isdisjoint(group.names)
                ),
            ]
        )
    whole = [(line, result) for result in results for line in result.checks if not line.member]
    # A lone beam's row already has the frame's ratio, unless that is the greater.
    if len(verdicts_of(results[0])) == 1:
        own = governed_members(results)[0].verdict.utilisation
        whole = [pair for pair in whole if pair[0].utilisation > own * ADEQUATE]
    if whole:
        line, result = max(whole, key=lambda pair: pair[0].utilisation)
        is_complete = not any(result.not_checked for result in results)
        verdict_cells = use_text(line.utilisation), _status(line.utilisation, is_complete)
        rows.append(["Whole frame", "", line.name, result.name, *verdict_cells])
    header = ["Member", "Section", "Governs", "Combination", "Ratio", "Status"]
    table = Table(f"Members, checked to {results[0].code}", "<<<<><", header, rows)
    yield table if any(result.combination for result in results) else table.without("Combination")


def _mechanism_restraints(result: StructureCheck) -> list[Block]:
    """Return the spacing of restraints beside the hinges of the collapse mechanism, for the
    members in which one has formed.
    """
    length, hinged = result.units["length"], {hinge.member for hinge in result.hinges}
    rows = [
        [r.member, figure(r.at), figure(r.spacing) if r.spacing else "any", r.clause]
        for r in result.restraints
        if r.member in hinged
    ]
    header = [
        "Member",
        labelled("Hinge at", length),
        labelled("Next restraint within", length),
        "Clause",
    ]
    title = "Restraint that the hinges would need at collapse, for information"
    return [Table(title, "<>><", header, rows)] if rows else []


def frame_blocks(result: FrameCheck, in_code_axes: bool = False) -> Iterator[Block]:
    """Yield everything under the verdict on one combination or set of service loads."""

    def notation_for(line: CheckLine) -> Notation | None:
        return notation_of(result, line.member) if in_code_axes else None

    if isinstance(result, StructureCheck):
        yield from analysis_lines(result)
        yield from yield_stress_lines(result.yield_stresses, result.units["stress"])
        yield from line_table("Strength", result.checks, ("Demand", "Capacity"), notation_for)
        yield from line_table("Conditions", result.conditions, ("Value", "Limit"), notation_for)
        if any(line.kind == Kind.CLASS and line.utilisation > 1 for line in result.conditions):
            yield Line(_SLENDER, "note")
        yield from _mechanism_restraints(result)
    else:
        yield from line_table("Serviceability", result.checks, ("Value", "Limit"), notation_for)
        if not any(line.kind == Kind.SERVICE_HINGE for line in result.checks):
            yield Line("No hinge forms under these loads.")
    if isinstance(worst := worst_line(result), StructureLine) and worst.arrangement:
        yield Line(f"The governing check is worst with {worst.arrangement}.")
    yield from gap_lines([result])


def structures_in(outcomes: Iterable[object]) -> list[list[FrameCheck]]:
    """Return the results of each structure."""
    found: dict[str, list[FrameCheck]] = {}
    for outcome in outcomes:
        if isinstance(outcome, FrameCheck):
            found.setdefault(outcome.source, []).append(outcome)
    return list(found.values())
