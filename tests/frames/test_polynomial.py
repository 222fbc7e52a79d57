import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from plasticalc.frames.polynomial import extremes, turning_points

COEFFICIENT = st.integers(-50, 50).map(float)


@given(st.tuples(COEFFICIENT, COEFFICIENT, COEFFICIENT, COEFFICIENT))
def test_no_sampled_point_is_beyond_the_extremes(cubic):
    sampled = np.abs(np.polyval(cubic[::-1], np.linspace(0, 1, 10_001))).max()
    assert max(abs(height) for _, height in extremes(cubic)) == pytest.approx(sampled, abs=1e-5)


@pytest.mark.parametrize(
    ("cubic", "expected"),
    [
        ((0, 0.14, -0.45, 1 / 3), [0.2, 0.7]),  # its slope is (t - 0.2)(t - 0.7)
        ((0, 0.6, -1, 1e-18), [0.3]),  # a parabola, but for round-off
        ((0, 0.75, -1.5, 1), []),  # level for an instant at 0.5
        ((5, 1, 0, 0), []),
    ],
)
def test_turning_points(cubic, expected):
    assert sorted(turning_points(cubic)) == pytest.approx(expected, rel=1e-14)
