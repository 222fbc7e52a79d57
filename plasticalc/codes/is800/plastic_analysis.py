"""4.5: what a member with a plastic hinge must meet."""

from plasticalc.codes.girder import Girder
from plasticalc.codes.records import Check, Kind, Resistance, compare
from plasticalc.codes.shared_rules import require_equal_flanged_i
from plasticalc.codes.terms import given, megapascals, sqrt


def steel_condition(g: Girder) -> Check:
    """4.5.2."""
    most = Resistance(given("fy_max", 450.0, "stress"), "4.5.2")
    return compare(Kind.HINGE_STEEL, "yield stress", g.fy, most)


def stable_length(g: Girder, compression: float) -> Resistance:
    """Lm, 4.5.2.1, which takes no credit for a falling moment."""
    require_equal_flanged_i(g)
    index = (1.132 * sqrt(g.area * g.cw / (g.i_lateral * g.j))).named("x_t")
    stress = given("N", compression, "force") / g.area
    demand = stress / megapascals(130) + (g.fy / megapascals(250) * index / 40) ** 2
    return Resistance((38 * g.lateral_radius / sqrt(demand)).named("Lm", "length"), "4.5.2.1")
