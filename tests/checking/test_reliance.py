"""What a verdict relies on, against the same model with each assumption stated the other way."""

import copy
import json
import random

import pytest

import plasticalc
from plasticalc.codes.checks import Kind
from tests.checking.worked import beam, checked, listed
from tests.helpers import SAMPLES, exactly, model

CODES = ("aisc360", "en1993", "is800")
DEAD = {"aisc360": 1.2, "en1993": 1.35, "is800": 1.5}
FLOOR = "material: S355\nbeam: {spans: [8], section: IPE 300}\nloads: [{wy: -18}]\n"


def kinds(result):
    return {reliance.kind: reliance for reliance in result.relies_on}


def check(data, code):
    return plasticalc.check(plasticalc.loads(json.dumps(data)), code=code)[0]


def random_structure(draw):
    """A beam with an overhang, a portal, or a truss, that says nothing or little of restraint."""
    span, height = draw.uniform(4, 14), draw.uniform(2.5, 6)
    kind = draw.choice(("beam", "portal", "truss"))
    if kind == "beam":
        nodes = {"A": [0, 0], "B": [span, 0], "C": [span * draw.uniform(1.2, 2), 0]}
        supports = {"A": "pinned", "B": "roller"} | draw.choice(({}, {"C": "roller"}))
        names = ["AB", "BC"]
    elif kind == "portal":
        nodes = {"A": [0, 0], "B": [0, height], "C": [span, height], "D": [span, 0]}
        supports, names = dict.fromkeys("AD", "fixed"), ["AB", "BC", "CD"]
    else:
        nodes = {"A": [0, 0], "B": [span / 3, 2], "C": [2 * span / 3, 2], "D": [span, 0]}
        supports, names = {"A": "pinned", "D": "roller"}, ["AB", "BC", "CD", "AC", "AD"]
    held = draw.choice(({}, {}, {"restraints": {"top": []}}, {"unbraced_length": 3}))
    sections = ("IPE 240", "IPE 400", "HEB 160", "HEA 260")
    members = {
        n: {"from": n[0], "to": n[1], "section": draw.choice(sections)} | held for n in names
    }
    loads = [{"member": "BC", "wy": -10}, {"member": "AB", "at": 1, "fy": -draw.uniform(0, 40)}]
    data = {"nodes": nodes, "supports": supports, "members": members, "loads": loads}
    return {"material": "S275", **data}


def near_its_limit(data, code, target):
    for _ in range(3):
        factor = target / check(data, code).utilisation
        for load in data["loads"]:
            load["wy" if "wy" in load else "fy"] *= factor
    return data


def the_other_way(data, kind, code):
    other = copy.deepcopy(data)
    if kind == "restraint":
        for member in other["members"].values():
            member.update({} if "unbraced_length" in member else {"restraints": {"top": []}})
    elif kind == "joint":
        other["held"] = []
    elif kind == "load-height":
        other["loads"] = [load | {"height": "top"} for load in other["loads"]]
    elif kind == "net-section":
        other["members"] = {n: keys | {"net_area": 0.6} for n, keys in other["members"].items()}
    else:
        other["loads"].append({"self_weight": DEAD[code]})
    return other


