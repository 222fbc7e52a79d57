"""The base of the pydantic models: proper keys, and faults reported where they were typed."""

from collections.abc import Collection, Mapping
from functools import cache
from typing import Annotated, ClassVar, NamedTuple, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator
from pydantic.json_schema import SkipJsonSchema

from plasticalc.inputs.schema.fields import kept
from plasticalc.inputs.text.located import (
    AlreadyReportedError,
    Map,
    Problems,
    Seq,
    Text,
    Value,
    map_at,
)
from plasticalc.inputs.text.values import Context, canonical
from plasticalc.wording import listing, quoted, suggestion

_NULLS = frozenset(("null", "Null", "NULL", "~"))
_NAME_KEYS = frozenset(("from", "to", "node", "member", "case", "name", "section"))
_SOURCE = "<source>"  # angle brackets mark the steps of an error's path that were never typed
KeyPath = tuple[int | str, ...]


class _Stray(NamedTuple):
    """This stands for the value of a key that is unknown or repeated, so that its error has a
    place.
    """

    at: Value
    typed: str
    key: str
    known: Collection[str]
    hint: str

    def message(self) -> str:
        if self.key in self.known:
            return f"{quoted(self.typed)} gives {self.key} a second time"
        if ":" in self.key:
            hint = "; put a space after the colon"
        else:
            hint = self.hint and f"; {self.hint}"
        return f"unknown key {quoted(self.typed)}{hint or suggestion(self.key, self.known)}"


def _report(failure: ValidationError, problems: Problems, key: str) -> None:
    missing: dict[int, tuple[Map, list[str]]] = {}
    for error in failure.errors(include_url=False):
        found, path = error["input"], (key, *error["loc"])
        if isinstance(found, _Stray):
            problems.add(found.at, found.message())
        elif error["type"] == "missing":
            # A misspelt key is the likelier fault, and has its own message.
            if not any(isinstance(entry, _Stray) for entry in found.values()):
                missing.setdefault(id(found), (found[_SOURCE], []))[1].append(str(path[-1]))
        else:
            name = next(
                step for step in reversed(path) if isinstance(step, str) and step[:1] != "<"
            )
            message = error["msg"].removeprefix("Value error, ")
            place = found if isinstance(found, Text | Map | Seq) else None
            problems.add(place, f"{name}: {message}" if name else message)
    for mapping, keys in missing.values():
        problems.add(mapping, f"{listing(keys)} must be given")


class Spec(BaseModel):
    """This is a mapping with fixed keys. A field's key is its name without a trailing
    underscore.
    """

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        defer_build=True,  # a command pays only for the models that it reads
        alias_generator=lambda name: name.rstrip("_"),
    )
    synonyms: ClassVar[Mapping[str, str]] = {}
    hints: ClassVar[Mapping[str, str]] = {}  # for keys that could stand for more than one thing
    example: ClassVar[str] = ""

    # The located values, under their proper keys.
    source: SkipJsonSchema[Annotated[Map, kept(lambda value, *_: value)]] = Field(
        alias="<source>", repr=False
    )

    @classmethod
    @cache
    def known_keys(cls) -> dict[str, None]:
        """Return the keys, in the order of the fields."""
        return dict.fromkeys(name.rstrip("_") for name in cls.model_fields if name != "source")

    @classmethod
    def proper_key(cls, typed: str) -> str:
        """Return a key without its variations of case and spacing, and with a synonym replaced."""
        if typed in cls.known_keys():
            return typed
        return cls.synonyms.get(key := canonical(typed), key)

    @model_validator(mode="before")
    @classmethod
    def _with_proper_keys(cls, value: object) -> dict[str, object]:
        known = cls.known_keys()
        if not isinstance(value, Map):
            if cls.example:
                form = f"such as {cls.example}"
            else:
                form = f"with keys such as {listing(list(known)[:3])}"
            raise ValueError(f"expected a mapping {form}")
        proper = map_at(value.line, value.column)
        strays = {}
        for typed, entry in value.items():
            key = cls.proper_key(typed)
            if key not in known or key in proper:
                at = typed if isinstance(typed, Text) else entry
                strays[f"<stray> {typed}"] = _Stray(at, typed, key, known, cls.hints.get(key, ""))
            elif not (isinstance(entry, Text) and entry in _NULLS and key not in _NAME_KEYS):
                proper[key] = entry
        return {**proper, **strays, _SOURCE: proper}

    @classmethod
    def attempt(cls, value: Value, context: Context, key: str = "") -> Self | list[KeyPath]:
        """Return the model, or the paths to its faults once they have been noted."""
        try:
            return cls.model_validate(value, context=context)
        except ValidationError as failure:
            _report(failure, context.problems, key)
            return [error["loc"] for error in failure.errors(include_url=False)]

    @classmethod
    def read(cls, value: Value, context: Context, key: str = "") -> Self:
        """Return the model, or raise `AlreadyReportedError` once every fault has been noted."""
        if isinstance(found := cls.attempt(value, context, key), list):
            raise AlreadyReportedError
        return found

    def place_of(self, key: str) -> Value:
        """Return where a key's value was typed, or else the mapping."""
        return self.source.get(key, self.source)


def mapping_of(key: str, value: Value) -> Map:
    """Return the mapping that a value stands for when it is written alone."""
    mapping = map_at(value.line, value.column)
    mapping[key] = value
    return mapping
