"""A good design soon: members are resized for their forces, then strengthened and lightened."""

import itertools
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import islice

import numpy as np

from plasticalc.frames.model.members import Capacity
from plasticalc.notices import Remark
from plasticalc.sizing.frozen_forces import FrozenForces
from plasticalc.sizing.judging import Goal, Shortfall
from plasticalc.sizing.problem import Choice, DesignProblem, with_option
from plasticalc.sizing.state import SearchState

_MOST_STEPS_UP = 30
_RESIZINGS = 2
_STEP = 1.1
REDISTRIBUTION = 1.35  # a section this far overloaded by the present forces may yet do
_MOST_FAILURES = 2  # in a row, among the likely lighter sections of one group
_NEIGHBOURS = 3  # the next lighter sections, which are tried whether likely or not
_FEW_GROUPS = 3  # with more, one neighbour each keeps the table of rejections and the wait short


def _stepped_up(problem: DesignProblem, choice: Choice, shortfall: Shortfall) -> Choice:
    """Return the design with a stronger or stiffer section in each group that is at fault."""
    stronger = list(choice)
    step = max(1 / shortfall.factor, 1.02) if shortfall.factor < 1 else _STEP
    for number, group in enumerate(problem.groups):
        columns = slice(problem.offsets[number], problem.offsets[number + 1])
        if shortfall.blamed:
            is_involved = not shortfall.blamed.isdisjoint(group.members)
        else:
            is_involved = any(np.ptp(cut.slopes[columns]) for cut in shortfall.cuts)
        if is_involved:
            sizes = [option.capacities[0] for option in group.options]
            now = sizes[int(choice[number])]
            on_ei = min(step, 4.0) * shortfall.is_flexible
            fits = (
                k
                for k in problem.allowed[number]
                if sizes[k].mp >= now.mp * (1.0 if shortfall.is_flexible else step)
                and (sizes[k].ei or 0.0) >= on_ei * (now.ei or 0.0)
                and k != choice[number]
            )
            stronger[number] = next(fits, group.strongest(problem.allowed[number]))
    return tuple(stronger)


def strengthen(
    state: SearchState, choice: Choice, goal: Goal = Goal.PLASTIC, collapse_first: bool = False
) -> None:
    """Step failing groups up until the design stands, unless a lighter one already does."""
    problem = state.problem
    for _ in range(_MOST_STEPS_UP):
        verdict = state.judge(choice, collapse_first)
        if verdict.meets(goal):
            return
        shortfall = verdict.shortfall or Shortfall(Remark("it hinges"), blamed=verdict.hinged)
        stronger = choice
        if verdict.shortfall and verdict.cases and not shortfall.is_flexible:
            stronger = FrozenForces(state, choice, verdict.cases).resized(only_up=True)
        if stronger == choice:
            stronger = _stepped_up(problem, choice, shortfall)
        best = state.best(goal)
        is_outdone = best and (problem.cost(stronger) > problem.cost(best) or state.clock.is_late)
        if stronger == choice or is_outdone:
            return
        choice = stronger


def size_for_the_code(state: SearchState, choice: Choice) -> None:
    """Go from a design that is elastic by its cross-sections to one that meets the code."""
    for _ in range(_RESIZINGS):
        choice = state.latest = FrozenForces(state, choice).resized()
    strengthen(state, choice, Goal.ELASTIC)


def _matches(one: Capacity, other: Capacity) -> bool:
    """Return whether one section is as good as another in strength and stiffness."""
    assert one.section and other.section
    pairs = (one.mp, other.mp), (one.ei, other.ei), (one.section.y.ei, other.section.y.ei)
    return all((a or 0.0) >= (b or 0.0) for a, b in pairs)


def _likely(state: SearchState, choice: Choice, number: int, most: float) -> Iterator[int]:
    """Yield the lighter options that the present forces do not rule out, the heaviest first."""
    problem, verdict = state.problem, state.judge(choice)
    forces = FrozenForces(state, choice, verdict.cases)
    gaps = {gap for findings in verdict.findings.values() for gap in findings.gaps}
    options = problem.groups[number].options
    mass = options[int(choice[number])].mass
    lighter = [k for k in problem.allowed[number] if options[k].mass < mass]
    for k in reversed(lighter):
        # One that a still lighter section matches in every way is not worth a trial.
        rivals = (options[j].capacities[0] for j in lighter if j < k)
        is_outdone = any(_matches(rival, options[k].capacities[0]) for rival in rivals)
        if not is_outdone and forces.allows(number, k, most, gaps):
            yield k


def _has_failed(state: SearchState, trial: Choice, number: int) -> bool:
    """Return whether one group's section failed beside others that were all at least as heavy."""
    groups = state.problem.groups

    def masses(choice: Choice) -> list[float]:
        return [group.options[int(k)].mass for group, k in zip(groups, choice, strict=True)]

    return any(
        failed[number] == trial[number]
        and not verdict.is_adequate
        and all(a >= b for a, b in zip(masses(failed), masses(trial), strict=True))
        for failed, verdict in state.verdicts.items()
    )


def _lighten(
    state: SearchState, goal: Goal, trials: Callable[[Choice, int], Iterable[int]]
) -> None:
    """Lighten one group at a time, the costliest first, until none can be lightened."""
    problem, choice = state.problem, state.best(goal)
    if choice is None:
        return
    costs = problem.costs[problem.vector(choice) > 0]
    numbers = itertools.cycle(np.argsort(costs)[::-1].tolist())
    idle = 0
    while idle < len(costs):
        number = next(numbers)
        idle += 1
        for option in trials(choice, number):
            trial = with_option(choice, number, option)
            if state.judge(trial).meets(goal):
                choice, idle = trial, 0
                break


def descend(state: SearchState) -> None:
    """Lighten the design, first while no hinge forms, and then with hinges."""

    def trials(most: float, choice: Choice, number: int) -> Iterable[int]:
        if state.clock.is_late:
            return ()
        likely = islice(_likely(state, choice, number, most), _MOST_FAILURES)
        return (k for k in likely if not _has_failed(state, with_option(choice, number, k), number))

    _lighten(state, Goal.ELASTIC, partial(trials, _STEP))
    most = _STEP if state.problem.is_determinate else REDISTRIBUTION
    _lighten(state, Goal.PLASTIC, partial(trials, most))


def _reach(problem: DesignProblem) -> int:
    return _NEIGHBOURS if len(problem.groups) <= _FEW_GROUPS else 1


def listed_as_rejected(problem: DesignProblem, upto: int) -> range:
    """Return the few options before this one that a result lists, the heaviest first."""
    return range(max(upto - _reach(problem), 0), upto)[::-1]


def polish(state: SearchState) -> None:
    """Lighten each group until its next lighter sections fail, with all that will be listed."""
    problem = state.problem

    def trials(choice: Choice, number: int) -> Iterable[int]:
        options, now = problem.groups[number].options, int(choice[number])
        before = [k for k in reversed(problem.allowed[number]) if k < now]
        level = [k for k in before if options[k].mass == options[now].mass]
        nearest = [*before[len(level) :][: _reach(problem)], *level]
        cases = state.judge(choice).cases
        if not (problem.is_determinate and cases):
            return nearest
        # No other section changes the forces, and following a frame that fails is slow.
        forces, listed = FrozenForces(state, choice, cases), listed_as_rejected(problem, now)
        return (k for k in nearest if k in listed or forces.allows(number, k, _STEP))

    _lighten(state, Goal.PLASTIC, trials)
