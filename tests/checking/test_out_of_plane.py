"""Buckling out of the plane, against closed forms, published values and a sine series."""

import json
import math
import random
from itertools import pairwise

import numpy as np
import pytest

import plasticalc
from plasticalc.checking.lateral.out_of_plane import BayLoading
from plasticalc.checking.lateral.solver import BucklingForces
from plasticalc.checking.suggested_restraints import restrained
from plasticalc.frames.elastic.lateral_supports import held_nodes
from plasticalc.frames.paths.events.sequence import elastic_state
from tests.checking import ritz
from tests.checking.worked import assessed, lateral_of
from tests.helpers import exactly, loaded, model, refusal

CODES = ("aisc360", "en1993", "is800")
EIY, GJ, ECW = 210e6 * 6.038e-6, 210e6 / 2.6 * 1.975e-7, 210e6 * 1.243e-7  # IPE 300, kN and m
POST = "nodes: {A: [0, 0], B: [0, 4]}\nsupports: {A: fixed}\n"


def checked(text, code="en1993", **options):
    text = json.dumps(text) if isinstance(text, dict) else f"material: S355\n{text}"
    return plasticalc.check(model(text), code=code, **options)[0]


def worst(result, kind):
    lines = [line for line in result.checks + result.conditions if line.kind == kind]
    return max(lines, key=lambda line: line.utilisation)


def value(line, symbol):
    return next(step.value for step in line.working if step.symbol == symbol)


def critical_moment(keys, loads):
    result = checked(f"beam: {{{keys}}}\nloads: {loads}")
    return value(worst(result, "lateral_torsional_buckling"), "Mcr_op")


def system_factor(text, member=0):
    structure, actions = loaded(text)
    loading = BayLoading(elastic_state(structure, actions).diagrams)
    return lateral_of(structure, actions).system_factor(member, BucklingForces.BOTH, loading)


def between_forks(length):
    return math.pi / length * math.sqrt(EIY * (GJ + ECW * (math.pi / length) ** 2))


def about_a_flange(length):
    """It twists about the tension flange, which is 0.15 m from the shear centre."""
    return (GJ + (ECW + EIY * 0.15**2) * (math.pi / length) ** 2) / (2 * 0.15)


SPAN = "spans: 6, section: IPE 300, restraints: "
CANTILEVER = "spans: 4, supports: [fixed, free], section: IPE 300, restraints: {}"
UNIFORM = "[{at: 0, mz: %s}, {at: 6, mz: %s}]"


@pytest.mark.parametrize(
    ("keys", "loads", "expected", "within"),
    [
        (SPAN + "{}", UNIFORM % (-9, 9), between_forks(6), 5e-3),
        (SPAN + "{top: [3]}", UNIFORM % (-9, 9), between_forks(3), 5e-3),
        (SPAN + "{top: continuous}", UNIFORM % (9, -9), about_a_flange(6), 5e-3),
        # Steel Buildings in Europe, Multi-Storey, part 4; then Access Steel SN006.
        ("spans: 5.7, section: IPE 330, restraints: {}", "{wy: -9, height: top}", 113.9, 0.015),
        (CANTILEVER, "{at: 4, mz: -9}", 58.3, 0.015),
        (CANTILEVER, "{at: 4, fy: -9}", 1.46 * math.pi / 4 * (EIY * GJ) ** 0.5, 0.015),
        (CANTILEVER, "{at: 4, fy: -9, height: 145}", 0.78 * math.pi / 4 * (EIY * GJ) ** 0.5, 0.02),
    ],
)  # fmt: skip
def test_critical_moments(keys, loads, expected, within):
    assert critical_moment(keys, loads) == exactly(expected, within)


