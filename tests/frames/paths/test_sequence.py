import math

import numpy as np
import pytest
from scipy.integrate import quad

import plasticalc
from plasticalc.frames.elastic.response import ElasticFrame
from plasticalc.frames.limit.collapse import explain, find_limit
from plasticalc.frames.paths.events import sequence
from plasticalc.frames.paths.events.event_to_event import EventPath
from tests.helpers import SAMPLES, collapse, exactly, portal, refusal
from tests.random_frames import random_frame


def history(text):
    return collapse(text, sequence=True)


def events(result):
    return np.ravel([(event.load_factor, event.x) for event in result.sequence])


def test_a_fixed_beam_under_uniform_load():
    found = history(
        "beam: {spans: [6], supports: [fixed, fixed], mp: 90, my: 75, ei: 18000}\nloads: [{wy: -1}]"
    )
    assert events(found) == exactly([30, 0, 30, 6, 40, 3])
    assert [h.plastic_rotation for h in found.mechanism.hinges] == exactly([-0.005, 0, -0.005])
    assert [-e.deflection_y for e in found.sequence[1:]] == exactly([0.18 / 32, 0.18 / 12])
    assert (found.history.first_yield, found.history.reserve_over_first_yield) == exactly((25, 1.6))


def test_a_fixed_beam_under_triangular_load():
    found = history(
        "beam: {spans: [5], supports: [fixed, fixed], mp: 100, ei: 20000}\nloads: [{wy: [0, -1]}]"
    )
    assert events(found) == exactly([80, 5, 720 / 7, 0, 72 * math.sqrt(3), 5 / math.sqrt(3)])


def test_a_travelling_hinge_is_one_hinge_with_the_right_rotation():
    found = history("beam: {spans: [12, 12], mp: 432, ei: 67035}\nloads: [{wy: -20, end: 12}]")
    first, last = 432 * 512 / 49 / 144, (6 + 4 * math.sqrt(2)) * 3
    assert events(found) == exactly([first / 20, 5.25, last / 20, 12], 1e-6)

    def rate(w):  # from continuity of slope over the middle support, with the hinge at its crest
        at = math.sqrt(2 * 432 / w)
        support_moment_rate = 6 * at - 72
        return -(12**3 / 24 + 8 * support_moment_rate) / 67035 * 12 / at

    assert found.mechanism.hinges[0].plastic_rotation == exactly(quad(rate, first, last)[0], 1e-5)


def test_the_epframe_mansard():
    found = plasticalc.collapse(plasticalc.load(SAMPLES / "mansard.yaml"), sequence=True)[0]
    assert [event.node for event in found.sequence] == ["8", "7", "4", "2"]
    assert [e.load_factor for e in found.sequence] == exactly([30.795, 34.4, 38.937, 40.297], 1e-4)


def test_the_deflection_of_a_portal_at_collapse():
    # The last hinge is at the windward foot, and slope-deflection gives a sway of Mp h² / 3EI.
    found = history(portal("[{node: B, fx: 100}, {member: BC, at: 4, fy: -100}]"))
    assert found.displacements["B"].x == exactly(200 * 16 / (3 * 20000), 1e-8)
    assert [event.node for event in found.sequence] == ["D", "C", None, "A"]


def test_hinges_from_constant_loads_unload_when_the_load_reverses():
    found = history("""
        beam: {spans: [6], supports: [fixed, fixed], mp: 90, ei: 18000}
        loads: [{wy: -35, constant: true}, {wy: 1}]
    """)
    assert [e.event for e in found.sequence] == ["forms"] * 2 + ["unloads"] * 2 + ["forms"] * 3
    assert found.sequence[0].constant_share == exactly(30 / 35)
    assert [e.load_factor for e in found.sequence] == exactly([0, 0, 0, 0, 60, 60, 75])


def test_twin_hinges_that_make_a_false_mechanism_turn_alike():
    found = history(portal("[{member: BC, wy: -10}]", "pinned", height=1))
    left, middle, right = found.mechanism.hinges
    assert [event.node for event in found.sequence] == ["B", "C", None]
    assert left.plastic_rotation == exactly(right.plastic_rotation, 1e-7)
    assert (middle.plastic_rotation, found.displacements["B"].x) == pytest.approx((0, 0), abs=1e-9)


def test_bars_yield_in_turn():
    found = history("""
        nodes: {A: [-3, 4], B: [0, 4], C: [3, 4], D: [0, 0]}
        supports: {A: pinned, B: pinned, C: pinned}
        members:
          AD: &bar {from: A, to: D, np: 100, ea: 1e5, release: both}
          BD: {<<: *bar, from: B}
          CD: {<<: *bar, from: C}
        loads: [{node: D, fy: -100}]
    """)
    assert [e.load_factor for e in found.sequence] == exactly([1 + 2 * 0.8**3, 2.6, 2.6])
    assert found.displacements["D"].y == exactly(-100 * 5 / 1e5 / 0.8)


def test_what_it_cannot_do_is_refused():
    text = "beam: {spans: [4, 4], mp: 100}\nloads: [{wy: -1}]"
    assert "members AB and BC: add ei" in refusal(history, text)


def test_a_disagreement_is_reported(cli, monkeypatch):
    monkeypatch.setattr(sequence, "EXACT_AGREEMENT", -1.0)
    run = cli("collapse", SAMPLES / "portal.yaml", "--sequence")
    assert run.status == 1
    assert "disagree" in run.err


def test_random_frames_end_at_the_collapse_factor(request):
    for seed in range(request.config.getoption("--frames")):
        line_loads = seed % 8 not in (3, 6)
        found = explain(find_limit(*random_frame(seed, line_loads)))
        path = sequence.hinge_sequence(found)
        tolerance = 1e-4 if line_loads else 1e-7
        assert path.events[-1].load_factor == exactly(found.limit.load_factor, tolerance), seed
        assert path.agrees, seed
        assert all(path.track_at(hinge) for hinge in found.hinges), seed
        again = EventPath(ElasticFrame(found.limit.spans))
        assert list(again.loading(1.5 * found.limit.load_factor))[-1].collapsed, seed
        assert found.limit.strength.survey(again.field, np.inf)[0].max() < 1 + tolerance, seed
