"""What every design code must supply. Forces are in N, lengths in mm and stresses in MPa."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import ClassVar, NamedTuple

from plasticalc.codes.assumptions import Premise
from plasticalc.codes.checks import (
    Bracing,
    Check,
    Demand,
    Kind,
    NotCoveredError,
    Plate,
    Resistance,
    SectionClass,
    worst_class,
)
from plasticalc.codes.loading import BeamColumn, HoledFlange, PatchLoad, SectionLoading, ShearLoss
from plasticalc.codes.shapes.elastic_buckling import Column, StrutMode, UnbracedSegment
from plasticalc.codes.shapes.girder import Girder
from plasticalc.codes.shapes.tee_or_angle import LegAxis, TeeOrAngle
from plasticalc.codes.shared_rules import Corners
from plasticalc.codes.terms import ZERO, Term
from plasticalc.errors import InputError
from plasticalc.options import CodeOptions
from plasticalc.sections.materials import Steel, SteelRules
from plasticalc.sections.section import Section
from plasticalc.wording import quoted, suggestion

_NO_BENDING = "bending and shear of a tee or an angle, which are covered only under AISC 360"
_FACTOR_RANGE = 10.0  # a factor this many times from 1, or from its default, is a slip

_GREEK = {"gamma": "γ", "phi": "φ", "omega": "Ω", "eta": "η"}


class BentAxis(NamedTuple):
    """A tee or an angle carries this moment about one of its geometric axes."""

    axis: LegAxis
    moment: Term
    senses: tuple[bool, ...]  # whether the toe is compressed: both, if that is not known


class AngleRules(ABC):
    """A code gives these design strengths for tees, angles and double angles."""

    class_clause: ClassVar[str]
    connector_clause: ClassVar[str]

    @abstractmethod
    def plates(self, s: TeeOrAngle, demand: Demand) -> list[Plate]:
        """Return the plates that decide the class under these forces."""

    @abstractmethod
    def squash_load(self, s: TeeOrAngle) -> Resistance:
        """Return the cross-section's strength in compression, allowing for slender plates."""

    @abstractmethod
    def buckling(self, s: TeeOrAngle, mode: StrutMode) -> Resistance | None:
        """Return the strength in one mode, or None if the code exempts the mode."""

    @abstractmethod
    def through_one_leg(self, s: TeeOrAngle, length: Term) -> Resistance:
        """Return the strength of a single angle with two bolts or a weld at each end."""

    @abstractmethod
    def connector_spacing(self, s: TeeOrAngle, slender: Term) -> Term:
        """Return the greatest spacing of connectors in a double angle of this slenderness."""

    def slipping_length(self, s: TeeOrAngle, length: Term, spacing: Term) -> Term:
        """Return a double angle's length about its axis of symmetry, allowing for slip."""
        return length

    def shifted_centroid(
        self, s: TeeOrAngle, force: Term, bracing: Bracing, modes: Sequence[StrutMode]
    ) -> Iterable[Check]:
        """Return the checks of the bending that slender plates add to compression."""
        return ()

    def shear(self, s: TeeOrAngle, axis: LegAxis) -> Resistance:
        raise NotCoveredError(_NO_BENDING)

    def moment(self, s: TeeOrAngle, bent: BentAxis) -> Resistance:
        """Return the bending strength of a member that is fully braced."""
        raise NotCoveredError(_NO_BENDING)

    def section_interaction(self, s: TeeOrAngle, n: Term, bent: Sequence[BentAxis]) -> Check:
        """Return the check of combined forces, where `n` is the share of the yield load."""
        raise NotCoveredError(_NO_BENDING)

    def stability(
        self, s: TeeOrAngle, demand: Demand, n: Term, bent: Sequence[BentAxis], bracing: Bracing
    ) -> Iterable[Check]:
        """Return the buckling checks under bending. `n` is the share of the axial strength."""
        raise NotCoveredError(_NO_BENDING)


class FrameFacts(NamedTuple):
    """A code chooses its imperfections from these facts about a frame's elastic forces."""

    height: float
    columns: int  # on supports, with at least half their mean compression
    squash_share: float  # the greatest compression, over the squash load of the effective area
    bowing: Sequence[Section]  # of the rigidly joined members above a quarter of their Euler load


class ModeStrut(NamedTuple):
    """A compressed member in one of the frame's buckling modes.

    Attributes:
        critical_force: Its force in that mode.
        length: Between its joints.
    """

    section: Section
    critical_force: float
    length: float
    is_column: bool


class CodeImperfections(NamedTuple):
    """A code asks for a `sway`, as a share of the vertical loads, and a `bow`, of a length."""

    sway: Term
    clause: str
    stiffness: float = 1.0  # the share kept in a second-order analysis
    bow: float = 0.0


class ColumnStrengths(NamedTuple):
    """A column has a strength in each mode, or None where that mode cannot govern."""

    major: Resistance | None
    minor: Resistance | None
    torsional: Resistance | None


