"""Static equilibrium by EN 1990, against moments about the support that a beam tips over."""

import random

import pytest

import plasticalc
from tests.checking.worked import line
from tests.helpers import exactly, model

OVERHANG = """
material: S355
nodes: {{A: [0, 0], B: [{span}, 0], C: [{tip}, 0]}}
supports: {{A: {{type: roller, compression_only: {lifts}}}, B: pinned}}
members:
  AB: {{from: A, to: B, section: IPE 600, unbraced_length: 0}}
  BC: {{from: B, to: C, section: IPE 600, unbraced_length: 0}}
cases: {{G: dead, Q: live}}
loads: [{{member: all, wy: -{dead}, case: G}}, {{node: C, fy: -{live}, case: Q}}]
combinations: en1990
"""


def overhanging(seed, share, lifts):
    """Return the results, with the tipping moment at this share of the one that holds it down."""
    rng = random.Random(seed)
    span, overhang, dead = rng.randint(5, 8), rng.randint(1, 3), rng.randint(4, 12)
    holding = 0.9 * dead * span**2 / 2
    live = (share * holding - 1.1 * dead * overhang**2 / 2) / (1.5 * overhang)
    text = OVERHANG.format(span=span, tip=span + overhang, lifts=lifts, dead=dead, live=live)
    return plasticalc.check(model(text), code="en1993"), holding / span


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("share", [0.8, 1.05])
def test_a_beam_tips_with_its_dead_load_at_1_1_and_0_9(seed, share):
    results, _ = overhanging(seed, share, lifts="true")
    tipping = filter(None, (line(result, "overturning") for result in results))
    assert max(check.utilisation for check in tipping) == exactly(share, 1e-6)
    assert any(result.status == "fail" for result in results) == (share > 1)


def test_a_support_that_holds_it_down_is_told_the_uplift():
    results, holding = overhanging(0, 1.05, lifts="false")
    warnings = " ".join(warning for result in results for warning in result.warnings)
    assert f"{0.05 * holding:.4g} kN at A" in warnings
