"""The other sections of a rolled section's family, in the same steel."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from plasticalc.errors import BadValueError
from plasticalc.sections.catalog import Catalog
from plasticalc.sections.materials import Steel, SteelRules, tensile_strength, yield_stress
from plasticalc.sections.section import Section, standard_section
from plasticalc.sections.shapes import Form


def _steel_for(form: Form, steel: Steel, rules: SteelRules) -> Steel:
    """A grade is weaker in a thicker plate. A stated fy stays as it is."""
    if not (steel.grade and steel.quality and steel.fy):
        return steel
    quality = steel.quality._replace(thickness=form.thickness)
    fy = yield_stress(steel.grade, form.thickness, form.rolled, rules.by_product)
    fu = tensile_strength(quality, rules.by_product)
    return steel._replace(
        fy=min(fy, steel.fy), quality=quality, fu=fu and steel.fu and min(fu, steel.fu)
    )


def relatives(section: Section, rules: SteelRules) -> Iterator[Section]:
    """Yield them from the lightest up, turned and detailed as it is."""
    if not section.published or section.detailing.finish == "cold":
        return
    family = section.published.family
    rows = [row for row in Catalog().matching(family) if row.family == family]
    for row in sorted(rows, key=lambda row: row.published.mass):
        with suppress(BadValueError):  # its grade is not made so thick
            steel = _steel_for(row.form, section.parts[0].steel, rules)
            other = standard_section(row.form, steel, row.published).turned_like(section)
            yield replace(other, detailing=section.detailing)
