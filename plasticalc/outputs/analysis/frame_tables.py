"""The tables of hinges, forces, movements and envelopes that the pages of a frame share."""

from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from typing import Any

from plasticalc.outputs.document.blocks import (
    MOST_IN_DETAIL,
    SHORT_TABLE,
    Block,
    Line,
    Table,
    TableRow,
    labelled,
    largest,
    shortened,
)
from plasticalc.results.base import Failure, combination_of
from plasticalc.results.frames import (
    ArrangementResult,
    Displacement,
    HingeResult,
    MemberForces,
    Reaction,
)
from plasticalc.results.state import StateResult
from plasticalc.wording import figure

Units = Mapping[str, str]
NO_ROTATION = 1e-3  # radians; round-off is judged beside this
_FROM_THE_CHORD = "Range of deflections from the chord, positive to the left of its direction"


def hinge_table(
    hinges: Sequence[HingeResult], units: Units, columns: Mapping[str, Callable[[HingeResult], str]]
) -> Table:
    """Return the table of hinges, with further `columns` after the moment."""
    has_joints = any(hinge.kind != "section" for hinge in hinges)
    names = ["Member", "Node", *(["In"] if has_joints else [])]
    header = [*(labelled(name, units["length"]) for name in ("At", "x", "y"))]
    header += [labelled("Moment", units["moment"]), *columns]
    reach = largest(v for hinge in hinges for v in (hinge.x, hinge.y))
    moment = largest(hinge.moment for hinge in hinges)
    rows = [
        [
            hinge.member,
            hinge.node or "",
            *([hinge.kind] if has_joints else []),
            *(figure(v, 5, reach) for v in (hinge.at, hinge.x, hinge.y)),
            figure(hinge.moment, beside=moment),
            *(cell(hinge) for cell in columns.values()),
        ]
        for hinge in hinges
    ]
    return Table("Hinges", "<" * len(names) + ">" * len(header), [*names, *header], rows)


def force_size(members: Mapping[str, MemberForces]) -> float:
    """Return what round-off in a force is judged beside."""
    return largest(v for m in members.values() for v in (m.start.n, m.start.v, m.peak.m / m.length))


def forces_table(
    members: Mapping[str, MemberForces], units: Units, hinged: Container[str] = ()
) -> Table:
    """Forces that collapse does not fix are marked."""
    moment = largest(m.peak.m for m in members.values())
    force = force_size(members)
    padding = " " if any(m.not_unique for m in members.values()) else ""  # keeps digits in line

    def shown(value: float, beside: float, is_open: bool) -> str:
        return figure(value, beside=beside) + ("*" if is_open else padding)

    header = [
        "Member",
        *(labelled(name, units["moment"]) for name in ("Mp", "Start", "End", "Peak")),
        labelled("Peak at", units["length"]),
        *(labelled(name, units["force"]) for name in ("Shear", "Axial")),
    ]
    rows = []
    for name, m in members.items():
        start, end = "start.m" in m.not_unique, "end.m" in m.not_unique
        rows.append(
            [
                name,
                figure(m.mp),
                shown(m.start.m, moment, start),
                shown(m.end.m, moment, end),
                shown(m.peak.m, moment, (start or end) and name not in hinged),
                figure(m.peak.at),
                shown(max(m.start.v, m.end.v, key=abs), force, start or end),
                shown(max(m.start.n, m.end.n, key=abs), force, "n" in m.not_unique),
            ]
        )
    return Table("Member moments, and the greater end forces", "<>>>>>>>", header, rows)


def force_tables(
    members: Mapping[str, MemberForces],
    reactions: Mapping[str, Reaction],
    units: Units,
    full: bool,
    hinged: Container[str] = (),
) -> Iterator[Block]:
    """A large frame's are shown only in `full`."""
    if len(members) > SHORT_TABLE and not full:
        unfixed = sum(any(key != "n" for key in m.not_unique) for m in members.values())
        note = f" The moments in {unfixed:,} are not unique." if unfixed else ""
        yield Line(
            f"--full shows the forces in all {len(members):,} members, and the reactions.{note}"
        )
        return
    yield forces_table(members, units, hinged)
    if any(m.not_unique for m in members.values()):
        yield Line(
            "* Not unique: one of many safe values. Reactions that follow from it vary too.", "note"
        )
    moment = largest(m.peak.m for m in members.values())
    force = force_size(members)
    header = [
        "Node",
        labelled("Fx", units["force"]),
        labelled("Fy", units["force"]),
        labelled("Mz", units["moment"]),
    ]
    rows = [
        [node, figure(r.fx, beside=force), figure(r.fy, beside=force), figure(r.mz, beside=moment)]
        for node, r in reactions.items()
    ]
    yield from shortened(Table("Reactions", "<>>>", header, rows), True)


