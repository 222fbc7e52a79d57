import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from plasticalc.sections.outline import Profile, outline_of
from tests.helpers import exactly, refusal, section

FILLET = 1 - math.pi / 4
FILLET_ARM = (10 - 3 * math.pi) / (12 - 3 * math.pi)  # of the radius, from the corner


@pytest.mark.parametrize(
    ("text", "area", "i", "zp"),
    [
        ("rectangle b=230 d=450", 103500, 230 * 450**3 / 12, 230 * 450**2 / 4),
        ("circle d=100", math.pi * 2500, math.pi * 100**4 / 64, 100**3 / 6),
        ("tube d=100 t=10", math.pi * 900, math.pi * (100**4 - 80**4) / 64, (100**3 - 80**3) / 6),
        ("diamond b=80 d=120", 4800, 80 * 120**3 / 48, 80 * 120**2 / 12),
        ("triangle b=120 d=90", 5400, 120 * 90**3 / 36, 120 * 90**2 * (2 - 2**0.5) / 6),
        ("box d=100 b=100 t=10", 3600, (100**4 - 80**4) / 12, 122000),
        ("box d=100 b=100 t=10 r=50", math.pi * 900, math.pi * 922500, (100**3 - 80**3) / 6),
        ("channel d=200 b=100 tw=5 tf=5", 1950, 12366250, 142625),
        ("i d=200 b=20 tw=20 tf=10", 4000, 20 * 200**3 / 12, 200000),
    ],
)
def test_closed_forms(text, area, i, zp):
    found = section(text)
    assert (found.area, found.x.i, found.x.zp) == exactly((area, i, zp), 1e-12)


def test_fillets_are_true_arcs():
    fillets = 4 * FILLET * 15**2
    found = section("i d=300 b=150 tw=7.1 tf=10.7 r=15")
    assert found.area == exactly(2 * 150 * 10.7 + 278.6 * 7.1 + fillets, 1e-12)
    plates = 150 * 10.7 * 289.3 + 7.1 * 139.3**2
    assert found.x.zp == exactly(plates + fillets * (139.3 - 15 * FILLET_ARM), 1e-12)


def test_a_very_flat_arc_keeps_its_digits():
    bulge = 1e-4  # the segment is a parabola to within the square of this
    profile = Profile(outline_of(((0, 0, 0), (1, 0, bulge), (1, 1, 0), (0, 1, 0))))
    assert profile.whole[0] - 1 == pytest.approx(bulge / 3, rel=1e-7)
    assert profile.below(0.5)[0] == exactly(0.5 + bulge / 6, 1e-12)


def test_tee_and_angle_by_hand():
    tee, angle = section("tee d=100 b=150 tw=10 tf=5"), section("angle d=100 b=60 t=5")
    assert (tee.x.pna, tee.x.zp, tee.centroid.y) == exactly((85, 46000, 118250 / 1700))
    assert (angle.x.pna, angle.x.zp) == exactly((22.5, 21781.25))


def test_unequal_flanges_in_us_units():
    text = "i d=16 b=12 tf=0.75 b_bottom=15 tf_bottom=1 tw=0.5"
    found = section(text, fy=50, units="us")
    zp = 15 * 1.625 + 0.5 * 1.125**2 / 2 + 0.5 * 13.125**2 / 2 + 9 * 13.5
    assert (found.x.pna, found.x.zp, found.x.mp) == exactly((2.125, zp, zp * 50 / 12))


def test_without_a_yield_stress_there_are_no_moments():
    found = section("circle d=100")
    assert (found.fy, found.x.mp, found.x.my) == (None, None, None)
    assert found.x.shape_factor == exactly(16 / (3 * math.pi))


