"""What a run that shows only its worst results has found so far. The rest need only be bounded."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field

from plasticalc.codes.checks import MemberReport
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.model.topology import is_column
from plasticalc.wording import ONE_BY_ONE


def likeness(structure: Structure, member: int) -> Hashable:
    """Return what members that share a row have in common, besides the name of their section."""
    capacity = structure.members[member].capacity
    return capacity.mp, capacity.np, is_column(structure.chord(member))


@dataclass
class OneScreen:
    """The worst so far, for one structure.

    Attributes:
        rows: Each member's row of the table. With none, each has its own.
        row_ratios: The greatest ratio in each row.
        frame_ratio: The greatest of any check of the whole frame.
    """

    rows: Sequence[Hashable] = ()
    row_ratios: dict[Hashable, float] = field(default_factory=dict)
    frame_ratio: float = 0.0
    collapse_factor: float = math.inf

    @classmethod
    def of(cls, structure: Structure) -> "OneScreen":
        if len(structure.members) <= ONE_BY_ONE:
            return cls()
        members = enumerate(structure.members)
        return cls([(member.capacity.section, likeness(structure, k)) for k, member in members])

    def _row(self, member: int) -> Hashable:
        return self.rows[member] if self.rows else member

    def ratio_beside(self, member: int) -> float:
        """Return the ratio that a member must pass to be shown."""
        return self.row_ratios.get(self._row(member), 0.0)

    def note(self, member: int, report: MemberReport) -> None:
        self.row_ratios[self._row(member)] = max(self.ratio_beside(member), report.utilisation)
