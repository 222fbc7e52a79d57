"""Small pieces of the messages that every layer writes."""

import math
from collections.abc import Iterable, Sequence
from itertools import islice

from plasticalc.numerics.tolerances import NEGLIGIBLE

ONE_BY_ONE = 12  # members; beyond this, like members share a row of the table


def listing(names: Iterable[str], most: int = 8, last: str = "and") -> str:
    """Return `A, B and C`, cut short when there are more than `most`."""
    items = list(names)
    if len(items) > most:
        return f"{', '.join(items[:most])} and {len(items) - most} more"
    if len(items) > 1:
        return f"{', '.join(items[:-1])} {last} {items[-1]}"
    return "".join(items)


def counted(number: int, noun: str) -> str:
    """Return a number with its noun, singular or plural."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def quoted(text: str) -> str:
    """Return a user's text as it appears in a message."""
    return f"'{text[:57]}...'" if len(text) > 60 else f"'{text}'"


def suggestion(word: str, known: Iterable[str]) -> str:
    """Return the close of a message about an unknown word: its near misses, or else the choices."""
    from difflib import get_close_matches

    by_case = {name.lower(): name for name in islice(known, 2000)}
    close = get_close_matches(word[:80].lower(), by_case, n=2, cutoff=0.65)
    if close:
        return f"; did you mean {listing((quoted(by_case[c]) for c in close), last='or')}?"
    return f"; expected {listing(by_case.values(), 24, 'or')}" if by_case else ""


class SelfWriting(float):
    """This is a number that knows how it is to be written."""

    def written(self, digits: int) -> str:
        raise NotImplementedError


def figure(value: float | None, digits: int = 4, beside: float = 0.0) -> str:
    """Return a value to significant figures. Round-off `beside` a larger value is shown as 0."""
    if value is None or math.isinf(value):
        return "-"
    if abs(value) <= NEGLIGIBLE * beside or value == 0:
        return "0"
    if isinstance(value, SelfWriting):
        return value.written(digits)
    value = float(f"{value * (1 + 1e-13):.{digits}g}")  # halves round up, as by hand
    power = math.floor(math.log10(abs(value)))
    if -5 < power < 7:
        text = f"{value:,.{max(digits - 1 - power, 0)}f}"
        return text.rstrip("0").rstrip(".") if "." in text else text
    return f"{value / 10.0 ** (power - power % 3):.{digits}g}e{power - power % 3}"


def like_figures(values: Sequence[float | None], digits: int = 4) -> list[str]:
    """Return values that stand side by side, each to the same figures and in the same notation."""
    sizes = [abs(value) for value in values if value and math.isfinite(value)]
    is_large = max(sizes, default=0.0) >= 1e7
    texts = []
    for value in values:
        if not value or not math.isfinite(value) or abs(value) < 1e-4:
            texts.append(figure(value, digits))
            continue
        rounded = float(f"{value * (1 + 1e-13):.{digits}g}")
        power = math.floor(math.log10(abs(rounded)))
        if is_large and power >= 3:
            texts.append(f"{rounded / 10.0 ** (power - power % 3):#.{digits}g}e{power - power % 3}")
        else:
            texts.append(f"{rounded:,.{max(digits - 1 - power, 0)}f}")
    return texts


def sentence(text: str) -> str:
    """Return a message as a sentence, with a capital and a full stop."""
    return f"{text[:1].upper()}{text[1:]}."
