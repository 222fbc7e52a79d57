"""One combination under `--axial`, `--second-order` or `--plastic-zone`, in the user's terms."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from plasticalc.api.cautions import hybrid_warnings
from plasticalc.api.history import events_of
from plasticalc.errors import NeverCollapsesError, NoAnswerError
from plasticalc.frames.limit.collapse import Collapse, explain, find_limit
from plasticalc.frames.model.loads import PERFECT, Action, Imperfections
from plasticalc.frames.paths.laws import require_shapes
from plasticalc.frames.paths.readings import Reading, SpreadMap
from plasticalc.frames.paths.run import Run
from plasticalc.frames.paths.second_order import ZONE_ERROR, Analysis, Failure, Method, Ultimate
from plasticalc.frames.stability import Stability
from plasticalc.frames.statics.equilibrium import RZ, Statics
from plasticalc.frames.statics.motion import check_free_motions
from plasticalc.frames.statics.spans import Spans
from plasticalc.inputs.models.model import ModelFile
from plasticalc.results import frames as public
from plasticalc.results.frames import HingeMark, IncludedImperfections, MemberDeflection
from plasticalc.results.restating import FrameReport, loaded_frame
from plasticalc.results.state import StateDrawing
from plasticalc.units import System


class DeformedFrame:
    """The limit analysis with axial force comes first: it bounds the rest, and guides its mesh."""

    def __init__(
        self,
        model: ModelFile,
        actions: Sequence[Action],
        method: Method,
        system: System,
    ) -> None:
        self.structure = model.loaded().structure
        self._actions = actions
        self._method = method
        self.report = FrameReport(self.structure, system)
        self.warnings = list(self._take_imperfections(model))
        if method.zones:
            require_shapes(self.structure)
        else:
            self.warnings += hybrid_warnings(self.structure)
        self.collapse: Collapse | None = None
        try:
            self.collapse = explain(find_limit(self.structure, actions, axial=True))
        except NeverCollapsesError as error:
            self._never_collapses = error
        spans = Spans(Statics(self.structure), actions)
        self.warnings += check_free_motions(spans)
        self._analysis = Analysis(spans, self.collapse, method, self._imperfections)
        self.collapse_factor = self._analysis.ceiling

    def _take_imperfections(self, model: ModelFile) -> Iterator[str]:
        self._imperfections, given = PERFECT, model.spec.imperfections
        if not (given and self._method.second_order):
            yield from model.first_order_notes
            return
        residual = given.residual_stress if self._method.zones else 0.0
        self._imperfections = Imperfections(
            given.sway.share, given.bow, residual, given.sway.is_either_way
        )
        if given.residual_stress and not residual:
            yield "residual stress is left out: hinges do not feel it, but --plastic-zone does"

    @property
    def method(self) -> str:
        if self._method.zones:
            return "plastic-zone"
        return "second-order" if self._method.second_order else "axial"

    @property
    def imperfections(self) -> IncludedImperfections:
        given = self._imperfections
        return IncludedImperfections(given.sway, given.bow, given.residual_stress)

    @cached_property
    def stability(self) -> Stability:
        stability = Stability(self.structure, self._actions)
        if not stability.on_scaled_loads:
            raise NoAnswerError("the structure is unstable: nothing resists its toppling")
        return stability

    @cached_property
    def rankine_factor(self) -> float:
        if self.collapse:
            return self.stability.rankine_factor(self.collapse_factor)
        if math.isinf(self.stability.on_scaled_loads):
            raise self._never_collapses
        return self.stability.on_scaled_loads

    def _worst_ultimate(self, meshes: int) -> Ultimate:
        found = self._analysis.ultimate(self.rankine_factor, meshes)
        self._imperfections = self._imperfections._replace(sway=found.crookedness.sway)
        if found.other_way:
            self.warnings.append(
                f"the sway helps the frame: leaning the other way, it peaks at about "
                f"{found.other_way:.3g}; write ± before the sway to take the worse"
            )
        if found.shapes_tried:
            self.warnings.append(
                f"the bows are the worst of {found.shapes_tried} arrangements that were tried; "
                "that is a search, and another could be worse"
            )
        return found

    def ultimate(self, meshes: int = 2) -> Ultimate:
        found = self._worst_ultimate(meshes)
        if found.failure is Failure.DEFORMATION:
            self.warnings.append(
                "no peak was found: the path was stopped once a member had turned by 20 degrees"
            )
        if (found.error or 0.0) > ZONE_ERROR:
            self.warnings.append(f"the peak has settled only to {found.error:.1%}")
        return found

    def at(self, factor: float, peak: Ultimate | None = None) -> Run:
        """A peak is looked for first if the mesh or the bows depend on it."""
        if self._method.second_order:
            _ = self.stability  # it refuses a frame that topples
        given = self._imperfections
        if (
            not peak
            and self.collapse
            and (self._method.zones or given.bow or given.sways_either_way)
        ):
            peak = self._worst_ultimate(meshes=3)
        return self._analysis.at(factor, peak)

    def state_fields(self, run: Run) -> dict[str, Any]:
        """Those that a `StateResult` and an `Ultimate` have in common."""
        report = self.report
        reading = Reading(run.state)
        hinges = run.log.hinges(run.state)
        members = report.members(reading.diagrams)
        for index, (name, forces) in enumerate(members.items()):
            at, value = (report.system.out("length", v) for v in reading.greatest_deflection(index))
            deflection = MemberDeflection(at=at, value=value, share=abs(value) / forces.length)
            members[name] = replace(forces, deflection=deflection)
        return {
            "method": self.method,
            "imperfections": self.imperfections,
            "hinges": tuple(report.hinge(h, h.rotation) for h in hinges if h.rotation),
            "yielded_members": tuple(
                report.yielded_member(h, h.extension) for h in hinges if not h.rotation
            ),
            "zones": report.zones(SpreadMap(run.state).zones) if self._method.zones else (),
            "members": members,
            "reactions": report.reactions(reading.reactions),
        }

    def drawing(self, run: Run) -> StateDrawing:
        reading = Reading(run.state)
        return StateDrawing(
            frame=loaded_frame(self.structure, self._actions),
            diagrams=reading.diagrams,
            marks=[
                HingeMark(track.member, track.at, track.axial, track.place.value, track.number)
                for track in run.log.tracks
            ],
            node_moves=reading.displacements[:, :RZ],
            shapes=[reading.shape(k) for k in range(len(self.structure.members))],
            zones=SpreadMap(run.state).zones if self._method.zones else (),
        )

    def ultimate_fields(self, found: Ultimate) -> dict[str, Any]:
        """Those that it fills in a `CollapseResult`."""
        run, out = found.run, self.report.system.out
        gauge = run.gauge()
        critical = self.stability.on_scaled_loads
        return {
            "ultimate_factor": found.factor,
            "ultimate": public.Ultimate(
                **self.state_fields(run),
                failure=found.failure.value,
                error_estimate=found.error,
                deflection_member=self.structure.members[gauge.member].name,
                deflection_at=out("length", gauge.at),
            ),
            "path": tuple(
                public.PathPoint(
                    load_factor=min(point.load_factor, found.factor),
                    constant_share=point.constant_share,
                    deflection=out("length", math.hypot(*point.deflection)),
                    deflection_x=out("length", point.deflection[0]),
                    deflection_y=out("length", point.deflection[1]),
                    sway=out("length", point.sway),
                )
                for point in run.path(gauge)
            ),
            "sequence": events_of(self.report, run.events(gauge)),
            "displacements": self.report.displacements(Reading(run.state).displacements),
            "critical_factor": critical if math.isfinite(critical) else None,
            "rankine_factor": self.rankine_factor,
        }
