"""What `check` or `design` is asked for, with its code and its options resolved."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields
from typing import NamedTuple

from plasticalc.codes.assumptions import Assumption, AssumptionPolicy
from plasticalc.codes.base import Code
from plasticalc.codes.registry import code_named
from plasticalc.errors import InputError
from plasticalc.inputs.lists.headers import ListOptions
from plasticalc.inputs.models.model import ModelFile
from plasticalc.inputs.schema.model import CodeSpec
from plasticalc.inputs.text.values import canonical
from plasticalc.options import CheckOptions, CodeOptions, DesignOptions
from plasticalc.sections.catalog import Row
from plasticalc.sections.materials import SteelRules
from plasticalc.units import NONE
from plasticalc.wording import listing, quoted, suggestion


def _assumed(entries: Iterable[str]) -> list[Assumption]:
    """Return the assumptions that `--assume` names. An entry may be several, with commas."""
    words = [
        word.strip().lower().replace("_", "-") for entry in entries for word in entry.split(",")
    ]
    known = [kind.value for kind in Assumption]
    for word in words:
        if word not in known:
            raise InputError(f"assume: {quoted(word)} is not known{suggestion(word, known)}")
    return list(map(Assumption, words))


def _refuse_without_a_code(options: CheckOptions | DesignOptions) -> None:
    if isinstance(options, CheckOptions):
        raise InputError("a check needs a design code: give --code, or `code` in the model")
    if options.factors:
        raise InputError("--factor needs --code; without a code, strengths are unfactored")
    if options.given():
        flags = (f"--{field.name}" for field in fields(CodeOptions) if field.name != "factors")
        raise InputError(f"{listing(flags)} need --code")
    if options.strict or options.assume:
        raise InputError("--strict and --assume need --code")


class Request(NamedTuple):
    """The options of `check` or `design`, resolved.

    Attributes:
        with_working: Whether each check keeps its calculation for printing.
        for_report: Whether to find what only a report shows.
        is_brief: Whether no more is shown than one screen has.
    """

    code: Code | None
    lists: ListOptions
    policy: AssumptionPolicy
    combination: str | None
    with_working: bool
    for_report: bool
    options: CheckOptions | DesignOptions
    is_brief: bool = False

    @classmethod
    def of(
        cls,
        options: CheckOptions | DesignOptions,
        own_rows: Sequence[Row] = (),
        with_working: bool = True,
        settings: Mapping[str, str] | None = None,
        for_report: bool = False,
    ) -> "Request":
        code = code_named(options.code, options) if options.code else None
        lists = ListOptions(
            units=options.system,
            own_rows=own_rows,
            material=options.material,
            section=options.section,
            compression=options.compression,
            columns=tuple((options.columns or {}).items()),
            steel_rules=code.steel_rules if code else SteelRules(),
            designing=isinstance(options, DesignOptions),
            settings=settings,
            combination=options.combination,
            length=None if options.length is None else str(options.length),
            unbraced_length=None
            if options.unbraced_length is None
            else str(options.unbraced_length),
            keep=options.keep if isinstance(options, CheckOptions) else (),
        )
        policy = AssumptionPolicy(options.strict).accepting(_assumed(options.assume))
        return cls(code, lists, policy, options.combination, with_working, for_report, options)

    def with_settings(self, settings: Mapping[str, str] | None) -> "Request":
        return self._replace(lists=self.lists._replace(settings=settings)) if settings else self

    def settled(self, own: CodeSpec | None = None) -> "Request":
        """Return the request with a model's `own` code, unless the command line names one."""
        if self.code:
            return self
        if own is None:
            _refuse_without_a_code(self.options)
            return self
        stated = {name: getattr(own, name) for name in ("annex", "ltb", "asd", "temperature")}
        stated["factors"] = {canonical(name): value for name, value in own.factors.items()}
        stated |= {name: getattr(self.options, name) for name in self.options.given()}
        code = code_named(own.name, CodeOptions(**stated))
        return self._replace(code=code, lists=self.lists._replace(steel_rules=code.steel_rules))

    def accepting(self, assumed: Iterable[Assumption]) -> "Request":
        return self._replace(policy=self.policy.accepting(assumed))

    def prepared(self, model: ModelFile) -> ModelFile:
        """Return the model with the code's own strengths and E, unless it cannot honour
        an option.
        """
        model.refuse_symbols()
        code, lists = self.code, self.lists
        if lists.given and not model.spec.checks:
            raise InputError(
                f"the option {lists.given[0]} is for member lists, and this model has none"
            )
        if code and model.system is NONE:  # codes state their limits in MPa and mm
            raise InputError("design codes need real units: use `units: si` or `units: us`")
        if code and code.is_allowable_strength and model.has_structure:
            raise InputError(
                "allowable strength is for member lists: plastic analysis needs LRFD (App. 1.3)"
            )
        return model.with_steel_rules(lists.steel_rules)
