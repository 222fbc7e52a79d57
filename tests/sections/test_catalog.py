import csv
import io
from collections import Counter
from pathlib import Path

import pytest

from plasticalc.sections.catalog import Catalog, spelling
from plasticalc.sections.materials import Steel
from plasticalc.sections.section import standard_section
from tests.helpers import ROOT, exactly, refusal, section

# The worst differences that the data's own notes list, in per cent: Zp about x, and area.
DIFFERENCES = {
    **{"W": (1.02, 0.73), "M": (6.34, 4.74), "S": (3.65, 3.46), "HP": (2.79, 2.25)},
    **{"C": (3.10, 3.39), "MC": (4.96, 3.68), "L": (3.59, 3.01), "WT": (0.90, 0.73)},
    **{"MT": (1.53, 4.85), "ST": (4.26, 3.46), "HSS": (1.33, 0.71), "Pipe": (3.19, 3.40)},
    **{"ISA": (1.98, 0.62), "UPN": (0.05, 0.05), "UPE": (0.05, 0.05)},
}


def test_every_outline_agrees_with_its_row():
    rows = list(Catalog())
    assert len(rows) == 2732
    for row in rows:
        drawn, listed = standard_section(row.form, Steel()).x, row.published
        zp, area = DIFFERENCES.get(row.family, (0.87, 0.89))
        assert drawn.moduli.zp == pytest.approx(listed.x.zp, rel=(zp + 0.06) / 100), row.designation
        assert drawn.area == pytest.approx(listed.area, rel=(area + 0.06) / 100), row.designation
        assert listed.x.ze < listed.x.zp and listed.y.ze < listed.y.zp, row.designation
        assert Catalog().get(row.designation.lower()).designation == row.designation


def test_no_two_designations_are_spelt_alike():
    assert max(Counter(spelling(row.designation) for row in Catalog()).values()) == 1


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        *((typed, "HEA300") for typed in ("HEA 300", "HE 300 A", "he300a", "HE-300-A")),
        *((t, "UB 457x191x67") for t in ("457x191x67 UB", "ukb 457 × 191 × 67", "457x191 UB 67")),
        ("MB 300", "ISMB 300"),
        ("MC 200", "ISMC 200"),
        ("w18 X 46", "W18x46"),
        ("HSS 10x8x3/16", "HSS10x8x3/16"),
        ("L6x3 1/2x3/8", "L6x3-1/2x3/8"),
        ("HSS7x.188", "HSS7.000x0.188"),
        ("SHS 100x8", "SHS100x100x8"),
        ("CHS 244,5x6,3", "CHS244.5x6.3"),
    ],
)
def test_usual_spellings(typed, meant):
    assert section(typed).name == meant


@pytest.mark.parametrize(
    ("typed", "near"), [("IPE 310", "IPE300"), ("W18x47", "W18x46"), ("IPE 3 00", "IPE")]
)
def test_a_near_miss_is_suggested_and_never_taken(typed, near):
    assert near in refusal(section, typed).partition("did you mean")[2]


def test_published_values_and_their_units():
    ipe, w = section("IPE 300", fy=355), section("W18x46", fy=50)
    assert (ipe.published, ipe.x.zp, ipe.x.mp) == (True, 628400, exactly(223.082))
    assert (w.units["moment"], w.x.zp, w.x.mp) == ("kip·ft", exactly(90.7), exactly(90.7 * 50 / 12))
    assert section("IPE 300 rotate=90").x.zp == ipe.y.zp
    assert not section("IPE 300 fillets=false").published


def test_listing_filters_and_sorts(cli):
    run = cli(
        "catalog", "W18", "--min-zp", 100, "--max-depth", 18.2, "--sort", "mass", "--format", "csv"
    )
    names = [row["designation"] for row in csv.DictReader(io.StringIO(run.out))]
    assert names == ["W18x50", "W18x55", "W18x60", "W18x76"]
    assert {r["family"] for r in cli("catalog", "w", "--format", "json").results} == {"W"}
    assert [r["name"] for r in cli("catalog", "W4", "--format", "json").results] == ["W4x13"]
    assert cli("catalog", "XYZ").status == 2


@pytest.mark.parametrize(
    ("table", "row", "zp"), [("en", "IPE300", 628400), ("aisc", "W18x46", 90.7)]
)
def test_a_table_of_ones_own(cli, table, row, zp):
    lines = (ROOT / f"plasticalc/sections/data/{table}.csv").read_text().splitlines()
    own = next(line for line in lines if line.startswith(f"{row},")).replace(row, "Mine 1")
    Path("own.csv").write_text(f"{lines[0]}\n{own}\n")
    assert cli("section", "mine1", "--catalog", "own.csv", "--format", "json").results[0]["x"][
        "zp"
    ] == exactly(zp)
    assert cli("section", "m.yaml", m="catalogs: own.csv\nsections: {s: Mine 1}").status == 0
    Path("own.csv").write_text(f"{lines[0]}\n{own.replace(f',{zp},', f',{zp * 1000},')}\n")
    assert "own.csv:2: zpx is" in cli("catalog", "--catalog", "own.csv").err
