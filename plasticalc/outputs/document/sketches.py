"""Drawings in characters: a frame with its hinges, and the yielded part of a member."""

from collections.abc import Container, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from plasticalc.frames.model.loads import LineLoad, Load, LoadedFrame, NodeLoad
from plasticalc.frames.model.structure import Structure, typical
from plasticalc.inputs.text.numbers import SMALLEST
from plasticalc.numerics.tolerances import SAME_PLACE
from plasticalc.outputs.document.blocks import Sketch, amount
from plasticalc.results.frames import HingeMark
from plasticalc.units import System

if TYPE_CHECKING:
    from plasticalc.frames.paths.newton.yield_zones import YieldMap

_WIDTH, _HEIGHT, _MARGIN = 60, 26, 8
_MOST_MEMBERS, _MOST_YIELDED = 120, 6
_DEPTH_ROWS = 9
_SOLID = 1e-3  # of a row; a thinner core is drawn as none
_MEANINGS = {
    "●": "hinge",
    "○": "hinge in a joint",
    "≈": "yields axially",
    "▬": "fixed",
    "▲": "pinned",
    "△": "roller",
    "▿": "line load",
}
_ARROWS, _LINE_ARROWS = "←→↓↑", "◃▹▿▵"
Character = tuple[int, int]


def _stroke(dx: int, dy: int) -> str:
    if abs(dx) > 3 * abs(dy):
        return "─"
    if 2 * abs(dx) < abs(dy):
        return "│"
    return "╱" if dx * dy > 0 else "╲"


class _Canvas:
    def __init__(self) -> None:
        self.cells: dict[Character, str] = {}

    def line(self, start: Character, end: Character, mark: str = "") -> None:
        dx, dy = end[0] - start[0], end[1] - start[1]
        mark = mark or _stroke(dx, dy)
        steps = max(abs(dy), 1) if mark in "╱╲" else max(abs(dx), abs(dy), 1)
        for k in range(steps + 1):
            self.cells[round(start[0] + dx * k / steps), round(start[1] + dy * k / steps)] = mark

    def beside(self, at: Character, mark: str) -> None:
        """Put a mark under a point, or else wherever there is room."""
        x, y = at
        spots = [(x, y - 1), (x, y + 1), (x - 1, y), (x + 1, y)]
        self.cells[next((spot for spot in spots if spot not in self.cells), spots[0])] = mark

    def label(self, at: Character, text: str, leftward: bool) -> None:
        """Put a text beside a point, if there is room."""
        left, right = -len(text) - 1, 2
        near, far = (left, right) if leftward else (right, left)
        for dx, dy in ((near, 0), (far, 0), (0, 1), (near, 1), (far, 1), (2, -1)):
            x, y = at[0] + dx, at[1] + dy
            if all((x + k, y) not in self.cells for k in range(-1, len(text) + 1)):
                self.cells |= {(x + k, y): letter for k, letter in enumerate(text)}
                return

    def lines(self) -> list[str]:
        xs, ys = zip(*self.cells, strict=True)
        return [
            "  " + "".join(self.cells.get((x, y), " ") for x in range(min(xs), max(xs) + 1))
            for y in range(max(ys), min(ys) - 1, -1)
        ]


def _node_cells(structure: Structure) -> dict[int, Character]:
    """Characters are about twice as tall as they are wide."""
    used = {node: structure.nodes[node].xy for member in structure.members for node in member.nodes}
    xs, ys = zip(*used.values(), strict=True)
    left = min(xs)
    bottom = min(ys)
    width = max(xs) - min(xs)
    height = max(ys) - min(ys)
    across, up = _WIDTH / (width or SMALLEST), _HEIGHT / (height or SMALLEST)
    up = min(up, max(min(across / 2, 9 / (height or SMALLEST)), 4 / typical(structure.lengths())))
    across = min(across, 3 * up) if height else across
    return {
        node: (round((x - left) * across), round((y - bottom) * up))
        for node, (x, y) in used.items()
    }


def _hinge_cell(
    structure: Structure,
    mark: HingeMark,
    chord: Sequence[Character],
    is_crowded: Container[int | None],
) -> Character:
    (x0, y0), (x1, y1) = chord
    share = mark.at / structure.length(mark.member)
    if mark.kind != "support" and structure.node_at(mark.member, mark.at) in is_crowded:
        share = abs(share - 1 / max(abs(x1 - x0), abs(y1 - y0), 2))  # show which member it is in
    return round(x0 + share * (x1 - x0)), round(y0 + share * (y1 - y0))


