"""A beam that is given by options: its collapse, or with a code, its check or its design."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import fields, replace
from typing import Any

from plasticalc.api.model import over_models
from plasticalc.errors import InputError
from plasticalc.inputs.models.model import ModelFile
from plasticalc.options import CheckOptions, CollapseOptions, DesignOptions, OneOffOptions
from plasticalc.results.base import Failure, with_warnings
from plasticalc.sections.catalog import Row

_OF_A_MODEL = "gravity loads are negative"  # the options have the other sign, and their own warning
_SHARED = ("units", "combination", "find")


def verdict_options(
    checking: OneOffOptions, asked: CollapseOptions, is_to_be_sized: bool
) -> CheckOptions | DesignOptions:
    """Return the options of the check or the design. Those of a collapse alone are refused."""
    for declared in fields(asked):
        if getattr(asked, declared.name) and declared.name not in _SHARED:
            flag = declared.name.replace("_", "-")
            raise InputError(f"--{flag} is for a collapse, so it cannot go with --code")
    shared: dict[str, Any] = vars(checking) | {
        "units": asked.units,
        "combination": asked.combination,
    }
    if is_to_be_sized and asked.find:
        raise InputError("--find needs one section, and not a family")
    return DesignOptions(**shared) if is_to_be_sized else CheckOptions(**shared, find=asked.find)


def beam_outcomes(
    name: str,
    text: str,
    warnings: Sequence[str],
    calculate: Callable[[ModelFile], Iterable[Any]],
    own_rows: Sequence[Row],
    settings: Mapping[str, str] | None = None,
) -> Iterator[Any]:
    """Yield the outcomes for the model that the options stand for."""
    for outcome in over_models(name, calculate, own_rows, data=text.encode(), settings=settings):
        if not isinstance(outcome, Failure):
            kept = tuple(warning for warning in outcome.warnings if _OF_A_MODEL not in warning)
            outcome = with_warnings(replace(outcome, warnings=kept), warnings)
        yield outcome
