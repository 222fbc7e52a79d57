"""Continuous beams, against closed forms and a meshed analysis."""

import math
import random

import pytest

from plasticalc.frames.limit.collapse import explain, find_limit
from plasticalc.frames.limit.hand_mechanisms import candidates
from plasticalc.frames.model.loads import LineLoad, NodeLoad, PointLoad
from plasticalc.frames.model.members import Capacity, Member, Support
from plasticalc.frames.model.structure import Node, Structure
from plasticalc.frames.paths.events.sequence import hinge_sequence
from tests.frames.reference import meshed_factor
from tests.helpers import collapse

PROPPED = 6 + 4 * math.sqrt(2)


def random_beam(seed):
    """Odd seeds use round numbers, which bring tied spans and level stretches."""
    draw = random.Random(seed)

    def number(low, high):
        return draw.choice([low, high]) if seed % 2 else draw.uniform(low, high)

    count, xs, loads = draw.randint(1, 5), [number(-3, 0)], []
    for k in range(count):
        xs.append(xs[-1] + number(4, 8))
        length, w = xs[-1] - xs[-2], -number(5, 10)
        kinds = [
            [LineLoad(k, 0, length, wy=(w, w), projected=k == 1)],
            [PointLoad(k, length * number(0.25, 0.5), fy=4 * w)],
            [PointLoad(k, length * share, fy=4 * w) for share in (0.25, 0.75)],
            [LineLoad(k, 0, length, wy=(0, w))],
            [LineLoad(k, length * number(0, 0.25), length * number(0.5, 1), wn=(w, 2 * w))],
            [LineLoad(k, length * at, length * (at + 0.5), wy=(w, w)) for at in (0, 0.5)],
            [NodeLoad(k, fy=w), PointLoad(k, length, fy=w)],
        ]
        for kind in draw.sample(kinds[: 3 if seed % 4 == 1 else 7], 1 if seed % 2 else 2):
            loads += kind
    pinned = draw.randint(0, count)
    supports = {
        k: Support(
            k == pinned or draw.random() < 0.2, True, k in (0, count) and draw.random() < 0.4
        )
        for k in range(count + 1)
    }
    members = [Member(f"M{k}", k, k + 1, Capacity(number(100, 200), ei=1e4)) for k in range(count)]
    nodes = [Node(f"N{k}", x, 2.0) for k, x in enumerate(xs)]
    if seed % 4 == 3:  # so that something is sure to bend
        loads.append(PointLoad(0, (xs[1] - xs[0]) / 2, fy=-1.0))
    return Structure(tuple(nodes), tuple(members), supports), loads


@pytest.fixture
def seeds(request):
    return range(max(2 * request.config.getoption("--frames"), 160))


def test_random_beams_agree_with_a_meshed_analysis(seeds):
    extents = set()
    for seed in seeds:
        structure, loads = random_beam(seed)
        limit = find_limit(structure, loads)
        meshed = meshed_factor(structure, loads)
        assert meshed * (1 - 2e-3) <= limit.load_factor <= meshed * (1 + 1e-7), seed
        extents.add(explain(limit).extent)
    assert extents == {"complete", "overcomplete", "partial"}


def test_five_equal_spans_fail_at_both_ends_as_propped_cantilevers():
    found = collapse("beam: {spans: 5 x 6, mp: 100}\nloads: [{wy: -10}]")
    assert found.load_factor == pytest.approx(PROPPED * 100 / 360, rel=1e-9)
    sagging = 6 * (math.sqrt(2) - 1)
    assert [h.x for h in found.mechanism.hinges] == pytest.approx([sagging, 6, 24, 30 - sagging])
    assert found.members["CD"].not_unique == ("start.m", "end.m")


@pytest.mark.parametrize(
    ("beam", "loads", "factor"),
    [
        # Opposed loads turn both spans together, with no hinge over the middle support.
        ("spans: [1, 1]", "{at: 0.5, fy: -1}, {at: 1.5, fy: 1}", 4),
        ("spans: [1]", "{at: 0.5, fy: -1}, {at: 0.5, fy: -1, constant: true}", 3),
        ("spans: [1]", "{at: 0.5, fy: -1}, {at: 0, mz: -0.5}", 2),
        ("spans: [1, 1], supports: [pinned, roller, free]", "{at: 2, fy: -1}", 1),
        ("spans: [1, 1], release: [end, none]", "{at: 0.5, fy: -1}", 4),
        ("spans: [1, 1], supports: [roller, fixed, roller], mp: [1, 0.1]", "{at: 0.5, fy: -1}", 6),
        ("spans: [1], np: 2", "{at: 0.5, fx: 1, fy: -1}", 2),
    ],
)
def test_beams_with_uplift_couples_overhangs_and_releases(beam, loads, factor):
    strength = "" if "mp" in beam else ", mp: 1"
    found = collapse(f"units: none\nbeam: {{{beam}{strength}}}\nloads: [{loads}]")
    assert found.load_factor == pytest.approx(factor)


def test_the_sequence_and_the_rival_mechanisms_end_at_the_same_factor(seeds):
    for seed in seeds[: len(seeds) // 8]:
        structure, loads = random_beam(seed)
        found = explain(find_limit(structure, loads))
        assert hinge_sequence(found).agrees, seed
        assert candidates(found)[0].load_factor == pytest.approx(found.limit.load_factor), seed
