"""What every design code must supply."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import ClassVar, NamedTuple

from plasticalc.codes.checks import Bracing, Check, Demand, NotCoveredError, Plate, Resistance
from plasticalc.codes.loading import BeamColumn, Patch, SectionLoading, ShearLoss
from plasticalc.codes.shapes.elastic_buckling import Column, Segment, StrutMode
from plasticalc.codes.shapes.girder import Girder
from plasticalc.codes.shapes.tee_or_angle import Axis, TeeOrAngle
from plasticalc.codes.shared_rules import Corners
from plasticalc.codes.terms import ZERO, Term
from plasticalc.errors import InputError
from plasticalc.sections.materials import Steel, SteelRules
from plasticalc.sections.section import Section
from plasticalc.wording import quoted, suggestion

_NO_BENDING = "bending and shear of a tee or an angle, which are covered only under AISC 360"
_FACTOR_RANGE = 10.0  # a factor this many times from 1, or from its default, is a slip


class BentAxis(NamedTuple):
    """A moment about one geometric axis."""

    axis: Axis
    moment: Term
    senses: tuple[bool, ...]  # whether the toe is compressed: both, if that is not known


class AngleRules(ABC):
    """Strengths are design values."""

    class_clause: ClassVar[str]
    connector_clause: ClassVar[str]

    @abstractmethod
    def plates(self, s: TeeOrAngle, demand: Demand) -> list[Plate]:
        """As they are classed."""

    @abstractmethod
    def squash_load(self, s: TeeOrAngle) -> Resistance:
        """Allowing for slender plates."""

    @abstractmethod
    def buckling(self, s: TeeOrAngle, mode: StrutMode) -> Resistance | None:
        """Under a concentric force. None if the code exempts the mode."""

    @abstractmethod
    def through_one_leg(self, s: TeeOrAngle, length: Term) -> Resistance:
        """Of a single angle, with two bolts or a weld at each end."""

    @abstractmethod
    def connector_spacing(self, s: TeeOrAngle, slender: Term) -> Term:
        """The greatest in a double angle of this slenderness."""

    def slipping_length(self, s: TeeOrAngle, length: Term, spacing: Term) -> Term:
        """A double angle's length about its axis of symmetry, allowing for its connectors."""
        return length

    def slenderness_limit(self, demand: Demand) -> Resistance | None:
        return None

    def shifted_centroid(
        self, s: TeeOrAngle, force: Term, bracing: Bracing, modes: Sequence[StrutMode]
    ) -> Iterable[Check]:
        """The bending that slender plates add to compression, if the code asks."""
        return ()

    def shear(self, s: TeeOrAngle, axis: Axis) -> Resistance:
        raise NotCoveredError(_NO_BENDING)

    def moment(self, s: TeeOrAngle, bent: BentAxis) -> Resistance:
        """Where it is fully braced."""
        raise NotCoveredError(_NO_BENDING)

    def section_interaction(self, s: TeeOrAngle, n: Term, bent: Sequence[BentAxis]) -> Check:
        """`n` is the share of its yield load."""
        raise NotCoveredError(_NO_BENDING)

    def stability(
        self, s: TeeOrAngle, demand: Demand, n: Term, bent: Sequence[BentAxis], bracing: Bracing
    ) -> Iterable[Check]:
        """Lateral-torsional buckling and its interactions. `n` is on its axial strength."""
        raise NotCoveredError(_NO_BENDING)


class FrameFacts(NamedTuple):
    """From the elastic forces under one set of loads."""

    height: float
    columns: int  # on supports, with at least half their mean compression
    squash_share: float  # the greatest compression, over the squash load of the effective area
    bowing: Sequence[Section]  # of the rigidly joined members above a quarter of their Euler load


class CodeImperfections(NamedTuple):
    """`lean` turns vertical loads into notional horizontal ones. `bow` is a share of a length."""

    lean: Term
    clause: str
    stiffness: float = 1.0  # the share kept in a second-order analysis
    bow: float = 0.0


class ColumnStrengths(NamedTuple):
    """In each mode. None where the member is braced against it, or it cannot govern."""

    major: Resistance | None
    minor: Resistance | None
    torsional: Resistance | None


