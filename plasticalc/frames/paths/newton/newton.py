"""One step along a load path, to a state that is in equilibrium and stable under its control.

It is Newton's method on the frame's energy, with a line search. The cells' deformations are
unknowns beside the movements, so that turning a stiff link never strains it on the way.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from plasticalc.frames.paths.newton.cells import TURN
from plasticalc.frames.paths.newton.laws import CellLaws, CellResponse, Memory
from plasticalc.frames.paths.newton.mesh import SETTLED, ChainShape, LinkChain
from plasticalc.frames.paths.newton.rates import RateBlocks, times
from plasticalc.frames.statics.spans import SCALED
from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.tolerances import ROUND_OFF, TRACE_OF_FORCE

_BALANCED = 1e-6  # of the greatest moment
_AXIAL_LEVER = 0.03  # of a span: how an axial force counts beside a moment
# Shares of their elastic stiffness that cells are given in the iteration matrix, never in their
# forces. The first keeps a mechanism solvable; the rest lead away from an unstable state.
_DAMPINGS = (1e-8, 1e-6, 1e-4, 1e-3, 1e-2, 1e-1, 1.0)
_MOST_ITERATIONS, _MOST_TRIALS = 30, 12
_FLAT_ENOUGH = 0.4  # of the energy's first slope
_MOST_TURN = 0.15  # radians in one step, beyond which the iteration has run away


class TangentStiffness:
    """This is the stiffness at a state, factorised so that its inertia can be read."""

    def __init__(self, state: "ChainState", damping: float, geometric: bool = True) -> None:
        rates = state.chain.mesh.rates
        self.blocks = state.resistance.tangents + damping * state.laws.damping
        self.entries = np.zeros(rates.cell_entries + rates.link_entries)
        self.entries[: rates.cell_entries] = state.rates.stiffness(self.blocks)
        if geometric and state.chain.second_order:
            self.entries[rates.cell_entries :] = state.geometric_stiffness
        self._factors = rates.pattern.factorised(self.entries)

    def solve(self, forces: Floats) -> Floats:
        return self._factors.solve(forces)

    @property
    def unstable_modes(self) -> int:
        return self._factors.negative_eigenvalues

    def is_stable(self, control: Floats | None) -> bool:
        """Return whether it is stable under a given load, or with the `control` movement given
        instead.
        """
        if (is_definite := self._factors.is_definite) or control is None:
            return is_definite
        return bool(control @ self.solve(control) < 0) and self.unstable_modes == 1


class ChainState:
    """This is a trial position of the chain, with the forces that its cells give."""

    def __init__(
        self,
        chain: LinkChain,
        laws: CellLaws,
        moves: Floats,
        factors: Floats,
        deformations: Floats,
        resistance: CellResponse,
    ) -> None:
        self.chain, self.laws, self.moves, self.factors = chain, laws, moves, factors
        self.deformations, self.resistance = deformations, resistance
        self.shape: ChainShape = chain.shape(moves, factors)

    @classmethod
    def at_rest(cls, chain: LinkChain, laws: CellLaws) -> "ChainState":
        none = np.zeros_like(laws.stiffness)
        moves = np.zeros(len(chain.mesh.free))
        return cls(chain, laws, moves, np.zeros(3), none, laws.resistance(none, laws.virgin))

    @cached_property
    def link_rates(self) -> RateBlocks:
        return self.chain.mesh.rates.of_links(self.shape.axes)

    @cached_property
    def rates(self) -> RateBlocks:
        """Return the rates of the cells' deformations with the free movements."""
        return self.chain.mesh.rates.of_cells(self.link_rates)

    @cached_property
    def link_geometric_stiffness(self) -> Floats:
        return self.chain.geometric_stiffness(self.shape, self.resistance.forces)

    @cached_property
    def geometric_stiffness(self) -> Floats:
        """Return the entries of the geometric stiffness, against the free movements."""
        of_links = self.link_rates.stiffness(self.link_geometric_stiffness)
        if not len(self.softening):
            return of_links
        leaning = self.chain.mesh.rates.sways.stiffness(-self.softening[:, None, None])
        return np.append(of_links, leaning)

    @property
    def softening(self) -> Floats:
        """Return P / h of each leaning column."""
        return np.asarray(self.factors[:SETTLED] @ self.chain.softening)

    @property
    def loads(self) -> Floats:
        """Return the constant and the scaled loads, each for a factor of 1."""
        return self.chain.loads_at(self.moves)

    @cached_property
    def tangent(self) -> TangentStiffness:
        return TangentStiffness(self, _DAMPINGS[0])

    @property
    def is_elastic(self) -> bool:
        """Return whether no cell is flowing or slack."""
        return bool(self.resistance.use.max() <= 1 and not self.resistance.is_slack.any())

    def link_turns(self, moves: Floats) -> Floats:
        return self.link_rates.changes(moves)[:, TURN]

    def straining(self, moves: Floats) -> Floats:
        return self.rates.changes(moves)

    def resisted(self, forces: Floats) -> Floats:
        return self.rates.resisted(forces, len(self.moves))

    def is_balanced(self) -> bool:
        """Return whether the forces meet the loads, and the deformations fit the movements."""
        chain, forces = self.chain, self.resistance.forces
        levers = np.array([_AXIAL_LEVER * chain.mesh.spans.statics.span, 1.0])
        least = TRACE_OF_FORCE * max(effect.size for effect in chain.mesh.spans.effects)
        # A frame that is free to follow its settlements and temperatures has no forces to judge by.
        least = (
            least or TRACE_OF_FORCE * np.abs(chain.stress_free * self.laws.stiffness * levers).max()
        )
        allowed = _BALANCED * max(np.abs(forces * levers).max(), 1e3 * least)
        misfit = (self.shape.deformations - self.deformations) * self.laws.stiffness * levers
        if np.abs(misfit).max() > 10 * allowed:
            return False
        left = self.factors[:SETTLED] @ self.loads - self.resisted(forces)
        return bool(np.abs(left * chain.mesh.free_levers).max(initial=0.0) <= allowed)

    def moved(
        self, moves: Floats, factors: Floats, change: Floats, found: CellResponse
    ) -> "ChainState":
        deformations = self.deformations + change
        return ChainState(self.chain, self.laws, self.moves + moves, factors, deformations, found)


