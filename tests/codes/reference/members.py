"""Random members, described in plain numbers for a second reading of the codes.

Everything is in N and mm. x is the major axis, and the top flange is the compressed one.
"""

import math
import random
from dataclasses import dataclass, replace
from functools import cache

from tests import helpers

ROLLED = (
    *("IPE 160", "IPE 300", "IPE 600", "HEA 200", "HEA 300", "HEA 1000", "HEB 120", "HEB 400"),
    *("HEM 300", "UB 406x140x39", "UC 356x406x634", "W14x90", "W21x48", "W24x55", "W14x730"),
    *("W6x15", "W36x529", "ISMB 300", "C15x33.9", "UPN 200", "PFC 230x75x26", "MC12x10.6"),
    *("RHS 200x100x8", "RHS 300x200x5", "SHS 150x150x6.3", "SHS 200x200x5", "HSS12x8x3/16"),
    *("HSS6x4x3/8", "HSS20x4x1/4", "CHS 244.5x10", "CHS 323.9x5", "Pipe10STD"),
)


@dataclass(frozen=True)
class Steel:
    shape: str
    rolled: bool
    hot: bool
    d: float
    b: float
    tf: float
    b2: float
    tf2: float
    tw: float
    r: float
    area: float
    ix: float
    iy: float
    sx: float
    sy: float
    zx: float
    zy: float
    j: float
    cw: float
    yc: float  # down to the centroid
    yp: float  # down to the plastic neutral axis
    heel: float
    fy: float
    e: float
    grade: str | None
    fu: float | None = None

    @property
    def open(self):
        return self.shape in ("i", "channel")

    @property
    def solid(self):
        return self.shape in ("rectangle", "circle")

    @property
    def round(self):
        return self.shape in ("tube", "circle")

    @property
    def mono(self):
        return (self.b, self.tf) != (self.b2, self.tf2)

    @property
    def symmetric(self):
        return not self.mono and self.shape != "channel"

    @property
    def twists(self):
        return self.ix > self.iy * 1.000001

    @property
    def webs(self):
        return 2 if self.shape == "box" else 1

    @property
    def hw(self):
        return self.d - self.tf - self.tf2

    @property
    def h(self):
        return self.hw - 2 * self.r

    @property
    def ho(self):
        return self.d - (self.tf + self.tf2) / 2

    @property
    def flanges(self):
        return self.b * self.tf + self.b2 * self.tf2

    @property
    def rx(self):
        return math.sqrt(self.ix / self.area)

    @property
    def ry(self):
        return math.sqrt(self.iy / self.area)

    def flat(self, b):
        if self.shape == "box":
            return b - 2 * self.tw - 2 * self.r
        return (b - self.tw) / (2 if self.shape == "i" else 1) - self.r

    def outstand(self, b):
        return b / 2 if self.shape == "i" else b

    def upside_down(self):
        turned = {"b": self.b2, "tf": self.tf2, "b2": self.b, "tf2": self.tf}
        return replace(self, **turned, yc=self.d - self.yc, yp=self.d - self.yp)

    def about_y(self):
        """With its properties exchanged; a closed or solid shape is turned as well."""
        s = replace(self, ix=self.iy, iy=self.ix, sx=self.sy, sy=self.sx, zx=self.zy, zy=self.zx)
        if self.open:
            return s.upside_down() if s.b2 / s.tf2 > s.b / s.tf else s
        sizes = {"d": s.b, "b": s.d, "b2": s.d, "tw": s.tf, "tf": s.tw, "tf2": s.tw}
        return replace(s, **sizes, yc=s.b / 2, yp=s.b / 2)

    def euler(self, i, length):
        return math.pi**2 * self.e * i / length**2 if length else math.inf

    def twisting_load(self, lx, ly):
        """Timoshenko and Gere, chapter 5."""
        offset, bending = 0.0, math.inf
        if self.shape == "channel":
            b = self.b - self.tw / 2
            offset = b / (2 + self.ho * self.tw / (3 * b * self.tf)) + self.heel - self.tw / 2
            bending = self.euler(self.ix, lx)
        elif self.mono:
            top, bottom = self.tf * self.b**3, self.tf2 * self.b2**3
            offset = self.tf / 2 + self.ho * bottom / (top + bottom) - self.yc
            bending = self.euler(self.iy, ly)
        polar = self.rx**2 + self.ry**2 + offset**2
        twisting = (self.e / 2.6 * self.j + self.euler(self.cw, ly)) / polar
        if math.isinf(bending):
            return twisting
        a, b, c = 1 - offset**2 / polar, bending + twisting, bending * twisting
        return (b - math.sqrt(b * b - 4 * a * c)) / (2 * a)

    def critical_moment(self, length, c1):
        euler = self.euler(self.iy, length)
        share = 1 / (1 + self.tf2 * self.b2**3 / (self.tf * self.b**3)) if self.mono else 0.5
        zj = (0.8 if share > 0.5 else 1.0) * (2 * share - 1) * self.ho / 2
        root = math.sqrt(self.cw / self.iy + self.e / 2.6 * self.j / euler + zj**2)
        return (min(c1, 1) if self.mono else c1) * euler * (root + zj)

    def web_stresses(self, compression, strength):
        edge = self.tf + self.r
        alpha = (self.yp - edge + compression / (2 * self.webs * self.tw * strength)) / self.h
        mean = min(compression / (self.area * strength), 1)
        psi = mean - (1 - mean) * (self.h / (self.yc - edge) - 1)
        return min(max(alpha, 1e-6), 1), psi


