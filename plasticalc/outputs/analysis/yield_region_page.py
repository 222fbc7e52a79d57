"""The pages of `yield-region`."""

from collections.abc import Iterator, Sequence
from typing import Any

from plasticalc.numerics.tolerances import NEGLIGIBLE
from plasticalc.outputs.analysis.analysis_tables import method_lines, zone_table
from plasticalc.outputs.analysis.frame_tables import arrangement_lines, combinations_table
from plasticalc.outputs.analysis.structure_tables import structure_tables
from plasticalc.outputs.document.blocks import (
    BRIEF,
    FULL,
    REPORT,
    SYMBOLIC_COLUMNS,
    Block,
    Line,
    Presenter,
    Table,
    heading,
    in_symbols,
    labelled,
    largest,
    shortened,
    symbolic_lines,
    yield_stress_lines,
)
from plasticalc.outputs.document.sketches import yield_sketches
from plasticalc.results.base import Failure, drawing_of, lettering_of, system_of
from plasticalc.results.state import YieldRegionResult
from plasticalc.results.symbolic import restated, total
from plasticalc.wording import counted, figure


def page(result: YieldRegionResult, depth: int) -> Iterator[Block]:
    """Yield the page for one combination."""
    if depth == BRIEF:
        return
    units = result.units
    drawing = drawing_of(result)
    full = depth >= FULL
    yield heading(result.source, result.title, result.combination)
    most = result.ultimate_factor or result.collapse_factor
    name = "the ultimate load" if result.ultimate_factor else "collapse"
    if result.load_factor >= most * (1 - NEGLIGIBLE):
        when = name
    else:
        when = f"{name} is at {figure(most, 6)}"
    zones = counted(len(result.zones), "yielded zone") if result.zones else "Nothing has yielded"
    yield Line(f"{zones} at load factor {figure(result.load_factor, 6)} ({when})", "lead")
    yield from symbolic_lines(result.symbolic, "At collapse,")
    yield from arrangement_lines(result.arrangement)
    yield from yield_stress_lines(result.yield_stresses, units["stress"])
    if depth == REPORT:
        yield from structure_tables(drawing.frame, system_of(result), bool(result.arrangement))
    if result.imperfections:
        yield from method_lines("plastic-zone", result.imperfections)
    yield from shortened(zone_table(result.zones, units["length"]), full)
    header = ["Member", labelled("At", units["length"]), labelled("Moment", units["moment"])]
    header += [labelled(name, units["size"]) for name in ("Elastic core", "Bottom", "Top")]
    moment = largest(station.moment for station in result.stations)
    rows = [
        [
            s.member,
            figure(s.at, 5),
            figure(s.moment, 5, moment),
            *(figure(v, 4, 100 * (s.top or 0)) for v in (s.elastic_core, s.bottom, s.top)),
        ]
        for s in result.stations
    ]
    yield from shortened(Table("Elastic core", "<>>>>>", header, rows), full, 60)
    if depth < REPORT:
        yield from yield_sketches(drawing.region, lettering_of(result))


def _yielded_length(result: YieldRegionResult) -> float:
    return total(zone.length for zone in result.zones)


def summary(outcomes: Sequence[YieldRegionResult | Failure]) -> Iterator[Block]:
    """Return the summary of a batch."""
    return combinations_table(
        list(map(restated, outcomes)),
        ">>>>",
        ["Factor", "Collapse", "Zones", "Yielded length"],
        lambda r: [
            *(
                figure(r.load_factor, 6),
                figure(r.ultimate_factor or r.collapse_factor, 6),
                str(len(r.zones)),
            ),
            f"{figure(_yielded_length(r))} {r.units['length']}",
        ],
    )


COLUMNS: dict[str, Any] = {
    key: key for key in ("combination", "governing", "load_factor", "collapse_factor")
}
COLUMNS |= {
    "zone_count": lambda r: len(r.zones),
    "yielded_length": _yielded_length,
    "zones": lambda r: tuple(f"{z.member} {z.start} {z.end}" for z in r.zones),
    "stations": lambda r: tuple(
        f"{s.member} {s.at} {s.moment} {s.elastic_core}" for s in r.stations
    ),
}
_LATER = {
    "ultimate_factor": "ultimate_factor",
    "arrangement": "arrangement.name",
    **SYMBOLIC_COLUMNS,
}
PRESENTER = Presenter("yield-region", in_symbols(page), COLUMNS, summary, later_columns=_LATER)
