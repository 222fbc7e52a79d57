"""A strict `ok` survives anything that was left unsaid, by an independent whole-frame solver.

`pytest tests/checking/test_worst_case.py --frames 900 -s` prints the counts for the manual.
"""

import math
from collections import Counter

import pytest
import yaml

import plasticalc
from tests.checking.odd_structures import loaded, writings
from tests.checking.whole_frame_buckling import E, Frame, G, section
from tests.helpers import model

CODES = ("en1993", "aisc360", "is800")


def verdict(typed, factor, code, strict):
    text = yaml.safe_dump(loaded(typed, factor), sort_keys=False)
    return plasticalc.check(model(text), code=code, strict=strict)[0]


def fails_in_strength(result):
    """IS 800 also limits slenderness whatever the load, which is no matter of resistance."""
    return any(c.utilisation > 1 and c.kind != "slenderness" for c in result.checks)


def test_the_peer_gives_the_classical_critical_loads():
    steel = section("IPE300")
    span = {
        "nodes": {"A": [0, 0], "B": [6, 0]},
        "supports": {"A": "pinned", "B": "roller"},
        "members": {"AB": {"from": "A", "to": "B", "section": "IPE300"}},
    }
    euler = math.pi**2 * E * steel["iy"] / 6**2
    strut = Frame(span | {"loads": [{"node": "B", "fx": -1}]})
    assert strut.critical == pytest.approx(euler, rel=1e-3)
    uniform = euler * math.sqrt(steel["cw"] / steel["iy"] + G * steel["j"] / euler)
    beam = Frame(span | {"loads": [{"member": "AB", "wy": -1}]})
    assert beam.critical * 6**2 / 8 == pytest.approx(1.13 * uniform, rel=5e-3)


def test_none_passes_at_its_critical_load_and_few_fail_at_half_their_resistance(request):
    count, passed, failed = Counter(), [], []
    for seed in range(request.config.getoption("--frames") // 10):
        code = CODES[seed % 3]
        for way, typed, real in writings(seed):
            frame = Frame(real)
            count["critical"] += 1
            if verdict(typed, max(frame.critical, 1e-3), code, strict=True).status == "ok":
                passed.append((seed, way, code))
            if frame.critical > 1e-3:  # or else it is a mechanism, with no resistance
                count["half"] += 1
                if fails_in_strength(verdict(typed, frame.resistance() / 2, code, strict=False)):
                    failed.append((seed, way, code))
    print(f"\n{len(passed)} of {count['critical']} pass --strict at their critical load: {passed}")
    print(f"{len(failed)} of {count['half']} fail at half of their resistance: {failed}")
    assert not passed
    if count["half"] > 200:  # a smaller sample cannot tell one in twenty
        assert len(failed) <= count["half"] / 20
    assert len(failed) <= count["half"] / 4
