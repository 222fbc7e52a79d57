"""A frame as a checker sees it: straight runs of members between real joints."""

import math
from collections.abc import Container, Iterator
from itertools import pairwise

from plasticalc.frames.model.structure import MemberEnd
from plasticalc.frames.model.topology import (
    Chain,
    chains,
    ends_at_nodes,
    is_upright,
    kink,
    node_at_end,
)
from plasticalc.frames.statics.equilibrium import RZ, Statics

_ROUNDED = 1e-3  # radians; so slight a kink comes from rounding the coordinates
_SAME_STIFFNESS = 0.01


class Skeleton:
    """The runs, which are straight chains; the joints at which they meet; and the ridges."""

    def __init__(
        self, statics: Statics, brackets: Container[int] = (), stops_at_steps: bool = False
    ) -> None:
        """A run carries straight on past any of the `brackets`."""
        self.statics, self._brackets, self._stops_at_steps = statics, brackets, stops_at_steps
        self.supported: list[bool] = [any(held) for held in statics.held.tolist()]
        self.ends_at = ends_at_nodes(statics.structure)
        self.runs = chains(statics.structure, self._onward)
        self.runs_at: dict[int, list[int]] = {}
        for index, run in enumerate(self.runs):
            for node in run.ends:
                self.runs_at.setdefault(node, []).append(index)
        self.ridges = {
            node
            for node, meeting in self.runs_at.items()
            if len(meeting) == 2
            and not self.supported[node]
            and not any(self.is_upright(self.runs[index]) for index in meeting)
        }

    def _onward(self, leaving: MemberEnd) -> MemberEnd | None:
        """Return the member that carries straight on from this one, if nothing else meets them."""
        structure = self.statics.structure
        node = node_at_end(structure, leaving)
        others = [end for end in self.ends_at[node] if end != leaving]
        if len(others) > 1 and leaving[0] not in self._brackets:
            others = [end for end in others if end[0] not in self._brackets]
        if self.supported[node] or len(others) != 1:
            return None
        (other,) = others
        if self._stops_at_steps and self._is_step(leaving[0], other[0]):
            return None
        return other if kink(structure, leaving, other) < _ROUNDED else None

    def _is_step(self, member: int, other: int) -> bool:
        members = self.statics.structure.members
        one, two = (members[k].capacity.ei or 0.0 for k in (member, other))
        return not math.isclose(one, two, rel_tol=_SAME_STIFFNESS)

    def is_upright(self, run: Chain) -> bool:
        return is_upright(self.statics.structure, run)

    def _cantilevers(self) -> set[int]:
        return {k for run in self.runs if any(map(self.is_tip, run.ends)) for k in run.members}

    def past_brackets(self) -> "Skeleton":
        """Return the same frame, with its cantilevers not counted as making joints."""
        return Skeleton(self.statics, self._cantilevers())

    def between_joints(self) -> "Skeleton":
        """Return the frame past its brackets, with each change of section counted as a joint."""
        return Skeleton(self.statics, self._cantilevers(), stops_at_steps=True)

    def unbroken(self, run: Chain) -> Iterator[Chain]:
        """Yield the parts of a run between its pins."""
        rigid_ends = self.statics.rigid_ends
        pins = [k for k, node in enumerate(run.nodes[1:-1], 1) if len(rigid_ends[node]) < 2]
        for first, last in pairwise([0, *pins, len(run.placed)]):
            yield Chain.leaving_by(self.statics.structure, run.exits[first:last])

    def is_tip(self, node: int) -> bool:
        """Return whether a node is the free end of a cantilever."""
        return len(self.ends_at[node]) == 1 and not self.statics.held[node, :RZ].any()

    def is_rafter(self, run: Chain) -> bool:
        return not self.ridges.isdisjoint(run.ends)
