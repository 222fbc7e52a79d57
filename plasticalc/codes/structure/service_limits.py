"""What a serviceability entry asks, and the spans and storeys whose movement it limits."""

from collections.abc import Collection, Container, Sequence
from typing import NamedTuple

import numpy as np

from plasticalc.frames.model.loads import Action, member_loads
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.statics.equilibrium import Statics, statics_of
from plasticalc.frames.statics.runs import Skeleton
from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.tolerances import NEGLIGIBLE


class SpanMember(NamedTuple):
    member: int
    is_forward: bool


class ServiceSpan(NamedTuple):
    """A span is made of members end to end. A cantilever starts at its root."""

    parts: Sequence[SpanMember]
    ends: tuple[int, int]
    is_cantilever: bool = False

    @property
    def members(self) -> list[int]:
        return [leg.member for leg in self.parts]

    def chord(self, structure: Structure) -> Floats:
        near, far = (np.array(structure.nodes[node].xy) for node in self.ends)
        return np.asarray(far - near)


def _bearings(skeleton: Skeleton) -> set[int]:
    """Return the supports, and the nodes that stand on them, or hang from them, by columns."""
    reached = [
        node
        for node, support in skeleton.statics.structure.supports.items()
        if support.y or support.angle
    ]
    for node in reached:
        for run in skeleton.runs:
            if run.column and node in run.nodes:
                reached += [other for other in run.nodes if other not in reached]
    return set(reached)


class _Walker:
    """Follows a span past whatever it carries, and over a ridge, to what carries it."""

    def __init__(self, statics: Statics) -> None:
        self._statics = statics
        self.skeleton = Skeleton(statics)
        self.bearings = _bearings(self.skeleton)
        self.columns = {
            member for run in self.skeleton.runs if run.column for member in run.members
        }

    def _beams_at(self, node: int, member: int) -> list[int]:
        return [k for k in self.skeleton.members_at[node] if k != member and k not in self.columns]

    def _onward(self, node: int, member: int) -> int | None:
        others = self._beams_at(node, member)
        cos, sin = self._statics.directions[member]
        if len(others) > 1:
            turns = {
                k: abs(cos * self._statics.sin[k] - sin * self._statics.cos[k]) for k in others
            }
            others = [k for k, turn in turns.items() if turn < NEGLIGIBLE]
        return others[0] if len(others) == 1 and node not in self.bearings else None

    def span_through(self, member: int) -> ServiceSpan:
        ends = self._statics.structure.members[member].nodes
        nodes, members = list(ends), [member]
        for _ in range(2):
            while (
                other := self._onward(nodes[-1], members[-1])
            ) is not None and other not in members:
                members.append(other)
                nodes.append(sum(self._statics.structure.members[other].nodes) - nodes[-1])
            nodes.reverse()
            members.reverse()
        is_free = [
            nodes[k] not in self.bearings and not self._beams_at(nodes[k], members[k])
            for k in (0, -1)
        ]
        if is_free == [True, False]:
            nodes.reverse()
            members.reverse()
        starts = self._statics.ends[members, 0].tolist()
        parts = [
            SpanMember(k, start == node)
            for k, start, node in zip(members, starts, nodes, strict=False)
        ]
        return ServiceSpan(parts, (nodes[0], nodes[-1]), is_cantilever=sum(is_free) == 1)


def spans_and_columns(
    structure: Structure, loaded: Container[int]
) -> tuple[list[ServiceSpan], list[ServiceSpan]]:
    """A lone pin-ended bar is no span, unless it is `loaded` along its length."""
    walker = _Walker(statics_of(structure))
    spans = []
    seen = set()
    for index, member in enumerate(structure.members):
        if index not in seen and index not in walker.columns:
            span = walker.span_through(index)
            seen.update(span.members)
            is_bar = len(span.parts) == 1 and all(member.released) and index not in loaded
            if not is_bar and span.ends[0] != span.ends[1]:
                spans.append(span)
    columns = []
    for run in walker.skeleton.past_brackets().runs:
        if run.column:
            pairs = zip(run.members, run.nodes, strict=False)
            parts = [SpanMember(k, structure.members[k].start == node) for k, node in pairs]
            columns.append(ServiceSpan(parts, run.ends))
    return spans, columns


class Allowance(NamedTuple):
    """A share of the span or the storey's height, or else a distance."""

    value: float
    is_distance: bool = False


class ServiceEntry(NamedTuple):
    name: str
    actions: Sequence[Action]
    deflection: Allowance | None
    sway: Allowance | None
    members: Collection[int] | None  # None for all


def limited_spans(
    structure: Structure, entry: ServiceEntry
) -> tuple[list[ServiceSpan], list[ServiceSpan]]:
    """Return the spans whose deflection is limited, and the columns whose sway is.

    A column has its deflection limited only if it is named, and no sway limit is given.
    """
    loaded = {load.member for load in member_loads(structure, entry.actions)}
    spans, columns = (
        [span for span in found if entry.members is None or set(span.members) & set(entry.members)]
        for found in spans_and_columns(structure, loaded)
    )
    if entry.members is not None and not entry.sway:
        spans += columns
    return spans if entry.deflection else [], columns if entry.sway else []
