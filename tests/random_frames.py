"""Seeded irregular frames: several bays and storeys, pitched roofs, and every kind of load."""

import math
import random

from plasticalc.frames.model.loads import LineLoad, NodeLoad, PointLoad, Settlement, Temperature
from plasticalc.frames.model.members import FIXED, PINNED, Capacity, Connection, Member
from plasticalc.frames.model.structure import Node, Structure


class Draw(random.Random):
    """Odd seeds use round numbers, which bring ties and simultaneous hinges."""

    def __init__(self, seed):
        super().__init__(seed)
        self.is_round = bool(seed % 2)

    def number(self, low, high):
        if self.is_round:
            return self.choice([low, (low + high) / 2, high])
        return self.uniform(low, high)

    def grid_lines(self, count, low, high):
        lines = [0.0]
        for _ in range(count):
            lines.append(lines[-1] + self.number(low, high))
        return lines


def _structure(draw, capacity):
    """With its beams, and the node at the left of each floor."""
    bays, storeys = draw.randint(1, 3), draw.randint(1, 3)
    xs, ys = draw.grid_lines(bays, 4, 8), draw.grid_lines(storeys, 3, 5)
    lean = 0.0 if draw.is_round else 0.4
    nodes = [
        Node(f"N{i}_{j}", x + draw.uniform(-lean, lean), y + draw.uniform(-lean, lean))
        for j, y in enumerate(ys)
        for i, x in enumerate(xs)
    ]
    stretches = draw.random() < 0.6
    members, beams = [], []

    def join(a, b, beam=False):
        mp, ei = draw.number(100, 300), draw.number(1e4, 5e4)
        own = Capacity(mp, ei=ei, ea=draw.number(5e5, 2e6) if stretches else None)
        ends = (a, b) if draw.random() < 0.8 else (b, a)
        released = (beam and draw.random() < 0.06, False)
        if beam:
            beams.append(len(members))
        members.append(
            Member(f"M{len(members)}", *ends, capacity(draw) if capacity else own, released)
        )

    width = bays + 1
    for j in range(1, storeys + 1):
        for i in range(width):
            join((j - 1) * width + i, j * width + i)
        for i in range(bays):
            left = j * width + i
            if j == storeys and draw.random() < 0.6:
                nodes.append(Node(f"R{i}", (xs[i] + xs[i + 1]) / 2, ys[j] + draw.number(1, 3)))
                join(left, len(nodes) - 1, beam=True)
                join(len(nodes) - 1, left + 1, beam=True)
            else:
                join(left, left + 1, beam=True)
    if draw.random() < 0.25:
        brace = Capacity(np=draw.number(20, 100), ea=draw.number(1e5, 3e5) if stretches else None)
        members.append(Member("brace", 0, width + 1, brace, (True, True)))
    supports = {i: FIXED if i == 0 or draw.random() < 0.6 else PINNED for i in range(width)}
    floors = [j * width for j in range(1, storeys + 1)]
    return Structure(tuple(nodes), tuple(members), supports), beams, floors


def _beam_loads(draw, member, length, line_loads):
    number = draw.number
    constant = draw.random() < 0.2
    kind = draw.randrange(7 if line_loads else 2)
    w = -(0.5 if constant else 1.0) * number(5, 15)
    if kind == 0:
        return [PointLoad(member, length * number(0.25, 0.75), 0, 4 * w, 0, constant)]
    if kind == 1:
        return [PointLoad(member, length * number(0.25, 0.75), w, 2 * w, 2 * w, constant)]
    if kind in (2, 3):
        return [LineLoad(member, 0, length, wy=(w, w), projected=kind == 2, constant=constant)]
    if kind == 4:
        return [LineLoad(member, 0, length, wy=(w, w * number(-1, 2)), constant=constant)]
    if kind == 5:
        start, end = length * number(0, 0.4), length * number(0.5, 1)
        return [LineLoad(member, start, end, wn=(w, w), constant=constant)]
    return [
        LineLoad(member, 0, length, wy=(w, w), constant=constant),
        PointLoad(member, length * number(0.25, 0.75), 0, w),
    ]


def random_frame(seed, line_loads=True, capacity=None):
    """A structure and its loads."""
    draw = Draw(seed)
    structure, beams, floors = _structure(draw, capacity)
    loads = [NodeLoad(node, draw.number(-10, 30)) for node in floors]
    for member in beams:
        loads += _beam_loads(draw, member, structure.length(member), line_loads)
    if line_loads and draw.random() < 0.5:
        wind = (draw.number(2, 10), draw.number(2, 10))
        loads.append(LineLoad(0, 0, structure.length(0), wx=wind))
    if draw.random() < 0.2:
        node = draw.randrange(floors[0], len(structure.nodes))
        loads.append(NodeLoad(node, mz=draw.number(-60, 40)))
    return structure, loads


