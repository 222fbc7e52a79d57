"""The restraint at a hinge and the stable lengths beside it, by EN 1993-1-1 6.3.5 and BB.3."""

import math

import pytest

import plasticalc
from plasticalc.codes.base import HeldSegment
from plasticalc.codes.en1993 import plastic_analysis
from plasticalc.codes.shapes.description import girder_of
from plasticalc.codes.terms import given
from tests.helpers import exactly, model, section_of

IPE500 = girder_of(section_of("IPE 500"))
UNIFORM = HeldSegment(IPE500, 500, 3000, 0, True, 0, [1] * 5, 1, is_linear=False)


def propped(restraints, loads="{at: 3, fy: -150}", more=""):
    """Its fixed end hinges, and the moment reverses within 2 m of there."""
    keys = f"spans: 9, supports: [fixed, roller], section: IPE 300, restraints: {{{restraints}}}"
    text = f"material: S355\nbeam: {{{keys}{more}}}\nloads: {loads}"
    return plasticalc.check(model(text), code="en1993")[0]


def line(result, name):
    return next((c for c in result.checks + result.conditions if c.name == name), None)


def test_lk_and_ls_by_hand():
    lk = (5.4 + 600 * 355 / 210e3) * 31.25 * 43.06 / math.sqrt(5.4 * 355 / 210e3 * 31.25**2 - 1)
    assert plastic_analysis.torsional_stable_length(UNIFORM).value == exactly(lk, 1e-3)
    falling = UNIFORM._replace(shares=[1, 0.5, 0, -0.5, -1])
    assert plastic_analysis.torsional_stable_length(falling).value == exactly(lk * 4.8**0.5, 1e-3)
    haunched = UNIFORM._replace(greatest_depth=1000, varying_length=750, has_three_flanges=False)
    taper = 1 + 3 / 22.25 * 0.5
    assert plastic_analysis.torsional_stable_length(haunched).value == exactly(
        0.85 * lk / taper, 1e-3
    )


def test_cm_is_1_under_uniform_moment_and_grows_as_it_falls():
    length, lever = given("Lt", 4000), given("a", 350)
    factors = [
        plastic_analysis.linear_gradient_factor(IPE500, length, lever, given("β", beta)).value
        for beta in (1, 0, -1)
    ]
    assert factors[0] == exactly(1, 0.03)
    assert 1.6 < factors[1] < 1.9 < factors[2]


def test_a_two_flange_taper_takes_085_of_lm():
    """Steel Buildings in Europe, part 4, has Lm = 1,584 mm with C1 = 1.31, which is ψ = 0.487."""
    lm = plastic_analysis.column_stable_length(IPE500, given("N", 168e3), given("ψ", 0.487)).value
    tapered = plastic_analysis.tapered_stable_length(
        [IPE500], 168e3, 0.487, has_three_flanges=False
    )
    assert (lm, tapered.value) == exactly((1584, 0.85 * lm), 0.01)


def test_past_a_reversal_the_far_restraint_must_hold_both_flanges():
    one_flange, both = (
        line(
            propped(f"top: [2, 3.5, 5, 7], {key}: [1.5]", "{at: 2, fy: -170}"),
            "restraint beside a hinge",
        )
        for key in ("bottom", "both")
    )
    assert both.demand == exactly(1.5)
    assert both.utilisation < 1 < one_flange.utilisation


def test_the_tension_flange_held_closely_earns_the_longer_stable_length():
    held = line(propped("top: {spacing: 0.35}, both: [3.5]"), "restraint beside a hinge")
    assert (held.clause, held.demand, held.utilisation < 1) == ("BB.3.1.2", exactly(3.5), True)
    assert line(propped("top: [5, 7], both: [3.5]"), "restraint beside a hinge").utilisation > 1


@pytest.mark.parametrize("thrust", [0, 100])
def test_a_slab_holds_a_hinge_only_without_compression(thrust):
    result = propped(
        "top: continuous, bottom: [2]", f"[{{at: 7, fy: -166}}, {{at: 9, fx: {-thrust}}}]"
    )
    at_hinge = line(result, "restraint at a hinge")
    assert result.hinges
    assert (at_hinge and (at_hinge.clause, at_hinge.utilisation > 1)) == (
        ("6.3.5.2", True) if thrust else None
    )


def test_an_elastic_haunch_beside_a_hinge_needs_no_stable_length():
    """6.3.5.3(2) asks for the restraint on the haunch's side of the toe."""

    def clauses(stay):
        haunch = ", haunch: {at: start, length: 1.6, depth: 400}"
        settled = "[{node: B, dy: -0.4}, {wy: -1}]"
        result = propped(f"both: [{stay}, 2.4, 3.6, 6]", settled, haunch)
        assert [hinge.at for hinge in result.hinges] == exactly([1.6], 1e-3)
        return {c.clause for c in result.checks if c.kind == "hinge_restraint"}

    assert (clauses(1.5), clauses(1.7)) == ({"6.3.5.3"}, {"BB.3.2.1"})
