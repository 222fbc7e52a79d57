"""Elastic buckling of a whole plane frame out of its plane. It shares no code with plasticalc.

It reads explicit models in kN and m, with doubly symmetric catalogue sections. Nothing is assumed:
only supports, `held` nodes and listed restraints hold the frame.

Cubic elements in the sideways movement w and the twist p share a rotation vector at each joint, so
that angled joints stay in equilibrium as they rotate. Warping passes through a joint of two.

    U = 1/2 ∫ E Iy w''² + E Cw p''² + G J p'²
    V = 1/2 ∫ N w'² + N r0² p'² + M (p w'' - p' w') - M' p w' + q a p²
"""

import csv
from functools import cache
from itertools import pairwise
from pathlib import Path

import numpy as np
from scipy import linalg

E, G, FY = 210e6, 210e6 / 2.6, 355e3
POINTS, WEIGHTS = np.polynomial.legendre.leggauss(4)
POINTS, WEIGHTS = (POINTS + 1) / 2, WEIGHTS / 2
HOLDS = {"fixed": ("x", "y", "rz"), "pinned": ("x", "y"), "roller": ("y",)}
AXES = {"fx": "x", "fy": "y"}
TABLE = Path(__file__).parents[2] / "plasticalc/sections/data/en.csv"
POWERS = {"area": 2, "ix": 4, "iy": 4, "j": 4, "cw": 6, "d": 1, "b": 1, "zpx": 3}


@cache
def section(name):
    with TABLE.open(encoding="utf-8") as file:
        row = next(row for row in csv.DictReader(file) if row["designation"] == name)
    return {key: float(row[key]) / 1e3**power for key, power in POWERS.items()}


def hermite(x, h):
    """The four cubics, their slopes and their curvatures."""
    return np.array(
        [
            [1 - 3 * x**2 + 2 * x**3, h * x * (1 - x) ** 2, x**2 * (3 - 2 * x), h * x**2 * (x - 1)],
            [6 * (x**2 - x) / h, 1 - 4 * x + 3 * x**2, 6 * (x - x**2) / h, 3 * x**2 - 2 * x],
            [(12 * x - 6) / h**2, (6 * x - 4) / h, (6 - 12 * x) / h**2, (6 * x - 2) / h],
        ]
    )


def reduction(slenderness, imperfection):
    phi = (1 + imperfection * (slenderness - 0.2) + slenderness**2) / 2
    return min(1, 1 / (phi + np.sqrt(phi**2 - slenderness**2)))


class Numbering(dict):
    def __missing__(self, key):
        self[key] = len(self)
        return self[key]


class Member:
    def __init__(self, name, model, elements):
        spec = model["members"][name]
        self.name, self.ends, self.steel = (
            name,
            (spec["from"], spec["to"]),
            section(spec["section"]),
        )
        chord = np.subtract(*(model["nodes"][node] for node in self.ends[::-1]))
        self.length = float(np.hypot(*chord))
        self.c, self.s = chord / self.length
        half = self.steel["d"] / 2
        flanges = {"top": half, "bottom": -half}
        restraints = spec.get("restraints", {}).items()
        self.holds = [(at, flanges[side]) for side, places in restraints for at in places]
        loads = [load for load in model["loads"] if load.get("member") == name]
        self.q = np.array([self.s, self.c]) * sum(load["wy"] for load in loads)
        on_top = sum(load["wy"] for load in loads if load.get("height") == "top")
        self.lever = abs(self.c) * on_top * half
        marks = sorted({0.0, self.length, *(at for at, _ in self.holds)})
        counts = np.ceil(elements * np.diff(marks) / self.length).astype(int)
        pieces = zip(pairwise(marks), counts, strict=True)
        self.x = np.concatenate([[0], *(np.linspace(*ends, n + 1)[1:] for ends, n in pieces)])
        self.starts = []  # N, M and dM/dx at the start of each element

    def spot(self, i):
        return self.ends[i > 0] if i in (0, len(self.x) - 1) else (self.name, i)

    def forces(self, i, t):
        n, m, v = self.starts[i]
        return n - self.q[0] * t, m + v * t + self.q[1] * t * t / 2, v + self.q[1] * t

    def in_plane(self, h):
        """An element's stiffness and fixed-end loads in its own axes."""
        k = np.zeros((6, 6))
        k[np.ix_([0, 3], [0, 3])] = E * self.steel["area"] / h * np.array([[1, -1], [-1, 1]])
        curvatures = np.array([hermite(x, h)[2] for x in POINTS])
        bending = E * self.steel["ix"] * h * (curvatures.T * WEIGHTS) @ curvatures
        k[np.ix_([1, 2, 4, 5], [1, 2, 4, 5])] = bending
        p, q = self.q
        return k, np.array([p, q, q * h / 6, p, q, -q * h / 6]) * h / 2

    def out_of_plane(self, i, h):
        """An element's elastic and geometric stiffness."""
        s, k, g = self.steel, np.zeros((8, 8)), np.zeros((8, 8))
        for x, weight in zip(POINTS, WEIGHTS * h, strict=True):
            shapes = hermite(x, h)
            _, w1, w2 = np.hstack([shapes, 0 * shapes])
            p, p1, p2 = np.hstack([0 * shapes, shapes])
            k += weight * E * (s["iy"] * np.outer(w2, w2) + s["cw"] * np.outer(p2, p2))
            k += weight * G * s["j"] * np.outer(p1, p1)
            n, m, v = self.forces(i, x * h)
            mixed = m * (np.outer(p, w2) - np.outer(p1, w1)) - v * np.outer(p, w1)
            axial = np.outer(w1, w1) + (s["ix"] + s["iy"]) / s["area"] * np.outer(p1, p1)
            g += weight * (n * axial + (mixed + mixed.T) / 2 + self.lever * np.outer(p, p))
        return k, g

    def uses(self):
        """The shares of the squash load and of the plastic moment, at points along it."""
        for i, h in enumerate(np.diff(self.x)):
            for n, m, _ in (self.forces(i, t) for t in (0, h / 2, h)):
                yield max(-n, 0) / self.steel["area"] / FY, abs(m) / self.steel["zpx"] / FY


