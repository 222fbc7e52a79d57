"""From a section to the girders that it makes when bent about each axis."""

from functools import lru_cache
from typing import Any, NamedTuple

from plasticalc.codes.girder import SHAPES, Girder
from plasticalc.codes.plated_girder import PlatedGirder, plated_flange
from plasticalc.codes.records import NotCoveredError
from plasticalc.codes.terms import ZERO, Term, given
from plasticalc.numerics.tolerances import STILL
from plasticalc.sections.materials import Steel
from plasticalc.sections.plating import Plating, plating_of
from plasticalc.sections.section import Part, Section, standard_section
from plasticalc.sections.shapes import Form
from plasticalc.sections.torsion import torsion_constant, warping_constant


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
    """The top one and the bottom one."""
    top = _Flange(_size("b", form.b), _size("tf", form.tf))
    if (form.b, form.tf) == (form.b_bottom, form.tf_bottom):
        return [top, top]
    return [top, _Flange(_size("b_bottom", form.b_bottom), _size("tf_bottom", form.tf_bottom))]


def _corner_radius(form: Form, rolled: bool) -> float:
    """What the flat widths stop short of."""
    if form.shape == "box":
        return form.tw / 2 if form.rolled else form.r2  # a rolled tube's flat is b - 3t
    return form.r if rolled else 0.0


def _whole_section(section: Section, axis: str) -> dict[str, Any]:
    """The fields of a girder that do not depend on its plates."""
    other_axis = "y" if axis == "x" else "x"
    own, other = getattr(section, axis), getattr(section, other_axis)
    weakest = min(range(len(own.layers)), key=lambda k: own.layers[k].fy)
    return {
        "axis": axis,
        "detailing": section.detailing,
        "grade": section.parts[weakest].steel.grade,
        "area": given("A", section.x.area, "area"),
        "i": given(f"I_{axis}", own.moduli.i, "inertia"),
        "ze": given(f"Ze_{axis}", own.moduli.ze, "modulus"),
        "zp": given(f"Zp_{axis}", own.moduli.zp, "modulus"),
        "i_lateral": given(f"I_{other_axis}", other.moduli.i, "inertia"),
        "fy": given("fy", own.layers[weakest].fy, "stress"),
        "e": given("E", min(layer.e for layer in own.layers), "stress"),
    }


def _piece_torsion(piece: Section) -> float:
    assert piece.form
    return _torsion_constants(piece, piece.form)[0]


def _plated_girder(section: Section, plating: Plating, sagging: bool, axis: str) -> Girder:
    core = plating.core.form
    assert core
    drawn = Section(tuple(Part(o, Steel()) for piece in section.pieces for o, _ in piece.parts)).x
    is_upside_down = abs(section.x.centroid - drawn.centroid) > STILL * core.d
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
    own, other = getattr(section, axis), getattr(section, other_axis)
    is_turned = section.sideways == (axis == "x")  # bent about what its form calls y
    upright, across = (other, own) if is_turned else (own, other)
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
    major = upright if minor else own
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
    """Raises `NotCoveredError` for a shape that has no flanges and webs of the usual kinds."""
    form = section.form
    if form and form.shape in SHAPES:
        return _standard_girder(section, form, sagging, axis)
    if plating := plating_of(section):
        return _plated_girder(section, plating, sagging, axis)
    kind = f"the shape {form.shape}" if form else "a built-up, drawn or rotated section"
    raise NotCoveredError(f"{kind} is not covered")


def girders_of(section: Section) -> list[Girder]:
    """About x, for sagging and, if it differs, for hogging."""
    sagging = girder_of(section)
    is_alike = sagging.has_equal_flanges or sagging.minor
    return [sagging] if is_alike else [sagging, girder_of(section, sagging=False)]


def is_bent_about_its_web(section: Section) -> bool:
    """Return whether it is an I section or a channel whose minor axis is x."""
    try:
        return girder_of(section).minor
    except NotCoveredError:
        return False
