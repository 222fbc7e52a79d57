"""The collapse of a model under each of its combinations."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from plasticalc.api.cautions import slenderness_warnings
from plasticalc.api.collapse_result import (
    ENOUGH_FOR_FIRST_ORDER,
    CollapseOptions,
    collapse_result,
    result_without_mechanism,
    stability_fields,
)
from plasticalc.api.combinations import chosen, over_combinations
from plasticalc.api.model import Model
from plasticalc.errors import InputError, NeverCollapsesError, NoAnswerError, PlasticalcError
from plasticalc.frames.model.loads import Settlement, varies
from plasticalc.frames.varying.governing import Governing, governing_limit
from plasticalc.inputs.models.combination_reader import Combination
from plasticalc.inputs.models.model import ModelFile
from plasticalc.progress import tracked
from plasticalc.results.base import Failure, drawing_of, failure, results_of, system_named
from plasticalc.results.collapse import CollapseResult
from plasticalc.results.restating import refuse_varying


def carry_constant_loads(
    model: ModelFile, options: CollapseOptions, combination: Combination
) -> None:
    """Raise `NoAnswerError` if the deformed frame fails under a combination's constant loads."""
    from plasticalc.api.deformed_frame import DeformedFrame
    from plasticalc.frames.paths.second_order import Method

    method = Method(zones=options.plastic_zone)
    DeformedFrame(model, combination.actions, method, model.system).at(0.0)


def ultimate_result(
    model: ModelFile, options: CollapseOptions, notes: Sequence[str], combination: Combination
) -> CollapseResult:
    """Of one combination, by hinges or by plastic zones."""
    # These bring in SciPy, which a plain collapse does without.
    from plasticalc.api.deformed_frame import DeformedFrame
    from plasticalc.frames.paths.second_order import Method

    refuse_varying(
        combination.actions, "--plastic-zone" if options.plastic_zone else "--second-order"
    )

    system, unit_notes = model.output_units(options.units)
    frame = DeformedFrame(model, combination.actions, Method(zones=options.plastic_zone), system)
    found = frame.ultimate()
    peak = frame.drawing(found.run)
    if frame.collapse:
        first_order = options._replace(axial=True, sequence=False, stability=False)
        worst = Governing.of(frame.collapse.limit, combination.actions)
        result = collapse_result(model, combination, worst, False, first_order)
    else:
        result = result_without_mechanism(model, combination, system)
    return replace(
        result,
        **frame.ultimate_fields(found),
        first_order_is_enough=frame.stability.sway_factor >= ENOUGH_FOR_FIRST_ORDER,
        warnings=tuple(dict.fromkeys([*unit_notes, *notes, *result.warnings, *frame.warnings])),
        _drawing=drawing_of(result)._replace(peak=peak),
    )


def _severity(limit: Governing | NoAnswerError) -> float:
    if isinstance(limit, Governing):
        return limit.load_factor
    return math.inf if isinstance(limit, NeverCollapsesError) else 0.0


def _is_constant(combination: Combination) -> bool:
    return all(action.constant or isinstance(action, Settlement) for action in combination.actions)


def _without_mechanism(
    model: ModelFile,
    combination: Combination,
    options: CollapseOptions,
    notes: Sequence[str],
    error: NeverCollapsesError,
) -> CollapseResult:
    """Return the answer that exists where there is no collapse factor, or else raise the error."""
    loaded = model.loaded()
    system, unit_notes = model.output_units(options.units)
    result = result_without_mechanism(model, combination, system, [*unit_notes, *notes])
    result = replace(result, axial=options.axial or options.is_second_order)
    if _is_constant(combination) and not all(map(_is_constant, loaded.combinations)):
        note = "this combination has only constant loads, which are carried, so it has no factor"
        return replace(result, warnings=(*result.warnings, note))
    if options.stability and not options.is_second_order and not varies(combination.actions):
        fields, warnings = stability_fields(loaded.structure, combination.actions, math.inf)
        if fields["critical_factor"] is not None:
            return replace(result, **fields, warnings=(*result.warnings, *warnings))
    raise error


def _ultimate_result(
    model: ModelFile, options: CollapseOptions, notes: Sequence[str], combination: Combination
) -> CollapseResult:
    try:
        return ultimate_result(model, options, notes, combination)
    except NeverCollapsesError as error:
        if _is_constant(combination):  # the deformed frame must carry them too
            carry_constant_loads(model, options, combination)
        return _without_mechanism(model, combination, options, notes, error)


def collapse_outcomes(
    model: ModelFile, options: CollapseOptions
) -> Iterator[CollapseResult | Failure]:
    """One for each combination asked for."""
    if options.hinges and (options.axial or options.is_second_order):
        raise InputError(
            "--hinge is simple plastic theory: leave out the axial and second-order flags"
        )
    loaded = model.loaded()
    wanted = chosen(loaded.combinations, options.combination)
    notes = [*loaded.warnings, *slenderness_warnings(loaded.structure, model.system)]
    if options.is_second_order:
        yield from over_combinations(
            model.label,
            loaded.combinations,
            options.combination,
            partial(_ultimate_result, model, options, notes),
            lambda result: (
                -(math.inf if result.ultimate_factor is None else result.ultimate_factor)
            ),
            notes,
        )
        return
    notes += model.first_order_notes
    # Every combination is solved, since any of them may be the one that governs.
    limits: dict[str | None, Governing | NoAnswerError] = {}
    for name, actions in tracked(loaded.combinations):
        try:
            limits[name] = governing_limit(loaded.structure, actions, options.axial)
        except NoAnswerError as error:
            limits[name] = error
    worst = min(limits, key=lambda name: _severity(limits[name]))
    for combination in wanted:
        limit = limits[combination.name]
        try:
            if isinstance(limit, NeverCollapsesError):
                yield _without_mechanism(model, combination, options, notes, limit)
                continue
            if isinstance(limit, NoAnswerError):
                raise limit
            yield collapse_result(
                model, combination, limit, combination.name == worst, options, notes
            )
        except PlasticalcError as error:
            yield failure(model.label, error, combination.name, notes)


def collapse(
    model: Model,
    *,
    combination: str | None = None,
    units: str | None = None,
    axial: bool = False,
    mechanisms: bool = False,
    sequence: bool = False,
    stability: bool = False,
    second_order: bool = False,
    plastic_zone: bool = False,
    hinge: Sequence[str] = (),
) -> tuple[CollapseResult, ...]:
    """The collapse load factor and mechanism: one result for each combination.

    `second_order` and `plastic_zone` add the ultimate factor of the deformed frame. `hinge` gives
    the places of a mechanism to be tried: nodes, or `"MEMBER:DISTANCE"`.
    """
    options = CollapseOptions(
        combination=combination,
        units=system_named(units),
        axial=axial,
        mechanisms=mechanisms,
        sequence=sequence,
        stability=stability,
        second_order=second_order,
        plastic_zone=plastic_zone,
        hinges=[hinge] if isinstance(hinge, str) else hinge,
    )
    return results_of(collapse_outcomes(model._file, options))
