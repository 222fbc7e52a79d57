"""The rows of a table of forces: what each is labelled with, and the forces that they add up to."""

import math
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import groupby, product
from typing import NamedTuple

from plasticalc.codes.checks import Demand
from plasticalc.codes.members.listed import ForcePoint, envelope
from plasticalc.errors import BadValueError
from plasticalc.inputs import limits
from plasticalc.inputs.lists.grid import Cells, cell_at
from plasticalc.inputs.lists.headers import squeezed
from plasticalc.inputs.lists.programs import CASE, MEMBER, STATION, Program
from plasticalc.inputs.text.sums import read_sum
from plasticalc.wording import quoted

_MODAL = r"(?i)modal|mod(?:e|eigen|ritz)\b|linmod|buckl"
_SIGNLESS = r"(?i)resp ?spec|spectr|\b(?:cqc|srss)\b"
# Where a table does not give the kind of each case, its name is all that there is to go by.
_COMBINATION = (
    r"(?i)comb|LCB|\(C\)|\b(?:ULS|LRFD|ASD|ELU|GZT|env)|\bU?DSTL|\d[.,]\d+ ?[*x]? ?[a-z(]"
)
_SERVICE = r"(?i)(?<![a-z])(?:SLS|ELS|GZG|SLE|serv|char|freq|quasi|defl)|\bU?DSTLD"
# The greatest and the least of one case may be told apart by their names alone.
_EXTREME = r"(?: (?:Max|Min|MAX|MIN)\b| ?\((?:max|min)\))"
_ROUND_OFF = 1e-7  # of a section's plastic strength


class ExportRow(NamedTuple):
    member: str
    name: str
    case: str
    station: str
    is_at_a_node: bool
    is_modal: bool = False
    is_envelope: bool = False  # the greatest or least of each force, which need not act together
    is_signless: bool = False
    is_combination: bool = False  # for strength
    extreme: str = ""  # max or min, in an envelope


def is_for_service(case: str) -> bool:
    """Return whether a case's name marks it as one for serviceability."""
    return re.search(_SERVICE, case) is not None


def _robot_row(place: str, is_at_a_node: bool) -> ExportRow:
    """Return the labels in a cell such as `12/ 5/ 4 (C)`. A dynamic case has a mode after it."""
    member, station, case, *mode = [*(label.strip() for label in place.split("/")), "", ""]
    if not (member and case):
        raise BadValueError(f"{quoted(place)} does not name a member, a node and a case")
    is_signless = bool(re.search(_SIGNLESS, place))
    if mode[0] and not case[0].isdigit():  # ULS/1 is one of a code's combinations
        case, mode = f"{case}/{mode[0]}", [""]
    return ExportRow(
        member=member,
        name=member,
        case=re.sub(r"(?<=[US]LS)[+-]$", "", case),
        station=f"node {station}" if is_at_a_node else station,
        is_at_a_node=is_at_a_node,
        is_modal=mode[0].isdigit(),
        is_envelope=bool(re.search(r"[<>]|\b(?:ULS|SLS)[+-]", place)),
        is_signless=is_signless,
        is_combination=bool(re.search(_COMBINATION, case)) and not is_for_service(case),
    )


