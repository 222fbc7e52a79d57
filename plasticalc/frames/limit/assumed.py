"""A mechanism that the user assumes: its upper bound, its moments, and their lower bound."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from plasticalc.errors import InputError, NoAnswerError
from plasticalc.frames.limit import proof
from plasticalc.frames.limit.collapse import LimitSolution
from plasticalc.frames.limit.force_program import ForceProgram, unlimited
from plasticalc.frames.limit.hand_mechanisms import end_strength, weak_support
from plasticalc.frames.limit.mechanism import Hinge, motions_at
from plasticalc.frames.limit.yield_condition import YieldCondition
from plasticalc.frames.statics.equilibrium import RZ, YieldPlace, end_moment
from plasticalc.frames.statics.motion import Flow, HingePlaces, Motion
from plasticalc.frames.statics.spans import ForceField, Spans
from plasticalc.numerics.tolerances import (
    AGREEMENT,
    NEGLIGIBLE,
    NO_MOVEMENT,
    SAME_PLACE,
    TRACE_OF_FORCE,
)
from plasticalc.wording import counted

_MOST_ROUNDS = 100


class AssumedMechanism(NamedTuple):
    """The greatest rotation of `motion` is 1. Without a field, a tie would have to push."""

    motion: Motion
    upper_bound: float
    field: ForceField | None
    lower_bound: float | None


def hinge_at_node(strength: YieldCondition, node: int) -> Flow:
    """Return a hinge in the weakest of what meets at a node."""
    statics = strength.spans.statics
    ends, name = statics.rigid_ends[node], statics.structure.nodes[node].name
    if len(ends) > 2 - statics.held[node, RZ]:
        member, end = ends[0]
        example = f"{statics.structure.members[member].name}:{'end' if end else 0}"
        raise InputError(f"several members could hinge at {name}; name one, as in {example}")
    if len(ends) < 2 - statics.held[node, RZ]:
        raise InputError(f"{name} is already free to rotate, so no plastic hinge forms there")
    if (support := weak_support(strength, node)) is not None:
        return strength.end_flow(support, 1.0)
    return strength.end_flow(end_moment(*min(ends, key=partial(end_strength, strength))), 1.0)


def hinge_in_member(strength: YieldCondition, member: int, at: float) -> Flow:
    """Return a hinge at a point of a member. At an end, it is in the connection if that
    is weaker.
    """
    spans, structure = strength.spans, strength.spans.statics.structure
    if structure.node_at(member, at) is None:
        return Flow(*spans.locate(member, at), extension=0.0, rotation=1.0)
    if structure.members[member].released[at > 0]:
        raise InputError(f"that end of {structure.members[member].name} is released already")
    return strength.end_flow(end_moment(member, int(at > 0)), 1.0)


def _motion(spans: Spans, hinges: Sequence[Flow]) -> Motion:
    basis = motions_at(spans, [[flow] for flow in hinges])
    statics = spans.statics
    if not basis:
        raise NoAnswerError(
            f"{'these hinges make' if hinges[1:] else 'this hinge makes'} no mechanism: the "
            "structure can still carry more. A complete one has "
            f"{statics.indeterminacy + 1} hinges at most"
        )
    if len(basis) > 1:
        raise NoAnswerError(
            f"these hinges make {len(basis)} independent mechanisms, and the work equation needs "
            f"just one: leave out {counted(len(basis) - 1, 'hinge')}"
        )
    turns = [basis[0].get(statics.held.size + k, 0.0) for k in range(len(hinges))]
    most = max(map(abs, turns))
    flows = [
        flow.times(turn)
        for flow, turn in zip(hinges, turns, strict=True)
        if abs(turn) > NO_MOVEMENT * most
    ]
    motion = Motion(spans, statics.to_global(statics.displacements_of(basis[0])), flows).times(
        1 / most
    )
    work = proof.external_work(motion).scaled
    if abs(work) <= NEGLIGIBLE * spans.scaled.size:
        raise NoAnswerError("the loads do no work in this mechanism, so it gives no bound")
    return motion.times(math.copysign(1.0, work))


def _free_work(free: ForceField, flow: Flow) -> float:
    """Return the work of the free diagrams on a flow. They do none at a joint."""
    forces = free.at(flow.segment, flow.t)
    if flow.joint is None:
        return forces.n * flow.extension + forces.m * flow.rotation
    return 0.0


def _field(limit: LimitSolution, motion: Motion, factor: float) -> ForceField | None:
    """Return the forces with Mp at each hinge. What statics leaves open is set to keep the other
    moments lowest.
    """
    strength, spans, statics = limit.strength, limit.spans, limit.spans.statics
    free = ForceField(spans, np.zeros(statics.carried.shape), (1.0, factor))
    units = np.tile(limit.reference / statics.basic_levers, len(statics.carried))
    room = unlimited(statics)
    lower = np.where(strength.lower.ravel() == 0, 0.0, -room)
    columns = ForceProgram(statics, (lower, room), (1.0, np.inf), factor_cost=1.0)
    program = columns.highs
    loads = (free.applied * statics.levers / limit.reference).ravel()[statics.solved]
    program.add_rows(loads, loads, list(statics.equilibrium.values()))

    def add(flow: Flow, is_hinge: bool) -> None:
        """Its work over its dissipation is 1 at a hinge, and elsewhere within the last column."""

        most = strength.dissipation(flow)
        known = _free_work(free, flow) / most
        row = {k: share * units[k] / most for k, share in flow.shares(spans)}
        if is_hinge:
            program.add_rows([1 - known], [1 - known], [row])
        else:
            program.add_rows([-np.inf], [-known], [columns.row(row, -1.0)])

    for flow in motion.flows:
        add(flow, is_hinge=True)
    for number, joint in strength.joints.items():
        for sign in (1.0, -1.0) if joint.place is not YieldPlace.SLACK else ():
            add(strength.end_flow(number, sign), is_hinge=False)
    for _ in range(_MOST_ROUNDS):
        if program.solve() != "optimal":
            return None
        basic, utilisation = columns.solution()
        field = ForceField(spans, (basic * units).reshape(-1, 3), (1.0, factor))
        if not (cuts := strength.survey(field, utilisation * (1 + NEGLIGIBLE)).cuts):
            break
        for cut in cuts:
            add(cut.flow, is_hinge=False)
    return field


def assume(limit: LimitSolution, hinges: Sequence[Flow]) -> AssumedMechanism:
    """Return the bounds from these hinges, which must make exactly one mechanism."""
    strength = limit.strength
    if not all(math.isfinite(strength.dissipation(flow)) for flow in hinges):
        raise InputError("one of those places cannot yield")
    motion = _motion(limit.spans, hinges)
    upper = proof.upper_bound(strength, motion)
    field = _field(limit, motion, upper)
    lower = proof.lower_bound(strength, field, limit.resting) if field else None
    return AssumedMechanism(motion, upper, field, lower)


def hinges_of(strength: YieldCondition, motion: Motion) -> list[Hinge]:
    """Return the hinges of a mechanism in bending or plain axial yield, each at its own
    strength.
    """
    spans, hinges = strength.spans, []
    works = list(map(strength.dissipation, motion.flows))
    for flow, work in zip(motion.flows, works, strict=True):
        if work > TRACE_OF_FORCE * max(works):
            place = YieldPlace.SECTION if flow.joint is None else strength.joints[flow.joint].place
            member = int(spans.member[flow.segment])
            at = spans.position(flow.segment, flow.t)
            if flow.rotation:
                hinges.append(
                    Hinge(member, at, 0.0, work / flow.rotation, 0.0, flow.rotation, place)
                )
            else:
                hinges.append(
                    Hinge(member, at, work / flow.extension, 0.0, flow.extension, 0.0, place)
                )
    return sorted(hinges)


class MomentExcess(NamedTuple):
    """The moment peaks here, at this share of Mp."""

    member: int
    at: float
    moment: float
    share: float


def excesses(limit: LimitSolution, field: ForceField) -> Iterator[MomentExcess]:
    """Yield each place where the moment peaks above Mp, once."""
    spans, places, seen = limit.spans, HingePlaces(limit.spans), set()
    for cut in limit.strength.survey(field, 1 + AGREEMENT).cuts:
        moment = field.at(cut.segment, cut.t).m
        member, at = int(spans.member[cut.segment]), spans.position(cut.segment, cut.t)
        beside = at + spans.size[cut.segment] * np.array([-SAME_PLACE, SAME_PLACE])
        nearby = np.abs(field.moments(member, beside.clip(0, spans.stops[member][-1]))).max()
        key = places.key(field, cut.segment, cut.t, NEGLIGIBLE)
        if cut.m and key not in seen and nearby <= abs(moment) * (1 + NEGLIGIBLE):
            seen.add(key)
            yield MomentExcess(member, at, moment, cut.m * moment)
