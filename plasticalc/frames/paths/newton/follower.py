"""Following a load path up to a given factor, or over its peak.

A peak is never inferred from a failure to converge. It is believed once the path has been
followed beyond it, through stable steps in which the steel goes on yielding, or once the stiffness
shows that the next yield buckles the frame.
"""

from collections.abc import Callable
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from plasticalc.errors import NoAnswerError
from plasticalc.frames.paths.newton.cells import STRETCH, TURN
from plasticalc.frames.paths.newton.laws import CellLaws
from plasticalc.frames.paths.newton.mesh import SETTLED, LinkChain
from plasticalc.frames.paths.newton.newton import ChainState, StepTarget, stepped
from plasticalc.frames.paths.newton.rates import times
from plasticalc.frames.statics.spans import CONSTANT
from plasticalc.numerics.arrays import Floats

ON_THE_CURVE = 1e-6  # of a strength: how near counts as at yield
LARGE_TURN = 0.35  # radians; a frame that has turned so far has failed, whatever it carries
_RISE, _FALL = 0.1, 0.01  # of the expected factor, and of the peak, in one step
_GROWTH = 0.25  # of the movement so far, in one step
_LEAST_GROWTH, _LEAST_PLATEAU = 2e-4, 5e-3  # of a span
_ALONG_A_PLATEAU = 8  # times that growth, on fixed geometry
_TURN = 0.02  # radians in one step
_PAST_THE_PEAK = 0.98
_FALLING_STEPS, _LONG_PLATEAU = 3, 30
_NEAR_YIELD = 0.98
_STRAIGHT = 1e-3  # of Mp
_NEARLY = 0.98
_LEVEL = 2e-6  # a smaller gain in the factor is the solver's own error
_SMALLEST = 1e-7  # of a full step
# These bound the work of a path. A step that does not converge costs as much as ten that do.
_MOST_STEPS = 5000
_MOST_FAILURES_IN_A_STALL = 25  # without a gain in the factor
_MOST_FAILURES = 400
_EVERY_CONTROL = 2  # failures before the last of the three controls is tried
_TOO_SMALL_TO_CUT = 1e3 * _SMALLEST  # of a full step


class Ending(StrEnum):
    """This says why a path stopped."""

    REACHED = "reached"
    PEAK = "peak"
    PLATEAU = "plateau"
    BIFURCATION = "bifurcation"
    DEFORMATION = "deformation"


class StepControl(NamedTuple):
    """This says how closely a path is followed."""

    peak: float  # the share of the peak that may be missed between two steps
    shortest: float  # the share of a step to which it is cut, to stop where a hinge forms
    keeps_milestones: bool = False


class AcceptedStep(NamedTuple):
    """This is an accepted step. `reach` is the share of it at which each cell was expected to
    yield.
    """

    before: ChainState
    after: ChainState
    reach: Floats


class _Attempt(NamedTuple):
    """An attempt at a step has the gain in the factor, and the movement, that were predicted."""

    move: AcceptedStep | None
    gain: float
    travel: float
    control: Floats | None


class _Limit(NamedTuple):
    """After this gain in the factor, the path may have its ending."""

    gain: float
    ending: Ending


class LostPathError(NoAnswerError):
    """The analysis could go no further, and had found no peak."""


