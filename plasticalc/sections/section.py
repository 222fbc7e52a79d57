"""A cross-section: parts of steel, with the form and the table row they came from, if any."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from plasticalc.numerics.tolerances import ADEQUATE
from plasticalc.sections.bending import Bending, Moduli
from plasticalc.sections.materials import DENSITY, Steel
from plasticalc.sections.outline import Box, Outline, bounds, mirrored, rotated, shifted
from plasticalc.sections.shapes import Form
from plasticalc.units import System
from plasticalc.wording import figure

_SYMMETRIC = 1e-10  # of the second moments; a smaller product of area is round-off
_HOT_FINISHED = ("CHS", "RHS", "SHS")  # the families of EN 10210


class NetArea(NamedTuple):
    """This is the effective net area of a tie: a share of its gross area, or else an area."""

    share: float = 1.0
    area: float | None = None

    def of(self, gross: float) -> float:
        return min(self.area, gross) if self.area else self.share * gross


class Detailing(NamedTuple):
    """A field is None where the user is silent. The check then assumes what is safe,
    and says so.
    """

    finish: str | None = None  # of a hollow section: hot or cold
    stiffener_spacing: float | None = None  # of a web's transverse stiffeners
    tension_field: bool = False  # the panel is an interior one, which can anchor that
    connector_spacing: float | None = None  # between the two halves of a double angle
    attachment: str | None = None  # of a single angle: long-leg, short-leg or concentric
    net_area: NetArea | None = None


PLAIN = Detailing()


class Part(NamedTuple):
    outline: Outline
    steel: Steel


class Published(NamedTuple):
    """This is a catalogue row's values, about the axes of the section as the table draws it."""

    designation: str
    family: str
    mass: float
    area: float
    x: Moduli
    y: Moduli
    j: float | None
    cw: float | None


class Turn(NamedTuple):
    degrees: float
    mirror: str | None


@dataclass(frozen=True, eq=False)
class Section:
    parts: tuple[Part, ...]
    form: Form | None = None
    published: Published | None = None
    sideways: bool = False  # a quarter turn from the way `form` and `published` describe it
    drawn_form: Form | None = None  # before the `turns`
    turns: tuple[Turn, ...] = ()
    pieces: tuple["Section", ...] = ()  # of a built-up section, in place, before the `turns`
    detailing: Detailing = PLAIN

    @property
    def is_hot_finished_size(self) -> bool:
        return self.published is not None and self.published.family in _HOT_FINISHED

    @cached_property
    def box(self) -> Box:
        return bounds(part.outline[0] for part in self.parts)

    @cached_property
    def local_parts(self) -> list[Part]:
        """Return the parts, measured from the bottom left of the bounding box."""
        left, bottom, _, _ = self.box
        return [Part(shifted(outline, -left, -bottom), steel) for outline, steel in self.parts]

    def _bending(self, degrees: float, moduli: Moduli | None = None) -> Bending:
        parts = [(rotated(outline, -degrees), steel) for outline, steel in self.local_parts]
        return Bending(parts, moduli, self.published.area if self.published else None)

    @cached_property
    def x(self) -> Bending:
        row = self.published
        return self._bending(0, row and (row.y if self.sideways else row.x))

    @cached_property
    def y(self) -> Bending:
        row = self.published
        return self._bending(-90, row and (row.x if self.sideways else row.y))

    @cached_property
    def principal_angle(self) -> float:
        """Return the angle in degrees, anticlockwise from x to the major axis. It is above -90 and
        up to 90.
        """
        ix, iy = self.x.outline_i, self.y.outline_i
        product = 0.0
        if self.form is None or self.form.shape == "angle":
            product = (ix + iy) / 2 - self._bending(45).outline_i
        if abs(product) <= _SYMMETRIC * (ix + iy):
            return 0.0 if ix >= iy * (1 - _SYMMETRIC) else 90.0
        return math.degrees(math.atan2(-2 * product, ix - iy)) / 2

    @property
    def skewed(self) -> bool:
        return self.principal_angle not in (0.0, 90.0)

    @cached_property
    def principal(self) -> tuple[Bending, Bending]:
        """Return bending about the major and the minor axis."""
        angle = self.principal_angle
        if self.skewed:
            return self._bending(angle), self._bending(angle - 90)
        return (self.y, self.x) if angle else (self.x, self.y)

    def about(self, axis: str) -> Bending:
        """Return the properties for bending about `x` or `y`."""
        return self.x if axis == "x" else self.y

    @property
    def mass(self) -> float:
        """Return the mass per unit length."""
        return self.published.mass if self.published else self.x.area * DENSITY

    def moved(self, dx: float, dy: float) -> "Section":
        return replace(self, parts=tuple(Part(shifted(o, dx, dy), s) for o, s in self.parts))

    def turned(self, degrees: float, mirror: str | None = None) -> "Section":
        """Return the section mirrored and then rotated, about the centre of its bounding box."""
        if not degrees % 360 and not mirror:
            return self
        x, y = self.box.centre
        parts = tuple(
            Part(rotated(mirrored(outline, mirror) if mirror else outline, degrees), steel)
            for outline, steel in self.moved(-x, -y).parts
        )
        if degrees % 90:
            return Section(parts).moved(x, y)
        form = self.form
        if form and form.shape == "i" and (mirror == "x") != (degrees % 360 == 180):
            form = form._replace(
                b=form.b_bottom, tf=form.tf_bottom, b_bottom=form.b, tf_bottom=form.tf
            )
        sideways = self.sideways != (degrees % 180 == 90)
        turns = (*self.turns, Turn(degrees, mirror))
        return replace(self, parts=parts, form=form, sideways=sideways, turns=turns).moved(x, y)

    def turned_like(self, other: "Section") -> "Section":
        section = self
        for turn in other.turns:
            section = section.turned(turn.degrees, turn.mirror)
        return section


def standard_section(form: Form, steel: Steel, published: Published | None = None) -> Section:
    """Return a standard shape, upright."""
    parts = tuple(Part(outline, steel) for outline in form.outlines())
    return Section(parts, form, published, drawn_form=form)


def plate_sizes(form: Form) -> dict[str, float]:
    """Return the sizes other than the overall depth and width, under the model file's keys."""
    one_wall = form.shape in ("tube", "angle", "box") and form.tw == form.tf
    sizes = {"t": form.tw} if one_wall else {"tw": form.tw, "tf": form.tf}
    if (form.b_bottom, form.tf_bottom) != (form.b, form.tf):
        sizes |= {"b": form.b, "b_bottom": form.b_bottom, "tf_bottom": form.tf_bottom}
    return {key: size for key, size in (sizes | {"r": form.r}).items() if size}


def dimensions(form: Form, system: System) -> str:
    """Return a shape's dimensions, as they would be typed."""
    sizes = {"d": form.d} | ({} if form.shape in ("circle", "tube") else {"b": form.b})
    listed = (
        f"{key}={figure(system.out('size', v), 6)}"
        for key, v in (sizes | plate_sizes(form)).items()
    )
    return " ".join([form.shape, *listed, system.symbols["size"]]).rstrip()


def section_name(section: Section | None, system: System) -> str:
    """Return its designation, or else its shape and dimensions."""
    if section is None:
        return "ideal"
    name = dimensions(section.form, system) if section.form else "drawn or built-up"
    if section.published:
        name = section.published.designation
    return name + (" on its side" if section.sideways else "")


def is_within(section: Section | None, max_depth: float | None) -> bool:
    """Return whether it is no deeper."""
    return not (section and max_depth) or section.box.depth <= max_depth * ADEQUATE
