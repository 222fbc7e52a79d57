"""Stage 6: what the pass of a structure relies on. Each thing left unsaid is tried the other way.

Restraints, load heights, net areas and webs change no force in the plane of the frame, so their
trials reuse its analysis. Only self-weight needs another, and then only if it might matter.
"""

import math
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import suppress

from plasticalc.checking.analysis.design_state import first_order_state
from plasticalc.checking.cases import CheckedCase
from plasticalc.checking.findings import Findings, find_until_failure
from plasticalc.checking.lateral.buckling import check_buckling
from plasticalc.checking.lateral.out_of_plane import LateralAnalysis
from plasticalc.checking.lateral.setting import MemberSetting
from plasticalc.checking.panels import worst_panels
from plasticalc.checking.run import CheckRun
from plasticalc.checking.sections.demands import Demands
from plasticalc.checking.webs import Webs
from plasticalc.codes.assumptions import Assumption
from plasticalc.codes.checks import Check, worst_of
from plasticalc.codes.members.member_check import rupture_if_holed
from plasticalc.codes.members.reliance import Reliance, together_warning
from plasticalc.errors import PlasticalcError
from plasticalc.frames.elastic.lateral_supports import MemberLines, assumed_joints
from plasticalc.frames.model.loads import Action, LineLoad, NodeLoad, PointLoad, SelfWeight
from plasticalc.frames.model.members import Restraints
from plasticalc.frames.model.structure import Structure
from plasticalc.notices import Notice, Remark
from plasticalc.sections.materials import GRAVITY

_FALLS_OVER = 100.0  # a ratio above this is that of a mechanism, and means nothing


def _names(checks: Iterable[Check]) -> list[str]:
    return list(dict.fromkeys(check.member for check in checks if check.member))


def _on_top(lines: MemberLines, action: Action) -> Action:
    """Return a load whose height is not given, as it would be on the top flange."""
    structure = lines.structure
    if isinstance(action, NodeLoad) and action.fy and action.node not in lines.held:
        member, end = min(lines.ends_at[action.node], key=lambda e: _slope(structure, e[0]))
        if _slope(structure, member) < 1:
            at = end * structure.length(member)
            return PointLoad(member, at, fy=action.fy, constant=action.constant, height="top")
    if not isinstance(action, PointLoad | LineLoad) or action.height is not None:
        return action
    dx, dy = structure.chord(action.member)
    if dx:
        return action._replace(height="top")
    # A column has no top, so the load goes on the flange that it pushes against.
    if isinstance(action, PointLoad):
        across = -action.fx * dy
    else:
        across = action.local((action.start + action.end) / 2, 0.0, math.copysign(1.0, dy))[1]
    return action._replace(height="top" if across < 0 else "bottom")


def _slope(structure: Structure, member: int) -> float:
    dx, dy = structure.chord(member)
    return abs(dy / dx) if dx else math.inf


