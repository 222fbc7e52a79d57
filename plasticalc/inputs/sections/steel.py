"""The steel of a section, and the keys that say how the member is made and fixed."""

from dataclasses import replace

from plasticalc.errors import BadValueError
from plasticalc.inputs.schema.sections import DetailingSpec
from plasticalc.inputs.text.values import Context, Material
from plasticalc.sections.catalog import Row
from plasticalc.sections.materials import (
    GRADES,
    Quality,
    Steel,
    cold_formed_strength,
    tensile_strength,
    yield_stress,
)
from plasticalc.sections.section import Detailing, NetArea, Section, standard_section
from plasticalc.sections.shapes import Form
from plasticalc.units import NONE
from plasticalc.wording import listing

SAME_STRENGTH = 1.01  # 345 MPa is 50 ksi
_ROUNDED_UP = 1.01  # a typed area may be the whole one, to three figures
_SHAPES_OF = {
    "finish": ("box", "tube"),
    "stiffener_spacing": ("i", "channel", "built-up"),
    "tension_field": ("i", "channel", "built-up"),
    "connector_spacing": ("double-angle",),
    "attachment": ("angle",),
}


def _with_yield_stress(
    material: Material, context: Context, thickness: float, form: Form | None
) -> Steel:
    """Return the steel of a material. A grade's yield stress depends on the thickness, and a given
    `fy` does not.
    """
    rules, default_e = context.steel_rules, context.system.default_e
    if (name := material.grade) is None:
        return Steel(material.fy, material.e or default_e)
    grade = GRADES[name]
    quality = Quality(name, material.subgrade, thickness)
    e = material.e or (None if rules.has_own_modulus else grade.e) or default_e
    fu = tensile_strength(quality, rules.by_product)
    if material.fy is None:
        fy = yield_stress(name, thickness, bool(form and form.rolled), rules.by_product)
        if form and form.shape == "tube":
            fy = grade.round_tube or fy
        return Steel(fy, e, name, quality, fu, cold_formed_strength(quality))
    # A stronger steel than the grade named is not known to have its toughness, and neither a
    # stronger nor a weaker one is known to have its fu.
    stresses = [stress for _, stress in grade.steps + grade.product_steps]
    weakest = min(stress for _, stress in grade.steps[:2])
    has_its_fu = weakest / SAME_STRENGTH <= material.fy <= max(stresses) * SAME_STRENGTH
    return Steel(
        material.fy,
        e,
        quality=quality if material.fy <= max(stresses) else None,
        fu=fu if has_its_fu else None,
        cold_formed_fu=cold_formed_strength(quality),
    )


def steel_of(
    material: Material, context: Context, thickness: float, form: Form | None = None
) -> Steel:
    """Return the steel of a part whose thickest plate is given."""
    steel = _with_yield_stress(material, context, thickness, form)
    if material.fu is None:
        return steel
    if steel.fy and material.fu < steel.fy:
        fu, fy = (context.system.text("stress", stress) for stress in (material.fu, steel.fy))
        raise BadValueError(f"fu is {fu}, below the yield stress of {fy}")
    return steel._replace(fu=material.fu, cold_formed_fu=None)


def rolled_section(row: Row, material: Material, context: Context, fillets: bool = True) -> Section:
    """Return a catalogue section. Without its fillets, it no longer has its published values."""
    if context.system is NONE:
        raise BadValueError("a catalogue section has units, so it cannot go with `units: none`")
    steel = steel_of(material, context, row.form.thickness, row.form)
    if fillets:
        return standard_section(row.form, steel, row.published)
    return standard_section(row.form._replace(r=0.0, r2=0.0), steel)


def _corner_radius(wall: float) -> float:
    """Return the outer radius of a cold-formed corner, by EN 10219-2. Both are in mm."""
    if wall <= 6:
        return 2.0 * wall
    if wall <= 10:
        return 2.5 * wall
    return 3.0 * wall


def _cold_formed(section: Section) -> Section:
    """Return a hot-finished size of the catalogue, with the rounder corners of EN 10219-2."""
    form, row = section.drawn_form, section.published
    assert form and row
    outer = _corner_radius(form.tw)
    made = standard_section(form._replace(r=outer, r2=outer - form.tw), section.parts[0].steel)
    values = row._replace(
        mass=made.mass, area=made.x.area, x=made.x.moduli, y=made.y.moduli, j=None
    )
    return replace(made, published=values, detailing=section.detailing).turned_like(section)


def with_net_area(section: Section, net_area: NetArea) -> Section:
    """Return the section with the area that is left to resist rupture."""
    if (net_area.area or 0.0) > section.x.area * _ROUNDED_UP:
        raise BadValueError(
            "net_area is more than the section's whole area; for a section that is to be chosen, "
            "give a share such as 0.8",
            "net_area",
        )
    return replace(section, detailing=section.detailing._replace(net_area=net_area))


def detailed(section: Section, spec: DetailingSpec) -> Section:
    """Return the section with its detailing. A key that would have no effect is an error."""
    given = {key: getattr(spec, key) for key in Detailing._fields if key in spec.source}
    if not given:
        return section
    shape = "built-up" if section.pieces else "drawn"
    if section.form:
        shape = section.form.shape
    for key in given:
        if key in _SHAPES_OF and shape not in _SHAPES_OF[key]:
            shapes = listing(_SHAPES_OF[key], last="or")
            raise BadValueError(f"{key} applies only to the shape {shapes}", key)
    detailing = section.detailing._replace(**given)
    if detailing.tension_field and not detailing.stiffener_spacing:
        raise BadValueError("tension_field needs a stiffener_spacing", "tension_field")
    if shape == "box" and given.get("finish") == "cold" and section.is_hot_finished_size:
        section = _cold_formed(section)
    section = replace(section, detailing=detailing)
    return with_net_area(section, spec.net_area) if spec.net_area else section
