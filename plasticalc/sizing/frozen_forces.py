"""Other sections rated under the forces of one design, by a code's checks of their members."""

from collections.abc import Collection, Sequence
from functools import cache
from typing import NamedTuple

from plasticalc.checking.cases import CheckedCase
from plasticalc.checking.members import check_frame_member
from plasticalc.checking.sections.demands import CaseForces, Demands
from plasticalc.checking.sections.in_plane import in_plane_supports
from plasticalc.frames.model.loads import Action, LineLoad
from plasticalc.frames.statics.spans import ForceField
from plasticalc.numerics.tolerances import ADEQUATE
from plasticalc.sizing.first_sizes import elastic_fields
from plasticalc.sizing.problem import Choice, with_option
from plasticalc.sizing.state import SearchState


class _Case(NamedTuple):
    actions: Sequence[Action]
    forces: CaseForces


def _elastic_case(field: ForceField) -> _Case:
    statics, loads = field.spans.statics, field.spans.loads
    applied = (load for load in loads if not (isinstance(load, LineLoad) and load.is_weight))
    demands = Demands(statics.structure, [field])
    return _Case(loads, CaseForces(demands, in_plane_supports(statics, applied)))


class FrozenForces:
    """The forces in one design. Every member is rated as if it were elastic."""

    def __init__(
        self, state: SearchState, choice: Choice, cases: Sequence[CheckedCase] = ()
    ) -> None:
        """Without `cases`, they are first order and elastic."""
        self._problem, self._clock, self._choice = state.problem, state.clock, choice
        self._cases = [
            _Case(case.loads.actions, CaseForces(case.forces.demands, case.forces.in_plane))
            for case in cases
        ]
        if not cases:
            self._cases += map(_elastic_case, elastic_fields(state.problem, choice, state.active))
        self._orders = cache(self._order)

    def _order(self, number: int) -> list[tuple[int, int]]:
        """Return each member and case: the most heavily loaded first, or whichever last failed."""
        members = self._problem.groups[number].members
        uses = {
            (member, k): case.forces.demands.greatest(member).combined
            for k, case in enumerate(self._cases)
            for member in members
        }
        return sorted(uses, key=lambda pair: -uses[pair])

    def allows(
        self, number: int, option: int, most: float = 1.0, gaps: Collection[str] | None = None
    ) -> bool:
        """Return whether no member of the group would be above this utilisation.

        Nor may it leave anything unchecked beyond these `gaps`. None allows any.
        """
        run, order = self._problem.run, self._orders(number)
        assert run
        structure = self._problem.built(with_option(self._choice, number, option))
        lateral = cache(lambda case: run.lateral(structure, self._cases[case].actions))
        for place, (member, case) in enumerate(order):
            self._clock.check()
            forces = self._cases[case].forces
            extremes = forces.demands.greatest(member)
            if (
                max(extremes.sagging, extremes.hogging)
                > most * structure.members[member].capacity.mp
            ):
                return False
            enough = min(most, run.for_failures().enough(member))
            report = check_frame_member(run.code, lateral(case), forces, member, enough)
            has_new_gap = gaps is not None and any(gap not in gaps for gap in report.not_checked)
            if has_new_gap or report.utilisation > most * ADEQUATE:
                order.insert(0, order.pop(place))
                return False
        return True

    def resized(self, only_up: bool = False) -> Choice:
        """Return the design with the lightest section that passes in each group, if any does."""
        return tuple(
            self._lightest(number, [k for k in among if k >= now or not only_up], now)
            for number, (among, now) in enumerate(
                zip(self._problem.allowed, self._choice, strict=True)
            )
        )

    def _lightest(self, number: int, among: Sequence[int], otherwise: float) -> float:
        """Return the first option that passes, preferring one that can be fully checked."""
        passing = (k for k in among if self.allows(number, k))
        if (first := next(passing, None)) is None:
            return otherwise
        later = (k for k in among if k >= first)
        return next((k for k in later if self.allows(number, k, gaps=())), first)
