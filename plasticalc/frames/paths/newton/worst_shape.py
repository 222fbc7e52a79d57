"""The search for the imperfect shape that gives the lowest peak."""

import math
from collections.abc import Callable, Iterator
from itertools import combinations

from plasticalc.frames.paths.newton.imperfect_shape import ImperfectShape, ShapeChoice
from plasticalc.frames.paths.newton.run import PathRun
from plasticalc.numerics.tolerances import TRACE_OF_FORCE

_FOLLOWING_THE_FAILURE = 3  # trials
_MOST_TRIED_EVERY_WAY = 3  # runs
_MOST_TURNED_SINGLY = 6  # runs
_MOST_MODES = 2
_PLAINLY = 0.5  # the net share of the columns that move the way of the sway imperfection
_FAR_FROM_FAILURE = 0.3  # of the nearest run's nearness; the bow of such a run cannot matter


class WorstShape:
    """Tries imperfect shapes on one mesh, and remembers each run."""

    def __init__(self, shape: ImperfectShape, run: Callable[[ShapeChoice], PathRun]) -> None:
        self._shape, self.run = shape, run
        self.runs: dict[ShapeChoice, PathRun] = {}
        self.is_exhaustive = True  # whether every bow that could matter was tried each way

    @property
    def worst(self) -> ShapeChoice:
        return min(self.runs, key=lambda shape: self.runs[shape].factor)

    def attempt(self, choice: ShapeChoice) -> PathRun:
        if choice not in self.runs:
            self.runs[choice] = self.run(choice)
        return self.runs[choice]

    def follow_failure(self, choice: ShapeChoice) -> None:
        """Turn the bows to drive the way in which the frame fails, until they stay as they are."""
        for _ in range(_FOLLOWING_THE_FAILURE):
            last = self.attempt(choice)
            forces = last.state.resistance.forces
            sides = self._shape.harmful_sides(last.state, forces, last.movement)
            if (choice := choice._replace(sides=sides)) in self.runs:
                return

    def sway_may_help(self) -> bool:
        """Return whether the worst run fails in a way that its sway does not plainly drive."""
        run = self.runs[self.worst]
        movements = run.movement, run.state.moves
        drives = (self._shape.sway_drives(run.state, movement) for movement in movements)
        return min(drive * math.copysign(1.0, self.worst.sway) for drive in drives) < _PLAINLY

    def _suspects(self) -> list[int]:
        """Return the bowed runs that come near to failing, the nearest first."""
        nearness = self._shape.nearness_to_failure(self.runs[self.worst].state)
        bowed = [k for k, side in enumerate(self.worst.sides) if side]
        most = max((nearness[k] for k in bowed), default=0.0)
        near = (k for k in bowed if nearness[k] > max(_FAR_FROM_FAILURE * most, TRACE_OF_FORCE))
        return sorted(near, key=lambda k: -nearness[k])

    def _with_modes(self) -> Iterator[ShapeChoice]:
        """A mode takes the place of the bows of the runs that are in it."""
        worst = self.worst
        for number, mode in enumerate(self._shape.modes[:_MOST_MODES], 1):
            sides = tuple(0 if k in mode.runs else side for k, side in enumerate(worst.sides))
            yield from (ShapeChoice(worst.sway, sides, way * number) for way in (1, -1))

    def turn_bows(self) -> None:
        """Try the other way for each bow that could matter, and then the modes."""
        suspects, start = self._suspects(), self.worst
        if len(suspects) <= _MOST_TRIED_EVERY_WAY:
            for count in range(1, len(suspects) + 1):
                for runs in combinations(suspects, count):
                    self.attempt(start.flipped(*runs))
        else:
            self.is_exhaustive = False
            self.attempt(start.flipped(*suspects))
            for run in suspects[:_MOST_TURNED_SINGLY]:
                self.attempt(self.worst.flipped(run))
        for choice in self._with_modes():
            self.attempt(choice)
        self.is_exhaustive &= len(self._shape.modes) <= _MOST_MODES
