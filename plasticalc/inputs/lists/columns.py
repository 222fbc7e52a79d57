"""What each column and cell of a member list holds.

A list of known spellings will always be short, so the test is the other way round: a column is
harmless only if its header is a word, and neither that nor its unit suggests otherwise.
"""

import math
import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from difflib import get_close_matches
from itertools import zip_longest
from typing import NamedTuple

from plasticalc.inputs.lists.grid import (
    Cells,
    NumberedRow,
    Sheet,
    Uncalculated,
    cell_at,
    is_blank,
    starts_as_number,
)
from plasticalc.inputs.lists.headers import (
    EUROCODE,
    IGNORE,
    QUANTITIES,
    Header,
    ListOptions,
    column_units,
    mapped_keys,
    parsed,
    read_headers,
    unit_doubts,
    with_unit_rows,
)
from plasticalc.inputs.schema.members import CheckSpec
from plasticalc.inputs.text.located import Map, Problems, Text, map_at, text_at
from plasticalc.inputs.text.numbers import kinds_of
from plasticalc.inputs.text.values import canonical
from plasticalc.units import SI
from plasticalc.wording import listing, quoted

_RESULTS = r"capacity|resist|strength|check|ratio|util|inertia|modul|allow|defle|^phi|φ|[_,\s]rd$"
_MATTERS = (
    r"moment|bend|shear|axial|force|load(?! ?_?(case|comb))|tors|torq|tens|compr|thrust|reaction"
    r"|length|span|brac|restrain|buckl|ltb|minor|major|weak|strong|sagg|hogg|uplift|eccentr"
)
_WEAKENS = r"le?n?g[th]{2}|brac|buckl|ltb|minor|major|net ?_?area|yield|^k\d?$"
_HARMLESS = (
    r"mass|weight|cost|price|level|elevation|floor|store?y|grid|quantit|count|area|depth|width"
    r"|thick|camber|station|coord"
)
_SHORT_WORDS = (
    r"no|nr|num|id|qty|pcs|nos|rev|ref|lvl|row|bay|tag|job|set|lot|kg|wt|uc|ur|dcr|eur|usd|gbp|inr"
    r"|sno|srno|slno|dwg|lc|pos|sl|sr|bar|zone"
)
_SYMBOL = (
    r"[fklmnpqrtv](?:max|min|pos|neg|top|bot|mid|end|sup|sag|hog|eff|ult|uls|sls|tot|maj|abs|env"
    r"|des|req|left|right|start|cr|ed|sd|lt|[cijtuxyz])+"
)
_ONSET = r"(?:s?(?:[cpst]h|[bcdfgkpt][lr]|[bcdfghj-np-tvwz])|wh|wr|qu|kn|tw|thr|sch)?[aeiouy]"
_MOMENT_AXES = r"m(?:[xyz]{1,2}|[23]{1,2})(?:ed|u|sd)?"
_TORSION = r"t(?:ed|u|or.*)?|mt(?:ed)?|mxed|.*(?:torsion|torque).*"
_STEMS = {"moment": "moment", "shear": "shear", "axial": "axial", "unbrace": "unbraced_length"}
_AXIAL = ("p", "pu", "p_u", "compression", "tension", "nu")
_NEVER_GUESSED = {
    *("moment_y", "shear_y", "cm", "cm_y", "cm_lt", "length_z"),
    *("fu", "finish", "max_depth", "attachment"),
}
_AXIS = r"(?i)(?<![a-z])(?:[xyz]{1,2}|[23]{1,2})(?![a-z])|(?:moment|shear)[xyz]{1,2}$"
_ASK = (
    "say which is the major-axis moment and its shear, as in --column HEADER=moment; the minor "
    "ones are moment_y and shear_y"
)
_TOTAL = r"(?i)(?:grand |sub-? ?)?totals?\b.*|sum|max(?:imum)?|min(?:imum)?|average|Σ"
_NOTHING = 1e-6  # in a column's own unit; less is what arithmetic leaves of zero
_NO_TORSION = 5e-3  # the same, after an analysis
_FACTORS = ("cb", "cm", "cm_y", "cm_lt")
_UNCALCULATED = "holds a formula that was never calculated; open the workbook and save it again"


def _is_word(token: str) -> bool:
    if re.fullmatch(_SHORT_WORDS, token) or (len(token) > 3 and not token.isascii()):
        return True
    return len(token) > 3 and bool(re.match(_ONSET, token)) and not re.fullmatch(_SYMBOL, token)


def has_unit_that_matters(unit: str) -> bool:
    """Return whether a unit is one of force, moment or length."""
    return not {"force", "moment", "length", "line_load"}.isdisjoint(kinds_of(unit))


def is_result(header: Header) -> bool:
    """Return whether a column holds another program's answer, which is no demand."""
    return re.search(_RESULTS, header.word.lower()) is not None and "req" not in header.letters


