"""Buckling where only the spacing of the restraints is known, by the code's own formulas.

An analysis of any length that the spacing allows, as if between forks, can only lower them.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise, product

import numpy as np

from plasticalc.checking.lateral.bays import Bay
from plasticalc.checking.lateral.critical_loads import AnalysedBay
from plasticalc.checking.lateral.hinge_restraint import HingeRestraints
from plasticalc.checking.lateral.setting import MemberSetting
from plasticalc.checking.lateral.stages import BentSection, LoadingStage, located
from plasticalc.codes.checks import Bracing, MemberReport
from plasticalc.codes.shapes.description import thin_walled
from plasticalc.frames.elastic.lateral_supports import SAME_LENGTH
from plasticalc.numerics.tolerances import SAME_PLACE

_WHOLE = 0.999  # of a run; a typed length that is this near is the run's own
_WINDOWS = 4  # in each unbraced length, where the places of the restraints are not known


def _windows(setting: MemberSetting, side: float, spacing: float) -> list[Bay]:
    """Return equal bays, if the spacing makes a whole number; otherwise, a bay anywhere."""
    line, whole = setting.line, setting.whole_flange(side)
    for low, high in ((0.0, line.length), (whole.start, whole.end)):
        count = round((high - low) / spacing)
        if count and abs(count * spacing / (high - low) - 1) < SAME_LENGTH:
            ends = list(pairwise(np.linspace(low, high, count + 1).tolist()))
            break
    else:
        size = min(spacing, line.length)
        count = math.ceil(_WINDOWS * line.length / spacing) if size == spacing else 1
        ends = [(at, at + size) for at in np.linspace(0, line.length - size, count).tolist()]
    return list(filter(setting.overlaps, (Bay(line, side, *pair) for pair in ends)))


def _is_uniform(setting: MemberSetting, bay: Bay) -> bool:
    """Return whether a bay has this member's plain section all along it."""
    structure = setting.structure
    for index, start, end in setting.lateral.layout.pieces(bay):
        member = structure.members[index]
        first, last = (start, end) if member.is_prismatic else structure.plain_length(index)
        tolerance = SAME_PLACE * end
        is_plain = first - tolerance <= start and end <= last + tolerance
        if not (is_plain and member.capacity.section is setting.section):
            return False
    return True


def _suits_cb(stage: LoadingStage) -> bool:
    """Return whether (F1-1) may serve. It is not for unequal flanges in reverse curvature."""
    walls = thin_walled(stage.setting.section)
    return not (stage.setting.code.has_own_cb and stage.reverses and walls and walls.wagner)


def _has_tip(setting: MemberSetting, bay: Bay) -> bool:
    line, is_tip = bay.line, setting.lateral.lines.is_tip
    at_end = bay.end >= line.length * (1 - SAME_PLACE)
    return (bay.start <= 0 and is_tip(line.nodes[0])) or (at_end and is_tip(line.nodes[-1]))


def _follows_moments(setting: MemberSetting, spacing: float) -> bool:
    """Return whether `cb: auto` applies."""
    shortest = SAME_LENGTH * setting.structure.length(setting.number)
    fits = shortest < spacing < setting.line.length * (1 + SAME_LENGTH)
    return setting.member.cb is None and setting.is_thin_walled and fits


def _with_given_cb(stage: LoadingStage, bracing: Bracing) -> Bracing:
    is_whole = bracing.unbraced_length >= stage.setting.in_plane.length * _WHOLE
    cm = stage.cm if is_whole and stage.compression else 1.0
    return bracing._replace(cb=stage.setting.member.cb or 1.0, cm_lateral=cm)


def _in_a_window(
    hinged: HingeRestraints, stage: LoadingStage, bay: Bay, spacing: float
) -> Iterator[MemberReport]:
    """Yield the checks by the code's formulas, with both flanges held at each hinge too."""
    setting = stage.setting
    length_y = setting.in_plane.length if setting.member.tension_only else spacing
    has_hinges = bool(hinged.own)
    if has_hinges:
        at_hinge = stage.in_plane_bracing(at_hinge=True)._replace(length_y=length_y)
        for bent in stage.sections_in(bay):
            if bent.is_plain:
                yield from stage.checked_by_formula(bent, at_hinge, at_hinge=True)
        if not spacing:
            return
    bracing = stage.in_plane_bracing()._replace(length_y=length_y, unbraced_length=spacing)
    is_bent = stage.extremes.sagging or stage.extremes.hogging
    beside_hinges = hinged.lengths_within(spacing) if has_hinges else ()
    for bent in stage.sections_in(bay, beside_hinges):
        if bent.is_plain and is_bent and not (bent.moment or has_hinges):
            continue  # the other flange is held alike, and has more to carry
        yield from _section_in_a_window(stage, bent, bracing, bay)


def _section_in_a_window(
    stage: LoadingStage, bent: BentSection, bracing: Bracing, bay: Bay
) -> Iterator[MemberReport]:
    setting = stage.setting
    if not _follows_moments(setting, bracing.unbraced_length) or _has_tip(setting, bay):
        if bent.is_plain:
            bracing = _with_given_cb(stage, bracing)
        return stage.checked_by_formula(bent, bracing)
    window = AnalysedBay(setting.lateral, bay, stage.loading, is_window=True)
    if not (_is_uniform(setting, bay) and _suits_cb(stage)):
        return stage.checked_in_bay(bent, bracing, window)
    cb, cm = window.gradient_factors(setting.code)
    return stage.checked_by_formula(bent, bracing._replace(cb=cb, cm_lateral=cm))


def _under_raised_loads(
    hinged: HingeRestraints, stages: Sequence[LoadingStage], bay: Bay, spacing: float
) -> Iterator[MemberReport]:
    """Yield the checks by the analysis of a window, for what its loads' heights take away."""
    for stage in stages:
        window = AnalysedBay(hinged.setting.lateral, bay, stage.loading, is_window=True)
        bracing = stage.in_plane_bracing()._replace(length_y=spacing)
        for bent in stage.sections_in(bay, hinged.lengths_within(spacing)):
            if not bent.moment:
                continue
            if left_out := stage.left_out_in_bay(bent, bracing, window):
                yield left_out
            elif window.is_harmed_by_height():
                yield from stage.checked_in_bay(bent, bracing, window)


def by_spacing(
    hinged: HingeRestraints, stages: Sequence[LoadingStage], side: float, spacing: float
) -> Iterator[MemberReport]:
    """Yield the checks of one flange that is held at a spacing. 0 is fully braced."""
    setting = hinged.setting
    whole = setting.whole_flange(side)
    if _follows_moments(setting, spacing):
        for bay, stage in product(_windows(setting, side, spacing), stages):
            yield from located(setting, bay, _in_a_window(hinged, stage, bay, spacing))
    else:
        for stage in stages:
            yield from _in_a_window(hinged, stage, whole, spacing)
    if not spacing:
        return
    if any(member in setting.lateral.raised for member in setting.line.members):
        for bay in _windows(setting, side, max(spacing, SAME_LENGTH * whole.length)):
            yield from located(setting, bay, _under_raised_loads(hinged, stages, bay, spacing))
    for hinge in hinged.touching(whole):
        report = MemberReport()
        with report.unless_uncovered():
            if hinge.member == setting.number:
                report.checks += filter(None, [hinged.at_spacing(hinge, spacing)])
        yield report
