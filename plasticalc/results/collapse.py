"""The results of `collapse` and `shakedown`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from plasticalc.results.base import Drawn, on_request
from plasticalc.results.frames import (
    AppliedLoad,
    ArrangementResult,
    Displacement,
    HingeMark,
    HingeResult,
    MemberForces,
    PathResult,
    Reaction,
    Seismic,
    UltimateResult,
    YieldedMember,
)
from plasticalc.results.state import StateDrawing
from plasticalc.results.symbolic import Symbolic

if TYPE_CHECKING:
    from plasticalc.frames.model.loads import LoadedFrame
    from plasticalc.frames.statics.segments import Diagrams
    from plasticalc.frames.varying.envelopes import EnvelopeBand
    from plasticalc.numerics.arrays import Floats


@dataclass(frozen=True)
class Mechanism:
    kind: str
    extent: str
    tied: int
    hinges: tuple[HingeResult, ...]
    yielded_members: tuple[YieldedMember, ...]
    slack_members: tuple[str, ...] = ()
    lifted_supports: tuple[str, ...] = ()


@dataclass(frozen=True)
class CandidateResult:
    name: str
    kind: str
    load_factor: float
    governing: bool
    hinges: tuple[str, ...]
    virtual_work: VirtualWork | None = on_request()
    combines: tuple[str, ...] | None = on_request()
    cancels: tuple[str, ...] | None = on_request()
    required: float | None = on_request()  # the value of a lone symbol that this mechanism needs
    formula: str | None = on_request()  # of its factor, with independent symbols


@dataclass(frozen=True)
class WorkTerm:
    """`kind` is `scaled` or `constant` for a load, `plastic` for a hinge or a yielding member."""

    kind: str
    name: str
    size: float | None
    movement: float | None
    work: float


@dataclass(frozen=True)
class VirtualWork:
    terms: tuple[WorkTerm, ...]
    greatest_utilisation: float | None  # None where the moments were not looked at


@dataclass(frozen=True)
class Excess:
    """A peak of moment, and its share of Mp."""

    member: str
    at: float
    moment: float
    share: float


@dataclass(frozen=True)
class AssumedResult:
    """This is the mechanism of `--hinge`. `load_factor` is its upper bound on the
    collapse factor.
    """

    load_factor: float
    lower_bound: float | None
    hinges: tuple[HingeResult, ...]
    virtual_work: VirtualWork
    members: Mapping[str, MemberForces]
    excesses: tuple[Excess, ...]


@dataclass(frozen=True)
class EventResult:
    event: str
    load_factor: float
    member: str
    at: float
    x: float
    y: float
    node: str | None
    hinge: int
    axial: bool
    travelled: bool
    constant_share: float
    deflection_x: float
    deflection_y: float
    sway: float
    kind: str = "section"


@dataclass(frozen=True)
class History:
    agrees: bool
    first_yield: float | None
    first_hinge: float
    reserve_over_first_yield: float | None
    reserve_over_first_hinge: float | None
    deflection_member: str
    deflection_at: float
    plastic_deformations: tuple[float, ...]  # of hinge 1, 2 and so on


class MechanismShape(NamedTuple):
    """Members are straight between their `bends`: rows of a distance and its x and y movement."""

    name: str
    load_factor: float
    governing: bool
    node_moves: Floats
    bends: Mapping[int, Floats]
    marks: Sequence[HingeMark]
    greatest_rotation: float


class CollapseDrawing(NamedTuple):
    frame: LoadedFrame
    diagrams: Diagrams
    mechanism: MechanismShape
    rivals: Sequence[MechanismShape] = ()
    curve: Sequence[tuple[float, float]] = ()  # (movement, load factor), with the hinge sequence
    virtual_work: VirtualWork | None = None  # if a report will print it
    peak: StateDrawing | None = None  # at the ultimate factor
    assumed: tuple[MechanismShape, Diagrams] | None = None
    unloaded: Sequence[HingeMark] = ()  # hinges that formed, but are not in the mechanism


@dataclass(frozen=True, kw_only=True)
class CollapseResult(Drawn[CollapseDrawing]):
    """This is the collapse of one combination.

    Beside an `ultimate_factor`, `load_factor` is infinite if the frame can only buckle.
    """

    title: str
    combination: str | None
    governing: bool
    load_factor: float
    lower_bound: float
    upper_bound: float
    indeterminacy: int
    axial: bool
    mechanism: Mechanism
    loads: tuple[AppliedLoad, ...]
    members: Mapping[str, MemberForces]
    reactions: Mapping[str, Reaction]
    candidates: tuple[CandidateResult, ...] | None = on_request()
    unloaded_mechanisms: tuple[str, ...] | None = on_request()
    virtual_work: VirtualWork | None = on_request()
    sequence: tuple[EventResult, ...] | None = on_request()
    history: History | None = on_request()
    displacements: Mapping[str, Displacement] | None = on_request()
    critical_factor: float | None = on_request()
    rankine_factor: float | None = on_request()
    first_order_is_enough: bool | None = on_request()
    ultimate_factor: float | None = on_request()
    ultimate: UltimateResult | None = on_request()
    path: tuple[PathResult, ...] | None = on_request()
    arrangement: ArrangementResult | None = on_request()
    seismic: Seismic | None = on_request()
    assumed: AssumedResult | None = on_request()
    symbolic: Symbolic | None = on_request()


@dataclass(frozen=True)
class CycleStep:
    """This is a place that yields once in each cycle. The greatest `rotation` is 1."""

    member: str
    at: float
    node: str | None
    kind: str
    rotation: float
    extension: float
    combination: str | None
    arrangement: ArrangementResult


@dataclass(frozen=True)
class Residual:
    """This holds a member's locked-in end moments and axial force."""

    start: float
    end: float
    n: float


class ShakedownDrawing(NamedTuple):
    frame: LoadedFrame
    combinations: Sequence[str]
    residual: Diagrams
    moments: EnvelopeBand
    mechanism: MechanismShape


@dataclass(frozen=True, kw_only=True)
class ShakedownResult(Drawn[ShakedownDrawing]):
    """This covers every arrangement of every combination. `mode` is `incremental` or
    `alternating`.
    """

    title: str
    shakedown_factor: float
    lower_bound: float
    upper_bound: float
    mode: str
    collapse_factor: float
    first_hinge_factor: float
    hinges: tuple[CycleStep, ...]
    residual: Mapping[str, Residual]
    symbolic: Symbolic | None = on_request()
