"""Which members may hinge, and their capacities on design strengths."""

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from plasticalc.codes.base import Code
from plasticalc.codes.checks import (
    PLASTIC,
    SLENDER,
    Check,
    Kind,
    NotCoveredError,
    Resistance,
    SectionClass,
    compare,
)
from plasticalc.codes.shapes.description import girders_of
from plasticalc.codes.shapes.girder import Girder
from plasticalc.codes.shapes.tee_or_angle import tee_or_angle
from plasticalc.codes.shared_rules import STRAIGHT, Corners
from plasticalc.codes.terms import given, least
from plasticalc.errors import NeverCollapsesError
from plasticalc.frames.limit.collapse import LimitSolution, find_limit
from plasticalc.frames.model.loads import Action, Imposed, growing
from plasticalc.frames.model.members import Capacity
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.statics.segments import Diagrams
from plasticalc.numerics.roots import find_root
from plasticalc.numerics.tolerances import NEGLIGIBLE, ROUND_OFF, SAME_PLACE, TRACE_OF_FORCE
from plasticalc.sections.interaction import Polygon, utilisation
from plasticalc.sections.section import Section

_TRIAL_SPACINGS = 12
_AT_YIELD = 1 - 1e-4


class MemberHinge(NamedTuple):
    at: float
    diagrams: Diagrams
    axial: bool = False


class HingeSpacing(NamedTuple):
    """With one restraint at a hinge, the next may be this far away."""

    member: int
    at: float
    spacing: Resistance | None  # None where the section cannot buckle sideways


def hinge_rules(code: Code, g: Girder, compression: float, length: float) -> Iterator[Check]:
    """Yield the conditions on a hinge's class and steel."""
    for plate in code.hinge_plates(g, compression):
        limit = Resistance(plate.limits[0], code.hinge_clause)
        yield compare(Kind.HINGE_CLASS, f"{plate.name} class at a hinge", plate.ratio, limit)
    for clause in code.clauses.of_hinge:
        yield from clause(g, compression, length)


@lru_cache(maxsize=8192)
def hinge_fault(
    code: Code, section: Section, compression: float, length: float, is_bar: bool
) -> str | None:
    """Return why a member may not hinge, if it may not. One that is not covered is reported as
    such.
    """
    if tee_or_angle(section):
        return None if is_bar and not compression else "tees and angles yield only as ties"
    try:
        girders = girders_of(section)
    except NotCoveredError:
        return None
    for g in girders:
        if fault := code.shape_fault(g):
            return fault
        for rule in hinge_rules(code, g, compression, length):
            if rule.fails:
                return f"it fails the limit on {rule.name} ({rule.clause})"
    return None


def _spacing(
    allowed_for: Callable[[float], Resistance],
    field: Diagrams,
    member: int,
    at: float,
    reach: float,
) -> Resistance:
    """Return the stable length on one side of a hinge. `reach` is the signed distance
    to the end.
    """
    peak = field.moment(member, at)

    def allowed(length: float) -> Resistance:
        step = math.copysign(min(length, abs(reach)), reach)
        middle, far = (field.moment(member, at + k * step) / peak for k in (0.5, 1 - ROUND_OFF))
        if (
            field.highest(field.m, member, min(at, at + step), max(at, at + step), 1 / peak)
            > 1 + TRACE_OF_FORCE
        ):
            return allowed_for(1.0)
        return allowed_for(min(max(far, 2 * middle - 1, -1.0), 1.0))

    low = allowed_for(1.0).value
    most = allowed_for(-1.0).value
    # The first length that is too long, so that every shorter spacing is safe as well.
    for high in np.linspace(low, most, _TRIAL_SPACINGS)[1:].tolist():
        if allowed(high).value < high:
            low = find_root(
                lambda length: allowed(length).value - length, low, high, NEGLIGIBLE * high
            )
            break
        low = high
    found = allowed(low)
    if found.value > low * (1 + SAME_PLACE):  # the diagram steps there, so the limit does too
        return Resistance(least(found.term, given("L_step", low, "length")), found.clause)
    return found


