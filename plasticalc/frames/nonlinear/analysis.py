"""The analyses on a chain. Each chooses its own mesh, steps and imperfect shape."""

import math
from collections.abc import Callable
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from plasticalc.errors import NoAnswerError
from plasticalc.frames.elastic.response import Elastic, require_stiffness
from plasticalc.frames.limit.collapse import Collapse
from plasticalc.frames.model.imperfections import PERFECT, Imperfections
from plasticalc.frames.nonlinear.cells import inextensible
from plasticalc.frames.nonlinear.chain import Chain
from plasticalc.frames.nonlinear.fibre_law import FibreLaw, require_shapes
from plasticalc.frames.nonlinear.hinge_law import HingeLaw
from plasticalc.frames.nonlinear.imperfect_shape import ImperfectShape, Sides
from plasticalc.frames.nonlinear.laws import Laws
from plasticalc.frames.nonlinear.mesh import Mesh
from plasticalc.frames.nonlinear.newton import State, Tangent
from plasticalc.frames.nonlinear.path import Care, Ending
from plasticalc.frames.nonlinear.run import Run
from plasticalc.frames.nonlinear.stations import Spacing
from plasticalc.frames.statics.field import Field
from plasticalc.frames.statics.spans import CONSTANT, SCALED, Spans
from plasticalc.numerics import cubics
from plasticalc.numerics.tolerances import AGREEMENT, NEGLIGIBLE

ZONE_ERROR = 0.005  # of the peak
_SMALL_FRAME = 40  # members; up to this, the path stops exactly at each hinge
_LINKS_PER_WAVE = 0.8  # of a bent member's links, for each unit of kL
_LINKS_IF_STRAIGHT = 0.3  # of the same, where no load bends a member
_ZONE_GRADING = 0.85  # curvature gathers where the moment peaks
_PAST_THE_CEILING = 1e-5  # so that the last hinge of a mechanism is seen to form
_MOST_BOW_TRIALS = 3
_AS_A_MECHANISM = 1e4  # times its elastic flexibility


class Method(NamedTuple):
    second_order: bool = True
    zones: bool = False  # or else hinges
    every_hinge: bool = True  # in a small frame, stop exactly at each, on a finer mesh


class Fineness(NamedTuple):
    links: int  # in a member that is bent along its length
    slices: int = 0  # through a section


_BY_ZONES = Care(peak=3e-4, shortest=1.0)
_BY_HINGES = Care(peak=3e-5, shortest=0.15)
_HINGE_BY_HINGE = Care(peak=3e-5, shortest=0.0)
_ZONE_MESHES = (
    Fineness(8, 12),
    Fineness(16, 18),
    Fineness(32, 27),
    Fineness(64, 39),
    Fineness(128, 48),
)


class Failure(StrEnum):
    """How a frame reaches its ultimate load."""

    MECHANISM = "mechanism"
    INSTABILITY = "instability"
    BIFURCATION = "bifurcation"
    DEFORMATION = "deformation"


class Ultimate(NamedTuple):
    """`error` is the share by which the last refinement of plastic zones changed the factor."""

    factor: float
    failure: Failure
    run: Run
    error: float | None
    fineness: Fineness
    sides: Sides


