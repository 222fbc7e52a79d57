"""The deformed frame, against closed forms, the stiffness method and limit analysis."""

import json
import math

import pytest
from scipy.optimize import brentq

import plasticalc
from plasticalc.frames.limit.collapse import explain, find_limit
from plasticalc.frames.model.loads import growing
from plasticalc.frames.paths.newton import follower
from plasticalc.frames.paths.newton.readings import ChainReading
from plasticalc.frames.paths.newton.second_order import (
    AnalysisMethod,
    NonlinearAnalysis,
    axial_sequence,
)
from plasticalc.frames.statics.equilibrium import Statics
from plasticalc.frames.statics.spans import Spans
from plasticalc.sections.fibres import fibres_of
from tests.frames.stiffness import Frame
from tests.helpers import SAMPLES, collapse, exactly, loaded, model, refusal, section_of
from tests.random_frames import random_frame, random_haunched_portal, real_frame

EULER = math.pi**2 * 1e4 / 64


@pytest.fixture
def seeds(request):
    return range(request.config.getoption("--frames") // 10)


def column(loads, keys="mp: 200, ei: 10000", supports="A: pinned, B: [x]", more="", height=8):
    return (
        f"nodes: {{A: [0, 0], B: [0, {height}]}}\nsupports: {{{supports}}}\n"
        f"members: {{AB: {{from: A, to: B, {keys}}}}}\nloads: [{loads}]\n{more}"
    )


def state(text, **options):
    return plasticalc.state(model(text), **options)[0]


@pytest.mark.parametrize(("force", "secant"), [(-1200, math.cos), (2000, math.cosh)])
def test_axial_force_changes_the_moment_of_a_beam(force, secant):
    found = state(column(f"{{member: AB, wx: 1}}, {{node: B, fy: {force}}}"), second_order=True)
    moment = abs(1 / secant(4 * math.sqrt(abs(force) / 1e4)) - 1) * 1e4 / abs(force)
    assert found.members["AB"].peak.m == exactly(moment, 1e-3)
    assert abs(found.members["AB"].deflection.value) == exactly(abs((moment - 8) / force), 1e-3)


def test_a_cantilever_fails_when_its_amplified_moment_reaches_mp():
    loads = "{node: B, fy: -600, constant: true}, {node: B, fx: 20}"
    found = collapse(column(loads, supports="A: fixed", height=4), second_order=True)
    k = math.sqrt(0.06)
    assert found.ultimate_factor == exactly(10 * k / math.tan(4 * k), 1e-3)
    assert (found.load_factor, found.ultimate.failure) == (exactly(2.5), "mechanism")
    assert found.path[-1].load_factor < 0.99 * found.ultimate_factor
    assert found.sequence[0].load_factor == exactly(found.ultimate_factor, 1e-4)


def test_sway_acts_as_a_lateral_load():
    text = column("{node: B, fy: -300}", supports="A: fixed", height=4)
    found = state(f"{text}imperfections: {{sway: 1/200}}", second_order=True)
    k = math.sqrt(0.03)
    assert found.reactions["A"].mz == exactly(1.5 * math.tan(4 * k) / k, 1e-3)


@pytest.mark.parametrize("w", [0, 0.5, -0.5])
def test_a_bow_goes_the_way_that_harms_the_column(w):
    loads = f"{{node: B, fy: -1000}}, {{member: AB, wx: {w}, constant: true}}"
    text = column(loads, "mp: 200, np: 3000, ei: 10000", more="imperfections: {bow: 1/250}")

    def excess(p):
        bending = abs(w) * 1e4 / p * (1 / math.cos(4 * math.sqrt(p / 1e4)) - 1)
        return p / 3000 + (p * 0.032 / (1 - p / EULER) + bending) / 200 - 1

    found = collapse(text, second_order=True)
    assert found.ultimate_factor == exactly(brentq(excess, 1, 0.99 * EULER) / 1000, 1e-3)


@pytest.mark.parametrize("keys", ["mp: 200, np: 9000, ei: 10000", "mp: 200, ei: 10000"])
def test_a_perfect_column_stops_at_its_euler_load(cli, keys):
    text = column("{node: B, fy: -1000}", keys)
    (found,) = cli("collapse", "m.yaml", "--second-order", "--format", "json", m=text).results
    assert found["ultimate_factor"] == exactly(EULER / 1000, 1e-3)
    assert found["ultimate"]["failure"] == "bifurcation"
    assert found["load_factor"] == (exactly(9) if "np" in keys else None)
    assert cli("collapse", "m.yaml", "--second-order", "--report", "r.html").status == 0


def test_a_symmetric_portal_goes_on_as_one_with_a_trace_of_sway():
    text = (
        "frame: {bays: [20], storeys: [6], bases: pinned, roof: {pitch: 6},\n"
        "  columns: {mp: 300, ei: 60000}, rafters: {mp: 400, ei: 70000}}\n"
        "loads: [{member: roof, wy: -10}]\n"
    )
    perfect = collapse(text, second_order=True)
    leaning = collapse(f"{text}imperfections: {{sway: 1e-5}}", second_order=True)
    assert perfect.ultimate_factor == exactly(leaning.ultimate_factor, 1e-3)


@pytest.mark.parametrize(("keys", "flag"), [("mp: 90, ei: 9000", 0), ("section: IPE 200", 1)])
def test_a_beam_is_given_no_credit_for_hanging_as_a_cable(keys, flag):
    text = (
        f"material: S355\nbeam: {{spans: 6, supports: [fixed, fixed], {keys}}}\nloads: {{wy: -9}}"
    )
    found = collapse(text, second_order=True, plastic_zone=bool(flag))
    assert found.ultimate_factor == exactly(found.load_factor, 1e-3)


@pytest.mark.parametrize("share", [1.01, 1.05, 1.3, 3])
def test_a_shallow_truss_is_not_followed_through_its_snap(share):
    limit = 2 * 1e5 * 0.02**3 / (3 * math.sqrt(3))
    bar = f"to: C, np: {25 * share * limit}, ea: 1e5, ei: 1e5, release: both"
    text = (
        "nodes: {A: [0, 0], B: [10, 0], C: [5, 0.1]}\nsupports: {A: pinned, B: pinned}\n"
        f"members: {{AC: {{from: A, {bar}}}, BC: {{from: B, {bar}}}}}\nloads: {{node: C, fy: -1}}"
    )
    strong = text.replace(f"np: {25 * share * limit}", "np: 1000")
    assert collapse(strong, second_order=True).ultimate_factor == exactly(limit, 2e-3)
    assert collapse(text, second_order=True).ultimate_factor < limit * 1.002
    beyond = {"load_factor": share * limit, "kind": plasticalc.NoAnswerError}
    assert "above the ultimate" in refusal(state, strong, second_order=True, **beyond)


def test_the_stiffness_method_agrees_while_nothing_yields(seeds):
    for seed in seeds:
        structure, loads = random_frame(seed)
        members = [m for m in structure.members if m.name != "brace"]
        structure = structure._replace(members=tuple(members)).with_capacities(
            m.capacity.never_yielding()._replace(ea=1e6) for m in members
        )
        # Heavy axial forces and light bending, where the two theories are the same.
        loads = [load.times(1e-3) for load in growing(loads)]
        tops = [m.end if m.start in structure.supports else m.start for m in members[:2]]
        loads += [type(loads[0])(node, fy=-1.0e3) for node in tops]
        factor = 0.5 * Frame(structure, loads, pieces=4).critical_factor()
        theirs = Frame(structure, [load.times(factor) for load in loads], 6).solve(True)[0]
        run = NonlinearAnalysis(Spans(Statics(structure), loads), None, AnalysisMethod()).at(factor)
        ours = ChainReading(run.state).displacements[:, :2]
        nodes = theirs[: 3 * len(ours)].reshape(-1, 3)[:, :2]
        assert ours == pytest.approx(nodes, abs=0.03 * abs(nodes).max()), seed


def test_with_geometry_fixed_hinges_reach_the_limit_factor(seeds):
    frames = [
        *map(real_frame, seeds),
        *(loaded(json.dumps(random_haunched_portal(k))) for k in seeds[:3]),
    ]
    frames.append(loaded((SAMPLES / "semi-continuous.yaml").read_text("utf-8")))
    for number, frame in enumerate(frames):
        assert axial_sequence(explain(find_limit(*frame, axial=True))).agrees, number


def test_with_geometry_fixed_plastic_zones_reach_it_too(seeds):
    for seed in seeds[:3]:
        found = explain(find_limit(*loaded(json.dumps(random_haunched_portal(seed))), axial=True))
        analysis = NonlinearAnalysis(
            found.limit.spans, found, AnalysisMethod(second_order=False, zones=True)
        )
        factor = found.limit.load_factor
        assert analysis.ultimate(factor).factor == exactly(factor, 5e-3), seed


def test_a_hinge_in_a_rectangle_forms_on_its_parabola():
    text = (
        "material: {fy: 250, e: 200000}\nloads: [{wy: -10}, {node: B, fx: 1250, constant: true}]\n"
        "beam: {spans: 4, supports: [fixed, [y, rz]], section: rectangle b=50 d=200}"
    )
    found = collapse(text, sequence=True, axial=True)
    reduced = 125 * (1 - 0.5**2)
    expected = [12 * reduced / 160] * 2 + [16 * reduced / 160]
    assert [event.load_factor for event in found.sequence] == exactly(expected, 1e-5)


@pytest.mark.parametrize(
    "text", ["IPE 300", "HEB 200 rotate=90", "RHS 200x100x8", "tube d=200 t=8", "UPN 200"]
)
def test_fibres_have_the_sections_strength_and_balanced_residual_stress(text):
    section = section_of(text)
    fibres, x = fibres_of(section, 18, 0.5), section.x
    assert sum(f.area * f.fy * abs(f.y - x.pna) for f in fibres) == exactly(x.outline_mp, 1e-5)
    for power in (0, 1):
        assert sum(f.area * f.residual * f.y**power for f in fibres) == pytest.approx(0, abs=1e-6)
    assert 0.35 < max(abs(f.residual) for f in fibres) < 0.55


def test_a_rectangular_cantilever_deflects_as_the_textbook_says():
    text = "material: {fy: 250, e: 200000}\n" + column(
        "{node: B, fx: 57.5}", "section: rectangle b=50 d=200", "A: fixed", height=2
    )
    share = 115 / (250 / 3)  # of the load at first yield
    first = 250 / 6 * 8 / (3 * 2e8 * 0.05 * 0.2**3 / 12)
    tip = first / share**2 * (5 - (3 + share) * math.sqrt(3 - 2 * share))
    assert state(text, plastic_zone=True).displacements["B"].x == exactly(tip, 3e-3)
    rest = state(text, plastic_zone=True, unload=True)
    assert rest.displacements["B"].x == exactly(tip - share * first, 2e-2)
    (region,) = plasticalc.yield_region(model(text), plastic_zone=True, load_factor=1, at=[0])
    assert region.zones[0].end == exactly(2 * (1 - 1 / share), 5e-3)
    assert region.stations[0].elastic_core == exactly(200 * math.sqrt(3 - 2 * share), 2e-2)


def test_vogels_portal():
    found = plasticalc.collapse(plasticalc.load(SAMPLES / "vogel-portal.yaml"), plastic_zone=True)[
        0
    ]
    assert found.ultimate_factor == exactly(1.022, 5e-3)
    assert found.ultimate.error_estimate < 5e-3


def test_the_lowest_ultimate_factor_governs():
    loads = "{node: B, fx: 10, case: H}, {node: B, fy: -1000, case: V}"
    both = "combinations: {bent: {H: 2}, squeezed: {H: 1, V: 1}}"
    text = column(loads, supports="A: fixed", more=both, height=4)
    assert [r.governing for r in plasticalc.collapse(model(text))] == [True, False]
    found = plasticalc.collapse(model(text), second_order=True)
    assert [r.governing for r in found] == [False, True]


def test_a_lost_path_is_never_a_peak(cli, monkeypatch):
    stepped = follower.stepped
    monkeypatch.setattr(
        follower, "stepped", lambda s, aim: None if s.factors[1] > 1 else stepped(s, aim)
    )
    text = column("{node: B, fx: 20, fy: -100}", supports="A: fixed", height=4)
    run = cli("collapse", "m.yaml", "--second-order", m=text)
    assert (run.status, "lost at a load factor of 1." in run.err) == (3, True)


def test_a_first_hinge_that_cannot_be_passed_is_the_peak_only_if_it_buckles(cli, monkeypatch):
    stepped = follower.stepped

    def only_while_elastic(start, aim):
        after = stepped(start, aim)
        return after if after and after.is_elastic else None

    def excess(p):
        return p / 3000 + 2e4 / p * (1 / math.cos(4 * math.sqrt(p / 1e4)) - 1) / 200 - 1

    monkeypatch.setattr(follower, "stepped", only_while_elastic)
    keys, loads = "mp: 200, np: 3000, ei: 10000", "{member: AB, wx: %s}, {node: B, fy: %s}"
    found = collapse(column(loads % ("2, constant: true", -1000), keys), second_order=True)
    assert found.ultimate_factor == exactly(brentq(excess, 1, 0.99 * EULER) / 1000, 1e-3)
    assert found.ultimate.failure == "instability"
    propped = column(loads % (20, -100), keys, supports="A: fixed, B: [x]")
    run = cli("collapse", "m.yaml", "--second-order", m=propped)
    assert (run.status, "path was lost" in run.err) == (3, True)


def test_what_cannot_be_done_is_refused_by_name():
    text = column("{node: B, fx: 20, fy: -600}", supports="A: fixed", height=4)
    assert "AB" in refusal(collapse, text, plastic_zone=True)
    beyond = {"second_order": True, "load_factor": 1.9, "kind": plasticalc.NoAnswerError}
    assert "above the ultimate" in refusal(state, text, **beyond)
    assert "1/200" in refusal(model, f"{text}imperfections: {{sway: 200}}")
    assert "left out" in collapse(f"{text}imperfections: {{sway: 1/200}}").warnings[0]
