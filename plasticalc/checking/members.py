"""Stage 4: every check of one member of a structure, under the forces of one case."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import chain

from plasticalc.checking.lateral.buckling import check_buckling
from plasticalc.checking.lateral.out_of_plane import LateralAnalysis
from plasticalc.checking.lateral.setting import MemberSetting
from plasticalc.checking.sections.demands import CaseForces, ForceExtremes
from plasticalc.checking.sections.hinges import hinge_rules
from plasticalc.checking.sections.section_checks import check_sections, check_varying_sections
from plasticalc.codes.base import Code
from plasticalc.codes.checks import Demand, Kind, MemberReport, merged, of_member, while_covered
from plasticalc.codes.members.member_check import check_section
from plasticalc.codes.shapes.description import girder_of
from plasticalc.sections.section import Section


@lru_cache(maxsize=256)
def _in_end_panel(section: Section) -> Section:
    """Return the section with no tension field, which nothing anchors at the end of a web."""
    return replace(section, detailing=section.detailing._replace(tension_field=False))


def _end_panels(setting: MemberSetting) -> Iterator[MemberReport]:
    """Yield the check of shear with no tension field, in each panel where the web ends."""
    section, index = setting.section, setting.number
    panel = section.detailing.stiffener_spacing
    if not (section.detailing.tension_field and panel):
        return
    length = setting.structure.length(index)
    for end, (low, high) in enumerate([(0.0, panel), (length - panel, length)]):
        if setting.lateral.lines.is_continuous((index, end)):
            continue
        for _, diagrams, _ in setting.forces.demands.stages(index):
            shear = max(diagrams.highest(diagrams.v, index, low, high, sign) for sign in (1, -1))
            found = check_section(setting.code, _in_end_panel(section), Demand(shear=shear))
            checks = (check for check in found.checks if check.kind is Kind.SHEAR)
            yield MemberReport([check._replace(name="shear in an end panel") for check in checks])


def _hinge_conditions(setting: MemberSetting) -> Iterator[MemberReport]:
    for at, diagrams, _ in setting.hinges:
        g = girder_of(setting.section, diagrams.moment(setting.number, at) >= 0)
        rules = hinge_rules(setting.code, g, setting.compression, setting.in_plane.length)
        yield MemberReport(conditions=list(rules))


def _ideal_member(extremes: ForceExtremes) -> MemberReport:
    report = MemberReport()
    if extremes.moment:
        report.not_checked.append("class and shear: an ideal section has no shape")
    if extremes.compression:
        report.not_checked.append("column buckling: an ideal section has no shape")
    return report


def check_frame_member(
    code: Code, lateral: LateralAnalysis, forces: CaseForces, member: int, enough: float = 0.0
) -> MemberReport:
    """Return every check of a member, except any that is known to be below a ratio of `enough`."""
    structure = lateral.structure
    if structure.members[member].capacity.section is None:
        return _ideal_member(forces.demands.greatest(member))
    setting = MemberSetting(code, lateral, forces, member)
    reports = chain(
        [check_sections(code, setting.section, forces, member, enough)],
        while_covered(check_varying_sections(code, structure, forces, member, enough)),
        while_covered(_end_panels(setting)),
        [check_buckling(code, lateral, forces, member, enough=enough)],
        while_covered(_hinge_conditions(setting)),
    )
    return of_member(merged(reports), structure.members[member].name)
