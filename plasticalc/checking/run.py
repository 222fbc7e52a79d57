"""What all the checks of one run share."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from plasticalc.checking.lateral.bays import BayLayouts
from plasticalc.checking.lateral.load_heights import on_top
from plasticalc.checking.lateral.out_of_plane import LateralAnalysis
from plasticalc.checking.lateral.solver import LateralSolver
from plasticalc.checking.screen import OneScreen
from plasticalc.checking.shortcuts import Shortcuts
from plasticalc.codes.base import Code
from plasticalc.frames.model.loads import Action
from plasticalc.frames.model.structure import Structure


@dataclass(frozen=True)
class CheckRun:
    """The code, the shortcuts, and the work that does not depend on the loads.

    Attributes:
        loads_on_top: Whether a load with no height is taken on the top flange, as in a trial.
        one_screen: None if every result is to be shown in full.
        only_failures: Whether nothing is wanted of a check that passes.
        is_search: Whether it searches among more arrangements than it can check.
    """

    code: Code
    shortcuts: Shortcuts = field(default_factory=Shortcuts)
    layouts: BayLayouts = field(default_factory=BayLayouts, compare=False)
    loads_on_top: bool = False
    one_screen: OneScreen | None = field(default=None, compare=False)
    only_failures: bool = False
    is_search: bool = False

    def enough(self, member: int) -> float:
        """Return the ratio up to which a member's checks are of no interest."""
        if not self.shortcuts.uses_ceilings:
            return 0.0
        most = self.shortcuts.refine_buckling_above if self.is_search else 1.0
        if self.only_failures:
            return most
        shown = self.one_screen.ratio_beside(member) if self.one_screen else 0.0
        return min(shown, most)

    def for_failures(self) -> "CheckRun":
        """Return the run for a trial or a search, which asks only what fails."""
        return replace(self, only_failures=True, one_screen=None)

    def for_another(self, structure: Structure) -> "CheckRun":
        """Return the run for another structure, with nothing yet on its screen."""
        return replace(self, one_screen=self.one_screen and OneScreen.of(structure))

    def among_arrangements(self) -> "CheckRun":
        """Return the run for a search, which follows each combination's own worst checks."""
        screen = self.one_screen and replace(self.one_screen, row_ratios={})
        return replace(self, one_screen=screen, is_search=True)

    def lateral(self, structure: Structure, actions: Sequence[Action]) -> LateralAnalysis:
        """Return a structure's analysis out of its plane, under one arrangement of its loads."""
        return self.lateral_on(LateralSolver(self.layouts.of(structure)), actions)

    def lateral_on(self, solver: LateralSolver, actions: Sequence[Action]) -> LateralAnalysis:
        """Return the same with a solver that may already know some of the answers."""
        if self.loads_on_top:
            actions = [on_top(solver.layout.lines, action) for action in actions]
        return LateralAnalysis(solver, actions)
