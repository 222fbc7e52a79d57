"""Patterns, moving loads and shakedown, against enumeration and against cycling the loads."""

from itertools import product
from pathlib import Path

import numpy as np
import pytest

import plasticalc
from plasticalc.errors import NeverCollapsesError
from plasticalc.frames.elastic.response import ElasticFrame
from plasticalc.frames.limit.collapse import find_limit
from plasticalc.frames.model.loads import (
    Arrangement,
    Pattern,
    PointLoad,
    Settlement,
    all_present,
    arranged,
    patterns_of,
    steady,
    trains_of,
)
from plasticalc.frames.paths.events.event_to_event import EventPath
from plasticalc.frames.paths.events.sequence import state_at
from plasticalc.frames.statics.equilibrium import Statics
from plasticalc.frames.statics.spans import Spans
from plasticalc.frames.varying.governing import governing_limit
from plasticalc.frames.varying.shakedown import find_shakedown
from tests.helpers import SAMPLES, collapse, exactly, loaded, model, portal, refusal
from tests.random_frames import Draw, random_frame, real_frame

TWO_SPANS = "beam: {spans: [6, 6], mp: 60, ei: 10000}\nloads: "


def shakedown(text):
    return plasticalc.shakedown(model(text))[0]


def patterned(seed, real=False, most=4):
    """A random frame, some of whose loads come and go or reverse."""
    structure, loads = (real_frame if real else random_frame)(seed)
    draw, actions = Draw(seed + 5), []
    for load in draw.sample(loads, len(loads)):
        if isinstance(load, Settlement) or len(patterns_of(actions)) == most:
            actions.append(load)
        else:
            actions.append(Pattern((load,), draw.choice((0.0, 0.0, -1.0)), constant=load.constant))
    return structure, actions


def corners(structure, actions):
    shares = product(*((each.least, 1.0) for each in patterns_of(actions)))
    return [arranged(structure, actions, Arrangement(each, ())) for each in shares]


def factor_of(structure, actions, axial=False):
    try:
        return find_limit(structure, actions, axial).load_factor
    except NeverCollapsesError:
        return np.inf


@pytest.mark.parametrize("seed", range(24))
@pytest.mark.long(after=8)
def test_the_worst_pattern_is_that_of_enumeration(seed):
    structure, actions = patterned(seed, real=seed % 3 == 0)
    try:
        least = min(factor_of(structure, each) for each in corners(structure, actions))
    except plasticalc.NoAnswerError:
        refusal(governing_limit, structure, actions, kind=plasticalc.NoAnswerError)
        return
    found = governing_limit(structure, actions)
    assert found.is_proved
    assert found.load_factor == exactly(least, 1e-6)


def test_with_axial_force_too():
    structure, actions = loaded(
        "material: S355\nframe: {bays: [6, 7], storeys: 4, bases: fixed, columns: HEA 140, "
        "beams: IPE 300}\nloads: [{member: beams, wy: -40, pattern: true}, "
        "{node: left, fx: 30, reversible: true}, {node: level 1, fy: -200, pattern: true}]"
    )
    least = min(factor_of(structure, each, axial=True) for each in corners(structure, actions))
    assert governing_limit(structure, actions, axial=True).load_factor == exactly(least, 1e-6)


def crossed(seed):
    draw = Draw(2 * seed)
    axles = [-draw.number(20, 90) for _ in range(draw.randint(1, 3))]
    gaps = f", spacing: {[draw.number(1, 4) for _ in axles[1:]]}" * (len(axles) > 1)
    spans = [draw.number(4, 9) for _ in range(draw.randint(1, 3))]
    if seed % 2:
        text = (
            f"frame: {{bays: {spans}, storeys: 4, bases: fixed, columns: {{mp: 150, ei: 2e4}}, "
            "beams: {mp: 200, ei: 3e4}}\nloads:\n- {node: left, fx: 45}\n"
        )
    else:
        supports = ["fixed", *["roller"] * len(spans), "free"]
        text = f"beam: {{spans: {[*spans, 1.5]}, supports: {supports}, mp: 200, ei: 3e4}}\nloads:\n"
    track = "beams" if seed % 2 else "all"
    text += f"- {{member: {track}, wy: -6, constant: true}}\n"
    return text + f"- {{moving: {track}, fy: {axles}{gaps}}}\n"


