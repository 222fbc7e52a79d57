"""6.3.2: the lateral-torsional buckling of beams. `gamma` is γM1."""

from typing import NamedTuple

from plasticalc.codes.elastic_buckling import Segment, critical_moment
from plasticalc.codes.en1993.cross_sections import modulus
from plasticalc.codes.girder import Girder
from plasticalc.codes.records import Resistance
from plasticalc.codes.shared_rules import (
    IMPERFECTIONS,
    is_hollow,
    lateral_reduction_factor,
    reduction_factor,
)
from plasticalc.codes.terms import ONE, Term, given, greatest, least, sqrt


class RolledCurve(NamedTuple):
    """The national parameters of 6.3.2.3(1)."""

    curve: str
    plateau: float = 0.4  # λLT,0
    beta: float = 0.75


def _depth_ratio(g: Girder) -> float:
    return g.d.value / min(g.b.value, g.b_tension.value)


def general_curve(g: Girder) -> str:
    """Table 6.4."""
    if g.shape != "i":
        return "d"
    return ("ab" if g.rolled else "cd")[_depth_ratio(g) > 2]


def recommended_curve(g: Girder) -> RolledCurve | None:
    """Table 6.5, for rolled I sections and their welded equivalents."""
    if g.shape != "i" or not g.has_equal_flanges or g.is_plated:
        return None
    return RolledCurve(("bc" if g.rolled else "cd")[_depth_ratio(g) > 2])


def british_curve(g: Girder) -> RolledCurve | None:
    """NA.2.17 of the UK annex."""
    band = (_depth_ratio(g) > 2) + (_depth_ratio(g) > 3.1)
    if g.shape == "channel":
        return RolledCurve("d") if g.rolled else None
    if g.is_solid or g.is_plated or not g.has_equal_flanges:
        return None
    if g.rolled and (g.hot_finished or not is_hollow(g)):
        return RolledCurve("bcd"[band])
    if band == 2:
        return None
    return RolledCurve("cd"[band]) if g.rolled else RolledCurve("cd"[band], plateau=0.2, beta=1.0)


def rolled_factor(slenderness: Term, c1: Term, own: RolledCurve) -> Term:
    """χLT,mod: (6.57) and (6.58), with kc = 1 / √C1."""
    if slenderness <= own.plateau:
        return ONE.resting_on(slenderness).named("χ_LT")
    alpha = given("α_LT", IMPERFECTIONS[own.curve])
    square = own.beta * slenderness**2
    phi = (0.5 * (1 + alpha * (slenderness - own.plateau) + square)).named("Φ_LT")
    ceiling = 1, 1 / slenderness**2
    chi = least(1 / (phi + sqrt(phi**2 - square)), *ceiling).named("χ_LT")
    if c1 <= 1:
        return chi
    kc = greatest(1 / sqrt(c1), _LEAST_KC).named("kc")
    f = least(1 - 0.5 * (1 - kc) * (1 - 2 * (slenderness - 0.8) ** 2), 1).named("f")
    return least(chi / f, *ceiling).named("χ_LT_mod")


_LEAST_KC = 0.6  # the lowest in Table 6.6


def lateral_torsional_buckling(
    g: Girder, rank: int, segment: Segment, gamma: Term, own: RolledCurve | None, waived: bool
) -> Resistance:
    """(6.55), by 6.3.2.3 if there is a curve for it, and otherwise by the general case.

    `waived` is whether 6.3.2.2(4) lets the general case ignore a slenderness up to 0.4.
    """
    characteristic = modulus(g, rank) * g.fy
    slenderness = sqrt(characteristic / critical_moment(g, segment)).named("λ_LT")
    if own:
        chi = rolled_factor(slenderness, segment.cb, own)
    elif waived:
        chi = lateral_reduction_factor(slenderness, general_curve(g))
    else:
        chi = reduction_factor(slenderness, general_curve(g), "LT")
    moment = (chi * characteristic / gamma).named("Mb_Rd", "moment")
    return Resistance(moment, "6.3.2.3" if own else "6.3.2.2")
