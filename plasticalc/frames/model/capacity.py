"""What one cross-section can carry, and how stiff and heavy it is."""

import math
from typing import NamedTuple

from plasticalc.sections.interaction import ExactSurface, Polygon, Surface
from plasticalc.sections.section import Section


class Capacity(NamedTuple):
    """`mp` is infinite where bending cannot yield it. `surface` couples N with M."""

    mp: float = math.inf
    np: float = math.inf
    my: float | None = None
    ei: float | None = None
    ea: float | None = None
    mass: float | None = None
    section: Section | None = None
    surface: Surface | None = None

    @classmethod
    def of_section(cls, section: Section) -> "Capacity":
        """Return a section's capacity for bending about its x axis."""
        x = section.x
        return cls(
            mp=x.mp,
            np=x.np,
            my=x.my,
            ei=x.ei if x.has_stiffness else None,
            ea=x.ea if x.has_stiffness else None,
            mass=section.mass,
            section=section,
            surface=ExactSurface(x),
        )

    def dissipation(self, extension: float, rotation: float, coupled: bool) -> float:
        """Return the plastic work, on the N-M curve if `coupled`. An unlimited strength does none
        at rest.
        """
        if coupled and self.surface:
            return self.surface.dissipation(extension, rotation)
        bending = self.mp * abs(rotation) if rotation else 0.0
        stretching = self.np * abs(extension) if extension else 0.0
        return float(bending + stretching)

    def with_straight_interaction(self) -> "Capacity":
        """Return the capacity with |M|/Mp + |N|/Np <= 1, which is safe whatever the shape."""
        if math.isinf(self.mp) or math.isinf(self.np):
            return self._replace(surface=None)
        return self._replace(surface=Polygon([(0.0, self.mp), (self.np, 0.0)]))

    def stronger(self, times: float) -> "Capacity":
        """Return the capacity with both plastic strengths multiplied."""
        surface = self.surface and self.surface.resized(times, times)
        return self._replace(mp=self.mp * times, np=self.np * times, surface=surface)

    def never_yielding(self) -> "Capacity":
        """Return a capacity that is as stiff and as heavy, but elastic under any force."""
        return self._replace(mp=math.inf, np=math.inf, surface=None)
