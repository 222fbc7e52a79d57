"""ANSI/AISC 360-16, by load and resistance factors or by allowable strength."""

from collections.abc import Iterable, Iterator, Mapping

from plasticalc.codes.aisc360 import (
    classification,
    combined,
    compression,
    flexure,
    inelastic_analysis,
    shear,
    stability,
)
from plasticalc.codes.aisc360.angles import Angles
from plasticalc.codes.aisc360.factors import ASD, LRFD, Factors
from plasticalc.codes.aisc360.lateral_buckling import (
    lateral_torsional_buckling,
    modification_factor,
)
from plasticalc.codes.code import Code, CodeOptions, ColumnStrengths
from plasticalc.codes.elastic_buckling import Column, Segment
from plasticalc.codes.frame_stability import CodeImperfections, FrameFacts
from plasticalc.codes.girder import Girder
from plasticalc.codes.loading import BeamColumn, SectionLoading
from plasticalc.codes.records import Check, Plate, Resistance
from plasticalc.codes.shared_rules import Corners
from plasticalc.codes.terms import Term
from plasticalc.sections.section import Section


class Aisc360(Code):
    title = "AISC 360-16 (LRFD)"
    classes = ("compact", "noncompact", "slender")
    class_clause = "Table B4.1b"
    hinge_clause = "App. 1.3.2b"
    hinge_restraint_clause = "App. 1.3.2c"
    analysis_clause = "App. 1.3"
    stability_clause = "C1"
    plastic_ranks = 1
    has_one_class = False
    greatest_fy = 690.0  # A514, the strongest steel of A3.1
    least_thickness = 2.5  # the thinnest wall of its shapes; sheet belongs to AISI S100
    known_options = ("asd",)
    amplifies_moments = has_own_cb = True

    def __init__(self, overrides: Mapping[str, float] | None, options: CodeOptions) -> None:
        self.default_factors = ASD if options.asd else LRFD
        self.is_allowable_strength = options.asd
        if options.asd:
            self.title = "AISC 360-16 (ASD)"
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
        return self._factors.applied("b", flexure.section_strength(g), f"Mn_{g.axis}", "moment")

    def buckling_moment(self, g: Girder, rank: int, segment: Segment) -> Resistance:
        nominal = lateral_torsional_buckling(g, segment.length, modification_factor(g, segment))
        return self._factors.applied("b", nominal, "Mn_LT", "moment")

    def shear(self, g: Girder) -> Resistance:
        factor = "v_rolled" if shear.is_stocky_rolled_web(g) else "v"
        return self._factors.applied(factor, shear.shear_strength(g), f"Vn_{g.axis}", "force")

    def yield_load(self, area: Term, fy: Term, in_tension: bool) -> Resistance:
        nominal = Resistance(fy * area, "D2(a)" if in_tension else "J4.4")
        return self._factors.applied("a", nominal, "Py", "force")

    def squash_load(self, major: Girder) -> Resistance:
        area = compression.effective_area(major, major.fy)
        if area is major.area:
            return self.yield_load(area, major.fy, in_tension=False)
        return self._factors.applied("a", Resistance(major.fy * area, "E7"), "Pns", "force")

    def column_strengths(self, column: Column) -> ColumnStrengths:
        nominal = (
            compression.flexural_buckling(column, column.major),
            compression.flexural_buckling(column, column.minor),
            compression.torsional_buckling(column),
        )
        return ColumnStrengths(
            *(own and self._factors.applied("a", own, own.term.text, "force") for own in nominal)
        )

    def corners(self, g: Girder, rank: int, area: Term) -> Corners:
        return combined.CORNERS

    def section_interaction(self, loading: SectionLoading) -> Check:
        limit = self.yield_load(loading.area, loading.girder.fy, not loading.is_compressed)
        return combined.section_interaction(loading, limit.term)

    def member_interaction(self, member: BeamColumn) -> Iterable[Check]:
        return combined.member_interaction(member, self._factors.alpha)

    def proportions(self, g: Girder) -> Iterable[Check]:
        return flexure.proportions(g)

    def hinge_plates(self, g: Girder, compression: float) -> list[Plate]:
        return inelastic_analysis.hinge_plates(g, compression)

    def hinge_conditions(self, g: Girder, compression: float, length: float) -> Iterator[Check]:
        return inelastic_analysis.hinge_conditions(g, compression, length)

    def symmetry_fault(self, g: Girder) -> str | None:
        return None if g.is_doubly_symmetric else "it is not doubly symmetric (App. 1.3.2b)"

    def stable_length(self, g: Girder, compression: float, ratio: float) -> Resistance:
        return inelastic_analysis.stable_length(g, compression, ratio)

    def mode_imperfection(self, section: Section, critical_force: float, length: float) -> float:
        return stability.mode_imperfection(section, critical_force, length)

    def imperfections(self, facts: FrameFacts) -> CodeImperfections:
        return stability.imperfections(facts)
