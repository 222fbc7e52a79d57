"""Connections, springs, settlement and tension-only bars."""

import numpy as np
import pytest

import plasticalc
from plasticalc.frames.limit.collapse import explain, find_limit
from plasticalc.frames.limit.combined_mechanisms import with_combinations
from plasticalc.frames.limit.hand_mechanisms import candidates
from plasticalc.frames.paths.events.sequence import hinge_sequence, state_at
from plasticalc.frames.stability import FrameBuckling
from tests.frames.reference import meshed_factor
from tests.frames.stiffness import Frame
from tests.helpers import collapse, exactly, model, refusal
from tests.random_frames import real_frame

BEAM = "beam: {{spans: 6, supports: {}, mp: 90, ei: 18000{}}}\nloads: [{}]"


@pytest.fixture
def seeds(request):
    return range(request.config.getoption("--frames"))


def test_the_sequence_ends_at_the_limit_factor_and_settlement_never_changes_it(seeds):
    places = set()
    for seed in seeds:
        structure, actions = real_frame(seed)
        found = explain(find_limit(structure, actions))
        factor = found.limit.load_factor
        assert found.limit.upper_bound == exactly(found.limit.lower_bound, 1e-7), seed
        assert find_limit(structure, actions[:-1]).load_factor == exactly(factor), seed
        assert hinge_sequence(found).reached == exactly(factor, 1e-4), seed
        rivals = with_combinations(found.limit.strength, candidates(found))
        assert min(rival.load_factor for rival in rivals) == exactly(factor, 1e-6), seed
        places |= {hinge.place.value for hinge in found.hinges}
    assert places >= {"section", "connection", "support"}


def test_a_meshed_limit_analysis_agrees(seeds):
    for seed in seeds[::3]:
        frame = real_frame(seed)
        ours = find_limit(*frame).load_factor
        assert ours * (1 - 1e-6) <= meshed_factor(*frame) <= ours * (1 + 2e-3), seed


def test_the_stiffness_method_agrees_while_nothing_yields(seeds):
    for seed in seeds[::3]:
        structure, actions = real_frame(seed)
        structure = structure.with_capacities(
            m.capacity.never_yielding() for m in structure.members
        )
        members = [
            m._replace(connections=tuple(c._replace(mp=np.inf) for c in m.connections))
            for m in structure.members
        ]
        supports = {node: own._replace(mp=np.inf) for node, own in structure.supports.items()}
        structure = structure._replace(members=tuple(members), supports=supports)
        ours = state_at(structure, actions, 1.0)
        taut = [m for k, m in enumerate(members) if k not in ours.slack.bars]
        frame = Frame(structure._replace(members=tuple(taut)), actions, pieces=6)
        moves, forces = frame.solve()
        nodes = moves[: ours.displacements.size].reshape(-1, 3)
        assert ours.displacements[:, :2] == pytest.approx(nodes[:, :2], abs=1e-8), seed
        assert all(frame.along(forces, k)[0, 0] > 0 for k, m in enumerate(taut) if m.tension_only)
        for k in ours.slack.bars:
            start, end = (nodes[node, :2] for node in members[k].nodes)
            assert (end - start) @ structure.chord(k) < 1e-9, seed
        if len(members) == len(taut) and members[-1].name != "brace":
            critical = Frame(structure, actions[:-1], pieces=8).critical_factor()
            assert FrameBuckling(structure, actions[:-1]).on_all_loads() == exactly(critical, 1e-3)


def test_a_weak_connection_is_named_as_the_hinge():
    found = collapse(BEAM.format("[fixed, fixed]", ", connection: {at: both, mp: 45}", "{wy: -10}"))
    assert found.load_factor == exactly(8 * (90 + 45) / 360)
    assert [h.kind for h in found.mechanism.hinges] == ["connection", "section", "connection"]


@pytest.mark.parametrize(
    ("supports", "more"),
    [
        ("[fixed, fixed]", ", connection: {at: both, k: 6000}"),
        ("[{type: fixed, krz: 6000}, {type: fixed, krz: 6000}]", ""),
    ],
)
def test_a_spring_of_2ei_over_l_halves_the_fixed_end_moment(supports, more):
    (found,) = plasticalc.state(model(BEAM.format(supports, more, "{wy: -10}")))
    assert found.members["AB"].start.m == exactly(-15)


def test_the_load_factor_never_multiplies_a_settlement():
    text = BEAM.format("[fixed, fixed]", "", "{node: B, dy: -10 mm}, {wy: -1}")
    (found,) = plasticalc.state(model(text), load_factor=2)
    assert found.members["AB"].start.m == exactly(-6 * 18000 * 0.01 / 36 - 6)
    assert found.displacements["B"].y == exactly(-0.01)


def test_a_spring_on_a_free_direction_is_refused():
    text = BEAM.format("[{type: pinned, krz: 10}, roller]", "", "{wy: -1}")
    assert "krz" in refusal(collapse, text)
