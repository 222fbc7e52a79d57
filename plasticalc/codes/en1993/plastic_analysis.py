"""What a frame and its plastic hinges must meet: 3.2.2, 5.2, 5.3, 5.6, 6.3.5 and Annex BB."""

import math
from collections.abc import Iterator, Sequence

from plasticalc.codes.base import CodeImperfections, FrameFacts, HeldSegment, ModeStrut
from plasticalc.codes.checks import Check, Kind, NotCoveredError, Resistance, compare
from plasticalc.codes.en1993.classification import epsilon
from plasticalc.codes.shapes.description import girder_of, is_bent_about_its_web
from plasticalc.codes.shapes.girder import Girder
from plasticalc.codes.shared_rules import (
    IMPERFECTIONS,
    column_curve,
    is_hollow,
    lightly_compressed,
    require_equal_flanged_i,
    web_share,
)
from plasticalc.codes.terms import PI, ZERO, Term, given, greatest, least, megapascals, sqrt, term
from plasticalc.sections.section import Section

_TWO_FLANGES = 0.85  # on the stable lengths of a haunch or taper that has no middle flange
_PURLIN_LEVER = 100.0  # mm from a flange's face to the centroid of the purlins or rails on it
_BOWS = {"a0": 300, "a": 250, "b": 200, "c": 150, "d": 100}  # Table 5.1, for plastic analysis
_PLATEAU = 0.2  # the slenderness below which a strut does not buckle
_ABOUT_THE_WEB = 1.3  # the flange tips yield early, and a hinge's N-M curve does not show it


def steel_condition(g: Girder, compression: float, length: float) -> Iterator[Check]:
    """Yield the limit of 460 MPa on fy, since the steels of Table 3.1 are ductile: 3.2.2(2)."""
    most = Resistance(given("fy_max", 460.0, "stress"), "3.2.2, Table 3.1")
    yield compare(Kind.HINGE_STEEL, "yield stress", g.fy, most)


def beam_stable_length(g: Girder, psi: Term) -> Resistance:
    """Return Lstable in mm of (6.68), for a ratio ψ of end moments from -1 to 1."""
    length = greatest(35, 60 - 40 * psi) * epsilon(g) * g.lateral_radius
    return Resistance(length.named("L_stable", "length"), "6.3.5.3")


def _lateral_stable_length(g: Girder, radius: Term, compression: Term, psi: Term) -> Term:
    """Return Lm in mm, in the form that (BB.5), (BB.9) and (BB.10) share."""
    c1 = least(1.75 - 1.05 * psi + 0.3 * psi**2, 2.3).named("C1")
    bending = g.zp**2 / (g.area * g.j) / (756 * c1**2 * epsilon(g) ** 4)
    return 38 * radius / sqrt(compression / g.area / megapascals(57.4) + bending)


def column_stable_length(g: Girder, compression: Term, psi: Term) -> Resistance:
    """Return Lm in mm of (BB.5), for a `compression` NEd in N."""
    length = _lateral_stable_length(g, g.lateral_radius, compression, psi)
    return Resistance(length.named("Lm", "length"), "BB.3.1.1")


def stable_length(g: Girder, compression: float, ratio: float) -> Resistance:
    """Return the stable length in mm of an I section with equal flanges.

    6.3.5.3 holds only for h / tf ≤ 40 ε, with no significant compression. Otherwise it is BB.3.1.1.
    """
    require_equal_flanged_i(g)
    psi = given("ψ", ratio)
    if g.d / g.tf <= 40 * epsilon(g) and lightly_compressed(g, compression):
        return beam_stable_length(g, psi)
    return column_stable_length(g, given("N", compression, "force"), psi)


def tapered_stable_length(
    girders: Sequence[Girder], compression: float, ratio: float, has_three_flanges: bool
) -> Resistance:
    """Return Lm of (BB.9) and (BB.10), on the least iz and the greatest Wpl² / (A It)."""
    for g in girders:
        require_equal_flanged_i(g)
    worst = max(girders, key=lambda g: (g.zp**2 / (g.area * g.j)).value)
    radius = given("iz_min", min(g.lateral_radius.value for g in girders), "size")
    length = _lateral_stable_length(
        worst, radius, given("N", compression, "force"), given("ψ", ratio)
    )
    if not has_three_flanges:
        length = _TWO_FLANGES * length
    return Resistance(length.named("Lm", "length"), "BB.3.2.1")


def uniform_torsional_length(g: Girder) -> Term | None:
    """Return Lk of (BB.6), under uniform moment. None for flanges so stocky that it has no root."""
    strain, ratio = g.fy / g.e, (g.d / g.tf).named("h_tf")
    if (square := 5.4 * strain * ratio**2 - 1) <= 0:
        return None
    return ((5.4 + 600 * strain) * ratio * g.lateral_radius / sqrt(square)).named("Lk", "length")


def linear_gradient_factor(g: Girder, length: Term, lever: Term, beta: Term) -> Term:
    """Return Cm of (BB.13). `lever` is a, and `beta` the ratio of the end moments."""
    euler = (PI**2 * g.e * g.i_lateral / length**2).named("NcrE", "force")
    polar = (g.i + g.i_lateral) / g.area + lever**2
    twisting = (euler * lever**2 + PI**2 * g.e * g.cw / length**2 + g.g * g.j) / polar
    eta = (euler / twisting.named("NcrT", "force")).named("η_t")
    b0 = ((1 + 10 * eta) / (1 + 20 * eta)).named("B0")
    b1 = (5 * sqrt(eta) / (PI + 10 * sqrt(eta))).named("B1")
    b2 = (0.5 / (1 + PI * sqrt(eta)) - 0.5 / (1 + 20 * eta)).named("B2")
    return (1 / (b0 + b1 * beta + b2 * beta**2)).named("Cm_t")


