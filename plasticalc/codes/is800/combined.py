"""Section 9: members under combined forces. As in the code, z is the major axis and y the minor."""

from collections.abc import Iterator

from plasticalc.codes.checks import COMPACT, SLENDER, Check, Resistance, SectionClass
from plasticalc.codes.is800.members import (
    Strut,
    bending_class,
    capped_modulus,
    effective_area,
    flexural_buckling,
    lateral_slenderness,
    torsional_buckling,
)
from plasticalc.codes.is800.webs import buckles_in_shear, has_slender_web, has_thin_web
from plasticalc.codes.loading import BeamColumn, SectionLoading, ShearLoss
from plasticalc.codes.shapes.elastic_buckling import segment_of
from plasticalc.codes.shapes.girder import Girder
from plasticalc.codes.shared_rules import LEAST_CM, STRAIGHT, Corners, chords, plateau, web_share
from plasticalc.codes.terms import (
    NEARLY_ONE,
    ONE,
    ZERO,
    Term,
    given,
    greatest,
    least,
    sqrt,
    term,
    total,
)


def thin_web_moment(
    g: Girder, section_class: SectionClass, use: Term, cap: Term, gamma: Term
) -> Resistance:
    """Return Mdv in N·mm by 8.2.1.1(b), where the web takes the direct stress that shear leaves.

    That is by plastic theory in a plastic or compact section, and otherwise by elastic theory. The
    flanges alone, as in 8.2.1.1(a), set a floor.
    """
    left = sqrt(1 - least(use, NEARLY_ONE) ** 2).named(f"k_web_{g.axis}")
    full = capped_modulus(g, section_class, cap)
    flanges = g.flanges_modulus(g.web_depth)
    if section_class <= COMPACT:
        modulus = flanges + left * (g.zp - flanges)
    else:
        modulus = greatest(left * g.ze * g.d / g.web_depth, flanges)
    moment = least(modulus, full) * g.fy / gamma
    return Resistance(moment.named(f"Mdv_{g.axis}", "moment"), "8.2.1.1")


def shear_loss(
    g: Girder, section_class: SectionClass, use: Term, cap: Term, gamma: Term
) -> ShearLoss | None:
    """Return what shear leaves: the lesser of 9.2.2 and, in a thin web, 8.2.1.1."""
    loss = high_shear_loss(g, section_class, use, cap, gamma)
    if has_thin_web(g) and use <= 1:
        moment = thin_web_moment(g, section_class, use, cap, gamma)
        if loss is None:
            return ShearLoss(moment, g.area, ONE)
        return loss._replace(moment=moment) if moment.value < loss.moment.value else loss
    return loss


def high_shear_loss(
    g: Girder, section_class: SectionClass, use: Term, cap: Term, gamma: Term
) -> ShearLoss | None:
    """Return Mdv of 9.2.2, when `use` = V / Vd is from 0.6 to 1.

    A semi-compact section keeps its elastic moment. A web that buckles in shear hands its moment
    and its axial force to the flanges (8.2.1.1).
    """
    if not 0.6 < use.value <= 1:  # beyond 1 the shear check itself fails
        return None
    is_thin, beta = buckles_in_shear(g), ZERO
    if section_class <= COMPACT or is_thin:
        beta = least((2 * use - 1) ** 2, NEARLY_ONE).named(f"β_{g.axis}")
    full = capped_modulus(g, section_class, cap)
    flanges = least(g.flanges_modulus(g.d if g.rolled else g.web_depth), full)
    moment = least(full - beta * (full - flanges), 1.2 * g.ze) * g.fy / gamma
    area = g.area - beta * g.web_depth * g.web_thickness if is_thin else g.area
    is_i_web = g.shape == "i" and not g.minor
    reduced = Resistance(moment.named(f"Mdv_{g.axis}", "moment"), "9.2.2")
    return ShearLoss(reduced, area, other_axis=ONE if is_i_web else 1 - beta)


def has_plastic_curve(g: Girder, section_class: SectionClass) -> bool:
    """Return whether 9.3.1.2 gives an N-M curve for the section."""
    return section_class <= COMPACT and g.is_doubly_symmetric and g.shape != "circle"


def _full_moment_until(g: Girder) -> Term:
    """Return the share of the squash load up to which a flanged section keeps Md: 9.3.1.2."""
    if g.shape == "i" and g.rolled:
        return term(0.2) if g.minor else 1 - 1 / term(1.11)
    return web_share(g, g.area) if g.minor else web_share(g, g.area) / 2


