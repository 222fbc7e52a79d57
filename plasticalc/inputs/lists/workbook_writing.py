"""A workbook with some cells replaced, and the rest of it as it was.

openpyxl would drop every formula's stored result, so the cells are replaced in the XML.
"""

import html
import io
import re
import zipfile
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from openpyxl.formula.tokenizer import Tokenizer, TokenizerError
from openpyxl.utils import get_column_letter, range_boundaries

from plasticalc.errors import InputError
from plasticalc.inputs.lists.grid import CellPlace
from plasticalc.inputs.lists.workbooks import (
    CELL,
    ROW,
    Parts,
    attribute,
    cell_named,
    with_references,
)
from plasticalc.wording import quoted

_FORMULA = re.compile(rb"<(?:\w+:)?f\b([^>]*?)(?:/>|>([^<]*))")
_RESULT = re.compile(rb"<((?:\w+:)?v)\b[^>]*?(?:/>|>[^<]*</\1>)")
_EVERY_COLUMN = range(1 << 14)


class _Formula(NamedTuple):
    sheet: str
    cell: str
    reads: list[tuple[str | None, range]]  # a sheet, or None for any, and its columns


def _edited_sheet(xml: bytes, edits: Mapping[int, tuple[int, str]], title: str) -> bytes:
    def edited(row: re.Match[bytes]) -> bytes:
        line = int(attribute(row[3], "r"))
        if line not in edits:
            return row[0]
        (column, text), prefix = edits[line], row[2].decode()
        cells = {cell_named(attribute(c[1], "r")).column: c[0] for c in CELL.finditer(row[4])}
        old, name = cells.get(column, b""), f"{get_column_letter(column + 1)}{line}"
        if (formula := _FORMULA.search(old)) and attribute(formula[1], "ref"):
            raise InputError(
                f"the cell {name} of {quoted(title)} holds a formula that other cells share; "
                "paste that column as values first"
            )
        style = attribute(old.partition(b">")[0], "s") or "0"
        cells[column] = (
            f'<{prefix}c r="{name}" s="{style}" t="inlineStr">'
            f"<{prefix}is><{prefix}t>{html.escape(text)}</{prefix}t></{prefix}is></{prefix}c>"
        ).encode()
        return row[1] + b"".join(cells[k] for k in sorted(cells)) + row[5]

    return ROW.sub(edited, xml)


def _columns_read(text: str, sheet: str, shift: int) -> Iterator[tuple[str | None, range]]:
    """Yield the columns that a formula reads, when filled `shift` columns to the right.

    A name, or a reference that is worked out, may be to any column.
    """
    try:
        for token in Tokenizer(f"={text}").items:
            if token.value.upper() in ("INDIRECT(", "OFFSET("):
                yield None, _EVERY_COLUMN
            elif token.subtype == "RANGE":
                title, _, cells = token.value.rpartition("!")
                first, _, last, _ = range_boundaries(cells)
                columns = range(first - 1, last + shift) if first and last else _EVERY_COLUMN
                yield (
                    None if ":" in title else title.strip("'").replace("''", "'") or sheet,
                    columns,
                )
    except (ValueError, IndexError, TokenizerError):
        yield None, _EVERY_COLUMN


def _formulas(sheet: str, xml: bytes) -> Iterator[_Formula]:
    shared: dict[str, tuple[str, int]] = {}  # the text and the column of each that is filled
    for tag, body in CELL.findall(xml) if _FORMULA.search(xml) else ():
        if formula := _FORMULA.search(body):
            name = attribute(tag, "r")
            column = cell_named(name).column
            text, start = html.unescape((formula[2] or b"").decode()), column
            if group := attribute(formula[1], "si"):
                text, start = shared.setdefault(group, (text, column))
            yield _Formula(sheet, name, list(_columns_read(text, sheet, column - start)))


def _stale_cells(
    sheets: Mapping[str, bytes], changed: set[tuple[str, int]]
) -> set[tuple[str, str]]:
    """Return each formula that reads a changed column, directly or through others."""
    fresh = [formula for title, xml in sheets.items() for formula in _formulas(title, xml)]
    stale: set[tuple[str, str]] = set()
    while changed:
        found = [
            formula
            for formula in fresh
            if any(
                sheet in (None, title) and column in columns
                for sheet, columns in formula.reads
                for title, column in changed
            )
        ]
        stale |= {(formula.sheet, formula.cell) for formula in found}
        fresh = [formula for formula in fresh if (formula.sheet, formula.cell) not in stale]
        changed = {(formula.sheet, cell_named(formula.cell).column) for formula in found}
    return stale


def _without_results(xml: bytes, title: str, stale: set[tuple[str, str]]) -> bytes:
    def emptied(cell: re.Match[bytes]) -> bytes:
        if (title, attribute(cell[1], "r")) not in stale:
            return cell[0]
        tag, _, body = cell[0].partition(b">")
        return re.sub(rb"""\st=["']\w*["']""", b"", tag) + b">" + _RESULT.sub(b"", body)

    return CELL.sub(emptied, xml)


def _asking_for_calculation(book: bytes) -> bytes:
    book = re.sub(rb"""\sfullCalcOnLoad=["']\w*["']""", b"", book)
    return re.sub(rb"(<(?:\w+:)?calcPr)\b", rb'\1 fullCalcOnLoad="1"', book)


def edited_workbook(data: bytes, edits: Mapping[CellPlace, str]) -> bytes:
    """Return the workbook with these cells replaced, and with no result that they outdate."""
    saved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(saved, "w") as new:
        parts, rewritten = Parts(old), {}
        sheets = {
            title: with_references(old.read(path)) for title, path in parts.sheet_paths.items()
        }
        for title in {place.title for place in edits}:
            lines = {p.line: (p.column, text) for p, text in edits.items() if p.title == title}
            sheets[title] = _edited_sheet(sheets[title], lines, title)
            rewritten[parts.sheet_paths[title]] = sheets[title]
        stale = _stale_cells(sheets, {(place.title, place.column) for place in edits})
        for title in {title for title, _ in stale}:
            rewritten[parts.sheet_paths[title]] = _without_results(sheets[title], title, stale)
        if stale:
            rewritten[parts.main] = _asking_for_calculation(old.read(parts.main))
        # The chain lists the cells with formulas. A spreadsheet builds a missing one again.
        for entry in old.infolist():
            content = rewritten.get(entry.filename) or old.read(entry)
            if entry.filename.endswith((".rels", "[Content_Types].xml")):
                content = re.sub(rb"<[^<>]*calcChain[^<>]*/>", b"", content)
            if not entry.filename.endswith("calcChain.xml"):
                new.writestr(entry, content)
    return saved.getvalue()
