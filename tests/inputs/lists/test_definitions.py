"""A workbook's own sections, steels and lengths, against closed forms."""

import math

import pytest

from tests.inputs.lists.books import book

ZP_IPE_300 = 628.4e3
ZP_PLATES = 150 * 10.7 * (300 - 10.7) + 7.1 * (300 - 2 * 10.7) ** 2 / 4
HELD = "--unbraced-length", "0"


def forces(*members, axial=0, moment=100):
    rows = [
        [member, x, "ULS", "Combination", axial, 0, moment] for member in members for x in (0, 6)
    ]
    header = ["Frame", "Station", "OutputCase", "CaseType", "P", "V2", "M3"]
    return [header, ["Text", "m", "Text", "Text", "KN", "KN", "KN-m"], *rows]


def sap(section="IPE300", overwrite="Default", depth=300, **more):
    return {
        "Forces": forces(1),
        "Assigned": [["Frame", "AnalSect", "MatProp"], [1, section, overwrite]],
        "Props": [
            ["SectionName", "Material", "Shape", "t3", "t2", "tf", "tw"],
            ["Text", "Text", "Text", "m", "m", "m", "m"],
            [section, "S355", "I/Wide Flange", depth / 1e3, 0.15, 0.0107, 0.0071],
        ],
    } | more


@pytest.fixture
def check_book(check_list):
    return lambda sheets, *more: check_list(book(sheets), "en1993", *more, name="model.xlsx")


def ratio(expected):
    return pytest.approx(100e6 / expected, rel=2e-3)


@pytest.mark.parametrize(
    ("sheets", "mp"),
    [
        (sap(), ZP_IPE_300 * 355),
        (sap(overwrite="S235"), ZP_IPE_300 * 235),
        (sap(Overwrites=[["Frame", "Material Overwrite"], [1, "S235"]]), ZP_IPE_300 * 235),
        (sap(Steel=[["Material", "Fy"], ["Text", "KN/m2"], ["S355", 300e3]]), ZP_IPE_300 * 300),
        (sap("RAFTER"), ZP_PLATES * 355),
        (sap(depth=250), (150 * 10.7 * 239.3 + 7.1 * 228.6**2 / 4) * 355),
    ],
)
def test_the_workbook_decides_the_strength(check_book, sheets, mp):
    (result,) = check_book(sheets, *HELD, "--material", "S460").results
    assert result["utilisation"] == ratio(mp)


def test_a_name_that_may_hold_a_strength_is_not_overruled(check_book):
    assert check_book(sap(overwrite="Old235"), "--material", "S355").status == 2
    run = check_book(sap(overwrite="Steel"), *HELD, "--material", "S275")
    assert run.results[0]["utilisation"] == ratio(ZP_IPE_300 * 275)
    assert "has no grade" in run.err


def test_what_is_not_a_steel_member_is_left_out_with_a_note(check_book):
    sheets = sap(
        Forces=forces(1, 2),
        Assigned=[["Frame", "AnalSect", "MatProp"], [1, "IPE300", "Default"], [2, "RC", "C30"]],
        General=[["Material", "Type"], ["C30", "Concrete"]],
        Joints=[
            ["TABLE: Element Joint Forces - Frames"],
            ["Frame", "Joint", "OutputCase", "F1", "M3"],
            [1, 1, "ULS", 5, 900],
        ],
    )
    run = check_book(sheets, *HELD)
    assert [result["name"] for result in run.results] == ["1"]
    assert "not steel, and are left out: 2" in run.err
    assert "'Joints' has no member list" in run.err


def test_a_strut_buckles_over_its_stated_length(check_book):
    assigned = [["Frame", "AnalSect", "Length"], ["Text", "Text", "m"], [1, "IPE300", 7]]
    sheets = sap(Forces=forces(1, axial=-100, moment=0), Assigned=assigned)
    squash, euler = 5381 * 355, math.pi**2 * 210e3 * 603.8e4 / 7000**2
    slenderness = math.sqrt(squash / euler)
    phi = (1 + 0.34 * (slenderness - 0.2) + slenderness**2) / 2
    chi = 1 / (phi + math.sqrt(phi**2 - slenderness**2))
    assert check_book(sheets).results[0]["utilisation"] == pytest.approx(
        100e3 / (chi * squash), rel=0.01
    )


def saf(axes):
    return {
        "Model": [["Name", "Shed"], ["LCS of cross-section", axes]],
        "StructuralMaterial": [["Name", "Type", "Quality"], ["M1", "Steel", "S275"]],
        "StructuralCrossSection": [["Name", "Material", "Profile"], ["CS1", "M1", "IPE300"]],
        "StructuralCurveMember": [["Name", "Cross section", "Nodes"], ["B1", "CS1", "N1;N2"]],
        "ResultInternalForce1D": [
            ["Result on", "Member", "Load case", "Section at [m]", "Mx [kNm]", "My [kNm]"],
            ["On beam", "B1", "G", 3, 0, 50],
        ],
    }


def test_saf(check_book):
    run = check_book(saf("ZYX"), *HELD, "--combination", "2G")
    assert run.results[0]["utilisation"] == ratio(ZP_IPE_300 * 275)
    assert check_book(saf("MinusYZX")).status == 2


def test_a_list_that_is_not_understood_is_no_table_of_sections(check_book):
    run = check_book(
        sap(More=[["Name", "Material", "Profile", "My"], ["B9", "S355", "IPE80", 900]])
    )
    assert run.status != 0
    assert "More" in run.out + run.err


def test_a_narrow_bottom_flange_under_a_standard_name(check_book):
    props = [
        ["SectionName", "Material", "Shape", "t3", "t2", "tf", "tw", "t2b", "tfb"],
        ["Text", "Text", "Text", *["mm"] * 6],
        ["IPE300", "S355", "I/Wide Flange", 300, 150, 10.7, 7.1, 75, 10.7],
    ]
    (result,) = check_book(sap(Props=props), *HELD).results
    assert result["utilisation"] > 100e6 / (ZP_PLATES * 355)
