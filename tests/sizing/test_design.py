import itertools
import random
from pathlib import Path

import pytest

import plasticalc
from plasticalc.sections.catalog import Catalog
from plasticalc.sizing import clock
from tests.helpers import SAMPLES, collapse, exactly, model


@pytest.fixture
def design(cli):
    return lambda text, *more: cli("design", "m.yaml", "--format", "json", *more, m=text).results[0]


def sample(name):
    return (SAMPLES / f"{name}.yaml").read_text()


def test_the_lightest_w18(design):
    found = design(sample("design-beam"), "--code", "aisc360")
    choice = found["choices"]["girder"]
    assert (choice["section"], choice["required_zp"]) == ("W18x46", exactly(300 * 12 / 45))
    assert (found["mass"], found["load_factor"]) == exactly((1380, 0.9 * 50 * 90.7 / 3600))
    assert [r["section"] for r in choice["rejected"]] == ["W18x40", "W18x35"]
    assert design(sample("design-beam"))["choices"]["girder"]["section"] == "W18x40"


def test_aisc_example_f4_strength(design):
    text = "units: us\nmaterial: A992\nbeam: {spans: 30, section: {choose: W}}\nloads: {wy: -4.16}"
    assert design(text, "--code", "aisc360")["choices"]["beam"]["section"] == "W24x55"


def test_minimum_weight_in_ideal_sections(design):
    found = design(sample("design-ideal"))
    assert [choice["mp"] for choice in found["choices"].values()] == exactly([60, 170])
    assert (found["mass"], found["load_factor"]) == (None, exactly(1))


def test_an_ideal_section_under_uniform_load(design):
    text = (
        "beam: {spans: 10, supports: [fixed, roller], section: {choose: ideal}}\nloads: {wy: -10}"
    )
    assert design(text)["choices"]["beam"]["mp"] == exactly(1000 / (6 + 4 * 2**0.5), 1e-8)


def test_self_weight_follows_the_choice(design):
    text = "material: S235\nbeam: {spans: 10, section: {choose: IPE}}\nloads: [{wy: -11.7}%s]"
    assert design(text % "")["choices"]["beam"]["section"] == "IPE300"
    found = design(text % ", {self_weight: true}")
    assert found["choices"]["beam"]["section"] == "IPE330"
    assert found["load_factor"] == exactly(8 * 804.3 * 0.235 / (1170 + 49.1 * 0.980665))
    assert "self-weight" in design(text.replace("IPE", "ideal") % ", {self_weight: true}")["error"]


def test_a_section_that_may_not_hinge_and_is_too_weak_as_elastic_is_passed_over(design):
    text = "material: S355\nbeam: {spans: [6, 6], section: {choose: HEA}}\nloads: {wy: -45}"
    choice = design(text, "--code", "en1993")["choices"]["beam"]
    # wL²/8 is 202.5 kN·m. HEA 220 has 201.8, and is class 2, so it cannot redistribute.
    assert choice["section"] == "HEA240"
    assert choice["rejected"][0]["section"] == "HEA220"


def test_a_section_that_cannot_be_fully_checked_is_passed_over(design):
    text = "material: S355\nbeam: {spans: 6, section: {choose: CHS 323.9}}\nloads: {wy: -2}"
    found = design(text, "--code", "en1993")
    assert (found["status"], found["choices"]["beam"]["section"]) == ("ok", "CHS323.9x6")
    assert "shell" in found["choices"]["beam"]["rejected"][0]["reason"]


def test_nothing_adequate(cli):
    text = "material: S235\nbeam: {spans: 20, section: {choose: IPE}}\nloads: {wy: -200}"
    run = cli("design", "m.yaml", "--write", "out.yaml", m=text)
    assert (run.status, Path("out.yaml").exists()) == (1, False)
    assert "IPE600" in run.out


FRAME = """
    material: S275
    sections: {{column: {column}, beam: {beam}}}
    frame: {{bays: [2 x 6], storeys: [4], bases: {bases}, columns: column, beams: beam}}
    loads:
      - {{member: beams, wy: {w}, case: gravity}}
      - {{self_weight: true, case: gravity}}
      - {{node: left, fx: {h}, case: wind}}
    combinations: {{a: {{gravity: 1.5}}, b: {{gravity: 1, wind: 1.5}}}}
"""


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.long(after=1)
def test_several_groups_match_an_exhaustive_search(design, seed):
    draw = random.Random(seed)
    given = {
        "w": -draw.uniform(10, 40),
        "h": draw.uniform(20, 120),
        "bases": ("fixed", "pinned")[seed % 2],
    }
    pairs = itertools.product(Catalog().matching("HEB"), Catalog().matching("IPE"))
    for column, beam in sorted(pairs, key=lambda pair: sum(row.published.mass for row in pair)):
        trial = model(FRAME.format(column=column.designation, beam=beam.designation, **given))
        if min(result.load_factor for result in plasticalc.collapse(trial)) >= 1:
            break
    found = design(FRAME.format(column="{choose: HEB}", beam="{choose: IPE}", **given))
    assert found["mass"] == exactly(12e3 * (column.published.mass + beam.published.mass))
    assert found["gap"] == 0


def test_a_time_limit_leaves_an_adequate_design_and_its_gap(design):
    text = FRAME.format(column="{choose: HEB}", beam="{choose: IPE}", w=-20, h=50, bases="fixed")
    found = design(text, "--time-limit", 0)
    assert found["load_factor"] >= 1
    assert found["gap"] > 0
    assert "time limit" in found["warnings"][0]