STRIP = "section: rectangle d=30 b=0.6, restraints: {}"
RIGHT_ANGLE = (
    "material: {fy: 300, e: 71240}\nmembers: "
    f"{{AB: {{from: A, to: B, {STRIP}}}, BC: {{from: B, to: C, {STRIP}}}}}\nheld: []\n"
    "nodes: {A: [0, 0], B: [0.24, 0], C: [0.24, 0.24]}\nsupports: {A: fixed}\n"
)


@pytest.mark.parametrize(("push", "expected"), [(1, 1.088), (-1, 0.6804)])
def test_the_right_angled_frame_of_argyris(push, expected):
    """The published loads are in newtons, with the first leg in tension and in compression."""
    factor = system_factor(f"{RIGHT_ANGLE}loads: {{node: C, fx: {push * 1e-3}}}")
    assert factor == exactly(expected, 5e-3)


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("keys", ["", ", unbraced_length: 4", ", restraints: {}"])
def test_a_free_post_is_a_strut_of_twice_its_height(code, keys):
    post = f"{POST}members: {{AB: {{from: A, to: B, section: IPE 300{keys}}}}}\n"
    post += "loads: {node: B, fy: -150}\n"
    for more, length in (("", 8), ("held: [B]", 4)):
        listed = checked(f"checks: [{{section: IPE 300, axial: -150, length: {length}}}]", code)
        found = worst(checked(post + more, code), "buckling_y")
        assert found.capacity == exactly(listed.axial_capacity, 2e-3)


def test_a_tall_post_buckles_though_its_load_is_light():
    post = POST.replace("4]", "10]") + "members: {AB: {from: A, to: B, section: IPE 300}}\n"
    assert math.pi**2 * EIY / 20**2 < 40 < 0.05 * 1910
    assert checked(post + "loads: {node: B, fy: -40}").status == "fail"


def test_a_frame_that_nothing_holds_falls_over():
    members = ", ".join(
        f"{a}{b}: {{from: {a}, to: {b}, section: HEB 200}}" for a, b in ("AB", "BC", "CD")
    )
    frame = (
        "nodes: {A: [0, 0], B: [0, 4], C: [6, 4], D: [6, 0]}\nsupports: {A: pinned, D: pinned}\n"
        f"members: {{{members}}}\nloads: {{node: [B, C], fy: -200}}\n"
    )
    assert checked(frame).status == checked(frame + "held: [B, C]").status == "ok"
    assert checked(frame + "held: []").status == "fail"
    assert "falling over" in " ".join(checked(frame + "held: []").warnings)


@pytest.mark.parametrize(
    ("nodes", "members", "supports", "held"),
    [
        ("A: [0, 0], B: [0, 4], C: [6, 4], D: [6, 0]", "AB BC CD", "AD", "ABCD"),
        ("A: [0, 0], B: [5, 0.6], C: [10, 0]", "AB BC", "AC", "AC"),
        ("A: [0, 0], B: [5, 1], C: [10, 0]", "AB BC", "AC", "ABC"),
        ("A: [0, 0], B: [0, 2], C: [0, 4], D: [1, 2]", "AB BC BD", "AC", "AC"),
        ("A: [0, 0], B: [0, 3], C: [0, 4], D: [2, 4]", "AB BC CD BD", "A", "A"),  # a jib
    ],
)
def test_which_nodes_are_assumed_to_be_held(nodes, members, supports, held):
    bars = ", ".join(f"{m}: {{from: {m[0]}, to: {m[1]}, mp: 9}}" for m in members.split())
    fixed = ", ".join(f"{node}: fixed" for node in supports)
    structure, _ = loaded(
        f"nodes: {{{nodes}}}\nmembers: {{{bars}}}\nsupports: {{{fixed}}}\nloads: {{node: B, fx: 1}}"
    )
    assert "".join(sorted(structure.nodes[k].name for k in held_nodes(structure))) == held


