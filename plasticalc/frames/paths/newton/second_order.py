"""The analyses on a chain. Each chooses its own mesh, steps and imperfect shape."""

import math
from collections.abc import Iterable
from contextlib import suppress
from enum import StrEnum
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from plasticalc.errors import NoAnswerError
from plasticalc.frames.elastic.response import ElasticFrame, require_stiffness
from plasticalc.frames.limit.collapse import Collapse
from plasticalc.frames.model.imperfections import Imperfections
from plasticalc.frames.model.loads import PERFECT
from plasticalc.frames.paths.history import TRAVELLING_AGREEMENT, Event, HingeSequence, gauge_of
from plasticalc.frames.paths.newton.cells import TURN, Inextensible, Spacing, inextensible
from plasticalc.frames.paths.newton.follower import Ending, LostPathError, StepControl
from plasticalc.frames.paths.newton.imperfect_shape import ImperfectShape, ShapeChoice
from plasticalc.frames.paths.newton.laws import CellLaws, FibreLaw, HingeLaw, require_shapes
from plasticalc.frames.paths.newton.mesh import ChainMesh, LinkChain
from plasticalc.frames.paths.newton.newton import ChainState, StepTarget, TangentStiffness, stepped
from plasticalc.frames.paths.newton.readings import ChainReading
from plasticalc.frames.paths.newton.run import PathRun
from plasticalc.frames.paths.newton.worst_shape import WorstShape
from plasticalc.frames.statics.spans import CONSTANT, SCALED, ForceField, Spans, SpansLayout
from plasticalc.numerics import cubics
from plasticalc.numerics.tolerances import AGREEMENT, NEGLIGIBLE

ZONE_ERROR = 0.005  # of the peak
_SMALL_FRAME = 40  # members; up to this, the path stops exactly at each hinge
_LINKS_PER_WAVE = 0.8  # of a bent member's links, for each unit of kL
_LINKS_IF_STRAIGHT = 0.3  # of the same, where no load bends a member
_WAVE_STEP = 0.375
_ZONE_GRADING = 0.85  # curvature gathers where the moment peaks
_PAST_THE_CEILING = 1e-5  # so that the last hinge of a mechanism is seen to form
# Shares of a length. A perfect frame can have many paths at once, but a crooked one has one.
_TRACES = (0.0, 1e-5, 1e-4)
_AS_A_MECHANISM = 1e4  # times its elastic flexibility
_BY_ZONES = StepControl(peak=3e-4, shortest=1.0)
_BY_HINGES = StepControl(peak=3e-5, shortest=0.15)
_HINGE_BY_HINGE = StepControl(peak=3e-5, shortest=0.0)
_NEARLY_ALL, _FAR_BEYOND = 0.995, 5.0


class AnalysisMethod(NamedTuple):
    second_order: bool = True
    zones: bool = False  # or else hinges
    every_hinge: bool = True  # in a small frame, stop exactly at each, on a finer mesh
    every_bow: bool = True  # try each way for those that could matter

    @property
    def name(self) -> str:
        if self.zones:
            return "plastic-zone"
        return "second-order" if self.second_order else "axial"


class MeshDensity(NamedTuple):
    links: int  # in a member that is bent along its length
    slices: int = 0  # through a section


_ELASTIC_MESH = MeshDensity(8)
_SMALL_TURN = 0.03  # radians
_ZONE_MESHES = (
    MeshDensity(8, 12),
    MeshDensity(16, 18),
    MeshDensity(32, 27),
    MeshDensity(64, 39),
    MeshDensity(128, 48),
)


class FailureMode(StrEnum):
    """This says how a frame reaches its ultimate load."""

    MECHANISM = "mechanism"
    INSTABILITY = "instability"
    BIFURCATION = "bifurcation"
    DEFORMATION = "deformation"


class UltimateLoad(NamedTuple):
    """`error` is the share by which the last refinement of plastic zones changed the factor."""

    factor: float
    failure: FailureMode
    run: PathRun
    error: float | None
    density: MeshDensity
    shape: ShapeChoice
    shapes_tried: int = 0  # where they were only some of those that could matter
    other_way: float | None = None  # the factor with the sway reversed, if that is lower


def _elastic_stages(chain: LinkChain, laws: CellLaws) -> list[ChainState]:
    """Return the state after each kind of load, if all are elastic, stable and barely turned."""
    spans, states = chain.mesh.spans, [ChainState.at_rest(chain, laws)]
    for factors, is_needed in (
        ((1.0, 0.0, 0.0), not spans.constant.is_empty),
        ((1.0, 0.0, 1.0), spans.constant.is_imposed),
        ((1.0, 1.0, 1.0), True),
    ):
        if is_needed:
            state = stepped(states[-1], StepTarget(np.array(factors)))
            if state is None or not state.is_elastic or state.tangent.unstable_modes:
                return []
            if np.abs(state.shape.links[:, TURN]).max() >= _SMALL_TURN:
                return []
            states.append(state)
    return states[1:]


