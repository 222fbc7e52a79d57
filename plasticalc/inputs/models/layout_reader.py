"""The three ways to lay out a structure: node by node, as a `beam`, or as a `frame`."""

import math
from collections.abc import Iterator, Sequence

from plasticalc.errors import BadValueError
from plasticalc.frames.model.members import PINNED, ROLLER, Restraints, Support
from plasticalc.inputs.models.layout import (
    Draft,
    Layout,
    check_member_count,
    each,
    letters,
    stations,
)
from plasticalc.inputs.models.load_reader import OVERSHOOT
from plasticalc.inputs.models.member_reader import Cladding
from plasticalc.inputs.schema.layouts import BeamSpec, FrameSpec
from plasticalc.inputs.schema.loads import SupportSpec
from plasticalc.inputs.schema.members import HaunchSpec, MemberProperties, TeeSpec
from plasticalc.inputs.schema.model import Faults, ModelSpec
from plasticalc.inputs.text.located import AlreadyReportedError, Problems, Text
from plasticalc.numerics.tolerances import ROUND_OFF
from plasticalc.units import System
from plasticalc.wording import counted, quoted, suggestion

_STRUCTURE_KEYS = ("beam", "frame", "nodes", "members", "supports")
_SAME_POINT = 0.1 * ROUND_OFF  # of the frame's extent


def _check_roof(spec: FrameSpec) -> None:
    roof = spec.roof
    if roof and (len(roof.source) != 1 or (roof.pitch or 0) >= 90):
        raise BadValueError(
            "a roof needs either its rise, its slope, or its pitch below 90 degrees", "roof"
        )
    for key in ("rafters", "apex_haunch"):
        if key in spec.source and not roof:
            verb = "need" if key == "rafters" else "needs"
            raise BadValueError(f"{key} {verb} a roof, as in roof: {{rise: 2}}", key)
    if not spec.beams and (len(spec.storeys) > 1 or not spec.rafters):
        raise BadValueError("beams must be given")


def _haunch(tee: TeeSpec | None, end: int) -> list[HaunchSpec]:
    if tee is None:
        return []
    return [HaunchSpec.model_construct(**dict(tee), at_=(end == 0, end == 1))]


