"""Section 8: members in bending. `gamma` is γm0."""

from plasticalc.codes.elastic_buckling import Segment, critical_moment
from plasticalc.codes.girder import Girder
from plasticalc.codes.is800.classification import plates
from plasticalc.codes.is800.plate_girders import (
    buckles_in_shear,
    post_critical_stress,
    slender_modulus,
)
from plasticalc.codes.records import NotCoveredError, Resistance
from plasticalc.codes.shared_rules import is_hollow, lateral_reduction_factor
from plasticalc.codes.terms import ONE, PI, Term, least, sqrt


def bending_rank(g: Girder, rank: int) -> int:
    """A web that only compression makes slender is allowed for in the effective area."""
    return rank if rank < 3 else max([2, *(own.rank for own in plates(g, 0.0, g.fy))])


def modulus(g: Girder, rank: int) -> Term:
    """βb Zp, 8.2.1.2."""
    if rank == 3:
        return slender_modulus(g)
    return g.ze if rank == 2 else g.zp


def capped_modulus(g: Girder, rank: int, cap: Term) -> Term:
    """The same, kept from yielding under service loads."""
    return least(modulus(g, rank), cap * g.ze)


def bending_strength(g: Girder, rank: int, cap: Term, gamma: Term) -> Resistance:
    """Md, 8.2.1.2."""
    moment = capped_modulus(g, rank, cap) * g.fy / gamma
    return Resistance(moment.named(f"Md_{g.axis}", "moment"), "8.2.1.1" if rank == 3 else "8.2.1.2")


def lateral_slenderness(g: Girder, rank: int, segment: Segment) -> Term:
    """λLT, 8.2.2."""
    moment = least(modulus(g, rank), 1.2 * g.ze) * g.fy
    return sqrt(moment / critical_moment(g, segment)).named("λ_LT")


def lateral_torsional_buckling(g: Girder, rank: int, segment: Segment, gamma: Term) -> Resistance:
    """8.2.2, which exempts hollow sections, but not a box welded from plates (8.8)."""
    chi = ONE
    if not is_hollow(g):
        curve = "a" if g.rolled else "c"
        chi = lateral_reduction_factor(lateral_slenderness(g, rank, segment), curve)
    return Resistance((chi * modulus(g, rank) * g.fy / gamma).named("Md_LT", "moment"), "8.2.2")


def shear_area(g: Girder) -> Term:
    """Av, 8.4.1.1."""
    if g.is_solid:
        return g.area
    if g.shape == "tube":
        return 2 * g.area / PI
    if g.minor:
        return g.flange_shear_area
    if g.shape == "box" and g.tw.value == g.tf.value:
        return g.area * g.d / (g.b + g.d)
    return g.web_thickness * (g.d if g.rolled and g.is_open else g.web_depth)


def shear_strength(g: Girder, gamma: Term) -> Resistance:
    """Vd, 8.4.1, or 8.4.2 where the web buckles first."""
    if g.shape == "tube" and plates(g, 0.0, g.fy)[0].rank == 3:
        raise NotCoveredError("shear buckling of a slender tube")
    area = shear_area(g).named(f"Av_{g.axis}", "area")
    if buckles_in_shear(g):
        force = area * post_critical_stress(g) / gamma
        clause = "8.4.2.2"
    else:
        force = area * g.fy / sqrt(3) / gamma
        clause = "8.4.1"
    return Resistance(force.named(f"Vd_{g.axis}", "force"), clause)
