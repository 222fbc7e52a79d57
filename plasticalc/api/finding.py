"""`--find`: the value of a parameter, or the factor on a case, at which a model only just passes.

It wraps a calculation, and knows nothing of it but a verdict on its results.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any, NamedTuple

from plasticalc.errors import (
    BadValueError,
    InputError,
    NeverCollapsesError,
    NoAnswerError,
    PlasticalcError,
)
from plasticalc.inputs.models.model import ModelFile
from plasticalc.inputs.models.parameters import unit_of
from plasticalc.inputs.text.numbers import kinds_of, unit_size, written
from plasticalc.numerics.threshold import ThresholdSearch, Verdict
from plasticalc.numerics.tolerances import ADEQUATE
from plasticalc.results.base import Failure, Found, failure
from plasticalc.wording import figure, quoted, suggestion

Calculation = Callable[[ModelFile], Iterable[Any]]


class Rating(NamedTuple):
    """One result's verdict, and what governs it."""

    verdict: Verdict
    governs: str


class Criterion(NamedTuple):
    """What it is to pass, and how many figures the answer is found to."""

    rate: Callable[[Any], Rating]
    figures: int


def _rate_check(result: Any) -> Rating:
    line = max(result.checks, key=lambda line: line.utilisation, default=None)
    governs = " in ".join(filter(None, (line.name, line.member))) if line else ""
    if result.status == "incomplete":
        governs = next(iter(result.not_checked), "an assumption that --strict refuses")
    return Rating(Verdict(result.status == "ok", result.utilisation or 0.0), governs)


def _rate_collapse(target: float, result: Any) -> Rating:
    factor = result.load_factor if result.ultimate_factor is None else result.ultimate_factor
    ratio = 0.0 if factor is None else target / factor if factor else math.inf
    kind = (
        result.ultimate.failure if result.ultimate else result.mechanism and result.mechanism.kind
    )
    governs = f"the {kind} mechanism" if not result.ultimate else f"failure by {kind}"
    return Rating(Verdict(ratio <= ADEQUATE, ratio), governs)


BY_CHECK = Criterion(_rate_check, figures=4)


def by_collapse(target: float, is_exact: bool) -> Criterion:
    """Return the criterion that the load factor reaches a target."""
    return Criterion(partial(_rate_collapse, target), figures=7 if is_exact else 4)


class _Unknown(NamedTuple):
    """What is sought, with its present value and the model at any other."""

    start: float
    unit: str
    model_at: Callable[[float], ModelFile]


def _present_value(model: ModelFile, name: str, unit: str) -> float:
    try:
        return written(model.names.texts[name])[0]
    except BadValueError:
        size = unit_size(unit, kinds_of(unit)[0]) if unit else 1.0
        return model.names.amount(name).value / size


def _unknown(model: ModelFile, name: str) -> _Unknown:
    if name in model.names.texts:
        unit = unit_of(name, model.names)
        return _Unknown(
            _present_value(model, name, unit) or 1.0,
            unit,
            lambda value: model.with_settings({name: f"{value!r} {unit}".strip()}),
        )
    cases = [*model.spec.cases, *(case for load in model.spec.loads for case in load.case)]
    if name not in cases:
        hint = suggestion(name, [*model.names.texts, *cases]) or "; declare it under parameters"
        raise InputError(f"--find: {quoted(name)} is no parameter, symbol or load case{hint}")
    return _Unknown(1.0, "", partial(model.with_case_factor, name))


def _rating(outcome: Any, criterion: Criterion) -> Rating:
    if not isinstance(outcome, Failure):
        rating, under = criterion.rate(outcome), getattr(outcome, "combination", None)
        return rating._replace(governs=f"{rating.governs} under {under}") if under else rating
    is_safe = isinstance(outcome.error, NeverCollapsesError)
    return Rating(Verdict(is_safe, 0.0 if is_safe else math.inf), outcome.faults[0].cause)


def at_the_limit(
    model: ModelFile, name: str, criterion: Criterion, quickly: Calculation, in_full: Calculation
) -> list[Any]:
    """Return the outcomes at a value that has been tried, and that only just passes."""
    unknown = _unknown(model, name)
    sign = math.copysign(1.0, unknown.start)

    @cache
    def outcomes_at(size: float) -> Sequence[Any]:
        try:
            return list(quickly(unknown.model_at(sign * size)))
        except PlasticalcError as error:
            if isinstance(error, InputError) and math.isclose(
                size, abs(unknown.start), rel_tol=1e-3
            ):
                raise
            return [failure(model.label, error)]

    def worst_at(size: float) -> Rating:
        ratings = (_rating(outcome, criterion) for outcome in outcomes_at(size))
        return max(ratings, key=lambda rating: rating.verdict.excess)

    search = ThresholdSearch(
        lambda size: worst_at(size).verdict, abs(unknown.start), criterion.figures
    )
    threshold = search.threshold()
    if threshold is None:
        reach = " to ".join(figure(sign * f(search.tried)) for f in (min, max))
        if all(verdict.passes for verdict in search.tried.values()):
            raise NoAnswerError(
                f"--find: every value of {name} that was tried passes, from {reach}"
            )
        nearest = min(search.tried, key=lambda size: search.tried[size].excess)
        raise NoAnswerError(
            f"--find: no value of {name} that was tried passes, from {reach}; at best, "
            f"{worst_at(nearest).governs} governs"
        )
    passing, failing = sign * threshold.passing, sign * threshold.failing
    limit = "greatest" if failing > passing else "least"
    found = Found(name, passing, unknown.unit, limit, worst_at(threshold.failing).governs)
    outcomes = in_full(unknown.model_at(passing))
    return [o if isinstance(o, Failure) else replace(o, found=found) for o in outcomes]
