"""The report that an engineer signs. Its forces are those of statics, worked by hand."""

import html
import re
from pathlib import Path

import pytest

import plasticalc
from plasticalc.outputs.checks.check_working import Checked
from plasticalc.outputs.checks.envelope_figure import checked_moment
from tests.helpers import SAMPLES

FRAME = """
job: {project: "Shed <b>", by: AB, checked by: CD}
material: S355
sections: {s: %s}
frame: {bays: 8, storeys: 4, bases: fixed, columns: s, beams: s, purlins: {spacing: 2}}
loads: [{member: roof, wy: -30, case: G}, {node: left, fx: 7, case: W, reversible: true}]
combinations: {gravity: 1.35G, windy: G + 1.5W}
"""
TWO_SPANS = """
material: S355
beam: {spans: [6, 6], section: IPE 400, unbraced_length: 0}
loads: [{wy: -10, case: G}, {wy: -16, case: Q, pattern: true}]
combinations: {strength: 1.35G + 1.5Q}
serviceability: {floor: {cases: G, deflection: 1/360}}
"""


def report(cli, *arguments, m=None):
    cli(*arguments, "--report", "r.html", m=m)
    return Path("r.html").read_text("utf-8")


def table(page, title):
    """The rows of the first table whose title starts so."""
    body = re.search(rf"<caption>{re.escape(title)}.*?<tbody>(.*?)</tbody>", page, re.S)[1]
    rows = (re.findall(r"<td[^>]*>(.*?)</td>", row) for row in body.split("</tr>"))
    return [list(map(html.unescape, row)) for row in rows if row]


@pytest.mark.parametrize(
    ("command", "section"), [("check", "IPE 200"), ("design", "{choose: HEA}")]
)
def test_the_first_page_can_be_signed_and_the_chapters_follow_its_contents(cli, command, section):
    page = report(cli, command, "m.yaml", "--code", "en1993", m=FRAME % section)
    front, body = page.split("</header>")
    assert "Shed &lt;b&gt;" in front
    assert re.search("Made by</dt><dd>AB.*Checked by</dt><dd>CD", front)
    assert ("FAIL: utilisation" in front) == ("Remedy for" in front) == (command == "check")
    chapters = re.findall(r'<h2 id="chapter-\d+">\d+\. (.*?)</h2>', body)
    assert re.findall(r'<a href="#chapter-\d+">(.*?)</a>', front) == chapters
    assert {"Loads", "Analysis", "Reactions for the foundations"} <= set(chapters)
    for text in (
        "either way",
        "Envelope of moment",
        "Load case W",
        "<mfrac>",
        "is the model&#39;s x",
    ):
        assert text in body
    assert "<script" not in page


@pytest.mark.long
def test_more_combinations_add_rows_but_no_figures_or_working(cli):
    many = FRAME.replace("windy:", "".join(f"c{k}: 1.{k}G + W, " for k in range(3)) + "windy:")
    arguments = "check", "m.yaml", "--code", "en1993"
    few, more = (report(cli, *arguments, m=text % "HEB 300") for text in (FRAME, many))
    assert len(table(more, "Combinations")) == 5
    assert [few.count(tag) for tag in ("<svg", "<h4>")] == [
        more.count(tag) for tag in ("<svg", "<h4>")
    ]
    whole = report(cli, *arguments, "--full", m=FRAME % "HEB 300")
    assert whole.count("<caption>Strength") == 2


@pytest.mark.parametrize("command", ["check", "design"])
def test_an_annex_keeps_the_loads(cli, command):
    text = TWO_SPANS if command == "check" else TWO_SPANS.replace("IPE 400", "{choose: IPE}")
    page = report(cli, command, "m.yaml", "--code", "en1993", "--annex", "uk", m=text)
    assert [(row[0], row[4]) for row in table(page, "Input as understood: loads")] == [
        ("G", "-10"),
        ("Q", "-16"),
    ]


def test_reactions_by_load_case_and_at_the_design_loads(cli):
    """Two equal spans have 3/8 and 10/8 of wL. With one loaded, its ends have 7/16 and -1/16."""
    page = report(cli, "check", "m.yaml", "--code", "en1993", m=TWO_SPANS)
    by_case = {
        (node, case): float(fy) for node, case, _, fy in table(page, "Reactions by load case")
    }
    assert by_case["A", "G"] == 3 / 8 * 60
    assert by_case["B", "G"] == 10 / 8 * 60
    assert (by_case["A", "Q, least"], by_case["A", "Q, greatest"]) == (-96 / 16, 7 * 96 / 16)
    at_the_end = {float(row[3]) for row in table(page, "Greatest and least") if row[0] == "A"}
    dead = 1.35 * 22.5
    assert sorted(at_the_end) == pytest.approx([dead - 1.5 * 6, dead + 1.5 * 42], rel=1e-3)
    assert [row[1] for row in table(page, "Reactions in the checks of service")] == ["floor"] * 3


def test_a_checked_moment_is_marked_where_it_acts():
    """A load P at a on a simple span gives P a b / L under itself."""
    text = "material: S355\nbeam: {spans: 7, section: IPE 400}\nloads: [{at: 2, fy: -140}]"
    (result,) = plasticalc.check(plasticalc.loads(text), code="en1993")
    line = next(line for line in result.checks if line.kind == "bending")
    found = checked_moment("1", Checked(line, result))
    assert (found.at, found.moment) == pytest.approx((2000, 140e3 * 2000 * 5 / 7), rel=1e-4)