def moment_share(g: Girder, n: Term) -> Term:
    """Return Mnd / Md for n = N / Nd below 1, 9.3.1.2."""
    if g.shape == "rectangle":
        return 1 - n**2
    if g.shape == "tube":
        return least(1.04 * (1 - n**1.7), 1)
    until = _full_moment_until(g)
    if n <= until:
        return ONE
    if not g.minor:
        return (1 - n) / (1 - until)
    if g.rolled:
        return least(1.56 * (1 - n) * (n + 0.6), 1)
    return 1 - ((n - until) / (1 - until)) ** 2


def corners(g: Girder, section_class: SectionClass, area: Term) -> Corners:
    """Return the N-M curve of 9.3.1.2, by its corners or by chords within it."""
    if has_slender_web(g):
        return ((0.0, 1.0), (min(g.flange_area.value / area.value, 1.0), 0.0))
    if area < g.area or not has_plastic_curve(g, section_class):
        return STRAIGHT
    if g.shape in ("i", "box") and not g.minor:
        return plateau(_full_moment_until(g).value)
    # A rolled section's curve starts a little below the full moment, so keep within it all along.
    start = _full_moment_until(g).value if g.minor and not g.rolled else 0.0
    slope = 0.01 if g.rolled else 0.0
    return chords(lambda n: min(moment_share(g, given("n", n)).value, 1 - slope * n), start)


def section_interaction(loading: SectionLoading, gamma: Term) -> Check:
    """Return the check of the cross-section by 9.3.1."""
    g = loading.girder
    if loading.section_class is SLENDER and loading.is_compressed:
        area = effective_area(g)
    else:
        area = g.area
    if loading.area < g.area:
        area = least(area, loading.area)
    if loading.major and has_slender_web(g):
        area = least(area, g.flange_area)
    n = (loading.axial / (area * g.fy / gamma).named("Nd", "force")).named("n")
    if loading.section_class > COMPACT:
        return loading.linear(n, "9.3.1.3")
    if n >= 1 or loading.area < g.area or not has_plastic_curve(g, loading.section_class):
        return loading.linear(n, "9.3.1.1")
    reduced = [
        (flexure.section * moment_share(flexure.girder, n)).named(
            f"Mnd_{flexure.girder.axis}", "moment"
        )
        for flexure in loading.flexures
    ]
    return loading.on_curve(n, reduced, "9.3.1.2")


def _axis(member: BeamColumn, g: Girder, gamma: Term) -> tuple[Term, Term]:
    """Return the ratio n = P / Pd about one axis, and the amplification K."""
    if not member.compression:
        return ZERO, ONE
    column, major = member.column, member.column.major
    squash = Strut(slenderness=ZERO, strength=effective_area(major) * g.fy / gamma)
    strut = flexural_buckling(column, g, gamma) or squash
    twisting = torsional_buckling(column, gamma)
    strength = least(strut.strength, twisting.strength) if twisting else strut.strength
    n = (member.compression / strength).named(f"n_{g.axis}")
    return n, (1 + least(strut.slenderness - 0.2, 0.8) * n).named(f"K_{g.axis}")


def k_lt(member: BeamColumn, n_minor: Term) -> Term:
    """Return KLT of 9.3.2.2, for a ratio ny about the minor axis."""
    if not (member.major and member.can_twist):
        return ONE
    g, bracing = member.major.girder, member.bracing
    slenderness = lateral_slenderness(
        g, bending_class(g, member.section_class), segment_of(g, bracing)
    )
    cm = given("CmLT", max(bracing.cm_lateral, LEAST_CM))
    return greatest(1 - 0.1 * least(slenderness, 1) * n_minor / (cm - 0.25), 0).named("KLT")


def member_interaction(member: BeamColumn, gamma: Term) -> Iterator[Check]:
    """Yield the two checks of 9.3.2.2. Tension is taken as no help."""
    if not member.can_buckle:
        return
    column = member.column
    (n_z, k_z), (n_y, k_y) = _axis(member, column.major, gamma), _axis(member, column.minor, gamma)
    cm_z, cm_y = member.cm(column.major), member.cm(column.minor)
    major = [member.major.moment / member.major.member] if member.major else []
    minor = [k_y * cm_y * member.minor.moment / member.minor.member] if member.minor else []
    in_plane = total([n_z, *(0.6 * m for m in minor), *(k_z * cm_z * m for m in major)])
    yield member.check(in_plane, "9.3.2.2")
    is_free = column.length_minor or member.can_twist or minor
    if is_free and not member.is_held_by_hinge_rules:
        k = k_lt(member, n_y)
        yield member.check(total([n_y, *minor, *(k * m for m in major)]), "9.3.2.2")
