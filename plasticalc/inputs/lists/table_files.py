"""Reading a table's file, and writing it again with some cells replaced."""

import re
from collections.abc import Mapping
from itertools import pairwise

from plasticalc.errors import fault_in
from plasticalc.inputs.lists.grid import CellPlace, Grid, IsHeader, csv_grid
from plasticalc.inputs.text.files import decode, encoding_of


def is_workbook(data: bytes) -> bool:
    """Return whether the bytes begin as an .xlsx file does."""
    return data.startswith(b"PK\x03\x04")


def read_grids(name: str, data: bytes, is_header: IsHeader) -> list[Grid]:
    """Return every grid of a workbook. A text file has none unless it has such a header."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise fault_in(name, "this is an old or encrypted workbook; save it as xlsx or CSV")
    if is_workbook(data):
        from plasticalc.inputs.lists.workbooks import workbook_grids

        grids = workbook_grids(name, data)
    else:
        grids = list(filter(None, [csv_grid(decode(name, data), is_header)]))
    return [block for grid in grids for block in grid.blocks()]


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


def with_cells(data: bytes, edits: Mapping[CellPlace, str]) -> bytes:
    """Return the file with these cells replaced. There is at most one in each row."""
    if not is_workbook(data):
        return _edited_text(data, edits)
    from plasticalc.inputs.lists.workbook_writing import edited_workbook

    return edited_workbook(data, edits)
