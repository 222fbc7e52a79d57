"""Upper bounds on the ratios of a plain I section, so that a check that cannot govern is not made.

A code's strengths fall as the lengths and the compression grow. So its own clauses, at lengths and
a compression that are rounded up, give strengths that are too low and that many cases can share.
Every code's interaction is then within n + m / (1 - nx), where nx is for buckling in the plane.
"""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from plasticalc.checking.sections.demands import ForceExtremes
from plasticalc.codes.base import Code
from plasticalc.codes.checks import Bracing, Demand, Kind, MemberReport
from plasticalc.codes.members.member_check import check_section, check_stability
from plasticalc.codes.shapes.description import girder_of
from plasticalc.sections.section import Section

_MARGIN = 1.03  # a code's own formula for Mcr is within 1% of the analysis that it stands for
_LENGTH_STEP, _FORCE_STEP = 2 ** (1 / 6), 2.0
_SHORT = 1.0  # mm; at a length of 0, a clause would leave out its factor for buckling
_LEAST_COMPRESSION = 0.02  # of the squash load; a smaller one is rounded up to this
_CACHED = 16384


def _rounded_up(value: float, step: float) -> float:
    return step ** math.ceil(math.log(value, step))


@lru_cache(maxsize=_CACHED)
def is_bounded(section: Section) -> bool:
    """Return whether it is an upright I section, with equal flanges and no holes."""
    form = section.form
    if form is None or form.shape != "i" or section.sideways or section.detailing.net_area:
        return False
    return (form.b, form.tf) == (form.b_bottom, form.tf_bottom)


def compression_level(section: Section, compression: float) -> float:
    """Return a compression rounded up to one of a few levels."""
    if not compression:
        return 0.0
    share = max(compression / section.x.np, _LEAST_COMPRESSION) / _LEAST_COMPRESSION
    return _LEAST_COMPRESSION * _rounded_up(share, _FORCE_STEP) * section.x.np


def _has_more_to_say(report: MemberReport) -> bool:
    fails = any(each.fails and each.kind is not Kind.CLASS for each in report.conditions)
    return bool(fails or report.not_checked or report.warnings)


def _strength(report: MemberReport, wanted: Callable[[Kind], bool]) -> float:
    """Return the least of some capacities, or 0 if a real check could have more to say."""
    if _has_more_to_say(report):
        return 0.0
    return min((check.capacity for check in report.checks if wanted(check.kind)), default=0.0)


_OF_A_STRUT = {Kind.BUCKLING_X, Kind.BUCKLING_Y, Kind.TORSIONAL_BUCKLING}
_OF_A_SECTION = {Kind.COMPRESSION, Kind.TENSION, Kind.RUPTURE}


@lru_cache(maxsize=_CACHED)
def _strut_strength(code: Code, section: Section, length_x: float, length_y: float) -> float:
    report = check_stability(code, section, Demand(axial=-1.0), Bracing(length_x, length_y))
    return _strength(report, _OF_A_STRUT.__contains__)


@lru_cache(maxsize=_CACHED)
def _beam_strength(code: Code, section: Section, compression: float, length: float) -> float:
    demand = Demand(moment=1.0, axial=-compression)
    report = check_stability(code, section, demand, Bracing(unbraced_length=length))
    return _strength(report, {Kind.LATERAL_TORSIONAL_BUCKLING}.__contains__)


class _SectionStrengths(NamedTuple):
    """`shear` is 0 where the section's clauses have more to say."""

    axial: float
    moment: float
    shear: float


@lru_cache(maxsize=_CACHED)
def _section_strengths(code: Code, section: Section, axial: float) -> _SectionStrengths:
    report = check_section(code, section, Demand(1.0, 1.0, axial))
    return _SectionStrengths(
        axial=_strength(report, _OF_A_SECTION.__contains__),
        moment=_strength(report, {Kind.BENDING}.__contains__),
        shear=_strength(report, {Kind.SHEAR}.__contains__),
    )


@lru_cache(maxsize=_CACHED)
def _tie_strength(code: Code, section: Section, length_x: float, length_y: float) -> float:
    report = check_stability(code, section, Demand(axial=1.0), Bracing(length_x, length_y))
    return 0.0 if _has_more_to_say(report) else _section_strengths(code, section, 1.0).axial


def _share(force: float, strength: float) -> float:
    if not force:
        return 0.0
    return force / strength if strength else math.inf


def section_ceiling(code: Code, section: Section, forces: ForceExtremes) -> float:
    """Return a bound on the checks of a member's cross-sections. It holds up to a ratio of 1."""
    if not is_bounded(section):
        return math.inf
    pressed = _section_strengths(code, section, -compression_level(section, forces.compression))
    axial = _share(forces.compression, pressed.axial)
    if forces.tension:
        axial = max(axial, _share(forces.tension, _section_strengths(code, section, 1.0).axial))
    shear = _share(forces.shear, pressed.shear)
    if not pressed.shear or shear > code.shear_threshold(girder_of(section)):
        return math.inf
    bending = _share(max(forces.sagging, forces.hogging), pressed.moment)
    return _MARGIN * max(axial + bending, shear)


def stability_ceiling(code: Code, section: Section, demand: Demand, bracing: Bracing) -> float:
    """Return a bound on the buckling checks at these lengths or shorter, with any Cb above 1."""
    if not is_bounded(section) or bracing.cb < 1:
        return math.inf
    length_x, length_y, unbraced = (
        _rounded_up(max(length, _SHORT), _LENGTH_STEP)
        for length in (bracing.length_x, bracing.length_y, bracing.unbraced_length)
    )
    axial = in_plane = 0.0
    if compression := demand.compression:
        in_plane = _share(compression, _strut_strength(code, section, length_x, _SHORT))
        axial = _share(compression, _strut_strength(code, section, length_x, length_y))
    elif demand.axial:
        axial = _share(demand.axial, _tie_strength(code, section, length_x, length_y))
    strength = _beam_strength(code, section, compression_level(section, compression), unbraced)
    if in_plane >= 1 or not strength:
        return math.inf
    return _MARGIN * (axial + abs(demand.moment) / strength / (1 - in_plane))
