"""What the engineer must be told of a checked structure, whether it passes or not."""

from collections.abc import Iterable, Iterator

import numpy as np

from plasticalc.checking.cases import CheckedCases
from plasticalc.checking.equilibrium import least_reactions
from plasticalc.checking.findings import Findings
from plasticalc.checking.lateral.setting import is_taken_as_braced
from plasticalc.checking.sections.section_checks import SECTION_STRENGTHS
from plasticalc.codes.checks import Kind
from plasticalc.frames.model.loads import EquilibriumLoads
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.statics.equilibrium import YieldPlace
from plasticalc.frames.varying.governing import Governing
from plasticalc.notices import Notice, Remark
from plasticalc.numerics.arrays import Floats

_LEAST_UPLIFT = 1e-3  # of the greatest reaction


def _reactions(checked: CheckedCases) -> tuple[Floats, float]:
    """Return fx and fy by case and node, and the size below which one counts as none."""
    reactions = np.array([case.analysis.state.reactions[:, :2] for case in checked.cases])
    return reactions, _LEAST_UPLIFT * np.abs(reactions).max()


def uplifts(checked: CheckedCases) -> dict[int, float]:
    """Return the greatest force with which each support must hold the structure down."""
    reactions, least = _reactions(checked)
    anchored = (k for k, held in checked.structure.supports.items() if not held.compression_only)
    pulls = {node: -float(reactions[:, node, 1].min()) for node in anchored}
    return {node: pull for node, pull in pulls.items() if pull > least}


def uplifts_in_equilibrium(checked: CheckedCases, loads: EquilibriumLoads) -> dict[int, float]:
    """Return the same with the dead load at the factors for static equilibrium."""
    reactions, least = _reactions(checked)
    lowest = dict(enumerate(reactions[:, :, 1].min(axis=0).tolist()))
    found = least_reactions(checked.structure, loads, lowest)
    return {node: -force for node, force in found.items() if -force > least}


def lifted_supports(checked: CheckedCases) -> list[int]:
    """Return the supports that can lift off, and carry nothing in some case."""
    reactions, least = _reactions(checked)
    return [
        node
        for node, held in checked.structure.supports.items()
        if held.compression_only
        and min(held.along_axes(*pair)[1] for pair in reactions[:, node]) <= least
    ]


def by_reason(structure: Structure, reasons: Iterable[Iterable[str]]) -> list[Remark]:
    """Return each of the members' reasons once, followed by the members that have it."""
    names: dict[str, dict[str, None]] = {}
    for member, of_one in zip(structure.members, reasons, strict=True):
        for reason in of_one:
            names.setdefault(reason, {})[member.name] = None
    return [Remark(f"{reason}: ", tuple(members)) for reason, members in names.items()]


def _columns_taken_as_braced(checked: CheckedCases) -> Iterator[int]:
    for index in range(len(checked.members)):
        for forces in (case.forces for case in checked.cases):
            is_compressed = forces.in_plane[index].is_column and forces.compression(index) > 0
            if is_compressed and is_taken_as_braced(checked.structure, forces, index):
                yield index
                break


def cautions(checked: Findings, collapse: Governing | None) -> Iterator[Notice]:
    """Yield the warnings on one combination."""
    structure, members = checked.structure, checked.structure.members
    yield from map(Remark, collapse.limit.warnings if collapse else ())
    if any(check.kind is Kind.OVERTURNING and check.fails for check in checked.frame.conditions):
        yield Remark("the structure tips over with the dead load at 1.1 and 0.9 (EQU of EN 1990)")
    if lifted := lifted_supports(checked):
        yield Remark(
            "the support at ",
            tuple(structure.nodes[node].name for node in lifted),
            " lifts off, but is still taken to hold the frame sideways and against twist, so "
            "it needs a guide",
        )
    yield from by_reason(structure, (report.warnings for report in checked.members))
    if braced := tuple(members[k].name for k in _columns_taken_as_braced(checked)):
        yield Remark(
            "",
            braced,
            ": taken as fully braced out of the plane, since no restraints are given and the "
            "compression is below 5% of the squash load",
        )
    for index, fault in checked.hinge_faults.items():
        failing = {check.kind for check in checked.members[index].checks if check.fails}
        if failing & {*SECTION_STRENGTHS, Kind.HAUNCH}:
            yield Remark(f"{members[index].name} is checked as elastic, and may not hinge: {fault}")
    at_joints = (hinge for hinge in checked.hinges if hinge.place is not YieldPlace.SECTION)
    if joints := tuple(dict.fromkeys(members[hinge.member].name for hinge in at_joints)):
        yield Remark(
            "a connection or support of ",
            joints,
            " yields under the design loads, and must be detailed to rotate",
        )
