"""No shortcut changes a verdict: frames that just pass or just fail are checked with none."""

import json
import random

import pytest

from plasticalc.checking.shortcuts import NO_SHORTCUTS, Shortcuts
from tests.checking.worked import assessed
from tests.helpers import loaded

CODES = ("aisc360", "en1993", "is800")
AS_IF_LARGE = Shortcuts(most_peaks_checked=0)  # most arrangements are then for a few members


def patterned_beam(draw, load):
    spans = [draw.uniform(4, 9) for _ in range(6)]
    restraints = draw.choice([{"top": "continuous"}, {"top": {"spacing": 2}}])
    loads = [{"wy": -5 * load}, {"wy": -draw.uniform(3, 9) * load, "pattern": True}]
    beam = {"spans": spans, "section": "IPE 300", "restraints": restraints}
    return {"beam": beam, "loads": [each | {"height": "top"} for each in loads]}


def crane_portal(draw, load):
    frame = {"bays": [draw.uniform(4, 8)], "storeys": [draw.uniform(2, 4)], "bases": "pinned"}
    frame |= {"columns": draw.choice(["IPE 400", "HEA 240"]), "beams": "IPE 400"}
    axle = {"moving": ["A1-B1"], "fy": -draw.uniform(80, 200) * load}
    loads = [{"member": "beams", "wy": -10 * load}, {"node": "A1", "fx": 15 * load}, axle]
    return {"frame": frame | {"unbraced_length": draw.choice([0, 2])}, "loads": loads}


def sway_frame(draw, load):
    bays, storeys = draw.randint(1, 2), draw.randint(1, 3)
    frame = {"bays": [draw.uniform(4, 8)] * bays, "storeys": [draw.uniform(3, 5)] * storeys}
    frame |= {"bases": draw.choice(["pinned", "fixed"]), "unbraced_length": 0}
    frame |= {"columns": draw.choice(["HEB 160", "HEB 240"]), "beams": "IPE 360"}
    weight = {"node": f"A{storeys}", "fy": -draw.uniform(0, 600) * load}
    wind = {"node": "left", "fx": draw.uniform(0, 10) * load}
    return {"frame": frame, "loads": [{"member": "beams", "wy": -20 * load}, weight, wind]}


def patterned_frame(draw, load):
    frame = {"bays": [draw.uniform(5, 8)] * 3, "storeys": [draw.uniform(3, 4)] * 2}
    frame |= {"bases": "fixed", "columns": "HEB 200", "beams": "IPE 330", "unbraced_length": 0}
    live = {"member": "beams", "wy": -draw.uniform(8, 20) * load, "pattern": True}
    return {"frame": frame, "loads": [{"member": "beams", "wy": -10 * load}, live]}


def utilisation(assessment):
    return max(check.utilisation for check in assessment.findings.deciding)


def relied_on(assessment):
    return {reliance.kind for reliance in assessment.reliances}


def close_to_one(make, seed, code):
    """Return a structure and its loads, scaled toward a utilisation within 3% of 1."""
    load, target = 1.0, random.Random(seed).uniform(0.97, 1.03)
    for _ in range(4):
        structure, actions = loaded(
            json.dumps({"material": "S355", **make(random.Random(seed), load)})
        )
        found = assessed(structure, actions, code)
        if abs(utilisation(found) / target - 1) < 0.01:
            break
        load *= (target / utilisation(found)) ** 0.85
    return structure, actions, found


@pytest.mark.parametrize(
    ("make", "frames_each"),
    [(sway_frame, 20), (patterned_beam, 40), (crane_portal, 80), (patterned_frame, 80)],
)
def test_the_verdict_is_the_same_with_every_shortcut_off(request, make, frames_each):
    if not (count := request.config.getoption("--frames") // frames_each):
        pytest.skip(f"this is slow, and needs --frames {frames_each}")
    for seed in range(count):
        code = CODES[(seed + 1) % 3]
        structure, actions, quick = close_to_one(make, seed, code)
        thorough = assessed(structure, actions, code, NO_SHORTCUTS)
        for found in quick, assessed(structure, actions, code, AS_IF_LARGE):
            assert utilisation(found) == pytest.approx(utilisation(thorough), abs=0.01), seed
            assert found.findings.fails == thorough.findings.fails, seed
            assert relied_on(found) == relied_on(thorough), seed