def nonlinear_gradient_factor(segment: HeldSegment, axial_share: Term) -> Term:
    """Return Cn of (BB.14). `axial_share` is a N / Mpl, on the shallowest section."""
    r1, r2, r3, r4, r5 = (
        greatest(given(f"m{k}", share) + axial_share, 0).named(f"R{k}")
        for k, share in enumerate(segment.shares, 1)
    )
    peak = (given("m_max", segment.peak_share) + axial_share).named("RS")
    excess = greatest(peak - greatest(r1, r5), 0)
    return (12 / (r1 + 3 * r2 + 4 * r3 + 3 * r4 + r5 + 2 * excess)).named("Cn")


def taper_factor(segment: HeldSegment) -> Term | None:
    """Return c of (BB.16) and (BB.17). None outside their range: h ≥ 1.2 b and h / tf ≥ 20."""
    g = segment.shallowest
    if g.d < 1.2 * g.b or g.d / g.tf < 20:
        return None
    added = given("h_max", segment.greatest_depth, "size") / g.d - 1
    reach = given("Lh", segment.varying_length, "length") / given("Lt", segment.length, "length")
    return (1 + 3 / (g.d / g.tf - 9) * added ** (term(2) / 3) * sqrt(least(reach, 1))).named("c")


def torsional_stable_length(segment: HeldSegment) -> Resistance | None:
    """Return Ls of (BB.7), (BB.8), (BB.11) and (BB.12), with the tension flange held."""
    g = segment.shallowest
    require_equal_flanged_i(g)
    if (uniform := uniform_torsional_length(g)) is None:
        return None
    lever = (g.d / 2 + given("a_purlin", _PURLIN_LEVER, "size")).named("a", "size")
    force, plastic = given("N", segment.compression, "force"), g.zp * g.fy
    gradient = nonlinear_gradient_factor(segment, lever * force / plastic)
    if segment.varying_length:
        if (taper := taper_factor(segment)) is None:
            return None
        length = sqrt(gradient) * uniform / taper
        if not segment.has_three_flanges:
            length = _TWO_FLANGES * length
        return Resistance(length.named("Ls", "length"), "BB.3.2.2")
    if not segment.is_linear:
        return Resistance((sqrt(gradient) * uniform).named("Ls", "length"), "BB.3.1.2")
    beta = given("β_t", min(max(segment.shares[-1] / segment.shares[0], -1.0), 1.0))
    gradient = linear_gradient_factor(g, given("Lt", segment.length, "length"), lever, beta)
    share = least((1 - force / (g.area * g.fy)) / (1 - web_share(g, g.area) / 2), 1)
    reduced = (share * plastic).named("MN_Rk", "moment")
    length = sqrt(gradient) * uniform * plastic / (reduced + lever * force)
    return Resistance(length.named("Ls", "length"), "BB.3.1.2")


def least_critical_factor(has_hinges: bool) -> float:
    """Return the least αcr for a first-order analysis, (5.1)."""
    return 15.0 if has_hinges else 10.0


def sway_imperfection(height: float, columns: int) -> Term:
    """Return φ of (5.5), for a `height` in mm and the number of `columns` in a row."""
    by_height = greatest(least(2 / sqrt(given("h_in_m", height / 1e3)), 1), term(2) / 3).named("αh")
    by_columns = sqrt(0.5 * (1 + 1 / given("m", columns))).named("αm")
    return (by_height * by_columns / 200).named("φ")


def _curve_in_plane(section: Section) -> str:
    try:
        g = girder_of(section)
    except NotCoveredError:
        return "d"
    if is_hollow(g):
        return "a" if g.hot_finished else "c"
    return column_curve(girder_of(section, axis="y") if g.minor else g, not g.minor)


def bow_imperfection(section: Section) -> float:
    """Return e0 / L of Table 5.1, for plastic analysis: 5.3.2(6)."""
    return 1 / _BOWS[_curve_in_plane(section)]


def mode_imperfection(strut: ModeStrut) -> float:
    """Return the turn of a strut's chord in a mode.

    The sway imperfection leans every column. Any other strut is at least one half of a member that
    is kinked by the bow of Table 5.1, which is what flattens a shallow pair of rafters.
    """
    least_turn = 0.0 if strut.is_column else 2 * bow_imperfection(strut.section)
    return max(_kinked_turn(strut.section, strut.critical_force, strut.length), least_turn)


def _kinked_turn(section: Section, critical_force: float, length: float) -> float:
    """Return the turn 2 e0 / Lcr of a strut that is kinked at mid-length by the e0 of (5.10).

    The member's own check has a bow over its length, so that share is left out.
    """
    x = section.x
    in_frame = math.sqrt(x.np / critical_force) - _PLATEAU
    alone = max(length / math.pi * math.sqrt(x.np / x.ei) - _PLATEAU, 0.0)
    if in_frame <= alone:
        return 0.0
    bow = IMPERFECTIONS[_curve_in_plane(section)] * in_frame * x.mp / x.np
    bow *= 1 - (alone / in_frame) ** 2
    if is_bent_about_its_web(section):
        bow *= _ABOUT_THE_WEB
    return 2 * bow / (math.pi * math.sqrt(x.ei / critical_force))


def imperfections(facts: FrameFacts) -> CodeImperfections:
    """Return the sway and the bow of 5.3.2. The sway applies whatever the horizontal loads."""
    sway = sway_imperfection(facts.height, facts.columns) if facts.height else ZERO
    return CodeImperfections(sway, "5.3.2", bow=max(map(bow_imperfection, facts.bowing), default=0))
