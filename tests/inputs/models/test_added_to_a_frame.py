"""A frame with additions is compared with the same frame written in full."""

import pytest

import plasticalc
from tests.helpers import collapse, exactly, refusal

SHORT = """
material: S355
frame:
  {bays: 12, storeys: 8, bases: fixed, columns: IPE 400, beams: IPE 360,
   rails: {at: [2, 4, 6], stays: [6]}, purlins: {spacing: 2}}
nodes: {T: [1, 5]}
held: ["A0-A1:5"]
members: {bracket: {from: "A0-A1:5", to: T, section: HEB 200, unbraced_length: 1}}
loads:
  - {node: T, fy: -90}
  - {member: left, wx: [2, 10]}
  - {member: A0-A1, at: 7, fx: 20}
  - {member: roof, wy: -9}
"""
FULL = """
material: S355
nodes: {A0: [0, 0], P: [0, 5], A1: [0, 8], B1: [12, 8], B0: [12, 0], T: [1, 5]}
supports: {A0: fixed, B0: fixed}
held: [P, A1, B1]
members:
  A0-A1/1: {from: A0, to: P, section: IPE 400, restraints: {top: [2, 4]}}
  A0-A1/2: {from: P, to: A1, section: IPE 400, restraints: {both: [1]}}
  B0-B1: {from: B0, to: B1, section: IPE 400, restraints: {bottom: [2, 4], both: [6]}}
  A1-B1: {from: A1, to: B1, section: IPE 360, restraints: {top: {spacing: 2}}}
  bracket: {from: P, to: T, section: HEB 200, unbraced_length: 1}
loads:
  - {node: T, fy: -90}
  - {member: A0-A1/1, wx: [2, 7]}
  - {member: A0-A1/2, wx: [7, 10]}
  - {member: A0-A1/2, at: 2, fx: 20}
  - {member: A1-B1, wy: -9}
"""
PORTAL = """
material: S355
frame: {{bays: [20, 20], storeys: 6, roof: {{rise: 1}}, bases: pinned,
  columns: IPE 450, rafters: IPE 400{}}}
loads: {{member: roof, wy: -5}}
"""


def structure(text):
    return plasticalc.loads(text)._file.loaded().structure


def test_a_bracket_on_a_column_gives_the_checks_of_the_frame_in_full():
    short, full = (plasticalc.check(plasticalc.loads(t), code="en1993")[0] for t in (SHORT, FULL))
    assert short.load_factor == exactly(full.load_factor)
    whole = max(full.members["A0-A1/1"], full.members["A0-A1/2"])
    assert short.members == exactly({**full.members, "A0-A1": whole}, 1e-6)


def test_a_member_keeps_its_name_and_its_distances():
    text = """
        nodes: {A: [0, 0], B: [10, 0], C: [2, -3]}
        supports: {A: pinned, B: roller, C: pinned}
        members:
          prop: {from: C, to: "AB:2", release: both}
          AB: {from: A, to: B, mp: 40}
        loads: {member: AB, at: 6, fy: -10}
    """
    found = collapse(text, hinge=["AB:2", "AB:6"])
    assert found.load_factor == exactly(6 * 40 / (10 * 8))  # propped, over 8 m
    assert found.assumed.load_factor == exactly(3)
    assert [(h.member, h.at) for h in found.mechanism.hinges] == [("AB", 2), ("AB", 6)]
    assert (found.loads[0].member, found.loads[0].at) == ("AB", (6,))


def test_entries_are_changed_by_name():
    changes = "nodes: {B1: [20, 7]}\nsupports: {B0: fixed}\nmembers: {C0-C1: {section: IPE 500}}"
    found = structure(PORTAL.format(", inner_columns: HEA 200") + changes)
    columns = {m.name: m.capacity.section.published.designation for m in found.members[:3]}
    assert columns == {"A0-A1": "IPE450", "B0-B1": "HEA200", "C0-C1": "IPE500"}
    assert (found.length(1), found.supports[1].rz, found.supports[0].rz) == (7000, True, False)


def test_a_haunch_of_a_tenth_of_the_span_is_the_deepest_cutting():
    # IPE 400 less one flange of 13.5 mm and its root radius of 21 mm.
    given = ", eaves_haunch: {length: 2, depth: 365.5}", ", eaves_haunch: {length: 10%}"
    stated, default = (collapse(PORTAL.format(text)).load_factor for text in given)
    assert default == exactly(stated)


