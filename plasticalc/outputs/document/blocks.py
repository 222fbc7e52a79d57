"""The pieces that a page is made of, and how a command's results become pages."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from itertools import chain
from types import MappingProxyType
from typing import Any, NamedTuple

from plasticalc.results.base import WorkingStep
from plasticalc.results.symbolic import (
    NO_PRODUCT,
    Formula,
    Multiple,
    Symbolic,
    restated,
    simple_fraction,
    target_of,
)
from plasticalc.units import NONE, System
from plasticalc.wording import figure, listing

TableRow = Sequence[str]
SHORT_TABLE = 40  # rows shown without --full
FULL_HINT = "; --full shows them all."
BRIEF, NORMAL, FULL, REPORT = range(4)
UNDERSTOOD = "Input as understood"  # begins the title of each table that restates the input
SYMBOLIC_COLUMNS = {"symbolic": "symbolic.text", "required": "symbolic.required"}
MOST_IN_DETAIL = 12  # results; a longer batch shows only its summary unless asked


class Heading(NamedTuple):
    text: str
    level: int = 1  # a report lists those of level 1 in its contents


class Line(NamedTuple):
    text: str
    # "lead" for the answer, "note" for small print, and "point" in a report's list. A "premise" is
    # small print that a report gives under its basis instead.
    style: str = ""


class Phrase(str):
    """This is the text of a cell, with a `short` form for a table that would not fit without it."""

    short: str

    def __new__(cls, text: str, short: str) -> "Phrase":
        phrase = super().__new__(cls, text)
        phrase.short = short
        return phrase


class Table(NamedTuple):
    """`align` has `<` for each column of text and `>` for each of numbers."""

    title: str
    align: str
    header: TableRow
    rows: Sequence[TableRow]
    is_input: bool = False  # whether it restates the input

    def without(self, *titles: str) -> "Table":
        """Return the table with none of the columns that have these titles."""
        kept = [k for k, cell in enumerate(self.header) if cell.partition("\n")[0] not in titles]
        header, *rows = ([row[k] for k in kept] for row in (self.header, *self.rows))
        return self._replace(align="".join(self.align[k] for k in kept), header=header, rows=rows)


def input_table(subject: str, align: str, header: TableRow, rows: Sequence[TableRow]) -> Table:
    """Return a table that restates the input."""
    return Table(f"{UNDERSTOOD}: {subject}", align, header, rows, is_input=True)


class Sketch(NamedTuple):
    """A sketch is drawn in characters, for the terminal alone."""

    lines: Sequence[str]


class Working(NamedTuple):
    """This is a calculation as it would be written by hand. `symbols` says how each is printed."""

    title: str
    steps: Sequence[WorkingStep]
    conclusion: str
    symbols: Mapping[str, str]


Block = Heading | Line | Table | Sketch | Working


def printable(text: str) -> str:
    """Return a text with control characters spelt out, so that a name cannot steer a terminal."""
    if text.isprintable():
        return text
    return re.sub(
        "[\0-\x09\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]",
        lambda found: found[0].encode("unicode_escape").decode(),
        text,
    )


def factor_text(value: float | None, system: System, in_fractions: bool = False) -> str:
    """Return a load factor. In a problem with no units, a simple fraction is shown as one too."""
    if isinstance(value, Multiple):
        return value.spelt_out(in_fractions)
    if isinstance(value, Formula):
        return value.text
    if system is NONE and value and (simple := simple_fraction(value)) and simple.denominator > 1:
        return f"{figure(value, 6)} ({simple})"
    return figure(value, 6)


def symbolic_lines(symbolic: Symbolic | None, event: str) -> list[Line]:
    """Return the answer in the model's symbols, if it has any."""
    if symbolic and symbolic.powers is None:
        return [Line("This mechanism governs with each symbol at 1; another may at other values.")]
    if symbolic is None or symbolic.text.startswith("load factor"):
        return []
    lead = f"For a load factor of {figure(target_of(symbolic))}," if symbolic.required else event
    return [Line(f"{lead} {symbolic.text}", "lead")]


