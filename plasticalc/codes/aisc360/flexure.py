"""Chapter F: members in bending."""

from collections.abc import Iterator

from plasticalc.codes.aisc360.classification import (
    compressed_web,
    compression_modulus,
    flange,
    kc,
    onset_stress,
    root_e_over_fy,
    tension_modulus,
    web,
)
from plasticalc.codes.checks import Check, Kind, NotCoveredError, Plate, Resistance, compare
from plasticalc.codes.loading import HoledFlange
from plasticalc.codes.shapes.elastic_buckling import UnbracedSegment, critical_moment
from plasticalc.codes.shapes.girder import Girder, flange_hole, major_modulus, require_plain_flanges
from plasticalc.codes.terms import (
    ONE,
    PI,
    ZERO,
    Number,
    Term,
    given,
    greatest,
    least,
    nearly_zero,
    sqrt,
    term,
)
from plasticalc.numerics.tolerances import SLIVER

SMALL_FLANGE = 0.23  # of Iy, F4-10


def between(high: Term, low: Term, value: Term, start: Term, end: Term) -> Term:
    """Return the straight line of the inelastic range, from `high` at `start` to `low` at `end`."""
    return high if value <= start else high - (high - low) * (value - start) / (end - start)


def across(high: Term, low: Term, plate: Plate) -> Term:
    """Return the straight line over a plate's noncompact range, from λp to λr."""
    return between(high, low, plate.ratio, *plate.limits)


def plastic_moment(g: Girder) -> Term:
    """Return Mp = Fy Z in N·mm, F2-1. It is at most 1.6 Fy S in F4.2, F6-1 and F11-1."""
    is_capped = g.shape == "i" or g.minor or g.is_solid
    return (g.fy * (least(g.zp, 1.6 * g.ze) if is_capped else g.zp)).named(f"Mp_{g.axis}", "moment")


def flange_stiffness_share(g: Girder) -> Term:
    """Return Iyc / Iy, where Iy is that of the whole section."""
    return (g.flange_inertias[0] / g.i_lateral).named("Iyc_Iy")


def has_f13_proportions(g: Girder) -> bool:
    """Return whether Iyc / Iy is from 0.1 to 0.9, F13-2.

    A cap is often just beyond that, and still gets its moment beside the failed limit.
    """
    share = flange_stiffness_share(g).value
    return g.has_equal_flanges or 0.1 <= share <= (1.0 if g.is_plated else 0.9)


def needs_f5(g: Girder) -> bool:
    """Return whether it is an I section with a slender web: Table User Note F1.1."""
    return g.shape == "i" and not g.minor and web(g).is_slender


def needs_f4(g: Girder) -> bool:
    """Return whether it is an I section that F2 and F3 do not cover: Table User Note F1.1."""
    return g.shape == "i" and not g.minor and (not g.has_equal_flanges or not web(g).is_compact)


def plastified_moment(g: Girder, modulus: Term, symbol: str) -> Term:
    """Return Rpc Myc or Rpt Myt in N·mm, on a `modulus`: F4-9, F4-10, F4-16 and F4-17."""
    first_yield, mp = g.fy * modulus, plastic_moment(g)
    if flange_stiffness_share(g) <= SMALL_FLANGE:
        return first_yield.named(symbol, "moment")
    return least(across(mp, first_yield, web(g)), mp).named(symbol, "moment")


def flange_buckling_stress(g: Girder, coefficient: Term) -> Term:
    """Return Fcr in MPa of a slender flange: F3-2, F4-14, F5-9 and F6-4."""
    require_plain_flanges(g)
    return (coefficient * g.e / flange(g).ratio ** 2).named(f"Fcr_f{g.axis}", "stress")


def _flange_local_buckling(
    g: Girder, top: Term, onset: Term, modulus: Term, minor_coefficient: float = 0.69
) -> Term:
    if (plate := flange(g)).is_slender:
        return (
            flange_buckling_stress(g, term(minor_coefficient) if g.minor else 0.9 * kc(g)) * modulus
        )
    return across(top, onset * modulus, plate)


