"""Arithmetic on a model's parameters and symbols. Nothing here is ever run as Python."""

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple

from plasticalc.errors import BadValueError
from plasticalc.inputs.text.numbers import LARGEST, SMALLEST, kinds_of, read_quantity, written
from plasticalc.units import System
from plasticalc.wording import quoted, suggestion

NAME = re.compile(r"[^\W\d²³⁴][^\W²³⁴]*")
_NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_UNIT = re.compile(r"([A-Za-z]+[2346²³⁴⁶]?)(?:[/·.-]([A-Za-z]+[23²³]?))?(?!\w)")
_SIGNS = str.maketrans("−–—×·⋅÷", "---***/")
_SUPERSCRIPTS = {"²": 2, "³": 3, "⁴": 4}
_LONGEST, _DEEPEST, _HIGHEST_POWER = 200, 30, 12


class Dimension(NamedTuple):
    force: float = 0
    length: float = 0


_BARE = Dimension()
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
    "stress": Dimension(1, -2),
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


class NotArithmeticError(BadValueError):
    """The text is no sum at all, so its fault as a plain number is the one to tell."""


class UnknownNameError(BadValueError):
    """`key` is the name."""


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
            if name in self._open or len(self._open) > _DEEPEST:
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
        return _ArithmeticParser(text, self).whole()

    def quantity(self, text: str, kind: str) -> float:
        """Return the value of arithmetic for a key of this kind, in N and mm."""
        if text in self.texts:  # any unit will do where there is nothing to work out
            with suppress(BadValueError):
                return read_quantity(self.texts[text], kind, self.system)
        value, dimension = _ArithmeticParser(text, self).whole()
        if dimension == _BARE:
            return value * self.system.scales.get(kind, 1.0)
        if dimension != _DIMENSIONS.get(kind):
            raise BadValueError(
                f"the units of {quoted(text)} do not suit this key; give a unit to every value in "
                "it that has one, or to none"
            )
        return value


class _ArithmeticParser:
    """This reads sums of products, with brackets and powers, and works them out as it goes."""

    def __init__(self, text: str, names: Names) -> None:
        self._typed, self._names = text, names
        self._rest = text.translate(_SIGNS).replace("**", "^").strip()

    def whole(self) -> Amount:
        if len(self._rest) > _LONGEST or self._rest.count("(") > _DEEPEST:
            raise self._unreadable()
        try:
            amount = self._sum()
        except ZeroDivisionError:
            raise BadValueError(f"{quoted(self._typed)} divides by zero") from None
        except OverflowError:
            amount, self._rest = Amount(2 * LARGEST), ""
        if self._rest:
            raise self._unreadable()
        if amount.value and not SMALLEST <= abs(amount.value) <= LARGEST:
            raise BadValueError(
                f"{quoted(self._typed)} is out of range: sizes run from 1e-30 to 1e30"
            )
        return amount

    def _unreadable(self) -> NotArithmeticError:
        return NotArithmeticError(
            f"{quoted(self._typed)} is not arithmetic; use numbers, names, + - * / ^ and brackets"
        )

    def _take(self, pattern: str | re.Pattern[str]) -> str:
        found = re.match(pattern, self._rest.lstrip())
        if found:
            self._rest = self._rest.lstrip()[found.end() :]
        return found[0] if found else ""

    def _sum(self) -> Amount:
        total = self._product()
        while sign := self._take("[+-]"):
            term = self._product()
            if term.dimension != total.dimension:
                raise BadValueError(
                    f"{quoted(self._typed)} adds values in different kinds of unit; give a unit "
                    "to every value in it that has one, or to none"
                )
            total = total._replace(value=total.value + (term.value if sign == "+" else -term.value))
        return total

    def _product(self) -> Amount:
        product = self._signed(is_divisor=False)
        while sign := self._take("[*/]"):
            product = product.times(self._signed(sign == "/"), -1 if sign == "/" else 1)
        return product

    def _signed(self, is_divisor: bool) -> Amount:
        sign = -1.0 if self._take("[+-]") == "-" else 1.0
        number = self._take(_NUMBER)
        if not number:
            return Amount(sign).times(self._raised(self._name_or_bracket()))
        amount = self._raised(Amount(float(number)))
        if self._rest.lstrip()[:1] == "(" or NAME.match(self._rest.lstrip()):
            if is_divisor:
                raise BadValueError(
                    f"{quoted(self._typed)} is ambiguous; add brackets, as in 2/(3L) or (2/3)L"
                )
            amount = amount.times(self._unit() or self._raised(self._name_or_bracket()))
        return Amount(sign).times(amount)

    def _raised(self, base: Amount) -> Amount:
        power: float | None = _SUPERSCRIPTS.get(self._take("[²³⁴]"))
        if self._take(r"\^"):
            if not (typed := self._take(f"-?{_NUMBER.pattern}")):
                raise self._unreadable()
            power = float(typed)
        if power is not None and abs(power) > _HIGHEST_POWER:
            raise self._unreadable()
        return base if power is None else Amount(1.0).times(base, power)

    def _unit(self) -> Amount | None:
        """Return the unit that comes next, unless a declared name does."""
        rest, declared = self._rest.lstrip(), self._names.texts
        if not (found := _UNIT.match(rest)) or self._names.used_in(found[1]):
            return None
        for unit in (found[1],) if found[2] in declared else (found[0], found[1]):
            if size := self._names.with_unit(f"1 {unit}", unit):
                self._rest = rest[len(unit) :]
                return size
        return None

    def _name_or_bracket(self) -> Amount:
        if self._take(r"\("):
            inner = self._sum()
            if not self._take(r"\)"):
                raise self._unreadable()
            if NAME.match(self._rest.lstrip()):
                return inner.times(self._unit() or self._raised(self._name_or_bracket()))
            return inner
        if not (name := self._take(NAME)):
            raise self._unreadable()
        if name not in (declared := self._names.texts):
            is_product = len(name) > 1 and all(letter in declared for letter in name)
            hint = f"; write {'*'.join(name)}" if is_product else suggestion(name, declared)
            raise UnknownNameError(f"{quoted(name)} is not under symbols or parameters{hint}", name)
        return self._names.amount(name)
