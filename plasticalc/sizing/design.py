"""The design of a structure, from the problem to all that a result tells of it."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from plasticalc.checking.assessment import Assessment
from plasticalc.checking.check import assess, check_structure
from plasticalc.checking.findings import Findings
from plasticalc.checking.rechecking import with_other_restraints
from plasticalc.codes.checks import worst_status
from plasticalc.frames.model.loads import Action, growing
from plasticalc.frames.model.stays import Stay, with_stays
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.varying.governing import Governing, lowest_first
from plasticalc.notices import Notice, Remark
from plasticalc.progress import stage, tracked
from plasticalc.sizing.clock import Clock, OutOfTimeError
from plasticalc.sizing.groups import SectionOption
from plasticalc.sizing.ideal import required_moment
from plasticalc.sizing.judging import Verdict
from plasticalc.sizing.problem import Choice, DesignProblem, with_option
from plasticalc.sizing.resizing import listed_as_rejected
from plasticalc.sizing.search import lightest
from plasticalc.sizing.state import SearchResult, SearchState
from plasticalc.sizing.stays import PlacedStays, StaySaving, fewest_stays, stay_savings

if TYPE_CHECKING:  # the module itself needs SciPy
    from plasticalc.checking.serviceability import ServiceReport


class RejectedOption(NamedTuple):
    option: SectionOption
    reason: Notice


class GroupDesign(NamedTuple):
    """Why a group has its section.

    Attributes:
        required_moment: The least design moment in bending alone, if there was time to find it.
    """

    rejected: Sequence[RejectedOption] = ()
    required_moment: float | None = None


class ElasticTwin(NamedTuple):
    """The lightest design found in which no hinge forms, with its lowest collapse."""

    choice: Choice
    collapse: Governing


class NoDesign(NamedTuple):
    """Nothing adequate was found. Each group has why its strongest section fails."""

    groups: Sequence[GroupDesign]
    timed_out: bool


@dataclass(frozen=True)
class Design:
    """An adequate design.

    Attributes:
        structure: The structure with its sections and stays.
        gap: The share of the cost that a longer search might yet save.
        has_spare_stays: Whether time ran out before any stay was taken away.
        collapses: The collapse under each combination that has one, the lowest first.
        assessments: The check to the code under each of those.
    """

    choice: Choice
    structure: Structure
    gap: float | None
    timed_out: bool
    stays: Sequence[Stay]
    has_spare_stays: bool
    collapses: Mapping[int, Governing]
    assessments: Mapping[int, Assessment]
    service: Sequence["ServiceReport"]
    groups: Sequence[GroupDesign]
    savings: Sequence[StaySaving]
    elastic: ElasticTwin | None


def loads_to_collapse(actions: Sequence[Action]) -> Sequence[Action]:
    """Return a combination's loads. If they are all constant, they are made to grow."""
    return tuple(growing(actions)) if all(action.constant for action in actions) else actions


def _collapses(problem: DesignProblem, choice: Choice) -> dict[int, Governing]:
    combinations = map(loads_to_collapse, problem.combinations)
    return lowest_first(problem.factored(choice), combinations, problem.axial)


def _rejections(state: SearchState, choice: Choice, number: int, upto: int) -> list[RejectedOption]:
    """Return why the heaviest few options before `upto` fail, as far as time allows."""
    problem, found = state.problem, []
    for k in listed_as_rejected(problem, upto):
        option = problem.groups[number].options[k]
        with suppress(OutOfTimeError):
            if unfit := problem.unfit_reason(number, k):
                found.append(RejectedOption(option, Remark(unfit)))
            elif shortfall := state.judge(with_option(choice, number, k)).shortfall:
                found.append(RejectedOption(option, shortfall.reason))
    return found


def _group_design(state: SearchState, choice: Choice, number: int) -> GroupDesign:
    problem = state.problem
    is_brief = problem.run is not None and problem.run.one_screen is not None
    if problem.ideal or (is_brief and len(choice) > 1):  # one screen has no room for these
        return GroupDesign()
    needed = None
    if not state.clock.must_stop:
        needed = required_moment(problem, choice, number, state.active)
    return GroupDesign(_rejections(state, choice, number, int(choice[number])), needed)


