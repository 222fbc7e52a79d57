"""What the clauses for combined forces, and for webs, are given."""

from collections.abc import Sequence
from typing import NamedTuple

from plasticalc.codes.checks import Bracing, Check, Kind, Resistance, SectionClass, compare, unity
from plasticalc.codes.shapes.elastic_buckling import Column
from plasticalc.codes.shapes.girder import Girder
from plasticalc.codes.shared_rules import LEAST_CM, biaxial_exponents
from plasticalc.codes.terms import Term, given, total


class Flexure(NamedTuple):
    """This is bending about one axis, with the design strengths against it."""

    girder: Girder
    moment: Term
    section: Term  # of the cross-section, allowing for shear
    member: Term  # allowing for lateral-torsional buckling, but not for shear

    @property
    def ratio(self) -> Term:
        return self.moment / self.section


class ShearLoss(NamedTuple):
    """This holds what high shear leaves of a cross-section."""

    moment: Resistance
    area: Term  # that can still carry axial force
    other_axis: Term  # the share left of the moment about the other axis


class PatchLoad(NamedTuple):
    """A force across a member, on one flange."""

    force: Term
    length: Term  # of stiff bearing
    to_end: float  # from the force to the nearer end of the web
    is_through: bool  # an opposite force bears on the other flange
    is_flange_fixed: bool  # the loaded flange cannot turn about the member
    free_length: float  # over which the flanges can move sideways, one against the other
    moment: float
    axial: float
    pulls: bool = False  # its flange away from the web, as a hanger does

    @property
    def overhang(self) -> Term:
        """Return the distance from the edge of the bearing to the end of the web."""
        return given("c", max(self.to_end - self.length.value / 2, 0.0), "size")

    def bends_flange(self, g: Girder) -> bool:
        """Return whether it hangs from a flange's outstands."""
        return self.pulls and g.is_open

    def is_near_the_end(self, g: Girder) -> bool:
        """Return whether a flange that it bends has too little length for all its yield lines."""
        return self.to_end < 10 * g.thinner_flange.value


class HoledFlange(NamedTuple):
    """The tension flange of a section with holes. A shape with no flanges is all flange.

    Attributes:
        share: Its net area over its gross area.
        modulus: The section's elastic modulus.
        couple: The share of the section's strength that the two flanges give.
        whole: The section's design moment without holes.
    """

    share: Term
    fy: Term
    fu: Term
    modulus: Term
    couple: Term
    whole: Term

    def on_effective_area(
        self, gamma_yield: Term, gamma_rupture: Term, clause: str
    ) -> Resistance | None:
        """Return the moment with flanges that yield as their net area ruptures.

        It is None where the holes may be ignored.
        """
        effective = 0.9 * self.share * self.fu * gamma_yield / (self.fy * gamma_rupture)
        if effective >= 1:
            return None
        left = 1 - self.couple * (1 - effective.named("Af_eff_over_Af"))
        return Resistance((left * self.whole).named("M_net", "moment"), clause)


class SectionLoading(NamedTuple):
    """These forces act on one cross-section. An axis with no moment has no flexure."""

    girder: Girder  # about the major axis
    section_class: SectionClass
    axial: Term  # its size
    area: Term  # gross, less what shear takes
    is_compressed: bool
    major: Flexure | None
    minor: Flexure | None
    rupture: Term | None = None

    @property
    def flexures(self) -> list[Flexure]:
        return [flexure for flexure in (self.major, self.minor) if flexure]

    def linear(self, n: Term, clause: str) -> Check:
        """Return the check of the plain sum of the ratios."""
        ratios = total([n, *(flexure.ratio for flexure in self.flexures)])
        return unity(Kind.SECTION_INTERACTION, self.name, ratios, clause)

    def on_curve(self, n: Term, reduced: Sequence[Term], clause: str) -> Check:
        """Return the check against the `reduced` moments that the axial force leaves."""
        moments = [flexure.moment for flexure in self.flexures]
        if not moments:
            return self.linear(n, clause)
        if len(moments) == 1:
            return compare(
                Kind.SECTION_INTERACTION, self.name, moments[0], Resistance(reduced[0], clause)
            )
        powers = zip(moments, reduced, biaxial_exponents(self.girder, n), strict=True)
        ratios = total((moment / limit) ** power for moment, limit, power in powers)
        return unity(Kind.SECTION_INTERACTION, self.name, ratios, clause)

    @property
    def name(self) -> str:
        return "axial force with bending" if self.axial else "bending about both axes"


class BeamColumn(NamedTuple):
    """This is a whole member.

    `at_hinge` asks only for stability in the plane of a plastic hinge. The hinge's own section is
    on its N-M curve, and the restraints beside it are checked apart.
    """

    column: Column
    bracing: Bracing
    section_class: SectionClass
    compression: Term
    tension: Term
    axial_strength: Term  # the least, in the sense of the force
    major: Flexure | None
    minor: Flexure | None
    at_hinge: bool

    @property
    def flexures(self) -> list[Flexure]:
        return [flexure for flexure in (self.major, self.minor) if flexure]

    @property
    def can_twist(self) -> bool:
        """Return whether lateral-torsional buckling limits the moment about the major axis."""
        is_bent = self.major is not None and self.major.girder.can_buckle_sideways
        return is_bent and self.bracing.unbraced_length > 0

    @property
    def can_buckle(self) -> bool:
        """Return whether these forces together could find the member weaker than its
        cross-section.
        """
        is_free = self.column.length_major or self.column.length_minor or self.can_twist
        return bool(self.compression and is_free) or (self.can_twist and self.minor is not None)

    @property
    def is_held_by_hinge_rules(self) -> bool:
        """Return whether stable lengths take the place of the check out of the plane."""
        return self.at_hinge and self.major is not None and self.major.girder.can_buckle_sideways

    def cm(self, g: Girder) -> Term:
        """Return the equivalent uniform moment factor about a girder's axis."""
        factor = max(self.bracing.cm_about(g.axis) or 1.0, LEAST_CM)
        return given("Cm_y" if g.axis == "y" and self.bracing.cm_y else "Cm", factor)

    def check(self, ratios: Term, clause: str) -> Check:
        """Return the check of a sum of ratios against 1."""
        return unity(Kind.MEMBER_INTERACTION, "buckling with bending", ratios, clause)


FLANGE_BENDING = Kind.FLANGE_BENDING, "flange bending"


def flange_bending(g: Girder, patch: PatchLoad) -> Term:
    """Return the nominal pull in N that an unstiffened flange carries: AISC J10-1."""
    return (3.125 if patch.is_near_the_end(g) else 6.25) * g.fy * g.thinner_flange**2
