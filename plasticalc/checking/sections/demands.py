"""What each member of a structure carries, on the way to the design loads."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from plasticalc.checking.sections.hinges import MemberHinge
from plasticalc.checking.sections.in_plane import InPlaneSupport
from plasticalc.codes.checks import Demand
from plasticalc.codes.members.listed import outermost
from plasticalc.frames.model.structure import Structure, typical
from plasticalc.frames.statics.segments import Diagrams
from plasticalc.numerics import cubics
from plasticalc.numerics.arrays import Flags, Floats
from plasticalc.numerics.tolerances import NEGLIGIBLE, TRACE_OF_FORCE

_STATIONS = 20  # along a member, at the least, where forces may combine between their peaks


class ForceExtremes(NamedTuple):
    """The greatest sizes along one member. The first three are of its plain length."""

    sagging: float
    hogging: float
    shear: float
    compression: float
    tension: float
    moment: float
    combined: float  # the greatest N / Np and the greatest M / Mp, added


class Demands:
    """The forces in every member at each stage. A column's top within a haunch is left out."""

    def __init__(self, structure: Structure, stages: Sequence[Diagrams]) -> None:
        self._stages = stages
        self._mp = np.array([member.capacity.mp for member in structure.members])
        self._np = np.array([member.capacity.np for member in structure.members])
        self._plain = np.array([structure.plain_length(k) for k in range(len(self._mp))])
        self._tops = np.array([structure.haunch_underside(k) for k in range(len(self._mp))])
        self._table = np.array(list(map(self._extremes, stages)))  # stage, force, member
        span = typical(structure.lengths())
        most = ForceExtremes(*self._table.max(axis=(0, 2)))
        noise = NEGLIGIBLE * max(most.shear, most.compression, most.tension, most.moment / span)
        self._noise = np.array([noise, noise, noise * span])
        floors = ForceExtremes(noise * span, noise * span, noise, noise, noise, noise * span, 0.0)
        self._table *= self._table > np.array(floors)[:, None]
        self._points: dict[int, Floats] = {}

    def _is_plain(self, stage: Diagrams) -> Flags:
        cuts = stage.cuts
        middles = cuts.start + cuts.size / 2
        start, end = self._plain[cuts.member].T
        return np.asarray((middles > start) & (middles < end))

    def _extremes(self, stage: Diagrams) -> Floats:
        cuts = stage.cuts
        diagrams = stage.m, -stage.m, stage.v, -stage.v, -stage.n, stage.n
        peaks = np.maximum(cubics.highest(np.array(diagrams))[1], 0.0)
        peaks *= cuts.start + cuts.size / 2 < self._tops[cuts.member]
        sagging, hogging, up, down = map(cuts.greatest, peaks[:4] * self._is_plain(stage))
        compression, tension = map(cuts.greatest, peaks[4:])
        moment = cuts.greatest(peaks[:2].max(axis=0))
        combined = (
            np.maximum(sagging, hogging) / self._mp + np.maximum(compression, tension) / self._np
        )
        return np.array(
            [sagging, hogging, np.maximum(up, down), compression, tension, moment, combined]
        )

    def greatest(self, member: int) -> ForceExtremes:
        """Return the greatest forces in a member, at any stage of the loading."""
        return ForceExtremes(*self._table[:, :, member].max(axis=0).tolist())

    def is_final(self, stage: int) -> bool:
        """Return whether a stage is at the design loads."""
        return stage == len(self._stages) - 1

    def compression(self, stage: int, members: Iterable[int]) -> float:
        """Return the greatest compression in any of these members."""
        return float(
            self._table[stage, ForceExtremes._fields.index("compression"), list(members)].max()
        )

    def stages(self, member: int) -> Iterator[tuple[int, Diagrams, ForceExtremes]]:
        """Yield the design loads, and each earlier stage at which some force was at its
        greatest.
        """
        history = self._table[:, :, member]
        was_greater = history.max(axis=0) > history[-1] * (1 + TRACE_OF_FORCE)
        for stage in sorted({len(history) - 1, *history.argmax(axis=0)[was_greater].tolist()}):
            yield stage, self._stages[stage], ForceExtremes(*history[stage].tolist())

    def checked_stages(self) -> list[Diagrams]:
        """Return each stage that some member is checked at."""
        was_greater = self._table.max(axis=0) > self._table[-1] * (1 + TRACE_OF_FORCE)
        earlier = self._table.argmax(axis=0)[was_greater].tolist()
        return [self._stages[stage] for stage in sorted({*earlier, len(self._stages) - 1})]

    def _forces(self, number: int) -> Floats:
        """N, V and M by segment, at every peak and at even steps. They are 0 in a haunch."""
        if number not in self._points:
            stage = self._stages[number]
            forces = np.stack([stage.n, stage.v, stage.m], axis=1)
            steps = max(_STATIONS // int(np.diff(stage.cuts.first).min()), 2)
            even = np.tile(np.linspace(0, 1, steps + 1), (len(forces), 1))
            t = np.hstack([even, cubics.crest(forces), cubics.crest(-forces)])
            values = cubics.value(forces[:, None], t[:, :, None])
            self._points[number] = values * (np.abs(values) > self._noise)
            self._points[number][~self._is_plain(stage)] = 0.0
        return self._points[number]

    def at_points(self, stage: int, member: int, high_shear: float) -> list[Demand]:
        """Return the forces that act together, wherever along its plain length they
        could govern.
        """
        n, v, m = self._forces(stage)[self._stages[stage].cuts.segments(member)].reshape(-1, 3).T
        on_n, on_m = np.abs(n) / self._np[member], np.abs(m) / self._mp[member]
        is_sheared = np.abs(v) > high_shear
        is_sheared[np.abs(v).argmax()] = True
        kept = is_sheared.copy()
        kept[[n.argmin(), n.argmax()]] = True
        for side in (m > 0, m < 0):
            # No N-M curve is within the straight line, or beyond the two strengths taken apart.
            kept |= side & (on_n + on_m >= np.maximum(on_n, on_m)[side].max(initial=0.0))
        rows = zip(m[kept].tolist(), (v * is_sheared)[kept].tolist(), n[kept].tolist(), strict=True)
        return outermost({Demand(*row) for row in rows})


@dataclass(frozen=True)
class CaseForces:
    """The forces that the members are checked under, in one case.

    Attributes:
        hinges: The hinges of each member that has any.
        error: The share by which the analysis may leave a hinge beyond its strength.
    """

    demands: Demands
    in_plane: Mapping[int, InPlaneSupport]
    hinges: Mapping[int, Sequence[MemberHinge]] = field(default_factory=dict)
    is_second_order: bool = False
    error: float = 0.0

    def hinges_in(self, member: int) -> Sequence[MemberHinge]:
        return self.hinges.get(member, ())

    def compression(self, member: int) -> float:
        """Return the greatest compression that a member's run ever carries."""
        run = self.in_plane[member].run
        return max(self.demands.greatest(k).compression for k in run.members)
