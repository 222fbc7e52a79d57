"""A section as the codes describe it: flanges and webs, with one flange in compression."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from plasticalc.codes.checks import NotCoveredError
from plasticalc.codes.terms import (
    ZERO,
    Term,
    given,
    greatest,
    least,
    nearly_zero,
    sqrt,
    subscript_of,
    total,
)
from plasticalc.numerics.tolerances import ADEQUATE, NEGLIGIBLE, SLIVER
from plasticalc.sections.materials import SHEAR_MODULUS_RATIO
from plasticalc.sections.section import Detailing

SHAPES = ("i", "channel", "box", "tube", "rectangle", "circle")


class FlatPlate(NamedTuple):
    """This stands for a `number` of like plates under uniform compression."""

    name: str
    width: Term
    thickness: Term
    number: int
    is_outstand: bool
    lever: Term = ZERO  # from the centroid along the one axis of symmetry, to where it would buckle
    axis: str = "x"
    is_cover: bool = False  # a plate between two lines of welds

    @property
    def subscript(self) -> str:
        """Return the subscript of the plate's symbols in the working."""
        return f"{subscript_of(self.name)}_{self.axis}"

    @property
    def ratio(self) -> Term:
        return (self.width / self.thickness).named(f"λ_{self.subscript}")


@dataclass(frozen=True, eq=False)
class Girder:
    """A girder is a section as it bends about `axis`. The clauses call it `g`.

    Its terms are in mm and MPa: the depth `d`, the web's thickness `tw`, the root radius `r`, the
    compression flange's `b` and `tf`, the second moment `i`, the elastic and plastic moduli `ze`
    and `zp`, and the torsion and warping constants `j` and `cw`. `elastic_depth` and
    `plastic_depth` run from the compressed face to each neutral axis.
    """

    shape: str
    axis: str
    rolled: bool
    minor: bool  # an open section bent about its web
    hot_finished: bool  # a hollow section that is known to be
    detailing: Detailing
    grade: str | None
    d: Term
    tw: Term
    r: Term
    b: Term
    tf: Term
    b_tension: Term
    tf_tension: Term
    area: Term
    i: Term
    ze: Term
    zp: Term
    i_lateral: Term
    j: Term
    cw: Term
    elastic_depth: Term
    plastic_depth: Term
    heel: Term  # of a channel: from the back of its web to its centroid
    fy: Term
    e: Term

    @property
    def is_open(self) -> bool:
        return self.shape in ("i", "channel")

    @property
    def is_solid(self) -> bool:
        return self.shape in ("rectangle", "circle")

    @property
    def is_round(self) -> bool:
        return self.shape in ("tube", "circle")

    @cached_property
    def has_equal_flanges(self) -> bool:
        return (self.b.value, self.tf.value) == (self.b_tension.value, self.tf_tension.value)

    @property
    def is_doubly_symmetric(self) -> bool:
        return self.has_equal_flanges and self.shape != "channel"

    @cached_property
    def can_buckle_sideways(self) -> bool:
        return self.i.value > self.i_lateral.value * ADEQUATE and not self.minor

    @property
    def webs(self) -> int:
        return 2 if self.shape == "box" else 1

    @cached_property
    def g(self) -> Term:
        return (self.e / SHEAR_MODULUS_RATIO).named("G", "stress")

    @cached_property
    def squash_load(self) -> float:
        return self.area.value * self.fy.value

    @cached_property
    def web_thickness(self) -> Term:
        """Return the thickness of all the webs together."""
        return self.tw if self.webs == 1 else self.webs * self.tw

    @cached_property
    def web_depth(self) -> Term:
        """Return the clear depth of the web between the flanges."""
        return (self.d - self.tf - self.tf_tension).named(f"hw_{self.axis}", "size")

    @cached_property
    def flat_web(self) -> Term:
        """Return the depth of the web between the fillets or corners."""
        flat = self.web_depth - 2 * self.r
        if flat <= NEGLIGIBLE * self.d.value:
            flat = nearly_zero(NEGLIGIBLE * self.d.value)
        return flat.named(f"cw_{self.axis}", "size")

    def _flat(self, width: Term) -> Term:
        if self.shape == "box":
            return greatest(width - 2 * self.tw - 2 * self.r, 0)
        outstand = width - self.tw if self.shape == "channel" else (width - self.tw) / 2
        return greatest(outstand - self.r, 0)

    @cached_property
    def flat_flange(self) -> Term:
        """Return an outstand beyond its fillet, or the flat of a box's flange."""
        return self._flat(self.b).named(f"cf_{self.axis}", "size")

    @cached_property
    def outstand(self) -> Term:
        """Return a flange's width from the middle of an I section's web, or the back of a
        channel's.
        """
        return self.b / 2 if self.shape == "i" else self.b

    @cached_property
    def thinner_flange(self) -> Term:
        """Return the thickness of the thinner flange. A force across the member may bear on either
        flange.
        """
        return self.tf if self.has_equal_flanges else least(self.tf, self.tf_tension)

    @cached_property
    def narrower_flange(self) -> Term:
        """Return the width of the narrower flange, for each web."""
        width = self.b if self.has_equal_flanges else least(self.b, self.b_tension)
        return width if self.webs == 1 else width / self.webs

    @cached_property
    def flange_distance(self) -> Term:
        return (self.d - (self.tf + self.tf_tension) / 2).named("h0", "size")

    @cached_property
    def flange_areas(self) -> tuple[Term, Term]:
        """Return the areas of the compression flange and the other one."""
        return self.b * self.tf, self.b_tension * self.tf_tension

    @cached_property
    def flange_inertias(self) -> tuple[Term, Term]:
        """Return the two flanges' second moments of area about the web."""
        return self.tf * self.b**3 / 12, self.tf_tension * self.b_tension**3 / 12

    @cached_property
    def flange_area(self) -> Term:
        return total(self.flange_areas).named(f"Af_{self.axis}", "area")

    @property
    def flange_shear_area(self) -> Term:
        """Return the area of steel that lies along the flanges."""
        return self.flange_area

    @property
    def flange_centre(self) -> Term:
        """Return how far the compression flange's centroid is from its face."""
        return self.tf / 2

    @property
    def flange_plates(self) -> int:
        """Return how many of its `strips`, from the first, are in the compression flange."""
        return 1

    @property
    def lip(self) -> Term:
        """Return the depth of any lips on a flange."""
        return ZERO

    @property
    def shear_depth(self) -> Term:
        """Return the depth of the rolled or welded section that the web belongs to."""
        return self.d

    @property
    def is_plated(self) -> bool:
        return False

    @property
    def assumptions(self) -> tuple[str, ...]:
        """Return what its description takes for granted."""
        return ()

    @cached_property
    def panel_length(self) -> Term | None:
        """Return the distance between the web's transverse stiffeners, if it has any."""
        spacing = self.detailing.stiffener_spacing
        return given("a", spacing, "size") if spacing else None

    @cached_property
    def compression_share(self) -> Term:
        """Return the compression flange's part of the two flanges' lateral stiffness."""
        compressed, stretched = self.flange_inertias
        return (compressed / (compressed + stretched)).named("β_f")

    @cached_property
    def radius(self) -> Term:
        return sqrt(self.i / self.area).named(f"r_{self.axis}", "size")

    @cached_property
    def lateral_radius(self) -> Term:
        return sqrt(self.i_lateral / self.area).named("r_y" if self.axis == "x" else "r_x", "size")

    @cached_property
    def shear_centre(self) -> Term:
        """Return the distance of the shear centre from the centroid, by the theory of
        thin walls.
        """
        if self.shape == "channel":
            b, h = self.b - self.tw / 2, self.flange_distance
            behind_web = 3 * b**2 * self.tf / (6 * b * self.tf + h * self.tw)
            return (behind_web + self.heel - self.tw / 2).named("e0", "size")
        if self.has_equal_flanges:
            return ZERO
        depth = self.flange_centre + (1 - self.compression_share) * self.flange_distance
        return abs(depth - self.elastic_depth).named("e0", "size")

    def strips(self, from_web_centre: bool) -> list[FlatPlate]:
        """Return its flat plates. Outstands run from the web's centre, or else from its fillet."""
        return [strip._replace(axis=self.axis) for strip in self._strips(from_web_centre)]

    def _strips(self, from_web_centre: bool) -> list[FlatPlate]:
        if self.is_solid or self.is_round:
            return []
        web = FlatPlate("web", self.flat_web, self.tw, self.webs, is_outstand=False)
        if self.shape == "box":
            return [FlatPlate("flange", self.flat_flange, self.tf, 2, is_outstand=False), web]
        width = self.outstand if from_web_centre else self.flat_flange
        if self.shape == "channel":
            toe = self.b - self.heel
            back = self.tw / 2 - self.heel
            return [FlatPlate("flange", width, self.tf, 2, True, toe), web._replace(lever=back)]
        if self.has_equal_flanges:
            return [FlatPlate("flange", width, self.tf, 4, is_outstand=True), web]
        other = self.b_tension / 2 if from_web_centre else self._flat(self.b_tension)
        top = self.elastic_depth
        return [
            FlatPlate("flange", width, self.tf, 2, True, top - self.tf / 2),
            FlatPlate(
                "other flange", other, self.tf_tension, 2, True, top - self.d + self.tf_tension / 2
            ),
            web._replace(lever=top - self.tf - self.web_depth / 2),
        ]

    def web_stresses(self, compression: Term, strength: Term) -> tuple[Term, Term]:
        """The share α of the web compressed when plastic, and its stress ratio ψ when elastic."""
        edge, flat = self.tf + self.r, self.flat_web
        shift = compression / (2 * self.web_thickness * strength)
        share = (self.plastic_depth - edge + shift) / flat
        alpha = least(greatest(share, nearly_zero(SLIVER)), 1).named("α")
        near = greatest(self.elastic_depth - edge, nearly_zero(SLIVER * flat.value)).named(
            "zc", "size"
        )
        n = least(compression / (self.area * strength), 1).named("n_web")
        return alpha, (n - (1 - n) * (flat - near) / near).named("ψ")

    def flanges_modulus(self, shear_depth: Term) -> Term:
        """Return the plastic modulus left when a web of this depth is wholly taken by shear."""
        if self.minor or self.is_round or self.is_solid:
            return ZERO
        if not self.has_equal_flanges:
            return least(*self.flange_areas) * self.flange_distance
        return greatest(self.zp - self.web_thickness * shear_depth**2 / 4, 0)


