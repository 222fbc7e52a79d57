"""What the check of a member is given, and what it finds."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from enum import IntEnum, StrEnum
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING, Literal, NamedTuple

from plasticalc.codes.terms import Step, Symbol, Term, given
from plasticalc.numerics.tolerances import ADEQUATE

if TYPE_CHECKING:
    from plasticalc.frames.model.loads import Arrangement


class Kind(StrEnum):
    """A kind says what a check guards against. Checks are selected by kind, never by name."""

    BENDING = "bending"
    BENDING_Y = "bending_y"
    SHEAR = "shear"
    SHEAR_Y = "shear_y"
    TENSION = "tension"
    RUPTURE = "rupture"
    FLANGE_RUPTURE = "flange_rupture"
    COMPRESSION = "compression"
    BENDING_WITH_SHEAR = "bending_with_shear"
    BENDING_Y_WITH_SHEAR = "bending_y_with_shear"
    SECTION_INTERACTION = "section_interaction"
    LATERAL_TORSIONAL_BUCKLING = "lateral_torsional_buckling"
    BUCKLING_X = "buckling_x"
    BUCKLING_Y = "buckling_y"
    BUCKLING_V = "buckling_v"
    ONE_LEG = "one_leg"
    TORSIONAL_BUCKLING = "torsional_buckling"
    MEMBER_INTERACTION = "member_interaction"
    WEB_BEARING = "web_bearing"
    WEB_BUCKLING = "web_buckling"
    FLANGE_BENDING = "flange_bending"
    HINGE_STIFFENERS = "hinge_stiffeners"
    PANEL = "panel"
    CLASS = "class"
    PROPORTION = "proportion"
    SLENDERNESS = "slenderness"
    CONNECTORS = "connectors"
    TOUGHNESS = "toughness"
    HINGE_CLASS = "hinge_class"
    HINGE_STEEL = "hinge_steel"
    HINGE_COMPRESSION = "hinge_compression"
    HINGE_RESTRAINT = "hinge_restraint"
    COLLAPSE = "collapse"
    FRAME_BUCKLING = "frame_buckling"
    OUT_OF_PLANE = "out_of_plane"
    ULTIMATE = "ultimate"
    SHAKEDOWN = "shakedown"
    OVERTURNING = "overturning"
    HAUNCH = "haunch"
    DEFLECTION = "deflection"
    SWAY = "sway"
    SERVICE_HINGE = "service_hinge"


class SectionClass(IntEnum):
    """This is the class of a plate or a section: 1 to 4 in EN 1993, and by these names in IS 800.

    AISC's compact, noncompact and slender are the first, the third and the last.
    """

    PLASTIC = 1
    COMPACT = 2
    SEMI_COMPACT = 3
    SLENDER = 4


PLASTIC, COMPACT, SEMI_COMPACT, SLENDER = SectionClass
Status = Literal["ok", "incomplete", "fail"]
# A check of one of these kinds is a condition to be met. It is not a share of a strength.
_CONDITIONS = {
    Kind.CLASS,
    Kind.PROPORTION,
    Kind.SLENDERNESS,
    Kind.CONNECTORS,
    Kind.TOUGHNESS,
    Kind.HINGE_CLASS,
    Kind.HINGE_STEEL,
    Kind.HINGE_COMPRESSION,
}


class Demand(NamedTuple):
    """These factored forces act together. `moment` is about x, and `shear` goes with it."""

    moment: float = 0.0
    shear: float = 0.0
    axial: float = 0.0  # positive in tension
    moment_y: float = 0.0
    shear_y: float = 0.0

    @property
    def compression(self) -> float:
        return max(-self.axial, 0.0)

    @property
    def axial_sense(self) -> str | None:
        if not self.axial:
            return None
        return "tension" if self.axial > 0 else "compression"


class CriticalLoad(NamedTuple):
    """An analysis gave this elastic critical moment (`M`) or force (`N`) for a length."""

    symbol: str
    factor: float
    force: float
    length: float

    @property
    def term(self) -> Term:
        quantity = "moment" if self.symbol == "M" else "force"
        factor = given(f"α_cr_{self.symbol}", self.factor)
        found = factor * given(f"{self.symbol}_analysed", abs(self.force), quantity)
        length = given("L_analysed", self.length, "length")
        return found.resting_on(length).named(f"{self.symbol}cr_op", quantity)


class Bracing(NamedTuple):
    """A member is held at these lengths. A length of 0 means that it is fully braced."""

    length_x: float = 0.0
    length_y: float = 0.0
    unbraced_length: float = 0.0
    cb: float = 1.0
    cm: float | None = None  # None if not given
    cm_lateral: float = 1.0  # between the lateral restraints
    reverses: bool = False  # the moment changes its sign between them
    load_height: float = 0.0  # above the shear centre, for bending about x
    critical_moment: CriticalLoad | None = None  # in place of the formula for Mcr
    length_z: float | None = None  # for twist; by default, length_y
    cm_y: float | None = None  # in place of cm, for bending about y

    @property
    def twist_length(self) -> float:
        return self.length_y if self.length_z is None else self.length_z

    def cm_about(self, axis: str) -> float | None:
        return self.cm_y if axis == "y" and self.cm_y else self.cm


class Resistance(NamedTuple):
    """A resistance is a design strength or a limit, with the clause that gives it."""

    term: Term
    clause: str

    @property
    def value(self) -> float:
        return self.term.value


class Check(NamedTuple):
    """A check compares a demand with a capacity. `terms` hold both, or one sum of ratios."""

    kind: Kind
    name: str
    clause: str
    demand: float
    capacity: float
    quantity: str
    terms: tuple[Term, ...]
    member: str | None = None
    stretch: tuple[float, float] | None = None  # of the member
    arrangement: "Arrangement | None" = None
    basis: tuple[Term, ...] = ()  # what an analysis found, to be shown before the clause's working

    @property
    def working(self) -> tuple[Step, ...]:
        """Return the steps of the working, which end in the demand and the capacity."""
        terms = *self.basis, *self.terms
        return tuple(dict.fromkeys(chain.from_iterable([term.steps for term in terms])))

    @property
    def utilisation(self) -> float:
        return self.demand / self.capacity

    @property
    def fails(self) -> bool:
        return self.utilisation > ADEQUATE


def compare(kind: Kind, name: str, demand: Term, limit: Resistance) -> Check:
    """Return the check of a named demand against its limit."""
    assert isinstance(demand, Symbol)
    capacity, quantity = limit.term, demand.quantity
    if not isinstance(capacity, Symbol):
        capacity = capacity.named("limit", quantity)
    terms = demand, capacity
    return Check(kind, name, limit.clause, demand.value, capacity.value, quantity, terms)


def unity(kind: Kind, name: str, ratios: Term, clause: str) -> Check:
    """Return the check of a sum of ratios against 1."""
    return Check(kind, name, clause, ratios.value, 1.0, "number", (ratios.named("ratio"),))


def worst_of(checks: Iterable[Check]) -> Check | None:
    """Return the check with the greatest utilisation, if there is any."""
    return max(checks, key=lambda check: check.utilisation, default=None)


_CheckKey = tuple[str | None, Kind, str]


def _keep_worst(worst: dict[_CheckKey, Check], checks: Iterable[Check]) -> None:
    for check in checks:
        known = worst.get(key := (check.member, check.kind, check.name))
        if known is None or check.utilisation > known.utilisation:
            worst[key] = check


def worst_of_each(checks: Iterable[Check]) -> list[Check]:
    """Return the worst check for each member, kind and name, in their first order."""
    worst: dict[_CheckKey, Check] = {}
    _keep_worst(worst, checks)
    return list(worst.values())


@dataclass(frozen=True)
class Plate:
    """This holds a plate's width-to-thickness ratio, with the limit of each class from the
    stockiest on.
    """

    name: str
    ratio: Term
    limits: tuple[Term, ...]

    @cached_property
    def _limits_exceeded(self) -> int:
        return sum([self.ratio.value > limit.value * ADEQUATE for limit in self.limits])

    @cached_property
    def section_class(self) -> SectionClass:
        if len(self.limits) == 2:  # AISC has one limit where the others have two
            return (PLASTIC, SEMI_COMPACT, SLENDER)[self._limits_exceeded]
        return SectionClass(1 + self._limits_exceeded)

    @property
    def is_compact(self) -> bool:
        """Return whether the plate lets its section reach the plastic moment."""
        return self.section_class <= COMPACT

    @property
    def is_slender(self) -> bool:
        return self.section_class is SLENDER

    @property
    def limit(self) -> Term:
        """Return the limit of the plate's class, or the last limit if it is slender."""
        return self.limits[min(self._limits_exceeded, len(self.limits) - 1)]

    @property
    def utilisation(self) -> float:
        return self.ratio.value / self.limit.value


