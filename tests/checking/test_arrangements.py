"""The search for the worst pattern and axle position, against loads that are placed one by one."""

import math
from functools import partial
from textwrap import dedent

import numpy as np
import pytest

import plasticalc
from tests.checking.worked import assessed
from tests.helpers import exactly, loaded, model

EIY, GJ, ECW = 210e6 * 6.038e-6, 210e6 / 2.6 * 1.975e-7, 210e6 * 1.243e-7  # IPE 300, kN and m


def checks(text, code="en1993"):
    return plasticalc.check(model(text), code=code)


def beam(keys, loads):
    return f"material: S355\nbeam: {{section: IPE 300, {keys}}}\nloads: [{', '.join(loads)}]"


def test_a_beam_fails_in_a_pattern_that_is_the_worst_for_no_force():
    keys = "spans: [8, 4.4, 4.8, 7.8, 9.7, 7.3, 6.3], restraints: {top: continuous}"
    dead, live = "{wy: -9.5, height: top}", "{wy: -9.5, height: top, %s}"
    (placed,) = checks(
        beam(keys, [dead, *(live % f"member: {m}" for m in ["BC", "DE", "EF", "FG"])])
    )
    (found,) = checks(beam(keys, [dead, live % "pattern: true"]))
    assert (placed.status, found.status) == ("fail", "fail")
    assert found.utilisation == exactly(placed.utilisation, 1e-6)


@pytest.mark.parametrize("code", ["aisc360", "en1993", "is800"])
@pytest.mark.parametrize(("span", "restraints"), [(3, "{top: [2]}"), (7, "{top: [2, 4, 6]}")])
@pytest.mark.long(after=2)
def test_no_position_of_an_axle_buckles_a_beam_sooner_than_the_one_found(code, span, restraints):
    keys = f"spans: {span}, restraints: {restraints}"
    dead, axle = "{wy: -2, height: top}", f"{{fy: {-700 / span}, height: top, %s}}"
    (found,) = checks(beam(keys, [dead, axle % "moving: true"]), code)
    placed = max(
        checks(beam(keys, [dead, axle % f"at: {at}"]), code)[0].utilisation
        for at in np.linspace(0.3, 0.7, 25) * span
    )
    assert placed * 0.998 <= found.utilisation <= placed * 1.02


def test_a_flange_with_next_to_no_moment_does_not_make_its_member_weak():
    """The search for arrangements is as fine as the member is weak, so it would not end."""
    structure, actions = loaded(
        beam("spans: 6, restraints: {}", ["{wy: -5}", "{at: 0, mz: 0.01}", "{at: 6, mz: -0.01}"])
    )
    (member,) = assessed(structure, actions).findings.members
    uniform = math.pi / 6 * math.sqrt(EIY * (GJ + ECW * (math.pi / 6) ** 2))
    assert 0.3 * uniform < member.moment_capacities["x"] / 1e6 < uniform


def portal(section, height, span, loads):
    ends = (f"{a}{b}: {{from: {a}, to: {b}, {section}}}" for a, b in ("AB", "BC", "CD"))
    return (
        f"material: S355\nnodes: {{A: [0, 0], B: [0, {height}], C: [{span}, {height}], "
        f"D: [{span}, 0]}}\nsupports: {{A: pinned, D: pinned}}\n"
        f"members: {{{', '.join(ends)}}}\nloads: [{', '.join(loads)}]"
    )


@pytest.mark.parametrize(
    ("load", "lever"),
    [
        ("moving: [BC], fy: -600", 0.0),
        ("member: BC, at: 0.001, fy: -600", 0.001),
        ("member: BC, start: 0, end: 0.05, wy: -12000", 0.025),
    ],
)
def test_a_load_beside_a_joint_keeps_its_shear_on_the_deformed_frame(load, lever):
    text = portal("section: HEA 300, unbraced_length: 0", 3, 2.2, [f"{{{load}}}"])
    (found,) = checks(text, "aisc360")
    strength = 0.6 * 355 * 290 * 8.5 / 1000  # (G2-1), kN
    assert found.status == "fail"
    # The notional load, 0.002 of the gravity load, adds up to 0.3%.
    assert found.utilisation == exactly(600 * (1 - lever / 2.2) / strength, 5e-3)


@pytest.mark.long
def test_a_column_fails_where_the_axles_lower_its_class_though_no_force_peaks_there():
    def with_axles(*axles):
        loads = ["{member: BC, wy: -51.8}", "{node: B, fx: 56.7}", *axles]
        (found,) = checks(portal("section: IPE 500, unbraced_length: 0", 2.1, 5.9, loads))
        return found

    placed = with_axles("{member: BC, at: 4.94, fy: -522}", "{member: BC, at: 3.24, fy: -350}")
    found = with_axles("{moving: [BC], fy: [-522, -350], spacing: [1.7]}")
    assert (placed.status, found.status) == ("fail", "fail")


def test_a_search_that_stops_early_because_the_frame_falls_says_so():
    def with_axle(axle):
        (found,) = checks(
            "material: S355\nframe: {bays: [7.5], storeys: [4], bases: pinned, columns: HEB 160,\n"
            "  beams: IPE 360, unbraced_length: 0}\n"
            f"loads: [{{node: level 1, fy: -250}}, {{node: A1, fx: 30}}, {axle}]"
        )
        return found

    placed = with_axle("{member: A1-B1, at: 3, fy: -120}")
    found = with_axle("{moving: [A1-B1], fy: -120}")
    assert (placed.status, found.status) == ("fail", "fail")
    assert found.ultimate_factor <= placed.ultimate_factor * 1.01 < 1
    said = [any("only a few more" in text for text in each.assumptions) for each in (placed, found)]
    assert said == [False, True]


def on_the_beams(pattern):
    return f"""
        frame: {{bays: [16 x 9], storeys: [7], bases: pinned, columns: HEB 120, beams: IPE 330,
          unbraced_length: 0}}
        loads: [{{member: beams, wy: -1}}, {{member: beams, wy: -10.5, pattern: {pattern}}}]
    """


def on_the_columns(weight, pattern):
    loads = (f"{{node: {line}1, fy: -{weight}, pattern: {pattern}}}" for line in "ABCDEFGH")
    return f"""
        frame: {{bays: [7 x 5], storeys: [6], bases: pinned, columns: HEB 140, beams: IPE 300,
          unbraced_length: 0}}
        loads: [{{member: beams, wy: -2}}, {", ".join(loads)}]
    """


@pytest.mark.parametrize(
    "frame", [on_the_beams, partial(on_the_columns, 230), partial(on_the_columns, 150)]
)
@pytest.mark.long(after=2)
def test_patterns_never_leave_a_sway_frame_safer_than_it_is_with_every_load_on(frame):
    (patterned,), (full,) = (
        checks(f"material: S355{dedent(frame(pattern))}") for pattern in (True, False)
    )
    assert patterned.status == full.status
    assert patterned.critical_factor <= full.critical_factor * (1 + 1e-6)
    assert patterned.utilisation >= full.utilisation * (1 - 1e-3)
    assert {each.kind for each in patterned.relies_on} >= {each.kind for each in full.relies_on}