def greatest_spacing(
    code: Code, g: Girder, compression: float, field: Diagrams, member: int, at: float
) -> HingeSpacing:
    """Return the stable length on the worse side of a hinge.

    A bulging diagram counts as the straight one through its midpoint (AISC A-1-6). Past the
    member's end, the moment is taken to stay as it is there.
    """
    if not g.can_buckle_sideways:
        return HingeSpacing(member, at, None)
    length = field.cuts.stops[member][-1]
    allowed_for = partial(code.stable_length, g, compression)
    if not field.moment(member, at):
        return HingeSpacing(member, at, allowed_for(1.0))
    sides = [reach for reach in (-at, length - at) if abs(reach) > NEGLIGIBLE * length]
    spacings = (_spacing(allowed_for, field, member, at, reach) for reach in sides)
    return HingeSpacing(member, at, min(spacings, key=lambda spacing: spacing.value))


def with_partners(
    factored: Structure, field: Diagrams, member: int, at: float
) -> Iterator[tuple[int, float]]:
    """Yield a hinge, and its twin across a joint where the section there is at yield too."""
    yield member, at
    node = factored.node_at(member, at)
    if node is None:
        return
    for other, end in factored.rigid_ends()[node]:
        place = end * factored.length(other)
        forces = field.at(*field.cuts.end_point(other, end))
        surface = factored.capacity_at(other, place).surface
        if other != member and surface and utilisation(surface, forces.n, forces.m) > _AT_YIELD:
            yield other, place


@lru_cache(maxsize=8192)
def class_of(code: Code, capacity: Capacity, compression: float) -> SectionClass:
    """Return the worse class of sagging and hogging. A section with no class counts as plastic."""
    with suppress(NotCoveredError):
        if capacity.section:
            return max(code.section_class(g, compression) for g in girders_of(capacity.section))
    return PLASTIC


def _covered(
    code: Code, section: Section, section_class: SectionClass, shear: float
) -> tuple[float, float, Corners]:
    """The design moment, the share of the area that shear leaves, and the N-M curve."""
    girders = girders_of(section)
    moments = [code.moment(g, section_class).value for g in girders]
    area = girders[0].area
    for g in girders:
        if loss := code.shear_loss(g, section_class, given("V", shear) / code.shear(g).term):
            moments.append(loss.moment.value)
            area = loss.area
    return (
        min(moments),
        area.value / girders[0].area.value,
        code.interaction_curve(girders[0], section_class, area),
    )


@lru_cache(maxsize=8192)
def design_capacity(
    code: Code, capacity: Capacity, section_class: SectionClass, shear: float = 0.0
) -> Capacity:
    """Return what the code does not cover gets a ceiling, and is reported as not checked.

    The ceiling is the factored Mp, or My for a slender section.
    """
    is_slender = section_class is SLENDER
    moment = (capacity.my if is_slender and capacity.my else capacity.mp) * code.bending_factor
    squash = capacity.np * code.axial_factor
    corners = STRAIGHT
    with suppress(NotCoveredError):
        if capacity.section:
            moment, share, corners = _covered(code, capacity.section, section_class, shear)
            squash *= share
    is_bounded = math.isfinite(moment) and math.isfinite(squash)
    surface = Polygon([(n * squash, m * moment) for n, m in corners]) if is_bounded else None
    return capacity._replace(mp=moment, np=squash, my=None, surface=surface)


def load_states(actions: Iterable[Action]) -> list[list[Action]]:
    """Return what must be carried: all the loads, and the constant ones alone. Each
    grows as one.
    """
    forces = [action for action in actions if not isinstance(action, Imposed)]
    constant = [action for action in forces if action.constant]
    if 0 < len(constant) < len(forces):
        return [growing(forces), growing(constant)]
    return [growing(forces)]


def limits_of(structure: Structure, actions: Iterable[Action]) -> list[LimitSolution]:
    """Return the limit of each load state that can collapse, on the codes' N-M curves."""
    every, *constant_only = load_states(actions)
    limits = [find_limit(structure, every, axial=True)]
    for state in constant_only:
        with suppress(NeverCollapsesError):
            limits.append(find_limit(structure, state, axial=True))
    return limits
