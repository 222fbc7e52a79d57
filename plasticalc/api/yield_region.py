"""Where a model's steel has yielded, and how deep."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from plasticalc.api.cautions import axial_warnings, slenderness_warnings
from plasticalc.api.combinations import over_combinations
from plasticalc.api.model import Model
from plasticalc.errors import InputError
from plasticalc.frames.limit.collapse import explain
from plasticalc.frames.model.loads import Action
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.paths.yield_zones import (
    YieldMap,
    field_under,
    nearest_to_yield,
    with_relative_stiffness,
    yield_zones,
)
from plasticalc.frames.statics.spans import Field
from plasticalc.frames.varying.governing import governing_limit
from plasticalc.inputs.models.combination_reader import Combination
from plasticalc.inputs.models.load_reader import asked_point
from plasticalc.inputs.models.model import ModelFile
from plasticalc.inputs.sections.one_line import Number
from plasticalc.inputs.text.values import quantity_option
from plasticalc.numerics.tolerances import AT_YIELD
from plasticalc.results.base import Failure, header, results_of, system_named
from plasticalc.results.restating import (
    FrameReport,
    governing_arrangement,
    loaded_frame,
    refuse_varying,
    strengths_in,
    unproved_warnings,
)
from plasticalc.results.state import Station, YieldDrawing, YieldRegionResult
from plasticalc.units import System
from plasticalc.wording import listing

_NOTICEABLE_AXIAL = 0.05
_STEPS_IN_A_ZONE = 4


class RegionOptions(NamedTuple):
    load_factor: Number | None = None
    at: Sequence[Number] = ()
    combination: str | None = None
    units: System | None = None
    plastic_zone: bool = False


def _axial_notes(field: Field) -> Iterator[str]:
    spans, members = field.spans, field.spans.statics.structure.members
    both = np.array([field.n, -field.n])
    shares = spans.greatest(
        spans.properties.greatest_share(both, spans.properties.np)[1].max(axis=0)
    )
    if squashed := [m.name for m, share in zip(members, shares, strict=True) if share > AT_YIELD]:
        yield f"{listing(squashed)} also yielded in axial force, which the zones do not show"
    elif shares.max() > _NOTICEABLE_AXIAL:
        yield (
            f"the zones are from bending alone; {members[int(shares.argmax())].name} also carries "
            f"{shares.max():.0%} of its squash load, so it yields sooner than shown"
        )


def _shape_notes(structure: Structure) -> Iterator[str]:
    if not any(member.capacity.my for member in structure.members):
        raise InputError(
            "yield regions need a section with a shape and a material, or my beside mp"
        )
    unknown = [m.name for m in structure.members if not m.capacity.my and m.capacity.mp < math.inf]
    if unknown:
        yield f"yield in {listing(unknown)} is not shown: give a section with a shape, or my"


def _station(region: YieldMap, member: int, at: float, system: System) -> Station:
    core = region.core(member, at)
    return Station(
        member=region.structure.members[member].name,
        at=system.out("length", at),
        moment=system.out("moment", region.diagrams.moment(member, at)),
        elastic_core=system.maybe("size", core and core.top - core.bottom),
        bottom=system.maybe("size", core and core.bottom),
        top=system.maybe("size", core and core.top),
    )


class _Found(NamedTuple):
    region: YieldMap
    nearest: tuple[int, float]  # the point that is nearest to yield
    notes: list[str]
    fields: dict[str, Any]
    actions: Sequence[Action]


def _by_bending(
    structure: Structure, combination: Combination, factor: float | None, system: System
) -> _Found:
    worst = governing_limit(structure, combination.actions)
    found, most = explain(worst.limit), worst.load_factor
    field = field_under(found, most if factor is None and not worst.is_proved else factor)
    notes = [*found.limit.warnings, *_axial_notes(field), *unproved_warnings(worst)]
    notes += axial_warnings(found, "`collapse --axial` allows for it")
    fields = {
        "load_factor": most if factor is None else factor,
        "collapse_factor": most,
        "arrangement": governing_arrangement(combination.actions, worst, system),
    }
    region = YieldMap(structure, field.plain(), yield_zones(field))
    return _Found(region, nearest_to_yield(field), notes, fields, worst.actions)


def _by_fibres(model: ModelFile, combination: Combination, factor: float | None) -> _Found:
    # These bring in SciPy, which a statically determinate answer does without.
    from plasticalc.api.deformed_frame import DeformedFrame
    from plasticalc.frames.paths.readings import SpreadMap
    from plasticalc.frames.paths.second_order import Method

    refuse_varying(combination.actions, "--plastic-zone")
    frame = DeformedFrame(model, combination.actions, Method(zones=True), model.system)
    peak = frame.ultimate(meshes=3)
    region = SpreadMap((peak.run if factor is None else frame.at(factor, peak)).state)
    fields = {
        "load_factor": peak.factor if factor is None else factor,
        "collapse_factor": frame.collapse_factor,
        "ultimate_factor": peak.factor,
        "imperfections": frame.imperfections,
    }
    nearest = region.nearest_to_yield
    return _Found(region, (nearest.member, nearest.at), frame.warnings, fields, combination.actions)


def region_outcomes(model: ModelFile, options: RegionOptions) -> list[YieldRegionResult | Failure]:
    """One for each combination asked for."""
    loaded = model.loaded()
    structure = with_relative_stiffness(loaded.structure)
    system, notes = model.output_units(options.units)
    notes += [
        *loaded.warnings,
        *slenderness_warnings(structure, model.system),
        *(() if options.plastic_zone else (*_shape_notes(structure), *model.first_order_notes)),
    ]
    factor = None
    if options.load_factor is not None:
        factor = quantity_option("--load-factor", options.load_factor, "number", system, "zero")
    asked = [
        asked_point("--at", typed, structure, bool(model.spec.beam), system) for typed in options.at
    ]

    def result(combination: Combination) -> YieldRegionResult:
        if options.plastic_zone:
            found = _by_fibres(model, combination, factor)
        else:
            found = _by_bending(structure, combination, factor, system)
        region, nearest, more, fields, actions = found
        points = [
            (z.member, at) for z in region.zones for at in region.points_in(z, _STEPS_IN_A_ZONE)
        ]
        return YieldRegionResult(
            **fields,
            **header(model.label, system, notes + more),
            _drawing=YieldDrawing(loaded_frame(structure, actions), region),
            title=model.spec.title,
            combination=combination.name,
            governing=False,
            yield_stresses=strengths_in(structure, system),
            zones=FrameReport(structure, system).zones(region.zones),
            stations=tuple(
                _station(region, member, at, system) for member, at in asked or points or [nearest]
            ),
        )

    return over_combinations(
        model.label,
        loaded.combinations,
        options.combination,
        result,
        lambda result: -(result.ultimate_factor or result.collapse_factor),
        notes,
    )


def yield_region(
    model: Model,
    *,
    load_factor: float | None = None,
    at: Sequence[float | str] = (),
    plastic_zone: bool = False,
    combination: str | None = None,
    units: str | None = None,
) -> tuple[YieldRegionResult, ...]:
    """The yielded zones and the elastic core, at collapse or at `load_factor`.

    Each entry of `at` is a distance along a beam, or `"MEMBER:DISTANCE"`.
    """
    stations = [at] if isinstance(at, str) else at
    options = RegionOptions(load_factor, stations, combination, system_named(units), plastic_zone)
    return results_of(region_outcomes(model._file, options))
