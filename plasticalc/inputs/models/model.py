"""A model file, read as far as every command needs; each command then asks for its own part."""

import copy
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from plasticalc.errors import BadValueError, InputError, fault_in
from plasticalc.frames.model.imperfections import IMPERFECTIONS_LEFT_OUT, Imperfections
from plasticalc.inputs.models.idle_keys import warn_of_idle_keys
from plasticalc.inputs.models.parameters import Settings, read_names
from plasticalc.inputs.schema.model import read_model
from plasticalc.inputs.schema.sections import Reference, material_of_entry
from plasticalc.inputs.sections.in_symbols import SymbolicShape, symbolic_shape
from plasticalc.inputs.sections.section_reader import SectionReader
from plasticalc.inputs.text.located import (
    AlreadyReportedError,
    Map,
    Problems,
    Source,
    Text,
    text_at,
)
from plasticalc.inputs.text.values import Context, Material, canonical, read_units
from plasticalc.inputs.text.yaml_tree import Document, documents
from plasticalc.sections.catalog import Catalog, Row
from plasticalc.sections.materials import SteelRules
from plasticalc.sections.section import Section
from plasticalc.units import NONE, SI, System
from plasticalc.wording import listing

if TYPE_CHECKING:
    from plasticalc.inputs.models.structure_reader import Loaded

_STRUCTURE_KEYS = ("beam", "frame", "nodes", "members")
_STRUCTURE_STEMS = {key.rstrip("s") for key in (*_STRUCTURE_KEYS, "joints")}


class NamedSection(NamedTuple):
    name: str
    section: Section
    warnings: list[str]


