"""A frame as a checker sees it: straight runs of members between real joints."""

import math
from collections.abc import Container, Iterator
from itertools import pairwise
from typing import NamedTuple

from plasticalc.frames.statics.equilibrium import RZ, Statics

# The least sine of a column's slope. A leg that stands on a support may slope more.
_UPRIGHT, _UPRIGHT_LEG = 0.9, 0.7
_ROUNDED = 1e-3  # radians; so slight a kink comes from rounding the coordinates
_SAME_STIFFNESS = 0.01


class StraightRun(NamedTuple):
    """A run is made of members in one straight line, in order."""

    nodes: tuple[int, ...]
    members: tuple[int, ...]
    length: float
    cos: float
    sin: float
    column: bool

    @property
    def ends(self) -> tuple[int, int]:
        return self.nodes[0], self.nodes[-1]


class Skeleton:
    """The runs, the joints at which they meet, and the ridges among those."""

    def __init__(
        self, statics: Statics, brackets: Container[int] = (), stops_at_steps: bool = False
    ) -> None:
        """A run carries straight on past any of the `brackets`."""
        self.statics, self._brackets, self._stops_at_steps = statics, brackets, stops_at_steps
        self._ends: list[list[int]] = statics.ends.tolist()
        self.supported: list[bool] = [any(held) for held in statics.held.tolist()]
        self.members_at: list[list[int]] = [[] for _ in statics.xy]
        for member, ends in enumerate(self._ends):
            for node in ends:
                self.members_at[node].append(member)
        self.runs: list[StraightRun] = []
        seen: set[int] = set()
        for member in range(len(self._ends)):
            if member not in seen:
                self.runs.append(self._run_through(member))
                seen.update(self.runs[-1].members)
        self.runs_at: dict[int, list[int]] = {}
        for index, run in enumerate(self.runs):
            for node in run.ends:
                self.runs_at.setdefault(node, []).append(index)
        self.ridges = {
            node
            for node, meeting in self.runs_at.items()
            if len(meeting) == 2
            and not self.supported[node]
            and not any(self.runs[index].column for index in meeting)
        }

    def _onward(self, member: int, node: int) -> int | None:
        """Return the member that carries straight on from this one, if nothing else meets them."""
        others = [k for k in self.members_at[node] if k != member]
        if len(others) > 1 and member not in self._brackets:
            others = [k for k in others if k not in self._brackets]
        if self.supported[node] or len(others) != 1:
            return None
        (other,) = others
        if self._stops_at_steps and self._is_step(member, other):
            return None
        (c0, s0), (c1, s1) = self.statics.directions[member], self.statics.directions[other]
        chained = (self._ends[member][1] == node) == (self._ends[other][0] == node)
        straight = abs(c0 * s1 - s0 * c1) < _ROUNDED and (c0 * c1 + s0 * s1 > 0) == chained
        return other if straight else None

    def _is_step(self, member: int, other: int) -> bool:
        members = self.statics.structure.members
        one, two = (members[k].capacity.ei or 0.0 for k in (member, other))
        return not math.isclose(one, two, rel_tol=_SAME_STIFFNESS)

    def _run_through(self, member: int) -> StraightRun:
        nodes, members = list(self._ends[member]), [member]
        for _ in range(2):
            while (other := self._onward(members[-1], nodes[-1])) is not None:
                members.append(other)
                nodes.append(sum(self._ends[other]) - nodes[-1])
            nodes.reverse()
            members.reverse()
        cos, sin = self.statics.directions[member]
        grounded = self.supported[nodes[0]] or self.supported[nodes[-1]]
        column = abs(sin) > (_UPRIGHT_LEG if grounded else _UPRIGHT)
        length = sum(self.statics.lengths[k] for k in members)
        return StraightRun(tuple(nodes), tuple(members), length, cos, sin, column)

    def _cantilevers(self) -> set[int]:
        return {k for run in self.runs if any(map(self.is_tip, run.ends)) for k in run.members}

    def past_brackets(self) -> "Skeleton":
        """Return the same frame, with its cantilevers not counted as making joints."""
        return Skeleton(self.statics, self._cantilevers())

    def between_joints(self) -> "Skeleton":
        """Return the frame past its brackets, with each change of section counted as a joint."""
        return Skeleton(self.statics, self._cantilevers(), stops_at_steps=True)

    def unbroken(self, run: StraightRun) -> Iterator[StraightRun]:
        """The parts of a run between its pins."""
        rigid_ends = self.statics.rigid_ends
        pins = [k for k, node in enumerate(run.nodes[1:-1], 1) if len(rigid_ends[node]) < 2]
        for first, last in pairwise([0, *pins, len(run.members)]):
            members = run.members[first:last]
            length = sum(self.statics.lengths[k] for k in members)
            yield run._replace(nodes=run.nodes[first : last + 1], members=members, length=length)

    def is_tip(self, node: int) -> bool:
        """Return whether a node is the free end of a cantilever."""
        return len(self.members_at[node]) == 1 and not self.statics.held[node, :RZ].any()

    def is_rafter(self, run: StraightRun) -> bool:
        return not self.ridges.isdisjoint(run.ends)
