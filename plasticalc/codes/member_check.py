"""The check of one member. A row of a list and a member of a structure both come through here."""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

from plasticalc.codes.angle_check import LoadedAngle
from plasticalc.codes.buckling_check import check_buckling
from plasticalc.codes.code import Code
from plasticalc.codes.description import girder_of
from plasticalc.codes.girder import Girder
from plasticalc.codes.records import Bracing, Check, Demand, NotCoveredError, worst_of_each
from plasticalc.codes.report import MemberReport
from plasticalc.codes.rupture import check_rupture, known_rupture_load
from plasticalc.codes.section_check import LoadedSection, yield_check
from plasticalc.codes.tee_or_angle import tee_or_angle
from plasticalc.numerics.tolerances import ADEQUATE
from plasticalc.sections.section import Section

_LONG_PANEL = 5  # depths; stiffeners this far apart add next to nothing
_PANEL_SLIP = (
    "stiffener_spacing is more than 5 depths; a bare number is a length, in m or ft, so check its "
    "unit"
)


class Scope(NamedTuple):
    not_checked: list[str]
    warnings: list[str]
    conditions: list[Check]


def _thinnest_plate(section: Section) -> float:
    forms = (own.form for own in (section, *section.pieces))
    sizes = (size for form in forms if form for size in (form.tw, form.tf, form.tf_bottom))
    return min(filter(None, sizes), default=math.inf)


@lru_cache(maxsize=8192)
def scope_of(code: Code, section: Section) -> Scope:
    """Whether the steel is within the code. A thin catalogue section is a known product."""
    found = MemberReport()
    for steel in dict.fromkeys(part.steel for part in section.parts):
        with found.unless_uncovered():
            found.conditions += code.steel_conditions(steel)
    scope = Scope(found.not_checked, list(code.advice(section)), worst_of_each(found.conditions))
    if (fy := max(layer.fy for layer in section.x.layers)) > code.greatest_fy * ADEQUATE:
        scope.not_checked.append(
            f"steel with fy = {fy:.4g} MPa, since {code.title} stops at {code.greatest_fy:g} MPa"
        )
    if (thinnest := _thinnest_plate(section)) * ADEQUATE < code.least_thickness:
        thin = (
            f"a plate {thinnest:.3g} mm thick, since {code.title} is not meant for less than "
            f"{code.least_thickness:g} mm"
        )
        if section.published:
            scope.warnings.append(f"the checks may not hold for {thin}")
        else:
            scope.not_checked.append(thin)
    if (section.detailing.stiffener_spacing or 0.0) > _LONG_PANEL * section.box.depth:
        scope.warnings.append(_PANEL_SLIP)
    return scope


def _girder_pairs(section: Section, demand: Demand) -> list[dict[str, Girder]]:
    """One for each flange that might be the compressed one."""
    x = girder_of(section, demand.moment >= 0)
    y = girder_of(section, True, "y")
    pairs = [{"x": x, "y": y}]
    if not x.has_equal_flanges and x.minor:  # the sign of a moment about y does not say
        pairs.append({"x": x, "y": girder_of(section, False, "y")})
    elif not x.has_equal_flanges and demand.compression and not demand.moment:
        pairs.append({"x": girder_of(section, False), "y": y})
    return pairs


def _uncovered_shape(code: Code, section: Section, demand: Demand, reason: str) -> MemberReport:
    report = MemberReport()
    if demand.axial:
        report.checks.append(yield_check(code, section, demand.axial))
    if demand.axial > 0:
        report.axial_capacity = report.checks[0].capacity
    if demand.moment or demand.moment_y or demand.shear or demand.shear_y or not demand.axial:
        report.not_checked.append(f"class, bending and shear: {reason}")
    if demand.compression:
        report.not_checked.append(f"column buckling: {reason}")
    return report


def _severity(report: MemberReport) -> tuple[float, int]:
    return report.utilisation, len(report.not_checked)


class _Asked(NamedTuple):
    """Which halves of the check to make."""

    of_section: bool
    bracing: Bracing | None = None
    at_hinge: bool = False


def _reports(code: Code, section: Section, demand: Demand, asked: _Asked) -> Iterator[MemberReport]:
    rupture = (
        known_rupture_load(code, section) if demand.axial > 0 and code.combines_rupture else None
    )
    if shape := tee_or_angle(section):
        angle = LoadedAngle(code, shape, demand, report := MemberReport(), rupture)
        if asked.of_section:
            angle.check()
        if asked.bracing:
            angle.check_buckling(asked.bracing)
        yield report
        return
    try:
        pairs = _girder_pairs(section, demand)
    except NotCoveredError as gap:
        yield _uncovered_shape(code, section, demand, str(gap))
        return
    for girders in pairs:
        loaded = LoadedSection(code, girders, demand, MemberReport(), rupture)
        if asked.of_section:
            loaded.check()
        if asked.bracing:
            check_buckling(loaded, asked.bracing, asked.at_hinge)
        yield loaded.report


def _slenderness(section: Section, bracing: Bracing) -> float:
    if (shape := tee_or_angle(section)) and shape.shape == "angle":
        return max(bracing.length_x, bracing.length_y) / shape.least_radius.value
    axes = (bracing.length_x, section.x), (bracing.length_y, section.y)
    return max(length / math.sqrt(axis.moduli.i / axis.area) for length, axis in axes)


def _checked(code: Code, section: Section, demand: Demand, asked: _Asked) -> MemberReport:
    reports = list(_reports(code, section, demand, asked))
    scope = scope_of(code, section)
    worst = max(reports, key=_severity) if len(reports) > 1 else reports[0]
    gaps = chain(*(report.not_checked for report in reports), scope.not_checked)
    worst.not_checked = list(dict.fromkeys(gaps))
    worst.conditions += scope.conditions
    worst.warnings += scope.warnings
    if asked.of_section and demand.axial > 0:
        check_rupture(code, section, demand.axial, worst)
    most = code.advised_slenderness
    if asked.bracing and demand.compression and _slenderness(section, asked.bracing) > most:
        worst.warnings.append(f"the slenderness is above {most:g}, which the code advises against")
    return worst


def check_section(code: Code, section: Section, demand: Demand) -> MemberReport:
    """The first half of `check_member`, for the forces at one point."""
    return _checked(code, section, demand, _Asked(of_section=True))


def check_stability(
    code: Code, section: Section, demand: Demand, bracing: Bracing, at_hinge: bool = False
) -> MemberReport:
    """The second half, for the greatest forces along the member."""
    return _checked(code, section, demand, _Asked(False, bracing, at_hinge))


def check_member(code: Code, section: Section, demand: Demand, bracing: Bracing) -> MemberReport:
    """With all the forces acting together."""
    return _checked(code, section, demand, _Asked(True, bracing))
