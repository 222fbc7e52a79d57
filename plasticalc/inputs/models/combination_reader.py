"""Load cases, and the combinations of them for strength and for service."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from plasticalc.checking.service_limits import Allowance, ServiceEntry, limited_spans
from plasticalc.codes.combinations import (
    STANDARDS,
    CaseKind,
    Factors,
    LoadCase,
    Standard,
    dead_cases_in_equilibrium,
    generated,
)
from plasticalc.codes.seismic import Earthquake, base_shear
from plasticalc.errors import BadValueError
from plasticalc.frames.model.loads import (
    Action,
    EquilibriumLoads,
    LineLoad,
    NodeLoad,
    PointLoad,
    SelfWeight,
    all_present,
)
from plasticalc.frames.model.mirror import Mirror
from plasticalc.frames.model.structure import Structure
from plasticalc.inputs import limits
from plasticalc.inputs.models.layout import Layout
from plasticalc.inputs.models.load_reader import LoadReader
from plasticalc.inputs.schema.loads import Pressure
from plasticalc.inputs.schema.model import CaseSpec, Faults, ModelSpec, ServiceSpec, standard_named
from plasticalc.inputs.text.located import AlreadyReportedError, Problems, Text, Value, text_at
from plasticalc.inputs.text.sums import UnknownCaseError, read_sum, sum_text
from plasticalc.inputs.text.values import Context, keyword
from plasticalc.units import NONE
from plasticalc.wording import counted, listing, quoted, suggestion

CASE = "seismic"
_Entry = tuple[Sequence[str], list[Action]]  # the cases that some actions are in
_GREATEST_SDS = 4.5  # at which 0.9D - Ev is nothing
_OF_EN_1990 = {
    "annex": keyword({"uk": "uk"}),
    "equation": keyword(
        {"6.10": "6.10", "6.10ab": "6.10ab"},
        {
            "6.1": "6.10",
            **dict.fromkeys(("6.10a/b", "6.10a+b", "6.10a-and-b", "6.10a&b"), "6.10ab"),
        },
    ),
}


def read_earthquake(model: ModelSpec, layout: Layout, context: Context) -> Earthquake | None:
    """Return the model's earthquake, if it has one. A fault raises `AlreadyReportedError`."""
    if (spec := model.seismic) is None:
        return None
    with context.problems.located(spec.source, "seismic"):
        if not model.frame:
            raise BadValueError("it needs a `frame`, whose levels carry the weights")
        if context.system is NONE:
            raise BadValueError("it needs real units, for the acceleration of gravity")
        if spec.target_drift <= spec.yield_drift:
            raise BadValueError("target_drift must be above yield_drift", "target_drift")
        nodes = layout.node_groups["left"]
        if len(spec.weights) != len(nodes):
            levels = counted(len(nodes), "level")
            raise BadValueError(f"there are {len(spec.weights)} weights for {levels}", "weights")
    heights = [layout.nodes[node].y for node in nodes]
    drifts = spec.target_drift, spec.yield_drift
    return Earthquake(spec.weights, heights, nodes, spec.period, spec.sa, *drifts)


def lateral_loads(quake: Earthquake) -> list[Action]:
    """Return the earthquake's forces, at the left node of each level."""
    pairs = zip(quake.nodes, base_shear(quake).forces, strict=True)
    return [NodeLoad(node, fx=force.value) for node, force in pairs]


class Combination(NamedTuple):
    """A model that gives no combinations has one, with no name."""

    name: str | None
    actions: tuple[Action, ...]
    is_generated: bool = False
    equilibrium: EquilibriumLoads | None = None


class Loading(NamedTuple):
    cases: dict[str, list[Action]]  # loads with no case are under ""
    combinations: list[Combination]
    service: list[ServiceEntry]
    factors: dict[str, Factors]  # of each combination and each entry of `serviceability`
    standard: Standard | None


