"""What the hinge sequence, stability and the second-order analyses add to a page."""

import math
from collections.abc import Iterator, Sequence

from plasticalc.numerics.tolerances import ROUND_OFF
from plasticalc.outputs.analysis.frame_tables import NO_ROTATION, displacement_table, force_tables
from plasticalc.outputs.document.blocks import (
    Block,
    Line,
    Table,
    amount,
    labelled,
    largest,
    shortened,
)
from plasticalc.outputs.document.sketches import frame_sketch
from plasticalc.results.base import drawing_of
from plasticalc.results.collapse import CollapseResult, EventResult
from plasticalc.results.frames import IncludedImperfections, ZoneResult
from plasticalc.wording import figure, listing

_FAILURES = {
    "mechanism": "a mechanism forms",
    "instability": "the frame becomes unstable before a mechanism forms",
    "bifurcation": "the frame buckles from its perfect shape",
    "deformation": "the deflections become too large",
}
_METHODS = {
    "first-order": "The analysis is first order. Deflections ignore the spread of yield.",
    "axial": "The analysis is first order, with hinges on N-M curves.",
    "second-order": "The analysis is second order, with hinges on N-M curves.",
    "plastic-zone": "The analysis is second order, with yield spreading through the steel.",
}


def stability(result: CollapseResult) -> Iterator[Block]:
    """Yield what `--stability` adds to the page."""
    if result.rankine_factor is None or result.ultimate:
        return
    if result.critical_factor is None:
        yield Line("There is no elastic critical factor: the factored loads cause no buckling.")
    else:
        yield Line(
            f"Elastic critical factor {figure(result.critical_factor, 5)}; Merchant-Rankine "
            f"failure factor {figure(result.rankine_factor, 5)}."
        )
    if result.first_order_is_enough:
        yield Line("First-order plastic analysis is enough (EN 1993-1-1 5.2.1: 15 or above).")
    else:
        yield Line(
            "First-order plastic analysis is not enough (EN 1993-1-1 5.2.1: below 15).", "lead"
        )


def _event_word(event: EventResult) -> str:
    if event.travelled:
        return "arrives"
    return "yields" if event.axial and event.event == "forms" else event.event


def _event_place(event: EventResult) -> str:
    if event.axial:
        return "axially"
    place = event.node or figure(event.at, 5)
    return place if event.kind == "section" else f"{event.kind} {place}"


def event_table(events: Sequence[EventResult], length: str, finals: Sequence[float] = ()) -> Table:
    """Return the table of events, with each hinge's final plastic deformation if those
    are given.
    """
    reach = largest(v for e in events for v in (e.deflection_x, e.deflection_y, e.sway))
    rows = [
        [
            str(e.hinge),
            _event_word(e),
            figure(e.load_factor, 6)
            if e.constant_share > 1 - ROUND_OFF
            else f"{e.constant_share:.1%} c",
            e.member,
            _event_place(e),
            *(figure(v, 4, 100 * reach) for v in (e.deflection_x, e.deflection_y)),
            *([figure(finals[e.hinge - 1], beside=NO_ROTATION)] if finals else []),
        ]
        for e in events
    ]
    header = [
        "Hinge",
        "Event",
        "Factor",
        "Member",
        "At",
        *(labelled(f"Moves {axis}", length) for axis in "xy"),
    ]
    if finals:
        header.append("Final\nrad")
    return Table("Hinge sequence", "><><" + ">" * (len(header) - 4), header, rows)


def constant_share_note(events: Sequence[EventResult]) -> Iterator[Line]:
    """Yield the note under a table of events, if some came under the constant loads."""
    if events[0].constant_share < 1 - ROUND_OFF:
        yield Line("c: this share of the constant loads, which go on first.", "note")


