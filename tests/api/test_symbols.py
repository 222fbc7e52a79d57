"""Problems posed in symbols. Each expected value is a closed form from virtual work."""

import math

import pytest

import plasticalc

PROPPED = "beam: {spans: [L], supports: [fixed, roller], mp: Mp, ei: EI}\n"
THIRD = "symbols: [W, L, Mp, EI]\n" + PROPPED + "loads: [{at: L/3, fy: -W}]"
UNIFORM = "symbols: [w, L, Mp, EI]\n" + PROPPED + "loads: [{wy: -w}]"
PORTAL = "frame: {bays: [L], storeys: [h], bases: fixed, columns: {mp: Mp}, beams: {mp: Mp}}\n"
CANTILEVER = "beam: {spans: [L], supports: [fixed, free], mp: Mp}\n"


def collapse(text, **options):
    return plasticalc.collapse(plasticalc.loads(text), **options)[0]


@pytest.mark.parametrize(
    ("text", "factor", "answer"),
    [
        (THIRD, 7.5, "W = 7.5 Mp / L"),
        (UNIFORM, 6 + 4 * math.sqrt(2), "w = 11.657 Mp / L²"),
        (
            "symbols: [H, L, h, Mp]\n" + PORTAL + "loads: {node: A1, fx: 3H}",
            4 / 3,
            "H = (4/3) Mp / h",
        ),
        (
            "symbols: [W, L, h, Mp]\n" + PORTAL + "loads: {member: beams, at: L/2, fy: -W}",
            8,
            "W = 8 Mp / L",
        ),
        ("symbols: [W, a, L, Mp]\n" + CANTILEVER + "loads: {at: a, fy: -W}", 1, "W = Mp / a"),
        ("symbols: [W, L, Mp]\n" + CANTILEVER + "loads: {wy: -W/L}", 2, "W = 2 Mp / L"),
    ],
)
def test_the_answer_is_in_the_symbols(text, factor, answer):
    result = collapse(text)
    assert (result.load_factor, result.symbolic.text) == (pytest.approx(factor), answer)
    assert result.symbolic.required is None


@pytest.mark.parametrize(
    ("symbol", "span", "mp", "load", "required"),
    [("M", 6, "M", 20, 90), ("w", 6, 90, "w", 20), ("L", "L", 90, 20, 6)],
)
def test_a_lone_symbol_gets_the_value_that_is_needed(symbol, span, mp, load, required):
    text = f"symbols: {symbol}\nbeam: {{spans: {span}, mp: {mp}}}\nloads: {{wy: -{load}}}"
    result = collapse(text)
    assert (result.symbolic.required, result.warnings) == (pytest.approx(required), ())


@pytest.mark.parametrize(
    "text",
    [
        "symbols: [a, L]\nbeam: {spans: L, mp: 1}\nloads: {at: a, fy: -1}",
        "symbols: Mp\nbeam: {spans: 6, mp: Mp}\nloads: [{wy: -9, constant: true}, {wy: -1}]",
        # The other span, or the other mechanism, governs only far from 1.
        "symbols: Mp\nbeam: {spans: [6, 6], mp: [Mp, 5000]}\nloads: {wy: -1}",
    ],
)
def test_an_answer_that_is_no_product_is_refused(text):
    with pytest.raises(plasticalc.InputError, match="not a single product"):
        collapse(text)


@pytest.mark.parametrize(
    ("text", "by_hand"),
    [
        ("symbols: [a, b, W]\nbeam: {spans: a + b, mp: 1}\nloads: {at: a, fy: -W}", 8 / 30),
        ("symbols: [W, w]\nbeam: {spans: 6, mp: 90}\nloads: [{at: 3, fy: -W}, {wy: -w}]", 90 / 21),
        (
            "symbols: [W, H, L, h, Mp]\n"
            + PORTAL
            + "loads: [{member: beams, at: L/2, fy: -W}, {node: A1, fx: H/100}]",
            8 * 7 / (2 * 6),
        ),
    ],
)
def test_independent_symbols_give_a_formula(text, by_hand):
    values = {"a": 3, "b": 5, "W": 2, "w": 4, "H": 9, "L": 6, "h": 4, "Mp": 7}
    assert eval(collapse(text).symbolic.formula, {}, values) == pytest.approx(by_hand)


def test_places_moments_reactions_and_work_are_in_symbols(cli):
    shown = " ".join(cli("collapse", "m.yaml", "--mechanisms", m=THIRD).out.split())
    assert "AB L/3 L/3 0 Mp 1" in shown  # the hinge under the load
    assert "A 0 6Mp/L Mp B 0 1.5Mp/L 0" in shown  # (Mp + Mp) / (L/3), and Mp / (2L/3)
    assert "fy on AB at L/3 -W × -2L/9 = 2W·L/9" in shown


def test_an_assumed_mechanism_and_the_sequence_are_in_symbols(cli):
    flags = "--hinge", "A", "--hinge", "L/2", "--sequence"
    shown = cli("collapse", "m.yaml", *flags, m=UNIFORM).out
    assert "upper bound 12 Mp / (w L²)" in shown
    assert "First hinge at 8Mp/(w·L²)" in shown


def test_shakedown_of_two_spans():
    loads = ", ".join(f"{{member: {m}, at: L/2, fy: -W, pattern: true}}" for m in ("AB", "BC"))
    text = f"symbols: [W, L, Mp]\nbeam: {{spans: 2 x L, mp: Mp, ei: 1}}\nloads: [{loads}]"
    (result,) = plasticalc.shakedown(plasticalc.loads(text))
    assert result.symbolic.text == "W = (96/19) Mp / L"


def test_a_value_that_is_no_product_is_marked(cli):
    text = "symbols: [H, L, h, Mp]\n" + PORTAL + "loads: [{node: A1, fx: H}, {node: A1, fy: -H}]"
    assert "n/a: this is not a single product" in cli("collapse", "m.yaml", m=text).out


@pytest.mark.parametrize(
    "command",
    [
        "state --axial",
        "yield-region --plastic-zone",
        "section",
        "design",
        "check --code en1993",
        "collapse --axial",
    ],
)
def test_commands_that_need_real_steel_name_the_symbols(cli, command):
    run = cli(*command.split(), "m.yaml", "--set", "L=6", m=THIRD)
    assert run.status == 2
    assert "needs a value for W, Mp and EI" in run.err


def test_symbols_that_all_have_values_give_a_plain_result():
    model = plasticalc.loads(THIRD, parameters={"W": 50, "L": "6 m", "Mp": 80, "EI": 1e4})
    (result,) = plasticalc.collapse(model)
    assert (result.load_factor, result.symbolic) == (pytest.approx(2), None)
