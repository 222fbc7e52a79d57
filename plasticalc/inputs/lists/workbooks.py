"""The sheets of an xlsx workbook."""

import io
import posixpath
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple
from xml.etree import ElementTree

import openpyxl
from openpyxl.utils.cell import column_index_from_string, coordinate_from_string, get_column_letter

from plasticalc.errors import fault_in
from plasticalc.inputs import limits
from plasticalc.inputs.lists.grid import (
    HEADER_WITHIN,
    UNCALCULATED,
    Cells,
    Grid,
    Uncalculated,
    cell_at,
)
from plasticalc.inputs.text.files import plain_spaces
from plasticalc.inputs.text.located import Source
from plasticalc.wording import listing, quoted

CELL = re.compile(rb"<(?:\w+:)?c\b([^>]*?)(?:/>|>(.*?)</(?:\w+:)?c>)", re.S)
ROW = re.compile(rb"(<(\w+:|)row\b([^>]*)(?<!/)>)(.*?)(</\2row>)", re.S)
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")
_VALUE = re.compile(rb"<(?:\w+:)?v>([^<]*)<")
_SPARE_COLUMNS = 20  # read beyond the widest of a sheet's first rows


class CellName(NamedTuple):
    line: int
    column: int  # from 0


def attribute(tag: bytes, name: str) -> str:
    """Return the value of a tag's attribute, which is blank if it has none of that name."""
    found = re.search(rb"\b" + name.encode() + rb"""\s*=\s*["']([^"']*)""", tag)
    return found[1].decode() if found else ""


def cell_named(reference: str) -> CellName:
    """Return the cell of a reference such as D2."""
    letters, line = coordinate_from_string(reference)
    return CellName(line, column_index_from_string(letters) - 1)


def with_references(xml: bytes) -> bytes:
    """Return a sheet with each row and cell named. One with no name follows the one before it."""
    if not re.search(rb"<(?:\w+:)?(?:row|c)(?=[\s/>])(?![^>]*\sr\s*=)", xml):
        return xml
    line = column = 0

    def named(tag: re.Match[bytes]) -> bytes:
        nonlocal line, column
        given = attribute(tag[3], "r")
        if tag[2] == b"row":
            line, column = int(given or line + 1), 0
            name = str(line)
        else:
            column = cell_named(given).column + 1 if given else column + 1
            name = f"{get_column_letter(column)}{line}"
        return tag[0] if given else tag[1] + f' r="{name}"'.encode() + tag[3]

    return re.sub(rb"(<(?:\w+:)?(row|c))(?=[\s/>])([^>]*)", named, xml)


def _target(folder: str, relationship: ElementTree.Element) -> str:
    return posixpath.normpath(posixpath.join(folder, relationship.attrib["Target"])).lstrip("/")


class Parts:
    """This holds the XML parts of one workbook."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        package = ElementTree.fromstring(archive.read("_rels/.rels"))
        main = next(
            _target("", element)
            for element in package
            if element.attrib["Type"].endswith("Document")
        )
        self.main = main
        folder, name = posixpath.split(main)
        links = ElementTree.fromstring(
            archive.read(posixpath.join(folder, "_rels", f"{name}.rels"))
        )
        targets = {link.attrib["Id"]: _target(folder, link) for link in links}
        book = ElementTree.fromstring(archive.read(main))
        self.sheet_paths = {
            sheet.attrib["name"]: targets[value]
            for sheet in book.iterfind("{*}sheets/{*}sheet")
            for key, value in sheet.attrib.items()
            if key.endswith("}id")
        }
        # Programs that cannot calculate store 0 for each formula, and ask for this.
        self.awaits_calculation = any(
            element.get("fullCalcOnLoad") in ("1", "true") for element in book.iterfind("{*}calcPr")
        )


def merged_ranges(xml: bytes) -> Iterator[tuple[CellName, CellName]]:
    """Yield the first and the last cell of each."""
    for tag in re.findall(rb"<(?:\w+:)?mergeCell\s[^>]*>", xml):
        first, _, last = attribute(tag, "ref").partition(":")
        yield cell_named(first), cell_named(last or first)


def hidden_lines(xml: bytes) -> list[int]:
    """The numbers of the rows that are hidden, or filtered out."""
    tags = re.findall(rb"""<(?:\w+:)?row\s[^>]*hidden=["'](?:1|true)[^>]*>""", xml)
    return [int(attribute(tag, "r") or 0) for tag in tags]


