"""The least plastic moments, where a group may have any Mp."""

import time
from collections.abc import Iterator, Sequence

import numpy as np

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
from plasticalc.numerics.tolerances import NEGLIGIBLE
from plasticalc.sizing.clock import Clock
from plasticalc.sizing.cuts import add_cut, seed_cuts
from plasticalc.sizing.groups import Group, SectionOption
from plasticalc.sizing.judging import by_collapse, verdict
from plasticalc.sizing.problem import Choice, DesignProblem
from plasticalc.sizing.state import SearchResult

_MET = -0.1 * NEGLIGIBLE  # a cut that the program's answer misses by no more than this
_LEAST_LIFT = 1e-5


def _axles(structure: Structure, actions: Sequence[Action]) -> Iterator[PointLoad]:
    """Yield one axle of each train, which is enough to scale the search by."""
    for train in trains_of(actions):
        member = train.track[0][0]
        yield PointLoad(member, structure.length(member) / 2, fy=max(train.forces, key=abs))


def least_moments(
    problem: DesignProblem, combinations: Sequence[int], deadline: float = np.inf
) -> SearchResult:
    """Return the least Mp of ideal groups. Each trial's mechanism becomes a cut on the next."""
    statics = statics_of(problem.structure)
    states = problem.states(combinations)
    loads = ([*all_present(state), *_axles(problem.structure, state)] for state in states)
    size = max(Spans(statics, load).scaled.size for load in loads) or 1.0
    count = len(problem.groups)
    program = LinearProgram(
        problem.costs / problem.costs.max(), np.zeros(count), np.full(count, np.inf)
    )
    for cut in seed_cuts(problem, (size,) * count, combinations):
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
        found = verdict(problem, trial, combinations, Clock())
        for cut in found.cuts:
            add_cut(program, cut, size)
        if found.is_adequate:
            if not lift:
                return SearchResult(trial, 0.0)
            best = trial
        if all(cut.at(least) > _MET for cut in found.cuts):
            lift = lift / 30 if lift > _LEAST_LIFT else 0.0
    raise SolverError("the search for the least plastic moments did not converge")


def required_moment(
    problem: DesignProblem, choice: Choice, number: int, likely: Sequence[int]
) -> float | None:
    """Return the least design moment for one group in bending alone, with the others as chosen.

    The `likely` combinations are tried first.
    """
    structure = problem.factored(choice)
    group = problem.groups[number]
    capacities = tuple(structure.members[k].capacity._replace(surface=None) for k in group.members)
    alone = Group(group.name, group.members, (SectionOption("", 0.0, capacities),), ideal=True)
    combinations = [
        [*loads_of(structure, steady(actions)), *patterns_of(actions), *trains_of(actions)]
        for actions in problem.combinations
    ]
    needed, active = DesignProblem(structure, combinations, [alone]), sorted(likely)
    while found := least_moments(needed, active).choice:
        others = (k for k in needed.every_combination if k not in active)
        failing = next((k for k in others if by_collapse(needed, found, [k])), None)
        if failing is None:
            return found[0]
        active.append(failing)
    return None
