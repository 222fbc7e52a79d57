"""From a section to the shape that the codes describe."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple, TypedDict

from plasticalc.codes.checks import NotCoveredError
from plasticalc.codes.shapes.girder import SHAPES, FlatPlate, Girder
from plasticalc.codes.shapes.tee_or_angle import TeeOrAngle, tee_or_angle
from plasticalc.codes.terms import ZERO, Term, given, subscript_of, term
from plasticalc.numerics.tolerances import SAME_PLACE
from plasticalc.sections.built_up import Cover, Plating, plating_of
from plasticalc.sections.materials import Steel
from plasticalc.sections.section import Detailing, Part, Section, standard_section
from plasticalc.sections.shapes import Form
from plasticalc.sections.thin_walled import ThinWalled, torsion_constant, warping_constant


class PlatedFlange(NamedTuple):
    """Depths are from its outer face. Until it is placed, each strip's `lever` is such a depth."""

    width: float
    thickness: float
    area: float
    flat_area: float  # without lips
    inertia: float  # about the web
    centre: float
    lip: float
    strips: tuple[FlatPlate, ...]

    @property
    def sizes(self) -> list[float]:
        """Return sizes that are equal for flanges that are alike."""
        of_strips = [size.value for strip in self.strips for size in (strip.width, strip.thickness)]
        return [self.area, *of_strips]


def _strip(name: str, width: float, thickness: float, number: int, depth: float) -> FlatPlate:
    subscript = subscript_of(name)
    b, t = given(f"b_{subscript}", width, "size"), given(f"t_{subscript}", thickness, "size")
    return FlatPlate(name, b, t, number, is_outstand=True, lever=term(depth))


def _cover_strips(cover: Cover, name: str, beneath: float, depth: float) -> Iterator[FlatPlate]:
    """It is held along its own edges, or along those of the narrower plate beneath."""
    between = _strip(name, min(cover.width, beneath), cover.thickness, 1, depth)
    yield between._replace(is_outstand=False, is_cover=True)
    if (beyond := (cover.width - beneath) / 2 - cover.lip_thickness) > 0:
        edge = _strip(f"{name} edge", beyond, cover.thickness, 2, depth)
        yield edge._replace(is_outstand=not cover.lip, is_cover=bool(cover.lip))
    if cover.lip:
        yield _strip(f"{name} lip", cover.lip, cover.lip_thickness, 2, depth + cover.lip)


def plated_flange(
    side: str, b: float, tf: float, flat: float, covers: Sequence[Cover]
) -> PlatedFlange:
    """`flat` is the width of each outstand of the I section's own flange."""
    depth = sum(cover.thickness for cover in covers)
    thickness, beneath = depth + tf, b
    strips = [_strip(f"{side} flange", flat, tf, 2, depth + tf / 2)]
    first_moment = b * tf * (depth + tf / 2)
    for number, cover in enumerate(covers, 1):
        depth -= cover.thickness
        name = f"{side} cap" if cover.lip else f"{side} plate"
        if len(covers) > 1:
            name = f"{name} {number}"
        strips += _cover_strips(cover, name, beneath, depth + cover.thickness / 2)
        x = cover.piece.x
        first_moment += x.outline_area * (depth + min(x.top - x.centroid, x.centroid - x.bottom))
        beneath = cover.width
    area = b * tf + sum(cover.piece.x.outline_area for cover in covers)
    return PlatedFlange(
        width=max([b, *(cover.width for cover in covers)]),
        thickness=thickness,
        area=area,
        flat_area=b * tf + sum(cover.width * cover.thickness for cover in covers),
        inertia=tf * b**3 / 12 + sum(cover.piece.y.outline_i for cover in covers),
        centre=first_moment / area,
        lip=max((cover.lip for cover in covers), default=0.0),
        strips=tuple(strips),
    )


