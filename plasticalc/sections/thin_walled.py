"""A cross-section as Vlasov's theory of thin-walled beams sees it."""

import math
from typing import Literal, NamedTuple

from plasticalc.sections.shapes import Form

# Where a load acts: on a face of the section, or at a distance above its shear centre.
Height = float | Literal["top", "bottom"]


class ThinWalled(NamedTuple):
    """This holds what resists bending out of the plane and twisting. Heights are above the shear
    centre.
    """

    ei: float  # E Iy, for bending out of the plane
    gj: float
    ecw: float
    radius: float  # of gyration, out of the plane
    polar_radius: float  # of gyration, about the shear centre
    centroid: float
    wagner: float  # zj, positive where the top flange is the larger
    top: float
    bottom: float

    def height_of(self, height: Height) -> float:
        """Return a load's distance above the shear centre."""
        if height == "top":
            return self.top
        return self.bottom if height == "bottom" else height

    def critical_moment(self, length: float, sign: float) -> float:
        """Return Mcr between forks, under a uniform moment that is sagging if `sign` is 1."""
        euler = math.pi**2 * self.ei / length**2
        wagner = sign * self.wagner
        return euler * (wagner + math.sqrt(wagner**2 + self.ecw / self.ei + self.gj / euler))

    def length_for_moment(self, moment: float) -> float:
        """Return the length between forks that buckles under this uniform moment."""
        return self._length(self.gj + 2 * self.wagner * moment, moment**2)

    def length_for_force(self, force: float) -> float:
        """Return the length between forks that buckles, in any mode, under this compression."""
        twisting = self.gj - force * self.polar_radius**2
        linear = twisting - force * self.ecw / self.ei
        return self._length(linear, force * twisting + (force * self.centroid) ** 2)

    def _length(self, linear: float, constant: float) -> float:
        """Return the length whose Euler load P solves (Cw / Iy) P² + linear P = constant."""
        square = self.ecw / self.ei
        root = math.sqrt(max(linear**2 + 4 * square * constant, 0.0))
        if linear > 0:
            flexibility = (linear + root) / (2 * constant)
        else:  # with no warping stiffness, no length is short enough
            flexibility = 2 * square / (root - linear) if square else 0.0
        return math.pi * math.sqrt(self.ei * flexibility)


def _strip_torsion(length: float, thickness: float) -> float:
    """Return j of a rectangle."""
    long, short = max(length, thickness), min(length, thickness)
    return long * short**3 / 3 * (1 - 0.63 * short / long)


def torsion_constant(f: Form, iy: float) -> float:
    """Return j from the plates alone. Leaving out the fillets puts it on the low side."""
    if f.shape in ("tube", "circle"):
        return 2 * iy
    if f.shape == "rectangle":
        return _strip_torsion(f.b, f.d)
    if f.shape == "box":
        b, h = f.b - f.tw, f.d - f.tf
        return 2 * (b * h) ** 2 / (b / f.tf + h / f.tw)
    if f.shape in ("tee", "angle", "double-angle"):
        one = _strip_torsion(f.b, f.tf) + _strip_torsion(f.d - f.tf, f.tw)
        return 2 * one if f.shape == "double-angle" else one
    web = f.d - f.tf - f.tf_bottom
    flanges = _strip_torsion(f.b, f.tf) + _strip_torsion(f.b_bottom, f.tf_bottom)
    return flanges + max(web, f.tw) * min(web, f.tw) ** 3 / 3


def warping_constant(f: Form, iy: float) -> float:
    """Return cw from the true Iy, which then carries the effect of tapered flanges."""
    h = f.d - (f.tf + f.tf_bottom) / 2
    if f.shape == "i":
        top, bottom = f.tf * f.b**3, f.tf_bottom * f.b_bottom**3
        return top * bottom / (top + bottom) ** 2 * iy * h * h
    if f.shape != "channel":
        return 0.0
    flange, web = (f.b - f.tw / 2) * f.tf, h * f.tw
    ratio = (3 * flange + 2 * web) * (2 * flange + web) / ((6 * flange + web) * (flange + 2 * web))
    return iy * h * h / 4 * ratio
