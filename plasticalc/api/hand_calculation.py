"""What `--mechanisms` and `--hinge` add to a collapse."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from plasticalc.errors import InputError
from plasticalc.frames.limit import proof
from plasticalc.frames.limit.assumed import assume, hinge_at_node, hinge_in_member, hinges_of
from plasticalc.frames.limit.collapse import Collapse, Limit
from plasticalc.frames.limit.hand_mechanisms import Candidate
from plasticalc.frames.limit.mechanism import Hinge
from plasticalc.frames.model.loads import LineLoad, Load, NodeLoad
from plasticalc.frames.statics.equilibrium import Place
from plasticalc.frames.statics.motion import Flow, Motion, Places
from plasticalc.frames.statics.segments import Diagrams
from plasticalc.frames.statics.spans import Field
from plasticalc.inputs.models.load_reader import asked_point
from plasticalc.numerics.tolerances import AGREEMENT, NEGLIGIBLE, STILL
from plasticalc.results import collapse as public
from plasticalc.results.collapse import MechanismShape, VirtualWork, WorkTerm
from plasticalc.results.frames import HingeMark
from plasticalc.results.restating import FrameReport, components, marks_of, shape_of
from plasticalc.units import System
from plasticalc.wording import counted, quoted, suggestion

_MOST_HINGES_NAMED = 200
_MOST_WORKED = 12  # of the rival mechanisms, the lowest first


class _Work(NamedTuple):
    kind: str
    name: str
    quantity: str
    size: float
    work: float


def _hinge_names(report: FrameReport, collapse: Collapse, candidate: Candidate) -> tuple[str, ...]:
    marks = marks_of(collapse.limit.spans, candidate.flows[:_MOST_HINGES_NAMED])
    if candidate.flows is collapse.motion.flows:
        marks = [HingeMark(h.member, h.at, not h.rotation, h.place) for h in collapse.hinges]
    return tuple(
        f"{report.structure.members[mark.member].name} axially"
        if mark.axial
        else report.label(mark.member, mark.at, Place(mark.kind))
        for mark in sorted(marks)
    )


def candidate_fields(
    report: FrameReport, collapse: Collapse, found: Sequence[Candidate]
) -> dict[str, Any]:
    """The fields that they fill in the result."""
    return {
        "candidates": tuple(
            public.Candidate(
                name=candidate.name,
                kind=candidate.kind,
                load_factor=candidate.load_factor,
                governing=candidate.governing,
                hinges=_hinge_names(report, collapse, candidate),
                virtual_work=_rival_work(report, collapse, candidate)
                if place < _MOST_WORKED
                else None,
            )
            for place, candidate in enumerate(found)
            if math.isfinite(candidate.load_factor)
        ),
        "unloaded_mechanisms": tuple(
            candidate.name for candidate in found if math.isinf(candidate.load_factor)
        ),
        "virtual_work": virtual_work(report, collapse),
    }


def _load_work(report: FrameReport, motion: Motion, load: Load) -> Iterator[_Work]:
    """Of each component by itself."""
    structure = report.structure
    kind = "constant" if load.constant else "scaled"
    for key, values in components(load).items():
        alone: Load
        only: dict[str, Any] = {key: values if isinstance(load, LineLoad) else values[0]}
        if isinstance(load, LineLoad):
            alone = load.bare()._replace(**only)
            cos, sin = motion.spans.statics.directions[load.member]
            slant = {"wx": sin, "wy": cos}.get(key, 1.0) if load.projected else 1.0
            size = sum(values) / 2 * (load.end - load.start) * abs(slant)
            place = f"on {structure.members[load.member].name}"
        else:
            alone = load.times(0.0)._replace(**only)
            size = values[0]
            if isinstance(load, NodeLoad):
                place = f"at {structure.nodes[load.node].name}"
            else:
                place = f"on {report.label(load.member, load.at)}"
        yield _Work(
            kind, f"{key} {place}", "moment" if key == "mz" else "force", size, motion.work(alone)
        )


def _plastic_work(report: FrameReport, hinges: Iterable[Hinge]) -> Iterator[_Work]:
    for hinge in hinges:
        if hinge.rotation:
            name = f"hinge in {report.label(hinge.member, hinge.at, hinge.place)}"
            yield _Work("plastic", name, "moment", abs(hinge.moment), hinge.moment * hinge.rotation)
        if hinge.extension:
            name = f"axial yield of {report.structure.members[hinge.member].name}"
            yield _Work("plastic", name, "force", abs(hinge.axial), hinge.axial * hinge.extension)


def work_terms(
    report: FrameReport, motion: Motion, hinges: Iterable[Hinge]
) -> tuple[WorkTerm, ...]:
    """Of a mechanism, without the loads that do none."""
    moving = (load for load in motion.spans.loads if motion.work(load))
    found = [work for load in moving for work in _load_work(report, motion, load)]
    least = NEGLIGIBLE * max(abs(work.work) for work in found if work.kind == "scaled")
    terms = []
    for own in (
        *(work for work in found if abs(work.work) > least),
        *_plastic_work(report, hinges),
    ):
        size = report.system.out(own.quantity, own.size)
        work = report.system.out("moment", own.work)
        terms.append(
            WorkTerm(own.kind, own.name, size or None, work / size if size else None, work)
        )
    return tuple(terms)


def virtual_work(report: FrameReport, collapse: Collapse) -> VirtualWork:
    """Of the governing mechanism."""
    use = float(proof.utilisations(collapse.limit.strength, collapse.limit.field).max())
    return VirtualWork(work_terms(report, collapse.motion, collapse.hinges), use)


def _rival_work(report: FrameReport, collapse: Collapse, rival: Candidate) -> VirtualWork | None:
    if rival.flows is collapse.motion.flows:
        return None
    motion = rival.motion(collapse.limit.spans)
    motion = motion.times(1 / (max(abs(flow.rotation) for flow in rival.flows) or 1.0))
    return VirtualWork(work_terms(report, motion, hinges_of(collapse.limit.strength, motion)), None)


def _hinge(typed: str, limit: Limit, is_beam: bool, system: System) -> Flow:
    structure = limit.structure
    nodes = [node.name for node in structure.nodes]
    if typed in nodes:
        return hinge_at_node(limit.strength, nodes.index(typed))
    if ":" not in typed and not re.match(r"[\d.]", typed):
        raise InputError(f"--hinge: there is no node {quoted(typed)}{suggestion(typed, nodes)}")
    return hinge_in_member(
        limit.strength, *asked_point("--hinge", typed, structure, is_beam, system)
    )


def _excesses(report: FrameReport, limit: Limit, field: Field) -> Iterator[public.Excess]:
    """Each hinge-like place where the moment is above Mp, once."""
    spans = limit.spans
    places = Places(limit.spans)
    seen = set()
    for cut in limit.strength.survey(field, 1 + AGREEMENT).cuts:
        forces = field.at(cut.segment, cut.t)
        member = int(spans.member[cut.segment])
        segments = spans.segments(member)
        near = spans.position(cut.segment, cut.t) + spans.size[cut.segment] * np.array(
            [-STILL, STILL]
        )
        is_peak = np.abs(field.moments(member, near.clip(0, spans.end[segments[-1]]))).max()
        key = places.key(field, cut.segment, cut.t, NEGLIGIBLE)
        if cut.m and key not in seen and is_peak <= abs(forces.m) * (1 + NEGLIGIBLE):
            seen.add(key)
            place = report.place(member, spans.position(cut.segment, cut.t))
            yield public.Excess(
                place.member, place.at, report.system.out("moment", forces.m), cut.m * forces.m
            )


def assumed_mechanism(
    report: FrameReport, limit: Limit, typed: Sequence[str], is_beam: bool
) -> tuple[public.Assumed, tuple[MechanismShape, Diagrams] | None, list[str]]:
    """With its drawing, and any warning."""
    found = assume(
        limit, list(dict.fromkeys(_hinge(own, limit, is_beam, report.system) for own in typed))
    )
    hinges = hinges_of(limit.strength, found.motion)
    field = found.field
    use = float(proof.utilisations(limit.strength, field).max()) if field else None
    result = public.Assumed(
        load_factor=found.upper_bound,
        lower_bound=found.lower_bound,
        hinges=tuple(report.hinge(hinge, None) for hinge in hinges),
        virtual_work=public.VirtualWork(work_terms(report, found.motion, hinges), use),
        members=report.members(field) if field else {},
        excesses=tuple(_excesses(report, limit, field)) if field else (),
    )
    shape = shape_of(
        "assumed", found.upper_bound, found.motion, marks_of(limit.spans, found.motion.flows)
    )
    idle = len(set(typed)) - len(hinges)
    notes = [f"{counted(idle, 'hinge')} of those assumed cannot turn, and is left out"] * (idle > 0)
    return result, (shape, field.plain()) if field else None, notes
