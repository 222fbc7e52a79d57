"""Chapter B: design strengths, and the slenderness of plates."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from types import MappingProxyType
from typing import NamedTuple

from plasticalc.codes.checks import Plate, Resistance
from plasticalc.codes.shapes.girder import FlatPlate, Girder
from plasticalc.codes.shapes.tee_or_angle import TeeOrAngle
from plasticalc.codes.shared_rules import plate
from plasticalc.codes.terms import Number, Term, given, greatest, least, sqrt

LRFD = MappingProxyType(
    {"phi_b": 0.9, "phi_v": 0.9, "phi_v_rolled": 1.0, "phi_a": 0.9, "phi_u": 0.75}
)
ASD = MappingProxyType(
    {"omega_b": 1.67, "omega_v": 1.67, "omega_v_rolled": 1.5, "omega_a": 1.67, "omega_u": 2.0}
)


@lru_cache(maxsize=4096)
def root_e_over_fy(g: Girder | TeeOrAngle) -> Term:
    """Return √(E / Fy), by which every limit on slenderness is scaled."""
    return sqrt(g.e / g.fy).named("k_E")


def compression_modulus(g: Girder) -> Term:
    """Return Sxc in mm³, the elastic modulus to the compression flange."""
    return g.ze if g.has_equal_flanges else (g.i / g.elastic_depth).named("Sxc", "modulus")


def tension_modulus(g: Girder) -> Term:
    """Return Sxt in mm³, the elastic modulus to the tension flange."""
    if g.has_equal_flanges:
        return g.ze
    return (g.i / (g.d - g.elastic_depth)).named("Sxt", "modulus")


def onset_stress(g: Girder) -> Term:
    """Return FL in MPa, where inelastic buckling starts: F4-6. It is from 0.5 Fy to 0.7 Fy."""
    if g.has_equal_flanges:
        return (0.7 * g.fy).named("FL", "stress")
    share = greatest(least(tension_modulus(g) / compression_modulus(g), 0.7), 0.5)
    return (share * g.fy).named("FL", "stress")


def compressed_web(g: Girder) -> Term:
    """Return hc in mm, twice the depth of web in compression: B4.1b."""
    if g.has_equal_flanges:
        return g.flat_web
    return greatest(2 * (g.elastic_depth - g.tf - g.r), 0).named("hc", "size")


def kc(g: Girder) -> Term:
    """Return kc of Table B4.1, note a, which is from 0.35 to 0.76."""
    return least(greatest(4 / sqrt(g.flat_web / g.tw), 0.35), 0.76).named("kc")


def _welded_outstand_limit(g: Girder) -> Term:
    """Return λr of Table B4.1b, case 11. With a slender web, FL is 0.7 Fy (note b)."""
    if g.minor:
        return 1.0 * root_e_over_fy(g)
    onset = (0.7 * g.fy).named("FL", "stress") if web(g).is_slender else onset_stress(g)
    return 0.95 * sqrt(kc(g) * g.e / onset)


def plated_flange(g: Girder) -> Plate:
    """Return the plate that is furthest through its noncompact range: Table B4.1b, 11 and 18."""
    strips = g.strips(from_web_centre=True)[: -1 if g.minor else g.flange_plates]
    outstand = (0.38 * root_e_over_fy(g), _welded_outstand_limit(g))
    cover = (1.12 * root_e_over_fy(g), 1.40 * root_e_over_fy(g))
    found = (Plate(s.name, s.ratio, outstand if s.is_outstand else cover) for s in strips)
    return max(found, key=lambda p: (p.ratio - p.limits[0]) / (p.limits[1] - p.limits[0]))


def flange(g: Girder) -> Plate:
    """Return the flange's λ, with λp and λr: Table B4.1b, cases 10, 11, 13, 17, 20 and 21."""
    if g.is_plated:
        return plated_flange(g)
    if g.shape == "tube":
        return plate(g, "wall", g.d / g.tw, (0.07, 0.31), g.e / g.fy)
    if g.shape == "box":
        return plate(
            g, "flange", g.flat_flange / g.tf, (1.12, 1.40 if g.rolled else 1.49), root_e_over_fy(g)
        )
    rolled = plate(g, "flange", g.outstand / g.tf, (0.38, 1.0), root_e_over_fy(g))
    if g.shape == "channel" or g.rolled or g.minor:
        return rolled
    return replace(rolled, limits=(rolled.limits[0], _welded_outstand_limit(g)))


def web(g: Girder) -> Plate:
    """Return the web's λ, with λp and λr: Table B4.1b, cases 15, 16 and 19."""
    hc = compressed_web(g)
    compact: Number = 2.42 if g.shape == "box" else 3.76
    if not g.has_equal_flanges:
        hp = (2 * (g.plastic_depth - g.tf - g.r)).named("hp", "size")
        is_in_web = hp > 0 and hc > 0
        compact = least(hc / hp / (0.54 * g.zp / g.ze - 0.09) ** 2, 5.70) if is_in_web else 5.70
    ratio = (hc / g.tw).named(f"λw_{g.axis}")
    return Plate("web", ratio, (compact * root_e_over_fy(g), 5.70 * root_e_over_fy(g)))


@lru_cache(maxsize=4096)
def plates(g: Girder) -> list[Plate]:
    """Return the plates that Chapter F looks at."""
    if g.is_solid:
        return []
    return [flange(g)] if g.minor or g.shape == "tube" else [flange(g), web(g)]


def compression_limit(g: Girder, strip: FlatPlate) -> Term:
    """Return λr under axial compression: Table B4.1a, cases 1, 2 and 5 to 8."""
    if not strip.is_outstand:
        is_cover_or_hss = strip.is_cover or (g.shape == "box" and g.rolled)
        return (1.40 if is_cover_or_hss else 1.49) * root_e_over_fy(g)
    if g.shape == "i" and not g.rolled:
        return 0.64 * sqrt(kc(g) * g.e / g.fy)
    return 0.56 * root_e_over_fy(g)


class DesignFactors(NamedTuple):
    """Each φ or Ω has a subscript: b for bending, v for shear, a for axial force, u for rupture."""

    values: Mapping[str, float]
    is_asd: bool

    @property
    def alpha(self) -> float:
        """Return α, the force level adjustment of Appendix 8."""
        return 1.6 if self.is_asd else 1.0

    def share(self, subscript: str) -> float:
        """Return the design strength as a share of the nominal one."""
        if self.is_asd:
            return 1 / self.values[f"omega_{subscript}"]
        return self.values[f"phi_{subscript}"]

    def applied(
        self, subscript: str, nominal: Resistance, symbol: str, quantity: str
    ) -> Resistance:
        strength = nominal.term.named(symbol, quantity)
        if self.is_asd:
            omega = given(f"Ω_{subscript}", self.values[f"omega_{subscript}"])
            return Resistance((strength / omega).named(f"{symbol}_Ω", quantity), nominal.clause)
        phi = given(f"φ_{subscript}", self.values[f"phi_{subscript}"])
        return Resistance((phi * strength).named(f"φ{symbol}", quantity), nominal.clause)