def _torsion(f, iy):
    """J of the plates alone (Roark), and Cw of thin walls (Galambos)."""

    def bar(a, b):
        return max(a, b) * min(a, b) ** 3 / 3 - 0.21 * min(a, b) ** 4

    ho = f.d - (f.tf + f.tf_bottom) / 2
    if f.shape in ("tube", "circle"):
        return 2 * iy, 0.0
    if f.shape == "rectangle":
        return bar(f.b, f.d), 0.0
    if f.shape == "box":
        return 4 * ((f.b - f.tw) * ho) ** 2 / (2 * (f.b - f.tw) / f.tf + 2 * ho / f.tw), 0.0
    j = bar(f.b, f.tf) + bar(f.b_bottom, f.tf_bottom) + (f.d - f.tf - f.tf_bottom) * f.tw**3 / 3
    if f.shape == "i":
        share = 1 / (1 + f.tf_bottom * f.b_bottom**3 / (f.tf * f.b**3))
        return j, share * (1 - share) * iy * ho**2
    b, flange, web = f.b - f.tw / 2, (f.b - f.tw / 2) * f.tf, ho * f.tw
    cw = flange * (b * ho) ** 2 / 12 * (3 * flange + 2 * web) / (6 * flange + web)
    thin_iy = flange * b**2 / 3 * (flange + 2 * web) / (2 * flange + web)
    return j, cw * iy / thin_iy


section_of = cache(helpers.section_of)


def steel_of(section):
    f, x, y, row = section.form, section.x, section.y, section.published
    j, cw = _torsion(f, y.moduli.i)
    if row:
        j, cw = row.j or j, min(row.cw or cw, cw) if row.family[:2] == "IS" else row.cw or cw
    rolled = bool(row) or (f.r > 0 and (f.b, f.tf) == (f.b_bottom, f.tf_bottom))
    corner = f.tw / 2 if row else f.r2
    steel = section.parts[0].steel
    return Steel(
        *(f.shape, rolled, bool(row) and row.family in ("CHS", "RHS", "SHS")),
        *(f.d, f.b, f.tf, f.b_bottom, f.tf_bottom, f.tw),
        corner if f.shape == "box" else f.r * rolled,
        *(x.area, x.moduli.i, y.moduli.i, x.moduli.ze, y.moduli.ze, x.moduli.zp, y.moduli.zp),
        *(j, cw, x.top - x.centroid, x.top - x.pna),
        min(y.centroid - y.bottom, y.top - y.centroid),
        *(x.layers[0].fy, x.layers[0].e, steel.grade, steel.fu),
    )


def _typed(draw):
    d = draw.choice((150, 240, 400, 600, 900))
    b = round(d * draw.uniform(0.25, 0.9))
    tw = max(3, round(d / draw.uniform(15, 170), 1))
    tf = max(3, round(b / draw.uniform(6, 45), 1))
    plates = f"d={d} b={b} tw={tw} tf={tf}"
    other = f"b_bottom={round(b * draw.uniform(0.45, 1.7))} tf_bottom={tf * draw.choice((1, 1.3))}"
    return draw.choice(
        (
            *(f"i {plates}", f"i {plates}", f"i {plates} r=8", f"channel {plates}"),
            *(f"i {plates} {other}", f"i {plates} {other} r=5", f"box {plates}"),
            *(f"box d={d} b={b} t={tw} r={2 * tw}", f"tube d={d} t={tw}"),
            *(f"tube d={d} t={max(3, tw / 2)}", f"circle d={d / 5}"),
            f"rectangle d={d / 5} b={max(3, d / draw.choice((5, 12, 40, 100)))}",
        )
    )


