"""Stiffened and plated girders, national choices, allowable strength, grades and toughness."""

from math import pi, sqrt

import pytest

import plasticalc
from tests.codes.reference.members import perry
from tests.helpers import exactly, model, refusal, section

GIRDER = "i d=1240 b=400 tw=8 tf=20"


def checked(code, text="", options=None, **cells):
    row = ", ".join(f"{key}: {value}" for key, value in cells.items())
    return plasticalc.check(model(f"{text}\nchecks: [{{{row}}}]"), code=code, **(options or {}))[0]


def plated(*covers, core="W24x68", more=""):
    return f"{{shape: built-up, {more} parts: [{{catalog: {core}}}, {', '.join(covers)}]}}"


def test_the_stiffened_girder_of_design_example_g8():
    cells = {"section": "i d=36 b=12 tw=0.3125 tf=1.5", "fy": 36, "moment": 1, "shear": 1}

    def strength(**more):
        return checked("aisc360", "units: us", **cells, **more).shear_capacity

    ratio, yielding = 33 / 0.3125, 0.54 * 36 * 36 * 0.3125
    assert strength() == exactly(yielding * 1.1 * sqrt(5.34 * 29000 / 36) / ratio)
    kv = 5 + 5 / (90 / 33) ** 2
    assert strength(stiffener_spacing=7.5) == exactly(
        yielding * 1.1 * sqrt(kv * 29000 / 36) / ratio
    )
    kv = 5 + 5 / (42 / 33) ** 2
    cv2 = 1.1 * sqrt(kv * 29000 / 36) / ratio
    share = cv2 + (1 - cv2) / (1.15 * sqrt(1 + (42 / 33) ** 2))
    assert strength(stiffener_spacing=3.5, tension_field="yes") == exactly(yielding * share)


def test_stiffeners_under_en_1993_and_is_800():
    cells = {"section": GIRDER, "fy": 235, "moment": 1, "shear": 1, "stiffener_spacing": 1.8}
    yielding, slenderness = 9600 * 0.235 / sqrt(3), 150 / (37.4 * sqrt(5.34 + 4 / 2.25))
    assert checked("en1993", **cells).shear_capacity == exactly(0.83 / slenderness * yielding)
    inner = checked("en1993", **cells, tension_field="yes").shear_capacity
    assert inner == exactly(1.37 / (0.7 + slenderness) * yielding)
    critical = (5.35 + 4 / 2.25) * pi**2 * 200e3 / (12 * 0.91 * 150**2)
    assert checked("is800", **cells).shear_capacity == exactly(9.6 * critical / 1.1)


@pytest.mark.parametrize("code", ["aisc360", "en1993", "is800"])
def test_plates_as_wide_as_the_flanges_make_a_thicker_flange(code):
    core = "{shape: i, d: 500, b: 200, tw: 12, tf: 14}"
    plates = ", ".join(
        f"{{shape: rectangle, b: 200, d: 10, place: {s}}}" for s in ("top", "bottom")
    )
    cells = {"fy": 275, "moment": 100, "axial": -200, "length": 5}
    built = checked(code, section=f"{{shape: built-up, parts: [{core}, {plates}]}}", **cells)
    solid = checked(code, section="i d=520 b=200 tw=12 tf=24", **cells)
    assert built.status == "ok"
    assert built.axial_capacity == exactly(solid.axial_capacity, 1e-6)
    assert 0.75 < built.moment_capacity / solid.moment_capacity < 1  # its J is that of loose plates


def test_a_thin_cover_plate_sets_the_class_and_is_warned_of():
    thin = plated("{shape: rectangle, b: 220, d: 4, place: top}", core="IPE 450")
    sagging, hogging = (checked("en1993", section=thin, fy=355, moment=m) for m in (1, -1))
    assert (sagging.class_, sagging.status, hogging.status) == ("4", "incomplete", "ok")
    assert "top plate" in section(thin, fy=355).warnings[0]
    assert (
        checked(
            "en1993",
            section=plated(
                "{shape: rectangle, b: 220, d: 4, place: top}", core="IPE 450", more="rotate: 180,"
            ),
            fy=355,
            moment=-1,
        ).class_
        == "4"
    )


def test_a_capped_crane_girder():
    """The AISC Manual lists W24x68 with C12x20.7 at Zx = 224 in³ and S1 = 168 in³."""
    capped = plated("{catalog: C12x20.7, rotate: -90, place: top}")
    found = checked("aisc360", "units: us", section=capped, fy=35, moment=100)
    assert (found.status, found.moment_capacity) == ("ok", exactly(0.9 * 35 * 224 / 12, 0.015))
    free = [
        checked("aisc360", "units: us", section=capped, fy=35, moment=m, unbraced_length=30)
        for m in (100, -100)
    ]
    assert free[1].moment_capacity < 0.6 * free[0].moment_capacity < 0.6 * found.moment_capacity


def test_parts_that_are_not_covers_stay_unchecked():
    aside = plated("{shape: rectangle, b: 200, d: 10, at: [30, 230]}", core="IPE 450")
    assert checked("en1993", section=aside, fy=355, moment=1).status == "incomplete"


