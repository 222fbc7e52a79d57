"""The ultimate load of the deformed frame, beside its first-order collapse."""

import math
from collections.abc import Sequence
from dataclasses import replace

from plasticalc.api.arrangement_report import refuse_varying
from plasticalc.api.collapse_result import ENOUGH_FOR_FIRST_ORDER, CollapseOptions, collapse_result
from plasticalc.api.outcome import header
from plasticalc.api.results.base import drawing_of
from plasticalc.api.results.collapse import (
    CollapseDrawing,
    CollapseResult,
    Mechanism,
    MechanismShape,
)
from plasticalc.api.results.state import StateDrawing
from plasticalc.frames.statics.equilibrium import Statics
from plasticalc.frames.varying.governing import Governing
from plasticalc.inputs.models.combination_reader import Combination
from plasticalc.inputs.models.model import ModelFile
from plasticalc.units import System


def _buckling_result(
    model: ModelFile, combination: Combination, system: System, peak: StateDrawing
) -> CollapseResult:
    """The first-order part of the result for a frame that no mechanism brings down."""
    still = MechanismShape("none", math.inf, True, 0 * peak.node_moves, {}, (), 0.0)
    return CollapseResult(
        **header(model.label, system, ()),
        _drawing=CollapseDrawing(peak.frame, peak.diagrams, still, (), (), None),
        title=model.spec.title,
        combination=combination.name,
        governing=False,
        load_factor=math.inf,
        lower_bound=math.inf,
        upper_bound=math.inf,
        indeterminacy=Statics(peak.frame.structure).indeterminacy,
        axial=True,
        mechanism=Mechanism("none", "none", 0, (), (), ()),
        loads=(),
        members={},
        reactions={},
    )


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
        result = _buckling_result(model, combination, system, peak)
    return replace(
        result,
        **frame.ultimate_fields(found),
        first_order_is_enough=frame.stability.on_all_loads() >= ENOUGH_FOR_FIRST_ORDER,
        warnings=tuple(dict.fromkeys([*unit_notes, *notes, *result.warnings, *frame.warnings])),
        _drawing=drawing_of(result)._replace(peak=peak),
    )
