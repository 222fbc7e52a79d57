"""What acts on a structure: its loads, their arrangements, and its imperfections."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import accumulate, product
from typing import NamedTuple

from plasticalc.frames.model.imperfections import Imperfections
from plasticalc.frames.model.members import Bearing
from plasticalc.frames.model.structure import Structure
from plasticalc.numerics.tolerances import ROUND_OFF
from plasticalc.sections.thin_walled import Height

Intensity = tuple[float, float]  # at the start of the load, and at its end
_EXPANSION = 12e-6  # of steel, per °C
_RESOLVING_ERROR = 1e-2 * ROUND_OFF  # of a force, from resolving it along a member


class NodeLoad(NamedTuple):
    node: int
    fx: float = 0.0
    fy: float = 0.0
    mz: float = 0.0
    constant: bool = False
    bearing: Bearing = None

    def times(self, k: float) -> "NodeLoad":
        return self._replace(fx=k * self.fx, fy=k * self.fy, mz=k * self.mz)


class PointLoad(NamedTuple):
    member: int
    at: float
    fx: float = 0.0
    fy: float = 0.0
    mz: float = 0.0
    constant: bool = False
    height: Height | None = None
    bearing: Bearing = None

    def times(self, k: float) -> "PointLoad":
        return self._replace(fx=k * self.fx, fy=k * self.fy, mz=k * self.mz)


class LineLoad(NamedTuple):
    member: int
    start: float
    end: float
    wx: Intensity = (0.0, 0.0)
    wy: Intensity = (0.0, 0.0)
    wn: Intensity = (0.0, 0.0)
    projected: bool = False
    constant: bool = False
    is_weight: bool = False  # of the member itself
    height: Height | None = None
    bearing: Bearing = None  # its own length is its bearing, unless the web is stiffened

    def times(self, k: float) -> "LineLoad":
        wx, wy, wn = ((k * a, k * b) for a, b in (self.wx, self.wy, self.wn))
        return self._replace(wx=wx, wy=wy, wn=wn)

    def bare(self) -> "LineLoad":
        """Return a load in the same place, with no intensity."""
        return self._replace(wx=(0.0, 0.0), wy=(0.0, 0.0), wn=(0.0, 0.0))

    def _intensities(self, at: float) -> list[float]:
        t = (at - self.start) / (self.end - self.start)
        return [near + t * (far - near) for near, far in (self.wx, self.wy, self.wn)]

    def part(self, start: float, end: float, member: int, origin: float) -> "LineLoad":
        """The stretch from `start` to `end`, on a member that begins at `origin`."""
        wx, wy, wn = zip(self._intensities(start), self._intensities(end), strict=True)
        return self._replace(
            member=member, start=start - origin, end=end - origin, wx=wx, wy=wy, wn=wn
        )

    def local(self, at: float, cos: float, sin: float) -> tuple[float, float]:
        """Return intensity along and across a member of this direction, per unit of its length."""
        wx, wy, wn = self._intensities(at)
        if self.projected:
            wx, wy = wx * abs(sin), wy * abs(cos)
        return wx * cos + wy * sin, wy * cos - wx * sin + wn


Load = NodeLoad | PointLoad | LineLoad


class SelfWeight(NamedTuple):
    """This is gravity on every member; `gravity` turns mass into force and carries any
    load factor.
    """

    gravity: float
    constant: bool = False

    def times(self, k: float) -> "SelfWeight":
        return self._replace(gravity=k * self.gravity)

    def on(self, structure: Structure, index: int, mass: float) -> list[Load]:
        """Return the weight of a member whose plain section has this mass per length."""
        member = structure.members[index]
        length = structure.length(index)
        w = -self.gravity * mass
        if member.tension_only:  # it hangs from its ends
            return [
                NodeLoad(node, fy=w * length / 2, constant=self.constant) for node in member.nodes
            ]
        taper = structure.taper(index)
        pieces = taper.masses if taper else [(0.0, length, (1.0, 1.0))]
        return [
            LineLoad(
                index, start, end, wy=(w * near, w * far), constant=self.constant, is_weight=True
            )
            for start, end, (near, far) in pieces
        ]


class Settlement(NamedTuple):
    """This is a movement of a support. It goes on with the constant loads, whatever `constant`
    says.
    """

    node: int
    dx: float = 0.0
    dy: float = 0.0
    rz: float = 0.0
    constant: bool = True

    def times(self, k: float) -> "Settlement":
        return self._replace(dx=k * self.dx, dy=k * self.dy, rz=k * self.rz)


class Temperature(NamedTuple):
    """A member's faces are warmed by these, in °C. It goes on as a settlement does."""

    member: int
    top: float
    bottom: float
    constant: bool = True

    def times(self, k: float) -> "Temperature":
        return self._replace(top=k * self.top, bottom=k * self.bottom)

    def free_strains(self, structure: Structure, at: float) -> tuple[float, float]:
        """Return the strain at the centroid, and the curvature, if nothing held the member."""
        if self.top == self.bottom:
            return _EXPANSION * self.top, 0.0
        section = structure.capacity_at(self.member, at).section
        assert section, "the reader requires a depth"
        gradient = (self.top - self.bottom) / section.box.depth
        at_centroid = self.bottom + gradient * (section.x.elastic_axis - section.x.bottom)
        return _EXPANSION * at_centroid, -_EXPANSION * gradient