@pytest.mark.parametrize(
    ("name", "options", "alpha", "plateau", "beta"),
    [
        ("IPE 450", {"ltb": "rolled"}, 0.49, 0.4, 0.75),
        ("HEA 300", {"annex": "uk"}, 0.34, 0.4, 0.75),
        ("UB 762x267x134", {"annex": "uk"}, 0.49, 0.4, 0.75),
        ("HEA 1000", {"annex": "uk"}, 0.76, 0.4, 0.75),
        ("i d=500 b=300 tw=12 tf=25", {"annex": "uk"}, 0.49, 0.2, 1.0),
        ("i d=700 b=300 tw=16 tf=25", {"ltb": "rolled"}, 0.76, 0.4, 0.75),
    ],
)
def test_the_curves_of_6_3_2_3(name, options, alpha, plateau, beta):
    cells = {"section": name, "fy": 275, "moment": 1, "unbraced_length": 8, "cb": 1.77}
    found = checked("en1993", options=options, **cells)
    working = {s.symbol: s.value for check in found.checks for s in check.working}
    plastic = section(name, fy=275).x.mp
    slender = sqrt(plastic / working["Mcr"])
    phi = (1 + alpha * (slender - plateau) + beta * slender**2) / 2
    f = min(1 - (1 - 1.77**-0.5) * (1 - 2 * (slender - 0.8) ** 2) / 2, 1)
    chi = min(1 / (phi + sqrt(phi**2 - beta * slender**2)) / f, 1, slender**-2)
    assert found.moment_capacity == exactly(chi * plastic)


def test_the_uk_annex_reaches_a_structure_without_changing_the_model():
    beam = model("material: S355\nbeam: {spans: 6, section: IPE 600}\nloads: {wy: -10}")
    british, plain = (plasticalc.check(beam, code="en1993", annex=a)[0] for a in ("uk", None))
    assert (british.yield_stresses, plain.yield_stresses) == ((345,), (355,))


def test_a_cold_formed_tube_has_its_own_corners_and_curve():
    """EN 10219-2 lists SHS 100x100x5 at 18.4 cm² and 271 cm⁴."""
    found = checked(
        "en1993", section="SHS 100x100x5", material="S355", axial=-1, length=3, finish="cold"
    )
    slenderness = sqrt(1836 * 355 / (pi**2 * 210e3 * 271e4 / 9e6))
    assert found.axial_capacity == exactly(perry(slenderness, "c") * 1836 * 0.355, 2e-3)
    assert any("cold-formed" in line for line in found.assumptions)


def test_allowable_strength_amplifies_at_1_6_times_the_force():
    cells = {"section": "W14x99", "fy": 50, "axial": -267, "moment": 167, "length": 14, "cm": 1}
    found = checked("aisc360", "units: us", {"asd": True}, **cells)
    b1 = 1 / (1 - 1.6 * 267 / (pi**2 * 29000 * 1110 / 168**2))
    assert found.utilisation == exactly(267 / 750 + 8 / 9 * b1 * 167 / 427, 5e-3)
    beam = model("material: A992\nbeam: {spans: 6, section: W18x50}\nloads: {wy: -10}")
    assert "member lists" in refusal(plasticalc.check, beam, code="aisc360", asd=True)
    assert "does not apply" in refusal(plasticalc.check, beam, code="is800", annex="uk")


@pytest.mark.parametrize(
    ("material", "temperature", "thickness", "status"),
    [
        ("S355JR", -10, 25, "ok"),
        ("S355JR", -10, 26, "fail"),
        ("S355J2+N", -15, 55, "ok"),
        ("S355J2", -15, 56, "fail"),
        ("S275NL", -50, 65, "ok"),
        ("S355JR", 20, 40, "ok"),
        ("S355JR", 20, 41, "incomplete"),
        ("S355J2", -55, 10, "incomplete"),
        ("S355", 0, 10, "incomplete"),
        ("S460N", 0, 70, "ok"),
        ("S460N", 0, 71, "fail"),
        ("S460J2", 0, 10, "incomplete"),
        ("{grade: S355J2, fy: 420}", 0, 10, "incomplete"),
    ],
)
def test_thickness_against_brittle_fracture(material, temperature, thickness, status):
    shape, options = f"i d=400 b=200 tw=10 tf={thickness}", {"temperature": temperature}
    assert (
        checked("en1993", options=options, section=shape, material=material, moment=1).status
        == status
    )
    beam = model(f"material: {material}\nbeam: {{spans: 3, section: {shape}}}\nloads: {{wy: -1}}")
    assert plasticalc.check(beam, code="en1993", **options)[0].status == status


@pytest.mark.parametrize(
    ("name", "grade", "fy"),
    [
        ("HSS6x6x1/2", "A500 Gr. C", 50),
        ("HSS6.625x0.280", "ASTM A500 Grade B", 42),
        ("Pipe6STD", "A53", 35),
        ("W14x730", "A913 Gr 65", 65),
        ("HSS6x6x1/2", "A1085", 50),
        ("IPE 300", "S450J0", 440),
        ("rectangle d=200 b=50", "S420ML", 390),
        ("ISMB 600", "Fe 410 W", 240),
        ("ISMB 300", "E410 BR", 410),
    ],
)
def test_grades(name, grade, fy):
    assert section(name, material=grade).fy == exactly(fy)


def test_a_standard_with_several_grades_is_not_guessed():
    assert "A500-B or A500-C" in refusal(section, "HSS6x6x1/2", material="A500")
