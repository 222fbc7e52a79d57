"""Loads that come and go, reverse or move."""

from collections.abc import Sequence
from itertools import accumulate

from plasticalc.errors import BadValueError
from plasticalc.frames.model.loads import Action, Load, NodeLoad, Pattern, Train
from plasticalc.frames.model.structure import Structure
from plasticalc.inputs.schema.loads import LoadSpec
from plasticalc.wording import counted, listing

_MOST_AXLES = 100


def patterns(spec: LoadSpec, loads: Sequence[Load], structure: Structure) -> list[Action]:
    """`pattern` parts an entry by member or node; `reversible` alone turns it round as a whole."""

    def place(load: Load) -> str:
        own = structure.nodes[load.node] if isinstance(load, NodeLoad) else None
        return own.name if own else structure.members[load[0]].name

    groups = [(load,) for load in loads] if spec.pattern else [tuple(loads)]
    least = -1.0 if spec.reversible else 0.0
    return [
        Pattern(own, least, load_name(spec), listing(map(place, own), 3), spec.constant)
        for own in groups
    ]


def load_name(spec: LoadSpec) -> str:
    """How results refer to an entry."""
    return str(spec.name or (f"{spec.case}, " if spec.case else "") + f"line {spec.source.line}")


def _chain(structure: Structure, members: Sequence[int]) -> tuple[tuple[int, bool], ...]:
    """From the free end that comes first among the members."""
    meeting: dict[int, list[int]] = {}
    for member in members:
        for node in structure.members[member].nodes:
            meeting.setdefault(node, []).append(member)
    ends = [node for node, own in meeting.items() if len(own) == 1]
    track: dict[int, bool] = {}
    if len(ends) == 2 and all(len(own) <= 2 for own in meeting.values()):
        node = ends[0]
        while onward := [member for member in meeting[node] if member not in track]:
            own = structure.members[onward[0]]
            track[onward[0]], node = own.start == node, own.start + own.end - node
    if len(track) < len(members):
        raise BadValueError("these members must join end to end, in one line", "moving")
    return tuple(track.items())


def train(spec: LoadSpec, members: Sequence[int], structure: Structure) -> Train:
    """One `fy` serves every axle, and one `spacing` every gap."""
    forces, gaps = list(spec.fy), list(spec.spacing)
    if len(forces) == 1:
        forces *= len(gaps) + 1
    if len(gaps) == 1:
        gaps *= len(forces) - 1
    if len(gaps) != len(forces) - 1:
        need = counted(len(forces) - 1, "spacing")
        raise BadValueError(f"{counted(len(forces), 'axle')} need {need}", "spacing")
    if len(forces) > _MOST_AXLES:
        raise BadValueError(f"there are more than the limit of {_MOST_AXLES} axles", "fy")
    offsets = tuple(accumulate(gaps, initial=0.0))
    track = _chain(structure, members)
    return Train(
        track, tuple(forces), offsets, load_name(spec), spec.constant, spec.height, spec.bearing
    )
