"""The check of a structure under one combination, step by step."""

from collections.abc import Sequence
from typing import NamedTuple

from plasticalc.checking.advice import Advice, advise
from plasticalc.checking.assessment import Assessment, assess_member
from plasticalc.checking.cases import CheckedCases, check_cases, gathered, plan_cases
from plasticalc.checking.cautions import cautions, uplifts
from plasticalc.checking.findings import Findings
from plasticalc.checking.panels import worst_panels
from plasticalc.checking.premises import premises_of
from plasticalc.checking.run import CheckRun
from plasticalc.checking.trials import together_warnings, try_assumptions
from plasticalc.checking.whole_frame import check_frame, find_collapse, find_peak
from plasticalc.codes.assumptions import AssumptionPolicy
from plasticalc.frames.limit.collapse import explain
from plasticalc.frames.model.loads import Action
from plasticalc.frames.model.structure import Structure


class Extras(NamedTuple):
    """The stages that a caller may leave out, where nothing will show them."""

    peak: bool = True
    advice: bool = True


EVERYTHING = Extras()


def check_structure(
    run: CheckRun,
    structure: Structure,
    actions: Sequence[Action],
    policy: AssumptionPolicy,
    extras: Extras = EVERYTHING,
) -> Assessment:
    """Check a structure under one combination."""
    plan = plan_cases(run, structure, actions)
    checked = gathered(plan, check_cases(run, plan))
    return assess(run, checked, policy, extras)


def assess(
    run: CheckRun, checked: CheckedCases, policy: AssumptionPolicy, extras: Extras = EVERYTHING
) -> Assessment:
    """Take the checked cases of a combination through the remaining stages."""
    code = run.code
    collapse = find_collapse(checked)
    peak = find_peak(checked.cases, collapse) if extras.peak else None
    findings = Findings.of(checked, check_frame(code, checked, collapse, peak))
    reliances = list(try_assumptions(run, findings, policy.to_test))
    mechanism = explain(collapse.limit)
    advice = advise(run, checked, mechanism) if extras.advice else Advice()
    return Assessment(
        findings=findings,
        collapse=collapse,
        mechanism=mechanism,
        members=[assess_member(code, findings, k) for k in range(len(findings.members))],
        panels=[check for _, check in worst_panels(code, checked) if not check.fails],
        reliances=reliances,
        premises=premises_of(code, findings),
        notices=[
            *cautions(checked, collapse),
            *together_warnings(run, findings, policy.to_test, reliances),
        ],
        uplifts=uplifts(checked),
        advice=advice,
    )
