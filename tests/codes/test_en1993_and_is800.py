"""Against published values where there are some, and otherwise the clauses worked by hand."""

import math

import pytest

from plasticalc.codes.shapes.description import girder_of
from tests.helpers import exactly, section, section_of

HEADER = "name,section,material,moment,shear,axial,unbraced_length,cb\n"


@pytest.fixture
def member(check_list):
    return lambda row, *more: check_list(f"{HEADER}B,{row}\n", *more).results[0]


def line(result, name):
    return next(check for check in result["checks"] if check["name"] == name)


def chi(slenderness, alpha):
    phi = (1 + alpha * (slenderness - 0.2) + slenderness**2) / 2
    return 1 / (phi + math.sqrt(phi**2 - slenderness**2))


@pytest.mark.parametrize(
    ("row", "kind", "moment"),
    [
        ("IPE 300,S355,1,,,,", "1", 628.4 * 0.355),
        ("HEA 200,S355,1,,,,", "2", 429.5 * 0.355),
        ("HEA 300,S355,-1,,,,", "3", 1260 * 0.355),
        ("tube d=300 t=6,S235,1,,,,", "1", (300**3 - 288**3) / 6 * 235e-6),
    ],
)
def test_eurocode_classes_and_moments(member, row, kind, moment):
    found = member(row)
    assert (found["class"], found["moment_capacity"]) == (kind, exactly(moment))


def test_compression_lowers_the_class_of_a_web(member):
    assert [member(f"IPE 600,S355,1,,{n},,")["class"] for n in (2000, -1000, -1500, -4000)] == list(
        "1234"
    )


def test_eurocode_buckling_of_an_ipe_500(member):
    # Boissonnade et al. (2006), example 5, as BuildSoft gives it: the slenderness is 0.757.
    found = member("IPE 500,S235,1,,,3.75,")
    assert found["moment_capacity"] == pytest.approx(chi(0.757, 0.34) * 2194 * 0.235, rel=3e-3)


def test_eurocode_shear_and_its_effect_on_the_moment(member):
    area = 5381 - 2 * 150 * 10.7 + 37.1 * 10.7
    assert area == pytest.approx(2568, abs=0.5)  # the published shear area
    resistance = area * 0.355 / math.sqrt(3)
    found = member(f"IPE 300,S355,100,{0.75 * resistance},,,")
    assert found["shear_capacity"] == exactly(resistance)
    assert found["moment_capacity"] == exactly((628400 - 0.25 * 7.1 * 278.6**2 / 4) * 355e-6)


def test_eurocode_axial_force_with_bending(member):
    n, a = 800 / (5381 * 0.355), 1 - 3210 / 5381
    found = line(member("IPE 300,S355,100,,800,,"), "axial force with bending")
    assert found["capacity"] == exactly(223.082 * (1 - n) / (1 - a / 2))
    assert member("IPE 300,S355,1,,2000,,")["status"] == "fail"


def test_factors_can_be_overridden(member, check_list):
    found = member("IPE 300,S355,1,,,,", "en1993", "--factor", "gamma_M0=1.05")
    assert found["moment_capacity"] == exactly(223.082 / 1.05)
    assert "did you mean" in check_list(HEADER, "en1993", "--factor", "gama_m0=1").err


def test_thin_wall_constants_are_near_the_published_ones_and_not_above():
    welded = girder_of(section_of("i d=300 b=150 tw=7.1 tf=10.7"))
    assert welded.cw.value == pytest.approx(126e9, rel=5e-3)
    assert 0.7 * 201e3 < welded.j.value < 201e3
    channel = girder_of(section_of("channel d=230 b=75 tw=6.5 tf=12.5"))
    assert channel.cw.value == pytest.approx(15.3e9, rel=0.03)  # PFC 230x75x26


def test_is800_strengths(member):
    found = member("ISMB 300,E250,100,50,,,", "is800")
    assert (found["class"], found["moment_capacity"]) == ("plastic", exactly(681 / 4.4))
    assert found["shear_capacity"] == exactly(300 * 7.7 / 4.4 / math.sqrt(3))
    sheared = member(f"ISMB 300,E250,100,{0.8 * found['shear_capacity']},,,", "is800")
    assert sheared["moment_capacity"] == exactly((681 - 0.36 * 7.7 * 22.5) / 4.4)
    pulled = line(member("ISMB 300,E250,50,,600,,", "is800"), "axial force with bending")
    assert pulled["capacity"] == exactly(1.11 * 681 / 4.4 * (1 - 600 * 4.4 / 5860))


def test_is800_caps_the_shape_factor(member):
    elastic = math.pi * (100**4 - 80**4) / 3200
    assert member("tube d=100 t=10,E250,1,,,,", "is800")["moment_capacity"] == exactly(
        1.2 * elastic / 4400
    )


def test_is800_buckling_does_not_use_the_tables_warping_constant(member):
    euler = math.pi**2 * 2e5 * 4.86e6 / 4000**2
    critical = math.sqrt(euler * (2e5 / 2.6 * 347e3 + euler * 286.9**2 / 4))
    expected = chi(math.sqrt(681e3 * 250 / critical), 0.21) * 681 / 4.4
    assert member("ISMB 300,E250,1,,,4,", "is800")["moment_capacity"] == exactly(expected)


@pytest.mark.parametrize("code", ["aisc360", "en1993", "is800"])
@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("triangle d=100 b=100,E250,1,,,,", "triangle"),
        ("tube d=1100 t=4,S355,1,,,,", ""),
        ("HEB 200,700,1,,,,", "700 MPa"),
        ("box d=40 b=40 t=2.4,S235,0.1,,,,", "2.4 mm"),
        ("HEB 200,S355,1,,-150,,", "column buckling"),
    ],
)
def test_what_is_not_covered_never_passes(check_list, code, row, words):
    run = check_list(f"{HEADER}B,{row}\n", code)
    assert (run.status, run.results[0]["status"]) == (1, "incomplete")
    assert words in " ".join(run.results[0]["not_checked"])


def test_slender_sections_are_warned_of_without_a_code():
    assert "class 3" in section("HEA 300", material="S355").warnings[0]
    assert "noncompact" in section("W21x48", fy=50).warnings[0]
    assert section("IPE 300", material="S355").warnings == ()