class Hole(NamedTuple):
    """This is steel that is not effective."""

    area: Term
    lever: Term  # from the gross centroid, toward the compressed face
    own_inertia: Term = ZERO


def centroid_moved(area: Term, holes: Sequence[Hole]) -> Term:
    """Return how far it goes away from the compressed face."""
    return total(h.area * h.lever for h in holes) / (area - total(h.area for h in holes))


def named_holes(holes: Sequence[Hole], subscript: str) -> list[Hole]:
    """Return the holes with a line of working for each one's area and lever arm."""
    return [
        hole._replace(
            area=hole.area.named(f"A_hole{number}_{subscript}", "area"),
            lever=hole.lever.named(f"z_hole{number}_{subscript}", "size"),
        )
        for number, hole in enumerate(holes, 1)
    ]


def reduced_inertia(area: Term, inertia: Term, holes: Sequence[Hole], shift: Term) -> Term:
    """Return the second moment of what is left about its own centroid, which is `shift` away."""
    left = area - total(hole.area for hole in holes)
    parts = (part for hole in holes for part in (hole.area * hole.lever**2, hole.own_inertia))
    return inertia - total(filter(None, parts)) - left * shift**2


def reduced_modulus(
    g: Girder, holes: Sequence[Hole], near: Term, far: Term, plate: str = "eff"
) -> Term:
    """Return the lesser elastic modulus of what is left. `near` and `far` reach from the gross
    centroid to the two faces. `plate` tells two such calculations on one section apart.
    """
    subscript = f"{plate}_{g.axis}"
    if not (holes := named_holes([hole for hole in holes if hole.area], subscript)):
        return g.ze
    shift = centroid_moved(g.area, holes).named(f"e_{subscript}", "size")
    inertia = reduced_inertia(g.area, g.i, holes, shift).named(f"I_{subscript}", "inertia")
    return least(inertia / greatest(near + shift, far - shift), g.ze)


