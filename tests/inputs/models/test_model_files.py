import json
from pathlib import Path

import pytest

import plasticalc
from tests.helpers import collapse, exactly, model, refusal

PLAIN = "title: Träger\nbeam:\n  spans: [4]\n  mp: 100\nloads:\n  - at: 2\n    fy: -50\n"
BEAM = "beam: {spans: [4], mp: 100}\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(tmp_path, encoding, newline):
    (tmp_path / "m.yaml").write_bytes(PLAIN.replace("\n", newline).encode(encoding))
    found = plasticalc.collapse(plasticalc.load(tmp_path / "m.yaml"))[0]
    assert (found.title, found.load_factor) == ("Träger", exactly(2))


@pytest.mark.parametrize(
    "text",
    [
        PLAIN.replace("  ", "\t"),
        PLAIN.replace("    ", "\t  ").replace("\n  ", "\n\t"),
        PLAIN.replace(" ", "\u00a0").replace("-50", "−50"),
        PLAIN.replace("100", "“100 kNm”"),
        PLAIN.upper().replace("-50", "-5e4 N"),
        PLAIN.replace("at: 2", "at: 2,0"),
        json.dumps(
            {"beam": {"spans": [4], "mp": 100, "ei": None}, "loads": [{"at": 2, "fy": -50}]},
            indent="\t",
        ),
        BEAM + "loads: [&half {at: 2, fy: -10}, {<<: *half, fy: -30}, *half]",
        "Beam: {span: 4000mm, supports: [pin, Rollers], M_p: 1e8 N*mm}\n"
        "load: {position: 2, fy: -50}",
        "beam: {spans: 2, supports: [encastre, free], mp: !!float 100}\nloads: {node: B, fy: -25}",
    ],
)
def test_an_ordinary_file_reads_like_a_clean_one(text):
    assert collapse(text).load_factor == exactly(2)


def test_names_stay_as_typed():
    found = collapse("""
        nodes: {no: [0, 0], 010: [4, 0], null: [8, 0]}
        supports: {no: fixed}
        members: {1.10: {from: no, to: 010, mp: 100}, Yes: {from: 010, to: null, mp: 100}}
        loads: [{node: null, fy: -5}]
    """)
    assert (list(found.members), list(found.reactions)) == (["1.10", "Yes"], ["no"])


def test_several_documents_are_several_models(cli):
    run = cli("collapse", "m.yaml", "--format", "json", m=f"{PLAIN}---\nbeem: 1\n---\n{PLAIN}---\n")
    assert [(r["source"], r["status"]) for r in run.results] == [
        ("m.yaml#1", "ok"),
        ("m.yaml#2", "error"),
        ("m.yaml#3", "ok"),
    ]
    assert "m.yaml:9:1" in run.err


def test_all_problems_come_at_once_with_place_line_and_mend():
    message = refusal(
        model,
        """\
        nodes: {A: [0, 0], B: [5, 0], C: [9, x]}
        supports: {A: fixd}
        members:
          AB: {from: A, to: B, mp: 225, relase: end}
          BA: {from: B, to: Q, mp: 225}
          ok: {from: A, to: B, section: IPE 301, material: S355}
        loads: [{member: ok, at: 6, fy: -9}]
        """,
    )
    places = [line.split(": ")[0] for line in message.split("\n") if line.startswith("<text>")]
    assert places == [
        f"<text>:{place}" for place in ("1:38", "2:15", "4:33", "5:21", "6:33", "7:26")
    ]
    assert "did you mean 'release'?\n     4 |   AB: {from: A" in message
    assert f"\n       | {'^':>33}" in message


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (BEAM + "loads: [{at: 2,5, fy: -1}]", "splits it in two"),
        ("beam: {spans: [2,5, 3], mp: 1}", "splits it in two"),
        ("beam: {spans: [6,000], mp: 1}", "splits it in two"),
        ("beam: {spans: [1,500], mp: 1}", "ambiguous"),
        ("nodes: {A: [2,5,0]}", "decimal comma"),
        (BEAM + "loads: {wy: -1}\nloads: {wy: -2}", "given twice"),
        (BEAM + "loads: {wy: -1, WY: -2}", "a second time"),
        (BEAM + "loads: [{wy: }]", "value is missing"),
        (BEAM + "loads: [{wy:-1}]", "space after the colon"),
        (BEAM + "loads: [{wy: -1, fy: -2}]", "its own entry"),
        (BEAM + "loads: [{node: A, wy: -1}]", "does not apply to a node load"),
        (BEAM + "loads: [{fy: -1}]", "needs a node, or at"),
        (BEAM + "loads: [{wy: -1, start: 3, end: 2}]", "end after it starts"),
        (BEAM + "loads: [{self_weight: true}]", "needs its mass"),
        (BEAM + "loads: [{wy: -1}]\ncombinations: {a: {dead: 1}}", "has no case"),
        (
            BEAM + "loads: [{wy: -1, case: dead}]\ncombinations: {a: {ded: 1}}",
            "did you mean 'dead'",
        ),
        (BEAM, "no loads"),
        (BEAM + "nodes: {A: [0, 0]}", "together with beam"),
        ("beam: {spans: [4, 4], mp: [1, 2, 3]}", "3 entries for 2 spans"),
        ("beam: {spans: 4, supports: [fixed], mp: 1}", "needs 2 supports"),
        ("beam: {spans: 4, section: IPE 300}\nloads: {wy: -1}", "no yield stress"),
        ("beam: {spans: 4, section: IPE 300, mp: 9}\nloads: {wy: -1}", "conflicts"),
        ("beam: {spans: 4, np: 9, release: both}\nloads: {wy: -1}", "a load bends it"),
        ("units: none\nbeam: {spans: 4 m, mp: 1}", "converts nothing"),
        ("units: none\nmaterial: S355", "give fy"),
        ("nodes: {A: [0, 0], B: [0, 0]}\nmembers: {m: {from: A, to: B, mp: 1}}", "zero length"),
        ("a:\n  b:\n\tc: 1", "tab"),
        ("beam: [", "not valid YAML"),
        ("title: \x07", "control character"),
        ("", "empty"),
        ("beam: !!python/object/apply:os.getcwd []", "tags are not read"),
        ("title: " + "[" * 60 + "]" * 60, "limit of 50"),
        ("a: &a [*a]", "no complete anchor"),
        (
            "frame: {bays: 200 x 6, storeys: 200 x 3, bases: fixed, columns: {mp: 1}}",
            "limit of 50,000",
        ),
        (
            "a0: &a0 [x]\n"
            + "".join(f"a{k + 1}: &a{k + 1} [{f'*a{k}, ' * 9}]\n" for k in range(9)),
            "aliases expand",
        ),
    ],
)
def test_refusals(text, words):
    message = refusal(collapse, text)
    assert words in message
    assert message.startswith("<text>:")