@dataclass(frozen=True)
class Row:
    """The sizes of the forces; `n` alone has a sign."""

    mx: float
    vx: float
    n: float
    my: float
    vy: float
    lx: float
    ly: float
    lb: float
    cb: float
    cm: float | None

    @property
    def compression(self):
        return max(-self.n, 0.0)


def random_member(seed):
    """A section, its description, its forces, and whether the moment about x sags."""
    draw = random.Random(seed)
    while True:
        text = draw.choice(ROLLED) if draw.random() < 0.4 else _typed(draw)
        section = section_of(text, draw.choice(("235", "275", "345", "355", "420", "S460")))
        s = steel_of(section)
        if s.ix >= s.iy * 0.999999:
            break

    def some(chance, most):
        return most * draw.uniform(0.02, 1) if draw.random() < chance else 0.0

    web = s.area if s.solid or s.round else s.webs * s.tw * s.d
    length = s.ry * math.exp(draw.uniform(math.log(10), math.log(400)))
    row = Row(
        mx=some(1 if s.mono else 0.8, s.zx * s.fy),
        vx=some(0.6, 0.62 * web * s.fy),
        n=some(0.7, s.area * s.fy) * draw.choice((-1, -0.5, -0.1, 0.9)),
        my=some(0.35, 0.6 * s.zy * s.fy),
        vy=some(0.2, 0.6 * (s.flanges or s.area) * s.fy),
        lx=draw.choice((0, 1, 1, 3)) * length,
        ly=draw.choice((0, 0.5, 1, 1)) * length,
        lb=draw.choice((0, 0.5, 1, 2)) * length,
        cb=draw.choice((1.0, 1.14, 1.8)),
        cm=draw.choice((None, 0.3, 0.6, 0.85, 1.0)),
    )
    sagging = draw.random() < 0.5
    return section, s if sagging else s.upside_down(), row, sagging


class UncoveredError(Exception):
    """The product is expected to say that it has not checked this."""


def perry(slenderness, curve):
    alpha = {"a0": 0.13, "a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}[curve]
    phi = (1 + alpha * (slenderness - 0.2) + slenderness**2) / 2
    return min(1, 1 / (phi + math.sqrt(phi**2 - slenderness**2)))


def column_curves(s):
    """EN 1993-1-1 Table 6.2 and IS 800 Table 10, about x and y, for all but hollow sections."""
    thick = max(s.tf, s.tf2)
    if s.shape == "box":
        return "cc" if s.b / s.tf < 30 and s.d / s.tw < 30 else "bb"
    if s.shape != "i":
        return "cc"
    if not s.rolled:
        return "cd" if thick > 40 else "bc"
    if thick > 100:
        return "dd"
    return "ab" if s.d > 1.2 * s.b and thick <= 40 else "bc"


def rank(ratio, limits, scale):
    return sum(ratio > limit * scale for limit in limits)


def exponents(s, n):
    if s.shape == "box":
        return (min(1.66 / (1 - 1.13 * n * n), 6) if n <= 0.8 else 6,) * 2
    return {"i": (2, max(5 * n, 1)), "tube": (2, 2)}.get(s.shape, (1, 1))


def flanges_only(s, depth):
    """The plastic modulus about x without a web of this depth."""
    if s.solid or s.round:
        return 0.0
    if s.mono:
        return min(s.b * s.tf, s.b2 * s.tf2) * s.ho
    return max(s.zx - s.webs * s.tw * depth**2 / 4, 0)


def on_curves(s, n, bent):
    """`bent` holds the ratio of each moment to what the axial force leaves of its strength."""
    if len(bent) < 2:
        return sum(bent.values()) if bent else n
    return sum(bent[axis] ** power for axis, power in zip("xy", exponents(s, n), strict=True))


def net_modulus(s, holes, near, far):
    """Each hole is an area, its distance toward the compressed face, and its depth."""
    area = s.area - sum(a for a, _, _ in holes)
    shift = sum(a * z for a, z, _ in holes) / area
    inertia = s.ix - sum(a * (z * z + h * h / 12) for a, z, h in holes) - area * shift**2
    return min(inertia / max(near + shift, far - shift), s.sx) if area < s.area else s.sx
