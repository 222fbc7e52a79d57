"""The restraint at a plastic hinge, and the stable length on each side of it."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from plasticalc.checking.lateral.bays import SIDES, Bay
from plasticalc.checking.lateral.moment_gradient import MomentProfile
from plasticalc.checking.lateral.setting import MemberSetting
from plasticalc.checking.sections.haunches import HaunchStation, stations
from plasticalc.checking.sections.hinges import greatest_spacing
from plasticalc.codes.base import HeldSegment
from plasticalc.codes.checks import Check, Kind, Resistance, compare
from plasticalc.codes.shapes.description import girder_of
from plasticalc.codes.shapes.girder import Girder
from plasticalc.codes.terms import given
from plasticalc.frames.model.topology import PlacedMember
from plasticalc.frames.statics.segments import Diagrams
from plasticalc.numerics.tolerances import SAME_PLACE, TRACE_OF_FORCE

_SLIGHT_COMPRESSION = 0.01  # of the squash load: about what a floor beam takes from its columns
_NEARLY_LINEAR = 0.05  # of Mp, between a moment diagram and its chord
_BESIDE = "restraint beside a hinge"


class LineHinge(NamedTuple):
    """This is a hinge by its distance along a line, with the side whose flange it compresses."""

    at: float
    side: float
    diagrams: Diagrams
    member: int


class _Steel(NamedTuple):
    """This holds what a segment is made of. `varying` is empty unless more than a sliver of it
    varies.
    """

    plain: list[Girder]
    varying: list[tuple[PlacedMember, HaunchStation]]
    varying_length: float


def _beside(length: float, limit: Resistance, symbol: str = "Lb") -> Check:
    return compare(Kind.HINGE_RESTRAINT, _BESIDE, given(symbol, length, "length"), limit)


def _use(check: Check) -> float:
    return check.utilisation


def _moment_ratio(shares: MomentProfile, near: float, far: float) -> float:
    """Return ψ, the lesser end moment over the greater, of a straight line through mid-length."""
    part = shares.between(*sorted((near, far)))
    greater, lesser = sorted((part.m[0], part.m[-1]), key=abs, reverse=True)
    if not greater:
        return 1.0
    through_middle = 2 * part.moment((near + far) / 2) / greater - 1
    return float(min(max(lesser / greater, through_middle, -1.0), 1.0))


class HingeRestraints:
    """The hinges on a member's line, and the checks of their restraint that concern the member."""

    def __init__(self, setting: MemberSetting) -> None:
        self.setting, self._section = setting, setting.section
        self._lateral, self._line = setting.lateral, setting.line
        self.reach = self._section.box.depth / 2  # of a restraint that counts as at a hinge
        self.hinges = [
            LineHinge(
                at=placed.on_line(at),
                side=math.copysign(1.0, placed.sense * diagrams.moment(placed.member, at)),
                diagrams=diagrams,
                member=placed.member,
            )
            for placed in self._line.placed
            for at, diagrams, is_axial in setting.forces.hinges_in(placed.member)
            if not is_axial
        ]
        self.own = [hinge for hinge in self.hinges if hinge.member == setting.number]

    @property
    def _is_beam(self) -> bool:
        return self.setting.compression <= _SLIGHT_COMPRESSION * self.setting.member.capacity.np

    def lengths_within(self, reach: float) -> list[tuple[float, float]]:
        """Return the lengths of the member that are this near to a hinge, in order."""
        places = sorted(self.setting.placed.on_member(hinge.at) for hinge in self.hinges)
        return [(at - reach, at + reach) for at in places]

    def touching(self, bay: Bay) -> list[LineHinge]:
        """Return the hinges that compress a bay's flange, within it or at one of its ends."""
        low, high = bay.start - self.reach, bay.end + self.reach
        return [h for h in self.hinges if h.side == bay.side and low <= h.at <= high]

    def at_hinge(self, hinge: LineHinge) -> Check | None:
        """Both flanges must be held, unless a slab holds the compressed one of a plain beam."""
        setting = self.setting
        restraints = setting.member.restraints
        if not restraints or not girder_of(self._section).can_buckle_sideways:
            return None
        if self._is_beam and restraints.against(hinge.side * setting.placed.sense).continuous:
            return None
        gap = max(self._lateral.layout.gap(self._line, side, hinge.at) for side in SIDES)
        reach = (given("d", 2 * self.reach, "length") / 2).named("reach", "length")
        limit = Resistance(reach, setting.code.hinge_restraint_clause)
        return compare(
            Kind.HINGE_RESTRAINT, "restraint at a hinge", given("gap", gap, "length"), limit
        )

    def _steel(self, hinge: LineHinge, near: float, far: float) -> _Steel:
        structure, line = self.setting.structure, self._line
        low, high = sorted((near, far))
        plain, varying, length = [], [], 0.0
        for placed, (first, last) in zip(line.placed, pairwise(line.stations), strict=True):
            section = structure.members[placed.member].capacity.section
            if section and (placed.member == hinge.member or min(high, last) > max(low, first)):
                plain.append(girder_of(section, hinge.side * placed.sense > 0))
                start, end = sorted(map(placed.on_member, (low, high)))
                found = stations(structure, placed.member, hinge.diagrams, start, end)
                varying += [(placed, station) for station in found]
                length += found[-1].at - found[0].at if found else 0.0
        return _Steel(plain, varying if length > self.reach else [], length)

    def _varying_girders(self, hinge: LineHinge, steel: _Steel) -> list[Girder]:
        return [girder_of(s.equivalent, hinge.side * p.sense > 0) for p, s in steel.varying]

    def _stable_length(self, hinge: LineHinge, near: float, far: float, ratio: float) -> Resistance:
        code, compression = self.setting.code, self.setting.compression
        steel = self._steel(hinge, near, far)
        if steel.varying:
            girders = self._varying_girders(hinge, steel)
            has_three_flanges = all(station.haunch for _, station in steel.varying)
            return code.tapered_stable_length(girders, compression, ratio, has_three_flanges)
        limits = (code.stable_length(g, compression, ratio) for g in steel.plain)
        return min(limits, key=lambda limit: limit.value)

    def _twist_restraint(self, near: float, direction: float) -> float | None:
        """Return the next place beyond a hinge's own where both flanges are held."""
        points = (at for side in SIDES for at in self._lateral.layout.held_points(self._line, side))
        beyond = (at for at in points if direction * (at - near) > self.reach)
        return next(filter(self._holds_twist, sorted(beyond, reverse=direction < 0)), None)

    def _holds_twist(self, at: float) -> bool:
        return all(self._lateral.layout.is_held(self._line, side, at, self.reach) for side in SIDES)

    def _between_lateral_restraints(self, hinge: LineHinge, near: float, far: float) -> Check:
        """Return the check of EN 1993-1-1 BB.3.1.1. Past a reversal of moment, both flanges must be
        held.
        """
        direction = math.copysign(1.0, far - near)
        shares = self._lateral.solver.profile(self._line, hinge.diagrams)
        reverses = (hinge.side * shares.between(*sorted((hinge.at, far))).m).min() < -TRACE_OF_FORCE
        end: float | None = far
        if not self._lateral.layout.is_held(self._line, hinge.side, far):
            end = None
        elif reverses and not self._holds_twist(far):
            end = self._twist_restraint(far - direction * self.reach, direction)
        if end is None:  # a cantilever
            end = self._line.length if direction > 0 else 0.0
            return _beside(2 * abs(end - near), self._stable_length(hinge, near, end, 1.0))
        ratio = _moment_ratio(shares, hinge.at, end)
        return _beside(abs(end - near), self._stable_length(hinge, near, end, ratio))

    def to_twist_restraints(self, hinge: LineHinge) -> Iterator[Check]:
        """Yield AISC App. 1.3.2c for a strut, whose Lb runs to where both flanges are held."""
        setting, line = self.setting, self._line
        applies = setting.code.holds_twist_beside_struts and not self._is_beam
        if not (applies and setting.member.restraints):
            return
        if not girder_of(self._section).can_buckle_sideways:
            return
        shares = self._lateral.solver.profile(line, hinge.diagrams)
        for direction, last in ((-1.0, 0.0), (1.0, line.length)):
            beyond = hinge.at + direction * self.reach * (1 + SAME_PLACE)
            if direction * (last - beyond) <= 0 or self._holds_twist_at(beyond):
                continue
            end = self._twist_restraint(hinge.at, direction)
            if end is None:  # a cantilever
                limit = self._stable_length(hinge, hinge.at, last, 1.0)
                yield _beside(2 * abs(last - hinge.at), limit)
            else:
                ratio = _moment_ratio(shares, hinge.at, end)
                yield _beside(abs(end - hinge.at), self._stable_length(hinge, hinge.at, end, ratio))

    def _holds_twist_at(self, at: float) -> bool:
        return all(self._lateral.layout.is_held(self._line, side, at) for side in SIDES)

    def _held_segment(self, hinge: LineHinge, near: float, far: float) -> HeldSegment | None:
        steel = self._steel(hinge, near, far)
        if len(set(steel.plain)) > 1:
            return None
        girders = self._varying_girders(hinge, steel)
        part = self._lateral.solver.profile(self._line, hinge.diagrams).between(
            *sorted((hinge.at, far))
        )
        shares = hinge.side * part.m
        quarters = np.interp(np.linspace(hinge.at, far, 5), part.at, shares)
        chord = np.interp(part.at, part.at[[0, -1]], shares[[0, -1]])
        is_all_varying = steel.varying_length > abs(far - near) - self.reach
        everywhere = girders if girders and is_all_varying else [*steel.plain, *girders]
        return HeldSegment(
            shallowest=min(everywhere, key=lambda g: g.d.value),
            greatest_depth=max(g.d.value for g in everywhere),
            length=abs(far - near),
            varying_length=steel.varying_length if girders else 0.0,
            has_three_flanges=all(station.haunch for _, station in steel.varying),
            compression=self.setting.compression,
            shares=quarters.tolist(),
            peak_share=float(shares.max()),
            is_linear=bool(np.abs(shares - chord).max() < _NEARLY_LINEAR),
        )

    def _between_twist_restraints(self, hinge: LineHinge, near: float, far: float) -> Check | None:
        """Return the check of EN 1993-1-1 BB.3.1.2, with the tension flange held on the way."""
        lateral, line = self._lateral, self._line
        end = self._twist_restraint(near, math.copysign(1.0, far - near))
        segment = None if end is None else self._held_segment(hinge, near, end)
        limit = segment and self.setting.code.torsional_stable_length(segment)
        if end is None or not limit:
            return None
        low, high = sorted((near, end))
        shares = lateral.solver.profile(line, hinge.diagrams)
        checks = [_beside(high - low, limit, "Lt")]
        for bay in lateral.layout.bays(line, -hinge.side):
            first, last = max(bay.start, low), min(bay.end, high)
            if last - first >= high - low - self.reach:  # nothing holds the tension flange
                return None
            if last > first:
                ratio = _moment_ratio(shares, first, last)
                checks.append(_beside(last - first, self._stable_length(hinge, first, last, ratio)))
        return max(checks, key=_use)

    def _is_elastic_haunch(self, hinge: LineHinge, near: float, far: float) -> bool:
        """Return whether a hinge at a toe is held on the side of an elastic haunch (EN 1993-1-1
        6.3.5.3).
        """
        structure, steel = self.setting.structure, self._steel(hinge, near, far)
        gaps = [abs(placed.on_line(station.at) - hinge.at) for placed, station in steel.varying]
        is_held_within = -SAME_PLACE * self.reach <= (near - hinge.at) * math.copysign(
            1.0, far - near
        )
        if not (gaps and min(gaps) <= self.reach and is_held_within):
            return False
        for (placed, station), gap in zip(steel.varying, gaps, strict=True):
            capacity = structure.capacity_at(placed.member, station.at)
            moment = abs(hinge.diagrams.moment(placed.member, station.at))
            stress = moment / (capacity.my or math.inf) + self.setting.compression / capacity.np
            if gap > self.reach and stress > self.setting.code.bending_factor:
                return False
        return True

    def beside(self, hinge: LineHinge, bay: Bay) -> Iterator[Check | None]:
        """Yield a check for each side of a hinge that is in a bay.

        None stands for a haunch that is to be checked as an elastic length.
        """
        if not girder_of(self._section).can_buckle_sideways:
            return
        for near, far in ((bay.start, bay.end), (bay.end, bay.start)):
            if (far - hinge.at) * math.copysign(1.0, far - near) <= self.reach:
                continue
            check = self._between_lateral_restraints(hinge, near, far)
            check = min(check, self._between_twist_restraints(hinge, near, far) or check, key=_use)
            yield None if check.fails and self._is_elastic_haunch(hinge, near, far) else check

    def at_spacing(self, hinge: LineHinge, spacing: float) -> Check | None:
        """Return the check where both flanges are held at the hinge, and then at a spacing."""
        setting = self.setting
        g = girder_of(self._section, hinge.side * setting.placed.sense > 0)
        at = setting.placed.on_member(hinge.at)
        limit = greatest_spacing(
            setting.code, g, setting.compression, hinge.diagrams, setting.number, at
        ).spacing
        if limit is None:
            return None
        limits = [limit]
        for far in (hinge.at - spacing, hinge.at + spacing):
            if self._steel(hinge, hinge.at, far).varying:
                limits.append(self._stable_length(hinge, hinge.at, far, 1.0))
        return _beside(spacing, min(limits, key=lambda limit: limit.value))
