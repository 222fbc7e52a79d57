"""What all the checks of one run share."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from plasticalc.checking.lateral.bays import BayLayouts
from plasticalc.checking.lateral.out_of_plane import LateralAnalysis
from plasticalc.checking.lateral.solver import LateralSolver
from plasticalc.checking.shortcuts import Shortcuts
from plasticalc.codes.base import Code
from plasticalc.frames.model.loads import Action
from plasticalc.frames.model.structure import Structure


@dataclass(frozen=True)
class CheckRun:
    """The code, the shortcuts, and the work that does not depend on the loads."""

    code: Code
    shortcuts: Shortcuts = field(default_factory=Shortcuts)
    layouts: BayLayouts = field(default_factory=BayLayouts, compare=False)

    def lateral(self, structure: Structure, actions: Sequence[Action]) -> LateralAnalysis:
        """Return a structure's analysis out of its plane, under one arrangement of its loads."""
        return LateralAnalysis(LateralSolver(self.layouts.of(structure)), actions)
