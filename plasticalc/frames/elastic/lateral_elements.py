"""Thin-walled beam elements, for buckling out of the frame's plane.

Each end of an element has four freedoms: the sideways movement v of the shear centre, its slope,
the twist φ, and its slope. A point at height a moves sideways by v + a φ. Twice the energy is

    ∫ E Iy v″² + E Cw (φ″ + 2 φ′ h′/h)² + G J φ′²
    + λ ∫ N (v′² + 2 zc v′ φ′ + r0² φ′²) + 2 M φ v″ + 2 zj M φ′² - q a φ²

where zc is the height of the centroid, h the depth and q the load toward the bottom flange.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from plasticalc.frames.model.loads import Action, LineLoad, PointLoad, resolved
from plasticalc.frames.model.members import Restraints
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.statics.segments import Diagrams
from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.cubics import gauss
from plasticalc.numerics.tolerances import SAME_PLACE, SLIVER
from plasticalc.sections.thin_walled import Height, ThinWalled

_UPRIGHT = 0.01  # a member whose slope has a smaller cosine has no upper side
_ECW = ThinWalled._fields.index("ecw")
_POINTS = 4  # of Gauss, in each element
_BETWEEN_RESTRAINTS = 4  # elements, where the length is great enough to buckle
_STOCKY = 8.0  # radii of gyration; a shorter length is one element
_CLOSEST = 0.05  # of an element's usual size; closer marks share a node
# A restraint is a spring of E Iy over the cube of this many radii of gyration. That braces a flange
# fully at any spacing where it could buckle, yet two restraints side by side do not clamp it.
_SPRING_REACH = 5.0
_HERMITE = np.array([[1, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1]], dtype=float)
_SIDEWAYS, _TWIST = [0, 1, 4, 5], [2, 3, 6, 7]  # among an element's eight freedoms


class WallsAlong(NamedTuple):
    """This holds the sections along a member, which vary linearly from one of the `stations` to the
    next.
    """

    stations: Sequence[float]
    constants: Sequence[ThinWalled]
    kinks: Sequence[float] = ()  # where a haunch ends

    def at(self, places: Floats) -> Floats:
        """Return a row for each field of `ThinWalled`."""
        table = np.array(self.constants).T
        if len(self.stations) == 1:
            return np.repeat(table, len(places), axis=1)
        table[_ECW] **= 0.5  # it goes with the square of the depth
        rows = np.array([np.interp(places, self.stations, row) for row in table])
        rows[_ECW] **= 2
        return rows

    def one_at(self, place: float) -> ThinWalled:
        return ThinWalled(*self.at(np.array([place]))[:, 0].tolist())


def height_as_drawn(structure: Structure, member: int, height: Height) -> Height:
    """Return a height toward the section's top, which is underneath if it is drawn leftward."""
    if structure.chord(member)[0] >= -_UPRIGHT * structure.length(member):
        return height
    if isinstance(height, str):
        return "bottom" if height == "top" else "top"
    return -height


def raised_loads(
    structure: Structure, actions: Iterable[Action]
) -> dict[int, list[PointLoad | LineLoad]]:
    """Return each member's loads that are off its shear centre, with heights in its own axes."""
    found: dict[int, list[PointLoad | LineLoad]] = {}
    for load in actions:
        if isinstance(load, PointLoad | LineLoad) and load.height:
            height = height_as_drawn(structure, load.member, load.height)
            found.setdefault(load.member, []).append(load._replace(height=height))
    return found


def load_marks(actions: Iterable[Action]) -> dict[int, list[float]]:
    """Return the places along each member where its loads call for a node."""
    found: dict[int, list[float]] = {}
    for load in actions:
        if isinstance(load, PointLoad):
            found.setdefault(load.member, []).append(load.at)
        elif isinstance(load, LineLoad) and load.height:
            found.setdefault(load.member, []).extend((load.start, load.end))
    return found


