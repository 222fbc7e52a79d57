"""Elastic critical loads of members with pinned, fork-like ends. Every code rests on these."""

from typing import NamedTuple

from plasticalc.codes.girder import Girder
from plasticalc.codes.records import Bracing, Critical
from plasticalc.codes.terms import PI, Term, given, least, sqrt, total

# For a uniform load on a simple span. C1 is 1.127, or 1.136 by AISC (F1-1).
_SIMPLE_SPAN_C1, _SIMPLE_SPAN_C2 = 1.14, 0.454


class Column(NamedTuple):
    """A member's two axes, with its buckling length about each. A length of 0 is fully braced."""

    major: Girder
    minor: Girder
    length_major: float
    length_minor: float
    length_torsion: float

    def length(self, g: Girder) -> Term:
        """About the axis of one of its two girders."""
        own = self.length_major if g.axis == self.major.axis else self.length_minor
        return given(f"L_{g.axis}", own, "length")


def euler_load(g: Girder, length: Term) -> Term:
    """Flexural buckling about the girder's axis."""
    return (PI**2 * g.e * g.i / length**2).named(f"Ncr_{g.axis}", "force")


def torsional_load(column: Column) -> Term:
    """Twisting, together with any bending about the axis of symmetry that goes with it."""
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
    """Flexural-torsional buckling, where the shear centre is `offset` along an axis of symmetry."""
    h = (1 - (offset / polar) ** 2).named("H")
    both = bending + twisting
    lower_root = both / (2 * h) * (1 - sqrt(1 - 4 * bending * twisting * h / both**2))
    return lower_root.named("Ncr_TF", "force")


class Segment(NamedTuple):
    """A length between lateral restraints. `load_height` is above the shear centre."""

    unbraced_length: float
    gradient_factor: float
    load_height: float = 0.0
    analysed: Critical | None = None

    @property
    def length(self) -> Term:
        return given("Lb", self.unbraced_length, "length")

    @property
    def cb(self) -> Term:
        """Cb, or C1. A load above the shear centre is taken as uniform, on a simple span."""
        cb = given("Cb", self.gradient_factor)
        is_limited = self.load_height > 0 and cb > _SIMPLE_SPAN_C1
        return least(cb, _SIMPLE_SPAN_C1).named("Cb_zg") if is_limited else cb


def segment_of(g: Girder, bracing: Bracing) -> Segment:
    """Return the length that can buckle under bending about the girder's axis."""
    if g.axis != "x":
        return Segment(bracing.unbraced_length, bracing.cb)
    return Segment(
        bracing.unbraced_length, bracing.cb, bracing.load_height, bracing.critical_moment
    )


def critical_moment(g: Girder, segment: Segment) -> Term:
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
