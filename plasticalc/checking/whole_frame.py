"""Stage 5: the checks of the frame as a whole."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from plasticalc.checking.analysis.collapse import collapse_of
from plasticalc.checking.analysis.design_state import elastic_share, elastic_use, ultimate_factor
from plasticalc.checking.cases import CheckedCase, CheckedCases
from plasticalc.checking.run import CheckRun
from plasticalc.checking.screen import OneScreen
from plasticalc.checking.sections.hinges import load_states
from plasticalc.codes.base import Code
from plasticalc.codes.checks import Check, Kind, NotCoveredError, Resistance, compare
from plasticalc.codes.terms import given
from plasticalc.errors import NoAnswerError
from plasticalc.frames.limit.collapse import LimitSolution, find_limit
from plasticalc.frames.model.loads import (
    Action,
    Arrangement,
    growing,
    imposed_of,
    patterns_of,
    trains_of,
)
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.statics.equilibrium import X
from plasticalc.frames.varying.governing import Governing
from plasticalc.numerics.highs import SolverError

_TOPPLED = 1e-6  # stands for a critical factor of 0, so that the utilisation is still a number
_JUST_SHORT = 0.999  # for a frame that fails only with its constant loads going on first


class FrameChecks(NamedTuple):
    """The checks that are of no one member.

    Attributes:
        ultimate_factor: The peak of the deformed frame. None if it was not sought, or not found.
    """

    checks: Sequence[Check]
    conditions: Sequence[Check]
    critical_factor: float
    ultimate_factor: float | None = None
    not_checked: Sequence[str] = ()


def factor_check(kind: Kind, name: str, symbol: str, factor: float, clause: str) -> Check:
    """Return the check of a factor on the design loads against 1."""
    limit = Resistance(given(symbol, max(factor, _TOPPLED)), clause)
    return compare(kind, name, given("λ_design", 1.0), limit)


def weakest(cases: Sequence[CheckedCase]) -> Structure:
    """Return the structure with each member's least design strength in any of the cases."""
    choices = zip(*(case.analysis.factored.members for case in cases), strict=True)
    least = (min((m.capacity for m in choice), key=lambda c: (c.mp, c.np)) for choice in choices)
    return cases[0].analysis.factored.with_capacities(least)


def find_collapse(checked: CheckedCases) -> Governing:
    """Return the collapse with each member's least strength in any case."""
    factored, known = weakest(checked.cases), checked.plan.collapse
    if known and known.factored == factored:
        return known.governing
    return collapse_of(factored, checked.actions).governing


def collapse_if_shown(checked: CheckedCases, screen: OneScreen) -> Governing | None:
    """Return the collapse, unless the static theorem shows that an earlier one is lower."""
    factored, actions = weakest(checked.cases), checked.actions
    is_elastic = not checked.hinges and all(case.analysis.stands for case in checked.cases)
    if is_elastic and not any(case.not_checked for case in checked.cases):
        uses = (elastic_share(factored, state) for state in load_states(actions))
        if all(0 < use * screen.collapse_factor < 1 for use in uses):
            return None
    return find_collapse(checked)


class _CriticalFactors:
    """The value for each arrangement, where its cases may have only a bound."""

    def __init__(self) -> None:
        self._found: dict[Arrangement | None, float] = {}

    def of(self, case: CheckedCase) -> float:
        if not case.loads.stability.is_bound:
            return case.loads.stability.critical
        if case.arrangement not in self._found:
            from plasticalc.frames.stability import FrameBuckling  # with SciPy

            buckling = FrameBuckling(case.lateral.structure, case.loads.perfect)
            self._found[case.arrangement] = buckling.critical_factor
        return self._found[case.arrangement]

    def lowest(self, cases: Sequence[CheckedCase]) -> CheckedCase:
        """Return the case that has the least, among those whose stability was analysed."""
        least, *others = (c for c in cases if c.loads.is_for_all or not c.loads.stability.is_bound)
        for case in others:
            if case.loads.stability.critical < self.of(least) and self.of(case) < self.of(least):
                least = case
        return least


def _readiness(limit: LimitSolution, critical: float) -> tuple[float, float]:
    """Return a key that is lowest for the case that is likeliest to fail first."""
    push = float(limit.spans.statics.to_global(limit.spans.scaled.nodal)[:, X].sum())
    return round(1 / (1 / limit.load_factor + 1 / critical), 6), -abs(push)


def find_peak(
    cases: Sequence[CheckedCase], collapse: Governing | None, enough: float = math.inf
) -> float | None:
    """Return the peak of the deformed frame in its worst case.

    It is None if it cannot be found, or if the frame stands at a factor that is `enough`. With no
    `collapse`, that is known to be above `enough`.
    """
    if any(case.loads.stability.not_checked for case in cases):
        return None
    least = min(case.loads.stability.critical for case in cases)
    if math.isinf(least):
        return collapse.load_factor if collapse else None
    if not least:
        return 0.0

    critical = _CriticalFactors()
    likely = {critical.lowest(cases).arrangement, collapse.arrangement if collapse else None}
    among = [c for c in cases if not c.analysis.stands] or [
        c for c in cases if c.arrangement in likely
    ]
    limits = (
        find_limit(case.analysis.factored, load_states(case.loads.actions)[0], axial=True)
        for case in among
    )
    pairs = zip(among, limits, strict=True)
    worst, limit = min(pairs, key=lambda pair: _readiness(pair[1], critical.of(pair[0])))
    assert worst.loads.rules
    rules = (
        worst.loads.rules if worst.forces.is_second_order else worst.loads.rules._replace(bow=0.0)
    )
    try:
        found = ultimate_factor(limit, worst.loads.actions, rules, critical.of(worst), enough)
    except NoAnswerError:
        return None
    if found >= enough:
        return None
    return min(found, collapse.load_factor) if collapse else found


