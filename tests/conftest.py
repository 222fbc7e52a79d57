import gc
import io
import json
import os
import sys
import textwrap
from collections import Counter
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

from plasticalc.cli import main

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the matrices are too small to share out
gc.set_threshold(200_000, 20, 100)  # as the command does
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")
WIDE = 80  # frames


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def results(self):
        return json.loads(self.out)["results"]


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """Runs the command in this process, in an empty folder. `m` is saved as m.yaml first."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(main, "_tune", lambda: None)
    monkeypatch.setattr(gc, "freeze", lambda: None)
    for name in ("COLUMNS", "PLASTICALC_CATALOG"):
        monkeypatch.delenv(name, raising=False)

    def run(*arguments, m=None, stdin=b""):
        if m is not None:
            Path("m.yaml").write_text(textwrap.dedent(m), encoding="utf-8")
        monkeypatch.setattr(sys, "argv", ["plasticalc", *map(str, arguments)])
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        with pytest.raises(SystemExit) as ended:
            main.run()
        done = Run(ended.value.code or 0, *capsys.readouterr())
        assert "fault in plasticalc" not in done.err
        return done

    return run


@pytest.fixture
def check_list(cli):
    """Checks a member list given as text or bytes, and returns the run with JSON output."""

    def run(content, code="en1993", *more, name="list.csv"):
        data = content if isinstance(content, bytes) else textwrap.dedent(content).encode()
        Path(name).write_bytes(data)
        return cli("check", name, "--code", code, "--format", "json", *more)

    return run


def pytest_addoption(parser):
    parser.addoption("--frames", type=int, default=20, help="random frames for the cross-checks")


def pytest_collection_modifyitems(config, items):
    """Leaves the cases that are marked `long` to a wide run."""
    if config.getoption("--frames") >= WIDE:
        return
    seen = Counter()
    for item in items:
        if mark := item.get_closest_marker("long"):
            seen[item.function] += 1
            is_named = not mark.args or any(word in item.name for word in mark.args)
            if is_named and seen[item.function] > mark.kwargs.get("after", 0):
                item.add_marker(pytest.mark.skip(f"this is slow, and needs --frames {WIDE}"))
