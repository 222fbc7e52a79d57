"""Placing the stays that a frame leaves to `design`, and what one more would save.

Sections are chosen with every stay in place. Stays are then taken away, the least needed first.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

from plasticalc.checking.assessment import Assessment
from plasticalc.checking.check import assess
from plasticalc.checking.findings import Findings
from plasticalc.checking.lateral.buckling import check_buckling
from plasticalc.checking.rechecking import with_other_restraints
from plasticalc.checking.run import CheckRun
from plasticalc.checking.suggested_restraints import (
    SuggestedRestraint,
    restrained,
    suggest_restraints,
)
from plasticalc.errors import PlasticalcError
from plasticalc.frames.model.stays import Stay, with_stays
from plasticalc.frames.model.structure import Structure
from plasticalc.sizing.clock import OutOfTimeError
from plasticalc.sizing.judging import adequacy
from plasticalc.sizing.problem import Choice, DesignProblem, with_option
from plasticalc.sizing.state import SearchState
from plasticalc.workers import in_order

_MOST_ROUNDS = 3  # of adding a stay, since each combination may fail another member


class PlacedStays(NamedTuple):
    """The stays that are kept.

    Attributes:
        assessments: Those of each combination with just these stays, if they have been made.
    """

    stays: Sequence[Stay]
    assessments: Mapping[int, Assessment] | None = None


def _inner_compression(stay: Stay, findings: Findings) -> float:
    """Return the greatest moment that compresses the inner flange at a stay, over Mp."""
    members = findings.structure.members
    return max(
        inner * case.diagrams.moment(member, at) / members[member].capacity.mp
        for case in findings.cases
        for member, at, inner in stay.places
    )


def _still_pass(
    run: CheckRun, findings: Findings, structure: Structure, members: Collection[int]
) -> bool:
    """Return whether these members would pass with other restraints, under the same forces."""
    lateral = cache(lambda before: run.lateral(structure, before.actions))
    enough = run.for_failures().enough
    pairs = [(case, k) for case in findings.cases for k in members if k in case.reports]
    for case, k in sorted(pairs, key=lambda pair: -pair[0].reports[pair[1]].bound):
        again = check_buckling(run.code, lateral(case.lateral), case.forces, k, enough=enough(k))
        if again.fails or set(again.not_checked) - set(case.reports[k].not_checked):
            return False
    return True


def _fewest(
    state: SearchState, bare: Structure, stays: Sequence[Stay], suspects: Sequence[Findings]
) -> list[Stay]:
    """Take away the stays that these combinations can do without: whole lines, then one by one."""
    run, kept, order = state.problem.run, list(stays), list(suspects)
    assert run
    lines = dict.fromkeys(stay.line for stay in stays)
    for some in (*([s for s in stays if s.line == line] for line in lines), *([s] for s in stays)):
        if some[0] not in kept:
            continue
        state.clock.check()
        others = [stay for stay in kept if stay not in some]
        trial = with_stays(bare, others)
        members = {place.member for stay in some for place in stay.places}
        for place, findings in enumerate(order):
            if not _still_pass(run, findings, trial, members):
                order.insert(0, order.pop(place))
                break
        else:
            kept = others
    return kept


def _assessed(
    problem: DesignProblem,
    run: CheckRun,
    structure: Structure,
    passed: Mapping[int, Findings],
    number: int,
) -> Assessment | None:
    """Return the whole check under one combination, or None if it has no answer."""
    try:
        checked = with_other_restraints(run, passed[number], structure)
        return assess(run, checked, problem.policy, problem.equilibria.get(number))
    except PlasticalcError:
        return None


def fewest_stays(
    state: SearchState, bare: Structure, every: Sequence[Stay], passed: Mapping[int, Findings]
) -> PlacedStays:
    """Return stays of which none can be spared. `passed` are the findings with `every` stay."""
    problem, numbers = state.problem, sorted(passed)
    needs = {stay: {k: _inner_compression(stay, f) for k, f in passed.items()} for stay in every}
    by_need = sorted(every, key=lambda stay: max(needs[stay].values()))
    suspects = [max(passed, key=needs[stay].__getitem__) for stay in reversed(by_need)]
    for member in {place.member for stay in every for place in stay.places}:
        uses = {k: findings.members[member].bound for k, findings in passed.items()}
        suspects.append(max(uses, key=uses.__getitem__))
    suspects = list(dict.fromkeys(suspects))
    kept = _fewest(state, bare, by_need, [passed[k] for k in suspects])
    while len(kept) < len(every):
        state.clock.check()
        assert problem.run
        built = with_stays(bare, kept)
        assessed = partial(_assessed, problem, problem.run.for_another(built), built, passed)
        outcomes = zip(numbers, in_order(assessed, numbers, is_slow=True), strict=True)
        adequate = {
            number: found
            for number, found in outcomes
            if found and not adequacy(problem, found.findings, found.reliances)
        }
        if len(adequate) == len(numbers):
            return PlacedStays(kept, adequate)
        if more := [k for k in passed if k not in adequate and k not in suspects]:
            suspects[:0] = more
            kept = _fewest(state, bare, by_need, [passed[k] for k in suspects])
        else:  # only a whole check shows this failure
            kept.append(next(stay for stay in reversed(by_need) if stay not in kept))
    return PlacedStays(kept)


class StaySaving(NamedTuple):
    """With these stays added, the group of this number could take a lighter section."""

    group: int
    choice: Choice
    stays: Sequence[SuggestedRestraint]


def _one_more_stay(state: SearchState, lighter: Choice) -> list[SuggestedRestraint]:
    """Return the stays that would make a lighter design pass, if one in each member is enough."""
    problem, verdict = state.problem, state.judge(lighter)
    assert problem.run
    added: list[SuggestedRestraint] = []
    for _ in range(_MOST_ROUNDS):
        shortfall = verdict.shortfall
        if not shortfall or shortfall.cuts or shortfall.is_flexible:
            return []
        if shortfall.combination is None or shortfall.combination not in verdict.findings:
            return []
        more = suggest_restraints(problem.run, verdict.findings[shortfall.combination])
        added += (restraint._replace(sign=0.0) for restraint in more)
        members = [restraint.member for restraint in added for _ in restraint.at]
        if not more or any(each.spacing for each in added) or len(set(members)) < len(members):
            return []
        stayed = replace(problem, structure=restrained(problem.structure, added))
        again = SearchState(stayed, state.clock, list(state.active))
        if again.judge(lighter).is_adequate and again.confirm(lighter):
            return added
        verdict = again.judge(lighter)
    return []


def stay_savings(state: SearchState, choice: Choice) -> Iterator[StaySaving]:
    """Yield what one more stay would save, for each group that restraint governs."""
    problem = state.problem
    for number, group in enumerate(problem.groups):
        mass = group.options[int(choice[number])].mass
        lighter = [k for k, option in enumerate(group.options) if option.mass < mass]
        is_restrained = any(problem.structure.members[k].restraints for k in group.members)
        if not (lighter and is_restrained) or problem.unfit_reason(number, lighter[-1]):
            continue
        trial = with_option(choice, number, lighter[-1])
        with suppress(OutOfTimeError):
            if stays := _one_more_stay(state, trial):
                yield StaySaving(number, trial, stays)
