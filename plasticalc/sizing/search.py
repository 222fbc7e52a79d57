"""The search for the lightest sections, step by step."""

from plasticalc.numerics.tolerances import NEGLIGIBLE
from plasticalc.progress import stage
from plasticalc.sizing.clock import OutOfTimeError
from plasticalc.sizing.first_sizes import (
    can_analyse_elastically,
    elastic_design,
    select_governing_combinations,
)
from plasticalc.sizing.ideal import least_moments
from plasticalc.sizing.judging import Goal, by_collapse, by_hierarchy
from plasticalc.sizing.problem import Choice
from plasticalc.sizing.proving import CatalogSearch
from plasticalc.sizing.resizing import descend, polish, size_for_the_code, strengthen
from plasticalc.sizing.state import SearchResult, SearchState

_FOR_CONFIRMING = 0.3  # of the time limit, where combinations are set aside
_FOR_STAYS = 0.4  # the same, where the design must be confirmed again with fewer stays


def _start(state: SearchState) -> Choice | None:
    """Find a good design, and return the one that is elastic by its cross-sections, if any is."""
    problem, clock = state.problem, state.clock
    if problem.is_determinate and not problem.code:
        return None
    if not can_analyse_elastically(problem, problem.strongest):
        return None
    if problem.code and not problem.hierarchy and len(problem.combinations) > 1:
        state.active = select_governing_combinations(problem, clock)
        clock.keep_back(_FOR_CONFIRMING if state.set_aside else 0.0)
    if problem.code and problem.open_stays.lines:
        clock.keep_back(_FOR_STAYS)
    elastic = elastic_design(state)
    if problem.code:
        size_for_the_code(state, elastic or problem.strongest)
        descend(state)
    elif elastic:
        strengthen(state, elastic)
    return elastic


def _is_confirmed(state: SearchState) -> bool:
    """Return whether the best designs stand under every combination, or else strengthen them."""
    for goal in Goal:
        choice = state.best(goal)
        if choice and not state.confirm(choice, goal):
            strengthen(state, choice, Goal.PLASTIC)
            strengthen(state, choice, Goal.ELASTIC)
            descend(state)
            return False
    return True


def _elastic_twin(state: SearchState, choice: Choice, by_sections: Choice | None) -> Choice | None:
    """Return the lightest design found in which no hinge forms."""
    if state.problem.code:
        return state.best(Goal.ELASTIC)
    if by_sections:  # it was chosen for strength alone
        return by_sections if state.judge(by_sections).is_adequate else None
    return choice if state.problem.is_determinate else None


def _searched(state: SearchState, proof: CatalogSearch) -> SearchResult:
    with stage(0, 3):
        elastic = _start(state)
    while True:
        with stage(1, 3):
            proof.run()
        timed_out = state.clock.is_late
        with stage(2, 3):
            if timed_out and not _is_confirmed(state):  # to have one to fall back on
                continue
            polish(state)
            if _is_confirmed(state):
                break
    choice = state.best()
    if choice is None:
        return SearchResult(None, None, timed_out)
    gap = 1 - proof.proved_bound / state.problem.cost(choice)
    gap = 0.0 if gap < NEGLIGIBLE else gap
    return SearchResult(
        choice, gap, state.clock.has_cut_short and gap != 0, _elastic_twin(state, choice, elastic)
    )


def _best_at_timeout(state: SearchState, bound: float) -> SearchResult:
    problem = state.problem
    known = state.confirmed if state.set_aside else state.verdicts
    adequate = (choice for choice, verdict in known.items() if verdict.is_adequate)
    if choice := min(adequate, key=problem.cost, default=None):
        state.confirm(choice)  # no check is left to make; this keeps its findings for the result
        gap = max(1 - bound / problem.cost(choice), 0.0) if bound else None
        return SearchResult(choice, gap, timed_out=True)
    # The last check will decide, but it does not look at these.
    choice = state.best() or state.latest
    if choice is None or by_hierarchy(problem, choice, state.active):
        return SearchResult(None, None, timed_out=True)
    if not problem.code and by_collapse(problem, choice, state.active):
        return SearchResult(None, None, timed_out=True)
    return SearchResult(choice, None, timed_out=True, is_checked=False)


def lightest(state: SearchState) -> SearchResult:
    """Return the lightest design, or the best that is found in the time."""
    problem = state.problem
    if problem.ideal:
        return least_moments(problem, state.active, state.clock.deadline)
    if not all(problem.allowed):
        return SearchResult(None, None)
    proof = CatalogSearch(state)
    try:
        return _searched(state, proof)
    except OutOfTimeError:
        return _best_at_timeout(state, proof.proved_bound)
