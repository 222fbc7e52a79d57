"""The three ways to lay out a structure: node by node, as a `beam`, or as a `frame`."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

from plasticalc.errors import BadValueError
from plasticalc.frames.model.members import PINNED, ROLLER, Support
from plasticalc.inputs.models.added_members import add_by_name
from plasticalc.inputs.models.layout import (
    Draft,
    Layout,
    check_member_count,
    each,
    letters,
    stations,
)
from plasticalc.inputs.models.load_reader import OVERSHOOT
from plasticalc.inputs.models.member_reader import Clad, Cladding
from plasticalc.inputs.schema.layouts import BeamSpec, FrameSpec
from plasticalc.inputs.schema.loads import SupportSpec
from plasticalc.inputs.schema.members import (
    HaunchSpec,
    HeldSpec,
    MemberProperties,
    MemberSpec,
    PurlinsSpec,
    TeeSpec,
)
from plasticalc.inputs.schema.model import Faults, ModelSpec
from plasticalc.inputs.text.located import AlreadyReportedError, Problems
from plasticalc.inputs.text.values import Context
from plasticalc.numerics.tolerances import ROUND_OFF
from plasticalc.units import System
from plasticalc.wording import counted

_STRUCTURE_KEYS = ("beam", "frame", "nodes", "members", "supports")
_SHORTEST = 0.1 * ROUND_OFF  # of the frame's width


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


def _changed(properties: MemberProperties, change: MemberSpec) -> MemberProperties:
    """Return a frame's member with the keys that an entry under `members` gives it."""
    update = {
        key: getattr(change, key) for key in MemberProperties.known_keys() if key in change.source
    }
    if "section" in update:
        update = dict.fromkeys(("mp", "np", "my", "section_end")) | update
    return properties.model_copy(update=update)