class RowLabels:
    """This reads the labels of each row in turn. A blank one is that of the row above."""

    def __init__(self, columns: Mapping[str, int], program: Program) -> None:
        self._columns, self._program = columns, program
        self._above: dict[str, str] = {}

    def __call__(self, cells: Cells) -> ExportRow:
        labels = {role: cell_at(cells, index) for role, index in self._columns.items()}
        for role in ("node_place", "point_place"):
            if role in labels:
                return _robot_row(labels[role], is_at_a_node=role == "node_place")
        if self._program.has_summary_rows and not labels.get(MEMBER, "").isdigit():
            labels[MEMBER] = ""  # a word such as Extremes stands in its place
        labels[CASE] = labels.get("combination") or labels.get(CASE, "")
        for role in (MEMBER, CASE, "story", "label"):
            above = self._above.get(role, "") if self._program.fills_down else ""
            labels[role] = self._above[role] = labels.get(role) or above
        name = f"{labels['story']} {labels['label']}".strip() if labels["label"] else labels[MEMBER]
        if not name:
            raise BadValueError("this row names no member")
        kind, step = labels.get("case_type", ""), labels.get("step_type", "")
        is_named_modal = "case_type" not in labels and re.match(r"(?i)modal\b", labels[CASE])
        part = labels.get("part", "")
        station = f"node {labels['node']}" if "node" in labels else part or labels.get(STATION, "")
        named = re.search(rf"{_EXTREME}$", labels[CASE])
        extreme = squeezed(named[0] if named else step)
        extreme = extreme if extreme in ("max", "min") else ""
        case = labels[CASE][: named.start()] if named else labels[CASE]
        return ExportRow(
            member=labels[MEMBER] or name,
            name=name,
            case=case,
            extreme=extreme,
            station=station,
            is_at_a_node="node" in labels or part.startswith(("I", "J")),
            is_modal=bool(is_named_modal or step == "Mode" or _is_modal_kind(kind)),
            is_envelope=bool(extreme) or case.endswith("(all)"),
            is_signless=bool(re.search(_SIGNLESS, kind))
            or labels[CASE].endswith(("(all)", "(RS)")),
            is_combination=bool(re.search(_COMBINATION, kind or case)) and not is_for_service(case),
        )


def _is_modal_kind(kind: str) -> bool:
    """A time history by modes gives real forces, so it is kept."""
    return bool(re.search(_MODAL, kind)) and "hist" not in kind.lower()


class Station(NamedTuple):
    row: ExportRow
    demand: Demand
    torsion: float


def _number_of(label: str) -> int:
    found = re.search(r"\d{1,9}", label)
    return int(found[0]) if found else 0


def has_its_end_first(stations: Sequence[Station]) -> bool:
    """Return whether statics shows that end forces come in reverse order.

    With no load between the ends, the two moments add up to the start's shear times the length.
    """
    first, last = stations[0].demand, stations[-1].demand
    is_unloaded = abs(first.shear + last.shear) < 1e-3 * abs(first.shear)
    return is_unloaded and first.shear * (first.moment + last.moment) < 0


def is_in_staad_order(rows: Sequence[ExportRow]) -> bool:
    """Return whether the rows ascend, with a member's two ends together and the same one first.

    A table of end forces does not say which node is the start.
    """
    numbers = [(_number_of(row.member), _number_of(row.case)) for row in rows]
    if numbers != sorted(numbers) and numbers != sorted(numbers, key=lambda pair: pair[::-1]):
        return False
    starts: dict[str, str] = {}
    for (member, _), group in groupby(rows, lambda row: (row.member, row.case)):
        start, *others = group
        if len(others) % 2 == 0 or starts.setdefault(member, start.station) != start.station:
            return False
    return True


def with_spectra_signless(stations: Sequence[Station]) -> list[Station]:
    """Return one case's rows. A Max with no Min is a response spectrum, which has no sign."""
    if {station.row.extreme for station in stations} != {"max"}:
        return list(stations)
    return [s._replace(row=s.row._replace(is_signless=True)) for s in stations]


def far_end_reversed(stations: Sequence[Station]) -> list[Station]:
    """Return the forces within a member, from the forces on its two ends."""
    start, found = stations[0].row.station, []
    for station in stations:
        demand = station.demand
        if station.row.station == start:
            demand = demand._replace(moment=-demand.moment, moment_y=-demand.moment_y)
        else:
            demand = demand._replace(
                axial=-demand.axial, shear=-demand.shear, shear_y=-demand.shear_y
            )
        found.append(station._replace(demand=demand))
    return found