class _CaseCombiner:
    def __init__(
        self, cases: Mapping[str, list[Action]], all_are_read: bool, context: Context
    ) -> None:
        self._cases, self._all_are_read, self._context = cases, all_are_read, context
        self._total = 0
        self.factors: dict[str, Factors] = {}
        self._earlier: dict[str, list[Factors]] = {}

    def readings(self, name: Text, written: Text | Mapping[Text, float]) -> dict[str, Factors]:
        """Return each reading of a sum, under a name of its own."""
        found = self._readings(name, written)
        if found and name is not written:
            self._earlier[str(name)] = list(found.values())
        return found

    def _readings(self, name: Text, written: Text | Mapping[Text, float]) -> dict[str, Factors]:
        cases, problems = self._cases, self._context.problems
        if not isinstance(written, Text) and any(
            k in self._earlier and k not in cases for k in written
        ):
            written = text_at(
                sum_text({str(k): factor for k, factor in written.items()}), name.line, name.column
            )
        if not isinstance(written, Text):
            if not written:
                problems.add(name, f"combination {quoted(name)} names no load case")
            for case in written:
                if case not in cases and self._all_are_read:
                    hint = suggestion(case, filter(None, cases))
                    problems.add(case, f"no load has the case {quoted(case)}{hint}")
            return {str(name): {str(case): factor for case, factor in written.items()}}
        try:
            found = read_sum(written, cases, self._context.names, self._earlier)
        except BadValueError as fault:
            if self._all_are_read or not isinstance(fault, UnknownCaseError):
                problems.add(written, f"{name}: {fault}")
            return {}
        if name is written:
            return {sum_text(factors): factors for factors in found}
        if len(found) == 1:
            return {str(name): found[0]}
        return {f"{name} ({sum_text(factors)})": factors for factors in found}

    def combined(self, name: str, factors: Factors, place: Value) -> Combination:
        self.factors[name] = factors
        if len(self.factors) > limits.COMBINATIONS:
            message = f"there are more than the limit of {limits.COMBINATIONS:,} combinations"
            raise self._context.problems.failure(place, message)
        used = [(self._cases.get(case, []), k) for case, k in factors.items() if k]
        self._total += sum(len(actions) for actions, _ in used)
        if self._total > limits.LOADS:
            message = f"the combinations hold over the limit of {limits.LOADS:,} loads"
            raise self._context.problems.failure(place, message)
        return Combination(
            name, tuple(action.times(k) for actions, k in used for action in actions)
        )

    def equilibrium(self, factors: Factors, dead: Collection[str]) -> EquilibriumLoads:
        others = ((self._cases[case], k) for case, k in factors.items() if case not in dead)
        return EquilibriumLoads(
            dead=tuple(action for case in dead for action in self._cases[case]),
            variable=tuple(action.times(k) for actions, k in others for action in actions),
        )


def _mirrored(
    model: ModelSpec, entries: Sequence[_Entry], structure: Structure, problems: Problems
) -> Iterator[_Entry]:
    """Yield the loads of each case that is the mirror image of another."""
    for name, spec in model.cases.items():
        if spec.mirror is None:
            continue
        with suppress(AlreadyReportedError), problems.located(spec.source, "mirror"):
            originals = [a for names, actions in entries if spec.mirror in names for a in actions]
            if not originals or spec.mirror == name:
                raise BadValueError(f"no other load has the case {quoted(spec.mirror)}", "mirror")
            yield [str(name)], list(map(Mirror(structure).image, originals))


def _factored(entries: Iterable[_Entry], factors: Mapping[str, float]) -> Iterator[_Entry]:
    for names, actions in entries:
        for name in factors.keys() & names:
            yield [name], [action.times(factors[name]) for action in actions]
        if others := [name for name in names if name not in factors]:
            yield others, actions


def _loads(model: ModelSpec, reader: LoadReader, problems: Problems) -> Iterator[_Entry]:
    """Yield the cases and the actions of each entry under `loads`."""
    total = 0
    for spec in model.loads:
        actions = []
        with suppress(AlreadyReportedError), problems.located(spec.source):
            if model.combinations and not spec.case:
                raise BadValueError("this load has no case, so no combination would include it")
            if len(set(spec.case)) < len(spec.case):
                raise BadValueError("a case is named twice, so it would be loaded twice", "case")
            actions = reader.actions(spec)
        if (total := total + len(actions)) > limits.LOADS:
            message = f"there are over the limit of {limits.LOADS:,} loads"
            raise problems.failure(spec.source, message)
        yield list(map(str, spec.case)) or [""], actions


