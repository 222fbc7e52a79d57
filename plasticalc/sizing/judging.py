"""Whether one design is adequate, and if not, what that says about the others.

`adequacy` is the one definition of a design that meets the code. Nothing here keeps any state.
"""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from enum import Enum, auto
from types import MappingProxyType
from typing import NamedTuple

from plasticalc.checking.analysis.design_state import elastic_share
from plasticalc.checking.cases import CheckedCase
from plasticalc.checking.findings import Findings, find_until_failure
from plasticalc.checking.trials import try_assumptions
from plasticalc.codes.check_names import Overload
from plasticalc.codes.checks import Check, Kind, worst_of
from plasticalc.codes.members.reliance import Reliance
from plasticalc.errors import NeverCollapsesError, NoAnswerError
from plasticalc.frames.model.structure import Structure
from plasticalc.notices import Notice, Remark
from plasticalc.numerics.tolerances import ADEQUATE
from plasticalc.sizing.clock import Clock
from plasticalc.sizing.hierarchy import hierarchy_faults
from plasticalc.sizing.problem import Choice, DesignProblem, Linear

_STIFFNESS = {Kind.DEFLECTION, Kind.SWAY, Kind.FRAME_BUCKLING, Kind.ULTIMATE}


class Goal(Enum):
    """Whether a design may form hinges under its design loads."""

    PLASTIC = auto()
    ELASTIC = auto()


class Shortfall(NamedTuple):
    """Why a design is not adequate.

    Attributes:
        cuts: Inequalities that it breaks, and that every adequate design meets.
        factor: Roughly, the share of the loads that it could carry.
        blamed: The members at fault, where that is not collapse.
        is_flexible: Whether it needs stiffness, and not strength.
        combination: The one that it fails the code under, if it does.
    """

    reason: Notice
    cuts: tuple[Linear, ...] = ()
    factor: float = 1.0
    blamed: frozenset[int] = frozenset()
    is_flexible: bool = False
    combination: int | None = None


class Verdict(NamedTuple):
    """The verdict on one design.

    Attributes:
        findings: Those of each combination that was checked, by its index.
    """

    shortfall: Shortfall | None = None
    findings: Mapping[int, Findings] = MappingProxyType({})

    @property
    def is_adequate(self) -> bool:
        return self.shortfall is None

    @property
    def cuts(self) -> tuple[Linear, ...]:
        return self.shortfall.cuts if self.shortfall else ()

    @property
    def cases(self) -> list[CheckedCase]:
        return [case for found in self.findings.values() for case in found.cases]

    @property
    def utilisation(self) -> float:
        checks = (check for found in self.findings.values() for check in found.deciding)
        return max((check.utilisation for check in checks), default=math.inf)

    @property
    def hinged(self) -> frozenset[int]:
        """Return the members that yield by the design loads."""
        return frozenset(h.member for case in self.cases for h in case.analysis.state.hinges)

    def meets(self, goal: Goal) -> bool:
        return self.is_adequate and not (goal is Goal.ELASTIC and self.hinged)


def _everyone(problem: DesignProblem) -> frozenset[int]:
    return frozenset(range(len(problem.structure.members)))


def _stays_elastic(problem: DesignProblem, factored: Structure, number: int) -> bool:
    """By the static theorem, such a frame cannot collapse."""
    return all(elastic_share(factored, state) <= 1 for state in problem.states([number]))


def by_collapse(
    problem: DesignProblem, choice: Choice, combinations: Iterable[int]
) -> Shortfall | None:
    """Return the shortfall of a design that collapses, to first order."""
    if problem.code and not problem.ideal:
        factored = problem.factored(choice)
        combinations = [k for k in combinations if not _stays_elastic(problem, factored, k)]
    limits = problem.limits(choice, combinations)
    failing = [governing for governing in limits if governing.load_factor * ADEQUATE < 1]
    if not failing:
        return None
    factor = min(governing.load_factor for governing in failing)
    # A bound that is not proved rules out this design, but says nothing of the others.
    proved = [governing for governing in failing if governing.limit.load_factor * ADEQUATE < 1]
    if not proved:
        reason = Remark(f"may collapse at a load factor of {factor:.4g}")
        return Shortfall(reason, factor=factor, blamed=_everyone(problem))
    cuts = tuple(problem.reserve(governing.limit.motion, governing.actions) for governing in proved)
    return Shortfall(Remark(f"collapses at a load factor of {factor:.4g}"), cuts, factor)


def by_hierarchy(
    problem: DesignProblem, choice: Choice, combinations: Iterable[int]
) -> Shortfall | None:
    """Return the shortfall of a design in which a member that must stay elastic would yield."""
    strays = list(hierarchy_faults(problem, choice, combinations)) if problem.hierarchy else []
    if not strays:
        return None
    name = problem.structure.members[strays[0].member].name
    return Shortfall(
        reason=Remark(f"the elastic member {name} would yield"),
        cuts=tuple(stray.cut for stray in strays),
        blamed=frozenset(stray.member for stray in strays),
    )


