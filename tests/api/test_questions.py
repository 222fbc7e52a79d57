"""The one-off questions, against closed forms and against the longer way of asking them."""

import math
import random
import textwrap

import pytest

import plasticalc
from tests.helpers import collapse, exactly, model

BEAM = "parameters: {L: 6, w: 10}\nbeam: {spans: [L], supports: %s, mp: 90}\nloads: {wy: -w}"


@pytest.mark.parametrize(
    ("supports", "k"),
    [("[pinned, roller]", 8), ("[fixed, fixed]", 16), ("[fixed, roller]", 6 + 4 * math.sqrt(2))],
)
def test_find_gives_the_load_or_the_span_of_collapse(supports, k):
    assert collapse(BEAM % supports, find="w").found.value == exactly(k * 90 / 36, 1e-6)
    found = collapse(BEAM % supports, find="L", load_factor=1.5).found
    assert found.value == exactly(math.sqrt(k * 90 / 15), 1e-6)


def test_a_value_that_check_finds_passes_and_a_little_more_fails():
    text = """
        parameters: {w: 10}
        material: S275
        beam: {spans: [6], section: IPE 300, unbraced_length: 0}
        loads: {wy: -w}
    """
    (result,) = plasticalc.check(model(text), code="en1993", find="w")
    assert result.status == "ok"
    assert result.found.value == pytest.approx(8 * 275 * 628.4e-3 / 36, rel=2e-3)
    beyond = plasticalc.loads(textwrap.dedent(text), parameters={"w": 1.005 * result.found.value})
    assert plasticalc.check(beyond, code="en1993")[0].status == "fail"


def test_vary_with_find_is_a_table_of_safe_loads(cli):
    arguments = ("collapse", "m.yaml", "--vary", "L=4:8:2", "--find", "w", "--format", "json")
    results = cli(*arguments, m=BEAM % "[pinned, roller]").results
    found = {r["parameters"]["L"]: r["found"]["value"] for r in results}
    assert found == exactly({span: 720 / span**2 for span in (4, 6, 8)}, 1e-6)


@pytest.mark.parametrize("code", ["en1993", "aisc360", "is800"])
def test_a_member_is_a_list_of_one_row(check_list, code):
    rng = random.Random(code)
    moment, force, length = rng.uniform(20, 90), rng.uniform(100, 700), rng.uniform(2, 6)
    header = "name,section,fy,moment,axial,length_x,length_y,unbraced_length"
    row = f"C,HEB 200,345,{moment},{-force},{length},{length},{length}"
    (listed,) = check_list(f"{header}\n{row}\n", code).results
    options = {"moment": moment, "compression": force, "length": length, "unbraced_length": length}
    (alone,) = plasticalc.member("HEB 200", code=code, fy=345, **options)
    assert alone.utilisation == exactly(listed["utilisation"])


@pytest.mark.parametrize("weight", [50, 400])
def test_a_leaning_load_is_a_pinned_column_that_is_not_drawn(weight):
    post = "AB: {from: A, to: B, mp: 200, ei: 20000}"
    own = "{node: B, fx: 10, fy: -100}"
    leaning = f"""
        nodes: {{A: [0, 0], B: [0, 4]}}
        supports: {{A: fixed}}
        members: {{{post}}}
        loads: [{own}, {{node: B, fy: -{weight}, leaning: true}}]
    """
    bar = "mp: 1e4, ei: 1e8, release: both"
    drawn = f"""
        nodes: {{A: [0, 0], B: [0, 4], C: [6, 4], D: [6, 0]}}
        supports: {{A: fixed, D: pinned}}
        members: {{{post}, BC: {{from: B, to: C, {bar}}}, CD: {{from: C, to: D, {bar}}}}}
        loads: [{own}, {{node: C, fy: -{weight}}}]
    """
    first, second = (collapse(text, second_order=True) for text in (leaning, drawn))
    assert first.critical_factor == pytest.approx(second.critical_factor, rel=1e-3)
    assert first.ultimate_factor == pytest.approx(second.ultimate_factor, rel=5e-3)