class _FrameBuilder:
    """`model` may move the frame's nodes and change its members, by name."""

    def __init__(
        self, spec: FrameSpec, model: ModelSpec, problems: Problems, system: System
    ) -> None:
        self.spec, self.layout, self._system = spec, Layout(problems), system
        self._moved: Mapping[Any, tuple[float, float]] = model.nodes
        self._changes: Mapping[Any, MemberSpec] = model.members
        self.lines = len(spec.bays) + 1
        self.top = len(spec.storeys)
        floors = self.top - 1 if spec.rafters and len(spec.beams) < self.top else self.top
        self._by_level = {
            "columns": each(spec.columns, self.top, "columns", "storey"),
            "inner_columns": each(
                spec.inner_columns or spec.columns, self.top, "inner_columns", "storey"
            ),
            "beams": each(spec.beams, floors, "beams", "level"),
        }
        self.xs, self.ys = stations(spec.bays, "bays"), stations(spec.storeys, "storeys")
        self._column_under: dict[int, int] = {}  # by the node at its top
        self._clad: dict[str, list[Clad]] = {"purlins": [], "rails": []}

    def _rise(self, bay: float) -> float:
        roof = self.spec.roof
        assert roof
        return roof.rise or bay / 2 * (roof.slope or math.tan(math.radians(roof.pitch or 0)))

    def _add_node(self, name: str, x: float, y: float, *groups: str) -> int:
        return self.layout.add_node(name, *self._moved.get(name, (x, y)), *groups)

    def _note_cladding(self, member: int, groups: Sequence[str]) -> bool:
        """Return whether a member has purlins or rails. A flat roof's purlins are set out from both
        its ends, and rails from level 0.
        """
        draft = self.layout.drafts[member]
        start, end = self.layout.nodes[draft.start], self.layout.nodes[draft.end]
        length = math.dist(start.xy, end.xy)
        if length <= _SHORTEST * self.xs[-1]:
            raise BadValueError(f"member {draft.name} has zero length: its two ends coincide")
        if self.spec.rails and "outer columns" in groups:
            self._clad["rails"].append(
                Clad(member, length, [(-start.y, 1.0)], math.inf, "left" in groups)
            )
            return True
        if not (self.spec.purlins and "roof" in groups):
            return False
        eaves = [(0.0, 1.0)] if start.y <= end.y else []
        if start.y >= end.y:
            eaves.append((length, -1.0))
        self._clad["purlins"].append(
            Clad(member, length, eaves, length / len(eaves) * (1 + OVERSHOOT), True)
        )
        return True

    def _add_cladding(self, key: str, spec: PurlinsSpec) -> None:
        layout, members = self.layout, self._clad[key]
        farthest = (
            clad.length - (clad.origins[0][0] if key == "rails" else 0.0) for clad in members
        )
        cladding = Cladding(spec, max(farthest), key, self._system)
        for clad in members:
            layout.drafts[clad.member] = layout.drafts[clad.member]._replace(
                restraints=cladding.on(clad)
            )
        if spec.stays is None:
            layout.open_stays = cladding.with_open_stays(layout.open_stays, members)

    def _properties(self, key: str, level: int) -> tuple[MemberProperties, str]:
        """Return a member's keys, and the name of its group for `design`."""
        spec = self.spec
        if key == "rafters" and spec.rafters:
            return spec.rafters, key
        if key == "rafters" or (key == "inner_columns" and not spec.inner_columns):
            key = "beams" if key == "rafters" else "columns"
        return self._by_level[key][level - 1], f"{key} {level}" if len(
            getattr(spec, key)
        ) > 1 else key

    def _join(self, ends: tuple[int, int], key: str, level: int, groups: Sequence[str]) -> int:
        spec, layout = self.spec, self.layout
        name = "-".join(layout.nodes[node].name for node in ends)
        (properties, label), source = self._properties(key, level), spec.source
        if change := self._changes.get(name):
            typed = change.from_ or "", change.to or ""
            if any(
                text and text != layout.nodes[node].name
                for text, node in zip(typed, ends, strict=True)
            ):
                raise layout.problems.failure(
                    change.source, f"member {name} is the frame's, and keeps its nodes"
                )
            properties, source = _changed(properties, change), change.source
            label = name if change.section else label
        member = layout.add_member(Draft(name, *ends, properties, source, label), *groups)
        is_clad = self._note_cladding(member, groups)
        is_silent = properties.unbraced_length is None and not properties.restraints and not is_clad
        if is_silent and spec.unbraced_length is not None:
            properties = properties.model_copy(update={"unbraced_length": spec.unbraced_length})
            layout.drafts[member] = layout.drafts[member]._replace(properties=properties)
        return member

    def _add_haunches(self, member: int, span: float) -> None:
        """Add haunches to a roof member: at the eaves where it meets a column, and else at the
        apex. A `haunch` under `members` takes the place of these.
        """
        drafts = self.layout.drafts
        draft = drafts[member]
        haunches = list(draft.properties.haunch)
        is_changed = draft.name in self._changes and "haunch" in self._changes[draft.name].source
        for end, node in enumerate((draft.start, draft.end)):
            column = self._column_under.get(node)
            if not is_changed:
                haunches += _haunch(
                    self.spec.apex_haunch if column is None else self.spec.eaves_haunch, end
                )
            is_below = any(haunch.at_[end] and haunch.side == "bottom" for haunch in haunches)
            if column is not None and self.spec.eaves_haunch and is_below:
                above = (*drafts[column].under_haunches, member)
                drafts[column] = drafts[column]._replace(under_haunches=above)
        properties = draft.properties.model_copy(update={"haunch": haunches})
        drafts[member] = draft._replace(properties=properties, span=span)

    def _add_columns(self, level: int) -> None:
        for line, x in enumerate(self.xs):
            sides = {0: ["left"], self.lines - 1: ["right"]}.get(line, []) if level else []
            node = self._add_node(
                f"{letters(line)}{level}", x, self.ys[level], f"level {level}", *sides
            )
            if level:
                self.layout.joints.append(node)
                groups = ["columns", f"storey {level}", *sides]
                groups.append("outer columns" if sides else "inner columns")
                key = "columns" if sides else "inner_columns"
                self._column_under[node] = self._join((node - self.lines, node), key, level, groups)

    def _add_bay(self, level: int, bay: int) -> None:
        roof, left = self.spec.roof, level * self.lines + bay
        groups = ["beams", f"level {level}", "roof" if level == self.top else "floors"]
        if level < self.top or not roof:
            members = [self._join((left, left + 1), "beams", level, groups)]
        else:
            rise = self._rise(self.spec.bays[bay])
            middle = (self.xs[bay] + self.xs[bay + 1]) / 2
            ridge = self._add_node(f"ridge{bay + 1}", middle, self.ys[level] + rise, "ridges")
            members = [
                self._join(ends, "rafters", level, [*groups, "rafters", f"roof {side}"])
                for ends, side in (((left, ridge), "left"), ((ridge, left + 1), "right"))
            ]
        for member in members if level == self.top else ():
            span = self.layout.nodes[left + 1].x - self.layout.nodes[left].x
            self._add_haunches(member, span)

    def build(self) -> Layout:
        for level in range(self.top + 1):
            self._add_columns(level)
            for bay in range(self.lines - 1 if level else 0):
                self._add_bay(level, bay)
        for line, base in enumerate(each(self.spec.bases, self.lines, "bases", "column line")):
            self.layout.hold(line, base)
        for key, cladding in (("purlins", self.spec.purlins), ("rails", self.spec.rails)):
            if cladding:
                self._add_cladding(key, cladding)
        return self.layout


