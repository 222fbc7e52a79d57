"""The lightest design, by alternating a small program that proposes with an analysis that
judges.

The program proposes the lightest design that survives every mechanism met so far. An ordinary
analysis either accepts it, which proves it optimal, or finds the mechanism that it fails by.
"""

import itertools
import math
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from plasticalc.frames.limit.collapse import explain
from plasticalc.frames.limit.hand_mechanisms import candidates
from plasticalc.frames.model.loads import (
    Action,
    PointLoad,
    all_present,
    loads_of,
    patterns_of,
    steady,
    trains_of,
)
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.statics.equilibrium import statics_of
from plasticalc.frames.statics.spans import Spans
from plasticalc.numerics.highs import LinearProgram, SolverError
from plasticalc.numerics.tolerances import NEGLIGIBLE, ROUND_OFF
from plasticalc.progress import reached, stage
from plasticalc.sizing.groups import Group, SectionOption
from plasticalc.sizing.judging import (
    Clock,
    Judge,
    OutOfTimeError,
    collapse_verdict,
    strongest,
    unfit_reason,
)
from plasticalc.sizing.problem import Choice, DesignProblem, Linear
from plasticalc.sizing.resizing import (
    LocalSearch,
    can_analyse_elastically,
    elastic_design,
    set_aside_the_mild,
    with_option,
)

_MOST_SEEDED_MEMBERS = 400
_STEEPEST = 1e9  # a slope that HiGHS can still work with
_FEASIBLE = 10 * NEGLIGIBLE
# A code's checks give no cuts, so each failure rules out one design only. This many members times
# combinations are checked for each second of the time limit, which keeps the answer repeatable.
_CHECKS_A_SECOND = 25
_FOR_CONFIRMING = 0.4  # of the time limit, where combinations are set aside
_FOR_STAYS = 0.6  # the same, where the design must be confirmed again with fewer stays
_ENOUGH_TO_TELL = 3
_MOST_PLAIN_ROUNDS = 12
_MET = -0.1 * NEGLIGIBLE  # a cut that the program's answer misses by no more than this
_LEAST_LIFT = 1e-5
_SHOWN = 3
_FEW_GROUPS = 3  # with more, one rejection each keeps the table and the wait short
_SAME_COST = 0.1 * NEGLIGIBLE  # of the costliest option


class SearchResult(NamedTuple):
    choice: Choice | None
    gap: float | None  # the share of the cost that a longer search might yet save
    timed_out: bool = False
    elastic: Choice | None = None  # the lightest found in which no hinge forms by the design loads
    is_checked: bool = True  # or else time ran out, and the last check must decide


def add_cut(program: LinearProgram, cut: Linear, scale: float = 1.0) -> None:
    """Require that it is not negative. The program's columns are the design's over `scale`."""
    columns = np.flatnonzero(cut.slopes)
    slopes = np.clip(cut.slopes[columns] * scale, -_STEEPEST, _STEEPEST)
    row = dict(zip(columns.tolist(), slopes.tolist(), strict=True))
    program.add_rows([-cut.constant], [np.inf], [row])


def seed_cuts(problem: DesignProblem, choice: Choice) -> Iterator[Linear]:
    """Yield the independent mechanisms, which the search would otherwise meet one at a time."""
    if len(problem.groups) > 2 and len(problem.structure.members) <= _MOST_SEEDED_MEMBERS:
        for limit, state, _, _ in problem.limits(choice):
            for candidate in candidates(explain(limit)):
                if candidate.load_factor < np.inf:
                    yield problem.reserve(candidate.motion(limit.spans), state)


def _trials_needed(failures: Sequence[float], goal: float) -> float:
    """Return the trials that would prove a design lightest, if the bound goes on rising
    as it has.
    """
    if len(failures) < _ENOUGH_TO_TELL or failures[-1] <= failures[0]:
        return len(failures)
    return len(failures) * (goal - failures[0]) / (failures[-1] - failures[0])


