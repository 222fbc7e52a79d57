"""Chapter G and J10: webs in shear and under concentrated forces."""

from collections.abc import Iterator

from plasticalc.codes.aisc360.classification import root_e_over_fy
from plasticalc.codes.checks import Check, Kind, Resistance, compare
from plasticalc.codes.loading import FLANGE_BENDING, PatchLoad, flange_bending
from plasticalc.codes.shapes.girder import Girder
from plasticalc.codes.shapes.tee_or_angle import LegAxis, TeeOrAngle
from plasticalc.codes.terms import (
    Number,
    Term,
    given,
    greatest,
    least,
    megapascals,
    nearly_zero,
    sqrt,
    term,
)
from plasticalc.numerics.tolerances import NEGLIGIBLE

_SIDESWAY_STRESS = 6.6e6  # MPa; Cr while the section is elastic


def is_stocky_rolled_web(g: Girder) -> bool:
    """Return whether h / tw ≤ 2.24 √(E / Fy) in a rolled I section, for G2.1(a) and its φ."""
    return (
        g.shape == "i"
        and g.rolled
        and not g.minor
        and g.flat_web / g.tw <= 2.24 * root_e_over_fy(g)
    )


def buckling_coefficient(g: Girder) -> Term:
    """Return kv of G2-5, or 5.34 with no stiffeners or with a / h above 3: G2.1(b)(2)."""
    a = g.panel_length
    if a and a / g.flat_web <= 3:
        return (5 + 5 / (a / g.flat_web) ** 2).named("kv")
    return term(5.34)


def cv1(g: Girder) -> Term:
    """Return the web's shear strength coefficient Cv1 ≤ 1: G2-3 and G2-4."""
    limit = 1.10 * sqrt(buckling_coefficient(g)) * root_e_over_fy(g)
    return least(limit / (g.flat_web / g.tw), 1).named("Cv1")


def tension_field_share(g: Girder, a: Term) -> Term:
    """Return Vn / (0.6 Fy Aw) in a panel of length `a`, with its tension field.

    It is G2-7, or G2-8 where the flanges are too small to anchor the whole field.
    """
    buckling = cv2(g, g.flat_web / g.tw, buckling_coefficient(g))
    aspect = a / g.flat_web
    is_anchored = 2 * g.shear_depth * g.tw / g.flange_area <= 2.5
    is_anchored &= g.flat_web / least(g.b, g.b_tension) <= 6
    diagonal = sqrt(1 + aspect**2) if is_anchored else aspect + sqrt(1 + aspect**2)
    return (buckling + (1 - buckling) / (1.15 * diagonal)).named("Cv_tension_field")


def cv2(g: Girder | TeeOrAngle, ratio: Term, kv: Number) -> Term:
    """Return the shear buckling coefficient Cv2 ≤ 1 for a `ratio` h / t: G2-9 to G2-11."""
    limit = sqrt(kv) * root_e_over_fy(g)
    share = least(1.10 * limit / ratio, 1) if ratio <= 1.37 * limit else 1.51 * (limit / ratio) ** 2
    return share.named("Cv2")


def g2_strength(g: Girder) -> Resistance:
    """Return Vn in N of the web of an I section or a channel, G2-1."""
    yielding = 0.6 * g.fy * g.shear_depth * g.tw
    a = g.panel_length
    if is_stocky_rolled_web(g):
        return Resistance(yielding, "G2.1(a)")
    if a and g.detailing.tension_field and a / g.flat_web <= 3:
        return Resistance(yielding * greatest(tension_field_share(g, a), cv1(g)), "G2.2")
    return Resistance(yielding * cv1(g), "G2.1(b)")


def g3_strength(s: TeeOrAngle, axis: LegAxis) -> Resistance:
    """Return Vn in N of a stem or the legs along the shear, G3-1, or of a tee's flange, G6-1."""
    stem, flange = s.strips()
    strip = flange if axis is s.across else stem
    area = strip.number * strip.width * strip.thickness
    clause = "G6" if strip.name == "flange" else "G3"
    return Resistance(0.6 * s.fy * area * cv2(s, strip.ratio, 1.2), clause)


def g4_strength(g: Girder) -> Resistance:
    """Return Vn in N of a box, G4-1."""
    return Resistance(0.6 * g.fy * 2 * g.flat_web * g.tw * cv2(g, g.flat_web / g.tw, 5), "G4")


def g5_strength(g: Girder) -> Resistance:
    """Return Vn in N of a round HSS, by G5-2b alone. G5-2a needs the shear span, and only adds."""
    stress = least(0.6 * g.fy, 0.78 * g.e / (g.d / g.tw) ** 1.5).named("Fcr_v", "stress")
    return Resistance(stress * g.area / 2, "G5")


def g6_strength(g: Girder) -> Resistance:
    """Return Vn in N of the flanges, under bending about the minor axis: G6-1."""
    ratios = [strip.ratio for strip in g.strips(from_web_centre=True) if strip.is_outstand]
    return Resistance(0.6 * g.fy * g.flange_shear_area * cv2(g, greatest(*ratios), 1.2), "G6")


