"""The ways a calculation can end without a result."""

from collections.abc import Iterable
from typing import NamedTuple, TypeVar


class Fault(NamedTuple):
    """One cause of an error, with its place.

    Attributes:
        line: This and `column` count from 1, and 0 means unknown.
        excerpt: Indented lines that show the place, each after a line break.
    """

    source: str
    cause: str
    line: int = 0
    column: int = 0
    excerpt: str = ""

    @property
    def heading(self) -> str:
        numbers = [str(number) for number in (self.line, self.column) if number and self.line]
        return f"{':'.join([self.source, *numbers])}: {self.cause}"

    def __str__(self) -> str:
        return self.heading + self.excerpt


class PlasticalcError(Exception):
    """The base of every error that plasticalc raises on purpose."""

    status = 2
    _faults: tuple[Fault, ...] = ()


E = TypeVar("E", bound=PlasticalcError)


def error_of(kind: type[E], faults: Iterable[Fault]) -> E:
    """Return an error that knows the place of each of its causes."""
    found = tuple(faults)
    error = kind("\n".join(map(str, found)))
    error._faults = found
    return error


def faults_of(error: PlasticalcError) -> tuple[Fault, ...]:
    """Return an error's causes with their places, or nothing if it does not know its source."""
    return error._faults


class InputError(PlasticalcError):
    """The input is wrong or ambiguous. The message names the place and the cause."""


class NoAnswerError(PlasticalcError):
    """The model is valid but has no answer: it is unstable, say, or can never collapse."""

    status = 3


class NeverCollapsesError(NoAnswerError):
    """No load factor is enough, which some callers take as good news."""


class BadValueError(InputError):
    """A fault whose place is not yet known; `key` names the entry to blame, if one does."""

    def __init__(self, message: str, key: str | None = None) -> None:
        super().__init__(message)
        self.key = key


def fault_in(source: str, cause: str, line: int = 0) -> InputError:
    """Return the error for a fault of a whole file, or of one of its lines."""
    return error_of(InputError, [Fault(source, cause, line)])
