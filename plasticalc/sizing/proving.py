"""The proof that a design is lightest: a small program proposes, and an analysis judges.

The program proposes the lightest design that survives every mechanism met so far. An ordinary
analysis either accepts it, which proves it optimal, or finds the mechanism that it fails by.
"""

import itertools
import math
import time
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from plasticalc.numerics.highs import LinearProgram
from plasticalc.numerics.tolerances import NEGLIGIBLE, ROUND_OFF
from plasticalc.progress import reached
from plasticalc.sizing.cuts import add_cut, cuts_beside, seed_cuts
from plasticalc.sizing.first_sizes import can_analyse_elastically
from plasticalc.sizing.frozen_forces import FrozenForces
from plasticalc.sizing.judging import by_collapse
from plasticalc.sizing.problem import Choice, Linear
from plasticalc.sizing.resizing import REDISTRIBUTION, strengthen
from plasticalc.sizing.state import SearchState

_FEASIBLE = 10 * NEGLIGIBLE
# A code's checks give no cuts, so each failure rules out one design only. This many members times
# combinations are checked for each second of the time limit, which keeps the answer repeatable.
_CHECKS_A_SECOND = 12
# Too many designs lie between the best and a proposal this light for checks to rule them all out.
_OUT_OF_REACH = 0.85
_ENOUGH_TO_TELL = 3
_MOST_PLAIN_ROUNDS = 12
_SAME_COST = 0.1 * NEGLIGIBLE  # of the costliest option


def _trials_needed(failures: Sequence[float], goal: float) -> float:
    """Return the trials that would prove a design lightest, if the bound rises as it has."""
    if len(failures) < _ENOUGH_TO_TELL or failures[-1] <= failures[0]:
        return len(failures)
    return len(failures) * (goal - failures[0]) / (failures[-1] - failures[0])


def _is_far_too_weak(forces: FrozenForces, choice: Choice) -> bool:
    options = enumerate(choice)
    return not all(forces.allows(k, int(option), REDISTRIBUTION) for k, option in options)


class CatalogSearch:
    """The program proposes the lightest design that no cut has ruled out, and it is then judged."""

    def __init__(self, state: SearchState) -> None:
        self.problem, self._state = state.problem, state
        problem = state.problem
        self.scale = problem.costs.max()
        upper = np.zeros(len(problem.costs))
        for offset, allowed in zip(problem.offsets, problem.allowed, strict=False):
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
        self._since_cut = 0  # proposals; once they stop collapsing, the cheaper tests go first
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
        for choice, verdict in self._state.verdicts.items():
            if not verdict.is_adequate and choice not in self._learnt:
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
            shortfall = by_collapse(self.problem, self._chosen(), self._state.active)
            if not (shortfall and shortfall.cuts) or time.monotonic() > deadline:
                return
            for cut in shortfall.cuts:
                add_cut(self.program, cut)

    def _seed(self) -> None:
        """Add the cuts that the proposals would otherwise meet one at a time."""
        problem, state = self.problem, self._state
        best = state.best()
        cuts = [*seed_cuts(problem, best or problem.strongest, state.active)]
        if best and problem.code:
            cuts += cuts_beside(problem, best, state.active)
        for cut in cuts:
            add_cut(self.program, cut)
        if problem.hierarchy:
            self._bound_by_collapse(state.clock.deadline)

    def run(self) -> None:
        """Search until the lightest is proved, or the time or the effort is spent."""
        problem, state = self.problem, self._state
        deadline, time_limit = state.clock.deadline, state.clock.limit
        self._seed()
        trials = (
            time_limit
            * _CHECKS_A_SECOND
            / len(problem.structure.members)
            / len(problem.states(state.active))
        )
        failures: list[float] = []  # the costs of the designs that only a check could rule out
        for attempt in itertools.count():
            best = state.best()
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
            is_far = best and problem.cost(choice) < _OUT_OF_REACH * problem.cost(best)
            if best and is_far and self._is_hopeless(choice, best):
                break
            if self._fails_by_check_alone(choice, best):
                failures.append(problem.cost(choice))
                if is_far and problem.code:
                    break
        if state.best() is None:
            state.judge(problem.strongest)

    def _is_hopeless(self, choice: Choice, best: Choice) -> bool:
        """Return whether a proposal gives no cut, and is far too weak for the best one's forces."""
        state = self._state
        if not (cases := state.verdicts[best].cases):
            return False
        if self.problem.hierarchy or state.collapses(choice):
            return False
        return _is_far_too_weak(FrozenForces(state, best, cases), choice)

    def _fails_by_statics(self, choice: Choice) -> bool:
        """Return whether statics alone overloads a member, where following the frame is slow."""
        problem, state = self.problem, self._state
        if not (problem.code and problem.is_determinate):
            return False
        if state.collapses(choice) or not can_analyse_elastically(problem, choice):
            return False
        return _is_far_too_weak(FrozenForces(state, choice), choice)

    def _fails_by_check_alone(self, choice: Choice, best: Choice | None) -> bool:
        """Judge a proposal, and return whether it fails without giving the program a cut."""
        state = self._state
        if choice in self._learnt:  # it passed its own cut, within the solver's tolerance
            self._forbid(choice)
        if best and self._fails_by_statics(choice):
            self._forbid(choice)
            return True
        collapse_first = self._since_cut < _ENOUGH_TO_TELL
        verdict = state.judge(choice, collapse_first)
        is_far_short = verdict.shortfall and verdict.shortfall.factor * REDISTRIBUTION < 1
        if is_far_short and not (collapse_first or verdict.cuts) and state.collapses(choice):
            verdict = state.verdicts[choice]
        self._since_cut = 0 if verdict.cuts else self._since_cut + 1
        if not (best and state.verdicts[best].cases) or self.problem.hierarchy:
            strengthen(state, choice, collapse_first=True)
        return not (verdict.is_adequate or verdict.cuts)
