"""Answers in the user's symbols.

The solvers stay numeric. Each symbol is doubled in turn, which shows its power in every number of
the result, and the powers are then confirmed at other values.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from plasticalc.api.restating.in_symbols import Trial, Values, multiple_of, page_in_symbols
from plasticalc.errors import InputError, PlasticalcError, error_of, faults_of
from plasticalc.inputs.models.model import ModelFile
from plasticalc.notices import words_of
from plasticalc.results.base import Failure, R, Result, failure
from plasticalc.results.symbolic import Multiple, Powers, Symbolic, as_formula, scaled, with_page
from plasticalc.wording import figure, listing

Calculation = Callable[[ModelFile], Iterable[R | Failure]]
_OTHER_VALUES = (1 / 5, 7.0, 2.0**-8, 2.0**8)
_EXTREMES = (2.0**-16, 2.0**16)  # a mechanism may change far from 1; the solver may fail there
_STEPS = (2.0, 0.5, 1.01)  # a load may fall off its member, or a hinge form, as a symbol grows


def _warnings_of(result: Result | None) -> dict[str, str]:
    """Return a result's warnings, by their words without their figures."""
    warnings = result.warnings if result else ()
    return {words_of(text): text for text in warnings}


def _is_a_length(symbol: str, model: ModelFile) -> bool:
    lengths = model.at({}).loaded().structure.lengths()
    with suppress(InputError):
        return list(model.at({symbol: 2.0}).loaded().structure.lengths()) != list(lengths)
    return True


def _stage(outcome: Any) -> object:
    """Return what has given way in a state or a mechanism."""
    if isinstance(outcome, Failure):
        return None
    found = getattr(outcome, "mechanism", outcome)
    hinges = [(hinge.member, hinge.node) for hinge in getattr(found, "hinges", ())]
    parts = ("yielded_members", "slack_members", "lifted_supports")
    return hinges, [len(getattr(found, part, ())) for part in parts]


def _has_no_units(model: ModelFile) -> bool:
    """Return whether the spans, the sections' sizes and their steels are all in symbols."""

    def sizes(values: Values) -> list[object]:
        structure = model.at(values).loaded().structure
        sections = [m.capacity.section for m in structure.members if m.capacity.section]
        steels = [part.steel.fy for section in sections for part in section.parts]
        return [structure.lengths(), [section.box.depth for section in sections], steels]

    with suppress(InputError):
        doubled = sizes(dict.fromkeys(model.symbols, 2.0))
        return all(first != second for first, second in zip(sizes({}), doubled, strict=True))
    return False


