"""The sizes that a figure of a frame is labelled with, in numbers or in the model's symbols."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from plasticalc.frames.model.loads import Load, LoadedFrame, PointLoad
from plasticalc.numerics.tolerances import SAME_PLACE
from plasticalc.results.symbolic import Multiple, Powers, scaled
from plasticalc.units import System, Unit


class Legend(NamedTuple):
    """The gaps between the stations along x and y, each member's Mp, and the loads, in N and mm."""

    across: Sequence[float]
    up: Sequence[float]
    strengths: Sequence[float]
    loads: Sequence[Load]


def stations_of(frame: LoadedFrame, axis: int) -> list[float]:
    """Return the coordinates of the nodes and the point loads, along x (0) or y (1)."""
    structure = frame.structure
    points = [structure.nodes[node].xy for member in structure.members for node in member.nodes]
    points += [structure.point(p.member, p.at) for p in frame.loads if isinstance(p, PointLoad)]
    places = sorted(point[axis] for point in points)
    least = SAME_PLACE * max(structure.lengths())
    return [places[0], *(far for near, far in pairwise(places) if far - near > least)]


def legend_of(frame: LoadedFrame) -> Legend:
    """Return a frame's legend in numbers."""
    across, up = (tuple(b - a for a, b in pairwise(stations_of(frame, axis))) for axis in (0, 1))
    strengths = tuple(float(member.capacity.mp) for member in frame.structure.members)
    return Legend(across, up, strengths, tuple(frame.loads))


class InSymbols(System):
    """This gives out values in symbols. One that has none takes those of its kind of quantity."""

    def __init__(
        self,
        system: System,
        units: Mapping[str, str],
        kinds: Mapping[str, Powers | None],
        legend: Legend,
    ) -> None:
        sized = {kind: Unit(units[kind], size) for kind, size in system.scales.items()}
        super().__init__(system.name, sized, system.default_e)
        self._parts = system, dict(units), kinds, legend
        self._kinds, self.legend = kinds, legend

    def __reduce__(self) -> tuple[object, tuple[object, ...]]:  # type: ignore[override]
        return InSymbols, self._parts

    def out(self, quantity: str, value: float) -> float:
        if isinstance(value, Multiple):
            return scaled(value, self.scales.get(quantity, 1.0), -1)
        return Multiple.of(super().out(quantity, value), self._kinds.get(quantity))


def legend_in(frame: LoadedFrame, system: System) -> Legend:
    """Return the legend that a figure in this system shows."""
    return system.legend if isinstance(system, InSymbols) else legend_of(frame)
