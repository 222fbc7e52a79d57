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

from plasticalc.errors import PlasticalcError
from plasticalc.sections.section import Section
from plasticalc.units import System

if TYPE_CHECKING:
    from plasticalc.frames.model.loads import Action

D = TypeVar("D")


def on_request() -> Any:
    """Return a field that is None, and absent from JSON, unless it was asked for."""
    return field(default=None, metadata={"optional": True})


def private(**more: Any) -> Any:
    """Return a field for pages and figures, which is no part of the JSON or of the public
    interface.
    """
    return field(repr=False, compare=False, **more)


class Brief(NamedTuple):
    """This holds what a report tells once for a whole model: its job, its load cases and their
    factors.
    """

    title: str
    job: Mapping[str, str]
    cases: Mapping[str, "Sequence[Action]"]
    factors: Mapping[str, Mapping[str, float]]  # by combination or serviceability entry


@dataclass(frozen=True, kw_only=True)
class Result:
    source: str
    status: str = "ok"
    warnings: tuple[str, ...] = ()
    units: Mapping[str, str]
    _system: System = private()
    _brief: Brief | None = private(default=None)


@dataclass(frozen=True, kw_only=True)
class Drawn(Result, Generic[D]):
    """A result with what its page and its figure are drawn from, in N and mm."""

    _drawing: D | None = private(default=None)


def system_of(result: Result) -> System:
    """Return the units that a result is given in."""
    return result._system


def brief_of(result: Result) -> Brief | None:
    """Return what a report tells once for a model. Only its first result has that."""
    return result._brief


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


def with_warnings(result: "R", more: Iterable[str]) -> "R":
    """Return a result with these warnings after its own."""
    return replace(result, warnings=tuple(dict.fromkeys([*result.warnings, *more])))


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


R = TypeVar("R", bound=Result)


def failure(
    source: str, error: PlasticalcError, name: str | None = None, warnings: Iterable[str] = ()
) -> Failure:
    """Return a failure whose message names its source, as those of the solver core cannot."""
    if not str(error).lstrip("'").startswith(source.partition("#")[0][:50]):
        error = type(error)(f"{source}{f' ({name})' if name else ''}: {error}")
    return Failure(source, error, name, tuple(warnings))


class ResultHeader(TypedDict):
    source: str
    units: Mapping[str, str]
    warnings: tuple[str, ...]
    _system: System


def header(source: str, system: System, warnings: Iterable[str]) -> ResultHeader:
    """Return the fields that every result starts with. Each warning is given once."""
    unique = tuple(dict.fromkeys(warnings))
    return ResultHeader(source=source, units=system.symbols.copy(), warnings=unique, _system=system)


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


def strengths_of(section: Section | None, system: System) -> tuple[float, ...]:
    """Return the yield stresses that a section uses."""
    stresses = (part.steel.fy for part in section.parts) if section else ()
    return tuple(dict.fromkeys(system.out("stress", fy) for fy in stresses if fy))