def test_strong_columns_in_ideal_sections(design):
    found = design("""
        sections: {column: {choose: ideal, elastic: true}, beam: {choose: ideal, overstrength: 1.3}}
        frame: {bays: 8, storeys: 4, bases: pinned, columns: column, beams: beam}
        loads: {node: left, fx: 100}
    """)
    assert [found["choices"][name]["mp"] for name in ("beam", "column")] == exactly(
        [200, 260], 1e-4
    )
    assert found["preselected_mechanism_governs"]


def test_the_preselected_mechanism_governs_in_the_written_model(design):
    assert design(sample("design-seismic"), "--write", "out.yaml")["status"] == "ok"
    written = Path("out.yaml").read_text()
    assert "# may hinge only at its fixed base" in written
    found = collapse(written)
    in_columns = [hinge for hinge in found.mechanism.hinges if hinge.member[0] == hinge.member[3]]
    assert found.load_factor >= 1
    assert [hinge.y for hinge in in_columns] == [0, 0, 0]


@pytest.mark.parametrize(
    "choose",
    ["\n    choose:\n      - IPE\n      - HEA", " {Choose: [IPE, HEA]}", " {choose: ideal}"],
)
def test_the_written_model_reproduces_the_design(design, choose):
    text = f"title: Träger\nmaterial: S355\nsections:\n  s:{choose}\n"
    text += "beam: {spans: 6, section: s}\nloads: {wy: -20}\n"
    found = design(text, "--write", "m.yaml")
    assert collapse(Path("m.yaml").read_text("utf-8")).load_factor == exactly(found["load_factor"])


def test_other_commands_refuse_an_open_choice(cli):
    run = cli("collapse", SAMPLES / "design-beam.yaml")
    assert run.status == 2
    assert "plasticalc design" in run.err


def test_the_moment_needed_allows_for_a_column_that_squashes():
    """The middle column carries its squash load, and the beam the rest over both spans."""
    text = (
        "material: {fy: 100}\nsections: {s: {choose: IPE}}\n"
        "nodes: {A: [0, 3], B: [4, 3], C: [8, 3], D: [4, 0]}\n"
        "supports: {A: pinned, C: roller, D: pinned}\nmembers:\n"
        "  AB: {from: A, to: B, section: s}\n  BC: {from: B, to: C, section: s}\n"
        "  DB: {from: D, to: B, section: s, release: both}\nloads: {node: B, fy: -290}"
    )
    (found,) = plasticalc.design(plasticalc.loads(text))
    choice = found.choices["s"]
    squash = plasticalc.section(choice.section, fy=100)[0].np
    assert choice.required_moment == pytest.approx((290 - squash) * 8 / 4, rel=1e-6)
    assert choice.required_moment > 0


WINDY = """
    material: S355
    sections: {s: {choose: IPE}}
    beam: {spans: [7], section: s, restraints: {top: continuous}}
    loads: [{wy: -20, case: G}, {wy: 30, case: W}]
    combinations: {gravity: 1.35G, calm: G, uplift: G + 1.5W}
"""


def test_a_combination_that_was_set_aside_can_still_govern(cli):
    """Gravity bends the beam more, but uplift buckles its free flange."""

    def chosen(*more):
        run = cli("design", "m.yaml", "--code", "en1993", "--format", "json", *more, m=WINDY)
        assert run.status == 0
        return run.results[0]["choices"]["s"]

    every, gravity, uplift = chosen(), *(chosen("--combination", c) for c in ("gravity", "uplift"))
    assert every["section"] == uplift["section"] != gravity["section"]
    assert every["required_moment"] == pytest.approx(1.35 * 20 * 7**2 / 8)


def test_a_search_that_runs_out_of_time_says_so_and_passes_nothing(cli):
    run = cli("design", "m.yaml", "--code", "en1993", "--time-limit", "1e-9", m=WINDY)
    assert run.status == 1
    assert "no section was found within the time limit" in run.err


@pytest.mark.parametrize("ticks", range(2, 120, 9))
def test_whenever_time_runs_out_a_design_that_is_called_ok_passes(cli, monkeypatch, ticks):
    now = itertools.count()
    monkeypatch.setattr(clock.time, "monotonic", lambda: next(now))
    code = "--code", "en1993"
    run = cli("design", "m.yaml", *code, "--time-limit", ticks, "--format", "json", m=WINDY)
    (found,) = run.results
    if found["status"] == "ok":
        sized = WINDY.replace("{choose: IPE}", found["choices"]["s"]["section"])
        assert cli("check", "m.yaml", *code, m=sized).status == 0
    else:
        assert "within the time limit" in run.err


def test_a_design_shows_its_critical_factor_and_no_bound_from_its_search(cli):
    text = """
        material: S355
        sections: {col: {choose: HEB}, beam: {choose: IPE}}
        frame: {bays: [6], storeys: [3], bases: fixed, columns: col, beams: beam}
        loads: [{member: beams, wy: -30}, {node: A1, fx: 40}]
    """
    shown = cli("design", "m.yaml", "--code", "en1993", "--full", "--write", "out.yaml", m=text).out
    (analysed,) = cli("collapse", "out.yaml", "--stability", "--format", "json").results
    critical = analysed["critical_factor"]
    assert critical > 15
    assert f"critical factor {critical:.4g};" in shown


@pytest.mark.parametrize("tick", [1e-6, 0.1, 1.0, 3.0])
def test_a_slow_machine_gets_the_same_design_or_is_told_why_not(cli, monkeypatch, tick):
    arguments = "design", "m.yaml", "--code", "en1993", "--time-limit", 60
    quick = cli(*arguments, m=WINDY)
    now = itertools.count(step=tick)
    monkeypatch.setattr(clock.time, "monotonic", lambda: next(now))
    slow = cli(*arguments)
    assert slow.out == quick.out or "time limit" in slow.out + slow.err
    assert slow.out == quick.out or tick >= 1