class MemberPiece(NamedTuple):
    """This is part of a member."""

    member: int
    start: float
    end: float


class ShapeFunctions(NamedTuple):
    """This holds what an element's freedoms give at some points: the last axis is of
    the freedoms.
    """

    v: Floats
    dv: Floats
    ddv: Floats
    twist: Floats
    dtwist: Floats
    ddtwist: Floats


def _shapes(t: Floats, size: Floats) -> ShapeFunctions:
    zero, one = np.zeros_like(t), np.ones_like(t)
    powers = np.array(
        [[one, t, t**2, t**3], [zero, one, 2 * t, 3 * t**2], [zero, zero, 2 * one, 6 * t]]
    )
    cubics = np.moveaxis(powers, 1, -1) @ _HERMITE.T
    cubics[..., 1::2] *= size[..., None]
    cubics[1] /= size[..., None]
    cubics[2] /= size[..., None] ** 2
    found = np.zeros((6, *t.shape, 8))
    found[:3, ..., _SIDEWAYS] = found[3:, ..., _TWIST] = cubics
    return ShapeFunctions(*found)


def _integral(weights: Floats, left: Floats, right: Floats | None = None) -> Floats:
    """Return each element's matrix for the weighted sum of a square, or of twice a product."""
    block = np.swapaxes(left * weights[..., None], 1, 2) @ (left if right is None else right)
    return np.asarray(block if right is None else block + np.swapaxes(block, 1, 2))


def nodes_along(piece: MemberPiece, marks: Iterable[float], size: float, radius: float) -> Floats:
    """Return the ends of elements no longer than `size`, with one at or beside each mark."""
    closest = _CLOSEST * min(size, _STOCKY * radius)
    stops = [piece.start]
    for mark in sorted(marks):
        if stops[-1] + closest < mark < piece.end - closest:
            stops.append(mark)
    nodes = [piece.start]
    for start, end in pairwise([*stops, piece.end]):
        for_buckling = min(_BETWEEN_RESTRAINTS, (end - start) / (_STOCKY * radius))
        count = math.ceil(max((end - start) / size, for_buckling) * (1 - SLIVER))
        nodes += [start + (end - start) * k / count for k in range(1, count + 1)]
    return np.array(nodes)


