"""The search for the worst pattern and axle position, against loads that are placed one by one."""

import math

import numpy as np
import pytest

import plasticalc
from plasticalc.codes.registry import code_named
from plasticalc.codes.structure.check import check_structure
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
    (member,) = check_structure(code_named("en1993"), structure, actions).members
    uniform = math.pi / 6 * math.sqrt(EIY * (GJ + ECW * (math.pi / 6) ** 2))
    assert 0.3 * uniform < member.moment_capacities["x"] / 1e6 < uniform