class _FrameBuilder:
    def __init__(self, spec: FrameSpec, problems: Problems, system: System) -> None:
        self.spec, self.layout = spec, Layout(problems)
        self.lines = len(spec.bays) + 1
        self.top = len(spec.storeys)
        self.columns = each(spec.columns, self.top, "columns", "storey")
        floors = self.top - 1 if spec.rafters and len(spec.beams) < self.top else self.top
        self.beams = each(spec.beams, floors, "beams", "level")
        self.xs, self.ys = stations(spec.bays, "bays"), stations(spec.storeys, "storeys")
        self._column_under: dict[int, int] = {}  # by the node at its top
        slope = max(math.hypot(bay / 2, self._rise(bay)) if spec.roof else bay for bay in spec.bays)
        self._purlins = spec.purlins and Cladding(spec.purlins, slope, "purlins", system)
        self._rails = spec.rails and Cladding(spec.rails, self.ys[-1], "rails", system)

    def _rise(self, bay: float) -> float:
        roof = self.spec.roof
        assert roof
        return roof.rise or bay / 2 * (roof.slope or math.tan(math.radians(roof.pitch or 0)))

    def _cladding(self, ends: tuple[int, int], groups: Sequence[str]) -> Restraints | None:
        """Return the restraints of a member's purlins or rails. A flat roof's purlins are set out
        from both its ends.
        """
        start, end = (self.layout.nodes[node] for node in ends)
        length = math.dist(start.xy, end.xy)
        if self._rails and "columns" in groups and ("left" in groups or "right" in groups):
            return self._rails.on(length, [(-start.y, 1.0)], math.inf, "left" in groups)
        if not (self._purlins and "roof" in groups):
            return None
        eaves = []
        if start.y <= end.y:
            eaves.append((0.0, 1.0))
        if start.y >= end.y:
            eaves.append((length, -1.0))
        return self._purlins.on(length, eaves, length / len(eaves) * (1 + OVERSHOOT), True)

    def _join(self, ends: tuple[int, int], key: str, level: int, groups: Sequence[str]) -> int:
        spec, layout = self.spec, self.layout
        if key == "rafters" and spec.rafters:
            properties, label = spec.rafters, key
        else:
            key = "columns" if key == "columns" else "beams"
            properties = (self.columns if key == "columns" else self.beams)[level - 1]
            label = f"{key} {level}" if len(getattr(spec, key)) > 1 else key
        cladding = self._cladding(ends, groups)
        is_silent = (
            properties.unbraced_length is None and not properties.restraints and cladding is None
        )
        if is_silent and spec.unbraced_length is not None:
            properties = properties.model_copy(update={"unbraced_length": spec.unbraced_length})
        name = "-".join(layout.nodes[node].name for node in ends)
        draft = Draft(name, *ends, properties, spec.source, label, restraints=cladding)
        return layout.add_member(draft, *groups)

    def _add_haunches(self, member: int) -> None:
        """Add haunches to a roof member: at the eaves where it meets a column, and else at the
        apex.
        """
        drafts = self.layout.drafts
        draft = drafts[member]
        haunches = list(draft.properties.haunch)
        for end, node in enumerate((draft.start, draft.end)):
            column = self._column_under.get(node)
            haunches += _haunch(
                self.spec.apex_haunch if column is None else self.spec.eaves_haunch, end
            )
            if column is not None and self.spec.eaves_haunch:
                above = (*drafts[column].under_haunches, member)
                drafts[column] = drafts[column]._replace(under_haunches=above)
        properties = draft.properties.model_copy(update={"haunch": haunches})
        drafts[member] = draft._replace(properties=properties)

    def _add_columns(self, level: int) -> None:
        for line, x in enumerate(self.xs):
            sides = {0: ["left"], self.lines - 1: ["right"]}.get(line, []) if level else []
            node = self.layout.add_node(
                f"{letters(line)}{level}", x, self.ys[level], f"level {level}", *sides
            )
            if level:
                self.layout.joints.append(node)
                groups = ["columns", f"storey {level}", *sides]
                self._column_under[node] = self._join(
                    (node - self.lines, node), "columns", level, groups
                )

    def _add_bay(self, level: int, bay: int) -> None:
        roof, left = self.spec.roof, level * self.lines + bay
        groups = ["beams", f"level {level}", "roof" if level == self.top else "floors"]
        if level < self.top or not roof:
            members = [self._join((left, left + 1), "beams", level, groups)]
        else:
            rise = self._rise(self.spec.bays[bay])
            middle = (self.xs[bay] + self.xs[bay + 1]) / 2
            ridge = self.layout.add_node(f"ridge{bay + 1}", middle, self.ys[level] + rise, "ridges")
            members = [
                self._join(ends, "rafters", level, [*groups, "rafters", f"roof {side}"])
                for ends, side in (((left, ridge), "left"), ((ridge, left + 1), "right"))
            ]
        for member in members if level == self.top else ():
            self._add_haunches(member)

    def build(self) -> Layout:
        for level in range(self.top + 1):
            self._add_columns(level)
            for bay in range(self.lines - 1 if level else 0):
                self._add_bay(level, bay)
        for line, base in enumerate(each(self.spec.bases, self.lines, "bases", "column line")):
            self.layout.hold(line, base)
        return self.layout


def frame_layout(spec: FrameSpec, problems: Problems, system: System) -> Layout:
    """Return the layout of a `frame`. Column lines are lettered from the left, and levels are
    numbered from the ground.
    """
    bays = len(spec.bays)
    check_member_count(len(spec.storeys) * (2 * bays + 1) + (bays if spec.roof else 0))
    _check_roof(spec)
    return _FrameBuilder(spec, problems, system).build()