class Analysis:
    """Of one loaded frame. `collapse` is its limit analysis with axial force, if it has one."""

    def __init__(
        self,
        spans: Spans,
        collapse: Collapse | None,
        method: Method,
        imperfections: Imperfections = PERFECT,
    ) -> None:
        self._spans, self._method = spans, method
        self._structure = spans.statics.structure
        self._imperfections = imperfections
        # A frame that hangs in tension could carry more, at deflections that nobody would accept.
        self.ceiling = collapse.limit.load_factor if collapse else math.inf
        if method.zones:
            require_shapes(self._structure)
        elastic = Elastic(spans)
        self._basic = [elastic.respond(effect).basic for effect in spans.effects]
        self._hints: dict[int, list[float]] = {}
        for hinge in collapse.hinges if collapse else ():
            self._hints.setdefault(hinge.member, []).append(hinge.at)
        is_small = spans.statics.count <= _SMALL_FRAME and method.every_hinge
        self._care = _BY_ZONES if method.zones else _HINGE_BY_HINGE if is_small else _BY_HINGES
        self._hinge_mesh = Fineness(64 if is_small else 28)

    def _mesh(self, factor: float, links: int) -> Mesh:
        """Finer where axial force bends a member more sharply."""
        spans, members = self._spans, self._structure.members
        field = Field(spans, self._basic[CONSTANT] + factor * self._basic[SCALED], (1.0, factor))
        n = np.where(np.abs(field.n) > NEGLIGIBLE * field.force_size, field.n, 0.0)
        forces = spans.greatest(np.abs(cubics.largest(n)[1]))
        waves = np.zeros(len(members))
        if self._method.second_order:
            is_strut = spans.greatest(cubics.highest(-n)[1]) > 0
            require_stiffness(self._structure, is_strut & [not m.tension_only for m in members])
            ei = -spans.greatest(cubics.highest(-spans.properties.ei)[1])
            waves = np.minimum(spans.statics.length * np.sqrt(forces / ei), 2 * math.pi)
        is_bent = spans.any_of(spans.curved | spans.properties.varies) | self._method.zones
        shares = np.maximum(np.where(is_bent, 1.0, _LINKS_IF_STRAIGHT), _LINKS_PER_WAVE * waves)
        rigid = inextensible(spans, forces, self._method.second_order)
        spacing = Spacing(links * shares, self._hints, _ZONE_GRADING * self._method.zones)
        return Mesh(spans, spacing, rigid)

    def _laws(self, mesh: Mesh, slices: int) -> Laws:
        if not self._method.zones:
            return Laws(mesh.cells, HingeLaw(mesh.cells))
        residual = self._imperfections.residual_stress
        return Laws(mesh.cells, FibreLaw(self._structure, mesh.cells, slices, residual))

    def _runner(
        self, fineness: Fineness, expected: float, until: float
    ) -> tuple[Callable[[Sides], Run], ImperfectShape, Sides]:
        """With the sides to which the elastic frame would bow."""
        mesh = self._mesh(expected, fineness.links)
        laws = self._laws(mesh, fineness.slices)
        shape = ImperfectShape(mesh, self._imperfections)

        def chain(sides: Sides) -> Chain:
            return Chain(mesh, shape.offsets(sides), self._method.second_order)

        def run(sides: Sides) -> Run:
            return Run(chain(sides), laws, self._care, (expected, until))

        if not shape.straight:
            return run, shape, ()
        rest = State.at_rest(chain(shape.straight), laws)
        moves = rest.tangent.solve(np.array([1.0, expected]) @ rest.chain.loads)
        return run, shape, shape.harmful_sides(rest, rest.straining(moves) * laws.stiffness, moves)

    def _worst_run(self, fineness: Fineness, expected: float, until: float) -> tuple[Run, Sides]:
        """The bows are turned to drive the way in which the frame fails, while that lowers it."""
        run, shape, sides = self._runner(fineness, expected, until)
        runs: dict[Sides, Run] = {}
        while sides not in runs and len(runs) < _MOST_BOW_TRIALS:
            runs[sides] = last = run(sides)
            sides = shape.harmful_sides(last.state, last.state.resistance.forces, last.movement)
        sides = min(runs, key=lambda own: runs[own].factor)
        return runs[sides], sides

    def _failure(self, run: Run) -> Failure:
        if run.ending is Ending.BIFURCATION:
            return Failure.BIFURCATION
        if run.ending is Ending.DEFORMATION:
            return Failure.DEFORMATION
        if run.ending is Ending.REACHED or run.factor > self.ceiling * (1 - self._care.peak):
            return Failure.MECHANISM
        if self._method.zones:
            return Failure.INSTABILITY if run.ending is Ending.PEAK else Failure.MECHANISM
        state = run.beyond
        loads = state.chain.loads[SCALED]
        yielded, elastic = (
            loads @ Tangent(state, damping, geometric=False).solve(loads)
            for damping in (NEGLIGIBLE, 1.0)
        )
        return Failure.MECHANISM if yielded > _AS_A_MECHANISM * elastic else Failure.INSTABILITY

    def ultimate(self, expected: float, meshes: int = 2) -> Ultimate:
        """`expected` is a rough factor. Plastic zones are tried on at least so many `meshes`."""
        until = (
            self.ceiling * (1 + _PAST_THE_CEILING) if self._method.second_order else 1.5 * expected
        )
        fineness = _ZONE_MESHES[0] if self._method.zones else self._hinge_mesh
        run, sides = self._worst_run(fineness, expected, until)
        error = None
        for count, fineness in enumerate(_ZONE_MESHES[1:] if self._method.zones else (), 2):
            coarse = run.factor
            run = self._runner(fineness, coarse or expected, until)[0](sides)
            error = abs(run.factor - coarse) / (run.factor or expected)
            if error < ZONE_ERROR and count >= meshes:
                break
        factor = min(run.factor, self.ceiling) if self._method.second_order else run.factor
        return Ultimate(factor, self._failure(run), run, error, fineness, sides)

    def toward(self, factor: float) -> list[Run]:
        """Up to a factor, or as near as the frame can go: once for each way that it may bow."""
        self._care = self._care._replace(keeps_milestones=True)
        run, _, sides = self._runner(self._hinge_mesh, factor, factor)
        return [run(own) for own in dict.fromkeys([sides, tuple(-side for side in sides)])]

    def at(self, factor: float, ultimate: Ultimate | None = None) -> Run:
        """Up to a factor; on the mesh, and with the bows, of the ultimate load if that is known."""
        if ultimate and factor > ultimate.factor:
            raise _above(factor, ultimate.factor)
        fineness = ultimate.fineness if ultimate else self._hinge_mesh
        until = min(factor, self.ceiling * (1 + AGREEMENT))
        runner, _, sides = self._runner(fineness, until or 1.0, until)
        run = runner(ultimate.sides if ultimate else sides)
        if run.factor < factor * (1 - self._care.peak):
            raise _above(factor, min(run.factor, self.ceiling))
        return run


def _above(factor: float, most: float) -> NoAnswerError:
    return NoAnswerError(
        f"the load factor {factor:g} is above the ultimate one, which is {most:.6g}"
    )
