import math

import pytest

import plasticalc
from plasticalc import NoAnswerError
from tests.helpers import SAMPLES, collapse, exactly, portal, refusal

PROPPED = 6 + 4 * math.sqrt(2)


def beam(supports, loads, spans="[1]", more=""):
    return (
        f"units: none\nbeam: {{spans: {spans}, supports: {supports}, mp: 1{more}}}\nloads: {loads}"
    )


@pytest.mark.parametrize(
    ("supports", "loads", "factor", "hinges"),
    [
        ("[pinned, roller]", "[{wy: -1}]", 8, [0.5]),
        ("[fixed, fixed]", "[{wy: -1}]", 16, [0, 0.5, 1]),
        ("[fixed, roller]", "[{wy: -1}]", PROPPED, [0, 2 - math.sqrt(2)]),
        ("[fixed, roller]", "[{at: 0.5, fy: -1}]", 6, [0, 0.5]),
        ("[fixed, free]", "[{wy: -1}]", 2, [0]),
        ("[pinned, roller]", "[{wy: [0, -1]}]", 9 * math.sqrt(3), [1 / math.sqrt(3)]),
        ("[fixed, fixed]", "[{wy: [0, -1]}]", 18 * math.sqrt(3), [0, 1 / math.sqrt(3), 1]),
        ("[pinned, roller]", "[{wy: -1, end: 0.5}]", 128 / 9, [0.375]),
        ("[pinned, roller]", "[{at: 0.25, mz: 1}]", 4 / 3, [0.25]),
        ("[fixed, fixed]", "[{at: 0.25, mz: 1}]", 2, [0.25, 0.25]),
        ("[pinned, roller]", "[{wy: -4, constant: true}, {at: 0.5, fy: -1}]", 2, [0.5]),
    ],
)
def test_beams(supports, loads, factor, hinges):
    found = collapse(beam(supports, loads))
    assert (found.lower_bound, found.load_factor, found.upper_bound) == exactly((factor,) * 3)
    assert found.lower_bound <= found.load_factor <= found.upper_bound
    assert [hinge.x for hinge in found.mechanism.hinges] == exactly(hinges, 1e-8)


def test_rotations_and_reactions_of_a_propped_cantilever():
    found = collapse(beam("[fixed, roller]", "[{wy: -1}]"))
    assert [h.rotation for h in found.mechanism.hinges] == exactly([1 - math.sqrt(2), 1])
    assert found.reactions["A"].mz == exactly(1)
    assert found.reactions["B"].fy == exactly(PROPPED / 2 - 1)
    assert found.members["AB"].start.v == exactly(PROPPED / 2 + 1)


@pytest.mark.parametrize(
    ("loads", "factor", "kind", "extent"),
    [
        ("[{node: B, fx: 100}]", 2, "sway", "complete"),
        ("[{member: BC, at: 4, fy: -100}]", 2, "beam", "partial"),
        ("[{node: B, fx: 100}, {member: BC, at: 4, fy: -100}]", 1.5, "combined", "complete"),
        ("[{node: B, fx: 50}, {member: BC, at: 4, fy: -100}]", 2, "combined", "overcomplete"),
        ("[{node: B, mz: 100}]", 4, "joint", "partial"),
    ],
)
def test_the_mechanisms_of_a_portal(loads, factor, kind, extent):
    found = collapse(portal(loads))
    assert found.load_factor == exactly(factor)
    assert (found.mechanism.kind, found.mechanism.extent, found.indeterminacy) == (kind, extent, 3)


def test_a_portal_whose_span_hinge_is_off_centre():
    def factor(x):  # the combined mechanism, by virtual work
        return 200 * (2 + 16 / (8 - x)) / (50 * 4 + 20 * 8 * x / 2)

    best = 16 - math.sqrt(8 * 18.5)
    found = collapse(portal("[{node: B, fx: 50}, {member: BC, wy: -20}]"))
    assert factor(best) < min(factor(best - 1e-3), factor(best + 1e-3))
    assert (found.load_factor, found.mechanism.hinges[1].x) == exactly((factor(best), best), 1e-8)


