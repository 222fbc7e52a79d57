"""The check of a structure under one combination, step by step."""

from collections.abc import Sequence

from plasticalc.checking.advice import advise
from plasticalc.checking.assessment import Assessment, assess_member
from plasticalc.checking.cases import CheckedCases, check_cases, gathered, plan_cases
from plasticalc.checking.cautions import cautions, uplifts, uplifts_in_equilibrium
from plasticalc.checking.equilibrium import overturning_checks
from plasticalc.checking.findings import Findings
from plasticalc.checking.panels import worst_panels
from plasticalc.checking.premises import premises_of
from plasticalc.checking.run import CheckRun
from plasticalc.checking.trials import try_assumptions
from plasticalc.checking.whole_frame import (
    FrameChecks,
    check_frame,
    find_collapse,
    find_peak,
    peak_if_shown,
)
from plasticalc.codes.assumptions import AssumptionPolicy
from plasticalc.codes.checks import worst_of
from plasticalc.frames.limit.collapse import explain
from plasticalc.frames.model.loads import Action, EquilibriumLoads
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.varying.governing import Governing


def _whole_frame(run: CheckRun, checked: CheckedCases, collapse: Governing) -> FrameChecks:
    if (screen := run.one_screen) is None:
        return check_frame(run.code, checked, collapse, find_peak(checked.cases, collapse))
    frame = check_frame(run.code, checked, collapse, peak_if_shown(checked, collapse, screen))
    screen.frame_ratio = max(screen.frame_ratio, *(check.utilisation for check in frame.checks))
    return frame


def check_structure(
    run: CheckRun,
    structure: Structure,
    actions: Sequence[Action],
    policy: AssumptionPolicy,
    equilibrium: EquilibriumLoads | None = None,
) -> Assessment:
    """Check a structure under one combination."""
    plan = plan_cases(run, structure, actions)
    checked = gathered(plan, check_cases(run, plan))
    return assess(run, checked, policy, equilibrium)


def assess(
    run: CheckRun,
    checked: CheckedCases,
    policy: AssumptionPolicy,
    equilibrium: EquilibriumLoads | None = None,
) -> Assessment:
    """Take the checked cases of a combination through the remaining stages."""
    code = run.code
    collapse = find_collapse(checked)
    frame = _whole_frame(run, checked, collapse)
    if equilibrium and (tipping := worst_of(overturning_checks(checked.structure, equilibrium))):
        frame = frame._replace(conditions=[*frame.conditions, tipping])
    findings = Findings.of(checked, frame)
    reliances = try_assumptions(run, findings, policy.to_test)
    mechanism = explain(collapse.limit)
    advice = advise(run, checked, mechanism)
    return Assessment(
        findings=findings,
        collapse=collapse,
        mechanism=mechanism,
        members=[assess_member(code, findings, k) for k in range(len(findings.members))],
        panels=[check for _, check in worst_panels(code, checked.cases) if not check.fails],
        reliances=reliances,
        premises=premises_of(code, findings),
        notices=list(cautions(findings, collapse)),
        uplifts=uplifts(checked),
        equilibrium_uplifts=uplifts_in_equilibrium(checked, equilibrium) if equilibrium else {},
        advice=advice,
    )
