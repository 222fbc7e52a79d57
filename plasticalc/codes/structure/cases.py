"""Each arrangement of a combination, with each imperfection, analysed as the code asks."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from plasticalc.codes.base import Code, CodeImperfections
from plasticalc.codes.checks import MemberReport, merged
from plasticalc.codes.structure.arrangements import ArrangedLoads, Arrangements, Tried
from plasticalc.codes.structure.design_state import (
    FallsShortError,
    first_order_state,
    lacks_stiffness,
    stands,
)
from plasticalc.codes.structure.notional_loads import (
    frame_facts,
    in_plane_restraints,
    notional_loads,
)
from plasticalc.codes.structure.out_of_plane import LateralAnalysis
from plasticalc.codes.structure.settled_state import SettledState
from plasticalc.codes.structure.webs import Webs, has_bearing_lengths
from plasticalc.codes.terms import ZERO
from plasticalc.errors import NeverCollapsesError, NoAnswerError
from plasticalc.frames.model.loads import Action, Arrangement, NodeLoad
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.statics.equilibrium import X, statics_of
from plasticalc.frames.statics.spans import Spans
from plasticalc.numerics import cubics
from plasticalc.numerics.tolerances import NEGLIGIBLE
from plasticalc.progress import tracked

_NO_CRITICAL = "the critical factor, since a member has no ei"
_SAFELY_STANDS = 1.25  # a Merchant-Rankine factor above this needs no second-order proof


class FrameStability(NamedTuple):
    """This holds critical factors on all the loads, or on the constant ones if that is lower."""

    critical: float = math.inf
    in_sway: float = math.inf
    not_checked: tuple[str, ...] = ()
    modes: int = 0  # that were applied as imperfections


class DesignCase(NamedTuple):
    """`actions` include the notional loads. `stands` is whether the deformed frame carries them."""

    arrangement: Arrangement | None
    actions: Sequence[Action]
    rules: CodeImperfections | None
    stability: FrameStability
    settled: SettledState
    reports: list[MemberReport]
    stands: bool
    not_checked: list[str]

    @property
    def fails(self) -> bool:
        return not self.stands or self.stability.critical < 1 or any(r.fails for r in self.reports)

    def labelled(self, member: int) -> MemberReport:
        """Return a member's report, with the arrangement named on each check."""
        report, arrangement = self.reports[member], self.arrangement
        if arrangement is None:
            return report
        return replace(report, checks=[c._replace(arrangement=arrangement) for c in report.checks])


