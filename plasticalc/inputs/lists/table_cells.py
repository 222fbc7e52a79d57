"""The cells of a list's rows: which rows are members, and what could have garbled them."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import zip_longest

from plasticalc.inputs.lists.columns import Columns
from plasticalc.inputs.lists.headers import QUANTITIES
from plasticalc.inputs.lists.unknown_columns import is_result, is_torsion
from plasticalc.inputs.tables.grid import (
    Cells,
    NumberedRow,
    Uncalculated,
    cell_at,
    is_blank,
    starts_as_number,
)
from plasticalc.inputs.text.located import Map, Problems, map_at, text_at
from plasticalc.inputs.text.numbers import kinds_of
from plasticalc.wording import listing, quoted

_TOTAL = r"(?i)(?:grand |sub-? ?)?totals?\b.*|sum|max(?:imum)?|min(?:imum)?|average|Σ"
_NOTHING = 1e-6  # in a column's own unit; less is what arithmetic leaves of zero
_NO_TORSION = 5e-3  # the same, after an analysis
_FACTORS = ("cb", "cm", "cm_y", "cm_lt")
_UNCALCULATED = "holds a formula that was never calculated; open the workbook and save it again"


def _size(cell: str) -> float | None:
    """Of the number that a cell starts with; None for text."""
    if isinstance(cell, Uncalculated) or cell.startswith("#"):
        return math.inf
    if not starts_as_number(cell):
        return None
    found = re.search(r"[\d.,]+(?:[eE][-+]?\d+)?", cell)
    with suppress(ValueError):
        return float(found[0].replace(",", ".")) if found else math.inf
    return math.inf


class TableCells:
    def __init__(self, columns: Columns) -> None:
        self._columns, self._sheet = columns, columns.sheet
        self._index = {key: index for index, key in columns.keys.items()}
        self._numeric = [k for k, key in columns.keys.items() if key in (*QUANTITIES, *_FACTORS)]
        self.rows: list[NumberedRow] = []
        self.skipped: list[str] = []
        for line, cells in self._sheet.rows:
            if label := self._heading(cells):
                self.skipped.append(f"{line} ({quoted(label)})")
            elif (cells[0][:1] != "#" or any(cells[1:])) and not all(map(is_blank, cells)):
                self.rows.append((line, cells))
        self._widths = Counter(len(cells) for _, cells in self.rows)
        self._has_decimal_commas = any(
            re.fullmatch(r"-?\d*,(?:\d{1,2}|\d{4,})|-?0,\d+", cell)
            or ("," in cell and self._sheet.delimiter == ";")
            for _, cells in self.rows
            for k in self._numeric
            if "," in (cell := cell_at(cells, k))
        )

    def _heading(self, cells: Cells) -> str | None:
        """The text of a total or a subheading. A lone mark, such as B7, is a member left blank."""
        if cell_at(cells, self._index.get("section")) and any(cells[1:]):
            return None
        filled = [cell for cell in cells if cell]
        if re.fullmatch(_TOTAL, filled[0]):
            return filled[0]
        is_mark = re.fullmatch(r"\S*\d\S*(?<!:)|[A-Z]{1,3} ?[\d.x]+|#.*", filled[0])
        return filled[0] if len(filled) == 1 and not is_mark else None

    def mapping(self, line: int, cells: Cells, problems: Problems) -> Map:
        """The row's known cells, each with its place."""
        row, column = map_at(line, 0), 1
        for index, cell in enumerate(cells):
            if (key := self._columns.keys.get(index)) and not is_blank(cell):
                place = text_at(cell, line, column if self._sheet.delimiter else index + 1)
                if isinstance(cell, Uncalculated):
                    problems.add(place, f"{key} {_UNCALCULATED}")
                else:
                    row[key] = place
            column += len(cell) + 1
        self._check_width(row, cells, problems)
        self._check_points(row, problems)
        return row

    def _split_number(self, cells: Cells) -> str | None:
        """Two cells that would read as one number with a thousands comma."""
        for index in self._numeric:
            joined = ",".join(cells[index : index + 2])
            if re.fullmatch(r"-?[1-9]\d?,\d{3}(?:\.\d+)?", joined):
                return joined
        return None

    def _check_width(self, row: Map, cells: Cells, problems: Problems) -> None:
        width, header = len(cells), self._sheet.header
        if self._sheet.delimiter == ",":
            is_usual = len(self.rows) > 2 and self._widths.most_common(1)[0][0] == width
            if width > len(header) and (any(cells[len(header) :]) or not is_usual):
                problems.add(
                    row,
                    f"this row has {width} cells but the header has {len(header)}; a comma within "
                    "a value splits it, so write 2.5 for 2,5 or put the value in quotes",
                )
                return
            if width - 1 in self._widths and (joined := self._split_number(cells)):
                problems.add(
                    row,
                    f"this row is longer than others, and a thousands comma may have split "
                    f"{joined}; "
                    "write the number without it, or give every row all its commas",
                )
        if stray := [cell for cell, title in zip_longest(cells, header) if cell and not title]:
            problems.warn(row, f"{listing(map(quoted, stray))} under no header is not used")

    def _check_points(self, row: Map, problems: Problems) -> None:
        for key in QUANTITIES if self._has_decimal_commas else ():
            if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", str(row.get(key))):
                problems.add(
                    row[key],
                    f"{key}: {row[key]} is ambiguous in a file with decimal commas: the point "
                    "could be a thousands mark; write the number without it",
                )

    def gaps(self, cells: Cells) -> Iterator[str]:
        """What this row has in columns that are not understood, and that could matter."""
        found = [
            header
            for index, header in self._columns.doubtful.items()
            if (_size(cell_at(cells, index)) or 0.0)
            > (_NO_TORSION if is_torsion(header) else _NOTHING)
        ]
        for index, header in self._columns.unused.items():
            unit = re.fullmatch(r"[-+\d.,\s]+([^\d\s].*)", cell_at(cells, index))
            if unit and not is_result(header) and {"force", "moment"} & set(kinds_of(unit[1])):
                found.append(header)
        for header in found:
            yield f"the value under {quoted(header.text)}, which --column can map or ignore"

    def unused_headers(self) -> list[str]:
        """Those that make no member incomplete, having no numbers or none that matter."""
        textual = (
            header
            for index, header in self._columns.doubtful.items()
            if all(_size(cell_at(cells, index)) is None for _, cells in self.rows)
        )
        return [quoted(header.text) for header in (*self._columns.unused.values(), *textual)]
