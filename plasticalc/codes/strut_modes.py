"""The elastic critical loads of tees, angles and double angles."""

from typing import NamedTuple

from plasticalc.codes.elastic_buckling import coupled_load
from plasticalc.codes.records import Bracing, Kind
from plasticalc.codes.tee_or_angle import Axis, TeeOrAngle
from plasticalc.codes.terms import PI, Term, given, sqrt
from plasticalc.numerics.roots import find_root

FLEXURAL = {"x": (Kind.BUCKLING_X, "buckling about x"), "y": (Kind.BUCKLING_Y, "buckling about y")}


class StrutMode(NamedTuple):
    kind: Kind
    name: str
    suffix: str
    load: Term


def _twisting(s: TeeOrAngle, polar: Term, length: Term) -> Term:
    return ((s.g * s.j + PI**2 * s.e * s.cw / length**2) / polar**2).named("Ncr_T", "force")


def _torsional(load: Term) -> StrutMode:
    return StrutMode(Kind.TORSIONAL_BUCKLING, "torsional buckling", "T", load)


def _three_way_load(s: TeeOrAngle, major: Term, minor: Term, twisting: Term, polar: Term) -> Term:
    """An unequal angle bends about both axes as it twists: the least root of the usual cubic."""
    u0, v0 = s.principal.shear_centre
    on_u, on_v = (u0.value / polar.value) ** 2, (v0.value / polar.value) ** 2

    def cubic(n: float) -> float:
        u, v = major.value - n, minor.value - n
        return u * v * (twisting.value - n) - n * n * (v * on_u + u * on_v)

    root = find_root(cubic, 0.0, min(minor.value, twisting.value))
    return given("Ncr_TF", root, "force").resting_on(major, minor, twisting, u0, v0)


def angle_length(bracing: Bracing) -> Term:
    """A restraint about one geometric axis does not hold the skew minor axis."""
    return given("L", max(bracing.length_x, bracing.length_y), "length")


def _angle_modes(s: TeeOrAngle, length: Term, twist_length: float) -> list[StrutMode]:
    principal, (u0, v0) = s.principal, s.principal.shear_centre
    major = s.euler_load(principal.major, length).named("Ncr_u", "force")
    minor = s.euler_load(principal.minor, length).named("Ncr_v", "force")
    polar = sqrt((principal.major + principal.minor) / s.area + u0**2 + v0**2).named("r0", "size")
    twisting = _twisting(s, polar, given("L_T", max(length.value, twist_length), "length"))
    if s.has_equal_legs:
        coupled = coupled_load(major, twisting, u0, polar)
    else:
        coupled = _three_way_load(s, major, minor, twisting, polar)
    return [StrutMode(Kind.BUCKLING_V, "buckling about v", "v", minor), _torsional(coupled)]


def _flexural(s: TeeOrAngle, axis: Axis, length: Term) -> StrutMode:
    load = s.euler_load(axis.i, length).named(f"Ncr_{axis.name}", "force")
    return StrutMode(*FLEXURAL[axis.name], axis.name, load)


def strut_modes(s: TeeOrAngle, bracing: Bracing, sideways: Term) -> list[StrutMode]:
    """`sideways` is the length about the axis of symmetry, allowing for any slip at connectors."""
    if s.shape == "angle":
        length = angle_length(bracing)
        return _angle_modes(s, length, bracing.twist_length) if length else []
    in_plane = s.length(s.upright, bracing)
    modes = [_flexural(s, s.upright, in_plane)] if in_plane else []
    torsion = bracing.length_z
    if torsion is None:
        torsion = max(bracing.length_y, s.length(s.across, bracing).value)
    if not torsion:  # it cannot twist, but may still bend sideways
        modes += [_flexural(s, s.across, sideways)] if sideways else []
        return modes
    offset = (s.upright.to_back - s.tf / 2).named("e0", "size")
    polar = sqrt((s.upright.i + s.across.i) / s.area + offset**2).named("r0", "size")
    load = _twisting(s, polar, given("L_T", torsion, "length"))
    if sideways:
        modes.append(_flexural(s, s.across, sideways))
        load = coupled_load(modes[-1].load, load, offset, polar)
    return [*modes, _torsional(load)]