class _ArrangedFrame:
    """A frame stands under one arrangement. A straight beam under transverse loads needs none of
    the stability work.
    """

    def __init__(self, code: Code, structure: Structure, actions: Sequence[Action]) -> None:
        self._code, self._structure, self._actions = code, structure, actions
        self._spans = spans = Spans(statics_of(structure), actions)
        self._restraints = in_plane_restraints(spans.statics, actions)
        self._lateral = LateralAnalysis(structure, actions)
        self.stability = FrameStability()
        self._imperfections: list[list[NodeLoad]] = []
        self.rules: CodeImperfections | None = None
        is_level = not spans.statics.sin.any() and not spans.has_axial_load.any()
        is_pushed = any(
            effect.nodal[:, X].any() or effect.settlement[:, X].any() or effect.strain.any()
            for effect in spans.effects
        )
        if (
            not is_level
            or is_pushed
            or any(support.angle for support in structure.supports.values())
        ):
            self._allow_for_stability()

    def _allow_for_stability(self) -> None:
        from plasticalc.frames.paths.sequence import elastic_state

        if lacks_stiffness(self._spans):
            field = first_order_state(self._structure, (), self._actions).stages[-1]
            is_compressed = (cubics.highest(-field.n)[1] > NEGLIGIBLE * np.abs(field.n).max()).any()
            self.stability = FrameStability(not_checked=(_NO_CRITICAL,) if is_compressed else ())
            return
        field = elastic_state(self._structure, self._actions).diagrams
        facts = frame_facts(self._code, field, self._restraints)
        self.rules = self._code.imperfections(facts)
        if not facts.height:
            self.rules = self.rules._replace(sway=ZERO)
        if (sway := self.rules.sway.value) and (loads := notional_loads(self._spans, sway)):
            self._imperfections.append(loads)
        self._allow_for_modes()

    def _allow_for_modes(self) -> None:
        from plasticalc.codes.structure.mode_loads import MODES_BELOW, mode_loads, swaying_members
        from plasticalc.frames.elastic.response import MissingStiffnessError
        from plasticalc.frames.stability import FrameBuckling

        try:
            stability = FrameBuckling(self._structure, self._actions)
        except MissingStiffnessError:
            self.stability = FrameStability(not_checked=(_NO_CRITICAL,))
            return
        critical = min(stability.on_all_loads(1.0), stability.on_all_loads(0.0))
        modes = stability.sway_modes(MODES_BELOW) if critical >= 1 else []
        for member in swaying_members(modes):
            self._restraints[member] = self._restraints[member]._replace(sways=True)
        sway = self._imperfections[0] if self._imperfections else []
        shaped = list(mode_loads(self._code, self._structure, modes, sway))
        self._imperfections += shaped
        self.stability = FrameStability(critical, stability.sway_factor, modes=len(shaped))

    def with_imperfections(self) -> list[Sequence[Action]]:
        """Return the loads with each imperfection in turn, each way."""
        found: list[Sequence[Action]] = [
            [*self._actions, *(load.times(sense) for load in loads)]
            for loads in self._imperfections
            for sense in (1.0, -1.0)
        ]
        return found or [self._actions]

    def _on_the_deformed_frame(
        self, actions: Sequence[Action], rules: CodeImperfections
    ) -> tuple[SettledState, bool]:
        """Return the state at the design loads, and whether it stands. If it does not, the forces
        are those of first order.
        """

        code, sway = self._code, self.stability.in_sway
        settle = partial(SettledState, code, self._lateral, actions, self._restraints)
        if sway >= code.least_sway_factor(has_hinges=False):
            settled = settle()
            if sway >= code.least_sway_factor(bool(settled.state.hinges)):
                use = max(settled.demands.greatest(k).combined for k in self._restraints)
                is_plain = all(member.is_prismatic for member in self._structure.members)
                is_far = is_plain and 1 / (use + 1 / self.stability.critical) > _SAFELY_STANDS
                is_far &= not settled.state.hinges
                return settled, is_far or stands(settled.factored, actions, rules._replace(bow=0.0))
        try:
            return settle(rules), True
        except FallsShortError:
            return settle(), False

    def case(self, arrangement: Arrangement | None, actions: Sequence[Action]) -> DesignCase:
        settled = None
        stands = True
        gaps = list(self.stability.not_checked)
        if self.rules and 1 <= self.stability.critical < math.inf:
            try:
                settled, stands = self._on_the_deformed_frame(actions, self.rules)
            except NoAnswerError as error:
                gaps.append(f"second-order effects: {error}")
        settled = settled or SettledState(self._code, self._lateral, actions, self._restraints)
        reports = [member.finish() for member in settled.members]
        if has_bearing_lengths(self._structure, self._actions):
            for index, report in Webs(settled).as_given():
                reports[index] = merged([reports[index], report])
        gaps += settled.not_checked
        return DesignCase(
            arrangement, actions, self.rules, self.stability, settled, reports, stands, gaps
        )


def _imperfect_cases(
    code: Code, structure: Structure, arranged: ArrangedLoads
) -> Iterator[DesignCase]:
    arrangement, loads = arranged
    loading = _ArrangedFrame(code, structure, loads)
    for actions in tracked(loading.with_imperfections()):
        try:
            yield loading.case(arrangement, actions)
        except NeverCollapsesError:  # in this arrangement, the loads go straight to the supports
            if arrangement is None:
                raise


def cases_of(
    code: Code, structure: Structure, arrangements: Arrangements, also: Arrangement | None = None
) -> Iterator[DesignCase]:
    """Yield the cases one at a time, so that a search can stop at the first that fails."""
    members = [MemberReport() for _ in structure.members]
    tried: list[Tried] = []
    wanted = arrangements.first(also)
    while wanted:
        cases = []
        for arrangement in tracked(wanted):
            for case in _imperfect_cases(code, structure, arrangement):
                cases.append(case)
                yield case
        if arrangements.is_exhaustive:
            return
        members = [
            merged([so_far, *(case.labelled(k) for case in cases)])
            for k, so_far in enumerate(members)
        ]
        tried += [
            Tried(case.arrangement, case.settled.classes, [r.utilisation for r in case.reports])
            for case in cases
        ]
        uses = np.array([member.utilisation for member in members])
        wanted = arrangements.closer(uses, members) or arrangements.neighbours(members, tried)
