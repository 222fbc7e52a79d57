"""The lightest catalogue sections, by an integer program."""

import itertools
import math
import time
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from plasticalc.numerics.highs import Program
from plasticalc.numerics.tolerances import NEGLIGIBLE, ROUND_OFF
from plasticalc.progress import reached
from plasticalc.sizing.cuts import add_cut, seed_cuts
from plasticalc.sizing.judging import Judge, collapse_verdict, strongest
from plasticalc.sizing.local_search import LocalSearch
from plasticalc.sizing.problem import Choice, DesignProblem
from plasticalc.sizing.work import Linear

_FEASIBLE = 10 * NEGLIGIBLE
# A code's checks give no cuts, so each failure rules out one design only. This many members times
# combinations are checked for each second of the time limit, which keeps the answer repeatable.
_CHECKS_A_SECOND = 25
_ENOUGH_TO_TELL = 3
_MOST_PLAIN_ROUNDS = 12


def _trials_needed(failures: Sequence[float], goal: float) -> float:
    """To prove a design lightest, if the bound goes on rising as it has."""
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
        self.program = Program(
            problem.costs / self.scale,
            np.zeros(len(upper)),
            upper,
            presolve="on",
            mip_rel_gap=0.0,
            mip_abs_gap=0.1 * NEGLIGIBLE,
            primal_feasibility_tolerance=_FEASIBLE,
            dual_feasibility_tolerance=_FEASIBLE,
        )
        self.program.require_integers(len(upper))
        ones = np.ones(len(problem.groups))
        rows = [dict.fromkeys(range(*columns), 1.0) for columns in pairwise(problem.offsets)]
        self.program.add_rows(ones, ones, rows)
        self._learnt = 0  # how many of the verdicts have their rows
        self.bound = 0.0  # on the cost of any design that the cuts allow
        self.plain_bound = 0.0  # from mechanisms alone, so it holds under a hierarchy too

    def _forbid(self, choice: Choice) -> None:
        vector = self.problem.vector(choice)
        add_cut(self.program, Linear(-vector, float(vector.sum()) - 1))

    def _learn(self) -> None:
        for choice, verdict in list(self._judge.verdicts.items())[self._learnt :]:
            for cut in verdict.cuts:
                add_cut(self.program, cut)
            if verdict.reason and not verdict.cuts:
                self._forbid(choice)
        self._learnt = len(self._judge.verdicts)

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

    def run(self, deadline: float, time_limit: float) -> None:
        """Until the lightest is proved, or the time or the effort is spent."""
        problem, judge = self.problem, self._judge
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
            if choice in judge.verdicts:  # it passed its own cut, within the solver's tolerance
                self._forbid(choice)
            verdict = judge(choice, is_bold=True)
            failures += [problem.cost(choice)] if verdict.reason and not verdict.cuts else []
            if not (best and judge.verdicts[best].cases) or problem.hierarchy:
                self._local.strengthen(choice, is_bold=True)
        if judge.lightest() is None:
            judge(top)
