"""An analysis program's table of forces, as one entry for each member."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from plasticalc.codes.checks import Demand
from plasticalc.codes.members.listed import ForcePoint, ListedForces, envelope
from plasticalc.errors import BadValueError
from plasticalc.inputs.lists.columns import Columns, TableCells, known_columns, sorted_unknown
from plasticalc.inputs.lists.grid import Cells, Sheet, cell_at
from plasticalc.inputs.lists.headers import (
    DEMANDS,
    IGNORE,
    QUANTITIES,
    ListOptions,
    column_units,
    mapped_keys,
    read_headers,
    unit_doubts,
    with_unit_rows,
)
from plasticalc.inputs.lists.member_row import BadRow, Listed, ListRow, RowReader
from plasticalc.inputs.lists.programs import CASE, MEMBER, STATION, TORSION, Assignment, Program
from plasticalc.inputs.text.located import AlreadyReportedError, Map, Problems, map_at, text_at
from plasticalc.inputs.text.numbers import read_quantity
from plasticalc.units import SI
from plasticalc.wording import listing, quoted

_MODAL = r"(?i)modal|mod(?:e|eigen|ritz)\b|linmod|buckl"
_SIGNLESS = r"(?i)resp ?spec|spectr|\b(?:cqc|srss)\b"
# Where a table does not give the kind of each case, its name is all that there is to go by.
_COMBINATION = r"(?i)comb|\(C\)|\b(?:ULS|LRFD|ASD|ELU|GZT|env)|\bU?DSTL|\d[.,]\d+ ?[*x]? ?[a-z(]"
_NO_LENGTHS = (
    "the table has no lengths, so beams are taken as fully braced; add a column unbraced_length "
    "to check lateral-torsional buckling"
)
_ENDS_ONLY = (
    "the table has forces only at the ends, and the moment peaks between them: export forces "
    "along the member"
)
_ANGLE_AXES = "the bending of a single angle, which the program gives about its principal axes"
_ROUND_OFF, _NO_TORSION = 1e-7, 1e-4  # of a section's plastic strength


class ExportRow(NamedTuple):
    member: str
    name: str
    case: str
    station: str
    is_at_a_node: bool
    is_modal: bool = False
    is_envelope: bool = False  # the greatest or least of each force, which need not act together
    is_signless: bool = False
    is_combination: bool = False


def _robot_row(place: str, is_at_a_node: bool) -> ExportRow:
    """Return the labels in a cell such as `12/ 5/ 4 (C)`. A dynamic case has a mode after it."""
    member, station, case, *mode = [*(label.strip() for label in place.split("/")), "", ""]
    if not (member and case):
        raise BadValueError(f"{quoted(place)} does not name a member, a node and a case")
    is_signless = bool(re.search(_SIGNLESS, place))
    return ExportRow(
        member=member,
        name=member,
        case=case,
        station=f"node {station}" if is_at_a_node else station,
        is_at_a_node=is_at_a_node,
        is_modal=mode[0].isdigit(),
        is_envelope=bool(re.search(r"[<>]|\b(?:ULS|SLS)[+-]", place)),
        is_signless=is_signless,
        is_combination=bool(re.search(_COMBINATION, case)),
    )


class RowLabels:
    """This reads the labels of each row in turn. A blank one is that of the row above."""

    def __init__(self, columns: Mapping[str, int]) -> None:
        self._columns = columns
        self._above: dict[str, str] = {}

    def __call__(self, cells: Cells) -> ExportRow:
        labels = {role: cell_at(cells, index) for role, index in self._columns.items()}
        for role in ("node_place", "point_place"):
            if role in labels:
                return _robot_row(labels[role], is_at_a_node=role == "node_place")
        for role in (MEMBER, CASE, "story", "label"):
            labels[role] = self._above[role] = labels.get(role) or self._above.get(role, "")
        name = f"{labels['story']} {labels['label']}".strip() if labels["label"] else labels[MEMBER]
        if not name:
            raise BadValueError("this row names no member")
        kind, step = labels.get("case_type", ""), labels.get("step_type", "")
        is_named_modal = "case_type" not in labels and re.match(r"(?i)modal\b", labels[CASE])
        return ExportRow(
            member=labels[MEMBER] or name,
            name=name,
            case=labels[CASE],
            station=f"node {labels['node']}" if "node" in labels else labels.get(STATION, ""),
            is_at_a_node="node" in labels,
            is_modal=bool(is_named_modal or step == "Mode" or _is_modal_kind(kind)),
            is_envelope=step.lower() in ("max", "min") or labels[CASE].endswith((" Max", " Min")),
            is_signless=bool(re.search(_SIGNLESS, kind)),
            is_combination=bool(re.search(_COMBINATION, kind or labels[CASE])),
        )


def _is_modal_kind(kind: str) -> bool:
    """A time history by modes gives real forces, so it is kept."""
    return bool(re.search(_MODAL, kind)) and "hist" not in kind.lower()


class _Station(NamedTuple):
    row: ExportRow
    demand: Demand
    torsion: float


@dataclass
class _Member:
    name: str
    keys: Map  # of a member list: its section, and any columns that the user has added
    problems: Problems
    cases: dict[str, list[_Station]] = field(default_factory=dict)
    gaps: dict[str, None] = field(default_factory=dict)


def _far_end_reversed(stations: Sequence[_Station]) -> list[_Station]:
    """Return the forces within a member, from the forces on its two ends."""
    start, found = stations[0].row.station, []
    for station in stations:
        demand = station.demand
        if station.row.station == start:
            demand = demand._replace(moment=-demand.moment, moment_y=-demand.moment_y)
        else:
            demand = demand._replace(
                axial=-demand.axial, shear=-demand.shear, shear_y=-demand.shear_y
            )
        found.append(station._replace(demand=demand))
    return found


def _span_peak(stations: Sequence[_Station], noise: float) -> str | None:
    """`certain` if end forces show that a greater moment lies between them, or `possible` if one
    may.
    """
    if len(stations) != 2 or not stations[0].row.is_at_a_node:
        return None
    start, end = (station.demand for station in stations)
    if start.shear * end.shear >= 0:
        return None
    sense = math.copysign(1.0, start.shear)
    if min(sense * start.moment, sense * end.moment) > -noise:
        return "certain"
    return "possible"


def _points(stations: Sequence[_Station], strengths: Demand) -> Iterator[ForcePoint]:
    """An envelope's forces are paired every way, since they need not have come together."""
    by_station: dict[str, list[Demand]] = {}
    for row, demand, _ in stations:
        pairs = zip(demand, strengths, strict=True)
        demand = Demand(*(f if abs(f) > _ROUND_OFF * most else 0.0 for f, most in pairs))
        if row.is_envelope or row.is_signless:
            reversed_too = [demand._replace(axial=-demand.axial)] if row.is_signless else []
            by_station.setdefault(row.station, []).extend([demand, *reversed_too])
        else:
            yield ForcePoint(demand, row.case, row.station)
    for station, demands in by_station.items():
        yield from (
            ForcePoint(demand, stations[0].row.case, station) for demand in envelope(demands)
        )


