"""What a serviceability entry asks, and the spans and storeys whose movement it limits."""

from collections import defaultdict
from collections.abc import Collection, Container, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from plasticalc.frames.model.loads import Action, member_loads
from plasticalc.frames.model.structure import MemberEnd, Structure
from plasticalc.frames.model.topology import Chain, chains, ends_at_nodes, kink, node_at_end
from plasticalc.frames.statics.equilibrium import X, Y, statics_of
from plasticalc.frames.statics.runs import Skeleton
from plasticalc.numerics.tolerances import NEGLIGIBLE

_WHOLLY_A_SPAN = 0.43  # the cosine of the flattest column


class ServiceSpan(NamedTuple):
    """A span, or a column from floor to floor. A cantilever's chain starts at its root."""

    chain: Chain
    is_cantilever: bool = False
    share: float = 1.0  # of its deflection that counts: a raked column is only partly a span


class Storey(NamedTuple):
    """A height over which sway is limited: one column, or a band that no column crosses.

    Attributes:
        weights: The sway is the sum of these nodes' movements along x, each times its weight.
    """

    members: Sequence[int]
    height: float
    weights: Mapping[int, float]


def _of_column(column: Chain) -> Storey:
    foot, head = column.ends
    return Storey(column.members, abs(column.chord[Y]), {foot: -1.0, head: 1.0})


def _open_bands(
    structure: Structure, columns: Sequence[Chain]
) -> Iterator[list[tuple[float, float]]]:
    """Yield the slices of each storey that no column crosses. A storey ends at a joint's level."""
    heights = [node.y for node in structure.nodes]
    ends_at = ends_at_nodes(structure)
    floors = {heights[node] for node in range(len(heights)) if len(ends_at[node]) > 2}
    reaches = [sorted(heights[node] for node in column.ends) for column in columns]
    slices: list[tuple[float, float]] = []
    for low, high in pairwise(sorted(set(heights))):
        is_crossed = any(foot <= low and high <= head for foot, head in reaches)
        if slices and (is_crossed or low in floors):
            yield slices
            slices = []
        if not is_crossed:
            slices.append((low, high))
    if slices:
        yield slices


def _of_band(structure: Structure, slices: Sequence[tuple[float, float]], least: float) -> Storey:
    """Return a storey whose sway is the mean of what the members that cross it gain."""
    weights: dict[int, float] = defaultdict(float)
    members: dict[int, None] = {}
    reaches = [[structure.nodes[node].y for node in m.nodes] for m in structure.members]
    for low, high in slices:
        crossing = [k for k, ends in enumerate(reaches) if min(ends) <= low and high <= max(ends)]
        for k in crossing:
            weight = (high - low) / structure.chord(k)[Y] / len(crossing)
            weights[structure.members[k].start] -= weight
            weights[structure.members[k].end] += weight
            members[k] = None
    return Storey(list(members), max(slices[-1][1] - slices[0][0], least), weights)


def storeys_of(structure: Structure, columns: Sequence[Chain]) -> list[Storey]:
    """Return the columns, and every other height of the structure, so that no slope escapes.

    A shallow roof is allowed the sway of half the shortest column.
    """
    storeys = list(map(_of_column, columns))
    least = min((storey.height for storey in storeys), default=0.0) / 2
    bands = (_of_band(structure, slices, least) for slices in _open_bands(structure, columns))
    return [*storeys, *(band for band in bands if band.members)]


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


def _is_idle_bar(structure: Structure, chain: Chain, loaded: Container[int]) -> bool:
    first, *others = chain.members
    return not others and all(structure.members[first].released) and first not in loaded


def spans_and_columns(
    structure: Structure, loaded: Container[int]
) -> tuple[list[ServiceSpan], list[ServiceSpan]]:
    """Return the spans and the columns. A lone pin-ended bar is no span, unless it is `loaded`."""
    skeleton = Skeleton(statics_of(structure))
    spans = []
    for span in _Spans(skeleton).every():
        is_ring = span.chain.nodes[0] == span.chain.nodes[-1]
        if not _is_idle_bar(structure, span.chain, loaded) and not is_ring:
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


def _as_a_span(column: ServiceSpan) -> ServiceSpan:
    return column._replace(share=min(abs(column.chain.direction[X]) / _WHOLLY_A_SPAN, 1.0))


def limited_spans(
    structure: Structure, entry: ServiceEntry
) -> tuple[list[ServiceSpan], list[Storey]]:
    """Return the spans whose deflection is limited, and the storeys whose sway is.

    A column's deflection is limited in proportion to its rake. It is limited in full if the column
    is named, and no sway limit is given.
    """

    def is_named(members: Iterable[int]) -> bool:
        return entry.members is None or not set(members).isdisjoint(entry.members)

    loaded = {load.member for load in member_loads(structure, entry.actions)}
    spans, columns = spans_and_columns(structure, loaded)
    if entry.members is not None and not entry.sway:
        spans += columns
    else:
        raked = (span for span in map(_as_a_span, columns) if span.share)
        spans += (span for span in raked if not _is_idle_bar(structure, span.chain, loaded))
    storeys = storeys_of(structure, [column.chain for column in columns]) if entry.sway else []
    return (
        [span for span in spans if entry.deflection and is_named(span.chain.members)],
        [storey for storey in storeys if is_named(storey.members)],
    )
