"""The hinge sequence, and the state of a frame at one load factor."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from plasticalc.errors import NoAnswerError
from plasticalc.frames.elastic.deflection import Deflection
from plasticalc.frames.elastic.response import ElasticFrame
from plasticalc.frames.limit.collapse import Collapse, find_limit
from plasticalc.frames.limit.mechanism import Hinge
from plasticalc.frames.model.loads import Action
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.paths.events.event_to_event import EventPath, PathStage
from plasticalc.frames.paths.history import (
    EXACT_AGREEMENT,
    TRAVELLING_AGREEMENT,
    Event,
    FrameState,
    Gauge,
    HingeSequence,
    HingeTrack,
    gauge_of,
)
from plasticalc.frames.statics.equilibrium import X, statics_of
from plasticalc.frames.statics.motion import check_free_motions
from plasticalc.frames.statics.spans import SCALED, ForceField, Spans, spans_of
from plasticalc.numerics.highs import SolverError
from plasticalc.numerics.roots import find_root
from plasticalc.numerics.tolerances import AGREEMENT, NEGLIGIBLE, ROUND_OFF
from plasticalc.progress import reached


class Change(NamedTuple):
    forms: bool  # or else it unloads
    track: HingeTrack


class HingeTracker:
    """This follows the hinges of a path. `update` must see every stage."""

    def __init__(self, path: EventPath) -> None:
        self._path = path
        self.tracks: list[HingeTrack] = []
        self._open: dict[int, HingeTrack] = {}  # by site
        self._closed: dict[Hashable, HingeTrack] = {}  # by alias
        self._multipliers = path.multipliers.copy()

    def _catch_up(self) -> None:
        """Add the last step's flow to the open hinges, and move them to where they now are."""
        path, sites = self._path, self._path.sites
        rows = np.array(list(self._open), dtype=np.int64)
        scales = np.where(sites.axial[rows], sites.extension[rows], sites.rotation[rows])
        flows = (path.multipliers - self._multipliers)[rows] * scales
        columns = sites.member[rows].tolist(), path.positions(rows).tolist(), flows.tolist()
        for track, member, at, flow in zip(self._open.values(), *columns, strict=True):
            track.flow += abs(flow)
            track.member, track.at = member, at
        self._multipliers = path.multipliers.copy()

    def _opened(self, site: int, alias: Hashable) -> HingeTrack:
        path, sites = self._path, self._path.sites
        track = self._closed.pop(alias, None)
        if track is None or track.is_open:
            track = HingeTrack(
                number=len(self.tracks) + 1,
                axial=bool(sites.axial[site]),
                place=sites.places[site],
                joint=int(sites.joint[site]) if sites.joint[site] >= 0 else None,
                formed_at=float(path.factors[SCALED]),
            )
            self.tracks.append(track)
        track.is_open = True
        return track

    def _changes(self, yielded: list[int]) -> list[Change]:
        path, sites = self._path, self._path.sites
        known = [*self._open, *yielded]
        rows = np.array(known, dtype=np.int64)
        alias = dict(zip(known, sites.aliases(rows, path.diagrams(rows)), strict=True))
        at = dict(zip(known, path.positions(rows).tolist(), strict=True))
        by_alias = {alias[site]: track for site, track in self._open.items()}
        before, self._open = self._open, {}
        changes = []
        for site in yielded:
            track = before.get(site) or by_alias.get(alias[site])
            if track is None:
                track = by_alias[alias[site]] = self._opened(site, alias[site])
                changes.append(Change(True, track))
            if site not in before or not sites.is_crest[site]:
                track.member = int(sites.member[site])
                track.at = at[site]
                track.sign = float(np.sign(sites.rotation[site] or sites.extension[site]))
            self._open[site] = track
        staying = set(self._open.values())
        for site, track in before.items():
            if track.is_open and track not in staying:
                track.is_open = False
                self._closed[alias[site]] = track
                changes.insert(0, Change(False, track))
        return changes

    def update(self, stage: PathStage) -> list[Change]:
        """Return what has formed or unloaded since the last stage."""
        self._catch_up()
        yielded = stage.yielded.tolist()
        return self._changes(yielded) if self._open.keys() != set(yielded) else []

    def last_to_arrive(self) -> HingeTrack:
        """Return the open hinge whose travel completed a mechanism."""
        moving = [track for site, track in self._open.items() if self._path.sites.is_crest[site]]
        return max(moving or self._open.values(), key=lambda track: track.flow)


