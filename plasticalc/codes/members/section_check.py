"""The check of a section with flanges and webs, and what the checks of every shape share."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import lru_cache

from plasticalc.codes.base import BracedMember, Code, ColumnStrengths
from plasticalc.codes.check_names import with_its_name
from plasticalc.codes.checks import (
    SLENDER,
    Bracing,
    Check,
    Demand,
    Kind,
    MemberReport,
    NotCoveredError,
    Plate,
    Resistance,
    SectionClass,
    compare,
    worst_class,
    worst_of,
)
from plasticalc.codes.loading import BeamColumn, Flexure, SectionLoading, ShearLoss
from plasticalc.codes.shapes.elastic_buckling import (
    FLEXURAL,
    LATERAL,
    Column,
    UnbracedSegment,
    segment_of,
)
from plasticalc.codes.shapes.girder import Girder
from plasticalc.codes.shapes.tee_or_angle import TeeOrAngle
from plasticalc.codes.shared_rules import with_rupture
from plasticalc.codes.terms import ZERO, Term, given, greatest, least, nearly_zero, sqrt
from plasticalc.numerics.tolerances import NEGLIGIBLE

BENDING = {"x": (Kind.BENDING, "bending"), "y": with_its_name(Kind.BENDING_Y)}
SHEAR = {"x": (Kind.SHEAR, "shear"), "y": with_its_name(Kind.SHEAR_Y)}
_WITH_SHEAR = {
    "x": (Kind.BENDING_WITH_SHEAR, "bending with shear"),
    "y": with_its_name(Kind.BENDING_Y_WITH_SHEAR),
}
_STIFFENERS = "Stiffeners are taken as rigid. Their own size and welds are not checked."
_CACHED = 8192  # a long list has few sections, and a run has one code
_RECENT = 512  # of results that depend on a force or a length too, and are seldom needed for long


@lru_cache(maxsize=_RECENT)
def _plates(code: Code, g: Girder, compression: float) -> list[Plate]:
    return code.plates(g, compression)


@lru_cache(maxsize=_CACHED)
def _moment(code: Code, g: Girder, section_class: SectionClass) -> Resistance:
    return code.moment(g, section_class)


@lru_cache(maxsize=_CACHED)
def _shear(code: Code, g: Girder) -> tuple[Resistance, tuple[str, ...]]:
    stiffeners = [_STIFFENERS] if g.panel_length and not g.minor else []
    return code.shear(g), (*code.shear_assumptions(g), *stiffeners)


@lru_cache(maxsize=_CACHED)
def _proportions(code: Code, g: Girder) -> tuple[Check, ...]:
    return tuple(check for clause in code.clauses.of_bent_section for check in clause(g))


@lru_cache(maxsize=_CACHED)
def _squash_load(code: Code, major: Girder) -> Resistance:
    return code.squash_load(major)


class LoadedShape(ABC):
    """A cross-section of any covered shape carries one demand. Its checks go into `report`."""

    def __init__(self, code: Code, demand: Demand, rupture: Term | None) -> None:
        """`rupture` is given where it limits the strength in tension beside a moment."""
        self.code, self.demand, self.rupture = code, demand, rupture
        self.report = MemberReport()
        self.axial = given("N", abs(demand.axial), "force")

    @abstractmethod
    def squash_load(self) -> Resistance:
        """Return the strength of the cross-section in the sense of the axial force."""

    @abstractmethod
    def check(self) -> None:
        """Make every check of the cross-section."""

    @abstractmethod
    def check_buckling(self, bracing: Bracing, at_hinge: bool) -> None:
        """Check the member as a strut, as a beam, and as both. For `at_hinge`, see `BeamColumn`."""

    @property
    def axial_strength(self) -> Term:
        """Return the cross-section's axial strength for use beside a moment."""
        return with_rupture(self.squash_load().term, self.rupture)

    def _check_axial_force(self) -> None:
        if self.demand.axial:
            kind = Kind.COMPRESSION if self.demand.compression else Kind.TENSION
            with self.report.unless_uncovered():
                check = compare(kind, "axial force", self.axial, self.squash_load())
                self.report.checks.append(check)
                self.report.axial_capacity = check.capacity

    def _check_clauses(self, shape: Column | TeeOrAngle, bracing: Bracing) -> None:
        for clause in self.code.clauses.of_member:
            with self.report.unless_uncovered():
                self.report.add(clause(BracedMember(shape, self.demand, bracing)))

    def _check_modes(self, modes: Iterable[tuple[Kind, str, Resistance | None]]) -> Term:
        """Check each mode of buckling as a strut, and return the least strength in compression."""
        strengths = [self.squash_load().term]
        for kind, name, strength in modes:
            if strength:
                self.report.checks.append(compare(kind, name, self.axial, strength))
                strengths.append(strength.term)
        self.report.axial_capacity = min(strengths).value
        return min(strengths)


