"""The forces in a structure at its design loads, and on the way there.

Limit analysis says whether a frame collapses, not what its members carry. A collapse field divided
by its factor is in equilibrium, but buckling cannot wait for the redistribution that it assumes.
"""

from collections.abc import Callable, Container, Sequence
from typing import NamedTuple

from plasticalc.codes.structure.hinges import limits_of
from plasticalc.frames.model.loads import Action
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.statics.equilibrium import Place, Statics
from plasticalc.frames.statics.motion import check_free_motions
from plasticalc.frames.statics.segments import Diagrams
from plasticalc.frames.statics.spans import Field, Spans
from plasticalc.numerics.cubics import Floats

_NO_STIFFNESS = "the forces at the design loads, since a member has no ei"


class FormedHinge(NamedTuple):
    """`diagrams` are the last in which it was at yield."""

    member: int
    at: float
    place: Place
    axial: bool
    load_factor: float
    diagrams: Diagrams


class DesignState(NamedTuple):
    """`error` is the share by which the analysis may leave a hinge beyond its N-M curve."""

    stages: Sequence[Diagrams]  # on the way; the last is at the design loads
    reactions: Floats
    hinges: list[FormedHinge]
    not_checked: tuple[str, ...] = ()
    error: float = 1e-5


def _by_statics(structure: Structure, actions: Sequence[Action]) -> DesignState:
    """Exact where statics alone fixes the forces."""
    fields = [limit.field.times(1 / limit.field.factor) for limit in limits_of(structure, actions)]
    return DesignState(fields[::-1], fields[0].reactions, [])


def _followed(spans: Spans) -> DesignState:
    # These bring in SciPy, which a statically determinate beam does without.
    from plasticalc.frames.elastic.response import Elastic
    from plasticalc.frames.paths.event_to_event import LoadPath
    from plasticalc.frames.paths.history import HingeTracker, Track

    path = LoadPath(Elastic(spans), axial=True)
    tracker = HingeTracker(path)
    fields: list[Field] = []
    last_open: dict[Track, Field] = {}
    for stage in path.loading(1.0):
        fields.append(path.field)
        was_open = [track for track in tracker.tracks if track.is_open]
        tracker.update(stage)
        last_open |= dict.fromkeys(was_open, fields[-1])
    if stage.collapsed:
        # The rest of the load goes on elastically, to show by how much each member is short.
        pairs = zip(path.factors, path.responses, strict=True)
        rest = sum((1 - factor) * response.basic for factor, response in pairs)
        fields.append(Field(spans, path.field.basic + rest, (1.0, 1.0)))
    hinges = [
        FormedHinge(track.member, track.at, track.place, track.axial, track.formed_at, field)
        for track, field in last_open.items()
        if track.flow > 0  # a section that only just reaches its strength needs no rotation
    ]
    return DesignState(fields, fields[-1].reactions, hinges)


def lacks_stiffness(spans: Spans) -> bool:
    """Whether some member that bends has no ei."""
    pairs = zip(spans.statics.structure.members, spans.bars, strict=True)
    return any(not (member.capacity.ei or is_bar) for member, is_bar in pairs)


def first_order_state(
    factored: Structure, elastic: Container[int], actions: Sequence[Action]
) -> DesignState:
    """With the constant loads first. The `elastic` members never yield, whatever they carry."""
    statics = Statics(factored.never_yielding(elastic))
    if not statics.indeterminacy:
        return _by_statics(factored, actions)
    spans = Spans(statics, actions)
    check_free_motions(spans)
    if lacks_stiffness(spans):
        return _by_statics(factored, actions)._replace(not_checked=(_NO_STIFFNESS,))
    return _followed(spans)


Analyse = Callable[[Structure, Container[int], Sequence[Action]], DesignState]