class Elements:
    """This holds the elements of one piece. Each matrix is a block of 8 by 8 for each of them."""

    def __init__(self, piece: MemberPiece, nodes: Floats, sections: WallsAlong) -> None:
        self.piece, self.nodes, self._sections = piece, nodes, sections
        self._sizes = np.diff(nodes)
        rule = gauss(_POINTS)
        t, sizes = np.broadcast_arrays(rule.points, self._sizes[:, None])
        self._places = nodes[:-1, None] + t * sizes
        self._weights = rule.weights * sizes
        self._shapes = _shapes(t, sizes)
        table = sections.at(self._places.ravel()).reshape(-1, *t.shape)
        self._walls = dict(zip(ThinWalled._fields, table, strict=True))

    def __len__(self) -> int:
        return len(self._sizes)

    @property
    def least_gj(self) -> float:
        return float(self._walls["gj"].min())

    def height_at(self, height: Height, at: float) -> float:
        """Return a height above the shear centre, at a point along the member."""
        return self._sections.one_at(at).height_of(height)

    def zeros(self) -> Floats:
        return np.zeros((len(self), 8, 8))

    def shapes_at(self, at: float) -> tuple[int, ShapeFunctions]:
        """Return the element that holds a point, and its shapes there."""
        element = min(max(int(np.searchsorted(self.nodes, at)) - 1, 0), len(self) - 1)
        size = self._sizes[element : element + 1]
        return element, ShapeFunctions(
            *(row[0] for row in _shapes((at - self.nodes[element]) / size, size))
        )

    def _holds(self, at: float) -> bool:
        tolerance = SAME_PLACE * self.piece.end
        return self.piece.start - tolerance <= at <= self.piece.end + tolerance

    def elastic(self) -> Floats:
        shapes, walls, weights = self._shapes, self._walls, self._weights
        depth = walls["top"] - walls["bottom"]
        taper = (depth[:, -1:] - depth[:, :1]) / (self._places[:, -1:] - self._places[:, :1])
        warping = shapes.ddtwist + (2 * taper / depth)[..., None] * shapes.dtwist
        return (
            _integral(weights * walls["ei"], shapes.ddv)
            + _integral(weights * walls["ecw"], warping)
            + _integral(weights * walls["gj"], shapes.dtwist)
        )

    def inertia(self) -> Floats:
        """Return the matrix of ∫ v², against which a mechanism is measured."""
        return _integral(self._weights, self._shapes.v)

    def springs(self, restraints: Restraints, deck_twist: float) -> Floats:
        blocks, shapes, walls = self.zeros(), self._shapes, self._walls
        if deck_twist:
            blocks += _integral(self._weights * deck_twist, shapes.twist)
        for face, held in restraints._asdict().items():
            if held.continuous:
                stiffness = walls["ei"] / (_SPRING_REACH * walls["radius"]) ** 4
                movement = shapes.v + walls[face][..., None] * shapes.twist
                blocks += _integral(self._weights * stiffness, movement)
            for at in filter(self._holds, held.points):
                element, here = self.shapes_at(at)
                wall = self._sections.one_at(at)
                movement = here.v + getattr(wall, face) * here.twist
                spring = wall.ei / (_SPRING_REACH * wall.radius) ** 3
                blocks[element] += spring * np.outer(movement, movement)
        return blocks

    def under_axial_force(self, diagrams: Diagrams) -> Floats:
        shapes, walls = self._shapes, self._walls
        force = self._weights * diagrams.along(diagrams.n, self.piece.member, self._places)
        return (
            _integral(force, shapes.dv)
            + _integral(force * walls["centroid"], shapes.dv, shapes.dtwist)
            + _integral(force * walls["polar_radius"] ** 2, shapes.dtwist)
        )

    def under_moment(self, diagrams: Diagrams) -> Floats:
        shapes = self._shapes
        moment = self._weights * diagrams.along(diagrams.m, self.piece.member, self._places)
        wagner = _integral(2 * moment * self._walls["wagner"], shapes.dtwist)
        return _integral(moment, shapes.twist, shapes.ddv) + wagner

    def _heights(self, height: Height) -> Floats | float:
        return self._walls[height] if isinstance(height, str) else height

    def under_raised_loads(
        self, loads: Sequence[PointLoad | LineLoad], cos: float, sin: float
    ) -> Iterator[Floats]:
        """Yield a matrix for each load. One that points at the shear centre tips the section."""
        for load in loads:
            if isinstance(load, LineLoad):
                ends = [load.local(at, cos, sin)[1] for at in (load.start, load.end)]
                upward = np.interp(self._places, (load.start, load.end), ends, left=0, right=0)
                tipping = self._weights * upward * self._heights(load.height or 0.0)
                yield _integral(tipping, self._shapes.twist)
            elif self._holds(load.at):
                element, here = self.shapes_at(load.at)
                height = self.height_at(load.height or 0.0, load.at)
                blocks = self.zeros()
                blocks[element] = np.outer(here.twist, here.twist)
                yield resolved(load, cos, sin)[1] * height * blocks

    def flange_movements(self, freedoms: Floats) -> tuple[Floats, Floats, Floats]:
        """Return points along the piece, and how far its top and its bottom move sideways."""
        shapes, walls = self._shapes, self._walls
        v, twist = (np.einsum("epf,ef->ep", shape, freedoms) for shape in (shapes.v, shapes.twist))
        top, bottom = ((v + walls[face] * twist).ravel() for face in ("top", "bottom"))
        return self._places.ravel(), top, bottom
