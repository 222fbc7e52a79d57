"""Rupture, webs and panels against published values, and clauses that are easily misread."""

import math

import pytest

import plasticalc
from tests.checking.worked import american, beam, checked, line, listed
from tests.helpers import exactly, refusal

US = ("aisc360", "A992", "us")


def named(result, name):
    return [check for check in result.checks if check.name == name]


@pytest.mark.parametrize(
    ("section", "material", "net_area", "published"),
    [  # AISC Design Examples D.1 to D.5
        ("W8x21", "A992", 4.76 * 0.908, 211),
        ("L4x4x1/2", "A572-50", 3.31 * 0.869, 140),
        ("WT6x20", "A992", 5.84 * 0.860, 245),
        ("HSS6x4x3/8", "A500-C", 5.79 * 0.919, 248),
        ("HSS6.000x0.500", "{fy: 50, fu: 62}", 7.57 * 0.991, 349),
    ],
)
def test_rupture_in_the_design_examples(section, material, net_area, published):
    row = f"section: {section}, axial: 100, net_area: {net_area} in2"
    found = listed(row, "aisc360", material, "us")
    assert (found.governs, found.axial_capacity) == ("rupture", exactly(published, 4e-3))


@pytest.mark.parametrize(
    ("code", "material", "strength"),
    [("en1993", "S275", 0.9 * 430 / 1.25), ("is800", "E250", 0.9 * 410 / 1.25)],
)
@pytest.mark.parametrize("net_area", ["0.7", "70%", "700 mm2", "7 cm²"])
def test_a_net_area_is_a_share_or_an_area(code, material, strength, net_area):
    found = listed(f"section: rectangle b=100 d=10, axial: 9, net_area: {net_area}", code, material)
    assert found.axial_capacity == exactly(0.7 * strength)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("net_area: 700", "needs its unit"),
        ("net_area: 0", "above 0"),
        ("net_area: 2000 mm2", "more than the section's whole area"),
        ("fu: 300", "below the yield stress"),
    ],
)
def test_a_slip_in_a_net_area_or_fu_is_refused(keys, words):
    assert words in refusal(listed, f"section: rectangle b=100 d=10, axial: 9, {keys}")


def test_fu_is_never_guessed():
    row = "section: rectangle b=100 d=10, net_area: 0.7"
    least = 0.9 * 0.7 * 1.1 * 300 / 1.25
    assert listed(f"{row}, fy: 300, axial: {0.99 * least}").status == "ok"
    assert listed(f"{row}, fy: 300, axial: {1.01 * least}").status == "incomplete"


def test_a_member_of_a_truss_has_its_own_net_area():
    found = checked(
        "nodes: {A: [0, 0], B: [0, -3]}\nsupports: {A: pinned, B: [x]}\n"
        "members: {AB: {from: A, to: B, section: rectangle b=100 d=10, net_area: 0.5}}\n"
        "loads: [{node: B, fy: -200}]"
    )
    assert found.utilisation == exactly(200 / (0.5 * 0.9 * 490 / 1.25))


def on_supports(section, bearing, code="en1993", material="S355", units="si"):
    support = f"{{type: pinned, bearing: {bearing}}}"
    keys = f"spans: 6, section: {section}, unbraced_length: 0, supports: [{support}, roller]"
    return beam(keys, "{wy: -1}", code, material, units)


def test_the_web_at_an_end_by_en1993():
    found = on_supports("UB 533x210x92", 50, material="S275")  # SCI P364, example 2
    assert line(found, "web_bearing").capacity == exactly(324.3, 2e-3)
    assert line(found, "web_bearing").demand == exactly(3)


def test_the_web_under_a_load_by_en1993():
    keys = "spans: 6, section: IPE 400 stiffener_spacing=3, unbraced_length: 0"
    found = beam(keys, "{at: 3, fy: -300, bearing: 75}")
    assert named(found, "web bearing")[0].capacity == exactly(626.4, 1e-3)
    both = 300 / 626.4 + 0.8 * 450 / (1307 * 0.355)
    assert named(found, "web bearing with bending")[0].utilisation == exactly(both / 1.4, 1e-3)


@pytest.mark.parametrize("code", ["aisc360", "en1993", "is800"])
def test_close_loads_bear_on_the_web_together(code):
    keys = "spans: 3, section: IPE 600, unbraced_length: 0"

    def halves(gap):
        loads = (f"{{at: {1.5 + side * gap / 2}, fy: -700, bearing: 50}}" for side in (-1, 1))
        return beam(keys, f"[{', '.join(loads)}]", code)

    def use(found):
        return max(check.utilisation for check in found.checks if check.name.startswith("web "))

    def whole(bearing):
        return beam(keys, f"{{at: 1.5, fy: -1400, bearing: {bearing}}}", code)

    assert halves(0.02).status == "fail"
    assert use(halves(0.02)) == exactly(use(whole(50)), 0.01)
    assert use(halves(0.2)) == exactly(use(whole(200)), 0.04)  # the moment is a little lower
    assert use(halves(1.0)) < 0.7 * use(whole(50))


