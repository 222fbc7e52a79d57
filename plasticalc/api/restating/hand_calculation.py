"""What `--mechanisms` and `--hinge` add to a collapse."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from plasticalc.api.restating.frames import FrameRestater, hinge_mark, marks_of, shape_of
from plasticalc.errors import InputError
from plasticalc.frames.limit import proof
from plasticalc.frames.limit.assumed import (
    assume,
    excesses,
    hinge_at_node,
    hinge_in_member,
    hinges_of,
)
from plasticalc.frames.limit.collapse import Collapse, LimitSolution
from plasticalc.frames.limit.combined_mechanisms import with_combinations
from plasticalc.frames.limit.hand_mechanisms import Candidate, candidates
from plasticalc.frames.limit.mechanism import Hinge
from plasticalc.frames.model.loads import LineLoad, Load, NodeLoad
from plasticalc.frames.statics.equilibrium import YieldPlace
from plasticalc.frames.statics.motion import Flow, Motion
from plasticalc.frames.statics.spans import ForceField
from plasticalc.inputs.models.load_reader import asked_point
from plasticalc.inputs.models.model import ModelFile
from plasticalc.notices import Worded
from plasticalc.numerics.tolerances import NEGLIGIBLE
from plasticalc.options import CollapseOptions
from plasticalc.results.base import drawing_of, with_warnings
from plasticalc.results.collapse import (
    AssumedResult,
    CandidateResult,
    CollapseResult,
    Excess,
    VirtualWork,
    WorkTerm,
)
from plasticalc.results.frames import HingeMark
from plasticalc.units import System
from plasticalc.wording import counted, quoted, suggestion

_MOST_HINGES_NAMED = 200
_MOST_WORKED = 12  # of the rival mechanisms, the lowest first
_RIVALS_DRAWN = 8


class _Work(NamedTuple):
    kind: str
    name: str
    quantity: str
    size: float
    work: float


def _load_work(report: FrameRestater, motion: Motion, load: Load) -> Iterator[_Work]:
    if isinstance(load, NodeLoad):
        place = f"at {report.structure.nodes[load.node].name}"
    elif isinstance(load, LineLoad):
        place = f"on {report.structure.members[load.member].name}"
    else:
        place = Worded.of("on ", report.label(load.member, load.at))
    kind = "constant" if load.constant else "scaled"
    for key, size, work in motion.work_by_component(load):
        yield _Work(
            kind, Worded.of(f"{key} ", place), "moment" if key == "mz" else "force", size, work
        )


def _plastic_work(report: FrameRestater, hinges: Iterable[Hinge]) -> Iterator[_Work]:
    for hinge in hinges:
        if hinge.rotation:
            name = Worded.of("hinge in ", report.label(hinge.member, hinge.at, hinge.place))
            yield _Work("plastic", name, "moment", abs(hinge.moment), hinge.moment * hinge.rotation)
        if hinge.extension:
            what = f"axial yield of {report.structure.members[hinge.member].name}"
            yield _Work("plastic", what, "force", abs(hinge.axial), hinge.axial * hinge.extension)


def work_terms(
    report: FrameRestater, motion: Motion, hinges: Iterable[Hinge]
) -> tuple[WorkTerm, ...]:
    """Return the terms of a mechanism's work equation, without the loads that do none."""
    moving = (load for load in motion.spans.loads if motion.work(load))
    found = [work for load in moving for work in _load_work(report, motion, load)]
    least = NEGLIGIBLE * max(abs(work.work) for work in found if work.kind == "scaled")
    terms = []
    for term in (
        *(work for work in found if abs(work.work) > least),
        *_plastic_work(report, hinges),
    ):
        size = report.system.out(term.quantity, term.size)
        work = report.system.out("moment", term.work)
        terms.append(
            WorkTerm(term.kind, term.name, size or None, work / size if size else None, work)
        )
    return tuple(terms)


def _hinge(typed: str, limit: LimitSolution, model: ModelFile, system: System) -> Flow:
    structure = limit.structure
    nodes = [node.name for node in structure.nodes]
    if typed in nodes:
        return hinge_at_node(limit.strength, nodes.index(typed))
    if ":" not in typed and not re.match(r"[\d.]", typed) and not model.names.used_in(typed):
        raise InputError(f"--hinge: there is no node {quoted(typed)}{suggestion(typed, nodes)}")
    return hinge_in_member(
        limit.strength,
        *asked_point("--hinge", typed, structure, bool(model.spec.beam), system, model.names),
    )


