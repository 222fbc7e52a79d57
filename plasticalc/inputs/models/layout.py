"""A structure as it is laid out, before its sections are read."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from itertools import accumulate
from typing import NamedTuple, TypeVar

from plasticalc.errors import BadValueError
from plasticalc.frames.model.members import Restraints, Support
from plasticalc.frames.model.stays import OpenStays
from plasticalc.frames.model.structure import Node
from plasticalc.inputs import limits
from plasticalc.inputs.schema.loads import SupportSpec
from plasticalc.inputs.schema.members import MemberProperties
from plasticalc.inputs.text.located import AlreadyReportedError, Map, Problems
from plasticalc.numerics.tolerances import NEGLIGIBLE
from plasticalc.wording import counted

_SHORTEST = 0.1 * NEGLIGIBLE  # of the whole; a shorter span would be lost in round-off
T = TypeVar("T")


class MemberPart(NamedTuple):
    """This is one length of a member that others end on. Parts are numbered from 1."""

    number: int
    start: float
    end: float
    whole_length: float

    @property
    def is_last(self) -> bool:
        return self.end == self.whole_length


class Draft(NamedTuple):
    """This is a member whose properties are still as the file gives them."""

    name: str
    start: int
    end: int
    properties: MemberProperties
    source: Map
    label: str  # names a `choose` written directly on the member
    under_haunches: tuple[int, ...] = ()
    restraints: Restraints | None = None  # by purlins or rails
    span: float | None = None  # what a haunch's share is of, if not its own length
    part: MemberPart | None = None


class Layout:
    """This holds nodes, members and supports, with the groups that loads may name."""

    def __init__(self, problems: Problems, is_beam: bool = False) -> None:
        self.problems, self.is_beam = problems, is_beam
        self.nodes: list[Node] = []
        self.drafts: list[Draft] = []
        self.supports: dict[int, Support] = {}
        self.joints: list[int] = []  # of a `frame`, which are always held out of its plane
        self.added_nodes = range(0)
        self.node_aliases: dict[str, int] = {}  # places that fall on another node
        self.open_stays = OpenStays()
        self.node_groups: dict[str, list[int]] = {}
        self.member_groups: dict[str, list[int]] = {}
        self.faulty_nodes: set[int | str] = set()
        self.faulty_members: set[int | str] = set()

    def add_node(self, name: str, x: float, y: float, *groups: str) -> int:
        for group in groups:
            self.node_groups.setdefault(group, []).append(len(self.nodes))
        self.nodes.append(Node(name, x, y))
        return len(self.nodes) - 1

    def add_member(self, draft: Draft, *groups: str) -> int:
        for group in ("all", *groups):
            self.member_groups.setdefault(group, []).append(len(self.drafts))
        self.drafts.append(draft)
        return len(self.drafts) - 1

    def hold(self, node: int, support: SupportSpec | Support) -> None:
        if isinstance(support, SupportSpec):
            with suppress(AlreadyReportedError), self.problems.located(support.source):
                self.hold(node, support.support())
        elif any(support.holds):
            self.supports[node] = support


@cache
def letters(index: int) -> str:
    """Return a name from A to Z, then AA, AB and so on."""
    return (letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def each(values: Sequence[T], count: int, key: str, item: str) -> Sequence[T]:
    """Return one value for each of `count` items, from that many or from one."""
    if len(values) == 1:
        return [values[0]] * count
    if len(values) != count:
        raise BadValueError(f"{key} has {len(values)} entries for {counted(count, item)}", key)
    return values


def check_member_count(members: int) -> None:
    """Refuse too many members, before they are made."""
    if members > limits.MEMBERS:
        raise BadValueError(f"{members:,} members are more than the limit of {limits.MEMBERS:,}")


def stations(sizes: Sequence[float], key: str) -> list[float]:
    """Return the running total of some lengths, from 0."""
    if min(sizes) < _SHORTEST * sum(sizes):
        raise BadValueError(f"one of the {key} is too short beside the rest", key)
    return list(accumulate(sizes, initial=0.0))
