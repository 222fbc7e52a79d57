"""One pass along the load path of one mesh, with what is noted on the way."""

from typing import NamedTuple

import numpy as np

from plasticalc.frames.limit.mechanism import Hinge
from plasticalc.frames.model.structure import MemberEnd
from plasticalc.frames.paths.history import Event, FrameState, Gauge, HingeTrack
from plasticalc.frames.paths.newton.cells import STRETCH, TURN
from plasticalc.frames.paths.newton.follower import (
    ON_THE_CURVE,
    AcceptedStep,
    Ending,
    PathFollower,
    StepControl,
    after_settlement,
    lost,
    settlement_leaves_slack,
    under_constant_loads,
)
from plasticalc.frames.paths.newton.laws import CellLaws, FibreLaw, HingeLaw
from plasticalc.frames.paths.newton.mesh import ChainMesh, LinkChain
from plasticalc.frames.paths.newton.newton import ChainState
from plasticalc.frames.paths.newton.readings import (
    ChainDeflection,
    ChainReading,
    SpreadMap,
    point_moves,
)
from plasticalc.frames.statics.equilibrium import SlackParts, X, YieldPlace
from plasticalc.frames.statics.motion import HingePlaces
from plasticalc.frames.statics.spans import CONSTANT, SCALED
from plasticalc.numerics.arrays import Floats
from plasticalc.progress import reached

_STAYS_OPEN = 1 - 1e-4  # of its strength
_TRAVEL, _REOPENS = 0.15, 0.02  # of a member: how near a cell must be to belong to a hinge
_SQUASHED = 1e-3  # of Mp; with less moment than this, a station yields axially
_TAKES_UP_SLACK = 0.01  # of the expected factor
_MOVES_ALIKE = 1e-3  # points whose movements are this close are tied


class LogEntry(NamedTuple):
    """It happened this `share` of the way through the path's `step`."""

    forms: bool
    track: HingeTrack
    member: int
    at: float
    step: int
    share: float


class HingeLog:
    """`update` must see every step."""

    def __init__(self, mesh: ChainMesh, has_sections: bool = True) -> None:
        """Without `has_sections`, only joints and ties are followed."""
        self._mesh, self._lengths = mesh, mesh.spans.statics.lengths
        self._is_followed = np.array([has_sections or not cell.capacity for cell in mesh.cells])
        self.tracks: list[HingeTrack] = []
        self.entries: list[LogEntry] = []
        self.cells: dict[HingeTrack, int] = {}  # where each is, or was last
        self._alike: dict[tuple[int, YieldPlace, bool, float], list[HingeTrack]] = {}
        self._steps = 0
        ends: dict[MemberEnd, int] = {}
        for piece, cells in zip(mesh.pieces, mesh.piece_cells, strict=True):
            ends.setdefault((piece.member, 0), cells[0])
            ends[piece.member, 1] = cells[-1]
        partners = HingePlaces(mesh.spans).partners.items()
        self._twins = {ends[end]: ends[other] for end, other in partners if other < end}

    def _track_of(self, state: ChainState, number: int) -> HingeTrack:
        cell = self._mesh.cells[number]
        axial, moment = state.resistance.forces[number].tolist()
        is_axial = bool(cell.length) and abs(moment) <= _SQUASHED * cell.strength[TURN]
        place = YieldPlace.SECTION if cell.length else cell.place
        sign = float(np.sign(axial if is_axial else moment))
        alike = self._alike.setdefault((cell.member, place, is_axial, sign), [])
        for track in sorted(alike, key=lambda track: abs(track.at - cell.at)):
            reach = (_TRAVEL if track.is_open else _REOPENS) * self._lengths[cell.member]
            if is_axial or abs(track.at - cell.at) <= reach:
                return track
        track = HingeTrack(len(self.tracks) + 1, is_axial, place, None, cell.member, cell.at, sign)
        alike.append(track)
        self.tracks.append(track)
        return track

    def update(self, move: AcceptedStep) -> None:
        before, after, reach = move
        flows = np.abs(after.resistance.memory.plastic - before.resistance.memory.plastic)
        use = np.where(self._is_followed, after.resistance.use, 0.0)
        is_flowing = use >= 1 - ON_THE_CURVE
        staying = {track for track, cell in self.cells.items() if use[cell] > _STAYS_OPEN}
        shares, found = np.minimum(reach, 1.0), []
        most: dict[HingeTrack, float] = {}  # the greatest flow of a cell
        for number in sorted(np.flatnonzero(is_flowing).tolist(), key=shares.__getitem__):
            twin = self._twins.get(number, number)
            track = self._track_of(after, cell := twin if is_flowing[twin] else number)
            flow = float(flows[number, STRETCH if track.axial else TURN])
            track.flow += flow
            if flow > most.get(track, -1.0):
                most[track], self.cells[track], track.at = flow, cell, self._mesh.cells[cell].at
            if not track.is_open:
                track.is_open = True
                share = float(shares[number])
                found.append(LogEntry(True, track, track.member, track.at, self._steps, share))
        for track in self.tracks:
            if track.is_open and track not in most and track not in staying:
                track.is_open = False
                self.entries.append(
                    LogEntry(False, track, track.member, track.at, self._steps, 0.0)
                )
        self.entries += found
        self._steps += 1

    def close(self, move: AcceptedStep) -> None:
        """Note the step beyond the peak, whose new hinges count as forming at the peak itself."""
        was_open = {track for track in self.tracks if track.is_open}
        is_new = (move.after.resistance.use > 1) & (move.before.resistance.use > _STAYS_OPEN)
        for number in np.flatnonzero(is_new & self._is_followed).tolist():
            twin = self._twins.get(number, number)
            track = self._track_of(move.after, cell := twin if is_new[twin] else number)
            if track not in was_open:
                was_open.add(track)
                track.is_open, self.cells[track] = True, cell
                self.entries.append(LogEntry(True, track, track.member, track.at, self._steps, 0.0))

    def hinges(self, state: ChainState) -> list[Hinge]:
        """Return each hinge that has flowed, with its forces in a state."""
        forces = state.resistance.forces
        flowed = (pair for pair in self.cells.items() if pair[0].flow > 0 or pair[0].is_open)
        return [track.hinge(*forces[cell].tolist()) for track, cell in flowed]


