"""Every column of a list, and every field of a workbook's definitions, is heard."""

import copy
import random
from pathlib import Path

import openpyxl
import pytest

import plasticalc
from plasticalc.inputs.schema.members import CheckSpec
from tests.helpers import exactly
from tests.inputs.every_key import VALUES
from tests.inputs.lists.books import book

_LOADED = {"material": "S355", "moment": 40, "shear": 30, "length": 3, "unbraced_length": 3}
ROWS = [
    {"name": "B", "section": "IPE 300", "axial": -100, "moment_y": 3, **_LOADED},
    {"name": "T", "section": "IPE 300", "axial": 900, **_LOADED},
    {"name": "G", "section": "i d=900 b=250 tw=6 tf=20", **_LOADED},
]
FORCES = ["Frame", "Station", "OutputCase", "CaseType", "P", "V2", "M3"]
SAP = {
    "Forces": [
        FORCES,
        ["Text", "m", "Text", "Text", "KN", "KN", "KN-m"],
        *([1, x, "ULS", "Combination", -90, 9, 50] for x in (0, 3, 6)),
        *([1, x, "UP", "Combination", 900, 9, 50] for x in (0, 3, 6)),
    ],
    "Assigned": [
        ["Frame", "AnalSect", "MatProp", "Length"],
        ["Text", "Text", "Text", "m"],
        [1, "RAFTER", "Default", 6],
    ],
    "Props": [
        ["SectionName", "Material", "Shape", "t3", "t2", "tf", "tw", "t2b", "tfb", "Area"],
        ["Text", "Text", "Text", *["mm"] * 6, "mm2"],
        ["RAFTER", "MINE", "I/Wide Flange", 300, 150, 11, 7, 150, 11, 5246],
    ],
    "Steel": [["Material", "Fy", "Fu"], ["Text", "MPa", "MPa"], ["MINE", 355, 400]],
}
SAF = {
    "Model": [["Name", "Shed"], ["LCS of cross-section", "ZYX"], ["System of units", "Metric"]],
    "StructuralMaterial": [
        ["Name", "Type", "Quality", "Design properties"],
        ["M1", "Steel", "S275", "2|410"],
    ],
    "StructuralCrossSection": [
        ["Name", "Material", "Cross-section type", "Profile", "Description ID of the profile", "A"],
        ["CS1", "M1", "Manufactured", "RHS200x100x8", 2, 0.00448],
    ],
    "StructuralCurveMember": [
        ["Name", "Cross section", "Nodes", "Segments", "Length"],
        ["B1", "CS1", "N1;N2", "Line", 6],
    ],
    "ResultInternalForce1D": [
        ["Result on", "Member", "Load combination", "Section at", "N", "My"],
        *(["On beam", "B1", "ULS", x, -90, 20] for x in (0, 3, 6)),
    ],
}
# The other value of each field that holds a word or a code. A size is made a fifth smaller.
OTHERS = {
    **{"MatProp": "S235", "Shape": "Channel", "Type": "Timber", "Quality": "S235"},
    **{"Design properties": "1|200", "Cross-section type": "Compound", "Profile": "RHS200x100x5"},
    **{"Description ID of the profile": 21, "Segments": "Circular Arc"},
}
NAMES = {"Frame", "SectionName", "Name", "Nodes"}
UNKNOWN = [
    "Lb [m]",
    "K2",
    "XLMajor",
    "Net Area Ratio",
    "Buckling length y",
    "Overstrength",
    "Notes",
]


def as_csv(row):
    return ",".join(row) + "\n" + ",".join(map(str, row.values())) + "\n"


@pytest.mark.parametrize("key", [*CheckSpec.known_keys(), "torsion", "cost"])
def test_a_column_of_a_list_changes_the_result_or_is_named(check_list, key):
    def is_heard(row):
        before, after = (
            check_list(as_csv(each)) for each in (row, row | {key: VALUES.get(key, 9)})
        )
        return key in after.err or (after.status < 2 and after.results != before.results)

    assert any(map(is_heard, ROWS))


def fields(sheets):
    defining = [
        title for title in sheets if title not in ("Forces", "Model") and "Result" not in title
    ]
    return [
        (title, field) for title in defining for field in sheets[title][0] if field not in NAMES
    ]


@pytest.fixture
def check_book(check_list):
    return lambda sheets: check_list(book(sheets), "en1993", name="model.xlsx")


@pytest.mark.parametrize(("title", "field"), [*fields(SAP), *fields(SAF)])
def test_a_field_of_a_definition_changes_the_result(check_book, title, field):
    sheets = SAP if title in SAP else SAF
    other = copy.deepcopy(sheets)
    row, column = other[title][-1], other[title][0].index(field)
    is_a_size = field not in OTHERS and not isinstance(row[column], str)
    row[column] = 0.8 * row[column] if is_a_size else OTHERS.get(field, "OTHER")
    if field == "Fu":
        row[column] = 360
    before = check_book(sheets)
    assert before.status < 2
    assert check_book(other).out != before.out


@pytest.mark.parametrize("field", UNKNOWN)
@pytest.mark.parametrize("title", ["Assigned", "StructuralCurveMember"])
def test_any_other_field_beside_a_member_is_used_or_named(check_book, title, field):
    sheets = SAP if title in SAP else SAF
    other = copy.deepcopy(sheets)
    for row, cell in zip(other[title], [field, *[""] * (len(other[title]) - 2), 2], strict=True):
        row.append(cell)
    after = check_book(other)
    assert field in after.out + after.err or after.results != check_book(sheets).results


@pytest.mark.parametrize("seed", range(6))
def test_a_workbook_that_is_saved_has_the_design_that_was_printed_and_all_its_notes(cli, seed):
    rng = random.Random(seed)
    rows = [["name", "section", "material", "moment", "unbraced_length", None, None]]
    for k in range(5):
        family, note = rng.choice(["IPE", "HEA", "IPE 600"]), rng.choice([None, f"note {k}"])
        rows.append([f"B{k}", family, "S355", rng.randint(20, 400), 0, None, note])
    is_merged = seed % 3 == 0
    if is_merged:
        rows[1][1], rows[2][1], rows[2][3] = "IPE", None, rows[1][3] + 300

    def finish(found):
        if is_merged:
            found.active.merge_cells("B2:B3")

    Path("in.xlsx").write_bytes(book({"List": rows}, finish))
    printed = cli(
        "design", "in.xlsx", "--code", "en1993", "--write", "out.xlsx", "--format", "json"
    )
    assert Path("out.xlsx").exists() != is_merged
    if is_merged:
        assert printed.status == 2
        return
    saved = plasticalc.check("out.xlsx", code="en1993")
    assert [r.utilisation for r in saved] == exactly([r["utilisation"] for r in printed.results])
    cells = list(openpyxl.load_workbook("out.xlsx").active.values)
    assert [[row[0], *row[2:7]] for row in cells] == [[row[0], *row[2:]] for row in rows]
