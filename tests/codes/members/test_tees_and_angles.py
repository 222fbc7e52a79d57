"""Tees, angles and double angles, against published values and the codes worked by hand."""

import random
from math import pi, sqrt

import numpy as np
import pytest

from plasticalc.codes.checks import Bracing, Demand
from plasticalc.codes.members.member_check import check_member
from plasticalc.codes.registry import code_named
from plasticalc.codes.shapes.elastic_buckling import strut_modes
from plasticalc.codes.shapes.tee_or_angle import tee_or_angle
from plasticalc.codes.terms import ZERO
from plasticalc.sections.catalog import Catalog
from tests.codes.members.replay import replayed
from tests.codes.reference.members import perry
from tests.helpers import section, section_of


def near(value, rel=0.01):
    return pytest.approx(value, rel=rel)


@pytest.fixture
def row(check_list):
    def run(code, section, **cells):
        text = f"section,{','.join(cells)}\n{section},{','.join(map(str, cells.values()))}\n"
        units = "us" if code == "aisc360" else "si"
        return check_list(text, code, "--units", units).results[0]

    return run


def capacity(result, kind):
    return next(check["capacity"] for check in result["checks"] if check["kind"] == kind)


def aisc_column(area, slenderness, fy=36):
    fe = pi**2 * 29000 / slenderness**2
    return 0.9 * area * (0.658 ** (fy / fe) * fy if fy <= 2.25 * fe else 0.877 * fe)


def test_the_tee_of_design_example_e7(row):
    found = row("aisc360", "WT7x34", fy=50, axial=-100, length=20)
    assert (found["status"], found["axial_capacity"]) == ("ok", near(128))
    twisting = 11200 * 1.5 + pi**2 * 29000 * 3.21 / 240**2
    polar, offset = (32.6 + 60.7) / 10 + 0.93**2, 0.93
    fez, fey = twisting / (10 * polar), pi**2 * 29000 * 60.7 / 10 / 240**2
    fe = min(np.roots([1 - offset**2 / polar, -(fey + fez), fey * fez]))
    assert capacity(found, "torsional_buckling") == near(aisc_column(10, pi * sqrt(29000 / fe), 50))


def test_the_double_angle_of_design_example_e5(row):
    cells = {"fy": 36, "axial": -120, "length": 8}
    found = row("aisc360", "2L4x3-1/2x3/8x3/4LLBB", connector_spacing="32 in", **cells)
    assert found["axial_capacity"] == near(127)
    modified = sqrt((96 / 1.69) ** 2 + (0.5 * 32 / 0.719) ** 2)
    assert capacity(found, "buckling_y") == near(aisc_column(5.36, modified))
    assert row("aisc360", "2L4x3-1/2x3/8", connector_spacing=8, **cells)["status"] == "fail"


@pytest.mark.parametrize(
    ("attachment", "slenderness"),
    [
        ("concentric", 96 / 0.864),
        ("long-leg", 32 + 1.25 * 96 / 1.14),
        ("short-leg", 72 + 0.75 * 96 / 1.91 + 4 * (1.5**2 - 1)),
        ("", 32 + 1.25 * 96 / 1.14),
    ],
)
def test_an_angle_strut_by_e3_and_e5(row, attachment, slenderness):
    found = row("aisc360", "L6x4x1/2", fy=36, axial=-10, length=8, attachment=attachment)
    assert found["axial_capacity"] == near(aisc_column(4.75, slenderness), 0.015)


@pytest.mark.parametrize(("section", "length"), [("L8x4x1/2", 6), ("L4x4x1/4", 16)])
def test_an_angle_beyond_e5_is_not_passed(row, section, length):
    assert row("aisc360", section, fy=36, axial=-1, length=length)["status"] == "incomplete"


def test_an_unequal_angle_twists_at_the_least_eigenvalue():
    s = tee_or_angle(section_of("angle d=200 b=100 t=6"))
    load = strut_modes(s, Bracing(1500, 1500), ZERO)[1].load.value
    u0, v0 = (each.value for each in s.principal.shear_centre)
    major, minor = s.principal.major.value, s.principal.minor.value
    polar = (major + minor) / s.area.value + u0**2 + v0**2
    stiffness = np.diag(
        [*(pi**2 * 210e3 * i / 1500**2 for i in (major, minor)), 210e3 / 2.6 * s.j.value]
    )
    geometric = np.array([[1, 0, u0], [0, 1, v0], [u0, v0, polar]])
    assert load == near(1 / np.linalg.eigvals(np.linalg.solve(stiffness, geometric)).max(), 1e-9)


@pytest.mark.parametrize(("name", "inches"), [("L8x4x1/2", 5.48), ("L6x4x1/2", 3.14)])
def test_wagners_constant_is_that_of_the_aisc_commentary(name, inches):
    assert tee_or_angle(section_of(name)).principal.asymmetry.value / 25.4 == near(inches, 0.03)


