"""Member lists, from a table or from a model's `checks`. A bad row never stops the next."""

import copy
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from plasticalc.codes.assumptions import Assumption
from plasticalc.errors import InputError, fault_in
from plasticalc.inputs.lists.columns import (
    Columns,
    TableCells,
    could_matter,
    is_list_header,
    is_moment_about_an_axis,
    lookalike,
    read_columns,
)
from plasticalc.inputs.lists.definitions import Definitions, is_definition_header
from plasticalc.inputs.lists.exports import ExportReader
from plasticalc.inputs.lists.grid import (
    HEADER_WITHIN,
    CellPlace,
    Cells,
    Grid,
    IsHeader,
    Sheet,
    cell_at,
    starts_as_number,
)
from plasticalc.inputs.lists.headers import (
    DEMANDS,
    IGNORE,
    LABELS,
    QUANTITIES,
    ListOptions,
    mapped_keys,
    parsed,
    read_headers,
)
from plasticalc.inputs.lists.member_row import (
    BadRow,
    Listed,
    ListRow,
    RowReader,
    UnreadSheet,
    default_material,
)
from plasticalc.inputs.lists.other_readings import is_american, with_other_readings
from plasticalc.inputs.lists.programs import PROGRAMS, SCRIPT, Program, is_other_table, program_of
from plasticalc.inputs.lists.saf import service_combinations, turned_axes, with_saf_units
from plasticalc.inputs.lists.table_files import read_grids
from plasticalc.inputs.models.model import ModelFile
from plasticalc.inputs.schema.members import CheckSpec
from plasticalc.inputs.sections.section_reader import SectionReader
from plasticalc.inputs.text.located import Map, Problems
from plasticalc.inputs.text.values import Context, Material, canonical
from plasticalc.sections.catalog import Catalog
from plasticalc.units import SI
from plasticalc.wording import listing, quoted, suggestion

_US_SECTIONS = "the list has US sections but states no units, so it is read as si; add --units"
_NO_FORCES = "it has no table of member forces; run the analysis, and export those too"
_ALL_TENSION = (
    "every axial force is positive, which is tension, although buckling lengths are given; "
    "--compression positive reverses that"
)


class MemberList(NamedTuple):
    rows: list[ListRow]
    notes: list[str]  # the warnings that concern the whole file
    new_headers: dict[CellPlace, str]  # where a column of sections would have to be added


def _rows_of_model(model: ModelFile, options: ListOptions) -> list[ListRow]:
    if options.units and model.spec.units is None and options.units is not model.system:
        model = model if model.has_structure else model.with_list_units(options.units)
    material = default_material(options, model.system, model.material or Material())
    reader = RowReader(model.section_reader(Problems(model.text)), material, options)
    return [reader.read(copy.copy(row), Problems(model.text)) for row in model.spec.checks or ()]


def model_rows(model: ModelFile, options: ListOptions) -> list[ListRow]:
    """Return the members under `checks`."""
    if options.columns or options.keep:
        raise InputError("--column or --keep is for the headers of a table, and this is a model")
    rows, doubtful = _rows_of_model(model, options), []
    keys = {key for row in model.spec.checks or () if isinstance(row, Map) for key in row}
    axial = {canonical(key) for key in keys if CheckSpec.proper_key(key) == "axial"}
    if axial - {"axial"} and options.compression is None:
        doubtful.append(Assumption.SIGN)
    if not (model.spec.units or options.units) and is_american(rows, options):
        doubtful.append(Assumption.UNITS)
    return with_other_readings(rows, doubtful, partial(_rows_of_model, model), options)


def _row_reader(columns: Columns, options: ListOptions) -> RowReader:
    system, source = options.units or SI, columns.sheet.source
    context = Context(Problems(source), system, columns.units, options.steel_rules)
    sections = SectionReader(context, {}, Catalog(options.own_rows), Path(source.name).parent)
    return RowReader(sections, default_material(options, system, Material()), options)


def _lacks_units(
    rows: Sequence[ListRow], columns: Columns, options: ListOptions, keys: Container[str]
) -> bool:
    """Return whether an American list has bare numbers under these keys, with no `--units`."""
    bare = (k for k, key in columns.keys.items() if key in keys and key not in columns.units)
    cells = (cell_at(cells, k) for k in bare for _, cells in columns.sheet.rows)
    is_bare = options.units is None and any(cell[-1:].isdigit() for cell in cells)
    return is_bare and is_american(rows, options)