@dataclass(frozen=True, eq=False)
class PlatedGirder(Girder):
    """`b` and `tf` are a whole flange's greatest width and its thickness at the web."""

    compressed: PlatedFlange
    stretched: PlatedFlange
    core_depth: float
    has_mixed_steels: bool

    @property
    def is_plated(self) -> bool:
        return True

    @cached_property
    def has_equal_flanges(self) -> bool:
        one, other = self.compressed.sizes, self.stretched.sizes
        return len(one) == len(other) and all(map(math.isclose, one, other))

    @cached_property
    def flange_areas(self) -> tuple[Term, Term]:
        return given("Afc", self.compressed.area, "area"), given("Aft", self.stretched.area, "area")

    @cached_property
    def flange_inertias(self) -> tuple[Term, Term]:
        compressed, stretched = self.compressed.inertia, self.stretched.inertia
        return given("Iyc", compressed, "inertia"), given("Iyt", stretched, "inertia")

    @property
    def flange_shear_area(self) -> Term:
        return given("Af_flat", self.compressed.flat_area + self.stretched.flat_area, "area")

    @property
    def flange_centre(self) -> Term:
        return given("z_flange", self.compressed.centre, "size")

    @cached_property
    def flange_distance(self) -> Term:
        return given("h0", self.d.value - self.compressed.centre - self.stretched.centre, "size")

    @property
    def flange_plates(self) -> int:
        return len(self.compressed.strips)

    @property
    def lip(self) -> Term:
        lip = max(self.compressed.lip, self.stretched.lip)
        return given("h_lip", lip, "size") if lip else ZERO

    @property
    def shear_depth(self) -> Term:
        return given("d_core", self.core_depth, "size")

    @property
    def assumptions(self) -> tuple[str, ...]:
        whole = "Cover plates and caps run the whole length, and are welded along both edges."
        mixed = "A section of mixed steels is checked at the lowest of their yield stresses."
        return (whole, mixed) if self.has_mixed_steels else (whole,)

    def _strips(self, from_web_centre: bool) -> list[FlatPlate]:
        top = self.elastic_depth
        web = super()._strips(from_web_centre)[-1]
        near = [strip._replace(lever=top - strip.lever) for strip in self.compressed.strips]
        far = [strip._replace(lever=top - self.d + strip.lever) for strip in self.stretched.strips]
        return [*near, *far, web]


def _torsion_constants(section: Section, form: Form) -> tuple[float, float]:
    iy = (section.x if section.sideways else section.y).moduli.i
    j, cw = torsion_constant(form, iy), warping_constant(form, iy)
    if row := section.published:
        # The Indian tables' warping constants are up to 44% too high.
        is_indian = row.family.startswith("IS")
        j = row.j or j
        cw = min(row.cw or cw, cw) if is_indian else row.cw or cw
    return j, cw


class _Flange(NamedTuple):
    b: Term
    tf: Term


def _size(symbol: str, value: float) -> Term:
    return given(symbol, value, "size")


def _flanges(form: Form) -> list[_Flange]:
    """Return the top flange and the bottom one."""
    top = _Flange(_size("b", form.b), _size("tf", form.tf))
    if (form.b, form.tf) == (form.b_bottom, form.tf_bottom):
        return [top, top]
    return [top, _Flange(_size("b_bottom", form.b_bottom), _size("tf_bottom", form.tf_bottom))]


def _corner_radius(form: Form, rolled: bool) -> float:
    """Return what the flat widths stop short of."""
    if form.shape == "box":
        return form.tw / 2 if form.rolled else form.r2  # a rolled tube's flat is b - 3t
    return form.r if rolled else 0.0


class _WholeSection(TypedDict):
    axis: str
    detailing: Detailing
    grade: str | None
    area: Term
    i: Term
    ze: Term
    zp: Term
    i_lateral: Term
    fy: Term
    e: Term


def _whole_section(section: Section, axis: str) -> _WholeSection:
    """Return the fields of a girder that do not depend on its plates."""
    other_axis = "y" if axis == "x" else "x"
    bent, sideways = section.about(axis), section.about(other_axis)
    weakest = min(range(len(bent.layers)), key=lambda k: bent.layers[k].fy)
    return {
        "axis": axis,
        "detailing": section.detailing,
        "grade": section.parts[weakest].steel.grade,
        "area": given("A", section.x.area, "area"),
        "i": given(f"I_{axis}", bent.moduli.i, "inertia"),
        "ze": given(f"Ze_{axis}", bent.moduli.ze, "modulus"),
        "zp": given(f"Zp_{axis}", bent.moduli.zp, "modulus"),
        "i_lateral": given(f"I_{other_axis}", sideways.moduli.i, "inertia"),
        "fy": given("fy", bent.layers[weakest].fy, "stress"),
        "e": given("E", min(layer.e for layer in bent.layers), "stress"),
    }


def _piece_torsion(piece: Section) -> float:
    assert piece.form
    return _torsion_constants(piece, piece.form)[0]


