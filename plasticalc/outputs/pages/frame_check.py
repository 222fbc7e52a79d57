"""What `check` and `design` tell of a structure."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from plasticalc.api.results.check import (
    FormedHinge,
    FrameAnalysis,
    FrameCheck,
    MemberVerdict,
    Mend,
    StructureCheck,
    StructureLine,
)
from plasticalc.codes.records import Kind
from plasticalc.numerics.tolerances import ADEQUATE
from plasticalc.outputs.blocks import (
    Block,
    Line,
    Table,
    amount,
    labelled,
    shortened,
    yield_stress_lines,
)
from plasticalc.outputs.pages.check_lines import (
    SHORT_LIST,
    line_table,
    short_name,
    use_text,
    verdict_word,
    worst_line,
)
from plasticalc.outputs.pages.envelopes import arrangement_lines
from plasticalc.wording import counted, figure, listing

ONE_BY_ONE = 24  # members; beyond this, those with one section share a line
_SLENDER = "A plate beyond its limit is slender, and the strengths above allow for that."


class Governed(NamedTuple):
    """A member's verdict, in the combination where it is worst."""

    member: str
    verdict: MemberVerdict
    result: FrameCheck


def governed_members(results: Sequence[FrameCheck]) -> list[Governed]:
    """Of one structure."""
    found = []
    for name in results[0]._verdicts:
        worst = max(results, key=lambda result: result._verdicts[name].utilisation)
        is_complete = all(result._verdicts[name].is_complete for result in results)
        found.append(Governed(name, worst._verdicts[name]._replace(is_complete=is_complete), worst))
    return found


def worst_of_each_section(members: Sequence[Governed]) -> list[tuple[Governed, int]]:
    """With how many members have that section."""
    alike: dict[str, list[Governed]] = {}
    for own in members:
        alike.setdefault(own.verdict.section, []).append(own)
    return [(max(own, key=lambda g: g.verdict.utilisation), len(own)) for own in alike.values()]


def _status(use: float, is_complete: bool) -> str:
    return verdict_word("fail" if use > ADEQUATE else "ok" if is_complete else "incomplete")


def member_table(results: Sequence[FrameCheck], full: bool = False) -> Iterator[Block]:
    """One line for each member or group, and one for the frame as a whole."""
    members = governed_members(results)
    shown = [(own, 1) for own in members]
    if len(members) > ONE_BY_ONE and not full:
        shown = worst_of_each_section(members)
    rows = [
        [
            name + f" (worst of {count})" * (count > 1),
            verdict.section,
            short_name(verdict.check),
            result.name,
            use_text(verdict.utilisation),
            _status(verdict.utilisation, verdict.is_complete),
        ]
        for (name, verdict, result), count in shown
    ]
    if whole := [(line, own) for own in results for line in own.checks if not line.member]:
        line, result = max(whole, key=lambda pair: pair[0].utilisation)
        is_complete = not any(own.not_checked for own in results)
        cells = (
            line.name,
            result.name,
            use_text(line.utilisation),
            _status(line.utilisation, is_complete),
        )
        rows.append(["Whole frame", "", *cells])
    header = ["Member", "Section", "Governs", "Combination", "Ratio", "Status"]
    yield Table(f"Members, checked to {results[0].code}", "<<<<><", header, rows)


def _mend_words(mend: Mend, unit: str) -> str:
    flange = "both flanges" if mend.flange == "both" else f"its {mend.flange} flange"
    if mend.spacing:
        return f"{mend.member} would pass with {flange} held every {amount(mend.spacing, unit, 3)}."
    places = listing(figure(at, 3) for at in mend.at)
    return f"To mend a segment of {mend.member}, hold {flange} at {places} {unit} from its start."


def mend_lines(results: Sequence[FrameCheck]) -> Iterator[Line]:
    """For each member, from the combination where it is worst."""
    for name, _, result in governed_members(results):
        for mend in result.mends if isinstance(result, StructureCheck) else ():
            if mend.member == name:
                yield Line(_mend_words(mend, result.units["length"]))


def _hinge_words(hinge: FormedHinge) -> str:
    if hinge.kind == "axial":
        return f"{hinge.member} axially"
    return f"{hinge.member} at {figure(hinge.at)}" + f" ({hinge.kind})" * (hinge.kind != "section")


def analysis_words(analysis: FrameAnalysis) -> str:
    """What was applied."""
    applied = [f"a lean of 1/{figure(1 / analysis.lean, 3)} each way"] if analysis.lean else []
    if analysis.modes:
        applied.append(f"the shape of {counted(analysis.modes, 'buckling mode')} each way")
    applied += [f"a bow of 1/{figure(1 / analysis.bow, 3)}"] if analysis.bow else []
    applied += [f"{analysis.stiffness:g} of the stiffness"] if analysis.stiffness != 1 else []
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
        peak = f"; second-order peak {figure(result.ultimate_factor)}" * bool(
            result.ultimate_factor
        )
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
    """Everything under the verdict on one combination or set of service loads."""
    if isinstance(result, StructureCheck):
        yield from _facts(result, full)
        yield from line_table("Strength", result.checks, ("Demand", "Capacity"), full)
        yield from line_table("Conditions", result.conditions, ("Value", "Limit"), full)
        if any(own.kind == Kind.CLASS and own.utilisation > 1 for own in result.conditions):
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
    """The results of each structure."""
    found: dict[str, list[FrameCheck]] = {}
    for outcome in outcomes:
        if isinstance(outcome, FrameCheck):
            found.setdefault(outcome.source, []).append(outcome)
    return list(found.values())