def on_a_grid(structure, actions, steps):
    """Each axle is placed by hand, in both directions."""
    (train,), lengths = trains_of(actions), structure.lengths()
    total = sum(lengths[member] for member, _ in train.track)
    reach = train.offsets[-1]
    for lead, sense in product(np.linspace(-reach, total + reach, steps).tolist(), (1, -1)):
        loads = steady(actions)
        for force, offset in zip(train.forces, train.offsets, strict=True):
            at = lead - sense * offset
            for member, _ in train.track:
                if 0 <= at < lengths[member]:
                    loads.append(PointLoad(member, at, fy=force))
                at -= lengths[member]
        yield loads


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.long(after=2)
def test_no_position_of_a_train_is_worse_than_the_one_found(seed):
    structure, actions = loaded(crossed(seed))
    least = min(factor_of(structure, each) for each in on_a_grid(structure, actions, 61))
    found = governing_limit(structure, actions)
    assert found.is_proved
    assert 0.85 * least < found.load_factor <= least * (1 + 1e-7)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.long(after=1)
def test_the_envelope_of_a_train_holds_every_position(seed):
    text = crossed(seed).replace("mp: 150", "mp: 1500").replace("mp: 200", "mp: 2000")
    (result,), (structure, actions) = plasticalc.state(model(text)), loaded(text)
    states = [state_at(structure, each, 1.0) for each in on_a_grid(structure, actions, 151)]

    def holds(low, high, values, near):
        size = max(abs(low), abs(high), 1e-9)
        assert -1e-3 * size * (near < 0.05) - 1e-9 <= min(values) - low <= near * size
        assert -1e-3 * size * (near < 0.05) - 1e-9 <= high - max(values) <= near * size

    for k, each in enumerate(result.envelope.values()):
        for low, high, force, unit in (
            (each.m_min, each.m_max, "m", 1e6),
            (each.v_min, each.v_max, "v", 1e3),
        ):
            values = [
                sign * s.diagrams.highest(getattr(s.diagrams, force), k, 0, np.inf, sign) / unit
                for s, sign in product(states, (1, -1))
            ]
            holds(low, high, values, 0.13)
        bows = [0.0, *(s.deflections[k].greatest()[1] / 1e3 for s in states)]
        assert max(map(abs, bows)) == exactly(max(each.deflection_max, -each.deflection_min), 0.2)
        assert each.deflection_min * 1.003 <= min(bows) <= max(bows) <= each.deflection_max * 1.003
    first = next(iter(result.reaction_envelope.values()))
    holds(first.min.fy, first.max.fy, [s.diagrams.reactions[0, 1] / 1e3 for s in states], 0.06)


def test_two_axles_stand_a_quarter_of_their_spacing_from_the_middle():
    result = collapse("beam: {spans: 10, mp: 810}\nloads: {moving: true, fy: -100, spacing: 2}")
    assert result.load_factor == exactly(2)
    places = [axle.at for axle in result.arrangement.loads[0].axles]
    assert places in (exactly([3.5, 5.5], 1e-6), exactly([4.5, 6.5], 1e-6))


def test_forty_patterned_beams_and_reversing_wind_are_proved():
    frame = (
        "frame: {bays: [4 x 7], storeys: [10 x 3.5], bases: fixed, columns: {mp: 700}, "
        "beams: {mp: 300}}\nloads: [{member: beams, wy: -30%s}, {node: left, fx: 25%s}]"
    )
    result = collapse(frame % (", pattern: true", ", reversible: true"))
    assert result.arrangement.proved
    assert result.load_factor == exactly(collapse(frame % ("", "")).load_factor, 1e-6)


def test_an_unproved_worst_gives_the_safe_bound(monkeypatch):
    monkeypatch.setattr("plasticalc.frames.varying.search._EFFORT", 0)
    monkeypatch.setattr("plasticalc.frames.varying.search._FEWEST_BRANCHES", 1)
    text = portal("[{node: B, fx: 40, reversible: true}, {member: BC, at: 4, fy: -60}]")
    result, truth = collapse(text), 6 * 200 / (40 * 4 + 60 * 4)
    assert result.arrangement.proved is False
    assert result.load_factor == result.lower_bound < truth <= result.upper_bound * (1 + 1e-9)
    assert "not proved" in result.warnings[0]


