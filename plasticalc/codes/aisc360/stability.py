"""Chapter C: the direct analysis method, which Appendix 1.3.3 also follows."""

from plasticalc.codes.description import is_bent_about_its_web
from plasticalc.codes.frame_stability import CodeImperfections, FrameFacts
from plasticalc.codes.terms import given, term
from plasticalc.sections.section import Section

_STIFFNESS = 0.8  # C2.3(a)
_HEAVILY_LOADED = 0.45  # of Pns. τb starts at 0.5, and sway adds to the first-order force
_ABOUT_THE_WEB = 0.006  # the flange tips yield early, and soften it by more than τb allows for


def mode_imperfection(section: Section, critical_force: float, length: float) -> float:
    """C2.2a: 1/500, and the 1/1000 more of C2.3(c) where the member would yield first."""
    if is_bent_about_its_web(section):
        return _ABOUT_THE_WEB
    return 0.003 if critical_force > _HEAVILY_LOADED * section.x.np else 0.002


def imperfections(facts: FrameFacts) -> CodeImperfections:
    """C2-1, with the further notional load that C2.3(c) allows in place of τb."""
    if facts.squash_share > _HEAVILY_LOADED:
        return CodeImperfections((term(0.002) + 0.001).named("N_over_Y"), "C2.2b, C2.3", _STIFFNESS)
    return CodeImperfections(given("N_over_Y", 0.002), "C2.2b, C2.3", _STIFFNESS)