def _jointed(draw, member):
    if member.name == "brace":
        return member._replace(tension_only=draw.random() < 0.7)

    def connection(is_released):
        if is_released or draw.random() < 0.65:
            return Connection()
        strength = draw.choice((math.inf, draw.number(40, 160)))
        return Connection(mp=strength, k=draw.choice((math.inf, draw.number(2e3, 4e4))))

    return member._replace(connections=tuple(map(connection, member.released)))


def _softened(draw, support):
    options = {"ky": (1e4, 1e5), "kx": (1e4, 1e5)}
    options |= {"krz": (5e3, 5e4), "mp": (40, 200)} if support.rz else {}
    chosen = {key: draw.number(*sizes) for key, sizes in options.items() if draw.random() < 0.3}
    return support._replace(**chosen)


def real_frame(seed):
    """A random frame with connections, springs, ties and a settlement. Its members stretch."""
    structure, loads = random_frame(seed)
    draw = Draw(seed + 1_000_000)
    members, width = list(structure.members), len(structure.supports)
    if draw.random() < 0.4:
        tie = Capacity(np=draw.number(20, 100))
        members += [
            Member("brace", *ends, tie, (True, True)) for ends in ((0, width + 1), (1, width))
        ]
    members = [
        _jointed(draw, m._replace(capacity=m.capacity._replace(ea=m.capacity.ea or 3e5)))
        for m in members
    ]
    supports = {node: _softened(draw, own) for node, own in structure.supports.items()}
    sinking = Settlement(draw.randrange(width), draw.number(-0.01, 0.01), draw.number(-0.06, 0.02))
    return structure._replace(members=tuple(members), supports=supports), [*loads, sinking]


def strained_frame(seed):
    """Such a frame with shear strain and warmed members. All but one of its feet may lift off."""
    structure, loads = real_frame(seed)
    draw = Draw(seed + 2_000_000)
    structure = structure.with_capacities(
        m.capacity._replace(ga=m.capacity.ei and m.capacity.ei * draw.number(0.5, 20))
        for m in structure.members
    )
    anchor, supports = draw.choice(list(structure.supports)), dict(structure.supports)
    for node, support in structure.supports.items():
        supports[node] = support._replace(compression_only=node != anchor)
        if node != anchor and draw.random() < 0.5:
            loads.append(NodeLoad(node, fy=draw.number(20, 150)))
    for member in draw.sample(range(len(structure.members)), 2):
        rise = draw.number(-80, 80)
        loads.append(Temperature(member, rise, rise))
    return structure._replace(supports=supports, shear_deformation=True), loads


FY, E = 355, 210_000  # MPa


def random_haunched_portal(seed):
    """Tapered columns, haunched rafters, and every other kind of joint."""
    draw = random.Random(seed)
    span, height = draw.uniform(14, 26), draw.uniform(4, 7)

    def shape(low, high):
        sizes = {"d": (low, high), "b": (150, 220), "tw": (7, 11), "tf": (10, 18)}
        return {"shape": "i", **{key: draw.uniform(*range_) for key, range_ in sizes.items()}}

    def haunch(at):
        return {"at": at, "length": draw.uniform(1, 3), "depth": draw.uniform(60, 450)}

    column, rafter = {"section": shape(250, 400), "section_end": shape(400, 650)}, shape(300, 450)
    base = draw.choice(("pinned", "fixed", {"type": "fixed", "krz": 2e4, "mp": 90}))
    ridge = [span / 2, height + draw.uniform(0.3, 2.5)]
    return {
        "material": {"fy": FY, "e": E},
        "nodes": {"A": [0, 0], "B": [0, height], "C": ridge, "D": [span, height], "E": [span, 0]},
        "supports": {"A": base, "E": base},
        "members": {
            "AB": {"from": "A", "to": "B", **column},
            "ED": {"from": "E", "to": "D", **column},
            "BC": {"from": "B", "to": "C", "section": rafter, "haunch": haunch("start")},
            "CD": {"from": "C", "to": "D", "section": rafter, "haunch": haunch("both")},
        },
        "loads": [
            {"member": ["BC", "CD"], "wy": -draw.uniform(4, 9), "projected": True},
            {"node": "B", "fx": draw.uniform(-40, 40)},
            {"node": "E", "dx": draw.uniform(-0.03, 0.03)},
            {"self_weight": True, "constant": bool(seed % 2)},
        ],
    }
