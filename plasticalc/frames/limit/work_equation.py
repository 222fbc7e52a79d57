"""The work equation of one mechanism, in symbols. This brings in SymPy.

The frame is cut at its nodes, its point loads and the ends of its line loads, into rigid links.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from sympy import Expr, Integer, Matrix, Rational, cancel, factor, sqrt

from plasticalc.frames.model.loads import LineLoad, Load, LoadedFrame, NodeLoad
from plasticalc.numerics.tolerances import AGREEMENT, SAME_PLACE

Pair = tuple[Expr, Expr]


class NoFormulaError(Exception):
    """The mechanism's factor cannot be written so."""


class Sizes(NamedTuple):
    """Each function gives a size in symbols, from how it is read off the numeric frame."""

    of: Callable[[str, Callable[[LoadedFrame], float]], Expr]  # a kind of quantity, and a reading
    value: Callable[[Expr], float]  # with each symbol at 1


class Turn(NamedTuple):
    """A numeric mechanism: its hinges, and how it moves each point of each member."""

    hinges: Sequence[tuple[int, float]]
    move: Callable[[int, float], tuple[float, float]]


class _Station(NamedTuple):
    at: float
    distance: Expr


def _places(load: Load) -> tuple[str, ...]:
    if isinstance(load, NodeLoad):
        return ()
    return ("start", "end") if isinstance(load, LineLoad) else ("at",)


