"""The check of a tee, an angle or a double angle."""

import math
from contextlib import suppress

from plasticalc.codes.base import BentAxis, Code
from plasticalc.codes.checks import (
    Bracing,
    Demand,
    Kind,
    MemberReport,
    NotCoveredError,
    Resistance,
    compare,
    worst_of_each,
)
from plasticalc.codes.members.section_check import BENDING, SHEAR
from plasticalc.codes.shapes.elastic_buckling import angle_length, strut_modes
from plasticalc.codes.shapes.tee_or_angle import Axis, TeeOrAngle
from plasticalc.codes.shared_rules import with_rupture
from plasticalc.codes.terms import ZERO, Term, given, greatest

_EITHER_WAY = (
    "A single angle with no attachment takes the lesser of its concentric strength and its "
    "strength through either leg, with two bolts or a weld at each end."
)
_ONE_LEG = "An angle attached by one leg has two bolts or a weld at each end."


class LoadedAngle:
    """One of those shapes under one demand. Its findings go into `report`."""

    def __init__(
        self,
        code: Code,
        shape: TeeOrAngle,
        demand: Demand,
        report: MemberReport,
        rupture: Term | None,
    ) -> None:
        """`rupture` is given where it limits the strength in tension beside a moment."""
        self._rupture = rupture
        self._code, self._rules, self._shape = code, code.angles, shape
        self._demand, self._report = demand, report
        self._axial = given("N", abs(demand.axial), "force")
        self._bent = [
            self._bent_axis(axis, moment)
            for axis in (shape.upright, shape.across)
            if (moment := demand.moment if axis.name == "x" else demand.moment_y)
        ]

    @staticmethod
    def _bent_axis(axis: Axis, moment: float) -> BentAxis:
        sagging = axis.sagging_compresses_toe
        senses = (False, True) if sagging is None else (sagging == (moment >= 0),)
        return BentAxis(axis, given(f"M_{axis.name}", abs(moment), "moment"), senses)

    def _yield_load(self) -> Resistance:
        if self._demand.compression:
            return self._rules.squash_load(self._shape)
        return self._code.yield_load(self._shape.area, self._shape.fy, in_tension=True)

    def _check_bending(self) -> None:
        report, demand = self._report, self._demand
        for axis in (self._shape.upright, self._shape.across):
            shear = demand.shear if axis.name == "x" else demand.shear_y
            with report.unless_uncovered() if shear else suppress(NotCoveredError):
                strength = self._rules.shear(self._shape, axis)
                if axis.name == "x":
                    report.shear_capacity = strength.value
                if shear:
                    force = given(f"V_{axis.name}", abs(shear), "force")
                    report.checks.append(compare(*SHEAR[axis.name], force, strength))
        for bent in self._bent:
            with report.unless_uncovered():
                strength = self._rules.moment(self._shape, bent)
                report.checks.insert(0, compare(*BENDING[bent.axis.name], bent.moment, strength))
                report.moment_capacities[bent.axis.name] = strength.value

    def check(self) -> None:
        """Every check of the cross-section."""
        report, demand = self._report, self._demand
        if plates := self._rules.plates(self._shape, demand):
            report.note_class(self._code.classes, plates, self._rules.class_clause)
        self._check_bending()
        if demand.axial:
            kind = Kind.COMPRESSION if demand.compression else Kind.TENSION
            report.checks.append(compare(kind, "axial force", self._axial, self._yield_load()))
            report.axial_capacity = report.checks[-1].capacity
        if len(self._bent) + bool(demand.axial) > 1:
            with report.unless_uncovered():
                n = self._axial / with_rupture(self._yield_load().term, self._rupture)
                report.checks.append(self._rules.section_interaction(self._shape, n, self._bent))

    def _slenderness(self, bracing: Bracing) -> Term:
        s = self._shape
        if s.shape == "angle":
            return (angle_length(bracing) / s.least_radius).named("KL_r")
        ratios = (s.length(axis, bracing) / s.radius(axis) for axis in (s.upright, s.across))
        return greatest(*ratios).named("KL_r")

    def _sideways_length(self, bracing: Bracing) -> Term:
        """With the check of a double angle's connectors, or else what is assumed of them."""
        s, rules = self._shape, self._rules
        length = s.length(s.across, bracing)
        slender = self._slenderness(bracing)
        if s.shape != "double-angle" or not slender:
            return length
        limit = Resistance(rules.connector_spacing(s, slender), rules.connector_clause)
        if s.detailing.connector_spacing:
            spacing = given("a", s.detailing.connector_spacing, "length")
            check = compare(Kind.PROPORTION, "spacing of connectors", spacing, limit)
        else:
            spacing = limit.term.named("a", "length")
            check = compare(Kind.CONNECTORS, "assumed spacing of connectors", spacing, limit)
        self._report.conditions.append(check)
        self._report.assumptions.append(
            "A double angle's connectors are welded or pretensioned. With no connector_spacing, "
            f"they are as far apart as {rules.connector_clause} allows."
        )
        return rules.slipping_length(s, length, spacing) if length else length

    def _check_strut(self, bracing: Bracing) -> Term:
        """Returns the least strength in compression."""
        s, rules, report = self._shape, self._rules, self._report
        modes = strut_modes(s, bracing, self._sideways_length(bracing))
        attachment = s.detailing.attachment
        found = [(mode.kind, mode.name, rules.buckling(s, mode)) for mode in modes]
        if s.shape == "angle" and modes and attachment != "concentric":
            with report.unless_uncovered():
                strength = rules.through_one_leg(s, angle_length(bracing))
                if attachment and not self._bent:  # the rule then stands for buckling about v
                    found = [own for own in found if own[0] is not Kind.BUCKLING_V]
                found.append((Kind.ONE_LEG, "buckling through one leg", strength))
                report.assumptions.append(_ONE_LEG if attachment else _EITHER_WAY)
        report.checks += [
            compare(kind, name, self._axial, resistance)
            for kind, name, resistance in found
            if resistance
        ]
        report.checks += worst_of_each(rules.shifted_centroid(s, self._axial, bracing, modes))
        weakest = min(
            [
                self._yield_load().term,
                *(resistance.term for _, _, resistance in found if resistance),
            ]
        )
        report.axial_capacity = weakest.value
        return weakest

    def check_buckling(self, bracing: Bracing) -> None:
        """As a strut, as a beam, and as both together."""
        report, demand = self._report, self._demand
        if (limit := self._rules.slenderness_limit(demand)) and self._slenderness(bracing):
            slender = self._slenderness(bracing)
            report.conditions.append(compare(Kind.SLENDERNESS, "slenderness", slender, limit))
        if demand.compression:
            strength = self._check_strut(bracing)
        else:
            strength = with_rupture(self._yield_load().term, self._rupture)
        if not self._bent:
            return
        if bracing.load_height > 0 and bracing.unbraced_length:
            report.not_checked.append("a load above the shear centre of a tee or an angle")
        with report.unless_uncovered():
            n = (self._axial / strength).named("n") if demand.axial else ZERO
            for check in self._rules.stability(self._shape, demand, n, self._bent, bracing):
                report.checks.append(check)
                if check.kind is Kind.LATERAL_TORSIONAL_BUCKLING and len(self._bent) == 1:
                    name = self._bent[0].axis.name
                    known = report.moment_capacities.get(name, math.inf)
                    report.moment_capacities[name] = min(known, check.capacity)
