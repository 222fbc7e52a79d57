"""Haunches and tapers, against the same members cut into short prismatic steps."""

import json

import numpy as np
import pytest

import plasticalc
from tests.helpers import SAMPLES, collapse, exactly, model
from tests.random_frames import FY, E, random_haunched_portal


def plates(d, b, tw, tf, added=0.0):
    """Widths and depths, from the bottom up."""
    flange = min(tf, added)
    return [(b, flange), (tw, added - flange), (b, tf), (tw, d - 2 * tf), (b, tf)]


def ideal(stack):
    """In kN and m, from the rectangles alone."""
    widths, depths = np.array(stack).T
    tops = np.cumsum(depths)
    areas, bottoms = widths * depths, tops - depths
    centroid = areas @ (tops - depths / 2) / areas.sum()
    inertia = widths @ ((tops - centroid) ** 3 - (bottoms - centroid) ** 3) / 3
    pna = np.interp(areas.sum() / 2, np.r_[0, np.cumsum(areas)], np.r_[0, tops])
    zp = widths @ ((tops - pna) * abs(tops - pna) - (bottoms - pna) * abs(bottoms - pna)) / 2
    area = areas.sum()
    return {
        "mp": zp * FY / 1e6,
        "ei": inertia * E / 1e9,
        "ea": area * E / 1e3,
        "mass": area * 7.85e-3,
    }


def section_at(member, at, length):
    near, far = member["section"], member.get("section_end", member["section"])
    sizes = {k: near[k] + (far[k] - near[k]) * at / length for k in ("d", "b", "tw", "tf")}
    haunch = member.get("haunch", {"at": "start", "length": 1, "depth": 0})
    reach = at if haunch["at"] == "start" else min(at, length - at)
    return ideal(plates(**sizes, added=haunch["depth"] * max(1 - reach / haunch["length"], 0)))


def stepped(data, steps):
    nodes, members = dict(data["nodes"]), {}
    for name, member in data["members"].items():
        start, end = np.array([data["nodes"][member[key]] for key in ("from", "to")])
        length = np.hypot(*(end - start))
        names = [member["from"], *(f"{name}{k}" for k in range(1, steps)), member["to"]]
        for k in range(steps):
            nodes[names[k]] = (start + (end - start) * k / steps).tolist()
            own = section_at(member, (k + 0.5) * length / steps, length)
            members[f"{name}-{k}"] = {"from": names[k], "to": names[k + 1], **own}
    roof = [name for name in members if name[:2] in ("BC", "CD")]
    loads = [data["loads"][0] | {"member": roof}, *data["loads"][1:]]
    return data | {"nodes": nodes, "members": members, "loads": loads}


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.long(after=1)
def test_finer_steps_converge_to_the_varying_member(seed):
    data = random_haunched_portal(seed)

    def answers(own):
        opened = model(json.dumps(own))
        (limit,), (state,) = plasticalc.collapse(opened), plasticalc.state(opened, load_factor=0.1)
        return np.array([limit.load_factor, state.displacements["C"].y, state.reactions["A"].fy])

    exact = answers(data)
    coarse, fine = (abs(answers(stepped(data, steps)) / exact - 1) for steps in (12, 150))
    assert (fine < [6e-3, 5e-4, 1e-4]).all()
    assert fine[0] < coarse[0] / 3


@pytest.mark.parametrize("seed", range(2))
def test_steps_give_the_same_critical_factor(seed):
    data = random_haunched_portal(seed)
    exact, rough = (collapse(json.dumps(own), stability=True) for own in (data, stepped(data, 40)))
    assert exact.critical_factor == exactly(rough.critical_factor, 3e-3)


def test_the_bounds_meet_and_the_sequence_ends_there(request):
    for seed in range(request.config.getoption("--frames") // 8):
        data = random_haunched_portal(seed)
        found = collapse(json.dumps(data), sequence=True, mechanisms=True)
        assert found.upper_bound == exactly(found.lower_bound, 1e-6), seed
        assert found.sequence[-1].load_factor == exactly(found.load_factor, 1e-4), seed
        coupled = collapse(json.dumps(data), axial=True)
        assert coupled.upper_bound == exactly(coupled.lower_bound, 1e-6), seed
        # A haunch is unsymmetrical, so a little axial force can add to its moment.
        assert 0.8 < coupled.load_factor / found.load_factor < 1.02, seed


def test_a_tapered_cantilever_hinges_where_its_depth_has_doubled():
    # Mp grows as the square of the depth, so M / Mp peaks where that is twice the tip's.
    found = collapse(
        "material: {fy: 250}\nnodes: {A: [0, 0], B: [4, 0]}\nsupports: {B: fixed}\n"
        "members: {AB: {from: A, to: B, section: rectangle b=20 d=100,\n"
        "  section_end: rectangle b=20 d=500}}\nloads: [{node: A, fy: -1}]"
    )
    assert found.load_factor == exactly(50, 1e-6)
    assert found.mechanism.hinges[0].at == exactly(1, 1e-3)


def test_the_sample_portal_hinges_below_its_haunches():
    found = plasticalc.collapse(plasticalc.load(SAMPLES / "haunched-portal.yaml"))[0]
    heights = {round(hinge.y, 6) for hinge in found.mechanism.hinges if hinge.x in (0, 30)}
    assert heights == {round(6 - (0.225 + 0.42) / np.cos(np.radians(5)), 6)}