def test_the_web_by_aisc():
    keys = "spans: 10, section: W14x99, unbraced_length: 0"
    found = american(keys, "{at: 5, fy: -100, bearing: 0.75}")  # Design Example II.B-1
    assert named(found, "web yielding")[0].capacity == exactly(186, 4e-3)
    assert named(found, "web crippling")[0].capacity == exactly(233, 4e-3)
    at_end = on_supports("W14x99", 2, *US)  # Manual Table 9-4
    assert named(at_end, "web yielding")[0].capacity == exactly(83.7 + 2 * 24.3, 4e-3)
    assert named(at_end, "web crippling")[0].capacity == exactly(108 + 2 * 11.2, 4e-3)


def test_a_web_pressed_from_both_sides_and_one_that_sways():
    supports = "[pinned, {type: roller, bearing: 6}, roller]"
    keys = f"spans: [10, 10], section: W14x99, unbraced_length: 0, supports: {supports}"
    pressed = american(keys, "[{node: B, fy: -100}, {wy: -1}]")
    assert named(pressed, "web compression buckling")[0].capacity == exactly(259.4, 5e-3)
    keys = "spans: 40, section: W18x35, restraints: {top: continuous}"
    swaying = american(keys, "{at: 20, fy: -10, bearing: 6}")
    assert named(swaying, "web sidesway buckling")[0].capacity == exactly(40.7, 5e-3)


@pytest.mark.parametrize(
    ("code", "strength"),
    [
        ("aisc360", 0.9 * 6.25 * 0.355 * 10.7**2),  # J10-1
        ("en1993", 7 * 0.355 * 10.7**2),  # EN 1993-1-8 (4.6a)
        ("is800", 6.25 * 0.355 * 10.7**2 / 1.1),  # it has no rule, so J10-1 serves
    ],
)
def test_a_hanger_bends_the_flange_that_it_pulls(code, strength):
    def bending(height):
        load = f"{{at: 2, fy: -50, bearing: 100, height: {height}}}"
        found = beam("spans: 4, section: IPE 300, unbraced_length: 0", load, code)
        return line(found, "flange_bending")

    assert bending("bottom").capacity == exactly(strength)
    assert bending("top") is None


@pytest.mark.parametrize("code", ["aisc360", "en1993", "is800"])
def test_a_web_is_never_stronger_for_being_nearer_to_a_free_end(code):
    def strength(overhang):
        found = checked(
            f"nodes: {{O: [0, 0], A: [{overhang}, 0], B: [{overhang + 3}, 0]}}\n"
            "supports: {A: {type: pinned, bearing: 50}, B: roller}\nmembers:\n"
            "  OA: {from: O, to: A, section: UB 457x191x74, unbraced_length: 0}\n"
            "  AB: {from: A, to: B, section: UB 457x191x74, unbraced_length: 0}\n"
            "loads: [{member: AB, wy: -100}]",
            code,
        )
        bearing = (c for c in found.checks if c.kind.startswith("web_") and c.capacity != 1)
        return min(check.capacity for check in bearing)

    strengths = [round(strength(overhang), 6) for overhang in (0.03, 0.1, 0.25, 0.35, 0.6, 2)]
    assert strengths == sorted(strengths)
    assert strengths[0] < 0.9 * strengths[-1]


def test_the_web_by_is800():
    found = on_supports("i d=400 b=200 tf=20 tw=8 r=10", 75, "is800", "{fy: 250}")
    assert line(found, "web_bearing").capacity == exactly(1200 * 0.25 / 1.1)
    slenderness = 0.7 * 340 * 12**0.5 / 8 / math.pi / (2e5 / 250) ** 0.5
    phi = 0.5 * (1 + 0.49 * (slenderness - 0.2) + slenderness**2)
    stress = 0.25 / 1.1 / (phi + (phi**2 - slenderness**2) ** 0.5)
    assert line(found, "web_buckling").capacity == exactly(275 * 8 * stress)


@pytest.mark.parametrize("code", ["aisc360", "en1993", "is800"])
def test_a_hinge_over_a_support_needs_stiffeners(code):
    def result(bearing):
        supports = f"[pinned, {{type: roller, bearing: {bearing}}}, roller]"
        keys = f"spans: [9, 9], section: IPE 300, unbraced_length: 0, supports: {supports}"
        return beam(keys, "{wy: -24}", code)

    assert result("stiffened").hinges
    assert result("stiffened").status == "ok"
    assert line(result(300), "hinge_stiffeners").utilisation > 1


def test_a_bearing_on_a_tube_is_not_passed_unchecked():
    assert on_supports("RHS 200x100x8", 50).status == "incomplete"


@pytest.mark.parametrize(
    ("code", "strength"),
    [  # HEB 140, whose shear area is 1,308 mm²
        ("en1993", 0.9 * 1308 * 0.235 / 3**0.5),
        ("aisc360", 0.9 * 0.6 * 0.235 * 140 * 7),
        ("is800", 140 * 7 * 0.235 / 3**0.5 / 1.1),
    ],
)
def test_the_panel_at_the_knee_of_a_bracket(code, strength):
    found = checked(
        "nodes: {A: [0, 0], B: [0, 1], C: [1, 1]}\nsupports: {A: fixed}\nmembers:\n"
        "  AB: {from: A, to: B, section: HEB 140}\n  BC: {from: B, to: C, section: IPE 220}\n"
        "loads: [{node: C, fy: -10}]",
        code,
        "S235",
    )
    assert line(found, "panel").capacity == exactly(strength, 1e-3)
    assert line(found, "panel").demand == exactly(10 / 0.2108, 0.01)


