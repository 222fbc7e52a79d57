"""Section properties."""

import os
from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from plasticalc.errors import InputError, NoAnswerError, PlasticalcError
from plasticalc.inputs.sections.one_line import (
    Number,
    is_drawing,
    material_option,
    natural_units,
    one_line_section,
)
from plasticalc.inputs.text.values import quantity_option
from plasticalc.numerics.tolerances import NEGLIGIBLE
from plasticalc.results.base import Failure, failure, header, results_of, strengths_of, system_named
from plasticalc.results.section import (
    Axis,
    CurvaturePoint,
    ElasticCore,
    InteractionPoint,
    Piece,
    Point,
    Principal,
    SectionResult,
)
from plasticalc.sections.bending import Bending, elastic_core, moment_curvature, strips
from plasticalc.sections.catalog import Catalog, Row
from plasticalc.sections.interaction import ExactSurface
from plasticalc.sections.section import Section
from plasticalc.units import NONE, US, System

if TYPE_CHECKING:
    from plasticalc.api.model import Model
    from plasticalc.inputs.models.model import ModelFile


class SectionOptions(NamedTuple):
    fy: Number | None = None
    material: str | None = None
    units: System | None = None
    moment: Number | None = None
    curvature: bool = False
    interaction: bool = False
    working: bool = False
    own_rows: Sequence[Row] = ()
    layer: str | None = None
    drawing_units: str | None = None

    def drawing_keys(self, source: object) -> dict[str, str]:
        """The keys that the options stand for. They are refused except for a drawing."""
        keys = {"layer": self.layer, "units": self.drawing_units}
        if any(keys.values()) and not (isinstance(source, str) and is_drawing(source)):
            raise InputError("--layer and --drawing-units are for a DXF file; a model has keys")
        return {key: text for key, text in keys.items() if text}


def _axis(bending: Bending, system: System, with_pna: bool = True) -> Axis:
    i, ze, zp = bending.moduli
    known = bending.has_strength
    return Axis(
        i=system.out("inertia", i),
        ze=system.out("modulus", ze),
        zp=system.out("modulus", zp),
        my=system.out("moment", bending.my) if known else None,
        mp=system.out("moment", bending.mp) if known else None,
        shape_factor=bending.mp / bending.my if known else zp / ze,
        pna=system.out("size", bending.pna) if with_pna else None,
    )


def _core(x: Bending, typed: Number, system: System) -> ElasticCore:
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


def pieces(x: Bending, system: System) -> tuple[Piece, ...] | None:
    """For the hand calculation of Zp; None if there are too many."""
    if (found := strips(x)) is None:
        return None
    return tuple(
        Piece(
            part=strip.part,
            bottom=system.out("size", strip.bottom),
            top=system.out("size", strip.top),
            width=system.maybe("size", strip.width),
            area=system.out("area", strip.area),
            lever_arm=system.out("size", strip.lever),
            fy=system.out("stress", strip.fy) if x.has_strength else None,
            own_i=system.out("inertia", strip.own_i),
        )
        for strip in found
    )


def _extras(x: Bending, options: SectionOptions, system: System) -> dict[str, Any]:
    if (
        options.moment is not None or options.curvature or options.interaction
    ) and not x.has_strength:
        raise InputError(
            "partial yield and interaction need a yield stress: give --fy or --material"
        )
    extras: dict[str, Any] = {}
    if options.moment is not None:
        extras["core"] = _core(x, options.moment, system)
    if options.curvature:
        if not x.has_stiffness:
            raise InputError("curvature needs the modulus: give e in the material")
        extras["curvature"] = curve = tuple(
            CurvaturePoint(system.out("curvature", k), system.out("moment", m))
            for k, m in moment_curvature(x)
        )
        extras["yield_curvature"] = curve[1].curvature
    if options.interaction:
        extras["interaction"] = tuple(
            InteractionPoint(system.out("force", n), system.out("moment", m))
            for n, m in ExactSurface(x).curve()
        )
    if options.working:
        extras["working"] = pieces(x, system)
    return extras


def _result(
    source: str,
    name: str,
    section: Section,
    notes: list[str],
    options: SectionOptions,
    system: System,
) -> SectionResult | Failure:
    x, y = section.x, section.y
    try:
        extras = _extras(x, options, system)
    except PlasticalcError as error:
        return failure(source, error, name if name != source else None, notes)._replace(name=name)
    notes = list(notes)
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
    if options.working and extras["working"] is None:
        notes.append(f"{subject} has too many corners for a hand calculation, so none is given")
    stresses = strengths_of(section, system)
    grades = {part.steel.grade for part in section.parts}
    major, minor = (_axis(bending, system, with_pna=False) for bending in section.principal)
    return SectionResult(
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
        centroid=Point(system.out("size", y.centroid), system.out("size", x.centroid)),
        x=_axis(x, system),
        y=_axis(y, system),
        principal=Principal(section.principal_angle, major, minor),
        **extras,
    )


def _in_model(model: "ModelFile", options: SectionOptions) -> Iterator[SectionResult | Failure]:
    options.drawing_keys(model)
    system, notes = model.output_units(options.units)
    material, more = material_option(options.fy, options.material, system)
    for found in model.sections(material):
        if isinstance(found, InputError):
            yield failure(model.label, found)
        else:
            name, section, warnings = found
            yield _result(model.label, name, section, notes + more + warnings, options, system)


def _on_one_line(typed: str, options: SectionOptions) -> SectionResult | Failure:
    system = options.units or natural_units(typed, Catalog(options.own_rows))
    material, notes = material_option(options.fy, options.material, system)
    name, section, warnings = one_line_section(
        typed, material, system, options.own_rows, options.drawing_keys(typed)
    )
    return _result(typed, name, section, notes + warnings, options, system)


def is_model_file(source: str) -> bool:
    """As against a designation, a one-line shape or a drawing."""
    suffix = os.path.splitext(source)[1].lower()
    exists = os.path.exists(source) and not os.path.isdir(source)
    return source == "-" or suffix in (".yaml", ".yml", ".json") or (exists and suffix != ".dxf")


def section_outcomes(source: str, options: SectionOptions) -> Iterator[SectionResult | Failure]:
    """Of one argument of the command."""
    if is_model_file(source):
        from plasticalc.api.model import over_models

        yield from over_models(source, partial(_in_model, options=options), options.own_rows)
    else:
        yield _on_one_line(source, options)


def section(
    source: "str | Model",
    *,
    fy: float | str | None = None,
    material: str | None = None,
    units: str | None = None,
    moment: float | str | None = None,
    curvature: bool = False,
    interaction: bool = False,
    working: bool = False,
    layer: str | None = None,
    drawing_units: str | None = None,
) -> tuple[SectionResult, ...]:
    """The properties of a designation or a one-line section, or of each section in a model."""
    options = SectionOptions(
        fy=fy,
        material=material,
        units=system_named(units),
        moment=moment,
        curvature=curvature,
        interaction=interaction,
        working=working,
        layer=layer,
        drawing_units=drawing_units,
    )
    if isinstance(source, str):
        return results_of([_on_one_line(source, options)])
    return results_of(_in_model(source._file, options))