def _plated_girder(section: Section, plating: Plating, sagging: bool, axis: str) -> Girder:
    core = plating.core.form
    assert core
    drawn = Section(tuple(Part(o, Steel()) for piece in section.pieces for o, _ in piece.parts)).x
    is_upside_down = abs(section.x.centroid - drawn.centroid) > SAME_PLACE * core.d
    is_minor = section.sideways == (axis == "x")
    is_top = sagging != (is_upside_down and not section.sideways)
    root = core.r if core.rolled else 0.0
    top = plated_flange("top", core.b, core.tf, core.b / 2, plating.top)
    bottom = plated_flange(
        "bottom", core.b_bottom, core.tf_bottom, core.b_bottom / 2, plating.bottom
    )
    compressed, stretched = (top, bottom) if is_top else (bottom, top)
    depth = drawn.top - drawn.bottom
    elastic, plastic = (
        drawn.top - y if is_top else y - drawn.bottom for y in (drawn.centroid, drawn.pna)
    )
    lever = depth - top.centre - bottom.centre
    return PlatedGirder(
        **_whole_section(section, axis),
        shape="i",
        rolled=False,
        minor=is_minor,
        hot_finished=False,
        d=_size("d", depth),
        tw=_size("tw", core.tw),
        r=_size("r", root),
        b=_size("b", compressed.width),
        tf=_size("tf", compressed.thickness),
        b_tension=_size("b_other", stretched.width),
        tf_tension=_size("tf_other", stretched.thickness),
        # The pieces' own J leave out the closed cells that the welds make, so they are low.
        j=given("J", sum(map(_piece_torsion, section.pieces)), "inertia"),
        cw=given("Cw", lever**2 / (1 / top.inertia + 1 / bottom.inertia), "warping"),
        elastic_depth=_size(f"ze_{axis}", elastic),
        plastic_depth=_size(f"zp_{axis}", plastic),
        heel=ZERO,
        compressed=compressed,
        stretched=stretched,
        core_depth=core.d,
        has_mixed_steels=len({layer.fy for layer in section.x.layers}) > 1,
    )


def _standard_girder(section: Section, form: Form, sagging: bool, axis: str) -> Girder:
    other_axis = "y" if axis == "x" else "x"
    bent, sideways = section.about(axis), section.about(other_axis)
    is_turned = section.sideways == (axis == "x")  # bent about what its form calls y
    upright, across = (sideways, bent) if is_turned else (bent, sideways)
    minor = is_turned and form.shape in ("i", "channel")
    flanges = _flanges(form)
    # Mills roll no unequal flanges, so a radius there is a weld's.
    rolled = form.rolled or (form.r > 0 and flanges[0] is flanges[1])
    finish = section.detailing.finish
    rolled = rolled or finish is not None
    d, tw = _size("d", form.d), _size("tw", form.tw)
    if minor:  # either flange may have its tips compressed, so take the more slender
        sagging = flanges[0].b / flanges[0].tf >= flanges[1].b / flanges[1].tf
    elif is_turned:
        (d, tw), flanges = flanges[0], [_Flange(d, tw)] * 2
    compressed, stretched = flanges if sagging else flanges[::-1]
    major = upright if minor else bent
    depths = [height - major.bottom for height in (major.centroid, major.pna)]
    if flanges[0] is not flanges[1]:
        # The wider or thicker flange draws both axes toward it, however the section is turned.
        upright_again = standard_section(form, section.parts[0].steel).x
        heights = upright_again.centroid, upright_again.pna
        depths = [form.d - height if sagging else height for height in heights]
    j, cw = _torsion_constants(section, form)
    return Girder(
        **_whole_section(section, axis),
        shape=form.shape,
        rolled=rolled,
        minor=minor,
        hot_finished=finish == "hot" if finish else section.is_hot_finished_size,
        d=d,
        tw=tw,
        r=_size("r", _corner_radius(form, rolled)),
        b=compressed.b,
        tf=compressed.tf,
        b_tension=stretched.b,
        tf_tension=stretched.tf,
        j=given("J", j, "inertia"),
        cw=given("Cw", cw, "warping"),
        elastic_depth=_size(f"ze_{axis}", depths[0]),
        plastic_depth=_size(f"zp_{axis}", depths[1]),
        heel=_size("x_heel", min(across.centroid - across.bottom, across.top - across.centroid)),
    )


