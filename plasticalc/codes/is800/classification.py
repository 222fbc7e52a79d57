"""Sections 3 and 4.5: the classes of Table 2, slenderness limits, and rules for a plastic hinge."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from plasticalc.codes.base import BracedMember
from plasticalc.codes.checks import Check, Kind, Plate, Resistance, compare
from plasticalc.codes.shapes.elastic_buckling import Column
from plasticalc.codes.shapes.girder import FlatPlate, Girder
from plasticalc.codes.shapes.tee_or_angle import TeeOrAngle
from plasticalc.codes.shared_rules import lightly_compressed, plate, require_equal_flanged_i
from plasticalc.codes.terms import Term, given, greatest, megapascals, sqrt, term

_ROLLED_OUTSTAND, _WELDED_OUTSTAND = (9.4, 10.5, 15.7), (8.4, 9.4, 13.6)
_INTERNAL_FLANGE, _COMPRESSED_WEB = (29.3, 33.5, 42.0), (42.0, 42.0, 42.0)
_BENT_TUBE, _COMPRESSED_TUBE = (42, 52, 146), (42, 52, 88)
_BEAM_FLANGE = 300  # Table 3


@lru_cache(maxsize=4096)
def epsilon(g: Girder | TeeOrAngle) -> Term:
    """Return ε = √(250 MPa / fy)."""
    return sqrt(megapascals(250) / g.fy).named("ε")


def strips(g: Girder) -> list[FlatPlate]:
    """Return the plates as Fig. 2 measures them: a rolled outstand from the middle of the web."""
    return g.strips(from_web_centre=g.rolled)


def _uniform_limits(g: Girder, strip: FlatPlate) -> Sequence[float]:
    if strip.is_outstand:
        return _ROLLED_OUTSTAND if g.rolled else _WELDED_OUTSTAND
    return _COMPRESSED_WEB if strip.name == "web" else _INTERNAL_FLANGE


@lru_cache(maxsize=4096)
def strut_plates(g: Girder) -> list[Plate]:
    """Return each plate's ratio with its limits under axial compression: Table 2."""
    if g.shape == "tube":
        return [plate(g, "wall", g.d / g.tw, _COMPRESSED_TUBE, epsilon(g) ** 2)]
    return [
        Plate(strip.name, strip.ratio, tuple(k * epsilon(g) for k in _uniform_limits(g, strip)))
        for strip in strips(g)
    ]


def web_limits(alpha: Term, psi: Term) -> list[Term]:
    """Return the limits on d / tw over ε for the web of an I section or a box: Table 2.

    `alpha` is the share that is compressed when plastic, and `psi` the elastic stress ratio.
    """
    r1 = greatest(2 * alpha - 1, 0).named("r1")
    r2 = greatest((1 + psi) / 2, 0).named("r2")
    limits = 84 / (1 + r1), 105 / (1 + 1.5 * r1), 126 / (1 + 2 * r2)
    return [greatest(*limits[:count], 42) for count in (1, 2, 3)]


def plates(g: Girder, compression: float, strength: Term) -> list[Plate]:
    """Return each plate's ratio with its limits under bending and a `compression` in N."""
    if g.shape == "tube":
        return [plate(g, "wall", g.d / g.tw, _BENT_TUBE, epsilon(g) ** 2)]
    uniform = strut_plates(g)
    if g.is_solid or g.shape == "channel":
        return uniform
    if g.minor:  # the web lies on the neutral axis
        return uniform[:-1] if lightly_compressed(g, compression) else uniform
    stresses = g.web_stresses(given("N", compression, "force"), strength)
    web = plate(g, "web", g.flat_web / g.tw, web_limits(*stresses), epsilon(g))
    return [*uniform[: g.flange_plates], web]


def slenderness(strut: float, tie: float, member: BracedMember) -> Iterator[Check]:
    """Yield the limits of 3.8 and Table 3 on KL / r.

    `strut` is the limit for a member in compression, and `tie` for one in tension. The
    compression flange of a beam has a limit of 300.
    """

    def limit(name: str, ratio: Term, most: float) -> Check:
        return compare(Kind.SLENDERNESS, name, ratio.named("KL_r"), Resistance(term(most), "3.8"))

    shape, demand, bracing = member
    ratio = shape.slenderness if isinstance(shape, Column) else shape.slenderness(bracing)
    if ratio and demand.axial:
        yield limit("slenderness", ratio, strut if demand.compression else tie)
    if not isinstance(shape, Column):
        return
    g = shape.major
    is_bent = demand.moment if g.axis == "x" else demand.moment_y
    if is_bent and g.is_open and g.can_buckle_sideways and bracing.unbraced_length:
        ratio = given("Lb", bracing.unbraced_length, "length") / g.lateral_radius
        yield limit("slenderness of the compression flange", ratio, _BEAM_FLANGE)


def steel_condition(g: Girder, compression: float, length: float) -> Iterator[Check]:
    """Yield the limit of 450 MPa on fy at a plastic hinge, 4.5.2."""
    most = Resistance(given("fy_max", 450.0, "stress"), "4.5.2")
    yield compare(Kind.HINGE_STEEL, "yield stress", g.fy, most)


def stable_length(g: Girder, compression: float) -> Resistance:
    """Return Lm in mm of 4.5.2.1, for an I section. It takes no credit for a falling moment."""
    require_equal_flanged_i(g)
    index = (1.132 * sqrt(g.area * g.cw / (g.i_lateral * g.j))).named("x_t")
    stress = given("N", compression, "force") / g.area
    demand = stress / megapascals(130) + (g.fy / megapascals(250) * index / 40) ** 2
    return Resistance((38 * g.lateral_radius / sqrt(demand)).named("Lm", "length"), "4.5.2.1")
