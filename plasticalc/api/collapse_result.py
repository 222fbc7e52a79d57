"""One proved collapse as a result, with whatever more the options ask for."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from plasticalc.api.cautions import axial_warnings
from plasticalc.frames.limit.collapse import Collapse, explain
from plasticalc.frames.model.loads import Action, all_present
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.statics.equilibrium import Statics
from plasticalc.frames.statics.segments import Diagrams, Segments
from plasticalc.frames.varying.governing import Governing
from plasticalc.inputs.models.combination_reader import Combination
from plasticalc.inputs.models.model import ModelFile
from plasticalc.results.base import header
from plasticalc.results.collapse import CollapseDrawing, CollapseResult, Mechanism, MechanismShape
from plasticalc.results.frames import HingeMark
from plasticalc.results.restating import (
    FrameReport,
    applied_loads,
    governing_arrangement,
    loaded_frame,
    marks_of,
    shape_of,
    unproved_warnings,
)
from plasticalc.units import System

if TYPE_CHECKING:  # it brings in SciPy
    from plasticalc.frames.paths.sequence import HingeSequence

ENOUGH_FOR_FIRST_ORDER = 15  # EN 1993-1-1 5.2.1(3), for plastic analysis
_RIVALS_DRAWN = 8


class CollapseOptions(NamedTuple):
    combination: str | None = None
    units: System | None = None
    axial: bool = False
    mechanisms: bool = False
    sequence: bool = False
    stability: bool = False
    second_order: bool = False
    plastic_zone: bool = False
    for_report: bool = False
    hinges: Sequence[str] = ()

    @property
    def is_second_order(self) -> bool:
        return self.second_order or self.plastic_zone


def stability_fields(
    structure: Structure, actions: Sequence[Action], collapse_factor: float
) -> tuple[dict[str, Any], list[str]]:
    """Return what `--stability` adds to a result, and its warnings."""
    from plasticalc.frames.stability import Stability

    stability, warnings = Stability(structure, actions), []
    critical, in_sway = stability.on_scaled_loads, stability.sway_factor
    if in_sway < ENOUGH_FOR_FIRST_ORDER:
        warnings.append(
            f"first-order plastic analysis is not enough: the elastic critical factor on the "
            f"design loads is {in_sway:.4g}, below 15 (EN 1993-1-1 5.2.1)"
        )
    elif stability.on_all_loads() < ENOUGH_FOR_FIRST_ORDER:
        warnings.append(
            f"the frame hardly sways, but a member buckles between its joints at a factor of "
            f"{critical:.4g}: `check` allows for that, and the collapse factor does not"
        )
    has_mechanism = math.isfinite(collapse_factor)
    rankine = stability.rankine_factor(collapse_factor) if has_mechanism else critical
    fields = {
        "critical_factor": critical if math.isfinite(critical) else None,
        "rankine_factor": rankine if math.isfinite(rankine) else None,
        "first_order_is_enough": in_sway >= ENOUGH_FOR_FIRST_ORDER,
    }
    return fields, warnings


def result_without_mechanism(
    model: ModelFile, combination: Combination, system: System, warnings: Sequence[str] = ()
) -> CollapseResult:
    """Return the result for loads that no mechanism gives way to."""
    structure = model.loaded().structure
    statics = Statics(structure)
    uncut = Segments([[0.0, length] for length in structure.lengths()])
    nothing = np.zeros((len(structure.members), 4))
    still = MechanismShape("none", math.inf, True, np.zeros_like(statics.xy), {}, (), 0.0)
    frame = loaded_frame(structure, all_present(combination.actions))
    return CollapseResult(
        **header(model.label, system, warnings),
        _drawing=CollapseDrawing(frame, Diagrams(uncut, nothing, nothing), still, (), (), None),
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


class _Builder:
    """Gathers the fields of one result, as the options ask for them."""

    def __init__(self, collapse: Collapse, actions: Sequence[Action], system: System) -> None:
        self.collapse, self.actions, limit = collapse, actions, collapse.limit
        self.factor = float(limit.load_factor)
        self.report = FrameReport(limit.structure, system)
        self.fields: dict[str, Any] = {}
        self.warnings = [*limit.warnings, *axial_warnings(self.collapse)]
        self.rivals: list[MechanismShape] = []
        self.history: HingeSequence | None = None
        self.assumed: tuple[MechanismShape, Diagrams] | None = None

    def add_mechanisms(self) -> None:
        from plasticalc.api.hand_calculation import candidate_fields
        from plasticalc.frames.limit.hand_mechanisms import candidates

        found = candidates(self.collapse)
        spans = self.collapse.limit.spans
        self.fields |= candidate_fields(self.report, self.collapse, found)
        self.rivals = [
            shape_of(
                candidate.name,
                candidate.load_factor,
                candidate.motion(spans),
                marks_of(spans, candidate.flows),
                candidate.governing,
            )
            for candidate in found[:_RIVALS_DRAWN]
            if math.isfinite(candidate.load_factor)
        ]

    def add_assumed(self, hinges: Sequence[str], is_beam: bool) -> None:
        from plasticalc.api.hand_calculation import assumed_mechanism

        found = assumed_mechanism(self.report, self.collapse.limit, hinges, is_beam)
        self.fields["assumed"], self.assumed, notes = found
        self.warnings += notes

    def add_sequence(self) -> None:
        from plasticalc.api.history import sequence_fields, sequence_warnings
        from plasticalc.frames.paths.second_order import axial_sequence
        from plasticalc.frames.paths.sequence import hinge_sequence

        follow = axial_sequence if self.collapse.limit.strength.coupled.any() else hinge_sequence
        self.history = history = follow(self.collapse)
        self.fields |= sequence_fields(self.report, history, self.factor)
        self.warnings += sequence_warnings(history, self.factor)
        if not history.agrees:
            self.fields["status"] = "incomplete"

    def add_stability(self) -> None:
        fields, warnings = stability_fields(self.report.structure, self.actions, self.factor)
        self.fields |= fields
        self.warnings += warnings

    def mechanism(self) -> Mechanism:
        collapse, report = self.collapse, self.report
        flows = {
            h: self.history.flow_at(h) + 0.0 if self.history else None for h in collapse.hinges
        }
        return Mechanism(
            kind=collapse.kind,
            extent=collapse.extent,
            tied=collapse.ties,
            hinges=tuple(report.hinge(h, flow) for h, flow in flows.items() if h.rotation),
            yielded_members=tuple(
                report.yielded_member(h, flow) for h, flow in flows.items() if not h.rotation
            ),
            slack_members=report.names(collapse.slack_bars),
        )

    def drawing(self, for_report: bool) -> CollapseDrawing:
        collapse, work = self.collapse, None
        marks = []
        for hinge in collapse.hinges:
            track = self.history.track_at(hinge) if self.history else None
            number = track.number if track else None
            marks.append(
                HingeMark(hinge.member, hinge.at, not hinge.rotation, hinge.place.value, number)
            )
        if for_report:
            from plasticalc.api.hand_calculation import virtual_work

            work = virtual_work(self.report, collapse)
        numbers = {mark.number for mark in marks}
        return CollapseDrawing(
            frame=loaded_frame(self.report.structure, self.actions),
            diagrams=collapse.limit.field.plain(),
            mechanism=shape_of(collapse.kind, self.factor, collapse.motion, marks, governing=True),
            rivals=self.rivals,
            curve=self.history.curve if self.history else (),
            virtual_work=work,
            assumed=self.assumed,
            unloaded=[
                HingeMark(track.member, track.at, track.axial, track.place.value, track.number)
                for track in (self.history.tracks if self.history else ())
                if track.number not in numbers
            ],
        )


def collapse_result(
    model: ModelFile,
    combination: Combination,
    worst: Governing,
    governing: bool,
    options: CollapseOptions,
    notes: Sequence[str] = (),
) -> CollapseResult:
    """From a proved limit, with whatever more the options ask for."""
    system, unit_notes = model.output_units(options.units)
    collapse = explain(worst.limit)
    found = _Builder(collapse, worst.actions, system)
    found.warnings += unproved_warnings(worst)
    if worst.arrangement and options.stability:
        found.warnings.append(
            "the critical factor is that of this arrangement; another's may be lower"
        )
    if options.mechanisms:
        found.add_mechanisms()
    if options.hinges:
        found.add_assumed(options.hinges, bool(model.spec.beam))
    if options.sequence:
        found.add_sequence()
    if options.stability:
        found.add_stability()
    if quake := model.earthquake(combination.name):
        from plasticalc.api.seismic_report import seismic_of

        found.fields["seismic"] = seismic_of(quake, collapse, found.report)
    drawing = found.drawing(options.for_report)
    field = collapse.limit.field
    return CollapseResult(
        **header(model.label, system, [*unit_notes, *notes, *found.warnings]),
        _drawing=drawing,
        title=model.spec.title,
        combination=combination.name,
        governing=governing,
        arrangement=governing_arrangement(combination.actions, worst, system),
        load_factor=worst.load_factor,
        lower_bound=float(min(collapse.limit.lower_bound, worst.bound)),
        upper_bound=float(collapse.limit.upper_bound),
        indeterminacy=field.spans.statics.indeterminacy,
        axial=options.axial,
        mechanism=found.mechanism(),
        loads=applied_loads(drawing.frame, found.factor, system),
        members=found.report.members(field, collapse.undetermined),
        reactions=found.report.reactions(field.reactions),
        **found.fields,
    )