def _named(structure: Structure, names: Collection[str | None]) -> frozenset[int]:
    """Return the members with these names, or all of them if there are no names."""
    return frozenset(k for k, m in enumerate(structure.members) if m.name in names or not names)


def _by_checks(structure: Structure, checks: Iterable[Check], under: str = "") -> Shortfall | None:
    failing = [check for check in checks if check.fails]
    worst = worst_of(failing)
    if worst is None:
        return None
    names = {check.member for check in failing if check.kind is not Kind.SWAY} - {None}
    is_flexible = worst.kind in _STIFFNESS
    return Shortfall(
        Overload(worst.kind, worst.name, worst.utilisation, worst.member, under or worst.clause),
        factor=1 / worst.utilisation if is_flexible else 1.0,
        blamed=_named(structure, names),
        is_flexible=is_flexible,
    )


def _in_service(problem: DesignProblem, choice: Choice) -> Shortfall | None:
    for entry in problem.service:
        from plasticalc.checking.serviceability import check_service  # with SciPy

        built = problem.built(choice)
        report = check_service(
            built, entry, problem.policy.avoided, problem.shortcuts, until_failure=True
        )
        strained = (reliance.check for reliance in report.reliances if reliance.check)
        shortfall = _by_checks(built, report.deciding, entry.name)
        shortfall = shortfall or _by_checks(built, strained, f"{entry.name}, with shear strain")
        if shortfall:
            return shortfall
    return None


def _by_gaps(problem: DesignProblem, findings: Findings) -> Shortfall | None:
    gaps = findings.gaps and findings.gaps - problem.unavoidable_gaps
    if not gaps:
        return None
    members = [k for k, member in enumerate(findings.members) if gaps & {*member.not_checked}]
    blamed = frozenset(members) or _everyone(problem)
    return Shortfall(Remark(f"not checked: {min(gaps)}"), blamed=blamed)


def _by_reliance(problem: DesignProblem, reliances: Iterable[Reliance]) -> Shortfall | None:
    """One with no ratio is left to the result to name, since no steel would cure it."""
    for reliance in reliances:
        overload = reliance.proviso.overload
        if overload and reliance.kind in problem.policy.avoided:
            return Shortfall(overload, blamed=_named(problem.structure, reliance.members))
    return None


def adequacy(
    problem: DesignProblem, findings: Findings, reliances: Iterable[Reliance]
) -> Shortfall | None:
    """Return why a design does not meet the code under one combination, or None if it does.

    It must pass, leave no more unchecked than the strongest design does, and rely on no assumption
    that is to be avoided.
    """
    return (
        _by_checks(findings.structure, findings.deciding)
        or _by_gaps(problem, findings)
        or _by_reliance(problem, reliances)
    )


def verdict_under(
    problem: DesignProblem, choice: Choice, number: int, may_collapse: bool = True
) -> Verdict:
    """Return the verdict of the code under one combination."""
    assert problem.run
    run, found = problem.run.for_failures(), {}
    shortfall: Shortfall | None
    try:
        findings = find_until_failure(run, problem.built(choice), problem.combinations[number])
    except NeverCollapsesError:
        return Verdict()
    except NoAnswerError as error:
        shortfall = Shortfall(Remark(str(error)), blamed=_everyone(problem))
    else:
        found[number] = findings
        reliances = try_assumptions(run, findings, problem.policy.avoided)
        shortfall = adequacy(problem, findings, reliances)
    if shortfall is None:
        return Verdict(None, found)
    if may_collapse:
        shortfall = by_collapse(problem, choice, [number]) or shortfall
    return Verdict(shortfall._replace(combination=number), found)


def verdict(
    problem: DesignProblem,
    choice: Choice,
    combinations: Sequence[int],
    clock: Clock,
    collapse_first: bool = False,
) -> Verdict:
    """Return the verdict under these combinations, which are tried in their order.

    `collapse_first` is for a design that is likely to collapse.
    """
    has_code = problem.run is not None and not problem.ideal
    collapse_first |= problem.is_determinate or bool(problem.hierarchy) or not has_code
    shortfall = by_collapse(problem, choice, combinations) if collapse_first else None
    shortfall = shortfall or by_hierarchy(problem, choice, combinations)
    if not (shortfall or problem.ideal):
        shortfall = _in_service(problem, choice)
    if not (shortfall or collapse_first):  # following a frame that collapses is slow
        shortfall = by_collapse(problem, choice, combinations[:1])
    if shortfall or not has_code:
        return Verdict(shortfall)
    findings: dict[int, Findings] = {}
    for number in combinations:
        clock.check()
        may_collapse = not (collapse_first or number == combinations[0])
        shortfall, found = verdict_under(problem, choice, number, may_collapse)
        findings |= found
        if shortfall:
            break
    return Verdict(shortfall, findings)
