"""Working, written out as by hand: in text for the terminal, and in MathML for the report.

The numbers carry their units, since those of a result are not consistent with one another.
"""

import ast
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from markupsafe import Markup

from plasticalc.results.base import WorkingStep
from plasticalc.wording import figure

DIGITS = 5
_TOKEN = re.compile(
    r"(?P<stress>[\d.]+ MPa)|(?P<number>\d[\d.]*(?:e[+-]?\d+)?)|(?P<name>[^\W\d]\w*)"
)
_FUNCTIONS = ("sqrt", "abs", "min", "max")
_SIGNS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "×", ast.Div: "/"}
_WORD = re.compile(r"(?!k..$)[a-z]{3,}.*|.*_over_.*")  # not a letter with a subscript


class Leaf(NamedTuple):
    """A symbol, or a number with any unit."""

    text: str
    is_symbol: bool = False
    unit: str = ""

    @property
    def is_compound(self) -> bool:
        """Whether it needs brackets under a power."""
        return not self.is_symbol and (bool(self.unit) or "e" in self.text or self.text[0] == "-")


class Formula(NamedTuple):
    """The names in `tree` are keys of `leaves`."""

    tree: ast.expr
    leaves: Mapping[str, Leaf]


class Equation(NamedTuple):
    """`numbers` is None where it would only repeat the formula or the value."""

    symbol: Leaf
    formula: Formula
    numbers: Formula | None
    value: Leaf


def _value(step: WorkingStep) -> Leaf:
    return Leaf(figure(step.value, DIGITS).replace(",", ""), unit=step.unit)


def _parsed(text: str) -> Formula:
    leaves: dict[str, Leaf] = {}

    def named(found: re.Match[str]) -> str:
        if found[0] in _FUNCTIONS:
            return found[0]
        number, _, unit = found[0].partition(" ")
        leaves[key := f"_{len(leaves)}"] = Leaf(number, bool(found["name"]), unit)
        return key

    return Formula(ast.parse(_TOKEN.sub(named, text).replace("^", "**"), mode="eval").body, leaves)


def written_out(steps: Sequence[WorkingStep]) -> tuple[list[tuple[Leaf, Leaf]], list[Equation]]:
    """The values that are given, and the equations in order."""
    known: dict[str, Leaf] = {}
    givens, equations = [], []
    for step in steps:
        symbol = Leaf(step.symbol, is_symbol=True)
        value = _value(step)
        if step.formula:
            formula = _parsed(step.formula)
            put_in = {
                key: known.get(leaf.text, leaf) if leaf.is_symbol else leaf
                for key, leaf in formula.leaves.items()
            }
            adds = len(put_in) > 1 or not isinstance(formula.tree, ast.Name)
            numbers = formula._replace(leaves=put_in) if adds and put_in != formula.leaves else None
            equations.append(Equation(symbol, formula, numbers, value))
        else:
            givens.append((symbol, value))
        known[step.symbol] = value
    return givens, equations


def binding(node: ast.expr, leaves: Mapping[str, Leaf]) -> int:
    """How tightly it holds together: 0 for a sum, up to 3 for a symbol or a function."""
    if isinstance(node, ast.BinOp):
        return 2 if isinstance(node.op, ast.Pow) else int(isinstance(node.op, ast.Mult | ast.Div))
    if isinstance(node, ast.Name):
        return 0 if leaves[node.id].text[0] == "-" else 2 if leaves[node.id].is_compound else 3
    return 0 if isinstance(node, ast.UnaryOp) else 3


def least_bindings(node: ast.BinOp) -> tuple[int, int]:
    """Below these, its left and its right side need brackets."""
    if isinstance(node.op, ast.Pow):
        return 3, 3
    return {"+": (0, 0), "-": (0, 1), "×": (1, 1), "/": (1, 2)}[sign_of(node)]


def sign_of(node: ast.BinOp) -> str:
    """As it is printed."""
    return _SIGNS.get(type(node.op), "^")


def leaf_text(leaf: Leaf) -> str:
    """A number does not part from its unit at the end of a line."""
    return f"{leaf.text}\N{NO-BREAK SPACE}{leaf.unit}" if leaf.unit else leaf.text


