"""What all the checks of one run share."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from plasticalc.checking.lateral.bays import BayLayouts
from plasticalc.checking.lateral.load_heights import on_top
from plasticalc.checking.lateral.out_of_plane import LateralAnalysis
from plasticalc.checking.lateral.solver import LateralSolver
from plasticalc.checking.shortcuts import Shortcuts
from plasticalc.codes.base import Code
from plasticalc.frames.model.loads import Action
from plasticalc.frames.model.structure import Structure


@dataclass
class OneScreen:
    """A run that shows only its worst results, so that the others need only be bounded.

    Attributes:
        frame_ratio: The greatest so far of any check of the whole frame.
    """

    frame_ratio: float = 0.0


@dataclass(frozen=True)
class CheckRun:
    """The code, the shortcuts, and the work that does not depend on the loads.

    Attributes:
        loads_on_top: Whether a load with no height is taken on the top flange, as in a trial.
        one_screen: None if every result is to be shown in full.
    """

    code: Code
    shortcuts: Shortcuts = field(default_factory=Shortcuts)
    layouts: BayLayouts = field(default_factory=BayLayouts, compare=False)
    loads_on_top: bool = False
    one_screen: OneScreen | None = field(default=None, compare=False)

    def lateral(self, structure: Structure, actions: Sequence[Action]) -> LateralAnalysis:
        """Return a structure's analysis out of its plane, under one arrangement of its loads."""
        return self.lateral_on(LateralSolver(self.layouts.of(structure)), actions)

    def lateral_on(self, solver: LateralSolver, actions: Sequence[Action]) -> LateralAnalysis:
        """Return the same with a solver that may already know some of the answers."""
        if self.loads_on_top:
            actions = [on_top(solver.layout.lines, action) for action in actions]
        return LateralAnalysis(solver, actions)
