"""Structures whose forces and limits can be worked by hand."""

import math

import pytest

from plasticalc.checking.lateral.moment_gradient import equivalent_moment_factor
from tests.checking.worked import american, beam, checked, line, listed
from tests.helpers import exactly

IPE300 = 223.082  # kN·m in S355
EPSILON = math.sqrt(235 / 355)
RY = math.sqrt(6.038e6 / 5381) / 1e3  # of an IPE 300, in m
FIXED_ENDS = "supports: [fixed, fixed]"


def test_the_collapse_factor_is_on_design_strengths_and_the_moment_is_the_elastic_one():
    found = american(f"spans: 30, {FIXED_ENDS}, section: W18x46", "{wy: -4}")
    strength = 0.9 * 50 * 90.7 / 12
    assert (found.status, found.hinges) == ("ok", ())
    assert line(found, "collapse").utilisation == exactly(4 * 900 / 16 / strength)
    assert found.utilisation == exactly(4 * 900 / 12 / strength)


def test_once_hinges_turn_the_collapse_factor_stands_for_the_moment():
    found = beam(f"spans: 6, {FIXED_ENDS}, section: IPE 300", "{wy: -80}")
    assert (found.status, found.governs) == ("ok", "collapse")
    assert found.members["AB"] == found.utilisation == exactly(80 * 36 / 16 / IPE300)
    assert [hinge.load_factor for hinge in found.hinges] == exactly([IPE300 / 240] * 2)


@pytest.mark.parametrize("loads", ["{wy: -12}", "[{wy: -3, constant: true}, {wy: -9}]"])
def test_beyond_collapse_the_rest_of_the_load_shows_how_short_each_member_is(loads):
    found = american(f"spans: 30, {FIXED_ENDS}, section: W18x46", loads)
    assert line(found, "shear").demand == exactly(180)
    assert line(found, "bending").demand == exactly(340.125 + (12 - 16 * 340.125 / 900) * 75)


def test_too_much_load_fails_even_if_it_is_constant():
    found = beam("spans: 6, section: IPE 300", "[{wy: -60, constant: true}, {wy: 30}]")
    assert (found.status, found.utilisation) == ("fail", exactly(270 / IPE300))


@pytest.mark.parametrize(("supports", "moment"), [("", 90), (f", {FIXED_ENDS}", 60)])
def test_the_worst_forces_on_the_way_are_checked(supports, moment):
    keys = f"spans: 6, section: IPE 300, unbraced_length: 6{supports}"
    found = beam(keys, "[{wy: -20, constant: true}, {wy: 15}]")
    assert line(found, "lateral_torsional_buckling").demand == exactly(moment)
    assert line(found, "shear").demand == exactly(60)


def test_settlement_bends_a_beam_that_may_not_hinge():
    found = beam("spans: [6, 6], section: HEA 300", "[{wy: -1}, {node: B, dy: 20 mm}]")
    forced = 3 * 210e6 * 1.826e-4 * 0.02 / 36
    assert line(found, "bending").demand == pytest.approx(forced + 4.5, rel=1e-3)


@pytest.mark.parametrize(
    ("code", "section", "material", "words"),
    [
        ("en1993", "HEA 200", "S355", "flange class"),
        ("en1993", "UPN 200", "S355", "not symmetric"),
        ("is800", "UPN 200", "E250", "not symmetric"),
        ("is800", "HEB 200", "{fy: 455}", "yield stress"),
        ("en1993", "HEB 200", "{fy: 465}", "yield stress"),
        ("aisc360", "HEB 200", "{fy: 455}", "yield stress"),
        ("aisc360", "i d=300 b=150 b_bottom=130 tw=10 tf=14", "S355", "not doubly symmetric"),
        ("aisc360", "tube d=270 t=10", "S355", "wall class"),
        ("aisc360", "box d=270 b=260 t=10", "S355", "flange class"),
    ],
)
def test_a_member_that_may_not_hinge_fails_when_it_reaches_its_strength(
    code, section, material, words
):
    strength = listed(f"section: {section}, moment: 1", code, material).moment_capacity

    def result(share):
        keys = f"spans: [12, 12], section: {section}"
        return beam(keys, f"{{wy: {-share * strength / 18}}}", code, material)

    assert result(0.99).status != "fail"
    assert (result(1.05).status, result(1.05).hinges) == ("fail", ())
    assert words in " ".join(result(1.05).warnings)