@pytest.mark.parametrize("load", [32, 38, 47])
def test_a_panel_that_fails_is_told_the_web_that_it_needs(load):
    found = checked(
        "nodes: {A: [0, 0], B: [0, 1], C: [1, 1]}\nsupports: {A: fixed}\nmembers:\n"
        "  AB: {from: A, to: B, section: HEB 140}\n  BC: {from: B, to: C, section: IPE 220}\n"
        f"loads: [{{node: C, fy: -{load}}}]",
        "is800",
        "S235",
    )
    needed = math.ceil(load / 0.2108 / (140 * 0.235 / 3**0.5 / 1.1))
    assert f"needs a web of {needed} mm" in " ".join(found.warnings)


def test_equal_beams_on_both_sides_put_no_shear_in_a_panel():
    frame = "{bays: [6, 6], storeys: [4], bases: fixed, columns: HEB 200, beams: IPE 400}"
    found = checked(f"frame: {frame}\nloads: [{{member: beams, wy: -30}}]")
    assert line(found, "panel", "B0-B1").utilisation < 0.02 < line(found, "panel").utilisation


def test_an_end_panel_has_no_tension_field():
    def result(field):
        girder = "shape: i, d: 60, b: 16, tw: 0.3125, tf: 1.5, stiffener_spacing: 57 in"
        return american(f"spans: 40, section: {{{girder}, tension_field: {field}}}", "{wy: -9}")

    assert result("true").utilisation == exactly(result("false").utilisation)


def test_a_cover_plate_at_a_hinge_has_the_tighter_limit():
    def result(ratio):
        plate = f"shape: rectangle, b: 8, d: {8 / ratio / (29000 / 50) ** 0.5}"
        parts = f"[W12x96, {{{plate}, place: top}}, {{{plate}, place: bottom}}]"
        section = f"{{shape: built-up, parts: {parts}}}"
        return american(f"spans: 40, supports: [fixed, fixed], section: {section}", "{wy: -5.7}")

    assert result(0.93).hinges
    assert (result(0.95).hinges, result(0.95).status) == ((), "fail")


def test_f1_1_is_not_used_for_unequal_flanges_in_reverse_curvature():
    section = "i d=600 b=300 b_bottom=160 tw=10 tf=16"
    loads = "[{node: A, mz: -100}, {node: B, mz: -100}]"

    def result(held):
        return beam(f"spans: 10, section: {section}, {held}", loads, "aisc360").utilisation

    assert result("unbraced_length: 10, cb: auto") == exactly(result("restraints: {top: []}"), 0.01)


def test_an_angle_has_the_least_radius_of_the_manual():
    found = listed("section: L4x4x1/2, axial: -10, length: 8, attachment: concentric", *US)
    radius = next(s.value for s in line(found, "buckling_v").working if s.symbol == "I_v") / 3.75
    assert radius**0.5 == exactly(0.776, 6e-3)


@pytest.mark.parametrize(
    ("row", "material", "words"),
    [
        ("section: box d=8 b=8 t=0.375, axial: 10", "A500-C", "design wall"),
        ("section: W8x21, axial: -10, length: 22", "A992", "above 200"),
        ("section: W24x55, moment: 9, stiffener_spacing: 36", "A992", "check its unit"),
    ],
)
def test_advice(row, material, words):
    assert words in " ".join(listed(row, "aisc360", material, "us").warnings)


def test_the_2022_edition_of_a_welded_box():
    root, row = (29000 / 50) ** 0.5, "section: box d=16 b=17 tw=0.5 tf=0.5, moment: 9"
    plastic, elastic = (17 * 16**2 - 16 * 15**2) / 4, (17 * 16**3 - 16 * 15**3) / 96
    share = (32 / root - 1.12) / (1.49 - 1.12)
    expected = 0.9 * 50 * (plastic - (plastic - elastic) * share) / 12
    assert listed(row, "aisc360-22", "A992", "us").moment_capacity == exactly(expected)
    assert listed(row, *US).moment_capacity < expected


def test_is800_lets_a_deep_welded_box_buckle():
    row = "section: box d=900 b=100 t=12, moment: 100, unbraced_length: "
    free, held = (listed(row + length, "is800", "E250") for length in ("25", "0"))
    assert free.moment_capacity < 0.7 * held.moment_capacity


def test_the_uk_annex_has_its_own_fu_and_factor():
    text = "checks: [{section: rectangle b=100 d=10, material: S355, axial: 9, net_area: 0.5}]"
    (found,) = plasticalc.check(plasticalc.loads(text), code="en1993", annex="uk")
    assert found.axial_capacity == exactly(0.5 * 0.9 * 470 / 1.1)
