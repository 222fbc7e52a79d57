"""The worst bows and sway, paths through bifurcations, and answers where nothing collapses."""

import math

import pytest

import plasticalc
from tests.helpers import collapse, exactly, model, refusal

CROOKED = "imperfections: {bow: 1/1000, residual_stress: 0.3}"
STRUT = "material: S355\nnodes: {A: [0, 0], B: [0, 4]}\nsupports: {A: pinned, B: [x]}\n"
PORTAL = (
    "material: S355\n"
    "frame: {bays: 6, storeys: 5, bases: pinned, columns: HEB 200, beams: IPE 400}\n"
    "loads: [{node: level 1, fy: -600}, {node: A1, fx: -8}]\nimperfections: {sway: %s}"
)


def peak(text):
    return collapse(text, plastic_zone=True).ultimate_factor


def test_a_tee_is_bowed_its_weaker_way_however_it_is_drawn():
    tee = STRUT + "members: {AB: {from: %s, to: %s, section: WT7x34}}\nloads: {node: B, fy: -400}\n"
    assert peak(tee % ("A", "B") + CROOKED) == exactly(peak(tee % ("B", "A") + CROOKED), 1e-3)


def test_a_joint_that_holds_nothing_does_not_halve_the_bow():
    section = "section: HEB 200, axis: y"
    whole = f"{STRUT}members: {{AB: {{from: A, to: B, {section}}}}}\n"
    joined = (
        "material: S355\nnodes: {A: [0, 0], M: [0, 2], B: [0, 4], D: [3, 2]}\n"
        "supports: {A: pinned, B: [x], D: roller}\n"
        f"members: {{AM: {{from: A, to: M, {section}}}, MB: {{from: M, to: B, {section}}},\n"
        "  MD: {from: M, to: D, section: IPE 200, release: both}}\n"
    )
    loads = f"loads: {{node: B, fy: -1000}}\n{CROOKED}"
    assert peak(joined + loads) == exactly(peak(whole + loads), 0.01)


@pytest.mark.parametrize("either", ["±1/200", "+-0.005", "+/- 1/200"])
def test_a_sway_that_helps_is_named_and_can_be_taken_either_way(either):
    helped, harmed, worse = (
        collapse(PORTAL % sway, second_order=True) for sway in ("1/200", "-1/200", either)
    )
    assert "sway imperfection helps" in " ".join(helped.warnings)
    assert harmed.warnings == worse.warnings == ()
    assert worse.ultimate_factor == exactly(harmed.ultimate_factor)
    assert worse.ultimate.imperfections.sway == -0.005


def test_many_bows_are_said_to_be_a_search():
    frame = "frame: {bays: [3 x 6], storeys: 4, bases: fixed, columns: HEB 160, beams: IPE 400}"
    loads = "loads: {node: level 1, fy: -500}\nimperfections: {bow: 1/500}"
    result = collapse(f"material: S355\n{frame}\n{loads}", second_order=True)
    assert "that is a search" in " ".join(result.warnings)


def test_a_perfect_stocky_strut_reaches_its_squash_load():
    text = STRUT + "members: {AB: {from: A, to: B, section: IPE 400}}\nloads: {node: B, fy: -1000}"
    assert collapse(text, second_order=True).ultimate_factor == exactly(8446 * 355e-6, 1e-3)


@pytest.mark.long
def test_a_symmetric_frame_has_the_peak_of_one_with_a_trace_of_sway():
    text = (
        "material: S355\nframe: {bays: [6, 6], storeys: [5, 5], bases: fixed, columns: HEB 160, "
        "beams: IPE 500}\nloads: {member: beams, wy: -20}\n"
    )
    traced = collapse(text + "imperfections: {sway: 1e-6}", second_order=True).ultimate_factor
    assert collapse(text, second_order=True).ultimate_factor == exactly(traced, 3e-3)


def test_a_path_that_cannot_converge_gives_up_after_a_few_steps(monkeypatch):
    tries = []
    monkeypatch.setattr(
        "plasticalc.frames.paths.newton.follower.stepped", lambda *a: tries.append(a)
    )
    assert "lost" in refusal(collapse, PORTAL % 0, second_order=True, kind=plasticalc.NoAnswerError)
    assert len(tries) < 80


def test_hinges_say_that_they_leave_out_a_hybrid_sections_offset():
    plates = (
        "{shape: built-up, parts: [{shape: rectangle, d: 200, b: 10, fy: 235},"
        " {shape: rectangle, d: 20, b: 200, place: top, fy: 460}]}"
    )
    text = f"{STRUT}sections: {{s: {plates}}}\nmembers: {{AB: {{from: A, to: B, section: s}}}}\n"
    result = collapse(text + "loads: [{node: B, fy: -300}, {member: AB, wx: 5}]", second_order=True)
    assert "centroids" in " ".join(result.warnings)


def test_roordas_frame_has_a_critical_factor_and_no_mechanism(cli):
    text = (
        "units: none\nnodes: {A: [0, 0], B: [0, 1], C: [1, 1]}\nsupports: {A: pinned, C: pinned}\n"
        "members: {AB: {from: A, to: B, mp: 9, ei: 1}, BC: {from: B, to: C, mp: 9, ei: 1}}\n"
        "loads: {node: B, fy: -1}"
    )
    assert collapse(text, stability=True).critical_factor == exactly(1.407 * math.pi**2, 1e-3)
    run = cli("collapse", "m.yaml", "--stability", "--plot", "m.svg", "--report", "m.html", m=text)
    assert (run.status, "No collapse load factor" in run.out) == (0, True)
    assert cli("collapse", "m.yaml").status == 3


@pytest.mark.parametrize("flags", [[], ["--second-order"], ["--sequence"], ["--format", "csv"]])
@pytest.mark.parametrize(("dead", "status"), [(20, 0), (60, 3)])
def test_a_combination_of_constant_loads_need_only_be_carried(cli, flags, dead, status):
    text = (
        "material: S355\nbeam: {spans: [6, 6], section: IPE 300}\n"
        f"loads: [{{wy: {-dead}, case: G, constant: true}}, {{wy: -10, case: Q}}]\n"
        "combinations: {a: G + Q, b: 1.4G}"
    )
    assert cli("collapse", "m.yaml", *flags, "--report", "m.html", m=text).status == status


def test_shakedown_gives_its_lower_bound_where_the_bounds_nearly_meet():
    (result,) = plasticalc.shakedown(
        model(
            "material: S355\nbeam: {spans: 7.5, supports: [fixed, roller],\n"
            "  section: i d=400 b=180 tw=9 tf=14, section_end: i d=300 b=180 tw=9 tf=14}\n"
            "loads: [{wy: -20}, {moving: true, fy: [-100, -60], spacing: 2}]"
        )
    )
    assert result.lower_bound <= result.shakedown_factor <= result.upper_bound
    assert result.upper_bound == exactly(result.lower_bound, 1e-4)


def test_an_elastic_envelope_is_given_above_collapse():
    text = "beam: {spans: 8, mp: 100, ei: 9000}\nloads: {moving: true, fy: -80}"
    (result,) = plasticalc.state(model(text))
    assert result.envelope["AB"].m_max == exactly(160, 1e-6)
    assert "above collapse" in " ".join(result.warnings)