def test_a_section_that_yields_outside_the_mechanism_must_be_plastic_too():
    def result(w):
        # AB collapses first. BC is class 2, and its ends yield from w = 12 Mp / L² = 28.6.
        keys = "spans: [6, 8], supports: [fixed, fixed, fixed], section: [IPE 300, HEA 200]"
        return beam(keys, f"[{{wy: -88, member: AB}}, {{wy: {-w}, member: BC}}]")

    assert (result(28).status, result(29).status) == ("ok", "fail")


@pytest.mark.parametrize("n", [0.05, 0.3, 0.6])
def test_the_limits_on_an_aisc_hinge(n):
    squash, root = 50 * 29.3, math.sqrt(580)
    w = 14 * 0.9 * 50 * 130 / 12 * (1 - n / 1.8 if n < 0.18 else 9 / 8 * (1 - n / 0.9)) / 400
    text = (
        "nodes: {A: [0, 0], B: [20, 0]}\nsupports: {A: fixed, B: [y, rz]}\n"
        "members: {AB: {from: A, to: B, section: W10x100, unbraced_length: 2}}\n"
        f"loads: [{{member: AB, wy: {-w}}}, {{node: B, fx: {-n * squash}, constant: true}}]"
    )
    found, share = checked(text, "aisc360", "A992", "us"), n * squash / (0.9 * 50 * 29.3)
    web = 3.76 * (1 - 2.75 * share) if share <= 0.125 else 1.12 * (2.33 - share)
    limits = {each.name: each.capacity for each in found.conditions}
    assert limits["web class at a hinge"] == exactly(web * root)
    assert limits["flange class at a hinge"] == exactly(0.38 * root)
    assert limits["compression at a hinge"] == exactly(0.75 * 50 * 29.3)
    assert limits["length of a hinged column"] == exactly(4.71 * math.sqrt(623 / 29.3) * root / 12)
    assert limits["yield stress"] == exactly(65)


def test_compression_can_forbid_a_hinge_and_lower_the_moment():
    text = (
        "nodes: {A: [0, 0], B: [9, 0]}\nsupports: {A: fixed, B: [y, rz]}\n"
        "members: {AB: {from: A, to: B, section: IPE 600, unbraced_length: 0}}\n"
        "loads: [{member: AB, wy: -135}, {node: B, fx: -1500}]"
    )
    found, squash, elastic = checked(text), 15600 * 0.355, 3069 * 0.355
    assert (found.status, found.hinges) == ("fail", ())
    assert found.load_factor == exactly(1 / (1500 / squash + 135 * 81 / 16 / elastic), 1e-3)


def test_high_shear_lowers_the_moment_at_the_hinge():
    found = beam("spans: 1, section: IPE 300", "{at: 0.5, fy: -850}")
    rho = (2 * 425 / line(found, "shear").capacity - 1) ** 2
    assert found.load_factor == exactly((IPE300 - rho * 7.1 * 278.6**2 / 4 * 355e-6) / 212.5)
    assert found.status == "fail"


@pytest.mark.parametrize(("w", "status"), [(385, "ok"), (395, "fail")])
def test_hinges_form_at_the_moment_that_shear_leaves(w, status):
    found = beam(f"spans: 2.5, {FIXED_ENDS}, section: IPE 300", f"{{wy: {-w}}}")
    rho = (2 * 1.25 * w / line(found, "shear").capacity - 1) ** 2
    reduced = IPE300 - rho * 7.1 * 278.6**2 / 4 * 355e-6
    assert found.load_factor == exactly(16 * reduced / 6.25 / w, 1e-6)
    assert len(found.hinges) == 2
    assert found.status == "ok" or status == "fail"


def test_restraint_under_uniform_and_falling_moment():
    level = beam("spans: 6, section: IPE 300", "[{at: 2, fy: -9}, {at: 4, fy: -9}]")
    assert level.restraints[0].spacing == exactly(35 * EPSILON * RY)
    peaked = beam("spans: 6, section: IPE 300", "{at: 2, fy: -9}")
    base = EPSILON * RY  # ψ is 1 - L / 4 on the gentler side, where (6.68) gives less than 35
    assert peaked.restraints[0].spacing == exactly(max(35, 20 / (1 - 10 * base)) * base)
    steep = beam("spans: 2, section: IPE 300", "{at: 1, fy: -9}")
    assert steep.restraints[0].spacing == exactly(60 * base, 1e-6)
    falling = american("spans: 20, section: W18x46", "{at: 10, fy: -9}")
    base = 580 * math.sqrt(22.5 / 13.5) / 12  # the ratio is 1 - L / 10 in A-1-5
    assert falling.restraints[0].spacing == exactly(0.044 * base / (1 - 0.0076 * base), 1e-6)


