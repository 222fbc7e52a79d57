"""What every calculation gives back: a result, or a failure that lets the batch go on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar

from plasticalc.errors import PlasticalcError
from plasticalc.units import System

if TYPE_CHECKING:
    from plasticalc.frames.model.loads import Action

D = TypeVar("D")


def on_request() -> Any:
    """A field that is None, and absent from JSON, unless it was asked for."""
    return field(default=None, metadata={"optional": True})


def private(**more: Any) -> Any:
    """A field for pages and figures, which is no part of the JSON or of the public interface."""
    return field(repr=False, compare=False, **more)


class Brief(NamedTuple):
    """What a report tells once for a whole model: its job, its load cases and their factors."""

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


def drawing_of(result: Drawn[D]) -> D:
    """Of a result that is shown in detail. A long batch lets the others' go, to save memory."""
    assert result._drawing is not None
    return result._drawing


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
