"""How near a frame is to buckling in its plane."""

import math
from collections.abc import Sequence
from functools import cache, cached_property

import numpy as np

from plasticalc.frames.elastic.buckling import PlaneBuckling, SwayMode
from plasticalc.frames.elastic.response import ElasticFrame
from plasticalc.frames.model.loads import Action, NodeLoad, growing
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.paths.events.event_to_event import EventPath
from plasticalc.frames.statics.equilibrium import SlackParts, Statics, Y, statics_of
from plasticalc.frames.statics.runs import Skeleton
from plasticalc.frames.statics.spans import Spans, spans_of
from plasticalc.numerics.roots import find_root
from plasticalc.numerics.tolerances import AGREEMENT

NOMINAL_PIN = 0.1  # of its column's 4EI/L, in critical factors
_NOTIONAL_SWAY = 1 / 200  # enough to show which tension-only bars a sway would tighten
_BOWING = 12 / math.pi**2  # the most by which its own bowing lowers a column's sway load
_OWN_MODE = 2.0  # a critical factor this many times below that of sway is not a sway's


def with_pin_stiffness(structure: Structure, share: float) -> Structure:
    """Return the structure with each nominal pin given this share of its column's stiffness."""
    pins = [node for node, support in structure.supports.items() if support.nominal_pin]
    if not pins:
        return structure
    statics = statics_of(structure)
    supports = dict(structure.supports)
    lengths = {k: run.length for run in Skeleton(statics).runs for k in run.members}
    for node in filter(statics.rigid_ends.__getitem__, pins):
        column, end = max(
            statics.rigid_ends[node], key=lambda meeting: abs(statics.sin[meeting[0]])
        )
        if ei := structure.capacity_at(column, end * statics.lengths[column]).ei:
            supports[node] = supports[node]._replace(rz=True, krz=share * 4 * ei / lengths[column])
    return structure._replace(supports=supports)


def _slack_sets(structure: Structure, actions: Sequence[Action]) -> set[SlackParts]:
    """Return the bars that are slack, and the supports that lift, as the frame sways each way."""
    if not structure.has_one_way_parts:
        return {SlackParts()}
    statics = statics_of(structure.never_yielding())
    spans = Spans(statics, actions)
    own = np.abs(statics.to_global(spans.constant.nodal + spans.scaled.nodal)[:, Y])
    weights = (own + spans.leaning.thrusts.sum(axis=0) @ spans.leaning.sways).tolist()
    found = set()
    for sway in (_NOTIONAL_SWAY, -_NOTIONAL_SWAY):
        notional = [NodeLoad(node, fx=sway * weight) for node, weight in enumerate(weights)]
        path = EventPath(ElasticFrame(Spans(statics, [*growing(actions), *notional])))
        path.load(1.0)
        found.add(path.slack_parts)
    return found


def _spans_without(structure: Structure, slack: SlackParts, actions: Sequence[Action]) -> Spans:
    if slack == SlackParts():
        return spans_of(structure, actions)
    return Spans(Statics(structure.lifted_off(slack.supports), slack.bars), actions)


class FrameBuckling:
    """This holds critical factors of one loaded frame: infinite where nothing is in compression."""

    def __init__(self, structure: Structure, actions: Sequence[Action]) -> None:
        structure = with_pin_stiffness(structure, NOMINAL_PIN)
        self._frames = [
            PlaneBuckling(_spans_without(structure, slack, actions))
            for slack in _slack_sets(structure, actions)
        ]
        self._has_constant = any(frame.constant.any() for frame in self._frames)
        self.can_buckle = any((f.constant + f.scaled).can_buckle for f in self._frames)
        self._known: dict[float, float] = {}
        self.in_sway = cache(self._in_sway)

    @cached_property
    def on_scaled_loads(self) -> float:
        """Return the critical factor on the scaled loads, with the constant loads staying as they
        are.
        """
        if not self._has_constant:
            return self.on_all_loads()
        return min(frame.critical_factor(frame.scaled, frame.constant) for frame in self._frames)

    def on_all_loads(self, load_factor: float = 1.0) -> float:
        """Return αcr as the codes define it: on all the loads that act at a load factor."""
        if load_factor not in self._known:
            self._known[load_factor] = min(
                frame.critical_factor(frame.constant + frame.scaled * load_factor)
                for frame in self._frames
            )
        return self._known[load_factor]

    @property
    def critical_factor(self) -> float:
        """Return the lower αcr, with the scaled loads or without."""
        return min(self.on_all_loads(1.0), self.on_all_loads(0.0))

    def stands_at(self, factor: float) -> bool:
        """Return whether αcr is above a factor, with and without the scaled loads."""
        return all(
            frame.is_stable((frame.constant + frame.scaled * share) * factor)
            for frame in self._frames
            for share in (1.0, 0.0)
        )

    def can_sway(self, guess: float) -> bool:
        """Return whether any multiple of the loads would buckle the frame in sway."""
        return any(
            frame.can_sway(frame.constant + frame.scaled * share, guess)
            for frame in self._frames
            for share in (1.0, 0.0)
        )

    def _in_sway(self, load_factor: float) -> float:
        """Return the critical factor for sway, even where one member would first buckle between
        joints.
        """
        lowest = self.on_all_loads(load_factor)
        if not 0 < lowest < math.inf:
            return lowest
        in_sway = min(
            frame.sway_factor(frame.constant + frame.scaled * load_factor, lowest)
            for frame in self._frames
        )
        return in_sway / _BOWING if in_sway > _OWN_MODE * lowest else lowest

    @cached_property
    def sway_factor(self) -> float:
        """Return the factor that decides whether a first-order analysis is enough (EN 1993-1-1
        5.2.1).
        """
        return min(self.in_sway(1.0), self.in_sway(0.0))

    def sway_modes(self, below: float) -> list[SwayMode]:
        """Return the modes in which joints move, if their critical factors may be below a limit."""
        if not 0 < self.sway_factor < below:
            return []
        load_factor = min((1.0, 0.0), key=self.in_sway)
        guess = self.on_all_loads(load_factor)
        modes = (
            mode
            for frame in self._frames
            for mode in frame.sway_modes(load_factor, guess, _BOWING * below)
        )
        return sorted(modes, key=lambda mode: mode.factor)

    def rankine_factor(self, collapse_factor: float) -> float:
        """Return the Merchant-Rankine factor: the λ at which λ/λp + 1/αcr = 1."""
        critical = self.on_scaled_loads
        if not critical:
            return 0.0
        if not self._has_constant:
            return 1 / (1 / collapse_factor + 1 / critical)

        def excess(factor: float) -> float:
            return factor / collapse_factor + 1 / self.on_all_loads(factor) - 1

        most = min(collapse_factor, critical)
        return find_root(excess, 0.0, most, AGREEMENT * most)
