"""The rupture of a tie at its net section, for any shape and any code."""

from plasticalc.codes.code import Code
from plasticalc.codes.records import Check, Kind, Resistance, compare
from plasticalc.codes.report import MemberReport
from plasticalc.codes.terms import Term, given
from plasticalc.sections.detailing import NetArea
from plasticalc.sections.section import Section

LEAST_FU = 1.1  # times fy; no structural steel has less (EN 1993-1-1 3.2.2)
_HOLED = NetArea(0.6)  # what bolt holes and shear lag may leave of a tie
_NO_FU = "rupture of the net area, which would fail if fu were only 1.1 fy: give fu"


def has_fu(section: Section) -> bool:
    """Return whether the tensile strength of all its steel is known."""
    return all(part.steel.fu for part in section.parts)


def _tensile_strength(section: Section) -> Term:
    """Return that of the weakest part; or, where it is not known, the least that it could be."""
    if has_fu(section):
        return given("fu", min(part.steel.fu or 0.0 for part in section.parts), "stress")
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


def check_rupture(code: Code, section: Section, tension: float, report: MemberReport) -> None:
    """Add the check to `report`. Without fu, only a pass on the least that it could be counts."""
    net_area = section.detailing.net_area
    check = rupture_check(code, section, tension, net_area or NetArea())
    if has_fu(section):
        report.checks.append(check)
        report.axial_capacity = min(report.axial_capacity or check.capacity, check.capacity)
    elif net_area and check.fails:
        report.not_checked.append(_NO_FU)
    elif net_area:
        report.conditions.append(check)
