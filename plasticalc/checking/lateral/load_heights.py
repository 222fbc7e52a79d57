"""Where a load whose height is not given would do most harm."""

from plasticalc.frames.elastic.lateral_elements import height_as_drawn
from plasticalc.frames.elastic.lateral_supports import MemberLines
from plasticalc.frames.model.loads import Action, LineLoad, NodeLoad, PointLoad, resolved
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.model.topology import is_column, steepness


def _across(structure: Structure, load: PointLoad | LineLoad) -> float:
    """Return a load's greatest part toward the section's top, which may be negative."""
    cos, sin = (size / structure.length(load.member) for size in structure.chord(load.member))
    if isinstance(load, PointLoad):
        return resolved(load, cos, sin)[1]
    return max((load.local(at, cos, sin)[1] for at in (load.start, load.end)), key=abs)


def on_top(lines: MemberLines, action: Action) -> Action:
    """Return a load with no height as it would be on the flange that it pushes against.

    A roof's suction pulls on the top flange, which helps. It is left at the shear centre.
    """
    structure = lines.structure
    if isinstance(action, NodeLoad) and action.fy < 0 and action.node not in lines.held:
        member, end = min(lines.ends_at[action.node], key=lambda e: steepness(structure, e[0]))
        at = end * structure.length(member)
        raised = PointLoad(member, at, action.fx, action.fy, action.mz, action.constant)
        return on_top(lines, raised._replace(bearing=action.bearing))
    if not isinstance(action, PointLoad | LineLoad) or action.height is not None:
        return action
    if not (across := _across(structure, action)):
        return action
    # A height is given toward the upper flange, whichever way the member is drawn.
    height = height_as_drawn(structure, action.member, "top" if across < 0 else "bottom")
    if height == "bottom" and not is_column(structure.chord(action.member)):
        return action
    return action._replace(height=height)
