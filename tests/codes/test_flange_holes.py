"""Holes in a beam's flanges, and the vertical earthquake, worked by hand."""

import pytest

import plasticalc
from tests.helpers import exactly, model

GIRDER = "i d=400 b=200 tw=10 tf=16"
AREA, FLANGE = 2 * 200 * 16 + 368 * 10, 200 * 16
ZE = (200 * 400**3 - 190 * 368**3) / 12 / 200


def moment_capacity(code, share):
    options = {"fy": 345, "fu": 450, "moment": 100, "unbraced_length": 0, "net_area": share}
    (result,) = plasticalc.member(GIRDER, code=code, **options)
    return 100 / result.utilisation


def test_aisc_f13_1():
    net_flange = FLANGE - 0.15 * AREA / 2
    assert moment_capacity("aisc360", 0.85) == pytest.approx(
        0.9 * 450 * net_flange / FLANGE * ZE / 1e6, rel=1e-3
    )


@pytest.mark.parametrize("code", ["aisc360", "en1993", "is800"])
def test_larger_holes_never_give_more_and_large_ones_give_less(code):
    capacities = [moment_capacity(code, share) for share in (1.0, 0.99, 0.9, 0.8, 0.7)]
    assert capacities == sorted(capacities, reverse=True)
    assert capacities[-1] < 0.9 * capacities[0]


def test_asce_7_adds_the_vertical_earthquake_to_1_2d_and_takes_it_from_0_9d():
    text = """
        beam: {spans: 6, mp: 200}
        cases: {D: dead, E: {kind: seismic, sds: 1.5}}
        loads: [{wy: -2, case: D}, {at: 3, fx: 5, case: E}]
        combinations: asce7-22
    """
    factors = model(text)._file.loaded().factors.values()
    assert sorted({each["D"] for each in factors if each.get("E")}) == exactly([0.6, 1.5])


def test_a_vertical_earthquake_that_is_typed_as_a_load_is_taken_from_0_9d_too():
    text = """
        material: A992
        beam: {spans: 6, section: W12x26, unbraced_length: 0}
        cases: {D: dead, E: seismic}
        loads: [{wy: -10, case: D}, {at: 3, fx: 5, case: E}, {wy: -2, case: E}]
        combinations: asce7-22
    """
    reactions = [each.reactions["A"].fy for each in plasticalc.check(model(text), code="aisc360")]
    assert min(reactions) == exactly((0.9 * 10 - 2) * 3)
