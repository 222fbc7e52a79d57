"""One proved collapse as a result, with whatever more the options ask for."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from plasticalc.api.restating.frames import (
    FrameRestater,
    governing_arrangement,
    hinge_mark,
    shape_of,
    track_mark,
    unproved_warnings,
)
from plasticalc.codes.cautions import axial_warnings, is_first_order_enough, stability_warnings
from plasticalc.frames.limit.collapse import Collapse, explain
from plasticalc.frames.model.loads import Action, all_present, loaded_frame
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.paths.history import HingeSequence
from plasticalc.frames.statics.equilibrium import statics_of
from plasticalc.frames.statics.segments import Diagrams, Segments
from plasticalc.frames.varying.governing import Governing
from plasticalc.inputs.models.combination_reader import Combination
from plasticalc.inputs.models.model import ModelFile
from plasticalc.inputs.models.structure_reader import Loaded
from plasticalc.options import CollapseOptions
from plasticalc.results.applied_loads import applied_loads
from plasticalc.results.base import drawing_of, header, with_warnings
from plasticalc.results.collapse import (
    CollapseDrawing,
    CollapseResult,
    History,
    Mechanism,
    MechanismShape,
)
from plasticalc.results.frames import DriftRotation, Seismic
from plasticalc.units import System

if TYPE_CHECKING:
    from plasticalc.codes.seismic import Earthquake


def result_without_mechanism(
    model: ModelFile, combination: Combination, system: System, warnings: Sequence[str] = ()
) -> CollapseResult:
    """Return the result for loads that no mechanism gives way to."""
    structure = model.loaded().structure
    statics = statics_of(structure)
    uncut = Segments([[0.0, length] for length in structure.lengths()])
    nothing = np.zeros((len(structure.members), 4))
    still = MechanismShape("none", math.inf, True, np.zeros_like(statics.xy), {}, (), 0.0)
    frame = loaded_frame(structure, all_present(combination.actions))
    return CollapseResult(
        **header(model.label, system, warnings),
        _drawing=CollapseDrawing(frame, Diagrams(uncut, nothing, nothing), still),
        title=model.spec.title,
        combination=combination.name,
        governing=False,
        load_factor=math.inf,
        lower_bound=math.inf,
        upper_bound=math.inf,
        indeterminacy=statics.indeterminacy,
        axial=True,
        mechanism=Mechanism("none", "none", 0, (), (), ()),
        loads=(),
        members={},
        reactions={},
    )


def with_stability(
    result: CollapseResult, structure: Structure, actions: Sequence[Action], collapse_factor: float
) -> CollapseResult:
    """Return a result with what `--stability` adds."""
    from plasticalc.frames.stability import FrameBuckling  # with SciPy

    stability = FrameBuckling(structure, actions)
    critical = rankine = stability.on_scaled_loads
    if math.isfinite(collapse_factor):
        rankine = stability.rankine_factor(collapse_factor)
    return replace(
        with_warnings(result, stability_warnings(stability)),
        critical_factor=critical if math.isfinite(critical) else None,
        rankine_factor=rankine if math.isfinite(rankine) else None,
        first_order_is_enough=is_first_order_enough(stability),
    )


def seismic_of(quake: "Earthquake", collapse: Collapse, report: FrameRestater) -> Seismic:
    """Return what `seismic` adds to a result."""
    from plasticalc.api.restating.verdicts import Verdicts
    from plasticalc.codes.seismic import base_shear, drift_rotations

    shear, out = base_shear(quake), report.system.out
    rotations = []
    for hinge, rotation in drift_rotations(quake, collapse):
        place = report.place(hinge.member, hinge.at)
        rotations.append(DriftRotation(place.member, place.at, place.node, rotation))
    return Seismic(
        base_shear=out("force", shear.shear.value),
        gamma=shear.gamma.value,
        alpha=shear.alpha.value,
        forces=tuple(out("force", force.value) for force in shear.forces),
        hinge_rotations=tuple(rotations),
        working=Verdicts(report.system).working(shear.forces),
    )


def _mechanism(
    collapse: Collapse, report: FrameRestater, sequence: HingeSequence | None = None
) -> Mechanism:
    flows = {h: sequence.flow_at(h) + 0.0 if sequence else None for h in collapse.hinges}
    return Mechanism(
        kind=collapse.kind,
        extent=collapse.extent,
        tied=collapse.ties,
        hinges=tuple(report.hinge(h, flow) for h, flow in flows.items() if h.rotation),
        yielded_members=tuple(
            report.yielded_member(h, flow) for h, flow in flows.items() if not h.rotation
        ),
        slack_members=report.names(collapse.slack.bars),
        lifted_supports=report.node_names(collapse.slack.supports),
    )


def _history(report: FrameRestater, sequence: HingeSequence, factor: float) -> History:
    out = report.system.out
    first_hinge = sequence.events[0].load_factor if sequence.events else factor
    return History(
        agrees=sequence.agrees,
        first_yield=sequence.first_yield,
        first_hinge=first_hinge,
        reserve_over_first_yield=factor / sequence.first_yield if sequence.first_yield else None,
        reserve_over_first_hinge=factor / first_hinge if first_hinge else None,
        deflection_member=report.structure.members[sequence.gauge.member].whole_name,
        deflection_at=report.distance(sequence.gauge.member, sequence.gauge.at),
        plastic_deformations=tuple(
            out("length" if track.axial else "angle", track.sign * track.flow)
            for track in sequence.tracks
        ),
    )


def _with_sequence(
    result: CollapseResult, collapse: Collapse, report: FrameRestater
) -> CollapseResult:
    # These bring in SciPy, which a plain collapse does without.
    from plasticalc.frames.paths.events.sequence import hinge_sequence
    from plasticalc.frames.paths.newton.second_order import axial_sequence

    follow = axial_sequence if collapse.limit.strength.coupled.any() else hinge_sequence
    sequence, factor = follow(collapse), float(collapse.limit.load_factor)
    tracks = [sequence.track_at(hinge) for hinge in collapse.hinges]
    marks = [
        hinge_mark(h, track.number if track else None)
        for h, track in zip(collapse.hinges, tracks, strict=True)
    ]
    drawing = drawing_of(result)
    return replace(
        with_warnings(result, sequence.warnings(factor)),
        _drawing=drawing._replace(
            mechanism=drawing.mechanism._replace(marks=marks),
            curve=sequence.curve,
            unloaded=[track_mark(track) for track in sequence.tracks if track not in tracks],
        ),
        status="ok" if sequence.agrees else "incomplete",
        mechanism=_mechanism(collapse, report, sequence),
        sequence=report.events(sequence.events),
        history=_history(report, sequence, factor),
        displacements=report.displacements(sequence.displacements),
    )


def _proved(
    model: ModelFile,
    combination: Combination,
    worst: Governing,
    collapse: Collapse,
    report: FrameRestater,
) -> CollapseResult:
    limit, system = collapse.limit, report.system
    factor, frame = float(limit.load_factor), loaded_frame(report.structure, worst.actions)
    marks = list(map(hinge_mark, collapse.hinges))
    shape = shape_of(collapse.kind, factor, collapse.motion, marks, governing=True)
    return CollapseResult(
        **header(model.label, system, ()),
        _drawing=CollapseDrawing(frame, limit.field.plain(), shape),
        title=model.spec.title,
        combination=combination.name,
        governing=False,
        arrangement=governing_arrangement(combination.actions, worst, system),
        load_factor=worst.load_factor,
        lower_bound=float(min(limit.lower_bound, worst.bound)),
        upper_bound=float(limit.upper_bound),
        indeterminacy=limit.spans.statics.indeterminacy,
        axial=False,
        mechanism=_mechanism(collapse, report),
        loads=applied_loads(frame, factor, system),
        members=report.members(limit.field, collapse.undetermined),
        reactions=report.reactions(limit.field.reactions),
    )


def collapse_result(
    model: ModelFile,
    loaded: Loaded,
    combination: Combination,
    worst: Governing,
    options: CollapseOptions,
    notes: Sequence[str] = (),
    for_report: bool = False,
) -> CollapseResult:
    """Return the result of a proved limit. One that is `for_report` has its virtual work too."""
    system, unit_notes = model.output_units(options.system)
    collapse = explain(worst.limit)
    report = FrameRestater(collapse.limit.structure, system)
    warnings = [*unit_notes, *notes, *collapse.limit.warnings, *axial_warnings(collapse)]
    warnings += [*unproved_warnings(worst), *report.lifting_warnings(collapse.slack.supports)]
    if worst.arrangement and options.stability:
        warnings.append("the critical factor is that of this arrangement; another's may be lower")
    result = replace(_proved(model, combination, worst, collapse, report), axial=options.axial)
    result = with_warnings(result, warnings)
    if options.mechanisms or options.hinge or for_report:
        from plasticalc.api.restating.hand_calculation import HandCalculation

        by_hand = HandCalculation(report, collapse)
        result = by_hand.added_to(result, options, model, for_report)
    if options.sequence:
        result = _with_sequence(result, collapse, report)
    if options.stability:
        result = with_stability(
            result, report.structure, worst.actions, float(collapse.limit.load_factor)
        )
    if quake := loaded.earthquake_in(combination.name):
        result = replace(result, seismic=seismic_of(quake, collapse, report))
    return result
