"""Times this tree beside an earlier release: python tests/benchmarks/release.py ITS_FOLDER
[WORK...]

Each version runs in a process of its own, after its imports, and they take turns.
"""

import os
import statistics
import subprocess
import sys
from itertools import product
from pathlib import Path

import problems
from timing import mean_time

ROOT = Path(__file__).resolve().parents[2]
SAMPLES = ROOT / "tests" / "released" / "v0_2_0" / "inputs"
PORTAL, STOREYS = (
    (SAMPLES / name).read_text("utf-8") for name in ("portal-building.yaml", "four-storeys.yaml")
)
SIZED = PORTAL.replace("{choose: IPE}", "IPE 400", 1).replace("{choose: IPE}", "IPE 330")
CRANE = """
material: S355
beam:
  spans: [12, 12]
  section: IPE 500
  haunch: [{at: end, length: 2, depth: 300}, {at: start, length: 2, depth: 300}]
loads: [{wy: -5}, {moving: true, fy: [-120, -120], spacing: 3}]
"""


def with_sixty_combinations(text):
    factors = product((1.35, 1.2, 1), (1.5, 1.05, 0.75, 0.5, 0), (0.9, 1.5), ("WL", "WR"))
    sums = [
        f"  c{k}: {{G: {dead}, S: {snow}, {side}: {wind}}}\n"
        for k, (dead, snow, wind, side) in enumerate(factors)
    ]
    start, end = text.index("combinations:\n"), text.index("serviceability:")
    return f"{text[:start]}combinations:\n{''.join(sums)}{text[end:]}"


CODE = {"code": "en1993"}
WORKS = {
    "check": ("check", SIZED, CODE),
    "sixty": ("check", with_sixty_combinations(SIZED), CODE),
    "portal": ("design", PORTAL, CODE),
    "storeys": ("design", STOREYS, CODE),
    "zones": ("collapse", problems.vogel(), {"plastic_zone": True}),
    "sequence": ("collapse", problems.building(20, 5, 60.0), {"sequence": True}),
    "crane": ("collapse", CRANE, {}),
    "beam": ("collapse", problems.BEAMS["five spans"].text(), {}),
    "frame": ("collapse", problems.building(3, 2), {}),
}


def forget():
    """Empty the caches of results, so that a repeat costs what a new model would."""
    for name, module in list(sys.modules.items()):
        for item in vars(module).values() if name.startswith("plasticalc") else ():
            if hasattr(item, "cache_info") and item.cache_info().maxsize:
                item.cache_clear()


def work(name):
    import plasticalc

    forget()
    function, text, options = WORKS[name]
    return getattr(plasticalc, function)(plasticalc.loads(text), **options)


def serve():
    """Time each work that is named on standard input."""
    for name in ("check", "crane"):  # these make every import
        work(name)
    for line in sys.stdin:
        print(mean_time(lambda name=line: work(name.strip()))[0], flush=True)


def server(folder):
    settings = os.environ | {"PYTHONPATH": str(folder), "OPENBLAS_NUM_THREADS": "1"}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    return subprocess.Popen([sys.executable, __file__, "--serve"], env=settings, **pipes)


def timed(process, name):
    print(name, file=process.stdin, flush=True)
    return float(process.stdout.readline())


def main(folder, *names):
    with server(Path(folder).resolve()) as old, server(ROOT) as new:
        for name in names or WORKS:
            turns = [(timed(old, name), timed(new, name))]
            while len(turns) < 7 and sum(map(sum, turns)) < 15:
                turns.append((timed(old, name), timed(new, name)))
            before, now = map(statistics.median, zip(*turns, strict=True))
            print(f"{name}: {before:.4g} s to {now:.4g} s, {before / now:.2f} times", flush=True)


if __name__ == "__main__":
    serve() if sys.argv[1] == "--serve" else main(*sys.argv[1:])