Imposed = Settlement | Temperature  # deformations, which no collapse factor depends on


class Pattern(NamedTuple):
    """These loads act together, in full or at `least` times that: 0, or -1 if they reverse.

    `name` says which entry of the model they come from, and `place` where they act.
    """

    loads: tuple[Load, ...]
    least: float
    name: str = ""
    place: str = ""
    constant: bool = False

    def times(self, k: float) -> "Pattern":
        return self._replace(loads=tuple(load.times(k) for load in self.loads))


class Train(NamedTuple):
    """A train has vertical axle loads, each at its offset behind the first.

    The track is a chain of members, each with whether it runs the same way as the chain.
    """

    track: tuple[tuple[int, bool], ...]
    forces: tuple[float, ...]
    offsets: tuple[float, ...]
    name: str = ""
    constant: bool = False
    height: Height | None = None
    bearing: Bearing = None

    def times(self, k: float) -> "Train":
        return self._replace(forces=tuple(k * force for force in self.forces))


class Leaning(NamedTuple):
    """A weight on pinned columns elsewhere, which lean on a node. It loads no member."""

    node: int
    weight: float
    constant: bool = False

    def times(self, k: float) -> "Leaning":
        return self._replace(weight=k * self.weight)


Action = Load | SelfWeight | Imposed | Pattern | Train | Leaning


class EquilibriumLoads(NamedTuple):
    """The loads for a test of static equilibrium: the dead ones unfactored, the others factored."""

    dead: tuple[Action, ...]
    variable: tuple[Action, ...]


def loads_of(structure: Structure, actions: Iterable[Action]) -> list[Load]:
    """Return the forces among the actions, with self-weight spelt out for the present sections."""
    loads: list[Load] = []
    for action in actions:
        if isinstance(action, SelfWeight):
            for index, member in enumerate(structure.members):
                assert member.capacity.mass is not None, "the reader requires a mass"
                loads += action.on(structure, index, member.capacity.mass)
        elif not isinstance(action, Imposed | Leaning):
            assert not isinstance(action, Pattern | Train), "an analysis takes one arrangement"
            loads.append(action)
    return loads


def imposed_of(actions: Iterable[Action]) -> list[Imposed]:
    """Return the settlements and temperatures among the actions."""
    return [action for action in actions if isinstance(action, Imposed)]


def leaning_of(actions: Iterable[Action]) -> list[Leaning]:
    """Return the weights that lean on the structure."""
    return [action for action in actions if isinstance(action, Leaning)]


def growing(actions: Iterable[Action]) -> list[Action]:
    """Return the same actions, with the load factor on all of them."""
    return [action._replace(constant=False) for action in actions]


def bends(structure: Structure, load: PointLoad | LineLoad) -> bool:
    """Return whether a load causes a moment in its member, taken as simply supported."""
    (dx, dy), length = structure.chord(load.member), structure.length(load.member)
    if isinstance(load, LineLoad):
        return any(load.local(at, dx / length, dy / length)[1] for at in (load.start, load.end))
    across = resolved(load, dx / length, dy / length)[1]
    return bool(load.mz or (across and 0 < load.at < length))


def resolved(load: PointLoad, cos: float, sin: float) -> tuple[float, float]:
    """Return its force along and across a member. What round-off alone puts in either
    is dropped.
    """
    noise = _RESOLVING_ERROR * (abs(load.fx) + abs(load.fy))
    along = load.fx * cos + load.fy * sin
    across = load.fy * cos - load.fx * sin
    return (along if abs(along) > noise else 0.0), (across if abs(across) > noise else 0.0)


class TrainPosition(NamedTuple):
    """A train's first axle is this far along its track.

    `within` is a position nearby at which no axle is on a node. It says which member each is on.
    """

    lead: float
    within: float


class Arrangement(NamedTuple):
    """A share for each pattern and a position for each train, in the order of the actions."""

    shares: tuple[float, ...]
    positions: tuple[TrainPosition, ...]


def patterns_of(actions: Iterable[Action]) -> list[Pattern]:
    """Return the loads that come and go, or reverse."""
    return [action for action in actions if isinstance(action, Pattern)]


def trains_of(actions: Iterable[Action]) -> list[Train]:
    """Return the loads that move."""
    return [action for action in actions if isinstance(action, Train)]


def steady(actions: Iterable[Action]) -> list[Action]:
    """Return the actions that are the same in every arrangement."""
    return [action for action in actions if not isinstance(action, Pattern | Train)]


def varies(actions: Iterable[Action]) -> bool:
    """Return whether there is more than one arrangement."""
    return any(isinstance(action, Pattern | Train) for action in actions)


