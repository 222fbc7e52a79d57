"""The arrangements in which the forces of a structure's members are at their worst.

Each force at each point has a worst arrangement of its own, so a large frame has thousands. But a
load far away does little, so a few of them bring every force near to its worst.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from plasticalc.frames.model.loads import Action, Arrangement, TrainPosition
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.varying.domain import LoadDomain
from plasticalc.frames.varying.envelopes import peaks_by_member
from plasticalc.frames.varying.probes import Probes, at_sections
from plasticalc.frames.varying.shakedown import elastic_domains
from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.tolerances import NEGLIGIBLE, SAME_PLACE

_STATIONS = np.linspace(0, 1, 5)


class Strengths(NamedTuple):
    """Each member's strengths. One that is not known is infinite."""

    axial: Floats
    shear: Floats
    moment: Floats


def plastic_strengths(structure: Structure, shear_share: float) -> Strengths:
    """Return each member's Np and Mp, with a share of Np for its strength in shear."""
    squash = np.array([member.capacity.np for member in structure.members])
    mp = np.array([member.capacity.mp for member in structure.members])
    return Strengths(squash, shear_share * squash, mp)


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


def _with_axial_force(domain: LoadDomain, sign: float) -> list[Probes]:
    """Return where N / Np + M / Mp peaks in each member, for one sign of moment."""
    squash, _, mp = plastic_strengths(domain.spans.statics.structure, 1.0)
    return [peaks_by_member(domain, 1.0, n=way / squash, m=sign / mp) for way in (1, -1)]


def _probes(domain: LoadDomain) -> Probes:
    """Return each force alone, and axial force with bending, wherever in a member it peaks."""
    parts = _at_stations(domain)
    for sign in (1.0, -1.0):
        parts += [peaks_by_member(domain, 1.0, **{force: sign}) for force in "nvm"]
        parts += _with_axial_force(domain, sign)
    acting = []
    for part in parts:
        values = domain.worst(part, 1.0).total(1.0)
        acting.append(part.some(np.flatnonzero(values > NEGLIGIBLE * np.abs(values).max())))
    return Probes._make(map(np.concatenate, zip(*acting, strict=True)))


class WorstForces:
    """The forces whose worst is wanted, which are its targets, and the arrangement for each."""

    def __init__(self, structure: Structure, actions: Sequence[Action]) -> None:
        (domain,) = elastic_domains(_linear(structure), [actions])
        self._domain = domain
        self._tolerance = SAME_PLACE * domain.spans.statics.span
        self._probes = _probes(domain)
        self.member = domain.spans.member[self._probes.segment]
        worst = domain.worst(self._probes, 1.0)
        self._worst, self._arrangement_for = worst.total(1.0), worst.arrangement
        found = {
            (
                arrangement.shares,
                *((round(p.lead / self._tolerance), p.within) for p in arrangement.positions),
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

    def heaviest(self) -> list[Arrangement]:
        """Return those that put the most compression in the whole frame, if it has any.

        Every column's load adds to a sway, though no one force need peak there. A load that
        reverses may also push the frame over, so those are taken each way too.
        """
        probes, least = self._probes, self._domain.whole.low
        struts = np.flatnonzero((probes.n < 0) & (probes.m == 0))
        if not (len(struts) and len(least)):
            return []
        lengths = self._domain.spans.statics.length[self.member[struts]]
        shares = np.where(self.by_patterns()[:, struts] @ lengths >= 0, 1.0, least)
        most = self._arrangement_for(int(struts[self._worst[struts].argmax()]))
        choices = shares, np.where(least < 0, 1.0, shares), np.where(least < 0, least, shares)
        return list(dict.fromkeys(most._replace(shares=tuple(each.tolist())) for each in choices))

    def _by_train(self, train: int, position: TrainPosition) -> Floats:
        beside = position.lead + np.copysign(self._tolerance, position.within - position.lead)
        within = min(position.lead, beside), max(position.lead, beside)
        level = np.zeros(len(self._worst))
        return self._domain.crossings[train].greatest(self._probes, 1.0, within, level).value

    def shortfalls(self) -> Floats:
        """Return how far each arrangement leaves each target short of its worst."""
        constant, scaled, *_ = effects = self._domain.effects(self._probes)
        shares = np.array([arrangement.shares for arrangement in self.arrangements])
        found: Floats = -shares @ effects[2:]
        for row, arrangement in zip(found, self.arrangements, strict=True):
            by_trains = sum(self._by_train(*placed) for placed in enumerate(arrangement.positions))
            row += self._worst - constant - scaled - by_trains
        return found