def test_a_symmetric_pitched_portal_is_a_symmetric_gable():
    found = collapse("""
        frame: {bays: 20, storeys: 6, roof: {rise: 2}, bases: pinned,
                columns: {mp: 300}, beams: {mp: 300}}
        loads: [{member: roof, wy: -10, projected: true}]
    """)
    assert found.load_factor == exactly(0.7 + 0.4 * math.sqrt(3))
    assert (found.mechanism.kind, found.mechanism.extent) == ("gable", "overcomplete")
    rotations = [abs(h.rotation) for h in sorted(found.mechanism.hinges, key=lambda h: h.x)]
    assert rotations == exactly(rotations[::-1], 1e-6)


def test_a_partial_collapse_says_which_moments_are_open():
    found = collapse(
        beam("[fixed, roller, roller, fixed]", "[{wy: -1, start: 1, end: 2}]", "[1, 1, 1]")
    )
    assert found.mechanism.extent == "partial"
    open_moments = {
        name: [k for k in m.not_unique if k != "n"] for name, m in found.members.items()
    }
    assert open_moments == {"AB": ["start.m"], "BC": [], "CD": ["end.m"]}


def test_two_spans_that_tie_show_every_hinge():
    found = collapse(beam("[pinned, roller, roller]", "[{wy: -1}]", "[1, 1]"))
    assert (found.mechanism.extent, found.mechanism.tied) == ("overcomplete", 2)
    assert [h.x for h in found.mechanism.hinges] == exactly([2**0.5 - 1, 1, 3 - 2**0.5])


def test_a_redundant_axial_force_is_not_left_at_the_squash_load():
    found = collapse("""
        material: S355
        beam: {spans: [6], supports: [fixed, fixed], section: IPE 300}
        loads: [{wy: -10}]
    """)
    assert (found.reactions["A"].fx, found.warnings) == (0, ())


def test_a_truss_yields_axially():
    found = collapse("""
        nodes: {A: [-3, 4], B: [0, 4], C: [3, 4], D: [0, 0]}
        supports: {A: pinned, B: pinned, C: pinned}
        members:
          AD: &bar {from: A, to: D, np: 100, release: both}
          BD: {<<: *bar, from: B}
          CD: {<<: *bar, from: C}
        loads: [{node: D, fy: -100}]
    """)
    assert (found.load_factor, found.mechanism.kind) == (exactly(2.6), "axial")
    assert [bar.force for bar in found.mechanism.yielded_members] == exactly([100] * 3)


def test_filippous_braced_frame():
    found = plasticalc.collapse(plasticalc.load(SAMPLES / "braced-frame.yaml"))[0]
    assert found.load_factor == exactly(3.2)


def test_axial_force_is_limited_all_along_a_member():
    found = collapse(beam("[pinned, roller]", "[{wx: [1, -1]}]", more=", np: 1"))
    assert (found.load_factor, found.mechanism.kind) == (exactly(4), "axial")


def test_a_couple_beside_a_pin_acts_on_its_member():
    text = beam("[fixed, fixed]", "[{member: AB, at: 1, mz: 0.5}]", more=", release: end")
    assert collapse(text).load_factor == exactly(2)


def test_an_inclined_roller():
    found = collapse(beam("[pinned, {type: roller, angle: 30}]", "[{at: 0.5, fy: -1}]"))
    assert (found.reactions["B"].fx, found.reactions["B"].fy) == exactly((-2 / math.sqrt(3), 2))


def test_minor_axis_and_self_weight():
    found = collapse("""
        material: {fy: 355}
        beam: {spans: [10], section: IPE 300, axis: minor}
        loads: [{self_weight: true}]
    """)
    assert found.load_factor == exactly(8 * 125200 * 355 / 1e6 / (42.2 * 9.80665e-3 * 100))


