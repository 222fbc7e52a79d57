"""A model's forces, reactions and deflections at a load factor."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

import numpy as np

from plasticalc.api.cautions import slenderness_warnings
from plasticalc.api.combinations import over_combinations
from plasticalc.api.model import Model
from plasticalc.frames.limit.axial_effect import NOTICEABLE
from plasticalc.frames.limit.yield_condition import Strength
from plasticalc.frames.model.loads import Action, arranged, varies
from plasticalc.frames.paths.sequence import State, elastic_state, state_at
from plasticalc.frames.statics.equilibrium import RZ
from plasticalc.frames.varying.envelope_program import EnvelopeProgram, Limits
from plasticalc.frames.varying.envelopes import Band, band, greatest_by_member, movement_ranges
from plasticalc.frames.varying.governing import governing_limit
from plasticalc.frames.varying.shakedown import elastic_domains
from plasticalc.inputs.models.combination_reader import Combination
from plasticalc.inputs.models.model import ModelFile
from plasticalc.inputs.sections.one_line import Number
from plasticalc.inputs.text.values import quantity_option
from plasticalc.numerics.tolerances import AGREEMENT, NEGLIGIBLE
from plasticalc.results.base import Failure, drawing_of, header, results_of, system_named
from plasticalc.results.frames import (
    Envelope,
    HingeMark,
    LoadedFrame,
    MemberDeflection,
    MemberForces,
    Range,
)
from plasticalc.results.restating import FrameReport, arrangement_of, loaded_frame, refuse_varying
from plasticalc.results.state import StateDrawing, StateResult
from plasticalc.units import System

T = TypeVar("T")


class Enveloped(NamedTuple):
    """`actions` are those of the arrangement that brings a section nearest to yield."""

    actions: Sequence[Action]
    fields: dict[str, Any]
    bands: dict[str, Band]
    warnings: list[str]
    is_above_collapse: bool = False


def _ranges(least: Mapping[str, T], greatest: Mapping[str, T]) -> dict[str, Range[T]]:
    return {name: Range(own, greatest[name]) for name, own in least.items()}


def enveloped(report: FrameReport, actions: Sequence[Action], factor: float) -> Enveloped:
    """Return the elastic envelopes, with a warning if they pass the plastic strength."""
    structure, out = report.structure, report.system.out
    (domain,) = elastic_domains(structure, [actions])
    limits = Limits(Strength(domain.spans, axial=False), 1.0)
    peaks = EnvelopeProgram(limits, [domain], factor).survey(-np.inf)
    warnings, is_above_collapse = [], False
    if peaks and peaks[0].excess > NEGLIGIBLE:
        most = governing_limit(structure, actions).limit.load_factor
        if is_above_collapse := factor > most * (1 + AGREEMENT):
            warnings.append(
                f"the load factor {factor:g} is above collapse, which is at {most:.8g}; all these "
                "results are elastic, and the structure cannot carry them"
            )
        else:
            warnings.append(
                f"the envelopes are elastic, but they reach {1 + peaks[0].excess:.3g} times the "
                "plastic strength, so hinges form and change them: see `shakedown`"
            )
    columns = {}
    for force, quantity in (("m", "moment"), ("v", "force"), ("n", "force")):
        for end, sign in (("max", 1.0), ("min", -1.0)):
            values = sign * greatest_by_member(domain, factor, **{force: sign}).values
            columns[f"{force}_{end}"] = [out(quantity, value) for value in values]
    ranges = movement_ranges(structure, actions, factor)
    for end, values in zip(("min", "max"), ranges.deflections, strict=True):
        columns[f"deflection_{end}"] = [out("length", value) for value in values]
    worst = (
        peaks[0].arrangement if peaks else greatest_by_member(domain, factor, n=1).arrangements[0]
    )
    fields = {
        "arrangement": arrangement_of(structure, actions, worst, report.system),
        "envelope": {
            member.name: Envelope(**{key: column[k] for key, column in columns.items()})
            for k, member in enumerate(structure.members)
        },
        "reaction_envelope": _ranges(*map(report.reactions, ranges.reactions)),
        "displacement_envelope": _ranges(*map(report.displacements, ranges.displacements)),
    }
    bands = {force: band([domain], factor, force) for force in "mvn"}
    return Enveloped(
        arranged(structure, actions, worst), fields, bands, warnings, is_above_collapse
    )


class StateOptions(NamedTuple):
    load_factor: Number = 1.0
    unload: bool = False
    combination: str | None = None
    units: System | None = None
    axial: bool = False
    second_order: bool = False
    plastic_zone: bool = False


def _with_deflections(found: State, report: FrameReport) -> dict[str, MemberForces]:
    out = report.system.out
    members = report.members(found.field)
    for (name, forces), shape in zip(members.items(), found.deflections, strict=True):
        at, value = (out("length", size) for size in shape.greatest())
        deflection = MemberDeflection(at=at, value=value, share=abs(value) / forces.length)
        members[name] = replace(forces, deflection=deflection)
    return members


def _drawing(found: State, frame: LoadedFrame) -> StateDrawing:
    stations = [shape.stations() for shape in found.deflections]
    return StateDrawing(
        frame=frame,
        diagrams=found.field.plain(),
        marks=[
            HingeMark(hinge.member, hinge.at, not hinge.rotation, hinge.place.value, number)
            for number, hinge in enumerate(found.hinges, 1)
        ],
        node_moves=found.displacements[:, :RZ],
        shapes=[
            np.column_stack([at, shape.at(at)])
            for at, shape in zip(stations, found.deflections, strict=True)
        ],
    )


def _axial_notes(found: State) -> Iterator[str]:
    """Of sections that the analysis has taken beyond their N-M curves."""
    survey = Strength(found.field.spans, axial=True).survey(found.field)
    use = found.field.spans.greatest(survey.ceilings)
    if use.max() > 1 + NOTICEABLE:
        name = found.field.spans.statics.structure.members[int(use.argmax())].name
        yield (
            f"hinges form at the full Mp here; with its axial force, {name} is {use.max() - 1:.0%} "
            "beyond its N-M curve, so it yields sooner than shown; use --axial to allow for it"
        )


def _farthest(result: StateResult) -> float:
    """The greatest movement of any point."""
    return max(float(np.hypot(*shape[:, 1:].T).max()) for shape in drawing_of(result).shapes)


def _coupled_result(
    model: ModelFile, options: StateOptions, factor: float, combination: Combination
) -> StateResult:
    """With axial force and moment yielding together."""
    from plasticalc.api.deformed_frame import DeformedFrame
    from plasticalc.frames.paths.readings import Reading
    from plasticalc.frames.paths.second_order import Method

    system, notes = model.output_units(options.units)
    method = Method(options.second_order or options.plastic_zone, zones=options.plastic_zone)
    frame = DeformedFrame(model, combination.actions, method, system)
    run = frame.at(factor)
    has_yielded = bool(run.log.tracks or run.state.resistance.memory.plastic.any())
    if options.unload:
        run.unload()
    fields, cells = frame.state_fields(run), run.mesh.cells
    slack = [cells[k].member for k in np.flatnonzero(run.state.resistance.is_slack)]
    notes += [*model.loaded().warnings, *frame.warnings]
    if has_yielded := has_yielded or bool(fields["zones"]):
        notes += slenderness_warnings(frame.structure, model.system)
    return StateResult(
        **header(model.label, system, notes),
        **fields,
        _drawing=frame.drawing(run),
        title=model.spec.title,
        combination=combination.name,
        load_factor=factor,
        unloaded=options.unload,
        elastic=not has_yielded,
        slack_members=frame.report.names(slack),
        displacements=frame.report.displacements(Reading(run.state).displacements),
    )


def state_outcomes(model: ModelFile, options: StateOptions) -> list[StateResult | Failure]:
    """One for each combination asked for. The one that moves most is marked as governing."""
    loaded = model.loaded()
    system, notes = model.output_units(options.units)
    notes += loaded.warnings
    factor = quantity_option("--load-factor", options.load_factor, "number", system, "zero")
    report = FrameReport(loaded.structure, system)

    def result(combination: Combination) -> StateResult:
        actions: Sequence[Action] = combination.actions
        for option in ("axial", "second_order", "plastic_zone", "unload"):
            if getattr(options, option):
                refuse_varying(actions, f"--{option.replace('_', '-')}")
        if options.axial or options.second_order or options.plastic_zone:
            return _coupled_result(model, options, factor, combination)
        plain = Enveloped(actions, {}, {}, [])
        actions, fields, bands, more, is_above_collapse = (
            enveloped(report, actions, factor) if varies(actions) else plain
        )
        if is_above_collapse and not options.unload:
            found = elastic_state(loaded.structure, actions, factor)
        else:
            found = state_at(loaded.structure, actions, factor, options.unload)
        more += [*model.first_order_notes, *found.warnings, *_axial_notes(found)]
        if found.hinges:
            more += slenderness_warnings(loaded.structure, model.system)
        return StateResult(
            **header(model.label, system, notes + more),
            **fields,
            _drawing=_drawing(found, loaded_frame(loaded.structure, actions))._replace(bands=bands),
            title=model.spec.title,
            combination=combination.name,
            load_factor=factor,
            unloaded=options.unload,
            elastic=not found.hinges,
            hinges=tuple(report.hinge(h, h.rotation) for h in found.hinges if h.rotation),
            yielded_members=tuple(
                report.yielded_member(h, h.extension) for h in found.hinges if not h.rotation
            ),
            slack_members=report.names(found.slack_bars),
            displacements=report.displacements(found.displacements),
            members=_with_deflections(found, report),
            reactions=report.reactions(found.field.reactions),
        )

    return over_combinations(
        model.label, loaded.combinations, options.combination, result, _farthest, notes
    )


def state(
    model: Model,
    *,
    load_factor: float = 1.0,
    unload: bool = False,
    axial: bool = False,
    second_order: bool = False,
    plastic_zone: bool = False,
    combination: str | None = None,
    units: str | None = None,
) -> tuple[StateResult, ...]:
    """Forces, reactions and deflections at a load factor: one result for each combination.

    With `unload`, the scaled loads are then taken off, leaving residual forces and permanent set.
    """
    options = StateOptions(
        load_factor=load_factor,
        unload=unload,
        combination=combination,
        units=system_named(units),
        axial=axial,
        second_order=second_order,
        plastic_zone=plastic_zone,
    )
    return results_of(state_outcomes(model._file, options))
