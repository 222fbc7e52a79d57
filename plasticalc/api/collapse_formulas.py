"""The collapse factor as a formula in independent lengths or loads. This brings in SymPy."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np
from sympy import Expr, Float, Integer, Rational

from plasticalc.api.algebra import as_printed, as_python, symbol, value_of
from plasticalc.api.restating.in_symbols import Trial, Values, multiple_of
from plasticalc.errors import BadValueError
from plasticalc.frames.limit.work_equation import NoFormulaError, Sizes, Turn, load_factor
from plasticalc.frames.model.loads import LoadedFrame
from plasticalc.frames.model.structure import Structure
from plasticalc.numerics.tolerances import AGREEMENT, NEGLIGIBLE
from plasticalc.results.base import drawing_of, system_of
from plasticalc.results.collapse import CollapseResult, MechanismShape
from plasticalc.results.symbolic import Formula, Symbolic, with_page

_MOST_MEMBERS = 16  # beyond this, a formula is slow to find and too long to read
_NEARBY = (0.02, -0.02, 0.005, -0.005)  # by which the symbols are moved to confirm a formula
_SAME = 10 * AGREEMENT


def _number(value: float) -> Expr:
    simple = Rational(value).limit_denominator(10_000)
    return (
        simple
        if math.isclose(simple, value, rel_tol=NEGLIGIBLE, abs_tol=NEGLIGIBLE)
        else Float(value)
    )


def _size(
    result: CollapseResult, trials: Sequence[Trial], kind: str, read: Callable[[LoadedFrame], float]
) -> Expr:
    """Return a size of the frame as one product of the symbols, or else as a sum of them."""

    def size_in(found: CollapseResult | None) -> float:
        if found is None:
            raise NoFormulaError
        try:
            return system_of(found).out(kind, read(drawing_of(found).frame))
        except (IndexError, AttributeError):  # it has other loads
            raise NoFormulaError from None

    size = size_in(result)
    others = [Trial(values, size_in(found)) for values, found in trials]
    if (powers := multiple_of(size, others).powers) is not None:
        return _number(size) * math.prod(symbol(name) ** power for name, power in powers.items())
    formula = _number(size)
    for values, found in others:
        if len(values) == 1:
            ((name, value),) = values.items()
            formula += _number((found - size) / (value - 1)) * (symbol(name) - Integer(1))
    for values, found in others:
        if not math.isclose(_value(formula, values), found, rel_tol=_SAME, abs_tol=NEGLIGIBLE):
            raise NoFormulaError
    return formula


def _value(formula: Expr, values: Values) -> float:
    return value_of(formula, {str(name): 1.0 for name in formula.free_symbols} | dict(values))


def _turn(structure: Structure, shape: MechanismShape) -> Turn:
    if any(mark.axial or mark.kind != "section" for mark in shape.marks):
        raise NoFormulaError

    def move(member: int, at: float) -> tuple[float, float]:
        near, far = (shape.node_moves[node] for node in structure.members[member].nodes)
        inner = shape.bends.get(member, np.zeros((0, 3)))
        stations, x, y = np.vstack([(0.0, *near), inner, (structure.length(member), *far)]).T
        return float(np.interp(at, stations, x)), float(np.interp(at, stations, y))

    return Turn([(mark.member, mark.at) for mark in shape.marks], move)


def _is_confirmed(
    formula: Expr, symbols: Sequence[str], solve: Callable[[Values], CollapseResult | None]
) -> bool:
    """Return whether the solver gives the formula's value nearby, and never more than it.

    Where mechanisms tie at 1, each governs on one side only, so another that ties may be lower.
    """
    is_met = False
    for step in _NEARBY:
        values = {name: 1 + step * math.sqrt(k + 2) for k, name in enumerate(symbols)}
        if found := solve(values):
            share = found.load_factor / _value(formula, values)
            if share > 1 + _SAME:
                return False
            is_met |= share > 1 - _SAME
    return is_met


def with_formula(
    result: CollapseResult,
    page: CollapseResult,
    trials: Sequence[Trial],
    solve: Callable[[Values], CollapseResult | None],
) -> CollapseResult | None:
    """Return a result with the formula of its mechanism and of its rivals, if it has one."""
    drawing = drawing_of(result)
    structure = drawing.frame.structure
    is_uniform = all(member.is_uniform for member in structure.members)
    if result.arrangement or len(structure.members) > _MOST_MEMBERS or not is_uniform:
        return None
    symbols = list(dict.fromkeys(name for values, _ in trials for name in values))
    sizes = Sizes(partial(_size, result, trials), partial(_value, values={}))

    def formula_of(shape: MechanismShape) -> Expr | None:
        with suppress(NoFormulaError, BadValueError):
            return load_factor(drawing.frame, sizes, _turn(structure, shape), shape.load_factor)
        return None

    rivals = {shape.name: formula_of(shape) for shape in drawing.rivals}
    governing = [rivals[shape.name] for shape in drawing.rivals if shape.governing]
    found = (f for f in (*governing, formula_of(drawing.mechanism)) if f is not None)
    formula = next((f for f in found if _is_confirmed(f, symbols, solve)), None)
    if formula is None:
        return None
    factor = Formula.of(result.load_factor, as_printed(formula))
    page = replace(page, load_factor=factor, lower_bound=factor, upper_bound=factor)
    if result.candidates and page.candidates:
        pairs = [(rival, rivals.get(rival.name)) for rival in result.candidates]
        result = replace(
            result,
            candidates=tuple(
                c if f is None else replace(c, formula=as_python(f)) for c, f in pairs
            ),
        )
        shown = (
            on_page
            if f is None
            else replace(on_page, load_factor=Formula.of(c.load_factor, as_printed(f)))
            for (c, f), on_page in zip(pairs, page.candidates, strict=True)
        )
        page = replace(page, candidates=tuple(shown))
    symbolic = Symbolic(None, f"load factor = {as_printed(formula)}", None, as_python(formula))
    answered: CollapseResult = with_page(result, symbolic, page)
    return answered