class ModelFile:
    """This is one YAML document. `list_units` is the system of a member list that states none."""

    def __init__(
        self,
        document: Document,
        label: str,
        own_rows: Sequence[Row] = (),
        list_units: System = SI,
        settings: Settings | None = None,
        is_unitless: bool = False,
    ) -> None:
        root, problems = document
        self._root, self._given_rows, self.settings = root, own_rows, settings or {}
        self.label, self.text = label, problems.source
        if not isinstance(root, Map):
            problems.add(root, "a model is a mapping, with keys such as beam and loads")
            raise problems.error()
        keys = {canonical(key).rstrip("s"): value for key, value in root.items()}
        self.has_structure = not _STRUCTURE_STEMS.isdisjoint(keys)
        self.system = list_units if "check" in keys and not self.has_structure else SI
        if "unit" in keys:
            self.system = SI
            with suppress(BadValueError):  # it is reported with the rest
                self.system = read_units(keys["unit"], Context(problems, SI), "units")
        self._is_unitless = is_unitless
        if is_unitless:
            self.system = NONE
        self.names, self.symbols = read_names(keys, self.settings, self.system, problems)
        self.is_trial = False  # of a model with symbols
        self.spec, self._faults = read_model(root, Context(problems, self.system, names=self.names))
        self._folder = os.path.dirname(self.text.name)
        self.catalog = Catalog([*own_rows, *self._own_rows(problems)])
        self.material: Material | None = material_of_entry(self.spec, Material())
        if any(map(self._faults.touch, ("material", "fy", "fu"))):
            self.material = None
        self._loaded: dict[bool, Loaded] = {}
        self._steel_rules = SteelRules()
        self._case_factors: Mapping[str, float] = {}
        if problems.count:
            self._find_more(problems)
            raise problems.error()
        warn_of_idle_keys(self.spec, self.has_structure, problems)
        self.warnings = [*self.text.notes, *problems.take_warnings()]

    def _own_rows(self, problems: Problems) -> Iterator[Row]:
        for file in self.spec.catalogs:
            from plasticalc.inputs.lists.own_catalog import read_catalog

            try:
                yield from read_catalog(str(Path(self._folder, file)))
            except InputError as fault:
                problems.add(file, str(fault))

    def at(self, values: Mapping[str, float]) -> "ModelFile":
        """Return the model with these values for its symbols, and 1 for the others."""
        settings = {**self.settings, **dict.fromkeys(self.symbols, 1.0), **values}
        document = self._root, Problems(self.text)
        trial = ModelFile(
            document, self.label, self._given_rows, self.system, settings, self._is_unitless
        )
        trial.is_trial = True
        return trial

    def without_units(self) -> "ModelFile":
        """Return a model with symbols in consistent units, so that mm and m bring in no factor."""
        document = self._root, Problems(self.text)
        return ModelFile(document, self.label, self._given_rows, NONE, self.settings, True)

    def with_settings(self, more: Settings) -> "ModelFile":
        """Return this model with other values for some parameters or symbols."""
        document, settings = (self._root, Problems(self.text)), {**self.settings, **more}
        return ModelFile(document, self.label, self._given_rows, self.system, settings)

    def with_case_factor(self, case: str, factor: float) -> "ModelFile":
        """Return this model with the loads of one case multiplied."""
        other = copy.copy(self)
        other._case_factors, other._loaded = {case: factor}, {}
        return other

    def with_list_units(self, system: System) -> "ModelFile":
        """Return this model with other units for a member list that states none."""
        document = self._root, Problems(self.text)
        other = ModelFile(document, self.label, self._given_rows, system, self.settings)
        return other.with_steel_rules(self._steel_rules)

    def with_text(self, text: str) -> "ModelFile":
        """Return this model, read from another spelling of its file."""
        found = labelled_documents(Source(self.text.name, text))
        document = next(document for document, label in found if label == self.label)
        return ModelFile(document, self.label, self._given_rows, self.system, self.settings)

    def refuse_symbols(self, asker: str = "this command") -> None:
        """Refuse a model with symbols, for a calculation that needs real values."""
        if self.symbols:
            raise InputError(
                f"{asker} needs a value for {listing(self.symbols)}; give each one, as in "
                f"--set {self.symbols[0]}=VALUE"
            )

    def with_steel_rules(self, rules: SteelRules) -> "ModelFile":
        """Return the same model, with its grades as a design code takes them."""
        if rules == self._steel_rules:
            return self
        other = copy.copy(self)
        other._steel_rules, other._loaded = rules, {}
        return other

    def section_reader(self, problems: Problems) -> SectionReader:
        """Return a reader of sections that notes its faults in `problems`."""
        faulty = dict.fromkeys(text_at(str(name)) for name in self._faults.entries("sections"))
        named = {**self.spec.sections, **faulty}
        context = Context(problems, self.system, steel_rules=self._steel_rules, names=self.names)
        return SectionReader(context, named, self.catalog, self._folder)

    def _find_more(self, problems: Problems) -> None:
        """Go on past the first faults, so that one run shows them all."""
        spec, faults = self.spec, self._faults
        if "sections" in faults.keys:
            return
        reader = self.section_reader(problems)
        for name in spec.sections:
            with suppress(AlreadyReportedError):
                self._named(reader, name, name, self.material or Material())
        has_loads = spec.loads or faults.entries("loads")
        if has_loads and any(key in spec.source for key in _STRUCTURE_KEYS):
            from plasticalc.inputs.models.structure_reader import read_structure

            with suppress(AlreadyReportedError):
                read_structure(spec, faults, reader, self.material, designing=True)

    def loaded(self, designing: bool = False) -> "Loaded":
        """Return the structure and its combinations."""
        from plasticalc.inputs.models.structure_reader import read_structure

        self.refuse_symbols()
        if designing not in self._loaded:
            problems = Problems(self.text)
            try:
                found = read_structure(
                    self.spec,
                    self._faults,
                    self.section_reader(problems),
                    self.material,
                    designing,
                    self._case_factors,
                )
            except AlreadyReportedError:
                raise problems.error() from None
            self._loaded[designing] = found._replace(warnings=self.warnings + found.warnings)
        return self._loaded[designing]

    def _references(self) -> dict[str, Reference]:
        """Return the entries of `sections`; without that key, the sections written on
        the members.
        """
        spec = self.spec
        if spec.sections:
            return {name: name for name in spec.sections}
        inline = [(str(name), member.section) for name, member in spec.members.items()]
        groups: dict[str, Sequence[Reference | None]] = {
            "beam": spec.beam.section if spec.beam else ()
        }
        if frame := spec.frame:
            groups["columns"] = [group.section for group in frame.columns]
            groups["inner_columns"] = [group.section for group in frame.inner_columns]
            groups["beams"] = [group.section for group in frame.beams]
            groups["rafters"] = [frame.rafters.section] if frame.rafters else []
        for label, group in groups.items():
            inline += [
                (f"{label} {k}" if len(group) > 1 else label, s) for k, s in enumerate(group, 1)
            ]
        return {(s if isinstance(s, Text) else name): s for name, s in inline if s}

    def _named(
        self, reader: SectionReader, name: str, reference: Reference, material: Material
    ) -> NamedSection | None:
        _, spec = reader.resolve(reference)
        if not spec.has_shape:
            reader.check(spec)
            return None
        if spec.has_material and material is not self.material:
            reader.context.problems.warn(spec.source, f"section {name} keeps its own material")
        section = reader.section(spec, material)
        return NamedSection(str(name), section, reader.context.problems.take_warnings())

    def sections(self, material: Material | None = None) -> list[NamedSection | InputError]:
        """Return each section that has a shape, or its fault. `material` replaces the
        model's own.
        """
        self.refuse_symbols()
        found: list[NamedSection | InputError] = []
        default = self.material or Material()
        if material and not material.grade:
            material = default._replace(fy=material.fy, fu=None)
        for name, reference in self._references().items():
            problems = Problems(self.text)
            try:
                named = self._named(
                    self.section_reader(problems), name, reference, material or default
                )
            except AlreadyReportedError:
                found.append(problems.error())
                continue
            if named:
                found.append(named._replace(warnings=self.warnings + named.warnings))
        if not found:
            raise fault_in(self.label, "there is no section with a shape here")
        return found

    def shapes_in_symbols(self, fy: str | None) -> Iterator[tuple[str, SymbolicShape | InputError]]:
        """Yield each section of a model with symbols, or its fault. `fy` replaces its own."""
        if fy is None and self.material and self.material.fy and not self.material.grade:
            steel = self.spec.material
            own = self.spec.source if self.spec.fy or steel is None else steel.source
            fy = str(own["fy"])
        parameters = {k: text for k, text in self.names.texts.items() if k not in self.symbols}
        for name, reference in self._references().items():
            problems = Problems(self.text)
            try:
                _, spec = self.section_reader(problems).resolve(reference)
                if spec.has_shape:
                    with problems.located(spec.source):
                        entries = {str(key): str(text) for key, text in spec.source.items()}
                        yield str(name), symbolic_shape(entries, fy, self.symbols, parameters)
            except AlreadyReportedError:
                yield str(name), problems.error()

    @property
    def imperfections(self) -> Imperfections | None:
        if (given := self.spec.imperfections) is None:
            return None
        return Imperfections(
            given.sway.share, given.bow, given.residual_stress, given.sway.is_either_way
        )

    @property
    def first_order_notes(self) -> list[str]:
        """Return the warnings for an analysis of the frame as it is drawn."""
        notes = [IMPERFECTIONS_LEFT_OUT] if self.spec.imperfections else []
        if any(load.leaning for load in self.spec.loads):
            notes.append("leaning loads change only critical factors and second-order analyses")
        return notes

    def output_units(self, asked: System | None) -> tuple[System, list[str]]:
        """Return the system for results, and a warning where `--units` could be misunderstood."""
        if asked is None or asked is self.system:
            return self.system, []
        if self.is_trial:
            return self.system, ["the model has symbols, so its results are not converted"]
        if self.system is NONE:
            return NONE, ["the model has `units: none`, so its results are not converted"]
        if self.spec.units is None:
            return asked, [
                f"the model states no units, so it is read as si and shown in {asked.name}"
            ]
        return asked, []


def labelled_documents(source: Source) -> list[tuple[Document, str]]:
    """Return each model in a file, with the name that its results will carry."""
    found = documents(source)
    if not found:
        raise fault_in(source.name, "the file is empty")
    if len(found) == 1:
        return [(found[0], source.name)]
    return [(document, f"{source.name}#{number}") for number, document in enumerate(found, 1)]