def _span_properties(spec: BeamSpec) -> Iterator[MemberProperties]:
    count = len(spec.spans)
    given = {key: getattr(spec, key) for key in MemberProperties.known_keys() if key in spec.source}
    for key in ("haunch", "connection") if count == 1 else ():
        if key in given:  # on a lone span, a list gives its two ends
            given[key] = [[entry for entries in given[key] for entry in entries]]
    by_span = {key: each(values, count, key, "span") for key, values in given.items()}
    for span in range(count):
        of_span = {key: values[span] for key, values in by_span.items()}
        yield MemberProperties.model_construct(source=spec.source, **of_span)


def _beam(spec: BeamSpec, problems: Problems) -> Layout:
    layout = Layout(problems, is_beam=True)
    count = len(spec.spans)
    supports: Sequence[Support | SupportSpec] = [PINNED, *[ROLLER] * count]
    if spec.supports is not None:
        supports = spec.supports
    if len(supports) != count + 1:
        raise BadValueError(
            f"a beam of {counted(count, 'span')} needs {count + 1} supports, not {len(supports)}; "
            "write free for an end that has none",
            "supports",
        )
    for index, x in enumerate(stations(spec.spans, "spans")):
        layout.hold(layout.add_node(letters(index), x, 0.0), supports[index])
    for index, properties in enumerate(_span_properties(spec)):
        name = letters(index) + letters(index + 1)
        label = name if len(spec.section) > 1 else "beam"
        layout.add_member(Draft(name, index, index + 1, properties, spec.source, label))
    return layout


def _explicit(spec: ModelSpec, faults: Faults, problems: Problems) -> Layout:
    layout = Layout(problems)
    check_member_count(len(spec.members))
    layout.faulty_nodes |= faults.entries("nodes")
    layout.faulty_members |= faults.entries("members")
    numbers = {name: layout.add_node(str(name), *point) for name, point in spec.nodes.items()}

    def node(name: Text) -> int | None:
        if name not in numbers and name not in layout.faulty_nodes:
            problems.add(name, f"there is no node {quoted(name)}{suggestion(name, spec.nodes)}")
        return numbers.get(name)

    for name, support in spec.supports.items():
        if (number := node(name)) is not None:
            layout.hold(number, support)
    extent = max((abs(size) for point in spec.nodes.values() for size in point), default=0.0)
    for name, member in spec.members.items():
        start, end = node(member.from_), node(member.to)
        if start is None or end is None:
            layout.faulty_members.add(name)
        elif math.dist(layout.nodes[start].xy, layout.nodes[end].xy) <= _SAME_POINT * extent:
            layout.faulty_members.add(name)
            problems.add(name, f"member {name} has zero length: its two ends coincide")
        else:
            layout.add_member(Draft(str(name), start, end, member, member.source, str(name)))
    return layout


def read_layout(spec: ModelSpec, faults: Faults, problems: Problems, system: System) -> Layout:
    """Return the model's layout. Raise `AlreadyReportedError` if it is too faulty to go on with."""
    if not faults.keys.isdisjoint(_STRUCTURE_KEYS):
        raise AlreadyReportedError
    given = [key for key in _STRUCTURE_KEYS if key in spec.source]
    if len(given) > 1 and given[0] in ("beam", "frame"):
        message = f"{given[1]} cannot be given together with {given[0]}"
        raise problems.failure(spec.place_of(given[1]), message)
    if spec.beam:
        with problems.located(spec.beam.source):
            return _beam(spec.beam, problems)
    if spec.frame:
        with problems.located(spec.frame.source):
            return frame_layout(spec.frame, problems, system)
    if not all(getattr(spec, key) or faults.touch(key) for key in ("nodes", "members")):
        raise problems.failure(
            spec.source, "there is no structure here: give beam, frame, or nodes and members"
        )
    with problems.located(spec.place_of("members")):
        return _explicit(spec, faults, problems)
