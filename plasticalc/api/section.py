"""Section properties."""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from plasticalc.api.partial_yield import check_options, with_extras
from plasticalc.errors import BadValueError, InputError, PlasticalcError, fault_in
from plasticalc.inputs.sections.one_line import (
    is_drawing,
    material_option,
    natural_units,
    one_line_section,
)
from plasticalc.options import SectionOptions, with_keywords
from plasticalc.results.base import Failure, failure, header, results_of, strengths_of
from plasticalc.results.section import (
    AxisProperties,
    Centroid,
    PrincipalProperties,
    SectionResult,
    pieces,
)
from plasticalc.sections.bending import Bending
from plasticalc.sections.catalog import Catalog, Row
from plasticalc.sections.section import Section
from plasticalc.units import NONE, US, System
from plasticalc.wording import quoted

if TYPE_CHECKING:
    from plasticalc.api.model import Model
    from plasticalc.inputs.models.model import ModelFile
    from plasticalc.inputs.sections.in_symbols import SymbolicShape


def _drawing_keys(options: SectionOptions, source: object) -> dict[str, str]:
    """Return the model's keys that the options stand for. Only a drawing may be given them."""
    keys = {"layer": options.layer, "units": options.drawing_units}
    if any(keys.values()) and not (isinstance(source, str) and is_drawing(source)):
        raise InputError("--layer and --drawing-units are for a DXF file; a model has keys")
    return {key: text for key, text in keys.items() if text}


def _axis(bending: Bending, system: System, with_pna: bool = True) -> AxisProperties:
    i, ze, zp = bending.moduli
    known = bending.has_strength
    return AxisProperties(
        i=system.out("inertia", i),
        ze=system.out("modulus", ze),
        zp=system.out("modulus", zp),
        my=system.out("moment", bending.my) if known else None,
        mp=system.out("moment", bending.mp) if known else None,
        shape_factor=bending.mp / bending.my if known else zp / ze,
        pna=system.out("size", bending.pna) if with_pna else None,
    )


def _result(
    source: str,
    name: str,
    section: Section,
    notes: list[str],
    options: SectionOptions,
    system: System,
) -> SectionResult | Failure:
    x, y = section.x, section.y
    working = pieces(x, system) if options.working else None
    given, notes = notes, list(notes)
    subject = "the section" if name == source else name
    if section.skewed:
        notes.append(
            f"{subject} has skewed principal axes: its x and y values hold only if the member is "
            "restrained to bend about that axis"
        )
    if x.has_strength and system is not NONE:
        from plasticalc.codes.registry import slenderness_fault

        if fault := slenderness_fault(section, system is US):
            notes.append(f"{subject} is too slender to reach Mp: {fault}")
    if options.working and working is None:
        notes.append(f"{subject} has too many corners for a hand calculation, so none is given")
    stresses = strengths_of(section, system)
    grades = {part.steel.grade for part in section.parts}
    major, minor = (_axis(bending, system, with_pna=False) for bending in section.principal)
    result = SectionResult(
        **header(source, system, notes),
        _drawing=section,
        name=name,
        published=section.published is not None,
        grade=grades.pop() if len(grades) == 1 else None,
        fy=stresses[0] if len(stresses) == 1 else None,
        yield_stresses=stresses,
        depth=system.out("size", section.box.depth),
        width=system.out("size", section.box.width),
        area=system.out("area", x.area),
        mass=None if system is NONE else system.out("mass", section.mass),
        np=system.out("force", x.np) if x.has_strength else None,
        centroid=Centroid(system.out("size", y.centroid), system.out("size", x.centroid)),
        x=_axis(x, system),
        y=_axis(y, system),
        principal=PrincipalProperties(section.principal_angle, major, minor),
        working=working,
    )
    try:
        return with_extras(result, x, options, system)
    except PlasticalcError as error:
        return failure(source, error, name if name != source else None, given)._replace(name=name)


def _text(option: float | str | None) -> str | None:
    return None if option is None else str(option)