def could_matter(header: Header) -> bool:
    """Return whether a column could be a demand or a length, judging by its header alone."""
    word = header.word.lower()
    if is_result(header):
        return False
    if re.search(_MATTERS, word):
        return not re.search("mass|weight|cost|price", word)
    if re.search(_HARMLESS, word):
        return False
    tokens = re.findall(r"[^\W\d_]+", word)
    is_symbol = bool(tokens) and not any(map(_is_word, tokens))
    return has_unit_that_matters(header.unit) or (is_symbol and "mass" not in kinds_of(header.unit))


def could_weaken(header: Header) -> bool:
    """Return whether a field of a member's definition could lower its resistance.

    There, a ratio or a factor on a length is no result.
    """
    return bool(re.search(_WEAKENS, header.word.lower())) or could_matter(header)


def is_moment_about_an_axis(header: Header) -> bool:
    """Return whether a header names a moment by its axis. Programs differ on which is the major
    one.
    """
    return re.fullmatch(_MOMENT_AXES, header.letters) is not None


def is_torsion(header: Header) -> bool:
    """Return whether a header names a torsion, where analysis programs leave round-off."""
    return re.fullmatch(_TORSION, header.letters) is not None


def lookalike(header: Header) -> str | None:
    """Return the column that an unknown one was probably meant to be."""
    if is_result(header):
        return None
    word = canonical(header.word)
    spellings = {key: key for key in CheckSpec.known_keys() if key not in _NEVER_GUESSED}
    spellings |= {typed: key for typed, key in CheckSpec.synonyms.items() if len(typed) > 6}
    close = [spellings[found] for found in get_close_matches(word, spellings, 1, 0.76)]
    contained = [key for stem, key in _STEMS.items() if stem in word]
    swapped = [key for key in ("cb", "fy") if sorted(key) == sorted(word) and key != word]
    return next(iter(close + contained + swapped), "axial" if word in _AXIAL else None)


class Columns(NamedTuple):
    sheet: Sheet  # without its row of units
    keys: dict[int, str]
    units: dict[str, str]
    doubtful: dict[int, Header]  # not understood, and could be a demand or a length
    unused: dict[int, Header]


def is_list_header(cells: Cells, mapped: Mapping[str, str], has_section: bool) -> bool:
    """Return whether a row names enough of a member list's columns."""
    headers = read_headers(cells, mapped).values()
    keys = {header.key for header in headers} - {None, IGNORE}
    has_demand = not keys.isdisjoint(("moment", "axial")) or any(
        map(is_moment_about_an_axis, headers)
    )
    is_sized = "section" in keys or (has_section and len(headers) > 1)
    return len(keys) >= 3 or (is_sized and has_demand)


def _unwrapped(sheet: Sheet, mapped: Mapping[str, str]) -> Sheet:
    """A header may run on into the next row, as `Unbraced` over `length`."""
    if not sheet.rows or any(map(starts_as_number, second := sheet.rows[0][1])):
        return sheet
    pairs = list(zip_longest(sheet.header, second, fillvalue=""))
    joined = [top if top == bottom else f"{top} {bottom}".strip() for top, bottom in pairs]
    headers = read_headers(joined, mapped)
    lower = [k for k, (top, bottom) in enumerate(pairs) if bottom and bottom != top]
    is_unit_row = all(parsed(joined[k]).unit for k in lower)
    if is_unit_row or not all(k in headers and headers[k].key for k in lower):
        return sheet
    return sheet._replace(header=joined, rows=sheet.rows[1:])


def _is_misleading(header: Header, others: Collection[str]) -> bool:
    """Return whether a known header means something else among these others."""
    if header.is_mapped:
        return False
    if header.letters == "fy":  # a force, not a yield stress
        return not {"fx", "fz"}.isdisjoint(others) or "force" in kinds_of(header.unit)
    return header.letters in EUROCODE and "mxed" in others and "mzed" not in others


def _precedence(header: Header) -> tuple[bool, bool, bool]:
    """Return a header's rank: the user's word comes first, then a proper name, such as `name`
    beside `id`.
    """
    return not header.is_mapped, canonical(header.word) != header.key, header.is_by_convention


def known_columns(headers: dict[int, Header], at: Text, problems: Problems) -> dict[int, str]:
    """Return the key of each known column. A header that loses its key to another column is left
    with none.
    """
    keys: dict[int, str] = {}
    letters = {header.letters for header in headers.values()}
    for index in sorted(headers, key=lambda k: _precedence(headers[k])):
        header = headers[index]
        if header.key is None or header.key == IGNORE:
            continue
        rival = next((headers[k] for k, key in keys.items() if key == header.key), None)
        if rival is None and not _is_misleading(header, letters):
            keys[index] = header.key
            continue
        headers[index] = header._replace(key=None)
        gives_way = header.key == "name" or header.is_by_convention
        if rival and not gives_way and rival.is_mapped == header.is_mapped:
            problems.add(
                at, f"two columns give {header.key}; remove or rename {quoted(header.word)}"
            )
    return keys


