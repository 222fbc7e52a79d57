"""Choosing sections for forces that are taken to stay as they are, as an engineer first would."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from plasticalc.codes.structure.arrangements import Arrangements
from plasticalc.codes.structure.bracing import Holding, holdings
from plasticalc.codes.structure.cases import Case
from plasticalc.codes.structure.demands import Demands
from plasticalc.codes.structure.member_checks import StructureMember
from plasticalc.codes.structure.out_of_plane import OutOfPlane
from plasticalc.codes.structure.setting import Setting
from plasticalc.frames.limit.strength import Strength
from plasticalc.frames.model.arrangements import member_loads
from plasticalc.frames.model.loads import Action
from plasticalc.frames.statics.field import Field
from plasticalc.numerics.tolerances import ADEQUATE
from plasticalc.sizing.judging import strongest
from plasticalc.sizing.problem import Choice, DesignProblem

_FREE_ROUNDS, _MOST_ROUNDS = 4, 14  # after the free ones, sections only grow


def with_option(choice: Choice, number: int, option: int) -> Choice:
    """The same design, with one group changed."""
    return (*choice[:number], option, *choice[number + 1 :])


def can_analyse_elastically(problem: DesignProblem, choice: Choice) -> bool:
    """Whether every member that bends has a stiffness."""
    structure = problem.built(choice)
    bent = {load.member for own in problem.combinations for load in member_loads(structure, own)}
    return all(
        m.capacity.ei or (all(m.released) and k not in bent)
        for k, m in enumerate(structure.members)
    )


def elastic_fields(problem: DesignProblem, choice: Choice) -> Iterator[Field]:
    """At the design loads, in each arrangement of each combination."""
    from plasticalc.frames.incremental.state import elastic_state  # it brings in SciPy

    structure = problem.factored(choice)
    for combination in problem.combinations:
        for _, actions in Arrangements(structure, combination).first():
            yield elastic_state(structure, actions).field


def elastic_design(problem: DesignProblem, allowed: Sequence[Sequence[int]]) -> Choice | None:
    """One in which no cross-section reaches its plastic strength."""
    choice, found = strongest(problem, allowed), []
    for attempt in range(_MOST_ROUNDS):
        fields = list(elastic_fields(problem, choice))
        uses = np.max([Strength(f.spans, problem.axial).member_uses(f) for f in fields], axis=0)
        if uses.max() <= ADEQUATE:
            found.append(choice)
        resized = []
        for group, now, own in zip(problem.groups, map(int, choice), allowed, strict=True):
            key = "np" if fields[0].spans.bars[list(group.members)].all() else "mp"
            sizes = [getattr(option.capacities[0], key) for option in group.options]
            needed = sizes[now] * max(uses[list(group.members)].max(), attempt >= _FREE_ROUNDS)
            resized.append(next((k for k in own if sizes[k] * ADEQUATE >= needed), now))
        if tuple(resized) == choice:
            break
        choice = tuple(resized)
    return min(found, key=problem.cost, default=None)


class _Forces(NamedTuple):
    """One case, with how each member is held in the plane."""

    actions: Sequence[Action]
    holdings: Sequence[Holding]
    demands: Demands


class FrozenForces:
    """The forces in one design, for rating other sections under a code's member checks."""

    def __init__(self, problem: DesignProblem, choice: Choice, cases: Iterable[Case] = ()) -> None:
        """Without `cases`, they are first order and elastic."""
        self._problem, self._choice = problem, choice
        self._forces = [
            _Forces(
                case.actions,
                [m.setting.holding for m in case.settled.members],
                case.settled.demands,
            )
            for case in cases
        ]
        for field in () if self._forces else elastic_fields(problem, choice):
            statics = field.spans.statics
            held = holdings(
                statics, (a for a in field.spans.loads if not getattr(a, "is_weight", 0))
            )
            in_order = [held[k] for k in range(statics.count)]
            demands = Demands(statics.structure, [field])
            self._forces.append(_Forces(field.spans.loads, in_order, demands))
        self._orders = cache(self._order)

    def _order(self, number: int) -> list[tuple[int, int]]:
        """Return each member and case: the most heavily loaded first, or whichever last failed."""
        members = self._problem.groups[number].members
        found = [(k, case) for case in range(len(self._forces)) for k in members]
        return sorted(
            found, key=lambda pair: -self._forces[pair[1]].demands.greatest(pair[0]).combined
        )

    def allows(self, number: int, option: int, most: float = 1.0) -> bool:
        """Whether no member of the group would be above this utilisation."""
        problem, order = self._problem, self._orders(number)
        assert problem.code
        structure = problem.built(with_option(self._choice, number, option))
        lateral = cache(lambda case: OutOfPlane(structure, self._forces[case].actions))
        for place, (index, case) in enumerate(order):
            held, demands = self._forces[case].holdings[index], self._forces[case].demands
            capacity = structure.members[index].capacity
            extremes = demands.greatest(index)
            if max(extremes.sagging, extremes.hogging) > most * capacity.mp:
                return False
            compression = max(demands.greatest(k).compression for k in held.run.members)
            setting = Setting(problem.code, lateral(case), index, held, {}, compression, False)
            (member := StructureMember(setting, demands)).check_sections()
            if member.finish().utilisation > most * ADEQUATE:
                order.insert(0, order.pop(place))
                return False
        return True

    def resized(self, allowed: Sequence[Sequence[int]], only_up: bool = False) -> Choice:
        """With the lightest section that passes in each group, if any does."""
        return tuple(
            next((k for k in own if (k >= now or not only_up) and self.allows(number, k)), now)
            for number, (own, now) in enumerate(zip(allowed, self._choice, strict=True))
        )
