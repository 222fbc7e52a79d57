"""Warnings of what a model says that nothing will read."""

from collections.abc import Iterator

from plasticalc.inputs.schema.model import ModelSpec
from plasticalc.inputs.text.expression import NAME
from plasticalc.inputs.text.located import Map, Problems, Seq, Value

_OF_A_STRUCTURE = (
    *("supports", "loads", "spacing", "cases", "combinations", "serviceability", "seismic"),
    *("imperfections", "shear_deformation", "held", "unheld"),
)


def _texts(value: Value) -> Iterator[str]:
    if isinstance(value, Map | Seq):
        for entry in value.values() if isinstance(value, Map) else value:
            yield from _texts(entry)
    else:
        yield value


def warn_of_idle_keys(spec: ModelSpec, has_structure: bool, problems: Problems) -> None:
    """Warn of a structure's keys where there is none, and of a parameter that no value uses."""
    if spec.checks and not has_structure:
        for key in filter(spec.source.__contains__, _OF_A_STRUCTURE):
            problems.warn(spec.place_of(key), f"{key} is not used: this model has only a list")
    if spec.parameters:
        used = {name for text in _texts(spec.source) for name in NAME.findall(text)}
        for name in spec.parameters:
            if not used & {name, f"x{name}", f"X{name}"}:  # as in 3xL
                problems.warn(name, f"the parameter {name} is not used")
