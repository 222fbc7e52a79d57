"""The collapse of a model under each of its combinations."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from plasticalc.api.combinations import (
    attempted,
    chosen,
    deformed_frame,
    over_combinations,
    refuse_varying,
    without_the_idle,
)
from plasticalc.api.model import Model
from plasticalc.api.restating.collapse import (
    collapse_result,
    result_without_mechanism,
    with_stability,
)
from plasticalc.api.restating.frames import FrameRestater, included, state_drawing
from plasticalc.codes.cautions import (
    is_first_order_enough,
    slenderness_warnings,
)
from plasticalc.errors import InputError, NeverCollapsesError, NoAnswerError
from plasticalc.frames.model.loads import Imposed, loaded_frame, varies
from plasticalc.frames.varying.governing import Governing, governing_limit
from plasticalc.inputs.models.combination_reader import Combination
from plasticalc.inputs.models.model import ModelFile
from plasticalc.inputs.text.values import quantity_option
from plasticalc.options import CollapseOptions, with_keywords
from plasticalc.progress import tracked
from plasticalc.results.base import Failure, drawing_of, results_of, with_warnings
from plasticalc.results.collapse import CollapseResult
from plasticalc.results.frames import PathResult, UltimateResult
from plasticalc.units import NONE
from plasticalc.workers import in_order

if TYPE_CHECKING:  # they bring in SciPy
    from plasticalc.frames.deformed_frame import DeformedFrame
    from plasticalc.frames.paths.newton.second_order import UltimateLoad


def _with_ultimate(
    result: CollapseResult, frame: "DeformedFrame", ultimate: "UltimateLoad", report: FrameRestater
) -> CollapseResult:
    run, out = ultimate.run, report.system.out
    state, gauge = run.frame_state(), run.gauge()
    peak = state_drawing(state, loaded_frame(frame.structure, frame.actions))
    path = (
        PathResult(
            load_factor=min(point.load_factor, ultimate.factor),
            constant_share=point.constant_share,
            deflection=out("length", math.hypot(*point.deflection)),
            deflection_x=out("length", point.deflection[0]),
            deflection_y=out("length", point.deflection[1]),
            sway=out("length", point.sway),
        )
        for point in run.path(gauge)
    )
    return replace(
        with_warnings(result, frame.warnings),
        _drawing=drawing_of(result)._replace(peak=peak),
        ultimate_factor=ultimate.factor,
        ultimate=UltimateResult(
            method=frame.method.name,
            failure=ultimate.failure.value,
            error_estimate=ultimate.error,
            imperfections=included(frame.imperfections),
            deflection_member=frame.structure.members[gauge.member].whole_name,
            deflection_at=report.distance(gauge.member, gauge.at),
            hinges=report.hinges(state),
            yielded_members=report.yielded_members(state),
            zones=report.zones(state.zones),
            members=report.deflected_members(state),
            reactions=report.reactions(state.reactions),
        ),
        path=tuple(path),
        sequence=report.events(run.events(gauge)),
        displacements=report.displacements(state.displacements),
        critical_factor=report.system.maybe("number", frame.stability.on_scaled_loads),
        rankine_factor=frame.rankine_factor,
        first_order_is_enough=is_first_order_enough(frame.stability),
    )


def _severity(limit: Governing | NoAnswerError) -> float:
    if isinstance(limit, Governing):
        return limit.load_factor
    return math.inf if isinstance(limit, NeverCollapsesError) else 0.0


def _is_constant(combination: Combination) -> bool:
    return all(action.constant or isinstance(action, Imposed) for action in combination.actions)


def _without_mechanism(
    model: ModelFile,
    combination: Combination,
    options: CollapseOptions,
    notes: Sequence[str],
    error: NeverCollapsesError,
) -> CollapseResult:
    """Return the answer that exists where there is no collapse factor, or else raise the error."""
    loaded = model.loaded()
    system, unit_notes = model.output_units(options.system)
    result = result_without_mechanism(model, combination, system, [*unit_notes, *notes])
    result = replace(result, axial=options.axial or options.is_second_order)
    if _is_constant(combination) and not all(map(_is_constant, loaded.combinations)):
        note = "this combination has only constant loads, which are carried, so it has no factor"
        return with_warnings(result, [note])
    if options.stability and not options.is_second_order and not varies(combination.actions):
        result = with_stability(result, loaded.structure, combination.actions, math.inf)
        if result.critical_factor is not None:
            return result
    raise error


def _ultimate_result(
    model: ModelFile,
    options: CollapseOptions,
    notes: Sequence[str],
    for_report: bool,
    combination: Combination,
) -> CollapseResult:
    """Return the result for one combination on the deformed frame."""
    actions = combination.actions
    refuse_varying(actions, "--plastic-zone" if options.plastic_zone else "--second-order")
    system, unit_notes = model.output_units(options.system)
    frame = deformed_frame(model, actions, second_order=True, zones=options.plastic_zone)
    try:
        ultimate = frame.ultimate()
    except NeverCollapsesError as error:
        if _is_constant(combination):  # the deformed frame must carry them too
            frame.at(0.0)
        return _without_mechanism(model, combination, options, notes, error)
    if frame.collapse:
        first_order = replace(options, axial=True, sequence=False, stability=False)
        worst = Governing.of(frame.collapse.limit, actions)
        result = collapse_result(
            model, model.loaded(), combination, worst, first_order, notes, for_report
        )
    else:
        result = result_without_mechanism(model, combination, system, [*unit_notes, *notes])
    return _with_ultimate(result, frame, ultimate, FrameRestater(frame.structure, system))


def _first_order_result(
    model: ModelFile,
    options: CollapseOptions,
    notes: Sequence[str],
    for_report: bool,
    limits: Mapping[str | None, Governing | NoAnswerError],
    combination: Combination,
) -> CollapseResult:
    limit = limits[combination.name]
    if isinstance(limit, NeverCollapsesError):
        return _without_mechanism(model, combination, options, notes, limit)
    if isinstance(limit, NoAnswerError):
        raise limit
    return collapse_result(model, model.loaded(), combination, limit, options, notes, for_report)


def _lowest_ultimate_first(result: CollapseResult) -> float:
    return -math.inf if result.ultimate_factor is None else -result.ultimate_factor


def _target(options: CollapseOptions) -> float:
    """Return the load factor that a lone symbol, or `find`, aims for."""
    if options.load_factor is None:
        return 1.0
    return quantity_option("--load-factor", options.load_factor, "number", NONE, "positive")


def _in_symbols(
    model: ModelFile, options: CollapseOptions, for_report: bool
) -> Iterator[CollapseResult | Failure]:
    from plasticalc.api.symbols import symbolic_outcomes

    for asker, is_asked in (
        ("a second-order analysis", options.is_second_order),
        ("--axial", options.axial),
        ("--stability", options.stability),
        ("seismic", model.spec.seismic),
    ):
        if is_asked:
            model.refuse_symbols(asker)
    in_full = partial(_as_given, options=options, for_report=for_report)
    plain = partial(_as_given, options=CollapseOptions(combination=options.combination))
    return symbolic_outcomes(model, in_full, plain, "load_factor", _target(options))


def _as_given(
    model: ModelFile, options: CollapseOptions, for_report: bool = False
) -> Iterator[CollapseResult | Failure]:
    if options.hinge and (options.axial or options.is_second_order):
        raise InputError(
            "--hinge is simple plastic theory: leave out the axial and second-order flags"
        )
    if model.symbols:
        yield from _in_symbols(model, options, for_report)
        return
    loaded = model.loaded()
    wanted = chosen(loaded.combinations, options.combination)
    notes = [*loaded.warnings, *slenderness_warnings(loaded.structure, model.system)]
    if options.is_second_order:
        yield from over_combinations(
            model.label,
            loaded.combinations,
            options.combination,
            partial(_ultimate_result, model, options, notes, for_report),
            _lowest_ultimate_first,
            notes,
        )
        return
    notes += model.first_order_notes
    limits: dict[str | None, Governing | NoAnswerError] = {}
    for name, actions, *_ in tracked(wanted):
        try:
            limits[name] = governing_limit(loaded.structure, actions, options.axial)
        except NoAnswerError as error:
            limits[name] = error
    worst = min(limits, key=lambda name: _severity(limits[name]))
    calculate = partial(_first_order_result, model, options, notes, for_report, limits)
    outcomes = list(in_order(partial(attempted, model.label, calculate, notes), wanted))
    is_whole = len(wanted) == len(loaded.combinations)  # or else none is known to govern
    for outcome in without_the_idle(outcomes, wanted):
        if (
            is_whole
            and isinstance(outcome, CollapseResult)
            and isinstance(limits[outcome.combination], Governing)
        ):
            outcome = replace(outcome, governing=outcome.combination == worst)
        yield outcome


def collapse_outcomes(
    model: ModelFile, options: CollapseOptions, for_report: bool = False
) -> Iterable[CollapseResult | Failure]:
    """Return an outcome for each combination: as given, or at the value that `find` asks for."""
    in_full = partial(_as_given, options=options, for_report=for_report)
    if options.find is None:
        if options.load_factor is not None and len(model.symbols) != 1:
            raise InputError("--load-factor is what --find, or a model's one symbol, aims for")
        return in_full(model)
    from plasticalc.api.finding import at_the_limit, by_collapse

    plain = replace(options, mechanisms=False, hinge=(), sequence=False, stability=False)
    criterion = by_collapse(_target(options), is_exact=not options.is_second_order)
    return at_the_limit(model, options.find, criterion, partial(_as_given, options=plain), in_full)


@with_keywords(CollapseOptions)
def collapse(model: Model, options: CollapseOptions) -> tuple[CollapseResult, ...]:
    """Return the collapse load factor and mechanism, for each combination.

    `second_order` and `plastic_zone` add the ultimate factor of the deformed frame. `hinge` gives
    the places of a mechanism to be tried: nodes, or `"MEMBER:DISTANCE"`.
    """
    return results_of(collapse_outcomes(model._file, options))