class PathFollower:
    """This follows the part of a path along which one effect's factor is driven toward `until`."""

    def __init__(
        self, start: ChainState, effect: int, until: float, scale: float, step_control: StepControl
    ) -> None:
        """`scale` is about how far the factor will go."""
        self.state = self.best = self._anchor = start
        self.beyond: ChainState | None = None  # the first state after the best
        self._effect, self._until, self._scale, self._step_control = (
            effect,
            until,
            scale,
            step_control,
        )
        self._sense = 1.0 if until > start.factors[effect] else -1.0
        self._stalls = 0  # failures to converge, since the last step
        self._tried: dict[tuple[bytes, bytes], ChainState | None] = {}  # from the present state
        self._since_anchor = self._falls = self._false_alarms = 0
        self._size, self._failures = 1.0, 0
        self._stalled = self._all_failures = 0  # to converge: since the anchor, and in all
        mesh = start.chain.mesh
        self._span = mesh.spans.statics.span
        self._is_length = mesh.free_levers != 1

    def _height(self, state: ChainState) -> float:
        return float(self._sense * state.factors[self._effect])

    def _travel(self, moves: Floats) -> float:
        return float(np.abs(moves[self._is_length]).max(initial=0.0))

    def _control(self, rate: Floats) -> Floats:
        """Return what controls a step: the work of the loads, which makes it a search for least
        energy.

        Where the path snaps back in that, it is the work of the cells at yield, or the movement.
        """
        state = self.state
        at_yield = state.resistance.forces * (state.resistance.use > _NEAR_YIELD)[:, None]
        choices = (
            self._sense * state.loads[self._effect],
            state.resisted(at_yield),
            rate * self._is_length,
        )
        onward = [control for control in choices if control @ rate > 0] or [rate]
        return onward[self._stalls % len(onward)]

    def _full_step(self, rate: Floats, is_rising: bool) -> float:
        """Return the size of a full step in the factor."""
        state = self.state
        growth = max(_GROWTH * self._travel(state.moves), _LEAST_GROWTH * self._span)
        if not state.chain.second_order and self._since_anchor >= _FALLING_STEPS:
            growth *= _ALONG_A_PLATEAU
        most_turn = _TURN * state.chain.leeway
        turning = np.abs(state.link_turns(rate)).max()
        if is_rising:
            most = _RISE * self._scale
        else:
            most = _FALL * max(self._height(self.best), _RISE * self._scale)
        if state.is_elastic and is_rising:
            growth, most = np.inf, 2 * most
        return float(1 / max(1 / most, self._travel(rate) / growth, turning / most_turn))

    def _reach(self, change: Floats) -> tuple[Floats, float]:
        """Return the share of a change at which each cell would yield, and the share to take."""
        state = self.state
        before = state.resistance.use
        after = state.laws.resistance(state.deformations + change, state.resistance.memory).use
        rising = (before < 1 - ON_THE_CURVE) & (after > np.maximum(before, 1.0))
        gain = np.where(rising, after - before, 1.0)
        # From afar, stop just short: the path bends, but its last stretch is as good as straight.
        goal = np.where(before < _NEAR_YIELD, (3 + _NEAR_YIELD) / 4, 1 + ON_THE_CURVE)
        share = np.where(rising, (goal - before) / gain, 1.0).min()
        return np.where(rising, (1 - before) / gain, np.inf), float(min(share, 1.0))

    def _stepped(self, target: StepTarget) -> ChainState | None:
        """A step that a hinge or the end of the path cuts short can be asked for again."""
        key = target.factors.tobytes(), b"" if target.control is None else target.control.tobytes()
        if key not in self._tried:
            self._tried[key] = stepped(self.state, target)
        return self._tried[key]

    def _attempt(self) -> _Attempt:
        state, effect = self.state, self._effect
        is_rising = not state.tangent.unstable_modes
        sign = self._sense if is_rising else -self._sense
        rate = sign * state.tangent.solve(state.loads[effect])
        onward = state.straining(rate)
        full = self._full_step(rate, is_rising)
        size = self._size * full
        reach = np.full(len(onward), np.inf)
        if self._step_control.shortest < 1:
            reach, share = self._reach(size * onward)
            # A hinge that keeps being expected, and does not come, is not waited for.
            least = max(
                self._step_control.shortest / self._size, _SMALLEST * 4.0**self._false_alarms
            )
            self._false_alarms = self._false_alarms + 1 if max(least, share) < 1 else 0
            share = min(max(share, least), 1.0)
            size, reach = share * size, reach / share
        left = self._sense * self._until - self._height(state)
        factors, control = state.factors.copy(), None
        if is_rising and size >= left * (1 - _RISE / 2**self._failures):
            factors[effect], reach, size = self._until, reach * size / left, left
        else:
            factors[effect] += sign * size
            control = self._control(rate)
        self._size = min(self._size, max(4 * size / full, 0.1))
        after = self._stepped(StepTarget(factors, effect, control))
        return _Attempt(
            move=AcceptedStep(state, after, reach) if after else None,
            gain=size if is_rising else 0.0,
            travel=size * self._travel(rate),
            control=control,
        )

    def _is_acceptable(self, move: AcceptedStep, gain: float, travel: float) -> bool:
        before, after = self._height(move.before), self._height(move.after)
        is_falling = after < before - _LEVEL * abs(before)
        is_unstable = bool(move.after.tangent.unstable_modes)
        if after > self._sense * self._until:
            return False
        if is_falling and not is_unstable and move.after.is_elastic:
            return False  # it has dropped on to the branch of elastic unloading
        if (is_falling or is_unstable) and before + gain > self._height(self.best) + self._missable:
            return False  # there may be a higher point within the step
        usual = max(travel, _GROWTH * self._travel(move.before.moves), _LEAST_GROWTH * self._span)
        has_leapt = self._travel(move.after.moves - move.before.moves) > 2 * usual
        if has_leapt and move.after.chain.second_order and after > before + self._missable:
            return False  # it may have snapped through, past a peak, to a stiffer shape
        fresh = (move.after.resistance.use > 1) & (move.before.resistance.use < _NEAR_YIELD)
        return not (
            fresh.any() and not self._step_control.shortest and self._size > _TOO_SMALL_TO_CUT
        )

    @property
    def _missable(self) -> float:
        return self._step_control.peak * max(abs(self._height(self.best)), _FALL * self._scale)

    def _accept(self, move: AcceptedStep) -> None:
        self.state, self._stalls, self._tried = move.after, 0, {}
        height, best = self._height(move.after), self._height(self.best)
        if height > best + _LEVEL * abs(best):
            self.best, self.beyond, self._falls = move.after, None, 0
        else:
            self.beyond = self.beyond or move.after
            self._falls += 1
        if ((move.after.resistance.use > 1) & (move.before.resistance.use <= 1)).any():
            self._false_alarms = 0
        self._since_anchor += 1
        if height > self._height(self._anchor) + self._missable:
            self._anchor, self._since_anchor, self._stalled = move.after, 0, 0
        self._size = self._size if self._failures else min(2 * self._size, 1.0)
        self._failures = 0

    def _ending(self) -> Ending | None:
        state, best = self.state, self._height(self.best)
        if state.factors[self._effect] == self._until:
            self.best = state
            return Ending.REACHED
        has_fallen = self._height(state) < best - self._missable
        if state.chain.second_order and np.abs(state.shape.links[:, TURN]).max() > LARGE_TURN:
            return Ending.PEAK if has_fallen else Ending.DEFORMATION
        is_short = (
            best < self._scale * (1 - self._step_control.peak)
            and self._since_anchor < _LONG_PLATEAU
        )
        least = _LEAST_PLATEAU * self._span * (state.chain.leeway if is_short else 1.0)
        plateau = max(2 * _GROWTH * self._travel(self._anchor.moves), least)
        is_far = self._travel(state.moves - self._anchor.moves) > plateau
        is_low = self._height(state) < best - (1 - _PAST_THE_PEAK) * max(best, _RISE * self._scale)
        if self._since_anchor >= _FALLING_STEPS and (is_far or is_low):
            return Ending.PEAK if has_fallen else Ending.PLATEAU
        return None

    @property
    def _is_past_the_peak(self) -> bool:
        has_fallen = self._height(self.state) < self._height(self.best) - self._missable
        return has_fallen and self._falls >= _FALLING_STEPS

    def _ending_in_a_stall(self) -> Ending | None:
        """Count a step that did not converge, and return an ending if one is known anyway."""
        self._stalls += 1
        self._stalled += 1
        self._all_failures += 1
        if self._is_past_the_peak:
            return Ending.PEAK
        if self.state.is_elastic:
            return None
        if self._height(self.best) + self._missable >= self._sense * self._until:
            return Ending.PLATEAU  # no higher factor is asked for
        if self._falls >= _FALLING_STEPS and self._is_mechanism():
            return Ending.PLATEAU
        return None

    def _rate(self) -> Floats:
        """Return the movements for a unit gain in the factor, along the tangent."""
        return self._sense * self.state.tangent.solve(self.state.loads[self._effect])

    def _gain_until_squashed(self) -> float:
        """Return the gain in the factor at which a straight strut reaches its squash load.

        Every station of it then loses its bending stiffness at once, so it buckles, and no step
        beyond can converge.
        """
        state = self.state
        if not state.chain.second_order or state.tangent.unstable_modes or self._falls:
            return np.inf
        rate = self._rate()
        pressing = -times(state.resistance.tangents, state.straining(rate))[:, STRETCH]
        (axial, moment), (squash, plastic) = state.resistance.forces.T, state.laws.strength.T
        is_strut = (pressing > 0) & (np.abs(moment) < _STRAIGHT * plastic)
        is_strut &= (-axial > _NEAR_YIELD * squash) & (state.resistance.use <= 1)
        return float(((squash + axial)[is_strut] / pressing[is_strut]).min(initial=np.inf))

    def _gain_until_yield(self, most: float) -> float:
        """Return the gain at which an elastic frame would first yield, if that is within `most`."""
        state = self.state
        if not (state.is_elastic and state.chain.second_order and most):
            return np.inf
        rate = self._rate()
        before, after = state.resistance.use, self._predicted(most * rate).resistance.use
        rising = after > np.maximum(before, 1.0)
        return most * float(((1 - before[rising]) / (after - before)[rising]).min(initial=np.inf))

    def _predicted(self, moves: Floats) -> ChainState:
        state = self.state
        change = state.straining(moves)
        found = state.laws.resistance(state.deformations + change, state.resistance.memory)
        return state.moved(moves, state.factors, change, found)

    def _buckles_as_it_yields(self) -> bool:
        """Return whether the first hinge leaves an elastic frame unstable, so that it is the peak.

        That is so in a pin-ended strut, whose path then turns back too sharply to be followed.
        """
        beyond = self._predicted(2 * self._missable * self._rate())
        return not (beyond.is_elastic or beyond.tangent.is_stable(None))

    def _limit_within(self, gain: float, has_stalled: bool) -> _Limit | None:
        """Return the point to stop short of, in a step that was refused."""
        if (to_squash := self._gain_until_squashed()) <= gain:
            return _Limit(to_squash, Ending.BIFURCATION)
        if has_stalled and (to_yield := self._gain_until_yield(gain)) <= gain:
            is_far = to_yield > self._missable
            if is_far or (self._stalls >= _EVERY_CONTROL and self._buckles_as_it_yields()):
                return _Limit(to_yield, Ending.PEAK)
        return None

    def _is_mechanism(self) -> bool:
        """Return whether a long plateau's worth of movement would add nothing to the load."""
        tangent = self.state.tangent
        flexibility = self._travel(tangent.solve(self.state.loads[self._effect]))
        return flexibility * self._missable > _LEAST_PLATEAU * self._span

    def follow(self, watch: Callable[[AcceptedStep], None]) -> Ending:
        for _ in range(_MOST_STEPS):
            move, gain, travel, control = self._attempt()
            bifurcates = move is not None and not move.after.tangent.is_stable(control)
            if move and not bifurcates and self._is_acceptable(move, gain, travel):
                self._accept(move)
                watch(move)
                if ending := self._ending():
                    return ending
                continue
            if limit := self._limit_within(gain, has_stalled=move is None):
                if limit.gain <= self._missable:
                    return limit.ending
                self._size *= _NEARLY * limit.gain / gain
                continue
            if bifurcates and gain < 0.1 * self._missable and not self._falls:
                return Ending.BIFURCATION
            if move is None and (ending := self._ending_in_a_stall()):
                return ending
            self._size = 0.4 * self._size
            self._failures += 1
            is_spent = (
                self._stalled > _MOST_FAILURES_IN_A_STALL or self._all_failures > _MOST_FAILURES
            )
            if is_spent or self._size < _SMALLEST:
                break
        raise lost(self.state)


