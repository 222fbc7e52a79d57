"""Slender plates in bending and shear, and webs under concentrated loads."""

from collections.abc import Iterator
from functools import lru_cache

from plasticalc.codes.checks import Check, Kind, NotCoveredError, Resistance, compare
from plasticalc.codes.is800.classification import epsilon, plates, strips, strut_plates
from plasticalc.codes.loading import FLANGE_BENDING, PatchLoad, flange_bending
from plasticalc.codes.shapes.girder import (
    Girder,
    flange_hole,
    major_modulus,
    minor_modulus,
    require_plain_flanges,
)
from plasticalc.codes.shared_rules import reduction_factor
from plasticalc.codes.terms import PI, Term, greatest, least, sqrt, term

_POISSON = 0.3


def has_slender_web(g: Girder) -> bool:
    """Return whether the web is slender under bending alone."""
    return not (g.minor or g.is_solid or g.is_round) and plates(g, 0.0, g.fy)[-1].is_slender


def _lost_widths(g: Girder) -> list[Term]:
    """Return the width in mm of each plate that lies beyond its semi-compact limit, 3.7.2."""
    pairs = zip(strips(g), strut_plates(g), strict=True)
    return [greatest(plate.ratio - plate.limits[-1], 0) * strip.thickness for strip, plate in pairs]


@lru_cache(maxsize=4096)
def slender_modulus(g: Girder) -> Term:
    """Return Ze in mm³ without those widths. With a slender web, the flanges act alone."""
    if g.shape == "tube":
        raise NotCoveredError("bending of a slender tube")
    *lost, web_lost = _lost_widths(g)
    if any(lost if g.minor else lost[: g.flange_plates]):
        require_plain_flanges(g)
    if g.minor:
        left = g.ze if g.is_plated else minor_modulus(g, strips(g)[:-1], lost, web_lost)
        return left.named(f"Zeff_{g.axis}", "modulus")
    hole = flange_hole(g, (2 if g.shape == "i" else 1) * lost[0] * g.tf)
    modulus = major_modulus(g, [hole])
    if has_slender_web(g):
        compressed, stretched = g.flange_areas
        modulus = least(least(compressed - hole.area, stretched) * g.flange_distance, modulus)
    return modulus.named(f"Zeff_{g.axis}", "modulus")


def buckling_coefficient(g: Girder) -> Term:
    """Return Kv of 8.4.2.2(a), which is 5.35 with no stiffeners."""
    if (c := g.panel_length) is None:
        return term(5.35)
    aspect = c / g.flat_web
    return (4 + 5.35 / aspect**2 if aspect < 1 else 5.35 + 4 / aspect**2).named("Kv")


def has_thin_web(g: Girder) -> bool:
    """Return whether d / tw is above 67 ε, so that 8.2.1.1 applies whatever the stiffeners."""
    return not (g.minor or g.is_solid or g.is_round) and g.flat_web / g.tw > 67 * epsilon(g)


def buckles_in_shear(g: Girder) -> bool:
    """Return whether d / tw is above 67 ε √(Kv / 5.35), 8.4.2.1."""
    if g.minor or g.is_solid or g.is_round:
        return False
    return g.flat_web / g.tw > 67 * epsilon(g) * sqrt(buckling_coefficient(g) / 5.35)


def post_critical_stress(g: Girder) -> Term:
    """Return τb in MPa, by the simple post-critical method of 8.4.2.2(a)."""
    rigidity = PI**2 * g.e / (12 * (1 - term(_POISSON) ** 2))
    elastic = (buckling_coefficient(g) * rigidity / (g.flat_web / g.tw) ** 2).named(
        f"τcr_{g.axis}", "stress"
    )
    slenderness = sqrt(g.fy / (sqrt(3) * elastic)).named(f"λ_w_{g.axis}")
    share = least(1 - 0.8 * (slenderness - 0.8), 1) if slenderness < 1.2 else 1 / slenderness**2
    return (share * g.fy / sqrt(3)).named(f"τb_{g.axis}", "stress")


def thin_web_limits(g: Girder) -> Iterator[Check]:
    """Yield the limit on a welded web's d / tw: the lesser of 8.6.1.1 and 8.6.1.2."""
    if g.minor or g.rolled or g.is_solid or g.is_round:
        return
    c, d = g.panel_length, g.flat_web
    most = 200 * epsilon(g)
    if c and c < d:
        most = 270 * epsilon(g) if c < 0.74 * d else most * d / c
    by_flange = 345 * epsilon(g) if c and c < 1.5 * d else 345 * epsilon(g) ** 2
    limit = Resistance(least(most, by_flange), "8.6.1")
    yield compare(Kind.PROPORTION, "web depth to thickness", (d / g.tw).named("d_tw"), limit)


def _spread(patch: PatchLoad, each_way: Term, symbol: str) -> Term:
    """Return the length that the force gains as it spreads, but not past the end of the web."""
    both = each_way + least(each_way, patch.overhang) if patch.overhang < each_way else 2 * each_way
    return both.named(symbol, "size")


def bearing_strength(g: Girder, patch: PatchLoad, gamma: Term) -> Resistance:
    """Return Fw in N, 8.7.4. The force spreads at 1 in 2.5 through the flange and its root."""
    spread = _spread(patch, 2.5 * (g.thinner_flange + g.r), "n2")
    strength = (patch.length + spread) * g.web_thickness * g.fy / gamma
    return Resistance(strength.named("Fw", "force"), "8.7.4")


def buckling_strength(g: Girder, patch: PatchLoad, gamma: Term) -> Resistance:
    """Return Fcdw in N, 8.7.3.1: a strut of class c, as wide as a spread at 45° to mid-depth."""
    length = 0.7 * g.flat_web if patch.is_flange_fixed else g.flat_web
    ratio = (length / (g.tw / sqrt(12))).named("KL_r_web")
    slenderness = (ratio / PI * sqrt(g.fy / g.e)).named("λ_web")
    stress = (reduction_factor(slenderness, "c", "web") * g.fy / gamma).named("fcd_web", "stress")
    strength = (patch.length + _spread(patch, g.d / 2, "n1")) * g.web_thickness * stress
    return Resistance(strength.named("Fcdw", "force"), "8.7.3.1")


def concentrated_force(g: Girder, patch: PatchLoad, gamma: Term) -> Iterator[Check]:
    """Yield the checks of the web in bearing and in buckling."""
    yield compare(Kind.WEB_BEARING, "web bearing", patch.force, bearing_strength(g, patch, gamma))
    yield compare(
        Kind.WEB_BUCKLING, "web buckling", patch.force, buckling_strength(g, patch, gamma)
    )
    if patch.bends_flange(g):  # IS 800 has no rule, so AISC's serves
        bending = (flange_bending(g, patch) / gamma).named("Fd_flange", "force")
        yield compare(*FLANGE_BENDING, patch.force, Resistance(bending, "AISC J10.1"))
