"""The check of one member. A row of a list and a member of a structure both come through here."""

import math
from collections.abc import Iterable
from functools import lru_cache
from itertools import chain, product
from typing import NamedTuple

from plasticalc.codes.base import Code
from plasticalc.codes.checks import (
    Bracing,
    Check,
    Demand,
    Kind,
    MemberReport,
    NotCoveredError,
    compare,
    worst_of_each,
)
from plasticalc.codes.members.angle_check import LoadedAngle
from plasticalc.codes.members.net_section import (
    check_holed_flanges,
    check_rupture,
    known_rupture_load,
)
from plasticalc.codes.members.section_check import LoadedGirder, LoadedShape
from plasticalc.codes.shapes.description import girder_of
from plasticalc.codes.shapes.tee_or_angle import tee_or_angle
from plasticalc.codes.terms import given
from plasticalc.numerics.tolerances import ADEQUATE
from plasticalc.sections.section import Section

_LONG_PANEL = 5  # depths; stiffeners this far apart add next to nothing
_PANEL_SLIP = (
    "stiffener_spacing is more than 5 depths; a bare number is a length, in m or ft, so check its "
    "unit"
)


def _thinnest_plate(section: Section) -> float:
    forms = (piece.form for piece in (section, *section.pieces))
    sizes = (size for form in forms if form for size in (form.tw, form.tf, form.tf_bottom))
    return min(filter(None, sizes), default=math.inf)


@lru_cache(maxsize=8192)
def _check_scope(code: Code, section: Section) -> MemberReport:
    """Check that the steel is within the code. A thin catalogue section is a known product."""
    report = MemberReport(warnings=list(code.advice(section)))
    steels = dict.fromkeys(part.steel for part in section.parts)
    checks: list[Check] = []
    for steel, clause in product(steels, code.clauses.of_steel):
        with report.unless_uncovered():
            checks += clause(steel)
    report.add(worst_of_each(checks))
    if (fy := max(layer.fy for layer in section.x.layers)) > code.greatest_fy * ADEQUATE:
        report.not_checked.append(
            f"steel with fy = {fy:.4g} MPa, since {code.title} stops at {code.greatest_fy:g} MPa"
        )
    if (thinnest := _thinnest_plate(section)) * ADEQUATE < code.least_thickness:
        thin = (
            f"a plate {thinnest:.3g} mm thick, since {code.title} is not meant for less than "
            f"{code.least_thickness:g} mm"
        )
        if section.published:
            report.warnings.append(f"the checks may not hold for {thin}")
        else:
            report.not_checked.append(thin)
    if (section.detailing.stiffener_spacing or 0.0) > _LONG_PANEL * section.box.depth:
        report.warnings.append(_PANEL_SLIP)
    return report


def _loaded_shapes(code: Code, section: Section, demand: Demand) -> list[LoadedShape]:
    """Return the section under its demand, once for each flange that might be the
    compressed one.
    """
    rupture = None
    if demand.axial > 0 and code.combines_rupture:
        rupture = known_rupture_load(code, section)
    if shape := tee_or_angle(section):
        return [LoadedAngle(code, shape, demand, rupture)]
    x = girder_of(section, demand.moment >= 0)
    y = girder_of(section, True, "y")
    pairs = [{"x": x, "y": y}]
    if not x.has_equal_flanges and x.minor:  # the sign of a moment about y does not say
        pairs.append({"x": x, "y": girder_of(section, False, "y")})
    elif not x.has_equal_flanges and demand.compression and not demand.moment:
        pairs.append({"x": girder_of(section, False), "y": y})
    return [LoadedGirder(code, girders, demand, rupture) for girders in pairs]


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
    """This says whether to check the cross-section, and with which bracing to check buckling."""

    of_section: bool
    bracing: Bracing | None = None
    at_hinge: bool = False


