"""The ultimate load of the deformed frame, beside its first-order collapse."""

from collections.abc import Sequence
from dataclasses import replace

from plasticalc.api.arrangement_report import refuse_varying
from plasticalc.api.collapse_result import (
    ENOUGH_FOR_FIRST_ORDER,
    CollapseOptions,
    collapse_result,
    result_without_mechanism,
)
from plasticalc.api.results.base import drawing_of
from plasticalc.api.results.collapse import (
    CollapseResult,
)
from plasticalc.frames.varying.governing import Governing
from plasticalc.inputs.models.combination_reader import Combination
from plasticalc.inputs.models.model import ModelFile


def carry_constant_loads(
    model: ModelFile, options: CollapseOptions, combination: Combination
) -> None:
    """Raise `NoAnswerError` if the deformed frame fails under a combination's constant loads."""
    from plasticalc.api.deformed_frame import DeformedFrame
    from plasticalc.frames.nonlinear.analysis import Method

    method = Method(zones=options.plastic_zone)
    DeformedFrame(model, combination.actions, method, model.system).at(0.0)


def ultimate_result(
    model: ModelFile, options: CollapseOptions, notes: Sequence[str], combination: Combination
) -> CollapseResult:
    """Of one combination, by hinges or by plastic zones."""
    # These bring in SciPy, which a plain collapse does without.
    from plasticalc.api.deformed_frame import DeformedFrame
    from plasticalc.frames.nonlinear.analysis import Method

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
