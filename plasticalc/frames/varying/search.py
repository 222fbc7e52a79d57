"""The arrangement that collapses first, by branch and bound.

Any one arrangement's collapse factor is an upper bound. For a lower bound, each load is carried in
the plainest way that statics allows, by its own member as a simple span, and one self-stress must
keep the envelope safe. That is exact where loads only bend their own members, however many there
are. Where it is not, the load that causes the gap is fixed each way in turn.
"""

import heapq
import itertools
import math
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from plasticalc.errors import NeverCollapsesError
from plasticalc.frames.elastic.response import ElasticFrame
from plasticalc.frames.limit.collapse import LimitSolution, find_limit, reference_moments
from plasticalc.frames.limit.yield_condition import YieldCondition
from plasticalc.frames.model.loads import (
    Action,
    Arrangement,
    Imposed,
    all_present,
    arranged,
)
from plasticalc.frames.model.members import Capacity, Member
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.statics.equilibrium import statics_of
from plasticalc.frames.statics.spans import SCALED, Spans
from plasticalc.frames.varying.domain import LoadDomain, LoadRanges
from plasticalc.frames.varying.melan import MelanProgram, YieldFaces
from plasticalc.frames.varying.peaks import ROUGHLY
from plasticalc.frames.varying.probes import Reader
from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.highs import SolverError
from plasticalc.numerics.tolerances import NEGLIGIBLE, ROUND_OFF, SAME_PLACE, TRACE_OF_FORCE

PROVED = 1 - 5e-7  # a bound this near to the least factor found proves it
_EFFORT, _FEWEST_BRANCHES = 6000, 40  # members times branches
_POSITIONS_TRIED = 2
_UNYIELDING = 1e30
_ENDLESS = 1e9  # times the factor at which the plain forces first yield
_LOWER = 0.1 * ROUND_OFF  # an arrangement must be this much worse to replace another
_NARROW = 100 * SAME_PLACE  # of a span; a train's range is halved no further


def _plain_forces(spans: Spans) -> Reader:
    """The loads that members hand to the nodes go by axial force wherever they can."""
    structure = spans.statics.structure
    members = (Member(m.name, *m.nodes, Capacity(ei=1.0), m.released) for m in structure.members)
    supports = {}
    for node, support in structure.supports.items():
        kx, ky, krz = (_UNYIELDING if math.isfinite(k) else k for k in support.springs)
        supports[node] = support._replace(kx=kx, ky=ky, krz=krz)
    statics = statics_of(Structure(structure.nodes, tuple(members), supports))
    elastic = ElasticFrame(Spans(statics, ()))
    unstrained = np.zeros(statics.carried.shape)
    return lambda effect: elastic.solve(effect.nodal, unstrained).basic.ravel()


def _with_share(allowed: LoadRanges, pattern: int, share: float) -> LoadRanges:
    low, high = allowed.low.copy(), allowed.high.copy()
    low[pattern] = high[pattern] = share
    return allowed._replace(low=low, high=high)