def _has_doubtful_sign(columns: Columns, options: ListOptions) -> bool:
    """Our own header says which sign is tension, and so does a program's."""
    header = columns.sheet.header
    words = (canonical(parsed(header[k]).word) for k, key in columns.keys.items() if key == "axial")
    is_foreign = any(word != "axial" for word in words) and not program_of(header)
    return is_foreign and options.compression is None


def _list_doubts(rows: Sequence[ListRow], columns: Columns, options: ListOptions) -> Iterator[str]:
    members = [row for row in rows if isinstance(row, Listed)]
    if _lacks_units(rows, columns, options, ("moment", "axial")):
        yield _US_SECTIONS
    axial = [(row, row.forces.points[0].demand.axial) for row in members]
    is_all_tension = options.compression is None and all(force >= 0 for _, force in axial)
    if is_all_tension and any(
        force and row.lengths.about_x and not row.assumptions for row, force in axial
    ):
        yield _ALL_TENSION


def _plain_rows(columns: Columns, options: ListOptions, found: MemberList) -> Iterator[ListRow]:
    sheet = columns.sheet
    table = TableCells(columns, options.keep)
    reader = _row_reader(columns, options)
    if unused := table.unused_headers():
        found.notes.append(
            f"line {sheet.header_line}: these columns are not used: {listing(unused, 20)}"
        )
    if table.skipped:
        found.notes.append(f"these lines are taken as headings or totals: {listing(table.skipped)}")
    width = max(len(sheet.header), *(len(cells) for _, cells in sheet.rows), 0)  # past any note
    column = next((k for k, key in columns.keys.items() if key == "section"), width)
    place = CellPlace(sheet.title, sheet.delimiter, sheet.header_line, column)
    if column == width:
        found.new_headers[place] = "section"
    for line, cells in table.rows:
        problems = Problems(sheet.source)
        row = reader.read(table.mapping(line, cells, problems), problems)
        if isinstance(row, Listed) and (
            row.template or columns.doubtful or columns.unused or options.keep
        ):
            row = row._replace(
                gaps=list(table.gaps(cells)),
                place=place._replace(line=line),
                kept=table.kept(cells),
            )
        yield row


def _program_for(sheet: Sheet, options: ListOptions) -> Program | None:
    """A table of no known program is an export too, if the user names its cases or stations."""
    headers = read_headers(sheet.header, mapped_keys(options.columns)).values()
    has_labels = any(header.key in LABELS for header in headers)
    return program_of(sheet.header) or (SCRIPT if has_labels else None)


def _read_sheet(
    sheet: Sheet, options: ListOptions, definitions: Definitions, found: MemberList
) -> tuple[list[ListRow], Columns]:
    if program := _program_for(sheet, options):
        export = ExportReader(sheet, program, options, found.notes)
        return list(export.rows(_row_reader(export.columns, options), definitions)), export.columns
    columns = read_columns(sheet, options, problems := Problems(sheet.source))
    problems.check()
    found.notes.extend(problems.take_warnings())
    if options.combination:
        found.notes.append("--combination is not used, since a member list has no load cases")
    return list(_plain_rows(columns, options, found)), columns


def _sheet_rows(
    sheet: Sheet, options: ListOptions, definitions: Definitions, found: MemberList
) -> list[ListRow]:
    def read_with(others: ListOptions) -> list[ListRow]:
        return _read_sheet(sheet, others, definitions, MemberList([], [], {}))[0]

    found.notes.extend(sheet.source.notes)
    rows, columns = _read_sheet(sheet, options, definitions, found)
    found.notes.extend(_list_doubts(rows, columns, options))
    doubts = {
        Assumption.SIGN: _has_doubtful_sign(columns, options),
        Assumption.UNITS: _lacks_units(rows, columns, options, QUANTITIES),
    }
    return with_other_readings(
        rows, [k for k, is_so in doubts.items() if is_so], read_with, options
    )


def _looks_like_a_list(grid: Grid, catalog: Catalog) -> bool:
    """It has sections, and numbers under a header that could be a demand."""
    opening = [cells for _, cells in grid.rows[: 2 * HEADER_WITHIN]]
    for k, cells in enumerate(opening[:HEADER_WITHIN]):
        headers = {i: parsed(c) for i, c in enumerate(cells) if c and not starts_as_number(c)}
        demands = [
            i for i, header in headers.items() if header.key in DEMANDS or could_matter(header)
        ]
        names_sections = any(header.key == "section" for header in headers.values())
        for row in opening[k + 1 : k + 4] if len(headers) > 1 else ():
            has_demand = any(starts_as_number(cell_at(row, index)) for index in demands)
            if has_demand and (names_sections or any(map(catalog.get, row))):
                return True
    return False


