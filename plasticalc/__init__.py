"""Plastic analysis and design of steel.

The names below are the whole public interface; every submodule is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from plasticalc.errors import InputError, NoAnswerError, PlasticalcError

if TYPE_CHECKING:
    from plasticalc.api.check import check
    from plasticalc.api.collapse import collapse
    from plasticalc.api.design import design
    from plasticalc.api.member import member
    from plasticalc.api.model import Model, load, loads
    from plasticalc.api.section import section
    from plasticalc.api.shakedown import shakedown
    from plasticalc.api.state import state
    from plasticalc.api.yield_region import yield_region
    from plasticalc.results.check import CheckResult
    from plasticalc.results.collapse import CollapseResult, ShakedownResult
    from plasticalc.results.design import DesignResult
    from plasticalc.results.section import SectionResult
    from plasticalc.results.state import StateResult, YieldRegionResult

__version__ = "0.4.0"
__all__ = [
    "CheckResult",
    "CollapseResult",
    "DesignResult",
    "InputError",
    "Model",
    "NoAnswerError",
    "PlasticalcError",
    "SectionResult",
    "ShakedownResult",
    "StateResult",
    "YieldRegionResult",
    "check",
    "collapse",
    "design",
    "load",
    "loads",
    "member",
    "section",
    "shakedown",
    "state",
    "yield_region",
]
# Imported on first use, so that each command loads only what it needs.
_HOMES = {
    "CheckResult": "results.check",
    "CollapseResult": "results.collapse",
    "DesignResult": "results.design",
    "Model": "api.model",
    "SectionResult": "results.section",
    "StateResult": "results.state",
    "YieldRegionResult": "results.state",
    "check": "api.check",
    "collapse": "api.collapse",
    "design": "api.design",
    "load": "api.model",
    "loads": "api.model",
    "member": "api.member",
    "section": "api.section",
    "ShakedownResult": "results.collapse",
    "shakedown": "api.shakedown",
    "state": "api.state",
    "yield_region": "api.yield_region",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module 'plasticalc' has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"plasticalc.{_HOMES[name]}"), name)
        return globals()[name]
