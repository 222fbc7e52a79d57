"""What the shape of a moment diagram does for a member's stability."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from plasticalc.checking.sections.haunches import section_steps
from plasticalc.codes.shared_rules import LEAST_CM
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.model.topology import PlacedMember
from plasticalc.frames.statics.segments import Diagrams
from plasticalc.numerics import cubics
from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.tolerances import NEGLIGIBLE, TRACE_OF_FORCE

_SAMPLES = 48  # along a member, at the least
_MOST_CB, _MOST_C1 = 3.0, 2.5


@lru_cache(maxsize=16)
def _sampled(diagrams: Diagrams) -> dict[int, tuple[Floats, Floats]]:
    """Return each member's places and moments. Members with as many segments go together."""
    cuts, found = diagrams.cuts, dict[int, tuple[Floats, Floats]]()
    counts = np.diff(cuts.first)
    crests = np.stack([cubics.crest(diagrams.m), cubics.crest(-diagrams.m)], axis=-1)
    for count in set(counts.tolist()):
        members = np.flatnonzero(counts == count)
        rows = (cuts.first[members, None] + np.arange(count)).ravel()
        even = np.tile(np.linspace(0, 1, max(_SAMPLES // count, 2) + 1), (len(rows), 1))
        t = np.sort(np.hstack([even, crests[rows]]))
        at = (cuts.start[rows, None] + t * cuts.size[rows, None]).reshape(len(members), -1)
        m = cubics.value(diagrams.m[rows, None], t).reshape(len(members), -1)
        found.update(zip(members.tolist(), zip(at, m, strict=True), strict=True))
    return found


class MomentProfile(NamedTuple):
    """This holds moments at close points in order, with every peak among them."""

    at: Floats
    m: Floats

    @classmethod
    def of_run(cls, diagrams: Diagrams, frames: Sequence[PlacedMember]) -> "MomentProfile":
        places, moments = [], []
        for member, origin, sense in sorted(frames, key=lambda f: f.origin + f.sense * NEGLIGIBLE):
            at, m = _sampled(diagrams)[member]
            places.append((origin + sense * at)[:: int(sense)])
            moments.append(sense * m[:: int(sense)])
        if len(places) == 1:
            return cls(places[0], moments[0])
        order = np.argsort([place.mean() for place in places])
        return cls(*(np.concatenate([column[k] for k in order]) for column in (places, moments)))

    @classmethod
    def of_shares(
        cls, structure: Structure, diagrams: Diagrams, line: Sequence[PlacedMember]
    ) -> "MomentProfile":
        """Return each moment as a share of the plastic moment there, so that haunches blend in."""
        places, shares = [], []
        for placed in line:
            at, moments = cls.of_run(diagrams, [placed])
            strength: Floats | float = structure.members[placed.member].capacity.mp
            if not structure.members[placed.member].is_prismatic:
                steps = section_steps(structure, placed.member)
                stations, strengths = zip(*((x, section.x.mp) for x, section in steps), strict=True)
                strength = np.interp(placed.sense * (at - placed.origin), stations, strengths)
            places.append(at)
            shares.append(moments / strength)
        return cls(np.concatenate(places), np.concatenate(shares))

    def moment(self, at: float) -> float:
        return float(np.interp(at, self.at, self.m))

    def between(self, start: float, end: float) -> "MomentProfile":
        tolerance = NEGLIGIBLE * (end - start)
        inside = (self.at > start + tolerance) & (self.at < end - tolerance)
        ends = self.moment(start + tolerance), self.moment(end - tolerance)
        at = np.concatenate([[start], self.at[inside], [end]])
        return MomentProfile(at, np.concatenate([ends[:1], self.m[inside], ends[1:]]))

    def cb(self, sign: float, by_aisc: bool) -> float:
        """Cb of AISC (F1-1), or else C1 of Wong and Driver (2010), which follows Mcr more closely.

        It goes with the greatest moment of this sign, so greater ones of the other are cut to that.
        """
        if (peak := float((sign * self.m).max())) <= 0:
            return 1.0
        quarters = np.interp(np.linspace(self.at[0], self.at[-1], 5)[1:4], self.at, self.m)
        a, b, c = np.minimum(np.abs(quarters) / peak, 1.0).tolist()
        if by_aisc:
            return float(min(12.5 / (2.5 + 3 * a + 4 * b + 3 * c), _MOST_CB))
        return min(4 / math.sqrt(1 + 4 * a**2 + 7 * b**2 + 4 * c**2), _MOST_C1)

    def cm(self) -> float:
        """Return the equivalent uniform moment factor Cm, on the greatest moment."""
        x = (self.at - self.at[0]) / (self.at[-1] - self.at[0])
        m = self.m
        ends = (float(m[0]), float(m[-1]))
        peak = float(m[np.abs(m).argmax()])
        if abs(peak) > max(map(abs, ends)) * (
            1 + TRACE_OF_FORCE
        ):  # take the span's peak as it stands
            return equivalent_moment_factor(ends, peak - sum(ends) / 2)
        bulges = m - (ends[0] + x * (ends[1] - ends[0]))
        sides = [
            bulge
            for bulge in (bulges.min(), bulges.max())
            if abs(bulge) > TRACE_OF_FORCE * abs(peak)
        ]
        return max(equivalent_moment_factor(ends, float(bulge)) for bulge in sides or [0.0])


def equivalent_moment_factor(ends: tuple[float, float], bulge: float) -> float:
    """Return cm, from the end moments and the diagram's greatest departure from the line between
    them.

    It is EN 1993-1-1 Table B.3, which is IS 800 Table 18 and, with no bulge, AISC A-8-4. Where the
    span moment is the greatest, it is a little above the table, to suit a load of any shape.
    """
    larger, smaller = sorted(ends, key=abs, reverse=True)
    span = (larger + smaller) / 2 + bulge
    if not larger:
        return 1.0
    psi = smaller / larger
    if abs(span) > abs(larger):
        reversal = 0.1 * (larger / span) * (1 + 2 * min(psi, 0.0))
        return min(1 + reversal, 1.0) if larger * span < 0 else 1.0
    alpha = span / larger
    if alpha >= 0:
        return max(0.2 + 0.8 * alpha, LEAST_CM)
    return max(0.1 * (1 - min(psi, 0.0)) - 0.8 * alpha, LEAST_CM)
