"""What acts on a structure. The load factor multiplies all but the `constant` loads."""

from collections.abc import Iterable
from typing import NamedTuple

from plasticalc.frames.model.structure import Structure
from plasticalc.frames.model.supports import Bearing
from plasticalc.numerics.tolerances import ROUND_OFF
from plasticalc.sections.thin_walled import Height

Intensity = tuple[float, float]  # at the start of the load, and at its end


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

    def times(self, k: float) -> "LineLoad":
        wx, wy, wn = ((k * a, k * b) for a, b in (self.wx, self.wy, self.wn))
        return self._replace(wx=wx, wy=wy, wn=wn)

    def bare(self) -> "LineLoad":
        """In the same place, with no intensity."""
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
        """Intensity along and across a member of this direction, per unit of its length."""
        wx, wy, wn = self._intensities(at)
        if self.projected:
            wx, wy = wx * abs(sin), wy * abs(cos)
        return wx * cos + wy * sin, wy * cos - wx * sin + wn


Load = NodeLoad | PointLoad | LineLoad


class SelfWeight(NamedTuple):
    """Gravity on every member; `gravity` turns mass into force and carries any load factor."""

    gravity: float
    constant: bool = False

    def times(self, k: float) -> "SelfWeight":
        return self._replace(gravity=k * self.gravity)

    def on(self, structure: Structure, member: int, mass: float) -> list[Load]:
        """The weight of a member whose plain section has this mass per length."""
        own = structure.members[member]
        length = structure.length(member)
        w = -self.gravity * mass
        if own.tension_only:  # it hangs from its ends
            return [NodeLoad(node, fy=w * length / 2, constant=self.constant) for node in own.nodes]
        taper = structure.taper(member)
        pieces = taper.masses if taper else [(0.0, length, (1.0, 1.0))]
        return [
            LineLoad(
                member, start, end, wy=(w * near, w * far), constant=self.constant, is_weight=True
            )
            for start, end, (near, far) in pieces
        ]


class Settlement(NamedTuple):
    """A movement of a support. It goes on with the constant loads, whatever `constant` says."""

    node: int
    dx: float = 0.0
    dy: float = 0.0
    rz: float = 0.0
    constant: bool = True

    def times(self, k: float) -> "Settlement":
        return self._replace(dx=k * self.dx, dy=k * self.dy, rz=k * self.rz)


class Pattern(NamedTuple):
    """Loads that act together, either in full or at `least` times that: 0, or -1 if they reverse.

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
    """Vertical axle loads, each at its offset behind the first.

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


Action = Load | SelfWeight | Settlement | Pattern | Train


def loads_of(structure: Structure, actions: Iterable[Action]) -> list[Load]:
    """The forces among the actions, with self-weight spelt out for the present sections."""
    loads: list[Load] = []
    for action in actions:
        if isinstance(action, SelfWeight):
            for index, member in enumerate(structure.members):
                assert member.capacity.mass is not None, "the reader requires a mass"
                loads += action.on(structure, index, member.capacity.mass)
        elif not isinstance(action, Settlement):
            assert not isinstance(action, Pattern | Train), "an analysis takes one arrangement"
            loads.append(action)
    return loads


def settlements_of(actions: Iterable[Action]) -> list[Settlement]:
    """The movements among the actions."""
    return [action for action in actions if isinstance(action, Settlement)]


def growing(actions: Iterable[Action]) -> list[Action]:
    """The same actions, with the load factor on all of them."""
    return [action._replace(constant=False) for action in actions]


def bends(structure: Structure, load: PointLoad | LineLoad) -> bool:
    """Whether a load causes a moment in its member, taken as simply supported."""
    (dx, dy), length = structure.chord(load.member), structure.length(load.member)
    if isinstance(load, LineLoad):
        return any(load.local(at, dx / length, dy / length)[1] for at in (load.start, load.end))
    across = resolved(load, dx / length, dy / length)[1]
    return bool(load.mz or (across and 0 < load.at < length))


def resolved(load: PointLoad, cos: float, sin: float) -> tuple[float, float]:
    """Its force along and across a member. What round-off alone puts in either is dropped."""
    noise = 1e-2 * ROUND_OFF * (abs(load.fx) + abs(load.fy))
    along = load.fx * cos + load.fy * sin
    across = load.fy * cos - load.fx * sin
    return (along if abs(along) > noise else 0.0), (across if abs(across) > noise else 0.0)
