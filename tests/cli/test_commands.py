import csv
import io
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import jsonschema
import pytest
import yaml

import plasticalc
from tests.helpers import ROOT, SAMPLES, exactly

BEAM = "beam: {spans: [4], mp: 100}\nloads: [{at: 2, fy: -50}]\n"
CASES = """
    beam: {spans: [4], mp: 120}
    loads: [{at: 2, fy: -20, case: dead}, {at: 2, fy: -30, case: live}]
    combinations: {dead only: {dead: 1.4}, both: {dead: 1.2, live: 1.6}}
"""


def process(*arguments, **options):
    environment = os.environ | {"PYTHONPATH": str(ROOT)} | options.pop("env", {})
    command = [sys.executable, "-m", "plasticalc", *map(str, arguments)]
    return subprocess.Popen(
        command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.PIPE, **options
    )


def commands_for(path):
    text = path.read_text()
    if path.suffix == ".csv":
        command = "design" if "design" in text else "check"
        return [[command, "--code", code] for code in ("en1993", "aisc360")]
    if "choose" in text:
        return [["design"]]
    if "loads" not in text:
        return [["section"], ["section", "--full", "--working"]]
    if "symbols" in text:
        return [["collapse", "--mechanisms"]]
    flags = ["--mechanisms", "--sequence", "--stability"]
    return [["collapse", *flags[: 1 if "tower" in path.name else 3]]] + [["yield-region"]] * (
        "material" in text and "tower" not in path.name
    )


@pytest.mark.parametrize("path", sorted(SAMPLES.iterdir()), ids=lambda path: path.name)
@pytest.mark.long("mezzanine-building", "portal-building", "four-storeys")
def test_every_sample_runs_fits_80_columns_and_meets_the_schema(cli, path):
    Path(path.name).write_bytes(path.read_bytes())
    for command, *flags in commands_for(path):
        run = cli(command, path.name, *flags)
        assert run.status == 0, run.err
        assert max(map(len, run.out.split("\n"))) <= 80
        assert "\x1b" not in run.out
    assert cli("example", path.stem).out == path.read_text()
    assert path.stem in cli("example").out
    if path.suffix == ".yaml":
        document = json.loads(json.dumps(yaml.safe_load(path.read_text())))
        jsonschema.validate(document, json.loads(cli("schema").out))


def test_the_schema_refuses_an_unknown_key(cli):
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({"beam": {"spans": [1], "mpp": 1}}, json.loads(cli("schema").out))


def test_a_batch_goes_on_and_ends_with_its_highest_status(cli):
    Path("loose.yaml").write_text(BEAM.replace("mp:", "supports: [pinned, free], mp:"))
    run = cli(
        "collapse",
        "absent.yaml",
        "loose.yaml",
        "-",
        "m.yaml",
        "--format",
        "json",
        m=BEAM,
        stdin=BEAM.encode(),
    )
    assert run.status == 3
    assert [r["status"] for r in run.results] == ["error", "error", "ok", "ok"]
    assert set(run.results[0]) == {"source", "status", "warnings", "error"}


def test_combinations(cli):
    results = cli("collapse", "m.yaml", "--format", "json", m=CASES).results
    assert [(r["combination"], r["governing"]) for r in results] == [
        ("dead only", False),
        ("both", True),
    ]
    assert [r["load_factor"] for r in results] == exactly([120 / 28, 120 / 72])
    (alone,) = cli("collapse", "m.yaml", "--format", "json", "--combination", "dead only").results
    assert not alone["governing"]
    assert "governs" in next(
        line for line in cli("collapse", "m.yaml").out.split("\n") if line.startswith("both")
    )
    assert cli("collapse", "m.yaml", "--combination", "bath").status == 2


def test_units_convert_the_output_and_never_the_file(cli):
    run = cli("collapse", "m.yaml", "--units", "us", "--format", "json", m=f"units: si\n{BEAM}")
    assert run.results[0]["members"]["AB"]["length"] == exactly(4 / 0.3048)
    assert (run.results[0]["load_factor"], run.err) == (exactly(2), "")
    assert "read as si" in cli("collapse", "m.yaml", "--units", "us", m=BEAM).err
    assert cli("section", "W18x46", "IPE 300", "--fy", 50).status == 2


def test_text_cannot_become_markup_an_escape_or_a_formula(cli):
    text = 'material: S355\nsections: {"=1+1": IPE 300, "[red]a[/b]\\e[2J": IPE 400}'
    table = cli("section", "m.yaml", m=text).out
    assert "[red]a[/b]" in table
    assert "\x1b" not in table
    rows = list(csv.DictReader(io.StringIO(cli("section", "m.yaml", "--format", "csv").out)))
    assert [row["name"] for row in rows] == ["'=1+1", "[red]a[/b]\\x1b[2J"]
    assert float(rows[0]["x_zp"]) == 628400


