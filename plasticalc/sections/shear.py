"""The stiffness of a cross-section against shear strain, for bending about x."""

from functools import lru_cache

from plasticalc.sections.fibres import fibres_of
from plasticalc.sections.materials import SHEAR_MODULUS_RATIO
from plasticalc.sections.section import Section

_SLICES, _LEVELS = 100, 400


def _by_strain_energy(section: Section) -> float:
    """Return I² over the integral of Q²/b through the depth: 5/6 of a rectangle's area."""
    fibres = fibres_of(section, _SLICES, 0.0)
    bottom, top = min(f.bottom for f in fibres), max(f.top for f in fibres)
    step = (top - bottom) / _LEVELS
    levels = [bottom + (k + 0.5) * step for k in range(_LEVELS)]
    widths = [
        sum(
            f.area
            * max(min(f.top, y + step / 2) - max(f.bottom, y - step / 2), 0.0)
            / (f.top - f.bottom)
            for f in fibres
        )
        / step
        for y in levels
    ]
    centroid = sum(b * y for b, y in zip(widths, levels, strict=True)) / sum(widths)
    first_moment = inertia = energy = 0.0
    for width, y in zip(widths, levels, strict=True):
        added = width * step * (centroid - y)
        inertia += added * (centroid - y)
        if width:  # across a gap, whatever joins the parts is taken as rigid
            energy += (first_moment + added / 2) ** 2 / width * step
        first_moment += added
    return inertia**2 / energy


def shear_area(section: Section) -> float:
    """Return the area that resists shear strain: that of the webs, or half of a round tube."""
    form = section.form
    if form and form.shape == "tube":
        return section.x.area / 2
    if form and form.shape == "box":
        return 2 * (form.b * form.tf if section.sideways else form.d * form.tw)
    if form and form.shape in ("i", "channel") and not section.sideways:
        return form.d * form.tw
    return _by_strain_energy(section)


@lru_cache(maxsize=256)
def shear_stiffness(section: Section) -> float | None:
    """Return G times the shear area, if the section's modulus is known."""
    x = section.x
    return x.ea / x.area / SHEAR_MODULUS_RATIO * shear_area(section) if x.has_stiffness else None
