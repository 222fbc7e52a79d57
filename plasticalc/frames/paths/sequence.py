"""The hinge sequence, and the state of a frame at one load factor."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from plasticalc.errors import NoAnswerError
from plasticalc.frames.elastic.deflection import Deflection
from plasticalc.frames.elastic.response import Elastic
from plasticalc.frames.limit.collapse import Collapse, find_limit
from plasticalc.frames.limit.mechanism import Hinge
from plasticalc.frames.model.loads import Action
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.paths.event_to_event import LoadPath, Stage
from plasticalc.frames.paths.history import Change, HingeTracker, Track
from plasticalc.frames.statics.equilibrium import RZ, Statics, X
from plasticalc.frames.statics.motion import check_free_motions
from plasticalc.frames.statics.spans import SCALED, Field, Spans
from plasticalc.numerics.cubics import Floats
from plasticalc.numerics.highs import SolverError
from plasticalc.numerics.roots import find_root
from plasticalc.numerics.tolerances import AGREEMENT, NEGLIGIBLE, ROUND_OFF
from plasticalc.progress import reached

EXACT_AGREEMENT, TRAVELLING_AGREEMENT = AGREEMENT, 1e-4
_SAME_HINGE = 0.02  # of a member's length
_FIGURES = 9  # points that move alike to this many figures are tied


class Event(NamedTuple):
    forms: bool
    load_factor: float
    constant_share: float  # of the constant loads, which go on first
    track: Track
    member: int
    at: float
    deflection: tuple[float, float]
    sway: float
    travelled: bool = False  # an open hinge that completes the mechanism by moving


class Gauge(NamedTuple):
    """The point whose deflection is followed."""

    member: int
    at: float


class HingeSequence(NamedTuple):
    events: list[Event]
    tracks: list[Track]
    curve: list[tuple[float, float]]  # (movement at the gauge, load factor)
    gauge: Gauge
    structure: Structure
    reached: float  # the load factor at the end
    displacements: Floats
    first_yield: float | None
    agrees: bool

    def _alike(self, hinge: Hinge) -> tuple[list[Track], list[Track]]:
        """The open tracks of the hinge's kind: those of its member and sign, and all of them."""
        sign = np.sign(hinge.rotation or hinge.extension)
        kind = (not hinge.rotation, hinge.place)
        alike = [
            track for track in self.tracks if track.is_open and (track.axial, track.place) == kind
        ]
        return [t for t in alike if t.member == hinge.member and t.sign == sign], alike

    def track_at(self, hinge: Hinge) -> Track | None:
        """The track that ends as one of the mechanism's hinges."""
        structure = self.structure
        place = structure.point(hinge.member, hinge.at)
        reach = structure.length(hinge.member) * (_SAME_HINGE if hinge.rotation else 1.0)
        for tracks in self._alike(hinge):
            gaps = [math.dist(structure.point(t.member, t.at), place) for t in tracks]
            if min(gaps, default=math.inf) <= reach:
                return tracks[gaps.index(min(gaps))]
        return None

    def flow_at(self, hinge: Hinge) -> float:
        """The plastic rotation, or extension, at one of the mechanism's hinges."""
        if not hinge.rotation:
            return math.copysign(sum(t.flow for t in self._alike(hinge)[0]), hinge.extension)
        track = self.track_at(hinge)
        return math.copysign(track.flow if track else 0.0, hinge.rotation)


def gauge_of(collapse: Collapse) -> Gauge:
    """The node or hinge that moves most in the collapse mechanism."""
    motion, statics = collapse.motion, collapse.limit.spans.statics
    travel = np.hypot(*motion.displacements[:, :RZ].T)[statics.ends].round(_FIGURES)
    member, end = divmod(int(np.argmax(travel)), 2)
    points = [Gauge(member, end * statics.lengths[member])]
    points += [Gauge(hinge.member, hinge.at) for hinge in collapse.hinges if hinge.rotation]
    return max(points, key=lambda p: round(math.hypot(*motion.at(*p)) / statics.span, _FIGURES))


def _first_yield_use(field: Field) -> float:
    """The greatest |M| / My."""
    properties = field.spans.properties
    both = np.array([field.m, -field.m])
    faces = properties.my_top, properties.my_bottom
    return max(float(properties.greatest_share(both, my)[1].max()) for my in faces)


class EventRecorder:
    """Notes the events, the load-deflection curve and first yield, as it is shown each stage."""

    def __init__(self, path: LoadPath, gauge: Gauge) -> None:
        self._path, self._gauge = path, gauge
        self.hinges = HingeTracker(path)
        self.events: list[Event] = []
        self.curve: list[tuple[float, float]] = []
        self.first_yield: float | None = None
        self._elastic_field = path.field

    def _note_first_yield(self, field: Field) -> None:
        """In bending, among the members whose My is known, if that comes before any hinge."""
        before = self._elastic_field
        if _first_yield_use(field) >= 1 - NEGLIGIBLE:
            share = find_root(lambda s: _first_yield_use(before.toward(field, s)) - 1, 0.0, 1.0)
            self.first_yield = before.toward(field, share).factor
        self._elastic_field = field

    def _arrives(self, stage: Stage, changes: Sequence[Change], factor: float) -> bool:
        """Whether collapse has come with no new hinge."""
        if not (stage.collapsed and self.events) or any(change.forms for change in changes):
            return False
        last = self.events[-1]
        return not last.forms or last.load_factor < factor * (1 - NEGLIGIBLE)

    def record(self, stage: Stage) -> None:
        field, moves = self._path.field, self._path.displacements
        if not self.events and self.first_yield is None:
            self._note_first_yield(field)
        changes = self.hinges.update(stage)
        if arrives := self._arrives(stage, changes, field.factor):
            changes.append(Change(True, self.hinges.last_to_arrive()))
        shape = self._path.deflection(self._gauge.member, field, moves)
        x, y = shape.at(np.array([self._gauge.at]))[0].tolist()
        self.curve.append((math.hypot(x, y), field.factor))
        self.events += [
            Event(
                forms=forms,
                load_factor=field.factor,
                constant_share=field.constant,
                track=track,
                member=track.member,
                at=track.at,
                deflection=(x, y),
                sway=float(moves[np.argmax(np.abs(moves[:, X])), X]),
                travelled=arrives and forms,
            )
            for forms, track in changes
        ]


def hinge_sequence(collapse: Collapse) -> HingeSequence:
    """The limit analysis only places the gauge and caps the search; the answer is independent."""
    path = LoadPath(Elastic(collapse.limit.spans))
    gauge = gauge_of(collapse)
    recorder = EventRecorder(path, gauge)
    expected = collapse.limit.load_factor
    for stage in path.loading(1.5 * expected):
        recorder.record(stage)
        reached(path.factors[SCALED] / expected)
    allowed = TRAVELLING_AGREEMENT if path.travelled else EXACT_AGREEMENT
    return HingeSequence(
        events=recorder.events,
        tracks=recorder.hinges.tracks,
        curve=recorder.curve,
        gauge=gauge,
        structure=collapse.limit.structure,
        reached=path.field.factor,
        displacements=path.displacements,
        first_yield=recorder.first_yield,
        agrees=bool(stage.collapsed and abs(path.factors[SCALED] - expected) <= allowed * expected),
    )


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
        node: support._replace(mp=support.mp / ROUND_OFF)
        for node, support in structure.supports.items()
    }
    state = state_at(Structure(structure.nodes, tuple(members), supports), actions, factor)
    spans = Spans(Statics(structure), actions)
    return state._replace(field=Field(spans, state.field.basic, state.field.factors))
