"""The frame at one load factor, or after that load has been taken off again."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from plasticalc.errors import NoAnswerError
from plasticalc.frames.elastic.deflection import Deflection
from plasticalc.frames.elastic.response import Elastic
from plasticalc.frames.incremental.events import HingeTracker, Track
from plasticalc.frames.incremental.load_path import LoadPath
from plasticalc.frames.incremental.sequence import TRAVELLING_AGREEMENT
from plasticalc.frames.limit.collapse import find_limit
from plasticalc.frames.limit.mechanism import Hinge
from plasticalc.frames.model.loads import Action
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.statics.equilibrium import Statics
from plasticalc.frames.statics.field import Field
from plasticalc.frames.statics.free_motion import check_free_motions
from plasticalc.frames.statics.spans import SCALED, Spans
from plasticalc.numerics.cubics import Floats
from plasticalc.numerics.highs import SolverError
from plasticalc.numerics.tolerances import AGREEMENT, ROUND_OFF


class State(NamedTuple):
    """A hinge's rotation, or a member's extension, is the plastic one so far."""

    field: Field
    displacements: Floats
    deflections: list[Deflection]
    hinges: list[Hinge]  # in the order that they formed
    slack_bars: list[int]
    warnings: list[str]


def _hinge(track: Track, field: Field) -> Hinge:
    forces = field.at(*field.spans.locate(track.member, track.at))
    flow = track.sign * track.flow
    moment = field.moment(track.member, track.at)
    if track.joint is not None:
        moment = float(field.basic.flat[track.joint])
    return Hinge(
        member=track.member,
        at=track.at,
        axial=forces.n,
        moment=0.0 if track.axial else moment,
        extension=flow if track.axial else 0.0,
        rotation=0.0 if track.axial else flow,
        place=track.place,
    )


def _refuse_collapse(
    structure: Structure, actions: Sequence[Action], path: LoadPath, factor: float
) -> None:
    """A path that stops short is believed only if limit analysis agrees with it."""
    most = find_limit(structure, actions).load_factor
    reached = path.field.factor
    if factor > most * (1 + AGREEMENT):
        raise NoAnswerError(f"the load factor {factor:g} is above collapse, which is at {most:.8g}")
    if reached < factor * (1 - TRAVELLING_AGREEMENT):
        raise SolverError(
            f"the hinge sequence ends at {reached:.8g}, short of collapse at {most:.8g}"
        )


def state_at(
    structure: Structure, actions: Sequence[Action], factor: float, unload: bool = False
) -> State:
    """The constant loads and settlements go on first, and stay on."""
    spans = Spans(Statics(structure), actions)
    warnings = check_free_motions(spans)
    path = LoadPath(Elastic(spans))
    tracker = HingeTracker(path)
    for stage in path.loading(factor):
        tracker.update(stage)
    if stage.collapsed:
        _refuse_collapse(structure, actions, path, factor)
    for stage in path.follow(SCALED, 0.0) if unload else ():
        tracker.update(stage)
        if stage.collapsed:
            raise SolverError("the frame could not be followed as it was unloaded")
    field, moves = path.field, path.displacements
    return State(
        field=field,
        displacements=moves,
        deflections=[path.deflection(k, field, moves) for k in range(len(structure.members))],
        hinges=[_hinge(track, field) for track in tracker.tracks if track.flow > 0],
        slack_bars=path.slack_bars,
        warnings=warnings,
    )


def elastic_state(structure: Structure, actions: Sequence[Action], factor: float = 1.0) -> State:
    """As if nothing could yield. Its field still knows the real strengths."""
    members = (
        member._replace(connections=(own[0]._replace(mp=math.inf), own[1]._replace(mp=math.inf)))
        for member in structure.never_yielding().members
        for own in [member.connections]
    )
    # A limit on a support's moment is also what makes it a basic force, so it is only raised.
    supports = {
        node: own._replace(mp=own.mp / ROUND_OFF) for node, own in structure.supports.items()
    }
    state = state_at(Structure(structure.nodes, tuple(members), supports), actions, factor)
    spans = Spans(Statics(structure), actions)
    return state._replace(field=Field(spans, state.field.basic, state.field.factors))
