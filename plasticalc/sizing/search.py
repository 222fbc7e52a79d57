"""The lightest design, by alternating a small program with analyses.

The program proposes the lightest design that survives every mechanism met so far. An ordinary
analysis either accepts it, which proves it optimal, or finds the mechanism that it fails by.
"""

import time

from plasticalc.frames.statics.equilibrium import Statics
from plasticalc.numerics.tolerances import NEGLIGIBLE
from plasticalc.progress import stage
from plasticalc.sizing.catalog_search import CatalogSearch
from plasticalc.sizing.cuts import Found
from plasticalc.sizing.ideal_search import least_moments
from plasticalc.sizing.judging import Judge, strongest
from plasticalc.sizing.local_search import LocalSearch
from plasticalc.sizing.problem import Choice, DesignProblem
from plasticalc.sizing.resizing import can_analyse_elastically, elastic_design


def _start(problem: DesignProblem, local: LocalSearch) -> Choice | None:
    """Returns the design that is elastic by its cross-sections, unless statics leaves no choice."""
    top = strongest(problem, local.allowed)
    is_redundant = Statics(problem.structure).indeterminacy > 0
    if not (is_redundant or problem.code) or not can_analyse_elastically(problem, top):
        return None
    elastic = elastic_design(problem, local.allowed)
    if problem.code:
        local.start(elastic or top)
        local.descend()
    elif elastic:
        local.strengthen(elastic)
    return elastic


def lightest(problem: DesignProblem, judge: Judge, time_limit: float) -> Found:
    """Or the best found within `time_limit` seconds. A first design is made whatever the time."""
    deadline = time.monotonic() + time_limit
    if problem.ideal:
        return least_moments(problem, deadline)
    local = LocalSearch(problem, judge, deadline)
    if not all(local.allowed):
        return Found(None, None)
    search = CatalogSearch(problem, judge, local)
    with stage(0, 3):
        elastic = _start(problem, local)
    with stage(1, 3):
        search.run(deadline, time_limit)
    timed_out = local.is_late
    with stage(2, 3):
        local.polish()
    if (choice := judge.lightest()) is None:
        return Found(None, None, timed_out)
    if problem.code:
        elastic = judge.lightest(elastic=True)
    elif elastic:  # it was chosen for strength alone
        elastic = None if judge(elastic).reason else elastic
    elif not Statics(problem.structure).indeterminacy:
        elastic = choice
    # A hierarchy's cuts are sufficient but not necessary, so they prove no least mass.
    bound = search.plain_bound if problem.hierarchy else search.bound
    gap = 1 - bound / problem.cost(choice)
    gap = 0.0 if gap < NEGLIGIBLE else gap
    return Found(choice, gap, timed_out and gap != 0, elastic)