def test_each_section_s_class(cli):
    """In S355, IPE 400 has c/t = 38.5 in its web: below 72 ε = 58.6, but above 42 ε = 34.2."""
    page = report(cli, "check", "m.yaml", "--code", "en1993", m=FRAME % "IPE 400")
    assert [row[1:3] for row in table(page, "Classes of the sections")] == [["1", "4"]] * 2


def test_a_shakedown_report_lists_axles_as_moving(cli):
    rows = table(
        report(cli, "shakedown", SAMPLES / "crane-beam.yaml"), "Input as understood: loads"
    )
    assert [row[1:4] for row in rows[1:]] == [["anywhere", "fy", "-100"], ["anywhere", "fy", "-60"]]
    assert rows[2][-1] == "moving axle 2, 3 m behind the first"


def test_a_load_that_is_given_twice_is_listed_twice(cli):
    text = "material: S355\nbeam: {spans: 6, section: IPE 400}\nloads: [{wy: -5}, {wy: -5}]"
    page = report(cli, "check", "m.yaml", "--code", "en1993", m=text)
    assert len(table(page, "Input as understood: loads")) == 2


def test_a_long_list_has_the_working_of_its_worst_members_and_its_failures(cli):
    rows = "".join(f"B{k},IPE 300,S355,{20 * k},0\n" for k in range(1, 14))  # Mp is 223 kN·m
    Path("m.csv").write_text(f"name,section,material,moment,unbraced_length\n{rows}")
    page = report(cli, "check", "m.csv", "--code", "en1993")
    assert re.findall(r"<h3>(B\d+):", page) == ["B12", "B13"]
    assert len(table(page, "Checks to")) == 13


def test_the_first_page_names_every_member_that_an_assumption_is_about(cli):
    model = "material: S355\nbeam: {spans: 10 x 9, section: IPE 300}\nloads: {wy: -22}"
    front = report(cli, "check", "m.yaml", "--code", "en1993", m=model).split("</header>")[0]
    assert "continuous along AB, BC, CD, DE, EF, FG, GH, HI, IJ and JK" in front


def test_working_repeats_no_value_and_multiplies_by_no_plain_one(cli):
    row = "{name: T, section: WT7x15, material: A36, moment: 5, axial: -90, length: 6}"
    arguments = "check", "m.yaml", "--code", "aisc360", "--working"
    shown = " ".join(cli(*arguments, m=f"units: us\nchecks: [{row}]").out.split())
    assert "A_e = A_g - (d - b_e,stem) × t_w" in shown
    assert "M_p = " in shown
    assert "min(M_p, M_p)" not in shown


def test_each_ratio_on_the_first_page_can_be_traced_within(cli):
    tall = (FRAME % "HEA 260").replace("storeys: 4, bases: fixed", "storeys: 7, bases: nominal-pin")
    page = report(cli, "check", "m.yaml", "--code", "en1993", m=tall)
    front, body = page.split("</header>")
    within = table(body, "The frame as a whole")
    for rest in body.split("<h3>")[1:]:
        within += table(rest, "The worst check") if "<caption>The worst check" in rest else []
    traced = {(row[0], row[-1]) for row in within}
    worst = {row[1]: row for row in sorted(table(front, "Members"), key=lambda row: row[-2])}
    assert {(row[2], row[-2]) for row in worst.values()} <= traced
    assert len({row[-1] for row in within if "ultimate" in row[0]} - {"met"}) <= 1


def test_the_input_is_in_the_model_s_own_words(cli):
    text = """
        parameters: {q: 2 kN/m2}
        job: {reference: '24"</style>'}
        material: S355
        spacing: 5
        beam: {spans: [6], section: IPE 400, unbraced_length: 0}
        cases: {G: dead, Q: live}
        loads: [{wy: -1 kN/m2, case: G}, {wy: -q, case: Q}]
        combinations: en1990
    """
    page = report(cli, "check", "m.yaml", "--code", "en1993", "--set", "q=3 kN/m2", m=text)
    given = dict(table(page, "As the model gives it"))
    assert given["Steel"] == "S355"
    assert given["Parameters"] == "q = 3 kN/m2 (by --set; the file has 2 kN/m2)"
    assert table(page, "Load cases")[1] == ["Q", "live", "0.7, 0.5, 0.3", "wy -q"]
    assert page.count("</style>") == page.count("<style")
    shear = (1.35 * 5 + 1.5 * 15) * 6 / 2
    assert f"{shear:.1f}" in [row[-2] for row in table(page, "Forces at the ends")]


def test_a_design_shows_the_stays_that_it_placed_from_each_eaves(cli):
    text = """
        material: S355
        sections: {rafter: {choose: [IPE 300, IPE 330]}}
        frame:
          {bays: 14, storeys: 4, roof: {pitch: 6}, bases: pinned, rafters: rafter,
           columns: {section: IPE 400, unbraced_length: 0}, purlins: {spacing: 1.5, stays: auto}}
        loads: [{member: roof, wy: -13}]
    """
    page = report(cli, "design", "m.yaml", "--code", "en1993", m=text)
    placed = re.search(r"Stays up the roof at (.*?) m\.", page)[1]
    details = dict(table(page, "Input as understood: haunches"))
    assert "6" not in placed
    assert f"stays to the bottom flange at {placed} m from A1" in details["A1-ridge1"]
    assert f"stays to the bottom flange at {placed} m from B1" in details["ridge1-B1"]
