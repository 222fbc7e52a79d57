"""Tables of forces as analysis programs write them, against the same forces in a clean list."""

import csv
import io
import random

import pytest

from tests.helpers import exactly
from tests.inputs.lists.books import book

SECTIONS = ("IPE 300", "HEB 200", "RHS 200x100x8")
LENGTHS = ("length_x", "length_y", "unbraced_length")
CLEAN = f"name,section,material,{','.join(LENGTHS)},axial,shear,shear_y,moment_y,moment"
ONE = "name,section,material,moment"
HALF = "B1,IPE 300,S355,111.541"  # half of its Mp


def text(rows, delimiter):
    csv.writer(out := io.StringIO(), delimiter=delimiter).writerows(rows)
    return out.getvalue()


def random_forces(draw):
    """By member and case: tension, the two shears, the minor moment and the major."""
    sizes = (250, 90, 10, 12, 110)
    return {
        (member, case): [round(draw.uniform(-size, size), 2) for size in sizes]
        for member in range(len(SECTIONS))
        for case in (1, 2, 3)
    }


def etabs(forces):
    rows = [["TABLE:  Element Forces - Beams"]]
    rows += [
        ["Unique Name", "Output Case", "Case Type", "Station", *["P", "V2", "V3", "T", "M2", "M3"]]
    ]
    rows += [["", "", "", "m", *["kN"] * 3, *["kN-m"] * 3]]
    for (member, case), (n, v, vy, my, m) in forces.items():
        rows += [[member, case, "Combination", at, n, v, vy, 1e-9, my, m] for at in (0, 4)]
        rows += [[member, "Modal", "LinModEigen", 0, 9e9, 0, 0, 0, 0, 9e9]]
    assigned = [["TABLE:  Frame Assignments"], ["Unique Name", "Section Property", *LENGTHS]]
    assigned += [[k, name, 4, 4, 4] for k, name in enumerate(SECTIONS)]
    return book({"Forces": rows, "Assignments": assigned})


def staad(forces):
    units = ("Fx kN", "Fy kN", "Fz kN", "Mx kNm", "My kNm", "Mz kNm")
    rows = [["Beam", "L/C", "Node", *units, "section", *LENGTHS]]
    for (member, case), (n, v, vy, my, m) in forces.items():
        rows += [
            [member if case == 1 else "", case, 7, -n, v, vy, 0, -my, -m, SECTIONS[member], 4, 4, 4]
        ]
        rows += [["", "", 8, n, -v, -vy, 0, my, m]]
    return text(rows, "\t")


def robot(forces):
    units = ("FX (kN)", "FY (kN)", "FZ (kN)", "MX (kNm)", "MY (kNm)", "MZ (kNm)")
    rows = [["Member/Node/Case", *units, "section", *LENGTHS]]
    for (member, case), (n, v, vy, my, m) in forces.items():
        cells = [str(force).replace(".", ",") for force in (-n, vy, v, 0.0, m, my)]
        rows += [
            [f"{member}/ {node}/ {case} (C)", *cells, SECTIONS[member], 4, 4, 4] for node in (7, 8)
        ]
    return text(rows, ";")


@pytest.mark.parametrize("code", ["aisc360", "en1993", "is800"])
@pytest.mark.parametrize(
    ("program", "export"), {"ETABS": etabs, "STAAD": staad, "Robot": robot}.items()
)
def test_each_member_gets_the_worst_of_its_cases(check_list, program, export, code):
    for seed in range(3):
        forces = random_forces(random.Random(seed))
        rows = [
            [f"{member} {case}", SECTIONS[member], "S355", 4, 4, 4, *result]
            for (member, case), result in forces.items()
        ]
        clean = check_list(f"{CLEAN}\n{text(rows, ',')}", code).results
        found = check_list(export(forces), code, "--material", "S355").results
        assert len(found) == len(SECTIONS)
        for member, result in enumerate(found):
            worst = max(clean[3 * member : 3 * member + 3], key=lambda row: row["utilisation"])
            assert result["utilisation"] == exactly(worst["utilisation"])
            assert result["case"].startswith(worst["name"][-1])
            assert any(program in words for words in result["assumptions"])


STAAD = "Beam\tL/C\tNode\tFx kN\tFy kN\tFz kN\tMx kNm\tMy kNm\tMz kNm\n"


@pytest.mark.parametrize(
    ("rows", "gap"),
    [
        ("1\t1\t1\t0\t90\t0\t0\t0\t0\n\t\t2\t0\t90\t0\t0\t0\t0\n", "peaks between"),
        ("1\t1\t1\t0\t5\t0\t3\t0\t10\n\t\t2\t0\t-5\t0\t-3\t0\t10\n", "torsion"),
    ],
)
def test_what_an_export_cannot_show_is_incomplete(check_list, rows, gap):
    options = "--material", "S355", "--section", "IPE 300"
    (found,) = check_list(STAAD + rows, "en1993", *options).results
    assert found["status"] == "incomplete"
    assert gap in found["not_checked"][0]


