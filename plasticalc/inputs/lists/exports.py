"""An analysis program's table of forces, as one entry for each member."""

import re
from bisect import bisect
from collections.abc import Container, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from plasticalc.codes.checks import Demand
from plasticalc.codes.members.list_trials import Doubts
from plasticalc.codes.members.listed import ListedForces, negligible_torsion
from plasticalc.errors import BadValueError, InputError
from plasticalc.inputs.lists.columns import Columns, TableCells, known_columns, sorted_unknown
from plasticalc.inputs.lists.definitions import Assignment, Definitions
from plasticalc.inputs.lists.export_rows import (
    ExportRow,
    RowLabels,
    Station,
    asked_sums,
    far_end_reversed,
    force_points,
    has_its_end_first,
    is_for_service,
    is_in_staad_order,
    span_peak,
    summed,
    with_spectra_signless,
)
from plasticalc.inputs.lists.grid import Cells, Sheet, cell_at
from plasticalc.inputs.lists.headers import (
    DEMANDS,
    IGNORE,
    LABELS,
    QUANTITIES,
    ListOptions,
    column_units,
    mapped_keys,
    parsed,
    read_headers,
    unit_doubts,
    with_unit_rows,
)
from plasticalc.inputs.lists.member_row import BadRow, Listed, ListRow, RowReader
from plasticalc.inputs.lists.programs import MEMBER, SCRIPT, STATION, TORSION, Program, spellings
from plasticalc.inputs.text.located import AlreadyReportedError, Map, Problems, map_at, text_at
from plasticalc.inputs.text.numbers import read_quantity
from plasticalc.notices import RowNotice
from plasticalc.units import SI
from plasticalc.wording import listing, quoted

_NO_LENGTHS = (
    "the table has no lengths between restraints, so beams are taken as fully braced; give "
    "--unbraced-length, or add a column unbraced_length, to check lateral-torsional buckling"
)
_ENDS_ONLY = (
    "the table has forces only at the ends, and the moment peaks between them: export forces "
    "along the member"
)
_ANGLE_AXES = "the bending of a single angle, which the program gives about its principal axes"
_NO_START = (
    "the rows are not in STAAD's own order, so the start nodes are not known, and each axial "
    "force is checked both as compression and as tension"
)
_VANISHING = r"[-+]?\d(?:[.,]\d*)?[eE]-0?(?:[2-9]\d|\d{3})"  # round-off below 1e-19, in any unit
_SAME_AREA = 0.9  # programs leave out fillets, and round corners differently
_NOISE = 1e-4  # of a section's plastic moment
_NEAR_THE_START = 0.15  # of the length; a beam's first station is at the face of its column
# RFEM describes a member as `Beam | 2 - HEA 160 | L : 4.000 m`.
_SECTION_IN_COMMENT = r"(?:^|\|) *\d+ - (?P<section>[^|]+?)(?: \((?P<material>[^|)]+)\))? *(?:\||$)"
# Its tables by section have a subheading such as `Section No. 2: HEA 160`.
_SECTION_HEADING = r"(?i)(?:cross-)?section(?: no\.?)? *\d+ *[:|-] *(?:\d+ - )?([^|]+?) *(?:\|.*)?"
_LENGTH_IN_COMMENT = r"\bL ?: *([\d.,]+ ?[a-z]+)"


@dataclass
class _Member:
    name: str
    keys: Map  # of a member list: its section, and any columns that the user has added
    problems: Problems
    cases: dict[str, list[Station]] = field(default_factory=dict)
    gaps: dict[str, None] = field(default_factory=dict)
    length: str = ""
    kept: dict[str, str] = field(default_factory=dict)


def _with_group_header(sheet: Sheet, program: Program) -> Sheet:
    """Return the sheet with one row of headers. A group's unit holds for each of its forces."""
    above = sheet.above[-1][1] if sheet.above else []
    header, unit = [], ""
    for index, cell in enumerate(sheet.header):
        if group := cell_at(above, index):
            unit = parsed(group).unit
        if (
            index == 0 or not cell or cell == "No."
        ):  # the one with no header says which force is at its extreme
            header.append(f"{group} {cell}".strip() or "Extreme")
        else:
            is_force = unit and spellings(cell)[0] in program.forces
            header.append(f"{cell} [{unit}]" if is_force else cell)
    return sheet._replace(header=header, above=[])