def all_present(actions: Sequence[Action]) -> list[Action]:
    """Return the actions with every pattern as it was given, and no train."""
    patterns = patterns_of(actions)
    return [
        *steady(actions),
        *(load for pattern in patterns for load in pattern_loads(pattern, 1.0)),
    ]


def member_loads(structure: Structure, actions: Sequence[Action]) -> list[PointLoad | LineLoad]:
    """Return every load that may act along a member, with an axle at the middle of a track's."""
    loads = [load for load in all_present(actions) if isinstance(load, PointLoad | LineLoad)]
    crossed = (member for train in trains_of(actions) for member, _ in train.track)
    return loads + [PointLoad(k, structure.length(k) / 2, fy=-1.0) for k in crossed]


def pattern_loads(pattern: Pattern, share: float) -> list[Load]:
    """Return a pattern's loads at a share of their size, or none if the share is 0."""
    loads = pattern.loads if share else ()
    return [load.times(share)._replace(constant=pattern.constant) for load in loads]


def track_stations(structure: Structure, train: Train) -> list[float]:
    """Return the distance along the track of each of its nodes."""
    return list(accumulate((structure.length(member) for member, _ in train.track), initial=0.0))


def both_ways(structure: Structure, train: Train) -> list[tuple[float, float]]:
    """Return each axle's force and offset, followed by the same train turned round.

    The gap between the two is longer than the track, so one crossing holds every arrangement.
    """
    axles = list(zip(train.forces, train.offsets, strict=True))
    turned = [(force, train.offsets[-1] - offset) for force, offset in reversed(axles)]
    if turned == axles:
        return axles
    behind = train.offsets[-1] + 1.25 * track_stations(structure, train)[-1]
    return axles + [(force, behind + offset) for force, offset in turned]


def axle_loads(
    structure: Structure, train: Train, position: TrainPosition, inside: float = 0.0
) -> list[PointLoad]:
    """Return the loads of the axles on the track. Each stays this share of a member `inside` its
    ends.
    """
    stations, loads = track_stations(structure, train), []
    for force, offset in both_ways(structure, train):
        leg = bisect_right(stations, position.within - offset) - 1
        if force and 0 <= leg < len(train.track):
            member, is_forward = train.track[leg]
            length = structure.length(member)
            along = position.lead - offset - stations[leg]
            along = min(max(along, inside * length), (1 - inside) * length)
            at = along if is_forward else length - along
            loads.append(
                PointLoad(
                    member,
                    at,
                    fy=force,
                    constant=train.constant,
                    height=train.height,
                    bearing=train.bearing,
                )
            )
    return loads


def arranged(
    structure: Structure, actions: Sequence[Action], arrangement: Arrangement, inside: float = 0.0
) -> list[Action]:
    """Return the actions in one arrangement, ready for any analysis."""
    found = steady(actions)
    for pattern, share in zip(patterns_of(actions), arrangement.shares, strict=True):
        found += pattern_loads(pattern, share)
    for train, position in zip(trains_of(actions), arrangement.positions, strict=True):
        found += axle_loads(structure, train, position, inside)
    return found


PERFECT = Imperfections()


def components(load: Load | Imposed) -> dict[str, tuple[float, ...]]:
    """Return a load's components that are not zero, by key. A line load's have two values."""
    if isinstance(load, LineLoad):
        found: dict[str, tuple[float, ...]] = {"wx": load.wx, "wy": load.wy, "wn": load.wn}
    elif isinstance(load, Temperature):
        faces = (load.top,) if load.top == load.bottom else (load.top, load.bottom)
        found = {"temperature": faces}
    elif isinstance(load, Settlement):
        found = {"dx": (load.dx,), "dy": (load.dy,), "rz": (load.rz,)}
    else:
        found = {"fx": (load.fx,), "fy": (load.fy,), "mz": (load.mz,)}
    return {key: values for key, values in found.items() if any(values)}


class LoadedFrame(NamedTuple):
    """The model as it was understood."""

    structure: Structure
    loads: Sequence[Load]
    imposed: Sequence[Imposed]
    leaning: Sequence[Leaning] = ()


def loaded_frame(structure: Structure, actions: Sequence[Action]) -> LoadedFrame:
    """Return the frame for drawing, with its self-weight spelt out as loads."""
    return LoadedFrame(
        structure, loads_of(structure, actions), imposed_of(actions), leaning_of(actions)
    )


def every_arrangement(
    actions: Sequence[Action], positions: Sequence[Sequence[TrainPosition]] = ()
) -> list[Arrangement]:
    """Return each pattern at both of its extremes, with each train at each of its `positions`."""
    shares = [(1.0, pattern.least) for pattern in patterns_of(actions)]
    return [Arrangement(*pair) for pair in product(product(*shares), product(*positions))]


def node_under(structure: Structure, load: NodeLoad | PointLoad) -> int | None:
    """Return the node that a load acts on, if it acts on one."""
    return load.node if isinstance(load, NodeLoad) else structure.node_at(load.member, load.at)
