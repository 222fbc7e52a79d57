"""Shear strain, temperature, and supports that lift off, against closed forms and other methods."""

import math
from contextlib import suppress

import numpy as np
import pytest

import plasticalc
from plasticalc.frames.limit.collapse import explain, find_limit
from plasticalc.frames.model.loads import Imposed
from plasticalc.frames.paths.events.sequence import elastic_state, hinge_sequence
from plasticalc.frames.paths.newton.second_order import AnalysisMethod, NonlinearAnalysis
from plasticalc.frames.stability import FrameBuckling
from plasticalc.sections.shear import shear_area
from tests.frames.reference import meshed_factor
from tests.frames.stiffness import Frame
from tests.helpers import collapse, exactly, model, refusal, section_of
from tests.random_frames import strained_frame

LIFTS = "{type: roller, compression_only: true}"
PATHS = [{}, {"axial": True}, {"second_order": True}, {"plastic_zone": True}]


@pytest.fixture
def frames(request):
    """Each random frame that stands, with its collapse."""
    found = []
    for seed in range(request.config.getoption("--frames")):
        structure, actions = strained_frame(seed)
        with suppress(plasticalc.NoAnswerError):
            found.append((seed, structure, actions, explain(find_limit(structure, actions))))
    assert sum(bool(c.slack.supports) for *_, c in found) > len(found) / 10
    return found


def state(text, **options):
    return plasticalc.state(model(text), **options)[0]


def test_both_load_paths_and_a_meshed_program_end_at_the_limit_factor(frames):
    for seed, structure, actions, found in frames:
        factor = found.limit.load_factor
        assert hinge_sequence(found).reached == exactly(factor, 1e-4), seed
        if seed % 3 == 0:
            assert factor * (1 - 1e-6) <= meshed_factor(structure, actions) <= factor * 1.003, seed


def test_the_stiffness_method_agrees_with_the_supports_that_lift_taken_away(frames):
    for seed, structure, actions, found in frames[::2]:
        factor = min(found.limit.load_factor / 2, 1.0)
        actions = [a if a.constant else a.times(factor) for a in actions]
        ours = elastic_state(structure, actions)
        bars, lifted = ours.slack
        taut = [m for k, m in enumerate(structure.members) if k not in bars]
        kept = [a for a in actions if getattr(a, "member", None) not in bars]
        if bars and bars[0] < len(taut):  # the members would be numbered otherwise
            continue
        moves, _ = Frame(
            structure.lifted_off(lifted)._replace(members=tuple(taut)), kept, 4
        ).solve()
        nodes = moves[: ours.displacements.size].reshape(-1, 3)
        assert ours.displacements[:, :2] == pytest.approx(nodes[:, :2], abs=1e-7), seed
        ground = {a.node: a.dy for a in actions if hasattr(a, "dy")}
        assert all(nodes[k, 1] > ground.get(k, 0) - 1e-9 for k in lifted), seed
        pressed = (k for k, held in structure.supports.items() if held.compression_only)
        assert all(ours.reactions[k, 1] > -1e-7 for k in pressed), seed


def test_the_chain_agrees_with_the_event_path_and_buckling_with_a_fine_mesh(frames):
    for seed, structure, actions, found in frames[::5]:
        factor = 0.8 * found.limit.load_factor
        elastic = structure.never_yielding()
        exact = plasticalc.frames.paths.events.sequence.state_at(elastic, actions, factor)
        chain = NonlinearAnalysis(exact.diagrams.spans, None, AnalysisMethod(second_order=False))
        moves = chain.at(factor).frame_state().displacements[:, :2]
        size = np.abs(exact.displacements[:, :2]).max()
        assert moves == pytest.approx(exact.displacements[:, :2], abs=5e-3 * size), seed
        if all(member.capacity.ei for member in structure.members):
            held = structure.acting_both_ways()
            forces = [action for action in actions if not isinstance(action, Imposed)]
            critical = Frame(held, forces, pieces=20).critical_factor()
            assert FrameBuckling(held, forces).on_all_loads() == exactly(critical, 1e-2), seed


def test_a_column_buckles_at_engessers_load():
    text = """
        shear_deformation: true
        nodes: {A: [0, 0], B: [0, 5]}
        supports: {A: pinned, B: [x]}
        members: {AB: {from: A, to: B, mp: 1e4, np: 1e5, ei: 5000, ea: 1e8, ga: 3000}}
        loads: {node: B, fy: -1}
    """
    engesser = 1 / (25 / (math.pi**2 * 5000) + 1 / 3000)
    found = collapse(text, second_order=True)
    assert (found.critical_factor, found.ultimate_factor) == exactly((engesser, engesser), 3e-3)


@pytest.mark.parametrize(
    ("shape", "area"),
    [("rectangle d=300 b=100", 25_000), ("circle d=100", 0.9 * math.pi * 2500), ("IPE 600", 7200)],
)
def test_shear_areas(shape, area):
    assert shear_area(section_of(shape)) == exactly(area, 5e-3)


@pytest.mark.parametrize("options", PATHS)
def test_a_fixed_beam_deflects_in_shear_on_every_path(options):
    text = "material: S355\nbeam: {spans: 6, supports: [fixed, [y, rz]], section: IPE 600}\n"
    found = state(text + "loads: {wy: -100}\nshear_deformation: true", **options)
    ei, ga = 210e3 * 92080e4, 210e3 / 2.6 * 7200
    expected = 100 * 6000**4 / (384 * ei) + 100 * 6000**2 / (8 * ga)
    assert -1e3 * found.members["AB"].deflection.value == exactly(expected, 4e-3)


