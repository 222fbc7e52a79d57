"""A model's own text, with its sections chosen and its stays placed."""

from collections.abc import Mapping, Sequence

from plasticalc.inputs.models.model import ModelFile
from plasticalc.inputs.models.rewriting import LineAndColumn, with_choices, without_aliases
from plasticalc.sizing.problem import Choice, DesignProblem


def _places(model: ModelFile) -> dict[str, LineAndColumn]:
    """Return where each thing that is left to `design` was typed."""
    loaded = model.loaded(designing=True)
    typed = dict(loaded.choice_places)
    for line in loaded.open_stays.lines:
        typed[f"<{line}>"] = getattr(model.spec.frame, line).source["stays"]
    return {name: (value.line, value.column) for name, value in typed.items()}


def sized_text(
    model: ModelFile, problem: DesignProblem, choice: Choice, stays: Mapping[str, Sequence[float]]
) -> str:
    """Return the model's text with its sections chosen and its stays placed."""
    entries: dict[str, tuple[str, str | float]] = {}
    for group, picked in zip(problem.groups, choice, strict=True):
        entries[group.name] = "mp", model.system.out("moment", picked)
        if not group.ideal:
            entries[group.name] = "catalog", group.options[int(picked)].name
    places = _places(model)
    if len(set(places.values())) < len(places):  # groups share an anchor, and may now differ
        model = model.with_text(without_aliases(model.text.text, places.values()))
        places = _places(model)
    frame = model.spec.frame
    lists = {}
    for line, distances in stays.items():
        auto = getattr(frame, line).source["stays"]
        lists[auto.line, auto.column] = [
            float(f"{model.system.out('length', at):.10g}") for at in distances
        ]
    return with_choices(
        model.text.text,
        {place: entries[name] for name, place in places.items() if name in entries},
        lists,
    )