def test_a_tee_with_its_stem_in_compression(row):
    stem = (1.43 - 0.515 * 4.94 / 0.19 * sqrt(50 / 29000)) * 50 * 1.22
    b = -2.3 * 4.94 / 240 * sqrt(1.09 / 0.0272)
    lateral = 1.95 * 29000 / 240 * sqrt(1.09 * 0.0272) * (b + sqrt(1 + b * b))
    for tee, moment in (("WT5x6", -1), ("WT5x6 rotate=180", 1)):
        braced = row("aisc360", tee, fy=50, moment=moment, shear=1)
        assert braced["moment_capacity"] == near(0.9 * stem / 12, 1e-6)
        assert braced["shear_capacity"] == near(0.54 * 50 * 4.94 * 0.19, 1e-6)
        free = row("aisc360", tee, fy=50, moment=moment, unbraced_length=20)
        assert free["moment_capacity"] == near(0.9 * lateral / 12, 1e-6)


def test_an_unequal_angle_bends_about_its_principal_axes(row):
    """With the published Sw = 5.04 in³, Sz = 1.72 in³ and tan α = 0.44 of an L6x4x1/2."""
    found = row("aisc360", "L6x4x1/2", fy=36, moment=1, unbraced_length=10)
    k = 4.4 * 3.14 * 0.864 / 60
    critical = 9 * 29000 * 4.75 * 0.864 * 0.5 / 960 * (sqrt(1 + k * k) - k)
    major = (1.92 - 1.17 * sqrt(36 * 5.04 / critical)) * 36 * 5.04
    cos = 1 / sqrt(1 + 0.44**2)
    expected = 0.9 / (cos / major + 0.44 * cos / (1.5 * 36 * 1.72)) / 12
    assert found["moment_capacity"] == near(expected, 0.03)


def test_an_angle_strut_by_en_1993_and_is_800(row):
    """ISA 100x100x10: A = 1,910 mm², rv = 19.7 mm and rx = 30.7 mm."""
    cells = {"fy": 250, "axial": -10, "length": 1.5}
    yielding = pi * sqrt(200e3 / 250)
    minor, legs = 1500 / 19.7 / yielding, 10 / yielding
    european = perry(max(0.35 + 0.7 * minor, 0.5 + 0.7 * 1500 / 30.7 / yielding), "b")
    assert row("en1993", "ISA 100x100x10", **cells)["axial_capacity"] == near(
        european * 477.5, 0.015
    )
    indian = perry(sqrt(0.7 + 0.6 * minor**2 + 5 * legs**2), "c") / 1.1
    assert row("is800", "ISA 100x100x10", **cells)["axial_capacity"] == near(indian * 477.5, 0.015)


def test_slender_legs_lose_area(row):
    section, cells = "angle d=150 b=150 t=6", {"fy": 235, "axial": -10, "length": 0}
    plate = 25 / (28.4 * sqrt(0.43))
    area = 1764 - 2 * (1 - (plate - 0.188) / plate**2) * 900
    assert row("en1993", section, **cells)["axial_capacity"] == near(area * 0.235, 1e-6)
    area = 1764 - (50 - 25 * sqrt(250 / 235)) * 36
    assert row("is800", section, **cells)["axial_capacity"] == near(area * 0.235 / 1.1, 1e-6)


def test_a_class_4_stem_bends_its_tee(row):
    found = row("en1993", "tee d=200 b=150 tw=6 tf=12", fy=235, axial=-300, length=0)
    plate = 188 / 6 / (28.4 * sqrt(0.43))
    left = section(f"tee d={12 + 188 * (plate - 0.188) / plate**2} b=150 tw=6 tf=12")
    whole = section("tee d=200 b=150 tw=6 tf=12")
    depth = left.depth - left.centroid.y
    shift = 200 - whole.centroid.y - depth
    stress = 300e3 / left.area + 300e3 * shift * (200 - depth) / left.x.i
    assert found["utilisation"] == near(stress / 235, 0.03)


@pytest.mark.parametrize("code", ["en1993", "is800"])
def test_their_bending_is_left_to_aisc(row, code):
    assert row(code, "WT7x34", fy=275, moment=1)["status"] == "incomplete"
    assert row(code, "WT7x34", fy=275, axial=10)["status"] == "ok"


@pytest.mark.parametrize("name", ["aisc360", "en1993", "is800"])
def test_no_strut_is_above_its_euler_load_and_the_working_holds(name):
    code, draw = code_named(name), random.Random(1)
    rows = [each for family in ("WT", "L", "2L", "ISA") for each in Catalog().matching(family)]
    for each in draw.sample(rows, 150):
        made = section_of(f"{each.designation} rotate={draw.choice((0, 90, 180))}", "345")
        length = draw.uniform(5, 60) * each.form.b
        demand = Demand(draw.choice((0, 1e5, -1e5)), 1e3, -1e4, draw.choice((0, 0, 1e4)))
        report = check_member(code, made, demand, Bracing(length, length, length, cm=0.8))
        euler = pi**2 * 200e3 * made.principal[1].outline_i / length**2
        assert 0 < report.axial_capacity < min(euler, made.x.np), each.designation
        for check in report.checks + report.conditions:
            assert check.demand in replayed(check.working), (each.designation, check.name)
