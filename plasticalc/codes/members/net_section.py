"""Rupture where holes leave less than the whole section: in a tie, and in a beam's flanges."""

from contextlib import suppress

from plasticalc.codes.base import Code
from plasticalc.codes.checks import (
    Check,
    Demand,
    Kind,
    MemberReport,
    NotCoveredError,
    Resistance,
    compare,
    unity,
)
from plasticalc.codes.loading import HoledFlange
from plasticalc.codes.shapes.description import girder_of
from plasticalc.codes.shapes.girder import Girder
from plasticalc.codes.terms import Term, given, least, nearly_zero, term, total
from plasticalc.numerics.tolerances import NEGLIGIBLE
from plasticalc.sections.section import NetArea, Section

LEAST_FU = 1.1  # times fy; no structural steel has less (EN 1993-1-1 3.2.2)
_HOLED = NetArea(0.6)  # what bolt holes and shear lag may leave of a tie
_FLANGE_RUPTURE = Kind.FLANGE_RUPTURE, "flange rupture"
_NO_FU = "rupture of the net area, which would fail if fu were only 1.1 fy: give fu"


def has_fu(section: Section) -> bool:
    """Return whether the tensile strength of all its steel is known."""
    return all(part.steel.fu for part in section.parts)


def _may_be_cold_formed(section: Section) -> bool:
    if section.form is None or section.form.shape not in ("box", "tube"):
        return False
    return not girder_of(section).hot_finished


def _tensile_strength(section: Section) -> Term:
    """Return fu of the weakest part, or the least that it could be where it is not known."""
    if has_fu(section):
        steels = [part.steel for part in section.parts]
        strengths = [steel.fu or 0.0 for steel in steels]
        if _may_be_cold_formed(section):
            strengths += [steel.cold_formed_fu for steel in steels if steel.cold_formed_fu]
        return given("fu", min(strengths), "stress")
    fy = given("fy", min(layer.fy for layer in section.x.layers), "stress")
    return (LEAST_FU * fy).named("fu", "stress")


def rupture_load(code: Code, section: Section, net_area: NetArea) -> Resistance:
    """Return the design strength on this net area."""
    area = given("A_net", net_area.of(section.x.area), "area")
    return code.rupture_load(area, _tensile_strength(section))


def rupture_check(code: Code, section: Section, tension: float, net_area: NetArea) -> Check:
    """Return the check on this net area."""
    force = given("N", tension, "force")
    return compare(Kind.RUPTURE, "rupture", force, rupture_load(code, section, net_area))


def rupture_if_holed(code: Code, section: Section, tension: float) -> Check | None:
    """Return the check that a tie with no stated net area would fail if it had holes."""
    if tension <= 0 or section.detailing.net_area is not None:
        return None
    check = rupture_check(code, section, tension, _HOLED)
    return check if check.fails else None


def known_rupture_load(code: Code, section: Section) -> Term | None:
    """Return the design strength on the section's net area, unless its fu is not known."""
    if not has_fu(section):
        return None
    return rupture_load(code, section, section.detailing.net_area or NetArea()).term


def _report_rupture(section: Section, check: Check, report: MemberReport) -> None:
    """Without fu, only a pass on the least that it could be counts."""
    if has_fu(section):
        report.checks.append(check)
    elif check.fails:
        report.not_checked.append(_NO_FU)
    else:
        report.conditions.append(check)


def check_rupture(code: Code, section: Section, tension: float, report: MemberReport) -> None:
    """Add the check of a tie to `report`."""
    net_area = section.detailing.net_area
    check = rupture_check(code, section, tension, net_area or NetArea())
    if has_fu(section):
        report.axial_capacity = min(report.axial_capacity or check.capacity, check.capacity)
    if has_fu(section) or net_area:
        _report_rupture(section, check, report)


def _flanged(section: Section, demand: Demand) -> Girder | None:
    """Return the section as a girder, if it has flanges."""
    with suppress(NotCoveredError):
        g = girder_of(section, demand.moment >= 0)
        if g.is_open or g.shape == "box":
            return girder_of(section, axis="y") if g.minor else g
    return None


def _holed_flange(
    section: Section, g: Girder | None, net_area: NetArea, axis: str, whole: float
) -> HoledFlange:
    """Return the tension flange. The lost area comes equally from the two flanges."""
    area = given("A", section.x.area, "area")
    net = given("A_net", net_area.of(area.value), "area")
    share, couple = net / area, term(1)
    if g:
        flange = g.flange_areas[1].named("Afg", "area")
        share = 1 - (area - net) / (2 * flange)
        if g.axis == axis:
            couple = least(flange * g.flange_distance / g.ze, 1)
    if share <= NEGLIGIBLE:
        share = nearly_zero(NEGLIGIBLE)
    return HoledFlange(
        share=share.named("Afn_over_Afg"),
        fy=given("fy", max(layer.fy for layer in section.x.layers), "stress"),
        fu=_tensile_strength(section),
        modulus=given(f"Ze_{axis}", section.about(axis).moduli.ze, "modulus"),
        couple=couple,
        whole=given(f"Mc_{axis}", whole, "moment"),
    )


def check_holed_flanges(code: Code, section: Section, demand: Demand, report: MemberReport) -> None:
    """Add the check of bending on a net area to `report`. Tension adds to it, as in AISC H4."""
    net_area = section.detailing.net_area
    if net_area is None or net_area.of(section.x.area) >= section.x.area:
        return
    g, checks = _flanged(section, demand), []
    for axis, moment in (("x", demand.moment), ("y", demand.moment_y)):
        whole = report.moment_capacities.get(axis)
        limit = whole and code.holed_moment(_holed_flange(section, g, net_area, axis, whole))
        if limit and has_fu(section):
            report.lower_moment_capacity(axis, limit.value)
        if limit and moment:
            acting = given(f"M_{axis}", abs(moment), "moment")
            checks.append((acting, limit))
    if not checks:
        return
    check = compare(*_FLANGE_RUPTURE, *checks[0])
    ratios = [acting / limit.term for acting, limit in checks]
    if g and demand.axial > 0:
        tension = given("N", demand.axial, "force")
        ratios.append(tension / rupture_load(code, section, net_area).term)
    if len(ratios) > 1:
        check = unity(*_FLANGE_RUPTURE, total(ratios), check.clause)
    _report_rupture(section, check, report)
