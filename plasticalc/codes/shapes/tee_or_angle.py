"""Tees, angles and double angles as the codes describe them: plates that meet at one point."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from plasticalc.codes.checks import Bracing
from plasticalc.codes.shapes.girder import FlatPlate
from plasticalc.codes.terms import PI, Term, given, greatest, sqrt
from plasticalc.sections.materials import SHEAR_MODULUS_RATIO, Steel
from plasticalc.sections.outline import direction
from plasticalc.sections.section import Detailing, Section, standard_section
from plasticalc.sections.shapes import Form
from plasticalc.sections.thin_walled import torsion_constant

TEES_AND_ANGLES = ("tee", "angle", "double-angle")


class LegAxis(NamedTuple):
    """These are the properties about one geometric axis. A toe is the free edge of a
    leg or a stem.
    """

    name: str
    i: Term
    ze: Term
    zp: Term
    to_toe: Term  # from the centroid
    to_back: Term
    sagging_compresses_toe: bool | None  # None where the sign of a moment does not say


class PrincipalAxes(NamedTuple):
    """These are the properties of one angle about u, its major axis, and v, its minor one."""

    major: Term
    minor: Term
    major_modulus: Term
    minor_modulus: Term
    cos: Term  # of the angle between u and the axis about which the leg `d` bends
    sin: Term
    shear_centre: tuple[Term, Term]  # from the centroid, along u and v
    asymmetry: Term  # the size of Wagner's βw


@dataclass(frozen=True, eq=False)
class TeeOrAngle:
    """A tee or an angle is made of plates that meet at one point. The clauses call it `s`.

    Its terms are in mm and MPa. `d` and `tw` are those of the stem or the upright leg, and `b` and
    `tf` those of a tee's flange or the other leg.
    """

    shape: str
    rolled: bool
    detailing: Detailing
    d: Term
    b: Term
    tw: Term
    tf: Term
    r: Term
    area: Term
    j: Term
    cw: Term
    upright: LegAxis  # bending in the plane of `d`
    across: LegAxis
    fy: Term
    e: Term
    one_angle: Section | None

    @property
    def legs(self) -> int:
        return 2 if self.shape == "double-angle" else 1

    @property
    def has_equal_legs(self) -> bool:
        return self.d.value == self.b.value

    @cached_property
    def g(self) -> Term:
        return (self.e / SHEAR_MODULUS_RATIO).named("G", "stress")

    @cached_property
    def principal(self) -> PrincipalAxes:
        assert self.one_angle
        return _principal(self.one_angle)

    @cached_property
    def least_radius(self) -> Term:
        """Return the least radius of gyration of one angle."""
        area = self.area if self.legs == 1 else self.area / 2
        return sqrt(self.principal.minor / area).named("r_v", "size")

    def radius(self, axis: LegAxis) -> Term:
        return sqrt(axis.i / self.area).named(f"r_{axis.name}", "size")

    def length(self, axis: LegAxis, bracing: Bracing) -> Term:
        """Return the buckling length about an axis."""
        length = bracing.length_x if axis.name == "x" else bracing.length_y
        return given(f"L_{axis.name}", length, "length")

    def slenderness(self, bracing: Bracing) -> Term:
        """Return the greatest L / r. A single angle's is about its minor principal axis."""
        if self.shape == "angle":
            return (angle_length(bracing) / self.least_radius).named("KL_r")
        axes = self.upright, self.across
        ratios = (self.length(axis, bracing) / self.radius(axis) for axis in axes)
        return greatest(*ratios).named("KL_r")

    def euler_load(self, inertia: Term, length: Term) -> Term:
        return PI**2 * self.e * inertia / length**2

    def strips(self, clear: bool = False) -> tuple[FlatPlate, FlatPlate]:
        """Return the stem or upright leg, and the flange or other leg. `clear` stops at fillets."""
        if self.shape != "tee":
            return (
                FlatPlate("leg d", self.d, self.tw, self.legs, is_outstand=True),
                FlatPlate("leg b", self.b, self.tw, self.legs, is_outstand=True),
            )
        stem = greatest(self.d - self.tf - self.r, 0) if clear else self.d
        flange = greatest((self.b - self.tw) / 2 - self.r, 0) if clear else self.b / 2
        return (
            FlatPlate("stem", stem, self.tw, 1, is_outstand=True),
            FlatPlate("flange", flange, self.tf, 2, is_outstand=True),
        )


