"""What each member can carry: from its section, its own keys, or a choice still to be made."""

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from plasticalc.errors import BadValueError
from plasticalc.frames.model.members import Capacity
from plasticalc.inputs.models.layout import Draft
from plasticalc.inputs.schema.members import MemberProperties
from plasticalc.inputs.schema.sections import Reference, SectionSpec, material_of_entry
from plasticalc.inputs.schema.spec import Spec
from plasticalc.inputs.sections.section_reader import IDEAL_KEYS, SectionReader
from plasticalc.inputs.sections.steel import with_net_area
from plasticalc.inputs.text.located import AlreadyReportedError
from plasticalc.inputs.text.values import Material
from plasticalc.numerics.tolerances import NEGLIGIBLE
from plasticalc.sections.built_up import can_taper
from plasticalc.sections.catalog import Row
from plasticalc.sections.section import Section
from plasticalc.sizing.groups import Group, SectionOption

# Members that differ only in these share one capacity. Any other key, however new, parts them.
_NOT_OF_THE_SECTION = {"source", "from_", "to", "haunch", "connection"}
_NOT_OF_THE_SECTION |= {"unbraced_length", "cb", "restraints"}
STAND_IN = Capacity(mp=1.0, mass=0.0)  # until a section is chosen, or for one that is faulty
_SAME_INERTIA = 0.1 * NEGLIGIBLE  # so that a square section is upright


def _identity(properties: MemberProperties) -> Hashable:
    return tuple(
        repr(value.source) if isinstance(value, Spec) else value
        for key, value in vars(properties).items()
        if key not in _NOT_OF_THE_SECTION
    )


def _given(properties: MemberProperties, spec: SectionSpec | None, key: str) -> float | None:
    on_member: float | None = getattr(properties, key)
    return on_member if on_member is not None else getattr(spec, key, None)


def _ideal(properties: MemberProperties, spec: SectionSpec | None) -> Capacity:
    given = {key: _given(properties, spec, key) for key in IDEAL_KEYS}
    for key in ("axis", "material", "section_end", "net_area"):
        if getattr(properties, key):
            raise BadValueError(f"{key} needs a section with a shape", key)
    capacity = Capacity(
        mp=given["mp"] or math.inf,
        np=given["np"] or math.inf,
        my=given["my"],
        ei=given["ei"],
        ea=given["ea"],
        ga=given["ga"],
        mass=given["mass"],
    )
    if capacity.my and capacity.my > capacity.mp:
        raise BadValueError("my is greater than mp", "my")
    return capacity.with_straight_interaction()


def _about_axis(section: Section, axis: str | None) -> Section:
    """Return the section, turned if need be so that it bends about x."""
    if axis is None:
        return section
    upright_is_major = section.x.outline_i >= section.y.outline_i * (1 - _SAME_INERTIA)
    is_sideways = axis in ("y", "minor" if upright_is_major else "major")
    return section.turned(90) if is_sideways else section


def _in_weaker_steel(start: Section, end: Section) -> Section:
    """Return the start of a tapered member, in the steel of its thickest plate."""
    if not can_taper(start, end):
        raise BadValueError(
            "section_end must be the same standard shape as section, turned the same way",
            "section_end",
        )
    first, last = start.parts[0].steel, end.parts[0].steel
    is_alike = first.grade == last.grade if first.grade else first.fy == last.fy
    if not is_alike or first.e != last.e:
        raise BadValueError("section_end must be of the same material as section", "section_end")
    weaker = min(first, last, key=lambda steel: steel.fy or 0.0)
    return replace(start, parts=tuple(part._replace(steel=weaker) for part in start.parts))


