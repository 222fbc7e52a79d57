"""The bounds that let a check be left out are never below the checks themselves."""

import math
import random

import pytest

from plasticalc.checking.analysis.collapse import carries_more, collapse_of, in_bending_alone
from plasticalc.checking.ceilings import section_ceiling, stability_ceiling
from plasticalc.checking.lateral.bays import SIDES
from plasticalc.checking.lateral.out_of_plane import BayLoading
from plasticalc.checking.lateral.solver import BucklingForces
from plasticalc.checking.members import check_frame_member
from plasticalc.checking.sections.demands import ForceExtremes
from plasticalc.checking.sections.haunch_check import HaunchSection
from plasticalc.checking.sections.haunches import stations
from plasticalc.codes.checks import Bracing, Demand
from plasticalc.codes.members.member_check import check_section, check_stability
from plasticalc.codes.registry import code_named
from plasticalc.frames.paths.events.sequence import elastic_field
from plasticalc.frames.statics.segments import SectionForces
from plasticalc.options import CodeOptions
from tests.checking.worked import assessed
from tests.helpers import loaded, section_of

CODES = {
    "aisc360": code_named("aisc360"),
    "en1993": code_named("en1993"),
    "is800": code_named("is800"),
    "uk": code_named("en1993", CodeOptions(annex="uk", factors={"gamma_m1": 1.25})),
}
ROLLED = ("IPE 160", "IPE 360", "IPE 600", "HEA 200", "HEA 300", "HEB 240", "W14x90", "W24x55")


def any_section(rng):
    d, b = rng.uniform(200, 1200), rng.uniform(120, 400)
    welded = f"i d={d:.0f} b={b:.0f} tw={rng.randint(5, 14)} tf={rng.randint(7, 25)}"
    return section_of(rng.choice([*ROLLED, welded, welded, welded]), rng.choice(["S235", "S355"]))


@pytest.mark.parametrize("name", CODES)
def test_no_check_of_a_member_is_above_its_ceiling(name):
    code, bounded = CODES[name], 0
    for seed in range(60):
        rng = random.Random(seed)
        section = any_section(rng)
        for _ in range(8):
            axial = rng.choice([0, 1, -1, -1]) * rng.uniform(0, 0.7) ** 2 * section.x.np
            moment = rng.choice([0, 1, 1, -1]) * rng.uniform(0, 0.8) ** 2 * section.x.mp
            shear = rng.uniform(0, 0.3) ** 2 * section.x.np
            lengths = [rng.choice([0, rng.uniform(500, 9000)]) for _ in range(3)]
            factors = {"cb": rng.uniform(1, 2.5), "cm_lateral": rng.uniform(0.4, 1)}
            bracing = Bracing(*lengths, cm=rng.choice([None, rng.uniform(0.4, 1)]), **factors)
            demand = Demand(moment, shear, axial)
            extremes = ForceExtremes(abs(moment), 0, shear, max(-axial, 0), max(axial, 0), 0, 0)
            for ceiling, report in (
                (section_ceiling(code, section, extremes), check_section(code, section, demand)),
                (
                    stability_ceiling(code, section, demand, bracing),
                    check_stability(code, section, demand, bracing),
                ),
            ):
                if ceiling <= 1:
                    bounded += 1
                    assert report.utilisation <= ceiling, seed
                    assert not (report.not_checked or report.warnings), seed
    assert bounded > 250