@pytest.mark.parametrize(
    ("purlins", "longest"), [("spacing: 2.5", 2500), ("at: [2.5, 5, 7.5]", 5000)]
)
def test_a_ridge_is_held_only_by_a_purlin_on_it(purlins, longest):
    frame = (
        "bays: 16, storeys: 4, roof: {rise: 6}, bases: fixed, columns: HEB 300, rafters: IPE 400"
    )
    text = f"frame: {{{frame}, purlins: {{{purlins}}}}}\nloads: {{member: roof, wy: -9}}"
    lateral = lateral_of(*loaded(f"material: S355\n{text}"))
    top_flange = lateral.layout.bays(lateral.lines.line_of(2), lateral.lines.placed(2).sense)
    assert max(bay.length for bay in top_flange) == exactly(longest, 1e-6)


def random_span(draw):
    """A span with end moments, a uniform load, perhaps a thrust, and restraints on each flange."""
    plates = ritz.Plates(
        draw.choice((300, 500)), draw.choice((130, 180)), 10, 14, draw.choice((130, 180))
    )
    span = round(draw.uniform(5, 12), 1)
    faces = [draw.choice(("top", "bottom")) for _ in range(draw.randint(0, 3))]
    held = [
        (round(span * (k + draw.uniform(0.7, 1.3)) / 4, 2), face) for k, face in enumerate(faces)
    ]
    return {
        "plates": plates,
        "span": span,
        "held": held,
        "load": draw.uniform(-1, 2),
        "height": draw.choice(("top", "bottom", "centre")),
        "ends": [draw.choice((0, draw.uniform(-8, 4))) for _ in "AB"],
        "thrust": draw.choice((0, 0, draw.uniform(0, 40))),
    }


def as_model(case, factor, cuts=(), reverse=(), slope=0.0):
    """In members that end at `cuts`. Those in `reverse` are drawn from right to left."""
    plates, stations = case["plates"], [0, *cuts, case["span"]]
    upside_down = (
        plates.text.replace(" b=", " b_x=").replace("b_bottom=", "b=").replace("b_x", "b_bottom")
    )
    members, loads = {}, []
    for k, (low, high) in enumerate(pairwise(stations)):
        is_reversed, restraints = k in reverse, {"top": [], "bottom": []}
        for at, face in case["held"]:
            if low <= at < high:
                other = "top" if face == "bottom" else "bottom"
                restraints[other if is_reversed else face].append(
                    high - at if is_reversed else at - low
                )
        ends = (f"N{k + 1}", f"N{k}") if is_reversed else (f"N{k}", f"N{k + 1}")
        section = upside_down if is_reversed else plates.text
        members[f"M{k}"] = {
            "from": ends[0],
            "to": ends[1],
            "section": section,
            "restraints": restraints,
        }
        loads.append({"member": f"M{k}", "wy": -factor * case["load"], "height": case["height"]})
    last = f"N{len(cuts) + 1}"
    loads.append({"node": "N0", "mz": -factor * case["ends"][0]})
    loads.append({"node": last, "mz": factor * case["ends"][1], "fx": -factor * case["thrust"]})
    return {
        "material": {"fy": 355, "e": 210e3},
        "nodes": {f"N{k}": [x, round(slope * x, 3)] for k, x in enumerate(stations)},
        "supports": {"N0": "pinned", last: "roller"},
        "members": members,
        "loads": loads,
    }


def by_series(case):
    span, load, (left, right) = 1e3 * case["span"], case["load"], np.multiply(case["ends"], 1e6)
    return ritz.critical_factor(
        case["plates"],
        span,
        lambda x: load * x * (span - x) / 2 + left + (right - left) * x / span,
        1e3 * case["thrust"],
        load,
        case["height"],
        [(1e3 * at, face) for at, face in case["held"]],
    )


def out_of_plane_use(result):
    kinds = ("lateral_torsional_buckling", "buckling_y", "torsional_buckling")
    return max(line.utilisation for line in result.checks if line.kind in kinds)