def lost(state: ChainState) -> LostPathError:
    """Return the error for a path that was lost, with the last factor that it reached."""
    constant, scaled, _ = state.factors.tolist()
    where = f"a load factor of {scaled:.6g}" if scaled else f"{constant:.1%} of the constant loads"
    return LostPathError(f"the load path was lost at {where}; this is not its peak")


def after_settlement(state: ChainState, watch: Callable[[AcceptedStep], None]) -> ChainState:
    """Return the state after the supports have moved and the temperatures have changed."""
    size = 0.25
    while state.factors[SETTLED] < 1:
        factors = state.factors.copy()
        factors[SETTLED] = min(factors[SETTLED] + size, 1.0)
        if (after := stepped(state, StepTarget(factors))) and not after.tangent.unstable_modes:
            watch(AcceptedStep(state, after, np.ones(len(state.deformations))))
            state = after
        elif (size := size / 2) < _TOO_SMALL_TO_CUT:
            raise lost(state)
    return state


def settlement_leaves_slack(state: ChainState) -> bool:
    """Return whether the settlements and temperatures would slacken a bar or lift a support."""
    if not state.chain.mesh.spans.statics.structure.has_one_way_parts:
        return False
    try:
        return bool(after_settlement(state, lambda _: None).resistance.is_slack.any())
    except LostPathError:
        return True


def under_constant_loads(
    chain: LinkChain,
    laws: CellLaws,
    step_control: StepControl,
    watch: Callable[[AcceptedStep], None],
) -> ChainState:
    """Return the state with the constant loads on."""
    state = ChainState.at_rest(chain, laws)
    if state.loads[CONSTANT].any():
        follower = PathFollower(state, CONSTANT, 1.0, 1.5, step_control)
        if follower.follow(watch) is not Ending.REACHED:
            share = follower.best.factors[CONSTANT]
            raise NoAnswerError(
                f"the structure fails under {share:.1%} of the constant loads alone"
            )
        state = follower.state
    state.factors[CONSTANT] = 1.0
    return state
