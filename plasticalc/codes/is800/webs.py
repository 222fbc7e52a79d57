"""8.7.3.1 and 8.7.4: a web with no stiffeners, under a force on its flange. `gamma` is γm0."""

from collections.abc import Iterator

from plasticalc.codes.girder import Girder
from plasticalc.codes.loading import Patch
from plasticalc.codes.records import Check, Kind, Resistance, compare
from plasticalc.codes.shared_rules import reduction_factor
from plasticalc.codes.terms import PI, Term, least, sqrt


def _spread(patch: Patch, each_way: Term, symbol: str) -> Term:
    """Return the length that the force gains as it spreads, but not past the end of the web."""
    both = each_way + least(each_way, patch.overhang) if patch.overhang < each_way else 2 * each_way
    return both.named(symbol, "size")


def bearing_strength(g: Girder, patch: Patch, gamma: Term) -> Resistance:
    """Fw, 8.7.4. The force spreads at 1 in 2.5 through the flange and its root."""
    spread = _spread(patch, 2.5 * (g.thinner_flange + g.r), "n2")
    strength = (patch.length + spread) * g.web_thickness * g.fy / gamma
    return Resistance(strength.named("Fw", "force"), "8.7.4")


def buckling_strength(g: Girder, patch: Patch, gamma: Term) -> Resistance:
    """Fcdw, 8.7.3.1: a strut of class c, as wide as a spread at 45° to mid-depth makes it."""
    length = 0.7 * g.flat_web if patch.is_flange_fixed else g.flat_web
    ratio = (length / (g.tw / sqrt(12))).named("KL_r_web")
    slenderness = (ratio / PI * sqrt(g.fy / g.e)).named("λ_web")
    stress = (reduction_factor(slenderness, "c", "web") * g.fy / gamma).named("fcd_web", "stress")
    strength = (patch.length + _spread(patch, g.d / 2, "n1")) * g.web_thickness * stress
    return Resistance(strength.named("Fcdw", "force"), "8.7.3.1")


def concentrated_force(g: Girder, patch: Patch, gamma: Term) -> Iterator[Check]:
    """Yield both checks."""
    yield compare(Kind.WEB_BEARING, "web bearing", patch.force, bearing_strength(g, patch, gamma))
    yield compare(
        Kind.WEB_BUCKLING, "web buckling", patch.force, buckling_strength(g, patch, gamma)
    )
