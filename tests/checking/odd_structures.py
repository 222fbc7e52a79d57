"""Odd structures, each written in every way that the format allows.

A `Writing` has the model as it is typed, and the worst real structure that the model could mean.
"""

import copy
import math
import random
from itertools import pairwise
from typing import NamedTuple

BEAMS = ("IPE200", "IPE300", "IPE400", "IPE500", "HEA200")
POSTS = ("HEA160", "HEB200", "IPE300", "IPE400")


class Writing(NamedTuple):
    way: str
    typed: dict
    real: dict


def _model(points, supports, sections, loaded, extra=()):
    """A chain of members through the points, with a line load on those that are `loaded`."""
    names = [f"N{k}" for k in range(len(points))]
    members = {
        f"M{k}": {"from": one, "to": other, "section": section}
        for k, ((one, other), section) in enumerate(zip(pairwise(names), sections, strict=False))
    }
    return {
        "nodes": {
            name: [round(x, 3), round(y, 3)] for name, (x, y) in zip(names, points, strict=True)
        },
        "supports": {names[k]: kind for k, kind in supports.items()},
        "members": members,
        "loads": [*({"member": f"M{k}", "wy": -1.0, "height": "top"} for k in loaded), *extra],
    }


def _bent_beam(rng, points):
    supports = {0: "pinned", -1: rng.choice(["roller", "pinned"])}
    return _model(points, supports, [rng.choice(BEAMS)] * len(points), range(len(points) - 1))


def pitched_beam(rng, span):
    return _bent_beam(
        rng, [(0, 0), (span * rng.uniform(0.3, 0.7), rng.uniform(0.6, 2.5)), (span, 0)]
    )


def stringer(rng, span):
    rise = rng.uniform(1, 3)
    return _bent_beam(rng, [(0, 0), (0.2 * span, 0), (0.75 * span, rise), (span, rise)])


def arch(rng, span):
    rise = span * rng.uniform(0.12, 0.35)
    return _bent_beam(rng, [(span * k / 6, rise * k * (6 - k) / 9) for k in range(7)])


def overhang(rng, span):
    points = [(0, 0), (span, 0), (span * rng.uniform(1.15, 1.4), rng.choice([0, 0.8]))]
    return _model(points, {0: "pinned", 1: "roller"}, [rng.choice(BEAMS)] * 2, (0, 1))


def bent_cantilever(rng, span):
    height = rng.uniform(2, 5)
    points = [(0, 0), (0, height), (span / 3, height + rng.choice([0, 0.5]))]
    return _model(points, {0: "fixed"}, [rng.choice(POSTS), rng.choice(BEAMS)], (1,))


def post_on_a_beam(rng, span):
    at = round(span * rng.uniform(0.3, 0.7), 2)
    load = {"node": "T", "fy": -1.0}
    sections = [rng.choice(BEAMS)] * 2
    model = _model([(0, 0), (at, 0), (span, 0)], {0: "pinned", 2: "roller"}, sections, (), [load])
    model["nodes"]["T"] = [at, round(rng.uniform(0.5, 2), 2)]
    model["members"]["post"] = {"from": "N1", "to": "T", "section": rng.choice(POSTS)}
    return model


def portal(rng, span):
    height, base = round(rng.uniform(3, 6), 2), rng.choice(["pinned", "fixed"])
    post, beam = rng.choice(POSTS), rng.choice(BEAMS)
    points = [(0, 0), (0, height), (span, height), (span, 0)]
    push = {"node": "N1", "fx": rng.choice([0.1, 1.0])}
    model = _model(points, {0: base, 3: base}, [post, beam, post], (1,), [push])
    frame = {"bays": [span], "storeys": [height], "bases": base, "columns": post, "beams": beam}
    return model | {"frame": frame}


SHAPES = (pitched_beam, stringer, arch, overhang, bent_cantilever, post_on_a_beam, portal, portal)


def _length(model, member):
    return math.dist(model["nodes"][member["from"]], model["nodes"][member["to"]])


def _with_restraints(rng, bare):
    real = copy.deepcopy(bare)
    for member in real["members"].values():
        length, count = _length(real, member), rng.choice([0, 0, 1, 2, 3])
        top = [round(length * (k + 1) / (count + 1), 2) for k in range(count)]
        member["restraints"] = {"top": top, "bottom": [at for at in top if rng.random() < 0.3]}
    free = [node for node in real["nodes"] if node not in real["supports"]]
    real["held"] = [node for node in free if rng.random() < 0.3]
    return Writing("restraints", real, real)


def _with_unbraced_lengths(rng, bare):
    """A length within its member says that its joints are held. A longer one says nothing."""
    typed, real = copy.deepcopy(bare), copy.deepcopy(bare)
    typed["held"], real["held"] = [], []
    for name, member in real["members"].items():
        parts, length = rng.choice([0, 0, 0, 1, 2]), _length(bare, member)
        typed["members"][name]["unbraced_length"] = length / parts if parts else 1.05 * length
        if parts:
            inside = [length / 2] * (parts - 1)
            member["restraints"] = {"top": inside, "bottom": inside}
            real["held"] += [member["from"], member["to"]]
    return Writing("unbraced lengths", typed, real)


def _with_nothing_said(bare):
    loads = [{key: v for key, v in load.items() if key != "height"} for load in bare["loads"]]
    return Writing("nothing said", bare | {"loads": loads}, bare)


def _as_a_frame(rng, bare, frame):
    """A `frame` says that its joints are held, unless the model says otherwise."""
    line, push = bare["loads"]
    typed = {"frame": frame, "loads": [line | {"member": "beams"}, push | {"node": "A1"}]}
    joints = rng.choice([{}, {"held": []}, {"unheld": ["A1", "B1"]}])
    return Writing("frame", typed | joints, bare if joints else bare | {"held": ["N1", "N2"]})


def writings(seed):
    """Return one structure in each way."""
    rng = random.Random(seed)
    bare = SHAPES[seed % len(SHAPES)](rng, round(rng.uniform(5, 12), 1))
    frame = bare.pop("frame", None)
    found = [
        _with_restraints(rng, bare),
        _with_unbraced_lengths(rng, bare),
        _with_nothing_said(bare),
    ]
    return found + ([_as_a_frame(rng, bare, frame)] if frame else [])


def loaded(model, factor):
    """Return the model with its loads multiplied, and only its stability left to doubt."""
    loads = [
        {key: float(factor * v) if key in ("wy", "fx", "fy") else v for key, v in load.items()}
        for load in model["loads"]
    ]
    return model | {
        "loads": loads,
        "material": "S355",
        "assume": ["bearing", "panel", "self-weight"],
    }