def frame_layout(spec: FrameSpec, model: ModelSpec, problems: Problems, system: System) -> Layout:
    """Return the layout of a `frame`. Column lines are lettered from the left, and levels are
    numbered from the ground.
    """
    bays = len(spec.bays)
    check_member_count(len(spec.storeys) * (2 * bays + 1) + (bays if spec.roof else 0))
    _check_roof(spec)
    if spec.inner_columns and bays == 1:
        raise BadValueError("a frame of one bay has no inner columns", "inner_columns")
    return _FrameBuilder(spec, model, problems, system).build()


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


def _refuse_restraints_from_the_left(spec: BeamSpec, system: System) -> None:
    """Loads are placed along the whole beam, so restraints are often typed that way too."""
    if len(spec.restraints) != 1 or len(spec.spans) < 2:
        return
    flanges = {key: getattr(spec.restraints[0], key) for key in ("top", "bottom", "both")}
    held: dict[str, HeldSpec] = {key: flange for key, flange in flanges.items() if flange}
    farthest = max((at for flange in held.values() for at in flange.at_), default=0.0)
    if not min(spec.spans) * (1 + OVERSHOOT) < farthest <= sum(spec.spans):
        return

    def within(flange: HeldSpec, start: float, end: float) -> str:
        if flange.continuous:
            return "continuous"
        places = (system.out("length", at - start) for at in flange.at_ if start <= at <= end)
        listed = f"[{', '.join(f'{at:.6g}' for at in places)}]"
        if flange.spacing:
            return f"{{spacing: {system.out('length', flange.spacing):.6g}, at: {listed}}}"
        return listed

    spans = (
        ", ".join(f"{key}: {within(flange, *ends)}" for key, flange in held.items())
        for ends in pairwise(stations(spec.spans, "spans"))
    )
    raise BadValueError(
        f"a restraint at {system.text('length', farthest)} is beyond the end of a span. Loads run "
        "from the beam's left end, but restraints run from the start of each span; write "
        f"restraints: [{', '.join(f'{{{span}}}' for span in spans)}]",
        "restraints",
    )


def _beam(spec: BeamSpec, problems: Problems, system: System) -> Layout:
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
    _refuse_restraints_from_the_left(spec, system)
    for index, x in enumerate(stations(spec.spans, "spans")):
        layout.hold(layout.add_node(letters(index), x, 0.0), supports[index])
    for index, properties in enumerate(_span_properties(spec)):
        name = letters(index) + letters(index + 1)
        label = name if len(spec.section) > 1 else "beam"
        layout.add_member(Draft(name, index, index + 1, properties, spec.source, label))
    return layout


def read_layout(spec: ModelSpec, faults: Faults, context: Context) -> Layout:
    """Return the model's layout. Raise `AlreadyReportedError` if it is too faulty to go on with."""
    problems = context.problems
    if not faults.keys.isdisjoint(_STRUCTURE_KEYS):
        raise AlreadyReportedError
    given = [key for key in _STRUCTURE_KEYS if key in spec.source]
    if len(given) > 1 and given[0] == "beam":
        raise problems.failure(
            spec.place_of(given[1]), f"{given[1]} cannot be given together with beam"
        )
    if spec.beam:
        with problems.located(spec.beam.source):
            return _beam(spec.beam, problems, context.system)
    layout = Layout(problems)
    if spec.frame:
        with problems.located(spec.frame.source):
            layout = frame_layout(spec.frame, spec, problems, context.system)
    elif not all(getattr(spec, key) or faults.touch(key) for key in ("nodes", "members")):
        raise problems.failure(
            spec.source, "there is no structure here: give beam, frame, or nodes and members"
        )
    with problems.located(spec.place_of("members")):
        add_by_name(layout, spec, faults, context)
    return layout
