"""The standard shapes, from their dimensions."""

import math
from collections.abc import Callable
from typing import NamedTuple

from plasticalc.errors import BadValueError
from plasticalc.sections.outline import (
    Corner,
    Loop,
    Outline,
    mirrored,
    outline_of,
    rounded,
    shifted,
)


class Form(NamedTuple):
    """This is a standard shape. Hollow sections and angles keep their wall in both `tw`
    and `tf`.
    """

    shape: str
    d: float
    b: float
    tw: float = 0.0
    tf: float = 0.0
    r: float = 0.0
    r2: float = 0.0  # the toe radius, or the inner corner radius of a box
    b_bottom: float = 0.0
    tf_bottom: float = 0.0
    slope: float = 0.0  # of the flanges' inner faces, in degrees
    gauge: float | None = None  # where a sloping flange has its nominal thickness, from the toe
    rolled: bool = False
    gap: float = 0.0  # between the backs of a double angle, whose `b` is the leg of one

    @property
    def thickness(self) -> float:
        """Return the thickest plate, which sets the yield stress of a grade."""
        return max(self.tw, self.tf, self.tf_bottom) or min(self.b, self.d)

    def outlines(self) -> list[Outline]:
        """A double angle has two, and stands like a tee."""
        if self.shape != "double-angle":
            return [outline_of(*_BUILDERS[self.shape](self))]
        right = shifted(mirrored(outline_of(*_angle(self)), "x"), self.gap / 2, self.d)
        return [right, mirrored(right, "y")]


Loops = tuple[Loop, list[Loop]]


def _require(holds: bool, key: str, fault: str) -> None:
    if not holds:
        raise BadValueError(fault, key)


def _polygon(*points: tuple[float, float]) -> Loops:
    return tuple((x, y, 0.0) for x, y in points), []


def _circle(d: float) -> Loop:
    return (d / 2, 0.0, 1.0), (-d / 2, 0.0, 1.0)


def _tube(f: Form) -> Loops:
    _require(2 * f.tw <= f.d, "t", "the wall t is more than half the diameter d")
    return _circle(f.d), [_circle(f.d - 2 * f.tw)] if 2 * f.tw < f.d else []


def _rounded_rectangle(b: float, d: float, r: float, shrink: bool) -> Loop:
    signs = ((-1, -1), (1, -1), (1, 1), (-1, 1))
    return rounded([Corner(sx * b / 2, sy * d / 2, r) for sx, sy in signs], shrink)


def _box(f: Form) -> Loops:
    across, down = ("t", "t") if f.tw == f.tf else ("tw", "tf")
    _require(2 * f.tw < f.b, across, f"two walls {across} fill the width b")
    _require(2 * f.tf < f.d, down, f"two walls {down} fill the depth d")
    hole = _rounded_rectangle(f.b - 2 * f.tw, f.d - 2 * f.tf, f.r2, True)
    return _rounded_rectangle(f.b, f.d, f.r, f.rolled), [hole]


def _outstand(f: Form, web: float, toe: float, tf: float, top: bool) -> list[Corner]:
    """Return a flange's corners to the right of the web, running anticlockwise."""
    taper = math.tan(math.radians(f.slope))
    gauge = (toe - web) / 2 if f.gauge is None else f.gauge
    at_toe = tf - taper * gauge
    at_root = tf + taper * (toe - web - gauge)
    corners = [Corner(toe, 0.0), Corner(toe, at_toe, f.r2), Corner(web, at_root, f.r)]
    return [c._replace(y=f.d - c.y) for c in corners[::-1]] if top else corners


def _symmetric(f: Form, right: list[Corner]) -> Loops:
    return rounded([*right, *(c._replace(x=-c.x) for c in right[::-1])], f.rolled), []


def _check_flanged(f: Form, flanges: float) -> None:
    _require(f.tw <= f.b, "tw", "the web tw is wider than the flange b")
    _require(flanges < f.d, "tf", "the flange thickness tf leaves no web within the depth d")


def _i(f: Form) -> Loops:
    _check_flanged(f, f.tf + f.tf_bottom)
    _require(f.tw <= f.b_bottom, "b_bottom", "the web tw is wider than the flange b_bottom")
    bottom = _outstand(f, f.tw / 2, f.b_bottom / 2, f.tf_bottom, False)
    return _symmetric(f, bottom + _outstand(f, f.tw / 2, f.b / 2, f.tf, True))


def _tee(f: Form) -> Loops:
    _check_flanged(f, f.tf)
    return _symmetric(f, [Corner(f.tw / 2, 0.0), *_outstand(f, f.tw / 2, f.b / 2, f.tf, True)])


def _channel(f: Form) -> Loops:
    _check_flanged(f, 2 * f.tf)
    flanges = _outstand(f, f.tw, f.b, f.tf, False) + _outstand(f, f.tw, f.b, f.tf, True)
    return rounded([Corner(0.0, 0.0), *flanges, Corner(0.0, f.d)], f.rolled), []


def _cross(f: Form) -> Loops:
    _require(f.tw < min(f.b, f.d), "t", "the thickness t must be less than both d and b")
    t, x, y = f.tw / 2, f.b / 2, f.d / 2
    right = (t, -y), (t, -t), (x, -t), (x, t), (t, t), (t, y)
    return _polygon(*right, *((-across, -up) for across, up in right))


def _blunt_angle(f: Form) -> Loop:
    """A toe radius above the thickness leaves the inner face and runs out at the back's edge."""
    t, sweep = f.tw, math.acos(1 - f.tw / f.r2)
    reach = f.r2 * math.sin(sweep)
    _require(reach + t < min(f.b, f.d), "r_toe", "the radius r_toe is too large to fit its corner")
    inside = Corner(f.b - reach, t), Corner(t, t, f.r), Corner(t, f.d - reach)
    loop = rounded([Corner(0.0, 0.0), Corner(f.b, 0.0), *inside, Corner(0.0, f.d)])
    toes = (f.b, 0.0), (t, f.d - reach)
    return tuple((x, y, math.tan(sweep / 4) if (x, y) in toes else bulge) for x, y, bulge in loop)


def _angle(f: Form) -> Loops:
    t = f.tw
    _require(t < min(f.b, f.d), "t", "the thickness t must be less than both legs, d and b")
    if f.r2 > t and not f.rolled:
        return _blunt_angle(f), []
    corners = [
        Corner(0.0, 0.0),
        Corner(f.b, 0.0),
        Corner(f.b, t, f.r2, "r_toe"),
        Corner(t, t, f.r),
        Corner(t, f.d, f.r2, "r_toe"),
        Corner(0.0, f.d),
    ]
    return rounded(corners, f.rolled), []


_BUILDERS: dict[str, Callable[[Form], Loops]] = {
    "rectangle": lambda f: _polygon((0, 0), (f.b, 0), (f.b, f.d), (0, f.d)),
    "diamond": lambda f: _polygon((0, -f.d / 2), (f.b / 2, 0), (0, f.d / 2), (-f.b / 2, 0)),
    "triangle": lambda f: _polygon((-f.b / 2, 0), (f.b / 2, 0), (0, f.d)),
    "circle": lambda f: (_circle(f.d), []),
    "tube": _tube,
    "box": _box,
    "i": _i,
    "tee": _tee,
    "channel": _channel,
    "angle": _angle,
    "cross": _cross,
}
