"""Static equilibrium, EQU of EN 1990 6.4.2: overturning, and uplift at supports that hold down.

Each part of the dead load is at 1.1 where it overturns and at 0.9 where it holds down. Which it
does is the sign of its work as the structure tips, or as one support is lifted (Müller-Breslau).
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from plasticalc.codes.checks import Check, Kind, Resistance, compare
from plasticalc.codes.terms import given, nearly_zero
from plasticalc.errors import InputError
from plasticalc.frames.model.loads import (
    Action,
    EquilibriumLoads,
    LineLoad,
    Load,
    NodeLoad,
    Settlement,
    Train,
    TrainPosition,
    all_present,
    axle_loads,
    both_ways,
    loads_of,
    patterns_of,
    steady,
    track_stations,
    trains_of,
)
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.statics.equilibrium import RZ, Statics, Y, statics_of
from plasticalc.frames.statics.motion import free_motions
from plasticalc.frames.statics.tipping import tipping_motions
from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.cubics import gauss
from plasticalc.numerics.tolerances import NEGLIGIBLE, SAME_PLACE

_OVERTURNING, _HOLDING_DOWN = 1.1, 0.9  # Table A1.2(A)
_RULE = gauss(24)  # exact for a load whose work keeps one sign along it


class _Shape(NamedTuple):
    """A displaced shape: the nodes' movements, and those of points `along` a member."""

    structure: Structure
    nodes: Floats
    along: Callable[[int, Floats], Floats]

    def works(self, load: Load) -> Floats:
        """Return the work of each part of a load."""
        if isinstance(load, NodeLoad):
            return np.array([self.nodes[load.node] @ (load.fx, load.fy, load.mz)])
        length = self.structure.length(load.member)
        cos, sin = np.array(self.structure.chord(load.member)) / length
        if isinstance(load, LineLoad):
            stretch = load.end - load.start
            at = load.start + stretch * _RULE.points
            along, across = np.array([load.local(point, cos, sin) for point in at]).T
            forces = np.column_stack([along * cos - across * sin, along * sin + across * cos])
            return np.asarray(
                (forces * self.along(load.member, at)).sum(1) * _RULE.weights * stretch
            )
        ends = np.clip(load.at + SAME_PLACE * length * np.array([-1.0, 1.0]), 0.0, length)
        near, far = self.along(load.member, ends)
        turn = (far - near) @ (-sin, cos) / (ends[1] - ends[0])
        return np.array([(near + far) @ (load.fx, load.fy) / 2 + load.mz * turn])

    def work(self, loads: Iterable[Load]) -> float:
        return sum(float(self.works(load).sum()) for load in loads)

    def dead_work(self, dead: Sequence[Action]) -> tuple[float, float]:
        """Return the work of the parts that drive the movement, and of those that resist it."""
        loads = loads_of(self.structure, all_present(dead))
        works = np.concatenate([[0.0], *map(self.works, loads)])
        return float(works.clip(min=0).sum()), -float(works.clip(max=0).sum())

    def _train_work(self, train: Train) -> float:
        """Return the most that it can do. The shape is straight, so an axle is then on a node."""
        structure = self.structure
        stations = track_stations(structure, train)
        leads = (at + offset for at in stations for _, offset in both_ways(structure, train))
        nudge = SAME_PLACE * stations[-1]
        positions = (TrainPosition(at, at + way * nudge) for at in leads for way in (-1, 1))
        return max(0.0, *(self.work(axle_loads(structure, train, p)) for p in positions))

    def variable_work(self, actions: Sequence[Action]) -> float:
        """Return the greatest work of these loads, in any arrangement."""
        total = self.work(loads_of(self.structure, steady(actions)))
        for pattern in patterns_of(actions):
            in_full = self.work(pattern.loads)
            total += max(in_full, pattern.least * in_full)
        return total + sum(map(self._train_work, trains_of(actions)))


def _straight(structure: Structure, nodes: Floats, member: int, at: Floats) -> Floats:
    near, far = nodes[list(structure.members[member].nodes), :RZ]
    return np.asarray(near + np.outer(at / structure.length(member), far - near))


def _rigid(structure: Structure, nodes: Floats) -> _Shape:
    return _Shape(structure, nodes, partial(_straight, structure, nodes))


def overturning_checks(structure: Structure, loads: EquilibriumLoads) -> Iterator[Check]:
    """Yield (6.7) for each way of tipping, in forces at the support that lifts most."""
    for nodes in tipping_motions(structure):
        shape = _rigid(structure, nodes)
        driving, resisting = shape.dead_work(loads.dead)
        variable = shape.variable_work(loads.variable)
        overturning = _OVERTURNING * given("G_dst", driving, "force")
        overturning += given("Q_dst", max(variable, 0.0), "force")
        holding = _HOLDING_DOWN * given("G_stb", resisting, "force")
        holding += given("Q_stb", max(-variable, 0.0), "force")
        if overturning:
            holding = holding or nearly_zero(NEGLIGIBLE * overturning.value)
            limit = Resistance(holding.named("Ed_stb", "force"), "EN 1990, 6.4.2")
            yield compare(
                Kind.OVERTURNING, "overturning (EQU)", overturning.named("Ed_dst", "force"), limit
            )


def _lifted(structure: Structure, node: int) -> _Shape:
    """Return the shape with one support raised by 1."""
    if not statics_of(structure).indeterminacy:
        freed = Statics(structure.lifted_off([node]))
        for motion in map(freed.to_global, free_motions(freed)):
            if motion[node, Y]:
                return _rigid(structure, motion / motion[node, Y])
    from plasticalc.frames.paths.events.sequence import elastic_state  # with SciPy

    state = elastic_state(structure.acting_both_ways(), [Settlement(node, dy=1.0)])
    return _Shape(structure, state.displacements, lambda k, at: state.deflections[k].at(at))


@lru_cache(maxsize=4)
def _dead_reactions(
    structure: Structure, dead: tuple[Action, ...]
) -> dict[int, tuple[float, float]]:
    """Return the parts of the dead load that pull on each support, and those that press on it."""
    found = {}
    for node, support in structure.supports.items():
        if support.y and not support.compression_only:
            with suppress(InputError):  # a member has no stiffness, as its own check has said
                found[node] = _lifted(structure, node).dead_work(dead)
    return found


def least_reactions(
    structure: Structure, loads: EquilibriumLoads, with_dead_at_one: Mapping[int, float]
) -> dict[int, float]:
    """Return the least upward reaction of each support that holds down."""
    found = {}
    for node, (pulling, pressing) in _dead_reactions(structure, loads.dead).items():
        variable = with_dead_at_one[node] - (pressing - pulling) if loads.variable else 0.0
        found[node] = variable + _HOLDING_DOWN * pressing - _OVERTURNING * pulling
    return found
