"""Working as by hand: its symbols, and that its printed numbers work out."""

import math
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

import plasticalc
from plasticalc.outputs.checks.check_notation import notation_of
from plasticalc.outputs.document.formulas import typeset, working_lines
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
    text = " ".join(text.split())
    return eval(
        text.replace("×", "*").replace("^", "**").replace("−", "-").replace("√", "sqrt"),
        dict(FUNCTIONS),
    )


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


ODD_SECTIONS = """
checks:
  - {section: i d=1200 b=300 tw=7 tf=12, moment: 600, moment_y: 9, axial: -500, length: 6}
  - {section: box d=400 b=300 t=5, moment: 100, moment_y: 40, shear: 400, axial: -600, length: 6}
  - {section: channel d=400 b=150 tw=4 tf=5, moment_y: 2, axial: -50, length: 3}
  - {section: WT7x15, axial: -90, length: 3}
  - {section: IPE 400 rotate=90, moment: 30, moment_y: 60, shear: 800, axial: -90, length: 3}
material: S355
"""


def all_checks(code):
    models = [SAMPLES / name for name in ("members.csv", "haunched-portal.yaml", "workshop.yaml")]
    for source in (*models, *map(plasticalc.loads, (SLENDER_HAUNCH, ODD_SECTIONS))):
        for result in plasticalc.check(source, code=code):
            yield from ((line, result) for line in result.checks + result.conditions)


@pytest.mark.parametrize("code", ["aisc360", "en1993", "is800"])
@pytest.mark.long(after=1)
def test_the_printed_numbers_reproduce_each_result(code):
    count = 0
    for line, result in all_checks(code):
        symbols = notation_of(result, line.member).symbols(step.symbol for step in line.working)
        assert len(set(symbols.values())) == len(symbols)
        printed = list(working_lines(line.working, symbols))
        assert not re.search(r"999999999|1e-0[69]", " ".join(printed))
        sides = [text.split(" = ") for text in printed if text[:5] != "With "]
        for equation in typeset(line.working, symbols).equations:
            spans = ElementTree.fromstring(f"<p>{equation}</p>".replace("<wbr>", ""))
            sides.append(["", *(spelt(span).lstrip("=") for span in spans)])
        for *_, numbers, answer in (found for found in sides if len(found) == 4):
            assert evaluated(numbers) == pytest.approx(evaluated(answer), rel=2e-3, abs=2e-4)
            count += 1
    assert count > 500


STRUT = "material: S355\nchecks: [{section: %s, moment: 20, shear: 9, axial: -100, length: 4}]"


@pytest.mark.parametrize(
    ("code", "section", "given"),
    [  # published: 604 cm⁴, 628 cm³ and 125 cm³ for IPE 300, and 306 cm³ for HEB 200
        ("en1993", "IPE 300", r"I_z = 603\d{4} mm⁴.*W_pl,y = 628\d{3} mm³"),
        ("en1993", "HEB 200 rotate=90", r"M_z,Ed = 20 kN·m.*W_pl,z = 30[56]\d{3} mm³"),
        ("is800", "IPE 300", r"I_y = 603\d{4} mm⁴.*Z_pz = 628\d{3} mm³"),
        ("aisc360", "IPE 300", r"P_r = 100 kN.*I_y = 603\d{4} mm⁴.*Z_x = 628\d{3} mm³"),
        ("aisc360", "IPE 300 rotate=90", r"M_ry = 20 kN·m.*Z_y = 125\d{3} mm³"),
    ],
)
def test_working_is_in_the_code_s_own_symbols_and_axes(cli, code, section, given):
    run = cli("check", "m.yaml", "--code", code, "--working", m=STRUT % section)
    assert re.search(given, run.out, re.S)
    assert "is the model's x" in " ".join(run.out.split())
    assert max(map(len, run.out.splitlines())) <= 80
    (result,) = cli("check", "m.yaml", "--code", code, "--format", "json").results
    assert {"Zp_x", "M_x"} <= {step["symbol"] for step in result["checks"][0]["working"]}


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
