"""Where sway, bows and a buckling mode put the points of a mesh."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

from plasticalc.frames.model.imperfections import Imperfections
from plasticalc.frames.model.topology import Chain
from plasticalc.frames.paths.newton.cells import STRETCH, TURN
from plasticalc.frames.paths.newton.mesh import ChainMesh
from plasticalc.frames.paths.newton.newton import ChainState
from plasticalc.frames.statics.equilibrium import X, Y
from plasticalc.frames.statics.runs import Skeleton
from plasticalc.numerics.arrays import Floats, Ints
from plasticalc.numerics.highs import SolverError
from plasticalc.numerics.tolerances import TRACE_OF_FORCE

_MOST_MODES = 6  # that are looked at
_FAR_FROM_BUCKLING = 10.0  # times the expected load; a mode beyond this cannot matter
_MOVES_JOINTS = 0.3  # of a mode's geometric energy, from the turning of whole runs
_LIKE_A_SWAY = 0.5  # the cosine between a mode and a sway of the whole frame
_TAKES_PART = 0.05  # of a mode's geometric energy, in one run


class ShapeChoice(NamedTuple):
    """This is one way for a frame to be imperfect.

    `sides` has 1 for each straight run that bows to its left, -1 to its right, and 0 for none.
    `mode` is the number of a buckling mode, from 1, with the sign in which it is added.
    """

    sway: float
    sides: tuple[int, ...]
    mode: int = 0

    def flipped(self, *runs: int) -> "ShapeChoice":
        sides = tuple(-side if k in runs else side for k, side in enumerate(self.sides))
        return self._replace(sides=sides)


class _Bow(NamedTuple):
    """Half a sine wave of unit share along one run. `rises` are across it, link by link."""

    run: Chain
    links: Ints
    rises: Floats
    offsets: Floats


class JointMode(NamedTuple):
    """This is a buckling mode that moves joints, scaled as a bow of unit share, and the
    runs in it.
    """

    offsets: Floats
    runs: frozenset[int]


class ImperfectShape:
    """This holds the offsets of one mesh's points."""

    def __init__(self, mesh: ChainMesh, imperfections: Imperfections) -> None:
        self._mesh, self._bow = mesh, imperfections.bow
        self._sway = np.zeros_like(mesh.xy)
        self._sway[:, X] = mesh.xy[:, Y] - mesh.spans.statics.xy[:, Y].min()
        self._chords = np.diff(mesh.xy[mesh.ends], axis=1)[:, 0]
        self.modes: list[JointMode] = []

    @cached_property
    def _bows(self) -> list[_Bow]:
        mesh, bows = self._mesh, []
        for run in Skeleton(mesh.spans.statics).past_brackets().runs:
            links = np.flatnonzero(np.isin(mesh.link_members, run.members))
            points = np.unique(mesh.ends[links])
            cos, sin = run.direction
            along = np.array([cos, sin])
            shares = np.abs((mesh.xy[points] - mesh.xy[run.ends[0]]) @ along) / run.length
            bow = np.zeros(len(mesh.xy))
            bow[points] = run.length * np.sin(np.pi * shares)
            senses = np.sign(self._chords[links] @ along)
            rises = senses * np.diff(bow[mesh.ends[links]])[:, 0]
            bows.append(_Bow(run, links, rises, np.outer(bow, (-sin, cos))))
        return bows

    def offsets(self, choice: ShapeChoice, trace: float = 0.0) -> Floats:
        """`trace` is the share of a further sway and bow, which leads a path off a bifurcation."""
        found: Floats = (choice.sway + trace) * self._sway
        for number, side in enumerate(choice.sides):
            found += side * self._bow * self._bows[number].offsets
        if 0 < abs(choice.mode) <= len(self.modes):
            mode = self.modes[abs(choice.mode) - 1]
            found += math.copysign(self._bow, choice.mode) * mode.offsets
        for number, bow in enumerate(self._bows if trace else ()):
            found += trace * math.cos(number) * bow.offsets  # no two alike, so no symmetry is left
        return found

    @staticmethod
    def _tensions(state: ChainState, forces: Floats) -> Floats:
        return state.chain.link_forces(forces)[:, STRETCH]

    def harmful_sides(self, state: ChainState, forces: Floats, movement: Floats) -> tuple[int, ...]:
        """Return those on which each compressed run's bow would drive this movement on."""
        tensions = self._tensions(state, forces)
        turns = state.link_turns(movement)
        least, sides = TRACE_OF_FORCE * np.abs(tensions).max(), []
        for bow in self._bows if self._bow else ():
            push = -tensions[bow.links] * bow.rises
            is_against = (
                push @ turns[bow.links] < -TRACE_OF_FORCE * np.abs(push).sum() * np.abs(turns).max()
            )
            if tensions[bow.links].min() >= -least:
                sides.append(0)
            else:
                sides.append(-1 if is_against else 1)
        return tuple(sides)

    def _sway_turns(self) -> Floats:
        """Return how far each link turns under a unit sway to the right."""
        return np.asarray(-(self._chords[:, Y] ** 2) / (self._chords**2).sum(axis=1))

    def sway_drives(self, state: ChainState, movement: Floats) -> float:
        """Return a number that is positive if a sway to the right would drive this movement on."""
        thrusts = -self._tensions(state, state.resistance.forces) * state.shape.lengths
        work = thrusts * self._sway_turns() * state.link_turns(movement)
        return float(work.sum() / (np.abs(work).sum() or 1.0))

    def nearness_to_failure(self, state: ChainState) -> list[float]:
        """Return for each run the share of its strength that is used, times that of its thrust."""
        members = np.array([cell.member for cell in self._mesh.cells])
        thrusts = -state.resistance.forces[:, STRETCH] / state.laws.strength[:, STRETCH]
        uses = np.minimum(state.resistance.use, 1.0) * np.maximum(thrusts, 0.0) ** 0.5
        return [float(uses[np.isin(members, bow.run.members)].max()) for bow in self._bows]

    def _buckling_modes(self, rest: ChainState, thrusts: Floats) -> Iterator[Floats]:
        """Yield the lowest elastic modes, under forces that press on each link's turn."""
        rates = self._mesh.rates
        pressing = np.zeros((len(thrusts), 2, 2))
        pressing[:, TURN, TURN] = thrusts
        entries = np.append(np.zeros(rates.cell_entries), rest.link_rates.stiffness(pressing))
        entries = np.pad(entries, (0, len(rest.tangent.entries) - len(entries)))
        softening = rates.pattern.matrix(entries)
        stiffness = rates.pattern.matrix(rest.tangent.entries)
        size = len(rest.moves)
        flexibility = LinearOperator((size, size), rest.tangent.solve, dtype=float)
        count, start = min(_MOST_MODES, size - 1), np.cos(np.arange(size))
        try:
            roots, shapes = eigsh(
                softening, count, stiffness, Minv=flexibility, which="LA", v0=start, tol=1e-4
            )
        except ArpackError:
            raise SolverError(
                "the buckling modes for the imperfect shape did not converge"
            ) from None
        for root, shape in zip(roots[::-1], shapes.T[::-1], strict=True):
            if root * _FAR_FROM_BUCKLING > 1:
                yield shape

    def find_modes(self, rest: ChainState, forces: Floats) -> None:
        """Find the modes that move joints and come before any sway, which a sway stands for.

        Each is scaled to the greatest slope of a bow, so that it is one where it is a sine wave.
        """
        lengths, nodes = rest.shape.lengths, len(self._mesh.spans.statics.xy)
        thrusts = -self._tensions(rest, forces) * lengths
        pressed, sway = np.maximum(thrusts, 0.0), self._sway_turns()
        for shape in self._buckling_modes(rest, thrusts) if pressed.any() else ():
            turns = rest.link_turns(shape)
            energy = pressed @ turns**2
            in_runs = (
                np.array([pressed[b.links] @ turns[b.links] ** 2 for b in self._bows]) / energy
            )
            of_chords = sum(
                pressed[b.links].sum() * (lengths[b.links] @ turns[b.links] / b.run.length) ** 2
                for b in self._bows
            )
            if of_chords < _MOVES_JOINTS * energy:
                continue
            if (pressed @ (turns * sway)) ** 2 > _LIKE_A_SWAY**2 * energy * (pressed @ sway**2) > 0:
                return
            runs = np.flatnonzero(in_runs > _TAKES_PART * in_runs.max()).tolist()
            slope = max(np.abs(turns[self._bows[k].links]).max() for k in runs)
            every = rest.chain.all_moves(shape, np.zeros(3))
            offsets = (self._mesh.moves @ every).reshape(-1, 2) * math.pi / slope
            # A mode has no sign of its own, so give it one that any mesh would agree on.
            offsets *= np.sign(np.cos(np.arange(2 * nodes)) @ offsets[:nodes].ravel()) or 1.0
            self.modes.append(JointMode(offsets, frozenset(runs)))