def _standard(model: ModelSpec, cases: Mapping[str, object], context: Context) -> Standard | None:
    """Return the standard that `combinations` names. A combination may itself be called that."""
    entries: Mapping[Any, Any] = model.combinations
    typed = entries.get("standard")
    if not isinstance(typed, Text) or typed in cases:
        return None
    is_alone = isinstance(model.source["combinations"], Text)
    if (name := standard_named(typed)) is None:
        if not (is_alone or model.cases):
            return None
        hint = suggestion(typed, STANDARDS)
        raise context.problems.failure(typed, f"combinations: {quoted(typed)} is no standard{hint}")
    given = {}
    for key, read in _OF_EN_1990.items():
        if key in entries:
            with context.problems.located(model.place_of("combinations"), key):
                if name != "en1990" or not isinstance(entries[key], Text):
                    raise BadValueError("it is one word, and only en1990 takes it", key)
                given[key] = read(entries[key], context, key)
    return Standard(name, **given)


def _check_sds(name: Text, spec: CaseSpec, standard: Standard, problems: Problems) -> None:
    applies = standard.name.startswith("asce7") and spec.kind is CaseKind.SEISMIC
    if spec.sds is not None and not applies:
        problems.add(name, f"{quoted(name)}: sds is only for a seismic case under ASCE 7")
    elif spec.sds is not None and spec.sds > _GREATEST_SDS:
        problems.add(name, f"sds of {quoted(name)} is a share of g, such as 1.0")
    elif spec.sds is None and applies:
        problems.warn(
            name,
            f"{quoted(name)} has no vertical effect on the dead load (ASCE 7, 12.4.2.2); give sds, "
            "as in {kind: seismic, sds: 1.0}, or 0 if there is none",
        )


def _presses_down(action: Action) -> bool:
    if isinstance(action, LineLoad):
        return min(*action.wy, *action.wn) < 0
    if isinstance(action, NodeLoad | PointLoad):
        return action.fy < 0
    return isinstance(action, SelfWeight)


def _load_case(spec: CaseSpec, actions: Sequence[Action]) -> LoadCase:
    presses_down = spec.kind is CaseKind.SEISMIC and any(map(_presses_down, all_present(actions)))
    return LoadCase(spec.kind, spec.psi, spec.sds, presses_down)


def _kinds(
    model: ModelSpec, cases: Mapping[str, Sequence[Action]], standard: Standard, problems: Problems
) -> dict[str, LoadCase]:
    """Return the kind of each case that has loads."""
    kinds = {str(name): _load_case(spec, cases.get(name, ())) for name, spec in model.cases.items()}
    if model.seismic:
        kinds.setdefault(CASE, LoadCase(CaseKind.SEISMIC))
    for name, spec in model.cases.items():
        if name not in cases:
            problems.warn(name, f"no load has the case {quoted(name)}")
        if spec.psi and (
            standard.name != "en1990" or spec.kind in (CaseKind.DEAD, CaseKind.SEISMIC)
        ):
            problems.warn(
                name, f"psi has no effect on {quoted(name)}: it is for a variable case under en1990"
            )
        _check_sds(name, spec, standard, problems)
    variable = [case.kind for name, case in kinds.items() if name in cases]
    counts = Counter(variable)
    ways = 2 ** counts.pop(CaseKind.LIVE, 0) * math.prod(
        n + 1 for kind, n in counts.items() if kind is not CaseKind.DEAD
    )
    if ways > limits.WAYS_TO_COMBINE:
        message = (
            f"these cases act together in more than the limit of {limits.WAYS_TO_COMBINE:,} ways"
        )
        raise problems.failure(model.place_of("cases"), message)
    return {name: kind for name, kind in kinds.items() if name in cases}


def _service_entry(
    name: str, spec: ServiceSpec, actions: Sequence[Action], reader: LoadReader
) -> ServiceEntry:
    deflection, sway = (bound and Allowance(*bound) for bound in (spec.deflection, spec.sway))
    members = reader.targets(spec.members, "member", once=False) if spec.members else None
    entry = ServiceEntry(str(name), actions, deflection, sway, members)
    spans, columns = limited_spans(reader.structure, entry)
    if deflection and not spans:
        raise BadValueError(
            "there is no span here whose deflection could be measured", "deflection"
        )
    if sway and not columns:
        raise BadValueError("there is no column here whose sway could be measured", "sway")
    return entry


def _refuse_the_kindless(model: ModelSpec, sums: Iterable[Factors], problems: Problems) -> None:
    """A standard cannot combine a case with no kind, so one of the model's own sums must."""
    used = {case for factors in sums for case in factors}
    for case in dict.fromkeys(case for load in model.loads for case in load.case):
        if case not in used and case not in model.cases:
            hint = f"give its kind, as in cases: {{{case}: live}}, or use it in a sum"
            problems.add(case, f"the case {quoted(case)} is not under cases; {hint}")
        elif case not in model.cases and case != CASE:
            problems.warn(case, f"{quoted(case)} has no kind, so only your own sums include it")