def _no_design(state: SearchState, timed_out: bool) -> NoDesign:
    groups = state.problem.groups
    if state.problem.ideal:
        return NoDesign([GroupDesign() for _ in groups], timed_out)
    top = tuple(group.strongest(range(len(group.options))) for group in groups)
    reasons = (_rejections(state, top, k, option + 1)[:1] for k, option in enumerate(top))
    return NoDesign(list(map(GroupDesign, reasons)), timed_out)


def _place_stays(
    state: SearchState, bare: Structure, passed: Mapping[int, Findings]
) -> PlacedStays | None:
    """Return the fewest stays, or None if there was no time to take any away."""
    every = state.problem.open_stays.every(bare)
    if not every:
        return PlacedStays([])
    with suppress(OutOfTimeError):
        if passed:
            return fewest_stays(state, bare, every, passed)
    return None


def _assessments(
    problem: DesignProblem,
    built: Structure,
    numbers: Sequence[int],
    passed: Mapping[int, Findings],
) -> dict[int, Assessment]:
    """Return the whole check under each combination. Those that have `passed` go on from there."""
    if problem.run is None:
        return {}
    run, found = problem.run.for_another(built), {}
    for number in tracked(numbers):
        equilibrium = problem.equilibria.get(number)
        if number in passed:
            checked = with_other_restraints(run, passed[number], built)
            found[number] = assess(run, checked, problem.policy, equilibrium)
        else:
            found[number] = check_structure(
                run, built, problem.combinations[number], problem.policy, equilibrium
            )
    return found


def _in_service(problem: DesignProblem, built: Structure) -> Iterator["ServiceReport"]:
    for entry in problem.service:
        from plasticalc.checking.serviceability import check_service  # with SciPy

        yield check_service(built, entry, problem.policy.to_test, problem.shortcuts)


def _elastic_twin(
    problem: DesignProblem, found: SearchResult, collapses: Mapping[int, Governing]
) -> ElasticTwin | None:
    if found.elastic is None:
        return None
    if found.elastic != found.choice:
        collapses = _collapses(problem, found.elastic)
    return ElasticTwin(found.elastic, next(iter(collapses.values())))


def _completed(state: SearchState, found: SearchResult, choice: Choice) -> Design | None:
    """Return the design with its stays and its checks, or None if its last check fails it."""
    problem = state.problem
    collapses = _collapses(problem, choice)
    confirmed = state.confirmed.get(choice, Verdict()).findings
    passed = {number: findings for number, findings in confirmed.items() if number in collapses}
    bare = problem.without_stays(choice)
    placed = _place_stays(state, bare, passed)
    stays, assessments = placed or PlacedStays(problem.open_stays.every(bare))
    built = with_stays(bare, stays)
    assessments = assessments or _assessments(problem, built, sorted(collapses), passed)
    service = list(_in_service(problem, built))
    statuses = {assessment.status(problem.policy) for assessment in assessments.values()}
    statuses |= {report.status(problem.policy) for report in service}
    if not found.is_checked and worst_status(statuses) != "ok":
        return None
    return Design(
        choice=choice,
        structure=built,
        gap=found.gap,
        timed_out=found.timed_out,
        stays=stays,
        has_spare_stays=placed is None,
        collapses=collapses,
        assessments=assessments,
        service=service,
        groups=[_group_design(state, choice, number) for number in range(len(choice))],
        savings=list(stay_savings(state, choice)) if problem.code and not problem.ideal else [],
        elastic=_elastic_twin(problem, found, collapses),
    )


def design(problem: DesignProblem, time_limit: float) -> Design | NoDesign:
    """Return the lightest adequate design that is found in the time."""
    state = SearchState(problem, Clock(time_limit), list(problem.every_combination))
    with stage(0, 2):
        found = lightest(state)
    with stage(1, 2):
        designed = None if found.choice is None else _completed(state, found, found.choice)
        return designed or _no_design(state, found.timed_out)
