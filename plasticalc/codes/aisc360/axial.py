"""Chapters E and H: members in compression, alone and with bending."""

from collections.abc import Iterator

from plasticalc.codes.aisc360.classification import compression_limit, root_e_over_fy
from plasticalc.codes.checks import Check, Kind, NotCoveredError, Resistance, unity
from plasticalc.codes.loading import BeamColumn, SectionLoading
from plasticalc.codes.shapes.elastic_buckling import Column, euler_load, torsional_load
from plasticalc.codes.shapes.girder import FlatPlate, Girder
from plasticalc.codes.shapes.tee_or_angle import TeeOrAngle
from plasticalc.codes.shared_rules import Corners
from plasticalc.codes.terms import ONE, ZERO, Term, given, greatest, least, sqrt, term, total

CORNERS: Corners = ((0.0, 1.0), (0.2, 0.9), (1.0, 0.0))
_MOST_AMPLIFIED = 0.999  # of Pe1; the member has failed in E3 well before


def critical_stress(g: Girder | TeeOrAngle, elastic_load: Term, mode: str) -> Term:
    """Return Fcr in MPa from the elastic buckling load: E3-2 up to Fy / Fe = 2.25, then E3-3."""
    fe = (elastic_load / g.area).named(f"Fe_{mode}", "stress")
    stress = term(0.658) ** (g.fy / fe) * g.fy if g.fy / fe <= 2.25 else 0.877 * fe
    return stress.named(f"Fcr_{mode}", "stress")


def _imperfection_factors(g: Girder | TeeOrAngle, strip: FlatPlate) -> tuple[float, float]:
    """Return c1 and c2 of Table E7.1."""
    if strip.is_outstand:
        return 0.22, 1.49
    return (0.20, 1.38) if g.shape == "box" and g.rolled else (0.18, 1.31)


def effective_width(
    g: Girder | TeeOrAngle, strip: FlatPlate, limit: Term, stress: Term
) -> Term | None:
    """Return be in mm under the `stress` Fcr, where `limit` is λr: E7-3 and E7-5.

    It is None if the whole width is effective, by E7-2.
    """
    c1, c2 = _imperfection_factors(g, strip)
    if strip.ratio <= limit * sqrt(g.fy / stress):
        return None
    name = strip.subscript
    local = ((c2 * limit / strip.ratio) ** 2 * g.fy).named(f"Fel_{name}", "stress")
    share = (1 - c1 * sqrt(local / stress)) * sqrt(local / stress)
    return (least(share, 1) * strip.width).named(f"be_{name}", "size")


def round_effective_area(g: Girder) -> Term:
    """Return Ae in mm² of a round HSS with D / t below 0.45 E / Fy: E7-6 and E7-7."""
    ratio = g.d / g.tw
    if ratio <= 0.11 * g.e / g.fy:
        return g.area
    if ratio >= 0.45 * g.e / g.fy:
        raise NotCoveredError("compression of a round HSS with D/t beyond 0.45 E/Fy (E7.2)")
    return (least(0.038 * g.e / (g.fy * ratio) + term(2) / 3, 1) * g.area).named("Ae", "area")


def _plate_limits(g: Girder | TeeOrAngle) -> list[tuple[FlatPlate, Term]]:
    """Return each plate with its λr. Table B4.1a, cases 1, 3 and 4, serves tees and angles."""
    if isinstance(g, Girder):
        return [(strip, compression_limit(g, strip)) for strip in g.strips(from_web_centre=True)]
    limits = (0.75, 0.56) if g.shape == "tee" else (0.45, 0.45)
    return [(strip, k * root_e_over_fy(g)) for strip, k in zip(g.strips(), limits, strict=True)]


def effective_area(g: Girder | TeeOrAngle, stress: Term) -> Term:
    """Return Ae in mm² under a `stress`, E7. It is the gross area itself if no plate is slender."""
    if isinstance(g, Girder) and g.shape == "tube":
        return round_effective_area(g)
    area = g.area
    for strip, limit in _plate_limits(g):
        if (width := effective_width(g, strip, limit, stress)) is not None:
            area = area - strip.number * (strip.width - width) * strip.thickness
    return area if area is g.area else area.named("Ae", "area")


def strength(major: Girder | TeeOrAngle, elastic_load: Term, mode: str, clause: str) -> Resistance:
    """Return Pn = Fcr Ae in N, from the elastic buckling load: E3-1, E4-1 and E7-1."""
    stress = critical_stress(major, elastic_load, mode)
    area = effective_area(major, stress)
    if area is not major.area:
        area = area.named(f"Ae_{mode}", "area")
        clause = f"{clause}, E7"
    return Resistance((stress * area).named(f"Pn_{mode}", "force"), clause)


def flexural_buckling(column: Column, g: Girder) -> Resistance | None:
    """Return Pn in N about the girder's axis, by E3, or None if it is braced."""
    length = column.length(g)
    return strength(column.major, euler_load(g, length), g.axis, "E3") if length else None


def torsional_buckling(column: Column) -> Resistance | None:
    """Return Pn in N by E4, for an open section.

    It applies to a rolled I section only if that is braced less often against twisting.
    """
    g = column.major
    is_exempt = g.rolled and g.is_doubly_symmetric and column.length_torsion <= column.length_minor
    if not (g.is_open and column.length_torsion) or is_exempt:
        return None
    return strength(g, torsional_load(column), "T", "E4")


def h1(n: Term, bending: Term) -> Resistance:
    """Return the sum that may not pass 1: H1-1a from n = Pr / Pc = 0.2 up, and H1-1b below."""
    if n >= 0.2:
        return Resistance(n + term(8) / 9 * bending, "H1-1a")
    return Resistance(n / 2 + bending, "H1-1b")


def amplifier(cm: float, force: Term, euler: Term, alpha: float) -> Term:
    """Return Cm / (1 - α Pr / Pe1) of A-8-3, before its floor of 1."""
    share = force / euler if alpha == 1 else alpha * force / euler
    return given("Cm", cm) / (1 - least(share, _MOST_AMPLIFIED))


def b1(member: BeamColumn, g: Girder, alpha: float) -> Term:
    """Return B1 of Appendix 8. Without `cm`, the moments include second-order effects already.

    Beside a hinge it may fall below 1, and then gives the moment within the span: the hinge's own
    cannot grow.
    """
    cm, length = member.bracing.cm_about(g.axis), member.column.length(g)
    if cm is None or not member.compression:
        return ONE
    factor = given("Cm", cm)
    if length:
        factor = amplifier(cm, member.compression, euler_load(g, length), alpha)
    return (factor if member.at_hinge else greatest(factor, 1)).named(f"B1_{g.axis}")


def section_interaction(loading: SectionLoading, yield_load: Term) -> Check:
    """Return the check of H1 on the strengths of the cross-section."""
    n = (loading.axial / yield_load).named("n")
    ratios, clause = h1(n, total(flexure.ratio for flexure in loading.flexures))
    return unity(Kind.SECTION_INTERACTION, loading.name, ratios, clause)


def member_interaction(member: BeamColumn, alpha: float) -> Iterator[Check]:
    """Yield the check of H1.1 or H1.2. No credit is taken for tension in Cb."""
    if member.compression or (member.can_twist and (member.tension or member.minor)):
        force = member.compression or member.tension
        n = (force / member.axial_strength).named("n") if force else ZERO
        bending = total(
            b1(member, flexure.girder, alpha) * flexure.moment / flexure.member
            for flexure in member.flexures
        )
        yield member.check(*h1(n, bending))