class HeldSegment(NamedTuple):
    """From a hinge to the next restraint against twist, with the tension flange held between."""

    shallowest: Girder
    greatest_depth: float
    length: float
    varying_length: float  # of any haunch or taper in it
    has_three_flanges: bool
    compression: float
    shares: Sequence[float]  # M / Mpl at its ends and quarter points, from the hinge on
    peak_share: float
    is_linear: bool  # its moment diagram


class CodeOptions(NamedTuple):
    """Each belongs to one code."""

    annex: str | None = None
    ltb: str | None = None
    asd: bool = False
    temperature: float | None = None


class Code(ABC):
    """Strengths are design values. A rank is a class of section, counted from 0."""

    title: str
    angles: AngleRules
    steel_rules = SteelRules(has_own_modulus=True)
    dead_load_factor: ClassVar[float]
    advised_slenderness = math.inf  # of a strut, where the code sets no limit
    amplifies_moments = False  # whether Cm serves only to add second-order effects to a moment
    combines_rupture = False  # whether rupture limits the axial strength beside a moment too
    has_own_cb = False  # or else C1 comes from a fit to elastic critical moments
    is_allowable_strength = False
    known_options: ClassVar[tuple[str, ...]] = ()
    classes: ClassVar[tuple[str, ...]]  # the last is slender
    class_clause: ClassVar[str]
    hinge_clause: ClassVar[str]
    hinge_restraint_clause: ClassVar[str]
    hinge_stiffener_clause: ClassVar[str]
    analysis_clause: ClassVar[str]
    stability_clause: ClassVar[str]
    plastic_ranks: ClassVar[int]  # how many classes reach Mp
    has_one_class: ClassVar[bool]  # for both axes together
    greatest_fy: ClassVar[float]
    least_thickness: ClassVar[float]
    default_factors: Mapping[str, float]

    def __init__(self, overrides: Mapping[str, float] | None, options: CodeOptions) -> None:
        for name, chosen in options._asdict().items():
            if chosen is not None and chosen is not False and name not in self.known_options:
                raise InputError(f"the option {name} does not apply to {self.title}")
        self.factors = dict(self.default_factors)
        for name, value in (overrides or {}).items():
            if name not in self.factors:
                hint = suggestion(name, self.factors)
                raise InputError(f"{self.title} has no factor {quoted(name)}{hint}")
            usual = self.factors[name] if self.factors[name] > _FACTOR_RANGE else 1.0
            low = usual / _FACTOR_RANGE
            high = usual * _FACTOR_RANGE
            if not low <= value <= high:
                raise InputError(
                    f"{name}={value:g}: this factor must lie between {low:g} and {high:g}"
                )
            self.factors[name] = value

    @property
    @abstractmethod
    def assumptions(self) -> Iterable[str]:
        """What every check takes for granted."""

    def steel_conditions(self, steel: Steel) -> Iterable[Check]:
        """The limits on one part's steel, whatever it carries."""
        return ()

    @property
    @abstractmethod
    def bending_factor(self) -> float:
        """Design strength over nominal strength."""

    @property
    def axial_factor(self) -> float:
        """The same, for yield under axial force."""
        return self.bending_factor

    @abstractmethod
    def plates(self, g: Girder, compression: float) -> list[Plate]:
        """As they are classed under bending about one axis."""

    @abstractmethod
    def strut_plates(self, major: Girder) -> list[Plate]:
        """As they are classed under compression alone."""

    def rank(self, g: Girder, compression: float) -> int:
        """Under bending about one axis."""
        return max((plate.rank for plate in self.plates(g, compression)), default=0)

    @abstractmethod
    def moment(self, g: Girder, rank: int) -> Resistance:
        """Of the cross-section."""

    @abstractmethod
    def buckling_moment(self, g: Girder, rank: int, segment: Segment) -> Resistance:
        """Against lateral-torsional buckling."""

    @abstractmethod
    def shear(self, g: Girder) -> Resistance:
        """That goes with bending about the girder's axis."""

    def shear_assumptions(self, g: Girder) -> Iterable[str]:
        """What that strength took for granted about this section."""
        return ()

    def high_shear(self, g: Girder) -> float:
        """The share of the shear strength below which the moment is never lowered."""
        return 0.5

    def shear_loss(self, g: Girder, rank: int, use: Term) -> ShearLoss | None:
        """Under this share of the shear strength; None unless that is high."""
        return None

    @abstractmethod
    def yield_load(self, area: Term, fy: Term, in_tension: bool) -> Resistance:
        """Of a cross-section of any shape."""

    @abstractmethod
    def rupture_load(self, net_area: Term, fu: Term) -> Resistance:
        """Of a tie, on its effective net area."""

    @abstractmethod
    def web_checks(self, g: Girder, patch: Patch) -> Iterator[Check]:
        """Of a web with no stiffeners, under a force on its flange."""

    @abstractmethod
    def panel_shear(self, g: Girder, axial: Term) -> Resistance:
        """Of a column's web, within a rigid joint."""

    def advice(self, section: Section) -> Iterator[str]:
        """Warnings about a section as it was typed."""
        yield from ()

    @abstractmethod
    def squash_load(self, major: Girder) -> Resistance:
        """Of the cross-section, allowing for slender plates."""

    def eccentricity(self, major: Girder) -> Term:
        """How far slender plates move the centroid under compression, if the code asks."""
        return ZERO

    @abstractmethod
    def column_strengths(self, column: Column) -> ColumnStrengths:
        """Against buckling under compression alone."""

    def column_assumptions(self, major: Girder) -> Iterator[str]:
        """What those strengths took for granted about this section."""
        yield from ()

    @abstractmethod
    def corners(self, g: Girder, rank: int, area: Term) -> Corners:
        """Of an N-M curve within that of `section_interaction`, for the analysis."""

    @abstractmethod
    def section_interaction(self, loading: SectionLoading) -> Check:
        """Of axial force and bending, or of bending about both axes."""

    @abstractmethod
    def member_interaction(self, member: BeamColumn) -> Iterable[Check]:
        """The same with buckling; nothing if it adds nothing."""

    def proportions(self, g: Girder) -> Iterable[Check]:
        """The limits on a section that is bent about this axis."""
        return ()

    def slenderness(self, column: Column, demand: Demand, bracing: Bracing) -> Iterable[Check]:
        """The limits on a member's length."""
        return ()

    def hinge_plates(self, g: Girder, compression: float) -> list[Plate]:
        """The first limit of each is the one that a plastic hinge must meet."""
        return self.plates(g, compression)

    @abstractmethod
    def hinge_conditions(self, g: Girder, compression: float, length: float) -> Iterator[Check]:
        """What else plastic analysis asks of the steel and the member at a hinge."""

    @abstractmethod
    def shape_fault(self, g: Girder) -> str | None:
        """Why a section of this shape or make may not hinge, if it may not."""

    @abstractmethod
    def stable_length(self, g: Girder, compression: float, ratio: float) -> Resistance:
        """From a hinge to the next restraint, where the moment is `ratio` times the hinge's."""

    def tapered_stable_length(
        self, girders: Sequence[Girder], compression: float, ratio: float, has_three_flanges: bool
    ) -> Resistance:
        """The same in a haunch or taper. By default, its worst section under uniform moment."""
        limits = (self.stable_length(g, compression, 1.0) for g in girders)
        return min(limits, key=lambda limit: limit.value)

    def torsional_stable_length(self, segment: HeldSegment) -> Resistance | None:
        """The stable length with only the tension flange held. None if the code has no rule."""
        return None

    def least_sway_factor(self, has_hinges: bool) -> float:
        """The critical factor in sway that a first-order analysis needs. By default none does."""
        return math.inf

    @abstractmethod
    def mode_imperfection(self, section: Section, critical_force: float, length: float) -> float:
        """The turn of a member's chord, in an imperfection with the shape of a buckling mode.

        `critical_force` is the member's in that mode, and `length` is between its joints.
        """

    @abstractmethod
    def imperfections(self, facts: FrameFacts) -> CodeImperfections:
        """For the analysis of a whole frame."""
