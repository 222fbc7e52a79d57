"""Every way of asking gives one verdict, and a table is the same if nothing is left out."""

import random
import re
from pathlib import Path

import pytest

from plasticalc.api import structure_check
from plasticalc.checking.run import CheckRun
from plasticalc.checking.shortcuts import Shortcuts


def random_building(rng, bays, storeys):
    held = rng.choice(["", ", unbraced_length: 3", ", restraints: {top: continuous}"])
    return f"""
        material: S355
        frame:
          bays: {[round(rng.uniform(5, 8), 2) for _ in range(bays)]}
          storeys: {[round(rng.uniform(3, 5), 2) for _ in range(storeys)]}
          bases: {rng.choice(["fixed", "pinned", "nominal-pin"])}
          columns: {{section: HEB {rng.choice([180, 200, 240])}}}
          beams: {{section: IPE {rng.choice([300, 330, 400])}{held}}}
        loads:
          - {{member: beams, wy: -{rng.uniform(5, 15):.1f}, case: G}}
          - {{member: beams, wy: -{rng.uniform(3, 20):.1f}, case: Q, pattern: {bays == 2}}}
          - {{node: level 1, fy: -{rng.uniform(0, 200):.0f}, case: G}}
          - {{node: left, fx: {rng.uniform(0, 20):.1f}, case: W}}
        combinations: {{gravity: 1.35G + 1.5Q, storm: 1.35G + 1.05Q + 1.5W, gale: G + 1.5W}}
    """


def with_every_check(request, code, structure):
    return CheckRun(code, Shortcuts(uses_ceilings=False))


@pytest.mark.parametrize(("bays", "storeys", "frames_each"), [(1, 1, 20), (2, 1, 80), (3, 2, 40)])
def test_the_table_the_json_and_strict_agree(cli, request, monkeypatch, bays, storeys, frames_each):
    if not (count := request.config.getoption("--frames") // frames_each):
        pytest.skip(f"this is slow, and needs --frames {frames_each}")
    for seed in range(count):
        code = ("en1993", "aisc360", "is800")[seed % 3]
        arguments = "check", "m.yaml", "--code", code, "--jobs", 1
        table = cli(*arguments, m=random_building(random.Random(seed), bays, storeys))
        data, strict = cli(*arguments, "--format", "json"), cli(*arguments, "--strict")
        with monkeypatch.context() as patch:
            patch.setattr(structure_check, "run_for", with_every_check)
            assert cli(*arguments) == table, seed
        greatest = max(result["utilisation"] for result in data.results)
        is_provisional = data.status == 0 and any(result["relies_on"] for result in data.results)
        shown = float(re.search(r"[Uu]tilisation ([\d.]+\d)", table.out)[1])
        assert table.status == data.status, seed
        assert shown == pytest.approx(greatest, abs=1.1e-3, rel=1e-3), seed
        assert ("provided that" in table.out) == is_provisional, seed
        assert (strict.status == 0) == (data.status == 0 and not is_provisional), seed


def test_the_report_has_the_tables_verdict(cli):
    arguments = "check", "m.yaml", "--code", "en1993", "--jobs", 1
    table = cli(*arguments, m=random_building(random.Random(1), 1, 1))
    assert cli(*arguments, "--report", "r.html").status == table.status
    report = Path("r.html").read_text(encoding="utf-8")
    assert ("provided that" in report) == ("provided that" in table.out)
    for ratio in re.findall(r"(\d\.\d{3})  +(?:ok|fail)", table.out):
        assert f">{ratio}<" in report
