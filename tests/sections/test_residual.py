"""Residual stresses and the reduced plastic moment, against closed forms and sums over fibres."""

import numpy as np
import pytest

from tests.helpers import exactly, section

WIDTHS = {
    "rectangle b=50 d=100": lambda y: 50 + 0 * y,
    "triangle b=50 d=100": lambda y: 50 * (1 - y / 100),
    "tee d=100 b=150 tw=10 tf=5": lambda y: np.where(y > 95, 150, 10),
    "cross d=100 b=80 t=10": lambda y: np.where(abs(y - 50) < 5, 80, 10),
}


def test_a_rectangle_unloaded_from_mp():
    left = section("rectangle b=50 d=100", fy=240, moment="Mp", unload=True).residual
    assert [(p.y, p.stress) for p in left.points] == [
        exactly((0, -120)),
        exactly((50, 240)),
        exactly((50, -240)),
        exactly((100, 120)),
    ]


@pytest.mark.parametrize("shape", WIDTHS)
@pytest.mark.parametrize("share", [0.3, 0.8, 0.97, -0.9])
def test_residual_stresses_balance_and_stay_within_yield(shape, share):
    left = section(shape, fy=240, moment=f"{share}Mp", unload=True).residual
    y = (np.arange(20_000) + 0.5) / 200
    stress = np.interp(y, [p.y for p in left.points], [p.stress for p in left.points])
    areas = WIDTHS[shape](y) / 200
    assert abs(stress).max() <= 240 * (1 + 1e-9)
    assert abs(stress @ areas) < 1e-5 * 240 * areas.sum()
    assert abs(stress @ (areas * y)) < 1e-3 * 240 * areas.sum()
    assert stress.any() == (abs(share) > 0.5)


@pytest.mark.parametrize("force", [0, 300, -900, 1200])
def test_a_rectangle_s_mp_falls_with_the_square_of_its_axial_force(force):
    found = section("rectangle b=50 d=100", fy=240, axial=force)
    assert found.reduced_mp == pytest.approx(30 * (1 - (force / 1200) ** 2), abs=1e-6)
