"""Numbers that remember how they were worked out.

A clause is written once, as arithmetic on terms. Its value and its printed formula then come from
the same expression, so they cannot drift apart. The formula is spelt out only if it is asked for.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal, NamedTuple

from plasticalc.numerics.tolerances import NEGLIGIBLE

_SUM, _PRODUCT, _POWER, _ATOM = range(4)  # how tightly an expression holds together


class _Operator(NamedTuple):
    binding: int
    left: int  # an operand that holds together less tightly than this needs brackets
    right: int


_OPERATORS = {
    " + ": _Operator(_SUM, _SUM, _SUM),
    " - ": _Operator(_SUM, _SUM, _PRODUCT),
    " * ": _Operator(_PRODUCT, _PRODUCT, _PRODUCT),
    " / ": _Operator(_PRODUCT, _PRODUCT, _POWER),
    "^": _Operator(_POWER, _ATOM, _ATOM),
}
_RESTING = "resting on"  # its first operand, with the working of the others shown too


class Formula(str):
    """A formula reads as its text, and keeps its `tree` for the outputs to typeset."""

    tree: Term

    @classmethod
    def of(cls, tree: Term) -> Formula:
        formula = cls(tree.text)
        formula.tree = tree
        return formula

    def __reduce__(self) -> tuple[object, tuple[Term]]:
        """Another process gets this one line, and not all the working behind its symbols."""
        return Formula.of, (self.tree.detached(),)


class Step(NamedTuple):
    """A step is one line of working. `quantity` is the kind of its unit."""

    symbol: str
    formula: Formula | Literal[""]  # a given value has none
    value: float
    quantity: str


def _bracketed(number: Number, binding: int) -> str:
    if isinstance(number, Symbol):
        return number.form
    operand = term(number)
    return operand.text if operand.binding >= binding else f"({operand.text})"


@lru_cache(maxsize=1024)
def _literal(number: float) -> Term:
    return Term(number, f"{number:.10g}")


class Term:
    """A term is a value with its expression. `form` is an operator, a function or a number."""

    __slots__ = ("form", "operands", "value")

    def __init__(self, value: float, form: str, operands: tuple[Number, ...] = ()) -> None:
        self.value = value
        self.form = form
        self.operands = operands

    @property
    def binding(self) -> int:
        if self.form == _RESTING:
            return term(self.operands[0]).binding
        if self.form in _OPERATORS:
            return _OPERATORS[self.form].binding
        return _SUM if self.form[0] == "-" or " " in self.form else _ATOM

    @property
    def text(self) -> str:
        form, operands = self.form, self.operands
        if not operands:
            return form
        if operator := _OPERATORS.get(form):
            first, second = operands
            return f"{_bracketed(first, operator.left)}{form}{_bracketed(second, operator.right)}"
        if form == _RESTING:
            return term(operands[0]).text
        return f"{form}({', '.join([term(operand).text for operand in operands])})"

    @property
    def steps(self) -> tuple[Step, ...]:
        """Return the named values that this rests on, each after those that it needs."""
        found: tuple[Step, ...] = ()
        for operand in self.operands:
            if isinstance(operand, Term):
                found += operand.steps
        return found

    def named(self, symbol: str, quantity: str = "number") -> Term:
        """Return this as a line of working, which later formulas refer to by its symbol."""
        return self if symbol == self.form else Symbol(self.value, symbol, quantity, self)

    def resting_on(self, *reasons: Term) -> Term:
        """Return this with the working of the values that decided which formula applies."""
        return Term(self.value, _RESTING, (self, *reasons))

    @property
    def shown(self) -> Term:
        """Return the term without the reasons that it only rests on."""
        return term(self.operands[0]).shown if self.form == _RESTING else self

    def detached(self) -> Term:
        """Return the same expression, with each symbol in it taken as given."""
        if isinstance(shown := self.shown, Symbol):
            return given(shown.form, shown.value, shown.quantity)
        return Term(shown.value, shown.form, tuple(term(x).detached() for x in shown.operands))

    def __add__(self, other: Number) -> Term:
        value = other.value if isinstance(other, Term) else other
        return Term(self.value + value, " + ", (self, other))

    def __sub__(self, other: Number) -> Term:
        value = other.value if isinstance(other, Term) else other
        return Term(self.value - value, " - ", (self, other))

    def __mul__(self, other: Number) -> Term:
        value = other.value if isinstance(other, Term) else other
        return Term(self.value * value, " * ", (self, other))

    def __truediv__(self, other: Number) -> Term:
        value = other.value if isinstance(other, Term) else other
        return Term(self.value / value, " / ", (self, other))

    def __pow__(self, other: Number) -> Term:
        value = other.value if isinstance(other, Term) else other
        return Term(self.value**value, "^", (self, other))

    def __radd__(self, other: float) -> Term:
        return Term(other + self.value, " + ", (other, self))

    def __rsub__(self, other: float) -> Term:
        return Term(other - self.value, " - ", (other, self))

    def __rmul__(self, other: float) -> Term:
        return Term(other * self.value, " * ", (other, self))

    def __rtruediv__(self, other: float) -> Term:
        return Term(other / self.value, " / ", (other, self))

    def __neg__(self) -> Term:
        return Term(-self.value, "-", (self,))

    def __abs__(self) -> Term:
        return Term(abs(self.value), "abs", (self,))

    def __float__(self) -> float:
        return float(self.value)

    def __bool__(self) -> bool:
        return bool(self.value)

    def __lt__(self, other: Number) -> bool:
        return self.value < (other.value if isinstance(other, Term) else other)

    def __le__(self, other: Number) -> bool:
        return self.value <= (other.value if isinstance(other, Term) else other)

    def __gt__(self, other: Number) -> bool:
        return self.value > (other.value if isinstance(other, Term) else other)

    def __ge__(self, other: Number) -> bool:
        return self.value >= (other.value if isinstance(other, Term) else other)


class Symbol(Term):
    """A symbol is a named value. One that is given has no `source`."""

    __slots__ = ("_steps", "quantity", "source")

    def __init__(self, value: float, symbol: str, quantity: str, source: Term | None) -> None:
        self.value = value
        self.form = symbol
        self.operands = ()
        self.quantity = quantity
        self.source = source
        self._steps: tuple[Step, ...] = ()

    @property
    def steps(self) -> tuple[Step, ...]:
        if not self._steps:
            source = self.source
            earlier = () if source is None else source.steps
            step = Step(
                self.form, "" if source is None else Formula.of(source), self.value, self.quantity
            )
            self._steps = (*dict.fromkeys(earlier), step)
        return self._steps


Number = Term | float
PI = Term(math.pi, "π")


def term(number: Number) -> Term:
    """Return a plain number as a term that stands for itself."""
    return number if isinstance(number, Term) else _literal(number)


def given(symbol: str, value: float, quantity: str = "number") -> Term:
    """Return a value that is not worked out: a demand, a dimension or a factor."""
    return Symbol(value, symbol, quantity, None)


def megapascals(stress: float) -> Term:
    """Return a stress that a clause states in its own units."""
    return Term(stress, f"{stress:g} MPa")


def sqrt(number: Number) -> Term:
    """Return the square root."""
    return Term(math.sqrt(number), "sqrt", (number,))


def _values(numbers: Iterable[Number]) -> list[float]:
    return [number.value if isinstance(number, Term) else number for number in numbers]


def least(*numbers: Number) -> Term:
    """Return the smallest of the numbers, written as min()."""
    return Term(min(_values(numbers)), "min", numbers) if numbers[1:] else term(numbers[0])


def greatest(*numbers: Number) -> Term:
    """Return the largest of the numbers, written as max()."""
    return Term(max(_values(numbers)), "max", numbers) if numbers[1:] else term(numbers[0])


def total(terms: Iterable[Term]) -> Term:
    """Return the sum of the terms, or 0 if there are none."""
    first, *rest = list(terms) or [term(0.0)]
    return sum(rest, first)


ZERO, ONE = term(0.0), term(1.0)
# These keep a strength from vanishing, so that a ratio can still be found. They read as 1 and 0.
NEARLY_ONE = Term(1 - NEGLIGIBLE, "1")


def nearly_zero(value: float) -> Term:
    """Return a tiny floor for a value that is later divided by."""
    return Term(value, "0")


def subscript_of(name: str) -> str:
    """Return a plate's name as part of a symbol, which a formula must be able to hold."""
    return name.replace("'s", "").replace(" ", "_")
