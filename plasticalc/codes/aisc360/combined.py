"""Chapter H: axial force with bending, and the amplifier B1 of Appendix 8."""

from collections.abc import Iterator

from plasticalc.codes.elastic_buckling import euler_load
from plasticalc.codes.girder import Girder
from plasticalc.codes.loading import BeamColumn, SectionLoading
from plasticalc.codes.records import Check, Kind, Resistance, unity
from plasticalc.codes.shared_rules import Corners
from plasticalc.codes.terms import ONE, ZERO, Term, given, greatest, least, term, total

CORNERS: Corners = ((0.0, 1.0), (0.2, 0.9), (1.0, 0.0))
_MOST_AMPLIFIED = 0.999  # of Pe1; the member has failed in E3 well before


def h1(n: Term, bending: Term) -> Resistance:
    """H1-1a and H1-1b: the sum that may not pass 1."""
    if n >= 0.2:
        return Resistance(n + term(8) / 9 * bending, "H1-1a")
    return Resistance(n / 2 + bending, "H1-1b")


def amplifier(cm: float, force: Term, euler: Term, alpha: float) -> Term:
    """A-8-3, before its floor of 1."""
    share = force / euler if alpha == 1 else alpha * force / euler
    return given("Cm", cm) / (1 - least(share, _MOST_AMPLIFIED))


def b1(member: BeamColumn, g: Girder, alpha: float) -> Term:
    """Without `cm`, the moments are taken to include second-order effects already.

    Beside a hinge it may fall below 1, and then gives the moment within the span: the hinge's own
    cannot grow.
    """
    cm, length = member.bracing.cm_about(g.axis), member.column.length(g)
    if cm is None or not member.compression:
        return ONE
    own = given("Cm", cm)
    if length:
        own = amplifier(cm, member.compression, euler_load(g, length), alpha)
    return (own if member.at_hinge else greatest(own, 1)).named(f"B1_{g.axis}")


def section_interaction(loading: SectionLoading, yield_load: Term) -> Check:
    """H1 on the strengths of the cross-section."""
    n = (loading.axial / yield_load).named("n")
    ratios, clause = h1(n, total(flexure.ratio for flexure in loading.flexures))
    return unity(Kind.SECTION_INTERACTION, loading.name, ratios, clause)


def member_interaction(member: BeamColumn, alpha: float) -> Iterator[Check]:
    """H1.1 and H1.2. No credit is taken for tension in Cb."""
    if member.compression or (member.can_twist and (member.tension or member.minor)):
        force = member.compression or member.tension
        n = (force / member.axial_strength).named("n") if force else ZERO
        bending = total(
            b1(member, own.girder, alpha) * own.moment / own.member for own in member.flexures
        )
        yield member.check(*h1(n, bending))