class _Linkage:
    """The unknowns are each node's x, y and turn, and the turn at each hinge or release."""

    def __init__(self, frame: LoadedFrame, sizes: Sizes, turn: Turn) -> None:
        self._frame, self._sizes, self._structure = frame, sizes, frame.structure
        self._turn = turn
        structure = frame.structure
        self.xy = [
            tuple(sizes.of("length", lambda f: f.structure.nodes[k].xy[axis]) for axis in (0, 1))  # noqa: B023
            for k in range(len(structure.nodes))
        ]
        self.kinks = [(k, self._station(k, at)) for k, at in turn.hinges]
        self.hinge_count = len(self.kinks)
        for k, member in enumerate(structure.members):
            ends = zip(member.released, (0.0, structure.length(k)), strict=True)
            self.kinks += [(k, self._station(k, at)) for is_released, at in ends if is_released]
        self._first = 3 * len(structure.nodes)
        self.count = self._first + len(self.kinks)

    def chord(self, member: int) -> Pair:
        start, end = (self.xy[node] for node in self._structure.members[member].nodes)
        return end[0] - start[0], end[1] - start[1]

    def length(self, member: int) -> Expr:
        dx, dy = self.chord(member)
        if dx == 0 or dy == 0:
            return (dx + dy) * int(math.copysign(1, self._sizes.value(dx + dy)))
        return sqrt(factor(dx**2 + dy**2))

    def stations(self, member: int) -> list[_Station]:
        """Return the ends of a member, and where its loads act, begin and end."""
        found = [
            _Station(0.0, Integer(0)),
            _Station(self._structure.length(member), self.length(member)),
        ]
        for number, load in enumerate(self._frame.loads):
            for key in _places(load) if getattr(load, "member", None) == member else ():
                at = getattr(load, key)
                if all(abs(at - station.at) > SAME_PLACE * found[1].at for station in found):
                    distance = self._sizes.of("length", lambda f: getattr(f.loads[number], key))  # noqa: B023
                    found.append(_Station(at, distance))
        return sorted(found, key=lambda station: station.at)

    def _station(self, member: int, at: float) -> _Station:
        nearest = min(self.stations(member), key=lambda station: abs(station.at - at))
        if abs(nearest.at - at) > SAME_PLACE * self._structure.length(member):
            raise NoFormulaError  # under a line load, its place depends on the symbols
        return nearest

    def unit(self, unknown: int) -> Matrix:
        return Matrix([[int(k == unknown) for k in range(self.count)]])

    def movement(self, member: int, at: float, is_beyond: bool = False) -> list[Matrix]:
        """Return x, y and the turn at a point, each as a row that multiplies the unknowns."""
        station, start = self._station(member, at), self._structure.members[member].start
        x, y, turn = (self.unit(3 * start + axis) for axis in range(3))
        across = turn * station.distance
        for number, (index, kink) in enumerate(self.kinks, self._first):
            if index == member and (kink.at < station.at or (is_beyond and kink == station)):
                turn += self.unit(number)
                across += self.unit(number) * (station.distance - kink.distance)
        (dx, dy), length = self.chord(member), self.length(member)
        across = (across / length).applyfunc(cancel)
        return [x - across * dy, y + across * dx, turn]

    def _constraints(self) -> Iterator[Matrix]:
        structure = self._structure
        for k, member in enumerate(structure.members):
            for axis, row in enumerate(self.movement(k, structure.length(k), is_beyond=True)):
                yield row - self.unit(3 * member.end + axis)
        for node, support in structure.supports.items():
            if support.angle:
                raise NoFormulaError
            yield from (self.unit(3 * node + k) for k, held in enumerate(support.holds) if held)
        for node, ends in enumerate(structure.rigid_ends()):
            if not ends:  # nothing turns a pin
                yield self.unit(3 * node + 2)

    def motion(self) -> Matrix:
        """Return the unknowns. Where mechanisms tie, they are mixed as the numeric one has them."""
        modes = Matrix.vstack(*self._constraints()).nullspace(simplify=cancel)
        if len(modes) == 1:
            return modes[0]
        if not modes:
            raise NoFormulaError
        points = [(k, s.at) for k in range(len(self._structure.members)) for s in self.stations(k)]
        rows = Matrix.vstack(*(row for point in points for row in self.movement(*point)[:2]))
        shapes = np.array([[self._sizes.value(v) for v in rows * mode] for mode in modes]).T
        wanted = np.array([self._turn.move(*point) for point in points]).ravel()
        shares = np.linalg.lstsq(shapes, wanted / np.abs(wanted).max())[0]
        weights = (Rational(share).limit_denominator(1000) for share in shares.tolist())
        return sum((w * mode for w, mode in zip(weights, modes, strict=True)), 0 * modes[0])

    def _intensity(self, number: int, key: str, end: int) -> Expr:
        return self._sizes.of("line_load", lambda frame: getattr(frame.loads[number], key)[end])

    def _line_work(self, number: int, load: LineLoad) -> Matrix:
        (dx, dy), length = self.chord(load.member), self.length(load.member)
        first, last = (self._station(load.member, at) for at in (load.start, load.end))
        ends = {
            key: [self._intensity(number, key, end) for end in (0, 1)] for key in ("wx", "wy", "wn")
        }

        def force(station: _Station) -> Pair:
            share = (station.distance - first.distance) / (last.distance - first.distance)
            wx, wy, wn = (near + share * (far - near) for near, far in ends.values())
            if load.projected:
                wx *= dy / length * int(math.copysign(1, self._sizes.value(dy)))
                wy *= dx / length * int(math.copysign(1, self._sizes.value(dx)))
            return wx - wn * dy / length, wy + wn * dx / length

        work = 0 * self.unit(0)
        inside = [s for s in self.stations(load.member) if first.at <= s.at <= last.at]
        for near, far in pairwise(inside):
            moves = [self.movement(load.member, station.at) for station in (near, far)]
            for axis, (w0, w1) in enumerate(zip(force(near), force(far), strict=True)):
                products = (2 * w0 + w1) * moves[0][axis] + (w0 + 2 * w1) * moves[1][axis]
                work += products * (far.distance - near.distance) / 6
        return work

    def work(self, number: int, load: Load) -> Matrix:
        """Return a load's work, as a row that multiplies the unknowns."""
        if isinstance(load, LineLoad):
            return self._line_work(number, load)
        if isinstance(load, NodeLoad):
            moves = [self.unit(3 * load.node + axis) for axis in range(3)]
        else:
            moves = self.movement(load.member, load.at)
        work = 0 * self.unit(0)
        for kind, key, move in zip(
            ("force", "force", "moment"), ("fx", "fy", "mz"), moves, strict=True
        ):
            work += self._sizes.of(kind, lambda f: getattr(f.loads[number], key)) * move  # noqa: B023
        return work

    def plastic_work(self, motion: Matrix) -> Expr:
        total = Integer(0)
        for number, (member, _) in enumerate(self.kinks[: self.hinge_count], self._first):
            mp = self._sizes.of("moment", lambda f: f.structure.members[member].capacity.mp)  # noqa: B023
            total += mp * motion[number] * int(math.copysign(1, self._sizes.value(motion[number])))
        return total


def load_factor(frame: LoadedFrame, sizes: Sizes, turn: Turn, numeric: float) -> Expr:
    """Return a mechanism's load factor, which must be `numeric` with each symbol at 1."""
    linkage = _Linkage(frame, sizes, turn)
    motion = linkage.motion()
    works = {False: Integer(0), True: Integer(0)}
    for number, load in enumerate(frame.loads):
        works[load.constant] += (linkage.work(number, load) * motion)[0]
    if not (driving := sizes.value(works[False])):
        raise NoFormulaError
    sense = int(math.copysign(1, driving))
    found = factor((sense * linkage.plastic_work(motion) - works[True]) / works[False])
    if not math.isclose(sizes.value(found), numeric, rel_tol=10 * AGREEMENT):
        raise NoFormulaError
    return found
