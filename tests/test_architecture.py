import ast
import subprocess
import sys

import pytest

from tests.helpers import ROOT, SAMPLES

OUTER = (
    "typer",
    "rich",
    "pydantic",
    "yaml",
    *(f"plasticalc.{n}" for n in ("api", "cli", "inputs", "outputs")),
)
HEAVY = {"scipy", "matplotlib", "shapely", "ezdxf", "openpyxl", "jinja2"}


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("package", ["sections", "frames", "codes"])
def test_the_solver_core_imports_nothing_from_the_outer_layers(package):
    paths = list((ROOT / "plasticalc" / package).glob("*.py"))
    assert paths
    assert [(p.name, name) for p in paths for name in imports_of(p) if name.startswith(OUTER)] == []


@pytest.mark.parametrize(
    ("arguments", "also"),
    [
        (["section", "IPE 300", "--fy", "355"], {"numpy", "highspy", "pydantic_core", "yaml"}),
        (["section", "tee d=100 b=150 tw=10 tf=5"], {"numpy", "highspy"}),
        (["collapse", SAMPLES / "workshop.yaml"], set()),
        (["collapse", SAMPLES / "yield-tee.yaml"], {"numpy", "highspy"}),
        (["yield-region", SAMPLES / "yield-tee.yaml"], set()),
        (["check", SAMPLES / "members.csv", "--code", "en1993"], {"numpy", "highspy"}),
        (["design", SAMPLES / "design-beam.yaml"], set()),
        (["catalog", "W18"], {"numpy", "highspy"}),
    ],
)
def test_plain_commands_import_nothing_heavy(arguments, also):
    command = [sys.executable, "-X", "importtime", "-m", "plasticalc", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, cwd=ROOT, check=True)
    loaded = {line.rpartition("|")[2].strip().partition(".")[0] for line in done.stderr.split("\n")}
    assert "plasticalc" in loaded
    assert not loaded & (HEAVY | also)
