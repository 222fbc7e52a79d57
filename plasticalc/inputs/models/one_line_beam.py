"""The model of a beam that is given by options, in which loads are positive downward."""

import re
from collections.abc import Iterable, Iterator, Sequence

import yaml

from plasticalc.errors import InputError
from plasticalc.inputs.schema.layouts import spelt_out
from plasticalc.inputs.sections.one_line import material_option, natural_units, symbols_in
from plasticalc.inputs.text.arithmetic import Names
from plasticalc.inputs.text.numbers import is_plain_number
from plasticalc.inputs.text.values import Least, quantity_option, read_option
from plasticalc.options import BeamOptions, OneOffOptions
from plasticalc.sections.catalog import Catalog, Row
from plasticalc.units import System

_STANDARDS = {"en1993": "en1990", "aisc360": "asce7-16", "aisc360-22": "asce7-22", "is800": "is800"}


def _scalar(typed: str) -> str:
    """Return a text as a YAML value that stands for just that text."""
    typed = typed.strip()
    if re.fullmatch(r"-?\w[\w ./=]*", typed, re.ASCII) and typed.lower() != "null":
        return typed
    return yaml.safe_dump(typed, default_style='"', width=1 << 30, allow_unicode=True).strip()


def _list(entries: Iterable[str]) -> str:
    return f"[{', '.join(map(_scalar, entries))}]"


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


def _each_span(flag: str, given: Sequence[str], spans: int) -> str:
    if len(given) not in (1, spans):
        raise InputError(f"{flag} is given {len(given)} times: give one, or one for each span")
    return _list(given) if given[1:] else _scalar(given[0])


def _check_flags(spans: Sequence[str], options: BeamOptions, code: str | None) -> None:
    if options.point and (stray := [span for span in spans if "@" in span]):
        raise InputError(f"{stray[0]} would be read as spans; each load needs its own --point")
    if not (options.mp or options.section):
        raise InputError("give the beam a --section, or its plastic moment with --mp")
    if options.mp and (options.section or options.material or options.fy or code):
        raise InputError("--mp takes the place of --section, --material and --fy, with no --code")
    if not (options.material or options.fy or all("=" in text for text in options.section)):
        raise InputError("--section needs a steel: give --material, such as S355, or --fy")
    is_combined = options.dead or options.live
    if not code and (is_combined or options.unbraced_length is not None):
        raise InputError("--dead, --live and --unbraced-length need --code")
    if is_combined and (options.udl or options.point):
        raise InputError(
            "--udl and --point are factored loads, so they cannot go with --dead or --live; "
            "--model prints a model that you can add to"
        )
    if not (is_combined or options.udl or options.point):
        raise InputError("give the beam a load, with --udl or --point")