@lru_cache(maxsize=8192)
def girder_of(section: Section, sagging: bool = True, axis: str = "x") -> Girder:
    """Return the section as bent about an axis. A shape with no usual flanges and webs is not
    covered.
    """
    form = section.form
    if form and form.shape in SHAPES:
        return _standard_girder(section, form, sagging, axis)
    if plating := plating_of(section):
        return _plated_girder(section, plating, sagging, axis)
    kind = f"the shape {form.shape}" if form else "a built-up, drawn or rotated section"
    raise NotCoveredError(f"{kind} is not covered")


def girders_of(section: Section) -> list[Girder]:
    """Return the girder about x for sagging and, if it differs, for hogging."""
    sagging = girder_of(section)
    is_alike = sagging.has_equal_flanges or sagging.minor
    return [sagging] if is_alike else [sagging, girder_of(section, sagging=False)]


def is_bent_about_its_web(section: Section) -> bool:
    """Return whether it is an I section or a channel whose minor axis is x."""
    try:
        return girder_of(section).minor
    except NotCoveredError:
        return False


@lru_cache(maxsize=8192)
def is_on_its_side(section: Section | None) -> bool:
    """Return whether the model's y axis is the one that a code calls the major axis."""
    if section is None or tee_or_angle(section):
        return bool(section and section.sideways)
    try:
        x, y = girder_of(section), girder_of(section, True, "y")
    except NotCoveredError:
        return False
    return x.minor if x.is_open else y.can_buckle_sideways


def _constants(
    section: Section, shape: Girder | TeeOrAngle, offset: float, shear_centre: float = 0.0
) -> ThinWalled:
    """`shear_centre` is its height above the centroid, and `offset` its whole distance from it."""
    x, lateral = section.x, section.y.moduli.i
    return ThinWalled(
        ei=shape.e.value * lateral,
        gj=shape.g.value * shape.j.value,
        ecw=shape.e.value * shape.cw.value,
        radius=math.sqrt(lateral / x.area),
        polar_radius=math.sqrt((x.moduli.i + lateral) / x.area + offset**2),
        centroid=-shear_centre,
        wagner=0.0,
        top=x.top - x.centroid - shear_centre,
        bottom=x.bottom - x.centroid - shear_centre,
    )


def _flange_integral(level: float, area: float, inertia: float) -> float:
    """Return ∫ z (y² + z²) dA for a flange at a level above the centroid."""
    return level * (inertia + area * level**2)


def _unequal_flanges(section: Section, g: Girder) -> ThinWalled:
    """`g` has its top flange in compression."""
    top = g.elastic_depth.value - g.flange_centre.value
    bottom = top - g.flange_distance.value
    shear_centre = bottom + g.compression_share.value * g.flange_distance.value
    web_top = g.elastic_depth.value - g.tf.value
    integral = g.tw.value * (web_top**4 - (web_top - g.web_depth.value) ** 4) / 4
    for level, area, inertia in zip((top, bottom), g.flange_areas, g.flange_inertias, strict=True):
        integral += _flange_integral(level, area.value, inertia.value)
    wagner = shear_centre - integral / (2 * g.i.value)
    return _constants(section, g, shear_centre, shear_centre)._replace(wagner=wagner)


def _upright_tee(section: Section, s: TeeOrAngle) -> ThinWalled:
    """A double angle counts as a tee."""
    flange = s.upright.to_back.value - s.tf.value / 2
    stem_root = s.upright.to_back.value - s.tf.value
    integral = s.legs * s.tw.value * (stem_root**4 - s.upright.to_toe.value**4) / 4
    integral += _flange_integral(flange, s.legs * s.b.value * s.tf.value, s.across.i.value)
    wagner = flange - integral / (2 * s.upright.i.value)
    side = -1.0 if s.upright.sagging_compresses_toe else 1.0  # of the flange
    return _constants(section, s, flange, side * flange)._replace(wagner=side * wagner)


@lru_cache(maxsize=8192)
def thin_walled(section: Section) -> ThinWalled | None:
    """Return None for a shape whose torsion constants are not known."""
    if shape := tee_or_angle(section):
        if shape.shape == "angle" or section.sideways:
            # These twist together with bending in the plane, which their own clauses check.
            return _constants(section, shape, 0.0)._replace(polar_radius=0.0)
        return _upright_tee(section, shape)
    try:
        g = girder_of(section)
    except NotCoveredError:
        return None
    if g.minor:
        return _constants(section, g, girder_of(section, axis="y").shear_centre.value)
    if g.shape == "i" and not g.has_equal_flanges:
        return _unequal_flanges(section, g)
    return _constants(section, g, g.shear_centre.value)
