"""How a checked structure was analysed, and what gave way."""

from collections.abc import Iterator, Sequence

from plasticalc.outputs.analysis.frame_tables import arrangement_lines
from plasticalc.outputs.document.blocks import Line
from plasticalc.results.check import FormedHingeResult, FrameAnalysis, FrameCheck, StructureCheck
from plasticalc.wording import counted, figure, listing

_NO_HINGE = "No hinge forms under the design loads."


def yield_words(results: Sequence[FrameCheck]) -> str:
    """Return the sentence that names the members that yield. It is empty if none does."""
    checks = [result for result in results if isinstance(result, StructureCheck)]
    if yielded := dict.fromkeys(hinge.member for check in checks for hinge in check.hinges):
        return f"Under the design loads, there is yield in {listing(yielded, 6)}."
    return ""


def _gives_way(check: StructureCheck) -> bool:
    """Return whether the frame fails short of its design loads, so that no state is at them."""
    factors = check.load_factor, check.ultimate_factor, check.critical_factor
    return any(factor is not None and factor < 1 for factor in factors)


def _instability_words(checks: Sequence[StructureCheck]) -> str:
    """Return the sentences for a frame that its own deflection brings down, or else nothing."""
    worst = min(checks, key=lambda check: check.ultimate_factor or 1.0)
    if not (worst.ultimate_factor or 1.0) < 1 <= worst.load_factor:
        return ""
    under = f" under {worst.name}" if len(checks) > 1 else ""
    return (
        f"With second-order effects, the frame fails at a load factor of "
        f"{figure(worst.ultimate_factor)}{under}. "
        "The ratios of its members there are from first-order forces."
    )


def analysis_summary(results: Sequence[FrameCheck]) -> Iterator[Line]:
    """Yield how the combinations were analysed, the lowest collapse, and any yielding."""
    checks = [result for result in results if isinstance(result, StructureCheck)]
    if not checks:
        return
    weakest = min(checks, key=lambda check: check.load_factor)
    methods = listing(sorted({check.analysis.method for check in checks}))
    count = f" of {len(checks):,} combinations" if len(checks) > 1 else ""
    under = f" under {weakest.name}" if len(checks) > 1 else ""
    instability = _instability_words(checks)
    sentences = (
        f"{methods.capitalize()} analysis{count}.",
        f"The collapse factor is {figure(weakest.load_factor)}{under} "
        f"({weakest.mechanism} mechanism).",
        instability,
        yield_words(checks) or ("" if any(map(_gives_way, checks)) else _NO_HINGE),
    )
    yield Line(" ".join(filter(None, sentences)))


def _hinge_words(hinge: FormedHingeResult) -> str:
    if hinge.kind == "axial":
        return f"{hinge.member} axially"
    return f"{hinge.member} at {figure(hinge.at)}" + (
        f" ({hinge.kind})" if hinge.kind != "section" else ""
    )


def analysis_words(analysis: FrameAnalysis) -> str:
    """Return the method, with the imperfections that were applied."""
    applied = []
    if analysis.lean:
        applied.append(f"a sway imperfection of 1/{figure(1 / analysis.lean, 3)} each way")
    if analysis.modes:
        applied.append(f"the shape of {counted(analysis.modes, 'buckling mode')} each way")
    if analysis.bow:
        applied.append(f"a bow imperfection of 1/{figure(1 / analysis.bow, 3)}")
    if analysis.stiffness != 1:
        applied.append(f"{analysis.stiffness:g} of the stiffness")
    with_what = f", with {listing(applied)} ({analysis.clause})" if applied else ""
    return f"{analysis.method.capitalize()} analysis{with_what}."


def analysis_lines(result: StructureCheck) -> Iterator[Line]:
    """Yield how one combination was analysed, with its factors and its hinges."""
    yield Line(analysis_words(result.analysis))
    if (result.ultimate_factor or 1) < 1:
        yield Line("The deformed frame cannot carry these loads, so the forces are first-order.")
    factor = figure(result.load_factor, 6)
    yield Line(f"Collapse factor on design strengths {factor}: {result.mechanism} mechanism.")
    yield from arrangement_lines(result.arrangement)
    if result.critical_factor is not None:
        if result.ultimate_factor:
            peak = f"; second-order peak {figure(result.ultimate_factor)}"
        else:
            peak = ""
        yield Line(f"Elastic critical factor {figure(result.critical_factor)}{peak}.")
    if result.hinges:
        places = listing(map(_hinge_words, result.hinges), 200)
        yield Line(f"Yielded under the design loads: {places}.")
    elif not _gives_way(result):
        yield Line(_NO_HINGE)
