"""Restraints, haunches, service limits, loads that vary and earthquakes, worked by hand."""

import math
from itertools import compress, product

import numpy as np
import pytest

import plasticalc
from tests.helpers import collapse, exactly, model, portal, refusal

EI = 210e6 * 83.56e-6  # of an IPE 300, in kN·m²
MP = 223.082
PORTAL = """
material: S355
frame:
  bays: 30
  storeys: 6
  roof: {pitch: 5}
  bases: nominal-pin
  columns: IPE 500
  rafters: IPE 450
  eaves_haunch: {length: 3.02, depth: 420}
  purlins: {spacing: 1.7, stays: %s}
  rails: {at: [1.9, 3.8], stays: %s}
loads: [{member: roof, wy: -10.6, projected: true}]
"""


def checks(text, code="en1993", **options):
    return plasticalc.check(model(text), code=code, **options)


def beam(keys, loads, more="", code="en1993"):
    return checks(
        f"material: S355\nbeam: {{section: IPE 300, {keys}}}\nloads: {loads}\n{more}", code
    )


def worst(result, kind):
    return max(
        (c for c in result.checks + result.conditions if c.kind == kind),
        key=lambda c: c.utilisation,
    )


def value(line, symbol):
    return next(step.value for step in line.working if step.symbol == symbol)


@pytest.mark.parametrize(
    ("keys", "cb", "use"),
    [
        ("restraints: {both: [17.5]}", 1.30, 266 / 288),
        ("unbraced_length: 17.5, cb: auto", 1.30, 266 / 288),
        ("restraints: {top: {spacing: 11.6667}}", 1.014, 266 / 306),
    ],
)
def test_cb_of_aisc_design_examples_f_1_2_and_f_1_3(keys, cb, use):
    text = (
        f"units: us\nmaterial: A992\nbeam: {{spans: 35, section: W18x50, {keys}}}\nloads: "
        f"{{wy: -1.74}}"
    )
    line = worst(checks(text, "aisc360")[0], "lateral_torsional_buckling")
    assert (value(line, "Cb"), line.utilisation) == exactly((cb, use), 4e-3)


def test_restraints_of_unknown_place_may_straddle_the_peak():
    (result,) = beam("spans: 8, unbraced_length: 3, cb: auto", "{wy: -10}")
    assert 1 < value(worst(result, "lateral_torsional_buckling"), "Cb") < 1.03


@pytest.mark.parametrize(
    ("loads", "c1"),
    [("{wy: -5}", 1.127), ("{at: 3, fy: -9}", 1.348), ("{at: 0, mz: 9}", 1.77)],
)
def test_c1_is_near_the_elastic_value_and_not_above(loads, c1):
    (result,) = beam("spans: 6, unbraced_length: 6, cb: auto", loads)
    assert 0.93 * c1 < value(worst(result, "lateral_torsional_buckling"), "Cb") < 1.005 * c1


def test_a_deck_does_not_hold_the_bottom_flange_and_the_mend_works():
    keys = "spans: 8, restraints: {top: continuous%s}"
    assert beam(keys % "", "{wy: -15}")[0].status == "ok"
    (result,) = beam(keys % "", "{wy: 15}")
    (mend,) = result.mends
    assert (result.status, mend.flange) == ("fail", "bottom")
    assert beam(keys % f", bottom: {list(mend.at)}", "{wy: 15}")[0].status == "ok"


def test_a_node_in_line_holds_nothing_whichever_way_its_members_run():
    (whole,) = beam("spans: 8, restraints: {top: [2]}", "{wy: -8}")
    (halves,) = checks(
        "material: S355\nnodes: {A: [0, 0], M: [3, 0], B: [8, 0]}\nsupports: "
        "{A: pinned, B: roller}\n"
        "members:\n  MA: {from: M, to: A, section: IPE 300, restraints: {bottom: [1]}}\n"
        "  MB: {from: M, to: B, section: IPE 300, restraints: {}}\nloads: {member: all, wy: -8}"
    )
    assert halves.utilisation == exactly(whole.utilisation, 1e-3)


def test_a_hinge_needs_a_restraint_at_it_and_another_within_the_stable_length():
    keys, load = "spans: 9, supports: [fixed, roller], restraints: {%s}", "{at: 3, fy: -150}"
    (bare,) = beam(keys % "top: continuous", load)
    assert (bare.status, bare.governs) == ("fail", "restraint beside a hinge")
    assert beam(keys % "top: continuous, bottom: [1.2, 2.4]", load)[0].status == "ok"
    # Nearer the prop, the hinge is under the load, where only the top flange is held.
    (loose,) = beam(keys % "top: {spacing: 0.7}, bottom: [2]", "{at: 7, fy: -168}")
    assert [(mend.flange, mend.at) for mend in loose.mends] == [("both", exactly((7,)))]


