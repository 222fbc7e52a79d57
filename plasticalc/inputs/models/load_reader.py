"""Loads, placed on a structure."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

from plasticalc.errors import BadValueError, InputError
from plasticalc.frames.model.loads import (
    Action,
    Leaning,
    LineLoad,
    Load,
    NodeLoad,
    Pattern,
    PointLoad,
    SelfWeight,
    Settlement,
    Temperature,
    Train,
)
from plasticalc.frames.model.members import FREE, STIFFENED
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.statics.leaning import ground_level
from plasticalc.inputs import limits
from plasticalc.inputs.models.layout import Layout, MemberPart
from plasticalc.inputs.schema.loads import LoadSpec, Pressure
from plasticalc.inputs.text.arithmetic import Names
from plasticalc.inputs.text.located import AlreadyReportedError, Text
from plasticalc.inputs.text.values import Context, canonical, quantity_option
from plasticalc.numerics.tolerances import NEGLIGIBLE, ROUND_OFF
from plasticalc.sections.materials import GRAVITY
from plasticalc.units import NONE, System
from plasticalc.wording import counted, listing, quoted, suggestion

_POINT_KEYS = ("fx", "fy", "mz")
_LINE_KEYS = ("wx", "wy", "wn")
_SETTLEMENT_KEYS = ("dx", "dy", "rz")
_SIZE_KEYS = ("self_weight", "temperature", *_POINT_KEYS, *_LINE_KEYS, *_SETTLEMENT_KEYS)
# A distance typed for the end of a sloping member is rounded; this much past it is the end.
OVERSHOOT = 1e-4
_LARGE_SETTLEMENT = 1 / 20  # of the longest member, or in radians
_VARYING = ("pattern", "reversible")
_ON_MEMBER = ("member", "height")


def patterns(spec: LoadSpec, loads: Sequence[Load], structure: Structure) -> list[Action]:
    """Return an entry's varying loads. `pattern` splits it by member or node, and `reversible`
    alone reverses it as a whole.
    """

    def place(load: Load) -> str:
        node = structure.nodes[load.node] if isinstance(load, NodeLoad) else None
        return node.name if node else structure.members[load[0]].whole_name

    together: dict[str, list[Load]] = {}
    for load in loads:
        together.setdefault(place(load) if spec.pattern else "", []).append(load)
    groups = map(tuple, together.values())
    least = -1.0 if spec.reversible else 0.0
    return [
        Pattern(
            group,
            least,
            load_name(spec),
            listing(dict.fromkeys(map(place, group)), 3),
            spec.constant,
        )
        for group in groups
    ]


def load_name(spec: LoadSpec) -> str:
    """Return how results refer to an entry."""
    return str(spec.name or ", ".join([*spec.case, f"line {spec.source.line}"]))


def _chain(structure: Structure, members: Sequence[int]) -> tuple[tuple[int, bool], ...]:
    """Return the members in order along their line, each with whether it runs forward. The line
    starts at the free end that is listed first.
    """
    meeting: dict[int, list[int]] = {}
    for member in members:
        for node in structure.members[member].nodes:
            meeting.setdefault(node, []).append(member)
    ends = [node for node, joined in meeting.items() if len(joined) == 1]
    track: dict[int, bool] = {}
    if len(ends) == 2 and all(len(joined) <= 2 for joined in meeting.values()):
        node = ends[0]
        while onward := [member for member in meeting[node] if member not in track]:
            following = structure.members[onward[0]]
            track[onward[0]] = following.start == node
            node = following.start + following.end - node
    if len(track) < len(members):
        raise BadValueError("these members must join end to end, in one line", "moving")
    return tuple(track.items())


def train(spec: LoadSpec, members: Sequence[int], structure: Structure) -> Train:
    """Return a moving load. One `fy` serves every axle, and one `spacing` every gap."""
    forces, gaps = list(spec.fy), list(spec.spacing)
    if len(forces) == 1:
        forces *= len(gaps) + 1
    if len(gaps) == 1:
        gaps *= len(forces) - 1
    if len(gaps) != len(forces) - 1:
        need = counted(len(forces) - 1, "spacing")
        raise BadValueError(f"{counted(len(forces), 'axle')} need {need}", "spacing")
    if len(forces) > limits.AXLES:
        raise BadValueError(f"there are more than the limit of {limits.AXLES} axles", "fy")
    offsets = tuple(accumulate(gaps, initial=0.0))
    track = _chain(structure, members)
    return Train(
        track, tuple(forces), offsets, load_name(spec), spec.constant, spec.height, spec.bearing
    )


class _Kind(NamedTuple):
    words: str
    keys: tuple[str, ...]


_SELF_WEIGHT = _Kind("self-weight", ("self_weight",))
_SETTLEMENT = _Kind("a settlement", ("node", *_SETTLEMENT_KEYS))
_TEMPERATURE = _Kind("a temperature", ("member", "temperature"))
_LEANING = _Kind("a leaning load", ("node", "fy"))
_NODE_LOAD = _Kind("a node load", ("node", "bearing", *_POINT_KEYS, *_VARYING))
_LINE_LOAD = _Kind(
    "a line load",
    (*_ON_MEMBER, "start", "end", "projected", "spacing", "bearing", *_LINE_KEYS, *_VARYING),
)
_POINT_LOAD = _Kind("a point load", (*_ON_MEMBER, "at", "bearing", *_POINT_KEYS, *_VARYING))
_MOVING_LOAD = _Kind("a moving load", (*_ON_MEMBER, "moving", "fy", "spacing", "bearing"))


def _kind(spec: LoadSpec) -> _Kind:
    if spec.leaning:
        return _LEANING
    if spec.moving:
        return _MOVING_LOAD
    if "self_weight" in spec.source:
        return _SELF_WEIGHT
    if spec.temperature:
        return _TEMPERATURE
    if any(key in spec.source for key in _SETTLEMENT_KEYS):
        return _SETTLEMENT
    if spec.node:
        return _NODE_LOAD
    return _LINE_LOAD if any(key in spec.source for key in _LINE_KEYS) else _POINT_LOAD


def _check_keys(spec: LoadSpec, kind: _Kind) -> None:
    """Refuse a key that would have no effect, so that nothing is dropped in silence."""
    if kind is _NODE_LOAD and "height" in spec.source:
        raise BadValueError("height needs a member: give member and at in place of node", "height")
    for key in spec.source:
        if key not in (*kind.keys, "case", "constant", "name", "leaning"):
            remedy = "give each load its own entry"
            raise BadValueError(f"{key} does not apply to {kind.words}; {remedy}", key)
    if not any(key in spec.source for key in _SIZE_KEYS):
        raise BadValueError("this load has no size: give fx, fy, mz, wx, wy or wn")
    if len(spec.fy) > 1 and kind is not _MOVING_LOAD:
        raise BadValueError("fy is a list only for the axles of a moving load", "fy")
    if spec.projected and not ("wx" in spec.source or "wy" in spec.source):
        raise BadValueError("projected applies to wx and wy, not to wn", "projected")
    if kind is _LINE_LOAD and spec.bearing not in (None, STIFFENED):
        raise BadValueError(
            "a line load bears on its own length, so this can only be stiffened", "bearing"
        )
    if kind in (_SETTLEMENT, _TEMPERATURE) and "constant" in spec.source and not spec.constant:
        raise BadValueError(f"the load factor never multiplies {kind.words}", "constant")
    _check_place(spec, kind)


def _check_place(spec: LoadSpec, kind: _Kind) -> None:
    if kind is _POINT_LOAD and spec.at_ is None:
        raise BadValueError("a point load needs a node, or at: its distance along the member")
    if kind is _LEANING and not (spec.node and spec.fy[0] <= 0):
        raise BadValueError("a leaning load needs a node, and a weight: a negative fy", "leaning")
    if kind is _SETTLEMENT and not spec.node:
        raise BadValueError("a settlement needs a node, which must have a support")


def _point(spec: LoadSpec, member: int, at: float) -> PointLoad:
    return PointLoad(
        member, at, spec.fx, spec.fy[0], spec.mz, spec.constant, spec.height, spec.bearing
    )


def _on_node(spec: LoadSpec, node: int) -> NodeLoad:
    return NodeLoad(node, spec.fx, spec.fy[0], spec.mz, spec.constant, spec.bearing)


class LoadReader:
    """This turns each entry under `loads` into actions on numbered nodes and members."""

    def __init__(
        self, layout: Layout, structure: Structure, context: Context, spacing: float | None = None
    ) -> None:
        """`spacing` is that of the frames, which turns area loads into line loads."""
        self._spacing = spacing
        self._layout, self.structure, self._context = layout, structure, context
        self._nodes = {node.name: index for index, node in enumerate(layout.nodes)}
        self._nodes |= layout.node_aliases
        self._members: dict[str, list[int]] = {}  # the parts of each
        for index, draft in enumerate(layout.drafts):
            self._members.setdefault(draft.name, []).append(index)
        self._stations = [node.x for node in layout.nodes]

    def targets(self, names: Sequence[str], kind: str, once: bool = True) -> list[int]:
        """Return the nodes or members of these names and groups."""
        layout = self._layout
        if kind == "node":
            numbers: Mapping[str, int | list[int]] = self._nodes
            groups, faulty = layout.node_groups, layout.faulty_nodes
        else:
            numbers, groups, faulty = (self._members, layout.member_groups, layout.faulty_members)
        found: list[int] = []
        for name in names:
            group = canonical(name).replace("_", " ").replace("story", "storey")
            if (named := numbers.get(name)) is not None:
                own = named if isinstance(named, list) else [named]
                found += own
                if group in groups and set(groups[group]) != set(own):
                    doubt = f"{quoted(name)} is taken as that one {kind}, and not as the group"
                    at = name if isinstance(name, Text) else None
                    self._context.problems.warn(at, f"{doubt}; rename the {kind} to load the group")
            elif name in faulty:
                raise AlreadyReportedError
            elif group in groups:
                found += groups[group]
            else:
                hint = suggestion(name, [*groups, *numbers])
                raise BadValueError(f"there is no {kind} {quoted(name)}{hint}", kind)
        if once and len(set(found)) < len(found):
            raise BadValueError(f"a {kind} is named twice, so it would be loaded twice", kind)
        return found

    def _within(self, at: float, length: float, key: str, subject: str) -> float:
        if not -ROUND_OFF * length <= at <= length * (1 + OVERSHOOT):
            text = self._context.system.text
            raise BadValueError(
                f"{key} is {text('length', at)}, beyond {subject}, which runs from 0 to "
                f"{text('length', length)}",
                key,
            )
        return min(max(at, 0.0), length)

    def _intensity(self, spec: LoadSpec, key: str) -> tuple[float, float]:
        """Return a line load at its start and its end, with any area load times the spacing."""
        typed: Sequence[float] = getattr(spec, key)
        spacing = spec.spacing[0] if spec.spacing else self._spacing
        if not any(isinstance(value, Pressure) for value in typed):
            if spec.spacing and any(typed):
                raise BadValueError("spacing is for an area load, such as -0.6 kN/m2", "spacing")
            return typed[0], typed[-1]
        if spacing is None or len(spec.spacing) > 1:
            raise BadValueError(
                f"{key} is a load on an area, so the model needs one spacing between frames", key
            )
        if not all(isinstance(value, Pressure) or not value for value in typed):
            raise BadValueError("give both ends of an area load their unit", key)
        return typed[0] * spacing, typed[-1] * spacing

    def _line(self, spec: LoadSpec, member: int, length: float, subject: str) -> LineLoad:
        start = self._within(spec.start or 0.0, length, "start", subject)
        end = self._within(length if spec.end is None else spec.end, length, "end", subject)
        if end - start <= NEGLIGIBLE * length:
            raise BadValueError("the load must end after it starts", "end")
        wx, wy, wn = (self._intensity(spec, key) for key in _LINE_KEYS)
        return LineLoad(
            member,
            start,
            end,
            wx,
            wy,
            wn,
            spec.projected,
            spec.constant,
            height=spec.height,
            bearing=spec.bearing,
        )

    def _along_beam(self, spec: LoadSpec) -> Iterator[Load]:
        stations = self._stations
        if spec.at_ is not None:
            at = self._within(spec.at_, stations[-1], "at", "the beam")
            member = max(bisect_left(stations, at) - 1, 0)
            at = min(at - stations[member], self.structure.length(member))
            node = self.structure.node_at(member, at)
            if node is None or spec.height is not None:
                yield _point(spec, member, at)
            else:
                yield _on_node(spec, node)
            return
        whole = self._line(spec, 0, stations[-1], "the beam")
        first = max(bisect_left(stations, whole.start) - 1, 0)
        for member in range(first, bisect_left(stations, whole.end)):
            left = stations[member]
            start = max(whole.start, left)
            end = min(whole.end, stations[member + 1])
            if end - start > ROUND_OFF * stations[-1]:
                yield whole.part(start, end, member, left)

    def _on_member(self, spec: LoadSpec, member: int) -> Iterator[Load]:
        """Yield what falls on one member, or on one part of it. Distances are along the whole."""
        draft, length = self._layout.drafts[member], self.structure.length(member)
        part, subject = draft.part or MemberPart(1, 0.0, length, length), f"member {draft.name}"
        if spec.at_ is not None:
            at = self._within(spec.at_, part.whole_length, "at", subject)
            if at <= part.end and (at > part.start or part.number == 1):
                yield _point(
                    spec, member, length if at == part.end else min(at - part.start, length)
                )
            return
        whole = self._line(spec, member, part.whole_length, subject)
        start, end = max(whole.start, part.start), min(whole.end, part.end)
        if draft.part is None:
            yield whole
        elif end - start > ROUND_OFF * part.whole_length:
            load = whole.part(start, end, member, part.start)
            yield load._replace(end=length if end == part.end else min(load.end, length))

    def _settlement(self, spec: LoadSpec, node: int) -> Settlement:
        """Return a support's settlement. On a turned support, the part along what it leaves free is
        a slide that moves nothing.
        """
        support = self.structure.supports.get(node, FREE)
        holds = support.holds
        if support.angle % 90:
            holds = (support.x or support.y, support.x or support.y, support.rz)
        elif support.angle % 180:
            holds = (support.y, support.x, support.rz)
        for key, is_held in zip(_SETTLEMENT_KEYS, holds, strict=True):
            if getattr(spec, key) and not is_held:
                name = self.structure.nodes[node].name
                raise BadValueError(
                    f"{key} cannot be imposed: no support holds node {name} that way", key
                )
        shift = math.hypot(spec.dx, spec.dy) / max(self.structure.lengths(), default=math.inf)
        if max(shift, abs(spec.rz)) > _LARGE_SETTLEMENT and self._context.system is not NONE:
            unit = self._context.system.symbols["length"]
            self._context.problems.warn(
                spec.source,
                f"this settlement is very large: bare numbers are in {unit} and radians",
            )
        return Settlement(node, spec.dx, spec.dy, spec.rz)

    def actions(self, spec: LoadSpec) -> list[Action]:
        """Return the actions of one entry."""
        kind = _kind(spec)
        _check_keys(spec, kind)
        if kind is _SELF_WEIGHT:
            gravity = 1.0 if self._context.system is NONE else GRAVITY
            if spec.self_weight:
                return [SelfWeight(gravity * spec.self_weight, spec.constant)]
            return []
        if kind is _SETTLEMENT:
            return [self._settlement(spec, node) for node in self.targets(spec.node, "node")]
        if kind is _LEANING:
            return [self._leaning(spec, node) for node in self.targets(spec.node, "node")]
        if kind is _TEMPERATURE:
            return self._temperatures(spec)
        if kind is _MOVING_LOAD:
            return [self._train(spec)]
        loads = self._loads(spec, kind)
        if spec.pattern or spec.reversible:
            return patterns(spec, loads, self.structure)
        return list(loads)

    def _temperatures(self, spec: LoadSpec) -> list[Action]:
        assert spec.temperature
        if not (spec.member or self._layout.is_beam):
            raise BadValueError("say which members are warmed: give member")
        members = self.targets(spec.member or ["all"], "member")
        return [Temperature(k, spec.temperature.top, spec.temperature.bottom) for k in members]

    def _leaning(self, spec: LoadSpec, node: int) -> Leaning:
        if self.structure.nodes[node].y <= ground_level(self.structure):
            raise BadValueError("a leaning load needs a node above the lowest support", "node")
        return Leaning(node, -spec.fy[0], spec.constant)

    def _train(self, spec: LoadSpec) -> Train:
        members = self._track(spec)
        found = train(spec, members, self.structure)
        if (gap := max(spec.spacing, default=0.0)) > sum(map(self.structure.length, members)):
            doubt = (
                f"spacing is {self._context.system.text('length', gap)}, which is longer than the "
                "track, so these axles are never on it together; check its unit"
            )
            self._context.problems.warn(spec.place_of("spacing"), doubt)
        return found

    def _track(self, spec: LoadSpec) -> list[int]:
        names: Sequence[str] = spec.moving
        if [canonical(name) for name in names] in (["true"], ["yes"]):
            if not (spec.member or self._layout.is_beam):
                raise BadValueError("name the members that it crosses: moving: [AB, BC]", "moving")
            names = spec.member or ["all"]
        elif spec.member:
            raise BadValueError("moving already names the members", "member")
        return self.targets(names, "member")

    def _loads(self, spec: LoadSpec, kind: _Kind) -> Sequence[Load]:
        if kind is _NODE_LOAD:
            nodes = self.targets(spec.node, "node")
            return [_on_node(spec, node) for node in nodes]
        if spec.member:
            members = self.targets(spec.member, "member")
            return [load for member in members for load in self._on_member(spec, member)]
        if self._layout.is_beam:
            return list(self._along_beam(spec))
        raise BadValueError("say where this load acts: give member or node")


def asked_point(
    option: str,
    typed: float | str,
    structure: Structure,
    is_beam: bool,
    system: System,
    parameters: Names | None = None,
) -> tuple[int, float]:
    """Return the member and the distance along it, from `MEMBER:DISTANCE` or a distance along a
    beam.
    """
    name, _, distance = str(typed).rpartition(":")
    names = [member.whole_name for member in structure.members]
    if name and name not in names:
        raise InputError(f"{option}: there is no member {quoted(name)}{suggestion(name, names)}")
    members = [k for k in range(len(names)) if names[k] == name or not name]
    if name and distance == "end":
        return members[-1], structure.length(members[-1])
    at = quantity_option(option, distance, "length", system, "zero", parameters)
    if not (name or is_beam or len(names) == 1):
        raise InputError(
            f"{option} {typed}: name the member too, as in {option} {names[0]}:{distance}"
        )
    total = sum(map(structure.length, members))
    if at > total * (1 + OVERSHOOT):
        reach = system.text("length", total)
        raise InputError(f"{option} {typed} is beyond {name or 'the beam'}, which is {reach} long")
    for member in members:
        if at <= structure.length(member) * (1 + ROUND_OFF) or member == members[-1]:
            break
        at -= structure.length(member)
    return member, min(at, structure.length(member))
