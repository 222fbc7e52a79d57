"""The reactions under each load case alone, which a report gives for the foundations."""

from collections.abc import Iterator, Mapping, Sequence

from plasticalc.api.restating.frames import FrameRestater
from plasticalc.errors import PlasticalcError
from plasticalc.frames.model.loads import Action, growing, varies
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.paths.events.sequence import elastic_state
from plasticalc.frames.varying.envelopes import movement_ranges
from plasticalc.frames.varying.one_way_envelopes import solved_envelopes
from plasticalc.numerics.arrays import Floats
from plasticalc.results.frames import CaseReactions
from plasticalc.units import System


def _elastic_reactions(structure: Structure, actions: Sequence[Action]) -> list[Floats]:
    """Return the reactions, or their least and greatest values if the loads vary."""
    if not varies(actions):
        return [elastic_state(structure, actions).diagrams.reactions]
    if structure.has_one_way_parts:
        return list(solved_envelopes(structure, actions, 1.0).ranges.reactions)
    return list(movement_ranges(structure, actions, 1.0).reactions)


def case_reactions(
    structure: Structure, cases: Mapping[str, Sequence[Action]], system: System
) -> Iterator[CaseReactions]:
    """Yield the unfactored, elastic reactions of each case."""
    report = FrameRestater(structure, system)
    for name, actions in cases.items():
        try:
            found = _elastic_reactions(structure, growing(actions))
        except PlasticalcError:  # as when wind alone would lift a support that cannot hold down
            found = []
        yield CaseReactions(name, tuple(map(report.reactions, found)))
