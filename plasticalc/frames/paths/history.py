"""The load path told as hinges that form, travel and unload."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from plasticalc.frames.paths.event_to_event import LoadPath, Stage
from plasticalc.frames.statics.equilibrium import Place
from plasticalc.frames.statics.spans import SCALED


@dataclass(eq=False)
class Track:
    """One physical hinge, or one member yielding axially, over its whole life."""

    number: int
    axial: bool
    place: Place
    joint: int | None  # the number of the basic force, for a connection or a support
    member: int = 0
    at: float = 0.0
    sign: float = 1.0
    flow: float = 0.0  # the size of its plastic rotation or extension
    formed_at: float = 0.0  # the load factor
    is_open: bool = False


class Change(NamedTuple):
    forms: bool  # or else it unloads
    track: Track


class HingeTracker:
    """Follows the hinges of a path. `update` must see every stage."""

    def __init__(self, path: LoadPath) -> None:
        self._path = path
        self.tracks: list[Track] = []
        self._open: dict[int, Track] = {}  # by site
        self._closed: dict[Hashable, Track] = {}  # by alias
        self._multipliers = path.multipliers.copy()

    def _catch_up(self) -> None:
        """Add the last step's flow to the open hinges, and move them to where they now are."""
        path, sites = self._path, self._path.sites
        rows = np.array(list(self._open), dtype=np.int64)
        scales = np.where(sites.axial[rows], sites.extension[rows], sites.rotation[rows])
        flows = (path.multipliers - self._multipliers)[rows] * scales
        columns = sites.member[rows].tolist(), path.positions(rows).tolist(), flows.tolist()
        for track, member, at, flow in zip(self._open.values(), *columns, strict=True):
            track.flow += abs(flow)
            track.member, track.at = member, at
        self._multipliers = path.multipliers.copy()

    def _opened(self, site: int, alias: Hashable) -> Track:
        path, sites = self._path, self._path.sites
        track = self._closed.pop(alias, None)
        if track is None or track.is_open:
            track = Track(
                number=len(self.tracks) + 1,
                axial=bool(sites.axial[site]),
                place=sites.places[site],
                joint=int(sites.joint[site]) if sites.joint[site] >= 0 else None,
                formed_at=float(path.factors[SCALED]),
            )
            self.tracks.append(track)
        track.is_open = True
        return track

    def _changes(self, yielded: list[int]) -> list[Change]:
        path, sites = self._path, self._path.sites
        known = [*self._open, *yielded]
        rows = np.array(known, dtype=np.int64)
        alias = dict(zip(known, sites.aliases(rows, path.diagrams(rows)), strict=True))
        at = dict(zip(known, path.positions(rows).tolist(), strict=True))
        by_alias = {alias[site]: track for site, track in self._open.items()}
        before, self._open = self._open, {}
        changes = []
        for site in yielded:
            track = before.get(site) or by_alias.get(alias[site])
            if track is None:
                track = by_alias[alias[site]] = self._opened(site, alias[site])
                changes.append(Change(True, track))
            if site not in before or not sites.is_crest[site]:
                track.member = int(sites.member[site])
                track.at = at[site]
                track.sign = float(np.sign(sites.rotation[site] or sites.extension[site]))
            self._open[site] = track
        staying = set(self._open.values())
        for site, track in before.items():
            if track.is_open and track not in staying:
                track.is_open = False
                self._closed[alias[site]] = track
                changes.insert(0, Change(False, track))
        return changes

    def update(self, stage: Stage) -> list[Change]:
        """What has formed or unloaded since the last stage."""
        self._catch_up()
        yielded = stage.yielded.tolist()
        return self._changes(yielded) if self._open.keys() != set(yielded) else []

    def last_to_arrive(self) -> Track:
        """The open hinge whose travel completed a mechanism."""
        moving = [track for site, track in self._open.items() if self._path.sites.is_crest[site]]
        return max(moving or self._open.values(), key=lambda track: track.flow)