class CatalogSearch:
    """The program proposes the lightest design that no cut has ruled out, and it is then judged."""

    def __init__(self, problem: DesignProblem, judge: Judge, local: LocalSearch) -> None:
        self.problem, self._judge, self._local = problem, judge, local
        self.scale = problem.costs.max()
        upper = np.zeros(len(problem.costs))
        for offset, allowed in zip(problem.offsets, local.allowed, strict=False):
            upper[offset + np.array(allowed, dtype=int)] = 1.0
        self.program = LinearProgram(
            problem.costs / self.scale,
            np.zeros(len(upper)),
            upper,
            presolve="on",
            mip_rel_gap=0.0,
            mip_abs_gap=_SAME_COST,
            primal_feasibility_tolerance=_FEASIBLE,
            dual_feasibility_tolerance=_FEASIBLE,
        )
        self.program.require_integers(len(upper))
        ones = np.ones(len(problem.groups))
        rows = [dict.fromkeys(range(*columns), 1.0) for columns in pairwise(problem.offsets)]
        self.program.add_rows(ones, ones, rows)
        self._learnt: set[Choice] = set()  # the failures that have their rows
        self.bound = 0.0  # on the cost of any design that the cuts allow
        self.plain_bound = 0.0  # from mechanisms alone, so it holds under a hierarchy too

    @property
    def proved_bound(self) -> float:
        """A hierarchy's cuts are sufficient but not necessary, so they prove no least mass."""
        return self.plain_bound if self.problem.hierarchy else self.bound

    def _forbid(self, choice: Choice) -> None:
        vector = self.problem.vector(choice)
        add_cut(self.program, Linear(-vector, float(vector.sum()) - 1))

    def _learn(self) -> None:
        for choice, verdict in self._judge.verdicts.items():
            if verdict.reason and choice not in self._learnt:
                self._learnt.add(choice)
                for cut in verdict.cuts:
                    add_cut(self.program, cut)
                if not verdict.cuts:
                    self._forbid(choice)

    def _proposal(self, seconds: float) -> Choice | None:
        self._learn()
        self.program.set(time_limit=max(seconds, 0.0))
        if (outcome := self.program.solve()) == "infeasible":
            self.bound = math.inf
            return None
        self.bound = max(self.bound, self.program.integer_bound * self.scale)
        return self._chosen() if outcome == "optimal" else None

    def _chosen(self) -> Choice:
        pieces = np.split(self.program.values, self.problem.offsets[1:-1])
        return tuple(int(np.argmax(piece)) for piece in pieces)

    def _bound_by_collapse(self, deadline: float) -> None:
        """Approach the lightest design that does not collapse, whatever its mechanism."""
        for _ in range(_MOST_PLAIN_ROUNDS):
            if self.program.solve() != "optimal":
                return
            self.plain_bound = self.program.integer_bound * self.scale
            verdict = collapse_verdict(self.problem, self._chosen())
            if not (verdict and verdict.cuts) or time.monotonic() > deadline:
                return
            for cut in verdict.cuts:
                add_cut(self.program, cut)

    def run(self) -> None:
        """Search until the lightest is proved, or the time or the effort is spent."""
        problem, judge = self.problem, self._judge
        deadline, time_limit = judge.clock.deadline, judge.clock.limit
        top = strongest(problem, self._local.allowed)
        for cut in seed_cuts(problem, judge.lightest() or top):
            add_cut(self.program, cut)
        if problem.hierarchy:
            self._bound_by_collapse(deadline)
        trials = (
            time_limit * _CHECKS_A_SECOND / len(problem.structure.members) / len(problem.states)
        )
        failures: list[float] = []  # the costs of the designs that only a check could rule out
        for attempt in itertools.count():
            best = judge.lightest()
            left = deadline - time.monotonic()
            reached(1 - left / time_limit if time_limit else 1.0)
            is_spent = best and _trials_needed(failures, problem.cost(best)) > trials
            if (left <= 0 or is_spent) and attempt:
                break
            if (choice := self._proposal(max(left, 1.0))) is None:
                break
            if best and problem.cost(choice) >= problem.cost(best) * (1 - ROUND_OFF):
                self.bound = problem.cost(best)
                break
            if self._fails_by_check_alone(choice, best):
                failures.append(problem.cost(choice))
        if judge.lightest() is None:
            judge(top)

    def _fails_by_check_alone(self, choice: Choice, best: Choice | None) -> bool:
        """Judge a proposal, and return whether it fails without giving the program a cut."""
        judge = self._judge
        if choice in judge.verdicts:  # it passed its own cut, within the solver's tolerance
            self._forbid(choice)
        verdict = judge(choice, is_bold=True)
        if not (best and judge.verdicts[best].cases) or self.problem.hierarchy:
            self._local.strengthen(choice, is_bold=True)
        return bool(verdict.reason and not verdict.cuts)


