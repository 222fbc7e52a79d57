"""5.5: the classes of Table 5.2, and the effective widths of Class 4 sections (EN 1993-1-5)."""

from functools import lru_cache

from plasticalc.codes.checks import NotCoveredError, Plate
from plasticalc.codes.shapes.girder import (
    FlatPlate,
    Girder,
    Hole,
    centroid_moved,
    flange_hole,
    major_modulus,
    minor_modulus,
    require_plain_flanges,
)
from plasticalc.codes.shapes.tee_or_angle import TeeOrAngle
from plasticalc.codes.shared_rules import lightly_compressed, plate
from plasticalc.codes.terms import (
    ONE,
    ZERO,
    Number,
    Term,
    given,
    greatest,
    least,
    megapascals,
    sqrt,
    term,
    total,
)
from plasticalc.numerics.tolerances import NEGLIGIBLE

_OUTSTAND, _INTERNAL, _TUBE = (9, 10, 14), (33, 38, 42), (50, 70, 90)
_SHELL = "a class 4 tube, which is a shell (EN 1993-1-6)"
_UNIFORM_INTERNAL, _UNIFORM_OUTSTAND = 4.0, 0.43  # kσ, Tables 4.1 and 4.2
_TIP_IN_COMPRESSION = 0.57  # kσ of an outstand whose stress falls to nothing at its root


@lru_cache(maxsize=4096)
def epsilon(g: Girder | TeeOrAngle) -> Term:
    """Return ε = √(235 MPa / fy)."""
    return sqrt(megapascals(235) / g.fy).named("ε")


def web_limits(alpha: Term, psi: Term) -> tuple[Term, Term, Term]:
    """Return a web's limits on c / t over ε for classes 1 to 3: Table 5.2, sheet 1.

    `alpha` is the share that is compressed when plastic, and `psi` the elastic stress ratio. A web
    beyond class 3 is class 4 unless it is plastic.
    """
    if alpha > 0.5 + NEGLIGIBLE:
        one, two = 396 / (13 * alpha - 1), 456 / (13 * alpha - 1)
    else:
        one, two = 36 / alpha, 41.5 / alpha
    three = 42 / (0.67 + 0.33 * psi) if psi > NEGLIGIBLE - 1 else 62 * (1 - psi) * sqrt(-psi)
    return one, two, greatest(three, two)


@lru_cache(maxsize=4096)
def strut_plates(g: Girder) -> list[Plate]:
    """Return each plate's c / t with its limits under uniform compression: Table 5.2."""
    if g.shape == "tube":
        return [plate(g, "wall", g.d / g.tw, _TUBE, epsilon(g) ** 2)]
    plates = []
    for strip in g.strips(from_web_centre=False):
        limits = _OUTSTAND if strip.is_outstand else _INTERNAL
        plates.append(Plate(strip.name, strip.ratio, tuple(k * epsilon(g) for k in limits)))
    return plates


def plates(g: Girder, compression: float, strength: Term) -> list[Plate]:
    """Return each plate's c / t with its limits under bending and a `compression` in N.

    Outstands are taken as uniformly compressed, even about the minor axis.
    """
    uniform = strut_plates(g)
    if g.is_solid or g.shape == "tube":
        return uniform
    if g.minor:  # an I section's web lies on the neutral axis, but a channel's may be compressed
        if g.shape == "i" and lightly_compressed(g, compression):
            return uniform[:-1]
        return uniform
    stresses = g.web_stresses(given("N", compression, "force"), strength)
    web = plate(g, "web", g.flat_web / g.tw, web_limits(*stresses), epsilon(g))
    return [*uniform[: g.flange_plates], web]


def plate_slenderness(g: Girder | TeeOrAngle, strip: FlatPlate, k: Number) -> Term:
    """Return λp of EN 1993-1-5 4.4(2), for a buckling factor `k`."""
    return strip.ratio / (28.4 * epsilon(g) * sqrt(k))


def reduction(
    g: Girder | TeeOrAngle, strip: FlatPlate, k: Number | None = None, psi: Term = ONE
) -> Term:
    """Return ρ ≤ 1 of EN 1993-1-5 (4.2) and (4.3). Without `k`, the compression is uniform."""
    uniform = _UNIFORM_OUTSTAND if strip.is_outstand else _UNIFORM_INTERNAL
    subscript = f"{strip.subscript}_bent" if k else strip.subscript
    slenderness = plate_slenderness(g, strip, k or uniform).named(f"λp_{subscript}")
    if strip.is_outstand:
        limit, loss = term(0.748), term(0.188)
    else:
        limit = 0.5 + sqrt(0.085 - 0.055 * psi)
        loss = 0.055 * (3 + psi)
    if slenderness <= limit:
        return ONE
    return least((slenderness - loss) / slenderness**2, 1).named(f"ρ_{subscript}")


