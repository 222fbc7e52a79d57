"""How each member is held in the plane of the frame."""

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

from plasticalc.frames.model.loads import Action, LineLoad, PointLoad, bends
from plasticalc.frames.model.topology import Chain, PlacedMember, is_column
from plasticalc.frames.statics.equilibrium import RZ, Statics
from plasticalc.frames.statics.runs import Skeleton

_RECENT = 8  # every combination and arrangement of a structure asks for the same


class InPlaneSupport(NamedTuple):
    """How a member is held in the plane of the frame, whatever its forces.

    Attributes:
        run: The straight chain between joints that it is part of, which is what buckles.
        is_column: Whether that run is a column.
        is_bar: Whether it is pin-ended, with nothing but its own weight to bend it.
        placed_members: The members of the run, by distances along this one.
        ends: The ends of the run, by distances along this member.
        sways: Whether it turns in a mode of the frame whose critical factor is low.
    """

    run: Chain
    is_column: bool
    is_bar: bool
    placed_members: Sequence[PlacedMember]
    ends: tuple[float, float]
    sways: bool = False

    @property
    def length(self) -> float:
        return self.run.length


def _is_pinned(statics: Statics, member: int, node: int) -> bool:
    others = [end for end in statics.rigid_ends[node] if end[0] != member]
    is_joined = len(others) < len(statics.rigid_ends[node])
    return not (is_joined and (others or statics.held[node, RZ]))


@lru_cache(maxsize=_RECENT)
def _pin_ended_runs(statics: Statics) -> list[Chain]:
    def is_pin_ended(run: Chain) -> bool:
        outer = zip((run.members[0], run.members[-1]), run.ends, strict=True)
        return all(_is_pinned(statics, *end) for end in outer)

    return list(filter(is_pin_ended, Skeleton(statics).past_brackets().runs))


@lru_cache(maxsize=_RECENT)
def _supports(statics: Statics, bars: frozenset[int]) -> Mapping[int, InPlaneSupport]:
    found: dict[int, InPlaneSupport] = {}
    for run in Skeleton(statics).between_joints().runs:
        for member in run.members:
            frames = run.seen_from(member)
            ends = [p.on_line(at) for p in frames for at in (0.0, statics.lengths[p.member])]
            found[member] = InPlaneSupport(
                run, is_column(run.direction), member in bars, frames, (min(ends), max(ends))
            )
    return found


def in_plane_supports(statics: Statics, actions: Iterable[Action]) -> Mapping[int, InPlaneSupport]:
    """Return how each member is held in the plane.

    A node that only joins like members in line, or carries a bracket, is no joint.
    """
    loads = (action for action in actions if isinstance(action, PointLoad | LineLoad))
    bent = {load.member for load in loads if bends(statics.structure, load)}
    bars = (run.members for run in _pin_ended_runs(statics) if bent.isdisjoint(run.members))
    return _supports(statics, frozenset(chain.from_iterable(bars)))
