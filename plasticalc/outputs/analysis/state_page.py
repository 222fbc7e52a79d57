"""The pages of `state`."""

from collections.abc import Iterator, Sequence
from typing import Any

from plasticalc.numerics.tolerances import NEGLIGIBLE
from plasticalc.outputs.analysis.analysis_tables import method_lines, zone_table
from plasticalc.outputs.analysis.frame_tables import (
    NO_ROTATION,
    combinations_table,
    displacement_table,
    envelope_tables,
    force_tables,
    hinge_table,
)
from plasticalc.outputs.analysis.structure_tables import member_notes, structure_tables
from plasticalc.outputs.document.blocks import (
    BRIEF,
    FULL,
    REPORT,
    SHORT_TABLE,
    Block,
    Line,
    Presenter,
    Table,
    amount,
    heading,
    in_symbols,
    labelled,
    largest,
    shortened,
)
from plasticalc.outputs.document.sketches import frame_sketch
from plasticalc.results.base import Failure, drawing_of, system_of
from plasticalc.results.state import StateResult
from plasticalc.results.symbolic import Multiple, restated
from plasticalc.wording import counted, figure, listing, sentence


def _headline(result: StateResult) -> str:
    factor = figure(result.load_factor, 6)
    yielded = [counted(len(result.hinges), "hinge")] if result.hinges else []
    if result.yielded_members:
        yielded.append(f"{counted(len(result.yielded_members), 'member')} yielded axially")
    if result.zones:
        yielded.append(counted(len(result.zones), "yielded zone"))
    if result.past_first_yield:
        when = "Unloaded from" if result.unloaded else "At"
        members = listing(result.past_first_yield, 4)
        return f"{when} a load factor of {factor}: {members} has yielded, but no hinge has formed"
    if result.unloaded:
        if result.elastic:
            return f"Unloaded from a load factor of {factor}: nothing had yielded"
        so_far = listing(yielded) or "some yield"
        return f"Unloaded from a load factor of {factor}, with {so_far}: residual state"
    if result.elastic:
        return f"Elastic at a load factor of {factor}"
    return f"Elastic-plastic at a load factor of {factor}, with {listing(yielded)}"


def _in_span(share: float) -> str:
    if isinstance(share, Multiple):
        return figure(share, 3)
    return f"1/{figure(1 / share, 3)}" if share > NEGLIGIBLE else "-"


def _deflections(result: StateResult, full: bool) -> Iterator[Block]:
    length = result.units["length"]
    found = [(name, m.deflection) for name, m in result.members.items() if m.deflection]
    if len(found) > SHORT_TABLE and not full:
        found.sort(key=lambda pair: -pair[1].share)
    reach = largest(deflection.value for _, deflection in found)
    rows = [
        [
            name,
            figure(deflection.value, 4, reach),
            figure(deflection.at) if deflection.share > NEGLIGIBLE else "-",
            _in_span(deflection.share),
        ]
        for name, deflection in found
    ]
    header = ["Member", labelled("Deflection", length), labelled("At", length), "Of its length"]
    yield from shortened(
        Table("Permanent set" if result.unloaded else "Deflections", "<>>>", header, rows), full
    )
    yield Line(
        "From the line between a member's ends; positive to its left, walking from its start.",
        "note",
    )
    yield from shortened(
        displacement_table("Displacements", result.displacements, length, reach), full
    )


def page(result: StateResult, depth: int) -> Iterator[Block]:
    """Yield the page for one combination."""
    if depth == BRIEF:
        return
    units = result.units
    full = depth >= FULL
    drawing = drawing_of(result)
    yield heading(result.source, result.title, result.combination)
    if result.arrangement:
        yield Line(f"Elastic envelopes at a load factor of {figure(result.load_factor, 6)}", "lead")
        yield from envelope_tables(result, full)
        yield Line("")
        yield Line(f"Nearest to yield: {result.arrangement.name}.")
        if not full:
            yield Line("--full shows the frame in that arrangement.", "note")
            return
    yield Line(_headline(result), "lead")
    if result.past_first_yield:
        yield Line("These results are elastic; --plastic-zone follows the spread of yield.")
    if result.symbolic:
        yield Line(sentence(result.symbolic.text))
    if depth == REPORT:
        yield from structure_tables(drawing.frame, system_of(result), bool(result.arrangement))
    yield from frame_sketch(drawing.frame, drawing.marks)
    turns = {"Plastic\nrad": lambda hinge: figure(hinge.rotation, beside=NO_ROTATION)}
    yield from shortened(hinge_table(result.hinges, units, turns), full)
    header = [
        "Member",
        labelled("Force", units["force"]),
        labelled("Plastic extension", units["length"]),
    ]
    rows = [
        [bar.member, figure(bar.force), figure(bar.extension)] for bar in result.yielded_members
    ]
    yield from shortened(Table("Members yielded axially", "<>>", header, rows), full)
    yield from shortened(zone_table(result.zones or (), units["length"]), full)
    yield from force_tables(result.members, result.reactions, units, full)
    yield from _deflections(result, full)
    yield Line("")
    yield from member_notes(drawing.frame.structure, result.slack_members, result.lifted_supports)
    yield from method_lines(result.method, result.imperfections)


def _greatest_moment(result: StateResult) -> float:
    if result.envelope:
        return max(
            (m for envelope in result.envelope.values() for m in (envelope.m_max, envelope.m_min)),
            key=abs,
        )
    return max((member.peak.m for member in result.members.values()), key=abs)


def _greatest_deflection(result: StateResult) -> tuple[str, float, float]:
    """Return the member that deflects most for its length, with the size and the share."""
    sizes = [(name, m.deflection.value) for name, m in result.members.items() if m.deflection]
    for name, envelope in (result.envelope or {}).items():
        sizes += [(name, envelope.deflection_min), (name, envelope.deflection_max)]
    found = [(name, size, abs(size) / result.members[name].length) for name, size in sizes]
    return max(found, key=lambda row: row[2])


def _summary_cells(result: StateResult) -> list[str]:
    result = restated(result)
    (name, _, share), moment = _greatest_deflection(result), _greatest_moment(result)
    return [
        "elastic" if result.elastic and not result.past_first_yield else "yielded",
        amount(moment, result.units["moment"]),
        f"{_in_span(share)} in {name}",
    ]


def summary(outcomes: Sequence[StateResult | Failure]) -> Iterator[Block]:
    """Return the summary of a batch."""
    return combinations_table(
        outcomes, "<><", ["State", "Greatest moment", "Deflection"], _summary_cells
    )


COLUMNS: dict[str, Any] = {
    **{
        key: key
        for key in ("combination", "governing", "load_factor", "unloaded", "elastic", "method")
    },
    "hinges": lambda r: tuple(f"{h.member} {h.at}" for h in r.hinges),
    "moment": _greatest_moment,
    "deflection_member": lambda r: _greatest_deflection(r)[0],
    "deflection": lambda r: _greatest_deflection(r)[1],
    "deflection_share": lambda r: _greatest_deflection(r)[2],
    "displacements": lambda r: tuple(f"{node} {d.x} {d.y}" for node, d in r.displacements.items()),
    "reactions": lambda r: tuple(f"{node} {f.fx} {f.fy} {f.mz}" for node, f in r.reactions.items()),
}
COLUMNS["arrangement"] = "arrangement.name"
COLUMNS["envelope"] = lambda r: tuple(
    f"{name} {e.m_min} {e.m_max} {e.v_min} {e.v_max}" for name, e in (r.envelope or {}).items()
)
PRESENTER = Presenter("state", in_symbols(page), COLUMNS, summary)
