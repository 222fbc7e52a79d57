"""What `check` and `design` show by default, and what `--full` and the JSON keep."""

import re
from pathlib import Path

import pytest

from tests.helpers import SAMPLES

SCREEN = 24  # lines
CHECK = "check", "m.yaml", "--code", "en1993"
BEAM = "material: S355\nbeam: {spans: 8, section: IPE 300, %s}\nloads: [%s]\n"
# An overhang of 2 m beyond a span of 4 m lifts the far support by half of the load at its tip.
OVERHANGS = """
material: S355
beam:
  {spans: [2, 4, 2], supports: [free, pinned, roller, free], section: IPE 400, unbraced_length: 2}
loads: [{node: A, fy: -20, case: L}, {node: D, fy: -30, case: R}]
combinations: {left: L, more left: 2L, right: R}
"""


def words(text):
    return " ".join(text.split())


@pytest.mark.parametrize("command", ["check workshop.yaml", "design design-beam.yaml --units si"])
def test_one_screen_by_default_and_the_rest_in_full(cli, command):
    name, sample, *flags = command.split()
    arguments = name, SAMPLES / sample, *flags, "--code", "en1993"
    short, full = cli(*arguments).out, cli(*arguments, "--full").out
    assert len(short.splitlines()) <= SCREEN
    assert max(map(len, short.splitlines()[1:])) <= 80
    assert "Supports are held" not in short
    assert all(text in full for text in ("Supports are held", "Conditions", "shear"))


def test_assumptions_that_do_not_apply_are_only_in_the_json(cli):
    text = BEAM % ("unbraced_length: 0", "{wy: -5}")
    page = words(cli(*CHECK, "--full", m=text).out)
    (result,) = cli(*CHECK, "--format", "json").results
    for idle in ("Lateral-torsional buckling follows", "pin-ended strut", "Rigid joints"):
        assert idle not in page
        assert idle in " ".join(result["assumptions"])
    assert "Restraint that" not in page
    assert result["restraints"]


def test_uplift_is_told_once_with_the_worst_at_each_support(cli):
    (warning,) = (line for line in cli(*CHECK, m=OVERHANGS).err.splitlines() if "uplift" in line)
    assert "20 kN at C under more left and 15 kN at B under right" in warning
    assert cli(*CHECK, "--full").err.count("uplift") == 3
    results = cli(*CHECK, "--format", "json").results
    assert "10 kN at C" in " ".join(results[0]["warnings"])


def test_the_verdict_names_what_every_combination_relies_on(cli):
    text = """
        material: S355
        beam: {spans: [8, 8], section: IPE 300, release: [end, start]}
        loads: [{member: AB, wy: -18, case: P}, {member: BC, wy: -16, case: Q}]
        combinations: {first: P, second: Q}
        assume: [self-weight, bearing]
    """
    run = cli(*CHECK, m=text)
    assert "ok, provided that restraint is continuous along AB and BC." in run.out
    assert "AB and BC" not in run.err
    assert run.err.count("with restraint only at the ends") == 1


def test_rows_that_share_a_warning_are_named_together(cli):
    rows = "".join(f"C{k},HEB 200,S355,-50,3\n" for k in range(3))
    Path("m.csv").write_text(f"name,section,material,axial,unbraced_length\n{rows}")
    (warning,) = cli("check", "m.csv", "--code", "en1993").err.splitlines()
    assert "C0, C1 and C2: no length is given" in warning


def test_a_restraint_that_is_suggested_makes_the_beam_pass(cli):
    run = cli(*CHECK, m=BEAM % ("restraints: {top: []}", "{wy: -12}"))
    assert "Remedy for AB: hold the top flange at 4 m from its start" in words(run.out)
    assert cli(*CHECK, m=BEAM % ("restraints: {top: [4]}", "{wy: -12}")).status == 0


def test_a_beam_beyond_its_plastic_moment_needs_a_stronger_section(cli):
    run = cli(*CHECK, m=BEAM % ("restraints: {top: []}", "{wy: -40}"))  # 320 kN·m, against 223
    assert "use a stronger section" in words(run.out)
    assert "hold the" not in run.out


def test_a_combination_with_no_result_is_never_hidden_behind_an_ok(cli):
    text = """
        material: S355
        beam: {spans: 4, section: IPE 300, unbraced_length: 0}
        loads: [{wy: -5, case: G}, {node: B, fy: -5, case: N}]
        combinations: {fine: G, idle: N}
    """
    run = cli(*CHECK, m=text)
    assert run.status == 3
    assert run.out.splitlines()[1].startswith("INCOMPLETE")
    assert "no result for idle" in run.out