def f2_f3_f6_strength(g: Girder, edition: int) -> Resistance:
    """Return Mn in N·mm for yielding and flange local buckling, with a compact web.

    It is F2-1, F3-1 and F3-2 about the major axis, and F6-1 to F6-3 about the minor.
    """
    plate = flange(g)
    if g.shape == "channel" and not g.minor and not (plate.is_compact and web(g).is_compact):
        raise NotCoveredError("bending of a noncompact channel")
    yielding, local_buckling = ("F6.1", "F6.2") if g.minor else ("F2.1", "F3.2")
    moment = _flange_local_buckling(
        g, plastic_moment(g), 0.7 * g.fy, g.ze, 0.69 if edition < 2022 else 0.70
    )
    return Resistance(moment, yielding if plate.is_compact else local_buckling)


def web_ratio(g: Girder) -> Term:
    """Return aw of F4-12, twice the compressed web's area over the compression flange's."""
    return (compressed_web(g) * g.web_thickness / g.flange_areas[0]).named(f"aw_{g.axis}")


def flange_radius(g: Girder) -> Term:
    """Return rt in mm, of the compression flange with a third of the compressed web: F4-11."""
    area = g.flange_areas[0] * (1 + web_ratio(g) / 6)
    return sqrt(g.flange_inertias[0] / area).named("rt", "size")


def bending_reduction(g: Girder) -> Term:
    """Return Rpg ≤ 1 of F5-6, in which aw is at most 10."""
    aw = least(web_ratio(g), 10)
    excess = web(g).ratio - 5.7 * root_e_over_fy(g)
    factor = least(1 - aw / (1200 + 300 * aw) * excess, 1)
    return greatest(factor, nearly_zero(SLIVER)).named(f"Rpg_{g.axis}")


def f5_strength(g: Girder) -> Resistance:
    """Return Mn in N·mm of an I section with a slender web: F5-1 and F5-7 to F5-10."""
    compression, tension = compression_modulus(g), tension_modulus(g)
    stress = _flange_local_buckling(g, g.fy, 0.7 * g.fy, ONE).named("Fcr", "stress")
    moment = bending_reduction(g) * stress * compression
    return Resistance(least(moment, g.fy * tension) if tension < compression else moment, "F5")


def f4_strength(g: Girder) -> Resistance:
    """Return Mn in N·mm with a noncompact web or unequal flanges: F4-1 and F4-13 to F4-15."""
    compression, tension = compression_modulus(g), tension_modulus(g)
    yielding = plastified_moment(g, compression, "RpcMyc")
    moment = _flange_local_buckling(g, yielding, onset_stress(g), compression)
    if tension < compression:
        moment = least(moment, plastified_moment(g, tension, "RptMyt"))
    return Resistance(moment, "F4")


def box_effective_modulus(g: Girder) -> Term:
    """Return Se in mm³, with be from F7-4 or F7-5 in the compression flange alone."""
    k, plate = 0.38 if g.rolled else 0.34, flange(g)
    width = least(
        1.92 * g.tf * root_e_over_fy(g) * (1 - k / plate.ratio * root_e_over_fy(g)), g.flat_flange
    )
    lost = (g.flat_flange - width.named(f"be_{g.axis}", "size")) * g.tf
    return major_modulus(g, [flange_hole(g, lost)]).named(f"Se_{g.axis}", "modulus")


def f7_strength(g: Girder) -> Resistance:
    """Return Mn in N·mm of a box, for yielding and local buckling: F7-1 to F7-9 of 360-16."""
    mp = plastic_moment(g)
    my = g.fy * g.ze
    flanges = flange(g)
    webs = web(g)
    if flanges.is_compact and webs.is_compact:
        return Resistance(mp, "F7.1")
    by_flange = by_web = mp
    if flanges.is_slender:
        by_flange = g.fy * box_effective_modulus(g)
    elif not flanges.is_compact:
        by_flange = mp - (mp - my) * (3.57 * flanges.ratio / root_e_over_fy(g) - 4.0)
    if webs.is_slender:
        # The clause does not address a slender flange with it, so both losses are taken.
        buckling = 0.9 * g.e * 4.0 / flanges.ratio**2 * g.ze
        by_web = bending_reduction(g) * least(by_flange if flanges.is_slender else my, buckling)
    elif not webs.is_compact:
        by_web = mp - (mp - my) * (0.305 * webs.ratio / root_e_over_fy(g) - 0.738)
    return Resistance(least(by_flange, by_web, mp), "F7.2, F7.3")