class _Study:
    """This solves one model at many values of its symbols."""

    def __init__(
        self,
        model: ModelFile,
        in_full: Calculation[Any],
        plain: Calculation[Any],
        key: str | None,
        target: float,
    ) -> None:
        self._model, self._plain, self._key, self._target = model, plain, key, target
        self._in_full = in_full
        self.outcomes = self._solved(model.at({}), in_full)
        self._full: list[Trial] = []
        self._lengths = [symbol for symbol in model.symbols if _is_a_length(symbol, model)]
        for symbol in sorted(model.symbols, key=self._lengths.__contains__):  # Mp L, not L Mp
            trial = self._nearest([{symbol: size} for size in _STEPS])
            self._full.append(trial or Trial({symbol: 2.0}, []))
        symbols = list(enumerate(model.symbols))
        together = [{name: 1 + spread / (k + 3) for k, name in symbols} for spread in (1.0, 0.01)]
        self._full += filter(None, [self._nearest(together)])
        self._others = list(filter(None, self._other_trials())) if key else []

    def _nearest(self, choices: Sequence[Values]) -> Trial | None:
        """Return the first trial with the same hinges. For a factor, any valid one will do."""
        valid = []
        for values in choices:
            if trial := self._trial(values, self._in_full):
                if list(map(_stage, trial.found)) == list(map(_stage, self.outcomes)):
                    return trial
                valid.append(trial)
        return valid[0] if valid and self._key else None

    def _solved(self, model: ModelFile, calculate: Calculation[Any]) -> list[Any]:
        model.loaded()
        try:
            return list(calculate(model))
        except InputError:
            raise
        except PlasticalcError as error:
            return [failure(model.label, error)]

    def _trial(self, values: Values, calculate: Calculation[Any]) -> Trial | None:
        """Return the outcomes at these values, or None if they make no valid model."""
        try:
            found = self._solved(self._model.at(values), calculate)
        except InputError:
            return None
        is_invalid = any(isinstance(o, Failure) and isinstance(o.error, InputError) for o in found)
        return None if is_invalid else Trial(values, found)

    def _other_trials(self) -> Iterator[Trial | None]:
        for symbol in self._model.symbols:
            yield from (self._trial({symbol: size}, self._plain) for size in _OTHER_VALUES)
            for size in _EXTREMES:
                trial = self._trial({symbol: size}, self._plain)
                if trial and not any(isinstance(outcome, Failure) for outcome in trial.found):
                    yield trial

    def _of_outcome(self, trials: Iterable[Trial], number: int) -> list[Trial]:
        picked = ((values, found[number : number + 1]) for values, found in trials)
        return [
            Trial(values, one[0] if one and not isinstance(one[0], Failure) else None)
            for values, one in picked
        ]

    def _factor(self, number: int, more: Sequence[Trial] = ()) -> Multiple:
        assert self._key
        trials = self._of_outcome([*self._full, *self._others, *more], number)
        factors = [Trial(values, getattr(found, self._key, None)) for values, found in trials]
        return multiple_of(getattr(self.outcomes[number], self._key), factors)

    def _refusal(self, name: str | None) -> Failure:
        symbols = self._model.symbols
        remedy = f"Give values with --set {symbols[0]}=VALUE or --vary {symbols[0]}=FROM:TO"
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

    def _failed(self, number: int) -> Failure:
        """Return a failure that comes at every value as it is, and any other as a refusal."""
        failed: Failure = self.outcomes[number]
        is_typed = isinstance(failed.error, InputError)
        plain = self._of_outcome(self._others, number)
        at_one = self._of_outcome(filter(None, [self._trial({}, self._plain)]), number)
        is_of_an_extra = any(found for _, found in at_one)  # such as a wrong --hinge
        trials = [*self._of_outcome(self._full, number), *(() if is_of_an_extra else plain)]
        is_always = not any(found for _, found in trials)
        return failed if is_always or is_typed else self._refusal(failed.name)

    def _page(self, result: Any, number: int) -> Any:
        has_units = len(self._model.symbols) == 1 or self._model.spec.units is not None
        return page_in_symbols(result, self._of_outcome(self._full, number), has_units)

    def _at_required(self, result: Any, number: int, required: float) -> tuple[Any, Any]:
        """Return the result with what each rival needs, and its page at the required value."""
        symbol = self._model.symbols[0]
        there = self._trial({symbol: required}, self._in_full)
        page = self._of_outcome([there or Trial({}, [])], number)[0].found
        if page is None or not getattr(result, "candidates", None):
            return result, page or self._page(result, number)
        factors = (rival.load_factor for rival in self._page(result, number).candidates)
        needs = [self._required(factor) for factor in factors]
        rivals = tuple(
            replace(c, required=n) for c, n in zip(result.candidates, needs, strict=True)
        )
        by_name = {rival.name: rival.required for rival in rivals}
        shown = tuple(replace(rival, required=by_name.get(rival.name)) for rival in page.candidates)
        return replace(result, candidates=rivals), replace(page, candidates=shown)

    def _with_formula(self, result: Any, number: int) -> Any:
        """Return a collapse whose factor is no single product, with its mechanism's formula."""
        from plasticalc.api.collapse_formulas import with_formula  # with SymPy

        def solve(values: Values) -> Any:
            trial = self._trial(values, self._plain) or Trial(values, [])
            return self._of_outcome([trial], number)[0].found

        trials = self._of_outcome(self._full, number)
        found = with_formula(result, self._page(result, number), trials, solve)
        return found or self._refusal(result.combination)

    def outcome(self, number: int) -> Any:
        """Return one outcome with its `symbolic`, or else the reason why it has none."""
        result, symbols = self.outcomes[number], self._model.symbols
        if isinstance(result, Failure):
            return self._failed(number)
        warnings = self._lasting_warnings(number)
        if self._key is None:
            result = replace(result, warnings=tuple(warnings.values()))
            text = f"these hold while the hinges are as they are with {listing(symbols)} at 1"
            return with_page(result, Symbolic(None, text, None), self._page(result, number))
        factor = self._factor(number)
        if (required := self._required(factor)) is not None:
            values = {symbols[0]: required}
            at_required = [self._trial(values, self._plain) or Trial(values, [])]
            factor = self._factor(number, at_required)
            warnings |= _warnings_of(self._of_outcome(at_required, number)[0].found)
        result = replace(result, warnings=tuple(warnings.values()))
        every = self._of_outcome([*self._full, *self._others], number)
        if getattr(result, "governing", False) and not all(
            t.found and t.found.governing for t in every
        ):
            result = replace(result, governing=False)  # that depends on the values
        if factor.powers is None:
            if self._key == "load_factor" and len(symbols) > 1:
                return self._with_formula(result, number)
            return self._refusal(getattr(result, "combination", None))
        if math.isinf(factor):
            return result
        powers = {name: factor.powers.get(name, 0) for name in symbols}
        text = self._answer(factor, powers, required)
        symbolic = Symbolic(powers, text, required, as_formula(factor), self._target)
        if required is None or self._key != "load_factor":
            return with_page(result, symbolic, self._page(result, number))
        result, page = self._at_required(result, number, required)
        return with_page(result, symbolic, replace(page, governing=result.governing))


def symbolic_outcomes(
    model: ModelFile,
    in_full: Calculation[R],
    plain: Calculation[R],
    key: str | None,
    target: float = 1.0,
) -> Iterator[R | Failure]:
    """Yield the outcomes of a model with symbols. `key` is the field that holds the load factor,
    and `plain` finds it with no extras. A state has no such field.
    """
    try:
        model.at({}).loaded()
    except InputError as error:
        *others, last = faults_of(failure(model.label, error).error)
        hint = "\n  The model is first read with each symbol at 1."
        raise error_of(InputError, [*others, last._replace(excerpt=last.excerpt + hint)]) from None
    study = None
    if _has_no_units(model):
        with suppress(InputError):  # a value with a unit, or the default E, still needs a system
            study = _Study(model.without_units(), in_full, plain, key, target)
    if study is None or any(isinstance(outcome, Failure) for outcome in study.outcomes):
        study = _Study(model, in_full, plain, key, target)
    return map(study.outcome, range(len(study.outcomes)))
