"""Checks and their working, restated in the user's units."""

from collections.abc import Iterable, Sequence
from typing import TypedDict

from plasticalc.codes.assumptions import Assumption, AssumptionPolicy, Premise
from plasticalc.codes.checks import Check, Status, deciding, worst_of
from plasticalc.codes.members.reliance import Reliance
from plasticalc.codes.terms import Step, Term
from plasticalc.results.base import WorkingStep
from plasticalc.results.check import CheckLine, CheckResult, ReliedOn
from plasticalc.units import System


class _Steps(dict[Step, WorkingStep]):
    """Each step is restated once, since most of a long list's are those of its few sections."""

    def __init__(self, system: System) -> None:
        self._system = system

    def __missing__(self, step: Step) -> WorkingStep:
        value = self._system.out(step.quantity, step.value)
        unit = self._system.symbols.get(step.quantity, "")
        self[step] = found = WorkingStep(step.symbol, step.formula, value, unit)
        return found


class VerdictFields(TypedDict):
    status: Status
    utilisation: float | None
    governs: str | None
    checks: tuple[CheckLine, ...]
    conditions: tuple[CheckLine, ...]
    not_checked: tuple[str, ...]
    relies_on: tuple[ReliedOn, ...]
    _accepted: tuple[Assumption, ...]


class PremiseFields(TypedDict):
    assumptions: tuple[str, ...]
    _applicable: tuple[Premise, ...]


def premise_fields(premises: Sequence[Premise]) -> PremiseFields:
    """Return the fields of a `CheckResult` that hold what it takes for granted."""
    return PremiseFields(
        assumptions=tuple(premise.text for premise in premises),
        _applicable=tuple(premise for premise in premises if premise.applies),
    )


class Verdicts:
    """This restates checks in the user's units, with their working unless none will be shown."""

    def __init__(self, system: System, with_working: bool = True) -> None:
        self._system = system
        self._steps = _Steps(system)
        self._with_working = with_working

    def working(self, terms: Iterable[Term]) -> tuple[WorkingStep, ...]:
        """Return the steps that lead to these values."""
        return tuple(
            self._steps[step] for step in dict.fromkeys(s for term in terms for s in term.steps)
        )

    def line(self, check: Check) -> CheckLine:
        system = self._system
        steps = check.working if self._with_working else ()
        return CheckLine(
            name=check.name,
            clause=check.clause,
            demand=system.out(check.quantity, check.demand),
            capacity=system.out(check.quantity, check.capacity),
            utilisation=float(check.utilisation),
            unit=system.symbols.get(check.quantity, ""),
            member=check.member,
            kind=check.kind.value,
            working=tuple(map(self._steps.__getitem__, steps)),
        )

    def _relied_on(self, reliance: Reliance) -> ReliedOn:
        line, proviso = reliance.check and self.line(reliance.check), reliance.proviso
        return ReliedOn(
            kind=reliance.kind.value,
            members=proviso.members,
            nodes=proviso.nodes,
            utilisation=line.utilisation if line else None,
            text=proviso.text(),
            check=line,
            together=tuple(kind.value for kind in proviso.together),
            _proviso=proviso,
        )

    def fields(
        self,
        checks: Sequence[Check],
        conditions: Sequence[Check],
        not_checked: Sequence[str],
        reliances: Sequence[Reliance],
        policy: AssumptionPolicy,
    ) -> VerdictFields:
        """Return the fields of a `CheckResult` that follow from its checks."""
        decisive = deciding(checks, conditions)
        lines = tuple(map(self.line, decisive))
        worst = max(lines, key=lambda line: line.utilisation, default=None)
        utilisation = worst.utilisation if worst else None
        return VerdictFields(
            status=policy.status(worst_of(decisive), not_checked, reliances),
            utilisation=utilisation,
            governs=worst.name if worst else None,
            checks=lines,
            conditions=tuple(map(self.line, conditions)),
            not_checked=tuple(not_checked),
            relies_on=tuple(map(self._relied_on, reliances)),
            _accepted=policy.accepted,
        )


def severity(result: CheckResult) -> float:
    """Return the number that is greatest for the result that governs."""
    return result.utilisation or 0.0
