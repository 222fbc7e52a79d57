"""Warnings that a collapse factor rests on a plastic moment that may not be reached."""

from collections.abc import Iterator

from plasticalc.frames.limit.axial_effect import worst_axial_effect
from plasticalc.frames.limit.collapse import Collapse
from plasticalc.frames.model.structure import Structure
from plasticalc.sections.section import Section
from plasticalc.units import NONE, US, System
from plasticalc.wording import listing

_OFFSET = 1e-3  # of the depth


def slenderness_warnings(structure: Structure, system: System) -> Iterator[str]:
    """Of sections that would buckle locally first."""
    users: dict[Section, list[str]] = {}
    for member in structure.members if system is not NONE else ():
        for section in filter(None, (member.capacity.section, member.section_end)):
            users.setdefault(section, []).append(member.name)
    for section, names in users.items():
        from plasticalc.codes.registry import slenderness_fault

        if fault := slenderness_fault(section, system is US):
            yield f"the section of {listing(names, 4)} is too slender to reach Mp: {fault}"


def hybrid_warnings(structure: Structure) -> Iterator[str]:
    """Of sections whose mixed steels are strongest away from their elastic centroids."""
    names = [
        member.name
        for member in structure.members
        if (section := member.capacity.section)
        and abs(section.x.plastic_centroid - section.x.elastic_axis) > _OFFSET * section.box.depth
    ]
    if names:
        yield (
            f"the elastic and plastic centroids of {listing(names, 4)} differ, and hinges leave "
            "out the bending that axial force causes about the offset; --plastic-zone includes it"
        )


def axial_warnings(
    collapse: Collapse, remedy: str = "use --axial to allow for it"
) -> Iterator[str]:
    """Where the analysis left out axial force, and that matters."""
    if not collapse.limit.strength.coupled.any() and (effect := worst_axial_effect(collapse)):
        name = collapse.limit.structure.members[effect.member].name
        yield (
            f"axial force {'would' if effect.is_fixed else 'may'} lower the moment that {name} "
            f"carries by {effect.loss:.1%}, so this collapse factor may be too high; {remedy}"
        )
