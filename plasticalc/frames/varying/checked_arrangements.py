"""The arrangements in which the members of a structure are at their worst.

Each force at each point has a worst arrangement of its own, so a large frame has thousands. But a
load far away does little, so a few of them bring every force near to its worst.

Buckling also depends on the shape of the moment diagram, and strength on the section's class, so
they can be worst where no force is. A check that is in doubt is therefore made again with each
pattern switched, and each train moved.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from plasticalc.frames.model.loads import Action, Arrangement, TrainPosition, patterns_of, trains_of
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.varying.axle_positions import shifted_from, stepped_along
from plasticalc.frames.varying.domain import LoadDomain
from plasticalc.frames.varying.envelopes import peaks_by_member
from plasticalc.frames.varying.probes import Probes, at_sections
from plasticalc.frames.varying.shakedown import elastic_domains
from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.tolerances import NEGLIGIBLE, STILL

_MOST_ENUMERATED = 5  # patterns
_MOST_TAKEN_WHOLE = 40  # arrangements
_NEAR = 0.02  # of a capacity: by how much a force may fall short of its worst, if that is harmless
_ADDED = 3  # shortfalls can add up in an interaction, and be amplified
_WEB_SHARE = 0.15  # a low guess at a shear strength, against the squash load
_STATIONS = np.linspace(0, 1, 5)
_AT_ITS_WORST = 10 * STILL  # of a capacity; a smaller shortfall is round-off


class Strengths(NamedTuple):
    """These are the least strengths that each member's checks have found, or else infinite."""

    axial: Floats
    shear: Floats
    moment: Floats


class Doubt(NamedTuple):
    """A member's check is worst so far in this arrangement. A rise of `spare` would not matter."""

    member: int
    arrangement: Arrangement
    spare: float
    is_anywhere: bool  # whether its worst can be far from the peak of any force


def _plastic_strengths(structure: Structure) -> Strengths:
    squash = np.array([member.capacity.np for member in structure.members])
    mp = np.array([member.capacity.mp for member in structure.members])
    return Strengths(squash, _WEB_SHARE * squash, mp)


def _linear(structure: Structure) -> Structure:
    """Return a linear frame to choose arrangements by: ties can push, supports can pull, and every
    member has an ei.
    """
    known = [m.capacity.ei for m in structure.members if m.capacity.ei] or [1.0]
    members = (
        m._replace(capacity=m.capacity._replace(ei=m.capacity.ei or known[0]))
        for m in structure.members
    )
    return structure._replace(members=tuple(members)).acting_both_ways()


def _at_stations(domain: LoadDomain) -> list[Probes]:
    """Return each sign of moment at the ends, the quarter points and between restraints."""
    spans, points = domain.spans, []
    for index, member in enumerate(spans.statics.structure.members):
        length = spans.statics.lengths[index]
        marks = {*(_STATIONS * length).tolist(), *spans.statics.structure.plain_length(index)}
        for held in member.restraints or ():
            marks.update(held.points, ((a + b) / 2 for a, b in pairwise([0, *held.points, length])))
        points += [spans.locate(index, at) for at in sorted(marks)]
    segments, t = map(np.array, zip(*points, strict=True))
    return [at_sections(spans, segments, t, m=sign) for sign in (1.0, -1.0)]


def _probes(domain: LoadDomain) -> Probes:
    """Return each force alone, and axial force with bending, wherever in a member it peaks."""
    squash, _, mp = _plastic_strengths(domain.spans.statics.structure)
    parts = _at_stations(domain)
    for sign in (1.0, -1.0):
        parts += [peaks_by_member(domain, 1.0, **{force: sign}) for force in "nvm"]
        parts += [peaks_by_member(domain, 1.0, n=way / squash, m=sign / mp) for way in (1, -1)]
    acting = []
    for part in parts:
        values = domain.worst(part, 1.0).total(1.0)
        acting.append(part.some(np.flatnonzero(values > NEGLIGIBLE * np.abs(values).max())))
    return Probes._make(map(np.concatenate, zip(*acting, strict=True)))


class _Targets:
    """This holds the forces whose worst is wanted, and how far each one's arrangement leaves the
    others.
    """

    def __init__(self, domain: LoadDomain) -> None:
        self._domain = domain
        self._hair = STILL * domain.spans.statics.span
        self._probes = _probes(domain)
        self.member = domain.spans.member[self._probes.segment]
        worst = domain.worst(self._probes, 1.0)
        self._worst = worst.total(1.0)
        found = {
            (
                arrangement.shares,
                *((round(p.lead / self._hair), p.within) for p in arrangement.positions),
            ): arrangement
            for arrangement in map(worst.arrangement, range(len(self._worst)))
        }
        self.arrangements = list(found.values())

    def sizes(self, strengths: Strengths) -> Floats:
        """Return the change in each that would use up the whole of a strength."""
        weights = self._probes.n, self._probes.v, self._probes.m
        sizes = [
            np.abs(weight) * np.where(weight != 0, strength[self.member], 0.0)
            for weight, strength in zip(weights, strengths, strict=True)
        ]
        return np.asarray(np.where(np.array(weights) != 0, sizes, np.inf).min(axis=0))

    def by_patterns(self) -> Floats:
        """Return the effect of the whole of each pattern on each target."""
        return self._domain.effects(self._probes)[2:]

    def _by_train(self, train: int, position: TrainPosition) -> Floats:
        beside = position.lead + np.copysign(self._hair, position.within - position.lead)
        within = min(position.lead, beside), max(position.lead, beside)
        level = np.zeros(len(self._worst))
        return self._domain.crossings[train].greatest(self._probes, 1.0, within, level).value

    def shortfalls(self) -> Floats:
        """Return how far each arrangement leaves each target short of its worst."""
        constant, scaled, *_ = effects = self._domain.effects(self._probes)
        shares = np.array([arrangement.shares for arrangement in self.arrangements])
        values = constant + scaled + shares @ effects[2:]
        for row, arrangement in zip(values, self.arrangements, strict=True):
            row += sum(self._by_train(*placed) for placed in enumerate(arrangement.positions))
        return np.asarray(self._worst - values)


