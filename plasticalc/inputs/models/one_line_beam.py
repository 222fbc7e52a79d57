"""The model of a beam that is given by options, in which loads are positive downward."""

import re
from collections.abc import Iterable, Iterator, Sequence

import yaml

from plasticalc.errors import InputError
from plasticalc.inputs.schema.layouts import spelt_out
from plasticalc.inputs.sections.one_line import material_option, natural_units
from plasticalc.inputs.text.values import quantity_option, read_option
from plasticalc.options import BeamOptions
from plasticalc.sections.catalog import Catalog, Row
from plasticalc.units import System


def _scalar(typed: str) -> str:
    """Return a text as a YAML value that stands for just that text."""
    typed = typed.strip()
    if re.fullmatch(r"-?\w[\w ./=]*", typed, re.ASCII) and typed.lower() != "null":
        return typed
    return yaml.safe_dump(typed, default_style='"', width=1 << 30, allow_unicode=True).strip()


def _list(entries: Iterable[str]) -> str:
    return f"[{', '.join(map(_scalar, entries))}]"


def _upward(flag: str, typed: str, kind: str, system: System) -> str:
    sign = "-" if quantity_option(flag, typed, kind, system) > 0 else ""
    return _scalar(sign + re.sub(r"^[^\w.,]+", "", typed))


def _supports(spans: int, options: BeamOptions) -> list[str]:
    left = "fixed" if options.fixed in ("left", "both") else "pinned"
    right = "fixed" if options.fixed in ("right", "both") else "roller"
    if options.cantilever and options.fixed == "both":
        raise InputError("--cantilever leaves one end free, so --fixed is left or right")
    if options.cantilever and options.fixed == "right":
        left = "free"
    elif options.cantilever:
        left, right = "fixed" if spans == 1 else left, "free"
    return [left, *["roller"] * (spans - 1), right]


def _loads(options: BeamOptions, length: float, system: System) -> Iterator[str]:
    for typed in options.udl:
        yield f"{{wy: {_upward('--udl', typed, 'line_load', system)}}}"
    for typed in options.point:
        force, mark, at = typed.partition("@")
        if not mark:
            raise InputError(f"--point {typed}: write a load and its distance, as in 40@2.5")
        if quantity_option("--point", at, "length", system, "zero") > length * (1 + 1e-9):
            reach = system.text("length", length)
            raise InputError(f"--point {typed} is beyond the beam, which is {reach} long")
        yield f"{{at: {_scalar(at)}, fy: {_upward('--point', force, 'force', system)}}}"


def _steel(options: BeamOptions, system: System) -> Iterator[str]:
    material_option(options.fy, options.material, system)  # a fault is named by its option
    if options.mp is None and options.section is None:
        raise InputError("give the beam a --section, or its plastic moment with --mp")
    if options.mp is not None and (options.section or options.material or options.fy):
        raise InputError("--mp takes the place of --section, --material and --fy")
    if options.section and not (options.material or options.fy or "=" in options.section):
        raise InputError("--section needs a steel: give --material, such as S355, or --fy")
    for key, typed in (("material", options.material), ("fy", options.fy)):
        if typed is not None:
            yield f"{key}: {_scalar(typed)}"


def beam_model(
    spans: Sequence[str], options: BeamOptions, units: System | None, own_rows: Sequence[Row] = ()
) -> str:
    """Return the text of the model file for a beam."""
    system = units or natural_units(options.section or "", Catalog(own_rows))
    each = [str(one) for typed in spans for one in read_option(spelt_out, "span", typed, system)[0]]
    length = sum(quantity_option("span", span, "length", system, "positive") for span in each)
    lines = [f"units: {system.name}", *_steel(options, system), "beam:"]
    lines += [f"  spans: {_list(each)}", f"  supports: {_list(_supports(len(each), options))}"]
    if options.mp is not None:
        quantity_option("--mp", options.mp, "moment", system, "positive")
        lines.append(f"  mp: {_scalar(options.mp)}")
    else:
        lines.append(f"  section: {_scalar(options.section or '')}")
    if not (loads := list(_loads(options, length, system))):
        raise InputError("give the beam a load, with --udl or --point")
    lines += ["loads:  # a negative load acts downward", *(f"  - {load}" for load in loads)]
    return "\n".join(lines) + "\n"
