"""Tees, angles and double angles in compression. Their bending is not covered."""

from functools import lru_cache

from plasticalc.codes.base import AngleRules
from plasticalc.codes.checks import Demand, Plate, Resistance
from plasticalc.codes.is800.classification import epsilon
from plasticalc.codes.shapes.elastic_buckling import StrutMode
from plasticalc.codes.shapes.tee_or_angle import TeeOrAngle
from plasticalc.codes.shared_rules import reduction_factor
from plasticalc.codes.terms import PI, ZERO, Term, greatest, least, sqrt, total

_ROLLED_FLANGE, _WELDED_FLANGE, _STEM = (9.4, 10.5, 15.7), (8.4, 9.4, 13.6), (8.4, 9.4, 18.9)
_LEG, _BOTH_LEGS = 15.7, 25.0
_GUSSETS = ((0.20, 0.35, 20), (0.70, 0.60, 5))  # k1 to k3 of Table 12, fixed and hinged


def plates(s: TeeOrAngle) -> list[Plate]:
    """Return the plates of Table 2. Angles in compression have no plastic or compact class."""
    stem, flange = s.strips()
    if s.shape == "tee":
        limits = _STEM, _ROLLED_FLANGE if s.rolled else _WELDED_FLANGE
        return [
            Plate(strip.name, strip.ratio, tuple(k * epsilon(s) for k in limit))
            for strip, limit in zip((stem, flange), limits, strict=True)
        ]
    legs = [Plate("leg", strip.ratio, (ZERO, ZERO, _LEG * epsilon(s))) for strip in (stem, flange)]
    both = (stem.ratio + flange.ratio).named("λ_legs")
    return [*legs, Plate("both legs", both, (ZERO, ZERO, _BOTH_LEGS * epsilon(s)))]


@lru_cache(maxsize=4096)
def effective_area(s: TeeOrAngle) -> Term:
    """Return Ae in mm², 7.3.2. Each plate loses the width beyond its limit, and so do both legs."""
    if not any(plate.is_slender for plate in plates(s)):
        return s.area
    excess = [greatest(plate.ratio - plate.limits[-1], 0) for plate in plates(s)]
    pairs = zip(s.strips(), excess, strict=False)
    lost = total(strip.number * over * strip.thickness**2 for strip, over in pairs)
    if s.shape != "tee":
        lost = greatest(lost, s.legs * excess[-1] * s.tw**2)
    return (s.area - lost).named("Ae", "area")


def one_leg_slenderness(s: TeeOrAngle, length: Term) -> Term:
    """Return λe of 7.5.1.2, with two bolts, and a fixed or a hinged gusset, whichever is worse."""
    yielding = PI * sqrt(s.e / s.fy)
    minor = (length / s.least_radius / yielding).named("λ_vv")
    legs = ((s.d + s.b) / (2 * s.tw) / yielding).named("λ_φ")
    by_gusset = (sqrt(k1 + k2 * minor**2 + k3 * legs**2) for k1, k2, k3 in _GUSSETS)
    return greatest(*by_gusset).named("λ_e")


class IndianAngles(AngleRules):
    class_clause = "Table 2"
    connector_clause = "7.8.1"

    def __init__(self, gamma: Term) -> None:
        self._gamma = gamma

    def plates(self, s: TeeOrAngle, demand: Demand) -> list[Plate]:
        return plates(s) if demand.compression else []

    def squash_load(self, s: TeeOrAngle) -> Resistance:
        return Resistance((effective_area(s) * s.fy / self._gamma).named("Nd", "force"), "7.3.2")

    def _strength(self, s: TeeOrAngle, slender: Term, suffix: str) -> Term:
        """Return Pd = Ae fcd in N, in class c of Table 10: 7.1.2."""
        stress = reduction_factor(slender, "c", suffix) * s.fy / self._gamma
        force = effective_area(s) * stress.named(f"fcd_{suffix}", "stress")
        return force.named(f"Pd_{suffix}", "force")

    def buckling(self, s: TeeOrAngle, mode: StrutMode) -> Resistance:
        slender = sqrt(s.area * s.fy / mode.load).named(f"λ_{mode.suffix}")
        return Resistance(self._strength(s, slender, mode.suffix), "7.1.2")

    def through_one_leg(self, s: TeeOrAngle, length: Term) -> Resistance:
        return Resistance(self._strength(s, one_leg_slenderness(s, length), "e"), "7.5.1.2")

    def connector_spacing(self, s: TeeOrAngle, slender: Term) -> Term:
        """Return the spacing in mm of 7.8.1, with the two connectors that 7.8.2 asks for."""
        third = slender * least(s.radius(s.upright), s.radius(s.across)) / 3
        return least(least(0.6 * slender, 40) * s.least_radius, third)