class Frame:
    def __init__(self, model, elements=6):
        self.model = model
        self.members = [Member(name, model, elements) for name in model["members"]]
        self.supports = {node: HOLDS[kind] for node, kind in model["supports"].items()}
        self._solve_in_plane()
        self.critical, self.works = self._buckle()

    def _solve_in_plane(self):
        dof, parts = Numbering(), []
        for m in self.members:
            turn = linalg.block_diag(*[[[m.c, m.s, 0], [-m.s, m.c, 0], [0, 0, 1]]] * 2)
            for i, h in enumerate(np.diff(m.x)):
                at = [dof[m.spot(i + j), axis] for j in (0, 1) for axis in ("x", "y", "rz")]
                parts.append((m, at, turn, *m.in_plane(h)))
        stiffness, loads = np.zeros((len(dof), len(dof))), np.zeros(len(dof))
        for _, at, turn, k, f in parts:
            stiffness[np.ix_(at, at)] += turn.T @ k @ turn
            loads[at] += turn.T @ f
        for load in self.model["loads"]:
            for key in AXES.keys() & load.keys():
                loads[dof[load["node"], AXES[key]]] += load[key]
        held = {dof[node, axis] for node, axes in self.supports.items() for axis in axes}
        free, moves = sorted(set(dof.values()) - held), np.zeros(len(dof))
        moves[free] = linalg.solve(stiffness[np.ix_(free, free)], loads[free])
        for m, at, turn, k, f in parts:
            end = k @ turn @ moves[at] - f
            m.starts.append((-end[0], -end[2], end[1]))

    def _joint_ties(self, dof, node):
        w, rx, ry = (dof[node, axis] for axis in ("w", "rx", "ry"))
        is_held = node in self.model.get("held", ()) or node in self.supports
        yield from [{w: 1}] * is_held
        if "rz" in self.supports.get(node, ()):
            yield from ({rx: 1}, {ry: 1})
        meeting = [(m, e) for m in self.members for e in (0, 1) if m.ends[e] == node]
        for m, e in meeting:
            shift, slope, twist, warping = m.dofs[-e]
            yield {shift: 1, w: -1}
            yield {twist: 1, rx: -m.c, ry: -m.s}
            yield {slope: 1, rx: -m.s, ry: m.c}
            yield from [{twist: 1}] * is_held
            for other, f in meeting:
                alignment = (m.c * other.c + m.s * other.s) * (1 if e != f else -1)
                if other is not m and (len(meeting) == 2 or alignment > np.cos(np.radians(15))):
                    yield {warping: 1, other.dofs[-f][3]: -1}

    def _free_shapes(self, dof):
        """A basis of the shapes that the joints and restraints allow."""
        ties = [tie for node in self.model["nodes"] for tie in self._joint_ties(dof, node)]
        for m in self.members:
            for at, height in m.holds:
                shift, _, twist, _ = m.dofs[abs(m.x - at).argmin()]
                ties.append({shift: 1, twist: height})
        matrix = np.zeros((len(ties), len(dof)))
        for row, tie in zip(matrix, ties, strict=True):
            row[list(tie)] = list(tie.values())
        return linalg.null_space(matrix, rcond=1e-9)

    def _buckle(self):
        """The critical factor, and the work that each member's forces do in the mode."""
        dof, elements = Numbering(), []
        for m in self.members:
            m.dofs = np.array([[dof[m.name, i, k] for k in range(4)] for i in range(len(m.x))])
            for i, h in enumerate(np.diff(m.x)):
                at = [*m.dofs[i : i + 2, :2].ravel(), *m.dofs[i : i + 2, 2:].ravel()]
                elements.append((m, at, *m.out_of_plane(i, h)))
        basis = self._free_shapes(dof)
        elastic, geometric = np.zeros((2, len(dof), len(dof)))
        for _, at, k, g in elements:
            elastic[np.ix_(at, at)] += k
            geometric[np.ix_(at, at)] += g
        size = basis.shape[1]
        elastic = basis.T @ elastic @ basis + 1e-7 * np.eye(size)  # a mechanism then has about 0
        (value,), vector = linalg.eigh(
            -basis.T @ geometric @ basis, elastic, subset_by_index=[size - 1] * 2
        )
        mode, works = basis @ vector[:, 0], dict.fromkeys(self.members, 0.0)
        for m, at, _, g in elements:
            works[m] -= mode[at] @ g @ mode[at]
        return 1 / value, works

    def resistance(self):
        """The factor by EN 1993-1-1 6.3.4(4)b, with the members that drive the mode reduced."""
        worst = 0.0
        for m in self.members:
            depth = m.steel["d"] / m.steel["b"]
            curves = 0.34 if depth > 1.2 else 0.49, 0.34 if depth > 2 else 0.21
            drives = self.works[m] >= 0.25 * max(self.works.values())
            for n, moment in m.uses():
                slenderness = (self.critical * max(n + moment, 1e-9)) ** -0.5 if drives else 0.2
                as_strut, as_beam = (reduction(slenderness, curve) for curve in curves)
                worst = max(worst, n / as_strut + moment / as_beam)
        return 1 / worst
