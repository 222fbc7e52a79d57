"""Properties that every frame must have."""

import math

import pytest

from plasticalc.frames.limit import proof
from plasticalc.frames.limit.collapse import explain, find_limit
from plasticalc.frames.limit.combined_mechanisms import with_combinations
from plasticalc.frames.limit.hand_mechanisms import candidates
from plasticalc.frames.model.loads import LineLoad, NodeLoad, PointLoad
from plasticalc.frames.model.members import Capacity
from plasticalc.frames.model.structure import Node
from plasticalc.frames.statics.motion import Motion
from plasticalc.frames.statics.spans import ForceField
from plasticalc.numerics.highs import SolverError
from tests.frames.reference import meshed_factor
from tests.helpers import exactly
from tests.random_frames import random_frame


def translated(structure, loads):
    nodes = tuple(Node(name, x + 5000, y - 777) for name, x, y in structure.nodes)
    return structure._replace(nodes=nodes), loads


def reversed_members(structure, loads):
    def turned(load):
        if type(load) is NodeLoad:
            return load
        length = structure.length(load.member)
        if type(load) is PointLoad:
            return load._replace(at=length - load.at)
        across = (-load.wn[1], -load.wn[0])
        start, end = length - load.end, length - load.start
        return load._replace(start=start, end=end, wx=load.wx[::-1], wy=load.wy[::-1], wn=across)

    members = (
        m._replace(start=m.end, end=m.start, released=m.released[::-1]) for m in structure.members
    )
    return structure._replace(members=tuple(members)), [turned(load) for load in loads]


def split_members(structure, loads):
    nodes, members, new_loads = list(structure.nodes), list(structure.members), []
    cuts = {}
    for index, member in enumerate(structure.members):
        if member.name != "brace":
            cuts[index] = 0.37 * structure.length(index), len(members)
            nodes.append(Node(f"cut{index}", *structure.point(index, cuts[index][0])))
            members[index] = member._replace(
                end=len(nodes) - 1, released=(member.released[0], False)
            )
            members.append(
                member._replace(start=len(nodes) - 1, released=(False, member.released[1]))
            )
    for load in loads:
        if type(load) is NodeLoad:
            new_loads.append(load)
            continue
        cut, second = cuts[load.member]
        if type(load) is PointLoad:
            new_loads.append(
                load if load.at < cut else load._replace(member=second, at=load.at - cut)
            )
            continue
        sides = (
            (load.member, 0, load.start, min(load.end, cut)),
            (second, cut, max(load.start, cut), load.end),
        )
        for member, origin, start, end in sides:
            if end > start:
                new_loads.append(load.part(start, end, member, origin))
    return structure._replace(nodes=tuple(nodes), members=tuple(members)), new_loads


def in_other_units(structure, loads, length=1e5, force=1e-9):
    def converted(load):
        if type(load) is LineLoad:
            return load.times(force / length)._replace(
                start=load.start * length, end=load.end * length
            )
        load = load.times(force)._replace(mz=load.mz * force * length)
        return load._replace(at=load.at * length) if type(load) is PointLoad else load

    nodes = tuple(Node(name, x * length, y * length) for name, x, y in structure.nodes)
    capacities = (
        Capacity(m.capacity.mp * force * length, m.capacity.np * force) for m in structure.members
    )
    return structure.with_capacities(capacities)._replace(nodes=nodes), list(map(converted, loads))


@pytest.mark.parametrize("change", [translated, reversed_members, split_members, in_other_units])
@pytest.mark.parametrize("seed", range(20))
def test_the_answer_does_not_depend_on_how_the_frame_is_described(seed, change):
    frame = random_frame(seed)
    before, after = explain(find_limit(*frame)), explain(find_limit(*change(*frame)))
    assert after.limit.load_factor == exactly(before.limit.load_factor, 1e-8)
    assert (after.kind, after.extent, len(after.hinges)) == (
        before.kind,
        before.extent,
        len(before.hinges),
    )


@pytest.mark.parametrize("seed", range(100))
def test_the_bounds_meet_and_no_candidate_is_below_them(seed):
    found = explain(find_limit(*random_frame(seed)))
    limit = found.limit
    assert limit.upper_bound == exactly(limit.lower_bound, 1e-8)
    for candidate in with_combinations(limit.strength, candidates(found)):
        motion = candidate.motion(limit.field.spans)
        assert candidate.load_factor >= limit.load_factor
        if math.isfinite(candidate.load_factor):
            assert proof.upper_bound(limit.strength, motion) == exactly(candidate.load_factor, 1e-6)
        else:
            assert proof.external_work(motion)[0] == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize("seed", range(24))
def test_an_independent_meshed_analysis_agrees(seed):
    frame = random_frame(seed, line_loads=seed % 3 > 0)
    ours, meshed = find_limit(*frame).load_factor, meshed_factor(*frame)
    assert ours * (1 - 1e-6) <= meshed <= ours * (1 + (1e-3 if seed % 3 else 1e-6))


def test_the_proof_refuses_a_false_field_and_a_false_mechanism():
    limit = find_limit(*random_frame(2))
    field, motion = limit.field, limit.motion
    with pytest.raises(SolverError, match="equilibrium"):
        proof.lower_bound(
            limit.strength,
            ForceField(field.spans, field.basic, (1.0, 1.001 * field.factor)),
            limit.resting,
        )
    with pytest.raises(SolverError, match="does not fit"):
        proof.upper_bound(
            limit.strength, Motion(motion.spans, motion.displacements, motion.flows[1:])
        )


def test_an_answer_does_not_depend_on_what_was_solved_before():
    def forces(seeds):
        return {s: explain(find_limit(*random_frame(s))).limit.field.basic.tolist() for s in seeds}

    assert forces(range(12)) == forces(reversed(range(12)))