def _check_mapped(sheets: Iterable[Sheet], name: str, mapped: Mapping[str, str], flag: str) -> None:
    cells = [cell for sheet in sheets for cell in sheet.header if cell]
    for header, key in mapped.items():
        if not any(column.is_mapped for column in read_headers(cells, {header: key}).values()):
            hint = suggestion(header, cells)
            raise fault_in(name, f"{flag}: there is no column {quoted(header)}{hint}")


def _tables(grids: list[Grid], is_header: IsHeader) -> list[Sheet]:
    """Return the tables with such a header, and take their grids out of `grids`."""
    found = [(grid, grid.table(is_header)) for grid in grids]
    grids[:] = [grid for grid, sheet in found if sheet is None]
    return [sheet for _, sheet in found if sheet]


def _title(grid: Grid) -> str:
    return grid.title or grid.rows[0][1][0]


def _unused_sheets(grids: Iterable[Grid]) -> Iterator[str]:
    titles = [quoted(_title(grid)) for grid in grids]
    if titles[1:]:
        yield f"{len(titles)} sheets have no member list and are not used: {listing(titles, 3)}"
    elif titles:
        yield f"the sheet {titles[0]} has no member list and is not used"


def _is_plain_list(cells: Cells) -> bool:
    """Return whether a header is beyond doubt that of a member list, whatever its title says."""
    keys = {parsed(cell).key for cell in cells}
    return "section" in keys and not keys.isdisjoint(DEMANDS)


def _only_defines(cells: Cells) -> bool:
    """A list whose forces are not understood may have names and materials too."""
    headers = [parsed(cell) for cell in cells if cell]
    has_forces = any(is_moment_about_an_axis(h) or lookalike(h) in DEMANDS for h in headers)
    return is_definition_header(cells) and not has_forces


def _is_export_header(cells: Cells) -> bool:
    return program_of(cells) is not None


def table_rows(name: str, data: bytes, options: ListOptions) -> MemberList | None:
    """Return the members of a file, or None if it has no header of a member list."""
    mapped = mapped_keys(options.columns)

    def is_header(cells: Cells) -> bool:
        return is_list_header(cells, mapped, bool(options.section)) or _is_export_header(cells)

    grids = read_grids(name, data, lambda cells: is_header(cells) or is_definition_header(cells))
    order = {grid.source.name: k for k, grid in enumerate(grids)}
    found = MemberList([], [], {})
    if axes := turned_axes(grids):
        raise fault_in(name, f"its cross-sections have the axes {axes}; export them as ZYX")
    grids = with_saf_units(grids)
    sheets = _tables(grids, _is_export_header)
    programs = [program for sheet in sheets if (program := program_of(sheet.header))]
    others = [
        grid
        for grid in grids
        if is_other_table(programs, grid.title, grid.rows[0][1][0])
        and not grid.table(_is_plain_list)
    ]
    grids = [grid for grid in grids if not any(grid is other for other in others)]
    defining = _tables(others, is_definition_header)
    defining += _tables(grids, _only_defines) if programs else []
    definitions = Definitions(defining, options, found.notes, service_combinations(others))
    sheets += _tables(grids, is_header)
    if not sheets:
        if any(is_other_table(PROGRAMS, grid.title, grid.rows[0][1][0]) for grid in grids):
            raise fault_in(name, _NO_FORCES)
        return None
    _check_mapped(sheets, name, mapped, "--column")
    _check_mapped(sheets, name, dict.fromkeys(options.keep, IGNORE), "--keep")
    for sheet in sorted(sheets, key=lambda sheet: (order[sheet.source.name], sheet.header_line)):
        try:
            found.rows.extend(_sheet_rows(sheet, options, definitions, found))
        except InputError as fault:
            found.rows.append(BadRow("", fault))
    for grid in grids:
        if _looks_like_a_list(grid, Catalog(options.own_rows)):
            found.rows.append(UnreadSheet(_title(grid)))
        else:
            others.append(grid)
    found.notes.extend(_unused_sheets(others))
    if not found.rows:
        raise fault_in(name, "there are no members under the header that can be checked")
    return found
