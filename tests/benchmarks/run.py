"""Times plasticalc: python tests/benchmarks/run.py [PART...]

The parts are startup, buildings, batch, growth, other_growth, axial, sections, beams, frames
and zones.
"""

import compileall
import os
import platform
import sys
import tempfile
from functools import partial
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # for the peers too: more would slow them

import comparison
import problems
from growth import CODE, growth, other_growth
from timing import COMMAND, command, in_turns, once, process, saved

import plasticalc

SAMPLES = Path(__file__).resolve().parents[2] / "sample_inputs"
STACK = "import typer, rich.console, rich.table, yaml; from pydantic import BaseModel"
A_MODEL = "\nclass Model(BaseModel): x: float"


def startup():
    """Against the imports that any program on this stack must make."""
    small = saved("small.yaml", problems.building(3, 2))
    for arguments, more in (
        (["section", "IPE 300", "--fy", "355"], ""),
        (["collapse", small], "; import highspy"),
    ):
        commands = [COMMAND, *arguments], [sys.executable, "-c", STACK + more + A_MODEL]
        (ours, memory), (base, _) = in_turns([partial(process, *c) for c in commands], 25, once)
        print(
            f"{arguments[0]}: {ours:.3f} s, {memory:.0f} MB | {base:.3f} s, {ours / base:.2f} times"
        )


def _report(name, *arguments, runs=3):
    print("{}: {:.1f} s, {:.0f} MB".format(name, *command(*arguments, runs=runs)), flush=True)


def buildings():
    portal, storeys = SAMPLES / "portal-building.yaml", SAMPLES / "four-storeys.yaml"
    _report("portal, design", "design", portal, *CODE, "--write", "sized.yaml")
    _report("portal, check", "check", "sized.yaml", *CODE)
    _report("four storeys, design", "design", storeys, *CODE)
    _report("mezzanine, design", "design", SAMPLES / "mezzanine-building.yaml", *CODE, runs=1)
    tall = saved("t.yaml", problems.building(20, 5))
    _report("220 members, --second-order", "collapse", tall, "--second-order")


def batch():
    files = [saved(f"f{k}.yaml", problems.building(2, 1, 10 + k / 10)) for k in range(1000)]
    rows = saved("r.csv", problems.member_list(10_000))
    _report("1,000 frames", "collapse", *files, runs=1)
    _report("1,000 frames, --jobs 2", "collapse", *files, "--jobs", "2", runs=1)
    _report("10,000 rows", "check", rows, *CODE)
    _report("10,000 rows, xlsx", "check", problems.workbook(rows), *CODE, runs=1)


if __name__ == "__main__":
    # Peers go last: a child's peak memory counts what this process held when it forked.
    parts = [startup, buildings, batch, growth, other_growth, comparison.axial, comparison.sections]
    parts += [comparison.beams, comparison.frames, comparison.zones]
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    compileall.compile_dir(Path(plasticalc.__file__).parent, quiet=1)  # as an installation would
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for part in parts:
            if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
                part()