class StepTarget(NamedTuple):
    """This is the factors to reach. With a `control`, that on `effect` is only a first guess, and
    what is kept is the movement along the control that the guess causes.
    """

    factors: Floats
    effect: int = SCALED
    control: Floats | None = None


def _stable_tangent(state: ChainState, control: Floats | None) -> TangentStiffness:
    """Return the tangent, damped until it leads downhill. An elastic frame's cannot be."""
    tangent = state.tangent
    for damping in () if state.is_elastic else _DAMPINGS[1:]:
        if tangent.is_stable(control):
            break
        tangent = TangentStiffness(state, damping)
    return tangent


def _searched(
    state: ChainState, tangent: TangentStiffness, moves: Floats, change: Floats, memory: Memory
) -> tuple[float, CellResponse]:
    """Return the share of a Newton step at which the energy is about least, and the
    forces there.
    """
    links = state.link_rates.changes(moves)
    geometric = float(np.vdot(links, times(state.link_geometric_stiffness, links)))
    if len(state.softening):
        geometric -= float(state.softening @ state.chain.mesh.rates.sways.changes(moves)[:, 0] ** 2)
    expected = times(tangent.blocks, change)
    steepness = float(np.vdot(change, expected)) + geometric
    most = state.chain.leeway * _MOST_TURN / max(np.abs(links[:, TURN]).max(), ROUND_OFF)
    share, low, high = min(1.0, most), 0.0, np.inf
    for trial in range(_MOST_TRIALS + 1):
        found = state.laws.resistance(state.deformations + share * change, memory)
        slope = (
            np.vdot(change, found.forces - state.resistance.forces) + share * geometric - steepness
        )
        is_done = abs(slope) <= _FLAT_ENOUGH * steepness or (slope < 0 and share >= most)
        if is_done or steepness <= 0 or trial == _MOST_TRIALS:
            break
        low, high = (share, high) if slope < 0 else (low, share)
        curvature = np.vdot(change, times(found.tangents, change)) + geometric
        guess = share - slope / curvature if curvature > 0 else np.inf
        if np.isinf(high):
            share = min(guess, 8 * share, most)
        else:
            share = guess if low < guess < high else np.sqrt(max(low, 1e-2 * high) * high)
    return share, found


