"""A section whose sizes are symbols. Each formula is confirmed against the numeric section."""

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from itertools import product

from sympy import Expr, cancel

from plasticalc.api.algebra import as_printed, as_python, formula_of, value_of
from plasticalc.errors import BadValueError, InputError
from plasticalc.inputs.sections.in_symbols import SymbolicShape
from plasticalc.inputs.sections.one_line import one_line_section
from plasticalc.inputs.text.arithmetic import Names
from plasticalc.inputs.text.values import Material
from plasticalc.numerics.highs import SolverError
from plasticalc.numerics.tolerances import AGREEMENT
from plasticalc.results.section import PrintedFormulas, SectionFormulas
from plasticalc.sections.bending import moment_at_core
from plasticalc.sections.formulas import Formulas, formulas_of, tidied
from plasticalc.sections.section import Section
from plasticalc.units import NONE

_USUAL = {
    **{"d": 300.0, "b": 150.0, "b_bottom": 200.0, "r": 150.0, "r_inner": 120.0},
    **{"t": 12.0, "tw": 12.0, "tf": 15.0, "tf_bottom": 15.0, "gap": 10.0},
    **{"core": 150.0, "fy": 1.0},
}
_STEPS = (4.0, 2.0, 1.3, 1.1, 1.03)
_LONGEST = 60  # characters
_MOST_SWEEPS = 40
_NOT_A_SIZE = 1e3  # the misfit of a size that is not above zero


def _misfit(formulas: Mapping[str, Expr], values: Mapping[str, float]) -> float:
    total = 0.0
    for key, formula in formulas.items():
        try:
            share = value_of(formula, values) / _USUAL[key]
        except TypeError:  # a root of a negative number, or a division by zero
            share = -1.0
        total += math.log(share) ** 2 if share > 0 else _NOT_A_SIZE - share
    return total


def _trial_values(formulas: Mapping[str, Expr], symbols: Sequence[str]) -> dict[str, float]:
    """Return values of the symbols that give the shape usual proportions."""
    values = dict.fromkeys(symbols, 1.0)
    for step in _STEPS:
        for _ in range(_MOST_SWEEPS):
            moves = [{name: step**way} for name, way in product(symbols, (1, -1))]
            moves += [dict.fromkeys(symbols, step**way) for way in (1, -1)]
            moves += [{one: step, other: 1 / step} for one, other in product(symbols, repeat=2)]
            tried = [{k: size * move.get(k, 1.0) for k, size in values.items()} for move in moves]
            best = min(values, *tried, key=partial(_misfit, formulas))
            if best is values:
                break
            values = best
    return {name: float(f"{size:.3g}") for name, size in values.items()}


def _answers(found: Formulas, fy: Expr | None) -> dict[str, Expr]:
    i, zp = tidied(found.i), tidied(found.zp)
    ze = i / found.reach
    answers = {"area": found.area, "pna": found.pna, "i": i, "ze": ze, "zp": zp}
    answers["shape_factor"] = zp / ze
    if fy is not None:
        answers |= {"my": fy * ze, "mp": fy * zp}
        if found.core_modulus is not None:
            answers["moment"] = fy * tidied(found.core_modulus)
    return {key: tidied(formula) for key, formula in answers.items()}


def _confirm(answers: Mapping[str, float], section: Section, core: float | None) -> None:
    x = section.x
    numeric = {"area": x.area, "pna": x.pna, **x.moduli._asdict(), "my": x.my, "mp": x.mp}
    numeric["shape_factor"] = x.mp / x.my
    numeric["moment"] = moment_at_core(x, core) if core else x.mp
    for key, value in answers.items():
        if not math.isclose(value, numeric[key], rel_tol=AGREEMENT):
            raise SolverError(f"the formula for {key} does not agree with the numeric section")


def _printed(
    found: Formulas,
    answers: Mapping[str, Expr],
    given: Mapping[str, Expr],
    book: Callable[[Expr], str],
) -> PrintedFormulas:
    parts = {key: getattr(found, key) for key in ("depth", "width", "centroid", "reach")}
    texts = {key: book(formula) for key, formula in {**parts, **answers}.items()}
    if len(texts["ze"]) > _LONGEST:  # a book would not spell these out
        reach = texts["reach"]
        brief = {"ze": f"I / c, with c = {reach}", "my": "fy Ze", "shape_factor": "Zp / Ze"}
        texts |= {key: text for key, text in brief.items() if key in texts}
    return PrintedFormulas(
        answers=texts,
        given={key: book(formula) for key, formula in given.items()},
        pieces=[
            (name, *(book(tidied(part)) for part in (area, lever, area * lever)))
            for name, area, lever in found.pieces
        ],
    )


def _given(shape: SymbolicShape, texts: Mapping[str, str]) -> dict[str, Expr]:
    names = Names({**shape.parameters, **dict.fromkeys(shape.symbols, "1")}, NONE)
    given = {}
    for key, text in texts.items():
        try:
            given[key] = formula_of(text, names, shape.symbols)
        except BadValueError as fault:
            raise InputError(f"{key}: {fault}") from None
    return given


def in_symbols(shape: SymbolicShape, core: str | None) -> tuple[Section, SectionFormulas]:
    """Return the section at trial values of its symbols, and its formulas."""
    more = {key: text for key, text in (("fy", shape.fy), ("core", core)) if text}
    given = _given(shape, {**shape.sizes, **more})
    used = {str(name) for formula in given.values() for name in formula.free_symbols}
    values = _trial_values(given, [name for name in shape.symbols if name in used])
    value = partial(value_of, values=values)
    section = None
    with suppress(InputError, TypeError):
        sizes = " ".join(f"{key}={value(given[key])!r}" for key in shape.sizes)
        steel = Material(fy=value(given["fy"]) if shape.fy else None)
        section = one_line_section(f"{shape.name} {sizes}", steel, NONE, ())[1]
    if section is None:
        raise InputError("no values of the symbols were found that make this a valid shape")
    found = formulas_of(shape.name, given, value, given.get("core"))
    if core and found.core_modulus is None:
        raise InputError("the moment at a core has no short formula for this shape; use numbers")
    if core and value(given["core"]) > section.box.depth:
        raise InputError("--core: the core is deeper than the section")
    answers = _answers(found, given.get("fy"))
    _confirm(
        {k: value(f) for k, f in answers.items()}, section, value(given["core"]) if core else None
    )
    book = partial(as_printed, values=values)
    conditions = tuple(
        f"{book(smaller)} ≤ {book(larger)}: {meaning}"
        for smaller, larger, meaning in found.conditions
        if cancel(smaller / larger).free_symbols
    )
    return section, SectionFormulas(
        **{key: as_python(formula) for key, formula in answers.items()},
        conditions=conditions,
        values=values,
        _printed=_printed(found, answers, given, book),
    )
