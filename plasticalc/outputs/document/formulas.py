"""Working, written out as by hand: in text for the terminal, and in MathML for the report.

The numbers carry their units, since those of a result are not consistent with one another.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from markupsafe import Markup

from plasticalc.codes.terms import PI, Formula, Number, Symbol, term
from plasticalc.outputs.document.notation import BAR, WORDS
from plasticalc.results.base import WorkingStep
from plasticalc.wording import figure

DIGITS = 5
_PAGE_WIDTH = 85  # characters

_BINDINGS = {"+": 0, "-": 0, "×": 1, "/": 1, "^": 2}
# An operand that holds together less tightly than this, on the left or the right, needs brackets.
_LEAST_BINDINGS = {"+": (0, 0), "-": (0, 1), "×": (1, 1), "/": (1, 2), "^": (3, 3)}


class Leaf(NamedTuple):
    """A leaf is a symbol, or a number with any unit."""

    text: str
    is_symbol: bool = False
    unit: str = ""

    @property
    def is_compound(self) -> bool:
        """Return whether it needs brackets under a power."""
        return not self.is_symbol and (bool(self.unit) or "e" in self.text or self.text[0] == "-")


class Operation(NamedTuple):
    """An operator stands between two operands, and a function or a minus sign before its own."""

    sign: str
    operands: tuple["Expression", ...]

    @property
    def is_infix(self) -> bool:
        return self.sign in _BINDINGS and len(self.operands) == 2


Expression = Leaf | Operation


class Equation(NamedTuple):
    """`numbers` is None where it would only repeat the formula or the value."""

    symbol: Leaf
    formula: Expression
    numbers: Expression | None
    value: Leaf


def _value(step: WorkingStep) -> Leaf:
    return Leaf(figure(step.value, DIGITS).replace(",", ""), unit=step.unit)


def _infix(left: Expression, sign: str, right: Expression) -> Operation:
    """Return an operation that reads from left to right: a × (b / c) is written as (a × b) / c."""
    is_chained = sign in "+×" and isinstance(right, Operation) and right.is_infix
    if is_chained and isinstance(right, Operation) and _binding(right) == _BINDINGS[sign]:
        return Operation(right.sign, (_infix(left, sign, right.operands[0]), right.operands[1]))
    return Operation(sign, (left, right))


def _worth_printing(sign: str, operands: Sequence[Number]) -> Sequence[Number]:
    """Return the operands, without a repeat in a least or greatest value, or a factor of 1."""
    if sign in ("min", "max"):
        return list({_expression(operand, {}): operand for operand in operands}.values())
    if sign == "×":
        factors = [factor for factor in operands if term(factor).shown.form != "1"]
        return factors or operands[:1]
    return operands


def _expression(number: Number, values: Mapping[str, Leaf]) -> Expression:
    """Return a term as it is to be printed, with any of these `values` in place of its symbols."""
    shown = term(number).shown
    if isinstance(shown, Symbol) or shown.form == PI.form:
        return values.get(shown.form, Leaf(shown.form, is_symbol=True))
    if not shown.operands:
        digits, _, unit = shown.form.partition(" ")
        leaf = Leaf(digits.removeprefix("-"), unit=unit)
        return Operation("-", (leaf,)) if digits[0] == "-" else leaf
    sign = shown.form.strip().replace("*", "×")
    parts = _worth_printing(sign, shown.operands)
    operands = tuple(_expression(part, values) for part in parts)
    if len(parts) == 1 and len(shown.operands) > 1:
        return operands[0]
    if Operation(sign, operands).is_infix:
        return _infix(operands[0], sign, operands[1])
    return Operation(sign, operands)


def written_out(
    steps: Sequence[WorkingStep], symbols: Mapping[str, str]
) -> tuple[list[tuple[Leaf, Leaf]], list[Equation]]:
    """Return the values that are given, and the equations in order, in these `symbols`."""
    printed = {symbol: Leaf(text, is_symbol=True) for symbol, text in symbols.items()}
    known: dict[str, Leaf] = {}
    givens, equations = [], []
    for step in steps:
        symbol, value = printed[step.symbol], _value(step)
        if isinstance(step.formula, Formula):
            formula = _expression(step.formula.tree, printed)
            numbers = _expression(step.formula.tree, known)
            adds_nothing = isinstance(formula, Leaf) or numbers == formula
            equations.append(Equation(symbol, formula, None if adds_nothing else numbers, value))
        else:
            givens.append((symbol, value))
        known[step.symbol] = value
    return givens, equations


def _binding(node: Expression) -> int:
    """Return how tightly it holds together: 0 for a sum, up to 3 for a symbol or a function."""
    if isinstance(node, Operation):
        return _BINDINGS.get(node.sign, 3)
    if node.text[0] == "-":
        return 0
    if node.is_symbol and re.search("[/·]", node.text):  # such as h/t_w
        return 1
    return 2 if node.is_compound else 3


def leaf_text(leaf: Leaf) -> str:
    """A number does not part from its unit at the end of a line."""
    return f"{leaf.text}\N{NO-BREAK SPACE}{leaf.unit}" if leaf.unit else leaf.text


def as_text(node: Expression, least: int = 0) -> str:
    """Return an expression on one line, in brackets if it binds less tightly than `least`."""
    if isinstance(node, Leaf):
        text = leaf_text(node)
    elif node.is_infix:
        between = "^" if node.sign == "^" else f" {node.sign} "
        text = between.join(map(as_text, node.operands, _LEAST_BINDINGS[node.sign]))
    elif node.sign == "-":
        text = f"-{as_text(node.operands[0], 1)}"
    else:
        text = f"{node.sign}({', '.join(map(as_text, node.operands))})"
    return f"({text})" if _binding(node) < least else text


def working_lines(steps: Sequence[WorkingStep], symbols: Mapping[str, str]) -> Iterator[str]:
    """Yield the lines of working for a terminal."""
    givens, equations = written_out(steps, symbols)
    if givens:
        pairs = (f"{s.text}\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}{leaf_text(v)}" for s, v in givens)
        yield f"With {'; '.join(pairs)}"
    for symbol, formula, numbers, value in equations:
        sides = [symbol.text, as_text(formula), *([as_text(numbers)] if numbers else [])]
        yield " = ".join(dict.fromkeys([*sides, leaf_text(value)]))


def _tag(name: str, *inside: str) -> Markup:
    return Markup(f"<{name}>{{}}</{name}>").format(Markup().join(inside))


def _symbol(text: str) -> Markup:
    """Return a symbol with its subscript, or a ratio or product of such symbols."""
    if text in WORDS:
        return _tag("mtext", text)
    if len(parts := re.split("([/·])", text)) > 1:
        return _tag("mrow", *(_tag("mtext", p) if p in "/·" else _symbol(p) for p in parts))
    letters, _, subscript = text.partition("_")
    base = _tag("mi", letters)
    if BAR in letters:  # few fonts can place this accent on a Greek letter
        base = Markup('<mi class="bar">{}</mi>').format(letters.replace(BAR, ""))
    return _tag("msub", base, _tag("mtext", subscript)) if subscript else base


def _leaf(leaf: Leaf) -> Markup:
    if leaf.is_symbol:
        return _symbol(leaf.text)
    digits, _, power = leaf.text.replace("-", "−").partition("e")
    parts = [_tag("mn", digits)]
    if power:
        parts += [
            _tag("mtext", "×"),
            _tag("msup", _tag("mn", "10"), _tag("mn", re.sub(r"^(−?)\+?0*", r"\1", power))),
        ]
    if leaf.unit:
        parts.append(_tag("mtext", f"\N{NARROW NO-BREAK SPACE}{leaf.unit}"))
    return _tag("mrow", *parts)


def _operator(sign: str) -> Markup:
    return Markup('<mo form="infix">{}</mo>').format(sign.replace("-", "−"))


def _fenced(inside: Sequence[Markup], marks: str = "()") -> Markup:
    return _tag("mrow", _tag("mo", marks[0]), *inside, _tag("mo", marks[1]))


def _whole(node: Expression, least: int = 0) -> Markup:
    return _tag("mrow", *_pieces(node, least))


def _function(name: str, arguments: Sequence[Markup]) -> Markup:
    if name == "sqrt":
        return _tag("msqrt", *arguments)
    if name == "abs":
        return _fenced(arguments, "||")
    commas = [part for argument in arguments for part in (_tag("mo", ","), argument)][1:]
    return _tag("mrow", _tag("mi", name), _fenced(commas))


def _width(node: Expression) -> int:
    """Return about how many characters wide an expression is when it is typeset."""
    if isinstance(node, Leaf):
        return len(leaf_text(node))
    widths = list(map(_width, node.operands))
    if node.sign == "/":
        return max(widths)
    return sum(widths) + 2 * len(widths) + (0 if node.is_infix else len(node.sign))


def _bracketed(lead: Markup, inside: Sequence[Markup]) -> list[Markup]:
    """Return pieces between plain brackets, which need not be on one line."""
    pieces = [lead + _tag("mtext", "(") + inside[0], *inside[1:]]
    return [*pieces[:-1], pieces[-1] + _tag("mtext", ")")]


def _long_function(name: str, operands: Sequence[Expression]) -> list[Markup]:
    inside: list[Markup] = []
    for operand in operands:
        if inside:
            inside[-1] += _tag("mtext", ",\N{NO-BREAK SPACE}")
        inside += _pieces(operand)
    return _bracketed(_tag("mi", "√" if name == "sqrt" else name), inside)


def _infix_pieces(node: Operation, is_long: bool) -> list[Markup]:
    (left, right), (on_left, on_right) = node.operands, _LEAST_BINDINGS[node.sign]
    if node.sign == "/" and not is_long:
        return [_tag("mfrac", _whole(left), _whole(right))]
    if node.sign == "^" and not is_long:
        return [_tag("msup", _whole(left, on_left), _whole(right))]
    first, *rest = _pieces(right, on_right)
    return [*_pieces(left, on_left), _operator(node.sign) + first, *rest]


def _pieces(node: Expression, least: int = 0) -> list[Markup]:
    """Return an expression in MathML, in pieces between which a line may break.

    A root, a fraction or a bracket that is too long for the page is written along the line.
    """
    is_long = _width(node) > _PAGE_WIDTH
    if isinstance(node, Leaf):
        pieces = [_leaf(node)]
    elif node.is_infix:
        pieces = _infix_pieces(node, is_long)
    elif node.sign == "-":
        pieces = [_tag("mrow", _tag("mo", "−"), _whole(node.operands[0], 1))]
    elif is_long:
        pieces = _long_function(node.sign, node.operands)
    else:
        pieces = [_function(node.sign, list(map(_whole, node.operands)))]
    if _binding(node) >= least:
        return pieces
    return _bracketed(Markup(), pieces) if is_long else [_fenced(pieces)]


def _math(pieces: Iterable[Markup]) -> Markup:
    return Markup("<wbr>").join(
        Markup('<math displaystyle="true">{}</math>').format(p) for p in pieces
    )


def _equals(side: Expression, lead: Markup) -> Markup:
    first, *rest = _pieces(side)
    return _tag("span", _math([lead + _operator("=") + first, *rest]))


def _equation(equation: Equation) -> Markup:
    """The symbol is in one formula with its sign, so that the two share a baseline."""
    symbol, formula, numbers, value = equation
    sides = [_equals(formula, _leaf(symbol))]
    sides += [_equals(side, Markup()) for side in (numbers, value) if side and side != formula]
    return Markup(" ").join(sides)


class Typeset(NamedTuple):
    givens: list[Markup]
    equations: list[Markup]


def typeset(steps: Sequence[WorkingStep], symbols: Mapping[str, str]) -> Typeset:
    """Return the same lines as a terminal gets, in MathML."""
    givens, equations = written_out(steps, symbols)
    return Typeset(
        [_math([_leaf(symbol) + _operator("=") + _leaf(value)]) for symbol, value in givens],
        list(map(_equation, equations)),
    )