class OneLineBeam:
    """Any name in a number is a symbol. `warnings` are those on the options as they were typed."""

    def __init__(
        self,
        spans: Sequence[str],
        options: BeamOptions,
        checking: OneOffOptions,
        units: System | None,
        own_rows: Sequence[Row] = (),
    ) -> None:
        _check_flags(spans, options, checking.code)
        self._options, self._checking, self._catalog = options, checking, Catalog(own_rows)
        self._system = units or natural_units(next(iter(options.section), ""), self._catalog)
        numbers = [*spans, *options.mp, *options.udl, *options.dead, *options.live]
        numbers += [part for typed in options.point for part in typed.split("@")]
        numbers += [v for typed in options.section for v in re.findall(r"=\s*([^\s=]+)", typed)]
        numbers += filter(None, (options.fy, options.unbraced_length))
        self._symbols = symbols_in(numbers, self._system)
        self._names = Names(dict.fromkeys(self._symbols, "1"), self._system)
        self._spans: list[str] = []
        self.warnings: list[str] = []
        for typed in spans:
            each, warnings = read_option(spelt_out, "span", typed, self._system, self._names)
            self._spans += map(str, each)
            self.warnings += (re.sub(r"write \[(.*), (.*)\]", r"write \1 \2", w) for w in warnings)
        self._length = sum(self._value("span", span, "length", "positive") for span in self._spans)

    @property
    def is_to_be_sized(self) -> bool:
        return bool(self._checking.code) and any(map(self._is_a_family, self._options.section))

    def _is_a_family(self, typed: str) -> bool:
        return not self._catalog.get(typed) and "=" not in typed and self._catalog.has_family(typed)

    def _value(self, flag: str, typed: str, kind: str, least: Least = "any") -> float:
        return quantity_option(flag, typed, kind, self._system, least, self._names)

    def _upward(self, flag: str, typed: str, kind: str) -> str:
        size = self._value(flag, typed, kind)
        if size < 0:
            self.warnings.append(f"{flag} {typed} acts upward: here, gravity loads are positive")
        if not is_plain_number(typed) and not re.fullmatch(r"[\w.]+", typed):
            return _scalar(f"-({typed})")
        return _scalar(("-" if size > 0 else "") + re.sub(r"^[^\w.,]+", "", typed))

    def _factored_loads(self) -> Iterator[str]:
        for typed in self._options.udl:
            yield f"{{wy: {self._upward('--udl', typed, 'line_load')}}}"
        for typed in self._options.point:
            force, mark, at = typed.partition("@")
            if not mark:
                raise InputError(f"--point {typed}: write a load and its distance, as in 40@2.5")
            is_beyond = self._value("--point", at, "length", "zero") > self._length * (1 + 1e-9)
            if is_beyond and not self._symbols:
                reach = self._system.text("length", self._length)
                raise InputError(f"--point {typed} is beyond the beam, which is {reach} long")
            yield f"{{at: {_scalar(at)}, fy: {self._upward('--point', force, 'force')}}}"

    def _loads_in_cases(self) -> Iterator[str]:
        """Live load may be on any of the spans."""
        yield "{self_weight: true, case: D}"
        for typed in self._options.dead:
            yield f"{{wy: {self._upward('--dead', typed, 'line_load')}, case: D}}"
        pattern = ", pattern: true" if self._spans[1:] else ""
        for typed in self._options.live:
            yield f"{{wy: {self._upward('--live', typed, 'line_load')}, case: L{pattern}}}"

    def _beam_lines(self) -> Iterator[str]:
        options, count = self._options, len(self._spans)
        yield f"spans: {_list(self._spans)}"
        yield f"supports: {_list(_supports(count, options))}"
        for typed in options.mp:
            self._value("--mp", typed, "moment", "positive")
        if options.mp:
            yield f"mp: {_each_span('--mp', options.mp, count)}"
        elif self.is_to_be_sized and not options.section[1:]:
            yield f"section: {{choose: {_scalar(options.section[0])}}}"
        else:
            yield f"section: {_each_span('--section', options.section, count)}"
        if options.unbraced_length is not None:
            self._value("--unbraced-length", options.unbraced_length, "length", "zero")
            yield f"unbraced_length: {_scalar(options.unbraced_length)}"

    def _lines(self) -> Iterator[str]:
        options, code = self._options, self._checking.code
        annex = f", annex: {self._checking.annex}" if self._checking.annex else ""
        yield f"units: {self._system.name}"
        if code:
            yield f"code: {{name: {code}{annex}}}"
        if self._symbols:
            yield f"symbols: {_list(self._symbols)}"
        # A fault is named by its option.
        material_option(options.fy, options.material, self._system, self._names)
        for key, typed in (("material", options.material), ("fy", options.fy)):
            if typed is not None:
                yield f"{key}: {_scalar(typed)}"
        yield "beam:"
        yield from (f"  {line}" for line in self._beam_lines())
        yield "loads:  # a negative load acts downward"
        if not (code and (options.dead or options.live)):
            yield from (f"  - {load}" for load in self._factored_loads())
            return
        yield from (f"  - {load}" for load in self._loads_in_cases())
        yield "cases: {D: dead, L: live}" if options.live else "cases: {D: dead}"
        yield f"combinations: {{standard: {_STANDARDS[code]}{annex}}}"

    def text(self) -> str:
        """Return the text of its model file."""
        return "\n".join(self._lines()) + "\n"
