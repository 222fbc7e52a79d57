"""A start for the search, from elastic forces: the combinations that govern, and first sizes."""

from collections.abc import Iterable, Iterator

import numpy as np

from plasticalc.checking.analysis.arrangements import arrange
from plasticalc.checking.analysis.tried import for_all
from plasticalc.frames.limit.yield_condition import YieldCondition
from plasticalc.frames.model.loads import member_loads
from plasticalc.frames.statics.spans import ForceField
from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.tolerances import ADEQUATE
from plasticalc.sizing.clock import Clock
from plasticalc.sizing.problem import Choice, DesignProblem
from plasticalc.sizing.state import SearchState

_FREE_ROUNDS, _MOST_ROUNDS = 4, 14  # after the free ones, sections only grow


def can_analyse_elastically(problem: DesignProblem, choice: Choice) -> bool:
    """Return whether every member that bends has a stiffness."""
    structure = problem.built(choice)
    bent = {
        load.member
        for combination in problem.combinations
        for load in member_loads(structure, combination)
    }
    return all(
        m.capacity.ei or (all(m.released) and k not in bent)
        for k, m in enumerate(structure.members)
    )


def elastic_fields(
    problem: DesignProblem, choice: Choice, combinations: Iterable[int]
) -> Iterator[ForceField]:
    """Yield the elastic forces at the design loads, in each arrangement of these combinations."""
    from plasticalc.frames.paths.events.sequence import elastic_field  # it brings in SciPy

    structure = problem.factored(choice)
    for number in combinations:
        arrangements = arrange(structure, problem.combinations[number], problem.shortcuts)
        for arranged in arrangements.loaded(for_all(arrangements.first)):
            yield elastic_field(structure, arranged.loads)


def _uses(problem: DesignProblem, fields: Iterable[ForceField]) -> Floats:
    """Return the greatest share of each member's plastic strength that is used."""
    uses = [YieldCondition(field.spans, problem.axial).member_uses(field) for field in fields]
    return np.asarray(np.max([np.zeros(len(problem.structure.members)), *uses], axis=0))


def select_governing_combinations(problem: DesignProblem, clock: Clock) -> list[int]:
    """Return the combination that strains each group most, in the strongest design."""
    uses = []
    for number in problem.every_combination:
        clock.check()
        uses.append(_uses(problem, elastic_fields(problem, problem.strongest, [number])))
    by_group = (np.array(uses)[:, list(group.members)].max(axis=1) for group in problem.groups)
    return list(dict.fromkeys(int(strains.argmax()) for strains in by_group))


def elastic_design(state: SearchState) -> Choice | None:
    """Return a design in which no cross-section reaches its plastic strength."""
    problem, allowed = state.problem, state.problem.allowed
    choice, found = problem.strongest, []
    for attempt in range(_MOST_ROUNDS):
        state.clock.check()
        fields = list(elastic_fields(problem, choice, state.active))
        uses = _uses(problem, fields)
        if uses.max() <= ADEQUATE:
            found.append(choice)
        resized = []
        for group, now, among in zip(problem.groups, map(int, choice), allowed, strict=True):
            are_bars = fields[0].spans.bars[list(group.members)].all()
            capacities = (option.capacities[0] for option in group.options)
            sizes = [capacity.np if are_bars else capacity.mp for capacity in capacities]
            needed = sizes[now] * max(uses[list(group.members)].max(), attempt >= _FREE_ROUNDS)
            resized.append(next((k for k in among if sizes[k] * ADEQUATE >= needed), now))
        if tuple(resized) == choice:
            break
        choice = tuple(resized)
    return min(found, key=problem.cost, default=None)
