"""Every arrangement of one combination, and the worst of them for any probe.

The loads are independent and the analysis is linear, so each is put where its effect is worst.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from plasticalc.frames.model.loads import (
    Action,
    Arrangement,
    Imposed,
    TrainPosition,
    patterns_of,
    steady,
    trains_of,
)
from plasticalc.frames.statics.motion import check_free_motions
from plasticalc.frames.statics.spans import CONSTANT, SCALED, Spans
from plasticalc.frames.varying.crossing import Crossing, TrainEffect
from plasticalc.frames.varying.peaks import FULL_SCAN, SHORT_SCAN
from plasticalc.frames.varying.probes import Analyser, Probes
from plasticalc.numerics import cubics
from plasticalc.numerics.arrays import Floats, Ints
from plasticalc.numerics.tolerances import ROUND_OFF

_IDLE = 10 * ROUND_OFF  # of the greatest effect on a probe; a pattern that does less stays as it is


class LoadRanges(NamedTuple):
    """This is a part of the domain: each pattern's least and greatest share, and each train's
    range.
    """

    low: Floats
    high: Floats
    ranges: tuple[tuple[float, float], ...]


class WorstEffects(NamedTuple):
    """The constant and the scaled loads have these effects on each probe, placed at their worst."""

    constant: Floats
    scaled: Floats
    shares: Floats  # by pattern and probe
    trains: list[TrainEffect]

    def total(self, factor: float) -> Floats:
        return self.constant + factor * self.scaled

    def arrangement(self, probe: int) -> Arrangement:
        positions = (
            TrainPosition(float(t.lead[probe]), float(t.within[probe])) for t in self.trains
        )
        return Arrangement(tuple(self.shares[:, probe].tolist()), tuple(positions))


class LoadDomain:
    """`spans` must have been cut for all the loads of `all_present`."""

    def __init__(
        self, spans: Spans, actions: Sequence[Action], analyser: Analyser, pieces: int = 1
    ) -> None:
        """Cut each member of a track into at least so many `pieces`."""
        self.spans, self.actions = spans, actions
        self.patterns, self.trains = patterns_of(actions), trains_of(actions)
        fixed = steady(actions)
        first = [a for a in fixed if a.constant or isinstance(a, Imposed)]
        later = [a for a in fixed if not (a.constant or isinstance(a, Imposed))]
        groups: list[Sequence[Action]] = [
            first,
            later,
            *(pattern.loads for pattern in self.patterns),
        ]
        effects = list(map(spans.effect_of_some, groups))
        self.warnings = check_free_motions(spans, effects)
        self._readings = np.array(list(map(analyser(spans), effects)))
        self._n = np.array([effect.n for effect in effects])
        self._m = np.array([effect.m for effect in effects])
        self._v = cubics.derivative(self._m) / spans.size[:, None]
        self.is_constant = np.array([pattern.constant for pattern in self.patterns], dtype=bool)
        self.crossings = [Crossing(spans, train, analyser, pieces) for train in self.trains]
        least = np.array([pattern.least for pattern in self.patterns])
        self.whole = LoadRanges(least, np.ones(len(least)), tuple(c.whole for c in self.crossings))
        tracks = [member for train in self.trains for member, _ in train.track]
        # The segments along which something can peak between the ends.
        curved = (
            self._m[..., 2:].any(axis=(0, 2))
            | self._n[..., 2:].any(axis=(0, 2))
            | np.isin(spans.member, tracks)
            | spans.properties.varies
        )
        # A taper is cut into many short segments, which together get as fine a scan as a member.
        is_tapered = spans.any_of(spans.properties.varies)[spans.member]
        is_short = is_tapered & (spans.stride <= SHORT_SCAN / FULL_SCAN)
        self.scan_steps: Ints = np.where(curved, np.where(is_short, SHORT_SCAN, FULL_SCAN), 1)

    @property
    def reading_count(self) -> int:
        return int(self._readings.shape[1])

    def effects(self, probes: Probes) -> Floats:
        """Return the effects of the steady constant loads, the steady scaled ones, and each
        pattern.
        """
        found = probes.read(self._readings)
        for weight, free in ((probes.n, self._n), (probes.v, self._v), (probes.m, self._m)):
            if weight.any():
                found += weight * cubics.value(free[:, probes.segment], probes.t)
        return found

    def worst(
        self,
        probes: Probes,
        factor: float,
        allowed: LoadRanges | None = None,
        tilts: Floats | None = None,
    ) -> WorstEffects:
        """Return the arrangement that makes each probe greatest. For `tilts`, see
        `Crossing.greatest`.
        """
        low, high, ranges = allowed or self.whole
        effects = self.effects(probes)
        constant = effects[CONSTANT]
        scaled = effects[SCALED]
        of_patterns = effects[SCALED + 1 :]
        idle = _IDLE * np.abs(effects).max(axis=0)
        shares = np.where(
            of_patterns > np.where(low[:, None] < 0, -idle, idle), high[:, None], low[:, None]
        )
        constant += (shares * of_patterns)[self.is_constant].sum(axis=0)
        scaled += (shares * of_patterns)[~self.is_constant].sum(axis=0)
        trains = []
        for number, (train, crossing) in enumerate(zip(self.trains, self.crossings, strict=True)):
            tilt = 0 * probes.t if tilts is None else tilts[number]
            scale = 1.0 if train.constant else factor
            trains.append(crossing.greatest(probes, scale, ranges[number], tilt))
            total = constant if train.constant else scaled
            total += trains[-1].value
        return WorstEffects(constant, scaled, shares, trains)
