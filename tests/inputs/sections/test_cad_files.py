"""Drawings as CAD programs leave them."""

import math

import ezdxf
import pytest

import plasticalc
from tests.helpers import exactly, refusal

PLATE = [(0, 0), (100, 0), (100, 200), (0, 200)]
ABOVE = [(0, 200), (100, 200), (100, 220), (0, 220)]


@pytest.fixture
def drawing():
    return ezdxf.new(units=4, setup=["linetypes"])


@pytest.fixture
def read(drawing, tmp_path):
    def saved(**options):
        drawing.saveas(tmp_path / "s.dxf")
        return plasticalc.section(str(tmp_path / "s.dxf"), **options)[0]

    return saved


def loop(space, points, **keys):
    return space.add_lwpolyline(points, close=True, dxfattribs=keys)


@pytest.mark.parametrize("way", ["frozen", "off", "invisible", "Defpoints", "frozen insert"])
def test_what_is_hidden_is_not_steel(drawing, read, way):
    space, layer = drawing.modelspace(), drawing.layers.add("OLD")
    loop(space, PLATE)
    layer.off() if way == "off" else layer.freeze()
    if way == "frozen insert":
        loop(drawing.blocks.new("B"), ABOVE, layer="SHOWN")
        space.add_blockref("B", (0, 0), dxfattribs={"layer": "OLD"})
    else:
        loop(
            space,
            ABOVE,
            **{"invisible": {"invisible": 1}, "Defpoints": {"layer": way}}.get(
                way, {"layer": "OLD"}
            ),
        )
    found = read()
    assert found.area == 20000
    assert "hidden" in found.warnings[0]


def test_layers_and_units_are_named_and_can_be_chosen(drawing, read):
    loop(drawing.modelspace(), PLATE, layer="STEEL")
    loop(drawing.modelspace(), [(-50, -50), (300, -50), (300, 300), (-50, 300)], layer="BORDER")
    drawing.units = 5
    assert all(word in " ".join(read().warnings) for word in ("BORDER", "--layer", "centimetres"))
    assert read(layer="steel").area == 2_000_000
    assert (
        read(layer="steel", drawing_units="mm").area,
        read(layer="steel", drawing_units="mm").warnings,
    ) == (20000, ())
    assert "did you mean 'STEEL'" in refusal(read, layer="steal")
    assert "for a DXF file" in refusal(plasticalc.section, "IPE 300", layer="steel")


def test_an_ellipse_and_a_spline(drawing, read):
    drawing.modelspace().add_ellipse((0, 0), (0, 100), 0.5)
    assert (read().area, read().x.zp) == exactly((math.pi * 5000, 4 * 50 * 100**2 / 3), 1e-5)
    drawing.modelspace().add_open_spline([(-20, 0), (0, 60), (20, 0)], degree=2)
    drawing.modelspace().add_line((-20, 0), (20, 0))
    assert read().area == exactly(math.pi * 5000 - 2 / 3 * 40 * 30, 1e-5)


def test_nested_mirrored_and_stretched_blocks(drawing, read):
    inner, outer = drawing.blocks.new("INNER"), drawing.blocks.new("OUTER")
    loop(inner, PLATE)
    inner.add_circle((50, 150), 20)
    outer.add_blockref("INNER", (10, 10), dxfattribs={"xscale": -1})
    drawing.modelspace().add_blockref("OUTER", (0, 0), dxfattribs={"xscale": 2, "rotation": 180})
    found, hole = read(), 800 * math.pi
    assert found.area == exactly(40000 - hole, 1e-5)
    assert found.centroid.y == exactly((40000 * 100 - hole * 50) / (40000 - hole), 1e-5)


def test_a_block_that_holds_itself(drawing, read):
    drawing.blocks.new("B").add_blockref("B", (1, 1))
    drawing.modelspace().add_blockref("B", (0, 0))
    assert "contain themselves" in refusal(read)


def test_a_hatch_alone(drawing, read):
    hatch = drawing.modelspace().add_hatch()
    hatch.paths.add_polyline_path(PLATE)
    edges = hatch.paths.add_edge_path(flags=0)
    edges.add_arc((50, 100), 30, 0, 180)
    edges.add_line((20, 100), (80, 100))
    assert read().area == exactly(20000 - 450 * math.pi)


def test_a_flat_polyline_in_space_and_one_that_is_not(drawing, read):
    line = drawing.modelspace().add_polyline3d([(x, y, 7) for x, y in PLATE], close=True)
    assert read().area == 20000
    line.vertices[0].dxf.location = (0, 0, 9)
    assert "x-y plane" in refusal(read)


def test_gaps_doubles_and_centre_lines(drawing, read):
    space = drawing.modelspace()
    for start, end in zip(PLATE, [*PLATE[1:], (0, 0.002)], strict=True):
        space.add_line(start, end)
    space.add_line((100, 200), (100, 0))
    space.add_line((20, 0), (100, 0))
    space.add_line((50, -10), (50, 210))
    space.add_circle((50, 100), 30, dxfattribs={"linetype": "CENTER"})
    found = read()
    assert found.area == exactly(20000, 1e-5)
    assert all(
        word in " ".join(found.warnings) for word in ("gaps", "twice", "joins nothing", "centre")
    )
    space.add_lwpolyline([(20, 20), (40, 20), (40, 40), (20, 40), (20, 21)])  # a hole left open
    assert "is open at" in refusal(read)
