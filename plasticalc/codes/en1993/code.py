"""EN 1993-1-1:2005, with the UK annex, or else the recommended parameters apart from η."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from types import MappingProxyType

from plasticalc.codes.assumptions import Premise
from plasticalc.codes.base import (
    Clauses,
    Code,
    CodeImperfections,
    ColumnStrengths,
    FrameFacts,
    HeldSegment,
    ModeStrut,
)
from plasticalc.codes.checks import Check, NotCoveredError, Plate, Resistance, SectionClass, compare
from plasticalc.codes.en1993 import buckling, classification, cross_sections, plastic_analysis, webs
from plasticalc.codes.en1993.angles import EurocodeAngles
from plasticalc.codes.en1993.buckling import (
    british_curve,
    lateral_torsional_buckling,
    recommended_curve,
)
from plasticalc.codes.en1993.toughness import toughness_at
from plasticalc.codes.loading import (
    FLANGE_BENDING,
    BeamColumn,
    HoledFlange,
    PatchLoad,
    SectionLoading,
    ShearLoss,
)
from plasticalc.codes.shapes.elastic_buckling import Column, UnbracedSegment
from plasticalc.codes.shapes.girder import Girder
from plasticalc.codes.shared_rules import Corners, finish_assumption, is_symmetric_about_its_plane
from plasticalc.codes.terms import Term, given
from plasticalc.options import CodeOptions
from plasticalc.sections.materials import SteelRules


class En1993(Code):
    """EN 1993-1-1 is implemented with the parts of 1-5, 1-8 and 1-10 that a member needs."""

    title = "EN 1993-1-1:2005"
    family = "en1993"
    class_names = MappingProxyType({number: str(number.value) for number in SectionClass})
    class_clause = "Table 5.2"
    hinge_clause = "5.6(2)"
    hinge_restraint_clause = "6.3.5.2"
    hinge_stiffener_clause = "5.6(2)"
    analysis_clause = "5.4.3"
    stability_clause = "5.2.1"
    has_one_class = True
    greatest_fy = 460.0  # Table 3.1
    least_thickness = 3.0  # 1.1.2(1)
    default_factors: Mapping[str, float] = MappingProxyType(
        {"gamma_m0": 1.0, "gamma_m1": 1.0, "gamma_m2": 1.25, "eta": 1.0}
    )
    dead_load_factor = 1.35

    def __init__(self, options: CodeOptions) -> None:
        if options.annex == "uk":
            self.default_factors = {**self.default_factors, "gamma_m2": 1.1}
        super().__init__(options)
        self._gamma_m0 = given("γM0", self.factors["gamma_m0"])
        self._gamma_m1 = given("γM1", self.factors["gamma_m1"])
        self._eta = given("η", self.factors["eta"])
        self._is_british = options.annex == "uk"
        self.steel_rules = SteelRules(by_product=self._is_british)
        self._has_rolled_curves = options.ltb == "rolled" if options.ltb else self._is_british
        self.clauses = Clauses(
            of_steel=[toughness_at(options.temperature)],
            of_bent_section=[self._flange_induced_buckling],
            of_hinge=[plastic_analysis.steel_condition],
        )
        self.angles = EurocodeAngles(self._gamma_m0, self._gamma_m1)
        if self._is_british:
            self.title = f"{self.title} with the UK annex"

    @property
    def lateral_assumptions(self) -> Iterator[str]:
        method = "the general case, 6.3.2.2"
        if self._has_rolled_curves:
            method = "6.3.2.3 where it has a curve for the section, and otherwise 6.3.2.2"
        yield (
            f"Lateral-torsional buckling follows {method}, with cb as C1. A load acts at the "
            "shear centre unless its height is given."
        )

    @property
    def assumptions(self) -> Iterator[Premise]:
        if self._is_british:
            yield Premise(
                "Yield stresses are those of the product standard, which first drop at 16 mm."
            )
        if self.options.temperature is not None:
            yield Premise(
                "Brittle fracture is checked at a reference temperature of "
                f"{self.options.temperature:g} °C and a stress of 0.75 fy "
                "(EN 1993-1-10, Table 2.1)."
            )

    def factor_symbol(self, name: str) -> str:
        return super().factor_symbol(name.replace("gamma_m", "gamma_M"))

    @property
    def bending_factor(self) -> float:
        return 1 / self.factors["gamma_m0"]

    def plates(self, g: Girder, compression: float) -> list[Plate]:
        return classification.plates(g, compression, g.fy / self._gamma_m0)

    def strut_plates(self, major: Girder) -> list[Plate]:
        return classification.strut_plates(major)

    def moment(self, g: Girder, section_class: SectionClass) -> Resistance:
        return cross_sections.bending_resistance(g, section_class, self._gamma_m0)

    def buckling_moment(
        self, g: Girder, section_class: SectionClass, segment: UnbracedSegment
    ) -> Resistance:
        curve_of = british_curve if self._is_british else recommended_curve
        curve = curve_of(g) if self._has_rolled_curves else None
        waived = g.rolled or not self._is_british  # the annex's λLT,0 is 0.2 for welded sections
        return lateral_torsional_buckling(g, section_class, segment, self._gamma_m1, curve, waived)

    def _shear_buckling(self, g: Girder) -> Resistance | None:
        """Return the resistance to shear buckling, or None unless that comes before yield."""
        if not webs.buckles_in_shear(g, self._eta):
            return None
        buckled = webs.shear_buckling_resistance(g, self._eta, self._gamma_m1)
        plastic = cross_sections.shear_resistance(g, self._eta, self._gamma_m0)
        return buckled if buckled.value < plastic.value else None

    def shear(self, g: Girder) -> Resistance:
        if g.shape == "tube" and classification.strut_plates(g)[0].is_slender:
            raise NotCoveredError("shear buckling of a class 4 tube, which is a shell")
        plastic = cross_sections.shear_resistance(g, self._eta, self._gamma_m0)
        return self._shear_buckling(g) or plastic

    def shear_assumptions(self, g: Girder) -> Iterator[str]:
        if webs.buckles_in_shear(g, self._eta):
            yield "A web that can buckle in shear is stiffened at its supports (EN 1993-1-5, 5.1)."

    def shear_loss(self, g: Girder, section_class: SectionClass, use: Term) -> ShearLoss | None:
        buckles = use > 0.5 and self._shear_buckling(g) is not None
        return cross_sections.shear_loss(g, section_class, use, self._eta, self._gamma_m0, buckles)

    def _flange_induced_buckling(self, g: Girder) -> Iterable[Check]:
        return webs.flange_induced_buckling(g, self.section_class(g, 0.0))

    def yield_load(self, area: Term, fy: Term, in_tension: bool) -> Resistance:
        symbol, clause = ("Npl_Rd", "6.2.3") if in_tension else ("Nc_Rd", "6.2.4")
        return Resistance(cross_sections.axial_resistance(area, fy, self._gamma_m0, symbol), clause)

    def rupture_load(self, net_area: Term, fu: Term) -> Resistance:
        gamma_m2 = given("γM2", self.factors["gamma_m2"])
        return Resistance((0.9 * net_area * fu / gamma_m2).named("Nu_Rd", "force"), "6.2.3")

    def holed_moment(self, flange: HoledFlange) -> Resistance | None:
        gamma_m2 = given("γM2", self.factors["gamma_m2"])
        return flange.on_effective_area(self._gamma_m0, gamma_m2, "6.2.5(4)")

    def web_checks(self, g: Girder, patch: PatchLoad) -> Iterator[Check]:
        bending = self.moment(g, self.section_class(g, max(-patch.axial, 0.0))).term
        squash = self.squash_load(g).term if patch.axial else None
        yield from webs.transverse_force(g, patch, bending, squash, self._gamma_m1)
        if patch.bends_flange(g):
            yield compare(
                *FLANGE_BENDING, patch.force, webs.flange_resistance(g, patch, self._gamma_m0)
            )

    def panel_shear(self, g: Girder, axial: Term) -> Resistance:
        return webs.panel_resistance(self.shear(g))

    def squash_load(self, major: Girder) -> Resistance:
        return self.yield_load(classification.effective_area(major), major.fy, in_tension=False)

    def eccentricity(self, major: Girder) -> Term:
        return classification.centroid_shift(major)

    def column_strengths(self, column: Column) -> ColumnStrengths:
        return buckling.column_strengths(column, self._gamma_m1)

    def column_assumptions(self, major: Girder) -> Iterator[str]:
        yield from finish_assumption(major)
        if not major.is_doubly_symmetric:
            yield "Annex B, written for doubly symmetric sections, is applied to the others too."

    def interaction_curve(self, g: Girder, section_class: SectionClass, area: Term) -> Corners:
        return cross_sections.corners(g, section_class, area)

    def section_interaction(self, loading: SectionLoading) -> Check:
        return cross_sections.interaction(loading, self._gamma_m0)

    def member_interaction(self, member: BeamColumn) -> Iterable[Check]:
        return buckling.member_interaction(member, self._gamma_m1)

    def shape_fault(self, g: Girder) -> str | None:
        if not is_symmetric_about_its_plane(g):
            return "it is not symmetric about its plane (5.4.3(2))"
        return None

    def stable_length(self, g: Girder, compression: float, ratio: float) -> Resistance:
        return plastic_analysis.stable_length(g, compression, ratio)

    def tapered_stable_length(
        self, girders: Sequence[Girder], compression: float, ratio: float, has_three_flanges: bool
    ) -> Resistance:
        return plastic_analysis.tapered_stable_length(
            girders, compression, ratio, has_three_flanges
        )

    def torsional_stable_length(self, segment: HeldSegment) -> Resistance | None:
        return plastic_analysis.torsional_stable_length(segment)

    def least_sway_factor(self, has_hinges: bool) -> float:
        return plastic_analysis.least_critical_factor(has_hinges)

    def mode_imperfection(self, strut: ModeStrut) -> float:
        return plastic_analysis.mode_imperfection(strut)

    def imperfections(self, facts: FrameFacts) -> CodeImperfections:
        return plastic_analysis.imperfections(facts)
