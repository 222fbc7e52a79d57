"""The result of `section`. Heights are from the bottom left of the bounding box."""

from dataclasses import dataclass

from plasticalc.results.base import Drawn, on_request
from plasticalc.sections.section import Section


@dataclass(frozen=True)
class Point:
    x: float
    y: float


@dataclass(frozen=True)
class Axis:
    i: float
    ze: float
    zp: float
    my: float | None
    mp: float | None
    shape_factor: float
    pna: float | None = on_request()


@dataclass(frozen=True)
class Principal:
    angle: float
    major: Axis
    minor: Axis


@dataclass(frozen=True)
class ElasticCore:
    moment: float
    elastic_core: float
    bottom: float
    top: float
    curvature: float | None


@dataclass(frozen=True)
class CurvaturePoint:
    curvature: float
    moment: float


@dataclass(frozen=True)
class InteractionPoint:
    n: float
    m: float


@dataclass(frozen=True)
class Piece:
    part: int
    bottom: float
    top: float
    width: float | None
    area: float
    lever_arm: float
    fy: float | None
    own_i: float  # about its own centroid


@dataclass(frozen=True, kw_only=True)
class SectionResult(Drawn[Section]):
    """The properties of one section."""

    name: str
    published: bool
    grade: str | None
    fy: float | None
    yield_stresses: tuple[float, ...]
    depth: float
    width: float
    area: float
    mass: float | None
    np: float | None
    centroid: Point
    x: Axis
    y: Axis
    principal: Principal
    core: ElasticCore | None = on_request()
    yield_curvature: float | None = on_request()
    curvature: tuple[CurvaturePoint, ...] | None = on_request()
    interaction: tuple[InteractionPoint, ...] | None = on_request()
    working: tuple[Piece, ...] | None = on_request()