def _stays_elastic(run: CheckRun, case: CheckedCase, factor: float) -> bool:
    """Return whether one second-order solve shows that a frame stands at a factor."""
    rules = case.loads.rules
    if rules is None or rules.bow:
        return False
    actions = [action.times(factor) for action in growing(case.loads.actions)]
    if imposed_of(actions):
        return False
    return elastic_use(case.analysis.factored, actions, rules) < run.shortcuts.stays_elastic


def peak_if_shown(
    run: CheckRun, checked: CheckedCases, collapse: Governing | None, screen: OneScreen
) -> float | None:
    """Return the peak if one screen could show it. A frame that stands at a factor peaks higher."""
    if not all(case.analysis.stands for case in checked.cases):
        return find_peak(checked.cases, collapse)
    if not checked.is_second_order:  # it is only a condition, and is met
        return None
    if checked.hinges or not screen.frame_ratio:  # a member that hinges is given the frame's ratio
        return find_peak(checked.cases, collapse)
    enough = max(1 / screen.frame_ratio, 1.0)
    if all(_stays_elastic(run, case, enough) for case in checked.cases):
        return None
    return find_peak(checked.cases, collapse, enough)


def ultimate_check(
    code: Code, cases: Sequence[CheckedCase], ultimate: float | None
) -> Check | None:
    """Return the check of the ultimate load. Whatever the peak, every case must stand."""
    if not all(case.analysis.stands for case in cases):
        ultimate = min(_JUST_SHORT if ultimate is None else ultimate, _JUST_SHORT)
    if ultimate is None or not any(math.isfinite(case.loads.stability.critical) for case in cases):
        return None
    return factor_check(Kind.ULTIMATE, "ultimate load", "λ_u", ultimate, code.stability_clause)


def needs_shakedown(actions: Sequence[Action], cases: Sequence[CheckedCase]) -> bool:
    """Return whether a hinge forms under loads that move or reverse."""
    repeats = trains_of(actions) or any(pattern.least < 0 for pattern in patterns_of(actions))
    return bool(repeats) and any(case.analysis.state.hinges for case in cases)


def shakedown_check(
    code: Code, nominal: Structure, factored: Structure, actions: Sequence[Action], collapse: float
) -> Check:
    """Return the check of shakedown on design strengths, with all the loads factored together."""
    from plasticalc.frames.varying.shakedown import find_shakedown

    if nominal.has_one_way_parts:
        raise NotCoveredError("shakedown, in a frame with tension-only bars or supports that lift")
    structure = factored.with_capacities(
        member.capacity._replace(my=plain.capacity.my and plain.capacity.my * code.bending_factor)
        for member, plain in zip(factored.members, nominal.members, strict=True)
    )
    try:
        factor = find_shakedown(structure, [growing(actions)], collapse, axial=True).lower_bound
    except SolverError as error:
        raise NotCoveredError(f"shakedown: {error}") from None
    return factor_check(Kind.SHAKEDOWN, "shakedown", "λ_s", factor, code.analysis_clause)


def check_stability_alone(
    code: Code, checked: CheckedCases, peak: float | None = None
) -> FrameChecks:
    """Return the checks of the critical factor and the peak. With no peak, each case must stand."""
    checks, conditions = [], []
    critical = min(case.loads.stability.critical for case in checked.cases)
    if math.isfinite(critical):
        clause = code.stability_clause
        checks.append(factor_check(Kind.FRAME_BUCKLING, "frame buckling", "α_cr", critical, clause))
    is_shown_to_stand = not checked.is_second_order and all(
        c.analysis.stands for c in checked.cases
    )
    ultimate = ultimate_check(
        code, checked.cases, peak and max(peak, 1.0) if is_shown_to_stand else peak
    )
    if ultimate and checked.is_second_order:
        checks.append(ultimate)
    elif ultimate:  # the code is content with first order, so it is only a condition to be met
        conditions.append(ultimate)
    gaps = [gap for case in checked.cases for gap in case.not_checked]
    return FrameChecks(checks, conditions, critical, peak, gaps)


def check_frame(
    code: Code, checked: CheckedCases, collapse: Governing, peak: float | None = None
) -> FrameChecks:
    """Return the checks of collapse and stability, and of shakedown where the loads repeat."""
    factor, limit = collapse.load_factor, collapse.limit
    plastic = factor_check(Kind.COLLAPSE, "collapse", "λ_p", factor, code.analysis_clause)
    stability = check_stability_alone(code, checked, peak)
    checks = [plastic._replace(arrangement=collapse.arrangement), *stability.checks]
    gaps = list(stability.not_checked)
    if needs_shakedown(checked.actions, checked.cases) and factor >= 1:
        try:
            checks.append(
                shakedown_check(
                    code, checked.structure, limit.structure, checked.actions, limit.load_factor
                )
            )
        except NotCoveredError as gap:
            gaps.append(str(gap))
    return stability._replace(checks=checks, not_checked=gaps)