@pytest.fixture
def seeds(request):
    return range(request.config.getoption("--frames") // 4)


def test_the_critical_factor_is_that_of_a_sine_series_and_nothing_passes_at_it(seeds):
    for seed in seeds:
        case = random_span(random.Random(seed))
        expected = by_series(case)
        found = system_factor(json.dumps(as_model(case, 1.0)))
        assert 0.95 * expected < found < 1.01 * expected, seed  # a restraint is not quite rigid
        assert checked(as_model(case, expected), CODES[seed % 3]).status == "fail", seed


def test_a_result_does_not_depend_on_how_a_member_is_split_drawn_or_rounded(seeds):
    for seed in seeds:
        draw, code = random.Random(seed), CODES[seed % 3]
        case = random_span(draw) | {"thrust": 0}
        factor = min(by_series(case) / 3, 4)
        cuts = sorted(round(case["span"] * draw.uniform(k, k + 0.4), 2) for k in (0.05, 0.55))
        whole = out_of_plane_use(checked(as_model(case, factor), code))
        split = as_model(case, factor, cuts, [k for k in range(3) if draw.random() < 0.5], 1 / 9e3)
        assert out_of_plane_use(checked(split, code)) == exactly(whole, 0.01), seed


def test_a_result_does_not_jump_when_a_restraint_moves_a_little(seeds):
    """The hardest places are beside another restraint, and beside a support."""
    for seed in seeds:
        draw, code = random.Random(seed), CODES[seed % 3]
        case = random_span(draw)
        factor = min(by_series(case) / 3, 4)
        beside = draw.choice([0.0, *(at for at, _ in case["held"])])
        face = draw.choice(("top", "bottom"))
        uses = [
            out_of_plane_use(
                checked(as_model(case | {"held": [*case["held"], (at, face)]}, factor), code)
            )
            for at in (beside, beside + 0.005)
        ]
        assert uses[1] == exactly(uses[0], 0.02), seed


@pytest.mark.parametrize("code", CODES)
def test_a_sliver_of_a_haunch_changes_little(code):
    beam = (
        "beam: {spans: 12, supports: [fixed, fixed], section: IPE 400,\n"
        "  haunch: {at: both, length: 2, depth: 250},\n"
        "  restraints: {top: {spacing: 1.5}, both: [%s, %s]}}\nloads: {wy: -22}"
    )
    uses = [out_of_plane_use(checked(beam % (at, 12 - at), code)) for at in (1.86, 1.89, 1.92)]
    assert max(uses) == exactly(min(uses), 0.03)


def test_a_long_truss_is_solved_alike_by_the_sparse_and_the_dense_method(monkeypatch):
    nodes = {f"L{k}": [3 * k, 0] for k in range(5)} | {
        f"U{k}": [3 * k + 1.5, 1.5] for k in range(4)
    }
    chords = [(f"{row}{k}", f"{row}{k + 1}") for row, n in (("L", 4), ("U", 3)) for k in range(n)]
    webs = [(f"L{k + way}", f"U{k}") for k in range(4) for way in (0, 1)]
    members = {a + b: {"from": a, "to": b, "section": "HEA 120"} for a, b in chords + webs}
    truss = {"material": "S355", "nodes": nodes, "members": members, "held": list(nodes)[5:]}
    truss |= {"supports": {"L0": "pinned", "L4": "roller"}, "loads": {"node": "U1", "fy": 90}}
    found = []
    for most in (0, 9999):
        monkeypatch.setattr("plasticalc.numerics.stability._MOST_DENSE", most)
        found.append(system_factor(json.dumps(truss)))
    assert found[0] == exactly(found[1], 1e-5)


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("keys", ["restraints: {}", "unbraced_length: 6, cb: auto"])
@pytest.mark.parametrize("load", ["wy: -9, pattern: true", "moving: true, fy: -20"])
@pytest.mark.long(after=2)
def test_height_counts_for_loads_that_vary(code, keys, load):
    beam = f"beam: {{spans: 6, section: IPE 300, {keys}}}\nloads: {{{load}, height: %s}}"
    top, centre = (checked(beam % height, code).utilisation for height in ("top", "centre"))
    assert 1.2 * centre < top < 1.5 * centre


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("height", ["top", "bottom", "300"])
def test_a_list_takes_a_load_height_as_a_simple_span_does(code, height):
    row = f"section: IPE 300, moment: 45, unbraced_length: 6, cb: 1.13, load_height: {height}"
    span = checked(f"beam: {{{SPAN}{{}}}}\nloads: {{wy: -10, height: {height}}}", code)
    assert checked(f"checks: [{{{row}}}]", code).utilisation == exactly(span.utilisation, 0.015)


def test_a_tee_with_its_stem_compressed_follows_f9():
    keys = "spans: 20, section: WT6x20"
    texts = (
        f"units: us\nbeam: {{{keys}, {held}}}\n"
        for held in ("restraints: {}", "unbraced_length: 20")
    )
    loads = "loads: [{at: 0, mz: 9}, {at: 20, mz: -9}]"
    analysed, by_formula = (out_of_plane_use(checked(text + loads, "aisc360")) for text in texts)
    assert analysed == exactly(by_formula, 1e-3)


@pytest.mark.parametrize(
    "text",
    [
        POST + "members: {AB: {from: A, to: B, section: IPE 300}}\nloads: {node: B, fy: -530}",
        f"beam: {{{CANTILEVER}}}\nloads: {{at: 4, fy: -40, height: top}}",
        "beam: {spans: [9, 9], section: IPE 300, restraints: {top: [1]}}\nloads: {wy: -16}",
    ],
)
@pytest.mark.long(after=1)
def test_a_failure_is_drawn_and_the_suggested_restraints_cure_it(text, cli, tmp_path):
    before = checked(text)
    structure, actions = loaded(f"material: S355\n{text}")
    suggested = assessed(structure, actions).advice.restraints
    after = assessed(restrained(structure, suggested), actions).findings
    assert (before.status, any(check.fails for check in after.deciding)) == ("fail", False)
    (path := tmp_path / "m.yaml").write_text(f"material: S355\n{text}")
    assert cli("check", path, "--code", "en1993", "--plot", tmp_path / "m.svg").status == 1
    assert "buckles out of the plane" in (tmp_path / "m.svg").read_text()


@pytest.mark.parametrize(
    ("more", "says"),
    [
        ("loads: {node: B, fy: -9, height: top}", "height needs a member"),
        ("loads: {wy: -9, height: tip}", "top"),
        ("loads: {self_weight: true, height: top}", "does not apply"),
        ("loads: {wy: -9}\nheld: [Q]", "there is no node"),
    ],
)
def test_refusals(more, says):
    assert says in refusal(checked, f"beam: {{spans: 6, section: IPE 300}}\n{more}")


def test_the_published_portal_with_two_stays_to_a_rafter():
    """Steel Buildings in Europe, Single-Storey, part 4. Its rafter has 10.2 m between stays."""
    result = checked(
        "frame: {bays: 30, storeys: 6, roof: {pitch: 5}, bases: nominal-pin, columns: IPE 500,\n"
        "  rafters: IPE 450, eaves_haunch: {length: 3.02, depth: 503},\n"
        "  purlins: {at: [0.302, 1.647, 4.692, 6.392, 8.092, 9.792, 11.492, 14.892],\n"
        "    stays: [2.992, 13.192]}, rails: {at: [1.9], stays: [3.8, 5.275]}}\n"
        "loads: [{self_weight: 1.35}, {member: roof, wy: -2.916},\n"
        "  {member: roof, wy: -6.675, projected: true}]",
        ltb="rolled",
    )
    assert (result.status, result.hinges) == ("ok", ())
    assert 0.83 < result.utilisation < 0.93
