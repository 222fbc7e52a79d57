"""The tree of an arithmetic expression, read by our own parser. Nothing is ever run as Python."""

import re
import unicodedata
from collections.abc import Callable, Container
from fractions import Fraction
from typing import NamedTuple

from plasticalc.errors import BadValueError
from plasticalc.inputs import limits
from plasticalc.wording import quoted

NAME = re.compile(r"[^\W\d²³⁴¼-¾⅐-⅞][^\W²³⁴¼-¾⅐-⅞]*")
_NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,3})?")
_VULGAR = r"[0-9]* ?[¼-¾⅐-⅞]"
_INCHES = r"""(?:[0-9]+[ -][0-9]+/[0-9]+|[0-9]+/[0-9]+|[0-9]*[¼-¾⅐-⅞]|[0-9]*\.?[0-9]+) ?(?:"|'')"""
_FEET_AND_INCHES = rf"[0-9]+'(?:-?| ){_INCHES}|{_INCHES}|[0-9]*\.?[0-9]+'"
_UNIT = re.compile(r"([A-Za-z]+(?:\^?[2346]|[²³⁴⁶])?)(?:[/·.-]([A-Za-z]+)(?:\^?[23]|[²³])?)?(?!\w)")
_SIGNS = str.maketrans("−–—×·⋅÷’′”″", "---***/''\"\"")
_SUPERSCRIPTS = {"²": 2, "³": 3, "⁴": 4}


class Name(NamedTuple):
    text: str


class Measure(NamedTuple):
    """A plain number with its unit, such as `1 kN` or `12'-6"`."""

    text: str


class Operation(NamedTuple):
    """`sign` is one of + - * / ^."""

    sign: str
    left: "Expression"
    right: "Expression"


Expression = Fraction | Name | Measure | Operation


class NotArithmeticError(BadValueError):
    """The text is no sum at all, so its fault as a plain number is the one to tell."""


def names_in(tree: Expression) -> list[str]:
    """Return each name that a tree uses."""
    if isinstance(tree, Operation):
        return [*names_in(tree.left), *names_in(tree.right)]
    return [tree.text] if isinstance(tree, Name) else []


class _Parser:
    """Sums of products, with brackets, powers and square roots."""

    def __init__(self, text: str, declared: Container[str], is_unit: Callable[[str], bool]) -> None:
        self._typed, self._declared, self._is_unit = text, declared, is_unit
        self._text = self._rest = text.translate(_SIGNS).replace("**", "^").strip()

    def whole(self) -> Expression:
        if len(self._rest) > limits.EXPRESSION_LENGTH or self._rest.count("(") > limits.BRACKETS:
            raise self._unreadable()
        tree = self._sum()
        if self._rest:
            raise self._unreadable()
        return tree

    def _unreadable(self) -> NotArithmeticError:
        return NotArithmeticError(
            f"{quoted(self._typed)} is not arithmetic; use numbers, names, + - * / ^ and brackets"
        )

    @property
    def _position(self) -> int:
        return len(self._text) - len(self._rest)

    def _ambiguous(self, start: int, middle: int) -> BadValueError:
        """Return the error for what has just followed a divisor, and could divide or multiply."""
        text, end = self._text, self._position
        dividing = f"{text[:start]}({text[start:end].strip()}){text[end:]}"
        multiplying = f"{text[:middle]}*{text[middle:].lstrip()}"
        return BadValueError(
            f"{quoted(self._typed)} is ambiguous; write {dividing} or {multiplying}"
        )

    def _take(self, pattern: str | re.Pattern[str]) -> str:
        found = re.match(pattern, self._rest.lstrip())
        if found:
            self._rest = self._rest.lstrip()[found.end() :]
        return found[0] if found else ""

    def _sum(self) -> Expression:
        total = self._product()
        while sign := self._take("[+-]"):
            total = Operation(sign, total, self._product())
        return total

    def _product(self) -> Expression:
        product = self._signed(is_divisor=False)
        while sign := self._take("[*/]"):
            product = Operation(sign, product, self._signed(is_divisor=sign == "/"))
        return product

    def _signed(self, is_divisor: bool) -> Expression:
        is_negative = self._take("[+-]") == "-"
        is_named = NAME.match(self._rest.lstrip())
        start = self._position
        factor = self._raised(self._atom())
        following = self._rest.lstrip()
        if not is_named and (following[:1] in ("(", "√") or NAME.match(following)):
            middle = self._position
            factor = Operation("*", factor, self._unit() or self._raised(self._atom()))
            if is_divisor:
                raise self._ambiguous(start, middle)
        return Operation("*", Fraction(-1), factor) if is_negative else factor

    def _raised(self, base: Expression) -> Expression:
        if mark := self._take("[²³⁴]"):
            return Operation("^", base, Fraction(_SUPERSCRIPTS[mark]))
        if not self._take(r"\^"):
            return base
        sign = Fraction(-1 if self._take("-") else 1)
        return Operation("^", base, Operation("*", sign, self._atom()))

    def _unit(self) -> Measure | None:
        """Return the unit that comes next, unless a declared name does."""
        rest = self._rest.lstrip()
        if not (found := _UNIT.match(rest)) or NAME.findall(found[1])[0] in self._declared:
            return None
        for unit in (found[1],) if found[2] in self._declared else (found[0], found[1]):
            if self._is_unit(unit):
                self._rest = rest[len(unit) :]
                return Measure(f"1 {unit}")
        return None

    def _atom(self) -> Expression:
        if measure := self._take(_FEET_AND_INCHES):
            return Measure(measure)
        if mixed := self._take(_VULGAR):
            part = Fraction(unicodedata.numeric(mixed[-1])).limit_denominator(10)
            return int(mixed[:-1].strip() or 0) + part
        if number := self._take(_NUMBER):
            return Fraction(number)
        if self._take(r"√|sqrt(?=\s*\()"):
            return Operation("^", self._atom(), Fraction(1, 2))
        if self._take(r"\("):
            inner = self._sum()
            if not self._take(r"\)"):
                raise self._unreadable()
            return inner
        if not (name := self._take(NAME)):
            raise self._unreadable()
        return Name(name)


def parse(text: str, declared: Container[str], is_unit: Callable[[str], bool]) -> Expression:
    """Return the tree of a text. A `declared` name is never taken for a unit."""
    return _Parser(text, declared, is_unit).whole()
