"""A frame's sway imperfection as notional loads, and the facts that a code chooses it by."""

import math
from collections.abc import Mapping
from contextlib import suppress

import numpy as np

from plasticalc.checking.sections.in_plane import InPlaneSupport
from plasticalc.codes.base import Code, FrameFacts
from plasticalc.codes.checks import NotCoveredError
from plasticalc.codes.shapes.description import girder_of
from plasticalc.codes.shapes.tee_or_angle import tee_or_angle
from plasticalc.frames.model.loads import NodeLoad
from plasticalc.frames.model.members import FREE, Capacity, Support
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.statics.equilibrium import Y
from plasticalc.frames.statics.spans import ForceField, Spans
from plasticalc.numerics import cubics

_BOWING = 0.25  # of its Euler load: EN 1993-1-1 (5.8)


def _squash_load(code: Code, capacity: Capacity) -> float:
    """Return the nominal strength of the cross-section, allowing for slender plates."""
    with suppress(NotCoveredError):
        if section := capacity.section:
            if shape := tee_or_angle(section):
                return code.angles.squash_load(shape).value / code.axial_factor
            g = girder_of(section)
            return (
                code.squash_load(girder_of(section, axis="y") if g.minor else g).value
                / code.axial_factor
            )
    return capacity.np


def frame_facts(
    code: Code, field: ForceField, restraints: Mapping[int, InPlaneSupport]
) -> FrameFacts:
    """Return what a code needs to know of the elastic forces to choose its imperfections."""
    spans, statics, structure = field.spans, field.spans.statics, field.spans.statics.structure
    compressions = spans.greatest(cubics.highest(-field.n)[1]).clip(0).tolist()
    feet, bowing, shares = [], [], [0.0]
    for index, (member, force) in enumerate(zip(structure.members, compressions, strict=True)):
        held, capacity = restraints[index], member.capacity
        shares.append(force and force / _squash_load(code, capacity))
        if held.is_column and any(node in structure.supports for node in member.nodes):
            feet.append(force)
        euler = math.pi**2 * (capacity.ei or math.inf) / held.length**2
        if capacity.section and not held.is_bar and force > _BOWING * euler:
            bowing.append(capacity.section)
    columns = sum(force > 0.5 * sum(feet) / len(feet) for force in feet)
    has_columns = any(held.is_column for held in restraints.values())
    height = float(np.ptp(statics.xy[statics.ends, Y])) if has_columns else 0.0
    return FrameFacts(height, max(columns, 1), max(shares), bowing)


def _is_anchored(support: Support) -> bool:
    """A spring is no support against sway."""
    return (support.x and math.isinf(support.kx)) or (support.y and not support.x)


def notional_loads(spans: Spans, sway: float) -> list[NodeLoad]:
    """Return loads to the right at each node that can sway, in proportion to the weight there."""
    statics, loads = spans.statics, []
    leaning = spans.leaning.thrusts @ spans.leaning.sways
    for effect, leant, constant in zip(spans.effects, leaning, (True, False), strict=True):
        weights = leant - statics.to_global(effect.nodal)[:, Y]
        for node in np.flatnonzero(weights).tolist():
            if not _is_anchored(statics.structure.supports.get(node, FREE)):
                loads.append(NodeLoad(node, fx=sway * float(weights[node]), constant=constant))
    return loads


def softened(structure: Structure, share: float) -> Structure:
    """Return the structure with the stiffness of every member, joint and support multiplied."""
    if share == 1:
        return structure
    members = []
    for member in structure.members:
        stiff, (near, far) = member.capacity, member.connections
        capacity = stiff._replace(
            ei=stiff.ei and share * stiff.ei, ea=stiff.ea and share * stiff.ea
        )
        if structure.shear_deformation and (ga := stiff.shear_stiffness):
            capacity = capacity._replace(ga=share * ga)
        joints = near._replace(k=share * near.k), far._replace(k=share * far.k)
        members.append(member._replace(capacity=capacity, connections=joints))
    supports = {
        node: support._replace(
            kx=share * support.kx, ky=share * support.ky, krz=share * support.krz
        )
        for node, support in structure.supports.items()
    }
    return structure._replace(members=tuple(members), supports=supports)
