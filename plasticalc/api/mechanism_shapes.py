"""Mechanisms as plain shapes, for drawing."""

from collections.abc import Sequence

import numpy as np

from plasticalc.api.results.collapse import MechanismShape
from plasticalc.api.results.frames import HingeMark
from plasticalc.frames.statics.joints import Place, joints_of
from plasticalc.frames.statics.motion import Flow, Motion
from plasticalc.frames.statics.numbering import RZ
from plasticalc.frames.statics.spans import Spans
from plasticalc.numerics.tolerances import STILL


def marks_of(spans: Spans, flows: Sequence[Flow]) -> list[HingeMark]:
    """Where a mechanism turns or stretches. A slack bar is not marked."""
    joints = joints_of(spans.statics)
    least = STILL * max(abs(flow.rotation) for flow in flows)
    marks = []
    for flow in flows:
        place = Place.SECTION if flow.joint is None else joints[flow.joint].place
        turns = abs(flow.rotation) > least
        if turns or (place is Place.SECTION and abs(flow.extension) > least * spans.statics.span):
            member = int(spans.member[flow.segment])
            at = spans.position(flow.segment, flow.t)
            marks.append(HingeMark(member, at, axial=not turns, kind=place.value))
    return marks


def shape_of(
    name: str, factor: float, motion: Motion, marks: Sequence[HingeMark], governing: bool = False
) -> MechanismShape:
    """Of a named mechanism and its motion."""
    spans = motion.spans
    bends = {}
    for member in {int(spans.member[flow.segment]) for flow in motion.flows}:
        if inner := [at for at in motion.kinks(member) if 0 < at < spans.statics.lengths[member]]:
            bends[member] = np.array([(at, *motion.at(member, at)) for at in inner])
    return MechanismShape(
        name=name,
        load_factor=factor,
        governing=governing,
        node_moves=motion.displacements[:, :RZ],
        bends=bends,
        marks=marks,
        greatest_rotation=max(abs(flow.rotation) for flow in motion.flows),
    )