def bar_strength(g: Girder) -> Resistance:
    """Return Vn in N of a solid bar. Chapter G has none, so H3-8 holds its peak to 0.6 Fy."""
    return Resistance(0.6 * g.fy * g.area / 1.5, "H3.3")


def shear_strength(g: Girder) -> Resistance:
    """Return Vn in N, by the clause for the shape."""
    if g.is_solid:
        return bar_strength(g)
    if g.shape == "tube":
        return g5_strength(g)
    if g.shape == "box":
        return g4_strength(g)
    return g6_strength(g) if g.minor else g2_strength(g)


def local_yielding(g: Girder, patch: PatchLoad) -> Term:
    """Return Rn in N of J10-2, or of J10-3 within d of an end.

    k runs from the flange's face to the fillet's toe.
    """
    k = (g.thinner_flange + g.r).named("k", "size")
    return g.fy * g.web_thickness * ((5 if patch.to_end > g.d.value else 2.5) * k + patch.length)


def crippling(g: Girder, patch: PatchLoad) -> Term:
    """Return Rn in N of J10-4, or of J10-5a and J10-5b within d / 2 of an end."""
    tf, share = g.thinner_flange, patch.length / g.d
    is_at_end = patch.to_end < g.d.value / 2
    spread = 4 * share - 0.2 if is_at_end and share > 0.2 else 3 * share
    strength = (0.40 if is_at_end else 0.80) * g.tw * g.web_thickness
    return strength * (1 + spread * (g.tw / tf) ** 1.5) * sqrt(g.e * g.fy * tf / g.tw)


def sidesway_buckling(g: Girder, patch: PatchLoad) -> Term | None:
    """Return Rn in N of J10-6 or J10-7, or None where the flanges are held too closely."""
    if not (patch.free_length and g.is_open):
        return None
    length = given("Lb", patch.free_length, "length")
    ratio = (g.flat_web / g.tw / (length / g.narrower_flange)).named("ρ")
    if ratio > (2.3 if patch.is_flange_fixed else 1.7):
        return None
    is_elastic = abs(patch.moment) < (g.fy * g.ze).value
    stress = megapascals(_SIDESWAY_STRESS if is_elastic else _SIDESWAY_STRESS / 2)
    share = 1 + 0.4 * ratio**3 if patch.is_flange_fixed else 0.4 * ratio**3
    return stress * g.tw**3 * g.thinner_flange / g.flat_web**2 * share


def sidesway_assumptions(g: Girder, patch: PatchLoad) -> Iterator[str]:
    """Yield which of J10-6 and J10-7 was taken, where the flanges can move sideways."""
    if not (patch.free_length and g.is_open):
        return
    if patch.is_flange_fixed:
        yield "For web sidesway, a flange that is held all along cannot rotate (J10-6)."
    else:
        yield "For web sidesway, the loaded flange is free to rotate (J10-7)."


def compression_buckling(g: Girder, patch: PatchLoad) -> Term:
    """Return Rn in N of J10-8, for forces on both flanges. It is halved within d / 2 of an end."""
    factor = 12 if patch.to_end < g.d.value / 2 else 24
    return factor * g.tw**2 * g.web_thickness * sqrt(g.e * g.fy) / g.flat_web


def _design(nominal: Term, phi: float, clause: str) -> Resistance:
    strength = given("φ", phi) * nominal.named("Rn", "force")
    return Resistance(strength.named("φRn", "force"), clause)


def concentrated_force(g: Girder, patch: PatchLoad) -> Iterator[Check]:
    """Yield each limit state of the web that applies."""
    yielding = _design(local_yielding(g, patch), 1.0, "J10.2")
    yield compare(Kind.WEB_BEARING, "web yielding", patch.force, yielding)
    crippled = _design(crippling(g, patch), 0.75, "J10.3")
    yield compare(Kind.WEB_BUCKLING, "web crippling", patch.force, crippled)
    if sidesway := sidesway_buckling(g, patch):
        swayed = _design(sidesway, 0.85, "J10.4")
        yield compare(Kind.WEB_BUCKLING, "web sidesway buckling", patch.force, swayed)
    if patch.bends_flange(g):
        yield compare(*FLANGE_BENDING, patch.force, _design(flange_bending(g, patch), 0.9, "J10.1"))
    if patch.is_through:
        buckled = _design(compression_buckling(g, patch), 0.9, "J10.5")
        yield compare(Kind.WEB_BUCKLING, "web compression buckling", patch.force, buckled)


def panel_strength(g: Girder, axial: Term) -> Resistance:
    """Return φRn in N of J10-9 and J10-10, for an analysis that does not model the panel."""
    share = least(greatest(1.4 - axial / (g.fy * g.area), nearly_zero(NEGLIGIBLE)), 1).named("k_P")
    return _design(0.6 * g.fy * g.d * g.web_thickness * share, 0.9, "J10.6")
