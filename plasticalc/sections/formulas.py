"""The standard shapes in symbols, about x. This brings in SymPy, so import it only when asked.

Trial values of the symbols settle which plate holds the neutral axis, and each such choice is
kept as a condition.
"""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from sympy import Expr, Integer, count_ops, factor, factor_terms, pi, sqrt

Sizes = Mapping[str, Expr]
Value = Callable[[Expr], float]  # of a formula, at the trial values


class Piece(NamedTuple):
    """A piece on one side of the plastic neutral axis. A hole has a negative area."""

    name: str
    area: Expr
    lever: Expr


class Condition(NamedTuple):
    """The formulas hold while `smaller` is at most `larger`."""

    smaller: Expr
    larger: Expr
    meaning: str


class Formulas(NamedTuple):
    """`reach` is from the centroid to the farthest fibre. `core_modulus` is M / fy at a core."""

    depth: Expr
    width: Expr
    area: Expr
    centroid: Expr
    pna: Expr
    i: Expr
    reach: Expr
    zp: Expr
    pieces: list[Piece]
    conditions: list[Condition]
    core_modulus: Expr | None = None


class _Plate(NamedTuple):
    name: str
    width: Expr
    depth: Expr


def tidied(formula: Expr) -> Expr:
    """Return a formula as it stands or in factors, whichever is shorter."""
    return min(factor_terms(formula), factor(formula), formula, key=count_ops)


def _halves(name: str, area: Expr, lever: Expr) -> list[Piece]:
    return [Piece(f"{name}, {side}", area / 2, lever) for side in ("above", "below")]


def _symmetric(depth: Expr, width: Expr, i: Expr, pieces: list[Piece]) -> Formulas:
    area = sum(factor(piece.area) for piece in pieces)
    zp = sum(factor(piece.area * piece.lever) for piece in pieces)
    return Formulas(depth, width, area, depth / 2, depth / 2, i, depth / 2, zp, pieces, [])


def _centred(plates: list[_Plate], width: Expr, core: Expr | None, value: Value) -> Formulas:
    """Return the sum of rectangles that share a centre. A hole has a negative width."""
    pieces = [half for name, b, h in plates for half in _halves(name, b * h, h / 4)]
    found = _symmetric(plates[0].depth, width, sum(b * h**3 / 12 for _, b, h in plates), pieces)
    if core is None:
        return found
    modulus, conditions = Integer(0), []
    for _, b, h in plates:
        if value(core) <= value(h):
            modulus += b * (3 * h**2 - core**2) / 12
            conditions.append(Condition(core, h, "the core is within that depth"))
        else:
            modulus += b * h**3 / (6 * core)
            conditions.append(Condition(h, core, "the core is beyond that depth"))
    return found._replace(core_modulus=modulus, conditions=conditions)


def _stacked(plates: list[_Plate], width: Expr, value: Value) -> Formulas:
    """Return a section of rectangles that stand on one another, from the bottom up."""
    bottoms = [sum((p.depth for p in plates[:k]), Integer(0)) for k in range(len(plates))]
    areas = [plate.width * plate.depth for plate in plates]
    middles = [bottom + plate.depth / 2 for bottom, plate in zip(bottoms, plates, strict=True)]
    depth, area = bottoms[-1] + plates[-1].depth, sum(areas)
    first = sum(a * y for a, y in zip(areas, middles, strict=True))
    centroid = factor(first) / tidied(area)
    own = sum(plate.width * plate.depth**3 / 12 for plate in plates)
    # By parallel axes, in pairs: the sum of A1 A2 (y1 - y2)² / A.
    shifts = sum(
        areas[j] * areas[k] * factor(middles[j] - middles[k]) ** 2
        for k in range(len(plates))
        for j in range(k)
    )
    cut = next(k for k in range(len(plates)) if value(sum(areas[: k + 1])) >= value(area / 2))
    name, b, h = plates[cut]
    under, over = sum(areas[:cut], Integer(0)), sum(areas[cut + 1 :], Integer(0))
    low, high = tidied(h / 2 + (over - under) / (2 * b)), tidied(h / 2 + (under - over) / (2 * b))
    pna = tidied(bottoms[cut] + low)
    pieces = [Piece(plates[k].name, areas[k], tidied(pna - middles[k])) for k in range(cut)]
    pieces += [
        Piece(f"{name}, below", b * low, low / 2),
        Piece(f"{name}, above", b * high, high / 2),
    ]
    pieces += [
        Piece(plates[k].name, areas[k], tidied(middles[k] - pna))
        for k in range(cut + 1, len(plates))
    ]
    conditions = [
        Condition(side, areas[cut] + other, f"the plastic neutral axis is in the {name}")
        for side, other in ((under, over), (over, under))
        if side != 0
    ]
    is_high = value(centroid) >= value(depth / 2)
    lower, upper = (depth / 2, centroid) if is_high else (centroid, depth / 2)
    if len(plates) > 2:  # with one flange, the other face always yields first
        conditions.append(
            Condition(lower, upper, f"the {'bottom' if is_high else 'top'} yields first")
        )
    return Formulas(
        depth=depth,
        width=width,
        area=area,
        centroid=centroid,
        pna=pna,
        i=own + shifts / tidied(area),
        reach=centroid if is_high else tidied(depth - centroid),
        zp=sum(piece.area * piece.lever for piece in pieces),
        pieces=pieces[::-1],
        conditions=conditions,
    )


