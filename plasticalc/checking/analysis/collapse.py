"""The collapse of a structure on its design strengths."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from plasticalc.checking.analysis.design_state import CLEAR_OF_YIELD
from plasticalc.checking.sections.hinges import class_of, design_capacity, load_states
from plasticalc.codes.base import Code
from plasticalc.errors import NeverCollapsesError
from plasticalc.frames.model.loads import Action
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.varying.governing import Governing, governing_limit


class DesignCollapse(NamedTuple):
    """The collapse of a `factored` structure, in the arrangement that governs."""

    factored: Structure
    governing: Governing


def collapse_of(factored: Structure, actions: Sequence[Action]) -> DesignCollapse:
    """Return the collapse under all the loads, or under the constant ones if that is worse."""
    every, *constant_only = load_states(actions)
    found = [governing_limit(factored, every, axial=True)]
    for state in constant_only:
        with suppress(NeverCollapsesError):
            found.append(governing_limit(factored, state, axial=True)._replace(arrangement=None))
    return DesignCollapse(factored, min(found, key=lambda governing: governing.load_factor))


def in_bending_alone(code: Code, structure: Structure) -> Structure:
    """Return the structure with the design strengths that no compression or shear has lowered."""
    return structure.with_capacities(
        design_capacity(code, member.capacity, class_of(code, member.capacity, 0.0), 0.0)
        for member in structure.members
    )


def carries_more(collapse: DesignCollapse, added: Sequence[Action]) -> bool:
    """Return whether the static theorem shows that the structure also carries these loads.

    Two sets of forces that each take a share of every strength take no more than the sum together.
    """
    share = 1 / collapse.governing.load_factor
    with suppress(NeverCollapsesError):
        share += 1 / collapse_of(collapse.factored, added).governing.load_factor
    return share < CLEAR_OF_YIELD
