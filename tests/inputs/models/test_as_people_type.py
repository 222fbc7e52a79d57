"""Other ways to write a model or a name, and the slips that get a warning."""

import math

import pytest

from tests.helpers import collapse, exactly, refusal, section

BEAM = "material: S275\nbeam: {spans: 6, section: IPE 300}\n"
FRAME = (
    "frame: {bays: 12, storeys: 4, bases: fixed, columns: {mp: 99}, beams: {mp: 99}, roof: %s}\n"
)
ROOF = "loads: {member: roof, wy: -5}"


@pytest.mark.parametrize(
    ("typed", "total"),
    [
        ("1.2D + 1.6L", 20),
        ("1.2*D+1.6 × L", 20),
        ("D-0.5L", 7.5),
        ("-L + 2 D", 15),
        (".9D + wind-left", 11),
    ],
)
def test_a_combination_as_a_sum(typed, total):
    loads = (
        "loads: [{wy: -10, case: D}, {wy: -5, case: L, name: office}, {wy: -2, case: wind-left}]"
    )
    result = collapse(f"beam: {{spans: 4, mp: 100}}\n{loads}\ncombinations:\n  c: {typed}")
    assert result.load_factor == exactly(50 / total)


def test_other_forms():
    usual = collapse(BEAM + "loads: {wy: -10}").load_factor
    for steel in ("grade: S275JR", "fy: 275"):
        nodes = "nodes: {A: {x: 0, y: 0}, B: {Y: 0, X: 6}}\nsupports: {A: pinned, B: roller}"
        text = f"{steel}\n{nodes}\nmembers: {{AB: {{from: A, to: B, section: IPE 300}}}}"
        assert collapse(text + "\nloads: {member: AB, wy: -10}").load_factor == exactly(usual)
    for slope in ("4/12", "1 in 3", "'1:3'"):
        sloped = collapse(FRAME % f"{{slope: {slope}}}" + ROOF)
        assert sloped.load_factor == exactly(collapse(FRAME % "{rise: 2}" + ROOF).load_factor)


@pytest.mark.parametrize(
    ("text", "says"),
    [
        (BEAM + "loads: {udl: 10}", "wy: -10"),
        (BEAM + "loads: [10]", "such as {member: AB"),
        (FRAME % "6" + ROOF, "such as {pitch: 6}"),
        (BEAM + "loads: {wy: -1, case: D}\ncombinations: {c: 1.2D 1.6D}", "a sum such as"),
        (BEAM + "loads: {wy: -1, case: D}\ncombinations: {c: D + 2D}", "twice"),
    ],
)
def test_a_wrong_form_gets_the_right_one(text, says):
    assert says in refusal(collapse, text)


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("material: A992\nbeam: {spans: 12, section: W18x50}\nloads: {wy: -1}", "units: us"),
        (BEAM + "loads: [{self_weight: true}, {wy: 10}]", "upward"),
        (BEAM + "loads: [{wy: -20, case: dead}, {wy: 10, case: live}]", "'live' points upward"),
        ("beam:\n  spans: 6,8\n  mp: 90\nloads: {wy: -1}", "write [6, 8]"),
        (FRAME % "{pitch: 4/12}" + ROOF, "slope: 4/12"),
        (BEAM + "loads: {at: 3, fy: -50000}", "not N"),
        (BEAM + "loads: {at: 3, mz: 5e7}", "N·mm"),
        ("beam: {spans: 6, mp: 2.2e8}\nloads: {wy: -10}", "N·mm"),
        ("beam: {<<: {spans: 6}, <<: {mp: 90}}\nloads: {wy: -1}", "<< is given twice"),
    ],
)
def test_likely_slips(text, says):
    assert says in " ".join(collapse(text).warnings)


def test_wind_may_lift():
    assert not collapse(BEAM + "loads: [{self_weight: true}, {wy: 3, case: wind}]").warnings


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("W310X97", "W12x65"),
        ("HSS6X6X.313", "HSS6x6x5/16"),
        ("HSS152.4X152.4X7.9", "HSS6x6x5/16"),
        ("PIPE6SCH40", "Pipe6STD"),
        ("SHS100/100/5", "SHS100x100x5"),
        ("RHS100x100x5", "SHS100x100x5"),
        ("IPE 300 A", "IPEA300"),
        ("INP 200", "IPN200"),
        ("L 100/100/10", "L100x100x10"),
    ],
)
def test_other_names(typed, meant):
    assert section(typed).name == meant


def test_a_metric_name_takes_bare_numbers_as_metric():
    assert section("W310X97", fy=345).x.mp == exactly(96.8 * 25.4**3 * 345e-6)


@pytest.mark.parametrize(
    ("name", "area", "inertia"),
    [
        ("IPEA300", 46.5, 7173),
        ("IPN200", 33.4, 2140),
        ("IPN400", 118, 29210),
        ("HD400x287", 366.3, 99710),
        ("L100x100x10", 19.2, 176.7),
        ("L120x80x10", 19.1, 275.5),
    ],
)
def test_computed_tables_against_the_mill_s_catalogue(name, area, inertia):
    """ArcelorMittal's figures, in cm² and cm⁴."""
    assert (section(name).area / 1e2, section(name).x.i / 1e4) == exactly((area, inertia), 4e-3)


def test_a_toe_radius_above_the_thickness():
    sweep, r = math.acos(1 - 3 / 3.5), 3.5
    reach = r * math.sin(sweep)
    lost = reach * 3 / 2 - r**2 * (sweep - math.sin(sweep)) / 2
    area = 3 * 97 + (1 - math.pi / 4) * 49 - 2 * lost
    assert section("angle d=50 b=50 t=3 r=7 r_toe=3.5").area == exactly(area)