def _axles(structure: Structure, actions: Sequence[Action]) -> Iterator[PointLoad]:
    """Yield one axle of each train, which is enough to scale the search by."""
    for train in trains_of(actions):
        member = train.track[0][0]
        yield PointLoad(member, structure.length(member) / 2, fy=max(train.forces, key=abs))


def least_moments(problem: DesignProblem, deadline: float = np.inf) -> SearchResult:
    """Return the least Mp of ideal groups. Each trial's mechanism becomes a cut on the next."""
    statics = statics_of(problem.structure)
    loads = ([*all_present(state), *_axles(problem.structure, state)] for state in problem.states)
    size = max(Spans(statics, load).scaled.size for load in loads) or 1.0
    judge = Judge(problem)
    count = len(problem.groups)
    program = LinearProgram(
        problem.costs / problem.costs.max(), np.zeros(count), np.full(count, np.inf)
    )
    for cut in seed_cuts(problem, (size,) * count):
        add_cut(program, cut, size)
    # Trials sit a shrinking way above the program's answer, which keeps them clear of zero.
    lift, best = 1.0, None
    for _ in range(200 + 100 * count):
        if program.solve() != "optimal":
            return SearchResult(None, None)
        least = np.maximum(program.values, 0.0) * size
        if best and time.monotonic() > deadline:
            return SearchResult(
                best, 1 - problem.cost(tuple(least)) / problem.cost(best), timed_out=True
            )
        trial = tuple(np.maximum(least + lift * size, NEGLIGIBLE * size).tolist())
        verdict = judge(trial)
        for cut in verdict.cuts:
            add_cut(program, cut, size)
        if not verdict.reason:
            if not lift:
                return SearchResult(trial, 0.0)
            best = trial
        if all(cut.at(least) > _MET for cut in verdict.cuts):
            lift = lift / 30 if lift > _LEAST_LIFT else 0.0
    raise SolverError("the search for the least plastic moments did not converge")


def _start(problem: DesignProblem, local: LocalSearch, clock: Clock) -> Choice | None:
    """Return the design that is elastic by its cross-sections, unless statics leaves no choice."""
    top = strongest(problem, local.allowed)
    if (problem.is_determinate and not problem.code) or not can_analyse_elastically(problem, top):
        return None
    if problem.code and not problem.hierarchy and len(problem.combinations) > 1:
        set_aside_the_mild(problem, top, clock)
        clock.keep_back(_FOR_CONFIRMING if problem.set_aside else 0.0)
    if problem.code and problem.open_stays.lines:
        clock.keep_back(_FOR_STAYS)
    elastic = elastic_design(problem, local.allowed, clock)
    if problem.code:
        local.start(elastic or top)
        local.descend()
    elif elastic:
        local.strengthen(elastic)
    return elastic


def _is_confirmed(judge: Judge, local: LocalSearch) -> bool:
    """Return whether the best designs stand under every combination, or else strengthen them."""
    for elastic in (False, True):
        if (choice := judge.lightest(elastic)) and not judge.confirm(choice, elastic):
            local.strengthen(choice)
            local.strengthen(choice, elastic=True)
            local.descend()
            return False
    return True


def _in_haste(problem: DesignProblem, judge: Judge, bound: float) -> SearchResult:
    """Return the best that a search has when its time runs out."""
    known = judge.confirmed if problem.set_aside else judge.verdicts
    adequate = (choice for choice, verdict in known.items() if not verdict.reason)
    if choice := min(adequate, key=problem.cost, default=None):
        judge.confirm(choice)  # no check is left to make; this keeps its reports for the result
        return SearchResult(
            choice, max(1 - bound / problem.cost(choice), 0.0) if bound else None, True
        )
    choice = judge.lightest() or judge.latest
    if choice is None or not judge.passes_but_for_the_code(choice):
        return SearchResult(None, None, True)
    return SearchResult(choice, None, True, is_checked=False)


