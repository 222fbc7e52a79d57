"""A good design soon: members are resized for their forces, then strengthened and lightened."""

import itertools
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import cache, partial
from itertools import islice
from typing import NamedTuple

import numpy as np

from plasticalc.codes.structure.arrangements import Arrangements
from plasticalc.codes.structure.cases import DesignCase
from plasticalc.codes.structure.demands import Demands, MemberSetting
from plasticalc.codes.structure.member_checks import StructureMember
from plasticalc.codes.structure.notional_loads import MemberRestraints, in_plane_restraints
from plasticalc.codes.structure.out_of_plane import LateralAnalysis
from plasticalc.frames.limit.yield_condition import YieldCondition
from plasticalc.frames.model.loads import Action, LineLoad, member_loads
from plasticalc.frames.model.members import Capacity
from plasticalc.frames.statics.spans import ForceField
from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.tolerances import ADEQUATE
from plasticalc.sizing.judging import Clock, Judge, Verdict, allowed_options, strongest
from plasticalc.sizing.problem import Choice, DesignProblem

_FREE_ROUNDS, _MOST_ROUNDS = 4, 14  # after the free ones, sections only grow
_MOST_STEPS_UP = 30
_RESIZINGS = 2
_STEP = 1.1
_REDISTRIBUTION = 1.35  # a section this far overloaded by the present forces may yet do
_MOST_FAILURES = 2  # in a row, among the likely lighter sections of one group
_NEIGHBOURS = 3  # the next lighter sections, which are tried whether likely or not


def with_option(choice: Choice, number: int, option: int) -> Choice:
    """Return the same design, with one group changed."""
    return (*choice[:number], option, *choice[number + 1 :])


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
    problem: DesignProblem, choice: Choice, combinations: Iterable[Sequence[Action]] = ()
) -> Iterator[ForceField]:
    """Yield the elastic forces at the design loads, in each arrangement of each combination."""
    from plasticalc.frames.paths.sequence import elastic_state  # it brings in SciPy

    structure = problem.factored(choice)
    for combination in combinations or problem.combinations:
        for _, actions in Arrangements(structure, combination).first():
            yield elastic_state(structure, actions).diagrams


def _uses(problem: DesignProblem, fields: Iterable[ForceField]) -> Floats:
    """Return the greatest share of each member's plastic strength that is used."""
    uses = [YieldCondition(field.spans, problem.axial).member_uses(field) for field in fields]
    return np.asarray(np.max([np.zeros(len(problem.structure.members)), *uses], axis=0))


def set_aside_the_mild(problem: DesignProblem, choice: Choice, clock: Clock) -> None:
    """Leave in the search only the combination that strains each group most."""
    uses = []
    for combination in problem.combinations:
        clock.check()
        uses.append(_uses(problem, elastic_fields(problem, choice, [combination])))
    by_group = (np.array(uses)[:, list(group.members)].max(axis=1) for group in problem.groups)
    worst = dict.fromkeys(int(strains.argmax()) for strains in by_group)
    problem.combinations = [problem.combinations[number] for number in worst]


def elastic_design(
    problem: DesignProblem, allowed: Sequence[Sequence[int]], clock: Clock
) -> Choice | None:
    """Return a design in which no cross-section reaches its plastic strength."""
    choice, found = strongest(problem, allowed), []
    for attempt in range(_MOST_ROUNDS):
        clock.check()
        fields = list(elastic_fields(problem, choice))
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


class _Forces(NamedTuple):
    """This is one case, with how each member is held in the plane."""

    actions: Sequence[Action]
    in_plane: Sequence[MemberRestraints]
    demands: Demands


