"""What to do about a failure."""

from collections.abc import Iterator, Sequence

from plasticalc.codes.checks import Kind
from plasticalc.numerics.tolerances import ADEQUATE
from plasticalc.outputs.document.blocks import Line, amount
from plasticalc.results.check import (
    CheckLine,
    CheckResult,
    FrameCheck,
    StructureCheck,
    SuggestedRestraintResult,
    sections_that_pass,
)
from plasticalc.wording import counted, figure, listing

_MOST_SHOWN = 5
_STRONGER = "use a stronger section"
_LIGHTEST = "the lightest of its family that passes under the same forces"
_RESTRAIN = "restrain it more closely, or use a section with wider flanges"
_STIFFEN = "stiffen the web there, or give a longer bearing"
_STOCKIER = "use a section with thicker plates"
_BRACE = "brace the frame, or use stiffer sections"
_REMEDIES: dict[str, str] = {
    Kind.LATERAL_TORSIONAL_BUCKLING: _RESTRAIN,
    Kind.BUCKLING_Y: _RESTRAIN,
    Kind.TORSIONAL_BUCKLING: _RESTRAIN,
    Kind.OUT_OF_PLANE: "hold it out of the plane at more places",
    Kind.SLENDERNESS: "shorten its buckling length, or use a larger section",
    Kind.HINGE_RESTRAINT: "hold both flanges at the hinge and near it, or use a stronger section",
    Kind.SHEAR: "use a section with a thicker or deeper web",
    Kind.RUPTURE: "increase the net area, or use a larger section",
    Kind.FLANGE_RUPTURE: "increase the net area, or use a larger section",
    Kind.FLANGE_BENDING: "stiffen the flange there, or use a section with thicker flanges",
    Kind.OVERTURNING: "hold the support down, or add weight where it resists tipping",
    Kind.WEB_BEARING: _STIFFEN,
    Kind.WEB_BUCKLING: _STIFFEN,
    Kind.HINGE_STIFFENERS: "stiffen the web at the hinge",
    Kind.PROPORTION: _STOCKIER,
    Kind.HINGE_CLASS: _STOCKIER,
    Kind.CONNECTORS: "place the connectors closer together",
    Kind.TOUGHNESS: "use a tougher sub-grade, or thinner plates",
    Kind.HAUNCH: "use a deeper haunch, or a stronger section",
    Kind.FRAME_BUCKLING: _BRACE,
    Kind.SWAY: _BRACE,
    Kind.DEFLECTION: "use a stiffer section",
}


def _restraint_words(restraint: SuggestedRestraintResult, unit: str) -> str:
    flange = "both flanges" if restraint.flange == "both" else f"the {restraint.flange} flange"
    if restraint.spacing:
        return f"hold {flange} every {amount(restraint.spacing, unit, 3)}"
    return f"hold {flange} at {listing(figure(at, 3) for at in restraint.at)} {unit} from its start"


def _restraints(results: Sequence[CheckResult]) -> dict[str, str]:
    """Return the restraints for each member: those of the worst combination for each flange."""
    checks = [result for result in results if isinstance(result, StructureCheck)]
    found: dict[str, dict[str, StructureCheck]] = {}
    for check in checks:
        for member, flange in ((r.member, r.flange) for r in check.mends):
            known = found.setdefault(member, {}).setdefault(flange, check)
            found[member][flange] = max(known, check, key=lambda c: c.members[member])
    return {
        member: "; ".join(
            _restraint_words(restraint, check.units["length"])
            for flange, check in by_flange.items()
            for restraint in check.mends
            if (restraint.member, restraint.flange) == (member, flange)
        )
        for member, by_flange in found.items()
    }


def _failures(results: Sequence[CheckResult]) -> dict[str, CheckLine]:
    """Return the worst failing check of each member. That of the whole frame has no name."""
    failing = [
        ((line.member or "") if isinstance(result, FrameCheck) else result.name, line)
        for result in results
        if result.status == "fail"
        for line in result.checks
        if line.utilisation > ADEQUATE
    ]
    worst: dict[str, CheckLine] = {}
    for name, line in sorted(failing, key=lambda pair: -pair[1].utilisation):
        worst.setdefault(name, line)
    return worst


def _is_cured_by_restraint(results: Sequence[CheckResult], member: str) -> bool:
    """Return whether all that fails in a member is buckling that restraint can prevent."""
    curable = {kind for kind, remedy in _REMEDIES.items() if remedy is _RESTRAIN}
    curable |= {Kind.MEMBER_INTERACTION, Kind.OUT_OF_PLANE, Kind.HINGE_RESTRAINT, Kind.SLENDERNESS}
    lines = (line for result in results for line in result.checks if line.member == member)
    return all(line.kind in curable for line in lines if line.utilisation > ADEQUATE)


def remedy_lines(results: Sequence[CheckResult], full: bool = False) -> Iterator[Line]:
    """Yield a remedy for each member of one list or structure that fails, the worst first."""
    restraints = _restraints(results)
    stronger = sections_that_pass(results)
    members: dict[str, dict[str, None]] = {}
    for name, line in _failures(results).items():
        whole = name if name in restraints else name.rpartition("/")[0]
        if whole in restraints and _is_cured_by_restraint(results, name):
            name, remedy = whole, restraints[whole]
        elif whole in restraints and _REMEDIES.get(line.kind, _STRONGER) is _RESTRAIN:
            remedy = _STRONGER
        else:
            remedy = _REMEDIES.get(line.kind, _STRONGER)
        if name in stronger and remedy is _STRONGER:
            remedy = f"use {stronger[name]}, {_LIGHTEST}"
        elif name in stronger:
            remedy += f"; {stronger[name]} is {_LIGHTEST}"
        members.setdefault(remedy, {})[name or "the whole frame"] = None
    shown = list(members.items())[: None if full else _MOST_SHOWN]
    for remedy, names in shown:
        yield Line(f"Remedy for {listing(names, len(names) if full else 6)}: {remedy}.")
    if more := len(members) - len(shown):
        yield Line(f"--full gives {counted(more, 'other suggestion')}.", "note")