def test_a_tie_to_a_haunched_column_leaves_the_haunch_on_its_top_part():
    tie = 'members: {tie: {from: "A0-A1:3", to: "B0-B1:3", release: both}}'
    found = structure(PORTAL.format(", eaves_haunch: {length: 2}") + tie)
    assert [len(member.under_haunches) for member in found.members[:5]] == [0, 1, 0, 2, 1]


def test_a_joint_that_is_added_is_held_only_by_assumption():
    post = "nodes: {M0: [5, 0], M1: [5, 3]}\nsupports: {M0: pinned}\nmembers:\n"
    post += '  floor: {from: "A0-A1:3", to: M1, section: IPE 200, release: both}\n'
    post += "  post: {from: M0, to: M1, section: HEA 120}\n"
    text = PORTAL.format("").replace("{member: roof, wy: -5}", "{node: M1, fy: -50}") + post
    (result,) = plasticalc.check(plasticalc.loads(text), code="en1993")
    assert [set(r.nodes) for r in result.relies_on if r.kind == "joint"] == [{"M1", "A0-A1:3"}]


@pytest.mark.parametrize(
    ("members", "cause"),
    [
        ('t: {from: "A0-A1:7", to: B1, mp: 1}', "beyond the end of A0-A1"),
        ('t: {from: "A0-A2:1", to: B1, mp: 1}', "there is no member 'A0-A2'"),
        ('t: {from: "A1-ridge1:1", to: B1, mp: 1}', "within its haunch"),
        ('t: {from: "u:1", to: B1, mp: 1}, u: {from: "t:1", to: A0, mp: 1}', "end on the other"),
        ("A0-A2: {section: IPE 300}", "did you mean 'A0-A1'"),
        ("A0-A1: {from: A0, to: B1}", "keeps its nodes"),
    ],
)
def test_faults(members, cause):
    text = PORTAL.format(", eaves_haunch: {length: 2}") + f"members: {{{members}}}"
    assert cause in refusal(collapse, text)


@pytest.mark.parametrize(
    ("member", "keys", "words"),
    [
        ("B, to: C", "haunch: {at: start, length: 1}", None),
        ("C, to: B", "haunch: {at: start, length: 1}", "upper side"),
        ("C, to: B", "haunch: {at: start, length: 1, side: top}", None),
        ("C, to: B", "restraints: {top: continuous}", "lower flange"),
        ("C, to: B", "restraints: {bottom: continuous, both: [2]}", None),
        ("A, to: B", "restraints: {top: [2]}", None),
        ("B, to: A", "restraints: {top: [2]}", "inner flange"),
        ("B, to: A", "haunch: {at: start, length: 1}", "outer face"),
    ],
)
def test_the_side_that_is_unlikely_to_be_meant(member, keys, words):
    other = "A, to: B" if "C" in member else "B, to: C"
    warnings = collapse(
        "material: S355\nnodes: {A: [0, 0], B: [0, 4], C: [6, 4]}\n"
        "supports: {A: fixed, C: roller}\n"
        f"members: {{m: {{from: {member}, section: IPE 300, {keys}}}, "
        f"n: {{from: {other}, section: IPE 300}}}}\nloads: {{node: B, fx: 9}}"
    ).warnings
    assert [words in text for text in warnings] == ([True] if words else [])


@pytest.mark.parametrize(
    ("top", "load", "line_load"),
    [
        ("spacing: 5", "wy: -2 kPa", -10),
        ("spacing: 5", "wy: -2 kN/m², spacing: 3", -6),
        ("units: us\nspacing: 25", "wy: -40 psf", -1),
        ("spacing: 5\nparameters: {q: 0.5 kN/m2}", "wy: -2q", -5),
    ],
)
def test_area_loads(top, load, line_load):
    found = collapse(f"{top}\nbeam: {{spans: 6, mp: 90}}\nloads: {{{load}}}")
    assert found.loads[0].given[0] == exactly(line_load)


def test_a_spacing_that_multiplies_nothing_is_a_warning():
    found = collapse("spacing: 6\nbeam: {spans: 6, mp: 90}\nloads: {wy: -0.6}")
    assert "spacing has no effect" in found.warnings[0]