def _in_symbols(
    source: str, name: str, shape: "SymbolicShape", options: SectionOptions
) -> SectionResult | Failure:
    from plasticalc.api.section_formulas import in_symbols  # with SymPy

    in_numbers = {
        "--material": options.material,
        "--moment": options.moment,
        "--axial": options.axial,
        "--unload": options.unload or None,
        "--curvature": options.curvature or None,
        "--interaction": options.interaction or None,
    }
    try:
        if flags := [flag for flag, value in in_numbers.items() if value is not None]:
            raise InputError(f"{flags[0]} needs a section in numbers")
        if options.core is not None and not shape.fy:
            raise InputError("the moment at a core needs a yield stress: give --fy fy")
        section, formulas = in_symbols(shape, _text(options.core))
    except PlasticalcError as error:
        return failure(source, error, name if name != source else None)._replace(name=name)
    result = _result(source, name, section, [], SectionOptions(working=options.working), NONE)
    return result if isinstance(result, Failure) else replace(result, symbolic=formulas)


def _in_model(model: "ModelFile", options: SectionOptions) -> Iterator[SectionResult | Failure]:
    check_options(options)
    _drawing_keys(options, model)
    if shapes := list(model.shapes_in_symbols(_text(options.fy))) if model.symbols else []:
        for name, shape in shapes:
            if isinstance(shape, InputError):
                yield failure(model.label, shape)
            else:
                yield _in_symbols(model.label, name, shape, options)
        return
    system, notes = model.output_units(options.system)
    material, more = material_option(options.fy, options.material, system)
    for found in model.sections(material):
        if isinstance(found, InputError):
            yield failure(model.label, found)
        else:
            name, section, warnings = found
            yield _result(model.label, name, section, notes + more + warnings, options, system)


def _on_one_line(
    typed: str, options: SectionOptions, own_rows: Sequence[Row] = ()
) -> SectionResult | Failure:
    check_options(options)
    if "=" in typed:  # a designation does without the schema, which is slow to import
        from plasticalc.inputs.sections.in_symbols import one_line_in_symbols

        try:
            shape = one_line_in_symbols(typed, _text(options.fy), _text(options.core))
        except BadValueError as fault:
            raise fault_in(quoted(typed), str(fault)) from None
        if shape:
            _drawing_keys(options, typed)
            return _in_symbols(typed, typed, shape, options)
    system = options.system or natural_units(typed, Catalog(own_rows))
    material, notes = material_option(options.fy, options.material, system)
    name, section, warnings = one_line_section(
        typed, material, system, own_rows, _drawing_keys(options, typed)
    )
    return _result(typed, name, section, notes + warnings, options, system)


def is_model_file(source: str) -> bool:
    """Return whether an argument names a model, and not a section or a drawing."""
    suffix = os.path.splitext(source)[1].lower()
    exists = os.path.exists(source) and not os.path.isdir(source)
    return source == "-" or suffix in (".yaml", ".yml", ".json") or (exists and suffix != ".dxf")


def section_outcomes(
    source: str,
    options: SectionOptions,
    own_rows: Sequence[Row],
    settings: Mapping[str, str] | None = None,
    data: bytes | None = None,
) -> Iterator[SectionResult | Failure]:
    """Yield the outcomes for one argument of the command."""
    if is_model_file(source):
        from plasticalc.api.model import over_models

        yield from over_models(
            source, partial(_in_model, options=options), own_rows, data=data, settings=settings
        )
    elif settings:
        raise InputError("--set is for a model file, and this is a section")
    else:
        yield _on_one_line(source, options, own_rows)


def refuse_mixed_units(
    sources: Sequence[str], options: SectionOptions, own_rows: Sequence[Row]
) -> None:
    """Refuse a bare number that would be in US units for one section, and in SI for another."""
    typed = (
        str(value) for value in (options.fy, options.moment, options.core, options.axial) if value
    )
    bare = [text for text in typed if not any(c.isalpha() for c in text.replace("e", ""))]
    if not bare or options.units:
        return
    lines = (source for source in sources if not is_model_file(source))
    if len({natural_units(line, Catalog(own_rows)).name for line in lines}) > 1:
        raise InputError(
            f"{bare[0]} would be in US units for some of these sections and SI for others; "
            "add --units, or write its unit"
        )


@with_keywords(SectionOptions)
def section(source: "str | Model", options: SectionOptions) -> tuple[SectionResult, ...]:
    """Return the properties of a designation or a one-line section, or of each in a model."""
    if isinstance(source, str):
        return results_of([_on_one_line(source, options)])
    return results_of(_in_model(source._file, options))