def haunch_strengths(at):
    """Npl and Mel of an IPE 450 in S355 on a tee of the same, `at` from the eaves, by strips."""
    added = 420 * max(1 - at / 3.02, 0)
    depth = np.linspace(0, 450 + added, 20_000, endpoint=False)
    width = np.full(len(depth), 9.4)
    for top in (0, 450 - 14.6, 450 + added - 14.6):
        width[(top <= depth) & (depth < top + 14.6)] = 190
    for face, way in ((14.6, 1), (450 - 14.6, -1), (450 + added - 14.6, -1)):
        beyond = np.clip(way * (depth - face), -1, 21)
        width += (beyond >= 0) * 2 * (21 - np.sqrt(np.maximum(21**2 - (21 - beyond) ** 2, 0)))
    forces = 355 * width * depth[1]
    levers = depth - forces @ depth / forces.sum()
    return forces.sum() / 1e3, forces @ levers**2 / np.abs(levers).max() / 1e6


def test_the_portal_of_steel_buildings_in_europe():
    """Part 4 finds φ = 1/283 and a first-order analysis enough, and its members pass."""
    (result,) = checks(PORTAL % ([1.7, 3.4, 5.1, 6.8], [3.8, 5.35]), ltb="rolled")
    assert (result.status, result.analysis.method) == ("ok", "first-order")
    assert result.analysis.lean == exactly(
        2 / math.sqrt(6 + 15 * math.tan(math.radians(5))) * 0.75**0.5 / 200
    )
    line = worst(result, "haunch")
    assert line.utilisation == exactly(
        value(line, "N") / value(line, "N_Rd") + value(line, "M_x") / value(line, "M_Rd")
    )
    # The haunch's own web is class 3 at the eaves, so the moment is the elastic one.
    rafter = 15 / math.cos(math.radians(5))
    from_eaves = min(line.start, rafter - line.start)
    assert (value(line, "N_Rd"), value(line, "M_Rd")) == exactly(haunch_strengths(from_eaves), 0.02)
    assert {"rafter's web slenderness", "haunch's web slenderness"} <= {
        c.name for c in result.conditions
    }
    (bare,) = checks(PORTAL % ([], []), ltb="rolled")
    assert bare.status == "fail"
    assert {mend.member for mend in bare.mends} >= {"A0-A1", "A1-ridge1"}


def test_a_hinge_may_not_form_within_a_haunch():
    keys = "spans: 8, supports: [fixed, fixed], haunch: {at: both, length: 3, depth: 40}"
    (result,) = beam(keys, "{wy: -55}")
    assert result.load_factor > 1
    assert (result.status, result.hinges) == ("fail", ())
    assert "within a haunch" in result.warnings[0]


def test_a_taper_is_checked_at_its_worst_section():
    plates = "i d=%s b=200 tw=10 tf=16"
    taper = f"section: {plates % 600}, section_end: {plates % 150}"
    text = f"material: S355\nbeam: {{spans: 6, supports: [fixed, free], {taper}}}"
    (result,) = checks(text + "\nloads: {at: 6, fy: -100}")
    depths = [(x / 100, 600 - 0.75 * x) for x in range(600)]
    shares = [100 * (6 - x) / (355e-6 * (3200 * (d - 16) + 2.5 * (d - 32) ** 2)) for x, d in depths]
    assert worst(result, "bending").utilisation == exactly(max(shares), 1e-3)


@pytest.mark.parametrize(
    ("keys", "loads", "deflection", "span"),
    [
        ("spans: 6", "{wy: -10, case: Q}", 5 * 10 * 6**4 / 384, 6),
        ("spans: 3, supports: [free, fixed]", "{at: 0, fy: -9, case: Q}", 9 * 3**3 / 3, 3),
        (
            "spans: [3, 3], supports: [pinned, free, roller]",
            "{wy: -10, case: Q}",
            5 * 10 * 6**4 / 384,
            6,
        ),
        ("spans: [6, 6]", "{wy: -10, case: Q, pattern: true}", 0.009151 * 10 * 6**4, 6),
        ("spans: 6", "{moving: true, fy: -20, case: Q}", 20 * 6**3 / 48, 6),
    ],
)
def test_deflections(keys, loads, deflection, span):
    _, service = beam(keys, loads, "serviceability: {live: {cases: Q, deflection: L/360}}")
    assert service.utilisation == exactly(deflection / EI / (span / 360), 2e-4)


