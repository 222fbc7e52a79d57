"""Messages that keep their parts, so that they can be merged or worded again without parsing."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from plasticalc.wording import figure, listing


class Style(NamedTuple):
    """How a notice is worded.

    Attributes:
        names_the_axes: Whether an axis is said to be the model's, as beside a code's own working.
        most_names: The length at which a list of names is cut short.
        follows_the_verdict: Whether a verdict with its provisos has just been given.
    """

    names_the_axes: bool = False
    most_names: int = 8
    follows_the_verdict: bool = False


ON_SCREEN = Style()
ON_PAPER = Style(names_the_axes=True)


class Notice(ABC):
    """A warning or a reason."""

    @abstractmethod
    def text(self, style: Style = ON_SCREEN) -> str: ...

    @property
    def topic(self) -> Hashable:
        """Return what it shares with the notices that it can be merged with."""
        return self

    @property
    def names_its_combination(self) -> bool:
        return False

    @classmethod
    def merged(cls, alike: Sequence[Self]) -> Self | None:
        """Return the notice that stands for all of a topic, or None if they stay as they are."""
        return None


@dataclass(frozen=True)
class Remark(Notice):
    """A sentence, which may be about some members or nodes that others can be added to."""

    opening: str
    names: tuple[str, ...] = ()
    closing: str = ""

    def text(self, style: Style = ON_SCREEN) -> str:
        return f"{self.opening}{listing(self.names, style.most_names)}{self.closing}"

    @property
    def topic(self) -> Hashable:
        return self.opening, self.closing

    @classmethod
    def merged(cls, alike: Sequence[Self]) -> Self | None:
        if len(set(alike)) == 1:
            return None
        names = dict.fromkeys(name for remark in alike for name in remark.names)
        return replace(alike[0], names=tuple(names))


@dataclass(frozen=True)
class RowNotice(Notice):
    """A warning on some rows of a list."""

    rows: tuple[str, ...]
    words: str

    def text(self, style: Style = ON_SCREEN) -> str:
        return f"{listing(self.rows, style.most_names)}: {self.words}"

    @property
    def topic(self) -> Hashable:
        return self.words

    @classmethod
    def merged(cls, alike: Sequence[Self]) -> Self:
        return replace(alike[0], rows=tuple(row for notice in alike for row in notice.rows))


class Pull(NamedTuple):
    """The force with which a support must hold a structure down."""

    node: str
    force: float
    combination: str | None


@dataclass(frozen=True)
class Uplift(Notice):
    """The pulls on the supports: under one combination, or the greatest of several."""

    pulls: tuple[Pull, ...]
    unit: str
    is_envelope: bool = False

    def text(self, style: Style = ON_SCREEN) -> str:
        words = [f"{figure(pull.force)} {self.unit} at {pull.node}" for pull in self.pulls]
        if self.is_envelope:
            pairs = zip(words, self.pulls, strict=True)
            words = [f"{text} under {pull.combination}" for text, pull in pairs]
            return f"the supports must resist uplift: at most {listing(words, len(words))}"
        combination = self.pulls[0].combination
        under = f" under {combination}" if combination else ""
        return f"the supports must resist uplift{under}: {listing(words)}"

    @property
    def topic(self) -> Hashable:
        return Uplift

    @property
    def names_its_combination(self) -> bool:
        return True

    @classmethod
    def merged(cls, alike: Sequence[Self]) -> Self | None:
        if len(alike) == 1:
            return None
        greatest: dict[str, Pull] = {}
        for pull in (pull for notice in alike for pull in notice.pulls):
            if pull.node not in greatest or pull.force > greatest[pull.node].force:
                greatest[pull.node] = pull
        return replace(alike[0], pulls=tuple(greatest.values()), is_envelope=True)


class Numeral(NamedTuple):
    """A number within a name or a warning, with its format."""

    value: float
    spec: str

    def __str__(self) -> str:
        return format(self.value, self.spec)


class Worded(str):
    """A name or a warning that keeps its numbers apart from its words."""

    parts: tuple[str | Numeral, ...]

    @classmethod
    def of(cls, *parts: str | Numeral) -> "Worded":
        worded = cls("".join(map(str, parts)))
        worded.parts = tuple(piece for part in parts for piece in parts_of(part))
        return worded


def parts_of(text: str | Numeral) -> tuple[str | Numeral, ...]:
    """Return the words and the numbers of a text. Plain text is all words."""
    return text.parts if isinstance(text, Worded) else (text,)


def words_of(text: str) -> str:
    """Return a text without its numbers."""
    return "".join(part for part in parts_of(text) if isinstance(part, str))


def figures_of(text: str) -> list[Numeral]:
    """Return the numbers that a text keeps apart."""
    return [part for part in parts_of(text) if isinstance(part, Numeral)]


def worded_listing(names: Sequence[str], most: int) -> Worded:
    """Return the same as `listing`, with the names' numbers kept apart."""
    shown = list(names[:most])
    if len(names) > most:
        shown.append(f"{len(names) - most} more")
    joints = [*[", "] * (len(shown) - 2), " and ", ""][-len(shown) :]
    return Worded.of(*(part for pair in zip(shown, joints, strict=True) for part in pair))