def worst_class(plates: Iterable[Plate]) -> SectionClass:
    """Return the class of a section that is made of these plates."""
    return max((plate.section_class for plate in plates), default=PLASTIC)


class NotCoveredError(Exception):
    """A rule applies that is not implemented. The message goes under `not_checked`."""


@dataclass
class MemberReport:
    """A member's checks.

    Attributes:
        conditions: Limits to be met, which are not strengths.
        ceiling: A bound on the ratios of any checks that were left out, as too low to matter.
    """

    checks: list[Check] = field(default_factory=list)
    conditions: list[Check] = field(default_factory=list)
    not_checked: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    class_name: str | None = None
    moment_capacities: dict[str, float] = field(default_factory=dict)  # by axis
    shear_capacity: float | None = None
    axial_capacity: float | None = None
    ceiling: float = 0.0

    @property
    def worst(self) -> Check | None:
        return worst_of(deciding(self.checks, self.conditions))

    @property
    def utilisation(self) -> float:
        return worst.utilisation if (worst := self.worst) else 0.0

    @property
    def bound(self) -> float:
        """Return the most that its utilisation could be with no check left out."""
        return max(self.utilisation, self.ceiling)

    @property
    def fails(self) -> bool:
        return not self.utilisation <= ADEQUATE

    def add(self, checks: Iterable[Check]) -> None:
        """Add each check to the strengths or to the conditions, as its kind says."""
        for check in checks:
            (self.conditions if check.kind in _CONDITIONS else self.checks).append(check)

    def lower_moment_capacity(self, axis: str, strength: float) -> None:
        """Record a bending strength, unless a lower one is already known."""
        self.moment_capacities[axis] = min(self.moment_capacities.get(axis, math.inf), strength)

    def note_class(
        self, names: Mapping[SectionClass, str], plates: Sequence[Plate], clause: str
    ) -> None:
        """Record the class of the worst plate, and the condition on its slenderness."""
        self.class_name = names[PLASTIC]
        if plates:
            worst = max(plates, key=lambda plate: (plate.section_class, plate.utilisation))
            limit = Resistance(worst.limit, clause)
            self.class_name = names[worst.section_class]
            self.conditions.append(
                compare(Kind.CLASS, f"{worst.name} slenderness", worst.ratio, limit)
            )

    def unless_uncovered(self, matters: object = True) -> "_GapNoter":
        """Return a context in which a rule that is not covered is noted, and the check goes on.

        It is not noted unless it `matters`, as when there is no force for the rule to check.
        """
        return _GapNoter(self.not_checked if matters else [])


