"""Stage 3: the forces in one case, with the strengths that those forces leave the members.

Compression can lower a class or forbid a hinge, and shear can lower a moment. Each changes the
forces, so the analysis is repeated until none does.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from plasticalc.checking.analysis.design_cases import DesignCase
from plasticalc.checking.analysis.design_state import (
    DesignState,
    FallsShortError,
    elastic_use,
    first_order_state,
    second_order_state,
    stands,
)
from plasticalc.checking.ceilings import compression_level
from plasticalc.checking.run import CheckRun
from plasticalc.checking.sections.demands import CaseForces, Demands
from plasticalc.checking.sections.haunches import varying_lengths
from plasticalc.checking.sections.hinges import (
    MemberHinge,
    class_of,
    design_capacity,
    hinge_fault,
    with_partners,
)
from plasticalc.checking.sections.in_plane import InPlaneSupport
from plasticalc.checking.sections.section_checks import overstraining_shear
from plasticalc.codes.base import Code, CodeImperfections
from plasticalc.codes.checks import PLASTIC, SectionClass
from plasticalc.errors import NoAnswerError
from plasticalc.frames.model.members import Capacity
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.statics.equilibrium import YieldPlace
from plasticalc.numerics.tolerances import NEGLIGIBLE

_MOST_ROUNDS = 8
_SHEAR_MARGIN = 1.002  # so that a shear which creeps up from round to round is overtaken
_UNSETTLED = "the strengths under axial force and shear, which did not converge"
_IN_A_TAPER = "its hinge would be within a haunch or a taper"


class MemberStrength(NamedTuple):
    """What a member's design strength depends on.

    Attributes:
        shear: The shear under which it must hinge, where that lowers its moment.
        hinge_fault: Why it may not hinge, if it may not.
    """

    section_class: SectionClass = PLASTIC
    shear: float = 0.0
    hinge_fault: str | None = None


@dataclass(frozen=True)
class CaseAnalysis:
    """One case at its design loads.

    Attributes:
        factored: The structure with its design strengths.
        stands: Whether the deformed frame is shown to carry the loads. If not, the forces are
            first-order.
    """

    factored: Structure
    state: DesignState
    forces: CaseForces
    strengths: Sequence[MemberStrength]
    stands: bool = True
    not_checked: tuple[str, ...] = ()


def _hinges_by_member(factored: Structure, state: DesignState) -> dict[int, list[MemberHinge]]:
    found: dict[int, list[MemberHinge]] = {}
    for hinge in state.hinges:
        if hinge.place is not YieldPlace.SECTION:
            continue
        places = [(hinge.member, hinge.at)]
        if not hinge.axial:
            places = list(with_partners(factored, hinge.diagrams, hinge.member, hinge.at))
        for member, at in places:
            found.setdefault(member, []).append(MemberHinge(at, hinge.diagrams, hinge.axial))
    return found


def _analysed(
    run: CheckRun,
    structure: Structure,
    case: DesignCase,
    strengths: Sequence[MemberStrength],
    second_order: CodeImperfections | None,
) -> CaseAnalysis:
    """Return one round of the analysis, with these strengths."""
    code, stays_elastic = run.code, run.shortcuts.stays_elastic
    factored = structure.with_capacities(
        design_capacity(code, member.capacity, strength.section_class, strength.shear)
        for member, strength in zip(structure.members, strengths, strict=True)
    )
    elastic = {k for k, strength in enumerate(strengths) if strength.hinge_fault}
    if second_order:
        state = second_order_state(second_order, factored, elastic, case.actions, stays_elastic)
    else:
        state = first_order_state(factored, elastic, case.actions)
    forces = CaseForces(
        demands=Demands(factored, state.stages),
        in_plane=case.in_plane,
        hinges=_hinges_by_member(factored, state),
        is_second_order=second_order is not None,
        error=state.error,
    )
    return CaseAnalysis(factored, state, forces, strengths, True, state.not_checked)


def _is_plastic_up_to(
    code: Code, capacity: Capacity, held: InPlaneSupport, compression: float
) -> bool:
    """Less compression never makes a class worse, or forbids a hinge."""
    assert capacity.section
    fault = hinge_fault(code, capacity.section, compression, held.length, held.is_bar)
    return not fault and class_of(code, capacity, compression) is PLASTIC


def _under_compression(
    code: Code, capacity: Capacity, held: InPlaneSupport, known: MemberStrength, compression: float
) -> MemberStrength:
    if capacity.section is None:
        return known
    if _is_plastic_up_to(code, capacity, held, compression_level(capacity.section, compression)):
        return known
    return known._replace(
        section_class=max(known.section_class, class_of(code, capacity, compression)),
        hinge_fault=known.hinge_fault
        or hinge_fault(code, capacity.section, compression, held.length, held.is_bar),
    )


def _revised(
    code: Code, structure: Structure, analysis: CaseAnalysis, index: int, shear_margin: float
) -> tuple[MemberStrength, bool]:
    """Return a member's strength under the forces found, and whether that changes the analysis."""
    forces, before = analysis.forces, analysis.strengths[index]
    capacity, hinges = structure.members[index].capacity, forces.hinges_in(index)
    after = _under_compression(
        code, capacity, forces.in_plane[index], before, forces.compression(index)
    )
    changes = False
    if after.section_class > before.section_class:
        was, now = (design_capacity(code, capacity, s.section_class).mp for s in (before, after))
        changes = was != now
    if after.hinge_fault and not before.hinge_fault:
        is_overloaded = bool(forces.hinges) and forces.demands.greatest(index).combined >= 1
        changes |= bool(hinges) or is_overloaded
    if after.hinge_fault or capacity.section is None:
        return after, changes
    for hinge in hinges:
        if any(start <= hinge.at <= end for start, end in varying_lengths(structure, index)):
            return after._replace(hinge_fault=_IN_A_TAPER), True
    shear = overstraining_shear(code, capacity.section, forces, index)
    if shear > after.shear * (1 + NEGLIGIBLE):
        return after._replace(shear=shear * shear_margin), True
    return after, changes


