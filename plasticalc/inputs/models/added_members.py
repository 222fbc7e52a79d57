"""Nodes, supports and members that are given by name, alone or beside a `frame`.

A member may end at a place on another, such as `A0-A1:3.5`. That one is then cut there into parts.
"""

import math
from functools import partial
from itertools import pairwise

from plasticalc.errors import BadValueError
from plasticalc.inputs.models.layout import Draft, Layout, MemberPart, check_member_count
from plasticalc.inputs.models.load_reader import OVERSHOOT
from plasticalc.inputs.schema.members import MemberSpec
from plasticalc.inputs.schema.model import Faults, ModelSpec
from plasticalc.inputs.text.located import Text, text_at
from plasticalc.inputs.text.values import Context, quantity
from plasticalc.numerics.tolerances import ROUND_OFF
from plasticalc.wording import listing, quoted, suggestion

_SAME_POINT = 0.1 * ROUND_OFF  # of the frame's extent


class _Additions:
    def __init__(self, layout: Layout, spec: ModelSpec, context: Context) -> None:
        self._layout, self._spec, self._context = layout, spec, context
        self._numbers = {node.name: index for index, node in enumerate(layout.nodes)}
        self._drafts = {draft.name: draft for draft in layout.drafts}
        self._of_the_frame = set(self._drafts)
        self._cuts: dict[str, dict[float, int]] = {}  # the node at each distance along a member

    def _place(self, name: Text, host: Draft, distance: str) -> int:
        layout = self._layout
        start, end = layout.nodes[host.start], layout.nodes[host.end]
        length = math.dist(start.xy, end.xy)
        typed = text_at(distance.strip(), name.line, name.column)
        at = length if typed == "end" else quantity("length", "zero")(typed, self._context, "at")
        if at > length * (1 + OVERSHOOT):
            reach = self._context.system.text("length", length)
            raise BadValueError(f"it is beyond the end of {host.name}, which is {reach} long")
        cuts = self._cuts.setdefault(host.name, {0.0: host.start, length: host.end})
        for known, node in cuts.items():
            if abs(known - at) <= OVERSHOOT * length:
                layout.node_aliases[str(name)] = node
                return node
        x, y = (a + at / length * (b - a) for a, b in zip(start.xy, end.xy, strict=True))
        cuts[at] = layout.add_node(str(name), x, y)
        return cuts[at]

    def _node(self, name: Text) -> int | None:
        layout = self._layout
        host, _, distance = (part.strip() for part in name.rpartition(":"))
        if name in self._numbers or name in layout.faulty_nodes or host in layout.faulty_members:
            return self._numbers.get(name)
        try:
            if host in self._drafts:
                self._numbers[name] = self._place(name, self._drafts[host], distance)
            elif host in self._spec.members:
                raise BadValueError(f"{host} and this member each end on the other")
            elif host:
                raise BadValueError(
                    f"there is no member {quoted(host)}{suggestion(host, self._drafts)}"
                )
            else:
                layout.problems.add(
                    name, f"there is no node {quoted(name)}{suggestion(name, self._numbers)}"
                )
        except BadValueError as fault:
            layout.problems.add(name, f"{name}: {fault}")
        return self._numbers.get(name)

    def _add_member(self, name: Text, member: MemberSpec, extent: float) -> None:
        layout = self._layout
        if member.from_ is None or member.to is None:
            missing = listing(key for key in ("from", "to") if key not in member.source)
            hint = suggestion(name, self._of_the_frame)
            hint = f", or else name a member of the frame{hint}" if hint else ""
            layout.problems.add(member.source, f"{missing} must be given{hint}")
            layout.faulty_members.add(name)
            return
        start, end = self._node(member.from_), self._node(member.to)
        if start is None or end is None:
            layout.faulty_members.add(name)
        elif math.dist(layout.nodes[start].xy, layout.nodes[end].xy) <= _SAME_POINT * extent:
            layout.faulty_members.add(name)
            layout.problems.add(name, f"member {name} has zero length: its two ends coincide")
        else:
            self._drafts[name] = Draft(str(name), start, end, member, member.source, str(name))
            layout.add_member(self._drafts[name])

    def _waits(self, member: MemberSpec, waiting: dict[Text, MemberSpec]) -> bool:
        ends = (end for end in (member.from_, member.to) if end and end not in self._numbers)
        return any(end.rpartition(":")[0].strip() in waiting for end in ends)

    def add(self) -> None:
        layout, spec = self._layout, self._spec
        for name, point in spec.nodes.items():
            if name not in self._numbers:
                self._numbers[name] = layout.add_node(str(name), *point)
        extent = max((abs(size) for node in layout.nodes for size in node.xy), default=0.0)
        waiting = {name: m for name, m in spec.members.items() if name not in self._of_the_frame}
        while waiting:
            ready = [name for name, member in waiting.items() if not self._waits(member, waiting)]
            for name in ready or list(waiting):
                self._add_member(name, waiting.pop(name), extent)
        for name, support in spec.supports.items():
            if (number := self._node(name)) is not None:
                layout.supports.pop(number, None)
                layout.hold(number, support)
        if self._cuts:
            _cut_into_parts(layout, self._cuts)


def _parts(draft: Draft, cuts: dict[float, int]) -> list[Draft]:
    places = sorted(cuts)
    if len(places) < 3:
        return [draft]
    return [
        draft._replace(
            start=cuts[low], end=cuts[high], part=MemberPart(number, low, high, places[-1])
        )
        for number, (low, high) in enumerate(pairwise(places), 1)
    ]


def _on_parts(
    parts: list[Draft], numbers: list[range], member: int
) -> list[tuple[int, float, float]]:
    """Return each part of a member, with its start and its end."""
    found = ((k, parts[k].part) for k in numbers[member])
    return [(k, part.start, part.end) if part else (k, 0.0, math.inf) for k, part in found]


def _cut_into_parts(layout: Layout, cuts: dict[str, dict[float, int]]) -> None:
    parts: list[Draft] = []
    numbers: list[range] = []  # of each whole member's parts
    for draft in layout.drafts:
        first = len(parts)
        parts += _parts(draft, cuts.get(draft.name, {}))
        numbers.append(range(first, len(parts)))
    for index, part in enumerate(parts):
        is_top = part.part is None or part.part.is_last
        meeting = (k for rafter in part.under_haunches for k in numbers[rafter])
        above = tuple(k for k in meeting if is_top and part.end in (parts[k].start, parts[k].end))
        parts[index] = part._replace(under_haunches=above)
    layout.open_stays = layout.open_stays.moved(partial(_on_parts, parts, numbers))
    layout.drafts = parts
    for group, members in layout.member_groups.items():
        layout.member_groups[group] = [k for member in members for k in numbers[member]]


def add_by_name(layout: Layout, spec: ModelSpec, faults: Faults, context: Context) -> None:
    """Add a model's `nodes`, `members` and `supports` to a layout, which is empty or a frame's."""
    check_member_count(len(layout.drafts) + len(spec.members))
    layout.faulty_nodes |= faults.entries("nodes")
    layout.faulty_members |= faults.entries("members")
    first_added = len(layout.nodes)
    _Additions(layout, spec, context).add()
    layout.added_nodes = range(first_added, len(layout.nodes))