class ExportReader:
    """This reads one table of forces. `notes` gathers the warnings that concern the whole file."""

    def __init__(
        self, sheet: Sheet, program: Program, options: ListOptions, notes: list[str]
    ) -> None:
        problems = Problems(sheet.source)
        at = text_at("", sheet.header_line)
        sheet = _with_group_header(sheet, program) if program.has_group_header else sheet
        headers = read_headers(sheet.header, mapped_keys(options.columns))
        labels: dict[str, int] = {}
        self._symbols: dict[str, str] = {}  # the headers that the user has mapped, by their keys
        for index, header in headers.items():
            whole, word = spellings(header.text)
            if header.key in LABELS or (program is SCRIPT and header.key == "name"):
                role = MEMBER if header.key == "name" else str(header.key)
                headers[index], labels[role] = header._replace(key=IGNORE), index
            elif header.is_mapped:
                self._symbols[str(header.key)] = header.word.upper()
            elif role_of := program.labels.get(whole) or program.labels.get(word):
                headers[index] = header._replace(key=IGNORE)
                labels.setdefault(role_of, index)
            elif key := program.forces.get(whole):
                headers[index] = header._replace(key=key, unit="", is_mapped=True)
            elif key := program.forces.get(word):
                headers[index] = header._replace(key=key, is_mapped=True)
        sheet = with_unit_rows(sheet, headers, problems)
        keys = known_columns(headers, at, problems)
        units = column_units(headers.values(), at, problems)
        problems.check()
        self.columns = Columns(sheet, keys, units, *sorted_unknown(headers))
        self._cells = TableCells(self.columns, options.keep)
        self._label_columns, self._labels = labels, RowLabels(labels, program)
        self._station_unit = headers[labels[STATION]].unit if STATION in labels else ""
        self._after_totals = {line + 1 for line, cells in sheet.rows if cells[0] == "Total"}
        self._by_section = [
            (line, f"0 - {found[1]}")
            for line, cells in sheet.rows
            if (found := re.fullmatch(_SECTION_HEADING, " ".join(filter(None, cells))))
        ]
        self._rows: list[ExportRow] = []
        self._program, self._notes, self._system = program, notes, options.units or SI
        self._compression = options.compression or program.compression
        self._combination = options.combination
        notes += unit_doubts(sheet, headers.values(), self._system)
        if unused := self._cells.unused_headers():
            notes.append(f"these columns are not used: {listing(unused, 20)}")

    def _station(self, labels: ExportRow, row: Map, problems: Problems) -> Station:
        sizes = {}
        for key in (*DEMANDS, TORSION):
            cell = row.pop(key, None)
            if cell is not None and not re.fullmatch(_VANISHING, str(cell)):
                unit = self.columns.units.get(key, "")
                with problems.located(cell, key):
                    sizes[key] = read_quantity(str(cell), QUANTITIES[key], self._system, unit)
        torsion = sizes.pop(TORSION, 0.0)
        demand = Demand(**sizes)
        if self._compression == "positive":
            demand = demand._replace(axial=-demand.axial)
        return Station(labels, demand, torsion)

    def _add(self, member: _Member, labels: ExportRow, line: int, cells: Cells) -> None:
        row = self._cells.mapping(line, cells, member.problems)
        comment = cell_at(cells, self._label_columns.get("comment"))
        if self._program.has_group_header and "|" in labels.station:  # a member's subheading
            comment = labels.station
        else:
            with suppress(AlreadyReportedError):
                station = self._station(labels, row, member.problems)
                member.cases.setdefault(labels.case, []).append(station)
            member.gaps |= dict.fromkeys(self._cells.gaps(cells))
        above = bisect(self._by_section, line, key=lambda heading: heading[0])
        if above and not re.search(_SECTION_IN_COMMENT, comment):
            comment = f"{self._by_section[above - 1][1]} | {comment}"
        if named := re.search(_SECTION_IN_COMMENT, comment):
            for key, text in named.groupdict().items():
                if text:
                    row.setdefault(key, text_at(text, line))
        member.kept |= {header: cell for header, cell in self._cells.kept(cells).items() if cell}
        if length := re.search(_LENGTH_IN_COMMENT, comment):
            member.length = length[1]
        for key, cell in row.items():
            if key != "name" and (first := member.keys.setdefault(key, cell)) != cell:
                member.problems.add(cell, f"{key} is {first} in an earlier row of this member")

    def _members(self) -> list[tuple[str, _Member] | BadRow]:
        source = self.columns.sheet.source
        members = dict[str, _Member]()
        modal = dict[str, None]()
        bad_rows = []
        headings = dict(self._by_section)
        for line, cells in (row for row in self._cells.rows if row[0] not in headings):
            try:
                labels = self._labels(cells)
            except BadValueError as fault:
                bad_rows.append(BadRow(f"row {line}", source.error(line, 0, str(fault))))
                continue
            if labels.member not in members:
                members[labels.member] = _Member(labels.name, map_at(line), Problems(source))
            self._rows.append(labels)
            if labels.is_modal:
                modal[quoted(labels.case)] = None
            elif not self._is_summary(labels, line, cells):
                self._add(members[labels.member], labels, line, cells)
        if modal:
            self._notes.append(f"modal and buckling cases are left out: {listing(modal)}")
        return [*bad_rows, *members.items()]

    def _sums(self) -> list[dict[str, float]]:
        """Return the sums of cases that were asked for, which are none without `--combination`."""
        cases = dict.fromkeys(row.case for row in self._rows if row.case and not row.is_modal)
        sheet = self.columns.sheet
        try:
            if self._combination and not cases:
                raise BadValueError("the table names no load cases")
            return asked_sums(self._combination, cases) if self._combination else []
        except BadValueError as fault:
            message = f"--combination {quoted(str(self._combination))}: {fault}"
            raise sheet.source.error(sheet.header_line, 0, message) from None

    def _share_of_area(self, found: Listed, assignment: Assignment) -> float:
        share = assignment.area / found.family[0].x.area
        if not 0 < share < _SAME_AREA or len(found.family) > 1:
            return 1.0
        note = f"the workbook gives {found.section_name} only {share:.0%} of its tabulated area"
        if note not in self._notes:
            self._notes.append(note)
        return share

    def _may_be_unfactored(
        self, sums: Sequence[Mapping[str, float]], service: Container[str]
    ) -> bool:
        """A load case that is asked for alone, with no factor, is still a bare load case."""
        if any(list(factors.values()) != [1.0] for factors in sums):
            return False
        asked = {case for factors in sums for case in factors}
        rows = (row for row in self._rows if not sums or row.case in asked)
        if self._program is SCRIPT:  # its cases may have any names
            return all(is_for_service(row.case) for row in rows)
        return not any(row.is_combination and row.case not in service for row in rows)

    def _own_length(self, member: _Member, stated: str) -> float | None:
        """Return the stated length, or else the last station if the first is at the start."""
        if stated:
            return read_quantity(stated, "length", self._system)
        if not self._program.has_distances:
            return None
        typed = {station.row.station for case in member.cases.values() for station in case}
        try:
            places = [
                read_quantity(text, "length", self._system, self._station_unit) for text in typed
            ]
        except BadValueError:
            return None
        return max(places) if places and min(places) < _NEAR_THE_START * max(places) else None

    def _cases(
        self, member: _Member, sums: Sequence[Mapping[str, float]], knows_start: bool
    ) -> list[list[Station]]:
        """Return the forces within the member, under each case or each sum."""
        if not member.cases:
            raise BadValueError("this member has no forces, or has forces only in modal cases")
        cases = {name: with_spectra_signless(case) for name, case in member.cases.items()}
        found = [summed(cases, factors) for factors in sums] or list(cases.values())
        if self._program.has_end_forces:
            found = list(map(far_end_reversed, found))
        if knows_start:
            return found
        return [[s._replace(row=s.row._replace(is_signless=True)) for s in case] for case in found]

    def _with_forces(
        self, found: Listed, cases: Sequence[Sequence[Station]], knows_start: bool
    ) -> Listed:
        section, program = found.family[0], self._program
        mp, np = section.x.mp, section.x.np
        strengths = Demand(moment=mp, shear=np, axial=np, moment_y=mp, shear_y=np)
        points = [list(force_points(case, strengths)) for case in cases]
        forces = ListedForces.of_cases(points, section)
        gaps, warnings = list(found.gaps), list(found.warnings)
        torsion = max(abs(station.torsion) for case in cases for station in case)
        if torsion > _NOISE * mp and torsion > negligible_torsion(section):
            gaps.append(f"a torsion of {self._system.text('moment', torsion)}")
        peaks = {span_peak(stations, _NOISE * mp, program.shear_sign) for stations in cases}
        if "certain" in peaks or ("possible" in peaks and not knows_start):
            gaps.append(_ENDS_ONLY)
        elif "possible" in peaks:
            warnings.append(RowNotice((found.name,), _ENDS_ONLY))
            found = found._replace(doubts=found.doubts._replace(may_peak_within=True))
        is_bent = any(point.demand.moment or point.demand.moment_y for point in forces.points)
        if program.has_principal_axes and is_bent and section.skewed:
            gaps.append(_ANGLE_AXES)
        if is_bent and found.lengths.unbraced_length is None and _NO_LENGTHS not in self._notes:
            self._notes.append(_NO_LENGTHS)
        assumed = [program.description(self._compression, self._symbols)]
        if found.lengths.is_own_length:
            assumed.append("A compressed member buckles over its own length, between its nodes.")
        return found._replace(forces=forces, gaps=gaps, warnings=warnings, assumptions=assumed)

    def _starts_come_first(self, members: Sequence[tuple[str, _Member] | BadRow]) -> bool:
        read = (entry[1] for entry in members if not isinstance(entry, BadRow))
        cases = (stations for member in read for stations in member.cases.values())
        return is_in_staad_order(self._rows) and not any(map(has_its_end_first, cases))

    def _is_summary(self, labels: ExportRow, line: int, cells: Cells) -> bool:
        """Return whether a row is at no station, and is a total or has no forces."""
        if labels.station or not self._program.has_summary_rows:
            return False
        forces = (cell_at(cells, k) for k, key in self.columns.keys.items() if key in DEMANDS)
        return line in self._after_totals or not any(forces)

    def _row(self, member: _Member, assignment: Assignment) -> Map:
        """Return the member as a row of a list. A steel beside its forces comes first."""
        row = member.keys
        material = row.get("material")
        has_own_steel = "fy" in row or material not in (None, assignment.cells.get("material"))
        for key, cell in assignment.cells.items():
            if not (has_own_steel and key in ("fy", "fu")):
                row.setdefault(key, text_at(cell, row.line))
        row["name"] = text_at(member.name, row.line)
        return row

    def rows(self, reader: RowReader, definitions: Definitions) -> Iterator[ListRow]:
        """Yield one row for each steel member."""
        source, members = self.columns.sheet.source, self._members()
        sums, not_steel = self._sums(), []
        may_be_unfactored = self._may_be_unfactored(sums, definitions.service_combinations)
        knows_start = not self._program.has_end_forces or self._starts_come_first(members)
        if not knows_start:
            self._notes.append(_NO_START)
        for entry in members:
            if isinstance(entry, BadRow):
                yield entry
                continue
            key, member = entry
            try:
                if not (assignment := definitions.assignment(key)).is_steel:
                    not_steel.append(member.name)
                    continue
                member.problems.check()
                length = self._own_length(member, assignment.length or member.length)
                cases = self._cases(member, sums, knows_start)
            except BadValueError as fault:
                yield BadRow(member.name, source.error(member.keys.line, 0, str(fault)))
                continue
            except InputError as fault:
                yield BadRow(member.name, fault)
                continue
            is_drawn = assignment.section_name and "section" not in member.keys
            row = self._row(member, assignment)
            found = reader.read(row, member.problems, ListedForces([]), length)
            if isinstance(found, Listed):
                found = found._replace(
                    section_name=assignment.section_name if is_drawn else found.section_name,
                    place=assignment.place,
                    kept=member.kept,
                    gaps=[*member.gaps, *assignment.gaps],
                    doubts=Doubts(may_be_unfactored=may_be_unfactored),
                    share_of_area=self._share_of_area(found, assignment),
                )
                if found.lengths.is_own_length and not (assignment.length or member.length):
                    found = found._replace(lengths=found.lengths._replace(is_last_station=True))
                found = self._with_forces(found, cases, knows_start)
            yield found
        if not_steel:
            names = listing(not_steel, 20)
            self._notes.append(f"these members are not steel, and are left out: {names}")
