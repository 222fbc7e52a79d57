"""5.2 and 5.3: when a frame needs a second-order analysis, and its imperfections."""

import math

from plasticalc.codes.description import girder_of, is_bent_about_its_web
from plasticalc.codes.frame_stability import CodeImperfections, FrameFacts
from plasticalc.codes.records import NotCoveredError
from plasticalc.codes.shared_rules import IMPERFECTIONS, column_curve, is_hollow
from plasticalc.codes.terms import ZERO, Term, given, greatest, least, sqrt, term
from plasticalc.sections.section import Section

_BOWS = {"a0": 300, "a": 250, "b": 200, "c": 150, "d": 100}  # Table 5.1, for plastic analysis
_PLATEAU = 0.2  # the slenderness below which a strut does not buckle
_ABOUT_THE_WEB = 1.3  # the flange tips yield early, and a hinge's N-M curve does not show it


def least_critical_factor(has_hinges: bool) -> float:
    """(5.1)."""
    return 15.0 if has_hinges else 10.0


def sway_imperfection(height: float, columns: int) -> Term:
    """φ, (5.5)."""
    by_height = greatest(least(2 / sqrt(given("h_in_m", height / 1e3)), 1), term(2) / 3).named("αh")
    by_columns = sqrt(0.5 * (1 + 1 / given("m", columns))).named("αm")
    return (by_height * by_columns / 200).named("φ")


def _curve_in_plane(section: Section) -> str:
    try:
        g = girder_of(section)
    except NotCoveredError:
        return "d"
    if is_hollow(g):
        return "a" if g.hot_finished else "c"
    return column_curve(girder_of(section, axis="y") if g.minor else g, not g.minor)


def bow_imperfection(section: Section) -> float:
    """e0 / L, 5.3.2(6)."""
    return 1 / _BOWS[_curve_in_plane(section)]


def mode_imperfection(section: Section, critical_force: float, length: float) -> float:
    """Return the turn 2 e0 / Lcr of a strut that is kinked at mid-length by the e0 of (5.10).

    The member's own check has a bow over its length, so that share is left out.
    """
    x = section.x
    in_frame = math.sqrt(x.np / critical_force) - _PLATEAU
    alone = max(length / math.pi * math.sqrt(x.np / x.ei) - _PLATEAU, 0.0)
    if in_frame <= alone:
        return 0.0
    bow = IMPERFECTIONS[_curve_in_plane(section)] * in_frame * x.mp / x.np
    bow *= 1 - (alone / in_frame) ** 2
    if is_bent_about_its_web(section):
        bow *= _ABOUT_THE_WEB
    return 2 * bow / (math.pi * math.sqrt(x.ei / critical_force))


def imperfections(facts: FrameFacts) -> CodeImperfections:
    """5.3.2. The sway is applied even where horizontal loads would excuse it."""
    lean = sway_imperfection(facts.height, facts.columns) if facts.height else ZERO
    return CodeImperfections(lean, "5.3.2", bow=max(map(bow_imperfection, facts.bowing), default=0))
