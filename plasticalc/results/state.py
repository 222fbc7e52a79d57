"""The results of `state` and `yield-region`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from plasticalc.results.base import Drawn, on_request
from plasticalc.results.frames import (
    ArrangementResult,
    Displacement,
    Envelope,
    HingeMark,
    HingeResult,
    IncludedImperfections,
    MemberForces,
    Range,
    Reaction,
    YieldedMember,
    ZoneResult,
)
from plasticalc.results.symbolic import Symbolic

if TYPE_CHECKING:
    from plasticalc.frames.model.loads import LoadedFrame
    from plasticalc.frames.paths.newton.yield_zones import YieldMap
    from plasticalc.frames.statics.segments import Diagrams
    from plasticalc.frames.varying.envelopes import EnvelopeBand
    from plasticalc.numerics.arrays import Floats


class StateDrawing(NamedTuple):
    frame: LoadedFrame
    diagrams: Diagrams
    marks: Sequence[HingeMark]
    node_moves: Floats
    shapes: Sequence[Floats]  # for each member, rows of a distance and its movement in x and y
    zones: Sequence[tuple[int, float, float]] = ()  # a member, and where its yield starts and ends
    bands: Mapping[str, EnvelopeBand] | None = None  # the envelopes of n, v and m


@dataclass(frozen=True, kw_only=True)
class StateResult(Drawn[StateDrawing]):
    """This is the state of one combination at one load factor. A hinge's `rotation` is plastic, in
    radians.
    """

    title: str
    combination: str | None
    governing: bool = False
    load_factor: float
    unloaded: bool
    elastic: bool
    hinges: tuple[HingeResult, ...]
    yielded_members: tuple[YieldedMember, ...]
    slack_members: tuple[str, ...]
    lifted_supports: tuple[str, ...] = ()
    displacements: Mapping[str, Displacement]
    members: Mapping[str, MemberForces]
    reactions: Mapping[str, Reaction]
    method: str = "first-order"  # or `axial`, `second-order` or `plastic-zone`
    imperfections: IncludedImperfections | None = on_request()
    zones: tuple[ZoneResult, ...] | None = on_request()
    arrangement: ArrangementResult | None = on_request()
    envelope: Mapping[str, Envelope] | None = on_request()
    reaction_envelope: Mapping[str, Range[Reaction]] | None = on_request()
    displacement_envelope: Mapping[str, Range[Displacement]] | None = on_request()
    past_first_yield: tuple[str, ...] | None = on_request()  # members above My, with no hinge
    symbolic: Symbolic | None = on_request()


@dataclass(frozen=True)
class CoreStation:
    """The core is None where the member's section has no shape."""

    member: str
    at: float
    moment: float
    elastic_core: float | None
    bottom: float | None
    top: float | None


class YieldDrawing(NamedTuple):
    frame: LoadedFrame
    region: YieldMap


@dataclass(frozen=True, kw_only=True)
class YieldRegionResult(Drawn[YieldDrawing]):
    """This holds the yielded zones of one combination."""

    title: str
    combination: str | None
    governing: bool
    load_factor: float
    collapse_factor: float
    yield_stresses: tuple[float, ...]
    zones: tuple[ZoneResult, ...]
    stations: tuple[CoreStation, ...]
    ultimate_factor: float | None = on_request()
    imperfections: IncludedImperfections | None = on_request()
    arrangement: ArrangementResult | None = on_request()
    symbolic: Symbolic | None = on_request()
