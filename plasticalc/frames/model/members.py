"""The members of a frame, with their capacities and connections, and its supports."""

import math
from typing import NamedTuple

from plasticalc.sections.interaction import ExactSurface, Polygon, Surface
from plasticalc.sections.outline import direction
from plasticalc.sections.section import Section
from plasticalc.sections.shear import shear_stiffness
from plasticalc.sections.thin_walled import Height

Bearing = float | None  # the stiff length under a force; None where the model does not say
STIFFENED = math.inf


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
    ga: float | None = None  # where it is not that of the section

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

    @property
    def shear_stiffness(self) -> float | None:
        return self.ga or (shear_stiffness(self.section) if self.section else None)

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


class Connection(NamedTuple):
    """This holds the strength of a joint, and its stiffness per radian. By default it is rigid."""

    mp: float = math.inf
    k: float = math.inf


class Haunch(NamedTuple):
    """This is a tee that adds depth at one end of a member, and nothing at `length` from it."""

    end: int  # 0 or 1
    length: float
    given_depth: float | None  # None for the deepest that can be cut
    on_top: bool = False
    cut_from: Section | None = None  # by default, the member's own section

    def depth(self, plain: Section) -> float:
        """Return the depth that it adds. The deepest cutting loses one flange and its root."""
        if self.given_depth:
            return self.given_depth
        form = (self.cut_from or plain).form
        assert form
        return form.d - form.tf - form.r


class FlangeRestraints(NamedTuple):
    """One flange is held sideways at these places, besides the supports and joints."""

    points: tuple[float, ...] = ()
    continuous: bool = False

    def plus(self, other: "FlangeRestraints") -> "FlangeRestraints":
        points = tuple(sorted({*self.points, *other.points}))
        return FlangeRestraints(points, self.continuous or other.continuous)


class Restraints(NamedTuple):
    top: FlangeRestraints = FlangeRestraints()
    bottom: FlangeRestraints = FlangeRestraints()

    def against(self, moment: float) -> FlangeRestraints:
        """Return the restraints of the flange that a moment of this sign compresses."""
        return self.top if moment > 0 else self.bottom


class Member(NamedTuple):
    """`capacity` is that of its section without a haunch, at the start if it tapers."""

    name: str
    start: int
    end: int
    capacity: Capacity
    released: tuple[bool, bool] = (False, False)
    unbraced_length: float | None = None
    cb: float | None = 1.0  # None where it follows from the moments
    connections: tuple[Connection, Connection] = (Connection(), Connection())
    tension_only: bool = False
    section_end: Section | None = None
    haunches: tuple[Haunch, ...] = ()
    under_haunches: tuple[int, ...] = ()  # the rafters whose haunches stiffen this column's top
    restraints: Restraints | None = None
    part_of: str | None = None  # the model's member, where others end on it and so cut it
    offset: float = 0.0  # from the start of that one
    deck_twist: float = 0.0  # a deck's stiffness against twist, for each unit of length
    bearing: Bearing = None  # of its ends, on the member below

    @property
    def whole_name(self) -> str:
        return self.part_of or self.name

    def along_whole(self, at: float) -> float:
        """Return a distance along this member as one along the model's member."""
        return at + self.offset

    def held_at(self, at: float) -> "Member":
        """Return the member with both its flanges held at one more place."""
        stay = FlangeRestraints((at,))
        return self._replace(
            restraints=Restraints(*(held.plus(stay) for held in self.restraints or Restraints()))
        )

    @property
    def nodes(self) -> tuple[int, int]:
        return self.start, self.end

    @property
    def is_silent_on_restraint(self) -> bool:
        return self.unbraced_length is None and self.restraints is None

    @property
    def is_prismatic(self) -> bool:
        return not (self.section_end or self.haunches)

    @property
    def is_uniform(self) -> bool:
        """Return whether its capacity is the same all along it."""
        return self.is_prismatic and not self.under_haunches


class Support(NamedTuple):
    """A support holds these freedoms, along axes turned anticlockwise by `angle` degrees.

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
    compression_only: bool = False  # along its own y; it goes on holding the rest as it lifts
    height: Height | None = None  # of its reaction; by default, the flange that it bears on

    @property
    def holds(self) -> tuple[bool, bool, bool]:
        return self.x, self.y, self.rz

    @property
    def springs(self) -> tuple[float, float, float]:
        return self.kx, self.ky, self.krz

    def along_axes(self, x: float, y: float) -> tuple[float, float]:
        """Return the components of a vector along the support's own axes."""
        cos, sin = direction(self.angle)
        return x * cos + y * sin, y * cos - x * sin


FIXED = Support(x=True, y=True, rz=True)
PINNED = Support(x=True, y=True, rz=False)
ROLLER = Support(x=False, y=True, rz=False)
FREE = Support(x=False, y=False, rz=False)
