"""Formulas between the user's text and SymPy, which is slow to import: do so only when asked.

A user's text never goes to SymPy, which would run it. Formulas are built from our own trees.
"""

import keyword
from collections.abc import Collection, Mapping
from fractions import Fraction

from sympy import Expr, Rational, Symbol, pi, sstr

from plasticalc.errors import BadValueError
from plasticalc.inputs.text.arithmetic import Names
from plasticalc.inputs.text.expression import Expression, Measure, Name
from plasticalc.wording import figure, quoted

_POWERS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def symbol(name: str) -> Expr:
    """Return one of the user's symbols, each of which stands for a positive number."""
    if keyword.iskeyword(name) or name in ("pi", "sqrt"):
        raise BadValueError(f"{name} cannot be a symbol in a formula; give it another name")
    return Symbol(name, positive=True)


def _built(tree: Expression, names: Names, symbols: Collection[str]) -> Expr:
    if isinstance(tree, Fraction):
        return Rational(tree.numerator, tree.denominator)
    if isinstance(tree, Measure):
        raise BadValueError("a formula holds in any consistent units, so give it no unit")
    if isinstance(tree, Name):
        if tree.text in symbols:
            return symbol(tree.text)
        return formula_of(names.texts[tree.text], names, symbols)
    left, right = (_built(side, names, symbols) for side in (tree.left, tree.right))
    if tree.sign in "+-":
        return left + right if tree.sign == "+" else left - right
    if tree.sign in "*/":
        return left * right if tree.sign == "*" else left / right
    if right.free_symbols:
        raise BadValueError(f"the power {quoted(sstr(right))} must be a number")
    return left**right


def formula_of(text: str, names: Names, symbols: Collection[str]) -> Expr:
    """Return a text as a formula in the symbols, with each parameter spelt out."""
    names.evaluate(text)  # which refuses what is no arithmetic, and an unknown name
    return _built(names.tree(text), names, symbols)


def value_of(formula: Expr, values: Mapping[str, float]) -> float:
    """Return a formula's value."""
    return float(formula.xreplace({symbol(name): value for name, value in values.items()}))


def as_python(formula: Expr) -> str:
    """Return text that Python can evaluate, given `pi` and `sqrt`."""
    return str(sstr(formula))


def _is_negative(formula: Expr, values: Mapping[str, float] | None) -> bool:
    """Return whether a sum is below zero at these values, or else has mostly negative terms."""
    if values:
        return value_of(formula, values) < 0
    return 2 * sum(term.could_extract_minus_sign() for term in formula.args) > len(formula.args)


def _sum(formula: Expr, values: Mapping[str, float] | None) -> str:
    terms = [as_printed(term, values) for term in formula.as_ordered_terms()]
    terms.sort(key=lambda term: term.startswith("-"))
    return " + ".join(terms).replace("+ -", "- ")


def _raised(base: Expr, power: Expr, values: Mapping[str, float] | None) -> str:
    text = "π" if base is pi else str(base)
    if not base.is_Atom:
        text = f"({_sum(base, values) if base.is_Add else as_printed(base, values)})"
    if power == Rational(1, 2):
        return f"√{text}"
    if power.is_Integer:
        return text + ("" if power == 1 else str(power).translate(_POWERS))
    return f"{text}^({power})"


def _place(factor: Expr) -> tuple[bool, bool, bool]:
    """A book puts numbers first, then a strength, then the other symbols, and brackets last."""
    base = factor.as_base_exp()[0]
    return not factor.is_number, not base.is_Atom, not str(base).startswith(("fy", "Mp"))


def as_printed(formula: Expr, values: Mapping[str, float] | None = None) -> str:
    """Return a formula as a book prints it: `b d² / 4`. Its brackets are positive at `values`."""
    if formula.is_Add:
        return _sum(formula, values)
    number, rest = formula.as_coeff_Mul()
    is_negative = bool(number < 0)
    size = abs(number)
    above = [str(size.p) if size.is_Rational else figure(float(size), 5)]
    below = [str(size.q)] if size.is_Rational and size.q > 1 else []
    factors = [] if rest == 1 else sorted(rest.as_ordered_factors(), key=_place)
    for base, power in (factor.as_base_exp() for factor in factors):
        if base.is_Add and power.is_Integer and _is_negative(base, values):
            base, is_negative = -base, is_negative != bool(power % 2)
        (above if power > 0 else below).append(_raised(base, abs(power), values))
    text = "-" * is_negative + " ".join(
        above[1:] if above[1:] and size.is_Rational and size.p == 1 else above
    )
    if below:
        return f"{text} / " + (below[0] if len(below) == 1 else f"({' '.join(below)})")
    return text