def _combinations(
    model: ModelSpec,
    standard: Standard | None,
    combiner: _CaseCombiner,
    cases: Mapping[str, Sequence[Action]],
    problems: Problems,
) -> Iterator[Combination]:
    place = model.place_of("combinations")
    if standard:
        kinds = _kinds(model, cases, standard, problems)
        for factors in generated(standard, kinds):
            combination = combiner.combined(sum_text(factors), factors, place)
            dead = dead_cases_in_equilibrium(standard, kinds, factors)
            equilibrium = combiner.equilibrium(factors, dead) if dead else None
            yield combination._replace(is_generated=True, equilibrium=equilibrium)
    for name, written in model.combinations.items():
        if not (standard and name in ("standard", *_OF_EN_1990)):
            for label, factors in combiner.readings(name, written).items():
                if label not in combiner.factors:
                    yield combiner.combined(label, factors, name)
                elif combiner.factors[label] != factors:
                    problems.add(name, f"another combination has the name {quoted(label)}")
    if standard:
        _refuse_the_kindless(model, combiner.factors.values(), problems)


def _warn_of_the_unused(model: ModelSpec, loading: Loading, problems: Problems) -> None:
    sums = (loading.factors[c.name] for c in loading.combinations if c.name is not None)
    named = {case for factors in sums for case in factors}
    if named and (unused := [quoted(case) for case in loading.cases if case and case not in named]):
        problems.warn(None, f"no combination uses the load case {listing(unused)}")
    if model.cases and not model.combinations:
        doubt = "with no combinations, all the cases act together, unfactored"
        problems.warn(model.place_of("cases"), f"{doubt}; add one such as combinations: en1990")
    for name, spec in model.cases.items():
        for key in ("psi", "sds"):
            if key in spec.source and not loading.standard:
                doubt = (
                    f"{key} has no effect on {quoted(name)}: only a standard's combinations use it"
                )
                problems.warn(name, doubt)
    intensities = (value for load in model.loads for value in (*load.wx, *load.wy, *load.wn))
    if model.spacing and not any(isinstance(value, Pressure) for value in intensities):
        doubt = "spacing has no effect: a bare number is a line load, and an area load has its unit"
        problems.warn(model.place_of("spacing"), f"{doubt}, as in -0.6 kN/m2 or -20 psf")


def read_loading(
    model: ModelSpec,
    faults: Faults,
    reader: LoadReader,
    quake: Earthquake | None,
    context: Context,
    case_factors: Mapping[str, float],
) -> Loading:
    """Return the load cases and the combinations. `case_factors` multiply the cases as typed."""
    problems = context.problems
    if not (model.loads or quake or faults.touch("loads") or faults.touch("seismic")):
        problems.add(model.source, "the structure has no loads: add a list under loads")
    entries: list[_Entry] = [
        *_loads(model, reader, problems),
        *([([CASE], lateral_loads(quake))] if quake else []),
    ]
    entries += list(_mirrored(model, entries, reader.structure, problems))
    entries = list(_factored(entries, case_factors))
    cases: dict[str, list[Action]] = {}
    for names, actions in entries:
        for case in names:
            cases.setdefault(case, []).extend(actions)
    if faults.touch("cases") or faults.touch("spacing"):
        raise AlreadyReportedError
    all_are_read = bool(entries) and not (faults.touch("loads") or faults.touch("seismic"))
    combiner, standard = (
        _CaseCombiner(cases, all_are_read, context),
        _standard(model, cases, context),
    )
    combinations = list(_combinations(model, standard, combiner, cases, problems))
    service = []
    for name, spec in model.serviceability.items():
        with suppress(AlreadyReportedError), problems.located(spec.source, name):
            for label, factors in combiner.readings(name, spec.cases).items():
                if label in combiner.factors or name in model.combinations:
                    raise BadValueError("a combination has this name too")
                service.append(
                    _service_entry(
                        label, spec, combiner.combined(label, factors, name).actions, reader
                    )
                )
    everything = tuple(action for _, actions in entries for action in actions)
    loading = Loading(
        cases, combinations or [Combination(None, everything)], service, combiner.factors, standard
    )
    _warn_of_the_unused(model, loading, problems)
    return loading
