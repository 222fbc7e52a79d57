"""What `--hinge` adds to a collapse."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from plasticalc.api.asked_points import asked_point
from plasticalc.api.frame_report import FrameReport
from plasticalc.api.hand_calculation import work_terms
from plasticalc.api.mechanism_shapes import marks_of, shape_of
from plasticalc.api.results import collapse as public
from plasticalc.api.results.collapse import MechanismShape
from plasticalc.errors import InputError
from plasticalc.frames.limit import proof
from plasticalc.frames.limit.assumed import assume, hinge_at_node, hinge_in_member, hinges_of
from plasticalc.frames.limit.collapse import Limit
from plasticalc.frames.statics.field import Field
from plasticalc.frames.statics.motion import Flow
from plasticalc.frames.statics.places import Places
from plasticalc.frames.statics.segments import Diagrams
from plasticalc.numerics.tolerances import AGREEMENT, NEGLIGIBLE, STILL
from plasticalc.units import System
from plasticalc.wording import counted, quoted, suggestion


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