def test_a_transfer_beam_is_measured_between_what_carries_it():
    (_, service) = checks(
        "material: S355\nnodes: {A: [0, 0], M: [3, 0], B: [6, 0], T: [3, 3]}\n"
        "supports: {A: pinned, B: roller, T: [x]}\nmembers: "
        "{AM: {from: A, to: M, section: IPE 300}, "
        "MB: {from: M, to: B, section: IPE 300}, MT: {from: M, to: T, section: HEB 200}}\n"
        "loads: {node: T, fy: -40, case: Q}\nserviceability: {s: {cases: Q, deflection: 20 mm}}"
    )
    assert service.utilisation == exactly(40 * 6**3 / 48 / EI / 0.02, 1e-6)


def test_sway_counts_a_fifth_of_a_nominal_pin():
    frame = (
        "frame: {bays: 6, storeys: 4, bases: nominal-pin,\n"
        "  columns: {mp: 99, ei: 8000}, beams: {mp: 99, ei: 1e12}}"
    )
    _, service = checks(
        f"{frame}\nloads: {{node: A1, fx: 10, case: W}}\nserviceability: "
        f"{{w: {{cases: W, sway: 1/300}}}}"
    )
    # With a spring of 0.8 EI/L under a guided top, a column's stiffness is 4.5 EI/L³.
    assert service.utilisation == exactly(10 / (2 * 4.5 * 8000 / 4**3) / (4 / 300), 1e-6)


def test_a_hinge_in_service_fails():
    _, service = beam("spans: [6, 6]", "{wy: -55, case: Q}", "serviceability: {s: {cases: Q}}")
    assert (service.status, service.utilisation) == ("fail", exactly(55 * 6**2 / 8 / MP, 1e-6))


@pytest.mark.parametrize(
    ("keys", "more", "says"),
    [
        ("restraints: {top: [7]}", "", "beyond the end"),
        ("restraints: {top: [2]}, unbraced_length: 2", "", "give one"),
        ("restraints: {top: [2]}, cb: 2", "", "cb follows"),
        ("cb: 1", "serviceability: {s: {cases: Q, deflection: 360}}", "small share"),
        ("cb: 1", "serviceability: {s: {cases: Q, sway: 1/300}}", "no column"),
        ("cb: 1", "serviceability: {s: {cases: G}}", "no load has the case"),
    ],
)
def test_refusals(keys, more, says):
    assert says in refusal(beam, f"spans: 6, {keys}", "{wy: -1, case: Q}", more)


@pytest.mark.parametrize("spans", [3, 7])
def test_each_check_has_its_own_worst_pattern(spans):
    keys = f"spans: [{spans} x 6], unbraced_length: 2"
    (result,) = beam(keys, "[{wy: -4}, {wy: -12, pattern: true}]")
    names = list(result.members)
    if spans == 3:
        loadings = [list(compress(names, on)) for on in product((0, 1), repeat=3)][1:]
    else:  # alternate spans, and two together with alternate ones beyond
        loadings = [names[::2], names[1::2]]
        loadings += [names[: k + 1][::-2] + names[k + 1 :: 2] for k in range(spans - 1)]
    plain = [beam(keys, f"[{{wy: -4}}, {{member: {each}, wy: -12}}]")[0] for each in loadings]
    for line in result.checks:
        rivals = (
            c
            for each in plain
            for c in each.checks
            if (c.member, c.name) == (line.member, line.name)
        )
        assert line.utilisation == exactly(max(c.utilisation for c in rivals), 1e-5)


def test_an_axle_beside_the_support_gives_the_shear():
    (result,) = beam("spans: 5", "{moving: true, fy: [-90, -60], spacing: 2}")
    assert worst(result, "shear").demand == exactly(90 + 60 * 3 / 5, 1e-5)


def test_a_moving_load_that_forms_a_hinge_must_shake_down():
    """Over two equal spans, collapse is at 5.828 Mp / L and shakedown at 5.716 Mp / L."""
    passing, failing = (
        beam("spans: [9, 9]", f"{{moving: true, fy: {-k * MP / 9}}}")[0] for k in (5.6, 5.78)
    )
    assert (passing.status, passing.shakedown_factor) == ("ok", exactly(5.7157 / 5.6, 1e-4))
    assert (failing.status, failing.governs, failing.load_factor > 1) == ("fail", "shakedown", True)