def fibre_sum(points, count=4000):
    """Area and Zp from thin horizontal fibres, with no use of Green's theorem."""
    x0, y0 = np.array(points).T
    x1, y1 = np.roll(x0, -1), np.roll(y0, -1)
    step = np.ptp(y0) / count
    heights = y0.min() + (np.arange(count) + 0.5) * step
    areas = []
    for y in heights:
        cut = (y0 < y) != (y1 < y)
        xs = np.sort(x0[cut] + (x1 - x0)[cut] * (y - y0[cut]) / (y1 - y0)[cut])
        areas.append((xs[1::2] - xs[::2]).sum() * step)
    middle = heights[np.searchsorted(np.cumsum(areas), sum(areas) / 2)]
    return sum(areas), float(np.abs(heights - middle) @ areas)


@given(st.lists(st.floats(20, 200), min_size=4, max_size=12), st.floats(0, 6), st.booleans())
def test_zp_agrees_with_a_fibre_sum(radii, start, clockwise):
    angles = start + np.arange(len(radii)) * 2 * math.pi / len(radii) * (-1 if clockwise else 1)
    points = [[r * math.cos(a), r * math.sin(a)] for r, a in zip(radii, angles, strict=True)]
    points = np.round(points, 6).tolist()
    found = section(f"{{shape: polygon, points: {points}}}")
    assert (found.area, found.x.zp) == pytest.approx(fibre_sum(points, 1500), rel=2e-3)


def test_far_from_the_origin_with_a_repeated_point():
    a, b = 10**10, 10**10 + 10
    found = section(
        f"{{shape: polygon, points: {[[a, a], [b, a], [b, a], [b, b], [a, b], [a, a]]}}}"
    )
    assert (found.x.zp, found.centroid.x) == exactly((250, 5))


@given(st.floats(-89, 89))
def test_principal_axes_follow_a_rotation(degrees):
    found = section(f"i d=300 b=150 tw=7 tf=11 r=15 rotate={degrees:.6f}")
    upright = section("i d=300 b=150 tw=7 tf=11 r=15")
    assert found.principal.angle == pytest.approx(degrees, abs=1e-5)
    assert found.principal.major.zp == exactly(upright.x.zp, 1e-7)
    assert found.principal.minor.i == exactly(upright.y.i)


def test_an_angle_has_skewed_axes_and_says_so():
    found = section("angle d=100 b=100 t=10")
    product = -(1000 * 900 / 1900) * 50 * 45  # two rectangles, by the parallel-axis theorem
    assert found.principal.angle == exactly(45)
    assert found.principal.major.i == exactly(found.x.i - product)
    assert "restrained" in found.warnings[0]


def test_the_working_adds_up():
    found = section("tee d=100 b=150 tw=10 tf=5", working=True)
    pieces = [(p.area, p.lever_arm) for p in found.working]
    assert np.ravel(pieces) == exactly([750, 12.5, 100, 5, 850, -42.5])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("i d=300 b=100 tw=120 tf=10", "tw is wider"),
        ("i d=300 b=100 tw=10 tf=10 r=50", "radius r"),
        ("i d=300 b=100 tw=10 tf=150", "tf leaves no web"),
        ("angle d=100 b=60 t=5 r_toe=400", "r_toe"),
        ("tube d=100 t=60", "wall t"),
        ("box d=100 b=50 t=25", "width b"),
        ("box d=100 b=50 tw=5", "either t"),
        ("rectangle b=100", "needs d"),
        ("rectangle b=100 d=-2", "greater than zero"),
        ("rectangle b=100 d=200 tw=5", "tw does not apply"),
        ("rectangel b=100 d=200", "did you mean 'rectangle'"),
        ("{shape: polygon, points: [[0, 0], [10, 10], [10, 0], [0, 12]]}", "crosses"),
        ("{shape: polygon, points: [[0, 0], [10, 10], [20, 20]]}", "no area"),
        (
            "{shape: polygon, points: [[0, 0], [9, 0], [0, 9]], holes: [[[8, 8], [9, 8], [8, 9]]]}",
            "hole 1 is not inside",
        ),
    ],
)
def test_bad_dimensions_are_named(text, words):
    assert words in refusal(section, text)
