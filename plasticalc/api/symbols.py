"""Answers in the user's symbols.

The solvers stay numeric. Each symbol is doubled in turn, which shows its power in every number of
the result, and the powers are then confirmed at other values.
"""

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import fields, is_dataclass, replace
from typing import Any, NamedTuple

from plasticalc.errors import InputError, PlasticalcError, error_of, faults_of
from plasticalc.inputs.models.model import ModelFile
from plasticalc.notices import figures_of, parts_of, words_of
from plasticalc.numerics.tolerances import AGREEMENT, NEGLIGIBLE
from plasticalc.results.base import Failure, R, Result, drawing_of, failure
from plasticalc.results.symbolic import Multiple, Powers, Symbolic, scaled
from plasticalc.wording import figure, listing

Values = Mapping[str, float]
Calculation = Callable[[ModelFile], Iterable[R | Failure]]
_OTHER_VALUES = (1 / 5, 7.0, 2.0**-8, 2.0**8)
_EXTREMES = (2.0**-16, 2.0**16)  # a mechanism may change far from 1; the solver may fail there
_LEFT_AS_THEY_ARE = ("title", "source", "warnings")
_SAME = 10 * AGREEMENT
_PLACE_TOLERANCE = 3e-4  # a distance in a name has four figures


class _Trial(NamedTuple):
    """This is a part of a result, with these values for the symbols and 1 for the others."""

    values: Values
    found: Any


def _predicted(value: float, powers: Powers, values: Values) -> float:
    return value * math.prod(size ** powers.get(name, 0) for name, size in values.items())


def _multiple(value: float, trials: Sequence[_Trial], tolerance: float = _SAME) -> Multiple:
    """Return a number with its powers, if one product of the symbols fits every trial."""
    if not all(isinstance(found, float | int) for _, found in trials):
        return Multiple.of(value, None)
    powers: dict[str, int] = {}
    for values, found in trials:
        if len(values) == 1 and found * value > 0 and math.isfinite(found * value):
            ((name, size),) = values.items()
            powers.setdefault(name, round(math.log(found / value, size)))
    if all(
        math.isclose(t.found, _predicted(value, powers, t.values), rel_tol=tolerance)
        for t in trials
    ):
        return Multiple.of(value, powers)
    is_round_off = all(abs(found) < NEGLIGIBLE for found in (value, *(t.found for t in trials)))
    return Multiple.of(0.0, {}) if is_round_off else Multiple.of(value, None)


def _name_in_symbols(name: str, trials: Sequence[_Trial]) -> str:
    """Return a name such as `AB at 0.3333`, with each distance in symbols."""
    places = [figures_of(found or "") for _, found in trials]
    words, k = [], 0
    for part in parts_of(name):
        if isinstance(part, str):
            words.append(part)
            continue
        others = [
            _Trial(trial.values, float(found[k].value) if k < len(found) else None)
            for trial, found in zip(trials, places, strict=True)
        ]
        powers = _multiple(part.value, others, 10 * _PLACE_TOLERANCE).powers
        multiple = Multiple.of(part.value, powers, _PLACE_TOLERANCE)
        words.append(multiple.written(4) if part.value else "0")
        k += 1
    return "".join(words)


def _by_identity(items: Sequence[Any]) -> dict[Hashable, Any]:
    """Return the entries of a list by what they are, since other values may change their order."""
    seen: Counter[Hashable] = Counter()
    found: dict[Hashable, Any] = {}
    for item in items:
        parts = vars(item).values() if is_dataclass(item) else [item]
        words = tuple(words_of(part) for part in parts if isinstance(part, str))
        seen[words] += 1
        found[words, seen[words]] = item
    return found


