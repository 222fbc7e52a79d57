"""Lower bounds on the critical factor of one length of a member between forks, in closed form.

Uniform moment and uniform compression are the worst that there are, and restraints only help. The
reciprocals of the factors on several forces add up to at least that of the factor on them all.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

from plasticalc.frames.elastic.lateral_elements import MemberPiece, WallsAlong
from plasticalc.frames.model.loads import LineLoad, PointLoad
from plasticalc.frames.statics.segments import Diagrams
from plasticalc.numerics.tolerances import NEGLIGIBLE


class LeastCriticalLoads(NamedTuple):
    """What a length between forks can at least carry.

    Attributes:
        twist_stiffness: Against a torque at any one point.
        reach: The greatest distance from the shear centre to a face.
    """

    piece: MemberPiece
    moment: float
    compression: float
    twist_stiffness: float
    reach: float

    @classmethod
    def of(cls, piece: MemberPiece, along: WallsAlong) -> "LeastCriticalLoads | None":
        """Return them, for a section that is symmetric about both axes."""
        _, start, end = piece
        inside = (w for at, w in zip(*along[:2], strict=True) if start < at < end)
        walls = [along.one_at(start), *inside, along.one_at(end)]
        reach = max(max(wall.top, -wall.bottom) for wall in walls)
        if any(abs(wall.wagner) + abs(wall.centroid) > NEGLIGIBLE * reach for wall in walls):
            return None
        if not all(wall.polar_radius for wall in walls):  # an angle's model leaves out twisting
            return None
        length, ei, gj = end - start, min(w.ei for w in walls), min(w.gj for w in walls)
        ecw = walls[0].ecw if len(set(walls)) == 1 else 0.0  # a taper warps in another way
        euler = math.pi**2 * ei / length**2
        twisting = gj + math.pi**2 * ecw / length**2
        return cls(
            piece,
            moment=math.sqrt(euler * twisting),
            compression=min(euler, twisting / max(wall.polar_radius for wall in walls) ** 2),
            twist_stiffness=4 * gj / length + 48 * ecw / length**3,
            reach=reach,
        )

    def of_moment(self, diagrams: Diagrams) -> float:
        """Return the most that the reciprocal of the factor on the moments can be."""
        peak = max(diagrams.highest(diagrams.m, *self.piece, sign) for sign in (1, -1))
        return peak / self.moment

    def of_compression(self, diagrams: Diagrams) -> float:
        """Return the same for the axial force."""
        return max(diagrams.highest(diagrams.n, *self.piece, -1), 0.0) / self.compression

    def of_heights(self, raised: Iterable[PointLoad | LineLoad]) -> float:
        """Return the same for the loads' heights, as if all the loads were at one point."""
        tipping = 0.0
        for load in raised:
            if isinstance(load, PointLoad):
                force = math.hypot(load.fx, load.fy)
            else:
                loaded = min(load.end, self.piece.end) - max(load.start, self.piece.start)
                intensity = sum(max(map(abs, ends)) for ends in (load.wx, load.wy, load.wn))
                force = intensity * max(loaded, 0.0)
            height = self.reach if isinstance(load.height, str) else abs(load.height or 0.0)
            tipping += force * height
        return tipping / self.twist_stiffness
