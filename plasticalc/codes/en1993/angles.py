"""Tees, angles and double angles in compression. Their bending is not covered."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from plasticalc.codes.base import AngleRules
from plasticalc.codes.checks import Bracing, Check, Demand, Kind, Plate, Resistance, unity
from plasticalc.codes.en1993.classification import epsilon, reduction
from plasticalc.codes.shapes.elastic_buckling import StrutMode
from plasticalc.codes.shapes.girder import Hole, centroid_moved, named_holes, reduced_inertia
from plasticalc.codes.shapes.tee_or_angle import TeeOrAngle
from plasticalc.codes.shared_rules import lateral_reduction_factor, reduction_factor
from plasticalc.codes.terms import ONE, ZERO, Term, greatest, least, sqrt, total

_OUTSTAND = (9, 10, 14)
_TIP_IN_COMPRESSION = "d"  # the lateral-torsional curve of "other sections", Table 6.4


def plates(s: TeeOrAngle) -> list[Plate]:
    """Return the plates of Table 5.2: sheet 2 for a tee, and sheet 3 for angles.

    An angle in compression has no class 1 or 2.
    """
    if s.shape == "tee":
        limits = tuple(k * epsilon(s) for k in _OUTSTAND)
        return [Plate(strip.name, strip.ratio, limits) for strip in s.strips(clear=True)]
    leg = greatest(s.d, s.b) / s.tw
    mean = (s.d + s.b) / (2 * s.tw)
    return [
        Plate("leg", leg.named("h_t"), (ZERO, ZERO, 15 * epsilon(s))),
        Plate("mean leg", mean.named("bh_2t"), (ZERO, ZERO, 11.5 * epsilon(s))),
    ]


def holes(s: TeeOrAngle) -> list[Hole]:
    """Return what a class 4 section loses, by EN 1993-1-5 4.4(2).

    An angle's width is its whole leg. Levers run toward the toe.
    """
    if not any(plate.is_slender for plate in plates(s)):
        return []
    stem, flange = s.strips(clear=s.shape == "tee")
    stem_lost, flange_lost = ((1 - reduction(s, strip)) * strip.width for strip in (stem, flange))
    tip = stem.number * stem_lost * stem.thickness
    found = [
        Hole(tip, s.upright.to_toe - stem_lost / 2, tip * stem_lost**2 / 12),
        Hole(flange.number * flange_lost * flange.thickness, s.tf / 2 - s.upright.to_back),
    ]
    return [hole for hole in found if hole.area]


@lru_cache(maxsize=4096)
def effective_area(s: TeeOrAngle) -> Term:
    """Return Aeff in mm², which is the gross area itself in classes 1 to 3."""
    lost = holes(s)
    if lost:
        return (s.area - total(hole.area for hole in lost)).named("Aeff", "area")
    return s.area


def slenderness(s: TeeOrAngle, mode: StrutMode) -> Term:
    """Return the non-dimensional slenderness λ = √(Aeff fy / Ncr): (6.50) to (6.53)."""
    return sqrt(effective_area(s) * s.fy / mode.load).named(f"λ_{mode.suffix}")


def one_leg_slenderness(s: TeeOrAngle, length: Term) -> Term:
    """Return λeff of an angle with two bolts at each end: the greatest of the three in (BB.1)."""
    squash = effective_area(s) * s.fy
    minor = sqrt(squash / s.euler_load(s.principal.minor, length))
    geometric = sqrt(squash / s.euler_load(min(s.upright.i, s.across.i), length))
    return greatest(0.35 + 0.7 * minor, 0.5 + 0.7 * geometric).named("λ_eff")


class EurocodeAngles(AngleRules):
    class_clause = "Table 5.2"
    connector_clause = "6.4.4"

    def __init__(self, gamma_m0: Term, gamma_m1: Term) -> None:
        self._gamma_m0, self._gamma_m1 = gamma_m0, gamma_m1

    def plates(self, s: TeeOrAngle, demand: Demand) -> list[Plate]:
        return plates(s) if demand.compression else []

    def squash_load(self, s: TeeOrAngle) -> Resistance:
        force = effective_area(s) * s.fy / self._gamma_m0
        return Resistance(force.named("Nc_Rd", "force"), "6.2.4")

    def _resistance(self, s: TeeOrAngle, slender: Term, suffix: str) -> Term:
        """Return Nb,Rd in N of (6.47) and (6.48), on the curves of Table 6.2."""
        chi = reduction_factor(slender, "c" if s.shape == "tee" or not s.rolled else "b", suffix)
        return (chi * effective_area(s) * s.fy / self._gamma_m1).named(f"Nb_Rd_{suffix}", "force")

    def buckling(self, s: TeeOrAngle, mode: StrutMode) -> Resistance:
        clause = "6.3.1.4" if mode.kind is Kind.TORSIONAL_BUCKLING else "6.3.1"
        return Resistance(self._resistance(s, slenderness(s, mode), mode.suffix), clause)

    def through_one_leg(self, s: TeeOrAngle, length: Term) -> Resistance:
        return Resistance(self._resistance(s, one_leg_slenderness(s, length), "eff"), "BB.1.2")

    def connector_spacing(self, s: TeeOrAngle, slender: Term) -> Term:
        """Return 15 i min of Table 6.9. With connectors this close, the two angles act as one."""
        return 15 * s.least_radius

    def _lateral_factor(self, s: TeeOrAngle, modulus: Term, bracing: Bracing) -> Term:
        """Return χLT with the stem's tip in compression, whose Wagner term is half its depth."""
        if not (length := s.length(s.across, bracing)):
            return ONE
        euler = s.euler_load(s.across.i, length)
        zj = (s.d - s.tf / 2) / 2
        critical = (euler * (sqrt(s.g * s.j / euler + zj**2) - zj)).named("Mcr", "moment")
        slender = sqrt(modulus * s.fy / critical).named("λ_LT")
        return lateral_reduction_factor(slender, _TIP_IN_COMPRESSION)

    def shifted_centroid(
        self, s: TeeOrAngle, force: Term, bracing: Bracing, modes: Sequence[StrutMode]
    ) -> Iterator[Check]:
        """Yield 6.2.9.3, (6.61) and (6.62), with kzy = 1. A single angle's shift is left out."""
        if s.shape == "angle" or not (lost := holes(s)):
            return
        lost = named_holes(lost, "eff")
        shift = abs(centroid_moved(s.area, lost)).named("eN", "size")
        inertia = reduced_inertia(s.area, s.upright.i, lost, shift).named("Ieff", "inertia")
        modulus = (inertia / (s.upright.to_toe + shift)).named("Weff", "modulus")
        m = (force * shift / (modulus * s.fy)).named("m")
        section = force / self.squash_load(s).term + m * self._gamma_m0
        yield unity(Kind.SECTION_INTERACTION, "axial force with bending", section, "6.2.9.3")
        bending = m * self._gamma_m1 / self._lateral_factor(s, modulus, bracing)
        for mode in modes:
            n = force / self.buckling(s, mode).term
            is_in_plane = mode.suffix == s.upright.name
            k = 1 + 0.6 * least(slenderness(s, mode), 1) * n if is_in_plane else ONE
            yield unity(Kind.MEMBER_INTERACTION, "buckling with bending", n + k * bending, "6.3.3")
