"""Mechanisms that a student assumes, against the work equation by hand."""

import pytest

import plasticalc
from tests.helpers import SAMPLES, collapse, exactly, portal, refusal

PROPPED = "beam: {spans: 10, supports: [fixed, roller], mp: 100}\nloads: "
PORTAL = portal("[{node: B, fx: 50}, {member: BC, at: 4, fy: -100}]")


@pytest.mark.parametrize("at", [3, 5, 8])
def test_a_span_hinge_anywhere_brackets_the_answer(at):
    result = collapse(PROPPED + "{wy: -1}", hinge=["A", f"AB:{at}"])
    factor = 100 * (2 / at + 1 / (10 - at)) / 5
    prop = factor * 5 - 10
    assert result.assumed.load_factor == exactly(factor)
    assert result.assumed.lower_bound == exactly(factor * 100 / (prop**2 / 2 / factor))
    assert [excess.at for excess in result.assumed.excesses] == exactly([10 - prop / factor])
    assert result.assumed.lower_bound < result.load_factor < result.assumed.load_factor


def test_constant_loads_stay_whole_in_the_lower_bound():
    result = collapse(PROPPED + "[{wy: -1}, {wy: -8, constant: true}]", hinge=["A", "3"])
    assert result.assumed.load_factor == exactly(100 * (2 / 3 + 1 / 7) / 5 - 8)
    assert 0 < result.assumed.lower_bound < result.load_factor


def test_a_partial_mechanism_gets_its_best_lower_bound():
    """Sway at a factor of 4 needs 800 from the bases, since the eaves moments cancel."""
    assumed = collapse(PORTAL, hinge=["B", "BC:4", "C"]).assumed
    assert (assumed.load_factor, assumed.lower_bound) == exactly((2, 2))
    assumed = collapse(PORTAL.replace("fx: 50", "fx: 100"), hinge=["B", "BC:4", "C"]).assumed
    assert (assumed.load_factor, assumed.lower_bound) == exactly((2, 1))


@pytest.mark.parametrize(
    ("hinges", "kind", "says"),
    [
        (["A", "B"], plasticalc.NoAnswerError, "no mechanism"),
        (["A", "B", "BC:4", "C", "D"], plasticalc.NoAnswerError, "2 independent mechanisms"),
        (["Q"], plasticalc.InputError, "no node 'Q'"),
        (["BC:9"], plasticalc.InputError, "beyond BC"),
    ],
)
def test_hinges_that_make_no_single_mechanism(hinges, kind, says):
    assert says in refusal(collapse, PORTAL, hinge=hinges, kind=kind)


def test_each_rival_has_its_own_work_equation():
    rivals = [
        mechanism
        for mechanism in collapse(PORTAL, mechanisms=True).candidates
        if mechanism.virtual_work
    ]
    assert len(rivals) >= 2
    for rival in rivals:
        plastic, loads = (
            sum(t.work for t in rival.virtual_work.terms if t.kind == k)
            for k in ("plastic", "scaled")
        )
        assert plastic / loads == exactly(rival.load_factor)


def test_the_page_shows_fractions_and_the_figure_is_drawn(cli):
    hinges = [word for node in "ABCD" for word in ("--hinge", node)]
    run = cli("collapse", SAMPLES / "portal.yaml", *hinges, "--plot", "p.png")
    assert run.status == 0
    assert "1.875 (15/8)" in run.out
    assert "between 1.63636 (18/11) and 2." in run.out