def test_a_bulging_diagram_counts_as_the_line_through_its_middle():
    found = american("spans: 20, section: W18x46", "{wy: -1}")
    length, base = found.restraints[0].spacing, 580 * math.sqrt(22.5 / 13.5) / 12
    ratio = 2 * (1 - (length / 20) ** 2) - 1
    assert length == exactly((0.12 - 0.076 * ratio) * base, 1e-6)


def test_the_unbraced_length_is_held_to_the_stable_length_only_at_a_hinge():
    def result(w, length):
        return beam(f"spans: [6, 6], section: IPE 300, unbraced_length: {length}", f"{{wy: {-w}}}")

    assert (result(20, 3).status, result(55, 0.9).status) == ("ok", "ok")
    assert line(result(20, 3), "hinge_restraint") is None
    assert result(55, 2.5).status == "fail"
    for member in ("AB", "BC"):  # the section is at yield on both sides of the support
        assert line(result(55, 2.5), "hinge_restraint", member).utilisation > 1


def test_away_from_a_hinge_the_span_is_checked_for_buckling():
    found = beam("spans: [6, 6], section: IPE 300, unbraced_length: 1.5", "{wy: -70}")
    sagging = (210 - IPE300 / 6) ** 2 / 140
    for member in ("AB", "BC"):
        assert line(found, "lateral_torsional_buckling", member).demand == exactly(sagging, 1e-6)


def strut(load, unbraced, code="en1993", couple=0):
    """An IPE 300, 6 m long, under 300 kN. Its ends are fixed unless a couple acts."""
    ends = "A: pinned, B: roller" if couple else "A: fixed, B: [y, rz]"
    return checked(
        f"nodes: {{A: [0, 0], B: [6, 0]}}\nsupports: {{{ends}}}\n"
        f"members: {{AB: {{from: A, to: B, section: IPE 300, unbraced_length: {unbraced}}}}}\n"
        f"loads: [{{node: B, fx: -300, constant: true}}, "
        + (f"{{node: B, mz: {couple}}}]" if couple else f"{{member: AB, wy: {-load}}}]"),
        code,
    )


@pytest.mark.parametrize("code", ["aisc360", "en1993", "is800"])
def test_a_hinged_beam_column_is_checked_in_its_plane(code):
    moment = {"aisc360": 0.9 * IPE300 * (1 - 300 / 1719.23 / 2), "en1993": IPE300}
    moment["is800"] = IPE300 / 1.1 * 1.11 * (1 - 300 * 1.1 / 1910.255)
    w = 14 * moment[code] / 36
    found = strut(w, 0, code)
    cm = 0.1 + 0.8 * (w * 4.5 / moment[code] - 1)
    row = f"section: IPE 300, axial: -300, moment: {moment[code]}, length_x: 6, length_y: 0"
    plain = listed(f"{row}, cm: {cm}", code)
    expected = line(plain, "member_interaction").utilisation
    if code == "aisc360":  # B1 is not held to 1, since the hinge's own moment cannot grow
        n, euler = 300 / plain.axial_capacity, math.pi**2 * 200 * 83.56 / 36
        expected = n + 8 / 9 * cm / (1 - 300 / euler) * moment[code] / (0.9 * IPE300)
    assert len(found.hinges) == 2
    assert line(found, "member_interaction").utilisation == exactly(expected, 2e-3)


@pytest.mark.parametrize(("unbraced", "cm"), [(6, 0.6), (5.5, 1.0), (3, 1.0)])
def test_the_moment_gradient_helps_out_of_the_plane_only_over_a_whole_member(unbraced, cm):
    row = f"section: IPE 300, axial: -300, moment: 40, length_x: 6, unbraced_length: {unbraced}"
    expected = line(listed(f"{row}, cm: {cm}"), "member_interaction").utilisation
    assert line(strut(0, unbraced, couple=40), "member_interaction").utilisation == exactly(
        expected
    )


@pytest.mark.parametrize("code", ["aisc360", "en1993"])
def test_an_elastic_beam_column_gets_no_relief_that_is_meant_for_a_hinge(code):
    row = "section: IPE 300, axial: -300, moment: 150, length_x: 6, length_y: 0, cm: 0.6"
    expected = line(listed(row, code), "member_interaction").utilisation
    assert line(strut(0, 0, code, 150), "member_interaction").utilisation == exactly(expected)


