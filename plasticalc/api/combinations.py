"""Running a calculation over a model's load combinations."""

from collections.abc import Callable, Iterable, Sequence

from plasticalc.errors import InputError, NeverCollapsesError, PlasticalcError
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.varying.governing import Governing, governing_limit
from plasticalc.inputs.models.combination_reader import Combination
from plasticalc.progress import tracked
from plasticalc.results.base import Failure, R, failure, with_governing
from plasticalc.wording import quoted, suggestion


def chosen(combinations: Sequence[Combination], name: str | None) -> Sequence[Combination]:
    """The one of this name, or all of them."""
    names = [combination.name for combination in combinations if combination.name is not None]
    if name is not None and name not in names:
        hint = suggestion(name, names) or "; the model has none"
        raise InputError(f"there is no combination {quoted(name)}{hint}")
    return [combination for combination in combinations if name in (None, combination.name)]


def collapsing(
    structure: Structure, combinations: Iterable[Combination], axial: bool = False
) -> list[tuple[Governing, Combination]]:
    """Those that can collapse, lowest first. Raises `NeverCollapsesError` if none can."""
    limits = []
    endless = None
    for combination in combinations:
        try:
            limits.append((governing_limit(structure, combination.actions, axial), combination))
        except NeverCollapsesError as error:
            endless = error
    if endless and not limits:
        raise endless
    return sorted(limits, key=lambda pair: pair[0].load_factor)


def over_combinations(
    label: str,
    combinations: Sequence[Combination],
    name: str | None,
    calculate: Callable[[Combination], R],
    severity: Callable[[R], float],
    notes: Sequence[str],
) -> list[R | Failure]:
    """One failure does not stop the rest. None is marked as governing unless all were asked for."""
    outcomes: list[R | Failure] = []
    for combination in tracked(chosen(combinations, name)):
        try:
            outcomes.append(calculate(combination))
        except PlasticalcError as error:
            outcomes.append(failure(label, error, combination.name, notes))
    return with_governing(outcomes, severity) if len(outcomes) == len(combinations) else outcomes
