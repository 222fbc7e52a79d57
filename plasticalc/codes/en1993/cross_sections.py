"""6.2: the resistance of cross-sections. `gamma` is γM0."""

from plasticalc.codes.checks import COMPACT, SEMI_COMPACT, SLENDER, Check, Resistance, SectionClass
from plasticalc.codes.en1993.classification import effective_area, effective_modulus
from plasticalc.codes.en1993.webs import sheared_modulus
from plasticalc.codes.loading import SectionLoading, ShearLoss
from plasticalc.codes.shapes.girder import Girder
from plasticalc.codes.shared_rules import STRAIGHT, Corners, chords, plateau, web_share
from plasticalc.codes.terms import NEARLY_ONE, ONE, PI, Term, given, greatest, least, sqrt


def modulus(g: Girder, section_class: SectionClass) -> Term:
    """Return W in mm³ for the class: Wpl, Wel,min or Weff,min, by 6.2.5(2)."""
    if section_class is SLENDER:
        return effective_modulus(g)
    return g.ze if section_class is SEMI_COMPACT else g.zp


def axial_resistance(area: Term, fy: Term, gamma: Term, symbol: str) -> Term:
    """Return A fy / γM0 in N: (6.6), (6.10) and (6.11)."""
    return (area * fy / gamma).named(symbol, "force")


def bending_resistance(g: Girder, section_class: SectionClass, gamma: Term) -> Resistance:
    """Return Mc,Rd = W fy / γM0 in N·mm: (6.13) to (6.15)."""
    moment = modulus(g, section_class) * g.fy / gamma
    return Resistance(moment.named(f"Mc_Rd_{g.axis}", "moment"), "6.2.5")


def _rolled_shear_area(g: Girder, web: Term) -> Term:
    if g.shape == "box":
        return g.area * g.d / (g.b + g.d) if g.tw.value == g.tf.value else web
    if g.shape == "channel":
        return g.area - g.flange_area + (g.tw + g.r) * g.tf
    return greatest(g.area - g.flange_area + (g.tw + 2 * g.r) * g.tf, web)


def shear_area(g: Girder, eta: Term) -> Term:
    """Return Av in mm², 6.2.6(3)."""
    if g.is_solid:
        area = g.area
    elif g.shape == "tube":
        area = 2 * g.area / PI
    elif g.minor:
        area = g.flange_shear_area
    else:
        web = eta * g.web_depth * g.web_thickness
        area = _rolled_shear_area(g, web) if g.rolled else web
    return area.named(f"Av_{g.axis}", "area")


def shear_resistance(g: Girder, eta: Term, gamma: Term) -> Resistance:
    """Return Vpl,Rd = Av fy / (√3 γM0) in N, (6.18)."""
    force = shear_area(g, eta) * g.fy / sqrt(3) / gamma
    return Resistance(force.named(f"Vpl_Rd_{g.axis}", "force"), "6.2.6")


def shear_loss(
    g: Girder, section_class: SectionClass, use: Term, eta: Term, gamma: Term, buckles: bool
) -> ShearLoss | None:
    """Return what is left when `use` = VEd / Vpl,Rd is from 0.5 to 1.

    The shear area keeps 1 - ρ of its strength: (6.29), (6.30) and 6.2.10(3). Where the web
    `buckles` before it yields, the moment is that of EN 1993-1-5, 7.1.
    """
    if not 0.5 < use.value <= 1:  # beyond 1 the shear check itself fails
        return None
    rho = least((2 * use - 1) ** 2, NEARLY_ONE).named(f"ρ_{g.axis}")
    full = modulus(g, section_class)
    flanges = least(g.flanges_modulus(g.web_depth), full)
    if section_class > COMPACT and flanges:
        elastic = full - g.web_thickness * g.web_depth**3 / (6 * g.d)
        flanges = greatest(least(flanges, elastic), 0)
    left = least(sheared_modulus(g, rho), full) if buckles else full - rho * (full - flanges)
    moment = (left * g.fy / gamma).named(f"MV_Rd_{g.axis}", "moment")
    area = g.area - rho * least(shear_area(g, eta), g.area)
    # An I section's web adds next to nothing about the minor axis. Elsewhere, take the whole loss.
    is_i_web = g.shape == "i" and not g.minor
    web_part = g.web_depth * g.tw**2 / (g.flange_areas[0] * g.b) if is_i_web else ONE
    reduced = Resistance(moment, "1-5, 7.1" if buckles else "6.2.8")
    return ShearLoss(reduced, area, other_axis=1 - rho * least(web_part, 1))


def has_plastic_curve(g: Girder, section_class: SectionClass) -> bool:
    """Return whether 6.2.9.1 gives an N-M curve for the section."""
    return section_class <= COMPACT and g.is_doubly_symmetric and g.shape != "circle"


def moment_share(g: Girder, n: Term, area: Term) -> Term:
    """Return MN,Rd / Mpl,Rd for n = NEd / Npl,Rd below 1: (6.32) and (6.36) to (6.40).

    `area` is what shear has left.
    """
    if g.shape == "rectangle":
        return 1 - n**2
    if g.shape == "tube":
        return 1 - n**1.7
    if not g.minor:
        return least((1 - n) / (1 - 0.5 * web_share(g, area)), 1)
    a = web_share(g, area)
    return ONE if n <= a else 1 - ((n - a) / (1 - a)) ** 2


def corners(g: Girder, section_class: SectionClass, area: Term) -> Corners:
    """Return the N-M curve of 6.2.9.1, by its corners or by chords within it."""
    if not has_plastic_curve(g, section_class):
        return STRAIGHT
    a = 0.0 if g.is_solid or g.is_round else web_share(g, area).value
    if g.minor or g.is_solid or g.is_round:
        return chords(lambda n: moment_share(g, given("n", n), area).value, a)
    return plateau(a / 2)


def interaction(loading: SectionLoading, gamma: Term) -> Check:
    """Return the check of 6.2.9 and 6.2.10, or of (6.2) where the code has no plastic curve."""
    g, area = loading.girder, loading.area
    if loading.section_class is SLENDER and loading.is_compressed:
        area = area * effective_area(g) / g.area
    n = (loading.axial / axial_resistance(area, g.fy, gamma, "N_Rd")).named("n")
    if loading.section_class > COMPACT:
        return loading.linear(n, "6.2.9.2" if loading.section_class is SEMI_COMPACT else "6.2.9.3")
    if n >= 1 or not has_plastic_curve(g, loading.section_class):
        return loading.linear(n, "6.2.1(7)")
    reduced = [
        (flexure.section * moment_share(flexure.girder, n, area)).named(
            f"MN_Rd_{flexure.girder.axis}", "moment"
        )
        for flexure in loading.flexures
    ]
    return loading.on_curve(n, reduced, "6.2.9.1" if area is g.area else "6.2.10")
