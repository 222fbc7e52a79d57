"""From a bay's critical factors to the Mcr and Ncr of each section, in the form a code takes.

This is the method of AISC Design Guide 25, and in effect that of EN 1993-1-1 6.3.4.
"""

import math
from typing import NamedTuple

from plasticalc.checking.ceilings import stability_ceiling
from plasticalc.checking.lateral.bays import Bay
from plasticalc.checking.lateral.out_of_plane import BayLoading, LateralAnalysis
from plasticalc.checking.lateral.solver import BucklingForces
from plasticalc.codes.base import Code
from plasticalc.codes.checks import Bracing, CriticalLoad, Demand, Kind, MemberReport
from plasticalc.codes.members.member_check import check_stability
from plasticalc.codes.shapes.description import thin_walled
from plasticalc.codes.shapes.tee_or_angle import tee_or_angle
from plasticalc.numerics.tolerances import TRACE_OF_FORCE
from plasticalc.sections.section import Section
from plasticalc.sections.thin_walled import ThinWalled

CONFIRMS = 1.01  # a code's own formula stands where it is no further than this above the analysis
_WELL_ELASTIC = 0.5  # of My; a length that buckles at this is beyond Lr
_SHORTEST = 1e-3  # of a bay; an effective length of 0 would read as fully braced
_LEAST_REDUCTION = 1 / 3  # of Mcr or My, whichever is less; no code's curve falls so low
_UNDER_MOMENT = {Kind.LATERAL_TORSIONAL_BUCKLING, Kind.MEMBER_INTERACTION}
_UNDER_FORCE = {Kind.BUCKLING_Y, Kind.BUCKLING_V, Kind.TORSIONAL_BUCKLING, Kind.MEMBER_INTERACTION}


class AnalysedBay(NamedTuple):
    """This is a bay at one stage of the loading.

    A window is any length taken as lying between forks, and only its moments are analysed.
    `at_hinge` leaves the moments to the rules for a hinge.
    """

    lateral: LateralAnalysis
    bay: Bay
    loading: BayLoading
    is_window: bool = False
    at_hinge: bool = False

    @property
    def hangs(self) -> bool:
        """Return whether it takes the factor of its whole system, which no formula describes."""
        if self.is_window:
            return False
        return self.lateral.needs_its_system(self.bay, BucklingForces.MOMENT, self.loading)

    def drawn_length(self, straight: float) -> float:
        """Return the length for limits on slenderness. The member runs `straight` for so far."""
        layout = self.lateral.layout
        if not self.is_window and layout.turns(layout.part_of(self.bay)) and self.hangs:
            return min(self.bay.length, straight)
        return self.longest_drawn

    @property
    def longest_drawn(self) -> float:
        """Return the most that that length can be, with no analysis."""
        is_free = not self.is_window and self.lateral.layout.hangs(self.bay)
        return 2 * self.bay.length if is_free else self.bay.length

    def moment_factor(self) -> float:
        if self.is_window:
            return self.lateral.window_factor(self.bay, self.loading)
        return self.lateral.factor(self.bay, BucklingForces.MOMENT, self.loading)

    def least_factor(self, forces: BucklingForces) -> float:
        """Return a lower bound on a factor, with no analysis of the bay itself. It may be 0."""
        if self.is_window:
            return self.lateral.least_window_factor(self.bay, self.loading)
        return self.lateral.least_factor(self.bay, forces, self.loading)

    def axial_factor(self) -> float:
        return self.lateral.factor(self.bay, BucklingForces.AXIAL, self.loading)

    def compression(self, demand: Demand) -> float:
        """Return the part of a member's compression that the bay is analysed for, or 0."""
        if self.is_window or not demand.compression:
            return 0.0
        in_bay = self.lateral.solver.peak_compression(self.bay, self.loading.diagrams)
        return (
            min(demand.compression, in_bay) if in_bay > TRACE_OF_FORCE * demand.compression else 0.0
        )

    def is_harmed_by_height(self) -> bool:
        return self.moment_factor() < self.lateral.plain_factor(self.bay, self.loading) * (
            1 - TRACE_OF_FORCE
        )

    def gain(self) -> float:
        """Return what restraints on the other flange, and hung loads, add to the bay's Mcr."""
        if self.hangs:
            return math.inf
        return max(self.moment_factor() / self.lateral.plain_factor(self.bay, self.loading), 1.0)

    def gradient_factors(self, code: Code) -> tuple[float, float]:
        """Return Cb or C1, and CmLT, from the shape of the bay's moment diagram."""
        if self.hangs:
            return 1.0, 1.0
        return self.lateral.solver.gradient_factors(
            self.bay, self.loading.diagrams, code.has_own_cb
        )


def _under_moment(
    code: Code,
    section: Section,
    walls: ThinWalled,
    critical: CriticalLoad,
    bracing: Bracing,
    gain: float,
) -> Bracing:
    """Return the length and the Cb with which a formula of Chapter F gives the analysed Mcr.

    Cb is never above the code's own, times the `gain` that the code's own cannot know of. Below 1
    it is put as a longer length until that is beyond Lr, since a Cb does nothing within Lp.
    """
    sign, length = math.copysign(1.0, critical.force), critical.length
    uniform = walls.critical_moment(length, sign)
    analysed = critical.factor * abs(critical.force) / uniform
    if shape := tee_or_angle(section):  # their clauses have no Cb, or none that can be relied on
        is_skew = shape.shape == "angle"
        cb = min(analysed, 1.0 if is_skew else gain)
        length = max(walls.length_for_moment(sign * cb * uniform), _SHORTEST * length)
        return bracing._replace(
            unbraced_length=length, cb=1.0, reverses=is_skew and bracing.reverses
        )
    most = bracing.cb * gain
    cb = most if most <= CONFIRMS * analysed else analysed
    if cb < 1:
        elastic = max(length, walls.length_for_moment(sign * _WELL_ELASTIC * section.x.my))
        length = min(walls.length_for_moment(sign * cb * uniform), elastic)
        cb *= uniform / walls.critical_moment(length, sign)
    return bracing._replace(unbraced_length=length, cb=cb)