class _GapNoter(NamedTuple):
    gaps: list[str]

    def __enter__(self) -> None:
        return None

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> bool:
        if isinstance(error, NotCoveredError) and str(error) not in self.gaps:
            self.gaps.append(str(error))
        return isinstance(error, NotCoveredError)


def deciding(checks: Iterable[Check], conditions: Iterable[Check]) -> list[Check]:
    """Return the strength checks and the unmet conditions. A slender plate is no failure."""
    return [*checks, *(c for c in conditions if c.fails and c.kind is not Kind.CLASS)]


def status_of(utilisation: float | None, is_complete: bool) -> Status:
    """Return the verdict on a member or a structure. A ratio that is not a number fails."""
    if utilisation is not None and not utilisation <= ADEQUATE:
        return "fail"
    return "ok" if is_complete else "incomplete"


def worst_status(statuses: Collection[str]) -> Status:
    """Return the verdict on several combinations together."""
    if "fail" in statuses:
        return "fail"
    return "incomplete" if "incomplete" in statuses else "ok"


def _lower(one: float | None, other: float | None) -> float | None:
    if one is None or other is None:
        return other if one is None else one
    return min(one, other)


def merged(reports: Iterable[MemberReport]) -> MemberReport:
    """Return one report, with the worst of each check and the least of each capacity.

    It takes them one at a time, so that the working of the rest is not kept.
    """
    whole = MemberReport()
    checks: dict[_CheckKey, Check] = {}
    conditions: dict[_CheckKey, Check] = {}
    for report in reports:
        whole.ceiling = max(whole.ceiling, report.ceiling)
        _keep_worst(checks, report.checks)
        _keep_worst(conditions, report.conditions)
        whole.not_checked += report.not_checked
        whole.warnings += report.warnings
        whole.assumptions += report.assumptions
        whole.class_name = whole.class_name or report.class_name
        for axis, strength in report.moment_capacities.items():
            whole.lower_moment_capacity(axis, strength)
        whole.shear_capacity = _lower(whole.shear_capacity, report.shear_capacity)
        whole.axial_capacity = _lower(whole.axial_capacity, report.axial_capacity)
    whole.checks, whole.conditions = list(checks.values()), list(conditions.values())
    for lines in (whole.not_checked, whole.warnings, whole.assumptions):
        lines[:] = dict.fromkeys(lines)
    return whole


def while_covered(reports: Iterator[MemberReport]) -> Iterator[MemberReport]:
    """Yield reports up to a rule that is not covered, which the section's own checks will name."""
    with suppress(NotCoveredError):
        yield from reports


def of_member(report: MemberReport, name: str) -> MemberReport:
    """Return a report with its member named on each check, and without those of no force."""
    return replace(
        report,
        checks=[check._replace(member=name) for check in report.checks if check.demand],
        conditions=[check._replace(member=name) for check in report.conditions if check.demand],
    )