def _principal(angle: Section) -> PrincipalAxes:
    """Return the principal properties of the outline, scaled to any published second moments."""
    form, x, y = angle.form, angle.x, angle.y
    assert form
    scale = (x.moduli.i + y.moduli.i) / (x.outline_i + y.outline_i)
    major, minor = (bending.outline_moduli for bending in angle.principal)
    cos, sin = direction(angle.principal_angle)
    # Tables allow for rounded toes, which lower Ix and Iy but hardly the product of inertia.
    product = (major.i - minor.i) * cos * sin
    mean, half_gap = (x.moduli.i + y.moduli.i) / 2, (x.moduli.i - y.moduli.i) / 2
    least_inertia = min(scale * minor.i, mean - math.hypot(half_gap, product))
    centre_x, centre_y = y.centroid - y.bottom, x.centroid - x.bottom

    def turned(across: float, up: float) -> tuple[float, float]:
        dx, dy = across - centre_x, up - centre_y
        return dx * cos + dy * sin, dy * cos - dx * sin

    t = form.tw
    heel = turned(t / 2, t / 2)
    wagner = 0.0  # ∫ v (u² + v²) dA along the legs' middle lines, exact by Simpson's rule
    for toe in (turned(form.b, t / 2), turned(t / 2, form.d)):
        points = heel, ((heel[0] + toe[0]) / 2, (heel[1] + toe[1]) / 2), toe
        values = [v * (u * u + v * v) for u, v in points]
        wagner += t * math.dist(heel, toe) * (values[0] + 4 * values[1] + values[2]) / 6
    is_equal = form.b == form.d
    return PrincipalAxes(
        major=given("I_u", scale * major.i, "inertia"),
        minor=given("I_v", least_inertia, "inertia"),
        major_modulus=given("Ze_u", scale * major.ze, "modulus"),
        minor_modulus=given("Ze_v", scale * minor.ze, "modulus"),
        cos=given("cos_α", abs(cos)),
        sin=given("sin_α", abs(sin)),
        shear_centre=(
            given("u0", abs(heel[0]), "size"),
            given("v0", 0.0 if is_equal else abs(heel[1]), "size"),
        ),
        asymmetry=given("βw", 0.0 if is_equal else abs(wagner / major.i - 2 * heel[1]), "size"),
    )


def _axis(section: Section, name: str) -> LegAxis:
    bending = section.about(name)
    above, below = bending.top - bending.centroid, bending.centroid - bending.bottom
    return LegAxis(
        name=name,
        i=given(f"I_{name}", bending.moduli.i, "inertia"),
        ze=given(f"Ze_{name}", bending.moduli.ze, "modulus"),
        zp=given(f"Zp_{name}", bending.moduli.zp, "modulus"),
        to_toe=given(f"c_toe_{name}", max(above, below), "size"),
        to_back=given(f"c_back_{name}", min(above, below), "size"),
        sagging_compresses_toe=above > below if name == "x" else None,
    )


def _one_angle(section: Section, form: Form) -> Section | None:
    if form.shape == "tee":
        return None
    row = section.published if form.shape == "angle" else None
    if section.published and section.published.family in ("L", "2L"):
        # AISC lists an angle's k for detailing. Its properties are those with no fillet.
        form = form._replace(r=0.0, r2=0.0)
    return standard_section(form._replace(shape="angle", gap=0.0), Steel(), row)


@lru_cache(maxsize=8192)
def tee_or_angle(section: Section) -> TeeOrAngle | None:
    """Return the section as a tee or an angle, or None for any other shape."""
    form, row = section.form, section.published
    if form is None or form.shape not in TEES_AND_ANGLES:
        return None
    upright, across = "yx" if section.sideways else "xy"
    return TeeOrAngle(
        shape=form.shape,
        rolled=form.rolled or form.r > 0,
        detailing=section.detailing,
        d=given("d", form.d, "size"),
        b=given("b", form.b, "size"),
        tw=given("tw", form.tw, "size"),
        tf=given("tf", form.tf, "size"),
        r=given("r", form.r, "size"),
        area=given("A", section.x.area, "area"),
        j=given("J", (row and row.j) or torsion_constant(form, 0.0), "inertia"),
        cw=given("Cw", (row and row.cw) or 0.0, "warping"),
        upright=_axis(section, upright),
        across=_axis(section, across),
        fy=given("fy", section.x.layers[0].fy, "stress"),
        e=given("E", section.x.layers[0].e, "stress"),
        one_angle=_one_angle(section, form),
    )


def angle_length(bracing: Bracing) -> Term:
    """A restraint about one geometric axis does not hold the skew minor axis."""
    return given("L", max(bracing.length_x, bracing.length_y), "length")