@pytest.mark.parametrize("options", PATHS)
def test_a_free_beam_grows_and_bows_with_no_force(options):
    text = "material: S355\nbeam: {spans: 6, section: IPE 300}\n"
    found = state(text + "loads: {temperature: {top: 50, bottom: 10}}", **options)
    assert found.members["AB"].deflection.value == exactly(12e-6 * 40 / 0.3 * 36 / 8, 2e-3)
    assert found.displacements["B"].x == exactly(12e-6 * 30 * 6, 2e-2)
    assert found.members["AB"].peak.m == pytest.approx(0, abs=1e-3)


@pytest.mark.parametrize(
    ("units", "typed"), [("si", "30"), ("si", "54 °F"), ("us", "54"), ("us", "30C")]
)
def test_degrees(units, typed):
    beam = "beam: {spans: 6, supports: [pinned, pinned], mp: 9, ei: 9, ea: 1e5}"
    found = state(f"units: {units}\n{beam}\nloads: {{temperature: {typed}}}")
    assert found.members["AB"].start.n == exactly(-36)


@pytest.mark.parametrize("options", PATHS)
def test_an_end_lifts_off_on_every_path(options):
    text = f"beam: {{spans: [2, 8], supports: [{LIFTS}, pinned, roller], section: IPE 400}}"
    found = state(text + "\nmaterial: S355\nloads: {wy: -10}", **options)
    assert found.lifted_supports == ("A",)
    assert [r.fy for r in found.reactions.values()] == pytest.approx([0, 62.5, 37.5], abs=0.02)


TIPS = f"beam: {{spans: [4, 2], supports: [{LIFTS}, pinned, free], mp: 500, ei: 1e4}}\n"


def test_overturning_is_a_mechanism(cli):
    text = TIPS + "loads: [{wy: -10, end: 4, constant: true}, {at: 6, fy: -10}]"
    found = collapse(text, sequence=True)
    assert (found.load_factor, found.mechanism.kind) == (exactly(4), "overturning")
    assert (found.mechanism.lifted_supports, found.history.agrees) == (("A",), True)
    flags = "--mechanisms", "--sequence", "--report", "r.html"
    assert "with 1 support lifting off" in cli("collapse", "m.yaml", *flags, m=text).out
    falls = TIPS + "loads: {at: 6, fy: -10}"
    assert "overturning" in refusal(collapse, falls, kind=plasticalc.NoAnswerError)


def test_the_envelope_of_a_beam_that_lifts_off():
    beam = f"beam: {{spans: [2, 8], supports: [{LIFTS}, pinned, roller], mp: 500, ei: 1e4}}\n"
    found = state(beam + "loads: [{wy: -1}, {wy: -10, pattern: true}]")
    # With BC loaded A lifts, so the span sags under a reaction at C of 44 - 2/8.
    assert found.envelope["BC"].m_max == exactly(43.75**2 / 22)
    assert found.reaction_envelope["A"].min.fy == pytest.approx(0, abs=1e-9)
    moving = state(beam + "loads: [{wy: -1}, {moving: true, fy: -40}]")
    assert moving.envelope["BC"].m_max == exactly(80 + 8 - 1, 2e-3)
    assert "a selection" in moving.warnings[0]


def test_a_deflection_relies_on_shear_strain():
    # Bending gives 1.745 mm and shear 0.774 mm.
    text = """
        material: S355
        beam: {spans: 6, supports: [fixed, fixed], section: IPE 600, unbraced_length: 0}
        loads: {wy: -100, case: Q}
        serviceability: {floor: {cases: Q, deflection: 2 mm}}
    """
    relied, strict = (
        plasticalc.check(model(text), code="en1993", strict=s)[-1] for s in (False, True)
    )
    assert (relied.status, strict.status) == ("ok", "incomplete")
    assert [(r.kind, r.utilisation) for r in relied.relies_on] == [
        ("shear-strain", exactly(1.26, 2e-3))
    ]
    chosen = plasticalc.design(
        model(text.replace("IPE 600", "{choose: HEA}")),
        code="en1993",
        strict=True,
        assume="bearing",
    )
    stated = (
        text.replace("IPE 600", chosen[0].choices["beam"].section) + "    shear_deformation: true"
    )
    assert plasticalc.check(model(stated), code="en1993")[-1].status == "ok"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("loads: {temperature: 400}", "not for fire"),
        ("loads: {temperature: {top: 9, bottom: 0}}", "needs a section with a shape"),
        ("loads: {temperature: 30, wy: -1}", "does not apply to a temperature"),
        ("loads: {temperature: 30}", "add ea"),
        ("loads: {wy: -1}\nshear_deformation: true", "needs its ga"),
    ],
)
def test_faults(text, cause):
    assert cause in refusal(
        state, "beam: {spans: 6, supports: [pinned, pinned], mp: 9, ei: 9}\n" + text
    )


def test_shakedown_is_refused():
    assert "compression_only (A)" in refusal(plasticalc.shakedown, model(TIPS + "loads: {wy: -1}"))