class ArrangementSearch:
    """After `run`, `limit` is that of `arrangement`, and no arrangement is below `bound`."""

    def __init__(self, structure: Structure, actions: Sequence[Action], axial: bool) -> None:
        self._structure, self._actions, self._axial = structure, actions, axial
        forces = [action for action in actions if not isinstance(action, Imposed)]
        spans = Spans(statics_of(structure), all_present(forces))
        self._domain = LoadDomain(spans, forces, _plain_forces)
        strength = YieldCondition(spans, axial)
        self._limits = YieldFaces(strength, reference_moments(strength)[0] / spans.statics.span)
        self._tried: dict[Arrangement, float] = {}
        self.limit: LimitSolution | None = None
        self.arrangement = Arrangement((), ())
        self.bound, self._ceiling = math.inf, 0.0

    @property
    def _least(self) -> float:
        return self.limit.load_factor if self.limit else self._ceiling

    def _try(self, arrangement: Arrangement) -> float:
        if arrangement not in self._tried:
            self._tried[arrangement] = math.inf
            with suppress(NeverCollapsesError):
                loads = arranged(self._structure, self._actions, arrangement)
                limit = find_limit(self._structure, loads, self._axial)
                self._tried[arrangement] = limit.lower_bound
                if not self.limit or limit.load_factor < self._least * (1 - _LOWER):
                    self.limit, self.arrangement = limit, arrangement
        return self._tried[arrangement]

    def _start(self) -> None:
        """Start with the arrangement under which the plain forces are nearest to yield."""
        # At a great factor, so that the constant loads cannot hide a scaled one that opposes them.
        peaks = MelanProgram(self._limits, [self._domain], _ENDLESS).survey(-np.inf, ROUGHLY)
        worst = max(peaks, key=lambda peak: peak.scaled, default=None)
        if worst and worst.scaled > 0:
            self._ceiling = _ENDLESS / worst.scaled
            self._try(worst.arrangement)

    def _follow(self, program: MelanProgram, allowed: LoadRanges) -> Floats:
        """Try the arrangements that the dual points to. Returns each pattern's share of the gap."""
        if not (multipliers := program.multipliers()):
            return 0 * allowed.low
        cuts = [program.cuts[k] for k in multipliers]
        sizes = np.array(list(multipliers.values()))
        probes = self._limits.probes(np.array([c.row for c in cuts]), np.array([c.t for c in cuts]))
        effects = self._domain.effects(probes)
        works = effects[SCALED + 1 :] * sizes
        low, high, _ = allowed
        total = works.sum(axis=1)
        idle = NEGLIGIBLE * np.abs(effects * sizes).max()
        shares = np.where(total > np.where(low < 0, -idle, idle), high, low)
        apart = np.maximum(works * low[:, None], works * high[:, None]).sum(axis=1)
        by_trains = np.array([c.constant + c.scaled for c in cuts]) - effects[: SCALED + 1].sum(0)
        by_trains -= (np.array([c.arrangement.shares for c in cuts]).T * effects[SCALED + 1 :]).sum(
            0
        )
        finals = program.survey(-TRACE_OF_FORCE) if allowed.ranges else []
        for k in np.argsort(-by_trains * sizes)[:_POSITIONS_TRIED].tolist():
            # The last survey has the same peak as the cut, and in its exact place.
            same = [peak for peak in finals if peak.row == cuts[k].row] or [cuts[k]]
            peak = min(same, key=lambda peak: abs(peak.t - cuts[k].t))
            self._try(Arrangement(tuple(shares.tolist()), peak.arrangement.positions))
        scaled_work = float(sizes @ [cut.scaled for cut in cuts])
        growth = np.where(self._domain.is_constant, 1.0, program.factor)
        gap = max(self._least - program.factor, ROUND_OFF * self._least)
        return np.asarray((apart - shares * total) * growth / scaled_work / gap)

    def _halves(self, allowed: LoadRanges, train: int) -> list[LoadRanges]:
        (first, last), marks = allowed.ranges[train], self._domain.crossings[train].marks
        middle = (first + last) / 2
        inner = marks[(marks > first) & (marks < last)]
        if len(inner):
            middle = float(inner[np.abs(inner - middle).argmin()])
        before = allowed.ranges[:train]
        after = allowed.ranges[train + 1 :]
        parts = (first, middle), (middle, last)
        return [allowed._replace(ranges=(*before, part, *after)) for part in parts]

    def _branches(self, allowed: LoadRanges, blame: Floats) -> list[LoadRanges]:
        is_open = allowed.low < allowed.high
        widths = [last - first for first, last in allowed.ranges]
        blame = np.where(is_open, blame, -np.inf)
        is_narrow = max(widths, default=0.0) < _NARROW * self._limits.spans.statics.span
        if is_open.any() and (is_narrow or blame.max() > 0.1):
            pattern = int(blame.argmax())
            shares = allowed.high[pattern], allowed.low[pattern]
            return [_with_share(allowed, pattern, float(share)) for share in shares]
        return [] if is_narrow else self._halves(allowed, int(np.argmax(widths)))

    def _bounded(self, allowed: LoadRanges) -> tuple[float, list[LoadRanges]]:
        """Return a bound on a part of the domain, and its branches if that proves too little."""
        if not allowed.ranges and (allowed.low == allowed.high).all():
            return self._try(Arrangement(tuple(allowed.low.tolist()), ())), []
        program = MelanProgram(
            self._limits, [self._domain], self._least * (1 + TRACE_OF_FORCE), allowed
        )
        try:
            is_safe = program.solve()
        except SolverError:
            is_safe = False
        if not is_safe:
            self._try(program.cuts[0].arrangement)
            return 0.0, self._branches(allowed, 1.0 * self._domain.is_constant)
        blame = self._follow(program, allowed) if program.cuts else 0 * allowed.low
        is_proved = program.factor >= PROVED * self._least
        return program.factor, [] if is_proved else self._branches(allowed, blame)

    def run(self) -> None:
        """The parts with the lowest bounds are taken first, as many as the effort allows."""
        self._start()
        waiting = [(0.0, 0, self._domain.whole)] if self._ceiling else []
        budget = max(_EFFORT // len(self._structure.members), _FEWEST_BRANCHES)
        if self._domain.trains and not self._limits.is_exact:  # no branching can close that gap
            budget = _FEWEST_BRANCHES
        numbers = itertools.count(1)
        for _ in range(min(budget, 400)):
            if not waiting or waiting[0][0] >= PROVED * self._least:
                break
            inherited, _, allowed = heapq.heappop(waiting)
            bound, branches = self._bounded(allowed)
            for branch in branches:
                heapq.heappush(waiting, (max(bound, inherited), next(numbers), branch))
            if not branches:
                self.bound = min(self.bound, max(bound, inherited))
        self.bound = min([self.bound, *(bound for bound, _, _ in waiting)])