def _greatest_use(states: Iterable[ChainState]) -> float:
    return max((float(state.resistance.use.max()) for state in states), default=math.inf)


class _MeshedFrame:
    """This is one mesh of the frame, on which a path can be run for any imperfect shape."""

    def __init__(
        self,
        mesh: ChainMesh,
        laws: CellLaws,
        imperfections: Imperfections,
        method: AnalysisMethod,
        step_control: StepControl,
    ) -> None:
        self._mesh, self._laws, self._method, self._step_control = mesh, laws, method, step_control
        self._imperfections = imperfections
        self.shape = ImperfectShape(mesh, imperfections)

    def first_shape(self, expected: float, with_modes: bool = False) -> ShapeChoice:
        """Return the bows that follow the elastic deflection."""
        choice = ShapeChoice(self._imperfections.sway, ())
        if not self._imperfections.bow:
            return choice
        chain = LinkChain(self._mesh, self.shape.offsets(choice), self._method.second_order)
        rest = ChainState.at_rest(chain, self._laws)
        moves = rest.tangent.solve(np.array([1.0, expected]) @ chain.loads)
        forces = rest.straining(moves) * self._laws.stiffness
        if with_modes:
            self.shape.find_modes(rest, forces)
        return choice._replace(sides=self.shape.harmful_sides(rest, forces, moves))

    def both_ways(self, expected: float) -> list[ShapeChoice]:
        """Return those bows, and the opposite ones if there are any."""
        first = self.first_shape(expected)
        return list(dict.fromkeys([first, first.flipped(*range(len(first.sides)))]))

    def elastic_stages(self, choice: ShapeChoice) -> list[ChainState]:
        return _elastic_stages(LinkChain(self._mesh, self.shape.offsets(choice), True), self._laws)

    def run(self, choice: ShapeChoice, expected: float, until: float) -> PathRun:
        """A path that is lost is run again with a trace of imperfection."""

        def traced(trace: float) -> PathRun:
            offsets = self.shape.offsets(choice, trace)
            chain = LinkChain(self._mesh, offsets, self._method.second_order)
            return PathRun(chain, self._laws, self._step_control, (expected, until))

        traces = _TRACES if self._method.second_order else _TRACES[:1]
        for trace in traces[:-1]:
            with suppress(LostPathError):
                return traced(trace)
        return traced(traces[-1])


@lru_cache(maxsize=4)
def _hinged_mesh(
    layout: SpansLayout,
    links: tuple[float, ...],
    hints: tuple[tuple[int, tuple[float, ...]], ...],
    rigid: Inextensible,
) -> tuple[ChainMesh, CellLaws]:
    mesh = ChainMesh(layout.spans, Spacing(np.array(links), dict(hints)), rigid)
    return mesh, CellLaws(mesh.cells, HingeLaw(mesh.cells))


