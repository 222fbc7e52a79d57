"""A structure and its loads, with what the model leaves unsaid settled the other way."""

from collections.abc import Collection, Iterable, Sequence

import numpy as np

from plasticalc.checking.cases import CheckedCases
from plasticalc.checking.cautions import lifted_supports
from plasticalc.codes.assumptions import Assumption
from plasticalc.codes.base import Code
from plasticalc.frames.elastic.lateral_supports import unsaid_holds
from plasticalc.frames.model.loads import Action, Load, NodeLoad, SelfWeight, all_present, trains_of
from plasticalc.frames.model.members import Member, Restraints, Support
from plasticalc.frames.model.structure import Structure
from plasticalc.sections.materials import GRAVITY

_LEAST_SHEAR = 1e-3  # of the greatest reaction


def _bare(member: Member) -> Member:
    return member._replace(restraints=Restraints()) if member.is_silent_on_restraint else member


def _unguided(checked: CheckedCases, node: int) -> Support:
    """Return a support that lifts off, with nothing left to take its shear or its moment.

    It goes on holding a direction in which it takes nothing, which may be all that places a beam.
    """
    support = checked.structure.supports[node]
    reactions = np.array([case.analysis.state.reactions for case in checked.cases])
    shears = [support.along_axes(fx, fy)[0] for fx, fy, _ in reactions[:, node].tolist()]
    takes_shear = max(map(abs, shears)) > _LEAST_SHEAR * np.abs(reactions[..., :2]).max()
    return support._replace(x=support.x and not takes_shear, rz=False, nominal_pin=False)


def structure_without(checked: CheckedCases, kinds: Collection[Assumption]) -> Structure:
    """Return the structure without these assumptions."""
    structure = checked.structure
    if Assumption.JOINT in kinds:
        structure = structure._replace(unheld=structure.unheld | unsaid_holds(structure))
    if Assumption.RESTRAINT in kinds:
        structure = structure._replace(members=tuple(map(_bare, structure.members)))
    if Assumption.GUIDE in kinds:
        lifted = {node: _unguided(checked, node) for node in lifted_supports(checked)}
        structure = structure._replace(
            supports={**structure.supports, **lifted}, unheld=structure.unheld | lifted.keys()
        )
    return structure


def unsaid_loads(code: Code, kinds: Collection[Assumption]) -> list[Action]:
    """Return the loads that these assumptions leave out."""
    return [SelfWeight(code.dead_load_factor * GRAVITY)] if Assumption.SELF_WEIGHT in kinds else []


def _has_loads_to_raise(checked: CheckedCases) -> bool:
    structure, actions = checked.structure, checked.actions
    loads = (load for load in all_present(actions) if isinstance(load, Load))
    has_no_height = any(isinstance(load, NodeLoad) or load.height is None for load in loads)
    has_no_height |= any(train.height is None for train in trains_of(actions))
    return has_no_height and any(member.unbraced_length != 0 for member in structure.members)


def assumed_of_the_frame(checked: CheckedCases) -> list[Assumption]:
    """Return the assumptions about restraints and loads that a structure's check makes."""
    members = checked.structure.members
    made = {
        Assumption.RESTRAINT: any(member.is_silent_on_restraint for member in members),
        Assumption.JOINT: bool(unsaid_holds(checked.structure)),
        Assumption.LOAD_HEIGHT: _has_loads_to_raise(checked),
        Assumption.SELF_WEIGHT: all(member.capacity.mass is not None for member in members),
        Assumption.GUIDE: bool(lifted_supports(checked)),
    }
    return [kind for kind, is_made in made.items() if is_made]


def has_self_weight(combinations: Iterable[Sequence[Action]]) -> bool:
    """Return whether a model states it, in any of its combinations."""
    return any(isinstance(action, SelfWeight) for actions in combinations for action in actions)
