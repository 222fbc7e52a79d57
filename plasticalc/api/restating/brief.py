"""A model in the engineer's own words and values, for a report."""

import re
from collections.abc import Iterator, Mapping

from plasticalc.codes.combinations import LoadCase, Standard, psi_of
from plasticalc.inputs.models.model import ModelFile
from plasticalc.inputs.schema.loads import LoadSpec
from plasticalc.inputs.text.located import Map, Seq, Value
from plasticalc.results.base import Brief, WrittenCase

_ENTRIES = {
    "material": "Steel",
    "fy": "Yield stress",
    "fu": "Tensile strength",
    "spacing": "Spacing of the frames",
}
_LENGTHS = (_ENTRIES["spacing"], "Bays", "Storeys", "Spans")
_OF_A_LAYOUT = ("columns", "inner_columns", "beams", "rafters", "section")  # in the members' table


def _words(value: Value) -> str:
    if isinstance(value, Map):
        return ", ".join(f"{key} {_nested(part)}".replace("_", " ") for key, part in value.items())
    return ", ".join(map(_nested, value)) if isinstance(value, Seq) else str(value)


def _nested(value: Value) -> str:
    return f"({_words(value)})" if isinstance(value, Map | Seq) else str(value)


def _parameters(model: ModelFile) -> Iterator[str]:
    written = model.spec.source.get("parameters")
    in_the_file: Mapping[str, Value] = written if isinstance(written, Map) else {}
    for name, text in model.names.texts.items():
        if name not in model.settings:
            yield f"{name} = {text}"
        elif name in in_the_file:
            yield f"{name} = {text} (by --set; the file has {_words(in_the_file[name])})"
        else:
            yield f"{name} = {text} (by --set)"


def _entries(model: ModelFile, standard: Standard | None) -> dict[str, str]:
    spec, units = model.spec, model.system.symbols
    entries = {"Parameters": "; ".join(_parameters(model))}
    entries |= {
        title: _words(spec.source[key]) for key, title in _ENTRIES.items() if key in spec.source
    }
    if layout := spec.frame or spec.beam:
        entries |= {
            key.replace("_", " ").capitalize(): _words(value)
            for key, value in layout.source.items()
            if key not in _OF_A_LAYOUT
        }
    for title in _LENGTHS:
        if re.fullmatch(r"[\d., x]+", entries.get(title, "")):
            entries[title] += f" {units['length']}"
    if "Roof" in entries:
        entries["Roof"] = re.sub(r"(pitch [\d.]+)(?=,|$)", r"\1°", entries["Roof"])
    if standard:
        equation = f", equation {standard.equation}" if standard.name == "en1990" else ""
        entries["Combinations"] = standard.title + equation
    if units["length"]:
        kinds = ("length", "force", "line_load", "moment", "stress")
        bare = ", ".join(units[kind] for kind in kinds)
        entries["Bare numbers"] = f"{bare}; sizes of sections in {units['size']}"
    return {title: text for title, text in entries.items() if text}


def _load(load: LoadSpec) -> str:
    """Return a load as `roof: wy -0.6 kN/m2, projected`."""
    written = {key: value for key, value in load.source.items() if key != "case"}
    places = [_words(written.pop(key)) for key in ("member", "node") if key in written]
    parts = (
        f"{key.replace('_', '-')} {_nested(value)}".removesuffix(" true")
        for key, value in written.items()
    )
    return ": ".join([*places, ", ".join(parts)])


def brief_of(model: ModelFile, standard: Standard | None) -> Brief:
    """Return what a checker compares with the drawings and the loading."""
    spec = model.spec
    loads: dict[str, list[str]] = {str(name): [] for name in spec.cases}
    for load in spec.loads:
        for case in [*map(str, load.case)] or [""]:
            loads.setdefault(case, []).append(_load(load))
    cases = {}
    for name, written in loads.items():
        given = next((case for key, case in spec.cases.items() if key == name), None)
        psi = None
        if given and standard and standard.name == "en1990":
            psi = psi_of(LoadCase(given.kind, given.psi), standard)
        if given and given.mirror:
            written.insert(0, f"the mirror image of {given.mirror}")
        cases[name] = WrittenCase(given.kind.value if given else "", psi or (), written)
    return Brief(_entries(model, standard), cases)
