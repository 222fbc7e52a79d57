"""The keys at the top of a model file."""

from collections.abc import Container, Iterable, Sequence
from typing import Annotated

from pydantic import WithJsonSchema

from plasticalc.codes.assumptions import Assumption
from plasticalc.inputs.schema.building import Factors, FreeText, SeismicSpec, ServiceSpec
from plasticalc.inputs.schema.fields import (
    Many,
    Name,
    Named,
    Names,
    Position,
    Reading,
    alone_or_listed,
    as_list,
    entries_or_none,
    kept,
    word,
    word_schema,
)
from plasticalc.inputs.schema.imperfections import ImperfectionsSpec
from plasticalc.inputs.schema.layouts import BeamSpec, FrameSpec
from plasticalc.inputs.schema.loads import LoadSpec
from plasticalc.inputs.schema.members import MemberSpec
from plasticalc.inputs.schema.sections import Reference, WrittenMaterial, YieldStress
from plasticalc.inputs.schema.spec import KeyPath, Spec
from plasticalc.inputs.schema.supports import WrittenSupport
from plasticalc.inputs.text.located import Map, Seq, Value, map_at
from plasticalc.inputs.text.values import Context, canonical, read_units
from plasticalc.units import SYSTEMS, System

# A fault in one entry of these leaves the others to be read.
_COLLECTIONS = (
    "sections",
    "nodes",
    "supports",
    "members",
    "loads",
    "combinations",
    "serviceability",
)
_ROWS_SCHEMA = {"type": "array", "items": {"type": "object"}}


def _coordinates(value: Value, context: Context, key: str) -> Sequence[Value]:
    if isinstance(value, Map) and sorted(map(canonical, value)) == ["x", "y"]:
        return [value[typed] for typed in sorted(value, key=canonical)]
    return as_list(value, "coordinates such as [6, 4] or {x: 6, y: 4}", (2,))


_Node = Annotated[
    tuple[Position, Position],
    Reading(_coordinates, lambda own: {"anyOf": [own, {"type": "object"}]}),
]
_HeldNodes = Annotated[list[Name], Reading(entries_or_none, alone_or_listed)]
_Assumed = Annotated[
    list[Annotated[Assumption, word({kind.value: kind for kind in Assumption})]],
    Reading(entries_or_none, alone_or_listed),
]
_Units = Annotated[System, kept(read_units), WithJsonSchema(word_schema(SYSTEMS))]
# Rows are read one by one later, so that a bad one does not stop the rest.
_Rows = Annotated[
    Seq, kept(lambda value, *_: as_list(value, "a list of members")), WithJsonSchema(_ROWS_SCHEMA)
]


class ModelSpec(Spec):
    """A plasticalc model file."""

    synonyms = {
        **{"unit": "units", "steel": "material", "joints": "nodes", "catalogues": "catalogs"},
        **{"grade": "material", "service": "serviceability"},
        **{one: f"{one}s" for one in ("load", "support", "combination", "imperfection")},
    }

    title: FreeText = ""
    job: Named[FreeText] = {}
    units: _Units | None = None
    material: WrittenMaterial | None = None
    fy: YieldStress | None = None
    fu: YieldStress | None = None
    catalogs: Names = []
    sections: Named[Reference] = {}
    nodes: Named[_Node] = {}
    supports: Named[WrittenSupport] = {}
    members: Named[MemberSpec] = {}
    held: _HeldNodes | None = None
    beam: BeamSpec | None = None
    frame: FrameSpec | None = None
    loads: Many[LoadSpec] = []
    combinations: Named[Factors] = {}
    serviceability: Named[ServiceSpec] = {}
    seismic: SeismicSpec | None = None
    imperfections: ImperfectionsSpec | None = None
    assume: _Assumed = []
    checks: _Rows | None = None


class Faults:
    """The parts of a model that were left out for being wrong, and have their own messages."""

    def __init__(self, paths: Iterable[KeyPath] = ()) -> None:
        self.keys: set[str] = set()
        self._entries: dict[str, set[int | str]] = {}
        for key, *within in paths:
            if key in _COLLECTIONS and within:
                self._entries.setdefault(str(key), set()).add(within[0])
            else:
                self.keys.add(str(key))

    def entries(self, key: str) -> set[int | str]:
        """The names, or the positions in a list, of a key's faulty entries."""
        return self._entries.get(key, set())

    def touch(self, key: str) -> bool:
        return key in self.keys or key in self._entries


def _sound_entries(value: Value, faulty: Container[int | str]) -> Value | None:
    if isinstance(value, Map) and 0 not in faulty:
        mapping = map_at(value.line, value.column)
        mapping.update({name: entry for name, entry in value.items() if name not in faulty})
        return mapping
    if not isinstance(value, Seq):
        return None
    items = Seq(entry for index, entry in enumerate(value) if index not in faulty)
    items.line, items.column, items.tight = value.line, value.column, False
    return items or None


def read_model(root: Map, context: Context) -> tuple[ModelSpec, Faults]:
    """With its faults noted and left out, so that the rest can still be looked at."""
    if not isinstance(found := ModelSpec.attempt(root, context), list):
        return found, Faults()
    faults = Faults(found)
    sound = map_at(root.line, root.column)
    for typed, value in root.items():
        key = ModelSpec.proper_key(typed)
        if key in ModelSpec.known_keys() and key not in faults.keys and key not in sound:
            rest = _sound_entries(value, faults.entries(key)) if faults.entries(key) else value
            if rest is not None:
                sound[key] = rest
    return ModelSpec.read(sound, context), faults