class HeldSegment(NamedTuple):
    """A segment runs from a hinge to a restraint against twist. Its tension flange is held."""

    shallowest: Girder
    greatest_depth: float
    length: float
    varying_length: float  # of any haunch or taper in it
    has_three_flanges: bool
    compression: float
    shares: Sequence[float]  # M / Mpl at its ends and quarter points, from the hinge on
    peak_share: float
    is_linear: bool  # its moment diagram


class BracedMember(NamedTuple):
    """A member of this shape carries its greatest forces, and is held in this way."""

    shape: Column | TeeOrAngle
    demand: Demand
    bracing: Bracing


class Clauses(NamedTuple):
    """A code registers here each clause that stands alone, by what the clause must be given.

    A clause yields its checks. They apply to the rows of a list and to the members of a structure.
    """

    of_steel: Sequence[Callable[[Steel], Iterable[Check]]] = ()
    of_bent_section: Sequence[Callable[[Girder], Iterable[Check]]] = ()
    of_member: Sequence[Callable[[BracedMember], Iterable[Check]]] = ()
    # The section at a plastic hinge, the member's compression, and its length between joints.
    of_hinge: Sequence[Callable[[Girder, float, float], Iterable[Check]]] = ()


class Code(ABC):
    """A design code gives design strengths, with its partial or resistance factors applied."""

    family: ClassVar[str]  # as `only_for` names it in an option
    title: str
    angles: AngleRules
    steel_rules = SteelRules(has_own_modulus=True)
    dead_load_factor: ClassVar[float]
    advised_slenderness = math.inf  # of a strut, where the code sets no limit
    amplifies_moments = False  # whether Cm serves only to add second-order effects to a moment
    combines_rupture = False  # whether rupture limits the axial strength beside a moment too
    has_own_cb = False  # or else C1 comes from a fit to elastic critical moments
    is_allowable_strength = False
    holds_twist_beside_struts = False  # whether compression makes Lb run to a twist restraint
    clauses: Clauses
    class_names: ClassVar[Mapping[SectionClass, str]]
    class_clause: ClassVar[str]
    hinge_clause: ClassVar[str]
    hinge_restraint_clause: ClassVar[str]
    hinge_stiffener_clause: ClassVar[str]
    analysis_clause: ClassVar[str]
    stability_clause: ClassVar[str]
    has_one_class: ClassVar[bool]  # for both axes together
    classifies_struts = True  # or else slender plates only lose width in compression
    greatest_fy: ClassVar[float]
    least_thickness: ClassVar[float]
    default_factors: Mapping[str, float]

    def __init__(self, options: CodeOptions) -> None:
        for name, flag in options.given().items():
            if flag.only_for not in ("", self.family):
                raise InputError(f"the option {name} does not apply to {self.title}")
        self.options = options
        self.factors = dict(self.default_factors)
        for name, value in (options.factors or {}).items():
            self._override(name, value)

    def _override(self, name: str, value: float) -> None:
        if name not in self.factors:
            hint = suggestion(name, self.factors)
            raise InputError(f"{self.title} has no factor {quoted(name)}{hint}")
        usual = self.factors[name] if self.factors[name] > _FACTOR_RANGE else 1.0
        low, high = usual / _FACTOR_RANGE, usual * _FACTOR_RANGE
        if not low <= value <= high:
            raise InputError(f"{name}={value:g}: this factor must lie between {low:g} and {high:g}")
        self.factors[name] = value

    @property
    def assumptions(self) -> Iterable[Premise]:
        """Return what every check to this code takes for granted."""
        return ()

    @property
    def lateral_assumptions(self) -> Iterable[str]:
        """Return what its check of lateral-torsional buckling takes for granted."""
        return ()

    @cached_property
    def _factors_premise(self) -> Premise:
        def sentence(spelt: Callable[[str], str]) -> str:
            factors = (f"{spelt(name)} = {value:g}" for name, value in self.factors.items())
            return f"{self.title}, with {', '.join(factors)}."

        return Premise(sentence(str), is_essential=True, in_symbols=sentence(self.factor_symbol))

    def factor_symbol(self, name: str) -> str:
        """Return the symbol of a factor, from its name as `--factor` takes it."""
        letter, _, subscript = name.partition("_")
        return _GREEK[letter] + subscript if letter in _GREEK else name

    def premises(self, checks: Iterable[Check]) -> list[Premise]:
        """Return the code's edition and factors in words, followed by its assumptions."""
        can_buckle = any(check.kind is Kind.LATERAL_TORSIONAL_BUCKLING for check in checks)
        return [
            self._factors_premise,
            *(Premise(text, can_buckle) for text in self.lateral_assumptions),
            *self.assumptions,
        ]

    @property
    @abstractmethod
    def bending_factor(self) -> float:
        """Return the ratio of design strength to nominal strength in bending."""

    @property
    def axial_factor(self) -> float:
        """Return the ratio of design strength to nominal strength in axial yield."""
        return self.bending_factor

    @abstractmethod
    def plates(self, g: Girder, compression: float) -> list[Plate]:
        """Return the plates that decide the class under bending about the girder's axis."""

    @abstractmethod
    def strut_plates(self, major: Girder) -> list[Plate]:
        """Return the plates that decide the class under compression alone."""

    def section_class(self, g: Girder, compression: float) -> SectionClass:
        """Return the class under bending about the girder's axis."""
        return worst_class(self.plates(g, compression))

    @abstractmethod
    def moment(self, g: Girder, section_class: SectionClass) -> Resistance:
        """Return the bending strength of the cross-section."""

    @abstractmethod
    def buckling_moment(
        self, g: Girder, section_class: SectionClass, segment: UnbracedSegment
    ) -> Resistance:
        """Return the strength of a segment against lateral-torsional buckling."""

    @abstractmethod
    def shear(self, g: Girder) -> Resistance:
        """Return the strength in the shear that goes with bending about the girder's axis."""

    def web_assumptions(self, g: Girder, patch: PatchLoad) -> Iterable[str]:
        """Return what the checks under a concentrated force take for granted."""
        return ()

    def shear_assumptions(self, g: Girder) -> Iterable[str]:
        """Return what the shear strength takes for granted about this section."""
        return ()

    def shear_threshold(self, g: Girder) -> float:
        """Return a share of the shear strength below which the moment is never lowered."""
        return 0.5

    def shear_loss(self, g: Girder, section_class: SectionClass, use: Term) -> ShearLoss | None:
        """Return what is left under this share of the shear strength, or None if
        nothing is lost.
        """
        return None

    @abstractmethod
    def yield_load(self, area: Term, fy: Term, in_tension: bool) -> Resistance:
        """Return the axial force that yields a cross-section of any shape."""

    @abstractmethod
    def rupture_load(self, net_area: Term, fu: Term) -> Resistance:
        """Return the strength of a tie on its effective net area."""

    @abstractmethod
    def holed_moment(self, flange: HoledFlange) -> Resistance | None:
        """Return the bending strength with holes in the flanges, or None if they may be ignored."""

    @abstractmethod
    def web_checks(self, g: Girder, patch: PatchLoad) -> Iterator[Check]:
        """Yield the checks of a web with no stiffeners, under a force on its flange."""

    @abstractmethod
    def panel_shear(self, g: Girder, axial: Term) -> Resistance:
        """Return the shear strength of a column's web within a rigid joint."""

    def advice(self, section: Section) -> Iterator[str]:
        """Yield any warnings about a section as it was typed."""
        yield from ()

    @abstractmethod
    def squash_load(self, major: Girder) -> Resistance:
        """Return the cross-section's strength in compression, allowing for slender plates."""

    def eccentricity(self, major: Girder) -> Term:
        """Return how far slender plates move the centroid under compression, if the code asks."""
        return ZERO

    @abstractmethod
    def column_strengths(self, column: Column) -> ColumnStrengths:
        """Return the strengths against buckling under compression alone."""

    def column_assumptions(self, major: Girder) -> Iterator[str]:
        """Yield what the column strengths take for granted about this section."""
        yield from ()

    @abstractmethod
    def interaction_curve(self, g: Girder, section_class: SectionClass, area: Term) -> Corners:
        """Return the corners of an N-M curve that lies within `section_interaction`."""

    @abstractmethod
    def section_interaction(self, loading: SectionLoading) -> Check:
        """Return the check of axial force with bending, or of bending about both axes."""

    @abstractmethod
    def member_interaction(self, member: BeamColumn) -> Iterable[Check]:
        """Return the checks of combined forces with buckling, if buckling adds anything."""

    def hinge_plates(self, g: Girder, compression: float) -> list[Plate]:
        """Return the plates, each with the limit for a plastic hinge as its first."""
        return self.plates(g, compression)

    @abstractmethod
    def shape_fault(self, g: Girder) -> str | None:
        """Return why a section of this shape or make may not hinge, if it may not."""

    @abstractmethod
    def stable_length(self, g: Girder, compression: float, ratio: float) -> Resistance:
        """Return the greatest length from a hinge to a restraint with `ratio` times its moment."""

    def tapered_stable_length(
        self, girders: Sequence[Girder], compression: float, ratio: float, has_three_flanges: bool
    ) -> Resistance:
        """Return the stable length in a haunch or taper. By default the moment is uniform."""
        limits = (self.stable_length(g, compression, 1.0) for g in girders)
        return min(limits, key=lambda limit: limit.value)

    def torsional_stable_length(self, segment: HeldSegment) -> Resistance | None:
        """Return the stable length with only the tension flange held. None if the code
        has no rule.
        """
        return None

    def least_sway_factor(self, has_hinges: bool) -> float:
        """Return the critical factor in sway that a first-order analysis needs. By default none
        does.
        """
        return math.inf

    @abstractmethod
    def mode_imperfection(self, strut: ModeStrut) -> float:
        """Return the turn of a strut's chord, in an imperfection shaped like a buckling mode."""

    @abstractmethod
    def imperfections(self, facts: FrameFacts) -> CodeImperfections:
        """Return the imperfections and the stiffness for the analysis of a whole frame."""
