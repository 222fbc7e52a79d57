import ast
import graphlib
import subprocess
import sys

import pytest

from tests.helpers import ROOT, SAMPLES

# Each may import only those before it.
LAYERS = [
    "numerics",
    "sections",
    "frames",
    "codes",
    "checking",
    "sizing",
    "inputs",
    "results",
    "api",
    "outputs",
    "cli",
]
CORE = LAYERS[: LAYERS.index("inputs")]
HEAVY = {"scipy", "matplotlib", "shapely", "ezdxf", "openpyxl", "jinja2"}
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (ROOT / "plasticalc").rglob("*.py")
}


def imports_of(module):
    """Wherever they stand: at the top, in a function, or under TYPE_CHECKING."""
    for node in ast.walk(ast.parse(MODULES[module].read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            names = (f"{node.module}.{alias.name}" for alias in node.names)
            yield from (name if name in MODULES else node.module for name in names)


@pytest.mark.parametrize("layer", LAYERS)
def test_a_layer_imports_nothing_from_those_above_it(layer):
    banned = [f"plasticalc.{name}" for name in LAYERS[LAYERS.index(layer) + 1 :]]
    banned += ["typer", "rich", "pydantic", "yaml"] if layer in CORE else []
    banned += ["plasticalc.api"] if layer == "outputs" else []  # they are made from results alone
    modules = [module for module in MODULES if module.startswith(f"plasticalc.{layer}.")]
    assert modules
    assert [(m, n) for m in modules for n in imports_of(m) if n.startswith(tuple(banned))] == []


def test_there_are_no_import_cycles():
    graph = {module: set(imports_of(module)) & MODULES.keys() for module in MODULES}
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) == len(MODULES)


@pytest.mark.parametrize(
    ("arguments", "also"),
    [
        (["section", "IPE 300", "--fy", "355"], {"numpy", "highspy", "yaml"}),
        (["section", "tee d=100 b=150 tw=10 tf=5"], {"numpy", "highspy"}),
        (["collapse", SAMPLES / "workshop.yaml"], set()),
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
