"""A frame's forces, movements and arrangements of load, by name and in the user's units."""

from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from plasticalc.frames.limit.mechanism import Hinge
from plasticalc.frames.model.imperfections import Imperfections
from plasticalc.frames.model.loads import (
    Action,
    Arrangement,
    LoadedFrame,
    axle_loads,
    patterns_of,
    trains_of,
)
from plasticalc.frames.model.members import FREE
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.paths.history import Event, FrameState, HingeTrack
from plasticalc.frames.statics.equilibrium import (
    AXIAL,
    END,
    RZ,
    START,
    YieldPlace,
    basic_force,
    joints_of,
)
from plasticalc.frames.statics.motion import Flow, Motion
from plasticalc.frames.statics.segments import Diagrams, SectionForces
from plasticalc.frames.statics.spans import Spans
from plasticalc.frames.varying.governing import Governing
from plasticalc.notices import Numeral, Worded, worded_listing
from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.tolerances import NO_MOVEMENT
from plasticalc.results import frames as public
from plasticalc.results.base import strengths_of
from plasticalc.results.collapse import EventResult, MechanismShape
from plasticalc.results.frames import (
    Displacement,
    EndForces,
    HingeMark,
    IncludedImperfections,
    MemberDeflection,
    MemberForces,
    PeakMoment,
    Reaction,
    YieldedMember,
    ZoneResult,
)
from plasticalc.results.state import StateDrawing
from plasticalc.units import System
from plasticalc.wording import listing

_BASIC = {AXIAL: "n", START: "start.m", END: "end.m"}
_STATES = {1.0: "present", 0.0: "absent", -1.0: "reversed"}


class NamedPoint(NamedTuple):
    member: str
    at: float
    x: float
    y: float
    node: str | None


def strengths_in(structure: Structure, system: System) -> tuple[float, ...]:
    """Return the yield stresses that a structure uses."""
    sections = [member.capacity.section for member in structure.members]
    sections += [haunch.cut_from for member in structure.members for haunch in member.haunches]
    return tuple({fy: None for section in sections for fy in strengths_of(section, system)})


