"""How the command behaves as a process: signals, closed streams, locales and settings."""

import contextlib
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from plasticalc.cli.runner import with_wildcards
from tests.helpers import ROOT, SAMPLES

COMMAND = [sys.executable, "-m", "plasticalc"]
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it uses /proc, /dev/full or a pty")


def shell(line, folder, **environment):
    script = f'plasticalc() {{ "$PYTHON" -m plasticalc "$@"; }}; {line}'
    environment |= {"PYTHON": sys.executable, "PYTHONPATH": str(ROOT), "S": str(SAMPLES)}
    return subprocess.run(
        ["bash", "-c", script], cwd=folder, env=os.environ | environment, capture_output=True
    )


def is_running(pid):
    with contextlib.suppress(OSError):
        return Path(f"/proc/{pid}/stat").read_text().split()[2] != "Z"
    return False


@on_linux
def test_workers_end_with_their_parent():
    files = [SAMPLES / "tower.yaml"] * 400
    with subprocess.Popen(
        [*COMMAND, "collapse", *files, "--sequence", "--jobs", "2"], cwd=ROOT
    ) as parent:
        children = Path(f"/proc/{parent.pid}/task/{parent.pid}/children")
        while len(workers := children.read_text().split()) < 2:
            time.sleep(0.05)
        parent.send_signal(signal.SIGTERM)
    for _ in range(400):
        if any(map(is_running, workers)):
            time.sleep(0.05)
    assert not any(map(is_running, workers))


@on_linux
def test_closed_and_full_streams(tmp_path):
    closed = shell('plasticalc collapse "$S/portal.yaml" >&-', tmp_path)
    assert (closed.returncode, b"Traceback" in closed.stderr) == (2, False)
    warned = 'plasticalc section "angle d=90 b=60 t=6" --fy 275'
    assert [shell(f"{warned} {to}", tmp_path).returncode for to in ("2>/dev/full", "2>&-")] == [
        0,
        0,
    ]


@on_linux
def test_csv_is_utf_8_in_any_locale(tmp_path):
    (tmp_path / "l.csv").write_text("name,section,fy,moment\nTräger Ω,IPE300,355,9", "utf-8")
    run = shell(
        "plasticalc check l.csv --code en1993 --format csv", tmp_path, PYTHONIOENCODING="latin-1"
    )
    assert "Träger Ω" in run.stdout.decode("utf-8")


@on_linux
def test_figures_ignore_the_user_s_settings(tmp_path):
    draw = 'plasticalc collapse "$S/portal.yaml" --plot %s.svg'
    shell(draw % "plain", tmp_path)
    (tmp_path / "matplotlibrc").write_text("figure.facecolor: black\nlines.linewidth: nonsense\n")
    run = shell(draw % "styled", tmp_path, MPLBACKEND="no such thing")
    assert (run.returncode, run.stderr) == (0, b"")
    assert (tmp_path / "plain.svg").read_bytes() == (tmp_path / "styled.svg").read_bytes()


@on_linux
def test_a_long_run_shows_progress_on_a_terminal():
    import pty

    ours, theirs = pty.openpty()
    patient = (
        "import plasticalc.cli.runner as p, plasticalc.cli.main as m; p._PATIENCE = 0; m.run()"
    )
    command = [
        sys.executable,
        "-c",
        patient,
        "check",
        SAMPLES / "workshop.yaml",
        "--code",
        "en1993",
    ]
    options = {"env": os.environ | {"TERM": "xterm"}, "stdout": subprocess.DEVNULL}
    with subprocess.Popen(command, stderr=theirs, cwd=ROOT, **options):
        os.close(theirs)
        shown = b""
        with contextlib.suppress(OSError):
            while more := os.read(ours, 4096):
                shown += more
    os.close(ours)
    assert b"Working" in shown


def test_wildcards_for_windows(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("b.yaml", "a.yaml"):
        Path(name).touch()
    assert with_wildcards(["*.yaml", "HSS6*6*1/2", "-"]) == ["a.yaml", "b.yaml", "HSS6*6*1/2", "-"]


def test_brackets_in_a_name_are_no_wildcard(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("frame1.yaml", "frame[1].yaml"):
        (tmp_path / name).touch()
    assert with_wildcards(["frame[1].yaml", "frame[1].*"]) == ["frame[1].yaml"] * 2


def test_a_report_is_written_although_the_pipe_has_closed(tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "plasticalc", "check", SAMPLES / "members.csv"]
    command += ["--code", "en1993", "--working", "--report", tmp_path / "r.html"]
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONUNBUFFERED"}
    done = subprocess.run(command, stdout=writing, env=environment, cwd=ROOT)
    os.close(writing)
    assert (done.returncode, (tmp_path / "r.html").exists()) == (0, True)
