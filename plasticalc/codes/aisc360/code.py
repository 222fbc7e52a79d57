"""ANSI/AISC 360-16 and 360-22, by load and resistance factors or by allowable strength."""

from collections.abc import Iterable, Iterator
from types import MappingProxyType

from plasticalc.codes.aisc360 import axial, classification, flexure, plastic_analysis, webs
from plasticalc.codes.aisc360.angles import AiscAngles
from plasticalc.codes.aisc360.classification import ASD, LRFD, DesignFactors
from plasticalc.codes.aisc360.flexure import lateral_torsional_buckling, modification_factor
from plasticalc.codes.assumptions import Premise
from plasticalc.codes.base import (
    Clauses,
    Code,
    CodeImperfections,
    ColumnStrengths,
    FrameFacts,
    ModeStrut,
)
from plasticalc.codes.checks import (
    PLASTIC,
    SEMI_COMPACT,
    SLENDER,
    Check,
    Plate,
    Resistance,
    SectionClass,
)
from plasticalc.codes.loading import BeamColumn, HoledFlange, PatchLoad, SectionLoading
from plasticalc.codes.shapes.elastic_buckling import Column, UnbracedSegment
from plasticalc.codes.shapes.girder import Girder
from plasticalc.codes.shared_rules import Corners, with_rupture
from plasticalc.codes.terms import Term
from plasticalc.options import CodeOptions
from plasticalc.sections.section import Section


