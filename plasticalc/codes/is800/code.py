"""IS 800:2007, limit state design."""

from collections.abc import Iterable, Iterator
from functools import partial
from types import MappingProxyType

from plasticalc.codes.assumptions import Premise
from plasticalc.codes.base import (
    Clauses,
    Code,
    CodeImperfections,
    ColumnStrengths,
    FrameFacts,
    ModeStrut,
)
from plasticalc.codes.checks import Check, Plate, Resistance, SectionClass
from plasticalc.codes.en1993.plastic_analysis import mode_imperfection
from plasticalc.codes.is800 import classification, combined, members, webs
from plasticalc.codes.is800.angles import IndianAngles
from plasticalc.codes.is800.members import bending_class
from plasticalc.codes.is800.webs import buckles_in_shear, has_thin_web, thin_web_limits
from plasticalc.codes.loading import BeamColumn, HoledFlange, PatchLoad, SectionLoading, ShearLoss
from plasticalc.codes.shapes.elastic_buckling import Column, UnbracedSegment
from plasticalc.codes.shapes.girder import Girder
from plasticalc.codes.shared_rules import (
    Corners,
    finish_assumption,
    is_hollow,
    is_symmetric_about_its_plane,
)
from plasticalc.codes.terms import Term, given
from plasticalc.options import CodeOptions


class Is800(Code):
    """IS 800 is implemented by its limit state method."""

    title = "IS 800:2007"
    family = "is800"
    class_names = MappingProxyType(
        {kind: kind.name.lower().replace("_", "-") for kind in SectionClass}
    )
    class_clause = "Table 2"
    hinge_clause = "4.5.2"
    hinge_restraint_clause = "4.5.2.1"
    analysis_clause = "4.5"
    stability_clause = "4.4"
    hinge_stiffener_clause = "4.5.2.2"
    dead_load_factor = 1.5
    has_one_class = True
    greatest_fy = 450.0  # Table 1
    least_thickness = 2.5  # light-gauge steel belongs to IS 801
    default_factors = MappingProxyType(
        {
            "gamma_m0": 1.1,
            "gamma_m1": 1.25,
            "shape_cap": 1.2,
            "strut_slenderness": 180.0,
            "tie_slenderness": 400.0,
        }
    )

    def __init__(self, options: CodeOptions) -> None:
        super().__init__(options)
        self._gamma = given("γm0", self.factors["gamma_m0"])
        self._cap = given("shape_cap", self.factors["shape_cap"])

        limits = self.factors["strut_slenderness"], self.factors["tie_slenderness"]
        self.angles = IndianAngles(self._gamma)
        self.clauses = Clauses(
            of_bent_section=[thin_web_limits],
            of_member=[partial(classification.slenderness, *limits)],
            of_hinge=[classification.steel_condition],
        )

    @property
    def assumptions(self) -> Iterator[Premise]:
        text = "Md is capped at shape_cap × Ze fy / {} (8.2.1.2 allows 1.5 for cantilevers)."
        yield Premise(text.format("gamma_m0"), in_symbols=text.format("γm0"))

    @property
    def lateral_assumptions(self) -> Iterator[str]:
        yield (
            "For lateral-torsional buckling, cb is c1. A load acts at the shear centre unless its "
            "height is given."
        )

    @property
    def bending_factor(self) -> float:
        return 1 / self.factors["gamma_m0"]

    def plates(self, g: Girder, compression: float) -> list[Plate]:
        return classification.plates(g, compression, g.fy / self._gamma)

    def strut_plates(self, major: Girder) -> list[Plate]:
        return classification.strut_plates(major)

    def moment(self, g: Girder, section_class: SectionClass) -> Resistance:
        return members.bending_strength(g, bending_class(g, section_class), self._cap, self._gamma)

    def buckling_moment(
        self, g: Girder, section_class: SectionClass, segment: UnbracedSegment
    ) -> Resistance:
        return members.lateral_torsional_buckling(
            g, bending_class(g, section_class), segment, self._gamma
        )

    def shear(self, g: Girder) -> Resistance:
        return members.shear_strength(g, self._gamma)

    def shear_assumptions(self, g: Girder) -> Iterator[str]:
        if buckles_in_shear(g):
            yield (
                "A web that can buckle in shear is stiffened at its supports, and has no tension "
                "field (8.4.2.2(a)). Its limits (8.6.1) and its interaction with bending are not "
                "confirmed against a published example."
            )

    def shear_threshold(self, g: Girder) -> float:
        return 0.0 if has_thin_web(g) else super().shear_threshold(g)

    def shear_loss(self, g: Girder, section_class: SectionClass, use: Term) -> ShearLoss | None:
        return combined.shear_loss(g, bending_class(g, section_class), use, self._cap, self._gamma)

    def yield_load(self, area: Term, fy: Term, in_tension: bool) -> Resistance:
        symbol, clause = ("Tdg", "6.2") if in_tension else ("Nd", "9.3.1.1")
        return Resistance((area * fy / self._gamma).named(symbol, "force"), clause)

    def rupture_load(self, net_area: Term, fu: Term) -> Resistance:
        gamma_m1 = given("γm1", self.factors["gamma_m1"])
        return Resistance((0.9 * net_area * fu / gamma_m1).named("Tdn", "force"), "6.3")

    def holed_moment(self, flange: HoledFlange) -> Resistance | None:
        gamma_m1 = given("γm1", self.factors["gamma_m1"])
        return flange.on_effective_area(self._gamma, gamma_m1, "8.2.1.4")

    def web_checks(self, g: Girder, patch: PatchLoad) -> Iterator[Check]:
        return webs.concentrated_force(g, patch, self._gamma)

    def panel_shear(self, g: Girder, axial: Term) -> Resistance:
        """Only the seismic section has a rule for a panel, so that for any web serves."""
        return self.shear(g)

    def squash_load(self, major: Girder) -> Resistance:
        return self.yield_load(members.effective_area(major), major.fy, in_tension=False)

    def column_strengths(self, column: Column) -> ColumnStrengths:
        return members.column_strengths(column, self._gamma)

    def column_assumptions(self, major: Girder) -> Iterator[str]:
        return finish_assumption(major)

    def interaction_curve(self, g: Girder, section_class: SectionClass, area: Term) -> Corners:
        return combined.corners(g, section_class, area)

    def section_interaction(self, loading: SectionLoading) -> Check:
        return combined.section_interaction(loading, self._gamma)

    def member_interaction(self, member: BeamColumn) -> Iterable[Check]:
        return combined.member_interaction(member, self._gamma)

    def shape_fault(self, g: Girder) -> str | None:
        if is_hollow(g) and not g.hot_finished:
            return "it is cold-formed, or has no finish given (4.5.2)"
        if not is_symmetric_about_its_plane(g):
            return "it is not symmetric about its plane (4.5.2)"
        return None

    def stable_length(self, g: Girder, compression: float, ratio: float) -> Resistance:
        return classification.stable_length(g, compression)

    def mode_imperfection(self, strut: ModeStrut) -> float:
        """IS 800 gives none. Its buckling curves are those of EN 1993, so that rule serves."""
        return mode_imperfection(strut)

    def imperfections(self, facts: FrameFacts) -> CodeImperfections:
        """Return the notional loads of 4.3.6, which act beside other horizontal loads too."""
        return CodeImperfections(given("H_over_V", 0.005), "4.3.6")
