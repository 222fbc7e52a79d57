"""ANSI/AISC 360-16 and 360-22, by load and resistance factors or by allowable strength."""

from collections.abc import Iterable, Iterator, Mapping

from plasticalc.codes.aisc360 import axial, classification, flexure, plastic_analysis, webs
from plasticalc.codes.aisc360.angles import Angles
from plasticalc.codes.aisc360.classification import ASD, LRFD, Factors
from plasticalc.codes.aisc360.flexure import lateral_torsional_buckling, modification_factor
from plasticalc.codes.base import Code, CodeImperfections, CodeOptions, ColumnStrengths, FrameFacts
from plasticalc.codes.checks import Check, Plate, Resistance
from plasticalc.codes.loading import BeamColumn, Patch, SectionLoading
from plasticalc.codes.shapes.elastic_buckling import Column, Segment
from plasticalc.codes.shapes.girder import Girder
from plasticalc.codes.shared_rules import Corners, with_rupture
from plasticalc.codes.terms import Term
from plasticalc.sections.section import Section


class Aisc360(Code):
    edition = 2016
    classes = ("compact", "noncompact", "slender")
    class_clause = "Table B4.1b"
    hinge_clause = "App. 1.3.2b"
    hinge_restraint_clause = "App. 1.3.2c"
    hinge_stiffener_clause = "N6 of 1989"  # App. 1.3 has no rule, so the last that AISC gave serves
    analysis_clause = "App. 1.3"
    stability_clause = "C1"
    plastic_ranks = 1
    has_one_class = False
    greatest_fy = 690.0  # A514, the strongest steel of A3.1
    least_thickness = 2.5  # the thinnest wall of its shapes; sheet belongs to AISI S100
    known_options = ("asd",)
    amplifies_moments = has_own_cb = combines_rupture = True
    dead_load_factor = 1.2
    advised_slenderness = 200.0  # the user note to E2

    def __init__(self, overrides: Mapping[str, float] | None, options: CodeOptions) -> None:
        self.default_factors = ASD if options.asd else LRFD
        self.is_allowable_strength = options.asd
        self.title = f"AISC 360-{self.edition % 100} ({'ASD' if options.asd else 'LRFD'})"
        super().__init__(overrides, options)
        self._factors = Factors(self.factors, options.asd)
        self.angles = Angles(self._factors)

    @property
    def assumptions(self) -> Iterator[str]:
        yield "Webs have no stiffeners, unless a stiffener_spacing is given."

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

    def moment(self, g: Girder, rank: int) -> Resistance:
        nominal = flexure.section_strength(g, self.edition)
        return self._factors.applied("b", nominal, f"Mn_{g.axis}", "moment")

    def buckling_moment(self, g: Girder, rank: int, segment: Segment) -> Resistance:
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

    def web_checks(self, g: Girder, patch: Patch) -> Iterator[Check]:
        return webs.concentrated_force(g, patch)

    def panel_shear(self, g: Girder, axial: Term) -> Resistance:
        panel = webs.panel_strength(g, axial)
        is_slender = g.shape == "i" and webs.cv1(g) < 1
        return min(panel, self.shear(g), key=lambda limit: limit.value) if is_slender else panel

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

    def column_strengths(self, column: Column) -> ColumnStrengths:
        nominal = (
            axial.flexural_buckling(column, column.major),
            axial.flexural_buckling(column, column.minor),
            axial.torsional_buckling(column),
        )
        return ColumnStrengths(
            *(
                resistance and self._factors.applied("a", resistance, resistance.term.text, "force")
                for resistance in nominal
            )
        )

    def corners(self, g: Girder, rank: int, area: Term) -> Corners:
        return axial.CORNERS

    def section_interaction(self, loading: SectionLoading) -> Check:
        limit = self.yield_load(loading.area, loading.girder.fy, not loading.is_compressed)
        return axial.section_interaction(loading, with_rupture(limit.term, loading.rupture))

    def member_interaction(self, member: BeamColumn) -> Iterable[Check]:
        return axial.member_interaction(member, self._factors.alpha)

    def proportions(self, g: Girder) -> Iterable[Check]:
        return flexure.proportions(g)

    def hinge_plates(self, g: Girder, compression: float) -> list[Plate]:
        return plastic_analysis.hinge_plates(g, compression)

    def hinge_conditions(self, g: Girder, compression: float, length: float) -> Iterator[Check]:
        return plastic_analysis.hinge_conditions(g, compression, length)

    def shape_fault(self, g: Girder) -> str | None:
        return None if g.is_doubly_symmetric else "it is not doubly symmetric (App. 1.3.2b)"

    def stable_length(self, g: Girder, compression: float, ratio: float) -> Resistance:
        return plastic_analysis.stable_length(g, compression, ratio)

    def mode_imperfection(self, section: Section, critical_force: float, length: float) -> float:
        return plastic_analysis.mode_imperfection(section, critical_force, length)

    def imperfections(self, facts: FrameFacts) -> CodeImperfections:
        return plastic_analysis.imperfections(facts)


class Aisc360Of2022(Aisc360):
    """Of the clauses here, it changes only F6.2, F7.2 and F7.3."""

    edition = 2022