class CapacityReader:
    """Members made alike share one `Capacity`."""

    def __init__(self, sections: SectionReader, material: Material | None) -> None:
        """`material` is the model's own, or None if that is faulty."""
        self._sections, self._material = sections, material
        self._known: dict[Hashable, Capacity | None] = {}
        self._open: dict[str, tuple[SectionSpec, dict[int, MemberProperties]]] = {}
        self.elastic_members: set[int] = set()
        self.overstrengths: dict[int, float] = {}

    @property
    def choice_specs(self) -> dict[str, SectionSpec]:
        """Return the sections left to `design`, by the names of their groups."""
        return {name: spec for name, (spec, _) in self._open.items()}

    def _inherited(self, properties: MemberProperties, spec: SectionSpec) -> Material:
        if self._material is None and not (properties.material or spec.material):
            raise AlreadyReportedError
        if properties.material:
            return properties.material.material
        return self._material or Material()

    def further_section(
        self, reference: Reference, properties: MemberProperties, key: str
    ) -> Section:
        """Return a member's `section_end`, or the section that its haunch is cut from."""
        _, spec = self._sections.resolve(reference)
        if not spec.has_shape:
            raise BadValueError(f"{key} needs a section with a shape, and cannot be chosen", key)
        if spec.ei or spec.ea or spec.ga:
            raise BadValueError(f"ei, ea and ga do not apply to the section of {key}", key)
        material = self._inherited(properties, spec)
        if properties.section:
            _, section_spec = self._sections.resolve(properties.section)
            material = material_of_entry(section_spec, material)
        return self._sections.section(spec, material)

    def section_end(self, properties: MemberProperties) -> Section | None:
        if properties.section_end is None:
            return None
        section = self.further_section(properties.section_end, properties, "section_end")
        return _about_axis(section, properties.axis)

    def _shaped(
        self, section: Section, properties: MemberProperties, spec: SectionSpec
    ) -> Capacity:
        for key in ("mp", "np", "my"):
            if getattr(properties, key):
                raise BadValueError(
                    f"{key} conflicts with the section, which sets it; give one", key
                )
        if not section.x.has_strength:
            raise BadValueError(
                "there is no yield stress: add a material, such as S355 or {fy: 355}"
            )
        section = _about_axis(section, properties.axis)
        if end := self.section_end(properties):
            section = _in_weaker_steel(section, end)
        if properties.net_area:
            section = with_net_area(section, properties.net_area)
        given: dict[str, Any] = {
            key: _given(properties, spec, key) for key in ("ei", "ea", "ga", "mass")
        }
        overrides = {key: value for key, value in given.items() if value is not None}
        return Capacity.of_section(section)._replace(**overrides)

    def capacity(self, index: int, draft: Draft) -> Capacity:
        """Return a member's capacity, or a stand-in if its section is still to be chosen."""
        properties = draft.properties
        if properties.section:
            name, spec = self._sections.resolve(properties.section)
        else:
            name, spec = (None, None)
        if spec and spec.elastic:
            self.elastic_members.add(index)
        if spec and spec.overstrength != 1:
            self.overstrengths[index] = spec.overstrength
        if spec and spec.choose:
            self._sections.check(spec)
            is_taken = draft.label in self._sections.named
            label = name or (f"{draft.label}'" if is_taken else draft.label)
            self._open.setdefault(label, (spec, {}))[1][index] = properties
            return STAND_IN
        if (key := _identity(properties)) not in self._known:
            self._known[key] = None
            with self._sections.context.problems.located(draft.source, f"member {draft.name}"):
                self._known[key] = self._made(properties, spec)
        if (known := self._known[key]) is None:
            raise AlreadyReportedError
        return known

    def _made(self, properties: MemberProperties, spec: SectionSpec | None) -> Capacity:
        if spec and spec.has_shape:
            if properties.material and spec.has_material:
                raise BadValueError("its section has a material of its own; give one", "material")
            section = self._sections.section(spec, self._inherited(properties, spec))
            return self._shaped(section, properties, spec)
        if spec:
            self._sections.check(spec)
        capacity = _ideal(properties, spec)
        if math.isinf(capacity.mp) and not all(properties.released):
            raise BadValueError("it needs a section or mp, unless it is a bar with release: both")
        return capacity

    def _option(
        self, row: Row, spec: SectionSpec, members: Sequence[MemberProperties]
    ) -> SectionOption:
        keys = list(map(_identity, members))
        made = {}
        for key, properties in dict(zip(keys, members, strict=True)).items():
            section = self._sections.option(row, spec, self._inherited(properties, spec))
            made[key] = self._shaped(section, properties, spec)
            if any(properties.haunch):
                require_i_section(made[key].section)
        return SectionOption(row.designation, row.published.mass, tuple(made[key] for key in keys))

    def _group(
        self, name: str, spec: SectionSpec, members: Mapping[int, MemberProperties]
    ) -> Group:
        properties = list(members.values())
        if [pattern.lower() for pattern in spec.choose] != ["ideal"]:
            options = [self._option(row, spec, properties) for row in self._sections.family(spec)]
            if not (shallow := tuple(o for o in options if o.fits(spec.max_depth))):
                raise BadValueError("every section to choose from is deeper", "max_depth")
            return Group(name, tuple(members), shallow)
        if spec.max_depth:
            raise BadValueError("an ideal section has no depth", "max_depth")
        if any(member.mp or member.np or member.my for member in properties):
            raise BadValueError("a member whose Mp is left to design takes no mp, np or my")
        if any(member.haunch for member in properties):
            require_i_section(None)
        capacities = tuple(_ideal(member, spec) for member in properties)
        return Group(name, tuple(members), (SectionOption("ideal", 0.0, capacities),), ideal=True)

    def groups(self) -> list[Group]:
        """Return the members that `design` must size, with the options for each."""
        found = []
        for name, (spec, members) in self._open.items():
            with self._sections.context.problems.located(spec.source, f"section {name}"):
                found.append(self._group(name, spec, members))
        return found


def require_i_section(section: Section | None) -> None:
    """A haunch is cut from an I section, and welded to the flange of one."""
    if not (section and section.form and section.form.shape == "i") or section.sideways:
        raise BadValueError("a haunch needs an I section, bent about its major axis", "haunch")
