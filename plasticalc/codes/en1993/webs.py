"""Webs in shear buckling and under transverse forces, by EN 1993-1-5, and panels by EN 1993-1-8."""

from collections.abc import Callable, Iterator
from functools import partial

from plasticalc.codes.checks import COMPACT, SLENDER, Check, Kind, Resistance, SectionClass, compare
from plasticalc.codes.en1993.classification import epsilon, flange_holes
from plasticalc.codes.loading import PatchLoad
from plasticalc.codes.shapes.girder import Girder
from plasticalc.codes.terms import ZERO, Term, given, greatest, least, sqrt, term, total


def shear_buckling_coefficient(g: Girder, a: Term) -> Term:
    """Return kτ of (A.5), for a panel of length `a` between rigid transverse stiffeners."""
    shape = (g.web_depth / a) ** 2
    return (5.34 + 4 * shape if a >= g.web_depth else 4 + 5.34 * shape).named("kτ")


def buckles_in_shear(g: Girder, eta: Term) -> bool:
    """Return whether hw / tw is above 72 ε / η, or the limit for a stiffened web: 5.1(2)."""
    if g.minor or g.is_solid or g.is_round:
        return False
    ratio, a = g.web_depth / g.tw, g.panel_length
    limit = greatest(31 * sqrt(shear_buckling_coefficient(g, a)), 72) if a else term(72)
    return ratio > limit * epsilon(g) / eta


def web_slenderness(g: Girder) -> Term:
    """Return the web's slenderness in shear, λw: (5.5) and (5.6)."""
    a = g.panel_length
    stiffness = 37.4 * sqrt(shear_buckling_coefficient(g, a)) if a else term(86.4)
    return (g.web_depth / (stiffness * g.tw * epsilon(g))).named(f"λw_{g.axis}")


def web_factor(g: Girder, eta: Term) -> Term:
    """Return χw ≤ η of Table 5.1. An interior panel is anchored as by a rigid end post."""
    slenderness = web_slenderness(g)
    if g.detailing.tension_field and slenderness >= 1.08:
        return (1.37 / (0.7 + slenderness)).named(f"χw_{g.axis}")
    return least(0.83 / slenderness, eta).named(f"χw_{g.axis}")


def shear_buckling_resistance(g: Girder, eta: Term, gamma_m1: Term) -> Resistance:
    """Return Vbw,Rd in N, (5.2). The flanges' contribution is left out."""
    force = web_factor(g, eta) * g.fy * g.web_depth * g.web_thickness / (sqrt(3) * gamma_m1)
    return Resistance(force.named(f"Vbw_Rd_{g.axis}", "force"), "1-5, 5.2")


def sheared_modulus(g: Girder, rho: Term) -> Term:
    """Return the modulus in mm³ that (7.1) leaves. Both its terms take the effective flange."""
    lost = total(hole.area for hole in flange_holes(g)) * g.flange_distance
    compressed, stretched = g.flange_areas
    flanges = least(compressed * g.flange_distance - lost, stretched * g.flange_distance)
    flanges = flanges.named(f"Wf_{g.axis}", "modulus")
    plastic = g.zp - lost
    return plastic - rho * greatest(plastic - flanges, 0)


def flange_induced_buckling(g: Girder, section_class: SectionClass) -> Iterator[Check]:
    """Yield the limit of (8.1) on hw / tw, for a welded section.

    No rolled section comes near it, and a class 1 web is far within the limit for a hinge.
    """
    if g.minor or g.rolled or g.is_solid or g.is_round:
        return
    flange = g.flange_areas[0] - (
        total(h.area for h in flange_holes(g)) if section_class is SLENDER else 0
    )
    k = 0.4 if section_class <= COMPACT else 0.55
    most = k * g.e / g.fy * sqrt(g.web_depth * g.web_thickness / flange)
    ratio = (g.web_depth / g.tw).named("hw_tw")
    yield compare(Kind.PROPORTION, "web depth to thickness", ratio, Resistance(most, "1-5, 8"))


def buckling_coefficient(g: Girder, patch: PatchLoad) -> Term:
    """Return kF of Figure 6.1, for a force on one flange (type a) or through both (type b)."""
    plain = term(3.5 if patch.is_through else 6)
    a = g.panel_length
    return (plain + 2 * (g.web_depth / a) ** 2 if a else plain).named("kF")


