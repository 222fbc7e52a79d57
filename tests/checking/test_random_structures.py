"""A structure's verdict, against that of a member list made from independently found forces."""

import json
import random
from functools import cache
from typing import NamedTuple

import numpy as np
import pytest
from scipy.optimize import minimize

import plasticalc
from plasticalc.frames.model.loads import NodeLoad, loads_of
from tests.frames.stiffness import Frame
from tests.helpers import loaded

CODES = ("aisc360", "en1993", "is800")
COLUMNS = ("HEB 160", "HEB 240", "HEA 300", "IPE 300", "IPE 500", "SHS 200x200x10", "CHS 244.5x10")
BEAMS = ("IPE 240", "IPE 330", "IPE 450", "HEA 260", "RHS 300x200x8", "UPN 300")
STEEL = {"grade": "S355", "e": 210_000}  # the same E under every code
MEMBER_KINDS = {
    *("bending", "shear", "compression", "tension", "lateral_torsional_buckling"),
    *("buckling_x", "buckling_y", "torsional_buckling", "member_interaction", "slenderness"),
}


@pytest.fixture
def seeds(request):
    return range(request.config.getoption("--frames"))


def check(data, code):
    return plasticalc.check(plasticalc.loads(json.dumps({"material": STEEL, **data})), code=code)


def ratios(result, member=None):
    found = {}
    for line in result.checks + result.conditions:
        if line.member == member and line.kind in MEMBER_KINDS and line.utilisation > 1e-6:
            found[line.kind] = max(found.get(line.kind, 0), line.utilisation)
    return found


def random_portal(draw):
    """Its columns are held only at their ends. Half are propped against sway."""
    span, height = draw.uniform(4, 9), draw.uniform(2.5, 6)
    column = {"section": draw.choice(COLUMNS), "unbraced_length": height, "cb": 1.2}
    beam = {"section": draw.choice(BEAMS), "unbraced_length": draw.choice((0, span))}
    supports = dict.fromkeys("AD", draw.choice(("fixed", "pinned")))
    weight = -draw.choice((0, 100, 600)) * draw.random()
    return {
        "nodes": {"A": [0, 0], "B": [0, height], "C": [span, height], "D": [span, 0]},
        "supports": supports | ({"C": ["x"]} if draw.random() < 0.5 else {}),
        "members": {
            name: {"from": name[0], "to": name[1], **keys}
            for name, keys in (("AB", column), ("BC", beam), ("CD", column))
        },
        "loads": [
            {"member": "BC", "wy": draw.uniform(-35, 8)},
            {"node": "B", "fx": draw.uniform(-25, 25), "fy": weight},
            {"node": "C", "fy": weight},
        ],
    }


