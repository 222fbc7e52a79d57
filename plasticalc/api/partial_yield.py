"""What `section` adds on request: the elastic core, what unloading leaves, and the curves."""

import math
import re
from dataclasses import replace

from plasticalc.errors import InputError, NoAnswerError
from plasticalc.inputs.text.values import quantity_option
from plasticalc.numerics.tolerances import NEGLIGIBLE
from plasticalc.options import SectionOptions
from plasticalc.results.section import (
    CurvaturePoint,
    ElasticCore,
    InteractionPoint,
    ResidualStresses,
    SectionResult,
    StressPoint,
)
from plasticalc.sections.bending import Bending, elastic_core, moment_at_core, moment_curvature
from plasticalc.sections.interaction import ExactSurface, reduced_moment
from plasticalc.sections.residual import after_unloading
from plasticalc.units import System

_SAME_DEPTH = 1e-4  # of the section's depth


def _moment(x: Bending, typed: float | str, system: System) -> float:
    """Return the value of `--moment`, which may be a share of Mp or My."""
    if found := re.fullmatch(r"\s*(-?)(.*?)[\s*]*M_?([py])\s*", str(typed), re.IGNORECASE):
        share = quantity_option("--moment", found[1] + (found[2] or "1"), "number", system)
        moment = share * (x.mp if found[3] in "pP" else x.my)
    else:
        moment = quantity_option("--moment", typed, "moment", system)
    if abs(moment) > x.mp * (1 + NEGLIGIBLE):
        raise NoAnswerError(
            f"the moment {system.text('moment', moment)} is above the plastic moment Mp, "
            f"{system.text('moment', x.mp)}"
        )
    return moment


def _moment_at_core(x: Bending, typed: float | str, system: System) -> float:
    depth = quantity_option("--core", typed, "size", system, "zero")
    moment = moment_at_core(x, depth)
    core = elastic_core(x, moment)
    if abs(core.top - core.bottom - depth) > _SAME_DEPTH * (x.top - x.bottom):
        raise NoAnswerError(
            f"no moment leaves an elastic core of {system.text('size', depth)}; the nearest is "
            f"{system.text('size', core.top - core.bottom)}"
        )
    return moment


def _core(x: Bending, moment: float, system: System) -> ElasticCore:
    core = elastic_core(x, moment)
    return ElasticCore(
        moment=system.out("moment", moment),
        elastic_core=system.out("size", core.top - core.bottom),
        bottom=system.out("size", core.bottom),
        top=system.out("size", core.top),
        curvature=system.maybe("curvature", core.curvature if x.has_stiffness else None),
    )


def _residual(x: Bending, moment: float, system: System) -> ResidualStresses:
    left = after_unloading(x, moment)
    least = NEGLIGIBLE * max(layer.fy for layer in x.layers)
    points = dict.fromkeys(
        StressPoint(system.out("size", y), system.out("stress", stress * (abs(stress) > least)))
        for band in sorted(left.bands, key=lambda band: (x.layers[band.part][1:], band.bottom))
        for y, stress in ((band.bottom, band.at_bottom), (band.top, band.at_top))
    )
    return ResidualStresses(
        top=max(points, key=lambda point: point.y).stress,
        bottom=min(points, key=lambda point: point.y).stress,
        curvature=system.maybe("curvature", left.curvature if x.has_stiffness else None),
        points=tuple(points),
        yields_again=left.yields_again,
    )


def _under_axial(
    result: SectionResult, x: Bending, typed: float | str, system: System
) -> SectionResult:
    force = quantity_option("--axial", typed, "force", system)
    if abs(force) > x.np * (1 + NEGLIGIBLE):
        raise NoAnswerError(
            f"the force {system.text('force', force)} is above the squash load, "
            f"{system.text('force', x.np)}"
        )
    sagging, hogging = (
        system.out("moment", math.fabs(reduced_moment(ExactSurface(x), force, sign)))
        for sign in (1.0, -1.0)
    )
    return replace(
        result, axial=system.out("force", force), reduced_mp=sagging, reduced_mp_hogging=hogging
    )


def check_options(options: SectionOptions) -> None:
    """Refuse options that do not go together."""
    is_bent = options.moment is not None or options.core is not None
    if options.moment is not None and options.core is not None:
        raise InputError("give --moment or --core, since each fixes the other")
    if options.unload and not is_bent:
        raise InputError("--unload needs the moment that is taken off: give --moment or --core")
    if is_bent and options.axial is not None:
        raise InputError("the elastic core is found with no axial force, so leave out --axial")


def with_extras(
    result: SectionResult, x: Bending, options: SectionOptions, system: System
) -> SectionResult:
    """Return a section's result with all that the options ask for."""
    is_asked = any(value is not None for value in (options.moment, options.core, options.axial))
    if (is_asked or options.curvature or options.interaction) and not x.has_strength:
        raise InputError(
            "partial yield and interaction need a yield stress: give --fy or --material"
        )
    out = system.out
    moment = None
    if options.moment is not None:
        moment = _moment(x, options.moment, system)
    if options.core is not None:
        moment = _moment_at_core(x, options.core, system)
    if moment is not None:
        residual = _residual(x, moment, system) if options.unload else None
        result = replace(result, core=_core(x, moment, system), residual=residual)
    if options.axial is not None:
        result = _under_axial(result, x, options.axial, system)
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
