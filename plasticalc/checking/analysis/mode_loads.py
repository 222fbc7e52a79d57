"""Imperfections in the shape of the frame's own buckling modes, as equivalent loads.

A member's check allows for its own bow between joints, and the code's notional loads for sway.
Neither covers a mode that moves the joints in some other way, as in an arch, or a column whose tie
holds nothing. Each such mode is applied in place of those loads (EN 1993-1-1 5.3.2(11); AISC 360
C2.2a).
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from plasticalc.checking.run import CheckRun
from plasticalc.codes.base import Code, ModeStrut
from plasticalc.frames.elastic.buckling import SwayMode
from plasticalc.frames.model.loads import NodeLoad
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.model.topology import is_column
from plasticalc.frames.paths.events.sequence import elastic_field
from plasticalc.numerics import cubics
from plasticalc.numerics.arrays import Floats

MODES_BELOW = 10.0  # the critical factor above which a mode's imperfection does not matter
_SWAYS = 0.3  # of the greatest turn in a mode
_MOST_AMPLIFIED = 10.0


def swaying_members(modes: Sequence[SwayMode]) -> set[int]:
    """Return the compressed members whose ends move sideways in some mode."""
    members: set[int] = set()
    for mode in modes:
        turns = np.abs(mode.turns) * (mode.thrusts > 0)
        for run, turn in zip(mode.runs, turns, strict=True):
            if turn > _SWAYS * turns.max():
                members.update(run.members)
    return members


def _amplitude(code: Code, structure: Structure, mode: SwayMode) -> float:
    """Return the multiple of a mode at which its runs turn as the code asks.

    Each run counts by its share of the work that the compression does in the mode.
    """
    works = np.maximum(mode.thrusts, 0.0) * mode.turns**2
    if not works.any():  # only leaning columns drive it, and the sway imperfection leans those
        return 0.0
    asked = np.zeros(len(works))
    for number, run in enumerate(mode.runs):
        section = structure.members[run.members[0]].capacity.section
        if section and works[number]:
            critical = mode.factor * mode.thrusts[number] / run.length
            strut = ModeStrut(section, critical, run.length, is_column(run.direction))
            asked[number] = code.mode_imperfection(strut)
    typical_turn = np.sqrt(works @ mode.turns**2 / works.sum())
    return float(works @ asked / works.sum() / typical_turn)


def _uses(structure: Structure, loads: Sequence[NodeLoad]) -> Floats:
    """Return the share of each member's strength that these loads alone would take."""
    if not loads:
        return np.zeros(len(structure.members))
    field = elastic_field(structure, [load._replace(constant=False) for load in loads])
    moments, forces = (
        field.cuts.greatest(np.abs(cubics.largest(d)[1])) for d in (field.m, field.n)
    )
    capacities = [member.capacity for member in structure.members]
    return np.asarray(moments / [c.mp for c in capacities] + forces / [c.np for c in capacities])


class ModeLoads(NamedTuple):
    """The loads for one imperfection. For `slight`, see `DesignCase`."""

    loads: Sequence[NodeLoad]
    slight: Floats | None = None


def mode_loads(
    run: CheckRun, structure: Structure, modes: Sequence[SwayMode], sway_loads: Sequence[NodeLoad]
) -> Iterator[ModeLoads]:
    """Yield the loads for each mode that strains some member more than those before it do."""
    covered = _uses(structure, sway_loads) if modes else np.zeros(0)
    for mode in modes:
        amplitude = _amplitude(run.code, structure, mode)
        loads = [load.times(amplitude) for load in mode.loads if amplitude]
        uses = _uses(structure, loads)
        amplifier = 1 / max(1 - 1 / mode.factor, 1 / _MOST_AMPLIFIED)
        added = amplifier * (uses - covered)
        if loads and added.max() > run.shortcuts.significant_mode:
            covered = np.maximum(covered, uses)
            yield ModeLoads(loads)
        elif added.max() > 0:
            yield ModeLoads(loads, added)
