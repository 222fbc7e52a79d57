"""The cells that flow along a path, told as hinges that form, travel and unload."""

from typing import NamedTuple

import numpy as np

from plasticalc.frames.incremental.events import Track
from plasticalc.frames.limit.mechanism import Hinge
from plasticalc.frames.model.structure import MemberEnd
from plasticalc.frames.nonlinear.cells import STRETCH, TURN
from plasticalc.frames.nonlinear.mesh import Mesh
from plasticalc.frames.nonlinear.newton import State
from plasticalc.frames.nonlinear.path import ON_THE_CURVE, Move
from plasticalc.frames.statics.joints import Place
from plasticalc.frames.statics.places import Places
from plasticalc.numerics.tolerances import ROUND_OFF

_STAYS_OPEN = 1 - 1e-4  # of its strength
_TRAVEL, _REOPENS = 0.15, 0.02  # of a member: how near a cell must be to belong to a hinge
_SQUASHED = 1e-3  # of Mp; with less moment than this, a station yields axially


class Entry(NamedTuple):
    """It happened this `share` of the way through the path's `step`."""

    forms: bool
    track: Track
    member: int
    at: float
    step: int
    share: float


class HingeLog:
    """`update` must see every step."""

    def __init__(self, mesh: Mesh, has_sections: bool = True) -> None:
        """Without `has_sections`, only joints and ties are followed."""
        self._mesh, self._lengths = mesh, mesh.spans.statics.lengths
        self._is_followed = np.array([has_sections or not cell.capacity for cell in mesh.cells])
        self.tracks: list[Track] = []
        self.entries: list[Entry] = []
        self.cells: dict[Track, int] = {}  # where each is, or was last
        self._alike: dict[tuple[int, Place, bool, float], list[Track]] = {}
        self._steps = 0
        ends: dict[MemberEnd, int] = {}
        for piece, cells in zip(mesh.pieces, mesh.piece_cells, strict=True):
            ends.setdefault((piece.member, 0), cells[0])
            ends[piece.member, 1] = cells[-1]
        partners = Places(mesh.spans).partners.items()
        self._twins = {ends[end]: ends[other] for end, other in partners if other < end}

    def _track_of(self, state: State, number: int) -> Track:
        cell = self._mesh.cells[number]
        axial, moment = state.resistance.forces[number].tolist()
        is_axial = bool(cell.length) and abs(moment) <= _SQUASHED * cell.strength[TURN]
        place = Place.SECTION if cell.length else cell.place
        sign = float(np.sign(axial if is_axial else moment))
        alike = self._alike.setdefault((cell.member, place, is_axial, sign), [])
        for track in sorted(alike, key=lambda own: abs(own.at - cell.at)):
            reach = 1.0 if is_axial else _TRAVEL if track.is_open else _REOPENS
            if abs(track.at - cell.at) <= reach * self._lengths[cell.member]:
                return track
        track = Track(len(self.tracks) + 1, is_axial, place, None, cell.member, cell.at, sign)
        alike.append(track)
        self.tracks.append(track)
        return track

    def update(self, move: Move) -> None:
        before, after, reach = move
        flows = np.abs(after.resistance.memory.plastic - before.resistance.memory.plastic)
        use = np.where(self._is_followed, after.resistance.use, 0.0)
        is_flowing = use >= 1 - ON_THE_CURVE
        staying = {track for track, cell in self.cells.items() if use[cell] > _STAYS_OPEN}
        shares, found = np.minimum(reach, 1.0), []
        most: dict[Track, float] = {}  # the greatest flow of a cell
        for number in sorted(np.flatnonzero(is_flowing).tolist(), key=shares.__getitem__):
            twin = self._twins.get(number, number)
            track = self._track_of(after, own := twin if is_flowing[twin] else number)
            flow = float(flows[number, STRETCH if track.axial else TURN])
            track.flow += flow
            if flow > most.get(track, -1.0):
                most[track], self.cells[track], track.at = flow, own, self._mesh.cells[own].at
            if not track.is_open:
                track.is_open = True
                share = float(shares[number])
                found.append(Entry(True, track, track.member, track.at, self._steps, share))
        for track in self.tracks:
            if track.is_open and track not in most and track not in staying:
                track.is_open = False
                self.entries.append(Entry(False, track, track.member, track.at, self._steps, 0.0))
        self.entries += found
        self._steps += 1

    def close(self, move: Move) -> None:
        """With the step beyond the peak, whose new hinges count as forming at the peak itself."""
        was_open = {track for track in self.tracks if track.is_open}
        is_new = (move.after.resistance.use > 1) & (move.before.resistance.use > _STAYS_OPEN)
        for number in np.flatnonzero(is_new & self._is_followed).tolist():
            twin = self._twins.get(number, number)
            track = self._track_of(move.after, own := twin if is_new[twin] else number)
            if track not in was_open:
                was_open.add(track)
                track.is_open, self.cells[track] = True, own
                self.entries.append(Entry(True, track, track.member, track.at, self._steps, 0.0))

    def hinges(self, state: State) -> list[Hinge]:
        """Each that has flowed, with its forces in a state and its plastic deformation so far."""
        return [
            Hinge(
                member=track.member,
                at=track.at,
                axial=float(state.resistance.forces[cell, STRETCH]),
                moment=0.0 if track.axial else float(state.resistance.forces[cell, TURN]),
                extension=track.sign * track.flow * track.axial,
                rotation=0.0 if track.axial else track.sign * max(track.flow, ROUND_OFF),
                place=track.place,
            )
            for track, cell in self.cells.items()
            if track.flow > 0 or track.is_open
        ]
