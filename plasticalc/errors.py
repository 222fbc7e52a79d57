"""The ways a calculation can end without a result."""


class PlasticalcError(Exception):
    """This is the base of every error that plasticalc raises on purpose."""

    status = 2


class InputError(PlasticalcError):
    """The input is wrong or ambiguous. The message names the place and the cause."""


class NoAnswerError(PlasticalcError):
    """The model is valid but has no answer: it is unstable, say, or can never collapse."""

    status = 3


class NeverCollapsesError(NoAnswerError):
    """No load factor is enough, which some callers take as good news."""


class BadValueError(InputError):
    """This is a fault whose place is not yet known; `key` names the entry to blame, if one does."""

    def __init__(self, message: str, key: str | None = None) -> None:
        super().__init__(message)
        self.key = key
