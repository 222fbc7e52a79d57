"""What either load path gives: the history of its hinges, and the state of the frame."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from plasticalc.frames.limit.collapse import Collapse
from plasticalc.frames.limit.mechanism import Hinge
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.statics.equilibrium import RZ, SlackParts, YieldPlace
from plasticalc.frames.statics.segments import Diagrams
from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.tolerances import AGREEMENT, ROUND_OFF


@dataclass(eq=False)
class HingeTrack:
    """This is one physical hinge, or one member yielding axially, over its whole life."""

    number: int
    axial: bool
    place: YieldPlace
    joint: int | None  # the number of the basic force, for a connection or a support
    member: int = 0
    at: float = 0.0
    sign: float = 1.0
    flow: float = 0.0  # the size of its plastic rotation or extension
    formed_at: float = 0.0  # the load factor
    is_open: bool = False

    def hinge(self, axial: float, moment: float) -> Hinge:
        """Return the hinge under these forces, with its plastic deformation so far."""
        if self.axial:
            return Hinge(self.member, self.at, axial, 0.0, self.sign * self.flow, 0.0, self.place)
        rotation = self.sign * (self.flow or ROUND_OFF)  # one that has only just formed still turns
        return Hinge(self.member, self.at, axial, moment, 0.0, rotation, self.place)


EXACT_AGREEMENT, TRAVELLING_AGREEMENT = AGREEMENT, 1e-4
_SAME_HINGE = 0.02  # of a member's length
_FIGURES = 9  # points that move alike to this many figures are tied


class Event(NamedTuple):
    forms: bool
    load_factor: float
    constant_share: float  # of the constant loads, which go on first
    track: HingeTrack
    member: int
    at: float
    deflection: tuple[float, float]
    sway: float
    travelled: bool = False  # an open hinge that completes the mechanism by moving


class Gauge(NamedTuple):
    """This is the point whose deflection is followed."""

    member: int
    at: float


class HingeSequence(NamedTuple):
    events: list[Event]
    tracks: list[HingeTrack]
    curve: list[tuple[float, float]]  # (movement at the gauge, load factor)
    gauge: Gauge
    structure: Structure
    reached: float  # the load factor at the end
    displacements: Floats
    first_yield: float | None
    agrees: bool

    def _alike(self, hinge: Hinge) -> tuple[list[HingeTrack], list[HingeTrack]]:
        """Return the open tracks of the hinge's kind: those of its member and sign, and all of
        them.
        """
        sign = np.sign(hinge.rotation or hinge.extension)
        kind = (not hinge.rotation, hinge.place)
        alike = [
            track for track in self.tracks if track.is_open and (track.axial, track.place) == kind
        ]
        return [t for t in alike if t.member == hinge.member and t.sign == sign], alike

    def track_at(self, hinge: Hinge) -> HingeTrack | None:
        """Return the track that ends as one of the mechanism's hinges."""
        structure = self.structure
        place = structure.point(hinge.member, hinge.at)
        reach = structure.length(hinge.member) * (_SAME_HINGE if hinge.rotation else 1.0)
        for tracks in self._alike(hinge):
            gaps = [math.dist(structure.point(t.member, t.at), place) for t in tracks]
            if min(gaps, default=math.inf) <= reach:
                return tracks[gaps.index(min(gaps))]
        return None

    def flow_at(self, hinge: Hinge) -> float:
        """Return the plastic rotation, or extension, at one of the mechanism's hinges."""
        if not hinge.rotation:
            return math.copysign(sum(t.flow for t in self._alike(hinge)[0]), hinge.extension)
        track = self.track_at(hinge)
        return math.copysign(track.flow if track else 0.0, hinge.rotation)

    def warnings(self, collapse_factor: float) -> Iterator[str]:
        """Yield a warning if the sequence is not to be trusted."""
        if not self.agrees:
            yield (
                f"the two methods disagree: the hinge sequence ends at {self.reached:.8g} "
                f"and limit analysis proves {collapse_factor:.8g}; do not rely on the sequence"
            )
        elif self.events and self.events[-1].travelled:
            yield (
                "collapse is reached only as a hinge travels, along its member or its N-M curve, "
                "so the plastic rotations and deflections at collapse may be far too small"
            )


def gauge_of(collapse: Collapse) -> Gauge:
    """Return the node or hinge that moves most in the collapse mechanism."""
    motion, statics = collapse.motion, collapse.limit.spans.statics
    travel = np.hypot(*motion.displacements[:, :RZ].T)[statics.ends].round(_FIGURES)
    member, end = divmod(int(np.argmax(travel)), 2)
    points = [Gauge(member, end * statics.lengths[member])]
    points += [Gauge(hinge.member, hinge.at) for hinge in collapse.hinges if hinge.rotation]
    return max(points, key=lambda p: round(math.hypot(*motion.at(*p)) / statics.span, _FIGURES))


class Zone(NamedTuple):
    member: int
    start: float
    end: float


class DeflectedShape(Protocol):
    """Either path can say how a member has moved."""

    def points(self) -> Floats:
        """Return rows of a distance along the member, and the movement there along x and y."""

    def greatest(self) -> tuple[float, float]:
        """Return where the member moves farthest from its chord, and how far to the left."""


@dataclass(frozen=True)
class FrameState:
    """A frame stands so at one point of its load path. Hinges have their plastic deformations."""

    diagrams: Diagrams
    reactions: Floats
    displacements: Floats
    deflections: Sequence[DeflectedShape]
    hinges: Sequence[Hinge]
    tracks: Sequence[HingeTrack]  # in the order that they formed
    slack: SlackParts
    zones: Sequence[Zone]  # where fibres have yielded
    has_yielded: bool
