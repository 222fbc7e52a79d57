"""J10: concentrated forces on a flange. Each has its own φ, since only LRFD checks a structure."""

from collections.abc import Iterator

from plasticalc.codes.girder import Girder
from plasticalc.codes.loading import Patch
from plasticalc.codes.records import Check, Kind, Resistance, compare
from plasticalc.codes.terms import Term, given, greatest, least, megapascals, sqrt
from plasticalc.numerics.tolerances import NEGLIGIBLE

_SIDESWAY_STRESS = 6.6e6  # MPa; Cr while the section is elastic


def local_yielding(g: Girder, patch: Patch) -> Term:
    """J10-2, or J10-3 within d of an end. k runs from the flange's face to the fillet's toe."""
    k = (g.thinner_flange + g.r).named("k", "size")
    return g.fy * g.web_thickness * ((5 if patch.to_end > g.d.value else 2.5) * k + patch.length)


def crippling(g: Girder, patch: Patch) -> Term:
    """J10-4, or J10-5a and J10-5b within d / 2 of an end."""
    tf, share = g.thinner_flange, patch.length / g.d
    is_at_end = patch.to_end < g.d.value / 2
    spread = 4 * share - 0.2 if is_at_end and share > 0.2 else 3 * share
    strength = (0.40 if is_at_end else 0.80) * g.tw * g.web_thickness
    return strength * (1 + spread * (g.tw / tf) ** 1.5) * sqrt(g.e * g.fy * tf / g.tw)


def sidesway_buckling(g: Girder, patch: Patch) -> Term | None:
    """J10-6 and J10-7. None where the flanges are held too closely for it to apply."""
    if not (patch.free_length and g.is_open):
        return None
    length = given("Lb", patch.free_length, "length")
    ratio = (g.flat_web / g.tw / (length / g.narrower_flange)).named("ρ")
    if ratio > (2.3 if patch.is_flange_fixed else 1.7):
        return None
    is_elastic = abs(patch.moment) < (g.fy * g.ze).value
    stress = megapascals(_SIDESWAY_STRESS if is_elastic else _SIDESWAY_STRESS / 2)
    share = 1 + 0.4 * ratio**3 if patch.is_flange_fixed else 0.4 * ratio**3
    return stress * g.tw**3 * g.thinner_flange / g.flat_web**2 * share


def compression_buckling(g: Girder, patch: Patch) -> Term:
    """J10-8, halved within d / 2 of an end. It is for forces on both flanges."""
    factor = 12 if patch.to_end < g.d.value / 2 else 24
    return factor * g.tw**2 * g.web_thickness * sqrt(g.e * g.fy) / g.flat_web


def _design(nominal: Term, phi: float, clause: str) -> Resistance:
    strength = given("φ", phi) * nominal.named("Rn", "force")
    return Resistance(strength.named("φRn", "force"), clause)


def concentrated_force(g: Girder, patch: Patch) -> Iterator[Check]:
    """Yield each limit state of the web that applies."""
    yielding = _design(local_yielding(g, patch), 1.0, "J10.2")
    yield compare(Kind.WEB_BEARING, "web yielding", patch.force, yielding)
    crippled = _design(crippling(g, patch), 0.75, "J10.3")
    yield compare(Kind.WEB_BUCKLING, "web crippling", patch.force, crippled)
    if sidesway := sidesway_buckling(g, patch):
        swayed = _design(sidesway, 0.85, "J10.4")
        yield compare(Kind.WEB_BUCKLING, "web sidesway buckling", patch.force, swayed)
    if patch.is_through:
        buckled = _design(compression_buckling(g, patch), 0.9, "J10.5")
        yield compare(Kind.WEB_BUCKLING, "web compression buckling", patch.force, buckled)


def panel_strength(g: Girder, axial: Term) -> Resistance:
    """J10-9 and J10-10, for an analysis that does not model the panel's yielding."""
    share = least(greatest(1.4 - axial / (g.fy * g.area), NEGLIGIBLE), 1).named("k_P")
    return _design(0.6 * g.fy * g.d * g.web_thickness * share, 0.9, "J10.6")
