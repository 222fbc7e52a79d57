"""Values that remember where they were typed, and the problems found in them."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property

from plasticalc.errors import BadValueError, Fault, InputError, error_of, faults_of
from plasticalc.inputs import limits


class Text(str):
    __slots__ = ("column", "line")
    line: int
    column: int


class Map(dict[str, "Value"]):
    __slots__ = ("column", "line")
    line: int
    column: int


class Seq(list["Value"]):
    __slots__ = ("column", "line", "tight")
    line: int
    column: int
    tight: bool  # written like [2,5], which could be one number


Value = Text | Map | Seq


def text_at(text: str, line: int = 0, column: int = 0) -> Text:
    """Return text that knows where it was typed."""
    value = Text(text)
    value.line, value.column = line, column
    return value


def map_at(line: int = 0, column: int = 0) -> Map:
    """Return an empty mapping that knows where it was typed."""
    value = Map()
    value.line, value.column = line, column
    return value


class AlreadyReportedError(Exception):
    """Something that this entry depends on is wrong, and has its own message."""


class Source:
    """One input's name and text. Lines and columns count from 1, and 0 means unknown."""

    def __init__(self, name: str, text: str = "", notes: Sequence[str] = ()) -> None:
        self.name, self.text, self.notes = name, text, notes

    @cached_property
    def _lines(self) -> list[str]:
        return self.text.split("\n")

    def fault(self, line: int, column: int, message: str) -> Fault:
        """Return a fault, with the line that it is on."""
        if not (self.text and 0 < line <= len(self._lines)):
            return Fault(self.name, message, line, column)
        skip = max(0, column - 50)
        shown = self._lines[line - 1][skip : skip + 70].replace("\t", " ")
        pointer = f"\n{'':>6} | {'^':>{column - skip}}" if column else ""
        return Fault(self.name, message, line, column, f"\n{line:>6} | {shown}{pointer}")

    def error(self, line: int, column: int, message: str) -> InputError:
        return error_of(InputError, [self.fault(line, column, message)])


class Problems:
    """A file's faults, gathered so that they can be shown all at once."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.count = 0
        self._faults: dict[Fault, None] = {}
        self._warnings: dict[str, None] = {}

    def add(self, at: Value | None, message: str) -> None:
        self.count += 1
        line, column = (0, 0) if at is None else (at.line, at.column)
        self._faults[self.source.fault(line, column, message)] = None
        if len(self._faults) >= limits.PROBLEMS_SHOWN:
            stop = Fault(self.source.name, f"stopped after {len(self._faults)} problems")
            raise error_of(InputError, [*faults_of(self.error()), stop])

    def warn(self, at: Value | None, message: str) -> None:
        line = 0 if at is None else at.line
        self._warnings[f"line {line}: {message}" if line else message] = None

    def take_warnings(self) -> list[str]:
        taken, self._warnings = list(self._warnings), {}
        if len(taken) > limits.PROBLEMS_SHOWN:
            more = len(taken) - limits.PROBLEMS_SHOWN
            taken[limits.PROBLEMS_SHOWN :] = [f"and {more:,} more warnings"]
        return taken

    @contextmanager
    def located(self, at: Value | None, subject: str = "") -> Iterator[None]:
        """Give a fault raised within its place, and pass it on as reported."""
        try:
            yield
        except BadValueError as fault:
            if fault.key and isinstance(at, Map):
                at = at.get(fault.key, at)
            self.add(at, f"{subject}: {fault}" if subject else str(fault))
            raise AlreadyReportedError from None

    def failure(self, at: Value | None, message: str) -> AlreadyReportedError:
        self.add(at, message)
        return AlreadyReportedError()

    def error(self) -> InputError:
        faults = sorted(self._faults, key=lambda fault: (fault.line, fault.column))
        return error_of(InputError, faults)

    def check(self) -> None:
        if self.count:
            raise self.error()
