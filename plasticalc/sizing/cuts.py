"""The cuts of the programs that propose designs."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from plasticalc.frames.limit.collapse import explain
from plasticalc.frames.limit.hand_mechanisms import candidates
from plasticalc.numerics.highs import LinearProgram
from plasticalc.sizing.problem import Choice, DesignProblem, Linear, with_option

_MOST_SEEDED_MEMBERS = 400
_STEEPEST = 1e9  # a slope that HiGHS can still work with


def add_cut(program: LinearProgram, cut: Linear, scale: float = 1.0) -> None:
    """Require that it is not negative. The program's columns are the design's over `scale`."""
    columns = np.flatnonzero(cut.slopes)
    slopes = np.clip(cut.slopes[columns] * scale, -_STEEPEST, _STEEPEST)
    row = dict(zip(columns.tolist(), slopes.tolist(), strict=True))
    program.add_rows([-cut.constant], [np.inf], [row])


def seed_cuts(
    problem: DesignProblem, choice: Choice, combinations: Iterable[int]
) -> Iterator[Linear]:
    """Yield the independent mechanisms, which the search would otherwise meet one at a time."""
    if len(problem.groups) > 2 and len(problem.structure.members) <= _MOST_SEEDED_MEMBERS:
        for limit, state, _, _ in problem.limits(choice, combinations):
            for candidate in candidates(explain(limit)):
                if candidate.load_factor < np.inf:
                    yield problem.reserve(candidate.motion(limit.spans), state)


def cuts_beside(
    problem: DesignProblem, choice: Choice, combinations: Sequence[int]
) -> Iterator[Linear]:
    """Yield the mechanisms of a haunched design, with each group in turn at its lightest.

    A hinge under a haunch says nothing of deeper rafters, so proposals that begin with the
    lightest rafter would need a mechanism for every size.
    """
    if not any(member.under_haunches for member in problem.structure.members):
        return
    for number, allowed in enumerate(problem.allowed):
        for governing in problem.limits(with_option(choice, number, allowed[0]), combinations):
            yield problem.reserve(governing.limit.motion, governing.actions)
