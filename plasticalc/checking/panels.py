"""The web panels of a frame's rigid joints."""

from collections.abc import Container, Iterator, Sequence
from contextlib import suppress

from plasticalc.checking.cases import CheckedCase
from plasticalc.checking.webs import girder_at
from plasticalc.codes.base import Code
from plasticalc.codes.checks import Check, Kind, NotCoveredError, compare
from plasticalc.codes.terms import Term, given, total
from plasticalc.frames.elastic.lateral_supports import GENTLE_KINK, IN_LINE
from plasticalc.frames.model.structure import MemberEnd, Structure
from plasticalc.frames.model.topology import is_column, kink, steepness
from plasticalc.frames.statics.segments import Diagrams, SectionForces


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


def _panel_checks(
    code: Code, structure: Structure, diagrams: Diagrams
) -> Iterator[tuple[int, Check]]:
    """Yield each joint's node, and the check of its column's web."""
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
                strength = code.panel_shear(g, given("N", abs(forces[member, end].n), "force"))
                check = compare(Kind.PANEL, "shear in the web panel", shear, strength)
                yield node, check._replace(member=structure.members[member].name, stretch=(at, at))


def worst_panels(code: Code, cases: Sequence[CheckedCase]) -> list[tuple[int, Check]]:
    """Return each joint's node, and the worst check of its panel in any case."""
    every = (
        pair
        for case in cases
        for pair in _panel_checks(code, case.lateral.structure, case.diagrams)
    )
    return list(dict(sorted(every, key=lambda pair: pair[1].utilisation)).items())