def worst_arrangements(structure: Structure, actions: Sequence[Action]) -> list[Arrangement]:
    """Return the arrangements that are worst for some force of the linear frame."""
    return _Targets(*elastic_domains(_linear(structure), [actions])).arrangements


class Coverage:
    """This hands out arrangements: all that matter if they are few, or else as many as
    are needed.
    """

    def __init__(self, structure: Structure, actions: Sequence[Action]) -> None:
        self._structure, self._trains = structure, trains_of(actions)
        self._patterns = patterns = patterns_of(actions)
        self._plastic = _plastic_strengths(structure)
        self.is_whole = True  # whether every force is taken to its very worst
        self.is_exhaustive = len(patterns) <= _MOST_ENUMERATED and not self._trains
        if self.is_exhaustive:
            states = product(*((1.0, pattern.least) for pattern in patterns))
            self.first = [Arrangement(shares, ()) for shares in states]
            return
        self._targets = _Targets(*elastic_domains(_linear(structure), [actions]))
        self.first = self._targets.arrangements
        if len(self.first) > _MOST_TAKEN_WHOLE:
            self.is_whole = False
            self._shortfalls = self._targets.shortfalls()
            self._left = np.full(len(self._targets.member), np.inf)
            near = np.full(len(structure.members), _NEAR)
            self.first = self._until(near, self._plastic) or self.first[:1]

    def _until(self, allowed: Floats, strengths: Strengths) -> list[Arrangement]:
        """Return arrangements, each of which brings most targets within their members'
        allowances.
        """
        most = (allowed[self._targets.member] + _AT_ITS_WORST) * self._targets.sizes(strengths)
        meets = self._shortfalls <= most
        found = []
        while (counts := meets[:, self._left > most].sum(axis=1)).any():
            best = int(counts.argmax())
            found.append(self._targets.arrangements[best])
            self._left = np.minimum(self._left, self._shortfalls[best])
        return found

    def closer(self, uses: Floats, strengths: Strengths | None = None) -> list[Arrangement]:
        """Return the arrangements that are still needed, given each member's utilisation so far.

        The worst member is taken to its very worst. If it passes, no other is left short by as much
        as it has to spare.
        """
        if self.is_whole:
            return []
        spare = np.clip((1 - uses) / _ADDED, 0.0, _NEAR)
        allowed = spare if uses.max() <= 1 else np.full(len(uses), _NEAR)
        allowed[uses.argmax()] = 0.0
        least = np.minimum(self._plastic, strengths or self._plastic)
        return self._until(allowed, Strengths(*least))

    def switched(self, doubts: Iterable[Doubt], strengths: Strengths) -> Iterator[Arrangement]:
        """Yield each doubtful arrangement with one pattern switched, for each pattern that matters.

        The weakest patterns are left alone, as long as all of them together could not use up what
        the check has to spare.
        """
        ranges = np.array([1 - pattern.least for pattern in self._patterns])
        sizes = self._targets.sizes(Strengths(*np.minimum(self._plastic, strengths)))
        swings = ranges[:, None] * np.abs(self._targets.by_patterns()) / sizes
        for member, arrangement, spare, _ in doubts:
            on_member = swings[:, self._targets.member == member].max(axis=1, initial=0.0)
            weakest_first = on_member.argsort()
            for k in weakest_first[_ADDED * on_member[weakest_first].cumsum() > spare]:
                shares = list(arrangement.shares)
                shares[k] = self._patterns[k].least if shares[k] == 1 else 1.0
                yield arrangement._replace(shares=tuple(shares))

    def moved(self, doubts: Iterable[Doubt]) -> Iterator[Arrangement]:
        """Yield each doubtful arrangement with one train in another position.

        A check of forces alone is worst near a force's peak, so the train is only shifted for it.
        """
        for doubt, (k, train) in product(doubts, enumerate(self._trains)):
            positions = list(doubt.arrangement.positions)
            tried = shifted_from(positions[k], self._structure.length(doubt.member), doubt.spare)
            if doubt.is_anywhere:
                tried += stepped_along(self._structure, train, doubt.member)
            for position in tried:
                positions[k] = position
                yield doubt.arrangement._replace(positions=tuple(positions))