def _round(sizes: Sizes) -> Formulas:
    outer = sizes["r"] if "r" in sizes else sizes["d"] / 2
    inner = outer - sizes["t"] if "t" in sizes else sizes.get("r_inner", Integer(0))
    pieces = _halves("circle", pi * outer**2, 4 * outer / (3 * pi))
    if inner != 0:
        pieces += _halves("hole", -pi * inner**2, 4 * inner / (3 * pi))
    found = _symmetric(2 * outer, 2 * outer, pi * (outer**4 - inner**4) / 4, pieces)
    return found._replace(
        area=factor_terms(pi * (outer**2 - inner**2)),
        i=factor_terms(found.i),
        zp=factor_terms(4 * (outer**3 - inner**3) / 3),
    )


def _diamond(b: Expr, d: Expr, core: Expr | None) -> Formulas:
    found = _symmetric(d, b, b * d**3 / 48, _halves("triangle", b * d / 2, d / 6))
    if core is None:
        return found
    return found._replace(
        core_modulus=found.zp - b * core**2 / 12 + b * core**3 / (24 * d),
        conditions=[Condition(core, d, "the core is within that depth")],
    )


def _triangle(b: Expr, d: Expr) -> Formulas:
    tip = d / sqrt(2)  # the depth of the half that is above the axis
    zp = (2 - sqrt(2)) * b * d**2 / 6
    half = b * d / 4
    pieces = [Piece("tip", half, tip / 3), Piece("base", half, tidied(zp / half - tip / 3))]
    return Formulas(d, b, 2 * half, d / 3, d - tip, b * d**3 / 36, 2 * d / 3, zp, pieces, [])


def formulas_of(shape: str, sizes: Sizes, value: Value, core: Expr | None = None) -> Formulas:
    """Return a standard shape's formulas. Not every shape has one for the moment at a `core`."""
    if shape in ("circle", "tube"):
        return _round(sizes)
    d, b = sizes["d"], sizes["b"]
    if shape == "triangle":
        return _triangle(b, d)
    if shape == "diamond":
        return _diamond(b, d, core)
    if shape == "rectangle":
        return _centred([_Plate("rectangle", b, d)], b, core, value)
    tw, tf = (sizes[key] if key in sizes else sizes["t"] for key in ("tw", "tf"))
    if shape == "cross":
        return _centred([_Plate("upright", tw, d), _Plate("arms", b - tw, tf)], b, core, value)
    if shape == "tee":
        return _stacked([_Plate("web", tw, d - tf), _Plate("flange", b, tf)], b, value)
    if shape == "angle":
        return _stacked([_Plate("flat leg", b, tf), _Plate("upright leg", tw, d - tf)], b, value)
    if shape == "double-angle":
        plates = [_Plate("upright legs", 2 * tw, d - tf), _Plate("flat legs", 2 * b, tf)]
        return _stacked(plates, 2 * b + sizes.get("gap", 0), value)
    b_bottom, tf_bottom = sizes.get("b_bottom", b), sizes.get("tf_bottom", tf)
    if (b_bottom, tf_bottom) != (b, tf):
        plates = [
            _Plate("bottom flange", b_bottom, tf_bottom),
            _Plate("web", tw, d - tf - tf_bottom),
            _Plate("top flange", b, tf),
        ]
        return _stacked(plates, max(b, b_bottom, key=value), value)
    webs = 2 * tw if shape == "box" else tw
    plates = [_Plate("whole", b, d), _Plate("space", -(b - webs), d - 2 * tf)]
    return _centred(plates, b, core, value)