class NonlinearAnalysis:
    """This analyses one loaded frame. `collapse` is its limit analysis with axial force, if it has
    one.
    """

    def __init__(
        self,
        spans: Spans,
        collapse: Collapse | None,
        method: AnalysisMethod,
        imperfections: Imperfections = PERFECT,
    ) -> None:
        self._spans, self._method = spans, method
        self._structure = spans.statics.structure
        self._imperfections = imperfections
        # A frame that hangs in tension could carry more, at deflections that nobody would accept.
        self.ceiling = collapse.limit.load_factor if collapse else math.inf
        if method.zones:
            require_shapes(self._structure)
        elastic = ElasticFrame.of(spans)
        self._basic = [elastic.respond(effect).basic for effect in spans.effects]
        self._hints: dict[int, list[float]] = {}
        for hinge in collapse.hinges if collapse else ():
            self._hints.setdefault(hinge.member, []).append(hinge.at)
        is_small = spans.statics.count <= _SMALL_FRAME and method.every_hinge
        by_hinges = _HINGE_BY_HINGE if is_small else _BY_HINGES
        self._step_control = _BY_ZONES if method.zones else by_hinges
        self._searched_at = 1.0  # the factor whose forces gave the modes
        self._hinge_mesh = MeshDensity(64 if is_small else 28)

    def _mesh(self, factor: float, density: MeshDensity) -> tuple[ChainMesh, CellLaws]:
        """Return a mesh that is finer where axial force bends a member more sharply."""
        spans, members = self._spans, self._structure.members
        field = ForceField(
            spans, self._basic[CONSTANT] + factor * self._basic[SCALED], (1.0, factor)
        )
        n = np.where(np.abs(field.n) > NEGLIGIBLE * field.force_size, field.n, 0.0)
        forces = spans.greatest(np.abs(cubics.largest(n)[1]))
        waves = np.zeros(len(members))
        if self._method.second_order:
            is_strut = spans.greatest(cubics.highest(-n)[1]) > 0
            require_stiffness(self._structure, is_strut & [not m.tension_only for m in members])
            ei = -spans.greatest(cubics.highest(-spans.properties.ei)[1])
            waves = np.minimum(spans.statics.length * np.sqrt(forces / ei), 2 * math.pi)
        if not self._method.every_hinge:  # so that like loads share a mesh
            waves = _WAVE_STEP * np.ceil(waves / _WAVE_STEP)
        is_bent = spans.any_of(spans.curved | spans.properties.varies) | self._method.zones
        shares = np.maximum(np.where(is_bent, 1.0, _LINKS_IF_STRAIGHT), _LINKS_PER_WAVE * waves)
        rigid = inextensible(spans, forces, self._method.second_order)
        links = density.links * shares
        if self._method.zones:
            mesh = ChainMesh(spans, Spacing(links, self._hints, _ZONE_GRADING), rigid)
            residual = self._imperfections.residual_stress
            fibres = FibreLaw(self._structure, mesh.cells, density.slices, residual)
            return mesh, CellLaws(mesh.cells, fibres)
        hints = tuple((member, tuple(places)) for member, places in self._hints.items())
        mesh, laws = _hinged_mesh(spans.layout, tuple(links.tolist()), hints, rigid)
        return mesh.loaded_as(spans), laws

    def _model(self, density: MeshDensity, expected: float) -> _MeshedFrame:
        mesh, laws = self._mesh(expected, density)
        return _MeshedFrame(mesh, laws, self._imperfections, self._method, self._step_control)

    def _search(self, density: MeshDensity, expected: float, until: float) -> WorstShape:
        model, self._searched_at = self._model(density, expected), expected
        search = WorstShape(model.shape, lambda shape: model.run(shape, expected, until))
        first = model.first_shape(expected, self._method.every_bow)
        search.follow_failure(first)
        if self._imperfections.sways_either_way:
            search.follow_failure(first._replace(sway=-first.sway))
        if self._imperfections.bow and self._method.every_bow:
            search.turn_bows()
        return search

    def _other_way(self, search: WorstShape) -> float | None:
        """Return the peak with the sway reversed, as a share of the peak, if the sway helps."""
        worst = search.worst
        run = search.runs[worst]
        if self._imperfections.sways_either_way or not (worst.sway and run.factor):
            return None
        if not search.sway_may_help():
            return None
        with suppress(NoAnswerError):
            share = search.run(worst._replace(sway=-worst.sway)).factor / run.factor
            return share if share < 1 - ZONE_ERROR else None
        return None

    def _failure(self, run: PathRun) -> FailureMode:
        if run.ending is Ending.BIFURCATION:
            return FailureMode.BIFURCATION
        if run.ending is Ending.DEFORMATION:
            return FailureMode.DEFORMATION
        if run.ending is Ending.REACHED or run.factor > self.ceiling * (
            1 - self._step_control.peak
        ):
            return FailureMode.MECHANISM
        if self._method.zones:
            if run.ending is Ending.PEAK:
                return FailureMode.INSTABILITY
            return FailureMode.MECHANISM
        state = run.beyond
        loads = state.chain.loads[SCALED]
        yielded, elastic = (
            loads @ TangentStiffness(state, damping, geometric=False).solve(loads)
            for damping in (NEGLIGIBLE, 1.0)
        )
        if yielded > _AS_A_MECHANISM * elastic:
            return FailureMode.MECHANISM
        return FailureMode.INSTABILITY

    def elastic_use(self) -> float:
        """Return the greatest share of a strength that the loads take, with no path to follow.

        It is infinite unless the frame is then elastic, stable and near to its first shape.
        """
        mesh, laws = self._mesh(1.0, _ELASTIC_MESH)
        return _greatest_use(_elastic_stages(LinkChain(mesh, 0 * mesh.xy, True), laws))

    def elastic_states(self, most_use: float) -> list[ChainState]:
        """Return the stages of the loading for each way of bowing, if all are that elastic.

        The last is under all the loads, with the bows that follow the deflection.
        """
        model, states = self._model(self._hinge_mesh, 1.0), list[ChainState]()
        for shape in model.both_ways(1.0):
            stages = model.elastic_stages(shape)
            if _greatest_use(stages) >= most_use:
                return []
            states[:0] = stages
        return states

    def ultimate(self, expected: float, meshes: int = 2, enough: float = math.inf) -> UltimateLoad:
        """`expected` is a rough factor. Plastic zones are tried on at least so many `meshes`.

        The path stops if it reaches a factor that is `enough`.
        """
        if self._method.second_order:
            until = min(self.ceiling * (1 + _PAST_THE_CEILING), enough)
        else:
            until = 1.5 * expected
        density = _ZONE_MESHES[0] if self._method.zones else self._hinge_mesh
        search = self._search(density, expected, until)
        worst = search.worst
        run, error = search.runs[worst], None
        for count, density in enumerate(_ZONE_MESHES[1:] if self._method.zones else (), 2):
            coarse = run.factor
            run = self._run_again(density, worst, coarse or expected, until)
            error = abs(run.factor - coarse) / (run.factor or expected)
            if error < ZONE_ERROR and count >= meshes:
                break
        factor = min(run.factor, self.ceiling) if self._method.second_order else run.factor
        found = UltimateLoad(factor, self._failure(run), run, error, density, worst)
        share = self._other_way(search)
        return found._replace(
            shapes_tried=0 if search.is_exhaustive else len(search.runs),
            other_way=share and share * factor,
        )

    def _run_again(
        self, density: MeshDensity, shape: ShapeChoice, expected: float, until: float
    ) -> PathRun:
        """Run a shape that the search has found, on another mesh or to another factor."""
        model = self._model(density, expected)
        if shape.mode:
            model.first_shape(self._searched_at, with_modes=True)
        return model.run(shape, expected, until)

    def toward(self, factor: float) -> list[PathRun]:
        """Return a run up to a factor, or as near as it can go, for each way that the frame may
        bow.
        """
        self._step_control = self._step_control._replace(keeps_milestones=True)
        model = self._model(self._hinge_mesh, factor)
        return [model.run(shape, factor, factor) for shape in model.both_ways(factor)]

    def at(self, factor: float, ultimate: UltimateLoad | None = None) -> PathRun:
        """Return the run up to a factor, with the mesh and the bows of the ultimate load if that is
        known.
        """
        if ultimate and factor > ultimate.factor:
            raise _above(factor, ultimate.factor)
        until = min(factor, self.ceiling * (1 + AGREEMENT))
        if ultimate:
            run = self._run_again(ultimate.density, ultimate.shape, until or 1.0, until)
        else:
            model = self._model(self._hinge_mesh, until or 1.0)
            run = model.run(model.first_shape(until or 1.0), until or 1.0, until)
        if run.factor < factor * (1 - self._step_control.peak):
            raise _above(factor, min(run.factor, self.ceiling))
        return run


