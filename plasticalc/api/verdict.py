"""What the checks of a member and of a structure have in common."""

from collections.abc import Iterable, Sequence
from typing import Any

from plasticalc.codes.assumptions import Assumption, Scrutiny
from plasticalc.codes.base import Code
from plasticalc.codes.checks import Check, deciding
from plasticalc.codes.members.reliance import Reliance
from plasticalc.codes.terms import Step, Term
from plasticalc.errors import InputError
from plasticalc.inputs.lists.headers import ListOptions
from plasticalc.inputs.models.model import ModelFile
from plasticalc.numerics.tolerances import ADEQUATE
from plasticalc.results.base import WorkingStep
from plasticalc.results.check import CheckLine, CheckResult, ReliedOn
from plasticalc.units import NONE, System
from plasticalc.wording import quoted, suggestion


def assumptions_of(code: Code) -> tuple[str, ...]:
    """The code's edition and factors, and what its checks take for granted."""
    factors = ", ".join(f"{name} = {value:g}" for name, value in code.factors.items())
    return (f"{code.title}, with {factors}.", *code.assumptions)


def scrutiny_of(code: Code | None, strict: bool, assume: Iterable[str]) -> Scrutiny:
    """From `--strict` and `--assume`, each of whose entries may be several with commas."""
    entries = [assume] if isinstance(assume, str) else assume
    words = [
        word.strip().lower().replace("_", "-") for entry in entries for word in entry.split(",")
    ]
    if code is None and (strict or words):
        raise InputError("--strict and --assume need --code")
    known = [kind.value for kind in Assumption]
    for word in words:
        if word not in known:
            raise InputError(f"assume: {quoted(word)} is not known{suggestion(word, known)}")
    return Scrutiny(strict).accepting(map(Assumption, words))


def prepared(model: ModelFile, code: Code | None, lists: ListOptions) -> ModelFile:
    """With the code's own strengths and E. An option that it cannot honour is refused."""
    if lists.given and not model.spec.checks:
        raise InputError(
            f"the option {lists.given[0]} is for member lists, and this model has none"
        )
    if code and model.system is NONE:  # codes state their limits in MPa and mm
        raise InputError("design codes need real units: use `units: si` or `units: us`")
    if code and code.is_allowable_strength and model.has_structure:
        raise InputError(
            "allowable strength is for member lists: plastic analysis needs LRFD (App. 1.3)"
        )
    return model.with_steel_rules(lists.steel_rules)


def own_imperfection_notes(model: ModelFile) -> list[str]:
    """For a check of a structure."""
    note = "the model's imperfections are left out: a check applies the code's own"
    return [note] if model.spec.imperfections else []


class _Steps(dict[Step, WorkingStep]):
    """In one system of units. Most of a long list's steps are those of its few sections."""

    def __init__(self, system: System) -> None:
        self._system = system

    def __missing__(self, step: Step) -> WorkingStep:
        value = self._system.out(step.quantity, step.value)
        unit = self._system.symbols.get(step.quantity, "")
        self[step] = found = WorkingStep(step.symbol, step.formula, value, unit)
        return found


class Verdicts:
    """Restates checks in the user's units."""

    def __init__(self, system: System, with_working: bool = True) -> None:
        self._system = system
        self._steps = _Steps(system)
        self._with_working = with_working

    def working(self, terms: Iterable[Term]) -> tuple[WorkingStep, ...]:
        """That leads to some values."""
        return tuple(
            self._steps[step] for step in dict.fromkeys(s for term in terms for s in term.steps)
        )

    def line(self, check: Check) -> CheckLine:
        system = self._system
        return CheckLine(
            name=check.name,
            clause=check.clause,
            demand=system.out(check.quantity, check.demand),
            capacity=system.out(check.quantity, check.capacity),
            utilisation=float(check.utilisation),
            unit=system.symbols.get(check.quantity, ""),
            member=check.member,
            kind=check.kind.value,
            working=tuple(map(self._steps.__getitem__, check.working))
            if self._with_working
            else (),
        )

    def _relied_on(self, reliance: Reliance) -> ReliedOn:
        line = reliance.check and self.line(reliance.check)
        return ReliedOn(
            kind=reliance.kind.value,
            members=tuple(map(str, reliance.members)),
            nodes=tuple(map(str, reliance.nodes)),
            utilisation=line.utilisation if line else None,
            text=reliance.text,
            check=line,
            _proviso=reliance.proviso,
        )

    def fields(
        self,
        checks: Sequence[Check],
        conditions: Sequence[Check],
        not_checked: Sequence[str],
        reliances: Sequence[Reliance] = (),
        is_strict: bool = False,
    ) -> dict[str, Any]:
        """Those of a `CheckResult` that follow from its checks."""
        lines = tuple(map(self.line, deciding(checks, conditions)))
        worst = max(lines, key=lambda line: line.utilisation, default=None)
        has_failed = worst is not None and not worst.utilisation <= ADEQUATE
        is_incomplete = not_checked or (is_strict and reliances)
        return {
            "status": "fail" if has_failed else "incomplete" if is_incomplete else "ok",
            "relies_on": tuple(map(self._relied_on, reliances)),
            "utilisation": worst and worst.utilisation,
            "governs": worst and worst.name,
            "checks": lines,
            "conditions": tuple(map(self.line, conditions)),
            "not_checked": tuple(not_checked),
        }


def severity(result: CheckResult) -> float:
    """For marking the result that governs."""
    return result.utilisation or 0.0
