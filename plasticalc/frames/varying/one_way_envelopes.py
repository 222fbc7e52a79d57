"""Envelopes for a frame with tension-only bars, or with supports that lift off.

Its loads cannot be added together, so each arrangement is solved on its own.
"""

import math
from collections.abc import Sequence

import numpy as np

from plasticalc.frames.limit.yield_condition import YieldCondition
from plasticalc.frames.model.loads import (
    Action,
    Arrangement,
    TrainPosition,
    all_present,
    arranged,
    both_ways,
    every_arrangement,
    patterns_of,
    track_stations,
    trains_of,
)
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.paths.events.sequence import elastic_state
from plasticalc.frames.statics.equilibrium import statics_of
from plasticalc.frames.statics.spans import Spans
from plasticalc.frames.varying.envelopes import DRAWN, EnvelopeBand, Envelopes, Ranges
from plasticalc.frames.varying.worst_forces import WorstForces
from plasticalc.numerics import cubics
from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.tolerances import SAME_PLACE
from plasticalc.progress import tracked

_MOST_SOLVED = 512  # arrangements, besides those that are worst for the linear frame
_STEPS = 24  # of a train, along each member of its track
_SHARES = np.linspace(0, 1, 65)  # of a member, where its deflection is read


def _arrangements(
    structure: Structure, actions: Sequence[Action]
) -> tuple[list[Arrangement], bool]:
    """Return the arrangements to solve, and whether they are all that there are."""
    positions = []
    for train in trains_of(actions):
        reach = track_stations(structure, train)[-1] + both_ways(structure, train)[-1][1]
        leads = np.linspace(-SAME_PLACE * reach, reach, 2 * _STEPS * len(train.track) + 1).tolist()
        positions.append([TrainPosition(lead, lead) for lead in leads])
    is_few = 2 ** len(patterns_of(actions)) * math.prod(map(len, positions)) <= _MOST_SOLVED
    found = every_arrangement(actions, positions) if is_few else []
    if is_few and not positions:
        return found, True
    return list(dict.fromkeys([*found, *WorstForces(structure, actions).arrangements])), False


def _least_and_greatest(values: Sequence[Floats]) -> Floats:
    return np.array([np.min(values, axis=0), np.max(values, axis=0)])


def solved_envelopes(structure: Structure, actions: Sequence[Action], factor: float) -> Envelopes:
    """Return the elastic envelopes at a load factor."""
    arrangements, is_whole = _arrangements(structure, actions)
    states = [
        elastic_state(structure, arranged(structure, actions, arrangement, SAME_PLACE), factor)
        for arrangement in tracked(arrangements)
    ]
    fields = [state.diagrams for state in states]
    cuts = Spans(statics_of(structure), all_present(actions))
    stations = cuts.start[:, None] + np.outer(cuts.size, DRAWN.clip(SAME_PLACE, 1 - SAME_PLACE))
    forces, bands = {}, {}
    for force in "mvn":
        extremes, drawn = [], []
        for field in fields:
            diagram = getattr(field, force)
            extremes += [
                sign * field.cuts.greatest(cubics.highest(sign * diagram)[1]) for sign in (1, -1)
            ]
            rows = zip(cuts.member.tolist(), stations, strict=True)
            drawn.append(np.array([field.along(diagram, member, at) for member, at in rows]))
        forces[force] = _least_and_greatest(extremes)
        bands[force] = EnvelopeBand(cuts.member, stations, *_least_and_greatest(drawn))
    bows = [
        np.array(
            [
                shape.from_chord(_SHARES * length)[1]
                for shape, length in zip(state.deflections, structure.lengths(), strict=True)
            ]
        ).T
        for state in states
    ]
    ranges = Ranges(
        reactions=_least_and_greatest([state.reactions for state in states]),
        displacements=_least_and_greatest([state.displacements for state in states]),
        deflections=_least_and_greatest(list(np.concatenate(bows))),
    )
    uses = [YieldCondition(field.spans, axial=False).member_uses(field).max() for field in fields]
    worst = int(np.argmax(uses))
    return Envelopes(forces, ranges, bands, arrangements[worst], float(uses[worst]) - 1, is_whole)
