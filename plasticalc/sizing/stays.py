"""Placing the stays that a frame leaves to `design`, and what one more would save.

Sections are chosen with every stay in place. Stays are then taken away, the least needed first.
"""

import copy
from collections.abc import Callable, Collection, Sequence
from functools import partial
from typing import NamedTuple

from plasticalc.codes.structure.check import StructureReport
from plasticalc.codes.structure.out_of_plane import LateralAnalysis
from plasticalc.codes.structure.suggested_restraints import SuggestedRestraint, restrained
from plasticalc.frames.model.loads import Action
from plasticalc.frames.model.stays import Stay, with_stays
from plasticalc.frames.model.structure import Structure
from plasticalc.sizing.judging import Clock, Judge
from plasticalc.sizing.problem import Choice, DesignProblem

_MOST_ROUNDS = 3  # of adding a stay, since each combination may fail another member


def _inner_compression(stay: Stay, report: StructureReport) -> float:
    """Return the greatest moment that compresses the inner flange at a stay, over Mp."""
    fields = (case.settled.state.stages[-1] for case in report.cases)
    members = report.structure.members
    return max(
        inner * field.moment(member, at) / members[member].capacity.mp
        for field in fields
        for member, at, inner in stay.places
    )


def _holds_with(report: StructureReport, structure: Structure, members: Collection[int]) -> bool:
    """Return whether these members would pass out of the plane with other restraints, under the
    same forces. That is quicker than a whole check.
    """
    analyses: dict[LateralAnalysis, LateralAnalysis] = {}
    pairs = [(case, k) for case in report.cases for k in members]
    for case, k in sorted(pairs, key=lambda pair: -pair[0].reports[pair[1]].utilisation):
        before = case.settled.lateral
        if before not in analyses:
            analyses[before] = LateralAnalysis(structure, before.actions)
        again = case.settled.members[k].held_otherwise(analyses[before])
        if again.fails or set(again.not_checked) - set(case.reports[k].not_checked):
            return False
    return True


def _fewest(
    bare: Structure, stays: Sequence[Stay], suspects: list[StructureReport], clock: Clock
) -> list[Stay]:
    """Take away each stay in turn that these combinations can do without."""
    kept = list(stays)
    for stay in stays:
        clock.check()
        trial = with_stays(bare, (other for other in kept if other != stay))
        members = {place.member for place in stay.places}
        if failing := next(
            (report for report in suspects if not _holds_with(report, trial, members)), None
        ):
            suspects.insert(0, suspects.pop(suspects.index(failing)))
        else:
            kept.remove(stay)
    return kept


def fewest_stays(
    bare: Structure,
    every: Sequence[Stay],
    reports: Sequence[StructureReport],
    failing_under: Callable[[Structure], Sequence[Sequence[Action]]],
    clock: Clock,
) -> list[Stay]:
    """Return stays of which none can be spared. `reports` are the passes with `every` stay, and
    `failing_under` checks a structure in full, and gives the combinations that it fails under.
    """
    worst = {stay: max(reports, key=partial(_inner_compression, stay)) for stay in every}
    by_need = sorted(every, key=lambda stay: _inner_compression(stay, worst[stay]))
    suspects = [worst[stay] for stay in reversed(by_need)]
    for member in {place.member for stay in every for place in stay.places}:
        uses = [report.members[member].utilisation for report in reports]
        suspects.append(reports[uses.index(max(uses))])
    suspects = list(dict.fromkeys(suspects))
    kept = _fewest(bare, by_need, suspects, clock)
    while len(kept) < len(every):
        clock.check()
        if not (failed := set(map(id, failing_under(with_stays(bare, kept))))):
            break
        if more := [r for r in reports if id(r.actions) in failed and r not in suspects]:
            suspects[:0] = more
            kept = _fewest(bare, by_need, suspects, clock)
        else:  # only a whole check shows this failure
            kept.append(next(stay for stay in reversed(by_need) if stay not in kept))
    return kept


class StaySaving(NamedTuple):
    choice: Choice
    stays: list[SuggestedRestraint]


def with_one_more_stay(problem: DesignProblem, judge: Judge, lighter: Choice) -> StaySaving | None:
    """Return the stays that would make a lighter design pass, if one in each member is enough."""
    added: list[SuggestedRestraint] = []
    verdict = judge(lighter)
    for _ in range(_MOST_ROUNDS):
        if not verdict.reports or verdict.cuts or verdict.is_flexible:
            return None
        more = verdict.reports[-1].suggested_restraints()
        added += (restraint._replace(sign=0.0) for restraint in more)
        members = [restraint.member for restraint in added for _ in restraint.at or (0, 1)]
        if not more or len(set(members)) < len(members):
            return None
        stayed = copy.copy(problem)
        stayed.structure = restrained(problem.structure, added)
        stayed.combinations = list(problem.combinations)
        again = judge.of(stayed)
        if not again(lighter).reason and again.confirm(lighter):
            return StaySaving(lighter, added)
        verdict = again(lighter)
    return None
