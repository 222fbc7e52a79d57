"""Rules that more than one code states in the same form."""

from collections.abc import Callable, Iterator, Sequence

from plasticalc.codes.checks import NotCoveredError, Plate
from plasticalc.codes.shapes.girder import Girder
from plasticalc.codes.terms import ONE, Number, Term, given, greatest, least, sqrt, term

LIGHT_COMPRESSION = 0.05  # of the squash load
LEAST_CM = 0.4
IMPERFECTIONS = {"a0": 0.13, "a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}  # by buckling curve
Corners = Sequence[tuple[float, float]]  # of an N-M curve, as shares of the design strengths
STRAIGHT: Corners = ((0.0, 1.0), (1.0, 0.0))
_CHORDS = 20


def lightly_compressed(g: Girder, compression: float) -> bool:
    """Whether a member counts as a beam."""
    return compression <= LIGHT_COMPRESSION * g.squash_load


def require_equal_flanged_i(g: Girder) -> None:
    """The stable lengths of EN 1993 and IS 800 are for these alone."""
    if g.shape != "i" or not g.has_equal_flanges:
        raise NotCoveredError("restraint beside a hinge, other than in an equal-flanged I")


def plate(g: Girder, name: str, ratio: Term, limits: Sequence[Number], scale: Term) -> Plate:
    """With each limit multiplied by `scale`."""
    return Plate(name, ratio.named(f"λ_{name}_{g.axis}"), tuple(limit * scale for limit in limits))


def with_rupture(yielding: Term, rupture: Term | None) -> Term:
    """Return the lesser strength of a tie."""
    return rupture if rupture is not None and rupture < yielding else yielding


def plateau(until: float) -> Corners:
    """The full moment up to this share of the squash load, then a straight line."""
    return ((0.0, 1.0), (until, 1.0), (1.0, 0.0)) if until > 0 else STRAIGHT


def chords(moment: Callable[[float], float], start: float = 0.0) -> Corners:
    """Within a curve that leaves the full moment at `start` and falls to nothing at 1."""
    inner = (start + (1 - start) * k / _CHORDS for k in range(1, _CHORDS))
    return [*plateau(start)[:-1], *((n, moment(n)) for n in inner), (1.0, 0.0)]


def reduction_factor(slenderness: Term, curve: str, suffix: str) -> Term:
    """χ, the Perry curve of EN 1993-1-1 (6.49) and (6.56), and of IS 800 7.1.2.1 and 8.2.2."""
    alpha = given(f"α_{suffix}", IMPERFECTIONS[curve])
    phi = (0.5 * (1 + alpha * (slenderness - 0.2) + slenderness**2)).named(f"Φ_{suffix}")
    return least(1 / (phi + sqrt(phi**2 - slenderness**2)), 1).named(f"χ_{suffix}")


def lateral_reduction_factor(slenderness: Term, curve: str) -> Term:
    """χLT. EN 1993-1-1 6.3.2.2(4) and IS 800 8.2.2 both waive it up to a slenderness of 0.4."""
    if slenderness <= 0.4:
        return ONE.resting_on(slenderness).named("χ_LT")
    return reduction_factor(slenderness, curve, "LT")


def column_curve(major: Girder, about_major: bool) -> str:
    """For an open, solid or welded box section: EN 1993-1-1 Table 6.2 and IS 800 Table 10."""
    flange = max(major.tf.value, major.tf_tension.value)
    if major.shape == "box":  # thick welds cannot be ruled out where they would matter
        return "c" if major.b / major.tf < 30 and major.d / major.tw < 30 else "b"
    if major.shape != "i":
        return "c"
    if not major.rolled:
        curves = "bc" if flange <= 40 else "cd"
    elif flange > 100:
        curves = "dd"
    else:
        curves = "ab" if major.d / major.b > 1.2 and flange <= 40 else "bc"
    return curves[0] if about_major else curves[1]


def is_hollow(g: Girder) -> bool:
    """A tube, as against a box welded from plates."""
    return g.shape == "tube" or (g.shape == "box" and g.rolled)


def finish_assumption(g: Girder) -> Iterator[str]:
    """Which buckling curve a hollow section was given."""
    if is_hollow(g) and g.detailing.finish:
        kind = "hot-finished" if g.hot_finished else "cold-formed"
        yield f"A hollow section whose finish is {g.detailing.finish} buckles as {kind}."
    elif is_hollow(g) and g.hot_finished:
        yield "CHS, RHS and SHS from the catalogue buckle as hot-finished."
    elif is_hollow(g):
        yield "Hollow sections other than the catalogue's CHS, RHS and SHS buckle as cold-formed."


def is_symmetric_about_its_plane(g: Girder) -> bool:
    """The plane in which it bends."""
    return g.has_equal_flanges if g.minor else g.shape != "channel"


def web_share(g: Girder, area: Term) -> Term:
    """The part `a` of an area that is outside the flanges: EN 1993-1-1 (6.36) and (6.39)."""
    return least(greatest(1 - g.flange_area / area, 0), 0.5).named(f"a_{g.axis}")


def box_exponent(n: Term) -> Term:
    """For bending about both axes: EN 1993-1-1 (6.41) and IS 800 Table 17."""
    return (least(1.66 / (1 - 1.13 * n**2), 6) if n <= 0.8 else term(6)).named("α_N")


def biaxial_exponents(g: Girder, n: Term) -> tuple[Term, Term]:
    """On the ratios about the major and the minor axis, for a doubly symmetric section."""
    if g.shape == "i":
        return term(2), greatest(5 * n, 1).named("β_N")
    if g.shape == "box":
        return box_exponent(n), box_exponent(n)
    return (term(2), term(2)) if g.shape == "tube" else (ONE, ONE)