def with_gaps_explained(blocks: Iterable[Block]) -> Iterator[Block]:
    """Yield a page in symbols, and a note if some of its values could not be given in them."""
    has_gaps = False
    for block in blocks:
        cells = chain.from_iterable(block.rows) if isinstance(block, Table) else ()
        has_gaps = has_gaps or any(NO_PRODUCT in cell for cell in cells)
        yield block
    if has_gaps:
        yield Line(
            f"{NO_PRODUCT}: this is not a single product of the symbols; --set gives them values.",
            "note",
        )


def in_symbols(
    page: Callable[[Any, int], Iterable[Block]],
) -> Callable[[Any, int], Iterable[Block]]:
    """Return a page that is written in the model's symbols, where it has any."""

    def restating(result: Any, depth: int) -> Iterable[Block]:
        if result.symbolic is None:
            return page(result, depth)
        return with_gaps_explained(page(restated(result), depth))

    return restating


def largest(values: Iterable[float | None]) -> float:
    """Return the greatest magnitude, or zero."""
    return max((abs(value) for value in values if value), default=0.0)


def labelled(label: str, unit: str) -> str:
    """Return a column's header, with its unit on a second line."""
    return f"{label}\n{unit}" if unit else label


def amount(value: float | None, unit: str, digits: int = 4) -> str:
    """Return a figure with its unit."""
    return f"{figure(value, digits)} {unit}".rstrip()


def spread(values: Iterable[float | None], digits: int = 4) -> str:
    """Return `3 to 8`, or just `3` where the ends read alike."""
    return " to ".join(dict.fromkeys(figure(value, digits) for value in values))


def yield_stress_lines(stresses: Collection[float], unit: str) -> list[Line]:
    """Return the line that states the yield stresses used, if any were."""
    text = f"fy = {listing(map(figure, stresses))} {unit}".rstrip()
    return [Line(f"{text}.")] if stresses and text != "fy = fy" else []


def shortened(table: Table, full: bool, most: int = SHORT_TABLE) -> list[Block]:
    """The table, cut short with a note of what is left out unless `full`."""
    if not table.rows:
        return []
    if full or len(table.rows) <= most:
        return [table]
    kept = min(most, 10)
    note = f"{len(table.rows) - kept:,} more rows{FULL_HINT}"
    return [table._replace(rows=table.rows[:kept]), Line(note, "note")]


def heading(source: str, *more: str | None) -> Heading:
    """The source and whichever other parts are given, on one line."""
    return Heading(" | ".join(filter(None, (source, *more))))


def _nothing(*_: object) -> Iterable[Block]:
    return ()


class Presenter(NamedTuple):
    """`page` tells one result at a depth from BRIEF to REPORT; `summary` tells them all."""

    name: str
    page: Callable[[Any, int], Iterable[Block]]
    columns: Mapping[str, Any]
    summary: Callable[[Sequence[Any]], Iterable[Block]] = _nothing
    most_in_detail: int = MOST_IN_DETAIL
    later_columns: Mapping[str, Any] = MappingProxyType({})  # after `error`, so that none moves

    has_brief_pages: bool = False
    opening: Callable[[Sequence[Any], int], Iterable[Block]] = _nothing
    closing: Callable[[Sequence[Any], int], Iterable[Block]] = _nothing
    summary_on_paper: Callable[[Sequence[Any]], Iterable[Block]] | None = None  # if it differs

    @property
    def has_summary(self) -> bool:
        """Without one that stands alone, even a long batch shows each result's page."""
        return self.summary is not _nothing and not self.has_brief_pages

    def depth(self, count: int, full: bool) -> int:
        """Return how much detail a batch of this many results is shown in."""
        if full:
            return FULL
        return NORMAL if count <= self.most_in_detail else BRIEF