@pytest.mark.parametrize("code", CODES)
@pytest.mark.long("aisc360", "is800")
def test_an_assumption_is_named_if_and_only_if_the_model_fails_without_it(code, request):
    named = set()
    for seed in range(max(request.config.getoption("--frames") // 5, 6)):
        draw = random.Random(f"{code}{seed}")
        data = near_its_limit(random_structure(draw), code, draw.choice((0.5, 0.9, 0.98)))
        if (found := check(data, code)).status != "ok":
            continue
        for kind in ("restraint", "joint", "load-height", "net-section", "self-weight"):
            other = check(the_other_way(data, kind, code), code)
            is_of_silence = kind == "joint" and "restraints" not in data["members"]["AB"]
            ratio = other.utilisation
            if kind == "net-section":  # what is assumed is of ties, and not of a beam's flanges
                ratio = max(
                    (c.utilisation for c in other.checks if c.kind == Kind.RUPTURE), default=0
                )
            is_named_alone = kind in kinds(found) and not kinds(found)[kind].together
            if abs(ratio - 1) > 0.02 and not is_of_silence:
                assert is_named_alone == (ratio > 1), (seed, kind)
        named |= kinds(found).keys()
    assert len(named) > 1


def test_the_ratio_is_that_of_the_beam_held_at_its_ends():
    bare = beam("spans: 8, section: IPE 300, restraints: {top: []}", "{wy: -18}")
    reliance = kinds(found := checked(FLOOR.partition("\n")[2]))["restraint"]
    assert (found.status, reliance.members) == ("ok", ("AB",))
    assert reliance.utilisation == exactly(bare.utilisation)
    assert reliance.text in found.warnings


def test_a_load_at_a_cantilevers_tip_is_tried_on_top():
    keys = "spans: 4, section: IPE 300, supports: [fixed, free], restraints: {top: []}"
    raised = beam(keys, "{at: 4, fy: -26, height: top}")
    reliance = kinds(beam(keys, "{at: 4, fy: -26}"))["load-height"]
    assert reliance.utilisation == exactly(raised.utilisation)
    assert not beam(keys, "{at: 4, fy: -26, height: centre}").relies_on


def test_a_bearing_is_tried_at_a_quarter_of_the_depth():
    keys = "spans: 3, section: IPE 600, unbraced_length: 0, supports: "
    stiff = "[{type: pinned, bearing: stiffened}, {type: roller, bearing: stiffened}]"
    stated = beam(keys + stiff, "{at: 1.5, fy: -1600, bearing: 150}")
    reliance = kinds(beam(keys + stiff, "{at: 1.5, fy: -1600}"))["bearing"]
    assert reliance.utilisation == exactly(stated.utilisation)
    assert not beam(keys + stiff, "{at: 1.5, fy: -1600, bearing: stiffened}").relies_on


@pytest.mark.parametrize(
    ("kind", "code", "row", "other"),
    [
        ("restraint", "en1993", "moment: 150, length: 8", "unbraced_length: 8"),
        ("load-height", "en1993", "moment: 105, unbraced_length: 4", "load_height: top"),
        ("net-section", "is800", "axial: 1500", "net_area: 0.6"),
        ("length", "aisc360", "axial: -900, length: 6, unbraced_length: 2", "length_y: 6"),
        ("second-order", "aisc360", "axial: -600, moment: 90, length: 10, length_y: 0", "cm: 1"),
        (
            "moment-shape",
            "en1993",
            "axial: -500, moment: 9, moment_y: 19, length: 2, cm: 0.4",
            "cm_y: 1",
        ),
    ],
)
def test_the_defaults_of_a_list(kind, code, row, other):
    found = listed(f"section: IPE 300, {row}", code)
    stated = listed(f"section: IPE 300, {row}, {other}", code)
    assert (found.status, stated.status) == ("ok", "fail")
    assert kinds(found)[kind].utilisation == exactly(stated.utilisation)


def test_a_beam_with_no_length_has_no_ratio_to_give():
    assert kinds(listed("section: IPE 300, moment: 9"))["restraint"].utilisation is None
    assert not listed("section: CHS 168.3x8, moment: 9").relies_on


@pytest.mark.parametrize(("case_type", "expected"), [("LinStatic", 1), ("Combination", 0)])
def test_an_export_with_no_combination(cli, tmp_path, case_type, expected):
    (tmp_path / "e.csv").write_text(
        "Frame,Station,OutputCase,CaseType,P,V2,V3,T,M2,M3,unbraced_length\n"
        f",m,,,kN,kN,kN,kN-m,kN-m,kN-m,m\n1,0,A,{case_type},0,9,0,0,0,9,0\n"
    )
    options = "--code", "en1993", "--section", "IPE 300", "--material", "S355", "--strict"
    assert cli("check", "e.csv", *options).status == expected
    assert cli("check", "e.csv", *options, "--assume", "unfactored").status == 0


def test_strict_and_assume(cli):
    run = cli("check", "m.yaml", "--code", "en1993", "--report", "r.html", m=FLOOR)
    assert (run.status, "ok, provided that" in run.out) == (0, True)
    with open("r.html", encoding="utf-8") as report:
        assert "ok, provided that" in report.read()
    strictly = "check", "m.yaml", "--code", "en1993", "--strict"
    header, row = cli(*strictly, "--format", "csv").out.splitlines()
    assert (header.split(",")[-1], row.split(",")[-1]) == ("relies_on", "restraint")
    assert cli(*strictly).status == 1
    assert cli(*strictly, "--assume", "restraint").status == 0
    assert cli(*strictly, m=f"{FLOOR}assume: restraint").status == 0
    assert "did you mean" in cli(*strictly, "--assume", "restraints").err.lower()


@pytest.mark.parametrize(
    ("silent", "stated"),
    [
        (
            "beam: {spans: 8, section: {choose: IPE}}\nloads: [{wy: -18}, {self_weight: 1}]",
            ("}}\nloads: [{", "}, restraints: {top: []}}\nloads: [{height: top, "),
        ),
        ("checks: [{section: CHS, axial: 400}]", ("400", "400, net_area: 0.6")),
    ],
)
def test_a_strict_design_is_that_of_the_model_stated_the_other_way(silent, stated):
    def mass(text, **options):
        (found,) = plasticalc.design(model(f"material: S355\n{text}"), code="en1993", **options)
        assert found.status == "ok"
        return found.mass

    assert mass(silent) < mass(silent, strict=True) == mass(silent.replace(*stated))


def test_uplift_is_named():
    found = beam(
        "spans: [2, 3], supports: [pinned, roller, free], section: HEB 300", "{at: 5, fy: -20}"
    )
    assert "uplift: 30 kN at A" in " ".join(found.warnings)


@pytest.mark.parametrize(
    "name",
    ["continuous-beam", "crane-beam", "haunched-portal", "pitched-portal", "semi-continuous"],
)
def test_the_samples_say_all_that_they_rely_on(name):
    results = plasticalc.check(SAMPLES / f"{name}.yaml", code="en1993", strict=True)
    assert {result.status for result in results} == {"ok"}


def test_a_frame_that_would_fall_over_relies_on_its_joints_with_no_ratio():
    text = (
        "material: S355\nsections: {post: {choose: HEB}}\n"
        "nodes: {A: [0, 0], B: [3, 4], C: [6, 0]}\nsupports: {A: pinned, C: pinned}\nmembers:\n"
        "  AB: {from: A, to: B, section: post, release: both}\n"
        "  BC: {from: B, to: C, section: post, release: both}\nloads: [{node: B, fy: -300}]"
    )
    (found,) = plasticalc.design(model(text), code="en1993", strict=True)
    (reliance,) = found.relies_on
    assert (found.status, reliance.nodes, reliance.utilisation) == ("incomplete", ("B",), None)


@pytest.mark.parametrize("as_a_list", [False, True])
def test_a_beam_that_needs_either_restraint_or_a_low_load_relies_on_them_together(as_a_list):
    def result(unbraced=None, height=None):
        keys = {"section": "IPE 500", "unbraced_length": unbraced}
        row = keys | {"moment": 66 * 6**2 / 8, "length": 6, "load_height": height}
        load = {"wy": -66, "height": height}

        def stated(entry):
            return {key: value for key, value in entry.items() if value}

        data = {"beam": stated(keys | {"spans": 6}), "loads": [stated(load)]}
        data = {"checks": [stated(row)]} if as_a_list else data
        return check(data | {"material": "S355", "assume": ["bearing", "self-weight"]}, "en1993")

    assert (result(unbraced=6).status, result(6, "top").status) == ("ok", "fail")
    relied = {each.kind: each for each in result().relies_on}
    assert {kind: each.together for kind, each in relied.items()} == {
        "restraint": ("load-height",),
        "load-height": ("restraint",),
    }
    assert relied["restraint"].utilisation == pytest.approx(result(6, "top").utilisation, rel=0.01)
