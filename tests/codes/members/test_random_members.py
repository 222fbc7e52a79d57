"""Every check of a member, against a second reading of the codes, on random members."""

from dataclasses import replace

import pytest

from plasticalc.checking.sections.hinges import class_of, design_capacity
from plasticalc.codes.checks import Bracing, Demand, Kind
from plasticalc.codes.members.member_check import check_member, check_section
from plasticalc.codes.registry import code_named
from plasticalc.frames.model.members import Capacity
from plasticalc.options import CodeOptions
from tests.codes.members.replay import replayed
from tests.codes.reference import aisc, eurocode, indian
from tests.codes.reference.members import UncoveredError, random_member

CODES = {
    "aisc360": (code_named("aisc360"), aisc),
    "en1993": (code_named("en1993", CodeOptions(factors=eurocode.FACTORS)), eurocode),
    "is800": (code_named("is800"), indian),
}


@pytest.fixture
def seeds(request):
    return range(20 * request.config.getoption("--frames"))


def checked(code, section, row, sagging):
    demand = Demand(row.mx if sagging else -row.mx, row.vx, row.n, row.my, row.vy)
    bracing = Bracing(row.lx, row.ly, row.lb, row.cb, row.cm, row.cm or 1.0)
    return check_member(code, section, demand, bracing)


def by_kind(report):
    found = {}
    for check in report.checks + report.conditions:
        if check.kind is not Kind.CLASS and check.utilisation:
            found[check.kind.value] = max(found.get(check.kind.value, 0), check.utilisation)
    return found


@pytest.mark.parametrize("name", CODES)
def test_each_ratio_agrees_and_the_same_members_are_left_unchecked(name, seeds):
    (code, reference), compared = CODES[name], 0
    for seed in seeds:
        section, steel, row, sagging = random_member(seed)
        report = checked(code, section, row, sagging)
        try:
            expected = {kind: use for kind, use in reference.ratios(steel, row).items() if use}
        except UncoveredError:
            assert report.not_checked, seed
            continue
        if name != "aisc360" and row.n > 0 and steel.fu:
            expected["rupture"] = row.n / (0.9 * steel.area * steel.fu / 1.25)
        assert by_kind(report) == pytest.approx(expected, rel=1e-6), (seed, steel, row)
        assert bool(report.not_checked) == (steel.fy > code.greatest_fy), seed
        compared += 1
    assert compared > len(seeds) / 2


@pytest.mark.parametrize("name", CODES)
def test_a_section_on_its_side_is_the_same_member(name, seeds):
    code = CODES[name][0]
    for seed in seeds[::6]:
        section, steel, row, _ = random_member(seed)
        length = row.ly  # which serves for torsion either way
        held = Bracing(length, length, row.lb, row.cb, row.cm, row.cm or 1.0)
        upright = [
            check_member(code, section, Demand(sign * row.mx, row.vx, row.n, row.my, row.vy), held)
            for sign in (1, -1)
        ]
        demand = Demand(row.my, row.vy, row.n, row.mx, row.vx)
        turned = check_member(code, section.turned(90), demand, held)
        assert bool(turned.not_checked) == any(report.not_checked for report in upright), seed
        if not turned.not_checked:
            worst = max(check.utilisation for report in upright for check in report.checks)
            found = max(check.utilisation for check in turned.checks)
            assert found == pytest.approx(worst, rel=1e-6), (seed, steel, row)


@pytest.mark.parametrize("name", CODES)
def test_the_working_can_be_followed_to_the_same_numbers(name, seeds):
    for seed in seeds[::8]:
        section, _, row, sagging = random_member(seed)
        report = checked(CODES[name][0], section, row, sagging)
        for check in report.checks + report.conditions:
            values = replayed(check.working)
            assert check.demand in values, (seed, check.name)
            assert check.capacity in (*values, 1), (seed, check.name)


@pytest.mark.parametrize("name", CODES)
def test_the_analysis_never_leaves_the_curve_that_the_section_is_checked_on(name, seeds):
    code = CODES[name][0]
    for seed in seeds[::8]:
        section, _, row, _ = random_member(seed)
        # Rupture is checked apart from the analysis, which knows only of yield.
        parts = (part._replace(steel=part.steel._replace(fu=None)) for part in section.parts)
        section = replace(section, parts=tuple(parts))
        shear = min(row.vx, 0.98 * (check_section(code, section, Demand()).shear_capacity or 0))
        plain = Capacity.of_section(section)
        capacity = design_capacity(code, plain, class_of(code, plain, 0.0), shear)
        for n, m in capacity.surface.corners:
            reports = [check_section(code, section, Demand(k * m, shear, abs(n))) for k in (1, -1)]
            uses = [c.utilisation for r in reports for c in r.checks if c.kind is not Kind.SHEAR]
            if not any(report.not_checked for report in reports):
                assert 0.95 * bool(m) < max(uses) < 1 + 1e-6, (seed, n, m)
