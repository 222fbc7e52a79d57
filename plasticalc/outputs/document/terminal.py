"""Blocks on a terminal, or as plain text when piped."""

import os
import sys
import textwrap
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import TextIO

from rich import box
from rich.cells import cell_len
from rich.console import Console, detect_legacy_windows
from rich.table import Table as RichTable
from rich.text import Text

from plasticalc.outputs.document.blocks import (
    Block,
    Heading,
    Line,
    Phrase,
    Sketch,
    Table,
    TableRow,
    Working,
    printable,
)
from plasticalc.outputs.document.formulas import working_lines

_PLAIN_ABOVE = 200  # rows; Rich takes over a millisecond to lay out each
_NARROWEST_TEXT = 10
_STYLES = {"lead": "bold", "note": "dim", "premise": "dim", "": ""}
_ASCII = str.maketrans("·²³⁴×─│╱╲●○▲△▬≈█░°←→↓↑◃▹▿▵↺↻", "*234x-|/\\Oo^^=~#.d<>v^<>v^@@")


def _can_encode(stream: TextIO, text: str) -> bool:
    try:
        text.encode(stream.encoding or "ascii")
    except UnicodeEncodeError:
        return False
    return True


def _across(widths: Sequence[int], gap: int) -> int:
    return sum(widths) + gap * (len(widths) - 1)


class _Console(Console):
    def on_broken_pipe(self) -> None:
        """Rich would exit here, before any report or sized model is written."""
        raise BrokenPipeError


def console_for(stream: TextIO) -> Console:
    """Return a console that is plain and 80 columns wide unless the stream is a terminal."""
    coloured = stream.isatty() and not os.environ.get("NO_COLOR")
    coloured = coloured and not detect_legacy_windows()  # it would print the codes themselves
    width = None if stream.isatty() or "COLUMNS" in os.environ else 80
    return _Console(
        file=stream,
        color_system="auto" if coloured else None,
        width=width,
        highlight=False,
        markup=False,
        emoji=False,
    )


def _widths(rows: Sequence[Sequence[str]]) -> list[int]:
    return [max(map(cell_len, column)) for column in zip(*rows, strict=True)]


def _shorten(shown: Sequence[list[str]], given: Sequence[TableRow]) -> None:
    """Put the short form of each phrase in its place among the cells that are shown."""
    for cells, row in zip(shown, given, strict=True):
        for column, cell in enumerate(row):
            if isinstance(cell, Phrase):
                cells[column] = cell.short


class Terminal:
    def __init__(self) -> None:
        self._console = console_for(sys.stdout)
        self._unicode = _can_encode(sys.stdout, "⁴─█╱")

    def _safe(self, text: str) -> str:
        return printable(text if self._unicode else text.translate(_ASCII))

    def _print(self, item: RichTable | Text, width: int) -> None:
        room, self._console.width = self._console.width, width
        with self._console.capture() as captured:
            self._console.print(item)
        self._console.width = room
        sys.stdout.write("".join(f"{line.rstrip()}\n" for line in captured.get().splitlines()))

    def _table(self, table: Table) -> None:
        room = self._console.width
        header = [self._safe(cell) for cell in table.header]
        rows = [[self._safe(cell).replace("\n", " ") for cell in row] for row in table.rows]
        titles = list(zip_longest(*(cell.split("\n") for cell in header), fillvalue=""))
        widths = _widths([*titles, *rows])
        if _across(widths, 2) > room:
            _shorten(rows, table.rows)
            widths = _widths([*titles, *rows])
        # A long text folds in any case, so nothing is gained by crowding the columns.
        is_long = any(w > room // 2 and a == "<" for w, a in zip(widths, table.align, strict=True))
        gap = 2 if _across(widths, 2) <= room or (is_long and _across(widths, 1) > room) else 1
        self._print(Text(self._safe(table.title), "bold"), room)
        if len(rows) > _PLAIN_ABOVE:
            pattern = (" " * gap).join(
                f"{{:{a}{w}}}" for a, w in zip(table.align, widths, strict=True)
            )
            lines = [pattern.format(*row).rstrip() for row in (*titles, *rows)]
            lines.insert(len(titles), self._safe("─" * _across(widths, gap)))
            sys.stdout.write("\n".join(lines) + "\n")
            return
        if fits := _across(widths, gap) <= room:
            # Rich's cost is by the cell, so where nothing folds a whole column goes in one.
            rows = [["\n".join(column) for column in zip(*rows, strict=True)]] if rows else []
        # Text folds to fit. A number is never cut: the table would sooner run over.
        while (total := _across(widths, gap)) > room:
            width, widest = max(
                (w * (a == "<"), k)
                for k, (w, a) in enumerate(zip(widths, table.align, strict=True))
            )
            if width <= _NARROWEST_TEXT:
                break
            widths[widest] = max(width - max(1, (total - room) // 8), _NARROWEST_TEXT)
        if self._unicode:
            rule = box.SIMPLE_HEAD
        else:
            rule = box.Box("    \n    \n -- \n" + "    \n" * 5, ascii=True)
        grid = RichTable(
            box=rule, show_edge=False, pad_edge=False, padding=(0, gap - 1, 0, 0), width=total
        )
        for title, align, width in zip(header, table.align, widths, strict=True):
            title += "\n" * (len(titles) - 1 - title.count("\n"))
            grid.add_column(
                Text(title),
                justify="left" if align == "<" else "right",
                width=width,
                overflow="fold",
                no_wrap=fits,
            )
        for row in rows:
            grid.add_row(*map(Text, row))
        self._print(grid, max(total, room))

    def _working(self, working: Working) -> None:
        width = self._console.width
        self._print(Text(self._safe(working.title), "bold"), width)
        for line in working_lines(working.steps, working.symbols):
            lines = textwrap.wrap(
                line, width, initial_indent="  ", subsequent_indent=" " * 6, break_on_hyphens=False
            )
            sys.stdout.write(self._safe("\n".join(lines).replace("\N{NO-BREAK SPACE}", " ")) + "\n")
        if working.conclusion:
            self._print(Text(self._safe(f"  {working.conclusion}")), width)

    def show(self, blocks: Iterable[Block]) -> None:
        previous: Block | None = None
        for block in blocks:
            if block == Line(""):  # the next line starts a new paragraph
                previous = Sketch(())
                continue
            follows_on = isinstance(block, Line) and isinstance(previous, Heading | Line)
            is_footnote = (
                isinstance(block, Line)
                and _STYLES[block.style] == "dim"
                and isinstance(previous, Table)
            )
            if previous is not None and not (follows_on or is_footnote):
                sys.stdout.write("\n")
            if isinstance(block, Table):
                self._table(block)
            elif isinstance(block, Working):
                self._working(block)
            elif isinstance(block, Sketch):
                sys.stdout.write("".join(f"{self._safe(line).rstrip()}\n" for line in block.lines))
            else:
                style = "bold underline" if isinstance(block, Heading) else _STYLES[block.style]
                self._print(Text(self._safe(block.text), style), self._console.width)
            previous = block
