"""The report that an engineer signs: what it holds, and that its printed numbers work out."""

import math
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

import plasticalc
from plasticalc.outputs.formulas import typeset, working_lines
from tests.helpers import SAMPLES, exactly

UNITS = {"kN·m²": 1e9, "kN·m": 1e6, "kN": 1e3, "MPa": 1, "m": 1e3}
UNITS |= dict.fromkeys(("mm⁶", "mm⁴", "mm³", "mm²", "mm"), 1)
FUNCTIONS = {"sqrt": math.sqrt, "min": min, "max": max, "abs": abs, "π": math.pi}


def evaluated(text):
    """As one would on a calculator, in N and mm."""
    unit = "|".join(sorted(UNITS, key=len, reverse=True))
    text = re.sub(
        rf"(-?[\d.]+(?:e-?\d+)?)\s({unit})(?!\w)", lambda m: f"({m[1]} * {UNITS[m[2]]})", text
    )
    return eval(text.replace("×", "*").replace("^", "**").replace("−", "-"), dict(FUNCTIONS))


def spelt(element):
    """MathML, read back as a line of text."""
    inside = [spelt(child) for child in element]
    forms = {"mfrac": "(({}) / ({}))", "msup": "(({})^({}))", "msqrt": "sqrt({})"}
    if element.tag in forms:
        return forms[element.tag].format(*inside)
    if element.text == "−":
        return " - "
    if inside[:1] == ["|"]:
        return f"abs({inside[1]})"
    text = (element.text or "") + "".join(inside)
    return re.sub(r"×\(\(10\)\^\((−?\d+)\)\)", r"e\1", text).replace("−", "-")


SLENDER_HAUNCH = """
material: S355
beam: {spans: 6, section: i d=900 b=200 tw=6 tf=12, haunch: {at: both, length: 1, depth: 500}}
loads: [{wy: -10}, {node: B, fx: -200}]
"""


def all_checks(code):
    for name in ("members.csv", "haunched-portal.yaml", "workshop.yaml"):
        for result in plasticalc.check(SAMPLES / name, code=code):
            yield from result.checks + result.conditions
    (slender,) = plasticalc.check(plasticalc.loads(SLENDER_HAUNCH), code=code)
    yield from slender.checks + slender.conditions


@pytest.mark.parametrize("code", ["aisc360", "en1993", "is800"])
def test_the_printed_numbers_reproduce_each_result(code):
    count = 0
    for line in all_checks(code):
        sides = [text.split(" = ") for text in working_lines(line.working) if text[:5] != "With "]
        for _, typeset_sides in typeset(line.working).equations:
            spans = ElementTree.fromstring(f"<p>{typeset_sides}</p>".replace("<wbr>", ""))
            sides.append(["", *(spelt(span).lstrip("=") for span in spans)])
        for *_, numbers, answer in (own for own in sides if len(own) == 4):
            assert evaluated(numbers) == pytest.approx(evaluated(answer), rel=2e-3, abs=2e-4)
            count += 1
    assert count > 500


def test_working_in_the_terminal(cli):
    run = cli("check", SAMPLES / "members.csv", "--code", "en1993", "--working")
    assert all(f"  {symbol} = " in run.out for symbol in ("Mcr", "λ_LT", "χ_LT", "Mb_Rd"))
    assert max(map(len, run.out.splitlines())) <= 80


FRAME = """
job: {project: "Shed <b>", by: AB}
material: S355
sections: {s: %s}
frame: {bays: 8, storeys: 4, bases: fixed, columns: s, beams: s, purlins: {spacing: 2}}
loads: [{member: roof, wy: -30, case: G}, {node: left, fx: 7, case: W, reversible: true}]
combinations: {gravity: 1.35G, windy: G + 1.5W}
"""


@pytest.mark.parametrize(
    ("command", "section"), [("check", "IPE 200"), ("design", "{choose: HEA}")]
)
def test_a_structure_s_report_is_whole(cli, command, section):
    run = cli(command, "m.yaml", "--code", "en1993", "--report", "r.html", m=FRAME % section)
    page = Path("r.html").read_text("utf-8")
    assert run.status == (command == "check")
    front = page[: page.index("The structure")]
    assert all(text in front for text in ("Shed &lt;b&gt;", "Members, checked to", "held sideways"))
    assert ("FAIL: utilisation" in front) == (command == "check")
    for text in (
        "load case W",
        "either way",
        "the factor on each case",
        "Reactions on the",
        "<mfrac>",
    ):
        assert text in page
    for figure in (
        "Sections and restraints",
        "Load case W",
        "Axial force, tension",
        " mechanism, at ",
    ):
        assert figure in page
    assert "no warnings" not in page
    assert "<script" not in page


def test_a_section_s_report_has_the_title_and_the_elastic_working(cli):
    text = "title: Crane girder\nsections: {s: tee d=100 b=150 tw=10 tf=5}"
    run = cli("section", "m.yaml", "--working", "--report", "r.html", m=text)
    assert "<h1>Crane girder</h1>" in Path("r.html").read_text("utf-8")
    centroid = (750 * 97.5 + 950 * 47.5) / 1700
    inertia = 150 * 5**3 / 12 + 10 * 95**3 / 12 + 750 * 950 / 1700 * 50**2
    printed = re.search(r"Ze = I / c = (\S+) / (\S+) = (\S+)", run.out.replace(",", ""))
    assert list(map(float, printed.groups())) == exactly(
        [inertia, centroid, inertia / centroid], 1e-4
    )


def test_file_names_keep_signs_apart(cli):
    text = "beam: {spans: 4, mp: 9}\nloads: [{wy: -9, case: D}, {wy: 1, case: W}]\ncombinations: "
    cli("collapse", "m.yaml", "--plot", "p.png", m=text + "{1.2D+W: 1.2D+W, 1.2D-W: 1.2D-W}")
    assert sorted(path.name for path in Path().glob("*.png")) == [
        "p-1-2D-minus-W.png",
        "p-1-2D-plus-W.png",
    ]