def f7_strength_of_2022(g: Girder) -> Resistance:
    """Return Mn in N·mm of a box by 360-22, which is linear over the noncompact ranges."""
    mp, my = plastic_moment(g), g.fy * g.ze
    flanges, webs = flange(g), web(g)
    if flanges.is_compact and webs.is_compact:
        return Resistance(mp, "F7.1")
    if flanges.is_slender and webs.is_slender:
        raise NotCoveredError("bending of a box with slender webs and a slender flange (F7.3)")
    by_flange = g.fy * box_effective_modulus(g) if flanges.is_slender else across(mp, my, flanges)
    by_web = bending_reduction(g) * my if webs.is_slender else across(mp, my, webs)
    return Resistance(least(by_flange, by_web), "F7.2, F7.3")


def f8_strength(g: Girder) -> Resistance:
    """Return Mn in N·mm of a round HSS with D / t below 0.45 E / Fy: F8-1 to F8-4."""
    wall = flange(g)
    if wall.is_compact:
        return Resistance(plastic_moment(g), "F8.1")
    if wall.ratio >= 0.45 * g.e / g.fy:
        raise NotCoveredError("bending of a round HSS with D/t beyond 0.45 E/Fy (F8)")
    if wall.is_slender:
        return Resistance(0.33 * g.e / wall.ratio * g.ze, "F8.2")
    return Resistance(least((0.021 * g.e / wall.ratio + g.fy) * g.ze, plastic_moment(g)), "F8.2")


def section_strength(g: Girder, edition: int) -> Resistance:
    """Return Mn in N·mm of the cross-section, by the clause for its shape."""
    if g.is_solid:
        return Resistance(plastic_moment(g), "F11.1")
    if g.shape == "tube":
        return f8_strength(g)
    if g.shape == "box":
        return f7_strength(g) if edition < 2022 else f7_strength_of_2022(g)
    if not needs_f4(g):
        return f2_f3_f6_strength(g, edition)
    if not has_f13_proportions(g):
        raise NotCoveredError("bending with flanges outside the proportions of F13.2")
    return f5_strength(g) if needs_f5(g) else f4_strength(g)


def _slender_web_limit(g: Girder) -> Term:
    """Return the greatest h / tw: F13-3 and F13-4, or 260 without stiffeners."""
    if (a := g.panel_length) is None:
        return least(0.40 * g.e / g.fy, 260) if web(g).is_slender else term(260)
    return 12.0 * root_e_over_fy(g) if a / g.flat_web <= 1.5 else 0.40 * g.e / g.fy


def proportions(g: Girder) -> Iterator[Check]:
    """Yield the limits of F13.2 on the proportions of a welded I section."""
    if g.shape != "i" or g.minor or g.rolled:
        return

    def limit(name: str, value: Term, most: Number) -> Check:
        return compare(Kind.PROPORTION, name, value, Resistance(term(most), "F13.2"))

    if not g.has_equal_flanges:
        share = flange_stiffness_share(g)
        yield limit("Iyc / Iy", share, 0.9)
        yield limit("Iy / Iyc", (1 / share).named("Iy_Iyc"), 10)
    yield limit("web depth to thickness", (g.flat_web / g.tw).named("h_tw"), _slender_web_limit(g))
    yield limit("web area to flange area", web_ratio(g), 10)


def _open_section_buckling(
    g: Girder, top: Term, radius: Term, torsion: Term, lp: Term, length: Term, cb: Term
) -> Term:
    """Return Mn of F2-2 to F2-6, or of F4-2 to F4-8. `torsion` is J c / (Sxc ho)."""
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
    """Return Mn in N·mm over a `length` Lb, for a compact doubly symmetric I or a channel: F2.2.

    rts is from F2-7, Lp from F2-5 and c from F2-8.
    """
    radius = sqrt(sqrt(g.i_lateral * g.cw) / g.ze).named("rts", "size")
    torsion = g.j / (g.ze * g.flange_distance)
    if g.shape == "channel":
        torsion = torsion * (g.flange_distance / 2 * sqrt(g.i_lateral / g.cw)).named("c")
    lp = 1.76 * g.lateral_radius * root_e_over_fy(g)
    top, torsion = plastic_moment(g), torsion.named("k_J")
    return Resistance(_open_section_buckling(g, top, radius, torsion, lp, length, cb), "F2.2")