def _above(factor: float, most: float) -> NoAnswerError:
    return NoAnswerError(
        f"the load factor {factor:g} is above the ultimate one, which is {most:.6g}"
    )


def _within_reach(events: list[Event], reached: float) -> list[Event]:
    """Return the events, without those that come only after a mechanism has moved far for little
    gain.
    """
    for count, (last, event) in enumerate(pairwise(events), 1):
        is_far = math.hypot(*event.deflection) > _FAR_BEYOND * math.hypot(*last.deflection)
        if is_far and last.load_factor > _NEARLY_ALL * reached:
            return events[:count]
    return events


def axial_sequence(collapse: Collapse) -> HingeSequence:
    """Return the hinge sequence on N-M curves. The limit analysis only places the gauge and
    stations.
    """
    limit, gauge = collapse.limit, gauge_of(collapse)
    analysis = NonlinearAnalysis(limit.spans, collapse, AnalysisMethod(second_order=False))
    run = analysis.ultimate(limit.load_factor).run
    reached, events = run.factor, run.events(gauge)
    formed = _within_reach([event for event in events if event.forms], reached)
    if formed and reached > formed[-1].load_factor * (1 + TRAVELLING_AGREEMENT / 2):
        # The rest is gained as hinges slide along their curves, through turns that have no bound.
        run = analysis.at(formed[-1].load_factor * (1 + TRAVELLING_AGREEMENT / 100))
        events = run.events(gauge)
        last = next(event for event in reversed(events) if event.forms)
        events.append(last._replace(load_factor=reached, travelled=True))
    path = run.path(gauge)[: run.best_step + 1]
    return HingeSequence(
        events=events,
        tracks=run.log.tracks,
        curve=[(math.hypot(*point.deflection), point.load_factor) for point in path],
        gauge=gauge,
        structure=limit.structure,
        reached=reached,
        displacements=ChainReading(run.state).displacements,
        first_yield=run.first_yield,
        agrees=abs(reached / limit.load_factor - 1) <= TRAVELLING_AGREEMENT,
    )
