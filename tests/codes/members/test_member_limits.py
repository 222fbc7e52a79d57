"""Stable lengths, the limits on a hinge, and the edges of each code's scope, worked by hand."""

from math import sqrt

import pytest

from plasticalc.checking.sections.hinges import design_capacity, hinge_rules
from plasticalc.codes.checks import PLASTIC, SEMI_COMPACT, Demand, NotCoveredError
from plasticalc.codes.members.listed import ForcePoint, GivenLengths, ListedForces, check_listed
from plasticalc.codes.members.member_check import check_section
from plasticalc.codes.registry import code_named
from plasticalc.codes.shapes.description import girder_of
from plasticalc.codes.shared_rules import box_exponent
from plasticalc.codes.terms import given
from plasticalc.frames.model.members import Capacity
from plasticalc.options import CodeOptions
from tests.codes.reference import aisc, eurocode, indian
from tests.codes.reference.members import random_member
from tests.helpers import exactly, section_of

AISC, EUROCODE, INDIAN = map(code_named, ("aisc360", "en1993", "is800"))
RATIOS = (-1, -0.6, -0.2, 0.3, 0.65, 0.8, 1)


def members():
    for seed in range(400):
        section, steel, row, sagging = random_member(seed)
        yield girder_of(section, sagging), steel, row.compression


def test_the_stable_lengths_of_aisc_appendix_1():
    for g, s, compression in members():
        for ratio in RATIOS:
            share = 0.12 - 0.076 * ratio if s.open else max(0.17 - 0.1 * ratio, 0.1)
            length = s.ry * min(share * s.e / s.fy, 4.71 * sqrt(s.e / s.fy) if compression else 1e9)
            assert AISC.stable_length(g, compression, ratio).value == exactly(length)


def test_the_stable_lengths_of_the_eurocode_and_is_800():
    for g, s, compression in members():
        if s.shape != "i" or s.mono:
            for code in (EUROCODE, INDIAN):
                with pytest.raises(NotCoveredError):
                    code.stable_length(g, compression, 1.0)
            continue
        stress, epsilon = compression / s.area, sqrt(235 / s.fy)
        for psi in RATIOS:
            c1 = min(1.75 - 1.05 * psi + 0.3 * psi**2, 2.3)
            bending = s.zx**2 / (s.area * s.j) * (s.fy / 235) ** 2 / (756 * c1**2)
            length = 38 * s.ry / sqrt(stress / 57.4 + bending)
            if s.d / s.tf <= 40 * epsilon and stress <= 0.05 * s.fy:
                length = (35 if psi >= 0.625 else 60 - 40 * psi) * epsilon * s.ry
            assert EUROCODE.stable_length(g, compression, psi).value == exactly(length)
        index = 1.132 * sqrt(s.area * s.cw / (s.iy * s.j))
        length = 38 * s.ry / sqrt(stress / 130 + (s.fy / 250 * index / 40) ** 2)
        assert INDIAN.stable_length(g, compression, 0.0).value == exactly(length)


def test_the_limits_on_a_hinge():
    for g, s, compression in members():
        found = {c.name: c.capacity for c in hinge_rules(AISC, g, compression, 1000.0)}
        root, n = sqrt(s.e / s.fy), compression / (0.9 * s.area * s.fy)
        web = 3.76 * (1 - 2.75 * n) if n <= 0.125 else max(1.12 * (2.33 - n), 1.49)
        expected = {"yield stress": 65 * 6.894757}
        if compression:
            expected["compression at a hinge"] = 0.75 * s.area * s.fy
            expected["length of a hinged column"] = 4.71 * s.rx * root
        if s.shape == "tube":
            expected["wall class at a hinge"] = 0.045 * root**2
        elif not s.solid:
            compact = aisc.Beam(s).web[1] if s.open else 2.42 * root
            expected["flange class at a hinge"] = (0.38 if s.open else 0.94) * root
            expected["web class at a hinge"] = min(web * root, compact)
        assert found == exactly(expected, 1e-6)
        own = code_named("en1993", CodeOptions(factors=eurocode.FACTORS))
        for code, reference, most in ((own, eurocode, 460), (INDIAN, indian, 450)):
            *plates, steel = hinge_rules(code, g, compression, 1000.0)
            assert any(c.fails for c in plates) == (reference.bending_rank(s, compression) > 0)
            assert steel.capacity == most


def test_the_web_limits_of_is_800():
    for g, s, compression in members():
        if s.shape in ("i", "box"):
            alpha, psi = s.web_stresses(compression, s.fy / 1.1)
            r1, r2 = max(2 * alpha - 1, 0), max(psi + 1, 0) / 2
            limits = [84 / (1 + r1), 105 / (1 + 1.5 * r1), 126 / (1 + 2 * r2)]
            expected = [max(limits[:count]) * sqrt(250 / s.fy) for count in (1, 2, 3)]
            found = INDIAN.plates(g, compression)[1].limits
            assert [limit.value for limit in found] == exactly(expected)


