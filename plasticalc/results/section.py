"""The result of `section`. Heights are from the bottom left of the bounding box."""

from dataclasses import dataclass

from plasticalc.results.base import Drawn, Result, on_request
from plasticalc.sections.bending import Bending, strips
from plasticalc.sections.section import Section
from plasticalc.units import System


@dataclass(frozen=True)
class Centroid:
    x: float
    y: float


@dataclass(frozen=True)
class AxisProperties:
    i: float
    ze: float
    zp: float
    my: float | None
    mp: float | None
    shape_factor: float
    pna: float | None = on_request()


@dataclass(frozen=True)
class PrincipalProperties:
    angle: float
    major: AxisProperties
    minor: AxisProperties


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
class HandPiece:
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
    """This holds the properties of one section."""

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
    centroid: Centroid
    x: AxisProperties
    y: AxisProperties
    principal: PrincipalProperties
    core: ElasticCore | None = on_request()
    yield_curvature: float | None = on_request()
    curvature: tuple[CurvaturePoint, ...] | None = on_request()
    interaction: tuple[InteractionPoint, ...] | None = on_request()
    working: tuple[HandPiece, ...] | None = on_request()


def pieces(x: Bending, system: System) -> tuple[HandPiece, ...] | None:
    """Return the pieces for a hand calculation of Zp, or None if there are too many."""
    if (found := strips(x)) is None:
        return None
    return tuple(
        HandPiece(
            part=strip.part,
            bottom=system.out("size", strip.bottom),
            top=system.out("size", strip.top),
            width=system.maybe("size", strip.width),
            area=system.out("area", strip.area),
            lever_arm=system.out("size", strip.lever),
            fy=system.out("stress", strip.fy) if x.has_strength else None,
            own_i=system.out("inertia", strip.own_i),
        )
        for strip in found
    )


@dataclass(frozen=True, kw_only=True)
class CatalogEntry(Result):
    name: str
    designation: str
    family: str
    shape: str
    mass: float
    d: float
    b: float
    tw: float
    tf: float
    r: float
    area: float
    ix: float
    iy: float
    zex: float
    zey: float
    zpx: float
    zpy: float
