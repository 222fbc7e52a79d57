"""Sections and materials given directly, on the command line or in Python."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress

from plasticalc.errors import BadValueError
from plasticalc.inputs.sections.steel import rolled_section
from plasticalc.inputs.text.arithmetic import Names
from plasticalc.inputs.text.expression import names_in
from plasticalc.inputs.text.files import plain_spaces
from plasticalc.inputs.text.located import AlreadyReportedError, Problems, Source, map_at, text_at
from plasticalc.inputs.text.numbers import is_plain_number
from plasticalc.inputs.text.values import (
    Context,
    Material,
    is_likely_symbol,
    read_material_word,
    read_option,
    read_yield_stress,
)
from plasticalc.sections.catalog import Catalog, Row
from plasticalc.sections.section import Section
from plasticalc.units import SI, US, System
from plasticalc.wording import quoted

NumberOrText = float | str
_QUOTES = "“”‘’"


def material_option(
    fy: NumberOrText | None, grade: str | None, system: System, names: Names | None = None
) -> tuple[Material | None, list[str]]:
    """Return the material of `--fy` and `--material`, and its warnings."""
    material = None
    warnings: list[str] = []
    if grade is not None:
        material, warnings = read_option(read_material_word, "--material", grade, system)
    if fy is not None:
        stress, more = read_option(read_yield_stress, "--fy", fy, system, names)
        material = (material or Material())._replace(fy=stress)
        warnings = warnings + more
    return material, warnings


def symbols_in(numbers: Iterable[str], system: System) -> list[str]:
    """Return each name in some values. A unit after a number is none, and nor is a long word."""
    found: list[str] = []
    for text in numbers:
        text = re.sub(r"^\d+ ?[x×] ", "", text)
        with suppress(BadValueError):
            if not is_plain_number(text) and not re.fullmatch(r"[\d.]+ ?[x×][\d.]+.*", text):
                found += names_in(Names({}, system).tree(text))
    return [name for name in dict.fromkeys(found) if is_likely_symbol(name)]


def is_drawing(typed: str) -> bool:
    """Return whether it is the name of a DXF file."""
    return typed.lower().endswith(".dxf") and "=" not in typed


def natural_units(typed: str, catalog: Catalog) -> System:
    """Return `us` for a designation from a table in inches, otherwise `si`."""
    head = re.split(r"\w+\s*=", plain_spaces(typed[:200]))[0]
    return US if catalog.is_in_inches(head.strip(f" ,;:{_QUOTES}")) else SI


def one_line_section(
    typed: str,
    material: Material | None,
    system: System,
    own_rows: Sequence[Row],
    drawing_keys: Mapping[str, str] | None = None,
) -> tuple[str, Section, list[str]]:
    """Return the name, the section and its warnings, for a designation, a shape or a DXF file."""
    problems = Problems(Source(quoted(typed)))
    catalog = Catalog(own_rows)
    context = Context(problems, system)
    if row := catalog.get(typed):  # the commonest request needs no validation, nor its imports
        return row.designation, rolled_section(row, material or Material(), context), []
    from plasticalc.inputs.schema.sections import SectionSpec
    from plasticalc.inputs.sections.section_reader import SectionReader

    reader = SectionReader(context, {}, catalog, "")
    try:
        if is_drawing(typed):
            drawing = map_at()
            drawing.update({key: text_at(text) for key, text in (drawing_keys or {}).items()})
            drawing.update(shape=text_at("dxf"), file=text_at(typed))
            spec = SectionSpec.read(drawing, context)
        else:
            _, spec = reader.resolve(text_at(plain_spaces(typed).strip().strip(_QUOTES)))
        if not spec.has_shape:
            example = "'tee d=100 b=150 tw=10 tf=5'"
            raise problems.failure(None, f"a section needs a shape, as in {example}")
        section = reader.section(spec, material or Material())
    except AlreadyReportedError:
        raise problems.error() from None
    is_bare = len(spec.source) == 1
    name = section.published.designation if section.published and is_bare else typed
    return name, section, problems.take_warnings()
