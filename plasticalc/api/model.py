"""Loading models."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from os import PathLike, fspath
from typing import TypeVar

from plasticalc.errors import InputError, PlasticalcError
from plasticalc.inputs.models.model import ModelFile, labelled_documents
from plasticalc.inputs.models.parameters import Settings
from plasticalc.inputs.text.files import decode, read_bytes
from plasticalc.inputs.text.located import Source
from plasticalc.results.base import Brief, Failure, Result, failure
from plasticalc.sections.catalog import Row
from plasticalc.units import SI, System

T = TypeVar("T")


class Model:
    """This is a model read by `load` or `loads`."""

    def __init__(self, file: ModelFile) -> None:
        self._file = file

    @property
    def source(self) -> str:
        return self._file.label

    @property
    def title(self) -> str:
        return self._file.spec.title

    @property
    def units(self) -> str:
        """Return the model's units: `si`, `us` or `none`."""
        return self._file.system.name

    def __repr__(self) -> str:
        return f"<Model {self.source!r}>"


def _one_model(source: Source, document: int | None, parameters: Settings | None) -> Model:
    found = labelled_documents(source)
    if (document is None and len(found) > 1) or not 0 <= (document or 0) < len(found):
        raise InputError(
            f"{source.name}: choose one of its models with document=0 to {len(found) - 1}"
        )
    return Model(ModelFile(*found[document or 0], settings=parameters))


def load(
    path: str | PathLike[str], *, document: int | None = None, parameters: Settings | None = None
) -> Model:
    """Read a YAML or JSON model file. `document` picks one of several, counting from 0.

    `parameters` replaces the values of parameters, or gives symbols theirs.
    """
    name = fspath(path)
    return _one_model(decode(name, read_bytes(name)), document, parameters)


def loads(text: str, *, document: int | None = None, parameters: Settings | None = None) -> Model:
    """Read a model from text. Files that it names are found from the working directory."""
    return _one_model(decode("<text>", text.encode("utf-8", "replace")), document, parameters)


def _with_brief(model: ModelFile, outcomes: Iterable[T | Failure]) -> Iterator[T | Failure]:
    """The first result of each kind carries what a report tells once."""
    spec, kinds = model.spec, set[type]()
    for outcome in outcomes:
        if isinstance(outcome, Result) and type(outcome) not in kinds:
            kinds.add(type(outcome))
            job = {str(key): text for key, text in spec.job.items()}
            outcome = replace(
                outcome, _brief=Brief(spec.title, job, model.load_cases, model.load_factors)
            )
        yield outcome


def over_models(
    name: str,
    calculate: Callable[[ModelFile], Iterable[T | Failure]],
    own_rows: Sequence[Row] = (),
    list_units: System | None = None,
    data: bytes | None = None,
    settings: Settings | None = None,
) -> Iterator[T | Failure]:
    """Yield the outcomes of every model in a file. One bad model does not stop the next."""
    source = decode(name, read_bytes(name) if data is None else data)
    for document, label in labelled_documents(source):
        try:
            model = ModelFile(document, label, own_rows, list_units or SI, settings)
            yield from _with_brief(model, calculate(model))
        except PlasticalcError as error:
            yield failure(label, error)
