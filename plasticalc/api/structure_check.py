"""The check of a model's structure, under each combination and each set of service loads."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from plasticalc.api.combinations import over_combinations
from plasticalc.api.model import with_load_cases
from plasticalc.api.request import Request
from plasticalc.api.restating.check import CheckRestater
from plasticalc.api.restating.verdicts import severity
from plasticalc.checking.check import check_structure
from plasticalc.checking.run import CheckRun
from plasticalc.checking.screen import OneScreen
from plasticalc.checking.unsaid import has_self_weight
from plasticalc.codes.assumptions import Assumption, AssumptionPolicy
from plasticalc.codes.base import Code
from plasticalc.codes.combinations import Standard
from plasticalc.errors import InputError
from plasticalc.frames.model.structure import Structure
from plasticalc.inputs.models.combination_reader import Combination
from plasticalc.inputs.models.model import ModelFile
from plasticalc.inputs.models.structure_reader import Loaded
from plasticalc.results.base import Failure, drawing_of
from plasticalc.results.check import CheckResult, FrameCheck
from plasticalc.units import System
from plasticalc.wording import listing


def code_notes(model: ModelFile, standard: Standard | None, code: Code) -> Iterator[str]:
    """Yield a warning for each part of the model that does not go with a check to this code."""
    if model.spec.imperfections:
        yield "the model's imperfections are left out: a check applies the code's own"
    if standard and not standard.suits(code.title):
        yield f"the combinations are those of {standard.title}, which do not suit {code.title}"


def policy_in(combinations: Sequence[Combination], asked: AssumptionPolicy) -> AssumptionPolicy:
    """Return the policy without the trial of self-weight, if any combination has that."""
    has_weight = has_self_weight(combination.actions for combination in combinations)
    return asked._replace(to_test=asked.to_test - {Assumption.SELF_WEIGHT}) if has_weight else asked


def run_for(request: Request, code: Code, structure: Structure) -> CheckRun:
    """Return a run that finds no more than will be shown."""
    return CheckRun(code, one_screen=OneScreen.of(structure) if request.is_brief else None)


def _result(
    run: CheckRun, loaded: Loaded, restater: CheckRestater, combination: Combination
) -> CheckResult:
    policy = restater.policy
    for entry in loaded.service:
        if entry.name == combination.name:
            from plasticalc.checking.serviceability import check_service  # with SciPy

            report = check_service(loaded.structure, entry, policy.to_test, run.shortcuts)
            return restater.service(report)
    assessment = check_structure(
        run, loaded.structure, combination.actions, policy, equilibrium=combination.equilibrium
    )
    return restater.combination(assessment, combination.name)


def _with_case_reactions(
    outcome: CheckResult | Failure, loaded: Loaded, system: System
) -> FrameCheck:
    from plasticalc.api.case_reactions import case_reactions  # with SciPy

    assert isinstance(outcome, FrameCheck)
    found = tuple(case_reactions(loaded.structure, loaded.cases, system))
    return replace(outcome, _drawing=drawing_of(outcome)._replace(case_reactions=found))


def structure_outcomes(
    model: ModelFile, request: Request, system: System, unit_notes: Sequence[str]
) -> list[CheckResult | Failure]:
    """Return an outcome for each combination, and for each entry of `serviceability`."""
    loaded, code = model.loaded(), request.code
    assert code
    if lines := loaded.open_stays.lines:
        raise InputError(
            f"the stays of the {listing(lines)} are still to be placed: run `plasticalc design`"
        )
    notes = [*unit_notes, *loaded.warnings, *code_notes(model, loaded.standard, code)]
    policy = policy_in(loaded.combinations, request.policy)
    service = (loaded.combinations[0]._replace(name=entry.name) for entry in loaded.service)
    sets = [*loaded.combinations, *service]
    restater = CheckRestater(
        model.label, model.spec.title, code, system, policy, notes, request.with_working
    )
    calculate = partial(_result, run_for(request, code, loaded.structure), loaded, restater)
    outcomes = over_combinations(
        model.label,
        sets,
        request.combination,
        calculate,
        severity,
        notes,
        is_slow=len(loaded.structure.members) > 1,
    )
    first = next((k for k, found in enumerate(outcomes) if isinstance(found, FrameCheck)), None)
    if request.for_report and first is not None:
        with_reactions = _with_case_reactions(outcomes[first], loaded, system)
        outcomes[first] = with_load_cases(with_reactions, model, loaded)
    return outcomes
