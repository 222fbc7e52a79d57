"""Shares and slips as people type them, and files that `--write` leaves as they were typed."""

from pathlib import Path

import pytest

from tests.helpers import exactly

BEAM = """material: S355
beam: {spans: [8], section: IPE 300}
loads: [{wy: -2, case: G}, {wy: -3, case: Q}]
"""
PORTAL = """material: S355
frame: {bays: [12], storeys: [4], roof: {slope: 5}, bases: fixed, columns: HEB240, rafters: IPE360}
loads: {member: roof, wy: -10}
"""


@pytest.mark.parametrize(
    "limit", ["1/200", "0.5%", "1:200", "1 in 200", "L/200", "h / 200", "40 mm"]
)
def test_every_way_to_write_a_share(cli, limit):
    model = f"{BEAM}serviceability: {{sag: {{cases: [G, Q], deflection: '{limit}'}}}}"
    run = cli("check", "m.yaml", "--code", "en1993", "--format", "json", m=model)
    sag = 5 * 5 * 8000**4 / (384 * 210e3 * 8356e4)
    assert run.results[-1]["utilisation"] == exactly(sag / 40, 2e-3)
    assert "read as a share" not in run.err


@pytest.mark.parametrize(
    ("model", "words"),
    [
        (BEAM + "serviceability: {sag: {cases: Q, deflection: 0.025}}", "read as a share, 1/40"),
        (
            BEAM.split("loads")[0] + "loads: {moving: true, fy: [-9, -9], spacing: 2000}",
            "longer than the track",
        ),
        (PORTAL, "slope: 5% or pitch: 5"),
    ],
)
def test_slips_get_a_warning(cli, model, words):
    assert words in cli("check", "m.yaml", "--code", "en1993", m=model).err


@pytest.mark.parametrize("encoding", ["cp1250", "cp1251", "utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_write_keeps_every_other_byte(cli, encoding, line_end):
    word = "Балка" if encoding == "cp1251" else "Nośność, Łódź ť"
    lines = [f"# {word}", "material:\u00a0S355", f"sections: {{a: {{choose: IPE}}}} # {word}"]
    text = line_end.join([*lines, "beam: {spans: [6], section: a}", "loads: {wy: -20}"])
    Path("m.yaml").write_bytes(text.encode(encoding))
    assert cli("design", "m.yaml", "--write", "m.yaml").status == 0
    # wL²/8 is 90 kNm, and an IPE 220 is the first with more.
    assert Path("m.yaml").read_bytes() == text.replace("choose: IPE", 'catalog: "IPE220"').encode(
        encoding
    )


@pytest.mark.parametrize(
    "entry",
    [
        "\n    choose:\n      - IPE # in stock\n      - HEA # dear",
        " {choose: [IPE, # in stock\n    HEA]} # dear",
    ],
)
def test_write_keeps_the_comments_in_a_list(cli, entry):
    beam = "beam: {spans: [6], section: a}\nloads: {wy: -20}"
    model = f"material: S355\nsections:\n  a:{entry}\n{beam}"
    assert cli("design", "m.yaml", "--write", "m.yaml", m=model).status == 0
    assert all(words in Path("m.yaml").read_text() for words in ("# in stock", "# dear", "IPE220"))


@pytest.mark.parametrize(
    ("plain", "typed"),
    [
        ("pitch: 5}", "pitch: 5º}"),
        ("length: 10%", "length: L/10"),
        ("at: both", "at: ends"),
        ("top: continuous", "top: full"),
        ("period: 0.6, sa: 0.6", "period: 0.6 s, sa: 0.6g"),
        ("sway: 0.005, residual_stress: 0.3", "sway: h/200, residual_stress: 30%"),
    ],
)
def test_other_spellings_mean_the_same(cli, plain, typed):
    model = """
    material: S355
    frame:
      bays: [12]
      storeys: [4]
      roof: {pitch: 5}
      bases: fixed
      columns: {section: HEB 240, restraints: {top: continuous}}
      rafters: IPE 360
    nodes: {P: [20, 0], Q: [26, 0]}
    supports: {P: fixed, Q: fixed}
    members: {PQ: {from: P, to: Q, section: IPE 200, haunch: {at: both, length: 10%}}}
    loads: {member: [roof, PQ], wy: -10}
    imperfections: {sway: 0.005, residual_stress: 0.3}
    seismic: {weights: [100], period: 0.6, sa: 0.6, target_drift: 2%, yield_drift: 1/100}
    """
    assert plain in model
    runs = [cli("collapse", "m.yaml", m=text) for text in (model, model.replace(plain, typed))]
    assert runs[0].status == 0
    assert runs[1] == runs[0]
