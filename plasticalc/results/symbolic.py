"""Numbers that stand for a multiple of the user's symbols, and how they are written."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from plasticalc.numerics.tolerances import NEGLIGIBLE
from plasticalc.results.base import on_request, private
from plasticalc.wording import SelfWriting, figure

Powers = Mapping[str, int]
NO_PRODUCT = "n/a"
_SIMPLEST = 200  # the greatest denominator of a simple fraction
_SUPERSCRIPTS = {1: "", 2: "²", 3: "³", 4: "⁴"}


def simple_fraction(value: float, tolerance: float = NEGLIGIBLE) -> Fraction | None:
    """Return the fraction of small numbers that a value is, if it is one."""
    if not (value and math.isfinite(value)):
        return None
    # The looser the tolerance, the simpler a fraction must be to be no accident.
    simple = Fraction(value).limit_denominator(min(_SIMPLEST, round(0.2 / math.sqrt(tolerance))))
    is_simple = abs(simple.numerator) < 1000 and abs(simple - value) < tolerance * abs(value)
    return simple if is_simple else None


def _factors(powers: Powers, sign: int) -> list[str]:
    in_order = sorted(powers.items(), key=lambda item: not item[0].startswith("fy"))  # fy b d²
    raised = {name: sign * power for name, power in in_order if sign * power > 0}
    return [name + _SUPERSCRIPTS.get(power, f"^{power}") for name, power in raised.items()]


def _below(factors: list[str], gap: str) -> str:
    return f"({gap.join(factors)})" if len(factors) > 1 else factors[0]


class Multiple(SelfWriting):
    """This is a value with each symbol at 1, and the power of each symbol in it.

    `powers` is None for a value that is no single product of the symbols.
    """

    powers: Powers | None
    tolerance: float

    @classmethod
    def of(cls, value: float, powers: Powers | None, tolerance: float = NEGLIGIBLE) -> "Multiple":
        multiple = cls(value)
        multiple.powers = powers and {name: power for name, power in powers.items() if power}
        multiple.tolerance = tolerance
        return multiple

    def __abs__(self) -> "Multiple":
        return Multiple.of(abs(float(self)), self.powers, self.tolerance)

    def written(self, digits: int) -> str:
        """Return it as a cell of a table: `2L/3`, `8Mp/(3L)` or `0.5858L`."""
        if self.powers is None:
            return NO_PRODUCT
        above, below = "·".join(_factors(self.powers, 1)), _factors(self.powers, -1)
        size, divisor = figure(abs(float(self)), digits), ""
        if simple := simple_fraction(abs(float(self)), self.tolerance):
            is_decimal = 10 % simple.denominator == 0 and (below or simple.numerator > 1)
            if not is_decimal and simple.denominator > 1:
                size, divisor = str(simple.numerator), str(simple.denominator)
        text = ("-" if self < 0 else "") + ("" if above and size == "1" else size) + above
        if divisor and below:
            return f"{text}/({divisor}{'·'.join(below)})"
        return f"{text}/{divisor or _below(below, '·')}" if divisor or below else text

    def spelt_out(self, in_fractions: bool = False) -> str:
        """Return it as an answer: `7.5 Mp / L`, `(8/3) Mp / L` or `11.657 Mp / L²`.

        `in_fractions` writes 7.5 as 15/2, to stand in a column of other fractions.
        """
        if self.powers is None:
            return NO_PRODUCT
        size, simple = figure(float(self), 5), simple_fraction(self)
        above, below = _factors(self.powers, 1), _factors(self.powers, -1)
        if simple and simple.numerator == 1 < simple.denominator and above:
            size, below = "1", [str(simple.denominator), *below]
        elif simple and (simple.denominator > 1 if in_fractions else 100 % simple.denominator):
            size = f"({simple})" if self.powers else str(simple)
        text = " ".join(above if above and size == "1" else [size, *above])
        return f"{text} / {_below(below, ' ')}" if below else text


class Formula(SelfWriting):
    """This is a value with each symbol at 1, which is written as a formula."""

    text: str

    @classmethod
    def of(cls, value: float, text: str) -> "Formula":
        formula = cls(value)
        formula.text = text
        return formula

    def written(self, digits: int) -> str:
        return self.text


def as_formula(value: Multiple) -> str:
    """Return a product of the symbols as text that Python can evaluate."""
    assert value.powers is not None
    size = str(simple_fraction(value) or repr(float(value)))
    return size + "".join(
        f"{'*' if power > 0 else '/'}{name}" + (f"**{abs(power)}" if abs(power) > 1 else "")
        for name, power in sorted(value.powers.items(), key=lambda item: item[1] < 0)
    )


def total(values: Iterable[float]) -> float:
    """Return a sum, in the symbols of its terms if they have any."""
    terms = [value for value in values if value]
    powers = [term.powers for term in terms if isinstance(term, Multiple)]
    if not powers:
        return math.fsum(terms)
    return Multiple.of(
        math.fsum(terms), powers[0] if powers.count(powers[0]) == len(terms) else None
    )


def scaled(value: float, by: float, power: int = 1) -> float:
    """Return a value times another to the power of 1 or -1, in their symbols if they have any."""
    product = value * by if power > 0 else value / by
    if not (isinstance(value, Multiple) or isinstance(by, Multiple)):
        return product
    first, second = getattr(value, "powers", {}), getattr(by, "powers", {})
    if first is None or second is None:
        return Multiple.of(product, None)
    powers = {name: first.get(name, 0) + power * second.get(name, 0) for name in first | second}
    return Multiple.of(product, powers)


@dataclass(frozen=True)
class Symbolic:
    """`powers` gives each symbol's power in the load factor, and `text` is the answer in words.

    `required` is the value of a lone symbol at which the factor is the one aimed for. `formula` is
    the factor as text that Python can evaluate. Where that is no single product, `powers` is None,
    and it is the factor of the mechanism that governs with each symbol at 1.
    """

    powers: Powers | None
    text: str
    required: float | None
    formula: str | None = on_request()
    _target: float = private(default=1.0)
    _restated: Any = private(default=None)  # the whole result, with a Multiple for each number


def with_page(result: Any, symbolic: Symbolic, page: Any) -> Any:
    """Return a result with its `symbolic`, which carries the result as its page is to show it."""
    return replace(result, symbolic=replace(symbolic, _restated=replace(page, symbolic=symbolic)))


def target_of(symbolic: Symbolic) -> float:
    """Return the load factor that `required` gives."""
    return symbolic._target


def restated(result: Any) -> Any:
    """Return a result with its numbers in symbols, for a page, if the model has symbols."""
    symbolic = getattr(result, "symbolic", None)
    return (isinstance(symbolic, Symbolic) and symbolic._restated) or result
