"""One set of loads on the deformed frame, or with axial force: its ultimate load and its states."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from plasticalc.errors import NeverCollapsesError, NoAnswerError
from plasticalc.frames.limit.collapse import Collapse, explain, find_limit
from plasticalc.frames.model.imperfections import IMPERFECTIONS_LEFT_OUT, Imperfections
from plasticalc.frames.model.loads import PERFECT, Action
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.paths.history import FrameState
from plasticalc.frames.paths.newton.laws import require_shapes
from plasticalc.frames.paths.newton.run import PathRun
from plasticalc.frames.paths.newton.second_order import (
    ZONE_ERROR,
    AnalysisMethod,
    FailureMode,
    NonlinearAnalysis,
    UltimateLoad,
)
from plasticalc.frames.stability import FrameBuckling
from plasticalc.frames.statics.equilibrium import statics_of
from plasticalc.frames.statics.motion import check_free_motions
from plasticalc.frames.statics.segments import Diagrams
from plasticalc.frames.statics.spans import Spans
from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.tolerances import NEGLIGIBLE
from plasticalc.wording import listing


class DeformedFrame:
    """The limit analysis with axial force comes first: it bounds the rest, and guides its mesh."""

    def __init__(
        self,
        structure: Structure,
        actions: Sequence[Action],
        method: AnalysisMethod,
        given: Imperfections | None,
    ) -> None:
        self.structure, self.actions, self.method = structure, actions, method
        self.warnings: list[str] = []
        self.imperfections = self._felt(given)
        if method.zones:
            require_shapes(self.structure)
        else:
            self.warnings += hybrid_warnings(self.structure)
        self.collapse: Collapse | None = None
        try:
            self.collapse = explain(find_limit(self.structure, actions, axial=True))
        except NeverCollapsesError as error:
            self._never_collapses = error
        spans = Spans(statics_of(self.structure), actions)
        self.warnings += check_free_motions(spans)
        self._analysis = NonlinearAnalysis(spans, self.collapse, method, self.imperfections)
        self.collapse_factor = self._analysis.ceiling

    def _felt(self, given: Imperfections | None) -> Imperfections:
        """Return the imperfections that this method feels, and warn of the others."""
        if given is None:
            return PERFECT
        if not self.method.second_order:
            self.warnings.append(IMPERFECTIONS_LEFT_OUT)
            return PERFECT
        if given.residual_stress and not self.method.zones:
            self.warnings.append("residual stress is left out: only --plastic-zone includes it")
        return given if self.method.zones else given._replace(residual_stress=0.0)

    @cached_property
    def stability(self) -> FrameBuckling:
        stability = FrameBuckling(self.structure, self.actions)
        if not stability.on_scaled_loads:
            raise NoAnswerError("the structure is unstable: nothing stops it from toppling")
        return stability

    @cached_property
    def rankine_factor(self) -> float:
        if self.collapse:
            return self.stability.rankine_factor(self.collapse_factor)
        if math.isinf(self.stability.on_scaled_loads):
            raise self._never_collapses
        return self.stability.on_scaled_loads

    def _worst_ultimate(self, meshes: int) -> UltimateLoad:
        found = self._analysis.ultimate(self.rankine_factor, meshes)
        self.imperfections = self.imperfections._replace(sway=found.shape.sway)
        if found.other_way:
            self.warnings.append(
                f"the sway imperfection helps the frame: the other way, it peaks at about "
                f"{found.other_way:.3g}; write ± before the sway to take the worse"
            )
        if found.shapes_tried:
            self.warnings.append(
                f"the bows are the worst of {found.shapes_tried} arrangements that were tried; "
                "that is a search, and another could be worse"
            )
        return found

    def ultimate(self, meshes: int = 2) -> UltimateLoad:
        found = self._worst_ultimate(meshes)
        if found.failure is FailureMode.DEFORMATION:
            self.warnings.append(
                "no peak was found: the path was stopped once a member had rotated by 20 degrees"
            )
        if (found.error or 0.0) > ZONE_ERROR:
            self.warnings.append(f"the peak has settled only to {found.error:.1%}")
        return found

    def at(self, factor: float, peak: UltimateLoad | None = None) -> PathRun:
        """Return the run up to a factor. A peak is found first if the mesh or the bows depend on
        it.
        """
        if self.method.second_order:
            _ = self.stability  # it refuses a frame that topples
        given = self.imperfections
        depends_on_peak = self.method.zones or given.bow or given.sways_either_way
        if not peak and self.collapse and depends_on_peak:
            peak = self._worst_ultimate(meshes=3)
        return self._analysis.at(factor, peak)

    def state_at(self, factor: float, unload: bool) -> FrameState:
        """Return the state at a load factor, or after the scaled loads have come off again."""
        run = self.at(factor)
        loaded = run.frame_state()
        has_yielded = run.has_yielded or bool(loaded.zones)
        if not unload:
            return replace(loaded, has_yielded=has_yielded)
        run.unload()
        left = run.frame_state()
        force = max(np.abs(loaded.diagrams.n).max(), np.abs(loaded.diagrams.v).max())
        n = _without_round_off(left.diagrams.n, force)
        m = _without_round_off(left.diagrams.m, np.abs(loaded.diagrams.m).max())
        return replace(
            left,
            diagrams=Diagrams(left.diagrams.cuts, n, m),
            reactions=_without_round_off(left.reactions, np.abs(loaded.reactions).max()),
            zones=loaded.zones,  # steel that has yielded has done so, whatever strain it keeps
            has_yielded=has_yielded,
        )


def _without_round_off(residual: Floats, loaded: float) -> Floats:
    return np.where(np.abs(residual) > NEGLIGIBLE * loaded, residual, 0.0)


_OFFSET = 1e-3  # of the depth


def hybrid_warnings(structure: Structure) -> Iterator[str]:
    """Yield a warning of sections whose mixed steels are strongest away from their centroids."""
    names = [
        member.name
        for member in structure.members
        if (section := member.capacity.section)
        and abs(section.x.plastic_centroid - section.x.elastic_axis) > _OFFSET * section.box.depth
    ]
    if names:
        yield (
            f"the elastic and plastic centroids of {listing(names, 4)} differ, and hinges leave "
            "out the bending that axial force causes about the offset; --plastic-zone includes it"
        )
