"""Warnings of a haunch, or of a restraint of one flange, on the side that is unlikely to be meant.

A section's top is on the left when walking along its member, so it faces down in a beam drawn
leftward, and inward in a right-hand column drawn upward.
"""

from collections.abc import Iterator, Sequence

from plasticalc.frames.model.members import FlangeRestraints
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.model.topology import is_column
from plasticalc.inputs.models.layout import Draft
from plasticalc.inputs.schema.members import HeldSpec


def _inside(structure: Structure, column: int, beams_at: Sequence[set[bool]]) -> str | None:
    """Return which face of a column its beams are on, if they are all on one."""
    sides = set().union(*(beams_at[node] for node in structure.members[column].nodes))
    if len(sides) != 1:
        return None
    is_upward = structure.chord(column)[1] > 0
    return "bottom" if sides.pop() == is_upward else "top"


def _holds(spec: HeldSpec | None) -> bool:
    return bool(spec and (spec.continuous or spec.spacing or spec.at_))


def _closeness(held: FlangeRestraints) -> tuple[bool, int]:
    return held.continuous, len(held.points)


def _doubts(structure: Structure, index: int, draft: Draft, inside: str | None) -> Iterator[str]:
    """`inside` is the face that looks down, or into the frame."""
    member, spec = structure.members[index], draft.properties.restraints
    is_steep = is_column(structure.chord(index))
    if inside is None or (inside == "bottom" and not is_steep):
        return
    outside = "top" if inside == "bottom" else "bottom"
    reason = f"its {inside} faces into the frame" if is_steep else "it is drawn from right to left"
    if any(haunch.side == outside for haunch in draft.properties.haunch):
        place = "outer face" if is_steep else "upper side"
        yield f"its haunch is on its {place}, since {reason}; side: {inside} moves it"
    if spec and _holds(getattr(spec, inside)) and member.restraints:
        inner, outer = (getattr(member.restraints, side) for side in (inside, outside))
        if _closeness(inner) > _closeness(outer):
            flange = "inner" if is_steep else "lower"
            yield f"restraints: {inside} holds its {flange} flange, since {reason}"


def side_warnings(structure: Structure, drafts: Sequence[Draft]) -> list[str]:
    """Return a warning for each member whose haunch or restraints seem to be on the wrong side."""
    beams_at: list[set[bool]] = [set() for _ in structure.nodes]  # whether each runs to the right
    for index, member in enumerate(structure.members):
        if not is_column(structure.chord(index)):
            is_rightward = structure.chord(index)[0] > 0
            beams_at[member.start].add(is_rightward)
            beams_at[member.end].add(not is_rightward)
    warnings = []
    for index, draft in enumerate(drafts):
        if draft.properties.haunch or draft.properties.restraints:
            inside: str | None = "bottom" if structure.chord(index)[0] > 0 else "top"
            if is_column(structure.chord(index)):
                inside = _inside(structure, index, beams_at)
            doubts = _doubts(structure, index, draft, inside)
            warnings += [f"member {draft.name}: {doubt}" for doubt in doubts]
    return list(dict.fromkeys(warnings))