def _in_symbols(item: Any, trials: Sequence[_Trial]) -> Any:
    """Return any part of a result, with a Multiple in place of each number."""

    def within(pick: Callable[[Any], Any]) -> list[_Trial]:
        return [_Trial(t.values, None if t.found is None else pick(t.found)) for t in trials]

    if isinstance(item, float):
        return _multiple(item, trials)
    if isinstance(item, str):
        return _name_in_symbols(item, trials) if figures_of(item) else item
    if isinstance(item, tuple):
        return tuple(_in_symbols(_by_identity(item), within(_by_identity)).values())
    if isinstance(item, dict):
        return {
            key: _in_symbols(part, within(lambda found: found.get(key)))  # noqa: B023
            for key, part in item.items()
        }
    if is_dataclass(item) and not isinstance(item, type):
        names = [f.name for f in fields(item) if f.compare and f.name not in _LEFT_AS_THEY_ARE]
        parts = {name: getattr(item, name) for name in names}
        return replace(item, **_in_symbols(parts, within(vars)))
    return item


def _warnings_of(result: Result | None) -> dict[str, str]:
    """Return a result's warnings, by their words without their figures."""
    warnings = result.warnings if result else ()
    return {words_of(text): text for text in warnings}


def _is_a_length(symbol: str, model: ModelFile) -> bool:
    lengths = model.at({}).loaded().structure.lengths()
    with suppress(InputError):
        return list(model.at({symbol: 2.0}).loaded().structure.lengths()) != list(lengths)
    return True


