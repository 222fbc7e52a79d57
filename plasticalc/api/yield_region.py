"""Where a model's steel has yielded, and how deep."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from plasticalc.api.combinations import deformed_frame, over_combinations, refuse_varying
from plasticalc.api.model import Model
from plasticalc.api.restating.frames import (
    FrameRestater,
    governing_arrangement,
    included,
    strengths_in,
    unproved_warnings,
)
from plasticalc.codes.cautions import axial_warnings, slenderness_warnings, zone_warnings
from plasticalc.errors import InputError
from plasticalc.frames.limit.collapse import explain
from plasticalc.frames.model.loads import Action, loaded_frame
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.paths.newton.yield_zones import (
    YieldMap,
    field_under,
    nearest_to_yield,
    with_relative_stiffness,
    yield_zones,
)
from plasticalc.frames.varying.governing import governing_limit
from plasticalc.inputs.models.combination_reader import Combination
from plasticalc.inputs.models.load_reader import asked_point
from plasticalc.inputs.models.model import ModelFile
from plasticalc.inputs.text.values import quantity_option
from plasticalc.options import YieldRegionOptions, with_keywords
from plasticalc.results.base import Failure, header, results_of
from plasticalc.results.frames import ArrangementResult, IncludedImperfections
from plasticalc.results.state import CoreStation, YieldDrawing, YieldRegionResult
from plasticalc.units import System
from plasticalc.wording import listing

_STEPS_IN_A_ZONE = 4


def _shape_notes(structure: Structure) -> Iterator[str]:
    if not any(member.capacity.my for member in structure.members):
        raise InputError(
            "yield regions need a section with a shape and a material, or my beside mp"
        )
    unknown = [m.name for m in structure.members if not m.capacity.my and m.capacity.mp < math.inf]
    if unknown:
        yield f"yield in {listing(unknown)} is not shown: give a section with a shape, or my"


def _station(region: YieldMap, member: int, at: float, system: System) -> CoreStation:
    core = region.core(member, at)
    return CoreStation(
        member=region.structure.members[member].whole_name,
        at=system.out("length", region.structure.members[member].along_whole(at)),
        moment=system.out("moment", region.diagrams.moment(member, at)),
        elastic_core=system.maybe("size", core and core.top - core.bottom),
        bottom=system.maybe("size", core and core.bottom),
        top=system.maybe("size", core and core.top),
    )


class _Region(NamedTuple):
    yielded: YieldMap
    nearest_to_yield: tuple[int, float]
    actions: Sequence[Action]
    warnings: list[str]
    load_factor: float
    collapse_factor: float
    arrangement: ArrangementResult | None = None
    ultimate_factor: float | None = None
    imperfections: IncludedImperfections | None = None


def _by_bending(
    structure: Structure, actions: Sequence[Action], factor: float | None, system: System
) -> _Region:
    worst = governing_limit(structure, actions)
    collapse, most = explain(worst.limit), worst.load_factor
    field = field_under(collapse, most if factor is None and not worst.is_proved else factor)
    warnings = [*collapse.limit.warnings, *zone_warnings(field), *unproved_warnings(worst)]
    warnings += axial_warnings(collapse, "`collapse --axial` allows for it")
    return _Region(
        yielded=YieldMap(structure, field.plain(), yield_zones(field)),
        nearest_to_yield=nearest_to_yield(field),
        actions=worst.actions,
        warnings=warnings,
        load_factor=most if factor is None else factor,
        collapse_factor=most,
        arrangement=governing_arrangement(actions, worst, system),
    )


def _by_fibres(model: ModelFile, actions: Sequence[Action], factor: float | None) -> _Region:
    from plasticalc.frames.paths.newton.readings import SpreadMap  # with SciPy

    refuse_varying(actions, "--plastic-zone")
    frame = deformed_frame(model, actions, second_order=True, zones=True)
    peak = frame.ultimate(meshes=3)
    yielded = SpreadMap((peak.run if factor is None else frame.at(factor, peak)).state)
    return _Region(
        yielded=yielded,
        nearest_to_yield=(yielded.nearest_to_yield.member, yielded.nearest_to_yield.at),
        actions=actions,
        warnings=frame.warnings,
        load_factor=peak.factor if factor is None else factor,
        collapse_factor=frame.collapse_factor,
        ultimate_factor=peak.factor,
        imperfections=included(frame.imperfections),
    )


def _result(
    model: ModelFile,
    options: YieldRegionOptions,
    notes: list[str],
    factor: float | None,
    asked: Sequence[tuple[int, float]],
    combination: Combination,
) -> YieldRegionResult:
    structure = with_relative_stiffness(model.loaded().structure)
    system, _ = model.output_units(options.system)
    if options.plastic_zone:
        found = _by_fibres(model, combination.actions, factor)
    else:
        found = _by_bending(structure, combination.actions, factor, system)
    region = found.yielded
    points = [(z.member, at) for z in region.zones for at in region.points_in(z, _STEPS_IN_A_ZONE)]
    return YieldRegionResult(
        **header(model.label, system, notes + found.warnings),
        _drawing=YieldDrawing(loaded_frame(structure, found.actions), region),
        load_factor=found.load_factor,
        collapse_factor=found.collapse_factor,
        ultimate_factor=found.ultimate_factor,
        imperfections=found.imperfections,
        arrangement=found.arrangement,
        title=model.spec.title,
        combination=combination.name,
        governing=False,
        yield_stresses=strengths_in(structure, system),
        zones=FrameRestater(structure, system).zones(region.zones),
        stations=tuple(
            _station(region, member, at, system)
            for member, at in asked or points or [found.nearest_to_yield]
        ),
    )


def region_outcomes(
    model: ModelFile, options: YieldRegionOptions
) -> list[YieldRegionResult | Failure]:
    """Return an outcome for each combination that is asked for."""
    if model.symbols:
        from plasticalc.api.symbols import symbolic_outcomes

        if options.plastic_zone:
            model.refuse_symbols("--plastic-zone")
        in_full = partial(region_outcomes, options=options)
        plain = partial(
            region_outcomes, options=YieldRegionOptions(combination=options.combination)
        )
        return list(symbolic_outcomes(model, in_full, plain, "collapse_factor"))
    loaded = model.loaded()
    structure = with_relative_stiffness(loaded.structure)
    system, notes = model.output_units(options.system)
    notes += [*loaded.warnings, *slenderness_warnings(structure, model.system)]
    if not options.plastic_zone:
        notes += [*_shape_notes(structure), *model.first_order_notes]
    factor = None
    if options.load_factor is not None:
        factor = quantity_option("--load-factor", options.load_factor, "number", system, "zero")
    asked = [
        asked_point("--at", typed, structure, bool(model.spec.beam), system, model.names)
        for typed in options.at
    ]

    return over_combinations(
        model.label,
        loaded.combinations,
        options.combination,
        partial(_result, model, options, notes, factor, asked),
        lambda result: -(result.ultimate_factor or result.collapse_factor),
        notes,
    )


@with_keywords(YieldRegionOptions)
def yield_region(model: Model, options: YieldRegionOptions) -> tuple[YieldRegionResult, ...]:
    """Return the yielded zones and the elastic core, at collapse or at `load_factor`.

    Each entry of `at` is a distance along a beam, or `"MEMBER:DISTANCE"`.
    """
    return results_of(region_outcomes(model._file, options))