def growth(structure, actions, factor, cycles=30):
    """The plastic flow that each of many cycles adds."""
    spans, patterns = Spans(Statics(structure), all_present(actions)), patterns_of(actions)
    fixed = steady(actions)
    groups = [[a for a in fixed if a.constant], [a for a in fixed if not a.constant]]
    spans.effects = [spans.effect_of_some(each) for each in (*groups, *(p.loads for p in patterns))]
    path, totals = EventPath(ElasticFrame(spans)), []
    assert path.load(factor)
    for _ in range(cycles):
        for corner in product(*((each.least, 1.0) for each in patterns)):
            for k, (share, each) in enumerate(zip(corner, patterns, strict=True), 2):
                stages = list(path.follow(k, share * (1.0 if each.constant else factor)))
                assert not stages[-1].collapsed
        totals.append(path.multipliers.sum())
    return np.diff(totals)


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.long(after=5)
def test_deflections_settle_just_below_the_factor_and_grow_just_above(seed):
    structure, actions = patterned(seed, real=seed % 3 == 0, most=3)
    structure = structure._replace(
        members=tuple(member._replace(tension_only=False) for member in structure.members)
    )
    most = governing_limit(structure, actions).load_factor
    found = find_shakedown(structure, [actions], most)
    assert found.upper_bound == exactly(found.lower_bound, 1e-6)
    assert found.first_hinge * (1 - 1e-8) <= found.factor <= most * (1 + 1e-8)
    if 1.02 * found.first_hinge < found.factor < 0.97 * most:
        below, above = (growth(structure, actions, k * found.factor) for k in (0.98, 1.02))
        assert below[-1] < 0.05 * above[-1]
        assert above[-1] > 0.95 * above[-2]


def test_the_textbook_factors():
    both = "[{at: 3, fy: -10, pattern: true}, {at: 9, fy: -10, pattern: true}]"
    result = shakedown(TWO_SPANS + both)
    assert (result.shakedown_factor, result.mode) == (exactly(96 / 19, 1e-8), "incremental")
    assert result.first_hinge_factor == exactly(64 / 13)
    assert result.residual["AB"].end == exactly(-60 + 96 / 19 * 10 * 6 * 3 / 16, 1e-6)
    result = shakedown(
        "beam: {spans: 4, mp: 60, my: 40, ei: 1}\nloads: {at: 2, fy: -10, reversible: yes}"
    )
    assert (result.shakedown_factor, result.mode) == (exactly(4), "alternating")


def test_combinations_come_in_any_order():
    loads = "[{at: 3, fy: -10, case: a}, {at: 9, fy: -10, case: b}]\ncombinations: "
    result = shakedown(TWO_SPANS + loads + "{a: {a: 1}, b: {b: 1}, both: {a: 1, b: 1}}")
    assert result.shakedown_factor == exactly(96 / 19, 1e-8)


def test_a_haunched_portal_under_a_crane_and_wind_is_proved():
    result = shakedown(
        "material: S355\nframe: {bays: 18, storeys: 6, roof: {pitch: 6}, bases: fixed, columns: "
        "IPE 400, rafters: IPE 330, eaves_haunch: {length: 1.8, depth: 300}}\nloads: [{moving: "
        "roof, fy: -40}, {node: left, fx: 30, reversible: true}, {self_weight: true}]"
    )
    assert result.upper_bound == exactly(result.lower_bound, 1e-6)
    assert result.shakedown_factor < result.collapse_factor


@pytest.mark.parametrize(
    ("loads", "says"),
    [
        ("{self_weight: true, pattern: true}", "pattern does not apply"),
        ("{moving: true, fy: [-1, -2]}", "2 axles need 1 spacing"),
        ("{moving: true, fy: -1, fx: 1}", "fx does not apply to a moving load"),
        ("{at: 1, fy: [-1, -2]}", "only for the axles"),
        ("{moving: [AB, CD], fy: -1}", "end to end"),
    ],
)
def test_refusals(loads, says):
    assert says in refusal(collapse, f"beam: {{spans: [3 x 4], mp: 9, mass: 1}}\nloads: {loads}")


def test_an_analysis_of_one_path_refuses_them_by_name():
    text = TWO_SPANS + "{wy: -1, pattern: true}"
    assert "--second-order" in refusal(collapse, text, second_order=True)
    assert "--unload" in refusal(plasticalc.state, model(text), unload=True)


@pytest.mark.parametrize("command", ["collapse", "state", "shakedown", "yield-region"])
def test_each_command_tells_and_draws_them(cli, command):
    run = cli(command, SAMPLES / "crane-beam.yaml", "--report", "r.html")
    assert run.status == 0
    assert "axles on" in run.out
    assert "<svg" in Path("r.html").read_text("utf-8")
