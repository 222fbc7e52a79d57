"""A model's structure, loads and combinations, checked and ready for the solver."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from types import MappingProxyType
from typing import NamedTuple

from plasticalc.checking.service_limits import ServiceEntry
from plasticalc.codes.combinations import CaseKind, Standard
from plasticalc.codes.seismic import Earthquake
from plasticalc.frames.model.geometry_warnings import (
    geometry_warnings,
    load_warnings,
    skew_warnings,
)
from plasticalc.frames.model.loads import (
    Action,
    LineLoad,
    NodeLoad,
    PointLoad,
    SelfWeight,
    Temperature,
    all_present,
    bends,
    growing,
    member_loads,
)
from plasticalc.frames.model.members import Member
from plasticalc.frames.model.stays import OpenStays
from plasticalc.frames.model.structure import Structure, typical
from plasticalc.frames.statics.equilibrium import X, statics_of
from plasticalc.frames.statics.spans import Spans
from plasticalc.inputs.models.capacity_reader import STAND_IN, CapacityReader
from plasticalc.inputs.models.combination_reader import (
    Combination,
    Loading,
    read_earthquake,
    read_loading,
)
from plasticalc.inputs.models.layout import Layout
from plasticalc.inputs.models.layout_reader import read_layout
from plasticalc.inputs.models.load_reader import LoadReader
from plasticalc.inputs.models.member_reader import read_member
from plasticalc.inputs.models.side_warnings import side_warnings
from plasticalc.inputs.schema.loads import LoadSpec
from plasticalc.inputs.schema.model import Faults, ModelSpec
from plasticalc.inputs.sections.section_reader import SectionReader
from plasticalc.inputs.text.located import AlreadyReportedError, Text, Value
from plasticalc.inputs.text.values import Context, Material
from plasticalc.sizing.groups import Group, Hierarchy
from plasticalc.units import FOOT, NONE, SI, System
from plasticalc.wording import listing, quoted

_LONGEST = {"si": 150e3, "us": 200 * FOOT}  # mm; longer members were probably typed in mm or in
_FAR_BEYOND = 100  # times its member's strength; a load in N for kN is 1,000 times too large
_FAR_STRONGER = 1e11  # N·mm; no steel section has such an Mp
_LIFTING = r"(?i)wind|uplift|suction|seism|quake|buoy|jack|prestress|^[we][^a-z]*[lrxy]?[^a-z]*$"
_AMERICAN = {"W", "M", "S", "HP", "C", "MC", "HSS", "Pipe", "WT", "MT", "ST"}


def _vertical(spec: LoadSpec) -> list[float]:
    return [size for size in (*spec.fy, *spec.wy) if size]


def _upward(model: ModelSpec) -> Iterator[str]:
    """Warn of gravity loads that point upward. Self-weight always points down, so it shows nothing
    about the user's sense of the sign.
    """
    given = [spec for spec in model.loads if _vertical(spec) and not spec.reversible]
    rising = [spec for spec in given if min(_vertical(spec)) > 0]
    words = {name: f"{name} {case.kind}" for name, case in model.cases.items()}
    labels = (
        " ".join(words.get(case, case) for case in spec.case[:1]) or spec.name or ""
        for spec in rising
    )
    to_test = [
        spec for spec, label in zip(rising, labels, strict=True) if not re.search(_LIFTING, label)
    ]
    if to_test and len(rising) == len(given):
        yield "every vertical load points upward; gravity loads are negative"
        return
    gravity = r"(?i)live|dead|impos|snow|floor|^(?:[dlgqs]|ll|dl|lr|sdl|[gq]k)\d*$"
    named = (case for spec in to_test for case in spec.case)
    if cases := {quoted(case): None for case in named if re.search(gravity, words.get(case, case))}:
        yield f"a load in the case {listing(cases)} points upward; gravity loads are negative"


def _lengths(structure: Structure, system: System) -> Iterator[str]:
    lengths = structure.lengths()
    if (longest := max(lengths)) > _LONGEST[system.name]:
        yield (
            f"member {structure.members[lengths.index(longest)].name} is "
            f"{system.text('length', longest)} long; if its lengths are in "
            f"{'mm' if system is SI else 'inches'}, write the unit after them"
        )


def _american(structure: Structure, groups: Sequence[Group]) -> Iterator[str]:
    capacities = [member.capacity for member in structure.members]
    capacities += [group.options[0].capacities[0] for group in groups]
    for section in {capacity.section for capacity in capacities if capacity.section}:
        family = section.published.family if section.published else ""
        if family in _AMERICAN or (section.parts[0].steel.grade or "").startswith("A"):
            yield (
                "the model states no units, so it is read in m and kN, though its steel is "
                "American; write `units: us` or `units: si`"
            )
            return


def _bending_effect(load: Action) -> float:
    if isinstance(load, LineLoad):
        return max(map(abs, (*load.wx, *load.wy, *load.wn))) * (load.end - load.start) ** 2 / 8
    return abs(load.mz) if isinstance(load, NodeLoad | PointLoad) else 0.0


def _sizes(structure: Structure, actions: Sequence[Action], system: System) -> Iterator[str]:
    capacities = [m.capacity for m in structure.members]
    span = typical(structure.lengths())
    moment = max((c.mp for c in capacities if math.isfinite(c.mp)), default=math.inf)
    force = max(c.np if math.isfinite(c.np) else 4 * c.mp / span for c in capacities)
    small = "N and N·mm" if system is SI else "lb and lb·in"
    units = f"the units are {system.symbols['force']} and {system.symbols['moment']}, not {small}"
    if math.isfinite(moment) and moment > _FAR_STRONGER:
        yield f"an mp of {system.text('moment', moment)} is beyond any steel section; {units}"
    for load in actions:
        push = math.hypot(load.fx, load.fy) if isinstance(load, NodeLoad | PointLoad) else 0.0
        across = isinstance(load, PointLoad) and push * structure.length(load.member) / 4
        if max(_bending_effect(load), across) > _FAR_BEYOND * moment or push > 10 * force:
            yield f"a load is far beyond the strength of any member; {units}"
            return


def _push(structure: Structure, actions: Sequence[Action]) -> float:
    """Return the sum of the loads along x."""
    spans = Spans(statics_of(structure), growing(all_present(actions)))
    return float(spans.statics.to_global(spans.scaled.nodal)[:, X].sum())


def _one_sided_wind(spec: ModelSpec, structure: Structure, loading: Loading) -> Iterator[str]:
    """Warn of a brace that is slack under every wind, since the wind never comes the other way."""
    bars = [k for k, member in enumerate(structure.members) if member.tension_only]
    winds = [str(name) for name, case in spec.cases.items() if case.kind is CaseKind.WIND]
    pushes = {name: _push(structure, loading.cases.get(name, ())) for name in winds if bars}
    acting = (
        push * sum_.get(name, 0.0)
        for name, push in pushes.items()
        for sum_ in loading.factors.values()
    )
    if len(ways := {math.copysign(1.0, push) for push in acting if push}) != 1:
        return
    way = ways.pop()
    if idle := [structure.members[k].name for k in bars if way * math.prod(structure.chord(k)) < 0]:
        yield (
            f"the wind blows only from the {'left' if way > 0 else 'right'}, so it never loads "
            f"{listing(idle)}; add a case such as {{kind: wind, mirror: {winds[0]}}}"
        )


def _idle_heights(structure: Structure) -> Iterator[str]:
    may_be_free = structure.unheld | structure.left_out
    for node, support in structure.supports.items():
        if support.height is not None and node not in may_be_free:
            name = structure.nodes[node].name
            yield f"height has no effect on the support at {name}, unless that is under unheld"


def likely_slips(
    spec: ModelSpec,
    structure: Structure,
    groups: Sequence[Group],
    actions: Sequence[Action],
    system: System,
) -> Iterator[str]:
    """Yield a warning for each likely slip of a sign or a unit."""
    yield from _upward(spec)
    yield from _idle_heights(structure)
    if not spec.shear_deformation and any(member.capacity.ga for member in structure.members):
        yield "ga has no effect without shear_deformation: true"
    if system is not NONE:
        yield from _lengths(structure, system)
        if spec.units is None:
            yield from _american(structure, groups)
        if not groups:
            yield from _sizes(structure, actions, system)


class Loaded(NamedTuple):
    structure: Structure
    cases: dict[str, list[Action]]
    combinations: list[Combination]
    service: list[ServiceEntry]
    factors: dict[str, dict[str, float]]
    standard: Standard | None
    earthquake: Earthquake | None
    groups: list[Group]
    hierarchy: Hierarchy
    choice_places: dict[str, Value]
    open_stays: OpenStays
    warnings: list[str]

    def earthquake_in(self, combination: str | None) -> Earthquake | None:
        """Return the earthquake, if this combination has its forces."""
        if combination is not None and not self.factors[combination].get("seismic"):
            return None
        return self.earthquake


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
        loaded = members[load.member]
        if math.isinf(loaded.capacity.mp) and not loaded.tension_only and bends(structure, load):
            yield load.member, "a load bends it, so it needs a section or mp"


def _lacking_for_strains(structure: Structure, actions: list[Action]) -> Iterator[tuple[int, str]]:
    """Yield each member that has too little to give its thermal or its shear strain."""
    bowed = {a.member for a in actions if isinstance(a, Temperature) and a.top != a.bottom}
    for index, member in enumerate(structure.members):
        capacity = member.capacity
        if capacity is STAND_IN:
            continue
        if index in bowed and capacity.section is None:
            yield index, "a temperature that varies through the depth needs a section with a shape"
        if (
            structure.shear_deformation
            and capacity.ei
            and not (capacity.shear_stiffness or member.tension_only)
        ):
            yield index, "shear_deformation needs its ga, the shear modulus times the shear area"


def _structure(layout: Layout, capacities: CapacityReader, context: Context) -> Structure:
    members = []
    for index, draft in enumerate(layout.drafts):
        length = math.dist(layout.nodes[draft.start].xy, layout.nodes[draft.end].xy)
        try:
            members.append(read_member(index, draft, length, capacities, context))
        except AlreadyReportedError:  # go on, so that the loads can be checked too
            members.append(Member(draft.name, draft.start, draft.end, STAND_IN))
    return Structure(tuple(layout.nodes), tuple(members), layout.supports)


def _nodes_named(names: Sequence[Text], key: str, reader: LoadReader, layout: Layout) -> set[int]:
    found: set[int] = set()
    for name in names:
        with suppress(AlreadyReportedError), layout.problems.located(name, key):
            found.update(reader.targets([name], "node"))
    return found


def _with_holds(
    structure: Structure, spec: ModelSpec, layout: Layout, context: Context
) -> Structure:
    """Return the structure with what `held` and `unheld` say of its nodes."""
    reader = LoadReader(layout, structure, context)
    listed = _nodes_named(spec.held or (), "held", reader, layout)
    unheld = _nodes_named(spec.unheld, "unheld", reader, layout)
    if both := [structure.nodes[node].name for node in sorted(listed & unheld)]:
        layout.problems.add(spec.place_of("unheld"), f"unheld: {listing(both)} is under held too")
    joints, supports = set(layout.joints), set(structure.supports)
    left_out = supports - listed if supports & listed else set()
    if spec.held is not None and (not listed or joints & listed):
        left_out |= joints - listed - supports
    is_silent = spec.held is None
    return structure._replace(
        held=None if is_silent and not joints else frozenset(joints | listed),
        unstated=frozenset(layout.added_nodes if spec.frame and is_silent else ()),
        left_out=frozenset(left_out),
        unheld=frozenset(unheld),
    )


def read_structure(
    spec: ModelSpec,
    faults: Faults,
    sections: SectionReader,
    material: Material | None,
    designing: bool,
    case_factors: Mapping[str, float] = MappingProxyType({}),
) -> Loaded:
    """Return the structure with its loads. Unless `designing`, a section that is still to be chosen
    is an error.
    """
    context = sections.context
    problems = context.problems
    layout = read_layout(spec, faults, context)
    capacities = CapacityReader(sections, material)
    structure = _structure(layout, capacities, context)
    structure = _with_holds(structure, spec, layout, context)
    structure = structure._replace(shear_deformation=spec.shear_deformation)
    quake = read_earthquake(spec, layout, context)
    loading = read_loading(
        spec,
        faults,
        LoadReader(layout, structure, context, spec.spacing),
        quake,
        context,
        case_factors,
    )
    actions = [action for combination in loading.combinations for action in combination.actions]
    actions += [action for entry in loading.service for action in entry.actions]
    for index, fault in (
        *_unfit_members(structure, actions),
        *_lacking_for_strains(structure, actions),
    ):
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
        *_one_sided_wind(spec, structure, loading),
        *side_warnings(structure, layout.drafts),
        *skew_warnings(structure),
        *load_warnings(structure, all_present(actions)),
        *(geometry_warnings(structure) if spec.members or spec.nodes else ()),
    ]
    hierarchy = Hierarchy(frozenset(capacities.elastic_members), capacities.overstrengths)
    return Loaded(
        structure, *loading, quake, groups, hierarchy, places, layout.open_stays, warnings
    )
