"""What the second-order analyses add to the pages."""

import math
from collections.abc import Iterator, Sequence

from plasticalc.api.results.base import drawing_of
from plasticalc.api.results.collapse import CollapseResult
from plasticalc.api.results.frames import IncludedImperfections, Zone
from plasticalc.outputs.blocks import Block, Line, Table, amount, labelled, largest, shortened
from plasticalc.outputs.pages import collapse_extras as extras
from plasticalc.outputs.pages.frame_tables import displacement_table, force_tables
from plasticalc.outputs.sketches import frame_sketch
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


def _share(ratio: float) -> str:
    return f"1/{figure(1 / abs(ratio))}"


def method_lines(method: str, included: IncludedImperfections | None) -> Iterator[Line]:
    """What the analysis allowed for."""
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
    yield Line("It leaves out shear strain, hardening, and local and out-of-plane buckling.")


def zone_table(zones: Sequence[Zone], unit: str) -> Table:
    """Where along the members some steel has yielded."""
    header = ["Member", *(labelled(name, unit) for name in ("Start", "End", "Length"))]
    rows = [[z.member, *(figure(v, 5) for v in (z.start, z.end, z.length))] for z in zones]
    return Table("Yielded zones", "<>>>", header, rows)


def headline(result: CollapseResult) -> Line:
    """The ultimate factor, and how the frame fails."""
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
    """Under the headline."""
    found = result.ultimate
    peak = drawing_of(result).peak
    units = result.units
    assert found and peak and result.displacements and result.path
    yield from frame_sketch(peak.frame.structure, peak.marks)
    yield _factors(result)
    if result.sequence:
        yield from shortened(extras.event_table(result.sequence, units["length"]), full, 60)
        gauge = f"{found.deflection_member} at {amount(found.deflection_at, units['length'])}"
        yield Line(f"Moves is the deflection of {gauge}.", "note")
        yield from extras.constant_share_note(result.sequence)
    yield from shortened(zone_table(found.zones, units["length"]), full)
    yield Line("")
    yield Line("At the ultimate load:", "lead")
    yield from force_tables(found.members, found.reactions, units, full)
    reach = largest(point.deflection for point in result.path)
    table = displacement_table("Displacements", result.displacements, units["length"], reach)
    yield from shortened(table, full)
