"""Every threshold that can leave a check, an arrangement or a trial unmade.

None of them may change a verdict. `tests/checking/test_shortcuts.py` loads random frames until
they just pass, and checks each again with `NO_SHORTCUTS`.
"""

import math
from dataclasses import dataclass

_HUGE = 1e12  # stands for infinity where that could be multiplied by zero


@dataclass(frozen=True)
class Shortcuts:
    """The thresholds, each with its evidence."""

    # With no more patterns than this, and no axles, every arrangement is checked. It is 32 checks.
    most_patterns_enumerated: float = 5
    # With no more arrangements than this in which some force peaks, all of those are checked.
    # Beyond so many, a search checks each only for the members whose forces need it.
    most_peaks_checked: float = 40
    # Of a member's strength: by how much a force may be left short of its worst, where the member
    # has more than `shortfalls_added` times that to spare.
    near_the_worst: float = 0.02
    # An interaction adds the shortfalls of N and M, and second-order effects amplify the sum.
    shortfalls_added: float = 3.0
    # Of the squash load. The web of a rolled I section carries 0.13 to 0.3 of it in shear, and the
    # member's checked shear strength replaces this once it is known to be lower.
    shear_strength: float = 0.15
    # Above these ratios, a check is made again in the neighbouring arrangements. On random frames,
    # the shape of the moment diagram added up to a quarter to a buckling check, and hinges and
    # second-order effects added under 1% to the others.
    refine_buckling_above: float = 0.7
    refine_forces_above: float = 0.98
    # A worse class takes up to half of a section's strength.
    refine_class_above: float = 0.5
    # The change in a ratio, as an axle moves by a member's length. The moment under one axle on a
    # simple span changes at 4 times its peak over the span, at the steepest.
    steepest_influence: float = 4.0
    # Of a strength: a frame that one second-order solve leaves below this stands, with no path to
    # follow. The rest covers the 2% by which a moment can peak between that solve's stations.
    stays_elastic: float = 0.9
    # Of a member's strength: a buckling mode that takes less, beyond what the imperfections before
    # it take, is applied only where `shortfalls_added` times as much could fail a member.
    significant_mode: float = 0.02
    # Whether a check is left out where an upper bound shows that it cannot govern. The bounds are
    # tested against the clauses in `tests/checking/test_ceilings.py`.
    uses_ceilings: bool = True


NO_SHORTCUTS = Shortcuts(
    most_patterns_enumerated=math.inf,
    most_peaks_checked=math.inf,
    near_the_worst=0.0,
    shortfalls_added=_HUGE,
    shear_strength=1 / _HUGE,
    refine_buckling_above=0.0,
    refine_forces_above=0.0,
    refine_class_above=0.0,
    steepest_influence=_HUGE,
    stays_elastic=0.0,
    significant_mode=-math.inf,
    uses_ceilings=False,
)
