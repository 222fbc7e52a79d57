"""Load cases, and the combinations of them for strength and for service."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from plasticalc.codes.seismic import Earthquake, base_shear
from plasticalc.codes.structure.service_limits import Allowance, ServiceEntry, limited_spans
from plasticalc.errors import BadValueError
from plasticalc.frames.model.loads import Action, NodeLoad
from plasticalc.inputs import limits
from plasticalc.inputs.models.layout import Layout
from plasticalc.inputs.models.load_reader import LoadReader
from plasticalc.inputs.schema.model import Faults, ModelSpec, ServiceSpec
from plasticalc.inputs.text.located import AlreadyReportedError, Problems, Text
from plasticalc.inputs.text.values import Context
from plasticalc.units import NONE
from plasticalc.wording import counted, listing, quoted, suggestion

CASE = "seismic"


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


class Loading(NamedTuple):
    cases: dict[str, list[Action]]  # loads with no case are under ""
    combinations: list[Combination]
    service: list[ServiceEntry]


class _Combiner:
    def __init__(
        self, cases: Mapping[str, list[Action]], all_are_read: bool, problems: Problems
    ) -> None:
        self._cases, self._all_are_read, self._problems = cases, all_are_read, problems
        self._total = 0

    def actions(self, name: Text, factors: Mapping[Text, float]) -> tuple[Action, ...]:
        cases, problems = self._cases, self._problems
        if not factors:
            problems.add(name, f"combination {quoted(name)} names no load case")
        for case in factors:
            if case not in cases and self._all_are_read:
                hint = suggestion(case, filter(None, cases))
                problems.add(case, f"no load has the case {quoted(case)}{hint}")
        used = [(cases.get(case, []), k) for case, k in factors.items() if k]
        self._total += sum(len(actions) for actions, _ in used)
        if self._total > limits.LOADS:
            message = f"the combinations hold over the limit of {limits.LOADS:,} loads"
            raise problems.failure(name, message)
        return tuple(action.times(k) for actions, k in used for action in actions)


def _cases(
    model: ModelSpec, reader: LoadReader, problems: Problems
) -> Iterator[tuple[str, list[Action]]]:
    total = 0
    for spec in model.loads:
        actions = []
        with suppress(AlreadyReportedError), problems.located(spec.source):
            if model.combinations and not spec.case:
                raise BadValueError("this load has no case, so no combination would include it")
            actions = reader.actions(spec)
        if (total := total + len(actions)) > limits.LOADS:
            message = f"there are over the limit of {limits.LOADS:,} loads"
            raise problems.failure(spec.source, message)
        yield str(spec.case or ""), actions


def _service_entry(
    name: Text, spec: ServiceSpec, actions: Sequence[Action], reader: LoadReader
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


def read_loading(
    model: ModelSpec,
    faults: Faults,
    reader: LoadReader,
    quake: Earthquake | None,
    problems: Problems,
) -> Loading:
    """Return the load cases, and the combinations with their factors applied."""
    if not (model.loads or quake or faults.touch("loads") or faults.touch("seismic")):
        problems.add(model.source, "the structure has no loads: add a list under loads")
    entries = [*_cases(model, reader, problems), *([(CASE, lateral_loads(quake))] if quake else [])]
    cases: dict[str, list[Action]] = {}
    for case, actions in entries:
        cases.setdefault(case, []).extend(actions)
    all_are_read = bool(entries) and not (faults.touch("loads") or faults.touch("seismic"))
    combiner = _Combiner(cases, all_are_read, problems)
    service = []
    combinations = [
        Combination(str(name), combiner.actions(name, factors))
        for name, factors in model.combinations.items()
    ]
    for name, spec in model.serviceability.items():
        with suppress(AlreadyReportedError), problems.located(spec.source, name):
            if name in model.combinations:
                raise BadValueError("a combination has this name too")
            service.append(_service_entry(name, spec, combiner.actions(name, spec.cases), reader))
    named = {case for factors in model.combinations.values() for case in factors}
    if combinations and (unused := [quoted(case) for case in cases if case and case not in named]):
        problems.warn(None, f"no combination uses the load case {listing(unused)}")
    everything = tuple(action for _, actions in entries for action in actions)
    return Loading(cases, combinations or [Combination(None, everything)], service)
