import math

import ezdxf
import pytest

from tests.helpers import exactly, refusal, section

SQUARE = [(0, 0), (100, 0), (100, 100), (0, 100)]


@pytest.fixture
def drawn(tmp_path):
    def read(draw, units=4):
        drawing = ezdxf.new(units=units)
        draw(drawing.modelspace())
        drawing.saveas(tmp_path / "s.dxf")
        return section(str(tmp_path / "s.dxf"))

    return read


def test_nested_loops_are_holes_and_islands(drawn):
    def draw(space):
        space.add_lwpolyline(SQUARE, close=True)
        space.add_circle((50, 50), 40)
        space.add_circle((50, 50), 10)
        space.add_text("note")

    found = drawn(draw)
    assert found.x.zp == exactly(250000 - 80**3 / 6 + 20**3 / 6)
    assert "1 TEXT" in found.warnings[0]


def test_lines_and_arcs_in_any_order_match_a_bulged_polyline(drawn):
    def loose(space):
        space.add_line((0, 40), (100, 40))
        space.add_arc((0, 20), 20, 90, 270)
        space.add_line((0, 0), (100, 0))
        space.add_arc((-100, 20), 20, 90, 270, dxfattribs={"extrusion": (0, 0, -1)})

    corners = [(0, 0, 0), (100, 0, 1), (100, 40, 0), (0, 40, 1)]
    for draw in (loose, lambda space: space.add_lwpolyline(corners, "xyb", close=True)):
        found = drawn(draw)
        assert (found.area, found.x.zp) == exactly((4000 + 400 * math.pi, 40000 + 40**3 / 6))


def test_separate_loops_are_parts_and_units_are_honoured(drawn):
    found = drawn(lambda space: [space.add_circle((0, y), 1) for y in (0, 10)], units=1)
    assert found.x.zp == exactly(10 * math.pi * 25.4**3)
    assert "no units" in drawn(lambda space: space.add_circle((0, 0), 50), units=0).warnings[0]


@pytest.mark.parametrize(
    ("draw", "words"),
    [
        (lambda space: space.add_lwpolyline(SQUARE), "is open at (0, 100)"),
        (lambda space: space.add_spline(SQUARE), "is open"),
        (lambda space: [space.add_circle((x, 0), 50) for x in (0, 30)], "overlap"),
        (lambda space: None, "no outline"),
    ],
)
def test_what_cannot_be_used_is_named(drawn, draw, words):
    assert words in refusal(drawn, draw)
