"""The parts that the results for a frame have in common."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

from plasticalc.results.base import WorkingStep, on_request

if TYPE_CHECKING:
    pass

T = TypeVar("T")


@dataclass(frozen=True)
class HingeResult:
    """`kind` says what turns: the member's `section`, a `connection` or a `support`."""

    member: str
    at: float
    x: float
    y: float
    node: str | None
    moment: float
    rotation: float
    axial: float
    plastic_rotation: float | None = on_request()
    kind: str = "section"


@dataclass(frozen=True)
class YieldedMember:
    member: str
    force: float
    extension: float
    plastic_extension: float | None = on_request()


@dataclass(frozen=True)
class EndForces:
    n: float
    v: float
    m: float


@dataclass(frozen=True)
class PeakMoment:
    at: float
    m: float


@dataclass(frozen=True)
class MemberDeflection:
    """The greatest movement from the chord, positive to the left, and its share of the length."""

    at: float
    value: float
    share: float


@dataclass(frozen=True)
class MemberForces:
    """`mp` and `np` are those of the section without a haunch, at the start if it tapers."""

    length: float
    mp: float | None
    np: float | None
    yield_stresses: tuple[float, ...]
    start: EndForces
    end: EndForces
    peak: PeakMoment
    not_unique: tuple[str, ...]  # drawn from "n", "start.m" and "end.m"
    deflection: MemberDeflection | None = on_request()


@dataclass(frozen=True)
class Reaction:
    fx: float
    fy: float
    mz: float


class CaseReactions(NamedTuple):
    """A load case has one set of reactions, or the least and the greatest if its loads vary.

    It has none if the structure cannot carry that case alone.
    """

    case: str
    sets: tuple[Mapping[str, Reaction], ...]


@dataclass(frozen=True)
class Displacement:
    x: float
    y: float
    rz: float | None


@dataclass(frozen=True)
class IncludedImperfections:
    """An imperfection is 0 if the analysis left it out. `residual_stress` is a share of fy, or
    `eccs`.
    """

    sway: float
    bow: float
    residual_stress: float | str


@dataclass(frozen=True)
class DriftRotation:
    member: str
    at: float
    node: str | None
    rotation: float


@dataclass(frozen=True)
class Seismic:
    """`hinge_rotations` are plastic, at the target drift, and empty unless the mechanism sways."""

    base_shear: float
    gamma: float
    alpha: float
    forces: tuple[float, ...]
    hinge_rotations: tuple[DriftRotation, ...]
    working: tuple[WorkingStep, ...]


class HingeMark(NamedTuple):
    """This is a place that yields, for a drawing. `number` is its order of forming, if that is
    known.
    """

    member: int
    at: float
    axial: bool
    kind: str = "section"
    number: int | None = None


@dataclass(frozen=True)
class ZoneResult:
    member: str
    start: float
    end: float
    length: float


@dataclass(frozen=True)
class PathResult:
    """`deflection` is that of the point that moves most as the frame fails."""

    load_factor: float
    constant_share: float
    deflection: float
    deflection_x: float
    deflection_y: float
    sway: float


@dataclass(frozen=True)
class UltimateResult:
    """This is the frame at its ultimate factor.

    `failure` is `instability`, `mechanism`, `bifurcation` or `deformation`. `error_estimate` is the
    share by which the last refinement of plastic zones changed the factor.
    """

    method: str
    failure: str
    error_estimate: float | None
    imperfections: IncludedImperfections
    deflection_member: str
    deflection_at: float
    hinges: tuple[HingeResult, ...]
    yielded_members: tuple[YieldedMember, ...]
    zones: tuple[ZoneResult, ...]
    members: Mapping[str, MemberForces]
    reactions: Mapping[str, Reaction]


@dataclass(frozen=True)
class Axle:
    member: str
    at: float
    fy: float


@dataclass(frozen=True)
class PlacedLoad:
    """This is one of the loads that vary. `state` is `present`, `absent`, `reversed` or
    `moving`.
    """

    load: str
    on: str
    state: str
    axles: tuple[Axle, ...]


@dataclass(frozen=True)
class ArrangementResult:
    """`proved` is whether no other is worse, where that was asked; `name` says it in words."""

    name: str
    loads: tuple[PlacedLoad, ...]
    proved: bool | None = on_request()


@dataclass(frozen=True)
class Envelope:
    """This is the envelope of one member. Deflections are from its chord, positive to the left."""

    m_max: float
    m_min: float
    v_max: float
    v_min: float
    n_max: float
    n_min: float
    deflection_max: float
    deflection_min: float


@dataclass(frozen=True)
class Range(Generic[T]):
    """Each component has its own worst arrangement."""

    min: T
    max: T


@dataclass(frozen=True)
class AppliedLoad:
    """This is one component of a load. A line load has two values, at its start and its end."""

    node: str | None
    member: str | None
    at: tuple[float, ...]
    component: str
    given: tuple[float, ...]
    at_collapse: tuple[float, ...]
    constant: bool
    projected: bool
    height: float | str | None = on_request()  # as the model gives it
