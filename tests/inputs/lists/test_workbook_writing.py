"""`--write` changes the sections of a workbook, and leaves nothing that they outdate."""

import io
import re
import zipfile
from pathlib import Path

import openpyxl

from tests.inputs.lists.books import book

SHEET = "xl/worksheets/sheet1.xml"
ROWS = [
    ["name", "section", "material", "moment"],
    ["B1", "IPE", "S355", 100],
    ["B2", "IPE", "S355", 40],
]


def designed(cli, rows, edit, **more):
    """Designs a workbook whose sheet is as a spreadsheet would have saved it."""
    with (
        zipfile.ZipFile(io.BytesIO(book({"List": rows}))) as old,
        zipfile.ZipFile("in.xlsx", "w") as new,
    ):
        for name in old.namelist():
            content = old.read(name).decode().replace(' fullCalcOnLoad="1"', "")
            new.writestr(name, edit(content) if name == SHEET else content)
        for name, content in more.items():
            new.writestr(f"xl/{name}.xml", content)
    return cli("design", "in.xlsx", "--code", "en1993", "--write", "out.xlsx")


def results():
    return list(openpyxl.load_workbook("out.xlsx", data_only=True).active.values)


def test_cells_with_no_reference(cli):
    run = designed(cli, ROWS, lambda xml: re.sub(r' r="\w+"', "", xml))
    # Mp is 101 kNm for an IPE 220, and 44 kNm for an IPE 160.
    assert (run.status, [row[1] for row in results()]) == (0, ["section", "IPE220", "IPE160"])


def test_only_the_results_that_depend_on_a_section_are_cleared(cli):
    rows = [[*ROWS[0], "note", "remark"], ["B1", "IPE", "S355", "=50*2", "=LEN(B2)", "=E2+1"]]
    stored = iter((100, 3, 4))

    def calculated(xml):
        return re.sub(r"<v ?/>|<v></v>", lambda _: f"<v>{next(stored)}</v>", xml)

    assert designed(cli, rows, calculated, calcChain="<calcChain/>").status == 0
    assert results()[1] == ("B1", "IPE220", "S355", 100, None, None)
    assert openpyxl.load_workbook("out.xlsx").active["F2"].value == "=E2+1"
    with zipfile.ZipFile("out.xlsx") as saved:
        assert "xl/calcChain.xml" not in saved.namelist()
        assert b'fullCalcOnLoad="1"' in saved.read("xl/workbook.xml")


def test_a_formula_that_is_filled_down_is_refused_before_the_search(cli):
    def filled_down(xml):
        first = '<c r="B2" t="str"><f t="shared" ref="B2:B3" si="0">"IPE"</f><v>IPE</v></c>'
        second = '<c r="B3" t="str"><f t="shared" si="0"/><v>IPE</v></c>'
        return re.sub(r'<c r="B3".*?</c>', second, re.sub(r'<c r="B2".*?</c>', first, xml))

    run = designed(cli, ROWS, filled_down)
    assert (run.status, run.out, Path("out.xlsx").exists()) == (2, "", False)
    assert "B2" in run.err