def sequence(result: CollapseResult, full: bool) -> Iterator[Block]:
    """Yield what `--sequence` adds to the page."""
    events, history, length = result.sequence, result.history, result.units["length"]
    if not (events and history and result.displacements):
        return
    reach = largest(v for e in events for v in (e.deflection_x, e.deflection_y, e.sway))
    yield from shortened(event_table(events, length, history.plastic_deformations), full, 60)
    gauge = f"{history.deflection_member} at {amount(history.deflection_at, length)}"
    yield Line(
        f"The column Moves is the deflection of {gauge}. Final is the plastic rotation", "note"
    )
    extension = f"extension, in {length}" if length else "extension"
    yield Line(f"(or {extension}) that the hinge has at collapse.", "note")
    yield from constant_share_note(events)
    for stage, factor, reserve in (
        ("First yield in bending", history.first_yield, history.reserve_over_first_yield),
        ("First hinge", history.first_hinge, history.reserve_over_first_hinge),
    ):
        if factor:
            yield Line(f"{stage} at {figure(factor, 6)}; collapse is {figure(reserve)} times that.")
        elif factor is not None:
            yield Line(f"{stage} under the constant loads alone.")
    verdict = "agrees with" if history.agrees else "DISAGREES with"
    yield Line(f"The last event, at {figure(events[-1].load_factor, 8)}, {verdict} limit analysis.")
    table = displacement_table("Displacements at collapse", result.displacements, length, reach)
    yield from shortened(table, full)


def _share(ratio: float) -> str:
    return f"1/{figure(1 / abs(ratio))}"


def method_lines(method: str, included: IncludedImperfections | None) -> Iterator[Line]:
    """Yield what the analysis allowed for."""
    yield Line(_METHODS[method])
    if included is None or method == "axial":
        return
    parts = []
    if included.sway:
        parts.append(
            f"sway of {_share(included.sway)} to the {'right' if included.sway > 0 else 'left'}"
        )
    if included.bow:
        parts.append(f"bow of {_share(included.bow)}")
    if (residual := included.residual_stress) == "eccs":
        parts.append("ECCS residual stress")
    elif residual:
        parts.append(f"residual stress of {residual} fy")
    yield Line(f"Imperfections included: {listing(parts) or 'none'}.")
    yield Line("It leaves out strain hardening, and local and out-of-plane buckling.")


def zone_table(zones: Sequence[ZoneResult], unit: str) -> Table:
    """Return the table of where along the members some steel has yielded."""
    header = ["Member", *(labelled(name, unit) for name in ("Start", "End", "Length"))]
    rows = [[z.member, *(figure(v, 5) for v in (z.start, z.end, z.length))] for z in zones]
    return Table("Yielded zones", "<>>>", header, rows)


def headline(result: CollapseResult) -> Line:
    """Return the line with the ultimate factor, and how the frame fails."""
    assert result.ultimate
    digits = 4 if result.ultimate.error_estimate is not None else 5
    how = _FAILURES[result.ultimate.failure]
    return Line(f"Ultimate load factor {figure(result.ultimate_factor, digits)}: {how}", "lead")


def _factors(result: CollapseResult) -> Table:
    assert result.ultimate
    error = result.ultimate.error_estimate
    proof = f"proved; {result.mechanism.kind} mechanism"
    rows = [
        [
            "Ultimate",
            figure(result.ultimate_factor, 5),
            "by plastic hinges"
            if error is None
            else f"by plastic zones; the mesh is good to {max(error, 1e-3):.1%}",
        ],
        ["First-order collapse", figure(result.load_factor, 5), proof],
        [
            "Elastic critical",
            figure(result.critical_factor, 5) if result.critical_factor else "none",
            "",
        ],
        ["Merchant-Rankine", figure(result.rankine_factor, 5), ""],
    ]
    if math.isinf(result.load_factor):
        rows[1][1:] = "none", "the loads drive no mechanism"
    return Table("Load factors", "<><", ["Kind", "Factor", ""], rows)


def blocks(result: CollapseResult, full: bool) -> Iterator[Block]:
    """Yield all that stands under the headline of a second-order result."""
    found = result.ultimate
    peak = drawing_of(result).peak
    units = result.units
    assert found and peak and result.displacements and result.path
    yield from frame_sketch(peak.frame, peak.marks)
    yield _factors(result)
    if result.sequence:
        yield from shortened(event_table(result.sequence, units["length"]), full, 60)
        gauge = f"{found.deflection_member} at {amount(found.deflection_at, units['length'])}"
        yield Line(f"The column Moves is the deflection of {gauge}.", "note")
        yield from constant_share_note(result.sequence)
    yield from shortened(zone_table(found.zones, units["length"]), full)
    yield Line("")
    yield Line("At the ultimate load:", "lead")
    yield from force_tables(found.members, found.reactions, units, full)
    reach = largest(point.deflection for point in result.path)
    table = displacement_table("Displacements", result.displacements, units["length"], reach)
    yield from shortened(table, full)
