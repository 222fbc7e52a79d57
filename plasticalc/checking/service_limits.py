"""What a serviceability entry asks, and the spans and storeys whose movement it limits."""

from collections.abc import Collection, Container, Iterator, Sequence
from typing import NamedTuple

from plasticalc.frames.model.loads import Action, member_loads
from plasticalc.frames.model.structure import MemberEnd, Structure
from plasticalc.frames.model.topology import Chain, chains, kink, node_at_end
from plasticalc.frames.statics.equilibrium import statics_of
from plasticalc.frames.statics.runs import Skeleton
from plasticalc.numerics.tolerances import NEGLIGIBLE


class ServiceSpan(NamedTuple):
    """A span, or a column from floor to floor. A cantilever's chain starts at its root."""

    chain: Chain
    is_cantilever: bool = False


def _bearings(skeleton: Skeleton) -> set[int]:
    """Return the supports, and the nodes that stand on them, or hang from them, by columns."""
    reached = [
        node
        for node, support in skeleton.statics.structure.supports.items()
        if support.y or support.angle
    ]
    for node in reached:
        for run in skeleton.runs:
            if skeleton.is_upright(run) and node in run.nodes:
                reached += [other for other in run.nodes if other not in reached]
    return set(reached)


class _Spans:
    """The rule that follows a span past whatever it carries, and over a ridge, to its bearings."""

    def __init__(self, skeleton: Skeleton) -> None:
        self._structure, self._ends_at = skeleton.statics.structure, skeleton.ends_at
        self._bearings = _bearings(skeleton)
        self._columns = {
            k for run in skeleton.runs if skeleton.is_upright(run) for k in run.members
        }

    def _beams_beyond(self, end: MemberEnd) -> list[MemberEnd]:
        meeting = self._ends_at[node_at_end(self._structure, end)]
        return [other for other in meeting if other != end and other[0] not in self._columns]

    def _onward(self, leaving: MemberEnd) -> MemberEnd | None:
        if node_at_end(self._structure, leaving) in self._bearings:
            return None
        others = self._beams_beyond(leaving)
        if len(others) > 1:
            others = [end for end in others if kink(self._structure, leaving, end) < NEGLIGIBLE]
        return others[0] if len(others) == 1 else None

    def _is_free(self, end: MemberEnd) -> bool:
        is_borne = node_at_end(self._structure, end) in self._bearings
        return not is_borne and not self._beams_beyond(end)

    def every(self) -> Iterator[ServiceSpan]:
        beams = (k for k in range(len(self._structure.members)) if k not in self._columns)
        for chain in chains(self._structure, self._onward, beams):
            backward = chain.reversed(self._structure)
            starts_free, ends_free = map(self._is_free, (backward.exits[-1], chain.exits[-1]))
            is_cantilever = starts_free != ends_free
            yield ServiceSpan(backward if is_cantilever and starts_free else chain, is_cantilever)


def spans_and_columns(
    structure: Structure, loaded: Container[int]
) -> tuple[list[ServiceSpan], list[ServiceSpan]]:
    """Return the spans and the columns. A lone pin-ended bar is no span, unless it is `loaded`."""
    skeleton = Skeleton(statics_of(structure))
    spans = []
    for span in _Spans(skeleton).every():
        first, *others = span.chain.members
        is_bar = not others and all(structure.members[first].released) and first not in loaded
        is_ring = span.chain.nodes[0] == span.chain.nodes[-1]
        if not is_bar and not is_ring:
            spans.append(span)
    runs = skeleton.past_brackets().runs
    return spans, [ServiceSpan(run) for run in runs if skeleton.is_upright(run)]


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
        [
            span
            for span in found
            if entry.members is None or set(span.chain.members) & set(entry.members)
        ]
        for found in spans_and_columns(structure, loaded)
    )
    if entry.members is not None and not entry.sway:
        spans += columns
    return spans if entry.deflection else [], columns if entry.sway else []
