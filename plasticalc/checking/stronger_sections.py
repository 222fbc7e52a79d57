"""For a member that fails, the sections of its family that would pass under the same forces."""

from plasticalc.checking.cases import CheckedCase, CheckedCases, failing_members
from plasticalc.checking.members import check_frame_member
from plasticalc.checking.run import CheckRun
from plasticalc.checking.sections.demands import CaseForces
from plasticalc.frames.model.members import Capacity
from plasticalc.frames.model.structure import Structure
from plasticalc.sections.families import relatives
from plasticalc.sections.section import Section

_MOST_MEMBERS = 5


def _passes(run: CheckRun, structure: Structure, member: int, case: CheckedCase) -> bool:
    """The member is rated as if it were elastic, under the forces that the case has."""
    forces = CaseForces(case.forces.demands, case.forces.in_plane)
    lateral = run.lateral(structure, case.lateral.actions)
    report = check_frame_member(
        run.code, lateral, forces, member, run.for_failures().enough(member)
    )
    return not (report.fails or report.not_checked)


def _lightest_passing(run: CheckRun, checked: CheckedCases, member: int) -> Section | None:
    """Every member of the same section changes with it, since they may buckle together."""
    structure = checked.structure
    own = structure.members[member].capacity
    if own.section is None or not structure.members[member].is_prismatic:
        return None
    cases = checked.cases_of(member)
    moment = max(case.forces.demands.greatest(member).moment for case in cases)
    for section in relatives(own.section, run.code.steel_rules):
        if section.x.mp < moment or section.mass <= own.section.mass:
            continue
        capacities = (m.capacity for m in structure.members)
        other = structure.with_capacities(
            Capacity.of_section(section) if c == own else c for c in capacities
        )
        if all(_passes(run, other, member, case) for case in cases):
            return section
    return None


def stronger_sections(run: CheckRun, checked: CheckedCases) -> dict[int, Section]:
    """Return the lightest relative that passes, for each of the worst few members that fail."""
    failing = [setting.number for setting in failing_members(run.code, checked)[:_MOST_MEMBERS]]
    found = ((member, _lightest_passing(run, checked, member)) for member in failing)
    return {member: section for member, section in found if section}