def _lost_area(strip: FlatPlate, rho: Term, count: int) -> Term:
    return count * (1 - rho) * strip.width * strip.thickness


def _strut_holes(g: Girder) -> list[Hole]:
    if not any(plate.is_slender for plate in strut_plates(g)):
        return []
    if g.shape == "tube":
        raise NotCoveredError(_SHELL)
    reductions = [(strip, reduction(g, strip)) for strip in g.strips(from_web_centre=False)]
    return [Hole(_lost_area(s, rho, s.number), s.lever) for s, rho in reductions if rho < 1]


@lru_cache(maxsize=4096)
def effective_area(g: Girder) -> Term:
    """Return Aeff in mm² under uniform compression, 4.3(3). In classes 1 to 3 it is the area."""
    holes = _strut_holes(g)
    if holes:
        return (g.area - total(hole.area for hole in holes)).named("Aeff", "area")
    return g.area


def centroid_shift(g: Girder) -> Term:
    """Return eN in mm, by which the effective area's centroid moves: 4.3(3)."""
    if g.is_doubly_symmetric or not (holes := _strut_holes(g)):
        return ZERO
    return abs(total(h.area * h.lever for h in holes) / effective_area(g)).named("eN", "size")


def web_buckling_factor(psi: Term) -> Term:
    """Return kσ of an internal plate, for a stress ratio ψ from -3 to 1: Table 4.1."""
    if psi > 0:
        return 8.2 / (1.05 + psi)
    if psi > -1 - NEGLIGIBLE:
        return 7.81 - 6.29 * psi + 9.78 * psi**2
    return 5.98 * (1 - psi) ** 2


def _web_hole(g: Girder, web: FlatPlate, shift: Term) -> list[Hole]:
    """Return what the web loses, under the stresses with the flange alone reduced: 4.4(3)."""
    top = g.elastic_depth - g.tf - g.r
    compressed = (top + shift).named(f"bc_{g.axis}", "size")
    if compressed <= 0:
        return []
    psi = greatest(1 - web.width / compressed, -3).named(f"ψ_web_{g.axis}")
    rho = reduction(g, web, web_buckling_factor(psi).named(f"kσ_{g.axis}"), psi)
    width = least(compressed, web.width)
    beside_flange = (2 / (5 - psi) if psi > 0 else term(0.4)) * rho * width
    gap = ((1 - rho) * width).named(f"b_lost_{g.axis}", "size")
    area = g.web_thickness * gap
    return [Hole(area, top - beside_flange - gap / 2, area * gap**2 / 12)]


def flange_holes(g: Girder) -> list[Hole]:
    """Return what the compression flange loses."""
    if g.is_plated:
        if any(plate.is_slender for plate in strut_plates(g)[: g.flange_plates]):
            require_plain_flanges(g)
        return []
    flange = g.strips(from_web_centre=False)[0]
    return [flange_hole(g, _lost_area(flange, reduction(g, flange), 2 if g.shape == "i" else 1))]


def _major_modulus(g: Girder) -> Term:
    holes = flange_holes(g)
    web = g.strips(from_web_centre=False)[-1]
    return major_modulus(g, holes + _web_hole(g, web, centroid_moved(g.area, holes)))


def _minor_modulus(g: Girder) -> Term:
    if g.is_plated and not any(plate.is_slender for plate in strut_plates(g)[:-1]):
        return g.ze
    require_plain_flanges(g)
    *flanges, web = g.strips(from_web_centre=False)
    lost = [(1 - reduction(g, flange, _TIP_IN_COMPRESSION)) * flange.width for flange in flanges]
    return minor_modulus(g, flanges, lost, (1 - reduction(g, web)) * web.width)


@lru_cache(maxsize=4096)
def effective_modulus(g: Girder) -> Term:
    """Return Weff,min in mm³ under bending alone, 4.3(4)."""
    if g.shape == "tube":
        raise NotCoveredError(_SHELL)
    return (_minor_modulus(g) if g.minor else _major_modulus(g)).named(f"Weff_{g.axis}", "modulus")
