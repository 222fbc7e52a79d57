"""The buckling checks of a structure's member, through the same clauses as a member of a list.

A flange is held at known places, or at a spacing, or all along. Each has its own function.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from plasticalc.checking.lateral.bays import SIDES, Bay
from plasticalc.checking.lateral.by_analysis import analysed_bays, by_analysis, elastic_buckling
from plasticalc.checking.lateral.by_spacing import by_spacing
from plasticalc.checking.lateral.critical_loads import CONFIRMS
from plasticalc.checking.lateral.hinge_restraint import HingeRestraints
from plasticalc.checking.lateral.out_of_plane import LateralAnalysis
from plasticalc.checking.lateral.setting import MemberSetting
from plasticalc.checking.lateral.stages import LoadingStage, loading_stages, located
from plasticalc.checking.sections.demands import CaseForces
from plasticalc.codes.base import Code
from plasticalc.codes.checks import MemberReport, merged, of_member, while_covered


def continuously_held(
    hinged: HingeRestraints, stages: Sequence[LoadingStage], side: float
) -> Iterator[MemberReport]:
    """Yield the checks in the plane for a flange that is held all along."""
    whole = hinged.setting.whole_flange(side)
    at_hinge = bool(hinged.touching(whole))
    for stage in stages:
        for bent in stage.sections_in(whole):
            yield from stage.checked_by_formula(bent, stage.in_plane_bracing(at_hinge), at_hinge)


def _beyond(formulas: MemberReport, analysed: MemberReport) -> MemberReport:
    """Return the checks by analysis that the code's own formulas do not confirm."""
    confirmed = {check.kind: CONFIRMS * check.utilisation for check in formulas.checks}
    worse = [check for check in analysed.checks if check.utilisation > confirmed.get(check.kind, 0)]
    if not worse:
        return MemberReport(not_checked=analysed.not_checked, ceiling=analysed.ceiling)
    return replace(analysed, checks=worse)


def _every_report(
    hinged: HingeRestraints, stages: Sequence[LoadingStage]
) -> Iterator[MemberReport]:
    setting = hinged.setting
    restraints = setting.lateral.frame.restraints[setting.number]
    by_formula: list[MemberReport] = []
    for side in SIDES:
        if setting.spacing is not None:
            by_formula += while_covered(by_spacing(hinged, stages, side, setting.spacing))
        elif restraints.against(side * setting.placed.sense).continuous:
            yield from continuously_held(hinged, stages, side)
    yield (formulas := merged(by_formula))
    bays = analysed_bays(setting)
    for bay in bays:
        for report in located(setting, bay, by_analysis(hinged, stages, bay)):
            yield _beyond(formulas, report) if setting.spacing else report
    is_loaded = any(stage.compression or stage.extremes.moment for stage in stages)
    if bays and is_loaded and not setting.is_taken_as_braced:
        yield elastic_buckling(setting, stages)
    for hinge in hinged.own:
        at = setting.placed.on_member(hinge.at)
        if check := hinged.at_hinge(hinge):
            yield MemberReport(conditions=[check._replace(stretch=(at, at))])
        for check in hinged.to_twist_restraints(hinge):
            yield MemberReport([check._replace(stretch=(at, at))])


def toppling(
    code: Code, lateral: LateralAnalysis, forces: CaseForces, member: int
) -> MemberReport | None:
    """Return a member's failure if it is part of a mechanism out of the plane."""
    setting = MemberSetting(code, lateral, forces, member, enough=1.0)
    if setting.is_taken_as_braced or not analysed_bays(setting):
        return None
    report = elastic_buckling(setting, loading_stages(setting)[-1:])
    return of_member(report, setting.member.name) if report.warnings else None


def check_buckling(
    code: Code,
    lateral: LateralAnalysis,
    forces: CaseForces,
    member: int,
    only: Bay | None = None,
    enough: float = 0.0,
) -> MemberReport:
    """Return a member's buckling checks under given forces, or those of `only` one bay.

    No restraint and no load's height changes the forces in the plane. So a trial, a remedy, a
    stay and another section are all checked here, each with its own `lateral`.
    """
    if lateral.structure.members[member].capacity.section is None:
        return MemberReport()
    setting = MemberSetting(code, lateral, forces, member, enough)
    hinged, stages = HingeRestraints(setting), loading_stages(setting)
    if only:
        reports = located(setting, only, by_analysis(hinged, stages, only))
    else:
        reports = while_covered(_every_report(hinged, stages))
    return of_member(merged(reports), setting.member.name)
