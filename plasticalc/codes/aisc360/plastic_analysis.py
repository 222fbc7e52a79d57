"""Chapter C and Appendix 1.3: what a frame and its plastic hinges must meet."""

from collections.abc import Iterator
from dataclasses import replace

from plasticalc.codes.aisc360.classification import flange, root_e_over_fy, web
from plasticalc.codes.base import CodeImperfections, FrameFacts, ModeStrut
from plasticalc.codes.checks import Check, Kind, Plate, Resistance, compare
from plasticalc.codes.shapes.description import is_bent_about_its_web
from plasticalc.codes.shapes.girder import Girder
from plasticalc.codes.terms import Term, given, greatest, least, term
from plasticalc.units import KSI

_COLUMN_LIMIT = 4.71  # times r √(E / Fy)
_STIFFNESS = 0.8  # C2.3(a)
_HEAVILY_LOADED = 0.45  # of Pns. τb starts at 0.5, and sway adds to the first-order force
_ABOUT_THE_WEB = 0.006  # the flange tips yield early, and soften it by more than τb allows for


def web_limit(g: Girder, compression: float) -> Term:
    """Return λpd of a web under a `compression` in N: A-1-1 up to Pu / φPy = 0.125, then A-1-2."""
    n = (given("N", compression, "force") / (0.9 * g.area * g.fy)).named("n")
    if n <= 0.125:
        return 3.76 * (1 - 2.75 * n) * root_e_over_fy(g)
    return greatest(1.12 * (2.33 - n), 1.49) * root_e_over_fy(g)


def _cover_plates(g: Girder) -> Iterator[Plate]:
    """Yield each plate between two lines of welds, with the limit of A-1-3."""
    strips = g.strips(from_web_centre=True)[: -1 if g.minor else g.flange_plates]
    for strip in strips if g.is_plated else ():
        if not strip.is_outstand:
            yield Plate(strip.name, strip.ratio, (0.94 * root_e_over_fy(g),))


def hinge_plates(g: Girder, compression: float) -> list[Plate]:
    """Return the plates with the compact limits, tightened by A-1-1 to A-1-4 (1.3.2b)."""
    if g.is_solid:
        return []
    flanges = flange(g)
    if g.shape == "tube":
        return [replace(flanges, limits=(0.045 * g.e / g.fy,))]
    if g.shape == "box":
        flanges = replace(flanges, limits=(0.94 * root_e_over_fy(g),))
    plates = [flanges, *_cover_plates(g)]
    if g.minor:
        return plates
    webs = web(g)
    return [*plates, replace(webs, limits=(least(web_limit(g, compression), webs.limits[0]),))]


def hinge_conditions(g: Girder, compression: float, length: float) -> Iterator[Check]:
    """Yield the limits of 1.3.2a, c and d: Fy ≤ 65 ksi, Pu ≤ 0.75 Fy A, and a column's length."""
    most = 450.0 if g.fy.value == 450 else 65 * KSI  # the clause gives "65 ksi (450 MPa)"
    steel = Resistance(given("fy_max", most, "stress"), "App. 1.3.2a")
    yield compare(Kind.HINGE_STEEL, "yield stress", g.fy, steel)
    if compression:
        force = Resistance(0.75 * g.area * g.fy, "App. 1.3.2d")
        yield compare(
            Kind.HINGE_COMPRESSION,
            "compression at a hinge",
            given("N", compression, "force"),
            force,
        )
        reach = Resistance(_COLUMN_LIMIT * g.radius * root_e_over_fy(g), "App. 1.3.2c")
        yield compare(
            Kind.SLENDERNESS, "length of a hinged column", given("L_x", length, "length"), reach
        )


def stable_length(g: Girder, compression: float, ratio: float) -> Resistance:
    """Return Lpd in mm, for a `ratio` M1 / M2 that is positive in single curvature.

    It is A-1-5 for an I section, and A-1-7 for a box or a bar.
    """
    gradient = given("M1_M2", ratio)
    share = 0.12 - 0.076 * gradient if g.is_open else greatest(0.17 - 0.10 * gradient, 0.10)
    length = share * g.e / g.fy * g.lateral_radius
    if compression:
        length = least(length, _COLUMN_LIMIT * g.lateral_radius * root_e_over_fy(g))
    return Resistance(length.named("Lpd", "length"), "App. 1.3.2c")


def mode_imperfection(strut: ModeStrut) -> float:
    """Return 1/500 of C2.2a, with the 1/1000 more of C2.3(c) where the member would yield first."""
    if is_bent_about_its_web(strut.section):
        return _ABOUT_THE_WEB
    return 0.003 if strut.critical_force > _HEAVILY_LOADED * strut.section.x.np else 0.002


def imperfections(facts: FrameFacts) -> CodeImperfections:
    """Return the notional loads of C2-1, with the further ones that C2.3(c) allows for τb."""
    if facts.squash_share > _HEAVILY_LOADED:
        return CodeImperfections((term(0.002) + 0.001).named("N_over_Y"), "C2.2b, C2.3", _STIFFNESS)
    return CodeImperfections(given("N_over_Y", 0.002), "C2.2b, C2.3", _STIFFNESS)