def test_a_hinge_in_a_box_has_no_stable_length_in_the_eurocode():
    found = beam("spans: [6, 6], section: RHS 200x100x8, unbraced_length: 1", "{wy: -25}")
    assert found.status == "incomplete"
    assert "restraint beside a hinge" in found.not_checked[0]


def test_axial_force_follows_the_codes_own_curve():
    found = american("spans: 20, section: W18x46", "[{wy: -2}, {node: B, fx: 200}]")
    assert found.utilisation == exactly(200 / (45 * 13.5) + 8 / 9 * 100 / 340.125)
    assert found.load_factor == exactly(1 / found.utilisation)


def test_forces_are_combined_where_they_act_together():
    # N falls from 1,200 kN to nothing along the span, so the worst point is short of the middle.
    found = beam("spans: 6, section: HEA 300", "{wy: -50, wx: 200}")
    squash, elastic = 11250 * 0.355, 1260 * 0.355
    worst = max(
        200 * (6 - x) / squash + 25 * x * (6 - x) / elastic for x in (k / 100 for k in range(600))
    )
    assert found.utilisation == pytest.approx(worst, rel=2e-3)


def test_each_flange_is_checked_when_it_is_compressed():
    section = "i d=500 b=120 b_bottom=240 tw=10 tf=16"
    found = beam(f"spans: [8, 8], section: {section}, unbraced_length: 8", "{wy: -5}")
    sagging = listed(f"section: {section}, moment: 22.5, unbraced_length: 8")
    assert found.utilisation == exactly(sagging.utilisation)


def column(keys="section: HEB 200", load=-500, lower=None, code="en1993", top="[x]"):
    """8 m high, in two members."""
    return checked(
        f"nodes: {{A: [0, 0], B: [0, 4], C: [0, 8]}}\nsupports: {{A: fixed, C: {top}}}\n"
        f"members: {{AB: {{from: A, to: B, {lower or keys}}}, BC: {{from: B, to: C, {keys}}}}}\n"
        f"loads: [{{node: C, fy: {load}}}]",
        code,
    )


def test_a_node_between_two_members_in_line_holds_nothing():
    whole = listed("section: HEB 200, axial: -500, length: 8")
    assert column().utilisation == exactly(whole.utilisation, 1e-4)
    stepped = line(column(lower="section: HEB 300"), "buckling_y", "BC")
    # Timoshenko and Gere, 2.14: k1 tan(k2 l) + k2 tan(k1 l) = 0 for two lengths l between pins.
    force = next(step.value for step in stepped.working if step.symbol == "Ncr_y")
    k1, k2 = (math.sqrt(force / (210e6 * inertia)) for inertia in (2.003e-5, 8.563e-5))
    assert k1 * math.tan(4 * k2) == exactly(-k2 * math.tan(4 * k1), 1e-3)


def test_silence_means_braced_only_up_to_five_percent_of_the_squash_load():
    light, heavy = column(load=-138), column(load=-139)
    assert line(light, "buckling_y") is None
    assert "taken as fully braced" in light.warnings[0]
    assert line(heavy, "buckling_y").capacity == exactly(line(column(), "buckling_y").capacity)
    assert heavy.warnings == ()


@pytest.mark.parametrize(
    ("loads", "buckles"), [("", True), (", {self_weight: true}", True), (", {wy: -1}", False)]
)
def test_a_pin_ended_bar_always_buckles_over_its_own_length(loads, buckles):
    found = beam("spans: 6, section: IPE 300", f"[{{node: B, fx: -20}}{loads}]")
    expected = listed("section: IPE 300, axial: -20, length: 6").axial_capacity
    assert (line(found, "buckling_y") is not None) == buckles
    assert not buckles or line(found, "buckling_y").capacity == exactly(expected, 1e-4)


def cantilever(critical, push=0.1, code="en1993", constant=""):
    euler = math.pi**2 * (200e6 if code != "en1993" else 210e6) * 5.696e-5 / 4 / 16
    return checked(
        "nodes: {A: [0, 0], B: [0, 4]}\nsupports: {A: fixed}\n"
        "members: {AB: {from: A, to: B, section: HEB 200, unbraced_length: 0}}\n"
        f"loads: [{{node: B, fx: {push}}}, {{node: B, fy: {-euler / critical}{constant}}}"
        + (f", {{node: B, fy: {0.99 * euler / critical}}}]" if constant else "]"),
        code,
        f"{{fy: 355, e: {200e3 if code != 'en1993' else 210e3}}}",
    )


