"""The shakedown of a model under all its combinations."""

from collections.abc import Iterator
from functools import partial

from plasticalc.api.combinations import chosen, collapsing
from plasticalc.api.model import Model, with_load_cases
from plasticalc.api.restating.frames import (
    FrameRestater,
    arrangement_of,
    marks_of,
    shape_of,
    unproved_warnings,
)
from plasticalc.codes.cautions import axial_warnings, slenderness_warnings
from plasticalc.frames.limit.collapse import explain
from plasticalc.frames.model.loads import loaded_frame, varies
from plasticalc.frames.paths.newton.yield_zones import with_relative_stiffness
from plasticalc.frames.statics.equilibrium import joints_of
from plasticalc.frames.statics.spans import Spans
from plasticalc.frames.varying.envelopes import band
from plasticalc.frames.varying.shakedown import (
    KoiterStep,
    cycle_hinges,
    find_shakedown,
)
from plasticalc.inputs.models.combination_reader import Combination
from plasticalc.inputs.models.model import ModelFile
from plasticalc.options import ModelOptions, with_keywords
from plasticalc.results.base import Failure, header, results_of
from plasticalc.results.collapse import CycleStep, Residual, ShakedownDrawing, ShakedownResult


def _hinge(
    step: KoiterStep, spans: Spans, combination: Combination, report: FrameRestater
) -> CycleStep:
    flow, system = step.flow, report.system
    place = report.place(int(spans.member[flow.segment]), spans.position(flow.segment, flow.t))
    kind = "section" if flow.joint is None else joints_of(spans.statics)[flow.joint].place.value
    return CycleStep(
        member=place.member,
        at=place.at,
        node=place.node,
        kind=kind if flow.rotation else "axial",
        rotation=flow.rotation,
        extension=system.out("length", flow.extension),
        combination=combination.name,
        arrangement=arrangement_of(report.structure, combination.actions, step.arrangement, system),
    )


def shakedown_outcomes(
    model: ModelFile, options: ModelOptions
) -> Iterator[ShakedownResult | Failure]:
    """Yield the one outcome for a model."""
    if model.symbols:
        from plasticalc.api.symbols import symbolic_outcomes

        calculate = partial(shakedown_outcomes, options=options)
        yield from symbolic_outcomes(model, calculate, calculate, "shakedown_factor")
        return
    loaded = model.loaded()
    system, notes = model.output_units(options.system)
    structure = with_relative_stiffness(loaded.structure)
    combinations = chosen(loaded.combinations, options.combination)
    report = FrameRestater(structure, system)
    worst, _ = collapsing(structure, combinations)[0]
    found = find_shakedown(structure, [c.actions for c in combinations], worst.limit.load_factor)
    notes += [*loaded.warnings, *model.first_order_notes, *found.domains[0].warnings]
    notes += [*slenderness_warnings(structure, model.system), *unproved_warnings(worst)]
    notes += axial_warnings(explain(worst.limit), "the shakedown factor leaves it out too")
    if len(combinations) == 1 and not varies(combinations[0].actions):
        notes.append("no load varies, so this is the collapse factor: see pattern and moving")
    spans, steps = found.motion.spans, cycle_hinges(found)
    mode = "alternating" if found.is_alternating else "incremental"
    result = ShakedownResult(
        **header(model.label, system, notes),
        _drawing=ShakedownDrawing(
            frame=loaded_frame(structure, worst.actions),
            combinations=[c.name for c in combinations if c.name],
            residual=found.residual.plain(),
            moments=band(found.domains, found.factor, "m", found.residual),
            mechanism=shape_of(
                mode, found.factor, found.motion, marks_of(spans, [s.flow for s in steps])
            ),
        ),
        title=model.spec.title,
        shakedown_factor=found.factor,
        lower_bound=found.lower_bound,
        upper_bound=found.upper_bound,
        mode=mode,
        collapse_factor=max(worst.load_factor, found.factor),
        first_hinge_factor=found.first_hinge,
        hinges=tuple(_hinge(s, spans, combinations[s.combination], report) for s in steps),
        residual={
            member.name: Residual(
                start=system.out("moment", start),
                end=system.out("moment", end),
                n=system.out("force", n),
            )
            for member, (n, start, end) in zip(
                structure.members, found.residual.basic, strict=False
            )
        },
    )
    yield with_load_cases(result, model, loaded)


@with_keywords(ModelOptions)
def shakedown(model: Model, options: ModelOptions) -> tuple[ShakedownResult, ...]:
    """Return one result: the greatest factor at which the structure settles down."""
    return results_of(shakedown_outcomes(model._file, options))