def test_a_file_over_the_limit(cli):
    Path("big.yaml").write_bytes(b"#" * (21 * 2**20))
    assert "limit of 20 MB" in cli("collapse", "big.yaml").err


NODES = "supports: {A: fixed}\nloads: {node: B, fy: -1}\nnodes: {A: [0, 0], B: [4, 0]%s}\n"
NODES += "members: {AB: {from: A, to: B, mp: 9}%s}"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("beam: {spans: 6000, mp: 1}\nloads: {wy: -1}", "in mm"),
        ("material: {fy: 50}\n" + PLAIN, "unusual for steel"),
        ("units: us\nmaterial: {fy: 355}\n" + PLAIN, "355 ksi"),
        (
            "material: S355\nbeam: {spans: 4, section: rectangle b=0.1 d=0.3}\nloads: {wy: -1}",
            "0.3 mm deep",
        ),
        (BEAM + "loads: {wy: 1}", "upward"),
        ("beam: {spans: [4,5], mp: 1}\nloads: {wy: -1}", "separates two values"),
        (BEAM + "loads: [{wy: -1}, {at: 4, fy: -1}]", "node B goes straight into its support"),
        (
            BEAM + "loads: [{wy: -1, case: a}, {wy: -1, case: b}]\ncombinations: {c: {a: 1}}",
            "case 'b'",
        ),
        (NODES % (", C: [2, 0]", ""), "node C lies on member AB"),
        (NODES % (", C: [4, 0.00001]", ""), "nodes B and C coincide"),
        (NODES % ("", ", BA: {from: B, to: A, mp: 9}"), "AB and BA join the same nodes"),
        (
            NODES % (", C: [0, 2], D: [4, 2]", ", CD: {from: C, to: D, mp: 9}"),
            "C and D form a part unconnected",
        ),
    ],
)
def test_likely_slips_are_warned_of(text, words):
    assert words in " ".join(collapse(text).warnings)


def test_a_clean_model_has_no_warnings():
    assert collapse(PLAIN).warnings == collapse(NODES % ("", "")).warnings == ()


def test_a_beam_load_is_shared_out_over_the_spans():
    loads = collapse("beam: {spans: [4, 4], mp: 100}\nloads: {wy: [0, -6], start: 1, end: 7}").loads
    assert [(load.member, load.at, load.given) for load in loads] == [
        ("AB", (1, 4), (0, -3)),
        ("BC", (0, 3), (-3, -6)),
    ]


def test_the_frame_shorthand_has_predictable_names_and_groups():
    found = collapse("""
        frame: {bays: 6, storeys: 2 x 3, roof: {pitch: 45}, bases: [fixed, pinned],
                columns: {mp: 9}, beams: {mp: 9}}
        loads: [{member: floors, wy: -1}, {member: roof right, wn: -1}, {node: left, fx: 1}]
    """)
    assert list(found.members) == [
        "A0-A1",
        "B0-B1",
        "A1-B1",
        "A1-A2",
        "B1-B2",
        "A2-ridge1",
        "ridge1-B2",
    ]
    assert [load.member or load.node for load in found.loads] == ["A1-B1", "ridge1-B2", "A1", "A2"]
    assert found.members["A2-ridge1"].length == exactly(18**0.5)
