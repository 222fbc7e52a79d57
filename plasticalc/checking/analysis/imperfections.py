"""The imperfections of a frame that can sway or buckle in its plane. This needs SciPy."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from plasticalc.checking.analysis.design_cases import DesignCase, FrameStability
from plasticalc.checking.analysis.design_state import first_order_state, lacks_stiffness
from plasticalc.checking.analysis.mode_loads import (
    MODES_BELOW,
    ModeLoads,
    mode_loads,
    swaying_members,
)
from plasticalc.checking.analysis.notional_loads import frame_facts, notional_loads
from plasticalc.checking.run import CheckRun
from plasticalc.codes.base import Code, CodeImperfections
from plasticalc.codes.terms import ZERO
from plasticalc.frames.elastic.response import MissingStiffnessError
from plasticalc.frames.model.loads import NodeLoad, leaning_of
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.paths.events.sequence import elastic_field
from plasticalc.frames.stability import FrameBuckling
from plasticalc.frames.statics.spans import Spans
from plasticalc.numerics import cubics
from plasticalc.numerics.tolerances import ADEQUATE, NEGLIGIBLE

_NO_CRITICAL = FrameStability(not_checked=("the critical factor, since a member has no ei",))


def _without_stiffness(structure: Structure, case: DesignCase) -> DesignCase:
    field = first_order_state(structure, (), case.actions).stages[-1]
    compressions = cubics.highest(-field.n)[1]
    if (compressions > NEGLIGIBLE * np.abs(field.n).max()).any() or leaning_of(case.actions):
        return replace(case, stability=_NO_CRITICAL)
    return case


def _code_rules(code: Code, structure: Structure, case: DesignCase) -> CodeImperfections:
    facts = frame_facts(code, elastic_field(structure, case.actions), case.in_plane)
    rules = code.imperfections(facts)
    return rules if facts.height else rules._replace(sway=ZERO)


def _ample_factor(code: Code) -> float:
    """Return the critical factor above which its value changes nothing in an elastic frame."""
    limit = code.least_sway_factor(has_hinges=False)
    return max(MODES_BELOW, limit) if math.isfinite(limit) else MODES_BELOW


def _unseen_factor(run: CheckRun, least_critical: float) -> float:
    """Return the critical factor above which its value would not be shown. It may be infinite."""
    if not run.shortcuts.uses_ceilings:
        return math.inf
    shown = run.one_screen.frame_ratio if run.one_screen else 0.0
    return min(ADEQUATE / shown if shown else math.inf, least_critical)


def _ample_stability(code: Code, buckling: FrameBuckling, critical: float) -> FrameStability:
    """No mode of sway is lower, but a code may ask for second order wherever there is one."""
    is_any_too_low = math.isinf(code.least_sway_factor(has_hinges=True))
    if is_any_too_low and math.isfinite(critical) and not buckling.can_sway(critical):
        return FrameStability(critical, in_sway=math.inf)
    return FrameStability(critical, in_sway=critical, is_ample=True)


def _with_modes(
    run: CheckRun,
    structure: Structure,
    case: DesignCase,
    sway: Sequence[NodeLoad],
    least: FrameStability,
) -> tuple[DesignCase, list[ModeLoads]]:
    """Return the case with its critical factors, and the loads for each mode that matters."""
    ample = _ample_factor(run.code)
    if not case.is_for_all and ample <= least.critical < math.inf:
        in_sway = ample if math.isfinite(least.in_sway) else math.inf
        taken = FrameStability(least.critical, in_sway, is_ample=True, is_bound=True)
        return replace(case, stability=taken), []
    try:
        buckling = FrameBuckling(structure, case.actions)
    except MissingStiffnessError:
        return replace(case, stability=_NO_CRITICAL), []
    enough = max(ample, _unseen_factor(run, least.critical))
    if math.isfinite(enough) and buckling.can_buckle and buckling.stands_at(enough):
        bound = _ample_stability(run.code, buckling, enough)._replace(is_bound=True)
        return replace(case, stability=bound), []
    critical = buckling.critical_factor
    if critical >= ample:
        return replace(case, stability=_ample_stability(run.code, buckling, critical)), []
    modes = buckling.sway_modes(MODES_BELOW) if critical >= 1 else []
    swaying = swaying_members(modes)
    in_plane = {k: held._replace(sways=k in swaying) for k, held in case.in_plane.items()}
    shaped = list(mode_loads(run, structure, modes, sway))
    stability = FrameStability(
        critical,
        buckling.sway_factor,
        modes=sum(mode.slight is None for mode in shaped),
        slight_modes=sum(mode.slight is not None for mode in shaped),
    )
    return replace(case, in_plane=in_plane, stability=stability), shaped


def resists_sway(structure: Structure, case: DesignCase, factor: float) -> bool:
    """Return whether the critical factor in sway is at least so much."""
    buckling = FrameBuckling(structure, case.perfect)
    return buckling.stands_at(factor) or buckling.sway_factor >= factor


def with_imperfections(
    run: CheckRun, spans: Spans, perfect: DesignCase, least: FrameStability
) -> list[DesignCase]:
    """Return a case for each imperfection in turn, each way."""
    structure = spans.statics.structure
    if lacks_stiffness(spans):
        return [_without_stiffness(structure, perfect)]
    rules = _code_rules(run.code, structure, perfect)
    sway = notional_loads(spans, rules.sway.value) if rules.sway.value else []
    case, shaped = _with_modes(run, structure, replace(perfect, rules=rules), sway, least)
    cases = [
        replace(case, actions=[*case.actions, *(load.times(way) for load in loads)], slight=slight)
        for loads, slight in (ModeLoads(sway), *shaped)
        for way in (1.0, -1.0)
        if loads
    ]
    always = [each for each in cases if each.slight is None]
    return [*(always or [case]), *(each for each in cases if each.slight is not None)]
