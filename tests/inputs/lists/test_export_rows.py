"""Each program's rows, and sums of their cases, against the same forces in a clean list."""

import itertools
import random

import pytest

from tests.helpers import exactly

STEEL = "--section", "HEB 200", "--material", "S355"
ETABS = "Story,Beam,Unique Name,Output Case,Case Type,Step Type,Station,P,T,M2,M3\n"


@pytest.fixture
def clean(check_list):
    def ratio(axial=0, moment=0, moment_y=0, length=6):
        rows = f"name,axial,moment,moment_y,length\nB,{axial},{moment},{moment_y},{length}"
        return check_list(rows, "en1993", *STEEL).results[0]["utilisation"]

    return ratio


@pytest.mark.parametrize("seed", range(5))
def test_a_sum_of_cases_is_no_less_than_any_of_its_steps(check_list, clean, seed):
    draw = random.Random(seed)
    dead, *wind = (
        [draw.randint(-300, 100), draw.randint(-9, 9), draw.randint(-50, 50)] for _ in range(3)
    )
    cases = [("Dead", "", dead), ("Wind", "Max", wind[0]), ("Wind", "Min", wind[1])]
    rows = [
        f"L1,B1,7,{case},LinStatic,{step},{x},{n},0,{minor},{major}"
        for case, step, (n, minor, major) in cases
        for x in (0, 6)
    ]
    draw.shuffle(rows)
    run = check_list(
        ETABS + "\n".join(rows), "en1993", *STEEL, "--combination", "1.2Dead - 1.5Wind"
    )
    for step in wind:
        axial, minor, major = (1.2 * d - 1.5 * w for d, w in zip(dead, step, strict=True))
        assert run.results[0]["utilisation"] >= clean(axial, major, minor) - 1e-9
    assert "unfactored" not in run.err


def test_a_case_with_other_stations_cannot_be_added(check_list):
    rows = "L1,B1,7,Dead,LinStatic,,0,0,0,0,5\nL1,B1,7,Live,LinStatic,,3,0,0,0,5"
    run = check_list(ETABS + rows, "en1993", *STEEL, "--combination", "Dead + Live")
    assert (run.status, "has no forces at" in run.err) == (2, True)
    assert "unfactored" in check_list(ETABS + rows, "en1993", *STEEL, "--combination", "Dead").err


def test_no_order_of_staad_rows_turns_compression_into_tension(check_list, clean):
    rows = ["1,ULS1,5,900", "1,ULS1,2,-900", "1,ULS2,5,500", "1,ULS2,2,-500"]
    tie = (1, 0, 3, 2)  # this order is a true table of a member in tension
    for order in set(itertools.permutations(range(4))) - {tie}:
        table = "\n".join(["Beam,L/C,Node,Fx kN", *(rows[k] for k in order)])
        run = check_list(table, "en1993", *STEEL, "--length", "6")
        assert run.results[0]["utilisation"] == exactly(clean(-900))


def test_statics_shows_that_a_staad_cantilever_is_reversed(check_list, clean):
    table = "Beam,L/C,Node,Fx kN,Fy kN,Mz kNm\n1,ULS1,2,-400,-5,0\n1,ULS1,5,400,5,30"
    run = check_list(table, "en1993", *STEEL, "--length", "6")
    assert run.results[0]["utilisation"] == exactly(clean(-400, 30))


TABLES = {
    "Robot": "Member/Node/Case,FX (kN),MY (kNm),MZ (kNm)\n1/ 1/ ULS/1,200,60,10",
    "Midas": "Elem,Load,Part,Axial (kN),Moment-y (kN*m),Moment-z (kN*m)\n1,sLCB1,2/4,-200,60,10",
    "RFEM": (
        "Member No.;Node;Location;;Forces [kN];Moments [kNm];;;\n"
        ";No.;x [m];;N;M_T;M_y / M_u;M_z / M_v;Section (Material) | Member Comment\n"
        "1;1;0.000;;-20;0;6;1;Beam | 2 - HEB 200 | L : 6.000 m\n"
        "Extremes;;2.500;M_y;-200;0;60;10;Beam | 2 - HEB 200 | L : 6.000 m\n"
    ),
}


@pytest.mark.parametrize("program", TABLES)
def test_axes_and_signs(check_list, clean, program):
    run = check_list(
        TABLES[program], "en1993", *STEEL, "--length", "full" if program == "RFEM" else "6"
    )
    (result,) = run.results
    assert result["utilisation"] == exactly(clean(-200, 60, 10))
    assert any(program in line for line in result["assumptions"])
    assert "no header" not in run.err


@pytest.mark.parametrize(("share", "status"), [(0.018, "ok"), (0.022, "incomplete")])
def test_torsion_is_judged_by_the_section(check_list, share, status):
    first_yield = 59.28e4 / 15 * 355 / 3**0.5 / 1e6  # J and tf of an HEB 200, in kNm
    rows = f"L1,B1,7,ULS,Combination,,0,1e-33,{share * first_yield},0,50"
    assert check_list(ETABS + rows, "en1993", *STEEL).results[0]["status"] == status


def test_a_fault_of_many_members_is_told_once(check_list):
    rows = (f"L1,B{k},{k},ULS,Combination,,0,0,0,0,50" for k in range(9))
    run = check_list(ETABS + "\n".join(rows))
    assert len(run.results) == 9
    assert (run.err.count("--section"), "9 rows" in run.err) == (1, True)


def test_no_hint_guesses_an_axis(check_list):
    run = check_list(
        "Member,Axial,y Shear,z Shear,y-y Moment,z-z Moment\nM1,1,2,3,4,5", "en1993", *STEEL
    )
    assert (run.status, "did you mean" in run.err) == (2, False)