def _load_marks(
    load: Load, points: Mapping[int, Character], structure: Structure
) -> Iterator[tuple[Character, str]]:
    """Yield a load's arrows, each in the cell that it pushes from."""
    if isinstance(load, NodeLoad):
        cells = [points[load.node]] if load.node in points else []
    else:
        (x0, y0), (x1, y1) = (points[node] for node in structure.members[load.member].nodes)
        ends = (load.start, load.end) if isinstance(load, LineLoad) else (load.at, load.at)
        near, far = (at / structure.length(load.member) for at in ends)
        count = round((far - near) * max(abs(x1 - x0) / 2, abs(y1 - y0)))
        shares = [near + (far - near) * k / max(count, 1) for k in range(count + 1)]
        cells = [(round(x0 + t * (x1 - x0)), round(y0 + t * (y1 - y0))) for t in shares]
    if isinstance(load, LineLoad):
        (dx, dy), length = structure.chord(load.member), structure.length(load.member)
        normal = sum(load.wn) / length
        fx, fy = sum(load.wx) - normal * dy, sum(load.wy) + normal * dx
        fx, fy, arrows = (fx, 0.0, _LINE_ARROWS) if abs(fx) > abs(fy) else (0.0, fy, _LINE_ARROWS)
    else:
        fx, fy, arrows = load.fx, load.fy, _ARROWS
    for x, y in cells:
        if fx:
            yield (x - 1 if fx > 0 else x + 1, y), arrows[fx > 0]
        if fy:
            yield (x, y + 1), arrows[2 + (fy > 0)]
        if not isinstance(load, LineLoad) and load.mz:
            yield (x + 1, y + 1), "↺" if load.mz > 0 else "↻"


def _draw_loads(canvas: _Canvas, frame: LoadedFrame, points: Mapping[int, Character]) -> None:
    """Draw the point loads, and then the line loads, wherever there is room."""
    for load in sorted(frame.loads, key=lambda load: isinstance(load, LineLoad)):
        if not (isinstance(load, LineLoad) and load.is_weight):
            for cell, arrow in _load_marks(load, points, frame.structure):
                canvas.cells.setdefault(cell, arrow)


def frame_sketch(frame: LoadedFrame, marks: Sequence[HingeMark]) -> Iterator[Sketch]:
    """Yield a sketch of the frame with its loads, unless it is too large to read."""
    structure = frame.structure
    if len(structure.members) > _MOST_MEMBERS:
        return
    points = _node_cells(structure)
    chords = [(points[member.start], points[member.end]) for member in structure.members]
    if sum(abs(a[0] - b[0]) < 4 and abs(a[1] - b[1]) < 3 for a, b in chords) > len(chords) / 3:
        return
    canvas = _Canvas()
    stretched = {mark.member for mark in marks if mark.axial}
    for index, chord in enumerate(chords):
        canvas.line(*chord, "≈" if index in stretched else "")
    canvas.cells |= dict.fromkeys(points.values(), "+")
    for node, support in structure.supports.items():
        if node in points:
            unfixed = "▲" if support.x and support.y else "△"
            canvas.beside(points[node], "▬" if support.rz else unfixed)
    crowded = {node for node, ends in enumerate(structure.rigid_ends()) if len(ends) > 2}
    for mark in (mark for mark in marks if not mark.axial):
        cell = _hinge_cell(structure, mark, chords[mark.member], crowded)
        canvas.cells[cell] = "●" if mark.kind == "section" else "○"
    _draw_loads(canvas, frame, points)
    middle = max(x for x, _ in points.values()) / 2
    for node, point in points.items():
        name = structure.nodes[node].name
        if len(name) < _MARGIN and name.isascii() and name.isprintable():
            canvas.label(point, name, leftward=point[0] <= middle)
    shown = set(canvas.cells.values())
    key = "   ".join(f"{mark} {meaning}" for mark, meaning in _MEANINGS.items() if mark in shown)
    yield Sketch([*canvas.lines(), f"  {key}"])


def _yield_column(region: "YieldMap", member: int, spots: Sequence[float]) -> list[str]:
    """Return a column of marks from the bottom up, at the point that has the greatest moment."""
    at = max(spots, key=lambda spot: abs(region.diagrams.moment(member, spot)))
    low, high = (share * (_DEPTH_ROWS - 1) for share in region.core_shares(member, at))
    is_solid = high - low < _SOLID
    return [
        "░" if low - SAME_PLACE <= row <= high + SAME_PLACE and not is_solid else "█"
        for row in range(_DEPTH_ROWS)
    ]


def _yield_sketch(region: "YieldMap", index: int, system: System) -> Sketch:
    structure = region.structure
    member = structure.members[index]
    length = structure.length(index)
    step = length / (_WIDTH + 10)
    peaks = [
        at for zone in region.zones if zone.member == index for at in region.points_in(zone, 1)
    ]
    columns = [
        # A cell that holds a hinge shows it, wherever in the cell it lies.
        _yield_column(
            region, index, [k * step, *(at for at in peaks if abs(at - k * step) <= step / 2)]
        )
        for k in range(_WIDTH + 11)
    ]
    start, end = (structure.nodes[node].name[:20] for node in member.nodes)
    far = f"{amount(system.out('length', length), system.symbols['length'])} ({end})"
    return Sketch(
        [
            f"  {member.name[:40]}: █ yielded, ░ elastic",
            *("  " + "".join(row) for row in reversed(list(zip(*columns, strict=True)))),
            f"  0 ({start})".ljust(len(columns) + 2 - len(far)) + far,
        ]
    )


def yield_sketches(region: "YieldMap", system: System) -> Iterator[Sketch]:
    """Yield sketches of the first few members that have yielded."""
    members = region.structure.members
    yielded = list(
        dict.fromkeys(z.member for z in region.zones if members[z.member].capacity.section)
    )
    for index in yielded[:_MOST_YIELDED]:
        yield _yield_sketch(region, index, system)
    if len(yielded) > _MOST_YIELDED:
        yield Sketch([f"  {len(yielded) - _MOST_YIELDED} more members have yielded; see --plot."])
