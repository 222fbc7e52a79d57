"""The forces in a structure at its design loads, and on the way there.

Limit analysis says whether a frame collapses, not what its members carry. A collapse field divided
by its factor is in equilibrium, but buckling cannot wait for the redistribution that it assumes.
"""

import math
from collections.abc import Container, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from plasticalc.checking.analysis.notional_loads import softened
from plasticalc.checking.sections.hinges import limits_of
from plasticalc.codes.base import CodeImperfections
from plasticalc.errors import NoAnswerError
from plasticalc.frames.limit.collapse import Collapse, LimitSolution, explain
from plasticalc.frames.model.imperfections import Imperfections
from plasticalc.frames.model.loads import Action, Imposed, growing, varies
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.paths.history import HingeTrack
from plasticalc.frames.statics.equilibrium import YieldPlace, joints_of, statics_of
from plasticalc.frames.statics.motion import check_free_motions, free_motions
from plasticalc.frames.statics.segments import Diagrams
from plasticalc.frames.statics.spans import ForceField, Spans, spans_of
from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.highs import SolverError

if TYPE_CHECKING:
    from plasticalc.frames.paths.newton.run import PathRun
    from plasticalc.frames.paths.newton.second_order import NonlinearAnalysis

_MESH_ERROR = 3e-3  # by which a moment can pass Mp between two stations of the mesh
CLEAR_OF_YIELD = 0.95  # the path takes a taper's N-M curve a little on the safe side
_NO_STIFFNESS = "the forces at the design loads, since a member has no ei"


class FormedHinge(NamedTuple):
    """A place that has yielded. `diagrams` are the last in which it was at yield."""

    member: int
    at: float
    place: YieldPlace
    axial: bool
    load_factor: float
    diagrams: Diagrams

    @classmethod
    def of(cls, track: HingeTrack, load_factor: float, diagrams: Diagrams) -> "FormedHinge":
        return cls(track.member, track.at, track.place, track.axial, load_factor, diagrams)


class DesignState(NamedTuple):
    """A structure at its design loads.

    Attributes:
        stages: The forces on the way there. The last are at the design loads.
        error: The share by which the analysis may leave a hinge beyond its N-M curve.
    """

    stages: Sequence[Diagrams]
    reactions: Floats
    hinges: list[FormedHinge]
    not_checked: tuple[str, ...] = ()
    error: float = 1e-5


def _by_statics(structure: Structure, actions: Sequence[Action]) -> DesignState:
    """Return the state from limit analysis, which is exact where statics alone fixes the forces."""
    fields = [limit.field.times(1 / limit.field.factor) for limit in limits_of(structure, actions)]
    return DesignState(fields[::-1], fields[0].reactions, [])


def _followed(spans: Spans) -> DesignState:
    # These bring in SciPy, which a statically determinate beam does without.
    from plasticalc.frames.elastic.response import ElasticFrame
    from plasticalc.frames.paths.events.event_to_event import EventPath
    from plasticalc.frames.paths.events.sequence import HingeTracker

    frame = ElasticFrame.of(spans)
    if not joints_of(spans.statics):
        elastic = frame.fields()
        if all(field.linear_use < CLEAR_OF_YIELD for field in elastic):
            return DesignState(elastic, elastic[-1].reactions, [])
    path = EventPath(frame, axial=True)
    tracker = HingeTracker(path)
    fields: list[ForceField] = []
    last_open: dict[HingeTrack, ForceField] = {}
    for stage in path.loading(1.0):
        fields.append(path.field)
        was_open = [track for track in tracker.tracks if track.is_open]
        tracker.update(stage)
        last_open |= dict.fromkeys(was_open, fields[-1])
    if stage.collapsed:
        # The rest of the load goes on elastically, to show by how much each member is short.
        pairs = zip(path.factors, path.responses, strict=True)
        rest = sum((1 - factor) * response.basic for factor, response in pairs)
        fields.append(ForceField(spans, path.field.basic + rest, (1.0, 1.0)))
    hinges = [
        FormedHinge.of(track, track.formed_at, field)
        for track, field in last_open.items()
        if track.flow > 0  # a section that only just reaches its strength needs no rotation
    ]
    return DesignState(fields, fields[-1].reactions, hinges)


def lacks_stiffness(spans: Spans) -> bool:
    """Return whether some member that bends has no ei."""
    pairs = zip(spans.statics.structure.members, spans.bars, strict=True)
    return any(not (member.capacity.ei or is_bar) for member, is_bar in pairs)


def first_order_state(
    factored: Structure, elastic: Container[int], actions: Sequence[Action]
) -> DesignState:
    """Return the state, with the constant loads first. The `elastic` members never yield, whatever
    they carry.
    """
    structure = factored.never_yielding(elastic)
    if not statics_of(structure).indeterminacy:
        return _by_statics(factored, actions)
    spans = spans_of(structure, actions)
    check_free_motions(spans)
    if lacks_stiffness(spans):
        return _by_statics(factored, actions)._replace(not_checked=(_NO_STIFFNESS,))
    return _followed(spans)


