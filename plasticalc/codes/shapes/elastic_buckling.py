"""The elastic critical loads of members with pinned, forked ends."""

from typing import NamedTuple

from plasticalc.codes.check_names import with_its_name
from plasticalc.codes.checks import Bracing, CriticalLoad, Kind
from plasticalc.codes.shapes.girder import Girder
from plasticalc.codes.shapes.tee_or_angle import LegAxis, TeeOrAngle, angle_length
from plasticalc.codes.terms import PI, ZERO, Term, given, greatest, least, sqrt, total
from plasticalc.numerics.roots import find_root

# For a uniform load on a simple span. C1 is 1.127, or 1.136 by AISC (F1-1).
_SIMPLE_SPAN_C1, _SIMPLE_SPAN_C2 = 1.14, 0.454
FLEXURAL = {"x": with_its_name(Kind.BUCKLING_X), "y": with_its_name(Kind.BUCKLING_Y)}
LATERAL = Kind.LATERAL_TORSIONAL_BUCKLING, "lateral-torsional buckling"


class Column(NamedTuple):
    """This holds a member's two axes, with its buckling length about each. A length of 0 is fully
    braced.
    """

    major: Girder
    minor: Girder
    length_major: float
    length_minor: float
    length_torsion: float

    def length(self, g: Girder) -> Term:
        """Return the buckling length about the axis of one of the column's two girders."""
        length = self.length_major if g.axis == self.major.axis else self.length_minor
        return given(f"L_{g.axis}", length, "length")

    @property
    def slenderness(self) -> Term:
        """Return the greater L / r, which is 0 for a member that is fully braced."""
        lengths = ((g, self.length(g)) for g in (self.major, self.minor))
        ratios = [length / g.radius for g, length in lengths if length]
        return greatest(*ratios) if ratios else ZERO


def euler_load(g: Girder, length: Term) -> Term:
    """Ncr = π² E I / L², for flexural buckling about the girder's axis."""
    return (PI**2 * g.e * g.i / length**2).named(f"Ncr_{g.axis}", "force")


def torsional_load(column: Column) -> Term:
    """Ncr for twisting, together with any bending about the axis of symmetry."""
    g = column.major
    length = given("L_T", column.length_torsion, "length")
    offset = g.shear_centre
    polar = sqrt((g.i + g.i_lateral) / g.area + offset**2).named("r0", "size")
    twisting = ((g.g * g.j + PI**2 * g.e * g.cw / length**2) / polar**2).named("Ncr_T", "force")
    partner = column.major if g.shape == "channel" else column.minor
    if not offset or not column.length(partner):
        return twisting
    return coupled_load(euler_load(partner, column.length(partner)), twisting, offset, polar)


def coupled_load(bending: Term, twisting: Term, offset: Term, polar: Term) -> Term:
    """Ncr,TF, where the shear centre is `offset` along an axis of symmetry."""
    h = (1 - (offset / polar) ** 2).named("H")
    both = bending + twisting
    lower_root = both / (2 * h) * (1 - sqrt(1 - 4 * bending * twisting * h / both**2))
    return lower_root.named("Ncr_TF", "force")


class UnbracedSegment(NamedTuple):
    """This is a length between lateral restraints. `load_height` is above the shear centre."""

    unbraced_length: float
    gradient_factor: float
    load_height: float = 0.0
    analysed: CriticalLoad | None = None

    @property
    def length(self) -> Term:
        return given("Lb", self.unbraced_length, "length")

    @property
    def cb(self) -> Term:
        """Cb or C1. A load above the shear centre is taken as uniform, on a simple span."""
        cb = given("Cb", self.gradient_factor)
        is_limited = self.load_height > 0 and cb > _SIMPLE_SPAN_C1
        return least(cb, _SIMPLE_SPAN_C1).named("Cb_zg") if is_limited else cb


def segment_of(g: Girder, bracing: Bracing) -> UnbracedSegment:
    """Return the length that can buckle under bending about the girder's axis."""
    if g.axis != "x":
        return UnbracedSegment(bracing.unbraced_length, bracing.cb)
    return UnbracedSegment(
        bracing.unbraced_length, bracing.cb, bracing.load_height, bracing.critical_moment
    )


def critical_moment(g: Girder, segment: UnbracedSegment) -> Term:
    """Return Mcr between forks, by the three-factor formula (IS 800 Annex E), or the analysis's.

    Unequal flanges take the usual approximation of the Wagner term, and a uniform moment, since
    C1 alone does not describe them.
    """
    if segment.analysed:
        return segment.analysed.term
    euler = (PI**2 * g.e * g.i_lateral / segment.length**2).named("Ncr_LT", "force")
    twisting = g.cw / g.i_lateral + g.g * g.j / euler
    c1, levers = segment.cb, []
    if not g.has_equal_flanges:
        skew = 2 * g.compression_share - 1
        depth = g.flange_distance + g.lip if g.lip and skew < 0 else g.flange_distance
        c1 = least(c1, 1)
        levers.append(((0.8 * skew if skew > 0 else skew) * depth / 2).named("zj", "size"))
    if segment.load_height:
        levers.append(-(given("C2", _SIMPLE_SPAN_C2) * given("zg", segment.load_height, "size")))
    if not levers:
        return (c1 * euler * sqrt(twisting)).named("Mcr", "moment")
    lever = total(levers)
    return (c1 * euler * (sqrt(twisting + lever**2) + lever)).named("Mcr", "moment")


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
    """Ncr,TF of an unequal angle, which bends both ways as it twists: the least root of a cubic."""
    u0, v0 = s.principal.shear_centre
    on_u, on_v = (u0.value / polar.value) ** 2, (v0.value / polar.value) ** 2

    def cubic(n: float) -> float:
        u, v = major.value - n, minor.value - n
        return u * v * (twisting.value - n) - n * n * (v * on_u + u * on_v)

    root = find_root(cubic, 0.0, min(minor.value, twisting.value))
    return given("Ncr_TF", root, "force").resting_on(major, minor, twisting, u0, v0)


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


def _flexural(s: TeeOrAngle, axis: LegAxis, length: Term) -> StrutMode:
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
        if sideways:
            modes.append(_flexural(s, s.across, sideways))
        return modes
    offset = (s.upright.to_back - s.tf / 2).named("e0", "size")
    polar = sqrt((s.upright.i + s.across.i) / s.area + offset**2).named("r0", "size")
    load = _twisting(s, polar, given("L_T", torsion, "length"))
    if sideways:
        modes.append(_flexural(s, s.across, sideways))
        load = coupled_load(modes[-1].load, load, offset, polar)
    return [*modes, _torsional(load)]
