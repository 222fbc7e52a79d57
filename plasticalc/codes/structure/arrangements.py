"""Which arrangements of a combination's loads are checked, given the checks made so far."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from plasticalc.codes.checks import Kind, MemberReport, SectionClass
from plasticalc.frames.model.loads import Action, Arrangement, arranged, varies
from plasticalc.frames.model.structure import Structure
from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.tolerances import STILL

if TYPE_CHECKING:  # the module itself needs SciPy
    from plasticalc.frames.varying.checked_arrangements import Doubt, Strengths

ArrangedLoads = tuple[Arrangement | None, Sequence[Action]]
_INSIDE = STILL  # of a member; an axle that is right on a support would show no shear
_BY_SHAPE = {Kind.LATERAL_TORSIONAL_BUCKLING, Kind.MEMBER_INTERACTION, Kind.TORSIONAL_BUCKLING}
# A check is in doubt above these. On random frames, the shape of the diagram added up to a quarter
# to a buckling check. Hinges and second-order effects added under 1% to the others.
_SHAPE_IN_DOUBT, _FORCE_IN_DOUBT = 0.7, 0.98
_CLASS_IN_DOUBT = 0.5  # a worse class can take up to half of a section's strength
_CLOSELY = 0.01  # the governing check is taken this near to its worst


class Tried(NamedTuple):
    """In one arrangement, each member has this class and this utilisation."""

    arrangement: Arrangement | None
    classes: Sequence[SectionClass]
    uses: Sequence[float]


def _strengths(reports: Sequence[MemberReport]) -> "Strengths":
    from plasticalc.frames.varying.checked_arrangements import Strengths

    return Strengths(
        axial=np.array([report.axial_capacity or np.inf for report in reports]),
        shear=np.array([report.shear_capacity or np.inf for report in reports]),
        moment=np.array([report.moment_capacities.get("x") or np.inf for report in reports]),
    )


def _doubts(reports: Sequence[MemberReport]) -> Iterator["Doubt"]:
    """Yield the governing check if it is of buckling, and each that could overturn a pass."""
    from plasticalc.frames.varying.checked_arrangements import Doubt

    greatest = max(report.utilisation for report in reports)
    passes = not any(report.fails for report in reports)
    for member, report in enumerate(reports):
        for check in report.checks:
            assert check.arrangement
            use, is_by_shape = check.utilisation, check.kind in _BY_SHAPE
            if is_by_shape and use == greatest:
                yield Doubt(member, check.arrangement, _CLOSELY, is_by_shape)
            if passes and use > (_SHAPE_IN_DOUBT if is_by_shape else _FORCE_IN_DOUBT):
                yield Doubt(member, check.arrangement, 1 - use, is_by_shape)


def _class_doubts(reports: Sequence[MemberReport], tried: Sequence[Tried]) -> Iterator["Doubt"]:
    """Yield the worst arrangement in the worst class, for each member whose class varies.

    Its strength drops where its compression changes its class, and no force need peak there.
    """
    from plasticalc.frames.varying.checked_arrangements import Doubt

    if any(report.fails for report in reports):
        return
    for member, report in enumerate(reports):
        has_two_classes = len({each.classes[member] for each in tried}) > 1
        if has_two_classes and report.utilisation > _CLASS_IN_DOUBT:
            worst = max(tried, key=lambda each: (each.classes[member], each.uses[member]))
            assert worst.arrangement
            yield Doubt(member, worst.arrangement, 1 - worst.uses[member], is_anywhere=True)


class Arrangements:
    """This gives the arrangements that bring each force near its worst, and then any
    more needed.
    """

    def __init__(self, structure: Structure, actions: Sequence[Action]) -> None:
        self._structure, self._actions = structure, actions
        self._given: set[Arrangement] = set()
        self._coverage = None
        if varies(actions):
            from plasticalc.frames.varying.checked_arrangements import Coverage

            self._coverage = Coverage(structure, actions)

    @property
    def is_whole(self) -> bool:
        """Return whether every force is taken to its very worst."""
        return not self._coverage or self._coverage.is_whole

    @property
    def is_exhaustive(self) -> bool:
        """Return whether the first arrangements are all that there are."""
        return not self._coverage or self._coverage.is_exhaustive

    def _loaded(self, wanted: Iterable[Arrangement]) -> list[ArrangedLoads]:
        """Return each new arrangement with its loads, unless it has none."""
        new = [each for each in dict.fromkeys(wanted) if each not in self._given]
        self._given.update(new)
        found = ((each, arranged(self._structure, self._actions, each, _INSIDE)) for each in new)
        return [(arrangement, loads) for arrangement, loads in found if loads]

    def first(self, also: Arrangement | None = None) -> list[ArrangedLoads]:
        if not self._coverage:
            return [(None, self._actions)]
        return self._loaded([*([also] if also else []), *self._coverage.first])

    def closer(self, uses: Floats, reports: Sequence[MemberReport] = ()) -> list[ArrangedLoads]:
        """Return the arrangements that are still needed, given each member's utilisation so far."""
        if not self._coverage or self.is_whole:
            return []
        return self._loaded(self._coverage.closer(uses, _strengths(reports) if reports else None))

    def neighbours(
        self, reports: Sequence[MemberReport], tried: Sequence[Tried]
    ) -> list[ArrangedLoads]:
        """Return those that differ by one load from the worst so far of each check in doubt."""
        assert self._coverage
        doubts = [*_doubts(reports), *_class_doubts(reports, tried)]
        switched = self._coverage.switched(doubts, _strengths(reports))
        return self._loaded([*switched, *self._coverage.moved(doubts)])
