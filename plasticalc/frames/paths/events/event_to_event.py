"""The elastic-plastic state of a frame, carried from event to event.

Between events the state is linear in the load, so each step is exact. Only while a hinge travels
is it a differential equation, integrated under error control.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from plasticalc.frames.elastic.deflection import Deflection, Kink
from plasticalc.frames.elastic.response import ElasticFrame
from plasticalc.frames.paths.events.flow_rates import (
    Influence,
    Rates,
    Relief,
    least_flow,
    shared,
    solve_definite,
)
from plasticalc.frames.paths.events.yield_sites import YieldSites
from plasticalc.frames.statics.equilibrium import AXIAL, SlackParts, basic_force
from plasticalc.frames.statics.spans import CONSTANT, SCALED, ForceField
from plasticalc.numerics import cubics
from plasticalc.numerics.arrays import Flags, Floats, Ints
from plasticalc.numerics.highs import SolverError
from plasticalc.numerics.roots import find_root
from plasticalc.numerics.threads import one_thread
from plasticalc.numerics.tolerances import NEGLIGIBLE, ROUND_OFF

_STEP_ERROR = 2e-7  # of a capacity, for the second-order estimate; the step taken is third order
_REVERSAL = 100 * NEGLIGIBLE  # of the fastest flow
# Bogacki and Shampine's pair: where each stage is, how it blends the rates, and the error's blend.
_STAGES = ((0.5, (0.5,)), (0.75, (0.0, 0.75)), (1.0, (2 / 9, 1 / 3, 4 / 9)))
_ERROR = np.array((-5 / 72, 1 / 12, 1 / 9, -1 / 8))
_LAST_HINGE = 1e-5  # a travelling hinge completes its mechanism only in the limit
_ALL = slice(None)
_EXACTLY = 0.01 * ROUND_OFF  # of a capacity or a load; an event is placed to the last digits


class Rate(NamedTuple):
    """These are the changes for each unit of load factor."""

    state: Floats
    flows: Floats  # the multipliers of the flowing sites


class LoadStep(NamedTuple):
    """The state is a polynomial in the share of the step that has been taken."""

    terms: Floats
    size: float
    next_size: float

    def state(self, share: float) -> Floats:
        return np.asarray(share ** np.arange(len(self.terms)) @ self.terms)


def straight_step(start: Floats, rate: Rate, size: float, next_size: float) -> LoadStep:
    """Return a step along a straight line, which is exact while no hinge travels."""
    return LoadStep(np.array([start, size * rate.state]), size, next_size)


def _trial(
    start: Floats, rate: Rate, size: float, rate_at: Callable[[Floats, float], Rate | None]
) -> tuple[Floats, list[Rate]] | None:
    rates = [rate]
    for at, blend in _STAGES:
        end = start + size * (np.array(blend) @ [known.state for known in rates])
        if (found := rate_at(end, at * size)) is None:
            return None
        rates.append(found)
    return end, rates


def curved_step(
    start: Floats,
    rate: Rate,
    sizes: tuple[float, float],
    rate_at: Callable[[Floats, float], Rate | None],
    utilisation_of: Callable[[Floats], float],
) -> LoadStep | None:
    """Return a step as long as the error allows, or None if even the least of `sizes`
    is too long.
    """
    least, size = sizes
    while size > least:
        if (trial := _trial(start, rate, size, rate_at)) is None:
            size /= 4
            continue
        end, rates = trial
        error = utilisation_of(size * (_ERROR @ [known.state for known in rates])) / _STEP_ERROR
        following = size * min(4.0, max(0.1, 0.85 * (error + NEGLIGIBLE) ** (-1 / 3)))
        if error > 1:
            size = following
            continue
        # Stop just after a site's flow reverses, so that it is seen to unload.
        before, after = rate.flows, rates[-1].flows
        margin = _REVERSAL * before.max()
        falls = after < -2 * margin
        kept = ((before[falls] + margin) / (before - after)[falls]).min(initial=1.0)
        first = size * rate.state
        last = size * rates[-1].state
        change = end - start
        hermite = np.array([start, first, 3 * change - 2 * first - last, first + last - 2 * change])
        return LoadStep(hermite * kept ** np.arange(4)[:, None], kept * size, following)
    return None


class PathStage(NamedTuple):
    """The start of a step."""

    yielded: Ints  # the sites at yield, without those of slack bars
    collapsed: bool


class _RateProblem(NamedTuple):
    """This holds what the rates of flow are found from."""

    relief: Relief
    push: Floats  # the rate at which each site would pass yield, if none flowed
    weights: Floats


class EventPath:
    """`state` holds the basic forces, the plastic deformations, then each site's multiplier."""

    def __init__(self, elastic: ElasticFrame, axial: bool = False) -> None:
        self.elastic = elastic
        self.spans = spans = elastic.spans
        self.sites = sites = YieldSites(spans, axial)
        self._influence = Influence(elastic)
        self.responses = [elastic.respond(effect) for effect in spans.effects]
        self._count = spans.statics.carried.size
        self.state = np.zeros(2 * self._count + sites.count)
        self.factors = np.zeros(len(spans.effects))
        self.travelled = False
        self.kinks: dict[int, dict[float, Kink]] = {}  # by member and position
        self._flowing, self._neutral = np.zeros((2, sites.count), dtype=bool)
        self._drive = np.zeros_like(self.factors)
        self._elastic_rate = np.zeros(self._count)
        # A one-way bar or support has two sites: one lets it go slack, and one takes that up again.
        self._tightening = np.flatnonzero(sites.is_slack & (sites.extension > 0))
        self._slackening = np.flatnonzero(sites.is_slack & (sites.extension < 0))

    @property
    def field(self) -> ForceField:
        return ForceField(
            self.spans, self.state[: self._count].reshape(-1, 3), self.factors.tolist()
        )

    @property
    def multipliers(self) -> Floats:
        return self.state[2 * self._count :]

    @property
    def displacements(self) -> Floats:
        """Return the displacements of the nodes, along x and y."""
        moves = self._influence.moves(self.state[self._count : 2 * self._count])
        for factor, response in zip(self.factors, self.responses, strict=True):
            moves += factor * response.moves
        return self.spans.statics.to_global(moves)

    def deflection(self, member: int, field: ForceField, displacements: Floats) -> Deflection:
        """Return one member's deflected shape, given the present field and displacements."""
        kinks = list(self.kinks.get(member, {}).values())
        return Deflection(self.elastic, field, displacements, member, kinks)

    def _slack(self, state: Floats) -> Floats:
        """Return how far each tension-only bar is from being taut, as a multiplier."""
        multipliers = state[2 * self._count :]
        return multipliers[self._slackening] - multipliers[self._tightening]

    def _is_slack(self) -> Flags:
        return self._slack(self.state) > NEGLIGIBLE * self.multipliers[self._slackening]

    @property
    def slack_parts(self) -> SlackParts:
        """Return the bars and supports that are slack, or on the point of going so."""
        is_slack = self._is_slack() | self._flowing[self._slackening]
        return self.spans.statics.one_way_parts(
            self.sites.joint[self._slackening[is_slack]].tolist()
        )

    def diagrams(self, rows: Ints | slice = _ALL) -> Floats:
        """Return the sites' utilisation."""
        return self.sites.diagrams(self.state, self.factors, rows)

    def positions(self, rows: Ints) -> Floats:
        """Return where along their members the sites now are."""
        return self.sites.positions(rows, cubics.crest(self.diagrams(rows)))

    def _problem(self, rows: Ints, state: Floats, step: float) -> _RateProblem:
        sites = self.sites
        t = cubics.crest(sites.diagrams(state, self.factors + step * self._drive, rows))
        weights = sites.weights(rows, t)
        push = cubics.value(sites.changes(self._elastic_rate, self._drive, rows), t)
        return _RateProblem(self._influence.relief(sites.columns[rows], weights), push, weights)

    def _plastic(self, rows: Ints, weights: Floats, multipliers: Floats) -> Floats:
        flows = (weights * multipliers[:, None]).ravel()
        return np.bincount(self.sites.columns[rows].ravel(), flows, self._count).astype(float)

    def _rate(self, rows: Ints, problem: _RateProblem, rates: Rates) -> Rate:
        multipliers = np.zeros(self.sites.count)
        if rates.is_mechanism:
            multipliers[rows], forces = rates.multipliers, np.zeros(self._count)
        else:
            multipliers[rows] = shared(problem.relief, rates)
            locked = self._influence.stress(self._plastic(rows, problem.weights, rates.multipliers))
            forces = self._elastic_rate + locked
        plastic = self._plastic(rows, problem.weights, multipliers[rows])
        return Rate(
            np.concatenate([forces, plastic, multipliers]), rates.multipliers[rates.flowing]
        )

    def _rate_at(self, state: Floats, step: float) -> Rate | None:
        """If the same sites go on flowing; None where they would make a mechanism."""
        rows = np.flatnonzero(self._flowing | self._neutral)
        problem = self._problem(rows, state, step)
        flowing = self._flowing[rows]
        stiffness = problem.relief.stiffness
        block = stiffness if flowing.all() else stiffness[flowing][:, flowing]
        if (flows := solve_definite(block, problem.push[flowing])) is None:
            return None
        multipliers = np.zeros(len(rows))
        multipliers[flowing] = flows
        return self._rate(rows, problem, Rates(flowing, ~flowing, multipliers))

    def _candidates(self, diagrams: Floats, use: Floats) -> Ints:
        """Return the sites at yield. A crest that has run into the end of its segment
        hands over.
        """
        sites = self.sites
        active = self._flowing | self._neutral
        t = cubics.crest(diagrams)
        exists = ~sites.is_crest | ((t > 0) & (t < 1))
        for site in np.flatnonzero(active & ~exists):
            if (heir := sites.ends[site, int(t[site])]) >= 0:
                (self._flowing if self._flowing[site] else self._neutral)[heir] = True
        at_yield = np.minimum(use, cubics.value(diagrams, t)) >= 1 - NEGLIGIBLE
        is_slack = self._is_slack()
        exists[self._tightening] = is_slack
        at_yield[self._tightening] = True
        at_yield[self._slackening] |= is_slack
        return np.flatnonzero((at_yield | self._flowing | self._neutral) & exists)

    def _first_event(self, step: LoadStep, diagrams: Floats, use: Floats) -> float:
        """Return the share of a step before a site passes its limit, or a slack bar tightens."""
        limits = np.where(use >= 1 - NEGLIGIBLE, np.maximum(use, 1.0) + NEGLIGIBLE, 1.0)
        limits[self._flowing] = limits[self._tightening] = np.inf
        # The sites' diagrams are polynomials in that share too.
        factors = [step.size * self._drive, *[0 * self._drive] * (len(step.terms) - 2)]
        terms = np.array([diagrams, *map(self.sites.changes, step.terms[1:], factors)])
        powers = np.arange(len(terms))

        def excess(site: int, share: float) -> float:
            amount = (
                cubics.highest_between((share**powers @ terms[:, site]).tolist()) - limits[site]
            )
            return 0.0 if abs(amount) < _EXACTLY else float(amount)

        share = self._share_until_taut(step)
        while True:
            at_share = (share**powers @ terms.reshape(len(terms), -1)).reshape(-1, 4)
            after = cubics.highest(at_share)[1] - limits
            if not len(over := np.flatnonzero(after > ROUND_OFF)):
                return share
            before = use[over] - limits[over]
            site = int(over[np.argmin(before / (before - after[over]))])
            if (sooner := find_root(partial(excess, site), 0.0, share)) >= share:
                return share
            share = sooner

    def _share_until_taut(self, step: LoadStep) -> float:
        def slack(bar: int, share: float) -> float:
            return float(self._slack(step.state(share))[bar])

        taken_up = np.flatnonzero(self._is_slack() & (self._slack(step.state(1.0)) < 0))
        return min((find_root(partial(slack, k), 0.0, 1.0) for k in taken_up.tolist()), default=1.0)

    def _move_to(self, state: Floats, factors: Floats) -> None:
        """Take a step, and note where in the members its plastic deformation falls."""
        sites = self.sites
        flows = state[2 * self._count :] - self.multipliers
        is_tie = sites.is_slack & (sites.joint < basic_force(self.spans.statics.count, AXIAL))
        rows = np.flatnonzero((flows != 0) & ((sites.joint < 0) | is_tie))
        before = self.positions(rows)
        self.state, self.factors = state, factors
        for row, at in zip(
            rows.tolist(), ((before + self.positions(rows)) / 2).tolist(), strict=True
        ):
            kinks = self.kinks.setdefault(int(sites.member[row]), {})
            _, extension, rotation = kinks.get(at, (at, 0.0, 0.0))
            extension += float(flows[row] * sites.extension[row])
            kinks[at] = Kink(at, extension, rotation + float(flows[row] * sites.rotation[row]))

    def _took_up_slack(self, rate: Rate) -> bool:
        """Let a mechanism move, if a slack bar would stop it."""
        closing = np.where(self._is_slack(), -self._slack(rate.state), 0.0)
        if not (stops := closing > 0).any():
            return False
        travel = (self._slack(self.state)[stops] / closing[stops]).min()
        self._move_to(self.state + travel * rate.state, self.factors)
        return True

    def _step(self, rate: Rate, left: float, whole: float, stride: float) -> LoadStep | None:
        if not (self._flowing & self.sites.is_crest).any():
            return straight_step(self.state, rate, left, stride)
        self.travelled = True

        def utilisation_of(change: Floats) -> float:
            return float(np.abs(self.sites.changes(change, 0 * self.factors)).max())

        sizes = min(NEGLIGIBLE * whole, left / 2), min(stride, left)
        return curved_step(self.state, rate, sizes, self._rate_at, utilisation_of)

    def _stage(self, rows: Ints, collapsed: bool = False) -> PathStage:
        return PathStage(rows[~self.sites.is_slack[rows]], collapsed)

    def follow(self, effect: int, until: float) -> Iterator[PathStage]:
        """Move one effect's factor to `until`, or to collapse, yielding before each step."""
        sense = np.sign(until - self.factors[effect])
        whole = abs(until - self.factors[effect])
        self._drive = sense * np.eye(len(self.factors))[effect]
        self._elastic_rate = sense * self.responses[effect].basic.ravel()
        stride = whole / 20
        for _ in range(20_000 + 40 * self._count):
            diagrams = self.diagrams()
            use = cubics.highest(diagrams)[1]
            rows = self._candidates(diagrams, use)
            left = sense * (until - self.factors[effect])
            if left <= _EXACTLY * whole:
                self.factors[effect] = until
                yield self._stage(rows)
                return
            problem = self._problem(rows, self.state, 0.0)
            rates = least_flow(problem.relief, problem.push, self._flowing[rows])
            rate = self._rate(rows, problem, rates)
            if rates.is_mechanism:
                if self._took_up_slack(rate):
                    continue
                break
            self._flowing[:] = self._neutral[:] = False
            self._flowing[rows], self._neutral[rows] = rates.flowing, rates.neutral
            yield self._stage(rows[rates.flowing | rates.neutral])
            if (step := self._step(rate, left, whole, stride)) is None:
                break  # the hinges have travelled to where they make a mechanism
            share = self._first_event(step, diagrams, use)
            stride = step.next_size
            self._move_to(step.state(share), self.factors + share * step.size * self._drive)
        else:
            raise SolverError("the hinge sequence did not reach collapse in the steps allowed")
        closeness = _LAST_HINGE if self.travelled else NEGLIGIBLE
        crests = cubics.value(diagrams, cubics.crest(diagrams))
        yield self._stage(np.union1d(rows, np.flatnonzero(crests >= 1 - closeness)), collapsed=True)

    def loading(self, factor: float) -> Iterator[PathStage]:
        """Yield the stages under the constant loads, and then the scaled ones up to `factor` or
        collapse.
        """
        with one_thread():
            for effect, until in ((CONSTANT, 1.0), (SCALED, factor)):
                for stage in self.follow(effect, until):
                    yield stage
                    if stage.collapsed:
                        return

    def load(self, factor: float) -> bool:
        """Go through that loading, and say whether the frame stands at the end of it."""
        return not any(stage.collapsed for stage in self.loading(factor))
