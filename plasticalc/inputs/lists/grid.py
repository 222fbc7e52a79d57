"""Tables as numbered rows of text, and the CSV files that hold them."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from plasticalc.inputs.text.located import Source

Cells = list[str]
NumberedRow = tuple[int, Cells]
IsHeader = Callable[[Cells], bool]
HEADER_WITHIN = 50  # rows; a title block may stand above the header
_BLANKS = frozenset(("-", "--", "–", "—", "−", "n/a", "N/A", "n.a.", "N.A.", "NA", "na"))
_DELIMITERS = ";\t,|"


class Uncalculated(str):
    """This stands for a formula that has no result to read."""

    __slots__ = ()


UNCALCULATED = Uncalculated("=formula")


class CellPlace(NamedTuple):
    title: str  # of the worksheet
    delimiter: str
    line: int
    column: int  # from 0


class Sheet(NamedTuple):
    source: Source
    title: str  # of the worksheet; blank in a CSV file
    delimiter: str  # blank in a workbook
    above: list[NumberedRow]
    header_line: int
    header: Cells
    rows: list[NumberedRow]


class Grid(NamedTuple):
    """These are a sheet's rows, without the empty ones."""

    source: Source
    rows: list[NumberedRow]
    title: str = ""
    delimiter: str = ""

    def table(self, is_header: IsHeader) -> Sheet | None:
        """Return the table under the first row that is a header. Where that row comes again, it is
        left out.
        """
        for k, (line, cells) in enumerate(self.rows[:HEADER_WITHIN]):
            if is_header(header := [" ".join(cell.split()) for cell in cells]):
                rows = [row for row in self.rows[k + 1 :] if row[1] != cells]
                above = self.rows[:k]
                return Sheet(self.source, self.title, self.delimiter, above, line, header, rows)
        return None

    def blocks(self) -> list["Grid"]:
        """Return each table of a sheet. Analysis programs write several to one, each under a title
        `TABLE:`.
        """
        starts = [k for k, (_, cells) in enumerate(self.rows) if k and cells[0][:6] == "TABLE:"]
        ends = pairwise([0, *starts, len(self.rows)])
        return [self._replace(rows=self.rows[start:end]) for start, end in ends]


def is_blank(cell: str) -> bool:
    """Return whether a cell is empty. People type a dash or n/a for a value that does not apply."""
    return not cell or cell in _BLANKS


def cell_at(cells: Cells, index: int | None) -> str:
    """Return a row's cell, which is blank where the row is short or there is no such column."""
    cell = cells[index] if index is not None and index < len(cells) else ""
    return "" if is_blank(cell) else cell


def starts_as_number(cell: str) -> bool:
    """Return whether a cell starts with a number, with or without a unit after it."""
    return re.match(r"[-+−–(]?\s*[.,]?\d", cell) is not None


def _rows(source: Source, delimiter: str) -> Iterator[NumberedRow]:
    reader = csv.reader(io.StringIO(source.text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if any("\n" in cell and cell.count(delimiter) > 2 for cell in cells):
                raise csv.Error("a quote opened here runs on into the next rows")
            if any(cells := [cell.strip() for cell in cells]):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as failure:
        raise source.error(line, 0, f"this is not valid CSV: {failure}") from None


def _has_header(opening: str, delimiter: str, is_header: IsHeader) -> bool:
    """Return whether the text has a header. Both lines and rows are tried, since a stray quote
    hides rows and a wrapped cell breaks lines.
    """
    rows = [line.split(delimiter) for line in opening.split("\n")]
    with suppress(csv.Error):
        rows += csv.reader(io.StringIO(opening), delimiter=delimiter, skipinitialspace=True)
    return any(is_header([" ".join(cell.strip(' "').split()) for cell in row]) for row in rows)


def csv_grid(source: Source, is_header: IsHeader) -> Grid | None:
    """Split by the first delimiter that gives a header; None if none does."""
    opening = "\n".join(source.text.split("\n", HEADER_WITHIN)[:HEADER_WITHIN])
    for delimiter in _DELIMITERS:
        if delimiter in opening and _has_header(opening, delimiter, is_header):
            return Grid(source, list(_rows(source, delimiter)), delimiter=delimiter)
    return None
