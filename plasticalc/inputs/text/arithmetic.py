"""Arithmetic on a model's parameters and symbols. Nothing here is ever run as Python."""

from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from plasticalc.errors import BadValueError
from plasticalc.inputs import limits
from plasticalc.inputs.text.expression import (
    NAME,
    Expression,
    Measure,
    Name,
    NotArithmeticError,
    parse,
)
from plasticalc.inputs.text.numbers import LARGEST, SMALLEST, kinds_of, read_quantity, written
from plasticalc.units import System
from plasticalc.wording import quoted, suggestion


class Dimension(NamedTuple):
    force: float = 0
    length: float = 0


_BARE = Dimension()
PRESSURE = Dimension(1, -2)
_DIMENSIONS = {
    "length": Dimension(0, 1),
    "size": Dimension(0, 1),
    "area": Dimension(0, 2),
    "modulus": Dimension(0, 3),
    "inertia": Dimension(0, 4),
    "warping": Dimension(0, 6),
    "force": Dimension(1, 0),
    "moment": Dimension(1, 1),
    "ei": Dimension(1, 2),
    "line_load": Dimension(1, -1),
    "stress": PRESSURE,
}


class Amount(NamedTuple):
    """A value with a dimension is in N and mm. A bare one is in the unit of the key that it is
    given to.
    """

    value: float
    dimension: Dimension = _BARE

    def times(self, other: "Amount", power: float = 1) -> "Amount":
        force = self.dimension.force + power * other.dimension.force
        length = self.dimension.length + power * other.dimension.length
        if other.value < 0 and power != int(power):
            raise BadValueError("a negative number has no root")
        if power == -1:  # a division is exact where a reciprocal is not
            return Amount(self.value / other.value, Dimension(force, length))
        return Amount(self.value * other.value**power, Dimension(force, length))


def kind_of(amount: Amount) -> str | None:
    """Return the kind of quantity that has an amount's dimension."""
    return next((kind for kind, known in _DIMENSIONS.items() if known == amount.dimension), None)


class UnknownNameError(BadValueError):
    """`key` is the name."""


def _operated(sign: str, left: Amount, right: Amount, text: str) -> Amount:
    if sign in "*/":
        return left.times(right, 1 if sign == "*" else -1)
    if sign == "^":
        if abs(right.value) > limits.POWER or right.dimension != _BARE:
            raise NotArithmeticError(
                f"{quoted(text)} is not arithmetic; a power is a plain number up to {limits.POWER}"
            )
        return Amount(1.0).times(left, right.value)
    if left.dimension != right.dimension:
        raise BadValueError(
            f"{quoted(text)} adds values in different kinds of unit; give a unit to every value "
            "in it that has one, or to none"
        )
    return left._replace(value=left.value + (right.value if sign == "+" else -right.value))


class Names:
    """These are a model's parameters, each with its text, and its symbols at trial values."""

    def __init__(self, texts: Mapping[str, str], system: System) -> None:
        self.texts, self.system = texts, system
        self._amounts: dict[str, Amount] = {}
        self._open: list[str] = []

    def used_in(self, text: str) -> list[str]:
        """Return the declared names that a text contains."""
        return [name for name in NAME.findall(text) if name in self.texts] if self.texts else []

    def amount(self, name: str) -> Amount:
        """Return the value of a declared name."""
        if name not in self._amounts:
            if name in self._open or len(self._open) > limits.BRACKETS:
                raise BadValueError(f"{name} is defined in terms of itself, or too deeply")
            self._open.append(name)
            try:
                self._amounts[name] = self.evaluate(self.texts[name])
            finally:
                self._open.pop()
        return self._amounts[name]

    def with_unit(self, text: str, unit: str) -> Amount | None:
        """Return a plain number with its unit, or None if arithmetic cannot carry that unit."""
        kind = next((kind for kind in kinds_of(unit) if kind in _DIMENSIONS), None)
        return Amount(read_quantity(text, kind, self.system), _DIMENSIONS[kind]) if kind else None

    def evaluate(self, text: str) -> Amount:
        """Return the value of a text. A plain number keeps its meaning, as in `1 1/2` or `6m`."""
        with suppress(BadValueError):
            value, unit = written(text)
            if amount := self.with_unit(text, unit) if unit else Amount(value):
                return amount
        return self._worked_out(text)

    def tree(self, text: str) -> Expression:
        """Return a text as it is parsed."""
        return parse(text, self.texts, lambda unit: bool(self.with_unit(f"1 {unit}", unit)))

    def _named(self, name: str) -> Amount:
        if name not in self.texts:
            is_product = len(name) > 1 and all(letter in self.texts for letter in name)
            hint = f"; write {'*'.join(name)}" if is_product else suggestion(name, self.texts)
            raise UnknownNameError(f"{quoted(name)} is not under symbols or parameters{hint}", name)
        return self.amount(name)

    def _value(self, tree: Expression, text: str) -> Amount:
        if isinstance(tree, Fraction):
            return Amount(float(tree))
        if isinstance(tree, Name):
            return self._named(tree.text)
        if isinstance(tree, Measure):
            measured = self.with_unit(tree.text, written(tree.text)[1])
            assert measured
            return measured
        return _operated(
            tree.sign, self._value(tree.left, text), self._value(tree.right, text), text
        )

    def _worked_out(self, text: str) -> Amount:
        try:
            amount = self._value(self.tree(text), text)
        except ZeroDivisionError:
            raise BadValueError(f"{quoted(text)} divides by zero") from None
        except OverflowError:
            amount = Amount(2 * LARGEST)
        if amount.value and not SMALLEST <= abs(amount.value) <= LARGEST:
            raise BadValueError(f"{quoted(text)} is out of range: sizes run from 1e-30 to 1e30")
        return amount

    def quantity(self, text: str, kind: str) -> float:
        """Return the value of arithmetic for a key of this kind, in N and mm."""
        if text in self.texts:  # any unit will do where there is nothing to work out
            with suppress(BadValueError):
                return read_quantity(self.texts[text], kind, self.system)
        value, dimension = self._worked_out(text)
        if dimension == _BARE:
            return value * self.system.scales.get(kind, 1.0)
        if dimension != _DIMENSIONS.get(kind):
            raise BadValueError(
                f"the units of {quoted(text)} do not suit this key; give a unit to every value in "
                "it that has one, or to none"
            )
        return value