def _converged(
    run: CheckRun,
    structure: Structure,
    case: DesignCase,
    second_order: CodeImperfections | None = None,
) -> CaseAnalysis:
    """Return the analysis whose own forces leave the members the strengths that it took."""
    code = run.code
    strengths = [
        _under_compression(code, member.capacity, case.in_plane[k], MemberStrength(), 0.0)
        for k, member in enumerate(structure.members)
    ]
    for attempt in range(_MOST_ROUNDS):
        analysis = _analysed(run, structure, case, strengths, second_order)
        margin = _SHEAR_MARGIN if attempt > 1 else 1.0
        revised = [_revised(code, structure, analysis, k, margin) for k in range(len(strengths))]
        strengths = [strength for strength, _ in revised]
        if not any(changes for _, changes in revised):
            return replace(analysis, strengths=strengths)
    return replace(analysis, strengths=strengths, not_checked=(*analysis.not_checked, _UNSETTLED))


def _stands(
    run: CheckRun, analysis: CaseAnalysis, case: DesignCase, rules: CodeImperfections
) -> bool:
    """Return whether the deformed frame carries the loads. A path is needed if it may yield."""
    factored, straight = analysis.factored, rules._replace(bow=0.0)
    if not analysis.state.hinges:
        if not case.is_for_all:
            return True
        if elastic_use(factored, case.actions, straight) < run.shortcuts.stays_elastic:
            return True
    return stands(factored, case.actions, straight)


def _allows_first_order(
    code: Code, structure: Structure, case: DesignCase, has_hinges: bool
) -> bool:
    least, stability = code.least_sway_factor(has_hinges), case.stability
    if stability.is_ample and stability.in_sway < least < math.inf:
        from plasticalc.checking.analysis.imperfections import resists_sway  # with SciPy

        return resists_sway(structure, case, least)
    return stability.in_sway >= least


def as_fallen(run: CheckRun, structure: Structure, case: DesignCase) -> CaseAnalysis:
    """Return the forces to first order, for a frame that is not shown to stand."""
    return replace(_converged(run, structure, case), stands=False)


def _on_the_deformed_frame(
    run: CheckRun, structure: Structure, case: DesignCase, rules: CodeImperfections
) -> CaseAnalysis:
    """Return the forces to first order where the code allows that, and otherwise to second."""
    if _allows_first_order(run.code, structure, case, has_hinges=False):
        analysis = _converged(run, structure, case)
        if _allows_first_order(run.code, structure, case, bool(analysis.state.hinges)):
            return replace(analysis, stands=_stands(run, analysis, case, rules))
    try:
        return _converged(run, structure, case, second_order=rules)
    except FallsShortError:
        return as_fallen(run, structure, case)


def analyse(run: CheckRun, structure: Structure, case: DesignCase) -> CaseAnalysis:
    """Return the forces in one case, by the analysis that the code asks for."""
    if not (case.rules and case.stability.critical < math.inf):
        return _converged(run, structure, case)
    if case.stability.critical < 1:  # no path passes the elastic critical load
        return as_fallen(run, structure, case)
    try:
        return _on_the_deformed_frame(run, structure, case, case.rules)
    except NoAnswerError as error:
        analysis = _converged(run, structure, case)
        gap = f"second-order effects: {error}"
        return replace(analysis, not_checked=(gap, *analysis.not_checked))
