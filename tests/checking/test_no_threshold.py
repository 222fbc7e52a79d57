"""No threshold of geometry drops a check."""

import pytest

import plasticalc
from tests.helpers import model

RAKED = """
material: S355
nodes: {{A: [0, 0], B: [{0}, 4], C: [{1}, 4], D: [{2}, 0]}}
supports: {{A: pinned, D: pinned}}
members:
  AB: {{from: A, to: B, section: HEB 200, unbraced_length: 0}}
  BC: {{from: B, to: C, section: IPE 300, unbraced_length: 0}}
  CD: {{from: C, to: D, section: HEB 200, unbraced_length: 0}}
loads: [{{member: BC, wy: -8, case: G}}, {{node: B, fx: 12, case: W}}]
combinations: {{storm: G + W}}
serviceability: {{drift: {{cases: W, sway: 1/300}}}}
"""


def raked(rake):
    return plasticalc.check(model(RAKED.format(rake, rake + 6, 2 * rake + 6)), code="en1993")


@pytest.mark.parametrize("rake", [0.0, 1.0, 1.93, 1.97, 3.0, 3.98])
def test_moving_the_nodes_a_little_keeps_every_check_and_nearly_its_ratio(rake):
    for before, after in zip(raked(rake), raked(rake + 0.04), strict=True):
        assert {check.kind for check in before.checks} == {check.kind for check in after.checks}
        assert after.utilisation == pytest.approx(before.utilisation, rel=0.05)
    assert "sway" in {check.kind for check in after.checks}