@pytest.mark.parametrize(
    ("code", "section", "demand", "inside", "outside"),
    [
        (AISC, "tube d={} t=4", Demand(moment=1e6), 1439, 1441),  # 0.45 E / Fy
        (AISC, "tube d={} t=4", Demand(axial=-1e3), 1439, 1441),  # 0.45 E / Fy
        (AISC, "box d=40 b=40 t={}", Demand(moment=1e3), 2.5, 2.45),
        (EUROCODE, "box d=40 b=40 t={}", Demand(moment=1e3), 3, 2.95),
        (INDIAN, "box d=40 b=40 t={}", Demand(moment=1e3), 2.5, 2.45),
    ],
)
def test_the_edges_of_what_is_covered(code, section, demand, inside, outside):
    reports = [
        check_section(code, section_of(section.format(x), "250"), demand) for x in (inside, outside)
    ]
    assert [bool(report.not_checked) for report in reports] == [False, True]


@pytest.mark.parametrize(("code", "most"), [(AISC, 690), (EUROCODE, 460), (INDIAN, 450)])
def test_the_strongest_steel_of_each_code(code, most):
    for fy in (most, most + 1):
        report = check_section(code, section_of("HEB 200", str(fy)), Demand(moment=1e6))
        assert bool(report.not_checked) == (fy > most)


def test_the_default_factors():
    assert EUROCODE.factors == {"gamma_m0": 1, "gamma_m1": 1, "gamma_m2": 1.25, "eta": 1}


def test_a_box_is_noncompact_from_a_web_of_2_42():
    depths = [20 + 10 * k * sqrt(2e5 / 250) for k in (2.41, 2.43)]
    boxes = [girder_of(section_of(f"box d={d} b=200 t=10", "250")) for d in depths]
    assert [AISC.section_class(g, 0.0) for g in boxes] == [PLASTIC, SEMI_COMPACT]


def test_the_analysis_follows_the_whole_plateau_of_an_i_section():
    for text, end in (("IPE 300", 0.5), ("IPE 300 rotate=90", 1.0)):
        capacity = design_capacity(EUROCODE, Capacity.of_section(section_of(text)), 0)
        n, m = capacity.surface.corners[1]
        assert (n / capacity.np, m) == exactly((end * (1 - 3210 / 5381), capacity.mp))


@pytest.mark.parametrize("code", [EUROCODE, INDIAN])
def test_the_analysis_has_the_whole_moment_where_the_code_has(code):
    capacity = design_capacity(code, Capacity.of_section(section_of("IPE 300")), 0)
    until = (1 - 3210 / 5381) / 2 if code is EUROCODE else 1 - 1 / 1.11
    shares = [(n / capacity.np, m / capacity.mp) for n, m in capacity.surface.corners]
    assert sum(shares, ()) == exactly((0, 1, until, 1, 1, 0))


@pytest.mark.parametrize(
    ("typed", "axial", "lengths", "is_complete"),
    [
        ({"length": 6}, -500, (6, 6, 6), True),
        ({"length_x": 6}, -500, (6, 6, 6), True),
        ({"length_x": 9, "length_y": 3}, -500, (9, 3, 3), True),
        ({"length": 9, "length_x": 2}, -500, (2, 9, 9), True),
        ({"length": 9, "unbraced_length": 3}, -500, (9, 3, 3), True),
        ({"length": 9, "unbraced_length": 0}, -500, (9, 9, 0), True),
        ({"length": 9, "length_y": 2, "unbraced_length": 4}, -500, (9, 2, 4), True),
        ({"length_y": 2, "unbraced_length": 4}, -138, (4, 2, 4), True),
        ({"length_y": 5, "unbraced_length": 4}, -138, (5, 5, 4), True),
        ({"unbraced_length": 4}, -139, (4, 4, 4), False),
        ({}, -138, (0, 0, 0), True),
        ({}, -139, (0, 0, 0), False),
        ({"length": 6}, 500, (6, 6, 0), True),
    ],
)
def test_what_the_lengths_of_a_row_mean(typed, axial, lengths, is_complete):
    demand = Demand(moment=1e7, axial=axial * 1e3)
    forces = ListedForces([ForcePoint(demand)])
    report, held, _ = check_listed(EUROCODE, section_of("HEB 200"), forces, GivenLengths(**typed))
    assert (held.length_x, held.length_y, held.unbraced_length) == lengths
    assert (held.cb, held.cm, held.cm_lateral) == (1, None, 1)
    assert (not report.not_checked) == is_complete
    is_silent = not {"length", "length_x"} & typed.keys()
    assert bool(report.warnings) == (is_silent or axial > 0)


def test_a_section_on_its_side_is_unbraced_over_its_longer_length():
    typed, demand = GivenLengths(length_x=9, length_y=2, cm=0.6), Demand(axial=-1e5, moment_y=1e7)
    held = check_listed(
        EUROCODE, section_of("IPE 300 rotate=90"), ListedForces([ForcePoint(demand)]), typed
    )[1]
    assert (held.unbraced_length, held.cm_lateral) == (9, 0.6)


@pytest.mark.parametrize(("n", "exponent"), [(0.5, 1.66 / 0.7175), (0.85, 6), (0.97, 6)])
def test_the_exponent_for_a_box_bent_about_both_axes(n, exponent):
    assert box_exponent(given("n", n)).value == exactly(exponent)
