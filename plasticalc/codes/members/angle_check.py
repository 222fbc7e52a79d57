"""The check of a tee, an angle or a double angle."""

from plasticalc.codes.base import BentAxis, Code
from plasticalc.codes.checks import (
    Bracing,
    Demand,
    Kind,
    Resistance,
    compare,
    worst_of_each,
)
from plasticalc.codes.members.section_check import BENDING, SHEAR, LoadedShape
from plasticalc.codes.shapes.elastic_buckling import strut_modes
from plasticalc.codes.shapes.tee_or_angle import LegAxis, TeeOrAngle, angle_length
from plasticalc.codes.terms import ZERO, Term, given

_EITHER_WAY = (
    "A single angle with no attachment takes the lesser of its concentric strength and its "
    "strength through either leg, with two bolts or a weld at each end."
)
_ONE_LEG = "An angle attached by one leg has two bolts or a weld at each end."


class LoadedAngle(LoadedShape):
    """A tee, an angle or a double angle carries one demand."""

    def __init__(self, code: Code, shape: TeeOrAngle, demand: Demand, rupture: Term | None) -> None:
        super().__init__(code, demand, rupture)
        self._rules, self._shape = code.angles, shape
        moments = {"x": demand.moment, "y": demand.moment_y}
        axes = (axis for axis in (shape.upright, shape.across) if moments[axis.name])
        self._bent = [self._bent_axis(axis, moments[axis.name]) for axis in axes]

    @staticmethod
    def _bent_axis(axis: LegAxis, moment: float) -> BentAxis:
        sagging = axis.sagging_compresses_toe
        senses = (False, True) if sagging is None else (sagging == (moment >= 0),)
        return BentAxis(axis, given(f"M_{axis.name}", abs(moment), "moment"), senses)

    def squash_load(self) -> Resistance:
        if self.demand.compression:
            return self._rules.squash_load(self._shape)
        return self.code.yield_load(self._shape.area, self._shape.fy, in_tension=True)

    def _check_bending(self) -> None:
        report, demand = self.report, self.demand
        for axis in (self._shape.upright, self._shape.across):
            shear = demand.shear if axis.name == "x" else demand.shear_y
            with report.unless_uncovered(shear):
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

        report, demand = self.report, self.demand
        if plates := self._rules.plates(self._shape, demand):
            report.note_class(self.code.class_names, plates, self._rules.class_clause)
        self._check_bending()
        self._check_axial_force()
        if len(self._bent) + bool(demand.axial) > 1:
            with report.unless_uncovered():
                n = self.axial / self.axial_strength
                report.checks.append(self._rules.section_interaction(self._shape, n, self._bent))

    def _sideways_length(self, bracing: Bracing) -> Term:
        """Check a double angle's connectors, and return the buckling length that allows
        for them.
        """
        s, rules = self._shape, self._rules
        length = s.length(s.across, bracing)
        slender = self._shape.slenderness(bracing)
        if s.shape != "double-angle" or not slender:
            return length
        limit = Resistance(rules.connector_spacing(s, slender), rules.connector_clause)
        if s.detailing.connector_spacing:
            spacing = given("a", s.detailing.connector_spacing, "length")
            check = compare(Kind.PROPORTION, "spacing of connectors", spacing, limit)
        else:
            spacing = limit.term.named("a", "length")
            check = compare(Kind.CONNECTORS, "assumed spacing of connectors", spacing, limit)
        self.report.conditions.append(check)
        self.report.assumptions.append(
            "A double angle's connectors are welded or pretensioned. With no connector_spacing, "
            f"they are as far apart as {rules.connector_clause} allows."
        )
        return rules.slipping_length(s, length, spacing) if length else length

    def _check_strut(self, bracing: Bracing) -> Term:
        """Check each mode as a strut, and return the least strength in compression."""
        s, rules, report = self._shape, self._rules, self.report
        modes = strut_modes(s, bracing, self._sideways_length(bracing))
        attachment = s.detailing.attachment
        found = [(mode.kind, mode.name, rules.buckling(s, mode)) for mode in modes]
        if s.shape == "angle" and modes and attachment != "concentric":
            with report.unless_uncovered():
                strength = rules.through_one_leg(s, angle_length(bracing))
                if attachment and not self._bent:  # the rule then stands for buckling about v
                    found = [mode for mode in found if mode[0] is not Kind.BUCKLING_V]
                found.append((Kind.ONE_LEG, "buckling through one leg", strength))
                report.assumptions.append(_ONE_LEG if attachment else _EITHER_WAY)
        weakest = self._check_modes(found)
        report.checks += worst_of_each(rules.shifted_centroid(s, self.axial, bracing, modes))
        return weakest

    def check_buckling(self, bracing: Bracing, at_hinge: bool) -> None:
        report, demand = self.report, self.demand
        self._check_clauses(self._shape, bracing)
        strength = self._check_strut(bracing) if demand.compression else self.axial_strength
        if not self._bent:
            return
        if bracing.load_height > 0 and bracing.unbraced_length:
            report.not_checked.append("a load above the shear centre of a tee or an angle")
        with report.unless_uncovered():
            n = (self.axial / strength).named("n") if demand.axial else ZERO
            for check in self._rules.stability(self._shape, demand, n, self._bent, bracing):
                report.checks.append(check)
                if check.kind is Kind.LATERAL_TORSIONAL_BUCKLING and len(self._bent) == 1:
                    report.lower_moment_capacity(self._bent[0].axis.name, check.capacity)