def test_a_design_takes_the_worst_arrangement():
    text = (
        "material: S355\nbeam: "
        "{spans: [8, 3], supports: [pinned, roller, free], section: {choose: %s}}\nloads: "
        "{wy: -10, pattern: true}"
    )
    (ideal,) = plasticalc.design(model(text.replace("material: S355\n", "") % "ideal"))
    assert ideal.choices["beam"].mp == exactly(80, 1e-6)
    assert (
        plasticalc.design(model(text % "IPE"), code="en1993")[0].choices["beam"].section == "IPE220"
    )


def test_the_elastic_design_stands_beside_the_plastic_one():
    """A fixed beam needs wL²/16 = 200 kN·m, or wL²/12 = 267 kN·m if it is to stay elastic."""
    text = (
        "material: S355\nbeam: "
        "{spans: 8, supports: [fixed, fixed], section: {choose: IPE}}\nloads: {wy: -50}"
    )
    for code in (None, "en1993"):
        (design,) = plasticalc.design(model(text), code=code)
        assert (design.choices["beam"].section, design.elastic.sections) == (
            "IPE300",
            {"beam": "IPE330"},
        )
        assert (design.elastic.saving, design.gap) == (exactly(1 - 42.2 / 49.1), 0)


def test_with_no_time_the_design_is_adequate_and_not_called_lightest(cli):
    frame = """
        material: S355
        sections: {column: {choose: HEA}, beam: {choose: IPE}}
        frame: {bays: [6, 6], storeys: [4], bases: fixed, columns: column, beams: beam}
        loads: [{member: beams, wy: -30}, {node: A1, fx: 20}]
    """
    code = "--code", "en1993"
    run = cli("design", "m.yaml", *code, "--time-limit", 0, "--write", "sized.yaml", m=frame)
    assert run.status == 0
    assert "Lightest" not in run.out
    assert "not proved to be the lightest" in run.out
    sized = cli("check", "sized.yaml", *code, "--format", "json")
    assert sized.status == 0
    assert sized.results[0]["utilisation"] > 0.7  # the strongest sections would be below 0.2


QUAKE = """
frame: {bays: [2 x 7], storeys: [4.5, 2 x 3.5], bases: fixed, columns: {mp: 5000}, beams: {mp: 500}}
seismic: {weights: [2000, 2000, 1500], period: %s, sa: 0.6, target_drift: 0.02, yield_drift: 0.005}
"""


@pytest.mark.parametrize(
    ("period", "reduction"), [(0.9, 4), (0.5, 4 * 0.5 / 0.57), (0.2, 7**0.5), (0.05, 1)]
)
def test_the_base_shear_balances_the_energy(period, reduction):
    found = collapse(QUAKE % period).seismic
    assert found.gamma == exactly(7 / reduction**2)
    assert sum(found.forces) == exactly(found.base_shear)
    # The elastic energy and the plastic work together are γ times that of the elastic system.
    spectral = 5500 / 9.80665 * (period * 9.80665 / 2 / math.pi) ** 2 / 2
    plastic = 0.015 * sum(f * h for f, h in zip(found.forces, (4.5, 8, 11.5), strict=True))
    assert spectral * (found.base_shear / 5500) ** 2 + plastic == exactly(
        found.gamma * spectral * 0.6**2
    )
    assert [abs(hinge.rotation) for hinge in found.hinge_rotations] == exactly([0.015] * 15, 1e-6)


def test_constant_loads_do_not_hide_a_pattern_that_opposes_them():
    text = "beam: {spans: 4, mp: 100}\nloads: [{wy: -10, constant: true}, {wy: 5, pattern: true}]"
    assert collapse(text).load_factor == exactly((8 * 100 / 16 + 10) / 5, 1e-6)


def test_constant_loads_alone_get_the_safe_bound_where_their_worst_is_unproved(monkeypatch):
    monkeypatch.setattr("plasticalc.frames.varying.search._EFFORT", 0)
    monkeypatch.setattr("plasticalc.frames.varying.search._FEWEST_BRANCHES", 1)
    wind = "{node: B, fx: 40, reversible: true, constant: true}"
    weight, relief = "{member: BC, at: 4, fy: -60, constant: true}", "{member: BC, at: 4, fy: 50}"
    (result,) = checks(portal(f"[{wind}, {weight}, {relief}]"))
    assert result.load_factor < 0.99 * 6 * 200 / (40 * 4 + 60 * 4)
    assert any("not proved" in warning for warning in result.warnings)