def _reports(code: Code, section: Section, demand: Demand, asked: _Asked) -> list[MemberReport]:
    try:
        shapes = _loaded_shapes(code, section, demand)
    except NotCoveredError as gap:
        return [_uncovered_shape(code, section, demand, str(gap))]
    for shape in shapes:
        if asked.of_section:
            shape.check()
        if asked.bracing:
            shape.check_buckling(asked.bracing, asked.at_hinge)
    return [shape.report for shape in shapes]


def _slenderness(section: Section, bracing: Bracing) -> float:
    if (shape := tee_or_angle(section)) and shape.shape == "angle":
        return max(bracing.length_x, bracing.length_y) / shape.least_radius.value
    axes = (bracing.length_x, section.x), (bracing.length_y, section.y)
    return max(length / math.sqrt(axis.moduli.i / axis.area) for length, axis in axes)


def _checked(code: Code, section: Section, demand: Demand, asked: _Asked) -> MemberReport:
    reports = _reports(code, section, demand, asked)
    scope = _check_scope(code, section)
    worst = max(reports, key=_severity) if len(reports) > 1 else reports[0]
    gaps = chain(*(report.not_checked for report in reports), scope.not_checked)
    worst.not_checked = list(dict.fromkeys(gaps))
    worst.checks += scope.checks
    worst.conditions += scope.conditions
    worst.warnings += scope.warnings
    if asked.of_section and demand.axial > 0:
        check_rupture(code, section, demand.axial, worst)
    if asked.of_section:
        check_holed_flanges(code, section, demand, worst)
    most = code.advised_slenderness
    if asked.bracing and demand.compression and _slenderness(section, asked.bracing) > most:
        worst.warnings.append(f"the slenderness is above {most:g}, which the code advises against")
    return worst


def check_section(code: Code, section: Section, demand: Demand) -> MemberReport:
    """Check the cross-section alone, under the forces at one point."""
    return _checked(code, section, demand, _Asked(of_section=True))


def check_stability(
    code: Code, section: Section, demand: Demand, bracing: Bracing, at_hinge: bool = False
) -> MemberReport:
    """Check buckling alone, under the greatest forces along the member."""
    return _checked(code, section, demand, _Asked(False, bracing, at_hinge))


def check_member(code: Code, section: Section, demand: Demand, bracing: Bracing) -> MemberReport:
    """Check the cross-section and buckling, with all the forces acting together."""
    return _checked(code, section, demand, _Asked(True, bracing))


class MemberClasses(NamedTuple):
    """A member has these classes, each None where it has no such force or no class.

    `plate` is the check of the plate that decides the first of them.
    """

    in_bending: str | None = None  # with its greatest compression
    in_compression: str | None = None  # alone, as it is where the moment is zero
    plate: Check | None = None
    rank: int = 0  # of that first class: the greater, the more slender


def member_classes(
    code: Code, section: Section | None, moments: Iterable[float], compression: float
) -> MemberClasses:
    """Return the classes under the greatest sagging and hogging moments, and the compression."""
    if section is None:
        return MemberClasses()

    def classified(moment: float) -> MemberReport:
        return check_section(code, section, Demand(moment=moment, axial=-compression))

    def rank(report: MemberReport) -> int:
        return [None, *code.class_names.values()].index(report.class_name)

    bent = max(map(classified, filter(None, moments)), key=rank, default=MemberReport())
    squashed = classified(0.0) if compression and code.classifies_struts else MemberReport()
    plates = (c for c in [*bent.conditions, *squashed.conditions] if c.kind is Kind.CLASS)
    return MemberClasses(
        bent.class_name, squashed.class_name, next(plates, None), rank(bent) or rank(squashed)
    )


def yield_check(code: Code, section: Section, axial: float) -> Check:
    """Return the check of axial force on the gross area, for a section of any shape."""
    area = given("A", section.x.area, "area")
    limit = code.yield_load(area, given("fy", section.x.np / area.value, "stress"), axial > 0)
    kind = Kind.TENSION if axial > 0 else Kind.COMPRESSION
    return compare(kind, "axial force", given("N", abs(axial), "force"), limit)
