import math

import numpy as np
import pytest

import plasticalc
from tests.helpers import exactly, model, refusal


def region(
    loads,
    spans="[6]",
    supports="[pinned, roller]",
    made="section: rectangle b=100 d=200",
    **options,
):
    text = f"beam: {{spans: {spans}, supports: {supports}, {made}}}\nloads: {loads}"
    text += "\nmaterial: {fy: 250}"
    return plasticalc.yield_region(model(text), **options)[0]


def limits(result):
    return np.ravel([(zone.start, zone.end) for zone in result.zones])


def test_a_point_load_yields_the_middle_third():
    found = region("[{at: 3, fy: -1}]", at=[1, 2.4, 3])
    assert limits(found) == exactly([2, 4])
    assert [s.elastic_core for s in found.stations] == exactly([200, 200 * math.sqrt(0.6), 0])


def test_a_uniform_load_at_and_below_collapse():
    assert region("[{wy: -1}]").zones[0].length == exactly(6 / math.sqrt(3))
    assert region("[{wy: -1}]", load_factor=50).zones[0].length == exactly(
        6 * math.sqrt(1 - 20 / 27)
    )
    assert region("[{wy: -1}]", load_factor=30).zones == ()
    assert "above collapse" in refusal(
        region, "[{wy: -1}]", load_factor=56, kind=plasticalc.NoAnswerError
    )


def test_constant_loads_stay_whole_below_collapse():
    found = region("[{wy: -20, constant: true}, {at: 3, fy: -10}]", load_factor=2, at=[3])
    assert found.stations[0].moment == exactly(90 + 30)


def test_a_redundant_beam_after_its_first_hinges():
    found = region("[{wy: -1}]", supports="[fixed, fixed]", load_factor=100, at=[0, 3])
    assert [s.moment for s in found.stations] == exactly([-250, 200])
    assert found.stations[1].elastic_core == exactly(200 * math.sqrt(0.6))


def test_a_partial_collapse_has_the_one_field_that_stiffness_gives():
    found = region("[{wy: -1, end: 6}]", "[6, 6]", "[fixed, roller, fixed]", at=["BC:6", 9])
    assert [s.moment for s in found.stations] == exactly([125, -62.5], 1e-7)  # half is carried over
    assert [(s.member, s.at) for s in found.stations] == [("BC", 6), ("BC", 3)]


def test_an_ideal_section_with_my_has_zones_but_no_core():
    found = region("[{at: 3, fy: -1}]", made="mp: 100, my: 80")
    assert limits(found) == exactly([2.4, 3.6])
    assert found.stations[0].elastic_core is None
    assert "my beside mp" in refusal(region, "[{wy: -1}]", made="mp: 100")


@pytest.mark.parametrize(
    ("at", "words"), [(7, "beyond"), ("XY:1", "no member"), ("-1", "negative")]
)
def test_a_bad_station(at, words):
    assert words in refusal(region, "[{wy: -1}]", at=[at])
