"""A design as a vector, and the linear inequality that any mechanism puts on it.

An ideal group has one column, its Mp. A catalogue group has a 0-or-1 column for each option.
"""

import math
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from plasticalc.checking.findings import find_until_failure
from plasticalc.checking.run import CheckRun
from plasticalc.checking.sections.hinges import class_of, design_capacity, load_states
from plasticalc.checking.service_limits import ServiceEntry
from plasticalc.checking.shortcuts import Shortcuts
from plasticalc.codes.assumptions import AssumptionPolicy
from plasticalc.codes.base import Code
from plasticalc.codes.checks import NotCoveredError
from plasticalc.codes.shapes.description import girders_of
from plasticalc.errors import InputError, NeverCollapsesError
from plasticalc.frames.model.loads import Action, EquilibriumLoads, SelfWeight, loads_of
from plasticalc.frames.model.members import Capacity
from plasticalc.frames.model.stays import OpenStays, with_stays
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.statics.equilibrium import joints_of, statics_of
from plasticalc.frames.statics.motion import Motion
from plasticalc.frames.statics.spans import Stops
from plasticalc.frames.varying.governing import Governing, governing_limit
from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.tolerances import NEGLIGIBLE
from plasticalc.sections.section import Section
from plasticalc.sizing.groups import Group, Hierarchy, SectionOption

# For each group: the Mp of an ideal one, or the index of a catalogue one's option.
Choice = tuple[float, ...]


class Yielding(NamedTuple):
    """Plastic deformation of a member's own section."""

    member: int
    at: float
    extension: float
    rotation: float


class Flows(NamedTuple):
    """What resists a mechanism: the sections, and the joints, whose work no choice changes."""

    sections: Sequence[Yielding]
    joint_work: float

    @classmethod
    def of(cls, motion: Motion) -> "Flows":
        spans = motion.spans
        joints = joints_of(motion.spans.statics)
        sections = [
            Yielding(
                int(spans.member[f.segment]),
                spans.position(f.segment, f.t),
                f.extension,
                f.rotation,
            )
            for f in motion.flows
            if f.joint is None
        ]
        work = (
            joints[f.joint].work(f.extension + f.rotation)
            for f in motion.flows
            if f.joint is not None
        )
        return cls(sections, sum(work))


class Linear(NamedTuple):
    """A function of the design's vector."""

    slopes: Floats
    constant: float

    def plus(self, other: "Linear", times: float) -> "Linear":
        return Linear(self.slopes + times * other.slopes, self.constant + times * other.constant)

    def over(self, size: float) -> "Linear":
        return Linear(self.slopes / size, self.constant / size)

    def at(self, vector: Floats) -> float:
        return float(self.slopes @ vector + self.constant)


def _uncovered(code: Code, section: Section) -> str:
    try:
        girders = girders_of(section)
    except NotCoveredError:
        return ""  # the whole family is alike in that
    try:
        for g in girders:
            code.moment(g, code.section_class(g, 0.0))
    except NotCoveredError as gap:
        return f"{gap} is not covered ({code.class_clause})"

    return ""