@pytest.mark.parametrize("ratio", [1e-9, 1e-4, 1e6, 1e12])
def test_members_of_very_different_strength(ratio):
    text = portal("[{node: B, fx: 1}]").replace("to: C, mp: 200", f"to: C, mp: {200 * ratio}")
    assert collapse(text).load_factor == exactly((400 + 400 * min(ratio, 1)) / 4, 1e-7)


@pytest.mark.parametrize(
    ("supports", "loads", "words"),
    [
        ("[pinned, free]", "[{at: 1, fy: -1}]", "unstable: node B is free to move in y"),
        ("[roller, roller]", "[{at: 0.5, fx: 1, fy: -1}]", "nodes A and B are free to move in x"),
        ("[pinned, roller]", "[{wy: -9, constant: true}, {wy: 1}]", "constant loads alone"),
        ("[pinned, roller]", "[{at: 1, fx: 1}]", "never collapse"),
        ("[fixed, fixed]", "[{at: 0, fy: 1}]", "never collapse"),
        ("[pinned, roller]", "[{wy: -1, constant: true}]", "never collapse"),
    ],
)
def test_models_with_no_answer(supports, loads, words):
    assert words in refusal(collapse, beam(supports, loads), kind=NoAnswerError)


def test_a_couple_on_a_pin_is_unstable_rather_than_dropped():
    text = beam("[pinned, roller]", "[{node: B, mz: 1}, {wy: -1}]", more=", release: end")
    assert "node B is free to rotate" in refusal(collapse, text, kind=NoAnswerError)


def test_a_motion_that_no_load_drives_is_a_warning():
    found = collapse(beam("[roller, roller]", "[{wy: -1}]"))
    assert (found.load_factor, found.indeterminacy) == (exactly(8), 0)
    assert "free to move in x" in found.warnings[0]


def test_sixty_span_hinges_that_move_together():
    """Each beam hinges at x and at its leeward end; virtual work is least at the x below."""
    bays, span, height, wind, w, mp = 60, 6, 4, 900, 10, 100
    found = collapse(
        f"frame: {{bays: {bays} x {span}, storeys: {height}, bases: pinned, columns: {{mp: 900}}, "
        f"beams: {{mp: {mp}}}}}\nloads: [{{member: beams, wy: {-w}}}, {{node: left, fx: {wind}}}]"
    )
    x = span / 2 - wind * height / (bays * w * span)
    work = wind * height + bays * w * span * x / 2
    assert found.load_factor == exactly(2 * bays * mp * span / (span - x) / work)
    inner = [hinge.at for hinge in found.mechanism.hinges if hinge.node is None]
    assert inner == pytest.approx([x] * bays, abs=1e-4)


@pytest.mark.parametrize("wind", [30, 34, 38, 42])
def test_round_off_is_not_reported_as_a_hinge(wind):
    found = collapse(
        f"""
        material: S355
        frame:
          bays: [6, 6, 5]
          storeys: 4 x 3.5
          bases: fixed
          columns: [HEB 500, HEB 400, HEB 500, HEM 400]
          beams: [IPE 450, IPE 450, IPE 400, IPE 400]
        loads:
          - {{member: beams, wy: -25, start: 1, end: 2.6}}
          - {{member: beams, at: 2, fy: -30}}
          - {{node: left, fx: {wind}}}
        """,
        axial=True,
    )
    assert min(abs(hinge.rotation) for hinge in found.mechanism.hinges) > 1e-6


def test_a_very_weak_member_keeps_its_hinge():
    text = "units: none\nbeam: {spans: [1, 1], supports: [pinned, roller, fixed], mp: [1, 1e-9]}"
    found = collapse(text + "\nloads: [{at: 0.5, fy: -1}]", axial=True)
    assert [hinge.x for hinge in found.mechanism.hinges] == [0.5, 1]