class PathPoint(NamedTuple):
    load_factor: float
    constant_share: float
    deflection: tuple[float, float]  # at the gauge
    sway: float


class PathRun:
    """The constant loads go on, and then the scaled ones up to `until` or over their peak."""

    def __init__(
        self,
        chain: LinkChain,
        laws: CellLaws,
        step_control: StepControl,
        factors: tuple[float, float],
    ) -> None:
        """`factors` are the one that is expected, and `until`."""
        self._step_control, (self._expected, until) = step_control, factors
        self.mesh = chain.mesh
        self.log = HingeLog(chain.mesh, has_sections=isinstance(laws.sections, HingeLaw))
        self._factors = [np.zeros(3)]
        self._moves = [np.zeros_like(chain.mesh.xy)]
        self._yield_shares = [0.0]
        strengths = [cell.capacity and cell.capacity.my for cell in chain.mesh.cells]
        self._my = np.array([my or np.inf for my in strengths])
        self._held: list[AcceptedStep] = []
        self._last_step: AcceptedStep | None = None
        # Where a hinge forms or unloads, or the scaled loads start.
        self.milestones: list[ChainState] = []
        self.state = under_constant_loads(chain, laws, step_control, self._note)
        if chain.mesh.spans.constant.is_imposed:
            self._settle(until)
        self.beyond = self.state
        if self.state.moves.any():
            self.milestones.append(self.state)
        self.ending = Ending.REACHED
        self.movement = self.state.moves
        if until:
            self._follow(until)

    def _settle(self, until: float) -> None:
        """With no load on it, a frame whose bars have gone slack is a mechanism, and has no path.

        So a trace of the scaled loads goes on first, which takes up the slack as it comes.
        """
        if until and settlement_leaves_slack(self.state):
            trace = _TAKES_UP_SLACK * min(self._expected, until)
            follower = PathFollower(self.state, SCALED, trace, self._expected, self._step_control)
            if follower.follow(self._note) is not Ending.REACHED:
                raise lost(follower.state)
            self.state = follower.state
        self.state = after_settlement(self.state, self._note)

    def _follow(self, until: float) -> None:
        follower = PathFollower(self.state, SCALED, until, self._expected, self._step_control)

        def watch(move: AcceptedStep) -> None:
            self._note(move, follower.best is move.after or move.after.factors[SCALED] == until)
            if (
                follower.beyond is move.after
            ):  # the hinge that ends a rise may form within this step
                self._last_step = move

        self.ending = follower.follow(watch)
        self.state, self.beyond = follower.best, follower.beyond or follower.best
        if follower.beyond and self._last_step and self.ending is not Ending.REACHED:
            self.log.close(self._last_step)
            self.movement = follower.state.moves - follower.best.moves
        if self.ending is Ending.BIFURCATION:
            self.movement = follower.state.moves

    def _note(self, move: AcceptedStep, is_best: bool = True) -> None:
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
                if self._step_control.keeps_milestones and len(self.log.entries) > known:
                    self.milestones.append(held.after)
            self._held = []
            self.movement = after.moves - move.before.moves
        reached(float(after.factors[SCALED]) / self._expected)

    @property
    def best_step(self) -> int:
        """Return the number, in the path, of the state that the run stands for."""
        return len(self._factors) - 1 - len(self._held)

    @property
    def factor(self) -> float:
        return float(self.state.factors[SCALED])

    @property
    def has_yielded(self) -> bool:
        return bool(self.log.tracks or self.state.resistance.memory.plastic.any())

    def frame_state(self) -> FrameState:
        """Return the state that the run stands for."""
        state, reading = self.state, ChainReading(self.state)
        zones = SpreadMap(state).zones if isinstance(state.laws.sections, FibreLaw) else ()
        slack = [self.mesh.cells[k] for k in np.flatnonzero(state.resistance.is_slack)]
        return FrameState(
            diagrams=reading.diagrams,
            reactions=reading.reactions,
            displacements=reading.displacements,
            deflections=[ChainDeflection(reading, k) for k in range(len(reading.pieces))],
            hinges=self.log.hinges(state),
            tracks=self.log.tracks,
            slack=SlackParts(
                bars=tuple(cell.member for cell in slack if cell.node is None),
                supports=tuple(cell.node for cell in slack if cell.node is not None),
            ),
            zones=zones,
            has_yielded=self.has_yielded or bool(zones),
        )

    def unload(self) -> None:
        """Take the scaled loads off again."""
        follower = PathFollower(self.state, SCALED, 0.0, self.factor, self._step_control)
        if self.factor and follower.follow(self._note) is not Ending.REACHED:
            raise lost(follower.state)
        self.state = follower.state

    def gauge(self) -> Gauge:
        """Return the point that moves most as the frame fails."""
        every = self.state.chain.all_moves(self.movement, np.zeros(3))
        travel = np.hypot(*(self.mesh.moves @ every).reshape(-1, 2).T)
        point = int(np.argmax(travel >= travel.max() * (1 - _MOVES_ALIKE)))
        for piece, points in zip(self.mesh.pieces, self.mesh.piece_points, strict=True):
            if point in points:
                at = piece.at if len(piece.at) > 1 else (0.0, 2 * piece.at[0])
                return Gauge(piece.member, float(at[points.index(point)]))
        return Gauge(0, 0.0)

    def _table(self, gauge: Gauge) -> Floats:
        """Return the two factors, the gauge's movement and the greatest sway, for each state."""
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
        """Return the events up to the best state."""
        table, found = self._table(gauge), []
        table[0, 1] = 0.0 if self.state.chain.loads[CONSTANT].any() else 1.0
        for forms, track, member, at, step, share in self.log.entries:
            row = table[step] + share * (table[step + 1] - table[step])
            factor, constant, x, y, sway = row.tolist()
            found.append(Event(forms, factor, constant, track, member, at, (x, y), sway))
        return found

    @property
    def first_yield(self) -> float | None:
        """Return the factor at which a moment first reaches My, if that is before any hinge."""
        last = self.log.entries[0].step + 1 if self.log.entries else len(self._factors) - 1
        shares = np.maximum.accumulate(self._yield_shares[: last + 1])
        if shares[-1] < 1 - ON_THE_CURVE:
            return None
        return float(
            np.interp(1.0, shares, [factor[SCALED] for factor in self._factors[: last + 1]])
        )
