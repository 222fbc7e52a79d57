"""Tees, angles and double angles, by E4, E5, F9, F10 and H2."""

from collections.abc import Iterable, Iterator, Sequence

from plasticalc.codes.aisc360 import axial
from plasticalc.codes.aisc360.axial import amplifier, h1
from plasticalc.codes.aisc360.classification import DesignFactors, root_e_over_fy
from plasticalc.codes.aisc360.flexure import across, between
from plasticalc.codes.aisc360.webs import g3_strength
from plasticalc.codes.base import AngleRules, BentAxis
from plasticalc.codes.checks import (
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
from plasticalc.codes.shapes.elastic_buckling import LATERAL, StrutMode
from plasticalc.codes.shapes.girder import FlatPlate
from plasticalc.codes.shapes.tee_or_angle import LegAxis, TeeOrAngle, angle_length
from plasticalc.codes.terms import ONE, PI, Term, given, greatest, least, sqrt, total

_MOST_CB = 1.5
_NEEDS_CHAPTER_H = (
    "an angle attached by one leg, with {} (E5); give its eccentric moments, "
    "with attachment concentric"
)


def one_leg_slenderness(s: TeeOrAngle, length: Term) -> Term:
    """Return Lc / r of E5(a), through the leg that is attached or else the worse one.

    It holds for legs in a ratio below 1.7, and up to a slenderness of 200.
    """
    long, short = greatest(s.d, s.b), least(s.d, s.b)
    if long / short >= 1.7:
        raise NotCoveredError(_NEEDS_CHAPTER_H.format("legs of 1.7 to 1 or more"))

    def effective(axis: LegAxis) -> Term:
        ratio = length / s.radius(axis)
        return 72 + 0.75 * ratio if ratio <= 80 else 32 + 1.25 * ratio

    weaker, stiffer = sorted((s.upright, s.across), key=lambda axis: axis.i.value)
    ratios = []
    if s.has_equal_legs or s.detailing.attachment != "short-leg":
        ratios.append(effective(weaker))
    if not s.has_equal_legs and s.detailing.attachment != "long-leg":
        ratios += effective(stiffer) + 4 * ((long / short) ** 2 - 1), 0.95 * length / s.least_radius
    if (slender := greatest(*ratios).named("Lc_r")) > 200:
        raise NotCoveredError(_NEEDS_CHAPTER_H.format("an effective slenderness above 200"))
    return slender


def leg(s: TeeOrAngle, strip: FlatPlate) -> Plate:
    """Return a leg's b / t with its limits in bending: Table B4.1b, case 12."""
    return Plate("leg", strip.ratio, (0.54 * root_e_over_fy(s), 0.91 * root_e_over_fy(s)))


def leg_local_buckling(s: TeeOrAngle, strip: FlatPlate, modulus: Term) -> Term:
    """Return Mn in N·mm of F10-6 to F10-8, on the `modulus` Sc to the compressed toe.

    A compact leg gets 1.5 Fy Sc.
    """
    plate = leg(s, strip)
    if plate.is_slender:
        return 0.71 * s.e / plate.ratio**2 * modulus
    if plate.is_compact:
        return s.fy * modulus * 1.5
    return s.fy * modulus * (2.43 - 1.72 * plate.ratio / root_e_over_fy(s))


def geometric_local_buckling(s: TeeOrAngle, axis: LegAxis, toe_is_compressed: bool) -> Term:
    """Return Mn in N·mm for leg buckling about a geometric axis, F10.3.

    With the toe in tension, it is the other leg that is compressed, all across.
    """
    along, other = s.strips() if axis is s.upright else s.strips()[::-1]
    if toe_is_compressed:
        return leg_local_buckling(s, along, axis.ze)
    return leg_local_buckling(s, other, axis.i / axis.to_back)


def braced_strength(s: TeeOrAngle, axis: LegAxis, toe_is_compressed: bool) -> Term:
    """Return Mn in N·mm of a braced angle about a geometric axis: F10-1 and F10.3."""
    return least(1.5 * s.fy * axis.ze, geometric_local_buckling(s, axis, toe_is_compressed))


def buckling_curve(my: Term, critical: Term) -> Term:
    """Return Mn ≤ 1.5 My from the elastic critical moment Mcr: F10-2 and F10-3."""
    if my <= critical:
        return least(1.92 - 1.17 * sqrt(my / critical), 1.5) * my
    return (0.92 - 0.17 * critical / my) * critical


def unbraced_strength(
    s: TeeOrAngle, axis: LegAxis, toe_is_compressed: bool, length: Term, cb: Term
) -> Term:
    """Return Mn in N·mm of an equal angle about a geometric axis: F10-5a and F10-5b.

    My is on 0.8 of the modulus, and Cb is at most 1.5.
    """
    twisting = sqrt(1 + 0.88 * (length * s.tw / s.b**2) ** 2)
    bracket = twisting - 1 if toe_is_compressed else twisting + 1
    critical = 0.58 * s.e * s.b**4 * s.tw * least(cb, _MOST_CB) / length**2 * bracket
    my = (0.8 * s.fy * axis.ze).named("My", "moment")
    local = 0.8 * geometric_local_buckling(s, axis, toe_is_compressed)
    return least(buckling_curve(my, critical.named("Mcr", "moment")), local)


def principal_strengths(s: TeeOrAngle, length: Term, cb: Term) -> tuple[Term, Term]:
    """Return Mn in N·mm about u, by F10-4, and about v.

    Each is in its worse sense, on the least modulus. Cb is at most 1.5.
    """
    principal = s.principal
    longer = max(s.strips(), key=lambda strip: strip.width.value)
    wagner = (4.4 * principal.asymmetry * s.least_radius / (length * s.tw)).named("k_β")
    stiffness = 9 * s.e * s.area * s.least_radius * s.tw * least(cb, _MOST_CB) / (8 * length)
    critical = (stiffness * (sqrt(1 + wagner**2) - wagner)).named("Mcr", "moment")
    lateral = buckling_curve((s.fy * principal.major_modulus).named("My", "moment"), critical)
    major = least(lateral, leg_local_buckling(s, longer, principal.major_modulus))
    return major, leg_local_buckling(s, longer, principal.minor_modulus)


def tee_flange(s: TeeOrAngle) -> Plate:
    """Return a tee's b / t with its limits in bending: Table B4.1b, case 10."""
    return Plate("flange", s.strips()[1].ratio, (0.38 * root_e_over_fy(s), 1.0 * root_e_over_fy(s)))


def tee_stem(s: TeeOrAngle) -> Plate:
    """Return a tee's d / t with its limits in bending: Table B4.1b, case 14."""
    return Plate("stem", s.strips()[0].ratio, (0.84 * root_e_over_fy(s), 1.52 * root_e_over_fy(s)))


def yield_moment(s: TeeOrAngle) -> Term:
    """Return My = Fy Sx in N·mm, F9-3."""
    return (s.fy * s.upright.ze).named("My", "moment")


def plastic_moment(s: TeeOrAngle, toe_is_compressed: bool) -> Term:
    """Return Mp in N·mm of a tee or a double angle: F9-2, F9-4 and F9-5."""
    if not toe_is_compressed:
        return least(s.fy * s.upright.zp, 1.6 * yield_moment(s)).named("Mp", "moment")
    return yield_moment(s) if s.shape == "tee" else 1.5 * yield_moment(s)


def flange_local_buckling(s: TeeOrAngle) -> Term:
    """Return Mn in N·mm of a tee whose flange is in compression: F9-14 and F9-15."""
    plate = tee_flange(s)
    mp = plastic_moment(s, toe_is_compressed=False)
    modulus = (s.upright.i / s.upright.to_back).named("Sxc", "modulus")
    if plate.is_slender:
        return 0.7 * s.e * modulus / plate.ratio**2
    return across(mp, 0.7 * s.fy * modulus, plate)


def stem_local_buckling(s: TeeOrAngle) -> Term:
    """Return Mn in N·mm of a tee whose stem is in compression: F9-16 to F9-19."""
    plate = tee_stem(s)
    if plate.is_slender:
        return 1.52 * s.e / plate.ratio**2 * s.upright.ze
    if plate.is_compact:
        return yield_moment(s)
    return (1.43 - 0.515 * plate.ratio / root_e_over_fy(s)) * yield_moment(s)


def section_strength(s: TeeOrAngle, toe_is_compressed: bool) -> Term:
    """Return Mn in N·mm of a tee or a double angle that is fully braced: F9.1, F9.3 and F9.4."""
    if s.shape == "tee":
        local = stem_local_buckling(s) if toe_is_compressed else flange_local_buckling(s)
    else:
        local = geometric_local_buckling(s, s.upright, toe_is_compressed)
    return least(plastic_moment(s, toe_is_compressed), local)


def lateral_torsional_buckling(s: TeeOrAngle, toe_is_compressed: bool, length: Term) -> Term:
    """Return Mn in N·mm over an unbraced `length` Lb: F9-6 to F9-13, which have no Cb."""
    my, iy = yield_moment(s), s.across.i
    b = 2.3 * s.d / length * sqrt(iy / s.j)
    b = (-b if toe_is_compressed else b).named("B")
    critical = (1.95 * s.e / length * sqrt(iy * s.j) * (b + sqrt(1 + b**2))).named("Mcr", "moment")
    if toe_is_compressed:
        return least(critical, my) if s.shape == "tee" else buckling_curve(my, critical)
    lp = (1.76 * s.radius(s.across) * root_e_over_fy(s)).named("Lp", "length")
    reach = sqrt(2.36 * s.fy / s.e * s.d * s.upright.ze / s.j + 1)
    lr = (1.95 * s.e / s.fy * sqrt(iy * s.j) / s.upright.ze * reach).named("Lr", "length")
    if length <= lr:
        return between(plastic_moment(s, False), my, length, lp, lr)
    return critical


def _weakest(strengths: Iterable[Term]) -> Term:
    return min(strengths, key=lambda strength: strength.value)


class AiscAngles(AngleRules):
    class_clause = "Table B4.1b"
    connector_clause = "E6.2"

    def __init__(self, factors: DesignFactors) -> None:
        self._factors = factors

    def plates(self, s: TeeOrAngle, demand: Demand) -> list[Plate]:
        if s.shape != "tee":
            return [leg(s, strip) for strip in s.strips()]
        sagging = s.upright.sagging_compresses_toe
        is_stem_stretched = demand.moment and sagging == (demand.moment < 0)
        if is_stem_stretched and not demand.compression:
            return [tee_flange(s)]
        return [tee_flange(s), tee_stem(s)]

    def squash_load(self, s: TeeOrAngle) -> Resistance:
        area = axial.effective_area(s, s.fy)
        nominal = Resistance(s.fy * area, "J4.4" if area is s.area else "E7")
        return self._factors.applied("a", nominal, "Pns", "force")

    def _strut(self, s: TeeOrAngle, load: Term, suffix: str, clause: str) -> Resistance:
        nominal = axial.strength(s, load, suffix, clause)
        return self._factors.applied("a", nominal, f"Pn_{suffix}", "force")

    def buckling(self, s: TeeOrAngle, mode: StrutMode) -> Resistance | None:
        if mode.kind is not Kind.TORSIONAL_BUCKLING:
            return self._strut(s, mode.load, mode.suffix, "E3")
        is_exempt = s.shape == "angle" and greatest(s.d, s.b) / s.tw <= 0.71 * root_e_over_fy(s)
        return None if is_exempt else self._strut(s, mode.load, mode.suffix, "E4")

    def through_one_leg(self, s: TeeOrAngle, length: Term) -> Resistance:
        slender = one_leg_slenderness(s, length)
        return self._strut(s, PI**2 * s.e * s.area / slender**2, "leg", "E5")

    def connector_spacing(self, s: TeeOrAngle, slender: Term) -> Term:
        return 0.75 * slender * s.least_radius

    def slipping_length(self, s: TeeOrAngle, length: Term, spacing: Term) -> Term:
        """Return the modified length of E6-2a and E6-2b, which grows once a / ri is above 40."""
        if spacing / s.least_radius <= 40:
            return length
        slip = 0.50 * spacing / s.least_radius * s.radius(s.across)
        return sqrt(length**2 + slip**2).named("Lc_m", "length")

    def shear(self, s: TeeOrAngle, axis: LegAxis) -> Resistance:
        return self._factors.applied("v", g3_strength(s, axis), f"Vn_{axis.name}", "force")

    def _design_moment(self, nominal: Term, symbol: str, clause: str) -> Resistance:
        return self._factors.applied("b", Resistance(nominal, clause), symbol, "moment")

    def moment(self, s: TeeOrAngle, bent: BentAxis) -> Resistance:
        symbol = f"Mn_{bent.axis.name}"
        if s.shape == "angle":
            strengths = (braced_strength(s, bent.axis, toe) for toe in bent.senses)
            return self._design_moment(_weakest(strengths), symbol, "F10")
        if bent.axis is s.across:
            raise NotCoveredError("bending of a tee or a double angle out of its plane of symmetry")
        nominal = _weakest(section_strength(s, toe) for toe in bent.senses)
        return self._design_moment(nominal, symbol, "F9")

    def _combined(self, s: TeeOrAngle, n: Term, bending: Term) -> Resistance:
        """H2-1 adds the ratios as they stand, whichever corner each one is for."""
        return Resistance(n + bending, "H2-1") if s.shape == "angle" else h1(n, bending)

    def section_interaction(self, s: TeeOrAngle, n: Term, bent: Sequence[BentAxis]) -> Check:
        bending = total(axis.moment / self.moment(s, axis).term for axis in bent)
        name = "axial force with bending" if n else "bending about both axes"
        return unity(Kind.SECTION_INTERACTION, name, *self._combined(s, n.named("n"), bending))

    def _unbraced_moment(self, s: TeeOrAngle, bent: BentAxis, bracing: Bracing) -> Resistance:
        """Return the strength about a geometric axis. A toe that is compressed anywhere governs."""
        length = given("Lb", bracing.unbraced_length, "length")
        cb = given("Cb", bracing.cb)
        senses = (False, True) if bracing.reverses else bent.senses
        if s.shape == "angle":
            found = (unbraced_strength(s, bent.axis, k, length, cb) for k in senses)
            return self._design_moment(_weakest(found), "Mn_LT", "F10.2")
        lateral = _weakest(lateral_torsional_buckling(s, toe, length) for toe in senses)
        section = _weakest(section_strength(s, toe) for toe in bent.senses)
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
        principal = s.principal
        lb = given("Lb", bracing.unbraced_length, "length")
        nominal = principal_strengths(s, lb, given("Cb", bracing.cb))
        major, minor = (
            self._design_moment(moment, f"Mn_{name}", "F10").term
            for moment, name in zip(nominal, "uv", strict=True)
        )
        shares = [
            (principal.cos, principal.sin)
            if b.axis is s.upright
            else (principal.sin, principal.cos)
            for b in bent
        ]
        if len(bent) == 1:
            strength = (1 / (shares[0][0] / major + shares[0][1] / minor)).named("M_LT", "moment")
            yield compare(*LATERAL, bent[0].moment, Resistance(strength, "F10.2, H2-1"))
        if len(bent) + bool(n) > 1:
            length, bending = angle_length(bracing), []
            axes = ("u", principal.major, major), ("v", principal.minor, minor)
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
        for axis in bent:
            strength = self.moment(s, axis)
            if bracing.unbraced_length:
                strength = self._unbraced_moment(s, axis, bracing)
                yield compare(*LATERAL, axis.moment, strength)
            length = s.length(axis.axis, bracing)
            euler = s.euler_load(axis.axis.i, length) if length else None
            b1 = self._amplified(demand, bracing, euler, axis.axis.name)
            bending.append(b1 * axis.moment / strength.term)
        if demand.compression or (n and bracing.unbraced_length):
            ratios, clause = self._combined(s, n, total(bending))
            yield unity(Kind.MEMBER_INTERACTION, "buckling with bending", ratios, clause)