class LoadedGirder(LoadedShape):
    """A section with flanges and webs, or a solid or round one, carries one demand."""

    def __init__(
        self, code: Code, girders: Mapping[str, Girder], demand: Demand, rupture: Term | None
    ) -> None:
        super().__init__(code, demand, rupture)
        self.girders = girders
        x, y = girders["x"], girders["y"]
        x_is_major = not x.minor if x.is_open else not y.can_buckle_sideways
        self.major, self.minor = (x, y) if x_is_major else (y, x)
        self.moments = {
            "x": given("M_x", abs(demand.moment), "moment"),
            "y": given("M_y", abs(demand.moment_y), "moment"),
        }
        self._classify()
        if demand.compression and self.section_class is SLENDER:
            self._add_eccentricity()

    @property
    def _bent_axes(self) -> list[str]:
        return [axis for axis, moment in self.moments.items() if moment]

    def _classify(self) -> None:
        code, compression = self.code, self.demand.compression
        by_axis = {}
        for axis, g in self.girders.items():
            # Where it bends about both, the major axis says how the web is stressed.
            shares_web = g.minor and bool(self.moments[self.major.axis])
            by_axis[axis] = _plates(code, g, 0.0 if shares_web else compression)
        bent = self._bent_axes
        self.plates = [plate for axis in bent or "x" for plate in by_axis[axis]]
        if compression and not bent:
            self.plates = code.strut_plates(self.major)
        self.section_class = worst_class(self.plates)
        self.classes = {
            axis: self.section_class if code.has_one_class and axis in bent else worst_class(plates)
            for axis, plates in by_axis.items()
        }

    def _add_eccentricity(self) -> None:
        """A centroid that slender plates move makes the axial force bend the member."""
        with self.report.unless_uncovered():
            if shift := self.code.eccentricity(self.major):
                axis = (self.minor if self.major.shape == "channel" else self.major).axis
                moment = self.moments[axis] + self.axial * shift
                self.moments[axis] = moment.named(f"M_{axis}_shifted", "moment")
                self.classes[axis] = self.section_class

    def moment_strength(self, axis: str) -> Resistance:
        """Return the cross-section's bending strength, without shear."""
        return _moment(self.code, self.girders[axis], self.classes[axis])

    def squash_load(self) -> Resistance:

        if self.demand.compression:
            return _squash_load(self.code, self.major)
        return self.code.yield_load(self.major.area, self.major.fy, in_tension=True)

    def _check_shear(self) -> dict[str, Term]:
        """Check shear, and return the share of each axis's shear strength that is used."""
        shears = {"x": abs(self.demand.shear), "y": abs(self.demand.shear_y)}
        forces = {
            axis: given(f"V_{axis}", v, "force") for axis, v in shears.items() if v or axis == "x"
        }
        if self.major.is_round and "y" in forces:
            forces["x"] = sqrt(forces["x"] ** 2 + forces.pop("y") ** 2).named("V", "force")
        uses = {}
        for axis, force in forces.items():
            with self.report.unless_uncovered(force):
                strength, assumptions = _shear(self.code, self.girders[axis])
                self.report.checks.append(compare(*SHEAR[axis], force, strength))
                if force:
                    uses[axis] = force / strength.term
                    self.report.assumptions += assumptions
                if axis == "x":
                    self.report.shear_capacity = strength.value
        return uses

    def _check_bending(self, axis: str, losses: Mapping[str, ShearLoss]) -> Flexure:
        plain = self.moment_strength(axis)
        moment = self.moments[axis]
        checks = [compare(*BENDING[axis], moment, plain)]
        reduced = losses[axis].moment if axis in losses else plain
        for other, loss in losses.items():
            if other != axis and loss.other_axis < 1:
                left = (reduced.term * loss.other_axis).named(f"M_sheared_{axis}", "moment")
                reduced = Resistance(left, loss.moment.clause)
        if reduced is not plain:
            checks.append(compare(*_WITH_SHEAR[axis], moment, reduced))
        if moment or axis == "x":
            self.report.checks[:0] = checks
        self.report.moment_capacities[axis] = min(reduced.value, plain.value)
        section = reduced.term if reduced.value < plain.value else plain.term
        return Flexure(self.girders[axis], moment, section, plain.term)

    def _flexures(self, uses: Mapping[str, Term]) -> tuple[dict[str, Flexure], Term]:
        """Check bending, and return it by axis, with the area that shear leaves for axial force."""
        losses, flexures = {}, {}
        for axis, use in uses.items():
            with suppress(NotCoveredError):  # the bending check says so
                if loss := self.code.shear_loss(self.girders[axis], self.classes[axis], use):
                    losses[axis] = loss
        for axis in "yx":
            with self.report.unless_uncovered(self.moments[axis]):
                flexures[axis] = self._check_bending(axis, losses)
        area = gross = self.major.area
        for loss in losses.values():
            if loss.area < gross and area is gross:
                area = loss.area
            elif loss.area < gross:
                area = greatest(area + loss.area - gross, nearly_zero(NEGLIGIBLE * gross.value))
        return flexures, area if area is gross else area.named("A_sheared", "area")

    def check(self) -> None:
        report, demand = self.report, self.demand
        report.note_class(self.code.class_names, self.plates, self.code.class_clause)
        report.assumptions += self.major.assumptions
        flexures, area = self._flexures(self._check_shear())
        self._check_axial_force()
        bent = self._bent_axes
        for axis in bent:
            with report.unless_uncovered():
                report.add(_proportions(self.code, self.girders[axis]))
        has_lost_area = area is not self.major.area and not bent
        is_combined = len(bent) + bool(demand.axial) + has_lost_area > 1
        if is_combined and all(axis in flexures for axis in bent):
            loading = SectionLoading(
                girder=self.major,
                section_class=self.section_class,
                axial=self.axial,
                area=area,
                is_compressed=demand.compression > 0,
                major=flexures[self.major.axis] if self.major.axis in bent else None,
                minor=flexures[self.minor.axis] if self.minor.axis in bent else None,
                rupture=self.rupture,
            )
            with report.unless_uncovered():
                report.checks.append(self.code.section_interaction(loading))

    def _check_lateral_buckling(self, g: Girder, bracing: Bracing) -> Flexure | None:
        """Check lateral-torsional buckling, and return the bending about one axis, if
        there is any.
        """
        moment, report = self.moments[g.axis], self.report
        of_section = of_member = self.moment_strength(g.axis).term
        if bracing.unbraced_length and g.can_buckle_sideways:
            buckling = _buckling_moment(self.code, g, self.classes[g.axis], segment_of(g, bracing))
            of_member = buckling.term
            if of_member > of_section:
                of_member = least(of_member, of_section).named("M_LT", "moment")
            if moment or g.axis == "x":
                report.checks.append(
                    compare(*LATERAL, moment, Resistance(of_member, buckling.clause))
                )
            report.lower_moment_capacity(g.axis, of_member.value)
        return Flexure(g, moment, of_section, of_member) if moment else None

    def _check_column(self, column: Column) -> Term:
        """Check each mode as a strut, and return the least strength in compression."""
        strengths = _column_strengths(self.code, column)
        modes = (
            (*FLEXURAL[column.major.axis], strengths.major),
            (*FLEXURAL[column.minor.axis], strengths.minor),
            (Kind.TORSIONAL_BUCKLING, "torsional buckling", strengths.torsional),
        )
        weakest = self._check_modes(modes)
        if any(strengths):
            self.report.assumptions += self.code.column_assumptions(column.major)
        return weakest

    def check_buckling(self, bracing: Bracing, at_hinge: bool) -> None:
        demand, report, major, minor = self.demand, self.report, self.major, self.minor
        lengths = {"x": bracing.length_x, "y": bracing.length_y}
        column = Column(
            major, minor, lengths[major.axis], lengths[minor.axis], bracing.twist_length
        )
        self._check_clauses(column, bracing)
        flexures = {}
        for g in (major, minor):
            with report.unless_uncovered(self.moments[g.axis]):
                flexures[g.axis] = self._check_lateral_buckling(g, bracing)
        with report.unless_uncovered():
            strength = self._check_column(column) if demand.compression else None
            bent = self._bent_axes
            if len(bent) + bool(demand.axial) < 2 or not all(axis in flexures for axis in bent):
                return
            member = BeamColumn(
                column=column,
                bracing=bracing,
                section_class=self.section_class,
                compression=self.axial if demand.compression else ZERO,
                tension=ZERO if demand.compression else self.axial,
                axial_strength=strength or self.axial_strength,
                major=flexures.get(major.axis),
                minor=flexures.get(minor.axis),
                at_hinge=at_hinge,
            )
            if check := worst_of(self.code.member_interaction(member)):
                report.checks.append(check)


@lru_cache(maxsize=_RECENT)
def _buckling_moment(
    code: Code, g: Girder, section_class: SectionClass, segment: UnbracedSegment
) -> Resistance:
    return code.buckling_moment(g, section_class, segment)


@lru_cache(maxsize=_RECENT)
def _column_strengths(code: Code, column: Column) -> ColumnStrengths:
    return code.column_strengths(column)
