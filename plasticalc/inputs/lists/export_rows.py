"""The rows of an analysis program's table of forces, each as a place in a member and a case."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from plasticalc.errors import BadValueError
from plasticalc.inputs.lists.programs import CASE, MEMBER, STATION
from plasticalc.inputs.tables.grid import Cells, cell_at
from plasticalc.wording import quoted

_MODAL = r"(?i)modal|mod(?:e|eigen|ritz)\b|linmod|buckl"
_SIGNLESS = r"(?i)resp ?spec|spectr|\b(?:cqc|srss)\b"
# Where a table does not give the kind of each case, its name is all that there is to go by.
_COMBINATION = r"(?i)comb|\(C\)|\b(?:ULS|LRFD|ASD|ELU|GZT|env)|\bU?DSTL|\d[.,]\d+ ?[*x]? ?[a-z(]"


class ExportRow(NamedTuple):
    member: str
    name: str
    case: str
    station: str
    is_at_a_node: bool
    is_modal: bool = False
    is_envelope: bool = False  # the greatest or least of each force, which need not act together
    is_signless: bool = False
    is_combination: bool = False


def _robot_row(place: str, is_at_a_node: bool) -> ExportRow:
    """Such as `12/ 5/ 4 (C)`, with a mode after the case in a dynamic one."""
    member, station, case, *mode = [*(own.strip() for own in place.split("/")), "", ""]
    if not (member and case):
        raise BadValueError(f"{quoted(place)} does not name a member, a node and a case")
    is_signless = bool(re.search(_SIGNLESS, place))
    return ExportRow(
        member=member,
        name=member,
        case=case,
        station=f"node {station}" if is_at_a_node else station,
        is_at_a_node=is_at_a_node,
        is_modal=mode[0].isdigit(),
        is_envelope=bool(re.search(r"[<>]|\b(?:ULS|SLS)[+-]", place)),
        is_signless=is_signless,
        is_combination=bool(re.search(_COMBINATION, case)),
    )


class RowLabels:
    """Reads the labels of each row in turn. A blank one is that of the row above."""

    def __init__(self, columns: Mapping[str, int]) -> None:
        self._columns = columns
        self._above: dict[str, str] = {}

    def __call__(self, cells: Cells) -> ExportRow:
        labels = {role: cell_at(cells, index) for role, index in self._columns.items()}
        for role in ("node_place", "point_place"):
            if role in labels:
                return _robot_row(labels[role], is_at_a_node=role == "node_place")
        for role in (MEMBER, CASE, "story", "label"):
            labels[role] = self._above[role] = labels.get(role) or self._above.get(role, "")
        name = f"{labels['story']} {labels['label']}".strip() if labels["label"] else labels[MEMBER]
        if not name:
            raise BadValueError("this row names no member")
        kind, step = labels.get("case_type", ""), labels.get("step_type", "")
        is_named_modal = "case_type" not in labels and re.match(r"(?i)modal\b", labels[CASE])
        return ExportRow(
            member=labels[MEMBER] or name,
            name=name,
            case=labels[CASE],
            station=f"node {labels['node']}" if "node" in labels else labels.get(STATION, ""),
            is_at_a_node="node" in labels,
            is_modal=bool(is_named_modal or step == "Mode" or _is_modal_kind(kind)),
            is_envelope=step.lower() in ("max", "min") or labels[CASE].endswith((" Max", " Min")),
            is_signless=bool(re.search(_SIGNLESS, kind)),
            is_combination=bool(re.search(_COMBINATION, kind or labels[CASE])),
        )


def _is_modal_kind(kind: str) -> bool:
    """A time history by modes gives real forces, so it is kept."""
    return bool(re.search(_MODAL, kind)) and "hist" not in kind.lower()