def _first_yield_use(field: ForceField) -> float:
    """Return the greatest |M| / My."""
    properties = field.spans.properties
    both = np.array([field.m, -field.m])
    faces = properties.my_top, properties.my_bottom
    return max(float(properties.greatest_share(both, my)[1].max()) for my in faces)


class EventRecorder:
    """This notes the events, the load-deflection curve and first yield, as it is shown
    each stage.
    """

    def __init__(self, path: EventPath, gauge: Gauge) -> None:
        self._path, self._gauge = path, gauge
        self.hinges = HingeTracker(path)
        self.events: list[Event] = []
        self.curve: list[tuple[float, float]] = []
        self.first_yield: float | None = None
        self._elastic_field = path.field

    def _note_first_yield(self, field: ForceField) -> None:
        """Note the first yield in bending, where My is known, if that comes before any hinge."""
        before = self._elastic_field
        if _first_yield_use(field) >= 1 - NEGLIGIBLE:
            share = find_root(lambda s: _first_yield_use(before.toward(field, s)) - 1, 0.0, 1.0)
            self.first_yield = before.toward(field, share).factor
        self._elastic_field = field

    def _arrives(self, stage: PathStage, changes: Sequence[Change], factor: float) -> bool:
        """Return whether collapse has come with no new hinge."""
        if not (stage.collapsed and self.events) or any(change.forms for change in changes):
            return False
        last = self.events[-1]
        return not last.forms or last.load_factor < factor * (1 - NEGLIGIBLE)

    def record(self, stage: PathStage) -> None:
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
    """Return the hinge sequence. The limit analysis only places the gauge and caps the search."""
    path = EventPath(ElasticFrame(collapse.limit.spans))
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


@dataclass(frozen=True)
class FirstOrderState(FrameState):
    """On the undeformed frame, the forces and the deflections are known exactly at every point."""

    diagrams: ForceField
    deflections: Sequence[Deflection]
    warnings: Sequence[str]


def _hinge(track: HingeTrack, field: ForceField) -> Hinge:
    moment = field.moment(track.member, track.at)
    if track.joint is not None:
        moment = float(field.basic.flat[track.joint])
    return track.hinge(field.at(*field.spans.locate(track.member, track.at)).n, moment)


def _refuse_collapse(
    structure: Structure, actions: Sequence[Action], path: EventPath, factor: float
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
) -> FirstOrderState:
    """The constant loads and settlements go on first, and stay on."""
    spans = Spans(statics_of(structure), actions)
    warnings = check_free_motions(spans)
    path = EventPath(ElasticFrame.of(spans))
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
    flowed = [track for track in tracker.tracks if track.flow > 0]
    return FirstOrderState(
        diagrams=field,
        reactions=field.reactions,
        displacements=moves,
        deflections=[path.deflection(k, field, moves) for k in range(len(structure.members))],
        hinges=[_hinge(track, field) for track in flowed],
        tracks=[replace(track, number=number) for number, track in enumerate(flowed, 1)],
        slack=path.slack_parts,
        zones=(),
        has_yielded=bool(flowed),
        warnings=warnings,
    )


def elastic_state(
    structure: Structure, actions: Sequence[Action], factor: float = 1.0
) -> FirstOrderState:
    """Return the state as if nothing could yield. Its field still knows the real strengths."""
    members = []
    for member in structure.never_yielding().members:
        near, far = (connection._replace(mp=math.inf) for connection in member.connections)
        members.append(member._replace(connections=(near, far)))
    # A limit on a support's moment is also what makes it a basic force, so it is only raised.
    supports = {
        node: support._replace(mp=support.mp / ROUND_OFF)
        for node, support in structure.supports.items()
    }
    state = state_at(structure._replace(members=tuple(members), supports=supports), actions, factor)
    spans = Spans(statics_of(structure), actions)
    return replace(state, diagrams=ForceField(spans, state.diagrams.basic, state.diagrams.factors))


def elastic_field(structure: Structure, actions: Sequence[Action]) -> ForceField:
    """Return the forces of that state alone. Only a part that can go slack needs a path."""
    if structure.has_one_way_parts:
        field = elastic_state(structure, actions).diagrams
        assert isinstance(field, ForceField)
        return field
    spans = spans_of(structure, actions)
    check_free_motions(spans)
    return ElasticFrame.of(spans).fields()[-1]
