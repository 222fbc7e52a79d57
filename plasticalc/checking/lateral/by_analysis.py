"""Buckling where the places of the restraints are known, with Mcr and Ncr from the analysis."""

from collections.abc import Iterator, Sequence
from functools import partial

from plasticalc.checking.lateral.bays import Bay
from plasticalc.checking.lateral.critical_loads import AnalysedBay
from plasticalc.checking.lateral.hinge_restraint import HingeRestraints
from plasticalc.checking.lateral.out_of_plane import BuckledShape
from plasticalc.checking.lateral.setting import MemberSetting
from plasticalc.checking.lateral.solver import BucklingForces
from plasticalc.checking.lateral.stages import BentSection, LoadingStage, loading_stages
from plasticalc.codes.checks import Kind, MemberReport, Resistance, compare
from plasticalc.codes.terms import given

_TOPPLES = 1e-3  # a lower factor is that of a mechanism
_LOOSE = "nothing stops it from falling over out of the plane; list the nodes that are held"


def analysed_bays(setting: MemberSetting) -> list[Bay]:
    """Return the bays to analyse.

    On a simple span, uniform moment between forks is the worst that there is. So the code's own
    formula with a Cb of 1 needs no analysis.
    """
    layout, member = setting.lateral.layout, setting.member
    if setting.spacing is None:
        return setting.bays
    if member.tension_only or not setting.is_thin_walled:
        return []
    if setting.is_taken_as_braced:
        return list(filter(layout.hangs, setting.bays)) if setting.compression else []
    is_uniform_moment = member.cb is not None and member.cb <= 1
    if not setting.bays or (is_uniform_moment and layout.is_simple_span(setting.line)):
        return []
    return setting.bays


def by_analysis(
    hinged: HingeRestraints, stages: Sequence[LoadingStage], bay: Bay
) -> Iterator[MemberReport]:
    """Yield the checks of one bay. Beside a hinge, stable lengths govern."""
    setting = hinged.setting
    hinges = hinged.touching(bay) if setting.spacing is None else []
    beside, report = [], MemberReport()
    with report.unless_uncovered():
        beside = [check for hinge in hinges for check in hinged.beside(hinge, bay)]
    report.checks += filter(None, beside)
    yield report
    for stage in stages:
        analysed = AnalysedBay(setting.lateral, bay, stage.loading)
        bracing = stage.in_plane_bracing()
        if setting.is_taken_as_braced:  # as a beam, but a post is still a post
            yield from stage.checked_in_bay(BentSection(setting.section, 0.0), bracing, analysed)
            continue
        left_out = []
        if setting.spacing and hinged.own and not setting.lateral.layout.hangs(bay):
            left_out = hinged.lengths_within(setting.spacing)
        if hinges:
            at_hinge = stage.in_plane_bracing(at_hinge=True)
            for bent in stage.sections_in(bay):
                yield from stage.checked_in_bay(bent, at_hinge, analysed._replace(at_hinge=True))
            left_out = hinged.lengths_within(hinged.reach)
        if not hinges or None in beside:
            for bent in stage.sections_in(bay, left_out):
                yield from stage.checked_in_bay(bent, bracing, analysed)


def elastic_buckling(setting: MemberSetting, stages: Sequence[LoadingStage]) -> MemberReport:
    """Return the condition that bending and axial force together do not buckle it elastically."""
    report = MemberReport()
    with report.unless_uncovered():
        is_clear = partial(setting.lateral.is_known_to_stand, setting.number)
        if setting.enough and all(is_clear(stage.loading) for stage in stages):
            return report
        factor = min(
            setting.lateral.system_factor(setting.number, BucklingForces.BOTH, stage.loading)
            for stage in stages
        )
        limit = Resistance(given("α_cr_op", factor), setting.code.stability_clause)
        name = "elastic buckling out of the plane"
        report.conditions.append(compare(Kind.OUT_OF_PLANE, name, given("λ_design", 1.0), limit))
        if factor < _TOPPLES:
            report.warnings.append(_LOOSE)
    return report


def buckled_shape(setting: MemberSetting) -> BuckledShape | None:
    """Return the shape of the bay that fails by most, if it fails for want of restraint."""
    hinged, stages = HingeRestraints(setting), loading_stages(setting)
    uses = {}
    bays = setting.bays if setting.spacing else analysed_bays(setting)
    for bay in bays:
        checks = (check for report in by_analysis(hinged, stages, bay) for check in report.checks)
        uses[bay] = max((check.utilisation for check in checks if check.basis), default=0.0)
    if not uses or max(uses.values()) <= 1:
        return None
    worst = max(uses, key=uses.__getitem__)
    shapes = (setting.lateral.buckled_shape(worst, setting.number, s.loading) for s in stages)
    return min(shapes, key=lambda shape: shape.factor)