def as_text(formula: Formula) -> str:
    """On one line."""

    def text(node: ast.expr, least: int = 0) -> str:
        if isinstance(node, ast.Name):
            own = leaf_text(formula.leaves[node.id])
        elif isinstance(node, ast.BinOp):
            left, right = map(text, (node.left, node.right), least_bindings(node))
            own = f"{left}^{right}" if sign_of(node) == "^" else f"{left} {sign_of(node)} {right}"
        elif isinstance(node, ast.UnaryOp):
            own = f"-{text(node.operand, 1)}"
        else:
            assert isinstance(node, ast.Call)
            own = f"{ast.unparse(node.func)}({', '.join(map(text, node.args))})"
        return f"({own})" if binding(node, formula.leaves) < least else own

    return text(formula.tree)


def working_lines(steps: Sequence[WorkingStep]) -> Iterator[str]:
    """For a terminal."""
    givens, equations = written_out(steps)
    if givens:
        pairs = (f"{s.text}\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}{leaf_text(v)}" for s, v in givens)
        yield f"With {'; '.join(pairs)}"
    for symbol, formula, numbers, value in equations:
        sides = [symbol.text, as_text(formula), *([as_text(numbers)] if numbers else [])]
        yield " = ".join(dict.fromkeys([*sides, leaf_text(value)]))


def _tag(name: str, *inside: str) -> Markup:
    return Markup(f"<{name}>{{}}</{name}>").format(Markup().join(inside))


def _leaf(leaf: Leaf) -> Markup:
    if leaf.is_symbol and _WORD.fullmatch(leaf.text):
        return _tag("mtext", leaf.text.replace("_over_", "/").replace("_", " "))
    if leaf.is_symbol:
        letter = _tag("mi", leaf.text[0])
        below = leaf.text[1:].strip("_").replace("_", ",")
        return _tag("msub", letter, _tag("mtext", below)) if below else letter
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


def _pieces(node: ast.expr, leaves: Mapping[str, Leaf], least: int = 0) -> list[Markup]:
    """A line may break between any two."""

    def whole(own: ast.expr, least: int = 0) -> Markup:
        return _tag("mrow", *_pieces(own, leaves, least))

    if isinstance(node, ast.Name):
        found = [_leaf(leaves[node.id])]
    elif isinstance(node, ast.UnaryOp):
        found = [_tag("mrow", _tag("mo", "−"), whole(node.operand, 1))]
    elif isinstance(node, ast.Call):
        name = ast.unparse(node.func)
        arguments = list(map(whole, node.args))
        if name in ("sqrt", "abs"):
            return [_tag("msqrt", *arguments) if name == "sqrt" else _fenced(arguments, "||")]
        commas = [part for argument in arguments for part in (_tag("mo", ","), argument)][1:]
        return [_tag("mrow", _tag("mi", name), _fenced(commas))]
    else:
        assert isinstance(node, ast.BinOp)
        left, right = least_bindings(node)
        if sign_of(node) == "/":
            found = [_tag("mfrac", whole(node.left), whole(node.right))]
        elif sign_of(node) == "^":
            found = [_tag("msup", whole(node.left, left), whole(node.right))]
        else:
            first, *rest = _pieces(node.right, leaves, right)
            found = [*_pieces(node.left, leaves, left), _operator(sign_of(node)) + first, *rest]
    return [_fenced(found)] if binding(node, leaves) < least else found


def _math(pieces: Iterable[Markup]) -> Markup:
    return Markup("<wbr>").join(
        Markup('<math displaystyle="true">{}</math>').format(p) for p in pieces
    )


def _equals(side: Formula | Leaf) -> Markup:
    first, *rest = [_leaf(side)] if isinstance(side, Leaf) else _pieces(*side)
    return _tag("span", _math([_operator("=") + first, *rest]))


class Typeset(NamedTuple):
    givens: list[Markup]
    equations: list[tuple[Markup, Markup]]  # the symbol, and all that it equals


def typeset(steps: Sequence[WorkingStep]) -> Typeset:
    """The same lines as a terminal gets."""
    givens, equations = written_out(steps)
    return Typeset(
        [_math([_leaf(symbol) + _operator("=") + _leaf(value)]) for symbol, value in givens],
        [
            (
                _math([_leaf(symbol)]),
                Markup(" ").join(dict.fromkeys(_equals(s) for s in sides if s)),
            )
            for symbol, *sides in equations
        ],
    )
