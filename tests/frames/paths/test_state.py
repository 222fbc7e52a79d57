"""The frame at a load factor, and after unloading."""

import numpy as np
import pytest

import plasticalc
from plasticalc.frames.limit.collapse import find_limit
from plasticalc.frames.paths.events.sequence import state_at
from tests.helpers import exactly, model, refusal
from tests.random_frames import real_frame

FIXED = "beam: {spans: 6, supports: [fixed, fixed], mp: 90, ei: 18000}\nloads: [{wy: -1}]"


def state(text, **options):
    return plasticalc.state(model(text), **options)[0]


def test_it_is_elastic_until_the_first_hinge():
    found = state(FIXED, load_factor=24)
    sag = found.members["AB"].deflection
    assert (found.elastic, found.members["AB"].start.m) == (True, exactly(-72))
    assert (sag.at, sag.value, sag.share) == exactly((3, -0.0045, 0.0045 / 6), 1e-7)


def test_beyond_it_the_beam_deflects_as_a_simple_one():
    found = state(FIXED, load_factor=36)
    assert not found.elastic
    assert [hinge.rotation for hinge in found.hinges] == exactly([-6 * 216 / 24 / 18000] * 2)
    assert found.members["AB"].deflection.value == exactly(-(30 + 5 * 6) * 1296 / 384 / 18000)


def test_unloading_leaves_residual_moments_and_a_set():
    member = state(FIXED, load_factor=36, unload=True).members["AB"]
    assert (member.start.m, member.end.m) == exactly((18, 18))
    assert member.deflection.value == exactly(-18 * 36 / 8 / 18000)


def test_a_load_above_collapse_has_no_state():
    assert "40" in refusal(state, FIXED, load_factor=40.1, kind=plasticalc.NoAnswerError)


def test_random_states_are_in_equilibrium_and_within_their_strengths(request):
    for seed in range(request.config.getoption("--frames") // 4):
        structure, actions = real_frame(seed)
        limit = find_limit(structure, actions)
        for unload in (False, True):
            found = state_at(structure, actions, 0.97 * limit.load_factor, unload)
            free = ~found.diagrams.spans.statics.held
            assert found.diagrams.unbalanced[free] == pytest.approx(0, abs=1e-6), seed
            for k, member in enumerate(structure.members):
                along = np.linspace(0, structure.length(k), 21)
                greatest = max(abs(found.diagrams.moment(k, at)) for at in along)
                assert greatest <= member.capacity.mp * (1 + 1e-5), seed
                ends = found.deflections[k].at(along[[0, -1]])
                assert ends == pytest.approx(found.displacements[list(member.nodes), :2], abs=1e-6)
