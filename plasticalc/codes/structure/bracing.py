"""How each member of a structure is held in its plane."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from plasticalc.codes.structure.moment_gradient import seen_from
from plasticalc.frames.lateral.lines import Placed
from plasticalc.frames.model.loads import Action, LineLoad, PointLoad, bends
from plasticalc.frames.statics.equilibrium import Statics
from plasticalc.frames.statics.numbering import RZ
from plasticalc.frames.statics.runs import Run, Skeleton


class Holding(NamedTuple):
    """What does not change with the forces."""

    run: Run
    length: float  # of the run, which is what buckles
    is_bar: bool  # pin-ended, with nothing but its own weight to bend it
    frames: Sequence[Placed]
    ends: tuple[float, float]  # of the run, by distances along the member
    sways: bool = False  # in a mode of the frame whose critical factor is low


def _is_pinned(statics: Statics, member: int, node: int) -> bool:
    others = [end for end in statics.rigid_ends[node] if end[0] != member]
    is_joined = len(others) < len(statics.rigid_ends[node])
    return not (is_joined and (others or statics.held[node, RZ]))


def holdings(statics: Statics, actions: Iterable[Action]) -> dict[int, Holding]:
    """By member. A node that only joins like members in line, or carries a bracket, is no joint."""
    structure = statics.structure
    loads = (action for action in actions if isinstance(action, PointLoad | LineLoad))
    bent = {load.member for load in loads if bends(structure, load)}
    skeleton, bars = Skeleton(statics), set[int]()
    for run in skeleton.past_brackets().runs:
        outer = zip((run.members[0], run.members[-1]), run.ends, strict=True)
        if bent.isdisjoint(run.members) and all(_is_pinned(statics, *end) for end in outer):
            bars.update(run.members)
    found: dict[int, Holding] = {}
    for run in skeleton.between_joints().runs:
        for member in run.members:
            frames = seen_from(structure, run, member)
            ends = [p.on_line(at) for p in frames for at in (0.0, statics.lengths[p.member])]
            found[member] = Holding(run, run.length, member in bars, frames, (min(ends), max(ends)))
    return found