def _flange_capacity(
    section: Section, walls: ThinWalled, critical: CriticalLoad, checked: float, peak: float
) -> float:
    """Return the moment that a flange could carry, given the strength that it was `checked` with.

    Mcr is in proportion to the flange's moment, so it is next to nothing where a greater moment
    buckles the bay. The strength is then scaled to the member's `peak` moment, but kept below
    that under uniform moment. No check uses this: it tells how much a change of load can matter.
    """
    uniform = walls.critical_moment(critical.length, math.copysign(1.0, critical.force))
    most = _LEAST_REDUCTION * min(uniform, section.x.my)
    return max(checked, min(checked * peak / abs(critical.force), most))


def check_analysed(
    code: Code,
    section: Section,
    demand: Demand,
    bracing: Bracing,
    analysed: AnalysedBay,
    peak_moment: float,
) -> MemberReport:
    """Return the stability checks of one section in a bay. `bracing` gives those of the plane."""
    bay, walls = analysed.bay, thin_walled(section)
    assert walls
    length = analysed.drawn_length(straight=bracing.length_x)
    basis: list[tuple[set[Kind], CriticalLoad]] = []
    nominal = bracing._replace(length_y=bracing.length_y or length)
    if demand.moment and not analysed.at_hinge:
        cb, cm = analysed.gradient_factors(code)
        nominal = nominal._replace(unbraced_length=bay.length, cb=cb, cm_lateral=cm)
    bracing, mcr = nominal, None
    if nominal.unbraced_length and demand.moment:
        mcr = CriticalLoad("M", analysed.moment_factor(), demand.moment, bay.length)
        basis.append((_UNDER_MOMENT, mcr))
        if code.has_own_cb or tee_or_angle(section):
            bracing = _under_moment(code, section, walls, mcr, nominal, analysed.gain())
        else:
            bracing = nominal._replace(critical_moment=mcr)
    if force := analysed.compression(demand):
        critical = CriticalLoad("N", analysed.axial_factor(), force, bay.length)
        basis.append((_UNDER_FORCE, critical))
        effective = walls.length_for_force(critical.factor * force)
        bracing = bracing._replace(length_y=max(effective, _SHORTEST * length))
    report = check_stability(code, section, demand, bracing, analysed.at_hinge)
    if mcr and (checked := report.moment_capacities.get("x")):
        report.moment_capacities["x"] = _flange_capacity(
            section, walls, mcr._replace(length=length), checked, peak_moment
        )
    has_limit = any(check.kind is Kind.SLENDERNESS for check in report.conditions)
    if (has_limit or report.warnings) and bracing.length_y > nominal.length_y * CONFIRMS:
        # A lightly loaded member of a system has a long effective length, but is not slender.
        as_drawn = check_stability(code, section, demand, nominal)
        report.conditions, report.warnings = as_drawn.conditions, as_drawn.warnings
    report.checks = [
        check._replace(basis=tuple(found.term for kinds, found in basis if check.kind in kinds))
        for check in report.checks
    ]
    return report


def analysed_ceiling(
    code: Code,
    section: Section,
    demand: Demand,
    bracing: Bracing,
    analysed: AnalysedBay,
    enough: float,
) -> float:
    """Return a bound on those checks. The bay is analysed only while the bound is not `enough`."""
    walls, bay = thin_walled(section), analysed.bay
    assert walls
    drawn = bracing.length_y or analysed.longest_drawn
    force = analysed.compression(demand)

    def ceiling(on_moment: float, on_force: float) -> float:
        if not (on_moment and on_force):
            return math.inf
        length_y = walls.length_for_force(on_force * force) if force else drawn
        unbraced = walls.length_for_moment(on_moment * abs(demand.moment)) if demand.moment else 0.0
        if code.has_own_cb and demand.moment:  # its own Cb may be less than the analysis shows
            unbraced = max(unbraced, bay.length)
        lengths = Bracing(bracing.length_x, max(length_y, _SHORTEST * drawn), unbraced)
        return stability_ceiling(code, section, demand, lengths)

    as_drawn = Bracing(bracing.length_x, drawn, bay.length if demand.moment else 0.0)
    if math.isinf(stability_ceiling(code, section, demand, as_drawn)):
        return math.inf  # as by a limit on slenderness
    on_moment = analysed.least_factor(BucklingForces.MOMENT) if demand.moment else 1.0
    on_force = analysed.least_factor(BucklingForces.AXIAL) if force else 1.0
    found = ceiling(on_moment, on_force)
    if found >= enough and demand.moment:
        on_moment = analysed.moment_factor()
        found = ceiling(on_moment, on_force)
    if found >= enough and force:
        found = ceiling(on_moment, analysed.axial_factor())
    return found
