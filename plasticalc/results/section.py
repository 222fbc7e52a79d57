"""The result of `section`. Heights are from the bottom left of the bounding box."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from plasticalc.results.base import Drawn, Result, on_request, private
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
class StressPoint:
    y: float
    stress: float


@dataclass(frozen=True)
class ResidualStresses:
    """What unloading leaves, with tension positive. The stress is linear between `points`, which
    run up each steel in turn. `curvature` is None after Mp, or without a modulus.
    """

    top: float
    bottom: float
    curvature: float | None
    points: tuple[StressPoint, ...]
    yields_again: bool


class PrintedFormulas(NamedTuple):
    """These are as a book prints them. A piece has a name, an area, a lever and their product."""

    answers: Mapping[str, str]
    given: Mapping[str, str]
    pieces: Sequence[Sequence[str]]


@dataclass(frozen=True, kw_only=True)
class SectionFormulas:
    """Each formula is text that Python can evaluate, and holds under `conditions`.

    The numbers in the rest of the result are for these `values` of the symbols.
    """

    area: str
    pna: str
    i: str
    ze: str
    zp: str
    shape_factor: str
    my: str | None = on_request()
    mp: str | None = on_request()
    moment: str | None = on_request()
    conditions: tuple[str, ...]
    values: Mapping[str, float]
    _printed: PrintedFormulas = private()


def printed(formulas: SectionFormulas) -> PrintedFormulas:
    """Return a section's formulas for a page or a figure."""
    return formulas._printed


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
    residual: ResidualStresses | None = on_request()
    axial: float | None = on_request()
    reduced_mp: float | None = on_request()  # sagging, under the axial force
    reduced_mp_hogging: float | None = on_request()
    symbolic: SectionFormulas | None = on_request()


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
