"""Tees, angles and double angles: which clauses apply, with their factors."""

from collections.abc import Iterable, Iterator, Sequence

from plasticalc.codes.aisc360 import compression, single_angles, tees
from plasticalc.codes.aisc360.classification import root
from plasticalc.codes.aisc360.combined import amplifier, h1
from plasticalc.codes.aisc360.factors import Factors
from plasticalc.codes.aisc360.shear import g3_strength
from plasticalc.codes.angle_rules import AngleRules, BentAxis
from plasticalc.codes.records import (
    Bracing,
    Check,
    Demand,
    Kind,
    NotCoveredError,
    Plate,
    Resistance,
    compare,
    unity,
)
from plasticalc.codes.strut_modes import StrutMode, angle_length
from plasticalc.codes.tee_or_angle import Axis, TeeOrAngle
from plasticalc.codes.terms import ONE, PI, Term, given, greatest, least, sqrt, total

_LATERAL = Kind.LATERAL_TORSIONAL_BUCKLING, "lateral-torsional buckling"


def _weakest(strengths: Iterable[Term]) -> Term:
    return min(strengths, key=lambda own: own.value)


class Angles(AngleRules):
    class_clause = "Table B4.1b"
    connector_clause = "E6.2"

    def __init__(self, factors: Factors) -> None:
        self._factors = factors

    def plates(self, s: TeeOrAngle, demand: Demand) -> list[Plate]:
        if s.shape != "tee":
            return [single_angles.leg(s, strip) for strip in s.strips()]
        sagging = s.upright.sagging_compresses_toe
        is_stem_stretched = demand.moment and sagging == (demand.moment < 0)
        if is_stem_stretched and not demand.compression:
            return [tees.tee_flange(s)]
        return [tees.tee_flange(s), tees.tee_stem(s)]

    def squash_load(self, s: TeeOrAngle) -> Resistance:
        area = compression.effective_area(s, s.fy)
        nominal = Resistance(s.fy * area, "J4.4" if area is s.area else "E7")
        return self._factors.applied("a", nominal, "Pns", "force")

    def _strut(self, s: TeeOrAngle, load: Term, suffix: str, clause: str) -> Resistance:
        nominal = compression.strength(s, load, suffix, clause)
        return self._factors.applied("a", nominal, f"Pn_{suffix}", "force")

    def buckling(self, s: TeeOrAngle, mode: StrutMode) -> Resistance | None:
        if mode.kind is not Kind.TORSIONAL_BUCKLING:
            return self._strut(s, mode.load, mode.suffix, "E3")
        is_exempt = s.shape == "angle" and greatest(s.d, s.b) / s.tw <= 0.71 * root(s)
        return None if is_exempt else self._strut(s, mode.load, mode.suffix, "E4")

    def through_one_leg(self, s: TeeOrAngle, length: Term) -> Resistance:
        slender = single_angles.one_leg_slenderness(s, length)
        return self._strut(s, PI**2 * s.e * s.area / slender**2, "leg", "E5")

    def connector_spacing(self, s: TeeOrAngle, slender: Term) -> Term:
        return 0.75 * slender * s.least_radius

    def slipping_length(self, s: TeeOrAngle, length: Term, spacing: Term) -> Term:
        """E6-2a and E6-2b."""
        if spacing / s.least_radius <= 40:
            return length
        slip = 0.50 * spacing / s.least_radius * s.radius(s.across)
        return sqrt(length**2 + slip**2).named("Lc_m", "length")

    def shear(self, s: TeeOrAngle, axis: Axis) -> Resistance:
        return self._factors.applied("v", g3_strength(s, axis), f"Vn_{axis.name}", "force")

    def _design_moment(self, nominal: Term, symbol: str, clause: str) -> Resistance:
        return self._factors.applied("b", Resistance(nominal, clause), symbol, "moment")

    def moment(self, s: TeeOrAngle, bent: BentAxis) -> Resistance:
        symbol = f"Mn_{bent.axis.name}"
        if s.shape == "angle":
            strengths = (single_angles.braced_strength(s, bent.axis, toe) for toe in bent.senses)
            return self._design_moment(_weakest(strengths), symbol, "F10")
        if bent.axis is s.across:
            raise NotCoveredError("bending of a tee or a double angle out of its plane of symmetry")
        nominal = _weakest(tees.section_strength(s, toe) for toe in bent.senses)
        return self._design_moment(nominal, symbol, "F9")

    def _combined(self, s: TeeOrAngle, n: Term, bending: Term) -> Resistance:
        """H2-1 adds the ratios as they stand, whichever corner each one is for."""
        return Resistance(n + bending, "H2-1") if s.shape == "angle" else h1(n, bending)

    def section_interaction(self, s: TeeOrAngle, n: Term, bent: Sequence[BentAxis]) -> Check:
        bending = total(own.moment / self.moment(s, own).term for own in bent)
        name = "axial force with bending" if n else "bending about both axes"
        return unity(Kind.SECTION_INTERACTION, name, *self._combined(s, n.named("n"), bending))

    def _unbraced_moment(self, s: TeeOrAngle, bent: BentAxis, bracing: Bracing) -> Resistance:
        """About a geometric axis. A toe that is compressed anywhere between restraints governs."""
        length = given("Lb", bracing.unbraced_length, "length")
        cb = given("Cb", bracing.cb)
        senses = (False, True) if bracing.reverses else bent.senses
        if s.shape == "angle":
            found = (single_angles.unbraced_strength(s, bent.axis, k, length, cb) for k in senses)
            return self._design_moment(_weakest(found), "Mn_LT", "F10.2")
        lateral = _weakest(tees.lateral_torsional_buckling(s, toe, length) for toe in senses)
        section = _weakest(tees.section_strength(s, toe) for toe in bent.senses)
        return self._design_moment(least(lateral, section), "Mn_LT", "F9.2")

    def _amplified(self, demand: Demand, bracing: Bracing, euler: Term | None, suffix: str) -> Term:
        cm = bracing.cm_about(suffix)
        if suffix in "uv" and bracing.cm_y:  # each principal axis has a part of both moments
            cm = max(bracing.cm or 0.0, bracing.cm_y)
        if cm is None or not demand.compression or euler is None:
            return ONE
        force = given("N", demand.compression, "force")
        return greatest(amplifier(cm, force, euler, self._factors.alpha), 1).named(f"B1_{suffix}")

    def _on_principal_axes(
        self, s: TeeOrAngle, demand: Demand, n: Term, bent: Sequence[BentAxis], bracing: Bracing
    ) -> Iterator[Check]:
        own = s.principal
        lb = given("Lb", bracing.unbraced_length, "length")
        nominal = single_angles.principal_strengths(s, lb, given("Cb", bracing.cb))
        major, minor = (
            self._design_moment(moment, f"Mn_{name}", "F10").term
            for moment, name in zip(nominal, "uv", strict=True)
        )
        shares = [(own.cos, own.sin) if b.axis is s.upright else (own.sin, own.cos) for b in bent]
        if len(bent) == 1:
            strength = (1 / (shares[0][0] / major + shares[0][1] / minor)).named("M_LT", "moment")
            yield compare(*_LATERAL, bent[0].moment, Resistance(strength, "F10.2, H2-1"))
        if len(bent) + bool(n) > 1:
            length, bending = angle_length(bracing), []
            axes = ("u", own.major, major), ("v", own.minor, minor)
            for k, (name, inertia, strength) in enumerate(axes):
                moment = total(b.moment * share[k] for b, share in zip(bent, shares, strict=True))
                euler = s.euler_load(inertia, length) if length else None
                b1 = self._amplified(demand, bracing, euler, name)
                bending.append(b1 * moment.named(f"M_{name}", "moment") / strength)
            ratios = n + total(bending)
            yield unity(Kind.MEMBER_INTERACTION, "buckling with bending", ratios, "H2-1")

    def stability(
        self, s: TeeOrAngle, demand: Demand, n: Term, bent: Sequence[BentAxis], bracing: Bracing
    ) -> Iterator[Check]:
        is_geometric = s.has_equal_legs and len(bent) == 1 and not demand.compression
        if s.shape == "angle" and bracing.unbraced_length and not is_geometric:
            yield from self._on_principal_axes(s, demand, n, bent, bracing)
            return
        bending = []
        for own in bent:
            strength = self.moment(s, own)
            if bracing.unbraced_length:
                strength = self._unbraced_moment(s, own, bracing)
                yield compare(*_LATERAL, own.moment, strength)
            length = s.length(own.axis, bracing)
            euler = s.euler_load(own.axis.i, length) if length else None
            b1 = self._amplified(demand, bracing, euler, own.axis.name)
            bending.append(b1 * own.moment / strength.term)
        if demand.compression or (n and bracing.unbraced_length):
            ratios, clause = self._combined(s, n, total(bending))
            yield unity(Kind.MEMBER_INTERACTION, "buckling with bending", ratios, clause)
