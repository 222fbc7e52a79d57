"""Running an analysis over a model's load combinations."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from plasticalc.errors import InputError, NeverCollapsesError, PlasticalcError
from plasticalc.frames.model.loads import Action, varies
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.varying.governing import Governing, lowest_first
from plasticalc.inputs.models.combination_reader import Combination
from plasticalc.inputs.models.model import ModelFile
from plasticalc.results.base import Failure, R, failure, with_governing, with_warnings
from plasticalc.wording import listing, quoted, suggestion
from plasticalc.workers import in_order

if TYPE_CHECKING:
    from plasticalc.frames.deformed_frame import DeformedFrame


def chosen(combinations: Sequence[Combination], name: str | None) -> Sequence[Combination]:
    """Return the combination of this name, or all of them if no name is given.

    The name of a sum with several readings gives them all, and a sum's spaces do not count.
    """
    if name is None:
        return combinations
    named = {c.name: c for c in combinations if c.name is not None}
    if name in named:
        return [named[name]]
    tight = name.replace(" ", "")
    if found := [
        c for k, c in named.items() if k.replace(" ", "") == tight or k.startswith(f"{name} (")
    ]:
        return found
    hint = suggestion(name, named) or "; the model has none"
    raise InputError(f"there is no combination {quoted(name)}{hint}")


def collapsing(
    structure: Structure, combinations: Sequence[Combination], axial: bool = False
) -> list[tuple[Governing, Combination]]:
    """Return the combinations that can collapse, lowest first. There must be one."""
    found = lowest_first(structure, (combination.actions for combination in combinations), axial)
    return [(governing, combinations[number]) for number, governing in found.items()]


def attempted(
    label: str,
    calculate: Callable[[Combination], R],
    notes: Sequence[str],
    combination: Combination,
) -> R | Failure:
    """Return a combination's result, or its failure."""
    try:
        return calculate(combination)
    except PlasticalcError as error:
        return failure(label, error, combination.name, notes)


def without_the_idle(
    outcomes: Sequence[R | Failure], combinations: Sequence[Combination]
) -> list[R | Failure]:
    """Return the outcomes, with a warning in place of each generated combination whose loads
    happen to cancel. That is no fault of the model's.
    """
    generated = {combination.name for combination in combinations if combination.is_generated}
    failures = (outcome for outcome in outcomes if isinstance(outcome, Failure))
    idle = [
        f.name
        for f in failures
        if f.name and f.name in generated and isinstance(f.error, NeverCollapsesError)
    ]
    if not idle or all(isinstance(outcome, Failure) for outcome in outcomes):
        return list(outcomes)
    note = [f"nothing can collapse under {listing(idle)}, so there is no result for that"]
    kept = (o for o in outcomes if not (isinstance(o, Failure) and o.name in idle))
    return [o if isinstance(o, Failure) else with_warnings(o, note) for o in kept]


def over_combinations(
    label: str,
    combinations: Sequence[Combination],
    name: str | None,
    calculate: Callable[[Combination], R],
    severity: Callable[[R], float],
    notes: Sequence[str],
    is_slow: bool = False,
) -> list[R | Failure]:
    """Return an outcome for each combination. One failure does not stop the rest.

    None is marked as governing unless all were asked for.
    """
    attempt = partial(attempted, label, calculate, notes)
    outcomes = list(in_order(attempt, chosen(combinations, name), is_slow))
    is_whole = len(outcomes) == len(combinations)
    outcomes = without_the_idle(outcomes, combinations)
    return with_governing(outcomes, severity) if is_whole else outcomes


def deformed_frame(
    model: ModelFile, actions: Sequence[Action], second_order: bool, zones: bool
) -> "DeformedFrame":
    """Return the model's structure under these loads, for an analysis by Newton's method."""
    # These bring in SciPy, which the plain commands do without.
    from plasticalc.frames.deformed_frame import DeformedFrame
    from plasticalc.frames.paths.newton.second_order import AnalysisMethod

    method = AnalysisMethod(second_order, zones)
    return DeformedFrame(model.loaded().structure, actions, method, model.imperfections)


def refuse_varying(actions: Sequence[Action], option: str) -> None:
    """Refuse loads that vary, for an option that follows one set of loads."""
    if varies(actions):
        raise InputError(
            f"{option} follows one arrangement, so it cannot take pattern, reversible or moving "
            "loads; `collapse` names the worst, which can then be given as plain loads"
        )
