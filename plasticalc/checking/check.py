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
    check_stability_alone,
    collapse_if_shown,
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


def _whole_frame(run: CheckRun, checked: CheckedCases) -> tuple[Governing | None, FrameChecks]:
    """Return the collapse, unless it would not be shown, and the checks of the whole frame."""
    code, screen = run.code, run.one_screen
    if screen is None:
        found = find_collapse(checked)
        return found, check_frame(code, checked, found, find_peak(checked.cases, found))
    collapse = collapse_if_shown(checked, screen)
    peak = peak_if_shown(run, checked, collapse, screen)
    if collapse:
        frame = check_frame(code, checked, collapse, peak)
        screen.collapse_factor = min(screen.collapse_factor, collapse.load_factor)
    else:
        frame = check_stability_alone(code, checked, peak)
    screen.frame_ratio = max([screen.frame_ratio, *(check.utilisation for check in frame.checks)])
    return collapse, frame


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
    collapse, frame = _whole_frame(run, checked)
    if equilibrium and (tipping := worst_of(overturning_checks(checked.structure, equilibrium))):
        frame = frame._replace(conditions=[*frame.conditions, tipping])
    findings = Findings.of(checked, frame)
    reliances = try_assumptions(run, findings, policy.to_test)
    screen = run.one_screen
    is_shown = collapse and (not screen or collapse.load_factor <= screen.collapse_factor)
    mechanism = explain(collapse.limit) if collapse and is_shown else None
    panels = [] if screen else worst_panels(code, checked.cases)
    advice = advise(run, checked, mechanism)
    return Assessment(
        findings=findings,
        collapse=collapse,
        mechanism=mechanism,
        members=[assess_member(code, findings, k) for k in range(len(findings.members))],
        panels=[check for _, check in panels if not check.fails],
        reliances=reliances,
        premises=premises_of(code, findings),
        notices=list(cautions(findings, collapse)),
        uplifts=uplifts(checked),
        equilibrium_uplifts=uplifts_in_equilibrium(checked, equilibrium) if equilibrium else {},
        advice=advice,
    )
