"""The steel that a material means for a given section."""

from plasticalc.errors import BadValueError
from plasticalc.inputs.text.materials import Material
from plasticalc.inputs.text.values import Context
from plasticalc.sections.catalog import Row
from plasticalc.sections.materials import GRADES, Quality, Steel, tensile_strength, yield_stress
from plasticalc.sections.section import Section, standard_section
from plasticalc.sections.shapes import Form
from plasticalc.units import NONE

SAME_STRENGTH = 1.01  # 345 MPa is 50 ksi


def _with_yield_stress(
    material: Material, context: Context, thickness: float, form: Form | None
) -> Steel:
    """A grade's yield stress depends on the thickness; a given `fy` does not."""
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
        return Steel(fy, e, name, quality, fu)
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
    return steel._replace(fu=material.fu)


def rolled_section(row: Row, material: Material, context: Context, fillets: bool = True) -> Section:
    """A catalogue section. Without its fillets, it no longer has its published values."""
    if context.system is NONE:
        raise BadValueError("a catalogue section has units, so it cannot go with `units: none`")
    steel = steel_of(material, context, row.form.thickness, row.form)
    if fillets:
        return standard_section(row.form, steel, row.published)
    return standard_section(row.form._replace(r=0.0, r2=0.0), steel)
