"""The base shear for a target drift, after Lee, Goel and Chao (2004) and Goel and Chao (2008)."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from plasticalc.codes.terms import ONE, PI, Term, given, sqrt, total
from plasticalc.numerics.tolerances import NO_MOVEMENT
from plasticalc.sections.materials import GRAVITY

if TYPE_CHECKING:
    from plasticalc.frames.limit.collapse import Collapse
    from plasticalc.frames.limit.mechanism import Hinge

_CORNER = 0.57  # seconds: Newmark and Hall's T1


class Earthquake(NamedTuple):
    """Weights and heights run from level 1 up. `sa` is in g, and the period in seconds."""

    weights: Sequence[float]
    heights: Sequence[float]
    nodes: Sequence[int]
    period: float
    sa: float
    target_drift: float
    yield_drift: float


class BaseShear(NamedTuple):
    shear: Term
    gamma: Term
    alpha: Term
    forces: list[Term]


def ductility_reduction(mu: Term, period: Term) -> Term:
    """Return Rμ for a ductility μ and a period T in s, from Newmark and Hall (1982)."""
    equal_energy = sqrt(2 * mu - 1)
    if period < _CORNER / 10:
        return ONE
    if period < _CORNER / 4:
        power = given("k_R", 2.513 * math.log10(1 / equal_energy.value))
        return equal_energy * (_CORNER / (4 * period)) ** power
    if period < _CORNER * equal_energy / mu:
        return equal_energy
    return period * mu / _CORNER if period < _CORNER else mu


def level_shares(quake: Earthquake, period: Term) -> list[Term]:
    """Return each level's share C of the base shear, from the storey shear factors β."""
    power = (0.75 / period**0.2).named("k")
    moments = [
        given(f"w{level}", weight, "force") * given(f"h{level}", height, "length")
        for level, (weight, height) in enumerate(zip(quake.weights, quake.heights, strict=True), 1)
    ]
    betas = [
        ((total(moments[k:]) / moments[-1]) ** power).named(f"β{k + 1}")
        for k in range(len(moments))
    ]
    steps = [*(beta - above for beta, above in pairwise(betas)), betas[-1]]
    return [(step / betas[0]).named(f"C{level}") for level, step in enumerate(steps, 1)]


def base_shear(quake: Earthquake) -> BaseShear:
    """Return the base shear V in N, from the balance of energy at the target drift θu."""
    period = given("T", quake.period)
    target, elastic = given("θu", quake.target_drift), given("θy", quake.yield_drift)
    mu = (target / elastic).named("μ")
    plastic = (target - elastic).named("θp")
    gamma = ((2 * mu - 1) / ductility_reduction(mu, period).named("Rμ") ** 2).named("γ")
    shares = level_shares(quake, period)
    heights = (
        given(f"h{level}", height, "length") for level, height in enumerate(quake.heights, 1)
    )
    resultant = total(c * h for c, h in zip(shares, heights, strict=True)).named("h_star", "length")
    fall = given("g_per_s2", 1e3 * GRAVITY, "length")
    alpha = (resultant * plastic * 8 * PI**2 / (period**2 * fall)).named("α")
    weight = given("W", sum(quake.weights), "force")
    root = sqrt(alpha**2 + 4 * gamma * given("Sa", quake.sa) ** 2)
    shear = (weight * (root - alpha) / 2).named("V", "force")
    forces = [(share * shear).named(f"F{level}", "force") for level, share in enumerate(shares, 1)]
    return BaseShear(shear, gamma, alpha, forces)


def drift_rotations(quake: Earthquake, collapse: "Collapse") -> Iterator[tuple["Hinge", float]]:
    """Yield each hinge's plastic rotation when the roof has drifted by the plastic part of θu."""
    roof = abs(float(collapse.motion.displacements[quake.nodes[-1], 0])) / quake.heights[-1]
    for hinge in collapse.hinges if roof > NO_MOVEMENT else ():
        if hinge.rotation:
            yield hinge, hinge.rotation * (quake.target_drift - quake.yield_drift) / roof