def flange_parameter(g: Girder) -> Term:
    """Return m1 of (6.8). A box's flange counts for 15 ε tf beside each web."""
    width = g.narrower_flange
    if g.shape == "box":
        width = least(width, g.tw + 15 * epsilon(g) * g.thinner_flange)
    return (width / g.tw).named("m1")


def loaded_length(g: Girder, bearing: Term, m2: Term) -> Term:
    """Return ly in mm away from an end, for a stiff `bearing` ss in mm: (6.10)."""
    length = bearing + 2 * g.thinner_flange * (1 + sqrt(flange_parameter(g) + m2))
    return least(length, g.panel_length) if g.panel_length else length


def loaded_length_at_end(g: Girder, reach: Term, k: Term, m2: Term) -> Term:
    """Return ly beside an unstiffened end, (6.11) to (6.13). `reach` is ss + c."""
    tf, m1 = g.thinner_flange, flange_parameter(g)
    le = least(k * g.e * g.tw**2 / (2 * g.fy * g.web_depth), reach).named("le", "size")
    return le + tf * sqrt(least(m1 / 2 + (le / tf) ** 2 + m2, m1 + m2))


def _patch_resistance(g: Girder, k: Term, length_for: Callable[[Term], Term], gamma: Term) -> Term:
    """Return FRd = χF ly tw fy / γM1 in N, (6.1) to (6.5), where ly is `length_for` m2."""
    critical = (0.9 * k * g.e * g.tw**3 / g.web_depth).named("Fcr", "force")
    for m2 in ((0.02 * (g.web_depth / g.thinner_flange) ** 2).named("m2"), ZERO):
        length = length_for(m2).named("ly", "size")
        slenderness = sqrt(length * g.tw * g.fy / critical).named("λ_F")
        if slenderness > 0.5:  # or else m2 is 0, (6.9)
            break
    chi = least(0.5 / slenderness, 1).named("χ_F")
    return (chi * length * g.web_thickness * g.fy / gamma).named("F_Rd", "force")


def transverse_resistance(g: Girder, patch: PatchLoad, gamma: Term) -> Term:
    """Return FRd in N. A web beside an unstiffened end (type c) is no stronger than one within."""
    bearing = least(patch.length, g.web_depth) if patch.length > g.web_depth else patch.length
    k = buckling_coefficient(g, patch)
    within = _patch_resistance(g, k, partial(loaded_length, g, bearing), gamma)
    reach = bearing + patch.overhang
    if patch.overhang and reach / g.web_depth >= 2 / 3:
        return within
    k = least(2 + 6 * reach / g.web_depth, 3.5 if patch.is_through else 6).named("kF")
    return min(_patch_resistance(g, k, partial(loaded_length_at_end, g, reach, k), gamma), within)


def flange_resistance(g: Girder, patch: PatchLoad, gamma: Term) -> Resistance:
    """Return the pull in N that an unstiffened flange carries in bending: EN 1993-1-8 (4.6a).

    Of beff tp fy,p, this is the part 7 tf² fy that does not depend on the hanger's own plate. It
    is halved near an end, as in AISC J10.1.
    """
    force = 7 * g.thinner_flange**2 * g.fy / gamma
    if patch.is_near_the_end(g):
        force = force / 2
    return Resistance(force.named("F_fc_Rd", "force"), "1-8, 4.10")


def transverse_force(
    g: Girder, patch: PatchLoad, bending: Term, squash: Term | None, gamma: Term
) -> Iterator[Check]:
    """Yield (6.14), and (7.2) with the section's resistances to `bending` and axial force.

    (7.2) is for a force on the compression flange. It is applied to the other flange too.
    """
    resistance = transverse_resistance(g, patch, gamma)
    yield compare(Kind.WEB_BEARING, "web bearing", patch.force, Resistance(resistance, "1-5, 6"))
    direct = given("M_x", abs(patch.moment), "moment") / bending
    if squash:
        direct = direct + given("N", abs(patch.axial), "force") / squash
    if direct > 0.5:  # or else it cannot govern
        both = (patch.force / resistance + 0.8 * direct.named("η1")).named("η_sum")
        limit = Resistance(term(1.4), "1-5, 7.2")
        yield compare(Kind.WEB_BEARING, "web bearing with bending", both, limit)


def panel_resistance(shear: Resistance) -> Resistance:
    """Return Vwp,Rd in N of EN 1993-1-8 (6.7). A web beyond 69 ε keeps only its Vb,Rd."""
    return Resistance((0.9 * shear.term).named("Vwp_Rd", "force"), "1-8, 6.2.6.1")