def displacement_table(
    title: str, moves: Mapping[str, Displacement], unit: str, reach: float
) -> Table:
    """`reach` is the greatest movement within the members."""
    reach = 100 * largest(v for move in moves.values() for v in (move.x, move.y, reach))
    rows = [
        [
            node,
            figure(move.x, 4, reach),
            figure(move.y, 4, reach),
            figure(move.rz, beside=10 * NO_ROTATION),
        ]
        for node, move in moves.items()
    ]
    return Table(title, "<>>>", ["Node", labelled("x", unit), labelled("y", unit), "rz\nrad"], rows)


def arrangement_lines(arrangement: ArrangementResult | None) -> Iterator[Line]:
    """Yield the line that names the worst arrangement, if the loads vary."""
    if arrangement:
        lead = "Worst arrangement" if arrangement.proved else "Worst arrangement found, not proved"
        yield Line(f"{lead}: {arrangement.name}.")


def _range_table(
    title: str, first: str, rows: Mapping[str, Sequence[float]], names: Mapping[str, str]
) -> Table:
    """Each quantity has two columns. `names` gives its unit."""
    header = [
        labelled(f"{name} {end}", unit) for name, unit in names.items() for end in ("min", "max")
    ]
    sizes: dict[str, float] = {}
    units = [unit for unit in names.values() for _ in range(2)]
    for unit, column in zip(units, zip(*rows.values(), strict=True), strict=True):
        sizes[unit] = largest([sizes.get(unit), *column])
    cells = [
        [name, *(figure(v, beside=100 * sizes[unit]) for v, unit in zip(row, units, strict=True))]
        for name, row in rows.items()
    ]
    return Table(title, "<" + ">" * len(header), [first, *header], cells)


def envelope_tables(result: StateResult, full: bool) -> Iterator[Block]:
    """Yield the envelopes of forces, reactions and movements."""
    assert result.envelope and result.reaction_envelope and result.displacement_envelope
    force, moment, length = (result.units[key] for key in ("force", "moment", "length"))
    members = result.envelope.items()
    forces = {k: (e.m_min, e.m_max, e.v_min, e.v_max, e.n_min, e.n_max) for k, e in members}
    reactions = {
        node: (r.min.fx, r.max.fx, r.min.fy, r.max.fy, r.min.mz, r.max.mz)
        for node, r in result.reaction_envelope.items()
    }
    bows = {name: (e.deflection_min, e.deflection_max) for name, e in members}
    moves = {
        k: (r.min.x, r.max.x, r.min.y, r.max.y) for k, r in result.displacement_envelope.items()
    }
    for table in (
        _range_table("Envelope of forces", "Member", forces, {"M": moment, "V": force, "N": force}),
        _range_table(
            "Range of reactions", "Node", reactions, {"Fx": force, "Fy": force, "Mz": moment}
        ),
        _range_table(_FROM_THE_CHORD, "Member", bows, {"Deflection": length}),
        _range_table("Range of displacements", "Node", moves, {"x": length, "y": length}),
    ):
        yield from shortened(table, full)


def combinations_table(
    outcomes: Sequence[Any], align: str, header: TableRow, cells: Callable[[Any], TableRow]
) -> Iterator[Block]:
    """Yield a row for each combination, when there are several."""
    if len(outcomes) < 2:
        return
    rows = []
    for outcome in outcomes:
        if isinstance(outcome, Failure):
            state = "no answer" if outcome.error.status == 3 else "bad input"
            rows.append([outcome.source, outcome.name or "", *["-"] * len(header), state])
        else:
            name = combination_of(outcome) or ""
            mark = "governs" if name and outcome.governing else ""
            rows.append([outcome.source, name, *cells(outcome), mark])
    kept = [
        len({row[0] for row in rows}) > 1,
        any(row[1] for row in rows),
        *[True] * (len(header) + 1),
    ]

    def pick(row: Sequence[str]) -> list[str]:
        return [cell for cell, keep in zip(row, kept, strict=True) if keep]

    titles = pick(["Source", "Combination", *header, ""])
    yield Table("Summary", "".join(pick(f"<<{align}<")), titles, [pick(row) for row in rows])
    if len(outcomes) > MOST_IN_DETAIL:
        yield Line("--full shows each result in detail.", "note")
