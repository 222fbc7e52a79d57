"""Warnings that an analysis rests on an assumption of plastic theory that may not hold."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from plasticalc.frames.limit.axial_effect import NOTICEABLE, worst_axial_effect
from plasticalc.frames.limit.collapse import Collapse
from plasticalc.frames.limit.yield_condition import YieldCondition
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.statics.spans import ForceField
from plasticalc.notices import Numeral, Worded
from plasticalc.numerics.tolerances import AT_YIELD
from plasticalc.sections.section import Section
from plasticalc.units import NONE, US, System
from plasticalc.wording import listing

ENOUGH_FOR_FIRST_ORDER = 15  # EN 1993-1-1 5.2.1(3), for plastic analysis
_NOTICEABLE_IN_A_ZONE = 0.05  # of the squash load

if TYPE_CHECKING:  # it brings in SciPy
    from plasticalc.frames.stability import FrameBuckling


def slenderness_warnings(structure: Structure, system: System) -> Iterator[str]:
    """Yield a warning for each section that would buckle locally before it reached Mp."""
    users: dict[Section, list[str]] = {}
    for member in structure.members if system is not NONE else ():
        for section in filter(None, (member.capacity.section, member.section_end)):
            users.setdefault(section, []).append(member.name)
    for section, names in users.items():
        from plasticalc.codes.registry import slenderness_fault

        if fault := slenderness_fault(section, system is US):
            yield f"the section of {listing(names, 4)} is too slender to reach Mp: {fault}"


def axial_warnings(
    collapse: Collapse, remedy: str = "use --axial to allow for it"
) -> Iterator[str]:
    """Yield a warning if the analysis left out axial force, and that matters."""
    if not collapse.limit.strength.coupled.any() and (effect := worst_axial_effect(collapse)):
        name = collapse.limit.structure.members[effect.member].name
        yield Worded.of(
            f"axial force {'would' if effect.is_fixed else 'may'} lower the moment that {name} "
            "carries by ",
            Numeral(effect.loss, ".1%"),
            f", so this collapse factor may be too high; {remedy}",
        )


def is_first_order_enough(stability: "FrameBuckling") -> bool:
    """Return whether a plastic analysis may ignore the frame's sway."""
    return stability.sway_factor >= ENOUGH_FOR_FIRST_ORDER


def stability_warnings(stability: "FrameBuckling") -> Iterator[str]:
    """Yield a warning if the frame or one of its members is near to buckling."""
    if not is_first_order_enough(stability):
        yield Worded.of(
            "first-order plastic analysis is not enough: the elastic critical factor on the "
            "design loads is ",
            Numeral(stability.sway_factor, ".4g"),
            ", below 15 (EN 1993-1-1 5.2.1)",
        )
    elif stability.on_all_loads() < ENOUGH_FOR_FIRST_ORDER:
        yield Worded.of(
            "the frame hardly sways, but a member buckles between its joints at a factor of ",
            Numeral(stability.on_scaled_loads, ".4g"),
            ": `check` allows for that, and the collapse factor does not",
        )


def beyond_curve_warnings(field: ForceField) -> Iterator[str]:
    """Yield a warning if an analysis in bending alone has taken a section beyond its N-M curve."""
    uses = field.spans.greatest(YieldCondition(field.spans, axial=True).survey(field).ceilings)
    if uses.max() > 1 + NOTICEABLE:
        name = field.spans.statics.structure.members[int(uses.argmax())].name
        yield Worded.of(
            f"hinges form at the full Mp here; with its axial force, {name} is ",
            Numeral(uses.max() - 1, ".0%"),
            " beyond its N-M curve, so it yields sooner than shown; use --axial to allow for it",
        )


def zone_warnings(field: ForceField) -> Iterator[str]:
    """Yield a warning if axial force adds to yield zones that were found from bending alone."""
    spans, members = field.spans, field.spans.statics.structure.members
    both = np.array([field.n, -field.n])
    shares = spans.greatest(
        spans.properties.greatest_share(both, spans.properties.np)[1].max(axis=0)
    )
    if squashed := [m.name for m, share in zip(members, shares, strict=True) if share > AT_YIELD]:
        yield f"{listing(squashed)} also yielded in axial force, which the zones do not show"
    elif shares.max() > _NOTICEABLE_IN_A_ZONE:
        yield Worded.of(
            f"the zones are from bending alone; {members[int(shares.argmax())].name} also carries ",
            Numeral(shares.max(), ".0%"),
            " of its squash load, so it yields sooner than shown",
        )