def _names_an_axis(header: Header) -> bool:
    """Return whether it is a force such as `Moment-z` or `y Shear`. Programs differ on the axes."""
    return bool(re.search(_AXIS, header.word))


def _report_missing(
    unknown: Iterable[Header], given: Collection[str], at: Text, problems: Problems
) -> None:
    missing = {"section"} if "moment_y" in given or "axial" in given else {"section", "moment"}
    for header in unknown:
        meant = lookalike(header)
        if "moment" not in given and (
            is_moment_about_an_axis(header)
            or (meant in ("moment", "shear") and _names_an_axis(header))
        ):
            problems.add(at, f"the axis of {quoted(header.text)} is not clear; {_ASK}")
            missing.discard("moment")
        elif meant == "shear" and meant not in given and _names_an_axis(header):
            problems.add(at, f"the axis of {quoted(header.text)} is not clear; {_ASK}")
        elif meant and meant not in given:
            sign = " (positive in tension)" if meant == "axial" else ""
            problems.add(
                at,
                f"unknown column {quoted(header.text)}; did you mean '{meant}'{sign}? "
                "--column maps or ignores it",
            )
            missing.discard(meant)
    if missing := missing.difference(given):
        problems.add(at, f"the header has no column {listing(sorted(missing))}")


def sorted_unknown(headers: Mapping[int, Header]) -> tuple[dict[int, Header], dict[int, Header]]:
    """Return the columns with no key: those that could matter, and the rest."""
    unknown = {index: header for index, header in headers.items() if header.key is None}
    doubtful = {index: header for index, header in unknown.items() if could_matter(header)}
    return doubtful, {index: header for index, header in unknown.items() if index not in doubtful}


def read_columns(sheet: Sheet, options: ListOptions, problems: Problems) -> Columns:
    """Return what each column holds, from the header and from a row of units beside it."""
    at = text_at("", sheet.header_line)
    mapped = mapped_keys(options.columns)
    sheet = _unwrapped(sheet, mapped)
    headers = read_headers(sheet.header, mapped)
    sheet = with_unit_rows(sheet, headers, problems)
    keys = known_columns(headers, at, problems)
    doubtful, unused = sorted_unknown(headers)
    given = {*keys.values(), *(["section"] if options.section else [])}
    _report_missing((h for h in headers.values() if h.key is None), given, at, problems)
    for doubt in unit_doubts(sheet, headers.values(), options.units or SI):
        problems.warn(at, doubt)
    return Columns(sheet, keys, column_units(headers.values(), at, problems), doubtful, unused)


def _size(cell: str) -> float | None:
    """Return the size of the number that a cell starts with, or None for text."""
    if isinstance(cell, Uncalculated) or cell.startswith("#"):
        return math.inf
    if not starts_as_number(cell):
        return None
    found = re.search(r"[\d.,]+(?:[eE][-+]?\d+)?", cell)
    with suppress(ValueError):
        return float(found[0].replace(",", ".")) if found else math.inf
    return math.inf


class TableCells:
    def __init__(self, columns: Columns, keep: Iterable[str] = ()) -> None:
        self._columns, self._sheet = columns, columns.sheet
        named = read_headers(self._sheet.header, dict.fromkeys(keep, IGNORE))
        self._kept = [k for k, header in named.items() if header.is_mapped]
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
        """Return the text of a total or a subheading. A lone mark, such as B7, is a member left
        blank.
        """
        if cell_at(cells, self._index.get("section")) and any(cells[1:]):
            return None
        filled = [cell for cell in cells if cell]
        if re.fullmatch(_TOTAL, filled[0]):
            return filled[0]
        is_mark = re.fullmatch(r"\S*\d\S*(?<!:)|[A-Z]{1,3} ?[\d.x]+|#.*", filled[0])
        return filled[0] if len(filled) == 1 and not is_mark else None

    def mapping(self, line: int, cells: Cells, problems: Problems) -> Map:
        """Return the row's known cells, each with its place."""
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
        """Return two cells that would read as one number with a thousands comma."""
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
        """Yield what this row has in columns that are not understood, and that could matter."""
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

    def kept(self, cells: Cells) -> dict[str, str]:
        """Return a row's cells under the headers that are to be copied to the output."""
        return {self._sheet.header[k]: cell_at(cells, k) for k in self._kept}

    def unused_headers(self) -> list[str]:
        """Return the headers that make no member incomplete, having no numbers or none
        that matter.
        """
        textual = (
            header
            for index, header in self._columns.doubtful.items()
            if all(_size(cell_at(cells, index)) is None for _, cells in self.rows)
        )
        kept = {self._sheet.header[k] for k in self._kept}
        unused = (header.text for header in (*self._columns.unused.values(), *textual))
        return [quoted(text) for text in unused if text not in kept]
