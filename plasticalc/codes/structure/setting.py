"""A member of a structure, with what its checks need to know of the rest."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from plasticalc.codes.code import Code
from plasticalc.codes.shared_rules import LIGHT_COMPRESSION
from plasticalc.codes.structure.bracing import Holding
from plasticalc.codes.structure.demands import Extremes
from plasticalc.codes.structure.hinges import MemberHinge
from plasticalc.codes.structure.out_of_plane import Loading, OutOfPlane
from plasticalc.frames.lateral.lines import Line, Placed
from plasticalc.frames.model.members import Member
from plasticalc.frames.model.structure import Structure


class Setting(NamedTuple):
    """What does not change on the way to the design loads."""

    code: Code
    lateral: OutOfPlane
    number: int
    holding: Holding
    all_hinges: Mapping[int, Sequence[MemberHinge]]  # by member
    compression: float  # the greatest that its run ever carries
    is_second_order: bool

    @property
    def structure(self) -> Structure:
        return self.lateral.structure

    @property
    def member(self) -> Member:
        return self.structure.members[self.number]

    @property
    def line(self) -> Line:
        return self.lateral.lines.line_of(self.number)

    @property
    def placed(self) -> Placed:
        return self.lateral.lines.placed(self.number)

    @property
    def hinges(self) -> Sequence[MemberHinge]:
        return self.all_hinges.get(self.number, ())

    @property
    def is_taken_as_braced(self) -> bool:
        """Whether silence about its restraints means that it is fully braced."""
        is_light = self.compression <= LIGHT_COMPRESSION * self.member.capacity.np
        is_strut = self.holding.is_bar and self.compression > 0
        return self.member.is_silent_on_restraint and is_light and not is_strut


class Stage(NamedTuple):
    """A point on the way to the design loads. `compression` is the greatest in the run."""

    loading: Loading
    extremes: Extremes
    compression: float