@pytest.mark.parametrize("code", ["aisc360", "en1993", "is800"])
def test_the_critical_factor_decides_whether_first_order_forces_will_do(code):
    found = [cantilever(critical, code=code) for critical in (0.99, 9.95, 10.05)]
    assert [each.status for each in found] == ["fail", "ok", "ok"]
    assert line(found[0], "frame_buckling").utilisation == exactly(1 / 0.99, 1e-4)
    assert found[1].analysis.method == "second-order"
    assert (found[2].analysis.method == "first-order") == (code == "en1993")
    assert cantilever(0.99, code=code, constant=", constant: true").status == "fail"
    held = cantilever(9.95, code=code, constant=", constant: true")
    assert held.analysis.method == "second-order"


@pytest.mark.parametrize(
    ("code", "stiffness", "lean"),
    [("aisc360", 0.8, 0.002), ("en1993", 1, 0.005), ("is800", 1, 0.005)],
)
def test_sway_amplifies_the_moment_as_the_beam_column_equation_has_it(code, stiffness, lean):
    found = cantilever(6, 20, code)
    weight = math.pi**2 * (210e6 if code == "en1993" else 200e6) * 5.696e-5 / 64 / 6
    u = math.pi / 2 / math.sqrt(6 * stiffness)
    expected = (20 + lean * weight) * 4 * math.tan(u) / u
    assert line(found, "bending").demand == exactly(expected, 3e-3)


def test_a_frame_with_hinges_needs_a_higher_critical_factor():
    def result(weight):
        return checked(
            "frame: {bays: [8], storeys: [4], bases: fixed, beams: IPE 240,\n"
            "  columns: {section: HEB 260, unbraced_length: 0}}\n"
            f"loads: [{{member: beams, wy: -27}}, {{node: level 1, fy: {-weight}}}]"
        )

    methods = set()
    for found in map(result, range(150, 450, 60)):
        assert found.hinges
        assert (found.analysis.method == "first-order") == (found.critical_factor >= 15)
        methods.add(found.analysis.method)
    assert len(methods) == 2


@pytest.mark.parametrize(
    ("ends", "bulge", "factor"),
    [
        *[((1, 1), 0, 1), ((1, 0), 0, 0.6), ((1, -1), 0, 0.4), ((0, 0), 1, 1), ((1, 1), 1, 1)],
        *[((1, 1), -0.5, 0.6), ((1, 1), -1.5, 0.5), ((1, -0.5), -1, 0.75), ((1, 1), -1.1, 0.4)],
        *[((1, 1), -3, 0.95), ((1, -0.25), -2.375, 0.975), ((1, -1), -2, 1)],
    ],
)
def test_the_equivalent_moment_factor_of_table_b3(ends, bulge, factor):
    assert equivalent_moment_factor(ends, bulge) == exactly(factor)


def test_a_connection_that_yields_is_pointed_out():
    keys = f"spans: 6, {FIXED_ENDS}, section: IPE 300, connection: {{at: both, mp: 50}}"
    found = beam(keys, "{wy: -40}")
    assert (found.status, line(found, "bending").demand) == ("ok", exactly(130))
    assert "detailed to rotate" in found.warnings[0]


@pytest.mark.parametrize(
    ("keys", "loads", "words"),
    [
        ("spans: 6, mp: 100", "{wy: -1}", "class and shear: an ideal section"),
        ("spans: 6, mp: 100", "{wy: 1}", "class and shear: an ideal section"),
        ("spans: 6, mp: 100, np: 900", "{node: B, fx: -9}", "column buckling: an ideal section"),
        ("spans: 6, mp: 100, np: 900", "{node: B, fx: -9}", "the critical factor"),
        ("spans: [6, 6], mp: 100", "{wy: -1}", "since a member has no ei"),
        ("spans: 2, section: ISA 100x100x10", "{wy: -1}", "angle"),
        ("spans: 2, section: diamond d=90 b=90", "{node: B, fx: -9}", "column buckling"),
        ("spans: 6, section: tube d=900 t=4", "{wy: -1}", "shear buckling"),
    ],
)
def test_what_is_not_covered_is_incomplete(keys, loads, words):
    found = beam(keys, loads)
    assert found.status == "incomplete"
    assert words in " ".join(found.not_checked)


@pytest.mark.long
def test_a_squashed_column_fails_and_does_not_stop_the_check():
    found = checked(
        "frame: {bays: [3 x 6], storeys: [4 x 3.5], bases: fixed, columns: HEB 120, beams: IPE 270}"
        "\nloads: [{member: beams, wy: -45}, {node: left, fx: 10}]"
    )
    assert found.status == "fail"
