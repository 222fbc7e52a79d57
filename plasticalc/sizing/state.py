"""Everything that changes in the course of a search."""

from dataclasses import dataclass, field
from typing import NamedTuple

from plasticalc.sizing.clock import Clock
from plasticalc.sizing.judging import Goal, Verdict, by_collapse, verdict, verdict_under
from plasticalc.sizing.problem import Choice, DesignProblem

_MOST_TAKEN_UP = 2  # of the combinations that were set aside, when a design fails under them


@dataclass
class SearchState:
    """What a search has found so far.

    Attributes:
        active: The combinations that it works with. The one that last failed comes first.
        verdicts: Those under the active combinations.
        confirmed: The designs that are adequate under every combination.
        latest: The last design that it has considered.
    """

    problem: DesignProblem
    clock: Clock
    active: list[int]
    verdicts: dict[Choice, Verdict] = field(default_factory=dict)
    confirmed: dict[Choice, Verdict] = field(default_factory=dict)
    latest: Choice | None = None

    @property
    def set_aside(self) -> list[int]:
        """Return the combinations that are checked only once the search has a design."""
        return [number for number in self.problem.every_combination if number not in self.active]

    def judge(self, choice: Choice, collapse_first: bool = False) -> Verdict:
        """Return the verdict under the active combinations, and remember it."""
        if choice not in self.verdicts:
            self.latest = choice
            self.clock.check()
            found = verdict(self.problem, choice, self.active, self.clock, collapse_first)
            self.verdicts[choice] = found
            if found.shortfall and found.shortfall.combination is not None:
                self.active.remove(found.shortfall.combination)
                self.active.insert(0, found.shortfall.combination)
        return self.verdicts[choice]

    def collapses(self, choice: Choice) -> bool:
        """Return whether a design collapses. If so, that is its verdict."""
        if collapse := by_collapse(self.problem, choice, self.active):
            self.verdicts[choice] = Verdict(collapse)
        return collapse is not None

    def confirm(self, choice: Choice, goal: Goal = Goal.PLASTIC) -> bool:
        """Return whether an adequate design is so under the combinations that were set aside too.

        If it is not, the worst of those become active. Each earlier pass that was not confirmed is
        then forgotten, since it was not made under them.
        """
        if choice in self.confirmed and self.confirmed[choice].meets(goal):
            return True
        others: dict[int, Verdict] = {}
        for number in self.set_aside:
            self.clock.check()
            others[number] = verdict_under(self.problem, choice, number)
            if sum(not each.is_adequate for each in others.values()) == _MOST_TAKEN_UP:
                break
        if all(each.is_adequate for each in others.values()):
            every = (self.verdicts[choice], *others.values())
            findings = {k: found for each in every for k, found in each.findings.items()}
            self.confirmed[choice] = Verdict(findings=findings)
        short = [number for number, each in others.items() if not each.meets(goal)]
        if not short:
            return True
        short.sort(key=lambda number: -others[number].utilisation)
        self.active[:0] = short[:_MOST_TAKEN_UP]
        self.verdicts = {c: each for c, each in self.verdicts.items() if not each.is_adequate}
        self.verdicts |= self.confirmed
        if not others[short[0]].is_adequate:
            self.verdicts[choice] = others[short[0]]
        return False

    def best(self, goal: Goal = Goal.PLASTIC) -> Choice | None:
        """Return the lightest of the adequate designs so far."""
        found = (choice for choice, each in self.verdicts.items() if each.meets(goal))
        return min(found, key=lambda choice: (self.problem.cost(choice), choice), default=None)


class SearchResult(NamedTuple):
    """The outcome of a search.

    Attributes:
        gap: The share of the cost that a longer search might yet save.
        elastic: The lightest found in which no hinge forms by the design loads.
        is_checked: False if time ran out, so that the last check must decide.
    """

    choice: Choice | None
    gap: float | None
    timed_out: bool = False
    elastic: Choice | None = None
    is_checked: bool = True
