"""One member of a structure as its buckling checks see it: its forces, and how it is held."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from plasticalc.checking.lateral.bays import SIDES, Bay
from plasticalc.checking.lateral.out_of_plane import LateralAnalysis
from plasticalc.checking.sections.demands import CaseForces
from plasticalc.checking.sections.hinges import MemberHinge
from plasticalc.checking.sections.in_plane import InPlaneSupport
from plasticalc.codes.base import Code
from plasticalc.codes.shared_rules import LIGHT_COMPRESSION
from plasticalc.frames.model.members import Member
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.model.topology import Chain, PlacedMember
from plasticalc.numerics.tolerances import SAME_PLACE
from plasticalc.sections.section import Section


@dataclass(frozen=True, eq=False)
class MemberSetting:
    """A member that has a section, under the forces of one case.

    Attributes:
        enough: The ratio up to which its checks may be left out.
    """

    code: Code
    lateral: LateralAnalysis
    forces: CaseForces
    number: int
    enough: float = 0.0

    @cached_property
    def structure(self) -> Structure:
        return self.lateral.structure

    @cached_property
    def member(self) -> Member:
        return self.structure.members[self.number]

    @cached_property
    def section(self) -> Section:
        assert self.member.capacity.section
        return self.member.capacity.section

    @cached_property
    def line(self) -> Chain:
        return self.lateral.lines.line_of(self.number)

    @cached_property
    def placed(self) -> PlacedMember:
        return self.lateral.lines.placed(self.number)

    @property
    def in_plane(self) -> InPlaneSupport:
        return self.forces.in_plane[self.number]

    @property
    def hinges(self) -> Sequence[MemberHinge]:
        return self.forces.hinges_in(self.number)

    @cached_property
    def compression(self) -> float:
        """Return the greatest compression that its run ever carries."""
        return self.forces.compression(self.number)

    @cached_property
    def top(self) -> float:
        """Return how far along it is checked. A column is not checked within a haunch."""
        return self.structure.haunch_underside(self.number)

    @cached_property
    def plain_length(self) -> tuple[float, float]:
        return self.structure.plain_length(self.number)

    @cached_property
    def is_taken_as_braced(self) -> bool:
        return is_taken_as_braced(self.structure, self.forces, self.number)

    @cached_property
    def is_thin_walled(self) -> bool:
        """Return whether its shape is one that the analysis out of the plane can model."""
        return self.lateral.frame.sections(self.number) is not None

    @cached_property
    def spacing(self) -> float | None:
        """Return the length for the code's own formulas. None where the analysis alone decides."""
        if self.member.unbraced_length is not None:
            return self.member.unbraced_length
        if self.is_taken_as_braced:
            return 0.0
        if self.member.cb not in (None, 1.0) or not self.is_thin_walled:
            return max((bay.length for bay in self.bays), default=0.0)
        return None

    @cached_property
    def bays(self) -> list[Bay]:
        """Return the bays of both flanges that the member is part of."""
        every = (bay for side in SIDES for bay in self.lateral.layout.bays(self.line, side))
        return list(filter(self.overlaps, every))

    def span_of(self, bay: Bay) -> tuple[float, float]:
        """Return the part of a bay that is in this member, by distances along the member."""
        start, end = sorted(map(self.placed.on_member, (bay.start, bay.end)))
        return max(start, 0.0), min(end, self.structure.length(self.number))

    def overlaps(self, bay: Bay) -> bool:
        start, end = self.span_of(bay)
        return min(end, self.top) - start > SAME_PLACE * self.top

    def whole_flange(self, side: float) -> Bay:
        """Return one flange from end to end of the member, as if it were a bay."""
        ends = map(self.placed.on_line, (0.0, self.structure.length(self.number)))
        return Bay(self.line, side, *sorted(ends))


def is_taken_as_braced(structure: Structure, forces: CaseForces, index: int) -> bool:
    """Return whether silence about a member's restraints means that it is fully braced."""
    member = structure.members[index]
    if not member.is_silent_on_restraint:
        return False
    compression = forces.compression(index)
    is_strut = forces.in_plane[index].is_bar and compression > 0
    return compression <= LIGHT_COMPRESSION * member.capacity.np and not is_strut
