"""Placing the stays that a frame leaves to `design`, and what one more would save.

Sections are chosen with every stay in place. Stays are then taken away, the least needed first.
"""

import copy
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from plasticalc.codes.structure.check import StructureReport
from plasticalc.codes.structure.out_of_plane import LateralAnalysis
from plasticalc.codes.structure.suggested_restraints import SuggestedRestraint, restrained
from plasticalc.frames.model.stays import Stay, with_stays
from plasticalc.frames.model.structure import Structure
from plasticalc.sizing.judging import Judge, OutOfTimeError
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


def _holds_with(report: StructureReport, structure: Structure) -> bool:
    """Return whether the members would pass out of the plane with other restraints, under the same
    forces. That is quicker than a whole check.
    """
    analyses: dict[LateralAnalysis, LateralAnalysis] = {}
    pairs = [
        (case, k)
        for case in report.cases
        for k, member in enumerate(structure.members)
        if member.restraints != report.structure.members[k].restraints
    ]
    for case, k in sorted(pairs, key=lambda pair: -pair[0].reports[pair[1]].utilisation):
        before = case.settled.lateral
        if before not in analyses:
            analyses[before] = LateralAnalysis(structure, before.actions)
        again = case.settled.members[k].held_otherwise(analyses[before])
        if again.fails or set(again.not_checked) - set(case.reports[k].not_checked):
            return False
    return True


class StayPlacing:
    """`stays` are the fewest so far with which `reports` show that every combination passes."""

    def __init__(self, problem: DesignProblem, judge: Judge, choice: Choice) -> None:
        self._judge, self._choice = judge, choice
        self._bare = problem.without_stays(choice)
        self.stays = problem.open_stays.every(self._bare)
        self.reports = list(judge.confirmed[choice].reports) if choice in judge.confirmed else []
        self.is_finished = not self.stays
        if self.stays and self.reports:
            with suppress(OutOfTimeError):
                self._thin_out()
                self.is_finished = True

    @property
    def structure(self) -> Structure:
        return with_stays(self._bare, self.stays)

    def _fewest(self, stays: Sequence[Stay], suspects: list[StructureReport]) -> list[Stay]:
        """Take away each stay in turn that these combinations can do without."""
        kept = list(stays)
        for stay in stays:
            self._judge.clock.check()
            trial = with_stays(self._bare, (other for other in kept if other != stay))
            if failing := next((r for r in suspects if not _holds_with(r, trial)), None):
                suspects.insert(0, suspects.pop(suspects.index(failing)))
            else:
                kept.remove(stay)
        return kept

    def _confirmed(
        self, stays: Sequence[Stay], order: list[StructureReport]
    ) -> list[StructureReport] | None:
        """Return the checks of every combination. If one fails, it goes to the front of `order`."""
        structure, passed = with_stays(self._bare, stays), list[StructureReport]()
        for report in order:
            verdict = self._judge.under(self._choice, report.actions, structure)
            if verdict.reason:
                order.insert(0, order.pop(order.index(report)))
                return None
            passed += verdict.reports
        return passed

    def _thin_out(self) -> None:
        worst = {
            stay: max(self.reports, key=partial(_inner_compression, stay)) for stay in self.stays
        }
        by_need = sorted(self.stays, key=lambda stay: _inner_compression(stay, worst[stay]))
        most_hinged = max(self.reports, key=lambda report: len(report.hinges))
        suspects = list(dict.fromkeys([worst[stay] for stay in reversed(by_need)]))
        suspects += [most_hinged] if most_hinged.hinges and most_hinged not in suspects else []
        order = sorted(
            self.reports,
            key=lambda r: -sum(max(_inner_compression(stay, r), 0.0) for stay in by_need),
        )
        kept = self._fewest(by_need, suspects)
        while len(kept) < len(by_need):
            if passed := self._confirmed(kept, order):
                self.stays, self.reports = kept, passed
                return
            if order[0] in suspects:  # only a whole check shows this failure
                kept.append(next(stay for stay in reversed(by_need) if stay not in kept))
            else:
                suspects.insert(0, order[0])
                kept = self._fewest(by_need, suspects)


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