class HandCalculation:
    """This adds to the result of one collapse what a calculation by hand would show."""

    def __init__(self, report: FrameRestater, collapse: Collapse) -> None:
        self._report, self._collapse, self._limit = report, collapse, collapse.limit

    def _virtual_work(
        self, motion: Motion, hinges: Iterable[Hinge], field: ForceField | None
    ) -> VirtualWork:
        use = float(proof.utilisations(self._limit.strength, field).max()) if field else None
        return VirtualWork(work_terms(self._report, motion, hinges), use)

    def _governing_work(self) -> VirtualWork:
        return self._virtual_work(self._collapse.motion, self._collapse.hinges, self._limit.field)

    def added_to(
        self, result: CollapseResult, options: CollapseOptions, model: ModelFile, for_report: bool
    ) -> CollapseResult:
        """Return a result with the parts that the options, or a report, call for."""
        if options.mechanisms:
            result = self._with_rivals(result)
        if options.hinge:
            result = self._with_assumed(result, options.hinge, model)
        if for_report:
            drawing = drawing_of(result)._replace(virtual_work=self._governing_work())
            result = replace(result, _drawing=drawing)
        return result

    def _hinge_name(self, mark: HingeMark) -> str:
        if mark.axial:
            return f"{self._report.structure.members[mark.member].name} axially"
        return self._report.label(mark.member, mark.at, YieldPlace(mark.kind))

    def _rival(self, rival: Candidate, is_worked: bool) -> CandidateResult:
        marks, work = marks_of(self._limit.spans, rival.flows[:_MOST_HINGES_NAMED]), None
        if rival.flows is self._collapse.motion.flows:
            marks = list(map(hinge_mark, self._collapse.hinges))
        elif is_worked:
            greatest = max(abs(flow.rotation) for flow in rival.flows) or 1.0
            motion = rival.motion(self._limit.spans).times(1 / greatest)
            work = self._virtual_work(motion, hinges_of(self._limit.strength, motion), None)
        names = tuple(map(self._hinge_name, sorted(marks)))
        cancelled = sorted(marks_of(self._limit.spans, rival.cancels)) if rival.cancels else []
        return CandidateResult(
            name=rival.name,
            kind=rival.kind,
            load_factor=rival.load_factor,
            governing=rival.governing,
            hinges=names,
            virtual_work=work,
            combines=tuple(rival.parts) or None,
            cancels=tuple(map(self._hinge_name, cancelled)) or None,
        )

    def _with_rivals(self, result: CollapseResult) -> CollapseResult:
        every = with_combinations(self._limit.strength, candidates(self._collapse))
        spans = self._limit.spans
        rivals = [rival for rival in every if math.isfinite(rival.load_factor)]
        shapes = [
            shape_of(r.name, r.load_factor, r.motion(spans), marks_of(spans, r.flows), r.governing)
            for r in rivals[:_RIVALS_DRAWN]
        ]
        return replace(
            result,
            _drawing=drawing_of(result)._replace(rivals=shapes),
            candidates=tuple(
                self._rival(r, place < _MOST_WORKED) for place, r in enumerate(rivals)
            ),
            unloaded_mechanisms=tuple(r.name for r in every if math.isinf(r.load_factor)),
            virtual_work=self._governing_work(),
        )

    def _excesses(self, field: ForceField) -> Iterator[Excess]:
        for member, at, moment, share in excesses(self._limit, field):
            place = self._report.place(member, at)
            yield Excess(place.member, place.at, self._report.system.out("moment", moment), share)

    def _with_assumed(
        self, result: CollapseResult, typed: Sequence[str], model: ModelFile
    ) -> CollapseResult:
        report, limit = self._report, self._limit
        flows = dict.fromkeys(_hinge(place, limit, model, report.system) for place in typed)
        motion, upper_bound, field, lower_bound = assume(limit, list(flows))
        hinges = hinges_of(limit.strength, motion)
        if (idle := len(set(typed)) - len(hinges)) > 0:
            note = f"{counted(idle, 'hinge')} of those assumed cannot rotate, and is left out"
            result = with_warnings(result, [note])
        shape = shape_of("assumed", upper_bound, motion, marks_of(limit.spans, motion.flows))
        return replace(
            result,
            _drawing=drawing_of(result)._replace(assumed=(shape, field.plain()) if field else None),
            assumed=AssumedResult(
                load_factor=upper_bound,
                lower_bound=lower_bound,
                hinges=tuple(report.hinge(hinge, None) for hinge in hinges),
                virtual_work=self._virtual_work(motion, hinges, field),
                members=report.members(field) if field else {},
                excesses=tuple(self._excesses(field)) if field else (),
            ),
        )
