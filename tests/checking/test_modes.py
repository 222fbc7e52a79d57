"""Stability in the plane, where a buckling mode runs through several members."""

import json
import math
import random
from itertools import pairwise

import pytest

import plasticalc
from tests.helpers import collapse, exactly, model

CODES = ("aisc360", "en1993", "is800")
DESIGN_SHARE = {"aisc360": 0.9, "en1993": 1.0, "is800": 1 / 1.1}
IDLE_BEAM = (
    "material: S355\nnodes: {A: [0, 0], B: [0, 4], C: [0, 8], D: [3, 4]}\n"
    "supports: {A: pinned, C: [x], D: roller}\nmembers:\n"
    "  AB: {from: A, to: B, section: HEB 200, unbraced_length: 0}\n"
    "  BC: {from: B, to: C, section: HEB 200, unbraced_length: 0}\n"
    "  BD: {from: B, to: D, section: IPE 200, release: both}\nloads: {node: C, fy: %s}"
)


def checked(text, code="en1993"):
    return plasticalc.check(model(text if isinstance(text, str) else json.dumps(text)), code=code)[
        0
    ]


@pytest.mark.parametrize("code", CODES)
def test_a_beam_that_holds_nothing_leaves_a_column_its_whole_length(code):
    row = "material: S355\nchecks: [{section: HEB 200, axial: -1, length_x: 8, length_y: 0}]"
    strength = checked(row, code).axial_capacity
    assert checked(IDLE_BEAM % (-0.85 * strength), code).status == "ok"
    assert checked(IDLE_BEAM % (-1.08 * strength), code).status == "fail"
    assert checked(IDLE_BEAM % (-0.85 * strength), code).analysis.modes == 1


def test_a_member_that_sways_has_a_cm_of_09():
    def cm(load):
        result = checked(
            "material: S355\nnodes: {A: [0, 0], B: [0, 4]}\nsupports: {A: fixed}\n"
            "members: {AB: {from: A, to: B, section: HEB 200, unbraced_length: 0}}\n"
            f"loads: {{node: B, fy: {-load}, fx: 5}}"
        )
        (line,) = (line for line in result.checks if line.kind == "member_interaction")
        return next(step.value for step in line.working if step.symbol == "Cm")

    euler = math.pi**2 * 210e6 * 5.696e-5 / 64
    assert (cm(euler / 11), cm(euler / 9)) == exactly((0.6, 0.9), 0.01)


def test_tau_b_is_measured_against_the_effective_area():
    def lean(section):
        return checked(
            "material: S355\nnodes: {A: [0, 0], B: [0, 2]}\nsupports: {A: fixed}\n"
            f"members: {{AB: {{from: A, to: B, section: {section}, unbraced_length: 0}}}}\n"
            "loads: {node: B, fy: -1700}",  # 0.40 of the squash load of either
            "aisc360",
        ).analysis.lean

    assert lean("i d=300 b=250 tw=15 tf=16") == exactly(0.002)
    assert lean("i d=900 b=200 tw=9 tf=10") == exactly(0.003)


def random_structure(draw):
    """A column on springs, a stepped post or an arch, with nothing but a mode to bend it."""
    section = draw.choice(("HEB 160", "HEB 200", "HEB 200 rotate=90"))
    kind, count, size = draw.choice(("sprung", "stepped", "arch")), 4, draw.uniform(2, 4)
    names = [f"N{k}" for k in range(count + 1)]
    members = {a + b: {"from": a, "to": b, "section": section} for a, b in pairwise(names)}
    nodes = {name: [k * size, 0] for k, name in enumerate(names)}
    supports, loads = {"N0": "pinned", "N4": "roller"}, {"node": "N4", "fx": -100}
    if kind == "sprung":
        spring = {"type": "roller", "ky": draw.uniform(100, 900)}
        supports |= dict.fromkeys(names[1:-1], spring)
    elif kind == "stepped":
        members["N1N2"]["section"] = members["N2N3"]["section"] = "HEB 300"
    else:
        nodes = {name: [k * size, 0.25 * size * k * (count - k)] for k, name in enumerate(names)}
        supports["N4"], loads = "pinned", {"node": names[1:-1], "fy": -100}
    members = {name: keys | {"unbraced_length": 0} for name, keys in members.items()}
    return {"nodes": nodes, "members": members, "supports": supports, "loads": loads}


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.long(after=1)
def test_a_structure_fails_above_its_peak_by_plastic_zones_and_passes_well_below(seed):
    data, code = random_structure(random.Random(seed)), CODES[seed % 3]
    real = {"material": {"fy": 355 * DESIGN_SHARE[code], "e": 210e3}}
    real |= {"imperfections": {"bow": 0.001, "residual_stress": "eccs"}}
    peak = collapse(json.dumps(data | real), plastic_zone=True).ultimate_factor
    for share, status in ((1.06, "fail"), (0.6, "ok")):
        loads = {k: v * share * peak if k[0] == "f" else v for k, v in data["loads"].items()}
        assert checked(data | {"material": "S355", "loads": loads}, code).status == status


def test_check_and_collapse_agree_on_a_braced_frame_with_a_slender_brace():
    text = (
        "material: S355\nnodes: {A: [0, 0], B: [0, 4], C: [6, 4], D: [6, 0]}\n"
        "supports: {A: pinned, D: pinned}\nmembers:\n  AB: {from: A, to: B, section: HEB 200}\n"
        "  BC: {from: B, to: C, section: IPE 300}\n  DC: {from: D, to: C, section: HEB 200}\n"
        "  DB: {from: D, to: B, section: CHS 88.9x4, release: both}\n"
        "loads: [{member: BC, wy: -15}, {node: B, fx: 8}]"
    )
    stability = collapse(text, stability=True)
    assert stability.critical_factor < 10
    assert (stability.first_order_is_enough, checked(text).analysis.method) == (True, "first-order")
    assert "between its joints" in " ".join(stability.warnings)
