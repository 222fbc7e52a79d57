"""Reading a table's file, and writing it again with some cells replaced."""

import html
import io
import re
import zipfile
from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

from plasticalc.errors import InputError
from plasticalc.inputs.lists.grid import Grid, IsHeader, csv_grid
from plasticalc.inputs.text.files import decode, encoding_of

_ROW = re.compile(rb"(<(\w+:|)row\b([^>]*)(?<!/)>)(.*?)(</\2row>)", re.S)


def is_workbook(data: bytes) -> bool:
    """Return whether the bytes begin as an .xlsx file does."""
    return data.startswith(b"PK\x03\x04")


def read_grids(name: str, data: bytes, is_header: IsHeader) -> list[Grid]:
    """Return every grid of a workbook. A text file has none unless it has such a header."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{name}: this is an old or encrypted workbook; save it as xlsx or CSV")
    if is_workbook(data):
        from plasticalc.inputs.lists.workbooks import workbook_grids

        grids = workbook_grids(name, data)
    else:
        grids = list(filter(None, [csv_grid(decode(name, data), is_header)]))
    return [block for grid in grids for block in grid.blocks()]


class CellPlace(NamedTuple):
    title: str  # of the worksheet
    delimiter: str
    line: int
    column: int  # from 0


def _with_field(row: str, place: CellPlace, text: str) -> str:
    """`row` is the text from the start of the row; what follows the field is kept."""
    mark = re.escape(place.delimiter)
    field = re.compile(rf'(?: *"(?:[^"]|"")*")?[^{mark}\r\n]*')
    if re.search(f'[{mark}"]', text):
        text = '"{}"'.format(text.replace('"', '""'))
    start = 0
    for passed in range(place.column + 1):
        found = field.match(row, start)
        assert found
        end = found.end()
        if passed == place.column:
            break
        if row[end : end + 1] != place.delimiter:  # the row is short
            return row[:end] + place.delimiter * (place.column - passed) + text + row[end:]
        start = end + 1
    return row[:start] + text + row[end:]


def _edited_text(data: bytes, edits: Mapping[CellPlace, str]) -> bytes:
    encoding = encoding_of(data)
    text = data.decode(encoding, "surrogateescape")
    starts = [0, *(end.end() for end in re.finditer(r"\r*\n|\r", text))]
    places = sorted(edits, key=lambda place: place.line)
    cuts = [*(starts[place.line - 1] for place in places), len(text)]
    rows = (
        _with_field(text[start:end], place, edits[place])
        for place, (start, end) in zip(places, pairwise(cuts), strict=True)
    )
    return (text[: cuts[0]] + "".join(rows)).encode(encoding, "surrogateescape")


def _edited_sheet(xml: bytes, edits: Mapping[int, tuple[int, str]]) -> bytes:
    """openpyxl would drop each formula's stored result, so the cells are replaced in the XML."""
    from openpyxl.utils import get_column_letter

    from plasticalc.inputs.lists.workbooks import CELL, attribute, cell_named

    def edited(row: re.Match[bytes]) -> bytes:
        line = int(attribute(row[3], "r") or 0)
        if line not in edits:
            return row[0]
        (column, text), prefix = edits[line], row[2].decode()
        cells = {cell_named(attribute(c[1], "r")).column: c[0] for c in CELL.finditer(row[4])}
        style = attribute(cells.get(column, b"").partition(b">")[0], "s") or "0"
        cells[column] = (
            f'<{prefix}c r="{get_column_letter(column + 1)}{line}" s="{style}" t="inlineStr">'
            f"<{prefix}is><{prefix}t>{html.escape(text)}</{prefix}t></{prefix}is></{prefix}c>"
        ).encode()
        return row[1] + b"".join(cells[k] for k in sorted(cells)) + row[5]

    return _ROW.sub(edited, xml)


def _edited_workbook(data: bytes, edits: Mapping[CellPlace, str]) -> bytes:
    from plasticalc.inputs.lists.workbooks import Parts

    saved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(saved, "w") as new:
        paths = Parts(old).sheet_paths
        for entry in old.infolist():
            on_sheet = {
                place.line: (place.column, text)
                for place, text in edits.items()
                if paths[place.title] == entry.filename
            }
            content = old.read(entry)
            new.writestr(entry, _edited_sheet(content, on_sheet) if on_sheet else content)
    return saved.getvalue()


def with_cells(data: bytes, edits: Mapping[CellPlace, str]) -> bytes:
    """Return the file with these cells replaced. There is at most one in each row."""
    return _edited_workbook(data, edits) if is_workbook(data) else _edited_text(data, edits)