@pytest.mark.parametrize("name", CODES)
def test_no_check_within_a_haunch_is_above_its_ceiling(name):
    bounded = 0
    for seed in range(8):
        rng = random.Random(seed)
        welded = (
            f"{{shape: i, d: {rng.randint(400, 900)}, b: 200, tw: {rng.randint(5, 9)}, tf: 12}}"
        )
        side, depth = rng.choice(["top", "bottom"]), rng.randint(100, 600)
        structure, actions = loaded(f"""
            material: S355
            nodes: {{A: [0, 0], B: [8, 0]}}
            supports: {{A: fixed, B: fixed}}
            members:
              AB:
                from: A
                to: B
                section: {rng.choice([*ROLLED, welded, welded, welded, welded])}
                haunch: {{at: start, length: 1.5, depth: {depth}, side: {side}}}
            loads: [{{member: AB, wy: -1}}]
        """)
        plain = structure.members[0].capacity
        for station in stations(structure, 0, elastic_field(structure, actions)):
            if not station.haunch:
                continue
            section = HaunchSection(CODES[name], structure.taper(0), plain, station)
            for _ in range(4):
                n, v, m = (rng.uniform(-1, 1) ** 3 for _ in range(3))
                forces = SectionForces(0.6 * n * plain.np, 0.2 * v * plain.np, 1.5 * m * plain.mp)
                if (ceiling := section.ceiling(forces)) <= 1:
                    bounded += 1
                    report = section.check(forces)
                    assert report.utilisation <= ceiling, seed
                    assert not (report.fails or report.not_checked), seed
    assert bounded > 60


def test_a_beam_that_is_shown_to_carry_more_load_does_not_collapse_under_it():
    shown = 0
    for seed in range(12):
        rng = random.Random(seed)
        beam = f"beam: {{spans: {[rng.randint(4, 8) for _ in range(3)]}, section: IPE 300}}"
        live = f"{{wy: -{rng.uniform(5, 30):.1f}, pattern: true}}"
        extra = f"{{wy: {rng.uniform(-25, 10):.1f}}}"
        (structure, actions), (_, added), (_, together) = (
            loaded(f"material: S355\n{beam}\nloads: [{loads}]")
            for loads in (live, extra, f"{live}, {extra}")
        )
        factored = in_bending_alone(CODES["en1993"], structure)
        if carries_more(collapse_of(factored, actions), added):
            shown += 1
            assert collapse_of(factored, together).governing.load_factor > 1, seed
    assert 0 < shown < 12


def stayed_portal(rng):
    height = rng.choice(["top", "bottom", 400])
    haunch = rng.choice(["", "eaves_haunch: {length: 10%}"])
    stays = rng.choice([[], [1.6], [1.6, 4.8]])
    return f"""
        material: S355
        {rng.choice(["", "", "unheld: [ridge1]", "unheld: [A1, B1]"])}
        frame:
          bays: [{rng.uniform(11, 18):.1f}]
          storeys: [{rng.uniform(4, 6):.1f}]
          roof: {{pitch: 6}}
          bases: {rng.choice(["fixed", "pinned"])}
          columns: {{section: IPE 400, unbraced_length: {rng.choice([2, 3, "2, cb: auto"])}}}
          rafters: IPE {rng.choice([300, 360, 400])}
          purlins: {{spacing: 1.6, stays: {stays}}}
          {haunch}
        loads:
          - {{member: roof, wy: {rng.uniform(-6, 3):.1f}, height: {height}}}
          - {{member: A1-ridge1, at: 2.5, fy: -{rng.uniform(0, 25):.0f}, height: top}}
          - {{member: left, wx: {rng.uniform(0, 4):.1f}}}
    """


def test_no_bay_buckles_below_its_least_factor_and_no_ratio_that_matters_is_left_out(request):
    left_out = 0
    for seed in range(request.config.getoption("--frames") // 4):
        name = ("aisc360", "en1993", "is800")[seed % 3]
        case = assessed(*loaded(stayed_portal(random.Random(seed))), name).findings.cases[0]
        lateral, loading = case.lateral, BayLoading(case.diagrams)
        for member, whole in case.reports.items():
            line = lateral.lines.line_of(member)
            for bay in (bay for side in SIDES for bay in lateral.layout.bays(line, side)):
                for forces in (BucklingForces.MOMENT, BucklingForces.AXIAL):
                    least = lateral.least_factor(bay, forces, loading)
                    assert least <= lateral.factor(bay, forces, loading) * (1 + 1e-9), seed
            for enough in (min(0.999 * whole.utilisation, 1.0), 1.0):
                quick = check_frame_member(CODES[name], lateral, case.forces, member, enough)
                left_out += quick.ceiling > 0
                assert quick.bound >= whole.utilisation, seed
                assert math.isclose(max(quick.utilisation, enough), max(whole.utilisation, enough))
                assert (quick.not_checked, quick.warnings) == (whole.not_checked, whole.warnings)
    assert left_out