class FrozenForces:
    """The forces in one design, for rating other sections under a code's member checks."""

    def __init__(
        self, problem: DesignProblem, clock: Clock, choice: Choice, cases: Iterable[DesignCase] = ()
    ) -> None:
        """Without `cases`, they are first order and elastic."""
        self._problem, self._clock, self._choice = problem, clock, choice
        self._forces = [
            _Forces(
                case.actions,
                [m.setting.in_plane for m in case.settled.members],
                case.settled.demands,
            )
            for case in cases
        ]
        for field in () if self._forces else elastic_fields(problem, choice):
            statics = field.spans.statics
            held = in_plane_restraints(
                statics,
                (a for a in field.spans.loads if not (isinstance(a, LineLoad) and a.is_weight)),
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

    def allows(
        self, number: int, option: int, most: float = 1.0, gaps: Collection[str] | None = None
    ) -> bool:
        """Return whether no member of the group would be above this utilisation, or have anything
        left unchecked beyond these `gaps`. None allows any.
        """
        problem, order = self._problem, self._orders(number)
        assert problem.code
        structure = problem.built(with_option(self._choice, number, option))
        lateral = cache(lambda case: LateralAnalysis(structure, self._forces[case].actions))
        for place, (index, case) in enumerate(order):
            self._clock.check()
            held, demands = self._forces[case].in_plane[index], self._forces[case].demands
            capacity = structure.members[index].capacity
            extremes = demands.greatest(index)
            if max(extremes.sagging, extremes.hogging) > most * capacity.mp:
                return False
            compression = max(demands.greatest(k).compression for k in held.run.members)
            setting = MemberSetting(
                problem.code, lateral(case), index, held, {}, compression, False
            )
            (member := StructureMember(setting, demands)).check_sections()
            report = member.finish()
            has_new_gap = gaps is not None and any(gap not in gaps for gap in report.not_checked)
            if has_new_gap or report.utilisation > most * ADEQUATE:
                order.insert(0, order.pop(place))
                return False
        return True

    def resized(self, allowed: Sequence[Sequence[int]], only_up: bool = False) -> Choice:
        """Return the design with the lightest section that passes in each group, if any does."""
        return tuple(
            self._lightest(number, [k for k in among if k >= now or not only_up], now)
            for number, (among, now) in enumerate(zip(allowed, self._choice, strict=True))
        )

    def _lightest(self, number: int, among: Sequence[int], otherwise: float) -> float:
        """Return the first option that passes, preferring one that can be fully checked."""
        passing = (k for k in among if self.allows(number, k))
        if (first := next(passing, None)) is None:
            return otherwise
        later = (k for k in among if k >= first)
        return next((k for k in later if self.allows(number, k, gaps=())), first)


class LocalSearch:
    def __init__(self, problem: DesignProblem, judge: Judge) -> None:
        self._problem, self._judge, self._clock = problem, judge, judge.clock
        self.allowed = allowed_options(problem)

    def _stepped_up(self, choice: Choice, verdict: Verdict) -> Choice:
        problem, stronger = self._problem, list(choice)
        step = max(1 / verdict.factor, 1.02) if verdict.factor < 1 else _STEP
        for number, group in enumerate(problem.groups):
            columns = slice(problem.offsets[number], problem.offsets[number + 1])
            if verdict.blamed:
                is_involved = not verdict.blamed.isdisjoint(group.members)
            else:
                is_involved = any(np.ptp(cut.slopes[columns]) for cut in verdict.cuts)
            if is_involved:
                sizes = [option.capacities[0] for option in group.options]
                now = sizes[int(choice[number])]
                on_ei = min(step, 4.0) * verdict.is_flexible
                fits = (
                    k
                    for k in self.allowed[number]
                    if sizes[k].mp >= now.mp * (1.0 if verdict.is_flexible else step)
                    and (sizes[k].ei or 0.0) >= on_ei * (now.ei or 0.0)
                    and k != choice[number]
                )
                stronger[number] = next(fits, group.strongest(self.allowed[number]))
        return tuple(stronger)

    def strengthen(self, choice: Choice, elastic: bool = False, is_bold: bool = False) -> None:
        """Step failing groups up until the design stands, unless a lighter one already does."""
        problem, judge = self._problem, self._judge
        for _ in range(_MOST_STEPS_UP):
            verdict = judge(choice, is_bold)
            if not verdict.reason:
                if not (elastic and verdict.hinged):
                    return
                verdict = Verdict(blamed=verdict.hinged)
            stronger = choice
            if verdict.cases and not verdict.is_flexible:
                stronger = FrozenForces(problem, self._clock, choice, verdict.cases).resized(
                    self.allowed, only_up=True
                )
            if stronger == choice:
                stronger = self._stepped_up(choice, verdict)
            best = judge.lightest(elastic)
            is_late = best and (problem.cost(stronger) > problem.cost(best) or self._clock.is_late)
            if stronger == choice or is_late:
                return
            choice = stronger

    def start(self, choice: Choice) -> None:
        """Go from a design that is elastic by its cross-sections to one that meets the code."""
        for _ in range(_RESIZINGS):
            choice = FrozenForces(self._problem, self._clock, choice).resized(self.allowed)
            self._judge.latest = choice
        self.strengthen(choice, elastic=True)

    def _likely(self, choice: Choice, number: int, most: float) -> Iterator[int]:
        """Yield the lighter options that the present forces do not rule out, the heaviest first."""
        forces = FrozenForces(self._problem, self._clock, choice, self._judge(choice).cases)
        gaps = {gap for report in self._judge(choice).reports for gap in report.gap_reasons}
        options = self._problem.groups[number].options
        lighter = [
            k for k in self.allowed[number] if options[k].mass < options[int(choice[number])].mass
        ]
        for k in reversed(lighter):
            capacity = options[k].capacities[0]
            # One that a still lighter section matches in every way is not worth a trial.
            rivals = (options[j].capacities[0] for j in lighter if j < k)
            is_outdone = any(_matches(rival, capacity) for rival in rivals)
            if not is_outdone and forces.allows(number, k, most, gaps):
                yield k

    def _lighten(self, elastic: bool, trials: Callable[[Choice, int], Iterable[int]]) -> None:
        """Lighten one group at a time, the costliest first, until none can be lightened."""
        problem, judge = self._problem, self._judge
        if (choice := judge.lightest(elastic)) is None:
            return
        costs = [
            problem.costs[offset + int(k)]
            for offset, k in zip(problem.offsets, choice, strict=False)
        ]
        numbers = itertools.cycle(np.argsort(costs)[::-1].tolist())
        idle = 0
        while idle < len(costs):
            number, idle = next(numbers), idle + 1
            for option in trials(choice, number):
                verdict = judge(trial := with_option(choice, number, option))
                if not (verdict.reason or (elastic and verdict.hinged)):
                    choice, idle = trial, 0
                    break

    def descend(self) -> None:
        """Lighten the design, first while no hinge forms, and then with hinges."""

        def trials(most: float, choice: Choice, number: int) -> Iterable[int]:
            if self._clock.is_late:
                return ()
            return islice(self._likely(choice, number, most), _MOST_FAILURES)

        self._lighten(True, partial(trials, _STEP))
        self._lighten(
            False, partial(trials, _STEP if self._problem.is_determinate else _REDISTRIBUTION)
        )

    def polish(self) -> None:
        """Lighten each group until it cannot take one of its next lighter sections."""
        reach = 1 if self._clock.is_late or len(self.allowed) > _NEIGHBOURS else _NEIGHBOURS

        def trials(choice: Choice, number: int) -> Iterable[int]:
            options = self._problem.groups[number].options
            now = int(choice[number])
            before = [k for k in reversed(self.allowed[number]) if k < now]
            level = [k for k in before if options[k].mass == options[now].mass]
            nearest = [*before[len(level) :][:reach], *level]
            cases = self._judge(choice).cases
            if not (self._problem.is_determinate and cases):
                return nearest
            # No other section changes the forces, and following a frame that fails is slow.
            forces = FrozenForces(self._problem, self._clock, choice, cases)
            return (k for k in nearest if forces.allows(number, k, _STEP))

        self._lighten(False, trials)


def _matches(one: Capacity, other: Capacity) -> bool:
    """Return whether one section is as good as another in strength and stiffness."""
    assert one.section and other.section
    pairs = (one.mp, other.mp), (one.ei, other.ei), (one.section.y.ei, other.section.y.ei)
    return all((a or 0.0) >= (b or 0.0) for a, b in pairs)
