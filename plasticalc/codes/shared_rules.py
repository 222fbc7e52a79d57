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
    """Return whether a member counts as a beam."""
    return compression <= LIGHT_COMPRESSION * g.squash_load


def require_equal_flanged_i(g: Girder) -> None:
    """The stable lengths of EN 1993 and IS 800 are for these alone."""
    if g.shape != "i" or not g.has_equal_flanges:
        raise NotCoveredError("restraint beside a hinge, other than in an equal-flanged I")


def plate(g: Girder, name: str, ratio: Term, limits: Sequence[Number], scale: Term) -> Plate:
    """Return a plate with these limits on its ratio, each multiplied by `scale`."""
    return Plate(name, ratio.named(f"λ_{name}_{g.axis}"), tuple(limit * scale for limit in limits))


def with_rupture(yielding: Term, rupture: Term | None) -> Term:
    """Return the lesser strength of a tie."""
    return rupture if rupture is not None and rupture < yielding else yielding


def plateau(until: float) -> Corners:
    """The full moment up to this share of the squash load, then a straight line."""
    return ((0.0, 1.0), (until, 1.0), (1.0, 0.0)) if until > 0 else STRAIGHT


def chords(moment: Callable[[float], float], start: float = 0.0) -> Corners:
    """Return chords within an N-M curve that leaves the full moment at `start`, and is 0 at 1."""
    inner = (start + (1 - start) * k / _CHORDS for k in range(1, _CHORDS))
    return [*plateau(start)[:-1], *((n, moment(n)) for n in inner), (1.0, 0.0)]


def reduction_factor(slenderness: Term, curve: str, suffix: str) -> Term:
    """Return χ ≤ 1 for a non-dimensional slenderness, on one of the curves a0 to d.

    It is the Perry curve of EN 1993-1-1 (6.49) and (6.56), and of IS 800 7.1.2.1 and 8.2.2.
    """
    alpha = given(f"α_{suffix}", IMPERFECTIONS[curve])
    phi = (0.5 * (1 + alpha * (slenderness - 0.2) + slenderness**2)).named(f"Φ_{suffix}")
    return least(1 / (phi + sqrt(phi**2 - slenderness**2)), 1).named(f"χ_{suffix}")


def lateral_reduction_factor(slenderness: Term, curve: str) -> Term:
    """Return χLT for a slenderness λLT. EN 1993-1-1 6.3.2.2(4) and IS 800 8.2.2 waive
    it up to 0.4.
    """
    if slenderness <= 0.4:
        return ONE.resting_on(slenderness).named("χ_LT")
    return reduction_factor(slenderness, curve, "LT")


def column_curve(major: Girder, about_major: bool) -> str:
    """Return the buckling curve of EN 1993-1-1 Table 6.2 and IS 800 Table 10, except for a tube."""
    flange = max(major.tf.value, major.tf_tension.value)  # mm
    if major.shape == "box":  # thick welds cannot be ruled out where they would matter
        return "c" if major.b / major.tf < 30 and major.d / major.tw < 30 else "b"
    if major.shape != "i":
        return "c"
    if not major.rolled and flange <= 40:
        on_major, on_minor = "b", "c"
    elif not major.rolled:
        on_major, on_minor = "c", "d"
    elif flange > 100:
        on_major, on_minor = "d", "d"
    elif major.d / major.b > 1.2 and flange <= 40:
        on_major, on_minor = "a", "b"
    else:
        on_major, on_minor = "b", "c"
    return on_major if about_major else on_minor


def is_hollow(g: Girder) -> bool:
    """Return whether the section is a tube, and not a box welded from plates."""
    return g.shape == "tube" or (g.shape == "box" and g.rolled)


def finish_assumption(g: Girder) -> Iterator[str]:
    """Yield which buckling curve a hollow section was given."""
    if is_hollow(g) and g.detailing.finish:
        kind = "hot-finished" if g.hot_finished else "cold-formed"
        yield f"A hollow section whose finish is {g.detailing.finish} buckles as {kind}."
    elif is_hollow(g) and g.hot_finished:
        yield "CHS, RHS and SHS from the catalogue buckle as hot-finished."
    elif is_hollow(g):
        yield "Hollow sections other than the catalogue's CHS, RHS and SHS buckle as cold-formed."


def is_symmetric_about_its_plane(g: Girder) -> bool:
    """Return whether the section is symmetric about the plane in which it bends."""
    return g.has_equal_flanges if g.minor else g.shape != "channel"


def web_share(g: Girder, area: Term) -> Term:
    """Return the part `a` of an area that is outside the flanges: EN 1993-1-1 (6.36) and (6.39)."""
    return least(greatest(1 - g.flange_area / area, 0), 0.5).named(f"a_{g.axis}")


def box_exponent(n: Term) -> Term:
    """Return the exponent for a box bent about both axes: EN 1993-1-1 (6.41), IS 800 Table 17."""
    return (least(1.66 / (1 - 1.13 * n**2), 6) if n <= 0.8 else term(6)).named("α_N")


def biaxial_exponents(g: Girder, n: Term) -> tuple[Term, Term]:
    """Return the exponents on the major and minor ratios of a doubly symmetric section."""
    if g.shape == "i":
        return term(2), greatest(5 * n, 1).named("β_N")
    if g.shape == "box":
        return box_exponent(n), box_exponent(n)
    return (term(2), term(2)) if g.shape == "tube" else (ONE, ONE)
