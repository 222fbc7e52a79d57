"""A model's structure, loads and combinations, checked and ready for the solver."""

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from plasticalc.codes.seismic import Earthquake
from plasticalc.codes.structure.service_limits import ServiceEntry
from plasticalc.frames.model.arrangements import all_present, member_loads
from plasticalc.frames.model.geometry_warnings import (
    geometry_warnings,
    load_warnings,
    skew_warnings,
)
from plasticalc.frames.model.loads import Action, LineLoad, SelfWeight, bends
from plasticalc.frames.model.members import Member
from plasticalc.frames.model.structure import Structure
from plasticalc.inputs.models.capacity_reader import STAND_IN, CapacityReader
from plasticalc.inputs.models.combination_reader import Combination, read_loading
from plasticalc.inputs.models.layout import Layout
from plasticalc.inputs.models.layouts import read_layout
from plasticalc.inputs.models.likely_slips import likely_slips
from plasticalc.inputs.models.load_reader import LoadReader
from plasticalc.inputs.models.member_reader import read_member
from plasticalc.inputs.models.seismic_reader import read_earthquake
from plasticalc.inputs.schema.model import Faults, ModelSpec
from plasticalc.inputs.sections.section_reader import SectionReader
from plasticalc.inputs.text.located import AlreadyReportedError, Value
from plasticalc.inputs.text.materials import Material
from plasticalc.inputs.text.values import Context
from plasticalc.sizing.groups import Group, Hierarchy


class Loaded(NamedTuple):
    structure: Structure
    cases: dict[str, list[Action]]
    combinations: list[Combination]
    service: list[ServiceEntry]
    earthquake: Earthquake | None
    groups: list[Group]
    hierarchy: Hierarchy
    choice_places: dict[str, Value]
    warnings: list[str]


def _unfit_members(structure: Structure, actions: list[Action]) -> Iterator[tuple[int, str]]:
    members = structure.members
    loads = member_loads(structure, actions)
    for index in dict.fromkeys(load.member for load in loads):
        if members[index].tension_only:
            yield index, "a tension-only bar takes no load along it: load its nodes instead"
    if any(isinstance(action, SelfWeight) for action in actions):
        for index, member in enumerate(members):
            if member.capacity.mass is None:
                yield index, "self-weight needs its mass: give it a section with a shape, or mass"
            elif member.capacity.mass and not member.tension_only:
                loads.append(LineLoad(index, 0.0, structure.length(index), wy=(-1.0, -1.0)))
    for load in loads:
        own = members[load.member]
        if math.isinf(own.capacity.mp) and not own.tension_only and bends(structure, load):
            yield load.member, "a load bends it, so it needs a section or mp"


def _structure(layout: Layout, capacities: CapacityReader, context: Context) -> Structure:
    members = []
    for index, draft in enumerate(layout.drafts):
        length = math.dist(layout.nodes[draft.start].xy, layout.nodes[draft.end].xy)
        try:
            members.append(read_member(index, draft, length, capacities, context))
        except AlreadyReportedError:  # go on, so that the loads can be checked too
            members.append(Member(draft.name, draft.start, draft.end, STAND_IN))
    return Structure(tuple(layout.nodes), tuple(members), layout.supports)


def _held_nodes(spec: ModelSpec, names: LoadReader, layout: Layout) -> frozenset[int] | None:
    """Return None where the model leaves it to be assumed."""
    listed: list[int] = []
    for name in spec.held or ():
        with suppress(AlreadyReportedError), layout.problems.located(name, "held"):
            listed += names.targets([name], "node")
    if spec.held is None and not layout.joints:
        return None
    return frozenset([*layout.joints, *listed])


def read_structure(
    spec: ModelSpec,
    faults: Faults,
    sections: SectionReader,
    material: Material | None,
    designing: bool,
) -> Loaded:
    """Unless `designing`, a section that is still to be chosen is an error."""
    context = sections.context
    problems = context.problems
    layout = read_layout(spec, faults, problems, context.system)
    capacities = CapacityReader(sections, material)
    structure = _structure(layout, capacities, context)
    structure = structure._replace(
        held=_held_nodes(spec, LoadReader(layout, structure, context), layout)
    )
    quake = read_earthquake(spec, layout, context)
    loading = read_loading(spec, faults, LoadReader(layout, structure, context), quake, problems)
    actions = [action for own in loading.combinations for action in own.actions]
    actions += [action for entry in loading.service for action in entry.actions]
    for index, fault in _unfit_members(structure, actions):
        problems.add(layout.drafts[index].source, f"member {layout.drafts[index].name}: {fault}")
    places = {name: choice.place_of("choose") for name, choice in capacities.choice_specs.items()}
    groups: list[Group] = []
    if designing:
        with suppress(AlreadyReportedError):
            groups = capacities.groups()
    else:
        for name, place in places.items():
            problems.add(place, f"section {name} is still to be chosen: run `plasticalc design`")
    problems.check()
    warnings = [
        *problems.take_warnings(),
        *likely_slips(spec, structure, groups, all_present(actions), context.system),
        *skew_warnings(structure),
        *load_warnings(structure, all_present(actions)),
        *(geometry_warnings(structure) if spec.members else ()),
    ]
    hierarchy = Hierarchy(frozenset(capacities.elastic_members), capacities.overstrengths)
    return Loaded(structure, *loading, quake, groups, hierarchy, places, warnings)