class FrameRestater:
    """This restates one structure's results by name, and in the user's units."""

    def __init__(self, structure: Structure, system: System) -> None:
        self.structure, self.system = structure, system

    def distance(self, member: int, at: float) -> float:
        """Return a distance along a member, or along the whole that it is a part of."""
        return self.system.out("length", self.structure.members[member].along_whole(at))

    def place(self, member: int, at: float) -> NamedPoint:
        structure, out = self.structure, self.system.out
        node = structure.node_at(member, at)
        x, y = structure.point(member, at) if node is None else structure.nodes[node].xy
        return NamedPoint(
            member=structure.members[member].whole_name,
            at=self.distance(member, at),
            x=out("length", x),
            y=out("length", y),
            node=None if node is None else structure.nodes[node].name,
        )

    def label(self, member: int, at: float, place: YieldPlace = YieldPlace.SECTION) -> str:
        """Return a point, or the joint there, in words."""
        point = self.place(member, at)
        if place is YieldPlace.SUPPORT:
            return f"support {point.node}"
        joint = "connection of " if place is YieldPlace.CONNECTION else ""
        return Worded.of(f"{joint}{point.member} at ", point.node or Numeral(point.at, ".4g"))

    def hinge(self, hinge: Hinge, plastic_rotation: float | None) -> public.HingeResult:
        return public.HingeResult(
            **self.place(hinge.member, hinge.at)._asdict(),
            moment=self.system.out("moment", hinge.moment),
            rotation=hinge.rotation,
            axial=self.system.out("force", hinge.axial),
            plastic_rotation=plastic_rotation,
            kind=hinge.place.value,
        )

    def yielded_member(self, hinge: Hinge, plastic_extension: float | None) -> YieldedMember:
        return YieldedMember(
            member=self.structure.members[hinge.member].name,
            force=self.system.out("force", hinge.axial),
            extension=self.system.out("length", hinge.extension),
            plastic_extension=self.system.maybe("length", plastic_extension),
        )

    def zones(self, zones: Iterable[tuple[int, float, float]]) -> tuple[ZoneResult, ...]:
        out = self.system.out
        return tuple(
            ZoneResult(
                member=self.structure.members[member].whole_name,
                start=self.distance(member, start),
                end=self.distance(member, end),
                length=out("length", end - start),
            )
            for member, start, end in zones
        )

    def names(self, members: Iterable[int]) -> tuple[str, ...]:
        return tuple(self.structure.members[member].name for member in members)

    def node_names(self, nodes: Iterable[int]) -> tuple[str, ...]:
        return tuple(self.structure.nodes[node].name for node in nodes)

    def lifting_warnings(self, lifted: Iterable[int]) -> Iterator[str]:
        """Yield a warning of supports that have lifted off, but still hold something."""
        supports = self.structure.supports
        if names := self.node_names(k for k in lifted if supports[k].x or supports[k].rz):
            yield (
                f"the support at {listing(names)} lifts off, but is still taken to hold its other "
                "freedoms, as a guide would; a roller holds none"
            )

    def deflected_members(self, state: FrameState) -> dict[str, MemberForces]:
        """Return each member's forces, with its greatest deflection."""
        members = self.members(state.diagrams)
        for k, (name, forces) in enumerate(members.items()):
            place, size = state.deflections[k].greatest()
            at, value = self.distance(k, place), self.system.out("length", size)
            deflection = MemberDeflection(at=at, value=value, share=abs(value) / forces.length)
            members[name] = replace(forces, deflection=deflection)
        return members

    def hinges(self, state: FrameState) -> tuple[public.HingeResult, ...]:
        return tuple(self.hinge(hinge, hinge.rotation) for hinge in state.hinges if hinge.rotation)

    def yielded_members(self, state: FrameState) -> tuple[YieldedMember, ...]:
        stretched = (hinge for hinge in state.hinges if not hinge.rotation)
        return tuple(self.yielded_member(hinge, hinge.extension) for hinge in stretched)

    def events(self, events: Iterable[Event]) -> tuple[EventResult, ...]:
        out = self.system.out
        return tuple(
            EventResult(
                event="forms" if event.forms else "unloads",
                load_factor=event.load_factor,
                **self.place(event.member, event.at)._asdict(),
                hinge=event.track.number,
                axial=event.track.axial,
                travelled=event.travelled,
                constant_share=event.constant_share,
                deflection_x=out("length", event.deflection[0]),
                deflection_y=out("length", event.deflection[1]),
                sway=out("length", event.sway),
                kind=event.track.place.value,
            )
            for event in events
        )

    def _end_forces(self, forces: SectionForces) -> EndForces:
        out = self.system.out
        return EndForces(
            n=out("force", forces.n), v=out("force", forces.v), m=out("moment", forces.m)
        )

    def members(
        self, diagrams: Diagrams, undetermined: Container[int] = ()
    ) -> dict[str, MemberForces]:
        system, members = self.system, self.structure.members
        stresses = {c: strengths_of(c, system) for c in {m.capacity.section for m in members}}
        starts, ends = diagrams.at_ends(0), diagrams.at_ends(1)
        places, peaks = (column.tolist() for column in diagrams.peaks(diagrams.m))
        return {
            member.name: MemberForces(
                length=system.out("length", diagrams.cuts.stops[k][-1]),
                mp=system.maybe("moment", member.capacity.mp),
                np=system.maybe("force", member.capacity.np),
                yield_stresses=stresses[member.capacity.section],
                start=self._end_forces(starts[k]),
                end=self._end_forces(ends[k]),
                peak=PeakMoment(at=self.distance(k, places[k]), m=system.out("moment", peaks[k])),
                not_unique=tuple(
                    [name for kind, name in _BASIC.items() if basic_force(k, kind) in undetermined]
                ),
            )
            for k, member in enumerate(members)
        }

    def reactions(self, forces: Floats) -> dict[str, Reaction]:
        out, nodes = self.system.out, self.structure.nodes
        reactions = {}
        for node in sorted(self.structure.supports):
            fx, fy, mz = forces[node].tolist()
            reactions[nodes[node].name] = Reaction(
                out("force", fx), out("force", fy), out("moment", mz)
            )
        return reactions

    def displacements(self, moves: Floats) -> dict[str, Displacement]:
        """A node at which every member is pinned has no rotation of its own."""
        structure, out = self.structure, self.system.out
        turns = [
            bool(ends) or structure.supports.get(k, FREE).rz
            for k, ends in enumerate(structure.rigid_ends())
        ]
        return {
            node.name: Displacement(
                x=out("length", x), y=out("length", y), rz=rz + 0.0 if has_rz else None
            )
            for node, (x, y, rz), has_rz in zip(structure.nodes, moves.tolist(), turns, strict=True)
        }


def _placed(
    structure: Structure, actions: Sequence[Action], arrangement: Arrangement, system: System
) -> Iterator[public.PlacedLoad]:
    for pattern, share in zip(patterns_of(actions), arrangement.shares, strict=True):
        yield public.PlacedLoad(pattern.name, pattern.place, _STATES[share], ())
    for train, position in zip(trains_of(actions), arrangement.positions, strict=True):
        axles = tuple(
            public.Axle(
                member=structure.members[load.member].whole_name,
                at=system.out("length", structure.members[load.member].along_whole(load.at)),
                fy=system.out("force", load.fy),
            )
            for load in sorted(axle_loads(structure, train, position))
        )
        members = listing(dict.fromkeys(axle.member for axle in axles))
        yield public.PlacedLoad(train.name, members, "moving" if axles else "absent", axles)