class _Trials:
    def __init__(self, run: CheckRun, report: Findings) -> None:
        self._run, self._code = run, run.code
        self._report, self._structure = report, report.structure
        self._cases: dict[LateralAnalysis, list[CheckedCase]] = {}  # of each arrangement
        for case in report.cases:
            self._cases.setdefault(case.lateral, []).append(case)

    def _node_names(self, nodes: Iterable[int | None]) -> list[str]:
        return [self._structure.nodes[k].name for k in sorted({k for k in nodes if k is not None})]

    def _out_of_plane(
        self,
        kind: Assumption,
        changed: Callable[[LateralAnalysis], LateralAnalysis],
        is_affected: Callable[[MemberSetting, LateralAnalysis], bool],
    ) -> Reliance | None:
        """Check each member that is affected again, in the case in which it was worst."""
        failing, members = list[Check](), dict[str, None]()
        for lateral, cases in self._cases.items():
            other = changed(lateral)
            for index, member in enumerate(self._structure.members):
                case = max(cases, key=lambda case: case.reports[index].utilisation)
                if not is_affected(MemberSetting(self._code, lateral, case.forces, index), other):
                    continue
                report = check_buckling(self._code, other, case.forces, index)
                if report.worst and report.fails:
                    failing.append(report.worst)
                if report.fails or set(report.not_checked) - set(case.reports[index].not_checked):
                    members[member.name] = None
        return Reliance(kind, list(members), worst_of(failing)) if members else None

    def restraint(self, with_loads_on_top: bool = False) -> Reliance | None:
        def is_affected(setting: MemberSetting, _: LateralAnalysis) -> bool:
            is_hinged = setting.member.is_silent_on_restraint and bool(setting.hinges)
            return setting.is_taken_as_braced or is_hinged

        members = self._structure.members
        if not any(member.is_silent_on_restraint for member in members):
            return None
        bare = self._structure._replace(
            members=tuple(
                member._replace(restraints=Restraints())
                if member.is_silent_on_restraint
                else member
                for member in members
            )
        )

        def unrestrained(lateral: LateralAnalysis) -> LateralAnalysis:
            actions = lateral.actions
            if with_loads_on_top:
                actions = [_on_top(lateral.lines, action) for action in actions]
            return self._run.lateral(bare, actions)

        return self._out_of_plane(Assumption.RESTRAINT, unrestrained, is_affected)

    def joint(self) -> Reliance | None:
        def is_affected(setting: MemberSetting, _: LateralAnalysis) -> bool:
            return setting.member.unbraced_length is None and not setting.is_taken_as_braced

        structure = self._structure
        if structure.held is not None and not structure.unstated:
            return None
        loose = structure._replace(held=structure.held or frozenset(), unstated=frozenset())
        if not (joints := assumed_joints(structure) - MemberLines(loose).held):
            return None
        found = self._out_of_plane(
            Assumption.JOINT, lambda lateral: self._run.lateral(loose, lateral.actions), is_affected
        )
        if found and found.check and found.check.utilisation > _FALLS_OVER:
            found = found._replace(check=None)
        return found and found._replace(nodes=self._node_names(joints))

    def load_height(self) -> Reliance | None:
        def raised(lateral: LateralAnalysis) -> LateralAnalysis:
            actions = [_on_top(lateral.lines, action) for action in lateral.actions]
            if actions == list(lateral.actions):
                return lateral
            return LateralAnalysis(lateral.solver, actions)

        def is_affected(setting: MemberSetting, other: LateralAnalysis) -> bool:
            if setting.member.unbraced_length == 0 or setting.is_taken_as_braced:
                return False
            before, after = setting.lateral.raised, other.raised
            return any(before.get(k) != after.get(k) for k, _, _ in setting.line.placed)

        return self._out_of_plane(Assumption.LOAD_HEIGHT, raised, is_affected)

    def net_section(self) -> Reliance | None:
        failing = []
        for index, member in enumerate(self._structure.members):
            section, cases = member.capacity.section, self._report.cases
            tension = max(case.forces.demands.greatest(index).tension for case in cases)
            if section and (check := rupture_if_holed(self._code, section, tension)):
                failing.append(check._replace(member=member.name))
        if failing:
            return Reliance(Assumption.NET_SECTION, _names(failing), worst_of(failing))
        return None

    def _at_nodes(
        self, kind: Assumption, tried: Iterable[tuple[int | None, Check]]
    ) -> Reliance | None:
        if not (failing := [(node, check) for node, check in tried if check.fails]):
            return None
        nodes, checks = zip(*failing, strict=True)
        return Reliance(kind, _names(checks), worst_of(checks), self._node_names(nodes))

    def bearing(self) -> Reliance | None:
        webs = (Webs(self._code, case.lateral, case.analysis) for case in self._report.cases)
        tried = (pair for each in webs for pair in each.unstiffened())
        return self._at_nodes(Assumption.BEARING, tried)

    def panel(self) -> Reliance | None:
        return self._at_nodes(Assumption.PANEL, worst_panels(self._code, self._report))

    def _weight_may_matter(self, weight: SelfWeight) -> bool:
        """Return whether its elastic forces, amplified, could take any check past its limit."""
        report, structure = self._report, self._structure
        factored, shortcuts = report.cases[0].analysis.factored, self._run.shortcuts
        try:
            state = first_order_state(factored, range(len(structure.members)), [weight])
        except PlasticalcError:
            return True
        demands = Demands(factored, state.stages)
        whole = [check.utilisation for check in [*report.frame.checks, *report.frame.conditions]]
        for index, (member, found) in enumerate(zip(factored.members, report.members, strict=True)):
            added = demands.greatest(index)
            moment = (
                found.moment_capacities.get("x") or shortcuts.weakest_unchecked * member.capacity.mp
            )
            force = found.axial_capacity or shortcuts.weakest_unchecked * member.capacity.np
            extra = added.moment / moment + max(added.compression, added.tension) / force
            extra += added.shear / (found.shear_capacity or math.inf)
            if max(found.utilisation, *whole, 0.0) + shortcuts.self_weight_amplified * extra > 1:
                return True
        return False

    def self_weight(self) -> Reliance | None:
        report, structure = self._report, self._structure
        weight = SelfWeight(self._code.dead_load_factor * GRAVITY)
        if any(member.capacity.mass is None for member in structure.members):
            return None
        if not self._weight_may_matter(weight):
            return None
        with suppress(PlasticalcError):
            heavier = find_until_failure(self._run, structure, [*report.actions, weight])
            failing = [check for check in heavier.deciding if check.fails]
            if failing:
                return Reliance(Assumption.SELF_WEIGHT, _names(failing), worst_of(failing))
            return None
        return Reliance(Assumption.SELF_WEIGHT, [])


def has_self_weight(combinations: Iterable[Sequence[Action]]) -> bool:
    """Return whether a model states it, in any of its combinations."""
    return any(isinstance(action, SelfWeight) for actions in combinations for action in actions)


def try_assumptions(
    run: CheckRun, report: Findings, to_test: Collection[Assumption]
) -> Iterator[Reliance]:
    """Yield each assumption without which the structure would fail. One that fails has none."""
    if not to_test or report.fails:
        return
    trials = _Trials(run, report)
    for kind, trial in (
        (Assumption.RESTRAINT, trials.restraint),
        (Assumption.JOINT, trials.joint),
        (Assumption.LOAD_HEIGHT, trials.load_height),
        (Assumption.NET_SECTION, trials.net_section),
        (Assumption.BEARING, trials.bearing),
        (Assumption.PANEL, trials.panel),
        (Assumption.SELF_WEIGHT, trials.self_weight),
    ):
        if kind in to_test and (found := trial()):
            yield found


def together_warnings(
    run: CheckRun, report: Findings, to_test: Collection[Assumption], relied: Sequence[Reliance]
) -> Iterator[Notice]:
    """Yield a warning if a structure that relies on neither restraint nor the height of its loads
    would fail without both.
    """
    both = {Assumption.RESTRAINT, Assumption.LOAD_HEIGHT}
    is_named = any(reliance.kind in both for reliance in relied)
    if is_named or not both <= set(to_test) or report.fails:
        return
    found = _Trials(run, report).restraint(with_loads_on_top=True)
    if found and found.check:
        yield Remark(together_warning(str(found.check.member), found.check))