@dataclass(frozen=True, eq=False)
class DesignProblem:
    """What is to be designed. A combination is referred to by its index.

    Attributes:
        run: The check to a code. With one, strengths are design values on its N-M curves.
        with_axial: Whether axial force lowers Mp, where there is no code.
        hierarchy: The members that must stay elastic, if any must.
    """

    structure: Structure
    combinations: Sequence[Sequence[Action]]
    groups: Sequence[Group]
    run: CheckRun | None = None
    policy: AssumptionPolicy = AssumptionPolicy()
    with_axial: bool = False
    hierarchy: Hierarchy | None = None
    service: Sequence[ServiceEntry] = ()
    open_stays: OpenStays = OpenStays()
    equilibria: Mapping[int, EquilibriumLoads] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._check_ideal()

    @property
    def code(self) -> Code | None:
        return self.run.code if self.run else None

    @property
    def shortcuts(self) -> Shortcuts:
        return self.run.shortcuts if self.run else Shortcuts()

    @property
    def axial(self) -> bool:
        return self.with_axial or self.run is not None

    @property
    def ideal(self) -> bool:
        return self.groups[0].ideal

    @property
    def every_combination(self) -> range:
        return range(len(self.combinations))

    @cached_property
    def is_determinate(self) -> bool:
        return not statics_of(self.structure).indeterminacy

    @cached_property
    def offsets(self) -> list[int]:
        """Return each group's first column, and then the number of columns."""
        return list(accumulate((len(group.options) for group in self.groups), initial=0))

    @cached_property
    def _slots(self) -> dict[int, tuple[int, int]]:
        """Return the group of each member that is to be chosen, and its place in that."""
        return {
            member: (number, slot)
            for number, group in enumerate(self.groups)
            for slot, member in enumerate(group.members)
        }

    @cached_property
    def costs(self) -> Floats:
        """Return the mass that each column adds, or the length of an ideal group."""
        costs = np.zeros(self.offsets[-1])
        for member in self._slots:
            for column, capacity in self._columns(member):
                ratio = 1.0
                if self._varies(member):
                    ratio = self._with(member, capacity).volume_ratio(0)
                mass = 1.0 if self.ideal else self._option_at(column).mass
                costs[column] += mass * self.structure.length(member) * ratio
        return costs

    def unfit_reason(self, number: int, option: int) -> str:
        """Return why an option is passed over before any analysis: it cannot be fully checked."""
        capacities = self.groups[number].options[option].capacities
        sections = dict.fromkeys(capacity.section for capacity in capacities)
        reasons = (_uncovered(self.code, each) for each in sections if self.code and each)
        return next(filter(None, reasons), "")

    @cached_property
    def allowed(self) -> list[list[int]]:
        """Return each group's options that the code can check."""
        return [
            [k for k in range(len(group.options)) if not self.unfit_reason(number, k)]
            for number, group in enumerate(self.groups)
        ]

    @cached_property
    def strongest(self) -> Choice:
        """Return the design with the greatest Mp in each group."""
        pairs = zip(self.groups, self.allowed, strict=True)
        return tuple(group.strongest(options) for group, options in pairs)

    @cached_property
    def unavoidable_gaps(self) -> set[str]:
        """Return what is not checked even in the strongest design."""
        assert self.run
        built = self.built(self.strongest)
        found = (
            find_until_failure(self.run.for_failures(), built, actions)
            for actions in self.combinations
        )
        return {gap for findings in found for gap in findings.gaps}

    def states(self, combinations: Iterable[int]) -> list[list[Action]]:
        """Return all that must be carried in these combinations."""
        return [state for k in combinations for state in load_states(self.combinations[k])]

    def _check_ideal(self) -> None:
        if any(group.ideal != self.ideal for group in self.groups):
            raise InputError("`choose: ideal` and catalogue choices cannot be mixed in one model")
        weighs = any(isinstance(a, SelfWeight) for actions in self.combinations for a in actions)
        masses = (c.mass for group in self.groups for c in group.options[0].capacities)
        if self.ideal and weighs and None in masses:
            raise InputError(
                "self-weight cannot follow `choose: ideal`: choose from a family instead"
            )

    def _option_at(self, column: int | None) -> SectionOption:
        assert column is not None
        number = bisect_right(self.offsets, column) - 1
        return self.groups[number].options[column - self.offsets[number]]

    def _varies(self, member: int) -> bool:
        return not self.structure.members[member].is_prismatic

    def _with(self, member: int, capacity: Capacity) -> Structure:
        """Return a structure of this one member, made of another section."""
        alone = self.structure.members[member]._replace(capacity=capacity, under_haunches=())
        return self.structure._replace(members=(alone,))

    def vector(self, choice: Choice) -> Floats:
        if self.ideal:
            return np.array(choice)
        vector = np.zeros(len(self.costs))
        vector[[offset + int(k) for offset, k in zip(self.offsets, choice, strict=False)]] = 1.0
        return vector

    def cost(self, choice: Choice) -> float:
        return float(self.costs @ self.vector(choice))

    def _nominal(self, member: int, picked: float) -> Capacity:
        number, slot = self._slots[member]
        options = self.groups[number].options
        if self.ideal:
            return options[0].capacities[slot]._replace(mp=picked)
        return options[int(picked)].capacities[slot]

    def built(self, choice: Choice) -> Structure:
        """Return the structure with these sections, and with every stay that it may have."""
        structure = self.without_stays(choice)
        return with_stays(structure, self.open_stays.every(structure))

    def without_stays(self, choice: Choice) -> Structure:
        """Return the structure with these sections, at nominal strength."""
        return self.structure.with_capacities(
            self._nominal(k, choice[self._slots[k][0]]) if k in self._slots else member.capacity
            for k, member in enumerate(self.structure.members)
        )

    def strength(self, capacity: Capacity) -> Capacity:
        """Return a capacity as the analysis takes it."""
        if self.code is None:
            return capacity
        return design_capacity(self.code, capacity, class_of(self.code, capacity, 0.0), 0.0)

    def factored(self, choice: Choice) -> Structure:
        """Return the structure with these sections, as the analysis takes it."""
        built = self.built(choice)
        return built.with_capacities(self.strength(member.capacity) for member in built.members)

    def limits(self, choice: Choice, combinations: Iterable[int]) -> Iterator[Governing]:
        """Yield the collapse of each load state that has one, in these combinations."""
        structure = self.factored(choice)
        for state in self.states(combinations):
            with suppress(NeverCollapsesError):
                yield governing_limit(structure, state, self.axial)

    def _columns(self, member: int) -> Iterator[tuple[int | None, Capacity]]:
        """Yield what the member may be made of, with the column that selects it."""
        if member not in self._slots:
            yield None, self.structure.members[member].capacity
            return
        number, _ = self._slots[member]
        for k in range(len(self.groups[number].options)):
            yield self.offsets[number] + k, self._nominal(member, 1.0 if self.ideal else k)

    def _total(self, amounts: Iterable[tuple[int | None, float]]) -> Linear:
        slopes, constant = np.zeros(len(self.costs)), 0.0
        for column, amount in amounts:
            if column is None:
                constant += amount
            else:
                slopes[column] += amount
        return Linear(slopes, constant)

    def dissipation(self, flows: Flows, overstrong: bool = False) -> Linear:
        """Return the plastic work of a mechanism."""
        overstrengths = self.hierarchy.overstrengths if self.hierarchy and overstrong else {}
        amounts: list[tuple[int | None, float]] = [(None, flows.joint_work)]
        for member, at, extension, rotation in flows.sections:
            for column, nominal in self._columns(member):
                capacity = self.strength(nominal)
                if self._varies(member):
                    capacity = self._with(member, capacity).capacity_at(0, at)
                work = capacity.dissipation(extension, rotation, self.axial)
                # An ideal choice sets Mp alone, so any stretching is the same whatever is chosen.
                fixed = capacity.dissipation(extension, 0.0, False) if self.ideal else 0.0
                times = overstrengths.get(member, 1.0)
                amounts += [(column, (work - fixed) * times), (None, fixed * times)]
        return self._total(amounts)

    def _weight_work(
        self, motion: Motion, weight: SelfWeight, member: int
    ) -> Iterator[tuple[int | None, float]]:
        def per_mass(structure: Structure) -> float:
            return sum(map(motion.work, weight.on(structure, member, 1.0)))

        plain = per_mass(self.structure)
        members = list(self.structure.members)
        for column, capacity in self._columns(member):
            if self._varies(member):
                members[member] = members[member]._replace(capacity=capacity)
                plain = per_mass(self.structure._replace(members=tuple(members)))
            yield None if self.ideal else column, plain * (capacity.mass or 0.0)

    def work(self, motion: Motion, actions: Sequence[Action]) -> Linear:
        """Return the work of the loads. Self-weight follows the choice, so it has slopes too."""
        weight = SelfWeight(sum(a.gravity for a in actions if isinstance(a, SelfWeight)))
        loads = loads_of(self.structure, (a for a in actions if not isinstance(a, SelfWeight)))
        amounts: list[tuple[int | None, float]] = [
            (None, motion.work(load)) for load in Stops(self.structure).tidied(loads)
        ]
        if weight.gravity:
            for member in range(len(self.structure.members)):
                amounts += self._weight_work(motion, weight, member)
        return self._total(amounts)

    def _forbidding(self, motion: Motion, flows: Flows) -> Iterator[int]:
        """Yield the columns of rafters so deep that their haunches would cover a hinge
        in a column.
        """
        analysed = motion.spans.statics.structure
        for section in flows.sections:
            for rafter in analysed.members[section.member].under_haunches:
                members = list(analysed.members)
                for column, capacity in self._columns(rafter):
                    members[rafter] = members[rafter]._replace(capacity=capacity)
                    underside = analysed._replace(members=tuple(members)).haunch_underside(
                        section.member
                    )
                    if column is not None and underside < section.at * (1 - NEGLIGIBLE):
                        yield column

    def reserve(self, motion: Motion, state: Sequence[Action]) -> Linear:
        """Return dissipation less work, which is never negative in an adequate design."""
        flows = Flows.of(motion)
        work = self.work(motion, state)
        size = abs(work.constant) or float(np.abs(work.slopes).max()) or 1.0
        reserve = self.dissipation(flows).plus(work, -1.0).over(size)
        # Such a mechanism cannot form, so it rules out no design with one of those rafters.
        ample = abs(reserve.constant) + np.abs(work.slopes).sum() / size
        reserve.slopes[list(set(self._forbidding(motion, flows)))] += ample
        return reserve

    def mass(self, choice: Choice) -> float | None:
        """Return the mass of the whole structure, if every member has one."""
        built = self.built(choice)
        masses = [member.capacity.mass for member in built.members]
        if self.ideal or None in masses:
            return None
        return math.fsum(
            (mass or 0.0) * built.length(k) * built.volume_ratio(k) for k, mass in enumerate(masses)
        )


def with_option(choice: Choice, number: int, option: int) -> Choice:
    """Return the same design, with one group changed."""
    return (*choice[:number], option, *choice[number + 1 :])
