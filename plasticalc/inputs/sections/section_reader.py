"""From what a model says about a section to the section itself."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from plasticalc.errors import BadValueError
from plasticalc.inputs import limits
from plasticalc.inputs.schema.sections import (
    SHAPE_KEYS,
    Reference,
    SectionSpec,
    material_of_entry,
    one_line_mapping,
)
from plasticalc.inputs.sections.steel import detailed, rolled_section, steel_of
from plasticalc.inputs.text.located import AlreadyReportedError, Seq, Text, text_at
from plasticalc.inputs.text.values import Context, Material
from plasticalc.numerics.tolerances import ADEQUATE, NEGLIGIBLE
from plasticalc.sections.built_up import centred, placed
from plasticalc.sections.catalog import Catalog, Row
from plasticalc.sections.outline import Outline, cleaned
from plasticalc.sections.section import Detailing, Part, Section, standard_section
from plasticalc.sections.shapes import Form
from plasticalc.units import NONE
from plasticalc.wording import listing, quoted, suggestion

IDEAL_KEYS = ("mp", "np", "my", "ei", "ea", "ga", "mass")
FINEST = 1e-7  # the least ratio of two sizes in one section
_DESIGN_KEYS = {"elastic", "overstrength"}
_SOLID_KEYS = {
    "material",
    "fy",
    "fu",
    "rotate",
    "mirror",
    "ei",
    "ea",
    "ga",
    *_DESIGN_KEYS,
    *Detailing._fields,
}
_SIZE_KEYS = ("d", "b", "t", "tw", "tf", "b_bottom", "tf_bottom")
_USUAL_SIZES = (5.0, 5000.0)  # mm
_MOST_CLASHES = 5
_OR = r"\s*\|\s*|\s+or\s+"


def _kind(spec: SectionSpec) -> tuple[str, set[str]]:
    """Return what sort of section it is, in words, and the keys which that sort takes."""
    if spec.choose:
        return "a section left to design", {"choose", "max_depth", *_SOLID_KEYS}
    if spec.catalog:
        return "a catalogue section", {"catalog", "fillets", "max_depth", *_SOLID_KEYS}
    if spec.shape:
        keys = SHAPE_KEYS[spec.shape].as_given(spec.source)
        taken = keys.needed + keys.optional
        return f"the shape {spec.shape}, which takes {listing(taken)}", {
            "shape",
            *taken,
            *_SOLID_KEYS,
        }
    if spec.mp or spec.np:
        return "an ideal section", {*IDEAL_KEYS, *_DESIGN_KEYS}
    raise BadValueError("a section needs one of shape, catalog, mp and choose")


def check_keys(spec: SectionSpec, is_part: bool) -> None:
    """Refuse a key that would have no effect, so that nothing is dropped in silence."""
    kind, allowed = _kind(spec)
    if is_part:
        allowed = allowed - {"ei", "ea", "ga", *Detailing._fields} | {"at", "place"}
    for key in spec.source:
        if key not in allowed:
            subject = "a section that is not a part" if key in ("at", "place") else kind
            raise BadValueError(f"{key} does not apply to {subject}", key)
    needed = SHAPE_KEYS[spec.shape].as_given(spec.source).needed if spec.shape else ()
    if missing := [key for key in needed if key not in spec.source]:
        raise BadValueError(f"the shape {spec.shape} needs {listing(missing)}")
    if spec.at_ and spec.place:
        raise BadValueError("give at or place, not both", "place")


def _by_diameter(spec: SectionSpec) -> SectionSpec:
    """Return a circle or a tube that is given by its radii, with its diameter and its wall."""
    if not spec.r:
        raise BadValueError("the radius r must be greater than zero", "r")
    if spec.r_inner >= spec.r:
        raise BadValueError("r_inner must be less than the outer radius r", "r_inner")
    wall = spec.r - spec.r_inner if spec.shape == "tube" else None
    return spec.model_copy(update={"d": 2 * spec.r, "t": wall, "r": 0.0})


def form_of(spec: SectionSpec) -> Form:
    """Return the dimensions of a standard shape."""
    if spec.d is None:
        spec = _by_diameter(spec)
    assert spec.shape and spec.d
    sizes = {key: size for key in _SIZE_KEYS if (size := getattr(spec, key))}
    least, most = min(sizes, key=sizes.__getitem__), max(sizes, key=sizes.__getitem__)
    if sizes[least] < FINEST * sizes[most]:
        raise BadValueError(f"{least} is too small beside {most} to be computed reliably", least)
    b, tw, tf = spec.b or spec.d, spec.tw or spec.t or 0.0, spec.tf or spec.t or 0.0
    is_box = spec.shape == "box"
    if is_box and (not (tw and tf) or (spec.t and spec.tw and spec.tf)):
        raise BadValueError("a box needs either t, or tw and tf")
    return Form(
        shape=spec.shape,
        d=spec.d,
        b=b,
        tw=tw,
        tf=tf,
        r=spec.r,
        r2=max(spec.r - max(tw, tf), 0.0) if is_box else spec.r_toe,
        b_bottom=spec.b_bottom or b,
        tf_bottom=spec.tf_bottom or tf,
        gap=spec.gap,
    )


class SectionReader:
    """Faults are noted where they stand, and raised as `AlreadyReportedError`."""

    def __init__(
        self,
        context: Context,
        named: Mapping[Text, Reference | None],
        catalog: Catalog,
        folder: Path | str,
    ) -> None:
        self.context, self.named, self.catalog, self._folder = context, named, catalog, folder
        self._one_liners: dict[str, SectionSpec] = {}
        self._choices: dict[str, SectionSpec] = {}
        self._built: dict[tuple[int, Material, bool], tuple[SectionSpec, Section]] = {}
        self._building: list[int] = []

    def resolve(self, reference: Reference | None) -> tuple[str | None, SectionSpec]:
        """Return the mapping that a reference stands for, and its name under `sections` if it has
        one.
        """
        names: list[Text] = []
        while isinstance(reference, Text) and reference in self.named and reference not in names:
            names.append(reference)
            reference = self.named[reference]
        if isinstance(reference, Text):
            reference = self._one_liners.get(reference) or self._one_liner(reference)
        if reference is None:
            raise AlreadyReportedError
        return (str(names[-1]) if names else None), reference

    def is_a_family(self, word: object) -> bool:
        """Return whether it is a family's name and no more. RHS is one, though it also names a
        shape.
        """
        if not (isinstance(word, str) and word.removeprefix("2").isalpha()):
            return False
        return any(row.family.upper() == word.upper() for row in self.catalog.matching(word))

    def as_choice(self, reference: Reference) -> Reference:
        """Return a family such as `W18` or `HEA or HEB` as a choice, for a list that is to be
        designed.
        """
        if not isinstance(reference, Text) or reference in self.named:
            return reference
        if reference not in self._choices:
            with self.context.problems.located(reference):
                mapping = one_line_mapping(reference)
            is_sized = not mapping.keys().isdisjoint(("d", "b", "h"))
            if self.is_a_family(mapping.get("shape")) and not is_sized:
                mapping["catalog"] = mapping.pop("shape")
            head = mapping.get("catalog")
            if not isinstance(head, Text) or self.catalog.get(head):
                return reference
            patterns = Seq(
                text_at(family, head.line, head.column) for family in re.split(_OR, head)
            )
            patterns.line, patterns.column, patterns.tight = head.line, head.column, False
            if re.search(r"\d", head) and not self.catalog.has_family(str(patterns[0])):
                return reference  # a misspelt size, which is reported as such
            del mapping["catalog"]
            mapping["choose"] = patterns
            self._choices[reference] = SectionSpec.read(mapping, self.context, "section")
        return self._choices[reference]

    def _one_liner(self, text: Text) -> SectionSpec:
        with self.context.problems.located(text):
            mapping = one_line_mapping(text)
            if list(mapping) == ["catalog"] and not self.catalog.get(text):
                if (shape := text.lower().partition(" ")[0]) in SHAPE_KEYS:
                    keys = " ".join(f"{key}=..." for key in SHAPE_KEYS[shape].needed)
                    raise BadValueError(f"name each dimension, as in '{shape} {keys}'")
                hint = suggestion(text, (name for name in self.named if name != text))
                if "did you mean" in hint:
                    raise BadValueError(f"there is no section {quoted(text)}{hint}")
                self.catalog.find(text)
            if "choose" in mapping:
                raise BadValueError("write choose in a mapping, as in {choose: W18}")
        self._one_liners[text] = spec = SectionSpec.read(mapping, self.context, "section")
        return spec

    def check(self, spec: SectionSpec, is_part: bool = False) -> None:
        """Check that a section's keys go together."""
        with self.context.problems.located(spec.source):
            check_keys(spec, is_part)

    def section(self, spec: SectionSpec, inherited: Material, is_part: bool = False) -> Section:
        """Return the section of a spec that has a shape or a designation."""
        if (key := (id(spec), inherited, is_part)) not in self._built:
            self.check(spec, is_part)
            with self.context.problems.located(spec.source):
                if id(spec) in self._building or len(self._building) > limits.NESTING:
                    raise BadValueError("this section is built from itself, or nested too deep")
                self._building.append(id(spec))
                try:
                    section = self._build(spec, material_of_entry(spec, inherited))
                finally:
                    self._building.pop()
                section = detailed(section, spec).turned(spec.rotate, spec.mirror)
                if spec.max_depth and section.box.depth > spec.max_depth * ADEQUATE:
                    raise BadValueError("the section is deeper than its max_depth", "max_depth")
                if not is_part:
                    self._check_size(spec, section)
            self._built[key] = spec, section  # holding the spec keeps its id its own
        return self._built[key][1]

    def family(self, spec: SectionSpec) -> list[Row]:
        """Return the rows that a `choose` may take, lightest first."""
        rows: dict[str, Row] = {}
        for pattern in spec.choose:
            exact = self.catalog.get(pattern)
            if not (found := [exact] if exact else self.catalog.matching(pattern)):
                raise BadValueError(
                    f"no section starts with {quoted(pattern)}; `plasticalc catalog` lists them",
                    "choose",
                )
            rows |= {row.designation: row for row in found}
        return sorted(rows.values(), key=lambda row: (row.published.mass, -row.published.x.zp))

    def option(self, row: Row, spec: SectionSpec, inherited: Material) -> Section:
        """Return what a `choose` becomes with this row."""
        material = material_of_entry(spec, inherited)
        section = detailed(rolled_section(row, material, self.context), spec)
        return section.turned(spec.rotate, spec.mirror)

    def _check_size(self, spec: SectionSpec, section: Section) -> None:
        box, system = section.box, self.context.system
        size = max(box.width, box.depth)
        if not (spec.catalog or section.x.outline_area > NEGLIGIBLE * size * size):
            raise BadValueError("the section is too thin for its size to be computed reliably")
        if system is not NONE and not _USUAL_SIZES[0] <= size <= _USUAL_SIZES[1]:
            self.context.problems.warn(
                spec.source,
                f"the section is {system.text('size', box.depth)} deep and "
                f"{system.text('size', box.width)} wide; check the unit of its sizes",
            )

    def _build(self, spec: SectionSpec, material: Material) -> Section:
        if spec.catalog:
            with self.context.problems.located(spec.catalog):
                row = self.catalog.find(spec.catalog)
            return rolled_section(row, material, self.context, spec.fillets)
        if spec.shape == "built-up":
            return self._built_up(spec, material)
        if spec.shape in ("polygon", "dxf"):
            return self._drawn(spec, material)
        if spec.shape is None:
            raise BadValueError("a part needs a shape or a catalogue designation")
        form = form_of(spec)
        if form.shape == "cross":  # no code has rules for it, so it is an outline like any other
            (outline,) = form.outlines()
            return Section((Part(outline, steel_of(material, self.context, form.thickness)),))
        return standard_section(form, steel_of(material, self.context, form.thickness, form))

    def _drawn(self, spec: SectionSpec, material: Material) -> Section:
        from plasticalc.sections import validity

        outlines: Sequence[Outline]
        if spec.shape == "dxf":
            from plasticalc.inputs.sections.dxf import read_outlines

            outlines, notes = read_outlines(
                Path(self._folder, spec.file or ""),
                self.context.system,
                spec.layer or "",
                spec.units,
            )
            for note in notes:
                self.context.problems.warn(spec.source, note)
        else:
            _check_point_count(len(spec.points) + sum(map(len, spec.holes)), "points")
            outer, *holes = (
                cleaned([(x, y, 0.0) for x, y in points]) for points in (spec.points, *spec.holes)
            )
            outlines = [validity.checked_outline(outer, holes)]
        parts = []
        for outline in outlines:
            thickness = validity.thickness(outline) if material.grade else 0.0
            parts.append(Part(outline, steel_of(material, self.context, thickness)))
        return Section(tuple(parts))

    def _built_up(self, spec: SectionSpec, material: Material) -> Section:
        from plasticalc.sections.validity import overlapping

        if not spec.parts:
            raise BadValueError("a built-up section needs at least one part", "parts")
        pieces: list[Section] = []
        labels, count, points = [], 0, 0
        for reference in spec.parts:
            name, part = self.resolve(reference)
            piece = self.section(part, material, is_part=True)
            count += len(piece.parts)
            points += sum(len(loop) for outline, _ in piece.parts for loop in outline)
            _check_point_count(points, "parts")
            if count > limits.PARTS:
                raise BadValueError(f"there are more than the limit of {limits.PARTS:,} parts")
            with self.context.problems.located(part.source):
                pieces.append(_positioned(piece, part, pieces))
            labels.append(f"part {len(pieces)} ({name or part.catalog or part.shape})")
        if clashes := overlapping(pieces)[:_MOST_CLASHES]:
            pairs = (f"{labels[a]} and {labels[b]} overlap" for a, b in clashes)
            raise BadValueError("; ".join(pairs), "parts")
        parts = tuple(part for piece in pieces for part in piece.parts)
        if len({steel.fy is None for _, steel in parts}) > 1:
            raise BadValueError("some parts have a yield stress and others have none", "parts")
        if len({steel.e is None for _, steel in parts}) > 1:
            raise BadValueError("some parts have a modulus e and others have none", "parts")
        return Section(parts, pieces=tuple(pieces))


def _positioned(piece: Section, part: SectionSpec, others: Sequence[Section]) -> Section:
    if part.place and not others:
        raise BadValueError("the first part has nothing to be placed against", "place")
    boxes = (others[0] if others else piece).box, piece.box
    sizes = [size for box in boxes for size in (box.width, box.depth)]
    if min(sizes) < 1e-3 * FINEST * max(*sizes, *map(abs, part.at_ or ())):
        raise BadValueError("this part is too far from the others in size or position")
    if part.place:
        return placed(piece, part.place, others)
    if part.at_ or part.shape not in ("polygon", "dxf"):
        return centred(piece, *(part.at_ or (0.0, 0.0)))
    return piece


def _check_point_count(count: int, key: str) -> None:
    if count > limits.OUTLINE_POINTS:
        raise BadValueError(
            f"there are more than the limit of {limits.OUTLINE_POINTS:,} points", key
        )
