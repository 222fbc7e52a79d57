"""One pass along the load path of one mesh, with what is noted on the way."""

from typing import NamedTuple

import numpy as np

from plasticalc.frames.incremental.sequence import Event, Gauge
from plasticalc.frames.nonlinear.chain import Chain
from plasticalc.frames.nonlinear.hinge_law import HingeLaw
from plasticalc.frames.nonlinear.hinge_log import HingeLog
from plasticalc.frames.nonlinear.laws import Laws
from plasticalc.frames.nonlinear.newton import State
from plasticalc.frames.nonlinear.path import (
    ON_THE_CURVE,
    Care,
    Ending,
    Leg,
    Move,
    lost,
    under_constant_loads,
)
from plasticalc.frames.nonlinear.readings import point_moves
from plasticalc.frames.statics.numbering import X
from plasticalc.frames.statics.spans import CONSTANT, SCALED
from plasticalc.numerics.cubics import Floats
from plasticalc.numerics.tolerances import STILL
from plasticalc.progress import reached


class PathPoint(NamedTuple):
    load_factor: float
    constant_share: float
    deflection: tuple[float, float]  # at the gauge
    sway: float


class Run:
    """The constant loads go on, and then the scaled ones up to `until` or over their peak."""

    def __init__(
        self,
        chain: Chain,
        laws: Laws,
        care: Care,
        factors: tuple[float, float],
    ) -> None:
        """`factors` are the one that is expected, and `until`."""
        self._care, (self._expected, until) = care, factors
        self.mesh = chain.mesh
        self.log = HingeLog(chain.mesh, has_sections=isinstance(laws.sections, HingeLaw))
        self._factors = [np.zeros(3)]
        self._moves = [np.zeros_like(chain.mesh.xy)]
        self._yield_shares = [0.0]
        strengths = [cell.capacity and cell.capacity.my for cell in chain.mesh.cells]
        self._my = np.array([my or np.inf for my in strengths])
        self._held: list[Move] = []
        self._last_step: Move | None = None
        # Where a hinge forms or unloads, or the scaled loads start.
        self.milestones: list[State] = []
        self.state = self.beyond = under_constant_loads(chain, laws, care, self._note)
        if self.state.moves.any():
            self.milestones.append(self.state)
        self.ending = Ending.REACHED
        self.movement = self.state.moves
        if until:
            self._follow(until)

    def _follow(self, until: float) -> None:
        leg = Leg(self.state, SCALED, until, self._expected, self._care)

        def watch(move: Move) -> None:
            self._note(move, leg.best is move.after or move.after.factors[SCALED] == until)
            if leg.beyond is move.after:  # the hinge that ends a rise may form within this step
                self._last_step = move

        self.ending = leg.follow(watch)
        self.state, self.beyond = leg.best, leg.beyond or leg.best
        if leg.beyond and self._last_step and self.ending is not Ending.REACHED:
            self.log.close(self._last_step)
            self.movement = leg.state.moves - leg.best.moves
        if self.ending is Ending.BIFURCATION:
            self.movement = leg.state.moves

    def _note(self, move: Move, is_best: bool = True) -> None:
        """Hinges are logged only as far as the best state."""
        after = move.after
        self._factors.append(after.factors)
        self._moves.append(point_moves(after))
        self._yield_shares.append(float((np.abs(after.resistance.forces[:, 1]) / self._my).max()))
        self._held.append(move)
        if is_best:
            for held in self._held:
                known = len(self.log.entries)
                self.log.update(held)
                if self._care.keeps_milestones and len(self.log.entries) > known:
                    self.milestones.append(held.after)
            self._held = []
            self.movement = after.moves - move.before.moves
        reached(float(after.factors[SCALED]) / self._expected)

    @property
    def best_step(self) -> int:
        """The number, in the path, of the state that the run stands for."""
        return len(self._factors) - 1 - len(self._held)

    @property
    def factor(self) -> float:
        return float(self.state.factors[SCALED])

    def unload(self) -> None:
        """Take the scaled loads off again."""
        leg = Leg(self.state, SCALED, 0.0, self.factor, self._care)
        if self.factor and leg.follow(self._note) is not Ending.REACHED:
            raise lost(leg.state)
        self.state = leg.state

    def gauge(self) -> Gauge:
        """The point that moves most as the frame fails."""
        every = self.state.chain.all_moves(self.movement, np.zeros(3))
        travel = np.hypot(*(self.mesh.moves @ every).reshape(-1, 2).T)
        point = int(np.argmax(travel >= travel.max() * (1 - 1e3 * STILL)))
        for piece, points in zip(self.mesh.pieces, self.mesh.piece_points, strict=True):
            if point in points:
                at = piece.at if len(piece.at) > 1 else (0.0, 2 * piece.at[0])
                return Gauge(piece.member, float(at[points.index(point)]))
        return Gauge(0, 0.0)

    def _table(self, gauge: Gauge) -> Floats:
        """For each state: the two factors, the gauge's movement, and the greatest sway."""
        moves = np.array(self._moves)
        xy = self.mesh.spans.statics.structure.point(*gauge)
        point = np.hypot(*(self.mesh.xy - xy).T).argmin()
        sways = moves[:, : len(self.mesh.spans.statics.xy), X]
        sway = np.take_along_axis(sways, np.abs(sways).argmax(axis=1)[:, None], axis=1)
        return np.column_stack(
            [np.array(self._factors)[:, [SCALED, CONSTANT]], moves[:, point], sway]
        )

    def path(self, gauge: Gauge) -> list[PathPoint]:
        rows = self._table(gauge).tolist()
        return [PathPoint(factor, share, (x, y), sway) for factor, share, x, y, sway in rows]

    def events(self, gauge: Gauge) -> list[Event]:
        """Up to the best state."""
        table, found = self._table(gauge), []
        table[0, 1] = 0.0 if self.state.chain.loads[CONSTANT].any() else 1.0
        for forms, track, member, at, step, share in self.log.entries:
            row = table[step] + share * (table[step + 1] - table[step])
            factor, constant, x, y, sway = row.tolist()
            found.append(Event(forms, factor, constant, track, member, at, (x, y), sway))
        return found

    @property
    def first_yield(self) -> float | None:
        """The factor at which a moment first reaches My, if that is before any hinge."""
        last = self.log.entries[0].step + 1 if self.log.entries else len(self._factors) - 1
        shares = np.maximum.accumulate(self._yield_shares[: last + 1])
        if shares[-1] < 1 - ON_THE_CURVE:
            return None
        return float(np.interp(1.0, shares, [own[SCALED] for own in self._factors[: last + 1]]))
