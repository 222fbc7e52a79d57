"""The state at the design loads, with the strengths that its own forces leave the members."""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import product

from plasticalc.codes.base import Code, CodeImperfections
from plasticalc.codes.checks import PLASTIC
from plasticalc.codes.structure.demands import Demands, MemberSetting
from plasticalc.codes.structure.design_state import first_order_state, second_order_state
from plasticalc.codes.structure.haunches import varying_lengths
from plasticalc.codes.structure.hinges import (
    MemberHinge,
    class_of,
    design_capacity,
    hinge_fault,
    with_partners,
)
from plasticalc.codes.structure.member_checks import StructureMember
from plasticalc.codes.structure.notional_loads import MemberRestraints
from plasticalc.codes.structure.out_of_plane import LateralAnalysis
from plasticalc.frames.model.loads import Action
from plasticalc.frames.statics.equilibrium import YieldPlace
from plasticalc.numerics.tolerances import NEGLIGIBLE

_MOST_ROUNDS = 8
_SHEAR_MARGIN = 1.002  # so that a shear which creeps up from round to round is overtaken
_UNSETTLED = "the strengths under axial force and shear, which did not converge"


class SettledState:
    """Compression can lower a class or forbid a hinge, and shear can lower a moment.

    Each changes the forces, so the analysis is repeated until none does.
    """

    def __init__(
        self,
        code: Code,
        lateral: LateralAnalysis,
        actions: Sequence[Action],
        held: Mapping[int, MemberRestraints],
        second_order: CodeImperfections | None = None,
    ) -> None:
        structure = lateral.structure
        self.code, self._structure, self._holdings = code, structure, held
        self.lateral = lateral
        self.is_second_order = second_order is not None
        analyse = partial(second_order_state, second_order) if second_order else first_order_state
        count = len(structure.members)
        self.classes, self._shears = [PLASTIC] * count, [0.0] * count
        self.hinge_faults: dict[int, str] = {}  # why each elastic member may not hinge
        self.hinges: dict[int, list[MemberHinge]] = {}
        self._allow_for([0.0] * count)
        for attempt in range(_MOST_ROUNDS):
            self.factored = structure.with_capacities(
                design_capacity(code, member.capacity, section_class, shear)
                for member, section_class, shear in zip(
                    structure.members, self.classes, self._shears, strict=True
                )
            )
            self.state = analyse(self.factored, self.hinge_faults, actions)
            self.demands = Demands(self.factored, self.state.stages)
            self.members = self._checked_members()
            self.not_checked = list(self.state.not_checked)
            changes = self._allow_for([member.setting.compression for member in self.members])
            changes |= self._forbid_hinges_in_tapers()
            if not (self._allow_for_shear(_SHEAR_MARGIN if attempt > 1 else 1.0) or changes):
                break
        else:
            self.not_checked.append(_UNSETTLED)

    def _checked_members(self) -> list[StructureMember]:
        self.hinges = {}
        for hinge in self.state.hinges:
            if hinge.place is YieldPlace.SECTION:
                if hinge.axial:
                    places = [(hinge.member, hinge.at)]
                else:
                    places = list(
                        with_partners(self.factored, hinge.diagrams, hinge.member, hinge.at)
                    )
                for hinged, at in places:
                    self.hinges.setdefault(hinged, []).append(
                        MemberHinge(at, hinge.diagrams, hinge.axial)
                    )
        greatest = [self.demands.greatest(k).compression for k in range(len(self.classes))]
        members = []
        for index in range(len(self.classes)):
            held = self._holdings[index]
            compression = max(greatest[k] for k in held.run.members)
            setting = MemberSetting(
                self.code,
                self.lateral,
                index,
                held,
                self.hinges,
                compression,
                self.is_second_order,
            )
            members.append(StructureMember(setting, self.demands, self.state.error))
            members[-1].check_sections()
        return members

    def _forbid_hinges_in_tapers(self) -> bool:
        """Return whether one has formed there."""
        stray = [
            index
            for index, hinges in self.hinges.items()
            for (start, end), hinge in product(varying_lengths(self._structure, index), hinges)
            if start <= hinge.at <= end and index not in self.hinge_faults
        ]
        self.hinge_faults |= dict.fromkeys(stray, "its hinge would be within a haunch or a taper")
        return bool(stray)

    def _allow_for(self, compressions: Sequence[float]) -> bool:
        """Return whether that changes the analysis."""
        has_changed = False
        for index, (member, compression) in enumerate(
            zip(self._structure.members, compressions, strict=True)
        ):
            if (section := member.capacity.section) is None:
                continue
            section_class = class_of(self.code, member.capacity, compression)
            if section_class > self.classes[index]:
                before = design_capacity(self.code, member.capacity, self.classes[index])
                has_changed |= (
                    design_capacity(self.code, member.capacity, section_class).mp != before.mp
                )
                self.classes[index] = section_class
            held = self._holdings[index]
            if index not in self.hinge_faults and (
                fault := hinge_fault(self.code, section, compression, held.length, held.is_bar)
            ):
                self.hinge_faults[index] = fault
                has_changed |= index in self.hinges or self._is_overloaded(index)
        return has_changed

    def _is_overloaded(self, index: int) -> bool:
        return bool(self.hinges) and self.demands.greatest(index).combined >= 1

    def _allow_for_shear(self, margin: float) -> bool:
        """Return whether a hinge must form at a lower moment."""
        has_changed = False
        for index, member in enumerate(self.members):
            shear = member.overstrained_by_shear
            if index not in self.hinge_faults and shear > self._shears[index] * (1 + NEGLIGIBLE):
                self._shears[index], has_changed = shear * margin, True
        return has_changed