def table_b3(moments):
    """EN 1993-1-1 Table B.3 for a uniform load, with 1 wherever the span's moment is greatest."""
    end, other = sorted((moments[0], moments[-1]), key=abs, reverse=True)
    psi, alpha = other / end, moments[len(moments) // 2] / end
    peak = max(moments, key=abs) / end
    if abs(peak) > 1 + 1e-6:
        return min(1, 1 + 0.1 / peak * (1 + 2 * min(psi, 0))) if peak < 0 else 1
    return max(0.4, 0.2 + 0.8 * alpha if alpha >= 0 else 0.1 * (1 - min(psi, 0)) - 0.8 * alpha)


def lean_of(code, frame, height):
    """EN 1993-1-1 (5.5), AISC C2-1 with C2.3(c), or IS 800 4.3.6."""
    forces = frame.solve()[1]
    pushes = [max(-frame.along(forces, k)[0].mean(), 0) for k in (0, 2)]
    if code == "en1993":
        columns = max(sum(push > sum(pushes) / 4 for push in pushes), 1)
        return np.clip(2 / height**0.5, 2 / 3, 1) * (0.5 + 0.5 / columns) ** 0.5 / 200
    is_heavy = max(pushes) > 0.45 * frame.structure.members[0].capacity.np
    return 0.005 if code == "is800" else 0.002 + 0.001 * is_heavy


def leaning_rows(data, code, lean, second_order):
    """Each member as a row of a list, with its forces by the stiffness method."""
    structure, actions = loaded(json.dumps({"material": STEEL, **data}))
    beam = -data["loads"][0]["wy"] * structure.length(1) / 2
    for node, load in zip((1, 2), data["loads"][1:], strict=True):
        if "ABCD"[node] not in data["supports"]:
            actions = [*actions, NodeLoad(node, fx=lean * (beam - 1e3 * load["fy"]))]
    share = 0.8 if code == "aisc360" else 1.0
    softer = (
        m.capacity._replace(ei=share * m.capacity.ei, ea=share * m.capacity.ea)
        for m in structure.members
    )
    frame = Frame(structure.with_capacities(softer), actions, pieces=24)
    forces = frame.solve(second_order)[1]
    for index, (name, keys) in enumerate(data["members"].items()):
        n, v, m = frame.along(forces, index)
        row = {key: keys[key] for key in keys.keys() - {"from", "to"}}
        row |= {"name": name, "moment": max(abs(m)) / 1e6, "shear": max(abs(v)) / 1e3}
        row |= {"axial": n.mean() / 1e3, "length_x": structure.length(index) / 1e3}
        yield (
            row | {"length_y": keys["unbraced_length"]} | ({} if share < 1 else {"cm": table_b3(m)})
        )


class Portal(NamedTuple):
    """A random portal, its result, and its critical factor by the stiffness method."""

    seed: int
    data: dict
    found: object
    frame: Frame
    critical: float

    @property
    def sways(self):
        return "C" not in self.data["supports"]

    @property
    def is_elastic(self):
        """Return whether a list can stand for it: no hinge, no bow, and far from buckling."""
        return not (self.found.hinges or self.found.analysis.bow or self.critical < 1.5)


@cache
def portals(code, count):
    found = []
    for seed in range(count):
        data = random_portal(random.Random(seed))
        structure, actions = loaded(json.dumps({"material": STEEL, **data}))
        frame = Frame(structure, loads_of(structure, actions), pieces=24)
        critical = frame.critical_factor()
        critical = critical if 0 < critical < 1e4 else np.inf
        found.append(Portal(seed, data, check(data, code)[0], frame, critical))
    return found


@pytest.mark.parametrize("code", CODES)
@pytest.mark.long(after=1)
def test_a_portal_has_the_critical_factor_of_the_stiffness_method(code, seeds):
    compressed = [each for each in portals(code, len(seeds) // 2) if each.critical < np.inf]
    assert compressed
    for portal in compressed:
        assert portal.found.critical_factor == pytest.approx(portal.critical, rel=1e-3), portal.seed
        assert portal.critical >= 1 or portal.found.status == "fail", portal.seed


def listed_members(portal, code):
    """The rows of a portal's members, leaning each way, by the analysis that the code asks for."""
    data, is_deformed = portal.data, asks_for_second_order(portal, code)
    lean = lean_of(code, portal.frame, data["nodes"]["B"][1])
    rows = [row for k in (1, -1) for row in leaning_rows(data, code, k * lean, is_deformed)]
    if code != "aisc360" and portal.critical < 10 and portal.sways:
        for row in rows:
            if row["name"] != "BC":  # the note to Table B.3, for a sway mode
                row["cm_lt"], row["cm"] = row["cm"], max(row["cm"], 0.9)
    return check({"checks": rows}, code)


def asks_for_second_order(portal, code):
    """EN 1993-1-1 (5.1) allows first order above a sway factor of 10. The others never do."""
    if code == "en1993":
        return portal.sways and portal.critical < 10
    return portal.critical < np.inf


@pytest.mark.parametrize("code", CODES)
def test_an_elastic_portal_gets_the_checks_of_its_members_in_a_list(code, seeds):
    statuses = set()
    for portal in portals(code, len(seeds) // 2):
        if not portal.is_elastic or (portal.found.ultimate_factor or 1) < 1:
            continue
        listed = listed_members(portal, code)
        # On the deformed frame, forces are along and across the member's own slope.
        unlike = {"shear", "slenderness"} if asks_for_second_order(portal, code) else set()
        for one, other in zip(listed[:3], listed[3:], strict=True):
            ours, theirs = ratios(portal.found, one.name), ratios(one)
            theirs |= {kind: max(use, theirs.get(kind, 0)) for kind, use in ratios(other).items()}
            shared = {kind: ours[kind] for kind in ours.keys() & theirs.keys() - unlike}
            expected = {kind: theirs[kind] for kind in shared}
            assert shared == pytest.approx(expected, rel=1e-2, abs=6e-3), portal.seed
            assert all(kind in ours for kind, use in theirs.items() if use > 0.02), portal.seed
        worst = max(member.utilisation for member in listed)
        if abs(worst - 1) > 0.01:
            assert (portal.found.status == "ok") == (worst < 1), portal.seed
        statuses.add(portal.found.status)
    assert statuses == {"ok", "fail"}


def beam_moments(spans, loads, stiffnesses, strengths):
    """The least complementary energy within the strengths (Haar and von Kármán), or None."""
    t = np.linspace(0, 1, 101)
    free = np.array([w * span**2 * t * (1 - t) / 2 for w, span in zip(loads, spans, strict=True)])
    weights = np.divide(spans, stiffnesses)[:, None] * np.r_[1, [4, 2] * 49, 4, 1]
    unit, most = max(strengths), np.array(strengths)[:, None]

    def moments(inner):
        ends = np.r_[0, inner * unit, 0]
        return free + ends[:-1, None] * (1 - t) + ends[1:, None] * t

    best = minimize(
        lambda inner: (weights * moments(inner) ** 2).sum() / weights.sum() / unit**2,
        np.zeros(len(spans) - 1),
        constraints={
            "type": "ineq",
            "fun": lambda inner: (1 - (moments(inner) / most) ** 2).ravel(),
        },
        tol=1e-13,
    )
    return moments(best.x) if np.abs(moments(best.x) / most).max() < 1 + 1e-6 else None


@pytest.mark.parametrize("code", CODES)
@pytest.mark.long(after=1)
def test_a_beam_with_hinges_gets_the_checks_of_its_spans_in_a_list(code, seeds):
    verdicts = set()
    for seed in range(max(len(seeds) // 2, 40)):
        draw = random.Random(seed)
        names = [draw.choice(("IPE 270", "IPE 300", "IPE 330")) for _ in range(draw.randint(2, 4))]
        spans = [draw.uniform(7, 10) for _ in names]
        unbraced = [draw.choice((0, 0, 0, 0.5, 3)) for _ in names]
        plain = check({"checks": [{"section": name, "moment": 1} for name in names]}, code)
        strengths = [row.moment_capacity for row in plain]
        shares = [draw.uniform(3, 12.5) for _ in names]
        loads = [k * m / span**2 for k, m, span in zip(shares, strengths, spans, strict=True)]
        beam = {"spans": spans, "section": names, "unbraced_length": unbraced}
        members = [a + b for a, b in zip("ABCD", "BCDE", strict=True)][: len(names)]
        given = [{"member": member, "wy": -w} for member, w in zip(members, loads, strict=True)]
        (found,) = check({"beam": beam, "loads": given}, code)
        stiffnesses = [plasticalc.section(name)[0].x.i for name in names]
        moments = beam_moments(spans, loads, stiffnesses, strengths)
        assert (moments is None) == (found.load_factor < 1), seed
        if moments is None:
            assert found.status == "fail", seed
            continue
        has_failed = False
        for k, (member, m) in enumerate(zip(members, moments, strict=True)):
            shear = loads[k] * spans[k] / 2 + abs(m[-1] - m[0]) / spans[k]
            row = {"section": names[k], "moment": max(abs(m)), "shear": shear}
            (listed,) = check({"checks": [row | {"unbraced_length": unbraced[k]}]}, code)
            ours, theirs = ratios(found, member), ratios(listed)
            assert ours["shear"] == pytest.approx(theirs["shear"], rel=2e-3), seed
            if max(abs(m)) > strengths[k] * (1 - 1e-4):  # 3 m is beyond every stable length
                has_failed |= unbraced[k] == 3
            else:
                assert ours == pytest.approx(theirs, rel=2e-3), seed
                has_failed |= listed.status == "fail"
        assert found.status == ("fail" if has_failed else "ok"), seed
        verdicts.add((found.status, bool(found.hinges)))
    assert len(verdicts) == 4


def random_building(seed):
    """A portal with purlins, or a frame of several storeys, with its sections still to choose."""
    draw = random.Random(seed)
    frame = {"bases": draw.choice(("pinned", "fixed")), "columns": "column", "beams": "beam"}
    wind = {"node": "left", "fx": draw.uniform(0, 20)}
    if seed % 2:
        frame |= {"bays": [draw.uniform(5, 8)] * draw.randint(1, 2)}
        frame |= {"storeys": [draw.uniform(3, 4.5)] * draw.randint(2, 3)}
        weight = {"member": "beams", "wy": -draw.uniform(15, 50)}
    else:
        frame |= {
            "bays": [draw.uniform(10, 24)],
            "storeys": [draw.uniform(4, 9)],
            "roof": {"pitch": 6},
        }
        frame |= {"purlins": {"spacing": 1.5, "stays": [1.5, 3]}, "rails": {"stays": [2, 3.5]}}
        frame |= {"eaves_haunch": {"length": 1.5, "depth": 250}} if seed % 4 else {}
        weight = {"member": "roof", "wy": -draw.uniform(3, 12), "projected": True}
    sections = {"column": {"choose": "HEA" if seed % 2 else "IPE"}, "beam": {"choose": "IPE"}}
    return {"material": STEEL, "sections": sections, "frame": frame, "loads": [weight, wind]}


@pytest.mark.parametrize("code", CODES)
@pytest.mark.long
def test_a_design_passes_its_check_and_one_size_less_does_not(code, seeds):
    for seed in range(max(len(seeds) // 40, 1)):
        data = random_building(seed + 2 * CODES.index(code))
        (design,) = plasticalc.design(plasticalc.loads(json.dumps(data)), code=code)
        chosen = {name: choice.section for name, choice in design.choices.items()}
        assert design.status == check(data | {"sections": chosen}, code)[0].status == "ok", seed
        for name, choice in design.choices.items():
            lighter = chosen | {name: choice.rejected[0].section}
            assert check(data | {"sections": lighter}, code)[0].status != "ok", seed
        if "eaves_haunch" not in data["frame"]:
            frame = Frame(*loaded(json.dumps(data | {"sections": chosen})), pieces=8)
            assert 1 / design.load_factor + 1 / frame.critical_factor() <= 1.1, seed