def test_a_long_batch_has_a_row_for_each_structure(cli):
    for k, load in enumerate((5, 10, 15, 40)):
        Path(f"{k}.yaml").write_text(BEAM % ("unbraced_length: 0", f"{{wy: -{load}}}"))
    run = cli("check", *(f"{k}.yaml" for k in range(5)), "--code", "en1993")
    statuses = [line.split()[-1] for line in run.out.splitlines() if ".yaml" in line]
    assert statuses == ["ok", "ok", "ok", "FAIL", "ERROR"]


TRUSS = """
material: S355
sections: {s: SHS 80x80x5}
nodes: {A: [0, 0], B: [3, 0], C: [6, 0], D: [3, 1]}
supports: {A: pinned, C: roller}
members:
  AB: {from: A, to: B, section: s, release: both}
  BC: {from: B, to: C, section: s, release: both}
  AD: {from: A, to: D, section: s, release: both}
  DC: {from: D, to: C, section: s, release: both}
  BD: {from: B, to: D, section: {choose: SHS}, release: both}
loads: [{self_weight: true}, {node: D, fy: -60}]
"""


def test_a_truss_under_its_own_weight_has_an_axial_mechanism_and_needs_no_zp(cli):
    arguments = "design", "m.yaml", "--code", "en1993"
    assert "Zp needed" not in cli(*arguments, m=TRUSS).out
    assert cli(*arguments, "--format", "json").results[0]["mechanism"] == "axial"


@pytest.mark.parametrize(
    ("command", "model"),
    [
        ("check", BEAM % ("supports: [pinned, roller]", "{wy: -5}")),
        ("design", "material: S355\nbeam: {spans: 8, section: {choose: IPE}}\nloads: {wy: -5}"),
        ("check", "checks: [{name: B1, section: IPE 300, material: S355, moment: 50}]"),
    ],
)
def test_what_the_input_accepts_is_on_the_screen_and_on_the_page_to_sign(cli, command, model):
    arguments = command, *CHECK[1:]
    told = "The input says to assume that a member with no restraints is fully braced."
    assert "says to assume" not in cli(*arguments, m=model).out
    shown = cli(*arguments, "--assume", "restraint", "--report", "r.html", m=model).out
    assert told in words(shown)
    assert told in Path("r.html").read_text("utf-8").split("</header>")[0]


def test_a_design_says_that_it_yields_under_the_design_loads(cli):
    # wL²/16 = 200 kN·m lets an IPE 300 stand, whose Mp of 223 kN·m is below wL²/12 = 267 kN·m.
    model = BEAM % ("supports: [fixed, fixed], unbraced_length: 0", "{wy: -50}")
    shown = cli("design", *CHECK[1:], m=model.replace("IPE 300", "{choose: IPE}")).out
    assert "Lightest design: IPE300" in shown
    assert "Under the design loads, there is yield in AB." in shown


def test_a_check_has_its_full_name_unless_the_table_would_not_fit(cli):
    model = "checks: [{name: %s, section: IPE 300, material: S355, moment: 50, unbraced_length: 6}]"
    model = model.replace("}]", "}, {name: B, section: IPE 300, material: S355, moment: 5}]")
    roomy, tight = (cli(*CHECK, m=model % name).out for name in ("A", "A" * 30))
    assert "A IPE300 1 lateral-torsional buckling" in words(roomy)
    assert "A IPE300 1 buckling" in words(tight)
    assert max(map(len, tight.splitlines())) <= 80


def test_the_screen_says_that_a_frame_falls_although_its_members_pass(cli):
    # Each column sways as a cantilever at best: π²EI / (2 × 10 m)² = 129 kN, below its 200 kN.
    model = """
    material: S355
    frame:
      {bays: 6, storeys: 10, bases: pinned, beams: IPE 400,
       columns: {section: HEB 160, unbraced_length: 0}}
    loads: {node: level 1, fy: -200}
    """
    shown = words(cli(*CHECK, m=model).out)
    factor = float(re.search(r"the frame fails at a load factor of (0\.\d+)", shown)[1])
    assert 0.5 < factor < 129 / 200
    assert "No hinge forms" not in shown
