"""The web panels of a frame's rigid joints."""

import math
from collections.abc import Container, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from plasticalc.checking.cases import CheckedCase
from plasticalc.checking.webs import girder_at
from plasticalc.codes.base import Code
from plasticalc.codes.checks import Check, Kind, NotCoveredError, compare
from plasticalc.codes.terms import Term, given, total
from plasticalc.frames.elastic.lateral_supports import GENTLE_KINK, IN_LINE
from plasticalc.frames.model.structure import MemberEnd, Structure
from plasticalc.frames.model.topology import is_column, kink, steepness
from plasticalc.frames.statics.segments import Diagrams, SectionForces
from plasticalc.sections.section import standard_section
from plasticalc.units import INCH, SI, US

_NAME = "shear in the web panel"
_THICKEST = 0.3  # of the flange's width; beyond this, no thickness is suggested


class _Panel(NamedTuple):
    """The check of one joint, with the place in its column and the forces that it is for."""

    node: int
    check: Check
    structure: Structure
    member: int
    at: float
    shear: Term
    axial: Term


def _lever_arm(structure: Structure, beam: MemberEnd) -> float | None:
    """Return the distance between the forces in a beam's flanges, with any haunch."""
    member, end = beam
    if g := girder_at(structure, member, end * structure.length(member)):
        return g.flange_distance.value
    section = structure.members[member].capacity.section
    return section.x.mp / (section.x.np / 2) if section else None


def _panel_shear(
    structure: Structure, forces: dict[MemberEnd, SectionForces], columns: Container[MemberEnd]
) -> Term | None:
    """Return EN 1993-1-8 (5.3), with the beams' moments taken on the column's centre line."""
    flange_forces: list[Term] = []
    column_shear = 0.0
    for (member, end), (_, shear, moment) in forces.items():
        if (member, end) in columns:
            column_shear += shear
        elif lever := _lever_arm(structure, (member, end)):
            number = len(flange_forces) + 1
            on_joint = given(f"M_b{number}", -moment if end else moment, "moment")
            flange_forces.append(on_joint / given(f"z{number}", lever, "size"))
    if not flange_forces:
        return None
    shear_in_panel = abs(total(flange_forces) - given("V_c", column_shear, "force") / 2)
    return shear_in_panel.named("V_wp", "force")


def _columns_of_a_joint(structure: Structure, ends: Sequence[MemberEnd]) -> list[MemberEnd]:
    """Return the ends that stand for the column, or none if the flanges run on through the node.

    Where all are steep, or none is, the steepest stands for it.
    """
    columns = [end for end in ends if is_column(structure.chord(end[0]))]
    if ends and len(columns) in (0, len(ends)):
        steepest = max(ends, key=lambda end: steepness(structure, end[0]))
        columns = [e for e in ends if e == steepest or kink(structure, steepest, e) <= IN_LINE]
    beams = [end for end in ends if end not in columns]
    kinks = (kink(structure, beam, column) for beam in beams for column in columns)
    return columns if any(angle > GENTLE_KINK for angle in kinks) else []


def _panel_checks(code: Code, structure: Structure, diagrams: Diagrams) -> Iterator[_Panel]:
    """Yield the check of the column's web at each joint."""
    for node, ends in enumerate(structure.rigid_ends()):
        if not (columns := _columns_of_a_joint(structure, ends)):
            continue
        forces = {end: diagrams.at(*diagrams.cuts.end_point(*end)) for end in ends}
        if not (shear := _panel_shear(structure, forces, columns)):
            continue
        # Where the column changes at a floor, the lower one runs through the joint.
        member, end = min(
            columns,
            key=lambda column: structure.point(column[0], structure.length(column[0]) / 2)[1],
        )
        at = end * structure.length(member)
        with suppress(NotCoveredError):  # the checks of its section have said so
            if g := girder_at(structure, member, at):
                axial = given("N", abs(forces[member, end].n), "force")
                check = compare(Kind.PANEL, _NAME, shear, code.panel_shear(g, axial))
                check = check._replace(member=structure.members[member].name, stretch=(at, at))
                yield _Panel(node, check, structure, member, at, shear, axial)


def _with_web_needed(code: Code, panel: _Panel) -> Check:
    """Return the check, with the thickness of web at which a failing I section would pass."""
    structure, column = panel.structure, panel.structure.members[panel.member]
    section = column.capacity.section
    if not (panel.check.fails and section and section.form and section.form.shape == "i"):
        return panel.check
    if section.sideways or not column.is_prismatic:
        return panel.check
    system, step = (US, INCH / 16) if code.family == "aisc360" else (SI, 1.0)
    form, steel = section.form, section.parts[0].steel
    for steps in range(math.ceil(form.tw / step), math.floor(_THICKEST * form.b / step)):
        thicker = standard_section(form._replace(tw=steps * step), steel)
        members = list(structure.members)
        members[panel.member] = column._replace(capacity=column.capacity._replace(section=thicker))
        with suppress(NotCoveredError):
            g = girder_at(structure._replace(members=tuple(members)), panel.member, panel.at)
            if g and code.panel_shear(g, panel.axial).value >= panel.shear.value:
                needed = system.text("size", steps * step)
                return panel.check._replace(name=f"{_NAME} (which needs a web of {needed})")
    return panel.check


def worst_panels(code: Code, cases: Sequence[CheckedCase]) -> list[tuple[int, Check]]:
    """Return each joint's node, and the worst check of its panel in any case."""
    every = (
        panel
        for case in cases
        for panel in _panel_checks(code, case.lateral.structure, case.diagrams)
    )
    worst = {
        panel.node: panel for panel in sorted(every, key=lambda panel: panel.check.utilisation)
    }
    return [(node, _with_web_needed(code, panel)) for node, panel in worst.items()]
