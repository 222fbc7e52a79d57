"""The same state by a second-order analysis, with a code's own stiffness and bow."""

from collections.abc import Container, Iterator, Sequence

import numpy as np

from plasticalc.codes.base import CodeImperfections
from plasticalc.codes.structure.design_state import DesignState, FormedHinge
from plasticalc.codes.structure.notional_loads import softened
from plasticalc.errors import NoAnswerError
from plasticalc.frames.limit.collapse import Collapse, explain, find_limit
from plasticalc.frames.model.loads import Action, Imperfections, Settlement, growing
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.paths.follower import Ending, LostPathError
from plasticalc.frames.paths.readings import Reading
from plasticalc.frames.paths.run import Run
from plasticalc.frames.paths.second_order import Analysis, Method
from plasticalc.frames.statics.equilibrium import Statics
from plasticalc.frames.statics.segments import Diagrams
from plasticalc.frames.statics.spans import Spans

_MESH_ERROR = 3e-3  # by which a moment can pass Mp between two stations of the mesh


class FallsShortError(Exception):
    """The deformed frame does not reach its design loads."""


def _analysis(
    structure: Structure,
    actions: Sequence[Action],
    rules: CodeImperfections,
    limit: Collapse | None,
) -> Analysis:
    spans = Spans(Statics(softened(structure, rules.stiffness)), actions)
    return Analysis(
        spans, limit, Method(every_hinge=False, every_bow=False), Imperfections(bow=rules.bow)
    )


def _runs(structure: Structure, actions: Sequence[Action], rules: CodeImperfections) -> list[Run]:
    if all(action.constant or isinstance(action, Settlement) for action in actions):
        actions = growing(actions)
    try:
        runs = _analysis(structure, actions, rules, None).toward(1.0)
    except LostPathError:
        raise
    except NoAnswerError:  # under the constant loads
        raise FallsShortError from None
    if any(run.ending is not Ending.REACHED for run in runs):
        raise FallsShortError
    return runs


def _hinges(run: Run, stages: Sequence[Diagrams]) -> Iterator[FormedHinge]:
    formed = {
        event.track: event.load_factor for event in run.events(run.gauge())[::-1] if event.forms
    }
    for track in run.log.tracks:
        if track.flow > 0:
            sizes = [abs(stage.moment(track.member, track.at)) for stage in stages]
            stage = stages[-1] if track.is_open else stages[int(np.argmax(sizes))]
            yield FormedHinge(
                track.member, track.at, track.place, track.axial, formed[track], stage
            )


def second_order_state(
    rules: CodeImperfections,
    factored: Structure,
    elastic: Container[int],
    actions: Sequence[Action],
) -> DesignState:
    """As `first_order_state`. Raises `FallsShortError` if the frame fails on the way."""
    stages: list[Diagrams] = []
    hinges: list[FormedHinge] = []
    for run in _runs(factored.never_yielding(elastic), actions, rules)[::-1]:
        own = [Reading(state).diagrams for state in (*run.milestones, run.state)]
        stages += own
        hinges += _hinges(run, own) if run.log.tracks else ()
    return DesignState(stages, Reading(run.state).reactions, hinges, error=_MESH_ERROR)


def stands(factored: Structure, actions: Sequence[Action], rules: CodeImperfections) -> bool:
    """Whether the deformed frame reaches its design loads."""
    try:
        _runs(factored, actions, rules)
    except FallsShortError:
        return False
    return True


def ultimate_factor(
    factored: Structure, actions: Sequence[Action], rules: CodeImperfections, critical: float
) -> float:
    """On all the loads together."""
    collapse = explain(find_limit(factored, growing(actions), axial=True))
    expected = 1 / (1 / collapse.limit.load_factor + 1 / (critical * rules.stiffness))
    return _analysis(factored, growing(actions), rules, collapse).ultimate(expected).factor