class Aisc360(Code):
    """AISC 360 is implemented by LRFD and by ASD, in its edition of 2016."""

    edition = 2016
    family = "aisc360"
    class_names = MappingProxyType(
        {PLASTIC: "compact", SEMI_COMPACT: "noncompact", SLENDER: "slender"}
    )
    class_clause = "Table B4.1b"
    hinge_clause = "App. 1.3.2b"
    hinge_restraint_clause = "App. 1.3.2c"
    hinge_stiffener_clause = "N6 of 1989"  # App. 1.3 has no rule, so the last that AISC gave serves
    analysis_clause = "App. 1.3"
    stability_clause = "C1"
    has_one_class = False
    classifies_struts = False
    greatest_fy = 690.0  # A514, the strongest steel of A3.1
    least_thickness = 2.5  # the thinnest wall of its shapes; sheet belongs to AISI S100
    clauses = Clauses(
        of_bent_section=[flexure.proportions], of_hinge=[plastic_analysis.hinge_conditions]
    )
    amplifies_moments = has_own_cb = combines_rupture = holds_twist_beside_struts = True
    dead_load_factor = 1.2
    advised_slenderness = 200.0  # the user note to E2

    def __init__(self, options: CodeOptions) -> None:
        self.default_factors = ASD if options.asd else LRFD
        self.is_allowable_strength = options.asd
        self.title = f"AISC 360-{self.edition % 100} ({'ASD' if options.asd else 'LRFD'})"
        super().__init__(options)
        self._factors = DesignFactors(self.factors, options.asd)
        self.angles = AiscAngles(self._factors)

    @property
    def assumptions(self) -> Iterator[Premise]:
        yield Premise("For shear, a web has no stiffeners unless a stiffener_spacing is given.")

    @property
    def bending_factor(self) -> float:
        return self._factors.share("b")

    @property
    def axial_factor(self) -> float:
        return self._factors.share("a")

    def plates(self, g: Girder, compression: float) -> list[Plate]:
        return classification.plates(g)

    def strut_plates(self, major: Girder) -> list[Plate]:
        """Chapter E has no classes: its slender plates lose width instead."""
        return classification.plates(major)

    def moment(self, g: Girder, section_class: SectionClass) -> Resistance:
        nominal = flexure.section_strength(g, self.edition)
        return self._factors.applied("b", nominal, f"Mn_{g.axis}", "moment")

    def buckling_moment(
        self, g: Girder, section_class: SectionClass, segment: UnbracedSegment
    ) -> Resistance:
        nominal = lateral_torsional_buckling(g, segment.length, modification_factor(g, segment))
        return self._factors.applied("b", nominal, "Mn_LT", "moment")

    def shear(self, g: Girder) -> Resistance:
        factor = "v_rolled" if webs.is_stocky_rolled_web(g) else "v"
        return self._factors.applied(factor, webs.shear_strength(g), f"Vn_{g.axis}", "force")

    def yield_load(self, area: Term, fy: Term, in_tension: bool) -> Resistance:
        nominal = Resistance(fy * area, "D2(a)" if in_tension else "J4.4")
        return self._factors.applied("a", nominal, "Py", "force")

    def rupture_load(self, net_area: Term, fu: Term) -> Resistance:
        return self._factors.applied("u", Resistance(fu * net_area, "D2(b)"), "Pn_u", "force")

    def holed_moment(self, flange: HoledFlange) -> Resistance | None:
        nominal = flexure.flange_rupture(flange)
        return nominal and self._factors.applied("b", nominal, "Mn_net", "moment")

    def web_assumptions(self, g: Girder, patch: PatchLoad) -> Iterable[str]:
        return webs.sidesway_assumptions(g, patch)

    def web_checks(self, g: Girder, patch: PatchLoad) -> Iterator[Check]:
        return webs.concentrated_force(g, patch)

    def panel_shear(self, g: Girder, axial: Term) -> Resistance:
        panel = webs.panel_strength(g, axial)
        is_slender = g.shape == "i" and webs.cv1(g) < 1
        if is_slender:
            return min(panel, self.shear(g), key=lambda limit: limit.value)
        return panel

    def advice(self, section: Section) -> Iterator[str]:
        form, quality = section.form, section.parts[0].steel.quality
        is_typed_tube = form and form.shape in ("box", "tube") and not section.published
        if is_typed_tube and quality and quality.grade.startswith(("A500", "A53")):
            yield (
                f"the wall of this {quality.grade} tube is taken as typed; its design wall is 0.93 "
                "of the nominal one (B4.2), so type that, or use the catalogue's HSS"
            )

    def squash_load(self, major: Girder) -> Resistance:
        area = axial.effective_area(major, major.fy)
        if area is major.area:
            return self.yield_load(area, major.fy, in_tension=False)
        return self._factors.applied("a", Resistance(major.fy * area, "E7"), "Pns", "force")

    def _in_compression(self, nominal: Resistance | None) -> Resistance | None:
        return nominal and self._factors.applied("a", nominal, nominal.term.text, "force")

    def column_strengths(self, column: Column) -> ColumnStrengths:
        nominal = (
            axial.flexural_buckling(column, column.major),
            axial.flexural_buckling(column, column.minor),
            axial.torsional_buckling(column),
        )
        return ColumnStrengths(*map(self._in_compression, nominal))

    def interaction_curve(self, g: Girder, section_class: SectionClass, area: Term) -> Corners:
        return axial.CORNERS

    def section_interaction(self, loading: SectionLoading) -> Check:
        limit = self.yield_load(loading.area, loading.girder.fy, not loading.is_compressed)
        return axial.section_interaction(loading, with_rupture(limit.term, loading.rupture))

    def member_interaction(self, member: BeamColumn) -> Iterable[Check]:
        return axial.member_interaction(member, self._factors.alpha)

    def hinge_plates(self, g: Girder, compression: float) -> list[Plate]:
        return plastic_analysis.hinge_plates(g, compression)

    def shape_fault(self, g: Girder) -> str | None:
        return None if g.is_doubly_symmetric else "it is not doubly symmetric (App. 1.3.2b)"

    def stable_length(self, g: Girder, compression: float, ratio: float) -> Resistance:
        return plastic_analysis.stable_length(g, compression, ratio)

    def mode_imperfection(self, strut: ModeStrut) -> float:
        return plastic_analysis.mode_imperfection(strut)

    def imperfections(self, facts: FrameFacts) -> CodeImperfections:
        return plastic_analysis.imperfections(facts)


class Aisc360Of2022(Aisc360):
    """The edition of 2022 changes only F6.2, F7.2 and F7.3 of the clauses here."""

    edition = 2022
