"""A section with the keys that say how it is made and fixed."""

from dataclasses import replace

from plasticalc.errors import BadValueError
from plasticalc.inputs.schema.sections import DetailingSpec
from plasticalc.sections.detailing import Detailing, NetArea
from plasticalc.sections.section import Section, standard_section
from plasticalc.wording import listing

_ROUNDED_UP = 1.01  # a typed area may be the whole one, to three figures
_SHAPES_OF = {
    "finish": ("box", "tube"),
    "stiffener_spacing": ("i", "channel", "built-up"),
    "tension_field": ("i", "channel", "built-up"),
    "connector_spacing": ("double-angle",),
    "attachment": ("angle",),
}


def _cold_formed(section: Section) -> Section:
    """A hot-finished size of the catalogue, with the rounder corners of EN 10219-2."""
    form, row = section.drawn_form, section.published
    assert form and row
    outer = form.tw * (2.0 if form.tw <= 6 else 2.5 if form.tw <= 10 else 3.0)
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
    """A key that would have no effect is an error."""
    given = {key: getattr(spec, key) for key in Detailing._fields if key in spec.source}
    if not given:
        return section
    shape = section.form.shape if section.form else "built-up" if section.pieces else "drawn"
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
