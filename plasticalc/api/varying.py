"""`--vary`: any calculation, for each of a range of values of one parameter."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

from plasticalc.errors import BadValueError, InputError, PlasticalcError
from plasticalc.inputs import limits
from plasticalc.inputs.text.numbers import written
from plasticalc.numerics.tolerances import NEGLIGIBLE
from plasticalc.results.base import Failure, failure
from plasticalc.workers import in_order

_STEPS = 10  # where the step is left out


class Variation(NamedTuple):
    name: str
    values: Sequence[float]
    unit: str


def read_variation(typed: str) -> Variation:
    """Return the values of `NAME=FROM:TO:STEP`."""
    name, _, text = typed.partition("=")
    try:
        parts = [written(part) for part in text.split(":")]
    except BadValueError:
        parts = []
    units = {unit for _, unit in parts if unit}
    if not name.strip() or len(parts) not in (2, 3) or len(units) > 1:
        raise InputError(f"--vary {typed}: write a name and a range in one unit, as in L=4:12:0.5")
    first, last, *given = (value for value, _ in parts)
    step = abs(given[0]) if given else abs(last - first) / _STEPS
    if not step or abs(last - first) / step >= limits.VARIED_VALUES:
        raise InputError(f"--vary {typed}: it must give from 2 to {limits.VARIED_VALUES:,} values")
    count = math.floor(abs(last - first) / step * (1 + NEGLIGIBLE)) + 1
    values = (first + k * math.copysign(step, last - first) for k in range(count))
    return Variation(name.strip(), [round(value, 12) for value in values], "".join(units))


def _at_one_value(
    work: Callable[..., Iterable[Any]],
    source: str,
    variation: Variation,
    settings: Mapping[str, str],
    value: float,
) -> list[Any]:
    typed, parameters = f"{value:.12g} {variation.unit}".strip(), {variation.name: value}
    try:
        outcomes = list(work(source, settings={**settings, variation.name: typed}))
    except PlasticalcError as error:
        outcomes = [failure(source, error)]
    return [
        o._replace(parameters=parameters)
        if isinstance(o, Failure)
        else replace(o, parameters=parameters)
        for o in outcomes
    ]


def varied_outcomes(
    source: str,
    work: Callable[..., Iterable[Any]],
    variation: Variation,
    settings: Mapping[str, str] | None,
) -> Iterator[Any]:
    """Yield the outcomes at each value. One that has no answer does not stop the rest."""
    if variation.name in (settings or {}):
        raise InputError(f"--set and --vary both give {variation.name}")
    at_one_value = partial(_at_one_value, work, source, variation, settings or {})
    return chain.from_iterable(in_order(at_one_value, variation.values))
