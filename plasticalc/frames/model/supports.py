"""What holds a node."""

import math
from typing import NamedTuple

from plasticalc.sections.outline import direction

Bearing = float | None  # the stiff length under a force; None where the model does not say
STIFFENED = math.inf


class Support(NamedTuple):
    """What is held, along axes turned anticlockwise by `angle` degrees.

    A spring softens what is held, and `mp` limits the moment. A nominal pin holds no rotation,
    except in the analyses that give it a share of its column's stiffness.
    """

    x: bool
    y: bool
    rz: bool
    angle: float = 0.0
    kx: float = math.inf
    ky: float = math.inf
    krz: float = math.inf
    mp: float = math.inf
    nominal_pin: bool = False
    bearing: Bearing = None

    @property
    def holds(self) -> tuple[bool, bool, bool]:
        return self.x, self.y, self.rz

    @property
    def springs(self) -> tuple[float, float, float]:
        return self.kx, self.ky, self.krz

    def along_axes(self, x: float, y: float) -> tuple[float, float]:
        """The components of a vector along the support's own axes."""
        cos, sin = direction(self.angle)
        return x * cos + y * sin, y * cos - x * sin


FIXED = Support(x=True, y=True, rz=True)
PINNED = Support(x=True, y=True, rz=False)
ROLLER = Support(x=False, y=True, rz=False)
FREE = Support(x=False, y=False, rz=False)
