import io

import openpyxl
import pytest

from tests.helpers import exactly

HEADER = "name,section,material,moment"


def workbook(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        f"{HEADER}\nB1,IPE 300,S355,111.541\n",
        "Liste;;;\r\n\r\nName;Section;Material;Moment [kNm]\r\n"
        "B1; ipe 300 ;s355;111,5410\r\n;;;\r\n",
        "Mark\tProfile\tGrade\tM_Ed (Nm)\tNotes\nB1\tIPE300\tS355\t111541\tsee sheet 2\n".encode(
            "utf-16"
        ),
        'sep=,\nname,section,fy,moment_kNm\nB1,IPE 300,355 N/mm2,"111,5410"\n',
        f"{HEADER}\n,,,N·mm\nB1,IPE 300,S355,111541e3\n",
        workbook(["Schedule"], [], HEADER.split(","), ["B1", "IPE 300", "S355", " 111.541 "]),
        workbook(HEADER.split(","), ["B1", "IPE 300", "S355", 111.541]),
    ],
    ids=range(7),
)
def test_an_ordinary_list_reads_like_a_clean_one(check_list, content):
    (found,) = check_list(content).results
    assert (found["name"], found["utilisation"]) == ("B1", exactly(0.5))


def test_the_same_list_in_yaml_with_a_bad_row(check_list):
    text = """
        material: S355
        sections: {s: IPE 300}
        checks:
          - {name: B1, section: s, momnet: 1}
          - {name: B2, section: s, moment: 111.541}
    """
    run = check_list(text, name="list.yaml")
    assert [(r["name"], r["status"]) for r in run.results] == [("B1", "error"), ("B2", "ok")]
    assert run.results[1]["utilisation"] == exactly(0.5)


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("B1,IPE 301,S355,1", "IPE300"),
        ("B1,IPE 300,S355,", "moment or axial must be given"),
        ("B1,IPE 300,,1", "no yield stress"),
        ("B1,IPE 300,S355,111,54", "5 cells"),
        ('B1,IPE 300,S355,"1,500"', "ambiguous"),
    ],
)
def test_a_bad_row_is_numbered_and_the_rest_go_on(check_list, row, words):
    run = check_list(f"{HEADER}\n\n{row}\nB2,IPE 300,S355,1\n")
    assert (run.status, [r["status"] for r in run.results]) == (2, ["error", "ok"])
    assert "list.csv:3" in run.err
    assert words in run.err


@pytest.mark.parametrize(
    ("column", "words"),
    [
        ("sheer", "'shear'"),
        ("unbraced lenght", "'unbraced_length'"),
        ("Pu", "tension"),
        ("shear [m]", "force"),
        ("M", "two columns"),
    ],
)
def test_a_doubtful_column_stops_the_list(check_list, column, words):
    run = check_list(f"{HEADER},{column}\nB1,IPE 300,S355,1,900\n")
    assert run.status == 2
    assert words in run.err


def test_a_demand_that_no_check_covers_is_not_passed(check_list):
    run = check_list(f"{HEADER},torsion\nB1,IPE 300,S355,1,5\nB2,IPE 300,S355,1,0\n")
    assert [r["status"] for r in run.results] == ["incomplete", "ok"]


def test_a_point_among_decimal_commas_may_be_a_thousands_mark(check_list):
    run = check_list("name;section;material;moment\nB1;IPE 300;S355;1,5\nB2;IPE 300;S355;1.500\n")
    assert [r["status"] for r in run.results] == ["ok", "error"]


def test_a_formula_with_no_saved_value_is_not_a_blank(check_list):
    content = workbook([*HEADER.split(","), "shear"], ["B1", "IPE 300", "S355", 1, "=900+1"])
    assert check_list(content, name="list.xlsx").status == 2


def test_us_sections_with_no_units_are_warned_of(check_list):
    text = f"{HEADER}\nB1,W18x50,A992,266\n"
    assert "--units" in check_list(text, "aisc360").err
    assert "--units" not in check_list(text, "aisc360", "--units", "si").err


def test_names_in_another_code_page_are_warned_of(check_list):
    run = check_list(f"{HEADER}\nБалка,IPE 300,S355,1\n".encode("cp1251"))
    assert (run.status, "UTF-8" in run.err) == (0, True)


def test_an_open_quote_does_not_swallow_rows(check_list):
    run = check_list(f'{HEADER},note\nB1,IPE 300,S355,1,"see\nB2,IPE 80,S355,900,x\n')
    assert run.status == 2


def test_the_eurocodes_own_headers_name_the_forces_and_the_buckling_lengths(check_list):
    row = "C1,HEB 200,S355,-400,30,5,6,3"
    plain = check_list(f"name,section,material,axial,moment,moment_y,length_x,length_y\n{row}\n")
    symbols = check_list(f'name,section,material,NEd,"My,Ed","Mz,Ed","Lcr,y","Lcr,z"\n{row}\n')
    assert symbols.results[0]["checks"] == plain.results[0]["checks"]
    assert symbols.results[0]["status"] == "ok"
