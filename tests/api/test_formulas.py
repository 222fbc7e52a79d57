"""Formulas, against closed forms and against the numeric solvers at random sizes."""

import math
import random
import re
from pathlib import Path

import pytest

import plasticalc
from tests.helpers import collapse, exactly, model, refusal, section

RANGES = {"d": (250, 600), "b": (80, 240), "tw": (5, 30), "tf": (6, 40), "t": (5, 30)}
RANGES |= {"r": (100, 200), "r_inner": (10, 95), "b_bottom": (80, 240), "tf_bottom": (6, 40)}
SHAPES = [
    *("rectangle b d", "diamond b d", "triangle b d", "circle r", "circle d", "tube d t"),
    *("tube r r_inner", "box d b t", "box d b tw tf", "i d b tw tf", "channel d b t"),
    *("i d b tw tf b_bottom tf_bottom", "tee d b tw tf", "angle d b t", "double-angle d b t"),
    "cross d b t",
]


def value(formula, **values):
    return eval(formula, {"__builtins__": {}, "pi": math.pi, "sqrt": math.sqrt}, values)


def holds(condition, values):
    """Reads a condition as it is printed, in which a space between factors is a product."""
    text = condition.partition(":")[0].replace("²", "**2").replace("≤", "<=")
    return value(re.sub(r"(?<=[\w)]) (?=[\w(])", "*", text), **values)


@pytest.mark.parametrize("shape", SHAPES)
def test_a_section_s_formulas_agree_with_its_outline_wherever_they_hold(shape):
    name, *keys = shape.split()
    formulas = section(f"{name} " + " ".join(f"{key}={key}" for key in keys), fy="fy").symbolic
    rng, compared = random.Random(shape), 0
    for _ in range(40):
        sizes = {key: rng.uniform(*RANGES[key]) for key in keys}
        if all(holds(condition, sizes) for condition in formulas.conditions):
            found = section(f"{name} " + " ".join(f"{k}={v}" for k, v in sizes.items()), fy=300)
            compared += 1
            assert value(formulas.area, **sizes) == exactly(found.area)
            for key in ("pna", "i", "ze", "zp", "shape_factor"):
                assert value(getattr(formulas, key), **sizes) == exactly(
                    getattr(found.x, key), 1e-7
                )
            assert value(formulas.mp, fy=300, **sizes) == exactly(1e6 * found.x.mp, 1e-7)
    assert compared >= 3


def test_the_moment_at_a_core():
    formula = section("rectangle b=b d=h", fy="fy", core="e").symbolic.moment
    assert value(formula, b=2, h=6, e=3, fy=10) == exactly(10 * 2 * 36 / 4 * (1 - 9 / 108))
    found = section("rectangle b=230 d=450", fy=250, core=200).core
    assert found.moment == exactly(250 * 230 * (3 * 450**2 - 200**2) / 12e6)


def test_one_symbol_among_numbers_is_still_a_slip():
    assert "d:" in refusal(section, "rectangle b=50 d=h")


def test_names_that_sympy_knows_stay_plain_names():
    assert value(section("rectangle b=E d=I").symbolic.zp, E=2, I=4) == 8


@pytest.mark.parametrize("seed", range(4))
def test_a_collapse_formula_is_that_of_the_hand_calculation(seed):
    rng = random.Random(seed)
    beam = "symbols: [P, a, b, Mp]\nbeam: {spans: [a + b], supports: [fixed, %s], mp: Mp}\n"
    far = ("fixed", "roller")[seed % 2]
    load = ("{at: a, fy: -P}", "[{at: a, fy: -P}, {at: a, fy: -Mp/a, constant: true}]")[seed // 2]
    found = collapse(beam % far + f"loads: {load}").symbolic
    p, a, b, mp = (rng.uniform(1, 5) for _ in range(4))
    by_hand = (mp * (2 / a + (2 if far == "fixed" else 1) / b) - seed // 2 * mp / a) / p
    assert found.powers is None
    assert value(found.formula, P=p, a=a, b=b, Mp=mp) == exactly(by_hand)


def test_a_portal_s_rivals_have_their_formulas():
    found = collapse(
        """
        symbols: [H, V, L, h, Mp]
        frame: {bays: [L], storeys: [h], bases: fixed, columns: {mp: Mp}, beams: {mp: Mp}}
        loads: [{member: beams, at: L/2, fy: -3V}, {node: A1, fx: H}]
        """,
        mechanisms=True,
    )
    values = {"H": 2, "V": 3, "L": 7, "h": 5, "Mp": 11}
    factors = {rival.kind: value(rival.formula, **values) for rival in found.candidates}
    assert factors == exactly({"beam": 88 / 63, "sway": 44 / 10, "combined": 66 / (10 + 31.5)})


def test_a_hinge_under_a_line_load_has_no_formula():
    text = "symbols: [w, P, L, Mp]\nbeam: {spans: [L], supports: [fixed, roller], mp: Mp}\n"
    assert "--vary" in refusal(collapse, text + "loads: [{wy: -9w}, {at: L/8, fy: -P}]")


def test_each_rival_says_what_mp_it_needs():
    text = """
        symbols: [Mp]
        beam: {spans: [6, 6], supports: [fixed, roller, fixed], mp: Mp}
        loads: [{at: 3, fy: -80}, {at: 9, fy: -40}]
    """
    found = collapse(text, mechanisms=True, load_factor=1.5)
    assert [rival.required for rival in found.candidates] == exactly([1.5 * 60, 1.5 * 30])


def test_a_state_and_a_figure_speak_in_symbols(cli):
    text = "symbols: [w, L, EI, Mp]\nloads: {wy: -w}\n"
    text += "beam: {spans: [L], supports: [fixed, roller], section: {mp: Mp, ei: EI}}"
    assert "3w·L/8" in cli("state", "m.yaml", m=text).out
    cli("collapse", "m.yaml", "--report", "r.html")
    labels = re.findall(r"<text[^>]*>([^<]*)</text>", Path("r.html").read_text("utf-8"))
    assert {"w", "L", "Mp", "θ"} <= set(labels)
    assert not any("kN" in label for label in labels)


def test_one_panel_is_saved_alone(cli):
    beam = ("beam", "6", "--mp", "90", "--udl", "10", "--plot")
    assert cli(*beam, "all.svg").status == cli(*beam, "one.svg", "--panel", "moments").status == 0
    assert Path("one.svg").stat().st_size < Path("all.svg").stat().st_size
    assert "Structure and loads" in cli(*beam, "no.svg", "--panel", "shear").err


def test_steel_beyond_first_yield_is_not_called_elastic():
    beam = "fy: 250\nbeam: {spans: [5], section: rectangle b=230 d=450}\nloads: {at: 2.5, fy: -%d}"
    first_yield = 4 * 250 * 230 * 450**2 / 6e6 / 5
    for share, members in ((0.99, None), (1.01, ("AB",))):
        (found,) = plasticalc.state(model(beam % (share * first_yield)), unload=True)
        assert found.past_first_yield == members
