"""A checked structure's cases again, with other restraints or with its loads at other heights.

Neither changes a force in the plane of the frame, so each case keeps its analysis.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from plasticalc.checking.analysis.arrangements import ArrangedLoads, worst_cases
from plasticalc.checking.cases import (
    CaseChecker,
    CheckedCase,
    CheckedCases,
    check_cases,
    gathered,
)
from plasticalc.checking.lateral.buckling import check_buckling, toppling
from plasticalc.checking.lateral.out_of_plane import LateralAnalysis
from plasticalc.checking.run import CheckRun
from plasticalc.checking.webs import with_web_checks
from plasticalc.codes.checks import merged
from plasticalc.frames.model.loads import Arrangement
from plasticalc.frames.model.structure import Structure


def _changed_members(before: LateralAnalysis, after: LateralAnalysis) -> set[int]:
    """Return the members that are held or loaded in another way."""
    pairs = enumerate(zip(before.structure.members, after.structure.members, strict=True))
    changed = {k for k, (one, other) in pairs if one.restraints != other.restraints}
    changed.update(k for k, loads in after.raised.items() if loads != before.raised.get(k))
    for node in before.lines.held ^ after.lines.held:
        changed.update(member for member, _ in before.lines.ends_at[node])
    return changed


def affected_members(before: LateralAnalysis, after: LateralAnalysis) -> list[int]:
    """Return the members that buckle together with one that has changed."""
    changed, found = _changed_members(before, after), []
    for index, member in enumerate(after.structure.members):
        if changed and member.capacity.section and member.unbraced_length != 0:
            systems = after.layout.systems(after.layout.group_of(index))
            if any(piece.member in changed for part in systems for piece in part.pieces):
                found.append(index)
    return found


def _rechecked(
    run: CheckRun, structure: Structure, cases: Sequence[CheckedCase]
) -> Iterator[CheckedCase]:
    """Yield the cases of one arrangement, with the new checks added to their reports."""
    before = cases[0].lateral
    if structure is before.structure:
        lateral = run.lateral_on(before.solver, before.actions)
    else:
        lateral = run.lateral(structure, before.actions)
    affected = affected_members(before, lateral)
    for case in cases:
        reports = dict(case.reports)
        for member in affected:
            # A mechanism has no bays worth analysing.
            again = toppling(run.code, lateral, case.forces, member)
            if again is None:
                enough = run.enough(member)
                again = check_buckling(run.code, lateral, case.forces, member, enough=enough)
            reports[member] = merged([reports[member], again])
        if structure is not before.structure:
            reports = with_web_checks(run.code, lateral, case.analysis, reports)
        yield replace(case, lateral=lateral, reports=reports)


def recheck_cases(
    run: CheckRun, checked: CheckedCases, structure: Structure
) -> Iterator[CheckedCase]:
    """Yield the cases again, the worst and the typical first, and any that could now be worse."""
    arrangements = checked.plan.arrangements
    if arrangements.coverage:
        run = run.among_arrangements()
    in_full: dict[Arrangement | None, list[CheckedCase]] = {}
    for case in checked.cases:
        if case.loads.is_for_all:
            in_full.setdefault(case.arrangement, []).append(case)
    checker = CaseChecker(run, structure, checked.cases)

    def evaluate(arranged: ArrangedLoads) -> Iterator[CheckedCase]:
        if arranged.arrangement in in_full:
            return _rechecked(run, structure, in_full[arranged.arrangement])
        return checker.check(arranged)

    also = filter(None, (checked.worst_case.arrangement, *arrangements.typical, *in_full))
    return worst_cases(arrangements, evaluate, also, run.only_failures)


def with_other_restraints(
    run: CheckRun, checked: CheckedCases, structure: Structure
) -> CheckedCases:
    """Return a combination's cases as a check would find them with only the restraints changed."""
    arrangements = replace(checked.plan.arrangements, structure=structure)
    plan = checked.plan._replace(arrangements=arrangements)
    return gathered(plan, check_cases(run, plan, checked.cases))
