"""The check of one cross-section: its class, and its strength under forces that act together."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import lru_cache

from plasticalc.codes.base import Code
from plasticalc.codes.checks import (
    Check,
    Demand,
    Kind,
    MemberReport,
    NotCoveredError,
    Plate,
    Resistance,
    compare,
)
from plasticalc.codes.loading import Flexure, SectionLoading, ShearLoss
from plasticalc.codes.shapes.girder import Girder
from plasticalc.codes.terms import Term, given, greatest, sqrt
from plasticalc.numerics.tolerances import NEGLIGIBLE
from plasticalc.sections.detailing import NetArea
from plasticalc.sections.section import Section

BENDING = {"x": (Kind.BENDING, "bending"), "y": (Kind.BENDING_Y, "bending about y")}
SHEAR = {"x": (Kind.SHEAR, "shear"), "y": (Kind.SHEAR_Y, "shear with bending about y")}
_WITH_SHEAR = {
    "x": (Kind.BENDING_WITH_SHEAR, "bending with shear"),
    "y": (Kind.BENDING_Y_WITH_SHEAR, "bending about y with shear"),
}
_STIFFENERS = "Stiffeners are taken as rigid. Their own size and welds are not checked."
_CACHED = 8192  # a long list has few sections, and a run has one code
LEAST_FU = 1.1  # times fy; no structural steel has less (EN 1993-1-1 3.2.2)
_HOLED = NetArea(0.6)  # what bolt holes and shear lag may leave of a tie
_NO_FU = "rupture of the net area, which would fail if fu were only 1.1 fy: give fu"


@lru_cache(maxsize=_CACHED)
def _plates(code: Code, g: Girder, compression: float) -> list[Plate]:
    return code.plates(g, compression)


@lru_cache(maxsize=_CACHED)
def _moment(code: Code, g: Girder, rank: int) -> Resistance:
    return code.moment(g, rank)


@lru_cache(maxsize=_CACHED)
def _shear(code: Code, g: Girder) -> tuple[Resistance, tuple[str, ...]]:
    stiffeners = [_STIFFENERS] if g.panel_length and not g.minor else []
    return code.shear(g), (*code.shear_assumptions(g), *stiffeners)


@lru_cache(maxsize=_CACHED)
def _proportions(code: Code, g: Girder) -> tuple[Check, ...]:
    return tuple(code.proportions(g))


@lru_cache(maxsize=_CACHED)
def _squash_load(code: Code, major: Girder) -> Resistance:
    return code.squash_load(major)


def _rank(plates: Iterable[Plate]) -> int:
    return max((plate.rank for plate in plates), default=0)


def yield_check(code: Code, section: Section, axial: float) -> Check:
    """On the gross area, for a section of any shape."""
    area = given("A", section.x.area, "area")
    limit = code.yield_load(area, given("fy", section.x.np / area.value, "stress"), axial > 0)
    kind = Kind.TENSION if axial > 0 else Kind.COMPRESSION
    return compare(kind, "axial force", given("N", abs(axial), "force"), limit)


class LoadedSection:
    """A section of a covered shape under one demand. Its findings go into `report`."""

    def __init__(
        self,
        code: Code,
        girders: Mapping[str, Girder],
        demand: Demand,
        report: MemberReport,
        rupture: Term | None = None,
    ) -> None:
        """`rupture` is given where it limits the strength in tension beside a moment."""
        self.rupture = rupture
        self.code, self.girders, self.demand, self.report = code, girders, demand, report
        x, y = girders["x"], girders["y"]
        x_is_major = not x.minor if x.is_open else not y.can_buckle_sideways
        self.major, self.minor = (x, y) if x_is_major else (y, x)
        self.axial = given("N", abs(demand.axial), "force")
        self.moments = {
            "x": given("M_x", abs(demand.moment), "moment"),
            "y": given("M_y", abs(demand.moment_y), "moment"),
        }
        self._classify()
        if demand.compression and self.rank == len(code.classes) - 1:
            self._add_eccentricity()

    def _classify(self) -> None:
        code, compression = self.code, self.demand.compression
        by_axis = {}
        for axis, g in self.girders.items():
            # Where it bends about both, the major axis says how the web is stressed.
            shares_web = g.minor and bool(self.moments[self.major.axis])
            by_axis[axis] = _plates(code, g, 0.0 if shares_web else compression)
        bent = [axis for axis, moment in self.moments.items() if moment]
        self.plates = [plate for axis in bent or "x" for plate in by_axis[axis]]
        if compression and not bent:
            self.plates = code.strut_plates(self.major)
        self.rank = _rank(self.plates)
        self.ranks = {
            axis: self.rank if code.has_one_class and axis in bent else _rank(plates)
            for axis, plates in by_axis.items()
        }

    def _add_eccentricity(self) -> None:
        """A centroid that slender plates move makes the axial force bend the member."""
        with self.report.unless_uncovered():
            if shift := self.code.eccentricity(self.major):
                axis = (self.minor if self.major.shape == "channel" else self.major).axis
                moment = self.moments[axis] + self.axial * shift
                self.moments[axis] = moment.named(f"M_{axis}_shifted", "moment")
                self.ranks[axis] = self.rank

    def moment_strength(self, axis: str) -> Resistance:
        """Of the cross-section, without shear."""
        return _moment(self.code, self.girders[axis], self.ranks[axis])

    def squash_load(self) -> Resistance:
        """In the sense of the axial force."""
        if self.demand.compression:
            return _squash_load(self.code, self.major)
        return self.code.yield_load(self.major.area, self.major.fy, in_tension=True)

    def _check_shear(self) -> dict[str, Term]:
        """Returns the share of its shear strength that is used, by axis."""
        shears = {"x": abs(self.demand.shear), "y": abs(self.demand.shear_y)}
        forces = {
            axis: given(f"V_{axis}", v, "force") for axis, v in shears.items() if v or axis == "x"
        }
        if self.major.is_round and "y" in forces:
            forces["x"] = sqrt(forces["x"] ** 2 + forces.pop("y") ** 2).named("V", "force")
        uses = {}
        for axis, force in forces.items():
            with self.report.unless_uncovered() if force else suppress(NotCoveredError):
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
        """Those that are covered, and the area that shear leaves for axial force."""
        losses, flexures = {}, {}
        for axis, use in uses.items():
            with suppress(NotCoveredError):  # the bending check says so
                if loss := self.code.shear_loss(self.girders[axis], self.ranks[axis], use):
                    losses[axis] = loss
        for axis in "yx":
            with (
                self.report.unless_uncovered() if self.moments[axis] else suppress(NotCoveredError)
            ):
                flexures[axis] = self._check_bending(axis, losses)
        area = gross = self.major.area
        for loss in losses.values():
            if loss.area < gross:
                area = (
                    loss.area
                    if area is gross
                    else greatest(area + loss.area - gross, NEGLIGIBLE * gross)
                )
        return flexures, area if area is gross else area.named("A_sheared", "area")

    def check(self) -> None:
        """Every check of the cross-section."""
        report, demand = self.report, self.demand
        report.note_class(self.code.classes, self.plates, self.code.class_clause)
        report.assumptions += self.major.assumptions
        flexures, area = self._flexures(self._check_shear())
        if demand.axial:
            kind = Kind.COMPRESSION if demand.compression else Kind.TENSION
            with report.unless_uncovered():
                report.checks.append(compare(kind, "axial force", self.axial, self.squash_load()))
                report.axial_capacity = report.checks[-1].capacity
        bent = [axis for axis, moment in self.moments.items() if moment]
        for axis in bent:
            with report.unless_uncovered():
                report.conditions += _proportions(self.code, self.girders[axis])
        is_combined = (
            len(bent) + bool(demand.axial) + (area is not self.major.area and not bent) > 1
        )
        if is_combined and all(axis in flexures for axis in bent):
            major, minor = (
                flexures[g.axis] if g.axis in bent else None for g in (self.major, self.minor)
            )
            loading = SectionLoading(
                self.major,
                self.rank,
                self.axial,
                area,
                demand.compression > 0,
                major,
                minor,
                self.rupture,
            )
            with report.unless_uncovered():
                report.checks.append(self.code.section_interaction(loading))


def has_fu(section: Section) -> bool:
    """Return whether the tensile strength of all its steel is known."""
    return all(part.steel.fu for part in section.parts)


def _tensile_strength(section: Section) -> Term:
    """Return that of the weakest part; or, where it is not known, the least that it could be."""
    if has_fu(section):
        return given("fu", min(part.steel.fu or 0.0 for part in section.parts), "stress")
    fy = given("fy", min(layer.fy for layer in section.x.layers), "stress")
    return (LEAST_FU * fy).named("fu", "stress")


def rupture_load(code: Code, section: Section, net_area: NetArea) -> Resistance:
    """Return the design strength on this net area."""
    area = given("A_net", net_area.of(section.x.area), "area")
    return code.rupture_load(area, _tensile_strength(section))


def rupture_check(code: Code, section: Section, tension: float, net_area: NetArea) -> Check:
    """Return the check on this net area."""
    force = given("N", tension, "force")
    return compare(Kind.RUPTURE, "rupture", force, rupture_load(code, section, net_area))


def rupture_if_holed(code: Code, section: Section, tension: float) -> Check | None:
    """Return the check that a tie with no stated net area would fail if it had holes."""
    if tension <= 0 or section.detailing.net_area is not None:
        return None
    check = rupture_check(code, section, tension, _HOLED)
    return check if check.fails else None


def known_rupture_load(code: Code, section: Section) -> Term | None:
    """Return the design strength on the section's net area, unless its fu is not known."""
    if not has_fu(section):
        return None
    return rupture_load(code, section, section.detailing.net_area or NetArea()).term


def check_rupture(code: Code, section: Section, tension: float, report: MemberReport) -> None:
    """Add the check to `report`. Without fu, only a pass on the least that it could be counts."""
    net_area = section.detailing.net_area
    check = rupture_check(code, section, tension, net_area or NetArea())
    if has_fu(section):
        report.checks.append(check)
        report.axial_capacity = min(report.axial_capacity or check.capacity, check.capacity)
    elif net_area and check.fails:
        report.not_checked.append(_NO_FU)
    elif net_area:
        report.conditions.append(check)
