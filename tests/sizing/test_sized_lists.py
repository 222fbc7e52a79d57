import random
from pathlib import Path

import openpyxl
import pytest

import plasticalc
from plasticalc.sections.catalog import Catalog

LIST = (
    "Schedule;;;;;;\r\nname;section;material;moment;unbraced_length;max_depth;note\r\n"
    'B1;IPE;S355;45,5;3;;"a;b"\r\nB2;HEA or HEB;S355;400;6;300;Träger\r\n'
    "B3;IPE 300;S355;10;;;\r\nB4;IPE;S355;9000;;;\r\n"
)


def design(cli, name, *more):
    return cli("design", name, "--code", "en1993", "--format", "json", *more)


@pytest.mark.parametrize("code", ["aisc360", "en1993", "is800"])
def test_each_choice_is_the_lightest_that_passes(tmp_path, code):
    draw, family = random.Random(3), Catalog().matching("HEA")
    for _ in range(6):
        cells = f"S275,{draw.uniform(5, 600)},{draw.uniform(-2000, 500)},{draw.uniform(1, 8)}"
        path = tmp_path / "l.csv"
        path.write_text(f"section,material,moment,axial,length\nHEA,{cells}")
        (found,) = plasticalc.design(path, code=code)
        rows = "".join(f"\n{row.designation},{cells}" for row in family)
        path.write_text(f"section,material,moment,axial,length{rows}")
        passing = [
            result.section for result in plasticalc.check(path, code=code) if result.status == "ok"
        ]
        assert found.section == passing[0]


def test_a_csv_is_written_back_with_only_its_sections_changed(cli):
    Path("l.csv").write_bytes(LIST.encode("cp1252"))
    run = design(cli, "l.csv", "--write", "out.csv")
    assert [r["section"] for r in run.results] == ["IPE220", "HEB280", "IPE300", None]
    assert run.status == 1
    assert run.results[0]["rejected"][0]["section"] == "IPE200"
    expected = LIST.replace("B1;IPE", "B1;IPE220").replace("HEA or HEB", "HEB280")
    assert Path("out.csv").read_bytes() == expected.encode("cp1252")
    assert design(cli, "l.csv", "--write", "out.xlsx").status == 2
    assert (
        "Nearest rejected" in cli("design", "l.csv", "--code", "en1993", "--report", "r.html").out
    )


@pytest.mark.parametrize("name", ["l.xlsx", "l.csv"])
def test_a_list_with_no_sections_gains_a_column(cli, name):
    book = openpyxl.Workbook()
    for row in (["name", "moment", "shear"], ["B1", 45], ["B2", 200, 50]):
        book.active.append(row)
    book.save("l.xlsx")
    Path("l.csv").write_text("name,moment,shear\nB1,45\nB2,200,50")
    chosen = design(cli, name, "--section", "IPE", "--material", "S355", "--write", f"o{name}")
    again = cli("check", f"o{name}", "--code", "en1993", "--material", "S355", "--format", "json")
    assert again.status == 0
    assert [r["section"] for r in again.results] == [r["section"] for r in chosen.results]


def test_a_list_in_yaml_keeps_its_comments(cli):
    text = """
        material: S355
        checks:
          - {name: B1, section: IPE, moment: 45}  # roof
          - name: B2
            section:
              choose: [HEA, HEB]
              rotate: 90
            moment: 45
    """
    assert cli("design", "m.yaml", "--code", "en1993", "--write", "o.yaml", m=text).status == 0
    assert '"IPE180", moment: 45}  # roof' in Path("o.yaml").read_text()
    assert '"HEA180 rotate=90"' in Path("o.yaml").read_text()
    assert cli("check", "o.yaml", "--code", "en1993").status == 0
    assert "--code" in cli("design", "m.yaml").err


@pytest.mark.parametrize("family", ["CHS", "RHS", "SHS", "L", "C", "Pipe", "RHS rotate=90"])
def test_a_family_may_share_its_name_with_a_shape(tmp_path, family):
    (path := tmp_path / "l.csv").write_text(f"section,material,axial\n{family},S355,250")
    (found,) = plasticalc.design(path, code="en1993", units="si")
    assert found.status == "ok"
    assert found.section.startswith(family.split()[0])