def elastic_share(factored: Structure, actions: Sequence[Action]) -> float:
    """Return a bound on the share of any strength that the elastic forces take. It may be infinite.

    They are in equilibrium, so the collapse factor is at least its reciprocal.
    """
    statics = statics_of(factored)
    if varies(actions) or joints_of(statics) or free_motions(statics) or not statics.indeterminacy:
        return math.inf
    if lacks_stiffness(spans := spans_of(factored, actions)):
        return math.inf
    from plasticalc.frames.elastic.response import ElasticFrame  # SciPy

    return ElasticFrame.of(spans).fields()[-1].linear_use


class FallsShortError(Exception):
    """The deformed frame does not reach its design loads."""


def _analysis(
    structure: Structure,
    actions: Sequence[Action],
    rules: CodeImperfections,
    limit: Collapse | None,
) -> "NonlinearAnalysis":
    from plasticalc.frames.paths.newton.second_order import (  # SciPy
        AnalysisMethod,
        NonlinearAnalysis,
    )

    spans = spans_of(softened(structure, rules.stiffness), actions)
    return NonlinearAnalysis(
        spans,
        limit,
        AnalysisMethod(every_hinge=False, every_bow=False),
        Imperfections(bow=rules.bow),
    )


def _runs(
    structure: Structure, actions: Sequence[Action], rules: CodeImperfections
) -> "list[PathRun]":
    from plasticalc.frames.paths.newton.follower import Ending, LostPathError

    if all(action.constant or isinstance(action, Imposed) for action in actions):
        actions = growing(actions)
    try:
        runs = _analysis(structure, actions, rules, None).toward(1.0)
    except (LostPathError, SolverError):  # these say nothing about the frame
        raise
    except NoAnswerError:  # under the constant loads
        raise FallsShortError from None
    if any(run.ending is not Ending.REACHED for run in runs):
        raise FallsShortError
    return runs


def _hinges(run: "PathRun", stages: Sequence[Diagrams]) -> Iterator[FormedHinge]:
    formed = {
        event.track: event.load_factor for event in run.events(run.gauge())[::-1] if event.forms
    }
    for track in run.log.tracks:
        if track.flow > 0:
            sizes = [abs(stage.moment(track.member, track.at)) for stage in stages]
            stage = stages[-1] if track.is_open else stages[int(np.argmax(sizes))]
            yield FormedHinge.of(track, formed[track], stage)


def second_order_state(
    rules: CodeImperfections,
    factored: Structure,
    elastic: Container[int],
    actions: Sequence[Action],
    stays_elastic: float,
) -> DesignState:
    """Return the state of the deformed frame. Raise `FallsShortError` if it fails on the way.

    Where the loads take less than `stays_elastic` of every strength, no path is followed.
    """
    from plasticalc.frames.paths.newton.readings import ChainReading

    structure = factored.never_yielding(elastic)
    if stays_elastic and not structure.has_one_way_parts:
        states = _analysis(structure, actions, rules, None).elastic_states(stays_elastic)
        if readings := [ChainReading(state) for state in states]:
            diagrams = [reading.diagrams for reading in readings]
            return DesignState(diagrams, readings[-1].reactions, [], error=_MESH_ERROR)
    stages: list[Diagrams] = []
    hinges: list[FormedHinge] = []
    for run in _runs(structure, actions, rules)[::-1]:
        on_the_way = [ChainReading(state).diagrams for state in (*run.milestones, run.state)]
        stages += on_the_way
        if run.log.tracks:
            hinges += _hinges(run, on_the_way)
    return DesignState(stages, ChainReading(run.state).reactions, hinges, error=_MESH_ERROR)


def elastic_use(factored: Structure, actions: Sequence[Action], rules: CodeImperfections) -> float:
    """Return the greatest share of a strength that the deformed frame needs, if it is elastic."""
    return _analysis(factored, actions, rules, None).elastic_use()


def stands(factored: Structure, actions: Sequence[Action], rules: CodeImperfections) -> bool:
    """Return whether the deformed frame reaches its design loads."""
    try:
        _runs(factored, actions, rules)
    except FallsShortError:
        return False
    return True


def ultimate_factor(
    limit: LimitSolution,
    actions: Sequence[Action],
    rules: CodeImperfections,
    critical: float,
    enough: float,
) -> float:
    """Return the peak factor of the deformed frame, or `enough` if it gets that far.

    `limit` is that of all the loads together.
    """
    collapse = explain(limit, with_small_forces=False)
    expected = 1 / (1 / limit.load_factor + 1 / (critical * rules.stiffness))
    return (
        _analysis(limit.structure, growing(actions), rules, collapse)
        .ultimate(expected, enough=enough)
        .factor
    )
