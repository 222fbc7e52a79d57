"""What `design` may choose."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from plasticalc.frames.model.members import Capacity
from plasticalc.frames.model.structure import Structure
from plasticalc.sections.section import is_within, section_name
from plasticalc.units import System


class SectionOption(NamedTuple):
    name: str
    mass: float  # per length
    capacities: tuple[Capacity, ...]  # one for each member of the group

    def fits(self, max_depth: float | None) -> bool:
        """Return whether the section is no deeper than this, as it is turned and without any
        haunch.
        """
        return all(is_within(capacity.section, max_depth) for capacity in self.capacities)


class Group(NamedTuple):
    """The members of a group get one section. Options run lightest first; an ideal
    group has one.
    """

    name: str
    members: tuple[int, ...]
    options: tuple[SectionOption, ...]
    ideal: bool = False

    def strength(self, option: int) -> float:
        """Return the Mp of an option."""
        return self.options[option].capacities[0].mp

    def strongest(self, among: Iterable[int]) -> int:
        return max(among, key=self.strength)


class Hierarchy(NamedTuple):
    """In a preselected mechanism, the `elastic` members must not hinge."""

    elastic: frozenset[int]
    overstrengths: Mapping[int, float]


def given_sections(structure: Structure, system: System) -> list[Group]:
    """Return a group with one option for each section, for a model that leaves only its stays."""
    members: dict[str, list[int]] = {}
    for k, member in enumerate(structure.members):
        if member.capacity.section:
            members.setdefault(section_name(member.capacity.section, system), []).append(k)
    groups = []
    for name, numbers in members.items():
        capacities = tuple(structure.members[k].capacity for k in numbers)
        groups.append(
            Group(
                name, tuple(numbers), (SectionOption(name, capacities[0].mass or 0.0, capacities),)
            )
        )
    return groups