def _in_words(loads: Sequence[public.PlacedLoad]) -> str:
    places: dict[tuple[str, str], list[str]] = {}
    for load in loads:
        spots = [Worded.of(f"{axle.member} at ", Numeral(axle.at, ".5g")) for axle in load.axles]
        if load.state != "absent":
            places.setdefault((load.load, load.state), []).extend(spots or [load.on])
    several = len({load.load for load in loads}) > 1
    verbs = {"present": "load on", "reversed": "load reversed on", "moving": "axles on"}
    said: list[str] = []
    for (name, state), names in places.items():
        said += "; ", f"{verbs[state]} ", worded_listing(names, 12), f" ({name})" if several else ""
    return Worded.of(*said[1:]) or "none of the loads that vary"


def arrangement_of(
    structure: Structure,
    actions: Sequence[Action],
    arrangement: Arrangement,
    system: System,
    proved: bool | None = None,
) -> public.ArrangementResult:
    """`actions` are those of the combination, before they are arranged."""
    loads = tuple(_placed(structure, actions, arrangement, system))
    return public.ArrangementResult(_in_words(loads), loads, proved)


def governing_arrangement(
    actions: Sequence[Action], found: Governing, system: System
) -> public.ArrangementResult | None:
    """Return the arrangement that collapses first, or None if no load varies."""
    if found.arrangement is None:
        return None
    return arrangement_of(
        found.limit.structure, actions, found.arrangement, system, found.is_proved
    )


def unproved_warnings(found: Governing) -> Iterator[str]:
    """Yield a warning if the search for the worst arrangement ran out of effort."""
    if not found.is_proved:
        yield Worded.of(
            "the worst arrangement is not proved: the one shown collapses at ",
            Numeral(found.limit.load_factor, ".6g"),
            ", and none can collapse below ",
            Numeral(found.bound, ".6g"),
            ", which is the factor given",
        )


def hinge_mark(hinge: Hinge, number: int | None = None) -> HingeMark:
    """Return the mark of a hinge, or of a member that yields axially."""
    return HingeMark(hinge.member, hinge.at, not hinge.rotation, hinge.place.value, number)


def track_mark(track: HingeTrack) -> HingeMark:
    """Return the mark of a hinge on a load path, with its order of forming."""
    return HingeMark(track.member, track.at, track.axial, track.place.value, track.number)


def state_drawing(state: FrameState, frame: LoadedFrame) -> StateDrawing:
    """Return what a state is drawn from."""
    return StateDrawing(
        frame=frame,
        diagrams=state.diagrams.plain(),
        marks=list(map(track_mark, state.tracks)),
        node_moves=state.displacements[:, :RZ],
        shapes=[shape.points() for shape in state.deflections],
        zones=state.zones,
    )


def included(imperfections: Imperfections) -> IncludedImperfections:
    """Return the imperfections that an analysis included."""
    return IncludedImperfections(
        imperfections.sway, imperfections.bow, imperfections.residual_stress
    )


def marks_of(spans: Spans, flows: Sequence[Flow]) -> list[HingeMark]:
    """Return where a mechanism turns or stretches. A slack bar is not marked."""
    joints = joints_of(spans.statics)
    least = NO_MOVEMENT * max(abs(flow.rotation) for flow in flows)
    marks = []
    for flow in flows:
        place = YieldPlace.SECTION if flow.joint is None else joints[flow.joint].place
        turns = abs(flow.rotation) > least
        if turns or (
            place is YieldPlace.SECTION and abs(flow.extension) > least * spans.statics.span
        ):
            member = int(spans.member[flow.segment])
            at = spans.position(flow.segment, flow.t)
            marks.append(HingeMark(member, at, axial=not turns, kind=place.value))
    return marks


def shape_of(
    name: str, factor: float, motion: Motion, marks: Sequence[HingeMark], governing: bool = False
) -> MechanismShape:
    """Return the shape of a named mechanism, for drawing."""
    spans = motion.spans
    bends = {}
    for member in {int(spans.member[flow.segment]) for flow in motion.flows}:
        if inner := [at for at in motion.kinks(member) if 0 < at < spans.statics.lengths[member]]:
            bends[member] = np.array([(at, *motion.at(member, at)) for at in inner])
    return MechanismShape(
        name=name,
        load_factor=factor,
        governing=governing,
        node_moves=motion.displacements[:, :RZ],
        bends=bends,
        marks=marks,
        greatest_rotation=max(abs(flow.rotation) for flow in motion.flows),
    )
