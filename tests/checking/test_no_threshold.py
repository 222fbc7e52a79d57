"""No threshold of geometry drops a check, and every way of asking gives one verdict."""

import random
import re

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


def random_portal(rng):
    held = rng.choice(["", ", unbraced_length: 0", ", restraints: {top: continuous}"])
    return f"""
        material: S355
        frame:
          bays: [{rng.uniform(5, 9):.2f}]
          storeys: [{rng.uniform(3, 6):.2f}]
          bases: {rng.choice(["fixed", "pinned", "nominal-pin"])}
          columns: {{section: HEB {rng.choice([160, 200, 240])}}}
          beams: {{section: IPE {rng.choice([270, 330, 400])}{held}}}
        loads:
          - {{member: beams, wy: -{rng.uniform(8, 40):.1f}}}
          - {{node: level 1, fy: -{rng.uniform(0, 300):.0f}}}
          - {{node: left, fx: {rng.uniform(0, 25):.1f}}}
    """


def test_the_table_and_the_json_give_one_verdict(cli, request):
    for seed in range(request.config.getoption("--frames") // 2):
        arguments = "check", "m.yaml", "--code", ("en1993", "aisc360", "is800")[seed % 3]
        table = cli(*arguments, m=random_portal(random.Random(seed)))
        data, strict = cli(*arguments, "--format", "json"), cli(*arguments, "--strict")
        (result,) = data.results
        shown = float(re.search(r"[Uu]tilisation ([\d.]+\d)", table.out)[1])
        assert table.status == data.status, seed
        assert shown == pytest.approx(result["utilisation"], abs=1.1e-3), seed
        assert ("provided that" in table.out) == bool(result["relies_on"]), seed
        assert (strict.status == 0) == (data.status == 0 and not result["relies_on"]), seed
