"""What the check of a member is given, and what it finds."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING, NamedTuple

from plasticalc.codes.terms import Step, Symbol, Term, given
from plasticalc.numerics.tolerances import ADEQUATE

if TYPE_CHECKING:
    from plasticalc.frames.model.loads import Arrangement


class Kind(StrEnum):
    """What a check guards against. Code selects checks by this, never by their names."""

    BENDING = "bending"
    BENDING_Y = "bending_y"
    SHEAR = "shear"
    SHEAR_Y = "shear_y"
    TENSION = "tension"
    RUPTURE = "rupture"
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
    HAUNCH = "haunch"
    DEFLECTION = "deflection"
    SWAY = "sway"
    SERVICE_HINGE = "service_hinge"


class Demand(NamedTuple):
    """Factored forces. `moment` is about x, and `shear` goes with it."""

    moment: float = 0.0
    shear: float = 0.0
    axial: float = 0.0  # positive in tension
    moment_y: float = 0.0
    shear_y: float = 0.0

    @property
    def compression(self) -> float:
        return max(-self.axial, 0.0)


class Critical(NamedTuple):
    """An elastic critical moment (`M`) or force (`N`), from the analysis of a length."""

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
    """How a member is held. A length of 0 is fully braced."""

    length_x: float = 0.0
    length_y: float = 0.0
    unbraced_length: float = 0.0
    cb: float = 1.0
    cm: float | None = None  # None if not given
    cm_lateral: float = 1.0  # between the lateral restraints
    reverses: bool = False  # the moment changes its sign between them
    load_height: float = 0.0  # above the shear centre, for bending about x
    critical_moment: Critical | None = None  # in place of the formula for Mcr
    length_z: float | None = None  # for twist; by default, length_y
    cm_y: float | None = None  # in place of cm, for bending about y

    @property
    def twist_length(self) -> float:
        return self.length_y if self.length_z is None else self.length_z

    def cm_about(self, axis: str) -> float | None:
        return self.cm_y if axis == "y" and self.cm_y else self.cm


class Resistance(NamedTuple):
    """A design strength, or a limit, with the clause that it comes from."""

    term: Term
    clause: str

    @property
    def value(self) -> float:
        return self.term.value


class Check(NamedTuple):
    """`terms` are the demand and the capacity, or a sum of ratios alone."""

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
        """It ends in the values of the demand and the capacity."""
        terms = *self.basis, *self.terms
        return tuple(dict.fromkeys(chain.from_iterable([term.steps for term in terms])))

    @property
    def utilisation(self) -> float:
        return self.demand / self.capacity

    @property
    def fails(self) -> bool:
        return self.utilisation > ADEQUATE


def compare(kind: Kind, name: str, demand: Term, limit: Resistance) -> Check:
    """A named demand against its limit."""
    assert isinstance(demand, Symbol)
    capacity, quantity = limit.term, demand.quantity
    if not isinstance(capacity, Symbol):
        capacity = capacity.named("limit", quantity)
    terms = demand, capacity
    return Check(kind, name, limit.clause, demand.value, capacity.value, quantity, terms)


def unity(kind: Kind, name: str, ratios: Term, clause: str) -> Check:
    """A sum of ratios against 1."""
    return Check(kind, name, clause, ratios.value, 1.0, "number", (ratios.named("ratio"),))


def worst_of_each(checks: Iterable[Check]) -> list[Check]:
    """Of each member, kind and name, in the order that they first came."""
    worst: dict[tuple[str | None, Kind, str], Check] = {}
    for check in checks:
        known = worst.get(key := (check.member, check.kind, check.name))
        if known is None or check.utilisation > known.utilisation:
            worst[key] = check
    return list(worst.values())


@dataclass(frozen=True)
class Plate:
    """A plate's slenderness, and the limit of each class from the stockiest on."""

    name: str
    ratio: Term
    limits: tuple[Term, ...]

    @cached_property
    def rank(self) -> int:
        """Its class, counted from 0."""
        return sum([self.ratio.value > limit.value * ADEQUATE for limit in self.limits])

    @property
    def limit(self) -> Term:
        """That of its own class, or the last if it is slender."""
        return self.limits[min(self.rank, len(self.limits) - 1)]

    @property
    def use(self) -> float:
        return self.ratio.value / self.limit.value


class NotCoveredError(Exception):
    """A rule applies that is not implemented. The message goes under `not_checked`."""


@dataclass
class MemberReport:
    """`conditions` are limits to be met, not strengths. Capacities are design values."""

    checks: list[Check] = field(default_factory=list)
    conditions: list[Check] = field(default_factory=list)
    not_checked: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    section_class: str | None = None
    moment_capacities: dict[str, float] = field(default_factory=dict)  # by axis
    shear_capacity: float | None = None
    axial_capacity: float | None = None

    @property
    def worst(self) -> Check | None:
        checks = deciding(self.checks, self.conditions)
        return max(checks, key=lambda check: check.utilisation, default=None)

    @property
    def utilisation(self) -> float:
        return worst.utilisation if (worst := self.worst) else 0.0

    @property
    def fails(self) -> bool:
        return not self.utilisation <= ADEQUATE

    def note_class(self, classes: Sequence[str], plates: Sequence[Plate], clause: str) -> None:
        """The class of the worst plate, and its limit."""
        self.section_class = classes[0]
        if plates:
            worst = max(plates, key=lambda plate: (plate.rank, plate.use))
            limit = Resistance(worst.limit, clause)
            self.section_class = classes[worst.rank]
            self.conditions.append(
                compare(Kind.CLASS, f"{worst.name} slenderness", worst.ratio, limit)
            )

    def unless_uncovered(self) -> "_GapNoter":
        """Within this, a rule that is not covered is noted, and the check goes on to the next."""
        return _GapNoter(self.not_checked)


class _GapNoter(NamedTuple):
    gaps: list[str]

    def __enter__(self) -> None:
        return None

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> bool:
        if isinstance(error, NotCoveredError) and str(error) not in self.gaps:
            self.gaps.append(str(error))
        return isinstance(error, NotCoveredError)


def deciding(checks: Iterable[Check], conditions: Iterable[Check]) -> list[Check]:
    """The strength checks, and the conditions that are not met. A slender plate is no failure."""
    return [*checks, *(c for c in conditions if c.fails and c.kind is not Kind.CLASS)]


def merged(reports: Sequence[MemberReport]) -> MemberReport:
    """The worst of each check, and the least of each capacity.

    The first to have a class gives it.
    """

    def lowest(values: Iterable[float | None]) -> float | None:
        return min((value for value in values if value is not None), default=None)

    def lines(pick: Callable[[MemberReport], list[str]]) -> list[str]:
        return list(dict.fromkeys(chain.from_iterable(map(pick, reports))))

    moments = {
        axis: lowest(report.moment_capacities.get(axis) for report in reports) for axis in "xy"
    }
    return MemberReport(
        checks=worst_of_each(check for report in reports for check in report.checks),
        conditions=worst_of_each(check for report in reports for check in report.conditions),
        not_checked=lines(lambda report: report.not_checked),
        warnings=lines(lambda report: report.warnings),
        assumptions=lines(lambda report: report.assumptions),
        section_class=next(
            (report.section_class for report in reports if report.section_class), None
        ),
        moment_capacities={axis: value for axis, value in moments.items() if value is not None},
        shear_capacity=lowest(report.shear_capacity for report in reports),
        axial_capacity=lowest(report.axial_capacity for report in reports),
    )