def _searched(search: CatalogSearch, judge: Judge, local: LocalSearch) -> SearchResult:
    problem = search.problem
    with stage(0, 3):
        elastic = _start(problem, local, judge.clock)
    while True:
        with stage(1, 3):
            search.run()
        timed_out = judge.clock.is_late
        with stage(2, 3):
            if timed_out and not _is_confirmed(judge, local):  # to have one to fall back on
                continue
            local.polish()
            if _is_confirmed(judge, local):
                break
    if (choice := judge.lightest()) is None:
        return SearchResult(None, None, timed_out)
    if problem.code:
        elastic = judge.lightest(elastic=True)
    elif elastic:  # it was chosen for strength alone
        elastic = None if judge(elastic).reason else elastic
    elif problem.is_determinate:
        elastic = choice
    gap = 1 - search.proved_bound / problem.cost(choice)
    gap = 0.0 if gap < NEGLIGIBLE else gap
    return SearchResult(choice, gap, timed_out and gap != 0, elastic)


def lightest(problem: DesignProblem, judge: Judge) -> SearchResult:
    """Return the lightest design, or the best that is found by the judge's clock."""
    if problem.ideal:
        return least_moments(problem, judge.clock.deadline)
    local = LocalSearch(problem, judge)
    if not all(local.allowed):
        return SearchResult(None, None)
    search = CatalogSearch(problem, judge, local)
    try:
        return _settled(problem, judge, _searched(search, judge, local))
    except OutOfTimeError:
        return _in_haste(problem, judge, search.proved_bound)


class RejectedOption(NamedTuple):
    option: SectionOption
    reason: str


def required_moment(problem: DesignProblem, choice: Choice, number: int) -> float | None:
    """Return the least design moment for one group in bending alone, with the others as chosen."""
    structure = problem.factored(choice)
    group = problem.groups[number]
    capacities = tuple(structure.members[k].capacity._replace(surface=None) for k in group.members)
    alone = Group(group.name, group.members, (SectionOption("", 0.0, capacities),), ideal=True)
    combinations = [
        [
            *loads_of(structure, steady(combination)),
            *patterns_of(combination),
            *trains_of(combination),
        ]
        for combination in problem.every_combination
    ]
    needed = DesignProblem(structure, combinations, [alone])
    # Those that governed the design are the likeliest to govern this too.
    pairs = zip(combinations, problem.every_combination, strict=True)
    needed.combinations = [loads for loads, actions in pairs if actions in problem.combinations]
    while found := least_moments(needed).choice:
        failing = (loads for loads in needed.set_aside if collapse_verdict(needed, found, loads))
        if (more := next(failing, None)) is None:
            return found[0]
        needed.combinations.append(more)
    return None


def _tried(
    problem: DesignProblem, choice: Choice, number: int, upto: int
) -> Iterator[tuple[int, Choice]]:
    """Yield the heaviest few options before `upto`, each with the other groups as in `choice`."""
    shown = _SHOWN if len(problem.groups) <= _FEW_GROUPS else 1
    for k in reversed(range(max(upto - shown, 0), upto)):
        yield k, with_option(choice, number, k)


def _lighter_neighbour(problem: DesignProblem, judge: Judge, choice: Choice) -> Choice | None:
    for number, option in enumerate(choice):
        for k, trial in _tried(problem, choice, number, int(option)):
            if not (unfit_reason(problem, number, k) or judge(trial).reason) and judge.confirm(
                trial
            ):
                return trial
    return None


def _settled(problem: DesignProblem, judge: Judge, found: SearchResult) -> SearchResult:
    """Return the design once every section that will be listed as rejected has failed."""
    with suppress(OutOfTimeError):
        while found.choice and (lighter := _lighter_neighbour(problem, judge, found.choice)):
            gap = found.gap and max(
                1 - (1 - found.gap) * problem.cost(found.choice) / problem.cost(lighter), 0.0
            )
            elastic = (
                lighter
                if found.elastic == found.choice and not judge(lighter).hinged and problem.code
                else found.elastic
            )
            found = found._replace(choice=lighter, gap=gap, elastic=elastic)
    return found


def rejections(
    problem: DesignProblem, judge: Judge, choice: Choice, number: int, upto: int
) -> list[RejectedOption]:
    """Return why the heaviest few options before `upto` fail, as far as time allows."""
    found = []
    for k, trial in _tried(problem, choice, number, upto):
        with suppress(OutOfTimeError):
            if reason := unfit_reason(problem, number, k) or judge(trial).reason:
                found.append(RejectedOption(problem.groups[number].options[k], reason))
    return found