def f4_buckling(g: Girder, length: Term, cb: Term) -> Resistance:
    """Return Mn in N·mm over a `length` Lb by F4.2, with Lp from F4-7.

    J counts as 0 where Iyc / Iy is at most 0.23.
    """
    modulus, radius = compression_modulus(g), flange_radius(g)
    torsion = (g.j / (modulus * g.flange_distance)).named("k_J")
    if flange_stiffness_share(g) <= SMALL_FLANGE:
        torsion = ZERO
    top = plastified_moment(g, modulus, "RpcMyc")
    lp = 1.1 * radius * root_e_over_fy(g)
    return Resistance(_open_section_buckling(g, top, radius, torsion, lp, length, cb), "F4.2")


def f5_buckling(g: Girder, length: Term, cb: Term) -> Resistance:
    """Return Mn in N·mm over a `length` Lb, with a slender web: F5-2 to F5-5."""
    radius = flange_radius(g)
    lp = (1.1 * radius * root_e_over_fy(g)).named("Lp", "length")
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
    """Return Mn in N·mm of a box over a `length` Lb: F7-10 to F7-13."""
    mp, onset = plastic_moment(g), 0.7 * g.fy * g.ze
    twisting = g.e * g.lateral_radius * sqrt(g.j * g.area)
    lp = (0.13 * twisting / mp).named("Lp", "length")
    lr = (2 * twisting / onset).named("Lr", "length")
    if length <= lp:
        return Resistance(mp, "F7.4")
    moment = between(mp, onset, length, lp, lr) if length <= lr else 2 * twisting / length
    return Resistance(least(cb * moment, mp), "F7.4")


def f11_buckling(g: Girder, length: Term, cb: Term) -> Resistance:
    """Return Mn in N·mm of a rectangular bar on edge, over a `length` Lb: F11-2 to F11-4."""
    mp = plastic_moment(g)
    slenderness = (length * g.d / g.b**2).named("λ_bar")
    if slenderness <= 0.08 * g.e / g.fy:
        return Resistance(mp, "F11.2")
    if slenderness <= 1.9 * g.e / g.fy:
        moment = cb * (1.52 - 0.274 * slenderness * g.fy / g.e) * g.fy * g.ze
    else:
        moment = 1.9 * g.e * cb / slenderness * g.ze
    return Resistance(least(moment, mp), "F11.2")


def modification_factor(g: Girder, segment: UnbracedSegment) -> Term:
    """Return Cb, times what the load's height does to the elastic critical moment."""
    if not segment.load_height:
        return segment.cb
    uniform = segment._replace(gradient_factor=1.0)
    centred = given("Mcr_0", critical_moment(g, uniform._replace(load_height=0.0)).value, "moment")
    raised = given("Mcr_zg", critical_moment(g, uniform).value, "moment")
    height = given("zg", segment.load_height, "size")
    return (segment.cb * raised.resting_on(height) / centred).named("Cb_eq")


def lateral_torsional_buckling(g: Girder, length: Term, cb: Term) -> Resistance:
    """Return Mn in N·mm between lateral restraints, by the clause for the shape."""
    if g.is_solid:
        return f11_buckling(g, length, cb)
    if g.shape == "box":
        return f7_buckling(g, length, cb)
    if needs_f5(g):
        return f5_buckling(g, length, cb)
    return f4_buckling(g, length, cb) if needs_f4(g) else f2_buckling(g, length, cb)


def flange_rupture(flange: HoledFlange) -> Resistance | None:
    """Return Mn in N mm of F13-1, or None where the flange yields before its net area ruptures."""
    hole_factor = 1.0 if flange.fy / flange.fu <= 0.8 else 1.1
    if flange.fu * flange.share >= hole_factor * flange.fy:
        return None
    return Resistance(flange.fu * flange.share * flange.modulus, "F13.1")
