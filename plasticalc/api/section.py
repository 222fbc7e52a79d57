"""Section properties."""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from plasticalc.errors import InputError, NoAnswerError, PlasticalcError
from plasticalc.inputs.sections.one_line import (
    NumberOrText,
    is_drawing,
    material_option,
    natural_units,
    one_line_section,
)
from plasticalc.inputs.text.values import quantity_option
from plasticalc.numerics.tolerances import NEGLIGIBLE
from plasticalc.options import SectionOptions, with_keywords
from plasticalc.results.base import Failure, failure, header, results_of, strengths_of
from plasticalc.results.section import (
    AxisProperties,
    Centroid,
    CurvaturePoint,
    ElasticCore,
    InteractionPoint,
    PrincipalProperties,
    SectionResult,
    pieces,
)
from plasticalc.sections.bending import Bending, elastic_core, moment_curvature
from plasticalc.sections.catalog import Catalog, Row
from plasticalc.sections.interaction import ExactSurface
from plasticalc.sections.section import Section
from plasticalc.units import NONE, US, System

if TYPE_CHECKING:
    from plasticalc.api.model import Model
    from plasticalc.inputs.models.model import ModelFile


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


def _core(x: Bending, typed: NumberOrText, system: System) -> ElasticCore:
    moment = quantity_option("--moment", typed, "moment", system)
    if abs(moment) > x.mp * (1 + NEGLIGIBLE):
        raise NoAnswerError(
            f"the moment {system.text('moment', moment)} is above the plastic moment Mp, "
            f"{system.text('moment', x.mp)}"
        )
    core = elastic_core(x, moment)
    return ElasticCore(
        moment=system.out("moment", moment),
        elastic_core=system.out("size", core.top - core.bottom),
        bottom=system.out("size", core.bottom),
        top=system.out("size", core.top),
        curvature=system.maybe("curvature", core.curvature if x.has_stiffness else None),
    )


def _with_extras(
    result: SectionResult, x: Bending, options: SectionOptions, system: System
) -> SectionResult:
    needs_strength = options.moment is not None or options.curvature or options.interaction
    if needs_strength and not x.has_strength:
        raise InputError(
            "partial yield and interaction need a yield stress: give --fy or --material"
        )
    out = system.out
    if options.moment is not None:
        result = replace(result, core=_core(x, options.moment, system))
    if options.curvature:
        if not x.has_stiffness:
            raise InputError("curvature needs the modulus: give e in the material")
        curve = [
            CurvaturePoint(out("curvature", k), out("moment", m)) for k, m in moment_curvature(x)
        ]
        result = replace(result, curvature=tuple(curve), yield_curvature=curve[1].curvature)
    if options.interaction:
        points = (
            InteractionPoint(out("force", n), out("moment", m)) for n, m in ExactSurface(x).curve()
        )
        result = replace(result, interaction=tuple(points))
    return result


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
        return _with_extras(result, x, options, system)
    except PlasticalcError as error:
        return failure(source, error, name if name != source else None, given)._replace(name=name)


def _in_model(model: "ModelFile", options: SectionOptions) -> Iterator[SectionResult | Failure]:
    _drawing_keys(options, model)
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
    typed = (str(value) for value in (options.fy, options.moment) if value)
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