def uncalculated_cells(xml: bytes, awaits_calculation: bool) -> Iterator[CellName]:
    """Formulas with no stored result, or with only a stand-in. Empty text is a result."""
    for tag, body in CELL.findall(xml) if _FORMULA.search(xml) else ():
        if _FORMULA.search(body):
            stored = _VALUE.search(body)
            if stored and stored[1]:
                is_missing = awaits_calculation and stored[1] in (b"0", b"0.0")
            else:
                is_missing = attribute(tag, "t") not in ("str", "inlineStr")
            if is_missing:
                yield cell_named(attribute(tag, "r"))


def _cell_text(value: Any) -> str:
    if isinstance(value, float):
        # Four decimals or none, so that a stored number never looks like grouped thousands.
        text = f"{value:.15g}"
        return f"{text}0" if text[-4:-3] == "." else text
    return "" if value is None else plain_spaces(str(value)).strip()


def _filled(values: Sequence[Any]) -> Cells:
    """Return a row's text, without the empty cells at its end."""
    end = len(values)
    while end and values[end - 1] is None:
        end -= 1
    return list(map(_cell_text, values[:end]))


def _rows(sheet: Any) -> list[Cells]:
    """A colour in a far column makes every row that wide, unless the width is limited."""
    sheet.reset_dimensions()
    opening = (row for row in map(_filled, sheet.iter_rows(values_only=True)) if row)
    width = max(map(len, islice(opening, HEADER_WITHIN)), default=0) + _SPARE_COLUMNS
    return list(map(_filled, sheet.iter_rows(values_only=True, max_col=width)))


def _put(rows: list[Cells], line: int, column: int, text: str) -> None:
    if line <= len(rows):
        cells = rows[line - 1]
        cells += [""] * (column + 1 - len(cells))
        cells[column] = text


def _spread_merged(rows: list[Cells], first: CellName, last: CellName) -> None:
    """Copy a merged cell down its rows. Only a number also holds across, since text there is a
    heading.
    """
    if first.line > len(rows) or not (text := cell_at(rows[first.line - 1], first.column)):
        return
    holds_across = isinstance(text, Uncalculated) or re.fullmatch(r"[-+\d.eE]+", text)
    widest = min(last.column, first.column + _SPARE_COLUMNS) if holds_across else first.column
    for line in range(first.line, min(last.line, len(rows)) + 1):
        if rows[line - 1]:
            for column in range(first.column, widest + 1):
                _put(rows, line, column, text)


def _grid(label: str, sheet: Any, xml: bytes, awaits_calculation: bool) -> Grid:
    rows = _rows(sheet)
    for line, column in uncalculated_cells(xml, awaits_calculation):
        _put(rows, line, column, UNCALCULATED)
    for first, last in merged_ranges(xml):
        _spread_merged(rows, first, last)
    numbered = [(line, cells) for line, cells in enumerate(rows, 1) if any(cells)]
    notes = []
    if sheet.sheet_state != "visible":
        notes.append(f"the sheet {quoted(sheet.title)} is hidden, and is read like any other")
    if hidden := sorted(set(hidden_lines(xml)) & {line for line, _ in numbered}):
        lines = listing(map(str, hidden))
        notes.append(f"hidden rows of {quoted(sheet.title)} are read like the others: {lines}")
    return Grid(Source(label, notes=notes), numbered, sheet.title)


def workbook_grids(name: str, data: bytes) -> list[Grid]:
    """Return each sheet that has anything on it."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            warnings.simplefilter("ignore")
            if sum(entry.file_size for entry in archive.infolist()) > limits.UNPACKED_BYTES:
                raise ValueError(
                    f"it unpacks to over the limit of {limits.UNPACKED_BYTES >> 20} MB"
                )
            sheets = openpyxl.load_workbook(
                io.BytesIO(data), read_only=True, data_only=True
            ).worksheets
            parts, grids = Parts(archive), []
            for sheet in sheets:
                label = f"{name}[{sheet.title}]" if len(sheets) > 1 else name
                xml = with_references(archive.read(parts.sheet_paths[sheet.title]))
                grids.append(_grid(label, sheet, xml, parts.awaits_calculation))
    except Exception as failure:  # openpyxl reports a damaged file by many kinds of exception
        raise fault_in(name, f"cannot be read as an xlsx workbook: {failure}") from None
    return [grid for grid in grids if grid.rows]
