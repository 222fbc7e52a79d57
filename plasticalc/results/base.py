"""What every calculation gives back: a result, or a failure that lets the batch go on."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import (
    TYPE_CHECKING,
    Any,
    Generic,
    NamedTuple,
    TypedDict,
    TypeVar,
)

from plasticalc.errors import Fault, PlasticalcError, error_of, faults_of
from plasticalc.notices import Notice, Remark
from plasticalc.units import System

if TYPE_CHECKING:
    from plasticalc.frames.model.loads import Action
    from plasticalc.sections.section import Section

D = TypeVar("D")


def on_request() -> Any:
    """Return a field that is None, and absent from JSON, unless it was asked for."""
    return field(default=None, metadata={"optional": True})


def private(**more: Any) -> Any:
    """Return a field for pages and figures, which is no part of the JSON or of the public
    interface.
    """
    return field(repr=False, compare=False, **more)


class WrittenCase(NamedTuple):
    """A load case as the model gives it. `psi` is empty unless EN 1990 combines it."""

    kind: str
    psi: Sequence[float]
    loads: Sequence[str]


class Brief(NamedTuple):
    """A model in its own words: some entries by their titles, and its load cases."""

    entries: Mapping[str, str]
    cases: Mapping[str, WrittenCase]


class JobDetails(NamedTuple):
    """What a report tells once for a whole model: its job, its load cases and their factors."""

    title: str
    job: Mapping[str, str]
    cases: Mapping[str, "Sequence[Action]"]
    factors: Mapping[str, Mapping[str, float]]  # by combination or serviceability entry
    brief: Brief = Brief({}, {})


@dataclass(frozen=True)
class Found:
    """The value at which a structure only just passes.

    Attributes:
        unit: It is blank for a bare number, and for the factor on a load case.
        limit: Whether it is the `greatest` that passes, or the `least`.
        governs: What fails just beyond it.
    """

    name: str
    value: float
    unit: str
    limit: str
    governs: str


@dataclass(frozen=True, kw_only=True)
class Result:
    source: str
    status: str = "ok"
    warnings: tuple[str, ...] = ()
    units: Mapping[str, str]
    found: Found | None = on_request()
    parameters: Mapping[str, float] | None = on_request()  # that are being varied
    _system: System = private()
    _notices: tuple[Notice, ...] = private(default=())  # the warnings that have parts
    _job: JobDetails | None = private(default=None)


@dataclass(frozen=True, kw_only=True)
class Drawn(Result, Generic[D]):
    """A result with what its page and its figure are drawn from, in N and mm."""

    _drawing: D | None = private(default=None)
    _lettering: System | None = private(default=None)  # labels its figure in symbols


def system_of(result: Result) -> System:
    """Return the units that a result is given in."""
    return result._system


def lettering_of(result: Drawn[D]) -> System:
    """Return the system that labels a result's figure: its own, or one that writes symbols."""
    return result._lettering or result._system


def job_of(result: Result) -> JobDetails | None:
    """Return what a report tells once for a model. Only its first result has that."""
    return result._job


def combination_of(outcome: object) -> str | None:
    """Return the name of the combination that a result is for, if it is for one."""
    return getattr(outcome, "combination", None)


def has_drawing(outcome: object) -> bool:
    """Return whether there is anything to draw. A design with no adequate section has nothing."""
    return isinstance(outcome, Drawn) and outcome._drawing is not None


def drawing_of(result: Drawn[D]) -> D:
    """Return the drawing of a result that is shown in detail. A long batch drops the others'."""
    assert result._drawing is not None
    return result._drawing


def _texts(warnings: Iterable[str | Notice]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(w if isinstance(w, str) else w.text() for w in warnings))


def _typed(warnings: Iterable[str | Notice]) -> tuple[Notice, ...]:
    return tuple(warning for warning in warnings if not isinstance(warning, str))


def with_warnings(result: "R", more: Iterable[str | Notice]) -> "R":
    """Return a result with these warnings after its own."""
    added = list(more)
    warnings = _texts([*result.warnings, *added])
    return replace(result, warnings=warnings, _notices=result._notices + _typed(added))


def notices_of(outcome: "Result | Failure") -> list[Notice]:
    """Return each warning as a notice. Several may have one text, as those of a design do."""
    typed: dict[str, list[Notice]] = {}
    for notice in outcome._notices if isinstance(outcome, Result) else ():
        typed.setdefault(notice.text(), []).append(notice)
    return [notice for text in outcome.warnings for notice in typed.get(text, [Remark(text)])]


@dataclass(frozen=True)
class WorkingStep:
    """A given value has no formula. A formula holds in any consistent units."""

    symbol: str
    formula: str
    value: float
    unit: str


class Failure(NamedTuple):
    source: str
    error: PlasticalcError
    name: str | None = None
    warnings: tuple[str, ...] = ()
    parameters: Mapping[str, float] | None = None

    @property
    def faults(self) -> tuple[Fault, ...]:
        return faults_of(self.error) or (Fault(self.source, str(self.error)),)


R = TypeVar("R", bound=Result)


def failure(
    source: str, error: PlasticalcError, name: str | None = None, warnings: Iterable[str] = ()
) -> Failure:
    """Return a failure whose message names its source, as those of the solver core cannot."""
    if not faults_of(error):
        place = f"{source} ({name})" if name else source
        error = error_of(type(error), [Fault(place, str(error))])
    return Failure(source, error, name, tuple(warnings))


class ResultHeader(TypedDict):
    source: str
    units: Mapping[str, str]
    warnings: tuple[str, ...]
    _system: System
    _notices: tuple[Notice, ...]


def header(source: str, system: System, warnings: Iterable[str | Notice]) -> ResultHeader:
    """Return the fields that every result starts with. Each warning is given once."""
    given = list(warnings)
    return ResultHeader(
        source=source,
        units=system.symbols.copy(),
        warnings=_texts(given),
        _system=system,
        _notices=_typed(given),
    )


def results_of(outcomes: Iterable[R | Failure]) -> tuple[R, ...]:
    """Return the results for the Python interface, or raise the first failure."""
    results = []
    for outcome in outcomes:
        if isinstance(outcome, Failure):
            raise outcome.error
        results.append(outcome)
    return tuple(results)


def with_governing(
    outcomes: Sequence[R | Failure], severity: Callable[[R], float]
) -> list[R | Failure]:
    """Mark the most severe result as governing, unless a failure leaves that unknown."""
    results = [outcome for outcome in outcomes if not isinstance(outcome, Failure)]
    if not results or len(results) < len(outcomes):
        return list(outcomes)
    worst = max(results, key=severity)
    marked: dict[str, Any] = {"governing": True}
    return [replace(worst, **marked) if result is worst else result for result in results]


def strengths_of(section: "Section | None", system: System) -> tuple[float, ...]:
    """Return the yield stresses that a section uses."""
    stresses = (part.steel.fy for part in section.parts) if section else ()
    return tuple(dict.fromkeys(system.out("stress", fy) for fy in stresses if fy))