class _Study:
    """This solves one model at many values of its symbols."""

    def __init__(
        self,
        model: ModelFile,
        in_full: Calculation[Any],
        plain: Calculation[Any],
        key: str,
        target: float,
    ) -> None:
        self._model, self._plain, self._key, self._target = model, plain, key, target
        self.outcomes = self._solved(model.at({}), in_full)
        self._full: list[_Trial] = []
        self._lengths = [symbol for symbol in model.symbols if _is_a_length(symbol, model)]
        for symbol in sorted(model.symbols, key=self._lengths.__contains__):  # Mp L, not L Mp
            # A load at a distance `a` may fall off its member as `a` grows.
            trials = (self._trial({symbol: size}, in_full) for size in (2.0, 0.5))
            self._full.append(next(filter(None, trials), None) or _Trial({symbol: 2.0}, []))
        together = {name: 1 + 1 / (k + 3) for k, name in enumerate(model.symbols)}
        self._full += filter(None, [self._trial(together, in_full)])
        self._others = list(filter(None, self._other_trials()))

    def _solved(self, model: ModelFile, calculate: Calculation[Any]) -> list[Any]:
        model.loaded()
        try:
            return list(calculate(model))
        except InputError:
            raise
        except PlasticalcError as error:
            return [failure(model.label, error)]

    def _trial(self, values: Values, calculate: Calculation[Any]) -> _Trial | None:
        """Return the outcomes at these values, or None if they make no valid model."""
        try:
            found = self._solved(self._model.at(values), calculate)
        except InputError:
            return None
        is_invalid = any(isinstance(o, Failure) and isinstance(o.error, InputError) for o in found)
        return None if is_invalid else _Trial(values, found)

    def _other_trials(self) -> Iterator[_Trial | None]:
        for symbol in self._model.symbols:
            yield from (self._trial({symbol: size}, self._plain) for size in _OTHER_VALUES)
            for size in _EXTREMES:
                trial = self._trial({symbol: size}, self._plain)
                if trial and not any(isinstance(outcome, Failure) for outcome in trial.found):
                    yield trial

    def _of_outcome(self, trials: Iterable[_Trial], number: int) -> list[_Trial]:
        picked = ((values, found[number : number + 1]) for values, found in trials)
        return [
            _Trial(values, one[0] if one and not isinstance(one[0], Failure) else None)
            for values, one in picked
        ]

    def _factor(self, number: int, more: Sequence[_Trial] = ()) -> Multiple:
        trials = self._of_outcome([*self._full, *self._others, *more], number)
        factors = [_Trial(values, getattr(found, self._key, None)) for values, found in trials]
        return _multiple(getattr(self.outcomes[number], self._key), factors)

    def _refusal(self, name: str | None) -> Failure:
        symbols = self._model.symbols
        remedy = f"Give values with --set {symbols[0]}=VALUE"
        if len(symbols) > 1:
            remedy += f", or write one symbol in terms of another, as in 2{symbols[-1]}"
        error = InputError(
            f"the answer is not a single product of powers of {listing(symbols)}: it depends on "
            f"how the symbols compare with each other or with the plain numbers. {remedy}"
        )
        return failure(self._model.label, error, name)

    def _lasting_warnings(self, number: int) -> dict[str, str]:
        """Return the warnings, without those that come only from taking the symbols as 1."""
        others = [_warnings_of(found) for _, found in self._of_outcome(self._others, number)]
        return {
            key: text
            for key, text in _warnings_of(self.outcomes[number]).items()
            if len({key in found for found in others}) < 2
        }

    def _required(self, factor: Multiple) -> float | None:
        if len(self._model.symbols) > 1 or not factor.powers:
            return None
        (power,) = factor.powers.values()
        return float((self._target / float(factor)) ** (1 / power))

    def _answer(self, factor: Multiple, powers: Powers, required: float | None) -> str:
        if required is not None:
            return f"{self._model.symbols[0]} = {figure(required, 6)}"
        if loads := [s for s, power in powers.items() if power == -1 and s not in self._lengths]:
            load = loads[0]
            at_collapse = scaled(factor, Multiple.of(1.0, {load: 1}))
            assert isinstance(at_collapse, Multiple)
            return f"{load} = {at_collapse.spelt_out()}"
        return f"load factor = {factor.spelt_out()}"

    def outcome(self, number: int) -> Any:
        """Return one outcome with its `symbolic`, or else the reason why it has none."""
        result, symbols = self.outcomes[number], self._model.symbols
        every = self._of_outcome([*self._full, *self._others], number)
        if isinstance(result, Failure):
            is_always = not any(found for _, found in every)
            is_typed = isinstance(result.error, InputError)
            return result if is_always or is_typed else self._refusal(result.name)
        factor = self._factor(number)
        warnings = self._lasting_warnings(number)
        if (required := self._required(factor)) is not None:
            values = {symbols[0]: required}
            at_required = [self._trial(values, self._plain) or _Trial(values, [])]
            factor = self._factor(number, at_required)
            warnings |= _warnings_of(self._of_outcome(at_required, number)[0].found)
        result = replace(result, warnings=tuple(warnings.values()))
        if factor.powers is None:
            return self._refusal(getattr(result, "combination", None))
        if getattr(result, "governing", False) and not all(t.found.governing for t in every):
            result = replace(result, governing=False)  # that depends on the values
        powers = {name: factor.powers.get(name, 0) for name in symbols}
        if math.isinf(factor):
            return result
        symbolic = Symbolic(powers, self._answer(factor, powers, required), required)
        page = _in_symbols(result, self._of_outcome(self._full, number))
        is_all_symbols = len(symbols) > 1 and self._model.spec.units is None
        units = dict.fromkeys(result.units, "") if is_all_symbols else result.units
        page = replace(page, symbolic=symbolic, units=units)
        if work := getattr(drawing_of(result), "virtual_work", None):  # for a report
            others = [
                _Trial(v, r and drawing_of(r).virtual_work)
                for v, r in self._of_outcome(self._full, number)
            ]
            page = replace(
                page, _drawing=drawing_of(page)._replace(virtual_work=_in_symbols(work, others))
            )
        return replace(result, symbolic=replace(symbolic, _restated=page))


def symbolic_outcomes(
    model: ModelFile, in_full: Calculation[R], plain: Calculation[R], key: str, target: float = 1.0
) -> Iterator[R | Failure]:
    """Yield the outcomes of a model with symbols. `key` is the field that holds the load factor,
    and `plain` finds it with no extras.
    """
    try:
        model.at({}).loaded()
    except InputError as error:
        *others, last = faults_of(failure(model.label, error).error)
        hint = "\n  The model is first read with each symbol at 1."
        raise error_of(InputError, [*others, last._replace(excerpt=last.excerpt + hint)]) from None
    study = _Study(model, in_full, plain, key, target)
    return map(study.outcome, range(len(study.outcomes)))