def flange_hole(g: Girder, area: Term) -> Hole:
    """Return an area that is lost from the compression flange."""
    return Hole(area.named(f"A_lost_{g.axis}", "area"), g.elastic_depth - g.tf / 2)


def major_modulus(g: Girder, holes: Sequence[Hole]) -> Term:
    """Return the effective modulus, with the flanges in tension and compression."""
    return reduced_modulus(g, holes, g.elastic_depth, g.d - g.elastic_depth)


def minor_modulus(
    g: Girder, flanges: Sequence[FlatPlate], lost: Sequence[Term], web_lost: Term
) -> Term:
    """Return the effective modulus with widths lost from the flanges' tips, or a channel's web."""
    reach = g.b - g.heel if g.shape == "channel" else greatest(g.b, g.b_tension) / 2
    tips = []
    for flange, gap in zip(flanges, lost, strict=True):
        area = 2 // len(flanges) * gap * flange.thickness
        tips.append(Hole(area, reach - gap / 2, area * gap**2 / 12))
    if g.shape == "i":
        return reduced_modulus(g, tips, reach, reach)
    back = Hole(web_lost * g.tw, g.heel - g.tw / 2)
    return least(
        reduced_modulus(g, tips, reach, g.heel), reduced_modulus(g, [back], g.heel, reach, "back")
    )


def require_plain_flanges(g: Girder) -> None:
    """The effective widths here are those of one plate."""
    if g.is_plated:
        raise NotCoveredError("bending with a slender plate in a plated flange")
