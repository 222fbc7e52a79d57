"""Stage 7: what helps the engineer, but is no part of the verdict."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from plasticalc.checking.cases import CheckedCases, failing_members
from plasticalc.checking.lateral.by_analysis import buckled_shape
from plasticalc.checking.lateral.out_of_plane import BuckledShape
from plasticalc.checking.run import CheckRun
from plasticalc.checking.sections.hinges import HingeSpacing, greatest_spacing, with_partners
from plasticalc.checking.stronger_sections import stronger_sections
from plasticalc.checking.suggested_restraints import SuggestedRestraint, suggest_restraints
from plasticalc.codes.base import Code
from plasticalc.codes.checks import NotCoveredError
from plasticalc.codes.shapes.description import girder_of
from plasticalc.frames.limit.collapse import Collapse
from plasticalc.frames.statics.equilibrium import YieldPlace
from plasticalc.sections.section import Section


class Advice(NamedTuple):
    """What would mend a failure, and what the hinges would need.

    Attributes:
        restraints: Those that would make the failing members pass.
        buckled: The shape of the worst member that fails by buckling out of the plane.
        hinge_spacings: The spacing that each hinge of the collapse mechanism would need.
        sections: For a failing member, the lightest of its family that would pass.
    """

    restraints: Sequence[SuggestedRestraint] = ()
    buckled: BuckledShape | None = None
    hinge_spacings: Sequence[HingeSpacing] = ()
    sections: Sequence[tuple[int, Section]] = ()


def _worst_buckled_shape(code: Code, checked: CheckedCases) -> BuckledShape | None:
    for setting in failing_members(code, checked):
        with suppress(NotCoveredError):
            if shape := buckled_shape(setting):
                return shape
    return None


def _hinge_spacings(
    code: Code, checked: CheckedCases, collapse: Collapse
) -> Iterator[HingeSpacing]:
    field, factored = collapse.limit.field, collapse.limit.structure
    hinges = (h for h in collapse.hinges if h.rotation and h.place is YieldPlace.SECTION)
    places = (place for h in hinges for place in with_partners(factored, field, h.member, h.at))
    for index, at in dict.fromkeys(places):
        compression = max(case.forces.compression(index) for case in checked.cases)
        with suppress(NotCoveredError):
            if section := factored.members[index].capacity.section:
                g = girder_of(section, field.moment(index, at) >= 0)
                yield greatest_spacing(code, g, compression, field, index, at)


def advise(run: CheckRun, checked: CheckedCases, collapse: Collapse | None) -> Advice:
    """Return the advice on one combination."""
    spacings: Sequence[HingeSpacing] = ()
    if collapse and not run.one_screen:
        spacings = list(_hinge_spacings(run.code, checked, collapse))
    return Advice(
        restraints=suggest_restraints(run, checked),
        buckled=_worst_buckled_shape(run.code, checked),
        hinge_spacings=spacings,
        sections=list(stronger_sections(run, checked).items()),
    )