def test_a_large_frame_gives_a_summary_until_asked(cli):
    short, full = (cli("collapse", SAMPLES / "tower.yaml", *flag).out for flag in ([], ["--full"]))
    assert short.count("\n") < 60
    assert "E20-F20" in full


def test_the_sketch_shows_the_hinges(cli):
    assert cli("collapse", SAMPLES / "portal.yaml").out.count("●") == 4 + 1  # and one in its key


def test_version_help_and_completion(cli):
    assert cli("--version").out == f"plasticalc {plasticalc.__version__}\n"
    assert "--install-completion" in cli("--help").out
    for command in ("section", "collapse", "yield-region", "check", "design", "catalog"):
        assert f"plasticalc {command} " in cli(command, "--help").out.partition("Examples")[2]


def test_jobs_keep_the_input_order(tmp_path):
    for k in range(1, 15):
        (tmp_path / f"{k}.yaml").write_text(BEAM.replace("100", str(50 * k)))
    names = [f"{k}.yaml" for k in range(1, 15)]
    out, _ = process(
        "collapse", *names, "--jobs", 2, "--format", "json", cwd=tmp_path
    ).communicate()
    assert [r["load_factor"] for r in json.loads(out)["results"]] == exactly(list(range(1, 15)))
    out, _ = process("collapse", *names[:2], "--jobs", 2, cwd=tmp_path).communicate()
    assert out.count(b"Collapse load factor") == 2


def test_a_console_that_knows_only_ascii():
    with process(
        "collapse", SAMPLES / "continuous-beam.yaml", env={"PYTHONIOENCODING": "ascii"}
    ) as child:
        out, _ = child.communicate()
    assert child.returncode == 0
    assert b"--O--" in out
    assert b"kN*m" in out


def test_a_closed_pipe_is_quiet():
    with process("catalog") as child:
        child.stdout.close()
        assert (child.stderr.read(), child.wait()) == (b"", 0)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs a named pipe")
def test_ctrl_c_is_quiet(tmp_path):
    os.mkfifo(tmp_path / "wait.yaml")
    default = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
    with (
        process("collapse", tmp_path / "wait.yaml", **default) as child,
        (tmp_path / "wait.yaml").open("w"),
    ):
        child.send_signal(signal.SIGINT)
        assert b"Traceback" not in child.stderr.read()
    assert child.returncode == 130


def test_a_warning_names_its_combination_unless_all_share_it(cli):
    model = """
        nodes: {A: [0, 0], B: [0, 3]}
        supports: {A: fixed}
        members: {AB: {from: A, to: B, mp: 100, np: 1000}}
        loads: [{node: B, fx: 10, case: wind}, {node: B, fy: -100, case: dead}]
        combinations: {light: {wind: 1}, heavy: {wind: 1, dead: 1}}
    """
    warned = cli("collapse", "m.yaml", "--report", "r.html", m=model).err
    assert "m.yaml (heavy): axial force" in warned
    assert "m.yaml (heavy): axial force" in Path("r.html").read_text("utf-8")
    assert "(light)" not in warned
    shared = model.replace("{wind: 1}", "{wind: 1, dead: 1}")
    assert cli("collapse", "m.yaml", m=shared).err.count("m.yaml: axial force") == 1


SPAWNED = (
    "import multiprocessing; multiprocessing.set_start_method('spawn')\n"
    "from plasticalc.cli.main import run; run()"
)
TWO_COMBINATIONS = """
    material: S355
    frame: {bays: [6], storeys: [3], bases: fixed, columns: HEB 160, beams: IPE 240}
    loads: [{member: beams, wy: -20, case: G}, {node: left, fx: 15, case: W}]
    combinations: {gravity: 1.35G, wind: G + 1.5W}
"""


@pytest.mark.parametrize(
    "command", ["check --code en1993 --annex uk", "collapse --sequence", "state", "yield-region"]
)
@pytest.mark.long(after=1)
def test_jobs_share_out_the_combinations_of_one_file(cli, command):
    """Workers are started afresh, as on Windows and macOS, so all that they need is pickled."""
    arguments = [*command.split(), "m.yaml", "--format", "json"]
    alone = cli(*arguments, m=TWO_COMBINATIONS)
    shared = subprocess.run(
        [sys.executable, "-c", SPAWNED, *arguments, "--jobs", "2"],
        capture_output=True,
        encoding="utf-8",
        env=os.environ | {"PYTHONPATH": str(ROOT)},
    )
    assert [result["combination"] for result in alone.results] == ["gravity", "wind"]
    assert (shared.returncode, shared.stdout, shared.stderr) == alone
