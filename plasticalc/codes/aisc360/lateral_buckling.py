"""Chapter F: lateral-torsional buckling."""

from plasticalc.codes.aisc360.classification import compression_modulus, onset_stress, root
from plasticalc.codes.aisc360.flexure import (
    SMALL_FLANGE,
    bending_reduction,
    between,
    flange_radius,
    flange_stiffness_share,
    needs_f4,
    needs_f5,
    plastic_moment,
    plastified_moment,
)
from plasticalc.codes.elastic_buckling import Segment, critical_moment
from plasticalc.codes.girder import Girder
from plasticalc.codes.records import Resistance
from plasticalc.codes.terms import PI, ZERO, Term, given, least, sqrt


def _open_section_buckling(
    g: Girder, top: Term, radius: Term, torsion: Term, lp: Term, length: Term, cb: Term
) -> Term:
    """F2-2 to F2-6, and their twins F4-2 to F4-8. `torsion` is J c / (Sxc ho)."""
    modulus, onset = compression_modulus(g), onset_stress(g)
    lp, strain = lp.named("Lp", "length"), onset / g.e
    if length <= lp:
        return top.resting_on(length, lp)
    reach = sqrt(torsion + sqrt(torsion**2 + 6.76 * strain**2))
    lr = (1.95 * radius * (g.e / onset) * reach).named("Lr", "length")
    if length <= lr:
        return least(cb * between(top, onset * modulus, length, lp, lr), top)
    slenderness = length / radius
    stress = cb * PI**2 * g.e / slenderness**2 * sqrt(1 + 0.078 * torsion * slenderness**2)
    return least(stress.named("Fcr_LT", "stress") * modulus, top)


def f2_buckling(g: Girder, length: Term, cb: Term) -> Resistance:
    """F2.2, with rts from F2-7, Lp from F2-5 and c from F2-8."""
    radius = sqrt(sqrt(g.i_lateral * g.cw) / g.ze).named("rts", "size")
    torsion = g.j / (g.ze * g.flange_distance)
    if g.shape == "channel":
        torsion = torsion * (g.flange_distance / 2 * sqrt(g.i_lateral / g.cw)).named("c")
    lp = 1.76 * g.lateral_radius * root(g)
    top, torsion = plastic_moment(g), torsion.named("k_J")
    return Resistance(_open_section_buckling(g, top, radius, torsion, lp, length, cb), "F2.2")


def f4_buckling(g: Girder, length: Term, cb: Term) -> Resistance:
    """F4.2, with Lp from F4-7. J is 0 with a small compression flange."""
    modulus, radius = compression_modulus(g), flange_radius(g)
    torsion = (g.j / (modulus * g.flange_distance)).named("k_J")
    if flange_stiffness_share(g) <= SMALL_FLANGE:
        torsion = ZERO
    top = plastified_moment(g, modulus, "RpcMyc")
    lp = 1.1 * radius * root(g)
    return Resistance(_open_section_buckling(g, top, radius, torsion, lp, length, cb), "F4.2")


def f5_buckling(g: Girder, length: Term, cb: Term) -> Resistance:
    """F5-2 to F5-5."""
    radius = flange_radius(g)
    lp = (1.1 * radius * root(g)).named("Lp", "length")
    lr = (PI * radius * sqrt(g.e / (0.7 * g.fy))).named("Lr", "length")
    if length <= lp:
        stress = g.fy.resting_on(length, lp)
    elif length <= lr:
        stress = least(cb * between(g.fy, 0.7 * g.fy, length, lp, lr), g.fy)
    else:
        stress = least(cb * PI**2 * g.e / (length / radius) ** 2, g.fy)
    stress = stress.named("Fcr_LT", "stress")
    return Resistance(bending_reduction(g) * stress * compression_modulus(g), "F5.2")


def f7_buckling(g: Girder, length: Term, cb: Term) -> Resistance:
    """F7-10 to F7-13."""
    mp, onset = plastic_moment(g), 0.7 * g.fy * g.ze
    twisting = g.e * g.lateral_radius * sqrt(g.j * g.area)
    lp = (0.13 * twisting / mp).named("Lp", "length")
    lr = (2 * twisting / onset).named("Lr", "length")
    if length <= lp:
        return Resistance(mp, "F7.4")
    moment = between(mp, onset, length, lp, lr) if length <= lr else 2 * twisting / length
    return Resistance(least(cb * moment, mp), "F7.4")


def f11_buckling(g: Girder, length: Term, cb: Term) -> Resistance:
    """A rectangular bar on edge: F11-2 to F11-4."""
    mp = plastic_moment(g)
    slenderness = (length * g.d / g.b**2).named("λ_bar")
    if slenderness <= 0.08 * g.e / g.fy:
        return Resistance(mp, "F11.2")
    if slenderness <= 1.9 * g.e / g.fy:
        moment = cb * (1.52 - 0.274 * slenderness * g.fy / g.e) * g.fy * g.ze
    else:
        moment = 1.9 * g.e * cb / slenderness * g.ze
    return Resistance(least(moment, mp), "F11.2")


def modification_factor(g: Girder, segment: Segment) -> Term:
    """Return Cb, times what the load's height does to the elastic critical moment."""
    if not segment.load_height:
        return segment.cb
    uniform = segment._replace(gradient_factor=1.0)
    centred = given("Mcr_0", critical_moment(g, uniform._replace(load_height=0.0)).value, "moment")
    raised = given("Mcr_zg", critical_moment(g, uniform).value, "moment")
    height = given("zg", segment.load_height, "size")
    return (segment.cb * raised.resting_on(height) / centred).named("Cb_eq")


def lateral_torsional_buckling(g: Girder, length: Term, cb: Term) -> Resistance:
    """Mn between lateral restraints."""
    if g.is_solid:
        return f11_buckling(g, length, cb)
    if g.shape == "box":
        return f7_buckling(g, length, cb)
    if needs_f5(g):
        return f5_buckling(g, length, cb)
    return f4_buckling(g, length, cb) if needs_f4(g) else f2_buckling(g, length, cb)
