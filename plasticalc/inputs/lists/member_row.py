"""One member of a list."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import NamedTuple

from plasticalc.codes.checks import Demand
from plasticalc.codes.members.list_trials import NO_DOUBTS, Doubts
from plasticalc.codes.members.listed import ForcePoint, GivenLengths, ListedForces
from plasticalc.codes.shared_rules import LEAST_CM
from plasticalc.errors import BadValueError, InputError
from plasticalc.inputs.lists.grid import CellPlace
from plasticalc.inputs.lists.headers import DEMANDS, LENGTHS, ListOptions
from plasticalc.inputs.models.rewriting import LineAndColumn
from plasticalc.inputs.schema.members import CheckSpec
from plasticalc.inputs.schema.sections import SectionSpec, material_of_entry
from plasticalc.inputs.sections.one_line import material_option
from plasticalc.inputs.sections.section_reader import SectionReader
from plasticalc.inputs.sections.steel import SAME_STRENGTH, detailed
from plasticalc.inputs.text.located import AlreadyReportedError, Map, Problems, Value, text_at
from plasticalc.inputs.text.values import Material, quantity_option
from plasticalc.notices import Notice
from plasticalc.sections.section import Detailing, Section, is_within
from plasticalc.units import System
from plasticalc.wording import listing

_LONGEST = 100e3  # mm; a greater length was probably typed in the wrong unit


class Listed(NamedTuple):
    """`family` has one section, unless the member is to be designed."""

    name: str
    section_name: str
    family: Sequence[Section]
    forces: ListedForces
    lengths: GivenLengths
    warnings: Sequence[str | Notice]
    max_depth: float | None = None
    template: str | None = None  # how to write a chosen section, with {} for its designation
    place: CellPlace | LineAndColumn | None = None  # where to write it
    gaps: Sequence[str] = ()
    assumptions: Sequence[str] = ()
    at_grade: Section | None = None  # in its grade's own steel, where `fy` is above that
    doubts: Doubts = NO_DOUBTS
    kept: Mapping[str, str] | None = None  # the cells that --keep asks for
    share_of_area: float = 1.0  # what its workbook gives the section, over what its name does


class BadRow(NamedTuple):
    name: str
    error: InputError


class UnreadSheet(NamedTuple):
    """This sheet looks like a list, but has no header that is understood."""

    title: str


ListRow = Listed | BadRow | UnreadSheet


def _doubts(spec: CheckSpec, system: System) -> Iterator[str]:
    for key in LENGTHS:
        if (length := getattr(spec, key) or 0.0) > _LONGEST:
            name = "the unbraced length" if key == "unbraced_length" else key
            yield f"{name} is {system.text('length', length)}; check its unit"
    if not 1 <= spec.cb <= 3:
        yield f"cb is {spec.cb:g}; it usually lies between 1 and 3"
    for key in ("cm", "cm_y", "cm_lt"):
        if (cm := getattr(spec, key)) and not LEAST_CM <= cm <= 1:
            yield f"{key} is {cm:g}; it usually lies between {LEAST_CM:g} and 1"
    if spec.shear and spec.moment is None:
        yield "there is a shear but no moment, so none is taken"


def _template(choice: SectionSpec) -> str | None:
    """Return the one-line form of a choice, or None if it has keys that one line cannot hold."""
    others = {k: v for k, v in choice.source.items() if k not in ("choose", "max_depth")}
    if not all(isinstance(value, str) for value in others.values()):
        return None
    return " ".join(["{}", *(f"{key}={value}" for key, value in others.items())])


def _length_option(option: str, typed: str | None, system: System) -> float | str | None:
    """Return the distance of an option, or the word `full`."""
    if typed is None or typed.strip().lower() == "full":
        return typed
    return quantity_option(option, typed, "length", system, "zero")


class RowReader:
    """Rows share their sections, so that a long list is checked quickly."""

    def __init__(self, sections: SectionReader, material: Material, options: ListOptions) -> None:
        self.sections, self._material, self._options = sections, material, options
        system = sections.context.system
        self._length = _length_option("--length", options.length, system)
        self._unbraced = _length_option("--unbraced-length", options.unbraced_length, system)
        self._families: dict[Hashable, list[Section]] = {}
        self._detailed: dict[Hashable, Section] = {}

    def _with_details(self, section: Section, spec: CheckSpec) -> Section:
        if spec.source.keys().isdisjoint(Detailing._fields):
            return section
        key = section, *(getattr(spec, name) for name in Detailing._fields)
        if key not in self._detailed:
            self._detailed[key] = detailed(section, spec)
        return self._detailed[key]

    def _family(self, shape: SectionSpec, material: Material) -> list[Section]:
        if not shape.choose:
            return [self.sections.section(shape, material)]
        if not self._options.designing:
            raise BadValueError(
                "the section is still to be chosen: run `plasticalc design`", "section"
            )
        if (key := (repr(shape.source), material)) not in self._families:
            self.sections.check(shape)
            rows = self.sections.family(shape)
            self._families[key] = [self.sections.option(row, shape, material) for row in rows]
        return self._families[key]

    def _at_grade(self, spec: CheckSpec, shape: SectionSpec, material: Material) -> Section | None:
        if not (spec.material and material.grade and material.fy) or shape.choose:
            return None
        graded = self.sections.section(shape, material._replace(fy=None, fu=None))
        if material.fy <= (graded_fy := min(layer.fy for layer in graded.x.layers)) * SAME_STRENGTH:
            return None
        context = self.sections.context
        given, listed = (context.system.text("stress", fy) for fy in (material.fy, graded_fy))
        context.problems.warn(spec.source, f"fy is {given}, above the {listed} of {material.grade}")
        return self._with_details(graded, spec)

    def _lengths(self, spec: CheckSpec, own_length: float | None) -> GivenLengths:
        """Return the row's lengths. The command's fill its blanks, and then its own length does."""
        keys = [key for key in GivenLengths._fields if not key.startswith("is_")]
        given = GivenLengths(**{key: getattr(spec, key) for key in keys})

        def of_option(option: str, typed: float | str) -> float:
            stated = filter(None, (given.length, given.length_x, given.length_y))
            length = (own_length or max(stated, default=None)) if isinstance(typed, str) else typed
            if length is None:
                raise BadValueError(f"{option} full needs the member's length; give a distance")
            return length

        if given.about_x is None and self._length is not None:
            given = given._replace(length=of_option("--length", self._length))
        elif given.about_x is None and own_length:
            given = given._replace(length=own_length, is_own_length=True)
        if given.unbraced_length is None and self._unbraced is not None:
            given = given._replace(unbraced_length=of_option("--unbraced-length", self._unbraced))
        return given

    def _listed(
        self, name: str, spec: CheckSpec, forces: ListedForces, own_length: float | None
    ) -> Listed:
        reference = spec.section
        if self._options.designing or self.sections.is_a_family(reference):
            reference = self.sections.as_choice(reference)
        label, shape = self.sections.resolve(reference)
        if not (shape.has_shape or shape.choose):
            raise BadValueError("a check needs a section with a shape", "section")
        if (spec.material or spec.fy or spec.fu) and shape.has_material:
            raise BadValueError("the section has a material of its own; give one", "section")
        material = material_of_entry(spec, self._material)
        family = [self._with_details(section, spec) for section in self._family(shape, material)]
        if not family[0].x.has_strength:
            raise BadValueError("there is no yield stress: give material or fy, or --material")
        if not (shape.choose or is_within(family[0], spec.max_depth)):
            self.sections.context.problems.warn(spec.source, "the section is deeper than max_depth")
        if family[0].published and not shape.choose:
            label = label or family[0].published.designation
        if isinstance(spec.section, str):
            typed = str(spec.section)
        else:
            typed = shape.shape or listing(shape.choose)
        at_grade = self._at_grade(spec, shape, material)
        return Listed(
            name=name,
            section_name=str(label or typed),
            family=family,
            forces=forces,
            lengths=self._lengths(spec, own_length),
            warnings=self.sections.context.problems.take_warnings(),
            max_depth=spec.max_depth or shape.max_depth,
            template=_template(shape) if shape.choose else None,
            at_grade=at_grade,
        )

    def _row_forces(self, spec: CheckSpec) -> ListedForces:
        if spec.source.keys().isdisjoint(DEMANDS):
            raise BadValueError("there is nothing to check: moment or axial must be given")
        demand = Demand(**{key: getattr(spec, key) or 0.0 for key in DEMANDS})
        if self._options.compression == "positive":
            demand = demand._replace(axial=0.0 - demand.axial)
        return ListedForces([ForcePoint(demand)])

    def _with_defaults(self, row: Map) -> Map:
        keys = set(map(CheckSpec.proper_key, row))
        options = self._options
        if options.section and "section" not in keys:
            row["section"] = text_at(options.section, row.line)
        return row

    def read(
        self,
        row: Value,
        problems: Problems,
        forces: ListedForces | None = None,
        own_length: float | None = None,
    ) -> Listed | BadRow:
        """`problems` are this row's alone. Without `forces`, the row has its own."""
        context = self.sections.context = self.sections.context._replace(problems=problems)
        name = f"row {row.line}"
        if isinstance(row, Map):
            row = self._with_defaults(row)
            typed = (value for key, value in row.items() if CheckSpec.proper_key(key) == "name")
            name = str(next(typed, None) or name)
        try:
            if forces and isinstance(row, Map) and "section" not in row:
                problems.add(row, "the table gives no section; give --section, or add a column")
                raise AlreadyReportedError
            spec = CheckSpec.read(row, context)
            if problems.count:
                raise AlreadyReportedError
            for doubt in _doubts(spec, context.system):
                problems.warn(row, doubt)
            with problems.located(row):
                found = self._listed(name, spec, forces or self._row_forces(spec), own_length)
        except AlreadyReportedError:
            return BadRow(name, problems.error())
        written = spec.place_of("section")
        if found.template:
            return found._replace(place=(written.line, written.column))
        return found


def default_material(options: ListOptions, system: System, inherited: Material) -> Material:
    """Return the command's material, for rows that give none."""
    return material_option(None, options.material, system)[0] or inherited