def _within(tangent: TangentStiffness, forces: Floats, control: Floats | None) -> Floats:
    """Return the movement under these forces, with the control held."""
    moves = tangent.solve(forces)
    if control is None:
        return moves
    along = tangent.solve(control)
    return np.asarray(moves - along * (control @ moves) / (control @ along))


def _nudged(state: ChainState, start: ChainState, control: Floats | None) -> ChainState:
    """Return the state moved off an unstable branch along its mode, by as much as the step deformed
    it.
    """
    tangent = _stable_tangent(state, control)
    weights = state.laws.stiffness
    mode = np.cos(np.arange(len(state.moves)))
    for _ in range(8):
        forces = times(tangent.blocks - state.tangent.blocks, state.straining(mode))
        mode = _within(tangent, state.resisted(forces), control)
        mode /= np.abs(mode).max()
    change = state.straining(mode)
    step = state.deformations - start.deformations
    size = np.sqrt(np.vdot(weights, step**2) / np.vdot(weights, change**2))
    found = state.laws.resistance(state.deformations + size * change, start.resistance.memory)
    return state.moved(size * mode, state.factors, size * change, found)


def _iterated(state: ChainState, start: ChainState, target: StepTarget) -> ChainState:
    is_first = state is start
    chain = state.chain
    memory = start.resistance.memory
    tangent = state.tangent if is_first else _stable_tangent(state, target.control)
    factors = (target.factors if is_first else state.factors).copy()
    is_settling = factors[SETTLED] != state.factors[SETTLED]
    shape = chain.shape(state.moves, factors) if is_settling else state.shape
    misfit = shape.deformations - state.deformations
    forces = state.resistance.forces + times(tangent.blocks, misfit)
    moves = tangent.solve(factors[:SETTLED] @ state.loads - state.resisted(forces))
    if target.control is not None and not is_first:
        driven = tangent.solve(state.loads[target.effect])
        extra = -(target.control @ moves) / (target.control @ driven)
        moves += extra * driven
        factors[target.effect] += extra
    change = misfit + state.straining(moves)
    if is_first:
        share = 1.0
        found = state.laws.resistance(state.deformations + change, memory)
    else:
        share, found = _searched(state, tangent, moves, change, memory)
    if share < 1:
        factors = state.factors + share * (factors - state.factors)
    return state.moved(share * moves, factors, share * change, found)


def stepped(start: ChainState, target: StepTarget) -> ChainState | None:
    """Return the state after a step, or None if it does not converge. Only an elastic state is ever
    returned unstable.
    """
    state = start
    try:
        for _ in range(_MOST_ITERATIONS):
            state = _iterated(state, start, target)
            turned = np.abs(state.shape.links - start.shape.links)[:, TURN].max()
            if not turned < 2 * _MOST_TURN * start.chain.leeway:
                return None
            if state.is_balanced():
                if state.tangent.is_stable(target.control):
                    return state
                if state.is_elastic:
                    _ = state.tangent.unstable_modes  # so that a singular one is refused here
                    return state
                state = _nudged(state, start, target.control)
    except RuntimeError:  # the stiffness is exactly singular
        return None
    return None