class ExportReader:
    """This reads one table of forces. `notes` gathers the warnings that concern the whole file."""

    def __init__(
        self, sheet: Sheet, program: Program, options: ListOptions, notes: list[str]
    ) -> None:
        problems = Problems(sheet.source)
        at = text_at("", sheet.header_line)
        headers = read_headers(sheet.header, mapped_keys(options.columns))
        labels = {}
        for index, header in headers.items():
            if not header.is_mapped and (role := program.labels.get(header.letters)):
                headers[index], labels[role] = header._replace(key=IGNORE), index
            elif not header.is_mapped and (key := program.forces.get(header.letters)):
                headers[index] = header._replace(key=key, is_mapped=True)
        sheet = with_unit_rows(sheet, headers, problems)
        keys = known_columns(headers, at, problems)
        units = column_units(headers.values(), at, problems)
        problems.check()
        self.columns = Columns(sheet, keys, units, *sorted_unknown(headers))
        self._cells = TableCells(self.columns)
        self._labels = RowLabels(labels)
        self._has_combinations = False
        self._program, self._notes, self._system = program, notes, options.units or SI
        self._compression = options.compression or program.compression
        notes += unit_doubts(sheet, headers.values(), self._system)
        if unused := self._cells.unused_headers():
            notes.append(f"these columns are not used: {listing(unused, 20)}")

    def _station(self, labels: ExportRow, row: Map, problems: Problems) -> _Station:
        sizes = {}
        for key in (*DEMANDS, TORSION):
            if (cell := row.pop(key, None)) is not None:
                unit = self.columns.units.get(key, "")
                with problems.located(cell, key):
                    sizes[key] = read_quantity(str(cell), QUANTITIES[key], self._system, unit)
        torsion = abs(sizes.pop(TORSION, 0.0))
        demand = Demand(**sizes)
        if self._compression == "positive":
            demand = demand._replace(axial=-demand.axial)
        return _Station(labels, demand, torsion)

    def _add(self, member: _Member, labels: ExportRow, line: int, cells: Cells) -> None:
        row = self._cells.mapping(line, cells, member.problems)
        with suppress(AlreadyReportedError):
            station = self._station(labels, row, member.problems)
            member.cases.setdefault(labels.case, []).append(station)
        member.gaps |= dict.fromkeys(self._cells.gaps(cells))
        for key, cell in row.items():
            if key != "name" and (first := member.keys.setdefault(key, cell)) != cell:
                member.problems.add(cell, f"{key} is {first} in an earlier row of this member")

    def _members(self) -> Iterator[tuple[str, _Member] | BadRow]:
        source = self.columns.sheet.source
        members = dict[str, _Member]()
        modal = dict[str, None]()
        for line, cells in self._cells.rows:
            try:
                labels = self._labels(cells)
            except BadValueError as fault:
                yield BadRow(f"row {line}", source.error(line, 0, str(fault)))
                continue
            self._has_combinations |= labels.is_combination
            if labels.member not in members:
                members[labels.member] = _Member(labels.name, map_at(line), Problems(source))
            if labels.is_modal:
                modal[quoted(labels.case)] = None
            else:
                self._add(members[labels.member], labels, line, cells)
        if modal:
            self._notes.append(f"modal and buckling cases are left out: {listing(modal)}")
        yield from members.items()

    def _with_forces(self, found: Listed, member: _Member) -> Listed:
        section, program = found.family[0], self._program
        mp, np = section.x.mp, section.x.np
        strengths = Demand(moment=mp, shear=np, axial=np, moment_y=mp, shear_y=np)
        cases = list(member.cases.values())
        if program.has_end_forces:
            cases = list(map(_far_end_reversed, cases))
        forces = ListedForces.of_cases([list(_points(case, strengths)) for case in cases], section)
        gaps, warnings = list(member.gaps), list(found.warnings)
        if (
            torsion := max(station.torsion for case in cases for station in case)
        ) > _NO_TORSION * mp:
            gaps.append(f"a torsion of {self._system.text('moment', torsion)}")
        peaks = {_span_peak(stations, _NO_TORSION * mp) for stations in cases}
        if "certain" in peaks:
            gaps.append(_ENDS_ONLY)
        elif "possible" in peaks:
            warnings.append(f"{found.name}: {_ENDS_ONLY}")
        is_bent = any(point.demand.moment or point.demand.moment_y for point in forces.points)
        if program.has_principal_axes and is_bent and section.skewed:
            gaps.append(_ANGLE_AXES)
        if is_bent and found.lengths.unbraced_length is None and _NO_LENGTHS not in self._notes:
            self._notes.append(_NO_LENGTHS)
        assumed = [program.description(self._compression)]
        return found._replace(
            forces=forces,
            gaps=gaps,
            warnings=warnings,
            assumptions=assumed,
            may_be_unfactored=not self._has_combinations,
        )

    def rows(self, reader: RowReader, assigned: Mapping[str, Assignment]) -> Iterator[ListRow]:
        """Yield one row for each member."""
        for entry in self._members():
            if isinstance(entry, BadRow):
                yield entry
                continue
            key, member = entry
            row, assignment = member.keys, assigned.get(key)
            for name, cell in assignment.cells.items() if assignment else ():
                row.setdefault(name, text_at(cell, row.line))
            row["name"] = text_at(member.name, row.line)
            if not (member.cases or member.problems.count):
                member.problems.add(row, f"{member.name} has forces only in modal cases")
            found = reader.read(row, member.problems, ListedForces([]))
            if isinstance(found, Listed):
                place = assignment.place if assignment else None
                found = self._with_forces(found, member)._replace(place=place)
            yield found