def span_peak(stations: Sequence[Station], noise: float, shear_sign: float) -> str | None:
    """`certain` if end forces show that a greater moment lies between them, or `possible` if one
    may.
    """
    if len(stations) != 2 or len({station.row.station for station in stations}) != 2:
        return None
    start, end = (station.demand for station in stations)
    if start.shear * end.shear >= 0:
        return None
    sense = math.copysign(1.0, start.shear) * shear_sign
    is_whole = all(station.row.is_at_a_node for station in stations)
    if is_whole and min(sense * start.moment, sense * end.moment) > -noise:
        return "certain"
    return "possible"


def force_points(stations: Sequence[Station], strengths: Demand) -> Iterator[ForcePoint]:
    """An envelope's forces are paired every way, since they need not have come together."""
    by_station: dict[str, list[Demand]] = {}
    for row, demand, _ in stations:
        pairs = zip(demand, strengths, strict=True)
        demand = Demand(*(f if abs(f) > _ROUND_OFF * most else 0.0 for f, most in pairs))
        if row.is_envelope or row.is_signless:
            reversed_too = [demand._replace(axial=-demand.axial)] if row.is_signless else []
            by_station.setdefault(row.station, []).extend([demand, *reversed_too])
        else:
            yield ForcePoint(demand, row.case, row.station)
    for station, demands in by_station.items():
        yield from (
            ForcePoint(demand, stations[0].row.case, station) for demand in envelope(demands)
        )


def asked_sums(typed: str, cases: Collection[str]) -> list[dict[str, float]]:
    """Return the factors on the cases, for each reading of `--combination`.

    A case such as `101 ULS` or `4 (C)` may be named by its number.
    """
    typed = typed.strip()
    if not any(re.search(_EXTREME, case) for case in cases):
        typed = re.sub(_EXTREME, "", typed)
    numbered = [case for case in cases if case.partition(" ")[0] == typed and typed.isdigit()]
    if typed in cases or len(numbered) == 1:
        return [{typed if typed in cases else numbered[0]: 1.0}]
    return [dict(reading) for reading in read_sum(typed, cases)]


def _sum_name(factors: Mapping[str, float]) -> str:
    terms = (case if factor == 1 else f"{factor:g} {case}" for case, factor in factors.items())
    return " + ".join(terms).replace("+ -", "- ")


def _scaled(stations: Iterable[Station], factor: float) -> set[tuple[float, ...]]:
    """Return each distinct set of forces, with the torsion last. A signless one acts either way."""
    return {
        tuple(sign * factor * force for force in (*demand, torsion))
        for row, demand, torsion in stations
        for sign in ((1, -1) if row.is_signless else (1,))
    }


def summed(cases: Mapping[str, Sequence[Station]], factors: Mapping[str, float]) -> list[Station]:
    """Return the forces under a sum of a member's cases.

    Where a case has several rows at a station, as its steps or its extremes, each meets every row
    of the other cases there.
    """
    places: dict[str, dict[str, list[Station]]] = {}
    for case in factors:
        if case not in cases:
            raise BadValueError(f"this member has no forces in the case {quoted(case)}")
        for station in cases[case]:
            places.setdefault(station.row.station, {}).setdefault(case, []).append(station)
    found = []
    for place, by_case in places.items():
        if lacking := [case for case in factors if case not in by_case]:
            raise BadValueError(f"the case {quoted(lacking[0])} has no forces at {place} to add")
        choices = [sorted(_scaled(by_case[case], factor)) for case, factor in factors.items()]
        if len(choices) > 1 and math.prod(map(len, choices)) > limits.PAIRINGS:
            raise BadValueError("the cases have too many steps to add; export their envelopes")
        rows = [station.row for stations in by_case.values() for station in stations]
        is_envelope = any(row.is_envelope or row.is_signless for row in rows)
        row = rows[0]._replace(case=_sum_name(factors), is_envelope=is_envelope, is_signless=False)
        for terms in product(*choices):
            *forces, torsion = map(sum, zip(*terms, strict=True))
            found.append(Station(row, Demand(*forces), torsion))
    return found
