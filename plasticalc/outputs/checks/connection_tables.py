"""The forces that a connection is designed for."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from plasticalc.frames.model.structure import MemberEnd, Structure
from plasticalc.frames.statics.segments import SectionForces
from plasticalc.outputs.document.blocks import Block, Line, Table, TableRow, labelled, largest
from plasticalc.results.base import drawing_of, system_of
from plasticalc.results.check import StructureCheck, verdicts_of
from plasticalc.units import System
from plasticalc.wording import figure

_MOST_ENDS = 24  # beyond this, the ends of members of one section share their rows
_ROUND_OFF = 1e3  # times the greatest force: what `figure` takes a moment's round-off from


class _Loaded(NamedTuple):
    end: MemberEnd
    combination: str
    forces: SectionForces


_EXTREMES: dict[str, Callable[[_Loaded], float]] = {
    "greatest M": lambda found: found.forces.m,
    "least M": lambda found: -found.forces.m,
    "greatest V": lambda found: abs(found.forces.v),
}
_AT_A_PIN: dict[str, Callable[[_Loaded], float]] = {
    "greatest N": lambda found: found.forces.n,
    "least N": lambda found: -found.forces.n,
    "greatest V": _EXTREMES["greatest V"],
}


def _connected_ends(structure: Structure) -> list[MemberEnd]:
    """Return the ends at a support or at another member, by their nodes."""
    at_nodes: dict[int, list[MemberEnd]] = {}
    for index, member in enumerate(structure.members):
        for end, node in enumerate(member.nodes):
            at_nodes.setdefault(node, []).append((index, end))
    return [
        end
        for node, ends in sorted(at_nodes.items())
        if node in structure.supports or len({structure.members[k].whole_name for k, _ in ends}) > 1
        for end in ends
    ]


def _rows(structure: Structure, every: Sequence[_Loaded], system: System) -> Iterator[TableRow]:
    force = _ROUND_OFF * largest(
        size for found in every for size in (found.forces.n, found.forces.v)
    )
    has_moment = (
        figure(largest(found.forces.m for found in every), beside=_ROUND_OFF * force) != "0"
    )
    picked: dict[_Loaded, list[str]] = {}
    for name, measure in (_EXTREMES if has_moment else _AT_A_PIN).items():
        picked.setdefault(max(every, key=measure), []).append(name)
    for ((index, end), combination, (n, v, m)), names in picked.items():
        member = structure.members[index]
        sizes = ("moment", m * has_moment), ("force", v), ("force", n)
        cells = (f"{round(system.out(kind, size), 1) + 0.0:,.1f}" for kind, size in sizes)
        node = structure.nodes[member.nodes[end]].name
        yield [node, member.name, ", ".join(names), combination, *cells]


def connection_blocks(checks: Sequence[StructureCheck], full: bool) -> Iterator[Block]:
    """Yield, for each end at a joint or a base, the forces that act together at its extremes."""
    structure, system = drawing_of(checks[0]).frame.structure, system_of(checks[0])
    ends = _connected_ends(structure)
    is_grouped = len(ends) > _MOST_ENDS and not full
    verdicts = list(verdicts_of(checks[0]).values())
    found: dict[object, list[_Loaded]] = {}
    for check in checks:
        for stage in drawing_of(check).at_design_loads:
            forces = stage.at_ends(0), stage.at_ends(1)
            for index, end in ends:
                is_base = structure.members[index].nodes[end] in structure.supports
                key = (verdicts[index].group, is_base) if is_grouped else (index, end)
                found.setdefault(key, []).append(
                    _Loaded((index, end), check.name, forces[end][index])
                )
    rows = [row for every in found.values() for row in _rows(structure, every, system)]
    units = system.symbols
    header = ["Node", "Member", "For", "Combination", labelled("M", units["moment"])]
    header += labelled("V", units["force"]), labelled("N", units["force"])
    yield Table("Forces at the ends of the members", "<<<<>>>", header, rows)
    note = "The forces in a row act together, at the node, and include the imperfections."
    if is_grouped:
        note += " These are the extremes for each group of like members; --full gives every end."
    if any(check.arrangement for check in checks):
        note += " Loads that vary are placed for the members, not for the connections."
    yield Line(note, "note")
