import math

import numpy as np
import pytest

from plasticalc.frames.limit.collapse import find_limit
from plasticalc.frames.model.members import Capacity
from plasticalc.sections.materials import Steel
from plasticalc.sections.section import standard_section
from plasticalc.sections.shapes import Form
from tests.frames.reference import meshed_factor
from tests.helpers import collapse, exactly
from tests.random_frames import random_frame


def column(made, fx=10, fy=-500):
    return f"""
        material: {{fy: 250}}
        nodes: {{A: [0, 0], B: [0, 3]}}
        supports: {{A: fixed}}
        members: {{AB: {{from: A, to: B, {made}}}}}
        loads: [{{node: B, fx: {fx}, fy: {fy}}}]
    """


def test_a_rectangle_follows_its_parabola():
    found = collapse(column("section: rectangle b=100 d=200"), axial=True)
    root = (math.sqrt(0.12**2 + 0.04) - 0.12) / 0.02  # of 0.12 x + (0.1 x)^2 = 1
    assert (found.lower_bound, found.upper_bound) == exactly((root, root), 1e-8)
    assert len(found.mechanism.hinges) == 1


def test_an_ideal_section_follows_a_straight_line():
    assert collapse(column("mp: 250, np: 5000"), axial=True).load_factor == exactly(1 / 0.22)
    assert collapse(column("mp: 250"), axial=True).load_factor == exactly(1 / 0.12)


def test_pure_squash():
    found = collapse(column("section: tee d=100 b=150 tw=10 tf=5", fx=0), axial=True)
    assert (found.load_factor, found.mechanism.kind) == (exactly(0.85), "axial")


@pytest.mark.parametrize("sign", [1, -1])
def test_a_tee_is_stronger_one_way_than_the_other(sign):
    axis, centroid = 60.0, 118250 / 1700
    tension = 250 * (2 * 10 * axis - 1700)  # with the foot of the web pulled
    sagging = 2 * 250 * 10 * axis * (centroid - axis / 2)
    text = column(
        "section: tee d=100 b=150 tw=10 tf=5", -sign * sagging / 3e6, sign * tension / 1e3
    )
    assert collapse(text, axial=True).load_factor == exactly(1, 1e-8)


def test_the_warning_starts_at_two_per_cent():
    def warnings(fy):
        return collapse(column("section: rectangle b=100 d=200", fy=fy)).warnings

    assert warnings(-84) == ()  # N / Np is 0.14, which costs 1.96%
    assert "--axial" in warnings(-86)[0]


@pytest.mark.parametrize("seed", [0, 2, 4, 6])
def test_random_frames_agree_with_a_meshed_analysis(seed):
    bar = standard_section(Form("rectangle", 0.8, 0.004), Steel(250e3, 2e8))
    structure, loads = random_frame(seed, capacity=lambda _: Capacity.of_section(bar))
    tangents = [(2 * n / (1 + n * n), 1 / (1 + n * n)) for n in np.linspace(0, 1, 16)]
    limit = find_limit(structure, loads, axial=True)
    assert limit.upper_bound == exactly(limit.lower_bound, 1e-8)
    assert limit.load_factor == pytest.approx(
        meshed_factor(structure, loads, 30, tangents), rel=5e-3
    )
    assert limit.load_factor <= find_limit(structure, loads).load_factor * (1 + 1e-9)


@pytest.mark.parametrize("constant", [False, True])
def test_a_large_frame_gets_the_same_factor_by_either_approach(monkeypatch, constant):
    text = (
        "material: S355\nframe: {bays: [7, 6, 7], storeys: [4, 4, 4, 4, 4, 4, 4], bases: fixed,"
        " columns: HEB 240, beams: IPE 360}\n"
        f"loads: [{{member: beams, wy: -22, constant: {constant}}}, {{node: left, fx: 10}}]"
    )
    guided = collapse(text, axial=True)
    monkeypatch.setattr("plasticalc.frames.limit.collapse._LARGE_WITH_CURVES", 1000)
    assert guided.load_factor == exactly(collapse(text, axial=True).load_factor, 1e-8)