@pytest.mark.parametrize(
    "header",
    [
        "M2",
        "V2",
        '"Nc,Ed"',
        "Mmin",
        "Vmax",
        "My kNm",
        "LTB length",
        "Le",
        "Q",
        "Zeta (kN)",
        "Mtop",
    ],
)
def test_a_column_that_could_be_a_demand_is_never_dropped(check_list, header):
    content = f"{ONE},{header}\n{HALF},900\n"
    run = check_list(content)
    assert run.status != 0
    assert all(result["status"] != "ok" for result in run.results)
    name = header.strip('"').removesuffix(" (kN)")
    assert check_list(content, "en1993", "--column", f"{name}=ignore").status == 0


@pytest.mark.parametrize("header", ["Mass", "Cost", "Level", "Qty", "Utilisation", "Weight (kg)"])
def test_other_columns_get_a_warning(check_list, header):
    (found,) = check_list(f"{ONE},{header}\n{HALF},900\n").results
    assert (found["status"], found["utilisation"]) == ("ok", exactly(0.5))
    assert "not used" in found["warnings"][0]


@pytest.mark.parametrize(
    "content",
    [
        f"Text,Text,Text,tonf-m\n{ONE}\nB1,IPE 300,S355,{111.541 / 9.80665}\n",
        f"{ONE}\nUnits,,,kNm\n{HALF}\n",
        f"{ONE},shear\nLevel 1,,,,\n{HALF},n/a\nTotal,,,111.541,\n",
        'name,section,material,"My,Ed","Vz,Ed",NEd\n' + HALF + ",1,-\n",
    ],
)
def test_rows_of_units_subheadings_and_totals(check_list, content):
    (found,) = check_list(content).results
    assert found["utilisation"] == exactly(0.5, 1e-6)


def test_a_unit_that_is_not_understood_stops_its_table(check_list):
    run = check_list(f"{ONE}\n,,,furlong-ton\n{HALF}\n")
    assert run.status == 2
    assert "furlong" in run.err


def test_a_merged_cell_holds_for_each_row_and_hidden_rows_are_noted(check_list):
    def finish(found):
        found["List"].merge_cells("E2:E3")
        found["List"].row_dimensions[3].hidden = True

    row = ["B", "IPE 300", "S355", 111.541]
    rows = [[*ONE.split(","), "unbraced_length"], [*row, 9], row]
    first, second = check_list(book({"List": rows}, finish)).results
    assert first["utilisation"] == second["utilisation"] > 1
    assert "hidden" in first["warnings"][0]


def test_a_formula_that_was_never_calculated_is_refused(check_list):
    run = check_list(book({"List": [ONE.split(","), ["B", "IPE 300", "S355", "=400*2"]]}))
    assert run.status == 2
    assert "formula" in run.err


@pytest.mark.parametrize(
    "table",
    [
        "designation,shape,d,b,tw,tf\nX1,i,300,150,8,12\n",
        "designation,shape,d [cm],b [cm],tw [mm],tf [mm]\nX1,i,30,15,8,12\n",
    ],
)
def test_an_own_table_by_dimensions_alone(cli, tmp_path, table):
    (tmp_path / "own.csv").write_text(table)
    run = cli("section", "X1", "--catalog", tmp_path / "own.csv", "--format", "json")
    assert run.results[0]["x"]["zp"] == exactly(150 * 12 * 288 + 8 * 276**2 / 4)


@pytest.mark.parametrize(("key", "right"), {"j": 2.2e5, "cw": 1.4e11, "zpx": 6.7e5}.items())
def test_an_own_table_is_tested_against_its_dimensions(cli, tmp_path, key, right):
    for times, status in ((1, 0), (10, 2)):
        table = f"designation,shape,d,b,tw,tf,{key}\nX1,i,300,150,8,12,{times * right}\n"
        (tmp_path / "own.csv").write_text(table)
        assert cli("section", "X1", "--catalog", tmp_path / "own.csv").status == status


def test_a_length_from_stations_alone_is_relied_on_if_twice_it_would_fail(check_list):
    """IPE 200 has an Euler load of 145 kN over 4.5 m, and of 36 kN over 9 m."""
    header = "Frame,Station,OutputCase,CaseType,P,V2,V3,T,M2,M3\n,m,,,kN,kN,kN,kN-m,kN-m,kN-m\n"
    options = "en1993", "--section", "IPE 200", "--material", "S355", "--strict"

    def result(force, *more):
        rows = "".join(f"1,{at},ULS,Combination,-{force},0,0,0,0,0\n" for at in (0, 4.5))
        return check_list(header + rows, *options, *more).results[0]

    assert [found["kind"] for found in result(100)["relies_on"]] == ["length"]
    assert result(100)["status"] == "incomplete"
    assert result(100, "--length", "full")["status"] == result(25)["status"] == "ok"
