"""What `design` places or suggests is proved by `check`, on the model that a user would write."""

import json
import re
from pathlib import Path

import pytest

import plasticalc

PORTAL = """
material: S355
frame:
  bays: [20]
  storeys: [6]
  roof: {pitch: 6}
  bases: pinned
  columns: IPE 360
  rafters: IPE 300
  eaves_haunch: {length: 2}
  purlins: {spacing: 2, stays: auto}  # every 2 m
  rails: {at: [2, 4], stays: auto}
loads: [{member: roof, wy: -7.5, projected: true, height: centre}]
"""


def status(text):
    return plasticalc.check(plasticalc.loads(text), code="en1993")[0].status


def test_the_stays_that_are_saved_are_enough_and_each_is_needed(cli):
    assert "still to be placed" in cli("check", "m.yaml", "--code", "en1993", m=PORTAL).err
    run = cli("design", "m.yaml", "--code", "en1993", "--write", "out.yaml", "--format", "json")
    stays, saved = json.loads(run.out)["results"][0]["stays"], Path("out.yaml").read_text()
    assert re.sub(r"stays: \[.*?\]", "stays: auto", saved) == PORTAL
    assert status(saved) == "ok"
    assert stays["rails"]
    for places in stays.values():
        for place in places:
            fewer = json.dumps([other for other in places if other != place])
            assert (
                status(saved.replace(f"stays: {json.dumps(places)}", f"stays: {fewer}")) == "fail"
            )


def test_one_more_stay_lets_a_lighter_beam_pass():
    text = "material: S355\nbeam: {spans: 8, section: %s, restraints: {both: %s}}\nloads: {wy: -12}"
    (result,) = plasticalc.design(plasticalc.loads(text % ("{choose: IPE}", [])), code="en1993")
    (saving,) = result.one_more_stay
    assert status(text % (saving.section, [])) == "fail"
    assert status(text % (saving.section, [stay.at for stay in saving.stays])) == "ok"
    lighter = plasticalc.section(saving.section)[0].mass
    assert saving.mass == pytest.approx(result.mass - 8 * lighter)


@pytest.mark.parametrize(
    "sections",
    [
        "{a: &c {choose: IPE, max_depth: 600}, b: *c}",
        "{a: {choose: &c [IPE, HEA]}, b: {choose: *c}}",
        "\n  a: &c\n    choose: IPE  # any\n  b:\n    <<: *c\n    max_depth: 600",
    ],
)
def test_groups_that_share_an_anchor_are_written_apart(cli, sections):
    text = f"material: S355\nsections: {sections}\n"
    text += "beam: {spans: [9, 3], section: [a, b], release: [end, none]}\n"
    run = cli(
        "design", "m.yaml", "--write", "out.yaml", "--format", "json", m=text + "loads: {wy: -20}"
    )
    chosen = [choice["mp"] for choice in json.loads(run.out)["results"][0]["choices"].values()]
    (saved,) = plasticalc.collapse(plasticalc.load("out.yaml"))
    assert [member.mp for member in saved.members.values()] == pytest.approx(chosen)
    assert chosen[0] > chosen[1]


def test_2l_is_the_family_of_double_angles():
    text = "units: us\nmaterial: A36\nchecks: [{section: {choose: 2L}, axial: -60, length: 8}]"
    assert plasticalc.design(plasticalc.loads(text), code="aisc360")[0].section.startswith("2L")
